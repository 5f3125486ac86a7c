"""
The operators of Grassmann elements
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.rounding import is_finite
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.user_input import as_element, unwrapped
from sage_uosp._core.operators import Arithmetic, Operation
from sage_uosp._core.support.protocols import GrassmannNumber, SuperMatrixLike
from sage_uosp.superlinear._function_hooks import FunctionsAsMethods
from sage_uosp.superlinear.larger_rings import over_a_large_ring

#: The NumPy functions that are operators. Any other is looked up as a method of the element.
_UFUNCS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "true_divide": operator.truediv,
    "power": operator.pow,
    "negative": operator.neg,
    "absolute": operator.abs,
    "equal": operator.eq,
    "not_equal": operator.ne,
}


def _extending_the_ring(value: Element, function: Callable[[Element], Element]) -> Element:
    """Return ``function`` of a Grassmann element or a supermatrix, over a larger ring if that is needed."""
    with np.errstate(over="ignore", invalid="ignore"):
        value, result = over_a_large_ring(value, function)
    form = result._raw_form()
    if form.numbers.dtype and not is_finite(form) and is_finite(value._raw_form()):
        raise OverflowError(f"the result is past the range of {form.numbers.ring}: use a ComplexField")
    return result


class _GrassmannArithmetic(FunctionsAsMethods, Arithmetic, GrassmannNumber):
    """The operators of :class:`~sage_uosp.superlinear.grassmann_element.GrassmannElement`."""

    _way_to_export = "use its to_sympy() or to_mathematica(), which keep the order of the generators"

    def _operand(self: Element, other: object, operation: Operation = operator.add) -> Element:
        """Return ``other`` in an algebra that also holds this element, or ``None`` if it is not a number."""
        algebra = self.parent()
        if isinstance(other, Element) and other.parent() is algebra:
            return other
        number = as_element(other)
        if number is None:
            return None
        if not rings.is_symbolic(algebra.base_ring()):
            number = unwrapped(number, algebra.base_ring())
        return algebra._with(number.parent())(number)

    def _evaluate(self: Element, function: Callable[[Terms], Terms], name: str) -> Element:
        """Return ``function`` of the raw form, over a larger ring if that is needed. An error calls it ``name``."""
        try:
            return _extending_the_ring(self, lambda x: x._new(function(x._raw_form())))
        except ZeroDivisionError as error:
            kind = ZeroDivisionError if name == "the inverse" else ValueError
            raise kind(f"{name} of {self!s:.60} does not exist at its body {self.body()}: {error}") from None

    def _add_(self: Element, other: Element) -> Element:
        return self._new(self._raw_form() + other._raw_form())

    def _sub_(self: Element, other: Element) -> Element:
        return self._new(self._raw_form() - other._raw_form())

    def _mul_(self: Element, other: Element) -> Element:
        return self._new(self._raw_form() * other._raw_form())

    def _div_(self: Element, other: Element) -> Element:
        return self * ~other

    def _acted_upon_(self: Element, scalar: object, self_on_left: bool = False) -> Element:
        is_scalar = isinstance(scalar, Element) and self.base_ring().has_coerce_map_from(scalar.parent())
        return self * scalar if is_scalar else None

    def _compared(self: Element, relation: Operation, other: object) -> bool:
        """Return an order ``relation`` between this element and ``other``, of which neither may have a soul."""
        y = self._operand(other)
        if y is None or self.soul() or y.soul():
            raise TypeError("Grassmann elements with a nilpotent part have no order: compare their bodies")
        return relation(y.parent()(self).body(), y.body())

    def __lt__(self, other: object) -> bool:
        return self._compared(operator.lt, other)

    def __le__(self, other: object) -> bool:
        return self._compared(operator.le, other)

    def __gt__(self, other: object) -> bool:
        return self._compared(operator.gt, other)

    def __ge__(self, other: object) -> bool:
        return self._compared(operator.ge, other)

    def __neg__(self: Element) -> Element:
        return self._new(-self._raw_form())

    def __invert__(self: Element) -> Element:
        return self._evaluate(operator.invert, "the inverse")

    def __pow__(self: Element, exponent: Element, modulus: Element = None) -> Element:
        exponent = unwrapped(as_element(exponent))
        if exponent is None or modulus is not None:
            return NotImplemented
        is_float = rings.is_floating_point(exponent.parent())
        if is_float or QQ.has_coerce_map_from(exponent.parent()):
            if exponent in ZZ:
                if exponent < 0:
                    return (~self) ** -exponent
                return self._evaluate(lambda x: x ** int(ZZ(exponent)), "power")
            if 2 * exponent in ZZ:
                return self.sqrt() ** (2 * exponent)
        if is_float and not self._raw_form().data and exponent.real() > 0:
            return self * exponent  # This is zero, over a ring that holds the exponent.
        if exponent.parent() is QQ or (is_float and rings.is_floating_point(self.base_ring())):
            return self._binomial_power(exponent)
        return (self.log() * exponent).exp()

    def _binomial_power(self: Element, exponent: Element) -> Element:
        """
        Return `(1 + s/b)^r b^r` for the body `b`, the soul `s` and a rational or floating-point ``exponent`` `r`.

        The power of the body is taken first, so that an exact one stays exact.
        """
        body = self.body()
        if rings.is_floating_point(self.base_ring()) and (body or rings.is_floating_point(exponent.parent())):
            body_power = (self.parent()(body).log() * exponent).exp()
        else:
            body_power = self.parent().one() * body**exponent
        if self._raw_form().soul().is_zero():
            return body_power
        base = body_power.parent()(self)
        series = base._evaluate(lambda x: x.power(exponent, x.numbers.one), f"the power {exponent}")
        return series * body_power

    def __rpow__(self: Element, base: Element) -> Element:
        base = self._operand(base)
        return NotImplemented if base is None else (base.log() * self).exp()

    def __bool__(self: Element) -> bool:
        self.parent()._numbers.check_decidable()
        return not self._raw_form().is_zero()

    def __eq__(self: Element, other: Element) -> bool:
        try:
            y = self._operand(other)
        except TypeError:
            return False
        if y is None:
            return isinstance(other, SuperMatrixLike) and other == self
        return not self - y

    def _richcmp_(self, other: Element, op: int) -> bool:
        relations = (operator.lt, operator.le, operator.eq, operator.ne, operator.gt, operator.ge)  # By Sage's codes.
        return relations[op](self, other)

    def _number(self: Element) -> Element:
        """Return the body, or refuse an element with a soul."""
        if self.soul():
            raise TypeError(
                f"{self!s:.60} has a nilpotent part, so it is not a number: take its body, or use its own methods, "
                "such as apply, taylor and limit"
            )
        return self.body()

    def _exported_number(self: Any) -> Element:
        return super()._exported_number() if self.soul() else self.body()

    def _symbolic_(self, ring: Parent) -> Element:
        return ring(converted(self._number(), rings.symbolic_ring()))

    def _sympy_(self: Element) -> Any:
        return converted(self._exported_number(), rings.symbolic_ring())._sympy_()

    def __int__(self) -> int:
        return int(self._number())

    def _integer_(self, ring: Parent | None = None) -> Element:
        return converted(self._number(), ZZ)

    def _rational_(self) -> Element:
        return converted(self._number(), QQ)

    def __complex__(self) -> complex:
        return complex(self._number())

    def __float__(self) -> float:
        number = self._number()
        with suppress(AttributeError):  # Not every ring has real and imaginary parts.
            if not number.imag():
                number = number.real()
        return float(number)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Element:
        if method != "__call__" or options:
            return NotImplemented
        if any(np.ndim(x) for x in inputs if isinstance(x, np.ndarray)):
            return ufunc(*(np.asarray(x, dtype=object) for x in inputs))
        inputs = tuple(x.item() if isinstance(x, (np.ndarray, np.generic)) else x for x in inputs)
        if ufunc.__name__ in _UFUNCS:
            return _UFUNCS[ufunc.__name__](*inputs)
        function = getattr(self, ufunc.__name__, None) if len(inputs) == 1 else None
        return NotImplemented if function is None else function()
