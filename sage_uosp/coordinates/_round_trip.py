r"""
The point of a matrix, checked by turning it back into an element
"""

from __future__ import annotations

from contextlib import suppress

from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.rounding import agree, is_inverse, is_negligible
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers.exact import KEPT
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.coordinates._inverse import Wall, peel
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


def point_of(chart: Parent, matrix: RingElement) -> Element:
    """Return the point of a chart whose element is this supermatrix over the ring of the chart."""
    algebra, groups = matrix.base_ring(), chart._group.chain()
    if not chart._is_unitary():
        body = matrix.truncate(1)
        tables = [raw_form(x) for x in (body.conjugate_transpose(), body, body.conjugate_transpose() * body - 1)]
        if not is_inverse(*tables):
            residual = float(tables[2].magnitude())
            raise ValueError(f"the chart covers the elements with a unitary body, but its residual is {residual:.3g}")

    def inverse(n: int, table: Table) -> Table:
        level = from_raw(SuperMatrixSpace(algebra, groups[n].superdimension()), table)
        return raw_form((~from_raw(groups[n], level)).supermatrix())

    arguments = algebra.ngens(), chart._is_unitary(), inverse
    # The degrees 0 and 1 give the point at little cost, if its coordinates have no higher terms.
    data, _ = peel(chart._chain.truncated(1), raw_form(matrix).truncated(1), *arguments)
    with suppress(ValueError):
        point = chart._point(algebra, data)
        if agree(raw_form(matrix), raw_form(point.group_element().supermatrix())):
            return point
    data, nearest = peel(chart._chain, raw_form(matrix), *arguments)
    try:
        point = chart._point(algebra, data)
    except ValueError as refusal:
        raise Wall(str(refusal)) from None
    if algebra.is_exact():
        return point
    error = raw_form(point.group_element().supermatrix() - matrix)
    if not is_negligible(error, max(matrix.max_abs(), 1), KEPT):
        chart._group(matrix)  # An element is trusted, but it may have fewer correct digits than its ring.
        raise Wall(
            f"the element is too near {nearest}: its coordinates give it back only to {float(error.magnitude()):.1e}"
        )
    return point
