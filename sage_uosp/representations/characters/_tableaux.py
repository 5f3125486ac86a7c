r"""
The Schur functor of a super vector space, in its basis of semistandard tableaux

A tableau is the tuple of its columns, and stands for the class of the tensor that is read down each column in turn. The
columns are alternating, and two neighbours satisfy Garnir's relations, all with Koszul's signs. So an even letter may
repeat along a row, and an odd one down a column. See [BR1987]_.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, reduce
from itertools import accumulate, chain, combinations, product

from sage.combinat.partition import Partition
from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp._core.support.partitions import border_strips
from sage_uosp._core.support.progress import paced, with_progress
from sage_uosp.algebras.root_datum import RootDatum, compact
from sage_uosp.algebras.sparse import Entries, by_columns, combine
from sage_uosp.representations.characters.even_decomposition import Graded, klimyk, summed

Word = tuple[int, ...]
Tableau = tuple[Word, ...]


def _column_heights(shape: Word) -> Word:
    return tuple(map(int, Partition(list(shape)).conjugate()))


def _hook_product(shape: Word) -> Integer:
    return ZZ(prod(Partition(list(shape)).hooks()))


def schur_dimension(shape: Word, even: int, odd: int) -> Integer:
    """Return the number of tableaux, by the formula of Jacobi and Trudi."""
    if shape and len(shape) > shape[0]:
        return schur_dimension(_column_heights(shape), odd, even)

    @cache
    def complete(k: int) -> Integer:
        return sum(ZZ(even + n - 1).binomial(n) * ZZ(odd).binomial(k - n) for n in range(k + 1))

    size = len(shape)
    return matrix(ZZ, size, size, [complete(row - i + j) for i, row in enumerate(shape) for j in range(size)]).det()


def schur_supertrace(shape: Word, supertrace: int) -> Integer:
    """Return the even dimension minus the odd one, by the hook-content formula."""
    return ZZ(prod(supertrace + j - i for i, j in Partition(list(shape)).cells())) // _hook_product(shape)


def schur_decomposition(form: RootDatum, shape: Word, weights: Graded) -> Graded:
    r"""Return the decomposition, by `|\lambda| s_\lambda = \sum \pm p_k s_\mu` over the border strips `\lambda/\mu`."""
    strips, pending = {}, [shape]
    while pending:
        if (small := pending.pop()) not in strips:
            strips[small] = border_strips(small)
            pending += [rest for _, _, rest in strips[small]]
            limits.KLIMYK_TERMS.check(len(strips) * sum(shape) * len(weights), "the character takes over {} terms")

    @cache
    def power_sum(k: int, sign: int) -> Graded:
        return summed(
            ((compact(k * entry for entry in weight), k * odd % 2), sign * n * (-1) ** (odd * (k - 1)))
            for (weight, odd), n in weights.items()
        )

    known: dict[Word, Graded] = {(): {((0,) * form.rank, 0): 1}}
    work = 0
    for small in with_progress(sorted(strips, key=sum)[1:], len(strips) - 1, "Schur functor", " shapes"):
        total, work = klimyk(form, [(known[rest], power_sum(k, sign)) for k, sign, rest in strips[small]], work)
        known[small] = {label: n // sum(small) for label, n in total.items()}
    return known[shape]


def _sorting_sign(word: Sequence[int]) -> int:
    order, sign = sorted(range(len(word)), key=word.__getitem__), 1
    for n in range(len(order)):
        while (k := order[n]) != n:
            order[n], order[k], sign = order[k], k, -sign
    return sign


class Tableaux:
    """The semistandard tableaux of a shape in lexicographic order, on the letters that have the given parities."""

    def __init__(self, shape: Word, parities: Sequence[int]) -> None:
        self.shape, self.heights, self.odd = shape, _column_heights(shape), parities
        self._starts = [0, *accumulate(self.heights)]
        self._straightened: dict[Tableau, dict[Tableau, Rational]] = {}

    def folded(self, word: Sequence[int]) -> Tableau:
        return tuple(tuple(word[a:b]) for a, b in zip(self._starts, self._starts[1:]))

    @cached_property
    def words(self) -> list[Word]:
        """The reading word of each tableau."""
        cells, odd = [(i, j) for j, height in enumerate(self.heights) for i in range(height)], self.odd
        # The largest tableau bounds each entry, so that every beginning can be completed.
        most: dict[tuple[int, int], int] = {}
        for i, j in reversed(cells):
            bounds = [len(odd) - 1]
            bounds += [most[i + 1, j] - 1 + odd[most[i + 1, j]]] if (i + 1, j) in most else []
            bounds += [most[i, j + 1] - odd[most[i, j + 1]]] if (i, j + 1) in most else []
            most[i, j] = min(bounds)
            if most[i, j] < 0:
                return []
        words: list[Word] = [()]
        for i, j in cells:
            longer = []
            for word in words:
                least = word[-1] + 1 - odd[word[-1]] if i else 0
                if j:
                    left = word[self._starts[j - 1] + i]
                    least = max(least, left + odd[left])
                longer += [(*word, letter) for letter in range(least, most[i, j] + 1)]
            words = longer
        return words

    @cached_property
    def positions(self) -> dict[Tableau, int]:
        return {self.folded(word): n for n, word in enumerate(self.words)}

    def _sorted(self, word: Word, alternating: bool) -> tuple[int, Word]:
        """Return the sign with which a product in an exterior or a symmetric power is sorted, and the sorted word."""
        result = tuple(sorted(word))
        if any(a == b and self.odd[a] != alternating for a, b in zip(result, result[1:])):
            return 0, result
        if result == word:
            return 1, result
        return _sorting_sign([a for a in word if self.odd[a]]) * (_sorting_sign(word) if alternating else 1), result

    def _with_sorted_columns(self, tableau: Tableau) -> tuple[int, Tableau]:
        columns = [self._sorted(column, True) for column in tableau]
        return prod(sign for sign, _ in columns), tuple(column for _, column in columns)

    def _garnir(self, tableau: Tableau) -> dict[Tableau, Rational] | None:
        """Return a tableau with sorted columns as a sum of smaller ones, or ``None`` if it is semistandard."""
        for j, (left, right) in enumerate(zip(tableau, tableau[1:])):
            for i in (i for i, (a, b) in enumerate(zip(left, right)) if a + self.odd[a] > b):
                letters, cut, terms = left[i:] + right[: i + 1], len(left) - i, []
                for chosen in combinations(range(len(letters)), cut):
                    order = [*chosen, *(n for n in range(len(letters)) if n not in chosen)]
                    sign = _sorting_sign(order) * _sorting_sign([n for n in order if self.odd[letters[n]]])
                    moved = tuple(letters[n] for n in order)
                    columns = left[:i] + moved[:cut], moved[cut:] + right[i + 1 :]
                    factor, other = self._with_sorted_columns((*tableau[:j], *columns, *tableau[j + 2 :]))
                    terms.append((other, sign * factor))
                relation = summed(terms)
                own = QQ(relation.pop(tableau))
                return {other: -n / own for other, n in relation.items()}
        return None

    def straightened(self, tableau: Tableau) -> dict[Tableau, Rational]:
        """Return the class of any filling of the first columns as a sum of semistandard ones."""
        if len(self.shape) == 1:
            sign, row = self._sorted(tuple(chain(*tableau)), False)
            return {tuple(zip(row)): sign} if sign else {}
        sign, start = self._with_sorted_columns(tableau)
        if sign and start not in self._straightened:
            pending, result = {start: QQ.one()}, {}
            while pending:
                coefficient = pending.pop(largest := max(pending))
                if (relation := self._garnir(largest)) is None:
                    result[largest] = coefficient
                else:
                    pending = combine([(pending, 1), (relation, coefficient)])
            self._straightened[start] = result
        return combine([(self._straightened[start], sign)]) if sign else {}

    def _matrix(self, images: Iterable[dict[Tableau, RingElement]]) -> Entries:
        return {(self.positions[tableau], n): c for n, image in enumerate(images) for tableau, c in image.items()}

    def _paced(self) -> Iterable[Word]:
        return paced(self.words, len(self.words), 10 * len(self.words) * sum(self.shape), "Schur functor")

    def derivation(self, entries: Entries) -> Entries:
        """Return the matrix by which an operator on the letters acts by Leibniz's rule."""
        columns, odd = by_columns(entries), self.odd

        def terms(word: Word) -> Iterator[tuple[dict[Tableau, Rational], RingElement]]:
            before = 0
            for n, old in enumerate(word):
                for new, value in columns.get(old, {}).items():
                    image = self.straightened(self.folded((*word[:n], new, *word[n + 1 :])))
                    yield image, -value if before and odd[new] != odd[old] else value
                before ^= odd[old]

        return self._matrix(combine(terms(word)) for word in self._paced())

    def power(self, entries: Entries) -> Entries:
        """Return the matrix by which an even change of basis acts on all letters at once."""
        columns = by_columns(entries)

        @cache
        def wedge(column: Word) -> dict[Word, RingElement]:
            terms: dict[Word, RingElement] = {(): 1}
            for old in column:
                longer = (
                    (self._sorted((*word, new), True), c * value)
                    for word, c in terms.items()
                    for new, value in columns[old].items()
                )
                terms = combine(({word: sign}, c) for (sign, word), c in longer)
            return terms

        def image(word: Word) -> dict[Tableau, RingElement]:
            terms: dict[Tableau, RingElement] = {(): 1}
            for column in self.folded(word):
                pairs = product(terms.items(), wedge(column).items())
                terms = combine((self.straightened((*start, end)), c * d) for (start, c), (end, d) in pairs)
            return terms

        return self._matrix(map(image, self._paced()))

    def branching(self, smaller: Tableaux) -> tuple[Entries, Entries]:
        """Return the map from the tableaux without the last box times the letters, and a right inverse of it."""
        size, places = len(self.odd), {word: n for n, word in enumerate(smaller.words)}
        words = product(smaller.words, range(size))
        onto = self._matrix(self.straightened(self.folded((*word, letter))) for word, letter in words)
        return onto, {(places[word[:-1]] * size + word[-1], n): 1 for n, word in enumerate(self.words)}

    def projection(self) -> Entries:
        """Return the matrix of the map from the tensor power."""
        words = product(range(len(self.odd)), repeat=sum(self.shape))
        return self._matrix(self.straightened(self.folded(word)) for word in words)

    def _exchanged(self, terms: dict[Word, Rational], p: int, q: int) -> dict[Word, Rational]:
        odd, result = self.odd, {}
        for word, c in terms.items():
            a, b = word[p], word[q]
            exponent = odd[a] * odd[b] + (odd[a] + odd[b]) * sum(odd[letter] for letter in word[p + 1 : q])
            result[(*word[:p], b, *word[p + 1 : q], a, *word[q + 1 :])] = -c if exponent % 2 else c
        return result

    def inclusion(self) -> Entries:
        """Return the matrix of Young's idempotent, as a map to the tensor power."""
        groups = [(range(a, b), -1) for a, b in zip(self._starts, self._starts[1:])]
        groups += [([start + i for start in self._starts[:row]], 1) for i, row in enumerate(self.shape)]  # type: ignore[misc]
        entries, scale = {}, ~QQ(_hook_product(self.shape))
        for n, word in enumerate(self._paced()):
            terms = {word: scale}
            for places, sign in groups:
                for k, q in enumerate(places):
                    terms = combine([(terms, 1), *((self._exchanged(terms, p, q), sign) for p in places[:k])])
            for image, c in terms.items():
                entries[reduce(lambda position, letter: position * len(self.odd) + letter, image, 0), n] = c
        return entries
