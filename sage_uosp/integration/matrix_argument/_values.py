"""
The result of a function as a number of Sage, or its logarithm
"""

from __future__ import annotations

from collections.abc import Callable

from sage.rings.complex_mpfr import ComplexField
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.rings import DOUBLE_BITS
from sage_uosp._core.support import limits, masks
from sage_uosp.integration.matrix_argument._nilpotents import body
from sage_uosp.integration.matrix_argument._precision import Goal, Value

# The last products have so many more bits than the result.
_GUARD_BITS = 64
# The logarithm of a number that MPFR can hold on every platform.
_MAX_LOGARITHM = 2**29


def _parts(value: Value, algebra: Parent | None, goal: Goal) -> tuple[RingElement, RingElement]:
    """Return the body of the exponent, and the product of all else, with enough digits for the exponential."""
    size = abs(approximate(body(value.exponent), DOUBLE_BITS))
    field = ComplexField(goal.bits + _GUARD_BITS + int((1 + size).log2()))
    exponent = {mask: field(approximate(c, field.precision())) for mask, c in value.exponent.items()}
    constant = exponent.pop(0, field.zero())
    if algebra is None:
        return constant, field(value.coefficients[0])
    soul, factor = (
        algebra.change_ring(field)({masks.indices(mask): field(c) for mask, c in terms.items()})
        for terms in (exponent, value.coefficients)
    )
    return constant, soul.exp() * factor


def _rounded(number: RingElement, algebra: Parent | None, goal: Goal, is_complex: bool) -> RingElement:
    """Return a complex number, or a Grassmann element over such, in the ring of the result."""
    field = ComplexField(goal.bits) if is_complex else RealField(goal.bits)

    def rounded(c: RingElement) -> RingElement:
        return field(c if is_complex else c.real()) + 0  # Zero has no sign.

    if algebra is None:
        return rounded(number)
    return algebra.change_ring(field)({key: rounded(c) for key, c in number.dict().items()})


def as_result(
    value: Value, algebra: Parent | None, goal: Goal, is_complex: bool, factor: RingElement = 1
) -> RingElement:
    """Return a value times an exact ``factor``."""
    exponent, rest = _parts(value, algebra, goal)
    if not abs(exponent.real()) < _MAX_LOGARITHM:
        raise OverflowError("the value is too large or too small for floating point, but log=True gives a logarithm")
    return _rounded(exponent.exp() * exponent.parent()(factor) * rest, algebra, goal, is_complex)


def as_logarithm(
    evaluate: Callable[[Goal], Value], algebra: Parent | None, goal: Goal, is_complex: bool
) -> RingElement:
    """Return the principal logarithm of a value. Near 1, the value is needed to more digits than its logarithm."""
    extra_bits = 0
    while True:
        raised = goal.raised(extra_bits)
        value = evaluate(raised)
        exponent, rest = _parts(value, algebra, raised)
        rest_body = rest if algebra is None else rest.body()
        if not rest_body:
            raise ValueError("the value is zero, so it has no logarithm")
        logarithm = exponent + rest_body.log()
        turn = 2 * logarithm.parent().pi().real()
        logarithm -= logarithm.parent()(0, turn * ((2 * logarithm.imag() / turn - 1) / 2).ceil())
        is_exact = value.coefficients[0].parent().is_exact()
        if is_exact or abs(logarithm).log2() >= -(1 + extra_bits):
            break
        lost_bits = -int(abs(logarithm).log2()) if logarithm else raised.accuracy
        extra_bits = lost_bits + 1 if lost_bits < raised.accuracy - 4 else extra_bits + raised.accuracy
        limits.LOST_BITS.check(extra_bits, "the value agrees with 1 to about {} bits", "use log=False")
    is_complex = is_complex or rest_body.real() < 0
    if algebra is not None:
        logarithm = logarithm + (rest / rest_body).log().soul()
    return _rounded(logarithm, algebra, goal, is_complex)
