r"""
A pattern as the rows of a chain of subalgebras

The raw form of an orthogonal or a basis pattern has `k_1 + 2k_2 + 1` rows. Each is a highest weight plus `\rho`,
doubled. The row `n \le k_1` holds the `s` and then the `t` of `\mathfrak{osp}(k_1 - n|2k_2)`. The lower rows of the
symplectic pattern follow, and the last row is empty.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, chain
from operator import add, sub

from sage.misc.lazy_attribute import lazy_attribute
from sage.structure.parent import Parent

from sage_uosp.algebras.weights import shifted_weight
from sage_uosp.patterns.pattern import Pattern, Rows
from sage_uosp.patterns.scheme import Entries


class _ChainLayout:
    """Where the scheme holds each entry of the raw form, from the positions of the rows of the three parts."""

    def __init__(
        self, k1: int, orthogonal: Sequence[range], symplectic: Sequence[range] = (), rests: Sequence[range] = ()
    ) -> None:
        empty = [range(0)] * (k1 + 1)
        rows = list(zip(range(k1, -1, -1), [*orthogonal, *empty], [*rests, *empty]))
        rows += [(n % 2, range(0), row) for n, row in enumerate(symplectic[1:], 1)]
        self.order = [at for _, so, sp in rows for at in (*so, *sp)]
        self.places = sorted(range(len(self.order)), key=self.order.__getitem__)
        rho = (chain(*shifted_weight(d, len(sp), [0] * len(so), [0] * len(sp))) for d, so, sp in rows)
        self.shifts = [int(2 * x) for x in chain(*rho)]
        ends = list(accumulate(len(so) + len(sp) for _, so, sp in rows))
        self.slices = list(map(slice, [0, *ends], ends))

    def rows(self, entries: Entries) -> Rows:
        shifted = tuple(map(add, map(entries.__getitem__, self.order), self.shifts))
        return tuple(map(shifted.__getitem__, self.slices))

    def entries(self, rows: Rows) -> Entries:
        return tuple(map(list(map(sub, chain.from_iterable(rows), self.shifts)).__getitem__, self.places))


class _ChainPattern:
    def _raw_form(self: Pattern) -> Rows:  # type: ignore[misc]
        return self.parent()._chain_layout.rows(self._entries)


class _ChainFamily:
    @lazy_attribute
    def _chain_layout(self: Parent) -> _ChainLayout:
        return _ChainLayout(self._mirror_sizes[0], *self._layout[1])

    def _from_raw(self: Parent, rows: Rows) -> Pattern:
        return self.element_class(self, self._chain_layout.entries(rows))
