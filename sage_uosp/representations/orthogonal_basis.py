r"""
The formulas of Gelfand and Tsetlin for so(k)

In the orthonormal basis, the rotation of the rows `k - d` and `k - d + 1` changes one entry of the row for
`\mathfrak{so}(d - 1)` by one, with the square root of a rational number as its coefficient. Scaling each basis vector
by a square root makes all matrices rational in `i`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp._core.progress import progress_bar
from sage_uosp._core.rings import gaussian_field
from sage_uosp.algebras.sparse import Entries, supercommutator

Rows = tuple[tuple[Any, ...], ...]


def _shifted(rows: Rows, k: int, d: int) -> list[Any]:
    """Return the row for so(d) plus rho, rounded up to the integers."""
    return [QQ(entry) + (d + 1) // 2 - j for j, entry in enumerate(rows[k - d], 1)] if d >= 2 else []


def _squared_coefficient(above: Sequence[Any], row: Sequence[Any], below: Sequence[Any], j: int, odd: int) -> Rational:
    """
    Return the square of the coefficient that raises the entry ``j`` of the shifted ``row`` for an odd or even so(d).
    """
    x, others = row[j], [*row[:j], *row[j + 1 :]]
    if odd:
        numerator = prod(y * y - x * x for y in (*above, *below))
        denominator = x * x * (4 * x * x - 1) * prod((y * y - x * x) * ((y - 1) ** 2 - x * x) for y in others)
    else:
        numerator = prod((y + x) * (y - x - 1) for y in (*above, *below))
        denominator = 4 * prod((y * y - x * x) * (y * y - (x + 1) ** 2) for y in others)
    return abs(QQ(numerator) / denominator)


class OrthogonalBasis:
    """
    The matrices of so(k) on a list of all patterns, in decreasing lexicographic order.

    EXAMPLES::

        sage: from sage_uosp.representations.orthogonal_basis import OrthogonalBasis
        sage: basis = OrthogonalBasis(3, [p.rows() for p in OrthogonalPatterns(3, [1])])
        sage: basis.squared_norms, basis.operator(1, 2)
        ([1, 2, 1], {(0, 0): -I, (2, 2): I})
    """

    def __init__(self, k: int, patterns: Sequence[Rows]) -> None:
        self._k, self._positions = k, {rows: position for position, rows in enumerate(patterns)}
        field = gaussian_field()
        #: The squared length of each basis vector, a square-free integer.
        self.squared_norms: list[Any] = []
        self._operators: dict[tuple[int, int], Entries] = {(a, a + 1): {} for a in range(k - 1)}
        with progress_bar(len(patterns), "Gelfand-Tsetlin basis", unit=" vectors") as bar:
            for position, rows in enumerate(patterns):
                raised = list(self._raised(rows))
                # Only the first pattern cannot be raised.
                norm = (self.squared_norms[raised[0][1]] * raised[0][2]).squarefree_part() if raised else ZZ.one()
                self.squared_norms.append(norm)
                for d, target, square in raised:
                    ratio = norm / self.squared_norms[target]
                    value = (square * ratio).sqrt(extend=False)
                    operator = self._operators[k - d - 1, k - d]
                    operator[target, position], operator[position, target] = field(-value), field(value / ratio)
                for d in range(2, k + 1, 2):
                    numerator = prod(_shifted(rows, k, d)) * prod(_shifted(rows, k, d - 2))
                    if numerator:
                        value = numerator / prod(y * (y - 1) for y in _shifted(rows, k, d - 1))
                        self._operators[k - d, k - d + 1][position, position] = -field.gen() * value
                bar.update()

    def _raised(self, rows: Rows) -> Iterator[tuple[int, int, Any]]:
        """
        Yield ``(d, position, squared coefficient)`` for each pattern that has one entry of the row for so(d) raised.
        """
        k = self._k
        for d in range(2, k):
            row = rows[k - d]
            for j, entry in enumerate(row):
                changed = (*rows[: k - d], (*row[:j], entry + 1, *row[j + 1 :]), *rows[k - d + 1 :])
                if changed in self._positions:
                    above, middle, below = (_shifted(rows, k, size) for size in (d + 1, d, d - 1))
                    yield d, self._positions[changed], _squared_coefficient(above, middle, below, j, d % 2)

    def operator(self, a: int, b: int) -> Entries:
        """
        Return the entries of the matrix of ``X[a, b]``, for ``a < b``.

        EXAMPLES::

            sage: from sage_uosp.representations.orthogonal_basis import OrthogonalBasis
            sage: OrthogonalBasis(3, [p.rows() for p in OrthogonalPatterns(3, [1/2])]).operator(0, 2)
            {(0, 1): -1/2*I, (1, 0): -1/2*I}
        """
        if (a, b) not in self._operators:
            self._operators[a, b] = supercommutator(self.operator(a, a + 1), self.operator(a + 1, b), False)
        return self._operators[a, b]
