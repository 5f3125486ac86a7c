"""
The product of two matrices of Grassmann numbers with square roots of integers, in integer arithmetic

Each row and each column is brought to one denominator, and the roots are multiplied as bitmasks. That saves a Sage
element and a greatest common divisor for each pair of terms. Short entries are multiplied here, in plain loops. Long
ones go to ``_radical_arrays.py``, which also defines the words *root*, *square* and *summand*.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from math import gcd, lcm

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import MAX_GENERATORS, disjoint_share
from sage_uosp._core.numbers import radical_sums as sums
from sage_uosp._core.support import limits
from sage_uosp._core.support.masks import crossings, degree
from sage_uosp._core.support.progress import with_progress
from sage_uosp.superlinear._radical_arrays import ArrayProducts, IntegerEntry, Numerators, RadicalLine, RadicalTerm

#: From this many pairs of summands for each entry on, a product is faster in arrays.
_LONG_ENTRY = 3000
#: From this many on, each entry takes seconds.
_SLOW_ENTRY = 2 * 10**7
#: The arrays have tables of all the pairs of a left and a right root. There may be so many of these.
_MOST_ROOT_PAIRS = 10**7
#: Those tables pay only if there are so many pairs of summands for each pair of roots.
_USES_OF_A_ROOT_PAIR = 10


def radical_line(entries: list[list[RadicalTerm]]) -> RadicalLine:
    """Return the row or the column with these entries, whose coefficients need not be in lowest terms."""
    denominators = {
        denominator // gcd(denominator, *numerators.values())
        for entry in entries
        for _, (numerators, denominator) in entry
    }
    return RadicalLine(entries, lcm(*denominators))


def integer_products(rows: Sequence[RadicalLine], columns: Sequence[RadicalLine]) -> Iterable[IntegerEntry]:
    """Return the entries column by column, each over the product of the denominators of its row and its column."""
    width = len(columns)
    entry_count = len(rows) * width
    inner = len(rows[0].entries)
    left_terms = [term for row in rows for entry in row.entries for term in entry]
    right_terms = [term for column in columns for entry in column.entries for term in entry]
    work = _summand_count(left_terms) * _summand_count(right_terms) // inner
    if work > limits.INTEGER_PAIRS.value:
        left_masks = np.array([mask for mask, _ in left_terms], dtype=object)
        right_masks = np.array([mask for mask, _ in right_terms], dtype=object)
        share = disjoint_share(left_masks, right_masks)
        limits.INTEGER_PAIRS.check(work * share, "this product has about {} pairs of terms with square roots")

    is_slow = work > _SLOW_ENTRY * entry_count
    with_bar = partial(
        with_progress, total=entry_count, description="multiplying roots", unit=" entries", is_slow=is_slow
    )
    # In the arrays, one integer holds a monomial and two copies of the inner index.
    largest_mask = max((mask for mask, _ in chain(left_terms, right_terms)), default=0)
    fits_arrays = largest_mask.bit_length() + 2 * inner.bit_length() <= MAX_GENERATORS
    if work > _LONG_ENTRY * entry_count and fits_arrays:
        left_roots = _numbered_roots(left_terms)
        right_roots = _numbered_roots(right_terms)
        if len(left_roots) * len(right_roots) < min(work / _USES_OF_A_ROOT_PAIR, _MOST_ROOT_PAIRS):
            row_by_row = list(with_bar(ArrayProducts(rows, columns, left_roots, right_roots).entries()))
            return chain(*(row_by_row[j::width] for j in range(width)))
    return with_bar(_short_products(rows, columns))


def _summand_count(terms: list[RadicalTerm]) -> int:
    """Return the number of roots in the coefficients of some terms, with repetitions."""
    return sum(len(numerators) for _, (numerators, _) in terms)


def _numbered_roots(terms: list[RadicalTerm]) -> dict[int, int]:
    """Return the numbers 0, 1, ... for the distinct roots in the coefficients of some terms."""
    roots = set().union(*(numerators for _, (numerators, _) in terms))
    return {root: n for n, root in enumerate(roots)}


class _Squares(dict):
    """The square of each root, which is an integer. It is computed when it is first needed."""

    def __missing__(self, root: int) -> int:
        self[root] = sums.radicands(root)[0]
        return self[root]


class _Multiples(dict):
    """
    The products of one sum with each root, each computed when it is first needed.

    They are dictionaries of integers, which unlike lists of pairs cost the garbage collector nothing.
    """

    __slots__ = ("numerators", "squares")

    def __init__(self, numerators: Numerators, squares: _Squares) -> None:
        self.numerators = numerators
        self.squares = squares

    def __missing__(self, root: int) -> Numerators:
        squares = self.squares
        product = {root ^ other: squares[root & other] * n for other, n in self.numerators.items()}
        self[root] = product
        return product


def _short_products(rows: Sequence[RadicalLine], columns: Sequence[RadicalLine]) -> Iterator[IntegerEntry]:
    """Yield the entries of :func:`integer_products` by plain loops."""
    integer_rows = [_cleared(row) for row in rows]
    squares = _Squares()
    for column in columns:
        prepared = [[(b, crossings(b), _Multiples(y, squares)) for b, y in entry] for entry in _cleared(column)]
        for row in integer_rows:
            yield [
                (mask, {root: n for root, n in numerators.items() if n})
                for mask, numerators in _integer_dot(row, prepared).items()
                if any(numerators.values())
            ]


def _cleared(line: RadicalLine) -> list[IntegerEntry]:
    """Return the entries of a line times its common denominator."""
    entries, common = line
    return [
        [
            (mask, {root: n * common // denominator for root, n in numerators.items()})
            for mask, (numerators, denominator) in entry
        ]
        for entry in entries
    ]


def _integer_dot(row: list[IntegerEntry], column: list[list[tuple[int, int, _Multiples]]]) -> dict[int, Numerators]:
    """
    Return the numerators of each monomial in a row times a column; some may be zero.

    A term of the column is given by its monomial, the crossings of that, and the multiples of its coefficient.
    """
    total: dict[int, Numerators] = defaultdict(dict)
    for left, right in zip(row, column):
        for b, b_crossings, multiples in right:
            for a, numerators in left:
                if not a & b:
                    coefficient = total[a | b]
                    is_minus = degree(a & b_crossings) & 1
                    for left_root, m in numerators.items():
                        if is_minus:
                            m = -m
                        for root, n in multiples[left_root].items():
                            if root in coefficient:
                                coefficient[root] += m * n
                            else:
                                coefficient[root] = m * n
    return total
