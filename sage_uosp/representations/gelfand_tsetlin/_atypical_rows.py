"""
The patterns of an atypical module of gl: those that the steps reach, in the limit of ``_linear_steps.py``
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from itertools import product
from math import prod
from typing import Any

from sage.rings.rational_field import QQ

from sage_uosp._core.families import UnitaryFamily
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.root_datum import RawWeight, compact, minus, plus
from sage_uosp.algebras.weights import Row, linear_rho
from sage_uosp.patterns.atypical_linear import AtypicalLinearPatterns, covariant_branching
from sage_uosp.representations.characters._dimensions import simple_dimension
from sage_uosp.representations.gelfand_tsetlin._linear_steps import steps


class _Search:
    """The rows that follow each row in gl with ``n`` fermionic rows. They are doubled weights, not shifted by rho."""

    def __init__(self, n: int) -> None:
        self._n = n
        self._known: dict[Row, list[Row]] = {}
        self._windows = 0

    def dimension(self, row: Row) -> int:
        """Return the dimension of the simple module with a row as its highest weight."""
        datum = UnitaryFamily.compact(len(row) - self._n, self._n).root_datum()
        return int(simple_dimension(datum, compact(QQ(entry) / 2 for entry in row)))

    def counts(self, row: Row) -> Mapping[Row, int]:
        """Return the number of the patterns below each follower of a row that the search has passed."""
        return {below: self.dimension(below) for below in self._known[row]}

    def followers(self, row: Row, bar: Any) -> list[Row]:
        """Return the rows that follow one with bosonic entries. A pole is refused. The ``bar`` counts the rows."""
        if row not in self._known:
            d = len(row) - self._n
            covariant = covariant_branching(row, d)
            if covariant is not None:
                self._known[row] = list(covariant)
            elif d == 1:
                self._known[row] = self._reached_by_odd_steps(row)
            else:
                self._known[row] = self._reached_by_even_steps(row, bar)
            bar.update()
        return self._known[row]

    def _twice_rho(self, row: Row) -> Row:
        return _twice_rho(len(row) - self._n, self._n)

    def _reached_by_odd_steps(self, row: Row) -> list[Row]:
        """Return the rows below one of gl(1|n): each fermionic entry may rise, unless its `y` is the `x`."""
        x, *shifted = plus(row, self._twice_rho(row))
        limits.ATYPICAL_WINDOWS.check(2**self._n, _WINDOWS)
        choices = [[entry] if x + t == 0 else [entry + 2, entry] for entry, t in zip(row[1:], shifted)]
        return [below for below in product(*choices) if list(below) == sorted(below, reverse=True)]

    def _reached_by_even_steps(self, row: Row, bar: Any) -> list[Row]:
        """Return the rows to which the steps lead from that of the highest weight vector, which is ``row[1:]``."""
        d = len(row) - self._n
        rhos = [_twice_rho(d - k, self._n) for k in range(3)]
        # The rows of the first two steps that keep the fermionic entries all occur.
        gaps = [int(a - b) // 2 + 1 for a, b in zip(row, row[1:d])]
        limits.ATYPICAL_WINDOWS.check(prod(gaps), _WINDOWS)
        above = plus(row, rhos[0])
        found = [row[1:]]
        seen = set(found)
        for middle in found:  # The list grows meanwhile.
            followers = self.followers(middle, bar)
            self._windows += len(followers)
            limits.ATYPICAL_WINDOWS.check(self._windows, _WINDOWS)
            for below, e in product(followers, (1, -1)):
                window = above, plus(middle, rhos[1]), plus(below, rhos[2])
                reached = {minus(new, rhos[1]) for new in steps(d, 0, window, e, False)}
                found += reached - seen
                seen |= reached
        return found


_WINDOWS = "the search for the patterns of this atypical module passes at least {} triples of rows"


@lru_cache(maxsize=256)
def _twice_rho(m: int, n: int) -> Row:
    return tuple(int(2 * entry) for entry in linear_rho(m, n))


@lru_cache(maxsize=16)
def atypical_linear_patterns(bosonic: RawWeight, fermionic: RawWeight) -> AtypicalLinearPatterns:
    """Return the patterns of an atypical module, or refuse one that does not stay semisimple down the chain."""
    search = _Search(len(fermionic))
    top = compact(2 * QQ(entry) for entry in bosonic + fermionic)
    size = search.dimension(top)
    if covariant_branching(top, len(bosonic)) is None:
        with progress_bar(None, "atypical patterns", unit=" rows") as bar:
            search.followers(top, bar)
        if sum(search.counts(top).values()) != size:
            raise RuntimeError("the patterns of this module disagree with its character: please report this")
    return AtypicalLinearPatterns(bosonic, fermionic, size, search.counts)
