"""
The raw form of a chart, as far as integrals use it: a chain of levels, and the coordinates of a point

The classes ``Chain`` and ``Level`` of ``sage_uosp.coordinates`` follow these protocols, and say more of each method.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import comb
from typing import Any, ClassVar, NamedTuple, Protocol, Union

import numpy as np
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import RingElement

from sage_uosp._core.families import ChartOutline
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.support import masks
from sage_uosp._core.support.progress import Item

#: The sign that names a component of a group, or one sign for each of two bosonic blocks.
Component = Union[int, tuple[int, int]]
#: The cosine and the sine; for a rapidity, the hyperbolic ones.
Angle = tuple[Terms, Terms]
#: An odd number and its partner, such as `(\xi, \xi^*)`.
OddPair = tuple[Terms, Terms]

#: Past this degree a count of monomials is far above every limit, so the rest need not be added.
_HIGHEST_COUNTED_DEGREE = 60


def _with_excess(levels: int, excess: int) -> RingElement:
    r"""
    Return the polynomial that counts by their degree the monomials with ``excess`` more `\xi_p` than `\xi_p^*`.

    The index `p` is fixed, and each of the ``levels`` has one such pair.
    """
    ring = PolynomialRing(ZZ, "z")
    z = ring.gen()
    total = ring.zero()
    for stars in range(_HIGHEST_COUNTED_DEGREE // 2 + 1):
        total += comb(levels, stars) * comb(levels, stars + excess) * z ** (2 * stars + excess)
    return total


def _nearly_balanced_monomials(levels: int, pairs: int, degree: int) -> Integer:
    r"""
    Return the number of monomials up to a ``degree`` that have `\sum_p |e_p| \leq 2`.

    Here `e_p` is the number of `\xi_p` minus that of `\xi_p^*`, and each of the ``levels`` has so many ``pairs``.
    """
    balanced, off_by_one, off_by_two = (_with_excess(levels, excess) for excess in range(3))
    # At most one p has an excess, of either sign. This leaves out the factor balanced^(pairs - 1) of the others.
    total = balanced + 2 * pairs * (off_by_one + off_by_two)
    if pairs != 1:
        two_have_excess = 2 * pairs * (pairs - 1) * off_by_one * off_by_one
        others = balanced.power_trunc(max(pairs - 2, 0), degree + 1)
        total = others * (balanced * total + two_have_excess)
    return total.truncate(degree + 1)(1)


class RawPoint(NamedTuple):
    """A point in raw form. The bosonic levels come first; ``odd`` has entries for those alone."""

    rows: list[list[Terms]]
    angles: list[list[Angle]]
    odd: list[list[OddPair]]
    sign: Component = 1

    def mapped(self, function: Callable[[Terms], Terms]) -> RawPoint:
        """Apply ``function`` to each number."""
        rows = [[function(x) for x in row] for row in self.rows]
        angles = [[(function(cos), function(sin)) for cos, sin in row] for row in self.angles]
        odd = [[(function(xi), function(star)) for xi, star in row] for row in self.odd]
        return RawPoint(rows, angles, odd, self.sign)

    def even_numbers(self, levels: int | None = None) -> Iterator[Terms]:
        """Yield the eigenvalues, and then the cosines and sines, of the first levels; by default, of all."""
        for row in self.rows[:levels]:
            yield from row
        for angles in self.angles[:levels]:
            for angle in angles:
                yield from angle

    def odd_numbers(self, levels: int | None = None) -> Iterator[Terms]:
        r"""Yield the `\xi` and the `\xi^*` of the first levels; by default, of all."""
        for pairs in self.odd[:levels]:
            for pair in pairs:
                yield from pair

    def generator_count(self, levels: int) -> int:
        """Return how many generators occur in the first levels."""
        numbers = [*self.odd_numbers(levels), *self.even_numbers(levels)]
        return masks.degree(masks.support(mask for x in numbers for mask in x.data))

    def is_plain(self, levels: int) -> bool:
        """Return whether in the first levels no even coordinate has a nilpotent part, and no odd one several terms."""
        if any(len(x.data) > 1 for x in self.odd_numbers(levels)):
            return False
        return not any(any(x.data) for x in self.even_numbers(levels))

    def monomials(self, levels: int, cap: int | None) -> Integer:
        r"""
        Return a bound for the number of monomials of a degree up to ``cap`` in the product of the first levels.

        An entry of that product has at most two more `\xi_p` than `\xi_p^*` or the reverse, summed over `p`.
        """
        generators = self.generator_count(levels)
        degree = min(generators, _HIGHEST_COUNTED_DEGREE)
        if cap is not None:
            degree = min(degree, cap)
        count = ZZ(sum(comb(generators, k) for k in range(degree + 1)))
        if not generators or not self.is_plain(levels):
            return count
        bosonic_levels = min(levels, len(self.odd))
        return min(count, _nearly_balanced_monomials(bosonic_levels, len(self.odd[0]), degree))


class LevelForm(Protocol):
    """A level at a point. Its static methods describe all the levels of its kind."""

    #: How many columns the level fixes.
    step: ClassVar[int]
    #: The real dimension of an entry of the first column.
    real_dimension: ClassVar[int]
    #: Whether the eigenvalues come in pairs of opposite signs.
    is_mirrored: ClassVar[bool]
    #: Whether each angle is 0 or pi, and stands for the sign of a real entry.
    has_signs: ClassVar[bool]

    @classmethod
    def dimension(cls, size: int) -> int:
        """Return the number of continuous even coordinates."""

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        """Return the numbers of new eigenvalues and of angles."""

    @staticmethod
    def polar(size: int) -> range:
        r"""Return the places of the angles that lie in `[0, \pi/2]`."""

    @staticmethod
    def has_origin(size: int) -> bool:
        """Return whether zero is an eigenvalue before the level, so that the last new eigenvalue has a sign."""

    @staticmethod
    def walls(top: Sequence[Item], size: int, absolute: Callable[[Item], Item]) -> list[Item]:
        """Return the numbers between which the new eigenvalues lie."""

    @staticmethod
    def orientation(cosines: Sequence[Any]) -> Any:
        """Return the determinant of a real body for the sign 1, given the cosines of its angles."""

    def width(self) -> int:
        """Return the number of rows and of columns."""

    def column(self, j: int) -> list[Terms]:
        """Return a column of the level's matrix."""


class ChainForm(Protocol):
    """The levels of a chart."""

    #: The kind and the size of each level.
    kinds_and_sizes: Sequence[tuple[type[LevelForm], int]]
    #: The number of bosonic levels, which come first.
    bosonic: int
    one: Terms
    #: The top rows of the bosonic and of the fermionic stage.
    s: list[Terms]
    tau: list[Terms]
    #: Whether the fermionic eigenvalues are `i` times ``tau``.
    wick: bool
    #: Which of the charts of its group this is.
    outline: ChartOutline

    def over(self, one: Terms, s: list[Terms], t: list[Terms]) -> ChainForm:
        """Return the chain with other numbers and eigenvalues."""

    def levels(self, data: RawPoint, count: int | None = None) -> list[LevelForm]:
        """Return the first ``count`` levels of a point; by default, all."""

    def body_levels(self, data: RawPoint) -> list[LevelForm]:
        """Return the bosonic levels of the group without fermionic rows, and then the fermionic stage."""

    def density(self, levels: Sequence[LevelForm]) -> tuple[Terms, int]:
        r"""Return the density of the first levels, and the power of `\pi` that still has to divide it."""

    def draw(
        self, levels: range, top: Sequence[float], count: int, generator: np.random.Generator
    ) -> list[tuple[Array, Array]]:
        """Return the rows and the angles of consecutive levels below ``top``, for ``count`` Haar-distributed points."""

    def row_of_column(self, n: int, top: Array, squared_moduli: Array) -> Array:
        """Return the new eigenvalues of the level with the index ``n``, given its first column at many points."""

    def bodies(
        self, levels: range, rows: Sequence[Array], angles: Sequence[Array], sign: Array | float, is_whole: bool = True
    ) -> Array:
        """Return the transposed products of the bodies of the first bosonic or fermionic levels, at many points."""
