"""
Grassmann numbers as dictionaries from monomials to coefficients
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from sage.rings.rational_field import QQ

from sage_uosp.superlinear._kernel import masks, pairs
from sage_uosp.superlinear._kernel.coefficients import Numbers
from sage_uosp.superlinear._kernel.masks import crossings, degree

#: From this many pairs of terms on, a product of doubles is faster in NumPy.
_ARRAY_PAIRS = 3000


def accumulate(total: dict[int, Any], left: dict[int, Any], right: dict[int, Any], cap: int | None) -> None:
    """Add the product of ``left`` and ``right`` to ``total``, without its terms of a degree above ``cap``."""
    factors: Any = left.items()
    below: dict[int, Any] = {}
    for b, y in right.items():
        if cap is not None:
            room = cap - degree(b)
            if room not in below:
                below[room] = [term for term in left.items() if degree(term[0]) <= room]
            factors = below[room]
        passed = crossings(b)
        for a, x in factors:
            if not a & b:
                mask = a | b
                if degree(a & passed) & 1:
                    total[mask] = total[mask] - x * y if mask in total else -(x * y)
                else:
                    total[mask] = total[mask] + x * y if mask in total else x * y


class Terms:
    """
    A Grassmann number. It is never changed once it is made.

    Terms of a degree above ``cap`` are dropped from every product that it takes part in.
    """

    __slots__ = ("cap", "data", "numbers")
    __array_ufunc__ = None

    def __init__(self, numbers: Numbers, data: dict[int, Any], cap: int | None = None) -> None:
        self.numbers, self.data, self.cap = numbers, data, cap

    def new(self, data: dict[int, Any]) -> Terms:
        """Return a number of the same kind."""
        return Terms(self.numbers, self.numbers.pruned(data), self.cap)

    def constant(self, c: Any) -> Terms:
        """Return the coefficient ``c`` as a number of the same kind."""
        return self.new({0: c})

    def _lift(self, other: Any) -> Terms:
        return other if isinstance(other, Terms) else self.constant(self.numbers.rational(other))

    def body(self) -> Any:
        """Return the constant coefficient."""
        return self.data.get(0, self.numbers.zero)

    def soul(self) -> Terms:
        """Return the nilpotent part."""
        return self.select(bool)

    def select(self, keep: Callable[[int], Any]) -> Terms:
        """Return the terms whose monomials pass ``keep``."""
        return Terms(self.numbers, {mask: c for mask, c in self.data.items() if keep(mask)}, self.cap)

    def truncated(self, cap: int) -> Terms:
        """Return the number modulo the terms of a degree above ``cap``."""
        return Terms(self.numbers, self.select(lambda mask: degree(mask) <= cap).data, cap)

    def mapped(self, function: Callable[[Any], Any]) -> Terms:
        """Apply ``function`` to each coefficient."""
        return self.new({mask: function(c) for mask, c in self.data.items()})

    def scaled(self, factor: Any) -> Terms:
        """Return the product with a coefficient."""
        return self.new({mask: c * factor for mask, c in self.data.items()})

    def is_zero(self) -> bool:
        """Return whether every coefficient is zero."""
        return all(map(self.numbers.is_zero, self.data.values()))

    def has_parity(self, parity: int) -> bool:
        """Return whether every term has this parity."""
        return self.select(lambda mask: degree(mask) & 1 != parity).is_zero()

    def magnitude(self) -> Any:
        """Return the largest absolute value of a coefficient; NaN wins."""
        return largest(map(self.numbers.magnitude, self.data.values()))

    def __neg__(self) -> Terms:
        return Terms(self.numbers, {mask: -c for mask, c in self.data.items()}, self.cap)

    def __add__(self, other: Any) -> Terms:
        other = self._lift(other)
        data = dict(self.data)
        for mask, c in other.data.items():
            data[mask] = data[mask] + c if mask in data else c
        return (other if self.cap is None else self).new(data)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Terms:
        return self + -self._lift(other)

    def __rsub__(self, other: Any) -> Terms:
        return -self + other

    def __mul__(self, other: Any) -> Terms:
        if not isinstance(other, Terms):
            return self.scaled(self.numbers.rational(other))
        return dot([self], [other])

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Terms:
        return self * ~self._lift(other)

    def __rtruediv__(self, other: Any) -> Terms:
        return ~self * other

    def __pow__(self, exponent: int) -> Terms:
        if exponent < 0:
            return (~self) ** -exponent
        if exponent <= 1:
            return self if exponent else self._lift(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def conjugate(self) -> Terms:
        """Return the conjugate of the second kind."""
        data = {}
        for mask, c in self.data.items():
            image, minus = masks.conjugated(mask)
            data[image] = -self.numbers.conjugate(c) if minus else self.numbers.conjugate(c)
        return Terms(self.numbers, data, self.cap)

    def derivative(self, index: int) -> Terms:
        """Return the left derivative by a generator."""
        bit = 1 << index
        data = {m ^ bit: -c if degree(m & bit - 1) & 1 else c for m, c in self.data.items() if m & bit}
        return Terms(self.numbers, data, self.cap)

    def series(self, coefficients: Iterable[Any]) -> Terms:
        """Return the sum of ``coefficients[k]`` times the ``k``-th power of this nilpotent number."""
        if self.cap is None:
            pairs.check_series(self.data)
        remaining = iter(coefficients)
        total, power = self.constant(next(remaining)), self
        while power.data:
            total = total + power.scaled(next(remaining))
            power = power * self
        return total

    def _over_body(self) -> Terms:
        """Return the soul over the body."""
        soul = self.soul()
        return soul.scaled(self.numbers.inverse(self.body())) if soul.data else soul

    def power(self, exponent: Any, value: Any) -> Terms:
        """Return the power with the rational ``exponent`` whose body is ``value``."""

        def binomials() -> Iterator[Any]:
            c = value
            for k in count():
                yield c
                c = c * self.numbers.rational((exponent - k) / (k + 1))

        return self._over_body().series(binomials())

    def __invert__(self) -> Terms:
        value = self.numbers.inverse(self.body())
        return self.soul().scaled(-value).series(value for _ in count())

    def sqrt(self) -> Terms:
        """Return the root with the principal body. A nilpotent number other than zero has none."""
        if 0 not in self.data and self.is_zero():
            return self.new({})
        return self.power(QQ((1, 2)), self.numbers.sqrt(self.body()))

    def _taylor(self, derivatives: Sequence[Any]) -> Terms:
        """Return the Taylor series of a function whose derivatives at the body repeat."""

        def coefficients() -> Iterator[Any]:
            for k in count():
                yield derivatives[k % len(derivatives)] * self.numbers.rational(QQ((1, math.factorial(k))))

        return self.soul().series(coefficients())

    def function(self, name: str) -> Terms:
        """Return the value of an elementary function, by its name in Sage."""

        def at_body(other: str) -> Any:
            return self.numbers.function(other, self.body())

        if name == "exp":
            return self._taylor([at_body(name)])
        if name in ("sin", "cos"):
            sine, cosine = at_body("sin"), at_body("cos")
            return self._taylor([sine, cosine, -sine, -cosine] if name == "sin" else [cosine, -sine, -cosine, sine])
        if name in ("sinh", "cosh"):
            return self._taylor([at_body(name), at_body("cosh" if name == "sinh" else "sinh")])
        if name in ("tan", "tanh"):
            return self.function("sin" + name[3:]) / self.function("cos" + name[3:])
        if name == "log":
            self.numbers.inverse(self.body())
            signed = (self.numbers.rational(QQ(((-1) ** (k - 1), k))) if k else at_body(name) for k in count())
            return self._over_body().series(signed)
        soul = self._inverse_function_soul(name)
        return self.constant(at_body(name)) + soul

    def _inverse_function_soul(self, name: str) -> Terms:
        """Return the nilpotent part of an inverse trigonometric or hyperbolic function, by the addition theorems."""
        numbers, soul = self.numbers, self.soul()
        suffix, sign = ("h", 1) if name.endswith("h") else ("", -1)
        if name.startswith("arctan"):
            series = (numbers.rational(QQ((k % 2 * sign ** (k // 2), k or 1))) for k in count())
            return (soul / (1 - self.scaled(self.body()) * sign)).series(series)
        if not soul.data:
            return soul
        # The other side of the triangle takes the branch that belongs to the angle at the body.
        is_sine = name.startswith("arcsin")
        side = numbers.function(("cos" if is_sine else "sin") + suffix, numbers.function(name, self.body()))
        other = (self * self * sign + (1 if is_sine else -sign)).power(QQ((1, 2)), side)
        return (self / other)._inverse_function_soul("arctan" + suffix) * (1 if is_sine else sign)


def largest(sizes: Iterable[Any]) -> Any:
    """Return the largest of some absolute values, 0 if there is none, and NaN if one is NaN."""
    best = 0.0
    for size in sizes:
        if math.isnan(size):
            return float("nan")
        best = max(best, size)
    return best


def dot(left: Sequence[Terms], right: Sequence[Terms]) -> Terms:
    """Return the sum of the products ``left[k] * right[k]``; there is at least one."""
    numbers, cap = left[0].numbers, None
    total: dict[int, Any] = {}
    for x, y in zip(left, right):
        cap = x.cap if x.cap is not None else y.cap if y.cap is not None else cap
        size = len(x.data) * len(y.data)
        if size >= _ARRAY_PAIRS and numbers.dtype and not (max(x.data) | max(y.data)) >> pairs.MAX_GENERATORS:
            for mask, c in pairs.scalar_product(x.data, y.data, cap):
                total[mask] = total[mask] + c if mask in total else c
        elif size:
            if cap is None:
                pairs.check_scalar_product(x.data, y.data)
            accumulate(total, x.data, y.data, cap)
    return Terms(numbers, numbers.pruned(total), cap)
