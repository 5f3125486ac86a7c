"""
Wick's rule: the mean of a product is the sum, over all pairings of its factors, of the products of the covariances
"""

from __future__ import annotations

from collections import Counter
from math import factorial, prod
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.integration.exact._measures import Measure, PairingSum, Variance
from sage_uosp.integration.exact._necklaces import MatrixLetters, Necklaces, StateSum
from sage_uosp.integration.gaussian._domains import GaussianDomain
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.integration.weingarten.orthogonal import Monomial
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


class GaussianMeasure(Measure):
    """The Gaussian measure of mass one on the variables of ``domain``."""

    domain: GaussianDomain

    def __init__(self, domain: GaussianDomain, variance: Variance | None = None) -> None:
        self.domain = domain
        self.variance = variance

    def scale(self, normalized: bool) -> tuple[Rational, Any]:
        return QQ.one(), 0

    def plain(self, monomial: Monomial) -> Rational:
        even = Counter(variable for variable in monomial if not self.domain.parity(variable))
        odd = [variable for variable in monomial if self.domain.parity(variable)]
        mean = QQ.one()
        for variable, exponent in even.items():
            partner, covariance = self.domain.partner(variable)
            if even[partner] != exponent or (partner == variable and exponent % 2):
                return QQ.zero()
            if partner == variable:
                mean *= prod(range(1, exponent, 2)) * covariance ** (exponent // 2)
            elif variable < partner:
                mean *= factorial(exponent) * covariance**exponent
        while odd:
            partner, covariance = self.domain.partner(odd.pop(0))
            if partner not in odd:
                return QQ.zero()
            # The partner passes the odd variables that stand before it.
            mean *= covariance * (-1) ** odd.index(partner)
            odd.remove(partner)
        return mean

    def pairing_sums(
        self, necklaces: Necklaces, letters: MatrixLetters, states: StateSum, degree: int
    ) -> list[PairingSum]:
        # A symmetric matrix has two ways to pair, each of half the weight. A real vector has half the variance.
        weight = QQ((1, 2)) if self.domain.family.is_self_dual else QQ.one()
        return [(necklaces.wick_pairings(states, letters, degree), {0: weight ** (degree // 2)})]


class VectorMeasure(GaussianMeasure):
    r"""The measure with the density `\exp(-v^\dagger v)`. Its mass is `\pi^{M/2}`, or for a complex vector `\pi^M`."""

    is_vector = True

    def generic(self, algebra: EntryAlgebra, n: int) -> Any:
        sizes = self.domain.sizes
        rows = [[raw_form(algebra).entry((i, 0), n)] for i in range(sum(sizes))]
        return from_raw(SuperMatrixSpace(algebra, sizes).supervectors(), rows)

    def scale(self, normalized: bool) -> tuple[Rational, Any]:
        bosonic, fermionic = self.domain.sizes
        real_dimension = self.domain.family.dyson_indices[0] * (bosonic - fermionic)
        return QQ.one(), 0 if normalized else QQ((real_dimension, 2))
