r"""
From a matrix to its coordinates, one column at a time

The first column gives the moduli, the angles and the `\alpha_p` of the first level. The new eigenvalues belong to the
zeros of the function `f(z) = \sum_p |v_p|^2/(z - X_p) + \sum_p |\alpha_p|^2/(z - y_p)` of ``_spectrum.py``, whose
numerators are called *weights* here. Then the level is divided out, and the rest is a matrix of the next group.

In a second block the weights are negative. At a large rapidity they nearly cancel the others, since their sum is 1. So
that sum is put in: with a pole `c` of the first block, `(z - c) f(z) = 1 + \sum_p m_p (X_p - c)/(z - X_p)`, where `m_p`
is the weight of `X_p`. If `c` is the nearest one to the second block, all these numerators have the same sign.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.chart_protocols import Angle, OddPair, RawPoint
from sage_uosp._core.grassmann.rounding import NOISE, is_negligible
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, dot
from sage_uosp._core.numbers import radical_sums
from sage_uosp._core.numbers.exact import KEPT
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.progress import progress_bar
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.coordinates._base_level import Level, orientation
from sage_uosp.coordinates._blocks import split
from sage_uosp.coordinates._chain import Chain
from sage_uosp.coordinates._numbers import body_sign, real_part
from sage_uosp.coordinates._products import level_table
from sage_uosp.coordinates._spectrum import HALF, secular_zeros

#: A wall is measured by a squared modulus, which is at most 1. So every wall is nearer than this.
_FAR = 2


class Wall(ValueError):
    """The element is on a wall of the chart, or too near one."""

    def __init__(self, what: str) -> None:
        super().__init__(
            f"{what}. A translated chart covers the element: with g = C.an_element().group_element() or any other "
            "generic element, u is g * C.coordinates(~g * u).group_element()"
        )


def _vanishes(square: Terms) -> bool:
    """Return whether the body of a squared modulus is too small to move an eigenvalue."""
    numbers = square.numbers
    if numbers.epsilon is None:
        return body_sign(square) == 0
    return numbers.magnitude(square.body()) <= numbers.epsilon


def _real_body(x: Terms) -> RingElement:
    """Return the body of a real number, in a type that can be ordered."""
    if x.numbers.epsilon is None:
        return x.body()
    if x.numbers.dtype is not None:
        return x.body().real
    return x.body().real()


def _radical_zeros(poles: Sequence[Any], weights: Sequence[Any]) -> list[Any]:
    """Return the zeros of ``sum(weight / (z - pole))`` exactly, if square roots are enough for that."""
    field = poles[0].parent()
    is_rational = all(radical_sums.as_rational(raw_form(x)) is not None for x in (*poles, *weights))
    ring = PolynomialRing(QQ if is_rational else field, "z")
    numerator = ring.zero()
    denominator = ring.one()
    for pole, weight in zip(poles, weights):
        linear = ring([-pole, 1])
        numerator = numerator * linear + denominator * ring(weight)
        denominator = denominator * linear
    factors = [factor for factor, _ in numerator.factor()] if is_rational else [numerator]
    zeros = []
    for factor in factors:
        coefficients = [field(c / factor.leading_coefficient()) for c in factor.list()]
        if factor.degree() > 2:
            raise limits.NESTED_ROOTS.error(
                f"the exact coordinates need the roots of a polynomial of degree {factor.degree()}"
            )
        if factor.degree() == 2:
            middle = -coefficients[1] / 2
            offset = (middle * middle - coefficients[0]).sqrt()
            zeros += [middle + offset, middle - offset]
        elif factor.degree() == 1:
            zeros.append(-coefficients[0])
    return sorted(zeros, reverse=True)


def _floating_point_zeros(poles: list[Terms], weights: list[Terms], constant: int) -> list[Any]:
    """Return the bodies of the zeros of ``constant + sum(weight / (z - pole))``, for positive weights."""
    pairs = [(_real_body(pole), _real_body(weight)) for pole, weight in zip(poles, weights)]
    if not pairs:
        return []
    pairs.sort(key=lambda pair: pair[0], reverse=True)
    if constant:
        # The zero outside the poles is no further out than the sum of the weights. A pole without weight encloses it.
        total = sum(weight for _, weight in pairs)
        if constant > 0:
            pairs.append((pairs[-1][0] - 2 * total, 0 * total))
        else:
            pairs.insert(0, (pairs[0][0] + 2 * total, 0 * total))
    dtype = object if poles[0].numbers.dtype is None else float
    pole_bodies, weight_bodies = (np.fromiter(values, dtype=dtype) for values in zip(*pairs))
    return secular_zeros(pole_bodies, weight_bodies, constant).tolist()


class _SecularFunction:
    """
    A function with the zeros of `f`, as ``constant + sum(weight / (z - pole))`` with weights of positive bodies.

    The first ``count`` poles are bosonic, and ``second`` has the indices of those in the second block.
    """

    def __init__(self, poles: list[Terms], weights: list[Terms], count: int, second: range) -> None:
        self._given = poles[:count], weights[:count]
        self._weighted = [p for p in range(count) if not _vanishes(weights[p])]
        self.poles = poles
        self.weights = weights
        self.constant = 0
        self._pivot = None
        if second:
            first = [p for p in self._weighted if p not in second]
            self.constant = 1 if body_sign(poles[first[0]] - poles[second[0]]) == 1 else -1
            self._pivot = first[-1] if self.constant > 0 else first[0]
            self.weights = [
                weight * (pole - poles[self._pivot]) * self.constant for pole, weight in zip(poles, weights)
            ]
            self.weights[self._pivot] = poles[0] * 0

    def bodies_of_zeros(self) -> list[tuple[Any, int | None]]:
        """
        Return the bodies of the zeros in decreasing order.

        A pole without weight counts as a zero, and comes with its index. The other zeros come with ``None``.
        """
        poles, weights = self._given
        if poles[0].numbers.epsilon is None:
            found = _radical_zeros(*([_real_body(values[p]) for p in self._weighted] for values in (poles, weights)))
        else:
            used = [p for p in self._weighted if p != self._pivot]
            found = _floating_point_zeros([poles[p] for p in used], [self.weights[p] for p in used], self.constant)
        zeros: list[tuple[Any, int | None]] = [(z, None) for z in found]
        zeros += [(_real_body(pole), p) for p, pole in enumerate(poles) if p not in self._weighted]
        return sorted(zeros, key=lambda zero: zero[0], reverse=True)


def _zero_with_soul(body: Terms, poles: list[Terms], weights: list[Terms]) -> Terms:
    """Return the zero of `f` with this body. A Newton step with the slope at the body gains two Grassmann degrees."""
    generators = masks.support(mask for x in poles + weights for mask in x.data)
    if not generators:
        return body
    summands = [(pole, weight) for pole, weight in zip(poles, weights) if weight.data]
    minus_slope = body * 0
    for pole, weight in summands:
        gap = body - body.constant(pole.body())
        minus_slope = minus_slope + body.constant(weight.body()) / (gap * gap)
    step_factor = ~minus_slope
    z = body
    for degree in range(2, masks.degree(generators) + 1, 2):
        truncated = z.truncated(degree)
        numerators = [weight.truncated(degree) for _, weight in summands]
        inverses = [~(truncated - pole.truncated(degree)) for pole, _ in summands]
        value = dot(numerators, inverses)
        # The lower degrees of f(z) are zero already, but for rounding.
        highest = {mask: c for mask, c in value.data.items() if masks.degree(mask) == degree}
        z = z + Terms(z.numbers, highest) * step_factor
    return z


def _clipped(x: Terms, high: Terms | None, low: Terms | None) -> Terms:
    """Return ``x``, or the end of its interval if the floating-point body has reached that. An end may be missing."""
    if x.numbers.epsilon is None:
        return x
    if high is not None and body_sign(high - x) != 1:
        return high
    if low is not None and body_sign(x - low) != 1:
        return low
    return x


class _Noise:
    """
    The rounding in the coefficient of each monomial, judged by the largest one that it has in the matrix.

    It is ``NOISE`` rounding errors of that coefficient, or `b` of them if the body has an entry of a larger size `b`.
    That happens in a boost, whose later levels are read from differences of such entries.
    """

    def __init__(self, table: Table) -> None:
        self.bounds: dict[int, Any] = {}
        epsilon = table.numbers.epsilon
        if epsilon is None:
            return
        rounding = max(NOISE, table.truncated(0).magnitude()) * epsilon
        for row in table.rows():
            for x in row:
                for mask, c in x.data.items():
                    self.bounds[mask] = max(self.bounds.get(mask, 0), rounding * abs(c))
        self.bounds.pop(0, None)

    def removed(self, x: Terms, unit: Terms | None = None) -> Terms:
        """Return ``x`` without the nilpotent terms that are only rounding. ``unit`` has the scale of ``x``."""
        scale = 1 if unit is None or not self.bounds else abs(unit.body())
        return x.select(lambda mask: mask not in self.bounds or abs(x.data[mask]) > self.bounds[mask] * scale)

    def product(self, x: Terms, factor: Terms) -> Terms:
        """Return ``x * factor`` without its rounding, where ``x`` has the scale of an entry."""
        return self.removed(x * factor, factor)


class _LevelReader:
    """
    Reads the level after the ``earlier`` ones from the first columns of what is left of the matrix.

    It is the :class:`.ColumnReader` that the kind of that level gets.
    """

    def __init__(self, chain: Chain, earlier: Sequence[Level], table: Table, is_unitary: bool, noise: _Noise) -> None:
        self.chain = chain
        self.table = table
        self.is_unitary = is_unitary
        self.noise = noise
        self.n = len(earlier)
        self.kind, self.size = chain.kinds_and_sizes[self.n]
        self.signs = chain.blocks.level_signs[self.n]
        self.eigenvalues = chain.next_eigenvalues(earlier)
        self.one = chain.one
        self.zero = chain.one * 0
        self.numbers = chain.one.numbers
        self.i = self.one.constant(self.numbers.imaginary_unit())
        #: The smallest squared modulus, and the name of the wall where it is zero.
        self.nearest_wall: tuple[Any, str] = (_FAR, "")

    def column(self, j: int) -> list[Terms]:
        """Return a column without its rounding, or refuse it if an entry has too many terms."""
        entries = (self.table.entry(i, j) for i in range(self.table.shape[0]))
        column = [self.noise.removed(Terms(x.numbers, x.data, self.one.cap)) for x in entries]
        count = max(len(x.data) for x in column)
        limits.INVERSE[self.numbers.kind].check(count, f"an entry has {{}} terms at level {self.n + 1}")
        return column

    def real(self, x: Terms) -> Terms:
        """Return an even coordinate without the rounding that would take it out of the domain."""
        if self.numbers.epsilon is None:
            return x
        if self.is_unitary:
            return real_part(x)
        return real_part(x.constant(x.body())) + x.soul()

    def _is_on_wall(self, square: Terms, entries: Sequence[Terms], name: str) -> bool:
        """Return whether the sum of the squares of real ``entries`` vanishes. They may then have no nilpotent part."""
        wall = f"the wall {name} = 0 of level {self.n + 1}"
        self.nearest_wall = min(self.nearest_wall, (self.numbers.magnitude(square.body()), wall))
        if not _vanishes(square):
            return False
        if not all(is_negligible(x.soul()) for x in entries):
            raise Wall(f"the element is on {wall}, where its nilpotent part has no coordinates")
        return True

    def modulus_and_sign(self, x: Terms, name: str) -> tuple[Terms, Angle]:
        """Return the polar coordinates of a real number. Zero gets the sign 1."""
        x = self.real(x)
        body = x.constant(x.body())
        if self._is_on_wall(body * body, [x], name):
            return self.zero, (self.one, self.zero)
        sign = -1 if body_sign(x) == -1 else 1
        return x * sign, (self.one * sign, self.zero)

    def length_and_angle(self, a: Terms, b: Terms, name: str) -> tuple[Terms, Angle]:
        """Return the polar coordinates of the real vector `(a, b)`. The zero vector gets the angle 0."""
        a = self.real(a)
        b = self.real(b)
        square = dot([a, b], [a, b])
        if self._is_on_wall(square, [a, b], name):
            return self.one * 0, (self.one, self.one * 0)
        length = square.sqrt()
        inverse = ~length
        return length, (self.noise.product(a, inverse), self.noise.product(b, inverse))

    def modulus_and_argument(self, z: Terms, conjugate: Terms, name: str) -> tuple[Terms, Angle]:
        """Return the polar coordinates of a complex number, which is given with its conjugate."""
        real = (z + conjugate) * HALF
        imaginary = (conjugate - z) * self.i * HALF
        return self.length_and_angle(real, imaginary, name)

    def _with_body(self, value: RingElement) -> Terms:
        """Return a real body as a number of the chain."""
        return self.one.constant(self.numbers.one * value)

    def _secular_function(self, moduli: list[Terms], alphas: list[OddPair]) -> _SecularFunction:
        """Return the function whose zeros belong to the new eigenvalues. The origin is the last bosonic pole."""
        top, t = self.eigenvalues
        origin = [self.zero] if self.kind.has_origin(self.size) else []
        poles = self.kind.poles_of(top) + origin + [self.kind.pole(value) for value in t]
        second = range(len(top) - self.signs.second, len(top))
        weights = [-(x * x) if p in second else x * x for p, x in enumerate(moduli)]
        weights += [star * alpha * (-1 if p in self.signs.opposite else 1) for p, (alpha, star) in enumerate(alphas)]
        return _SecularFunction(poles, weights, len(moduli), second)

    def _row(self, moduli: list[Terms], alphas: list[OddPair]) -> tuple[list[Terms], bool]:
        r"""Return the new eigenvalues, and whether the last of the first block is left out, to come from `\kappa`."""
        top, _ = self.eigenvalues
        has_origin = self.kind.has_origin(self.size)
        function = self._secular_function(moduli, alphas)
        zeros = function.bodies_of_zeros()
        second = self.signs.second
        rises = function.constant < 0
        first_zeros, second_zeros = (zeros[second:], zeros[:second]) if rises else split(zeros, second)

        bounds = [self.kind.principal(value) for value in top] + ([self.zero] if has_origin else [])
        first_walls, second_walls = split(bounds[: len(top)], second)
        first_walls += bounds[len(top) :]
        is_last_signed = has_origin and bool(first_zeros)
        needs_kappa = False
        if is_last_signed:
            # Near zero, the root of the last x' would lose its digits, and at zero its nilpotent part. So it is not
            # taken in the inner half of its interval.
            last_zero, _ = first_zeros[-1]
            needs_kappa = body_sign(function.poles[len(first_zeros) - 1] - self._with_body(4 * last_zero)) == 1
        if needs_kappa:
            first_zeros.pop()

        def eigenvalues(zeros: list[tuple[Any, int | None]], walls: Sequence[Terms | None]) -> list[Terms]:
            """Return the eigenvalues of some zeros, each between the next two of the walls."""
            row = []
            for (body, p), high, low in zip(zeros, walls, walls[1:]):
                if p is not None:
                    row.append(bounds[p])
                    continue
                zero = _zero_with_soul(self._with_body(body), function.poles, function.weights)
                value = self.real(self.kind.eigenvalue(zero, Terms.sqrt))
                extent = self.kind.extent([*second_walls, *first_walls] if rises else bounds)
                row.append(_clipped(self.noise.removed(value, extent), high, low))
            return row

        row = eigenvalues(first_zeros, first_walls)
        if is_last_signed and not needs_kappa and body_sign(moduli[-1]) == -1:
            row[-1] = -row[-1]
        return row + eigenvalues(second_zeros, [None, *second_walls] if rises else [*second_walls, None]), needs_kappa

    def _completed_row(self, row: list[Terms], kappa: Terms, odd: list[OddPair]) -> list[Terms]:
        r"""Return the row with the last entry of its first block, to which the modulus `\kappa` is proportional."""
        first, second = split(row, self.signs.second)
        trial = self.chain.level(self.n, self.eigenvalues, [*first, self.one, *second], odd=odd)
        inverse = ~trial.v(len(row) + 1)
        return [*first, self.noise.removed(self.real(kappa * inverse), inverse), *second]

    def _improved_odd(self, row: list[Terms], alphas: list[OddPair], odd: list[OddPair]) -> list[OddPair]:
        r"""Return the `\xi_p = \alpha_p/\sqrt{c_p}` with their partners, where `c_p` is computed from ``odd``."""
        trial = self.chain.level(self.n, self.eigenvalues, row, odd=odd)
        improved = []
        for (alpha, star), root in zip(alphas, trial.root_c):
            inverse = ~root
            improved.append((self.noise.product(alpha, inverse), self.noise.product(star, inverse)))
        return improved

    def level(self) -> Level:
        """Return the level whose first columns are those of the matrix."""
        moduli, angles, alphas, sign = self.kind.read(self, self.size)
        found_row, needs_kappa = self._row(moduli, alphas)

        def row(odd: list[OddPair]) -> list[Terms]:
            return self._completed_row(found_row, moduli[-1], odd) if needs_kappa else found_row

        odd = [(self.zero, self.zero)] * len(alphas)
        # Each round is right up to products of one more |alpha|^2, and their squares vanish.
        for _ in alphas:
            odd = self._improved_odd(row(odd), alphas, odd)
        final_row = row(odd)
        if self.is_unitary:
            odd = [(xi, xi.conjugate()) for xi, _ in odd]
        return self.chain.level(self.n, self.eigenvalues, final_row, angles, odd, sign)


def _check_radicals(level: Level) -> None:
    """Refuse exact work once the square roots nest too often."""
    values = [*level.row, *level.moduli, *(x for angle in level.angles for x in angle)]
    coefficients = [c for x in values for c in x.data.values()]
    roots = masks.support(mask for c in coefficients for mask in raw_form(c))
    _, nested = radical_sums.radicands(roots)
    if len(nested) > limits.NESTED_ROOTS.value:
        raise limits.NESTED_ROOTS.error(
            f"the exact coordinates need more than {limits.NESTED_ROOTS} nested square roots"
        )


def _short_rows(inverse: Table, step: int) -> Table:
    """Return a matrix in which each later row has lost the part of its body along the first ``step`` rows."""
    numbers = inverse.numbers
    body = inverse.body()
    elimination = inverse.identity().body()
    for k, first in enumerate(body[:step]):
        conjugates = [numbers.conjugate(c) for c in first]
        square = sum(map(mul, first, conjugates))
        for row, coefficients in zip(body[step:], elimination[step:]):
            coefficients[k] = -sum(map(mul, row, conjugates)) / square
    return inverse.constant(elimination).times(inverse)


def _divided(table: Table, level: Level, matrix: Table, inverse: Table) -> Table:
    """
    Return what is left of ``table`` without a level, which has this ``matrix`` and ``inverse``.

    A boost has large entries, and its inverse would multiply their rounding errors by as much. But the first rows of
    the inverse kill the later columns, so they may be used to shorten the others. One more step corrects the result.
    """
    cap = level.one.cap
    whole = range(level.width())
    rest = whole[level.step :]
    columns = table.block(whole, rest)
    if table.numbers.epsilon is None or not (level.signs.second or level.rapidities):
        return inverse.block(rest, whole).times(columns, cap)
    left_inverse = _short_rows(inverse, level.step).block(rest, whole)
    result = left_inverse.times(columns, cap)
    return result + left_inverse.times(columns - matrix.block(whole, rest).times(result, cap), cap)


def _check_digits(table: Table) -> None:
    """Refuse a floating-point matrix whose body is so large that its rounding takes half of the digits."""
    numbers = table.numbers
    if numbers.epsilon is None:
        return
    size = table.truncated(0).magnitude()
    if size * numbers.epsilon > numbers.allowance(KEPT):
        raise ValueError(
            f"entries of the size {float(size):.1e} leave the coordinates fewer than half of their digits: "
            "compute the element over a ComplexField with more"
        )


def read_levels(chain: Chain, table: Table, generators: int, is_unitary: bool) -> tuple[RawPoint, str]:
    """Return the coordinates of a matrix, and the name of the nearest wall."""
    _check_digits(table)
    blocks = chain.blocks
    table = blocks.in_order_of_levels(table)
    levels: list[Level] = []
    nearest_wall: tuple[Any, str] = (_FAR, "a wall")
    noise = _Noise(table)
    with progress_bar(len(chain.kinds_and_sizes), "reading the levels", unit="level") as bar:
        for n in range(len(chain.kinds_and_sizes)):
            reader = _LevelReader(chain, levels, table, is_unitary, noise)
            try:
                level = reader.level()
                if chain.one.numbers.epsilon is None:
                    _check_radicals(level)
                matrix = level_table(level, generators)
            except ZeroDivisionError:
                raise Wall(f"the element is on a wall where two eigenvalues of level {n + 1} meet") from None
            if level.width() > level.step:
                inverse = blocks.family.after_levels(n).inverse(blocks.in_order_of_group(matrix, n))
                table = _divided(table, level, matrix, blocks.in_order_of_levels(inverse, n))
            levels.append(level)
            nearest_wall = min(nearest_wall, reader.nearest_wall)
            bar.update()
    bosonic = levels[: chain.bosonic]
    signs = [level.sign for level in bosonic]
    if body_sign(chain.one * orientation(bosonic)) == -1:
        signs[-1] = -signs[-1]
    point = RawPoint(
        rows=[level.row for level in levels],
        angles=[level.angles for level in levels],
        odd=[level.odd for level in bosonic],
        sign=blocks.component(signs),
    )
    without_cap = point.mapped(lambda x: Terms(x.numbers, x.data))
    return without_cap, nearest_wall[1]
