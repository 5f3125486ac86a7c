r"""
Elements of matrix supergroups
"""

from __future__ import annotations

import operator
from typing import Any

from sage.structure.element import Element, MultiplicativeGroupElement, coercion_model, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp

from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.operators import Operation
from sage_uosp._core.support.protocols import FiniteModule
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.points import Point
from sage_uosp.algebras.wrapped_matrix import WrappedSuperMatrix
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import holding


class SupergroupElement(WrappedSuperMatrix, MultiplicativeGroupElement):
    """
    An element of ``OSp``, ``UOSp`` or ``UnitarySupergroup``.

    A product of two elements is an element. It acts on a vector ``v`` of a module as ``u * v``. Any other
    arithmetic gives a supermatrix.

    EXAMPLES::

        sage: u = UOSp(1, 2, GrassmannAlgebra(QQ, 'a, b')).an_element()
        sage: (u * ~u).is_one(), (u - 1).supertrace()
        (True, 2 + 4*a*b)
    """

    def __init__(self, parent: Parent, matrix: SuperMatrix, sign: int | None = None) -> None:
        super().__init__(parent, matrix)
        #: The Berezinian, if it is known to be 1 or -1. With symbols, the determinant is out of reach.
        self._sign = sign

    def _richcmp_(self, other: Any, op: int) -> bool:
        return richcmp(self.supermatrix(), other.supermatrix(), op)

    def __bool__(self) -> bool:
        return True

    def _mul_(self, other: SupergroupElement) -> SupergroupElement:
        sign = None
        if self._sign is not None and other._sign is not None:
            sign = self._sign * other._sign
        return self.parent()._from_raw(self.supermatrix() * other.supermatrix(), sign)

    def _operate(self, operation: Operation, other: object, reflected: bool = False) -> Element:
        """Act on a vector, multiply or divide in a group into which both elements coerce, or act as a supermatrix."""
        if operation is operator.mul and not reflected and isinstance(parent(other), FiniteModule):
            return parent(other).wigner_matrix(self) * other
        is_group_operation = operation in (operator.mul, operator.truediv)
        if reflected or not is_group_operation or not isinstance(other, SupergroupElement):
            return super()._operate(operation, other, reflected)
        if self.parent().superdimension() != other.parent().superdimension():
            raise ValueError(f"elements of {self.parent()._title()} and {other.parent()._title()} have different sizes")
        factor = other if operation is operator.mul else ~other
        left, right = coercion_model.canonical_coercion(self, factor)
        return left._mul_(right)

    def __pow__(self, exponent: object, modulus: object = None) -> SupergroupElement:
        power = as_integer(exponent, "the exponent")
        base = ~self if power < 0 else self
        sign = None if self._sign is None else self._sign ** (power % 2)
        return self.parent()._from_raw(base.supermatrix() ** abs(power), sign)

    def __invert__(self) -> SupergroupElement:
        return self.parent()._from_raw(self.parent()._inverse(self.supermatrix()), self._sign)

    def __neg__(self) -> Any:
        return -self.supermatrix()

    def inverse(self) -> Any:
        """
        Return the inverse, which the defining equations give without a division. So does ``~u``.

        EXAMPLES::

            sage: UOSp(2, 0)([[0, 1], [-1, 0]]).inverse()
            [ 0 -1]
            [ 1  0]
        """
        return ~self

    def supertranspose(self) -> Any:
        """
        Return the supertranspose, as a supermatrix.

        EXAMPLES::

            sage: UOSp(2, 0)([[0, 1], [-1, 0]]).supertranspose()
            [ 0 -1]
            [ 1  0]
        """
        return self.supermatrix().supertranspose()

    def conjugate_transpose(self) -> SuperMatrix:
        r"""
        Return `u^\dagger`, as a supermatrix.

        EXAMPLES::

            sage: u = UOSp(3, 2).random_element()
            sage: (u.conjugate_transpose() * u).is_close(1)
            True
        """
        return self.supermatrix().conjugate_transpose()

    def supertrace(self) -> Element:
        """
        Return the supertrace.

        EXAMPLES::

            sage: UOSp(3, 2).one().supertrace()
            1
        """
        return self.supermatrix().supertrace()

    def berezinian(self) -> Element:
        r"""
        Return the Berezinian. In an orthosymplectic group its square is 1, so the body decides it at any size.

        EXAMPLES::

            sage: UOSp(1, 2).embed_even([[-1]], 1).berezinian()
            -1
        """
        if self._sign is not None:
            return self.supermatrix().base_ring()(self._sign)
        return self.parent()._berezinian(self.supermatrix())

    def component(self) -> tuple[int, ...]:
        r"""
        Return the signs that name the connected component, as the ``sign`` of a point of a chart does.

        In ``UOSp`` they are those of the determinants of the body, one for each bosonic block that has rows. In
        ``OSp`` the one sign is the Berezinian. A connected group has none.

        EXAMPLES::

            sage: UOSp((1, 3), 0)(diagonal_matrix([-1, 1, 1, 1])).component()
            (-1, 1)
        """
        return self.parent()._component(self.supermatrix())

    def complex_form(self) -> Any:
        r"""
        Return `D u D^{-1}`, an element of ``OSp`` without minus signs, where `D = \sqrt{K}` has the entries 1 and `i`.

        This is an injective homomorphism. The complex form of a unitary supergroup has all invertible supermatrices, so
        there the result is the supermatrix itself.

        EXAMPLES::

            sage: v = UOSp((1, 1), 0)([[5/4, 3/4], [3/4, 5/4]]).complex_form(); v
            [   5/4 -3/4*I]
            [ 3/4*I    5/4]
            sage: v in OSp(2, 0)
            True

        .. SEEALSO:: :meth:`~sage_uosp.groups.orthosymplectic.OrthosymplecticGroup.from_complex_form`
        """
        return self.parent()._complex_form(self.supermatrix())

    def conjugate(self) -> SuperMatrix:
        """
        Return the supermatrix of the conjugate entries.

        EXAMPLES::

            sage: UnitarySupergroup(1)([[I]]).conjugate()
            [-I]
        """
        return self.supermatrix().conjugate()

    def trace(self) -> Element:
        """
        Return the trace, in an ordinary group. In a supergroup there is only the :meth:`supertrace`.

        EXAMPLES::

            sage: u = UOSp(0, 2).one(); u.trace(), u.supertrace()
            (2, -2)
        """
        return self.supermatrix().trace()

    def determinant(self) -> Element:
        """
        Return the determinant, in an ordinary group; ``det`` is the short name.

        EXAMPLES::

            sage: u = UnitarySupergroup(0, 1)([[I]]); u.det(), u.berezinian()
            (I, -I)
        """
        _, fermionic = self.parent().superdimension()
        if not fermionic:
            return self.berezinian()
        return self.supermatrix().determinant()

    det = determinant

    def transpose(self) -> SuperMatrix:
        """
        Return the transpose, as a supermatrix, in an ordinary group.

        EXAMPLES::

            sage: u = UOSp(2, 0)([[0, 1], [-1, 0]]); u.transpose() == ~u
            True
        """
        return self.supermatrix().transpose()

    T = property(transpose)

    @property
    def H(self) -> SuperMatrix:
        """
        The :meth:`conjugate_transpose`, in an ordinary group.

        EXAMPLES::

            sage: u = UnitarySupergroup(2).random_element(); (u.H * u).is_close(1)
            True
        """
        return self.supermatrix().H

    def log(self) -> SuperMatrix:
        r"""
        Return a logarithm in the Lie superalgebra if there is one, and else the principal one, as a supermatrix.

        They differ only if the body has a negative eigenvalue. There is none in the algebra if the Berezinian is `-1`.

        ALGORITHM:

        The principal logarithm. If the body has negative eigenvalues, the sign is changed on their generalised
        eigenspace first, and a rotation by `\pi` that commutes with the result is added.

        EXAMPLES::

            sage: u = OSp(0, 2)([[1, 3], [0, 1]])
            sage: u.log()
            [0 3]
            [0 0]

        .. SEEALSO::

            :meth:`~sage_uosp.superlinear.supermatrix.SuperMatrix.log`, :meth:`~sage_uosp.algebras.points.Point.exp`

        REFERENCES:

        - [Hig2008]_, for the principal logarithm
        """
        return self.parent()._logarithm(self.supermatrix())

    def exp(self) -> SuperMatrix:
        """
        Return the exponential, as a supermatrix.

        EXAMPLES::

            sage: UOSp(1, 0).one().exp()
            [e]
        """
        return self.supermatrix().exp()

    def sqrt(self) -> SuperMatrix:
        """
        Return the principal :meth:`~sage_uosp.superlinear.supermatrix.SuperMatrix.sqrt`, as a supermatrix.

        EXAMPLES::

            sage: UOSp(2, 0)([[-7/25, 24/25], [-24/25, -7/25]]).sqrt()
            [ 3/5  4/5]
            [-4/5  3/5]
        """
        return self.supermatrix().sqrt()

    def adjoint(self, vector: Element) -> Element:
        """
        Return `u X u^{-1}`.

        An element of ``UOSp`` takes a point of ``uosp`` to such a point, and a unitary element one of gl. In every
        other case, as for a matrix or an even element of the Lie superalgebra, the result is a supermatrix.

        EXAMPLES::

            sage: H = uosp(2, 0).cartan_subalgebra()([3], [])
            sage: UOSp(2, 0)([[1, 0], [0, -1]]).adjoint(H) == -H.matrix()
            True
        """
        if isinstance(vector, MatrixSuperalgebraElement) and vector.odd_component():
            raise ValueError(
                f"{vector!s:.60} has an odd part, which needs an odd Grassmann coefficient: use a point of g.points(A)"
            )
        image = self.supermatrix() * holding(self.supermatrix().parent(), vector) * ~self
        if isinstance(vector, Point) and vector.parent().group()._includes(self.parent()):
            return vector.parent().change_ring(image.base_ring())(image)
        return image

    def numerical_approx(self, prec: object = None, digits: object = None, algorithm: object = None) -> Any:
        """
        Return the element over a complex floating-point field; ``n`` is the short name.

        EXAMPLES::

            sage: UOSp(1, 0).one().n(digits=3)
            [1.00]
        """
        return self.parent()._from_raw(self.supermatrix().numerical_approx(prec, digits))

    def subs(self, values: object = None, **named: object) -> SuperMatrix:
        """
        Substitute in each entry. The result is a supermatrix, since a substitution may leave the group.

        EXAMPLES::

            sage: u = UOSp(1, 2, GrassmannAlgebra(QQ, 'a, b')).an_element()
            sage: u.subs(a=0, b=0) == u.body()
            True
        """
        return self.supermatrix().subs(values, **named)

    substitute = subs
