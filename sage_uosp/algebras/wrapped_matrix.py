"""
What the points of uosp and the elements of the groups share: each is one supermatrix
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.rings.complex_double import CDF
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.rounding import holds_only_floats
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numpy_protocols import MatrixArray
from sage_uosp._core.operators import Arithmetic, Operation
from sage_uosp._core.support.protocols import SuperMatrixLike, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import holding


class WrappedSuperMatrix(MatrixArray, Arithmetic, SuperMatrixLike):
    """
    An immutable element that prints, compares and is saved as its supermatrix.

    EXAMPLES::

        sage: UOSp(2, 0)([[0, 1], [-1, 0]]) == uosp(2, 0).points(QQ)({(0, 1): 1})
        True
    """

    def __init__(self, parent: Parent, matrix: SuperMatrix) -> None:
        super().__init__(parent)  # type: ignore[call-arg]
        self._matrix = matrix

    def __reduce__(self: WrappedSuperMatrix) -> tuple[Any, ...]:
        return saved_call(self.parent(), "__call__", self._matrix, check=False)

    def _repr_(self) -> str:
        return repr(self._matrix)

    def _latex_(self) -> str:
        return self._matrix._latex_()

    def __hash__(self) -> int:
        return hash(self._matrix)

    def __eq__(self, other: object) -> bool:
        return self._matrix == other

    def __getitem__(self, position: object) -> Element:
        return self._matrix[position]

    def _operate(self, operation: Operation, other: object, reflected: bool = False) -> Element:
        if reflected:
            return operation(other, self._matrix)
        return operation(self._matrix, other)

    def __matmul__(self, other: object) -> Any:
        return self._matrix @ other if isinstance(other, np.ndarray) else self * other

    def __rmatmul__(self, other: object) -> Any:
        return other @ self._matrix if isinstance(other, np.ndarray) else self.__rmul__(other)

    def _array_table(self) -> Table:
        return raw_form(self._matrix)

    def _matrix_(self, ring: Parent | None = None) -> Any:
        return self._matrix._matrix_(ring)

    def supermatrix(self) -> SuperMatrix:
        """
        Return the supermatrix.

        EXAMPLES::

            sage: UOSp(1, 2).one().supermatrix().supertrace()
            -1
        """
        return self._matrix

    def matrix(self) -> Matrix:
        """
        Return a new Sage matrix over the Grassmann algebra.

        EXAMPLES::

            sage: UOSp(2, 0).one().matrix().base_ring()
            Grassmann algebra in no generators over Rational Field
        """
        return self._matrix.matrix()

    def body(self) -> Matrix:
        """
        Return the Sage matrix of the constant terms.

        EXAMPLES::

            sage: UOSp(3, 0).random_element().body().is_unitary()
            True
            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: uosp(2, 0).points(A)({(0, 1): 3 + a*b}).body()
            [ 0  3]
            [-3  0]
        """
        return self._matrix.body()

    def eigenvalues(self) -> tuple[list[Element], list[Element]]:
        """
        Return the bosonic and the fermionic :meth:`~sage_uosp.superlinear.supermatrix.SuperMatrix.eigenvalues`.

        EXAMPLES::

            sage: UOSp(2, 0)([[0, 1], [-1, 0]]).eigenvalues()
            ([I, -I], [])
        """
        return self._matrix.eigenvalues()

    def diagonalization(self) -> tuple[Any, Any]:
        """
        Return the :meth:`~sage_uosp.superlinear.supermatrix.SuperMatrix.diagonalization`, as two supermatrices.

        EXAMPLES::

            sage: D, v = UOSp(2, 0)([[0, 1], [-1, 0]]).diagonalization()
            sage: D[0, 0], v in UnitarySupergroup(2)
            (I, True)
        """
        return self._matrix.diagonalization()

    def change_ring(self: WrappedSuperMatrix, ring: Parent) -> WrappedSuperMatrix:
        """
        Return the element over another Grassmann algebra, or with its coefficients in another ring.

        EXAMPLES::

            sage: UOSp(2, 0)([[3/5, 4/5], [-4/5, 3/5]]).change_ring(RDF)
            [ 0.6  0.8]
            [-0.8  0.6]
            sage: uosp(2, 0).points(QQ)({(0, 1): 1/2}).change_ring(RDF)
            [   0  0.5]
            [-0.5    0]
        """
        return self.parent().change_ring(ring)(self)

    def is_close(self, other: object, tolerance: object = None) -> bool:
        """
        Return whether the supermatrices are close, as :meth:`~sage_uosp.superlinear.supermatrix.SuperMatrix.is_close`.

        EXAMPLES::

            sage: u = UOSp(3, 2).random_element()
            sage: (u * ~u).is_close(1)
            True
            sage: X = uosp(3, 2).points(GrassmannAlgebra(CDF, 'a, b')).random_element()
            sage: X.exp().adjoint(X).is_close(X)
            True
        """
        return self._matrix.is_close(other, tolerance)


def as_judged(matrix: SuperMatrix, value: object) -> SuperMatrix:
    """
    Return the supermatrix that was read from ``value``, at the precision at which its equations are to be tested.

    EXAMPLES::

        sage: import numpy
        sage: from sage_uosp.algebras.wrapped_matrix import as_judged
        sage: as_judged(SuperMatrixSpace(RDF, (1, 0)).one(), numpy.eye(1, dtype='float32')).body().base_ring()
        Real Field with 24 bits of precision
    """
    table = raw_form(matrix)
    if holds_only_floats(table):
        return matrix.change_ring(CDF)
    if isinstance(value, np.ndarray):
        may_have_short_floats = value.dtype not in (float, complex)
    else:
        may_have_short_floats = isinstance(value, (list, tuple))
    # Floats with fewer digits were widened to doubles. A matrix without generators is read again, as it was given.
    if may_have_short_floats and table.numbers.dtype and not table.support():
        return holding(matrix.parent(), value, own_precision=True)
    return matrix
