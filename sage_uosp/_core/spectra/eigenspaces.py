"""
The eigenspaces of an ordinary matrix, their order, and a basis in each
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cmp_to_key
from typing import Any, NamedTuple

from sage.structure.element import RingElement

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import Coefficient, Numbers
from sage_uosp._core.support import limits

#: How good a pivot is that has no numerical value. The best numerical one is at least the rank over the size.
_SYMBOLIC_PIVOT = 1e-3


class Eigenspace(NamedTuple):
    """An eigenvalue of an ordinary matrix."""

    value: Coefficient
    multiplicity: int
    #: It returns the projector along the other eigenspaces, or raises :func:`not_diagonalizable`.
    projector: Callable[[], Table]


class Basis(NamedTuple):
    """
    A basis of an eigenspace as the columns of ``right``, and the dual basis as the rows of ``left``.

    Vector `k` comes from the column ``pivots[k]`` of a projector. Divided by the root of ``weights[k]``, it stands to
    its dual as the projector's columns do to its rows. That root is left to the end, since eigenvalues do not need it.
    """

    right: Table
    left: Table
    pivots: list[int]
    weights: list[Coefficient]


def shortened(matrix: Table) -> Table:
    """Return a matrix with its symbolic coefficients in a shorter form where that is quick. Long ones are refused."""
    numbers = matrix.numbers
    if not rings.is_symbolic(numbers.ring):
        return matrix

    def coefficient(c: Coefficient) -> Coefficient:
        limits.SYMBOLIC_EIGENVECTOR.check(len(repr(c)), "a coefficient of an eigenvector has {} characters")
        return numbers.shortened(c)

    return matrix.mapped(lambda x: x.mapped(coefficient))


def shown(numbers: Numbers, value: Coefficient) -> str:
    """Return an eigenvalue for a message."""
    return f"{numbers.decode(value)!s:.60}"


def not_diagonalizable(numbers: Numbers, value: Coefficient) -> ValueError:
    """Return the error for an eigenvalue that has too few eigenvectors."""
    fault = "has" if numbers.epsilon is None else "is too near, at this precision, to one with"
    return ValueError(f"the supermatrix {fault} a Jordan block at the eigenvalue {shown(numbers, value)}")


def decreasing(tolerance: RingElement) -> Callable[[Any], Any]:
    """Return the key that sorts complex floats downward, by their imaginary parts where the real ones agree."""

    def compare(first: Any, second: Any) -> int:
        difference = second - first
        real = difference.real()
        part = difference.imag() if abs(real) <= tolerance < abs(difference) else real
        return int(part.sign())

    return cmp_to_key(compare)


def numerical_value(numbers: Numbers, c: Coefficient) -> complex | None:
    """Return a coefficient in doubles, or ``None`` if it has variables."""
    try:
        return complex(numbers.decode(c))
    except (TypeError, ValueError):
        return None


def _pivot_quality(numbers: Numbers, entry: Coefficient) -> float:
    """Return the real part of a diagonal entry of a projector. These add up to the rank, so one is positive."""
    value = numerical_value(numbers, entry)
    if value is None:
        return 0 if numbers.is_zero(entry) else _SYMBOLIC_PIVOT
    return value.real


def _next_pivot(projector: Table, last: tuple[int, float] | None) -> tuple[int, float]:
    """
    Return the next row and its quality, given the ``last`` ones.

    That is the best row. But the other row of a pair follows if it is about as good as the first was, as it is in a
    self-dual projector.
    """
    size = projector.shape[0]
    qualities = [_pivot_quality(projector.numbers, projector.entry(j, j).body()) for j in range(size)]
    row = max(range(size), key=qualities.__getitem__)
    if last is not None:
        last_row, last_quality = last
        partner = last_row ^ 1
        if partner < size and 2 * qualities[partner] >= last_quality:
            row = partner
    return row, qualities[row]


def basis_of(projector: Table, rank: int) -> Basis:
    r"""
    Return a basis of the image of a projector, by Cholesky's method.

    For a projector `P` with `P_{jj} \neq 0`, the column `v = P e_j` and the row `w = e_j^T P / P_{jj}` have `w v = 1`,
    and `P - v w` is a projector of a lower rank. The basis is orthonormal if `P` is Hermitian or symmetric, and
    symplectic if `P` is self-dual.
    """
    numbers = projector.numbers
    indices = range(projector.shape[0])
    last = None
    found = {}
    for remaining in reversed(range(rank)):
        last = _next_pivot(projector, last)
        j, _ = last
        weight = projector.entry(j, j).body()
        column = projector.block(indices, [j])
        row = shortened(projector.block([j], indices).scaled(numbers.inverse(weight)))
        found[j] = column, row.transpose(), weight
        if remaining:
            projector = shortened(projector - column.times(row))
    pivots = sorted(found)
    columns, duals, weights = zip(*(found[j] for j in pivots))
    return Basis(side_by_side(columns), side_by_side(duals).transpose(), pivots, list(weights))


def side_by_side(columns: Any) -> Table:
    """Return the matrix with these columns, of which there is at least one."""
    if len(columns) == 1:
        return columns[0]
    middle = len(columns) // 2
    return side_by_side(columns[:middle]).beside(side_by_side(columns[middle:]))
