"""
The category of the representations of one algebra
"""

from __future__ import annotations

from functools import partial
from typing import Any

from sage.categories.category import Category
from sage.categories.modules import Modules
from sage.combinat.free_module import CombinatorialFreeModule
from sage.misc.latex import latex
from sage.structure.parent import Parent

from sage_uosp._core.sage_workarounds import copying
from sage_uosp._core.support.protocols import HasAction, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.representations.category.action_methods import ActionMethods
from sage_uosp.representations.category.block_methods import BlockMethods
from sage_uosp.representations.category.character_methods import CharacterMethods
from sage_uosp.representations.category.construction_methods import ConstructionMethods
from sage_uosp.representations.category.group_methods import GroupMethods
from sage_uosp.representations.category.map_methods import MapMethods
from sage_uosp.representations.category.structure_methods import StructureMethods
from sage_uosp.representations.category.vector_methods import VectorMethods


def _namespace(name: str, *sources: type) -> type:
    """Return the methods of several classes in one, since Sage takes those of a category from a single class."""
    methods = {key: value for source in sources for key, value in vars(source).items() if key not in vars(_Empty)}
    return type(name, (), {**methods, "__module__": __name__, "__qualname__": f"Representations.{name}"})


class _Empty:
    """A class with only what Python gives to every class."""


class _CategoryMethods:
    def __init_extra__(self: Parent) -> None:
        # The method of Sage's free modules would hide that of a category, and lose the action.
        if getattr(type(self), "change_ring", None) is getattr(CombinatorialFreeModule, "change_ring", None):
            self.change_ring = partial(ConstructionMethods.change_ring, self)

    def _acting_algebra(self: Parent) -> Parent:
        (category,) = (c for c in self.category().all_super_categories() if isinstance(c, Representations))
        if category.base() is not self.base_ring():
            raise TypeError(f"a module over {self.base_ring()} needs the category of the algebra over that ring")
        return category.lie_superalgebra()

    def _Hom_(self: Parent, other: Parent, category: Category) -> Parent:
        if not isinstance(category, Representations):
            raise TypeError("the maps of vector spaces are left to Sage")
        return self.intertwiners(other)


@copying("all_super_categories")
class Representations(Category):
    r"""
    The category of the finite-dimensional modules, with a homogeneous basis, of a Lie superalgebra of matrices.

    A parent defines ``degree_on_basis(key)``, whose value modulo 2 is the parity, and ``action_on_basis(a, key)``. It
    gets every method of our modules, and ``TestSuite`` checks the parities and the brackets. The test ``V in category``
    ignores the base ring. ``Hom(V, W)``, ``submodule`` and ``quotient_module`` are those of vector spaces.

    EXAMPLES:

    The polynomials of degree 2 in `x` and `y`, on which `\mathfrak{sp}(2)` acts by vector fields::

        sage: g = uosp(0, 2, QQ)
        sage: class Quadrics(CombinatorialFreeModule):
        ....:     def degree_on_basis(self, n):
        ....:         return 0
        ....:     def action_on_basis(self, a, n):
        ....:         step, c = {(0, 0): (0, 2*n - 2), (0, 1): (1, 2 - n), (1, 0): (-1, n)}[a]
        ....:         return self.term(n + step, c) if c else self.zero()
        sage: Q = Quadrics(QQ, (0, 1, 2), category=g.representations())
        sage: Q._test_action()
        sage: Q.highest_weight(), Q.is_isomorphic(g.adjoint_module())
        (2*delta_1, True)
        sage: [S.dimension() for S in Q.tensor(Q).indecomposable_summands()]
        [5, 3, 1]
    """

    ParentMethods = _namespace(
        "ParentMethods",
        ActionMethods,
        BlockMethods,
        CharacterMethods,
        ConstructionMethods,
        GroupMethods,
        MapMethods,
        StructureMethods,
        _CategoryMethods,
    )
    ElementMethods = _namespace("ElementMethods", VectorMethods)

    def __init__(self, algebra: Parent, ring: Parent) -> None:
        self._superalgebra, self._ring = algebra, ring
        Category.__init__(self)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._ring is self._superalgebra.base_ring():
            return saved_call(self._superalgebra, "representations")
        return saved_call(self._superalgebra.trivial_module().change_ring(self._ring), "category")

    def _repr_object_names(self) -> str:
        extension = "" if self._ring is self._superalgebra.base_ring() else f", with coefficients in {self._ring}"
        return f"representations of {self._superalgebra}{extension}"

    def _latex_(self) -> str:
        return rf"\mathbf{{Rep}}\left({latex(self._superalgebra)}\right)"

    def __contains__(self, x: object) -> bool:
        return isinstance(x, HasAction) and raw_form(x.lie_superalgebra()) is raw_form(self._superalgebra)  # type: ignore[attr-defined]

    def _meet_(self, other: Category) -> Category:
        # Sage takes the meet for the category of Hom(V, W), which holds all linear maps.
        plain = other.super_categories()[0] if isinstance(other, Representations) else other
        return self.super_categories()[0]._meet_(plain)

    def super_categories(self) -> list[Category]:
        """
        Return the categories immediately above this one.

        EXAMPLES::

            sage: uosp(1, 2, QQ).representations().super_categories()[0].is_subcategory(Modules(QQ).Super())
            True
        """
        return [Modules(self._ring).WithBasis().FiniteDimensional().Super()]

    def base_ring(self) -> Parent:
        """
        Return the ring of the coefficients; ``base`` returns it too.

        EXAMPLES::

            sage: uosp(1, 2, QQ).representations().base_ring()
            Rational Field
        """
        return self._ring

    base = base_ring

    def lie_superalgebra(self) -> Parent:
        """
        Return the Lie superalgebra that acts.

        EXAMPLES::

            sage: uosp(1, 2).representations().lie_superalgebra()
            Lie superalgebra uosp(1|2) over QQ(i)
        """
        return self._superalgebra

    def example(self) -> Parent:
        """
        Return the standard module.

        EXAMPLES::

            sage: uosp(1, 2).representations().example()
            Standard module of uosp(1|2)
        """
        return self._superalgebra.standard_module().change_ring(self._ring)
