"""
The finite-dimensional simple modules of gl
"""

from __future__ import annotations

from typing import Any

from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp.representations.simple.highest_weight import BuiltModule, _built_module


def linear_simple_module(algebra: Parent, weight: Element, parity: object, borel: object = None) -> LinearSimpleModule:
    """
    Return the simple module of gl with a highest weight, or say why it is infinite-dimensional.

    EXAMPLES::

        sage: UnitarySupergroup(2, 1).lie_superalgebra().simple_module([0, 1], [0])
        Traceback (most recent call last):
        ...
        ValueError: the simple module is infinite-dimensional: the row [0, 1] does not decrease by integers
    """
    return _built_module(LinearSimpleModule, algebra, weight, borel, parity)


class LinearSimpleModule(BuiltModule):
    r"""
    A simple module of `\mathfrak{gl}(m|n)`.

    A vector has the parity of the sum of its `\delta` coordinates, rounded down. The opposite parities give ``Pi L``.

    EXAMPLES::

        sage: L = UnitarySupergroup(2, 1).lie_superalgebra().simple_module([1, 1], [0]); L
        Simple module L([1, 1], [0]) of gl(2|1)
        sage: L.supercharacter()
        x1*x2 - x1*y1 - x2*y1 + y1^2
    """

    def _recipe(self) -> tuple[Any, ...]:
        _, parity = self._top_label()
        return self._superalgebra, "simple_module", *self._highest_rows(), parity
