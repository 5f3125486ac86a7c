r"""
Operators that act on a few consecutive rows of a pattern, for any chain of subalgebras

The raw form of a pattern is a tuple of rows, numbered from 0 at the top. A basis element of the algebra reads a
*window* of consecutive rows, and may change all of them but the first and the last. One that joins neighbours in the
chain has a formula. Any other is the commutator of two with windows of half the length, so its cost is that of
multiplying their terms out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from operator import getitem
from typing import NamedTuple

from sage.rings.rational import Rational
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.root_datum import Key
from sage_uosp.algebras.sparse import Entries
from sage_uosp.algebras.weights import Row
from sage_uosp.patterns.pattern import Rows

#: A linear combination of patterns, or of windows: the coefficient of each raw form.
Combination = Mapping[Rows, RingElement]
#: What the limit on the terms of an image says.
IMAGE_TERMS = "the image of a pattern has about {} terms"
#: From the images of so many patterns, at most, the number of the entries of a matrix is estimated.
_SAMPLE_SIZE = 11


class _CommutatorSplitting(NamedTuple):
    """
    A basis element as the commutator ``[upper, lower]``, or as its negative if ``is_reversed``.

    Among the rows of its window, ``upper`` reads ``rows[:upper_stop]`` and ``lower`` reads ``rows[lower_start:]``.
    """

    upper: Key
    lower: Key
    upper_stop: int
    lower_start: int
    is_reversed: bool


class WindowAction:
    """
    The action of the basis of an algebra on windows, over the rationals. It keeps the images that it has computed.

    A family gives :meth:`window`, :meth:`commutator_keys` and :meth:`formula`, and :meth:`phase` if its matrices are
    not real. With a ``target``, the rows of a whole pattern, only that term of an image is computed.
    """

    def __init__(self, target: Rows | None = None) -> None:
        self._target = target
        self._images: dict[tuple[Key, frozenset[int]], dict[Rows, Combination]] = {}
        self._splittings: dict[Key, _CommutatorSplitting | None] = {}

    def window(self, key: Key) -> slice:
        """Return the numbers of the rows that a basis element reads."""
        raise NotImplementedError

    def commutator_keys(self, key: Key) -> tuple[Key, Key] | None:
        """
        Return basis elements `x` and `y` such that this one is `xy - yx`, or ``None`` if it has a :meth:`formula`.

        Their windows overlap. One of them starts where that of ``key`` starts, and the other ends where it ends.
        """
        raise NotImplementedError

    def formula(self, key: Key, rows: Rows) -> Combination:
        """Return the nonzero terms of the image of a window, under a basis element that is no commutator."""
        raise NotImplementedError

    def phase(self, key: Key) -> int:
        """Return `n` such that the basis element acts as `i^n` times :meth:`image`. It adds up in a commutator."""
        return 0

    def image(self, key: Key, rows: Rows, free: frozenset[int] = frozenset()) -> Combination:
        """Return the image of the rows of a window. The rows with the numbers ``free`` may miss the target."""
        known = self._images.setdefault((key, free), {})
        terms = known.get(rows)
        if terms is None:
            if key not in self._splittings:
                self._splittings[key] = self._splitting(key)
            splitting = self._splittings[key]
            if splitting is not None:
                terms = self._commutator(key, splitting, rows, free)
            elif self._target is None:
                terms = self.formula(key, rows)
            else:
                terms = self._on_target(key, rows, free, self._target)
            known[rows] = terms
        return terms

    def _on_target(self, key: Key, rows: Rows, free: frozenset[int], target: Rows) -> Combination:
        """Return the terms of a formula whose inner rows, but for the ``free`` ones, are those of the target."""
        start = self.window(key).start
        fixed = [(at, target[start + at]) for at in range(1, len(rows) - 1) if start + at not in free]
        return {new: c for new, c in self.formula(key, rows).items() if all(new[at] == row for at, row in fixed)}

    def _splitting(self, key: Key) -> _CommutatorSplitting | None:
        """Return a basis element as a commutator, or ``None`` if it has a formula."""
        keys = self.commutator_keys(key)
        if keys is None:
            return None
        upper, lower = keys
        upper_window = self.window(upper)
        lower_window = self.window(lower)
        is_reversed = lower_window.start < upper_window.start
        if is_reversed:
            upper, lower = lower, upper
            upper_window, lower_window = lower_window, upper_window
        start = upper_window.start
        return _CommutatorSplitting(upper, lower, upper_window.stop - start, lower_window.start - start, is_reversed)

    def _commutator(self, key: Key, splitting: _CommutatorSplitting, rows: Rows, free: frozenset[int]) -> Combination:
        """Return the image of a window under a commutator."""
        upper, lower, upper_stop, lower_start, is_reversed = splitting
        free_at_first = free
        if self._target is not None and lower_start + 1 < upper_stop - 1:
            # If both elements change a row, the first to act need not bring it to the target.
            start = self.window(key).start
            free_at_first = free.union(range(start + lower_start + 1, start + upper_stop - 1))
        after_upper = self.image(upper, rows[:upper_stop], free_at_first)
        after_lower = self.image(lower, rows[lower_start:], free_at_first)
        work = len(after_upper) * len(after_lower)
        limits.PATTERN_TERMS.check(work, IMAGE_TERMS)

        terms: dict[Rows, Rational] = {}
        get = terms.get
        shared = upper_stop - lower_start
        for tail, c in with_progress_if_long(after_lower.items(), len(after_lower), work, "acting"):
            unchanged = tail[shared:]
            for head, a in self.image(upper, rows[:lower_start] + tail[:shared], free).items():
                new = head + unchanged
                old = get(new)
                terms[new] = a * c if old is None else old + a * c
        for head, c in with_progress_if_long(after_upper.items(), len(after_upper), work, "acting"):
            unchanged = head[:lower_start]
            c = -c
            for tail, a in self.image(lower, head[lower_start:] + rows[upper_stop:], free).items():
                new = unchanged + tail
                old = get(new)
                terms[new] = a * c if old is None else old + a * c
        if is_reversed:
            return {new: -c for new, c in terms.items() if c}
        return {new: c for new, c in terms.items() if c}


class Listing:
    """
    All the patterns of a module in their order, for whole matrices.

    A pattern is found by its *code*, the integer whose digit number ``n`` tells which of the possible rows it has at
    the place ``n``. So a change within a window adds the same number to the code, whatever the other rows are.
    """

    def __init__(self, patterns: Iterable[Rows]) -> None:
        self.patterns = list(patterns)
        #: For each place, what each row there adds to the code.
        self._row_codes: list[dict[Row, int]] = []
        unit = 1
        for place in range(len(self.patterns[0])):
            distinct = {rows[place] for rows in self.patterns}
            self._row_codes.append({row: digit * unit for digit, row in enumerate(distinct)})
            unit *= len(distinct)
        self._codes = [sum(map(getitem, self._row_codes, rows)) for rows in self.patterns]
        self._positions = {code: position for position, code in enumerate(self._codes)}

    def entries(self, window: slice, image: Callable[[Rows], Combination]) -> Entries:
        """Return the entries of the matrix of an operator that acts on a window."""
        columns_of: dict[Rows, list[int]] = {}
        for position, rows in enumerate(self.patterns):
            columns_of.setdefault(rows[window], []).append(position)

        sample = self.patterns[:: len(self.patterns) // _SAMPLE_SIZE + 1]
        work = sum(len(image(rows[window])) for rows in sample) * len(self.patterns) // len(sample)
        limits.PATTERN_ENTRIES.check(work, "the matrix has about {} entries")

        entries = {}
        codes = self._codes
        positions = self._positions
        row_codes = self._row_codes[window]
        for rows, columns in with_progress_if_long(columns_of.items(), len(columns_of), 3 * work, "matrix"):
            code = sum(map(getitem, row_codes, rows))
            changes = [(sum(map(getitem, row_codes, new)) - code, c) for new, c in image(rows).items()]
            entries.update({(positions[codes[j] + change], j): c for j in columns for change, c in changes})
        return entries
