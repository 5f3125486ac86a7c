"""
A computation that moves to a larger base ring when it needs one
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from sage.structure.element import Element

from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp.superlinear.radicals import RadicalField

Result = TypeVar("Result")


def over_a_large_ring(value: Element, function: Callable[[Any], Result]) -> tuple[Any, Result]:
    """
    Return a Grassmann element or a supermatrix over a ring in which ``function`` succeeds, and its result there.

    The function asks for a larger ring by raising ``OutsideRing``.

    EXAMPLES::

        sage: from sage_uosp.superlinear.larger_rings import over_a_large_ring
        sage: from sage_uosp._core.support.protocols import raw_form
        sage: two, _ = over_a_large_ring(GrassmannAlgebra(QQ, 'a, b')(2), lambda x: raw_form(x).sqrt())
        sage: two.base_ring()
        Field of algebraic numbers with formal square roots
    """
    try:
        return value, function(value)
    except OutsideRing as error:
        larger_ring = RadicalField() if error.ring is None else error.ring
        return over_a_large_ring(value.change_ring(larger_ring), function)
