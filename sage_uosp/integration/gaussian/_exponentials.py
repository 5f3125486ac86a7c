"""
Sums of polynomials times exponentials of quadratic forms in Gaussian variables
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import product
from typing import Any, NoReturn

from sage.misc.misc_c import balanced_sum
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import as_element
from sage_uosp._core.numpy_protocols import NoArray
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.integration._layout import flattened
from sage_uosp.integration.exact.integrands import _as_polynomial
from sage_uosp.integration.gaussian._tilted import SingularOddForm, Term, TiltedGaussian
from sage_uosp.integration.polynomials._lazy_products import TracePolynomial
from sage_uosp.integration.polynomials.domains import Position
from sage_uosp.integration.polynomials.entry_algebra import EntryPolynomial, _Exponentials, _Modulus
from sage_uosp.superlinear.grassmann import common_algebra


def _terms(f: EntryPolynomial) -> list[Term]:
    return list(raw_form(f.parent()).expanded(raw_form(f)))


def _polynomial(algebra: Any, terms: Iterable[Term]) -> EntryPolynomial:
    """Return the sum of some terms. This undoes :func:`_terms`."""
    numbers = raw_form(algebra)
    summands = [Terms(numbers, {})]
    for monomial, mask, c in terms:
        parameter = Terms(numbers, {mask << len(numbers.odd_positions): numbers.read(c)})
        summands.append(reduce(operator.mul, [*map(numbers.variable, monomial), parameter]))
    return from_raw(algebra, balanced_sum(summands))


def _separated(f: EntryPolynomial, is_chosen: Callable[[Term], bool]) -> tuple[EntryPolynomial, EntryPolynomial]:
    """Return the sum of the chosen terms of a polynomial, and that of the others."""
    terms = _terms(f)
    chosen = _polynomial(f.parent(), filter(is_chosen, terms))
    return chosen, _polynomial(f.parent(), (term for term in terms if not is_chosen(term)))


def _is_gaussian(domain: Any, variable: Position) -> bool:
    factor, _ = domain._place_in_factor(variable)
    return domain._factor_domains[factor]._exponentials is not None


class GaussianExponentials(_Exponentials, NoArray):
    """
    The sum of ``coefficient * exp(exponent)`` over the pairs in ``terms``.

    An exponent is an even polynomial of degree at most 2 in Gaussian variables. A coefficient is a number, a
    polynomial, a matrix or a vector.
    """

    def __init__(self, terms: Iterable[tuple[Any, EntryPolynomial]]) -> None:
        self.terms: list[tuple[Any, EntryPolynomial]] = []
        for coefficient, exponent in terms:
            for n, (known_coefficient, known) in enumerate(self.terms):
                if known == exponent:
                    self.terms[n] = known_coefficient + coefficient, known
                    break
            else:
                self.terms.append((coefficient, exponent))

    @classmethod
    def function(cls, name: str, argument: EntryPolynomial) -> Any:
        if name == "exp":
            return cls._exp(argument)
        if name not in ("cos", "sin", "cosh", "sinh"):
            return None
        unit: Any = 1 if name.endswith("h") else rings.gaussian_field().gen()
        rising = cls._exp(unit * argument)
        if rising is None:
            return None
        falling = cls._exp(-unit * argument)
        return (rising + falling) / 2 if name.startswith("cos") else (rising - falling) / (2 * unit)

    @classmethod
    def _exp(cls, argument: EntryPolynomial) -> Any:
        """Return the exponential, if the argument has a quadratic part. What it has besides must be nilpotent."""
        form = raw_form(argument)
        domain = argument.parent()._domain
        if isinstance(form, TracePolynomial) and form.degree() > 2 and form.is_long():
            return None

        def is_quadratic(term: Term) -> bool:
            monomial, mask, _ = term
            is_even = (sum(map(domain.parity, monomial)) + masks.degree(mask)) % 2 == 0
            return is_even and len(monomial) <= 2 and all(_is_gaussian(domain, variable) for variable in monomial)

        quadratic, rest = _separated(argument, is_quadratic)
        if raw_form(argument.parent()).is_parameter(raw_form(quadratic)):
            return None
        return cls([(rest.exp(), quadratic)])

    def __repr__(self) -> str:
        return " + ".join(f"({coefficient})*exp({exponent})" for coefficient, exponent in self.terms)

    def _no_polynomial(self, what: str) -> str:
        _, exponent = self.terms[0]
        return exponent.parent()._domain.no_polynomial(what)

    def _terms_of(self, other: object) -> list[tuple[Any, EntryPolynomial]]:
        if isinstance(other, GaussianExponentials):
            return other.terms
        if isinstance(other, _Modulus):
            other.refuse()
        _, exponent = self.terms[0]
        number = as_element(other)
        return [(other if number is None else number, exponent.parent().zero())]

    def __add__(self, other: object) -> GaussianExponentials:
        return GaussianExponentials(self.terms + self._terms_of(other))

    __radd__ = __add__

    def __neg__(self) -> GaussianExponentials:
        return -1 * self

    def __sub__(self, other: Any) -> GaussianExponentials:
        return self + -other

    def __rsub__(self, other: object) -> GaussianExponentials:
        return -self + other

    def __mul__(self, other: object) -> GaussianExponentials:
        return GaussianExponentials((a * b, x + y) for (a, x), (b, y) in product(self.terms, self._terms_of(other)))

    def __rmul__(self, other: object) -> GaussianExponentials:
        return GaussianExponentials(self._terms_of(other)) * self

    def __invert__(self) -> GaussianExponentials:
        (coefficient, exponent), *others = self.terms
        if others:
            raise ValueError(self._no_polynomial("the inverse of a sum of exponentials"))
        return GaussianExponentials([(~coefficient, -exponent)])

    def __truediv__(self, other: object) -> GaussianExponentials:
        return self * ~GaussianExponentials(self._terms_of(other))

    def __rtruediv__(self, other: object) -> GaussianExponentials:
        return (~self).__rmul__(other)

    def __pow__(self, exponent: object) -> GaussianExponentials:
        number = as_element(exponent)
        if number is None or number not in ZZ:
            raise ValueError(self._no_polynomial(f"the power {exponent!s:.60} of a sum of exponentials"))
        power = ZZ(number)
        if power < 0:
            return (~self) ** -power
        if not power:
            return GaussianExponentials(self._terms_of(1))
        half = self ** (power // 2)
        return half * half * self if power % 2 else half * half

    def conjugate(self) -> GaussianExponentials:
        """Return the conjugate."""
        return GaussianExponentials((c.conjugate(), exponent.conjugate()) for c, exponent in self.terms)

    def __abs__(self) -> _Modulus:
        return _Modulus(self, self.conjugate(), self._no_polynomial)

    def _symbolic_(self, ring: object = None) -> NoReturn:
        raise TypeError(self._no_polynomial("a function of an exponential"))

    def partial_mean(self, domain: Any, variances: Sequence[Any]) -> Any:
        means = (_term_mean(c, _as_polynomial(exponent, domain), variances) for c, exponent in self.terms)
        return reduce(operator.add, means)


def _term_mean(coefficient: Any, exponent: EntryPolynomial, variances: Sequence[Any]) -> Any:
    """Return the mean of ``coefficient * exp(exponent)`` over the Gaussian variables, in the shape of the first."""
    if not exponent:
        return coefficient
    domain = exponent.parent()._domain
    layout, entries = flattened(coefficient)
    polynomials = [_as_polynomial(entry, domain) for entry in entries]
    algebra = common_algebra(exponent.parent(), [f.parent() for f in polynomials])
    means = _means([algebra(f) for f in polynomials], algebra(exponent), variances)
    return layout.filled(algebra.change_ring(rings.symbolic_ring()), means)


def _means(polynomials: list[EntryPolynomial], exponent: EntryPolynomial, variances: Sequence[Any]) -> list[Element]:
    """Return the mean of each of some polynomials times an exponential. All lie in one algebra."""
    algebra = exponent.parent()
    domain = algebra._domain
    # Each polynomial is a sum of products of group entries, each times a polynomial in the Gaussian variables.
    parts: dict[tuple[int, tuple[Position, ...]], list[Term]] = defaultdict(list)
    for n, f in enumerate(polynomials):
        for monomial, mask, c in _terms(f):
            domain.check_degree(len(monomial), "the integrand")
            gaussian = tuple(variable for variable in monomial if _is_gaussian(domain, variable))
            others = tuple(variable for variable in monomial if not _is_gaussian(domain, variable))
            odd = [variable for variable in monomial if domain.parity(variable)]
            _, sign = masks.ordered_product(odd.index(variable) for variable in others + gaussian if variable in odd)
            parts[n, others].append((gaussian, mask, c * sign))
    try:
        tilted = TiltedGaussian(domain, variances, algebra._parameters.base_ring(), _terms(exponent), parts.values())
    except SingularOddForm:
        # The terms in two odd variables are nilpotent, so their exponential is a polynomial.
        nilpotent, rest = _separated(exponent, lambda term: sum(map(domain.parity, term[0])) == 2)
        series = from_raw(algebra, raw_form(nilpotent).function("exp"))
        return _means([f * series for f in polynomials], rest, variances)
    terms: list[list[Term]] = [[] for _ in polynomials]
    for (n, others), mean in zip(parts, tilted.means()):
        terms[n] += [(others, mask, c) for mask, c in mean.items()]
    return [_polynomial(algebra.change_ring(rings.symbolic_ring()), part) for part in terms]
