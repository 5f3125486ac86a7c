r"""
Random coordinates

The body of a Haar-distributed element has a uniform first column at each level. So the squared moduli follow a
Dirichlet distribution, and the new eigenvalues are those of the projection onto the complement of that column.
"""

from __future__ import annotations

import numpy as np

from sage_uosp._core.pairs import Array
from sage_uosp.coordinates._levels import Level
from sage_uosp.coordinates._spectrum import secular_zeros


def _projected(poles: Array, weights: Array) -> Array:
    """Return the eigenvalues of ``diag(poles)`` on the complement of the vector with the squared moduli ``weights``."""
    normal = np.sqrt(weights)
    normal[:, 0] += 1
    # This reflection takes the first axis to the vector, so its other columns span the complement.
    basis = np.eye(poles.shape[1])[:, 1:] - normal[:, :, None] * (normal[:, 1:] / normal[:, :1])[:, None, :]
    zeros = np.linalg.eigvalsh(basis.transpose(0, 2, 1) @ (poles[:, :, None] * basis))[:, ::-1]
    # Their errors are relative to the largest pole. Where that blurs a gap, the slower bisection finds them.
    is_blurred = (poles[:, :-1] - poles[:, 1:]).min(axis=1) < 1e-6 * np.abs(poles).max(axis=1)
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
    poles = kind.pole(np.pad(top, ((0, 0), (0, origin))))
    row = kind.eigenvalue(np.clip(_projected(poles, weights), poles[:, 1:], poles[:, :-1]), np.sqrt)
    if origin:
        row[:, -1] *= generator.choice([-1, 1], count)
    return row, angles
