"""
The operators of Grassmann elements

They replace Sage's, which are compiled and differ between versions, and they accept the numbers of NumPy.
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix, coercion_model

from sage_uosp.superlinear._kernel import rings
from sage_uosp.superlinear._kernel.rings import OutsideRing
from sage_uosp.superlinear._kernel.terms import Terms

_UFUNCS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "true_divide": operator.truediv,
    "power": operator.pow,
    "negative": operator.neg,
    "equal": operator.eq,
    "not_equal": operator.ne,
}


def _binary(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        pair = self._with(other)
        if pair is None:
            is_foreign = reflected or not isinstance(other, Element)
            return NotImplemented if is_foreign else coercion_model.bin_op(self, other, operation)
        x, y = reversed(pair) if reflected else pair
        return x * ~y if operation is operator.truediv else x._new(operation(x._terms(), y._terms()))

    return method


def _ordering(relation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        pair = self._with(other)
        if pair is None or any(x.soul() for x in pair):
            raise TypeError("Grassmann elements with a nilpotent part have no order: compare their bodies")
        return relation(pair[0].body(), pair[1].body())

    return method


class _Arithmetic:
    """The operators of :class:`~sage_uosp.superlinear.grassmann_element.GrassmannElement`."""

    def _with(self: Any, other: Any) -> tuple[Any, Any] | None:
        """Return this element and a number or a Grassmann element in one algebra, and ``None`` for anything else."""
        from sage_uosp.superlinear.grassmann import _common_algebra

        algebra = self.parent()
        if type(other) is type(self) and other.parent() is algebra:
            return self, other
        other = rings.as_element(other)
        if other is None or isinstance(other, Matrix) or hasattr(other, "supertrace"):
            return None
        if not rings.is_symbolic(algebra.base_ring()):
            other = rings.unwrapped(other, algebra.base_ring())
        algebra = _common_algebra(algebra, [other.parent()])
        return algebra(self), algebra(other)

    def _evaluate(self: Any, function: Callable[[Terms], Terms], name: str) -> Any:
        """Return ``function`` of this element, over a larger ring if that is needed."""
        try:
            return self._new(function(self._terms()))
        except OutsideRing as error:
            return self.change_ring(error.ring)._evaluate(function, name)
        except ZeroDivisionError as error:
            kind = ZeroDivisionError if name == "the inverse" else ValueError
            raise kind(f"{name} of {self!s:.60} does not exist at its body {self.body()}: {error}") from None

    __add__, __radd__ = _binary(operator.add), _binary(operator.add, True)
    __sub__, __rsub__ = _binary(operator.sub), _binary(operator.sub, True)
    __mul__, __rmul__ = _binary(operator.mul), _binary(operator.mul, True)
    __truediv__, __rtruediv__ = _binary(operator.truediv), _binary(operator.truediv, True)
    __lt__, __le__, __gt__, __ge__ = map(_ordering, (operator.lt, operator.le, operator.gt, operator.ge))
    _add_, _sub_, _mul_, _div_ = __add__, __sub__, __mul__, __truediv__

    def _acted_upon_(self: Any, scalar: Any, self_on_left: bool = False) -> Any:
        is_scalar = isinstance(scalar, Element) and self.base_ring().has_coerce_map_from(scalar.parent())
        return self * scalar if is_scalar else None

    def __neg__(self: Any) -> Any:
        return self._new(-self._terms())

    def __invert__(self: Any) -> Any:
        return self._evaluate(operator.invert, "the inverse")

    def __pow__(self: Any, exponent: Any, modulus: Any = None) -> Any:
        exponent = rings.unwrapped(rings.as_element(exponent))
        if exponent is None or modulus is not None:
            return NotImplemented
        if rings.is_floating_point(exponent.parent()) or QQ.has_coerce_map_from(exponent.parent()):
            if exponent in ZZ:
                if abs(exponent) > sys.maxsize:
                    self.body() ** ZZ(exponent)  # Sage refuses a number that would not fit into the memory.
                return (~self) ** -exponent if exponent < 0 else self._new(self._terms() ** int(ZZ(exponent)))
            if 2 * exponent in ZZ:
                return self.sqrt() ** (2 * exponent)
        if exponent.parent() is QQ and not (rings.is_floating_point(self.base_ring()) and self.body()):
            # The root of the body is taken first, so that an exact one stays exact.
            body = self.body()
            if self._terms().soul().is_zero():
                return self.parent().one() * body**exponent
            unit = self._evaluate(lambda x: x.power(exponent, x.numbers.one), f"the power {exponent}")
            return unit * body**exponent
        if rings.is_floating_point(exponent.parent()) and not self._terms().data and exponent.real() > 0:
            return self * exponent
        return (self.log() * exponent).exp()

    def __rpow__(self: Any, base: Any) -> Any:
        pair = self._with(base)
        return NotImplemented if pair is None else (pair[1].log() * pair[0]).exp()

    def __bool__(self: Any) -> bool:
        self.parent()._numbers.check_decidable()
        return not self._terms().is_zero()

    def __eq__(self: Any, other: Any) -> bool:
        try:
            pair = self._with(other)
        except TypeError:
            return False
        if pair is None:
            return hasattr(other, "supertrace") and bool(other == self)
        return not pair[0] - pair[1]

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def _richcmp_(self, other: Any, op: int) -> bool:
        return (operator.lt, operator.le, operator.eq, operator.ne, operator.gt, operator.ge)[op](self, other)

    def _number(self: Any) -> Any:
        if self.soul():
            raise TypeError(f"{self!s:.60} has a nilpotent part, so it is not a number: take its body")
        return self.body()

    def __int__(self) -> int:
        return int(self._number())

    def _integer_(self, ring: Any = None) -> Any:
        return rings.converted(self._number(), ZZ)

    def _rational_(self) -> Any:
        return rings.converted(self._number(), QQ)

    def __complex__(self) -> complex:
        return complex(self._number())

    def __float__(self) -> float:
        number = self._number()
        return float(number.real() if hasattr(number, "imag") and not number.imag() else number)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options or any(np.ndim(x) for x in inputs if isinstance(x, np.ndarray)):
            return NotImplemented
        inputs = tuple(x.item() if isinstance(x, (np.ndarray, np.generic)) else x for x in inputs)
        if ufunc.__name__ in _UFUNCS:
            return _UFUNCS[ufunc.__name__](*inputs)
        function = getattr(self, ufunc.__name__, None) if len(inputs) == 1 else None
        return NotImplemented if function is None else function()
