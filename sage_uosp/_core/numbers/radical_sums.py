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
from sage_uosp._core.support.progress import with_progress_if_long

Sum = dict[int, RingElement]

#: The mask of atom 0, which is `i`.
I_MASK = 1
IMAGINARY_UNIT: Sum = {I_MASK: QQ.one()}

#: Integers with more bits are not factored beyond their small primes; what remains becomes a nested atom.
_FACTORED_BITS = 120
#: The bound on those small primes.
_SMALL_PRIMES = 10**5
#: A sum that is not in normal form is compared with the simplest fraction that agrees with it to this many bits, if the
#: denominator of that has fewer than that many.
_GUESSING_BITS = 256
_GUESSED_DENOMINATOR_BITS = 100

# The atoms of this session: the square of each, which is an integer or a sum, and the number of each by its square.
_squares: list[Any] = [-1]
_atoms: dict[Any, int] = {-1: 0}
_registering = threading.Lock()


def _atom(square: Any) -> int:
    """Return the mask of the atom whose square is this prime or this sum. A new atom gets the next bit."""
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
    # The atoms that two terms share give their square. An integer goes into the coefficient at once. A square with
    # nested atoms is a sum, so the terms that need it are collected first, and multiplied by it at the end.
    by_shared_atoms: dict[int, Sum] = {0: {}}
    plain = by_shared_atoms[0]
    work = len(x) * len(y)
    limits.ROOT_PAIRS.check(work, "a product of sums of square roots has {} pairs of terms")
    for left, c in with_progress_if_long(x.items(), len(x), work, "multiplying roots"):
        for right, d in y.items():
            value = c * d
            part = plain
            shared = left & right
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
    """Return the square of the product of the atoms in ``mask``."""
    integer, nested = radicands(mask)
    return reduce(multiply, nested, {0: QQ(integer)})


def rank(masks: Iterable[int]) -> int:
    """
    Return how many of these products of roots are independent, if a common factor does not count.

    That is the dimension of the affine span of the masks, as vectors over the field with two elements.
    """
    basis: list[int] = []
    first = None
    for mask in masks:
        if first is None:
            first = mask
        rest = mask ^ first
        for vector in basis:
            rest = min(rest, rest ^ vector)  # This clears the highest bit of the vector.
        if rest:
            basis.append(rest)
    return len(basis)


def split(x: Sum, atom: int) -> tuple[Sum, Sum]:
    """Return `a` and `b` with `x = a + b r`, where `r` is the root with the mask ``atom``."""
    a = {mask: c for mask, c in x.items() if not mask & atom}
    b = {mask ^ atom: c for mask, c in x.items() if mask & atom}
    return a, b


def flip(x: Sum, atom: int) -> Sum:
    """Return ``x`` with the sign of one root changed; for atom 0 this is the complex conjugate."""
    return {mask: -c if mask & atom else c for mask, c in x.items()}


def _last_atom(x: Sum) -> int:
    """Return the mask of the latest atom of ``x``. It occurs in the square of no other atom of ``x``."""
    return 1 << (max(x).bit_length() - 1)


def _norm(a: Sum, b: Sum, atom: int) -> Sum:
    """Return `(a + b r)(a - b r) = a^2 - b^2 r^2`, where `r` is the root with the mask ``atom``."""
    return subtract(multiply(a, a), multiply(multiply(b, b), _square(atom)))


@lru_cache(maxsize=1 << 12)
def _root_interval(mask: int, precision: int) -> RingElement:
    """Return an interval around the product of the atoms in ``mask``, which must not hold `i`."""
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
    value = interval(x, precision)
    while value.contains_zero() or (value.relative_diameter() << bits) > 1:
        precision *= 2
        value = interval(x, precision)
    return value


def sign(x: Sum) -> int:
    """Return the sign of the real sum ``x``."""
    if not x:
        return 0
    if len(x) == 1:
        (c,) = x.values()
        return 1 if c > 0 else -1
    for precision in (64, 1024):
        value = interval(x, precision)
        if not value.contains_zero():
            return 1 if value > 0 else -1

    # Here x = a + b r with r > 0. If a and b have opposite signs, a^2 - b^2 r^2 tells which term is larger.
    atom = _last_atom(x)
    a, b = split(x, atom)
    sign_a = sign(a)
    sign_b = sign(b)
    if sign_a * sign_b < 0:
        return sign_a * sign(_norm(a, b, atom))
    return sign_a if sign_a else sign_b


def is_zero(x: Sum) -> bool:
    """Return whether ``x`` is zero."""
    if len(x) <= 1 or is_independent(x):
        return not x
    real, imaginary = split(x, I_MASK)
    return sign(real) == 0 and sign(imaginary) == 0


def as_rational(x: Sum) -> Rational | None:
    """Return ``x`` if it is a rational that is quickly found."""
    if is_independent(x):
        return x.get(0, QQ.zero()) if set(x) <= {0} else None
    real, imaginary = split(x, I_MASK)
    guess = approximate(real, _GUESSING_BITS).simplest_rational()
    if not is_zero(imaginary) or guess.denominator().nbits() >= _GUESSED_DENOMINATOR_BITS:
        return None
    return guess if is_zero(subtract(real, constant(guess))) else None


def inverse(x: Sum) -> Sum:
    """Return ``1 / x``, by `1/(a + b r) = (a - b r)/(a^2 - b^2 r^2)` for the last atom `r`."""
    if is_zero(x):
        raise ZeroDivisionError("division by zero")
    if not max(x):
        return {0: ~x[0]}
    if len(x) > limits.INVERTED_ROOTS.value:
        limits.INVERTED_ROOTS.check(rank(x), "the sum to be inverted has {} independent square roots")
    atom = _last_atom(x)
    a, b = split(x, atom)
    partner = flip(x, atom)
    if is_zero(partner):  # A nested atom may depend on the others. Then a = b r, and x = 2a.
        return inverse(scale(a, 2))
    return multiply(partner, inverse(_norm(a, b, atom)))


@lru_cache(maxsize=1 << 12)
def _integer_root(n: RingElement) -> Sum:
    """Return the square root of a positive integer, as an integer times a product of atoms."""
    factors = n.factor() if n.nbits() <= _FACTORED_BITS else n.factor(limit=_SMALL_PRIMES)
    outside = ZZ.one()
    mask = 0
    for base, power in factors:
        if base.is_square():
            base = base.isqrt()
            power *= 2
        outside *= base ** (power // 2)
        if power % 2:
            is_prime = base.nbits() <= _FACTORED_BITS and base.is_prime()
            square = int(base) if is_prime else {0: QQ(base)}
            mask |= _atom(square)
    return {mask: QQ(outside)}


def _denested_root(x: Sum, new_primes: bool) -> Sum | None:
    r"""
    Return the root of the positive sum ``x`` if it needs no new nested atom, and ``None`` otherwise.

    Let `x = a + b r` with the last atom `r`. If `n^2 = a^2 - b^2 r^2` and `y^2 = (a + n)/2`, then
    `(y + b r / 2y)^2 = x`. The root of a rational that is no square is taken only if ``new_primes`` is true.
    """
    if not max(x):
        # The root of p/q is sqrt(p q)/q.
        denominator = x[0].denominator()
        radicand = x[0].numerator() * denominator
        if radicand.is_square():
            return {0: radicand.isqrt() / denominator}
        if new_primes and radicand.nbits() <= _FACTORED_BITS:
            return scale(_integer_root(radicand), ~denominator)
        return None
    atom = _last_atom(x)
    a, b = split(x, atom)
    norm = _norm(a, b, atom)
    if sign(norm) <= 0:
        return None
    n = _denested_root(norm, new_primes=len(x) > 2)
    # The recursion ends because n may hold only atoms of x that come before r.
    if n is None or support(n) & ~support(x) or support(n) >= atom:
        return None
    y = _denested_root(scale(add(a, n), QQ((1, 2))), new_primes)
    if y is None:
        return None
    half_b_r = multiply(b, {atom: QQ((1, 2))})
    return add(y, multiply(half_b_r, inverse(y)))


def square_root(x: Sum) -> Sum:
    """Return the principal square root of ``x``."""
    real, imaginary = split(x, I_MASK)
    if sign(imaginary):
        # sqrt(x) = (x + |x|) / sqrt(2 (Re x + |x|))
        modulus = square_root(_norm(real, imaginary, I_MASK))
        denominator = square_root(scale(add(real, modulus), 2))
        return multiply(add(x, modulus), inverse(denominator))
    real_sign = sign(real)
    if real_sign == 0:
        return {}
    if real_sign < 0:
        return multiply(IMAGINARY_UNIT, square_root(scale(real, -1)))
    return _positive_root(real)


def _positive_root(x: Sum) -> Sum:
    """Return the root of a positive sum: that of its rational content, times a denested root or a nested atom."""
    if not all(map(is_rational_coefficient, x.values())):
        return {0: AA(algebraic(x)).sqrt()}
    content = abs(gcd(list(x.values())))
    root_of_content = scale(_integer_root(content.numerator() * content.denominator()), ~content.denominator())
    if not max(x):
        return root_of_content
    primitive = scale(x, ~content)
    root = None
    if rank(primitive) <= limits.INVERTED_ROOTS.value:
        root = _denested_root(primitive, new_primes=True)
    if not root:
        root = {_atom(primitive): QQ.one()}
    return multiply(root_of_content, root)


@lru_cache(maxsize=1 << 12)
def _algebraic_root(mask: int) -> RingElement:
    """Return the product of the atoms in ``mask``, of which there is at least one, in ``QQbar``."""
    lowest = mask & -mask
    if mask != lowest:
        return _algebraic_root(lowest) * _algebraic_root(mask ^ lowest)
    integer, nested = radicands(mask)
    square = algebraic(nested[0]) if nested else QQbar(integer)
    return square.sqrt()


def algebraic(x: Sum) -> RingElement:
    """Return ``x`` in ``QQbar``."""
    terms = [QQbar(c) * _algebraic_root(mask) if mask else QQbar(c) for mask, c in x.items()]
    while len(terms) > 1:  # A balanced sum keeps Sage's recursion over the expression shallow.
        halved = [first + second for first, second in zip(terms[::2], terms[1::2])]
        if len(terms) % 2:
            halved.append(terms[-1])
        terms = halved
    return terms[0] if terms else QQbar.zero()
