"""
Grassmann numbers as dictionaries from monomials to coefficients
"""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import count, islice, repeat
from typing import Protocol, TypeVar

from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.numbers.exact import Coefficient, Data, Numbers
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.limits import ExponentError, rough
from sage_uosp._core.support.masks import crossings, degree
from sage_uosp._core.support.progress import with_progress_if_long

#: From this many pairs of terms on, a product of doubles is faster in NumPy.
_ARRAY_PAIRS = 3000
#: The length of an exact power is watched if the exponent is larger than this.
_WATCHED_EXPONENT = 64
#: A power grows exponentially if a squaring lengthens its text by more than this factor.
_EXPONENTIAL_GROWTH = 1.7
#: A text with no more characters than this says nothing about the growth.
_SHORT_TEXT = 10**4


def accumulate(total: Data, left: Data, right: Data, cap: int | None) -> None:
    """Add the product of ``left`` and ``right`` to ``total``, without its terms of a degree above ``cap``."""
    left_terms: Iterable[tuple[int, Coefficient]] = left.items()
    terms_up_to_degree: dict[int, list[tuple[int, Coefficient]]] = {}
    for b, y in with_progress_if_long(right.items(), len(right), len(left) * len(right) / 10, "multiplying"):
        if cap is not None:
            room = cap - degree(b)
            if room not in terms_up_to_degree:
                terms_up_to_degree[room] = [term for term in left.items() if degree(term[0]) <= room]
            left_terms = terms_up_to_degree[room]
        b_crossings = crossings(b)
        for a, x in left_terms:
            if not a & b:
                mask = a | b
                if degree(a & b_crossings) & 1:
                    total[mask] = total[mask] - x * y if mask in total else -(x * y)
                else:
                    total[mask] = total[mask] + x * y if mask in total else x * y


class Terms:
    """
    A Grassmann number. It is never changed once it is made.

    ``data`` maps each monomial, as a bitmask, to its coefficient in the form that ``numbers`` computes with. Terms of a
    degree above ``cap`` are dropped from every product that it takes part in.
    """

    __slots__ = ("cap", "data", "numbers")
    __array_ufunc__ = None

    def __init__(self, numbers: Numbers, data: Data, cap: int | None = None) -> None:
        self.numbers = numbers
        self.data = data
        self.cap = cap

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
        data = {mask: numbers.read(self.numbers.exported(c)) for mask, c in self.data.items()}
        return Terms(numbers, numbers.pruned(data))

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
        if self.cap is None:
            return other.new(data)  # The sum keeps the cap of either summand.
        return self.new(data)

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
        earlier = bit - 1  # The generator is moved to the front, past those of these that the monomial has.
        data = {mask ^ bit: -c if degree(mask & earlier) & 1 else c for mask, c in self.data.items() if mask & bit}
        return Terms(self.numbers, data, self.cap)

    def series(self, coefficients: Iterable[Coefficient]) -> Terms:
        """Return the sum of ``coefficients[k]`` times the ``k``-th power of this nilpotent number."""
        if self.cap is None:
            monomial_pairs.check_series(self.data)
        remaining = iter(coefficients)
        total = self.constant(next(remaining))
        power = self
        order = 0
        while power.data:
            total = total + power.scaled(next(remaining))
            order += 1
            power = power * self
        if self.numbers.characteristic:
            # A power may vanish only by the factorial that its coefficient divides by. So that must exist too.
            even = [mask for mask in self.data if not degree(mask) & 1]
            unused = max(longest_product(self.data, even) - order, 0)
            list(islice(remaining, unused))  # A coefficient that does not exist raises its error here.
        return total

    def _soul_over_body(self) -> Terms:
        """Return the nilpotent `n` for which this number is its body times `1 + n`."""
        soul = self.soul()
        return soul.scaled(self.numbers.inverse(self.body())) if soul.data else soul

    def power(self, exponent: RingElement, value: Coefficient) -> Terms:
        """Return the power with a rational or floating-point ``exponent`` whose body is ``value``."""

        def binomials() -> Iterator[Coefficient]:
            c = exponent.parent().one()
            for k in count():
                yield value * self.numbers.rational(c)
                c = c * (exponent - k) / (k + 1)

        return self._soul_over_body().series(binomials())

    def __invert__(self) -> Terms:
        # With the body b and the soul s, the inverse is the sum of (-s/b)^k / b.
        inverse_body = self.numbers.inverse(self.body())
        return self.soul().scaled(-inverse_body).series(repeat(inverse_body))

    def sqrt(self) -> Terms:
        """Return the root with the principal body. A nilpotent number other than zero has none."""
        if 0 not in self.data and self.is_zero():
            return self.new({})
        return self.power(QQ((1, 2)), self.numbers.sqrt(self.body()))

    def function(self, name: str) -> Terms:
        """Return the value of an elementary function, by its name in Sage."""
        numbers = self.numbers
        body = self.body()
        if name != "log":
            return self.soul().series(numbers.taylor(name, body))
        numbers.inverse(body)  # This refuses a body that is no unit.

        def log_coefficients() -> Iterator[Coefficient]:
            yield numbers.function("log", body)
            for k in count(1):
                yield numbers.rational(QQ(((-1) ** (k - 1), k)))

        return self._soul_over_body().series(log_coefficients())


def longest_product(first: Iterable[int], others: Collection[int]) -> int:
    """Return the most factors of a product of monomials that is not zero: one of ``first``, and then ``others``."""
    products = set(first)
    length = 0
    while products:
        limits.PAIRS.check(len(products) * len(others), "this series has {} pairs of monomials")
        products = {a | b for a in products for b in others if not a & b}
        length += 1
    return length


def largest(sizes: Iterable[float]) -> float:
    """Return the largest of some absolute values, 0 if there is none, and NaN if one is NaN."""
    best = 0.0
    for size in sizes:
        if math.isnan(size):
            return float("nan")
        best = max(best, size)
    return best


def _accumulate_long(total: Data, left: Data, right: Data, cap: int | None, numbers: Numbers) -> None:
    """Do what :func:`accumulate` does, in NumPy if the terms fit into arrays. A product past the limits is refused."""
    if cap is None:
        monomial_pairs.check_scalar_product(left, right)
    if numbers.dtype and (max(left) | max(right)).bit_length() <= monomial_pairs.MAX_GENERATORS:
        for mask, c in monomial_pairs.scalar_product(left, right, cap):
            total[mask] = total[mask] + c if mask in total else c
        return
    if cap is None:
        limits.PLAIN_PAIRS.check(len(left) * len(right), "this product has {} pairs of terms")
    accumulate(total, left, right, cap)


def dot(left: Sequence[Terms], right: Sequence[Terms]) -> Terms:
    """Return the sum of the products ``left[k] * right[k]``; there is at least one."""
    numbers = left[0].numbers
    cap = None
    total: Data = {}
    for x, y in zip(left, right):
        if x.cap is not None:
            cap = x.cap
        elif y.cap is not None:
            cap = y.cap
        pair_count = len(x.data) * len(y.data)
        if pair_count >= _ARRAY_PAIRS:
            _accumulate_long(total, x.data, y.data, cap, numbers)
        elif pair_count:
            accumulate(total, x.data, y.data, cap)
    return Terms(numbers, numbers.pruned(total), cap)


class HasBody(Protocol):
    """A number or a matrix in raw form: :class:`Terms` or a :class:`.Table`."""

    numbers: Numbers

    def body(self) -> object: ...


Base = TypeVar("Base", bound=HasBody)


def repeated(base: Base, exponent: int, times: Callable[[Base, Base], Base]) -> Base:
    """Return a positive power, by squaring. An exact one is refused as soon as its growth shows that it is too long."""
    digits = bin(exponent)[3:]  # The binary digits after the leading 1.
    is_watched = exponent > _WATCHED_EXPONENT and base.numbers.epsilon is None and not base.numbers.characteristic
    result = base
    length = sys.maxsize
    for k, digit in enumerate(with_progress_if_long(digits, len(digits), exponent if is_watched else 0, "squaring")):
        result = times(result, result)
        if digit == "1":
            result = times(result, base)
        if is_watched:
            previous_length = length
            length = len(repr(result.body()))
            is_growing = length > max(_EXPONENTIAL_GROWTH * previous_length, _SHORT_TEXT)
            squarings_left = len(digits) - k - 1
            if is_growing and length << squarings_left > limits.POWER.value:
                text = f"the power with the exponent {rough(exponent)} is past the limit of {limits.POWER} characters"
                raise ExponentError(f"{text}: {limits.POWER.way_out}")
    return result
