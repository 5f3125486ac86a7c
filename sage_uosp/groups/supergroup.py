r"""
What the matrix supergroups have in common
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import starmap
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from sage.categories.groups import Groups
from sage.misc.latex import latex
from sage.misc.prandom import randint
from sage.rings.complex_double import CDF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.element import Expression, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core import haar
from sage_uosp._core.grassmann.arrays import body_table
from sage_uosp._core.grassmann.rounding import is_inverse
from sage_uosp._core.grassmann.terms import largest
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.numbers.user_input import as_integer, as_seed, as_tolerance
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, copying, refusing
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import SuperMatrixParent, from_raw, raw_form
from sage_uosp.algebras.wrapped_matrix import as_judged
from sage_uosp.groups.element import SupergroupElement
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, as_grassmann_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace, holding


class _Outline(NamedTuple):
    """What the other folders need to know of a group."""

    title: str
    #: The same group without a Grassmann algebra of its own.
    plain: Parent
    algebra: Parent
    is_unitary: bool
    is_orthosymplectic: bool


def _deviation(left: SuperMatrix, right: SuperMatrix) -> SuperMatrix:
    return from_raw(left.parent(), raw_form(left).deviation(raw_form(right)))


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS, "cayley_graph")
class MatrixSupergroup(SuperMatrixParent, UniqueRepresentation, Parent):
    """
    A group of even supermatrices: the base class of ``OSp``, ``UOSp`` and ``UnitarySupergroup``.

    A group that is given a Grassmann algebra holds the supermatrices over that algebra. A group that is given none
    contains those over every algebra, and ``G(m)`` lies in the group over the algebra of ``m``.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: u = UnitarySupergroup(1, 1)([[1 + a*b/2, a], [b, 1 - a*b/2]])
        sage: u.parent()
        U(1|1) over Grassmann algebra in a, b over Rational Field
        sage: u in UnitarySupergroup(1, 1), 2 * u.supermatrix() in UnitarySupergroup(1, 1)
        (True, False)
    """

    Element = SupergroupElement

    _family_name: str
    #: How many fermionic rows one step of the chain of subgroups removes.
    _fermionic_step: int
    #: Whether the group is the identity component of one with two components.
    _connected = False
    #: Whether the elements are unitary.
    _unitary = True

    def __init__(self, bosonic: int, fermionic: int, algebra: GrassmannAlgebra | None) -> None:
        self._superdimension, self._algebra = (bosonic, fermionic), algebra
        self._matrices = SuperMatrixSpace(QQ if algebra is None else algebra, self._superdimension)
        Parent.__init__(self, category=Groups())

    def _like(self, sizes: tuple[int, int], algebra: Any) -> Any:
        """Return the group of the same family with other sizes or another algebra."""
        raise NotImplementedError

    def _equations(self, matrix: Any) -> Iterator[tuple[str, Any, Any]]:
        """Yield each defining equation, and two supermatrices whose product is 1 if it holds."""
        raise NotImplementedError

    def _inverse(self, matrix: Any) -> Any:
        raise NotImplementedError

    def _tangent(self, matrix: Any) -> Any:
        """Return the projection of a supermatrix onto the Lie superalgebra, times a power of two."""
        raise NotImplementedError

    def _includes(self, other: Any) -> bool:
        """Return whether the equations of the group ``other``, which has the same size, imply those of this one."""
        raise NotImplementedError

    def _join(self, other: Parent) -> Parent:
        """Return a group that includes both, or ``None``."""
        return self if self._includes(other) else other if other._includes(self) else None

    def _title(self) -> str:
        return "{}({}|{})".format(self._family_name, *self._superdimension)

    def _raw_form(self) -> _Outline:
        return self._outline

    @cached_property
    def _outline(self) -> _Outline:
        return _Outline(
            self._title(),
            self._like(self._superdimension, None),
            self._algebra,
            self._unitary,
            self._fermionic_step == 2,
        )

    def _logarithm(self, matrix: SuperMatrix) -> SuperMatrix:
        return matrix.log()

    def _repr_(self) -> str:
        return self._title() + ("" if self._algebra is None else f" over {self._algebra}")

    def _latex_(self) -> str:
        algebra = "" if self._algebra is None else rf";\, {latex(self._algebra)}"
        return r"\mathrm{{{}}}\left({}|{}{}\right)".format(self._family_name, *self._superdimension, algebra)

    def _with_algebra(self, algebra: GrassmannAlgebra) -> MatrixSupergroup:
        return self if algebra is self.grassmann_algebra() else self._like(self._superdimension, algebra)

    def _from_raw(self, matrix: SuperMatrix, sign: int | None = None) -> SupergroupElement:
        """Return a supermatrix that is known to satisfy the equations as an element, over its own algebra."""
        group = self._with_algebra(matrix.base_ring())
        return group.element_class(group, matrix, sign)

    def _supermatrix(self, value: object) -> SuperMatrix:
        return holding(self._matrices, value) if self._algebra is None else self._matrices(value)

    def _refusal(self, matrix: SuperMatrix, tolerance: RingElement | None) -> str | None:
        """Return why a supermatrix is not in the group, or ``None`` if it is."""

        def fault(equation: str, left: SuperMatrix, right: SuperMatrix) -> str | None:
            residual = _deviation(left, right)
            if tolerance is None:
                holds = is_inverse(*map(raw_form, (left, right, residual)))
            else:
                holds = residual.max_abs() <= tolerance
            if holds:
                return None
            size = float(residual.max_abs())
            return f"{equation} " + (f"has the residual {size:.3g}" if size < float("inf") else "does not hold")

        # The matrices of one equation are let go before those of the next are made.
        return next(filter(None, starmap(fault, self._equations(matrix))), None)

    def _advice(self, matrix: Any) -> str:
        """Return what to append to the refusal of a supermatrix."""
        return ""

    def _is_known(self, value: object) -> bool:
        other = value.parent() if isinstance(value, SupergroupElement) else None
        return other is not None and other._superdimension == self._superdimension and self._includes(other)

    def __call__(self, matrix: Any, check: bool = True, tolerance: Any = None) -> SupergroupElement:
        """
        Return a supermatrix, a matrix or a list of rows as an element.

        With ``check``, each coefficient of the defining equations must be within ``tolerance``. By default an exact
        matrix satisfies them exactly, and a floating-point one to three fifths of its digits.

        EXAMPLES::

            sage: UOSp(2, 0)([[0.6, 0.8], [-0.8, 0.61]])
            Traceback (most recent call last):
            ...
            ValueError: the matrix is not in UOSp(2|0): u^st L u = L has the residual 0.0121
        """
        tolerance = None if tolerance is None else as_tolerance(tolerance)
        supermatrix = self._supermatrix(matrix)
        # Floats that were converted into an exact ring satisfy the equations only if they were exact by chance.
        is_known = self._is_known(matrix) and (matrix.parent().is_exact() or not supermatrix.parent().is_exact())
        if check and not is_known:
            judged = as_judged(supermatrix, matrix)
            if refusal := self._refusal(judged, tolerance):
                raise ValueError(f"the matrix is not in {self._title()}: {refusal}{self._advice(supermatrix)}")
            # Short floats that pass only at their own precision keep it, and are not taken for doubles later.
            is_short = raw_form(supermatrix).numbers.dtype and judged.parent() is not supermatrix.parent()
            if is_short and self._algebra is None and self._refusal(supermatrix, tolerance):
                supermatrix = judged
        return self._from_raw(supermatrix, matrix._sign if is_known else None)

    def _element_constructor_(self, matrix: SageObject) -> SupergroupElement:
        element = self(matrix)
        return self.element_class(self, self._matrices(element), element._sign)

    def __contains__(self, value: Any) -> bool:
        if self._algebra is None and self._is_known(value):
            return True
        try:
            supermatrix = self._supermatrix(value)
        except (TypeError, ValueError):
            return False
        if self._is_known(value) and self._matrices.has_coerce_map_from(value.parent()):
            return True
        return self._refusal(as_judged(supermatrix, value), None) is None

    def _coerce_map_from_(self, other: Parent) -> bool:
        is_subgroup = (
            isinstance(other, MatrixSupergroup)
            and other._superdimension == self._superdimension
            and self._includes(other)
        )
        return is_subgroup and self._matrices.has_coerce_map_from(other._matrices)

    def _pushout_(self, other: Parent) -> Parent | None:
        if not isinstance(other, MatrixSupergroup):
            return self._matrices._pushout_(other)
        group, space = self._join(other), self._matrices._pushout_(other._matrices)
        return None if group is None or space is None else group._with_algebra(space.grassmann_algebra())

    def _an_element_(self) -> SupergroupElement:
        # An odd direction in one pair of generators has cube zero, so the entries are exact even in floating point.
        (p, q), algebra = self._superdimension, self.grassmann_algebra()
        rows = [[0] * (p + q) for _ in range(p + q)]
        if p and q and algebra.ngens() >= 2:
            rows[0][p] = algebra.gen(0)
        turn = self._matrices.one().matrix()
        for start in [0] * (p >= 2) + [p] * (q >= 2):
            turn.swap_rows(start, start + 1)
            turn[start, start + 1] = -1
        tangent = self._tangent(self._matrices(rows))
        return self._from_raw((1 + tangent) / (1 - tangent) * turn)

    def some_elements(self) -> list[Any]:
        """
        Return a few elements, for ``TestSuite``.

        EXAMPLES::

            sage: len(UOSp(3, 2).some_elements())
            3
        """
        return [self.one(), self.an_element(), ~self.an_element()]

    def one(self) -> SupergroupElement:
        """
        Return the identity.

        EXAMPLES::

            sage: UOSp(2, 0).one()
            [1 0]
            [0 1]
        """
        return self._from_raw(self._matrices.one())

    def random_element(self) -> SupergroupElement:
        """
        Return a random element.

        Without a given algebra its body is Haar-distributed, and its odd coordinates in the default chart are the
        generators. A compact group over ``CDF`` and an orthogonal one over ``RDF`` have Haar's distribution too. Over
        any other algebra it is the Cayley transform of a random tangent vector, in a random component. That keeps exact
        rings exact, and follows no particular distribution.

        EXAMPLES::

            sage: G = UOSp(3, 2, GrassmannAlgebra(QQ, 'a, b'))
            sage: G.residual(G.random_element())
            0.0

        .. SEEALSO:: :meth:`random_matrices`
        """
        if self._algebra is None and not all(self._superdimension):
            return self._haar_element(as_grassmann_algebra(CDF))
        if self._algebra is None:
            return self._from_raw(self.gt_coordinates().random_element().group_element().supermatrix())
        names, ring = self._algebra.variable_names(), self._algebra.base_ring()
        is_real = self._fermionic_step == 2 and not self._superdimension[1]
        if self._unitary and not names and (ring is CDF or (ring is RDF and is_real)):
            return self._haar_element(self._algebra)
        if not rings.is_floating_point(ring):
            limits.EXACT_RANDOM_ROWS.check(sum(self._superdimension), "an exact random element would have {} rows")
            ring = next((small for small in (gaussian_field(), QQ) if rings.coerces(small, ring)), ZZ)
        paired = self._matrices.change_ring(GrassmannAlgebra(ring, names[: len(names) // 2 * 2]))
        turn = self._matrices.one().matrix()
        if self._superdimension[0] and not self._connected and randint(0, 1):
            turn[0, 0] = -1
        while True:
            tangent = self._tangent(paired.random_element())
            if ring is ZZ:
                tangent -= tangent.body()
            elif rings.is_floating_point(ring) and not self._unitary:
                # Near a pole of the transform the entries would be large, and their products inaccurate.
                tangent /= 1 + sum(self._superdimension) * tangent.truncate(1).max_abs()
            with suppress(ZeroDivisionError):
                return self._from_raw(self._matrices(2 * ~(1 - tangent) - 1) * turn)

    def _haar_element(self, algebra: GrassmannAlgebra) -> SupergroupElement:
        table = body_table(raw_form(algebra), self.random_matrices(1)[0])
        return self._from_raw(from_raw(SuperMatrixSpace(algebra, self._superdimension), table))

    def random_matrices(self, count: object, seed: object = None) -> NDArray[Any]:
        r"""
        Return ``count`` independent Haar-distributed matrices as one NumPy array, without their coordinates.

        A supergroup has no probability measure. There the matrices are bodies, which are Haar-distributed in the two
        diagonal blocks. ``OSp`` gives the samples of ``UOSp``.

        INPUT:

        - ``count`` -- the number of matrices
        - ``seed`` -- an integer or a generator of NumPy; without one, the samples follow ``set_random_seed``

        OUTPUT:

        An array of the shape ``(count, n, n)``. It is real for an orthogonal group, and complex otherwise.

        ALGORITHM:

        A product of reflections, of which each takes an axis to a uniform unit vector, with a random sign or phase for
        each column.

        EXAMPLES::

            sage: import numpy as np
            sage: u = UOSp(10, 0).identity_component().random_matrices(1000, seed=1)
            sage: u.shape, bool(np.allclose(np.linalg.det(u), 1))
            ((1000, 10, 10), True)
            sage: UOSp(0, 4).random_matrices(1)[0] in UOSp(0, 4)
            True

        .. SEEALSO:: :func:`~sage_uosp.integration.numerical.sampling.haar_samples`, which also gives the coordinates

        REFERENCES:

        - [Ste1980]_
        - [Mez2007]_
        """
        count, (p, q) = as_integer(count, "the number of samples", minimum=0), self._superdimension
        haar.check_samples(count, p + q)
        generator, kinds = np.random.default_rng(as_seed(seed)), (1, 4) if self._fermionic_step == 2 else (2, 2)
        matrices = np.zeros((count, p + q, p + q), dtype=float if kinds[0] == 1 and not q else complex)

        def normals(part: slice, length: int) -> NDArray[Any]:
            return generator.standard_normal((part.stop - part.start, length))

        haar.fill(matrices[:, :p, :p], normals, kinds[0], self._connected)
        haar.fill(matrices[:, p:, p:], normals, kinds[1], False)
        return matrices

    def residual(self, matrix: object) -> RingElement:
        """
        Return the largest absolute value of a coefficient in the defining equations, evaluated at ``matrix``.

        EXAMPLES::

            sage: UOSp(2, 0).residual([[2, 0], [0, 1]])
            3.0
        """
        equations = self._equations(holding(self._matrices, matrix))
        return largest(starmap(lambda _, left, right: _deviation(left, right).max_abs(), equations))

    def superdimension(self) -> tuple[int, int]:
        """
        Return the numbers of bosonic and fermionic rows.

        EXAMPLES::

            sage: UOSp(3, 2).superdimension()
            (3, 2)
        """
        return self._superdimension

    def supermatrix_space(self) -> SuperMatrixSpace:
        """
        Return the ring of supermatrices in which the group lies.

        EXAMPLES::

            sage: UOSp(3, 2, CDF).supermatrix_space()
            Space of (3|2) supermatrices over Grassmann algebra in no generators over Complex Double Field
        """
        return self._matrices

    def grassmann_algebra(self) -> GrassmannAlgebra:
        """
        Return the algebra of the entries; ``base_ring`` returns it too.

        EXAMPLES::

            sage: UOSp(1, 2).random_element().parent().grassmann_algebra()
            Grassmann algebra in xi_1_1, xis_1_1 over Complex Double Field
        """
        return self._matrices.grassmann_algebra()

    base_ring = grassmann_algebra

    def is_exact(self) -> bool:
        """
        Return whether the coefficients are exact.

        EXAMPLES::

            sage: UOSp(3, 2, CDF).is_exact()
            False
        """
        return self._matrices.is_exact()

    def change_ring(self, ring: Parent) -> MatrixSupergroup:
        """
        Return the group over another Grassmann algebra, or over the same generators with other coefficients.

        EXAMPLES::

            sage: UOSp(3, 2).change_ring(GrassmannAlgebra(QQ, 'a, b'))
            UOSp(3|2) over Grassmann algebra in a, b over Rational Field
        """
        return self._like(self._superdimension, self._matrices.change_ring(ring).grassmann_algebra())

    def chain(self) -> list[Any]:
        """
        Return the chain of subgroups (2.5), from this group down: first the bosonic rows go, then the fermionic ones.

        EXAMPLES::

            sage: UOSp(2, 4).chain()
            [UOSp(2|4), UOSp(1|4), UOSp(0|4), UOSp(0|2), UOSp(0|0)]
        """
        p, q = self._superdimension
        sizes = [(k, q) for k in range(p, 0, -1)] + [(0, k) for k in range(q, -1, -self._fermionic_step)]
        return [self._like(size, self._algebra) for size in sizes]

    def embed(self, element: SageObject) -> SupergroupElement:
        """
        Return an element of a smaller group, placed in the last bosonic and the last fermionic rows and columns.

        EXAMPLES::

            sage: UOSp(3, 0).embed(UOSp(2, 0)([[0, 1], [-1, 0]]))
            [ 1  0  0]
            [ 0  0  1]
            [ 0 -1  0]
        """
        if not isinstance(element, SupergroupElement):
            raise TypeError(f"only an element of a smaller group can be embedded, not {element!s:.60}")
        (p, q), (small_p, small_q) = self._superdimension, element.parent()._superdimension
        if small_p > p or small_q > q or (q - small_q) % self._fermionic_step:
            raise ValueError(f"{element.parent()._title()} does not fit into {self._title()}")
        small = self._like((small_p, small_q), None)(element).supermatrix()
        space = SuperMatrixSpace(small.base_ring(), self._superdimension)
        places = [*range(p - small_p, p), *range(p + q - small_q, p + q)]
        rows = raw_form(space.one()).rows()
        for i, row in zip(places, raw_form(small).rows()):
            for j, entry in zip(places, row):
                rows[i][j] = entry
        return self._from_raw(holding(self._matrices, from_raw(space, rows)))

    def embed_even(self, bosonic: object, fermionic: object) -> SupergroupElement:
        r"""
        Return the element with these two diagonal blocks, each a matrix or an element of the ordinary group.

        For ``UOSp`` this is the embedding of `\mathrm{O}(k_1) \times \mathrm{USp}(2k_2)`.

        EXAMPLES::

            sage: UOSp(1, 2).embed_even([[-1]], [[I, 0], [0, -I]]).matrix()
            [-1  0  0]
            [ 0  I  0]
            [ 0  0 -I]
        """
        p, q = self._superdimension
        blocks = (
            self._like(sizes, None)(block.matrix() if isinstance(block, SupergroupElement) else block)
            for sizes, block in (((p, 0), bosonic), ((0, q), fermionic))
        )
        first, second = map(self.embed, blocks)
        return first * second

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
        supertraces are contracted without their entries, and as a function they are taken at any size.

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

            :meth:`moment`, :meth:`volume`, :meth:`~sage_uosp.coordinates.chart.GelfandTzetlinChart.integrate`,
            :doc:`/exact_integrals`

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
        larger group it sees a corner of the element.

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

    def volume(self) -> Expression:
        r"""
        Return the exact volume. With odd entries it is zero, except for an orthosymplectic group with `k_1 = 1`.

        EXAMPLES::

            sage: UOSp(3, 0).volume(), UOSp(3, 2).volume()
            (16*pi^2, 0)
            sage: UnitarySupergroup(2).volume(), UnitarySupergroup(1, 1).volume()
            (4*pi^3, 0)

        .. SEEALSO:: :meth:`integral`
        """
        from sage_uosp.integration.exact.group_integrals import volume

        return volume(self)

    def wigner_expansion(self, polynomial: object) -> dict[Parent, Matrix]:
        r"""
        Return the matrices `F^V` with `f(u) = \sum_V \sum_{i,j} F^V_{ij} D^V_{ij}(u)`, by their simple modules `V`.

        This is the theorem of Peter and Weyl. It needs `\mathrm{SO}(k)`, `\mathrm{USp}(2k)`, `\mathrm{U}(k)` or the
        identity component of `\mathrm{UOSp}(1|2k_2)`, whose modules are semisimple.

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
