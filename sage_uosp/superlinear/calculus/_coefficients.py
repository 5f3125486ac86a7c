"""
The way of a coefficient into the symbolic ring, and back
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.symbolic_normal_form import collected, floats_as_fractions
from sage_uosp._core.numbers.user_input import has_floats, is_finite_number


def as_symbolic(c: RingElement) -> Expression:
    """Return a coefficient as a symbolic expression. Sage would wrap numbers that its calculus cannot use."""
    ring = rings.constants(c.parent())
    if ring.characteristic() or rings.is_interval(ring):
        raise ValueError(f"this needs exact, symbolic or floating-point coefficients, not those of {ring}")
    return converted(c, rings.symbolic_ring())


def _narrowed(value: Expression, ring: Parent) -> RingElement:
    """Return ``value`` as an element of ``ring`` if it is one, and else as it is."""
    constants = rings.constants(ring)
    if rings.is_floating_point(ring) and not value.variables():
        with suppress(TypeError):  # An undefined function has no numerical value.
            number = rings.complex_field(ring)(value.n(ring.precision()))
            if not is_finite_number(number):
                raise OverflowError(f"the result is past the range of {ring}: use a ComplexField")
            return number if number.imag() or rings.is_complex_field(ring) else ring(number.real())
    if constants.is_exact() and has_floats(value):
        return value
    with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError):
        return converted(value, ring)
    return value


def as_scalar(value: Expression, algebra: Parent) -> Element:
    """Return ``value`` in ``algebra``, or else in the same algebra over the complex numbers or over ``SR``."""
    number = _narrowed(value, algebra.base_ring())
    if number.parent() is not algebra.base_ring():
        algebra = algebra.change_ring(number.parent())
    return algebra(number)


def is_defined(answer: Expression) -> bool:
    """Return whether an answer of Maxima's is finite, and has none of its symbols for what has no limit."""
    return is_finite_number(answer) and not any(str(x) in ("und", "ind") for x in answer.variables())


class FloatsAsFractions:
    """Makes the floats of some expressions exact, since Maxima and the zero tests need that, and rounds the result."""

    def __init__(self) -> None:
        self._precisions: list[int] = []

    def exact(self, expression: Expression) -> Expression:
        """Return ``expression`` with the simplest fraction that rounds to each float."""
        exact, precisions = floats_as_fractions(expression, simplest=True)
        self._precisions += precisions
        return exact

    def rounded(self, expression: Expression) -> Expression:
        """Return a result at the least precision of the floats that were read, or as it is if there were none."""
        if not self._precisions:
            return expression
        bits = min(self._precisions)
        if not expression.variables():
            with suppress(TypeError):
                return expression.parent()(accurate_value(expression.n, bits))
        return collected(expression, bits)


def accurate_value(value: Callable[[int], RingElement], bits: int) -> RingElement:
    """Return ``value(precision)`` to ``bits`` bits. Against cancellation, the precision doubles until two agree."""
    previous = value(bits + 32)
    for doublings in range(1, 5):
        current = value((bits + 32) << doublings)
        if abs(current - previous) * 2**bits <= abs(current):
            break
        previous = current
    return current.n(bits)


def on_coefficients(element: Element, function: Callable[[Expression], Expression]) -> Element:
    """Return the element with ``function`` applied to each coefficient, over a larger ring if that is needed."""
    algebra = element.parent()
    if algebra._has_own_coercion:
        raise TypeError(f"this is not available in the {algebra}: integrate over the group first")
    total = algebra.zero()
    for key, c in element.dict().items():
        total += algebra.term(key) * as_scalar(function(as_symbolic(c)), algebra)
    return total
