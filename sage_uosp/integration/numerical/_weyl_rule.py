r"""
The product rule for Weyl's formula, in which all the angles have the same nodes

A class function is symmetric in the angles, and Weyl's density vanishes where two of them meet. So of the `N^r` points
of a product rule only the `\binom{N}{r}` with rising angles are needed, and on none of these is the density zero.

Equally spaced nodes would mistake the frequency `p` for `p - N`. A common shift does not reveal that in a function of
the differences of the angles, such as `|\mathrm{tr} \, u^p|^2`, and two rules could agree on a wrong value. So the
nodes are equally spaced in the argument of `z^{N-1} (z + a)/(1 + a z)`, for a random real `a`. Such a rule is still
exact up to the frequency `N - 2`, and its error at each higher one varies with `a`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from math import comb, pi
from typing import Any, cast

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp.integration.numerical._integrand import BatchIntegrand
from sage_uosp.integration.numerical._product_rule import Block, Grid, ProductRule
from sage_uosp.integration.numerical._quadrature import EPSILON, Estimate, max_abs
from sage_uosp.integration.numerical._weyl_chart import WeylChart

#: The least number of points of the first grid, and the least factor by which each further one has more.
_FIRST_POINTS = 64
_GROWTH = 2
#: So many nodes lie closer together than the scattered points with which a coarse grid is compared.
_FINE_NODES = 256
#: The error is at least this multiple of the change in the step before the last.
_EARLIER_SAFETY = 3
#: The bound of `|a|`.
_MAX_BEND = 0.75
#: So many bisections find a node to the last digit.
_BISECTIONS = 60


def _bent_trapezoid_rule(count: int, a: float, shift: float) -> tuple[Array, Array]:
    r"""
    Return the rising angles at which `z^{N-1} (z + a)/(1 + a z) = e^{2 \pi i s}`, and weights with the sum 1.

    `N` is ``count`` and `s` is ``shift``. Each weight is one over the derivative of the argument of the left side.
    """
    arguments = 2 * pi * (np.arange(count) + shift)
    angles = arguments / count
    # The argument is N theta plus a term between -pi and pi, and it rises with theta.
    step = pi / count
    for _ in range(_BISECTIONS):
        step /= 2
        excess = count * angles + 2 * np.angle(1 + a * np.exp(-1j * angles)) - arguments
        angles = angles - step * np.sign(excess)
    poisson_kernel = (1 - a**2) / np.abs(np.exp(1j * angles) + a) ** 2
    return angles, 1 / (count - 1 + poisson_kernel)


@lru_cache(maxsize=16)
def angle_rule(count: int, is_mirrored: bool, seed: int) -> tuple[Array, Array]:
    """Return the nodes and the weights for the mean over a whole turn; if ``is_mirrored``, over half a turn."""
    generator = np.random.default_rng([seed, count])
    a = generator.uniform(-_MAX_BEND, _MAX_BEND)
    if is_mirrored:
        # With this shift the nodes come in opposite pairs, and avoid the walls 0 and pi.
        angles, weights = _bent_trapezoid_rule(2 * count, a, 0.5)
        return angles[:count], 2 * weights[:count]
    angles, weights = _bent_trapezoid_rule(count, a, generator.random())
    return angles + generator.uniform(0, 2 * pi), weights


def subsets(count: int, size: int, numbers: range) -> Array:
    r"""
    Return as columns the subsets with these ``numbers``, among those of ``range(count)`` that have this ``size``.

    The subset `c_1 < \dots < c_r` has the number `\sum_k \binom{c_k}{k}`.
    """
    # The k-th array has the binomial coefficients of the values that c_k can take, which start at k - 1.
    binomials = [np.arange(count - size + 1)]
    for _ in range(size - 1):
        binomials.append(np.cumsum(binomials[-1]))
    left = np.arange(numbers.start, numbers.stop)
    members = np.empty((size, len(numbers)), dtype=int)
    for k in reversed(range(size)):
        places = np.searchsorted(binomials[k], left, side="right") - 1
        members[k] = places + k
        left = left - binomials[k][places]
    return members


def _block_sums(integrand: BatchIntegrand, seed: int, block: Block) -> tuple[Any, float]:
    """Return the weighted sum over a block, and the largest sum of absolute values."""
    (count,), (alcove_number,), numbers = block
    chart = cast(WeylChart, integrand.chart)
    alcove = chart.alcoves[alcove_number]
    nodes, node_weights = angle_rule(count, chart.is_mirrored, seed)
    indices = subsets(count, alcove.rank, numbers)
    angles = nodes[indices]
    logarithms = np.log(node_weights)[indices].sum(axis=0) + chart.log_density(alcove, angles)
    weights = np.exp(logarithms) / len(chart.alcoves)
    sums, size = integrand.sums(chart.torus_points(alcove, angles), np.atleast_2d(weights), is_haar=False)
    return sums.sum(axis=1), size


class WeylRule(ProductRule):
    """
    The mean of a class function on a :class:`.WeylChart`.

    A grid has one entry, the number of nodes, and the grids come in rising order. The row of a block is an alcove, and
    its columns are sets of nodes.
    """

    is_haar_mean = True

    def __init__(self, integrand: BatchIntegrand, *args: Any) -> None:
        super().__init__(integrand, *args)
        self._ranks = [alcove.rank for alcove in cast(WeylChart, integrand.chart).alcoves]

    def _rounding(self, size: float, mass: float) -> float:
        """Add the rounding of the weights, which have a factor for each pair of angles."""
        return super()._rounding(size, mass) + max(self._ranks) ** 2 * EPSILON * size

    def _point_count(self, grid: Grid) -> int:
        (count,) = grid
        return sum(comb(count, rank) for rank in self._ranks)

    def _is_coarse(self, grid: Grid) -> bool:
        (count,) = grid
        return count < _FINE_NODES and super()._is_coarse(grid)

    def _grid_with(self, points: int) -> Grid:
        """Return the coarsest grid that has so many points."""
        count = 1
        while self._point_count((count,)) < points:
            count += 1
        return (count,)

    def _first_grid(self) -> Grid:
        return self._grid_with(_FIRST_POINTS)

    def _finer_grid(self, grid: Grid, chosen: Sequence[int]) -> Grid:
        return self._grid_with(_GROWTH * self._point_count(grid)) if chosen else grid

    def _blocks(self, grids: Iterable[Grid]) -> Iterator[Block]:
        for grid in grids:
            (count,) = grid
            for number, rank in enumerate(self._ranks):
                columns = range(comb(count, rank))
                for j in columns[:: self._batch_size]:
                    yield grid, range(number, number + 1), columns[j : j + self._batch_size]

    def _block_work(self) -> Callable[[Block], tuple[Any, float]]:
        return partial(_block_sums, self._integrand, self._seed)

    def _estimate(self, grid: Grid, watched: Sequence[int]) -> tuple[Estimate, dict[int, float]]:
        r"""
        Let the step before the last count too, unless the last has changed nothing but the rounding.

        With one axis the error rests on a single change. Where the rules converge slowly, as for `|\det(1 - u)|`, one
        of the many changes is soon small by chance.
        """
        estimate, errors = super()._estimate(grid, watched)
        if estimate.truncation <= estimate.rounding:
            return estimate, errors
        values = [value for value, _ in self._sums.values()]
        earlier_change = max_abs(values[-2] - values[-3]) if len(values) > 2 else estimate.size
        truncation = max(estimate.truncation, _EARLIER_SAFETY * earlier_change)
        return estimate._replace(truncation=truncation), dict.fromkeys(errors, truncation)
