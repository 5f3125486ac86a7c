"""
Pictures of roots and weights
"""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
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

#: A larger coordinate of a highest weight becomes the origin, since doubles could not tell its neighbours apart.
_HUGE_COORDINATE = 10**6
#: Places are rounded to this many decimals, so that equal ones are equal doubles.
_DECIMALS = 9
#: A longer run of consecutive coordinates is named by its first and its last.
_MOST_NAMES = 4


def _coordinate_name(form: RootDatum, n: int) -> str:
    r"""Return the LaTeX of the `\epsilon` or `\delta` with the index ``n`` in a raw weight."""
    if n < form.m:
        return rf"\epsilon_{{{n + 1}}}"
    return rf"\delta_{{{n - form.m + 1}}}"


def _spots(groups: Groups, place: Callable[[RawWeight], complex]) -> Spots:
    """Return for each kind the sum of the multiplicities of the weights that ``place`` puts on each point."""
    spots: dict[str, Counter[complex]] = {kind: Counter() for kind in groups}
    for kind, weights in groups.items():
        for weight, multiplicity in weights.items():
            spots[kind][place(weight)] += int(multiplicity)
    return spots


def _arrow(markers: Markers, start: complex, end: complex) -> SageObject:
    """Return an arrow that stops at the rim of the marker at ``end``, but goes at least half of the way."""
    length = abs(end - start)
    radius = markers.diameter / 144 / markers.scale  # An inch has 72 points.
    tip = end - (end - start) / length * min(radius, length / 2)
    return plotting().arrow2d(pair(start), pair(tip), color="black", width=1, arrowsize=2.5, zorder=3)


def _default_directions(rank: int) -> list[complex]:
    """Return ``rank`` directions in the complex plane: an oblique view for the rank 3, and else a fan."""
    if rank == 3:
        return [1, 0.37 + 0.23j, 1j]
    # Unequal lengths keep different weights apart.
    lengths = [1 + n / 7 for n in range(rank)] if rank > 2 else [1.0] * rank
    return [cmath.rect(length, cmath.pi * n / rank) for n, length in enumerate(lengths)]


def _directions(form: RootDatum, projection: object) -> list[complex]:
    """Return the images of the epsilons and the deltas in the complex plane."""
    if projection is None:
        return _default_directions(form.rank)
    given = as_list(projection, "the projection", form.rank)
    points = [as_list(point, "a point of the projection", 2) for point in given]
    what = "a coordinate of the projection"
    return [complex(as_scalar(RDF, x, what), as_scalar(RDF, y, what)) for x, y in points]


def _rays(form: RootDatum, directions: Sequence[complex], spots: Spots) -> Iterator[tuple[complex, SageObject]]:
    """Yield the end and the picture of each projected axis. It reaches past all markers, and has a scale."""
    places = [z for multiplicities in spots.values() for z in multiplicities]
    for n, direction in enumerate(directions):
        if not direction:
            continue
        unit = direction / abs(direction)
        farthest = max([0, *((z / direction).real for z in places)])
        last_tick = int(farthest) + 1
        end = last_tick * direction
        tick_length = last_tick * abs(direction) / 40
        ray = plotting().line([pair(-end), pair(end)], color="#bbbbbb", thickness=0.8, zorder=0)
        spacing = last_tick // 10 + 1
        for k in range(last_tick, -last_tick - 1, -spacing):
            tick = [pair(k * direction + side * tick_length * unit / 2) for side in (1j, -1j)]
            ray += plotting().line(tick, color=GREY, thickness=0.8, zorder=1)
        name = label(f"${last_tick}{_coordinate_name(form, n)}$", pair(end + 3.5 * tick_length * unit))
        yield end + 5 * tick_length * unit, ray + name


def _lattice_axes(form: RootDatum, weights: Sequence[RawWeight], origin: Sequence[Any], with_zero: bool) -> list[Axis]:
    """Return the two axes for a rank of at most 2, with a tick at each coordinate that occurs, and at 0 if asked."""
    axes = []
    for n in range(form.rank):
        ticks: dict[float, str] = {0: "0"} if with_zero else {}
        for x in dict.fromkeys(weight[n] for weight in weights):
            ticks[round(float(x - origin[n]), _DECIMALS)] = typeset(x)
        axes.append(Axis(f"${_coordinate_name(form, n)}$", ticks))
    while len(axes) < 2:
        axes.append(Axis("", {}))
    return axes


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
    directions = _directions(form, projection)
    is_lattice = projection is None and form.rank <= 2
    origin = [0] * form.rank
    if is_lattice and top:
        origin = [x if abs(x) > _HUGE_COORDINATE else 0 for x in top]

    def place(weight: RawWeight) -> complex:
        z = sum((float(x - zero) * direction for x, zero, direction in zip(weight, origin, directions)), 0j)
        return complex(round(z.real, _DECIMALS), round(z.imag, _DECIMALS))

    spots = _spots(groups, place)
    pieces = []
    corners = []
    axes = []
    if is_lattice:
        weights = [weight for group in groups.values() for weight in group]
        axes = _lattice_axes(form, weights, origin, with_zero=bool(arrows))
    else:
        for end, ray in _rays(form, directions, spots):
            corners += [end, -end]
            pieces.append(ray)
    markers = Markers(spots, axes, options, corners)
    for number, root in enumerate(arrows, 1):
        z = place(root)
        if z:
            # The name stands just outside the marker, a little ahead of the arrow and to its left.
            distance = (0.1 + markers.diameter / 120) / markers.scale
            beside = z + distance * (0.5 + 0.9j) * z / abs(z)
            pieces.append(_arrow(markers, 0j, z))
            pieces.append(label(rf"$\alpha_{{{number}}}$", pair(beside), 13))
    return markers.picture(pieces, top=None if top is None else place(top))


def _table_coordinates(form: RootDatum, weights: Collection[RawWeight]) -> tuple[list[int], list[int]]:
    """Return the indices of the coordinates that choose the column of a weight, and of those that choose its row."""
    used = [n for n in range(form.rank) if any(weight[n] for weight in weights)]
    if not used and form.rank:
        used = [0]
    epsilons = [n for n in used if n < form.m]
    deltas = [n for n in used if n >= form.m]
    if epsilons and deltas:
        return epsilons, deltas
    half = (len(used) + 1) // 2
    return used[:half], used[half:]


def _table_axis(
    form: RootDatum, weights: Collection[RawWeight], indices: Sequence[int], separator: str
) -> tuple[Axis, dict[RawWeight, int]]:
    """Return the axis that lists the values of the coordinates with these ``indices``, and the place of each weight."""
    values = {weight: tuple(weight[n] for n in indices) for weight in weights}
    places = {value: k for k, value in enumerate(sorted(set(values.values())))}
    ticks: dict[float, str] = {k: separator.join(map(typeset, value)) for value, k in places.items()}
    names = [_coordinate_name(form, n) for n in indices]
    if len(names) > _MOST_NAMES and indices[-1] - indices[0] == len(indices) - 1:
        names = [names[0], "...", names[-1]]
    title = f"${', '.join(names)}$" if names else ""
    return Axis(title, ticks), {weight: places[value] for weight, value in values.items()}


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
    column_indices, row_indices = _table_coordinates(form, weights)
    x_axis, columns = _table_axis(form, weights, column_indices, "\n")
    y_axis, rows = _table_axis(form, weights, row_indices, ", ")

    def place(weight: RawWeight) -> complex:
        return complex(columns[weight], rows[weight])

    markers = Markers(_spots(groups, place), [x_axis, y_axis], options)
    return markers.picture((), title, None if top is None else place(top))


def _standard_weight_name(form: RootDatum, weight: RawWeight) -> str:
    r"""Return the LaTeX of a weight of the standard module, which is `\pm\epsilon_q`, `\pm\delta_p` or 0."""
    for n, x in enumerate(weight):
        if x:
            sign = "-" if x < 0 else ""
            return f"${sign}{_coordinate_name(form, n)}$"
    return "$0$"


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
    weights = list(letters)
    is_mirrored = form.family.is_self_dual
    if is_mirrored:
        weights += [(0,) * form.rank] * (form.sizes[0] % 2)
        weights += [negative(weight) for weight in reversed(letters)]
    # A root vector of osp has a second entry, mirrored in the antidiagonal. Only the upper left one is drawn.
    places = {}
    for i, a in enumerate(weights):
        for j, b in enumerate(weights[: len(weights) - i] if is_mirrored else weights):
            places[minus(a, b)] = complex(j, -i)
    names = [_standard_weight_name(form, weight) for weight in weights]
    x_axis = Axis("$b$", dict(enumerate(names)))
    y_axis = Axis("$a$", {-i: name for i, name in enumerate(names)})
    markers = Markers(_spots(groups, places.__getitem__), [x_axis, y_axis], options)
    pieces = []
    for number, root in enumerate(simple, 1):
        z = places[root]
        diagonal = complex(z.real, -z.real)
        pieces.append(_arrow(markers, diagonal + 0.2j, z))
        pieces.append(label(rf"$\alpha_{{{number}}}$", pair(diagonal), min(12, 32 * markers.scale)))
    return markers.picture(pieces, "The roots $a - b$")
