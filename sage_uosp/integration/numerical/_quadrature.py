"""
Adaptive product rules and randomised quasi-Monte Carlo, each with an estimate of its error

The work is cut into pieces that do not depend on the executor, and their sums are added in order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import lru_cache, partial
from math import ceil, gcd, prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sage_uosp._core.support import limits
from sage_uosp.base.parallel import ordered_map
from sage_uosp.integration.numerical._cube_maps import (
    ANGLE,
    MANY_DIMENSIONS,
    POLAR,
    ROW,
    SIGN,
    axes,
    box_points,
    haar_dimension,
    haar_points,
)
from sage_uosp.integration.numerical._integrand import Function

#: How many independent scramblings of Sobol's points are averaged, and how many standard errors are reported.
SCRAMBLINGS, STANDARD_ERRORS = 16, 4

#: The error of a product rule is this multiple of the change that more nodes make, which can be small by chance.
SAFETY = 30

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


def _largest(values: NDArray[Any]) -> float:
    return float(np.abs(values).max(initial=0))


def _haar_sums(function: Function, cubes: NDArray[Any], odd: Sequence[Any] = ()) -> tuple[Any, float]:
    """Return the sums over each of a stack of sets of points in the unit cube."""
    points = haar_points(function.chart, function.count, cubes)
    return function.sums(points._replace(odd=odd), np.ones(cubes.shape[:2]), True)


def _scramblings(dimension: int, seed: int) -> Callable[[int], NDArray[Any]]:
    """Return a function that gives so many more of Sobol's points in each scrambling."""
    from scipy.stats import qmc

    generators = [np.random.default_rng([seed, k]) for k in range(SCRAMBLINGS)]
    if dimension <= MANY_DIMENSIONS:
        engines = [qmc.Sobol(dimension, seed=generator) for generator in generators]
        return lambda count: np.array([engine.random(count) for engine in engines])
    # Sixteen sets of matrices would take longer than the integral, so they share one. Their own random digits, added
    # without carry, still make each point uniform and the means uncorrelated.
    shifts = np.array([generator.integers(2**30, size=(1, dimension)) for generator in generators])
    engine = qmc.Sobol(dimension, seed=generators[0])
    return lambda count: ((engine.random(count) * 2**30).astype(np.int64) ^ shifts) * 2.0**-30


@lru_cache(maxsize=256)
def _rule(kind: str, count: int, seed: tuple[int, int]) -> tuple[Any, Any]:
    """Return the nodes and the weights of a rule on the unit interval."""
    if kind in (ROW, POLAR):
        from scipy.special import roots_legendre

        nodes, weights = roots_legendre(count)
        return (nodes + 1) / 2, weights / 2
    # Shifted at random, two trapezoid rules do not mistake the same frequency for the same constant.
    shift = np.random.default_rng([*seed, count]).random() if kind == ANGLE else 0.5
    return (np.arange(count) + shift) / count, np.full(count, 1 / count)


def _grid_sums(function: Function, seed: int, piece: tuple[Nodes, range, range]) -> tuple[Any, float]:
    """
    Return the sum over a block of a product rule.

    Its rows run through the bosonic levels and its columns through the others, so each factor is computed only once.
    """
    nodes, rows, columns = piece
    kinds, split = axes(function.chart, function.count)
    indices = [index[:, None] for index in _unravelled(rows, nodes[:split])]
    indices += [index[None, :] for index in _unravelled(columns, nodes[split:])]
    rules = [_rule(kind, count, (seed, axis)) for axis, (kind, count) in enumerate(zip(kinds, nodes))]
    points, jacobian = box_points(function.chart, function.count, [x[index] for (x, _), index in zip(rules, indices)])
    weights = [w[index] for (_, w), index in zip(rules, indices)]
    sums, size = function.sums(points, np.atleast_2d(prod(weights[:split]) * prod(weights[split:]) * jacobian), False)
    return sums.sum(axis=1), size


def _unravelled(numbers: range, shape: Nodes) -> list[Any]:
    return [np.arange(numbers.start, numbers.stop) // prod(shape[k + 1 :]) % n for k, n in enumerate(shape)]


def _refined(kind: str, count: int) -> int:
    """Return the next number of nodes. Gauss rules alternate in parity; trapezoid rules are odd and coprime."""
    if kind == ANGLE:
        return next(n for n in range(count + 2 + 2 * (count // 12), 2 * count + 2, 2) if gcd(n, count) == 1)
    return count + (ceil(count / 4) | 1)


class Rules:
    """
    The two ways to integrate ``function``.

    ``target`` gives the error to be reached for an estimate, ``points`` counts the points so far, and ``history`` has
    the last estimate for each such count.
    """

    def __init__(
        self,
        function: Function,
        target: Callable[[Estimate], float],
        seed: int,
        batch: int,
        executor: Executor | None,
        bar: Any,
    ) -> None:
        self._function, self._target, self._seed, self._batch = function, target, seed, batch
        self._executor, self._bar, self.points = executor, bar, 0
        self.history: dict[int, Estimate] = {}
        chart, count = function.chart, function.count
        self._kinds, self._bosonic_axes = axes(chart, count)
        self._sums: dict[Nodes, tuple[Any, float]] = {}
        self._dimension = haar_dimension(chart, count)
        limits.SOBOL.check(self._dimension, "the levels that the integrand uses have {} dimensions")
        self._haar_mass = float(chart.mass(range(count), ordinary=True))
        self._noise = self._measured_noise()

    def _measured_noise(self) -> float:
        """Return the rounding of the integrand against Haar's measure, from second differences with a tiny step."""
        function, generator, count = self._function, np.random.default_rng(0), 16

        def triples(width: int) -> NDArray[Any]:
            steps = np.multiply.outer([-1, 0, 1], generator.uniform(-1, 1, (count, 1, width)))
            return 1 + 2.0**-31 * steps.reshape(3 * count, 1, width)

        cubes = np.tile(generator.uniform(0.001, 0.999, (count, 1, self._dimension)), (3, 1, 1))
        odd = list(triples(min(function.count, function.chart.bosonic)).transpose(2, 0, 1))
        left, middle, right = np.split(_haar_sums(function, cubes * triples(self._dimension), odd)[0], 3, axis=1)
        return _largest(np.abs(left - 2 * middle + right).mean(axis=1))

    def _rounding(self, size: float, mass: float) -> float:
        return 64 * _EPSILON * size + 4 * self._noise * mass

    def _mapped(self, work: Callable[..., Any], pieces: Iterable[Any]) -> Any:
        return closing(ordered_map(work, pieces, self._executor))  # type: ignore[type-var]

    def _plan(self, points: int) -> None:
        self.points += points
        self._bar.total = self.points

    def _allowed(self, estimate: Estimate) -> float:
        # An error near the size of the integrand says that its peak has been missed, however small both are.
        return min(self._target(estimate), estimate.size / 10)

    def _sobol(self, first: int) -> Iterator[Estimate]:
        """Yield the means against Haar's measure for ``first`` points in each scrambling, then for twice as many..."""
        draw = _scramblings(max(self._dimension, 1), self._seed)
        totals, size, done, more = 0, 0.0, 0, first
        while True:
            step = min(more, 1 << max(self._batch // SCRAMBLINGS, 1).bit_length() - 1)
            # The points are multiples of 2^-30. The middle of such a cell is on no wall of the chart.
            pieces = (draw(step) + 2.0**-31 for _ in range(more // step))
            self._plan(SCRAMBLINGS * more)
            with self._mapped(partial(_haar_sums, self._function), pieces) as results:
                for sums, absolute in results:
                    totals, size = totals + sums, size + absolute
                    self._bar.update(SCRAMBLINGS * step)
            done = more = done + more
            means, mean_size = np.divide(totals, done), size / (SCRAMBLINGS * done)
            spread = _largest((means / (mean_size or 1)).std(axis=1, ddof=1)) * mean_size / SCRAMBLINGS**0.5
            yield Estimate(means.mean(axis=1), mean_size, STANDARD_ERRORS * spread, self._rounding(mean_size, 1))

    def quasi_monte_carlo(self, limit: int) -> tuple[Estimate, bool]:
        """Return the mean against Haar's measure, and whether ``limit`` points were too few for it."""
        estimates = self._sobol(1 << min(limit // SCRAMBLINGS // 2, 64).bit_length() - 1)
        latest = next(estimates)
        self.history[self.points] = latest
        while True:
            before, latest = latest, next(estimates)
            # The scramblings can agree by chance. Twice the points gain a factor of 2^(3/2) at best.
            estimate = latest._replace(truncation=max(latest.truncation, before.truncation / 3))
            self.history[self.points] = estimate
            if estimate.error <= self._allowed(estimate) or estimate.truncation <= estimate.rounding:
                return estimate, False
            if 2 * self.points > limit:
                return estimate, True

    def _pieces(self, grids: Iterable[Nodes]) -> Iterator[tuple[Nodes, range, range]]:
        """Cut each of ``grids`` into blocks that fit into a batch."""
        for nodes in grids:
            rows, columns = range(prod(nodes[: self._bosonic_axes])), range(prod(nodes[self._bosonic_axes :]))
            widest = min(max(self._batch // len(rows), 256), self._batch)
            width = ceil(len(columns) / ceil(len(columns) / widest))
            height = self._batch // width
            for i in rows[::height]:
                yield from ((nodes, rows[i : i + height], columns[j : j + width]) for j in columns[::width])

    def _finer(self, nodes: Nodes, chosen: Sequence[int]) -> Nodes:
        return tuple(_refined(self._kinds[axis], n) if axis in chosen else n for axis, n in enumerate(nodes))

    def _fixed(self, watched: Sequence[int]) -> list[int]:
        """Return those of the axes ``watched`` whose nodes are not shifted at random."""
        return [axis for axis in watched if self._kinds[axis] != ANGLE]

    def _missing(self, nodes: Nodes, watched: Sequence[int]) -> list[Nodes]:
        """Return those of a grid and of the refinements it is compared with whose sums are not known yet."""
        choices = [[], *([axis] for axis in watched), self._fixed(watched)]
        return [grid for grid in dict.fromkeys(self._finer(nodes, c) for c in choices) if grid not in self._sums]

    def _compared(self, nodes: Nodes, watched: Sequence[int]) -> tuple[Estimate, dict[int, float]]:
        """Return the estimate from a grid and its refinements along the axes ``watched``, and the error of each."""
        grids = self._missing(nodes, watched)
        self._plan(sum(map(prod, grids)))
        with self._mapped(partial(_grid_sums, self._function, self._seed), self._pieces(grids)) as results:
            for (sums, absolute), (grid, rows, columns) in zip(results, self._pieces(grids)):
                total, size = self._sums.get(grid, (0, 0.0))
                self._sums[grid] = total + sums, size + absolute
                self._bar.update(len(rows) * len(columns))
        value, size = self._sums[nodes]
        others, fixed = [self._sums[self._finer(nodes, [axis])] for axis in watched], self._fixed(watched)
        joint, joint_size = self._sums[self._finer(nodes, fixed)]
        size = max([size, joint_size, *(absolute for _, absolute in others)])
        rounding = self._rounding(size, self._haar_mass)
        changes = {axis: other - value for axis, (other, _) in zip(watched, others)}
        moved = {axis: _largest(change) for axis, change in changes.items()}
        # A term that vanishes on the nodes of two axes shows only when both get more nodes at once.
        hidden = _largest(joint - value - sum(changes[axis] for axis in fixed))
        if hidden > sum(moved[axis] + rounding for axis in fixed):
            moved.update(dict.fromkeys(fixed, hidden))
        errors = {axis: c * (SAFETY if c > rounding else 1) for axis, c in moved.items()}
        return Estimate(value + sum(changes.values()), size, sum(errors.values()), rounding), errors

    def _missed(self, estimate: Estimate, sample: Estimate) -> float:
        """Return zero, or a larger error if scattered points have seen something that a coarse grid has not."""
        mass = self._haar_mass
        gap = _largest(estimate.value - mass * sample.value)
        is_unseen = mass * sample.size > 4 * (estimate.size + estimate.rounding)
        return gap + mass * sample.error if is_unseen or gap > estimate.error + mass * sample.error else 0

    def gauss(self, limit: int) -> tuple[Estimate, bool]:
        """
        Return the integral by a product rule, and whether ``limit`` points were too few for it.

        Each axis in turn gets more nodes. The changes correct the value, estimate its error and say where to refine.
        An axis that has settled is left alone until the end, when all are compared once more.
        """
        free = [axis for axis, kind in enumerate(self._kinds) if kind != SIGN]

        def fits(nodes: Nodes) -> bool:
            is_small = all(nodes[axis] <= _MOST_NODES[self._kinds[axis]] for axis in free)
            return is_small and self.points + sum(map(prod, self._missing(nodes, free))) <= limit

        nodes, watched = tuple(_FIRST_NODES[kind] for kind in self._kinds), free
        sample = next(self._sobol(16)) if free else None
        if not fits(nodes):
            text = f"the smallest product rule in {len(free)} dimensions is past the limit of {limit} points"
            raise limits.GAUSS_POINTS.error(text)
        while True:
            estimate, errors = self._compared(nodes, watched)
            allowed, rounding = self._allowed(estimate), estimate.rounding
            share = max((allowed - rounding) / max(len(free), 1), rounding)
            unsettled = [axis for axis in watched if errors[axis] > share and estimate.error > allowed]
            # While one axis is far from resolved, it disturbs the others, which therefore wait.
            chosen = [axis for axis in unsettled if errors[axis] >= max(errors.values()) / 100]
            is_coarse = watched == free and prod(nodes) < 10**4
            if not chosen and is_coarse and sample and (missed := self._missed(estimate, sample)):
                estimate, chosen, unsettled = estimate._replace(truncation=missed), free, free
            self.history[self.points] = estimate
            chosen = sorted(chosen, key=errors.__getitem__)
            while chosen and not fits(self._finer(nodes, chosen)):
                chosen.pop(0)
            if chosen:
                nodes, watched = self._finer(nodes, chosen), unsettled
            elif watched == free:
                return estimate, bool(unsettled)
            else:
                watched = free
