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


class Field(Protocol):
    """What the recurrences ask of a ring of numbers."""

    one: RingElement

    def rational(self, value: RingElement) -> RingElement: ...
    def inverse(self, c: RingElement) -> RingElement: ...
    def function(self, name: str, c: RingElement) -> RingElement: ...


def taylor_coefficients(numbers: Field, name: str, x: RingElement) -> Iterator[RingElement]:
    """Yield the coefficients at ``x``. A pole or a branch point raises ``ZeroDivisionError``."""
    suffix, sign = ("h", 1) if name.endswith("h") else ("", -1)

    def times(c: RingElement, above: int, below: int = 1) -> RingElement:
        return c * numbers.rational(QQ((above, below)))

    if name.startswith("tan"):
        # t' = 1 - sign t^2. In floating point the first coefficient would cancel in that form.
        secant = numbers.inverse(numbers.function("cos" + suffix, x))
        found = [numbers.function(name, x), secant * secant]
        yield from found
        for k in count(1):
            found.append(times(reduce(operator.add, map(operator.mul, found, found[::-1])), -sign, k + 1))
            yield found[-1]
    elif name.startswith("arc"):
        # The derivative g is a power of q = 1 + a x^2, up to a sign, so q g' = exponent q' g.
        is_tangent = name.startswith("arctan")
        a = -sign if is_tangent else sign if name == "arcsinh" else -1
        q = numbers.one + x * x if a > 0 else (numbers.one - x) * (numbers.one + x)
        if is_tangent:
            numbers.inverse(q)
        yield (angle := numbers.function(name, x))
        g = over = numbers.inverse(q)
        if not is_tangent:
            # The other side of the triangle takes the branch that belongs to the angle.
            g = numbers.inverse(numbers.function(("cos" if "sin" in name else "sin") + suffix, angle))
        g, last = -g if name == "arccos" else g, times(g, 0)
        for k in count():
            yield times(g, 1, k + 1)
            step = times(x * g, 2 * k + 1 + is_tangent) + times(last, k + is_tangent)
            g, last = times(step * over, -a, k + 1), g
    else:
        yield (value := numbers.function(name, x))
        slope = value if name == "exp" else numbers.function(("cos" if "sin" in name else "sin") + suffix, x)
        slope = -slope if name == "cos" else slope
        for k in count(1):
            yield times(slope if k % 2 else value, (1 if name == "exp" else sign) ** (k // 2), math.factorial(k))
