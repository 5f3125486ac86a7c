r"""
The point of a matrix, checked by turning it back into an element
"""

from __future__ import annotations

from contextlib import suppress

from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.rounding import agree, is_inverse, is_negligible
from sage_uosp._core.numbers.exact import KEPT
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.coordinates._inverse import Wall, read_levels

#: If the body has a larger entry, lost digits are put down to that, and not to a wall.
_LARGE_BOOST = 100


def _check_unitary_body(matrix: RingElement) -> None:
    """Refuse a supermatrix whose body is not unitary."""
    body = matrix.truncate(1)
    adjoint = body.conjugate_transpose()
    residual = raw_form(adjoint * body - 1)
    if not is_inverse(raw_form(adjoint), raw_form(body), residual):
        size = float(residual.magnitude())
        raise ValueError(f"the chart covers the elements with a unitary body, but its residual is {size:.3g}")


def _check_round_trip(point: Element, matrix: RingElement, nearest_wall: str) -> None:
    """Refuse a floating-point point whose element has too few of the digits of ``matrix``."""
    error = raw_form(point.group_element().supermatrix() - matrix)
    # A boost does not excuse an error, since the later levels are read from differences of its large entries.
    boost = max(matrix.truncate(1).max_abs(), 1)
    if is_negligible(error, max(matrix.max_abs() / boost, 1), KEPT):
        return
    # An element is trusted, but it may have fewer correct digits than its ring. Then the group says so.
    point.parent().group()(matrix)
    size = float(error.magnitude())
    if boost > _LARGE_BOOST:
        raise ValueError(
            f"with entries of the size {float(boost):.1e} the coordinates give the element back only to {size:.1e}: "
            "compute it over a ComplexField with more digits"
        )
    raise Wall(f"the element is too near {nearest_wall}: its coordinates give it back only to {size:.1e}")


def point_of(chart: Parent, matrix: RingElement) -> Element:
    """Return the point of a chart whose element is this supermatrix over the ring of the chart."""
    algebra = matrix.base_ring()
    is_unitary = chart._is_unitary()
    if not is_unitary:
        _check_unitary_body(matrix)

    # The degrees 0 and 1 give the point at little cost, if its coordinates have no higher terms.
    table = raw_form(matrix)
    data, _ = read_levels(chart._chain.truncated(1), table.truncated(1), algebra.ngens(), is_unitary)
    with suppress(ValueError):
        point = chart._checked_point(algebra, data)
        if agree(table, raw_form(point.group_element().supermatrix())):
            return point
    data, nearest_wall = read_levels(chart._chain, table, algebra.ngens(), is_unitary)
    try:
        point = chart._checked_point(algebra, data)
    except ValueError as refusal:
        raise Wall(str(refusal)) from None
    if not algebra.is_exact():
        _check_round_trip(point, matrix, nearest_wall)
    return point
