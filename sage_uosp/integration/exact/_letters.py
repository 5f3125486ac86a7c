"""
The constant matrices in supertraces as letters of necklaces, and the supertrace of a string of them

A letter is a character that stands for a matrix; ``_necklaces.py`` has the other words. A *run* is the sequence of
constant matrices between two neighbouring group elements in a word. It becomes one letter, or a power of one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, reduce
from itertools import chain
from typing import Any

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, dot
from sage_uosp._core.numbers.flint_products import dense_dot
from sage_uosp._core.support import limits
from sage_uosp.integration.exact._necklaces import FIRST_CONSTANT, Necklaces
from sage_uosp.integration.exact._scalars import ExactScalars
from sage_uosp.integration.polynomials._lazy_products import GenericFactor, MatrixWord
from sage_uosp.integration.polynomials.domains import Domain

#: Whether the group elements before and after a constant are transposed. This says whether the rows and the columns of
#: the constant belong to the standard module or to its dual. Where a metric identifies the two, both are ``False``.
Sides = tuple[bool, bool]

_GROUP_LETTER = {
    GenericFactor(is_inverse=False, is_transposed=False): "u",
    GenericFactor(is_inverse=True, is_transposed=False): "v",
    GenericFactor(is_inverse=False, is_transposed=True): "U",
    GenericFactor(is_inverse=True, is_transposed=True): "V",
}

# What the work on one entry of a constant costs, in steps of the contraction.
_ENTRY_COST = 10

# A term of a polynomial counts for at least so many exponents, however few symbols there are.
_LEAST_EXPONENTS = 20


class Letters:
    """The alphabet of ``necklaces``. Matrices that are equal up to a sign share a letter."""

    def __init__(self, domain: Domain, scalars: ExactScalars, necklaces: Necklaces) -> None:
        self._k1 = domain.k1
        self._size = sum(domain.sizes)
        self._metric = domain.family.metric
        self._scalars = scalars
        self._numbers = scalars.numbers
        self._necklaces = necklaces
        #: The matrix of each letter.
        self._constants: dict[str, Table] = {}
        #: The letters that have the same sides, and the same Grassmann monomials in each entry.
        self._similar_letters: dict[object, list[str]] = defaultdict(list)
        # These caches last as long as this contraction.
        self._letter = cache(self._find_letter)
        self._run_letters = cache(self._find_run_letters)
        self._product = cache(self._find_product)

    def table(self, entries: Iterable[Terms]) -> Table:
        """Return the matrix with these entries, row by row."""
        flat = list(entries)
        size = self._size
        return Table(self._numbers, [flat[i * size : (i + 1) * size] for i in range(size)], size)

    def sparse(self, entries: dict[tuple[int, int], int], mask: int = 0) -> Table:
        """Return the matrix with these non-zero entries, times the Grassmann monomial ``mask``."""
        zero = Terms(self._numbers, {})
        nonzero = {position: zero.new({mask: self._numbers.rational(c)}) for position, c in entries.items()}
        indices = range(self._size)
        return self.table(nonzero.get((i, j), zero) for i in indices for j in indices)

    def _transpose(self, table: Table, sides: Sides) -> tuple[Table, Sides]:
        """Return the transpose under the metric, with its sides. For a unitary group it pairs a space with its dual."""
        if self._metric is not None:
            return self._metric.transposed(table), sides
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
        letter = chr(FIRST_CONSTANT + len(self._constants))
        similar.append(letter)
        self._constants[letter] = table
        return letter, 1, True

    def _find_run_letters(self, run: tuple[Table, ...], sides: Sides) -> tuple[str, int]:
        """Return the letters of a run, and their sign. A power of one matrix repeats its letter, if the sides agree."""
        before, after = sides
        if not run:
            # Between a space and its dual, even the identity matrix is a letter.
            return ("", 1) if before == after else self._letter(self._product(""), sides)
        if before == after and len(set(run)) == 1:
            letter, sign = self._letter(run[0], sides)
            return letter * len(run), sign ** len(run)
        return self._letter(reduce(self._times, run), sides)

    def necklace(self, word: MatrixWord) -> tuple[str, int]:
        """Return the supertrace of a word as a string and a sign."""
        starts = [n for n, factor in enumerate(word) if isinstance(factor, GenericFactor)]
        if not starts:
            return self._run_letters(word, (False, False))
        # The last run goes round the end of the word, up to the first group element.
        twice: list[Any] = [*word, *word]
        ends = [*starts[1:], starts[0] + len(word)]
        string = ""
        sign = 1
        for start, end in zip(starts, ends):
            run = tuple(twice[start + 1 : end])
            sides = (twice[start].is_transposed, twice[end].is_transposed)
            letters, run_sign = self._run_letters(run, sides)
            string += _GROUP_LETTER[twice[start]] + letters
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
        if not string:
            return self.sparse({(i, i): 1 for i in range(self._size)})
        if len(string) == 1:
            return self._constants[string]
        return self._times(self._product(string[:-1]), self._constants[string[-1]])

    def supertrace(self, string: str) -> Terms:
        r"""Return the supertrace of a string of constants, as `\sum \pm A_{ij} B_{ji}` for its halves `A` and `B`."""
        self._necklaces.spend(_ENTRY_COST * self._size**2)
        middle = len(string) // 2
        first = self._product(string[:middle])
        second = self._product(string[middle:])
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
