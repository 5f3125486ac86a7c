"""
Wigner matrices in floating point: the nilpotent factor, and then the body, act on columns
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from sage.rings.complex_mpfr import ComplexField
from sage.structure.parent import Parent
from scipy import sparse

from sage_uosp._core.grassmann import arrays, monomial_pairs
from sage_uosp._core.grassmann.arrays import ArrayTable
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import Coefficient, Data
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.progress import with_progress, with_progress_if_long
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.representations.wigner._acting_elements import Argument, ElementFactors
from sage_uosp.representations.wigner._float_bodies import BallBody, DoubleBody, Spread, sparse_times
from sage_uosp.representations.wigner._flows import in_doubles
from sage_uosp.representations.wigner._lazy_matrices import LazyMatrix, table_of
from sage_uosp.representations.wigner._term_columns import (
    TermColumn,
    constant_operator,
    exponential_times,
    point_coefficients,
    point_operator,
    times,
)

#: The precision of a double.
DOUBLE_BITS = 53
#: A matrix of doubles with at most so many coefficients is computed whole, even for one entry.
_SMALL = 10**6
#: The guard bits for the nilpotent factor at a high precision.
_GUARD = 64

#: The matrix of a nilpotent point. For each monomial, it is a sum of sparse matrices times coefficients.
NilpotentTerms = dict[int, list[tuple[sparse.csr_matrix, Coefficient]]]


class MatrixByBalls(LazyMatrix):
    """The factors act on sparse columns, with guard digits. They may have more digits than the result."""

    def __init__(self, algebra: Parent, module: Parent, argument: Argument, factors: ElementFactors) -> None:
        super().__init__(algebra, int(module.dimension()), argument)
        precision = algebra.base_ring().precision()
        self._numbers = numbers_of(ComplexField(factors.soul.numbers.ring.precision() + _GUARD))
        self._balls = BallBody(module, factors.turns, factors.exponent, precision)
        self._nilpotent = point_operator(module, arrays.converted(factors.soul, self._numbers))
        self._series_length = masks.degree(factors.soul.support())
        self._reflection = None
        if factors.soul.numbers.sign(factors.sign) == -1:
            self._reflection = constant_operator(self._numbers, module._reflection_matrix())

    def _body_times(self, columns: list[TermColumn]) -> list[TermColumn]:
        """Return the body times some columns. The coefficients of each monomial are an ordinary column of their own."""
        parts = []
        for n, column in enumerate(columns):
            monomials = {mask for x in column.values() for mask in x.data}
            parts += [(n, mask) for mask in monomials]
        zero = Terms(self._numbers, {})
        rows = [[columns[n].get(i, zero).data.get(mask, 0) for n, mask in parts] for i in range(self.size)]
        image = self._balls.times(rows) if parts else []
        found: list[dict[int, Data]] = [defaultdict(dict) for _ in columns]
        for i, row in enumerate(with_progress(image, len(image), "storing", " rows")):
            for (n, mask), c in zip(parts, row):
                found[n][i][mask] = self._numbers.read(c)
        stored = with_progress(found, len(found), "storing", " columns")
        return [{i: zero.new(data) for i, data in column.items()} for column in stored]

    def image(self, columns: Sequence[TermColumn]) -> Table:
        images = []
        for column in with_progress(columns, len(columns), "nilpotent factor", " columns"):
            guarded = {i: x.converted(self._numbers) for i, x in column.items()}
            images.append(exponential_times(self._nilpotent, guarded, self._series_length))
        images = self._body_times(images)
        if self._reflection is not None:
            images = [times(self._reflection, column) for column in images]
        rounded = []
        for column in with_progress(images, len(images), "rounding", " columns"):
            rounded.append({i: x.converted(self.one.numbers) for i, x in column.items()})
        return table_of(self.algebra, rounded, self.size)


def _monomials_by_power(of_point: Array, of_columns: Array) -> list[Array]:
    """Return the sorted monomials of `N^k v` for each `k` that has some, from those of `N` and of the columns `v`."""
    by_power = [of_columns]
    while True:
        last = by_power[-1]
        products = [np.unique(of_point[i] | last[j]) for i, j in monomial_pairs.disjoint_pairs(of_point, last, None)]
        if not products:
            return by_power
        by_power.append(np.unique(np.concatenate(products)))


class MatrixByArrays(LazyMatrix):
    """
    The factors act on NumPy arrays of doubles, for one element or for a batch.

    A *state* has an axis each for the rows, the monomials, the columns and the points of the batch.
    """

    def __init__(self, algebra: Parent, module: Parent, argument: Argument, factors: ElementFactors) -> None:
        super().__init__(algebra, int(module.dimension()), argument)
        self._argument = argument
        self._is_batch = self.one.numbers.dtype is None
        self._sign = factors.sign
        self._balls = BallBody(module, factors.turns, factors.exponent, DOUBLE_BITS)
        self._nilpotent: NilpotentTerms = defaultdict(list)
        for key, x in point_coefficients(module, factors.soul).items():
            for mask, c in x.data.items():
                self._nilpotent[mask].append((module._unitary_basis().module_matrix(key), c))
        self._reflection = None
        if np.any(np.real(factors.sign) < 0):
            self._reflection = in_doubles(module._reflection_matrix(), self.size)

    def entry(self, i: int, j: int) -> Terms:
        if not self._is_batch and self._is_small:
            return self.whole.entry(i, j)
        return super().entry(i, j)

    @cached_property
    def _is_small(self) -> bool:
        """Whether the whole matrix is computed even for one entry."""
        return self._coefficient_bound() <= _SMALL

    def _batch_shape(self, columns: Sequence[TermColumn]) -> tuple[int, ...]:
        """Return the shape to which the coefficients of the element and of the columns broadcast."""
        if not self._is_batch:
            return ()
        lines = [*raw_form(self._argument.matrix).rows(), *(column.values() for column in columns)]
        shapes = {np.shape(c) for line in lines for x in line for c in x.data.values()}
        return np.broadcast_shapes(*shapes)

    def _as_state(self, columns: Sequence[TermColumn], monomials: list[int], points: int, spread: Spread) -> Array:
        """Return sparse columns with these monomials as a state."""
        state = np.zeros((self.size, len(monomials), len(columns), points), dtype=complex)
        position = {mask: n for n, mask in enumerate(monomials)}
        is_batch = self._is_batch
        for j, column in enumerate(columns):
            for i, x in column.items():
                for mask, c in x.data.items():
                    state[i, position[mask], j] = spread(c) if is_batch else c
        return state

    def _exponential_times(self, state: Array, by_power: list[Array], monomials: Array, spread: Spread) -> Array:
        r"""Return `\sum_k N^k v / k!` for the nilpotent factor `N` and a state `v`, with all the ``monomials``."""
        _, _, width, points = state.shape
        nilpotent = self._nilpotent
        if points == 1:  # Then the matrices of each monomial are added up once.
            nilpotent = {}
            for mask, terms in self._nilpotent.items():
                nilpotent[mask] = [(sum(matrix * spread(c)[0] for matrix, c in terms), 1.0)]
        total = np.zeros((self.size, len(monomials), width, points), dtype=complex)
        total[:, np.searchsorted(monomials, by_power[0])] = state
        term = state
        powers = range(1, len(by_power))
        for k in with_progress_if_long(powers, len(powers), total.size * len(nilpotent) / 1000, "nilpotent factor"):
            before, after = by_power[k - 1], by_power[k]
            crossings = monomial_pairs.crossings(before)
            next_term = np.zeros((self.size, len(after), width, points), dtype=complex)
            for mask, terms in nilpotent.items():
                disjoint = np.flatnonzero((before & mask) == 0)
                if not len(disjoint):
                    continue
                # These signs sort the generators of each product of two monomials.
                signs = 1 - 2 * monomial_pairs.is_odd(mask & crossings[disjoint])
                part = term[:, disjoint] * (signs / k)[:, None, None]
                products = np.searchsorted(after, before[disjoint] | mask)
                next_term[:, products] += sum(sparse_times(matrix, part) * spread(c) for matrix, c in terms)
            term = next_term
            total[:, np.searchsorted(monomials, after)] += term
        return total

    def _as_table(self, state: Array, monomials: Array, shape: tuple[int, ...]) -> Table:
        """Return a state with these monomials as a matrix. In a batch, each coefficient has this shape."""
        numbers = self.one.numbers
        if not self._is_batch:
            return ArrayTable(numbers, monomials, state[..., 0].transpose(1, 2, 0))

        def entry(values: Array) -> Terms:
            terms = zip(monomials.tolist(), values)
            return Terms(numbers, {mask: c.reshape(shape)[()] for mask, c in terms if c.any()})

        width = state.shape[2]
        return Table(numbers, [[entry(row[:, j]) for j in range(width)] for row in state], width)

    def image(self, columns: Sequence[TermColumn]) -> Table:
        shape = self._batch_shape(columns)
        points = math.prod(shape)

        def spread(c: Coefficient) -> Array:
            return np.broadcast_to(c, shape).reshape(-1)

        given = sorted({mask for column in columns for x in column.values() for mask in x.data})
        if not given:
            return table_of(self.algebra, columns, self.size)
        of_point = np.array(list(self._nilpotent), dtype=np.int64)
        by_power = _monomials_by_power(of_point, np.array(given, dtype=np.int64))
        monomials = np.unique(np.concatenate(by_power))
        count = self.size * len(monomials) * len(columns) * points
        advice = "pass a smaller batch_size" if shape else None
        limits.WIGNER["doubles"].check(count, "these columns have {} coefficients", advice)

        # The factors act from the right: the nilpotent one, the body, and the reflection.
        state = self._as_state(columns, given, points, spread)
        if len(by_power) > 1:
            state = self._exponential_times(state, by_power, monomials, spread)
        body = DoubleBody(self._balls, spread)
        state = body.times(state.reshape(self.size, -1, points)).reshape(state.shape)
        if self._reflection is not None:
            state = np.where(spread(self._sign).real < 0, sparse_times(self._reflection, state), state)
        return self._as_table(state, monomials, shape)
