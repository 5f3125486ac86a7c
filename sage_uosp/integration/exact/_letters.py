"""
The matrices in supertraces as letters of necklaces, and the supertrace of a string of constants

A letter is a character that stands for a matrix; ``_necklaces.py`` has the other words. A *run* is the sequence of
constant matrices between two neighbouring generic factors in a word. It becomes one letter, or a power of one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property, reduce
from itertools import chain
from typing import Any, NamedTuple

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, dot
from sage_uosp._core.metric import Metric
from sage_uosp._core.numbers.flint_products import dense_dot
from sage_uosp._core.support import limits
from sage_uosp.integration.exact._necklaces import MatrixLetters, Necklaces
from sage_uosp.integration.exact._scalars import ExactScalars
from sage_uosp.integration.polynomials._lazy_products import GenericFactor, MatrixWord

#: Whether the generic factors before and after a constant are transposed. This says whether the rows and the columns of
#: the constant belong to the standard module or to its dual. Where a metric identifies the two, both are ``False``.
Sides = tuple[bool, bool]

# What the work on one entry of a constant costs, in steps of the contraction.
_ENTRY_COST = 10

# A term of a polynomial counts for at least so many exponents, however few symbols there are.
_LEAST_EXPONENTS = 20


#: An index of a constant, and its side.
Index = tuple[int, bool]


class MatrixUnit(NamedTuple):
    """A constant whose only entry is ``sign``, in a row and a column of one parity."""

    row: Index
    column: Index
    sign: int
    is_fermionic: bool


class Letters:
    """
    The part of the alphabet of ``necklaces`` that has the superdimension ``sizes``.

    Its transposes are under the ``metric``, if there is one. Constants that are equal up to a sign share a letter.
    """

    def __init__(
        self, sizes: tuple[int, int], metric: Metric | None, scalars: ExactScalars, necklaces: Necklaces
    ) -> None:
        self._k1, fermionic = sizes
        self._size = sum(sizes)
        if metric is None and not fermionic:
            # The plain transpose is that of the unit metric, and needs no letters between a space and its dual.
            metric = Metric(self._k1, (1,) * self._k1)
        self.metric = metric
        #: The letter of the unit matrix. It only stands alone, for an empty necklace.
        self.unit = necklaces.new_letter()
        #: The letters of each generic matrix, by the ``matrix`` of its factors.
        self.generic: dict[Any, MatrixLetters] = {}
        self._scalars = scalars
        self._numbers = scalars.numbers
        self._necklaces = necklaces
        #: The matrix and the sides of each letter.
        self._constants: dict[str, Table] = {}
        self._sides: dict[str, Sides] = {}
        #: The letters that have the same sides, and the same Grassmann monomials in each entry.
        self._similar_letters: dict[object, list[str]] = defaultdict(list)
        # These caches last as long as this contraction.
        self._letter = cache(self._find_letter)
        self._run_letters = cache(self._find_run_letters)
        self.product = cache(self._find_product)
        self.matrix_unit = cache(self._find_matrix_unit)
        self.as_matrix_unit = cache(self._find_as_matrix_unit)

    def holds(self, letter: str) -> bool:
        """Return whether a letter is that of a constant of this size."""
        return letter == self.unit or letter in self._constants

    def sparse(self, entries: dict[tuple[int, int], int], mask: int = 0) -> Table:
        """Return the matrix with these non-zero entries, times the Grassmann monomial ``mask``."""
        zero = Terms(self._numbers, {})
        nonzero = {position: zero.new({mask: self._numbers.rational(c)}) for position, c in entries.items()}
        indices = range(self._size)
        return Table(self._numbers, [[nonzero.get((i, j), zero) for j in indices] for i in indices], self._size)

    def _find_matrix_unit(self, i: int, j: int, sign: int, mask: int) -> Table:
        return self.sparse({(i, j): sign}, mask)

    def matrix_unit_letter(self, row: Index, column: Index) -> tuple[str, int]:
        """Return the letter that is a matrix unit up to a sign, and that sign."""
        (i, before), (j, after) = row, column
        return self._letter(self.matrix_unit(i, j, 1, 0), (before, after))

    def _find_as_matrix_unit(self, letter: str) -> MatrixUnit | None:
        """Return the matrix unit that a letter is, if it is one. Its entry must be free of Grassmann generators."""
        table = self._constants.get(letter)
        if table is None or table.count() != 1:
            return None
        ((i, j, x),) = ((i, j, x) for i, row in enumerate(table.rows()) for j, x in enumerate(row) if x.data)
        before, after = self._sides[letter]
        sign = next((sign for sign in (1, -1) if (x - sign).is_zero()), 0)
        return MatrixUnit((i, before), (j, after), sign, i >= self._k1) if sign else None

    def _transpose(self, table: Table, sides: Sides) -> tuple[Table, Sides]:
        """Return the transpose under the metric, with its sides. For a unitary group it pairs a space with its dual."""
        if self.metric is not None:
            return self.metric.transposed(table), sides
        before, after = sides
        # Each fermionic index that belonged to the dual gives a minus. Rows and columns have changed places.
        indices = range(self._size)
        row_signs = [-1 if after and i >= self._k1 else 1 for i in indices]
        column_signs = [-1 if before and j >= self._k1 else 1 for j in indices]
        signs = [[a * b for b in column_signs] for a in row_signs]
        return table.supertranspose(self._k1).signed(signs), (not after, not before)

    def _find_letter(self, table: Table, sides: Sides) -> tuple[str, int]:
        """Return the letter that is a constant up to a sign, and that sign. Zero and the identity need no letter."""
        self._necklaces.spend(_ENTRY_COST * self._size**2)
        if table.is_zero():
            return "", 0
        before, after = sides
        if before == after and table.count() == self._size:
            sign = _relative_sign(table, table.identity())
            if sign:
                return "", sign
        letter, sign, is_new = self._known_or_new_letter(table, sides)
        if is_new:
            transpose, transposed_sides = self._transpose(table, sides)
            transposed_letter, transposed_sign, _ = self._known_or_new_letter(transpose, transposed_sides)
            self._necklaces.declare_transposes(letter, transposed_letter, transposed_sign)
        return letter, sign

    def _known_or_new_letter(self, table: Table, sides: Sides) -> tuple[str, int, bool]:
        """Return the letter and the sign of a constant, and whether the letter had to be added to the alphabet."""
        monomials = tuple(frozenset(x.data) for x in chain(*table.rows()))
        similar = self._similar_letters[sides, monomials]
        for letter in similar:
            sign = _relative_sign(table, self._constants[letter])
            if sign:
                return letter, sign, False
        letter = self._necklaces.new_letter()
        similar.append(letter)
        self._constants[letter] = table
        self._sides[letter] = sides
        return letter, 1, True

    def _find_run_letters(self, run: tuple[Table, ...], sides: Sides) -> tuple[str, int]:
        """Return the letters of a run, and their sign. A power of one matrix repeats its letter, if the sides agree."""
        before, after = sides
        if not run:
            # Between a space and its dual, even the identity matrix is a letter.
            return ("", 1) if before == after else self._letter(self.product(""), sides)
        if before == after and len(set(run)) == 1:
            letter, sign = self._letter(run[0], sides)
            return letter * len(run), sign ** len(run)
        return self._letter(reduce(self._times, run), sides)

    @cached_property
    def _metric_words(self) -> tuple[MatrixWord, MatrixWord]:
        """The words `L` and `L^T`. Between them, a transpose under the metric is the supertranspose."""
        if self.metric is None or all(i == j and c == 1 for (i, j), c in self.metric.entries().items()):
            return (), ()
        L = self.sparse(self.metric.entries())
        return (L,), (L.transpose(),)

    def _with_metric(self, word: MatrixWord) -> MatrixWord:
        """Return a word whose transposes are those under the metric, for one with supertransposes."""
        rewritten: list[GenericFactor | Table] = []
        for factor in word:
            if isinstance(factor, GenericFactor) and factor.is_transposed:
                before, after = self._metric_words
                rewritten += [*before, factor, *after]
            else:
                rewritten.append(factor)
        return tuple(rewritten)

    def generic_letter(self, factor: GenericFactor) -> str:
        """Return the letter of a factor whose matrix is in ``generic``."""
        letters = self.generic[factor.matrix]
        if factor.is_transposed:
            return letters.inverse_transpose if factor.is_inverse else letters.transpose
        return letters.inverse if factor.is_inverse else letters.plain

    def necklace(self, word: MatrixWord) -> tuple[str, int]:
        """Return the supertrace of a word as a string and a sign."""
        word = self._with_metric(word)
        starts = [n for n, factor in enumerate(word) if isinstance(factor, GenericFactor)]
        if not starts:
            string, sign = self._run_letters(word, (False, False))
            return string or self.unit, sign
        # The last run goes round the end of the word, up to the first generic factor.
        twice: list[Any] = [*word, *word]
        ends = [*starts[1:], starts[0] + len(word)]
        string = ""
        sign = 1
        for start, end in zip(starts, ends):
            run = tuple(twice[start + 1 : end])
            sides = (False, False) if self.metric else (twice[start].is_transposed, twice[end].is_transposed)
            letters, run_sign = self._run_letters(run, sides)
            string += self.generic_letter(twice[start]) + letters
            sign *= run_sign
        return string, sign

    def _terms_in(self, entries: Iterable[Terms]) -> int:
        """Return how many terms these entries have together, as polynomials in the symbols."""
        return sum(self._scalars.length(c) for x in entries for c in x.data.values())

    def _check_pairs(self, pairs: int, what: str) -> None:
        """Refuse to multiply so many pairs of terms. Each term holds an exponent for every symbol."""
        exponents = pairs * max(self._numbers.ring.ngens(), _LEAST_EXPONENTS)
        limits.TRACE_TERMS.check(exponents, what + " of these matrices takes {} exponents")

    def _times(self, left: Table, right: Table) -> Table:
        """Return the product of two constants, or refuse if their symbols make it too long."""
        if self._scalars.reading:
            pairs = self._terms_in(chain(*left.rows())) * self._terms_in(chain(*right.rows())) // max(self._size, 1)
            self._check_pairs(pairs, "a product")
        return left @ right

    def _find_product(self, string: str) -> Table:
        """Return the matrix that a string of constants stands for."""
        if string in ("", self.unit):
            return self.sparse({(i, i): 1 for i in range(self._size)})
        if len(string) == 1:
            return self._constants[string]
        return self._times(self.product(string[:-1]), self._constants[string[-1]])

    def supertrace(self, string: str) -> Terms:
        r"""Return the supertrace of a string of constants, as `\sum \pm A_{ij} B_{ji}` for its halves `A` and `B`."""
        self._necklaces.spend(_ENTRY_COST * self._size**2)
        middle = len(string) // 2
        first = self.product(string[:middle])
        second = self.product(string[middle:])
        left = [x if i < self._k1 else -x for i, row in enumerate(first.rows()) for x in row]
        right = list(chain(*second.transpose().rows()))
        if self._scalars.reading:
            pairs = sum(self._terms_in([x]) * self._terms_in([y]) for x, y in zip(left, right))
            self._check_pairs(pairs, "a supertrace")
        if not left:
            return Terms(self._numbers, {})
        data = dense_dot(self._numbers.ring, [x.data for x in left], [y.data for y in right])
        return dot(left, right) if data is None else Terms(self._numbers, data)


def _relative_sign(first: Table, second: Table) -> int:
    """Return the sign by which two matrices differ, or 0 if they differ by more."""
    pairs = list(zip(chain(*first.rows()), chain(*second.rows())))
    if all((x - y).is_zero() for x, y in pairs):
        return 1
    if all((x + y).is_zero() for x, y in pairs):
        return -1
    return 0
