"""
Exact linear algebra inside a Lie superalgebra: spans that are closed under brackets, and centralizers

Whatever the base ring, an element is a dictionary of exact numbers here. Its *coordinates* are its coefficients in the
basis of the whole algebra, by the positions of the basis elements. A span of elements is one of their coordinates.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from functools import cache
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.conversion import lies_in
from sage_uosp._core.numbers.rings import gaussian_field, required_common_ring
from sage_uosp._core.numbers.user_input import as_list, has_floats
from sage_uosp._core.support.progress import progress_bar, with_progress
from sage_uosp._core.support.protocols import is_lie_superalgebra, raw_form
from sage_uosp.algebras.scalars import exact_entries, exact_number, in_ring
from sage_uosp.algebras.sparse import Span, combine, null_space, supercommutator

#: An element with exact numbers.
ExactElement = dict[Any, RingElement]
#: An echelon basis. Each row lists the columns and the values of its nonzero entries, from its pivot on.
EchelonRows = tuple[tuple[tuple[Any, RingElement], ...], ...]


def frozen(span: Span) -> EchelonRows:
    """Return the echelon basis of a span as tuples, which can be hashed and so identify a subalgebra."""
    return tuple(tuple(sorted(exact_entries(row).items())) for row in span.basis())


def ring_holding(algebra: Parent, numbers: Collection[RingElement]) -> Parent:
    """Return the base ring of an algebra if some exact numbers lie in it, and otherwise a field that holds them all."""
    ring = algebra.base_ring()
    try:
        in_ring(ring, dict(enumerate(numbers)))
    except ValueError:
        return field_of([ring, *map(parent, numbers)])
    return ring


def _as_element(algebra: Parent, x: Any) -> Element:
    """Return ``x`` in an algebra. In Sage 9.5 a user's class does not take its own elements over another ring."""
    source = parent(x)
    # The second test checks the axioms of a user's class, which the bracket of its own elements must not do.
    if not algebra.has_coerce_map_from(source) and algebra._is_same_up_to_ring(source):
        return algebra._from_dict(in_ring(algebra.base_ring(), dict(iter(x))))
    return algebra(x)


def in_common_algebra(algebra: Parent, *elements: object) -> list[Element]:
    """Return the elements in a Lie superalgebra, or in its extension to the ring of their coefficients."""
    for source in map(parent, elements):
        if is_lie_superalgebra(source) and not algebra.has_coerce_map_from(source):
            ring = required_common_ring(algebra.base_ring(), source.base_ring())
            if ring is not algebra.base_ring():
                algebra = algebra.change_ring(ring)
    return [_as_element(algebra, x) for x in elements]


def listed_elements(algebra: Parent, elements: Any) -> list[Element]:
    """Return a list of elements, one element, or the basis of a subalgebra, as :func:`in_common_algebra` does."""
    if is_lie_superalgebra(elements):
        elements = (elements if elements.base_ring().is_exact() else elements._exact()).basis()
    elif is_lie_superalgebra(parent(elements)):
        elements = [elements]
    return in_common_algebra(algebra, *as_list(elements, "the elements"))


def field_of_constants(algebra: Parent) -> Parent:
    """Return an exact field with the structure constants of an algebra. Parameters give one of rational functions."""
    constants = [c for x in algebra.structure_coefficients() for _, c in x]
    ring = algebra.base_ring()
    try:
        return field_of(exact_number(c).parent() for c in constants)
    except ValueError:
        if ring.is_exact():
            return ring.fraction_field()
        if not rings.is_symbolic(ring) or any(map(has_floats, constants)):
            raise
    names = sorted({str(variable) for c in constants for variable in c.variables()})
    for numbers in (QQ, gaussian_field(), QQbar) if names else ():
        field = PolynomialRing(numbers, names).fraction_field()
        if all(lies_in(c, field) for c in constants):
            return field
    raise ValueError(f"this needs structure constants that are rational functions, unlike those of {algebra}")


def exact_coefficients(x: Element) -> ExactElement:
    """Return the coefficients of an element as exact numbers, or as functions of the parameters of its algebra."""
    terms = dict(iter(x))
    try:
        return exact_entries(terms)
    except ValueError:
        field = x.parent()._exact().base_ring()
        if not rings.variables(field) or not all(lies_in(c, field) for c in terms.values()):
            raise
        return exact_entries(in_ring(field, terms))


class Arithmetic:
    """The brackets of an algebra by its structure constants. An exact element has the coefficient of each key."""

    def __init__(self, whole: Parent) -> None:
        self.whole = whole
        #: The bracket of the basis elements with two keys.
        self.constants = cache(lambda a, b: self.read(whole._exact().bracket_on_basis(a, b)))

    def read(self, x: Element) -> ExactElement:
        """Return an element with exact numbers."""
        return exact_coefficients(x)

    def parity(self, key: Any) -> int:
        """Return the parity of a key of an exact element."""
        return int(self.whole.degree_on_basis(key)) % 2

    def bracket(self, x: ExactElement, y: ExactElement, both_odd: object) -> ExactElement:
        """Return the bracket of two homogeneous elements."""
        return combine((self.constants(a, b), c * d) for a, c in x.items() for b, d in y.items())

    def coordinates(self, x: ExactElement) -> dict[int, RingElement]:
        """Return the coordinates of an exact element."""
        positions = self.whole._positions
        return {positions[key]: value for key, value in x.items() if key in positions}

    def coordinates_of(self, x: Element) -> dict[int, RingElement]:
        """Return the coordinates of an element over any base ring."""
        return self.coordinates(self.read(x))

    def parts(self, x: Element) -> tuple[ExactElement, ExactElement]:
        """Return the even and the odd part of an element."""
        parts: tuple[ExactElement, ExactElement] = {}, {}
        for key, value in self.read(x).items():
            parts[self.parity(key)][key] = value
        return parts


class MatrixArithmetic(Arithmetic):
    """The brackets of uosp or gl as supercommutators, which is faster. An exact element is a sparse matrix."""

    def read(self, x: Element) -> ExactElement:
        return exact_entries(raw_form(x))

    def parity(self, key: Any) -> int:
        return raw_form(self.whole).key_parity(key)

    def bracket(self, x: ExactElement, y: ExactElement, both_odd: object) -> ExactElement:
        return supercommutator(x, y, both_odd)


def _homogeneous_parts(algebra: Parent, elements: object) -> Iterator[tuple[ExactElement, int]]:
    """Yield the even and the odd part of each element, with its parity, unless it is zero."""
    for x in listed_elements(algebra, elements):
        for parity, part in enumerate(algebra._arithmetic().parts(x)):
            if part:
                yield part, parity


def closure(algebra: Parent, generators: object, is_ideal: bool) -> Span:
    """Return the subalgebra or the ideal that some elements generate."""
    arithmetic = algebra._arithmetic()
    pending = list(_homogeneous_parts(algebra, generators))
    # The result is the smallest space that holds the generators and is closed under the brackets with these.
    acting = list(_homogeneous_parts(algebra, algebra)) if is_ideal else list(pending)
    span = Span()
    with progress_bar(None, "closing under brackets", unit=" elements") as bar:
        while pending and len(span.rows) < algebra.dimension():
            y, y_parity = pending.pop()
            if not span.add(arithmetic.coordinates(y)):
                continue
            for x, x_parity in acting:
                bracket = arithmetic.bracket(x, y, x_parity and y_parity)
                if bracket:
                    pending.append((bracket, (x_parity + y_parity) % 2))
            bar.update()
    return span


def commutant(algebra: Parent, elements: object) -> Span:
    """Return the part of ``algebra`` that supercommutes with some elements of the whole algebra."""
    arithmetic = algebra._arithmetic()
    others = list(_homogeneous_parts(arithmetic.whole, elements))
    basis = with_progress(_homogeneous_parts(algebra, algebra), int(algebra.dimension()), "centralizer", " rows")

    def brackets(x: ExactElement, parity: int) -> dict[Hashable, RingElement]:
        blocks = (arithmetic.bracket(x, y, parity and y_parity) for y, y_parity in others)
        return {(n, k): c for n, block in enumerate(blocks) for k, c in arithmetic.coordinates(block).items()}

    return null_space((arithmetic.coordinates(x), brackets(x, parity)) for x, parity in basis)
