r"""
Products of levels without odd coordinates, in doubles and at many points at once

These are the formulas of ``_spectrum.py`` and ``_levels.py`` with whole matrices in place of entries. A level is the
real orthogonal matrix of the `|v_p|` and the `|v_p| w_q/(X_p - x'_q)`, whose rows are then turned by the angles.

The last axis of a coordinate runs through the points. A product of levels is a complex array with the axes
``[point, row, column]``. Each level adds its columns at the end, so they are in reverse order.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array

#: About how many doubles one array may have to stay in the processor's cache.
DOUBLES_IN_CACHE = 1 << 17
#: A block of points has this many more than the cache holds, so that a large level has some too.
_EXTRA_POINTS = 8
#: On a wall, a gap is taken as this share of its interval. That gives the limit to the last digit.
_NEARLY_CLOSED = 1e-60


class Bodies:
    """
    How the levels of one kind are multiplied as whole matrices.

    A subclass gives :meth:`apply_level`. It overrides the other methods if its poles are not its eigenvalues, or if it
    stores a product otherwise than row by row.
    """

    #: How many columns a level fixes.
    step = 1

    def apply_level(self, top: Array, row: Array, phases: Array, before: Array, after: Array) -> None:
        """
        Write the level times ``before``, and then the columns that the level fixes, into ``after``.

        ``before`` is the product of the later levels, and may be overwritten.
        """
        raise NotImplementedError

    def gaps(self, a: Array, b: Array) -> Array:
        """Return the differences of the poles or zeros that belong to ``a[p]`` and ``b[q]``, as ``[p, q, point]``."""
        return a[:, None] - b

    def height(self, size: int) -> int:
        """Return the number of complex rows that hold the product from a level of this size on."""
        return size * self.step

    def packed(self, columns: Array) -> Array:
        """Return real vectors, which run along the last axis, as the complex ones that a product holds."""
        return columns + 0j

    def unpacked(self, columns: Array, size: int) -> Array:
        """Undo :meth:`packed`, for the product from a level of this size on."""
        return columns

    def real_matrix(self, poles: Array, row: Array) -> tuple[Array, Array, Array]:
        """
        Return the level without angles, given the eigenvalues of its poles and of its zeros.

        OUTPUT: the moduli, the other columns as ``[p, q, point]``, and the gaps from the last pole to the zeros
        """
        size, count = poles.shape
        gaps = self.gaps(poles, row)
        spacings = self.gaps(poles, poles).reshape(-1, count)
        # These are diagonals of the two tables, as views: X_q - X_{q+1}, X_q - x'_q and X_{q+1} - x'_q.
        widths = spacings[1 :: size + 1]
        flat_gaps = gaps.reshape(-1, count)
        upper_gaps = flat_gaps[::size]
        lower_gaps = flat_gaps[size - 1 :: size]
        np.maximum(upper_gaps, _NEARLY_CLOSED * widths, out=upper_gaps)
        np.minimum(lower_gaps, -_NEARLY_CLOSED * widths, out=lower_gaps)
        # Without its diagonal, the table of the spacings pairs each gap with a larger one. So no product overflows.
        off_diagonal = spacings[1:].reshape(size - 1, size + 1, count)[:, :-1]
        ratios = (gaps.reshape(size - 1, size, count) / off_diagonal).reshape(gaps.shape)
        moduli = np.sqrt(ratios.prod(axis=1))
        # The column q is proportional to |v_p|/(X_p - x'_q), and has the length 1.
        columns = np.divide(widths, gaps, out=ratios)
        columns *= moduli[:, None]
        columns *= 1 / np.sqrt(np.einsum("pqn,pqn->qn", columns, columns))
        return moduli, columns, gaps[-1]

    def columns(self, sizes: Sequence[int], rows: Sequence[Array], phases: Sequence[Array], is_whole: bool) -> Array:
        r"""
        Return the product of consecutive levels of these ``sizes`` for the sign 1, as ``[point, column, row]``.

        ``rows`` starts with the top row, and ``phases`` has `e^{i\theta}` for each angle. Unless ``is_whole``, only the
        columns that these levels fix are computed.
        """
        count = rows[0].shape[1]
        remaining_rows = (sizes[0] - len(sizes)) * self.step
        remaining_columns = remaining_rows if is_whole else 0
        width = len(sizes) * self.step + remaining_columns
        height = self.height(sizes[0])
        # The product grows in two buffers by turns, since fresh memory for each level would cost as much as its work.
        buffers = np.empty((2, count * height * width), dtype=complex)
        identity = self.packed(np.eye(remaining_columns, remaining_rows)[::-1]).T
        before = np.repeat(identity[None], count, axis=0)
        for n in reversed(range(len(sizes))):
            shape = (count, self.height(sizes[n]), before.shape[2] + self.step)
            after = buffers[n % 2, : prod(shape)].reshape(shape)
            block_length = DOUBLES_IN_CACHE // (len(rows[n]) + 1) ** 2 + _EXTRA_POINTS
            for start in range(0, count, block_length):
                block = slice(start, start + block_length)
                top = rows[n][:, block]
                row = rows[n + 1][:, block]
                with np.errstate(all="ignore"):
                    self.apply_level(top, row, phases[n][:, block], before[block], after[block])
            before = after
        # The first level was written into the buffer 0, so the other one is free.
        result = buffers[1].reshape(count, width, height)
        result[...] = before[:, :, ::-1].transpose(0, 2, 1)
        return self.unpacked(result, sizes[0])


class RealBodies(Bodies):
    """
    The levels of an orthogonal group, whose poles are the squares of the eigenvalues.

    Two real rows are one complex row here, so that an angle multiplies it. The real matrix acts on the real parts, and
    between the factors `1/s'_q` and `s_p` on the imaginary ones.
    """

    def gaps(self, a: Array, b: Array) -> Array:
        gaps = a[:, None] - b
        gaps *= a[:, None] + b
        return gaps

    def height(self, size: int) -> int:
        return (size + 1) // 2

    def packed(self, columns: Array) -> Array:
        count, size = columns.shape
        padded = np.zeros((count, 2 * self.height(size)))
        padded[:, :size] = columns
        return padded.view(complex)

    def unpacked(self, columns: Array, size: int) -> Array:
        return columns.view(float)[:, :, :size]

    def apply_level(self, top: Array, row: Array, phases: Array, before: Array, after: Array) -> None:
        count = top.shape[1]
        is_odd = len(row) == len(top)
        origin = np.zeros((1 if is_odd else 0, count))
        poles = np.concatenate([top, origin])
        moduli, columns, last_gaps = self.real_matrix(poles, row)
        row_factors = np.ones((count, len(poles), 1), dtype=complex)
        row_factors[:, : len(top), 0] = phases.T.conj()
        matrix = np.empty((count, len(poles), len(top)))
        matrix[:, :, : len(row)] = columns.transpose(2, 0, 1)
        # For an odd size the last pole is the origin, whose gaps give the |s'_q| and keep them off zero.
        new_eigenvalues = np.sqrt(-last_gaps) if is_odd else row
        before.imag[:, : len(row)] *= (1 / new_eigenvalues).T[:, :, None]
        if not is_odd:
            # The isolated row of the later levels meets the column of the eigenvalue zero. That is tangential, with
            # lengths proportional to |v_p|/s_p. So a last s_p that is zero is moved off its wall.
            scale = poles[-2] if len(row) else 1
            poles[-1] += np.where(poles[-1] == 0, _NEARLY_CLOSED**0.5 * scale, 0.0)
            lengths = moduli * (poles[-1] / poles)
            matrix[:, :, -1] = (lengths / poles / np.sqrt((lengths * lengths).sum(axis=0))).T
            before[:, -1] *= 1j
        elif len(row):
            # The last new eigenvalue passes its sign to its first column, and to the isolated row.
            signs = np.where(row[-1] < 0, -1.0, 1.0)
            row_factors[:, -1, 0] = signs
            before.real[:, -1] *= signs[:, None]
        np.matmul(matrix, before.view(float), out=after.view(float)[:, :, :-2])
        after[:, :, -1] = moduli.T
        after.imag *= poles.T[:, :, None]
        after *= row_factors


class ComplexBodies(Bodies):
    """The levels of a unitary group."""

    def without_angles(self, top: Array, row: Array, before: Array) -> Array:
        """Return what :meth:`apply_level` writes for zero angles, as ``[point, p, row of the entry, column]``."""
        moduli, columns, _ = self.real_matrix(top, row)
        count, _, width = before.shape
        size = len(top)
        step = self.step
        matrix = np.ascontiguousarray(columns.transpose(2, 0, 1))
        product = matrix @ before.view(float).reshape(count, size - 1, 2 * step * width)
        rows = np.empty((count, size, step, width + step), dtype=complex)
        rows[..., :-step] = product.view(complex).reshape(count, size, step, width)
        rows[..., -step:] = moduli.T[:, :, None, None] * np.eye(step)[::-1]
        return rows

    def apply_level(self, top: Array, row: Array, phases: Array, before: Array, after: Array) -> None:
        rows = self.without_angles(top, row, before)
        np.multiply(rows[:, :, 0], phases.T[:, :, None], out=after)


class RadialBodies(ComplexBodies):
    """The radial levels of an orthogonal group. They are unitary ones with the phases 1 and -1."""

    def unpacked(self, columns: Array, size: int) -> Array:
        return columns.real

    def apply_level(self, top: Array, row: Array, phases: Array, before: Array, after: Array) -> None:
        # The last level has no phase, since its sign is given apart.
        signs = phases.real if len(row) else np.ones_like(top)
        super().apply_level(top, row, signs, before, after)


class QuaternionicBodies(ComplexBodies):
    r"""The levels of a symplectic group. A unit quaternion has the columns `(a, b)` and `(-\bar b, \bar a)`."""

    step = 2

    def apply_level(self, top: Array, row: Array, phases: Array, before: Array, after: Array) -> None:
        rows = self.without_angles(top, row, before)
        psi, gamma1, gamma2 = phases[::3], phases[1::3], phases[2::3]
        a = (psi.real * gamma1.conj()).T[:, :, None]
        b = (psi.imag * gamma2.conj()).T[:, :, None]
        after[:, ::2] = a * rows[:, :, 0] - b.conj() * rows[:, :, 1]
        after[:, 1::2] = b * rows[:, :, 0] + a.conj() * rows[:, :, 1]
