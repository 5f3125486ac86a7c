"""
Integrals of products of supertraces: from the words to necklaces, and from their keys back to numbers
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, reduce
from itertools import chain, groupby
from math import comb, factorial, prod
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import Data, Numbers
from sage_uosp._core.numbers.symbolic_normal_form import LONG_EXPRESSION, Reading
from sage_uosp._core.support.progress import paced
from sage_uosp.integration.exact._letters import Letters
from sage_uosp.integration.exact._necklaces import FIRST_NUMBER, Counts, Necklaces, State, merge
from sage_uosp.integration.exact._scalars import ExactScalars
from sage_uosp.integration.polynomials._lazy_products import Node, Traces, Word, Words
from sage_uosp.integration.weingarten.orthogonal import Monomial, MonomialIntegrals, _cycle_code

#: A sum of products of necklaces.
States = dict[State, Counts]

_CYCLES = "".join(map(chr, range(FIRST_NUMBER)))


class Contraction:
    """The products of supertraces in ``traces``, with their constants over exact scalars."""

    def __init__(self, traces: Traces, budget: float) -> None:
        entries, self._domain = traces.numbers, traces.numbers.domain
        self._metric = self._domain.family.metric
        self._size = sum(self._domain.sizes)
        self._necklaces = Necklaces(
            self._domain.family.is_self_dual, lambda word: self._number(self._letters.supertrace(word)), budget
        )
        #: What each character of a key stands for.
        self._values: dict[str, Terms] = {}
        terms = [(key, *term) for key, c in traces.products.items() if key for term in entries.expanded(c)]
        factors = (factor for key, *_ in terms for words, _ in key for word in words.words for factor in word)
        tables = {x: list(chain(*x.rows())) for x in dict.fromkeys(factors) if isinstance(x, Table)}
        constants = [c.constant_coefficient() for table in tables.values() for x in table for c in x.data.values()]
        self.scalars = ExactScalars(entries.scalars.ring, [term[-1] for term in terms] + constants)
        self._letters: Letters = Letters(self._domain, self.scalars, self._necklaces)
        self._numbers, values, shift = self.scalars.numbers, iter(self.scalars.values), len(entries.odd_positions)
        self._terms = [(key, monomial, Terms(self._numbers, {mask: next(values)})) for key, monomial, mask, _ in terms]
        self._tables = {
            old: self._letters.table(
                Terms(self._numbers, {mask >> shift: next(values) for mask in x.data}) for x in table
            )
            for old, table in tables.items()
        }
        #: The generators from this one on are free, to make an odd entry even.
        self._free = max([0, *(x.support() for x in self._tables.values()), *(term[2] for term in terms)]).bit_length()
        #: The degrees of the terms, once they are integrated.
        self.degrees: set[int] = set()
        self._trace = cache(self._read)

    def _states(self, words: Iterable[Word]) -> States:
        states: States = defaultdict(dict)
        for text, sign in map(self._letters.necklace, words):
            state, number, factor = self._necklaces.canonical(text)
            if sign * factor:
                merge(states[state], {number: sign}, factor)
        return states

    def _read(self, matrix: Words) -> States:
        """Return the supertrace of a sum of words."""

        @cache
        def factors(x: Node | Table) -> Word:
            if isinstance(x, Table) or self._metric is None or not x.is_transposed:
                return (self._tables.get(x, x),)  # type: ignore[arg-type]
            L = self._letters.sparse(self._metric.entries())
            return L, Node(not x.is_inverse), L.transpose()

        return self._states(tuple(chain(*map(factors, word))) for word in matrix.words)

    def _entries(self, monomial: Monomial) -> tuple[list[States], int]:
        """Return the entries as supertraces, each odd one times a free generator, and the number of these."""
        k1, found, odd = self._domain.k1, [], 0
        for i, j in monomial:
            parity, is_conjugate = self._domain.parity((i, j)), i < 0
            i, j = (~j, ~i) if is_conjugate else (i, j)
            # A conjugate is an entry of the inverse, but for the sign of the supertranspose.
            sign = (-1) ** ((i >= k1) + (is_conjugate and j < k1 <= i))
            found.append(
                self._states([(Node(is_conjugate), self._letters.sparse({(j, i): sign}, parity << self._free + odd))])
            )
            odd += parity
        return found, odd

    def _state_product(self, left: States, right: States) -> States:
        self._necklaces.spend(prod(sum(10 + len(counts) for counts in x.values()) for x in (left, right)) / 10)
        states: States = defaultdict(dict)
        for first, counts in left.items():
            for second, others in right.items():
                total = states[tuple(sorted(first + second))]
                for key, count in others.items():
                    merge(total, counts, count, key)
        return states

    def _grouped(self) -> dict[tuple[int, int], States]:
        """Return the integrand by its degree, and by the number of free generators in it."""
        groups: dict[tuple[int, int], States] = defaultdict(lambda: defaultdict(dict))
        for key, monomial, c in self._terms:
            factors, odd = self._entries(monomial)
            factors += [self._trace(words) for words, exponent in key for _ in range(exponent)]
            scalar: States = {(): dict([self._number(c)])}
            for state, counts in reduce(self._state_product, factors, scalar).items():
                merge(groups[self._necklaces.degree("".join(state)), odd][state], counts, 1)
        return groups

    def integral(self, integrals: MonomialIntegrals, connected: bool) -> list[tuple[Any, Data]] | None:
        """
        Return the integral, or twice that over the identity component, as scalars times weights like ``integrals``'.

        It is ``None`` if a term can tell the components of a group with odd entries apart.
        """
        with self._necklaces.bar:
            return self._integral(integrals, connected)

    def _integral(self, integrals: MonomialIntegrals, connected: bool) -> list[tuple[Any, Data]] | None:
        k1, k2, sums = self._domain.k1, self._domain.k2, []
        for (degree, odd), states in self._grouped().items():
            self.degrees.add(degree)
            if connected and self._domain.may_tell_components(degree):
                if k2:
                    return None
                rest = self._necklaces.without_determinant(states, degree, k1)
                weights = integrals.weights((degree - k1) // 2, 2)
                sums.append((odd, self._necklaces.pairings(rest, degree - k1), weights, QQ((1, factorial(k1) ** 2))))
            if counts := self._necklaces.pairings(states, degree):
                sums.append((odd, counts, integrals.weights(degree // 2), QQ.one()))
        polynomials: dict[tuple[int, Any], Counts] = defaultdict(lambda: defaultdict(int))
        for odd, counts, weights, scale in sums:
            # With a symbolic size, each power of it has a sum of its own.
            powers = {code: list(_powers(weight * scale)) for code, weight in weights.items()}
            code = cache(lambda cycles: sum(_cycle_code(ord(x)) for x in cycles))
            for key, count in counts.items():
                numbers = key.lstrip(_CYCLES)
                for power, c in powers.get(code(key[: len(key) - len(numbers)]), ()):
                    polynomials[odd, power][numbers] += c * count
        return self._evaluated(polynomials)

    def _number(self, value: Terms) -> tuple[str, Any]:
        """Return a character and a factor. Only plain numbers are quick enough to be multiplied in at once."""
        is_plain = not any(value.data) and self._numbers.ring in (QQ, rings.gaussian_field())
        if is_plain or not value.data:
            return "", value.body() if is_plain else 0
        self._values[character := chr(FIRST_NUMBER + len(self._values))] = value
        return character, 1

    def _evaluated(self, polynomials: dict[tuple[int, Any], Counts]) -> list[tuple[Any, Data]]:
        """Return the values of polynomials in the characters. If they are long, they stay in terms of supertraces."""
        keys = {key for polynomial in polynomials.values() for key, c in polynomial.items() if c}
        values, scalars = {x: self._values[x] for x in set().union(*keys)}, self.scalars

        def results(numbers: Numbers) -> Iterator[tuple[Any, Terms]]:
            work = 10 * len(keys) * len(polynomials)
            for (odd, power), polynomial in paced(polynomials.items(), len(polynomials), work, "summing"):
                value = _horner(sorted(term for term in polynomial.items() if term[1]), values, numbers)
                for generator in reversed(range(self._free, self._free + odd)):
                    value = -value.derivative(generator)
                yield power, value

        # The terms of a supergroup cancel, so a long expansion may have a short result.
        if not scalars.reading or _length(scalars.reading, keys, values) <= 15 * LONG_EXPRESSION:
            found = list(results(self._numbers))
            if all(scalars.length(c) <= LONG_EXPRESSION for _, value in found for c in value.data.values()):
                return [(power, {mask: scalars.exported(c) for mask, c in x.data.items()}) for power, x in found]
        numbers = numbers_of(rings.symbolic_ring())
        for x, value in values.items():
            values[x] = Terms(numbers, {mask: scalars.exported(c, scalars.bits) for mask, c in value.data.items()})
        return [(power, value.data) for power, value in results(numbers)]


def _powers(weight: RingElement) -> Iterable[tuple[RingElement, Rational]]:
    """Return the monomials of a rational number or of a polynomial, with their coefficients."""
    if weight.parent() is QQ:
        return [(QQ.one(), weight)]
    return [(weight.parent().gen() ** j, c) for j, c in weight.dict().items()]


def _length(reading: Reading, keys: Iterable[str], values: dict[str, Terms]) -> int:
    """Return about how many terms the longest product of these values has."""
    parts = {x: [part for c in value.data.values() for part in reading.parts(c)] for x, value in values.items()}
    lengths = {x: max(part.number_of_terms() for part in found) for x, found in parts.items()}
    degrees = {x: max(part.degree() for part in found) for x, found in parts.items()}
    variables = reading.polynomials.ngens()

    def length(key: str) -> int:
        products = prod(comb(lengths[x] + k - 1, k) for x, k in Counter(key).items())
        return min(products, comb(variables + sum(map(degrees.__getitem__, key)), variables))

    return max(map(length, keys), default=0)


def _horner(terms: list[tuple[str, Any]], values: dict[str, Terms], numbers: Numbers) -> Terms:
    """Return a sum of sorted keys with their coefficients. Keys that start alike share that factor."""
    total = Terms(numbers, {})
    for first, group in groupby(terms, lambda term: term[0][:1]):
        rests = [(key[1:], c) for key, c in group]
        total += values[first] * _horner(rests, values, numbers) if first else rests[0][1]
    return total
