"""
What other systems get of the elements of this package

Sage hands them the printed form. There the generators of an algebra commute, and ``sqrt(2)`` may be a product.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.structure.element import Element

_SYSTEMS = "axiom fricas gap giac gp kash macaulay2 magma maple mathematica maxima maxima_lib octave pari singular"
#: The methods through which Sage hands an element to another system.
_HOOKS = ["_interface_init_", "_sympy_", *(f"_{system}_init_" for system in _SYSTEMS.split())]


class Exported:
    """A mixin for elements that go to another system as the plain number ``_exported_number()``, or not at all."""

    #: What a user can do with an element that is no number.
    _way_to_export = "export its coefficients or its entries"

    def _exported_number(self) -> Element:
        """Return the number of Sage's that this element equals. By default there is none."""
        raise TypeError(
            f"{self!s:.60} has no form in another system, where its printed form would mean something else: "
            f"{self._way_to_export}"
        )


def _through_number(hook: str) -> Callable[..., Any]:
    """Return a method that passes the call of ``hook`` on to the exported number."""

    def method(self: Exported, *arguments: object, **options: object) -> Any:
        return getattr(self._exported_number(), hook)(*arguments, **options)

    return method


for _hook in _HOOKS:
    setattr(Exported, _hook, _through_number(_hook))
