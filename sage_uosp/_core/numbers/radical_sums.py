r"""
Sums of products of formal square roots

A sum is a dictionary from a bitmask of *atoms* to a real coefficient, which is rational unless the number is not
built from square roots. Atom 0 is `i`. Every other atom is the positive root of a prime or, if it is *nested*, of a sum
over earlier atoms. Roots of distinct primes are linearly independent, so without nested atoms a sum is zero only if it
is empty. Sums are never changed in place once they are returned.
"""

from __future__ import annotations

import threading
from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import Any

from sage.arith.misc import gcd
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp._core.support.masks import indices, support
from sage_uosp._core.support.progress import paced

Sum = dict[int, RingElement]

IMAGINARY_UNIT: Sum = {1: QQ.one()}

#: Integers with more bits are not factored beyond their small primes; what remains becomes a nested atom.
_FACTORED_BITS = 120

_squares: list[Any] = [-1]
_atoms: dict[Any, int] = {-1: 0}
_registering = threading.Lock()


def _atom(square: Any) -> int:
    key = square if isinstance(square, int) else frozenset(square.items())
    with _registering:
        if key not in _atoms:
            _squares.append(square)
            _atoms[key] = len(_squares) - 1
    return 1 << _atoms[key]


@lru_cache(maxsize=1 << 16)
def radicands(mask: int) -> tuple[int, tuple[Sum, ...]]:
    """Return the product of the integer squares of the atoms in ``mask``, and the squares of the nested ones."""
    squares = [_squares[index] for index in indices(mask)]
    integer = 1
    for square in squares:
        if isinstance(square, int):
            integer *= square
    return integer, tuple(square for square in squares if not isinstance(square, int))


def is_rational_coefficient(value: RingElement) -> bool:
    """Return whether a coefficient is held as a rational."""
    return type(value) is Rational


def is_independent(x: Sum) -> bool:
    """Return whether ``x`` is a rational combination of roots of integers, which is a normal form."""
    return all(type(c) is Rational and not radicands(mask)[1] for mask, c in x.items())


def constant(value: RingElement) -> Sum:
    """Return a rational or a real algebraic number as a sum."""
    return {0: value} if value else {}


def add(x: Sum, y: Sum) -> Sum:
    """Return ``x + y``."""
    result = dict(x)
    for mask, c in y.items():
        if mask in result:
            c = result.pop(mask) + c
            if not c:
                continue
        result[mask] = c
    return result


def scale(x: Sum, factor: RingElement) -> Sum:
    """Return ``x`` times a coefficient that is not zero."""
    return {mask: c * factor for mask, c in x.items()}


def subtract(x: Sum, y: Sum) -> Sum:
    """Return ``x - y``."""
    return add(x, scale(y, -1))


def multiply(x: Sum, y: Sum) -> Sum:
    """Return ``x * y``."""
    by_shared_atoms: dict[int, Sum] = {0: {}}
    plain = by_shared_atoms[0]
    work = len(x) * len(y)
    limits.ROOT_PAIRS.check(work, "a product of sums of square roots has {} pairs of terms")
    for left, c in paced(x.items(), len(x), work, "multiplying roots"):
        for right, d in y.items():
            value, part, shared = c * d, plain, left & right
            if shared:
                integer, nested = radicands(shared)
                if nested:
                    part = by_shared_atoms.setdefault(shared, {})
                else:
                    value *= integer
            mask = left ^ right
            part[mask] = part[mask] + value if mask in part else value
    result = {mask: c for mask, c in by_shared_atoms.pop(0).items() if c}
    for shared, part in by_shared_atoms.items():
        result = add(result, multiply(part, _square(shared)))
    return result


@lru_cache(maxsize=1 << 10)
def _square(mask: int) -> Sum:
    integer, nested = radicands(mask)
    return reduce(multiply, nested, {0: QQ(integer)})


def rank(masks: Iterable[int]) -> int:
    """Return how many of these products of roots are independent, if a common factor does not count."""
    basis: list[int] = []
    first = None
    for mask in masks:
        first = mask if first is None else first
        if mask := reduce(lambda rest, other: min(rest, rest ^ other), basis, mask ^ first):
            basis.append(mask)
    return len(basis)


def split(x: Sum, atom: int) -> tuple[Sum, Sum]:
    """Return `a` and `b` with `x = a + b r`, where `r` is the root with the mask ``atom``."""
    return {m: c for m, c in x.items() if not m & atom}, {m ^ atom: c for m, c in x.items() if m & atom}


def flip(x: Sum, atom: int) -> Sum:
    """Return ``x`` with the sign of one root changed; for atom 0 this is the complex conjugate."""
    return {mask: -c if mask & atom else c for mask, c in x.items()}


def _last_atom(x: Sum) -> int:
    return 1 << max(x).bit_length() - 1


def _norm(a: Sum, b: Sum, atom: int) -> Sum:
    return subtract(multiply(a, a), multiply(multiply(b, b), _square(atom)))


@lru_cache(maxsize=1 << 12)
def _root_interval(mask: int, precision: int) -> RingElement:
    integer, nested = radicands(mask)
    square = RealIntervalField(precision)(integer)
    for x in nested:
        square *= abs(interval(x, precision))
    return square.sqrt()


def interval(x: Sum, precision: int) -> RingElement:
    """Return an interval around the real sum ``x``."""
    field = RealIntervalField(precision)
    return sum((field(c) * _root_interval(mask, precision) for mask, c in x.items()), field.zero())


def approximate(x: Sum, bits: int) -> RingElement:
    """Return an interval around the real sum ``x`` whose first ``bits`` bits are certain."""
    if not sign(x):
        return RealIntervalField(bits).zero()
    precision = 64 * (bits // 64 + 2)
    while (value := interval(x, precision)).contains_zero() or value.relative_diameter() << bits > 1:
        precision *= 2
    return value


def sign(x: Sum) -> int:
    """Return the sign of the real sum ``x``."""
    if len(x) <= 1:
        return next((1 if c > 0 else -1 for c in x.values()), 0)
    for precision in (64, 1024):
        value = interval(x, precision)
        if not value.contains_zero():
            return 1 if value > 0 else -1
    atom = _last_atom(x)
    a, b = split(x, atom)
    first, second = sign(a), sign(b)
    return first * sign(_norm(a, b, atom)) if first * second < 0 else first or second


def is_zero(x: Sum) -> bool:
    """Return whether ``x`` is zero."""
    if len(x) <= 1 or is_independent(x):
        return not x
    return not any(map(sign, split(x, 1)))


def as_rational(x: Sum) -> Rational | None:
    """Return ``x`` if it is a rational that is quickly found."""
    if is_independent(x):
        return x.get(0, QQ.zero()) if set(x) <= {0} else None
    real, imaginary = split(x, 1)
    guess = approximate(real, 256).simplest_rational()
    return (
        guess
        if is_zero(imaginary) and guess.denominator().nbits() < 100 and is_zero(subtract(real, constant(guess)))
        else None
    )


def inverse(x: Sum) -> Sum:
    """Return ``1 / x``."""
    if is_zero(x):
        raise ZeroDivisionError("division by zero")
    if not max(x):
        return {0: ~x[0]}
    if len(x) > limits.INVERTED_ROOTS.value:
        limits.INVERTED_ROOTS.check(rank(x), "the sum to be inverted has {} independent square roots")
    atom = _last_atom(x)
    a, b = split(x, atom)
    partner = flip(x, atom)
    if is_zero(partner):
        return inverse(scale(a, 2))
    return multiply(partner, inverse(_norm(a, b, atom)))


@lru_cache(maxsize=1 << 12)
def _integer_root(n: RingElement) -> Sum:
    outside, mask = ZZ.one(), 0
    for base, power in n.factor() if n.nbits() <= _FACTORED_BITS else n.factor(limit=10**5):
        if base.is_square():
            base, power = base.isqrt(), 2 * power
        outside *= base ** (power // 2)
        if power % 2:
            is_prime = base.nbits() <= _FACTORED_BITS and base.is_prime()
            mask |= _atom(int(base) if is_prime else {0: QQ(base)})
    return {mask: QQ(outside)}


def _denested_root(x: Sum, new_primes: bool) -> Sum | None:
    r"""
    Return the root of the positive sum ``x`` if it needs no new nested atom.

    If `n^2 = a^2 - b^2 r^2` and `y^2 = (a + n)/2`, then `(y + b r / 2y)^2 = a + b r`.
    """
    if not max(x):
        numerator = x[0].numerator() * x[0].denominator()
        if numerator.is_square():
            return {0: numerator.isqrt() / x[0].denominator()}
        small = numerator.nbits() <= _FACTORED_BITS
        return scale(_integer_root(numerator), ~x[0].denominator()) if new_primes and small else None
    atom = _last_atom(x)
    a, b = split(x, atom)
    norm = _norm(a, b, atom)
    n = _denested_root(norm, len(x) > 2) if sign(norm) > 0 else None
    if n is None or support(n) & ~support(x) or support(n) >= atom:
        return None
    y = _denested_root(scale(add(a, n), QQ((1, 2))), new_primes)
    return None if y is None else add(y, multiply(multiply(b, {atom: QQ((1, 2))}), inverse(y)))


def square_root(x: Sum) -> Sum:
    """Return the principal square root of ``x``."""
    real, imaginary = split(x, 1)
    if sign(imaginary):
        modulus = square_root(_norm(real, imaginary, 1))
        return multiply(add(x, modulus), inverse(square_root(scale(add(real, modulus), 2))))
    side = sign(real)
    if side <= 0:
        return multiply(IMAGINARY_UNIT, square_root(scale(real, -1))) if side else {}
    if not all(map(is_rational_coefficient, real.values())):
        return {0: AA(algebraic(real)).sqrt()}
    content = abs(gcd(list(real.values())))
    outside = scale(_integer_root(content.numerator() * content.denominator()), ~content.denominator())
    if not max(real):
        return outside
    primitive = scale(real, ~content)
    denested = rank(primitive) <= limits.INVERTED_ROOTS.value and _denested_root(primitive, True)
    return multiply(outside, denested or {_atom(primitive): QQ.one()})


@lru_cache(maxsize=1 << 12)
def _algebraic_root(mask: int) -> RingElement:
    if mask & (mask - 1):
        return _algebraic_root(mask & -mask) * _algebraic_root(mask & (mask - 1))
    integer, nested = radicands(mask)
    return (algebraic(nested[0]) if nested else QQbar(integer)).sqrt()


def algebraic(x: Sum) -> RingElement:
    """Return ``x`` in ``QQbar``."""
    terms = [QQbar(c) * _algebraic_root(mask) if mask else QQbar(c) for mask, c in x.items()]
    while len(terms) > 1:  # A balanced sum keeps Sage's recursion over the expression shallow.
        terms = [sum(terms[k + 1 : k + 2], terms[k]) for k in range(0, len(terms), 2)]
    return terms[0] if terms else QQbar.zero()
