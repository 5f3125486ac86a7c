r"""
Polar coordinates on a group with a signature, at whole arrays of points

They follow the same chain of subgroups as the Gelfand-Tzetlin chart, and have the same measure. But each level has at
most one unbounded coordinate, and they exist at every signature. Let a level have `P` rows with the sign of its column
and `Q` with the other, whose entries have the real dimension `D`. Its matrix is

.. MATH::

    \mathrm{diag}(S_P, S_Q, 1) \; B(\rho) \; W.

Here `S_P` and `S_Q` are first levels of the compact ordinary groups, and `B(\rho)` is the boost between their first
rows. `W` is the level of the size 1 on the first row and the fermionic ones, with the first column `(r, \alpha)`. The
flat measure of the hyperboloid is the product of the measures of `S_P`, `S_Q` and `W`, times

.. MATH::

    r^{(P + Q - 1) D} \cosh^{PD - 1} \rho \, \sinh^{QD - 1} \rho \, d\rho.

The coordinate is `x = \tanh(\rho/2)` in `[0, 1)`, in which both hyperbolic functions are rational. The row of a level
holds the new eigenvalues of its spheres, then the sign of each sphere that is two points, and `x` at the end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from math import atanh, exp, lgamma, prod
from typing import Any

import numpy as np
from sage.rings.infinity import Infinity
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.chart_protocols import OddPair, RawPoint
from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.signatures import Inertia, Signature
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.numerical._batch_chart import BatchChart
from sage_uosp.integration.numerical._batch_levels import ROW, AxisKind, BatchLevels, BatchPoints, LazyProduct, rounded
from sage_uosp.integration.volumes import measure_sign


class _LevelCharts:
    """The compact charts of which the first level of ``family`` is made. ``is_connected`` keeps it to one sheet."""

    def __init__(self, family: Family, is_connected: bool, depth: int) -> None:
        bosonic, fermionic = family.signature
        is_bosonic = bosonic.size > 0
        self.step = 1 if is_bosonic else family.fermionic_step
        self.real_dimension = family.dyson_indices[0 if is_bosonic else 1]
        blocks = [rows for rows in (bosonic if is_bosonic else fermionic) if rows]
        groups = [(family.compact(rows, 0) if is_bosonic else family.compact(0, rows)).group() for rows in blocks]
        if is_connected and is_bosonic:
            groups[0] = groups[0].identity_component()
        #: The charts whose first levels are `S_P` and `S_Q`.
        self.spheres = [BatchChart(group.gt_coordinates(), depth) for group in groups]
        self.is_compact = len(blocks) == 1
        #: The real dimensions `PD` and `QD`.
        self.dimensions = [rows // self.step * self.real_dimension for rows in blocks]
        #: The chart whose first level is `W`, if there are odd coordinates.
        self.odd = None
        if is_bosonic and fermionic.size:
            column = Inertia(1, 0) if bosonic.plus else Inertia(0, 1)
            self.odd = BatchChart(family.of(Signature(column, fermionic)).group().gt_coordinates(), depth)
        #: The constant factor of the density.
        self.constant = 1.0
        if not (is_bosonic or self.is_compact):
            # A fermionic level is divided by the area of the sphere of its size, as its two spheres are by theirs.
            first, second = (dimension / 2 for dimension in self.dimensions)
            self.constant = 2 * exp(lgamma(first + second) - lgamma(first) - lgamma(second))

    def joined(self, parts: Sequence[BatchPoints], x: Callable[[], Any]) -> tuple[list[Any], list[Any]]:
        """Return the row and the angles of the level, from points of its spheres and a source of its `x`."""
        row = [value for part in parts for value in part.rows[0]]
        row += [part.sign for sphere, part in zip(self.spheres, parts) if sphere.has_sign(1)]
        if not self.is_compact:
            row.append(x())
        return row, [angle for part in parts for angle in part.angles[0]]

    def parts(self, row: Sequence[Any], angles: Sequence[Any]) -> list[BatchPoints]:
        """Return the points of the spheres, from the result of :meth:`joined`."""
        entries = iter(row)
        remaining_angles = iter(angles)
        parts = []
        for sphere in self.spheres:
            kind, size = sphere.kinds_and_sizes[0]
            row_length, angle_count = kind.counts(size)
            own_row = list(islice(entries, row_length))
            own_angles = list(islice(remaining_angles, angle_count))
            parts.append(BatchPoints([own_row], [own_angles]))
        for k, sphere in enumerate(self.spheres):
            if sphere.has_sign(1):
                parts[k] = parts[k]._replace(sign=next(entries))
        return parts


class _PolarLevel:
    """One level at a batch of points."""

    def __init__(self, charts: _LevelCharts, row: Sequence[Any], angles: Sequence[Any], odd: list[OddPair]) -> None:
        self._charts = charts
        constant = charts.spheres[0].constant
        self._one = constant(1.0)
        self._zero = constant(0.0)
        parts = charts.parts(row, angles)
        #: The factors of the first columns of `S_P` and `S_Q` in the first column of the boost.
        self._boost = [self._one]
        #: The hyperbolic part of the density, against `dx`.
        self._radial = charts.constant
        if not charts.is_compact:
            x = row[-1]
            jacobian = 2 / ((1 - x) * (1 + x))
            cosh = jacobian - 1
            sinh = jacobian * x
            first, second = charts.dimensions
            with np.errstate(over="ignore"):
                self._radial = self._radial * jacobian * cosh ** (first - 1) * sinh ** (second - 1)
            # A second sphere of two points gives its sign to the boost. As a reflection it would change the component.
            self._boost = [constant(cosh), constant(sinh * parts[1].sign)]
            parts[1] = parts[1]._replace(sign=1.0)
        self._spheres = [sphere.levels(part, 1)[0] for sphere, part in zip(charts.spheres, parts)]
        self._even_width = sum(sphere.width() for sphere in self._spheres)
        self._odd = None
        if charts.odd is not None:
            kind, _ = charts.odd.kinds_and_sizes[0]
            zero_angles = [(self._one, self._zero)] * kind.counts(1)[1]
            (self._odd,) = charts.odd.batch_chain().levels(RawPoint([[]], [zero_angles], [odd]), 1)

    def width(self) -> int:
        """Return the number of rows and of columns."""
        return self._even_width if self._odd is None else self._even_width + self._odd.width() - 1

    def _even_column(self, j: int) -> list[Terms]:
        """Return a column of the two spheres times the boost."""
        first_width = self._spheres[0].width()
        block, place = (0, j) if j < first_width else (1, j - first_width)
        if place < self._charts.step:
            factors = self._boost[::-1] if block else self._boost
            return [x * factor for sphere, factor in zip(self._spheres, factors) for x in sphere.column(place)]
        columns = [[self._zero] * sphere.width() for sphere in self._spheres]
        columns[block] = self._spheres[block].column(place)
        return [x for column in columns for x in column]

    @cached_property
    def _direction(self) -> list[Terms]:
        """The first column without odd coordinates."""
        return self._even_column(0)

    def column(self, j: int) -> list[Terms]:
        """Return a column of the level's matrix."""
        if self._odd is None:
            return self._even_column(j)
        if 0 < j < self._even_width:
            return self._even_column(j) + [self._zero] * (self._odd.width() - 1)
        length, *fermionic = self._odd.column(j - self._even_width + 1 if j else 0)
        return [x * length for x in self._direction] + fermionic

    def relative_density(self) -> Terms:
        """Return the density without those of the spheres."""
        charts = self._charts
        density = self._one.scaled(self._radial)
        if self._odd is None or charts.odd is None:
            return density
        length = self._odd.column(0)[0]
        return density * length ** (sum(charts.dimensions) - charts.real_dimension) * charts.odd.density([self._odd])

    def density(self) -> Terms:
        """Return the density against the coordinates of the level."""
        spheres = (chart.density([sphere]) for chart, sphere in zip(self._charts.spheres, self._spheres))
        return prod(spheres, start=self.relative_density())


class PolarChart(BatchLevels):
    """The polar coordinates of a group over batches."""

    def __init__(self, group: Parent, depth: int = 0) -> None:
        super().__init__(group, depth, raw_form(group).family.complex_form().levels())
        is_connected = self.family.is_disconnected and not self.is_disconnected
        self._charts = [_LevelCharts(family, is_connected, depth) for family in self.family.chain()[:-1]]

    def rapidities(self, count: int) -> list[int]:
        return [n for n, charts in enumerate(self._charts[:count]) if not charts.is_compact]

    def mass(self, levels: range, ordinary: bool = False) -> RingElement:
        """Without ``ordinary``, a level that is not compact has no mass. With it, its `x` has the mass 1."""
        charts = self._charts[levels.start : levels.stop]
        if ordinary:
            spheres = (sphere.mass(range(1)) for level in charts for sphere in level.spheres)
            return prod(spheres, start=super().mass(range(0)))
        if not all(level.is_compact for level in charts):
            return Infinity
        return super().mass(levels) * measure_sign(self.family, levels.start) * measure_sign(self.family, levels.stop)

    def levels(self, points: BatchPoints, count: int) -> list[_PolarLevel]:
        odd = self.odd_pairs(points) + [[]] * self.pairs
        return [_PolarLevel(*level) for level in zip(self._charts[:count], points.rows, points.angles, odd)]

    def density(self, levels: Sequence[_PolarLevel]) -> Terms:
        return prod((level.density() for level in levels), start=self.constant(1.0))

    def relative_density(self, table: LazyProduct, count: int) -> Terms:
        levels: list[Any] = table.levels(count)
        return prod((level.relative_density() for level in levels), start=self.constant(1.0))

    def place(self, points: BatchPoints, value_there: Callable[[Any], float]) -> str:
        rapidities = rounded(2 * atanh(value_there(points.rows[n][-1])) for n in self.rapidities(len(points.rows)))
        angles = [rounded(map(value_there, level)) for level in points.angles]
        return f"at a point with the rapidities {rapidities!s:.200} and the angles {angles!s:.200}"

    def axes(self, count: int) -> tuple[list[AxisKind], int]:
        kinds: list[AxisKind] = []
        bosonic_axes = 0
        for n, charts in enumerate(self._charts[:count]):
            for sphere in charts.spheres:
                kinds += sphere.axes(1)[0]
            if not charts.is_compact:
                kinds.append(ROW)
            if n < self.bosonic:
                bosonic_axes = len(kinds)
        return kinds, bosonic_axes

    def box_points(self, count: int, fractions: Iterator[Any]) -> tuple[BatchPoints, Any]:
        points = BatchPoints([], [])
        jacobian = 1.0
        for charts in self._charts[:count]:
            parts, jacobians = zip(*[sphere.box_points(1, fractions) for sphere in charts.spheres])
            jacobian = jacobian * prod(jacobians)
            row, angles = charts.joined(parts, fractions.__next__)
            points.rows.append(row)
            points.angles.append(angles)
        return points, jacobian

    def drawn_points(self, count: int, size: int, generator: Any) -> BatchPoints:
        points = BatchPoints([], [])
        for charts in self._charts[:count]:
            parts = [sphere.drawn_points(1, size, generator) for sphere in charts.spheres]
            row, angles = charts.joined(parts, lambda: generator.uniform(0, 1, (size, 1))[:, 0])
            points.rows.append(row)
            points.angles.append(angles)
        return points

    def haar_dimension(self, count: int) -> int:
        spheres = sum(sphere.drawn_dimension(1) for charts in self._charts[:count] for sphere in charts.spheres)
        return spheres + len(self.rapidities(count))
