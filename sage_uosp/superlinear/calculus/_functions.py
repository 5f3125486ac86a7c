"""
Any symbolic function of even elements
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial

from sage.rings.complex_mpfr import ComplexField
from sage.rings.real_mpfr import RealField
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.symbolic_normal_form import is_always_zero
from sage_uosp._core.numbers.taylor import value_at
from sage_uosp._core.numbers.user_input import as_element
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.superlinear.calculus._coefficients import accurate_value, as_scalar, as_symbolic
from sage_uosp.superlinear.grassmann import common_algebra
from sage_uosp.superlinear.substitution import _taylor_series

Point = Mapping[Expression, RingElement]


def _symbolic_point(bodies: Point) -> Point:
    """Return the bodies as symbolic expressions. One that is zero is written so, or a pole there would go unseen."""
    point = {x: as_symbolic(body) for x, body in bodies.items()}
    return {x: 0 * x if is_always_zero(body) else body for x, body in point.items()}


def _taylor_coefficient(derivative: Expression, bodies: Point, algebra: Parent) -> Element:
    """Return the value of a derivative at the bodies, in ``algebra`` if it lies there."""
    ring = algebra.base_ring()

    def numerical_value(bits: int) -> RingElement:
        if not any(body.imag() for body in bodies.values()):
            with suppress(ZeroDivisionError):  # Some functions take only a complex argument outside their real domain.
                return value_at(derivative, {x: RealField(bits)(body.real()) for x, body in bodies.items()}).n(bits)
        return value_at(derivative, {x: ComplexField(bits)(body) for x, body in bodies.items()}).n(bits)

    if rings.is_floating_point(ring) and set(derivative.variables()) <= set(bodies):
        with suppress(TypeError):  # An undefined function has no numerical value.
            return as_scalar(derivative.parent()(accurate_value(numerical_value, ring.precision())), algebra)
    return as_scalar(value_at(derivative, _symbolic_point(bodies)), algebra)


def function_value(function: Callable[..., object], arguments: Sequence[object]) -> Element:
    """Return the value of ``function``, which is called with a new symbol for each Grassmann element."""
    if not callable(function):
        raise TypeError(f"the function must be callable, such as erf or lambda t: t^2, not {function!s:.60}")
    symbolic = rings.symbolic_ring()
    elements = {n: z for n, z in enumerate(arguments) if isinstance(z, GrassmannNumber)}
    algebra = common_algebra(elements[0].parent(), [z.parent() for z in elements.values()])
    if algebra._raw_form().epsilon is not None and not rings.is_floating_point(algebra.base_ring()):
        raise TypeError("a symbolic function takes one point at a time, and not a batch of them: pass batch=False")
    symbols = {n: symbolic.symbol() for n in elements}
    for z in elements.values():
        if not z.is_even():
            raise ValueError(f"the argument of a function must be even, but it is {z!s:.60}")
        z._evaluate(Terms.soul, "a function")  # A polynomial in the entries of a group may refuse it.

    returned = function(*(symbols.get(n, argument) for n, argument in enumerate(arguments)))
    expression = as_element(returned)
    if expression is None or isinstance(expression, GrassmannNumber):
        raise TypeError(
            f"the function must return a symbolic expression, not {returned!s:.60}: "
            "pass each Grassmann element that it needs as an argument of apply"
        )
    point = {symbols[n]: algebra(z) for n, z in elements.items()}
    try:
        return _taylor_series(symbolic(expression), point, partial(_taylor_coefficient, algebra=algebra))
    except ZeroDivisionError as error:
        shown = symbolic(expression).subs({x: symbolic.symbol(f"z{n or ''}") for n, x in symbols.items()})
        bodies = ", ".join(str(z.body()) for z in elements.values())
        raise ValueError(f"{shown!s:.60} has no Taylor series at the body {bodies:.60}: {error}") from None
