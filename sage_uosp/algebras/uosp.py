r"""
The Lie superalgebra uosp

The odd part of `\mathfrak{osp}(k_1|2k_2)` has no compact real form over the numbers. So `\mathfrak{uosp}(k_1|2k_2)` is
the complex Lie superalgebra of the matrices with `X^{st} L + L X = 0`, together with its grade star `\dagger`. The
condition `X^\dagger = -X` is met by its points over a Grassmann algebra.
"""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.rings.rational_field import QQ
from sage.sets.family import AbstractFamily, Family
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from sage_uosp._core.reading import orthosymplectic_sizes
from sage_uosp.algebras.borel import read_word
from sage_uosp.algebras.cartan import CartanSubalgebra
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra, MatrixSuperalgebraElement, Subalgebra
from sage_uosp.algebras.metric import metric, osp_basis_entries, osp_basis_keys
from sage_uosp.algebras.roots import RootSystem
from sage_uosp.algebras.scalars import check_base_ring, with_imaginary_unit
from sage_uosp.algebras.split import SplitForm
from sage_uosp.algebras.weight_space import WeightSpace


class uosp(MatrixSuperalgebra):
    r"""
    The Lie superalgebra `\mathfrak{uosp}(k_1|2k_2)`.

    INPUT:

    - ``bosonic``, ``fermionic`` -- the sizes `k_1` and `2k_2`
    - ``base_ring`` -- a commutative ring of characteristic 0 (default: `\QQ(i)`)

    The basis element ``X[i, j]`` is the sparsest matrix of the algebra with `X_{ij} = 1`. The basis lists
    `\mathfrak{so}(k_1)`, then `\mathfrak{sp}(2k_2)`, then the odd part. An element is given by its matrix or by a
    dictionary of coefficients.

    EXAMPLES::

        sage: g = uosp(1, 2, QQ); g
        Lie superalgebra uosp(1|2) over Rational Field
        sage: g.basis().list()
        [X[1, 1], X[1, 2], X[2, 1], X[0, 1], X[0, 2]]
        sage: x = g([[0, 1, 0], [0, 2, 0], [1, 0, -2]]); x
        2*X[1, 1] + X[0, 1]
        sage: g.bracket(x, g.basis()[0, 2])
        -X[1, 1] + 2*X[0, 2]
    """

    @staticmethod
    def __classcall_private__(cls: Any, bosonic: Any, fermionic: Any, base_ring: Parent = None) -> Parent:
        k1, k2 = orthosymplectic_sizes(bosonic, fermionic)
        return cls.__classcall__(cls, k1, 2 * k2, check_base_ring(base_ring))

    def __init__(self, bosonic: int, fermionic: int, base_ring: Parent | None = None) -> None:
        k1, k2 = orthosymplectic_sizes(bosonic, fermionic)
        super().__init__(k1, k2, check_base_ring(base_ring), osp_basis_keys(k1, k2))

    def _recipe(self) -> tuple[Any, ...]:
        return None, "uosp", self._k1, 2 * self._k2, self.base_ring()

    def _name(self) -> str:
        return f"uosp({self._k1}|{2 * self._k2})"

    def _kernel_form(self) -> SplitForm:
        return SplitForm(self._k1, self._k2)

    def _repr_(self) -> str:
        ring = self.base_ring()
        return f"Lie superalgebra {self._name()} over {'QQ(i)' if ring is check_base_ring(None) else ring}"

    def _latex_(self) -> str:
        return rf"\mathfrak{{uosp}}({self._k1}|{2 * self._k2})"

    def _is_same_up_to_ring(self, other: Parent) -> bool:
        return isinstance(other, uosp) and other.sizes() == self.sizes()

    def _contains_module(self, other: object) -> bool:
        return isinstance(other, MatrixSuperalgebra) and (other._k1, other._k2) == (self._k1, self._k2)

    def change_ring(self, ring: Parent) -> uosp:
        """
        Return this Lie superalgebra over ``ring``.

        EXAMPLES::

            sage: uosp(3, 2).change_ring(CDF)
            Lie superalgebra uosp(3|2) over Complex Double Field
        """
        return uosp(*self.sizes(), ring)

    def _with_imaginary_unit(self) -> uosp:
        """
        Return this algebra over a ring in which its Cartan subalgebra acts diagonally, extending the ring if need be.
        """
        ring = self.base_ring()
        return self if self._k1 < 2 and ring.has_coerce_map_from(QQ) else self.change_ring(with_imaginary_unit(ring))

    def sizes(self) -> tuple[int, int]:
        """
        Return `(k_1, 2k_2)`, the numbers of bosonic and of fermionic rows of the defining matrices.

        EXAMPLES::

            sage: uosp(3, 2).sizes()
            (3, 2)
        """
        return self._k1, 2 * self._k2

    def metric(self) -> Matrix:
        r"""
        Return the matrix `L` in the defining equation `X^{st} L + L X = 0`.

        EXAMPLES::

            sage: uosp(1, 2).metric()
            [ 1  0  0]
            [ 0  0  1]
            [ 0 -1  0]
        """
        return metric(self._k1, self._k2)

    def even_part(self) -> EvenPart:
        r"""
        Return the even part `\mathfrak{so}(k_1) \oplus \mathfrak{sp}(2k_2)`, which coerces into this algebra.

        EXAMPLES::

            sage: uosp(3, 2).even_part()
            Even part so(3) + sp(2) of Lie superalgebra uosp(3|2) over QQ(i)
        """
        return EvenPart(self)

    def cartan_subalgebra(self) -> CartanSubalgebra:
        r"""
        Return the Cartan subalgebra, the parent of the elements `H(s, t)`.

        Their matrices contain `i` once `k_1 \geq 2`. If the base ring lacks `i`, it is adjoined; root vectors and
        modules do the same.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: g(g.cartan_subalgebra()([1], [3]))
            I*X[0, 1] + 3*X[3, 3]
            sage: uosp(3, 2, RDF).cartan_subalgebra()
            Cartan subalgebra of Lie superalgebra uosp(3|2) over Complex Double Field
        """
        return CartanSubalgebra(self._with_imaginary_unit())

    def points(self, algebra: Parent) -> Parent:
        """
        Return the :class:`~sage_uosp.algebras.points.Points` over a Grassmann algebra, whose ``exp`` lies in the group.

        A ring of numbers stands for the Grassmann algebra without generators.

        EXAMPLES::

            sage: X = uosp(3, 2).points(GrassmannAlgebra(CDF, 'a, b')).random_element()
            sage: X.exp().parent()
            UOSp(3|2) over Grassmann algebra in a, b over Complex Double Field
        """
        from sage_uosp.algebras.points import Points
        from sage_uosp.superlinear.grassmann import as_grassmann_algebra

        algebra = as_grassmann_algebra(algebra)
        check_base_ring(algebra.base_ring())
        return Points(uosp(*self.sizes()), algebra)

    def embed(self, x: Element) -> MatrixSuperalgebraElement:
        r"""
        Return the element ``x`` of a smaller uosp, placed in the last bosonic and the last fermionic rows and columns.

        These are the embeddings of the chain `\mathfrak{uosp}(k_1|2k_2) \supset \mathfrak{uosp}(k_1 - 1|2k_2) \supset
        \cdots \supset \mathfrak{usp}(2k_2) \supset \mathfrak{usp}(2k_2 - 2) \supset \cdots`, and of the two summands of
        the even part.

        EXAMPLES::

            sage: uosp(3, 2).embed(uosp(2, 2).basis()[0, 1])
            X[1, 2]
        """
        if not isinstance(x, MatrixSuperalgebraElement):
            raise TypeError(f"only an element of a smaller uosp can be embedded, not {x!s:.60}")
        small = x.parent()
        if small._k1 > self._k1 or small._k2 > self._k2:
            raise ValueError(f"{small} does not fit into {self}")
        bosons, fermions = self._k1 - small._k1, 2 * (self._k2 - small._k2)
        place = [i + bosons + (fermions if i >= small._k1 else 0) for i in range(small._k1 + 2 * small._k2)]
        return self._from_checked_entries({(place[i], place[j]): value for (i, j), value in x._kernel_form().items()})

    def dual_basis(self) -> AbstractFamily:
        r"""
        Return the family of the elements `x^a` with `(x^a, x_b) = \delta_{ab}` for the invariant form.

        The quadratic Casimir element is `\sum_a x_a x^a`.

        EXAMPLES::

            sage: list(uosp(1, 2).dual_basis())
            [-X[1, 1], -2*X[2, 1], -2*X[1, 2], X[0, 2], -X[0, 1]]
        """

        def dual(key: Any) -> Element:
            # The form pairs a basis element only with the one that has an entry at the transposed position.
            x = self.monomial(key)
            partner = self._from_entries(osp_basis_entries(self._k1, key[1], key[0]))
            return partner / self.invariant_form(partner, x)

        return Family(list(self._positions), dual)

    def weight_space(self) -> WeightSpace:
        r"""
        Return the rational span of the `\epsilon_q` and `\delta_p`, the parent of roots and weights.

        EXAMPLES::

            sage: uosp(3, 2).weight_space()([1], [3])
            3*delta_1 + epsilon_1
        """
        return WeightSpace(self._k1, self._k2)

    def root_system(self, borel: object = None) -> RootSystem:
        r"""
        Return the :class:`~sage_uosp.algebras.roots.RootSystem` of a Borel subalgebra (default: the `\delta` first).

        EXAMPLES::

            sage: uosp(4, 2).root_system('ede').simple_roots()
            Finite family {1: -delta_1 + epsilon_1, 2: delta_1 - epsilon_2, 3: delta_1 + epsilon_2}
        """
        if isinstance(borel, RootSystem):
            if borel._space is not self.weight_space():
                raise ValueError(f"the root system belongs to {borel._superalgebra._name()}, not to {self._name()}")
            borel = borel.borel()
        return RootSystem(self, read_word(self.weight_space()._form, borel))

    def basis_patterns(self, so: object = None, sp: object = None) -> Parent:
        """
        Return the :class:`~sage_uosp.patterns.basis.BasisPatterns` that count a typical simple module.

        EXAMPLES::

            sage: uosp(3, 2).basis_patterns(so=[1], sp=[3]).cardinality()
            60
        """
        from sage_uosp.patterns.basis import BasisPatterns

        weight = self.weight_space()(so, sp)
        return BasisPatterns(*self.sizes(), weight.so(), weight.sp())

    def simple_module(
        self, so: object = None, sp: object = None, borel: object = None, parity: object = None
    ) -> Parent:
        r"""
        Return the finite-dimensional :class:`~sage_uosp.representations.simple.SimpleModule` with a highest weight.

        INPUT:

        - ``so``, ``sp`` -- the `\epsilon` and the `\delta` coordinates (default: zeros); or one weight
        - ``borel`` -- the word or the root system for which the weight is highest (default: the `\delta` first)
        - ``parity`` -- that of the highest weight vector (default: that of the sum of ``sp``)

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: g.simple_module(so=[1], sp=[2]).superdimension()
            (14, 16)
            sage: g.simple_module(so=[1], borel='ed')
            Simple module L(so=[0], sp=[1]) of uosp(3|2)
        """
        from sage_uosp.representations.simple import simple_module

        return simple_module(self, self.weight_space()(so, sp), borel, parity)

    def standard_module(self) -> Parent:
        """
        Return the module on which each element acts by its defining matrix.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().superdimension()
            (3, 2)
        """
        from sage_uosp.representations.constructions import StandardModule

        return StandardModule(self)

    def adjoint_module(self) -> Parent:
        """
        Return the algebra as a module over itself.

        EXAMPLES::

            sage: uosp(3, 2).adjoint_module().composition_factors()
            {Simple module L(so=[0], sp=[2]) of uosp(3|2): 1}
        """
        from sage_uosp.representations.constructions import AdjointModule

        return AdjointModule(self)

    def gelfand_tsetlin_module(self, so: object = None, sp: object = None, orthonormal: bool = False) -> Parent:
        """
        Return a simple module in a basis that is indexed by patterns and adapted to the chain of subalgebras.

        See :mod:`sage_uosp.representations.gelfand_tsetlin`. For so(k), the basis can be ``orthonormal``.

        EXAMPLES::

            sage: uosp(3, 0).gelfand_tsetlin_module([1]).basis().list()
            [v[[1], [1]], v[[1], [0]], v[[1], [-1]]]
        """
        from sage_uosp.representations.gelfand_tsetlin import gelfand_tsetlin_module

        return gelfand_tsetlin_module(self, self.weight_space()(so, sp), orthonormal)


class EvenPart(Subalgebra):
    r"""
    The even part `\mathfrak{so}(k_1) \oplus \mathfrak{sp}(2k_2)` of :class:`uosp`.

    EXAMPLES::

        sage: g = uosp(3, 2)
        sage: g.even_part().dimension(), g.has_coerce_map_from(g.even_part())
        (6, True)
    """

    def __init__(self, algebra: uosp) -> None:
        super().__init__(algebra, [key for key in algebra._positions if not algebra.degree_on_basis(key)])

    def _recipe(self) -> tuple[Any, ...]:
        return self._ambient, "even_part"

    def _repr_(self) -> str:
        return f"Even part so({self._k1}) + sp({2 * self._k2}) of {self._ambient}"

    def _latex_(self) -> str:
        return rf"\mathfrak{{so}}({self._k1}) \oplus \mathfrak{{sp}}({2 * self._k2}) \subset {latex(self._ambient)}"

    def _contains_module(self, other: object) -> bool:
        return isinstance(other, (EvenPart, CartanSubalgebra)) and self._ambient._contains_module(other)

    def summands(self) -> tuple[Any, Any]:
        r"""
        Return `\mathfrak{so}(k_1)` and `\mathfrak{sp}(2k_2)`, which :meth:`uosp.embed` maps onto the two summands.

        EXAMPLES::

            sage: uosp(3, 2, QQ).even_part().summands()
            (Lie superalgebra uosp(3|0) over Rational Field, Lie superalgebra uosp(0|2) over Rational Field)
        """
        return uosp(self._k1, 0, self.base_ring()), uosp(0, 2 * self._k2, self.base_ring())
