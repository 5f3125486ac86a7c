"""
Dynkin diagrams as text, as LaTeX and as pictures
"""

from __future__ import annotations

import math
from itertools import combinations
from typing import Any

from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.support.pictures import label, pair, picture, plotting
from sage_uosp.base.saving import saved_call

_TEXT = {
    "even": "O",
    "isotropic": "X",
    "odd": "@",
    (0, 0): "   ",
    (1, 0): "---",
    (2, 0): "===",
    (2, 1): "=>=",
    (2, -1): "=<=",
}
_LATEX = {
    "even": r"\bigcirc",
    "isotropic": r"\bigotimes",
    "odd": r"{\Large\bullet}",
    (0, 0): r"\quad",
    (1, 0): r"-\!\!\!-\!\!\!-",
    (2, 0): r"=\!=\!=",
    (2, 1): r"\Longrightarrow",
    (2, -1): r"\Longleftarrow",
}
_RADIUS = 0.16


class DynkinDiagram(UniqueRepresentation, SageObject):
    r"""
    The Dynkin diagram of a root system.

    An even simple root is ``O``, an isotropic one ``X``, and an odd one that is not isotropic ``@``. Two nodes are
    joined by `\max(|a_{ij}|, |a_{ji}|)` lines, with an arrow towards `i` if `|a_{ij}| > |a_{ji}|`.

    EXAMPLES::

        sage: uosp(1, 4).root_system().dynkin_diagram()
        O=>=@
        1   2
        sage: uosp(2, 4).root_system().dynkin_diagram()
          X 2
         /||
        O ||
        1\||
          X 3
    """

    def __init__(self, system: SageObject) -> None:
        self._system, self._matrix = system, system.cartan_matrix()
        self._kinds = [
            "even" if not system._is_odd(root) else "odd" if root.inner_product(root) else "isotropic"
            for root in system.simple_roots()
        ]
        size = len(self._kinds)
        self._is_forked = size > 2 and system._form.k1 % 2 == 0 and system.borel().endswith("e")
        # The number of nodes in a line, before the two tips of a fork.
        self._stem = size - 2 * self._is_forked

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._system, "dynkin_diagram")

    def _bond(self, i: int, j: int) -> tuple[int, int]:
        """Return the number of lines, and 1, -1 or 0 for an arrow to ``j``, to ``i`` or none."""
        a, b = int(abs(self._matrix[i, j])), int(abs(self._matrix[j, i]))
        return max(a, b), (b > a) - (a > b)

    def _line(self, symbols: dict[Any, str], node: str) -> list[str]:
        """Return the nodes of the stem, alternating with its bonds."""
        cells = []
        for i in range(self._stem):
            cells += [symbols[self._bond(i - 1, i)]] if i else []
            cells.append(node.format(symbol=symbols[self._kinds[i]], number=i + 1))
        return cells

    def _repr_(self) -> str:
        if not self._kinds:
            return "Empty Dynkin diagram"
        line = "".join(self._line(_TEXT, "{symbol}"))
        numbers = "1" + "".join(f"{i + 1:>4}" for i in range(1, self._stem))
        if not self._is_forked:
            return f"{line}\n{numbers}"
        pad, bond = " " * len(line), "||" if self._bond(self._stem, self._stem + 1)[0] else ""
        upper, lower = (f"{pad} {_TEXT[self._kinds[i]]} {i + 1}" for i in (self._stem, self._stem + 1))
        return "\n".join([upper, f"{pad}/{bond}", f"{line} {bond}".rstrip(), f"{numbers}\\{bond}", lower])

    def _latex_(self) -> str:
        if not self._kinds:
            return r"\emptyset"
        line = r"\,".join(self._line(_LATEX, r"\underset{{{number}}}{{{symbol}}}"))
        if not self._is_forked:
            return line
        bond = r"\Big\Vert" if self._bond(self._stem, self._stem + 1)[0] else r"\phantom{\Big\Vert}"
        upper = rf"\overset{{{self._stem + 1}}}{{{_LATEX[self._kinds[-2]]}}}"
        lower = rf"\underset{{{self._stem + 2}}}{{{_LATEX[self._kinds[-1]]}}}"
        branches = r"\begin{matrix} \diagup \\ \diagdown \end{matrix}"
        return rf"{line} {branches} \begin{{matrix}} {upper} \\ {bond} \\ {lower} \end{{matrix}}"

    def plot(self, **options: object) -> SageObject:
        """
        Draw the diagram with white, crossed and black nodes. The options go to Sage's ``show``.

        EXAMPLES::

            sage: uosp(6, 2).root_system().dynkin_diagram().plot()
            Graphics object consisting of ... graphics primitives
        """
        sage = plotting()
        places = [complex(i, 0) for i in range(self._stem)]
        places += [complex(self._stem - 0.2, y) for y in (0.6, -0.6)] if self._is_forked else []
        pieces = []

        def stroke(*points: complex, zorder: int = 1) -> SageObject:
            return sage.line(list(map(pair, points)), color="black", thickness=1.3, zorder=zorder)

        for i, j in combinations(range(len(places)), 2):
            lines, arrow = self._bond(i, j)
            unit = (places[j] - places[i]) / abs(places[j] - places[i])
            for offset in ((), (0,), (-0.05j, 0.05j))[lines]:
                pieces.append(stroke(places[i] + offset * unit, places[j] + offset * unit))
            if arrow:
                tip = (places[i] + places[j]) / 2 + 0.08 * arrow * unit
                pieces.append(stroke(*(tip + arrow * unit * z for z in (-0.16 + 0.15j, 0, -0.16 - 0.15j))))
        for i, (z, kind) in enumerate(zip(places, self._kinds)):
            colour = "black" if kind == "odd" else "white"
            pieces.append(sage.circle(pair(z), _RADIUS, fill=True, facecolor=colour, edgecolor="black", zorder=2))
            for corner in (1 + 1j, 1 - 1j) if kind == "isotropic" else ():
                arm = _RADIUS / math.sqrt(2) * corner
                pieces.append(stroke(z - arm, z + arm, zorder=3))
            pieces.append(label(str(i + 1), pair(z + (-0.36j if i < self._stem else 0.36))))
        width, height = max(len(places) - self._is_forked, 1), 0.9 if self._is_forked else 0.5
        frame = {"xmin": -0.5, "xmax": width - 0.2, "ymin": -height, "ymax": height}
        scale = min(1, 12 / width)
        size = [scale * (width + 0.6), scale * 2 * height + 0.3]
        return picture(pieces, {"figsize": size, **frame, **options})
