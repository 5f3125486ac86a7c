"""
Matrices of Grassmann numbers, entry by entry: the plain path, which works over every ring
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from sage_uosp.base.parallel import with_progress
from sage_uosp.superlinear._kernel import pairs
from sage_uosp.superlinear._kernel.coefficients import Numbers, RadicalNumbers
from sage_uosp.superlinear._kernel.radical_products import has_integer_roots, radical_product
from sage_uosp.superlinear._kernel.terms import Terms, dot, largest

#: A product with fewer pairs of terms is over before a progress bar would appear.
_QUICK_PAIRS = 10**5


class Table:
    """
    A matrix of :class:`.Terms`. It is never changed once it is made.

    :class:`.ArrayTable` has the same methods.
    """

    def __init__(self, numbers: Numbers, rows: Sequence[Sequence[Terms]], width: int) -> None:
        self.numbers, self._rows, self.shape = numbers, [list(row) for row in rows], (len(rows), width)

    def like(self, rows: Sequence[Sequence[Terms]], width: int) -> Any:
        """Return a matrix with other entries, stored in the same way."""
        return Table(self.numbers, rows, width)

    def rows(self) -> list[list[Terms]]:
        """Return the entries."""
        return [list(row) for row in self._rows]

    def entry(self, i: int, j: int) -> Terms:
        """Return one entry."""
        return self._rows[i][j]

    def mapped(self, function: Callable[[Terms], Terms]) -> Any:
        """Apply ``function`` to each entry."""
        return self.like([[function(x) for x in row] for row in self.rows()], self.shape[1])

    def constant(self, rows: Sequence[Sequence[Any]]) -> Any:
        """Return a square table of coefficients as a matrix of the same kind."""
        zero = Terms(self.numbers, {})
        return self.like([[zero.constant(c) for c in row] for row in rows], len(rows))

    def identity(self) -> Any:
        """Return the unit matrix with as many rows."""
        size = range(self.shape[0])
        return self.constant([[self.numbers.one if i == j else self.numbers.zero for j in size] for i in size])

    def body(self) -> list[list[Any]]:
        """Return the constant coefficients."""
        return [[x.body() for x in row] for row in self._rows]

    def soul(self) -> Any:
        """Return the nilpotent part."""
        return self.mapped(Terms.soul)

    def truncated(self, cap: int) -> Any:
        """Return the terms of a degree of at most ``cap``."""
        return self.mapped(lambda x: Terms(self.numbers, x.truncated(cap).data))

    def count(self) -> int:
        """Return the number of terms."""
        return sum(len(x.data) for row in self._rows for x in row)

    def support(self) -> int:
        """Return the generators that occur, as a mask."""
        total = 0
        for mask in {mask for row in self._rows for x in row for mask in x.data}:
            total |= mask
        return total

    def is_zero(self) -> bool:
        """Return whether every entry is zero."""
        return all(x.is_zero() for row in self._rows for x in row)

    def magnitude(self) -> Any:
        """Return the largest absolute value of a coefficient."""
        return largest(x.magnitude() for row in self._rows for x in row)

    def scaled(self, factor: Any) -> Any:
        """Return the product with a coefficient."""
        return self.mapped(lambda x: x.scaled(factor))

    def signed(self, signs: Sequence[Sequence[int]]) -> Any:
        """Return the matrix with each entry times its sign."""
        rows = [[x if s > 0 else -x for x, s in zip(row, line)] for row, line in zip(self._rows, signs)]
        return self.like(rows, self.shape[1])

    def conjugate(self) -> Any:
        """Return the matrix of the conjugate entries."""
        return self.mapped(Terms.conjugate)

    def transpose(self) -> Any:
        """Return the plain transpose."""
        return self.like([[row[j] for row in self._rows] for j in range(self.shape[1])], self.shape[0])

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> Any:
        """Return the matrix of these rows and columns, in this order."""
        return self.like([[self._rows[i][j] for j in columns] for i in rows], len(columns))

    def beside(self, other: Any) -> Any:
        """Return the matrix with the columns of ``other`` appended."""
        return self.like([a + b for a, b in zip(self._rows, other.rows())], self.shape[1] + other.shape[1])

    def __add__(self, other: Any) -> Any:
        return self.like([[x + y for x, y in zip(a, b)] for a, b in zip(self._rows, other.rows())], self.shape[1])

    def __sub__(self, other: Any) -> Any:
        return self + other.scaled(-self.numbers.one)

    def times(self, other: Any, cap: int | None = None) -> Any:
        """Return the product, without its terms of a degree above ``cap``."""
        left, right = self._rows, other.transpose().rows()
        if not self.shape[1]:
            return self.like([[Terms(self.numbers, {})] * len(right)] * len(left), len(right))
        work = self.count() * other.count() // self.shape[1]
        if cap is not None:
            left = [[x.truncated(cap) for x in row] for row in left]
        else:
            pairs.check_plain_product(work)
        is_integral = cap is None and isinstance(self.numbers, RadicalNumbers) and has_integer_roots([*left, *right])
        entries = (radical_product if is_integral else _plain_product)(left, right)
        if work > _QUICK_PAIRS:
            entries = with_progress(entries, len(left) * len(right), "multiplying", "entry")
        found = list(entries)
        return self.like([found[i :: len(left)] for i in range(len(left))], len(right))

    def consumed_times(self, other: Any, cap: int | None = None) -> Any:
        """Return :meth:`times`, perhaps in the memory of this matrix. Nothing else may hold it or a view of it."""
        return self.times(other, cap)

    def __matmul__(self, other: Any) -> Any:
        return self.times(other)


def _plain_product(rows: Sequence[Sequence[Terms]], columns: Sequence[Sequence[Terms]]) -> Iterator[Terms]:
    """Yield the entries of a product, column by column."""
    for column in columns:
        used = [k for k, y in enumerate(column) if y.data] or [0]
        factors = [column[k] for k in used]
        for row in rows:
            yield Terms(row[0].numbers, dot([row[k] for k in used], factors).data)
