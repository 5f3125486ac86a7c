r"""
The matrix and the density of one level of each family

A column is a list of :class:`.Terms`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from math import factorial
from typing import Any, ClassVar, Protocol

from sage.rings.rational_field import QQ

from sage_uosp._core.chart_protocols import Angle
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp._core.rotations import Turn, phase, plane
from sage_uosp._core.support.progress import Item
from sage_uosp.coordinates._spectrum import HALF, Spectrum, SquaredSpectrum

Factors = tuple[list[Terms], list[Terms]]

#: The moduli and the angles of a first column, and its pairs `(\alpha, \alpha^*)`.
Reading = tuple[list[Terms], list[Angle], list[tuple[Terms, Terms]]]


class Columns(Protocol):
    """The first columns of a matrix. ``name`` is that of the length, whose zero is a wall."""

    def column(self, j: int) -> list[Terms]: ...
    def real(self, x: Terms) -> Terms: ...
    def polar(self, a: Terms, b: Terms, name: str) -> tuple[Terms, Angle]: ...
    def complex(self, z: Terms, conjugate: Terms, name: str) -> tuple[Terms, Angle]: ...


class Level(Spectrum):
    """A spectrum with its angles. The first arguments are those of :class:`.Spectrum`."""

    #: How many columns the level fixes, and so how many rows it removes.
    step: ClassVar[int] = 1
    #: The real dimension of an entry of the first column.
    real_dimension: ClassVar[int] = 2
    #: The names of the angles of one modulus.
    angle_letters: tuple[str, ...] = ("theta",)
    #: The density is ``density()`` over this power of `\pi`.
    pi_power = 0

    def __init__(self, *args: Any, angles: Sequence[Angle] = (), sign: Any = 1, **kwds: Any) -> None:
        super().__init__(*args, **kwds)
        self.angles, self.sign = list(angles), sign

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        """Return the numbers of new eigenvalues and of angles of a level of this size."""
        return size - 1, size

    @staticmethod
    def polar(size: int) -> range:
        r"""Return the places of the angles that lie in `[0, \pi/2]`. The others make a whole turn."""
        return range(0)

    @staticmethod
    def grouped(angles: list[Item]) -> list[Any]:
        """Return the angles as users give them."""
        return angles

    @staticmethod
    def ungrouped(value: object, what: str) -> list[tuple[object, str]]:
        """Return the angles of one modulus, each with its name."""
        return [(value, what)]

    @staticmethod
    def has_origin(size: int) -> bool:
        """Return whether zero is one more pole, and so the last new eigenvalue has a sign."""
        return False

    @staticmethod
    def walls(top: Sequence[Item], size: int, absolute: Callable[[Item], Item]) -> list[Item]:
        """Return the numbers between which the new eigenvalues lie."""
        return list(top)

    @classmethod
    def read(cls, columns: Columns, size: int) -> Reading:
        """Return what the first columns of a matrix say of this level."""
        u = columns.column(0)
        polar = [columns.complex(x, x.conjugate(), f"|v_{p + 1}|") for p, x in enumerate(u[:size])]
        return [length for length, _ in polar], [angle for _, angle in polar], [(x, x.conjugate()) for x in u[size:]]

    def width(self) -> int:
        """Return the number of rows and of columns."""
        return len(self.top) + len(self.t)

    def column(self, j: int) -> list[Terms]:
        """Return a column of the level's matrix."""
        raise NotImplementedError

    def real_rows(self, start: int) -> range:
        """Return the first row of each real, complex or quaternionic entry, for a level that begins at ``start``."""
        return range(start, start + self.width(), self.step)

    def angle_turns(self, rows: range, turns: Sequence[Turn]) -> list[Turn]:
        """Give each angle its generator. The matrix is their product times the matrix without angles."""
        return [turn._replace(generator=phase(a)) for a, turn in zip(rows, turns)]

    def aligned(self, rows: range, columns: list[list[Terms]]) -> tuple[list[list[Terms]], list[Turn]]:
        """
        Split fixed turns off the right of the real matrix without angles, so that no principal minor stays negative.

        These minors are then Cauchy determinants of interlacing numbers, times positive factors.
        """
        turns = [Turn(phase(a, self.step), (-self.one, self.zero)) for a in rows[1:]]
        return columns[:1] + [[-x for x in column] for column in columns[1:]], turns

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

    real_dimension: ClassVar[int] = 1

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        return (size - 1) // 2, size // 2

    @staticmethod
    def has_origin(size: int) -> bool:
        return size % 2 == 1

    @staticmethod
    def walls(top: Sequence[Any], size: int, absolute: Callable[[Item], Item]) -> list[Item]:
        return [*top, *(-x for x in top[-1:])] if size % 2 else [*top[:-1], absolute(top[-1])]

    @classmethod
    def read(cls, columns: Columns, size: int) -> Reading:
        u = columns.column(0)
        polar = [columns.polar(u[2 * p], -u[2 * p + 1], f"|v_{p + 1}|") for p in range(size // 2)]
        root = u[0].constant(u[0].numbers.rational(2)).sqrt()
        alphas = [(alpha * root, star * root) for star, alpha in zip(u[size::2], u[size + 1 :: 2])]
        isolated = [columns.real(u[size - 1])] if size % 2 else []
        return [length for length, _ in polar] + isolated, [angle for _, angle in polar], alphas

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

    def angle_turns(self, rows: range, turns: Sequence[Turn]) -> list[Turn]:
        return [turn._replace(generator=plane(a + 1, a)) for a, turn in zip(rows[::2], turns)]

    def aligned(self, rows: range, columns: list[list[Terms]]) -> tuple[list[list[Terms]], list[Turn]]:
        columns, firsts = list(columns), range(1, 2 * len(self.row), 2)
        for j in firsts:
            columns[j : j + 2] = columns[j + 1], [-x for x in columns[j]]
        return columns, [Turn(plane(rows[j + 1], rows[j]), (self.zero, self.one)) for j in firsts]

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

    angle_letters = ("phi",)

    @property
    def pi_power(self) -> int:  # type: ignore[override]
        return len(self.top)

    def weight(self) -> Factors:
        return [self.one * QQ((factorial(len(self.row)), 2 ** len(self.top)))], []


class SymplecticLevel(Level):
    """A level of `\\mathrm{USp}(2k)`, of mass one. The angles are `\\psi, \\gamma_1, \\gamma_2` of each quaternion."""

    step: ClassVar[int] = 2
    real_dimension: ClassVar[int] = 4
    angle_letters = ("psi", "gamma1", "gamma2")

    @property
    def pi_power(self) -> int:  # type: ignore[override]
        return 2 * len(self.top)

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        return size - 1, 3 * size

    @staticmethod
    def polar(size: int) -> range:
        return range(0, 3 * size, 3)

    @staticmethod
    def grouped(angles: list[Item]) -> list[Any]:
        return list(zip(angles[::3], angles[1::3], angles[2::3]))

    @staticmethod
    def ungrouped(value: object, what: str) -> list[tuple[object, str]]:
        return [
            (x, f"{what}[{k}]") for k, x in enumerate(as_list(value, f"{what}, a triple (psi, gamma1, gamma2),", 3))
        ]

    @classmethod
    def read(cls, columns: Columns, size: int) -> Reading:
        moduli, angles, u, v = [], [], columns.column(0), columns.column(1)
        for p in range(size):
            cos, first = columns.complex(v[2 * p + 1], u[2 * p], f"|U_{p + 1}| cos(psi_{p + 1})")
            sin, second = columns.complex(-v[2 * p], u[2 * p + 1], f"|U_{p + 1}| sin(psi_{p + 1})")
            modulus, psi = columns.polar(cos, sin, f"|U_{p + 1}|")
            moduli.append(modulus)
            angles += [psi, first, second]
        return moduli, angles, []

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

    def angle_turns(self, rows: range, turns: Sequence[Turn]) -> list[Turn]:
        found = []
        for a, psi, first, second in zip(rows, turns[::3], turns[1::3], turns[2::3]):
            left, right = (turn._replace(generator=phase(a, 2), share=-HALF) for turn in (first, second))
            found += [
                left,
                right._replace(share=HALF),
                psi._replace(generator=plane(a, a + 1), angle=None),
                left,
                right,
            ]
        return found

    def weight(self) -> Factors:
        # The product of the |U_p|^2 is that of the |tau_p - tau'_q| over the square of the Vandermonde determinant.
        k = len(self.top)
        above = [self.v(p, squared=True) for p in range(k)] + [cos * sin for cos, sin in self.angles[::3]]
        return [self.one * QQ((factorial(2 * k - 1), 2**k)), *above], []
