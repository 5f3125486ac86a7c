r"""
The independent variables of Gaussian supermatrices and supervectors, and their covariances

Let `|j|` be the parity of the index `j`. For the weight `\exp(-\operatorname{str} s^2 / 2)` on Hermitian matrices, the
mean of `s_{ij} s_{kl}` is `(-1)^{|j|} \delta_{il} \delta_{jk}`. A symmetric matrix is the average of a Hermitian one
and its transpose under the metric. For the weight `\exp(-v^\dagger v)`, the mean of `v_i v_i^*` is 1 for a complex
vector and `1/2` for a real one.
"""

from __future__ import annotations

from itertools import product
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp._core.support import limits
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.gaussian._exponentials import GaussianExponentials
from sage_uosp.integration.polynomials.domains import Domain, Position, UnitaryDomain


class GaussianDomain(Domain):
    """The entries of a Gaussian supermatrix or supervector. Its ``kind`` is an adjective, such as ``Hermitian``."""

    _is_group = False
    _degree_limit = limits.GAUSSIAN_DEGREE
    _exponentials = GaussianExponentials
    #: What has the entries, in the plural.
    plural: str

    def __str__(self) -> str:
        return "the Gaussian ensemble of {} ({}|{}) {}".format(self.kind, *self.sizes, self.plural)

    def _saved_algebra(self, parameters: Parent) -> tuple[Any, ...]:
        return saved_call(self.owner(), "coordinate_algebra", parameters)

    def no_polynomial(self, what: str) -> str:
        return (
            f"{what} is not a polynomial in the entries, nor the exponential of a quadratic one, so Wick's rule does "
            "not give its mean: expand it in a series"
        )

    def partner(self, variable: Position) -> tuple[Position, Rational]:
        """Return the one variable `w` for which the mean of ``variable`` times `w` is not zero, and that mean."""
        raise NotImplementedError


class _MatrixDomain(GaussianDomain):
    """A Hermitian supermatrix, which may have further symmetries."""

    plural = "supermatrices"
    _is_hermitian = True
    _latex_variable = "s_{i,j}"

    def owner(self) -> Parent:
        return self.family.group().gaussian_ensemble()

    def _variable_name(self, i: int, j: int) -> str:
        return f"s_{i}_{j}"

    def _conjugate_entry(self, position: Position) -> tuple[Position, int]:
        return self._variable_at(position[::-1])

    def _even_positions(self) -> list[Position]:
        """Return the places of the two diagonal blocks."""
        return Domain.positions(self, 0)

    def partner(self, variable: Position) -> tuple[Position, Rational]:
        i, j = variable
        partner, sign = self._variable_at((j, i))
        return partner, QQ(sign if j < self.k1 else -sign)


class HermitianDomain(_MatrixDomain, UnitaryDomain):  # type: ignore[misc]
    """All entries of a Hermitian supermatrix are variables."""

    def positions(self, parity: int) -> list[Position]:
        if not self.has_entries():
            return []
        if not parity:
            return self._even_positions()
        pairs = product(range(self.k1), range(self.k1, sum(self.sizes)))
        return [position for i, j in pairs for position in ((j, i), (i, j))]


class SymmetricDomain(_MatrixDomain):
    """A Hermitian supermatrix that is its own transpose under the metric. Of two equal entries, one is a variable."""

    def _variable_at(self, position: Position, factor: int = 0) -> tuple[Position, int]:
        mirrored, sign = self.family.metric.mirrored(*position)
        if mirrored == position:
            return position, (1 + sign) // 2
        is_variable = position > mirrored if self.parity(position) else position < mirrored
        return (position, 1) if is_variable else (mirrored, sign)

    def positions(self, parity: int) -> list[Position]:
        if not self.has_entries():
            return []
        if parity:
            return [(i, j) for j in range(self.k1) for i in self._swapped_fermions()]
        return [position for position in self._even_positions() if self._variable_at(position) == (position, 1)]

    def partner(self, variable: Position) -> tuple[Position, Rational]:
        partner, covariance = super().partner(variable)
        mirrored, _ = self.family.metric.mirrored(*variable)
        return partner, covariance if mirrored == variable else covariance / 2


class _VectorDomain(GaussianDomain):
    """A supervector. It is the column 0, which counts as bosonic."""

    plural = "supervectors"
    _latex_variable = "v_i"

    def owner(self) -> Parent:
        return self.family.group().gaussian_vector()

    def _variable_name(self, i: int, j: int) -> str:
        return f"vs_{~i}" if i < 0 else f"v_{i}"

    def has_entries(self) -> bool:
        return True

    def parity(self, position: Position) -> int:
        return int(max(position[0], ~position[0]) >= self.k1)


class RealVectorDomain(_VectorDomain):
    r"""A real supervector, whose fermionic pairs are `(\xi^*, \xi)`."""

    def positions(self, parity: int) -> list[Position]:
        return [(i, 0) for i in (self._swapped_fermions() if parity else range(self.k1))]

    def partner(self, variable: Position) -> tuple[Position, Rational]:
        row, sign = self.family.metric.entry(variable[0])
        return (row, 0), QQ((-sign if self.parity(variable) else sign, 2))


class ComplexVectorDomain(_VectorDomain, UnitaryDomain):  # type: ignore[misc]
    """A complex supervector, whose conjugate entries are further variables."""

    def positions(self, parity: int) -> list[Position]:
        rows = range(self.k1, sum(self.sizes)) if parity else range(self.k1)
        return [position for i in rows for position in ((i, 0), (~i, ~0))]

    def partner(self, variable: Position) -> tuple[Position, Rational]:
        i, j = variable
        return (~i, ~j), QQ(-1 if i < 0 and self.parity(variable) else 1)
