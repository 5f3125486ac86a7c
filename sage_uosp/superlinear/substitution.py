"""
Substitution in Grassmann elements
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from math import prod
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RR
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.conversion import evaluated
from sage_uosp._core.numbers.exact import Data
from sage_uosp._core.numbers.symbolic_normal_form import operator_name
from sage_uosp._core.numbers.user_input import as_element
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import GrassmannNumber, from_raw, raw_form

# Sage differentiates these formally, although they are not analytic. The first have a meaning for Grassmann elements.
_CONJUGATING = {"conjugate": "conjugate", "real_part": "real", "imag_part": "imag", "abs": "abs"}
_NOT_ANALYTIC = {"arg", "floor", "ceil", "frac", "max", "min", "cases", "piecewise", "kronecker_delta", "dirac_delta"}


def _read(element: RingElement, values: Any, named: dict[str, Any]) -> tuple[dict[int, Any], dict[Any, Any]]:
    """Return the values of the generators by index, and those of the base ring's variables."""
    equations = values if isinstance(values, (list, tuple)) else [values]
    if all(isinstance(equation, Expression) and equation.operator() is operator.eq for equation in equations):
        values = {equation.lhs(): equation.rhs() for equation in equations}
    if not isinstance(values, Mapping) and values is not None:
        raise TypeError(f"the substitution must be a dictionary, not {values!s:.60}")
    algebra, ring = element.parent(), element.base_ring()
    variables = rings.variables(ring)
    odd, even = {}, {}
    for key, given in [*(values or {}).items(), *named.items()]:
        value = as_element(given)
        if value is None:
            raise TypeError(f"the value of {key} must be a number or a Grassmann element, not {given!s:.60}")
        if isinstance(key.parent(), ExteriorAlgebra) if isinstance(key, Element) else key in algebra._places:
            odd[element._index(key)] = value = algebra.one() * value
            if not value.is_odd():
                raise ValueError(f"the generator {key} is odd, but its value {given!s:.60} is not")
            continue
        if not rings.is_symbolic(ring) and str(key) not in variables:
            raise ValueError(f"{key} is neither a generator nor a variable of {algebra}")
        if isinstance(value.parent(), ExteriorAlgebra) and not (value := algebra.one() * value).is_even():
            raise ValueError(f"the variable {key} is even, but its value {given!s:.60} is not")
        even[ring(key) if rings.is_symbolic(ring) and not isinstance(key, str) else str(key)] = value
    return odd, even


def _polynomial_value(c: RingElement, values: dict[str, Any]) -> RingElement:
    variables = rings.variables(c.parent())
    return evaluated(c, {**variables, **values}, lambda number: number) if values.keys() & variables.keys() else c


def _symbolic_value(c: RingElement, values: dict[Any, Any]) -> RingElement:
    by_name = {str(x): x for x in c.variables()}
    point = {by_name.get(key) if isinstance(key, str) else key: value for key, value in values.items()}
    point.pop(None, None)
    shifted = {x for x, value in point.items() if isinstance(value, GrassmannNumber) and value.soul()}

    def analytic(part: Expression) -> Expression:
        """Return ``part`` with a new variable for each function that conjugates a nilpotent part."""
        if part.operator() is None or shifted.isdisjoint(part.variables()):
            return part
        name, operands = operator_name(part), part.operands()
        if name in _NOT_ANALYTIC:
            raise ValueError(f"{part!s:.60} is not analytic, so it has no value at a number with a nilpotent part")
        if name not in _CONJUGATING:
            return part.operator()(*map(analytic, operands))
        point[symbol := part.parent().symbol()] = getattr(_symbolic_value(operands[0], values), _CONJUGATING[name])()
        return symbol

    c = analytic(c)
    souls = [(x, value.soul()) for x, value in point.items() if isinstance(value, GrassmannNumber)]
    bodies = {x: value.body() if isinstance(value, GrassmannNumber) else value for x, value in point.items()}
    # In a symbolic expression, Sage cannot invert a negative element of RDF.
    bodies = {x: RR(value) if value.parent() is RDF else value for x, value in bodies.items()}

    def taylor(expression: RingElement, shifts: list[tuple[Any, Any]]) -> RingElement:
        if not shifts:
            return expression.subs(bodies)
        (x, soul), total, order = shifts[0], 0, 0
        power = soul.parent().one()
        while power:
            total, order = power * taylor(expression, shifts[1:]) + total, order + 1
            power, expression = power * soul / order, expression.derivative(x)
        return total

    return taylor(c, souls)


class _Substitution:
    """A substitution in the elements of one Grassmann algebra. It is read once, and then applied to many."""

    def __init__(self, algebra: Parent, values: object, named: dict[str, Any]) -> None:
        self._old_algebra, ring = algebra, algebra.base_ring()
        odd, self._even = _read(algebra.one(), values, named)
        self._evaluate = _symbolic_value if rings.is_symbolic(ring) else _polynomial_value
        floats = [value.parent() for value in self._even.values() if rings.is_floating_point(value.parent())]
        # Floating-point values of all the variables give a floating-point result, not constant polynomials.
        if floats and self._even.keys() == rings.variables(ring).keys():
            algebra = algebra.change_ring(floats[0])
        self._algebra, self._odd, self._replaced = algebra, odd, sum(1 << index for index in odd)
        self._monomial_value = cache(self._product_of_values)

    def _product_of_values(self, mask: int) -> RingElement:
        """Return the product of the values of some replaced generators."""
        return prod((self._odd[index] for index in masks.indices(mask)), start=self._algebra.one())

    def _with_even_values(self, terms: Terms) -> RingElement:
        """Return an element with the values of the even variables in its coefficients."""
        if not self._even:
            return from_raw(self._old_algebra, terms)
        total = self._algebra.zero()
        for key, c in from_raw(self._old_algebra, terms).dict().items():
            total += self._algebra.term(key) * self._evaluate(c, self._even)
        return total

    def __call__(self, terms: Terms) -> RingElement:
        """Return the image of the element with this raw form."""
        # Each monomial is split into the generators that stay, times those that are replaced.
        parts: dict[int, Data] = defaultdict(dict)
        for mask, c in terms.data.items():
            replaced = mask & self._replaced
            is_minus = masks.degree((mask ^ replaced) & masks.crossings(replaced)) % 2
            parts[replaced][mask ^ replaced] = -c if is_minus else c
        total = self._with_even_values(terms.new(parts.pop(0, {})))
        for replaced, data in parts.items():
            if raw_form(image := self._monomial_value(replaced)).data:
                total += self._with_even_values(terms.new(data)) * image
        return total
