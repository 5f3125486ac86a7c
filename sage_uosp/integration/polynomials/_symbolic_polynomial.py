"""
Polynomials over the symbolic ring, without Sage's attempts to prove that a coefficient is zero
"""

from __future__ import annotations

from itertools import product
from typing import Any

from sage.rings.polynomial.multi_polynomial_element import MPolynomial_element, MPolynomial_polydict
from sage.rings.polynomial.polydict import ETuple, PolyDict
from sage.structure.element import RingElement
from sage.structure.parent import Parent


class SymbolicPolynomial(MPolynomial_polydict):
    """
    A polynomial over ``SR`` that drops only the coefficients that are plainly zero.

    Sage's own tries to prove after each operation that a coefficient is zero. That takes most of its time, and it
    loses some that are not. A product has its coefficients expanded, unless a factor ``is_long``.
    """

    def __init__(self, ring: Parent, terms: Any, is_long: bool = False) -> None:
        if isinstance(terms, PolyDict):
            terms = terms.dict()
        kept = {exponents: c for exponents, c in terms.items() if not c.is_trivial_zero()}
        MPolynomial_element.__init__(self, ring, PolyDict(kept))
        self.is_long = is_long

    def _stays_unexpanded(self, other: RingElement) -> bool:
        """Return whether either operand is long. Sage's own polynomials are not measured, and count as long."""
        return self.is_long or not isinstance(other, SymbolicPolynomial) or other.is_long

    def _new_with(self, other: RingElement, terms: dict[ETuple, Any]) -> SymbolicPolynomial:
        """Return the result of an operation with ``other``, which may be one of Sage's polynomials."""
        return SymbolicPolynomial(self.parent(), terms, self._stays_unexpanded(other))

    def _add_(self, other: RingElement) -> RingElement:
        terms = self.dict()
        for exponents, c in other.dict().items():
            terms[exponents] = terms[exponents] + c if exponents in terms else c
        return self._new_with(other, terms)

    def _sub_(self, other: RingElement) -> RingElement:
        return self + -other

    def _mul_(self, other: RingElement) -> RingElement:
        products: dict[ETuple, list[Any]] = {}
        for (left, a), (right, b) in product(self.dict().items(), other.dict().items()):
            products.setdefault(left.eadd(right), []).append(a * b)
        sums = {exponents: first.add(*rest) for exponents, (first, *rest) in products.items()}
        if self._stays_unexpanded(other):
            return self._new_with(other, sums)
        return self._new_with(other, {exponents: c.expand() for exponents, c in sums.items()})

    def __neg__(self) -> RingElement:
        return self._new_with(self, {exponents: -c for exponents, c in self.dict().items()})
