"""
Taylor coefficients

Those of the elementary functions come from recurrences that neither overflow nor cancel. Those of a symbolic expression
are the values of its derivatives, for which :func:`value_at` tells a removable singularity from a pole.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import count
from typing import Protocol

from sage.rings.cc import CC
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from sage_uosp._core.numbers.generic_points import real_point
from sage_uosp._core.numbers.symbolic_normal_form import (
    delta_order,
    is_jump,
    is_zero,
    operator_name,
    rewritten,
    with_constant_jumps,
)
from sage_uosp._core.numbers.user_input import has_floats, is_finite_number, subexpressions

#: The derivative of each of these functions, up to the sign for the cosine.
_COFUNCTIONS = {"sin": "cos", "cos": "sin", "sinh": "cosh", "cosh": "sinh"}
#: The operations whose derivatives in Sage need no check.
_PLAIN = {"add_vararg", "mul_vararg", "pow", "exp", "log", *_COFUNCTIONS}
#: The bits of a difference quotient. Its step has a third of them, and it must agree with a derivative to a tenth.
_QUOTIENT_BITS = 300


class _TaylorNumbers(Protocol):
    """The part of ``Numbers`` that the recurrences use."""

    one: RingElement

    def rational(self, value: RingElement) -> RingElement: ...
    def inverse(self, c: RingElement) -> RingElement: ...
    def function(self, name: str, c: RingElement) -> RingElement: ...


def taylor_coefficients(numbers: _TaylorNumbers, name: str, x: RingElement) -> Iterator[RingElement]:
    """Yield the coefficients at ``x``. A pole or a branch point raises ``ZeroDivisionError``."""
    if name.startswith("tan"):
        return _tangent_coefficients(numbers, name, x)
    if name.startswith("arc"):
        return _inverse_function_coefficients(numbers, name, x)
    return _exponential_coefficients(numbers, name, x)


def _times(numbers: _TaylorNumbers, c: RingElement, numerator: int, denominator: int = 1) -> RingElement:
    """Return ``c * numerator / denominator``."""
    return c * numbers.rational(QQ((numerator, denominator)))


def _exponential_coefficients(numbers: _TaylorNumbers, name: str, x: RingElement) -> Iterator[RingElement]:
    r"""Yield the coefficients of `f` = ``exp``, ``sin``, ``cos``, ``sinh`` or ``cosh``, from `f'' = \pm f`."""
    value = numbers.function(name, x)
    yield value
    slope = value if name == "exp" else numbers.function(_COFUNCTIONS[name], x)
    if name == "cos":
        slope = -slope
    sign = -1 if name in ("sin", "cos") else 1
    for k in count(1):
        derivative = slope if k % 2 else value
        yield _times(numbers, derivative, sign ** (k // 2), math.factorial(k))


def _tangent_coefficients(numbers: _TaylorNumbers, name: str, x: RingElement) -> Iterator[RingElement]:
    r"""
    Yield the coefficients `t_k` of `t` = ``tan`` or ``tanh``, from `t' = 1 \pm t^2`.

    That gives `(k + 1) t_{k+1} = \pm \sum_j t_j t_{k-j}` for `k \ge 1`. In floating point `t_1 = 1 \pm t_0^2` would
    cancel, so it is the squared secant.
    """
    sign = 1 if name == "tan" else -1
    cosine = numbers.function("cos" if name == "tan" else "cosh", x)
    secant = numbers.inverse(cosine)
    found = [numbers.function(name, x), secant * secant]
    yield from found
    for k in count(1):
        products = [a * b for a, b in zip(found, reversed(found))]
        found.append(_times(numbers, reduce(operator.add, products), sign, k + 1))
        yield found[-1]


def _inverse_function_coefficients(numbers: _TaylorNumbers, name: str, x: RingElement) -> Iterator[RingElement]:
    r"""
    Yield the coefficients of ``arcsin``, ``arccos``, ``arctan`` or one of their hyperbolic forms.

    Up to a constant factor the derivative `g` is `q^{-(1 + e)/2}`, where `q = 1 + a x^2` with `a = \pm 1`, and `e` is 1
    for a tangent and 0 otherwise. So `2 q g' = -(1 + e) q' g`, and the coefficients of `g` obey

    .. MATH:: (k + 1) q g_{k+1} = -a ((2k + 1 + e) x g_k + (k + e) g_{k-1}).
    """
    is_tangent = name.startswith("arctan")
    e = 1 if is_tangent else 0
    a = 1 if name in ("arctan", "arcsinh") else -1
    q = numbers.one + x * x if a > 0 else (numbers.one - x) * (numbers.one + x)
    if is_tangent:
        numbers.inverse(q)  # Where q vanishes, even the value is infinite.
    angle = numbers.function(name, x)
    yield angle

    over_q = numbers.inverse(q)
    if is_tangent:
        g = over_q
    else:
        # This is the root of q or of -q on the branch that belongs to the angle.
        other_side = numbers.function(_COFUNCTIONS[name.removeprefix("arc")], angle)
        g = numbers.inverse(other_side)
    previous = _times(numbers, g, 0)
    if name == "arccos":
        g = -g
    for k in count():
        yield _times(numbers, g, 1, k + 1)
        bracket = _times(numbers, x * g, 2 * k + 1 + e) + _times(numbers, previous, k + e)
        previous = g
        g = _times(numbers, bracket * over_q, -a, k + 1)


def _is_singular(part: Expression) -> bool:
    """Return whether an operation on finite operands has no value. Sage leaves some unevaluated, such as ``Ei(0)``."""
    name = operator_name(part)
    if not is_finite_number(part):
        return True
    if name == "pow":
        base, exponent = part.operands()
        return bool(exponent.is_numeric() and exponent.real() < 0 and is_zero(base))
    if part.operator() is None or part.variables() or name in ("add_vararg", "mul_vararg", "exp"):
        return False
    if is_jump(part):
        return delta_order(part) is not None or not is_zero(part.operands()[0])
    ring = part.parent()
    try:
        # A real argument outside the real domain may give NaN.
        return not any(is_finite_number(ring(value)) for value in _numerical_values(part))
    except (TypeError, NotImplementedError):  # An undefined function has no numerical value.
        return False


def _numerical_values(part: Expression) -> Iterator[RingElement]:
    """Yield the value of a function at numbers, and then that at the same numbers as complex ones."""
    yield part.n()
    yield part.operator()(*map(CC, part.operands()))


def _substituted(expression: Expression, point: Mapping[Expression, RingElement]) -> Expression:
    """Return the value at ``point``, or raise a ``ZeroDivisionError``. Each part is checked: in Sage NaN - NaN is 0."""

    def value(part: Expression) -> Expression | None:
        if part.is_symbol():
            return point.get(part)
        if is_jump(part):
            part = with_constant_jumps(part)
        if _is_singular(part):
            raise ZeroDivisionError
        return part

    try:
        return rewritten(expression, value)
    except (ValueError, ArithmeticError, RuntimeError):  # Sage raises each of these at some pole.
        raise ZeroDivisionError("the function is singular there") from None


def value_at(expression: Expression, point: Mapping[Expression, RingElement]) -> Expression:
    """
    Return the value of an expression at ``point``. A pole, a branch point or a jump raises ``ZeroDivisionError``.

    In one variable, a quotient 0/0 of smooth functions gets its limit, by the rule of de l'Hôpital.
    """
    try:
        return _substituted(expression, point)
    except ZeroDivisionError:
        if len(point) != 1:
            raise
    (x,) = point
    numerator, denominator = expression.numerator_denominator()
    while is_zero(_substituted(denominator, point)):
        if denominator.is_trivial_zero() or not is_zero(_substituted(numerator, point)):
            raise ZeroDivisionError("the function has a pole there")
        numerator = numerator.derivative(x)
        denominator = denominator.derivative(x)
    return _substituted(numerator, point) / _substituted(denominator, point)


def check_derivative(expression: Expression, x: Expression, point: Mapping[Expression, RingElement]) -> None:
    """
    Refuse an expression whose derivative in Sage is not its difference quotient, as happens for ``struve_L``.

    They are compared at ``point``, with generic values for the symbols that are left, if they have values there.
    """
    parts = [part for part in subexpressions(expression) if part.operator() is not None and part.has(x)]
    if all(operator_name(part) in _PLAIN for part in parts) or any(map(is_jump, parts)) or has_floats(expression):
        return
    field = ComplexField(_QUOTIENT_BITS)
    step = field(2) ** -(_QUOTIENT_BITS // 3)
    try:
        coordinates = {y: expression.parent()(point.get(y, y)) for y in expression.variables()}
        generic = real_point([y for value in coordinates.values() for y in value.variables()], [], 1)
        centre = {y: field(value.subs(generic)) for y, value in coordinates.items()}
        slope = expression.derivative(x).subs(centre).n(_QUOTIENT_BITS)
        left, value, right = (
            expression.subs({**centre, x: centre[x] + k * step}).n(_QUOTIENT_BITS) for k in (-1, 0, 1)
        )
    except (TypeError, ValueError, ArithmeticError, NotImplementedError, RuntimeError):
        return
    # On a branch cut only one side agrees.
    error = min(abs((right - value) / step - slope), abs((value - left) / step - slope))
    if error * 2 ** (_QUOTIENT_BITS // 10) > abs(slope) + abs(value) + abs(step).sqrt():
        raise ZeroDivisionError("Sage's derivative of it differs from the difference quotient")
