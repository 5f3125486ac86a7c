r"""
The group elements and the density of a chart, at whole arrays of points
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from math import frexp, ldexp, pi, prod
from typing import Any, NamedTuple

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.real_mpfr import RealField
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.chart_protocols import ChainForm, LevelForm, RawPoint
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, dot
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.numerical._batch_field import BatchField
from sage_uosp.integration.volumes import leading_area


class Points(NamedTuple):
    """The even coordinates of the first levels, as arrays that broadcast together. ``odd`` scales the generators."""

    rows: list[list[Any]]
    angles: list[list[Any]]
    sign: Any = 1.0
    odd: Sequence[Any] = ()
    #: The matrices of an ordinary group in place of their coordinates, with the points on the last axes.
    matrices: Any = None


def _gaps(chart: Parent) -> Array:
    """Return the distances between the eigenvalues, and the size of the largest."""
    s, t = ([sum(ComplexField(200)(x)) for x in row] for row in chart.eigenvalues())
    values = [*map(abs, t + s), 0] if raw_form(chart.group()).family.is_self_dual else t + s
    return np.array([float(x / max(map(abs, values))) for x in (*map(operator.sub, values, values[1:]), *values[:1])])


def comfortable(chart: Parent) -> Parent:
    """
    Return a chart for an integral, which does not depend on it: the default one, unless this one is much like it.

    Eigenvalues that are close, or very different in size, give the density peaks that no rule resolves.
    """
    group, (s, t) = chart.group(), chart.eigenvalues()
    _require_numbers(chart)
    default = group.gt_coordinates()
    if len(s + t) > 1:
        with np.errstate(all="ignore"):
            ratios = np.abs(_gaps(chart) / _gaps(default))
        if ratios.max() <= 4 * ratios.min():
            return chart
    s, t = default.eigenvalues()
    return group.gt_coordinates(s, [CDF(0, x) for x in t]) if raw_form(chart).wick else default


def _require_numbers(chart: Parent) -> None:
    if any(isinstance(x, Expression) and x.variables() for row in chart.eigenvalues() for x in row):
        raise ValueError(f"the eigenvalues must be numbers here, but the chart is the {chart}")


class BatchChart:
    """
    A chart over batches. It is cheap to send to a worker.

    The eigenvalues are divided by the power of two ``2^exponent``, which changes no integral and no matrix.
    """

    def __init__(self, chart: Parent, depth: int = 0) -> None:
        _require_numbers(chart)
        chain: ChainForm = raw_form(chart.change_ring(CDF))
        self.group, self.chain, self.stages, self.depth = chart.group(), chain, chain.stages, depth
        self.size, self.bosonic, self.pairs = sum(self.group.superdimension()), chain.bosonic, len(chain.tau)
        self.signs, self.wick, self.is_ordinary = chain.signs, chain.wick, not (self.bosonic and self.pairs)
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
        if self.is_ordinary:
            return 1
        title = raw_form(self.group).title
        limits.BATCH_ENTRIES.check(
            count * self.size**2, f"the integrand needs {count} levels of {title}, with {{}} entries"
        )
        count = min(count, self.bosonic)
        if count not in self._monomials:
            self._monomials[count] = int(
                self._coordinates_of(Points([[]] * count, [[]] * count)).monomials(count, None)
            )
        subject = f"the integrand needs {self.generators(count)} odd coordinates of {title}, with {{}} monomials"
        limits.BATCH_MONOMIALS.check(self._monomials[count], subject)
        return self._monomials[count]

    def mass(self, levels: range, ordinary: bool = False) -> RingElement:
        """Return the integral of 1 over some levels; if ``ordinary``, in the group without fermionic rows."""
        field = RealField(80)
        total = field.one()
        for kind, size in self.stages[levels.start : min(levels.stop, self.bosonic)]:
            rational, power, order = leading_area(size * kind.real_dimension - (0 if ordinary else 2 * self.pairs))
            total *= 0 if order else rational * field.pi() ** power
            if size == 1 and kind.has_origin(size) and len(self.signs) == 1:
                total /= 2
        return total

    def _constant(self, c: object) -> Terms:
        return Terms(numbers_of(BatchField(self.depth)), {}).constant(c)

    def _coordinates_of(self, points: Points) -> RawPoint:
        numbers, constant = numbers_of(BatchField(self.depth)), self._constant
        scales = points.odd or [1.0] * min(len(points.rows), self.bosonic)
        odd = [
            [tuple(Terms(numbers, {1 << 2 * k + star: c}) for star in (0, 1)) for k in range(start, start + self.pairs)]
            for start, c in ((n * self.pairs, c) for n, c in enumerate(scales))
        ]
        rows = [list(map(constant, row)) for row in points.rows]
        angles = [[(constant(np.cos(x)), constant(np.sin(x))) for x in row] for row in points.angles]
        return RawPoint(rows, angles, odd, constant(points.sign))  # type: ignore[arg-type]

    def _batched(self) -> ChainForm:
        s, t = list(map(self._constant, self.s)), [self._constant(x * 1j if self.wick else x) for x in self.tau]
        return self.chain.over(self._constant(1.0), s, t)

    def bodies(self, points: Points) -> list[LevelForm]:
        """Return the bosonic levels of the group without fermionic rows, and then the fermionic stage."""
        return self._batched().body_levels(self._coordinates_of(points))

    def body_columns(self, points: Points, levels: range, is_whole: bool = True) -> Array:
        """Return the columns of the body of the first bosonic or fermionic levels; the last axes are the points'."""
        top = self.s if levels.start < self.bosonic else self.tau
        rows, angles = (part[levels.start : levels.stop] for part in points[:2])
        sign = points.sign if levels.stop == self.bosonic else 1.0
        shape = np.broadcast_shapes(np.shape(sign), *{np.shape(x) for level in (*rows, *angles) for x in level})

        def stacked(level: Sequence[Any]) -> Array:
            array = np.empty((len(level), *shape))
            for k, x in enumerate(level):
                array[k] = x
            return array.reshape(len(level), prod(shape))

        parts = list(map(stacked, [top, *rows])), list(map(stacked, angles)), stacked([sign])
        columns = self.chain.bodies(levels, *parts, is_whole)
        return np.moveaxis(columns, 0, -1).reshape(*columns.shape[1:], *shape)

    def density(self, levels: Sequence[LevelForm]) -> Terms:
        """Return the density of the first levels."""
        value, power = self._batched().density(levels)
        return value.scaled(pi**-power)

    def relative_density(self, table: LazyProduct, count: int) -> Terms:
        """Return the density of the first levels against the body's Haar distribution, over their ordinary mass."""
        if not self.generators(count := min(count, self.bosonic)):
            return self._constant(1.0)
        return self.density(table.levels(count)) / self.density(self.bodies(table.points)[:count])


class LazyProduct(Table):
    """
    The group element at some points, with the levels that they lack left out. Its entries are computed on demand.

    ``levels_used`` says how many levels have been needed so far.
    """

    def __init__(self, chart: BatchChart, points: Points) -> None:
        self._one = chart._constant(1.0)
        self.numbers, self.shape, self.levels_used = self._one.numbers, (chart.size, chart.size), 0
        self._chart, self.points = chart, points
        self._levels: list[LevelForm] = []
        self._columns: dict[tuple[int, int], list[Terms]] = {}
        self._entries: dict[tuple[int, int, int], Terms] = {}

    @cached_property
    def _point(self) -> RawPoint:
        return self._chart._coordinates_of(self.points)

    @cached_property
    def _rows(self) -> list[list[Terms]]:  # type: ignore[override]
        self.levels(len(self._chart.stages))
        rows = [[self.entry(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]
        self._columns.clear()
        self._entries.clear()
        return rows

    def levels(self, count: int) -> list[LevelForm]:
        """Return the first ``count`` levels, as far as the points have them. Too many are refused."""
        self.levels_used, count = max(count, self.levels_used), min(count, len(self.points.rows))
        if count > len(self._levels):
            self._chart.monomials(count)
            self._levels += self._chart._batched().levels(self._point, count)[len(self._levels) :]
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


class OrdinaryProduct(LazyProduct):
    """The same for a group without odd coordinates, whose levels are multiplied as whole matrices."""

    def __init__(self, chart: BatchChart, points: Points) -> None:
        super().__init__(chart, points)
        self._arrays: dict[bool, Array] = {}
        shapes = [np.broadcast_shapes(*{np.shape(x) for x in row + angles}) for row, angles in zip(*points[:2])]
        if chart.has_sign(len(shapes)):
            shapes[-1] = np.shape(points.sign)
        #: The shape of the points of the first levels. A column has no axis that only later levels bring.
        self._shapes = list(accumulate(shapes, np.broadcast_shapes, initial=()))

    @cached_property
    def _rows(self) -> list[list[Terms]]:  # type: ignore[override]
        return [[self.entry(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]

    def entry(self, i: int, j: int) -> Terms:
        if self.points.matrices is not None:
            return self._one.constant(self.points.matrices[i, j])
        needed, given = self._chart.levels_of_column(j), len(self.points.rows)
        self.levels_used = max(self.levels_used, needed)
        if not given:
            return self._one * int(i == j)
        if (is_whole := needed > given) not in self._arrays:
            self._arrays[is_whole] = np.ascontiguousarray(self._chart.body_columns(self.points, range(given), is_whole))
        values, shape = self._arrays[is_whole][j, i], self._shapes[min(needed, given)]
        if values.shape != shape:
            values = values[(0,) * (values.ndim - len(shape)) + tuple(map(slice, shape))]
        return self._one.constant(values)
