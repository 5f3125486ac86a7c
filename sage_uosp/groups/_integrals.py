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

    def integral(self, polynomial: object, normalized: bool = False) -> RingElement:
        r"""
        Return the exact integral of a polynomial in the entries of :meth:`generic_matrix`.

        It may be given as a function of that matrix. With ``normalized``, it is divided by the volume. Products of
        supertraces are contracted without their entries, and as a function they are taken at any size. A real form that
        is not compact has no such integrals.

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

        .. SEEALSO::

            :meth:`moment`, :meth:`volume`, :meth:`stiefel_manifold`,
            :meth:`~sage_uosp.coordinates.chart.GelfandTzetlinChart.integrate`, :doc:`/exact_integrals`

        REFERENCES:

        - [CS2006]_ and [CM2009]_, for the Weingarten functions
        - [Gor2002]_, for a recursion over the columns
        - [CZ2012]_, for another formula for the invariant integral of a supergroup
        """
        from sage_uosp.integration.exact.group_integrals import integral

        return integral(self, polynomial, normalized)

    def moment(self, polynomial: object, M: object = None, least_size: bool = False) -> Any:
        r"""
        Return the mean of a polynomial as a factored rational function of `M = k_1 - 2k_2`, or of `M = p - q`.

        The indices are those of this group. So a supertrace or a product of matrices sums over its rows only, and in a
        larger group it sees a corner of the element. A real form that is not compact has no means.

        INPUT:

        - ``polynomial`` -- as for :meth:`integral`
        - ``M`` -- (default: the symbol ``M``) a symbol, an expression or a number. If it is left out although the
          polynomial has a variable ``M``, there is a warning.
        - ``least_size`` -- whether to return also the least numbers of bosonic and of fermionic rows that hold the
          polynomial, once the rows and the columns that it does not use are left out

        OUTPUT:

        A symbolic expression, or an element of the algebra of the Grassmann parameters. It is the mean over each group
        of the family that has at least the least size and a volume other than zero. The size of this group is enough,
        except on an identity component that the polynomial may tell from the other one; then there is a warning.

        ALGORITHM:

        The Weingarten sum of :meth:`integral`, without the volume and the limit.

        EXAMPLES::

            sage: M = var('M')
            sage: UOSp(2, 0).moment(lambda u: u[0, 0]^2 * u[1, 1]^2, M)
            (M + 1)/((M + 2)*(M - 1)*M)
            sage: UnitarySupergroup(3).moment(lambda u: abs(u[0, 0])^4, M, least_size=True)
            (2/((M + 1)*M), (1, 0))
            sage: UOSp(2, 0).moment(lambda u: u.supertrace()^2, M)
            2/M

        .. SEEALSO:: :meth:`integral`

        REFERENCES:

        - [CS2006]_
        - [CM2009]_
        """
        from sage_uosp.integration.exact.group_integrals import moment

        return moment(self, polynomial, M, least_size)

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
