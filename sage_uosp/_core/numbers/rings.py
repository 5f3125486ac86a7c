"""
What kind a base ring is, and which ring holds the elements of two
"""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import cache, lru_cache

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.commutative_rings import CommutativeRings
from sage.categories.function_fields import FunctionFields
from sage.categories.pushout import pushout
from sage.categories.rings import Rings
from sage.matrix.matrix_space import MatrixSpace
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings import abc
from sage.rings.complex_double import CDF
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.constructor import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.number_field.number_field import GaussianField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RealField
from sage.rings.ring import Ring
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.support.optional import require
from sage_uosp._core.support.protocols import RadicalRing, SuperMatrixParent

#: The precision of ``RDF`` and ``CDF``.
DOUBLE_BITS = 53

_POLYNOMIALS = (Polynomial, MPolynomial, LaurentPolynomial, PowerSeries)
_WITH_VARIABLES = (*_POLYNOMIALS, LaurentSeries)


class OutsideRing(ArithmeticError):
    """A result does not lie in the base ring. ``ring`` is a larger one to try; ``None`` asks for square roots."""

    def __init__(self, what: str, ring: Parent) -> None:
        larger = "with square roots" if ring is None else ring
        super().__init__(f"{what} needs the larger base ring {larger}")
        self.ring = ring


@cache
def gaussian_field() -> Parent:
    """Return QQ(i). Sage's own function takes a fraction of a millisecond at each call."""
    return GaussianField()


def symbolic_ring() -> Parent:
    """Return ``SR``."""
    module = sys.modules.get("sage.symbolic.ring")
    if module is None:
        module = require("sage.symbolic.ring", "a symbolic result", "pip install passagemath-symbolics")
    return module.SR


def is_symbolic(ring: Parent) -> bool:
    """Return whether ``ring`` is ``SR``."""
    # Sage 10.9 has no sage.rings.abc.SymbolicRing, and the module is optional in passagemath.
    module = sys.modules.get("sage.symbolic.ring")
    return module is not None and isinstance(ring, module.SymbolicRing)


def is_floating_point(ring: Parent) -> bool:
    """Return whether ``ring`` is ``RDF``, ``CDF``, a ``RealField`` or a ``ComplexField``."""
    return ring is RDF or ring is CDF or isinstance(ring, (abc.RealField, abc.ComplexField))


def is_complex_field(ring: Parent) -> bool:
    """Return whether ``ring`` is ``CDF`` or a ``ComplexField``."""
    return ring is CDF or isinstance(ring, abc.ComplexField)


def is_interval(ring: Parent) -> bool:
    """Return whether ``ring`` is a field of real or complex intervals or balls."""
    return isinstance(ring, (abc.RealIntervalField, abc.ComplexIntervalField, abc.RealBallField, abc.ComplexBallField))


def has_precision(ring: Parent) -> bool:
    """Return whether the elements of ``ring`` are approximate real or complex numbers."""
    return is_floating_point(ring) or is_interval(ring)


def is_algebraic(ring: Parent) -> bool:
    """Return whether the elements of ``ring`` are exact complex numbers."""
    return ring.is_exact() and QQbar.has_coerce_map_from(ring)


def is_commutative(parent: object) -> bool:
    """Return whether ``parent`` is a commutative ring whose elements are no matrices."""
    if not isinstance(parent, Parent) or isinstance(parent, (MatrixSpace, SuperMatrixParent)) or parent not in Rings():
        return False
    # In Sage 9.5 only the instances of Ring are sure to have the method.
    return parent in CommutativeRings() or (isinstance(parent, Ring) and parent.is_commutative())


def complex_field(ring: Parent) -> Parent:
    """Return the complex numbers at the precision of the floating-point field ``ring``."""
    return ring.algebraic_closure()


def bits(precision: int | None, digits: int | None) -> int:
    """Return the precision that the arguments of ``numerical_approx`` ask for."""
    return ZZ.one().numerical_approx(precision, digits).precision()


def is_abstract_number_field(ring: Parent) -> bool:
    """Return whether ``ring`` is a number field without an embedding into the complex numbers."""
    return isinstance(ring, NumberField) and not is_algebraic(ring)


def is_field_of_fractions(ring: Parent) -> bool:
    """Return whether ``ring`` is the field of fractions of a ring of polynomials, be it as a ``FunctionField``."""
    return isinstance(ring, FractionField_generic) or (ring in FunctionFields() and ring.base_field() is ring)


def is_series(value: RingElement) -> bool:
    """Return whether ``value`` is a power series or a Laurent series."""
    return isinstance(value, (PowerSeries, LaurentSeries))


def _coefficient_ring(ring: Parent) -> Parent | None:
    """Return the ring over which ``ring`` has its variables, or ``None`` if it has none."""
    if is_field_of_fractions(ring):
        return ring.one().numerator().base_ring()
    return ring.base_ring() if isinstance(ring.one(), _WITH_VARIABLES) else None


@lru_cache(maxsize=1024)
def constants(ring: Parent) -> Parent:
    """Return the ring of numbers at the bottom of a tower of polynomials, fractions and Grassmann algebras."""
    if isinstance(ring, ExteriorAlgebra):
        return constants(ring.base_ring())
    below = _coefficient_ring(ring) if is_commutative(ring) else None
    return ring if below is None else constants(below)


def coerces(source: Parent, target: Parent) -> bool:
    """Return whether ``source`` coerces into ``target``. Sage claims so for any number field and field of fractions."""
    numbers = constants(source) if isinstance(source, Parent) else None
    if isinstance(numbers, NumberField) and numbers is not QQ and not constants(target).has_coerce_map_from(numbers):
        return False
    return target.has_coerce_map_from(source)


@lru_cache(maxsize=256)
def imaginary_unit(ring: Parent) -> RingElement:
    """Return the element `i` of ``ring``, or ``None`` if it has none."""
    if coerces(gaussian_field(), ring):
        return ring(gaussian_field().gen())
    if isinstance(ring, NumberField):
        if ring.gen() ** 2 == -1:
            return ring.gen()
        return ring(-1).sqrt() if ring(-1).is_square() else None
    below = _coefficient_ring(ring)
    if below is None:
        below = ring.base_ring()
    if below is ring:
        return None
    unit = imaginary_unit(below)
    return None if unit is None else ring(unit)


def with_constants(ring: Parent, numbers: Parent) -> Parent:
    """Return the tower of polynomials and fractions ``ring`` over other :func:`constants`."""
    below = _coefficient_ring(ring)
    if below is None:
        return numbers
    new_below = with_constants(below, numbers)
    if isinstance(ring, FractionField_generic):
        return ring.ring().change_ring(new_below).fraction_field()
    if is_field_of_fractions(ring):
        return FunctionField(new_below, ring.variable_name())
    return ring.change_ring(new_below)


def exact_value(number: RingElement, simplest: bool = False) -> RingElement:
    """Return the element of QQ or QQ(i) that a floating-point number is, or the ``simplest`` that rounds to it."""
    reals = RealField(number.parent().precision())
    parts = reals(number.real()), reals(number.imag())
    real, imaginary = (part.simplest_rational() if simplest else part.exact_rational() for part in parts)
    return gaussian_field()([real, imaginary]) if imaginary else real


def variables(ring: Parent) -> dict[str, RingElement]:
    """Return the variables of a tower of polynomial rings and their fraction fields, by name."""
    below = _coefficient_ring(ring)
    if below is None:
        return {}
    found = variables(below)
    found.update(zip(ring.variable_names(), ring.gens()))
    return found


def common_ring(first: Parent, second: Parent) -> Parent:
    """Return a ring that holds the elements of both, or ``None``. If each holds the other, it is the first."""
    if coerces(second, first):
        return first
    if coerces(first, second):
        return second
    # These cases, in either order, are not left to Sage's pushout.
    for one, other in ((first, second), (second, first)):
        if isinstance(one, NumberField) and is_commutative(other) and variables(other):
            numbers = common_ring(one, constants(other))
            return None if numbers is None else with_constants(other, numbers)
        if is_abstract_number_field(one) and imaginary_unit(one) is not None and not is_abstract_number_field(other):
            # Its i stands for I, which places it among the complex numbers.
            return one if other is gaussian_field() else common_ring(QQbar, other)
        if is_symbolic(one) and is_commutative(other) and variables(other):
            return common_ring(one, constants(other))
        if one is AA and isinstance(other, NumberField) and is_algebraic(other):
            return QQbar
        is_field_of_numbers = one is QQbar or isinstance(one, (RadicalRing, NumberField))
        if is_field_of_numbers and is_floating_point(other) and complex_field(other).has_coerce_map_from(one):
            return complex_field(other)
        if isinstance(one, RadicalRing):
            return _radical_extension(other)
    try:
        return pushout(first, second)
    except (CoercionException, TypeError, NotImplementedError):
        return None


def required_common_ring(first: Parent, second: Parent) -> Parent:
    """Return the :func:`common_ring`, or refuse the two rings."""
    ring = common_ring(first, second)
    if ring is None:
        raise TypeError(f"{first} and {second} have no common ring")
    return ring


def _radical_extension(ring: Parent) -> Parent:
    """Return ``QQbar`` or ``SR``, whichever first holds both ``ring`` and the formal square roots; else ``None``."""
    if ring is AA or (isinstance(ring, NumberField) and is_algebraic(ring)):
        return QQbar
    if ring in Rings() and symbolic_ring().has_coerce_map_from(ring):
        return symbolic_ring()
    return None


def _embedded_conjugate(value: RingElement) -> RingElement:
    """Return the root of the minimal polynomial of ``value`` in its number field that embeds as its conjugate."""
    image = QQbar(value).conjugate()
    if image == QQbar(value):
        return value
    for root in value.minpoly().roots(value.parent(), multiplicities=False):
        if QQbar(root) == image:
            return root
    raise ValueError(f"the complex conjugate of {value} does not lie in {value.parent()}: use change_ring(QQbar)")


def conjugate(value: RingElement) -> RingElement:
    """Return the complex conjugate of ``value``; the variables of a polynomial ring count as real."""
    ring = value.parent()
    if is_field_of_fractions(ring):
        return ring(conjugate(value.numerator())) / ring(conjugate(value.denominator()))
    if isinstance(value, (*_POLYNOMIALS, IndexedFreeModuleElement)):
        return value.map_coefficients(conjugate)
    if isinstance(ring, NumberField) and ring.absolute_degree() > 2 and is_algebraic(ring):
        try:
            return value.conjugate()
        except ValueError:  # Sage conjugates in CM fields only, but an embedding says what to do in others too.
            return _embedded_conjugate(value)
    if isinstance(ring, (abc.RealIntervalField, abc.RealBallField)):
        return value
    if not ring.characteristic():
        with suppress(AttributeError):
            return value.conjugate()
    raise ValueError(f"{ring} has no complex conjugation")
