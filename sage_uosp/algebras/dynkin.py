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

# The symbols of each kind of node, and of each bond by its number of lines and the direction of its arrow.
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
# In a picture, neighbouring nodes have the distance 1. A point of the plane is a complex number.
_RADIUS = 0.16
#: The offsets of the lines of a bond, by their number, and the corners of an arrowhead, for a bond to the right.
_LINE_OFFSETS: dict[int, tuple[complex, ...]] = {0: (), 1: (0,), 2: (-0.05j, 0.05j)}
_ARROWHEAD = (-0.16 + 0.15j, 0, -0.16 - 0.15j)
#: The distance from a node to its number.
_NUMBER_DISTANCE = 0.36


def _node_kind(system: SageObject, root: SageObject) -> str:
    """Return ``"even"``, ``"isotropic"``, or ``"odd"`` for an odd root that is not isotropic."""
    if not system._is_odd(root):
        return "even"
    return "odd" if root.inner_product(root) else "isotropic"


def _stroke(*points: complex, zorder: int = 1) -> SageObject:
    """Return the black line through the ``points``."""
    return plotting().line(list(map(pair, points)), color="black", thickness=1.3, zorder=zorder)


def _bond_pieces(start: complex, end: complex, lines: int, arrow: int) -> list[SageObject]:
    """Return the ``lines`` of a bond, with an arrowhead towards ``end`` or ``start`` if ``arrow`` is 1 or -1."""
    unit = (end - start) / abs(end - start)
    pieces = [_stroke(start + offset * unit, end + offset * unit) for offset in _LINE_OFFSETS[lines]]
    if arrow:
        tip = (start + end) / 2 + 0.08 * arrow * unit
        pieces.append(_stroke(*(tip + arrow * unit * corner for corner in _ARROWHEAD)))
    return pieces


def _node_pieces(centre: complex, kind: str) -> list[SageObject]:
    """Return the disc of a node, with a cross if it is isotropic."""
    colour = "black" if kind == "odd" else "white"
    pieces = [plotting().circle(pair(centre), _RADIUS, fill=True, facecolor=colour, edgecolor="black", zorder=2)]
    if kind == "isotropic":
        for diagonal in (1 + 1j, 1 - 1j):
            arm = _RADIUS / math.sqrt(2) * diagonal
            pieces.append(_stroke(centre - arm, centre + arm, zorder=3))
    return pieces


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
        self._system = system
        self._matrix = system.cartan_matrix()
        self._kinds = [_node_kind(system, root) for root in system.simple_roots()]
        size = len(self._kinds)
        self._is_forked = size > 2 and system._root_datum.is_of_type_d and system.borel().endswith("e")
        # The number of nodes in a line, before the two tips of a fork.
        self._stem = size - 2 if self._is_forked else size

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._system, "dynkin_diagram")

    def _bond(self, i: int, j: int) -> tuple[int, int]:
        """Return the number of lines, and 1, -1 or 0 for an arrow to ``j``, to ``i`` or none."""
        a_ij = int(abs(self._matrix[i, j]))
        a_ji = int(abs(self._matrix[j, i]))
        if a_ij < a_ji:
            return a_ji, 1
        if a_ij > a_ji:
            return a_ij, -1
        return a_ij, 0

    def _tips_are_joined(self) -> bool:
        """Return whether there is a bond between the two tips of a fork."""
        lines, _ = self._bond(self._stem, self._stem + 1)
        return lines > 0

    def _stem_cells(self, symbols: dict[Any, str], node: str) -> list[str]:
        """Return the nodes of the stem, each in the format ``node``, alternating with its bonds."""
        cells = []
        for i in range(self._stem):
            if i > 0:
                cells.append(symbols[self._bond(i - 1, i)])
            cells.append(node.format(symbol=symbols[self._kinds[i]], number=i + 1))
        return cells

    def _repr_(self) -> str:
        if not self._kinds:
            return "Empty Dynkin diagram"
        line = "".join(self._stem_cells(_TEXT, "{symbol}"))
        numbers = "1" + "".join(f"{i + 1:>4}" for i in range(1, self._stem))
        if not self._is_forked:
            return f"{line}\n{numbers}"
        pad = " " * len(line)
        bond = "||" if self._tips_are_joined() else ""
        upper, lower = (f"{pad} {_TEXT[self._kinds[i]]} {i + 1}" for i in (self._stem, self._stem + 1))
        return "\n".join([upper, f"{pad}/{bond}", f"{line} {bond}".rstrip(), f"{numbers}\\{bond}", lower])

    def _latex_(self) -> str:
        if not self._kinds:
            return r"\emptyset"
        line = r"\,".join(self._stem_cells(_LATEX, r"\underset{{{number}}}{{{symbol}}}"))
        if not self._is_forked:
            return line
        bond = r"\Big\Vert" if self._tips_are_joined() else r"\phantom{\Big\Vert}"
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
        places = [complex(i, 0) for i in range(self._stem)]
        if self._is_forked:
            places += [complex(self._stem - 0.2, y) for y in (0.6, -0.6)]
        pieces = []
        for i, j in combinations(range(len(places)), 2):
            lines, arrow = self._bond(i, j)
            pieces += _bond_pieces(places[i], places[j], lines, arrow)
        for i, (centre, kind) in enumerate(zip(places, self._kinds)):
            pieces += _node_pieces(centre, kind)
            # The number is below a node of the stem, and to the right of a tip.
            direction = -1j if i < self._stem else 1
            pieces.append(label(str(i + 1), pair(centre + _NUMBER_DISTANCE * direction)))
        if self._is_forked:
            width = self._stem + 1
            half_height = 0.9
        else:
            width = max(self._stem, 1)
            half_height = 0.5
        frame = {"xmin": -0.5, "xmax": width - 0.2, "ymin": -half_height, "ymax": half_height}
        # A unit is one inch, until the diagram would be wider than twelve.
        scale = min(1, 12 / width)
        size = [scale * (width + 0.6), scale * 2 * half_height + 0.3]
        return picture(pieces, {"figsize": size, **frame, **options})
