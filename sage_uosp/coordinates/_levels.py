r"""
The matrix and the density of one level of each family

An angle is a pair of its cosine and its sine. A column is a list of :class:`.Terms`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import factorial
from typing import Any

from sage.rings.rational_field import QQ

from sage_uosp.coordinates._spectrum import HALF, Spectrum, SquaredSpectrum
from sage_uosp.superlinear._kernel.terms import Terms

Angle = tuple[Terms, Terms]
Factors = tuple[list[Terms], list[Terms]]


class Level(Spectrum):
    """A spectrum with its angles. The first arguments are those of :class:`.Spectrum`."""

    #: How many columns the level fixes, and so how many rows it removes.
    step = 1
    #: The density is ``density()`` over this power of `\pi`.
    pi_power = 0

    def __init__(self, *args: Any, angles: Sequence[Angle] = (), sign: Any = 1, **kwds: Any) -> None:
        super().__init__(*args, **kwds)
        self.angles, self.sign = list(angles), sign

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        """Return the numbers of new eigenvalues and of angles of a level of this size."""
        return size - 1, size

    def width(self) -> int:
        """Return the number of rows and of columns."""
        return len(self.top) + len(self.t)

    def column(self, j: int) -> list[Terms]:
        """Return a column of the level's matrix."""
        raise NotImplementedError

    def weight(self) -> Factors:
        """Return the factors of the density other than `B(x', y')/B(x, y)`, as a numerator and a denominator."""
        raise NotImplementedError

    def density(self) -> Terms:
        """Return the density without its power of `\\pi`."""
        return chain_density([self])

    def phase(self, angle: Angle, side: int = 1) -> Terms:
        return angle[0] + self.i * angle[1] * side


def chain_density(levels: Sequence[Level]) -> Terms:
    """Return the product of the densities of consecutive levels of one family, in which the `B` telescope."""
    first, last = levels[0], levels[-1]
    above, below = last.b_factors(last.row, last.shifted)
    for more, fewer in (first.b_factors(first.top, first.t)[::-1], *(level.weight() for level in levels)):
        above, below = above + more, below + fewer
    return first.ratio(above, below)


class OrthosymplecticLevel(Level, SquaredSpectrum):
    """A level of `\\mathrm{OSp}(d|2k_2)`. ``sign`` multiplies the isolated entry for `d = 1`."""

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        return (size - 1) // 2, size // 2

    def width(self) -> int:
        return 2 * super().width() + self.is_odd

    @cached_property
    def _root_half(self) -> Terms:
        return (self.one * HALF).sqrt()

    @cached_property
    def _isolated(self) -> list[Terms]:
        return [self.moduli[-1] * self.sign] if self.is_odd else []

    @cached_property
    def _odd_rows(self) -> list[tuple[Terms, Terms]]:
        """The fermionic pairs of the first column `u`."""
        scales = (root * self._root_half for root in self.root_c)
        return [(star * scale, xi * scale) for (xi, star), scale in zip(self.odd, scales)]

    def _radial(self, factors: Sequence[Terms]) -> list[Terms]:
        """Return the bosonic pairs of `u`, with other moduli."""
        return [x for factor, (cos, sin) in zip(factors, self.angles) for x in (factor * cos, -(factor * sin))]

    def _tangential(self, factors: Sequence[Terms]) -> list[Terms]:
        """Return the bosonic pairs of `iHu`, with other moduli."""
        return [x for factor, (cos, sin) in zip(factors, self.angles) for x in (factor * sin, factor * cos)]

    def _fermionic(self, factors: Sequence[Terms], side: int) -> list[Terms]:
        """Return the fermionic pairs of `u` times ``factors``, with the second of each also times ``side``."""
        return [x for factor, (a, b) in zip(factors, self._odd_rows) for x in (a * factor, b * factor * side)]

    def column(self, j: int) -> list[Terms]:
        size = 2 * len(self.top) + self.is_odd
        if j == 0:
            return self._radial(self.moduli) + self._isolated + [x for pair in self._odd_rows for x in pair]
        if j >= size:
            return self._fermionic_column(*divmod(j - size, 2))
        return self._pair((j - 1) // 2)[(j - 1) % 2] if j <= 2 * len(self.row) else self._last_column()

    @cached_property
    def _pairs(self) -> dict[int, tuple[list[Terms], list[Terms]]]:
        return {}

    def _pair(self, q: int) -> tuple[list[Terms], list[Terms]]:
        """Return the two columns that span the plane of a new eigenvalue."""
        if q not in self._pairs:
            m, new = len(self.top), self.row[q]
            bosonic, fermionic = self.eigenvector(q, m)
            # For an odd size, w has lost its factor s', which may be zero; so nothing divides by it.
            a, b = (new, self.one) if self.is_odd else (self.one, ~new)
            isolated = [self.cancelled(m, q)] if self.is_odd else []
            first = self._radial([x * a for x in bosonic]) + isolated + self._fermionic([x * a for x in fermionic], 1)
            second = self._tangential([x * (s * b) for x, s in zip(bosonic, self.top)]) + [self.zero] * self.is_odd
            second += self._fermionic([x * (self.i * b * t) for x, t in zip(fermionic, self.t)], -1)
            self._pairs[q] = first, second
        return self._pairs[q]

    def _last_column(self) -> list[Terms]:
        """Return `iH^{-1}u/\\kappa`, with each `1/s_p` cancelled, because the last may be zero."""
        shift = self.shift(self.resolvent(self.zero), -HALF)
        others = (self.top[:p] + self.top[p + 1 :] for p in range(len(self.top)))
        bosonic = [self.ratio(rest, self.row) * shift * v for rest, v in zip(others, self.moduli)]
        over_kappa = self.ratio(self.top, self.row) * self.i * shift
        return self._tangential(bosonic) + self._fermionic([over_kappa / t for t in self.t], -1)

    def _fermionic_column(self, p: int, minus: int) -> list[Terms]:
        t = self.t[p]
        value = -t if minus else t
        b = -self.odd[p][minus] * (self._root_half / (t * self.root_c[p]))
        scaled = [-(resolvent[p] * v) * b for resolvent, v in zip(self.at_poles, self.moduli)]
        radial = self._radial([x * value for x in scaled])
        tangential = self._tangential([x * (self.i * s) for x, s in zip(scaled, self.top)])
        column = [x - y for x, y in zip(radial, tangential)] + [x * value * self.sign for x in scaled[len(self.top) :]]
        for r, (other, resolvent, (first, second)) in enumerate(zip(self.t, self.at_fermions[p], self._odd_rows)):
            if r == p:
                own = 1 - self.norms[p] * (self.slope(p) + HALF / (t * t)) * HALF
                column += [self.zero, own] if minus else [own, self.zero]
            else:
                column += [first * ((value + other) * resolvent) * b, second * ((value - other) * resolvent) * b]
        return column

    def weight(self) -> Factors:
        twos = [self.one * 2 ** len(self.t)]
        return (twos + self.t + self.shifted, self.top) if self.is_odd else (twos + self.row, [])


class UnitaryLevel(Level):
    """A level of `\\mathrm{U}(d|k_2)`."""

    @cached_property
    def _directions(self) -> list[Terms]:
        """The first column without the moduli of its bosonic entries."""
        return [*map(self.phase, self.angles), *(xi * root for (xi, _), root in zip(self.odd, self.root_c))]

    def column(self, j: int) -> list[Terms]:
        d = len(self.top)
        if j < d:
            bosonic, fermionic = self.eigenvector(j - 1, d) if j else (self.moduli, [self.one] * len(self.t))
            return [x * factor for x, factor in zip(self._directions, bosonic + fermionic)]
        p = j - d
        b = self.odd[p][1] / self.root_c[p]
        factors = [-(resolvent[p] * v) for resolvent, v in zip(self.at_poles, self.moduli)] + self.at_fermions[p]
        column = [x * factor * b for x, factor in zip(self._directions, factors)]
        column[j] = 1 - self.norms[p] * self.slope(p) * HALF
        return column

    def weight(self) -> Factors:
        # This is the even orthosymplectic level of the size 2d, with s' ds' = dx'/2.
        return [self.one * QQ(2) ** (len(self.t) - len(self.row))], []


class NormalizedUnitaryLevel(UnitaryLevel):
    """A level of the group `\\mathrm{U}(k)` that ends the unitary chain. It has mass one."""

    @property
    def pi_power(self) -> int:  # type: ignore[override]
        return len(self.top)

    def weight(self) -> Factors:
        return [self.one * QQ((factorial(len(self.row)), 2 ** len(self.top)))], []


class SymplecticLevel(Level):
    """A level of `\\mathrm{USp}(2k)`, of mass one. The angles are `\\psi, \\gamma_1, \\gamma_2` of each quaternion."""

    step = 2

    @property
    def pi_power(self) -> int:  # type: ignore[override]
        return 2 * len(self.top)

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        return size - 1, 3 * size

    def width(self) -> int:
        return 2 * len(self.top)

    @cached_property
    def _quaternions(self) -> list[list[tuple[Terms, Terms]]]:
        """The two columns of each unit quaternion (2.47)."""
        return [
            [(cos * self.phase(a, -1), sin * self.phase(b, -1)), (-sin * self.phase(b), cos * self.phase(a))]
            for (cos, sin), a, b in zip(self.angles[::3], self.angles[1::3], self.angles[2::3])
        ]

    @cached_property
    def _real_columns(self) -> list[list[Terms]]:
        return [self.moduli] + [self.eigenvector(q, len(self.top))[0] for q in range(len(self.row))]

    def column(self, j: int) -> list[Terms]:
        factors = self._real_columns[j // 2] if j > 1 else self.moduli
        return [factor * x for factor, unit in zip(factors, self._quaternions) for x in unit[j % 2]]

    def weight(self) -> Factors:
        # The product of the |U_p|^2 is that of the |tau_p - tau'_q| over the square of the Vandermonde determinant.
        k = len(self.top)
        above = [self.v(p, squared=True) for p in range(k)] + [cos * sin for cos, sin in self.angles[::3]]
        return [self.one * QQ((factorial(2 * k - 1), 2**k)), *above], []
