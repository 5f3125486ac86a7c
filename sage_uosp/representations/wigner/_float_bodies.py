"""
The Wigner matrix of a body in floating point: in doubles, and in ball arithmetic where those would not do

A state is an array with one row for each basis vector. Its last axis runs through the points of a batch.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_mpfr import ComplexField
from sage.structure.element import Matrix
from sage.structure.parent import Parent
from scipy import sparse

from sage_uosp._core.echelon import components
from sage_uosp._core.grassmann import arrays
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import Coefficient, Rows
from sage_uosp._core.rotations import Turn
from sage_uosp._core.support import limits
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import paced, with_progress
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.representations.wigner._entry_formulas import as_coefficient
from sage_uosp.representations.wigner._term_columns import coefficients, generator_entries, point_operator
from sage_uosp.representations.wigner._unitary_basis import Flow, UnitaryBasis, commuting_parts


def _allowed_bits(size: int) -> float:
    """Return how many bits the scales of a basis may cost before balls take over, which are slow in a large module."""
    return min(max(4 * math.log2(size) - 14, 8), 26)


def _times_powers(state: Array, exponents: Array) -> Array:
    with np.errstate(over="ignore"):
        return np.ldexp(state.real, exponents[..., None]) + 1j * np.ldexp(state.imag, exponents[..., None])


def sparse_times(matrix: sparse.csr_matrix, state: Array) -> Array:
    return (matrix @ state.reshape(len(state), -1)).reshape(state.shape)


def _overflow() -> OverflowError:
    return OverflowError(
        "an entry of the Wigner matrix is past the range of doubles: use an orthonormal basis, or a ComplexField with "
        "more than 53 bits"
    )


class DoubleBody:
    """The action of ``balls``, in doubles where those do. ``spread`` gives a number its value at each point."""

    def __init__(self, balls: BallBody, spread: Callable[[Coefficient], Array]) -> None:
        self._module, self._turns, self._exponent = balls.module, balls.turns, balls.exponent
        self._balls, self._spread = balls, spread

    def _in_basis(self, basis: UnitaryBasis, state: Array) -> None:
        numbers, algebra = self._exponent.numbers, over_exact_field(self._module.lie_superalgebra())
        terms = [
            (basis.operator(tuple(raw_form(algebra.monomial(key)).items())), self._spread(x.body()))
            for key, x in coefficients(self._module, self._exponent).items()
        ]
        for point in range(state.shape[2] if terms else 0):
            Flow(sum(matrix * c[point] for matrix, c in terms)).apply(np.ones(1), state[..., point : point + 1])
        for turn in paced(self._turns[::-1], len(self._turns), len(self._turns) * state.size / 10, "Wigner matrix"):
            for flow in basis.flows(turn.generator):
                flow.apply(self._spread(turn.value(numbers)).real, state)

    def _attempt(self, basis: UnitaryBasis, state: Array, allowed: float) -> Array | None:
        """Return the image of a state, unless it has lost more than ``allowed`` bits of its largest entry."""
        rows = basis.exponents[:, None]
        if is_scaled := rows.any():
            columns = np.where(state.any(axis=2), -rows, -rows.max()).max(axis=0)
            state = _times_powers(state, -rows - columns)
        image = sparse_times(basis.inward, state)
        self._in_basis(basis, image)
        result = sparse_times(basis.outward, image)
        if not is_scaled:
            return result
        sizes = np.maximum(sparse_times(abs(basis.inward), np.abs(state)), np.abs(image)).max(axis=(0, 2))
        with np.errstate(divide="ignore"):
            found = np.log2(np.abs(result).max(axis=2)) + rows + columns
            noise = np.where(np.isfinite(found), np.log2(sizes) + rows + columns, -np.inf)
        if (found[found > noise - 40] > 1024).any():
            raise _overflow()
        return _times_powers(result, rows + columns) if noise.max() <= found.max() + allowed else None

    def times(self, state: Array) -> Array:
        """Return the image of a state."""
        (size, width, points), numbers = state.shape, self._exponent.numbers
        if not (self._turns or self._exponent.count()):
            return state
        if width > size and points == 1:
            return self.times(np.eye(size, dtype=complex)[..., None])[..., 0].dot(state[..., 0])[..., None]
        # The error of an integral is set by the largest values on the group, so a batch may keep its rounding.
        allowed = math.inf if numbers.dtype is None else _allowed_bits(size)
        basis = self._module._unitary_basis()
        result = self._attempt(basis, state, allowed) if basis.is_unitary or numbers.dtype is None else None
        if result is None:
            entries = self._balls.times(state[..., 0].tolist())
            result = np.array([[complex(c) for c in row] for row in entries]).reshape(state.shape)
        if not np.isfinite(result).all():
            raise _overflow()
        return result


class BallBody:
    """The action of turns times an exponential, right to so many bits of the largest entry of each column."""

    def __init__(self, module: Parent, turns: Sequence[Turn], exponent: Table, precision: int) -> None:
        self.module, self.turns, self.exponent, self._precision = module, turns, exponent, precision
        self._bits, self._blocks = 2 * precision + 64, cache(self._exponentials)

    def _exponentials(self, bits: int) -> list[list[tuple[list[int], Matrix]]]:
        """Return the diagonal blocks of each factor, from the right."""
        module, numbers, balls = self.module, numbers_of(ComplexField(bits)), ComplexBallField(bits)

        def rounded(entries: Entries) -> Entries:
            return {place: as_coefficient(numbers, c) for place, c in entries.items()}

        exponent = point_operator(module, arrays.converted(self.exponent, numbers))
        factors = [{(i, j): x.body() for j, column in exponent.items() for i, x in column.items()}]
        for turn in reversed(self.turns):
            parts = commuting_parts(module._datum, turn.generator) if module._has_weight_basis else [turn.generator]
            factors += [combine([(rounded(generator_entries(module, x)), turn.value(numbers))]) for x in parts]
        groups = [components(entries, int(module.dimension())) for entries in factors]
        limits.BALL_BLOCK.check(max(len(g) for part in groups for g in part), "guard digits are needed for {} rows")

        def block(entries: Entries, group: list[int]) -> Matrix:
            values = [balls(entries.get((i, j), 0)) for i in group for j in group]
            with interrupts_between_calls():
                return MatrixSpace(balls, len(group))(values).exp()

        # An exponential takes some tens of products, each with the cube of the rows.
        is_slow = max(sum(len(group) ** 3 for group in part) for part in groups) * bits > 10**9
        pairs = with_progress(zip(factors, groups), len(factors), "guard digits", " rotations", is_slow)
        return [[(group, block(entries, group)) for group in part] for entries, part in pairs if entries]

    def _image(self, rows: Rows) -> Rows:
        balls, width = ComplexBallField(self._bits), len(rows[0])
        rows = [[balls(c) for c in row] for row in paced(rows, len(rows), 10 * len(rows) * width, "guard digits")]
        factors = self._blocks(self._bits)
        for blocks in with_progress(factors, len(factors), "Wigner matrix", " rotations"):
            for group, block in paced(blocks, len(blocks), 10 * len(rows) * width, "blocks"):
                with interrupts_between_calls():
                    image = (block * MatrixSpace(balls, len(group), width)([c for i in group for c in rows[i]])).list()
                for k, i in enumerate(group):
                    rows[i] = image[k * width : (k + 1) * width]
        return rows

    def times(self, rows: Rows) -> Rows:
        """Return the image of a table of complex floating-point numbers."""
        while True:
            image, missing = self._image(rows), 0.0
            for column in paced(zip(*image), len(rows[0]), 10 * len(rows) * len(rows[0]), "errors"):
                error, size = max(c.rad() for c in column), max(c.below_abs().lower() for c in column)
                if error:
                    missing = max(
                        missing,
                        min(float((error / size).log2()) + self._precision + 8, self._bits) if size > 0 else self._bits,
                    )
            if missing <= 0:
                return [
                    [c.mid() * (not c.contains_zero()) for c in row]
                    for row in with_progress(image, len(image), "rounding", " rows")
                ]
            self._bits += 64 * int(missing // 64 + 1)
            limits.LOST_BITS.check(
                self._bits - self._precision, "this Wigner matrix loses {} bits", "use a smaller element"
            )
