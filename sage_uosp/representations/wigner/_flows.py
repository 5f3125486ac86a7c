r"""
One-parameter groups `\exp(t X)` of sparse matrices in doubles
"""

from __future__ import annotations

from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from sage_uosp._core.echelon import components
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.rotations import TurnGenerator
from sage_uosp._core.support import limits
from sage_uosp.algebras.root_datum import RootDatum, negative
from sage_uosp.algebras.sparse import Entries, combine

#: A generator counts as skew-Hermitian if it is so to this share of its largest entry.
_SKEW = 1e-13
#: An eigenvalue counts as a multiple of 1/4 if it is so to this share of the largest one.
_QUARTER = 1e-13


def in_doubles(entries: Entries, size: int) -> sparse.csr_matrix:
    """Return a sparse square matrix of numbers in complex doubles."""
    rows, columns = np.array(list(entries), dtype=int).reshape(-1, 2).T
    values = np.array([complex(c) for c in entries.values()], dtype=complex)
    return sparse.csr_matrix((values, (rows, columns)), shape=(size, size))


def is_skew(matrix: sparse.csr_matrix) -> bool:
    """Return whether a matrix is skew-Hermitian, up to rounding."""
    if not matrix.nnz:
        return True
    return bool(abs(matrix + matrix.conj().T).max() <= _SKEW * abs(matrix).max())


def commuting_parts(datum: RootDatum, generator: TurnGenerator) -> list[TurnGenerator]:
    """Return the parts of a generator for each pair of opposite roots. In a weight basis they have small blocks."""
    field = gaussian_field()
    parts = defaultdict(list)
    for key, c in datum.from_standard(dict(generator), field).items():
        root = datum.root(key)
        parts[max(root, negative(root))].append((datum.to_standard(key, field), c))
    return [tuple(combine(terms).items()) for terms in parts.values()]


class _UnitaryBlocks(NamedTuple):
    r"""Skew-Hermitian blocks of one size, each as `V \, i \Lambda \, V^\dagger`. The first axis runs through them."""

    #: The rows of the whole matrix that each block takes.
    rows: Array
    #: The real diagonal of each Lambda.
    weights: Array
    #: The unitary matrices V.
    vectors: Array

    @classmethod
    def of(cls, rows: Array, blocks: Array) -> _UnitaryBlocks:
        """Diagonalize the blocks. An error in a weight would be multiplied by the angle, so quarters are made exact."""
        weights, vectors = np.linalg.eigh(-1j * blocks)
        quarters = np.round(4 * weights) / 4
        is_quarter = np.abs(weights - quarters) < _QUARTER * np.abs(weights).max(initial=1)
        return cls(rows, np.where(is_quarter, quarters, weights), vectors)

    def times(self, angles: Array, part: Array) -> Array:
        """Return the exponentials times ``part``, whose axes are the blocks, their rows, the columns and the points."""
        count, size, width, _ = part.shape
        if size == 1:
            part *= np.exp(1j * self.weights[..., None, None] * angles)
            return part
        adjoints = self.vectors.conj().transpose(0, 2, 1)
        if len(angles) == 1 and width > size:  # For many columns it pays to multiply the three matrices first.
            exponentials = (self.vectors * np.exp(1j * angles * self.weights)[:, None]) @ adjoints
            return (exponentials @ part[..., 0])[..., None]
        part = (adjoints @ part.reshape(count, size, -1)).reshape(part.shape)
        part *= np.exp(1j * self.weights[..., None, None] * angles)
        return (self.vectors @ part.reshape(count, size, -1)).reshape(part.shape)


class _GeneralBlocks(NamedTuple):
    """Any blocks of one size. They need not be diagonalizable, so each angle takes an exponential of its own."""

    rows: Array
    blocks: Array

    def times(self, angles: Array, part: Array) -> Array:
        """Return the exponentials times ``part``, whose axes are the blocks, their rows, the columns and the points."""
        for k, point in product(range(len(self.blocks)), range(len(angles))):
            part[k, ..., point] = linalg.expm(angles[point] * self.blocks[k]) @ part[k, ..., point]
        return part


class Flow:
    """The exponentials of the real multiples of a sparse matrix, in its diagonal blocks of each size."""

    def __init__(self, matrix: sparse.csr_matrix) -> None:
        by_size: dict[int, list[list[int]]] = defaultdict(list)
        for group in components(zip(*matrix.nonzero()), matrix.shape[0]):
            by_size[len(group)].append(group)
        entries = sum(size * size * len(groups) for size, groups in by_size.items())
        advice = "use gelfand_tsetlin_module or a smaller module"
        limits.BLOCK_ENTRIES.check(entries, "a rotation has {} entries", advice)
        is_unitary = is_skew(matrix)
        self._stacks: list[_UnitaryBlocks | _GeneralBlocks] = []
        for size, groups in by_size.items():
            rows = np.array(groups)
            entry_rows = np.repeat(rows, size, axis=1).ravel()
            entry_columns = np.tile(rows, size).ravel()
            blocks = np.asarray(matrix[entry_rows, entry_columns]).reshape(-1, size, size)
            self._stacks.append(_UnitaryBlocks.of(rows, blocks) if is_unitary else _GeneralBlocks(rows, blocks))

    def apply(self, angles: Array, state: Array) -> None:
        """Multiply an array of rows, columns and points in place, with one angle for each point."""
        for stack in self._stacks:
            state[stack.rows] = stack.times(angles, state[stack.rows])
