"""
The picture of the socle layers
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.integer import Integer
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.support.pictures import BLUE, GREY, ORANGE, label, picture, plotting, typeset
from sage_uosp.algebras.subalgebras import Subalgebra

# By the parity of the highest weight vector.
_FRAMES = [(BLUE, "solid"), (ORANGE, "dashed")]
#: The width of a box for each character of its label, and the width at which a row of summands is broken.
_CHARACTER, _ROW = 0.13, 12


def _label(simple: Parent) -> tuple[str, int]:
    if isinstance(simple.lie_superalgebra(), Subalgebra):
        return "({}|{})".format(*simple.superdimension()), 0
    rows = (", ".join(map(typeset, row)) for row in simple._highest_rows())
    return "{}L({} | {})".format("\N{GREEK CAPITAL LETTER PI}" * simple._shift, *rows), simple._top_label()[1]


def plot_layers(summands: Sequence[tuple[list[dict[Parent, Integer]], int]], options: dict[str, object]) -> SageObject:
    """Draw the layers of some modules side by side, each with its multiplicity below it."""
    pieces, left, floor, right, top = [], 0.0, 0.0, 1.0, 1.0
    for layers, number in summands:
        rows = [[_label(simple) for simple, n in layer.items() for _ in range(n)] for layer in layers]
        box = 0.4 + _CHARACTER * max(len(text) for row in rows for text, _ in row)
        width = box * max(map(len, rows))
        if left and left + width > _ROW:
            left, floor = 0.0, top + 0.7
        for height, row in enumerate(rows):
            for k, (text, odd) in enumerate(row):
                x, y = left + (width - box * len(row)) / 2 + box * k, floor + 0.7 * height
                corners = [(x + 0.05, y), (x + box - 0.05, y), (x + box - 0.05, y + 0.55), (x + 0.05, y + 0.55)]
                pieces.append(plotting().line([*corners, corners[0]], color=_FRAMES[odd][0], linestyle=_FRAMES[odd][1]))
                pieces.append(label(text, (x + box / 2, y + 0.27), 10))
        if number > 1:
            pieces.append(label(f"{number} copies", (left + width / 2, floor - 0.2), 9, color=GREY))
        right, top = max(right, left + width), max(top, floor + 0.7 * len(rows))
        left += width + 0.6
    frame = {"xmin": -0.1, "xmax": right + 0.1, "ymin": -0.4, "ymax": top}
    size = [0.7 * (right + 0.2) + 0.3, 0.7 * (top + 0.4) + 0.3]
    return picture(pieces, {"figsize": size, **frame, **options})
