"""
The operators of Grassmann elements, supermatrices, group elements and points

Sage's own are compiled, differ between versions and know nothing of NumPy. These read the other operand as users type
it, let Sage's coercion move this one into its parent, and call the arithmetic of that parent.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from sage.structure.element import Element

Operation = Callable[[Element, Element], Element]

_METHODS = {operator.add: "_add_", operator.sub: "_sub_", operator.mul: "_mul_", operator.truediv: "_div_"}


class Opaque:
    """An element that NumPy takes as one object, and not for the sequence of its terms or rows."""

    __array_ufunc__: Callable[..., object] | None = None

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        array = np.empty((), dtype=object)
        array[()] = self
        return array if dtype is None else array.astype(dtype)


class Arithmetic(Opaque):
    """A mixin for elements with ``_operand`` and Sage's ``_add_``, ``_sub_``, ``_mul_`` and ``_div_``."""

    def _operand(self, other: object, operation: Operation) -> Element:
        """Return ``other`` in a parent into which this element coerces, or ``None`` to leave it to Sage's actions."""
        raise NotImplementedError

    def _operate(self: Element, operation: Operation, other: object, reflected: bool = False) -> Element:
        y = self._operand(other, operation)
        if y is None:
            return NotImplemented
        x = self if y.parent() is self.parent() else y.parent().coerce(self)
        return getattr(y, _METHODS[operation])(x) if reflected else getattr(x, _METHODS[operation])(y)

    def __add__(self, other: object) -> Element:
        return self._operate(operator.add, other)

    def __radd__(self, other: object) -> Element:
        return self._operate(operator.add, other, True)

    def __sub__(self, other: object) -> Element:
        return self._operate(operator.sub, other)

    def __rsub__(self, other: object) -> Element:
        return self._operate(operator.sub, other, True)

    def __mul__(self, other: object) -> Element:
        return self._operate(operator.mul, other)

    def __rmul__(self, other: object) -> Element:
        return self._operate(operator.mul, other, True)

    def __truediv__(self, other: object) -> Element:
        return self._operate(operator.truediv, other)

    def __rtruediv__(self, other: object) -> Element:
        return self._operate(operator.truediv, other, True)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __copy__(self) -> Element:
        return self
