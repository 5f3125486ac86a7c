r"""
Spaces of even supermatrices
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.rings import Rings
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.grassmann import arrays
from sage_uosp._core.grassmann.rounding import is_finite
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.user_input import as_element, as_list, as_size, unwrapped
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, NEED_RING_GENERATORS, copying, refusing
from sage_uosp._core.support.protocols import HasMatrix, SuperMatrixLike, SuperMatrixParent
from sage_uosp.base.saving import saved_call
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, common_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS, NEED_RING_GENERATORS, "nilradical")
class SuperMatrixSpace(SuperMatrixParent, UniqueRepresentation, Parent):
    r"""
    The ring of even square supermatrices: even entries in the diagonal blocks, and odd ones in the others.

    INPUT:

    - ``algebra`` -- a Grassmann algebra, or a commutative ring for one without generators
    - ``superdimension`` -- the pair `(p, q)` of the numbers of bosonic and fermionic rows; the bosonic ones come first

    An element is made from its rows, a flat list, a matrix of Sage or NumPy, or an even scalar.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: S = SuperMatrixSpace(A, (1, 1)); S
        Space of (1|1) supermatrices over Grassmann algebra in a, b over Rational Field
        sage: S([[2, a], [b, 3]]).berezinian()
        2/3 - 1/9*a*b
        sage: S([[2, 1], [b, 3]])
        Traceback (most recent call last):
        ...
        ValueError: the entry at (0, 1) must be odd, but it is 1
    """

    Element = SuperMatrix

    @staticmethod
    def __classcall_private__(cls: Any, algebra: Parent, superdimension: Any) -> Parent:
        p, q = as_list(superdimension, "the superdimension", 2)
        sizes = as_size(p, "the bosonic size"), as_size(q, "the fermionic size")
        return super().__classcall__(cls, as_grassmann_algebra(algebra), sizes)

    def __init__(self, algebra: Parent, superdimension: tuple[int, int]) -> None:
        self._algebra = algebra
        self._sizes = superdimension
        self._size = sum(superdimension)
        Parent.__init__(self, category=Rings())

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(None, "SuperMatrixSpace", self._algebra, self._sizes)

    def _repr_(self) -> str:
        return "Space of ({}|{}) supermatrices over {}".format(*self._sizes, self._algebra)

    def _latex_(self) -> str:
        return r"\mathrm{{Mat}}_{{{}|{}}}\left({}\right)".format(*self._sizes, latex(self._algebra))

    def _from_raw(self, table: Table | list[list[Terms]]) -> SuperMatrix:
        if not isinstance(table, Table):
            table = arrays.table(self._algebra._numbers, self._algebra.ngens(), table, self._size)
        return self.element_class(self, table)

    def _over(self, algebra: Parent) -> SuperMatrixSpace:
        """Return the space of the same size over this Grassmann algebra."""
        return self if algebra is self._algebra else SuperMatrixSpace(algebra, self._sizes)

    def _rows_of(self, entries: object) -> list[list[Any]]:
        """Return the rows of a matrix as a user gave it."""
        size = self._size
        if isinstance(entries, (Matrix, np.ndarray)):
            shape = entries.dimensions() if isinstance(entries, Matrix) else entries.shape
            if shape != (size, size):
                raise ValueError(f"the matrix must have the shape {(size, size)}, not {shape}")
            if isinstance(entries, Matrix):
                entries = entries.list()
            elif entries.dtype.kind in "fc" and entries.dtype not in (float, complex):
                entries = list(entries.flat)  # NumPy's list of a short float would be one of doubles.
            else:
                entries = entries.tolist()
        entries = as_list(entries, "the entries")
        if entries and all(as_element(x) is not None for x in entries):
            entries = as_list(entries, "a flat list of entries", size * size)
            return [entries[start : start + size] for start in range(0, size * size, size)]
        rows = as_list(entries, "the list of rows", size)
        return [as_list(row, f"row {i}", size) for i, row in enumerate(rows)]

    def _element_constructor_(self, entries: object = 0) -> SuperMatrix:
        entries = _unwrapped_matrix(entries)
        if isinstance(entries, SuperMatrix):
            return self._from_supermatrix(entries)
        if as_element(entries) is not None:
            return self._from_scalar(entries)
        rows = self._rows_of(entries)
        return self._from_raw([[self._entry(x, i, j) for j, x in enumerate(row)] for i, row in enumerate(rows)])

    def _from_supermatrix(self, matrix: SuperMatrix) -> SuperMatrix:
        """Return a supermatrix of this size over any algebra as one of this space, matching generators by name."""
        source = matrix.parent()
        if source._sizes != self._sizes:
            raise ValueError("a ({}|{}) supermatrix is not of the size ({}|{})".format(*source._sizes, *self._sizes))
        if source is self:
            return matrix
        embedding = partial(self._algebra._renamed, source=source._algebra)
        return self._from_raw(matrix._table.embedded(self._algebra._numbers, embedding))

    def _from_scalar(self, value: object) -> SuperMatrix:
        """Return an even scalar times the unit matrix."""
        scalar = self._algebra(value)
        if not scalar.is_even():
            raise ValueError(f"a scalar of even supermatrices must be even, but it is {scalar!s:.60}")
        diagonal = self._entry(scalar, 0, 0)
        zero = self._algebra.zero()._raw_form()
        indices = range(self._size)
        return self._from_raw([[diagonal if i == j else zero for j in indices] for i in indices])

    def _entry(self, value: object, i: int, j: int) -> Terms:
        """Return the raw form of the entry at ``(i, j)``. It must be finite and have the right parity."""
        try:
            terms = self._algebra(value)._raw_form()
        except (TypeError, ValueError) as error:
            raise type(error)(f"the entry at {(i, j)} is not in {self._algebra}: {error}") from None
        parity = (i >= self._sizes[0]) != (j >= self._sizes[0])
        if not terms.has_parity(parity):
            raise ValueError(f"the entry at {(i, j)} must be {'odd' if parity else 'even'}, but it is {value!s:.60}")
        if not is_finite(terms):
            raise ValueError(f"the entry at {(i, j)} is not finite")
        return terms

    def _algebra_of(self, other: object) -> Any:
        """Return the ring of the entries that a parent's elements bring, or ``None`` if they are not of this size."""
        if isinstance(other, SuperMatrixSpace):
            return other._algebra if other._sizes == self._sizes else None
        if isinstance(other, MatrixSpace):
            return other.base_ring() if other.dims() == (self._size, self._size) else None
        if isinstance(other, SuperMatrixParent):
            return self._algebra_of(other.supermatrix_space())
        return other if isinstance(other, type) or other in Rings() else None

    def _coerce_map_from_(self, other: object) -> bool:
        algebra = self._algebra_of(other)
        return algebra is not None and self._algebra.has_coerce_map_from(algebra)

    def _pushout_(self, other: Parent) -> SuperMatrixSpace | None:
        algebra = self._algebra_of(other)
        try:
            return None if algebra is None else self._over(common_algebra(self._algebra, [algebra]))
        except TypeError:
            return None

    def _holding(self, value: object, own_precision: bool = False) -> SuperMatrix:
        """Return a matrix or a scalar as a supermatrix of this size, over the smallest algebra that has this one."""
        value = _unwrapped_matrix(value)
        if isinstance(value, SuperMatrix) and value.parent() is self:
            return value
        if isinstance(value, (SuperMatrix, Matrix)):
            parents = [value.base_ring()]
        else:
            scalar = as_element(value)
            entries = [scalar] if scalar is not None else [x for row in self._rows_of(value) for x in row]
            elements = (unwrapped(as_element(x, own_precision), self._algebra.base_ring()) for x in entries)
            parents = list(dict.fromkeys(x.parent() for x in elements if x is not None))
        return self._over(common_algebra(self._algebra, parents))(value)

    def _an_element_(self) -> SuperMatrix:
        p = self._sizes[0]
        odd_entries = (*self._algebra.gens(), 0)

        def entry(i: int, j: int) -> object:
            if (i < p) == (j < p):
                return i + 2 * j + 1
            return odd_entries[(2 * i + j) % len(odd_entries)]

        return self([[entry(i, j) for j in range(self._size)] for i in range(self._size)])

    def grassmann_algebra(self) -> Parent:
        """
        Return the algebra of the entries; ``base_ring`` returns it too.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 0)).grassmann_algebra()
            Grassmann algebra in no generators over Rational Field
        """
        return self._algebra

    base_ring = grassmann_algebra

    def superdimension(self) -> tuple[int, int]:
        """
        Return the numbers of bosonic and fermionic rows.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (3, 2)).superdimension()
            (3, 2)
        """
        return self._sizes

    def characteristic(self) -> Integer:
        """
        Return the characteristic.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (3, 2)).characteristic()
            0
        """
        return self._algebra.base_ring().characteristic() if self._size else ZZ.one()

    def is_commutative(self) -> bool:
        """
        Return whether there is at most one row.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 0)).is_commutative()
            False
        """
        return self._size <= 1

    def is_exact(self) -> bool:
        """
        Return whether the coefficients are exact.

        EXAMPLES::

            sage: SuperMatrixSpace(CDF, (1, 1)).is_exact()
            False
        """
        return self._algebra.is_exact()

    def change_ring(self, ring: Parent) -> SuperMatrixSpace:
        """
        Return the space over another Grassmann algebra, or over the same generators with other coefficients.

        EXAMPLES::

            sage: SuperMatrixSpace(GrassmannAlgebra(QQ, 'a, b'), (1, 1)).change_ring(RDF)
            Space of (1|1) supermatrices over Grassmann algebra in a, b over Real Double Field
        """
        if isinstance(ring, ExteriorAlgebra):
            return self._over(as_grassmann_algebra(ring))
        return self._over(self._algebra.change_ring(ring))

    def from_blocks(self, a: object, b: object, c: object, d: object) -> SuperMatrix:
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

        p, q = self._sizes
        left = read(a, "a", p, p) + read(c, "c", q, p)
        right = read(b, "b", p, q) + read(d, "d", q, q)
        return self([first + second for first, second in zip(left, right)])

    def random_element(self, terms: int = 2) -> SuperMatrix:
        """
        Return a supermatrix with a random body and at most ``terms`` further terms in each entry.

        EXAMPLES::

            sage: S = SuperMatrixSpace(GrassmannAlgebra(QQ, 'e', 4), (2, 1))
            sage: S.random_element() in S
            True
        """
        algebra = self._algebra
        p, q = self._sizes
        parities = [0] * p + [1] * q

        def entry(parity: int) -> Element:
            value = algebra.random_element(terms, parity)
            constant = 0 if parity else algebra.base_ring().random_element()
            return value + constant

        return self([[entry((row + column) % 2) for column in parities] for row in parities])


def _unwrapped_matrix(value: object) -> Any:
    """Return the supermatrix or the matrix of an element of a group or a Lie superalgebra, and others as they are."""
    if isinstance(value, (SuperMatrix, Matrix)) or not isinstance(value, SageObject) or as_element(value) is not None:
        return value
    if isinstance(value, SuperMatrixLike):
        return value.supermatrix()
    return value.matrix() if isinstance(value, HasMatrix) else value


def holding(space: SuperMatrixSpace, value: object, own_precision: bool = False) -> SuperMatrix:
    """
    Return a matrix as a supermatrix of the size of ``space``, over the smallest algebra that has the entries of both.

    EXAMPLES::

        sage: from sage_uosp.superlinear.supermatrix_space import holding
        sage: holding(SuperMatrixSpace(QQ, (1, 0)), [[0.5r]]).base_ring()
        Grassmann algebra in no generators over Real Double Field
    """
    return space._holding(value, own_precision)
