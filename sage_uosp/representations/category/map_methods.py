"""
The methods that give maps from a module: all intertwiners, and the canonical ones
"""

from __future__ import annotations

from itertools import product

from sage.categories.morphism import Morphism
from sage.misc.cachefunc import cached_method
from sage.structure.element import Matrix, parent
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.representations._arguments import as_parity, over_common_ring
from sage_uosp.representations.category._algebra import unit_object
from sage_uosp.representations.category._forms import form_of_simple
from sage_uosp.representations.structure._actions import Blocks, composed
from sage_uosp.representations.structure._summands import Isotypic, copies, projections


def _matching_summand(part: Isotypic, candidates: list[Isotypic]) -> tuple[Isotypic, Blocks] | None:
    """Return the candidate with as many copies of an isomorphic summand, and an isomorphism to that summand."""
    for other in candidates:
        if other.action.dimensions == part.action.dimensions and len(other.inclusions) == len(part.inclusions):
            isomorphisms, _ = copies(part.action, other.action)
            if isomorphisms:
                return other, isomorphisms[0]
    return None


class MapMethods:
    """
    Intertwiners and isomorphisms, the maps of a rigid symmetric category, and Clebsch-Gordan maps.

    EXAMPLES::

        sage: V = uosp(3, 2).standard_module()
        sage: V.intertwiners(V.dual()).dimension()
        1
    """

    @cached_method
    def _projections(self: Parent) -> list[list[Blocks]]:
        """Return the projection onto each copy of each of the :meth:`_summand_types`, along all the others."""
        with interrupts_between_calls():
            return projections(self._refined().action, self._summand_types())

    def _isomorphism(self: Parent, other: Parent) -> Blocks | None:
        """Return the refined blocks of an even isomorphism to a module over the same ring, if there is one."""
        if self.dimension() != other.dimension() or self._decomposition() != other._decomposition():
            return None
        terms = []
        with interrupts_between_calls():
            for part, own_projections in zip(self._isotypic(), self._projections()):
                match = _matching_summand(part, other._isotypic())
                if match is None:
                    return None
                theirs, isomorphism = match
                for inclusion, projection in zip(theirs.inclusions, own_projections):
                    terms.append((composed(inclusion, composed(isomorphism, projection)), 1))
        return combine(terms)

    def intertwiners(self: Parent, other: object, parity: object = 0) -> Parent:
        r"""
        Return the space of the maps to ``other`` of a given parity, with `f(xv) = (-1)^{|f||x|} x f(v)`.

        OUTPUT: an :class:`~sage_uosp.representations.maps.homset.IntertwinerSpace`

        EXAMPLES::

            sage: V = uosp(2, 2).standard_module(); T = V.tensor(V)
            sage: T.intertwiners(T).dimension(), T.intertwiners(T, parity=1).dimension()
            (3, 0)

        .. SEEALSO:: :meth:`is_isomorphic`, :meth:`clebsch_gordan`, :meth:`invariant_form`
        """
        from sage_uosp.representations.maps.homset import IntertwinerSpace

        odd = as_parity(parity)
        domain, codomain = over_common_ring(self, other, what="the two ends of a map")
        return IntertwinerSpace(domain, codomain, odd)

    def is_isomorphic(self: Parent, other: object) -> bool:
        """
        Return whether there is an even isomorphism to ``other``. For an odd one, ask with its ``parity_shift()``.

        ALGORITHM:

        The characters are compared, and then the indecomposable summands are matched with each other.

        EXAMPLES:

        A module that is not semisimple differs from the sum of its composition factors::

            sage: P = uosp(2, 2).standard_module().symmetric_power(2)
            sage: A, *others = [L for L, n in P.composition_factors().items() for _ in range(n)]
            sage: P.is_isomorphic(P.dual()), P.is_isomorphic(A.direct_sum(*others))
            (True, False)

        .. SEEALSO:: :meth:`intertwiners`
        """
        V, W = over_common_ring(self, other, what="the two modules")
        return V is W or V._isomorphism(W) is not None

    def braiding(self: Parent, other: object) -> Morphism:
        r"""
        Return the map `v \otimes w \mapsto (-1)^{|v||w|} w \otimes v` from the tensor product with ``other``.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module(); v = V.basis()
            sage: V.braiding(V)(v[1].tensor(v[2]))
            -v[2] # v[1]
        """
        V, W = over_common_ring(self, other, what="the factors")
        maps = V.tensor(W).intertwiners(W.tensor(V))
        m = int(V.dimension())
        n = int(W.dimension())
        pairs = product(enumerate(V._parities()), enumerate(W._parities()))
        return maps._from_model(((j * m + i, i * n + j), -1 if p and q else 1) for (i, p), (j, q) in pairs)

    def evaluation(self: Parent) -> Morphism:
        r"""
        Return the map `f \otimes v \mapsto f(v)` from `V^* \otimes V` to the trivial module.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.evaluation().matrix()
            [1 0 0 0 1 0 0 0 1]
        """
        n = int(self.dimension())
        maps = self.dual().tensor(self).intertwiners(unit_object(self))
        return maps._from_model(((0, i * n + i), 1) for i in range(n))

    def coevaluation(self: Parent) -> Morphism:
        r"""
        Return the map `1 \mapsto \sum v_i \otimes v_i^*` from the trivial module to `V \otimes V^*`.

        EXAMPLES:

        The loop is the even dimension minus the odd one::

            sage: V = uosp(3, 4).standard_module()
            sage: (V.evaluation() * V.braiding(V.dual()) * V.coevaluation()).matrix()
            [-1]
        """
        n = int(self.dimension())
        maps = unit_object(self).intertwiners(self.tensor(self.dual()))
        return maps._from_model(((i * n + i, 0), 1) for i in range(n))

    def clebsch_gordan(self: Parent, other: object) -> dict[Parent, list[Morphism]]:
        r"""
        Return a basis of the maps from each simple module into the tensor product with ``other``.

        The coefficients are the entries of their matrices. If the product is not semisimple, the images span only its
        socle.

        **Scale and sign.** The images of the first basis vector of a simple module are in reduced echelon form. So with
        multiplicity one, the first nonzero entry of the first column is 1. If both factors are orthonormal pattern
        modules, so are the keys, and the images are instead the orthonormal basis in echelon form with positive pivots.
        The maps are then isometries with orthogonal images.

        **Indefinite forms.** With odd vectors, the matrix `G` of the product's :meth:`contravariant_form` and that of
        a key, `G_L`, have signs on their diagonals. Each map then has `f^\dagger G f = \epsilon G_L`, where `\epsilon`
        is the squared length of its first column: 1 or -1, or 0 if the image is no direct summand. Such an image keeps
        the scale of the echelon form. A factor without a basis of patterns has a ``simple_module`` as its key.

        OUTPUT:

        A dictionary from simple modules to lists of intertwiners. Where orthonormal modules with fermionic rows are
        its keys, it also finds each ``simple_module``, and gives the maps from that basis in reduced echelon form.

        ALGORITHM:

        The maps from each composition factor are solved for on the highest weight vectors of the even part.

        EXAMPLES::

            sage: S = uosp(3, 0).gelfand_tsetlin_module([1/2], orthonormal=True)
            sage: [maps[0].matrix().transpose() for maps in S.clebsch_gordan(S).values()]
            [
            [          1           0           0           0]
            [          0 1/2*sqrt(2) 1/2*sqrt(2)           0]
            [          0           0           0           1],
            <BLANKLINE>
            [           0  1/2*sqrt(2) -1/2*sqrt(2)            0]
            ]

        .. SEEALSO::

            :meth:`intertwiners`,
            :meth:`~sage_uosp.representations.category.structure_methods.StructureMethods.indecomposable_summands`
        """
        from sage_uosp.representations.maps.clebsch_gordan import clebsch_gordan

        return clebsch_gordan(self.tensor(other))

    @cached_method
    def _contravariant_entries(self: Parent) -> Entries:
        """Return the exact entries of the contravariant form. The caller must not change them."""
        return form_of_simple(self)

    def contravariant_form(self: Parent) -> Matrix:
        r"""
        Return the sparse matrix of the Hermitian form with `\langle xv, w \rangle = (-1)^{|x||v|} \langle v, x^\dagger
        w \rangle`, where `x^\dagger` is the grade star.

        The form is antilinear in `v`. In a simple module, the first basis vector that is not isotropic has the square
        1. Direct sums and restrictions keep the forms, and a tensor product has `\langle v \otimes w, v' \otimes w'
        \rangle = \pm (-1)^{|v||w|} \langle v, v' \rangle \langle w, w' \rangle`, where `\pm` is the value of
        `(-1)^{|v||w|}` on the first basis vector. So the form is definite for the compact so and sp.

        With minus signs the grade star is that of the real form, so the form is as a rule indefinite. A module that is
        not the dual of its conjugate, such as a Weyl spinor of the Lorentz algebra, has none.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.contravariant_form() == 1, V.tensor(V).contravariant_form().diagonal()
            (True, [1, 1, 1, 1, -1, -1, 1, -1, -1])
            sage: uosp(3, 0).gelfand_tsetlin_module([1]).contravariant_form().diagonal()
            [1, 2, 1]
            sage: uosp((1, 3), 0).standard_module().contravariant_form().diagonal()
            [1, -1, -1, -1]

        .. SEEALSO:: :meth:`invariant_form`, which is bilinear
        """
        self._require_matrices()
        entries = self._contravariant_entries()
        ring = field_of(map(parent, entries.values()))
        return self._square(ring, entries)

    def invariant_form(self: Parent) -> Matrix:
        r"""
        Return the matrix `B(v_i, v_j)` of an even bilinear form with `B(xv, w) + (-1)^{|x||v|} B(v, xw) = 0`.

        Its first nonzero entry is 1. If the forms are not all proportional, it is a nondegenerate one. All of them are
        the transposed matrices of ``V.intertwiners(V.dual())``.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().invariant_form()
            [ 1  0  0]
            [ 0  0  1]
            [ 0 -1  0]
        """
        from sage_uosp.representations.maps.clebsch_gordan import invariant_form

        return invariant_form(self)
