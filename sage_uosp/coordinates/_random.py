r"""
Random coordinates

The body of a Haar-distributed element has a uniform first column at each level. So the squared moduli follow a
Dirichlet distribution, and the new eigenvalues are those of the projection onto the complement of that column. These
are the zeros of `f(z) = \sum_p m_p/(z - X_p)`, where the `X_p` are the ``poles`` and the squared moduli `m_p` are the
``weights``.
"""

from __future__ import annotations

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp.coordinates._base_level import Level
from sage_uosp.coordinates._bodies import DOUBLES_IN_CACHE
from sage_uosp.coordinates._spectrum import secular_zeros

#: After a cubic step of this share of the distance to the nearer pole, only rounding is left.
_SETTLED = 5e-5
#: The precisions of the steps that every zero takes. The first ones need few digits.
_COMMON_STEPS = (np.float32, np.float32, np.float64)
#: The most steps that a zero takes after those.
_FURTHER_STEPS = 6
#: The least number of points in a block of the iteration.
_SHORTEST_BLOCK = 16
#: From this many poles on, counted over all the points, the iteration is used in place of LAPACK.
_MANY_POLES = 500
#: LAPACK's errors are relative to the largest pole. They blur a gap that is a smaller share of it than this.
_NARROW_GAP = 1e-6
#: Beside a pole of a smaller weight, single precision may not tell the zero from the pole.
_TINY_WEIGHT = 1e-7
#: The most steps that a zero takes if it is kept off the poles.
_GUARDED_STEPS = 30


def _by_lapack(poles: Array, weights: Array) -> Array:
    """Return the zeros as the eigenvalues of the projected matrices. The points run along the first axis."""
    normal = np.sqrt(weights)
    normal[:, 0] += 1
    # This reflection takes the first axis to the line of the vector, so its other columns span the complement.
    basis = np.eye(poles.shape[1])[:, 1:] - normal[:, :, None] * (normal[:, 1:] / normal[:, :1])[:, None, :]
    projected = basis.transpose(0, 2, 1) @ (poles[:, :, None] * basis)
    return np.linalg.eigvalsh(projected)[:, ::-1]


def _improved(zeros: Array, high: Array, low: Array, poles: Array, weights: Array) -> tuple[Array, Array]:
    """
    Return better zeros, each between ``high`` and ``low``, and which have settled. The sum runs over the first axis.

    The function `f` is replaced by one with only the two nearest poles that has the same value and the same first two
    derivatives. This step is cubic and stays in the interval; it is known as Gragg's method.
    """
    inverses = zeros - poles
    np.divide(1, inverses, out=inverses)
    terms = inverses * weights
    value = terms.sum(axis=0)  # f
    terms *= inverses
    slope = terms.sum(axis=0)  # -f'
    curvature = np.einsum("p...,p...->...", terms, inverses)  # f''/2
    from_high = zeros - high
    from_low = zeros - low
    total = from_high + from_low
    product = from_high * from_low
    # The step solves c step^2 - a step + b = 0.
    a = total * value - product * slope
    b = product * value
    c = value - total * slope + product * curvature
    step = 2 * b / (a + np.sqrt(a * a - 4 * b * c))
    is_settled = np.abs(step * (high - low)) < -_SETTLED * product
    return zeros - step, is_settled


def _block_length(size: int) -> int:
    """Return how many points with so many poles one step of the iteration takes at once."""
    return max(DOUBLES_IN_CACHE // size**2, _SHORTEST_BLOCK)


def _by_iteration(poles: Array, weights: Array) -> Array:
    """Return the zeros, or NaN for those that do not settle. The points run along the last axis here."""
    zeros = (poles[:-1] + poles[1:]) / 2
    is_settled = np.zeros(zeros.shape, dtype=bool)
    block_length = _block_length(len(poles))
    for start in range(0, poles.shape[1], block_length):
        block = np.s_[:, start : start + block_length]
        found = zeros[block]
        for dtype in _COMMON_STEPS:
            block_poles = poles[block].astype(dtype)
            block_weights = weights[block].astype(dtype)
            found, is_settled[block] = _improved(
                found.astype(dtype), block_poles[:-1], block_poles[1:], block_poles[:, None], block_weights[:, None]
            )
        zeros[block] = found
    # The zero q of the point n has not settled, for each pair of entries of these two arrays.
    q, n = np.nonzero(~is_settled)
    for _ in range(_FURTHER_STEPS):
        if not len(q):
            break
        zeros[q, n], is_done = _improved(
            zeros[q, n], poles[q, n], poles[q + 1, n], poles.take(n, axis=1), weights.take(n, axis=1)
        )
        q = q[~is_done]
        n = n[~is_done]
    zeros[q, n] = np.nan
    is_between_poles = (poles[1:] <= zeros) & (zeros <= poles[:-1])
    return np.where(is_between_poles, zeros, np.nan)


def _has_narrow_gap(poles: Array) -> Array:
    """Return for each point whether errors of the size of its largest pole would blur one of its gaps."""
    least_gaps = (poles[:, :-1] - poles[:, 1:]).min(axis=1)
    return least_gaps < _NARROW_GAP * np.abs(poles).max(axis=1)


def _projected(poles: Array, weights: Array) -> Array:
    """Return the eigenvalues of ``diag(poles)`` on the complement of the vector with the squared moduli ``weights``."""
    with np.errstate(all="ignore"):
        if poles.size < _MANY_POLES:
            zeros = _by_lapack(poles, weights)
        else:
            zeros = _by_iteration(poles.T.copy(), weights.T.copy()).T
    needs_bisection = _has_narrow_gap(poles) | np.isnan(zeros).any(axis=1)
    if needs_bisection.any():
        zeros[needs_bisection] = secular_zeros(poles[needs_bisection], weights[needs_bisection])
    return zeros


def _interior(high: Array, low: Array) -> tuple[Array, Array]:
    """Return the ends of intervals, each moved inwards by the last digit of the larger one, as far as there is room."""
    margin = np.minimum(np.spacing(np.maximum(np.abs(high), np.abs(low))), (high - low) / 2)
    return high - margin, low + margin


def _by_guarded_iteration(poles: Array, weights: Array) -> Array:
    """
    Return what :func:`_by_iteration` does, for weights and gaps of any size, zero included.

    No step ends on a pole. A zero that is held back in the same place twice is on that pole, up to rounding.
    """
    shape = (len(poles) - 1, poles.shape[1])
    high = poles[:-1].ravel()
    low = poles[1:].ravel()
    highest, lowest = _interior(high, low)
    current = (high + low) / 2
    zeros = np.where(lowest < highest, np.nan, current)
    # The zero q of the point n has the place q N + n, where N is the number of points.
    places = np.flatnonzero(lowest < highest)
    for _ in range(_GUARDED_STEPS):
        if not len(places):
            break
        n = places % shape[1]
        before = current[places]
        after, is_done = _improved(before, high[places], low[places], poles.take(n, axis=1), weights.take(n, axis=1))
        current[places] = np.clip(after, lowest[places], highest[places])
        is_done |= current[places] == before
        zeros[places[is_done]] = after[is_done]
        places = places[~is_done]
    return zeros.reshape(shape)


def projected_eigenvalues(poles: Array, weights: Array) -> Array:
    """
    Return what :func:`_projected` does, and stay fast if many weights or gaps are tiny or zero.

    The price is that a zero next to the pole 0 is right only relative to the length of its interval.
    """
    is_hard = _has_narrow_gap(poles) | (weights.min(axis=1) < _TINY_WEIGHT)
    zeros = np.empty((len(poles), poles.shape[1] - 1))
    zeros[~is_hard] = _projected(poles[~is_hard], weights[~is_hard])
    hard = np.flatnonzero(is_hard)
    step = _block_length(poles.shape[1])
    with np.errstate(all="ignore"):
        for start in range(0, len(hard), step):
            block = hard[start : start + step]
            zeros[block] = _by_guarded_iteration(poles[block].T.copy(), weights[block].T.copy()).T
    is_missing = np.isnan(zeros).any(axis=1)
    zeros[is_missing] = secular_zeros(poles[is_missing], weights[is_missing])
    return np.clip(zeros, poles[:, 1:], poles[:, :-1])


def row_of_column(kind: type[Level], size: int, top: Array, squared_moduli: Array) -> Array:
    """Return the new eigenvalues of a level whose first column has these squared moduli. The last has no sign yet."""
    origin = np.zeros((len(top), 1 if kind.has_origin(size) else 0))
    poles = kind.pole(np.concatenate([top, origin], axis=1))
    high = poles[:, :-1]
    low = poles[:, 1:]
    if kind.has_signs:
        # The density is infinite on the walls, so rounding must not put a point there.
        high, low = _interior(high, low)
    # The iteration starts in single precision, whose range is small. A power of two changes no digit.
    _, exponent = np.frexp(np.abs(poles).max(initial=0))
    zeros = np.ldexp(_projected(np.ldexp(poles, -exponent), squared_moduli), exponent)
    return kind.eigenvalue(np.clip(zeros, low, high), np.sqrt)


def haar_level(kind: type[Level], size: int, top: Array, generator: np.random.Generator) -> tuple[Array, Array]:
    """Return the new eigenvalues and the angles of a level, for the array ``top`` with one row for each point."""
    count = len(top)
    row_length, angle_count = kind.counts(size)
    angles = generator.uniform(0, 2 * np.pi, (count, angle_count))
    # For a polar angle, it is the square of the sine that is uniform.
    polar = list(kind.polar(size))
    angles[:, polar] = np.arcsin(np.sqrt(angles[:, polar] / (2 * np.pi)))
    if kind.has_signs:
        angles = np.where(angles < np.pi, 0, np.pi)
    if not row_length:
        return np.zeros((count, 0)), angles
    weights = generator.dirichlet([dimension / 2 for dimension in kind.modulus_dimensions(size)], count)
    row = row_of_column(kind, size, top, weights)
    if kind.has_origin(size):
        row[:, -1] *= generator.choice([-1, 1], count)
    return row, angles
