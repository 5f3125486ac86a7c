"""
Integrals of products of supertraces: from the words to necklaces, and from their keys back to numbers
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import cache, reduce
from itertools import chain, groupby
from math import comb, factorial, prod
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core import limits, rings
from sage_uosp._core.coefficients import numbers_of
from sage_uosp._core.dense import dense_dot
from sage_uosp._core.progress import paced
from sage_uosp._core.symbolic import LONG_EXPRESSION, Reading
from sage_uosp._core.tables import Table
from sage_uosp._core.terms import Terms, dot
from sage_uosp.algebras.metric import metric_entry, transposed_by_metric
from sage_uosp.integration._necklaces import FIRST_CONSTANT, FIRST_NUMBER, Counts, Necklaces, State, merge
from sage_uosp.integration._scalars import ExactScalars
from sage_uosp.integration._words import Node, Traces, Word, Words
from sage_uosp.integration.weingarten import Monomial, MonomialIntegrals, _cycle_code

#: Whether the group elements before and after a constant are transposed. It maps a space or its dual accordingly.
Sides = tuple[bool, bool]
#: A sum of products of necklaces.
States = dict[State, Counts]


class Contraction:
    """The products of supertraces in ``traces``, with their constants over exact scalars."""

    def __init__(self, traces: Traces, budget: float) -> None:
        entries, self._domain = traces.numbers, traces.numbers.domain
        self._is_unitary, self._size = self._domain.kind == "UnitarySupergroup", sum(self._domain.sizes)
        self._necklaces = Necklaces(self._is_unitary, lambda word: self._number(self._supertrace(word)), budget)
        #: What each character of a key stands for.
        self._values: dict[str, Terms] = {}
        terms = [(key, *term) for key, c in traces.products.items() if key for term in entries.expanded(c)]
        factors = (factor for key, *_ in terms for words, _ in key for word in words.words for factor in word)
        tables = {x: list(chain(*x.rows())) for x in dict.fromkeys(factors) if isinstance(x, Table)}
        constants = [c.constant_coefficient() for table in tables.values() for x in table for c in x.data.values()]
        self.scalars = ExactScalars(entries.scalars.ring, [term[-1] for term in terms] + constants)
        self._numbers, values, shift = self.scalars.numbers, iter(self.scalars.values), len(entries.odd_positions)
        self._terms = [(key, monomial, Terms(self._numbers, {mask: next(values)})) for key, monomial, mask, _ in terms]
        self._tables = {
            old: self._table(Terms(self._numbers, {mask >> shift: next(values) for mask in x.data}) for x in table)
            for old, table in tables.items()
        }
        #: The generators from this one on are free, to make an odd entry even.
        self._free = max([0, *(x.support() for x in self._tables.values()), *(term[2] for term in terms)]).bit_length()
        self._constants: dict[str, Table] = {}
        self._letters: dict[object, list[str]] = defaultdict(list)
        self._letter, self._trace, self._product = cache(self._find_letter), cache(self._read), cache(self._multiply)
        self._run = cache(self._read_run)

    def _table(self, entries: Iterable[Terms]) -> Table:
        flat, size = list(entries), self._size
        return Table(self._numbers, [flat[i * size : (i + 1) * size] for i in range(size)], size)

    def _sparse(self, entries: dict[tuple[int, int], int], mask: int = 0) -> Table:
        zero, indices = Terms(self._numbers, {}), range(self._size)
        found = {position: zero.new({mask: self._numbers.rational(c)}) for position, c in entries.items()}
        return self._table(found.get((i, j), zero) for i in indices for j in indices)

    def _transpose(self, table: Table, sides: Sides) -> tuple[Table, Sides]:
        """Return the transpose under the metric. For a unitary group, that pairs the space with its dual."""
        k1, indices = self._domain.k1, range(self._size)
        if not self._is_unitary:
            return transposed_by_metric(table, k1), sides
        signs = [[-1 if (sides[1] and i >= k1) != (sides[0] and j >= k1) else 1 for j in indices] for i in indices]
        return table.supertranspose(k1).signed(signs), (not sides[1], not sides[0])

    def _find_letter(self, table: Table, sides: Sides) -> tuple[str, int]:
        """Return the letter that is a constant up to a sign, and that sign. The identity needs none."""
        self._necklaces.spend(10 * self._size**2)
        if table.is_zero():
            return "", 0
        if sides[0] == sides[1] and table.count() == self._size and (sign := _ratio(table, table.identity())):
            return "", sign
        letter, sign, is_new = self._interned(table, sides)
        if is_new:
            self._necklaces.add_letters(letter, *self._interned(*self._transpose(table, sides))[:2])
        return letter, sign

    def _interned(self, table: Table, sides: Sides) -> tuple[str, int, bool]:
        similar = self._letters[sides, tuple(frozenset(x.data) for x in chain(*table.rows()))]
        for letter in similar:
            if sign := _ratio(table, self._constants[letter]):
                return letter, sign, False
        similar.append(letter := chr(FIRST_CONSTANT + len(self._constants)))
        self._constants[letter] = table
        return letter, 1, True

    def _read_run(self, run: tuple[Table, ...], sides: Sides) -> tuple[str, int]:
        """Return the letters for the constants between two group elements, and their sign."""
        if len(set(run)) > 1 or sides[0] != sides[1]:
            return self._letter(reduce(self._times, run, self._sparse({(i, i): 1 for i in range(self._size)})), sides)
        letter, sign = self._letter(run[0], sides) if run else ("", 1)
        return letter * len(run), sign ** len(run)

    def _necklace(self, word: Word) -> tuple[str, int]:
        places = [n for n, factor in enumerate(word) if isinstance(factor, Node)]
        cyclic: list[Any] = [*word, *word]
        if not places:
            return self._run(word, (False, False))
        text, sign = "", 1
        for start, end in zip(places, [*places[1:], places[0] + len(word)]):
            node = cyclic[start]
            letters, factor = self._run(tuple(cyclic[start + 1 : end]), (node.is_transposed, cyclic[end].is_transposed))
            text, sign = text + ("UV" if node.is_transposed else "uv")[node.is_inverse] + letters, sign * factor
        return text, sign

    def _states(self, words: Iterable[Word]) -> States:
        states: States = defaultdict(dict)
        for text, sign in map(self._necklace, words):
            state, number, factor = self._necklaces.canonical(text)
            if sign * factor:
                merge(states[state], {number: sign}, factor)
        return states

    def _read(self, matrix: Words) -> States:
        """Return the supertrace of a sum of words."""

        @cache
        def factors(x: Node | Table) -> Word:
            if isinstance(x, Table) or self._is_unitary or not x.is_transposed:
                return (self._tables.get(x, x),)  # type: ignore[arg-type]
            L = self._sparse({(i, j): c for i in range(self._size) for j, c in [metric_entry(self._domain.k1, i)]})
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
            found.append(self._states([(Node(is_conjugate), self._sparse({(j, i): sign}, parity << self._free + odd))]))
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

    def integral(self, integrals: MonomialIntegrals, connected: bool) -> list[tuple[Any, Terms]] | None:
        """
        Return the integral, or twice that over the identity component, as scalars times weights like ``integrals``'.

        It is ``None`` if a term can tell the components of a group with odd entries apart.
        """
        k1, k2, sums = self._domain.k1, self._domain.k2, []
        for (degree, odd), states in self._grouped().items():
            if connected and degree >= k1 * (2 * k2 + 1) and not (degree - k1) % 2:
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

    def _terms_in(self, entries: Iterable[Terms]) -> int:
        return sum(self.scalars.length(c) for x in entries for c in x.data.values())

    def _times(self, left: Table, right: Table) -> Table:
        if self.scalars.reading:
            pairs = self._terms_in(chain(*left.rows())) * self._terms_in(chain(*right.rows())) // max(self._size, 1)
            limits.TRACE_TERMS.check(pairs, "a product of these matrices has {} pairs of terms")
        return left @ right

    def _multiply(self, word: str) -> Table:
        if len(word) < 2:
            return self._constants[word] if word else self._sparse({(i, i): 1 for i in range(self._size)})
        return self._times(self._product(word[:-1]), self._constants[word[-1]])

    def _number(self, value: Terms) -> tuple[str, Any]:
        """Return a character and a factor. Only plain numbers are quick enough to be multiplied in at once."""
        is_plain = not any(value.data) and self._numbers.ring in (QQ, rings.gaussian_field())
        if is_plain or not value.data:
            return "", value.body() if is_plain else 0
        self._values[character := chr(FIRST_NUMBER + len(self._values))] = value
        return character, 1

    def _supertrace(self, word: str) -> Terms:
        self._necklaces.spend(10 * self._size**2)
        first, second = self._product(word[: len(word) // 2]), self._product(word[len(word) // 2 :])
        left = [x if i < self._domain.k1 else -x for i, row in enumerate(first.rows()) for x in row]
        right = list(chain(*second.transpose().rows()))
        if self.scalars.reading:
            work = sum(self._terms_in([x]) * self._terms_in([y]) for x, y in zip(left, right))
            limits.TRACE_TERMS.check(work, "a supertrace of these matrices has {} pairs of terms")
        data = dense_dot(self._numbers.ring, [x.data for x in left], [y.data for y in right]) if left else {}
        return dot(left, right) if data is None else Terms(self._numbers, data)

    def _evaluated(self, polynomials: dict[tuple[int, Any], dict[str, Any]]) -> list[tuple[Any, Terms]]:
        """Return the values of polynomials in the characters. One that is too long is left in terms of supertraces."""
        keys = {key for polynomial in polynomials.values() for key, c in polynomial.items() if c}
        values = {x: self._values[x] for x in set().union(*keys)}
        one = Terms(self._numbers, {0: self._numbers.one})
        export: Callable[..., RingElement] = self.scalars.exported
        if self.scalars.reading and _length(self.scalars.reading, keys, values) > LONG_EXPRESSION:
            numbers, bits = numbers_of(rings.symbolic_ring()), self.scalars.bits
            values = {x: Terms(numbers, {m: export(c, bits) for m, c in y.data.items()}) for x, y in values.items()}
            one, export = Terms(numbers, {0: numbers.one}), numbers.decode
        results = []
        for (odd, power), polynomial in paced(
            polynomials.items(), len(polynomials), 10 * len(keys) * len(polynomials), "summing"
        ):
            value = _horner(sorted(term for term in polynomial.items() if term[1]), values, one)
            for generator in reversed(range(self._free, self._free + odd)):
                value = -value.derivative(generator)
            results.append((power, Terms(value.numbers, {mask: export(c) for mask, c in value.data.items()})))
        return results


_CYCLES = "".join(map(chr, range(FIRST_NUMBER)))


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


def _ratio(first: Table, second: Table) -> int:
    """Return the sign by which two matrices differ, or 0."""
    pairs = list(zip(chain(*first.rows()), chain(*second.rows())))
    return 1 if all((x - y).is_zero() for x, y in pairs) else -1 if all((x + y).is_zero() for x, y in pairs) else 0


def _horner(terms: list[tuple[str, Any]], values: dict[str, Terms], one: Terms) -> Terms:
    """Return a sum of sorted keys with rational coefficients. Keys that start alike share that factor."""
    total = one * 0
    for first, group in groupby(terms, lambda term: term[0][:1]):
        rests = [(key[1:], c) for key, c in group]
        if not first or values[first].data:
            total += (
                values[first] * _horner(rests, values, one) if first else one.scaled(one.numbers.rational(rests[0][1]))
            )
    return total
