r"""
The base class of the matrix supergroups: their equations, membership and coercion
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import starmap
from typing import Any, NamedTuple

from sage.categories.groups import Groups
from sage.matrix.special import diagonal_matrix
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.rounding import is_inverse
from sage_uosp._core.grassmann.terms import largest
from sage_uosp._core.numbers.user_input import as_tolerance
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, copying, refusing
from sage_uosp._core.support.protocols import SuperMatrixParent, from_raw, raw_form
from sage_uosp.algebras.wrapped_matrix import as_judged
from sage_uosp.groups._integrals import ExactIntegrals
from sage_uosp.groups._random_elements import RandomElements
from sage_uosp.groups._subgroups import Subgroups
from sage_uosp.groups.element import SupergroupElement
from sage_uosp.superlinear.grassmann import GrassmannAlgebra
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace, holding


class _Outline(NamedTuple):
    """What the other folders need to know of a group."""

    family: Family
    title: str
    #: The same group without a Grassmann algebra of its own.
    plain: Parent
    algebra: Parent
    is_unitary: bool
    is_disconnected: bool
    #: Whether the group is the identity component of a larger one.
    is_identity_component: bool


def _deviation(left: SuperMatrix, right: SuperMatrix) -> SuperMatrix:
    """Return the product of two supermatrices, minus 1."""
    return from_raw(left.parent(), raw_form(left).deviation(raw_form(right)))


def _fault(tolerance: RingElement | None, equation: str, left: SuperMatrix, right: SuperMatrix) -> str | None:
    """Return how an equation fails, which says that ``left * right`` is 1, or ``None`` if it holds."""
    residual = _deviation(left, right)
    if tolerance is None:
        holds = is_inverse(raw_form(left), raw_form(right), raw_form(residual))
    else:
        holds = residual.max_abs() <= tolerance
    if holds:
        return None
    size = float(residual.max_abs())
    if size < float("inf"):
        return f"{equation} has the residual {size:.3g}"
    return f"{equation} does not hold"


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS, "cayley_graph")
class MatrixSupergroup(SuperMatrixParent, UniqueRepresentation, RandomElements, Subgroups, ExactIntegrals):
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

    #: Whether the group is the identity component of a larger one.
    _connected = False
    #: Whether the elements are unitary.
    _unitary = True

    def __init__(self, family: Family, algebra: GrassmannAlgebra | None) -> None:
        self._family = family
        self._superdimension = family.sizes
        self._algebra = algebra
        self._matrices = SuperMatrixSpace(QQ if algebra is None else algebra, self._superdimension)
        Parent.__init__(self, category=Groups())

    def _like(self, family: Family, algebra: Any) -> Any:
        """Return the group of the same kind for another member of the family, or over another algebra."""
        raise NotImplementedError

    def _equations(self, matrix: Any) -> Iterator[tuple[str, Any, Any]]:
        """Yield each defining equation, and two supermatrices whose product is 1 if it holds."""
        raise NotImplementedError

    def _inverse(self, matrix: SuperMatrix) -> SuperMatrix:
        """Return the inverse of an element. The formula is linear over the reals, and takes any supermatrix."""
        raise NotImplementedError

    def _adjoint(self, matrix: SuperMatrix) -> SuperMatrix:
        r"""Return `K M^\dagger K`, the adjoint for the Hermitian form."""
        adjoint = matrix.conjugate_transpose()
        if not self._family.signature.has_minus_signs:
            return adjoint
        return from_raw(matrix.parent(), raw_form(adjoint).image(self._family.conjugated_by_form))

    def _unitarity(self, matrix: SuperMatrix) -> tuple[str, Any, Any]:
        """Return the equation of a matrix that keeps the Hermitian form, and two factors whose product is then 1."""
        equation = "u^dagger K u = K" if self._family.signature.has_minus_signs else "u^dagger u = 1"
        return equation, self._adjoint(matrix), matrix

    def _tangent(self, matrix: SuperMatrix) -> SuperMatrix:
        """Return the projection of a supermatrix onto the Lie superalgebra, times a power of two."""
        return matrix - self._inverse(matrix)

    def _includes(self, other: MatrixSupergroup) -> bool:
        """Return whether the equations of the group ``other``, which has the same size, imply those of this one."""
        return (
            self._family.includes(raw_form(other).family)
            and (other._unitary or not self._unitary)
            and (other._connected or not self._connected)
        )

    def _join(self, other: MatrixSupergroup) -> MatrixSupergroup | None:
        """Return a group that includes both, or ``None``."""
        if self._includes(other):
            return self
        return other if other._includes(self) else None

    def _name(self) -> str:
        """Return the letters before the sizes."""
        return self._family.group_name

    def _title(self) -> str:
        """Return the name of the group in a sentence, without its algebra."""
        return f"{self._name()}({self._family.signature})"

    def _raw_form(self) -> _Outline:
        return self._outline

    @cached_property
    def _outline(self) -> _Outline:
        return _Outline(
            family=self._family,
            title=self._title(),
            plain=self._like(self._family, None),
            algebra=self._algebra,
            is_unitary=self._unitary,
            is_disconnected=self._family.is_disconnected and not self._connected,
            is_identity_component=self._connected,
        )

    def _logarithm(self, matrix: SuperMatrix) -> SuperMatrix:
        """Return a logarithm of an element, which lies in the Lie superalgebra if one does."""
        return matrix.log()

    def _component(self, matrix: SuperMatrix) -> tuple[int, ...]:
        """Return the signs that name the component of an element."""
        return ()

    def _complex_form(self, matrix: SuperMatrix) -> Any:
        """Return the image of an element in the complex group. By default that is all of GL, and has it as it is."""
        return matrix

    def _repr_(self) -> str:
        return self._title() + ("" if self._algebra is None else f" over {self._algebra}")

    def _latex_(self) -> str:
        algebra = "" if self._algebra is None else rf";\, {latex(self._algebra)}"
        return rf"\mathrm{{{self._name()}}}\left({self._family.signature}{algebra}\right)"

    def _with_algebra(self, algebra: GrassmannAlgebra) -> MatrixSupergroup:
        return self if algebra is self.grassmann_algebra() else self._like(self._family, algebra)

    def _from_raw(self, matrix: SuperMatrix, sign: int | None = None) -> SupergroupElement:
        """Return a supermatrix that is known to satisfy the equations as an element, over its own algebra."""
        group = self._with_algebra(matrix.base_ring())
        return group.element_class(group, matrix, sign)

    def _supermatrix(self, value: object) -> SuperMatrix:
        """Read a supermatrix: over the algebra of the group if it has one, and otherwise over that of the entries."""
        return holding(self._matrices, value) if self._algebra is None else self._matrices(value)

    def _refusal(self, matrix: SuperMatrix, tolerance: RingElement | None) -> str | None:
        """Return why a supermatrix is not in the group, or ``None`` if it is."""
        # With starmap, the matrices of one equation are let go before those of the next are made.
        for fault in starmap(partial(_fault, tolerance), self._equations(matrix)):
            if fault:
                return fault
        return None

    def _advice(self, matrix: Any) -> str:
        """Return what to append to the refusal of a supermatrix."""
        return ""

    def _is_known(self, value: object) -> bool:
        """Return whether ``value`` is an element of a subgroup, and so needs no check."""
        return isinstance(value, SupergroupElement) and self._has_subgroup(value.parent())

    def _has_subgroup(self, other: Parent) -> bool:
        """Return whether ``other`` is a group of this size whose equations imply ours, over whatever algebra."""
        has_this_size = isinstance(other, MatrixSupergroup) and other._superdimension == self._superdimension
        return has_this_size and self._includes(other)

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
            refusal = self._refusal(judged, tolerance)
            if refusal:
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
        return self._has_subgroup(other) and self._matrices.has_coerce_map_from(other._matrices)

    def _pushout_(self, other: Parent) -> Parent | None:
        if not isinstance(other, MatrixSupergroup):
            return self._matrices._pushout_(other)
        group = self._join(other)
        space = self._matrices._pushout_(other._matrices)
        if group is None or space is None:
            return None
        return group._with_algebra(space.grassmann_algebra())

    def one(self) -> SupergroupElement:
        """
        Return the identity.

        EXAMPLES::

            sage: UOSp(2, 0).one()
            [1 0]
            [0 1]
        """
        return self._from_raw(self._matrices.one())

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

    def signature(self) -> tuple[tuple[int, int], ...]:
        """
        Return for the bosonic and for the fermionic rows how many have the sign `+1` in `K`, and how many `-1`.

        EXAMPLES::

            sage: UOSp((3, 1), 2).signature()
            ((3, 1), (2, 0))
        """
        return self._family.signature.pairs()

    def hermitian_form(self) -> Matrix:
        r"""
        Return the diagonal integer matrix `K` of the signs. A unitary element has `u^\dagger K u = K`.

        EXAMPLES::

            sage: UnitarySupergroup((1, 1), 1).hermitian_form()
            [ 1  0  0]
            [ 0 -1  0]
            [ 0  0  1]
        """
        form = diagonal_matrix(ZZ, list(self._family.signs), sparse=False)
        form.set_immutable()
        return form

    def is_compact(self) -> bool:
        """
        Return whether the bodies form a compact group.

        They do if the elements are unitary, and the rows of each parity have one sign. The complex group ``OSp`` is
        compact only if it is finite.

        EXAMPLES::

            sage: UOSp(3, 2).is_compact(), UOSp((3, 1), 2).is_compact(), UOSp(3, (0, 2)).is_compact()
            (True, False, True)
        """
        if self._unitary:
            return self._family.is_compact
        return sum(self._superdimension) <= 1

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
        return self._like(self._family, self._matrices.change_ring(ring).grassmann_algebra())
