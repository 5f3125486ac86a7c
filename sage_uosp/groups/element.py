r"""
Elements of matrix supergroups
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from sage.arith.power import generic_power
from sage.structure.element import MultiplicativeGroupElement, coercion_model
from sage.structure.richcmp import richcmp

from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.wrapped_matrix import WrappedSuperMatrix
from sage_uosp.base.arguments import as_integer


def _on_supermatrix(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        return operation(other, self._matrix) if reflected else operation(self._matrix, other)

    return method


class SupergroupElement(WrappedSuperMatrix, MultiplicativeGroupElement):
    """
    An element of ``OSp``, ``UOSp`` or ``UnitarySupergroup``.

    A product of two elements is an element. Any other arithmetic gives a supermatrix.

    EXAMPLES::

        sage: u = UOSp(1, 2, GrassmannAlgebra(QQ, 'a, b')).an_element()
        sage: (u * ~u).is_one(), (u - 1).supertrace()
        (True, 2 + 4*a*b)
    """

    def __init__(self, parent: Any, matrix: Any, sign: int | None = None) -> None:
        super().__init__(parent, matrix)
        #: The Berezinian, if it is known to be 1 or -1. With symbols, the determinant is out of reach.
        self._sign = sign

    def _richcmp_(self, other: Any, op: int) -> bool:
        return richcmp(self._matrix, other._matrix, op)

    def __bool__(self) -> bool:
        return True

    def _mul_(self, other: Any) -> Any:
        return self.parent()._wrap(
            self._matrix * other._matrix, self._sign and other._sign and self._sign * other._sign
        )

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, SupergroupElement):
            return self._matrix * other
        if self.parent() is other.parent():
            return self._mul_(other)
        if self.parent().superdimension() != other.parent().superdimension():
            raise ValueError(f"elements of {self.parent()._title()} and {other.parent()._title()} have different sizes")
        x, y = coercion_model.canonical_coercion(self, other)
        return x._mul_(y)

    def __truediv__(self, other: Any) -> Any:
        return self * ~other if isinstance(other, SupergroupElement) else self._matrix / other

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        return generic_power(self, as_integer(exponent, "the exponent"))

    def __invert__(self) -> Any:
        return self.parent()._wrap(self.parent()._inverse(self._matrix), self._sign)

    def __neg__(self) -> Any:
        return -self._matrix

    __matmul__ = __mul__
    __rmul__ = __rmatmul__ = _on_supermatrix(operator.mul, True)
    __add__, __radd__ = _on_supermatrix(operator.add), _on_supermatrix(operator.add, True)
    __sub__, __rsub__ = _on_supermatrix(operator.sub), _on_supermatrix(operator.sub, True)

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
        return self._matrix.supertranspose()

    def conjugate_transpose(self) -> Any:
        r"""
        Return `u^\dagger`, as a supermatrix.

        EXAMPLES::

            sage: u = UOSp(3, 2).random_element()
            sage: (u.conjugate_transpose() * u).is_close(1)
            True
        """
        return self._matrix.conjugate_transpose()

    def supertrace(self) -> Any:
        """
        Return the supertrace.

        EXAMPLES::

            sage: UOSp(3, 2).one().supertrace()
            1
        """
        return self._matrix.supertrace()

    def berezinian(self) -> Any:
        r"""
        Return the Berezinian. In an orthosymplectic group its square is 1, so the body decides it at any size.

        EXAMPLES::

            sage: UOSp(1, 2).embed_even([[-1]], 1).berezinian()
            -1
        """
        return self._matrix.base_ring()(self._sign) if self._sign else self.parent()._berezinian(self._matrix)

    def log(self) -> Any:
        """
        Return the principal logarithm, as a supermatrix.

        EXAMPLES::

            sage: u = OSp(0, 2)([[1, 3], [0, 1]])
            sage: u.log()
            [0 3]
            [0 0]
        """
        return self._matrix.log()

    def adjoint(self, vector: Any) -> Any:
        """
        Return `u X u^{-1}`.

        An element of ``UOSp`` takes a point of ``uosp`` to such a point. In every other case, as for a matrix or an
        even element of the Lie superalgebra, the result is a supermatrix.

        EXAMPLES::

            sage: H = uosp(2, 0).cartan_subalgebra()([3], [])
            sage: UOSp(2, 0)([[1, 0], [0, -1]]).adjoint(H) == -H.matrix()
            True
        """
        if isinstance(vector, MatrixSuperalgebraElement) and vector.odd_component():
            raise ValueError(
                f"{vector!s:.60} has an odd part, which needs an odd Grassmann coefficient: use a point of g.points(A)"
            )
        image = self._matrix * self._matrix.parent()._holding(vector) * ~self
        algebra = getattr(getattr(vector, "parent", lambda: None)(), "lie_superalgebra", None)
        if algebra and hasattr(vector, "supermatrix") and self.parent()._name == "UOSp":
            return algebra().points(image.base_ring())(image)
        return image

    def numerical_approx(self, prec: Any = None, digits: Any = None, algorithm: Any = None) -> Any:
        """
        Return the element over a complex floating-point field; ``n`` is the short name.

        EXAMPLES::

            sage: UOSp(1, 0).one().n(digits=3)
            [1.00]
        """
        return self.parent()._wrap(self._matrix.numerical_approx(prec, digits))

    def subs(self, values: Any = None, **named: Any) -> Any:
        """
        Substitute in each entry. The result is a supermatrix, since a substitution may leave the group.

        EXAMPLES::

            sage: u = UOSp(1, 2, GrassmannAlgebra(QQ, 'a, b')).an_element()
            sage: u.subs(a=0, b=0) == u.body()
            True
        """
        return self._matrix.subs(values, **named)

    substitute = subs
