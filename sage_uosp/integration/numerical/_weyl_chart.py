r"""
The conjugacy classes of an ordinary compact group at whole arrays of points, and two maps onto them

The first map takes the angles `\theta_1 < \dots < \theta_r` of the eigenvalues `z_j = e^{i \theta_j}` to a diagonal
matrix, or to one with plane rotations on its diagonal. In `U(r)` the angles run through a whole turn. In the orthogonal
and the symplectic groups the eigenvalues come in pairs `z_j, \bar z_j`, and the angles run through half a turn. By
Weyl's formula, their density against independent uniform angles is

.. MATH::

    \prod_{j<k} |z_j - z_k|^2 \qquad \text{or} \qquad
    c \, 2^{-r} \prod_{j<k} (2 \cos \theta_j - 2 \cos \theta_k)^2 \prod_j \prod_e |z_j - e|^2.

Here `e` runs through the eigenvalues 1 and -1 that an orthogonal matrix has besides the pairs, and through both in a
symplectic group. The constant `c` is 1, or 2 if there is no such `e`.

That density is ever more peaked as the rank grows. So the second map, for Sobol's points, has none. It gives Hessenberg
matrices whose classes are distributed as those of Haar's measure, from independent parameters. See [KN2004]_.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.numerical._batch_levels import (
    ANGLE,
    AxisKind,
    BatchLevels,
    BatchPoints,
    LazyProduct,
    rounded,
)


class Alcove(NamedTuple):
    """A set of conjugacy classes that is described by rising angles. The alcoves of a group have equal masses."""

    #: The number of angles.
    rank: int
    #: The eigenvalues of an orthogonal matrix that belong to no rotation.
    fixed: tuple[int, ...] = ()
    #: The sense of the first rotation. In `SO(2r)`, no conjugation reverses one rotation alone.
    sense: int = 1


def _orthogonal_alcoves(size: int, is_disconnected: bool) -> list[Alcove]:
    """Return the alcoves of `O(n)` if it ``is_disconnected``, and otherwise those of `SO(n)`."""
    rank, is_odd = divmod(size, 2)
    if is_odd:
        signs = (1, -1) if is_disconnected else (1,)
        return [Alcove(rank, fixed=(sign,)) for sign in signs]
    if is_disconnected:
        return [Alcove(rank), Alcove(rank - 1, fixed=(1, -1))]
    return [Alcove(rank), Alcove(rank, sense=-1)]


def _leading_coordinates(dimension: int, fractions: Array) -> tuple[list[Array], Array]:
    """
    Return the first coordinates of a uniform real unit vector, and the length of the rest.

    Each coordinate takes one row of ``fractions``. It is the first one on the sphere that the earlier ones have left.
    """
    from scipy.special import betaincinv

    coordinates = []
    length = np.ones(fractions.shape[1:])
    for k, fraction in enumerate(fractions):
        shape = (dimension - k - 1) / 2
        # The last sphere is two points.
        height = betaincinv(shape, shape, fraction) if shape else np.round(fraction)
        coordinates.append(length * (2 * height - 1))
        length = length * 2 * np.sqrt(height * (1 - height))
    return coordinates, length


def _as_block(coordinates: Sequence[Array]) -> Array:
    """Return a real number, a complex one or a quaternion as a square matrix, given its real coordinates."""
    if len(coordinates) == 1:
        return np.array([coordinates])
    a = coordinates[0] + 1j * coordinates[1]
    if len(coordinates) == 2:
        return np.array([[a]])
    b = coordinates[2] + 1j * coordinates[3]
    return np.array([[a, -b.conj()], [b, a.conj()]])


class WeylChart(BatchLevels):
    """The conjugacy classes of an ordinary compact group over batches. They always stand for all the levels."""

    def __init__(self, group: Parent, depth: int = 0) -> None:
        super().__init__(group, depth, raw_form(group).family.complex_form().levels())
        kind, entries = self.kinds_and_sizes[0]
        #: The real dimension of an entry, and the number of rows that it takes.
        self._dyson_index = kind.real_dimension
        self._width = kind.step
        #: Whether the eigenvalues come in pairs, so that the angles run through half a turn.
        self.is_mirrored = self.family.is_self_dual
        is_real = self._dyson_index == 1
        self.alcoves = _orthogonal_alcoves(self.size, self.is_disconnected) if is_real else [Alcove(entries)]

    def dimension(self, count: int) -> int:
        return self.alcoves[0].rank

    def density(self, levels: Sequence[Any]) -> Terms:
        """Return 1, since the weights of a rule hold :meth:`log_density`."""
        return self.constant(1.0)

    def relative_density(self, table: LazyProduct, count: int) -> Terms:
        return self.constant(1.0)

    def place(self, points: BatchPoints, value_there: Callable[[Any], float]) -> str:
        matrix = [[value_there(x.real) + 1j * value_there(x.imag) for x in row] for row in points.matrices]
        angles = rounded(np.sort(np.angle(np.linalg.eigvals(matrix))))
        return f"at a matrix whose eigenvalues have the angles {angles!s:.200}"

    def axes(self, count: int) -> tuple[list[AxisKind], int]:
        """Return one axis, whose nodes all the angles share."""
        return [ANGLE], 1

    def log_density(self, alcove: Alcove, angles: Array) -> Any:
        """Return the logarithm of Weyl's density, given a row for each angle. Its factors may leave the doubles."""
        if not self.is_mirrored:
            return sum(np.log(4 * np.sin((a - b) / 2) ** 2) for a, b in combinations(angles, 2))
        # Sines of half the angles keep their digits near the walls, where the density vanishes.
        distances = {1: 2 * np.sin(angles / 2), -1: 2 * np.cos(angles / 2)}
        walls = alcove.fixed if self._dyson_index == 1 else (1, -1)
        total = -np.log(2) * (alcove.rank if walls else alcove.rank - 1)
        for e in walls:
            total = total + 2 * np.log(distances[e]).sum(axis=0)
        for a, b in combinations(angles, 2):
            total = total + 2 * np.log(np.abs(4 * np.sin((a - b) / 2) * np.sin((a + b) / 2)))
        return total

    def _diagonal_blocks(self, alcove: Alcove, angles: Array) -> list[list[list[Any]]]:
        """Return the blocks on the diagonal of the matrix with these angles."""
        if self._dyson_index == 2:
            return [[[z]] for z in np.exp(1j * angles)]
        if self._dyson_index == 4:
            return [[[z, 0.0], [0.0, z.conj()]] for z in np.exp(1j * angles)]
        sines = np.sin(angles)
        sines[:1] *= alcove.sense
        rotations = [[[cos, -sin], [sin, cos]] for cos, sin in zip(np.cos(angles), sines)]
        return rotations + [[[float(e)]] for e in alcove.fixed]

    def torus_points(self, alcove: Alcove, angles: Array) -> BatchPoints:
        """Return the matrices for a row of values of each angle. Their zeros are no arrays, and so cost nothing."""
        matrices = np.full((self.size, self.size), 0.0, dtype=object)
        start = 0
        for block in self._diagonal_blocks(alcove, angles):
            for i, j in product(range(len(block)), repeat=2):
                matrices[start + i, start + j] = block[i][j]
            start += len(block)
        return BatchPoints([], [], matrices=matrices)

    def haar_dimension(self, count: int) -> int:
        return self._dyson_index * self.size // self._width

    def drawn_points(self, count: int, size: int, generator: Any) -> BatchPoints:
        return self.haar_points(count, generator.random((size, self.haar_dimension(count))))

    def haar_points(self, count: int, cubes: Array) -> BatchPoints:
        r"""
        Return the Hessenberg matrices `G_1 G_2 \cdots G_n` for points of the cube, whose coordinates are the last axis.

        `G_k` has the block with the rows `(\alpha, -\rho)` and `(\rho, \bar\alpha)` in the rows `k` and `k + 1`. Here
        `\alpha` is the first entry of a uniform unit vector with `n - k + 1` entries, and `\rho` is the length of the
        rest. A conjugation that fixes the first `k` axes turns that rest onto the next axis. `G_n` is `\alpha` alone.
        """
        width = self._width
        fractions = np.moveaxis(cubes, -1, 0)
        identity = np.eye(self.size, dtype=float if self._dyson_index == 1 else complex)
        matrices = np.multiply.outer(identity, np.ones(cubes.shape[:-1]))
        for k, own_fractions in enumerate(np.split(fractions, self.size // width)):
            coordinates, rho = _leading_coordinates(len(fractions) - k * self._dyson_index, own_fractions)
            alpha = _as_block(coordinates)
            # The two columns are zero below these rows.
            rows = matrices[: (k + 2) * width]
            column = rows[:, k * width : (k + 1) * width]
            following = rows[:, (k + 1) * width : (k + 2) * width]
            turned = np.einsum("ij...,jk...->ik...", column, alpha)
            if following.size:
                turned += rho * following
                following[...] = np.einsum("ij...,kj...->ik...", following, alpha.conj()) - rho * column
            column[...] = turned
        if self._dyson_index == 1 and not self.is_disconnected:
            # The last sign then acts by conjugation: it keeps the determinant 1, and picks the sense of a rotation.
            matrices[-1] *= alpha[0, 0]
        return BatchPoints([], [], matrices=matrices)
