"""
Matrices of Grassmann numbers with double coefficients, as one NumPy matrix for each monomial
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix as sage_matrix
from sage.structure.element import Matrix

from sage_uosp._core import limits, pairs
from sage_uosp._core.pairs import Array
from sage_uosp._core.policy import Coefficient, Numbers, Rows
from sage_uosp._core.progress import progress_bar
from sage_uosp._core.tables import Table
from sage_uosp._core.terms import Terms, largest

#: About how many products of two terms are set up at once.
_CHUNK = 1 << 21

#: About how many coefficients stay in the processor's cache.
_CACHED = 1 << 14


#: A product goes term by term if it has more pairs of monomials than this, and its left factor is at most this full.
_FEW_PAIRS, _SPARSE = 20_000, 1 / 8


def table(numbers: Numbers, generators: int, rows: Sequence[Sequence[Terms]], width: int) -> Table:
    """Return a matrix over an algebra with this many generators, in the fastest storage for it."""
    if numbers.dtype is None or generators > pairs.MAX_GENERATORS:
        return Table(numbers, rows, width)
    return _from_rows(numbers, rows, width)


def converted(matrix: Table, numbers: Numbers) -> Table:
    """Return a matrix over another ring."""
    rows = [[x.converted(numbers) for x in row] for row in matrix.rows()]
    return table(numbers, matrix.support().bit_length(), rows, matrix.shape[1])


def _from_rows(numbers: Numbers, rows: Sequence[Sequence[Terms]], width: int) -> ArrayTable:
    entries = [x.data for row in rows for x in row]
    masks, places = pairs.distinct(np.array([mask for data in entries for mask in data], dtype=np.int64))
    values = np.zeros((len(masks), len(entries)), dtype=numbers.dtype)
    positions = np.repeat(np.arange(len(entries)), np.array([len(data) for data in entries], dtype=int))
    values[places, positions] = [c for data in entries for c in data.values()]
    return ArrayTable(numbers, masks, values.reshape(len(masks), len(rows), width).transpose(0, 2, 1))


class ArrayTable(Table):
    """``values[n, j, i]`` is the coefficient of the monomial ``masks[n]`` in row ``i`` and column ``j``."""

    def __init__(self, numbers: Numbers, masks: Array, values: Array) -> None:
        used = values.any(axis=(1, 2))
        if not used.all():
            masks, values = masks[used], values[used]
        self.numbers, self.masks, self.values = numbers, masks, values
        self.shape = values.shape[2], values.shape[1]

    def _with_values(self, values: Array, masks: Array | None = None) -> ArrayTable:
        return ArrayTable(self.numbers, self.masks if masks is None else masks, values)

    def _select(self, keep: Array) -> ArrayTable:
        return self._with_values(self.values[keep], self.masks[keep])

    def _blocks(self) -> Iterator[Array]:
        step = _CACHED // max(self.shape[0] * self.shape[1], 1) + 1
        return (self.values[start : start + step] for start in range(0, len(self.masks), step))

    def like(self, rows: Sequence[Sequence[Terms]], width: int) -> Table:
        return _from_rows(self.numbers, rows, width)

    def constant(self, rows: Sequence[Sequence[Coefficient]]) -> Table:
        values = np.array(rows, dtype=self.numbers.dtype).T.reshape(1, len(rows), len(rows))
        return self._with_values(values, np.zeros(1, dtype=np.int64))

    def rows(self) -> list[list[Terms]]:
        if self.masks.tolist() == [0]:
            return [[Terms(self.numbers, {0: c} if c else {}) for c in row] for row in self.body()]
        return [[self.entry(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]

    def entry(self, i: int, j: int) -> Terms:
        values = self.values[:, j, i]
        used = np.flatnonzero(values)
        return Terms(self.numbers, dict(zip(self.masks[used].tolist(), values[used].tolist())))

    def _body_array(self) -> Array:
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
        return self._select(pairs.degrees(self.masks) <= cap)

    def count(self) -> int:
        return int(np.count_nonzero(self.values))

    def support(self) -> int:
        return int(np.bitwise_or.reduce(self.masks))

    def is_zero(self) -> bool:
        return not len(self.masks)

    def magnitude(self) -> float:
        return largest(float(np.abs(block).max()) for block in self._blocks())

    def scaled(self, factor: Coefficient) -> Table:
        return self._with_values(self.values * factor)

    def signed(self, signs: Sequence[Sequence[int]]) -> Table:
        return self._with_values(self.values * np.array(signs, dtype=float).reshape(self.shape).T)

    def conjugate(self) -> Table:
        firsts = (1 << pairs.MAX_GENERATORS) // 3
        plain, starred = self.masks & firsts, self.masks >> 1 & firsts
        signs = 1.0 - 2 * pairs.is_odd(starred & ~plain)
        return self._with_values(self.values.conj() * signs[:, None, None], plain << 1 | starred)

    def transpose(self) -> Table:
        return self._with_values(self.values.transpose(0, 2, 1))

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> Table:
        return self._with_values(self.values[:, np.array(columns, dtype=int)[:, None], np.array(rows, dtype=int)])

    def _merged(self, other: ArrayTable, width: int, start: int) -> ArrayTable:
        masks, places = pairs.distinct(np.concatenate([self.masks, other.masks]))
        values = np.zeros((len(masks), width, self.shape[0]), dtype=self.numbers.dtype)
        values[places[len(self.masks) :], start:] = other.values
        values[places[: len(self.masks)], : self.shape[1]] += self.values
        return self._with_values(values, masks)

    def beside(self, other: Any) -> Table:
        return self._merged(other, self.shape[1] + other.shape[1], self.shape[1])

    def __add__(self, other: Any) -> Table:
        return self._merged(other, self.shape[1], 0)

    def times(self, other: Any, cap: int | None = None) -> Table:
        height, width = self.shape[0], other.shape[1]
        if len(other.masks) == 1 and not other.masks[0]:
            product = self._with_values(other.values[0] @ self.values)
            return product if cap is None else product.truncated(cap)
        if len(self.masks) * len(other.masks) > _FEW_PAIRS and self.count() < _SPARSE * self.values.size:
            termwise = _termwise_product(self, other, cap)
            if termwise is not None:
                return termwise
        step = _CHUNK * len(other.masks) // max(other.count(), 1) + 1
        chunks = list(pairs.batched(pairs.disjoint_pairs(self.masks, other.masks, cap), step))
        multiply = _Product(self, other)
        if len(chunks) == 1:
            masks, values = multiply(*chunks[0])
            return self._with_values(values, masks)
        found = [pairs.distinct(self.masks[i] | other.masks[j])[0] for i, j in chunks]
        masks = np.unique(np.concatenate([self.masks[:0], *found]))
        limits.ARRAY.check(len(masks) * width * height, "this product has {} coefficients")
        values = np.zeros((len(masks), width, height), dtype=self.numbers.dtype)
        with progress_bar(len(chunks), "multiplying", unit="block") as bar:
            for chunk in chunks:
                part_masks, part = multiply(*chunk)
                values[np.searchsorted(masks, part_masks)] += part
                bar.update()
        return self._with_values(values, masks)

    def consumed_times(self, other: Any, cap: int | None = None) -> Table:
        if cap is not None or other.masks.tolist() != [0] or other.shape[0] != other.shape[1]:
            return self.times(other, cap)
        for block in self._blocks():
            block[...] = other.values[0] @ block
        return self._with_values(self.values)


def _terms(masks: Array, line: Array) -> tuple[Array, Array, Array]:
    """Return the monomial, the place and the coefficient of each term of a row or a column."""
    monomial, place = np.nonzero(line)
    return masks[monomial], place, line[monomial, place]


def _termwise_product(left: ArrayTable, right: ArrayTable, cap: int | None) -> ArrayTable | None:
    """Return the product from the pairs of terms, which suits sparse factors, or ``None`` if they are too many."""
    from scipy.sparse import coo_matrix

    (height, inner), width = left.shape, right.shape[1]
    if cap is None and left.count() * right.count() > inner * limits.PAIRS.value:
        return None
    found, count = [], 0
    for k in range(inner):
        (a, row, x), (b, column, y) = _terms(left.masks, left.values[:, k]), _terms(right.masks, right.values[:, :, k])
        passed = pairs.crossings(b)
        for i, j in pairs.disjoint_pairs(a, b, cap):
            if (count := count + len(i)) > 4 * _CHUNK:
                return None
            signs = 1 - 2 * pairs.is_odd(a[i] & passed[j])
            found.append((a[i] | b[j], column[j] * height + row[i], x[i] * y[j] * signs))
    if not found:
        return None
    monomials, positions, coefficients = map(np.concatenate, zip(*found))
    masks, places = pairs.distinct(monomials)
    limits.ARRAY.check(len(masks) * width * height, "this product has {} coefficients")
    values = coo_matrix((coefficients, (places, positions)), shape=(len(masks), width * height)).toarray()
    return left._with_values(values.reshape(len(masks), width, height), masks)


class _Product:
    """
    The product of two matrices, restricted to given pairs of monomials.

    Right multiplication is a sparse linear map on the columns of the left factor's monomials. Only the coefficients of
    the right factor that are not zero enter it, which makes use of parity and of the structure of a level.
    """

    def __init__(self, left: ArrayTable, right: ArrayTable) -> None:
        self.left, self.right = left, right
        self.columns = np.ascontiguousarray(left.values).reshape(len(left.masks) * left.shape[1], left.shape[0])
        self.passed = pairs.crossings(right.masks)
        monomial, column, row = np.nonzero(right.values)
        coefficients = right.values[monomial, column, row]
        self.counts = np.bincount(monomial, minlength=len(right.masks))
        self.starts = np.cumsum(self.counts) - self.counts
        # The second half of each array serves the pairs with a minus sign.
        self.size = len(coefficients)
        self.coefficients = np.concatenate([coefficients, -coefficients])
        self.row, self.column = np.tile(row.astype(np.int32), 2), np.tile(column.astype(np.int32), 2)

    def __call__(self, i: Array, j: Array) -> tuple[Array, Array]:
        from scipy.sparse import coo_matrix

        (height, inner), width = self.left.shape, self.right.shape[1]
        a = self.left.masks[i]
        masks, places = pairs.distinct(a | self.right.masks[j])
        counts = self.counts[j]
        ends = np.cumsum(counts)
        starts = self.starts[j] + self.size * pairs.is_odd(a & self.passed[j]).astype(np.int64)
        terms = np.repeat(starts - ends + counts, counts) + np.arange(ends[-1])
        targets = np.repeat((places * width).astype(np.int32), counts) + self.column[terms]
        sources = np.repeat(i * inner, counts) + self.row[terms]
        shape = len(masks) * width, len(self.columns)
        operator = coo_matrix((self.coefficients[terms], (targets, sources)), shape=shape)
        return masks, _apply(operator, self.columns).reshape(len(masks), width, height)


def _apply(operator: Any, columns: Array) -> Array:
    # The conversion sorts by rows only; telling SciPy that no position repeats spares it a sort within each row.
    operator.has_canonical_format = True
    return operator.tocsr() @ columns
