r"""
The matrix argument of a function, with exact numbers

A fermionic eigenvalue has the multiplicity `-\alpha`, so the power sums are `\sum x^r - \alpha \sum y^r`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import factorial, prod
from typing import Any, NamedTuple

import numpy as np
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.rings import DOUBLE_BITS
from sage_uosp.integration.matrix_argument._arithmetic import FloatArithmetic
from sage_uosp.integration.matrix_argument._jack_recurrence import (
    AtEigenvalues,
    InPowers,
    JackValues,
    powers_of_eigenvalues,
    powers_of_matrix,
)
from sage_uosp.integration.matrix_argument._nilpotents import Monomials, Number, body, combination
from sage_uosp.integration.matrix_argument._nonsymmetric_jack import AtRearrangements
from sage_uosp.integration.matrix_argument._young_lattice import Box

#: Different eigenvalues, each with the number of times that it occurs.
Clusters = tuple[tuple[Number, int], ...]

# An argument is rescaled if its size is further from 1 than this many bits.
_MODERATE_BITS = 3
# If an argument has more eigenvalues than this times the degree, its power sums are quicker, and lose few digits.
_EIGENVALUES_PER_DEGREE = 2
# The most eigenvalues for the recurrence that does not cancel.
_MOST_REARRANGED = 50
# The most different orders that these may have.
_MOST_REARRANGEMENTS = 10**4
# Estimates take a larger eigenvalue for one of this size.
_HUGE = 1e100


def clustered(eigenvalues: Iterable[Number], bits: int) -> Clusters:
    """Collect equal eigenvalues. Irrational ones count as equal if they agree far beyond the ``bits`` of the result."""
    found: dict[Any, tuple[Number, int]] = {}
    for number in eigenvalues:
        key = frozenset(
            (mask, c if isinstance(c, Rational) else approximate(c, 4 * bits + 200)) for mask, c in number.items()
        )
        known, count = found.get(key, (number, 0))
        found[key] = known, count + 1
    return tuple(found.values())


def _is_zero(number: Number) -> bool:
    return not any(approximate(c, DOUBLE_BITS) for c in number.values())


class Effort(NamedTuple):
    """A recurrence holds so many ``numbers`` for each partition, and finds each from about so many ``terms``."""

    numbers: float
    terms: float


@dataclass(frozen=True)
class Spectrum:
    """The ``bosonic`` and the ``fermionic`` eigenvalues of an argument."""

    bosonic: Clusters
    fermionic: Clusters = ()

    @property
    def clusters(self) -> Clusters:
        """All eigenvalues."""
        return self.bosonic + self.fermionic

    @property
    def numbers(self) -> list[Number]:
        """The numbers that the argument is made of."""
        return [number for number, _ in self.clusters]

    @property
    def has_eigenvalues(self) -> bool:
        """Whether the clusters are those of the whole argument, and not of its body alone."""
        return True

    @cached_property
    def _approximations(self) -> list[RingElement]:
        return [approximate(body(number), DOUBLE_BITS) for number, _ in self.clusters]

    @cached_property
    def is_real(self) -> bool:
        """Whether all numbers are real."""
        coefficients = (c for number in self.numbers for c in number.values() if not isinstance(c, Rational))
        return not any(approximate(c, DOUBLE_BITS).imag() for c in coefficients)

    @cached_property
    def bodies(self) -> tuple[Array, Array]:
        """The bosonic and the fermionic eigenvalues of the body, with repetitions, as complex doubles for estimates."""
        values = np.array([complex(value) if abs(value) < _HUGE else _HUGE for value in self._approximations])
        repeated = np.repeat(values.astype(complex), [count for _, count in self.clusters])
        bosons = sum(count for _, count in self.bosonic)
        return repeated[:bosons], repeated[bosons:]

    @cached_property
    def _nonzero(self) -> Spectrum:
        bosonic, fermionic = (
            tuple(cluster for cluster in clusters if not _is_zero(cluster[0]))
            for clusters in (self.bosonic, self.fermionic)
        )
        return Spectrum(bosonic, fermionic)

    @property
    def hook(self) -> Box:
        """A box such that the Jack polynomial of each partition with this box vanishes at the argument."""
        return sum(count for _, count in self._nonzero.bosonic), sum(count for _, count in self._nonzero.fermionic)

    def _coordinates(self, degree: int) -> int:
        """Return the number of coordinates of a polynomial of this degree in the argument."""
        eigenvalues = len(self._nonzero.clusters)
        return degree if eigenvalues > _EIGENVALUES_PER_DEGREE * degree else eigenvalues

    def effort(self, degree: int, corners: float) -> Effort:
        """Return what the recurrence needs for one partition of this degree, with so many corners."""
        return Effort(corners * self._coordinates(degree), corners)

    def rearranged(self) -> Spectrum | None:
        """Return the argument with the recurrence that does not cancel, if it has few enough rearrangements."""
        size, fermions = self.hook
        if fermions or not self.has_eigenvalues or size > _MOST_REARRANGED:
            return None
        argument = _Rearranged(self.bosonic)
        return argument if argument.rearrangements <= _MOST_REARRANGEMENTS else None

    def multiplicities(self, alpha: RingElement) -> list[RingElement]:
        """Return the weights of the clusters in a power sum."""
        return [QQ(count) for _, count in self.bosonic] + [-alpha * count for _, count in self.fermionic]

    def supertrace(self, alpha: RingElement) -> Number:
        """Return the first power sum."""
        return combination(zip(self.multiplicities(alpha), self.numbers))

    def bosonic_bodies(self) -> list[RingElement]:
        """Return the exact bodies of the bosonic eigenvalues, with repetitions."""
        return [body(number) for number, count in self.bosonic for _ in range(count)]

    def most_frequent(self) -> RingElement:
        """Return the body of an eigenvalue that no other one outnumbers."""
        return body(max(self.clusters, key=lambda cluster: cluster[1])[0])

    def _mapped(self, function: Callable[[Number], Number]) -> Spectrum:
        """Return the argument with ``function`` applied to its clusters."""
        bosonic, fermionic = (
            tuple((function(number), count) for number, count in clusters)
            for clusters in (self.bosonic, self.fermionic)
        )
        return replace(self, bosonic=bosonic, fermionic=fermionic)

    def minus(self, scalar: RingElement) -> Spectrum:
        """Return the argument minus a multiple of the identity."""
        return self._mapped(lambda number: {**number, 0: body(number) - scalar})

    def times(self, scalar: RingElement) -> Spectrum:
        """Return a multiple of the argument."""
        return self._mapped(lambda number: combination([(scalar, number)]))

    def moderated(self) -> tuple[Spectrum, int]:
        """Return a multiple of the argument that doubles can hold, and the exponent of 2 that was taken out."""
        size: Any = max(map(abs, self._approximations), default=0)
        exponent = int(size.log2()) if size else 0
        if abs(exponent) <= _MODERATE_BITS:
            return self, 0
        return self.times(QQ(2) ** -exponent), exponent

    def jack_values(
        self, alpha: RingElement, degree: int, arithmetic: FloatArithmetic, monomials: Monomials
    ) -> JackValues:
        """Return the start of the recurrence, which is to reach about this degree."""
        nonzero = self._nonzero
        eigenvalues = np.ascontiguousarray(monomials.array(nonzero.numbers, arithmetic).T)
        multiplicities = arithmetic.integers(np.array(nonzero.multiplicities(alpha), dtype=float))
        if self._coordinates(degree) < len(multiplicities):
            return InPowers(powers_of_eigenvalues(eigenvalues, multiplicities, monomials), arithmetic, monomials)
        return AtEigenvalues(eigenvalues, multiplicities, arithmetic, monomials)


@dataclass(frozen=True)
class _Rearranged(Spectrum):
    """An argument without fermions, whose Jack polynomials are found from the non-symmetric ones."""

    @property
    def _counts(self) -> list[int]:
        return [count for _, count in self._nonzero.bosonic]

    @property
    def rearrangements(self) -> int:
        """The number of different orders of the eigenvalues that are not zero."""
        return factorial(sum(self._counts)) // prod(map(factorial, self._counts))

    def effort(self, degree: int, corners: float) -> Effort:
        return Effort(self.rearrangements, 3 * sum(self._counts))

    def jack_values(
        self, alpha: RingElement, degree: int, arithmetic: FloatArithmetic, monomials: Monomials
    ) -> JackValues:
        eigenvalues = monomials.array(self._nonzero.numbers, arithmetic).T
        return AtRearrangements(eigenvalues, self._counts, alpha, arithmetic, monomials)


@dataclass(frozen=True)
class WithoutEigenvalues(Spectrum):
    r"""
    A symmetric supermatrix with these ``rows``, for `\alpha = 2`. The clusters are those of its body.

    Where the body has equal eigenvalues, the whole supermatrix need not have any.
    """

    rows: tuple[tuple[Number, ...], ...] = ()

    @property
    def numbers(self) -> list[Number]:
        return [entry for row in self.rows for entry in row]

    @property
    def has_eigenvalues(self) -> bool:
        return False

    @property
    def hook(self) -> Box:
        bosonic, fermionic = self.bodies
        return len(bosonic), len(fermionic)

    @property
    def _signs(self) -> list[int]:
        """The signs in the supertrace."""
        k1, k2 = self.hook
        return [1] * k1 + [-1] * (2 * k2)

    def _coordinates(self, degree: int) -> int:
        return degree

    def supertrace(self, alpha: RingElement) -> Number:
        return combination((sign, self.rows[n][n]) for n, sign in enumerate(self._signs))

    def minus(self, scalar: RingElement) -> Spectrum:
        rows = [list(row) for row in self.rows]
        for n, row in enumerate(rows):
            row[n] = {**row[n], 0: body(row[n]) - scalar}
        return self._with_rows(super().minus(scalar), rows)

    def times(self, scalar: RingElement) -> Spectrum:
        rows = [[combination([(scalar, entry)]) for entry in row] for row in self.rows]
        return self._with_rows(super().times(scalar), rows)

    @staticmethod
    def _with_rows(spectrum: Spectrum, rows: list[list[Number]]) -> WithoutEigenvalues:
        return WithoutEigenvalues(spectrum.bosonic, spectrum.fermionic, tuple(map(tuple, rows)))

    def jack_values(
        self, alpha: RingElement, degree: int, arithmetic: FloatArithmetic, monomials: Monomials
    ) -> JackValues:
        size = len(self.rows)
        matrix = monomials.array(self.numbers, arithmetic).reshape(size, size, -1).transpose(0, 2, 1)
        signs = arithmetic.integers(np.array(self._signs))
        return InPowers(powers_of_matrix(matrix, signs, monomials), arithmetic, monomials)
