"""
Grassmann numbers as dictionaries from monomials to coefficients
"""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import count, islice
from typing import Protocol, TypeVar

from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.numbers.exact import Coefficient, Data, Numbers
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.limits import ExponentError, rough
from sage_uosp._core.support.masks import crossings, degree
from sage_uosp._core.support.progress import paced

#: From this many pairs of terms on, a product of doubles is faster in NumPy.
_ARRAY_PAIRS = 3000


def accumulate(total: Data, left: Data, right: Data, cap: int | None) -> None:
    """Add the product of ``left`` and ``right`` to ``total``, without its terms of a degree above ``cap``."""
    factors: Iterable[tuple[int, Coefficient]] = left.items()
    below: dict[int, list[tuple[int, Coefficient]]] = {}
    for b, y in paced(right.items(), len(right), len(left) * len(right) / 10, "multiplying"):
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

    def __init__(self, numbers: Numbers, data: Data, cap: int | None = None) -> None:
        self.numbers, self.data, self.cap = numbers, data, cap

    def new(self, data: Data) -> Terms:
        """Return a number of the same kind."""
        return Terms(self.numbers, self.numbers.pruned(data), self.cap)

    def constant(self, c: Coefficient) -> Terms:
        """Return the coefficient ``c`` as a number of the same kind."""
        return self.new({0: c})

    def lifted(self, other: Terms | RingElement) -> Terms:
        """Return a rational number as a number of the same kind, and such a number as it is."""
        return other if isinstance(other, Terms) else self.constant(self.numbers.rational(other))

    def body(self) -> Coefficient:
        """Return the constant coefficient."""
        return self.data.get(0, self.numbers.zero)

    def soul(self) -> Terms:
        """Return the nilpotent part."""
        return self.select(bool)

    def select(self, keep: Callable[[int], object]) -> Terms:
        """Return the terms whose monomials pass ``keep``."""
        return Terms(self.numbers, {mask: c for mask, c in self.data.items() if keep(mask)}, self.cap)

    def truncated(self, cap: int) -> Terms:
        """Return the number modulo the terms of a degree above ``cap``."""
        return Terms(self.numbers, self.select(lambda mask: degree(mask) <= cap).data, cap)

    def mapped(self, function: Callable[[Coefficient], Coefficient]) -> Terms:
        """Apply ``function`` to each coefficient."""
        return self.new({mask: function(c) for mask, c in self.data.items()})

    def scaled(self, factor: Coefficient) -> Terms:
        """Return the product with a coefficient."""
        return self.new({mask: c * factor for mask, c in self.data.items()})

    def converted(self, numbers: Numbers) -> Terms:
        """Return the number over another ring."""
        if numbers.ring is self.numbers.ring:
            return Terms(numbers, self.data)
        return Terms(
            numbers, numbers.pruned({mask: numbers.read(self.numbers.exported(c)) for mask, c in self.data.items()})
        )

    def is_zero(self) -> bool:
        """Return whether every coefficient is zero."""
        return all(map(self.numbers.is_zero, self.data.values()))

    def has_parity(self, parity: int) -> bool:
        """Return whether every term has this parity."""
        return self.select(lambda mask: degree(mask) & 1 != parity).is_zero()

    def magnitude(self) -> float:
        """Return the largest absolute value of a coefficient; NaN wins."""
        return largest(map(self.numbers.magnitude, self.data.values()))

    def __neg__(self) -> Terms:
        return Terms(self.numbers, {mask: -c for mask, c in self.data.items()}, self.cap)

    def __add__(self, other: Terms | RingElement) -> Terms:
        other = self.lifted(other)
        data = dict(self.data)
        for mask, c in other.data.items():
            data[mask] = data[mask] + c if mask in data else c
        return (other if self.cap is None else self).new(data)

    __radd__ = __add__

    def __sub__(self, other: Terms | RingElement) -> Terms:
        return self + -self.lifted(other)

    def __rsub__(self, other: Terms | RingElement) -> Terms:
        return -self + other

    def __mul__(self, other: Terms | RingElement) -> Terms:
        if not isinstance(other, Terms):
            return self.scaled(self.numbers.rational(other))
        return dot([self], [other])

    __rmul__ = __mul__

    def __truediv__(self, other: Terms | RingElement) -> Terms:
        return self * ~self.lifted(other)

    def __rtruediv__(self, other: Terms | RingElement) -> Terms:
        return ~self * other

    def __pow__(self, exponent: int) -> Terms:
        if exponent < 0:
            return (~self) ** -exponent
        return repeated(self, exponent, operator.mul) if exponent else self.lifted(1)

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

    def series(self, coefficients: Iterable[Coefficient]) -> Terms:
        """Return the sum of ``coefficients[k]`` times the ``k``-th power of this nilpotent number."""
        if self.cap is None:
            monomial_pairs.check_series(self.data)
        remaining = iter(coefficients)
        total, power, order = self.constant(next(remaining)), self, 0
        while power.data:
            total, order = total + power.scaled(next(remaining)), order + 1
            power = power * self
        if self.numbers.characteristic:
            # A power may vanish only by the factorial that its coefficient divides by. So that must exist too.
            even = [mask for mask in self.data if not degree(mask) & 1]
            list(islice(remaining, max(longest_product(self.data, even) - order, 0)))
        return total

    def _over_body(self) -> Terms:
        """Return the soul over the body."""
        soul = self.soul()
        return soul.scaled(self.numbers.inverse(self.body())) if soul.data else soul

    def power(self, exponent: RingElement, value: Coefficient) -> Terms:
        """Return the power with a rational or floating-point ``exponent`` whose body is ``value``."""

        def binomials() -> Iterator[Coefficient]:
            c = exponent.parent().one()
            for k in count():
                yield value * self.numbers.rational(c)
                c = c * (exponent - k) / (k + 1)

        return self._over_body().series(binomials())

    def __invert__(self) -> Terms:
        value = self.numbers.inverse(self.body())
        return self.soul().scaled(-value).series(value for _ in count())

    def sqrt(self) -> Terms:
        """Return the root with the principal body. A nilpotent number other than zero has none."""
        if 0 not in self.data and self.is_zero():
            return self.new({})
        return self.power(QQ((1, 2)), self.numbers.sqrt(self.body()))

    def function(self, name: str) -> Terms:
        """Return the value of an elementary function, by its name in Sage."""
        numbers, body = self.numbers, self.body()
        if name != "log":
            return self.soul().series(numbers.taylor(name, body))
        numbers.inverse(body)
        signed = (numbers.rational(QQ(((-1) ** (k - 1), k))) if k else numbers.function(name, body) for k in count())
        return self._over_body().series(signed)


def longest_product(first: Iterable[int], others: Collection[int]) -> int:
    """Return the most factors of a product of monomials that is not zero: one of ``first``, and then ``others``."""
    reached, length = set(first), 0
    while reached:
        limits.PAIRS.check(len(reached) * len(others), "this series has {} pairs of monomials")
        reached, length = {a | b for a in reached for b in others if not a & b}, length + 1
    return length


def largest(sizes: Iterable[float]) -> float:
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
    total: Data = {}
    for x, y in zip(left, right):
        cap = x.cap if x.cap is not None else y.cap if y.cap is not None else cap
        size = len(x.data) * len(y.data)
        if size >= _ARRAY_PAIRS and cap is None:
            monomial_pairs.check_scalar_product(x.data, y.data)
        if size >= _ARRAY_PAIRS and numbers.dtype and not (max(x.data) | max(y.data)) >> monomial_pairs.MAX_GENERATORS:
            for mask, c in monomial_pairs.scalar_product(x.data, y.data, cap):
                total[mask] = total[mask] + c if mask in total else c
        elif size:
            if size >= _ARRAY_PAIRS and cap is None:
                limits.PLAIN_PAIRS.check(size, "this product has {} pairs of terms")
            accumulate(total, x.data, y.data, cap)
    return Terms(numbers, numbers.pruned(total), cap)


class HasBody(Protocol):
    """A number or a matrix of the kernel."""

    numbers: Numbers

    def body(self) -> object: ...


Base = TypeVar("Base", bound=HasBody)


def repeated(base: Base, exponent: int, times: Callable[[Base, Base], Base]) -> Base:
    """Return a positive power, by squaring. An exact one is refused as soon as its growth shows that it is too long."""
    digits, result, length = bin(exponent)[3:], base, sys.maxsize
    is_watched = exponent > 64 and base.numbers.epsilon is None and not base.numbers.characteristic
    for k, digit in enumerate(paced(digits, len(digits), exponent if is_watched else 0, "squaring")):
        result = times(result, result)
        result = times(result, base) if digit == "1" else result
        if is_watched:
            before, length = length, len(repr(result.body()))
            if length > max(1.7 * before, 10**4) and length << len(digits) - k - 1 > limits.POWER.value:
                text = f"the power with the exponent {rough(exponent)} is past the limit of {limits.POWER} characters"
                raise ExponentError(f"{text}: {limits.POWER.way_out}")
    return result
