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
# In inches: the largest frame, the room around it, and the band that the legend needs.
_LARGEST_FRAME = 10
_MARGIN = 1
_LEGEND_HEIGHT = 0.45
_LEGEND_WIDTH = 4.3
# In inches: one character and one line of the text of a tick, and the room that is left beside something.
_CHARACTER_WIDTH = 0.08
_LINE_HEIGHT = 0.17
_PADDING = 0.08
_POINTS_PER_INCH = 72
#: The largest size of type, in points.
_FONT_SIZE = 9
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
            # Round up to 1, 2 or 5 times a power of ten.
            decade = 10 ** floor(log10(room))
            room = min(k * decade for k in (1, 2, 5, 10) if k * decade >= room)
        for x in sorted(self.ticks, key=abs):
            if not kept or x >= kept[-1] + room or x <= kept[0] - room:
                kept = sorted([*kept, x])
        return {x: self.ticks[x] for x in kept}

    def width(self) -> float:
        """Return the inches that the widest text takes. A formula counts as three characters."""
        lines = (line for text in self.ticks.values() for line in text.split("\n"))
        return _CHARACTER_WIDTH * max((3 if "$" in line else len(line) for line in lines), default=0)

    def height(self) -> float:
        """Return the inches that the tallest text takes."""
        return _LINE_HEIGHT * max((1 + text.count("\n") for text in self.ticks.values()), default=0)


def _least_distance(points: np.ndarray) -> float:
    """Return the least distance between two of the ``points``, which is infinite if there is only one."""
    from scipy.spatial import cKDTree

    # The nearest neighbour of a point is the point itself, so it is the second that counts.
    distances, _ = cKDTree(points).query(points, 2)
    return distances[:, 1].min()


class Markers:
    """
    The layout of some ``spots``, in a frame with the two ``axes`` if there are any, and with room for ``corners``.

    ``scale`` is the number of inches for one unit, and ``diameter`` that of a marker in points. If the layout
    ``is_crowded``, the multiplicities do not fit into the markers, whose areas show them instead.
    """

    def __init__(
        self, spots: Spots, axes: Sequence[Axis], options: Mapping[str, Any], corners: Sequence[complex] = ()
    ) -> None:
        self._spots = {kind: multiplicities for kind, multiplicities in spots.items() if multiplicities}
        self._axes = axes
        self._options = dict(options)
        places = {z for multiplicities in spots.values() for z in multiplicities}
        #: The text at each place: the multiplicities of the kinds that occur there, such as "2|1".
        self._texts = {}
        for z in places:
            numbers = [str(multiplicities[z]) for multiplicities in spots.values() if z in multiplicities]
            self._texts[z] = "|".join(numbers)

        points = np.array([pair(z) for z in places] or [(0, 0)])
        gap = min(_least_distance(points), 1)
        points = np.array([*points, *map(pair, corners)])
        #: The lower left and the upper right corner of the frame.
        self._low = points.min(axis=0) - 0.7 * gap
        self._high = points.max(axis=0) + 0.7 * gap
        tick_sizes = [axes[1].width(), axes[0].height()] if axes else [0, 0]
        self._margins = np.array(tick_sizes) + _MARGIN

        # A marker with the longest text needs this many inches.
        needed = 0.2 + 0.085 * max(map(len, self._texts.values()), default=1)
        self.scale, self._legend_width = self._scale_and_legend(needed / gap, self._options.pop("figsize", None))
        available = self.scale * gap
        self.is_crowded = available < 0.7 * needed
        self.diameter = max(_POINTS_PER_INCH * 0.74 * min(available, needed), 3)
        self._font_size = min(_FONT_SIZE, _FONT_SIZE * self.scale * gap / needed)

    def _scale_and_legend(self, needed_scale: float, figsize: Any) -> tuple[float, float]:
        """Return the inches for one unit, and those for the width of the legend."""
        span = self._high - self._low
        if figsize is None:
            # A picture of few markers is enlarged, and none outgrows the largest frame.
            least_scale = min(1.2, 3.6 / span.max())
            return min(max(needed_scale, least_scale), _LARGEST_FRAME / span.max()), _LEGEND_WIDTH
        # The figure keeps its shape within the size that is given.
        padding = (2 * _PADDING, 2 * _PADDING + _LEGEND_HEIGHT)
        room = np.maximum(np.array(figsize, dtype=float) - self._margins - padding, 0.5)
        return (room / span).min(), min(_LEGEND_WIDTH, room[0])

    def _markers(self, largest: int) -> Iterator[SageObject]:
        """Yield the markers, and the texts in them. ``largest`` is the largest multiplicity."""
        for kind, multiplicities in self._spots.items():
            colour, marker, share = _STYLES[kind]
            # Squares lie under discs, so that both show where they share a place.
            zorder = 4 if marker == "s" else 5
            points_by_area = defaultdict(list)
            for z, n in multiplicities.items():
                area = ceil(_AREAS * n / largest) if self.is_crowded else _AREAS
                points_by_area[area].append(pair(z))
            for area, points in points_by_area.items():
                size = max((share * self.diameter) ** 2 * area / _AREAS, 1)
                style = {"color": colour, "marker": marker, "size": size, "zorder": zorder}
                legend_label = kind if area == max(points_by_area) else None
                yield plotting().point2d(points, legend_label=legend_label, **style)
        if not self.is_crowded:
            for z, text in self._texts.items():
                if text != "1":
                    yield label(text, pair(z), self._font_size, color="white", vertical_alignment="center")

    def _frame_options(self) -> dict[str, Any]:
        """Return the options of ``show`` for the ranges and the size of the figure, with room for the legend."""
        width = self._high[0] - self._low[0]
        missing_width = max(self._legend_width / self.scale - width, 0)
        padding = _PADDING / self.scale + np.array([missing_width / 2, 0])
        low = self._low - padding
        high = self._high + padding + np.array([0, _LEGEND_HEIGHT / self.scale])
        size = (high - low) * self.scale + self._margins
        xmin, ymin = map(float, low)
        xmax, ymax = map(float, high)
        return {"xmin": xmin, "ymin": ymin, "xmax": xmax, "ymax": ymax, "figsize": size.tolist(), "axes_pad": 0}

    def _axes_options(self) -> dict[str, Any]:
        """Return the options of ``show`` for the two axes, with as many ticks as fit, and a grid through these."""
        x_axis, y_axis = self._axes
        x_ticks = x_axis.thinned((x_axis.width() + _PADDING) / self.scale)
        y_ticks = y_axis.thinned(_LINE_HEIGHT / self.scale)
        places = [list(x_ticks), list(y_ticks)]
        return {
            "frame": True,
            "axes_labels": [x_axis.name, y_axis.name],
            "axes_labels_size": 1.4,
            "ticks": places,
            "tick_formatter": [list(x_ticks.values()), list(y_ticks.values())],
            "gridlines": places,
            "gridlinesstyle": {"color": "#e4e4e4", "linestyle": "-"},
        }

    def picture(self, pieces: Sequence[SageObject] = (), title: str = "", top: complex | None = None) -> SageObject:
        """Draw the markers over ``pieces``, with a ring around the place ``top``."""
        largest = max((n for multiplicities in self._spots.values() for n in multiplicities.values()), default=1)
        pieces = [*pieces, *self._markers(largest)]
        if top is not None:
            ring = {"color": "white", "markeredgecolor": "black", "size": (1.35 * self.diameter + 3) ** 2, "zorder": 3}
            pieces.append(plotting().point2d([pair(top)], legend_label="highest weight", **ring))
        if not pieces:
            pieces.append(label(r"$\emptyset$", (0, 0)))
        if self.is_crowded and largest > 1:
            note = f"Areas: multiplicities up to {largest}"
            title = f"{title}\n{note}" if title else note
        settings = self._frame_options()
        settings["title"] = title or None
        if self._axes:
            settings.update(self._axes_options())
        whole = picture(pieces, {**settings, **self._options})

        spacing = {"ncol": 3, "columnspacing": 0.9, "handlelength": 1.2, "handletextpad": 0.6, "borderpad": 0.4}
        font_size = min(_FONT_SIZE, round(2.7 * self._legend_width))
        marker_scale = font_size / max(self.diameter, 6)
        whole.set_legend_options(loc="upper center", markerscale=marker_scale, font_size=font_size, **spacing)
        return whole
