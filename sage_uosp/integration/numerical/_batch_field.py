"""
A ring whose elements are the values of one number at many points, held as a NumPy array

Grassmann algebras, supermatrices and groups over it compute at all the points at once. It behaves as ``CDF`` does at
each point, but it answers no question whose answer may differ between them.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.fields import Fields
from sage.categories.rings import Rings
from sage.rings.complex_double import CDF
from sage.rings.integer import Integer
from sage.rings.ring import Field
from sage.structure.element import Element, Expression, FieldElement, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.grassmann import arrays
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import Coefficient, Data, Numbers, Rows
from sage_uosp._core.numbers.floats import Floats, times_powers_of_two
from sage_uosp._core.numbers.user_input import as_element
from sage_uosp._core.support.protocols import GrassmannNumber, raw_form
from sage_uosp.superlinear.radicals import RadicalField

#: From this length of a row on, a product of matrices of numbers is left to NumPy.
_MIN_ARRAY_PRODUCT = 8


class BranchError(RuntimeError):
    """One answer is asked for many points. It is no ``TypeError`` or ``ValueError``, which Sage takes for a no."""

    def __init__(self, what: str = "a branch or a comparison") -> None:
        super().__init__(
            f"{what} needs a single value, but the integrand gets a whole batch of points at once: write it with "
            "arithmetic, the elementary functions and NumPy's ufuncs, or pass batch=False to get one point at a time"
        )


def refuse_variables(value: RingElement) -> None:
    """Refuse a symbolic expression or a polynomial that is not a constant."""
    names = value.variables() if isinstance(value, Expression) else ()
    if isinstance(value, Element) and rings.variables(value.parent()) and value not in CDF:
        names = list(rings.variables(value.parent()))
    if names:
        raise ValueError(f"a numerical integrand cannot hold the variable {names[0]}: give it a value")


def _real_if_possible(c: Coefficient) -> Any:
    return c.real if np.iscomplexobj(c) and not np.any(c.imag) else c


def _principal(name: str, c: Coefficient) -> Any:
    """Return an elementary function. On a branch cut it takes the side that ``CDF`` takes."""
    function = getattr(np, name)
    if not np.iscomplexobj(c):
        value = function(c)
        if not np.isnan(value).any():
            return value
    # NumPy takes the side of a cut from the sign of a zero.
    z = np.array(c + 0j)
    if name in ("arcsin", "arccos", "arctanh"):
        z.imag = np.where(z.imag, z.imag, np.copysign(0, -z.real))
    elif name in ("arctan", "arcsinh"):
        z.real = np.where(z.real, z.real, np.copysign(0, z.imag))
    return function(z)


def single_points(matrix: Table, generators: int) -> tuple[tuple[int, ...], Iterator[Table]]:
    """Return the shape of a batch of matrices, and the matrix over ``CDF`` at each of its points."""
    rows = matrix.rows()
    zero = Terms(numbers_of(CDF), {})
    shape = np.broadcast_shapes(*{np.shape(c) for row in rows for x in row for c in x.data.values()})
    spread = [[{m: np.broadcast_to(c, shape) for m, c in x.data.items()} for x in row] for row in rows]

    def table(index: Sequence[int]) -> Table:
        entries = [[zero.new({m: complex(c[index]) for m, c in x.items()}) for x in row] for row in spread]
        return arrays.table(zero.numbers, generators, entries, matrix.shape[1])

    return shape, map(table, np.ndindex(*shape))


def gathered(numbers: Numbers, values: Sequence[Terms], shape: tuple[int, ...]) -> Terms:
    """Return the values at single points as a batch of this shape."""
    masks = sorted({mask for x in values for mask in x.data})
    data = {}
    for mask in masks:
        coefficients = np.array([x.data.get(mask, 0j) for x in values])
        # The empty index turns an array without axes into a number.
        data[mask] = coefficients.reshape(shape)[()]
    return Terms(numbers, data)


def _is_dense_and_numeric(lines: Sequence[Sequence[Data]]) -> bool:
    """Return whether a matrix has enough entries for NumPy, at least half of them not zero, and none with a soul."""
    entries = [x for line in lines for x in line]
    nonzero = [x for x in entries if x]
    has_soul = any(mask for x in nonzero for mask in x)
    return _MIN_ARRAY_PRODUCT <= len(entries) <= 2 * len(nonzero) and not has_soul


def _is_tridiagonal_batch(rows: Rows) -> bool:
    """Return whether a matrix holds arrays, and has entries outside its three middle diagonals, all of them zero."""
    outside = [c for i, row in enumerate(rows) for j, c in enumerate(row) if abs(i - j) > 1]
    return bool(outside) and np.ndim(rows[0][0]) > 0 and not any(np.ndim(c) or c for c in outside)


def _continuant(rows: Rows) -> NDArray[Any]:
    """Return the determinant of a tridiagonal matrix, by the recursion of its leading minors."""
    previous = np.float64(1)
    minor = rows[0][0]
    for k in range(1, len(rows)):
        following = minor * rows[k][k] - previous * rows[k][k - 1] * rows[k - 1][k]
        previous, minor = minor, following
    return minor


class BatchNumbers(Floats):
    """Arrays of real or complex doubles that broadcast together. A constant is a single double."""

    epsilon = numbers_of(CDF).epsilon

    def encode(self, value: Batch) -> Any:
        return value._values

    def decode(self, c: Coefficient) -> Batch:
        return self.ring.element_class(self.ring, c)

    def rational(self, value: RingElement) -> float:
        return float(value)

    def imaginary_unit(self) -> complex:
        return 1j

    def check_decidable(self) -> None:
        raise BranchError

    def pruned(self, data: Data) -> Data:
        return {mask: c for mask, c in data.items() if type(c) is np.ndarray or c}

    def is_zero(self, c: Coefficient) -> bool:
        return not np.any(c)

    def sign(self, c: Coefficient) -> int | None:
        return None if np.ndim(c) else int(np.sign(c.real))

    def magnitude(self, c: Coefficient) -> float:
        return float(np.max(np.abs(c)))

    def conjugate(self, c: Coefficient) -> Any:
        return c.conjugate()

    def inverse(self, c: Coefficient) -> Any:
        if not np.ndim(c) and not c:
            raise ZeroDivisionError("division by zero")
        return 1 / c

    def sqrt(self, c: Coefficient) -> Any:
        return _principal("sqrt", c)

    def function(self, name: str, c: Coefficient) -> Any:
        return _principal(name, c)

    def argument(self, c: Coefficient) -> Any:
        return np.angle(c)

    def array(self, rows: Rows) -> NDArray[Any]:
        entries = np.broadcast_arrays(*(c for row in rows for c in row))
        return np.stack(entries, axis=-1).reshape(*entries[0].shape, len(rows), -1)

    def products(self, rows: Sequence[Sequence[Data]], columns: Sequence[Sequence[Data]]) -> Iterator[Data] | None:
        """Multiply large, dense matrices of numbers as stacks of arrays, and leave the others to the caller."""
        if len(rows[0]) < _MIN_ARRAY_PRODUCT or not (_is_dense_and_numeric(rows) and _is_dense_and_numeric(columns)):
            return None
        left = self.array([[x.get(0, 0.0) for x in row] for row in rows])
        right = self.array([[x.get(0, 0.0) for x in column] for column in columns])
        product = np.moveaxis(right @ np.swapaxes(left, -1, -2), (-2, -1), (0, 1))
        return (self.pruned({0: c}) for column in np.ascontiguousarray(product) for c in column)

    def at_each_point(self, function: Callable[[Any], Any], matrix: Any) -> Any:
        shape, tables = single_points(matrix, matrix.support().bit_length())
        results = [function(table).rows() for table in tables]
        rows = [[gathered(self, entries, shape) for entries in zip(*rows)] for rows in zip(*results)]
        return Table(self, rows, len(rows))

    def determinant(self, rows: Rows) -> NDArray[Any]:
        if not rows:
            return self.one
        if _is_tridiagonal_batch(rows):
            # Such are the matrices of a torus. If a minor leaves the range of doubles, the matrix is scaled below.
            with suppress(FloatingPointError), np.errstate(over="raise", under="raise"):
                return _continuant(rows)
        scaled, exponents = self.equilibrated(rows)
        return times_powers_of_two(np.linalg.det(scaled), -exponents.trace())

    def inverse_matrix(self, rows: Rows) -> Rows:
        if not rows:
            return []
        inverse = np.moveaxis(self.inverse_array(rows), (-2, -1), (0, 1))
        return [list(row) for row in np.ascontiguousarray(inverse)]


def _mapped(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a method of batches that applies ``function`` to the arrays of its operands."""

    def method(*operands: Any) -> RingElement:
        return numbers_of(operands[0].parent()).decode(function(*(x._values for x in operands)))

    return method


def _elementary(name: str) -> Callable[..., Any]:
    """Return a method for the principal branch of NumPy's function with this name."""
    return _mapped(lambda c: _principal(name, c))


def _reciprocal(name: str) -> Callable[..., Any]:
    """Return a method for `1/f`, where `f` is NumPy's function with this name."""
    return _mapped(lambda c: np.divide(1, _principal(name, c)))


def _special(name: str) -> Callable[..., Any]:
    """Return a method for the function of ``scipy.special`` with this name."""
    return _mapped(lambda c: getattr(import_module("scipy.special"), name)(_real_if_possible(c)))


class Batch(FieldElement):
    """An element of a :class:`BatchField`. It has the common methods of ``CDF``, and ufuncs act on it."""

    def __init__(self, parent: BatchField, values: Any) -> None:
        FieldElement.__init__(self, parent)
        self._values = values

    _add_, _sub_, _mul_ = map(_mapped, (operator.add, operator.sub, operator.mul))
    _neg_ = _mapped(operator.neg)
    _div_ = _mapped(np.divide)
    __invert__ = _mapped(lambda c: np.divide(1, c))
    real = real_part = _mapped(np.real)
    imag = imag_part = _mapped(np.imag)
    conjugate = conj = _mapped(np.conjugate)
    abs = __abs__ = _mapped(np.abs)
    abs2 = norm = _mapped(lambda c: c.real**2 + c.imag**2)
    arg = argument = _mapped(lambda c: np.angle(c + 0j))
    sign = _mapped(lambda c: np.sign(_real_if_possible(c)))
    sqrt, exp, sin, cos, tan = map(_elementary, ("sqrt", "exp", "sin", "cos", "tan"))
    sinh, cosh, tanh, arcsin, arccos = map(_elementary, ("sinh", "cosh", "tanh", "arcsin", "arccos"))
    arctan, arcsinh, arccosh, arctanh = map(_elementary, ("arctan", "arcsinh", "arccosh", "arctanh"))
    sec, csc, cot, sech, csch, coth = map(_reciprocal, ("cos", "sin", "tan", "cosh", "sinh", "tanh"))
    gamma, erf, erfc = map(_special, ("gamma", "erf", "erfc"))

    def log(self, base: Any = None) -> Any:
        value = _elementary("log")(self)
        return value if base is None else value / self.parent()(base).log()

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        if not isinstance(self, Batch):
            return exponent.parent()(self) ** exponent
        if isinstance(exponent, GrassmannNumber):
            return exponent.__rpow__(self)
        base = self._values
        power = self.parent()(exponent)._values
        is_real = not np.iscomplexobj(base) and (np.all(base >= 0) or np.all(power == np.round(power.real)))
        return numbers_of(self.parent()).decode(np.power(base if is_real else base + 0j, power))

    def __rpow__(self, base: object) -> Batch:
        return self.parent()(base) ** self

    def _single(self, what: str) -> Any:
        """Return a constant as an element of ``CDF``. For any other batch, the error names the use ``what``."""
        if np.ndim(self._values):
            raise BranchError(what)
        return CDF(complex(self._values))

    def __bool__(self) -> bool:
        return bool(self._single("a branch"))

    def _richcmp_(self, other: Batch, op: int) -> bool:
        relation = (operator.lt, operator.le, operator.eq, operator.ne, operator.gt, operator.ge)[op]
        return relation(self._single("a comparison"), other._single("a comparison"))

    def __hash__(self) -> int:
        return hash(self._single("a cache or a dictionary"))

    def __complex__(self) -> complex:
        return complex(self._single("a conversion to a number"))

    def __float__(self) -> float:
        return float(self._single("a conversion to a number"))

    def __int__(self) -> int:
        return int(float(self))

    def _symbolic_(self, ring: Parent) -> Any:
        return ring(self._single(f"a conversion to {ring}"))

    _mpfr_ = _real_double_ = _complex_mpfr_field_ = _symbolic_

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> RingElement:
        if method != "__call__" or options or ufunc.nout != 1:
            return NotImplemented
        if any(as_element(x) is None or isinstance(x, GrassmannNumber) for x in inputs):
            return NotImplemented
        operands = [self.parent()(x) for x in inputs]
        # Our own methods come first, because they leave the real axis and take the branches of CDF.
        if ufunc is np.power:
            return operands[0].__pow__(*operands[1:])
        if len(inputs) == 1 and ufunc.__name__ in vars(Batch):
            return getattr(operands[0], ufunc.__name__)()
        values = ufunc(*(_real_if_possible(x._values) for x in operands))
        if values.dtype == bool:
            raise BranchError("a comparison")
        return numbers_of(self.parent()).decode(values)

    def _repr_(self) -> str:
        return f"<{np.size(self._values)} values>" if np.ndim(self._values) else repr(self._single("printing"))

    def _latex_(self) -> str:
        return rf"\text{{{self!r}}}"


class BatchField(UniqueRepresentation, Field):
    """
    The ring of batches of complex doubles.

    An integral inside an integrand has other points than the outer one, and so a field of another ``depth``.
    """

    Element = Batch

    def __init__(self, depth: int) -> None:
        self._depth = depth
        Field.__init__(self, self, category=Fields())

    def _repr_(self) -> str:
        return "Batches of complex doubles" + (f" at depth {self._depth}" if self._depth else "")

    def _raw_form(self) -> BatchNumbers:
        return BatchNumbers(self)

    def _element_constructor_(self, value: object) -> Batch:
        if isinstance(value, GrassmannNumber):
            if any(raw_form(value).data):
                raise TypeError(f"{value!s:.60} has a nilpotent part, so it is not a number: take its body")
            return self(value.body())
        if isinstance(value, Batch):
            value = value._single("an integral inside an integrand")
        refuse_variables(value)
        if as_element(value) is None:
            raise TypeError(f"{value!s:.60} is not a number")
        number = complex(CDF(value))
        return self.element_class(self, number if number.imag else number.real)

    def _coerce_map_from_(self, other: object) -> bool:
        if isinstance(other, type):
            return issubclass(other, (int, float, complex, np.number))
        if not isinstance(other, Parent) or other not in Rings() or isinstance(other, ExteriorAlgebra):
            return False
        # Symbols, polynomials and batches of another depth are let in, so that the error can name them.
        if rings.is_symbolic(other) or isinstance(other, BatchField):
            return True
        if rings.is_commutative(other) and rings.variables(other) and other.base_ring() is not self:
            return True
        return other is RadicalField() or rings.is_floating_point(other) or CDF.has_coerce_map_from(other)

    def _matrix_determinant(self, matrix: Matrix) -> Batch:
        """Return the determinant at each point, without an elimination whose pivots would branch on a batch."""
        rows = [[matrix[i, j]._values for j in range(matrix.ncols())] for i in range(matrix.nrows())]
        return numbers_of(self).decode(numbers_of(self).determinant(rows))

    def _an_element_(self) -> Batch:
        return self(2)

    def characteristic(self) -> Integer:
        return CDF.characteristic()

    def precision(self) -> int:
        return 53

    def is_exact(self) -> bool:
        return False
