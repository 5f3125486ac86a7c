r"""
The polytope of a scheme of inequalities, and its projection to three coordinates

The functions take the values of the top rows apart from the scheme, since those of a chart need not be rational.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.rings.infinity import infinity
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sequence import Sequence as common_sequence

from sage_uosp._core.support import limits
from sage_uosp._core.support.optional import require
from sage_uosp.algebras.sparse import combine
from sage_uosp.patterns.scheme import Bound, _Scheme

#: An affine function, which maps the position of each coordinate to its coefficient, and ``None`` to the constant.
AffineFunction = dict[Any, Any]


def _constraints(scheme: _Scheme, top: Sequence[Any]) -> Iterator[AffineFunction]:
    """Yield the affine functions that the bounds of the entries make nonnegative."""
    # Each entry as a function of the coordinates.
    entries: list[AffineFunction] = [{None: value} for value in top]

    def value(bound: Bound) -> AffineFunction:
        above, sign, constant = bound
        return combine([(entries[above], sign), ({None: 1}, QQ(constant) / 2)])

    for at, lower, upper in scheme.bounds():
        entry = {at: 1}
        if at in scheme.subtracted:
            # The coordinate is the zero or one of the rectangle, but the bounds are those of what remains.
            entry = combine([(entries[scheme.subtracted[at]], 1), (entry, scheme.occupation_sign)])
        entries.append(entry)
        for bound in lower:
            yield combine([(entry, 1), (value(bound), -1)])
        for bound in upper:
            yield combine([(value(bound), 1), (entry, -1)])


def _extremes(scheme: _Scheme, top: Sequence[Any]) -> tuple[list[Any], list[Any]]:
    """Return the least and the largest value of every entry, which may be infinite."""
    lowest = list(top)
    highest = list(top)
    for _, lower, upper in scheme.bounds():
        candidates = []
        for at, sign, constant in lower:
            extreme = lowest[at] if sign > 0 else highest[at]
            candidates.append(sign * extreme + QQ(constant) / 2)
        lowest.append(max(candidates, default=-infinity))
        highest.append(min((highest[at] + QQ(constant) / 2 for at, _, constant in upper), default=infinity))
    return lowest, highest


def _inequalities(scheme: _Scheme, top: Sequence[Any]) -> list[list[Any]]:
    r"""Return the lists `[b, a_1, \ldots, a_n]` for which `b + a \cdot x \ge 0` cut out the polytope."""
    positions = range(len(top), scheme.size)
    limits.INEQUALITIES.check(len(positions), "the polytope has {} coordinates")
    zero = QQ.zero()
    return [[zero + form.get(key, 0) for key in (None, *positions)] for form in _constraints(scheme, top)]


def _polyhedron(inequalities: list[list[Any]], dimension: int, ring: Parent) -> Element:
    """Return Sage's polyhedron of the ``inequalities`` in a space of the given ``dimension``, which may be 0."""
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
    if ring is not QQ:
        limit = limits.ALGEBRAIC_POLYTOPE
    elif scheme.subtracted:
        limit = limits.RECTANGLE_POLYTOPE
    else:
        limit = limits.POLYTOPE
    limit.check(dimension, "the polytope has too many vertices to list, with the dimension {}")
    return _polyhedron(_inequalities(scheme, top), ambient, ring)


def _preferred_axes(scheme: _Scheme, varying: list[int]) -> list[int]:
    """
    Return positions in the order in which they are taken as the axes of a projection. Some may repeat or not vary.

    A rectangle would give a cube, so it is left out, except for the row that remains below it. The first entry that
    lacks a bound, which depends on a top row alone, is among the first three.
    """
    if not scheme.subtracted:
        unbounded = [at for at, lower, upper in scheme.bounds() if not (lower and upper)]
        return [*varying[:2], *unbounded[:1], *varying[2:]]
    rectangle_rows = [row.positions for row in scheme.rows if row.positions[0] in scheme.subtracted]
    remainder = rectangle_rows[-1]
    # The last triangle has the rows that depend on the rectangle, and the first triangle has the others.
    dependent = set(scheme.subtracted)
    last_rows = []
    for row in scheme.rows:
        if row.positions[0] not in dependent and row.upper[0][0][0] in dependent:
            dependent.update(row.positions)
            last_rows.append(row.positions)
    first_triangle = [at for at in varying if at not in dependent]
    below_remainder = [row[-1] for row in last_rows[:1]]
    last_triangle = [at for row in last_rows for at in row]
    return [*first_triangle[:1], remainder[-1], *below_remainder, *reversed(remainder), *first_triangle, *last_triangle]


def _projection(scheme: _Scheme, top: Sequence[Any]) -> tuple[list[int], int, Any]:
    """
    Return the positions of at most three entries that vary, the number of all that do, and the projection to them.

    The entries are chosen so that no other one that varies stands between two of them. Then their ranges and their own
    bounds are all the inequalities of the projection.
    """
    lowest, highest = _extremes(scheme, top)
    varying = [at for at in range(scheme.size) if lowest[at] != highest[at]]
    candidates = dict.fromkeys(_preferred_axes(scheme, varying))
    shown = [at for at in candidates if lowest[at] != highest[at]][:3]

    def inequality(at: int, bound: Bound, direction: int) -> list[Any]:
        """Return the coefficients of ``direction * (entry - bound) >= 0``, with the constant first."""
        above, sign, constant = bound
        offset = QQ(constant) / 2
        slopes = dict.fromkeys(shown, 0)
        slopes[at] = 1
        if above in shown:
            slopes[above] = -sign
        elif direction * sign > 0:
            # An entry that is not shown takes the value that makes the bound weakest.
            offset += sign * lowest[above]
        else:
            offset += sign * highest[above]
        return [-direction * offset, *(direction * slope for slope in slopes.values())]

    inequalities = []
    for at, lower, upper in scheme.bounds():
        if at in shown:
            inequalities += [inequality(at, bound, 1) for bound in lower]
            inequalities += [inequality(at, bound, -1) for bound in upper]
    return shown, len(varying), _polyhedron(inequalities, len(shown), QQ)


def _cut_off(
    scheme: _Scheme, top: Sequence[Any], shown: Sequence[int], projection: Element, height: Rational
) -> tuple[Element, dict[int, Rational]]:
    """
    Return the part of a ``projection`` in which no entry rises or falls by more than ``height``.

    With it comes the value at the cut, for each axis across which the part has a facet.
    """
    lowest, highest = _extremes(scheme, top)
    inequalities = projection.inequalities_list()
    cuts = {}
    for at, lower, upper in scheme.bounds():
        if at in shown and not (lower and upper):
            direction = 1 if lower else -1
            value = lowest[at] + height if lower else highest[at] - height
            cuts[shown.index(at)] = value
            inequalities.append([direction * value, *(-direction * (other == at) for other in shown)])
    part = _polyhedron(inequalities, len(shown), QQ)
    corners = {axis: sum(vertex[axis] == value for vertex in part.vertices()) for axis, value in cuts.items()}
    return part, {axis: value for axis, value in cuts.items() if corners[axis] >= len(shown)}
