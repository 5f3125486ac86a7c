"""
Even variables, and the arguments of a derivative
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from numbers import Real
from operator import methodcaller

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.support.protocols import GrassmannNumber

Map = Callable[[Terms], Terms]


def even_variable(value: object, algebra: Parent) -> RingElement | None:
    """Return the symbol or the variable of a polynomial ring that ``value`` is, or ``None`` if it is neither."""
    if isinstance(value, GrassmannNumber) and not value.soul():
        value = value.body()
    if not isinstance(value, Element) or isinstance(value.parent(), ExteriorAlgebra):
        return None
    is_variable = value.is_symbol() if isinstance(value, Expression) else str(value) in rings.variables(value.parent())
    if not is_variable:
        return None
    if str(value) in algebra.variable_names():
        raise ValueError(f"the even variable {value} has the name of a generator of {algebra}")
    return value


def _even_derivative(algebra: Parent, variable: RingElement) -> Map:
    """Return the derivative of a raw form by an even variable, which the variables of a ring match by its name."""
    ring = algebra.base_ring()
    if rings.is_symbolic(ring):
        variable = converted(variable, ring)
    elif str(variable) in rings.variables(ring):
        variable = rings.variables(ring)[str(variable)]
    elif algebra._has_own_coercion:
        raise ValueError(f"{variable} is not a generator of {algebra}")
    else:
        return lambda terms: terms.new({})
    numbers = algebra._raw_form()
    return methodcaller("mapped", lambda c: numbers.encode(ring(numbers.decode(c).derivative(variable))))


def read_derivative(algebra: Parent, arguments: Sequence[object]) -> tuple[Map, int]:
    """
    Return the derivative that ``arguments`` such as ``(x, 2, a)`` ask for, and its parity.

    The derivative maps the raw form of an element of ``algebra`` to another. Generators act from the left, the first
    one first. The parity is 1 if it exchanges even and odd elements, and else 0.
    """
    if len(arguments) == 1 and isinstance(arguments[0], (list, tuple)):
        arguments = arguments[0]
    if not arguments:
        raise TypeError("the derivative needs a generator or an even variable")
    steps: list[tuple[Map, int]] = []
    orders: list[int] = []
    takes_order = False
    for argument in arguments:
        if takes_order and isinstance(argument, Real):
            orders[-1] = as_integer(argument, "the order of a derivative", minimum=0)
            takes_order = False
            continue
        variable = even_variable(argument, algebra)
        if variable is None:
            steps.append((methodcaller("derivative", algebra.one()._index(argument)), 1))
        else:
            steps.append((_even_derivative(algebra, variable), 0))
        orders.append(1)
        takes_order = True

    def differentiate(terms: Terms) -> Terms:
        for (step, _), order in zip(steps, orders):
            for _ in range(order):
                if not terms.data:
                    return terms
                terms = step(terms)
        return terms

    return differentiate, sum(parity * order for (_, parity), order in zip(steps, orders)) % 2
