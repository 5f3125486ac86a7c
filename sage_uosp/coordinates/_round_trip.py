r"""
The point of a matrix, checked by turning it back into an element
"""

from __future__ import annotations

from contextlib import suppress

from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.kinds import from_kernel, kernel_of
from sage_uosp._core.policy import KEPT
from sage_uosp._core.rounding import agree, is_inverse, is_negligible
from sage_uosp._core.tables import Table
from sage_uosp.coordinates._inverse import Wall, peel
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


def point_of(chart: Parent, matrix: RingElement) -> Element:
    """Return the point of a chart whose element is this supermatrix over the ring of the chart."""
    algebra, groups = matrix.base_ring(), chart._group.chain()
    if not chart._is_unitary():
        body = matrix.truncate(1)
        tables = [kernel_of(x) for x in (body.conjugate_transpose(), body, body.conjugate_transpose() * body - 1)]
        if not is_inverse(*tables):
            residual = float(tables[2].magnitude())
            raise ValueError(f"the chart covers the elements with a unitary body, but its residual is {residual:.3g}")

    def inverse(n: int, table: Table) -> Table:
        level = from_kernel(SuperMatrixSpace(algebra, groups[n].superdimension()), table)
        return kernel_of((~from_kernel(groups[n], level)).supermatrix())

    arguments = algebra.ngens(), chart._is_unitary(), inverse
    # The degrees 0 and 1 give the point at little cost, if its coordinates have no higher terms.
    data, _ = peel(chart._chain.truncated(1), kernel_of(matrix).truncated(1), *arguments)
    with suppress(ValueError):
        point = chart._point(algebra, data)
        if agree(kernel_of(matrix), kernel_of(point.group_element().supermatrix())):
            return point
    data, nearest = peel(chart._chain, kernel_of(matrix), *arguments)
    try:
        point = chart._point(algebra, data)
    except ValueError as refusal:
        raise Wall(str(refusal)) from None
    if algebra.is_exact():
        return point
    error = kernel_of(point.group_element().supermatrix() - matrix)
    if not is_negligible(error, max(matrix.max_abs(), 1), KEPT):
        chart._group(matrix)  # An element is trusted, but it may have fewer correct digits than its ring.
        raise Wall(
            f"the element is too near {nearest}: its coordinates give it back only to {float(error.magnitude()):.1e}"
        )
    return point
