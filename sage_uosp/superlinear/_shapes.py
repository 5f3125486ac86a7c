"""
The shape of a supermatrix or a supervector: the parities of its rows and columns
"""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from sage_uosp._core.families import Sizes

#: A supervector is stored with one bosonic column or row.
_SINGLE = (1, 0)


def by_parity(sizes: Sizes) -> tuple[range, range]:
    """Return the bosonic and the fermionic indices."""
    return range(sizes[0]), range(sizes[0], sum(sizes))


def product_indices(first: Sizes, second: Sizes) -> list[tuple[int, int]]:
    """Return the pairs of indices of a tensor product: the even ones first, and otherwise in lexicographic order."""
    pairs = product(range(sum(first)), range(sum(second)))
    return sorted(pairs, key=lambda pair: (pair[0] >= first[0]) != (pair[1] >= second[0]))


def _product_sizes(first: Sizes | None, second: Sizes | None) -> Sizes | None:
    """Return the sizes of a tensor product, which lacks an index only if both factors do."""
    if first is None or second is None:
        return first or second
    (p, q), (r, s) = first, second
    return p * r + q * s, p * s + q * r


class Shape(NamedTuple):
    """The sizes of the rows and of the columns. A supervector has ``None`` for the index that it lacks."""

    rows: Sizes | None
    columns: Sizes | None

    def __str__(self) -> str:
        return f"{self.size_text()} {self.noun()}"

    def size_text(self) -> str:
        """Return a text such as ``(2|1)`` or ``(2|1) x (1|1)``."""
        different = dict.fromkeys(sizes for sizes in self if sizes is not None)
        return " x ".join(f"({p}|{q})" for p, q in different)

    def noun(self) -> str:
        """Return what has this shape."""
        if self.rows is None:
            return "row supervector"
        return "supervector" if self.columns is None else "supermatrix"

    @property
    def row_sizes(self) -> Sizes:
        """The numbers of bosonic and of fermionic rows that are stored."""
        return self.rows or _SINGLE

    @property
    def column_sizes(self) -> Sizes:
        """The numbers of bosonic and of fermionic columns that are stored."""
        return self.columns or _SINGLE

    @property
    def dimensions(self) -> tuple[int, int]:
        """The numbers of all rows and of all columns that are stored."""
        return sum(self.row_sizes), sum(self.column_sizes)

    def parity(self, i: int, j: int) -> int:
        """Return the parity of an entry."""
        return int((i >= self.row_sizes[0]) != (j >= self.column_sizes[0]))

    def transposed(self) -> Shape:
        """Return the shape of the supertranspose."""
        return Shape(self.columns, self.rows)

    def tensor(self, other: Shape) -> Shape:
        """Return the shape of the Kronecker product."""
        return Shape(_product_sizes(self.rows, other.rows), _product_sizes(self.columns, other.columns))
