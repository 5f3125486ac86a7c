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
from sage.rings.rational import Rational
from sage.sets.family import AbstractFamily, Family
from sage.structure.element import Element, Matrix, parent
from sage.structure.parent import Parent

from sage_uosp._core.numbers.entries import matrix_with_entries
from sage_uosp._core.numbers.rings import required_common_ring
from sage_uosp._core.sage_workarounds import copying
from sage_uosp.base.saving import saved_call


def _structure(algebra: Parent) -> tuple[dict[Any, int], dict[Any, Any]]:
    """Return the parity of each basis key, and the bracket of each pair of keys."""
    basis = {key: algebra.monomial(key) for key in algebra.basis().keys()}  # noqa: SIM118
    parities = {key: int(x.is_even_odd()) for key, x in basis.items()}
    brackets = {(a, b): algebra.bracket(x, y) for a, x in basis.items() for b, y in basis.items()}
    return parities, brackets


def _is_lie_superalgebra(source: object) -> bool:
    """Return whether ``source``, which is a parent or a type of Python, lies in the category of Lie superalgebras."""
    if not isinstance(source, Parent) or source.base_ring() not in Rings():
        return False
    return source in LieSuperalgebras(source.base_ring())


def in_common_algebra(algebra: Parent, *elements: object) -> list[Element]:
    """
    Return the elements in a Lie superalgebra, or in its extension to the ring of their coefficients.

    EXAMPLES::

        sage: from sage_uosp.algebras.category import in_common_algebra
        sage: in_common_algebra(uosp(2, 0, QQ), uosp(2, 0, RDF).an_element())
        [1.0*X[0, 1]]
    """
    for source in map(parent, elements):
        if _is_lie_superalgebra(source) and not algebra.has_coerce_map_from(source):
            ring = required_common_ring(algebra.base_ring(), source.base_ring())
            if ring is not algebra.base_ring():
                algebra = algebra.change_ring(ring)
    return [algebra(x) for x in elements]


@copying("all_super_categories")
class LieSuperalgebras(Category_over_base_ring):
    r"""
    The category of finite-dimensional Lie superalgebras with a homogeneous basis.

    A parent defines ``degree_on_basis(a)``, whose value modulo 2 is the parity, and ``bracket_on_basis(a, b)``.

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

    class ParentMethods:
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
            tester = self._tester(**options)
            parities, brackets = _structure(self)
            for (a, b), value in brackets.items():
                expected = (parities[a] + parities[b]) % 2
                if any(parities[key] != expected for key in value.support()):
                    tester.fail(f"the bracket of the basis elements {a} and {b} has the wrong parity: {value}")

        def _test_antisymmetry(self: Parent, **options: object) -> None:
            """Check that [x, y] = -(-1)^(|x||y|) [y, x]."""
            tester = self._tester(**options)
            parities, brackets = _structure(self)
            for (a, b), value in brackets.items():
                expected = brackets[b, a] if parities[a] and parities[b] else -brackets[b, a]
                if value != expected:
                    tester.fail(f"super-antisymmetry fails on the basis elements {a} and {b}")

        def _test_jacobi_identity(self: Parent, **options: object) -> None:
            """
            Check that the cyclic sum of (-1)^(|x||z|) [x, [y, z]] vanishes.

            Given super-antisymmetry, one order of each triple suffices.
            """
            tester = self._tester(**options)
            parities, brackets = _structure(self)
            for a, b, c in combinations_with_replacement(parities, 3):
                total = self.linear_combination(
                    (brackets[x, key], -coefficient if parities[x] and parities[z] else coefficient)
                    for x, y, z in ((a, b, c), (b, c, a), (c, a, b))
                    for key, coefficient in brackets[y, z]
                )
                if total:
                    tester.fail(f"the super Jacobi identity fails on the basis elements {a}, {b} and {c}: {total}")

    class ElementMethods:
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
