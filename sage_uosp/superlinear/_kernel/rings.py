"""
What kind a base ring is, and which ring holds the elements of two
"""

from __future__ import annotations

import numbers
import sys
from typing import Any

import numpy as np
from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.pushout import pushout
from sage.categories.rings import Rings
from sage.rings import abc
from sage.rings.complex_double import CDF
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import Element, Expression

from sage_uosp.base.arguments import as_rational
from sage_uosp.base.optional import require
from sage_uosp.superlinear.radicals import RadicalField


class OutsideRing(ArithmeticError):
    """A result does not lie in the base ring. ``ring`` is a larger one to try."""

    def __init__(self, what: str, ring: Any) -> None:
        super().__init__(f"{what} needs the larger base ring {ring}")
        self.ring = ring


def symbolic_ring() -> Any:
    """Return ``SR``."""
    return require("sage.symbolic.ring", "a symbolic result", "pip install passagemath-symbolics").SR


def is_symbolic(ring: Any) -> bool:
    """Return whether ``ring`` is ``SR``."""
    # Sage 10.9 has no sage.rings.abc.SymbolicRing, and the module is optional in passagemath.
    module = sys.modules.get("sage.symbolic.ring")
    return module is not None and isinstance(ring, module.SymbolicRing)


def is_floating_point(ring: Any) -> bool:
    """Return whether ``ring`` is ``RDF``, ``CDF``, a ``RealField`` or a ``ComplexField``."""
    return ring is RDF or ring is CDF or isinstance(ring, (abc.RealField, abc.ComplexField))


def has_floats(expression: Any) -> bool:
    """Return whether a symbolic expression holds a floating-point number. Its ``is_exact`` fails on Python's."""
    if expression.is_numeric():
        number = as_element(expression.pyobject())
        return number is not None and not number.parent().is_exact()
    return any(map(has_floats, expression.operands()))


def is_algebraic(ring: Any) -> bool:
    """Return whether the elements of ``ring`` are exact complex numbers."""
    return ring.is_exact() and QQbar.has_coerce_map_from(ring)


def complex_field(ring: Any) -> Any:
    """Return the complex numbers at the precision of the floating-point field ``ring``."""
    return ring.algebraic_closure()


def as_element(value: Any) -> Any:
    """Return a number of Python, NumPy or Sage as a Sage element, and ``None`` for what is not in a ring."""
    if isinstance(value, Element):
        return value if value.parent() in Rings() else None
    if isinstance(value, (int, np.integer)):
        return ZZ(int(value))
    if isinstance(value, numbers.Rational):
        return as_rational(value, "a number")
    if isinstance(value, numbers.Real):
        return RDF(float(value))
    return CDF(complex(value)) if isinstance(value, numbers.Complex) else None


def unwrapped(value: Any, ring: Any = None) -> Any:
    """
    Return the number inside a symbolic expression that is only a number, and any other value as it is.

    If the value is to meet the floating-point field ``ring``, a constant such as ``pi`` is evaluated too.
    """
    if not isinstance(value, Expression):
        return value
    if value.is_numeric():
        return as_element(value.pyobject())
    return value.n(ring.precision() + 20) if is_floating_point(ring) and not value.variables() else value


def bits(precision: Any, digits: Any) -> int:
    """Return the precision that the arguments of ``numerical_approx`` ask for."""
    return ZZ.one().numerical_approx(precision, digits).precision()


def coerces(source: Any, target: Any) -> bool:
    """Return whether ``source`` coerces into ``target``. Sage claims so for any number field and field of fractions."""
    is_built_on_base = isinstance(target, (FractionField_generic, ExteriorAlgebra))
    if is_built_on_base and isinstance(source, NumberField) and source is not QQ:
        return coerces(source, target.base_ring())
    return target.has_coerce_map_from(source)


def converted(value: Any, ring: Any) -> Any:
    """Return ``ring(value)``; a complex float without an imaginary part converts into real and exact rings too."""
    is_real = isinstance(value, Element) and is_floating_point(value.parent()) and not value.imag()
    return ring(value.real() if is_real and not is_symbolic(ring) else value)


def variables(ring: Any) -> dict[str, Any]:
    """Return the variables of a tower of polynomial rings and their fraction fields, by name."""
    if not hasattr(ring.one(), "derivative") or ring.base_ring() is ring or is_symbolic(ring):
        return {}
    return {**variables(ring.base_ring()), **dict(zip(ring.variable_names(), ring.gens()))}


def common_ring(first: Any, second: Any) -> Any:
    """Return a ring that both coerce into, or ``None``."""
    for one, other in ((first, second), (second, first)):
        if coerces(other, one):
            return one
    for one, other in ((first, second), (second, first)):
        if isinstance(one, NumberField) and isinstance(other, FractionField_generic):
            polynomials = common_ring(one, other.ring())
            return None if polynomials is None else polynomials.fraction_field()
        if one is RadicalField() or one is QQbar or isinstance(one, NumberField):
            if is_floating_point(other) and complex_field(other).has_coerce_map_from(one):
                return complex_field(other)
            if one is RadicalField():
                return _radical_extension(other)
    try:
        return pushout(first, second)
    except (CoercionException, TypeError, NotImplementedError):
        return None


def _radical_extension(ring: Any) -> Any:
    if ring is AA or (isinstance(ring, NumberField) and is_algebraic(ring)):
        return QQbar
    return symbolic_ring() if ring in Rings() and symbolic_ring().has_coerce_map_from(ring) else None


def _embedded_conjugate(value: Any) -> Any:
    image = QQbar(value).conjugate()
    if image == QQbar(value):
        return value
    for root in value.minpoly().roots(value.parent(), multiplicities=False):
        if QQbar(root) == image:
            return root
    raise ValueError(f"the complex conjugate of {value} does not lie in {value.parent()}: use change_ring(QQbar)")


def conjugate(value: Any) -> Any:
    """Return the complex conjugate of ``value``; the variables of a polynomial ring count as real."""
    ring = value.parent()
    if isinstance(ring, FractionField_generic):
        return conjugate(value.numerator()) / conjugate(value.denominator())
    if hasattr(value, "map_coefficients"):
        return value.map_coefficients(conjugate)
    if isinstance(ring, NumberField) and ring.absolute_degree() > 2 and is_algebraic(ring):
        try:
            return value.conjugate()
        except ValueError:  # Sage conjugates in CM fields only, but an embedding says what to do in others too.
            return _embedded_conjugate(value)
    if not hasattr(value, "conjugate") or ring.characteristic():
        raise ValueError(f"{ring} has no complex conjugation")
    return value.conjugate()
