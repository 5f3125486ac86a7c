r"""
Integrals of monomials by the orthogonal Weingarten function

Over both components of `\mathrm{UOSp}(k_1|2k_2)`, a monomial of degree `2k` in the entries has the integral

.. MATH::

    \lim_{M \to k_1 - 2k_2} \mathrm{vol}(M) \sum_{\pi, \sigma} \mathrm{Wg}(\pi, \sigma; M)\, a(\pi)\, b(\sigma).

Here `\pi` pairs up its factors and `a(\pi)` contracts their rows with the metric; `\sigma` and `b` do the same for the
columns. The two pairings join the factors into cycles, and `\mathrm{Wg}` depends only on the lengths of these. So the
pairings are never listed: cycles are removed from the monomial one at a time, and equal remainders are counted once.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from math import factorial, prod
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core import limits
from sage_uosp._core.masks import ordered_product
from sage_uosp._core.partitions import Partition
from sage_uosp.algebras.metric import metric_entry
from sage_uosp.integration.volumes import leading_volume
from sage_uosp.integration.zonal import spherical_sum

#: A product of entries, as their pairs (row, column) in order.
Monomial = tuple[tuple[int, int], ...]

MAX_DEGREE = limits.DEGREE.value

# How many remainders one integral keeps before it forgets them, which bounds its memory.
_MAX_REMAINDERS = 100_000


def _cycle_code(half_length: int) -> int:
    """Return the code of one cycle. Codes add up to the code of a cycle type, with five bits for each multiplicity."""
    return 1 << (5 * half_length)


def _limit_weight(shape: Partition, k1: int, k2: int, order: int, factor: Callable[[int, int], int]) -> Rational:
    """Return one over the product of a factor for each box, where the volume cancels ``order`` zeros."""
    if len(shape) > k1 and shape[k1] > k2:
        return QQ.zero()  # The contraction vanishes on this component.
    factors = [factor(i, j) for i, part in enumerate(shape) for j in range(part)]
    return QQ.one() / prod(filter(None, factors)) if factors.count(0) == order else QQ.zero()


@lru_cache(maxsize=256)
def _weingarten(k1: int, k2: int, size: int, shift: int = 0) -> dict[int, Any]:
    r"""
    Return the limit of `\mathrm{vol}(M) \mathrm{Wg}(M + \mathrm{shift})`, without its power of `\pi`, by cycle code.
    """
    volume, _, order = leading_volume(k1, k2)

    def weight(shape: Partition) -> RingElement:
        return volume * _limit_weight(shape, k1, k2, order, lambda i, j: k1 - 2 * k2 + shift + 2 * j - i)

    return {sum(map(_cycle_code, mu)): value for mu, value in spherical_sum(size, weight).items()}


class MonomialIntegrals:
    r"""
    The integrals of monomials over both components of `\mathrm{UOSp}(k_1|2k_2)`.

    Each is returned as a rational number, without the power of `\pi` that it shares with the volume.

    EXAMPLES::

        sage: from sage_uosp.integration.weingarten import MonomialIntegrals
        sage: MonomialIntegrals(3, 1).plain([(0, 0), (0, 0), (1, 1), (1, 1)])
        -4/3
    """

    def __init__(self, k1: int, k2: int) -> None:
        self._k1, self._k2 = k1, k2
        # For each index i, the one j for which the entry L[j, i] of the metric is not zero, and that entry.
        partners = [metric_entry(k1, i)[0] for i in range(k1 + 2 * k2)]
        self._partners = [(j, metric_entry(k1, j)[1]) for j in partners]
        self._counts: dict[Monomial, dict[int, int]] = {}

    def has_character(self, monomial: Iterable[tuple[int, int]], parity: int) -> bool:
        r"""
        Return whether diagonal elements on either side multiply ``monomial`` by their Berezinian to the ``parity``.

        So it is when each bosonic row and column occurs an even or odd number of times, as ``parity`` says, and the two
        rows or columns of each fermionic pair occur equally often. If not, its integral against that power is zero.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten import MonomialIntegrals
            sage: [MonomialIntegrals(2, 0).has_character([(0, 0), (1, 1)], parity) for parity in (0, 1)]
            [False, True]
        """
        k1 = self._k1
        rows, columns = [0] * len(self._partners), [0] * len(self._partners)
        for i, j in monomial:
            rows[i] += 1
            columns[j] += 1
        return all(
            line[k1::2] == line[k1 + 1 :: 2] and all(count % 2 == parity for count in line[:k1])
            for line in (rows, columns)
        )

    def plain(self, monomial: Iterable[tuple[int, int]]) -> Rational:
        """
        Return the integral of the ordered product of the entries in ``monomial``.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten import MonomialIntegrals
            sage: integrals = MonomialIntegrals(1, 1)
            sage: integrals.plain([(1, 0), (2, 0)]), integrals.plain([(2, 0), (1, 0)])
            (-1, 1)
        """
        factors = tuple(monomial)
        if not self.has_character(factors, 0):
            return QQ.zero()
        k1, size = self._k1, len(self._partners)
        _, sign = ordered_product(i * size + j for i, j in factors if (i < k1) != (j < k1))
        return sign * self._contract(tuple(sorted(factors)), 0) if sign else QQ.zero()

    def against_determinant(self, monomial: Iterable[tuple[int, int]]) -> Rational:
        r"""
        Return the integral of ``monomial`` times the determinant over `\mathrm{O}(k)`, which is the case `k_2 = 0`.

        The mean of `\exp \operatorname{tr} K^T u` is the Bessel function `{}_0F_1(k/2; K^T K/4)` of matrix argument,
        and its mean against `\det u` is `{}_0F_1(k/2 + 1; K^T K/4) \det K / k!`. So one term of the determinant is
        taken out of the monomial, and the rest is contracted with the Weingarten function of dimension `k + 2`.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten import MonomialIntegrals
            sage: MonomialIntegrals(3, 0).against_determinant([(0, 1), (1, 0), (2, 2)])
            -8/3
        """
        factors = tuple(sorted(monomial))
        if not self.has_character(factors, 1):
            return QQ.zero()
        terms = self._without_permutation(factors, ())
        return sum((count * self._contract(rest, 2) for rest, count in terms), QQ.zero()) / factorial(self._k1)

    def _without_permutation(self, factors: Monomial, columns: tuple[int, ...]) -> Iterator[tuple[Monomial, int]]:
        """Yield what is left, with a signed count, when the permutation that starts with ``columns`` is completed."""
        if len(columns) == self._k1:
            yield factors, 1
            return
        for i, j in set(factors):
            if i == len(columns) and j not in columns:
                n = factors.index((i, j))
                weight = factors.count((i, j)) * (-1) ** sum(column > j for column in columns)
                for rest, count in self._without_permutation(factors[:n] + factors[n + 1 :], (*columns, j)):
                    yield rest, weight * count

    def _contract(self, factors: Monomial, shift: int) -> Rational:
        weights = _weingarten(self._k1, self._k2, len(factors) // 2, shift)
        if not weights:
            return QQ.zero()
        if len(self._counts) > _MAX_REMAINDERS:
            self._counts.clear()
        counts = self._cycle_counts(factors)
        return sum((weights[code] * count for code, count in counts.items() if code in weights), QQ.zero())

    def _cycle_counts(self, factors: Monomial) -> dict[int, int]:
        r"""
        Return the sum of `a(\pi) b(\sigma)` over the pairings of each cycle type, by the code of the type.

        The cycle through the first factor is walked along a row, then a column, and so on, and each factor that it
        meets is moved to the front. In this order no two pairs cross, and the only other signs are the entries of the
        metric and a minus for each factor at an odd place whose row and column are both fermionic.
        """
        if not factors:
            return {0: 1}
        if factors in self._counts:
            return self._counts[factors]
        k1 = self._k1
        row, column = factors[0]
        last_column, closing_sign = self._partners[column]
        counts: dict[int, int] = defaultdict(int)
        walks = {(factors[1:], row): -1 if row >= k1 and column >= k1 else 1}
        for half_length in range(1, len(factors) // 2 + 1):
            walks = self._extend(walks, 0)
            cycle = _cycle_code(half_length)
            for (rest, end), weight in walks.items():
                if end == last_column and weight:
                    for code, count in self._cycle_counts(rest).items():
                        counts[code + cycle] += closing_sign * weight * count
            walks = self._extend(walks, 1)
        self._counts[factors] = counts
        return counts

    def _extend(self, walks: dict[tuple[Monomial, int], int], axis: int) -> dict[tuple[Monomial, int], int]:
        """
        Add one factor to each walk, along a row (``axis`` 0) or a column (1). A walk is its unused factors and its end.
        """
        k1 = self._k1
        longer: dict[tuple[Monomial, int], int] = defaultdict(int)
        for (rest, end), weight in walks.items():
            if not weight:
                continue
            wanted, sign = self._partners[end]
            passed = 1
            for n, factor in enumerate(rest):
                odd = (factor[0] < k1) != (factor[1] < k1)
                if factor[axis] == wanted:
                    order = passed if odd else -1 if axis and wanted >= k1 else 1
                    longer[rest[:n] + rest[n + 1 :], factor[1 - axis]] += order * sign * weight
                if odd:
                    passed = -passed
        return longer
