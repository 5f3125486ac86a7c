"""
The coefficients of the kernel: for each base ring, how its numbers are held and computed with
"""

from __future__ import annotations

import cmath
import math
from functools import lru_cache
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.complex_double import CDF
from sage.rings.number_field.number_field import GaussianField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

from sage_uosp.superlinear._kernel import rings, symbolic
from sage_uosp.superlinear._kernel.printing import term_text
from sage_uosp.superlinear._kernel.rings import OutsideRing
from sage_uosp.superlinear.radicals import RadicalField

#: The only algebraic values of these functions at algebraic points.
_EXACT_VALUES = {"exp": (0, 1), "cos": (0, 1), "cosh": (0, 1), "log": (1, 0), "arccos": (1, 0), "arccosh": (1, 0)}

_GAUSSIAN_UNIT = GaussianField().gen()


class Numbers:
    """The elements of an exact Sage ring, held as they are."""

    #: The relative rounding error; ``None`` for exact numbers.
    epsilon: Any = None
    #: The NumPy type that holds a number without loss, if there is one.
    dtype: Any = None

    def __init__(self, ring: Any) -> None:
        self.ring = ring
        self.zero, self.one = self.rational(0), self.rational(1)

    def encode(self, value: Any) -> Any:
        """Return the kernel's form of an element of the ring."""
        return value

    def decode(self, c: Any) -> Any:
        """Return the element of the ring."""
        return c

    def convert(self, c: Any, source: Numbers) -> Any:
        """Return a coefficient of other numbers as one of these."""
        return self.encode(rings.converted(c if isinstance(source, RadicalNumbers) else source.decode(c), self.ring))

    def text(self, c: Any, monomial: str, is_latex: bool) -> str:
        """Return the text of a term."""
        return term_text(self.decode(c), monomial, is_latex)

    def check_decidable(self) -> None:
        """Refuse a yes-or-no question about numbers that stand for many values at once."""

    def rational(self, value: Any) -> Any:
        """Return a rational number."""
        try:
            return self.encode(self.ring(value))
        except (TypeError, ValueError):
            raise OutsideRing(f"the factor {value}", rings.common_ring(self.ring, QQ)) from None

    def imaginary_unit(self) -> Any:
        """Return `i`."""
        return self.encode(self.ring(_GAUSSIAN_UNIT))

    def pruned(self, data: dict[int, Any]) -> dict[int, Any]:
        """Return ``data`` without the coefficients that are plainly zero."""
        return {mask: c for mask, c in data.items() if c}

    def is_zero(self, c: Any) -> bool:
        """Return whether ``c`` is zero, at whatever cost."""
        return not c

    def tidy(self, c: Any) -> Any:
        """Return a shorter form of ``c``."""
        return c

    def sign(self, c: Any) -> int | None:
        """Return the sign of the real part, or ``None`` where it is not known."""
        real = self.decode(c).real()
        return int(real > 0) - int(real < 0)

    def magnitude(self, c: Any) -> Any:
        """Return the absolute value in floating point, or infinity for what has none."""
        try:
            return float(abs(CDF(self.decode(c))))
        except (TypeError, ValueError):
            return 0.0 if self.is_zero(c) else math.inf

    def conjugate(self, c: Any) -> Any:
        """Return the complex conjugate."""
        return rings.conjugate(c)

    def inverse(self, c: Any) -> Any:
        """Return ``1 / c``."""
        if self.is_zero(c):
            raise ZeroDivisionError("division by zero")
        if self.ring.is_field() or c.is_unit():
            return self.ring(~c)
        if not self.ring.is_integral_domain():
            raise ZeroDivisionError(f"{c} is not a unit of {self.ring}")
        raise OutsideRing(f"the inverse of {c}", self.ring.fraction_field())

    def sqrt(self, c: Any) -> Any:
        """Return the principal square root."""
        if rings.is_algebraic(self.ring):
            root = RadicalField()(c).sqrt()
            try:
                return self.ring(QQ(root) if self.ring.has_coerce_map_from(QQ) and root in QQ else QQbar(root))
            except (TypeError, ValueError):
                raise OutsideRing(f"the root of {c}", rings.common_ring(RadicalField(), self.ring)) from None
        constant = self._rational_or_none(c)
        if constant is not None and constant.is_square():
            return self.rational(constant.sqrt())
        if not hasattr(c, "is_square") or c.is_square():
            return self.ring(c.sqrt())
        raise self._needs_symbols(f"the root of {c}")

    def _rational_or_none(self, c: Any) -> Any:
        try:
            return None if self.ring.characteristic() else QQ(c)
        except (TypeError, ValueError):
            return None

    def _needs_symbols(self, what: str) -> Exception:
        if self.ring.characteristic() or not rings.symbolic_ring().has_coerce_map_from(self.ring):
            return ValueError(f"{what} does not lie in {self.ring}: use change_ring")
        return OutsideRing(what, rings.symbolic_ring())

    def function(self, name: str, c: Any) -> Any:
        """Return the value of ``exp``, ``log``, ``sin``, ``cos``, ``sinh``, ``cosh`` or ``arcsin``, ``arccos``, ..."""
        point, value = _EXACT_VALUES.get(name, (0, 0))
        if self.is_zero(c - self.rational(point)):
            return self.rational(value)
        if not self.ring.is_exact() and hasattr(c, name):
            return self.ring(getattr(c, name)())
        raise self._needs_symbols(f"{name}({self.decode(c)})")

    def matrix(self, rows: list[list[Any]]) -> Any:
        """Return a square table as a Sage matrix, over the ring in which the kernel computes."""
        return matrix(self.one.parent(), len(rows), len(rows), [c for row in rows for c in row])

    def array(self, rows: list[list[Any]]) -> Any:
        """Return a table of numbers as a matrix of doubles, or as a stack of them if it stands for many points."""
        return np.array([[complex(c) for c in row] for row in rows])

    def at_each_point(self, function: Any, matrix: Any) -> Any:
        """Return ``function(matrix)``, for a function that branches on the values."""
        return function(matrix)

    def determinant(self, rows: list[list[Any]]) -> Any:
        """Return the determinant of a table of numbers."""
        return self.tidy(self.matrix(rows).determinant()) if rows else self.one

    def inverse_matrix(self, rows: list[list[Any]]) -> list[list[Any]]:
        """Return the inverse of a table of numbers."""
        factor = self.inverse(self.determinant(rows))
        table = self.matrix(rows)
        inverse = ~table if self.ring.is_field() and not rings.is_symbolic(self.ring) else table.adjugate() * factor
        return [[self.tidy(c) for c in row] for row in inverse.rows()]


def _has_roots(rows: list[list[Any]]) -> bool:
    """Return whether a table of radical numbers holds a root other than `i`."""
    return any(mask > 1 for row in rows for c in row for mask in c._sum)


class RadicalNumbers(Numbers):
    """Algebraic numbers, held with formal square roots."""

    def encode(self, value: Any) -> Any:
        return RadicalField()(value)

    def decode(self, c: Any) -> Any:
        return self.ring(c)

    rational = encode

    def convert(self, c: Any, source: Numbers) -> Any:
        return c if isinstance(source, RadicalNumbers) else self.encode(source.decode(c))

    def imaginary_unit(self) -> Any:
        return RadicalField().gen()

    def sign(self, c: Any) -> int | None:
        return int(c.real() > 0) - int(c.real() < 0)

    def magnitude(self, c: Any) -> Any:
        return abs(complex(c))

    def inverse(self, c: Any) -> Any:
        return ~c

    def sqrt(self, c: Any) -> Any:
        return c.sqrt()

    def matrix(self, rows: list[list[Any]]) -> Any:
        table = super().matrix(rows)
        if _has_roots(rows):
            # Each division by a sum of roots multiplies their number. Sage keeps this polynomial, which needs none,
            # and takes the determinant and the adjugate from it.
            table.charpoly(algorithm="df")
        return table

    def inverse_matrix(self, rows: list[list[Any]]) -> list[list[Any]]:
        if not _has_roots(rows):
            return super().inverse_matrix(rows)
        table = self.matrix(rows)
        return [list(row) for row in (table.adjugate() * ~table.determinant()).rows()]


class SymbolicNumbers(Numbers):
    """Symbolic expressions."""

    def pruned(self, data: dict[int, Any]) -> dict[int, Any]:
        return {mask: c for mask, c in data.items() if not c.is_trivial_zero()}

    def is_zero(self, c: Any) -> bool:
        return symbolic.is_zero(c)

    def tidy(self, c: Any) -> Any:
        return symbolic.tidy(c)

    def sign(self, c: Any) -> int | None:
        if c.is_trivial_zero():
            return 0
        if c.variables():
            return None
        real = c.n(200).real()
        return 0 if abs(real) < 1e-30 and self.is_zero(c.real_part()) else int(real.sign())

    def inverse(self, c: Any) -> Any:
        if symbolic.tidy(c).is_trivial_zero():
            raise ZeroDivisionError("division by zero")
        return ~c

    def sqrt(self, c: Any) -> Any:
        return c.sqrt()

    def function(self, name: str, c: Any) -> Any:
        return self.ring(getattr(c, name)())


class FloatNumbers(Numbers):
    """Real or complex floating-point numbers of any precision."""

    def __init__(self, ring: Any) -> None:
        super().__init__(ring)
        self.is_real = rings.complex_field(ring) is not ring
        self.epsilon = abs(ring(2)) ** (1 - ring.precision())

    def convert(self, c: Any, source: Numbers) -> Any:
        if isinstance(source, RadicalNumbers):  # Sage's coercion would go through QQbar.
            return self.encode(c._mpfr_(self.ring) if self.is_real else c._complex_mpfr_field_(self.ring))
        return super().convert(c, source)

    def magnitude(self, c: Any) -> Any:
        return abs(c)

    def inverse(self, c: Any) -> Any:
        if not c:
            raise ZeroDivisionError("division by zero")
        return 1 / c

    def sqrt(self, c: Any) -> Any:
        return self.function("sqrt", c)

    def function(self, name: str, c: Any) -> Any:
        field = rings.complex_field(self.ring)
        point = field(self.decode(c))
        # On a branch cut, the sign of a floating-point zero must not pick the branch.
        value = getattr(point if point.imag() else field(point.real()), name)()
        if self.is_real and value.imag():
            raise OutsideRing(f"{name}({c})", field)
        return self.encode(self.ring(value.real() if self.is_real else value))

    def conjugate(self, c: Any) -> Any:
        return c.conjugate()

    def _eliminate(self, rows: list[list[Any]]) -> tuple[Any, list[list[Any]]]:
        # Gauss-Jordan with the largest pivot, which Sage does not choose for every ring in every version.
        size, determinant = len(rows), self.one
        table = [[*row, *(self.one if j == i else self.zero for j in range(size))] for i, row in enumerate(rows)]
        for k in range(size):
            best = max(range(k, size), key=lambda i: abs(table[i][k]))
            table[k], table[best] = table[best], table[k]
            pivot = table[k][k]
            if not pivot:
                return self.zero, []
            determinant *= pivot if best == k else -pivot
            line = [c / pivot for c in table[k]]
            table = [line if i == k else [a - row[k] * b for a, b in zip(row, line)] for i, row in enumerate(table)]
        return determinant, [row[size:] for row in table]

    def determinant(self, rows: list[list[Any]]) -> Any:
        return self._eliminate(rows)[0]

    def inverse_matrix(self, rows: list[list[Any]]) -> list[list[Any]]:
        return self._checked(rows, self._eliminate(rows)[1])

    def _checked(self, rows: list[list[Any]], inverse: list[list[Any]]) -> list[list[Any]]:
        # The diagonal of |M^-1| |M| does not depend on how the rows and columns are scaled.
        sizes = (sum(abs(a * row[i]) for a, row in zip(line, rows)) for i, line in enumerate(inverse))
        if len(inverse) != len(rows) or not all(4 * self.epsilon * size < 1 for size in sizes):
            raise ZeroDivisionError("the matrix is singular at this precision")
        return inverse


class DoubleNumbers(FloatNumbers):
    """``RDF`` and ``CDF``, held as Python's numbers and in NumPy's arrays."""

    def __init__(self, ring: Any) -> None:
        self.dtype = float if ring is RDF else complex
        super().__init__(ring)
        self.epsilon = float(self.epsilon)

    def encode(self, value: Any) -> Any:
        return self.dtype(value)

    rational = encode

    def decode(self, c: Any) -> Any:
        return self.ring(c)

    def imaginary_unit(self) -> Any:
        return super().imaginary_unit() if self.is_real else 1j

    def sign(self, c: Any) -> int | None:
        return (c.real > 0) - (c.real < 0)

    def sqrt(self, c: Any) -> Any:
        return self.dtype(math.sqrt(c.real)) if not c.imag and c.real >= 0 else super().sqrt(c)

    def function(self, name: str, c: Any) -> Any:
        value = super().function(name, c)
        if cmath.isfinite(c) and not cmath.isfinite(value):
            raise OverflowError(f"{name}({c}) is past the range of {self.ring}: use a ComplexField")
        return value

    def determinant(self, rows: list[list[Any]]) -> Any:
        return self.dtype(np.linalg.det(np.array(rows))) if rows else self.one

    def inverse_matrix(self, rows: list[list[Any]]) -> list[list[Any]]:
        try:
            return self._checked(rows, np.linalg.inv(np.array(rows)).tolist() if rows else [])
        except np.linalg.LinAlgError:
            return self._checked(rows, [])


@lru_cache(maxsize=256)
def numbers_of(ring: Any) -> Numbers:
    """Return the kernel's numbers for a commutative ring."""
    if hasattr(ring, "_kernel_numbers"):
        return ring._kernel_numbers()
    if ring is RDF or ring is CDF:
        return DoubleNumbers(ring)
    if rings.is_floating_point(ring):
        return FloatNumbers(ring)
    if ring is QQbar or ring is RadicalField():
        return RadicalNumbers(ring)
    return SymbolicNumbers(ring) if rings.is_symbolic(ring) else Numbers(ring)
