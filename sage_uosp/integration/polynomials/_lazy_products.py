"""
Products of a generic matrix with constant ones, and their supertraces, without their entries

These are a ``Table`` and a ``Terms`` of the kernel. Their arithmetic works on words, and their entries are computed
when something asks for them. So an integral may contract the words instead.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, reduce
from itertools import chain, product, takewhile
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
_WORDS, _LENGTH, _PRODUCTS = 2**13, 150, 10**5

# Up to the first number, products of supertraces stay as they are. Each costs as much as the second number of terms.
_FEW_PRODUCTS, _TERMS_PER_PRODUCT = 16, 100


class Node(NamedTuple):
    """The generic matrix or its inverse, and perhaps the supertranspose of that."""

    is_inverse: bool = False
    is_transposed: bool = False


Word = tuple[Union[Node, Table], ...]
#: Different matrices, each with the exponent of its supertrace.
Product = frozenset[tuple["Words", int]]

GENERIC = ((Node(),),)


class Words(Table):
    """A sum of words in the generic matrix and in matrices of parameters."""

    numbers: EntryNumbers

    def __init__(self, numbers: EntryNumbers, words: Sequence[Word]) -> None:
        size = sum(numbers.domain.sizes)
        self.numbers, self.words, self.shape = numbers, tuple(words), (size, size)

    @cached_property
    def _rows(self) -> list[list[Terms]]:  # type: ignore[override]
        self.numbers.domain.check_entries()
        # In a power, each path through distinct bosonic rows gives a term of its own.
        power = max(len(list(takewhile(lambda factor: isinstance(factor, Node), word))) for word in self.words)
        self.numbers.check_terms(perm(self.numbers.domain.k1, power + 1), "this power")
        factor = cache(self._factor)

        @cache
        def value(words: tuple[Word, ...]) -> Table:
            rests: dict[Node | Table, list[Word]] = defaultdict(list)
            for word in words:
                if len(word) > 1:
                    rests[word[-1]].append(word[:-1])
            singles = (factor(word[0]) for word in words if len(word) == 1)
            return reduce(add, chain(singles, (value(tuple(rest)) @ factor(x) for x, rest in rests.items())))

        return value(self.words).rows()

    def _factor(self, factor: Node | Table) -> Table:
        if isinstance(factor, Table):
            return factor
        domain, indices = self.numbers.domain, range(self.shape[0])
        table = self.like([[self.numbers.entry((i, j)) for j in indices] for i in indices], len(indices))
        if factor.is_inverse:
            table = domain.family.inverse(table)
        return table.supertranspose(domain.k1) if factor.is_transposed else table

    def entry(self, i: int, j: int) -> Terms:
        return self.numbers.entry((i, j)) if self.words == GENERIC else super().entry(i, j)

    def _words_of(self, other: Table) -> tuple[Word, ...]:
        """Return the words of another matrix, or none if it holds entries in some other way."""
        if isinstance(other, Words):
            return other.words
        return ((other,),) if all(map(self.numbers.is_parameter, chain(*other.rows()))) else ()

    def _product(self, left: Table, right: Table) -> Table:
        first, second = self._words_of(left), self._words_of(right)
        if 0 < len(first) * len(second) <= _WORDS and max(map(len, first)) + max(map(len, second)) <= _LENGTH:
            return Words(self.numbers, [x + y for x, y in product(first, second)])
        return left.times(right)

    def __matmul__(self, other: Table) -> Table:
        return self._product(self, other)

    def __rmatmul__(self, other: Table) -> Table:
        return self._product(other, self)

    def __add__(self, other: Table) -> Table:
        words = self._words_of(other)
        is_short = 0 < len(words) <= _WORDS - len(self.words)
        return Words(self.numbers, self.words + words) if is_short else super().__add__(other)

    __radd__ = __add__

    def scaled(self, factor: Coefficient) -> Table:
        return self @ self.diagonal([factor] * self.shape[0])

    def _mapped(
        self, numbers: EntryNumbers, on_table: Callable[[Table], Table], on_node: Callable[[Node], Word], step: int = 1
    ) -> Words:
        """Return the image under a map that keeps the order of products, or reverses it if ``step`` is -1."""
        image = cache(lambda factor: (on_table(factor),) if isinstance(factor, Table) else on_node(factor))
        return Words(numbers, [tuple(chain(*map(image, word[::step]))) for word in self.words])

    def _twice_transposed(self, node: Node) -> Word:
        """Return the word for two supertransposes, or two conjugates, which change the signs of the odd entries."""
        (p, q), one = self.numbers.domain.sizes, self.numbers.one
        if not p or not q:
            return (node,)
        parity = self.diagonal([one] * p + [-one] * q)
        return parity, node, parity

    def supertranspose(self, bosons: int) -> Table:
        def on_node(node: Node) -> Word:
            image = Node(node.is_inverse, not node.is_transposed)
            return self._twice_transposed(image) if node.is_transposed else (image,)

        return self._mapped(self.numbers, lambda table: table.supertranspose(bosons), on_node, -1)

    def conjugate(self) -> Words:
        def on_node(node: Node) -> Word:
            # The conjugate of the supertranspose is the inverse.
            image = Node(not node.is_inverse, not node.is_transposed)
            return (image,) if node.is_transposed else self._twice_transposed(image)

        self.numbers.check_conjugates()
        return self._mapped(self.numbers, Table.conjugate, on_node)

    def embedded(self, numbers: Numbers, embedding: Callable[[Terms], Terms]) -> Table | list[list[Terms]]:
        if not isinstance(numbers, EntryNumbers) or not numbers.domain.shares_entries(self.numbers.domain):
            return super().embedded(numbers, embedding)

        def on_table(table: Table) -> Table:
            return Table(numbers, [list(map(embedding, row)) for row in table.rows()], self.shape[0])

        return self._mapped(numbers, on_table, lambda node: (node,))

    def supertrace(self, bosons: int) -> Terms:
        return Traces(self.numbers, {frozenset([(self, 1)]): Terms(self.numbers, {0: self.numbers.one})})

    @cached_property
    def expanded_supertrace(self) -> Terms:
        """The supertrace as a polynomial in the entries."""
        return super().supertrace(self.numbers.domain.k1)

    @cached_property
    def degree(self) -> int:
        """The most generic matrices in a word."""
        return max(sum(isinstance(factor, Node) for factor in word) for word in self.words)

    def supertrace_terms(self, is_body: bool) -> int:
        """Return about how many terms the supertrace has, or its body."""
        size = max(self.shape[0], 1)
        count = cache(lambda x: size**2 if isinstance(x, Node) else (x.truncated(0) if is_body else x).count())
        return sum(-(-prod(map(count, word)) // size ** len(word)) for word in self.words)


def _count(x: Terms) -> int:
    return sum(c.number_of_terms() for c in x.data.values())


class Traces(Terms):
    """A polynomial in supertraces of :class:`Words`. Its coefficients are polynomials in the entries."""

    numbers: EntryNumbers

    def __init__(self, numbers: EntryNumbers, products: dict[Product, Terms]) -> None:
        self.numbers, self.products, self.cap = numbers, products, None

    @cached_property
    def data(self) -> Data:  # type: ignore[override]
        power = cache(lambda words, exponent: self.numbers.power(words.expanded_supertrace, exponent))
        terms = (reduce(self.numbers.times, (power(*x) for x in key), c) for key, c in self.products.items())
        return sum(terms, self.new({})).data

    def _with(self, terms: Iterator[tuple[Product, Terms]], numbers: EntryNumbers | None = None) -> Terms:
        totals: dict[Product, Terms] = {}
        for key, c in terms:
            totals[key] = totals[key] + c if key in totals else c
        products, numbers = {key: c for key, c in totals.items() if c.data}, numbers or self.numbers
        return Traces(numbers, products) if any(products) else products.get(frozenset(), Terms(numbers, {}))

    def _products_of(self, other: Terms) -> dict[Product, Terms]:
        return other.products if isinstance(other, Traces) else {frozenset(): other}

    def __neg__(self) -> Terms:
        return self._with((key, -c) for key, c in self.products.items())

    def __add__(self, other: Terms | RingElement) -> Terms:
        return self._with(chain(self.products.items(), self._products_of(self.lifted(other)).items()))

    __radd__ = __add__

    def _formal_product(self, left: Terms, right: Terms) -> Terms:
        first, second = self._products_of(left), self._products_of(right)
        if len(first) * len(second) > _PRODUCTS:
            return self.numbers.times(self.new(left.data), self.new(right.data))
        return self._with(
            (frozenset((Counter(dict(x)) + Counter(dict(y))).items()), self.numbers.times(a, b))
            for (x, a), (y, b) in product(first.items(), second.items())
        )

    def _is_shorter_expanded(self, factors: Sequence[Terms], length: Callable[[list[int]], int]) -> bool:
        """Return whether a result is better held in entries. Its ``length`` follows from those of the ``factors``."""
        formal = length([sum(map(_count, self._products_of(x).values())) for x in factors])
        if formal <= _FEW_PRODUCTS or not self.numbers.domain.has_entries():
            return False
        is_cheap = all(x.terms() <= LONG_EXPANSION for x in factors if isinstance(x, Traces))
        return is_cheap and length(list(map(_count, factors))) <= _TERMS_PER_PRODUCT * formal

    def _product(self, left: Terms, right: Terms) -> Terms:
        if self._is_shorter_expanded([left, right], prod):
            return self.numbers.times(self.new(left.data), self.new(right.data))
        return self._formal_product(left, right)

    def __mul__(self, other: Terms | RingElement) -> Terms:
        return self._product(self, self.lifted(other))

    def __rmul__(self, other: Terms | RingElement) -> Terms:
        return self._product(self.lifted(other), self)

    def __pow__(self, exponent: int) -> Terms:
        if exponent < 2:
            return self if exponent == 1 else super().__pow__(exponent)
        if (degree := self.degree() * exponent) > limits.DEGREE.value:
            return self.numbers.power(self.expanded(degree, "this power"), exponent)
        if self._is_shorter_expanded([self], lambda lengths: comb(lengths[0] + exponent - 1, exponent)):
            return self.numbers.power(self.new(self.data), exponent)
        return reduce(self._formal_product, [self] * (exponent - 1), self.lifted(self))

    def _mapped(self, numbers: EntryNumbers, on_words: Callable[..., Any], on_terms: Callable[[Terms], Terms]) -> Terms:
        image, items = cache(on_words), self.products.items()
        return self._with(((frozenset((image(x), k) for x, k in key), on_terms(c)) for key, c in items), numbers)

    def conjugate(self) -> Terms:
        return self._mapped(self.numbers, Words.conjugate, Terms.conjugate)

    def embedded(self, numbers: EntryNumbers, embedding: Callable[[Terms], Terms]) -> Terms:
        """Return the image under a homomorphism into an algebra of the same entries."""
        return self._mapped(numbers, lambda words: words.embedded(numbers, embedding), embedding)

    def degree(self) -> int:
        """Return a bound for the degree in the entries."""
        return max(sum(x.degree * k for x, k in key) + self.numbers.degree(c) for key, c in self.products.items())

    def terms(self, is_body: bool = False) -> int:
        """Return about how many terms the expansion has, or its body."""
        count = cache(lambda words: words.supertrace_terms(is_body))
        total = sum(
            _count(c.truncated(0) if is_body else c) * prod(comb(count(x) + k - 1, k) for x, k in key)
            for key, c in self.products.items()
        )
        domain = self.numbers.domain
        variables = sum(domain.sizes) ** 2 * (1 if domain.family.is_self_dual else 2)
        return min(total, comb(variables + self.degree() - 1, variables - 1) if variables else 1)

    def expanded(self, degree: int, what: str) -> Terms:
        """Return the expansion, for a result of at most this ``degree``. Only a short one may turn out to be lower."""
        if self.terms() > LONG_EXPANSION or not self.numbers.domain.has_entries():
            self.numbers.domain.check_degree(degree, what)
        return self.new(self.data)


def constants_of(x: Terms) -> Iterator[Terms]:
    """Yield polynomials that hold all the coefficients of ``x``, without expanding its supertraces."""
    if not isinstance(x, Traces):
        yield x
        return
    for key, c in x.products.items():
        yield c
        factors = dict.fromkeys(factor for words, _ in key for word in words.words for factor in word)
        yield from (entry for table in factors if isinstance(table, Table) for entry in chain(*table.rows()))
