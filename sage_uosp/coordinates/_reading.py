r"""
Reading the coordinates of a point, and checking that they lie in the domain
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Sized
from typing import Any, NamedTuple

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.chart_protocols import Angle, RawPoint
from sage_uosp._core.grassmann.rounding import is_negligible, scale_of
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.numbers.user_input import as_element, as_list, as_number
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import from_raw
from sage_uosp.coordinates import _numbers
from sage_uosp.coordinates._chain import Chain
from sage_uosp.coordinates._levels import Level
from sage_uosp.coordinates._numbers import as_terms, body_sign, shown
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, common_algebra


class Entry(NamedTuple):
    """One coordinate as Sage elements: a single one, or the pair of an angle or of an odd coordinate."""

    what: str
    values: list[Any]


class Given(NamedTuple):
    """The coordinates of each level as they were given. ``odd`` is ``None`` for the generators."""

    rows: list[list[Entry]]
    angles: list[list[Entry]]
    odd: list[list[Entry]] | None


def _is_list(value: object) -> bool:
    return as_element(value) is None and isinstance(value, Sized) and not isinstance(value, str)


def _entry(value: object, what: str, may_be_pair: bool) -> Entry:
    values = as_list(value, f"{what}, if it is a pair,", 2) if may_be_pair and _is_list(value) else [value]
    return Entry(what, [as_number(x, what) for x in values])


def _lists(values: Any, name: str, lengths: Sequence[int]) -> list[list[Any]]:
    """Return one list for each level."""
    if values is None and not any(lengths):
        return [[] for _ in lengths]
    if values is None:
        raise ValueError(f"{name} is missing: it needs one list for each level, of the lengths {list(lengths)}")
    levels = as_list(
        values, f"{name}, with one list for each level (of the lengths {list(lengths)!s:.60}),", len(lengths)
    )
    return [as_list(level, f"{name}[{n}]", length) for n, (level, length) in enumerate(zip(levels, lengths))]


def read_stage(
    stages: Sequence[tuple[type[Level], int]], names: Sequence[str], rows: Any, angles: object
) -> tuple[list[Any], list[Any]]:
    """Return the rows and the angles of the bosonic or of the fermionic levels. ``names`` are their keywords."""
    counts = [kind.counts(d) for kind, d in stages]
    new_rows = [
        [_entry(x, f"{names[0]}[{n}][{p}]", False) for p, x in enumerate(row)]
        for n, row in enumerate(_lists(rows, names[0], [count[0] for count in counts]))
    ]
    new_angles = []
    lengths = [count[1] // len(kind.angle_letters) for count, (kind, _) in zip(counts, stages)]
    for n, ((kind, _), row) in enumerate(zip(stages, _lists(angles, names[1], lengths))):
        named = (pair for p, x in enumerate(row) for pair in kind.ungrouped(x, f"{names[1]}[{n}][{p}]"))
        new_angles.append([_entry(x, what, True) for x, what in named])
    return new_rows, new_angles


def read_odd(odd: object, k1: int, k2: int) -> list[list[Entry]] | None:
    """Return the odd coordinates, given by levels, as one flat list of them or of their pairs, or as zero."""
    if odd is None:
        return None
    if as_element(odd) is not None and odd == 0:
        odd = [[0] * k2] * k1
    flat = as_list(odd, "odd")
    if not any(map(_is_list, flat)) and len(flat) == 2 * k1 * k2:
        flat = list(zip(flat[::2], flat[1::2]))
    is_nested = len(flat) == k1 and all(_is_list(level) and len(level) == k2 for level in flat)
    if not is_nested and len(flat) == k1 * k2:
        flat = [flat[n * k2 : (n + 1) * k2] for n in range(k1)]
    levels = _lists(flat, "odd", [k2] * k1)
    return [[_entry(x, f"odd[{n}][{p}]", True) for p, x in enumerate(level)] for n, level in enumerate(levels)]


def _values(*parts: Any) -> Iterator[Any]:
    return (x for part in parts for level in part or () for entry in level for x in entry.values)


def ring_of(given: Given, ring: Parent) -> Parent:
    """Return the ring in which a chart over ``ring`` holds a point. A plain float in a row stands for a fraction."""
    rows = [x for x in _values(given.rows) if not rings.is_floating_point(x.parent())]
    angles = [x for x in _values(given.angles) if not rings.is_floating_point(x.parent()) or x]
    needed = _numbers.natural_ring([*rows, *angles, *_values(given.odd)])
    return needed if needed is not None and (ring.is_exact() or rings.is_symbolic(needed)) else ring


def algebra_of(given: Given, chart: Parent) -> Parent:
    """Return the chart's algebra if the coordinates lie in it, and else the smallest one that holds them."""
    ring = chart.base_ring()
    parents = dict.fromkeys(x.parent() for x in _values(*given))
    others = [
        as_grassmann_algebra(parent).change_ring(ring) for parent in parents if isinstance(parent, ExteriorAlgebra)
    ]
    if given.odd is None or all(map(chart.grassmann_algebra().has_coerce_map_from, others)):
        return common_algebra(chart.grassmann_algebra(), others)
    return common_algebra(others[0], others[1:])


class Reader:
    """Turns given coordinates into the raw numbers. For a unitary group they must respect the conjugation."""

    def __init__(self, algebra: Parent, unitary: bool) -> None:
        self.algebra, self.unitary = algebra, unitary
        #: Each angle that was given as a number, by its cosine.
        self.known: dict[Terms, Terms] = {}

    def _conjugate(self, x: Terms) -> Terms:
        masks.check_paired(self.algebra.variable_names(), max(x.data, default=0))
        return x.conjugate()

    def even(self, value: Element, what: str, scale: RingElement = 1) -> Terms:
        """Return an even coordinate. Rounding is judged by ``scale``, the size of its domain."""
        x = as_terms(self.algebra, value, what)
        if not x.has_parity(0):
            raise ValueError(f"{what} must be even, but it is {value!s:.60}")
        if self.unitary and not is_negligible(x.soul() - self._conjugate(x.soul()), max(scale, scale_of(x))):
            raise ValueError(f"{what} must equal its conjugate in a unitary group, but it is {value!s:.60}")
        return _numbers.with_real_body(x, what, scale)

    def angle(self, entry: Entry) -> Angle:
        what, values = entry
        if len(values) == 2:
            cos, sin = (self.even(value, what) for value in values)
            if not is_negligible(cos * cos + sin * sin - 1, scale_of(cos, sin) ** 2):
                raise ValueError(f"{what} must be a pair (cos, sin), but the squares of {values!s:.80} do not add to 1")
            return cos, sin
        value = values[0]
        if self.algebra.is_exact() and _needs_symbols(value):
            symbolic = self.algebra.change_ring(rings.symbolic_ring())
            pair = Reader(symbolic, self.unitary).angle(entry)
            cos, sin = (as_terms(self.algebra, from_raw(symbolic, x), what) for x in pair)
            return cos, sin
        x = self.even(value, what)
        try:
            cos, sin = x.function("cos"), x.function("sin")
        except OutsideRing:
            raise OutsideRing(what, rings.symbolic_ring()) from None
        if not self.algebra.is_exact():
            self.known[cos] = x
        return cos, sin

    def odd(self, entry: Entry) -> tuple[Terms, Terms]:
        what, values = entry
        pair = [as_terms(self.algebra, value, what) for value in values]
        for x, value in zip(pair, values):
            if not x.has_parity(1):
                raise ValueError(f"{what} must be an odd Grassmann element, but it is {value!s:.60}")
        if len(pair) == 1:
            return pair[0], self._conjugate(pair[0])
        if self.unitary and not is_negligible(self._conjugate(pair[0]) - pair[1], scale_of(pair[0])):
            raise ValueError(f"{what} must be an element and its conjugate in a unitary group, not {values!s:.80}")
        return pair[0], pair[1]


def _needs_symbols(value: RingElement) -> bool:
    return isinstance(value, Expression) or rings.is_symbolic(as_grassmann_algebra(value.parent()).base_ring())


def check_domain(chain: Chain, data: RawPoint, letters: Sequence[str]) -> None:
    """Refuse a point outside the domain, or on a wall where the chart has no limit. Symbols are not compared."""
    for n, ((kind, d), row) in enumerate(zip(chain.stages, data.rows)):
        top = chain.tau if n == chain.bosonic else data.rows[n - 1] if n else chain.s
        letter = letters[n >= chain.bosonic]
        old, new = ([(f"{letter}{mark}_{p + 1}", x) for p, x in enumerate(xs)] for mark, xs in (("", top), ("'", row)))
        bounds = [*zip(old, new), *zip(new, old[1:])]
        if kind.is_mirrored and row:
            # For either parity of the size, one entry is signed, and its negative has the same upper bound.
            larger, (name, signed) = (old[-1], new[-1]) if d % 2 else (new[-1], old[-1])
            bounds.append((larger, (f"-{name}", -signed)))
        _check_bounds(n + 1, bounds)
        neighbours = list(zip(new, new[1:]))
        if kind.is_mirrored and len(row) > d % 2:
            name, last = new[-1]
            neighbours.append((new[-2], (f"-{name}", -last)) if d % 2 else (new[-1], ("0", last * 0)))
        for (first, a), (second, b) in neighbours:
            if body_sign(a - b) == 0:
                raise ValueError(
                    f"the point is on the wall {first} = {second} of level {n + 1}, where two new eigenvalues meet "
                    "and the chart has no limit"
                )
        for p, (cos, sin) in enumerate(data.angles[n][k] for k in kind.polar(d)):
            rounding = 4 * (cos.numbers.epsilon or 0)
            if any(body_sign(x) == -1 and not cos.numbers.magnitude(x.body()) <= rounding for x in (cos, sin)):
                raise ValueError(f"the angle psi_{p + 1} of level {n + 1} must lie in [0, pi/2]")


def _check_bounds(level: int, bounds: Sequence[Any]) -> None:
    for (first, a), (second, b) in bounds:
        side = body_sign(a - b)
        if side == -1:
            raise ValueError(
                f"level {level} breaks the betweenness condition {first} >= {second}: "
                f"{first} = {shown(a)} and {second} = {shown(b)}"
            )
        if side == 0 and not (a - b).soul().is_zero():
            raise ValueError(
                f"the point is on the wall {first} = {second} of level {level}, "
                "where the two may not differ by a nilpotent part, because that has no square root"
            )
