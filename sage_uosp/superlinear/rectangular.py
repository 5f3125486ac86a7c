r"""
Rectangular supermatrices and supervectors
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from sage.modules.free_module_element import vector
from sage.structure.element import Element, Matrix, ModuleElement, Vector
from sage.structure.parent import Parent

from sage_uosp._core.numbers.user_input import as_element, as_index
from sage_uosp._core.operators import Operation
from sage_uosp._core.support.protocols import HasMatrix, SuperMatrixLike
from sage_uosp.superlinear._even_matrix import EvenMatrix
from sage_uosp.superlinear._shapes import Shape
from sage_uosp.superlinear.supermatrix import _as_latex, _as_text, _fits_the_width


def _product(left: EvenMatrix, right: EvenMatrix) -> Element:
    """Return the product of two matrices or vectors. That of a row and a column is a Grassmann number."""
    left_shape = left.parent()._shape
    right_shape = right.parent()._shape
    if left_shape.columns != right_shape.rows:
        hint = ": use H or supertranspose() to turn a supervector" if None in (*left_shape, *right_shape) else ""
        raise ValueError(f"a {left_shape} cannot be multiplied by a {right_shape}{hint}")
    left, right = left.parent()._with_common_algebra(left, right)
    table = left._table.times(right._table)
    if left_shape.rows is None and right_shape.columns is None:
        return left.base_ring()._from_raw(table.entry(0, 0))
    return left.parent()._with_shape(Shape(left_shape.rows, right_shape.columns))._from_raw(table)


class _NonSquare(EvenMatrix):
    """The arithmetic of a matrix that lies in no ring: sums within one shape, and products between shapes that fit."""

    def _operand(self, other: object, operation: Operation = operator.add) -> Any:
        """Return a summand as an element of the same shape, and ``None`` for what is no matrix, vector or number."""
        is_matrix = isinstance(other, (EvenMatrix, SuperMatrixLike, Matrix, Vector, np.ndarray))
        return self.parent()._holding(other) if is_matrix or as_element(other) is not None else None

    def _operate(self, operation: Operation, other: object, reflected: bool = False) -> Any:
        if operation in (operator.add, operator.sub):
            return super()._operate(operation, other, reflected)
        scalar = as_element(other)
        if operation is operator.truediv and (reflected or scalar is None):
            raise TypeError(f"a {self.parent()._shape} can only be divided by an even number")
        if scalar is not None:
            return self._times_scalar(scalar, operation)
        if not isinstance(other, (EvenMatrix, SuperMatrixLike, Matrix, np.ndarray, HasMatrix)):
            return NotImplemented
        factor = self._as_factor(other, reflected)
        return _product(factor, self) if reflected else _product(self, factor)

    def _times_scalar(self, scalar: Element, operation: Operation) -> Any:
        """Return the product with an even number, or the quotient by it."""
        factor = operation(self.base_ring().one(), scalar)
        if not factor.is_even():
            raise ValueError(f"a scalar of even supermatrices must be even, but it is {scalar!s:.60}")
        matrix = self.change_ring(factor.parent())
        return matrix._new(matrix._table.mapped(factor._raw_form().__mul__))

    def _as_factor(self, other: Any, is_on_the_left: bool) -> EvenMatrix:
        """Return the other factor of a product. A matrix without parities must be square, and gets those that fit."""
        if isinstance(other, EvenMatrix):
            return other
        if isinstance(other, SuperMatrixLike):
            return other.supermatrix()
        shape = self.parent()._shape
        sizes = shape.rows if is_on_the_left else shape.columns
        if sizes is None:
            side = "left" if is_on_the_left else "right"
            raise ValueError(f"a {shape} takes no matrix from the {side}: use H or supertranspose() to turn it")
        return self.parent()._with_shape(Shape(sizes, sizes))._holding(other)

    def _is_plain_array(self, other: object) -> bool:
        return isinstance(other, np.ndarray) and other.ndim > 0

    def __neg__(self) -> Any:
        return self._neg_()

    def _latex_(self) -> str:
        return _as_latex(self)

    @property
    def H(self) -> Any:
        """
        The :meth:`conjugate_transpose`.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: psi = SuperMatrixSpace(A, (1, 1)).supervectors()([2, a])
            sage: psi.H * psi
            4 - a*b
        """
        return self.conjugate_transpose()


class RectangularSuperMatrix(_NonSquare, ModuleElement):
    """
    An immutable even supermatrix whose rows and columns have different sizes.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: W = SuperMatrixSpace(A, (1, 1), (2, 0))([[1, 2], [a, 3*a]]); W
        [  1   2]
        [-------]
        [  a 3*a]
        sage: (W * W.H).supertrace() == (W.H * W).supertrace()
        True
    """

    def _repr_(self) -> str:
        return _as_text(self)


class SupervectorElement(_NonSquare, Element):
    """
    An immutable supervector: even entries, and then odd ones. It is a column, or after a transpose a row.

    A row times a column is a Grassmann number, and a column times a row is a supermatrix.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: S = SuperMatrixSpace(A, (1, 1))
        sage: psi = S.supervectors()([2, a]); psi, psi.H
        ((2 | a), [2 | b])
        sage: S([[1, b], [a, 5]]) * psi
        (2 - a*b | 7*a)
        sage: psi * psi.H
        [  4|2*b]
        [---+---]
        [2*a|a*b]
    """

    def __len__(self) -> int:
        return sum(self.parent().superdimension())

    def __iter__(self) -> Iterator[Element]:
        return (self._entry(i, j) for i, j in np.ndindex(self._table.shape))

    def __getitem__(self, position: object) -> Any:
        if isinstance(position, slice):
            return self.list()[position]
        if isinstance(position, tuple):
            return super().__getitem__(position)
        index = as_index(position, len(self))
        return self._entry(0, index) if self.parent()._shape.rows is None else self._entry(index, 0)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return super().__array__(dtype, copy).ravel()

    def _repr_(self) -> str:
        entries = list(map(repr, self))
        bosons, _ = self.parent().superdimension()
        text = " | ".join(", ".join(part) for part in (entries[:bosons], entries[bosons:]) if part)
        if not _fits_the_width(text):
            return _as_text(self)
        return f"[{text}]" if self.parent()._shape.rows is None else f"({text})"

    def _vector_(self, ring: Parent | None = None) -> Vector:
        if not self._table.soul().is_zero():
            raise TypeError("Sage has no vectors of Grassmann numbers: use list(), matrix() or body()")
        return self.body() if ring is None else vector(ring, self.body())

    def list(self) -> Any:
        """
        Return the entries.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1)).supervectors()([2, a]).list()
            [2, a]
        """
        return [*self]

    def body(self) -> Vector:
        """
        Return the Sage vector of the constant terms.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1)).supervectors()([2 + a*b, a]).body()
            (2, 0)
        """
        matrix = super().body()
        return matrix.row(0) if self.parent()._shape.rows is None else matrix.column(0)

    def outer_product(self, other: SupervectorElement) -> Any:
        r"""
        Return the supermatrix `\psi \phi^{st}` of two columns. With the adjoint it is ``psi * phi.H``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: V = SuperMatrixSpace(A, (1, 1)).supervectors()
            sage: V([2, a]).outer_product(V([3, b])).matrix()
            [  6 2*b]
            [3*a a*b]
        """
        for factor in (self, other):
            if not isinstance(factor, SupervectorElement) or factor.parent()._shape.rows is None:
                raise TypeError(f"an outer product needs two supervectors that are columns, not {factor!r:.60}")
        return self * other.supertranspose()
