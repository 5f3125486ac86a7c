"""
The raw form of a chart, as far as integrals use it: a chain of levels, and the coordinates of a point
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import comb
from typing import ClassVar, NamedTuple, Protocol

import numpy as np
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.support import masks
from sage_uosp._core.support.progress import Item

#: The cosine and the sine.
Angle = tuple[Terms, Terms]


class RawPoint(NamedTuple):
    """A point in raw form. The bosonic levels come first; ``odd`` has entries for those alone."""

    rows: list[list[Terms]]
    angles: list[list[Angle]]
    odd: list[list[tuple[Terms, Terms]]]
    sign: int = 1

    def mapped(self, function: Callable[[Terms], Terms]) -> RawPoint:
        """Apply ``function`` to each number."""
        angles, odd = ([[(function(a), function(b)) for a, b in row] for row in part] for part in self[1:3])
        return RawPoint([[function(x) for x in row] for row in self.rows], angles, odd, self.sign)

    def even(self) -> Iterator[Terms]:
        """Yield the eigenvalues, cosines and sines."""
        yield from (x for row in self.rows for x in row)
        yield from (x for row in self.angles for pair in row for x in pair)

    def support(self, levels: int) -> tuple[int, bool]:
        """Return how many generators the first levels hold, and if those are all in odd coordinates of one term."""
        odd = [x for row in self.odd[:levels] for pair in row for x in pair]
        even = list(RawPoint(self.rows[:levels], self.angles[:levels], []).even())
        used = masks.support(mask for x in odd + even for mask in x.data)
        return masks.degree(used), all(len(x.data) <= 1 for x in odd) and not any(any(x.data) for x in even)

    def monomials(self, levels: int, cap: int | None) -> Integer:
        r"""
        Return a bound for the number of monomials in the product of the first levels.

        An entry of that product has at most two more `\xi_p` than `\xi_p^*` or the reverse, summed over `p`.
        """
        generators, is_plain = self.support(levels)
        # Past the degree 60 the count is far above every limit, so the rest need not be added.
        degree = min(generators, 60 if cap is None else min(cap, 60))
        count = ZZ(sum(comb(generators, k) for k in range(degree + 1)))
        if not is_plain or not generators:
            return count
        n, k2, z = min(levels, len(self.odd)), len(self.odd[0]), PolynomialRing(ZZ, "z").gen()
        a, b, c = (sum((comb(n, j) * comb(n, j + q) * z ** (2 * j + q) for j in range(31)), 0 * z) for q in range(3))
        rest = a.power_trunc(max(k2 - 2, 0), degree + 1)
        one = a + 2 * k2 * (b + c)
        total = one if k2 == 1 else rest * (a * one + 2 * k2 * (k2 - 1) * b * b)
        return min(count, total.truncate(degree + 1)(1))


class LevelForm(Protocol):
    """A level at a point. Its static methods describe all the levels of its family."""

    step: ClassVar[int]
    real_dimension: ClassVar[int]
    is_mirrored: ClassVar[bool]

    @staticmethod
    def counts(size: int) -> tuple[int, int]: ...
    @staticmethod
    def polar(size: int) -> range: ...
    @staticmethod
    def has_origin(size: int) -> bool: ...
    @staticmethod
    def walls(top: Sequence[Item], size: int, absolute: Callable[[Item], Item]) -> list[Item]: ...
    def width(self) -> int: ...
    def column(self, j: int) -> list[Terms]: ...


class ChainForm(Protocol):
    """The levels of a chart."""

    stages: Sequence[tuple[type[LevelForm], int]]
    bosonic: int
    one: Terms
    signs: tuple[int, ...]
    s: list[Terms]
    tau: list[Terms]
    wick: bool

    def over(self, one: Terms, s: list[Terms], t: list[Terms]) -> ChainForm: ...
    def levels(self, data: RawPoint, count: int | None = None) -> list[LevelForm]: ...
    def body_levels(self, data: RawPoint) -> list[LevelForm]: ...

    def density(self, levels: Sequence[LevelForm]) -> tuple[Terms, int]: ...
    def draw(
        self, levels: range, top: Sequence[float], count: int, generator: np.random.Generator
    ) -> list[tuple[Array, Array]]: ...

    def bodies(
        self, levels: range, rows: Sequence[Array], angles: Sequence[Array], sign: Array | float, is_whole: bool = True
    ) -> Array: ...
