"""
The picture of a Wigner matrix
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np
from sage.structure.sage_object import SageObject

from sage_uosp._core.support.pictures import BLUE, ORANGE, label, picture, plotting


def plot_magnitudes(
    sizes: np.ndarray, parities: Sequence[int], title: str, options: Mapping[str, object]
) -> SageObject:
    """Draw a square matrix of sizes. If there are odd rows, a strip beside it and one below it show the parities."""
    sage, n, largest = plotting(), len(sizes), sizes.max(initial=0) or 1
    if not n:
        return picture([label(r"$\emptyset$", (0, 0))], {"figsize": 1, **options})
    from matplotlib.colors import LogNorm, PowerNorm

    least = max(sizes[sizes > 0].min(initial=1), largest / 1e12)
    norm = LogNorm(least, largest) if largest > 10 else PowerNorm(0.5, 0, largest)
    bar = {"shrink": 0.8, "extend": "min" if largest > 10 else "neither"}
    pieces = [sage.matrix_plot(sizes, norm=norm, cmap="Greys", colorbar=True, colorbar_options=bar)]
    near, far, start = n - 0.5 + n / 80, n - 0.5 + n / 25 * any(parities), -0.5
    for odd, run in groupby(parities if any(parities) else ()):
        end = start + len(list(run))
        strip = [(start, near), (end, near), (end, far), (start, far)]
        pieces += [sage.polygon2d(p, color=(BLUE, ORANGE)[odd]) for p in (strip, [corner[::-1] for corner in strip])]
        start = end
    title += "\nEdges: blue is even, and orange is odd" * any(parities)
    frame = {"xmin": -0.5, "xmax": far, "ymin": -0.5, "ymax": far, "axes_pad": 0, "frame": True, "flip_y": True}
    return picture(pieces, {**frame, "ticks_integer": True, "figsize": [6, 5.4], "title": title, **options})
