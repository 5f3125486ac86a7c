"""
Pictures of roots and weights
"""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from sage.rings.real_double import RDF
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers.user_input import as_list
from sage_uosp._core.support.pictures import GREY, label, pair, plotting, typeset
from sage_uosp.algebras._markers import Axis, Markers, Spots
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, minus, negative
from sage_uosp.algebras.scalars import as_scalar

#: For each kind of weight, the multiplicities.
Groups = Mapping[str, Mapping[RawWeight, Any]]


def _name(form: RootDatum, n: int) -> str:
    return rf"\epsilon_{{{n + 1}}}" if n < form.m else rf"\delta_{{{n - form.m + 1}}}"


def _spots(groups: Groups, place: Callable[[RawWeight], complex]) -> Spots:
    spots: dict[str, Counter[complex]] = {kind: Counter() for kind in groups}
    for kind, weights in groups.items():
        for weight, multiplicity in weights.items():
            spots[kind][place(weight)] += int(multiplicity)
    return spots


def _arrow(markers: Markers, start: complex, end: complex) -> SageObject:
    tip = end - (end - start) / abs(end - start) * min(markers.diameter / 144 / markers.scale, abs(end - start) / 2)
    return plotting().arrow2d(pair(start), pair(tip), color="black", width=1, arrowsize=2.5, zorder=3)


def _directions(form: RootDatum, projection: object) -> list[complex]:
    """Return the images of the epsilons and the deltas in the complex plane."""
    if projection is None:
        if form.rank == 3:
            return [1, 0.37 + 0.23j, 1j]
        # Unequal lengths keep different weights apart.
        return [cmath.rect(1 + (form.rank > 2) * n / 7, cmath.pi * n / form.rank) for n in range(form.rank)]
    points = [
        as_list(point, "a point of the projection", 2) for point in as_list(projection, "the projection", form.rank)
    ]
    return [complex(*(as_scalar(RDF, x, "a coordinate of the projection") for x in point)) for point in points]


def _rays(form: RootDatum, directions: Sequence[complex], spots: Spots) -> Iterator[tuple[complex, SageObject]]:
    """Yield the end and the picture of each projected axis. It reaches past all markers, and has a scale."""
    for n, direction in enumerate(directions):
        if direction:
            unit = direction / abs(direction)
            last = int(max([0, *((z / direction).real for at in spots.values() for z in at)])) + 1
            end, size = last * direction, last * abs(direction) / 40
            ray = plotting().line([pair(-end), pair(end)], color="#bbbbbb", thickness=0.8, zorder=0)
            for k in range(last, -last - 1, -(last // 10 + 1)):
                tick = [pair(k * direction + side * size * unit / 2) for side in (1j, -1j)]
                ray += plotting().line(tick, color=GREY, thickness=0.8, zorder=1)
            yield end + 5 * size * unit, ray + label(f"${last}{_name(form, n)}$", pair(end + 3.5 * size * unit))


def plot_weights(
    form: RootDatum,
    groups: Groups,
    projection: object,
    arrows: Sequence[RawWeight],
    options: dict[str, Any],
    top: RawWeight | None = None,
) -> SageObject:
    r"""
    Draw the weights of each kind with their multiplicities, ``arrows`` to the simple roots, and a ring around ``top``.

    Multiplicities add up where weights of one kind fall on the same point.

    EXAMPLES::

        sage: from sage_uosp.algebras.plots import plot_weights
        sage: from sage_uosp.algebras.split import SplitForm
        sage: plot_weights(SplitForm(1, 1), {'odd': {(1,): 1, (-1,): 1}}, None, [], {})
        Graphics object consisting of 1 graphics primitive
    """
    directions, weights = _directions(form, projection), [weight for group in groups.values() for weight in group]
    is_lattice = projection is None and form.rank <= 2
    # Doubles could not tell the neighbours of a huge weight apart.
    origin = [x if is_lattice and abs(x) > 10**6 else 0 for x in top or [0] * form.rank]

    def place(weight: RawWeight) -> complex:
        z = sum((float(x - zero) * direction for x, zero, direction in zip(weight, origin, directions)), 0j)
        return complex(round(z.real, 9), round(z.imag, 9))

    spots, pieces, corners, axes = _spots(groups, place), [], [], []
    if is_lattice:
        rows = (dict.fromkeys(weight[n] for weight in weights) for n in range(form.rank))
        ticks = [{round(float(x - zero), 9): typeset(x) for x in row} for zero, row in zip(origin, rows)]
        axes = [Axis(f"${_name(form, n)}$", {0: "0", **row} if arrows else row) for n, row in enumerate(ticks)]
        axes += [Axis("", {})] * (2 - form.rank)
    else:
        for end, ray in _rays(form, directions, spots):
            corners += [end, -end]
            pieces.append(ray)
    markers = Markers(spots, axes, options, corners)
    for number, z in enumerate(map(place, arrows), 1):
        if z:
            beside = z + (0.1 + markers.diameter / 120) / markers.scale * (0.5 + 0.9j) * z / abs(z)
            pieces += [_arrow(markers, 0j, z), label(rf"$\alpha_{{{number}}}$", pair(beside), 13)]
    return markers.picture(pieces, top=None if top is None else place(top))


def plot_weight_table(
    form: RootDatum, groups: Groups, title: str, options: dict[str, Any], top: RawWeight | None = None
) -> SageObject:
    r"""
    Draw each weight in the column of its `\epsilon` coordinates and in the row of its `\delta` coordinates.

    If only one kind of coordinate occurs, it is shared out between the two. No two weights fall on the same point.

    EXAMPLES::

        sage: from sage_uosp.algebras.plots import plot_weight_table
        sage: from sage_uosp.algebras.split import SplitForm
        sage: plot_weight_table(SplitForm(4, 1), {'even': {(1, 1, 0): 1, (0, 0, 2): 1}}, 'The even part', {})
        Graphics object consisting of 1 graphics primitive
    """
    weights = {weight for group in groups.values() for weight in group}
    used = [n for n in range(form.rank) if any(weight[n] for weight in weights)] or list(range(min(form.rank, 1)))
    cut = sum(n < form.m for n in used)
    cut = cut if 0 < cut < len(used) else (len(used) + 1) // 2
    axes, places = [], []
    for part, joint in ((used[:cut], "\n"), (used[cut:], ", ")):
        rows = {row: k for k, row in enumerate(sorted({tuple(weight[n] for n in part) for weight in weights}))}
        names = [_name(form, n) for n in part]
        name = ", ".join(names if len(names) <= 4 or part[-1] - part[0] >= len(part) else [names[0], "...", names[-1]])
        axes.append(Axis(name and f"${name}$", {k: joint.join(map(typeset, row)) for row, k in rows.items()}))
        places.append({weight: rows[tuple(weight[n] for n in part)] for weight in weights})

    def place(weight: RawWeight) -> complex:
        return complex(places[0][weight], places[1][weight])

    return Markers(_spots(groups, place), axes, options).picture((), title, None if top is None else place(top))


def plot_root_table(
    form: RootDatum, groups: Groups, letters: Sequence[RawWeight], simple: Sequence[RawWeight], options: Any
) -> SageObject:
    r"""
    Draw each root `a - b` in the row `a` and the column `b`, where its root vector has an entry.

    The weights of the standard module are in the order of ``letters``, so the positive roots are above the diagonal.

    EXAMPLES::

        sage: from sage_uosp.algebras.plots import plot_root_table
        sage: from sage_uosp.algebras.split import SplitForm
        sage: plot_root_table(SplitForm(0, 1), {'even': {(2,): 1, (-2,): 1}}, [(1,)], [(2,)], {})
        Graphics object consisting of 3 graphics primitives
    """
    rows = [*letters, *[(0,) * form.rank] * (form.sizes[0] % 2), *map(negative, reversed(letters))]
    places = {minus(a, b): complex(j, -i) for i, a in enumerate(rows) for j, b in enumerate(rows[: len(rows) - i])}
    names = ["".join("-" * (x < 0) + _name(form, n) for n, x in enumerate(row) if x) or "0" for row in rows]
    axes = [Axis(x, {sign * k: f"${name}$" for k, name in enumerate(names)}) for x, sign in (("$b$", 1), ("$a$", -1))]
    markers, pieces = Markers(_spots(groups, places.__getitem__), axes, options), []
    for number, z in enumerate(map(places.__getitem__, simple), 1):
        diagonal = complex(z.real, -z.real)
        pieces.append(_arrow(markers, diagonal + 0.2j, z))
        pieces += [label(rf"$\alpha_{{{number}}}$", pair(diagonal), min(12, 32 * markers.scale))]
    return markers.picture(pieces, "The roots $a - b$")
