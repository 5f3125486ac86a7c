"""
The reader of numbers, and of the sizes and lists that hold them

Whatever a user types for a number goes through :func:`as_element`. The other functions narrow down its result.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterator, Mapping, Set, Sized
from itertools import islice
from typing import Any

import numpy as np
from sage.categories.rings import Rings
from sage.misc.prandom import getrandbits
from sage.rings.complex_double import CDF
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RealField
from sage.sets.family import AbstractFamily
from sage.structure.element import Element, Expression, InfinityElement, Matrix, ModuleElement, RingElement, Vector
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import SuperMatrixLike

_RINGS = Rings()

#: The extra bits with which a symbolic constant is evaluated for a floating-point field.
_GUARD_BITS = 20


def as_element(value: object, own_precision: bool = False) -> RingElement:
    """
    Return a number of Python, NumPy or Sage as an element of its Sage ring, and ``None`` for anything else.

    Polynomials, symbolic expressions and Grassmann elements are numbers; matrices are not. NumPy's short floats become
    doubles, unless they are to keep their ``own_precision``.
    """
    if isinstance(value, Element):
        is_number = not isinstance(value, (Matrix, SuperMatrixLike)) and value.parent() in _RINGS
        return value if is_number else None
    if isinstance(value, (int, np.integer, np.bool_)):
        return ZZ(int(value))
    if isinstance(value, numbers.Rational):
        return QQ((int(value.numerator), int(value.denominator)))
    if not isinstance(value, numbers.Complex):
        is_symbolic_constant = type(value).__module__ == "sage.symbolic.constants"
        return rings.symbolic_ring()(value) if is_symbolic_constant else None
    bits = np.finfo(type(value)).nmant + 1 if isinstance(value, np.inexact) else rings.DOUBLE_BITS
    if bits == rings.DOUBLE_BITS or (bits < rings.DOUBLE_BITS and not own_precision):
        return RDF(float(value)) if isinstance(value, numbers.Real) else CDF(complex(value))
    return _with_precision(value, bits)


def _with_precision(value: numbers.Complex, bits: int) -> RingElement:
    """Return a real or complex float of NumPy that has ``bits`` bits in Sage's field of that precision, unrounded."""
    field = RealField(bits)
    parts = []
    for part in np.array([value.real, value.imag]):
        exact = QQ(part.as_integer_ratio()) if np.isfinite(part) else float(part)
        parts.append(field(exact))
    return parts[0] if isinstance(value, numbers.Real) else field.complex_field()(*parts)


def unwrapped(value: RingElement, ring: Parent = None) -> RingElement:
    """
    Return the number inside a symbolic expression that is only a number, and any other value as it is.

    If the value is to meet the floating-point field ``ring``, a constant such as ``pi`` is evaluated too.
    """
    if not isinstance(value, Expression):
        return value
    if value.is_numeric():
        return as_element(value.pyobject())
    if rings.is_floating_point(ring) and not value.variables():
        return value.n(ring.precision() + _GUARD_BITS)
    return value


def subexpressions(expression: Expression) -> Iterator[Expression]:
    """Yield a symbolic expression and all its parts, each before its operands."""
    yield expression
    for operand in expression.operands():
        yield from subexpressions(operand)


def leaves(expression: Expression) -> Iterator[Expression]:
    """Yield the numbers, constants and variables of a symbolic expression."""
    return (part for part in subexpressions(expression) if not part.number_of_operands())


def has_floats(expression: Expression) -> bool:
    """Return whether a symbolic expression holds a floating-point number. Its ``is_exact`` fails on Python's."""
    found = (unwrapped(leaf) for leaf in leaves(expression) if leaf.is_numeric())
    return any(number is not None and not number.parent().is_exact() for number in found)


def is_finite_number(number: RingElement) -> bool:
    """Return whether ``number`` is neither infinite nor NaN, and as a symbolic expression holds no such value."""
    if isinstance(number, Expression):
        for leaf in leaves(number):
            if leaf.is_numeric():
                if not is_finite_number(unwrapped(leaf)):
                    return False
            elif leaf.is_infinity() or str(leaf) == "NaN":
                return False
        return True
    if number is not None and rings.is_floating_point(number.parent()):
        return bool(abs(number * 0) < 1)  # The product is 0 for a finite number, and NaN for any other.
    return not isinstance(number, InfinityElement)


def as_number(value: object, what: str, own_precision: bool = False) -> RingElement:
    """Return :func:`as_element` of an argument that must be a finite number, and that :func:`unwrapped`."""
    number = None if isinstance(value, (bool, np.bool_)) else unwrapped(as_element(value, own_precision))
    if number is None:
        raise TypeError(f"{what} must be a number, not {value!r:.60}")
    if not is_finite_number(number):
        raise ValueError(f"{what} must be finite, not {value!s:.60}")
    return number


def as_rational(value: object, what: str) -> Rational:
    """
    Return ``value`` as a Sage rational; a float stands for the simplest fraction that rounds to it.

    EXAMPLES::

        sage: from sage_uosp._core.numbers.user_input import as_rational
        sage: as_rational(0.1, 'the weight')
        1/10
        sage: as_rational(pi, 'the weight')
        Traceback (most recent call last):
        ...
        ValueError: the weight must be a rational number, not pi
    """
    if type(value) in (int, Integer, Rational):
        return QQ(value)
    if isinstance(value, (bool, np.bool_)) or not isinstance(value, (numbers.Number, Element)):
        raise TypeError(f"{what} must be a number, not {value!r}")
    try:
        return converted(as_number(value, what, own_precision=True), QQ)
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        raise ValueError(f"{what} must be a rational number, not {value!r}") from None


def as_integer(value: object, what: str, minimum: int | None = None) -> int:
    """
    Return ``value`` as a Python integer that is at least ``minimum``.

    EXAMPLES::

        sage: from sage_uosp._core.numbers.user_input import as_integer
        sage: as_integer(4.0, 'the degree')
        4
        sage: as_integer(-1, 'the degree', minimum=0)
        Traceback (most recent call last):
        ...
        ValueError: the degree must be at least 0, not -1
    """
    try:
        integer = value if isinstance(value, Integer) or type(value) is int else ZZ(as_rational(value, what))
    except (TypeError, ValueError) as error:
        message = f"{what} must be an integer, not {value!r}"
        if isinstance(value, bool):
            raise TypeError(message) from None
        if isinstance(value, (numbers.Real, np.floating)):
            raise ValueError(message) from None
        raise type(error)(message) from None
    number = int(integer)
    if minimum is not None and number < minimum:
        raise ValueError(f"{what} must be at least {minimum}, not {number}")
    return number


def as_seed(seed: object) -> int:
    """Return a seed for NumPy. Without one it follows Sage's ``set_random_seed``."""
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    return int(getrandbits(63)) if seed is None else as_integer(seed, "the seed", minimum=0)


def as_index(index: object, size: int) -> int:
    """Return the position of a row or a column of a square matrix. A negative one counts from the end."""
    place = as_integer(index, "an index")
    if not -size <= place < size:
        raise IndexError(f"there is no index {place} in a matrix with {size} rows")
    return int(place) % size


def as_list(values: object, what: str, length: int | None = None) -> list[Any]:
    """
    Return a new list of the entries of a list, tuple, vector, partition or array.

    EXAMPLES::

        sage: from sage_uosp._core.numbers.user_input import as_list
        sage: as_list(vector([2, 1]), 'the top row')
        [2, 1]
        sage: as_list((2, 1), 'the top row', length=3)
        Traceback (most recent call last):
        ...
        ValueError: the top row must have 3 entries, not 2
    """
    entries = _iterator(values)
    if entries is None:
        raise TypeError(f"{what} must be a list, not {type(values).__name__} {values!s:.40}")
    most = limits.LIST_LENGTH.value if length is None else length
    result = list(islice(entries, most + 1))
    if length is None and len(result) > most:
        raise limits.LIST_LENGTH.error(f"{what} has more than {most} entries")
    if length is not None and len(result) != length:
        if len(result) < length:
            found = str(len(result))
        elif isinstance(values, Sized):
            found = str(len(values))
        else:
            found = "more"
        noun = "entry" if length == 1 else "entries"
        raise ValueError(f"{what} must have {length} {noun}, not {found}")
    return result


def _iterator(values: object) -> Iterator[Any] | None:
    """Return an iterator over ``values``, or ``None`` if they are no list, even though they may iterate."""
    # Polynomials and the vectors of modules iterate over their terms, and rings over their elements.
    is_sum = isinstance(values, ModuleElement) and not isinstance(values, (Vector, Matrix))
    is_set = isinstance(values, (Set, Parent)) and not (isinstance(values, AbstractFamily) and values.is_finite())
    if is_sum or is_set or isinstance(values, (str, bytes, Mapping)):
        return None
    try:
        return iter(values)  # type: ignore[call-overload]
    except TypeError:
        return None


def as_size(value: object, what: str) -> int:
    """
    Return ``value`` as a size between 0 and the limit on rows.

    EXAMPLES::

        sage: from sage_uosp._core.numbers.user_input import as_size
        sage: as_size(10^6, 'the bosonic size')
        Traceback (most recent call last):
        ...
        SizeLimitError: the bosonic size is 1000000, past the limit of 1000: use a smaller size
    """
    size = as_integer(value, what, minimum=0)
    limits.SIZE.check(size, what + " is {}")
    return size


def orthosymplectic_sizes(bosonic: object, fermionic: object) -> tuple[int, int]:
    """
    Return `(k_1, k_2)` for the superdimension `(k_1|2k_2)`.

    EXAMPLES::

        sage: from sage_uosp._core.numbers.user_input import orthosymplectic_sizes
        sage: orthosymplectic_sizes(3, 4)
        (3, 2)
        sage: orthosymplectic_sizes(2, 3)
        Traceback (most recent call last):
        ...
        ValueError: the fermionic size must be even, not 3: the sizes are (k1, 2*k2), bosonic first;
        did you mean (3, 2)?
    """
    k1 = as_size(bosonic, "the bosonic size")
    n = as_size(fermionic, "the fermionic size")
    if n % 2:
        hint = "" if k1 % 2 else f"; did you mean ({n}, {k1})?"
        raise ValueError(f"the fermionic size must be even, not {n}: the sizes are (k1, 2*k2), bosonic first{hint}")
    return k1, n // 2


def as_tolerance(value: object, what: str = "the tolerance") -> Rational:
    """Return ``value`` as a rational that is not negative."""
    tolerance = as_rational(value, what)
    if tolerance < 0:
        raise ValueError(f"{what} must not be negative, but it is {value}")
    return tolerance
