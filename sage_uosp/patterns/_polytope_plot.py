"""
The picture of a polytope of patterns
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers.user_input import as_number
from sage_uosp._core.support.pictures import ORANGE, label, picture, plotting, typeset
from sage_uosp.patterns.drawing import _FAINT, _FILL, _INK
from sage_uosp.patterns.polytope import _cut_off, _projection
from sage_uosp.patterns.real_entries import _exact_number
from sage_uosp.patterns.scheme import _Scheme

#: More dots than this would hide the polytope.
_MOST_DOTS = 1000
_DOT_COLOUR = "#c0392b"
_FACET_COLOUR = "#9cc3e6"

#: The direction from which a solid is seen, in radians.
_AZIMUTH = 0.45
_ELEVATION = 0.35
#: The axes of a solid run along three edges of the unit cube that lie on its outline. Each has the corner where it
#: starts, the shift of its name in the plane, the alignment of its two numbers, and the divisor of the shift for these.
_SOLID_AXES = [
    ((0, 1, 0), (0.17, -0.04), "left", 4),
    ((1, 0, 0), (-0.02, -0.11), "center", 2),
    ((1, 0, 0), (-0.14, 0.03), "right", 4),
]


def _plot(scheme: _Scheme, top: Sequence[Any], points: np.ndarray | None, options: dict[str, Any]) -> SageObject:
    """
    Return a plane picture of the polytope below the rational rows ``top``, with dots at the rows of ``points``.

    An unbounded one is cut off where an entry has risen or fallen by the option ``height``.
    """
    shown, dimension, projection = _projection(scheme, top)
    names = _axis_names(scheme, shown)
    cuts: dict[int, Any] = {}
    if not projection.is_compact():
        options = dict(options)
        height = _height(top, options.pop("height", None))
        projection, cuts = _cut_off(scheme, top, shown, projection, height)
    vertices = np.array([list(vertex) for vertex in projection.vertices()], dtype=float)
    dots, counts = _projected_dots(scheme, top, points, shown)
    title = _title_lines(len(shown), dimension, counts)
    if cuts:
        places = ", ".join(f"{names[axis]} = {_tick(value)}" for axis, value in cuts.items())
        title.append(f"Unbounded, and cut off at {places}")
    cut_faces = [[list(v) for v in projection.vertices() if v[axis] == value] for axis, value in cuts.items()]
    settings: dict[str, Any] = {"figsize": [5, 5], "title": "\n".join(title) or None}
    if len(shown) == 3:
        pieces, dots = _solid(projection, vertices, dots, names, cut_faces)
        settings["axes_pad"] = 0.04
    elif len(shown) == 2:
        pieces = _polygon(vertices)
        for face in cut_faces:
            pieces += _cut_line(np.array(face, dtype=float))
        settings.update(frame=True, axes_labels=names, aspect_ratio="automatic", figsize=[5, 4])
    elif len(shown) == 1:
        pieces = _segment(projection, names[0])
        for value in cuts.values():
            pieces += _cut_line(np.array([(value, -0.3), (value, 0.3)], dtype=float))
        dots = np.column_stack([dots, np.zeros(len(dots))])
        settings.update(ymin=-1, ymax=1, aspect_ratio="automatic", figsize=[5, 1.2 + 0.25 * len(title)])
    else:
        pieces = [label("No entry below the top row can vary", (0, -1), 10)]
        dots = np.zeros((1, 2))
        counts = np.ones(1)
        settings.update(ymin=-1.5, ymax=0.5, aspect_ratio="automatic", figsize=[3, 0.9])
    return picture(pieces + _dots(dots, counts), {**settings, **options})


def _height(top: Sequence[Any], height: object) -> RingElement:
    """Return how far the picture of an unbounded polytope goes. The default is the largest size of a top entry."""
    if height is None:
        return max(map(abs, top)) or QQ.one()
    exact = _exact_number(as_number(height, "the height"), rounded=True, what="the height")
    if exact <= 0:
        raise ValueError(f"the height must be positive, not {height}")
    return exact


def _cut_line(points: np.ndarray) -> list[Any]:
    """Return the dashed line through ``points`` along which a polytope is cut off. It hides the outline there."""
    line = plotting().line
    return [
        line(points.tolist(), color="white", thickness=2.5, zorder=5),
        line(points.tolist(), color=ORANGE, thickness=2.5, linestyle="--", zorder=6),
    ]


def _axis_names(scheme: _Scheme, shown: Sequence[int]) -> list[str]:
    """Return the LaTeX of the entries at the positions ``shown``."""
    names = {}
    for row in scheme.rows:
        for index, at in enumerate(row.positions, row.first_index):
            if at in shown:
                names[at] = f"${row.name % index}$"
    return [names[at] for at in shown]


def _projected_dots(
    scheme: _Scheme, top: Sequence[Any], points: np.ndarray | None, shown: Sequence[int]
) -> tuple[np.ndarray, np.ndarray]:
    """Return the distinct projections of the ``points`` and how many fall on each, or none if they are too many."""
    if points is not None and shown:
        columns = np.column_stack([_entry_values(scheme, top, points, at) for at in shown])
        dots, counts = np.unique(columns.astype(float), axis=0, return_counts=True)
        if len(dots) <= _MOST_DOTS:
            return dots, counts
    return np.zeros((0, len(shown))), np.zeros(0, dtype=int)


def _title_lines(axes: int, dimension: int, counts: np.ndarray) -> list[str]:
    """Return the lines that say what a projection to ``axes`` coordinates hides."""
    lines = []
    if dimension > axes:
        lines.append(f"Projection to {axes} of {dimension} coordinates")
    if len(set(counts)) > 1:
        lines.append(f"A dot stands for {counts.min()} to {counts.max()} patterns, by its area")
    elif counts.max(initial=1) > 1:
        lines.append(f"A dot stands for {counts[0]} patterns")
    return lines


def _entry_values(scheme: _Scheme, top: Sequence[Any], points: np.ndarray, at: int) -> Any:
    """Return one entry of each pattern, or for an entry of a rectangle what remains below it."""
    if at < len(top):
        return float(top[at])
    coordinate = points[:, at - len(top)]
    if at in scheme.subtracted:
        return _entry_values(scheme, top, points, scheme.subtracted[at]) + scheme.occupation_sign * coordinate
    return coordinate


def _dots(points: np.ndarray, counts: np.ndarray) -> list[Any]:
    """Return dots at ``points`` of the plane, with areas in proportion to ``counts`` but large enough to see."""
    largest_area = 30 if len(points) < 100 else 8
    if len(set(counts)) > 1:
        largest_area *= 4
    areas = np.maximum(largest_area * counts // counts.max(initial=1), 4)
    style = {"color": _DOT_COLOUR, "zorder": 5}
    return [plotting().point2d(points[areas == area].tolist(), size=area, **style) for area in set(areas.tolist())]


def _segment(polytope: Element, name: str) -> list[Any]:
    """Return the picture of a polytope of dimension 1, with the ``name`` of its coordinate and its two ends."""
    ends = sorted(vertex[0] for vertex in polytope.vertices())
    return [
        plotting().line([(float(end), 0) for end in ends], color=_INK, thickness=3),
        label(name, (sum(ends) / 2, 0.6), 14),
        *(label(_tick(end), (end, -0.6)) for end in ends),
    ]


def _tick(value: RingElement) -> str:
    """Return an integer or a half-integer exactly, and any other rational number with four digits."""
    return typeset(value if value.denominator() <= 2 else f"{float(value):.4g}")


def _in_cyclic_order(corners: np.ndarray) -> np.ndarray:
    """Return the corners of a convex polygon in the order of its outline."""
    offsets = corners - corners.mean(axis=0)
    angles = np.arctan2(offsets[:, 1], offsets[:, 0])
    return corners[np.argsort(angles)]


def _polygon(corners: np.ndarray, **style: object) -> list[Any]:
    """Return the filled convex polygon with the given ``corners``, which may come in any order, and its outline."""
    outline = _in_cyclic_order(corners).tolist()
    fill = plotting().polygon2d(outline, **{"color": _FILL["half"], "zorder": 1, **style})
    return [fill, plotting().line([*outline, outline[0]], color=_INK, thickness=1.5, zorder=4)]


def _solid(
    polytope: Element, vertices: np.ndarray, dots: np.ndarray, names: list[str], cut_faces: Sequence[Any]
) -> tuple[list[Any], np.ndarray]:
    """
    Return a parallel projection of a solid, scaled to a cube and with its hidden edges dashed, and of the dots.

    The ``cut_faces`` are given by their corners, and get a colour of their own.
    """
    right = np.array([-np.sin(_AZIMUTH), np.cos(_AZIMUTH), 0])
    eye = np.array([np.cos(_AZIMUTH) * np.cos(_ELEVATION), np.sin(_AZIMUTH) * np.cos(_ELEVATION), np.sin(_ELEVATION)])
    screen = np.column_stack([right, np.cross(eye, right)])
    low = vertices.min(axis=0)
    extent = np.ptp(vertices, axis=0)

    def project(points: Any) -> np.ndarray:
        in_space = np.array([list(point) for point in points], dtype=float).reshape(-1, 3)
        return (in_space - low) / extent @ screen

    pieces = []
    for facet in polytope.inequalities():
        outward = -np.array(list(facet.A()), dtype=float) * extent
        cosine = outward @ eye / np.linalg.norm(outward)
        if cosine > 0:
            pieces += _polygon(project(facet.incident()), color=_FACET_COLOUR, alpha=0.65 - 0.45 * cosine)
    # The edges in front are drawn over these.
    for edge in polytope.bounded_edges():
        pieces.append(plotting().line(project(edge).tolist(), color=_INK, linestyle="--", zorder=2))
    for face in cut_faces:
        outline = _in_cyclic_order(project(face))
        pieces.append(plotting().polygon2d(outline.tolist(), color=ORANGE, alpha=0.25, zorder=3))
        pieces += _cut_line(np.vstack([outline, outline[:1]]))
    for axis, name in enumerate(names):
        values = [vertex[axis] for vertex in polytope.vertices()]
        pieces += _solid_axis(axis, name, min(values), max(values), screen)
    return pieces, project(dots)


def _solid_axis(axis: int, name: str, low: RingElement, high: RingElement, screen: np.ndarray) -> list[Any]:
    """Return one axis of a solid, with its ``name`` and the numbers at its ends. ``screen`` maps space to the plane."""
    corner, name_shift, alignment, divisor = _SOLID_AXES[axis]
    shift = np.array(name_shift)
    ends = np.array([corner, corner + np.eye(3)[axis]]) @ screen + shift / 3
    inward = 0.04 * (ends[1] - ends[0])
    return [
        plotting().line(ends.tolist(), color=_FAINT, zorder=0),
        label(name, ends.mean(axis=0) + shift, 14),
        label(_tick(low), ends[0] + inward + shift / divisor, 10, horizontal_alignment=alignment),
        label(_tick(high), ends[1] - inward + shift / divisor, 10, horizontal_alignment=alignment),
    ]
