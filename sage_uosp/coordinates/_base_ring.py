r"""
The base ring of a chart: the field in which it computes, and the one that given numbers ask for
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.rings import Rings
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import QQbar
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import has_floats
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
        if value.variables():
            return ring
        return CDF if has_floats(value) else None
    if rings.is_floating_point(ring):
        return CDF if ring.precision() == CDF.precision() else ComplexField(ring.precision())
    return None if rings.is_algebraic(ring) else working_ring(ring)


def natural_ring(values: Iterable[Any]) -> Parent | None:
    """Return ``SR`` if there is a symbol, else the least precise floating-point field, else ``None``."""
    needed = [ring for ring in map(_ring_of, values) if ring is not None]
    for ring in needed:
        if rings.is_symbolic(ring):
            return ring
    return min(needed, key=lambda ring: ring.precision(), default=None)
