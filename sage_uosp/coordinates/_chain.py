r"""
The chain of levels of a chart, and the product of their matrices
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import chain as chained
from itertools import islice
from typing import Any

import numpy as np
from sage.misc.prandom import choice, randint
from sage.rings.rational_field import QQ

from sage_uosp._core.chart_protocols import Angle, RawPoint
from sage_uosp._core.grassmann import arrays
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import SparseFactor, Table, multiplied
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.rotations import Turn, principal_turns
from sage_uosp.coordinates._bodies import body_columns
from sage_uosp.coordinates._levels import Level, chain_density
from sage_uosp.coordinates._numbers import absolute
from sage_uosp.coordinates._random import haar_level

#: From this many levels without odd coordinates on, whole matrices are faster than their entries.
_MANY_LEVELS = 5


class Chain:
    """
    The levels of a chart over some numbers.

    INPUT:

    - ``one`` -- the unit of the numbers
    - ``stages`` -- the class and the size of each level: first the bosonic ones, then one for each entry of ``t``
    - ``s``, ``t`` -- the top eigenvalues
    - ``wick`` -- whether ``t`` is imaginary
    - ``signs`` -- the sign of each component of the group
    """

    def __init__(
        self,
        one: Terms,
        stages: Sequence[tuple[type[Level], int]],
        s: list[Terms],
        t: list[Terms],
        wick: bool,
        signs: tuple[int, ...],
    ) -> None:
        self.one, self.stages, self.s, self.t, self.wick, self.signs = one, stages, s, t, wick, signs
        self.bosonic = len(stages) - len(t)
        #: The top row of the fermionic stage. It has no nilpotent part, which would add boundary terms to integrals.
        self.tau = [value.scaled(-one.numbers.imaginary_unit()) for value in t] if wick else t

    def truncated(self, cap: int) -> Chain:
        """Return the chain that drops the terms of a Grassmann degree above ``cap``."""
        s, t = ([x.truncated(cap) for x in row] for row in (self.s, self.t))
        return self.over(self.one.truncated(cap), s, t)

    def over(self, one: Terms, s: list[Terms], t: list[Terms]) -> Chain:
        """Return the chain with other numbers and eigenvalues. Without ``t`` it has the bosonic levels alone."""
        return Chain(one, self.stages[: self.bosonic + len(t)], s, t, self.wick and bool(t), self.signs)

    def draw(
        self, levels: range, top: Sequence[float], count: int, generator: np.random.Generator
    ) -> list[tuple[Array, Array]]:
        """Return the rows and the angles of consecutive levels below ``top``, for ``count`` Haar-distributed points."""
        found = [(np.tile(np.array(top, dtype=float), (count, 1)), np.zeros(0))]
        for n in levels:
            found.append(haar_level(*self.stages[n], found[-1][0], generator))
        return found[1:]

    def bodies(
        self, levels: range, rows: Sequence[Array], angles: Sequence[Array], sign: Array | float, is_whole: bool = True
    ) -> Array:
        """
        Return the transposed products of the bodies of the first bosonic or fermionic levels, at many points.

        ``rows`` starts with the top row, and the points run along the last axis of each coordinate. Unless
        ``is_whole``, the columns that later levels would move are left out.
        """
        result = body_columns(self.stages[levels.start : levels.stop], rows, [np.exp(1j * x) for x in angles], is_whole)
        if levels.stop == self.bosonic and len(self.signs) > 1:
            result[:, -1] *= np.reshape(sign, (-1, 1))
        return result

    def top(self, n: int, before: Level | None) -> tuple[list[Terms], list[Terms]]:
        """Return the eigenvalues from which the level with the index ``n`` starts, given the level ``before`` it."""
        if n == self.bosonic:
            return self.tau, []
        return (self.s, self.t) if before is None else (before.row, before.shifted)

    def level(
        self,
        n: int,
        top: tuple[list[Terms], list[Terms]],
        row: Sequence[Terms],
        angles: Sequence[Angle] = (),
        odd: Sequence[Angle] = (),
        sign: int = 1,
    ) -> Level:
        """Return the level with the index ``n``."""
        return self.stages[n][0](self.one, top[0], row, top[1], odd, self.wick, angles=angles, sign=sign)

    def levels(self, data: RawPoint, count: int | None = None) -> list[Level]:
        """Return the first ``count`` levels of a point; by default, all."""
        levels: list[Level] = []
        for n, (row, angles) in enumerate(islice(zip(data.rows, data.angles), count)):
            top = self.top(n, levels[-1] if levels else None)
            odd = data.odd[n] if n < self.bosonic else ()
            levels.append(self.level(n, top, row, angles, odd, data.sign if n == self.bosonic - 1 else 1))
        return levels

    def body_levels(self, data: RawPoint) -> list[Level]:
        """Return the bosonic levels of the group without fermionic rows, and then the fermionic stage."""
        data = data._replace(odd=[[]] * self.bosonic)
        return self.over(self.one, self.s, []).levels(data, self.bosonic) + self.levels(data)[self.bosonic :]

    def density(self, levels: Sequence[Level]) -> tuple[Terms, int]:
        r"""Return the density of all the levels, and the power of `\pi` that still has to divide it."""
        stages = [levels[: self.bosonic], levels[self.bosonic :]]
        value = self.one
        for stage in filter(None, stages):
            value = value * chain_density(stage)
        return value, sum(level.pi_power for level in levels)


def rational_point(chain: Chain, is_random: bool) -> RawPoint:
    """Return even coordinates inside the domain that are rational in the top eigenvalues, with Pythagorean angles."""
    rows: list[list[Terms]] = []
    angles = []
    for n, (kind, size) in enumerate(chain.stages):
        top = kind.walls(chain.tau if n == chain.bosonic else rows[-1] if n else chain.s, size, absolute)
        shares = (QQ((randint(1, 4) if is_random else 3, 5)) for _ in top)
        rows.append([b + (a - b) * share for a, b, share in zip(top, top[1:], shares)])
        level = []
        for k in range(kind.counts(size)[1]):
            slope = QQ(choice([(1, 2), (1, 3), (2, 3), (1, 5)]) if is_random else (1, 2 + (n + k) % 2))
            is_free = is_random and k not in kind.polar(size)
            cos, sin = (x * (choice([-1, 1]) if is_free else 1) / (1 + slope**2) for x in (1 - slope**2, 2 * slope))
            level.append((chain.one * cos, chain.one * sin))
        angles.append(level)
    return RawPoint(rows, angles, [])


def level_table(level: Level, generators: int, size: int | None = None) -> Table:
    """Return the matrix of a level, below a unit matrix that makes it ``size`` rows high."""
    width = level.width()
    padding = 0 if size is None else size - width
    rows = [[level.one if i == j else level.zero for j in range(padding + width)] for i in range(padding)]
    rows += [[level.zero] * padding + list(row) for row in zip(*map(level.column, range(width)))]
    if level.one.cap is not None:
        rows = [[Terms(x.numbers, x.data) for x in row] for row in rows]
    return arrays.table(level.one.numbers, generators, rows, padding + width)


def _ordinary_product(levels: Sequence[Level], size: int) -> Table | None:
    """Return the product of the last levels by whole matrices, if they are many, in doubles, and on no wall."""
    rows = [levels[0].top, *(level.row for level in levels)] if len(levels) >= _MANY_LEVELS else []
    numbers = chained(*rows, *(pair for level in levels for pair in level.angles))
    if not rows or not levels[0].one.numbers.dtype or any(any(x.data) for x in numbers):
        return None
    values = [np.array([x.body().real for x in row]).reshape(-1, 1) for row in rows]
    if any(not set(np.abs(a).flat).isdisjoint([0, *np.abs(b).flat]) for a, b in zip(values[1:], values)):
        return None
    phases = [[complex(cos.body().real, sin.body().real) for cos, sin in level.angles] for level in levels]
    stages = [(type(level), level.width() // level.step) for level in levels]
    matrix, start = np.eye(size, dtype=complex), size - levels[0].width()
    matrix[start:, start:] = body_columns(stages, values, [np.reshape(x, (-1, 1)) for x in phases], True)[0].T
    matrix[:, -1] *= int(levels[-1].sign)
    return arrays.body_table(levels[0].one.numbers, matrix) if np.isfinite(matrix).all() else None


def product(levels: Sequence[Level], generators: int) -> Table:
    """Return the product of the matrices of one or more consecutive levels."""
    size, cap = levels[0].width(), levels[0].one.cap
    # The levels without odd coordinates would fill the sparse factors, so they come last, as one matrix of numbers.
    last = sum(bool(level.t) for level in levels)
    factors = [SparseFactor(partial(level_table, level, generators, size)) for level in levels]

    def joined(part: Sequence[SparseFactor]) -> Any:
        return multiplied(part[0].table(), part[1:], cap) if part else None

    head, tail = joined(factors[:last]), _ordinary_product(levels[last:], size) or joined(factors[last:])
    result = tail if head is None else head if tail is None else head.consumed_times(tail, cap)
    if tail is not None and levels[0].one.numbers.epsilon is not None:  # Only square roots make it long.
        factors[last:] = [SparseFactor(lambda: tail)]
    return result.factored(factors) if cap is None and len(factors) > 1 else result


def column(levels: Sequence[Level], j: int, generators: int) -> Table:
    """Return a column of :func:`product`. The last of ``levels`` must be the one that fixes it."""
    size, last = levels[0].width(), levels[-1]
    padding = size - last.width()
    entries = [last.zero] * padding + last.column(j - padding)
    result = arrays.table(last.one.numbers, generators, [[x] for x in entries], 1)
    for level in reversed(levels[:-1]):
        result = level_table(level, generators, size).times(result)
    return result


def body_turns(
    chain: Chain, data: RawPoint, known: Sequence[Sequence[Terms | None]]
) -> list[tuple[list[Turn], list[Turn]]]:
    """
    Return for each level the turns of its angles and those of its eigenvalues, whose product is its body for the sign
    1.

    They depend continuously on the point. ``known`` has the angles that were given as numbers.
    """
    one, zero = chain.one, chain.one * 0
    rows = [[x.constant(x.body()) for x in row] for row in data.rows]
    levels = chain.body_levels(RawPoint(rows, [[(one, zero)] * len(row) for row in data.angles], []))
    turns = []
    for n, (level, pairs, angles) in enumerate(zip(levels, data.angles, known)):
        places = level.real_rows(n if n < chain.bosonic else chain.bosonic + (n - chain.bosonic) * level.step)
        columns = [level.column(j)[:: level.step] for j in range(0, level.width(), level.step)]
        columns, last = level.aligned(places, columns)
        first = level.angle_turns(places, [Turn((), pair, angle) for pair, angle in zip(pairs, angles)])
        turns.append((first, principal_turns([list(row) for row in zip(*columns)], places) + last))
    return turns
