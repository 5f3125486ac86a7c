r"""
The patterns that occur in an atypical simple module

The *head* of a pattern is the tuple of its doubled entries up to the symplectic top row: the top rows, the rectangle
and the orthogonal pattern. Its *tail* is the rest of the symplectic pattern. The heads are listed, and each has all the
tails that fit below it.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from typing import Any, NoReturn

import numpy as np

from sage_uosp.algebras.uosp import uosp
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._tables import _table
from sage_uosp.patterns.basis import BasisPatterns
from sage_uosp.patterns.pattern import Rows
from sage_uosp.patterns.scheme import DoubledEntries, _halved
from sage_uosp.patterns.symplectic import SymplecticPatterns


class AtypicalPatterns(BasisPatterns):
    """
    The keys of an atypical module in the closed basis: some rectangles and orthogonal patterns, each with all of its
    symplectic patterns. They have the order and the methods of basis patterns, but no polytope.

    EXAMPLES::

        sage: patterns = uosp(3, 2).gelfand_tsetlin_module([0], [1], normalization='closed').basis().keys(); patterns
        Atypical basis patterns of osp(3|2) with so = [0] and sp = [1]
        sage: [pattern.rectangle() for pattern in patterns]
        [((0,), (0,), (0,)), ((0,), (0,), (0,)), ((0,), (0,), (1,)), ((0,), (1,), (0,)), ((1,), (0,), (0,))]
    """

    _is_typical = False

    def __init__(self, k1: int, fermionic: int, so: Any, sp: Any, chains: Sequence[Rows]) -> None:
        """The ``chains`` are the rows of the raw forms, down to the symplectic top row."""
        super().__init__(k1, fermionic, so, sp)
        tail_length = len(sp) ** 2
        self._head_length = self._scheme.size - tail_length
        zero_tail = (0,) * tail_length
        heads = [self._chain_layout.entries((*rows, zero_tail))[: self._head_length] for rows in chains]
        self._heads = sorted(heads, reverse=True)
        self._head_indices = {head: index for index, head in enumerate(self._heads)}

        @cache
        def symplectic_patterns(doubled_top: DoubledEntries) -> SymplecticPatterns:
            return SymplecticPatterns([_halved(entry) for entry in doubled_top])

        _, _, remainders = self._row_positions
        top = remainders[-1]
        #: For each head, the set of its symplectic patterns.
        self._tails = [symplectic_patterns(head[top.start : top.stop]) for head in self._heads]
        #: For each head the rank of its first pattern, and at the end the number of all patterns.
        self._starts = [0, *accumulate(tails._ranks.stop for tails in self._tails)]

    def _repr_(self) -> str:
        return super()._repr_().replace("Basis", "Atypical basis")

    def __reduce__(self) -> tuple[Any, ...]:
        algebra = uosp(self._bosons, 2 * self._fermionic_pairs)
        return saved_call(algebra.gelfand_tsetlin_module(self._so, self._sp, normalization="closed"), "indices")

    def _count(self) -> int:
        return self._starts[-1]

    def _head_index(self, entries: DoubledEntries) -> int:
        """Return the index of the head of a pattern, or raise an error if the module lacks that head."""
        index = self._head_indices.get(entries[: self._head_length])
        if index is None:
            raise ValueError("this rectangle and this orthogonal pattern do not occur together in the atypical module")
        return index

    def _entries_of(self, *parts: Any) -> DoubledEntries:
        entries = super()._entries_of(*parts)
        self._head_index(entries)  # This refuses a head that does not occur.
        return entries

    def _seek(self, rank: int) -> DoubledEntries:
        """Return the entries of the pattern of the given ``rank``."""
        index = bisect_right(self._starts, rank) - 1
        seek_symplectic = self._tails[index]._seeker()
        symplectic = seek_symplectic(rank - self._starts[index])
        return self._heads[index] + symplectic[self._fermionic_pairs :]

    def _seeker(self) -> Callable[[int], DoubledEntries]:
        return self._seek

    def _between(self, first: DoubledEntries, last: DoubledEntries) -> np.ndarray:
        # The scheme also allows heads that do not occur, so each head gets a table of its own.
        inner_starts = self._starts[self._head_index(first) + 1 : self._head_index(last) + 1]
        firsts = [first, *(self._seek(start) for start in inner_starts)]
        lasts = [*(self._seek(start - 1) for start in inner_starts), last]
        return np.concatenate([_table(self._scheme, *ends) for ends in zip(firsts, lasts)])

    def _rank_of(self, entries: DoubledEntries) -> int:
        index = self._head_index(entries)
        tails = self._tails[index]
        symplectic = tails._scheme.top + entries[self._head_length :]
        return self._starts[index] + tails._rank_of(symplectic)

    def _top_entries(self) -> NoReturn:
        """Only the polytope asks for these, so this is where it is refused."""
        raise ValueError("the patterns of an atypical module are not the lattice points of a polytope: use array()")
