r"""
The base rings of Lie superalgebras and modules, and the numbers in them
"""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np
from sage.categories.number_fields import NumberFields
from sage.categories.rings import Rings
from sage.misc.cachefunc import cached_function
from sage.rings.complex_mpfr import ComplexField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.number_field.number_field import GaussianField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_uosp.base.arguments import as_rational
from sage_uosp.superlinear._kernel.rings import is_floating_point


def check_base_ring(ring: Any) -> Any:
    r"""
    Return ``ring``, which must be a commutative ring of characteristic 0; ``None`` stands for `\QQ(i)`.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import check_base_ring
        sage: check_base_ring(GF(2))
        Traceback (most recent call last):
        ...
        ValueError: the base ring must have characteristic 0, not 2
    """
    if ring is None:
        return GaussianField()
    if ring not in Rings():
        raise TypeError(f"the base ring must be a ring, not {ring!r}")
    if hasattr(ring, "interior_product_on_basis") or not ring.is_commutative():
        raise ValueError(
            f"the base ring must be a commutative ring of numbers, not {ring}; for a Grassmann algebra A, use "
            "uosp(k1, 2*k2).points(A)"
        )
    if ring.characteristic():
        raise ValueError(f"the base ring must have characteristic 0, not {ring.characteristic()}")
    return ring


def _has_variables(ring: Any) -> bool:
    """
    Return whether ``ring`` consists of polynomials, series or rational functions over its base ring.
    """
    return ring not in NumberFields() and ring.construction() is not None and hasattr(ring, "change_ring")


@cached_function
def imaginary_unit(ring: Any) -> Any:
    """
    Return the element `i` of ``ring``, or ``None`` if it has none.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import imaginary_unit
        sage: imaginary_unit(CDF), imaginary_unit(QQ)
        (1.0*I, None)
    """
    # A field of rational functions claims a coercion from every number field.
    if ring.has_coerce_map_from(GaussianField()) and not isinstance(ring, FractionField_generic):
        return ring(GaussianField().gen())
    if ring in NumberFields():
        if ring.gen() ** 2 == -1:
            return ring.gen()
        return ring(-1).sqrt() if ring(-1).is_square() else None
    unit = None if ring.base_ring() is ring else imaginary_unit(ring.base_ring())
    return None if unit is None else ring(unit)


def with_imaginary_unit(ring: Any) -> Any:
    """
    Return ``ring`` if it contains `i` and the rationals, and otherwise an extension that does.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import with_imaginary_unit
        sage: with_imaginary_unit(RDF['t'])
        Univariate Polynomial Ring in t over Complex Double Field
    """
    if imaginary_unit(ring) is not None and ring.has_coerce_map_from(QQ):
        return ring
    if GaussianField().has_coerce_map_from(ring):
        return GaussianField()
    if ring is AA or (ring in NumberFields() and QQbar.has_coerce_map_from(ring)):
        return QQbar
    if hasattr(ring, "complex_field"):
        return ring.complex_field()
    if isinstance(ring, FractionField_generic):
        return with_imaginary_unit(ring.ring()).fraction_field()
    if _has_variables(ring):
        return ring.change_ring(with_imaginary_unit(ring.base_ring()))
    raise ValueError(f"this needs the imaginary unit, which {ring} lacks: choose a base_ring that contains it")


def _is_float(value: Any) -> bool:
    """
    Return whether ``value`` is a real or complex floating-point number of Python, NumPy or Sage.
    """
    if isinstance(value, Element):
        return is_floating_point(value.parent())
    return isinstance(value, (float, complex, np.inexact))


def as_scalar(ring: Any, value: Any, what: str) -> Any:
    """
    Return ``value`` in ``ring``. In an exact ring, a float stands for the simplest fraction that rounds to it.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import as_scalar
        sage: as_scalar(I.parent(), 0.5 + 0.1*I, 't')
        1/10*I + 1/2
        sage: as_scalar(QQ, sqrt(2), 't')
        Traceback (most recent call last):
        ...
        ValueError: t must lie in Rational Field, but it is sqrt(2): choose a larger base_ring
    """
    if isinstance(value, (bool, np.bool_)) or not (
        isinstance(value, numbers.Number) or (isinstance(value, Element) and hasattr(value.parent(), "characteristic"))
    ):
        raise TypeError(f"{what} must be a number, not {value!r}")
    try:
        if isinstance(value, Element) and not _is_float(value) and _is_symbolic_float(value):
            value = ComplexField(53)(value) if ring.is_exact() else value
        if _is_float(value):
            parts = (value.real(), value.imag()) if isinstance(value, Element) else (value.real, value.imag)
            rationals = [as_rational(part, what) for part in parts]  # This refuses NaN and infinity.
            if ring.is_exact():
                parts = tuple(rationals)
            elif not isinstance(value, Element):
                parts = (float(parts[0]), float(parts[1]))
            return ring(parts[0]) + ring(parts[1]) * imaginary_unit(ring) if parts[1] else ring(parts[0])
        if not isinstance(value, Element):
            return ring(as_rational(value, what))
        if value.parent() is GaussianField() and value.imag():
            return ring(value.real()) + ring(value.imag()) * imaginary_unit(ring)
        if value.parent().characteristic() == 0:
            return ring(value)
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        pass
    if _is_float(value) and not np.isfinite(complex(value)):
        raise ValueError(f"{what} must be finite, not {value}")
    raise ValueError(f"{what} must lie in {ring}, but it is {value}: choose a larger base_ring")


def _is_symbolic_float(value: Any) -> bool:
    """
    Return whether ``value`` is a floating-point number wrapped in a symbolic expression.
    """
    return hasattr(value, "pyobject") and value.is_numeric() and _is_float(value.pyobject())
