r"""
What the whole set of the patterns below given top rows adds to a set of ranks: membership and the polytope
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.misc.lazy_attribute import lazy_attribute
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers.user_input import as_list, as_rational
from sage_uosp.patterns import drawing, polytope
from sage_uosp.patterns._polytope_plot import _plot
from sage_uosp.patterns.enumerated import RankedPatterns
from sage_uosp.patterns.pattern import Pattern, Rows
from sage_uosp.patterns.scheme import DoubledEntries, _doubled, _halved, _Scheme

#: A scheme, and for each part of a pattern the positions of its rows.
_PatternLayout = tuple[_Scheme, Sequence[Sequence[range]]]

#: A picture lists at most this many patterns for its dots, and fewer if their number times the square of their length
#: passes the second bound.
_MOST_PLOTTED_PATTERNS = 5e5
_MOST_PLOTTING_WORK = 3e8


def _read_rows(rows: object, lengths: Sequence[int], what: str) -> list[list[Any]]:
    """Return ``rows`` as lists of the given ``lengths``. Empty rows at the end may be missing, or be too many."""
    listed = rows.rows() if isinstance(rows, Matrix) else as_list(rows, what)
    given = [as_list(row, f"a row of {what}") for row in listed]
    given_lengths = [len(row) for row in given]
    if any(found != wanted for found, wanted in zip_longest(given_lengths, lengths, fillvalue=0)):
        raise ValueError(
            f"the rows of {what} must have the lengths {drawing._row_text([n for n in lengths if n])}, "
            f"not {drawing._row_text(given_lengths)}"
        )
    while len(given) < len(lengths):
        given.append([])
    return given[: len(lengths)]


def _halved_text(row: Sequence[Any]) -> str:
    """Return a doubled row as the user wrote it."""
    return drawing._row_text([_halved(entry) for entry in row])


def _parts_of(data: Sequence[Any], kind: type) -> Sequence[Any]:
    """Return the arguments ``data`` of a constructor, with a pattern of the given ``kind`` replaced by its parts."""
    if len(data) != 1 or not isinstance(data[0], Pattern):
        return data
    if not isinstance(data[0], kind):
        raise TypeError(f"{data[0]} is a pattern of another kind: it is one of the {data[0].parent()}")
    return data[0]._parts


class _SchemeSet:
    """The mixin of a set, finite or not, that lays its patterns out in a scheme, and reads and checks them by it."""

    Element: type
    element_class: Any

    #: What error messages call each part of a pattern.
    _part_names: tuple[str, ...] = ("the pattern",)

    def _lay_out(self) -> _PatternLayout:
        """Return the scheme, and for each part of a pattern the positions of its rows."""
        raise NotImplementedError

    @lazy_attribute
    def _layout(self) -> _PatternLayout:
        return self._lay_out()

    @property
    def _scheme(self) -> _Scheme:
        return self._layout[0]

    @property
    def _row_positions(self) -> Sequence[Sequence[range]]:
        """For each part of a pattern, the positions of its rows in the scheme."""
        return self._layout[1]

    def _top_entries(self) -> list[Any]:
        """Return the entries of the top rows, not doubled, below which the polytope lies."""
        return [_halved(entry) for entry in self._scheme.top]

    def _decode(self, entries: DoubledEntries) -> tuple[Rows, ...]:
        """Return the parts of the pattern with the given doubled entries."""
        numbers = tuple(map(_halved, entries))
        parts = []
        for rows in self._row_positions:
            parts.append(tuple(numbers[row.start : row.stop] for row in rows if row))
        return tuple(parts)

    def _read(self, parts: Sequence[Any]) -> list[list[list[Any]]]:
        """Return the doubled rows of the ``parts`` that a user gave."""
        doubled_parts = []
        for part, positions, what in zip(parts, self._row_positions, self._part_names):
            rows = _read_rows(part, [len(row) for row in positions], what)
            what_entry = f"an entry of {what}"
            doubled_parts.append([[_doubled(as_rational(entry, what_entry)) for entry in row] for row in rows])
        return doubled_parts

    def _encode(self, parts: Sequence[Sequence[Sequence[Any]]]) -> DoubledEntries:
        """Return the entries of the pattern whose parts have these doubled rows, or say why there is none."""
        scheme = self._scheme
        entries = [*scheme.top, *[None] * (scheme.size - len(scheme.top))]
        for part, rows, what in zip(parts, self._row_positions, self._part_names):
            for row, positions in zip(part, rows):
                known = entries[positions.start : positions.stop]
                if known and known[0] is not None and known != row:
                    raise ValueError(f"the top row of {what} must be {_halved_text(known)}, not {_halved_text(row)}")
                entries[positions.start : positions.stop] = row
        scheme.check(entries)
        return tuple(entries)

    def _entries_of(self, *parts: object) -> DoubledEntries:
        """Return the doubled entries of the pattern that a user gave by the arguments ``parts``."""
        if len(parts) != 1:
            raise TypeError(f"a pattern is given by one list of rows, not by {len(parts)} arguments")
        return self._encode(self._read(parts))

    def _element_constructor_(self, *data: object) -> Pattern:
        return self.element_class(self, self._entries_of(*_parts_of(data, self.Element)))

    def __contains__(self: Parent, pattern: object) -> bool:
        try:
            self(pattern)
        except (TypeError, ValueError):
            return False
        return True


class PatternFamily(_SchemeSet, RankedPatterns):
    """
    All the patterns of one kind below given top rows.

    A subclass gives the number of its patterns, and lays their rows out in a scheme of inequalities.

    EXAMPLES::

        sage: P = OrthogonalPatterns(4, [2, 1])
        sage: [[2, 1], [1], [-1]] in P, [[2, 1], [1], [2]] in P
        (True, False)
        sage: P([[2, 1], [1], [2]])
        Traceback (most recent call last):
        ...
        ValueError: the rows do not interlace: 2 must lie between -1 and 1
    """

    #: For each part that is drawn as a half, the length of its top row in the mirrored form.
    _mirror_sizes: tuple[int, ...]

    def __init__(self) -> None:
        self._whole_set = self
        Parent.__init__(self, category=FiniteEnumeratedSets())

    def _count(self) -> Any:
        """Return the number of patterns."""
        raise NotImplementedError

    @lazy_attribute
    def _ranks(self) -> range:  # type: ignore[override]
        return range(self._count())

    def some_elements(self) -> list[Any]:
        """
        Return a few patterns, spread over the set.

        EXAMPLES::

            sage: SymplecticPatterns([1]).some_elements()
            [[[1], [1]], [[1], [0]]]
        """
        last = self.cardinality() - 1
        ranks = {last * sixths // 6 for sixths in range(7)}
        return [self.unrank(rank) for rank in sorted(ranks)]

    def inequalities(self) -> list[list[Any]]:
        r"""
        Return the inequalities of :meth:`polytope`: the list `[b, a_1, \ldots, a_n]` stands for `b + a \cdot x \ge 0`.

        EXAMPLES::

            sage: OrthogonalPatterns(3, [1/2]).inequalities()
            [[1/2, 1], [1/2, -1]]
        """
        return polytope._inequalities(self._scheme, self._top_entries())

    def polytope(self) -> Element:
        r"""
        Return the polytope in which the ``coordinates()`` of the patterns lie.

        The patterns are exactly its lattice points, where a coordinate runs over `\ZZ + 1/2` if its top row does.

        EXAMPLES::

            sage: P = OrthogonalPatterns(5, [2, 1])
            sage: P.polytope()
            A 4-dimensional polyhedron in QQ^4 defined as the convex hull of ... vertices
            sage: len(P.polytope().integral_points())
            35

        .. SEEALSO:: :meth:`inequalities`, :meth:`plot`
        """
        return polytope._polytope(self._scheme, self._top_entries())

    def plot(self, **options: object) -> SageObject:
        r"""
        Return a picture of the :meth:`polytope`, with the patterns as dots if they are few.

        With more than three coordinates that vary, it shows the projection to the first three, and the area of a dot
        counts the patterns above it. The rectangle of a basis pattern is summed up: the axes are an orthogonal entry,
        the last entry `\lambda^{(k_1)}` of what remains of ``sp``, and the symplectic entry below that. The ``options``
        go to ``show``.

        EXAMPLES::

            sage: OrthogonalPatterns(4, [3, 1]).plot()
            Graphics object consisting of ... graphics primitives
            sage: uosp(3, 2).basis_patterns([1], [3]).plot()
            Graphics object consisting of ... graphics primitives
        """
        top = self._top_entries()
        most_listed = min(_MOST_PLOTTED_PATTERNS, _MOST_PLOTTING_WORK / (self._scheme.size + 1) ** 2)
        points = self.array() if self.cardinality() <= most_listed else None
        return _plot(self._scheme, top, points, options)
