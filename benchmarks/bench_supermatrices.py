"""
Products of group elements, and the way from coordinates to an element

The peer is what a user of Sage would write: matrices over a plain ``ExteriorAlgebra`` with the same coefficients.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from sage.all import CDF, ExteriorAlgebra, diagonal_matrix, matrix, prod, seed

from benchmarks.harness import Comparison, compare
from sage_uosp import RadicalField, UOSp

PEER = "Sage matrices over ExteriorAlgebra"


def _points(sizes: tuple[int, int], ring: Any, count: int) -> list[Any]:
    chart = UOSp(*sizes).gt_coordinates(base_ring=ring)
    with seed(1):
        return [chart.random_element() for _ in range(count)]


def _plain(element: Any) -> Any:
    algebra, rows = element.parent().grassmann_algebra(), range(sum(element.parent().superdimension()))
    exterior = ExteriorAlgebra(algebra.base_ring(), list(algebra.variable_names()))
    return matrix(exterior, [[exterior(element[i, j]) for j in rows] for i in rows])


def _is_close(element: Any, plain: Any) -> bool:
    return element.is_close(plain)


def diagonalization(sizes: tuple[int, int]) -> Comparison:
    """Diagonalise a symmetric supermatrix that has all the monomials of a random element."""
    (u,) = (point.group_element() for point in _points(sizes, CDF, 1))
    values = [*range(1, sizes[0] + 1), *(-1 - k // 2 for k in range(sizes[1]))]
    H = u * diagonal_matrix(values) * ~u
    return compare(
        "Diagonalisation of a dense symmetric ({}|{}) supermatrix, over CDF".format(*sizes),
        H.diagonalization,
        agree=lambda result: (H * result[1]).is_close(result[1] * result[0]),
    )


def product(sizes: tuple[int, int], exact: bool) -> Comparison:
    """Multiply two random elements of a chart."""
    u, v = (point.group_element() for point in _points(sizes, RadicalField() if exact else CDF, 2))
    x, y = _plain(u), _plain(v)
    return compare(
        "Product in UOSp({}|{}), ".format(*sizes) + ("exact" if exact else "over CDF"),
        lambda: u * v,
        lambda: x * y,
        peer_name=PEER,
        agree=_is_close,
        target_ratio={(3, 2): None, (4, 2): 15}.get(sizes, 100),
        repeat=5,
    )


def substitution() -> Comparison:
    """Set one generator to zero in a random element."""
    (point,) = _points((3, 4), CDF, 1)
    u = point.group_element()
    values = {u.parent().grassmann_algebra().gen(0): 0}

    def check(v: Any) -> bool:
        return v[0, 3].dict() == {key: c for key, c in u[0, 3].dict().items() if 0 not in key}

    return compare("Substitution in an element of UOSp(3|4)", lambda: u.subs(values), agree=check, target_seconds=1)


def element_beside_levels() -> Comparison:
    """Go from the coordinates to the element. The peer is given the level matrices, and only multiplies them."""
    (point,) = _points((4, 4), CDF, 1)
    levels = [_plain(UOSp(4, 4).embed(point.level_matrix(n))) for n in range(1, 7)]
    return compare(
        "Coordinates to element, UOSp(4|4)",
        point.group_element,
        lambda: prod(levels[1:], levels[0]),
        peer_name=PEER,
        agree=_is_close,
        target_ratio=20,
    )


def large_element() -> Comparison:
    """Build 1.8 million terms. The check is the first column, and unitarity in the degrees up to 2."""
    (point,) = _points((5, 4), CDF, 1)

    def check(u: Any) -> bool:
        low = u.supermatrix().truncate(3)
        columns = all((u[i, 0] - x).max_abs() < 1e-10 for i, x in enumerate(point.column(0)))
        return columns and (low.conjugate_transpose() * low).truncate(3).is_close(1)

    return compare(
        "Coordinates to element, UOSp(5|4)", point.group_element, agree=check, target_seconds=10, target_megabytes=2000
    )


def _is_low_product(u: Any, v: Any, w: Any) -> bool:
    """Check the degrees up to 2 against the truncated factors, and one whole entry against a sum of products."""
    low = (u.supermatrix().truncate(3) * v.supermatrix().truncate(3)).truncate(3)
    entry = sum(u[0, k] * v[k, 0] for k in range(sum(u.parent().superdimension())))
    return low.is_close(w.supermatrix().truncate(3)) and (entry - w[0, 0]).max_abs() < 1e-12


#: Each job on two elements, and its check.
LARGE = {
    "Product": (lambda u, v: u * v, _is_low_product),
    "Membership of a supermatrix": (lambda u, v: u.supermatrix() in u.parent(), lambda u, v, found: found),
    "Inverse of a supermatrix": (lambda u, v: ~u.supermatrix(), lambda u, v, found: found.is_close(~u)),
    "Berezinian of a supermatrix": (
        lambda u, v: u.supermatrix().berezinian(),
        lambda u, v, found: (found - u.berezinian()).max_abs() < 1e-12,
    ),
}


def large_job(sizes: tuple[int, int], kind: str) -> Comparison:
    """Work with the largest elements. A supermatrix does not know that it lies in the group."""
    elements = [point.group_element() for point in _points(sizes, CDF, 2)]
    job, check = (partial(function, *elements) for function in LARGE[kind])
    return compare("{} in UOSp({}|{})".format(kind, *sizes), job, agree=check, target_megabytes=8000, repeat=1)


def exact_element(sizes: tuple[int, int]) -> Comparison:
    """Build an exact element, and prove that it is unitary."""
    (point,) = _points(sizes, RadicalField(), 1)

    def job() -> bool:
        u = point.group_element()
        return u.conjugate_transpose() * u == 1

    return compare(
        "Exact element of UOSp({}|{}), and u^dagger u == 1".format(*sizes), job, agree=bool, target_seconds=10, repeat=1
    )


JOBS = [
    partial(product, (5, 2), False),
    partial(product, (3, 4), False),
    partial(product, (3, 2), True),
    partial(product, (4, 2), True),
    *(partial(large_job, sizes, kind) for sizes in ((5, 4), (9, 2)) for kind in LARGE),
    element_beside_levels,
    substitution,
    partial(diagonalization, (4, 2)),
    large_element,
    *(partial(exact_element, sizes) for sizes in ((3, 2), (4, 2), (2, 4))),
]
