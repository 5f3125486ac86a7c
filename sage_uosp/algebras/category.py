r"""
The category of Lie superalgebras

Sage's ``LieAlgebras(R).Super()`` does not test the signs of a super bracket. The test suite of this category checks the
grading, super-antisymmetry and the super Jacobi identity on the whole basis.
"""

from __future__ import annotations

from itertools import combinations_with_replacement
from typing import Any

from sage.categories.category_types import Category_over_base_ring
from sage.categories.modules import Modules
from sage.categories.rings import Rings
from sage.misc.abstract_method import abstract_method
from sage.misc.cachefunc import cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.rational import Rational
from sage.sets.family import AbstractFamily, Family
from sage.structure.element import Element, Matrix, parent
from sage.structure.parent import Parent

from sage_uosp._core.numbers.entries import matrix_with_entries
from sage_uosp._core.sage_workarounds import copying, lending, unhide_change_ring
from sage_uosp._core.support.protocols import is_lie_superalgebra, raw_form
from sage_uosp.algebras._arithmetic import Arithmetic, field_of_constants, in_common_algebra
from sage_uosp.algebras._axioms import Axioms, require_axioms
from sage_uosp.algebras._structure_datum import StructureDatum
from sage_uosp.algebras.constructions import SuperalgebraConstructions
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.base.saving import saved_call


def _test(algebra: Parent, fault: str | None, options: dict[str, object]) -> None:
    """Let a method of the test suite fail, if there is a ``fault``."""
    if fault:
        algebra._tester(**options).fail(fault)


@copying("all_super_categories")
class LieSuperalgebras(Category_over_base_ring):
    r"""
    The category of finite-dimensional Lie superalgebras with a homogeneous basis.

    A parent defines ``degree_on_basis(a)``, whose value modulo 2 is the parity, and ``bracket_on_basis(a, b)``. It gets
    the methods of :class:`~sage_uosp.algebras.constructions.SuperalgebraConstructions`, and its axioms are checked
    before it has a module or a morphism. For a table of brackets, use
    :class:`~sage_uosp.algebras.abstract.structure_constants.LieSuperalgebra`.

    EXAMPLES:

    The odd Heisenberg superalgebra, with `[q, q] = z`::

        sage: class Heisenberg(CombinatorialFreeModule):
        ....:     def degree_on_basis(self, a):
        ....:         return 1 if a == 'q' else 0
        ....:     def bracket_on_basis(self, a, b):
        ....:         return self.monomial('z') if a == b == 'q' else self.zero()
        sage: h = Heisenberg(QQ, ('z', 'q'), category=LieSuperalgebras(QQ))
        sage: z, q = h.basis()
        sage: h.bracket(q, 2*q + z)
        2*B['z']
        sage: h._test_jacobi_identity()
        sage: h.center().basis().list(), h.universal_enveloping_algebra()(q)^2
        ([B['z']], 1/2*B['z'])
    """

    def super_categories(self) -> list[Any]:
        """
        Return the categories immediately above this one.

        EXAMPLES::

            sage: LieSuperalgebras(QQ).super_categories()
            [Category of finite dimensional super modules with basis over Rational Field]
        """
        return [Modules(self.base_ring()).WithBasis().FiniteDimensional().Super()]

    def _repr_object_names(self) -> str:
        return super()._repr_object_names().replace("lie ", "Lie ")

    def __reduce__(self) -> tuple[Any, ...]:
        if self.base() in Rings():
            return saved_call(None, "LieSuperalgebras", self.base())
        return super().__reduce__()

    @lending(SuperalgebraConstructions)
    class ParentMethods:
        _is_lie_superalgebra = True

        # What the modules and the constructions ask of an algebra. The defaults are for one without matrices.

        def __init_extra__(self: Parent) -> None:
            unhide_change_ring(self)

        @lazy_attribute
        def _positions(self: Parent) -> dict[Any, int]:
            """The position of each key in the basis."""
            return {key: position for position, key in enumerate(self.indices())}

        def _checked_key(self: Parent, key: object) -> Any:
            """Return the key of the basis that equals ``key``."""
            if key not in self.indices():
                raise ValueError(f"{key!r} is not a key of the basis of {self}")
            return self.indices().unrank(self._positions[key])

        def _name_in_modules(self: Parent) -> str:
            """Return what the name of a module calls this algebra."""
            return str(self)

        def _whole(self: Parent) -> Parent:
            """Return the algebra in whose basis a subalgebra is written. For one of matrices it is uosp or gl."""
            return self

        @cached_method
        def _exact(self: Parent) -> Parent:
            """Return this algebra over an exact field that has its structure constants."""
            return self.change_ring(field_of_constants(self))

        @cached_method
        def _arithmetic(self: Parent) -> Arithmetic:
            """Return the brackets of the whole algebra in exact numbers."""
            return Arithmetic(self)

        @cached_method
        def _raw_form(self: Parent) -> RootDatum:
            """Return the root datum, which is the same over every ring."""
            require_axioms(self)
            return StructureDatum(self)

        def _from_raw(self: Parent, coefficients: dict[Any, Any]) -> Element:
            return self._from_dict(coefficients, coerce=True)

        def _is_same_up_to_ring(self: Parent, other: Any) -> bool:
            """Return whether ``other`` is this algebra over some base ring."""
            return is_lie_superalgebra(other) and raw_form(other) is raw_form(self)

        #: Whether another algebra lies in this one, if the base rings are ignored.
        _contains_module = _is_same_up_to_ring

        def change_ring(self: Parent, ring: Parent) -> Parent:
            """
            Return the same Lie superalgebra over ``ring``.

            EXAMPLES::

                sage: uosp(1, 2).change_ring(RDF).base_ring()
                Real Double Field
            """
            from sage_uosp.algebras.abstract.algebra import AbstractSuperalgebra

            return AbstractSuperalgebra.change_ring(self, ring)

        @abstract_method
        def bracket_on_basis(self: Any, a: object, b: object) -> Any:
            """
            Return the bracket of the basis elements with the keys ``a`` and ``b``.

            EXAMPLES::

                sage: uosp(3, 0).bracket_on_basis((0, 1), (1, 2))
                X[0, 2]
            """

        def _bracketing(self: Parent, other: Parent) -> Parent:
            """Return the algebra in which an element of this one has a bracket with one of ``other``."""
            return self

        def bracket(self: Parent, x: Element, y: Element) -> Element:
            r"""
            Return the super bracket `[x, y]`.

            EXAMPLES::

                sage: g = uosp(1, 2)
                sage: q = g.basis()[0, 1]
                sage: g.bracket(q, q)
                2*X[2, 1]
            """
            x, y = in_common_algebra(self, x, y)
            algebra = x.parent()
            return algebra.linear_combination((algebra.bracket_on_basis(a, b), c * d) for a, c in x for b, d in y)

        def superdimension(self: Parent) -> tuple[Any, Any]:
            """
            Return the dimensions of the even part and of the odd part.

            EXAMPLES::

                sage: uosp(3, 2).superdimension()
                (6, 6)
            """
            odd = sum(self.degree_on_basis(key) % 2 for key in self.basis().keys())  # noqa: SIM118
            dimension = self.dimension()
            return dimension - odd, dimension.parent()(odd)

        def killing_form(self: Parent, x: Element, y: Element) -> Rational:
            r"""
            Return `\mathrm{str}(\mathrm{ad}\,x\ \mathrm{ad}\,y)`.

            EXAMPLES::

                sage: g = uosp(5, 2)
                sage: x = g.basis()[0, 1]
                sage: g.killing_form(x, x)
                -2

            .. SEEALSO:: :meth:`~sage_uosp.algebras.matrix_algebra.MatrixSuperalgebra.invariant_form`
            """
            supertrace = self.base_ring().zero()
            for key in self.basis().keys():  # noqa: SIM118
                sign = (-1) ** self._even_odd_on_basis(key)
                image = self.bracket(x, self.bracket(y, self.monomial(key)))
                supertrace = supertrace + sign * image[key]
            return supertrace

        def structure_coefficients(self: Parent, include_zeros: bool = False) -> AbstractFamily:
            """
            Return the family of the brackets of the basis, by the pairs of keys in their order.

            A pair `(a, a)` is there for an odd element. Brackets that vanish are left out unless ``include_zeros``.

            EXAMPLES::

                sage: c = uosp(1, 2).structure_coefficients()
                sage: c[(0, 1), (0, 2)], c[(0, 1), (0, 1)], len(c)
                (-X[1, 1], 2*X[2, 1], 10)
            """
            pairs = combinations_with_replacement(self.indices(), 2)
            brackets = {(a, b): self.bracket_on_basis(a, b) for a, b in pairs if a != b or self.degree_on_basis(a) % 2}
            kept = [pair for pair, value in brackets.items() if include_zeros or value]
            return Family(kept, brackets.__getitem__)

        def _test_grading(self: Parent, **options: object) -> None:
            """Check that the parity of a bracket is the sum of the parities."""
            _test(self, Axioms(self).wrong_grading(), options)

        def _test_antisymmetry(self: Parent, **options: object) -> None:
            """Check that [x, y] = -(-1)^(|x||y|) [y, x]."""
            _test(self, Axioms(self).wrong_symmetry(), options)

        def _test_jacobi_identity(self: Parent, **options: object) -> None:
            """Check that the cyclic sum of (-1)^(|x||z|) [x, [y, z]] vanishes."""
            _test(self, Axioms(self).wrong_jacobi_identity(), options)

    class ElementMethods:
        def _raw_form(self: Element) -> dict[Any, Any]:
            """Return the nonzero coefficients. An element of an algebra of matrices gives its entries instead."""
            return dict(iter(self))

        def bracket(self: Element, other: Element) -> Element:
            """
            Return the super bracket of this element with ``other``.

            EXAMPLES::

                sage: X = uosp(3, 0).basis()
                sage: X[0, 1].bracket(X[1, 2])
                X[0, 2]
            """
            algebra = self.parent()._bracketing(parent(other))
            return algebra.bracket(self, other)

        def adjoint_matrix(self: Element) -> Matrix:
            r"""
            Return the matrix of `y \mapsto [x, y]`, acting on columns of coordinates in the basis of the parent.

            EXAMPLES::

                sage: uosp(3, 0).basis()[0, 1].adjoint_matrix()
                [ 0  0  0]
                [ 0  0  1]
                [ 0 -1  0]
            """
            algebra = self.parent()
            index = {key: position for position, key in enumerate(algebra.basis().keys())}
            entries = {
                (index[row], column): value
                for key, column in index.items()
                for row, value in algebra.bracket(self, algebra.monomial(key))
            }
            return matrix_with_entries(algebra.base_ring(), (len(index), len(index)), entries, sparse=True)
