r"""
The map from the unit cube onto the radial levels, for product rules

The density has an inverse square root at each wall. A substitution in each new eigenvalue would remove those, but not
the singularity where two eigenvalues of the row above come close. So the new eigenvalues `x'` are taken as functions of
the body `v` of the first column, which runs through a sphere of the area `A`. For one choice of the signs,

.. MATH::

    dx' = 2^{d - 1} \frac{\prod_{p,q} |x_p - x'_q|^{1/2}}{\prod_{p<q} (x'_p - x'_q)} \, dA.

The roots cancel those of the density, even after `x'` has been rounded. Each entry of `v` but the last two has a sign,
and its square takes a share of what the earlier ones have left. The last two have an angle.

The eigenvectors turn abruptly where two `x'` meet. So the sphere of the next level has its angles in a frame that
depends smoothly on `v`. The body of the group element is then a product of rotations by the angles of the cube.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import gamma, pi, sqrt
from typing import Any

import numpy as np

from sage_uosp._core.chart_protocols import ChainForm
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

    index = entries / 2 - 1
    nodes = roots_gegenbauer(2 * count, index)[0][count:]
    # SciPy's weights lose up to three digits. Each is one over the sum of the squares of the orthonormal polynomials.
    previous, current, total = np.zeros(count), np.ones(count), np.ones(count)
    lower = 0.0
    for n in range(1, 2 * count):
        upper = sqrt(n * (n + 2 * index - 1) / ((n + index) * (n + index - 1))) / 2
        following = (nodes * current - lower * previous) / upper
        previous, current = current, following
        lower = upper
        total += current**2
    return nodes**2, 1 / total / (1 / total).sum()


def _rotation(size: int, fractions: Iterator[Any]) -> Array:
    """
    Return the rotations, on the last two axes, that belong to the next fractions of the :func:`radial_axes`.

    The first column is the point of the sphere. The others point along its lines of longitude and of latitude.
    """
    turns = []
    for _ in range(size - 2):
        part = next(fractions)
        sign = np.where(next(fractions) < 0.5, 1.0, -1.0)
        turns.append((sign * np.sqrt(part), np.sqrt(1 - part)))
    angle = 2 * pi * next(fractions)
    turns.append((np.cos(angle), np.sin(angle)))

    shape = np.broadcast_shapes(*(np.shape(cos) for cos, _ in turns))
    rows = list(np.multiply.outer(np.eye(size), np.ones(shape)))
    for k, (cos, sin) in enumerate(turns):
        rows[k], rows[k + 1] = cos * rows[k] - sin * rows[k + 1], sin * rows[k] + cos * rows[k + 1]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))


def _jacobian(top: Sequence[Any], row: Sequence[Any]) -> Any:
    """Return `dx'/dA` times the area of the sphere."""
    size = len(top)
    jacobian = 2**size * pi ** (size / 2) / gamma(size / 2)
    for old, new in product(top, row):
        jacobian = jacobian * np.sqrt(np.abs(old - new))
    for larger, smaller in combinations(row, 2):
        jacobian = jacobian / (larger - smaller)
    return jacobian


class RadialMap:
    """The map onto the radial levels of a chain at one batch of points. The levels are taken in turn from the top."""

    def __init__(self, chain: ChainForm) -> None:
        self._chain = chain
        #: The frame in which the next sphere has its angles, in the basis of the eigenvectors.
        self._frame = np.eye(chain.bosonic)

    def level(self, n: int, top: Sequence[Any], fractions: Iterator[Any]) -> tuple[list[Any], list[Any], Any]:
        """Return the row and the angles of the level with the index ``n`` at the next fractions, and the Jacobian."""
        size = len(top)
        if size == 1:
            return [], [], 1.0
        frame = self._frame @ _rotation(size, fractions)
        shape = frame.shape[:-2]
        columns = frame[..., 0].reshape(-1, size)
        tops = np.stack([np.broadcast_to(x, shape).ravel() for x in top], axis=1)
        rows = self._chain.row_of_column(n, tops, columns**2)
        angles = np.where(columns < 0, pi, 0.0)
        if size > 2:
            inverses = self._chain.bodies(range(n, n + 1), [tops.T.copy(), rows.T.copy()], [angles.T], 1.0)
            self._frame = (inverses.reshape(frame.shape) @ frame)[..., 1:, 1:]
        row = list(rows.T.reshape(size - 1, *shape))
        return row, list(angles.T.reshape(size, *shape)), _jacobian(top, row)
