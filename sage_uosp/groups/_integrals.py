"""
The methods of a group that lead to exact integrals
"""

from __future__ import annotations

from typing import Any

from sage.structure.element import Element, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp.superlinear.supermatrix import SuperMatrix


class ExactIntegrals:
    """The part of ``MatrixSupergroup`` that calls the later folders for integrals of polynomials."""

    def generic_matrix(self, base_ring: Parent | None = None) -> SuperMatrix:
        """
        Return the matrix of the coordinate functions, whose polynomials :meth:`integral` integrates.

        EXAMPLES::

            sage: X = UOSp(1, 2).generic_matrix()
            sage: X[0, 0].is_even(), X[0, 1].is_odd()
            (True, True)

        .. SEEALSO:: :meth:`integral`, :meth:`moment`
        """
        from sage_uosp.integration.polynomials.generic_matrix import generic_matrix

        return generic_matrix(self, base_ring)

    def integral(self, polynomial: object, normalized: bool = False, *, others: object = None) -> RingElement:
        r"""
        Return the exact integral of a polynomial in the entries of :meth:`generic_matrix`.

        It may be given as a function of that matrix. With ``normalized``, it is divided by the volume. Products of
        supertraces are contracted without their entries, and as a function they are taken at any size. A real form that
        is not compact has no such integrals.

        A function gets one independent matrix for each positional argument without a default. They lie in this group,
        unless ``others`` lists the spaces of the arguments after the first: groups, Gaussian ensembles or Gaussian
        vectors. The measure is the product of their measures.

        OUTPUT:

        A symbolic expression; with Grassmann parameters, an element of their algebra over ``SR``. A list, a matrix or
        a supermatrix of polynomials gives one of their integrals.

        ALGORITHM:

        The Weingarten sum, times the volume, in the limit of `M = k_1 - 2k_2`. Cycles are removed from a monomial one
        at a time, so no pairings are listed. A monomial in a few columns of `\mathrm{O}(k)` takes a recursion instead.
        With both kinds of rows, the limit is checked on cases, not proved.

        EXAMPLES::

            sage: G = UOSp(3, 2)
            sage: X = G.generic_matrix()
            sage: G.integral(X[0, 0]^2 * X[1, 1]^2)
            -4/3/pi
            sage: A = diagonal_matrix([1] * 10 + [0] * 90)
            sage: UOSp(100, 0).integral(lambda u: (~u * A * u * A).supertrace()^2, normalized=True)
            190/187
            sage: UnitarySupergroup(5).integral(lambda u, v: (u * v * ~u * ~v).trace(), normalized=True)
            1/5
            sage: f = lambda u, v: u[0, 0]^2 * abs(v[0, 0])^2
            sage: UOSp(3, 0).integral(f, normalized=True, others=[UnitarySupergroup(2)])
            1/6

        .. SEEALSO::

            :meth:`moment`, :meth:`volume`, :meth:`stiefel_manifold`,
            :meth:`~sage_uosp.coordinates.chart.GelfandTzetlinChart.integrate`, :doc:`/exact_integrals`

        REFERENCES:

        - [CS2006]_ and [CM2009]_, for the Weingarten functions
        - [Gor2002]_, for a recursion over the columns
        - [CZ2012]_, for another formula for the invariant integral of a supergroup
        """
        from sage_uosp.integration.exact.group_integrals import integral

        return integral(self, polynomial, normalized, others=others)

    def moment(
        self,
        polynomial: object,
        M: object = None,
        least_size: bool = False,
        *,
        traces: str | None = None,
        others: object = None,
    ) -> Any:
        r"""
        Return the mean of a polynomial as a factored rational function of `M = k_1 - 2k_2`, or of `M = p - q`.

        All the independent matrices have this size `M`. A real form that is not compact has no means.

        INPUT:

        - ``polynomial`` -- as for :meth:`integral`
        - ``M`` -- (default: the symbol ``M``) a symbol, an expression or a number. If it is left out although the
          polynomial has a variable ``M``, there is a warning.
        - ``least_size`` -- whether to return also the least numbers of bosonic and of fermionic rows that hold the
          polynomial, once the rows and the columns that it does not use are left out
        - ``traces`` -- the rows over which a supertrace or a product of matrices sums:

          - ``'full'`` -- all rows of the group of the size `M`. The polynomial must be a function, and its constant
            matrices come from :meth:`symbolic_matrices` and :meth:`symbolic_projectors`.
          - ``'corner'`` -- the rows of this group, which in a larger group are a corner of the element
          - by default as for ``'corner'``, with a warning if there is such a sum

        - ``others`` -- as for :meth:`integral`

        OUTPUT:

        A symbolic expression, or an element of the algebra of the Grassmann parameters. It is the mean over each group
        of the family that has at least the least size and a volume other than zero.

        For a corner the size of this group is enough, except on an identity component that the polynomial may tell
        from the other one; then there is a warning. With whole traces the least size grows with the degree, and an
        integer ``M`` gives the mean at that size even if it is smaller.

        ALGORITHM:

        The Weingarten sum of :meth:`integral`, without the volume and the limit.

        EXAMPLES::

            sage: M = var('M')
            sage: UOSp(2, 0).moment(lambda u: u[0, 0]^2 * u[1, 1]^2, M)
            (M + 1)/((M + 2)*(M - 1)*M)
            sage: UnitarySupergroup(3).moment(lambda u: abs(u[0, 0])^4, M, least_size=True)
            (2/((M + 1)*M), (1, 0))
            sage: f = lambda u: u.supertrace()^2
            sage: UOSp(2, 0).moment(f, M, traces='corner'), UOSp(2, 0).moment(f, M, traces='full')
            (2/M, 1)
            sage: UnitarySupergroup(2).moment(lambda u: abs((u.T * u)[0, 1])^2, M, traces='full')
            1/(M + 1)

        .. SEEALSO:: :meth:`integral`, :doc:`/exact_integrals`

        REFERENCES:

        - [CS2006]_
        - [CM2009]_
        """
        from sage_uosp.integration.exact.group_integrals import moment

        return moment(self, polynomial, M, least_size, traces=traces, others=others)

    def symbolic_matrices(self, names: object, hermitian: bool = False) -> Any:
        """
        Return constant matrices of a symbolic size, for a :meth:`moment` with ``traces='full'``.

        The supertrace of a product of them is a symbol that lists its factors, such as ``str_A_B``. There ``Adag``,
        ``Atr`` and ``Abar`` are the adjoint, the transpose and the conjugate of ``A``.

        INPUT:

        - ``names`` -- a list of names, or one string with commas. A name has only letters and digits.
        - ``hermitian`` -- whether each matrix is its own adjoint

        OUTPUT: a tuple of matrices, or for one name the matrix

        EXAMPLES::

            sage: U, M = UnitarySupergroup(2), var('M')
            sage: A, B = U.symbolic_matrices('A, B')
            sage: U.moment(lambda u: (u * A * ~u * B).trace(), M, traces='full')
            str_A*str_B/M
            sage: U.moment(lambda u: abs((u * A).trace())^2, M, traces='full'), (A.H * A).trace()
            (str_A_Adag/M, str_A_Adag)

        .. SEEALSO:: :meth:`symbolic_projectors`
        """
        from sage_uosp.integration.polynomials.symbolic_constants import symbolic_matrices

        return symbolic_matrices(self, names, hermitian)

    def symbolic_projectors(self, **ranks: object) -> Any:
        """
        Return projectors on disjoint sets of rows, for a :meth:`moment` with ``traces='full'``.

        Each keyword is the name of a projector, and its value is the rank: a number or an expression. The rank is the
        supertrace, so a fermionic row counts as `-1`, as it does in `M`. Projectors from different calls are unrelated.

        OUTPUT: a tuple of matrices, or for one name the matrix

        EXAMPLES:

        The mean conductance of a chaotic cavity with `n` and `m` channels, in the circular orthogonal ensemble::

            sage: U, (n, m) = UnitarySupergroup(2), var('n, m')
            sage: P, Q = U.symbolic_projectors(P=n, Q=m)
            sage: conductance = lambda S: (P * S * Q * S.H).trace()
            sage: U.moment(lambda u: conductance(u.T * u), n + m, traces='full')
            m*n/(m + n + 1)

        .. SEEALSO:: :meth:`symbolic_matrices`
        """
        from sage_uosp.integration.polynomials.symbolic_constants import symbolic_projectors

        return symbolic_projectors(self, **ranks)

    def gaussian_ensemble(self, variance: object = 1) -> SageObject:
        r"""
        Return the Gaussian ensemble of supermatrices that this group leaves invariant.

        They are Hermitian, and for an orthosymplectic group also symmetric. The weight is
        `\exp(-\operatorname{str} s^2 / 2v)`, where the ``variance`` `v` is a positive number or an expression.

        OUTPUT: a :class:`~sage_uosp.integration.gaussian.ensembles.GaussianEnsemble`

        EXAMPLES::

            sage: E = UOSp(3, 2).gaussian_ensemble(); E
            Gaussian ensemble of symmetric (3|2) supermatrices
            sage: f = lambda s: (s^4).supertrace()
            sage: E.mean(f), E.moment(f, var('M'))
            (3, 1/4*(2*M^2 + 5*M + 5)*M)

        .. SEEALSO:: :meth:`gaussian_vector`, :doc:`/gaussian`
        """
        from sage_uosp.integration.gaussian.ensembles import GaussianEnsemble

        return GaussianEnsemble(self, variance)

    def gaussian_vector(self) -> SageObject:
        r"""
        Return the Gaussian distribution of the supervectors `v` on which this group acts.

        They are real for an orthosymplectic group, and complex otherwise. The weight is `\exp(-v^\dagger v)`, and for
        a real supervector `v^\dagger v = \langle v, v \rangle`.

        OUTPUT: a :class:`~sage_uosp.integration.gaussian.ensembles.GaussianVector`

        EXAMPLES::

            sage: V = UOSp(3, 2).gaussian_vector(); V
            Gaussian ensemble of real (3|2) supervectors
            sage: V.mean(lambda v: v[0]^4), V.moment(lambda v: (v.H * v)^2, var('M'))
            (3/4, 1/4*(M + 2)*M)

        .. SEEALSO:: :meth:`gaussian_ensemble`, :doc:`/gaussian`
        """
        from sage_uosp.integration.gaussian.ensembles import GaussianVector

        return GaussianVector(self)

    def volume(self) -> Element:
        r"""
        Return the exact volume. With odd entries it is zero, except for an orthosymplectic group with `k_1 = 1`.

        A real form that is not compact has the volume ``+Infinity``, as its bodies have. ``OSp`` follows ``UOSp``.

        EXAMPLES::

            sage: UOSp(3, 0).volume(), UOSp(3, 2).volume()
            (16*pi^2, 0)
            sage: UnitarySupergroup(2).volume(), UnitarySupergroup(1, 1).volume()
            (4*pi^3, 0)
            sage: UOSp(1, 2).volume(), UOSp(1, (0, 2)).volume(), UOSp((1, 3), 0).volume()
            (-1/pi, 1/pi, +Infinity)

        .. SEEALSO:: :meth:`integral`
        """
        from sage_uosp.integration.exact.group_integrals import volume

        return volume(self)

    def stiefel_manifold(self, n: object) -> SageObject:
        r"""
        Return the manifold of the first ``n`` columns, the quotient by the subgroup of the ``chain`` that fixes them.

        An integral over the group is that over this manifold times the volume of the subgroup. So where that volume is
        zero or infinite, only the manifold gives a function of these columns an integral that tells something.

        INPUT:

        - ``n`` -- an integer from 0 to the number of columns. The fermionic columns of an orthosymplectic group come
          in pairs.

        OUTPUT: a :class:`~sage_uosp.integration.exact.stiefel.StiefelManifold`

        EXAMPLES::

            sage: G = UOSp(5, 2)
            sage: X = G.stiefel_manifold(2); X
            Stiefel manifold of the first 2 columns of UOSp(5|2)
            sage: f = lambda u: u[0, 0]^2 * u[1, 1]^2
            sage: G.integral(f), X.integral(f), X.integral(f, normalized=True)
            (0, 16/15*pi^2, 2/15)

        .. SEEALSO:: :meth:`integral`, :doc:`/exact_integrals`

        REFERENCES:

        - [GK]_, equation (2.5)
        """
        from sage_uosp.integration.exact.stiefel import StiefelManifold

        return StiefelManifold(self, n)

    def wigner_expansion(self, polynomial: object) -> dict[Parent, Matrix]:
        r"""
        Return the matrices `F^V` with `f(u) = \sum_V \sum_{i,j} F^V_{ij} D^V_{ij}(u)`, by their simple modules `V`.

        This is the theorem of Peter and Weyl. It needs `\mathrm{SO}(k)`, `\mathrm{USp}(2k)`, `\mathrm{U}(k)` or the
        identity component of `\mathrm{UOSp}(1|2k_2)`, whose modules are semisimple. A signature with minus signs is
        refused.

        INPUT:

        - ``polynomial`` -- a polynomial in the entries of ``generic_matrix()``, or a function that makes one of it

        OUTPUT: a dictionary from simple modules to matrices

        ALGORITHM:

        One entry after the other is multiplied in, with Clebsch-Gordan maps. No integral is taken.

        EXAMPLES::

            sage: G = UOSp(3, 0).identity_component()
            sage: F = G.wigner_expansion(lambda u: u[2, 2]^2)
            sage: [(V.dimension(), c.dict()) for V, c in F.items()]
            [(5, {(2, 2): 2/3}), (1, {(0, 0): 1/3})]

        .. SEEALSO:: :meth:`~sage_uosp.representations.category.group_methods.GroupMethods.wigner_matrix`
        """
        from sage_uosp.representations.wigner.peter_weyl import wigner_expansion

        return wigner_expansion(self, polynomial)
