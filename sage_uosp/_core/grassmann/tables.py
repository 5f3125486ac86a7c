"""
Matrices of Grassmann numbers, entry by entry: the plain path, which works over every ring
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from sage.matrix.matrix_space import MatrixSpace
from sage.structure.element import Matrix

from sage_uosp._core.grassmann.terms import Terms, dot, largest
from sage_uosp._core.numbers.exact import Coefficient, Data, Numbers, Rows
from sage_uosp._core.support import limits
from sage_uosp._core.support.masks import support
from sage_uosp._core.support.progress import with_progress, with_progress_if_long

#: From this many pairs of terms on, a product goes through the sparse factors of its right side, if they are known.
_MANY_PAIRS = 10**9
#: A list of factors is forgotten if they and their maps are more than this.
_MOST_STEPS = 200
#: A matrix with fewer terms is sparse enough to be a factor itself.
_FEW_TERMS = 2000


class SparseFactor(NamedTuple):
    """A sparse square matrix that is made when it is needed: the image of ``source()`` under some ``maps``."""

    source: Callable[[], Table]
    maps: tuple[Callable[[Table], Table], ...] = ()

    def table(self) -> Table:
        """Return the matrix."""
        table = self.source()
        for function in self.maps:
            table = function(table)
        return table

    def mapped(self, function: Callable[[Table], Table]) -> SparseFactor:
        """Return the image under one more map."""
        return SparseFactor(self.source, (*self.maps, function))


def multiplied(first: Table, factors: Sequence[SparseFactor], cap: int | None = None) -> Table:
    """Return ``first`` times all the factors, without the terms of a degree above ``cap``."""
    result = first
    for factor in with_progress(factors, len(factors), "multiplying the levels", "level"):
        # Nothing else holds a partial product, so its memory may be used again.
        result = first.times(factor.table(), cap) if result is first else result.consumed_times(factor.table(), cap)
    return result


class Table:
    """
    A matrix of :class:`.Terms`. It is never changed once it is made.

    :class:`.ArrayTable` has the same methods.
    """

    #: Even supermatrices whose product this matrix is, such as the levels of a chart. Most matrices know none.
    factors: tuple[SparseFactor, ...] = ()

    def __init__(self, numbers: Numbers, rows: Sequence[Sequence[Terms]], width: int) -> None:
        self.numbers = numbers
        self._rows = [list(row) for row in rows]
        self.shape = (len(rows), width)

    def like(self, rows: Sequence[Sequence[Terms]], width: int) -> Table:
        """Return a matrix with other entries, stored in the same way."""
        return Table(self.numbers, rows, width)

    def rows(self) -> list[list[Terms]]:
        """Return the entries."""
        return [list(row) for row in self._rows]

    def entry(self, i: int, j: int) -> Terms:
        """Return one entry."""
        return self._rows[i][j]

    def mapped(self, function: Callable[[Terms], Terms]) -> Table:
        """Apply ``function`` to each entry."""
        return self.like([[function(x) for x in row] for row in self.rows()], self.shape[1])

    def read(self, other: Table) -> Table:
        """Return a matrix over another ring as one over this ring, stored in the same way."""
        return self.like([[x.converted(self.numbers) for x in row] for row in other.rows()], other.shape[1])

    def real_coefficients(self) -> Table:
        """Return the matrix with the real part of each floating-point coefficient."""
        return self.mapped(lambda x: x.mapped(lambda c: (c + c.conjugate()) / 2))

    def constant(self, rows: Sequence[Sequence[Coefficient]]) -> Table:
        """Return a square table of coefficients as a matrix of the same kind."""
        zero = Terms(self.numbers, {})
        return self.like([[zero.constant(c) for c in row] for row in rows], len(rows))

    def identity(self) -> Table:
        """Return the unit matrix with as many rows."""
        return self.diagonal([self.numbers.one] * self.shape[0])

    def diagonal(self, entries: Sequence[Coefficient]) -> Table:
        """Return a diagonal matrix of the same kind."""
        zero = self.numbers.zero
        size = len(entries)
        return self.constant([[c if i == j else zero for j in range(size)] for i, c in enumerate(entries)])

    def body(self) -> Rows:
        """Return the constant coefficients."""
        return [[x.body() for x in row] for row in self._rows]

    def body_matrix(self) -> Matrix:
        """Return the constant coefficients as a Sage matrix."""
        return MatrixSpace(self.numbers.ring, *self.shape)([self.numbers.decode(c) for row in self.body() for c in row])

    def soul(self) -> Table:
        """Return the nilpotent part."""
        return self.mapped(Terms.soul)

    def truncated(self, cap: int) -> Table:
        """Return the terms of a degree of at most ``cap``."""
        return self.mapped(lambda x: Terms(self.numbers, x.truncated(cap).data))

    def count(self) -> int:
        """Return the number of terms."""
        return sum(len(x.data) for row in self._rows for x in row)

    def support(self) -> int:
        """Return the generators that occur, as a mask."""
        return support({mask for row in self._rows for x in row for mask in x.data})

    def is_zero(self) -> bool:
        """Return whether every entry is zero."""
        return all(x.is_zero() for row in self._rows for x in row)

    def magnitude(self) -> float:
        """Return the largest absolute value of a coefficient."""
        return largest(x.magnitude() for row in self._rows for x in row)

    def magnitudes(self) -> Any:
        """Return the :meth:`magnitude` of each entry, as a NumPy matrix."""
        return np.array([[x.magnitude() for x in row] for row in self._rows], dtype=float).reshape(self.shape)

    def scaled(self, factor: Coefficient) -> Table:
        """Return the product with a coefficient."""
        return self.mapped(lambda x: x.scaled(factor))

    def signed(self, signs: Sequence[Sequence[int]]) -> Table:
        """Return the matrix with each entry times its sign."""
        rows = [[x if s > 0 else -x for x, s in zip(row, line)] for row, line in zip(self._rows, signs)]
        return self.like(rows, self.shape[1])

    def conjugate(self) -> Table:
        """Return the matrix of the conjugate entries."""
        return self.mapped(Terms.conjugate)

    def transpose(self) -> Table:
        """Return the plain transpose."""
        return self.like([[row[j] for row in self._rows] for j in range(self.shape[1])], self.shape[0])

    def graded_transpose(self, bosonic_rows: int, bosonic_columns: int) -> Table:
        """Return the supertranspose of a matrix with so many bosonic rows and columns."""
        height, width = self.shape
        bosonic_signs = [1] * height
        fermionic_signs = [-1] * bosonic_rows + [1] * (height - bosonic_rows)
        signs = [bosonic_signs] * bosonic_columns + [fermionic_signs] * (width - bosonic_columns)
        return self.transpose().signed(signs)

    def supertranspose(self, bosons: int) -> Table:
        """Return the supertranspose of a square matrix with so many bosonic rows."""
        return self.graded_transpose(bosons, bosons)

    def supertrace(self, bosons: int) -> Terms:
        """Return the supertrace of a square matrix with so many bosonic rows."""
        entries = (self.entry(i, i) if i < bosons else -self.entry(i, i) for i in range(self.shape[0]))
        return sum(entries, Terms(self.numbers, {}))

    def embedded(self, numbers: Numbers, embedding: Callable[[Terms], Terms]) -> Table | list[list[Terms]]:
        """Return the image under a homomorphism into an algebra over ``numbers``, as a matrix or as its rows."""
        return [[embedding(x) for x in row] for row in self.rows()]

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> Table:
        """Return the matrix of these rows and columns, in this order."""
        return self.like([[self._rows[i][j] for j in columns] for i in rows], len(columns))

    def beside(self, other: Table) -> Table:
        """Return the matrix with the columns of ``other`` appended."""
        return self.like([a + b for a, b in zip(self._rows, other.rows())], self.shape[1] + other.shape[1])

    def __add__(self, other: Table) -> Table:
        return self.like([[x + y for x, y in zip(a, b)] for a, b in zip(self._rows, other.rows())], self.shape[1])

    def __sub__(self, other: Table) -> Table:
        return self + other.scaled(-self.numbers.one)

    def times(self, other: Table, cap: int | None = None) -> Table:
        """Return the product, without its terms of a degree above ``cap``."""
        rows = self._rows
        columns = other.transpose().rows()
        height, inner = self.shape
        width = len(columns)
        if not (height and inner and width):
            return self.like([[Terms(self.numbers, {})] * width] * height, width)
        work = self.count() * other.count() // inner
        if cap is None:
            limits.PLAIN_PAIRS.check(work, "this product has {} pairs of terms")
        else:
            rows = [[x.truncated(cap) for x in row] for row in rows]
        row_data = [[x.data for x in row] for row in rows]
        column_data = [[y.data for y in column] for column in columns]
        self.numbers.check_product(chain(*row_data), chain(*column_data), inner)

        # A ring may have a faster product of its own. Either way the entries come column by column.
        products = self.numbers.products(row_data, column_data) if cap is None else None
        if products is None:
            products = _plain_product(rows, columns)
        entries = [
            Terms(self.numbers, data) for data in with_progress_if_long(products, height * width, work, "multiplying")
        ]
        return self.like([entries[i::height] for i in range(height)], width)

    def consumed_times(self, other: Table, cap: int | None = None) -> Table:
        """Return :meth:`times`, perhaps in the memory of this matrix. Nothing else may hold it or a view of it."""
        return self.times(other, cap)

    def factored(self, factors: Sequence[SparseFactor]) -> Table:
        """Return this matrix, which must be new, with the knowledge that it is the product of ``factors``."""
        steps = sum(1 + len(factor.maps) for factor in factors)
        if 0 < steps <= _MOST_STEPS and self.cost() >= _FEW_TERMS:
            self.factors = tuple(factors)
        return self

    def cost(self) -> int:
        """Return the number of terms, each weighted by what its coefficient costs in a product; a double costs 1."""
        return sum(self.numbers.cost(c) for row in self._rows for x in row for c in x.data.values())

    def useful_factors(self, left: Table | None = None) -> tuple[SparseFactor, ...]:
        """Return the factors, if they shorten the inverse of this matrix, or else the product of ``left`` with it."""
        if not self.factors:
            return ()
        partner = self if left is None else left
        if partner.cost() * self.cost() <= _MANY_PAIRS:
            return ()
        if left is None or self.numbers.epsilon is not None:
            return self.factors
        # Exact coefficients grow on the way, unless the levels of the two sides may cancel.
        may_cancel = left.factors and left.factors[-1].source is self.factors[0].source
        return self.factors if may_cancel else ()

    def image(self, function: Callable[[Table], Table], reverses: bool = False) -> Table:
        """Return the image under a map that keeps products or ``reverses`` them, and so keeps the factors known."""
        factors = [factor.mapped(function) for factor in self.factors]
        return function(self).factored(factors[::-1] if reverses else factors)

    def _as_factors(self) -> tuple[SparseFactor, ...]:
        """Return sparse factors of this matrix: the known ones, or itself if it has few terms, or else none."""
        if self.factors:
            return self.factors
        if self.cost() < _FEW_TERMS:
            return (SparseFactor(lambda: self),)
        return ()

    def __matmul__(self, other: Table) -> Table:
        if not (self.factors or other.factors):
            return self.times(other)
        factors = other.useful_factors(self)
        product = multiplied(self, factors) if factors else self.times(other)
        left_factors = self._as_factors()
        right_factors = other._as_factors()
        if left_factors and right_factors and self.shape == other.shape:
            return product.factored(left_factors + right_factors)
        return product

    def deviation(self, other: Table) -> Table:
        """Return the product minus the unit matrix."""
        return self @ other - self.identity()


def _plain_product(rows: Sequence[Sequence[Terms]], columns: Sequence[Sequence[Terms]]) -> Iterator[Data]:
    """Yield the entries of a product, column by column."""
    for column in columns:
        used = [k for k, y in enumerate(column) if y.data]
        if not used:
            used = [0]  # A dot product needs at least one summand.
        factors = [column[k] for k in used]
        for row in rows:
            yield dot([row[k] for k in used], factors).data
