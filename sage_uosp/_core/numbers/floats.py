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


def equilibration(logarithms: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """
    Return exponents for the rows and the columns of a matrix, from the binary logarithms of its entries.

    Scaled by them, no entry is much above 1, and those of the largest term of the determinant are about 1 [ON1996]_.
    """
    size, is_used = len(logarithms), np.isfinite(logarithms)
    rows = np.zeros(size)
    if is_used.any() and (spread := np.ptp(logarithms[is_used])) > 8:
        from scipy.optimize import linear_sum_assignment

        weights = np.where(is_used, logarithms, logarithms[is_used].min() - spread * size)
        matched = [pair for pair in zip(*linear_sum_assignment(-weights)) if is_used[pair]]
        pivots, columns = np.array(matched).T
        costs, rows = logarithms[pivots, columns] - logarithms[:, columns], -weights.max(axis=1)
        for _ in range(size):  # Shortest paths, after Bellman and Ford
            before, rows = rows, np.minimum(rows, (rows[pivots] + costs).min(axis=1))
            if (before - rows).max() < 0.01:
                break
    highest = (logarithms + rows[:, None]).max(axis=0, initial=-np.inf)
    return np.round(rows).astype(int), -np.round(np.where(np.isfinite(highest), highest, 0)).astype(int)


def times_powers_of_two(array: NDArray[Any], exponents: NDArray[Any]) -> NDArray[Any]:
    """Return real or complex doubles times powers of two, which need not be doubles themselves."""
    return array * 2.0 ** (exponents // 2) * 2.0 ** (exponents - exponents // 2)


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
            if self._is_regular(np.einsum("...ij,...ji->...i", abs(inverse), abs(scaled)).max()):
                return times_powers_of_two(inverse, exponents.T)
        raise ZeroDivisionError("the matrix is singular at this precision")

    def _is_regular(self, condition: float) -> bool:
        """Judge a matrix by the diagonal of ``|M^-1| |M|``, which no scaling of its rows and columns changes."""
        return bool(4 * self.epsilon * condition < 1)


class FloatNumbers(Floats):
    """Real or complex floating-point numbers of any precision."""

    def __init__(self, ring: Parent) -> None:
        super().__init__(ring)
        self.is_real = rings.complex_field(ring) is not ring
        self.epsilon = abs(ring(2)) ** (1 - ring.precision())

    def read(self, value: RingElement) -> Coefficient:
        if isinstance(value.parent(), RadicalRing):  # Sage's coercion would go through QQbar.
            return self.encode(value._mpfr_(self.ring) if self.is_real else value._complex_mpfr_field_(self.ring))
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

    def _result(self, real: RingElement, imaginary: RingElement, what: str) -> Coefficient:
        if self.is_real and imaginary:
            raise OutsideRing(what, rings.complex_field(self.ring))
        return self.encode(self.ring(real) if self.is_real else self.ring(real, imaginary))

    def function(self, name: str, c: Coefficient) -> Coefficient:
        field = rings.complex_field(self.ring)
        point = field(self.decode(c))
        # On a branch cut, the sign of a floating-point zero must not pick the branch.
        value = getattr(point if point.imag() else field(point.real()), name)()
        return self._result(value.real(), value.imag(), f"{name}({c})")

    def argument(self, c: Coefficient) -> Coefficient:
        z = rings.complex_field(self.ring)(self.decode(c))
        return self.encode(self.ring(z.argument() if z.imag() else z.real().parent().pi() * (z.real() < 0)))

    def taylor(self, name: str, c: Coefficient) -> Iterator[Coefficient]:
        if not name.startswith(("tan", "arc")) or not abs(c) < math.inf:
            yield from super().taylor(name, c)
            return
        # Near their singular points and far from them, these functions lose digits or overflow. Balls do neither.
        exponent = min(abs(self.logarithms([[c]]).item()), 5000) if c else 0
        balls = ComplexBallField(64 * int((self.ring.precision() + exponent) / 32 + 2))
        for ball in IntervalNumbers(balls).taylor(name, balls(self.decode(c))):
            parts = (0 if x.contains_zero() or abs(x).log() < -(2**29) else x.mid() for x in (ball.real(), ball.imag()))
            yield self._result(next(parts), next(parts), f"{name}({c})")

    def logarithms(self, rows: Rows) -> NDArray[Any]:
        return np.array([[float(abs(c).log2()) if c else -np.inf for c in row] for row in rows]).reshape(
            len(rows), len(rows)
        )

    def _pivot_sizes(self, rows: Rows) -> Callable[[Coefficient, int], RingElement]:
        scales = [QQ(2) ** k for k in equilibration(self.logarithms(rows))[0].tolist()]
        return lambda c, i: abs(c) * scales[i]

    def determinant(self, rows: Rows) -> Coefficient:
        return self._eliminate(rows)[0]

    def inverse_matrix(self, rows: Rows) -> Rows:
        inverse = self._eliminate(rows)[1]
        conditions = (sum(abs(a * row[i]) for a, row in zip(line, rows)) for i, line in enumerate(inverse))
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

    rational, logarithms = encode, Floats.logarithms

    def decode(self, c: Coefficient) -> RingElement:
        return self.ring(c)

    def imaginary_unit(self) -> Coefficient:
        return super().imaginary_unit() if self.is_real else 1j

    def sign(self, c: Coefficient) -> int | None:
        return (c.real > 0) - (c.real < 0)

    def sqrt(self, c: Coefficient) -> Coefficient:
        return self.dtype(math.sqrt(c.real)) if not c.imag and c.real >= 0 else super().sqrt(c)

    def function(self, name: str, c: Coefficient) -> Coefficient:
        value = super().function(name, c)
        if cmath.isfinite(c) and not cmath.isfinite(value):
            raise OverflowError(f"{name}({c}) is past the range of {self.ring}: use a ComplexField")
        return value

    def array(self, rows: Rows) -> NDArray[Any]:
        return np.array(rows, dtype=self.dtype).reshape(len(rows), len(rows))

    def determinant(self, rows: Rows) -> Coefficient:
        from scipy.linalg import get_lapack_funcs

        if not rows:
            return self.one
        scaled, exponents = self.equilibrated(rows)
        factors, swaps, _ = get_lapack_funcs("getrf", [scaled])(scaled)
        # The pivots are multiplied where no partial product leaves the range.
        value = prod(map(ComplexField(53), factors.diagonal().tolist())) / QQ(2) ** int(exponents.trace())
        value *= (-1) ** int(np.sum(swaps != np.arange(len(rows))))
        return self.dtype(value.real() if self.is_real else value)

    def inverse_matrix(self, rows: Rows) -> Rows:
        return self.inverse_array(rows).tolist() if rows else []
