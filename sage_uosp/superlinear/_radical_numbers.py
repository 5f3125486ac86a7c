"""
The raw numbers with formal square roots

In a product of matrices, each row and each column is brought to one denominator, and the roots are multiplied as
bitmasks. That saves a Sage element and a greatest common divisor for each pair of terms.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, product, starmap
from math import prod
from typing import Any

import numpy as np
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.monomial_pairs import MAX_GENERATORS, disjoint_share
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import radical_sums as sums
from sage_uosp._core.numbers.exact import Coefficient, Data, Numbers, Rows
from sage_uosp._core.support import limits
from sage_uosp._core.support.masks import crossings, degree
from sage_uosp._core.support.progress import with_progress
from sage_uosp.superlinear._radical_arrays import ArrayProducts, Line, least_denominator

#: From this many pairs of terms for each entry on, a product is faster in arrays.
_LONG_ENTRY = 3000
#: From this many on, each entry takes seconds.
_SLOW_ENTRY = 2 * 10**7
#: The monomials of an entry, with their numerators.
Entry = list[tuple[int, dict[int, int]]]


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


def _short_products(rows: Sequence[tuple[Line, int]], columns: Sequence[tuple[Line, int]]) -> Iterator[Entry]:
    def scaled(line: Line, denominator: int) -> list[list[Any]]:
        return [[(m, {r: n * denominator // d for r, n in x.items()}) for m, (x, d) in entry] for entry in line]

    left, squares = list(starmap(scaled, rows)), _Squares()
    for column in starmap(scaled, columns):
        right = [[(b, crossings(b), _Multiples(y, squares)) for b, y in entry] for entry in column]
        for row in left:
            parts = _integer_dot(row, right).items()
            yield [(m, {r: n for r, n in part.items() if n}) for m, part in parts if any(part.values())]


def _products(lines: Sequence[Sequence[tuple[Line, int]]]) -> Iterable[Entry]:
    """Return the entries of the product of rows and columns, column by column; by arrays if each has many terms."""
    height, width, inner = len(lines[0]), len(lines[1]), len(lines[0][0][0])
    terms = [[term for line, _ in part for entry in line for term in entry] for part in lines]
    work = prod(sum(len(x) for _, (x, _) in part) for part in terms) // inner
    if work > limits.INTEGER_PAIRS.value:
        share = disjoint_share(*(np.array([mask for mask, _ in part], dtype=object) for part in terms))
        limits.INTEGER_PAIRS.check(work * share, "this product has about {} pairs of terms with square roots")
    is_slow = work > _SLOW_ENTRY * height * width
    entries = partial(
        with_progress, total=height * width, description="multiplying roots", unit=" entries", is_slow=is_slow
    )
    bits = max((mask for mask, _ in chain(*terms)), default=0).bit_length() + 2 * inner.bit_length()
    if work > _LONG_ENTRY * height * width and bits <= MAX_GENERATORS:
        roots = [{r: n for n, r in enumerate(set().union(*(x for _, (x, _) in part)))} for part in terms]
        if prod(map(len, roots)) < min(work / 10, 10**7):
            found = list(entries(ArrayProducts(lines, roots).entries()))
            return chain(*(found[j::width] for j in range(width)))
    return entries(_short_products(*lines))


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
        return 5 * len(c._integral[0] if c._integral else c._sum)

    def products(self, rows: Sequence[Sequence[Data]], columns: Sequence[Sequence[Data]]) -> Iterator[Data] | None:
        is_integral = columns and all(c._integral for x in chain(*rows, *columns) for c in x.values())
        return self._integer_products(rows, columns) if is_integral else None

    def _integer_products(self, rows: Sequence[Sequence[Data]], columns: Sequence[Sequence[Data]]) -> Iterator[Data]:
        read = ([[[(m, c._integral) for m, c in x.items()] for x in line] for line in part] for part in (rows, columns))
        lines, kind = [[(line, least_denominator(line)) for line in part] for part in read], type(self.one)
        for entry, ((_, m), (_, n)) in zip(_products(lines), product(*lines[::-1])):
            below = m * n
            yield {mask: kind(self._field, (part, below)) for mask, part in entry}

    def _table(self, rows: Rows) -> Table:
        return Table(self, [], 0).constant(rows)

    def _times(self, left: Table, right: Table) -> Table:
        sizes = [sum(len(c._sum) for row in table.body() for c in row) for table in (left, right)]
        limits.ROOT_PAIRS.check(sizes[0] * sizes[1] // left.shape[1], "this needs a product with {} pairs of terms")
        return left @ right

    def _adjugate(self, rows: Rows) -> tuple[Coefficient, Table]:
        """Return the determinant and the adjugate after Faddeev and Le Verrier: a division would multiply the roots."""
        size, table = len(rows), self._table(rows)
        adjugate = step = one = table.identity()
        for k in with_progress(range(1, size + 1), size, "determinant", " steps"):
            step = self._times(table, adjugate := step)
            value = sum(step.entry(i, i).body() for i in range(size)) / k
            step = one.scaled(value) - step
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
