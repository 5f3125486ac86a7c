"""
Sage's rings and their elements in terms of simpler values, for saved files

A format takes one step: polynomials become exponents and coefficients, and :mod:`sage_uosp.base.plain_data` goes on
with the coefficients. Elements are handled many at a time, so that the ring is written once and floats lie in arrays.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers.entries import polynomial_with_terms
from sage_uosp.base.plain_expressions import join_algebraic, join_symbolic, split_algebraic, split_symbolic

#: The bits kept of a number field's embedding. They only have to tell the roots of its polynomial apart.
_EMBEDDING_BITS = 256


class _Format(NamedTuple):
    classes: tuple[str, ...]
    describe: Callable[[Any], tuple[Any, ...]]  # the arguments of ``build`` for a ring
    build: Callable[..., Any]
    split: Callable[[Any, Sequence[Any]], Any]  # simpler values for elements of a ring
    join: Callable[[Any, Any], Any]  # the elements again


@cache
def _sage_class_names(kind: type) -> frozenset[str]:
    # A subclass from elsewhere, such as one of ours, knows better than we do how it is saved.
    if not kind.__module__.startswith("sage."):
        return frozenset()
    return frozenset(base.__name__ for base in kind.__mro__)


def has_sage_class(value: object, *names: str) -> bool:
    """
    Return whether ``value`` is one of Sage's own objects, and an instance of a class with one of these names.

    Unlike ``isinstance``, this imports nothing, and holds when a class moves to another module.

    EXAMPLES::

        sage: from sage_uosp.base.plain_rings import has_sage_class
        sage: has_sage_class(Partition([2, 1]), 'Partition'), has_sage_class([2, 1], 'list')
        (True, False)
    """
    kind: type = type(value)
    return not _sage_class_names(kind).isdisjoint(names)


def ring_format(ring: Parent) -> str | None:
    """
    Return the key of ``RING_FORMATS`` for ``ring``, or ``None`` if it is left to its own pickle.

    EXAMPLES::

        sage: from sage_uosp.base.plain_rings import ring_format
        sage: ring_format(QQ['x,y']), ring_format(RBF)
        ('multivariate polynomials', None)
    """
    return next((name for name, form in RING_FORMATS.items() if has_sage_class(ring, *form.classes)), None)


def _nothing(ring: Parent) -> tuple[Any, ...]:
    return ()


def _convert_each(ring: Parent, values: Any) -> Iterator[Any]:
    return map(ring, values.tolist() if isinstance(values, np.ndarray) else values)


def _split_doubles(ring: Parent, values: Sequence[Any]) -> Any:
    kind = float if ring is RDF else complex
    numbers = tuple(map(kind, values))
    return np.array(numbers) if len(numbers) > 16 else numbers


def _split_real(x: RingElement) -> Any:
    if not x or x.is_NaN() or x.is_infinity():
        return float(x)
    sign, mantissa, exponent = x.sign_mantissa_exponent()
    return int(sign * mantissa), int(exponent)


def _join_real(ring: Parent, data: Any) -> RingElement:
    if isinstance(data, float):
        return ring(data)
    mantissa, exponent = data
    return ring(mantissa) << exponent if exponent >= 0 else ring(mantissa) >> -exponent


def _join_complex(ring: Parent, data: Sequence[tuple[RingElement, ...]]) -> Iterator[Any]:
    return (ring(real, imaginary) for real, imaginary in zip(*data))


def _algebraic_field(real: bool) -> Parent:
    from sage.rings.qqbar import AA, QQbar

    return AA if real else QQbar


def _symbolic_ring(*arguments: object) -> Parent:
    from sage.symbolic.callable import CallableSymbolicExpressionRing
    from sage.symbolic.ring import SR

    return CallableSymbolicExpressionRing(arguments) if arguments else SR


def _describe_symbolic_ring(ring: Parent) -> tuple[Any, ...]:
    return tuple(ring.arguments()) if has_sage_class(ring, "CallableSymbolicExpressionRing_class") else ()


def _describe_embedding(field: Parent) -> Any:
    image = field.gen_embedding()
    if not has_sage_class(image, "LazyFieldElement"):
        return image
    real = has_sage_class(image.parent(), "RealLazyField_class")
    if has_sage_class(image, "LazyWrapper"):
        return real, image._value
    return (RealField if real else ComplexField)(_EMBEDDING_BITS)(image)


def _embedding(data: object) -> RingElement | None:
    from sage.rings.real_lazy import CLF, RLF

    return (RLF if data[0] else CLF)(data[1]) if isinstance(data, tuple) else data


def _describe_number_field(field: Parent) -> tuple[Any, ...]:
    latex_name = str(field.latex_variable_names()[0])
    return field.defining_polynomial(), field.variable_name(), _describe_embedding(field), latex_name


def _number_field(polynomial: RingElement, name: str, embedding: object, latex_name: str) -> Parent:
    from sage.rings.number_field.number_field import NumberField

    return NumberField(polynomial, name, embedding=_embedding(embedding), latex_name=latex_name, check=False)


def _describe_cyclotomic_field(field: Parent) -> tuple[Any, ...]:
    order, name = int(field.gen().multiplicative_order()), field.variable_name()
    return order, name, field is _cyclotomic_field(order, name, True) or _describe_embedding(field)


def _cyclotomic_field(order: int, name: str, embedding: RingElement) -> Parent:
    from sage.rings.number_field.number_field import CyclotomicField

    return CyclotomicField(order, name, embedding=_embedding(embedding))


def _split_coordinates(field: Parent, values: Sequence[Any]) -> tuple[RingElement, ...]:
    return tuple(coordinate for value in values for coordinate in value.list())


def _join_coordinates(field: Parent, coordinates: Sequence[RingElement]) -> Iterator[Any]:
    degree = int(field.relative_degree())
    return (field(list(coordinates[start : start + degree])) for start in range(0, len(coordinates), degree))


def _describe_order(order: SageObject) -> Any:
    if len(order.blocks()) > 1:
        return tuple(map(_describe_order, order.blocks()))
    if order.matrix() is not None:
        return "matrix", order.matrix().list(), None
    return order.name(), len(order), order.weights()


def _term_order(data: Any) -> SageObject:
    from sage.rings.polynomial.term_order import TermOrder

    if not isinstance(data[0], str):
        return sum(map(_term_order, data[1:]), _term_order(data[0]))
    name, size, weights = data
    return TermOrder(tuple(size)) if name == "matrix" else TermOrder(name, size if weights is None else tuple(weights))


def _laurent_ring(polynomials: Parent) -> Parent:
    from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing

    base, names = polynomials.base_ring(), polynomials.variable_names()
    if has_sage_class(polynomials, "MPolynomialRing_base"):
        return LaurentPolynomialRing(base, len(names), names, order=polynomials.term_order())
    return LaurentPolynomialRing(base, names[0], sparse=polynomials.is_sparse())


def _split_polynomials(ring: Parent, values: Sequence[Any]) -> Any:
    terms = [value.dict() for value in values]
    exponents = tuple(tuple(int(e) if isinstance(e, Integral) else tuple(map(int, e)) for e in part) for part in terms)
    return exponents, tuple(coefficient for part in terms for coefficient in part.values())


def _join_polynomials(ring: Parent, data: Any) -> Iterator[Any]:
    exponents, coefficients = data[0], iter(data[1])
    return (polynomial_with_terms(ring, dict(zip(part, islice(coefficients, len(part))))) for part in exponents)


def _residues(order: int, field: bool) -> Parent:
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.finite_rings.integer_mod_ring import Zmod

    return GF(order) if field else Zmod(order)


def _split_lifts(ring: Parent, values: Sequence[Any]) -> tuple[RingElement, ...]:
    return tuple(value.lift() for value in values)


#: The formats under the names that files know them by. A ring takes the first that lists one of its classes.
RING_FORMATS = {
    "integers": _Format(("IntegerRing_class",), _nothing, lambda: ZZ, lambda _, xs: tuple(map(int, xs)), _convert_each),
    "rationals": _Format(
        ("RationalField",),
        _nothing,
        lambda: QQ,
        lambda _, xs: (tuple(int(x.numerator()) for x in xs), tuple(int(x.denominator()) for x in xs)),
        lambda _, data: (ZZ(numerator) / denominator for numerator, denominator in zip(*data)),
    ),
    "real doubles": _Format(("RealDoubleField_class",), _nothing, lambda: RDF, _split_doubles, _convert_each),
    "complex doubles": _Format(("ComplexDoubleField_class",), _nothing, lambda: CDF, _split_doubles, _convert_each),
    "reals": _Format(
        ("RealField_class",),
        lambda ring: (int(ring.precision()), bool(ring.scientific_notation()), ring.rounding_mode()),
        RealField,
        lambda _, xs: tuple(map(_split_real, xs)),
        lambda ring, data: (_join_real(ring, item) for item in data),
    ),
    "complex numbers": _Format(
        ("ComplexField_class",),
        lambda ring: (int(ring.precision()),),
        ComplexField,
        lambda _, xs: (tuple(x.real() for x in xs), tuple(x.imag() for x in xs)),
        _join_complex,
    ),
    "algebraic numbers": _Format(
        ("AlgebraicField_common",),
        lambda ring: (has_sage_class(ring, "AlgebraicRealField"),),
        _algebraic_field,
        lambda _, xs: split_algebraic(xs),
        lambda _, data: join_algebraic(data),
    ),
    "symbolic expressions": _Format(
        ("SymbolicRing",),
        _describe_symbolic_ring,
        _symbolic_ring,
        lambda _, xs: split_symbolic(xs),
        lambda ring, data: map(ring, join_symbolic(data)),
    ),
    "cyclotomic field": _Format(
        ("NumberField_cyclotomic",),
        _describe_cyclotomic_field,
        _cyclotomic_field,
        _split_coordinates,
        _join_coordinates,
    ),
    "number field": _Format(
        ("NumberField_absolute",), _describe_number_field, _number_field, _split_coordinates, _join_coordinates
    ),
    "relative number field": _Format(
        ("NumberField_relative",),
        lambda field: (field.relative_polynomial(), field.variable_name()),
        lambda polynomial, name: polynomial.base_ring().extension(polynomial, name),
        _split_coordinates,
        _join_coordinates,
    ),
    "polynomials": _Format(
        ("PolynomialRing_commutative",),
        lambda ring: (ring.base_ring(), ring.variable_name(), bool(ring.is_sparse())),
        lambda base, name, sparse: PolynomialRing(base, name, sparse=sparse),
        _split_polynomials,
        _join_polynomials,
    ),
    "multivariate polynomials": _Format(
        ("MPolynomialRing_base",),
        lambda ring: (ring.base_ring(), ring.variable_names(), _describe_order(ring.term_order())),
        lambda base, names, order: PolynomialRing(base, len(names), names, order=_term_order(order)),
        _split_polynomials,
        _join_polynomials,
    ),
    "Laurent polynomials": _Format(
        ("LaurentPolynomialRing_generic",),
        lambda ring: (ring.polynomial_ring(),),
        _laurent_ring,
        _split_polynomials,
        _join_polynomials,
    ),
    "fractions": _Format(
        ("FractionField_generic",),
        lambda field: (field.ring(),),
        lambda ring: ring.fraction_field(),
        lambda _, xs: (tuple(x.numerator() for x in xs), tuple(x.denominator() for x in xs)),
        lambda field, data: map(field, *data),
    ),
    "residues": _Format(
        ("IntegerModRing_generic",),
        lambda ring: (int(ring.order()), has_sage_class(ring, "FiniteField")),
        _residues,
        _split_lifts,
        _convert_each,
    ),
    "polynomial quotient": _Format(
        ("PolynomialQuotientRing_generic",),
        lambda ring: (ring.modulus(), ring.variable_name()),
        lambda modulus, name: modulus.parent().quotient(modulus, name),
        _split_lifts,
        _convert_each,
    ),
    "quotient": _Format(
        ("QuotientRing_generic",),
        lambda ring: (ring.cover_ring(), list(ring.defining_ideal().gens()), ring.variable_names()),
        lambda cover, relations, names: cover.quotient(cover.ideal(relations), names),
        _split_lifts,
        _convert_each,
    ),
}
