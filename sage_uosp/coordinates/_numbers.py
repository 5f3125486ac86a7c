r"""
The raw numbers of a chart: how they are made from Sage elements, compared and shown
"""

from __future__ import annotations

from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.rounding import is_finite, is_negligible, scale_of
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.numbers.user_input import unwrapped
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.superlinear.grassmann import as_grassmann_algebra

#: A number with its name in an error.
NamedNumber = tuple[str, Terms]


def as_terms(algebra: Parent, value: RingElement, what: str) -> Terms:
    """Return the result of :func:`as_number` in raw form; ``OutsideRing`` says that it is transcendental."""
    ring = algebra.base_ring()
    try:
        terms = raw_form(algebra(unwrapped(value, ring)))
    except (TypeError, ValueError) as error:
        if ring.is_exact() and rings.is_symbolic(as_grassmann_algebra(value.parent()).base_ring()):
            raise OutsideRing(what, rings.symbolic_ring()) from None
        raise ValueError(f"{what} does not lie in {ring}: {error}") from None
    if not is_finite(terms):
        raise ValueError(f"{what} must be finite, but it is {value!s:.60}")
    return terms


def body_sign(x: Terms) -> int | None:
    """Return the sign of the real part of the body, or ``None`` if it depends on symbols."""
    return x.numbers.sign(x.body())


def absolute(x: Terms) -> Terms:
    """Return a real number with a body that is not negative. Symbols count as positive."""
    return -x if body_sign(x) == -1 else x


def real_part(x: Terms) -> Terms:
    """Return the part that the conjugation fixes."""
    return (x + x.conjugate()) / 2


def with_real_body(x: Terms, what: str, scale: float) -> Terms:
    """Return ``x`` without the rounding in the imaginary part of its body. Symbols count as real."""
    body = x.constant(x.body())
    if body_sign(body) is None:
        return x
    real = real_part(body)
    if not is_negligible(body - real, max(scale, scale_of(body))):
        raise ValueError(f"{what} must be real, but it is {shown(body)}")
    return x if x.numbers.epsilon is None else real + x.soul()


def shown(x: Terms) -> RingElement:
    """Return the body as an element of the base ring, or of its real field if it is a real floating-point number."""
    value = x.numbers.decode(x.body())
    return value.real() if x.numbers.epsilon is not None and not value.imag() else value


def shown_with_soul(algebra: Parent, x: Terms) -> Element:
    """Return an even coordinate as a plain number, or as a Grassmann element if it has a nilpotent part."""
    return from_raw(algebra, x) if any(x.data) else shown(x)


def angle_of(cos: Terms, sin: Terms) -> Terms:
    r"""Return the floating-point angle in `[0, 2\pi)` with this cosine and sine."""
    numbers = cos.numbers
    body = numbers.decode(cos.body() + numbers.imaginary_unit() * sin.body()).argument()
    if body < 0:
        body += 2 * body.parent().pi()
    # The sine of the nilpotent part is sin(theta - body), by the addition formula.
    sine_of_soul = sin.soul() * cos.constant(cos.body()) - cos.soul() * sin.constant(sin.body())
    return sine_of_soul.function("arcsin") + cos.constant(numbers.encode(numbers.ring(body)))
