r"""
Random coordinates

The body of a Haar-distributed element has a uniform first column at each level. So the squared moduli follow a
Dirichlet distribution, and the new eigenvalues are those of the projection onto the complement of that column.
"""

from __future__ import annotations

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp.coordinates._bodies import CACHED
from sage_uosp.coordinates._levels import Level
from sage_uosp.coordinates._spectrum import secular_zeros

#: After a cubic step of this share of the distance to the nearer pole, only rounding is left.
_SETTLED = 5e-5


def _by_lapack(poles: Array, weights: Array) -> Array:
    normal = np.sqrt(weights)
    normal[:, 0] += 1
    # This reflection takes the first axis to the vector, so its other columns span the complement.
    basis = np.eye(poles.shape[1])[:, 1:] - normal[:, :, None] * (normal[:, 1:] / normal[:, :1])[:, None, :]
    return np.linalg.eigvalsh(basis.transpose(0, 2, 1) @ (poles[:, :, None] * basis))[:, ::-1]


def _improved(zeros: Array, high: Array, low: Array, poles: Array, weights: Array) -> tuple[Array, Array]:
    """
    Return better zeros of the sum of ``weights / (z - poles)`` over the first axis, and which of them have settled.

    The sum is replaced by one with only the two nearest poles that has the same first two derivatives. This step is
    cubic and stays in the interval; it is known as Gragg's method.
    """
    inverses = np.divide(1, terms := zeros - poles, out=terms)
    value = (terms := inverses * weights).sum(axis=0)
    terms *= inverses
    slope, above, below = terms.sum(axis=0), zeros - high, zeros - low
    total, product = above + below, above * below
    a, b = total * value - product * slope, product * value
    c = value - total * slope + product * np.einsum("p...,p...->...", terms, inverses)
    step = 2 * b / (a + np.sqrt(a * a - 4 * b * c))
    return zeros - step, np.abs(step * (high - low)) < -_SETTLED * product


def _by_iteration(poles: Array, weights: Array) -> Array:
    """Return the zeros, or NaN for those that do not settle. The points run along the last axis here."""
    zeros, is_settled = (poles[:-1] + poles[1:]) / 2, np.zeros((len(poles) - 1, poles.shape[1]), dtype=bool)
    step = max(CACHED // len(poles) ** 2, 16)
    for part in (np.s_[:, start : start + step] for start in range(0, poles.shape[1], step)):
        found = zeros[part]  # The first steps need few digits.
        for kind in (np.float32, np.float32, np.float64):
            found, own, masses = (x.astype(kind) for x in (found, poles[part], weights[part]))
            found, is_settled[part] = _improved(found, own[:-1], own[1:], own[:, None], masses[:, None])
        zeros[part] = found
    q, n = np.nonzero(~is_settled)
    for _ in range(6):
        if len(q):
            lists = poles.take(n, axis=1), weights.take(n, axis=1)
            zeros[q, n], is_done = _improved(zeros[q, n], poles[q, n], poles[q + 1, n], *lists)
            q, n = q[~is_done], n[~is_done]
    zeros[q, n] = np.nan
    return np.where((poles[1:] <= zeros) & (zeros <= poles[:-1]), zeros, np.nan)


def _projected(poles: Array, weights: Array) -> Array:
    """Return the eigenvalues of ``diag(poles)`` on the complement of the vector with the squared moduli ``weights``."""
    with np.errstate(all="ignore"):
        is_few = poles.size < 500
        zeros = _by_lapack(poles, weights) if is_few else _by_iteration(poles.T.copy(), weights.T.copy()).T
    # LAPACK's errors are relative to the largest pole. Where that blurs a gap, the slower bisection finds the zeros.
    is_blurred = (poles[:, :-1] - poles[:, 1:]).min(axis=1) < 1e-6 * np.abs(poles).max(axis=1)
    if (is_blurred := is_blurred | np.isnan(zeros).any(axis=1)).any():
        zeros[is_blurred] = secular_zeros(poles[is_blurred], weights[is_blurred])
    return zeros


def haar_level(kind: type[Level], size: int, top: Array, generator: np.random.Generator) -> tuple[Array, Array]:
    """Return the new eigenvalues and the angles of a level, for the array ``top`` with one row for each point."""
    count, (length, angle_count), origin = len(top), kind.counts(size), int(kind.has_origin(size))
    angles, polar = generator.uniform(0, 2 * np.pi, (count, angle_count)), list(kind.polar(size))
    angles[:, polar] = np.arcsin(np.sqrt(angles[:, polar] / (2 * np.pi)))
    if not length:
        return np.zeros((count, 0)), angles
    weights = generator.dirichlet([max(kind.real_dimension / 2, 1.0)] * top.shape[1] + [0.5] * origin, count)
    poles = kind.pole(np.concatenate([top, np.zeros((count, origin))], axis=1))
    row = kind.eigenvalue(np.clip(_projected(poles, weights), poles[:, 1:], poles[:, :-1]), np.sqrt)
    if origin:
        row[:, -1] *= generator.choice([-1, 1], count)
    return row, angles
