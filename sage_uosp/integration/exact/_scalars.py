"""
The scalars of an integrand in an exact ring of their own, and the symbolic result

The terms of a Weingarten sum cancel. So floating-point numbers are read as the fractions that they are, and rounded
once at the end. Symbols become the variables of a polynomial ring.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings, symbolic_normal_form
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.superlinear.grassmann import GrassmannAlgebra


def has_symbols(ring: Parent) -> bool:
    """Return whether the elements of ``ring`` are symbolic expressions, or polynomials that can be read as such."""
    return rings.is_symbolic(ring) or (bool(rings.variables(ring)) and rings.symbolic_ring().has_coerce_map_from(ring))


def as_symbolic(c: RingElement) -> Expression:
    """Return a scalar in the symbolic ring. Sage's conversion of a polynomial makes all the variables of its ring."""
    SR = rings.symbolic_ring()
    if not isinstance(c, MPolynomial):
        return SR(c)
    names = c.parent().variable_names()
    terms = []
    for exponents, coefficient in c.dict().items():
        powers = [SR.var(names[n]) ** k for n, k in exponents.sparse_iter()]
        terms.append(as_symbolic(coefficient).mul(*powers))
    return SR.zero().add(*terms)


class ExactScalars:
    """Elements of ``ring``, or exact ones that stand for such, as the ``values`` of exact ``numbers``."""

    def __init__(self, ring: Parent, scalars: Sequence[RingElement]) -> None:
        #: If the scalars have symbols, the ring of polynomials or of their quotients in which they were read.
        self.reading: symbolic_normal_form.AtomPolynomials | None = None
        #: The lowest precision of the floating-point numbers among the scalars, if there are any.
        self.bits: int | None = None
        if has_symbols(ring):
            reading = symbolic_normal_form.AtomPolynomials(list(map(as_symbolic, scalars)), reads_floats=True)
            self.bits = min(reading.precisions, default=None)
            scalars = reading.values
            if reading.atoms:
                self.reading = reading
                ring = reading.field
            else:
                ring = QQ
        elif rings.is_floating_point(ring):
            self.bits = ring.precision()
            scalars = [c if c.parent().is_exact() else rings.exact_value(c) for c in scalars]
            ring = QQ if all(c.parent() is QQ for c in scalars) else rings.gaussian_field()
        self.numbers = raw_form(GrassmannAlgebra(ring, []))
        self.values = [self.numbers.encode(ring(c)) for c in scalars]

    def length(self, c: RingElement) -> int:
        """Return the number of terms in a value."""
        if self.reading:
            return sum(part.number_of_terms() for part in self.reading.parts(c))
        return 1

    def is_zero(self, c: RingElement) -> bool:
        """Return whether a value is zero."""
        if self.reading:
            return not self.reading.reduced(c)
        return self.numbers.is_zero(c)

    def exported(self, c: RingElement, bits: int | None = None) -> RingElement:
        """Return a value as an exact number, or as a symbolic expression with coefficients of so many ``bits``."""
        if self.reading:
            return self.reading.expression(self.reading.reduced(c), bits)
        return self.numbers.decode(c)


def rational_function(
    ring: Parent, terms: Sequence[tuple[Any, RingElement]], poles: Counter[int], M: Expression, bits: int | None
) -> Expression:
    """
    Return a sum of polynomials in `M` times scalars, over the product of the `M + c` with the exponents ``poles``.

    Each of the ``terms`` is such a polynomial and a scalar of ``ring``. The fraction is brought to lowest terms before
    it is evaluated at ``M``, unless a scalar is too long to be expanded.
    """
    SR = rings.symbolic_ring()
    weights = [weight.list() for weight, _ in terms]
    values = [c for _, c in terms]
    most = symbolic_normal_form.LONG_EXPRESSION
    if rings.is_symbolic(ring) and any(symbolic_normal_form.expanded_terms(SR(c), most) > most for c in values):
        polynomials = [sum(x * M**j for j, x in enumerate(weight)) for weight in weights]
        numerator = sum(c * polynomial for c, polynomial in zip(values, polynomials))
    else:
        scalars = ExactScalars(ring, values)
        coefficients, poles = _lowest_terms(_linear_combination(weights, scalars), poles, scalars)
        summands = []
        for j, c in enumerate(coefficients):
            coefficient = SR(scalars.exported(c))
            summands.append(coefficient * M**j if j else coefficient)
        precision = scalars.bits if bits is None else bits
        numerator = symbolic_normal_form.collected(SR.zero().add(*summands), precision)
    exponents = {pole: exponent for pole, exponent in poles.items() if exponent > 0}
    if not M.is_symbol() and any(symbolic_normal_form.is_zero(M + pole) for pole in exponents):
        raise ValueError(f"the moment has a pole at M = {M}: no group of that size holds these entries and has a mean")
    return numerator / prod((M + pole) ** exponent for pole, exponent in exponents.items())


def _linear_combination(polynomials: list[list[Any]], scalars: ExactScalars) -> list[Any]:
    """Return the sum of rational polynomials times the values of ``scalars``. Each is the list of its coefficients."""
    numbers = scalars.numbers
    total = [numbers.zero] * max(map(len, polynomials), default=0)
    for polynomial, c in zip(polynomials, scalars.values):
        for j, x in enumerate(polynomial):
            total[j] += c * numbers.rational(x)
    return total


def _lowest_terms(numerator: list[Any], poles: Counter[int], scalars: ExactScalars) -> tuple[list[Any], Counter[int]]:
    """Return the coefficients of a numerator and the exponents of the `M + c` below it, without common factors."""
    numbers = scalars.numbers
    remaining = Counter(poles)
    for pole in poles.elements():
        # Horner's scheme at the root gives the coefficients of the quotient from the top, and then the remainder.
        root = numbers.rational(-pole)
        quotient = []
        remainder = numbers.zero
        for c in reversed(numerator):
            quotient.append(remainder)
            remainder = c + root * remainder
        if scalars.is_zero(remainder):
            numerator = quotient[1:][::-1]
            remaining[pole] -= 1
    return numerator, remaining
