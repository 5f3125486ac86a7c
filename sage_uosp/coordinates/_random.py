r"""
Random coordinates

The body of a Haar-distributed element has a uniform first column at each level. So the squared moduli follow a
Dirichlet distribution, and the new eigenvalues are those of the projection onto the complement of that column.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.misc.prandom import choice, randint
from sage.rings.rational_field import QQ

from sage_uosp.coordinates._chain import Chain, Coordinates
from sage_uosp.coordinates._levels import OrthosymplecticLevel, SymplecticLevel
from sage_uosp.coordinates._numbers import body_sign


def _projected(poles: Any, weights: Any) -> Any:
    """Return the eigenvalues of ``diag(poles)`` on the complement of the vector with the squared moduli ``weights``."""
    normal = np.sqrt(weights)
    normal[:, 0] += 1
    # This reflection takes the first axis to the vector, so its other columns span the complement.
    basis = np.eye(poles.shape[1])[:, 1:] - normal[:, :, None] * (normal[:, 1:] / normal[:, :1])[:, None, :]
    return np.linalg.eigvalsh(basis.transpose(0, 2, 1) @ (poles[:, :, None] * basis))[:, ::-1]


def haar_level(kind: Any, size: int, top: Any, generator: Any) -> tuple[Any, Any]:
    """Return the new eigenvalues and the angles of a level, for the array ``top`` with one row for each point."""
    count, (length, angle_count) = len(top), kind.counts(size)
    angles = generator.uniform(0, 2 * np.pi, (count, angle_count))
    if kind is SymplecticLevel:
        angles[:, ::3] = np.arcsin(np.sqrt(angles[:, ::3] / (2 * np.pi)))
    if not length:
        return np.zeros((count, 0)), angles
    is_squared = kind is OrthosymplecticLevel
    shapes = [2.0 if kind is SymplecticLevel else 1.0] * top.shape[1] + [0.5] * (is_squared and size % 2)
    weights = generator.dirichlet(shapes, count)
    if not is_squared:
        return np.clip(_projected(top, weights), top[:, 1:], top[:, :-1]), angles
    bounds = np.abs(np.pad(top, ((0, 0), (0, size % 2))))
    row = np.clip(np.sqrt(np.abs(_projected(bounds**2, weights))), bounds[:, 1:], bounds[:, :-1])
    if size % 2:
        row[:, -1] *= generator.choice([-1, 1], count)
    return row, angles


def haar_arrays(
    stages: Sequence[Any], s: Sequence[float], tau: Sequence[float], count: int, generator: Any
) -> tuple[list[Any], list[Any]]:
    """Return the rows and the angles of each level, as arrays with one row for each of ``count`` points."""
    rows: list[Any] = []
    angles = []
    for n, (kind, size) in enumerate(stages):
        start = tau if n == len(stages) - len(tau) else s if n == 0 else None
        top = rows[-1] if start is None else np.tile(np.array(start, dtype=float), (count, 1))
        row, level_angles = haar_level(kind, size, top, generator)
        rows.append(row)
        angles.append(level_angles)
    return rows, angles


def rational_point(chain: Chain, is_random: bool) -> Coordinates:
    """Return even coordinates inside the domain that are rational in the top eigenvalues, with Pythagorean angles."""
    rows: list[Any] = []
    angles = []
    for n, (kind, size) in enumerate(chain.stages):
        top = list(chain.tau if n == chain.bosonic else rows[-1] if n else chain.s)
        if kind is OrthosymplecticLevel and top:
            if size % 2:
                top.append(-top[-1])
            elif body_sign(top[-1]) == -1:
                top[-1] = -top[-1]
        shares = (QQ((randint(1, 4) if is_random else 3, 5)) for _ in top)
        rows.append([b + (a - b) * share for a, b, share in zip(top, top[1:], shares)])
        level = []
        for k in range(kind.counts(size)[1]):
            slope = QQ(choice([(1, 2), (1, 3), (2, 3), (1, 5)]) if is_random else (1, 2 + (n + k) % 2))
            is_free = is_random and not (kind is SymplecticLevel and k % 3 == 0)
            cos, sin = (x * (choice([-1, 1]) if is_free else 1) / (1 + slope**2) for x in (1 - slope**2, 2 * slope))
            level.append((chain.one * cos, chain.one * sin))
        angles.append(level)
    return Coordinates(rows, angles, [])
