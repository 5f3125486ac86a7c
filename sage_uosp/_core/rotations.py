r"""
Elements of the compact groups as products of rotations in planes and of phases

A *turn* is `\exp(\varphi X)` for one of a few fixed generators `X`. A product of turns names a matrix, and also one of
the elements above it in the universal cover. No logarithm is taken, so an eigenvalue `-1` is nothing special.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.exact import Coefficient, Numbers, Rows
from sage_uosp._core.numbers.rings import gaussian_field

#: The nonzero entries of a matrix whose square is minus a projector.
Generator = tuple[tuple[tuple[int, int], RingElement], ...]


def plane(a: int, b: int, width: int = 1) -> Generator:
    """Return the generator that turns the ``width`` unit vectors from ``a`` on towards those from ``b`` on."""
    one = gaussian_field().one()
    return tuple(entry for k in range(width) for entry in (((b + k, a + k), one), ((a + k, b + k), -one)))


def phase(a: int, width: int = 1) -> Generator:
    """Return the generator of the phase of one row, or of the opposite phases of a symplectic pair."""
    return tuple(((a + k, a + k), (-1) ** k * gaussian_field().gen()) for k in range(width))


def compact_generators(family: Family) -> list[Generator]:
    """Return the generators that :func:`factorized` uses."""
    width = family.fermionic_step
    bosons = range(family.sizes[0])
    fermions = range(family.sizes[0], sum(family.sizes), width)
    generators = [plane(a, a + 1) for a in bosons[:-1]]
    generators += [plane(a, a + width, width) for a in fermions[:-1]]
    if not family.has_real_bosons:
        generators += [phase(a) for a in bosons]
    if width == 2:  # A quaternion also turns within its pair of rows.
        generators += [plane(a, a + 1) for a in fermions]
    return generators + [phase(a, width) for a in fermions]


class Turn(NamedTuple):
    r"""
    The exponential of ``share`` times an angle times a generator.

    The angle is given, or else it is read from its ``pair`` of cosine and sine. It then lies in `[0, 2\pi)`, or in
    `[-\pi/2, \pi/2]` if it ``is_acute``. Only bodies count.
    """

    generator: Generator
    pair: Sequence[Terms] = ()
    angle: Terms | None = None
    is_acute: bool = False
    share: Rational = QQ.one()

    def _cos_sin(self, numbers: Numbers) -> Iterator[Coefficient]:
        return (x.truncated(0).converted(numbers).body() for x in self.pair)

    def value(self, numbers: Numbers) -> Coefficient:
        """Return the factor of the generator, in floating point or with symbols."""
        if self.angle is not None:
            return self.angle.truncated(0).converted(numbers).body() * numbers.rational(self.share)
        (cos, sin), i = self._cos_sin(numbers), numbers.imaginary_unit()
        if self.is_acute or (numbers.is_zero(sin) and numbers.sign(cos) == 1):
            angle = numbers.argument(cos + i * sin)
        else:
            angle = numbers.argument(-cos - i * sin) + numbers.argument(-numbers.one)
        return angle * numbers.rational(self.share)

    def scale(self, numbers: Numbers) -> Coefficient:
        """Return the nested root that an exact acute turn leaves out of its eigenvalue at a half-integer."""
        return numbers.sqrt(numbers.inverse(2 + 2 * next(self._cos_sin(numbers))))

    def eigenvalue(self, weight: Rational, numbers: Numbers) -> Coefficient:
        """Return the exact eigenvalue where the generator has `i` times ``weight``."""
        m, i = weight * self.share, numbers.imaginary_unit()
        if self.angle is not None:
            return numbers.function("exp", i * self.value(numbers) * numbers.rational(weight))
        cos, sin = self._cos_sin(numbers)
        z = cos + i * sin * m.sign()
        if m.denominator() == 1 or (not self.is_acute and numbers.is_zero(1 - cos)):
            return z ** abs(m) if m else numbers.one
        if self.is_acute and numbers.kind == "exact":
            return (1 + z) * z ** abs(m).floor()
        if self.is_acute:
            plus, minus = numbers.sqrt(1 + sin), numbers.sqrt(1 - sin)
            cos, sin = (plus + minus) / 2, (plus - minus) / 2
        else:
            root = numbers.sqrt((1 - cos) / 2)
            cos, sin = root * sin / (1 - cos), root
        return (cos + i * sin * m.sign()) ** abs(2 * m)


class _Elimination:
    """A unitary matrix, from whose left one turn after the other is taken."""

    def __init__(self, rows: Rows, numbers: Numbers) -> None:
        self.rows, self.numbers, self.turns = [list(row) for row in rows], numbers, list[Turn]()

    def undo(self, generator: Generator, angle: Coefficient) -> None:
        numbers, rows = self.numbers, self.rows
        if not numbers.is_zero(angle):
            self.turns.append(Turn(generator, angle=Terms(numbers, {0: angle})))
            cos, sin = numbers.function("cos", angle), numbers.function("sin", angle)
            factors = [(i, j, sin * numbers.read(c)) for (i, j), c in generator]
            for i, row in [(i, [cos * x - c * y for x, y in zip(rows[i], rows[j])]) for i, j, c in factors]:
                rows[i] = row

    def angle(self, x: Coefficient, y: Coefficient) -> Coefficient:
        return self.numbers.argument(x + self.numbers.imaginary_unit() * y)

    def make_real(self, a: int, column: int, width: int) -> None:
        """Make a complex number, or a quaternion, real."""
        if width == 2:
            first, second = (self.numbers.argument(self.rows[a + k][column]) for k in (0, 1))
            self.undo(phase(a, 2), (first - second) / 2)
            self.undo(plane(a, a + 1), self.angle(abs(self.rows[a][column]), abs(self.rows[a + 1][column])))
        self.undo(phase(a, width), self.numbers.argument(self.rows[a][column]))

    def clear(self, places: range, is_real: bool) -> None:
        for k, column in enumerate(places):
            for a in () if is_real else places[k:]:
                self.make_real(a, column, places.step)
            for a in reversed(places[k:-1]):
                b = a + places.step
                self.undo(plane(a, b, places.step), self.angle(self.rows[a][column], self.rows[b][column]))


def factorized(body: Rows, numbers: Numbers, family: Family) -> list[Turn]:
    r"""Return turns whose product is a body in `SO \times USp` or in `U \times U`, by Givens' elimination."""
    elimination = _Elimination(body, numbers)
    bosonic = family.sizes[0]
    elimination.clear(range(bosonic), family.has_real_bosons)
    elimination.clear(range(bosonic, len(body), family.fermionic_step), is_real=False)
    return elimination.turns


def _acute_turns(rows: list[list[Terms]], places: range) -> list[Turn] | None:
    """Return Givens' rotations against the diagonal, which are acute, unless a leading principal minor is zero."""
    rows, turns = list(rows), []
    for k, a in combinations(range(len(rows)), 2):
        if rows[k][k].is_zero():
            return None
        if not rows[a][k].is_zero():
            length = _tidy(rows[k][k] * rows[k][k] + rows[a][k] * rows[a][k]).sqrt()
            cos, sin = (_tidy(rows[n][k] / length) for n in (k, a))
            turns.append(Turn(plane(places[k], places[a], places.step), (cos, sin), is_acute=True))
            pairs = list(zip(rows[k], rows[a]))
            rows[k], rows[a] = ([_tidy(c * x + s * y) for x, y in pairs] for c, s in ((cos, sin), (-sin, cos)))
    return turns


def principal_turns(rows: list[list[Terms]], places: range) -> list[Turn]:
    """
    Return turns whose product is a real orthogonal matrix without a negative principal minor.

    Each column is reached by the shortest rotation from its unit vector. What remains is a Schur complement of one plus
    the matrix, whose pivots are at least 1. So no angle is obtuse, and the lift depends continuously on the matrix.
    Exact numbers take Givens' rotations where these are acute too: the lift is the same, and no root is nested.
    """
    if rows[0][0].numbers.epsilon is None and (acute := _acute_turns(rows, places)) is not None:
        return acute
    turns: list[Turn] = []
    while rows:
        cos, (first, *others) = rows[0][0], places
        lower = [(a, row[0]) for a, row in zip(others, rows[1:]) if not row[0].is_zero()]
        if lower:
            (b, sin), frame = lower[0], list[Turn]()
            for a, x in lower[1:]:
                length = _tidy(sin * sin + x * x).sqrt()
                frame.append(Turn(plane(b, a, places.step), (sin / length, x / length)))
                sin = length
            turns += [*frame, Turn(plane(first, b, places.step), (cos, sin), is_acute=True)]
            turns += [turn._replace(share=-turn.share) for turn in reversed(frame)]
        over = ~(1 + cos)
        rows = [[_tidy(x - row[0] * y * over) for x, y in zip(row[1:], rows[0][1:])] for row in rows[1:]]
        places = places[1:]
    return turns


def _tidy(x: Terms) -> Terms:
    return x.mapped(x.numbers.tidy)
