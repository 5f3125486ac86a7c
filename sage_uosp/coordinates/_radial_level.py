r"""
The level of the radial chart, which projects a symmetric supermatrix

That matrix is `H = \mathrm{diag}(x_1, \ldots, x_d; y_1, y_1, \ldots, y_{k_2}, y_{k_2})`. The moduli are those of
``_spectrum.py``, with nothing squared. What is called `y'` there is `y'' = y + |\xi|^2` here, and the next level starts
from the double eigenvalue `y' = y + |\xi|^2/2`. The two fit together because `(z - y)(z - y'') = (z - y')^2`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from math import prod
from typing import Any

from sage.rings.rational_field import QQ

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.rotations import LevelTurns, Turn, plane, principal_turns
from sage_uosp.coordinates._base_level import ColumnCoordinates, ColumnReader
from sage_uosp.coordinates._bodies import RadialBodies
from sage_uosp.coordinates._levels import RealLevel
from sage_uosp.coordinates._numbers import body_sign
from sage_uosp.coordinates._spectrum import HALF, FactoredFraction


class RadialLevel(RealLevel):
    r"""
    A radial level of `\mathrm{OSp}(d|2k_2)`.

    The first column `u` has the bosonic entries `\varepsilon_p |v_p|`. After it come the `w_q (H - x'_q)^{-1} u`, and
    two columns for each `y_p`. A sign `\varepsilon_p` is held as the cosine of an angle. But for `d = 1` it is the
    ``sign`` of the level, which the chain chooses so that the point lies in its component.
    """

    multiplicity = 2
    has_signs = True
    bodies = RadialBodies()

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        return size - 1, size if size > 1 else 0

    @staticmethod
    def orientation(cosines: Sequence[Any]) -> Any:
        r"""Return `(-1)^{d - 1} \prod_p \varepsilon_p`."""
        return -prod(-sign for sign in cosines) if len(cosines) else 1

    @classmethod
    def read(cls, reader: ColumnReader, size: int) -> ColumnCoordinates:
        u = reader.column(0)
        moduli = []
        angles = []
        for p, entry in enumerate(u[:size]):
            modulus, angle = reader.modulus_and_sign(entry, f"|v_{p + 1}|")
            moduli.append(modulus)
            angles.append(angle)
        alphas = cls._read_alphas(u, size)
        if size > 1:
            return ColumnCoordinates(moduli, angles, alphas)
        return ColumnCoordinates(moduli, [], alphas, -1 if body_sign(u[0]) == -1 else 1)

    def width(self) -> int:
        return len(self.top) + 2 * len(self.t)

    @cached_property
    def _entry_signs(self) -> list[Any]:
        r"""The `\varepsilon_p`."""
        return [cos for cos, _ in self.angles] if self.row else [self.sign]

    def _scaled_column(self, lengths: Sequence[Terms], factors: Sequence[Terms]) -> list[Terms]:
        """Return `u` with ``lengths`` in place of its moduli, and with its fermionic pairs times ``factors``."""
        bosonic = [length * sign for length, sign in zip(lengths, self._entry_signs)]
        return bosonic + self._fermionic(factors, 1)

    def column(self, j: int) -> list[Terms]:
        size = len(self.top)
        if j == 0:
            return self._scaled_column(self.moduli, [self.one] * len(self.t))
        if j < size:
            return self._scaled_column(*self.eigenvector(j - 1, size))
        return self._fermionic_column(*divmod(j - size, 2))

    def _fermionic_column(self, p: int, place: int) -> list[Terms]:
        r"""
        Return the first column of `y_p` for the ``place`` 0, and the second for the ``place`` 1.

        Outside its own pair of rows it is `(H - y_p)^{-1} u b`. The odd factor `b` is `-\xi_p/\sqrt{2c_p}` for the
        first column, and `\xi_p^*/\sqrt{2c_p}` for the second.
        """
        xi, star = self.odd[p]
        b = (star if place else -xi) * (self._root_half / self.root_c[p])
        lengths = [-(resolvent[p] * modulus) for resolvent, modulus in zip(self.at_poles, self.moduli)]
        column = [x * b for x in self._scaled_column(lengths, self.at_fermions[p])]
        column[len(self.top) + 2 * p + place] = 1 - self.norms[p] * self.logarithmic_derivative(p) * QQ((1, 4))
        return column

    def _half_turns(self, rows: range, signs: Sequence[int]) -> list[Turn]:
        """Return half turns whose product is the diagonal matrix of ``signs``, of which an even number are -1."""
        negated = [a for a, sign in zip(rows, signs) if sign < 0]
        return [Turn(plane(a, b), (-self.one, self.zero)) for a, b in zip(negated[::2], negated[1::2])]

    def turns(self, rows: range, angles: Sequence[Turn], is_reflected: bool) -> LevelTurns:
        r"""
        The level is `E O F`, with `E = \mathrm{diag}(\varepsilon)` and `F = \mathrm{diag}(1, -1, \ldots, -1)`.

        No principal minor of `O` is negative. If `E` has the determinant -1, once it has taken in the reflection `r`
        from the level before, then `Er \cdot rOr \cdot rF` is used. The last sign of `F` is passed on if need be.
        """
        if not self.row:
            return LevelTurns([], [])
        left = [-1 if body_sign(turn.pair[0]) == -1 else 1 for turn in angles]
        right = [1] + [-1] * len(self.row)
        if is_reflected:
            left[-1] *= -1
        columns = [[x * sign for x in column] for column, sign in zip(self.real_columns(), right)]
        if prod(left) < 0:
            left[-1] *= -1
            right[-1] *= -1
            columns[-1] = [-x for x in columns[-1]]
            columns = [[*column[:-1], -column[-1]] for column in columns]
        passes_reflection = prod(right) < 0
        if passes_reflection:
            right[-1] *= -1
        of_eigenvalues = principal_turns([list(row) for row in zip(*columns)], rows) + self._half_turns(rows, right)
        return LevelTurns(self._half_turns(rows, left), of_eigenvalues, passes_reflection)

    def _inverse_of_moduli(self) -> Terms:
        r"""
        Return `1/\prod_p |v_p|` without its fermionic factors, or refuse a point on a wall.

        Each `x_p - x_q` comes in two moduli, so it needs no root. It is divided by two roots of about its own size.
        """
        for q, new in enumerate(self.row):
            for p in (q, q + 1):
                if body_sign(self.gap(self.top[p], new)) == 0:
                    raise ZeroDivisionError(f"the density is infinite on the wall |v_{p + 1}| = 0 of a radial level")
        x, row, root = self.top, self.row, self.root_of_gap
        pairs = list(combinations(range(len(x)), 2))
        gaps = (self.gap(x[p], x[q]) for p, q in pairs)
        return self.ratio(gaps, (root(x[p], row[q - 1]) * root(row[p], x[q]) for p, q in pairs))

    def density_factors(self) -> FactoredFraction:
        r"""Return `2^{1 - d + k_2}/\prod_p |v_p|`, times `B(x', y'')/B(x', y')`."""
        numerator = [self._inverse_of_moduli() * QQ(2) ** (len(self.t) - len(self.row))]
        numerator += [self.fermionic_factor(resolvent, -HALF) for resolvent in self.at_poles]
        numerator += [self.fermionic_factor(resolvent, HALF) for resolvent in self.at_zeros]
        twice_shifted = [y + norm for y, norm in zip(self.t, self.norms)]
        above, below = ([self.gap(a, b) for a, b in combinations(y, 2)] for y in (twice_shifted, self.shifted))
        return [*numerator, self.ratio(above, below)], []
