"""
Long sums of products of Grassmann numbers with square roots of integers, in arrays

NumPy finds the pairs of terms, their signs and their places in the result, so only the arithmetic is left for each.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from math import gcd, lcm

import numpy as np

from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers import radical_sums as sums

#: The integer coefficients of products of roots, and their common denominator.
Integral = tuple[dict[int, int], int]
#: A row or a column: for each entry its monomials with their coefficients.
Line = list[list[tuple[int, Integral]]]

#: About how many products of two integers are held at once.
_CHUNK = 1 << 18


def least_denominator(line: Line) -> int:
    """Return the least common denominator of a line, whose coefficients need not be in lowest terms."""
    return lcm(*{below // gcd(below, *x.values()) for entry in line for _, (x, below) in entry})


class _Arrays:
    """A line in arrays. Two ``codes`` share no bit if their monomials share none and stand at the same inner index."""

    def __init__(self, line: Line, denominator: int, roots: dict[int, int], is_row: bool) -> None:
        bits, terms = len(line).bit_length(), list(chain(*line))
        k = np.repeat(np.arange(len(line)), list(map(len, line)))
        k, rest = (k, 2**bits - 1 - k) if is_row else (2**bits - 1 - k, k)
        self.masks = np.array([mask for mask, _ in terms], dtype=np.int64)
        self.codes, self.passed = (self.masks << bits | k) << bits | rest, monomial_pairs.crossings(self.masks)
        self.counts = np.array([len(x) for _, (x, _) in terms], dtype=np.int64)
        self.starts = np.cumsum(self.counts) - self.counts
        self.roots = np.array([roots[r] for _, (x, _) in terms for r in x], dtype=np.int64)
        integers = [n * denominator // below for _, (x, below) in terms for n in x.values()]
        self.integers = np.array(integers, dtype=object)


class ArrayProducts:
    """The products of some rows with some columns, each with its denominator. Their roots are numbered."""

    def __init__(self, lines: Sequence[Sequence[tuple[Line, int]]], roots: Sequence[dict[int, int]]) -> None:
        self._rows, self._columns = ([_Arrays(*line, roots[k], not k) for line in lines[k]] for k in (0, 1))
        first, second = (np.array(list(part), dtype=object) for part in roots)
        (self._roots, self._places), self._width = _numbered(np.bitwise_xor.outer(first, second)), len(second)
        # A left product of roots shares only a few others with the right ones. Their squares are multiplied in once.
        shared, places = _numbered(np.bitwise_and.outer(first, second))
        owners = np.repeat(np.arange(len(first)), len(second))
        found, places = monomial_pairs.distinct(owners * len(shared) + places)
        self._squares = np.array([sums.radicands(mask)[0] for mask in shared], dtype=object)[found % len(shared)]
        self._counts = np.bincount(found // len(shared))
        self._starts = np.cumsum(self._counts) - self._counts
        self._choices = places - self._starts[owners]

    def _multiples(self, row: _Arrays) -> tuple[Array, Array]:
        """Return the integers of a row times the squares that they may meet, then their negatives; and the starts."""
        counts = self._counts[row.roots]
        owners, steps = monomial_pairs.runs(counts)
        multiples = row.integers[owners] * self._squares[self._starts[row.roots][owners] + steps]
        return np.concatenate([multiples, -multiples]), np.cumsum(counts) - counts

    def entries(self) -> Iterator[list[tuple[int, dict[int, int]]]]:
        """Yield the entries of the product row by row, as lists of monomials with their numerators."""
        for row in self._rows:
            multiples = self._multiples(row)
            for column in self._columns:
                blocks = list(monomial_pairs.disjoint_pairs(row.codes, column.codes, None))
                work = sum(int(row.counts[a] @ column.counts[b]) for a, b in blocks)
                groups = monomial_pairs.by_products(row.masks, column.masks, blocks, work // _CHUNK + 1)
                yield [term for group in groups for term in self._summed(row, column, multiples, *group)]

    def _summed(
        self, row: _Arrays, column: _Arrays, multiples: tuple[Array, Array], a: Array, b: Array
    ) -> Iterator[tuple[int, dict[int, int]]]:
        masks, places = monomial_pairs.distinct(row.masks[a] | column.masks[b])
        is_minus = monomial_pairs.is_odd(row.masks[a] & column.passed[b]).astype(np.int64)
        first, steps = monomial_pairs.runs(row.counts[a])
        second, more = monomial_pairs.runs(column.counts[b][first])
        pair = first[second]
        p, q = (row.starts[a][first] + steps)[second], column.starts[b][pair] + more
        cells = row.roots[p] * self._width + column.roots[q]
        keys = (places.astype(np.int64) * len(self._roots))[pair] + self._places[cells]
        p = multiples[1][p] + self._choices[cells] + (is_minus * (len(multiples[0]) // 2))[pair]
        order = monomial_pairs.order(keys, len(masks) * len(self._roots))
        keys = keys[order]
        starts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
        totals = np.add.reduceat(multiples[0].take(p[order]) * column.integers.take(q[order]), starts)
        kept = np.flatnonzero(totals.astype(bool))
        owners, roots = np.divmod(keys[starts[kept]], len(self._roots))
        sizes = np.bincount(owners, minlength=len(masks))
        terms = zip(self._roots[roots].tolist(), totals[kept].tolist())
        return ((mask, dict(islice(terms, size))) for mask, size in zip(masks.tolist(), sizes.tolist()) if size)


def _numbered(table: Array) -> tuple[Array, Array]:
    """Return the distinct integers of a table, of any length, and the place of each entry among them."""
    entries = table.ravel().tolist()
    places = {entry: n for n, entry in enumerate(set(entries))}
    return np.array(list(places), dtype=object), np.array(list(map(places.__getitem__, entries)), dtype=np.int64)
