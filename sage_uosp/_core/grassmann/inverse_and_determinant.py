"""
Inverse, determinant and Berezinian of square matrices of Grassmann numbers
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from itertools import combinations
from operator import mul
from typing import TypeVar

import numpy as np
from sage.rings.complex_mpfr import ComplexField
from sage.rings.real_mpfr import RealField

from sage_uosp._core.grassmann import arrays
from sage_uosp._core.grassmann.tables import Table, multiplied
from sage_uosp._core.grassmann.terms import Terms, dot
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.floats import DoubleNumbers, FloatNumbers, equilibration
from sage_uosp._core.support.progress import with_progress_if_long

Value = TypeVar("Value", Terms, Table)

#: A floating-point determinant is reduced by elimination down to this size, and then expanded in minors.
_MINORS = 6
#: A larger determinant is never expanded in minors.
_MOST_MINORS = 11
#: The binary logarithm of the least pivot of an equilibrated matrix. A smaller one is not divided by, since the powers
#: of its soul would have to cancel.
_LEAST_PIVOT = -4
#: A row or a column whose scale has a binary exponent up to this counts as one of size 1.
_HARMLESS_EXPONENT = 16
#: If the exponents exceed that by more than this in all, a minor may leave the range of doubles.
_SAFE_EXPONENT_SUM = 600


def tidy(matrix: Table) -> Table:
    """Return a matrix with its coefficients in their shortest form."""
    numbers = matrix.numbers
    return matrix.mapped(lambda x: x.mapped(numbers.tidy)) if rings.is_symbolic(numbers.ring) else matrix


def widened(function: Callable[[Table], Value], matrix: Table, bits: int) -> Value:
    """Return ``function(matrix)``, computed with so many more bits and without the range of doubles."""
    ring = matrix.numbers.ring
    field_type = ComplexField if rings.complex_field(ring) is ring else RealField
    wide_numbers = numbers_of(field_type(ring.precision() + bits))
    result = function(arrays.converted(matrix, wide_numbers))
    return result.converted(matrix.numbers) if isinstance(result, Terms) else matrix.read(result)


def inverse(matrix: Table) -> Table:
    r"""
    Return the inverse, by the geometric series around the inverse of the body.

    With the body `B`, the soul `S` and the nilpotent `N = -B^{-1} S`, it is `\cdots (1 + N^4)(1 + N^2)(1 + N) B^{-1}`.
    """
    if not matrix.shape[0]:
        return matrix
    factors = [factor.mapped(inverse) for factor in reversed(matrix.useful_factors())]
    if factors:
        return multiplied(matrix.identity(), factors).factored(factors)
    result = matrix.constant(matrix.numbers.inverse_matrix(matrix.body()))
    power = (result @ matrix.soul()).scaled(-matrix.numbers.one)
    while power.count():
        result = result + power @ result
        power = power @ power
    return tidy(result)


def berezinian(matrix: Table, bosonic: int) -> Terms:
    r"""Return `\det(A - B D^{-1} C) / \det D` for the blocks ``[[A, B], [C, D]]``, where `A` has ``bosonic`` rows."""
    factors = matrix.useful_factors()
    if factors:
        return reduce(mul, (berezinian(factor.table(), bosonic) for factor in factors))
    numbers = matrix.numbers
    if isinstance(numbers, DoubleNumbers):
        # A determinant, or a minor on the way to it, may leave the range of doubles although the quotient does not.
        exponents = np.abs(equilibration(numbers.logarithms(matrix.body())))
        if np.maximum(exponents - _HARMLESS_EXPONENT, 0).sum() > _SAFE_EXPONENT_SUM:
            return widened(lambda wide: berezinian(wide, bosonic), matrix, 0)
    bosons = range(bosonic)
    fermions = range(bosonic, matrix.shape[0])
    a, b, c, d = (matrix.block(rows, columns) for rows in (bosons, fermions) for columns in (bosons, fermions))
    complement = a - b @ inverse(d) @ c if bosons and fermions else a
    return (determinant(complement) / determinant(d)).mapped(numbers.tidy)


def determinant(matrix: Table) -> Terms:
    """Return the determinant of a matrix of even entries."""
    numbers = matrix.numbers
    if not matrix.support():
        return Terms(numbers, {}).constant(numbers.determinant(matrix.body()))
    if isinstance(numbers, FloatNumbers):
        return _by_pivots(matrix, numbers)
    if numbers.epsilon is None:
        return _division_free(matrix)
    if matrix.shape[0] > _MOST_MINORS:
        # In a batch of points, each has its own pivots.
        return numbers.at_each_point(lambda x: x.like([[determinant(x)]], 1), matrix).entry(0, 0)
    return _by_minors(matrix)


def _by_pivots(matrix: Table, numbers: FloatNumbers) -> Terms:
    """Eliminate with the large pivots. Then make the rest of the body triangular, so that its minors do not cancel."""
    size = matrix.shape[0]
    pivot_product = Terms(numbers, {0: numbers.one})
    # The binary exponent that equilibrates each entry; minus infinity in a row or a column that has had its pivot.
    scales = np.add.outer(*equilibration(numbers.logarithms(matrix.body()))).astype(float)
    while True:
        body = matrix.body()
        log_sizes = numbers.logarithms(body) + scales
        if log_sizes.max() == -np.inf:
            break
        i, j = map(int, np.unravel_index(log_sizes.argmax(), log_sizes.shape))
        other_rows = [k for k in range(size) if k != i]
        other_columns = [k for k in range(size) if k != j]
        if size > _MINORS and log_sizes[i, j] >= _LEAST_PIVOT and np.isfinite(scales).all():
            # Pass to the Schur complement of the whole pivot, with its soul.
            pivot = matrix.entry(i, j)
            inverse_pivot = ~pivot
            pivot_product = pivot_product * pivot * (-1) ** (i + j)
            pivot_row = matrix.block([i], other_columns).mapped(inverse_pivot.__mul__)
            matrix = matrix.block(other_rows, other_columns) - matrix.block(other_rows, [j]) @ pivot_row
            scales = scales[np.ix_(other_rows, other_columns)]
            size -= 1
        else:
            # Clear only the body of the column, by a constant matrix with the determinant 1.
            elimination = matrix.identity().body()
            for k in other_rows:
                elimination[k][i] = -body[k][j] / body[i][j] if np.isfinite(scales[k, j]) else numbers.zero
            matrix = matrix.constant(elimination) @ matrix
            scales[i] = -np.inf
            scales[:, j] = -np.inf
    if size > _MOST_MINORS:
        return pivot_product * widened(_division_free, matrix, size * numbers.ring.precision())
    return pivot_product * _by_minors(matrix)


def _by_minors(matrix: Table) -> Terms:
    """Expand along each row in turn. Only the terms of the determinant arise, so no scaling matters."""
    size = matrix.shape[0]
    # The minors of the rows before the k-th, by their columns.
    minors: dict[tuple[int, ...], Terms] = {(): Terms(matrix.numbers, {0: matrix.numbers.one})}
    for k, row in enumerate(with_progress_if_long(matrix.rows(), size, matrix.count() << size, "expanding minors")):
        larger_minors = {}
        for columns in combinations(range(size), k + 1):
            signed_entries = [-row[j] if (n + k) % 2 else row[j] for n, j in enumerate(columns)]
            complements = [minors[columns[:n] + columns[n + 1 :]] for n in range(k + 1)]
            larger_minors[columns] = dot(signed_entries, complements)
        minors = larger_minors
    return minors[tuple(range(size))]


def _division_free(matrix: Table) -> Terms:
    r"""
    Return the determinant without a division, after [Bir2011]_.

    Let `\mu(X)` be the part of `X` above the diagonal, with `-\sum_{j > i} X_{jj}` at `(i, i)`. From `X = A` of size
    `n`, the step `X \mapsto \mu(X) A` is taken `n - 1` times. Then the first entry is `(-1)^{n - 1} \det A`.
    """
    size = matrix.shape[0]
    zero = Terms(matrix.numbers, {})
    product = matrix
    for _ in with_progress_if_long(range(size - 1), size - 1, matrix.count() * size**2, "determinant"):
        rows = product.rows()
        trace_below = zero
        for i in reversed(range(size)):
            row = rows[i]
            rows[i] = [zero] * i + [-trace_below] + row[i + 1 :]
            trace_below = trace_below + row[i]
        product = matrix.like(rows, size) @ matrix
    return (product.entry(0, 0) * (-1) ** (size - 1)).mapped(matrix.numbers.tidy)
