"""
An exact constant to a given precision, even where its expression cancels
"""

from __future__ import annotations

from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational import Rational
from sage.rings.real_mpfr import RealField
from sage.structure.element import Expression, RingElement

from sage_uosp._core.support import limits


def approximate(number: RingElement, bits: int) -> RingElement:
    """Return a rational, a Gaussian rational or a symbolic constant to so many bits, as a real number if it is one."""
    if isinstance(number, Rational):
        return RealField(bits)(number)
    if isinstance(number, Expression):
        real, imaginary = _parts_of_constant(number, bits)
    else:
        real, imaginary = number.real(), number.imag()
    return ComplexField(bits)(real, imaginary) if imaginary else RealField(bits)(real)


def _parts_of_constant(constant: Expression, bits: int) -> tuple[RingElement, RingElement]:
    """Return the real and the imaginary part of a symbolic constant. One that no ball tells from zero is zero."""
    extra_bits = 16
    while extra_bits <= limits.LOST_BITS.value:
        try:
            ball = ComplexBallField(bits + extra_bits)(constant)
        except (TypeError, NotImplementedError):
            raise ValueError(f"{constant} has no value as a ball: give it as a floating-point number") from None
        if ball.accuracy() >= bits:
            return ball.real().mid(), ball.imag().mid()
        extra_bits *= 4
    if not abs(ball) < 1:
        raise ValueError(f"{constant} is not a finite number")
    return RealField(bits).zero(), RealField(bits).zero()
