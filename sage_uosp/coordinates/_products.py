r"""
The matrices of the levels at one point, and their product
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from sage.structure.element import Expression

from sage_uosp._core.chart_protocols import RawPoint
from sage_uosp._core.grassmann import arrays
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.rounding import is_finite
from sage_uosp._core.grassmann.tables import SparseFactor, Table, multiplied
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.rotations import LevelTurns, Turn
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.coordinates._base_level import Level
from sage_uosp.coordinates._chain import Chain

#: From this many levels without odd coordinates on, whole matrices are faster than their entries.
_MANY_LEVELS = 5


def level_table(level: Level, generators: int, size: int | None = None) -> Table:
    """Return the matrix of a level, below a unit matrix that makes it ``size`` rows high."""
    width = level.width()
    if size is None:
        size = width
    padding = size - width
    rows = [[level.one if i == j else level.zero for j in range(size)] for i in range(padding)]
    columns = [level.column(j) for j in range(width)]
    rows += [[level.zero] * padding + list(row) for row in zip(*columns)]
    if level.one.cap is not None:
        # The entries of a table carry no cap.
        rows = [[Terms(x.numbers, x.data) for x in row] for row in rows]
    return arrays.table(level.one.numbers, generators, rows, size)


def _has_nilpotent_part(levels: Sequence[Level]) -> bool:
    """Return whether a bosonic eigenvalue or an angle of consecutive levels has a nilpotent part."""
    values = list(levels[0].top)
    for level in levels:
        values += level.row
        for angle in level.angles:
            values += angle
    return any(any(x.data) for x in values)


def _is_on_wall(top: Array, row: Array) -> bool:
    """Return whether a new eigenvalue is zero, or equal to an old one up to its sign."""
    return not set(np.abs(row).flat).isdisjoint([0, *np.abs(top).flat])


def _product_of_whole_matrices(levels: Sequence[Level], size: int) -> Table | None:
    """Multiply the last levels by their ``bodies``, if they are many, compact, in doubles and on no wall."""
    if len(levels) < _MANY_LEVELS or levels[0].signs.second:
        return None
    first = levels[0]
    numbers = first.one.numbers
    if first.bodies is None or not numbers.dtype or _has_nilpotent_part(levels):
        return None
    eigenvalues = [first.top, *(level.row for level in levels)]
    rows = [np.array([x.body().real for x in row]).reshape(-1, 1) for row in eigenvalues]
    if any(_is_on_wall(top, row) for top, row in zip(rows, rows[1:])):
        return None
    phases = []
    for level in levels:
        values = [complex(cos.body().real, sin.body().real) for cos, sin in level.angles]
        phases.append(np.reshape(values, (-1, 1)))
    sizes = [level.width() // level.step for level in levels]
    start = size - first.width()
    matrix = np.eye(size, dtype=complex)
    matrix[start:, start:] = first.bodies.columns(sizes, rows, phases, is_whole=True)[0].T
    matrix[:, -1] *= (first.one * levels[-1].sign).body()
    return arrays.body_table(numbers, matrix) if np.isfinite(matrix).all() else None


def _product_of_factors(factors: Sequence[SparseFactor], cap: int | None) -> Table:
    """Return the product of one or more factors, without the terms of a Grassmann degree above ``cap``."""
    return multiplied(factors[0].table(), factors[1:], cap)


def product(levels: Sequence[Level], generators: int) -> Table:
    """Return the product of the matrices of one or more consecutive levels. Unless truncated, it knows its factors."""
    size = levels[0].width()
    one = levels[0].one
    factors = [SparseFactor(partial(level_table, level, generators, size)) for level in levels]
    # The levels without odd coordinates would fill the sparse factors, so they come last, as one matrix of numbers.
    odd_count = sum(1 for level in levels if level.t)
    if odd_count == len(levels):
        result = _product_of_factors(factors, one.cap)
    else:
        head = _product_of_factors(factors[:odd_count], one.cap) if odd_count else None
        whole = _product_of_whole_matrices(levels[odd_count:], size)
        tail = _product_of_factors(factors[odd_count:], one.cap) if whole is None else whole
        result = tail if head is None else head.consumed_times(tail, one.cap)
        if one.numbers.epsilon is not None:
            # In floating point that matrix is one factor. Exact square roots would make its entries long.
            factors[odd_count:] = [SparseFactor(lambda: tail)]
    if one.cap is None and len(factors) > 1:
        return result.factored(factors)
    return result


def column(levels: Sequence[Level], j: int, generators: int) -> Table:
    """Return a column of :func:`product`. The last of ``levels`` must be the one that fixes it."""
    size = levels[0].width()
    last = levels[-1]
    padding = size - last.width()
    entries = [last.zero] * padding + last.column(j - padding)
    result = arrays.table(last.one.numbers, generators, [[x] for x in entries], 1)
    for level in reversed(levels[:-1]):
        result = level_table(level, generators, size).times(result)
    return result


def finished(table: Table) -> Table:
    """Return a table in its shortest form, and refuse one that has left the range of doubles."""
    if not is_finite(table):
        raise OverflowError("an entry is past the range of doubles: scale the eigenvalues, or use ComplexField(53)")
    numbers = table.numbers
    if not rings.is_symbolic(numbers.ring):
        return table
    with progress_bar(table.count(), "simplifying", unit="term") as bar:

        def tidy(c: Expression) -> Expression:
            bar.update()
            return numbers.tidy(c)

        return table.mapped(lambda x: x.mapped(tidy))


def body_turns(chain: Chain, data: RawPoint, given_angles: Sequence[Sequence[Terms | None]]) -> list[LevelTurns]:
    """
    Return for each level the turns of its angles and those of its eigenvalues.

    Their product is the body of the level for the sign 1, and they depend continuously on the point. ``given_angles``
    has the angles that were given as numbers, and ``None`` for the others.
    """
    zero_angle = (chain.one, chain.one * 0)
    rows = [[x.constant(x.body()) for x in row] for row in data.rows]
    without_angles = RawPoint(rows, [[zero_angle] * len(row) for row in data.angles], [])
    turns: list[LevelTurns] = []
    for n, level in enumerate(chain.body_levels(without_angles)):
        places = level.leading_rows(chain.first_column(n))
        without_generators = [Turn((), pair, angle) for pair, angle in zip(data.angles[n], given_angles[n])]
        is_reflected = n > 0 and turns[-1].passes_reflection
        turns.append(level.turns(places, without_generators, is_reflected))
    return turns
