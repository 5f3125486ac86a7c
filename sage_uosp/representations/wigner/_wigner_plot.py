"""
The picture of a Wigner matrix
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np
from sage.structure.sage_object import SageObject

from sage_uosp._core.support.pictures import BLUE, ORANGE, label, picture, plotting

#: If an entry is larger than this, the shades follow the logarithm, and else the square root.
_LOGARITHMIC_FROM = 10
#: The largest entry over the least one that gets a shade on the logarithmic scale.
_LOGARITHMIC_RANGE = 1e12


def _parity_strips(parities: Sequence[int], near: float, far: float) -> list[SageObject]:
    """Return a rectangle below the matrix and one beside it, from ``near`` to ``far``, for each run of one parity."""
    sage = plotting()
    rectangles = []
    start = -0.5
    for odd, run in groupby(parities):
        end = start + len(list(run))
        below = [(start, near), (end, near), (end, far), (start, far)]
        beside = [(y, x) for x, y in below]
        color = ORANGE if odd else BLUE
        rectangles += [sage.polygon2d(below, color=color), sage.polygon2d(beside, color=color)]
        start = end
    return rectangles


def plot_magnitudes(
    sizes: np.ndarray, parities: Sequence[int], title: str, options: Mapping[str, object]
) -> SageObject:
    """Draw a square matrix of sizes. If there are odd rows, a strip beside it and one below it show the parities."""
    sage = plotting()
    n = len(sizes)
    if not n:
        return picture([label(r"$\emptyset$", (0, 0))], {"figsize": 1, **options})
    from matplotlib.colors import LogNorm, Normalize, PowerNorm

    norm: Normalize
    largest = sizes.max() if sizes.any() else 1
    if largest > _LOGARITHMIC_FROM:
        least = max(sizes[sizes > 0].min(initial=1), largest / _LOGARITHMIC_RANGE)
        norm = LogNorm(least, largest)
        bar = {"shrink": 0.8, "extend": "min"}
    else:
        norm = PowerNorm(0.5, 0, largest)
        bar = {"shrink": 0.8, "extend": "neither"}
    pieces = [sage.matrix_plot(sizes, norm=norm, cmap="Greys", colorbar=True, colorbar_options=bar)]
    end = n - 0.5  # The square of an entry is centred on its row and its column.
    if any(parities):
        pieces += _parity_strips(parities, end + n / 80, end + n / 25)
        end += n / 25
        title += "\nEdges: blue is even, and orange is odd"
    frame = {"xmin": -0.5, "xmax": end, "ymin": -0.5, "ymax": end, "axes_pad": 0, "frame": True, "flip_y": True}
    return picture(pieces, {**frame, "ticks_integer": True, "figsize": [6, 5.4], "title": title, **options})
