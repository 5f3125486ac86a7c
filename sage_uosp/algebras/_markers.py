"""
Markers in a plane, with their multiplicities, a legend and a frame

Type has a fixed size. So the figure grows with the number of places, until the multiplicities have to become areas.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import ceil, floor, log10
from typing import Any, NamedTuple

import numpy as np
from sage.structure.sage_object import SageObject

from sage_uosp._core.support.pictures import BLUE, GREEN, ORANGE, label, pair, picture, plotting

# The kinds differ in shape as well as in colour. The number evens out the sizes of the shapes.
_STYLES = {
    "even": (BLUE, "o", 1),
    "odd": (ORANGE, "s", 0.9),
    "odd, not isotropic": (ORANGE, "s", 0.9),
    "odd, isotropic": (GREEN, "D", 0.8),
}
# In inches: the largest frame, the room around it, the band of the legend, and the width that the legend needs.
_FRAME, _MARGIN, _BAND, _LEGEND = 10, 1, 0.45, 4.3
#: How many sizes of markers stand for the multiplicities.
_AREAS = 8

#: For each kind, the multiplicity at each place.
Spots = Mapping[str, Mapping[complex, int]]


class Axis(NamedTuple):
    """The name of an axis, and the text for each place on it."""

    name: str
    ticks: Mapping[float, str]

    def thinned(self, room: float) -> dict[float, str]:
        """Return ticks that are at least ``room`` apart, counted outwards from the one nearest to zero."""
        kept: list[float] = []
        if room > 1:
            decade = 10 ** floor(log10(room))
            room = min(k * decade for k in (1, 2, 5, 10) if k * decade >= room)
        for x in sorted(self.ticks, key=abs):
            if not kept or x >= kept[-1] + room or x <= kept[0] - room:
                kept = sorted([*kept, x])
        return {x: self.ticks[x] for x in kept}

    def width(self) -> float:
        """Return the inches that the widest text takes. A formula counts as three characters."""
        lines = (line for text in self.ticks.values() for line in text.split("\n"))
        return 0.08 * max((3 if "$" in line else len(line) for line in lines), default=0)

    def height(self) -> float:
        """Return the inches that the tallest text takes."""
        return 0.17 * max((1 + text.count("\n") for text in self.ticks.values()), default=0)


class Markers:
    """
    The layout of some ``spots``, in a frame with the two ``axes`` if there are any, and with room for ``corners``.

    ``scale`` is the number of inches for one unit, and ``diameter`` that of a marker in points.
    """

    def __init__(
        self, spots: Spots, axes: Sequence[Axis], options: Mapping[str, Any], corners: Sequence[complex] = ()
    ) -> None:
        from scipy.spatial import cKDTree

        self._spots, self._axes, self._options = {kind: at for kind, at in spots.items() if at}, axes, dict(options)
        places = {z for at in spots.values() for z in at}
        self._numbers = {z: "|".join(str(at[z]) for at in spots.values() if z in at) for z in places}
        points = np.array([pair(z) for z in places] or [(0, 0)])
        gap = min(cKDTree(points).query(points, 2)[0][:, 1].min(), 1)
        points = np.array([*points, *map(pair, corners)])
        self._low, self._high = points.min(axis=0) - 0.7 * gap, points.max(axis=0) + 0.7 * gap
        span = self._high - self._low

        self._margins = np.array([axes[1].width(), axes[0].height()] if axes else [0, 0]) + _MARGIN
        wanted = 0.2 + 0.085 * max(map(len, self._numbers.values()), default=1)
        self.scale = min(max(wanted / gap, min(1.2, 3.6 / span.max())), _FRAME / span.max())
        self._legend = _LEGEND
        if (size := self._options.pop("figsize", None)) is not None:
            # The figure keeps its shape within the size that is given.
            room = np.maximum(np.array(size, dtype=float) - self._margins - (0.16, 0.16 + _BAND), 0.5)
            self.scale, self._legend = (room / span).min(), min(_LEGEND, room[0])
        self.is_crowded = self.scale * gap < 0.7 * wanted
        self.diameter = max(72 * 0.74 * min(self.scale * gap, wanted), 3)
        self._type = min(9, 9 * self.scale * gap / wanted)

    def _markers(self, largest: int) -> Iterator[SageObject]:
        # Squares lie under discs, so that both show where they share a place.
        for kind, at in self._spots.items():
            colour, marker, share = _STYLES[kind]
            classes = defaultdict(list)
            for z, n in at.items():
                classes[ceil(_AREAS * n / largest) if self.is_crowded else _AREAS].append(pair(z))
            for area, points in classes.items():
                size = max((share * self.diameter) ** 2 * area / _AREAS, 1)
                style = {"color": colour, "marker": marker, "size": size, "zorder": 4 + (marker != "s")}
                yield plotting().point2d(points, legend_label=kind if area == max(classes) else None, **style)
        for z, text in () if self.is_crowded else self._numbers.items():
            if text != "1":
                yield label(text, pair(z), self._type, color="white", vertical_alignment="center")

    def picture(self, pieces: Sequence[SageObject] = (), title: str = "", top: complex | None = None) -> SageObject:
        """Draw the markers over ``pieces``, with a ring around the place ``top``."""
        largest = max((n for at in self._spots.values() for n in at.values()), default=1)
        pieces = [*pieces, *self._markers(largest)]
        if top is not None:
            ring = {"color": "white", "markeredgecolor": "black", "size": (1.35 * self.diameter + 3) ** 2, "zorder": 3}
            pieces.append(plotting().point2d([pair(top)], legend_label="highest weight", **ring))
        if self.is_crowded and largest > 1:
            title += "\n" * bool(title) + f"Areas: multiplicities up to {largest}"
        pad = 0.08 / self.scale + np.array([max(self._legend / self.scale - (self._high - self._low)[0], 0) / 2, 0])
        low, high = self._low - pad, self._high + pad + np.array([0, _BAND / self.scale])
        size = (high - low) * self.scale + self._margins
        settings: dict[str, Any] = dict(zip(["xmin", "ymin", "xmax", "ymax"], map(float, [*low, *high])))
        settings.update(figsize=size.tolist(), title=title or None, axes_pad=0)
        if self._axes:
            x, y = self._axes[0].thinned((self._axes[0].width() + 0.08) / self.scale), self._axes[1]
            ticks = [x, y.thinned(0.17 / self.scale)]
            settings.update(frame=True, axes_labels=[axis.name for axis in self._axes], axes_labels_size=1.4)
            settings.update(ticks=[list(row) for row in ticks], tick_formatter=[list(row.values()) for row in ticks])
            settings.update(gridlines=settings["ticks"], gridlinesstyle={"color": "#e4e4e4", "linestyle": "-"})
        whole = picture(pieces or [label(r"$\emptyset$", (0, 0))], {**settings, **self._options})
        spacing = {"ncol": 3, "columnspacing": 0.9, "handlelength": 1.2, "handletextpad": 0.6, "borderpad": 0.4}
        font = min(9, round(2.7 * self._legend))
        whole.set_legend_options(
            loc="upper center", markerscale=font / max(self.diameter, 6), font_size=font, **spacing
        )
        return whole
