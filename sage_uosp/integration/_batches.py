r"""
The group elements and the density of a chart, at whole arrays of points
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import frexp, ldexp, pi
from typing import Any, NamedTuple

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.real_mpfr import RealField

from sage_uosp.coordinates import _limits
from sage_uosp.coordinates._chain import Chain, Coordinates
from sage_uosp.coordinates._levels import Level, OrthosymplecticLevel
from sage_uosp.integration.volumes import leading_area
from sage_uosp.superlinear._batch import BatchField
from sage_uosp.superlinear._kernel.coefficients import numbers_of
from sage_uosp.superlinear._kernel.tables import Table
from sage_uosp.superlinear._kernel.terms import Terms, dot

#: The most Grassmann monomials in the levels that an integrand uses.
MAX_MONOMIALS = 2**14
#: The most entries of a matrix, times the levels that an integrand uses.
MAX_ENTRIES = 10**5


class Points(NamedTuple):
    """The even coordinates of the first levels, as arrays that broadcast together. ``odd`` scales the generators."""

    rows: list[list[Any]]
    angles: list[list[Any]]
    sign: Any = 1.0
    odd: Sequence[Any] = ()


class BatchChart:
    """
    A chart over batches. It holds plain data only, so that it is cheap to send to a worker.

    The eigenvalues are divided by the power of two ``2^exponent``, which changes no integral and no matrix.
    """

    def __init__(self, chart: Any, depth: int = 0) -> None:
        rows = chart.eigenvalues()
        if any(getattr(x, "variables", tuple)() for row in rows for x in row):
            raise ValueError(f"the eigenvalues must be numbers here, but the chart is the {chart}")
        size = chart._group._sizes[0] + chart._group._sizes[1]
        chain = chart.change_ring(CDF)._chain
        self.group, self.stages, self.signs, self.depth = chart._group, chain.stages, chart._signs, depth
        self.size, self.bosonic, self.pairs, self.wick = size, chain.bosonic, len(chain.t), chain.wick
        self._monomials: dict[int, int] = {}
        self.exponent = frexp(max((x.magnitude() for x in chain.s + chain.tau), default=1))[1]
        self.s, self.tau = ([ldexp(x.body().real, -self.exponent) for x in row] for row in (chain.s, chain.tau))

    def dimension(self, count: int) -> int:
        """Return the number of even coordinates of the first ``count`` levels."""
        return sum(sum(kind.counts(size)) for kind, size in self.stages[:count])

    def generators(self, count: int) -> int:
        """Return the number of odd coordinates of the first ``count`` levels."""
        return 2 * self.pairs * min(count, self.bosonic)

    def has_sign(self, count: int) -> bool:
        """Return whether the first ``count`` levels include the choice between two components."""
        return len(self.signs) > 1 and count >= self.bosonic

    def levels_of_column(self, j: int) -> int:
        """Return how many levels it takes to fix a column."""
        return j + 1 if j < self.bosonic else self.bosonic + 1 + (j - self.bosonic) // self.stages[-1][0].step

    def monomials(self, count: int) -> int:
        """Return a bound for the number of monomials in the first ``count`` levels, or refuse if it is too large."""
        if count * self.size**2 > MAX_ENTRIES:
            raise ValueError(
                f"the integrand needs {count} levels of {self.group._title()}, past the limit of "
                f"{MAX_ENTRIES // self.size**2} at this size: use entries of the first columns only, or haar_samples"
            )
        count = min(count, self.bosonic)
        if count not in self._monomials:
            data = self._coordinates(Points([[]] * count, [[]] * count))
            self._monomials[count] = int(_limits.monomials(data, count, None))
        found = self._monomials[count]
        if found > MAX_MONOMIALS:
            raise ValueError(
                f"the integrand needs {self.generators(count)} odd coordinates of {self.group._title()}, whose "
                f"monomials are past the limit of {MAX_MONOMIALS}: use entries of the first columns only, or for a "
                "polynomial the exact G.integral"
            )
        return found

    def mass(self, levels: range, ordinary: bool = False) -> Any:
        """Return the integral of 1 over some levels; if ``ordinary``, in the group without fermionic rows."""
        field = RealField(80)
        total = field.one()
        for kind, size in self.stages[levels.start : min(levels.stop, self.bosonic)]:
            is_real = kind is OrthosymplecticLevel
            rational, power, order = leading_area(size * (2 - is_real) - (0 if ordinary else 2 * self.pairs))
            total *= 0 if order else rational * field.pi() ** power
            if is_real and size == 1 and len(self.signs) == 1:
                total /= 2
        return total

    def _constant(self, c: Any) -> Terms:
        return Terms(numbers_of(BatchField(self.depth)), {}).constant(c)

    def _coordinates(self, points: Points) -> Coordinates:
        numbers, constant = numbers_of(BatchField(self.depth)), self._constant
        scales = points.odd or [1.0] * min(len(points.rows), self.bosonic)
        odd = [
            [tuple(Terms(numbers, {1 << 2 * k + star: c}) for star in (0, 1)) for k in range(start, start + self.pairs)]
            for start, c in ((n * self.pairs, c) for n, c in enumerate(scales))
        ]
        rows = [list(map(constant, row)) for row in points.rows]
        angles = [[(constant(np.cos(x)), constant(np.sin(x))) for x in row] for row in points.angles]
        return Coordinates(rows, angles, odd, constant(points.sign))  # type: ignore[arg-type]

    def _chain(self, ordinary: bool = False) -> Chain:
        s, t = list(map(self._constant, self.s)), [self._constant(x * 1j if self.wick else x) for x in self.tau]
        if ordinary:
            return Chain(self._constant(1.0), self.stages[: self.bosonic], s, [], False)
        return Chain(self._constant(1.0), self.stages, s, t, self.wick)

    def bodies(self, points: Points) -> list[Level]:
        """Return the bosonic levels of the group without fermionic rows, and then the fermionic stage."""
        data = self._coordinates(points)._replace(odd=[[]] * self.bosonic)
        rest = self._chain().levels(data)[self.bosonic :]
        return self._chain(True).levels(data, self.bosonic) + rest

    def density(self, levels: Sequence[Level]) -> Terms:
        """Return the density of the first levels."""
        value, power = self._chain().density(levels)
        return value.scaled(pi**-power)

    def relative_density(self, points: Points, levels: Sequence[Level]) -> Terms:
        """Return the density against the Haar distribution of the body, over the mass of the ordinary levels."""
        if not self.generators(len(levels)):
            return self._constant(1.0)
        count = min(len(levels), self.bosonic)
        return self.density(levels[:count]) / self.density(self.bodies(points)[:count])


class LazyProduct(Table):
    """
    The group element at some points, with the levels that they lack left out. Its entries are computed on demand.

    ``levels_used`` says how many levels have been needed so far.
    """

    def __init__(self, chart: BatchChart, points: Points) -> None:
        self._one = chart._constant(1.0)
        self.numbers, self.shape, self.levels_used = self._one.numbers, (chart.size, chart.size), 0
        self._chart, self._data = chart, chart._coordinates(points)
        self._levels: list[Level] = []
        self._columns: dict[tuple[int, int], list[Terms]] = {}
        self._entries: dict[tuple[int, int, int], Terms] = {}

    @cached_property
    def _rows(self) -> list[list[Terms]]:  # type: ignore[override]
        self.levels(len(self._chart.stages))
        rows = [[self.entry(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]
        self._columns.clear()
        self._entries.clear()
        return rows

    def levels(self, count: int) -> list[Level]:
        """Return the first ``count`` levels, as far as the points have them. Too many are refused."""
        self.levels_used, count = max(count, self.levels_used), min(count, len(self._data.rows))
        if count > len(self._levels):
            self._chart.monomials(count)
            self._levels += self._chart._chain().levels(self._data, count)[len(self._levels) :]
        return self._levels[:count]

    def entry(self, i: int, j: int) -> Terms:
        if "_rows" in self.__dict__:
            return self._rows[i][j]
        return self._partial(len(self.levels(self._chart.levels_of_column(j))), i, j)

    def _partial(self, count: int, i: int, j: int) -> Terms:
        """Return an entry of the product of the first ``count`` levels. The last of them moves the column ``j``."""
        if not count:
            return self._one * int(i == j)
        if (count, i, j) not in self._entries:
            level = self._levels[count - 1]
            padding = self.shape[0] - level.width()
            if (count, j) not in self._columns:
                self._columns[count, j] = level.column(j - padding)
            column = self._columns[count, j]
            if count == 1:
                return column[i]
            row = [self._partial(count - 1, i, k) for k in range(padding, self.shape[0])]
            self._entries[count, i, j] = dot(row, column)
        return self._entries[count, i, j]
