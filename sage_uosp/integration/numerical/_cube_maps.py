"""
Two maps from the unit cube onto the even coordinates of the first levels of a chart
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sage_uosp._core import haar
from sage_uosp.integration.numerical._batch_chart import BatchChart, Points

#: The kinds of the axes of a product rule.
ROW, POLAR, ANGLE, SIGN = "row", "polar", "angle", "sign"
#: In more dimensions, a careful map of Sobol's points gains little, and its cost is what counts.
MANY_DIMENSIONS = 200


def axes(chart: BatchChart, count: int) -> tuple[list[str], int]:
    """Return the kind of each axis of :func:`box_points`, and how many of them belong to bosonic levels."""
    found = []
    for n, (kind, size) in enumerate(chart.stages[:count]):
        length, angles = kind.counts(size)
        turns = [POLAR if k in kind.polar(size) else ANGLE for k in range(angles)]
        found.append([ROW] * length + turns + [SIGN] * (n == chart.bosonic - 1 and chart.has_sign(count)))
    return [kind for level in found for kind in level], sum(map(len, found[: chart.bosonic]))


def box_points(chart: BatchChart, count: int, values: Sequence[Any]) -> tuple[Points, Any]:
    r"""
    Return the points whose coordinates are these fractions of their intervals, and the Jacobian.

    A quaternion takes `\sin^2 \psi`, `\gamma_1` and `\gamma_2 - \gamma_1`. In the first, a polynomial of the entries is
    a polynomial once the others are averaged. And many integrands do not depend on the second.
    """
    remaining = iter(values)
    rows: list[list[Any]] = []
    sign: Any = 1.0
    angles, jacobian = [], 1.0
    for n, (kind, size) in enumerate(chart.stages[:count]):
        top = kind.walls(chart.tau if n == chart.bosonic else rows[-1] if n else chart.s, size, abs)
        rows.append([low + (high - low) * next(remaining) for high, low in zip(top, top[1:])])
        level = [2 * np.pi * next(remaining) for _ in range(kind.counts(size)[1])]
        for high, low in zip(top, top[1:]):
            jacobian = jacobian * (high - low)
        jacobian = jacobian * (2 * np.pi) ** len(level)
        for p in kind.polar(size):
            level[p], level[p + 2] = np.arcsin(np.sqrt(level[p] / (2 * np.pi))), level[p + 1] + level[p + 2]
            jacobian = jacobian / (2 * np.pi * np.sin(2 * level[p]))
        angles.append(level)
        if n == chart.bosonic - 1 and chart.has_sign(count):
            sign, jacobian = np.where(next(remaining) < 0.5, 1.0, -1.0), 2 * jacobian
    return Points(rows, angles, sign), jacobian


class _Quantiles:
    """Stands in for a generator of NumPy, and draws from its distributions by inverting them at given numbers."""

    def __init__(self, columns: Iterator[Any]) -> None:
        self._columns = columns

    def uniform(self, low: float, high: float, shape: tuple[int, int]) -> NDArray[Any]:
        return low + (high - low) * np.array([next(self._columns) for _ in range(shape[1])]).reshape(shape[::-1]).T

    def choice(self, values: Sequence[Any], count: int) -> NDArray[Any]:
        return np.array(values)[(next(self._columns) * len(values)).astype(int)]

    def dirichlet(self, shapes: Sequence[float], count: int) -> NDArray[Any]:
        from scipy.special import betaincinv

        # Each weight takes a beta-distributed share of what the ones before it have left.
        weights, left = [], np.ones(count)
        for k, shape in enumerate(shapes[:-1]):
            rest, x = sum(shapes[k + 1 :]), next(self._columns)
            kept = x ** (1 / rest) if shape == 1 else betaincinv(rest, shape, x)
            weights.append(left * (1 - kept))
            left = left * kept
        return np.array([*weights, left]).T


def _is_reflected(chart: BatchChart, count: int) -> bool:
    """Return whether reflections take the place of the coordinates. They cost less, and fix the same columns."""
    return chart.is_ordinary and chart.dimension(count) > MANY_DIMENSIONS


def haar_dimension(chart: BatchChart, count: int) -> int:
    """Return the dimension of the cube of :func:`haar_points`: each sign takes an axis of its own."""
    if _is_reflected(chart, count):
        return haar.normal_count(chart.size, chart.stages[0][0].real_dimension, count)
    signs = sum(kind.has_origin(size) and size > 1 for kind, size in chart.stages[:count])
    return chart.dimension(count) + signs + chart.has_sign(count)


def drawn_points(chart: BatchChart, count: int, size: int, generator: Any) -> Points:
    """Return ``size`` points whose bodies are Haar-distributed."""
    drawn = chart.chain.draw(range(min(count, chart.bosonic)), chart.s, size, generator)
    sign = generator.choice([1.0, -1.0], size) if chart.has_sign(count) else 1.0
    drawn += chart.chain.draw(range(chart.bosonic, count), chart.tau, size, generator)
    rows, angles = ([list(np.ascontiguousarray(level[part].T)) for level in drawn] for part in (0, 1))
    return Points(rows, angles, sign)


def _reflected(chart: BatchChart, cube: NDArray[Any]) -> NDArray[Any]:
    from scipy.special import ndtri

    def normals(part: slice, length: int) -> NDArray[Any]:
        return np.pad(ndtri(cube[part]), ((0, 0), (0, length - cube.shape[1])), constant_values=1)

    kind = chart.stages[0][0].real_dimension
    matrices = np.empty((chart.size, chart.size, len(cube)), dtype=float if kind == 1 else complex)
    haar.fill(matrices.transpose(2, 0, 1), normals, kind, kind == 1 and len(chart.signs) == 1)
    return matrices


def haar_points(chart: BatchChart, count: int, cubes: NDArray[Any]) -> Points:
    """Return the images of a stack of sets of points under a map that takes the uniform distribution to Haar's."""
    shape, cube = cubes.shape[:2], cubes.reshape(cubes.shape[0] * cubes.shape[1], -1)
    if _is_reflected(chart, count):
        return Points([], [], matrices=_reflected(chart, cube).reshape(chart.size, chart.size, *shape))
    points = drawn_points(chart, count, len(cube), _Quantiles(iter(cube.T)))
    rows, angles = ([[x.reshape(shape) for x in level] for level in part] for part in points[:2])
    return Points(rows, angles, np.reshape(points.sign, shape) if np.ndim(points.sign) else 1.0)
