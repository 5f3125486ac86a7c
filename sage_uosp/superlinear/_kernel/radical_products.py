"""
Products of exact matrices in integer arithmetic

Each row and each column is brought to one denominator, and the roots are multiplied as bitmasks. That saves a Sage
element and a greatest common divisor for each pair of terms.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import lcm
from typing import Any

from sage.rings.rational_field import QQ

from sage_uosp.superlinear._kernel import radical_sums as sums
from sage_uosp.superlinear._kernel.masks import crossings, degree
from sage_uosp.superlinear._kernel.terms import Terms


def _over_one_denominator(line: Sequence[Terms]) -> tuple[int, list[list[Any]]]:
    denominator = lcm(*(int(q.denominator()) for x in line for c in x.data.values() for q in c._sum.values()))
    return denominator, [
        [(mask, [(roots, int(q * denominator)) for roots, q in c._sum.items()]) for mask, c in x.data.items()]
        for x in line
    ]


class _Squares(dict):
    def __missing__(self, roots: int) -> int:
        self[roots] = sums.radicands(roots)[0]
        return self[roots]


def radical_product(rows: Sequence[Sequence[Terms]], columns: Sequence[Sequence[Terms]]) -> list[list[Terms]] | None:
    """Return the products of the rows with the columns, or ``None`` if a root is not that of an integer."""
    entries = [x for line in (*rows, *columns) for x in line]
    if not entries or not all(sums.is_independent(c._sum) for x in entries for c in x.data.values()):
        return None
    numbers, squares = entries[0].numbers, _Squares()
    new = numbers.one._new

    def product(row: Any, column: Any) -> Terms:
        total: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        for left, right in zip(row[1], column[1]):
            for b, y in right:
                passed = crossings(b)
                for a, x in left:
                    if not a & b:
                        part, sign = total[a | b], -1 if degree(a & passed) & 1 else 1
                        for r, m in x:
                            for s, n in y:
                                part[r ^ s] += sign * squares[r & s] * m * n
        denominator = QQ((1, row[0] * column[0]))
        data = {mask: {roots: denominator * n for roots, n in part.items() if n} for mask, part in total.items()}
        return Terms(numbers, {mask: new(terms) for mask, terms in data.items() if terms})

    right = [_over_one_denominator(column) for column in columns]
    return [[product(row, column) for column in right] for row in map(_over_one_denominator, rows)]
