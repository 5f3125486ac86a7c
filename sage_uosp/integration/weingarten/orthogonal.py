r"""
Integrals of monomials by the orthogonal Weingarten function

Over both components of `\mathrm{UOSp}(k_1|2k_2)`, a monomial of degree `2k` in the entries has the integral

.. MATH::

    \lim_{M \to k_1 - 2k_2} \mathrm{vol}(M) \sum_{\pi, \sigma} \mathrm{Wg}(\pi, \sigma; M)\, a(\pi)\, b(\sigma).

Here `\pi` pairs up its factors and `a(\pi)` contracts their rows with the metric; `\sigma` and `b` do the same for the
columns. The two pairings join the factors into cycles, and `\mathrm{Wg}` depends only on the lengths of these. So the
pairings are never listed: cycles are removed from the monomial one at a time, and equal remainders are counted once.
A monomial in a few columns of an ordinary group is left to the quicker recursion of ``_columns.py``.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, reduce
from math import factorial, prod
from operator import or_
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.families import OrthosymplecticFamily
from sage_uosp._core.support.masks import ordered_product
from sage_uosp._core.support.partitions import Shape, shapes_of
from sage_uosp.integration.volumes import leading_volume
from sage_uosp.integration.weingarten._column_recursion import as_columns, column_mean
from sage_uosp.integration.weingarten.zonal import spherical_sum

#: A product of entries, as their pairs (row, column) in order.
Monomial = tuple[tuple[int, int], ...]


# How many remainders one integral keeps before it forgets them, which bounds its memory.
_MAX_REMAINDERS = 100_000


def _cycle_code(half_length: int) -> int:
    """Return the code of one cycle. Codes add up to the code of a cycle type, with five bits for each multiplicity."""
    return 1 << (5 * half_length)


def _denominators(shape: Shape, step: int, M: int = 0) -> list[int]:
    """Return the factors `M + c` under the term of this shape."""
    return [M + step * j - i for i, part in enumerate(shape) for j in range(part)]


def _fits(shape: Shape, k1: int, k2: int) -> bool:
    """Return whether a shape lies in the hook, outside which the contraction vanishes."""
    return len(shape) <= k1 or shape[k1] <= k2


@lru_cache(maxsize=256)
def _weingarten(family: Any, k1: int, k2: int, size: int, shift: int) -> dict[int, Any]:
    r"""
    Return the limit of `\mathrm{vol}(M) \mathrm{Wg}(M + \mathrm{shift})`, without its power of `\pi`, by cycle code.
    """
    volume, _, order = family._leading_volume(k1, k2)

    def weight(shape: Shape) -> RingElement:
        factors = _denominators(shape, family._step, k1 - family._step * k2 + shift)
        return volume / prod(filter(None, factors)) if _fits(shape, k1, k2) and factors.count(0) == order else 0

    return {sum(map(_cycle_code, mu)): value for mu, value in family._class_sum(size, weight).items()}


@lru_cache(maxsize=256)
def _poles(step: int, k1: int, k2: int, size: int) -> Counter[int]:
    """Return the exponent of each `M + c` in the common denominator of the Weingarten functions up to this size."""
    shapes = (shape for shape in shapes_of(size) if _fits(shape, k1, k2))
    return reduce(or_, (Counter(_denominators(shape, step)) for shape in shapes), Counter())


@lru_cache(maxsize=256)
def _numerators(family: Any, k1: int, k2: int, size: int, largest: int) -> dict[int, Any]:
    r"""Return `\mathrm{Wg}(M)` times the common denominator for the ``largest`` size, by cycle code."""
    ring, poles = PolynomialRing(QQ, "M"), _poles(family._step, k1, k2, largest)

    def weight(shape: Shape) -> RingElement:
        rest = poles - Counter(_denominators(shape, family._step))
        return prod((ring([c, 1]) for c in rest.elements()), start=ring.one()) if _fits(shape, k1, k2) else 0

    return {sum(map(_cycle_code, mu)): value for mu, value in family._class_sum(size, weight).items()}


class MonomialIntegrals:
    r"""
    The integrals of monomials over both components of `\mathrm{UOSp}(k_1|2k_2)`.

    Each is returned as a rational number, without the power of `\pi` that it shares with the volume. With
    ``symbolic_degree``, it is the mean of a monomial of at most that degree: a polynomial in `M`, over :meth:`poles`.

    EXAMPLES::

        sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
        sage: MonomialIntegrals(3, 1).plain([(0, 0), (0, 0), (1, 1), (1, 1)])
        -4/3
    """

    #: How many fermionic rows one unit of ``k2`` stands for.
    _step = 2
    _leading_volume = staticmethod(leading_volume)

    def __init__(self, k1: int, k2: int, symbolic_degree: int | None = None) -> None:
        self._k1, self._k2, self._symbolic_degree = k1, k2, symbolic_degree
        self._counts: dict[Monomial, dict[int, int]] = {}
        self._means: dict[int, dict[Any, Rational]] = defaultdict(dict)
        self._partners, self._is_fermionic = self._metric()

    def _metric(self) -> tuple[list[tuple[int, int]], list[bool]]:
        """Return for each index `i` the one `j` with a non-zero `L_{ji}` and that entry, and the parity of `i`."""
        k1, indices = self._k1, range(self._k1 + 2 * self._k2)
        metric = OrthosymplecticFamily.compact(k1, 2 * self._k2).metric
        partners = [metric.entry(i)[0] for i in indices]
        return [(j, metric.entry(j)[1]) for j in partners], [i >= k1 for i in indices]

    @staticmethod
    def _class_sum(size: int, weight: Callable[[Shape], Any]) -> dict[Shape, Any]:
        return spherical_sum(size, weight)

    def weights(self, size: int, shift: int = 0) -> dict[int, Any]:
        """
        Return the Weingarten function for ``size`` pairs of factors, by the code of the cycle type.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
            sage: MonomialIntegrals(3, 0).weights(1), sorted(MonomialIntegrals(3, 0, 4).weights(2).values())
            ({32: 16/3}, [-1, M + 1])
        """
        family: Any = type(self)
        if self._symbolic_degree is None:
            return _weingarten(family, self._k1, self._k2, size, shift)
        return _numerators(family, self._k1, self._k2, size, self._symbolic_degree // 2)

    def poles(self) -> Counter[int]:
        """
        Return the exponent of each `M + c` in the denominator of the means, by `c`.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
            sage: sorted(MonomialIntegrals(3, 0, 4).poles().items())
            [(-1, 1), (0, 1), (2, 1)]
        """
        return Counter(_poles(self._step, self._k1, self._k2, (self._symbolic_degree or 0) // 2))

    def has_character(self, monomial: Iterable[tuple[int, int]], parity: int) -> bool:
        r"""
        Return whether diagonal elements on either side multiply ``monomial`` by their Berezinian to the ``parity``.

        So it is when each bosonic row and column occurs an even or odd number of times, as ``parity`` says, and the two
        rows or columns of each conjugate pair occur equally often. If not, its integral against that power is zero.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
            sage: [MonomialIntegrals(2, 0).has_character([(0, 0), (1, 1)], parity) for parity in (0, 1)]
            [False, True]
        """
        for line in list(zip(*monomial)) or [()]:
            if parity and not set(line).issuperset(range(self._k1)):
                return False
            for i in set(line):
                j = self._partners[i][0]
                if line.count(i) % 2 != parity if i == j else line.count(i) != line.count(j):
                    return False
        return True

    def plain(self, monomial: Iterable[tuple[int, int]]) -> Rational:
        """
        Return the integral of the ordered product of the entries in ``monomial``.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
            sage: integrals = MonomialIntegrals(1, 1)
            sage: integrals.plain([(1, 0), (2, 0)]), integrals.plain([(2, 0), (1, 0)])
            (-1, 1)
        """
        factors = tuple(monomial)
        if not self.has_character(factors, 0):
            return QQ.zero()
        odd = [(i, j) for i, j in factors if self._is_fermionic[i] != self._is_fermionic[j]]
        sign = ordered_product(map(sorted(odd).index, odd))[1] if odd else 1
        return sign * self._contract(tuple(sorted(factors)), 0) if sign else QQ.zero()

    def against_determinant(self, monomial: Iterable[tuple[int, int]]) -> Rational:
        r"""
        Return the integral of ``monomial`` times the determinant over `\mathrm{O}(k)`, which is the case `k_2 = 0`.

        The mean of `\exp \operatorname{tr} K^T u` is the Bessel function `{}_0F_1(k/2; K^T K/4)` of matrix argument,
        and its mean against `\det u` is `{}_0F_1(k/2 + 1; K^T K/4) \det K / k!`. So one term of the determinant is
        taken out of the monomial, and the rest is contracted with the Weingarten function of dimension `k + 2`.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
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
        is_orthogonal = self._step == 2 and not self._k2 and self._symbolic_degree is None
        if is_orthogonal and factors and (columns := as_columns(factors)):
            if len(known := self._means[shift]) > _MAX_REMAINDERS:
                known.clear()
            return column_mean(self._k1 + shift, columns, known) * leading_volume(self._k1, 0)[0]
        weights = self.weights(len(factors) // 2, shift)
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
        row, column = factors[0]
        last_column, closing_sign = self._partners[column]
        counts: dict[int, int] = defaultdict(int)
        walks = {(factors[1:], row): -1 if self._is_fermionic[row] and self._is_fermionic[column] else 1}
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
        is_fermionic = self._is_fermionic
        longer: dict[tuple[Monomial, int], int] = defaultdict(int)
        for (rest, end), weight in walks.items():
            if not weight:
                continue
            wanted, sign = self._partners[end]
            passed = 1
            for n, factor in enumerate(rest):
                odd = is_fermionic[factor[0]] != is_fermionic[factor[1]]
                if factor[axis] == wanted:
                    order = passed if odd else -1 if axis and is_fermionic[wanted] else 1
                    longer[rest[:n] + rest[n + 1 :], factor[1 - axis]] += order * sign * weight
                if odd:
                    passed = -passed
        return longer
