r"""
The weight diagram of a highest weight, as plain data

Let `(a \mid b)` be the highest weight plus `\rho`, with `a` for the `\epsilon`. For gl, `b` is minus the `\delta` row.
For osp the Borel subalgebra has the spare letters first, and then the word ``eded...`` for odd `k_1`, or ``dede...``
for even `k_1`. The pairs `(-1/2 \mid 1/2)`, or `(0 \mid 0)`, at its end are the *tail*. Another value in both rows is a
*cross*, and the rest is the *core*. A *slot* is a place where a cross can stand.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import combinations, count
from math import comb
from typing import Any, ClassVar

import numpy as np
from sage.misc.misc_c import prod
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp._core.support import limits
from sage_uosp.algebras import borel
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, compact, minus, negative, plus
from sage_uosp.algebras.split import SplitForm

HALF = QQ(1) / 2


@dataclass(frozen=True)
class Diagram:
    """The two rows of the core and the crosses, each from the right. A family says how they make a weight."""

    form: Any
    core: tuple[RawWeight, RawWeight]
    crosses: RawWeight
    tail: int = 0
    #: Whether the diagram is that of the weight with the sign of the last epsilon changed.
    is_reflected: bool = False

    #: Whether the line has a left end, where the tail stands.
    has_end: ClassVar[bool]
    #: The signs of b in the positive odd roots that have an epsilon.
    signs: ClassVar[tuple[int, ...]]

    @classmethod
    def of(cls, form: Any, top: RawWeight) -> Diagram:
        """Return the diagram of a highest weight."""
        raise NotImplementedError

    @property
    def degree(self) -> int:
        """The power of the coordinates of which Weyl's polynomial is a Vandermonde determinant."""
        return len(self.signs)

    @property
    def powers(self) -> tuple[int, int]:
        """For each row 1 if a multiple of one coordinate is an even root, and otherwise 0."""
        return 0, 0

    @property
    def lowest(self) -> tuple[Rational, Rational]:
        """The last entry of each row of the core of a trivial module."""
        return QQ.zero(), QQ.zero()

    @property
    def origin(self) -> Rational:
        """The place of the tail."""
        return -self.lowest[0]

    @property
    def offset(self) -> Rational:
        """What the literature adds to each place."""
        return QQ.zero()

    @property
    def coset(self) -> Rational:
        """The places of the crosses modulo 1, where the algebra does not fix them, and otherwise 0."""
        return QQ.zero()

    @property
    def has_twin(self) -> bool:
        """Whether the reflection in the last epsilon gives another module."""
        return self.has_end and bool(self.form.m) and not self.tail and not self.beta

    @property
    def beta(self) -> int:
        """1 if the Weyl group can change the sign of one epsilon of the tail, and otherwise 0."""
        return int(self.powers[0] or 0 in self.core[0])

    @property
    def atypicality(self) -> int:
        return len(self.crosses) + self.tail

    def rows(self) -> tuple[RawWeight, RawWeight]:
        """Return `a` and `b`, without the tail."""
        a, b = (tuple(sorted(row + self.crosses, reverse=True)) for row in self.core)
        return a, b

    def rows_of(self, weight: RawWeight) -> tuple[RawWeight, RawWeight]:
        """Return a weight as the rows `a` and `b`."""
        return weight[: self.form.m], weight[self.form.m :]

    def from_rows(self, columns: np.ndarray) -> np.ndarray:
        """Undo :meth:`rows_of` on an array of weights, and reflect them if the diagram says so."""
        raise NotImplementedError

    def weyl_product(self, row: Sequence[Rational], power: int) -> Rational:
        """Return the product of the positive even roots of one row."""
        values = [x**self.degree for x in row]
        return prod([x - y for x, y in combinations(values, 2)], prod(row, QQ.one()) ** power)

    def core_supertrace(self) -> Rational:
        """Return the size of the supertrace of the ground module, if one row of the core is empty."""
        side = int(not self.core[0])
        row, power = self.core[side], (self.powers[0], self.powers[1] - self.powers[0])[side]
        trivial = [self.lowest[side] + n for n in range(len(row))][::-1]
        twins = 2 if self.tail and self.core[0] and not self.beta else 1
        return twins * self.weyl_product(row, power) / self.weyl_product(trivial, power)

    def passed(self, place: Rational) -> int:
        """Return the number of entries of the core to the left of a slot."""
        return sum(entry < place for row in self.core for entry in row)

    def slots(self, start: Rational) -> Iterator[Rational]:
        """Yield the slots at whole steps to the right of ``start``."""
        return (start + n for n in count(1) if start + n not in self.core[0] + self.core[1])

    def weight(self) -> RawWeight:
        """Return the highest weight for the Borel subalgebra of the diagram, before any reflection."""
        raise NotImplementedError

    def top(self) -> RawWeight:
        """Return the highest weight for the standard Borel subalgebra."""
        return compact(self.weight())

    def ground(self) -> Diagram:
        """Return a diagram of the block whose crosses stand together, to the left of the core."""
        raise NotImplementedError

    def block(self) -> tuple[Any, ...]:
        """Return what the diagrams of one block have in common, and no others."""
        raise NotImplementedError

    def _near(self, bound: Rational) -> Iterator[Diagram]:
        """Yield diagrams of an atypical block, among them all whose highest weights have no entry past ``bound``."""
        raise NotImplementedError

    def _placed(self, start: Rational, end: Rational, sizes: Sequence[int]) -> Iterator[RawWeight]:
        """Yield the ways to put crosses between ``start`` and ``end``."""
        length = max(int(end - start), 0)
        limits.BLOCK_MODULES.check(sum(comb(length, size) for size in sizes), "there may be {} simple modules")
        slots = [slot for slot, _ in zip(self.slots(start), range(length)) if slot <= end]
        return (crosses for size in sizes for crosses in combinations(slots[::-1], size))

    def block_tops(self, bound: Rational) -> list[RawWeight]:
        """Return the highest weights of the block whose entries are at most ``bound`` in size, from the lowest."""
        tops = (diagram.top() for diagram in (self._near(bound) if self.atypicality else [self]))
        return sorted((top for top in tops if all(abs(entry) <= bound for entry in top)), key=self.form.height_key)


class LinearDiagram(Diagram):
    """A diagram of gl. Its line has no end, and so no tail."""

    has_end, signs = False, (1,)

    @classmethod
    def of(cls, form: Any, top: RawWeight) -> Diagram:
        shifted = plus(top, form.rho)
        return cls(form, *_split(shifted[: form.m], negative(shifted[form.m :])[::-1]))

    @property
    def offset(self) -> Rational:
        return HALF * (self.form.sizes[1] - self.form.m + 1)

    @property
    def coset(self) -> Rational:
        place = self.crosses[0] + self.offset if self.crosses else QQ.zero()
        return place - place.floor()

    def rows_of(self, weight: RawWeight) -> tuple[RawWeight, RawWeight]:
        return weight[: self.form.m], negative(weight[self.form.m :])[::-1]

    def from_rows(self, columns: np.ndarray) -> np.ndarray:
        return np.concatenate([columns[: self.form.m], -columns[self.form.m :][::-1]])

    def weight(self) -> RawWeight:
        a, b = self.rows()
        return minus(a + negative(b[::-1]), self.form.rho)

    def ground(self) -> Diagram:
        lowest = min(sum(self.rows(), ()), default=0)
        return replace(self, crosses=tuple(lowest - 1 - n for n in range(len(self.crosses))))

    def block(self) -> tuple[Any, ...]:
        # The powers of the Berezinian have one core, but only those that differ by integers extend each other.
        return self.form, self.core, self.atypicality, self.coset

    def _near(self, bound: Rational) -> Iterator[Diagram]:
        start = self.crosses[0] - (self.crosses[0] - self.form.rho[self.form.m - 1] + bound).floor() - 1
        places = self._placed(start, self.form.rho[0] + bound, [len(self.crosses)])
        return (replace(self, crosses=crosses) for crosses in places)


@cache
def _way_to_diagrams(form: SplitForm) -> tuple[list[RawWeight], RawWeight]:
    """Return the odd reflections from the standard Borel subalgebra to that of the diagrams, and the new rho."""
    limits.ROOT_RANK.check(form.rank, "odd reflections are needed at the rank {}")
    pairs = min(form.m, form.k2)
    word = "e" * (form.m - pairs) + "d" * (form.k2 - pairs) + ("ed" if form.k1 % 2 else "de") * pairs
    path = borel.way_back(borel.path_to_standard(form, word))
    return path, tuple(map(sum, zip(form.rho, *path)))


class OrthosymplecticDiagram(Diagram):
    """A diagram of osp."""

    has_end, signs = True, (1, -1)

    @classmethod
    def of(cls, form: Any, top: RawWeight) -> Diagram:
        m = form.m
        positive = tuple(map(abs, top))
        shifted = plus(positive, form.rho)
        if not set(shifted[:m]).isdisjoint(map(abs, shifted[m:])):
            path, rho = _way_to_diagrams(form)
            shifted = plus(borel.after_reflections(form, positive, path), rho)
        a, b = shifted[:m], shifted[m:]
        tail = a.count(-HALF) if form.k1 % 2 else b.count(0)
        return cls(form, *_split(a[: m - tail], b[: len(b) - tail]), tail, min(top, default=0) < 0)

    @property
    def powers(self) -> tuple[int, int]:
        return self.form.k1 % 2, 1

    @property
    def lowest(self) -> tuple[Rational, Rational]:
        return HALF * self.powers[0], 1 - HALF * self.powers[0]

    def from_rows(self, columns: np.ndarray) -> np.ndarray:
        if self.is_reflected:
            columns[self.form.m - 1] *= -1
        return columns

    def weight(self) -> RawWeight:
        a, b = self.rows()
        return minus(a + (self.origin,) * self.tail + b + (-self.origin,) * self.tail, _way_to_diagrams(self.form)[1])

    def top(self) -> RawWeight:
        top = borel.after_reflections(self.form, self.weight(), borel.way_back(_way_to_diagrams(self.form)[0]))
        return compact(-entry if self.is_reflected and n == self.form.m - 1 else entry for n, entry in enumerate(top))

    def ground(self) -> Diagram:
        return replace(self, crosses=(), tail=self.atypicality, is_reflected=False)

    def block(self) -> tuple[Any, ...]:
        return self.form, self.core, self.atypicality, self.is_reflected and not self.atypicality

    def _near(self, bound: Rational) -> Iterator[Diagram]:
        # The odd reflections change only those entries of the shifted weight that end in the tail.
        for crosses in self._placed(self.origin, self.form.rho[self.form.m] + bound, range(self.atypicality + 1)):
            diagram = replace(self, crosses=crosses, tail=self.atypicality - len(crosses), is_reflected=False)
            yield from [diagram, replace(diagram, is_reflected=True)][: 1 + diagram.has_twin]


def _split(a: RawWeight, b: RawWeight) -> tuple[tuple[RawWeight, RawWeight], RawWeight]:
    """Return the core and the crosses of two decreasing rows."""
    a, b = tuple(map(QQ, a)), tuple(map(QQ, b))
    return (tuple(x for x in a if x not in b), tuple(x for x in b if x not in a)), tuple(x for x in a if x in b)


@lru_cache(maxsize=4096)
def diagram_of(form: RootDatum, top: RawWeight) -> Diagram:
    """Return the diagram of the highest weight of a finite-dimensional module."""
    return form.family.diagram_kind().of(form, top)
