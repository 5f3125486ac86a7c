r"""
Integrals of monomials by the unitary Weingarten function

Over `\mathrm{U}(p|q)`, a product of `n` entries of `u` and `n` entries of `u^{-1}` has the integral

.. MATH::

    \lim_{M \to p - q} \mathrm{vol}(M) \sum \pm \mathrm{Wg}(\mu; M).

The sum is over the ways to arrange the factors in cycles that alternate between `u` and `u^{-1}`, in which the row of
each factor is the column of the next, and `\mu` lists half their lengths. For `q = 0` see B. Collins and P. Śniady,
Comm. Math. Phys. 264 (2006). For `q > 0` the formula is checked on cases, not proved.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from math import factorial
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp._core.masks import ordered_product
from sage_uosp._core.partitions import character, partitions
from sage_uosp.integration.volumes import leading_unitary_volume
from sage_uosp.integration.weingarten import _MAX_REMAINDERS, _cycle_code, _limit_weight

#: Whether a factor is an entry of the inverse, its row and its column.
Factor = tuple[bool, int, int]


@lru_cache(maxsize=256)
def _weingarten(p: int, q: int, size: int) -> dict[int, Rational]:
    r"""Return the limit of `\mathrm{vol}(M) \mathrm{Wg}(M)`, without its power of `\pi`, by cycle code."""
    (volume, _, order), shapes = leading_unitary_volume(p, q), partitions(size, size)
    weights = [(shape, w) for shape in shapes if (w := _limit_weight(shape, p, q, order, lambda i, j: p - q + j - i))]
    weights = [(shape, w * volume * character(shape, (1,) * size) / factorial(size)) for shape, w in weights]
    return {sum(map(_cycle_code, mu)): sum(w * character(shape, mu) for shape, w in weights) for mu in shapes}


class UnitaryIntegrals:
    r"""
    The integrals of monomials over `\mathrm{U}(p|q)`, without the power of `\pi` that they share with the volume.

    EXAMPLES::

        sage: K = UnitarySupergroup(3)
        sage: K.integral(lambda u: (u[0, 0] * u[0, 0].conjugate())^2, normalized=True)  # indirect doctest
        1/6
    """

    def __init__(self, p: int, q: int) -> None:
        self._p, self._q = p, q
        self._counts: dict[tuple[Factor, ...], dict[int, int]] = {}

    def _is_odd(self, factor: Factor) -> bool:
        return (factor[1] < self._p) != (factor[2] < self._p)

    def plain(self, monomial: Iterable[tuple[int, int]]) -> Rational:
        """
        Return the integral of an ordered product of entries ``(i, j)`` and of conjugates ``(~i, ~j)``.

        EXAMPLES::

            sage: from sage_uosp.integration.unitary_weingarten import UnitaryIntegrals
            sage: UnitaryIntegrals(1, 1).plain([(0, 0), (-1, -1)])
            2
        """
        factors = [(True, -1 - j, -1 - i) if i < 0 else (False, i, j) for i, j in monomial]
        for side in (False, True):
            rows, columns = (Counter(x[1 + k] for x in factors if x[0] == side ^ k) for k in (0, 1))
            if rows != columns:
                return QQ.zero()
        odd = list(filter(self._is_odd, factors))
        sign = ordered_product(map(sorted(odd).index, odd))[1]
        # Each factor is a supertrace with an odd or even source, and an entry of the inverse is a signed conjugate.
        flips = len(odd) // 2 + sum((j >= self._p) + (is_inverse and j < self._p <= i) for is_inverse, i, j in factors)
        if len(self._counts) > _MAX_REMAINDERS:
            self._counts.clear()
        weights, counts = _weingarten(self._p, self._q, len(factors) // 2), self._cycle_counts(tuple(sorted(factors)))
        return sum((weights[code] * count for code, count in counts.items()), QQ.zero()) * sign * (-1) ** flips

    def _cycle_counts(self, factors: tuple[Factor, ...]) -> dict[int, int]:
        """Return the signed number of arrangements of each cycle type, from the cycle through the first factor."""
        if not factors:
            return {0: 1}
        if factors not in self._counts:
            (_, row, column), counts = factors[0], defaultdict[int, int](int)
            walks = {(factors[1:], row): -1 if column >= self._p else 1}
            for half_length in range(1, len(factors) // 2 + 1):
                walks = self._extend(walks, True)
                for (rest, end), weight in walks.items():
                    for code, count in self._cycle_counts(rest).items() if end == column and weight else ():
                        counts[code + _cycle_code(half_length)] += weight * count
                walks = self._extend(walks, False)
            self._counts[factors] = counts
        return self._counts[factors]

    def _extend(self, walks: dict[tuple[Any, int], int], is_inverse: bool) -> dict[tuple[Any, int], int]:
        """Add one factor to each walk, which is its unused factors and its last row."""
        longer: dict[tuple[Any, int], int] = defaultdict(int)
        for (rest, end), weight in walks.items():
            passed = 1
            for n, factor in enumerate(rest if weight else ()):
                is_odd = self._is_odd(factor)
                if factor[0] == is_inverse and factor[2] == end:
                    longer[rest[:n] + rest[n + 1 :], factor[1]] += passed * weight if is_odd else weight
                passed = -passed if is_odd else passed
        return longer
