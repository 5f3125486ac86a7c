"""
The operators of Grassmann elements, supermatrices, group elements and points

Sage's own are compiled, differ between versions and know nothing of NumPy. These read the other operand as users type
it, let Sage's coercion move this one into its parent, and call the arithmetic of that parent.
"""

from __future__ import annotations

import operator
from collections.abc import Callable

from sage.structure.coerce_actions import ActedUponAction
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.interfaces import Exported
from sage_uosp._core.numbers import rings
from sage_uosp._core.numpy_protocols import Opaque

Operation = Callable[[Element, Element], Element]

_METHODS = {operator.add: "_add_", operator.sub: "_sub_", operator.mul: "_mul_", operator.truediv: "_div_"}


def action_of_scalars(module: Parent, other: Parent, operation: object, module_on_left: bool) -> SageObject | None:
    """Answer Sage's ``_get_action_``. Where it wrongly claims a coercion into the base ring, its own action fails."""
    ring = module.base_ring()
    if operation is operator.mul and ring.has_coerce_map_from(other) and not rings.coerces(other, ring):
        return ActedUponAction(other, module, not module_on_left)
    return None


class DividingByUnits:
    """A mixin for elements of an algebra with ``__invert__``. Sage's own division would recurse without end."""

    def __truediv__(self: Element, other: object) -> Element:
        if isinstance(other, self.parent().Element):
            return self * ~other
        return super().__truediv__(other)  # type: ignore[misc]

    def __rtruediv__(self: Element, other: object) -> Element:
        return other * ~self

    def _div_(self: Element, other: Element) -> Element:
        return self * ~other


class Arithmetic(Exported, Opaque):
    """A mixin for elements with ``_operand`` and Sage's ``_add_``, ``_sub_``, ``_mul_`` and ``_div_``."""

    def _operand(self, other: object, operation: Operation) -> Element:
        """Return ``other`` in a parent into which this element coerces, or ``None`` to leave it to Sage's actions."""
        raise NotImplementedError

    def _operate(self: Element, operation: Operation, other: object, reflected: bool = False) -> Element:
        """Return ``operation(self, other)``, or ``operation(other, self)`` if it is ``reflected``."""
        y = self._operand(other, operation)
        if y is None:
            return NotImplemented
        x = self if y.parent() is self.parent() else y.parent().coerce(self)
        if reflected:
            x, y = y, x
        return getattr(x, _METHODS[operation])(y)

    def __add__(self, other: object) -> Element:
        return self._operate(operator.add, other)

    def __radd__(self, other: object) -> Element:
        return self._operate(operator.add, other, reflected=True)

    def __sub__(self, other: object) -> Element:
        return self._operate(operator.sub, other)

    def __rsub__(self, other: object) -> Element:
        return self._operate(operator.sub, other, reflected=True)

    def __mul__(self, other: object) -> Element:
        return self._operate(operator.mul, other)

    def __rmul__(self, other: object) -> Element:
        return self._operate(operator.mul, other, reflected=True)

    def __truediv__(self, other: object) -> Element:
        return self._operate(operator.truediv, other)

    def __rtruediv__(self, other: object) -> Element:
        return self._operate(operator.truediv, other, reflected=True)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __copy__(self) -> Element:
        return self
