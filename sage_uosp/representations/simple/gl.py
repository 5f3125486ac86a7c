"""
The finite-dimensional simple modules of gl
"""

from __future__ import annotations

from typing import Any

from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.root_datum import compact
from sage_uosp.representations._arguments import as_parity
from sage_uosp.representations.simple.highest_weight import BuiltModule


def linear_simple_module(algebra: Parent, weight: Element, parity: object) -> LinearSimpleModule:
    """
    Return the simple module of gl with a highest weight, or say why it is infinite-dimensional.

    EXAMPLES::

        sage: UnitarySupergroup(2, 1).lie_superalgebra().simple_module([0, 1], [0])
        Traceback (most recent call last):
        ...
        ValueError: the simple module is infinite-dimensional: the row [0, 1] does not decrease by integers
    """
    form = raw_form(algebra)
    top = compact(raw_form(weight))
    form.check_highest_weight(top)
    shift = 0 if parity is None else as_parity(parity) ^ form.parity(top)
    module = LinearSimpleModule(algebra, top, shift)
    module.dimension()  # A module whose dimension is out of reach is refused here.
    return module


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
