"""
Sparse matrices as dictionaries of entries, over any ring
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any

#: The nonzero entries of a matrix, by their row and column.
Entries = dict[tuple[int, int], Any]


def combine(terms: Any) -> dict[Any, Any]:
    """
    Return the linear combination of sparse matrices or vectors, given as pairs of a dictionary and a coefficient.

    EXAMPLES::

        sage: from sage_uosp.algebras.sparse import combine
        sage: combine([({(0, 0): 1, (0, 1): 2}, 3), ({(0, 0): 3}, -1)])
        {(0, 1): 6}
    """
    result: dict[Any, Any] = {}
    for entries, coefficient in terms:
        for position, value in entries.items():
            term = coefficient * value
            result[position] = result[position] + term if position in result else term
    return {position: value for position, value in result.items() if value}


def multiply(left: Entries, right: Entries) -> Entries:
    """
    Return the product of two sparse matrices, given as dictionaries of entries.

    EXAMPLES::

        sage: from sage_uosp.algebras.sparse import multiply
        sage: multiply({(0, 1): 2}, {(1, 3): 5, (2, 0): 1})
        {(0, 3): 10}
    """
    rows = defaultdict(list)
    for (k, j), value in right.items():
        rows[k].append((j, value))
    products: dict[int, dict[int, Any]] = defaultdict(dict)
    for (i, k), a in left.items():
        row = products[i]
        for j, b in rows.get(k, ()):
            row[j] = row[j] + a * b if j in row else a * b
    return {(i, j): value for i, row in products.items() for j, value in row.items() if value}


def supercommutator(left: Entries, right: Entries, both_odd: object) -> Entries:
    """
    Return the commutator of two sparse matrices, or the anticommutator if ``both_odd``.

    EXAMPLES::

        sage: from sage_uosp.algebras.sparse import supercommutator
        sage: supercommutator({(0, 1): 1}, {(1, 0): 1}, True)
        {(0, 0): 1, (1, 1): 1}
    """
    return combine([(multiply(left, right), 1), (multiply(right, left), 1 if both_odd else -1)])
