"""
Products of exact matrices in integer arithmetic

Each row and each column is brought to one denominator, and the roots are multiplied as bitmasks. That saves a Sage
element and a greatest common divisor for each pair of terms.
"""

from __future__ import annotations

import gc
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import lcm
from typing import Any

from sage.rings.integer import Integer

from sage_uosp.superlinear._kernel import radical_sums as sums
from sage_uosp.superlinear._kernel.masks import crossings, degree
from sage_uosp.superlinear._kernel.terms import Terms


def _over_one_denominator(line: Sequence[Terms]) -> tuple[int, list[list[Any]]]:
    denominator = lcm(*(int(q.denominator()) for x in line for c in x.data.values() for q in c._sum.values()))
    factor = Integer(denominator)
    return denominator, [
        [(mask, [(roots, int(q * factor)) for roots, q in c._sum.items()]) for mask, c in x.data.items()] for x in line
    ]


class _Squares(dict):
    def __missing__(self, roots: int) -> int:
        self[roots] = sums.radicands(roots)[0]
        return self[roots]


class _Multiples(dict):
    """The products of one sum with products of roots, each computed when it is first needed."""

    __slots__ = ("squares", "terms")

    def __init__(self, terms: list[tuple[int, int]], squares: _Squares) -> None:
        self.terms, self.squares = terms, squares

    def __missing__(self, roots: int) -> list[tuple[int, int]]:
        squares = self.squares
        found = self[roots] = [(roots ^ other, squares[roots & other] * n) for other, n in self.terms]
        return found


@contextmanager
def _without_collection() -> Iterator[None]:
    """Pause the search for reference cycles. A product makes none, but so many objects that it runs all the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _integer_dot(row: list[list[Any]], column: list[list[Any]]) -> dict[int, dict[int, int]]:
    total: dict[int, dict[int, int]] = defaultdict(dict)
    for left, right in zip(row, column):
        for b, passed, multiples in right:
            for a, x in left:
                if not a & b:
                    part, is_minus = total[a | b], degree(a & passed) & 1
                    for r, m in x:
                        if is_minus:
                            m = -m
                        for roots, n in multiples[r]:
                            if roots in part:
                                part[roots] += m * n
                            else:
                                part[roots] = m * n
    return total


def has_integer_roots(lines: Sequence[Sequence[Terms]]) -> bool:
    """Return whether every root in some rows or columns is that of an integer, as :func:`radical_product` needs."""
    return all(sums.is_independent(c._sum) for line in lines for x in line for c in x.data.values())


def _divided(numbers: Any, total: dict[int, dict[int, int]], denominator: Any) -> Terms:
    data = {mask: {r: Integer(n) / denominator for r, n in part.items() if n} for mask, part in total.items()}
    return Terms(numbers, {mask: numbers.one._new(terms) for mask, terms in data.items() if terms})


def radical_product(rows: Sequence[Sequence[Terms]], columns: Sequence[Sequence[Terms]]) -> Iterator[Terms]:
    """Yield the entries of a product, column by column."""
    left, squares = [_over_one_denominator(row) for row in rows], _Squares()
    for column in columns:
        with _without_collection():
            below, entries = _over_one_denominator(column)
            right = [[(b, crossings(b), _Multiples(y, squares)) for b, y in entry] for entry in entries]
            found = [_divided(column[0].numbers, _integer_dot(row, right), Integer(below * n)) for n, row in left]
            del right
        yield from found
