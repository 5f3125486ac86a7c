r"""
What the spaces of square supermatrices, of rectangular ones and of supervectors share: reading, and coercion
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.category import Category
from sage.matrix.matrix_space import MatrixSpace
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.grassmann import arrays
from sage_uosp._core.grassmann.rounding import is_finite
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.user_input import as_element, as_list, unwrapped
from sage_uosp._core.support.protocols import HasMatrix, SuperMatrixLike
from sage_uosp.superlinear._even_matrix import EvenMatrix
from sage_uosp.superlinear._shapes import Shape
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, common_algebra

if TYPE_CHECKING:
    from typing_extensions import Self


def _unwrapped_matrix(value: object) -> Any:
    """Return the supermatrix or the matrix of an element of a group or a Lie superalgebra, and others as they are."""
    if isinstance(value, (EvenMatrix, Matrix)) or not isinstance(value, SageObject) or as_element(value) is not None:
        return value
    if isinstance(value, SuperMatrixLike):
        return value.supermatrix()
    return value.matrix() if isinstance(value, HasMatrix) else value


class EvenMatrixSpace(UniqueRepresentation, Parent):
    """The matrices of one ``shape`` over a Grassmann algebra, each of whose entries has the parity of its place."""

    def __init__(self, algebra: Parent, shape: Shape, category: Category) -> None:
        self._algebra = algebra
        self._shape = shape
        Parent.__init__(self, category=category)

    @staticmethod
    def _space_of(algebra: Parent, shape: Shape) -> Any:
        """Return the space of any shape."""
        raise NotImplementedError

    def _with_shape(self, shape: Shape) -> Any:
        """Return the space of this shape over the same Grassmann algebra."""
        return self if shape == self._shape else self._space_of(self._algebra, shape)

    def _over(self, algebra: Parent) -> Self:
        """Return the space of the same shape over this Grassmann algebra."""
        return self if algebra is self._algebra else self._space_of(algebra, self._shape)

    def _from_raw(self, table: Table | list[list[Terms]]) -> Any:
        if not isinstance(table, Table):
            table = arrays.table(self._algebra._numbers, self._algebra.ngens(), table, self._shape.dimensions[1])
        return self.element_class(self, table)

    def _from_function(self, entry: Callable[[int, int], object]) -> Any:
        """Return the element that has ``entry(i, j)`` in the row ``i`` and the column ``j``."""
        height, width = self._shape.dimensions
        return self._from_raw([[self._entry(entry(i, j), i, j) for j in range(width)] for i in range(height)])

    def _rows_of(self, entries: object) -> list[list[Any]]:
        """Return the rows of a matrix as a user gave it."""
        height, width = self._shape.dimensions
        if isinstance(entries, np.ndarray) and entries.ndim == 1 and None in self._shape:
            entries = as_list(entries, "the supervector", height * width)
        if isinstance(entries, (Matrix, np.ndarray)):
            shape = entries.dimensions() if isinstance(entries, Matrix) else entries.shape
            if shape != (height, width):
                raise ValueError(f"the matrix must have the shape {(height, width)}, not {shape}")
            if isinstance(entries, Matrix):
                entries = entries.list()
            elif entries.dtype.kind in "fc" and entries.dtype not in (float, complex):
                entries = list(entries.flat)  # NumPy's list of a short float would be one of doubles.
            else:
                entries = entries.tolist()
        entries = as_list(entries, "the entries")
        if (entries or not height * width) and all(as_element(x) is not None for x in entries):
            what = "the supervector" if None in self._shape else "a flat list of entries"
            entries = as_list(entries, what, height * width)
            return [entries[i * width : (i + 1) * width] for i in range(height)]
        rows = as_list(entries, "the list of rows", height)
        return [as_list(row, f"row {i}", width) for i, row in enumerate(rows)]

    def _element_constructor_(self, entries: object = 0) -> Any:
        entries = _unwrapped_matrix(entries)
        if isinstance(entries, EvenMatrix):
            return self._from_supermatrix(entries)
        if as_element(entries) is not None:
            return self._from_scalar(entries)
        rows = self._rows_of(entries)
        return self._from_function(lambda i, j: rows[i][j])

    def _from_supermatrix(self, matrix: EvenMatrix) -> Any:
        """Return an element of this shape over any algebra as one of this space, matching generators by name."""
        source = matrix.parent()
        shape = self._shape
        if (source._shape.row_sizes, source._shape.column_sizes) != (shape.row_sizes, shape.column_sizes):
            wanted = f"of the size {shape.size_text()}" if source._shape.noun() == shape.noun() else f"a {shape}"
            raise ValueError(f"a {source._shape} is not {wanted}")
        if source is self:
            return matrix
        embedding = partial(self._algebra._renamed, source=source._algebra)
        return self._from_raw(matrix._table.embedded(self._algebra._numbers, embedding))

    def _from_scalar(self, value: object) -> Any:
        """Return the element that a number stands for. Without a unit matrix, that is only zero."""
        if self._algebra(value):
            raise ValueError(f"the number {value!s:.60} is no {self._shape}")
        return self._from_function(lambda i, j: 0)

    def _entry(self, value: object, i: int, j: int) -> Terms:
        """Return the raw form of the entry at ``(i, j)``. It must be finite and have the right parity."""
        place = i + j if None in self._shape else (i, j)
        try:
            terms = self._algebra(value)._raw_form()
        except (TypeError, ValueError) as error:
            raise type(error)(f"the entry at {place} is not in {self._algebra}: {error}") from None
        parity = self._shape.parity(i, j)
        if not terms.has_parity(parity):
            raise ValueError(f"the entry at {place} must be {'odd' if parity else 'even'}, but it is {value!s:.60}")
        if not is_finite(terms):
            raise ValueError(f"the entry at {place} is not finite")
        return terms

    def _algebra_of(self, other: object) -> Any:
        """Return the ring of the entries that a parent's elements bring, or ``None`` if they are not of this shape."""
        if isinstance(other, EvenMatrixSpace):
            return other._algebra if other._shape == self._shape else None
        if isinstance(other, MatrixSpace):
            return other.base_ring() if other.dims() == self._shape.dimensions else None
        return None

    def _coerce_map_from_(self, other: object) -> bool:
        algebra = self._algebra_of(other)
        return algebra is not None and self._algebra.has_coerce_map_from(algebra)

    def _pushout_(self, other: Parent) -> Self | None:
        algebra = self._algebra_of(other)
        try:
            return None if algebra is None else self._over(common_algebra(self._algebra, [algebra]))
        except TypeError:
            return None

    def _holding(self, value: object, own_precision: bool = False) -> Any:
        """Return a matrix or a scalar as an element of this shape, over the smallest algebra that has this one."""
        value = _unwrapped_matrix(value)
        if isinstance(value, EvenMatrix) and value.parent() is self:
            return value
        if isinstance(value, (EvenMatrix, Matrix)):
            parents = [value.base_ring()]
        else:
            scalar = as_element(value)
            entries = [scalar] if scalar is not None else [x for row in self._rows_of(value) for x in row]
            elements = (unwrapped(as_element(x, own_precision), self._algebra.base_ring()) for x in entries)
            parents = list(dict.fromkeys(x.parent() for x in elements if x is not None))
        return self._over(common_algebra(self._algebra, parents))(value)

    def _with_common_algebra(self, element: EvenMatrix, other: object) -> tuple[Any, Any]:
        """Return an element of this space and a supermatrix or a supervector of any shape, over one algebra."""
        matrix = (
            other.supermatrix() if isinstance(other, SuperMatrixLike) and not isinstance(other, EvenMatrix) else other
        )
        if not isinstance(matrix, EvenMatrix):
            raise TypeError(f"this needs a supermatrix or a supervector, whose rows have parities, not {other!r:.60}")
        algebra = common_algebra(self._algebra, [matrix.base_ring()])
        return self._over(algebra)(element), matrix.parent()._over(algebra)(matrix)

    def _an_element_(self) -> Any:
        odd_entries = (*self._algebra.gens(), 0)

        def entry(i: int, j: int) -> object:
            if not self._shape.parity(i, j):
                return i + 2 * j + 1
            return odd_entries[(2 * i + j) % len(odd_entries)]

        return self._from_function(entry)

    def grassmann_algebra(self) -> Parent:
        """
        Return the algebra of the entries; ``base_ring`` returns it too.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 0)).grassmann_algebra()
            Grassmann algebra in no generators over Rational Field
        """
        return self._algebra

    base_ring = grassmann_algebra

    def is_exact(self) -> bool:
        """
        Return whether the coefficients are exact.

        EXAMPLES::

            sage: SuperMatrixSpace(CDF, (1, 1)).is_exact()
            False
        """
        return self._algebra.is_exact()

    def change_ring(self, ring: Parent) -> Self:
        """
        Return the space over another Grassmann algebra, or over the same generators with other coefficients.

        EXAMPLES::

            sage: SuperMatrixSpace(GrassmannAlgebra(QQ, 'a, b'), (1, 1)).change_ring(RDF)
            Space of (1|1) supermatrices over Grassmann algebra in a, b over Real Double Field
        """
        if isinstance(ring, ExteriorAlgebra):
            return self._over(as_grassmann_algebra(ring))
        return self._over(self._algebra.change_ring(ring))

    def from_blocks(self, a: object, b: object, c: object, d: object) -> Any:
        """
        Return the supermatrix ``[[a, b], [c, d]]``. Each block is a matrix or a list of rows, or 0.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 2)).from_blocks([[5]], [[a, b]], 0, identity_matrix(2))
            [5|a b]
            [-+---]
            [0|1 0]
            [0|0 1]
        """

        def read(block: object, name: str, height: int, width: int) -> list[list[Any]]:
            if as_element(block) is not None and not block:
                return [[0] * width] * height
            if isinstance(block, Matrix):  # Sage has no vectors over a Grassmann algebra to return as rows.
                block = [[block[i, j] for j in range(block.ncols())] for i in range(block.nrows())]
            rows = as_list(block, f"the block {name}", height)
            return [as_list(row, f"a row of the block {name}", width) for row in rows]

        p, q = self._shape.row_sizes
        r, s = self._shape.column_sizes
        left = read(a, "a", p, r) + read(c, "c", q, r)
        right = read(b, "b", p, s) + read(d, "d", q, s)
        return self([first + second for first, second in zip(left, right)])

    def random_element(self, terms: int = 2) -> Any:
        """
        Return a supermatrix with a random body and at most ``terms`` further terms in each entry.

        EXAMPLES::

            sage: S = SuperMatrixSpace(GrassmannAlgebra(QQ, 'e', 4), (2, 1))
            sage: S.random_element() in S
            True
        """
        algebra = self._algebra

        def entry(i: int, j: int) -> Element:
            parity = self._shape.parity(i, j)
            value = algebra.random_element(terms, parity)
            constant = 0 if parity else algebra.base_ring().random_element()
            return value + constant

        return self._from_function(entry)
