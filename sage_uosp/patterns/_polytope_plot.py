"""
The picture of a polytope of patterns
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.structure.element import Element, RingElement
from sage.structure.sage_object import SageObject

from sage_uosp._core.support.pictures import label, picture, plotting, typeset
from sage_uosp.patterns.drawing import _FAINT, _FILL, _INK
from sage_uosp.patterns.polytope import _shadow
from sage_uosp.patterns.scheme import _Scheme

#: More dots than this would hide the polytope.
_MOST_DOTS = 1000


def _plot(scheme: _Scheme, top: Sequence[Any], points: np.ndarray | None, options: dict[str, Any]) -> SageObject:
    """Return a plane picture of the polytope below the rational rows ``top``, with dots at the rows of ``points``."""
    shown, dimension, shadow = _shadow(scheme, top)
    names = {at: f"${row.name % i}$" for row in scheme.rows for i, at in enumerate(row.positions, 1) if at in shown}
    labels = [names[at] for at in shown]
    vertices = np.array([list(vertex) for vertex in shadow.vertices()], dtype=float)
    dots, counts = np.zeros((0, len(shown))), np.zeros(0, dtype=int)
    if points is not None and shown:
        columns = np.column_stack([_entry_values(scheme, top, points, at) for at in shown])
        found = np.unique(columns.astype(float), axis=0, return_counts=True)
        dots, counts = found if len(found[1]) <= _MOST_DOTS else (dots, counts)
    title = [f"Projection to {len(shown)} of {dimension} coordinates"] * (dimension > len(shown))
    if len(set(counts)) > 1:
        title.append(f"A dot stands for {counts.min()} to {counts.max()} patterns, by its area")
    elif counts.max(initial=1) > 1:
        title.append(f"A dot stands for {counts[0]} patterns")
    settings: dict[str, Any] = {"figsize": [5, 5], "title": "\n".join(title) or None}
    if len(shown) == 3:
        pieces, dots = _solid(shadow, vertices, dots, labels)
        settings["axes_pad"] = 0.04
    elif len(shown) == 2:
        pieces = _polygon(vertices)
        settings.update(frame=True, axes_labels=labels, aspect_ratio="automatic", figsize=[5, 4])
    elif shown:
        pieces, dots = _segment(shadow, labels[0]), np.column_stack([dots, np.zeros(len(dots))])
        settings.update(ymin=-1, ymax=1, aspect_ratio="automatic", figsize=[5, 1.2 + 0.25 * len(title)])
    else:
        pieces, dots, counts = [label("No entry below the top row can vary", (0, -1), 10)], np.zeros((1, 2)), np.ones(1)
        settings.update(ymin=-1.5, ymax=0.5, aspect_ratio="automatic", figsize=[3, 0.9])
    return picture(pieces + _dots(dots, counts), {**settings, **options})


def _entry_values(scheme: _Scheme, top: Sequence[Any], points: np.ndarray, at: int) -> Any:
    """Return one entry of each pattern, or for an entry of a rectangle what remains below it."""
    if at < len(top):
        return float(top[at])
    own = points[:, at - len(top)]
    return _entry_values(scheme, top, points, scheme.subtracted[at]) - own if at in scheme.subtracted else own


def _dots(points: np.ndarray, counts: np.ndarray) -> list[Any]:
    largest = (30 if len(points) < 100 else 8) * (4 if len(set(counts)) > 1 else 1)
    sizes = np.maximum(largest * counts // counts.max(initial=1), 4)
    style = {"color": "#c0392b", "zorder": 5}
    return [plotting().point2d(points[sizes == size].tolist(), size=size, **style) for size in set(sizes.tolist())]


def _segment(shadow: Element, name: str) -> list[Any]:
    ends = sorted(vertex[0] for vertex in shadow.vertices())
    return [
        plotting().line([(float(end), 0) for end in ends], color=_INK, thickness=3),
        label(name, (sum(ends) / 2, 0.6), 14),
        *(label(_tick(end), (end, -0.6)) for end in ends),
    ]


def _tick(value: RingElement) -> str:
    return typeset(value if value.denominator() <= 2 else f"{float(value):.4g}")


def _polygon(corners: np.ndarray, **style: object) -> list[Any]:
    offsets = corners - corners.mean(axis=0)
    outline = corners[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))].tolist()
    fill = plotting().polygon2d(outline, **{"color": _FILL["half"], "zorder": 1, **style})
    return [fill, plotting().line([*outline, outline[0]], color=_INK, thickness=1.5, zorder=4)]


def _solid(shadow: Element, vertices: np.ndarray, dots: np.ndarray, names: list[str]) -> tuple[list[Any], np.ndarray]:
    """Return a parallel projection of a solid, scaled to a cube and with its hidden edges dashed, and of the dots."""
    line = plotting().line
    turn, tilt = 0.45, 0.35
    right = np.array([-np.sin(turn), np.cos(turn), 0])
    eye = np.array([np.cos(turn) * np.cos(tilt), np.sin(turn) * np.cos(tilt), np.sin(tilt)])
    screen = np.column_stack([right, np.cross(eye, right)])
    low, extent = vertices.min(axis=0), np.ptp(vertices, axis=0)

    def project(points: Any) -> np.ndarray:
        return (np.array([list(point) for point in points], dtype=float).reshape(-1, 3) - low) / extent @ screen

    pieces = []
    for facet in shadow.inequalities():
        outward = -np.array(list(facet.A()), dtype=float) * extent
        facing = outward @ eye / np.linalg.norm(outward)
        if facing > 0:
            pieces += _polygon(project(facet.incident()), color="#9cc3e6", alpha=0.65 - 0.45 * facing)
    # The edges in front are drawn over these.
    pieces += [line(project(edge).tolist(), color=_INK, linestyle="--", zorder=2) for edge in shadow.bounded_edges()]
    # The axes run along three edges of the bounding box that lie on its outline.
    starts, shifts = [(0, 1, 0), (1, 0, 0), (1, 0, 0)], [(0.17, -0.04), (-0.02, -0.11), (-0.14, 0.03)]
    for axis, (name, start, shift) in enumerate(zip(names, starts, np.array(shifts))):
        ends = np.array([start, start + np.eye(3)[axis]]) @ screen + shift / 3
        values = [vertex[axis] for vertex in shadow.vertices()]
        pieces.append(line(ends.tolist(), color=_FAINT, zorder=0))
        pieces.append(label(name, ends.mean(axis=0) + shift, 14))
        inward, align = 0.04 * (ends[1] - ends[0]), ["left", "center", "right"][axis]
        for value, place in [(min(values), ends[0] + inward), (max(values), ends[1] - inward)]:
            pieces.append(label(_tick(value), place + shift / (2 if axis == 1 else 4), 10, horizontal_alignment=align))
    return pieces, project(dots)
