r"""
The group elements and the density of a chart, at whole arrays of points
"""

from __future__ import annotations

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

#: The bits of precision in which eigenvalues are subtracted, and in which volumes are multiplied.
_GAP_PRECISION = 200
_VOLUME_PRECISION = 80
#: A chart is much like the default one if the ratios of their gaps differ by at most this factor.
_MAX_DISTORTION = 4


class BatchPoints(NamedTuple):
    """A batch of points: the even coordinates of the first levels, as arrays that broadcast together."""

    #: For each level, its new eigenvalues and its angles.
    rows: list[list[Any]]
    angles: list[list[Any]]
    #: The component of the group, as 1 or -1.
    sign: Any = 1.0
    #: For each bosonic level, the factor by which its odd coordinates are multiples of generators. The default is 1.
    odd_scales: Sequence[Any] = ()
    #: The matrices of an ordinary group in place of their coordinates, with the points on the last axes.
    matrices: Any = None


def _relative_gaps(chart: Parent) -> Array:
    """Return the differences of consecutive eigenvalues, and then the first eigenvalue, over the largest modulus."""
    field = ComplexField(_GAP_PRECISION)
    # An eigenvalue is real or imaginary. The sum of its two parts is the one that is not zero.
    s, t = ([sum(field(x)) for x in row] for row in chart.eigenvalues())
    values = t + s
    if raw_form(chart.group()).family.is_self_dual:
        # The eigenvalues come in opposite pairs, so the distance from zero counts too.
        values = [abs(x) for x in values] + [0]
    gaps = [x - y for x, y in zip(values, values[1:])]
    largest = max(abs(x) for x in values)
    return np.array([float(x / largest) for x in gaps + values[:1]])


def well_separated_chart(chart: Parent) -> Parent:
    """
    Return a chart for an integral, which does not depend on it: the default one, unless this one is much like it.

    Eigenvalues that are close, or very different in size, give the density peaks that no rule resolves.
    """
    group = chart.group()
    s, t = chart.eigenvalues()
    _require_numbers(chart)
    default = group.gt_coordinates()
    if len(s + t) > 1:
        with np.errstate(all="ignore"):
            ratios = np.abs(_relative_gaps(chart) / _relative_gaps(default))
        if ratios.max() <= _MAX_DISTORTION * ratios.min():
            return chart
    if not raw_form(chart).wick:
        return default
    s, t = default.eigenvalues()
    return group.gt_coordinates(s, [CDF(0, x) for x in t])


def _require_numbers(chart: Parent) -> None:
    """Refuse a chart whose eigenvalues hold a symbolic variable."""
    if any(isinstance(x, Expression) and x.variables() for row in chart.eigenvalues() for x in row):
        raise ValueError(f"the eigenvalues must be numbers here, but the chart is the {chart}")


def _stacked(coordinates: Sequence[Any], shape: tuple[int, ...]) -> Array:
    """Return a matrix with a row for each coordinate, and a column for each point of a batch of this shape."""
    array = np.empty((len(coordinates), *shape))
    for k, x in enumerate(coordinates):
        array[k] = x
    return array.reshape(len(coordinates), prod(shape))


class BatchChart:
    """
    A chart over batches. It is cheap to send to a worker.

    The eigenvalues are divided by the power of two ``2^exponent``, which changes no integral and no matrix.
    ``depth`` is the number of integrals around this one. An argument ``count`` is a number of levels, from the top.
    """

    def __init__(self, chart: Parent, depth: int = 0) -> None:
        _require_numbers(chart)
        chain: ChainForm = raw_form(chart.change_ring(CDF))
        self.group = chart.group()
        self.chain = chain
        self.depth = depth
        #: The kind and the size of each level. The bosonic levels come first.
        self.kinds_and_sizes = chain.kinds_and_sizes
        #: The number of rows of a matrix.
        self.size = sum(self.group.superdimension())
        #: The number of bosonic levels, and the number of pairs of odd coordinates that each of them has.
        self.bosonic = chain.bosonic
        self.pairs = len(chain.tau)
        #: The signs of the components of the group.
        self.signs = chain.signs
        #: Whether the fermionic eigenvalues are imaginary.
        self.wick = chain.wick
        #: Whether there is no odd coordinate.
        self.is_ordinary = not (self.bosonic and self.pairs)
        self._monomials: dict[int, int] = {}

        largest = max((x.magnitude() for x in chain.s + chain.tau), default=1)
        _, self.exponent = frexp(largest)
        self.s = [ldexp(x.body().real, -self.exponent) for x in chain.s]
        self.tau = [ldexp(x.body().real, -self.exponent) for x in chain.tau]

    def dimension(self, count: int) -> int:
        """Return the number of even coordinates of the first ``count`` levels."""
        return sum(sum(kind.counts(size)) for kind, size in self.kinds_and_sizes[:count])

    def generators(self, count: int) -> int:
        """Return the number of odd coordinates of the first ``count`` levels."""
        return 2 * self.pairs * min(count, self.bosonic)

    def has_sign(self, count: int) -> bool:
        """Return whether the first ``count`` levels include the choice between two components."""
        return len(self.signs) > 1 and count >= self.bosonic

    def levels_of_column(self, j: int) -> int:
        """Return how many levels it takes to fix a column."""
        return self.chain.level_of_column(j) + 1

    def monomials(self, count: int) -> int:
        """Return a bound for the number of monomials in the first ``count`` levels, or refuse if it is too large."""
        if self.is_ordinary:
            return 1
        title = raw_form(self.group).title
        subject = f"the integrand needs {count} levels of {title}, with {{}} entries"
        limits.BATCH_ENTRIES.check(count * self.size**2, subject)
        count = min(count, self.bosonic)
        if count not in self._monomials:
            odd_only = self.raw_point(BatchPoints([[]] * count, [[]] * count))
            self._monomials[count] = int(odd_only.monomials(count, None))
        subject = f"the integrand needs {self.generators(count)} odd coordinates of {title}, with {{}} monomials"
        limits.BATCH_MONOMIALS.check(self._monomials[count], subject)
        return self._monomials[count]

    def mass(self, levels: range, ordinary: bool = False) -> RingElement:
        """
        Return the integral of 1 over some levels; if ``ordinary``, in the group without fermionic rows.

        A bosonic level gives the area of a supersphere, and a fermionic level gives 1.
        """
        field = RealField(_VOLUME_PRECISION)
        odd_dimension = 0 if ordinary else 2 * self.pairs
        total = field.one()
        for kind, size in self.kinds_and_sizes[levels.start : min(levels.stop, self.bosonic)]:
            rational, pi_power, order_of_zero = leading_area(size * kind.real_dimension - odd_dimension)
            total *= 0 if order_of_zero else rational * field.pi() ** pi_power
            if size == 1 and kind.has_origin(size) and len(self.signs) == 1:
                # The body of this sphere is two points, of which the identity component has one.
                total /= 2
        return total

    def constant(self, c: object) -> Terms:
        """Return a number or an array as an element of the Grassmann algebra over batches."""
        return Terms(numbers_of(BatchField(self.depth)), {}).constant(c)

    def raw_point(self, points: BatchPoints) -> RawPoint:
        r"""
        Return the points as one point of the chart over batches.

        The `k`-th pair `(\xi, \xi^*)`, counted through all the levels, has the generators `2k` and `2k + 1`.
        """
        numbers = numbers_of(BatchField(self.depth))
        scales = points.odd_scales or [1.0] * min(len(points.rows), self.bosonic)
        odd = []
        for n, scale in enumerate(scales):
            masks = [1 << (2 * k) for k in range(n * self.pairs, (n + 1) * self.pairs)]
            odd.append([(Terms(numbers, {mask: scale}), Terms(numbers, {mask << 1: scale})) for mask in masks])
        constant = self.constant
        rows = [[constant(x) for x in row] for row in points.rows]
        angles = [[(constant(np.cos(x)), constant(np.sin(x))) for x in row] for row in points.angles]
        return RawPoint(rows, angles, odd, constant(points.sign))  # type: ignore[arg-type]

    def batch_chain(self) -> ChainForm:
        """Return the chain of levels over batches, with the scaled eigenvalues."""
        s = [self.constant(x) for x in self.s]
        t = [self.constant(x * 1j if self.wick else x) for x in self.tau]
        return self.chain.over(self.constant(1.0), s, t)

    def body_levels(self, points: BatchPoints) -> list[LevelForm]:
        """Return the bosonic levels of the group without fermionic rows, and then the fermionic stage."""
        return self.batch_chain().body_levels(self.raw_point(points))

    def body_columns(self, points: BatchPoints, levels: range, is_whole: bool = True) -> Array:
        """
        Return the columns of the body of the first bosonic or fermionic levels; the last axes are the points'.

        Unless ``is_whole``, the columns that later levels would move are left out.
        """
        top = self.s if levels.start < self.bosonic else self.tau
        rows = points.rows[levels.start : levels.stop]
        angles = points.angles[levels.start : levels.stop]
        sign = points.sign if levels.stop == self.bosonic else 1.0
        shapes = {np.shape(x) for level in (*rows, *angles) for x in level}
        shape = np.broadcast_shapes(np.shape(sign), *shapes)

        flat_rows = [_stacked(row, shape) for row in [top, *rows]]
        flat_angles = [_stacked(level, shape) for level in angles]
        columns = self.chain.bodies(levels, flat_rows, flat_angles, _stacked([sign], shape), is_whole)
        return np.moveaxis(columns, 0, -1).reshape(*columns.shape[1:], *shape)

    def density(self, levels: Sequence[LevelForm]) -> Terms:
        """Return the density of the first levels."""
        value, pi_power = self.batch_chain().density(levels)
        return value.scaled(pi**-pi_power)

    def relative_density(self, table: LazyProduct, count: int) -> Terms:
        """Return the density of the first levels against the body's Haar distribution, over their ordinary mass."""
        # The fermionic levels have the same density in the group and in its body.
        count = min(count, self.bosonic)
        if not self.generators(count):
            return self.constant(1.0)
        return self.density(table.levels(count)) / self.density(self.body_levels(table.points)[:count])


class LazyProduct(Table):
    """
    The group element at some points, with the levels that they lack left out. Its entries are computed on demand.

    ``levels_used`` says how many levels have been needed so far.
    """

    def __init__(self, chart: BatchChart, points: BatchPoints) -> None:
        self._one = chart.constant(1.0)
        self.numbers = self._one.numbers
        self.shape = (chart.size, chart.size)
        self.points = points
        self.levels_used = 0
        self._chart = chart
        # The levels so far, their columns, and the entries of their partial products.
        self._levels: list[LevelForm] = []
        self._columns: dict[tuple[int, int], list[Terms]] = {}
        self._entries: dict[tuple[int, int, int], Terms] = {}

    @cached_property
    def _raw_point(self) -> RawPoint:
        return self._chart.raw_point(self.points)

    @cached_property
    def _rows(self) -> list[list[Terms]]:  # type: ignore[override]
        """All the entries. Once they are known, the partial products are freed."""
        self.levels(len(self._chart.kinds_and_sizes))
        rows = [[self.entry(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]
        self._columns.clear()
        self._entries.clear()
        return rows

    def levels(self, count: int) -> list[LevelForm]:
        """Return the first ``count`` levels, as far as the points have them. Too many are refused."""
        self.levels_used = max(count, self.levels_used)
        count = min(count, len(self.points.rows))
        known = len(self._levels)
        if count > known:
            self._chart.monomials(count)
            self._levels += self._chart.batch_chain().levels(self._raw_point, count)[known:]
        return self._levels[:count]

    def entry(self, i: int, j: int) -> Terms:
        if "_rows" in self.__dict__:
            return self._rows[i][j]
        levels = self.levels(self._chart.levels_of_column(j))
        return self._partial_product_entry(len(levels), i, j)

    def _partial_product_entry(self, count: int, i: int, j: int) -> Terms:
        """Return an entry of the product of the first ``count`` levels. The last of them moves the column ``j``."""
        if not count:
            return self._one * int(i == j)
        if (count, i, j) not in self._entries:
            level = self._levels[count - 1]
            # The matrix of a level is the lower right block of one that is the identity elsewhere.
            padding = self.shape[0] - level.width()
            if (count, j) not in self._columns:
                self._columns[count, j] = level.column(j - padding)
            column = self._columns[count, j]
            if count == 1:
                return column[i]
            row = [self._partial_product_entry(count - 1, i, k) for k in range(padding, self.shape[0])]
            self._entries[count, i, j] = dot(row, column)
        return self._entries[count, i, j]


class OrdinaryProduct(LazyProduct):
    """The group element of a group without odd coordinates, whose levels are multiplied as whole matrices."""

    def __init__(self, chart: BatchChart, points: BatchPoints) -> None:
        super().__init__(chart, points)
        #: The results of ``body_columns``, by the value of ``is_whole``.
        self._arrays: dict[bool, Array] = {}
        level_shapes = []
        for row, angles in zip(points.rows, points.angles):
            level_shapes.append(np.broadcast_shapes(*{np.shape(x) for x in row + angles}))
        if chart.has_sign(len(level_shapes)):
            level_shapes[-1] = np.shape(points.sign)
        #: The shape of the points of the first levels. A column has no axis that only later levels bring.
        self._shapes: list[tuple[int, ...]] = list(accumulate(level_shapes, np.broadcast_shapes, initial=()))

    @cached_property
    def _rows(self) -> list[list[Terms]]:  # type: ignore[override]
        return [[self.entry(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]

    def entry(self, i: int, j: int) -> Terms:
        if self.points.matrices is not None:
            return self._one.constant(self.points.matrices[i, j])
        needed = self._chart.levels_of_column(j)
        given = len(self.points.rows)
        self.levels_used = max(self.levels_used, needed)
        if not given:
            return self._one * int(i == j)
        is_whole = needed > given
        if is_whole not in self._arrays:
            columns = self._chart.body_columns(self.points, range(given), is_whole)
            self._arrays[is_whole] = np.ascontiguousarray(columns)
        values = self._arrays[is_whole][j, i]
        shape = self._shapes[min(needed, given)]
        if values.shape != shape:
            # The column is constant along the axes of later levels, so one index of each is enough.
            later_axes = (0,) * (values.ndim - len(shape))
            own_axes = tuple(slice(length) for length in shape)
            values = values[later_axes + own_axes]
        return self._one.constant(values)
