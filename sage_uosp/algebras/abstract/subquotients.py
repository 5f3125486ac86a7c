"""
The quotients of any Lie superalgebra, and the subalgebras of one without matrices
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from sage.categories.homset import Hom
from sage.categories.morphism import Morphism, SetMorphism
from sage.categories.sets_cat import Sets
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.structure.element import Element, RingElement, parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.echelon import field_of
from sage_uosp._core.support.protocols import from_raw, is_lie_superalgebra, raw_form
from sage_uosp.algebras._arithmetic import EchelonRows, exact_coefficients, frozen, listed_elements, ring_holding
from sage_uosp.algebras._structure_datum import StructureDatum
from sage_uosp.algebras.abstract.algebra import AbstractSuperalgebra
from sage_uosp.algebras.free_module import ActingElement
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.algebras.scalars import disagreements, in_ring
from sage_uosp.algebras.sparse import Span, combine
from sage_uosp.algebras.subalgebras import SpannedSubalgebra


def _over_enough_numbers(kind: Any, ambient: Parent, rows: EchelonRows) -> Any:
    """Return ``kind(ambient, rows)``, over a ring that holds the coefficients of the rows."""
    ring = ring_holding(ambient, [value for row in rows for _, value in row])
    return kind(ambient.change_ring(ring), rows)


def spanned(algebra: Parent, span: Span) -> Parent:
    """
    Return the subalgebra with a given span of coordinates, which must be closed under the bracket.

    EXAMPLES::

        sage: from sage_uosp.algebras.abstract.subquotients import spanned
        sage: from sage_uosp.algebras.sparse import Span
        sage: spanned(gl(1, 1), Span([{0: QQ(2)}])).basis().list()
        [X[0, 0]]
    """
    kind = SpannedSubalgebra if isinstance(algebra, MatrixSuperalgebra) else AbstractSubalgebra
    return _over_enough_numbers(kind, algebra._whole(), frozen(span))


def quotient_by(algebra: Parent, elements: object) -> QuotientSuperalgebra | None:
    """
    Return the quotient by the span of some elements, or ``None`` if that is no graded ideal.

    EXAMPLES::

        sage: from sage_uosp.algebras.abstract.subquotients import quotient_by
        sage: g = gl(1, 1)
        sage: quotient_by(g, [g.basis()[0, 0]]) is None
        True
    """
    listed = listed_elements(algebra, elements)
    span = Span({algebra._positions[key]: c for key, c in exact_coefficients(x).items()} for x in listed)
    if algebra.ideal(listed).dimension() > len(span.rows):
        return None
    return _over_enough_numbers(QuotientSuperalgebra, algebra, frozen(span))


class SubquotientElement(ActingElement):
    """
    An element of a subalgebra or of a quotient. It prints as its :meth:`lift`.

    EXAMPLES::

        sage: g = gl(1, 1)
        sage: g.quotient(g.center())(g.basis()[0, 0])
        -X[1, 1]
    """

    def _repr_(self) -> str:
        return repr(self.lift())

    def _latex_(self) -> str:
        return latex(self.lift())

    def lift(self) -> Element:
        """
        Return this element in the ambient algebra. For a quotient it is the preimage that has the same coefficients.

        EXAMPLES::

            sage: g = gl(1, 1)
            sage: g.quotient(g.center()).an_element().lift().parent() is g
            True
        """
        return self.parent().lift(self)


class _Subquotient(AbstractSuperalgebra):
    """What follows from a subspace of an ``ambient`` algebra. A column of its ``rows`` is a position in that basis."""

    Element: Any = SubquotientElement
    #: Whether the basis has the keys of the pivots of the rows, or the other keys.
    _has_pivot_keys: bool

    def __init__(self, ambient: Parent, rows: EchelonRows) -> None:
        self._ambient = ambient
        self._echelon = rows
        keys = list(ambient.indices())
        #: The coefficients of each row, by the key of its pivot.
        self._spanning = {keys[row[0][0]]: in_ring(ambient.base_ring(), {keys[n]: c for n, c in row}) for row in rows}
        own_keys = [key for key in keys if (key in self._spanning) == self._has_pivot_keys]
        super().__init__(ambient.base_ring(), {key: int(ambient.degree_on_basis(key)) % 2 for key in own_keys})

    def _recipe(self) -> tuple[Any, ...]:
        if not self.base_ring().is_exact():
            exact = self._exact()
            if exact is not self:
                return exact, "change_ring", self.base_ring()
        return self._ambient, "subalgebra" if self._has_pivot_keys else "quotient", self._spanning_elements()

    def _spanning_elements(self) -> list[Element]:
        """Return the rows as elements of the ambient algebra."""
        return [self._ambient._from_dict(dict(terms)) for terms in self._spanning.values()]

    def _exact(self) -> Parent:
        rings = [value.parent() for row in self._echelon for _, value in row]
        return self.change_ring(field_of([self._ambient._exact().base_ring(), *rings]))

    def _repr_term(self, key: Any) -> str:
        return repr(self.monomial(key))

    def _latex_term(self, key: Any) -> str:
        return latex(self.monomial(key))

    def _bracket_terms(self, a: Hashable, b: Hashable) -> Mapping[Hashable, RingElement]:
        return dict(iter(self.retract(self._ambient.bracket(self.monomial(a).lift(), self.monomial(b).lift()))))

    def _element_constructor_(self, x: Any) -> Element:
        if is_lie_superalgebra(parent(x)) and not self._is_same_up_to_ring(parent(x)):
            return self.retract(x)
        return super()._element_constructor_(x)

    def ambient(self) -> Parent:
        """
        Return the algebra of which this is a subalgebra or a quotient.

        EXAMPLES::

            sage: g = sl(2, 2)
            sage: g.quotient(g.center()).ambient() is g
            True
        """
        return self._ambient

    def change_ring(self, ring: Parent) -> Parent:
        """
        Return the same algebra over ``ring``.

        EXAMPLES::

            sage: g = gl(1, 1)
            sage: g.quotient(g.center()).change_ring(RDF).an_element()
            1.0*X[1, 1] + 2.0*X[0, 1] + 3.0*X[1, 0]
        """
        # Sage gives a parent a class with the methods of its category, whose first base is the class of the source.
        own_class: Any = type(self).__base__
        return own_class(self._ambient.change_ring(ring), self._echelon)


class AbstractSubalgebra(_Subquotient):
    """
    A subalgebra of an algebra without matrices, into which it coerces. Its basis is in echelon form.

    EXAMPLES::

        sage: g = LieSuperalgebra(QQ, {('q', 'q'): {'z': 1}}, 'z', 'q, p')
        sage: z, q, p = g.gens()
        sage: h = g.subalgebra([q + p]); h.basis().list()
        [z, q + p]
        sage: q in h
        False
    """

    _has_pivot_keys = True

    def __init__(self, ambient: Parent, rows: EchelonRows) -> None:
        super().__init__(ambient, rows)
        SetMorphism(Hom(self, ambient, Sets()), self.lift).register_as_coercion()

    def _raw_form(self) -> RootDatum:
        return StructureDatum(self._exact())

    def _name_in_modules(self) -> str:
        return "a subalgebra of dimension ({}|{}) of {}".format(*self.superdimension(), raw_form(self._ambient))

    def _repr_(self) -> str:
        return "Subalgebra of dimension ({}|{}) of {}".format(*self.superdimension(), self._ambient)

    def _latex_(self) -> str:
        return r"\mathfrak{{a}}^{{{}|{}}} \subset {}".format(*self.superdimension(), latex(self._ambient))

    def _bracketing(self, other: Parent) -> Parent:
        return self if self.has_coerce_map_from(other) else self._ambient

    def lift(self, x: object) -> Element:
        """
        Return an element as one of the ambient algebra.

        EXAMPLES::

            sage: g = LieSuperalgebra(QQ, {('q', 'q'): {'z': 1}}, 'z', 'q')
            sage: g.center().lift(g.center().an_element()).parent() is g
            True
        """
        return self._ambient._from_dict(combine((self._spanning[key], c) for key, c in self(x)))

    def retract(self, x: object) -> Element:
        """
        Return an element of the ambient algebra as one of this subalgebra, in which it must lie.

        EXAMPLES::

            sage: g = LieSuperalgebra(QQ, {('q', 'q'): {'z': 1}}, 'z', 'q')
            sage: g.center().retract(g.basis()['q'])
            Traceback (most recent call last):
            ...
            ValueError: q is not in Subalgebra of dimension (1|0) of ...
        """
        element = self._ambient(x)
        inside = self._from_dict({key: c for key, c in element if key in self._spanning})
        if disagreements(self.base_ring(), dict(iter(element)), dict(iter(inside.lift()))):
            raise ValueError(f"{element!s:.60} is not in {self}")
        return inside


class _QuotientDatum(UniqueRepresentation):
    """The root datum of a quotient. It has the keys and the weights of the datum ``above``, and asks that for them."""

    is_classical = False

    def __init__(self, above: Any, rows: EchelonRows) -> None:
        self._above = above
        self._count = len(rows)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._above, name)

    def __str__(self) -> str:
        return f"{self._above} modulo an ideal of dimension {self._count}"


class QuotientElement(SubquotientElement):
    """
    The class of an element modulo an ideal.

    EXAMPLES::

        sage: g = gl(1, 1); q = g.quotient(g.center())
        sage: q(g.basis()[0, 1]).bracket(q(g.basis()[1, 0]))
        0
    """

    def _raw_form(self) -> Any:
        return raw_form(self.lift())


class QuotientSuperalgebra(_Subquotient):
    r"""
    The quotient of a Lie superalgebra by an ideal. Call it with an element of that algebra to get its class.

    Its basis has those keys of the ambient basis that are no pivots of the ideal in echelon form. Its modules have the
    weights and the characters that they have as modules of the ambient algebra.

    EXAMPLES:

    The simple Lie superalgebra `\mathfrak{psl}(2|2)`::

        sage: g = sl(2, 2)
        sage: psl = g.quotient(g.center()); psl
        Quotient of dimension (6|8) of Lie superalgebra sl(2|2) over QQ(i)
        sage: psl.adjoint_module().is_simple()
        True
    """

    Element: Any = QuotientElement
    _has_pivot_keys = False

    @cached_method
    def _raw_form(self) -> Any:
        # The rows count positions in a basis, which two algebras with one datum need not share.
        arithmetic = self._ambient._arithmetic()
        exact = self._exact()
        ideal = Span(map(arithmetic.coordinates_of, exact._spanning_elements()))
        return _QuotientDatum(raw_form(self._ambient), frozen(ideal))

    def _from_raw(self, entries: Any) -> Element:
        return self.retract(from_raw(self._ambient, entries))

    def _repr_(self) -> str:
        return "Quotient of dimension ({}|{}) of {}".format(*self.superdimension(), self._ambient)

    def _latex_(self) -> str:
        return rf"{latex(self._ambient)} / \mathfrak{{i}}"

    def lift(self, x: object) -> Element:
        """
        Return the preimage of an element that has the same coefficients. This map is linear, but no morphism.

        EXAMPLES::

            sage: g = gl(1, 1); q = g.quotient(g.center())
            sage: q.lift(q(g.basis()[0, 0]))
            -X[1, 1]
        """
        return self._ambient._from_dict(dict(iter(self(x))))

    def retract(self, x: object) -> Element:
        """
        Return the class of an element of the ambient algebra.

        EXAMPLES::

            sage: g = gl(1, 1)
            sage: g.quotient(g.center()).retract([[1, 0], [0, 1]])
            0
        """
        terms = dict(iter(self._ambient(x)))
        rows = [(row, -terms[pivot]) for pivot, row in self._spanning.items() if pivot in terms]
        remainder = combine([(terms, 1), *rows])
        return self._from_dict({key: c for key, c in remainder.items() if key not in self._spanning})

    def defining_ideal(self) -> Parent:
        """
        Return the ideal, as a subalgebra of the ambient algebra.

        EXAMPLES::

            sage: g = gl(1, 1)
            sage: g.quotient(g.center()).defining_ideal() is g.center()
            True
        """
        return self._ambient.subalgebra(self._exact()._spanning_elements())

    def quotient_map(self) -> Morphism:
        """
        Return the morphism from the ambient algebra. Along it, a module of the quotient restricts to that algebra.

        EXAMPLES::

            sage: g = sl(2, 2); psl = g.quotient(g.center())
            sage: psl.adjoint_module().restriction(psl.quotient_map()).highest_weight()
            -epsilon_2 + delta_1
        """
        exact = self._exact()
        images = {x: exact.retract(x) for x in exact.ambient().basis()}
        return self._ambient.morphism(images, self)

    def weight_space(self) -> Parent:
        """
        Return the space of the weights of the modules, which is that of the ambient algebra.

        EXAMPLES::

            sage: g = sl(2, 2)
            sage: g.quotient(g.center()).weight_space()
            Weight space of gl(2|2)
        """
        if not raw_form(self).has_matrices:
            raise ValueError(f"there are no weights, since {raw_form(self)} has no standard Cartan subalgebra")
        return self._ambient.weight_space()

    def module(self, module: object) -> Parent:
        """
        Return a module of the ambient algebra as one of this quotient. The ideal must act by zero.

        EXAMPLES::

            sage: g = sl(2, 2); psl = g.quotient(g.center())
            sage: V = g.standard_module()
            sage: psl.module(V.tensor(V.dual())).superdimension()
            (8, 8)
            sage: psl.module(V)
            Traceback (most recent call last):
            ...
            ValueError: the ideal does not act by zero on Standard module of sl(2|2), so that is no module of the quotient
        """  # noqa: E501
        from sage_uosp.representations.constructions.descents import descended

        return descended(module, self)

    def simple_module(self, *weight: object, **options: object) -> Parent:
        r"""
        Return the ``simple_module`` of the ambient algebra with these arguments, as a :meth:`module` of the quotient.

        EXAMPLES:

        A module of `\mathfrak{psl}(2|2)` has a highest weight whose entries add up to zero::

            sage: g = sl(2, 2); psl = g.quotient(g.center())
            sage: psl.simple_module([1, 0], [0, -1]).is_isomorphic(psl.adjoint_module())
            True
        """
        if not raw_form(self).has_highest_weights:
            raise ValueError(f"{raw_form(self._ambient)} has no highest weights: use representation() or module()")
        return self.module(self._ambient.simple_module(*weight, **options))
