"""
Pictures of roots and weights
"""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Sequence
from typing import Any

from sage.rings.real_double import RDF
from sage.structure.sage_object import SageObject

from sage_uosp._core.optional import require
from sage_uosp._core.reading import as_list
from sage_uosp.algebras.root_datum import Coordinates, RootDatum
from sage_uosp.algebras.scalars import as_scalar

#: Multiplicities are written beside the weights while there are at most this many.
MAX_LABELS = 200

# The kinds differ in shape as well as in colour.
_STYLES = {"even": ("#0072b2", "o"), "odd": ("#d55e00", "s"), "isotropic": ("#009e73", "D")}
# The area of a marker, unless the picture is crowded.
_DISC = 70


def plotting() -> Any:
    """
    Return Sage's module of plotting functions.

    EXAMPLES::

        sage: from sage_uosp.algebras.plots import plotting
        sage: plotting().Graphics()
        Graphics object consisting of 0 graphics primitives
    """
    return require("sage.plot.all", "plotting", "Sage's plots: pip install passagemath-plot")


def _directions(form: RootDatum, projection: Any) -> list[complex]:
    """Return the images of the epsilons and the deltas in the complex plane."""
    if projection is None:
        if form.rank == 3:
            return [1, 0.37 + 0.23j, 1j]
        # Unequal lengths keep different weights apart.
        return [cmath.rect(1 + (form.rank > 2) * n / 7, cmath.pi * n / form.rank) for n in range(form.rank)]
    points = [
        as_list(point, "a point of the projection", 2) for point in as_list(projection, "the projection", form.rank)
    ]
    return [complex(*(as_scalar(RDF, x, "a coordinate of the projection") for x in point)) for point in points]


def plot_weights(
    form: RootDatum,
    groups: dict[str, dict[Coordinates, Any]],
    projection: object,
    arrows: Sequence[Coordinates],
    options: dict[str, Any],
) -> SageObject:
    r"""
    Draw the weights of each kind with their multiplicities, and ``arrows`` to the simple roots.

    Multiplicities add up where weights of one kind fall on the same point.

    EXAMPLES::

        sage: from sage_uosp.algebras.plots import plot_weights
        sage: from sage_uosp.algebras.split import SplitForm
        sage: plot_weights(SplitForm(1, 1), {'odd': {(1,): 1, (-1,): 1}}, None, [], {})
        Graphics object consisting of 3 graphics primitives
    """
    sage, directions = plotting(), _directions(form, projection)

    def place(weight: Coordinates) -> complex:
        z = sum((float(entry) * direction for entry, direction in zip(weight, directions)), 0j)
        return complex(round(z.real, 9), round(z.imag, 9))

    def pair(z: complex) -> tuple[float, float]:
        return z.real, z.imag

    spots: dict[str, Counter[complex]] = {kind: Counter() for kind in groups}
    for kind, weights in groups.items():
        for weight, multiplicity in weights.items():
            spots[kind][place(weight)] += int(multiplicity)
    points = [z for counter in spots.values() for z in counter]
    reach = max([1, *map(abs, points)])
    picture, corners = sage.Graphics(), [0j, *points]

    names = [rf"$\epsilon_{{{q + 1}}}$" for q in range(form.m)] + [
        rf"$\delta_{{{p + 1}}}$" for p in range(form.rank - form.m)
    ]
    for name, direction in zip(names, directions):
        if direction:
            unit = direction / abs(direction)
            length = max([0, *((z / unit).real for z in points)]) + 0.15 * reach
            picture += sage.line([pair(-length * unit), pair(length * unit)], color="#bbbbbb", thickness=0.8, zorder=0)
            picture += sage.text(name, pair((length + 0.07 * reach) * unit), color="#555555", fontsize=14)
            corners += [-length * unit, (length + 0.07 * reach) * unit]
    for number, z in enumerate(map(place, arrows), 1):
        if z:
            picture += sage.arrow2d((0, 0), pair(z), color="black", width=1, arrowsize=3, arrowshorten=10, zorder=2)
            label = pair(z + 0.1 * reach * (0.6 + 0.8j) * z / abs(z))
            picture += sage.text(rf"$\alpha_{{{number}}}$", label, color="black", fontsize=13)
    size = max(4, min(_DISC, 5000 // max(len(points), 1)))
    for layer, (kind, counter) in enumerate(spots.items()):
        colour, marker = _STYLES[kind]
        if counter:
            style = {"color": colour, "marker": marker, "size": size // (1 + (layer > 0) / 3), "zorder": 3 + layer}
            picture += sage.point2d(list(map(pair, counter)), legend_label=kind, legend_color="black", **style)
        for z, multiplicity in counter.items() if len(points) <= MAX_LABELS else ():
            if multiplicity > 1:
                label = pair(z + 0.045 * reach * (1 + (-1j if layer and z in spots["even"] else 1j)))
                picture += sage.text(str(multiplicity), label, color=colour, fontsize=9, zorder=6)

    # The legend gets room on the right, because Sage cuts off what lies outside the frame.
    xs, ys = zip(*map(pair, corners))
    margin, span = 0.12 * reach, max(max(xs) - min(xs), max(ys) - min(ys), reach)
    frame = {"xmin": min(xs) - margin, "xmax": max(xs) + margin + 0.28 * span}
    frame.update(ymin=min(*ys, -0.08 * span) - margin, ymax=max(*ys, 0.08 * span) + margin)
    scale = (_DISC / size) ** 0.5
    picture.set_legend_options(loc="upper right", shadow=False, back_color="white", numpoints=1, markerscale=scale)
    # The default font lacks Sage's weight "medium", and newer versions of Matplotlib warn of it.
    picture.set_legend_options(font_weight="normal")
    picture._set_extra_kwds({"axes": False, "aspect_ratio": 1, "figsize": [6.5, 5.5], **frame, **options})
    return picture
