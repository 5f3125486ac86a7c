"""
The picture of the convergence of a numerical integral
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import ceil, floor, log10

from sage.structure.sage_object import SageObject

from sage_uosp._core.support.pictures import BLUE, ORANGE, label, picture, plotting

_TITLES = {"gauss": "Product rule", "qmc": "Quasi-Monte Carlo"}
#: The axis of the points is logarithmic if their numbers differ by more than this factor.
_WIDE_RANGE = 20


def _decades(values: Sequence[float]) -> tuple[float, float]:
    """Return two powers of ten that enclose positive values, with a margin of at least half a decade."""
    return 10.0 ** floor(log10(min(values)) - 0.5), 10.0 ** ceil(log10(max(values)) + 0.5)


def plot_convergence(
    history: Sequence[tuple[int, float, float]], method: str, converged: bool, options: Mapping[str, object]
) -> SageObject:
    """Draw the errors and the distances of ``history`` against its numbers of points."""
    errors = [(points, error) for points, error, _ in history if points and error]
    distances = [(points, distance) for points, _, distance in history if points and distance]
    if not errors:
        return picture([label("The value has no error", (0, 0), 10)], {"figsize": [3, 0.9], **options})
    pieces = [
        plotting().line(errors, color=BLUE, marker="o", markersize=5, legend_label="estimated error"),
        plotting().point2d(distances, color=ORANGE, marker="s", size=25, legend_label="distance from the final value"),
    ]
    points, sizes = zip(*errors, *distances)
    low, high = min(points), max(points)
    if high > _WIDE_RANGE * low:
        scale = "loglog"
        xmin, xmax = low / 2, 2 * high
    else:
        scale = "semilogy"
        margin = (high - low) / 20 + 2
        xmin, xmax = low - margin, high + margin
    ymin, ymax = _decades(sizes)
    title = _TITLES[method]
    if not converged:
        title += ": the tolerance was not reached"
    axes = {"scale": scale, "frame": True, "axes_labels": ["points", "absolute error"], "axes_labels_size": 1.1}
    frame = {"xmin": xmin, "xmax": xmax, "ymin": ymin, "ymax": ymax, "aspect_ratio": "automatic", "figsize": [5.5, 4]}
    return picture(pieces, {**axes, **frame, "title": title, **options})
