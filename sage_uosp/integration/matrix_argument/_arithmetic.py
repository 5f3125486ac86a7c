"""
Arrays of numbers in doubles, in long doubles, at any precision, or in an exact ring

The recurrences are written once, with NumPy's operators. An *arithmetic* makes their arrays and sparse matrices.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf, isinf, isnan
from typing import Any

import numpy as np
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational import Rational
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from scipy.sparse import csr_matrix

from sage_uosp._core.grassmann.monomial_pairs import Array, runs
from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.rings import DOUBLE_BITS, gaussian_field

#: The precision of NumPy's long doubles. On some platforms they are doubles.
LONG_DOUBLE_BITS = int(np.finfo(np.longdouble).nmant) + 1
# The number of products that are alive at a time. The garbage collector starts after 700 new objects.
_FEW_OBJECTS = 300


def nearby(value: complex) -> RingElement:
    """Return a short rational or Gaussian rational that has the leading digits of a double."""
    real, imaginary = (RealField(24)(float(part)).exact_rational() for part in (value.real, value.imag))
    return gaussian_field()([real, imaginary]) if imaginary else real


def log_size(array: Array) -> float:
    """Return the binary logarithm of the largest modulus in an array of floating-point numbers."""
    largest: Any = np.abs(array).max() if array.size else 0
    if not largest:
        return -inf
    logarithm = float(largest.log2() if array.dtype == object else np.log2(largest))
    if isinf(logarithm) or isnan(logarithm):
        raise FloatingPointError("overflow")
    return logarithm


def objects(values: Sequence[Any]) -> Array:
    """Return an array of Sage's elements. NumPy's own constructor would take polynomials for lists."""
    array = np.empty(len(values), dtype=object)
    for n, value in enumerate(values):
        array[n] = value
    return array


def ranges(starts: Array, lengths: Array) -> Array:
    """Return the ranges with these starts and lengths, one after the other."""
    owners, places = runs(lengths)
    return starts[owners] + places


class SparseMatrix:
    """A matrix with ``lengths[i] > 0`` ``entries`` in the row ``i``, which acts on the first axis of an array."""

    def __init__(self, entries: Array, columns: Array, lengths: Array, width: int) -> None:
        bounds = np.concatenate([[0], np.cumsum(lengths)])
        self._compiled = None
        if entries.dtype == object:
            self._entries = entries[:, None]
            self._columns = columns
            self._bounds = bounds
        else:
            self._compiled = csr_matrix((entries, columns, bounds), shape=(len(lengths), width))

    def __matmul__(self, array: Array) -> Array:
        flat = np.ascontiguousarray(array).reshape(len(array), -1)
        if self._compiled is None:
            product = np.concatenate(list(self._blocks_of_product(flat)))
        else:
            # The matrix is real, so it acts on the real and the imaginary parts as on separate columns.
            product = (self._compiled @ flat.view(self._compiled.dtype)).view(array.dtype)
        return product.reshape(-1, *array.shape[1:])

    def _blocks_of_product(self, flat: Array) -> Iterator[Array]:
        """Yield a few rows of a product at a time. Many living numbers would keep Python's garbage collector busy."""
        rows = len(self._bounds) - 1
        step = max(_FEW_OBJECTS * rows // (len(self._columns) * flat.shape[1]), 1)
        for row in range(0, rows, step):
            bounds = self._bounds[row : row + step + 1]
            block = slice(bounds[0], bounds[-1])
            yield np.add.reduceat(self._entries[block] * flat[self._columns[block]], bounds[:-1] - bounds[0])


class Arithmetic:
    """What the recurrences need of a kind of numbers. An instance is the key of a cache."""

    @property
    def bytes(self) -> float:
        """The memory that a number takes."""
        return 80

    def integers(self, values: Array) -> Array:
        """Return an array of integers, or of other numbers that a double holds exactly."""
        raise NotImplementedError

    def widened(self, reals: Array) -> Array:
        """Return real numbers in the type of all others."""
        return reals

    def reals(self, values: Sequence[RingElement]) -> Array:
        """Return exact real numbers, as the entries of a :class:`SparseMatrix` need them."""
        return self.array(values)

    def array(self, values: Sequence[RingElement]) -> Array:
        """Return an array of exact numbers."""
        raise NotImplementedError


def _converted_once(values: Array, ring: Parent) -> Array:
    """Return an array of doubles or integers in ``ring``, with one conversion for each different value."""
    different, places = np.unique(values, return_inverse=True)
    return objects([ring(Rational(value.as_integer_ratio())) for value in different.tolist()])[places.ravel()]


@dataclass(frozen=True)
class ExactArithmetic(Arithmetic):
    """The elements of a commutative ring. The coefficients of the recurrences lie in the field ``scalars``."""

    scalars: Parent

    def integers(self, values: Array) -> Array:
        return _converted_once(values, self.scalars)

    def array(self, values: Sequence[RingElement]) -> Array:
        return objects(values)


@dataclass(frozen=True)
class FloatArithmetic(Arithmetic):
    """
    Floating-point numbers of so many ``bits``: the machine's own if it has such, and otherwise those of MPFR.

    If it ``is_moved``, each number that enters is moved in its last bit. All later roundings then fall differently, so
    two runs of one recurrence differ by about their errors.
    """

    bits: int
    is_complex: bool
    is_moved: bool = False

    @property
    def is_compiled(self) -> bool:
        """Whether NumPy has these numbers."""
        return self.bits in (DOUBLE_BITS, LONG_DOUBLE_BITS)

    @property
    def _real_type(self) -> type:
        return np.float64 if self.bits == DOUBLE_BITS else np.longdouble

    @property
    def field(self) -> Parent:
        """Sage's field of these numbers."""
        return ComplexField(self.bits) if self.is_complex else RealField(self.bits)

    @property
    def cost(self) -> float:
        """The time of a product and a sum in an array, over that for real doubles."""
        if self.is_compiled:
            return (1 if self.bits == DOUBLE_BITS else 4) * (2 if self.is_complex else 1)
        return 250 * (1 + (self.bits / 700) ** 1.6) * (3 if self.is_complex else 1)

    @property
    def bytes(self) -> float:
        real = np.dtype(self._real_type).itemsize if self.is_compiled else 90 + self.bits / 8
        return real * (2 if self.is_complex else 1)

    def moved(self) -> FloatArithmetic:
        """Return the arithmetic of the second run."""
        return replace(self, is_moved=True)

    def integers(self, values: Array) -> Array:
        return values.astype(self._real_type) if self.is_compiled else _converted_once(values, self.field)

    def widened(self, reals: Array) -> Array:
        return reals + 0j if self.is_compiled and self.is_complex else reals

    def reals(self, values: Sequence[RingElement]) -> Array:
        array = self.array(values)
        return array.real.copy() if self.is_compiled else array

    def array(self, values: Sequence[RingElement]) -> Array:
        if self.is_compiled:
            rounded = [approximate(value, self.bits) for value in values]
            array = self._compiled_reals([value.real() for value in rounded])
            if self.is_complex:
                array = array + 1j * self._compiled_reals([value.imag() for value in rounded])
        else:
            array = objects([self.field(approximate(value, self.bits)) for value in values])
        if not self.is_moved:
            return array
        # The signs look random, and are the same in every run.
        signs = np.where(np.sin(np.arange(1.0, len(array) + 1) ** 2 + len(array)) > 0, 1, -1)
        return array + array * self.integers(signs) * self.power_of_two(1 - self.bits)

    def _compiled_reals(self, values: Sequence[RingElement]) -> Array:
        """Return real numbers of MPFR, which have the precision of this arithmetic."""
        if self.bits == DOUBLE_BITS:
            return np.array([float(value) for value in values])
        parts = [RealField(self.bits)(value).sign_mantissa_exponent() for value in values]
        mantissas = np.array([np.longdouble(str(sign * mantissa)) for sign, mantissa, _ in parts], dtype=np.longdouble)
        return np.ldexp(mantissas, np.array([max(int(part[2]), -(2**20)) for part in parts], dtype=np.int32))

    def power_of_two(self, exponent: int) -> Any:
        """Return a power of two, which is zero if it underflows."""
        if self.is_compiled:
            return np.ldexp(self._real_type(1), max(min(exponent, 2**20), -(2**20)))
        return self.field(RealField(self.bits)(2) ** exponent)

    def rescaled(self, array: Array) -> tuple[Array, int]:
        """Return an array whose largest entry is near 1, and the exponent of the power of two that was taken out."""
        size = log_size(array) if self.is_compiled else 0
        if isinf(size) or abs(size) < 32:
            return array, 0
        return array * self.power_of_two(-int(size)), int(size)

    def check_range(self, weights: Array) -> None:
        """
        Raise ``FloatingPointError`` if one of the ``weights`` is below the square root of the least positive number.

        The largest weight is near 1. So a term whose other factor underflows is then negligible.
        """
        if self.is_compiled and np.abs(weights).min() < np.sqrt(np.finfo(self._real_type).tiny):
            raise FloatingPointError("underflow")

    def exported(self, number: Any, exponent: int) -> RingElement:
        """Return an entry of an array, times a power of two, in Sage's field."""
        reals = RealField(self.bits)
        if self.is_compiled:
            real, imaginary = (reals(Rational(part.as_integer_ratio())) for part in (number.real, number.imag))
            number = self.field(real, imaginary) if self.is_complex else real
        return number * reals(2) ** exponent
