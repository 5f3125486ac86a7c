"""
The base class of the modules of this package
"""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.sets.family import AbstractFamily
from sage.sets.integer_range import IntegerRange, IntegerRangeFinite
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.support import limits
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.protocols import HasAction, raw_form
from sage_uosp.algebras.free_module import SuperFreeModule, SuperVector
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra
from sage_uosp.algebras.scalars import in_ring
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.representations._arguments import is_same_module, lifted_into, numbers_in
from sage_uosp.representations.category.action_methods import ActionMethods
from sage_uosp.representations.category.block_methods import BlockMethods
from sage_uosp.representations.category.category import Representations
from sage_uosp.representations.category.character_methods import CharacterMethods
from sage_uosp.representations.category.construction_methods import ConstructionMethods
from sage_uosp.representations.category.group_methods import GroupMethods
from sage_uosp.representations.category.map_methods import MapMethods
from sage_uosp.representations.category.structure_methods import StructureMethods
from sage_uosp.representations.category.vector_methods import VectorMethods


def _numbered_keys(count: object) -> Parent:
    """Return ``IntegerRange(count)``, without the time that it takes to compare with infinity."""
    return IntegerRangeFinite(ZZ.zero(), ZZ(count), ZZ.one()) if count else IntegerRange(0)


class ModuleVector(VectorMethods, SuperVector):
    """
    A vector of a module. An element ``x`` of the algebra acts on it as ``x * v``.

    EXAMPLES::

        sage: g = uosp(1, 2)
        sage: v = g.standard_module().basis()
        sage: g.basis()[0, 1] * (v[0] + 2*v[1])
        2*v[0] + v[2]
    """

    def dense_coefficient_list(self, order: object = None) -> list[Any]:
        """
        Return the list of all coefficients, for the keys in ``order`` (default: the whole basis).

        EXAMPLES::

            sage: uosp(1, 2).standard_module().an_element().dense_coefficient_list()
            [1, 2, 3]
        """
        if order is None:
            self.parent()._require_listable()
        return super().dense_coefficient_list(order)


class Representation(
    ActionMethods,
    BlockMethods,
    CharacterMethods,
    ConstructionMethods,
    GroupMethods,
    MapMethods,
    StructureMethods,
    SuperFreeModule,
):
    """
    A finite-dimensional module. Unless a subclass says otherwise, the keys of its basis are 0, 1, 2, ...

    A subclass defines ``_recipe``, ``_short_name``, ``_repr_``, ``_latex_``, ``_parity`` and ``_operator``. It gives
    ``_decomposition`` and ``_weight_model`` if it knows them without diagonalizing.

    EXAMPLES::

        sage: V = uosp(3, 2).simple_module([1], [2])
        sage: V.dimension(), V.base_ring() is I.parent()
        (30, True)
    """

    Element: Any = ModuleVector
    _is_checked = True

    def __init__(self, algebra: SuperFreeModule, keys: object, ring: Parent | None = None) -> None:
        self._superalgebra, ring = algebra, algebra.base_ring() if ring is None else ring
        keys = keys if isinstance(keys, Parent) else _numbered_keys(keys)
        super().__init__(ring, keys, category=Representations(algebra, ring), sorting_key=self._sorting_key)

    @cached_method
    def _signature(self) -> Hashable:
        def part(item: object) -> object:
            if isinstance(item, HasAction):
                return item._signature()  # type: ignore[attr-defined]
            return raw_form(item) if isinstance(item, MatrixSuperalgebra) else item

        return tuple(map(part, self._recipe()))

    def _is_same_up_to_ring(self, other: object) -> bool:
        return is_same_module(self, other)

    def _element_constructor_(self, x: object) -> Element:
        return super()._element_constructor_(lifted_into(self, x))

    def _rebuilt(self, ring: Parent) -> Representation | None:
        recipe = self._recipe()
        if numbers_in(ring) is not ring and not isinstance(recipe[0], HasAction):
            return None
        owner, name, *args = (
            item.change_ring(ring if isinstance(item, HasAction) else numbers_in(ring))
            if isinstance(item, Parent)
            else item
            for item in recipe
        )
        return getattr(owner, name)(*args)

    def _supertrace(self) -> Integer:
        return super()._supertrace() if self.dimension() <= 1000 else self._supertrace_of_components()

    def _supertrace_of_components(self) -> Integer:
        terms = self._decomposition().items()
        return ZZ(sum((-1) ** odd * n * self._datum.even_dimension(weight) for (weight, odd), n in terms))

    @cached_method
    def _positions(self) -> dict[Any, int]:
        """Return the position of each key, for a class whose keys are not numbers."""
        return {pattern: position for position, pattern in enumerate(self._indices)}

    def _locate(self, key: Hashable) -> int:
        try:
            position = as_integer(key, "a key")
        except ValueError:
            raise KeyError(key) from None
        if not 0 <= position < self.dimension():
            raise KeyError(key)
        return position

    def _position(self, key: object) -> int:
        return self._locate(key)

    def _sorting_key(self, key: Hashable) -> Any:
        return self._locate(key)

    def _place(self, key: object) -> int:
        """Return the position of a key that a user gave."""
        with suppress(KeyError, TypeError):
            return self._locate(key)
        return self._locate(self.monomial(key).leading_support())  # This refuses the key by name.

    def _repr_term(self, key: Any) -> str:
        return f"v[{key}]"

    def _latex_term(self, key: Any) -> str:
        return f"v_{{{key}}}"

    def _require_listable(self) -> None:
        limits.LISTED_DIMENSION.check(self.dimension(), "a whole basis or a dense vector has the dimension {}")

    def _dense_free_module(self, base_ring: Parent | None = None) -> Parent:
        self._require_listable()
        return super()._dense_free_module(base_ring)

    def dimension(self) -> Integer:
        """
        Return the dimension, that of the even part plus that of the odd part.

        EXAMPLES::

            sage: uosp(6, 6).simple_module(sp=[5, 5, 5]).dimension()
            22020096
        """
        return self._indices.cardinality()

    rank = dimension

    def is_exact(self) -> bool:
        """
        Return whether the coefficients are exact.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().is_exact(), uosp(3, 2, CDF).standard_module().is_exact()
            (True, False)
        """
        return self.base_ring().is_exact()

    def basis(self) -> AbstractFamily:
        """
        Return the family of the basis vectors.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().basis().list()
            [v[0], v[1], v[2]]
        """
        self._require_listable()
        return super().basis()

    def lie_superalgebra(self) -> SuperFreeModule:
        """
        Return the Lie superalgebra that acts.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().lie_superalgebra()
            Lie superalgebra uosp(3|2) over QQ(i)
        """
        return self._superalgebra

    def degree_on_basis(self, key: object) -> int:
        """
        Return the parity of a basis vector.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: [V.degree_on_basis(key) for key in V.basis().keys()]
            [0, 1, 1]
        """
        return self._parity(self._place(key))

    def weight_on_basis(self, key: object) -> SageObject:
        """
        Return the weight of a basis vector.

        Simple modules and subquotients have weight bases, and so has what is built from them.

        EXAMPLES::

            sage: V = uosp(1, 2).simple_module(sp=[1])
            sage: [V.weight_on_basis(key) for key in V.basis().keys()]
            [delta_1, 0, -delta_1]
        """
        if not self._has_weight_basis:
            return self.monomial(key).weight()
        return self._as_weight(self._weight(self._place(key)))


class WeightModule(Representation):
    """
    A module whose basis is that of its model, so that its matrices are combinations of those of the root vectors.

    EXAMPLES::

        sage: uosp(1, 2).standard_module().socle().weight_on_basis(0)
        delta_1
    """

    _has_weight_basis = True

    def _parity(self, position: int) -> int:
        return self._model().labels[position][1]

    def _operator(self, x: Element) -> Entries:
        ring, model = x.base_ring(), self._model()
        coefficients = self._datum.from_standard(raw_form(x), ring)
        with interrupts_between_calls():
            operators = {key: model.operator(key) for key in coefficients}
            if rings.is_abstract_number_field(rings.constants(ring)):
                # The model has complex numbers, which Sage does not multiply by those of such a field.
                operators = {key: in_ring(ring, entries) for key, entries in operators.items()}
            return combine((operators[key], value) for key, value in coefficients.items())
