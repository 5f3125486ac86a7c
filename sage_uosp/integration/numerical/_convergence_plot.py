"""
The picture of the convergence of a numerical integral
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import ceil, floor, log10

from sage.structure.sage_object import SageObject

from sage_uosp._core.support.pictures import BLUE, ORANGE, label, picture, plotting

_METHODS = {"gauss": "Product rule", "qmc": "Quasi-Monte Carlo"}


def _decades(values: Sequence[float]) -> tuple[float, float]:
    return 10.0 ** floor(log10(min(values)) - 0.5), 10.0 ** ceil(log10(max(values)) + 0.5)


def plot_convergence(
    history: Sequence[tuple[int, float, float]], method: str, converged: bool, options: Mapping[str, object]
) -> SageObject:
    """Draw the errors and the distances of ``history`` against its numbers of points."""
    errors, distances = ([(step[0], step[k]) for step in history if step[0] and step[k]] for k in (1, 2))
    if not errors:
        return picture([label("The value has no error", (0, 0), 10)], {"figsize": [3, 0.9], **options})
    pieces = [
        plotting().line(errors, color=BLUE, marker="o", markersize=5, legend_label="estimated error"),
        plotting().point2d(distances, color=ORANGE, marker="s", size=25, legend_label="distance from the final value"),
    ]
    points, sizes = zip(*errors, *distances)
    is_wide = max(points) > 20 * min(points)
    low, high, pad = min(points), max(points), (max(points) - min(points)) / 20 + 2
    (xmin, xmax), (ymin, ymax) = (low / 2, 2 * high) if is_wide else (low - pad, high + pad), _decades(sizes)
    title = _METHODS[method] + ": the tolerance was not reached" * (not converged)
    settings: dict[str, object] = {"scale": "loglog" if is_wide else "semilogy", "frame": True}
    settings.update(axes_labels=["points", "absolute error"], axes_labels_size=1.1)
    frame = {"xmin": xmin, "xmax": xmax, "ymin": ymin, "ymax": ymax, "aspect_ratio": "automatic", "figsize": [5.5, 4]}
    return picture(pieces, {**settings, **frame, "title": title, **options})
