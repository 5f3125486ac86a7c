"""
What the rules of integration need of coordinates on a group, and the group element at whole arrays of points
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.chart_protocols import LevelForm, OddPair, RawPoint
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, dot
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.numerical._batch_field import BatchField
from sage_uosp.integration.volumes import leading_area


class AxisKind(NamedTuple):
    """What an axis of a product rule runs through."""

    name: str
    #: For a :func:`share`, the number of entries of the unit vector.
    entries: int = 0


def share(entries: int) -> AxisKind:
    """Return the axis of the square of one entry of a real unit vector. Its rule has the weight of a uniform vector."""
    return AxisKind("share", entries)


#: The other kinds of axes: a new eigenvalue, an angle up to a right one, an angle that makes a whole turn, and a sign.
ROW, POLAR, ANGLE, SIGN = map(AxisKind, ["row", "polar", "angle", "sign"])
#: In more dimensions, a careful map of Sobol's points gains little, and its cost is what counts.
MANY_DIMENSIONS = 200
#: The bits of precision in which volumes are multiplied.
_VOLUME_PRECISION = 80


class BatchPoints(NamedTuple):
    """A batch of points: the even coordinates of the first levels, as arrays that broadcast together."""

    #: For each level, its new eigenvalues and its angles.
    rows: list[list[Any]]
    angles: list[list[Any]]
    #: The component of the group, as 1 or -1.
    sign: Any = 1.0
    #: For each bosonic level, the factor by which its odd coordinates are multiples of generators. The default is 1.
    odd_scales: Sequence[Any] = ()
    #: The matrices of an ordinary group in place of their coordinates, with the points on the axes of each entry.
    matrices: Any = None


def rounded(values: Iterable[float]) -> list[float]:
    """Return some coordinates with the few digits that an error message shows."""
    return [float(f"{x:.6g}") for x in values]


class Quantiles:
    """
    Stands in for a generator of NumPy, and draws from its distributions by inverting them at given numbers.

    Each of ``columns`` is one coordinate of the unit cube at all the points. A random variable uses up one of them.
    """

    def __init__(self, columns: Iterator[Any]) -> None:
        self._columns = columns

    def uniform(self, low: float, high: float, shape: tuple[int, int]) -> NDArray[Any]:
        count, variables = shape
        fractions = np.array([next(self._columns) for _ in range(variables)]).reshape(variables, count)
        return low + (high - low) * fractions.T

    def choice(self, values: Sequence[Any], count: int) -> NDArray[Any]:
        indices = (next(self._columns) * len(values)).astype(int)
        return np.array(values)[indices]

    def dirichlet(self, shapes: Sequence[float], count: int) -> NDArray[Any]:
        from scipy.special import betaincinv

        # Each weight takes a beta-distributed share of what the ones before it have left.
        weights = []
        left = np.ones(count)
        for k, shape in enumerate(shapes[:-1]):
            rest = sum(shapes[k + 1 :])
            x = next(self._columns)
            kept = x ** (1 / rest) if shape == 1 else betaincinv(rest, shape, x)
            weights.append(left * (1 - kept))
            left = left * kept
        return np.array([*weights, left]).T


class BatchLevels:
    """
    Coordinates of a group over batches, level by level along its chain of subgroups. It is cheap to send to a worker.

    ``depth`` is the number of integrals around this one. An argument ``count`` is a number of levels, from the top. A
    subclass gives the methods that raise ``NotImplementedError`` here.
    """

    #: Whether the fermionic eigenvalues are imaginary.
    wick = False

    def __init__(self, group: Parent, depth: int, kinds_and_sizes: Sequence[tuple[Any, int]]) -> None:
        outline = raw_form(group)
        self.group = outline.plain
        self.depth = depth
        self.family = outline.family
        #: The kind and the size of each level in a compact group. The bosonic levels come first.
        self.kinds_and_sizes = kinds_and_sizes
        #: The number of rows of a matrix.
        self.size = sum(self.family.sizes)
        #: The number of bosonic levels, and the number of pairs of odd coordinates that each of them has.
        self.bosonic, self.pairs = self.family.parameters
        #: Whether the group has several components.
        self.is_disconnected = outline.is_disconnected
        #: Whether there is no odd coordinate.
        self.is_ordinary = not (self.bosonic and self.pairs)
        self._monomials: dict[int, int] = {}

    def dimension(self, count: int) -> int:
        """Return the number of continuous even coordinates of the first ``count`` levels."""
        return sum(kind.dimension(size) for kind, size in self.kinds_and_sizes[:count])

    def generators(self, count: int) -> int:
        """Return the number of odd coordinates of the first ``count`` levels."""
        return 2 * self.pairs * min(count, self.bosonic)

    def has_sign(self, count: int) -> bool:
        """Return whether the first ``count`` levels include the choice between two components."""
        return self.is_disconnected and count >= self.bosonic

    def levels_of_column(self, j: int) -> int:
        """Return how many levels it takes to fix a column."""
        return self.family.level_of_column(j) + 1

    def monomials(self, count: int) -> int:
        """Return a bound for the number of monomials in the first ``count`` levels, or refuse if it is too large."""
        if self.is_ordinary:
            return 1
        title = raw_form(self.group).title
        subject = f"the integrand needs {count} levels of {title}, with {{}} entries"
        limits.BATCH_ENTRIES.check(count * self.size**2, subject)
        count = min(count, self.bosonic)
        if count not in self._monomials:
            odd_only = RawPoint([], [], self.odd_pairs(BatchPoints([[]] * count, [])))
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
            if size * kind.real_dimension == 1 and not self.is_disconnected:
                # The body of this sphere is two points, of which the identity component has one.
                total /= 2
        return total

    def constant(self, c: object) -> Terms:
        """Return a number or an array as an element of the Grassmann algebra over batches."""
        return Terms(numbers_of(BatchField(self.depth)), {}).constant(c)

    def odd_pairs(self, points: BatchPoints) -> list[list[OddPair]]:
        r"""Return the odd coordinates. The `k`-th pair of all the levels has the generators `2k` and `2k + 1`."""
        numbers = numbers_of(BatchField(self.depth))
        scales = points.odd_scales or [1.0] * min(len(points.rows), self.bosonic)
        odd = []
        for n, scale in enumerate(scales):
            masks = [1 << (2 * k) for k in range(n * self.pairs, (n + 1) * self.pairs)]
            odd.append([(Terms(numbers, {mask: scale}), Terms(numbers, {mask << 1: scale})) for mask in masks])
        return odd

    def product(self, points: BatchPoints) -> LazyProduct:
        """Return the group element at some points."""
        return LazyProduct(self, points)

    def levels(self, points: BatchPoints, count: int) -> list[Any]:
        """Return the first levels at some points. Each has the ``width`` and the ``column`` of a ``LevelForm``."""
        raise NotImplementedError

    def orientation(self, points: BatchPoints) -> Any:
        """Return the determinant of the bosonic body of the levels that the points have, if they lack the last."""
        return 1.0

    def density(self, levels: Sequence[Any]) -> Terms:
        """Return the density of the first levels."""
        raise NotImplementedError

    def relative_density(self, table: LazyProduct, count: int) -> Terms:
        """Return the density of the first levels against that of :meth:`drawn_points`, over their ordinary mass."""
        raise NotImplementedError

    def place(self, points: BatchPoints, value_there: Callable[[Any], float]) -> str:
        """Describe one of the points for an error message. ``value_there`` picks its value out of a coordinate."""
        raise NotImplementedError

    def rapidities(self, count: int) -> list[int]:
        """Return the indices of those of the first levels that are not compact."""
        return []

    def axes(self, count: int) -> tuple[list[AxisKind], int]:
        """Return the kind of each axis of :meth:`box_points`, and how many of them belong to bosonic levels."""
        raise NotImplementedError

    def box_points(self, count: int, fractions: Iterator[Any]) -> tuple[BatchPoints, Any]:
        """Return the points whose coordinates are the next fractions of their intervals, and the Jacobian."""
        raise NotImplementedError

    def drawn_points(self, count: int, size: int, generator: Any) -> BatchPoints:
        """Return ``size`` random points of the first levels. In a compact group their bodies are Haar-distributed."""
        raise NotImplementedError

    def haar_dimension(self, count: int) -> int:
        """Return the dimension of the cube of :meth:`haar_points`."""
        raise NotImplementedError

    def haar_points(self, count: int, cubes: Array) -> BatchPoints:
        """Return the images of a stack of sets of uniform points, with the distribution of :meth:`drawn_points`."""
        shape = cubes.shape[:2]
        cube = cubes.reshape(shape[0] * shape[1], -1)
        points = self.drawn_points(count, len(cube), Quantiles(iter(cube.T)))
        rows = [[x.reshape(shape) for x in level] for level in points.rows]
        angles = [[x.reshape(shape) for x in level] for level in points.angles]
        sign = np.reshape(points.sign, shape) if np.ndim(points.sign) else 1.0
        return BatchPoints(rows, angles, sign)


class LazyProduct(Table):
    """
    The group element at some points, with the levels that they lack left out. Its entries are computed on demand.

    ``levels_used`` says how many levels have been needed so far.
    """

    def __init__(self, chart: BatchLevels, points: BatchPoints) -> None:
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
            self._levels += self._chart.levels(self.points, count)[known:]
        return self._levels[:count]

    def entry(self, i: int, j: int) -> Terms:
        if "_rows" in self.__dict__:
            return self._rows[i][j]
        if self.points.matrices is not None:
            return self._one.constant(self.points.matrices[i, j])
        entry = self._entry(i, j)
        # Without its later levels, an element stays in the identity component.
        if j == self._chart.bosonic - 1 and 0 < len(self.points.rows) <= j:
            return entry.scaled(self._chart.orientation(self.points))
        return entry

    def _entry(self, i: int, j: int) -> Terms:
        """Return an entry of the product of the levels that the points have."""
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
