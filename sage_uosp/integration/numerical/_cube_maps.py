"""
Two maps from the unit cube onto the even coordinates of the first levels of a chart
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sage_uosp._core import haar
from sage_uosp.integration.numerical._batch_chart import BatchChart, BatchPoints

#: The kinds of the axes of a product rule: a new eigenvalue, an angle up to a right one, an angle that makes a whole
#: turn, and the component of the group.
ROW, POLAR, ANGLE, SIGN = "row", "polar", "angle", "sign"
#: In more dimensions, a careful map of Sobol's points gains little, and its cost is what counts.
MANY_DIMENSIONS = 200


def axes(chart: BatchChart, count: int) -> tuple[list[str], int]:
    """Return the kind of each axis of :func:`box_points`, and how many of them belong to bosonic levels."""
    kinds: list[str] = []
    bosonic_axes = 0
    for n, (kind, size) in enumerate(chart.kinds_and_sizes[:count]):
        row_length, angle_count = kind.counts(size)
        kinds += [ROW] * row_length
        kinds += [POLAR if k in kind.polar(size) else ANGLE for k in range(angle_count)]
        if n == chart.bosonic - 1 and chart.has_sign(count):
            kinds.append(SIGN)
        if n < chart.bosonic:
            bosonic_axes = len(kinds)
    return kinds, bosonic_axes


def box_points(chart: BatchChart, count: int, values: Sequence[Any]) -> tuple[BatchPoints, Any]:
    r"""
    Return the points whose coordinates are these fractions of their intervals, and the Jacobian.

    A quaternion takes `\sin^2 \psi`, `\gamma_1` and `\gamma_2 - \gamma_1`. In the first, a polynomial of the entries is
    a polynomial once the others are averaged. And many integrands do not depend on the second.
    """
    fractions = iter(values)
    rows: list[list[Any]] = []
    angles = []
    sign: Any = 1.0
    jacobian = 1.0
    for n, (kind, size) in enumerate(chart.kinds_and_sizes[:count]):
        if n == chart.bosonic:
            top = chart.tau
        elif n == 0:
            top = chart.s
        else:
            top = rows[-1]
        walls = kind.walls(top, size, abs)
        row = []
        for high, low in zip(walls, walls[1:]):
            row.append(low + (high - low) * next(fractions))
            jacobian = jacobian * (high - low)
        rows.append(row)

        _, angle_count = kind.counts(size)
        level = [2 * np.pi * next(fractions) for _ in range(angle_count)]
        jacobian = jacobian * (2 * np.pi) ** angle_count
        for p in kind.polar(size):
            psi = np.arcsin(np.sqrt(level[p] / (2 * np.pi)))
            level[p] = psi
            level[p + 2] = level[p + 1] + level[p + 2]
            jacobian = jacobian / (2 * np.pi * np.sin(2 * psi))
        angles.append(level)

        if n == chart.bosonic - 1 and chart.has_sign(count):
            sign = np.where(next(fractions) < 0.5, 1.0, -1.0)
            jacobian = 2 * jacobian
    return BatchPoints(rows, angles, sign), jacobian


class _Quantiles:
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


def _uses_reflections(chart: BatchChart, count: int) -> bool:
    """Return whether reflections take the place of the coordinates. They cost less, and fix the same columns."""
    return chart.is_ordinary and chart.dimension(count) > MANY_DIMENSIONS


def haar_dimension(chart: BatchChart, count: int) -> int:
    """Return the dimension of the cube of :func:`haar_points`: each sign takes an axis of its own."""
    if _uses_reflections(chart, count):
        kind, _ = chart.kinds_and_sizes[0]
        return haar.normal_count(chart.size, kind.real_dimension, count)
    signs = sum(1 for kind, size in chart.kinds_and_sizes[:count] if kind.has_origin(size) and size > 1)
    if chart.has_sign(count):
        signs += 1
    return chart.dimension(count) + signs


def drawn_points(chart: BatchChart, count: int, size: int, generator: Any) -> BatchPoints:
    """Return ``size`` points of the first ``count`` levels, whose bodies are Haar-distributed."""
    levels = chart.chain.draw(range(min(count, chart.bosonic)), chart.s, size, generator)
    sign = generator.choice([1.0, -1.0], size) if chart.has_sign(count) else 1.0
    levels += chart.chain.draw(range(chart.bosonic, count), chart.tau, size, generator)
    rows = [list(np.ascontiguousarray(row.T)) for row, _ in levels]
    angles = [list(np.ascontiguousarray(level.T)) for _, level in levels]
    return BatchPoints(rows, angles, sign)


def _products_of_reflections(chart: BatchChart, cube: NDArray[Any]) -> NDArray[Any]:
    """
    Return a matrix of an ordinary group for each row of ``cube``, with the points on the last axis.

    The normal quantiles of the row give the first reflections. The others move later columns only, and are constant.
    """
    from scipy.special import ndtri

    def normals(part: slice, length: int) -> NDArray[Any]:
        missing = length - cube.shape[1]
        return np.pad(ndtri(cube[part]), ((0, 0), (0, missing)), constant_values=1)

    kind, _ = chart.kinds_and_sizes[0]
    is_real = kind.real_dimension == 1
    is_special = is_real and len(chart.signs) == 1
    matrices = np.empty((chart.size, chart.size, len(cube)), dtype=float if is_real else complex)
    haar.fill(matrices.transpose(2, 0, 1), normals, kind.real_dimension, is_special)
    return matrices


def haar_points(chart: BatchChart, count: int, cubes: NDArray[Any]) -> BatchPoints:
    """Return the images of a stack of sets of points under a map that takes the uniform distribution to Haar's."""
    shape = cubes.shape[:2]
    cube = cubes.reshape(shape[0] * shape[1], -1)
    if _uses_reflections(chart, count):
        matrices = _products_of_reflections(chart, cube)
        return BatchPoints([], [], matrices=matrices.reshape(chart.size, chart.size, *shape))
    points = drawn_points(chart, count, len(cube), _Quantiles(iter(cube.T)))
    rows = [[x.reshape(shape) for x in level] for level in points.rows]
    angles = [[x.reshape(shape) for x in level] for level in points.angles]
    sign = np.reshape(points.sign, shape) if np.ndim(points.sign) else 1.0
    return BatchPoints(rows, angles, sign)
