r"""
The base ring of a chart, and the numbers that users give it
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.rings import Rings
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import QQbar
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.rounding import is_finite, is_negligible, scale_of
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.numbers.user_input import has_floats, unwrapped
from sage_uosp._core.support.progress import progress_bar
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.superlinear.grassmann import as_grassmann_algebra
from sage_uosp.superlinear.radicals import RadicalField


def working_ring(ring: Parent) -> Parent:
    """Return the field with square roots and `i` in which a chart over ``ring`` computes."""
    if ring not in Rings():
        raise TypeError(f"the base ring must be a ring, not {ring!r:.60}")
    if isinstance(ring, ExteriorAlgebra):
        return working_ring(ring.base_ring())
    if rings.is_floating_point(ring):
        return rings.complex_field(ring)
    if ring is QQbar or rings.is_symbolic(ring):
        return ring
    if rings.is_algebraic(ring):
        return RadicalField()
    if rings.variables(ring) and rings.symbolic_ring().has_coerce_map_from(ring):
        return rings.symbolic_ring()
    raise ValueError(f"a chart needs floating-point numbers, algebraic numbers or symbols, but not {ring}")


def _ring_of(value: RingElement) -> Parent | None:
    """Return the ring of a chart that holds ``value``, or ``None`` if it is an exact constant."""
    ring = value.parent()
    if isinstance(ring, ExteriorAlgebra):
        return natural_ring(value.monomial_coefficients().values())
    if isinstance(value, Expression):
        return ring if value.variables() else CDF if has_floats(value) else None
    if rings.is_floating_point(ring):
        return CDF if ring.precision() == 53 else ComplexField(ring.precision())
    return None if rings.is_algebraic(ring) else working_ring(ring)


def natural_ring(values: Iterable[Any]) -> Parent | None:
    """Return ``SR`` if there is a symbol, else the least precise floating-point field, else ``None``."""
    found = [ring for ring in map(_ring_of, values) if ring is not None]
    return min(found, key=lambda ring: 0 if rings.is_symbolic(ring) else ring.precision(), default=None)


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


def public(algebra: Parent, x: Terms) -> Element:
    """Return an even coordinate as a plain number, or as a Grassmann element if it has a nilpotent part."""
    return from_raw(algebra, x) if any(x.data) else shown(x)


def angle_of(cos: Terms, sin: Terms) -> Terms:
    r"""Return the floating-point angle in `[0, 2\pi)` with this cosine and sine."""
    numbers = cos.numbers
    c, s = (x.constant(x.body()) for x in (cos, sin))
    body = numbers.decode(cos.body() + numbers.imaginary_unit() * sin.body()).argument()
    rest = (sin.soul() * c - cos.soul() * s).function("arcsin")
    return rest + cos.constant(numbers.encode(numbers.ring(body + 2 * body.parent().pi() * (body < 0))))


def finished(table: Table) -> Table:
    """Return a table in its shortest form, and refuse one that has left the range of doubles."""
    if not is_finite(table):
        raise OverflowError("an entry is past the range of doubles: scale the eigenvalues, or use ComplexField(53)")
    numbers = table.numbers
    if not rings.is_symbolic(numbers.ring):
        return table
    with progress_bar(table.count(), "simplifying", unit="term") as bar:

        def tidy(c: Expression) -> Expression:
            bar.update()
            return numbers.tidy(c)

        return table.mapped(lambda x: x.mapped(tidy))
