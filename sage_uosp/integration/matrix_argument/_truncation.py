r"""
Where a series of Jack polynomials can be cut off

A degree is estimated before the work starts, to choose a method or to refuse. The sum itself goes on until its rest is
negligible.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf, isinf, log, log2

import numpy as np
from scipy.special import gammaln, logsumexp

from sage_uosp._core.grassmann.monomial_pairs import Array, runs
from sage_uosp.integration.matrix_argument._young_lattice import Shapes

_LOG_RADII = np.geomspace(1e-4, 200, 96)
_RADII = np.exp(np.concatenate([[0], _LOG_RADII]))

# The arrays of an estimate have no more entries than this.
_LONGEST_ARRAY = 10**7


def cauchy_degree(log_growth: Callable[[Array], Array], bits: int) -> float:
    r"""
    Return a degree from which on the Taylor coefficients of a function `f(t)` are so many bits below `f(1)`.

    It follows from Cauchy's estimate, where ``log_growth(t)`` estimates `\log f(t)` for `t \ge 1`.
    """
    growth = log_growth(_RADII)
    return float(np.min((growth[1:] - growth[0] + bits * log(2)) / _LOG_RADII))


def observed_rest(log_sizes: Sequence[float]) -> float:
    """
    Return the binary logarithm of the rest of a series, if its terms go on falling as they do.

    The odd and the even degrees are followed apart, since one kind may be far smaller.
    """
    if len(log_sizes) < 4 or isinf(min(log_sizes[-4:])):
        return inf
    log_ratio = max(log_sizes[-1] - log_sizes[-3], log_sizes[-2] - log_sizes[-4])
    if log_ratio > -1e-9:
        return inf
    return 2 + float(np.logaddexp2(log_sizes[-2], log_sizes[-1])) + log_ratio - log2(1 - 2**log_ratio)


class HypergeometricMajorant:
    r"""
    A hypergeometric series with the moduli of its coefficients, at the ``moduli`` of the eigenvalues.

    A second argument counts by its largest modulus, which is a factor of the ``moduli``.
    """

    def __init__(self, upper: Array, lower: Array, alpha: float, moduli: Array, shapes: Shapes) -> None:
        self._upper = upper
        self._lower = lower
        self._alpha = alpha
        self._moduli = np.maximum(moduli, 1e-300)
        self._shapes = shapes
        self._rows = min(row for row, column in shapes.forbidden if not column)

    def _log_factors(self, rows: Array, columns: Array) -> Array:
        """Return the logarithms of the moduli of the factors that some boxes give to a coefficient."""
        contents = (columns - rows / self._alpha)[:, None]
        # A double does not tell how near a factor is to zero.
        upper = np.abs(self._upper + contents) + 1e-15 * np.abs(self._upper)
        lower = np.abs(self._lower + contents)
        factors = np.log(np.maximum(upper, 1e-300)).sum(axis=1) - np.log(np.maximum(lower, 1e-300)).sum(axis=1)
        return np.where(self._shapes.has_box(rows, columns), factors, -inf)

    def degree(self, bits: int) -> float:
        """Return an estimate for the last degree, from the product of the scalar series of the eigenvalues."""
        moduli, multiplicities = np.unique(self._moduli, return_counts=True)
        length = 64
        while True:
            orders = np.arange(length + 1)
            log_factors = self._log_factors(np.zeros(length), orders[:-1])
            log_coefficients = np.concatenate([[0], np.cumsum(log_factors)]) - gammaln(orders + 1)

            def log_growth(radii: Array, orders: Array = orders, logs: Array = log_coefficients) -> Array:
                log_points = np.log(radii)[:, None] + np.log(moduli)
                return logsumexp(log_points[..., None] * orders + logs, axis=2) @ multiplicities

            degree = cauchy_degree(log_growth, bits)
            if degree < length:
                return degree
            if len(_RADII) * len(moduli) * length > _LONGEST_ARRAY:
                return 2 * degree
            length *= 2

    def tail(self, degree: int) -> float:
        r"""
        Return the binary logarithm of a bound for the rest of the series, over its terms of this degree.

        By Pieri's rule, `j` more boxes multiply the sum of a degree `k` by at most `p_1^j k! / (k + j)!`, times the `j`
        largest factors of boxes. If the factors grow like the content `c`, write them as multiples of `c + c_0 > 0`.
        The operator `\sum x_i^2 \partial_i + c_0 p_1` adds a box with that weight, and multiplies a polynomial of the
        degree `k` with positive coefficients by at most `c_0 p_1 + k \max x_i`.
        """
        first_pole = max([0, *(-self._lower.real)]) + self._rows
        log_total = -inf
        done = 0
        while degree + done < _LONGEST_ARRAY / 10:
            boxes = done + done // 4 + 8
            bounds = self._log_growths(degree, boxes)[done:]
            log_total = np.logaddexp(log_total, logsumexp(bounds)) if bounds[0] > -inf else log_total
            is_falling = bounds[-1] < min(bounds[-2], log_total - 10)
            if isinf(bounds[-1]) or (is_falling and degree + boxes > min(first_pole, _LONGEST_ARRAY / 100)):
                return float(log_total) / log(2) + 1
            done = boxes
        return inf

    def _log_growths(self, degree: int, boxes: int) -> Array:
        """Return the logarithms of the bounds of :meth:`tail`, for 1 up to so many more ``boxes``."""
        area = degree + boxes
        height = min(self._rows, area)
        lengths = area // np.arange(1, height + 1)
        # The first row of each partition of this degree is at least so long.
        filled = -(-degree // height)
        rows, columns = (coordinates[filled:] for coordinates in runs(lengths))
        log_factors = self._log_factors(rows, columns)
        degrees = degree + np.arange(1, boxes + 1)
        trace = self._moduli.sum()

        def bound(log_factors: Array, growths: Array) -> Array:
            return np.cumsum(np.sort(log_factors)[::-1][:boxes] + np.log(growths / degrees))

        bounds = bound(log_factors, trace)
        if len(self._upper) > len(self._lower):
            offset = (height - 1) / self._alpha + 1
            log_weights = np.log(columns - rows / self._alpha + offset)
            growths = offset * trace + (degrees - 1) * self._moduli.max()
            bounds = np.minimum(bounds, bound(log_factors - log_weights, growths))
        return bounds
