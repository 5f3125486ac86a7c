"""
Moving a number into another ring

Sage's conversions may change a value: they evaluate a polynomial at the generator of a number field, and match
variables by their position. :func:`converted` keeps the value or raises, and every move between rings goes through it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache
from numbers import Integral
from typing import NamedTuple

from sage.rings.complex_double import CDF
from sage.rings.infinity import Infinity
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.structure.element import Element, Expression, RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import gaussian_field


class _Embedding(NamedTuple):
    """A number field with a chosen place among the complex numbers: its ``image`` there, and the maps to and fro."""

    image: Parent
    into: Callable[[RingElement], RingElement]
    back: Callable[[RingElement], RingElement]


@lru_cache(maxsize=64)
def _embedding(field: Parent) -> _Embedding | None:
    """Return an embedding that maps the `i` of a number field to `I`, if the field has `i` but no embedding yet."""
    if not rings.is_abstract_number_field(field):
        return None
    unit = rings.imaginary_unit(field)
    if unit is None:
        return None
    if field.absolute_degree() == 2:
        primitive = unit
        image = gaussian_field()
    else:
        primitive = field.primitive_element()
        roots = [place(primitive) for place in field.embeddings(QQbar) if place(unit) == QQbar.gen()]
        root = max(roots, key=lambda z: (z.real(), z.imag()))
        image = NumberField(primitive.absolute_minpoly(), "z", embedding=CDF(root))
    coordinates = primitive.coordinates_in_terms_of_powers()
    return _Embedding(
        image, into=lambda x: image(list(coordinates(x))), back=lambda x: field(x.polynomial()(primitive))
    )


@lru_cache(maxsize=64)
def embedded_field(ring: Parent) -> Parent | None:
    """Return the fractions of ``ring`` as complex numbers, or as rational functions over such; else ``None``."""
    constants = rings.constants(ring)
    embedding = _embedding(constants)
    if embedding is not None:
        constants = embedding.image
    if not rings.is_algebraic(constants) or not ring.is_exact():
        return None
    field = constants.fraction_field()
    names = list(rings.variables(ring))
    return PolynomialRing(field, names).fraction_field() if names else field


def evaluated(
    value: RingElement, point: Mapping[str, RingElement], constant: Callable[[RingElement], RingElement]
) -> RingElement:
    """
    Return a polynomial or a rational function at a point, which gives the value of each variable by its name.

    The function ``constant`` is applied to the coefficients. A variable that occurs must have a value.
    """
    ring = value.parent()
    if rings.is_field_of_fractions(ring):
        return evaluated(value.numerator(), point, constant) / evaluated(value.denominator(), point, constant)
    if not rings.variables(ring):
        return constant(value)
    if rings.is_series(value):
        raise TypeError(f"the series {value!s:.60} has no value at a point")
    total = evaluated(ring.base_ring().zero(), point, constant)
    for exponents, coefficient in value.dict().items():
        term = evaluated(coefficient, point, constant)
        if isinstance(exponents, Integral):  # a ring with one variable
            exponents = [exponents]
        for name, exponent in zip(ring.variable_names(), exponents):
            if not exponent:
                continue
            if name not in point:
                raise TypeError(f"{value!s:.60} depends on {name}")
            term = term * point[name] ** exponent
        total = total + term
    return total


def _with_variables(value: RingElement, ring: Parent) -> RingElement:
    """Return a polynomial, a rational function or a series in ``ring``, whose variables are matched by their names."""
    names = rings.variables(value.parent())
    targets = {name: ring.var(name) for name in names} if rings.is_symbolic(ring) else rings.variables(ring)
    if rings.is_series(value):
        is_constant = value.prec() is Infinity and value == value[0]
        if is_constant:
            return converted(value[0], ring)
        if not names.keys() <= targets.keys():
            raise TypeError(f"the series {value!s:.60} does not lie in {ring}")
        return ring(value)
    try:
        point = {name: ring(x) for name, x in targets.items()}
        return ring(evaluated(value, point, lambda c: converted(c, ring)))
    except TypeError as error:
        raise TypeError(f"{value!s:.60} does not lie in {ring}") from error


def converted(value: RingElement, ring: Parent) -> RingElement:
    """
    Return the same number as an element of ``ring``, or raise a ``TypeError`` or a ``ValueError``.

    The value changes only as the rings demand: it is rounded into floating point, a float becomes the simplest fraction
    that rounds to it, and integers are reduced modulo a characteristic or lifted from it.
    """
    source = parent(value)
    if source is ring:
        return value
    if not isinstance(value, Element) or rings.coerces(source, ring):
        return ring(value)
    if rings.is_floating_point(source):
        return ring(value if value.imag() else value.real())
    if isinstance(value, Expression):
        return converted(value.pyobject(), ring) if value.is_numeric() else ring(value)
    if rings.variables(source):
        return _with_variables(value, ring)
    return _converted_constant(value, ring)


def _converted_constant(value: RingElement, ring: Parent) -> RingElement:
    """Return :func:`converted` for an element of a ring without variables that does not coerce into ``ring``."""
    source = value.parent()
    embedding = _embedding(source)
    if embedding is not None:
        return converted(embedding.into(value), ring)
    constants = rings.constants(ring)
    if constants is not ring:
        return ring(converted(value, constants))
    embedding = _embedding(ring)
    if embedding is not None:
        return embedding.back(converted(value, embedding.image))

    # What is left is Sage's conversion, whose result must convert back to the same value.
    result = ring(value)
    # Between fields of complex numbers, Sage's conversions follow the embeddings.
    is_trusted = not ring.is_exact() or ring is QQbar or (rings.is_algebraic(source) and rings.is_algebraic(ring))
    if not is_trusted and source.characteristic() == ring.characteristic() and source(result) != value:
        raise TypeError(f"{value!s:.60} of {source} does not lie in {ring}")
    return result


def lies_in(value: RingElement, ring: Parent) -> bool:
    """Return whether a number can be :func:`converted` into ``ring``."""
    try:
        converted(value, ring)
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        return False
    return True
