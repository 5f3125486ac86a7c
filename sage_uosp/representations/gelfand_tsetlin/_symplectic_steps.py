r"""
The matrix elements between `\mathfrak{sp}(2n)` and `\mathfrak{sp}(2n - 2)`

Sort 0 and the entries of the two shifted highest weights into the *ends* `b_1 < a_1 \le b_2 < \cdots < a_n`. Under the
`\mathfrak{sp}(2)` of the first pair of rows, the multiplicity space is a tensor product of `n` *sites*, with the
doubled spins `a_i - b_i - 1`. They are coupled one after the other. At each site ``k`` lines are joined, and ``p``
lines of the earlier sites and ``q`` of the new one go on. The vector is `[zw]^k` times the polarization of `z_1^u
z_2^v`, where `u` and `v` count the *ups* and the *downs*.

An end is shifted by a spinor that is fused with its site. On its way there, the spinor passes other sites with the
R-matrix of Yang. To lower an end, it passes them all and is reflected.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import prod
from typing import NamedTuple

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import ONE, Row, replaced

#: The coefficient for each new tuple of joined lines and each change, 1 or -1, of the doubled total spin.
Reduced = dict[tuple[Row, int], RingElement]


class Site(NamedTuple):
    b: int
    a: int
    p: int
    q: int
    k: int


class Coupling(NamedTuple):
    """The vector of a multiplicity space that three rows of a pattern stand for."""

    ends: Row
    joins: Row
    ups: int
    downs: int


def sites(ends: Row, joins: Row, spin: int = 0) -> list[Site]:
    result = []
    for b, a, k in zip(ends[::2], ends[1::2], joins):
        result.append(Site(b, a, spin - k, a - b - 1 - k, k))
        spin += a - b - 1 - 2 * k
    return result


@lru_cache(maxsize=1 << 14)
def coupling(upper: Row, between: Row, lower: Row) -> Coupling:
    """Return the vector of three rows. The row between splits each site into ups and downs; a down joins a later up."""
    ends, joins, ups, downs = tuple(sorted(x // 2 for x in (0, *upper, *lower))), [], 0, 0
    for b, a, x in zip(ends[::2], ends[1::2], reversed(between)):
        joins.append(k := min(downs, x // 2 - b))
        ups, downs = ups + x // 2 - b - k, downs + a - 1 - x // 2 - k
    return Coupling(ends, tuple(joins), ups, downs)


@lru_cache(maxsize=1 << 14)
def row_between(ends: Row, joins: Row, ups: int) -> Row:
    row = []
    for b, _, p, _, k in reversed(sites(ends, joins)):
        row.append(2 * (b + k + max(ups - p, 0)) + 1)
        ups = min(ups, p)
    return tuple(row)


def _recoupled(c: RingElement, p: int, q: int, k: int, inner: int) -> Iterator[tuple[int, RingElement]]:
    """Yield each change of the coupled spin, and ``c`` times its weight, when the first spin changes by ``inner``."""
    if inner > 0 or k:
        yield 1, c if inner > 0 else -c * k
    if q if inner > 0 else p:
        yield -1, (c * q if inner > 0 else c * p * (p + q + k + 1)) / (p + q) / (p + q + 1)


def _through(passed: Sequence[Site], u: int, terms: Reduced) -> Reduced:
    """Let a spinor with the spectral parameter ``u`` pass some sites."""
    for b, a, p, q, k in passed:
        weights = {(1, 1): u - b - k, (1, -1): u - a - p, (-1, 1): u - b + p + 1, (-1, -1): u - a + k + 1}
        terms = {
            ((*joins, k + (inner - outer) // 2), outer): value * weights[inner, outer]
            for (joins, inner), c in terms.items()
            for outer, value in _recoupled(c, p, q, k, inner)
        }
        # A generator also lowers the last ends, and for them the spinor passes the sites twice.
        limits.SPINOR_PATHS.check(len(terms) ** 2 // 4, "a step of a symplectic row is a sum over about {} paths")
    return terms


@lru_cache(maxsize=1 << 14)
def shift(ends: Row, joins: Row, place: int, e: int, one: RingElement = ONE) -> Reduced:
    """Return the reduced matrix elements of the spinor that adds ``e``, 1 or -1, to one end."""
    i, end, own, path = place // 2, ends[place], e if place % 2 else -e, sites(ends, joins)
    if e > 0:
        _, _, p, q, k = path[i]
        fused = {((*joins[:i], k + (own - out) // 2), out): own * out * c for out, c in _recoupled(one, q, p, k, own)}
        return _through(path[i + 1 :], end, fused)
    terms: Reduced = defaultdict(int)
    for (middle, outer), c in _through(path, -end, {((), 1): -((-one) ** len(path)) / (2 * end)}).items():
        *passed, (_, _, p, q, k) = sites(ends, middle[: i + 1], 1)
        closing = {(1, 1): 1, (1, -1): -q, (-1, 1): p, (-1, -1): k * (p + q + k + 1)}
        for (first, inner), value in _through(passed, end - 1, {((), -1): c}).items():
            if factor := closing[inner, own]:
                terms[(*first, k + (inner + own) // 2, *middle[i + 1 :]), outer] += value * factor
    return dict(terms)


def spinor_component(ups: int, downs: int, change: int, is_up: bool) -> tuple[int, int]:
    """Return the coefficient and the new number of ups, when an up or a down changes the doubled spin."""
    if change > 0:
        return 1, ups + is_up
    return (downs, ups) if is_up else (-ups, ups - 1)


def _row_scale(row: Sequence[RingElement], p: int, e: int) -> RingElement:
    """Return the factor that the scale of the highest vectors gives to a step of a symplectic highest weight."""
    x = row[p] - (e < 0)
    return e * (prod([x - y for y in row[p + 1 :]], start=ONE) / prod([x + 1 - y for y in row[:p]])) ** e


def odd_step(above: Sequence[RingElement], row: Sequence[RingElement], p: int, e: int) -> RingElement:
    """Return the reduced matrix element with which the odd generators add ``e`` to an entry of the last row `t`."""
    others = [y - e * above[p] for y in (*above[:p], *above[p + 1 :])]
    return QQ(-1) ** (sum(row[:p]) + len(row) * (e < 0)) / prod(others) * _row_scale(row, p, e)


def symplectic_step(row: Sequence[RingElement], p: int, e: int) -> RingElement:
    """Return the reduced matrix element with which the generators of the pair above add ``e`` to an entry."""
    x, others = row[p], [*row[:p], *row[p + 1 :]]
    factors = [x - y for y in others]
    if e < 0:
        factors += [x, x - 1, *((x + y) * (x + y - 1) for y in others)]
    return -e * _row_scale(row, p, e) / prod(factors)


def moved_end(ends: Row, entry: int, e: int) -> tuple[int, Row]:
    """Return the place of the end that changes with an entry of the raw form, and the new ends, which are sorted."""
    place = ends.index(entry // 2) + (ends.count(entry // 2) - 1) * (e > 0)
    return place, replaced(ends, place, ends[place] + e)


def pair_step(ups: RingElement, downs: RingElement, change: int) -> RingElement:
    """Return the coefficient with which the sp(2) of the first pair adds ``change``, 1, 0 or -1, to the ups."""
    return downs if change > 0 else ups if change < 0 else ups - downs


def own_pair(vector: Coupling, change: int) -> dict[Row, Rational]:
    """Return the coefficient of each new row between, under an element of the sp(2) of the first pair."""
    ends, joins, ups, downs = vector
    value = pair_step(ups, downs, change)
    return {row_between(ends, joins, ups + change): QQ(value)} if value else {}
