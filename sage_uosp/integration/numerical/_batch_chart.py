r"""
The Gelfand-Tzetlin chart of a compact group at whole arrays of points, and two maps onto it from the unit cube
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from math import comb, frexp, ldexp, pi, prod
from typing import Any

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.structure.element import Expression
from sage.structure.parent import Parent

from sage_uosp._core import haar
from sage_uosp._core.chart_protocols import ChainForm, LevelForm, RawPoint
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.numerical._batch_levels import (
    ANGLE,
    MANY_DIMENSIONS,
    POLAR,
    ROW,
    SIGN,
    AxisKind,
    BatchLevels,
    BatchPoints,
    LazyProduct,
    rounded,
)
from sage_uosp.integration.numerical._radial_map import RadialMap, radial_axes

#: The bits of precision in which eigenvalues are subtracted.
_GAP_PRECISION = 200
#: A chart is much like the default one if the ratios of their gaps differ by at most this factor.
_MAX_DISTORTION = 4
#: The most bits by which the `y` of a radial chart are moved out, and the most that its density may gain by that.
_DISTANCE_BITS, _DENSITY_BITS = 40, 500


def _relative_gaps(chart: Parent) -> Array:
    """Return the differences of consecutive eigenvalues, and then the first eigenvalue, over the largest modulus."""
    field = ComplexField(_GAP_PRECISION)
    # An eigenvalue is real or imaginary. The sum of its two parts is the one that is not zero.
    s, t = ([sum(field(x)) for x in row] for row in chart.eigenvalues())
    values = t + s
    if raw_form(chart).outline.is_mirrored:
        # The eigenvalues come in opposite pairs, so the distance from zero counts too.
        values = [abs(x) for x in values] + [0]
    gaps = [x - y for x, y in zip(values, values[1:])]
    largest = max(abs(x) for x in values)
    return np.array([float(x / largest) for x in gaps + values[:1]])


def _with_distant_fermions(chart: Parent) -> Parent:
    """
    Return a default radial chart with its `y` as far above the `x` as the range of doubles allows.

    The Berezin integral of a polynomial is then a polynomial in the body, but for terms of the relative size `x/y`.
    """
    x, y = chart.eigenvalues()
    # The density and its partial products have up to so many factors y/x.
    factors = max(comb(len(x), 2), len(x) * len(y))
    bits = min(_DENSITY_BITS // factors, _DISTANCE_BITS)
    return chart.group().radial_coordinates(x, [value * 2**bits for value in y])


def well_separated_chart(chart: Parent) -> Parent:
    """
    Return a chart for an integral, which does not depend on it: the default one, unless this one is much like it.

    Eigenvalues that are close, or very different in size, give the density peaks that no rule resolves. But the radial
    chart of a supergroup is best for `y` that are far from the `x`.
    """
    make_chart = getattr(chart.group(), raw_form(chart).outline.method)
    s, t = chart.eigenvalues()
    _require_numbers(chart)
    default = make_chart()
    if s and t and raw_form(chart).kinds_and_sizes[0][0].has_signs:
        return _with_distant_fermions(default)
    if len(s + t) > 1:
        with np.errstate(all="ignore"):
            ratios = np.abs(_relative_gaps(chart) / _relative_gaps(default))
        if ratios.max() <= _MAX_DISTORTION * ratios.min():
            return chart
    if not raw_form(chart).wick:
        return default
    s, t = default.eigenvalues()
    return make_chart(s, [CDF(0, x) for x in t])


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


def _level_points(
    kind: type[LevelForm], size: int, top: Sequence[Any], fractions: Iterator[Any], jacobian: Any
) -> tuple[list[Any], list[Any], Any]:
    r"""
    Return the row and the angles of a level at the next fractions of their intervals, and ``jacobian`` times theirs.

    A quaternion takes `\sin^2 \psi`, `\gamma_1` and `\gamma_2 - \gamma_1`. In the first, a polynomial of the
    entries is a polynomial once the others are averaged. And many integrands do not depend on the second.
    """
    walls = kind.walls(top, size, abs)
    row = []
    for high, low in zip(walls, walls[1:]):
        row.append(low + (high - low) * next(fractions))
        jacobian = jacobian * (high - low)

    _, angle_count = kind.counts(size)
    angles = [2 * np.pi * next(fractions) for _ in range(angle_count)]
    jacobian = jacobian * (2 * np.pi) ** angle_count
    for p in kind.polar(size):
        psi = np.arcsin(np.sqrt(angles[p] / (2 * np.pi)))
        angles[p] = psi
        angles[p + 2] = angles[p + 1] + angles[p + 2]
        jacobian = jacobian / (2 * np.pi * np.sin(2 * psi))
    return row, angles, jacobian


class BatchChart(BatchLevels):
    """
    The Gelfand-Tzetlin chart of a compact group over batches.

    The eigenvalues are divided by the power of two ``2^exponent``, which changes no integral and no matrix.
    """

    def __init__(self, chart: Parent, depth: int = 0) -> None:
        _require_numbers(chart)
        chain: ChainForm = raw_form(chart.change_ring(CDF))
        super().__init__(chart.group(), depth, chain.kinds_and_sizes)
        self.chain = chain
        self.wick = chain.wick
        largest = max((x.magnitude() for x in chain.s + chain.tau), default=1)
        _, self.exponent = frexp(largest)
        self.s = [ldexp(x.body().real, -self.exponent) for x in chain.s]
        self.tau = [ldexp(x.body().real, -self.exponent) for x in chain.tau]

    def raw_point(self, points: BatchPoints) -> RawPoint:
        """Return the points as one point of the chart over batches."""
        constant = self.constant
        rows = [[constant(x) for x in row] for row in points.rows]
        angles = [[(constant(np.cos(x)), constant(np.sin(x))) for x in row] for row in points.angles]
        return RawPoint(rows, angles, self.odd_pairs(points), constant(points.sign))  # type: ignore[arg-type]

    def product(self, points: BatchPoints) -> LazyProduct:
        return OrdinaryProduct(self, points) if self.is_ordinary else LazyProduct(self, points)

    def levels(self, points: BatchPoints, count: int) -> list[LevelForm]:
        return self.batch_chain().levels(self.raw_point(points), count)

    def orientation(self, points: BatchPoints) -> Any:
        kind, _ = self.kinds_and_sizes[0]
        return prod(kind.orientation([np.cos(x) for x in level]) for level in points.angles)

    def place(self, points: BatchPoints, value_there: Callable[[Any], float]) -> str:
        if points.matrices is not None:
            column = rounded(value_there(x.real) for x in points.matrices[:, 0])
            return f"at a matrix whose first column has the real part {column!s:.200}"
        rows = [rounded(ldexp(value_there(x), self.exponent) for x in level) for level in points.rows]
        angles = [rounded(map(value_there, level)) for level in points.angles]
        return f"at the point with the rows {rows!s:.200} and the angles {angles!s:.200}"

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
        value, pi_power = self.batch_chain().density(levels)
        return value.scaled(pi**-pi_power)

    def relative_density(self, table: LazyProduct, count: int) -> Terms:
        # The fermionic levels have the same density in the group and in its body.
        count = min(count, self.bosonic)
        if not self.generators(count):
            return self.constant(1.0)
        return self.density(table.levels(count)) / self.density(self.body_levels(table.points)[:count])

    def axes(self, count: int) -> tuple[list[AxisKind], int]:
        kinds: list[AxisKind] = []
        bosonic_axes = 0
        for n, (kind, size) in enumerate(self.kinds_and_sizes[:count]):
            row_length, angle_count = kind.counts(size)
            if kind.has_signs:
                kinds += radial_axes(size)
            else:
                kinds += [ROW] * row_length
                kinds += [POLAR if k in kind.polar(size) else ANGLE for k in range(angle_count)]
            if n == self.bosonic - 1 and self.has_sign(count):
                kinds.append(SIGN)
            if n < self.bosonic:
                bosonic_axes = len(kinds)
        return kinds, bosonic_axes

    def box_points(self, count: int, fractions: Iterator[Any]) -> tuple[BatchPoints, Any]:
        rows: list[list[Any]] = []
        angles = []
        sign: Any = 1.0
        jacobian = 1.0
        radial_map = RadialMap(self.chain)
        for n, (kind, size) in enumerate(self.kinds_and_sizes[:count]):
            if n == self.bosonic:
                top = self.tau
            elif n == 0:
                top = self.s
            else:
                top = rows[-1]
            if kind.has_signs:
                row, level, factor = radial_map.level(n, top, fractions)
                jacobian = jacobian * factor
            else:
                row, level, jacobian = _level_points(kind, size, top, fractions, jacobian)
            rows.append(row)
            angles.append(level)
            if n == self.bosonic - 1 and self.has_sign(count):
                sign = np.where(next(fractions) < 0.5, 1.0, -1.0)
                jacobian = 2 * jacobian
        return BatchPoints(rows, angles, sign), jacobian

    def _uses_reflections(self, count: int) -> bool:
        """Return whether reflections take the place of the coordinates. They cost less, and fix the same columns."""
        return self.is_ordinary and self.dimension(count) > MANY_DIMENSIONS

    def haar_dimension(self, count: int) -> int:
        if self._uses_reflections(count):
            kind, _ = self.kinds_and_sizes[0]
            return haar.normal_count(self.size, kind.real_dimension, count)
        return self.drawn_dimension(count)

    def drawn_dimension(self, count: int) -> int:
        """Return how many random numbers one of the :meth:`drawn_points` takes. Each sign takes one of its own."""
        signs = sum(1 for kind, size in self.kinds_and_sizes[:count] if kind.has_origin(size) and size > 1)
        if self.has_sign(count):
            signs += 1
        return sum(sum(kind.counts(size)) for kind, size in self.kinds_and_sizes[:count]) + signs

    def drawn_points(self, count: int, size: int, generator: Any) -> BatchPoints:
        levels = self.chain.draw(range(min(count, self.bosonic)), self.s, size, generator)
        sign = generator.choice([1.0, -1.0], size) if self.has_sign(count) else 1.0
        levels += self.chain.draw(range(self.bosonic, count), self.tau, size, generator)
        rows = [list(np.ascontiguousarray(row.T)) for row, _ in levels]
        angles = [list(np.ascontiguousarray(level.T)) for _, level in levels]
        return BatchPoints(rows, angles, sign)

    def _products_of_reflections(self, cube: Array) -> Array:
        """
        Return a matrix of an ordinary group for each row of ``cube``, with the points on the last axis.

        The normal quantiles of the row give the first reflections. The others are constant, and move later columns.
        """
        from scipy.special import ndtri

        def normals(part: slice, length: int) -> Array:
            missing = length - cube.shape[1]
            return np.pad(ndtri(cube[part]), ((0, 0), (0, missing)), constant_values=1)

        kind, _ = self.kinds_and_sizes[0]
        is_real = kind.real_dimension == 1
        is_special = is_real and not self.is_disconnected
        matrices = np.empty((self.size, self.size, len(cube)), dtype=float if is_real else complex)
        haar.fill(matrices.transpose(2, 0, 1), normals, kind.real_dimension, is_special)
        return matrices

    def haar_points(self, count: int, cubes: Array) -> BatchPoints:
        if not self._uses_reflections(count):
            return super().haar_points(count, cubes)
        shape = cubes.shape[:2]
        matrices = self._products_of_reflections(cubes.reshape(shape[0] * shape[1], -1))
        return BatchPoints([], [], matrices=matrices.reshape(self.size, self.size, *shape))


class OrdinaryProduct(LazyProduct):
    """The group element of a group without odd coordinates, whose levels are multiplied as whole matrices."""

    _chart: BatchChart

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

    def _entry(self, i: int, j: int) -> Terms:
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
