r"""
Haar-distributed matrices of the ordinary compact groups, without coordinates

A matrix is a product of reflections, of which each takes an axis to a uniform unit vector, times a random real, complex
or quaternionic sign for each column. See [Ste1980]_.

The group is named by its ``dyson_index``, the real dimension 1, 2 or 4 of an entry. A quaternion is a block of two by
two complex numbers, and ``size`` counts the real or complex rows. The first axis of an array runs through the matrices.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long

#: About how many entries are computed at once.
_BLOCK = 1 << 16
#: Up to this size, the reflections of all the matrices are applied together.
_SMALL = 6
#: The length of LAPACK's workspace, for each row of a matrix.
_WORKSPACE = 32


def _width(dyson_index: int) -> int:
    """Return how many rows one entry takes."""
    return 2 if dyson_index == 4 else 1


def _partners(columns: Array) -> Array:
    """Return the second columns of quaternions whose first ones run along the last axis."""
    pairs = columns.reshape(*columns.shape[:-1], -1, 2)
    return (pairs[..., ::-1].conj() * [-1, 1]).reshape(columns.shape)


def _with_partners(columns: Array) -> Array:
    """Return square matrices in which each of these columns, which are stored as rows, is followed by its partner."""
    count, _, size = columns.shape
    return np.stack([columns, _partners(columns)], axis=2).reshape(count, size, size)


def _product_of_reflections(vectors: Array, factors: Array) -> Array:
    """Return the transposed products of the reflections ``1 - factor * v v^dagger``, each with its ``v`` in a row."""
    count, size, _ = vectors.shape
    if size > _SMALL:
        from scipy.linalg import get_lapack_funcs

        multiply = get_lapack_funcs("orgqr", [vectors])
        for matrix, row in zip(vectors.transpose(0, 2, 1), factors.astype(vectors.dtype)):
            matrix[...] = multiply(matrix, row, _WORKSPACE * size, True)[0]
        return vectors
    # Here the last axis runs through the matrices, so that NumPy's inner loops are long.
    result = np.repeat(np.eye(size, dtype=vectors.dtype)[:, :, None], count, axis=2)
    vectors = vectors.T.copy()
    for k in reversed(range(size)):
        v = vectors[k:, k]
        corner = result[k:, k:]
        overlaps = np.einsum("jin,in->jn", corner, v.conj())
        corner -= (overlaps * factors[:, k])[:, None] * v
    return result.transpose(2, 0, 1)


def check_samples(count: int, size: int) -> None:
    """Refuse more matrices than one call may hold."""
    limits.SAMPLE_ENTRIES.check(count * max(size, 1) ** 2, f"{count} matrices with {size} rows have {{}} entries")


def normal_count(size: int, dyson_index: int, reflections: int | None = None) -> int:
    """Return how many real normal numbers the first reflections of one matrix take, by default all of them."""
    lengths = range(size, 0, -_width(dyson_index))
    per_row = 1 if dyson_index == 1 else 2
    return per_row * sum(lengths[:reflections])


def _reflections(normals: Array, size: int, dyson_index: int) -> tuple[Array, Array, Array]:
    r"""
    Return the vectors and the factors of Householder's reflections, and the signs. This overwrites ``normals``.

    A row of ``normals`` is cut into Gaussian vectors `x` of falling lengths. Each gives the sign `x_0 / |x_0|`, and the
    reflection `1 - \tau v v^\dagger` with `\tau = 1 + |x_0| / |x|`, `v_0 = 1` and `v_k = x_k / (|x_0| + |x|)`.
    """
    count = len(normals)
    width = _width(dyson_index)
    x = normals.view(float if dyson_index == 1 else complex)
    lengths = np.arange(size, 0, -width)
    starts = np.cumsum(lengths) - lengths

    heads = np.stack([x[:, starts + k] for k in range(width)], axis=-1)
    head_norms = np.linalg.norm(heads, axis=-1)
    norms = np.sqrt(np.add.reduceat((x * x.conj()).real, starts, axis=1))
    x /= np.repeat(head_norms + norms, lengths, axis=1)
    if width == 2:
        x[:, starts + 1] = 0
    x[:, starts] = 1

    # Each vector gets a row, in which it begins on the diagonal.
    places = np.flatnonzero(np.triu(np.ones((size, size)))[::width])
    vectors = np.zeros((count, len(lengths), size), dtype=x.dtype)
    vectors.reshape(count, -1)[:, places] = x
    if width == 2:
        vectors = _with_partners(vectors)
    factors = np.repeat(1 + head_norms / norms, width, axis=1)
    signs = heads / head_norms[:, :, None]
    return vectors, factors, signs


def _transposed_samples(normals: Array, size: int, dyson_index: int, is_special: bool) -> Array:
    """Return the transpose of one Haar-distributed matrix for each row of ``normals``."""
    vectors, factors, signs = _reflections(normals, size, dyson_index)
    columns = _product_of_reflections(vectors, factors)
    if is_special:  # Each reflection has the determinant -1, and the last sign makes up for all the rest.
        signs[:, -1] = (-1) ** size * signs[:, :-1].prod(axis=1)
    if _width(dyson_index) == 1:
        return columns * signs
    return _with_partners(columns[:, ::2] * signs[:, :, :1] + columns[:, 1::2] * signs[:, :, 1:])


def fill(matrices: Array, normals: Callable[[slice, int], Array], dyson_index: int, is_special: bool) -> None:
    """
    Fill a stack of matrices, with the determinant 1 if ``is_special``.

    ``normals(part, n)`` gives a new array with a row of ``n`` normal numbers for each matrix of a part of the stack.
    """
    count, size, _ = matrices.shape
    if not size:
        return
    per_matrix = normal_count(size, dyson_index)
    at_once = _BLOCK // size**2 + 1
    starts = range(0, count, at_once)
    for start in with_progress_if_long(starts, len(starts), count * size**3 / 10**4, "sampling"):
        part = slice(start, min(start + at_once, count))
        columns = _transposed_samples(normals(part, per_matrix), size, dyson_index, is_special)
        matrices[part] = columns.transpose(0, 2, 1)
