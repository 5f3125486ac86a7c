r"""
What every set of patterns can do: list, rank, sample, split and sum

The order is always the same. Read the entries below the top rows row by row, from left to right: the pattern with the
larger entry at the first difference comes first. So in a rectangle the entry 0 comes first for osp, where the rectangle
is subtracted, and the entry 1 for gl, where it is added. Only the slices of the infinite sets of ``graded.py`` have
another order, which starts with the grade.
"""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.misc.latex import latex
from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, copying, refusing
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.base.parallel import ordered_map
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._sums import _block_sum
from sage_uosp.patterns._tables import _coordinate_array, _table
from sage_uosp.patterns.pattern import Pattern
from sage_uosp.patterns.ranking import _Cursor, _rank
from sage_uosp.patterns.scheme import DoubledEntries

#: How many entries a block of a sum holds by default.
BLOCK_ENTRIES = 2**19
#: In the size of a block, a shorter pattern counts as one with this many entries.
_LEAST_ENTRIES = 8
#: By default a sum is cut into about this many blocks, of at least this many patterns.
_BLOCKS_OF_A_SUM = 64
_SMALLEST_BLOCK = 16
#: Each table of an iterator is this many times as long as the one before, so that the first pattern comes at once.
_TABLE_GROWTH = 16
#: An element costs about as much memory as this many entries more.
_ELEMENT_OVERHEAD = 20


class _EmptySlice(EmptySetError, IndexError, ValueError):
    """Sage raises the first of these for an empty set, and Python the second for an empty list."""


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS)
class RankedPatterns(UniqueRepresentation, Parent):
    """
    The patterns whose ranks lie in an interval: the whole set below given top rows, or a slice of it.

    EXAMPLES::

        sage: P = OrthogonalPatterns(5, [2, 1])
        sage: P[0], P[-1]
        ([[2, 1], [2, 1], [2], [2]], [[2, 1], [1, -1], [1], [-1]])
        sage: P[1:3]
        [[[2, 1], [2, 1], [2], [1]], [[2, 1], [2, 1], [2], [0]]]
    """

    #: The set of all patterns with these top rows, and the ranks there of this set's patterns.
    _whole_set: Any
    _ranks: range

    def cardinality(self) -> Integer:
        """
        Return the number of patterns, which comes from Weyl's dimension formula.

        EXAMPLES::

            sage: OrthogonalPatterns(10, [100, 80, 60, 40, 20]).cardinality()
            29373680498830284984557067801
        """
        return ZZ(self._ranks.stop - self._ranks.start)

    def _seeker(self) -> Callable[[int], DoubledEntries]:
        """Return, for a whole set, the function that gives the entries of the pattern of a rank."""
        return _Cursor(self._whole_set._scheme, self._ranks.stop).seek

    def _between(self, first: DoubledEntries, last: DoubledEntries) -> np.ndarray:
        """Return, for a whole set, the table of the patterns from ``first`` to ``last``, both included."""
        return _table(self._whole_set._scheme, first, last)

    def _rank_of(self, entries: DoubledEntries) -> int:
        """Return, for a whole set, the rank of the pattern with these ``entries``."""
        return _rank(self._whole_set._scheme, self._ranks.stop, entries)

    def _block_size(self) -> int:
        """Return the number of patterns that have about ``BLOCK_ENTRIES`` entries together."""
        return max(1, BLOCK_ENTRIES // max(_LEAST_ENTRIES, self._whole_set._scheme.size))

    def _tables(self, ranks: range, size: int, largest: int) -> Iterator[np.ndarray]:
        """
        Yield the patterns with these consecutive ``ranks``, in tables that grow from ``size`` to ``largest`` rows.
        """
        seek = self._whole_set._seeker()
        start = ranks.start
        following = seek(start) if ranks else ()
        while start < ranks.stop:
            stop = min(start + size, ranks.stop)
            first = following
            # The first pattern of the next table serves as the end of this one, which spares a search.
            following = seek(min(stop, ranks.stop - 1))
            yield self._whole_set._between(first, following)[: stop - start]
            start = stop
            size = min(_TABLE_GROWTH * size, largest)

    def _elements(self, ranks: range) -> Iterator[Any]:
        """Yield the patterns with the given ``ranks`` in the whole set."""
        whole_set = self._whole_set
        make_pattern = partial(whole_set.element_class, whole_set)
        if ranks.step != 1:
            seek = whole_set._seeker()
            yield from map(make_pattern, map(seek, ranks))
            return
        for table in self._tables(ranks, 1, self._block_size() // 2 + 1):
            if whole_set._scheme.size:
                top_columns = [repeat(entry, len(table)) for entry in whole_set._scheme.top]
                yield from map(make_pattern, zip(*top_columns, *table.T.tolist()))
            else:
                yield make_pattern(())

    def _require_room(self, number: int) -> None:
        """Raise an error unless ``number`` patterns may be held at once."""
        limit = limits.HELD_ENTRIES.value // (self._whole_set._scheme.size + _ELEMENT_OVERHEAD)
        if number > limit:
            raise limits.HELD_ENTRIES.error(
                f"{number} patterns are too many to hold at once, since the limit for this shape is {limit}"
            )

    def _select(self, start: RingElement | None, stop: RingElement | None, step: int | None = None) -> range:
        """Return the ranks in the whole set of the patterns ``self[start:stop:step]``."""
        if start is not None:
            start = as_integer(start, "the start of a slice")
        if stop is not None:
            stop = as_integer(stop, "the end of a slice")
        if step is not None:
            step = as_integer(step, "the step of a slice")
        return self._ranks[start:stop:step]

    def __iter__(self) -> Iterator[Any]:
        return self._elements(self._ranks)

    def __getitem__(self, index: object) -> Any:
        if isinstance(index, slice):
            return self.unrank_range(index.start, index.stop, index.step)
        rank = as_integer(index, "the rank")
        if not -self.cardinality() <= rank < self.cardinality():
            raise IndexError(f"the rank {rank} is out of range: there are {self.cardinality()} patterns")
        return self.unrank(rank % self.cardinality())

    def iterator_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Iterator[Any]:
        """
        Iterate over the patterns of ``self[start:stop:step]``, without passing through the earlier ones.

        EXAMPLES::

            sage: next(SymplecticPatterns([10^9]).iterator_range(10^8))
            [[1000000000], [900000000]]
        """
        return self._elements(self._select(start, stop, step))

    def unrank_range(self, start: Any = None, stop: Any = None, step: Any = None) -> builtins.list[Any]:
        """
        Return the list ``self[start:stop:step]``. For a part that is too large to hold, see :meth:`slice`.

        EXAMPLES::

            sage: SymplecticPatterns([4]).unrank_range(1, 5, 2)
            [[[4], [3]], [[4], [1]]]
        """
        ranks = self._select(start, stop, step)
        # This is len(ranks), which Python refuses from 2^63 on.
        number = -((ranks.start - ranks.stop) // ranks.step)
        self._require_room(number)
        return list(self._elements(ranks))

    def list(self) -> builtins.list[Any]:
        """
        Return a new list of the patterns, if there is room for it.

        EXAMPLES::

            sage: OrthogonalPatterns(3, [1/2]).list()
            [[[1/2], [1/2]], [[1/2], [-1/2]]]
            sage: OrthogonalPatterns(3, [10^9]).list()
            Traceback (most recent call last):
            ...
            SizeLimitError: 2000000001 patterns are too many to hold at once, since the limit for this shape is 4545454:
            iterate, or use slice(), arrays() or sum()
        """
        return self.unrank_range()

    def tuple(self) -> builtins.tuple[Any, ...]:
        """
        Return the tuple of the patterns, if there is room for it.

        EXAMPLES::

            sage: OrthogonalPatterns(0, []).tuple()
            ([],)
        """
        return tuple(self.list())

    def unrank(self, rank: object) -> Pattern:
        """
        Return the pattern with the given ``rank``, counted from 0, without listing the earlier ones.

        ALGORITHM:

        The patterns that continue a row are counted by Weyl's formula, a determinant, and so are those that continue a
        box of rows. These counts fix one entry after the other.

        EXAMPLES::

            sage: OrthogonalPatterns(7, [300, 200, 100]).unrank(10^18)
            [[300, 200, 100], [295, 173, 15], [237, 162], [176, -104], [132], [-67]]

        .. SEEALSO:: :meth:`rank`, :meth:`random_element`, :meth:`slice`

        REFERENCES:

        - [Mol2006]_, for the patterns
        - [Hum1972]_, for Weyl's formula
        """
        index = as_integer(rank, "the rank")
        if not 0 <= index < self.cardinality():
            raise ValueError(f"the rank {index} is out of range: there are {self.cardinality()} patterns")
        seek = self._whole_set._seeker()
        return self._whole_set.element_class(self._whole_set, seek(self._ranks[index]))

    def rank(self, pattern: Element) -> Integer:
        """
        Return the number of patterns before ``pattern``, without listing them.

        EXAMPLES::

            sage: OrthogonalPatterns(5, [2, 1]).rank([[2, 1], [1, 0], [0], [0]])
            31

        .. SEEALSO:: :meth:`unrank`
        """
        rank = self._whole_set._rank_of(self._whole_set(pattern)._entries)
        if rank not in self._ranks:
            raise ValueError(f"{pattern} has rank {rank} in its family, so it is not among the {self}")
        return ZZ(rank - self._ranks.start)

    def _test_rank(self, **options: object) -> None:
        # The category's version cannot draw from more than 2^63 ranks.
        tester = self._tester(**options)
        if not self._ranks:
            return
        for _ in range(10):
            rank = ZZ.random_element(self.cardinality())
            tester.assertEqual(self.rank(self.unrank(rank)), rank)

    def _end(self, index: int) -> Pattern:
        """Return the first pattern for the ``index`` 0, and the last for -1."""
        if not self._ranks:
            raise _EmptySlice(f"this slice is empty, so it has no {'last' if index else 'first'} pattern")
        return self[index]

    def last(self) -> Pattern:
        """
        Return the last pattern.

        EXAMPLES::

            sage: SymplecticPatterns([2, 1]).last()
            [[2, 1], [1, 0], [0], [0]]
        """
        return self._end(-1)

    def first(self) -> Element:
        """
        Return the first pattern.

        EXAMPLES::

            sage: OrthogonalPatterns(3, [1]).first()
            [[1], [1]]
        """
        return self._end(0)

    def next(self, pattern: Element) -> Any:
        """
        Return the pattern after ``pattern``, or ``None`` after the last.

        EXAMPLES::

            sage: SymplecticPatterns([2]).next([[2], [1]])
            [[2], [0]]
        """
        return next(self.iterator_range(self.rank(pattern) + 1), None)

    def random_element(self) -> Pattern:
        """
        Return an exactly uniform random pattern. It follows ``set_random_seed``.

        EXAMPLES::

            sage: P = OrthogonalPatterns(10, [100, 80, 60, 40, 20])
            sage: P.random_element() in P
            True
        """
        if not self._ranks:
            raise ValueError("this slice is empty, so it has no random pattern")
        return self.unrank(ZZ.random_element(0, self.cardinality(), distribution="uniform"))

    def slice(self, start: object = None, stop: object = None) -> PatternSlice:
        """
        Return the patterns of ``self[start:stop]`` as an enumerated set, which holds nothing but its two ends.

        EXAMPLES::

            sage: S = OrthogonalPatterns(3, [10^9]).slice(10^9, -1)
            sage: S.cardinality(), S.first()
            (1000000000, [[1000000000], [0]])
        """
        ranks = self._select(start, stop)
        return PatternSlice(self._whole_set, ranks.start, max(ranks.start, ranks.stop))

    def split(self, number: object) -> builtins.list[PatternSlice]:
        """
        Return ``number`` consecutive slices that cover this set, with sizes that differ by one at most.

        EXAMPLES::

            sage: [S.cardinality() for S in OrthogonalPatterns(5, [2, 1]).split(3)]
            [11, 12, 12]

        .. SEEALSO:: :meth:`slice`, :meth:`sum`
        """
        parts = as_integer(number, "the number of slices", minimum=1)
        limits.SLICES.check(parts, "the split has {} slices")
        size = int(self.cardinality())
        return [self.slice(size * i // parts, size * (i + 1) // parts) for i in range(parts)]

    def arrays(self, block_size: object = None) -> Iterator[np.ndarray]:
        """
        Iterate over the patterns in blocks, as NumPy arrays with one row for each pattern.

        A row holds the entries below the top rows, like the ``coordinates()`` of a pattern. The type is ``int64``, or
        ``float64`` if there are half-integers, which are exact there. If a top row has an entry that neither type is
        sure to hold, the arrays hold Sage numbers.

        INPUT:

        - ``block_size`` -- the number of patterns in every block but the last (default: about 1 MB of them)

        EXAMPLES::

            sage: for block in SymplecticPatterns([1, 0]).arrays(3):
            ....:     print(block)
            [[1 0 1 1]
             [1 0 1 0]
             [1 0 0 0]]
            [[0 0 0 0]]

        .. SEEALSO:: :meth:`array`, :meth:`sum`
        """
        if block_size is None:
            size = self._block_size() // 4 + 1  # Such a block stays in the processor's cache.
        else:
            size = as_integer(block_size, "the block size", minimum=1)
        self._require_room(min(size, self.cardinality()))
        # The tables have narrow entries, so that each can hold several blocks.
        blocks_in_a_table = max(8 * self._block_size() // size, 1)
        length = size * blocks_in_a_table
        tables = self._tables(self._ranks, length, length)
        blocks = (table[start : start + size] for table in tables for start in range(0, len(table), size))
        return map(partial(_coordinate_array, self._whole_set._scheme), blocks)

    def array(self) -> np.ndarray:
        """
        Return all the patterns as one array; see :meth:`arrays`.

        EXAMPLES::

            sage: OrthogonalPatterns(4, [1/2, -1/2]).array()
            array([[ 0.5,  0.5],
                   [ 0.5, -0.5]])
        """
        if not self._ranks:
            return self._whole_set.slice(0, 1).array()[:0]
        return next(self.arrays(self.cardinality()))

    def sum(
        self,
        function: Callable[[Any], Any],
        executor: Executor | None = None,
        *,
        arrays: bool = False,
        block_size: object = None,
        limit: object = limits.SUMMED_PATTERNS.value,
        progress: bool | None = None,
    ) -> Any:
        """
        Return the sum of ``function`` over the patterns.

        The set is cut into blocks, whose sums are added in their order. So the result does not depend on the executor
        or on its number of workers, even in floating point. If a block fails, its error is raised.

        INPUT:

        - ``function`` -- a function of a pattern; other processes must be able to unpickle it
        - ``executor`` -- any :class:`concurrent.futures.Executor`, such as ``client.get_executor()`` of Dask
          (default: work in this process)
        - ``arrays`` -- if ``True``, ``function`` gets a block of :meth:`arrays` and returns an array with one value
          for each row; integer values are added exactly
        - ``block_size`` -- the number of patterns in a block
        - ``limit`` -- a set with more patterns is refused; ``None`` lifts the limit
        - ``progress`` -- whether to show a progress bar (default: once the sum takes seconds)

        EXAMPLES::

            sage: P = SymplecticPatterns([2, 1])
            sage: P.sum(lambda p: p.weight()[0]^2)
            24
            sage: from concurrent.futures import ThreadPoolExecutor
            sage: with ThreadPoolExecutor(2) as pool:
            ....:     P.sum(lambda block: block[:, 0], pool, arrays=True)
            27

        .. SEEALSO:: :meth:`arrays`, :meth:`split`
        """
        if not callable(function):
            raise TypeError(f"the summand must be a function of a pattern, not {function!r:.40}")
        total = int(self.cardinality())
        if limit not in (None, infinity) and total > as_integer(limit, "the limit"):
            raise limits.SUMMED_PATTERNS.error(f"a sum over {total} patterns is past the limit of {limit}")
        if block_size is None:
            block_size = min(max(total // _BLOCKS_OF_A_SUM, _SMALLEST_BLOCK), self._block_size())
        size = as_integer(block_size, "the block size", minimum=1)
        blocks = (self._ranks[start : start + size] for start in range(0, total, size))
        result = ZZ.zero()
        sums: Any = ordered_map(partial(_block_sum, self._whole_set, function, arrays), blocks, executor)
        with progress_bar(total, "summing", progress, unit=" patterns") as bar, closing(sums):
            for start, value in zip(range(0, total, size), sums):
                # The first value is not added to 0, which may not coerce into its parent.
                result = result + value if start else value
                bar.update(min(size, total - start))
        return result


class PatternSlice(RankedPatterns):
    """
    The patterns with consecutive ranks, as :meth:`RankedPatterns.slice` returns them.

    EXAMPLES::

        sage: P = SymplecticPatterns([2, 1])
        sage: S = P.slice(4, 9); S
        Symplectic patterns with top row [2, 1], from rank 4 up to 9
        sage: P[4] in S, P[9] in S, S.rank(P[6])
        (True, False, 2)
    """

    def __init__(self, whole_set: RankedPatterns, start: int, stop: int) -> None:
        self._whole_set = whole_set
        self._ranks = range(start, stop)
        Parent.__init__(self, facade=whole_set, category=FiniteEnumeratedSets())

    def _repr_(self) -> str:
        return f"{self._whole_set}, from rank {self._ranks.start} up to {self._ranks.stop}"

    def _latex_(self) -> str:
        return f"{latex(self._whole_set)}[{self._ranks.start} : {self._ranks.stop}]"

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._whole_set, "slice", self._ranks.start, self._ranks.stop)

    def __call__(self, *data: object) -> Pattern:
        pattern = self._whole_set(*data)
        self.rank(pattern)
        return pattern

    def __contains__(self, pattern: object) -> bool:
        return pattern in self._whole_set and int(self._whole_set.rank(pattern)) in self._ranks
