"""
The base classes of the modules of this package

What a subclass must give and what it may override is said in :mod:`sage_uosp.representations.category`.
"""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from typing import Any

from sage.categories.category import Category
from sage.misc.abstract_method import abstract_method
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.sets.family import AbstractFamily
from sage.sets.integer_range import IntegerRange, IntegerRangeFinite
from sage.structure.element import Element, parent
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.support import limits
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.protocols import is_lie_superalgebra, raw_form
from sage_uosp.algebras.classical import ClassicalSuperalgebra
from sage_uosp.algebras.free_module import AnyModule, SuperFreeModule, SuperVector
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations._arguments import is_same_module, lifted_into, numbers_in
from sage_uosp.representations.category._algebra import as_weight
from sage_uosp.representations.category.action_methods import _matrix_combination
from sage_uosp.representations.category.category import FiniteDimensionalMethods, Representations
from sage_uosp.representations.category.general_methods import GeneralMethods
from sage_uosp.representations.category.vector_methods import VectorMethods

#: The keys of the zero module.
_NO_KEYS = IntegerRange(0)
#: Up to this dimension the supertrace counts the parities of the basis. Above it, the even components are summed.
_COUNTED_DIMENSION = 1000
#: How LaTeX writes its special characters in a text.
_LATEX_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "^": r"\^{}",
    "~": r"\~{}",
    "\\": r"\textbackslash{}",
}


def _numbered_keys(count: object) -> Parent:
    """Return ``IntegerRange(count)``, without the time that it takes to compare with infinity."""
    return IntegerRangeFinite(ZZ.zero(), ZZ(count), ZZ.one()) if count else _NO_KEYS


def _supertrace_of_components(module: Parent) -> Integer:
    """Return the supertrace of 1 by Weyl's formula for the dimension of each even component."""
    terms = module._decomposition().items()
    return ZZ(sum((-1) ** odd * n * module._datum.even_dimension(weight) for (weight, odd), n in terms))


class ModuleVector(VectorMethods, SuperVector):
    """
    A vector of a module. An element ``x`` of the algebra acts on it as ``x * v``.

    EXAMPLES::

        sage: g = uosp(1, 2)
        sage: v = g.standard_module().basis()
        sage: g.basis()[0, 1] * (v[0] + 2*v[1])
        2*v[0] + v[2]
    """

    def _acted_upon_(self, scalar: Any, self_on_left: bool = False) -> Element:
        # The elements of our algebras act by themselves, and those of a user's class in this way.
        if is_lie_superalgebra(parent(scalar)) and not self_on_left:
            return self.parent().act(scalar, self)
        return super()._acted_upon_(scalar, self_on_left)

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


class RepresentationBase(GeneralMethods, SuperFreeModule):
    """
    A module of any dimension that is known by the public call that makes it. So it saves, and changes its ring.

    A new module derives from :class:`Representation`, or from ``InfiniteRepresentation`` in ``_infinite.py``.

    EXAMPLES::

        sage: V = uosp(3, 2).standard_module()
        sage: loads(dumps(V)) is V, V.change_ring(QQ) is uosp(3, 2, QQ).standard_module()
        (True, True)
    """

    Element: Any = ModuleVector

    def __init__(self, algebra: SuperFreeModule, keys: Parent, category: Category) -> None:
        self._superalgebra = algebra
        super().__init__(category.base_ring(), keys, category=category, sorting_key=self._sorting_key)

    @abstract_method
    def _short_name(self) -> str:
        """Return a name without that of the algebra, such as ``adjoint`` or ``dual(standard)``."""
        raise NotImplementedError

    def _repr_(self) -> str:
        return f"Module {self._short_name()} of {self._datum}"

    def _latex_(self) -> str:
        text = "".join(_LATEX_ESCAPES.get(character, character) for character in self._short_name())
        return rf"\text{{{text}}}"

    def _repr_term(self, key: Any) -> str:
        return f"v[{key}]"

    def _latex_term(self, key: Any) -> str:
        return f"v_{{{key}}}"

    def _sorting_key(self, key: Hashable) -> Any:
        return key

    @cached_method
    def _signature(self) -> Hashable:
        """Return the recipe, with each module and each algebra in it replaced by what does not depend on its ring."""

        def without_ring(item: Any) -> object:
            if is_lie_superalgebra(item):
                return raw_form(item)
            if isinstance(item, AnyModule):
                return item._signature()  # type: ignore[attr-defined]
            return item

        return tuple(without_ring(item) for item in self._recipe())

    def _is_same_up_to_ring(self, other: object) -> bool:
        return is_same_module(self, other)

    def _element_constructor_(self, x: object) -> Element:
        return super()._element_constructor_(lifted_into(self, x))

    def _rebuilt(self, ring: Parent) -> Parent | None:
        """Follow the recipe over ``ring``. An algebra takes no Grassmann numbers, so then a module must own it."""
        recipe = self._recipe()
        numbers = numbers_in(ring)
        if numbers is not ring and not isinstance(recipe[0], AnyModule):
            return None

        def over_ring(item: Any) -> Any:
            if not isinstance(item, Parent):
                return item
            return item.change_ring(ring if isinstance(item, AnyModule) else numbers)

        owner, name, *args = (over_ring(item) for item in recipe)
        return getattr(owner, name)(*args)

    def _of_complex_form(self) -> Parent:
        """Return the module that the same calls make of the algebras without minus signs."""

        def without_signs(item: Any) -> Any:
            if isinstance(item, ClassicalSuperalgebra):
                return item.complex_form()
            return item._of_complex_form() if isinstance(item, RepresentationBase) else item

        owner, name, *args = map(without_signs, self._recipe())
        return getattr(owner, name)(*args)

    @abstract_method
    def _require_listable(self) -> None:
        """Refuse a module whose basis is too long for a list or a dense vector."""

    def _dense_free_module(self, base_ring: Parent | None = None) -> Parent:
        """Sage's ``to_vector`` calls this, and would not mind the size."""
        self._require_listable()
        return super()._dense_free_module(base_ring)

    def is_exact(self) -> bool:
        """
        Return whether the coefficients are exact.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().is_exact(), uosp(3, 2, CDF).standard_module().is_exact()
            (True, False)
        """
        return self.base_ring().is_exact()

    def lie_superalgebra(self) -> SuperFreeModule:
        """
        Return the Lie superalgebra that acts.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().lie_superalgebra()
            Lie superalgebra uosp(3|2) over QQ(i)
        """
        return self._superalgebra


class Representation(FiniteDimensionalMethods, RepresentationBase):
    """
    A finite-dimensional module. The contract is in :mod:`sage_uosp.representations.category`.

    The ``keys`` of the basis are a finite enumerated set, or a number `n` for 0, 1, ..., `n - 1`. The ``ring`` is by
    default that of the algebra, and otherwise a Grassmann algebra over it.

    EXAMPLES::

        sage: V = uosp(3, 2).simple_module([1], [2])
        sage: V.dimension(), V.base_ring() is I.parent()
        (30, True)
    """

    _is_checked = True

    def __init__(self, algebra: SuperFreeModule, keys: object, ring: Parent | None = None) -> None:
        if ring is None:
            ring = algebra.base_ring()
        # Numbered keys are their own positions, so they need no table.
        if isinstance(keys, Parent):
            self._has_numbered_keys = keys is _NO_KEYS  # A class that makes its numbered keys late starts with none.
        else:
            self._has_numbered_keys = True
            keys = _numbered_keys(keys)
        super().__init__(algebra, keys, Representations(algebra, ring))

    def _parity(self, position: int) -> int:
        if type(self).degree_on_basis is Representation.degree_on_basis:
            raise NotImplementedError(f"{self} must define degree_on_basis or _parity")
        return super()._parity(position)

    def _supertrace(self) -> Integer:
        if self.dimension() <= _COUNTED_DIMENSION:
            return super()._supertrace()
        return _supertrace_of_components(self)

    @cached_method
    def _positions(self) -> dict[Any, int]:
        """Return the position of each key, for a class whose keys are not numbers."""
        return {key: position for position, key in enumerate(self._indices)}

    def _locate(self, key: Hashable) -> int:
        if not self._has_numbered_keys:
            return self._positions()[key]
        try:
            position = as_integer(key, "a key")
        except ValueError:
            raise KeyError(key) from None
        if not 0 <= position < self.dimension():
            raise KeyError(key)
        return position

    def _position(self, key: object) -> int:
        """The free module asks for a position by this name. A subclass overrides ``_locate``."""
        return self._locate(key)

    def _sorting_key(self, key: Hashable) -> Any:
        return self._locate(key)

    def _place(self, key: object) -> int:
        """Return the position of a key that a user gave, or raise a ``ValueError`` that names it."""
        with suppress(KeyError, TypeError):
            return self._locate(key)
        return self._locate(self.monomial(key).leading_support())  # This refuses the key by name.

    def _require_listable(self) -> None:
        limits.LISTED_DIMENSION.check(self.dimension(), "a whole basis or a dense vector has the dimension {}")

    def dimension(self) -> Integer:
        """
        Return the dimension, that of the even part plus that of the odd part.

        EXAMPLES::

            sage: uosp(6, 6).simple_module(sp=[5, 5, 5]).dimension()
            22020096
        """
        return self._indices.cardinality()

    rank = dimension

    def basis(self) -> AbstractFamily:
        """
        Return the family of the basis vectors.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().basis().list()
            [v[0], v[1], v[2]]
        """
        self._require_listable()
        return super().basis()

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
        return as_weight(self, self._weight(self._place(key)))


class WeightModule(Representation):
    """
    A module whose basis is that of its model, so that its matrices are combinations of those of the root vectors.

    A subclass gives ``_weight_model`` in place of the parities and the action.

    EXAMPLES::

        sage: uosp(1, 2).standard_module().socle().weight_on_basis(0)
        delta_1
    """

    _has_weight_basis = True

    def _parity(self, position: int) -> int:
        return self._model().labels[position][1]

    def _operator(self, x: Element) -> Entries:
        ring = x.base_ring()
        model = self._model()
        coefficients = self._datum.from_standard(raw_form(x), ring)
        # The model has complex numbers, which Sage does not multiply by those of an abstract number field.
        is_abstract = rings.is_abstract_number_field(rings.constants(ring))
        with interrupts_between_calls():
            terms = [(model.operator(key), coefficient) for key, coefficient in coefficients.items()]
            return _matrix_combination(terms, ring, converting=is_abstract)
