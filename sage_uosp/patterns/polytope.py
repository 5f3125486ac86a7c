r"""
The polytope of a scheme of inequalities, and its picture

The functions take the values of the top rows apart from the scheme, since those of a chart need not be rational.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.sequence import Sequence as common_sequence

from sage_uosp._core import limits
from sage_uosp._core.optional import require
from sage_uosp.algebras.sparse import combine
from sage_uosp.patterns.drawing import _FAINT, _FILL, _INK, _combine, _graphics
from sage_uosp.patterns.scheme import Bound, _Scheme

MAX_DIMENSION, MAX_RECTANGLE_DIMENSION = limits.POLYTOPE.value, limits.RECTANGLE_POLYTOPE.value
MAX_ALGEBRAIC_DIMENSION = limits.ALGEBRAIC_POLYTOPE.value
MAX_COORDINATES, MAX_LISTED_COORDINATES = limits.POLYTOPE_COORDINATES.value, limits.INEQUALITIES.value


#: An affine function, which maps the position of each coordinate to its coefficient, and ``None`` to the constant.
Form = dict[Any, Any]


def _constraints(scheme: _Scheme, top: Sequence[Any], stop: int) -> Iterator[Form]:
    """Yield the affine functions that the bounds of the entries before the position ``stop`` make nonnegative."""
    entries: list[Form] = [{None: value} for value in top]

    def value(bound: Bound) -> Form:
        above, sign, constant = bound
        return combine([(entries[above], sign), ({None: 1}, QQ(constant) / 2)])

    for at, lower, upper in scheme.bounds():
        if at >= stop:
            return
        own = {at: 1}
        entries.append(combine([(entries[scheme.subtracted[at]], 1), (own, -1)]) if at in scheme.subtracted else own)
        yield from (combine([(entries[at], 1), (value(bound), -1)]) for bound in lower)
        yield from (combine([(value(bound), 1), (entries[at], -1)]) for bound in upper)


def _extremes(scheme: _Scheme, top: Sequence[Any]) -> tuple[list[Any], list[Any]]:
    """Return a lower and an upper bound for every entry. They are equal exactly where the entry cannot vary."""
    lowest, highest = list(top), list(top)
    for _, lower, upper in scheme.bounds():
        low = max(sign * (lowest if sign > 0 else highest)[at] + QQ(constant) / 2 for at, sign, constant in lower)
        lowest.append(low)
        highest.append(min(highest[at] for at, _, _ in upper))
    return lowest, highest


def _inequalities(scheme: _Scheme, top: Sequence[Any]) -> list[list[Any]]:
    positions = range(len(top), scheme.size)
    limits.INEQUALITIES.check(len(positions), "the polytope has {} coordinates")
    zero = QQ.zero()
    return [[zero + form.get(key, 0) for key in (None, *positions)] for form in _constraints(scheme, top, scheme.size)]


def _polyhedron(inequalities: list[list[Any]], dimension: int, ring: Parent) -> Element:
    needs = "Sage's polyhedra: pip install passagemath-polyhedra"
    constructor = require("sage.geometry.polyhedron.constructor", "a polytope", needs).Polyhedron
    if not dimension:
        return constructor(vertices=[[]], base_ring=QQ)
    return constructor(ieqs=inequalities, base_ring=ring)


def _polytope(scheme: _Scheme, top: Sequence[Any]) -> Element:
    """Return the polytope below the rows ``top``, whose entries are rational or real algebraic numbers."""
    ring = common_sequence([QQ.zero(), *top]).universe()
    ambient = scheme.size - len(top)
    limits.POLYTOPE_COORDINATES.check(ambient, "the polytope has {} coordinates")
    dimension = sum(low != high for low, high in zip(*_extremes(scheme, top)))
    limit = limits.RECTANGLE_POLYTOPE if scheme.subtracted else limits.POLYTOPE
    (limit if ring is QQ else limits.ALGEBRAIC_POLYTOPE).check(
        dimension, "the polytope has too many vertices to list, with the dimension {}"
    )
    return _polyhedron(_inequalities(scheme, top), ambient, ring)


def _shadow(scheme: _Scheme, top: Sequence[Any]) -> tuple[list[int], int, Any]:
    """
    Return the positions of the first three coordinates that vary, the number of all that do, and the projection.

    Every beginning of a pattern can be completed, so the projection only forgets the later inequalities.
    """
    lowest, highest = _extremes(scheme, top)
    varying = [at for at in range(scheme.size) if lowest[at] != highest[at]]
    shown = varying[:3]
    inequalities = []
    for form in _constraints(scheme, top, shown[-1] + 1 if shown else 0):
        # An entry of a rectangle that cannot vary is a zero.
        fixed = [at for at in form if at is not None and at not in shown and at not in scheme.subtracted]
        constant = form.get(None, 0) + sum(form[at] * highest[at] for at in fixed)
        inequalities.append([constant, *(form.get(at, 0) for at in shown)])
    return shown, len(varying), _polyhedron(inequalities, len(shown), QQ)


def _plot(scheme: _Scheme, top: Sequence[Any], points: np.ndarray | None, options: dict[str, Any]) -> SageObject:
    """Return a plane picture of the polytope below the rational rows ``top``, with dots at the rows of ``points``."""
    shown, dimension, shadow = _shadow(scheme, top)
    names = {at: f"${row.name % i}$" for row in scheme.rows for i, at in enumerate(row.positions, 1) if at in shown}
    labels = [names[at] for at in shown]
    vertices = np.array([list(vertex) for vertex in shadow.vertices()], dtype=float)
    dots = None if points is None else np.unique(points[:, [at - len(top) for at in shown]].astype(float), axis=0)
    settings: dict[str, Any] = {"figsize": 5}
    if dimension > 3:
        settings["title"] = f"Projection to 3 of {dimension} coordinates"
    if dimension >= 3:
        pieces = _solid(shadow, vertices, dots, labels)
    elif dimension == 2:
        pieces = _polygon(vertices) + _dots(dots)
        settings.update(frame=True, axes_labels=labels, aspect_ratio="automatic", figsize=[5, 4])
    elif dimension == 1:
        pieces = _segment(shadow, dots, labels[0])
        settings.update(ymin=-1, ymax=1, aspect_ratio="automatic", figsize=[5, 1.2])
    else:
        pieces = _dots(np.zeros((1, 2)))
        settings["figsize"] = 1
    return _combine(pieces, {**settings, **options})


def _dots(points: np.ndarray | None) -> list[Any]:
    if points is None:
        return []
    return [_graphics("point2d")(points.tolist(), color="#c0392b", size=30 if len(points) < 100 else 8, zorder=5)]


def _text(text: str, place: Any, size: int = 12, align: str = "center") -> SageObject:
    style = {"color": "black", "fontsize": size, "horizontal_alignment": align, "zorder": 6}
    return _graphics("text")(text, tuple(map(float, place)), **style)


def _segment(shadow: Element, dots: np.ndarray | None, label: str) -> list[Any]:
    ends = sorted(vertex[0] for vertex in shadow.vertices())
    return [
        _graphics("line")([(float(end), 0) for end in ends], color=_INK, thickness=3),
        _text(label, (sum(ends) / 2, 0.6), 14),
        *(_text(_tick(end), (end, -0.6)) for end in ends),
        *_dots(None if dots is None else np.column_stack([dots, np.zeros(len(dots))])),
    ]


def _tick(value: RingElement) -> str:
    return str(value) if value.denominator() <= 2 else f"{float(value):.4g}"


def _polygon(corners: np.ndarray, **style: object) -> list[Any]:
    offsets = corners - corners.mean(axis=0)
    outline = corners[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))].tolist()
    fill = _graphics("polygon2d")(outline, **{"color": _FILL["half"], "zorder": 1, **style})
    return [fill, _graphics("line")([*outline, outline[0]], color=_INK, thickness=1.5, zorder=4)]


def _solid(shadow: Element, vertices: np.ndarray, dots: np.ndarray | None, labels: list[str]) -> list[Any]:
    """Return a parallel projection of a solid, scaled to a cube, with three axes and with its hidden edges dashed."""
    line = _graphics("line")
    turn, tilt = 0.45, 0.35
    right = np.array([-np.sin(turn), np.cos(turn), 0])
    eye = np.array([np.cos(turn) * np.cos(tilt), np.sin(turn) * np.cos(tilt), np.sin(tilt)])
    screen = np.column_stack([right, np.cross(eye, right)])
    low, extent = vertices.min(axis=0), np.ptp(vertices, axis=0)

    def project(points: Any) -> np.ndarray:
        return (np.array([list(point) for point in points], dtype=float) - low) / extent @ screen

    pieces = []
    for facet in shadow.inequalities():
        outward = -np.array(list(facet.A()), dtype=float) * extent
        facing = outward @ eye / np.linalg.norm(outward)
        if facing > 0:
            pieces += _polygon(project(facet.incident()), color="#9cc3e6", alpha=0.65 - 0.45 * facing)
    # The edges in front are drawn over these.
    pieces += [line(project(edge).tolist(), color=_INK, linestyle="--", zorder=2) for edge in shadow.bounded_edges()]
    # The axes run along three edges of the bounding box that lie on its outline.
    starts, shifts = [(0, 1, 0), (1, 0, 0), (1, 0, 0)], [(0.17, -0.04), (-0.02, -0.11), (-0.14, 0.03)]
    for axis, (label, start, shift) in enumerate(zip(labels, starts, np.array(shifts))):
        ends = np.array([start, start + np.eye(3)[axis]]) @ screen + shift / 3
        values = [vertex[axis] for vertex in shadow.vertices()]
        pieces.append(line(ends.tolist(), color=_FAINT, zorder=0))
        pieces.append(_text(label, ends.mean(axis=0) + shift, 14))
        inward = 0.04 * (ends[1] - ends[0])
        for value, place in [(min(values), ends[0] + inward), (max(values), ends[1] - inward)]:
            align = ["left", "center", "right"][axis]
            pieces.append(_text(_tick(value), place + shift / (2 if align == "center" else 4), 10, align))
    return pieces + _dots(None if dots is None else project(dots))
