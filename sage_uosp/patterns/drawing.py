r"""
A pattern as text, as LaTeX and as a picture

All three come from one grid. Entry `i` of row `j` of a triangle stands in column `j + 2i`, between the two entries that
bound it. So the half form is literally the left half of the mirrored form.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from sage.misc.latex import latex
from sage.structure.element import parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers import rings
from sage_uosp._core.support import limits
from sage_uosp._core.support.pictures import label, picture, plotting, typeset
from sage_uosp._core.support.protocols import GrassmannNumber

#: An entry with a nilpotent part is cut down to its body if it takes more characters than this.
MAX_SHOWN_LENGTH = 30

#: The colours of heavy lines, of light lines, and of the boxes of each form.
_INK = "#1f4e79"
_FAINT = "#a9b4bf"
_FILL = {
    "half": "#dbe9f6",
    "rectangle": "#fde9cf",
    "triangle": "#dff0d8",
    "mirror": "#f2f2f2",
    "rising": "#f7c6c0",
    "falling": "#fbf0a8",
    "second": "#e3d9f3",
}

#: The unit of a picture is the distance between two rows. This is its length, and the extra room between two parts.
_INCHES_PER_ROW = 0.6
_GAP_BETWEEN_PARTS = 0.3
#: The room for the captions at the right of a picture, and the distance between two of them.
_CAPTION_WIDTH = 2.8
_CAPTION_PITCH = 0.65


class _Label(NamedTuple):
    """What stands for an entry in text and in LaTeX."""

    text: str
    latex: str

    def __str__(self) -> str:
        return self.text


def _label(entry: Any) -> _Label:
    """Return a short form of ``entry``: six digits of a float, and only the body of a long Grassmann element."""
    if isinstance(entry, _Label):
        return entry
    if isinstance(entry, GrassmannNumber):
        if len(str(entry)) > MAX_SHOWN_LENGTH and entry.soul():
            body = _label(entry.body())
            return _Label(f"{body.text} + ...", body.latex + r" + \ldots")
    elif rings.has_precision(parent(entry)):
        try:
            text = f"{float(entry) + 0.0:.6g}"  # The sum turns -0.0 into 0.0.
        except (TypeError, ValueError):
            return _Label(str(entry), str(latex(entry)))
        mantissa, _, exponent = text.partition("e")
        return _Label(text, rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else text)
    return _Label(str(entry), str(latex(entry)))


def _row_text(row: Sequence[Any]) -> str:
    return f"[{', '.join(map(str, row))}]"


def _row_latex(*rows: Sequence[Any]) -> str:
    """Return the ``rows`` in one pair of parentheses, with a bar between two of them."""
    texts = [", ".join(str(latex(entry)) for entry in row) for row in rows]
    return r"\left(" + r" \mid ".join(texts) + r"\right)"


def _parts_text(parts: Sequence[Sequence[Sequence[Any]]]) -> str:
    """Return a pattern on one line: a list of rows, or a tuple of such lists if it has several parts."""
    texts = [_row_text([_row_text(row) for row in part]) for part in parts]
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"


def _mirror_image(row: Sequence[Any], length: int) -> list[Any]:
    """Return what follows ``row`` in a mirrored row of the given ``length``: a 0 if that is odd, and the negatives."""
    negatives = [-entry for entry in reversed(row)]
    return [0, *negatives] if length % 2 else negatives


class _Cell(NamedTuple):
    """One entry in a grid."""

    value: Any
    label: _Label
    #: The key of its colour. It is ``"mirror"`` for what is no variable: the mirror image, the axis and infinity.
    fill: str


def _box(fill: str) -> dict[str, str]:
    """Return Matplotlib's description of the box around an entry."""
    return {"boxstyle": "round,pad=0.3", "fc": _FILL[fill], "ec": _FAINT}


class _Grid:
    """One part of a pattern: ``cells`` maps ``(row, column)`` to a cell. The ``captions`` explain its colours."""

    def __init__(self, cells: Mapping[tuple[int, int], _Cell], form: str, captions: Mapping[str, str]) -> None:
        self.form = form
        left = min((column for _, column in cells), default=0)
        self.cells = {(j, column - left): cell for (j, column), cell in cells.items()}
        fills = {cell.fill for cell in cells.values()}
        self.captions = {fill: text for fill, text in captions.items() if fill in fills}
        self.height = 1 + max((j for j, _ in self.cells), default=-1)
        self.width = 1 + max((column for _, column in self.cells), default=-1)
        self.longest = max((len(cell.label.text) for cell in self.cells.values()), default=0)

    @staticmethod
    def of_rows(rows: Sequence[Sequence[Any]], form: str, mirror_size: int | None, caption: str = "") -> _Grid:
        """Return the grid of a triangle or a rectangle. Without a ``mirror_size`` a triangle has the half form."""
        cells = {}
        if form != "half":
            mirror_size = None
        if mirror_size is not None:
            # The last row of the mirrored form is a 0, which the half form lacks.
            rows = [*rows, *[()] * (mirror_size - len(rows))]
        for j, row in enumerate(rows):
            image = [] if mirror_size is None else _mirror_image(row, mirror_size - j)
            for i, value in enumerate([*row, *image]):
                column = i if form == "rectangle" else j + 2 * i
                cells[j, column] = _Cell(value, _label(value), form if i < len(row) else "mirror")
        return _Grid(cells, form, {form: caption} if caption else {})

    def _labels(self) -> Iterator[list[_Label]]:
        """Yield the labels of each row, with a blank one in each column that has no cell."""
        blank = _Cell(None, _Label("", ""), "mirror")
        for j in range(self.height):
            yield [self.cells.get((j, column), blank).label for column in range(self.width)]

    def lines(self) -> list[str]:
        gap = "  " if self.form == "rectangle" else " "
        return [gap.join(entry.text.rjust(self.longest) for entry in row) for row in self._labels()]

    def latex(self) -> str:
        body = " \\\\\n".join(" & ".join(entry.latex for entry in row) for row in self._labels())
        return f"\\begin{{array}}{{{'c' * self.width}}}\n{body}\n\\end{{array}}"

    def pitch(self) -> float:
        """Return the distance between two columns of the picture, where that between two rows is 1."""
        is_typeset = all(isinstance(cell.value, _Label) for cell in self.cells.values())
        box = 1.3 if is_typeset else 0.55 + 0.17 * self.longest
        return box if self.form == "rectangle" else max(0.7, 0.6 * box)

    def _bounding_cells(self, j: int, column: int) -> list[tuple[int, int]]:
        """Return the places of the entries that bound an entry of a triangle. A rectangle has none."""
        if self.form == "rectangle":
            return []
        return [above for above in [(j - 1, column - 1), (j - 1, column + 1)] if above in self.cells]

    def primitives(self, top: float) -> Iterator[Any]:
        """Yield the lines and the entries, centred on the vertical axis, with the first row at the height ``top``."""
        line = plotting().line
        pitch = self.pitch()

        def place(j: int, column: int) -> tuple[float, float]:
            return (column - (self.width - 1) / 2) * pitch, top - j

        for (j, column), cell in self.cells.items():
            for above in self._bounding_cells(j, column):
                bound = self.cells[above].value
                is_tight = not isinstance(bound, _Label) and bool(bound == cell.value)
                style = {"color": _INK, "thickness": 2.5} if is_tight else {"color": _FAINT, "thickness": 1}
                yield line([place(j, column), place(*above)], zorder=1, **style)
            shown = f"${cell.label.latex}$" if isinstance(cell.value, _Label) else typeset(cell.label.text)
            color = "#666666" if cell.fill == "mirror" else "black"
            yield label(shown, place(j, column), color=color, bounding_box=_box(cell.fill))


class _Figure:
    """The parts of a pattern, one below the other."""

    def __init__(self, grids: Iterable[_Grid]) -> None:
        self._grids = [grid for grid in grids if grid.cells]

    def lines(self) -> list[str]:
        """Return the lines of text of the parts, centred, with an empty line between two parts."""
        blocks = [grid.lines() for grid in self._grids]
        if not blocks:
            return ["[]"]
        width = max(len(block[0]) for block in blocks)
        lines: list[str] = []
        for block in blocks:
            if lines:
                lines.append("")
            for line in block:
                indent = " " * ((width - len(line)) // 2)
                lines.append((indent + line).rstrip())
        return lines

    def latex(self) -> str:
        arrays = [grid.latex() for grid in self._grids]
        if not arrays:
            return r"\emptyset"
        if len(arrays) == 1:
            return arrays[0]
        return "\\begin{array}{c}\n" + " \\\\[1ex] \\hline\n".join(arrays) + "\n\\end{array}"

    def plot(self, options: dict[str, Any]) -> SageObject:
        number = sum(len(grid.cells) for grid in self._grids)
        limit = limits.PLOTTED_ENTRIES
        if number > limit.value:
            raise limit.error(f"a picture holds at most {limit} entries, not {number}")
        pieces: list[Any] = []
        half_width = max(((grid.width + 1) * grid.pitch() / 2 for grid in self._grids), default=1)
        right = half_width
        top = 0.0
        for grid in self._grids:
            pieces += grid.primitives(top)
            for n, (fill, text) in enumerate(grid.captions.items()):
                place = (half_width + 0.6, top - n * _CAPTION_PITCH)
                pieces.append(label(text, place, 10, horizontal_alignment="left", bounding_box=_box(fill)))
                right = half_width + _CAPTION_WIDTH
            top -= max(grid.height, len(grid.captions) * _CAPTION_PITCH) + _GAP_BETWEEN_PARTS
        bottom = min(top + 0.8, -0.5)
        frame = {"xmin": -half_width, "xmax": right, "ymin": bottom, "ymax": 0.5}
        # The type has a fixed size, so the figure grows with the pattern.
        size = [_INCHES_PER_ROW * (half_width + right) + 0.3, _INCHES_PER_ROW * (0.5 - bottom) + 0.3]
        if not pieces:
            pieces.append(label(r"$\emptyset$", (0, 0)))
        return picture(pieces, {**frame, "figsize": size, **options})
