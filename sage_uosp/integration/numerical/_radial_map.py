r"""
The map from the unit cube onto a radial level, for product rules

The density has an inverse square root at each wall. A substitution in each new eigenvalue would remove those, but not
the singularity where two eigenvalues of the row above come close. So the new eigenvalues `x'` are taken as functions of
the body `v` of the first column, which runs through a sphere of the area `A`. For one choice of the signs,

.. MATH::

    dx' = 2^{d - 1} \frac{\prod_{p,q} |x_p - x'_q|^{1/2}}{\prod_{p<q} (x'_p - x'_q)} \, dA.

The roots cancel those of the density, even after `x'` has been rounded. Each entry of `v` but the last two has a sign,
and its square takes a share of what the earlier ones have left. The last two have an angle.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product
from math import gamma, pi
from typing import Any

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp.integration.numerical._batch_levels import ANGLE, SIGN, AxisKind, share


def radial_axes(size: int) -> list[AxisKind]:
    """Return the axes of a radial level. The sign of the last level is left to the component."""
    if size == 1:
        return []
    return [axis for entries in range(size, 2, -1) for axis in (share(entries), SIGN)] + [ANGLE]


def share_rule(entries: int, count: int) -> tuple[Array, Array]:
    r"""
    Return the Gauss rule for the square `m` of an entry of a uniform unit vector with `k` ``entries``.

    Its weight `m^{-1/2} (1 - m)^{(k - 3)/2}` is scaled to the mass 1. The nodes are the squares of Gegenbauer's.
    """
    from scipy.special import roots_gegenbauer

    nodes, weights = roots_gegenbauer(2 * count, entries / 2 - 1)
    return nodes[count:] ** 2, weights[count:] / weights[count:].sum()


def _unit_vector(size: int, fractions: Iterator[Any]) -> list[Any]:
    """Return the entries of the point of a sphere that belongs to the next fractions of the :func:`radial_axes`."""
    entries = []
    left = 1.0
    for _ in range(size - 2):
        part = next(fractions)
        sign = np.where(next(fractions) < 0.5, 1.0, -1.0)
        entries.append(sign * np.sqrt(left * part))
        left = left * (1 - part)
    angle = 2 * pi * next(fractions)
    return [*entries, np.sqrt(left) * np.cos(angle), np.sqrt(left) * np.sin(angle)]


def radial_points(
    top: Sequence[Any], fractions: Iterator[Any], jacobian: Any, row_of_column: Callable[[Array, Array], Array]
) -> tuple[list[Any], list[Any], Any]:
    """
    Return the row and the angles of a radial level at the next fractions, and ``jacobian`` times that of the level.

    ``row_of_column`` finds the new eigenvalues from the top rows and the squared moduli, with a row for each point.
    """
    size = len(top)
    if size == 1:
        return [], [], jacobian
    column = _unit_vector(size, fractions)
    stacked = np.stack(np.broadcast_arrays(*top, *column), axis=-1)
    flat = stacked.reshape(-1, 2 * size)
    row = [x.reshape(stacked.shape[:-1]) for x in row_of_column(flat[:, :size], flat[:, size:] ** 2).T]
    angles = [np.where(x < 0, pi, 0.0) for x in column]

    area = 2 * pi ** (size / 2) / gamma(size / 2)
    jacobian = jacobian * area * 2 ** (size - 1)
    for old, new in product(top, row):
        jacobian = jacobian * np.sqrt(np.abs(old - new))
    for larger, smaller in combinations(row, 2):
        jacobian = jacobian / (larger - smaller)
    return row, angles, jacobian
