r"""
The squared norms in the closed basis of patterns

A squared norm is a product of Gamma functions of sums and differences of entries. It is only ever divided by the norm
of another pattern, so that each Gamma function leaves a rising factorial, even at a pole.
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
from sage_uosp._core.support.progress import paced
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import HALF, Row, Rows
from sage_uosp.representations.gelfand_tsetlin._symplectic_steps import Coupling, coupling


class NormFactor(NamedTuple):
    """A power of `x` or of Gamma(x). In an atypical chain, ``slope`` times a small number is added to `x`."""

    x: Rational
    exponent: int
    is_gamma: bool = True
    slope: int = 0


def _spans(new: Iterable[NormFactor], old: Iterable[NormFactor]) -> list[tuple[Rational, int, int]]:
    """Return the quotient of two products whose factors correspond, as rising factorials with their exponents."""
    spans = []
    for (x, n, is_gamma, slope), (y, *_) in zip(new, old):
        if x == y:
            continue
        for start, stop, power in (
            ([(y, x, n)] if x > y else [(x, y, -n)]) if is_gamma else [(x, x + 1, n), (y, y + 1, -n)]
        ):
            if start <= 0 < stop and start in ZZ:
                spans += [(start, int(-start), power), (slope, 1, power), (1, int(stop - 1), power)]
            else:
                spans.append((start, int(stop - start), power))
    return spans


def _ratio(new: Iterable[NormFactor], old: Iterable[NormFactor]) -> Rational:
    spans, upper, lower = _spans(new, old), [ZZ.one()], [ZZ.one()]
    work = sum(length for _, length, _ in spans)
    limits.NORM_FACTORS.check(work, "a squared norm has {} factors")
    for start, length, n in paced(spans, len(spans), work, "norm"):
        first, step = QQ(start).numerator(), QQ(start).denominator()
        (upper if n > 0 else lower).append(prod(map(ZZ, range(first, first + length * step, step))) ** abs(n))
        (lower if n > 0 else upper).append(step ** (length * abs(n)))
    return prod(upper) / prod(lower)


def _sign(exponent: int) -> NormFactor:
    return NormFactor(-1 if exponent % 2 else 1, 1, False)


def _graded(d: int, row: Row) -> list[tuple[Rational, int]]:
    return [(QQ(x) / 2, 1 if place < d // 2 else -1) for place, x in enumerate(row)]


@lru_cache(maxsize=1 << 12)
def _bosonic_row(d: int, row: Row) -> list[NormFactor]:
    entries, is_alternating = _graded(d, row), ((d + 1) // 2 + len(row) - d // 2) % 2 == 0
    factors = [
        NormFactor(x + sign * y, -a * b, False, (a < 0) + sign * (b < 0))
        for ((x, a), (y, b)), sign in product(combinations(entries, 2), (1, -1))
    ]
    factors += [NormFactor(x, -1, False, 1) for x, a in entries if (a > 0) == (d % 2 == 1)]
    return [*factors, _sign(is_alternating * sum(x // 2 for x in row))]


@lru_cache(maxsize=1 << 12)
def _bosonic_pair(d: int, upper: Row, lower: Row) -> list[NormFactor]:
    """Return the factors of two neighbouring rows, of which the lower one has the size ``d``."""
    return [
        NormFactor(x + sign * y + HALF, -a * b, True, (a < 0) + sign * (b < 0))
        for (i, (x, a)), (j, (y, b)) in product(enumerate(_graded(d + 1, upper)), enumerate(_graded(d, lower)))
        if a > 0 or b > 0 or len(upper) - i != len(lower) - j
        for sign in (1, -1)
    ]


def _symplectic_row(row: Row, is_top: bool) -> Iterator[NormFactor]:
    entries = [x // 2 for x in row]
    yield from (NormFactor(x - y, -2) for x, y in combinations(entries, 2))
    if is_top:
        size = sum(entries) - len(row) * (len(row) + 1) // 2
        yield _sign(size * (size + 1) // 2 + sum((len(row) + p) * x for p, x in enumerate(entries)))
        return
    yield from (NormFactor(x - y, -1, False) for x, y in combinations(entries, 2))
    for x in (*entries, *map(sum, combinations(entries, 2))):
        yield from (NormFactor(x, -1), NormFactor(x + 1, -1))


def _coupled(ends: Row, k: int) -> Iterator[NormFactor]:
    """Yield the factors of a vector without downs, in which two sites have ``k`` joined lines, or more sites none."""
    pairs = list(zip(ends[::2], ends[1::2]))
    spin = sum(a - b - 1 for b, a in pairs) - 2 * k
    yield from (NormFactor(a - b - k, 1) for b, a in pairs)
    for (b, a), (d, c) in combinations(pairs, 2):
        yield from (NormFactor(x, 1) for x in (a + c - k, c - b - k, b + d + k + 1, d - a + k + 1))
    yield from (NormFactor(k + 1, 1), NormFactor(spin + k + 2, 1), NormFactor(spin + 2, -1))


def _symplectic_level(vector: Coupling) -> Iterator[NormFactor]:
    ends, joins, ups, downs = vector
    yield from _coupled(ends, joins[1] if len(joins) == 2 else 0)
    yield from (NormFactor(ups + 1, 1), NormFactor(downs + 1, 1), NormFactor(ups + downs + 1, -1))


def _factors(k1: int, start: int, rows: Rows) -> Iterator[NormFactor]:
    """Yield the factors that can change while the outer rows stay, for the rows from the number ``start`` on."""
    for at, row in enumerate(rows[1:], 1):
        if (d := k1 - start - at) >= 0:
            yield from _bosonic_pair(d, rows[at - 1], row)
            yield from _bosonic_row(d, row) if d else _symplectic_row(row, True)
        elif d % 2:
            yield from _symplectic_level(coupling(*rows[at - 1 : at + 2]))
        else:
            yield from _symplectic_row(row, False)


def product_ratio(k1: int, start: int, new: Rows, old: Rows) -> Rational:
    """Return the quotient of two squared norms, without the overlaps in the blocks."""
    return _ratio(_factors(k1, start, new), _factors(k1, start, old))


def norm_sign(k1: int, new: Rows, old: Rows) -> int:
    """Return the sign of the quotient of two squared norms, without multiplying it out."""
    spans = _spans(_factors(k1, 0, new), _factors(k1, 0, old))
    return -1 if sum(n * min(length, ceil(-start)) for start, length, n in spans if start < 0) % 2 else 1


def two_sites(ends: Row, k: int) -> Rational:
    """Return the squared norm of the vector of two sites with ``k`` joined lines, over that with none."""
    return _ratio(_coupled(ends, k), _coupled(ends, 0))
