r"""
The base rings of Lie superalgebras and modules, and the numbers in them
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.fields import Fields
from sage.categories.rings import Rings
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.numbers import radical_sums, rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.conversion import converted, embedded_field
from sage_uosp._core.numbers.exact import EQUAL
from sage_uosp._core.numbers.rings import gaussian_field, imaginary_unit, is_algebraic, is_floating_point
from sage_uosp._core.numbers.user_input import as_element, as_number, as_rational, has_floats, unwrapped
from sage_uosp._core.support.protocols import GrassmannNumber, RadicalRing, raw_form
from sage_uosp.algebras.sparse import combine
from sage_uosp.superlinear.radicals import RadicalField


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
        return gaussian_field()
    if ring not in Rings():
        raise TypeError(f"the base ring must be a ring, not {ring!r}")
    if isinstance(ring, ExteriorAlgebra) or not rings.is_commutative(ring):
        raise ValueError(
            f"the base ring must be a commutative ring of numbers, not {ring}; for a Grassmann algebra A, use "
            "uosp(k1, 2*k2).points(A)"
        )
    if ring.characteristic():
        raise ValueError(f"the base ring must have characteristic 0, not {ring.characteristic()}")
    return ring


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
    if gaussian_field().has_coerce_map_from(ring):
        return gaussian_field()
    if is_algebraic(ring):
        return QQbar
    with suppress(AttributeError):
        return ring.complex_field()
    if rings.variables(ring):
        return rings.with_constants(ring, with_imaginary_unit(rings.constants(ring)))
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
    if not isinstance(value, (list, tuple)):
        return False
    return not value or isinstance(value[0], str) or is_scalar(value[0])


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
    if isinstance(ring, ExteriorAlgebra):
        if not isinstance(value, GrassmannNumber):
            value = as_scalar(ring.base_ring(), value, what)
        return ring(value)
    number = unwrapped(as_number(value, what, own_precision=ring.is_exact()), ring)
    # A float or a Gaussian rational goes by its real and its imaginary part.
    goes_by_parts = is_floating_point(number.parent()) or number.parent() is gaussian_field()
    if goes_by_parts:
        real, imaginary = number.real(), number.imag()
        if ring.is_exact():
            real = as_rational(real, what)
            imaginary = as_rational(imaginary, what)
    try:
        if goes_by_parts:
            if imaginary:
                return ring(real) + ring(imaginary) * imaginary_unit(ring)
            return ring(real)
        if number.parent().characteristic() == 0:
            return converted(number, ring)
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        pass
    raise ValueError(f"{what} must lie in {ring}, but it is {value}: choose a larger base_ring")


def _visibly_exact(value: RingElement) -> RingElement | None:
    """Return the Gaussian rational that a float stands for, unless its parts are long enough to be rounded."""
    parts = [as_rational(part, "a number") for part in (value.real(), value.imag())]
    bits = max((part.numerator() * part.denominator()).nbits() for part in parts)
    # A numerator and its denominator may share two thirds of the digits.
    if 3 * bits > 2 * value.parent().precision():
        return None
    return gaussian_field()(parts)


@lru_cache(maxsize=64)
def _working_field(ring: Parent) -> Parent:
    """Return the field in which the elements of ``ring`` can be multiplied by those of QQ(i), such as QQ(i)(t)."""
    field = embedded_field(ring)
    if field is not None:
        return with_imaginary_unit(field)
    if ring.is_exact() and ring in Fields():
        return ring
    return RadicalField()


def exact_number(value: RingElement) -> RingElement:
    r"""
    Return ``value`` in an exact field, if possible in `\QQ` or `\QQ(i)`, so that a rank can be decided.

    A float is taken only if it is a fraction whose numerator and denominator share two thirds of its digits.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import exact_number
        sage: exact_number(CDF(1/3, 2))
        2*I + 1/3
        sage: exact_number(0.1r + RDF(0.2))
        Traceback (most recent call last):
        ...
        ValueError: this needs exact numbers, but 0.30000000000000004 is not one: work over an exact field, ...
    """
    ring = parent(value)
    if ring is QQ or ring is int or ring is ZZ:
        return QQ(value)
    if ring is gaussian_field():
        # The coefficients are the real and the imaginary part.
        return value if value[1] else value[0]
    if isinstance(ring, RadicalRing):
        # Sage would try the Gaussian field by way of QQbar, which is slow.
        parts = [radical_sums.as_rational(raw_form(part)) for part in (value.real(), value.imag())]
        if any(part is None for part in parts):
            return value
        return exact_number(gaussian_field()(parts))
    if rings.is_symbolic(ring) and value.is_numeric():
        return exact_number(as_number(value, "a number"))
    if isinstance(value, GrassmannNumber) and not value.soul():
        return exact_number(value.body())
    if is_floating_point(ring):
        number = _visibly_exact(value)
        if number is not None:
            return exact_number(number)
    if ring.is_exact() or (rings.is_symbolic(ring) and not has_floats(value)):
        for field in (QQ, gaussian_field(), _working_field(ring)):
            with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError):
                return converted(value, field)
    raise ValueError(
        f"this needs exact numbers, but {value!s:.60} is not one: work over an exact field, such as the default base "
        "ring, QQbar or a field of fractions, and use change_ring on the result"
    )


def exact_entries(entries: Mapping[Any, RingElement]) -> dict[Any, RingElement]:
    """
    Return a dictionary with :func:`exact_number` applied to its values.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import exact_entries
        sage: exact_entries({(0, 1): 0.25})
        {(0, 1): 1/4}
    """
    return {key: exact_number(value) for key, value in entries.items()}


def in_ring(ring: Parent, entries: Mapping[Any, RingElement]) -> dict[Any, RingElement]:
    """
    Return a dictionary with its values in ``ring``.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import in_ring
        sage: in_ring(CDF, {0: I/2})
        {0: 0.5*I}
    """
    return {key: ring(c) if parent(c) in (QQ, ring) else as_scalar(ring, c, "an entry") for key, c in entries.items()}


def plain_numbers(entries: Mapping[Any, RingElement]) -> dict[Any, RingElement]:
    """
    Return a dictionary in which each Grassmann number is spread over several keys, one for each monomial.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import plain_numbers
        sage: plain_numbers({0: 2 * GrassmannAlgebra(QQ, ['a']).gen(0), 1: 3})
        {(0, (0,)): 2, (1, ()): 3}
    """
    numbers = {}
    for key, value in entries.items():
        if isinstance(value, GrassmannNumber):
            for monomial, coefficient in value.dict().items():  # type: ignore[attr-defined]
                numbers[key, monomial] = coefficient
        else:
            numbers[key, ()] = value
    return numbers


def disagreements(ring: Parent, left: Mapping[Any, Any], right: Mapping[Any, Any], scale: Any = 0) -> list[Any]:
    """
    Return the keys at which two dictionaries of numbers of ``ring`` differ; a missing key stands for zero.

    Floating-point numbers may differ after two thirds of the digits of the largest on the left, or of ``scale``.

    EXAMPLES::

        sage: from sage_uosp.algebras.scalars import disagreements
        sage: disagreements(RDF, {0: RDF(0.3), 1: RDF(1e-9)}, {0: RDF(0.1) + RDF(0.2)})
        [1]
    """
    if isinstance(ring, ExteriorAlgebra):
        return [key for key, _ in disagreements(ring.base_ring(), plain_numbers(left), plain_numbers(right), scale)]
    numbers = numbers_of(ring)
    errors = combine([(left, 1), (right, -1)])
    scale = max([scale, *map(abs, left.values())]) if numbers.epsilon else 0
    return [key for key, error in errors.items() if not numbers.is_rounding(numbers.read(error), scale, EQUAL)]
