"""
Products of a generic matrix with constant ones, and their supertraces, without their entries

A *word* is a product of matrices, each of which is a matrix of parameters, or is the generic matrix, perhaps inverted
or supertransposed. A sum of words is a ``Table`` of the core, and a polynomial in the supertraces of such sums is a
``Terms``. Their arithmetic works on the words, and their entries are computed when something asks for them. So an
integral may contract the words instead.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, reduce
from itertools import chain, product
from math import comb, perm, prod
from operator import add
from typing import Any, NamedTuple, Union

from sage.structure.element import RingElement

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.exact import Coefficient, Data, Numbers
from sage_uosp._core.support import limits
from sage_uosp.integration.polynomials._entry_numbers import LONG_EXPANSION, EntryNumbers

# Past these numbers of words, of factors in a word and of products of supertraces, the entries are computed.
_MAX_WORDS = 2**13
_MAX_WORD_LENGTH = 150
_MAX_PRODUCTS = 10**5

# So many products of supertraces always stay as they are.
_FEW_PRODUCTS = 16

# One product of supertraces costs as much as so many terms in the entries.
_TERMS_PER_PRODUCT = 100


class GenericFactor(NamedTuple):
    """The generic matrix or its inverse, and perhaps the supertranspose of that."""

    is_inverse: bool = False
    is_transposed: bool = False


MatrixWord = tuple[Union[GenericFactor, Table], ...]
#: A product of supertraces: different matrices, each with the exponent of its supertrace.
TraceMonomial = frozenset[tuple["WordTable", int]]

#: The words of the generic matrix itself.
GENERIC = ((GenericFactor(),),)
#: The empty product of supertraces.
NO_TRACES: TraceMonomial = frozenset()


def _leading_generic_factors(word: MatrixWord) -> int:
    """Return how many generic factors stand before the first constant one."""
    for n, factor in enumerate(word):
        if not isinstance(factor, GenericFactor):
            return n
    return len(word)


class WordTable(Table):
    """A sum of words in the generic matrix and in matrices of parameters."""

    numbers: EntryNumbers

    def __init__(self, numbers: EntryNumbers, words: Sequence[MatrixWord]) -> None:
        size = sum(numbers.domain.sizes)
        self.numbers = numbers
        self.words = tuple(words)
        self.shape = (size, size)

    @cached_property
    def _rows(self) -> list[list[Terms]]:  # type: ignore[override]
        """The entries, from which every method of ``Table`` works that has no override here."""
        self.numbers.domain.check_entries()
        # In a power, each path through distinct bosonic rows gives a term of its own.
        power = max(map(_leading_generic_factors, self.words))
        self.numbers.check_terms(perm(self.numbers.domain.k1, power + 1), "this power")
        table_of = cache(self._table_of)

        @cache
        def expanded(words: tuple[MatrixWord, ...]) -> Table:
            """Return a sum of words. Those with the same last factor are added before they are multiplied by it."""
            summands = []
            prefixes: dict[GenericFactor | Table, list[MatrixWord]] = defaultdict(list)
            for word in words:
                if len(word) == 1:
                    summands.append(table_of(word[0]))
                else:
                    prefixes[word[-1]].append(word[:-1])
            products = (expanded(tuple(shorter)) @ table_of(last) for last, shorter in prefixes.items())
            return reduce(add, chain(summands, products))

        return expanded(self.words).rows()

    def _table_of(self, factor: GenericFactor | Table) -> Table:
        """Return a factor of a word with its entries."""
        if isinstance(factor, Table):
            return factor
        domain = self.numbers.domain
        indices = range(self.shape[0])
        table = self.like([[self.numbers.entry((i, j)) for j in indices] for i in indices], len(indices))
        if factor.is_inverse:
            table = domain.family.inverse(table)
        if factor.is_transposed:
            table = table.supertranspose(domain.k1)
        return table

    def entry(self, i: int, j: int) -> Terms:
        if self.words == GENERIC:
            return self.numbers.entry((i, j))
        return super().entry(i, j)

    def _words_of(self, other: Table) -> tuple[MatrixWord, ...]:
        """Return the words of another matrix, or none if it holds entries in some other way."""
        if isinstance(other, WordTable):
            return other.words
        if all(map(self.numbers.is_parameter, chain(*other.rows()))):
            return ((other,),)
        return ()

    def _product(self, left: Table, right: Table) -> Table:
        """Return a product as a sum of words, if both factors have words and the result is within the bounds."""
        first = self._words_of(left)
        second = self._words_of(right)
        if 0 < len(first) * len(second) <= _MAX_WORDS:
            longest = max(map(len, first)) + max(map(len, second))
            if longest <= _MAX_WORD_LENGTH:
                return WordTable(self.numbers, [x + y for x, y in product(first, second)])
        return left.times(right)

    def __matmul__(self, other: Table) -> Table:
        return self._product(self, other)

    def __rmatmul__(self, other: Table) -> Table:
        return self._product(other, self)

    def __add__(self, other: Table) -> Table:
        words = self._words_of(other)
        if words and len(self.words) + len(words) <= _MAX_WORDS:
            return WordTable(self.numbers, self.words + words)
        return super().__add__(other)

    __radd__ = __add__

    def scaled(self, factor: Coefficient) -> Table:
        return self @ self.diagonal([factor] * self.shape[0])

    def _mapped(
        self,
        numbers: EntryNumbers,
        on_constant: Callable[[Table], Table],
        on_generic: Callable[[GenericFactor], MatrixWord],
        reverses: bool = False,
    ) -> WordTable:
        """Return the image under an additive map that keeps or ``reverses`` products, given those of the factors."""

        @cache
        def image(factor: GenericFactor | Table) -> MatrixWord:
            return (on_constant(factor),) if isinstance(factor, Table) else on_generic(factor)

        images = []
        for word in self.words:
            factors = word[::-1] if reverses else word
            images.append(tuple(chain(*map(image, factors))))
        return WordTable(numbers, images)

    def _twice_transposed(self, factor: GenericFactor) -> MatrixWord:
        """Return the word for two supertransposes, or two conjugates, which change the signs of the odd entries."""
        p, q = self.numbers.domain.sizes
        if not p or not q:
            return (factor,)
        one = self.numbers.one
        parity = self.diagonal([one] * p + [-one] * q)
        return parity, factor, parity

    def supertranspose(self, bosons: int) -> Table:
        def on_generic(factor: GenericFactor) -> MatrixWord:
            image = GenericFactor(factor.is_inverse, not factor.is_transposed)
            return self._twice_transposed(image) if factor.is_transposed else (image,)

        return self._mapped(self.numbers, lambda table: table.supertranspose(bosons), on_generic, reverses=True)

    def conjugate(self) -> WordTable:
        signs = self.numbers.domain.family.signs
        one = self.numbers.one
        K = (self.diagonal([one if sign > 0 else -one for sign in signs]),) if len(set(signs)) > 1 else ()

        def on_generic(factor: GenericFactor) -> MatrixWord:
            # The conjugate of the supertranspose is K times the inverse times K.
            image = GenericFactor(not factor.is_inverse, not factor.is_transposed)
            word = (image,) if factor.is_transposed else self._twice_transposed(image)
            return (*K, *word, *K)

        self.numbers.check_conjugates()
        return self._mapped(self.numbers, Table.conjugate, on_generic)

    def embedded(self, numbers: Numbers, embedding: Callable[[Terms], Terms]) -> Table | list[list[Terms]]:
        if not isinstance(numbers, EntryNumbers) or not numbers.domain.shares_entries(self.numbers.domain):
            return super().embedded(numbers, embedding)

        def on_constant(table: Table) -> Table:
            return Table(numbers, [list(map(embedding, row)) for row in table.rows()], self.shape[0])

        return self._mapped(numbers, on_constant, lambda factor: (factor,))

    def supertrace(self, bosons: int) -> Terms:
        one = Terms(self.numbers, {0: self.numbers.one})
        return TracePolynomial(self.numbers, {frozenset([(self, 1)]): one})

    @cached_property
    def expanded_supertrace(self) -> Terms:
        """The supertrace as a polynomial in the entries."""
        return super().supertrace(self.numbers.domain.k1)

    @cached_property
    def degree(self) -> int:
        """The most generic factors in a word."""
        return max(sum(isinstance(factor, GenericFactor) for factor in word) for word in self.words)

    def supertrace_length(self, is_body: bool) -> int:
        """
        Return about how many terms the supertrace has, or its body.

        A term is a choice of one term from each factor. The indices of two neighbours match once in ``size`` times.
        """
        size = max(self.shape[0], 1)

        @cache
        def length_of(factor: GenericFactor | Table) -> int:
            if isinstance(factor, GenericFactor):
                return size**2
            return factor.truncated(0).count() if is_body else factor.count()

        total = 0
        for word in self.words:
            choices = prod(map(length_of, word))
            odds = size ** len(word)
            total += (choices + odds - 1) // odds  # rounded up
        return total


def _length(x: Terms) -> int:
    """Return the number of terms of a polynomial in the entries."""
    return sum(c.number_of_terms() for c in x.data.values())


def _products_of(x: Terms) -> dict[TraceMonomial, Terms]:
    """Return the coefficient of each product of supertraces. A polynomial in the entries is that of the empty one."""
    return x.products if isinstance(x, TracePolynomial) else {NO_TRACES: x}


class TracePolynomial(Terms):
    """
    A polynomial in the supertraces of sums of words.

    Its ``products`` hold the coefficient of each product of supertraces, which is a polynomial in the entries.
    """

    numbers: EntryNumbers

    def __init__(self, numbers: EntryNumbers, products: dict[TraceMonomial, Terms]) -> None:
        self.numbers = numbers
        self.products = products
        self.cap = None

    @cached_property
    def data(self) -> Data:  # type: ignore[override]
        """The expansion in the entries, from which every method of ``Terms`` works that has no override here."""

        @cache
        def power(matrix: WordTable, exponent: int) -> Terms:
            return self.numbers.power(matrix.expanded_supertrace, exponent)

        total = self.new({})
        for traces, c in self.products.items():
            term = c
            for matrix, exponent in traces:
                term = self.numbers.times(term, power(matrix, exponent))
            total = total + term
        return total.data

    def _collected(self, terms: Iterable[tuple[TraceMonomial, Terms]], numbers: EntryNumbers | None = None) -> Terms:
        """Return the sum of products of supertraces with their coefficients. If none is left, it is a plain number."""
        if numbers is None:
            numbers = self.numbers
        totals: dict[TraceMonomial, Terms] = {}
        for traces, c in terms:
            totals[traces] = totals[traces] + c if traces in totals else c
        products = {traces: c for traces, c in totals.items() if c.data}
        if any(products):
            return TracePolynomial(numbers, products)
        return products.get(NO_TRACES, Terms(numbers, {}))

    def __neg__(self) -> Terms:
        return self._collected((traces, -c) for traces, c in self.products.items())

    def __add__(self, other: Terms | RingElement) -> Terms:
        others = _products_of(self.lifted(other))
        return self._collected(chain(self.products.items(), others.items()))

    __radd__ = __add__

    def _expanded_product(self, left: Terms, right: Terms) -> Terms:
        """Return a product as a polynomial in the entries."""
        return self.numbers.times(self.new(left.data), self.new(right.data))

    def _formal_product(self, left: Terms, right: Terms) -> Terms:
        """Return a product as a polynomial in the supertraces, unless it has too many terms for that."""
        first = _products_of(left)
        second = _products_of(right)
        if len(first) * len(second) > _MAX_PRODUCTS:
            return self._expanded_product(left, right)

        def terms() -> Iterator[tuple[TraceMonomial, Terms]]:
            for (left_traces, a), (right_traces, b) in product(first.items(), second.items()):
                exponents = Counter(dict(left_traces)) + Counter(dict(right_traces))
                yield frozenset(exponents.items()), self.numbers.times(a, b)

        return self._collected(terms())

    def _is_shorter_expanded(self, factors: Sequence[Terms], result_length: Callable[[list[int]], int]) -> bool:
        """Return whether a result is better held in entries. Its length follows from those of the ``factors``."""
        formal_lengths = [sum(map(_length, _products_of(x).values())) for x in factors]
        formal_length = result_length(formal_lengths)
        if formal_length <= _FEW_PRODUCTS or not self.numbers.domain.has_entries():
            return False
        # To be measured, the factors must be expanded.
        if any(x.expanded_length() > LONG_EXPANSION for x in factors if isinstance(x, TracePolynomial)):
            return False
        return result_length([_length(x) for x in factors]) <= _TERMS_PER_PRODUCT * formal_length

    def _product(self, left: Terms, right: Terms) -> Terms:
        """Return a product in the shorter of its two forms."""
        if self._is_shorter_expanded([left, right], prod):
            return self._expanded_product(left, right)
        return self._formal_product(left, right)

    def __mul__(self, other: Terms | RingElement) -> Terms:
        return self._product(self, self.lifted(other))

    def __rmul__(self, other: Terms | RingElement) -> Terms:
        return self._product(self.lifted(other), self)

    def __pow__(self, exponent: int) -> Terms:
        def power_length(lengths: list[int]) -> int:
            return comb(lengths[0] + exponent - 1, exponent)

        if exponent == 1:
            return self
        if exponent < 1:
            return super().__pow__(exponent)
        degree = self.degree() * exponent
        if degree > limits.DEGREE.value:
            return self.numbers.power(self.expanded(degree, "this power"), exponent)
        if self._is_shorter_expanded([self], power_length):
            return self.numbers.power(self.new(self.data), exponent)
        result: Terms = self
        for _ in range(exponent - 1):
            result = self._formal_product(result, self)
        return result

    def _mapped(
        self, numbers: EntryNumbers, on_matrix: Callable[..., Any], on_coefficient: Callable[[Terms], Terms]
    ) -> Terms:
        """Return the image under a homomorphism that commutes with the supertrace."""
        image = cache(on_matrix)
        terms = []
        for traces, c in self.products.items():
            images = frozenset((image(matrix), exponent) for matrix, exponent in traces)
            terms.append((images, on_coefficient(c)))
        return self._collected(terms, numbers)

    def conjugate(self) -> Terms:
        return self._mapped(self.numbers, WordTable.conjugate, Terms.conjugate)

    def embedded(self, numbers: EntryNumbers, embedding: Callable[[Terms], Terms]) -> Terms:
        """Return the image under a homomorphism into an algebra of the same entries."""
        return self._mapped(numbers, lambda matrix: matrix.embedded(numbers, embedding), embedding)

    def degree(self) -> int:
        """Return a bound for the degree in the entries."""
        degrees = []
        for traces, c in self.products.items():
            in_traces = sum(matrix.degree * exponent for matrix, exponent in traces)
            degrees.append(in_traces + self.numbers.degree(c))
        return max(degrees)

    def expanded_length(self, is_body: bool = False) -> int:
        """Return about how many terms the expansion has, or its body."""
        length_of = cache(lambda matrix: matrix.supertrace_length(is_body))
        total = 0
        for traces, c in self.products.items():
            coefficient = c.truncated(0) if is_body else c
            # The k-th power of a sum of n terms has at most binomial(n + k - 1, k).
            total += _length(coefficient) * prod(comb(length_of(matrix) + k - 1, k) for matrix, k in traces)
        # There are no more terms than monomials of this degree.
        domain = self.numbers.domain
        variables = sum(domain.sizes) ** 2
        if not domain.family.is_self_dual:
            variables *= 2  # The conjugates are further variables.
        monomials = comb(variables + self.degree() - 1, variables - 1) if variables else 1
        return min(total, monomials)

    def expanded(self, degree: int, what: str) -> Terms:
        """Return the expansion, for a result of at most this ``degree``. Only a short one may turn out to be lower."""
        if self.expanded_length() > LONG_EXPANSION or not self.numbers.domain.has_entries():
            self.numbers.domain.check_degree(degree, what)
        return self.new(self.data)


def constant_factors(traces: TraceMonomial) -> list[Table]:
    """Return the different matrices of parameters that stand in a product of supertraces."""
    factors = dict.fromkeys(factor for matrix, _ in traces for word in matrix.words for factor in word)
    return [factor for factor in factors if isinstance(factor, Table)]


def constants_of(x: Terms) -> Iterator[Terms]:
    """Yield polynomials that hold all the coefficients of ``x``, without expanding its supertraces."""
    for traces, c in _products_of(x).items():
        yield c
        for table in constant_factors(traces):
            yield from chain(*table.rows())
