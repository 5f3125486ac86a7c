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
#: More doubles than this are written as an array.
_MOST_SINGLE_DOUBLES = 16


class _Format(NamedTuple):
    """How one kind of ring is saved. ``build`` undoes ``describe``, and ``join`` undoes ``split``."""

    #: The names of Sage's classes for such rings.
    classes: tuple[str, ...]
    #: ``describe(ring)`` gives the arguments of ``build``.
    describe: Callable[[Any], tuple[Any, ...]]
    build: Callable[..., Any]
    #: ``split(ring, elements)`` gives simpler values, and ``join(ring, values)`` the elements again.
    split: Callable[[Any, Sequence[Any]], Any]
    join: Callable[[Any, Any], Any]


@cache
def _sage_class_names(kind: type) -> frozenset[str]:
    """Return the names of a class of Sage's and of all its bases, and none for any other class."""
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
    for name, form in RING_FORMATS.items():
        if has_sage_class(ring, *form.classes):
            return name
    return None


def _no_arguments(ring: Parent) -> tuple[Any, ...]:
    """Describe a ring that is the only one of its kind."""
    return ()


def _convert_each(ring: Parent, values: Any) -> Iterator[Any]:
    """Return the elements of ``ring`` for a tuple or an array of values that convert into it."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    return map(ring, values)


def _split_rationals(ring: Parent, values: Sequence[Any]) -> Any:
    """Return the numerators and the denominators, as Python's integers."""
    numerators = tuple(int(x.numerator()) for x in values)
    denominators = tuple(int(x.denominator()) for x in values)
    return numerators, denominators


def _join_rationals(ring: Parent, data: Any) -> Iterator[Any]:
    """Return the rationals with these numerators and denominators."""
    return (ZZ(numerator) / denominator for numerator, denominator in zip(*data))


def _split_doubles(ring: Parent, values: Sequence[Any]) -> Any:
    """Return the values as Python's numbers, or as an array if they are many."""
    kind = float if ring is RDF else complex
    numbers = tuple(map(kind, values))
    return np.array(numbers) if len(numbers) > _MOST_SINGLE_DOUBLES else numbers


def _split_real(x: RingElement) -> Any:
    """Return integers `m` and `e` with `x = m 2^e`. A signed zero, an infinity or NaN is given as a float."""
    if not x or x.is_NaN() or x.is_infinity():
        return float(x)
    sign, mantissa, exponent = x.sign_mantissa_exponent()
    return int(sign * mantissa), int(exponent)


def _join_real(ring: Parent, data: Any) -> RingElement:
    """Return the number that :func:`_split_real` took apart, without rounding."""
    if isinstance(data, float):
        return ring(data)
    mantissa, exponent = data
    return ring(mantissa) << exponent if exponent >= 0 else ring(mantissa) >> -exponent


def _join_complex(ring: Parent, data: Sequence[tuple[RingElement, ...]]) -> Iterator[Any]:
    """Return the complex numbers with these real and imaginary parts."""
    return (ring(real, imaginary) for real, imaginary in zip(*data))


def _algebraic_field(real: bool) -> Parent:
    from sage.rings.qqbar import AA, QQbar

    return AA if real else QQbar


def _symbolic_ring(*arguments: object) -> Parent:
    """Return ``SR``, or the ring of the callable expressions in these variables."""
    from sage.symbolic.callable import CallableSymbolicExpressionRing
    from sage.symbolic.ring import SR

    return CallableSymbolicExpressionRing(arguments) if arguments else SR


def _describe_symbolic_ring(ring: Parent) -> tuple[Any, ...]:
    """Return the variables of a ring of callable expressions, and none for ``SR``."""
    return tuple(ring.arguments()) if has_sage_class(ring, "CallableSymbolicExpressionRing_class") else ()


def _describe_embedding(field: Parent) -> Any:
    """
    Return the image of the generator of a number field, or ``None`` if it has no embedding.

    A lazy number that only wraps another becomes the pair of whether it is real and that number. Any other lazy number
    is rounded.
    """
    image = field.gen_embedding()
    if not has_sage_class(image, "LazyFieldElement"):
        return image
    real = has_sage_class(image.parent(), "RealLazyField_class")
    if has_sage_class(image, "LazyWrapper"):
        return real, image._value
    floats = RealField(_EMBEDDING_BITS) if real else ComplexField(_EMBEDDING_BITS)
    return floats(image)


def _embedding(data: object) -> RingElement | None:
    """Return Sage's argument ``embedding`` for the result of :func:`_describe_embedding`."""
    from sage.rings.real_lazy import CLF, RLF

    if not isinstance(data, tuple):
        return data
    real, value = data
    return RLF(value) if real else CLF(value)


def _describe_number_field(field: Parent) -> tuple[Any, ...]:
    latex_name = str(field.latex_variable_names()[0])
    return field.defining_polynomial(), field.variable_name(), _describe_embedding(field), latex_name


def _number_field(polynomial: RingElement, name: str, embedding: object, latex_name: str) -> Parent:
    from sage.rings.number_field.number_field import NumberField

    return NumberField(polynomial, name, embedding=_embedding(embedding), latex_name=latex_name, check=False)


def _describe_cyclotomic_field(field: Parent) -> tuple[Any, ...]:
    """Return the order, the name and the embedding of the generator. ``True`` stands for Sage's default embedding."""
    order = int(field.gen().multiplicative_order())
    name = field.variable_name()
    if field is _cyclotomic_field(order, name, True):
        return order, name, True
    return order, name, _describe_embedding(field)


def _cyclotomic_field(order: int, name: str, embedding: RingElement) -> Parent:
    from sage.rings.number_field.number_field import CyclotomicField

    return CyclotomicField(order, name, embedding=_embedding(embedding))


def _split_coordinates(field: Parent, values: Sequence[Any]) -> tuple[RingElement, ...]:
    """Return the coordinates of elements of a number field in the powers of its generator, in one flat tuple."""
    return tuple(coordinate for value in values for coordinate in value.list())


def _join_coordinates(field: Parent, coordinates: Sequence[RingElement]) -> Iterator[Any]:
    """Return the elements that :func:`_split_coordinates` took apart."""
    degree = int(field.relative_degree())
    return (field(list(coordinates[start : start + degree])) for start in range(0, len(coordinates), degree))


def _describe_order(order: SageObject) -> Any:
    """Return a term order as ``(name, size, weights)`` or ``("matrix", entries, None)``, or as a tuple of blocks."""
    if len(order.blocks()) > 1:
        return tuple(map(_describe_order, order.blocks()))
    if order.matrix() is not None:
        return "matrix", order.matrix().list(), None
    return order.name(), len(order), order.weights()


def _term_order(data: Any) -> SageObject:
    """Return the term order that :func:`_describe_order` described."""
    from sage.rings.polynomial.term_order import TermOrder

    has_blocks = not isinstance(data[0], str)
    if has_blocks:
        first, *others = map(_term_order, data)
        return sum(others, first)
    if data[0] == "matrix":
        entries = data[1]
        return TermOrder(tuple(entries))
    name, size, weights = data
    return TermOrder(name, size if weights is None else tuple(weights))


def _laurent_ring(polynomials: Parent) -> Parent:
    """Return the Laurent polynomials with the base ring, the variables and the options of ``polynomials``."""
    from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing

    base = polynomials.base_ring()
    names = polynomials.variable_names()
    if has_sage_class(polynomials, "MPolynomialRing_base"):
        return LaurentPolynomialRing(base, len(names), names, order=polynomials.term_order())
    return LaurentPolynomialRing(base, names[0], sparse=polynomials.is_sparse())


def _split_polynomials(ring: Parent, values: Sequence[Any]) -> Any:
    """Return the exponents of each polynomial, and the coefficients of all of them in one flat tuple."""
    exponents = []
    coefficients = []
    for polynomial in values:
        terms = polynomial.dict()
        # An exponent is an integer for one variable, and a tuple for several.
        exponents.append(tuple(int(e) if isinstance(e, Integral) else tuple(map(int, e)) for e in terms))
        coefficients.extend(terms.values())
    return tuple(exponents), tuple(coefficients)


def _join_polynomials(ring: Parent, data: Any) -> Iterator[Any]:
    """Yield the polynomials that :func:`_split_polynomials` took apart."""
    all_exponents, all_coefficients = data
    remaining = iter(all_coefficients)
    for exponents in all_exponents:
        coefficients = islice(remaining, len(exponents))
        yield polynomial_with_terms(ring, dict(zip(exponents, coefficients)))


def _residues(order: int, field: bool) -> Parent:
    """Return the integers modulo ``order``, as Sage's finite field or as its ring of residues."""
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.finite_rings.integer_mod_ring import Zmod

    return GF(order) if field else Zmod(order)


def _split_lifts(ring: Parent, values: Sequence[Any]) -> tuple[RingElement, ...]:
    """Return a representative of each element of a quotient ring."""
    return tuple(value.lift() for value in values)


#: The formats under the names that files know them by. A ring takes the first that lists one of its classes.
RING_FORMATS = {
    "integers": _Format(
        classes=("IntegerRing_class",),
        describe=_no_arguments,
        build=lambda: ZZ,
        split=lambda _, xs: tuple(map(int, xs)),
        join=_convert_each,
    ),
    "rationals": _Format(
        classes=("RationalField",),
        describe=_no_arguments,
        build=lambda: QQ,
        split=_split_rationals,
        join=_join_rationals,
    ),
    "real doubles": _Format(
        classes=("RealDoubleField_class",),
        describe=_no_arguments,
        build=lambda: RDF,
        split=_split_doubles,
        join=_convert_each,
    ),
    "complex doubles": _Format(
        classes=("ComplexDoubleField_class",),
        describe=_no_arguments,
        build=lambda: CDF,
        split=_split_doubles,
        join=_convert_each,
    ),
    "reals": _Format(
        classes=("RealField_class",),
        describe=lambda ring: (int(ring.precision()), bool(ring.scientific_notation()), ring.rounding_mode()),
        build=RealField,
        split=lambda _, xs: tuple(map(_split_real, xs)),
        join=lambda ring, data: (_join_real(ring, item) for item in data),
    ),
    "complex numbers": _Format(
        classes=("ComplexField_class",),
        describe=lambda ring: (int(ring.precision()),),
        build=ComplexField,
        split=lambda _, xs: (tuple(x.real() for x in xs), tuple(x.imag() for x in xs)),
        join=_join_complex,
    ),
    "algebraic numbers": _Format(
        classes=("AlgebraicField_common",),
        describe=lambda ring: (has_sage_class(ring, "AlgebraicRealField"),),
        build=_algebraic_field,
        split=lambda _, xs: split_algebraic(xs),
        join=lambda _, data: join_algebraic(data),
    ),
    "symbolic expressions": _Format(
        classes=("SymbolicRing",),
        describe=_describe_symbolic_ring,
        build=_symbolic_ring,
        split=lambda _, xs: split_symbolic(xs),
        join=lambda ring, data: map(ring, join_symbolic(data)),
    ),
    "cyclotomic field": _Format(
        classes=("NumberField_cyclotomic",),
        describe=_describe_cyclotomic_field,
        build=_cyclotomic_field,
        split=_split_coordinates,
        join=_join_coordinates,
    ),
    "number field": _Format(
        classes=("NumberField_absolute",),
        describe=_describe_number_field,
        build=_number_field,
        split=_split_coordinates,
        join=_join_coordinates,
    ),
    "relative number field": _Format(
        classes=("NumberField_relative",),
        describe=lambda field: (field.relative_polynomial(), field.variable_name()),
        build=lambda polynomial, name: polynomial.base_ring().extension(polynomial, name),
        split=_split_coordinates,
        join=_join_coordinates,
    ),
    "polynomials": _Format(
        classes=("PolynomialRing_commutative",),
        describe=lambda ring: (ring.base_ring(), ring.variable_name(), bool(ring.is_sparse())),
        build=lambda base, name, sparse: PolynomialRing(base, name, sparse=sparse),
        split=_split_polynomials,
        join=_join_polynomials,
    ),
    "multivariate polynomials": _Format(
        classes=("MPolynomialRing_base",),
        describe=lambda ring: (ring.base_ring(), ring.variable_names(), _describe_order(ring.term_order())),
        build=lambda base, names, order: PolynomialRing(base, len(names), names, order=_term_order(order)),
        split=_split_polynomials,
        join=_join_polynomials,
    ),
    "Laurent polynomials": _Format(
        classes=("LaurentPolynomialRing_generic",),
        describe=lambda ring: (ring.polynomial_ring(),),
        build=_laurent_ring,
        split=_split_polynomials,
        join=_join_polynomials,
    ),
    "fractions": _Format(
        classes=("FractionField_generic",),
        describe=lambda field: (field.ring(),),
        build=lambda ring: ring.fraction_field(),
        split=lambda _, xs: (tuple(x.numerator() for x in xs), tuple(x.denominator() for x in xs)),
        join=lambda field, data: map(field, *data),
    ),
    "residues": _Format(
        classes=("IntegerModRing_generic",),
        describe=lambda ring: (int(ring.order()), has_sage_class(ring, "FiniteField")),
        build=_residues,
        split=_split_lifts,
        join=_convert_each,
    ),
    "polynomial quotient": _Format(
        classes=("PolynomialQuotientRing_generic",),
        describe=lambda ring: (ring.modulus(), ring.variable_name()),
        build=lambda modulus, name: modulus.parent().quotient(modulus, name),
        split=_split_lifts,
        join=_convert_each,
    ),
    "quotient": _Format(
        classes=("QuotientRing_generic",),
        describe=lambda ring: (ring.cover_ring(), list(ring.defining_ideal().gens()), ring.variable_names()),
        build=lambda cover, relations, names: cover.quotient(cover.ideal(relations), names),
        split=_split_lifts,
        join=_convert_each,
    ),
}
