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

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp.coordinates._levels import Level

#: About how many doubles one array may have to stay in the processor's cache.
CACHED = 1 << 17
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
    columns *= 1 / np.sqrt(np.einsum("pqn,pqn->qn", columns, columns))
    return moduli, columns, gaps[-1]


def _orthogonal(kind: type[Level], top: Array, row: Array, phases: Array, before: Array, after: Array) -> None:
    """
    Write a level times ``before``, and then the level's first column, into ``after``.

    Two rows are one complex row here, so that an angle multiplies it. The real matrix acts on the real parts, and
    between the factors `1/s'_q` and `s_p` on the imaginary ones. ``before`` is used up.
    """
    is_odd, count = int(len(row) == len(top)), top.shape[1]
    poles = np.concatenate([top, np.zeros((is_odd, count))])
    moduli, columns, last = _real_columns(kind, poles, row)
    turns, table = np.ones((count, len(poles), 1), dtype=complex), np.empty((count, len(poles), len(top)))
    turns[:, : len(top), 0], table[:, :, : len(row)] = phases.T.conj(), columns.transpose(2, 0, 1)
    before.imag[:, : len(row)] *= (1 / (np.sqrt(-last) if is_odd else row)).T[:, :, None]
    if not is_odd:
        # The isolated row meets the last column, which is tangential.
        poles[-1] += (poles[-1] == 0) * _NEARLY_CLOSED**0.5 * (poles[-2] if len(row) else 1)
        shares = moduli * (poles[-1] / poles)
        table[:, :, -1] = (shares / poles / np.sqrt((shares * shares).sum(axis=0))).T
        before[:, -1] *= 1j
    elif len(row):
        # The last new eigenvalue passes its sign to its first column, and to the isolated row.
        turns[:, -1, 0] = signs = np.where(row[-1] < 0, -1.0, 1.0)
        before.real[:, -1] *= signs[:, None]
    np.matmul(table, before.view(float), out=after.view(float)[:, :, :-2])
    after[:, :, -1] = moduli.T
    after.imag *= poles.T[:, :, None]
    after *= turns


def _unitary(kind: type[Level], top: Array, row: Array, phases: Array, before: Array, after: Array) -> None:
    """Do the same for a level of complex numbers or of quaternions, whose rows are plain ones."""
    moduli, columns, _ = _real_columns(kind, top, row)
    count, size, step = len(after), len(top), kind.step
    table = np.ascontiguousarray(columns.transpose(2, 0, 1))
    product = (table @ before.view(float).reshape(count, size - 1, 2 * step * before.shape[2])).view(complex)
    rows = np.empty((count, size, step, after.shape[2]), dtype=complex)
    rows[..., :-step] = product.reshape(count, size, step, before.shape[2])
    rows[..., -step:] = moduli.T[:, :, None, None] * np.eye(step)[::-1]
    if step == 1:
        np.multiply(rows[:, :, 0], phases.T[:, :, None], out=after)
        return
    a, b = ((part * phases[k::3].conj()).T[:, :, None] for k, part in ((1, phases[::3].real), (2, phases[::3].imag)))
    after[:, ::2] = a * rows[:, :, 0] - b.conj() * rows[:, :, 1]
    after[:, 1::2] = b * rows[:, :, 0] + a.conj() * rows[:, :, 1]


def body_columns(
    stages: Sequence[tuple[type[Level], int]], rows: Sequence[Array], phases: Sequence[Array], is_whole: bool
) -> Array:
    r"""
    Return at each point the transposed product of consecutive levels of one family, for the sign 1.

    ``rows`` starts with the top row, and ``phases`` has `e^{i\theta}` for each angle. Unless ``is_whole``, only the
    columns that these levels fix are computed.
    """
    (kind, first), count = stages[0], rows[0].shape[1]
    rest, apply = (first - len(stages)) * kind.step, _orthogonal if kind.is_mirrored else _unitary
    # The product grows in two stacks by turns, since fresh memory for each level would cost as much as its work. Each
    # level adds its columns at the end, so they are in reverse order.
    width, unit = len(stages) * kind.step + rest * is_whole, np.eye(rest * is_whole, rest + rest % 2)[::-1]
    start = (np.ascontiguousarray(unit).view(complex) if kind.is_mirrored else unit[:, :rest] + 0j).T
    heights = [(size + 1) // 2 if kind.is_mirrored else size * kind.step for _, size in stages]
    stacks, before = np.empty((2, count * heights[0] * width), dtype=complex), np.repeat(start[None], count, axis=0)
    for n in reversed(range(len(stages))):
        shape, step = (count, heights[n], before.shape[2] + kind.step), CACHED // (len(rows[n]) + 1) ** 2 + 8
        after = stacks[n % 2, : prod(shape)].reshape(shape)
        for part in (slice(k, k + step) for k in range(0, count, step)):
            with np.errstate(all="ignore"):
                apply(kind, rows[n][:, part], rows[n + 1][:, part], phases[n][:, part], before[part], after[part])
        before = after
    result = stacks[1].reshape(count, width, heights[0])
    result[...] = before[:, :, ::-1].transpose(0, 2, 1)
    return result.view(float)[:, :, :first] if kind.is_mirrored else result
