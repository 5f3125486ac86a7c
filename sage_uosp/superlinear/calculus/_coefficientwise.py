"""
Taylor polynomials and limits in even variables
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from sage.structure.element import Element, Expression
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.symbolic_normal_form import is_jump, masked, operator_name
from sage_uosp._core.numbers.taylor import value_at
from sage_uosp._core.numbers.user_input import as_integer, subexpressions
from sage_uosp.superlinear.calculus._coefficients import as_symbolic, is_defined, on_coefficients
from sage_uosp.superlinear.calculus._derivatives import even_variable
from sage_uosp.superlinear.calculus._signs import read_end

#: These operations have no branch cut and no jump, so a finite value is also the limit.
_CONTINUOUS = {"add_vararg", "mul_vararg", "exp", "sin", "cos", "sinh", "cosh", "erf", "erfc", "erfi"}
_SIDES = (None, "+", "plus", "right", "above", "-", "minus", "left", "below")


def _read_variable(value: object, algebra: Parent) -> Expression:
    """Return an even variable, which may be given by its name, as a symbol."""
    variable = even_variable(rings.symbolic_ring().var(value) if isinstance(value, str) else value, algebra)
    if variable is None:
        raise ValueError(f"{value!s:.60} is not an even variable")
    return as_symbolic(variable)


def _beside_jumps(
    element: Element, variables: Sequence[Expression], function: Callable[[Expression], Expression]
) -> Element:
    """Apply ``function`` to each coefficient, with symbols for its steps and deltas, which Maxima gets wrong."""

    def image(c: Expression) -> Expression:
        formal, jumps = masked(c, is_jump)
        for jump in jumps.values():
            if any(map(jump.has, variables)):
                raise ValueError(f"{jump!s:.60} is not smooth in this variable: integrate over it first")
        return function(formal).subs(jumps)

    return on_coefficients(element, image)


def taylor(element: Element, arguments: Sequence[Any]) -> Element:
    """Return the Taylor polynomial for the arguments ``x, point, degree`` or ``(x, point), (y, point), degree``."""
    pairs = [arguments[:2]] if len(arguments) == 3 and not isinstance(arguments[0], (list, tuple)) else arguments[:-1]
    if not pairs or not all(isinstance(pair, (list, tuple)) and len(pair) == 2 for pair in pairs):
        raise TypeError("the arguments must be as in taylor(x, 0, 3) or taylor((x, 0), (y, 1), 3)")
    degree = as_integer(arguments[-1], "the degree")
    point = [(_read_variable(x, element.parent()), read_end(value, "the point")) for x, value in pairs]
    centre = point[0] if len(point) == 1 else point
    return _beside_jumps(element, [x for x, _ in point], lambda c: c.taylor(*centre, degree))


def _is_meromorphic(expression: Expression, x: Expression) -> bool:
    """Return whether ``x`` passes only through entire functions and integer powers."""
    for part in subexpressions(expression):
        if part.operator() is None or not part.has(x):
            continue
        is_integer_power = operator_name(part) == "pow" and part.operands()[1].is_integer()
        if not is_integer_power and operator_name(part) not in _CONTINUOUS:
            return False
    return True


def _limit(c: Expression, x: Expression, point: Expression, side: str | None) -> Expression:
    """Return the limit of one coefficient, or refuse one that is infinite or that Maxima does not find."""
    if not point.is_infinity() and _is_meromorphic(c, x):
        with suppress(ZeroDivisionError):
            return value_at(c, {x: point})
    value = c.limit(dir=side, **{str(x): point})
    if not is_defined(value) or "limit" in map(operator_name, subexpressions(value)):
        raise ValueError(f"no finite limit of {c!s:.60} is found at {x} = {point}: Maxima gives {value!s:.60}")
    return value


def limit(element: Element, positional: Sequence[Any], named: Mapping[str, object], side: str | None) -> Element:
    """Return the limit at a point that is given as ``x, 0`` or ``x == 0`` by position, or as ``x=0`` by name."""
    given = [*positional, *(part for item in named.items() for part in item)]
    if len(given) == 1 and isinstance(given[0], Expression) and operator_name(given[0]) == "eq":
        given = given[0].operands()
    if len(given) != 2:
        raise TypeError("a limit needs one variable and its value, as in limit(x=0)")
    if side not in _SIDES:
        raise ValueError(f"dir must be '+' or '-', not {side!r}")
    x = _read_variable(given[0], element.parent())
    point = read_end(given[1], "the point")
    return _beside_jumps(element, [x], lambda c: _limit(c, x, point, side))
