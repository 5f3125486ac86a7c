r"""
The patterns that occur in an atypical simple module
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
from sage_uosp.patterns.basis import BasisPatterns
from sage_uosp.patterns.pattern import Rows
from sage_uosp.patterns.scheme import Entries, _halved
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
        end, last = self._scheme.size - len(sp) ** 2, self._layout[1][2][-1]
        filler, family = ((0,) * len(sp) ** 2,), cache(lambda top: SymplecticPatterns(list(map(_halved, top))))
        #: The entries that come before those of the symplectic pattern.
        self._heads = sorted((self._chain_layout.entries((*rows, *filler))[:end] for rows in chains), reverse=True)
        self._numbers = {head: number for number, head in enumerate(self._heads)}
        self._tails = [family(head[last.start : last.stop]) for head in self._heads]
        self._starts = [0, *accumulate(tail._ranks.stop for tail in self._tails)]

    def _repr_(self) -> str:
        return super()._repr_().replace("Basis", "Atypical basis")

    def __reduce__(self) -> tuple[Any, ...]:
        algebra = uosp(self._bosons, 2 * self._fermionic_pairs)
        return saved_call(algebra.gelfand_tsetlin_module(self._so, self._sp, normalization="closed"), "indices")

    def _count(self) -> int:
        return self._starts[-1]

    def _number(self, entries: Entries) -> int:
        if (number := self._numbers.get(entries[: len(self._heads[0])])) is None:
            raise ValueError("this rectangle and this orthogonal pattern do not occur together in the atypical module")
        return number

    def _entries_of(self, *parts: Any) -> Entries:
        self._number(entries := super()._entries_of(*parts))
        return entries

    def _seek(self, rank: int) -> Entries:
        n = bisect_right(self._starts, rank) - 1
        return self._heads[n] + self._tails[n]._seeker()(rank - self._starts[n])[self._fermionic_pairs :]

    def _seeker(self) -> Callable[[int], Entries]:
        return self._seek

    def _between(self, first: Entries, last: Entries) -> np.ndarray:
        inner = self._starts[self._number(first) + 1 : self._number(last) + 1]
        ends = zip([first, *map(self._seek, inner)], [*(self._seek(start - 1) for start in inner), last])
        return np.concatenate([self._scheme.table(*pair) for pair in ends])

    def _rank_of(self, entries: Entries) -> int:
        tail = self._tails[n := self._number(entries)]
        return self._starts[n] + tail._rank_of(tail._scheme.top + entries[len(self._heads[n]) :])

    def _top_entries(self) -> NoReturn:
        raise ValueError("the patterns of an atypical module are not the lattice points of a polytope: use array()")
