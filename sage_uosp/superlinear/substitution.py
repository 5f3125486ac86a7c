"""
Substitution in Grassmann elements
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Mapping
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
from sage_uosp._core.numbers.symbolic_normal_form import operator_name, rewritten
from sage_uosp._core.numbers.taylor import check_derivative, value_at
from sage_uosp._core.numbers.user_input import as_element
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import GrassmannNumber, from_raw, raw_form

# Sage differentiates these formally, although they are not analytic. The first have a meaning for Grassmann elements.
_CONJUGATING = {"conjugate": "conjugate", "real_part": "real", "imag_part": "imag", "abs": "abs"}
_NOT_ANALYTIC = {"arg", "floor", "ceil", "frac", "max", "min", "cases", "piecewise", "kronecker_delta", "prime_pi"}
# Sage has no derivative of the first of these, and those of the others have the wrong sign at a negative argument.
_OTHER_FORMS: dict[str, Callable[[Expression], Expression]] = {
    "factorial": lambda x: (x + 1).gamma(),
    "arcsec": lambda x: (1 / x).arccos(),
    "arccsc": lambda x: (1 / x).arcsin(),
    "arcsech": lambda x: (1 / x).arccosh(),
    "arccsch": lambda x: (1 / x).arcsinh(),
}
#: At the order -n, each of these functions is this sign to the power n times that of the order n.
_BESSEL_SIGNS = {"bessel_J": -1, "bessel_Y": -1, "bessel_I": 1, "bessel_K": 1}


def _as_dictionary(values: Any) -> Mapping[Any, Any]:
    """Return a substitution that is given as a dictionary, as one or more symbolic equations, or as ``None``."""
    if values is None:
        return {}
    equations = values if isinstance(values, (list, tuple)) else [values]
    if all(isinstance(equation, Expression) and equation.operator() is operator.eq for equation in equations):
        return {equation.lhs(): equation.rhs() for equation in equations}
    if not isinstance(values, Mapping):
        raise TypeError(f"the substitution must be a dictionary, not {values!s:.60}")
    return values


def _is_odd_key(key: object, algebra: Parent) -> bool:
    """Return whether a key of a substitution is meant for a generator: it is a Grassmann element, or names one."""
    if isinstance(key, Element):
        return isinstance(key.parent(), ExteriorAlgebra)
    return key in algebra._places


def _read_values(algebra: Parent, values: Any, named: dict[str, Any]) -> tuple[dict[int, Any], dict[Any, Any]]:
    """Return the values of the generators by index, and those of the base ring's variables by name or by symbol."""
    ring = algebra.base_ring()
    is_symbolic = rings.is_symbolic(ring)
    variables = rings.variables(ring)
    one = algebra.one()
    odd = {}
    even = {}
    for key, given in [*_as_dictionary(values).items(), *named.items()]:
        value = as_element(given)
        if value is None:
            raise TypeError(f"the value of {key} must be a number or a Grassmann element, not {given!s:.60}")
        if _is_odd_key(key, algebra):
            value = one * value
            odd[one._index(key)] = value
            if not value.is_odd():
                raise ValueError(f"the generator {key} is odd, but its value {given!s:.60} is not")
            continue
        if not is_symbolic and str(key) not in variables:
            raise ValueError(f"{key} is neither a generator nor a variable of {algebra}")
        if isinstance(value.parent(), ExteriorAlgebra):
            value = one * value
            if not value.is_even():
                raise ValueError(f"the variable {key} is even, but its value {given!s:.60} is not")
        variable = ring(key) if is_symbolic and not isinstance(key, str) else str(key)
        even[variable] = value
    return odd, even


def _polynomial_value(c: RingElement, values: dict[str, Any]) -> RingElement:
    """Return a coefficient that is not symbolic, with these values for the variables of the same names."""
    variables = rings.variables(c.parent())
    if values.keys().isdisjoint(variables):
        return c
    return evaluated(c, {**variables, **values}, lambda number: number)


def _symbolic_value(c: RingElement, values: dict[Any, Any]) -> RingElement:
    """Return a symbolic coefficient at these values. For Grassmann elements it is the Taylor series at their bodies."""
    by_name = {str(x): x for x in c.variables()}
    point = {by_name.get(key) if isinstance(key, str) else key: value for key, value in values.items()}
    point.pop(None, None)  # These were the names that do not occur in the coefficient.
    has_soul = any(isinstance(value, GrassmannNumber) and value.soul() for value in point.values())
    try:
        return _taylor_series(c, point, value_at if has_soul else type(c).subs)
    except ZeroDivisionError as error:
        raise ValueError(f"{c!s:.60} has no Taylor series at the body of this value: {error}") from None


def _taylor_series(expression: Expression, point: dict[Any, Any], evaluate: Callable[..., RingElement]) -> RingElement:
    """
    Return an expression at a ``point`` whose coordinates are numbers or even elements.

    The expression and each of its derivatives get their values from ``evaluate(derivative, bodies)``.
    """
    point = dict(point)
    with_soul = {x for x, value in point.items() if isinstance(value, GrassmannNumber) and value.soul()}

    def analytic(part: Expression) -> Expression | None:
        """Return a form that Sage differentiates rightly. A function that conjugates becomes a new variable."""
        if with_soul.isdisjoint(part.variables()):
            return None
        name = operator_name(part)
        if name in _NOT_ANALYTIC:
            raise ValueError(f"{name} is not analytic, so it has no value at a number with a nilpotent part")
        if name in _OTHER_FORMS:
            return _OTHER_FORMS[name](*part.operands())
        if name not in _CONJUGATING:
            return None
        argument = _taylor_series(part.operands()[0], point, evaluate)
        symbol = part.parent().symbol()
        point[symbol] = getattr(argument, _CONJUGATING[name])()
        with_soul.add(symbol)
        return symbol

    if with_soul:
        expression = rewritten(expression, analytic)
    souls = [(x, value.soul()) for x, value in point.items() if isinstance(value, GrassmannNumber)]
    bodies = {x: value.body() if isinstance(value, GrassmannNumber) else value for x, value in point.items()}
    # In a symbolic expression, Sage cannot invert a negative element of RDF.
    bodies = {x: RR(value) if value.parent() is RDF else value for x, value in bodies.items()}
    for x in with_soul:
        check_derivative(expression, x, bodies)
    return _taylor_sum(expression, souls, lambda derivative: evaluate(derivative, bodies))


def _with_positive_order(part: Expression) -> Expression | None:
    """Return a Bessel function of a negative integer order, which Sage's derivatives leave, by the positive one."""
    sign = _BESSEL_SIGNS.get(operator_name(part))
    if sign is None:
        return None
    order, argument = part.operands()
    if order.is_numeric() and order.is_integer() and order < 0:
        return sign ** int(-order) * part.operator()(-order, argument)
    return None


def _taylor_sum(expression: Expression, souls: list[tuple[Any, Any]], value: Callable[..., RingElement]) -> RingElement:
    """Return the Taylor series in which each variable moves by its soul, from the ``value`` of each derivative."""
    if not souls:
        return value(expression)
    x, soul = souls[0]
    total = soul.parent().one() * _taylor_sum(expression, souls[1:], value)
    order = 1
    power = soul  # This is soul^order / order!.
    while power:
        expression = rewritten(expression.derivative(x), _with_positive_order)
        total = total + power * _taylor_sum(expression, souls[1:], value)
        order += 1
        power = power * soul
        if power:
            power = power / order
    return total


class _Substitution:
    """A substitution in the elements of one Grassmann algebra. It is read once, and then applied to many."""

    def __init__(self, algebra: Parent, values: object, named: dict[str, Any]) -> None:
        ring = algebra.base_ring()
        self._old_algebra = algebra
        self._odd, self._even = _read_values(algebra, values, named)
        self._replaced = sum(1 << index for index in self._odd)
        self._evaluate = _symbolic_value if rings.is_symbolic(ring) else _polynomial_value
        float_rings = [value.parent() for value in self._even.values() if rings.is_floating_point(value.parent())]
        # Floating-point values of all the variables give a floating-point result, not constant polynomials.
        if float_rings and self._even.keys() == rings.variables(ring).keys():
            algebra = algebra.change_ring(float_rings[0])
        self._algebra = algebra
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
            kept = mask ^ replaced
            is_minus = masks.degree(kept & masks.crossings(replaced)) % 2
            parts[replaced][kept] = -c if is_minus else c
        total = self._with_even_values(terms.new(parts.pop(0, {})))
        for replaced, data in parts.items():
            image = self._monomial_value(replaced)
            if raw_form(image).data:
                total += self._with_even_values(terms.new(data)) * image
        return total
