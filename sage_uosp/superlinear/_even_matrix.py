r"""
What square supermatrices, rectangular ones and supervectors share
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from math import prod
from typing import TYPE_CHECKING, Any

import numpy as np
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.complex_mpfr import ComplexField
from sage.structure.element import Element, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE

from sage_uosp._core.grassmann.rounding import is_negligible
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import converted_matrix
from sage_uosp._core.numbers.exact import EQUAL
from sage_uosp._core.numbers.user_input import as_index, as_integer, as_tolerance
from sage_uosp._core.numpy_protocols import MatrixArray, numpy_product
from sage_uosp._core.operators import Arithmetic
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.progress import with_progress
from sage_uosp.base.saving import saved_call
from sage_uosp.superlinear._shapes import by_parity, product_indices
from sage_uosp.superlinear.substitution import _Substitution

if TYPE_CHECKING:
    from typing_extensions import Self


class EvenMatrix(MatrixArray, Arithmetic):
    """
    A mixin for an immutable matrix whose rows and columns have parities, and each entry the sum of its two.

    Its parent has the ``Shape``. A supervector is such a matrix with one bosonic column, or with one bosonic row.
    """

    if TYPE_CHECKING:

        def parent(self) -> Any: ...

    def __init__(self, parent: Parent, table: Table) -> None:
        super().__init__(parent)  # type: ignore[call-arg]
        self._table = table

    def _new(self, table: Table) -> Self:
        """Return the element of the same space with this raw form."""
        return self.parent()._from_raw(table)

    def _raw_form(self) -> Table:
        return self._table

    _array_table = _raw_form

    def _add_(self, other: Self) -> Self:
        return self._new(self._table + other._table)

    def _sub_(self, other: Self) -> Self:
        return self._new(self._table - other._table)

    def _neg_(self) -> Self:
        return self._new(self._table.scaled(-self._table.numbers.one))

    def _is_plain_array(self, other: object) -> bool:
        """Return whether ``other`` is an array that cannot be a supermatrix of this size, such as a vector."""
        return isinstance(other, np.ndarray) and other.ndim > 0 and other.shape != self._table.shape

    def __matmul__(self, other: Any) -> Any:
        return numpy_product(self, other) if self._is_plain_array(other) else self * other

    def __rmatmul__(self, other: Any) -> Any:
        return numpy_product(other, self) if self._is_plain_array(other) else self.__rmul__(other)

    def __bool__(self) -> bool:
        self._table.numbers.check_decidable()
        return not self._table.is_zero()

    def _richcmp_(self, other: Any, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            raise TypeError("supermatrices have no order")
        return bool(self - other) == (op == op_NE)

    def __eq__(self, other: object) -> bool:
        try:
            y = self._operand(other, operator.sub)
        except (TypeError, ValueError):
            return False
        return y is not None and not self - y

    def __hash__(self) -> int:
        return hash(self._entry(0, 0)) if all(self._table.shape) else 0

    def __reduce__(self) -> tuple[Any, ...]:
        height, width = self._table.shape
        rows = [[self._entry(i, j).dict() for j in range(width)] for i in range(height)]
        return saved_call(self.parent(), "__call__", rows)

    def _entry(self, i: int, j: int) -> Element:
        return self.base_ring()._from_raw(self._table.entry(i, j))

    def __getitem__(self, position: object) -> Element:
        if not isinstance(position, tuple) or len(position) != 2:
            raise TypeError(f"an entry is named by its row and its column, not by {position!r}")
        i, j = position
        height, width = self._table.shape
        if isinstance(i, slice) or isinstance(j, slice):
            rows = range(height)[i] if isinstance(i, slice) else [as_index(i, height)]
            columns = range(width)[j] if isinstance(j, slice) else [as_index(j, width)]
            return self._block(rows, columns)
        return self._entry(as_index(i, height), as_index(j, width))

    def _block(self, rows: Any, columns: Any) -> Matrix:
        """Return the Sage matrix of the entries in these rows and columns."""
        space = MatrixSpace(self.base_ring(), len(rows), len(columns))
        return space([[self._entry(i, j) for j in columns] for i in rows])

    def base_ring(self) -> Parent:
        """
        Return the Grassmann algebra of the entries.

        EXAMPLES::

            sage: SuperMatrixSpace(GrassmannAlgebra(QQ, 'a, b'), (1, 1)).one().base_ring()
            Grassmann algebra in a, b over Rational Field
        """
        return self.parent().grassmann_algebra()

    def matrix(self) -> Matrix:
        """
        Return a new Sage matrix with the same entries.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).matrix()
            [2 a]
            [b 3]
        """
        return self._block(*map(range, self._table.shape))

    def _matrix_(self, ring: Parent | None = None) -> Matrix:
        return converted_matrix(self.matrix(), ring)

    def blocks(self) -> tuple[Any, ...]:
        """
        Return the Sage matrices `A, B, C, D` of ``[[A, B], [C, D]]``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).blocks()
            ([2], [a], [b], [3])
        """
        shape = self.parent()._shape
        row_blocks = by_parity(shape.row_sizes)
        column_blocks = by_parity(shape.column_sizes)
        return tuple(self._block(rows, columns) for rows in row_blocks for columns in column_blocks)

    def body(self) -> Matrix:
        """
        Return the Sage matrix of the constant terms.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2 + a*b, a], [b, 3]]).body()
            [2 0]
            [0 3]
        """
        return self._table.body_matrix()

    def truncate(self, n: object) -> Self:
        """
        Return the terms of a Grassmann degree less than ``n``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 0))([[2 + a*b]]).truncate(2)
            [2]
        """
        return self._new(self._table.truncated(as_integer(n, "the degree") - 1))

    def number_of_terms(self) -> int:
        """
        Return the number of terms in all the entries.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 1)).one().number_of_terms()
            3
        """
        return self._table.count()

    def change_ring(self, ring: Parent) -> Self:
        """
        Return the supermatrix over another Grassmann algebra, or with its coefficients in another ring.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (1, 0))(1/2).change_ring(RDF)
            [0.5]
        """
        return self.parent().change_ring(ring)(self)

    def numerical_approx(self, prec: Any = None, digits: Any = None, algorithm: Any = None) -> Self:
        """
        Return the supermatrix over a complex floating-point field; ``n`` is the short name.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (1, 0))(1/3).n(digits=3)
            [0.333]
        """
        return self.change_ring(ComplexField(rings.bits(prec, digits)))

    def subs(self, values: object = None, **named: object) -> Self:
        """
        Substitute in each entry, as :meth:`~sage_uosp.superlinear.grassmann_element.GrassmannElement.subs` does.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 0))([[2 + a*b]]).subs(a=b)
            [2]
        """
        substitution = _Substitution(self.base_ring(), values, named)
        rows = self._table.rows()
        image_of_one = substitution(self.base_ring().one()._raw_form())
        space = self.parent()._over(image_of_one.parent())
        images = [list(map(substitution, row)) for row in with_progress(rows, len(rows), "substituting", " rows")]
        return space._holding(images)

    substitute = subs

    def apply_map(self, function: Callable[[Element], object]) -> Self:
        """
        Apply ``function`` to each entry. Its values must keep the parities, and may lie in a larger algebra.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(SR)
            sage: SuperMatrixSpace(A, (1, 1))([[x, a], [b, 1]]).apply_map(lambda f: f.integral(x, 0, 2)).matrix()
            [  2 2*a]
            [2*b   2]
        """
        height, width = self._table.shape
        return self.parent()._holding([[function(self._entry(i, j)) for j in range(width)] for i in range(height)])

    def derivative(self, *variables: object) -> Any:
        """
        Return the :meth:`~sage_uosp.superlinear.grassmann_element.GrassmannElement.derivative` of each entry.

        So does ``diff``. After an odd number of generators each entry has the other parity. That is no even
        supermatrix, and so the result is then a Sage matrix.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(SR)
            sage: M = SuperMatrixSpace(A, (1, 1))([[x^3, x^2*a], [b, a*b]])
            sage: M.diff(x, 2)
            [6*x|2*a]
            [---+---]
            [  0|  0]
            sage: M.diff(a)
            [  0 x^2]
            [  0   b]
        """
        from sage_uosp.superlinear.calculus._derivatives import read_derivative

        differentiate, parity = read_derivative(self.base_ring(), variables)
        entries = self._new(self._table.mapped(differentiate))
        return entries.matrix() if parity else entries

    diff = derivative

    def _supertransposed_table(self) -> Table:
        shape = self.parent()._shape
        return self._table.graded_transpose(shape.row_sizes[0], shape.column_sizes[0])

    def supertranspose(self) -> Any:
        """
        Return ``[[A^T, C^T], [-B^T, D^T]]``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: S = SuperMatrixSpace(A, (1, 1))
            sage: S([[2, a], [b, 3]]).supertranspose().matrix()
            [ 2  b]
            [-a  3]
            sage: S.supervectors()([2, a]).supertranspose().supertranspose()
            (2 | -a)
        """
        space = self.parent()
        return space._with_shape(space._shape.transposed())._from_raw(self._supertransposed_table())

    def transpose(self) -> Any:
        """
        Return the transpose, if it is the :meth:`supertranspose`; ``T`` is the short name.

        That is so if there is no block `B`, as when all rows of a square matrix have one parity, or for a column.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 0))([[1, 2], [3, 4]]).transpose()
            [1 3]
            [2 4]
        """
        shape = self.parent()._shape
        if shape.row_sizes[0] and shape.column_sizes[1]:
            raise ValueError(f"a {shape} has no transpose, which needs rows of one parity: use supertranspose()")
        return self.supertranspose()

    T = property(transpose)

    def conjugate(self) -> Self:
        """
        Return the supermatrix of the conjugate entries.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).conjugate().matrix()
            [ 2  b]
            [-a  3]
        """
        if self.base_ring().ngens() % 2:
            masks.check_paired(self.base_ring().variable_names(), self._table.support())
        return self._new(self._table.image(operator.methodcaller("conjugate")))

    def conjugate_transpose(self) -> Any:
        r"""
        Return `M^\dagger = (M^{st})^*`.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).conjugate_transpose().matrix()
            [ 2 -a]
            [-b  3]
        """
        return self.supertranspose().conjugate()

    def max_abs(self) -> RingElement:
        """
        Return the largest absolute value of a coefficient, in floating point.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 0))([1, -3, 2, 0]).max_abs()
            3.0
        """
        self._table.numbers.check_decidable()
        return self._table.magnitude()

    def is_close(self, other: object, tolerance: object = None) -> bool:
        """
        Return whether each coefficient is within ``tolerance`` of that of ``other``.

        By default exact supermatrices must be equal, and others must share two thirds of their digits.

        EXAMPLES::

            sage: M = SuperMatrixSpace(RDF, (1, 1))(0.1 + 0.2)
            sage: M == 0.3, M.is_close(0.3)
            (False, True)
        """
        difference = self - self.parent()._holding(other)
        if tolerance is not None:
            return bool(difference.max_abs() <= as_tolerance(tolerance))
        scale = max(1, self._table.magnitude()) if difference._table.numbers.epsilon else 1
        return is_negligible(difference._table, scale, EQUAL)

    def tensor_product(self, other: object) -> Any:
        r"""
        Return the graded Kronecker product, with the entries `(-1)^{|j| (|k| + |l|)} M_{ij} N_{kl}`.

        Here `|i|` is the parity of the row or the column `i`. The rows `(i, k)` and the columns `(j, l)` stand in
        lexicographic order, with the bosonic ones first. The signs make
        `(M \otimes N)(M' \otimes N') = M M' \otimes N N'` hold, also where `M'` and `N'` are supervectors. They are
        those of the Wigner matrix of a tensor product.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: M = SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]])
            sage: M.tensor_product(M)
            [   4    0| 2*a  2*a]
            [   0    9| 3*b -3*b]
            [---------+---------]
            [ 2*b  3*a|   6 -a*b]
            [ 2*b -3*a|-a*b    6]
            sage: M.tensor_product(M).supertrace() == M.supertrace()^2
            True
        """
        left, right = self.parent()._with_common_algebra(self, other)
        left_shape = left.parent()._shape
        right_shape = right.parent()._shape
        shape = left_shape.tensor(right_shape)
        limits.KRONECKER_ENTRIES.check(prod(shape.dimensions), "this product has {} entries")
        left_rows = left._table.rows()
        right_rows = right._table.rows()

        def entry(row: tuple[int, int], column: tuple[int, int]) -> Terms:
            i, k = row
            j, l = column  # noqa: E741
            value = left_rows[i][j] * right_rows[k][l]
            is_fermionic = j >= left_shape.column_sizes[0]
            return -value if is_fermionic and right_shape.parity(k, l) else value

        rows = product_indices(left_shape.row_sizes, right_shape.row_sizes)
        columns = product_indices(left_shape.column_sizes, right_shape.column_sizes)
        counted_rows = with_progress(rows, len(rows), "multiplying", " rows")
        entries = [[entry(row, column) for column in columns] for row in counted_rows]
        return left.parent()._with_shape(shape)._from_raw(entries)
