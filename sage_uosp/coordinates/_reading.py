r"""
Reading the coordinates that a user gives for a point

They are first sorted into lists of Sage elements. These decide the ring and the Grassmann algebra of the point, in
which they are then turned into raw numbers.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Sized
from typing import Any, NamedTuple

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.chart_protocols import Angle, Component, OddPair
from sage_uosp._core.grassmann.rounding import is_negligible, scale_of
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.numbers.user_input import as_element, as_integer, as_list, as_number
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import from_raw
from sage_uosp.coordinates._base_level import KindAndSize
from sage_uosp.coordinates._base_ring import natural_ring
from sage_uosp.coordinates._eigenvalues import without_i
from sage_uosp.coordinates._numbers import as_terms, body_sign, with_real_body
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, common_algebra


class GivenCoordinate(NamedTuple):
    """One coordinate as Sage elements: a single one, or the pair of an angle or of an odd coordinate."""

    #: Its name in an error.
    what: str
    values: list[Any]


#: One list of coordinates for each level.
GivenLevels = list[list[GivenCoordinate]]


class GivenPoint(NamedTuple):
    """The coordinates of each level as they were given. ``odd`` is ``None`` for the generators."""

    rows: GivenLevels
    angles: GivenLevels
    odd: GivenLevels | None


def _is_list(value: object) -> bool:
    """Return whether a value has a length, and is neither a number nor a string."""
    return as_element(value) is None and isinstance(value, Sized) and not isinstance(value, str)


def _single(value: object, what: str) -> GivenCoordinate:
    """Return a coordinate that is one number."""
    return GivenCoordinate(what, [as_number(value, what)])


def _single_or_pair(value: object, what: str) -> GivenCoordinate:
    """Return a coordinate that is one number or a pair of them."""
    if not _is_list(value):
        return _single(value, what)
    pair = as_list(value, f"{what}, if it is a pair,", 2)
    return GivenCoordinate(what, [as_number(x, what) for x in pair])


def _by_levels(values: Any, name: str, lengths: Sequence[int]) -> list[list[Any]]:
    """Return the argument ``name`` as one list for each level, or refuse it if these have other ``lengths``."""
    if values is None and not any(lengths):
        return [[] for _ in lengths]
    if values is None:
        raise ValueError(f"{name} is missing: it needs one list for each level, of the lengths {list(lengths)}")
    what = f"{name}, with one list for each level (of the lengths {list(lengths)!s:.60}),"
    levels = as_list(values, what, len(lengths))
    return [as_list(level, f"{name}[{n}]", length) for n, (level, length) in enumerate(zip(levels, lengths))]


def read_rows(kinds_and_sizes: Sequence[KindAndSize], name: str, rows: object) -> GivenLevels:
    """Return the rows of the bosonic or of the fermionic levels. ``name`` is their keyword."""
    lengths = [kind.counts(size)[0] for kind, size in kinds_and_sizes]
    result = []
    for n, row in enumerate(_by_levels(rows, name, lengths)):
        result.append([_single(x, f"{name}[{n}][{p}]") for p, x in enumerate(row)])
    return result


def read_angles(kinds_and_sizes: Sequence[KindAndSize], name: str, angles: object) -> GivenLevels:
    """Return the angles of the bosonic or of the fermionic levels, in flat lists. ``name`` is their keyword."""
    lengths = [kind.angle_groups(size) for kind, size in kinds_and_sizes]
    result = []
    for n, items in enumerate(_by_levels(angles, name, lengths)):
        kind, _ = kinds_and_sizes[n]
        level = []
        for p, item in enumerate(items):
            level += [_single_or_pair(angle, what) for angle, what in kind.ungrouped(item, f"{name}[{n}][{p}]")]
        result.append(level)
    return result


def read_signs(signs: object, k1: int) -> list[list[int]]:
    """Return the signs of the radial levels, of which that of the size `d` has `d`."""
    result = []
    for n, level in enumerate(_by_levels(signs, "signs", range(k1, 0, -1))):
        row = [as_integer(x, f"signs[{n}][{p}]") for p, x in enumerate(level)]
        if any(abs(x) != 1 for x in row):
            raise ValueError(f"each sign must be 1 or -1, but signs[{n}] is {row!s:.60}")
        result.append(row)
    return result


def read_odd(odd: object, k1: int, k2: int) -> GivenLevels | None:
    """Return the odd coordinates, given by levels, as one flat list of them or of their pairs, or as zero."""
    if odd is None:
        return None
    if as_element(odd) is not None and odd == 0:
        odd = [[0] * k2] * k1
    items = as_list(odd, "odd")
    if not any(map(_is_list, items)) and len(items) == 2 * k1 * k2:
        items = list(zip(items[::2], items[1::2]))
    is_by_levels = len(items) == k1 and all(_is_list(level) and len(level) == k2 for level in items)
    if not is_by_levels and len(items) == k1 * k2:
        items = [items[n * k2 : (n + 1) * k2] for n in range(k1)]
    result = []
    for n, level in enumerate(_by_levels(items, "odd", [k2] * k1)):
        result.append([_single_or_pair(x, f"odd[{n}][{p}]") for p, x in enumerate(level)])
    return result


def read_component(sign: object, components: Sequence[Component], title: str) -> Component:
    """Return the component that a ``sign`` names. The number 1 always stands for that of the identity."""
    if _is_list(sign):
        signs = tuple(as_integer(x, "each sign") for x in as_list(sign, "the sign"))
        component: Any = signs[0] if len(signs) == 1 else signs
    else:
        component = as_integer(sign, "the sign")
    if component == 1:
        return components[0]
    if component not in components:
        raise ValueError(f"the sign must be {' or '.join(map(str, components))} in {title}, not {component}")
    return component


def _values(*parts: GivenLevels | None) -> Iterator[Any]:
    """Yield the Sage elements in some parts of a point."""
    for part in parts:
        if part is not None:
            for level in part:
                for coordinate in level:
                    yield from coordinate.values


def ring_of(given: GivenPoint, ring: Parent) -> Parent:
    """
    Return the ring in which a chart over ``ring`` holds a point.

    A plain float in a row stands for a fraction, and the angle 0.0 for 0. So these ask for no floating-point ring.
    """
    rows = [x for x in _values(given.rows) if not rings.is_floating_point(x.parent())]
    angles = [x for x in _values(given.angles) if not rings.is_floating_point(x.parent()) or x]
    needed = natural_ring([*rows, *angles, *_values(given.odd)])
    if needed is not None and (ring.is_exact() or rings.is_symbolic(needed)):
        return needed
    return ring


def algebra_of(given: GivenPoint, chart: Parent) -> Parent:
    """Return the chart's algebra if the coordinates lie in it, and else the smallest one that holds them."""
    ring = chart.base_ring()
    own = chart.grassmann_algebra()
    parents = dict.fromkeys(x.parent() for x in _values(*given))
    others = [
        as_grassmann_algebra(parent).change_ring(ring) for parent in parents if isinstance(parent, ExteriorAlgebra)
    ]
    if given.odd is None or all(own.has_coerce_map_from(other) for other in others):
        return common_algebra(own, others)
    return common_algebra(others[0], others[1:])


def _is_over_symbols(value: RingElement) -> bool:
    """Return whether a value is a symbolic expression, or a Grassmann element with such coefficients."""
    return isinstance(value, Expression) or rings.is_symbolic(as_grassmann_algebra(value.parent()).base_ring())


class CoordinateReader:
    """Turns given coordinates into raw numbers. For a unitary group they must respect the conjugation."""

    def __init__(self, algebra: Parent, is_unitary: bool) -> None:
        self.algebra = algebra
        self.is_unitary = is_unitary
        #: Each angle that was given as a number, by its cosine. An exact algebra keeps none.
        self.given_angles: dict[Terms, Terms] = {}

    def _conjugate(self, x: Terms) -> Terms:
        """Return the conjugate, or refuse a number with a generator that has no partner."""
        masks.check_paired(self.algebra.variable_names(), max(x.data, default=0))
        return x.conjugate()

    def even(self, value: Element, what: str, scale: RingElement = 1) -> Terms:
        """Return an even coordinate. Rounding is judged by ``scale``, the size of its domain."""
        x = as_terms(self.algebra, value, what)
        if not x.has_parity(0):
            raise ValueError(f"{what} must be even, but it is {value!s:.60}")
        if self.is_unitary and not is_negligible(x.soul() - self._conjugate(x.soul()), max(scale, scale_of(x))):
            raise ValueError(f"{what} must equal its conjugate in a unitary group, but it is {value!s:.60}")
        return with_real_body(x, what, scale)

    def angle(self, coordinate: GivenCoordinate, is_rapidity: bool = False) -> Angle:
        r"""
        Return the cosine and the sine of an angle. ``OutsideRing`` says that they are transcendental.

        A rapidity `\varphi` gives the hyperbolic ones. It may also come as the angle `i\varphi` of the complex form.
        """
        what, values = coordinate
        if len(values) == 2:
            return self._boost(coordinate) if is_rapidity else self._rotation(coordinate)
        value = values[0]
        if self.algebra.is_exact() and _is_over_symbols(value):
            # An angle such as pi/3 lies outside the ring, but its cosine and its sine lie in it.
            symbolic = self.algebra.change_ring(rings.symbolic_ring())
            pair = CoordinateReader(symbolic, self.is_unitary).angle(coordinate, is_rapidity)
            cos, sin = (as_terms(self.algebra, from_raw(symbolic, x), what) for x in pair)
            return cos, sin
        x = self.even(self._without_i(value, what) if is_rapidity else value, what)
        try:
            cos = x.function("cosh" if is_rapidity else "cos")
            sin = x.function("sinh" if is_rapidity else "sin")
        except OutsideRing:
            raise OutsideRing(what, rings.symbolic_ring()) from None
        if not self.algebra.is_exact():
            self.given_angles[cos] = x
        return cos, sin

    def _without_i(self, value: Element, what: str) -> Element:
        """Return a number whose body is real as it is, and one whose body is imaginary divided by `i`."""
        return from_raw(self.algebra, without_i(as_terms(self.algebra, value, what)))

    def _rotation(self, coordinate: GivenCoordinate) -> Angle:
        """Return a cosine and a sine that were given as a pair."""
        what, values = coordinate
        cos, sin = (self.even(value, what) for value in values)
        if not is_negligible(cos * cos + sin * sin - 1, scale_of(cos, sin) ** 2):
            raise ValueError(f"{what} must be a pair (cos, sin), but the squares of {values!s:.80} do not add to 1")
        return cos, sin

    def _boost(self, coordinate: GivenCoordinate) -> Angle:
        """Return a hyperbolic cosine and sine that were given as a pair."""
        what, values = coordinate
        cosh = self.even(values[0], what)
        sinh = self.even(self._without_i(values[1], what), what)
        if body_sign(cosh) == -1 or not is_negligible(cosh * cosh - sinh * sinh - 1, scale_of(cosh, sinh) ** 2):
            raise ValueError(
                f"{what} is a rapidity, and so must be a number or a pair (cosh, sinh), not {values!s:.80}"
            )
        return cosh, sinh

    def odd(self, coordinate: GivenCoordinate) -> OddPair:
        r"""Return the pair `(\xi, \xi^*)`. If only `\xi` was given, its partner is its conjugate."""
        what, values = coordinate
        numbers = [as_terms(self.algebra, value, what) for value in values]
        for x, value in zip(numbers, values):
            if not x.has_parity(1):
                raise ValueError(f"{what} must be an odd Grassmann element, but it is {value!s:.60}")
        if len(numbers) == 1:
            return numbers[0], self._conjugate(numbers[0])
        xi, star = numbers
        if self.is_unitary and not is_negligible(self._conjugate(xi) - star, scale_of(xi)):
            raise ValueError(f"{what} must be an element and its conjugate in a unitary group, not {values!s:.80}")
        return xi, star
