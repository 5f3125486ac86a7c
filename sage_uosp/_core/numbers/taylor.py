"""
The Taylor coefficients of the elementary functions, by recurrences that neither overflow nor cancel
"""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator
from functools import reduce
from itertools import count
from typing import Protocol

from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

#: The derivative of each of these functions, up to the sign for the cosine.
_COFUNCTIONS = {"sin": "cos", "cos": "sin", "sinh": "cosh", "cosh": "sinh"}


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
