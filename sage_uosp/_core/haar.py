r"""
Haar-distributed matrices of the ordinary compact groups, without coordinates

A matrix is a product of reflections, of which each takes an axis to a uniform unit vector, times a random real, complex
or quaternionic sign for each column. See [Ste1980]_.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced

#: About how many entries are computed at once.
_BLOCK = 1 << 16
#: Up to this size, the reflections of all the matrices are applied together.
_SMALL = 6


def _partners(columns: Array) -> Array:
    """Return the second columns of quaternions whose first ones run along the last axis."""
    pairs = columns.reshape(*columns.shape[:-1], -1, 2)
    return (pairs[..., ::-1].conj() * [-1, 1]).reshape(columns.shape)


def _multiplied(vectors: Array, factors: Array) -> Array:
    """Return the transposed products of the reflections ``1 - factor * v v^dagger``, each with its ``v`` in a row."""
    count, size, _ = vectors.shape
    if size > _SMALL:
        from scipy.linalg import get_lapack_funcs

        multiply = get_lapack_funcs("orgqr", [vectors])
        for matrix, row in zip(vectors.transpose(0, 2, 1), factors.astype(vectors.dtype)):
            matrix[...] = multiply(matrix, row, 32 * size, True)[0]
        return vectors
    result, vectors = np.repeat(np.eye(size, dtype=vectors.dtype)[:, :, None], count, axis=2), vectors.T.copy()
    for k in reversed(range(size)):
        v, part = vectors[k:, k], result[k:, k:]
        part -= (np.einsum("jin,in->jn", part, v.conj()) * factors[:, k])[:, None] * v
    return result.transpose(2, 0, 1)


def check_samples(count: int, size: int) -> None:
    """Refuse more matrices than one call may hold."""
    limits.SAMPLE_ENTRIES.check(count * max(size, 1) ** 2, f"{count} matrices with {size} rows have {{}} entries")


def normal_count(size: int, kind: int, reflections: int | None = None) -> int:
    """Return how many normal numbers the first reflections take. ``kind`` is the real dimension of an entry."""
    return min(kind, 2) * sum(range(size, 0, -1 - (kind == 4))[:reflections])


def _transposed(normals: Array, size: int, kind: int, is_special: bool) -> Array:
    count, step, x = len(normals), 1 + (kind == 4), normals.view(float if kind == 1 else complex)
    lengths = np.arange(size, 0, -step)
    starts, places = np.cumsum(lengths) - lengths, np.flatnonzero(np.triu(np.ones((size, size)))[::step])
    firsts = np.stack([x[:, starts + k] for k in range(step)], axis=-1)
    heads, norms = np.linalg.norm(firsts, axis=-1), np.sqrt(np.add.reduceat((x * x.conj()).real, starts, axis=1))
    x /= np.repeat(heads + norms, lengths, axis=1)
    x[:, starts + step - 1], x[:, starts] = 0, 1
    vectors, signs = np.zeros((count, len(lengths), size), dtype=x.dtype), firsts / heads[:, :, None]
    vectors.reshape(count, -1)[:, places] = x
    if step == 2:
        vectors = np.stack([vectors, _partners(vectors)], axis=2).reshape(count, size, size)
    columns = _multiplied(vectors, np.repeat(1 + heads / norms, step, axis=1))
    if is_special:
        signs[:, -1] = (-1) ** size * signs[:, :-1].prod(axis=1)
    if step == 1:
        return columns * signs
    first = columns[:, ::2] * signs[:, :, :1] + columns[:, 1::2] * signs[:, :, 1:]
    return np.stack([first, _partners(first)], axis=2).reshape(count, size, size)


def fill(matrices: Array, normals: Callable[[slice, int], Array], kind: int, is_special: bool) -> None:
    """
    Fill a stack of matrices, with the determinant 1 if ``is_special``.

    ``normals(part, n)`` gives a new array with a row of ``n`` normal numbers for each matrix of a part of the stack.
    """
    count, size, _ = matrices.shape
    starts = range(0, count, step := _BLOCK // size**2 + 1) if size else range(0)
    for start in paced(starts, len(starts), count * size**3 / 10**4, "sampling"):
        part = slice(start, min(start + step, count))
        columns = _transposed(normals(part, normal_count(size, kind)), size, kind, is_special)
        matrices[part] = columns.transpose(0, 2, 1)
