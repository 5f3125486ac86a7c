r"""
The constant in Schur's orthogonality relations, for each family

Each function returns `(c, n)` for the constant `c \pi^n` of the simple module with the highest weight ``top``. The
constant is zero exactly when the weight is atypical.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, product
from math import factorial

from sage.misc.misc_c import prod
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp.algebras.weights import shifted_weight
from sage_uosp.integration.volumes import schur_scale


def _quotient_of_differences(x: Sequence[Rational], y: Sequence[Rational]) -> Rational:
    r"""Return `\prod (y_p - x_q)` over the Vandermonde products `\prod_{i < j} (x_i - x_j)` of `x` and of `y`."""
    mixed = prod(b - a for a, b in product(x, y))
    if not mixed:
        return QQ.zero()
    return QQ(mixed) / prod(a - b for row in (x, y) for a, b in combinations(row, 2))


def orthosymplectic_constant(k1: int, k2: int, top: Sequence[Rational]) -> tuple[Rational, int]:
    r"""Return the constant for `\mathrm{UOSp}(k_1|2k_2)`, from the squares of the shifted weight `(s, t)`."""
    m = k1 // 2
    s, t = shifted_weight(k1, k2, top[:m], top[m:])
    scale, power = schur_scale(k1, k2)
    quotient = _quotient_of_differences([a * a for a in s], [b * b for b in t])
    if not quotient:
        return QQ.zero(), power
    return scale * quotient / prod(s if k1 % 2 else t), power


def unitary_constant(p: int, q: int, top: Sequence[Rational]) -> tuple[Rational, int]:
    r"""Return the constant for `\mathrm{U}(p|q)`, from the shifted weight `(x, y)`."""
    x = [a + p - 1 - n for n, a in enumerate(top[:p])]
    y = [n - b for n, b in enumerate(top[p:])]
    sign = (-1) ** (p * q + q * (q - 1) // 2)
    scale = sign * 2**p * prod(map(factorial, range(q)))
    return scale * _quotient_of_differences(x, y), p * (p + 1) // 2 - p * q
