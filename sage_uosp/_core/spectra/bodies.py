"""
The eigenspaces of a constant matrix, by the method that fits it and its ring
"""

from __future__ import annotations

from functools import partial
from itertools import combinations

from sage_uosp._core.grassmann.rounding import NOISE, ROUNDINGS
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers.exact import Coefficient
from sage_uosp._core.spectra.eigenspaces import Eigenspace
from sage_uosp._core.spectra.exact_bodies import exact_eigenspaces
from sage_uosp._core.spectra.float_bodies import close_groups, float_eigenspaces


def is_diagonal(matrix: Table) -> bool:
    """Return whether each entry off the diagonal is zero."""
    rows = matrix.rows()
    return all(rows[i][j].is_zero() and rows[j][i].is_zero() for i, j in combinations(range(len(rows)), 2))


def _diagonal_eigenspaces(body: Table, tolerance: float) -> list[Eigenspace]:
    """Return the eigenspaces of a diagonal matrix. Its entries are not computed, so each has its own scale."""
    numbers = body.numbers
    entries = [body.entry(i, i).body() for i in range(body.shape[0])]

    def are_close(first: Coefficient, second: Coefficient) -> bool:
        if numbers.epsilon is None:
            return numbers.is_zero(first - second)
        return abs(first - second) <= max(tolerance, NOISE * numbers.epsilon * abs(first))

    def projector(group: list[int]) -> Table:
        return body.diagonal([numbers.one if i in group else numbers.zero for i in range(len(entries))])

    return [Eigenspace(entries[g[0]], len(g), partial(projector, g)) for g in close_groups(entries, are_close)]


def eigenspaces_of(body: Table, whole: Table, error: float = 0) -> list[Eigenspace]:
    """Return the eigenspaces of a constant matrix that is a part of ``whole``. Floats may have a known ``error``."""
    numbers = body.numbers
    if is_diagonal(body):
        return _diagonal_eigenspaces(body, error)
    if numbers.epsilon is None:
        return exact_eigenspaces(body, whole)
    return float_eigenspaces(body, max(error, ROUNDINGS * numbers.epsilon * body.magnitude()))
