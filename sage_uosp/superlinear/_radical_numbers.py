"""
The kernel's numbers with formal square roots

In a product of matrices, each row and each column is brought to one denominator, and the roots are multiplied as
bitmasks. That saves a Sage element and a greatest common divisor for each pair of terms.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from math import gcd, lcm, prod
from typing import Any

import numpy as np
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core import limits
from sage_uosp._core import radical_sums as sums
from sage_uosp._core.masks import crossings, degree
from sage_uosp._core.policy import Coefficient, Data, Numbers, Rows
from sage_uosp._core.progress import paced, with_progress
from sage_uosp._core.tables import Table

#: The integer coefficients of products of roots, and their common denominator.
Integral = tuple[dict[int, int], int]


def _over_one_denominator(line: Sequence[Data]) -> tuple[int, list[list[Any]]]:
    denominator = lcm(*(c._integral[1] for x in line for c in x.values()))

    def scaled(numerators: dict[int, int], below: int) -> dict[int, int]:
        factor = denominator // below
        return {roots: n * factor for roots, n in numerators.items()}

    return denominator, [[(mask, scaled(*c._integral)) for mask, c in x.items()] for x in line]


def _in_lowest_terms(numerators: dict[int, int], denominator: int) -> Integral:
    common = gcd(denominator, *numerators.values())
    return {roots: n // common for roots, n in numerators.items() if n}, denominator // common


class _Squares(dict):
    def __missing__(self, roots: int) -> int:
        self[roots] = sums.radicands(roots)[0]
        return self[roots]


class _Multiples(dict):
    """
    The products of one sum with products of roots, each computed when it is first needed.

    They are dictionaries of integers, which unlike lists of pairs cost the garbage collector nothing.
    """

    __slots__ = ("squares", "terms")

    def __init__(self, terms: dict[int, int], squares: _Squares) -> None:
        self.terms, self.squares = terms, squares

    def __missing__(self, roots: int) -> dict[int, int]:
        squares = self.squares
        found = self[roots] = {roots ^ other: squares[roots & other] * n for other, n in self.terms.items()}
        return found


def _integer_dot(row: list[list[Any]], column: list[list[Any]]) -> dict[int, dict[int, int]]:
    total: dict[int, dict[int, int]] = defaultdict(dict)
    for left, right in zip(row, column):
        for b, passed, multiples in right:
            for a, x in left:
                if not a & b:
                    part, is_minus = total[a | b], degree(a & passed) & 1
                    for r, m in x.items():
                        if is_minus:
                            m = -m
                        for roots, n in multiples[r].items():
                            if roots in part:
                                part[roots] += m * n
                            else:
                                part[roots] = m * n
    return total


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

    def products(self, rows: Sequence[Sequence[Data]], columns: Sequence[Sequence[Data]]) -> Iterator[Data] | None:
        is_integral = all(c._integral for x in chain(*rows, *columns) for c in x.values())
        return self._integer_products(rows, columns) if is_integral else None

    def _integer_products(self, rows: Sequence[Sequence[Data]], columns: Sequence[Sequence[Data]]) -> Iterator[Data]:
        left, squares = [_over_one_denominator(row) for row in rows], _Squares()
        work = prod(sum(len(c._integral[0]) for x in chain(*lines) for c in x.values()) for lines in (rows, columns))
        for column in paced(columns, len(columns), work / 100, "multiplying roots"):
            below, entries = _over_one_denominator(column)
            right = [[(b, crossings(b), _Multiples(y, squares)) for b, y in entry] for entry in entries]
            for n, row in left:
                parts = _integer_dot(row, right).items()
                yield {m: self.one._new(_in_lowest_terms(part, below * n)) for m, part in parts if any(part.values())}

    def _table(self, rows: Rows) -> Table:
        return Table(self, [], 0).constant(rows)

    def _times(self, left: Table, right: Table) -> Table:
        sizes = [sum(len(c._sum) for row in table.body() for c in row) for table in (left, right)]
        limits.ROOT_PAIRS.check(sizes[0] * sizes[1] // left.shape[1], "this needs a product with {} pairs of terms")
        return left @ right

    def _adjugate(self, rows: Rows) -> tuple[Coefficient, Table]:
        """Return the determinant and the adjugate after Faddeev and Le Verrier: a division would multiply the roots."""
        size, table = len(rows), self._table(rows)
        adjugate = product = one = table.identity()
        for k in with_progress(range(1, size + 1), size, "determinant", " steps"):
            product = self._times(table, adjugate := product)
            value = sum(product.entry(i, i).body() for i in range(size)) / k
            product = one.scaled(value) - product
        return value, adjugate

    def _has_unit_gram(self, rows: Rows) -> bool:
        """Return whether the inverse is the adjoint. That takes one product, in which the roots cancel."""
        array, table = self.array(rows), self._table(rows)
        is_near = np.allclose(array.conj().T @ array, np.eye(len(rows)))
        return is_near and (self._times(table.conjugate().transpose(), table) - table.identity()).is_zero()

    def determinant(self, rows: Rows) -> Coefficient:
        if not _has_roots(rows):
            return super().determinant(rows)
        if not any(c.imag() for row in rows for c in row) and self._has_unit_gram(rows):
            return self.rational(round(np.linalg.det(self.array(rows)).real))
        return self._adjugate(rows)[0]

    def inverse_matrix(self, rows: Rows) -> Rows:
        if not _has_roots(rows):
            return super().inverse_matrix(rows)
        if self._has_unit_gram(rows):
            return self._table(rows).conjugate().transpose().body()
        determinant, adjugate = self._adjugate(rows)
        return adjugate.scaled(~determinant).body()
