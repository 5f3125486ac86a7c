"""
Substitution in Grassmann elements
"""

from __future__ import annotations

import numbers
import operator
from collections.abc import Mapping
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RR
from sage.structure.element import Element, Expression, RingElement

from sage_uosp._core import rings
from sage_uosp._core.kinds import GrassmannNumber
from sage_uosp._core.reading import as_element
from sage_uosp._core.symbolic import operator_name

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
    ring = c.parent()
    if not values.keys() & rings.variables(ring).keys():
        return c
    if ring.is_field():
        return _polynomial_value(c.numerator(), values) / _polynomial_value(c.denominator(), values)
    point = [values.get(name, x) for name, x in zip(ring.variable_names(), ring.gens())]
    total = ring.base_ring().zero()
    for powers, coefficient in c.dict().items():
        term = _polynomial_value(coefficient, values)
        for x, power in zip(point, [powers] if isinstance(powers, numbers.Integral) else powers):
            term = term * x**power if power else term
        total = total + term
    return total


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


def _substitute(element: RingElement, values: object, named: dict[str, Any]) -> RingElement:
    odd, even = _read(element, values, named)
    algebra, ring = element.parent(), element.base_ring()
    evaluate = _symbolic_value if rings.is_symbolic(ring) else _polynomial_value
    floats = [value.parent() for value in even.values() if rings.is_floating_point(value.parent())]
    # Floating-point values of all the variables give a floating-point result, not constant polynomials.
    if floats and even.keys() == rings.variables(ring).keys():
        algebra = algebra.change_ring(floats[0])
    total = algebra.zero()
    for key, c in element.dict().items():
        term = algebra.one() * (evaluate(c, even) if even else c)
        for index in key:
            term = term * odd.get(index, algebra.gen(index))
        total = total + term
    return total
