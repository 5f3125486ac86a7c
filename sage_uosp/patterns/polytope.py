r"""
The polytope of a scheme of inequalities, and its projection to three coordinates

The functions take the values of the top rows apart from the scheme, since those of a chart need not be rational.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sequence import Sequence as common_sequence

from sage_uosp._core.support import limits
from sage_uosp._core.support.optional import require
from sage_uosp.algebras.sparse import combine
from sage_uosp.patterns.scheme import Bound, _Scheme

#: An affine function, which maps the position of each coordinate to its coefficient, and ``None`` to the constant.
Form = dict[Any, Any]


def _constraints(scheme: _Scheme, top: Sequence[Any]) -> Iterator[Form]:
    """Yield the affine functions that the bounds of the entries make nonnegative."""
    entries: list[Form] = [{None: value} for value in top]

    def value(bound: Bound) -> Form:
        above, sign, constant = bound
        return combine([(entries[above], sign), ({None: 1}, QQ(constant) / 2)])

    for at, lower, upper in scheme.bounds():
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
    return [[zero + form.get(key, 0) for key in (None, *positions)] for form in _constraints(scheme, top)]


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
    Return the positions of at most three entries that vary, the number of all that do, and the projection to them.

    A rectangle would give a cube, so it is left out, except for the row that remains below it. The entries are chosen
    so that no other one that varies stands between two of them: then their ranges and their own bounds are all.
    """
    lowest, highest = _extremes(scheme, top)
    varying = [at for at in range(scheme.size) if lowest[at] != highest[at]]
    order = varying
    if scheme.subtracted:
        rest = next(row.positions for row in reversed(scheme.rows) if row.positions[0] in scheme.subtracted)
        symplectic = range(scheme.size - len(rest) ** 2, scheme.size)
        orthogonal = [at for at in varying if rest.stop <= at < symplectic.start]
        order = [*orthogonal[:1], rest[-1], symplectic[len(rest) - 1], *reversed(rest), *orthogonal, *symplectic]
    shown = [at for at in dict.fromkeys(order) if lowest[at] != highest[at]][:3]

    def side(at: int, bound: Bound, sense: int) -> list[Any]:
        above, sign, constant = bound
        value = QQ(constant) / 2 + sign * (above not in shown) * (lowest if sense * sign > 0 else highest)[above]
        return [-sense * value, *(sense * ((k == at) - sign * (k == above)) for k in shown)]

    inequalities = [
        side(at, bound, sense)
        for at, lower, upper in scheme.bounds()
        if at in shown
        for sense, bounds in ((1, lower), (-1, upper))
        for bound in bounds
    ]
    return shown, len(varying), _polyhedron(inequalities, len(shown), QQ)
