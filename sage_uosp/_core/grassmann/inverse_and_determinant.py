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
from sage_uosp._core.support.progress import paced

Value = TypeVar("Value", Terms, Table)

#: A floating-point determinant is expanded in minors from the first of these sizes down, and never above the second.
_MINORS, _MOST_MINORS = 6, 11
#: A smaller pivot of an equilibrated matrix is not divided by, since the powers of its soul would have to cancel.
_LEAST_PIVOT = -4


def tidy(matrix: Table) -> Table:
    """Return a matrix with its coefficients in their shortest form."""
    numbers = matrix.numbers
    return matrix.mapped(lambda x: x.mapped(numbers.tidy)) if rings.is_symbolic(numbers.ring) else matrix


def widened(function: Callable[[Table], Value], matrix: Table, bits: int) -> Value:
    """Return ``function(matrix)``, computed with so many more bits and without the range of doubles."""
    numbers, ring = matrix.numbers, matrix.numbers.ring
    field = (ComplexField if rings.complex_field(ring) is ring else RealField)(ring.precision() + bits)
    result = function(arrays.converted(matrix, numbers_of(field)))
    return result.converted(numbers) if isinstance(result, Terms) else matrix.read(result)


def inverse(matrix: Table) -> Table:
    """Return the inverse, by the geometric series around the inverse of the body."""
    if not matrix.shape[0]:
        return matrix
    if factors := [factor.mapped(inverse) for factor in reversed(matrix.useful_factors())]:
        return multiplied(matrix.identity(), factors).factored(factors)
    result = matrix.constant(matrix.numbers.inverse_matrix(matrix.body()))
    power = (result @ matrix.soul()).scaled(-matrix.numbers.one)
    while power.count():
        result = result + power @ result
        power = power @ power
    return tidy(result)


def berezinian(matrix: Table, bosonic: int) -> Terms:
    """Return the Berezinian of a matrix with so many bosonic rows."""
    if factors := matrix.useful_factors():
        return reduce(mul, (berezinian(factor.table(), bosonic) for factor in factors))
    numbers, parts = matrix.numbers, (range(bosonic), range(bosonic, matrix.shape[0]))
    if isinstance(numbers, DoubleNumbers):
        # A determinant, or a minor on the way to it, may leave the range of doubles although the quotient does not.
        exponents = np.abs(equilibration(numbers.logarithms(matrix.body())))
        if np.maximum(exponents - 16, 0).sum() > 600:
            return widened(lambda wide: berezinian(wide, bosonic), matrix, 0)
    a, b, c, d = (matrix.block(rows, columns) for rows in parts for columns in parts)
    complement = a - b @ inverse(d) @ c if all(parts) else a
    return (determinant(complement) / determinant(d)).mapped(numbers.tidy)


def determinant(matrix: Table) -> Terms:
    """Return the determinant of a matrix of even entries."""
    numbers = matrix.numbers
    if not matrix.support():
        return Terms(numbers, {}).constant(numbers.determinant(matrix.body()))
    if isinstance(numbers, FloatNumbers):
        return _by_pivots(matrix, numbers)
    if numbers.epsilon is not None and matrix.shape[0] > _MOST_MINORS:
        return numbers.at_each_point(lambda x: x.like([[determinant(x)]], 1), matrix).entry(0, 0)
    return _division_free(matrix) if numbers.epsilon is None else _by_minors(matrix)


def _by_pivots(matrix: Table, numbers: FloatNumbers) -> Terms:
    """Eliminate with the large pivots. Then make the rest of the body triangular, so that its minors do not cancel."""
    size, value = matrix.shape[0], Terms(numbers, {0: numbers.one})
    scales = np.add.outer(*equilibration(numbers.logarithms(matrix.body()))).astype(float)
    while True:
        sizes = numbers.logarithms(body := matrix.body()) + scales
        if sizes.max() == -np.inf:
            break
        i, j = map(int, np.unravel_index(sizes.argmax(), sizes.shape))
        rows, columns = ([k for k in range(size) if k != skipped] for skipped in (i, j))
        if size > _MINORS and sizes[i, j] >= _LEAST_PIVOT and np.isfinite(scales).all():
            over = ~matrix.entry(i, j)
            value, line = value * matrix.entry(i, j) * (-1) ** (i + j), matrix.block([i], columns).mapped(over.__mul__)
            matrix = matrix.block(rows, columns) - matrix.block(rows, [j]) @ line
            size, scales = size - 1, scales[np.ix_(rows, columns)]
        else:
            step = matrix.identity().body()
            for k in rows:
                step[k][i] = -body[k][j] / body[i][j] if np.isfinite(scales[k, j]) else numbers.zero
            matrix, scales[i], scales[:, j] = matrix.constant(step) @ matrix, -np.inf, -np.inf
    if size > _MOST_MINORS:
        return value * widened(_division_free, matrix, size * numbers.ring.precision())
    return value * _by_minors(matrix)


def _by_minors(matrix: Table) -> Terms:
    """Expand along each row in turn. Only the terms of the determinant arise, so no scaling matters."""
    size, one = matrix.shape[0], Terms(matrix.numbers, {0: matrix.numbers.one})
    minors: dict[tuple[int, ...], Terms] = {(): one}
    for k, row in enumerate(paced(matrix.rows(), size, matrix.count() << size, "expanding minors")):
        minors = {
            chosen: dot(
                [-row[j] if (n + k) % 2 else row[j] for n, j in enumerate(chosen)],
                [minors[chosen[:n] + chosen[n + 1 :]] for n in range(k + 1)],
            )
            for chosen in combinations(range(size), k + 1)
        }
    return minors[tuple(range(size))]


def _division_free(matrix: Table) -> Terms:
    """Return the determinant without a division, after [Bir2011]_."""
    size, zero, product = matrix.shape[0], Terms(matrix.numbers, {}), matrix
    for _ in paced(range(size - 1), size - 1, matrix.count() * size**2, "determinant"):
        rows, trace = product.rows(), zero
        for i in reversed(range(size)):
            rows[i], trace = [*[zero] * i, -trace, *rows[i][i + 1 :]], trace + rows[i][i]
        product = matrix.like(rows, size) @ matrix
    return (product.entry(0, 0) * (-1) ** (size - 1)).mapped(matrix.numbers.tidy)
