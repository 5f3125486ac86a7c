r"""
The action of the basis of the algebra on patterns in their raw form, over the rationals

A basis element reads a *window* of consecutive rows, and changes all but the outer two. One that joins neighbouring
rows or pairs of the defining matrix has a formula. Any other is the commutator of two with windows of half the length,
so its cost is that of multiplying their terms out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import chain, product

from sage.rings.rational import Rational
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.root_datum import Key
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import (
    Rotation,
    Row,
    Rows,
    decreases,
    replaced,
    rotation,
    shifted,
)
from sage_uosp.representations.gelfand_tsetlin._gram_blocks import orthogonal_shift
from sage_uosp.representations.gelfand_tsetlin._symplectic_steps import (
    coupling,
    moved_end,
    odd_step,
    own_pair,
    row_between,
    shift,
    spinor_component,
    symplectic_step,
)

#: The coefficient of each new window.
Image = Mapping[Rows, RingElement]
_TERMS = "the image of a pattern has about {} terms"


@lru_cache(maxsize=1 << 15)
def _spinor(rows: Rows, entry: int, e: int, is_up: bool, is_orthogonal: bool) -> dict[Row, Rational]:
    """Return the coefficient of each new row between, when an ``entry`` of one of the outer rows changes."""
    ends, joins, ups, downs = coupling(*rows)
    place, moved = moved_end(ends, entry, e)
    terms = {}
    reduced = orthogonal_shift if is_orthogonal and len(joins) > 2 else shift
    for (new, change), c in reduced(ends, joins, place, e).items():
        factor, new_ups = spinor_component(ups, downs, change, is_up)
        if factor and c:
            terms[row_between(moved, new, new_ups)] = factor * c
    return terms


@lru_cache(maxsize=1 << 12)
def _steps_of(row: Row, above: Row | None = None) -> list[tuple[int, int, Row, Rational]]:
    """
    Return ``(entry, e, new row, reduced matrix element)`` for each step of a symplectic highest weight. It is the step
    of an odd generator if the row ``above`` is given, and else that of a symplectic one.
    """
    steps, t = [], shifted(0, row).t
    for p, e in product(range(len(row)), (1, -1)):
        if decreases(new := replaced(row, p, row[p] + 2 * e)) and (above is None or above[p] == row[p] + e):
            factor = odd_step(shifted(1, above).t, t, p, e) if above else symplectic_step(t, p, e)
            steps.append((row[p], e, new, factor))
    return steps


class PatternAction:
    """
    The basis elements of a size, each divided by `i` to its :meth:`phase`. It keeps the images that it has computed.

    If ``is_orthogonal``, the vectors of each block of the contravariant form are replaced by orthogonal ones. With a
    ``target``, the rows of a whole pattern, only that term of an image is computed.
    """

    def __init__(
        self, k1: int, steps: Rotation = rotation, is_orthogonal: bool = False, target: Rows | None = None
    ) -> None:
        self._k1, self._steps, self._is_orthogonal, self._target = k1, steps, is_orthogonal, target
        self._known: dict[tuple[Key, frozenset[int]], dict[Rows, Image]] = {}

    def _start(self, index: int) -> int:
        """Return the first row of the pair of an index, or the bosonic row itself."""
        return index - (index > self._k1 and (index - self._k1) % 2)

    def window(self, key: Key) -> slice:
        return slice(self._start(key[0]), self._start(key[1]) + (2 if key[1] < self._k1 else 3))

    def phase(self, key: Key) -> int:
        return max(min(key[1], self._k1 - 1) - key[0], 0) % 4

    def _odd(self, rows: Rows, is_up: bool) -> Iterator[tuple[Rows, Rational]]:
        above, row, _, lower = rows
        for entry, e, new, factor in _steps_of(row, above):
            for between, c in _spinor(rows[1:], entry, e, is_up, self._is_orthogonal).items():
                yield (above, new, between, lower), (factor if is_up else -factor) * c

    def _symplectic(self, rows: Rows, first_is_up: bool, is_up: bool) -> Iterator[tuple[Rows, Rational]]:
        (top, _, row, _, bottom), work, parts = rows, 0, []
        for entry, e, new, factor in _steps_of(row):
            if upper := _spinor(rows[:3], entry, e, first_is_up, self._is_orthogonal):
                lower = _spinor(rows[2:], entry, e, is_up, self._is_orthogonal)
                limits.PATTERN_TERMS.check(work := work + len(upper) * len(lower), _TERMS)
                parts.append((new, factor if is_up else -factor, upper, lower))
        for new, factor, upper, lower in paced(parts, len(parts), work, "acting"):
            for (x, a), (y, b) in product(upper.items(), lower.items()):
                yield (top, x, new, y, bottom), factor * a * b

    def _commutator(self, key: Key, rows: Rows, free: frozenset[int]) -> Image:
        (i, j), start = key, self._start(key[0])
        middle = self._start((start + (2 if i >= self._k1 else 1) + self._start(j)) // 2)
        upper, lower = (i, middle), (middle, j)
        cut, end = middle - start, self.window(upper).stop - start
        # Both change the row between of a fermionic pair, so the first to act need not bring it to the target.
        loose = free | {middle + 1} if self._target and middle >= self._k1 else free
        first, second = self.image(upper, rows[:end], loose), self.image(lower, rows[cut:], loose)
        work = len(first) * len(second)
        limits.PATTERN_TERMS.check(work, _TERMS)
        terms: dict[Rows, Rational] = {}
        get = terms.get
        for tail, c in paced(second.items(), len(second), work, "acting"):
            rest = tail[end - cut :]
            for head, a in self.image(upper, rows[:cut] + tail[: end - cut], free).items():
                old = get(new := head + rest)
                terms[new] = a * c if old is None else old + a * c
        for head, c in paced(first.items(), len(first), work, "acting"):
            rest, c = head[:cut], -c
            for tail, a in self.image(lower, head[cut:] + rows[end:], free).items():
                old = get(new := rest + tail)
                terms[new] = a * c if old is None else old + a * c
        return {new: c for new, c in terms.items() if c}

    def _computed(self, key: Key, rows: Rows, free: frozenset[int]) -> Image:
        (i, j), k1 = key, self._k1
        first, last = self._start(i), self._start(j)
        if last > first + (2 if i >= k1 else 1):
            return self._commutator(key, rows, free)
        if j < k1:
            terms: Image = {(rows[0], new, rows[2]): c for new, c in self._steps(k1 - j, *rows).items()}
        elif i < k1:
            terms = dict(self._odd(rows, j > last))
        elif first < last:
            terms = dict(self._symplectic(rows, i == first, j > last))
        else:
            terms = {(rows[0], new, rows[2]): c for new, c in own_pair(coupling(*rows), j - i).items()}
        if self._target is None:
            return terms
        fixed = [(at, self._target[first + at]) for at in range(1, len(rows) - 1) if first + at not in free]
        return {new: c for new, c in terms.items() if all(new[at] == row for at, row in fixed)}

    def image(self, key: Key, rows: Rows, free: frozenset[int] = frozenset()) -> Image:
        """Return the image of the rows of a window. The rows with the numbers ``free`` may miss the target."""
        known = self._known.setdefault((key, free), {})
        if (terms := known.get(rows)) is None:
            terms = known[rows] = self._computed(key, rows, free)
        return terms


class Listing:
    """All the patterns of a module in their order, for whole matrices."""

    def __init__(self, patterns: Iterable[Rows]) -> None:
        self.patterns = list(patterns)
        # A pattern is found by a number that is linear in the entries below its top row.
        radix = 2 * int(max(map(abs, chain(*self.patterns[0][1:])), default=0)) + 2 * len(self.patterns[0]) + 1
        size = max(map(len, self.patterns[0]))
        self._code = cache(lambda at, row: sum(x * radix ** (size * at + n) for n, x in enumerate(row)) if at else 0)
        self._codes = [self._coded(0, rows) for rows in self.patterns]
        self._positions = {code: position for position, code in enumerate(self._codes)}

    def _coded(self, start: int, rows: Rows) -> int:
        return sum(map(self._code, range(start, start + len(rows)), rows))

    def entries(self, window: slice, image: Callable[[Rows], Image]) -> Entries:
        """Return the entries of the matrix of an operator that acts on a window."""
        groups: dict[Rows, list[int]] = {}
        for position, rows in enumerate(self.patterns):
            groups.setdefault(rows[window], []).append(position)
        sample = self.patterns[:: len(self.patterns) // 11 + 1]
        work = sum(len(image(rows[window])) for rows in sample) * len(self.patterns) // len(sample)
        limits.PATTERN_ENTRIES.check(work, "the matrix has about {} entries")
        entries, codes, positions = {}, self._codes, self._positions
        for rows, columns in paced(groups.items(), len(groups), 3 * work, "matrix"):
            code = self._coded(window.start, rows)
            steps = [(self._coded(window.start, new) - code, c) for new, c in image(rows).items()]
            entries.update({(positions[codes[j] + step], j): c for j in columns for step, c in steps})
        return entries
