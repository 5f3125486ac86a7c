"""
What the rules of integration share, and randomised quasi-Monte Carlo with an estimate of its error

The work is cut into pieces that do not depend on the executor, and their sums are added in order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sage_uosp._core.support import limits
from sage_uosp.base.parallel import ordered_map
from sage_uosp.integration.numerical._batch_levels import MANY_DIMENSIONS
from sage_uosp.integration.numerical._integrand import BatchIntegrand

#: How many independent scramblings of Sobol's points are averaged.
SCRAMBLINGS = 16
#: How many standard errors are reported.
STANDARD_ERRORS = 4

EPSILON = float(np.finfo(float).eps)
#: The coordinates of Sobol's points are the multiples of one over this number.
_SOBOL_CELLS = 2**30
#: The most points in each scrambling with which quasi-Monte Carlo starts.
_FIRST_POINTS = 64
#: The number of points at which the rounding of the integrand is measured, and the relative step around each.
_NOISE_POINTS = 16
_NOISE_STEP = 2.0**-31


class Estimate(NamedTuple):
    """The coefficients of an integral, the integral of their largest absolute value, and two parts of the error."""

    value: Any
    size: float
    truncation: float
    rounding: float

    @property
    def error(self) -> float:
        return self.truncation + self.rounding


def max_abs(values: NDArray[Any]) -> float:
    """Return the largest absolute value in an array, or zero if it is empty."""
    return float(np.abs(values).max(initial=0))


def _power_of_two_up_to(n: int) -> int:
    """Return the largest power of two that is at most the positive integer ``n``."""
    return 1 << (n.bit_length() - 1)


def _haar_sums(integrand: BatchIntegrand, cubes: NDArray[Any], odd_scales: Sequence[Any] = ()) -> tuple[Any, float]:
    """Return the sums over each of a stack of sets of points in the unit cube."""
    points = integrand.chart.haar_points(integrand.count, cubes)
    return integrand.sums(points._replace(odd_scales=odd_scales), np.ones(cubes.shape[:2]), is_haar=True)


def _scramblings(dimension: int, seed: int) -> Callable[[int], NDArray[Any]]:
    """Return a function that gives so many more of Sobol's points in each scrambling."""
    from scipy.stats import qmc

    generators = [np.random.default_rng([seed, k]) for k in range(SCRAMBLINGS)]
    if dimension <= MANY_DIMENSIONS:
        engines = [qmc.Sobol(dimension, seed=generator) for generator in generators]
        return lambda count: np.array([engine.random(count) for engine in engines])

    # Sixteen sets of matrices would take longer than the integral, so they share one. Their own random digits, added
    # without carry, still make each point uniform and the means uncorrelated.
    shifts = np.array([generator.integers(_SOBOL_CELLS, size=(1, dimension)) for generator in generators])
    engine = qmc.Sobol(dimension, seed=generators[0])

    def shifted_points(count: int) -> NDArray[Any]:
        digits = (engine.random(count) * _SOBOL_CELLS).astype(np.int64)
        return (digits ^ shifts) * (1 / _SOBOL_CELLS)

    return shifted_points


class Quadrature:
    """
    A rule at work on one integrand. A subclass gives :meth:`integrate`.

    ``target`` gives the error to be reached for an estimate, ``points`` counts the points so far, and ``history`` has
    the last estimate for each such count. ``bar`` is a progress bar.
    """

    #: Whether the result is the mean against the Haar distribution of the body, which its mass has yet to multiply.
    is_haar_mean: ClassVar[bool] = False

    def __init__(
        self,
        integrand: BatchIntegrand,
        target: Callable[[Estimate], float],
        seed: int,
        batch_size: int,
        executor: Executor | None,
        bar: Any,
    ) -> None:
        self._integrand = integrand
        self._target = target
        self._seed = seed
        self._batch_size = batch_size
        self._executor = executor
        self._bar = bar
        self.points = 0
        self.history: dict[int, Estimate] = {}
        #: A result has converged only if its error is below this share of its size. On an unbounded domain, a larger
        #: one may be the step by which a divergent integral grows.
        self.least_resolution = 0.01 if integrand.chart.rapidities(integrand.count) else 1.0
        self._haar_dimension = integrand.chart.haar_dimension(integrand.count)
        limits.SOBOL.check(self._haar_dimension, "the levels that the integrand uses have {} dimensions")
        self._noise = self._measured_noise()

    def integrate(self, limit: int) -> tuple[Estimate, bool]:
        """Return the last estimate, and whether ``limit`` points were too few for the target."""
        raise NotImplementedError

    def _measured_noise(self) -> float:
        """
        Return the rounding of the integrand against Haar's measure, from second differences with a tiny step.

        In `f(x - h) - 2 f(x) + f(x + h)` the term of order `h^2` is below the precision, so only rounding is left.
        """
        integrand = self._integrand
        generator = np.random.default_rng(0)

        def factors(width: int) -> NDArray[Any]:
            """Return `1 - h` for each point, then 1, then `1 + h`, with random steps `h` in ``width`` coordinates."""
            steps = np.multiply.outer([-1, 0, 1], generator.uniform(-1, 1, (_NOISE_POINTS, 1, width)))
            return 1 + _NOISE_STEP * steps.reshape(3 * _NOISE_POINTS, 1, width)

        centres = generator.uniform(0.001, 0.999, (_NOISE_POINTS, 1, self._haar_dimension))
        bosonic_levels = min(integrand.count, integrand.chart.bosonic)
        odd_scales = list(factors(bosonic_levels).transpose(2, 0, 1))
        cubes = np.tile(centres, (3, 1, 1)) * factors(self._haar_dimension)
        values, _ = _haar_sums(integrand, cubes, odd_scales)
        left, middle, right = np.split(values, 3, axis=1)
        return max_abs(np.abs(left - 2 * middle + right).mean(axis=1))

    def _rounding(self, size: float, mass: float) -> float:
        """Return the rounding error of a sum of this absolute size, plus that of the integrand over this mass."""
        return 64 * EPSILON * size + 4 * self._noise * mass

    def _results(self, work: Callable[..., Any], pieces: Iterable[Any]) -> Any:
        """Return a context that gives ``work`` of each piece in order, from the executor if there is one."""
        return closing(ordered_map(work, pieces, self._executor))  # type: ignore[type-var]

    def _count_points(self, points: int) -> None:
        """Add the points of the coming step to ``points`` and to the length of the progress bar."""
        self.points += points
        self._bar.total = self.points

    def _allowed_error(self, estimate: Estimate) -> float:
        # An error near the size of the integrand says that its peak has been missed, however small both are.
        return min(self._target(estimate), estimate.size * min(self.least_resolution, 0.1))

    def _sobol_estimates(self, first: int) -> Iterator[Estimate]:
        """Yield the means against Haar's measure for ``first`` points in each scrambling, then for twice as many..."""
        draw = _scramblings(max(self._haar_dimension, 1), self._seed)
        longest_piece = _power_of_two_up_to(max(self._batch_size // SCRAMBLINGS, 1))
        # The middle of a cell of Sobol's points is on no wall of the chart.
        half_cell = 0.5 / _SOBOL_CELLS
        totals = 0
        total_size = 0.0
        done = 0
        more = first
        while True:
            step = min(more, longest_piece)
            pieces = (draw(step) + half_cell for _ in range(more // step))
            self._count_points(SCRAMBLINGS * more)
            with self._results(partial(_haar_sums, self._integrand), pieces) as results:
                for sums, size in results:
                    totals = totals + sums
                    total_size = total_size + size
                    self._bar.update(SCRAMBLINGS * step)
            done += more
            more = done

            # A row of the means belongs to a coefficient, and a column to a scrambling.
            means = np.divide(totals, done)
            mean_size = total_size / (SCRAMBLINGS * done)
            # The means are scaled first, so that their squares stay in the range of doubles.
            relative_deviation = max_abs((means / (mean_size or 1)).std(axis=1, ddof=1))
            standard_error = relative_deviation * mean_size / SCRAMBLINGS**0.5
            rounding = self._rounding(mean_size, mass=1)
            yield Estimate(means.mean(axis=1), mean_size, STANDARD_ERRORS * standard_error, rounding)


class QuasiMonteCarlo(Quadrature):
    """The mean over scrambled Sobol points, whose number is doubled until the scramblings agree."""

    is_haar_mean = True

    def integrate(self, limit: int) -> tuple[Estimate, bool]:
        # The first points leave room for one doubling.
        first = _power_of_two_up_to(min(limit // SCRAMBLINGS // 2, _FIRST_POINTS))
        estimates = self._sobol_estimates(first)
        latest = next(estimates)
        self.history[self.points] = latest
        while True:
            before = latest
            latest = next(estimates)
            # The scramblings can agree by chance. Twice the points gain a factor of 2^(3/2) at best.
            estimate = latest._replace(truncation=max(latest.truncation, before.truncation / 3))
            self.history[self.points] = estimate
            if estimate.error <= self._allowed_error(estimate) or estimate.truncation <= estimate.rounding:
                return estimate, False
            if 2 * self.points > limit:
                return estimate, True
