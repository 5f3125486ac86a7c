"""
Substitution in Grassmann elements
"""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RR
from sage.structure.element import Element, Expression

from sage_uosp.superlinear._kernel import rings


def _read(element: Any, values: Any, named: dict[str, Any]) -> tuple[dict[int, Any], dict[Any, Any]]:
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
        value = rings.as_element(given)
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


def _polynomial_value(c: Any, values: dict[str, Any]) -> Any:
    ring = c.parent()
    if not values.keys() & rings.variables(ring).keys():
        return c
    if ring.is_field():
        return _polynomial_value(c.numerator(), values) / _polynomial_value(c.denominator(), values)
    point = [values.get(name, x) for name, x in zip(ring.variable_names(), ring.gens())]
    total = ring.base_ring().zero()
    for powers, coefficient in c.dict().items():
        term = _polynomial_value(coefficient, values)
        for x, power in zip(point, powers if hasattr(powers, "__iter__") else [powers]):
            term = term * x**power if power else term
        total = total + term
    return total


def _symbolic_value(c: Any, values: dict[Any, Any]) -> Any:
    by_name = {str(x): x for x in c.variables()}
    point = {by_name.get(key) if isinstance(key, str) else key: value for key, value in values.items()}
    point.pop(None, None)
    souls = [(x, value.soul()) for x, value in point.items() if hasattr(value, "soul")]
    bodies = {x: value.body() if hasattr(value, "soul") else value for x, value in point.items()}
    # In a symbolic expression, Sage cannot invert a negative element of RDF.
    bodies = {x: RR(value) if value.parent() is RDF else value for x, value in bodies.items()}

    def taylor(expression: Any, shifts: list[tuple[Any, Any]]) -> Any:
        if not shifts:
            return expression.subs(bodies)
        (x, soul), total, order = shifts[0], 0, 0
        power = soul.parent().one()
        while power:
            total, order = power * taylor(expression, shifts[1:]) + total, order + 1
            power, expression = power * soul / order, expression.derivative(x)
        return total

    return taylor(c, souls)


def _substitute(element: Any, values: Any, named: dict[str, Any]) -> Any:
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
