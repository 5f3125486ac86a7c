r"""
The base rings of Lie superalgebras and modules, and the numbers in them
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.number_fields import NumberFields
from sage.categories.rings import Rings
from sage.misc.cachefunc import cached_function
from sage.rings.fraction_field import FractionField_generic
from sage.rings.number_field.number_field import GaussianField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core import rings
from sage_uosp._core.coefficients import numbers_of
from sage_uosp._core.policy import EQUAL
from sage_uosp._core.reading import as_element, as_number, as_rational, unwrapped
from sage_uosp._core.rings import is_algebraic, is_floating_point
from sage_uosp.algebras.sparse import combine


def check_base_ring(ring: Parent | None) -> Parent:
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
    if isinstance(ring, ExteriorAlgebra) or not ring.is_commutative():
        raise ValueError(
            f"the base ring must be a commutative ring of numbers, not {ring}; for a Grassmann algebra A, use "
            "uosp(k1, 2*k2).points(A)"
        )
    if ring.characteristic():
        raise ValueError(f"the base ring must have characteristic 0, not {ring.characteristic()}")
    return ring


@cached_function
def imaginary_unit(ring: Parent) -> RingElement | None:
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


def with_imaginary_unit(ring: Parent) -> Parent:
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
    if is_algebraic(ring):
        return QQbar
    with suppress(AttributeError):
        return ring.complex_field()
    if isinstance(ring, FractionField_generic):
        return with_imaginary_unit(ring.ring()).fraction_field()
    if ring not in NumberFields() and rings.variables(ring):
        return ring.change_ring(with_imaginary_unit(ring.base_ring()))
    raise ValueError(f"this needs the imaginary unit, which {ring} lacks: choose a base_ring that contains it")


def is_scalar(value: object) -> bool:
    """
    Return whether ``value`` is a number of Python or NumPy, or an element of a ring other than a matrix.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import is_scalar
        sage: is_scalar(sqrt(2)), is_scalar(matrix([[2]]))
        (True, False)
    """
    return as_element(value) is not None


def is_row(value: object) -> bool:
    """
    Return whether ``value`` is a list, a tuple or an array of single entries, and not one of rows.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import is_row
        sage: is_row([pi, 1]), is_row([[1], [2]])
        (True, False)
    """
    if isinstance(value, np.ndarray):
        return value.ndim == 1
    return isinstance(value, (list, tuple)) and (not value or isinstance(value[0], str) or is_scalar(value[0]))


def as_scalar(ring: Parent, value: object, what: str) -> RingElement:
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
    if parent(value) is ring and ring.is_exact():
        return value
    number, parts = unwrapped(as_number(value, what, own_precision=ring.is_exact()), ring), None
    if is_floating_point(number.parent()) or number.parent() is GaussianField():
        parts = [as_rational(part, what) if ring.is_exact() else part for part in (number.real(), number.imag())]
    try:
        if parts is not None:
            return ring(parts[0]) + ring(parts[1]) * imaginary_unit(ring) if parts[1] else ring(parts[0])
        if number.parent().characteristic() == 0:
            return ring(number)
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        pass
    raise ValueError(f"{what} must lie in {ring}, but it is {value}: choose a larger base_ring")


def disagreements(ring: Parent, left: Mapping[Any, Any], right: Mapping[Any, Any], scale: Any = 0) -> list[Any]:
    """
    Return the keys at which two dictionaries of numbers of ``ring`` differ; a missing key stands for zero.

    Floating-point numbers may differ after two thirds of the digits of the largest on the left, or of ``scale``.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import disagreements
        sage: disagreements(RDF, {0: RDF(0.3), 1: RDF(1e-9)}, {0: RDF(0.1) + RDF(0.2)})
        [1]
    """
    numbers, errors = numbers_of(ring), combine([(left, 1), (right, -1)])
    scale = max([scale, *map(abs, left.values())]) if numbers.epsilon else 0
    return [key for key, error in errors.items() if not numbers.is_rounding(numbers.read(error), scale, EQUAL)]
