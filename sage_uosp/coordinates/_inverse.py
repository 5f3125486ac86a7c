r"""
From a matrix to its coordinates, one column at a time
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.chart_protocols import Angle, RawPoint
from sage_uosp._core.grassmann.rounding import NOISE, is_negligible
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, dot
from sage_uosp._core.numbers import radical_sums as sums
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.progress import progress_bar
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.coordinates._chain import Chain, level_table
from sage_uosp.coordinates._levels import Level
from sage_uosp.coordinates._numbers import absolute, body_sign, real_part
from sage_uosp.coordinates._spectrum import HALF, secular_zeros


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
    return body_sign(square) == 0 if numbers.epsilon is None else numbers.magnitude(square.body()) <= numbers.epsilon


def _radical_zeros(poles: Sequence[Any], weights: Sequence[Any]) -> list[Any]:
    """Return the zeros of ``sum(weight / (z - pole))`` exactly, if square roots are enough for that."""
    field = poles[0].parent()
    ring = PolynomialRing(
        QQ if all(sums.as_rational(raw_form(x)) is not None for x in (*poles, *weights)) else field, "z"
    )
    above, below = ring.zero(), ring.one()
    for pole, weight in zip(poles, weights):
        above, below = above * ring([-pole, 1]) + below * ring(weight), below * ring([-pole, 1])
    zeros = []
    for factor in [f for f, _ in above.factor()] if ring.base_ring() is QQ else [above]:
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


class _Noise:
    """The rounding in the coefficient of each monomial, judged by the largest one that it has in the matrix."""

    def __init__(self, table: Table) -> None:
        numbers = table.numbers
        self.bounds: dict[int, Any] = {}
        for row in table.rows() if numbers.epsilon is not None else ():
            for mask, c in (term for x in row for term in x.data.items()):
                self.bounds[mask] = max(self.bounds.get(mask, 0), NOISE * numbers.epsilon * abs(c))
        self.bounds.pop(0, None)

    def removed(self, x: Terms, unit: Terms | None = None) -> Terms:
        """Return ``x`` without the nilpotent terms that are only rounding. ``unit`` has the scale of ``x``."""
        scale = 1 if unit is None or not self.bounds else abs(unit.body())
        return x.select(lambda mask: mask not in self.bounds or abs(x.data[mask]) > self.bounds[mask] * scale)


class _Peeler:
    """Reads the coordinates of the level with the index ``n`` from the first columns of a matrix."""

    def __init__(
        self, chain: Chain, n: int, top: tuple[list[Terms], list[Terms]], table: Table, unitary: bool, noise: _Noise
    ) -> None:
        self.noise = noise
        self.chain, self.n, self.top, self.table, self.unitary = chain, n, top, table, unitary
        self.kind, self.size = chain.stages[n]
        self.one, self.numbers = chain.one, chain.one.numbers
        self.i = self.one.constant(self.numbers.imaginary_unit())
        #: The smallest squared modulus, and the name of the wall where it is zero.
        self.nearest: tuple[Any, str] = (2, "")

    def real(self, x: Terms) -> Terms:
        """Return an even coordinate without the rounding that would take it out of the domain."""
        if self.numbers.epsilon is None:
            return x
        return real_part(x) if self.unitary else real_part(x.constant(x.body())) + x.soul()

    def polar(self, a: Terms, b: Terms, name: str) -> tuple[Terms, Angle]:
        """Return the length and the angle of a vector in the plane."""
        a, b = self.real(a), self.real(b)
        square = dot([a, b], [a, b])
        wall = f"the wall {name} = 0 of level {self.n + 1}"
        self.nearest = min(self.nearest, (self.numbers.magnitude(square.body()), wall))
        is_plain = is_negligible(a.soul()) and is_negligible(b.soul())
        if not _vanishes(square):
            length = square.sqrt()
            over = ~length
            return length, (self.noise.removed(a * over, over), self.noise.removed(b * over, over))
        if not is_plain:
            raise Wall(f"the element is on {wall}, where its nilpotent part has no coordinates")
        return self.one * 0, (self.one, self.one * 0)

    def complex(self, z: Terms, conjugate: Terms, name: str) -> tuple[Terms, Angle]:
        return self.polar((z + conjugate) * HALF, (conjugate - z) * self.i * HALF, name)

    def column(self, j: int) -> list[Terms]:
        entries = (self.table.entry(i, j) for i in range(self.table.shape[0]))
        column = [self.noise.removed(Terms(x.numbers, x.data, self.one.cap)) for x in entries]
        count = max(len(x.data) for x in column)
        limits.INVERSE[self.numbers.kind].check(count, f"an entry has {{}} terms at level {self.n + 1}")
        return column

    def _zeros(self, poles: list[Terms], weights: list[Terms], count: int) -> list[tuple[Any, int | None]]:
        """Return the bodies of the zeros in decreasing order. A pole without weight is one, given with its index."""
        is_exact, is_double = self.numbers.epsilon is None, self.numbers.dtype is not None

        def real(x: Terms) -> RingElement:
            return x.body() if is_exact else x.body().real if is_double else x.body().real()

        live = [p for p in range(count) if not _vanishes(weights[p])]
        points, masses = [real(poles[p]) for p in live], [real(weights[p]) for p in live]
        arrays = (np.fromiter(values, dtype=float if is_double else object) for values in (points, masses))
        found = _radical_zeros(points, masses) if is_exact else secular_zeros(*arrays).tolist()
        zeros = [(z, None) for z in found] + [(real(poles[p]), p) for p in range(count) if p not in live]
        return sorted(zeros, key=lambda zero: zero[0], reverse=True)

    def _with_soul(self, body: RingElement, poles: list[Terms], weights: list[Terms]) -> Terms:
        """Return the zero with this body. Each step with the slope at the body gains two Grassmann degrees."""
        z = self._with_body(body)
        used = masks.support(mask for x in poles + weights for mask in x.data)
        terms = [(pole, weight) for pole, weight in zip(poles, weights) if weight.data]
        if used:
            bodies = ((z - z.constant(pole.body()), z.constant(weight.body())) for pole, weight in terms)
            over_slope = ~sum((weight / (gap * gap) for gap, weight in bodies), z * 0)
            for degree in range(2, masks.degree(used) + 1, 2):
                low = z.truncated(degree)
                value = dot(
                    [weight.truncated(degree) for _, weight in terms], [~(low - p.truncated(degree)) for p, _ in terms]
                )
                highest = {mask: c for mask, c in value.data.items() if masks.degree(mask) == degree}
                z = z + Terms(z.numbers, highest) * over_slope
        return z

    def _row(self, moduli: list[Terms], alphas: list[tuple[Terms, Terms]]) -> tuple[list[Terms], bool]:
        r"""Return the new eigenvalues, and whether the last of them is still to be found from `\kappa`."""
        s, t = self.top
        has_origin = len(moduli) > len(s)
        values = s + [self.one * 0] * has_origin
        poles = list(map(self.kind.pole, values + t))
        weights = [x * x for x in moduli] + [star * alpha for alpha, star in alphas]
        zeros = self._zeros(poles, weights, len(values))
        # Near zero, the root of the last x' would lose its digits, and at zero its nilpotent part.
        from_kappa = has_origin and bool(s) and body_sign(poles[len(s) - 1] - self._with_body(4 * zeros[-1][0])) == 1
        bounds = list(map(absolute, values)) if self.kind.is_mirrored else values
        row = []
        for q, (body, pole) in enumerate(zeros[: len(zeros) - from_kappa]):
            if pole is not None:
                row.append(bounds[pole])
                continue
            z = self._with_soul(body, poles, weights)
            span = bounds[0] if self.kind.is_mirrored else bounds[0] - bounds[-1]
            value = self.noise.removed(self.real(self.kind.eigenvalue(z, Terms.sqrt)), span)
            row.append(self._clipped(value, bounds[q], bounds[q + 1]))
        if has_origin and s and not from_kappa and body_sign(moduli[-1]) == -1:
            row[-1] = -row[-1]
        return row, from_kappa

    def _with_body(self, value: RingElement) -> Terms:
        return self.one.constant(self.numbers.one * value)

    def _clipped(self, x: Terms, high: Terms, low: Terms) -> Terms:
        if self.numbers.epsilon is None:
            return x
        return high if body_sign(high - x) != 1 else low if body_sign(x - low) != 1 else x

    def level(self) -> Level:
        moduli, angles, alphas = self.kind.read(self, self.size)
        row, from_kappa = self._row(moduli, alphas)
        sign = body_sign(moduli[-1]) if self.size == 1 and self.kind.has_origin(1) else 1
        odd = [(self.one * 0, self.one * 0)] * len(alphas)
        last: list[Terms] = []
        # Each round is right up to products of one more |alpha|^2, and their squares vanish.
        for step in range(len(alphas) + 1):
            if from_kappa:
                rest = self.chain.level(self.n, self.top, [*row, self.one], odd=odd).v(len(row) + 1)
                last = [self.noise.removed(self.real(moduli[-1] / rest), ~rest)]
            if step < len(alphas):
                scales = [~root for root in self.chain.level(self.n, self.top, row + last, odd=odd).root_c]
                clean = self.noise.removed
                odd = [(clean(a * scale, scale), clean(b * scale, scale)) for (a, b), scale in zip(alphas, scales)]
        if self.unitary:
            odd = [(xi, xi.conjugate()) for xi, _ in odd]
        return self.chain.level(self.n, self.top, row + last, angles, odd, sign or 1)


def _check_radicals(level: Level) -> None:
    """Refuse exact work once the square roots nest too often."""
    values = [*level.row, *level.moduli, *(x for pair in level.angles for x in pair)]
    used = masks.support(mask for x in values for c in x.data.values() for mask in raw_form(c))
    if len(sums.radicands(used)[1]) > limits.NESTED_ROOTS.value:
        raise limits.NESTED_ROOTS.error(
            f"the exact coordinates need more than {limits.NESTED_ROOTS} nested square roots"
        )


def peel(
    chain: Chain, table: Table, generators: int, unitary: bool, inverse: Callable[[int, Table], Table]
) -> tuple[RawPoint, str]:
    """
    Return the coordinates of a matrix, and the name of the nearest wall.

    ``inverse`` inverts the matrix of the level with a given index.
    """
    levels: list[Level] = []
    nearest: tuple[Any, str] = (2, "a wall")
    noise = _Noise(table)
    with progress_bar(len(chain.stages), "reading the levels", unit="level") as bar:
        for n in range(len(chain.stages)):
            peeler = _Peeler(chain, n, chain.top(n, levels[-1] if levels else None), table, unitary, noise)
            try:
                level = peeler.level()
                if chain.one.numbers.epsilon is None:
                    _check_radicals(level)
                rest = range(level.step, level.width())
                rows = inverse(n, level_table(level, generators)).block(rest, range(level.width()))
            except ZeroDivisionError:
                raise Wall(f"the element is on a wall where two eigenvalues of level {n + 1} meet") from None
            table = rows.times(table.block(range(level.width()), rest), chain.one.cap) if rest else table
            levels.append(level)
            nearest = min(nearest, peeler.nearest)
            bar.update()
    bosonic = levels[: chain.bosonic]
    data = [level.row for level in levels], [level.angles for level in levels], [level.odd for level in bosonic]
    found = RawPoint(*data, bosonic[-1].sign if bosonic else 1)
    return found.mapped(lambda x: Terms(x.numbers, x.data)), nearest[1]
