r"""
The chain of levels of a chart, which is its raw form
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice
from math import prod

import numpy as np
from sage.misc.prandom import choice, randint
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp._core.chart_protocols import Angle, Component, OddPair, RawPoint
from sage_uosp._core.families import ChartOutline
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp.coordinates._base_level import KindAndSize, Level, chain_density, orientation, restarted
from sage_uosp.coordinates._blocks import Blocks, split
from sage_uosp.coordinates._numbers import absolute
from sage_uosp.coordinates._random import haar_level, row_of_column

#: The bosonic and the fermionic eigenvalues between two levels.
EigenvalueRows = tuple[list[Terms], list[Terms]]

#: The tangents of the half angles of a random rational point, as numerators and denominators.
_HALF_ANGLE_TANGENTS = [(1, 2), (1, 3), (2, 3), (1, 5)]


class Chain:
    """
    The levels of a chart over some numbers. Their indices start at 0.

    INPUT:

    - ``one`` -- the unit of the numbers
    - ``outline`` -- which chart of the group it is, with the kind and the size of each level
    - ``s``, ``t`` -- the top eigenvalues. Without ``t`` the chain has the bosonic levels alone.
    - ``wick`` -- whether ``t`` is imaginary
    - ``signs`` -- the name of each component of the group
    - ``blocks`` -- the signature, as the levels see it
    """

    def __init__(
        self,
        one: Terms,
        outline: ChartOutline,
        s: list[Terms],
        t: list[Terms],
        wick: bool,
        signs: tuple[Component, ...],
        blocks: Blocks,
    ) -> None:
        self.one = one
        self.outline = outline
        self.s = s
        self.t = t
        self.wick = wick
        self.signs = signs
        self.blocks = blocks
        #: The number of bosonic levels.
        self.bosonic = blocks.first + blocks.second
        self.kinds_and_sizes: Sequence[KindAndSize] = outline.levels[: self.bosonic + len(t)]
        #: The top row of the fermionic stage. It has no nilpotent part, which would add boundary terms to integrals.
        self.tau = [value.scaled(-one.numbers.imaginary_unit()) for value in t] if wick else t

    def truncated(self, cap: int) -> Chain:
        """Return the chain that drops the terms of a Grassmann degree above ``cap``."""
        s = [x.truncated(cap) for x in self.s]
        t = [x.truncated(cap) for x in self.t]
        return self.over(self.one.truncated(cap), s, t)

    def over(self, one: Terms, s: list[Terms], t: list[Terms]) -> Chain:
        """Return the chain with other numbers and eigenvalues. Without ``t`` it has the bosonic levels alone."""
        return Chain(one, self.outline, s, t, self.wick and bool(t), self.signs, self.blocks)

    def first_column(self, n: int) -> int:
        """Return the first column of the group element that the level with the index ``n`` fixes."""
        return sum(kind.step for kind, _ in self.kinds_and_sizes[:n])

    def top_row(self, n: int, rows: Sequence[list[Terms]]) -> list[Terms]:
        """Return the row that bounds that of the level with the index ``n``, given the ``rows`` of those before it."""
        if n == self.bosonic:
            return self.tau
        if n == 0:
            return self.s
        return rows[n - 1]

    def next_eigenvalues(self, levels: Sequence[Level]) -> EigenvalueRows:
        """Return the eigenvalues from which the next level starts, given all the ``levels`` before it."""
        if len(levels) == self.bosonic:
            return self.tau, []
        top, t = (levels[-1].row, levels[-1].shifted) if levels else (self.s, self.t)
        if self.blocks.level_signs[len(levels)].restarts:
            t = restarted(top, len(t))
        return top, t

    def level(
        self,
        n: int,
        eigenvalues: EigenvalueRows,
        row: Sequence[Terms],
        angles: Sequence[Angle] = (),
        odd: Sequence[OddPair] = (),
        sign: Component = 1,
    ) -> Level:
        """Return the level with the index ``n`` that starts from these ``eigenvalues``."""
        kind, _ = self.kinds_and_sizes[n]
        top, t = eigenvalues
        return kind(self.one, top, row, t, odd, self.wick, self.blocks.level_signs[n], angles=angles, sign=sign)

    def levels(self, data: RawPoint, count: int | None = None) -> list[Level]:
        """Return the first ``count`` levels of a point; by default, all."""
        levels: list[Level] = []
        signs = self.blocks.signs_of_levels(data.sign)
        for n, (row, angles) in enumerate(islice(zip(data.rows, data.angles), count)):
            odd = data.odd[n] if n < self.bosonic else ()
            # The last level of a block makes up for the determinants of those before it.
            sign = signs[n] * orientation(levels) if n in signs else 1
            levels.append(self.level(n, self.next_eigenvalues(levels), row, angles, odd, sign))
        return levels

    def body_levels(self, data: RawPoint) -> list[Level]:
        """Return the bosonic levels of the group without fermionic rows, and then the fermionic stage."""
        data = data._replace(odd=[[]] * self.bosonic)
        bosonic_chain = self.over(self.one, self.s, [])
        return bosonic_chain.levels(data, self.bosonic) + self.levels(data)[self.bosonic :]

    def density(self, levels: Sequence[Level]) -> tuple[Terms, int]:
        r"""Return the density of the first levels, and the power of `\pi` that still has to divide it."""
        value = self.one
        for stage in (levels[: self.bosonic], levels[self.bosonic :]):
            if stage:
                value = value * chain_density(stage)
        return value, sum(level.pi_power for level in levels)

    def bodies(
        self, levels: range, rows: Sequence[Array], angles: Sequence[Array], sign: Array | float, is_whole: bool = True
    ) -> Array:
        """
        Return the transposed products of the bodies of the first bosonic or fermionic levels, at many points.

        ``rows`` starts with the top row, and the points run along the last axis of each coordinate. Unless
        ``is_whole``, the columns that later levels would move are left out.
        """
        kind, _ = self.kinds_and_sizes[levels.start]
        if kind.bodies is None:
            raise NotImplementedError(f"{kind.__name__} has no matrices for many points at once")
        sizes = [size for _, size in self.kinds_and_sizes[levels.start : levels.stop]]
        phases = [np.exp(1j * x) for x in angles]
        result = kind.bodies.columns(sizes, rows, phases, is_whole)
        if levels.stop == self.bosonic and kind.real_dimension == 1:
            last_sign = sign * prod(kind.orientation(list(level.real)) for level in phases)
            result[:, -1] *= np.reshape(last_sign, (-1, 1))
        return result

    def row_of_column(self, n: int, top: Array, squared_moduli: Array) -> Array:
        """Return the new eigenvalues of the level with the index ``n``. The points run along the first axis."""
        return row_of_column(*self.kinds_and_sizes[n], top, squared_moduli)

    def draw(
        self, levels: range, top: Sequence[float], count: int, generator: np.random.Generator
    ) -> list[tuple[Array, Array]]:
        """Return the rows and the angles of consecutive levels below ``top``, for ``count`` Haar-distributed points."""
        row = np.tile(np.array(top, dtype=float), (count, 1))
        drawn = []
        for n in levels:
            kind, size = self.kinds_and_sizes[n]
            row, angles = haar_level(kind, size, row, generator)
            drawn.append((row, angles))
        return drawn

    def rows_at(self, fraction: Callable[[], Rational]) -> list[list[Terms]]:
        """Return rows whose entries lie each at a new ``fraction()`` of its interval. An unbounded one is cut off."""
        rows: list[list[Terms]] = []
        for n, (kind, size) in enumerate(self.kinds_and_sizes):
            count = self.blocks.level_signs[n].second
            first, second = split(self.top_row(n, rows), count)
            walls = kind.walls(first, kind.first_block(size, count), absolute)
            intervals = list(zip(walls, walls[1:]))
            if second:
                walls = kind.second_block_walls(first, second)
                intervals += zip(walls, walls[1:])
            rows.append([low + (high - low) * fraction() for high, low in intervals])
        return rows

    def rational_point(self, is_random: bool) -> RawPoint:
        """Return even coordinates in the domain that are rational in the top eigenvalues, with Pythagorean angles."""
        rows = self.rows_at(lambda: QQ((randint(1, 4) if is_random else 3, 5)))
        angles = [self._rational_angles(n, is_random) for n in range(len(rows))]
        return RawPoint(rows, angles, [])

    def _rational_angles(self, n: int, is_random: bool) -> list[Angle]:
        """Return angles for the level with the index ``n`` whose halves have rational tangents."""
        kind, size = self.kinds_and_sizes[n]
        _, angle_count = kind.counts(size)
        if kind.has_signs:
            signs = [choice([-1, 1]) if is_random else 1 for _ in range(angle_count)]
            return [(self.one * sign, self.one * 0) for sign in signs]
        angles = []
        for k in range(angle_count):
            tangent = QQ(choice(_HALF_ANGLE_TANGENTS)) if is_random else QQ((1, 2 + (n + k) % 2))
            square = -(tangent**2) if k < kind.rapidities else tangent**2
            cos = (1 - square) / (1 + square)
            sin = 2 * tangent / (1 + square)
            if is_random and k not in kind.polar(size):
                cos *= 1 if k < kind.rapidities else choice([-1, 1])
                sin *= choice([-1, 1])
            angles.append((self.one * cos, self.one * sin))
        return angles
