"""
The raw numbers with formal square roots: their signs, their matrix products, determinants and inverses
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, product

import numpy as np
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import radical_sums as sums
from sage_uosp._core.numbers.exact import Coefficient, Data, Numbers, Rows
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress
from sage_uosp.superlinear._radical_arrays import RadicalLine
from sage_uosp.superlinear._radical_products import integer_products, radical_line

#: In a product, each root of a coefficient costs as much as so many doubles.
_ROOT_COST = 5


def _as_line(entries: Sequence[Data]) -> RadicalLine:
    """Return a row or a column with each coefficient in its integer form."""
    return radical_line([[(mask, c._integer_form) for mask, c in entry.items()] for entry in entries])


def _has_roots(rows: Rows) -> bool:
    """Return whether a table holds a root other than `i`."""
    return any(mask > 1 for row in rows for c in row for mask in c._sum)


class RadicalNumbers(Numbers):
    """The algebraic numbers of ``ring``, held as elements of the radical ``field``."""

    def __init__(self, ring: Parent, field: Parent) -> None:
        self._field = field
        super().__init__(ring)

    def encode(self, value: RingElement) -> Coefficient:
        return self._field(value)

    rational = read = encode

    def decode(self, c: Coefficient) -> RingElement:
        return self.ring(c)

    def exported(self, c: Coefficient) -> RingElement:
        return c

    def imaginary_unit(self) -> Coefficient:
        return self._field.gen()

    def sign(self, c: Coefficient) -> int | None:
        return sums.sign(c.real()._sum)

    def magnitude(self, c: Coefficient) -> float:
        return abs(complex(c))

    def inverse(self, c: Coefficient) -> Coefficient:
        return ~c

    def sqrt(self, c: Coefficient) -> Coefficient:
        return c.sqrt()

    def cost(self, c: Coefficient) -> int:
        return _ROOT_COST * len(c._integer_form[0] if c._integer_form else c._sum)

    def products(self, rows: Sequence[Sequence[Data]], columns: Sequence[Sequence[Data]]) -> Iterator[Data] | None:
        if columns and all(c._integer_form for x in chain(*rows, *columns) for c in x.values()):
            return self._integer_products(rows, columns)
        return None

    def _integer_products(self, rows: Sequence[Sequence[Data]], columns: Sequence[Sequence[Data]]) -> Iterator[Data]:
        """Yield the entries of a product column by column, if all coefficients have only roots of integers."""
        row_lines = [_as_line(row) for row in rows]
        column_lines = [_as_line(column) for column in columns]
        element_class = type(self.one)
        for entry, (column, row) in zip(integer_products(row_lines, column_lines), product(column_lines, row_lines)):
            denominator = row.denominator * column.denominator
            yield {mask: element_class(self._field, (numerators, denominator)) for mask, numerators in entry}

    def _table(self, rows: Rows) -> Table:
        """Return a square matrix of coefficients as one of Grassmann numbers, for the sake of its fast product."""
        return Table(self, [], 0).constant(rows)

    def _times(self, left: Table, right: Table) -> Table:
        """Return the product of two constant matrices, or refuse one with too many pairs of roots."""
        left_size = sum(len(c._sum) for row in left.body() for c in row)
        right_size = sum(len(c._sum) for row in right.body() for c in row)
        limits.ROOT_PAIRS.check(left_size * right_size // left.shape[1], "this needs a product with {} pairs of terms")
        return left @ right

    def _adjugate(self, rows: Rows) -> tuple[Coefficient, Table]:
        r"""
        Return the determinant and the adjugate after Faddeev and Le Verrier: a division would multiply the roots.

        From `B_1 = 1`, let `e_k = \operatorname{tr}(A B_k) / k` and `B_{k + 1} = e_k - A B_k`. For `A` of size `n`, the
        determinant is `e_n` and the adjugate is `B_n`.
        """
        size = len(rows)
        table = self._table(rows)
        one = table.identity()
        following = one
        for k in with_progress(range(1, size + 1), size, "determinant", " steps"):
            current = following
            step = self._times(table, current)
            coefficient = sum(step.entry(i, i).body() for i in range(size)) / k
            following = one.scaled(coefficient) - step
        return coefficient, current

    def _is_inverted_by_adjoint(self, rows: Rows) -> bool:
        """Return whether the inverse is the adjoint. That takes one product, in which the roots cancel."""
        array = self.array(rows)
        if not np.allclose(array.conj().T @ array, np.eye(len(rows))):
            return False
        table = self._table(rows)
        return (self._times(table.conjugate().transpose(), table) - table.identity()).is_zero()

    def determinant(self, rows: Rows) -> Coefficient:
        if not _has_roots(rows):
            return super().determinant(rows)
        is_real = not any(c.imag() for row in rows for c in row)
        if is_real and self._is_inverted_by_adjoint(rows):  # The determinant is 1 or -1, and doubles can tell which.
            return self.rational(round(np.linalg.det(self.array(rows)).real))
        return self._adjugate(rows)[0]

    def inverse_matrix(self, rows: Rows) -> Rows:
        if not _has_roots(rows):
            return super().inverse_matrix(rows)
        if self._is_inverted_by_adjoint(rows):
            return self._table(rows).conjugate().transpose().body()
        determinant, adjugate = self._adjugate(rows)
        return adjugate.scaled(~determinant).body()
