"""
Sparse matrices as dictionaries of entries, over any ring
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from sage.structure.element import RingElement

from sage_uosp._core.numbers.entries import nonzero

#: The nonzero entries of a matrix, by their row and column.
Entries = dict[tuple[int, int], Any]


def combine(terms: Iterable[tuple[Mapping[Any, Any], Any]]) -> dict[Any, Any]:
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
    return nonzero(result)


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
    return nonzero({(i, j): value for i, row in products.items() for j, value in row.items()})


def supercommutator(left: Entries, right: Entries, both_odd: object) -> Entries:
    """
    Return the commutator of two sparse matrices, or the anticommutator if ``both_odd``.

    EXAMPLES::

        sage: from sage_uosp.algebras.sparse import supercommutator
        sage: supercommutator({(0, 1): 1}, {(1, 0): 1}, True)
        {(0, 0): 1, (1, 1): 1}
    """
    return combine([(multiply(left, right), 1), (multiply(right, left), 1 if both_odd else -1)])


def transposed(entries: Entries) -> Entries:
    """
    Return the transpose of a sparse matrix.

    EXAMPLES::

        sage: from sage_uosp.algebras.sparse import transposed
        sage: transposed({(0, 1): 5})
        {(1, 0): 5}
    """
    return {(j, i): value for (i, j), value in entries.items()}


def by_columns(entries: dict[tuple[Any, Any], Any]) -> dict[Any, dict[Any, Any]]:
    """
    Return the nonzero columns of a sparse matrix, as sparse vectors.

    EXAMPLES::

        sage: from sage_uosp.algebras.sparse import by_columns
        sage: by_columns({(0, 1): 5, (2, 1): 7})
        {1: {0: 5, 2: 7}}
    """
    columns: dict[int, dict[int, Any]] = {}
    for (i, j), value in entries.items():
        columns.setdefault(j, {})[i] = value
    return columns


class Span:
    """
    The span of sparse vectors over an exact field. Its ``rows`` are in reduced echelon form, and keyed by their pivots.

    The vectors may come one at a time, and their keys need only have an order. The pivot of a row is its least key.

    EXAMPLES::

        sage: from sage_uosp.algebras.sparse import Span
        sage: Span([{0: 2, 1: 4, 2: 2}, {1: 1}]).rows
        {0: {0: 1, 2: 1}, 1: {1: 1}}
    """

    def __init__(self, vectors: Iterable[dict[Any, RingElement]] = ()) -> None:
        self.rows: dict[Any, dict[Any, RingElement]] = {}
        for vector in vectors:
            self.add(vector)

    def basis(self) -> list[dict[Any, RingElement]]:
        """
        Return the rows in the order of their pivots.

        EXAMPLES::

            sage: from sage_uosp.algebras.sparse import Span
            sage: Span([{1: 3}, {0: 2}]).basis()
            [{0: 1}, {1: 1}]
        """
        return [self.rows[pivot] for pivot in sorted(self.rows)]

    def add(self, vector: dict[Any, RingElement]) -> bool:
        """
        Add a vector, and return whether the span has grown.

        EXAMPLES::

            sage: from sage_uosp.algebras.sparse import Span
            sage: Span([{0: 2}]).add({0: 3})
            False
        """
        multiples = [(self.rows[key], -c) for key, c in vector.items() if key in self.rows]
        remainder = combine([(vector, 1), *multiples])
        if not remainder:
            return False
        pivot = min(remainder)
        new_row = combine([(remainder, ~remainder[pivot])])
        for key, row in self.rows.items():
            if pivot in row:
                self.rows[key] = combine([(row, 1), (new_row, -row[pivot])])
        self.rows[pivot] = new_row
        return True


def null_space(pairs: Iterable[tuple[Mapping[Any, RingElement], Mapping[Any, RingElement]]]) -> Span:
    """
    Return the kernel of a linear map, which is given by pairs of a sparse vector and its image.

    EXAMPLES::

        sage: from sage_uosp.algebras.sparse import null_space
        sage: null_space([({0: 1}, {5: 2}), ({1: 1}, {5: 1})]).basis()
        [{0: 1, 1: -2}]
    """
    # Each row is an image followed by its vector. In the echelon form, the rows without an image span the kernel.
    rows = Span(joined(image, vector) for vector, image in pairs).rows
    return Span({key: c for (_, key), c in row.items()} for (half, _), row in rows.items() if half == 1)


def joined(*vectors: Mapping[Any, RingElement]) -> dict[tuple[int, Any], RingElement]:
    """
    Return several sparse vectors as one, whose keys are the number of a vector and a key of it.

    EXAMPLES::

        sage: from sage_uosp.algebras.sparse import joined
        sage: joined({0: 2}, {0: 3})
        {(0, 0): 2, (1, 0): 3}
    """
    return {(number, key): c for number, vector in enumerate(vectors) for key, c in vector.items()}
