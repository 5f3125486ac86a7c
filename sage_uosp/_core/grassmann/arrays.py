"""
Matrices of Grassmann numbers with double coefficients, as one NumPy matrix for each monomial
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix as sage_matrix
from sage.structure.element import Matrix

from sage_uosp._core.grassmann import array_products, monomial_pairs
from sage_uosp._core.grassmann.array_products import Operand
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, largest
from sage_uosp._core.numbers.exact import Coefficient, Numbers, Rows

#: About how many coefficients stay in the processor's cache.
_CACHED = 1 << 14
#: The mask of the generators 0, 2, 4, ..., each of which has the next one for its conjugate.
_UNSTARRED = (1 << monomial_pairs.MAX_GENERATORS) // 3


def table(numbers: Numbers, generators: int, rows: Sequence[Sequence[Terms]], width: int) -> Table:
    """Return a matrix over an algebra with this many generators, in the fastest storage for it."""
    if numbers.dtype is None or generators > monomial_pairs.MAX_GENERATORS:
        return Table(numbers, rows, width)
    return _from_rows(numbers, rows, width)


def body_table(numbers: Numbers, matrix: Array) -> ArrayTable:
    """Return a NumPy matrix as one over doubles."""
    return ArrayTable(numbers, np.zeros(1, dtype=np.int64), np.array(matrix.T, dtype=numbers.dtype)[None])


def converted(matrix: Table, numbers: Numbers) -> Table:
    """Return a matrix over another ring."""
    rows = [[x.converted(numbers) for x in row] for row in matrix.rows()]
    return table(numbers, matrix.support().bit_length(), rows, matrix.shape[1])


def _from_rows(numbers: Numbers, rows: Sequence[Sequence[Terms]], width: int) -> ArrayTable:
    """Return the matrix with these entries, in arrays."""
    entries = [x.data for row in rows for x in row]
    masks, mask_of_term = monomial_pairs.distinct(np.array([mask for data in entries for mask in data], dtype=np.int64))
    term_counts = np.array([len(data) for data in entries], dtype=int)
    entry_of_term = np.repeat(np.arange(len(entries)), term_counts)
    values = np.zeros((len(masks), len(entries)), dtype=numbers.dtype)
    values[mask_of_term, entry_of_term] = [c for data in entries for c in data.values()]
    return ArrayTable(numbers, masks, values.reshape(len(masks), len(rows), width).transpose(0, 2, 1))


class ArrayTable(Table):
    """
    A :class:`.Table` over doubles, in two arrays.

    ``values[n, j, i]`` is the coefficient of the monomial ``masks[n]`` in row ``i`` and column ``j``. So ``values[n]``
    is the transpose of the matrix of that monomial. None of these is zero. The monomials are distinct, in any order.
    """

    def __init__(self, numbers: Numbers, masks: Array, values: Array) -> None:
        used = values.any(axis=(1, 2))
        if not used.all():
            masks = masks[used]
            values = values[used]
        self.numbers = numbers
        self.masks = masks
        self.values = values
        self.shape = values.shape[2], values.shape[1]

    def _with_values(self, values: Array, masks: Array | None = None) -> ArrayTable:
        """Return a matrix over the same ring with these coefficients, by default of the same monomials."""
        return ArrayTable(self.numbers, self.masks if masks is None else masks, values)

    def _select(self, keep: Array) -> ArrayTable:
        """Return the terms of the monomials at which the boolean array ``keep`` is true."""
        return self._with_values(self.values[keep], self.masks[keep])

    def _slices(self) -> Iterator[slice]:
        """Yield ranges of monomials whose coefficients fit into the cache, so that temporary arrays stay small."""
        step = _CACHED // max(self.shape[0] * self.shape[1], 1) + 1
        return (slice(start, start + step) for start in range(0, len(self.masks), step))

    def _chunks(self) -> Iterator[Array]:
        """Yield the views of ``values`` at the :meth:`_slices`."""
        return (self.values[part] for part in self._slices())

    def _has_only_a_body(self) -> bool:
        """Return whether 1 is the only monomial. The zero matrix has none."""
        return len(self.masks) == 1 and not self.masks[0]

    def like(self, rows: Sequence[Sequence[Terms]], width: int) -> Table:
        return _from_rows(self.numbers, rows, width)

    def constant(self, rows: Sequence[Sequence[Coefficient]]) -> Table:
        return body_table(self.numbers, np.array(rows, dtype=self.numbers.dtype).reshape(len(rows), len(rows)))

    def rows(self) -> list[list[Terms]]:
        if self._has_only_a_body():
            return [[Terms(self.numbers, {0: c} if c else {}) for c in row] for row in self.body()]
        return [[self.entry(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]

    def entry(self, i: int, j: int) -> Terms:
        values = self.values[:, j, i]
        used = np.flatnonzero(values)
        return Terms(self.numbers, dict(zip(self.masks[used].tolist(), values[used].tolist())))

    def _body_array(self) -> Array:
        """Return the constant coefficients as a NumPy matrix. The sum has one summand, or none."""
        return self.values[self.masks == 0].sum(axis=0).T

    def body(self) -> Rows:
        return self._body_array().tolist()

    def body_matrix(self) -> Matrix:
        body = np.ascontiguousarray(self._body_array())
        return sage_matrix(body) if body.size else super().body_matrix()

    def real_coefficients(self) -> Table:
        return self._with_values(self.values.real.astype(self.numbers.dtype))

    def soul(self) -> Table:
        return self._select(self.masks != 0)

    def truncated(self, cap: int) -> Table:
        return self._select(monomial_pairs.degrees(self.masks) <= cap)

    @cached_property
    def _count(self) -> int:
        """The number of terms."""
        return sum(int(np.count_nonzero(chunk != 0)) for chunk in self._chunks())

    def count(self) -> int:
        return self._count

    cost = count

    def support(self) -> int:
        return int(np.bitwise_or.reduce(self.masks))

    def is_zero(self) -> bool:
        return not len(self.masks)

    def magnitude(self) -> float:
        return largest(float(np.abs(chunk).max()) for chunk in self._chunks())

    def magnitudes(self) -> Any:
        maxima = (np.abs(chunk).max(axis=0).T for chunk in self._chunks())
        return reduce(np.maximum, maxima, np.zeros(self.shape))

    def scaled(self, factor: Coefficient) -> Table:
        return self._with_values(self.values * factor)

    def signed(self, signs: Sequence[Sequence[int]]) -> Table:
        return self._with_values(self.values * np.array(signs, dtype=float).reshape(self.shape).T)

    def conjugate(self) -> Table:
        # This is masks.conjugated for an array: a pair (a, b) goes to (b, -a), and the product ab stays.
        plain = self.masks & _UNSTARRED
        starred = self.masks >> 1 & _UNSTARRED
        signs = 1.0 - 2 * monomial_pairs.is_odd(starred & ~plain)
        values = self.values * signs[:, None, None]
        np.conjugate(values, out=values)
        return self._with_values(values, plain << 1 | starred)

    def transpose(self) -> Table:
        return self._with_values(self.values.transpose(0, 2, 1))

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> Table:
        return self._with_values(self.values[:, np.array(columns, dtype=int)[:, None], np.array(rows, dtype=int)])

    def _merged(self, other: ArrayTable, width: int, start: int, sign: int = 1) -> ArrayTable:
        """Return ``self + sign * other`` in ``width`` columns, where ``other`` begins at the column ``start``."""
        masks, places = monomial_pairs.distinct(np.concatenate([self.masks, other.masks]))
        own_places = places[: len(self.masks)]
        other_places = places[len(self.masks) :]
        values = np.zeros((len(masks), width, self.shape[0]), dtype=self.numbers.dtype)
        for part in other._slices():
            values[other_places[part], start:] = other.values[part] if sign > 0 else -other.values[part]
        for part in self._slices():
            values[own_places[part], : self.shape[1]] += self.values[part]
        return self._with_values(values, masks)

    def beside(self, other: Any) -> Table:
        return self._merged(other, self.shape[1] + other.shape[1], self.shape[1])

    def __add__(self, other: Any) -> Table:
        return self._merged(other, self.shape[1], 0)

    def __sub__(self, other: Any) -> Table:
        return self._merged(other, self.shape[1], 0, -1)

    def times(self, other: Any, cap: int | None = None) -> Table:
        if other._has_only_a_body():
            # The arrays hold transposes, so the order of the factors is reversed.
            product = self._with_values(other.values[0] @ self.values)
            return product if cap is None else product.truncated(cap)
        left = Operand(self.masks, self.values)
        right = Operand(other.masks, other.values)
        masks, values = array_products.product(left, right, (self.count(), other.count()), cap)
        return ArrayTable(self.numbers, masks, values)

    def consumed_times(self, other: Any, cap: int | None = None) -> Table:
        if cap is not None or not other._has_only_a_body() or other.shape[0] != other.shape[1]:
            return self.times(other, cap)
        for chunk in self._chunks():
            chunk[...] = other.values[0] @ chunk
        return self._with_values(self.values)

    def deviation(self, other: Any) -> Table:
        product: Any = self @ other
        if product.masks.all():
            return product - self.identity()
        # The product is new and has a body, which is changed in place to save a copy.
        product.values[product.masks == 0] -= np.eye(self.shape[0])
        return self._with_values(product.values, product.masks)
