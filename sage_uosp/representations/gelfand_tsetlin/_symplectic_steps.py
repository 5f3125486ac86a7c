r"""
The matrix elements between `\mathfrak{sp}(2n)` and `\mathfrak{sp}(2n - 2)`

Three consecutive rows of a symplectic pattern are the highest weight of `\mathfrak{sp}(2n)`, a row *between*, and the
highest weight of `\mathfrak{sp}(2n - 2)`. The row between labels a basis of the multiplicity space, on which the
`\mathfrak{sp}(2)` of the first pair of rows of the defining matrix acts. All spins below are doubled, so that the spin
`J` has the dimension `J + 1`.

**The multiplicity space.** Sort 0 and the entries `t_p` of both highest weights plus `\rho` into

.. MATH::

    0 = b_1 < a_1 \le b_2 < a_2 \le \cdots \le b_n < a_n.

These are the *endpoints* of `n` intervals. Under `\mathfrak{sp}(2)` the space is a tensor product with one factor, or
*site*, of the spin `r_i = a_i - b_i - 1` for each interval.

**Its basis.** The spins are coupled one after the other, by the rule of Clebsch and Gordan:

.. MATH::

    J_0 = 0, \qquad J_i = J_{i - 1} + r_i - 2k_i.

If the spin `J` is the space of the forms of the degree `J` in two variables, then `k_i` is the number of
*contractions*: a form of the degree `J_i` is polarized into the degrees `p = J_{i - 1} - k_i` in `z` and
`q = r_i - k_i` in `w`, and multiplied by `(z_1 w_2 - z_2 w_1)^{k_i}`. A basis vector is given by the `k_i` and by a
monomial `z_1^u z_2^v` of the degree `J_n`, whose weight is `u - v`.

**The operators.** A generator that changes one of the two highest weights adds `e = \pm 1` to an endpoint `c`. On the
multiplicity space it acts through a *spinor* `A^e(c)`, a tensor operator of the spin 1. By the theorem of Wigner and
Eckart an entry of it is a reduced matrix element, :func:`reduced_spinor`, times a :func:`spinor_component`. The spinor
is fused with the site of `c`, and on its way it passes other sites with the R-matrix of Yang. To lower an endpoint, it
passes them all and is reflected.

The formulas take numbers or symbols. The manual states them, on its page about the basis of patterns.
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
from sage_uosp.algebras.weights import Row
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import ONE, replaced

#: Reduced matrix elements: the coefficient for each new tuple of the k_i and each change, 1 or -1, of the last J_i.
ReducedElements = dict[tuple[Row, int], RingElement]


class Site(NamedTuple):
    """The endpoints `b_i` and `a_i` of a site, and the numbers `p = J_{i - 1} - k_i`, `q = r_i - k_i` and `k_i`."""

    b: int
    a: int
    p: int
    q: int
    k: int


class CoupledVector(NamedTuple):
    r"""A basis vector of a multiplicity space: `(b_1, a_1, \ldots, a_n)`, the `k_i`, and the monomial `z_1^u z_2^v`."""

    endpoints: Row
    contractions: Row
    u: int
    v: int


def sites(endpoints: Row, contractions: Row, spin: int = 0) -> list[Site]:
    """Return the first sites, one for each of the `k_i` that are given. They are coupled to `J_0`, the ``spin``."""
    result = []
    for b, a, k in zip(endpoints[::2], endpoints[1::2], contractions):
        r = a - b - 1
        result.append(Site(b, a, spin - k, r - k, k))
        spin += r - 2 * k
    return result


@lru_cache(maxsize=1 << 14)
def coupled_vector(upper: Row, between: Row, lower: Row) -> CoupledVector:
    r"""
    Return the basis vector that three raw rows stand for.

    From its end, the row between has one entry `x_i + 1/2` in each interval, with `b_i \le x_i < a_i`. That gives the
    site the monomial with the exponents `u_i = x_i - b_i` and `v_i = a_i - 1 - x_i`. As in a tensor product of crystals
    of `\mathfrak{sl}(2)`, each `z_1` of a site is contracted with a `z_2` of the earlier sites while one is left.
    """
    endpoints = tuple(sorted(x // 2 for x in (0, *upper, *lower)))
    contractions = []
    u = v = 0
    for b, a, entry in zip(endpoints[::2], endpoints[1::2], reversed(between)):
        x = entry // 2
        k = min(v, x - b)
        contractions.append(k)
        u += x - b - k
        v += a - 1 - x - k
    return CoupledVector(endpoints, tuple(contractions), u, v)


@lru_cache(maxsize=1 << 14)
def row_between(endpoints: Row, contractions: Row, u: int) -> Row:
    """Return the raw row between of a basis vector. This is the inverse of :func:`coupled_vector`."""
    row = []
    for b, _, p, _, k in reversed(sites(endpoints, contractions)):
        # The earlier sites give up to p of the factors z_1, and this one the rest.
        x = b + k + max(u - p, 0)
        row.append(2 * x + 1)
        u = min(u, p)
    return tuple(row)


def _recoupled(c: RingElement, p: int, q: int, k: int, change: int) -> Iterator[tuple[int, RingElement]]:
    r"""
    Yield each change of `J = J_i = p + q`, with ``c`` times its recoupling coefficient, if `J_{i - 1}` has a change.

    For the ``change`` 1 the coefficients of `J + 1` and `J - 1` are 1 and `q / J(J + 1)`. For the change -1 they are
    `-k` and `p (J + k + 1) / J(J + 1)`. A coefficient that is zero is left out.
    """
    if change > 0:
        yield 1, c
        if q:
            yield -1, c * q / (p + q) / (p + q + 1)
    else:
        if k:
            yield 1, -c * k
        if p:
            yield -1, c * p * (p + q + k + 1) / (p + q) / (p + q + 1)


def _passing(passed: Sequence[Site], w: int, terms: ReducedElements) -> ReducedElements:
    """
    Return the reduced matrix elements after a spinor with the spectral parameter ``w`` has passed some more sites.

    At the site `i`, let `J_{i - 1}` change by ``before`` and `J_i` by ``after``. Then `k_i` changes by half their
    difference, and the term gets the recoupling coefficient and a factor from the R-matrix, which is linear in ``w``.
    """
    for b, a, p, q, k in passed:
        r_matrix = {(1, 1): w - b - k, (1, -1): w - a - p, (-1, 1): w - b + p + 1, (-1, -1): w - a + k + 1}
        terms = {
            ((*contractions, k + (before - after) // 2), after): value * r_matrix[before, after]
            for (contractions, before), c in terms.items()
            for after, value in _recoupled(c, p, q, k, before)
        }
        # A generator also lowers the last endpoints, and for them the spinor passes the sites twice.
        limits.SPINOR_PATHS.check(len(terms) ** 2 // 4, "a step of a symplectic row is a sum over about {} paths")
    return terms


def _raising_spinor(endpoints: Row, contractions: Row, place: int, one: RingElement) -> ReducedElements:
    """
    Return the reduced matrix elements of `A^+(c)`, for the endpoint `c` at a place.

    The spinor changes the spin `r_i` of the site of `c`. That is recoupled to `J_i` as a change of `J_{i - 1}` would
    be, with `p` and `q` exchanged, and with the product of the two changes as a sign. Then the spinor passes the later
    sites with `w = c`.
    """
    i = place // 2
    site_change = 1 if place % 2 else -1
    all_sites = sites(endpoints, contractions)
    _, _, p, q, k = all_sites[i]
    fused = {
        ((*contractions[:i], k + (site_change - after) // 2), after): site_change * after * c
        for after, c in _recoupled(one, q, p, k, site_change)
    }
    return _passing(all_sites[i + 1 :], endpoints[place], fused)


def _lowering_spinor(endpoints: Row, contractions: Row, place: int, one: RingElement) -> ReducedElements:
    """
    Return the reduced matrix elements of `A^-(c)`, for the endpoint `c` at a place.

    The spinor starts as `J_0 = 1`, with the coefficient `-(-1)^n / 2c`, and passes all `n` sites with `w = -c`. That
    decides the change of `J_n`. Then `J_0` goes back to 0, and the spinor passes the sites before that of `c` again,
    with `w = c - 1`. It ends in the site of `c`, whose spin `r_i` it changes while `J_i` stays.
    """
    i = place // 2
    site_change = -1 if place % 2 else 1
    endpoint = endpoints[place]
    all_sites = sites(endpoints, contractions)
    start = -((-one) ** len(all_sites)) / (2 * endpoint)
    reflected = _passing(all_sites, -endpoint, {((), 1): start})

    terms: ReducedElements = defaultdict(int)
    for (halfway, total_change), c in reflected.items():
        *earlier_sites, (_, _, p, q, k) = sites(endpoints, halfway[: i + 1], spin=1)
        # The factor at the site of the endpoint, by the changes of J_{i - 1} and of r_i.
        fusion = {(1, 1): 1, (1, -1): -q, (-1, 1): p, (-1, -1): k * (p + q + k + 1)}
        for (earlier, before), value in _passing(earlier_sites, endpoint - 1, {((), -1): c}).items():
            factor = fusion[before, site_change]
            if factor:
                new = (*earlier, k + (before + site_change) // 2, *halfway[i + 1 :])
                terms[new, total_change] += value * factor
    return dict(terms)


@lru_cache(maxsize=1 << 14)
def reduced_spinor(endpoints: Row, contractions: Row, place: int, e: int, one: RingElement = ONE) -> ReducedElements:
    """
    Return the reduced matrix elements of the spinor that adds ``e``, 1 or -1, to the endpoint at a place.

    They lie in the ring of ``one``.
    """
    if e > 0:
        return _raising_spinor(endpoints, contractions, place, one)
    return _lowering_spinor(endpoints, contractions, place, one)


def spinor_component(u: int, v: int, spin_change: int, raises_weight: bool) -> tuple[int, int]:
    r"""
    Return the coefficient and the new `u` when a component of a spinor acts on `z_1^u z_2^v`.

    The component that raises the weight `u - v` is `z_1` if the spin `u + v` rises, and `\partial_2` if it falls. The
    other component is `z_2` or `-\partial_1`.
    """
    if spin_change > 0:
        return (1, u + 1) if raises_weight else (1, u)
    return (v, u) if raises_weight else (-u, u - 1)


def _scale_factor(t: Sequence[RingElement], p: int, e: int) -> RingElement:
    r"""
    Return the factor that the scale of the highest vectors gives to a step of a symplectic highest weight.

    With `x` the smaller of `t_p` and `t_p + e`, it is `e (\prod_{q > p} (x - t_q) / \prod_{q < p} (x + 1 - t_q))^e`.
    """
    x = t[p] if e > 0 else t[p] - 1
    later = prod([x - y for y in t[p + 1 :]], start=ONE)
    earlier = prod([x + 1 - y for y in t[:p]])
    return e * (later / earlier) ** e


def odd_step(above: Sequence[RingElement], row: Sequence[RingElement], p: int, e: int) -> RingElement:
    r"""
    Return the factor of the spinor with which the odd generators of the last bosonic row add ``e`` to `\tau_p`.

    The ``row`` `\tau` has the size 0, and the row `T` ``above`` it the size 1. The factor is :func:`_scale_factor`
    times `(-1)^{\sum_{q < p} \tau_q} / \prod_{q \ne p} (T_q - e T_p)`, with the further sign `(-1)^{k_2}` for `e = -1`.
    """
    exponent = sum(row[:p])
    if e < 0:
        exponent += len(row)
    denominator = prod([y - e * above[p] for y in (*above[:p], *above[p + 1 :])])
    return QQ(-1) ** exponent / denominator * _scale_factor(row, p, e)


def symplectic_step(t: Sequence[RingElement], p: int, e: int) -> RingElement:
    r"""
    Return the factor of the two spinors with which a generator between neighbouring pairs adds ``e`` to `t_p`.

    The row `t` is the highest weight that the two pairs share, plus `\rho`. The factor is `-e` times
    :func:`_scale_factor`, over `\prod_{q \ne p} (t_p - t_q)`. For `e = -1` it is also divided by
    `t_p (t_p - 1) \prod_{q \ne p} (t_p + t_q)(t_p + t_q - 1)`.
    """
    x = t[p]
    others = [*t[:p], *t[p + 1 :]]
    divisors = [x - y for y in others]
    if e < 0:
        divisors += [x, x - 1]
        divisors += [(x + y) * (x + y - 1) for y in others]
    return -e * _scale_factor(t, p, e) / prod(divisors)


def moved_endpoint(endpoints: Row, entry: int, e: int) -> tuple[int, Row]:
    """Return the place of the endpoint that changes by ``e`` with an entry of a raw row, and the new endpoints."""
    endpoint = entry // 2
    place = endpoints.index(endpoint)
    if e > 0:
        # Of two equal endpoints the later one rises, so that they stay sorted.
        place += endpoints.count(endpoint) - 1
    return place, replaced(endpoints, place, endpoint + e)


def sp2_coefficient(u: RingElement, v: RingElement, change: int) -> RingElement:
    r"""
    Return the coefficient with which the `\mathfrak{sp}(2)` of the first pair adds ``change`` to `u` in `z_1^u z_2^v`.

    The changes 1, -1 and 0 belong to `z_1 \partial_2`, `z_2 \partial_1` and `z_1 \partial_1 - z_2 \partial_2`.
    """
    if change > 0:
        return v
    if change < 0:
        return u
    return u - v


def sp2_image(vector: CoupledVector, change: int) -> dict[Row, Rational]:
    """Return the coefficient of each new row between, under the element of :func:`sp2_coefficient`."""
    endpoints, contractions, u, v = vector
    coefficient = sp2_coefficient(u, v, change)
    if not coefficient:
        return {}
    return {row_between(endpoints, contractions, u + change): QQ(coefficient)}
