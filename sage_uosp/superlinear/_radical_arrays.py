r"""
Long sums of products of Grassmann numbers with square roots of integers, in arrays

A *root* is a product of square roots of integers, written as a bitmask of its factors. Two roots `r` and `s` multiply
to the root ``r ^ s`` times an integer, which is the *square* of their common factors ``r & s``. Over a common
denominator, a row or a column is a sum of *summands*: an integer times a root times a Grassmann monomial.

NumPy finds the pairs of summands, their signs and their places in the result, so only the arithmetic is left for each.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers import radical_sums as sums

#: The integer coefficient of each root in a sum.
Numerators = dict[int, int]
#: A sum of roots with rational coefficients, as its numerators and their common denominator.
IntegerForm = tuple[Numerators, int]
#: A term of a Grassmann number: its monomial and its coefficient.
RadicalTerm = tuple[int, IntegerForm]
#: A Grassmann number whose denominator is known: its monomials with their numerators.
IntegerEntry = list[tuple[int, Numerators]]

#: About how many products of two integers are held at once.
_CHUNK = 1 << 18


class RadicalLine(NamedTuple):
    """A row or a column of a matrix: the terms of each entry, and the least common denominator of them all."""

    entries: list[list[RadicalTerm]]
    denominator: int


class _LineArrays:
    """
    A row or a column in arrays, over its common denominator.

    ``masks``, ``crossings``, ``codes``, ``counts`` and ``starts`` have an item for each term. ``roots``, which holds
    the numbers of the roots, and ``integers`` have one for each summand. Term ``n`` has ``counts[n]`` summands, from
    ``starts[n]`` on.
    """

    def __init__(self, line: RadicalLine, root_numbers: dict[int, int], is_row: bool) -> None:
        entries, common = line
        terms = list(chain(*entries))
        self.masks = np.array([mask for mask, _ in terms], dtype=np.int64)
        self.crossings = monomial_pairs.crossings(self.masks)

        # A code is the monomial, followed by the inner index k and its complement in a row, or by the complement and k
        # in a column. So two codes share no bit exactly if their monomials share none and have the same inner index.
        bits = len(entries).bit_length()
        k = np.repeat(np.arange(len(entries)), [len(entry) for entry in entries])
        complement = 2**bits - 1 - k
        middle, last = (k, complement) if is_row else (complement, k)
        self.codes = (self.masks << bits | middle) << bits | last

        coefficients = [coefficient for _, coefficient in terms]
        self.counts = np.array([len(numerators) for numerators, _ in coefficients], dtype=np.int64)
        self.starts = np.cumsum(self.counts) - self.counts
        self.roots = np.array([root_numbers[r] for numerators, _ in coefficients for r in numerators], dtype=np.int64)
        integers = [n * common // denominator for numerators, denominator in coefficients for n in numerators.values()]
        self.integers = np.array(integers, dtype=object)


class _RowMultiples(NamedTuple):
    """
    The integers of a row times each square that they may meet.

    Those of summand ``p`` begin at ``values[starts[p]]``. The second half of ``values`` is the negative of the first.
    """

    values: Array
    starts: Array


class ArrayProducts:
    """
    The products of some rows with some columns.

    ``left_roots`` and ``right_roots`` number the roots of the two sides. The pair of the roots with the numbers ``r``
    and ``s`` has the number ``r * len(right_roots) + s``.
    """

    def __init__(
        self,
        rows: Sequence[RadicalLine],
        columns: Sequence[RadicalLine],
        left_roots: dict[int, int],
        right_roots: dict[int, int],
    ) -> None:
        self._rows = [_LineArrays(row, left_roots, is_row=True) for row in rows]
        self._columns = [_LineArrays(column, right_roots, is_row=False) for column in columns]
        left = np.array(list(left_roots), dtype=object)
        right = np.array(list(right_roots), dtype=object)
        self._right_count = len(right)
        self._product_roots, self._product_of_pair = _numbered(np.bitwise_xor.outer(left, right))

        # A left root has only a few distinct sets of factors in common with the right ones. Their squares are listed
        # for each left root in turn, so that they can be multiplied in once for a whole row.
        common, common_of_pair = _numbered(np.bitwise_and.outer(left, right))
        left_of_pair = np.repeat(np.arange(len(left)), len(right))
        listed, place_of_pair = monomial_pairs.distinct(left_of_pair * len(common) + common_of_pair)
        self._squares = np.array([sums.radicands(root)[0] for root in common], dtype=object)[listed % len(common)]
        self._square_counts = np.bincount(listed // len(common))
        self._square_starts = np.cumsum(self._square_counts) - self._square_counts
        #: For each pair of roots, which of the squares of its left root it gives.
        self._square_of_pair = place_of_pair - self._square_starts[left_of_pair]

    def entries(self) -> Iterator[IntegerEntry]:
        """Yield the entries row by row, each over the product of the denominators of its row and its column."""
        for row in self._rows:
            multiples = self._multiples(row)
            for column in self._columns:
                pairs = list(monomial_pairs.disjoint_pairs(row.codes, column.codes, None))
                work = sum(int(row.counts[a] @ column.counts[b]) for a, b in pairs)
                groups = monomial_pairs.grouped_by_product(row.masks, column.masks, pairs, work // _CHUNK + 1)
                yield [term for a, b in groups for term in self._summed(row, column, multiples, a, b)]

    def _multiples(self, row: _LineArrays) -> _RowMultiples:
        """Return the integers of a row times the squares of their roots' common factors with the right roots."""
        counts = self._square_counts[row.roots]
        summands, steps = monomial_pairs.runs(counts)
        values = row.integers[summands] * self._squares[self._square_starts[row.roots][summands] + steps]
        return _RowMultiples(np.concatenate([values, -values]), np.cumsum(counts) - counts)

    def _summed(
        self, row: _LineArrays, column: _LineArrays, multiples: _RowMultiples, a: Array, b: Array
    ) -> Iterator[tuple[int, Numerators]]:
        """Return the terms of the sum, over ``n``, of term ``a[n]`` of the row times term ``b[n]`` of the column."""
        masks, mask_of_pair = monomial_pairs.distinct(row.masks[a] | column.masks[b])
        is_minus = monomial_pairs.is_odd(row.masks[a] & column.crossings[b]).astype(np.int64)
        root_count = len(self._product_roots)

        # One item for each product of two summands. Its key numbers its monomial and its root.
        pair, left, right = _summand_pairs(row, column, a, b)
        root_pair = row.roots[left] * self._right_count + column.roots[right]
        keys = (mask_of_pair.astype(np.int64) * root_count)[pair] + self._product_of_pair[root_pair]
        sign_offsets = is_minus * (len(multiples.values) // 2)
        multiple = multiples.starts[left] + self._square_of_pair[root_pair] + sign_offsets[pair]

        # Add up the products with the same key.
        order = monomial_pairs.stable_order(keys, len(masks) * root_count)
        keys = keys[order]
        starts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
        totals = np.add.reduceat(multiples.values.take(multiple[order]) * column.integers.take(right[order]), starts)

        nonzero = np.flatnonzero(totals.astype(bool))
        mask_of_total, root_of_total = np.divmod(keys[starts[nonzero]], root_count)
        sizes = np.bincount(mask_of_total, minlength=len(masks))
        summands = zip(self._product_roots[root_of_total].tolist(), totals[nonzero].tolist())
        return ((mask, dict(islice(summands, size))) for mask, size in zip(masks.tolist(), sizes.tolist()) if size)


def _summand_pairs(row: _LineArrays, column: _LineArrays, a: Array, b: Array) -> tuple[Array, Array, Array]:
    """Return all triples of an index ``n``, a summand of the row's term ``a[n]`` and one of the column's ``b[n]``."""
    pair_of_left, left_steps = monomial_pairs.runs(row.counts[a])
    left_of_triple, right_steps = monomial_pairs.runs(column.counts[b][pair_of_left])
    pair = pair_of_left[left_of_triple]
    left = (row.starts[a][pair_of_left] + left_steps)[left_of_triple]
    right = column.starts[b][pair] + right_steps
    return pair, left, right


def _numbered(table: Array) -> tuple[Array, Array]:
    """Return the distinct integers of a table, of any length, and the place of each entry among them."""
    entries = table.ravel().tolist()
    places = {entry: n for n, entry in enumerate(set(entries))}
    return np.array(list(places), dtype=object), np.array(list(map(places.__getitem__, entries)), dtype=np.int64)
