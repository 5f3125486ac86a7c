r"""
The measure of one random matrix or vector, and the product of several

A measure integrates in two ways: a monomial in the entries, and the letters of its matrix in necklaces. Both give
rational numbers. A power of `\pi`, a normalization and a variance are factors that are put in afterwards. At a symbolic
size the numbers become polynomials in `M`, over one common denominator.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from math import factorial, prod
from typing import Any, NamedTuple

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Expression
from sage.structure.parent import Parent

from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.exact._necklaces import MatrixLetters, Necklaces, StateSum
from sage_uosp.integration.polynomials._product_domain import product_domain
from sage_uosp.integration.polynomials.domains import Domain
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.integration.polynomials.generic_matrix import _generic_matrix, generic_matrix, group_domain
from sage_uosp.integration.weingarten.orthogonal import _DETERMINANT_SHIFT, Monomial, MonomialIntegrals

#: A sum over pairings, and the weight of each of its cycle types, by their codes.
PairingSum = tuple[StateSum, dict[int, Any]]


class Variance(NamedTuple):
    """A factor for each pair of entries, as an exact expression, and the precision if it was given with floats."""

    value: Expression
    bits: int | None


class Measure:
    """The measure of one argument of an integrand, whose entries are the variables of ``domain``."""

    domain: Domain
    #: Whether the argument is a column, and not a square matrix.
    is_vector = False
    #: Whether the space is the identity component of a group with two components.
    is_connected = False
    #: ``None`` stands for 1.
    variance: Variance | None = None

    def generic(self, algebra: EntryAlgebra, n: int) -> Any:
        """Return the argument, where this is the factor ``n`` of the domain of ``algebra``."""
        return _generic_matrix(algebra, n)

    def scale(self, normalized: bool) -> tuple[Rational, Any]:
        r"""Return `(c, n)` for the factor `c \pi^n` by which the values of this measure give integrals, or means."""
        raise NotImplementedError

    def at_symbolic_size(self, degree: int, family: Any = None) -> Measure:
        """
        Return the measure whose values over :meth:`poles` are the means up to this ``degree``, as functions of `M`.

        They hold from the size of the domain on, or from that of another member of its ``family``.
        """
        return self

    def poles(self) -> Counter[int]:
        """Return the exponent of each `M + c` in the common denominator, by `c`."""
        return Counter()

    def check(self, monomials: Iterable[Monomial]) -> None:
        """Refuse at once if one of the monomials is past a limit other than that on the degree."""

    def plain(self, monomial: Monomial) -> Any:
        """Return the value of an ordered product of entries."""
        raise NotImplementedError

    def pairing_sums(
        self, necklaces: Necklaces, letters: MatrixLetters, states: StateSum, degree: int
    ) -> list[PairingSum] | None:
        """Take the ``letters`` out of states that have ``degree`` of them, or return ``None`` if that is not known."""
        raise NotImplementedError


class RandomSpace:
    """What may be integrated over together with a group, and is no group."""

    _measure: Measure


class HaarMeasure(Measure):
    r"""
    The invariant measure on a group or on its first columns, whose ``integrals`` are over both components.

    If it ``is_connected``, its values are the integrals against `1 + \operatorname{Ber} u`. These are twice those over
    the identity component.
    """

    def __init__(self, domain: Domain, integrals: MonomialIntegrals | None, is_connected: bool = False) -> None:
        self.domain = domain
        self.is_connected = is_connected
        if integrals is not None:
            self._integrals = integrals

    @cached_property
    def _integrals(self) -> MonomialIntegrals:
        """By default those of the group. A moment never asks for them."""
        return self.domain.family.weingarten()

    @classmethod
    def of(cls, group: Parent) -> HaarMeasure:
        """Return the measure of a compact group."""
        return cls(group_domain(group), None, raw_form(group).is_identity_component)

    def _volume(self, is_divisor: bool) -> tuple[Rational, int]:
        r"""Return `(c, n)` for the volume `c \pi^n`. If it ``is_divisor``, zero is refused."""
        return self.domain.family.volume(self.is_connected, is_divisor)

    def scale(self, normalized: bool) -> tuple[Rational, int]:
        rational, power = self._volume(normalized)
        share = QQ((1, 2)) if self.is_connected else QQ.one()
        return (share / rational, 0) if normalized else (share, power)

    def at_symbolic_size(self, degree: int, family: Any = None) -> Measure:
        integrals = (family or self.domain.family).weingarten(min(degree, limits.DEGREE.value))
        return HaarMeasure(self.domain, integrals)

    def poles(self) -> Counter[int]:
        return self._integrals.poles()

    def _may_tell_components(self, monomial: Monomial) -> bool:
        """Return whether a monomial may have an integral against the Berezinian. Then that against 1 is zero."""
        if not (self.is_connected and self.domain.may_tell_components(len(monomial))):
            return False
        return self._integrals.has_character(monomial, 1)

    def check(self, monomials: Iterable[Monomial]) -> None:
        if not (self.is_connected and self.domain.k2):
            return
        degree = max(map(len, filter(self._may_tell_components, monomials)), default=0)
        limit = limits.DEGREE_WITH_BEREZINIAN
        berezinian_degree = self.domain._berezinian_degree()
        if degree and degree + berezinian_degree > limit.value:
            highest = max(limit.value - berezinian_degree, berezinian_degree - 1)
            bosonic, fermionic = self.domain.sizes
            raise limit.error(
                f"the integrand has a term of degree {degree} that can tell the two components apart, "
                f"and at size ({bosonic}|{fermionic}) the limit for such a term is {highest}"
            )

    def plain(self, monomial: Monomial) -> Any:
        if not self._may_tell_components(monomial):
            return self._integrals.plain(monomial)
        if not self.domain.k2:
            return self._integrals.against_determinant(monomial)
        return sum(c * self._integrals.plain(monomial + term) for term, c in _berezinian_terms(self.domain))

    def pairing_sums(
        self, necklaces: Necklaces, letters: MatrixLetters, states: StateSum, degree: int
    ) -> list[PairingSum] | None:
        k1 = self.domain.k1
        sums = []
        if self.is_connected and self.domain.may_tell_components(degree):
            if self.domain.k2:
                return None
            # This is the formula of MonomialIntegrals.against_determinant. The derivatives bring one more k1!.
            derivatives = necklaces.determinant_of_derivatives(states, letters, degree, k1)
            weights = self._integrals.weights((degree - k1) // 2, _DETERMINANT_SHIFT)
            scaled_weights = {code: weight / factorial(k1) ** 2 for code, weight in weights.items()}
            sums.append((necklaces.weingarten_pairings(derivatives, letters, degree - k1), scaled_weights))
        pairings = necklaces.weingarten_pairings(states, letters, degree)
        if pairings:
            sums.append((pairings, self._integrals.weights(degree // 2)))
        return sums


@cache
def _berezinian_terms(domain: Domain) -> tuple[tuple[Monomial, Any], ...]:
    """Return the monomials of the Berezinian, with their coefficients."""
    X = generic_matrix(domain.owner())
    return tuple((monomial, c) for monomial, _, c in X.base_ring()._expand(X.berezinian()))


class ProductMeasure:
    """The measure of all the arguments of an integrand, which are independent."""

    def __init__(self, factors: Sequence[Measure]) -> None:
        self.factors = factors
        self.domain = product_domain(factor.domain for factor in factors)
        self.variances = [factor.variance for factor in factors]

    @cached_property
    def _plain_of_factors(self) -> list[Callable[..., Any]]:
        """The values of each factor. They are kept, since one part of a monomial comes up in many."""
        return [cache(factor.plain) for factor in self.factors]

    def arguments(self) -> list[Any]:
        """Return the generic element of each factor."""
        algebra = EntryAlgebra(self.domain, None)
        return [factor.generic(algebra, n) for n, factor in enumerate(self.factors)]

    def scale(self, normalized: bool) -> tuple[Rational, Any]:
        """Return :meth:`Measure.scale` of the product."""
        rationals, powers = zip(*(factor.scale(normalized) for factor in self.factors))
        return prod(rationals), sum(powers)

    def poles(self) -> Counter[int]:
        """Return :meth:`Measure.poles` of the product."""
        return sum((factor.poles() for factor in self.factors), Counter())

    def check(self, monomials: Iterable[Monomial]) -> None:
        """Refuse at once if one of the monomials is past a limit of a factor."""
        if len(self.factors) == 1:
            self.factors[0].check(monomials)  # The degree was checked when the integrand was read.
            return
        for factor, parts in zip(self.factors, zip(*map(self.domain._split, monomials))):
            factor.domain.check_degree(max(map(len, parts)), "the integrand")
            factor.check(parts)

    def plain(self, monomial: Monomial) -> Any:
        """Return the value of a product of entries, without the variances."""
        if len(self.factors) == 1:
            return self.factors[0].plain(monomial)
        return prod(plain(part) for plain, part in zip(self._plain_of_factors, self.domain._split(monomial)))

    def variance_of(self, monomial: Monomial) -> Any:
        """Return the product of the variances of the pairs of entries in a monomial."""
        parts = zip(self.variances, self.domain._split(monomial))
        return prod(variance.value ** (len(part) // 2) for variance, part in parts if variance)
