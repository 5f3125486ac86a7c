r"""
Whether an integrand decays along the rapidities of a non-compact group

A rule has finitely many nodes, and would give a divergent integral a value. So the integrand times the density is first
looked at on a ladder of rapidities, in some random directions. Each of its Grassmann coefficients must fall off. The
one that the Berezin integral keeps is not enough: if another does not, a change of coordinates adds a boundary term.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp.integration.numerical._batch_levels import BatchLevels, BatchPoints

#: The rungs of the ladder. At the last, the square of an entry has taken all but two digits of a double.
_RAPIDITIES = np.concatenate([2.0 ** np.arange(-8, -1), np.arange(2, 65) / 4])
#: The number of directions, and the largest `\tanh(\rho/2)` that the other levels have in them.
_DIRECTIONS = 16
_OTHER_LEVELS = 0.3
#: The end of the ladder is compared with the part before it. Each has so many rungs, which span the rapidity 4.
_END = 16
#: By this factor at least the size must have fallen from the one to the other.
_LEAST_FALL = 0.5
#: A size below this share of the largest one adds nothing to a double.
_NEGLIGIBLE = 1e-17


def moderate_points(chart: BatchLevels, count: int, size: int) -> BatchPoints:
    """Return random points with small rapidities, which are the same at each call."""
    points = chart.drawn_points(count, size, np.random.default_rng(0))
    for n in chart.rapidities(count):
        points.rows[n][-1] = points.rows[n][-1] * _OTHER_LEVELS
    return points


def _profile(chart: BatchLevels, count: int, n: int, sizes: Callable[[BatchPoints], Array]) -> Array:
    """Return the mean size for a unit of the rapidity of the level ``n``, at each rung."""
    points = moderate_points(chart, count, _DIRECTIONS)
    x = np.tanh(_RAPIDITIES / 2)[:, None]
    points.rows[n][-1] = x
    with np.errstate(all="ignore"):
        return np.mean(sizes(points) * (1 - x * x) / 2, axis=1)


def horizons(chart: BatchLevels, count: int, sizes: Callable[[BatchPoints], Array]) -> dict[int, float]:
    r"""
    Refuse an integrand that does not decay. Return for some levels the `\tanh(\rho/2)` past which it is negligible.

    Out there a product such as ``exp(-u[0, 0]) * cosh(u[1, 0] / 2)`` may overflow, and then counts as zero. ``sizes``
    gives the largest coefficient of the integrand times the density, which may be NaN or infinite.
    """
    advice = "; it must decay on every component, unless you take identity_component()" if chart.is_disconnected else ""
    result = {}
    for n in chart.rapidities(count):
        profile = _profile(chart, count, n, sizes)
        is_finite = np.isfinite(profile)
        peak = profile[is_finite].max(initial=0)
        if is_finite.all() and not peak:
            raise ValueError(
                "the integrand is zero at all the points that were tried, so its decay cannot be checked: "
                "if it has a narrow peak, move that to the identity, with u -> g * u"
            )
        is_relevant = is_finite & (profile > _NEGLIGIBLE * peak)
        # The first rung past all the relevant ones.
        rung = np.flatnonzero(is_relevant).max(initial=-1) + 1
        if rung < len(profile) and not is_finite[rung]:
            raise ValueError(
                f"the integral diverges, or needs more than doubles: at the rapidity {_RAPIDITIES[rung]:g} of level "
                f"{n + 1} the integrand is NaN or infinite, and it has not decayed before that{advice}"
            )
        end = profile[-_END:].max()
        if 0 < end < np.inf and not end < _LEAST_FALL * profile[-2 * _END : -_END].max():
            raise ValueError(
                f"the integral diverges, or decays too slowly: up to the rapidity {_RAPIDITIES[-1]:g} of level {n + 1} "
                f"the integrand times the density does not fall off{advice}"
            )
        if rung < len(profile):
            result[n] = float(np.tanh(_RAPIDITIES[rung] / 2))
    return result
