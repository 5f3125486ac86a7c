"""
Adaptive product rules and randomised quasi-Monte Carlo, each with an estimate of its error

The work is cut into pieces that do not depend on the executor, and their sums are added in order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import lru_cache, partial
from math import inf, prod
from typing import Any, NamedTuple

import numpy as np

from sage_uosp.base.parallel import ordered_map
from sage_uosp.integration._cubes import ANGLE, POLAR, ROW, SIGN, axes, box_points, haar_dimension, haar_points
from sage_uosp.integration._functions import Function

#: How many independent scramblings of Sobol's points are averaged, and how many standard errors are reported.
SCRAMBLINGS, STANDARD_ERRORS = 16, 4

_EPSILON = float(np.finfo(float).eps)
_FIRST_NODES = {ROW: 4, POLAR: 1, ANGLE: 1, SIGN: 2}
_MOST_NODES = {ROW: 1000, POLAR: 1000, ANGLE: 10**5}

Nodes = tuple[int, ...]


class Estimate(NamedTuple):
    """The coefficients of an integral, the integral of their largest absolute value, and two parts of the error."""

    value: Any
    size: float
    truncation: float
    rounding: float

    @property
    def error(self) -> float:
        return self.truncation + self.rounding


def _distance(a: Any, b: Any = 0) -> float:
    return float(np.abs(a - b).max(initial=0))


def _haar_sums(function: Function, cubes: Any, odd: Sequence[Any] = ()) -> tuple[Any, float]:
    """Return the sums over each of a stack of sets of points in the unit cube."""
    shape = cubes.shape[:2]
    points = haar_points(function.chart, function.count, cubes.reshape(prod(shape), -1))
    rows, angles = ([[x.reshape(shape) for x in level] for level in part] for part in points[:2])
    sign = np.reshape(points.sign, shape) if np.ndim(points.sign) else 1.0
    return function.sums(points._make([rows, angles, sign, odd]), np.ones(shape), True)


@lru_cache(maxsize=256)
def _rule(kind: str, count: int, seed: tuple[int, int]) -> tuple[Any, Any]:
    """Return the nodes and the weights of a rule on the unit interval."""
    if kind in (ROW, POLAR):
        nodes, weights = np.polynomial.legendre.leggauss(count)
        return (nodes + 1) / 2, weights / 2
    # Shifted at random, two trapezoid rules do not mistake the same frequency for the same constant.
    shift = np.random.default_rng([*seed, count]).random() if kind == ANGLE else 0.5
    return (np.arange(count) + shift) / count, np.full(count, 1 / count)


def _grid_sums(function: Function, seed: int, piece: tuple[Nodes, range, range]) -> tuple[Nodes, Any, float]:
    """
    Return the sum over a block of a product rule.

    Its rows run through the bosonic levels and its columns through the others, so each factor is computed only once.
    """
    nodes, rows, columns = piece
    levels = axes(function.chart, function.count)
    split = sum(map(len, levels[: function.chart.bosonic]))
    indices = [index[:, None] for index in _unravelled(rows, nodes[:split])]
    indices += [index[None, :] for index in _unravelled(columns, nodes[split:])]
    kinds = [kind for level in levels for kind in level]
    rules = [_rule(kind, count, (seed, axis)) for axis, (kind, count) in enumerate(zip(kinds, nodes))]
    points, jacobian = box_points(function.chart, function.count, [x[index] for (x, _), index in zip(rules, indices)])
    weights = [w[index] for (_, w), index in zip(rules, indices)]
    sums, size = function.sums(points, np.atleast_2d(prod(weights[:split]) * prod(weights[split:]) * jacobian), False)
    return nodes, sums.sum(axis=1), size


def _unravelled(numbers: range, shape: Nodes) -> list[Any]:
    return [np.arange(numbers.start, numbers.stop) // prod(shape[k + 1 :]) % n for k, n in enumerate(shape)]


def _refined(kind: str, count: int) -> int:
    """Return the next number of nodes. Gauss rules alternate in parity, and trapezoid rules stay odd."""
    return count + (2 + 2 * (count // 12) if kind == ANGLE else -(-count // 4) | 1)


class Rules:
    """
    The two ways to integrate ``function``.

    ``target`` gives the error to be reached for an estimate, and ``points`` counts the points so far.
    """

    def __init__(
        self, function: Function, target: Callable[[Estimate], float], seed: int, batch: int, executor: Any, bar: Any
    ) -> None:
        self._function, self._target, self._seed, self._batch = function, target, seed, batch
        self._executor, self._bar, self.points = executor, bar, 0
        chart, count = function.chart, function.count
        self._dimension = haar_dimension(chart, count)
        self._haar_mass = float(chart.mass(range(count), ordinary=True))
        self._noise = self._measured_noise()

    def _measured_noise(self) -> float:
        """Return how far a change of the last digits of the coordinates moves the integrand, against Haar's measure."""
        generator, chart = np.random.default_rng(0), self._function.chart
        cubes = generator.random((SCRAMBLINGS, 1, self._dimension))

        def jitter(*shape: int) -> Any:
            return 1 - 4 * _EPSILON * generator.random(shape)

        odd = [jitter(SCRAMBLINGS, 1) for _ in range(min(self._function.count, chart.bosonic))]
        moved = _haar_sums(self._function, cubes * jitter(*cubes.shape), odd)[0]
        return float(np.abs(moved - _haar_sums(self._function, cubes)[0]).mean(axis=1).max(initial=0))

    def _rounding(self, size: float, mass: float) -> float:
        return 64 * _EPSILON * size + 4 * self._noise * mass

    def _mapped(self, work: Callable[..., Any], pieces: Iterable[Any]) -> Any:
        return closing(ordered_map(work, pieces, self._executor))  # type: ignore[type-var]

    def _plan(self, points: int) -> None:
        self.points += points
        self._bar.total = self.points

    def _is_met(self, estimate: Estimate, share: float) -> bool:
        # An error near the size of the integrand says that its peak has been missed, however small both are.
        return estimate.error <= min(self._target(estimate), share * estimate.size)

    def _sobol(self, first: int) -> Iterator[Estimate]:
        """Yield the means against Haar's measure for ``first`` points in each scrambling, then for twice as many..."""
        from scipy.stats import qmc

        generators = (np.random.default_rng([self._seed, k]) for k in range(SCRAMBLINGS))
        engines = [qmc.Sobol(max(self._dimension, 1), seed=generator) for generator in generators]
        totals, size, done, more = 0, 0.0, 0, first
        while True:
            step = min(more, 1 << max(self._batch // SCRAMBLINGS, 1).bit_length() - 1)
            # The points are multiples of 2^-30. The middle of such a cell is on no wall of the chart.
            pieces = (np.array([engine.random(step) for engine in engines]) + 2.0**-31 for _ in range(more // step))
            self._plan(SCRAMBLINGS * more)
            with self._mapped(partial(_haar_sums, self._function), pieces) as results:
                for sums, absolute in results:
                    totals, size = totals + sums, size + absolute
                    self._bar.update(SCRAMBLINGS * step)
            done = more = done + more
            means, mean_size = np.divide(totals, done), size / (SCRAMBLINGS * done)
            spread = _distance((means / (mean_size or 1)).std(axis=1, ddof=1)) * mean_size / SCRAMBLINGS**0.5
            yield Estimate(means.mean(axis=1), mean_size, STANDARD_ERRORS * spread, self._rounding(mean_size, 1))

    def quasi_monte_carlo(self, limit: int) -> tuple[Estimate, bool]:
        """Return the mean against Haar's measure, and whether ``limit`` points were too few for it."""
        estimates = self._sobol(1 << min(limit // SCRAMBLINGS, 128).bit_length() - 1)
        while True:
            estimate = next(estimates)
            if self._is_met(estimate, 0.1) or estimate.truncation <= estimate.rounding:
                return estimate, False
            if 2 * self.points > limit:
                return estimate, True

    def _add_grids(self, known: dict[Nodes, Any], grids: Iterable[Nodes], split: int) -> None:
        """Add the sum of each of ``grids`` to ``known``, with the sum of its absolute values."""
        grids = [nodes for nodes in grids if nodes not in known]

        def pieces() -> Iterator[tuple[Nodes, range, range]]:
            for nodes in grids:
                rows, columns = range(prod(nodes[:split])), range(prod(nodes[split:]))
                width = min(len(columns), max(self._batch // len(rows), int(self._batch**0.5), 256), self._batch)
                width = -(-len(columns) // -(-len(columns) // width))
                height = self._batch // width
                for i in rows[::height]:
                    yield from ((nodes, rows[i : i + height], columns[j : j + width]) for j in columns[::width])

        self._plan(sum(map(prod, grids)))
        with self._mapped(partial(_grid_sums, self._function, self._seed), pieces()) as results:
            for (nodes, sums, absolute), (_, rows, columns) in zip(results, pieces()):
                total, size = known.get(nodes, (0, 0.0))
                known[nodes] = total + sums, size + absolute
                self._bar.update(len(rows) * len(columns))

    def gauss(self, limit: int) -> tuple[Estimate, bool]:
        """
        Return the integral by a product rule, and whether ``limit`` points were too few for it.

        Each axis in turn gets more nodes. The changes correct the value, estimate its error and say where to refine.
        """
        levels = axes(self._function.chart, self._function.count)
        kinds, split = (
            [kind for level in levels for kind in level],
            sum(map(len, levels[: self._function.chart.bosonic])),
        )
        free = [axis for axis, kind in enumerate(kinds) if kind != SIGN]
        known: dict[Nodes, Any] = {}

        def finer(nodes: Nodes, chosen: Iterable[int]) -> Nodes:
            return tuple(_refined(kinds[axis], n) if axis in chosen else n for axis, n in enumerate(nodes))

        def cost(nodes: Nodes) -> int:
            return sum(prod(grid) for grid in [nodes, *(finer(nodes, [axis]) for axis in free)] if grid not in known)

        nodes = tuple(_FIRST_NODES[kind] for kind in kinds)
        if (least := cost(nodes) + 16 * SCRAMBLINGS * bool(free)) > limit:
            raise ValueError(
                f"the smallest product rule in {len(free)} dimensions takes {least} points, past the limit of {limit}: "
                "raise max_points, or use method='qmc'"
            )
        sample = next(self._sobol(16)) if free else None
        before, watched = dict.fromkeys(free, inf), free
        while True:
            self._add_grids(known, [nodes, *(finer(nodes, [axis]) for axis in watched)], split)
            value, size = known[nodes]
            others = {axis: known[finer(nodes, [axis])] for axis in watched}
            size = max([size, *(other[1] for other in others.values())])
            rounding = self._rounding(size, self._haar_mass)
            changes = {axis: _distance(other[0], value) for axis, other in others.items()}
            # A change can be small by chance. It is believed only as far as the one before it bears it out.
            errors = {a: c if c <= rounding else max(3 * c, min(before[a], 30 * c)) for a, c in changes.items()}
            value = value + sum(other[0] - value for other in others.values())
            estimate = Estimate(value, size, sum(errors.values()), rounding)
            allowed = (min(self._target(estimate), size / 100) - rounding) / max(len(free), 1)
            open_axes = [axis for axis in watched if errors[axis] > max(allowed, rounding)]
            if self._is_met(estimate, 0.01):
                open_axes = []
            # While one axis is far from resolved, it disturbs the others, which therefore wait.
            chosen = [axis for axis in open_axes if changes[axis] >= max(changes[a] for a in open_axes) / 100]
            if not chosen and watched == free and sample and prod(nodes) < 10**4:
                # A coarse grid can miss a narrow feature altogether, which scattered points reveal.
                gap = _distance(value, sample.value * self._haar_mass)
                if gap > estimate.error + sample.error * self._haar_mass:
                    chosen = open_axes = free
                    estimate = estimate._replace(truncation=gap + sample.error * self._haar_mass)
            is_full = any(finer(nodes, chosen)[axis] > _MOST_NODES[kinds[axis]] for axis in chosen)
            if chosen and not is_full and self.points + cost(finer(nodes, chosen)) <= limit:
                before.update((axis, changes[axis]) for axis in chosen)
                nodes, watched = finer(nodes, chosen), open_axes
            elif watched == free:
                return estimate, bool(chosen)
            else:
                watched = free
