"""
What a polynomial in the entries holds of the columns after the first ones
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp.integration.polynomials._lazy_products import GenericFactor, MatrixWord, TracePolynomial


def later_column(polynomial: Terms, columns: int) -> str | None:
    """
    Return in words what a polynomial holds of a column after the first ``columns``, or ``None`` if it holds nothing.

    Supertraces are judged by their words, in which nothing is taken to cancel. If they seem to reach a later column and
    their expansion is short, then that decides.
    """
    numbers: Any = polynomial.numbers
    parts = [polynomial]
    if isinstance(polynomial, TracePolynomial):
        reached = _last_column_of_supertraces(polynomial)
        if reached < columns:
            parts = list(polynomial.products.values())
        elif polynomial.is_long():
            return f"a supertrace that sums over the column {reached}"
    for part in parts:
        for monomial, _, _ in numbers.expanded(part):
            for i, j in monomial:
                column = max(j, ~j)
                if column >= columns:
                    return f"the entry {numbers.domain._variable_name(i, j)} of the column {column}"
    return None


def _last_column_of_supertraces(polynomial: TracePolynomial) -> int:
    """Return the last column of the generic matrix that the supertraces reach, or -1 if they reach none."""

    @cache
    def support(table: Table) -> NDArray[Any]:
        return np.array([[not x.is_zero() for x in row] for row in table.rows()], dtype=bool).reshape(table.shape)

    size = sum(polynomial.numbers.domain.sizes)
    matrices = {matrix for traces in polynomial.products for matrix, _ in traces}
    words = {word for matrix in matrices for word in matrix.words}
    return max((column for word in words for column in _columns_of_word(word, size, support)), default=-1)


def _columns_of_word(word: MatrixWord, size: int, support: Callable[[Table], NDArray[Any]]) -> Iterator[int]:
    """
    Yield the columns of the generic matrix that the supertrace of a word reaches.

    The column index of a generic factor is summed against the constants beside it, up to the next generic factor. A
    column is reached if a path of non-zero entries, as ``support`` marks them, leads from it through these constants.
    """
    for n, factor in enumerate(word):
        if not isinstance(factor, GenericFactor):
            continue
        # An inverse and a supertranspose each bring the column index to the other side.
        is_on_the_right = factor.is_inverse == factor.is_transposed
        others = word[n + 1 :] + word[:n]
        steps = []
        for other in others if is_on_the_right else reversed(others):
            if isinstance(other, GenericFactor):
                break
            steps.append(support(other) if is_on_the_right else support(other).T)
        is_reached = np.ones(size, dtype=bool)
        for step in reversed(steps):
            is_reached = step @ is_reached
        yield from map(int, np.flatnonzero(is_reached))
