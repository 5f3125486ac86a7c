r"""
The kinds of level: the matrix, the domain and the density of each

The symbols are those of ``_spectrum.py``, and `H` is the Cartan element before the level. A column is a list of
:class:`.Terms`. The numbers of equations are those of [GK]_.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from math import factorial
from typing import Any

from sage.rings.rational_field import QQ

from sage_uosp._core.chart_protocols import Angle, OddPair
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.symbols import symbol
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp._core.rotations import Turn, phase, plane
from sage_uosp._core.support.progress import Item
from sage_uosp.coordinates._base_level import ColumnCoordinates, ColumnReader, Inequality, Level
from sage_uosp.coordinates._bodies import ComplexBodies, QuaternionicBodies, RealBodies
from sage_uosp.coordinates._numbers import NamedNumber, absolute, body_sign
from sage_uosp.coordinates._spectrum import HALF, FactoredFraction, SquaredSpectrum


def _negated(number: NamedNumber) -> NamedNumber:
    name, value = number
    return f"-{name}", -value


class RealLevel(Level):
    r"""
    What the levels of `\mathrm{OSp}(d|2k_2)` share in both charts.

    The first column `u` has `d` real entries, and then a pair `(\alpha_p^*, \alpha_p)/\sqrt{2}` for each `y_p`.
    """

    real_dimension = 1

    @staticmethod
    def _read_alphas(u: Sequence[Terms], size: int) -> list[OddPair]:
        r"""Return the pairs `(\alpha_p, \alpha_p^*)` of a first column."""
        root_two = u[0].constant(u[0].numbers.rational(2)).sqrt()
        return [(alpha * root_two, star * root_two) for star, alpha in zip(u[size::2], u[size + 1 :: 2])]

    @cached_property
    def _root_half(self) -> Terms:
        return (self.one * HALF).sqrt()

    @cached_property
    def _odd_entries(self) -> list[tuple[Terms, Terms]]:
        r"""The fermionic pairs `(\alpha_p^*, \alpha_p)/\sqrt{2}` of `u`, where `\alpha_p = \xi_p \sqrt{c_p}`."""
        scales = (root * self._root_half for root in self.root_c)
        return [(star * scale, xi * scale) for (xi, star), scale in zip(self.odd, scales)]

    def _fermionic(self, factors: Sequence[Terms], sign: int) -> list[Terms]:
        """Return the fermionic pairs of `u` times ``factors``, with the second of each also times ``sign``."""
        entries = []
        for factor, (first, second) in zip(factors, self._odd_entries):
            entries += [first * factor, second * factor * sign]
        return entries


class OrthosymplecticLevel(RealLevel, SquaredSpectrum):
    r"""
    A level of `\mathrm{OSp}(d|2k_2)`, with the eigenvalues `\pm s_p` and `\pm t_p` before it and `\pm s'_q` after it.

    The first column `u` has a pair `|v_p| (\cos\theta_p, -\sin\theta_p)` for each `s_p`, then the *isolated entry*
    `\kappa` if `d` is odd, and a pair `(\alpha_p^*, \alpha_p)/\sqrt{2}` for each `t_p`. After it come two columns for
    each `s'_q`, one for the eigenvalue zero if `d` is even, and two for each `t_p`. The ``sign`` multiplies the row of
    the isolated entry; it is 1 except in the last level of a block.

    The isolated row and the column of the eigenvalue zero belong to the first block. So :meth:`column` moves them
    before the pairs of the second block.
    """

    bodies = RealBodies()

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        return (size - 1) // 2, size // 2

    @classmethod
    def modulus_dimensions(cls, size: int) -> list[int]:
        dimensions = [2] * (size // 2)
        if size % 2:
            dimensions.append(1)
        return dimensions

    @staticmethod
    def has_origin(size: int) -> bool:
        return size % 2 == 1

    @staticmethod
    def walls(top: Sequence[Any], size: int, absolute: Callable[[Item], Item]) -> list[Item]:
        if size == 1:
            return []
        if size % 2:
            return [*top, -top[-1]]
        return [*top[:-1], absolute(top[-1])]

    @classmethod
    def inequalities(cls, top: Sequence[NamedNumber], row: Sequence[NamedNumber], size: int) -> list[Inequality]:
        inequalities = super().inequalities(top, row, size)
        if not row:
            return inequalities
        # For either parity of the size, one entry is signed, and its negative has the same upper bound.
        if size % 2:
            return [*inequalities, (top[-1], _negated(row[-1]))]
        return [*inequalities, (row[-1], _negated(top[-1]))]

    @classmethod
    def neighbours(cls, row: Sequence[NamedNumber], size: int) -> list[tuple[NamedNumber, NamedNumber]]:
        pairs = super().neighbours(row, size)
        if size % 2 == 1 and len(row) > 1:
            pairs.append((row[-2], _negated(row[-1])))
        elif size % 2 == 0 and row:
            _, last = row[-1]
            pairs.append((row[-1], ("0", last * 0)))
        return pairs

    @staticmethod
    def second_block_inequalities(top: Sequence[NamedNumber], row: Sequence[NamedNumber]) -> list[Inequality]:
        """The entries rise here."""
        return Level.second_block_inequalities(row, top)

    @classmethod
    def second_block_walls(cls, first: Sequence[Terms], second: Sequence[Terms]) -> list[Terms]:
        distance = second[-1] - absolute(first[0]) if first and not cls.rapidities else second[-1]
        return [second[0] + distance, *second]

    @classmethod
    def read(cls, reader: ColumnReader, size: int) -> ColumnCoordinates:
        u = reader.column(0)
        first_block = cls.first_block(size, reader.signs.second)
        if size % 2:
            u.insert(size - 1, u.pop(first_block - 1))
        moduli = []
        angles = []
        for p in range(cls.rapidities, size // 2):
            modulus, angle = reader.length_and_angle(u[2 * p], -u[2 * p + 1], f"|v_{p + 1}|")
            moduli.append(modulus)
            angles.append(angle)
        alphas = cls._read_alphas(u, size)
        if size % 2:
            moduli.append(reader.real(u[size - 1]))
        # An origin without a new eigenvalue of its block to carry its sign gives that sign to the level.
        is_reflected = first_block == 1 and body_sign(moduli[-1]) == -1
        return ColumnCoordinates(moduli, angles, alphas, -1 if is_reflected else 1)

    def _size(self) -> int:
        """Return the number `d` of bosonic rows."""
        return len(self.top) + len(self.poles)

    def width(self) -> int:
        return self._size() + 2 * len(self.t)

    def _radial(self, lengths: Sequence[Terms]) -> list[Terms]:
        r"""Return the pairs `(\cos\theta_p, -\sin\theta_p)` times ``lengths``. They point along those of `u`."""
        entries = []
        for length, (cos, sin) in zip(lengths, self.angles):
            entries += [length * cos, -(length * sin)]
        return entries

    def _tangential(self, lengths: Sequence[Terms]) -> list[Terms]:
        r"""Return the pairs `(\sin\theta_p, \cos\theta_p)` times ``lengths``. They point along those of `iHu`."""
        entries = []
        for length, (cos, sin) in zip(lengths, self.angles):
            entries += [length * sin, length * cos]
        return entries

    def column(self, j: int) -> list[Terms]:
        last = self._size() - 1
        last_of_first_block = last - 2 * self.signs.second
        if self.is_odd:
            column = list(self._unmoved_column(j))
            column.insert(last_of_first_block, column.pop(last) * self.sign)
            return column
        if last_of_first_block <= j <= last:
            j = last if j == last_of_first_block else j - 1
        return self._unmoved_column(j)

    def _unmoved_column(self, j: int) -> list[Terms]:
        """Return a column for the sign 1, of the matrix in which the eigenvalue zero comes after all the pairs."""
        if j == 0:
            return self._first_column()
        if j <= 2 * len(self.row):
            q, place = divmod(j - 1, 2)
            if q not in self._planes:
                self._planes[q] = self._plane_columns(q)
            return self._planes[q][place]
        if j < self._size():
            return self._null_column()
        p, place = divmod(j - self._size(), 2)
        return self._fermionic_column(p, place)

    def _first_column(self) -> list[Terms]:
        """The unit vector of the level: its bosonic pairs, one more entry for an odd size, and the odd entries."""
        column = self._radial(self.moduli)
        if self.is_odd:
            column.append(self.moduli[-1])
        for pair in self._odd_entries:
            column += pair
        return column

    @cached_property
    def _planes(self) -> dict[int, tuple[list[Terms], list[Terms]]]:
        """The results of :meth:`_plane_columns` so far."""
        return {}

    def _plane_columns(self, q: int) -> tuple[list[Terms], list[Terms]]:
        r"""Return the columns that span the plane of `\pm s'_q`: `w_q (H^2 - x'_q)^{-1} u`, and `iH/s'_q` times it."""
        pair_count = len(self.top)
        bosonic, fermionic = self.eigenvector(q, pair_count)
        if self.is_odd:
            # Here w_q has lost its factor s'_q, which may be zero; so nothing divides by it.
            first_scale = self.row[q]
            second_scale = self.one
        else:
            first_scale = self.one
            second_scale = ~self.row[q]
        first = self._radial([x * first_scale for x in bosonic])
        second = self._tangential([x * (s * second_scale) for x, s in zip(bosonic, self.top)])
        if self.is_odd:
            first.append(self.cancelled_entry(pair_count, q))
            second.append(self.zero)
        first += self._fermionic([x * first_scale for x in fermionic], 1)
        second += self._fermionic([x * (self.i * second_scale * t) for x, t in zip(fermionic, self.t)], -1)
        return first, second

    def _null_column(self) -> list[Terms]:
        r"""
        Return the column of the new eigenvalue zero, for an even size.

        It is `iH^{-1}u/\kappa` with `\kappa = \prod s' \prod t / (\prod s \prod t')`. Each `1/s_p` is cancelled,
        because the last `s_p` may be zero.
        """
        fermionic_factor = self.fermionic_factor(self.resolvent(self.zero), -HALF)
        lengths = []
        for p, modulus in enumerate(self.moduli):
            other_eigenvalues = self.top[:p] + self.top[p + 1 :]
            lengths.append(self.ratio(other_eigenvalues, self.row) * fermionic_factor * modulus)
        i_over_kappa = self.ratio(self.top, self.row) * self.i * fermionic_factor
        return self._tangential(lengths) + self._fermionic([i_over_kappa / t for t in self.t], -1)

    def _fermionic_column(self, p: int, place: int) -> list[Terms]:
        r"""
        Return the column of `\lambda = t_p` for the ``place`` 0, and that of `\lambda = -t_p` for the ``place`` 1.

        Outside its own pair of rows it is `(H + \lambda)(H^2 - y_p)^{-1} u b`. The odd factor `b` is
        `-\xi_p/(t_p \sqrt{2c_p})` for the first column, and has `\xi_p^*` for the second.
        """
        t = self.t[p]
        eigenvalue = -t if place else t
        b = self.odd[p][place] * -self.relative_sign(p) * (self._root_half / (t * self.root_c[p]))
        lengths = [-(resolvent[p] * modulus) * b for resolvent, modulus in zip(self.at_poles, self.moduli)]
        radial = self._radial([x * eigenvalue for x in lengths])
        tangential = self._tangential([x * (self.i * s) for x, s in zip(lengths, self.top)])
        column = [x - y for x, y in zip(radial, tangential)]
        if self.is_odd:
            column.append(lengths[-1] * eigenvalue)
        for r, (other, resolvent, (first, second)) in enumerate(zip(self.t, self.at_fermions[p], self._odd_entries)):
            if r == p:
                normalisation = 1 - self.norms[p] * (self.logarithmic_derivative(p) + HALF / (t * t)) * HALF
                column += [self.zero, normalisation] if place else [normalisation, self.zero]
            else:
                column.append(first * ((eigenvalue + other) * resolvent) * b)
                column.append(second * ((eigenvalue - other) * resolvent) * b)
        return column

    def angle_turns(self, rows: range, turns: Sequence[Turn]) -> list[Turn]:
        return [turn._replace(generator=plane(a + 1, a)) for a, turn in zip(rows[::2], turns)]

    def aligned(self, rows: range, columns: list[list[Terms]]) -> tuple[list[list[Terms]], list[Turn]]:
        """Split off a quarter turn in the plane of each new eigenvalue."""
        columns = list(columns)
        quarter_turn = (self.zero, self.one)
        turns = []
        for j in range(1, 2 * len(self.row), 2):
            columns[j], columns[j + 1] = columns[j + 1], [-x for x in columns[j]]
            turns.append(Turn(plane(rows[j + 1], rows[j]), quarter_turn))
        return columns, turns

    def density_factors(self) -> FactoredFraction:
        r"""Return `2^{k_2}` times `\prod t \prod t' / \prod s` for an odd size, or times `\prod s'` for an even one."""
        power_of_two = self.one * 2 ** len(self.t)
        if self.is_odd:
            return [power_of_two, *self.t, *self.shifted], self.top
        # The first block loses an eigenvalue, whose gaps to the second block are negative in B.
        return [power_of_two * (-1) ** self.signs.second, *self.row], []


class BoostLevel(OrthosymplecticLevel):
    r"""
    The first level of `\mathrm{UOSp}(1, 2r + 1|2a, 2b)`, whose first two rows form a boost.

    In the complex form they have the eigenvalue `i\kappa` and the angle `i\varphi`. Here the top row starts with the
    real `\kappa`, and the first angle is the pair `(\cosh\varphi, \sinh\varphi)`. The ``sign`` multiplies both rows.
    The column of the eigenvalue zero belongs to the second block, and so stays last.
    """

    rapidities = 1
    bodies = None  # type: ignore[assignment]

    @classmethod
    def poles_of(cls, top: Sequence[Terms]) -> list[Terms]:
        first, *others = super().poles_of(top)
        return [-first, *others]

    def gap(self, a: Terms, b: Terms) -> Terms:
        kappa = self.top[0]
        if a is kappa:
            return -(a * a + b * b)
        return a * a + b * b if b is kappa else super().gap(a, b)

    def w_squared(self) -> list[Terms]:
        *of_pairs, of_zero = super().w_squared()
        return [*of_pairs, -of_zero]

    @classmethod
    def angle_names(cls, size: int, number: int) -> list[str]:
        return [f"phi_{number}_1", *super().angle_names(size, number)[1:]]

    @staticmethod
    def sphere_metric(names: Any) -> dict[str, Any]:
        return {names: -1 if names.startswith("phi") else 1}

    @classmethod
    def read(cls, reader: ColumnReader, size: int) -> ColumnCoordinates:
        moduli, angles, alphas, _ = super().read(reader, size)
        time, space = map(reader.real, reader.column(0)[:2])
        sign = -1 if body_sign(time) == -1 else 1
        # The difference of the squares of these two entries would lose digits, so the length of u gives the modulus.
        square = sum((x * x for x in moduli), time.lifted(1))
        for p, (alpha, star) in enumerate(alphas):
            square = square + star * alpha * (1 if p in reader.signs.opposite else -1)
        modulus = reader.real(square).sqrt()
        sinh = reader.real(space * -sign / modulus)
        cosh = (1 + sinh * sinh).sqrt()
        return ColumnCoordinates([modulus, *moduli], [(cosh, sinh), *angles], alphas, sign)

    def _tangential(self, lengths: Sequence[Terms]) -> list[Terms]:
        first, *others = super()._tangential(lengths)
        return [-first, *others]

    def _null_column(self) -> list[Terms]:
        # Outside the boost the entries have the factor i kappa, and the column has one more i.
        column = super()._null_column()
        return column[:2] + [-x for x in column[2:]]

    def column(self, j: int) -> list[Terms]:
        column = self._unmoved_column(j)
        return [x * self.sign for x in column[:2]] + column[2:]


class UnitaryLevel(Level):
    r"""
    A level of `\mathrm{U}(d|k_2)`.

    The first column is `u = (|v_p| e^{i\theta_p}; \alpha_p)`. After it come the `w_q (H - x'_q)^{-1} u`, and one
    column for each `y_p`.
    """

    bodies = ComplexBodies()

    @classmethod
    def read(cls, reader: ColumnReader, size: int) -> ColumnCoordinates:
        u = reader.column(0)
        moduli = []
        angles = []
        for p, entry in enumerate(u[:size]):
            modulus, angle = reader.modulus_and_argument(entry, entry.conjugate(), f"|v_{p + 1}|")
            moduli.append(modulus)
            angles.append(angle)
        alphas = [(alpha, alpha.conjugate()) for alpha in u[size:]]
        return ColumnCoordinates(moduli, angles, alphas)

    @cached_property
    def _directions(self) -> list[Terms]:
        """The first column without the moduli of its bosonic entries."""
        phases = [self.exp_i(angle) for angle in self.angles]
        alphas = [xi * root for (xi, _), root in zip(self.odd, self.root_c)]
        return phases + alphas

    def column(self, j: int) -> list[Terms]:
        size = len(self.top)
        if j >= size:
            return self._fermionic_column(j - size)
        if j == 0:
            factors = self.moduli + [self.one] * len(self.t)
        else:
            bosonic, fermionic = self.eigenvector(j - 1, size)
            factors = bosonic + fermionic
        return [x * factor for x, factor in zip(self._directions, factors)]

    def _fermionic_column(self, p: int) -> list[Terms]:
        r"""Return the column of `y_p`. Off its own row it is `(H - y_p)^{-1} u b`, with `b = \xi_p^*/\sqrt{c_p}`."""
        _, star = self.odd[p]
        b = star * self.relative_sign(p) / self.root_c[p]
        bosonic = [-(resolvent[p] * modulus) for resolvent, modulus in zip(self.at_poles, self.moduli)]
        column = [x * factor * b for x, factor in zip(self._directions, bosonic + self.at_fermions[p])]
        column[len(self.top) + p] = 1 - self.norms[p] * self.logarithmic_derivative(p) * HALF
        return column

    def angle_turns(self, rows: range, turns: Sequence[Turn]) -> list[Turn]:
        return [turn._replace(generator=phase(a)) for a, turn in zip(rows, turns)]

    def density_factors(self) -> FactoredFraction:
        # This is the even orthosymplectic level of the size 2d, with s' ds' = dx'/2.
        return [self.one * QQ(2) ** (len(self.t) - len(self.row))], []


class NormalizedUnitaryLevel(UnitaryLevel):
    r"""A level of the group `\mathrm{U}(k)` that ends the unitary chain. It has mass one."""

    angle_letters = ("phi",)

    @property
    def pi_power(self) -> int:
        return len(self.top)

    def density_factors(self) -> FactoredFraction:
        k = len(self.top)
        return [self.one * QQ((factorial(k - 1), 2**k))], []


class SymplecticLevel(Level):
    r"""
    A level of `\mathrm{USp}(2k)`, of mass one, with the eigenvalues `\tau_p` before it and `\tau'_q` after it.

    Its matrix is a diagonal of unit quaternions, each with the angles `\psi, \gamma_1, \gamma_2`, times the real
    orthogonal matrix of the moduli `|U_p|` and the `|U_p| w_q/(\tau_p - \tau'_q)`.
    """

    step = 2
    real_dimension = 4
    angle_letters = ("psi", "gamma1", "gamma2")
    bodies = QuaternionicBodies()

    @property
    def pi_power(self) -> int:
        return 2 * len(self.top)

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        return size - 1, 3 * size

    @staticmethod
    def polar(size: int) -> range:
        return range(0, 3 * size, 3)

    @staticmethod
    def grouped(angles: Sequence[Item]) -> list[Any]:
        return list(zip(angles[::3], angles[1::3], angles[2::3]))

    @staticmethod
    def ungrouped(value: object, what: str) -> list[tuple[object, str]]:
        triple = as_list(value, f"{what}, a triple (psi, gamma1, gamma2),", 3)
        return [(angle, f"{what}[{k}]") for k, angle in enumerate(triple)]

    @classmethod
    def read(cls, reader: ColumnReader, size: int) -> ColumnCoordinates:
        first = reader.column(0)
        second = reader.column(1)
        moduli = []
        angles: list[Angle] = []
        for p in range(size):
            name = f"|U_{p + 1}|"
            cos, gamma1 = reader.modulus_and_argument(second[2 * p + 1], first[2 * p], f"{name} cos(psi_{p + 1})")
            sin, gamma2 = reader.modulus_and_argument(-second[2 * p], first[2 * p + 1], f"{name} sin(psi_{p + 1})")
            modulus, psi = reader.length_and_angle(cos, sin, name)
            moduli.append(modulus)
            angles += [psi, gamma1, gamma2]
        return ColumnCoordinates(moduli, angles, [])

    def width(self) -> int:
        return 2 * len(self.top)

    @cached_property
    def _quaternions(self) -> list[list[tuple[Terms, Terms]]]:
        """The two columns of each unit quaternion (2.47)."""
        quaternions = []
        for (cos, sin), gamma1, gamma2 in self.grouped(self.angles):
            first = (cos * self.exp_i(gamma1, -1), sin * self.exp_i(gamma2, -1))
            second = (-sin * self.exp_i(gamma2), cos * self.exp_i(gamma1))
            quaternions.append([first, second])
        return quaternions

    @cached_property
    def _eigenvectors(self) -> list[list[Terms]]:
        """The columns of the real orthogonal matrix after the first."""
        return [self.eigenvector(q, len(self.top))[0] for q in range(len(self.row))]

    def column(self, j: int) -> list[Terms]:
        k, place = divmod(j, 2)
        factors = self.moduli if k == 0 else self._eigenvectors[k - 1]
        return [factor * x for factor, quaternion in zip(factors, self._quaternions) for x in quaternion[place]]

    def angle_turns(self, rows: range, turns: Sequence[Turn]) -> list[Turn]:
        r"""Return for each quaternion the phase `(\gamma_2 - \gamma_1)/2`, `\psi`, and `-(\gamma_1 + \gamma_2)/2`."""
        result = []
        for a, (psi, gamma1, gamma2) in zip(rows, self.grouped(turns)):
            minus_half_gamma1 = gamma1._replace(generator=phase(a, 2), share=-HALF)
            minus_half_gamma2 = gamma2._replace(generator=phase(a, 2), share=-HALF)
            half_gamma2 = minus_half_gamma2._replace(share=HALF)
            rotation = psi._replace(generator=plane(a, a + 1), angle=None)
            result += [minus_half_gamma1, half_gamma2, rotation, minus_half_gamma1, minus_half_gamma2]
        return result

    @staticmethod
    def sphere_metric(names: Any) -> dict[str, Any]:
        psi, gamma1, gamma2 = names
        return {psi: 1, gamma1: symbol(psi).cos() ** 2, gamma2: symbol(psi).sin() ** 2}

    def density_factors(self) -> FactoredFraction:
        # The product of the |U_p|^2 is that of the |tau_p - tau'_q| over the square of the Vandermonde determinant.
        # Those of the second block are negative.
        k = len(self.top)
        squared_moduli = [self.v(p, squared=True) for p in range(k)]
        polar_factors = [cos * sin for cos, sin in self.angles[::3]]
        constant = self.one * QQ(((-1) ** self.signs.second * factorial(2 * k - 1), 2**k))
        return [constant, *squared_moduli, *polar_factors], []
