"""
Floating-point numbers, whose results do not depend on how rows, columns and arguments are scaled
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.misc.misc_c import prod
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import Coefficient, IntervalNumbers, Numbers, Rows
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.support.protocols import RadicalRing

#: The rows of a matrix are not scaled if the binary logarithms of its entries differ by no more than this.
_HARMLESS_SPREAD = 8
#: The binary exponent of an argument adds guard digits to its Taylor coefficients, up to this size.
_LARGEST_GUARDED_EXPONENT = 5000
#: A number whose natural logarithm is lower would underflow in MPFR, or nearly so, and counts as zero.
_UNDERFLOW_LOGARITHM = -(2**29)


def _row_exponents(logarithms: NDArray[Any]) -> NDArray[Any]:
    r"""
    Return real `r_i` with `r_i + l_{ic} \le r_p + l_{pc}` for the ``logarithms`` `l`, all rows `i` and pivots `(p, c)`.

    The pivots are the positions of the largest term of the determinant, which an assignment problem finds. So with row
    `i` scaled by `2^{r_i}`, each pivot is the largest entry of its column.
    """
    size = len(logarithms)
    is_nonzero = np.isfinite(logarithms)
    if not is_nonzero.any():
        return np.zeros(size)
    spread = np.ptp(logarithms[is_nonzero])
    if spread <= _HARMLESS_SPREAD:
        return np.zeros(size)

    from scipy.optimize import linear_sum_assignment

    # A zero gets so low a weight that the assignment avoids it where it can.
    weight_of_zero = logarithms[is_nonzero].min() - spread * size
    weights = np.where(is_nonzero, logarithms, weight_of_zero)
    pivots = [position for position in zip(*linear_sum_assignment(-weights)) if is_nonzero[position]]
    pivot_rows, pivot_columns = np.array(pivots).T

    # The inequalities are those of shortest paths with these costs, and are solved after Bellman and Ford.
    costs = logarithms[pivot_rows, pivot_columns] - logarithms[:, pivot_columns]
    exponents = -weights.max(axis=1)
    for _ in range(size):
        before = exponents
        exponents = np.minimum(before, (before[pivot_rows] + costs).min(axis=1))
        if (before - exponents).max() < 0.01:
            break
    return exponents


def equilibration(logarithms: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """
    Return exponents for the rows and the columns of a matrix, from the binary logarithms of its entries.

    Scaled by them, no entry is much above 1, and those of the largest term of the determinant are about 1 [ON1996]_.
    """
    rows = _row_exponents(logarithms)
    column_maxima = (logarithms + rows[:, None]).max(axis=0, initial=-np.inf)
    columns = -np.where(np.isfinite(column_maxima), column_maxima, 0)
    return np.round(rows).astype(int), np.round(columns).astype(int)


def times_powers_of_two(array: NDArray[Any], exponents: NDArray[Any]) -> NDArray[Any]:
    """Return real or complex doubles times powers of two, which need not be doubles themselves."""
    return array * 2.0 ** (exponents // 2) * 2.0 ** (exponents - exponents // 2)


def _midpoint(ball: RingElement) -> RingElement:
    """Return the midpoint of a real ball, or 0 if the ball holds zero or would underflow."""
    if ball.contains_zero() or abs(ball).log() < _UNDERFLOW_LOGARITHM:
        return 0
    return ball.mid()


class Floats(Numbers):
    """What single floating-point numbers and batches of them share."""

    kind = "floats"

    def logarithms(self, rows: Rows) -> NDArray[Any]:
        """Return the binary logarithms of the sizes of the entries; for a batch, of the largest that each has."""
        with np.errstate(divide="ignore"):
            sizes = np.log2(np.abs(self.array(rows)))
        return sizes.max(axis=tuple(range(sizes.ndim - 2)))

    def equilibrated(self, rows: Rows) -> tuple[NDArray[Any], NDArray[Any]]:
        """Return the equilibrated array of doubles, and the exponent of each entry."""
        exponents = np.add.outer(*equilibration(self.logarithms(rows)))
        return times_powers_of_two(self.array(rows), exponents), exponents

    def inverse_array(self, rows: Rows) -> NDArray[Any]:
        """Return the inverse as an array of doubles."""
        scaled, exponents = self.equilibrated(rows)
        with suppress(np.linalg.LinAlgError):
            inverse = np.linalg.inv(scaled)
            conditions = np.einsum("...ij,...ji->...i", abs(inverse), abs(scaled))
            if self._is_regular(conditions.max()):
                return times_powers_of_two(inverse, exponents.T)
        raise ZeroDivisionError("the matrix is singular at this precision")

    def _is_regular(self, condition: float) -> bool:
        """
        Return whether a matrix `M` can be told from a singular one at this precision.

        The ``condition`` is a diagonal entry of `|M^{-1}| |M|`, which no scaling of the rows and columns changes.
        """
        return bool(4 * self.epsilon * condition < 1)


class FloatNumbers(Floats):
    """Real or complex floating-point numbers of any precision."""

    def __init__(self, ring: Parent) -> None:
        super().__init__(ring)
        self.is_real = rings.complex_field(ring) is not ring
        self.epsilon = abs(ring(2)) ** (1 - ring.precision())

    def read(self, value: RingElement) -> Coefficient:
        if isinstance(value.parent(), RadicalRing):  # Sage's coercion would go through QQbar.
            rounded = value._mpfr_(self.ring) if self.is_real else value._complex_mpfr_field_(self.ring)
            return self.encode(rounded)
        return super().read(value)

    def magnitude(self, c: Coefficient) -> float:
        return abs(c)

    def inverse(self, c: Coefficient) -> Coefficient:
        if not c:
            raise ZeroDivisionError("division by zero")
        return 1 / c

    def conjugate(self, c: Coefficient) -> Coefficient:
        return c.conjugate()

    def sqrt(self, c: Coefficient) -> Coefficient:
        return self.function("sqrt", c)

    def _complex_result(self, real: RingElement, imaginary: RingElement, what: str) -> Coefficient:
        """Return ``real + i * imaginary``. A real field that lacks it raises ``OutsideRing``, which names ``what``."""
        if not self.is_real:
            return self.encode(self.ring(real, imaginary))
        if imaginary:
            raise OutsideRing(what, rings.complex_field(self.ring))
        return self.encode(self.ring(real))

    def function(self, name: str, c: Coefficient) -> Coefficient:
        field = rings.complex_field(self.ring)
        point = field(self.decode(c))
        if not point.imag():
            # On a branch cut, the sign of a floating-point zero must not pick the branch.
            point = field(point.real())
        value = getattr(point, name)()
        return self._complex_result(value.real(), value.imag(), f"{name}({c})")

    def argument(self, c: Coefficient) -> Coefficient:
        z = rings.complex_field(self.ring)(self.decode(c))
        if z.imag():
            angle = z.argument()
        elif z.real() < 0:  # An imaginary part -0.0 must not give -pi.
            angle = z.real().parent().pi()
        else:
            angle = 0
        return self.encode(self.ring(angle))

    def taylor(self, name: str, c: Coefficient) -> Iterator[Coefficient]:
        needs_balls = name.startswith(("tan", "arc")) and abs(c) < math.inf
        if not needs_balls:
            yield from super().taylor(name, c)
            return
        # Near their singular points and far from them, these functions lose digits or overflow. Balls do neither.
        exponent = 0
        if c:
            exponent = min(abs(self.logarithms([[c]]).item()), _LARGEST_GUARDED_EXPONENT)
        # Twice the bits of the precision and of the exponent, and two words to spare.
        words = int((self.ring.precision() + exponent) / 32 + 2)
        balls = ComplexBallField(64 * words)
        for ball in IntervalNumbers(balls).taylor(name, balls(self.decode(c))):
            yield self._complex_result(_midpoint(ball.real()), _midpoint(ball.imag()), f"{name}({c})")

    def logarithms(self, rows: Rows) -> NDArray[Any]:
        # The entries may lie outside the range of doubles, so the logarithms are taken in the ring.
        values = [float(abs(c).log2()) if c else -np.inf for row in rows for c in row]
        return np.array(values).reshape(len(rows), len(rows))

    def _pivot_sizes(self, rows: Rows) -> Callable[[Coefficient, int], RingElement]:
        """Return the function that gives the absolute value of an entry, with the rows equilibrated."""
        row_exponents, _ = equilibration(self.logarithms(rows))
        scales = [QQ(2) ** k for k in row_exponents.tolist()]
        return lambda c, i: abs(c) * scales[i]

    def determinant(self, rows: Rows) -> Coefficient:
        return self._eliminate(rows)[0]

    def inverse_matrix(self, rows: Rows) -> Rows:
        _, inverse = self._eliminate(rows)
        conditions = []
        for i, inverse_row in enumerate(inverse):
            conditions.append(sum(abs(a * row[i]) for a, row in zip(inverse_row, rows)))
        if len(inverse) != len(rows) or not all(map(self._is_regular, conditions)):
            raise ZeroDivisionError("the matrix is singular at this precision")
        return inverse


class DoubleNumbers(FloatNumbers):
    """``RDF`` and ``CDF``, held as Python's numbers and in NumPy's arrays."""

    kind = "doubles"

    def __init__(self, ring: Parent) -> None:
        self.dtype = float if ring is RDF else complex
        super().__init__(ring)
        self.epsilon = float(self.epsilon)

    def encode(self, value: RingElement) -> Coefficient:
        return self.dtype(value)

    # A rational is rounded directly, and NumPy takes the logarithms.
    rational = encode
    logarithms = Floats.logarithms

    def decode(self, c: Coefficient) -> RingElement:
        return self.ring(c)

    def imaginary_unit(self) -> Coefficient:
        return super().imaginary_unit() if self.is_real else 1j

    def sign(self, c: Coefficient) -> int | None:
        if c.real > 0:
            return 1
        return -1 if c.real < 0 else 0

    def sqrt(self, c: Coefficient) -> Coefficient:
        if not c.imag and c.real >= 0:
            return self.dtype(math.sqrt(c.real))
        return super().sqrt(c)

    def function(self, name: str, c: Coefficient) -> Coefficient:
        value = super().function(name, c)
        if cmath.isfinite(c) and not cmath.isfinite(value):
            raise OverflowError(f"{name}({c}) is past the range of {self.ring}: use a ComplexField")
        return value

    def array(self, rows: Rows) -> NDArray[Any]:
        return np.array(rows, dtype=self.dtype).reshape(len(rows), len(rows[0]) if rows else 0)

    def determinant(self, rows: Rows) -> Coefficient:
        from scipy.linalg import get_lapack_funcs

        if not rows:
            return self.one
        scaled, exponents = self.equilibrated(rows)
        lu_decomposition = get_lapack_funcs("getrf", [scaled])
        factors, swaps, _ = lu_decomposition(scaled)
        # The pivots are multiplied in MPFR, where no partial product leaves the range.
        pivots = map(ComplexField(rings.DOUBLE_BITS), factors.diagonal().tolist())
        value = prod(pivots) / QQ(2) ** int(exponents.trace())
        transpositions = int(np.sum(swaps != np.arange(len(rows))))
        value *= (-1) ** transpositions
        return self.dtype(value.real() if self.is_real else value)

    def inverse_matrix(self, rows: Rows) -> Rows:
        return self.inverse_array(rows).tolist() if rows else []
