"""
The base class of the Lie superalgebras without matrices
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.category import LieSuperalgebras
from sage_uosp.algebras.free_module import ActingElement
from sage_uosp.algebras.scalars import check_base_ring, exact_entries, in_ring
from sage_uosp.algebras.superalgebra import Superalgebra


class AbstractSuperalgebra(Superalgebra):
    """
    A Lie superalgebra that is known by the brackets of its basis.

    A subclass gives ``_recipe`` and ``_bracket_terms``, and hands the parity of each key to this class.

    EXAMPLES::

        sage: g = gl(1, 1)
        sage: q = g.quotient(g.center())
        sage: q.basis().list()
        [X[1, 1], X[0, 1], X[1, 0]]
    """

    Element: Any = ActingElement

    def __init__(self, ring: Parent, parities: Mapping[Hashable, int]) -> None:
        self._key_parities = parities
        super().__init__(ring, list(parities))

    def _bracket_terms(self, a: Hashable, b: Hashable) -> Mapping[Hashable, RingElement]:
        """Return the coefficients of the bracket of two basis elements, in the base ring."""
        raise NotImplementedError

    # That of a free module would compare the recipes.
    _is_same_up_to_ring = LieSuperalgebras.ParentMethods._is_same_up_to_ring

    def degree_on_basis(self, key: object) -> int:
        """
        Return the parity of a basis element.

        EXAMPLES::

            sage: LieSuperalgebra(QQ, {('q', 'q'): {'z': 1}}, ['z'], ['q']).degree_on_basis('q')
            1
        """
        return self._key_parities[self._checked_key(key)]

    @cached_method
    def _known_bracket(self, a: Hashable, b: Hashable) -> Element:
        return self._from_dict(dict(self._bracket_terms(a, b)))

    def bracket_on_basis(self, a: object, b: object) -> Element:
        """
        Return the bracket of the basis elements with the keys ``a`` and ``b``.

        EXAMPLES::

            sage: LieSuperalgebra(QQ, {('q', 'q'): {'z': 1}}, ['z'], ['q']).bracket_on_basis('q', 'q')
            z
        """
        return self._known_bracket(self._checked_key(a), self._checked_key(b))

    def change_ring(self, ring: Parent) -> Parent:
        """
        Return the same algebra over ``ring``, into which this one coerces if its base ring does.

        EXAMPLES::

            sage: h = LieSuperalgebra(QQ, {('q', 'q'): {'z': 1}}, ['z'], ['q'])
            sage: h.change_ring(CDF).has_coerce_map_from(h)
            True
        """
        ring = check_base_ring(ring)
        return self if ring is self.base_ring() else ExtendedSuperalgebra(self, ring)


class ExtendedSuperalgebra(AbstractSuperalgebra):
    """
    An algebra that a user gave by its brackets, over another ring than the one in which these were given.

    EXAMPLES::

        sage: LieSuperalgebra(QQ, {('q', 'q'): {'z': 1/2}}, ['z'], ['q']).change_ring(RDF).bracket_on_basis('q', 'q')
        0.5*z
    """

    def __init__(self, origin: Parent, ring: Parent) -> None:
        self._origin = origin
        keys = list(origin.indices())
        # A rounded number must not pass for a fraction, which would break the Jacobi identity.
        is_rounded = rings.is_floating_point(origin.base_ring()) and not rings.coerces(origin.base_ring(), ring)
        # The brackets are moved now, so that a ring which lacks one of their coefficients is refused at once.
        self._moved_brackets = {}
        for a in keys:
            for b in keys:
                terms = dict(iter(origin.bracket_on_basis(a, b)))
                self._moved_brackets[a, b] = in_ring(ring, exact_entries(terms) if is_rounded else terms)
        super().__init__(ring, {key: origin._arithmetic().parity(key) for key in keys})

    def _recipe(self) -> tuple[Any, ...]:
        return self._origin, "change_ring", self.base_ring()

    def _raw_form(self) -> Any:
        return raw_form(self._origin)

    def _exact(self) -> Parent:
        return self._origin._exact()

    def _repr_(self) -> str:
        return f"{self._origin}, with coefficients in {self.base_ring()}"

    def _latex_(self) -> str:
        return rf"{latex(self._origin)} \otimes {latex(self.base_ring())}"

    def _repr_term(self, key: Any) -> str:
        return self._origin._repr_term(key)

    def _latex_term(self, key: Any) -> str:
        return self._origin._latex_term(key)

    def _bracket_terms(self, a: Hashable, b: Hashable) -> Mapping[Hashable, RingElement]:
        return self._moved_brackets[a, b]

    def change_ring(self, ring: Parent) -> Parent:
        """
        Return the same algebra over ``ring``.

        EXAMPLES::

            sage: h = LieSuperalgebra(QQ, {('q', 'q'): {'z': 1}}, ['z'], ['q'])
            sage: h.change_ring(RDF).change_ring(QQ) is h
            True
        """
        return self._origin.change_ring(ring)
