r"""
The squared norms in the closed basis of patterns

The *product formula* for a squared norm has Gamma functions of sums and differences of entries, and some linear factors
and signs. Each factor belongs to one row, to two neighbouring rows, or to a multiplicity space. The formula is only
ever divided by that for another pattern, so that each Gamma function leaves a rising factorial, even at a pole.

It is the whole norm for `k_2 \le 2`, and ``_gram_blocks.py`` has the rest. The symbols are those of
``_bosonic_steps.py`` and ``_symplectic_steps.py``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations, product
from math import ceil
from typing import NamedTuple

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.weights import Row
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import HALF
from sage_uosp.representations.gelfand_tsetlin._symplectic_steps import CoupledVector, coupled_vector

#: ``(x, n, exponent)`` stands for a power of the rising factorial x (x + 1) ... (x + n - 1).
RisingFactorial = tuple[Rational, int, int]


class NormFactor(NamedTuple):
    r"""
    A power of `\Gamma(x)`, or of `x` itself.

    In an atypical chain a small `\epsilon` is added to every `t`, and so ``slope`` times `\epsilon` to `x`.
    """

    x: Rational
    exponent: int
    is_gamma: bool = True
    slope: int = 0


def _rising_factorials(new: Iterable[NormFactor], old: Iterable[NormFactor]) -> list[RisingFactorial]:
    r"""
    Return the quotient of two products whose factors correspond, as powers of rising factorials.

    A factor 0 in one of them stands for a multiple of `\epsilon`, and is replaced by its slope.
    """
    factorials = []
    for (x, exponent, is_gamma, slope), (y, _, _, _) in zip(new, old):
        if x == y:
            continue
        # Each (start, stop, power) is a power of Gamma(stop) / Gamma(start).
        if not is_gamma:
            quotients = [(x, x + 1, exponent), (y, y + 1, -exponent)]
        elif x > y:
            quotients = [(y, x, exponent)]
        else:
            quotients = [(x, y, -exponent)]
        for start, stop, power in quotients:
            if start <= 0 < stop and start in ZZ:
                # The negative factors, the slope in place of 0, and the positive factors.
                factorials += [(start, int(-start), power), (slope, 1, power), (1, int(stop - 1), power)]
            else:
                factorials.append((start, int(stop - start), power))
    return factorials


def _ratio(new: Iterable[NormFactor], old: Iterable[NormFactor]) -> Rational:
    """Return the quotient of two products whose factors correspond. Integers are multiplied, and divided only once."""
    factorials = _rising_factorials(new, old)
    work = sum(length for _, length, _ in factorials)
    limits.NORM_FACTORS.check(work, "a squared norm has {} factors")
    numerators = [ZZ.one()]
    denominators = [ZZ.one()]
    for start, length, exponent in with_progress_if_long(factorials, len(factorials), work, "norm"):
        # For start = a/b, the factorial is a (a + b) (a + 2b) ... over a power of b.
        start = QQ(start)
        a, b = start.numerator(), start.denominator()
        upper = prod(map(ZZ, range(a, a + length * b, b))) ** abs(exponent)
        lower = b ** (length * abs(exponent))
        if exponent < 0:
            upper, lower = lower, upper
        numerators.append(upper)
        denominators.append(lower)
    return prod(numerators) / prod(denominators)


def _sign_factor(n: int) -> NormFactor:
    """Return the factor `(-1)^n`."""
    return NormFactor(-1 if n % 2 else 1, 1, is_gamma=False)


def _entries_with_slopes(d: int, row: Row) -> list[tuple[Rational, int]]:
    """Return the entries of a raw row of the size ``d``, each `s_q` with the slope 0 and each `t_p` with 1."""
    return [(QQ(x) / 2, 0 if place < d // 2 else 1) for place, x in enumerate(row)]


@lru_cache(maxsize=1 << 12)
def _bosonic_row_factors(d: int, row: Row) -> list[NormFactor]:
    r"""
    Return the factors of one row of the size `d > 0`.

    Two entries give `(x^2 - y^2)^{\mp 1}`, with the lower sign if just one is a `t`. For odd `d` each `s_q` gives
    `1/s_q`, and for even `d` each `t_p` gives `1/t_p`. If `\lfloor (d + 1)/2 \rfloor + k_2` is even, each entry `x`
    gives the sign `(-1)^{\lfloor x \rfloor}`.
    """
    m = d // 2
    entries = _entries_with_slopes(d, row)
    factors = []
    for (x, x_slope), (y, y_slope) in combinations(entries, 2):
        exponent = -1 if x_slope == y_slope else 1
        factors.append(NormFactor(x + y, exponent, False, x_slope + y_slope))
        factors.append(NormFactor(x - y, exponent, False, x_slope - y_slope))

    divisors = entries[:m] if d % 2 else entries[m:]
    factors += [NormFactor(x, -1, False, 1) for x, _ in divisors]

    k2 = len(row) - m
    if ((d + 1) // 2 + k2) % 2 == 0:
        factors.append(_sign_factor(sum(x.floor() for x, _ in entries)))
    return factors


@lru_cache(maxsize=1 << 12)
def _bosonic_pair_factors(d: int, upper: Row, lower: Row) -> list[NormFactor]:
    r"""
    Return the factors of two neighbouring rows, of which the lower one has the size ``d``.

    An entry `x` of the upper row and an entry `y` of the lower one give
    `(\Gamma(x + y + 1/2) \, \Gamma(x - y + 1/2))^{\mp 1}`, with the lower sign if just one is a `t`. The pairs
    `T_p, t_p` give nothing.
    """
    upper_entries = enumerate(_entries_with_slopes(d + 1, upper))
    lower_entries = enumerate(_entries_with_slopes(d, lower))
    factors = []
    for (i, (x, x_slope)), (j, (y, y_slope)) in product(upper_entries, lower_entries):
        are_both_t = x_slope == y_slope == 1
        if are_both_t and len(upper) - i == len(lower) - j:
            continue
        exponent = -1 if x_slope == y_slope else 1
        factors.append(NormFactor(x + y + HALF, exponent, True, x_slope + y_slope))
        factors.append(NormFactor(x - y + HALF, exponent, True, x_slope - y_slope))
    return factors


def _top_symplectic_row_factors(row: Row) -> Iterator[NormFactor]:
    r"""
    Yield the factors of the row of the size 0, which has `n = k_2` entries and the weight `\lambda`.

    They are `\Gamma(t_p - t_q)^{-2}` for `p < q`, and -1 to the power
    `|\lambda| (|\lambda| + 1)/2 + \sum_p (n + p - 1) t_p`.
    """
    t = [x // 2 for x in row]
    n = len(t)
    for x, y in combinations(t, 2):
        yield NormFactor(x - y, -2)
    boxes = sum(t) - n * (n + 1) // 2
    yield _sign_factor(boxes * (boxes + 1) // 2 + sum((n + p) * x for p, x in enumerate(t)))


def _lower_symplectic_row_factors(row: Row) -> Iterator[NormFactor]:
    r"""
    Yield the factors of a symplectic highest weight below the first.

    They are the inverses of `\Gamma(t_p - t_q)^2 (t_p - t_q)` for `p < q`, and of `\Gamma(x) \Gamma(x + 1)` for each
    `x = t_p` and each `x = t_p + t_q`.
    """
    t = [x // 2 for x in row]
    pairs = list(combinations(t, 2))
    for x, y in pairs:
        yield NormFactor(x - y, -2)
        yield NormFactor(x - y, -1, False)
    for x in t + [x + y for x, y in pairs]:
        yield NormFactor(x, -1)
        yield NormFactor(x + 1, -1)


def _coupling_factors(endpoints: Row, k: int) -> Iterator[NormFactor]:
    r"""
    Yield the factors of a vector `z_1^J` in which two sites have ``k`` contractions, or any number of sites have none.

    With the total spin `J`, their product is

    .. MATH::

        \frac{k! \, (J + k + 1)!}{(J + 1)!} \prod_i \Gamma(a_i - b_i - k) \prod_{i < j} \Gamma(a_i + a_j - k) \,
        \Gamma(a_j - b_i - k) \, \Gamma(b_i + b_j + k + 1) \, \Gamma(b_j - a_i + k + 1).
    """
    intervals = list(zip(endpoints[::2], endpoints[1::2]))
    for b, a in intervals:
        yield NormFactor(a - b - k, 1)
    for (b_i, a_i), (b_j, a_j) in combinations(intervals, 2):
        yield NormFactor(a_i + a_j - k, 1)
        yield NormFactor(a_j - b_i - k, 1)
        yield NormFactor(b_i + b_j + k + 1, 1)
        yield NormFactor(b_j - a_i + k + 1, 1)
    spin = sum(a - b - 1 for b, a in intervals) - 2 * k
    yield NormFactor(k + 1, 1)
    yield NormFactor(spin + k + 2, 1)
    yield NormFactor(spin + 2, -1)


def _multiplicity_space_factors(vector: CoupledVector) -> Iterator[NormFactor]:
    r"""
    Yield the factors of a vector of a multiplicity space: those of its coupling, and `u! \, v! / (u + v)!`.

    With more than two sites the coupling is taken without contractions, and the overlaps make up for that.
    """
    endpoints, contractions, u, v = vector
    k = contractions[1] if len(contractions) == 2 else 0
    yield from _coupling_factors(endpoints, k)
    yield NormFactor(u + 1, 1)
    yield NormFactor(v + 1, 1)
    yield NormFactor(u + v + 1, -1)


def _window_factors(k1: int, start: int, rows: Rows) -> Iterator[NormFactor]:
    """Yield the factors that can change while the outer rows stay, for the rows from the number ``start`` on."""
    for at, row in enumerate(rows[1:], 1):
        d = k1 - start - at  # This is the size of the row, or minus its depth in the symplectic pattern.
        if d > 0:
            yield from _bosonic_pair_factors(d, rows[at - 1], row)
            yield from _bosonic_row_factors(d, row)
        elif d == 0:
            yield from _bosonic_pair_factors(d, rows[at - 1], row)
            yield from _top_symplectic_row_factors(row)
        elif d % 2:
            yield from _multiplicity_space_factors(coupled_vector(*rows[at - 1 : at + 2]))
        else:
            yield from _lower_symplectic_row_factors(row)


def product_ratio(k1: int, start: int, new: Rows, old: Rows) -> Rational:
    """Return the quotient of the product formulas of two patterns that differ in a window from the row ``start``."""
    return _ratio(_window_factors(k1, start, new), _window_factors(k1, start, old))


def norm_sign(k1: int, new: Rows, old: Rows) -> int:
    """Return the sign of the quotient of two squared norms, without multiplying it out."""
    factorials = _rising_factorials(_window_factors(k1, 0, new), _window_factors(k1, 0, old))
    negative_factors = 0
    for start, length, exponent in factorials:
        if start < 0:
            negative_factors += exponent * min(length, ceil(-start))
    return -1 if negative_factors % 2 else 1


def two_site_norm(endpoints: Row, k: int) -> Rational:
    """Return the squared norm of the vector of two sites with ``k`` contractions, over that with none."""
    return _ratio(_coupling_factors(endpoints, k), _coupling_factors(endpoints, 0))
