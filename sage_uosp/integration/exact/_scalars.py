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
    names, terms = c.parent().variable_names(), c.dict().items()
    return SR.zero().add(*(as_symbolic(y).mul(*(SR.var(names[n]) ** k for n, k in x.sparse_iter())) for x, y in terms))


class ExactScalars:
    """Elements of ``ring``, or exact ones that stand for such, as the ``values`` of exact ``numbers``."""

    def __init__(self, ring: Parent, scalars: Sequence[RingElement]) -> None:
        self.reading, self.bits = None, None
        if has_symbols(ring):
            self.reading = symbolic_normal_form.Reading(list(map(as_symbolic, scalars)), reads_floats=True)
            ring, scalars, self.bits = (
                self.reading.field,
                self.reading.values,
                min(self.reading.precisions, default=None),
            )
            if not self.reading.atoms:
                self.reading, ring = None, QQ
        elif rings.is_floating_point(ring):
            self.bits = ring.precision()
            scalars = [c if c.parent().is_exact() else rings.exact_value(c) for c in scalars]
            ring = QQ if all(c.parent() is QQ for c in scalars) else rings.gaussian_field()
        self.numbers = raw_form(GrassmannAlgebra(ring, []))
        self.values = [self.numbers.encode(ring(c)) for c in scalars]

    def length(self, c: RingElement) -> int:
        """Return the number of terms in a value."""
        return sum(part.number_of_terms() for part in self.reading.parts(c)) if self.reading else 1

    def is_zero(self, c: RingElement) -> bool:
        """Return whether a value is zero."""
        return not self.reading.reduced(c) if self.reading else self.numbers.is_zero(c)

    def exported(self, c: RingElement, bits: int | None = None) -> RingElement:
        """Return a value as an exact number, or as a symbolic expression with coefficients of so many ``bits``."""
        return self.reading.expression(self.reading.reduced(c), bits) if self.reading else self.numbers.decode(c)


def rational_function(
    ring: Parent, terms: Sequence[tuple[Any, RingElement]], poles: Counter[int], M: Expression, bits: int | None
) -> Expression:
    """
    Return a sum of polynomials in `M` times scalars, over the product of the `M + c` with the exponents ``poles``.

    The fraction is brought to lowest terms before it is evaluated at ``M``.
    """
    SR, weights, poles = rings.symbolic_ring(), [weight.list() for weight, _ in terms], Counter(poles)
    most = symbolic_normal_form.LONG_EXPRESSION
    if rings.is_symbolic(ring) and any(symbolic_normal_form.expanded_terms(SR(c), most) > most for _, c in terms):
        numerator = sum(c * sum(x * M**j for j, x in enumerate(weight)) for weight, (_, c) in zip(weights, terms))
    else:
        scalars = ExactScalars(ring, [c for _, c in terms])
        numbers, bits = scalars.numbers, bits or scalars.bits
        coefficients = [numbers.zero] * max(map(len, weights), default=0)
        for weight, c in zip(weights, scalars.values):
            for j, x in enumerate(weight):
                coefficients[j] += c * numbers.rational(x)
        for pole in list(poles.elements()):
            quotient, root = [numbers.zero], numbers.rational(-pole)
            for c in reversed(coefficients):
                quotient.append(c + root * quotient[-1])
            if scalars.is_zero(quotient[-1]):
                coefficients, poles[pole] = quotient[-2:0:-1], poles[pole] - 1
        powers = (SR(scalars.exported(c)) * M**j if j else SR(scalars.exported(c)) for j, c in enumerate(coefficients))
        numerator = symbolic_normal_form.collected(SR.zero().add(*powers), bits)
    if not M.is_symbol() and any(symbolic_normal_form.is_zero(M + pole) for pole in +poles):
        raise ValueError(f"the moment has a pole at M = {M}: no group of that size holds these entries and has a mean")
    return numerator / prod((M + pole) ** exponent for pole, exponent in (+poles).items())
