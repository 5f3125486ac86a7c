r"""
The Schur functor of a super vector space, in its basis of semistandard tableaux

A *letter* is the number of a basis vector. A tableau is the tuple of its columns, and stands for the class of the
tensor that is read down each column in turn; that is its *word*. The columns are alternating, and two neighbours
satisfy Garnir's relations, all with Koszul's signs. So an even letter may repeat along a row, and an odd one down a
column. See [BR1987]_.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import accumulate, chain, combinations, product

from sage.misc.misc_c import prod
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.support.partitions import Shape
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.sparse import Entries, by_columns, combine
from sage_uosp.representations.characters._schur_characters import (
    column_heights,
    hook_product,
)
from sage_uosp.representations.characters.even_decomposition import summed

Word = tuple[int, ...]
Tableau = tuple[Word, ...]


def _sorting_sign(word: Sequence[int]) -> int:
    """Return the sign of the permutation that sorts a word and keeps equal letters in their order."""
    order = sorted(range(len(word)), key=word.__getitem__)
    sign = 1
    for n in range(len(order)):
        while order[n] != n:
            k = order[n]
            order[n], order[k] = order[k], k
            sign = -sign
    return sign


class Tableaux:
    """The semistandard tableaux of a shape in lexicographic order, on the letters that have the given parities."""

    def __init__(self, shape: Shape, parities: Sequence[int]) -> None:
        self.shape = shape
        self.heights = column_heights(shape)
        self.parities = parities
        # Where each column starts in a word, and where the last one ends.
        self._column_starts = [0, *accumulate(self.heights)]
        self._straightened: dict[Tableau, dict[Tableau, Rational]] = {}

    def folded(self, word: Sequence[int]) -> Tableau:
        """Return the tableau that has this word."""
        starts = self._column_starts
        return tuple(tuple(word[start:stop]) for start, stop in zip(starts, starts[1:]))

    def _largest_tableau(self, cells: Sequence[tuple[int, int]]) -> dict[tuple[int, int], int] | None:
        """Return the largest letter that each cell has in a semistandard tableau, or ``None`` if there is none."""
        parities = self.parities
        largest: dict[tuple[int, int], int] = {}
        for i, j in reversed(cells):
            letter = len(parities) - 1
            if (i + 1, j) in largest:
                below = largest[i + 1, j]
                letter = min(letter, below if parities[below] else below - 1)
            if (i, j + 1) in largest:
                right = largest[i, j + 1]
                letter = min(letter, right - 1 if parities[right] else right)
            if letter < 0:
                return None
            largest[i, j] = letter
        return largest

    @cached_property
    def words(self) -> list[Word]:
        """The word of each tableau."""
        parities = self.parities
        cells = [(i, j) for j, height in enumerate(self.heights) for i in range(height)]
        # The largest tableau bounds each entry, so that every beginning can be completed.
        largest = self._largest_tableau(cells)
        if largest is None:
            return []
        words: list[Word] = [()]
        for i, j in cells:
            longer_words = []
            for word in words:
                least = 0
                if i:
                    above = word[-1]
                    least = above if parities[above] else above + 1
                if j:
                    left = word[self._column_starts[j - 1] + i]
                    least = max(least, left + 1 if parities[left] else left)
                longer_words += [(*word, letter) for letter in range(least, largest[i, j] + 1)]
            words = longer_words
        return words

    @cached_property
    def positions(self) -> dict[Tableau, int]:
        """The position of each semistandard tableau in the basis."""
        return {self.folded(word): n for n, word in enumerate(self.words)}

    def _sorted(self, word: Word, alternating: bool) -> tuple[int, Word]:
        """
        Return the sign with which a product in an exterior or a symmetric power is sorted, and the sorted word.

        The sign is 0 if an even letter repeats in an exterior power, or an odd letter in a symmetric one.
        """
        parities = self.parities
        sorted_word = tuple(sorted(word))
        vanishing_parity = 0 if alternating else 1
        if any(a == b and parities[a] == vanishing_parity for a, b in zip(sorted_word, sorted_word[1:])):
            return 0, sorted_word
        if sorted_word == word:
            return 1, sorted_word
        sign = _sorting_sign([letter for letter in word if parities[letter]])
        if alternating:
            sign *= _sorting_sign(word)
        return sign, sorted_word

    def _with_sorted_columns(self, tableau: Tableau) -> tuple[int, Tableau]:
        """Return the sign, which may be 0, with which all columns are sorted, and the tableau that results."""
        columns = [self._sorted(column, True) for column in tableau]
        return prod(sign for sign, _ in columns), tuple(column for _, column in columns)

    def _first_descent(self, tableau: Tableau) -> tuple[int, int] | None:
        """Return the row and the column of the first cell whose right neighbour is smaller, or the same odd letter."""
        parities = self.parities
        for j, (left, right) in enumerate(zip(tableau, tableau[1:])):
            for i, (a, b) in enumerate(zip(left, right)):
                if a > b or (a == b and parities[a]):
                    return i, j
        return None

    def _garnir(self, tableau: Tableau, i: int, j: int) -> dict[Tableau, Rational]:
        """
        Return a tableau with sorted columns as a sum of smaller ones, by Garnir's relation at a descent.

        Take the letters of the column ``j`` from the row ``i`` down, and those of the next column down to that row.
        The signed sum over all ways to share them between these two parts is zero.
        """
        parities = self.parities
        left, right = tableau[j], tableau[j + 1]
        letters = left[i:] + right[: i + 1]
        left_count = len(left) - i
        terms = []
        for chosen in combinations(range(len(letters)), left_count):
            order = [*chosen, *(n for n in range(len(letters)) if n not in chosen)]
            shuffle_sign = _sorting_sign(order)
            koszul_sign = _sorting_sign([n for n in order if parities[letters[n]]])
            shuffled = tuple(letters[n] for n in order)
            new_left = left[:i] + shuffled[:left_count]
            new_right = shuffled[left_count:] + right[i + 1 :]
            column_sign, other = self._with_sorted_columns((*tableau[:j], new_left, new_right, *tableau[j + 2 :]))
            terms.append((other, shuffle_sign * koszul_sign * column_sign))
        relation = summed(terms)
        own_coefficient = QQ(relation.pop(tableau))
        return {other: -coefficient / own_coefficient for other, coefficient in relation.items()}

    def _semistandard_terms(self, tableau: Tableau) -> dict[Tableau, Rational]:
        """Return a tableau with sorted columns as a sum of semistandard ones. The largest term is rewritten first."""
        pending = {tableau: QQ.one()}
        result = {}
        while pending:
            largest = max(pending)
            coefficient = pending.pop(largest)
            descent = self._first_descent(largest)
            if descent is None:
                result[largest] = coefficient
            else:
                pending = combine([(pending, 1), (self._garnir(largest, *descent), coefficient)])
        return result

    def straightened(self, tableau: Tableau) -> dict[Tableau, Rational]:
        """Return the class of any filling of the first columns as a sum of semistandard ones."""
        if len(self.shape) == 1:
            # One row is a product in the symmetric power, and each of its letters is a column.
            sign, row = self._sorted(tuple(chain(*tableau)), False)
            return {tuple(zip(row)): sign} if sign else {}
        sign, sorted_tableau = self._with_sorted_columns(tableau)
        if not sign:
            return {}
        if sorted_tableau not in self._straightened:
            self._straightened[sorted_tableau] = self._semistandard_terms(sorted_tableau)
        return combine([(self._straightened[sorted_tableau], sign)])

    def _from_images(self, images: Iterable[dict[Tableau, RingElement]]) -> Entries:
        """Return the matrix whose columns are these sums of semistandard tableaux."""
        return {(self.positions[tableau], n): c for n, image in enumerate(images) for tableau, c in image.items()}

    def _words_with_progress(self) -> Iterable[Word]:
        return with_progress_if_long(
            self.words, len(self.words), 10 * len(self.words) * sum(self.shape), "Schur functor"
        )

    def derivation(self, entries: Entries) -> Entries:
        """Return the matrix by which an operator on the letters acts by Leibniz's rule."""
        letter_images = by_columns(entries)
        parities = self.parities

        def leibniz_terms(word: Word) -> Iterator[tuple[dict[Tableau, Rational], RingElement]]:
            # An odd entry of the operator gets a sign for each odd letter that it passes.
            passed_parity = 0
            for n, old in enumerate(word):
                for new, value in letter_images.get(old, {}).items():
                    image = self.straightened(self.folded((*word[:n], new, *word[n + 1 :])))
                    changes_sign = passed_parity and parities[new] != parities[old]
                    yield image, -value if changes_sign else value
                passed_parity ^= parities[old]

        return self._from_images(combine(leibniz_terms(word)) for word in self._words_with_progress())

    def power(self, entries: Entries, target: Tableaux | None = None) -> Entries:
        """Return the matrix by which an even map acts on all letters at once. It may lead to those of a ``target``."""
        letter_images = by_columns(entries)
        codomain = target or self

        @cache
        def column_image(column: Word) -> dict[Word, RingElement]:
            """Return the exterior product of the images of the letters, as a sum of sorted columns."""
            terms: dict[Word, RingElement] = {(): 1}
            for old in column:
                longer_terms = (
                    (codomain._sorted((*word, new), True), c * value)
                    for word, c in terms.items()
                    for new, value in letter_images.get(old, {}).items()
                )
                terms = combine(({word: sign}, c) for (sign, word), c in longer_terms)
            return terms

        def tableau_image(word: Word) -> dict[Tableau, RingElement]:
            """Return the product of the images of the columns. It is straightened after each of them."""
            terms: dict[Tableau, RingElement] = {(): 1}
            for column in self.folded(word):
                pairs = product(terms.items(), column_image(column).items())
                terms = combine((codomain.straightened((*start, end)), c * d) for (start, c), (end, d) in pairs)
            return terms

        return codomain._from_images(map(tableau_image, self._words_with_progress()))

    def branching(self, smaller: Tableaux) -> tuple[Entries, Entries]:
        """Return the map from the tableaux without the last box times the letters, and a right inverse of it."""
        letter_count = len(self.parities)
        smaller_positions = {word: n for n, word in enumerate(smaller.words)}
        pairs = product(smaller.words, range(letter_count))
        onto = self._from_images(self.straightened(self.folded((*word, letter))) for word, letter in pairs)
        right_inverse = {}
        for n, word in enumerate(self.words):
            pair_position = smaller_positions[word[:-1]] * letter_count + word[-1]
            right_inverse[pair_position, n] = 1
        return onto, right_inverse

    def projection(self) -> Entries:
        """Return the matrix of the map from the tensor power."""
        words = product(range(len(self.parities)), repeat=sum(self.shape))
        return self._from_images(self.straightened(self.folded(word)) for word in words)

    def _exchanged(self, terms: dict[Word, Rational], p: int, q: int) -> dict[Word, Rational]:
        """Return a sum of tensors with the factors at the positions `p < q` exchanged, with Koszul's sign."""
        parities = self.parities
        result = {}
        for word, c in terms.items():
            a, b = word[p], word[q]
            between = word[p + 1 : q]
            odd_between = sum(parities[letter] for letter in between)
            exponent = parities[a] * parities[b] + (parities[a] + parities[b]) * odd_between
            result[(*word[:p], b, *between, a, *word[q + 1 :])] = -c if exponent % 2 else c
        return result

    def _symmetrized(self, terms: dict[Word, Rational], positions: Sequence[int], sign: int) -> dict[Word, Rational]:
        r"""
        Return the sum over all permutations of the factors at some positions, alternating if ``sign`` is -1.

        That sum is the product of the `1 \pm \sum_{p < q} (p \; q)` over the positions `q`.
        """
        for k, q in enumerate(positions):
            exchanges = ((self._exchanged(terms, p, q), sign) for p in positions[:k])
            terms = combine([(terms, 1), *exchanges])
        return terms

    def inclusion(self) -> Entries:
        """Return the matrix of Young's idempotent, as a map to the tensor power."""
        starts = self._column_starts
        columns = [range(start, stop) for start, stop in zip(starts, starts[1:])]
        rows = [[start + i for start in starts[:length]] for i, length in enumerate(self.shape)]
        normalization = ~QQ(hook_product(self.shape))
        letter_count = len(self.parities)
        entries = {}
        for n, word in enumerate(self._words_with_progress()):
            terms = {word: normalization}
            for column in columns:
                terms = self._symmetrized(terms, column, -1)
            for row in rows:
                terms = self._symmetrized(terms, row, 1)
            for image, c in terms.items():
                # The letters of a tensor are the digits of its position.
                position = 0
                for letter in image:
                    position = position * letter_count + letter
                entries[position, n] = c
        return entries
