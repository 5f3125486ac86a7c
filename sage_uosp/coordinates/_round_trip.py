r"""
The point of a matrix, checked by turning it back into an element
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sage_uosp.coordinates._inverse import ROUNDINGS, Wall, peel
from sage_uosp.groups.unitary import UnitarySupergroup
from sage_uosp.superlinear._kernel import masks
from sage_uosp.superlinear._kernel.tables import Table
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


def _agree(first: Table, second: Table) -> bool:
    """Return whether two square matrices are equal, in floating point up to the rounding of each Grassmann degree."""
    epsilon, indices = first.numbers.epsilon, range(first.shape[0])
    if epsilon is None:
        return (first - second).is_zero()
    degrees = range(masks.degree(first.support() | second.support()) + 1)
    sizes, errors = [0] * len(degrees), [0] * len(degrees)
    for j in indices:  # One column at a time, to save memory.
        column = first.block(indices, [j])
        for largest, table in ((sizes, column), (errors, column - second.block(indices, [j]))):
            for k in reversed(degrees):
                lower = table.truncated(k - 1)
                largest[k], table = max(largest[k], (table - lower).magnitude()), lower
    return all(error <= ROUNDINGS**2 * epsilon * size for error, size in zip(errors, sizes))


def point_of(chart: Any, matrix: Any) -> Any:
    """Return the point of a chart whose element is this supermatrix over the ring of the chart."""
    algebra, groups = matrix.base_ring(), chart._group.chain()
    if not chart._is_unitary():
        compact = UnitarySupergroup(*chart._group._sizes)
        if matrix.truncate(1) not in compact:
            residual = float(compact.residual(matrix.truncate(1)))
            raise ValueError(f"the chart covers the elements with a unitary body, but its residual is {residual:.3g}")

    def inverse(n: int, table: Any) -> Any:
        return groups[n]._inverse(SuperMatrixSpace(algebra, groups[n]._sizes)._from_table(table))._table

    arguments = algebra.ngens(), chart._is_unitary(), inverse
    # The degrees 0 and 1 give the point at little cost, if its coordinates have no higher terms.
    data, _ = peel(chart._chain.truncated(1), matrix._table.truncated(1), *arguments)
    with suppress(ValueError):
        point = chart._point(algebra, data)
        if _agree(matrix._table, point.group_element().supermatrix()._table):
            return point
    data, nearest = peel(chart._chain, matrix._table, *arguments)
    epsilon = algebra._numbers.epsilon
    try:
        point = chart._point(algebra, data)
        error = 0 if epsilon is None else (point.group_element().supermatrix() - matrix).max_abs()
    except ValueError as refusal:
        raise Wall(str(refusal)) from None
    if epsilon is not None and not error <= epsilon**0.5 * max(matrix.max_abs(), 1):
        chart._group(matrix)  # An element is trusted, but it may have fewer correct digits than its ring.
        raise Wall(f"the element is too near {nearest}: its coordinates give it back only to {float(error):.1e}")
    return point
