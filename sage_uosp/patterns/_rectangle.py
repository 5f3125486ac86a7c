"""
The rectangle of zeros and ones between two triangles

A scheme has no rectangle. In its place it has the fermionic row of the highest weight, and what each row of the
rectangle makes of it: the row is subtracted for osp, and added for gl. The last of these is the top row of the second
triangle.
"""

from __future__ import annotations

from typing import Any

from sage_uosp._core.numbers.user_input import as_list, as_rational
from sage_uosp.patterns.drawing import _row_text
from sage_uosp.patterns.family import _halved_text, _read_rows, _SchemeSet
from sage_uosp.patterns.pattern import Rows
from sage_uosp.patterns.scheme import DoubledEntries, _halved


class _RectangleSet(_SchemeSet):
    """The mixin that reads and shows a rectangle. The layout has the two triangles, and then the fermionic rows."""

    #: What error messages call a whole pattern, and the top row of the second triangle.
    _pattern_name = "a basis pattern, which is (orthogonal pattern, rectangle, symplectic pattern),"
    _last_row_name = "sp minus the rows of the rectangle"

    def _decode(self, entries: DoubledEntries) -> tuple[Rows, ...]:
        first, second, _ = super()._decode(entries)
        _, _, fermionic = self._row_positions
        sign = self._scheme.occupation_sign
        rectangle = []
        for above, below in zip(fermionic, fermionic[1:]):
            rectangle.append(tuple(_halved(sign * (entries[j] - entries[i])) for i, j in zip(above, below)))
        return first, tuple(rectangle), second

    def _read_fermionic_rows(self, rectangle: object) -> list[list[int]]:
        """Return the fermionic top row, and what each row of a ``rectangle`` that a user gave makes of it, doubled."""
        _, _, (top, *lower) = self._row_positions
        step = 2 * self._scheme.occupation_sign
        rows = [list(self._scheme.top[top.start : top.stop])]
        for row in _read_rows(rectangle, [len(top)] * len(lower), "the rectangle"):
            numbers = [as_rational(entry, "an entry of the rectangle") for entry in row]
            if not set(numbers) <= {0, 1}:
                raise ValueError(f"the rectangle must hold zeros and ones, not the row {_row_text(numbers)}")
            rows.append([above + step * int(number) for above, number in zip(rows[-1], numbers)])
        return rows

    def _entries_of(self, *parts: Any) -> DoubledEntries:
        first, rectangle, second = as_list(parts[0] if len(parts) == 1 else parts, self._pattern_name, 3)
        fermionic = self._read_fermionic_rows(rectangle)
        first_rows, second_rows = self._read([first, second])
        if second_rows[0] != fermionic[-1]:
            raise ValueError(
                f"the top row of {self._part_names[1]} must be {_halved_text(fermionic[-1])}, which is "
                f"{self._last_row_name}, not {_halved_text(second_rows[0])}"
            )
        return self._encode([first_rows, second_rows, fermionic])
