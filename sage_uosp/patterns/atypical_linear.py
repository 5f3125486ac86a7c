r"""
The patterns that occur in an atypical simple module of `\mathfrak{gl}(m|n)`

They are found row by row. The *branching* of a doubled row says which rows follow it. It has a ``box`` with an interval
for each entry of the next row, tells by ``occurs`` which rows of that box do follow, and has a ``count`` of the
patterns below a part of the box. That of a covariant row is a formula, and any other is a list.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import accumulate, chain, takewhile
from typing import Any, NoReturn

import numpy as np

from sage_uosp.algebras.weights import Row
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._covariant import CovariantBranching, Interval
from sage_uosp.patterns._tables import _narrowest_type
from sage_uosp.patterns.family import _halved_text
from sage_uosp.patterns.linear import LinearPatterns
from sage_uosp.patterns.ranking import _bisect_steps
from sage_uosp.patterns.scheme import DoubledEntries, _doubled


class _ListedBranching:
    """The branching of a row whose followers are listed, each with the number of the patterns below it."""

    def __init__(self, counts: Mapping[Row, int]) -> None:
        self._counts = counts
        self._rows = sorted(counts)
        self._before = [0, *accumulate(counts[row] for row in self._rows)]
        self.box = [(min(entries), max(entries)) for entries in zip(*self._rows)]

    def occurs(self, below: Row) -> bool:
        return below in self._counts

    def count(self, start: Sequence[Any], least: Any) -> int:
        _, largest = self.box[len(start)]
        first, stop = (bisect_left(self._rows, (*start, entry)) for entry in (least, largest + 1))
        return self._before[stop] - self._before[first]


def _descending(box: Sequence[Interval], first: Sequence[Any] | None = None) -> Iterator[Row]:
    """Yield the rows of a box in decreasing lexicographic order, from the largest or from the row ``first``."""
    row = [high for _, high in box] if first is None else list(first)
    while True:
        yield tuple(row)
        at = len(box) - 1
        while at >= 0 and row[at] == box[at][0]:
            row[at] = box[at][1]
            at -= 1
        if at < 0:
            return
        row[at] -= 2


def covariant_branching(row: Sequence[Any], bosons: int) -> Iterator[Row] | None:
    """
    Return the doubled rows below a doubled one with so many bosonic entries, if it is covariant or the dual of that.

    A power of the Berezinian does not matter. For any other row the result is ``None``.

    EXAMPLES::

        sage: from sage_uosp.patterns.atypical_linear import covariant_branching
        sage: list(covariant_branching((2, 0, 0), 2)), covariant_branching((2, 0, 0, -2), 2)
        ([(2, 0), (0, 0)], None)
    """
    branching = CovariantBranching.of(row, bosons)
    return None if branching is None else filter(branching.occurs, _descending(branching.box))


class AtypicalLinearPatterns(LinearPatterns):
    """
    The keys of an atypical module of gl. They have the order and the methods of a typical one's, but no polytope.

    Those of a covariant module and of its dual are counted by a formula, at any dimension.

    EXAMPLES::

        sage: gl(2, 1).gelfand_tsetlin_module([1, 0], [0]).indices().list()
        [([[1, 0], [1]], [[0], [1]], [[1]]),
         ([[1, 0], [1]], [[0], [0]], [[0]]),
         ([[1, 0], [0]], [[0], [0]], [[0]])]
    """

    def __init__(self, bosonic: Row, fermionic: Row, size: int, listed: Callable[[Row], Mapping[Row, int]]) -> None:
        """There are ``size`` patterns. ``listed`` counts them below each follower of a row that is not covariant."""
        super().__init__(bosonic, fermionic)
        self._size = size
        self._listed = listed
        self._branching = lru_cache(maxsize=1 << 16)(self._find_branching)
        self._top_row = tuple(map(_doubled, bosonic + fermionic))

    def _find_branching(self, row: Row) -> Any:
        # Without bosonic entries, the fermionic ones take their part.
        bosons = len(row) - len(self._fermionic_top)
        branching = CovariantBranching.of(row, bosons if bosons > 0 else len(row))
        return branching or _ListedBranching(self._listed(row))

    def _repr_(self) -> str:
        return super()._repr_().replace("Basis", "Atypical basis")

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._superalgebra().gelfand_tsetlin_module(*self.top_rows()), "indices")

    def _count(self) -> Any:
        return self._size

    def _rows_of(self, entries: DoubledEntries) -> list[Row]:
        """Return the rows of a pattern, one for each algebra of the chain."""
        ends = list(accumulate(range(len(self._top_row), 0, -1), initial=0))
        return [entries[start:stop] for start, stop in zip(ends, ends[1:])]

    def _entries_of(self, *parts: Any) -> DoubledEntries:
        entries = super()._entries_of(*parts)
        rows = self._rows_of(entries)
        for row, below in zip(rows, rows[1:]):
            branching = self._branching(row)
            is_in_box = all(low <= entry <= high for entry, (low, high) in zip(below, branching.box))
            if not (is_in_box and branching.occurs(below)):
                raise ValueError(
                    f"in the atypical module, the weight {_halved_text(below)} does not follow {_halved_text(row)}"
                )
        return entries

    def _onwards(self, row: Row, first: Sequence[Row] | None = None) -> Iterator[DoubledEntries]:
        """Yield the entries from a row on, for all patterns below it, or for those from the rows ``first`` on."""
        if len(row) == 1:
            yield row
            return
        branching = self._branching(row)
        for below in filter(branching.occurs, _descending(branching.box, first and first[0])):
            for rest in self._onwards(below, first and first[1:]):
                yield row + rest
            first = None

    def _seek(self, rank: int) -> DoubledEntries:
        """Return the entries of the pattern of the given ``rank``."""
        rows = [self._top_row]
        while rank:
            branching = self._branching(rows[-1])
            below: list[Any] = []
            for low, high in branching.box:
                count = partial(self._count_largest, branching, below, high)
                steps = _bisect_steps(count, int(high - low) // 2 + 1, rank)
                rank -= count(steps)
                below.append(high - 2 * steps)
            rows.append(tuple(below))
        return (*chain(*rows[:-1]), *next(self._onwards(rows[-1])))

    @staticmethod
    def _count_largest(branching: Any, start: Sequence[Any], high: Any, values: int) -> int:
        """Count the patterns whose next row has the ``start``, and then one of its ``values`` largest entries."""
        return branching.count(start, high - 2 * (values - 1)) if values else 0

    def _seeker(self) -> Callable[[int], DoubledEntries]:
        return self._seek

    def _between(self, first: DoubledEntries, last: DoubledEntries) -> np.ndarray:
        patterns = [*takewhile(last.__ne__, self._onwards(self._top_row, self._rows_of(first)[1:])), last]
        return np.array(patterns, dtype=_narrowest_type(self._scheme))[:, len(self._top_row) :]

    def _rank_of(self, entries: DoubledEntries) -> int:
        rows = self._rows_of(entries)
        rank = 0
        for row, below in zip(rows, rows[1:]):
            branching = self._branching(row)
            for at, (_, high) in enumerate(branching.box):
                rank += self._count_largest(branching, below[:at], high, int(high - below[at]) // 2)
        return rank

    def _top_entries(self) -> NoReturn:
        """Only the polytope asks for these, so this is where it is refused."""
        raise ValueError("the patterns of an atypical module are not the lattice points of a polytope: use array()")
