r"""
The rank of a pattern, and the pattern of a rank

The number of patterns that continue a row `x` is, by Weyl's formula, a determinant whose `i`-th row depends on `x_i`
alone. So its sum over a box of rows is again a determinant, of the sums over the sides of the box. Those are sums of
polynomials, which Newton's formula gives from a few values however long the side is. Nothing is listed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from math import comb, prod
from operator import mul
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress
from sage_uosp.patterns.scheme import DoubledEntries, _Scheme, _SchemeRow

#: Only rows with this many entries can take seconds. For shorter ones even a hidden progress bar would cost too much.
_LONG_ROW = 16


def _dot(left: Sequence[Any], right: Sequence[Any]) -> RingElement:
    return sum(map(mul, left, right))


def _with_progress(rows: Sequence[_SchemeRow]) -> Iterable[_SchemeRow]:
    """Return the ``rows``, with a progress bar if one of them is long."""
    if all(len(row.positions) < _LONG_ROW for row in rows):
        return rows
    return with_progress(rows, len(rows), "pattern", " rows")


@lru_cache(maxsize=1024)
def _summation_rule(terms: int, nodes: int) -> tuple[int, ...]:
    """
    Return the weights of `g(0), ..., g(nodes - 1)` in the sum `g(0) + ... + g(terms - 1)`, for degrees below ``nodes``.
    """
    if terms <= nodes:
        return (1,) * terms
    # The sum is that of binomial(terms, r + 1) times the r-th difference of g at 0. Horner's rule expands it.
    weights: list[int] = []
    for r in reversed(range(nodes)):
        shifted = [comb(terms, r + 1), *weights]
        weights = [a - b for a, b in zip(shifted, [*weights, 0])]
    return tuple(weights)


def _weyl_vector_function(row: _SchemeRow, fixed: Sequence[int], size: int) -> Callable[[int], list[Any]]:
    r"""
    Return the function `v` for which Weyl's formula is proportional to `\det(v(x_1), \ldots, v(x_n))`.

    The `x_i` are the `n` = ``size`` shifted entries of ``row`` that have a choice. Those without one leave the
    determinant, as a factor in each of its other rows: `v_j(x) = x^e \prod_c (x^q - c)\, x^{qj}` for `0 \le j < n`,
    where `c` runs over their `q`-th powers, which are ``fixed``. The exponents `q` and `e` are those of the row.
    """
    power = row.power
    odd = row.odd

    def weyl_vector(x: int) -> list[Any]:
        y = x**power
        factor = x**odd * prod(y - c for c in fixed)
        return [factor * y**j for j in range(size)]

    return weyl_vector


class _RowCounter:
    """
    Counts the patterns that agree down to some row, while the entries of the next ``row`` are fixed from left to right.

    The count is proportional to the determinant of a matrix with one row for each *free* entry, which is one with a
    choice. That row is the sum of the vectors `v(x)` of :func:`_weyl_vector_function` over the values `x` that the
    entry may still take. Only the determinant and the cofactors are held.

    ``total`` is the number of patterns that agree with all that is fixed. Only ratios to it are needed, so the
    constant factor of Weyl's formula drops out, and so do the other triangles of the pattern.
    """

    def __init__(self, row: _SchemeRow, entries: Sequence[Any], total: int) -> None:
        intervals = row.intervals(entries)
        self.total = total
        #: The row with each entry at its largest.
        self.highest = [high for _, high in intervals]
        #: The index in the row of each free entry, and its number of values.
        self.free = [(i, int(high - low) // 2 + 1) for i, (low, high) in enumerate(intervals) if low < high]
        size = len(self.free)
        if size > limits.FREE_ENTRIES.value:
            text = f"a row of these patterns has {size} entries that can vary, but ranking, listing and sampling reach"
            raise limits.FREE_ENTRIES.error(f"{text} only {limits.FREE_ENTRIES.value}")
        # Weyl's formula for gl has only differences, which are integers even if the entries are not.
        origin = self.highest[0] if row.power == 1 else 0
        shifted = [int(high + shift - origin) for high, shift in zip(self.highest, row.shifts)]
        fixed = [x**row.power for (low, high), x in zip(intervals, shifted) if low == high]
        weyl_vector = _weyl_vector_function(row, fixed, size)
        self._weyl_vector = weyl_vector
        #: The largest shifted value x of each free entry.
        self._largest_values = []
        #: For each free entry, v(x) at its largest values. These determine v, whose degree is at most ``degree``.
        self._samples = []
        degree = row.power * (len(intervals) - 1) + row.odd
        for i, width in self.free:
            largest = shifted[i]
            self._largest_values.append(largest)
            self._samples.append([weyl_vector(largest - 2 * step) for step in range(min(width, degree + 1))])

        # Start from the identity matrix and replace its rows. Every leading minor is a count, so none is zero.
        self._determinant = ZZ.one()
        self._cofactors = [[ZZ(i == j) for j in range(size)] for i in range(size)]
        for j, (_, width) in enumerate(self.free):
            samples = self._samples[j]
            rule = _summation_rule(width, len(samples))
            summed_vector = [ZZ(_dot(rule, column)) for column in zip(*samples)]
            self._exchange(j, summed_vector, range(size))

    def _exchange(self, j: int, new_row: list[Any], needed: range) -> None:
        r"""
        Replace row ``j`` of the matrix, and bring the cofactors of the ``needed`` rows up to date.

        With the new row `r` and the old determinant `D`, the new one is `D' = r \cdot C_j`. The cofactors `C_i` of
        another row become `(D' C_i - (r \cdot C_i) C_j) / D`, and this division is exact.
        """
        old = self._determinant
        pivot = self._cofactors[j]
        new = _dot(new_row, pivot)
        self._determinant = new
        for i in needed:
            if i != j:
                overlap = _dot(new_row, self._cofactors[i])
                self._cofactors[i] = [(new * a - overlap * b) // old for a, b in zip(self._cofactors[i], pivot)]

    def counts(self, j: int) -> Callable[[int], int]:
        """
        Return the function of `n` that counts the patterns in which free entry ``j`` has one of its `n` largest values.
        """
        # These are the determinants with the entry fixed at each of its sampled values.
        values = [_dot(self._cofactors[j], sample) for sample in self._samples[j]]
        total = self.total
        determinant = self._determinant
        return lambda n: int(total * _dot(values, _summation_rule(n, len(values))) // determinant)

    def fix(self, j: int, step: int) -> None:
        """Fix free entry ``j`` at ``step`` below its largest value."""
        old = self._determinant
        new_row = self._weyl_vector(self._largest_values[j] - 2 * step)
        self._exchange(j, new_row, range(j + 1, len(self.free)))
        self.total = int(self.total * self._determinant // old)


def _rank(scheme: _Scheme, cardinality: int, entries: DoubledEntries) -> int:
    """Return the number of patterns before the one with the given ``entries``."""
    rank = 0
    total = cardinality
    for row in _with_progress(scheme.rows):
        counter = _RowCounter(row, entries, total)
        for j, (i, _) in enumerate(counter.free):
            step = int(counter.highest[i] - entries[row.positions[i]]) // 2
            rank += counter.counts(j)(step)
            counter.fix(j, step)
        total = counter.total
    return rank


def _bisect_steps(count: Callable[[int], int], width: int, offset: int) -> int:
    """Return the largest `n` below ``width`` with ``count(n) <= offset``, for a ``count`` that increases from 0."""
    step = 0
    too_far = width
    while too_far - step > 1:
        middle = (step + too_far) // 2
        if count(middle) <= offset:
            step = middle
        else:
            too_far = middle
    return step


class _Cursor:
    """Finds the patterns of given ranks. It keeps the rows that the next pattern shares with the last one."""

    def __init__(self, scheme: _Scheme, cardinality: int) -> None:
        self._rows = scheme.rows
        self._entries = [*scheme.top, *[0] * (scheme.size - len(scheme.top))]
        # Item n holds the first rank and the number of the patterns that share their first n rows with the last one.
        self._trail = [(0, cardinality)]

    def seek(self, rank: int) -> DoubledEntries:
        """Return the entries of the pattern of the given ``rank``, which must exist."""
        trail = self._trail
        entries = self._entries
        while not 0 <= rank - trail[-1][0] < trail[-1][1]:
            trail.pop()
        start, total = trail[-1]
        for row in _with_progress(self._rows[len(trail) - 1 :]):
            if rank == start:
                # The first of these patterns has each further entry at its largest, and the last at its least.
                for at, upper in zip(row.positions, row.upper):
                    entries[at] = min(sign * entries[above] + constant for above, sign, constant in upper)
            elif rank == start + total - 1:
                for at, lower in zip(row.positions, row.lower):
                    entries[at] = max(sign * entries[above] + constant for above, sign, constant in lower)
            else:
                counter = _RowCounter(row, entries, total)
                entries[row.positions.start : row.positions.stop] = counter.highest
                for j, (i, width) in enumerate(counter.free):
                    count = counter.counts(j)
                    step = _bisect_steps(count, width, rank - start)
                    start += count(step)
                    entries[row.positions[i]] -= 2 * step
                    counter.fix(j, step)
                total = counter.total
                trail.append((start, total))
        return tuple(entries)
