r"""
Products of levels without odd coordinates, in doubles and at many points at once

These are the formulas of ``_spectrum.py`` and ``_levels.py`` with whole matrices in place of entries. A level is the
real orthogonal matrix of the `|v_p|` and the `|v_p| w_q/(X_p - x'_q)`, whose rows are then turned by the angles. The
last axis of a coordinate runs through the points.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

import numpy as np

from sage_uosp._core.pairs import Array
from sage_uosp.coordinates._levels import Level

#: About how many doubles one array may have to stay in the processor's cache.
CACHED = 1 << 16
#: On a wall, a gap is taken as this share of its interval. That gives the limit to the last digit.
_NEARLY_CLOSED = 1e-60


def _gaps(kind: type[Level], a: Array, b: Array) -> Array:
    gaps = a[:, None] - b
    if kind.is_mirrored:
        gaps *= a[:, None] + b
    return gaps


def _real_columns(kind: type[Level], poles: Array, row: Array) -> tuple[Array, Array, Array]:
    """Return the moduli, the other columns as ``[p, q]``, and the gaps from the last pole to the new eigenvalues."""
    (size, count), gaps, spacings = poles.shape, _gaps(kind, poles, row), _gaps(kind, poles, poles)
    flat, spacings = gaps.reshape(-1, count), spacings.reshape(-1, count)
    widths = spacings[1 :: size + 1]
    np.maximum(flat[::size], _NEARLY_CLOSED * widths, out=flat[::size])
    np.minimum(flat[size - 1 :: size], -_NEARLY_CLOSED * widths, out=flat[size - 1 :: size])
    # Without its diagonal, the table of the poles' gaps pairs each gap with a larger one. So no product overflows.
    ratios = gaps.reshape(size - 1, size, count) / spacings[1:].reshape(size - 1, size + 1, count)[:, :-1]
    moduli = np.sqrt(ratios.reshape(gaps.shape).prod(axis=1))
    columns = np.divide(widths, gaps, out=ratios.reshape(gaps.shape))
    columns *= moduli[:, None]
    columns /= np.sqrt(np.einsum("pqn,pqn->qn", columns, columns))
    return moduli, columns, gaps[-1]


def _orthogonal(kind: type[Level], size: int, top: Array, row: Array, phases: Array) -> Array:
    """Return the transposed level. A pair of rows is one complex number, and so its turn is a product."""
    is_odd, count, end = size % 2, top.shape[1], 2 * len(row) + 1
    poles = np.concatenate([top, np.zeros((is_odd, count))])
    moduli, columns, last = _real_columns(kind, poles, row)
    turns = np.concatenate([phases.conj(), np.ones((is_odd, count))]).T.copy()
    level, table = np.empty((count, size, len(poles)), dtype=complex), columns.T.astype(complex, order="C")
    if is_odd and len(row):
        # The last new eigenvalue passes its sign to its first column, and to the isolated row.
        turns[:, -1] = signs = np.where(row[-1] < 0, -1.0, 1.0)
    np.multiply(moduli.T, turns, out=level[:, 0])
    np.multiply(table, turns[:, None], out=level[:, 1:end:2])
    table.view(float)[...] /= (np.sqrt(-last) if is_odd else row).T[:, :, None]
    np.multiply(table, (1j * turns * poles.T)[:, None], out=level[:, 2:end:2])
    if not is_odd:
        moduli[:-1] *= top[-1] / top[:-1]
        level[:, -1] = 1j * turns * (moduli / np.sqrt((moduli * moduli).sum(axis=0))).T
    elif len(row):
        level[:, end - 2] *= signs[:, None]
    return level.view(float)[:, :, :size]


def _transposed_level(kind: type[Level], size: int, top: Array, row: Array, phases: Array) -> Array:
    """Return the transposed matrix of a level at each point."""
    if kind.is_mirrored:
        return _orthogonal(kind, size, top, row, phases)
    moduli, columns, _ = _real_columns(kind, top, row)
    table = np.concatenate([moduli[:, None], columns], axis=1).T
    if kind.step == 1:
        return table * phases.T[:, None]
    a, b = phases[::3].real * phases[1::3].conj(), phases[::3].imag * phases[2::3].conj()
    quaternions = np.array([[a, b], [-b.conj(), a.conj()]]).transpose(3, 0, 2, 1)
    return (table[:, :, None, :, None] * quaternions[:, None]).reshape(-1, 2 * size, 2 * size)


def body_columns(
    stages: Sequence[tuple[type[Level], int]], rows: Sequence[Array], phases: Sequence[Array], is_whole: bool
) -> Array:
    r"""
    Return at each point the transposed product of consecutive levels of one family, for the sign 1.

    ``rows`` starts with the top row, and ``phases`` has `e^{i\theta}` for each angle. Unless ``is_whole``, only the
    columns that these levels fix are computed.
    """
    (kind, first), count = stages[0], rows[0].shape[1]
    rest, dtype = (first - len(stages)) * kind.step, float if kind.real_dimension == 1 else complex
    # The product grows in two stacks by turns, since fresh memory for each level would cost as much as its product.
    height, width = len(stages) * kind.step + rest * is_whole, first * kind.step
    result, other = np.empty((2, count, height, width), dtype=dtype)
    before = np.broadcast_to(np.eye(rest * is_whole, rest, dtype=dtype), (count, rest * is_whole, rest))
    for n, (_, size) in reversed(list(enumerate(stages))):
        shape = count, before.shape[1] + kind.step, size * kind.step
        after = (other if n % 2 else result).ravel()[: prod(shape)].reshape(shape)
        step = CACHED // (len(rows[n]) + 1) ** 2 + 8
        for part in (slice(start, start + step) for start in range(0, count, step)):
            with np.errstate(all="ignore"):
                level = _transposed_level(kind, size, rows[n][:, part], rows[n + 1][:, part], phases[n][:, part])
            after[part, : kind.step] = level[:, : kind.step]
            np.matmul(before[part], level[:, kind.step :], out=after[part, kind.step :])
        before = after
    return result
