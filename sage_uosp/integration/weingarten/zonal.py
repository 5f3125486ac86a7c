r"""
Sums of zonal polynomials in the basis of power sums

``SymmetricFunctions(QQ).zonal()`` gives the same numbers, and the tests compare with it. Its first use alone takes
many times as long as an integral of degree ten, so the two triangular systems are solved here, on tuples.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from itertools import combinations
from math import prod
from typing import Any

from sage.rings.rational_field import QQ

from sage_uosp._core.support.partitions import Shape, shapes_of


def _as_shape(parts: list[int]) -> Shape:
    """Return the partition with these parts, of which some may be zero."""
    return tuple(sorted(filter(None, parts), reverse=True))


@cache
def _laplace_beltrami(mu: Shape) -> tuple[int, tuple[tuple[Shape, int], ...]]:
    r"""
    Return the coefficients of `m_\mu` in the images of `m_\mu` and of the higher `m_\nu` under this operator.

    The `m_\mu` are the monomial symmetric functions. Each `\nu` comes from `\mu` by moving boxes from one row to an
    earlier one. The first coefficient is given up to a constant that depends only on the size.
    """
    raised: dict[Shape, int] = defaultdict(int)
    for i, j in combinations(range(len(mu)), 2):
        for moved in range(1, mu[j] + 1):
            nu = list(mu)
            nu[i] += moved
            nu[j] -= moved
            raised[_as_shape(nu)] += nu[i] - nu[j]
    diagonal = sum(part * (part - i) for i, part in enumerate(mu))
    return diagonal, tuple(raised.items())


def _monic_zonal(shape: Shape) -> dict[Shape, Any]:
    r"""Return the eigenfunction `m_\lambda + \dots` of the Laplace-Beltrami operator in the monomial basis."""
    eigenvalue, _ = _laplace_beltrami(shape)
    coefficients = {shape: QQ.one()}
    for mu in shapes_of(sum(shape)):
        if mu < shape:
            diagonal, raised = _laplace_beltrami(mu)
            total = sum(weight * coefficients[nu] for nu, weight in raised if nu in coefficients)
            if total:
                coefficients[mu] = total / (eigenvalue - diagonal)
    return coefficients


@cache
def _power_sum(mu: Shape) -> dict[Shape, int]:
    r"""Return `p_\mu` in the monomial basis."""
    if not mu:
        return {(): 1}
    result: dict[Shape, int] = defaultdict(int)
    for nu, coefficient in _power_sum(mu[1:]).items():
        # In p_r m_nu, the number r is added to one part of nu, or is a new part.
        for part in {0, *nu}:
            parts = [*nu, 0]
            parts[parts.index(part)] += mu[0]
            result[_as_shape(parts)] += coefficient * parts.count(part + mu[0])
    return result


def _upper_hook_product(shape: Shape) -> int:
    """Return the product of `2(a + 1) + l` over the boxes of a shape, where `a` is the arm and `l` the leg of a box."""
    result = 1
    for i, part in enumerate(shape):
        for j in range(part):
            arm = part - j - 1
            leg = sum(lower > j for lower in shape[i + 1 :])
            result *= 2 * (arm + 1) + leg
    return result


def spherical_sum(size: int, weight: Callable[[Shape], Any]) -> dict[Shape, Any]:
    r"""
    Return the non-zero values of `\mu \mapsto \sum_\lambda w(\lambda) f^{2\lambda} \omega^\lambda_\mu / (2k - 1)!!`.

    The sum is over the partitions of `k`, which is ``size``, and `w` is ``weight``. The `\omega^\lambda` are the zonal
    spherical functions on pairings of `2k` points, and `f^{2\lambda}` is the dimension of a Specht module.

    EXAMPLES:

    The orthogonal Weingarten function of `\mathrm{O}(3)` on four points::

        sage: from sage_uosp.integration.weingarten.zonal import spherical_sum
        sage: spherical_sum(2, {(2,): 1/(3*5), (1, 1): 1/(3*2)}.get)
        {(1, 1): 2/15, (2,): -1/30}
    """
    shapes = shapes_of(size)
    # First sum the zonal polynomials in the monomial basis.
    monomials = dict.fromkeys(shapes, QQ.zero())
    for shape in shapes:
        factor = weight(shape) * QQ((1, _upper_hook_product(shape)))
        if factor:
            for mu, coefficient in _monic_zonal(shape).items():
                monomials[mu] += factor * coefficient
    # The power sums are triangular in that basis, so they are split off from the lowest shape upwards.
    values = {}
    for mu in reversed(shapes):
        power_sum = _power_sum(mu)
        coefficient = monomials[mu] / power_sum[mu]
        if coefficient:
            for nu, count in power_sum.items():
                monomials[nu] -= coefficient * count
            # The other factors make the order of the centralizer of a permutation with the cycle type 2 mu.
            values[mu] = coefficient * power_sum[mu] * prod(mu) * 2 ** len(mu)
    return values
