"""
The numbers of a base ring: how they are held, which are zero, which are units, and how much rounding they have

``Numbers`` states the interface, and serves the exact rings. Its subclasses for floating point are in ``floats.py``.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from sage.matrix.constructor import matrix
from sage.rings.complex_double import CDF
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import radical_sums as sums
from sage_uosp._core.numbers import rings, symbolic_normal_form
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.flint_products import dense_products
from sage_uosp._core.numbers.radical_reading import as_sum
from sage_uosp._core.numbers.rings import OutsideRing, gaussian_field
from sage_uosp._core.numbers.taylor import taylor_coefficients
from sage_uosp._core.support import limits
from sage_uosp._core.support.printing import term_text
from sage_uosp._core.support.progress import Item, with_progress_if_long

if TYPE_CHECKING:
    from typing_extensions import TypeAlias

#: The only algebraic point at which each of these functions has an algebraic value, and that value. For the other
#: elementary functions both are 0.
_EXACT_VALUES = {"exp": (0, 1), "cos": (0, 1), "cosh": (0, 1), "log": (1, 0), "arccos": (1, 0), "arccosh": (1, 0)}

#: A number as the core holds it: an element of the ring, or a number or an array of Python or NumPy in its place.
Coefficient: TypeAlias = RingElement
Rows = list[list[Coefficient]]
#: The coefficient of each monomial.
Data = dict[int, Coefficient]

#: The share of the digits to which two floating-point values must agree to count as equal.
EQUAL = 2 / 3
#: The share of the digits to which the two sides of a defining equation must agree.
SATISFIED = 3 / 5
#: The least share of its digits that a result may keep.
KEPT = 1 / 2

#: The fewest rows and columns of a product for which FLINT is considered.
_LEAST_FLINT_SIZE = 8
#: A larger matrix of irrational algebraic numbers is inverted by our own elimination, which shows its progress.
_MOST_ROWS_FOR_SAGE = 20
#: A symbolic expression is quickly factored if it has at most this many characters, or at most that many variables.
_QUICK_CHARACTERS = 1000
_QUICK_VARIABLES = 4


class Numbers:
    """The elements of an exact Sage ring, held as they are."""

    #: The relative rounding error; ``None`` for exact numbers.
    epsilon: RingElement = None
    #: The NumPy type that holds a number without loss, if there is one.
    dtype: Any = None
    #: The entry of the tables of limits that applies.
    kind = "exact"

    def __init__(self, ring: Parent) -> None:
        self.ring = ring
        self.characteristic = ring.characteristic()
        self.zero = self.rational(0)
        self.one = self.rational(1)

    def encode(self, value: RingElement) -> Coefficient:
        """Return the raw form of an element of the ring."""
        return value

    def decode(self, c: Coefficient) -> RingElement:
        """Return the element of the ring."""
        return c

    def exported(self, c: Coefficient) -> RingElement:
        """Return the element of Sage from which other rings convert best."""
        return self.decode(c)

    def read(self, value: RingElement) -> Coefficient:
        """Return an element of any ring as a coefficient."""
        return self.encode(converted(value, self.ring))

    def text(self, c: Coefficient, monomial: str, is_latex: bool) -> str:
        """Return the text of a term."""
        return term_text(self.decode(c), monomial, is_latex)

    def check_decidable(self) -> None:
        """Refuse a yes-or-no question about numbers that stand for many values at once."""

    def rational(self, value: RingElement) -> Coefficient:
        """Return a rational number."""
        try:
            return self.encode(self.ring(value))
        except (TypeError, ValueError, ZeroDivisionError):
            if self.characteristic:
                raise ValueError(
                    f"this needs the factor {value}, which characteristic {self.characteristic} lacks"
                ) from None
            raise OutsideRing(f"the factor {value}", rings.common_ring(self.ring, QQ)) from None

    def imaginary_unit(self) -> Coefficient:
        """Return `i`."""
        return self.encode(self.ring(gaussian_field().gen()))

    def pruned(self, data: Data) -> Data:
        """Return ``data`` without the coefficients that are plainly zero."""
        return {mask: c for mask, c in data.items() if c}

    def is_zero(self, c: Coefficient) -> bool:
        """Return whether ``c`` is zero, at whatever cost."""
        return not c

    def is_unit(self, c: Coefficient) -> bool:
        """Return whether ``c`` has an inverse in the ring."""
        return not self.is_zero(c) and (self.ring.is_field() or self.decode(c).is_unit())

    def allowance(self, share: float) -> float:
        """Return the relative error with which this share of the digits is right."""
        return 0 if self.epsilon is None else self.epsilon**share

    def is_rounding(self, error: Coefficient, scale: float, share: float) -> bool:
        """Return whether ``error`` is zero, to a share of the digits of the terms of this size that made it."""
        if self.epsilon is None:
            return self.is_zero(error)
        return bool(self.magnitude(error) <= self.allowance(share) * scale)

    def tidy(self, c: Coefficient) -> Coefficient:
        """Return a shorter form of ``c``."""
        return c

    def shortened(self, c: Coefficient) -> Coefficient:
        """Return :meth:`tidy` where that is quick."""
        return self.tidy(c)

    def sign(self, c: Coefficient) -> int | None:
        """Return the sign of the real part, or ``None`` where it is not known."""
        real = self.decode(c).real()
        if real > 0:
            return 1
        return -1 if real < 0 else 0

    def magnitude(self, c: Coefficient) -> float:
        """Return the absolute value in floating point, or infinity for what has none."""
        try:
            return float(abs(CDF(self.decode(c))))
        except (TypeError, ValueError):
            return 0.0 if self.is_zero(c) else math.inf

    def conjugate(self, c: Coefficient) -> Coefficient:
        """Return the complex conjugate."""
        return rings.conjugate(c)

    def inverse(self, c: Coefficient) -> Coefficient:
        """Return ``1 / c``."""
        if self.is_unit(c):
            return self.ring(~c)
        if self.is_zero(c):
            raise ZeroDivisionError("division by zero")
        if not self.ring.is_integral_domain():
            raise ZeroDivisionError(f"{c} is not a unit of {self.ring}")
        raise OutsideRing(f"the inverse of {c}", self.ring.fraction_field())

    def sqrt(self, c: Coefficient) -> Coefficient:
        """Return the principal square root."""
        if rings.is_algebraic(self.ring):
            return self._algebraic_sqrt(c)
        with suppress(TypeError, ValueError):
            if not self.characteristic and QQ(c).is_square():
                return self.rational(QQ(c).sqrt())
        with suppress(AttributeError):  # Balls have roots, but no such test.
            if not c.is_square():
                raise self.needs_symbols(f"the root of {c}")
        return self.ring(c.sqrt())

    def _algebraic_sqrt(self, c: Coefficient) -> Coefficient:
        """Return the principal square root of an algebraic number, or raise ``OutsideRing`` if the ring lacks it."""
        root = sums.square_root(as_sum(c))
        has_atoms = any(root)
        has_real_roots = any(mask & ~sums.I_MASK for mask in root)
        # QQ(i) has none, which Sage would take minutes to find out for a long one.
        if not (has_real_roots and gaussian_field().has_coerce_map_from(self.ring)):
            with suppress(TypeError, ValueError):
                return self.ring(sums.algebraic(root) if has_atoms else root.get(0, 0))
        raise self.needs_algebraic_numbers(f"the root of {c}")

    def needs_algebraic_numbers(self, what: str) -> OutsideRing:
        """Return the error that moves a computation to ``QQbar``, or from within QQ(i) to the formal square roots."""
        return OutsideRing(what, None if gaussian_field().has_coerce_map_from(self.ring) else QQbar)

    def needs_symbols(self, what: str) -> Exception:
        """Return the error that moves a computation to ``SR``, or refuses it if the ring does not lie in that."""
        if self.characteristic or not rings.symbolic_ring().has_coerce_map_from(self.ring):
            return ValueError(f"{what} does not lie in {self.ring}: use change_ring")
        return OutsideRing(what, rings.symbolic_ring())

    def function(self, name: str, c: Coefficient) -> Coefficient:
        """Return the value of ``exp``, ``log``, ``sin``, ``cos``, ``sinh``, ``cosh`` or ``arcsin``, ``arccos``, ..."""
        point, value = _EXACT_VALUES.get(name, (0, 0))
        if self.is_zero(c - self.rational(point)):
            return self.rational(value)
        if not self.ring.is_exact():
            with suppress(AttributeError):
                return self.ring(getattr(c, name)())
        raise self.needs_symbols(f"{name}({self.decode(c)})")

    def argument(self, c: Coefficient) -> Coefficient:
        r"""Return the argument in `(-\pi, \pi]` of a number of modulus 1. In floating point, any number has one."""
        return -self.imaginary_unit() * self.function("log", c)

    def taylor(self, name: str, c: Coefficient) -> Iterator[Coefficient]:
        """Return the Taylor coefficients at ``c`` of an elementary function other than the logarithm."""
        return taylor_coefficients(self, name, c)

    def check_product(self, left: Iterable[Data], right: Iterable[Data], inner: int) -> None:
        """Refuse a product of two matrices with these entries, if the coefficients themselves would be too large."""

    def cost(self, c: Coefficient) -> int:
        """Return for how many doubles a coefficient counts as a factor of a product."""
        return 1

    def products(self, rows: Sequence[Sequence[Data]], columns: Sequence[Sequence[Data]]) -> Iterator[Data] | None:
        """Return the entries of a product of matrices column by column, if these numbers have a way of their own."""
        if min(len(rows), len(columns)) < _LEAST_FLINT_SIZE:
            return None
        return dense_products(self.ring, rows, columns)

    def matrix(self, rows: Rows) -> Matrix:
        """Return a square table as a Sage matrix, over the ring in which the core computes."""
        return matrix(self.one.parent(), len(rows), len(rows), [c for row in rows for c in row])

    def array(self, rows: Rows) -> NDArray[Any]:
        """Return a table of numbers as a matrix of doubles, or as a stack of them if it stands for many points."""
        return np.array([[complex(c) for c in row] for row in rows])

    def at_each_point(self, function: Callable[[Item], Item], matrix: Item) -> Item:
        """Return ``function(matrix)``, for a function that branches on the values."""
        return function(matrix)

    def _pivot_sizes(self, rows: Rows) -> Callable[[Coefficient, int], RingElement]:
        """Return a function that says how good an entry is as a pivot, given the row of ``rows`` that it comes from."""
        return lambda c, i: bool(c)

    def _eliminate(self, rows: Rows) -> tuple[Coefficient, Rows]:
        """
        Return the determinant and the inverse, by Gauss and Jordan. Sage neither pivots nor shows progress.

        Row operations turn `(M | 1)` into `(1 | M^{-1})`. A singular matrix gives zero and an empty list.
        """
        size = len(rows)
        table = []
        for i, row in enumerate(rows):
            unit_row = [self.one if j == i else self.zero for j in range(size)]
            table.append([*row, *unit_row])
        pivot_size = self._pivot_sizes(rows)
        origins = list(range(size))
        determinant = self.one
        for k in with_progress_if_long(range(size), size, 10 * size**3, "eliminating"):
            best = max(range(k, size), key=lambda i: pivot_size(table[i][k], origins[i]))
            table[k], table[best] = table[best], table[k]
            origins[k], origins[best] = origins[best], origins[k]
            pivot = table[k][k]
            if not pivot:
                return self.zero, []
            determinant *= pivot if best == k else -pivot
            pivot_row = [c / pivot for c in table[k]]
            table[k] = pivot_row
            for i, row in enumerate(table):
                if i != k:
                    factor = row[k]
                    table[i] = [a - factor * b for a, b in zip(row, pivot_row)]
        return determinant, [row[size:] for row in table]

    def determinant(self, rows: Rows) -> Coefficient:
        """Return the determinant of a table of numbers."""
        return self.tidy(self.matrix(rows).determinant()) if rows else self.one

    def inverse_matrix(self, rows: Rows) -> Rows:
        """Return the inverse of a table of numbers."""
        is_large = len(rows) > _MOST_ROWS_FOR_SAGE
        if is_large and self.ring is not QQ and rings.is_algebraic(self.ring) and self.ring.is_field():
            determinant, inverse = self._eliminate(rows)
            if not determinant:
                raise ZeroDivisionError("division by zero")
            return inverse
        # This also refuses a determinant that is no unit, by our own test for zero.
        factor = self.inverse(self.determinant(rows))
        table = self.matrix(rows)
        can_divide = self.ring.is_field() and not rings.is_symbolic(self.ring)
        inverse = ~table if can_divide else table.adjugate() * factor
        return [[self.tidy(c) for c in row] for row in inverse.rows()]


class IntervalNumbers(Numbers):
    """Intervals and balls. One that holds zero and more is kept as a term, but it is not known to be a unit."""

    def is_rounding(self, error: Coefficient, scale: float, share: float) -> bool:
        """Return whether ``error`` holds zero. An interval carries its own bound, so the other arguments are unused."""
        return bool(error.contains_zero())

    def is_unit(self, c: Coefficient) -> bool:
        if c and c.contains_zero():
            raise ValueError(f"cannot decide whether {c} is zero: use narrower intervals")
        return bool(c)

    def inverse(self, c: Coefficient) -> Coefficient:
        if not self.is_unit(c):
            raise ZeroDivisionError("division by zero")
        return ~c


class SymbolicNumbers(Numbers):
    """Symbolic expressions."""

    kind = "symbols"

    def pruned(self, data: Data) -> Data:
        return {mask: c for mask, c in data.items() if not c.is_trivial_zero()}

    def is_zero(self, c: Coefficient) -> bool:
        return symbolic_normal_form.is_zero(c)

    def tidy(self, c: Coefficient) -> Coefficient:
        return symbolic_normal_form.tidy(c)

    def shortened(self, c: Coefficient) -> Coefficient:
        length = len(repr(c))
        limits.EXPRESSION.check(length, "a symbolic coefficient has {} characters")
        # The greatest common divisors of long expressions in many variables take hours.
        if length <= _QUICK_CHARACTERS or len(c.variables()) <= _QUICK_VARIABLES:
            return self.tidy(c)
        return c

    def sign(self, c: Coefficient) -> int | None:
        if c.is_trivial_zero():
            return 0
        if c.variables():
            return None
        return symbolic_normal_form.real_sign(c)

    def sqrt(self, c: Coefficient) -> Coefficient:
        return c.sqrt()

    def function(self, name: str, c: Coefficient) -> Coefficient:
        return self.ring(getattr(c, name)())
