"""
The constant matrices in supertraces as letters of necklaces, and the supertrace of a string of them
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
from sage_uosp.integration.polynomials._lazy_products import Node, Word
from sage_uosp.integration.polynomials.domains import Domain

#: Whether the group elements before and after a constant are transposed. It maps a space or its dual accordingly.
Sides = tuple[bool, bool]


class Letters:
    """The alphabet of ``necklaces``. Matrices that are equal up to a sign share a letter."""

    def __init__(self, domain: Domain, scalars: ExactScalars, necklaces: Necklaces) -> None:
        self._domain, self._scalars, self._numbers, self._necklaces = domain, scalars, scalars.numbers, necklaces
        self._metric = domain.family.metric
        self._size = sum(domain.sizes)
        self._constants: dict[str, Table] = {}
        self._letters: dict[object, list[str]] = defaultdict(list)
        self._letter, self._run, self._product = cache(self._find_letter), cache(self._read_run), cache(self._multiply)

    def table(self, entries: Iterable[Terms]) -> Table:
        """Return the matrix with these entries, row by row."""
        flat, size = list(entries), self._size
        return Table(self._numbers, [flat[i * size : (i + 1) * size] for i in range(size)], size)

    def sparse(self, entries: dict[tuple[int, int], int], mask: int = 0) -> Table:
        """Return the matrix with these non-zero entries, times a monomial."""
        zero, indices = Terms(self._numbers, {}), range(self._size)
        found = {position: zero.new({mask: self._numbers.rational(c)}) for position, c in entries.items()}
        return self.table(found.get((i, j), zero) for i in indices for j in indices)

    def _transpose(self, table: Table, sides: Sides) -> tuple[Table, Sides]:
        """Return the transpose under the metric. For a unitary group, that pairs the space with its dual."""
        k1, indices = self._domain.k1, range(self._size)
        if self._metric is not None:
            return self._metric.transposed(table), sides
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
            return self._letter(reduce(self._times, run) if run else self._product(""), sides)
        letter, sign = self._letter(run[0], sides) if run else ("", 1)
        return letter * len(run), sign ** len(run)

    def necklace(self, word: Word) -> tuple[str, int]:
        """Return the supertrace of a word as a string and a sign."""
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

    def _terms_in(self, entries: Iterable[Terms]) -> int:
        return sum(self._scalars.length(c) for x in entries for c in x.data.values())

    def _check(self, pairs: int, what: str) -> None:
        # Each term holds an exponent for every symbol.
        limits.TRACE_TERMS.check(
            pairs * max(self._numbers.ring.ngens(), 20), what + " of these matrices takes {} exponents"
        )

    def _times(self, left: Table, right: Table) -> Table:
        if self._scalars.reading:
            pairs = self._terms_in(chain(*left.rows())) * self._terms_in(chain(*right.rows())) // max(self._size, 1)
            self._check(pairs, "a product")
        return left @ right

    def _multiply(self, word: str) -> Table:
        if len(word) < 2:
            return self._constants[word] if word else self.sparse({(i, i): 1 for i in range(self._size)})
        return self._times(self._product(word[:-1]), self._constants[word[-1]])

    def supertrace(self, word: str) -> Terms:
        """Return the supertrace of a string of constants."""
        self._necklaces.spend(10 * self._size**2)
        first, second = self._product(word[: len(word) // 2]), self._product(word[len(word) // 2 :])
        left = [x if i < self._domain.k1 else -x for i, row in enumerate(first.rows()) for x in row]
        right = list(chain(*second.transpose().rows()))
        if self._scalars.reading:
            work = sum(self._terms_in([x]) * self._terms_in([y]) for x, y in zip(left, right))
            self._check(work, "a supertrace")
        data = dense_dot(self._numbers.ring, [x.data for x in left], [y.data for y in right]) if left else {}
        return dot(left, right) if data is None else Terms(self._numbers, data)


def _ratio(first: Table, second: Table) -> int:
    """Return the sign by which two matrices differ, or 0."""
    pairs = list(zip(chain(*first.rows()), chain(*second.rows())))
    return 1 if all((x - y).is_zero() for x, y in pairs) else -1 if all((x + y).is_zero() for x, y in pairs) else 0
