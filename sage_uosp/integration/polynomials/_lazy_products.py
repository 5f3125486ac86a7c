"""
Products of a generic matrix with constant ones, and their supertraces, without their entries

A *word* is a product of matrices, each of which is a matrix of parameters, or is a generic matrix, perhaps inverted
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
from sage_uosp.integration.polynomials import _corners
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
    """
    A generic matrix or its inverse, and perhaps the supertranspose of that.

    For a matrix that lies in no group, the adjoint takes the place of the inverse.
    """

    is_inverse: bool = False
    is_transposed: bool = False
    #: Which matrix it is: in a ``WordTable``, the number of its factor in the domain.
    matrix: Any = 0

    def supertranspose(self, parity: tuple[Any, ...]) -> tuple[Any, ...]:
        """Return the word of the supertranspose. Two of them conjugate a matrix by the word ``parity``."""
        image = self._replace(is_transposed=not self.is_transposed)
        return (*parity, image, *parity) if self.is_transposed else (image,)

    def conjugate(self, parity: tuple[Any, ...]) -> tuple[Any, ...]:
        """Return the word of the conjugate, where the inverse is the conjugate of the supertranspose."""
        image = GenericFactor(not self.is_inverse, not self.is_transposed, self.matrix)
        return (image,) if self.is_transposed else (*parity, image, *parity)


MatrixWord = tuple[Union[GenericFactor, Table], ...]
#: A product of supertraces: different matrices, each with the exponent of its supertrace.
TraceMonomial = frozenset[tuple["WordTable", int]]

#: The empty product of supertraces.
NO_TRACES: TraceMonomial = frozenset()


def _leading_generic_factors(word: MatrixWord) -> int:
    """Return how many generic factors stand before the first constant one."""
    for n, factor in enumerate(word):
        if not isinstance(factor, GenericFactor):
            return n
    return len(word)


def _has_open_sum(word: MatrixWord, is_supertrace: bool) -> bool:
    """Return whether an index between two generic factors, or that of a supertrace, runs over all rows."""
    places = [n for n, factor in enumerate(word) if isinstance(factor, GenericFactor)]
    runs = [word[start + 1 : end] for start, end in zip(places, places[1:])]
    if is_supertrace:
        runs.append(word[places[-1] + 1 :] + word[: places[0]] if places else word)
    return any(all(map(_corners.stands_for_all_rows, run)) for run in runs)  # type: ignore[arg-type]


class WordTable(Table):
    """A sum of words in generic matrices and in matrices of parameters, all with the superdimension ``sizes``."""

    numbers: EntryNumbers

    def __init__(self, numbers: EntryNumbers, words: Sequence[MatrixWord], sizes: tuple[int, int]) -> None:
        self.numbers = numbers
        self.words = tuple(words)
        self.sizes = sizes
        self.shape = (sum(sizes), sum(sizes))

    @classmethod
    def of(cls, numbers: EntryNumbers, factor: GenericFactor) -> WordTable:
        """Return the matrix that is a single generic factor."""
        return cls(numbers, [(factor,)], numbers.domain._factor_domains[factor.matrix].sizes)

    def _family_of(self, factor: GenericFactor) -> Any:
        return self.numbers.domain._factor_domains[factor.matrix].family

    def report_sums(self, is_supertrace: bool = False) -> None:
        """Tell a watch of the corners whether the entries, or the supertrace, sum over all rows."""
        if _corners.is_watched() and any(_has_open_sum(word, is_supertrace) for word in self.words):
            _corners.report_sum()

    @cached_property
    def _rows(self) -> list[list[Terms]]:  # type: ignore[override]
        """The entries, from which every method of ``Table`` works that has no override here."""
        self.report_sums()
        for factor in {factor for word in self.words for factor in word if isinstance(factor, GenericFactor)}:
            self.numbers.domain._factor_domains[factor.matrix].check_entries()
        # In a power, each path through distinct bosonic rows gives a term of its own.
        power = max(map(_leading_generic_factors, self.words))
        self.numbers.check_terms(perm(self.sizes[0], power + 1), "this power")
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
        indices = range(self.shape[0])
        table = self.like([[self.numbers.entry((i, j), factor.matrix) for j in indices] for i in indices], len(indices))
        if factor.is_inverse:
            table = self._family_of(factor).inverse(table)
        if factor.is_transposed:
            table = table.supertranspose(self.sizes[0])
        return table

    @cached_property
    def generic_number(self) -> int | None:
        """The number of the generic matrix that this is, or ``None`` if it is another sum of words."""
        factor = self.words[0][0]
        if isinstance(factor, GenericFactor) and self.words == ((GenericFactor(matrix=factor.matrix),),):
            return factor.matrix
        return None

    def entry(self, i: int, j: int) -> Terms:
        if self.generic_number is not None:
            return self.numbers.entry((i, j), self.generic_number)
        self.report_sums()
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
                return WordTable(self.numbers, [x + y for x, y in product(first, second)], self.sizes)
        return left.times(right)

    # A product that leaves the words goes through one of these two methods. What follows it cannot be watched.

    def times(self, other: Table, cap: int | None = None) -> Table:
        _corners.report_sum()
        return super().times(other, cap)

    def transpose(self) -> Table:
        _corners.report_sum()
        return super().transpose()

    def __matmul__(self, other: Table) -> Table:
        return self._product(self, other)

    def __rmatmul__(self, other: Table) -> Table:
        return self._product(other, self)

    def __add__(self, other: Table) -> Table:
        words = self._words_of(other)
        if words and len(self.words) + len(words) <= _MAX_WORDS:
            return WordTable(self.numbers, self.words + words, self.sizes)
        _corners.report_sum()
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
        return WordTable(numbers, images, self.sizes)

    def _signs(self, signs: Sequence[int]) -> MatrixWord:
        """Return the word of a diagonal matrix of signs by which a factor is conjugated. Equal signs need none."""
        one = self.numbers.one
        return (self.diagonal([one if sign > 0 else -one for sign in signs]),) if len(set(signs)) > 1 else ()

    @cached_property
    def _parity_word(self) -> MatrixWord:
        """The word that changes the signs of the odd entries, when it stands on both sides of a matrix."""
        p, q = self.sizes
        return self._signs([1] * p + [-1] * q)

    def supertranspose(self, bosons: int) -> Table:
        return self._mapped(
            self.numbers,
            lambda table: table.supertranspose(bosons),
            lambda factor: factor.supertranspose(self._parity_word),
            reverses=True,
        )

    def conjugate(self) -> WordTable:
        def on_generic(factor: GenericFactor) -> MatrixWord:
            # With a signature, the conjugate of the supertranspose is K times the inverse times K.
            K = self._signs(self._family_of(factor).signs)
            return (*K, *factor.conjugate(self._parity_word), *K)

        self.numbers.check_conjugates()
        return self._mapped(self.numbers, Table.conjugate, on_generic)

    def embedded(self, numbers: Numbers, embedding: Callable[[Terms], Terms]) -> Table | list[list[Terms]]:
        if not isinstance(numbers, EntryNumbers) or not numbers.domain.shares_entries(self.numbers.domain):
            return super().embedded(numbers, embedding)

        def on_constant(table: Table) -> Table:
            return Table(numbers, [list(map(embedding, row)) for row in table.rows()], self.shape[0])

        return self._mapped(numbers, on_constant, lambda factor: (factor,))

    def supertrace(self, bosons: int) -> Terms:
        self.report_sums(is_supertrace=True)
        one = Terms(self.numbers, {0: self.numbers.one})
        return TracePolynomial(self.numbers, {frozenset([(self, 1)]): one})

    @cached_property
    def expanded_supertrace(self) -> Terms:
        """The supertrace as a polynomial in the entries."""
        return super().supertrace(self.sizes[0])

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
        if any(x.is_long() for x in factors if isinstance(x, TracePolynomial)):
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
        if degree > self.numbers.domain._degree_limit.value:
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

    def report_sums(self) -> None:
        """Tell a watch of the corners whether a supertrace sums over all rows."""
        for traces in self.products:
            for matrix, _ in traces:
                matrix.report_sums(is_supertrace=True)

    def degree(self) -> int:
        """Return a bound for the degree in the entries."""
        degrees = []
        for traces, c in self.products.items():
            in_traces = sum(matrix.degree * exponent for matrix, exponent in traces)
            degrees.append(in_traces + self.numbers.degree(c))
        return max(degrees)

    def expanded_length(self, is_body: bool = False) -> int:
        """Return about how many terms the expansion has, or its body. The domain must have entries."""
        length_of = cache(lambda matrix: matrix.supertrace_length(is_body))
        total = 0
        for traces, c in self.products.items():
            coefficient = c.truncated(0) if is_body else c
            # The k-th power of a sum of n terms has at most binomial(n + k - 1, k).
            total += _length(coefficient) * prod(comb(length_of(matrix) + k - 1, k) for matrix, k in traces)
        # There are no more terms than monomials of this degree.
        variables = len(self.numbers.positions) + len(self.numbers.odd_positions)
        monomials = comb(variables + self.degree() - 1, variables - 1) if variables else 1
        return min(total, monomials)

    def is_long(self, is_body: bool = False) -> bool:
        """Return whether the expansion, or its body, is too long to be made only for a look at it."""
        return not self.numbers.domain.has_entries() or self.expanded_length(is_body) > LONG_EXPANSION

    def expanded(self, degree: int, what: str) -> Terms:
        """Return the expansion, for a result of at most this ``degree``. Only a short one may turn out to be lower."""
        if self.is_long():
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
