r"""
Patterns that count a typical simple module of `\mathfrak{gl}(m|n)`
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.combinat.gelfand_tsetlin_patterns import GelfandTsetlinPattern
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from sage_uosp._core.families import UnitaryFamily
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.gl import gl
from sage_uosp.algebras.root_datum import plus
from sage_uosp.algebras.scalars import is_row
from sage_uosp.algebras.weights import Row, linear_dimension, read_row
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._chain import _ChainLayout, _ChainPattern, _ChainSet, _linear_layout
from sage_uosp.patterns._discrete_tops import require_typical_linear_steps
from sage_uosp.patterns._rectangle import _RectangleSet
from sage_uosp.patterns.drawing import _row_latex, _row_text
from sage_uosp.patterns.family import PatternFamily, _PatternLayout
from sage_uosp.patterns.pattern import Pattern, Rows
from sage_uosp.patterns.scheme import DoubledEntries, _Scheme


class _LinearParts(_ChainPattern, Pattern):
    """A bosonic triangle, a rectangle of zeros and ones, and a fermionic triangle. One triangle alone is shown so."""

    _forms = ("triangle", "rectangle", "triangle")

    def _shown_parts(self) -> tuple[Rows, ...]:
        bosonic, _, fermionic = self._parts
        return self._parts if bosonic and fermionic else (bosonic or fermionic,)

    def bosonic_rows(self) -> Rows:
        """
        Return the rows of the bosonic triangle, from the top down.

        EXAMPLES::

            sage: gl(2, 1).basis_patterns([2, 0], [5]).last().bosonic_rows()
            ((2, 0), (0,))
        """
        return self._parts[0]

    def rectangle(self) -> Rows:
        """
        Return the `m` rows of `n` occupation numbers.

        EXAMPLES::

            sage: gl(2, 1).basis_patterns([2, 0], [5])[3].rectangle()
            ((0,), (0,))
        """
        return self._parts[1]

    def fermionic_pattern(self) -> GelfandTsetlinPattern:
        """
        Return the fermionic triangle as Sage's pattern. Its top row is the fermionic one plus the rectangle's rows.

        EXAMPLES::

            sage: gl(1, 2).basis_patterns([3], [2, 0]).first().fermionic_pattern().pp()
              3     1
                 3
        """
        return GelfandTsetlinPattern([list(row) for row in self._parts[2]])

    def weight(self) -> tuple[Any, ...]:
        r"""
        Return the `\epsilon` and then the `\delta` coordinates of the weight of this pattern's vector.

        Each is the sum of a row of the chain minus that of the next. The chain removes the first index first, so the
        coordinates of a triangle are those of Sage's ``weight()`` read backwards.

        EXAMPLES::

            sage: gl(2, 1).basis_patterns([2, 0], [5]).first().weight()
            (-1, 1, 7)
        """
        sums = [QQ(sum(row)) / 2 for row in raw_form(self)]  # The coordinates of rho add up to zero.
        return tuple(upper - lower for upper, lower in zip(sums, sums[1:]))

    def parity(self) -> Integer:
        """
        Return the parity, which is that of the sum of the fermionic triangle's top row, rounded down.

        EXAMPLES::

            sage: gl(2, 1).basis_patterns([2, 0], [5]).last().parity()
            1
        """
        _, (top, *_), _ = self.parent()._row_positions
        return (QQ(sum(self._entries[top.start : top.stop])) / 2).floor() % 2


class LinearPattern(_LinearParts):
    """
    A pattern of gl: a bosonic triangle, a rectangle of zeros and ones, and a fermionic triangle.

    EXAMPLES::

        sage: P = gl(2, 2).basis_patterns([4, 2], [1, 0])[37]; P
        ([[4, 2], [3]], [[1, 1], [0, 1]], [[2, 2], [2]])
        sage: P.pp()
        4   2
          3
        <BLANKLINE>
        1  1
        0  1
        <BLANKLINE>
        2   2
          2
    """

    def bosonic_pattern(self) -> GelfandTsetlinPattern:
        """
        Return the bosonic triangle as Sage's pattern.

        EXAMPLES::

            sage: gl(3).basis_patterns([2, 1, 0]).last().bosonic_pattern().to_tableau()
            [[2, 3], [3]]
        """
        return GelfandTsetlinPattern([list(row) for row in self._parts[0]])


class _LinearSet(_ChainSet, _RectangleSet):
    """The mixin that lays out and reads the patterns of gl."""

    _part_names = ("the bosonic triangle", "the fermionic triangle", "the rectangle")
    _pattern_name = "a pattern of gl, which is (bosonic triangle, rectangle, fermionic triangle),"
    _last_row_name = "the fermionic top row plus the rows of the rectangle"
    _mirror_sizes: tuple[int, ...] = (0, 0, 0)

    #: The top rows of the scheme. If there is a second block, whose entries fall, the bosonic rows are shifted by rho.
    _bosonic_top: Row
    _fermionic_top: Row
    _second_block = 0

    def _lay_out(self) -> _PatternLayout:
        scheme = _Scheme(self._bosonic_top, self._fermionic_top, is_shifted=bool(self._second_block))
        bosonic_top, fermionic_top = scheme.tops
        return scheme, scheme.add_linear(bosonic_top, fermionic_top, self._second_block)

    @lazy_attribute
    def _chain_layout(self) -> _ChainLayout:
        bosonic, fermionic, beside_bosonic = self._row_positions
        return _linear_layout(bosonic, fermionic, beside_bosonic, is_shifted=bool(self._second_block))

    def _entries_of(self, *parts: Any) -> DoubledEntries:
        """Without bosonic or without fermionic rows, the one triangle may stand for the pattern."""
        if len(parts) == 1 and not (self._bosonic_top and self._fermionic_top):
            rows = as_list(parts[0], "a pattern")
            is_triangle = len(rows) != 3 or not all(map(_is_list_of_rows, rows))
            if is_triangle:
                parts = (rows, (), ()) if self._bosonic_top else ((), (), rows)
        return super()._entries_of(*parts)

    def _cofactor(self) -> Integer:
        """Return the number of the pairs of a rectangle and a fermionic triangle, by Pieri's rule."""
        return 2 ** (len(self._bosonic_top) * len(self._fermionic_top)) * linear_dimension(self._fermionic_top)


def _is_list_of_rows(part: Any) -> bool:
    """Return whether a part of what a user gave is empty or holds rows, and so is no row of numbers itself."""
    listed = as_list(part, "a part of a pattern")
    return not (listed and is_row(listed))


class LinearPatterns(_LinearSet, PatternFamily):
    r"""
    The patterns that count the simple module of `\mathfrak{gl}(m|n)` with a typical highest weight `(\lambda | \mu)`.

    A pattern has a Gelfand-Tsetlin triangle below `\lambda`, and a rectangle of `m` rows of `n` zeros and ones. Add
    these rows to `\mu`, one at a time: each sum must decrease weakly. A second triangle hangs from the last sum. The
    number of the patterns is Kac's dimension formula.

    The order is lexicographic along the chain, with the larger entry first. So the first pattern has the lowest weight,
    and the last has the highest. The coordinates take each bosonic row, and then the row of the rectangle that leads to
    the same algebra. For the methods see :class:`~sage_uosp.patterns.enumerated.RankedPatterns` and
    :class:`~sage_uosp.patterns.family.PatternFamily`.

    EXAMPLES::

        sage: P = gl(1, 2).basis_patterns([3], [0, 0]); P
        Basis patterns of gl(1|2) with the rows [3] and [0, 0]
        sage: P.list()
        [([[3]], [[1, 1]], [[1, 1], [1]]),
         ([[3]], [[1, 0]], [[1, 0], [1]]),
         ([[3]], [[1, 0]], [[1, 0], [0]]),
         ([[3]], [[0, 0]], [[0, 0], [0]])]

    Without fermionic rows a pattern is one triangle, and may be given as Sage's::

        sage: gl(3).basis_patterns([2, 1, 0]).rank(GelfandTsetlinPattern([[2, 1, 0], [2, 0], [1]]))
        3
    """

    Element = LinearPattern

    @staticmethod
    def __classcall_private__(cls: type, bosonic: object, fermionic: object) -> LinearPatterns:
        rows = read_row(bosonic, "the bosonic row"), read_row(fermionic, "the fermionic row")
        datum = UnitaryFamily.compact(*map(len, rows)).root_datum()
        datum.check_highest_weight(rows[0] + rows[1])
        shifted = plus(rows[0] + rows[1], datum.rho)
        if not set(shifted[: datum.m]).isdisjoint(-entry for entry in shifted[datum.m :]):
            raise ValueError(
                f"the weight with the rows {_row_text(rows[0])} and {_row_text(rows[1])} is atypical, so these "
                "patterns do not count its simple module: use the indices() of gelfand_tsetlin_module, or simple_module"
            )
        return PatternFamily.__classcall__(cls, *rows)

    def __init__(self, bosonic: Row, fermionic: Row) -> None:
        self._bosonic_top = bosonic
        self._fermionic_top = fermionic
        super().__init__()

    def _superalgebra(self) -> gl:
        return gl(len(self._bosonic_top), len(self._fermionic_top))

    def _repr_(self) -> str:
        bosonic, fermionic = map(_row_text, self.top_rows())
        return f"Basis patterns of {raw_form(self._superalgebra())} with the rows {bosonic} and {fermionic}"

    def _latex_(self) -> str:
        return rf"\mathrm{{GT}}_{{{self._superalgebra()._latex_()}}}{_row_latex(*self.top_rows())}"

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._superalgebra(), "basis_patterns", *self.top_rows())

    def _count(self) -> Integer:
        return linear_dimension(self._bosonic_top) * self._cofactor()

    def top_rows(self) -> tuple[Row, Row]:
        """
        Return the bosonic and the fermionic row of the highest weight.

        EXAMPLES::

            sage: gl(2, 1).basis_patterns([2], [1/2]).top_rows()
            ((2, 0), (1/2,))
        """
        return self._bosonic_top, self._fermionic_top


def typical_chain_patterns(bosonic: Sequence[Any], fermionic: Sequence[Any]) -> LinearPatterns:
    """
    Return the patterns of a typical weight, or name the first step of its chain that has an atypical row.

    EXAMPLES::

        sage: from sage_uosp.patterns.linear import typical_chain_patterns
        sage: typical_chain_patterns([2, 0], [-2])
        Traceback (most recent call last):
        ...
        ValueError: patterns index a basis only if every step of the chain is typical, but the step from gl(2|1) to ...
    """
    patterns = LinearPatterns(tuple(bosonic), tuple(fermionic))
    if fermionic:
        names = [f"gl({d}|{len(fermionic)})" for d in range(len(bosonic), 0, -1)]
        layout = patterns._chain_layout
        advice = "; simple_module has a weight basis"
        require_typical_linear_steps(names, patterns._scheme, layout, patterns.first()._entries, advice)
    return patterns
