"""
Reading numbers, sizes and lists as users type them
"""

from __future__ import annotations

import numbers
from collections.abc import Iterator, Mapping, Set, Sized
from itertools import islice
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.sets.family import AbstractFamily
from sage.structure.element import Element
from sage.structure.parent import Parent

#: The largest bosonic or fermionic size of a group or an algebra.
MAX_SIZE = 1000

# No argument is a longer list. The bound ends the reading of an endless iterator.
_MAX_LENGTH = 10**7


def as_rational(value: Any, what: str) -> Any:
    """
    Return ``value`` as a Sage rational; a float stands for the simplest fraction that rounds to it.

    EXAMPLES::

        sage: from sage_uosp.base.arguments import as_rational
        sage: as_rational(0.1, 'the weight')
        1/10
        sage: as_rational(pi, 'the weight')
        Traceback (most recent call last):
        ...
        ValueError: the weight must be a rational number, not pi
    """
    if isinstance(value, (bool, np.bool_)) or not isinstance(value, (numbers.Number, Element)):
        raise TypeError(f"{what} must be a number, not {value!r}")
    try:
        if isinstance(value, (int, np.integer)):
            return QQ(int(value))
        if isinstance(value, np.floating):
            return RealField(np.finfo(type(value)).nmant + 1)(float(value)).simplest_rational()
        if isinstance(value, (complex, np.complexfloating)) and not value.imag:
            return as_rational(value.real, what)
        if not isinstance(value, Element) and isinstance(value, numbers.Rational):
            return QQ(int(value.numerator)) / int(value.denominator)
        return QQ(value)
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        raise ValueError(f"{what} must be a rational number, not {value!r}") from None


def as_integer(value: Any, what: str, minimum: int | None = None) -> int:
    """
    Return ``value`` as a Python integer that is at least ``minimum``.

    EXAMPLES::

        sage: from sage_uosp.base.arguments import as_integer
        sage: as_integer(4.0, 'the degree')
        4
        sage: as_integer(-1, 'the degree', minimum=0)
        Traceback (most recent call last):
        ...
        ValueError: the degree must be at least 0, not -1
    """
    try:
        number = int(ZZ(as_rational(value, what)))
    except (TypeError, ValueError) as error:
        kind = ValueError if isinstance(value, (numbers.Real, np.floating)) else type(error)
        raise (TypeError if isinstance(value, bool) else kind)(f"{what} must be an integer, not {value!r}") from None
    if minimum is not None and number < minimum:
        raise ValueError(f"{what} must be at least {minimum}, not {number}")
    return number


def as_list(values: Any, what: str, length: int | None = None) -> list[Any]:
    """
    Return a new list of the entries of a list, tuple, vector, partition or array.

    EXAMPLES::

        sage: from sage_uosp.base.arguments import as_list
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
    result = list(islice(entries, (_MAX_LENGTH if length is None else length) + 1))
    if length is None and len(result) > _MAX_LENGTH:
        raise ValueError(f"{what} has more than {_MAX_LENGTH} entries")
    if length is not None and len(result) != length:
        found = len(result) if len(result) < length else len(values) if isinstance(values, Sized) else "more"
        raise ValueError(f"{what} must have {length} {'entry' if length == 1 else 'entries'}, not {found}")
    return result


def _iterator(values: Any) -> Iterator[Any] | None:
    """Return an iterator over ``values``, or ``None`` if they are no list, even though they may iterate."""
    # Numbers of Sage such as polynomials iterate over their coefficients, and rings over their elements.
    is_number = isinstance(values, Element) and hasattr(values.parent(), "characteristic")
    is_set = isinstance(values, (Set, Parent)) and not (isinstance(values, AbstractFamily) and values.is_finite())
    if is_number or is_set or isinstance(values, (str, bytes, Mapping)):
        return None
    try:
        return iter(values)
    except TypeError:
        return None


def as_size(value: Any, what: str) -> int:
    """
    Return ``value`` as a size between 0 and ``MAX_SIZE``.

    EXAMPLES::

        sage: from sage_uosp.base.arguments import as_size
        sage: as_size(10^6, 'the bosonic size')
        Traceback (most recent call last):
        ...
        ValueError: the bosonic size 1000000 is past the limit of 1000
    """
    size = as_integer(value, what, minimum=0)
    if size > MAX_SIZE:
        raise ValueError(f"{what} {size} is past the limit of {MAX_SIZE}")
    return size


def orthosymplectic_sizes(bosonic: Any, fermionic: Any) -> tuple[int, int]:
    """
    Return `(k_1, k_2)` for the superdimension `(k_1|2k_2)`.

    EXAMPLES::

        sage: from sage_uosp.base.arguments import orthosymplectic_sizes
        sage: orthosymplectic_sizes(3, 4)
        (3, 2)
        sage: orthosymplectic_sizes(2, 3)
        Traceback (most recent call last):
        ...
        ValueError: the fermionic size must be even, not 3: the sizes are (k1, 2*k2), bosonic first;
        did you mean (3, 2)?
    """
    k1, n = as_size(bosonic, "the bosonic size"), as_size(fermionic, "the fermionic size")
    if n % 2:
        hint = "" if k1 % 2 else f"; did you mean ({n}, {k1})?"
        raise ValueError(f"the fermionic size must be even, not {n}: the sizes are (k1, 2*k2), bosonic first{hint}")
    return k1, n // 2
