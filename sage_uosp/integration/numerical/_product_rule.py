"""
An adaptive product of Gauss and trapezoid rules, with an estimate of its error

A *grid* is the tuple of the numbers of nodes on the axes of the unit cube.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from math import ceil, gcd, prod
from typing import Any

import numpy as np

from sage_uosp._core.support import limits
from sage_uosp.integration.numerical._batch_levels import ANGLE, POLAR, ROW, SIGN, AxisKind
from sage_uosp.integration.numerical._integrand import BatchIntegrand
from sage_uosp.integration.numerical._quadrature import Estimate, Quadrature, max_abs
from sage_uosp.integration.numerical._radial_map import share_rule

#: The error of a product rule is this multiple of the change that more nodes make, which can be small by chance.
SAFETY = 30

#: The first and the largest number of nodes on an axis, by the name of its kind.
_FIRST_NODES = {"row": 4, "share": 2, "polar": 1, "angle": 1, "sign": 2}
_MOST_NODES = {"row": 1000, "share": 500, "polar": 1000, "angle": 10**5}
#: A grid with fewer points for each choice of its signs is checked against so many Sobol points in each scrambling.
_COARSE_GRID = 10**4
_SAMPLE_POINTS = 16
#: An axis is not refined while the error of another is more than this multiple of its own.
_DOMINANCE = 100
#: However many rows a grid has, a block may have this many columns, if they fit into a batch.
_BLOCK_COLUMNS = 256

Grid = tuple[int, ...]
#: A grid, with a range of its bosonic points (the rows) and a range of its fermionic points (the columns).
Block = tuple[Grid, range, range]


@lru_cache(maxsize=256)
def _axis_rule(kind: AxisKind, count: int, seed: tuple[int, int]) -> tuple[Any, Any]:
    """Return the nodes and the weights of a rule on the unit interval: a Gauss rule, or equally spaced."""
    if kind.entries:
        return share_rule(kind.entries, count)
    if kind in (ROW, POLAR):
        from scipy.special import roots_legendre

        nodes, weights = roots_legendre(count)
        return (nodes + 1) / 2, weights / 2
    # Shifted at random, two trapezoid rules do not mistake the same frequency for the same constant.
    shift = np.random.default_rng([*seed, count]).random() if kind == ANGLE else 0.5
    return (np.arange(count) + shift) / count, np.full(count, 1 / count)


def _node_indices(numbers: range, grid: Grid) -> list[Any]:
    """Return for each axis the indices of the nodes of the points with these numbers, in lexicographic order."""
    points = np.arange(numbers.start, numbers.stop)
    return [points // prod(grid[axis + 1 :]) % count for axis, count in enumerate(grid)]


def _block_sums(integrand: BatchIntegrand, seed: int, block: Block) -> tuple[Any, float]:
    """
    Return the weighted sum over a block of a product rule, and the largest sum of absolute values.

    Its rows run through the bosonic levels and its columns through the others, so each factor is computed only once.
    """
    grid, rows, columns = block
    kinds, bosonic_axes = integrand.chart.axes(integrand.count)
    indices = [index[:, None] for index in _node_indices(rows, grid[:bosonic_axes])]
    indices += [index[None, :] for index in _node_indices(columns, grid[bosonic_axes:])]
    fractions = []
    weights = []
    for axis, index in enumerate(indices):
        axis_nodes, axis_weights = _axis_rule(kinds[axis], grid[axis], (seed, axis))
        fractions.append(axis_nodes[index])
        weights.append(axis_weights[index])
    points, jacobian = integrand.chart.box_points(integrand.count, iter(fractions))
    point_weights = prod(weights[:bosonic_axes]) * prod(weights[bosonic_axes:]) * jacobian
    sums, size = integrand.sums(points, np.atleast_2d(point_weights), is_haar=False)
    return sums.sum(axis=1), size


def _next_node_count(kind: AxisKind, count: int) -> int:
    """Return the next number of nodes. Gauss rules alternate in parity; trapezoid rules are odd and coprime."""
    if kind != ANGLE:
        odd_increase = ceil(count / 4) | 1
        return count + odd_increase
    following = count + 2 + 2 * (count // 12)
    while gcd(following, count) != 1:
        following += 2
    return following


class ProductRule(Quadrature):
    """
    The integral by a product rule. The arguments are those of :class:`.Quadrature`.

    Each axis in turn gets more nodes. The changes correct the value, estimate its error and say where to refine.
    An axis is *watched* until it has settled. It is then left alone until the end, when all are compared once more.
    """

    def __init__(self, integrand: BatchIntegrand, *args: Any) -> None:
        super().__init__(integrand, *args)
        self._kinds, self._bosonic_axes = integrand.chart.axes(integrand.count)
        #: The axes that can be refined. That of a sign is exact with its two nodes.
        self._continuous = [axis for axis, kind in enumerate(self._kinds) if kind != SIGN]
        self._haar_mass = 1.0
        if not self.is_haar_mean:
            self._haar_mass = float(integrand.chart.mass(range(integrand.count), ordinary=True))
        #: The sum and the absolute size for each grid so far.
        self._sums: dict[Grid, tuple[Any, float]] = {}

    def integrate(self, limit: int) -> tuple[Estimate, bool]:
        continuous = self._continuous
        grid = self._first_grid()
        sample = next(self._sobol_estimates(_SAMPLE_POINTS)) if continuous else None
        if not self._fits(grid, limit):
            dimension = self._integrand.chart.dimension(self._integrand.count)
            text = f"the smallest product rule in {dimension} dimensions is past the limit of {limit} points"
            raise limits.GAUSS_POINTS.error(text)
        watched = continuous
        while True:
            estimate, errors = self._estimate(grid, watched)
            unsettled = self._unsettled_axes(estimate, errors)
            # While one axis is far from resolved, it disturbs the others, which therefore wait.
            chosen = [axis for axis in unsettled if errors[axis] >= max(errors.values()) / _DOMINANCE]
            if not chosen and watched == continuous and self._is_coarse(grid) and sample is not None:
                missed = self._missed_error(estimate, sample)
                if missed:
                    estimate = estimate._replace(truncation=missed)
                    chosen = unsettled = continuous
            self.history[self.points] = estimate

            # Near the limit of points, the axes with the smallest errors are given up first.
            chosen = sorted(chosen, key=errors.__getitem__)
            while chosen and not self._fits(self._finer_grid(grid, chosen), limit):
                chosen.pop(0)
            if chosen:
                grid = self._finer_grid(grid, chosen)
                watched = unsettled
            elif watched == continuous:
                return estimate, bool(unsettled)
            else:
                watched = continuous

    def _point_count(self, grid: Grid) -> int:
        """Return the number of points of a grid."""
        return prod(grid)

    def _is_coarse(self, grid: Grid) -> bool:
        """Return whether a few scattered points may see something that a grid misses."""
        return self._point_count(tuple(grid[axis] for axis in self._continuous)) < _COARSE_GRID

    def _first_grid(self) -> Grid:
        return tuple(_FIRST_NODES[kind.name] for kind in self._kinds)

    def _finer_grid(self, grid: Grid, chosen: Sequence[int]) -> Grid:
        """Return the grid with the next number of nodes on each of the axes ``chosen``."""
        return tuple(_next_node_count(self._kinds[axis], n) if axis in chosen else n for axis, n in enumerate(grid))

    def _gauss_axes(self, watched: Sequence[int]) -> list[int]:
        """Return those of the axes ``watched`` whose nodes are not shifted at random."""
        return [axis for axis in watched if self._kinds[axis] != ANGLE]

    def _missing_grids(self, grid: Grid, watched: Sequence[int]) -> list[Grid]:
        """Return those of a grid and of the refinements it is compared with whose sums are not known yet."""
        needed = [grid]
        needed += [self._finer_grid(grid, [axis]) for axis in watched]
        needed.append(self._finer_grid(grid, self._gauss_axes(watched)))
        return [other for other in dict.fromkeys(needed) if other not in self._sums]

    def _fits(self, grid: Grid, limit: int) -> bool:
        """Return whether a grid can be compared along all its axes within ``limit`` points in all."""
        if any(grid[axis] > _MOST_NODES[self._kinds[axis].name] for axis in self._continuous):
            return False
        new_points = sum(map(self._point_count, self._missing_grids(grid, self._continuous)))
        return self.points + new_points <= limit

    def _blocks(self, grids: Iterable[Grid]) -> Iterator[Block]:
        """Cut each of ``grids`` into blocks that fit into a batch."""
        for grid in grids:
            rows = range(prod(grid[: self._bosonic_axes]))
            columns = range(prod(grid[self._bosonic_axes :]))
            widest = min(max(self._batch_size // len(rows), _BLOCK_COLUMNS), self._batch_size)
            blocks_across = ceil(len(columns) / widest)
            width = ceil(len(columns) / blocks_across)
            height = self._batch_size // width
            for i in rows[::height]:
                for j in columns[::width]:
                    yield grid, rows[i : i + height], columns[j : j + width]

    def _block_work(self) -> Callable[[Block], tuple[Any, float]]:
        """Return the function that sums over a block, in a form that can be sent to a worker."""
        return partial(_block_sums, self._integrand, self._seed)

    def _sum_over(self, grids: Sequence[Grid]) -> None:
        """Compute and keep the sums of the rules on new grids."""
        self._count_points(sum(map(self._point_count, grids)))
        with self._results(self._block_work(), self._blocks(grids)) as results:
            for (sums, size), (grid, rows, columns) in zip(results, self._blocks(grids)):
                total, total_size = self._sums.get(grid, (0, 0.0))
                self._sums[grid] = total + sums, total_size + size
                self._bar.update(len(rows) * len(columns))

    def _estimate(self, grid: Grid, watched: Sequence[int]) -> tuple[Estimate, dict[int, float]]:
        r"""
        Return the estimate from a grid and its refinements along the axes ``watched``, and the error of each axis.

        The value is `Q + \sum_a (Q_a - Q)`, where `Q` is the sum on the grid and `Q_a` has more nodes on the axis `a`.
        """
        self._sum_over(self._missing_grids(grid, watched))
        gauss_axes = self._gauss_axes(watched)
        value, size = self._sums[grid]
        joint_value, joint_size = self._sums[self._finer_grid(grid, gauss_axes)]
        size = max(size, joint_size)
        changes = {}
        for axis in watched:
            finer_value, finer_size = self._sums[self._finer_grid(grid, [axis])]
            changes[axis] = finer_value - value
            size = max(size, finer_size)
        rounding = self._rounding(size, self._haar_mass)

        distances = {axis: max_abs(change) for axis, change in changes.items()}
        # A term that vanishes on the nodes of two axes shows only when both get more nodes at once.
        hidden = max_abs(joint_value - value - sum(changes[axis] for axis in gauss_axes))
        if hidden > sum(distances[axis] + rounding for axis in gauss_axes):
            distances.update(dict.fromkeys(gauss_axes, hidden))
        errors = {axis: SAFETY * distance if distance > rounding else distance for axis, distance in distances.items()}
        return Estimate(value + sum(changes.values()), size, sum(errors.values()), rounding), errors

    def _unsettled_axes(self, estimate: Estimate, errors: dict[int, float]) -> list[int]:
        """Return the axes whose errors are above an equal share of the allowed one, if the whole error is too large."""
        allowed = self._allowed_error(estimate)
        share = (allowed - estimate.rounding) / max(len(self._continuous), 1)
        share = max(share, estimate.rounding)
        if estimate.error > allowed:
            return [axis for axis, error in errors.items() if error > share]
        return []

    def _missed_error(self, estimate: Estimate, sample: Estimate) -> float:
        """Return zero, or a larger error if the scattered points of ``sample`` have seen what a coarse grid has not."""
        mass = self._haar_mass
        gap = max_abs(estimate.value - mass * sample.value)
        sample_error = mass * sample.error
        is_much_larger = mass * sample.size > 4 * (estimate.size + estimate.rounding)
        if is_much_larger or gap > estimate.error + sample_error:
            return gap + sample_error
        return 0
