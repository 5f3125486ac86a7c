r"""
Integrals of monomials by the orthogonal Weingarten function

Over both components of `\mathrm{UOSp}(k_1|2k_2)`, a monomial of degree `2k` in the entries has the integral

.. MATH::

    \lim_{M \to k_1 - 2k_2} \mathrm{vol}(M) \sum_{\pi, \sigma} \mathrm{Wg}(\pi, \sigma; M)\, a(\pi)\, b(\sigma).

Here `\pi` pairs up its factors and `a(\pi)` contracts their rows with the metric; `\sigma` and `b` do the same for the
columns. The two pairings join the factors into *cycles*, whose steps are a pair of `\pi` and a pair of `\sigma` in
turn. Half their lengths form a partition of `k`, the *cycle type*, and `\mathrm{Wg}` depends only on that. It is a sum
over the partitions `\lambda` of `k`, with the denominators `\prod_{(i, j) \in \lambda} (M + 2j - i)`, where the rows
`i` and the columns `j` of the boxes count from 0.

So the pairings are never listed. Cycles are removed from the monomial one at a time, and equal *remainders*, which are
the monomials of the factors that are left, are counted once. A cycle is built factor by factor. While it is open it is
a *walk*, of which only the remainder and the unpaired index of the last factor matter.

The first `n` columns form a Stiefel manifold. Its integrals have the same formula, with the volume of that manifold.
For `n \leq k_1` the contraction of the columns vanishes for each `\lambda` with more than `n` rows. The row `i` of any
other has a pole only if the area `A(M - i)` is zero, so the zeros of that volume still cancel the poles.

A signature enters through the metric, and through the sign of the volume.

A monomial in a few columns of an ordinary group is left to the quicker recursion of ``_column_recursion.py``.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from math import factorial, prod
from typing import Any, ClassVar

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.families import Family, OrthosymplecticFamily
from sage_uosp._core.support.masks import ordered_product
from sage_uosp._core.support.partitions import Shape, shapes_of
from sage_uosp.integration.volumes import leading_stiefel_volume
from sage_uosp.integration.weingarten._column_recursion import as_columns, column_mean
from sage_uosp.integration.weingarten.zonal import spherical_sum

#: A product of entries, as their pairs (row, column) in order.
Monomial = tuple[tuple[int, ...], ...]
#: For each remainder and unpaired index, the number of the walks that have them, counted with their signs.
_OpenCycles = dict[tuple[Monomial, int], int]

# The places of the two indices in a factor.
_ROW = 0
_COLUMN = 1

# How many remainders one integral keeps before it forgets them, which bounds its memory.
_MAX_REMAINDERS = 100_000

# In the code of a cycle type, the multiplicity of each length has so many bits.
_MULTIPLICITY_BITS = 5

# An integral against the determinant of O(k) takes the Weingarten function of the dimension k + 2.
_DETERMINANT_SHIFT = 2


def _cycle_code(half_length: int) -> int:
    """Return the code of one cycle. The code of a cycle type is the sum of those of its cycles, and determines it."""
    return 1 << (_MULTIPLICITY_BITS * half_length)


def _by_code(values: dict[Shape, Any]) -> dict[int, Any]:
    """Return a function of the cycle type as one of its code."""
    return {sum(map(_cycle_code, cycle_type)): value for cycle_type, value in values.items()}


def _denominators(shape: Shape, step: int, M: int = 0) -> list[int]:
    """Return the factors ``M + step*j - i`` under the term of a shape, for its boxes ``(i, j)``."""
    return [M + step * j - i for i, part in enumerate(shape) for j in range(part)]


def _is_in_hook(shape: Shape, k1: int, k2: int) -> bool:
    r"""Return whether `\lambda_{k_1 + 1} \leq k_2`. The contraction of every other shape `\lambda` vanishes."""
    return len(shape) <= k1 or shape[k1] <= k2


@lru_cache(maxsize=256)
def _weingarten(
    integrals_class: type[MonomialIntegrals], family: Family, columns: int, size: int, shift: int
) -> dict[int, Any]:
    r"""
    Return the limit of `\mathrm{vol}(M) \mathrm{Wg}(M + \mathrm{shift})`, without its power of `\pi`, by cycle code.

    The volume and the hook are those of the first ``columns``. A shape contributes only if its pole has the order of
    the zero of the volume.
    """
    step = family.fermionic_step
    bosonic, fermionic = family.sizes
    volume, _, order_of_zero = leading_stiefel_volume(family, columns)
    dimension = bosonic - fermionic + shift
    k1 = min(columns, bosonic)
    k2 = (columns - k1) // step

    def weight(shape: Shape) -> RingElement:
        factors = _denominators(shape, step, dimension)
        if not _is_in_hook(shape, k1, k2) or factors.count(0) != order_of_zero:
            return 0
        return volume / prod(filter(None, factors))

    return _by_code(integrals_class._class_function(size, weight))


@lru_cache(maxsize=256)
def _poles(step: int, k1: int, k2: int, size: int) -> Counter[int]:
    """Return the exponent of each `M + c` in the common denominator of the Weingarten functions up to this size."""
    exponents: Counter[int] = Counter()
    for shape in shapes_of(size):
        if _is_in_hook(shape, k1, k2):
            # The union takes the larger exponent, as a least common multiple does.
            exponents |= Counter(_denominators(shape, step))
    return exponents


@lru_cache(maxsize=256)
def _numerators(integrals_class: type[MonomialIntegrals], k1: int, k2: int, size: int, largest: int) -> dict[int, Any]:
    r"""Return `\mathrm{Wg}(M)` times the common denominator for the ``largest`` size, by cycle code."""
    step = integrals_class._family_class.fermionic_step
    ring = PolynomialRing(QQ, "M")
    poles = _poles(step, k1, k2, largest)

    def weight(shape: Shape) -> RingElement:
        if not _is_in_hook(shape, k1, k2):
            return 0
        cofactors = poles - Counter(_denominators(shape, step))
        return prod((ring([c, 1]) for c in cofactors.elements()), start=ring.one())

    return _by_code(integrals_class._class_function(size, weight))


class MonomialIntegrals:
    r"""
    The integrals of monomials over both components of `\mathrm{UOSp}(k_1|2k_2)`.

    Each is returned as a rational number, without the power of `\pi` that it shares with the volume. With
    ``symbolic_degree``, it is the mean of a monomial of at most that degree: a polynomial in `M`, over :meth:`poles`.

    A ``family`` gives these sizes a signature. With ``columns``, the integral is over the Stiefel manifold of so many
    first columns, and a monomial must have no others.

    EXAMPLES::

        sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
        sage: MonomialIntegrals(3, 1).plain([(0, 0), (0, 0), (1, 1), (1, 1)])
        -4/3
    """

    #: The class of the family. Its ``fermionic_step`` is also the step of the denominators along a row of a shape.
    _family_class: ClassVar[type[Family]] = OrthosymplecticFamily

    def __init__(
        self,
        k1: int,
        k2: int,
        symbolic_degree: int | None = None,
        family: Family | None = None,
        columns: int | None = None,
    ) -> None:
        self._k1, self._k2 = k1, k2
        self._family: Any = family or self._family_class.compact(k1, self._family_class.fermionic_step * k2)
        self._columns = sum(self._family.sizes) if columns is None else columns
        self._leading_volume, _, _ = leading_stiefel_volume(self._family, self._columns)
        self._symbolic_degree = symbolic_degree
        self._has_column_recursion = self._family.has_real_bosons and k2 == 0 and symbolic_degree is None
        self._partners, self._is_fermionic = self._index_pairing()
        # The values of _cycle_counts, and those of column_mean for each shift of the dimension.
        self._known_counts: dict[Monomial, dict[int, int]] = {}
        self._known_means: dict[int, dict[Any, Rational]] = defaultdict(dict)

    def _index_pairing(self) -> tuple[list[tuple[int, int]], list[bool]]:
        """Return for each index `i` the one `j` with a non-zero `L_{ji}` and that entry, and the parity of `i`."""
        metric = self._family.metric
        indices = range(metric.size)
        partners = [metric.entry(i)[0] for i in indices]
        signed_partners = [(j, metric.entry(j)[1]) for j in partners]
        return signed_partners, [i >= self._k1 for i in indices]

    @staticmethod
    def _class_function(size: int, weight: Callable[[Shape], Any]) -> dict[Shape, Any]:
        """Return the Weingarten sum by cycle type, with ``weight(shape)`` in place of one over each denominator."""
        return spherical_sum(size, weight)

    def weights(self, size: int, shift: int = 0) -> dict[int, Any]:
        """
        Return the Weingarten function for ``size`` pairs of factors, by the code of the cycle type.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
            sage: MonomialIntegrals(3, 0).weights(1), sorted(MonomialIntegrals(3, 0, 4).weights(2).values())
            ({32: 16/3}, [-1, M + 1])
        """
        integrals_class: Any = type(self)
        if self._symbolic_degree is None:
            return _weingarten(integrals_class, self._family, self._columns, size, shift)
        return _numerators(integrals_class, self._k1, self._k2, size, self._symbolic_degree // 2)

    def poles(self) -> Counter[int]:
        """
        Return the exponent of each `M + c` in the denominator of the means, by `c`.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
            sage: sorted(MonomialIntegrals(3, 0, 4).poles().items())
            [(-1, 1), (0, 1), (2, 1)]
        """
        size = 0 if self._symbolic_degree is None else self._symbolic_degree // 2
        return Counter(_poles(self._family.fermionic_step, self._k1, self._k2, size))

    def has_character(self, monomial: Iterable[tuple[int, ...]], parity: int) -> bool:
        r"""
        Return whether diagonal elements on either side multiply ``monomial`` by their Berezinian to the ``parity``.

        So it is when each bosonic row and column occurs an even or odd number of times, as ``parity`` says, and the two
        rows or columns of each conjugate pair occur equally often. If not, its integral against that power is zero.

        EXAMPLES::

            sage: from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals
            sage: [MonomialIntegrals(2, 0).has_character([(0, 0), (1, 1)], parity) for parity in (0, 1)]
            [False, True]
        """
        rows_and_columns = list(zip(*monomial))
        if not rows_and_columns:
            return not (parity and self._k1)
        for indices in rows_and_columns:
            distinct = set(indices)
            if parity and not distinct.issuperset(range(self._k1)):
                return False
            for i in distinct:
                partner = self._partners[i][0]
                if partner == i:
                    if indices.count(i) % 2 != parity:
                        return False
                elif indices.count(i) != indices.count(partner):
                    return False
        return True

    def plain(self, monomial: Iterable[tuple[int, ...]]) -> Rational:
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
        sign = 1
        if odd:
            # Sorting the factors permutes the odd ones. If one of these repeats, the product is zero.
            places = map(sorted(odd).index, odd)
            _, sign = ordered_product(places)
            if not sign:
                return QQ.zero()
        return sign * self._contract(tuple(sorted(factors)), 0)

    def against_determinant(self, monomial: Iterable[tuple[int, ...]]) -> Rational:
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
        total = QQ.zero()
        for remainder, coefficient in self._determinant_of_derivatives(factors, ()):
            total += coefficient * self._contract(remainder, _DETERMINANT_SHIFT)
        return total / factorial(self._k1)

    def _determinant_of_derivatives(
        self, factors: Monomial, columns: tuple[int, ...]
    ) -> Iterator[tuple[Monomial, int]]:
        r"""
        Yield the terms of `\det(\partial / \partial u)` applied to a monomial, with their coefficients.

        Only the permutations that start with ``columns`` count, and their first derivatives are already taken.
        """
        row = len(columns)
        if row == self._k1:
            yield factors, 1
            return
        for i, j in set(factors):
            if i != row or j in columns:
                continue
            n = factors.index((i, j))
            derivative = factors[:n] + factors[n + 1 :]
            inversions = sum(column > j for column in columns)
            weight = factors.count((i, j)) * (-1) ** inversions
            for remainder, coefficient in self._determinant_of_derivatives(derivative, (*columns, j)):
                yield remainder, weight * coefficient

    def _contract(self, factors: Monomial, shift: int) -> Rational:
        r"""Return `\mathrm{vol}(M) \sum \mathrm{Wg}(M + \mathrm{shift})\, a(\pi)\, b(\sigma)` for sorted factors."""
        if self._has_column_recursion and factors:
            columns = as_columns(factors)
            if columns:
                known = self._known_means[shift]
                if len(known) > _MAX_REMAINDERS:
                    known.clear()
                return column_mean(self._k1 + shift, columns, known) * self._leading_volume
        weights = self.weights(len(factors) // 2, shift)
        if not weights:
            return QQ.zero()
        if len(self._known_counts) > _MAX_REMAINDERS:
            self._known_counts.clear()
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
        if factors in self._known_counts:
            return self._known_counts[factors]
        row, column = factors[0]
        closing_column, closing_sign = self._partners[column]
        first_sign = -1 if self._is_fermionic[row] and self._is_fermionic[column] else 1
        walks = {(factors[1:], row): first_sign}
        counts: dict[int, int] = defaultdict(int)
        for half_length in range(1, len(factors) // 2 + 1):
            walks = self._longer_walks(walks, _ROW)
            cycle = _cycle_code(half_length)
            # A walk closes if its last column pairs with the first one. It may also go on.
            for (remainder, end), weight in walks.items():
                if end == closing_column and weight:
                    for code, count in self._cycle_counts(remainder).items():
                        counts[code + cycle] += closing_sign * weight * count
            walks = self._longer_walks(walks, _COLUMN)
        self._known_counts[factors] = counts
        return counts

    def _longer_walks(self, walks: _OpenCycles, axis: int) -> _OpenCycles:
        """
        Add one factor of its remainder to each walk, in every way.

        The end of the walk is paired with the row or the column of the factor, as ``axis`` says. The other index of
        the factor is the new end.
        """
        is_fermionic = self._is_fermionic
        other_axis = 1 - axis
        longer: _OpenCycles = defaultdict(int)
        for (remainder, end), weight in walks.items():
            if not weight:
                continue
            partner, metric_sign = self._partners[end]
            # A factor that is reached along a column comes to an odd place.
            sign_if_even = -1 if axis == _COLUMN and is_fermionic[partner] else 1
            # An odd factor passes the odd ones before it, on its way to the front.
            sign_if_odd = 1
            for n, factor in enumerate(remainder):
                is_odd = is_fermionic[factor[0]] != is_fermionic[factor[1]]
                if factor[axis] == partner:
                    sign = sign_if_odd if is_odd else sign_if_even
                    longer[remainder[:n] + remainder[n + 1 :], factor[other_axis]] += sign * metric_sign * weight
                if is_odd:
                    sign_if_odd = -sign_if_odd
        return longer
