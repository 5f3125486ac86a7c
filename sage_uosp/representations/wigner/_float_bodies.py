"""
The Wigner matrix of a body in floating point: in doubles, and in ball arithmetic where those would not do

A *state* is an array with an axis each for the basis vectors, for some columns, and for the points of a batch.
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
from sage_uosp._core.support.progress import with_progress, with_progress_if_long
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.representations.wigner._entry_formulas import as_coefficient
from sage_uosp.representations.wigner._flows import Flow, commuting_parts
from sage_uosp.representations.wigner._term_columns import generator_entries, point_coefficients, point_operator
from sage_uosp.representations.wigner._unitary_basis import UnitaryBasis

#: Doubles end at this power of two.
_MAX_EXPONENT = 1024
#: An entry that lies more than so many bits below the numbers that it came from may be only rounding.
_RELIABLE_BITS = 40
#: The bits that the scales of a basis may cost, in a small module and in a large one. The second is half of them all.
_LOSS_IF_SMALL = 8
_LOSS_IF_LARGE = 26
#: The precision of balls rises in steps of so many bits.
_BIT_STEP = 64
#: The radius of a ball must lie so many bits below the last digit of the result.
_SPARE_BITS = 8
#: From this product of the cubed rows and the bits on, a progress bar is shown before the exponentials start.
_SLOW_EXPONENTIAL = 10**9

#: Gives a number, or a batch of them, as the flat array of its values at all the points.
Spread = Callable[[Coefficient], Array]
#: A block-diagonal matrix, as the rows and the matrix of each block.
DiagonalBlocks = list[tuple[list[int], Matrix]]


def _allowed_loss(size: int) -> float:
    """Return how many bits the scales of a basis may cost before balls take over, which are slow in a large module."""
    rising = 4 * math.log2(size) - 14  # It reaches the bounds near the dimensions 45 and 1000.
    return min(max(rising, _LOSS_IF_SMALL), _LOSS_IF_LARGE)


def _times_powers_of_two(state: Array, exponents: Array) -> Array:
    """Return a state with each entry times 2 to the exponent of its row and column. An overflow gives infinity."""
    with np.errstate(over="ignore"):
        return np.ldexp(state.real, exponents[..., None]) + 1j * np.ldexp(state.imag, exponents[..., None])


def sparse_times(matrix: sparse.csr_matrix, state: Array) -> Array:
    """Return a square matrix times an array, along the first axis of that."""
    return (matrix @ state.reshape(len(state), -1)).reshape(state.shape)


def _overflow() -> OverflowError:
    """Return the error for an entry that no double holds."""
    return OverflowError(
        "an entry of the Wigner matrix is past the range of doubles: use an orthonormal basis, or a ComplexField with "
        "more than 53 bits"
    )


class DoubleBody:
    """The action of the same body as ``balls``: in doubles where those do, and else through ``balls``."""

    def __init__(self, balls: BallBody, spread: Spread) -> None:
        self._module = balls.module
        self._turns = balls.turns
        self._exponent = balls.exponent
        self._balls = balls
        self._spread = spread

    def _apply_exponential(self, basis: UnitaryBasis, state: Array) -> None:
        """Multiply a state in the coordinates of ``basis`` by the exponential, in place and point by point."""
        algebra = over_exact_field(self._module.lie_superalgebra())
        terms = []
        for key, x in point_coefficients(self._module, self._exponent).items():
            element = tuple(raw_form(algebra.monomial(key)).items())
            terms.append((basis.operator(element), self._spread(x.body())))
        if not terms:
            return
        for point in range(state.shape[2]):
            exponent = sum(matrix * values[point] for matrix, values in terms)
            Flow(exponent).apply(np.ones(1), state[..., point : point + 1])

    def _apply_turns(self, basis: UnitaryBasis, state: Array) -> None:
        """Multiply a state in the coordinates of ``basis`` by the turns, in place."""
        numbers = self._exponent.numbers
        count = len(self._turns)
        for turn in with_progress_if_long(self._turns[::-1], count, count * state.size / 10, "Wigner matrix"):
            for flow in basis.flows(turn.generator):
                flow.apply(self._spread(turn.parameter(numbers)).real, state)

    def _rotated(self, basis: UnitaryBasis, state: Array) -> Array:
        """Return the image, in the coordinates of ``basis``, of a state without the powers of two of that basis."""
        image = sparse_times(basis.inward, state)
        self._apply_exponential(basis, image)
        self._apply_turns(basis, image)
        return image

    def _image_in_doubles(self, basis: UnitaryBasis, state: Array, allowed_loss: float) -> Array | None:
        """Return the image of a state, unless it has lost more than ``allowed_loss`` bits of its largest entry."""
        if not basis.exponents.any():
            return sparse_times(basis.outward, self._rotated(basis, state))

        # Take a power of two out of each row and each column, so that nothing overflows on the way.
        row_exponents = basis.exponents[:, None]
        column_exponents = np.where(state.any(axis=2), -row_exponents, -row_exponents.max()).max(axis=0)
        state = _times_powers_of_two(state, -row_exponents - column_exponents)
        image = self._rotated(basis, state)
        result = sparse_times(basis.outward, image)

        # In the unitary basis, the rounding of a column is relative to its largest entry before or after. Compare the
        # logarithm of each entry of the result with that of this size, both with the powers of two put back.
        before = sparse_times(abs(basis.inward), np.abs(state))
        column_sizes = np.maximum(before, np.abs(image)).max(axis=(0, 2))
        with np.errstate(divide="ignore"):
            entry_bits = np.log2(np.abs(result).max(axis=2)) + row_exponents + column_exponents
            scale_bits = np.log2(column_sizes) + row_exponents + column_exponents
        scale_bits = np.where(np.isfinite(entry_bits), scale_bits, -np.inf)  # An exact zero has no rounding.
        is_reliable = entry_bits > scale_bits - _RELIABLE_BITS
        if (entry_bits[is_reliable] > _MAX_EXPONENT).any():
            raise _overflow()
        if scale_bits.max() <= entry_bits.max() + allowed_loss:
            return _times_powers_of_two(result, row_exponents + column_exponents)
        return None

    def times(self, state: Array) -> Array:
        """Return the image of a state."""
        size, width, points = state.shape
        if not (self._turns or self._exponent.count()):
            return state
        if width > size and points == 1:  # The whole matrix has fewer columns than the state.
            matrix = self.times(np.eye(size, dtype=complex)[..., None])[..., 0]
            return matrix.dot(state[..., 0])[..., None]
        basis = self._module._unitary_basis()
        is_batch = self._exponent.numbers.dtype is None
        if is_batch:
            # The error of an integral is set by the largest values on the group, so a batch may keep its rounding.
            result = self._image_in_doubles(basis, state, math.inf)
        elif basis.is_unitary:
            result = self._image_in_doubles(basis, state, _allowed_loss(size))
        else:
            result = None
        if result is None:
            rows = self._balls.times(state[..., 0].tolist())
            result = np.array([[complex(c) for c in row] for row in rows]).reshape(state.shape)
        if not np.isfinite(result).all():
            raise _overflow()
        return result


def _ball_exponential(entries: Entries, rows: list[int], balls: Parent) -> Matrix:
    """Return the exponential of the diagonal block of a sparse matrix in some rows, over a field of balls."""
    values = [balls(entries.get((i, j), 0)) for i in rows for j in rows]
    with interrupts_between_calls():
        return MatrixSpace(balls, len(rows))(values).exp()


class BallBody:
    """The action of turns times an exponential, right to ``precision`` bits of the largest entry of each column."""

    def __init__(self, module: Parent, turns: Sequence[Turn], exponent: Table, precision: int) -> None:
        self.module = module
        self.turns = turns
        self.exponent = exponent
        self._precision = precision
        #: The precision of the balls. It rises until their radii are small enough.
        self._bits = 2 * precision + _BIT_STEP
        self._factors = cache(self._exponentials)

    def _logarithms(self, bits: int) -> list[Entries]:
        """Return matrices of numbers with so many bits whose exponentials are the factors, from the right."""
        module = self.module
        numbers = numbers_of(ComplexField(bits))
        exponent = point_operator(module, arrays.converted(self.exponent, numbers))
        logarithms = [{(i, j): x.body() for j, column in exponent.items() for i, x in column.items()}]
        for turn in reversed(self.turns):
            parts = commuting_parts(module._datum, turn.generator) if module._has_weight_basis else [turn.generator]
            for part in parts:
                rounded = {place: as_coefficient(numbers, c) for place, c in generator_entries(module, part).items()}
                logarithms.append(combine([(rounded, turn.parameter(numbers))]))
        return logarithms

    def _exponentials(self, bits: int) -> list[DiagonalBlocks]:
        """Return the factors other than 1, from the right, in balls with so many bits."""
        balls = ComplexBallField(bits)
        logarithms = self._logarithms(bits)
        partitions = [components(entries, int(self.module.dimension())) for entries in logarithms]
        largest = max(len(rows) for partition in partitions for rows in partition)
        limits.BALL_BLOCK.check(largest, "guard digits are needed for {} rows")
        # An exponential takes some tens of products, each with the cube of the rows.
        work = max(sum(len(rows) ** 3 for rows in partition) for partition in partitions)
        is_slow = work * bits > _SLOW_EXPONENTIAL
        pairs = with_progress(zip(logarithms, partitions), len(logarithms), "guard digits", " rotations", is_slow)
        factors = []
        for entries, partition in pairs:
            if entries:
                factors.append([(rows, _ball_exponential(entries, rows, balls)) for rows in partition])
        return factors

    def _image_in_balls(self, rows: Rows) -> Rows:
        """Return the image of a table of numbers, in balls of the present precision."""
        balls = ComplexBallField(self._bits)
        width = len(rows[0])
        work = 10 * len(rows) * width
        rows = [[balls(c) for c in row] for row in with_progress_if_long(rows, len(rows), work, "guard digits")]
        factors = self._factors(self._bits)
        for blocks in with_progress(factors, len(factors), "Wigner matrix", " rotations"):
            for group, block in with_progress_if_long(blocks, len(blocks), work, "blocks"):
                with interrupts_between_calls():
                    part = MatrixSpace(balls, len(group), width)([c for i in group for c in rows[i]])
                    image = (block * part).list()
                for k, i in enumerate(group):
                    rows[i] = image[k * width : (k + 1) * width]
        return rows

    def _missing_bits(self, image: Rows) -> float:
        """Return how many more bits the worst column of a table of balls needs, but no more than they have."""
        width = len(image[0])
        missing = 0.0
        for column in with_progress_if_long(zip(*image), width, 10 * len(image) * width, "errors"):
            error = max(c.rad() for c in column)
            size = max(c.below_abs().lower() for c in column)
            if not error:
                continue
            if size > 0:
                needed = min(float((error / size).log2()) + self._precision + _SPARE_BITS, self._bits)
            else:
                needed = self._bits
            missing = max(missing, needed)
        return missing

    def times(self, rows: Rows) -> Rows:
        """Return the image of a table of complex floating-point numbers. A ball that holds zero gives zero."""
        while True:
            image = self._image_in_balls(rows)
            missing = self._missing_bits(image)
            if missing <= 0:
                break
            self._bits += _BIT_STEP * int(missing // _BIT_STEP + 1)
            lost = self._bits - self._precision
            limits.LOST_BITS.check(lost, "this Wigner matrix loses {} bits", "use a smaller element")
        result = []
        for row in with_progress(image, len(image), "rounding", " rows"):
            result.append([c.mid() * 0 if c.contains_zero() else c.mid() for c in row])
        return result
