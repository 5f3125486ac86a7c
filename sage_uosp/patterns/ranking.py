r"""
The rank of a pattern, and the pattern of a rank

The number of patterns that continue a row `x` is, by Weyl's formula, a determinant whose `i`-th row depends on `x_i`
alone. So its sum over a box of rows is again a determinant, of the sums over the sides of the box. Those are sums of
polynomials, which Newton's formula gives from a few values however long the side is. Nothing is listed.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import comb, prod
from operator import mul
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress
from sage_uosp.patterns.scheme import Entries, _Row, _Scheme


def _dot(left: Sequence[Any], right: Sequence[Any]) -> RingElement:
    return sum(map(mul, left, right))


def _with_progress(rows: Sequence[_Row]) -> Iterable[_Row]:
    """
    Return the ``rows``. Only long ones can take seconds, and for short ones even a hidden bar would cost too much.
    """
    return rows if all(len(row.positions) < 16 for row in rows) else with_progress(rows, len(rows), "pattern", " rows")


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
        weights = [shifted - weight for shifted, weight in zip([comb(terms, r + 1), *weights], [*weights, 0])]
    return tuple(weights)


class _RowCounter:
    """
    Counts the patterns that agree down to some row, while the entries of the next ``row`` are fixed from left to right.

    ``total`` is the number of patterns that agree with all that is fixed. Only ratios to it are needed, so the
    constant factor of Weyl's formula drops out, and so do the other triangles of the pattern.
    """

    def __init__(self, row: _Row, entries: Sequence[Any], total: int) -> None:
        intervals = row.intervals(entries)
        self.total = total
        #: The row with each entry at its largest.
        self.highest = [high for _, high in intervals]
        #: The index in the row of each entry with a choice, and its number of values.
        self.free = [(i, (high - low) // 2 + 1) for i, (low, high) in enumerate(intervals) if low < high]
        size = len(self.free)
        if size > limits.FREE_ENTRIES.value:
            text = f"a row of these patterns has {size} entries that can vary, but ranking, listing and sampling reach"
            raise limits.FREE_ENTRIES.error(f"{text} only {limits.FREE_ENTRIES.value}")
        # Entries without a choice leave the determinant, as a factor in each of its other rows.
        fixed = [(high + shift) ** row.power for (low, high), shift in zip(intervals, row.shifts) if low == high]
        degree = row.power * (len(intervals) - 1) + row.odd

        def powers(x: int) -> list[Any]:
            y = x**row.power
            factor = x**row.odd * prod(y - other for other in fixed)
            return [factor * y**j for j in range(size)]

        self._samples = [
            [powers(self.highest[i] + row.shifts[i] - 2 * step) for step in range(min(width, degree + 1))]
            for i, width in self.free
        ]
        # Start from the identity matrix and replace its rows. Every leading minor is a count, so none is zero.
        self._determinant = ZZ.one()
        self._cofactors = [[ZZ(i == j) for j in range(size)] for i in range(size)]
        for j, ((_, width), values) in enumerate(zip(self.free, self._samples)):
            rule = _summation_rule(width, len(values))
            self._exchange(j, [ZZ(_dot(rule, column)) for column in zip(*values)], range(size))
        self._powers = lambda j, step: powers(self.highest[self.free[j][0]] + row.shifts[self.free[j][0]] - 2 * step)

    def _exchange(self, j: int, new_row: list[Any], needed: range) -> None:
        """Replace row ``j`` of the matrix, and bring the cofactors of the ``needed`` rows up to date."""
        old, pivot = self._determinant, self._cofactors[j]
        self._determinant = new = _dot(new_row, pivot)
        for i in needed:
            if i != j:
                overlap = _dot(new_row, self._cofactors[i])
                self._cofactors[i] = [(new * a - overlap * b) // old for a, b in zip(self._cofactors[i], pivot)]

    def counts(self, j: int) -> Any:
        """
        Return the function of `n` that counts the patterns in which free entry ``j`` has one of its `n` largest values.
        """
        values = [_dot(self._cofactors[j], node) for node in self._samples[j]]
        total, determinant = self.total, self._determinant
        return lambda n: int(total * _dot(values, _summation_rule(n, len(values))) // determinant)

    def fix(self, j: int, step: int) -> None:
        """Fix free entry ``j`` at ``step`` below its largest value."""
        old = self._determinant
        self._exchange(j, self._powers(j, step), range(j + 1, len(self.free)))
        self.total = int(self.total * self._determinant // old)


def _rank(scheme: _Scheme, cardinality: int, entries: Entries) -> int:
    """Return the number of patterns before the one with the given ``entries``."""
    rank, total = 0, cardinality
    for row in _with_progress(scheme.rows):
        counter = _RowCounter(row, entries, total)
        for j, (i, _) in enumerate(counter.free):
            step = (counter.highest[i] - entries[row.positions[i]]) // 2
            rank += counter.counts(j)(step)
            counter.fix(j, step)
        total = counter.total
    return rank


class _Cursor:
    """Finds the patterns of given ranks. It keeps the rows that the next pattern shares with the last one."""

    def __init__(self, scheme: _Scheme, cardinality: int) -> None:
        self._rows = scheme.rows
        self._entries = [*scheme.top, *[0] * (scheme.size - len(scheme.top))]
        # Item n holds the first rank and the number of the patterns that share their first n rows with the last one.
        self._trail = [(0, cardinality)]

    def seek(self, rank: int) -> Entries:
        """Return the entries of the pattern of the given ``rank``, which must exist."""
        trail, entries = self._trail, self._entries
        while not 0 <= rank - trail[-1][0] < trail[-1][1]:
            trail.pop()
        start, total = trail[-1]
        for row in _with_progress(self._rows[len(trail) - 1 :]):
            if rank in (start, start + total - 1):
                extreme, side = (min, row.upper) if rank == start else (max, row.lower)
                for at, bounds in zip(row.positions, side):
                    entries[at] = extreme(sign * entries[above] + constant for above, sign, constant in bounds)
                continue
            counter = _RowCounter(row, entries, total)
            entries[row.positions.start : row.positions.stop] = counter.highest
            for j, (i, width) in enumerate(counter.free):
                count = counter.counts(j)
                step, too_far = 0, width
                while too_far - step > 1:
                    middle = (step + too_far) // 2
                    step, too_far = (middle, too_far) if start + count(middle) <= rank else (step, middle)
                start += count(step)
                entries[row.positions[i]] -= 2 * step
                counter.fix(j, step)
            total = counter.total
            trail.append((start, total))
        return tuple(entries)
