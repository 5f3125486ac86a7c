r"""
A pattern as text, as LaTeX and as a picture

All three come from one grid. Entry `i` of row `j` of a triangle stands in column `j + 2i`, between the two entries that
bound it. So the half form is literally the left half of the mirrored form.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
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

_INK, _FAINT = "#1f4e79", "#a9b4bf"
_FILL = {"half": "#dbe9f6", "rectangle": "#fde9cf", "triangle": "#dff0d8", "mirror": "#f2f2f2"}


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
            text = f"{float(entry) + 0.0:.6g}"
        except (TypeError, ValueError):
            return _Label(str(entry), str(latex(entry)))
        mantissa, _, exponent = text.partition("e")
        return _Label(text, rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else text)
    return _Label(str(entry), str(latex(entry)))


def _row_text(row: Sequence[Any]) -> str:
    return f"[{', '.join(map(str, row))}]"


def _row_latex(*rows: Sequence[Any]) -> str:
    return r"\left(" + r" \mid ".join(", ".join(str(latex(entry)) for entry in row) for row in rows) + r"\right)"


def _parts_text(parts: Sequence[Sequence[Sequence[Any]]]) -> str:
    texts = [_row_text([_row_text(row) for row in part]) for part in parts]
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"


class _Cell(NamedTuple):
    value: Any
    label: _Label
    #: Whether the entry belongs to the mirror image or to the axis, and so is no variable.
    is_image: bool


class _Grid:
    """One part of a pattern: ``cells`` maps ``(row, column)`` to a cell."""

    def __init__(self, rows: Sequence[Sequence[Any]], form: str, mirror_size: int | None) -> None:
        self.form = form
        self.cells: dict[tuple[int, int], _Cell] = {}
        is_mirrored = form == "half" and mirror_size is not None
        if is_mirrored:
            rows = [*rows, *[()] * ((mirror_size or 0) - len(rows))]
        for j, row in enumerate(rows):
            image = [0] * (((mirror_size or 0) - j) % 2) + [-entry for entry in reversed(row)] if is_mirrored else []
            for i, value in enumerate([*row, *image]):
                column = i if form == "rectangle" else j + 2 * i
                self.cells[j, column] = _Cell(value, _label(value), i >= len(row))
        self.height = 1 + max((j for j, _ in self.cells), default=-1)
        self.width = 1 + max((column for _, column in self.cells), default=-1)
        self.longest = max((len(cell.label.text) for cell in self.cells.values()), default=0)

    def _labels(self) -> Iterator[list[_Label]]:
        blank = _Cell(None, _Label("", ""), False)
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

    def primitives(self, top: float) -> Iterator[Any]:
        """Yield the lines and the entries, centred on the vertical axis, with the first row at the height ``top``."""
        line, pitch = plotting().line, self.pitch()

        def place(j: int, column: int) -> tuple[float, float]:
            return (column - (self.width - 1) / 2) * pitch, top - j

        for (j, column), cell in self.cells.items():
            for above in [] if self.form == "rectangle" else [(j - 1, column - 1), (j - 1, column + 1)]:
                if above in self.cells:
                    tight = bool(self.cells[above].value == cell.value)
                    style = {"color": _INK, "thickness": 2.5} if tight else {"color": _FAINT, "thickness": 1}
                    yield line([place(j, column), place(*above)], zorder=1, **style)
            box = {"boxstyle": "round,pad=0.3", "fc": _FILL["mirror" if cell.is_image else self.form], "ec": _FAINT}
            shown = f"${cell.label.latex}$" if isinstance(cell.value, _Label) else typeset(cell.label.text)
            color = "#666666" if cell.is_image else "black"
            yield label(shown, place(j, column), color=color, bounding_box=box)


class _Figure:
    """The parts of a pattern, one below the other. Without ``mirror_sizes`` it is the half form."""

    def __init__(self, parts: Sequence[Any], forms: Sequence[str], mirror_sizes: Sequence[int] | None) -> None:
        sizes: Sequence[int | None] = mirror_sizes or [None] * len(parts)
        self._grids = [grid for grid in map(_Grid, parts, forms, sizes) if grid.cells]

    def lines(self) -> list[str]:
        blocks = [grid.lines() for grid in self._grids]
        width = max((len(block[0]) for block in blocks), default=0)
        lines = [(" " * ((width - len(line)) // 2) + line).rstrip() for block in blocks for line in ["", *block]]
        return lines[1:] or ["[]"]

    def latex(self) -> str:
        arrays = [grid.latex() for grid in self._grids]
        if len(arrays) <= 1:
            return arrays[0] if arrays else r"\emptyset"
        return "\\begin{array}{c}\n" + " \\\\[1ex] \\hline\n".join(arrays) + "\n\\end{array}"

    def plot(self, options: dict[str, Any]) -> SageObject:
        number = sum(len(grid.cells) for grid in self._grids)
        if number > (limit := limits.PLOTTED_ENTRIES).value:
            raise limit.error(f"a picture holds at most {limit} entries, not {number}")
        pieces: list[Any] = []
        top = 0.0
        for grid in self._grids:
            pieces += grid.primitives(top)
            top -= grid.height + 0.3
        half_width = max(((grid.width + 1) * grid.pitch() / 2 for grid in self._grids), default=1)
        bottom = min(top + 0.8, -0.5)
        frame = {"xmin": -half_width, "xmax": half_width, "ymin": bottom, "ymax": 0.5}
        # The type has a fixed size, so the figure grows with the pattern.
        size = [0.6 * 2 * half_width + 0.3, 0.6 * (0.5 - bottom) + 0.3]
        return picture(pieces or [label(r"$\emptyset$", (0, 0))], {**frame, "figsize": size, **options})
