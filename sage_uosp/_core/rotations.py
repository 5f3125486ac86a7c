r"""
Elements of the compact groups as products of rotations in planes and of phases

A *turn* is `\exp(\varphi X)` for one of a few fixed generators `X`. A product of turns names a matrix, and also one of
the elements above it in the universal cover. No logarithm is taken, so an eigenvalue `-1` is nothing special.

Throughout, ``width`` is the number of rows that one entry takes: 2 for a quaternion, and else 1. A range of ``places``
has the first row of each entry of a column, so its step is that width.
"""

from __future__ import annotations

from collections.abc import Sequence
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
TurnGenerator = tuple[tuple[tuple[int, int], RingElement], ...]


def plane(a: int, b: int, width: int = 1) -> TurnGenerator:
    """Return the generator that turns the ``width`` unit vectors from ``a`` on towards those from ``b`` on."""
    one = gaussian_field().one()
    entries = []
    for k in range(width):
        entries.append(((b + k, a + k), one))
        entries.append(((a + k, b + k), -one))
    return tuple(entries)


def phase(a: int, width: int = 1) -> TurnGenerator:
    """Return the generator of the phase of one row, or of the opposite phases of a symplectic pair."""
    i = gaussian_field().gen()
    return tuple(((a + k, a + k), (-1) ** k * i) for k in range(width))


def compact_generators(family: Family) -> list[TurnGenerator]:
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


def _body_in(numbers: Numbers, x: Terms) -> Coefficient:
    """Return the constant term of ``x`` as one of these numbers."""
    return x.truncated(0).converted(numbers).body()


class Turn(NamedTuple):
    r"""
    The element `\exp(s \varphi X)`, with the ``generator`` `X` and the rational ``share`` `s` of the angle.

    The ``angle`` `\varphi` is given, or else it is read from its ``pair`` of cosine and sine. It then lies in
    `[0, 2\pi)`, or in `[-\pi/2, \pi/2]` if it ``is_acute``. Only bodies count.
    """

    generator: TurnGenerator
    pair: Sequence[Terms] = ()
    angle: Terms | None = None
    is_acute: bool = False
    share: Rational = QQ.one()

    def inverse(self) -> Turn:
        """Return the turn by the same angle in the other sense."""
        return self._replace(share=-self.share)

    def _cos_sin(self, numbers: Numbers) -> tuple[Coefficient, Coefficient]:
        r"""Return `\cos \varphi` and `\sin \varphi`, for a turn that is given by its pair."""
        cos, sin = self.pair
        return _body_in(numbers, cos), _body_in(numbers, sin)

    def parameter(self, numbers: Numbers) -> Coefficient:
        r"""Return the factor `s \varphi` of the generator, in floating point or with symbols."""
        if self.angle is not None:
            return _body_in(numbers, self.angle) * numbers.rational(self.share)
        cos, sin = self._cos_sin(numbers)
        i = numbers.imaginary_unit()
        if self.is_acute or (numbers.is_zero(sin) and numbers.sign(cos) == 1):
            angle = numbers.argument(cos + i * sin)
        else:
            # The argument of -z, plus pi, lies in (0, 2 pi].
            angle = numbers.argument(-cos - i * sin) + numbers.argument(-numbers.one)
        return angle * numbers.rational(self.share)

    def omits_spinor_factor(self, numbers: Numbers) -> bool:
        """Return whether :meth:`eigenvalue` leaves out the :meth:`spinor_factor`, which would be a nested root."""
        return self.is_acute and numbers.kind == "exact"

    def spinor_factor(self, numbers: Numbers) -> Coefficient:
        r"""Return `1 / \sqrt{2 + 2 \cos \varphi}`, by which `1 + e^{i \varphi}` becomes `e^{i \varphi / 2}`."""
        cos, _ = self._cos_sin(numbers)
        return numbers.sqrt(numbers.inverse(2 + 2 * cos))

    def eigenvalue(self, weight: Rational, numbers: Numbers) -> Coefficient:
        r"""
        Return the exact eigenvalue `e^{i m \varphi}` where `X` has `i` times ``weight``, and `m` is `s` times that.

        If `m` is no integer, the result may lack a factor: see :meth:`omits_spinor_factor`.
        """
        i = numbers.imaginary_unit()
        if self.angle is not None:
            return numbers.function("exp", i * self.parameter(numbers) * numbers.rational(weight))
        m = weight * self.share
        cos, sin = self._cos_sin(numbers)
        z = cos + i * sin * m.sign()
        if not m:
            return numbers.one
        if m.denominator() == 1 or (not self.is_acute and numbers.is_zero(1 - cos)):
            return z ** abs(m)
        if self.omits_spinor_factor(numbers):
            return (1 + z) * z ** abs(m).floor()
        half_cos, half_sin = self._half_angle(cos, sin, numbers)
        return (half_cos + i * half_sin * m.sign()) ** abs(2 * m)

    def _half_angle(self, cos: Coefficient, sin: Coefficient, numbers: Numbers) -> tuple[Coefficient, Coefficient]:
        r"""Return the cosine and the sine of `\varphi / 2`, with the signs that the range of `\varphi` gives them."""
        if self.is_acute:
            plus = numbers.sqrt(1 + sin)
            minus = numbers.sqrt(1 - sin)
            return (plus + minus) / 2, (plus - minus) / 2
        half_sin = numbers.sqrt((1 - cos) / 2)
        return half_sin * sin / (1 - cos), half_sin


class LevelTurns(NamedTuple):
    r"""
    The body of a level of a chart, as the product of the turns of its angles and those of its eigenvalues.

    A level of the determinant -1 is no such product. So let `r` negate the last bosonic row. The turns give
    `r^a W r^b` for the level `W`, where `b` is 1 if it ``passes_reflection``, and `a` is the `b` of the level before.
    """

    of_angles: list[Turn]
    of_eigenvalues: list[Turn]
    passes_reflection: bool = False


class _Elimination:
    """Givens' elimination of a unitary matrix. The product of the ``turns`` and the ``rows`` is always that matrix."""

    def __init__(self, rows: Rows, numbers: Numbers) -> None:
        self.rows = [list(row) for row in rows]
        self.numbers = numbers
        self.turns: list[Turn] = []

    def split_off(self, generator: TurnGenerator, angle: Coefficient) -> None:
        r"""Record the turn `\exp(\varphi X)`, and multiply the rows by its inverse from the left."""
        numbers = self.numbers
        rows = self.rows
        if numbers.is_zero(angle):
            return
        self.turns.append(Turn(generator, angle=Terms(numbers, {0: angle})))
        cos = numbers.function("cos", angle)
        sin = numbers.function("sin", angle)
        # In the rows that X moves the inverse is cos - sin X, and X has one entry in each.
        new_rows = {}
        for (i, j), entry in generator:
            factor = sin * numbers.read(entry)
            new_rows[i] = [cos * x - factor * y for x, y in zip(rows[i], rows[j])]
        for i, row in new_rows.items():
            rows[i] = row

    def polar_angle(self, x: Coefficient, y: Coefficient) -> Coefficient:
        """Return the argument of `x + iy`."""
        return self.numbers.argument(x + self.numbers.imaginary_unit() * y)

    def make_real(self, a: int, column: int, width: int) -> None:
        """Make the complex number, or the quaternion, in the row ``a`` of a column real."""
        rows = self.rows
        argument = self.numbers.argument
        if width == 2:
            # Give its two complex numbers the same phase, and then rotate the second one away.
            self.split_off(phase(a, 2), (argument(rows[a][column]) - argument(rows[a + 1][column])) / 2)
            self.split_off(plane(a, a + 1), self.polar_angle(abs(rows[a][column]), abs(rows[a + 1][column])))
        self.split_off(phase(a, width), argument(rows[a][column]))

    def reduce_block(self, places: range, is_real: bool) -> None:
        """Bring a diagonal block to the identity, column by column, by rotations of neighbouring entries."""
        width = places.step
        for k, column in enumerate(places):
            if not is_real:
                for a in places[k:]:
                    self.make_real(a, column, width)
            for a in reversed(places[k:-1]):
                b = a + width
                self.split_off(plane(a, b, width), self.polar_angle(self.rows[a][column], self.rows[b][column]))


def factorized(body: Rows, numbers: Numbers, family: Family) -> list[Turn]:
    r"""Return turns whose product is a body in `SO \times USp` or in `U \times U`, by Givens' elimination."""
    elimination = _Elimination(body, numbers)
    bosonic = family.sizes[0]
    elimination.reduce_block(range(bosonic), family.has_real_bosons)
    elimination.reduce_block(range(bosonic, len(body), family.fermionic_step), is_real=False)
    return elimination.turns


def _tidy(x: Terms) -> Terms:
    """Return ``x`` with each coefficient in its shorter form."""
    return x.mapped(x.numbers.tidy)


def _acute_turns(rows: list[list[Terms]], places: range) -> list[Turn] | None:
    """Return Givens' rotations against the diagonal, which are acute, unless a leading principal minor is zero."""
    rows = list(rows)
    turns = []
    for k, a in combinations(range(len(rows)), 2):
        pivot = rows[k][k]
        below = rows[a][k]
        if pivot.is_zero():
            return None
        if below.is_zero():
            continue
        length = _tidy(pivot * pivot + below * below).sqrt()
        cos = _tidy(pivot / length)
        sin = _tidy(below / length)
        turns.append(Turn(plane(places[k], places[a], places.step), (cos, sin), is_acute=True))
        pairs = list(zip(rows[k], rows[a]))
        minus_sin = -sin
        rows[k] = [_tidy(cos * x + sin * y) for x, y in pairs]
        rows[a] = [_tidy(minus_sin * x + cos * y) for x, y in pairs]
    return turns


def _shortest_rotation(column: list[Terms], places: range) -> list[Turn]:
    r"""
    Return the turns of the shortest rotation from the first unit vector to a real unit ``column``.

    It is `F T F^{-1}`. The acute turn `T` leads towards the axis of the first nonzero entry below the top, and `F`
    takes that axis to the direction of all the entries below the top.
    """
    below = [(a, x) for a, x in zip(places[1:], column[1:]) if not x.is_zero()]
    if not below:
        return []
    axis, sin = below[0]
    frame = []
    for a, x in below[1:]:
        length = _tidy(sin * sin + x * x).sqrt()
        frame.append(Turn(plane(axis, a, places.step), (sin / length, x / length)))
        sin = length
    tilt = Turn(plane(places[0], axis, places.step), (column[0], sin), is_acute=True)
    return [*frame, tilt, *(turn.inverse() for turn in reversed(frame))]


def principal_turns(rows: list[list[Terms]], places: range) -> list[Turn]:
    """
    Return turns whose product is a real orthogonal matrix without a negative principal minor.

    Each column is reached by the shortest rotation from its unit vector. What remains is a Schur complement of one plus
    the matrix, whose pivots are at least 1. So no angle is obtuse, and the lift depends continuously on the matrix.
    Exact numbers take Givens' rotations where these are acute too: the lift is the same, and no root is nested.
    """
    if rows[0][0].numbers.epsilon is None:
        acute = _acute_turns(rows, places)
        if acute is not None:
            return acute
    turns: list[Turn] = []
    while rows:
        turns += _shortest_rotation([row[0] for row in rows], places)
        top, *others = rows
        inverse_pivot = ~(1 + top[0])
        rows = [[_tidy(x - row[0] * y * inverse_pivot) for x, y in zip(row[1:], top[1:])] for row in others]
        places = places[1:]
    return turns
