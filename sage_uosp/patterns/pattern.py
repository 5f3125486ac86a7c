r"""
What every pattern can do: compare, print and plot
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.misc.latex import LatexExpr
from sage.misc.lazy_attribute import lazy_attribute
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp.base.saving import saved_call
from sage_uosp.patterns import drawing
from sage_uosp.patterns.scheme import DoubledEntries, _halved

#: One part of a pattern, row by row.
Rows = tuple[tuple[Any, ...], ...]


class Pattern(Element):
    """
    An immutable pattern: one triangle, or two triangles around a rectangle.

    Two patterns of one kind are equal when their rows are, whatever their parents. Within one set, ``p < q`` means that
    ``p`` comes first.

    EXAMPLES::

        sage: P = SymplecticPatterns([2, 1])
        sage: P[3] == P([[2, 1], [2, 1], [1], [1]]), P[3] < P[4], P[3].rank()
        (True, True, 3)
    """

    #: How each part is drawn: as a ``"half"`` of a symmetric triangle, a ``"rectangle"`` or a ``"triangle"``.
    _forms: tuple[str, ...]

    def __init__(self, parent: Parent, entries: DoubledEntries) -> None:
        Element.__init__(self, parent)
        self._entries = entries

    @lazy_attribute
    def _parts(self) -> tuple[Rows, ...]:
        """The rows of each triangle and of the rectangle, as the user sees them."""
        return self.parent()._decode(self._entries)

    def _same_kind(self, other: object) -> bool:
        """Return whether ``other`` is a pattern too, and both are orthogonal, both symplectic, and so on."""
        return isinstance(other, Pattern) and self.parent().Element is other.parent().Element

    def __eq__(self, other: Any) -> bool:
        if not self._same_kind(other):
            return False
        if self.parent() is other.parent():
            return bool(self._entries == other._entries)
        return bool(self._parts == other._parts)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._entries)

    def _compare(self, other: Element, relation: Any) -> bool:
        """Return whether ``relation`` holds between the two ranks. A pattern with larger entries has a lower rank."""
        patterns = self.parent()
        if not (isinstance(other, Pattern) and other.parent() is patterns and patterns in FiniteEnumeratedSets()):
            raise TypeError("only the patterns of one enumerated set have an order")
        return bool(relation(other._entries, self._entries))

    def __lt__(self, other: Pattern) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: Any) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: Any) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: Any) -> bool:
        return self._compare(other, operator.ge)

    def __copy__(self) -> Pattern:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.parent(), "__call__", *self._parts)

    def coordinates(self) -> tuple[Any, ...]:
        """
        Return the entries below the top rows, row by row: the pattern's point in the polytope, and its row in an array.

        EXAMPLES::

            sage: OrthogonalPatterns(5, [2, 1])([[2, 1], [2, -1], [1], [0]]).coordinates()
            (2, -1, 1, 0)
        """
        scheme = self.parent()._scheme
        entries = self._entries
        coordinates = []
        for at in range(len(scheme.top), scheme.size):
            if at in scheme.subtracted:
                coordinates.append(_halved(scheme.occupation_sign * (entries[at] - entries[scheme.subtracted[at]])))
            else:
                coordinates.append(_halved(entries[at]))
        return tuple(coordinates)

    def _shown_parts(self) -> tuple[Rows, ...]:
        """Return the parts as they are printed and drawn. A subclass may put labels in place of entries."""
        return self._parts

    def _figure(self, mirrored: bool = False) -> drawing._Figure:
        mirror_sizes = self.parent()._mirror_sizes if mirrored else [None] * len(self._forms)
        return drawing._Figure(map(drawing._Grid.of_rows, self._shown_parts(), self._forms, mirror_sizes))

    def _repr_(self) -> str:
        return drawing._parts_text(self._shown_parts())

    def _latex_(self) -> str:
        return self.latex()

    def _ascii_art_(self) -> SageObject:
        return self.ascii_art()

    def _unicode_art_(self) -> SageObject:
        from sage.typeset.unicode_art import UnicodeArt

        return UnicodeArt(self._figure().lines())

    def pp(self, mirrored: bool = False) -> None:
        """
        Print the pattern, with each entry between the two that bound it.

        In the ``mirrored`` form, which is the paper's (3.4), each row of an orthogonal or symplectic pattern is
        followed by its negatives. In every second row a zero stands between them.

        EXAMPLES::

            sage: p = OrthogonalPatterns(5, [2, 1])([[2, 1], [2, -1], [1], [0]])
            sage: p.pp()
             2     1
                2    -1
                   1
                      0
            sage: p.pp(mirrored=True)
             2     1     0    -1    -2
                2    -1     1    -2
                   1     0    -1
                      0     0
                         0
        """
        print("\n".join(self._figure(mirrored).lines()))

    def ascii_art(self, mirrored: bool = False) -> SageObject:
        """
        Return what :meth:`pp` prints, as ASCII art.

        EXAMPLES::

            sage: p = SymplecticPatterns([2])[1]
            sage: ascii_art(p)
            2
              1
            sage: p.ascii_art(mirrored=True)
             2     0    -2
                1    -1
                   0
        """
        from sage.typeset.ascii_art import AsciiArt

        return AsciiArt(self._figure(mirrored).lines())

    def latex(self, mirrored: bool = False) -> str:
        r"""
        Return the pattern in LaTeX, in the half form or in the ``mirrored`` form of :meth:`pp`.

        EXAMPLES::

            sage: OrthogonalPatterns(3, [1]).last().latex(mirrored=True)
            \begin{array}{ccccc}
            1 &  & 0 &  & -1 \\
             & -1 &  & 1 &  \\
             &  & 0 &  &
            \end{array}
        """
        return LatexExpr(self._figure(mirrored).latex())

    def plot(self, mirrored: bool = False, **options: object) -> SageObject:
        """
        Return a picture of the pattern, in the half form or in the ``mirrored`` form of :meth:`pp`.

        Lines join each entry to those that bound it, and are heavy where the two are equal. The ``options`` go to
        ``show``.

        EXAMPLES::

            sage: OrthogonalPatterns(5, [2, 1]).first().plot(mirrored=True)
            Graphics object consisting of ... graphics primitives
        """
        return self._figure(mirrored).plot(options)


class TriangularPattern(Pattern):
    """
    A pattern that is one triangle. It is also the sequence of its rows.

    EXAMPLES::

        sage: p = OrthogonalPatterns(4, [2, 1]).last()
        sage: p[1], list(p)
        ((1,), [(2, 1), (1,), (-1,)])
    """

    _forms = ("half",)

    def rows(self) -> Rows:
        """
        Return the rows that are not empty, from the top down.

        EXAMPLES::

            sage: SymplecticPatterns([2, 1]).last().rows()
            ((2, 1), (1, 0), (0,), (0,))
        """
        return self._parts[0]

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(self.rows())

    def __len__(self) -> int:
        return len(self.rows())

    def __getitem__(self, index: Any) -> Any:
        return self.rows()[index]
