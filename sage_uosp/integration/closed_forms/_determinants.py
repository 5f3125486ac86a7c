"""
What the integrals of Harish-Chandra and of Itzykson and Zuber share

Each is a product of determinants over Vandermonde products, with a limit where eigenvalues coincide.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations
from math import factorial
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.complex_arb import ComplexBallField
from sage.rings.real_mpfr import RealField
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.support import limits
from sage_uosp.integration.eigenvalues import vanishes, without_floats

#: Different eigenvalues with their multiplicities.
Clusters = Sequence[tuple[Expression, int]]

# The logarithm of a number that MPFR can hold on every platform.
_MAX_LOGARITHM = 2**29

# The first try in ball arithmetic has so many bits more than the result. Each further try doubles them.
_FIRST_EXTRA_BITS = 32

# A ball is rounded only if it is right to so many bits more than the result.
_GUARD_BITS = 4

# A symbolic determinant with coinciding eigenvalues is expanded if it has fewer distinct products x_i y_j than this.
_FEW_PRODUCTS = 10


class ClosedFormula:
    """
    A formula in four ``lists``: the bosonic and the fermionic eigenvalues of `A`, and then those of `B`.

    A subclass sets ``name`` and ``mixed_factors``, and gives :meth:`evaluate`. Exact eigenvalues give an exact value,
    unless ``bits`` asks for a floating-point one.
    """

    #: The name of the integral, for messages.
    name: str
    #: The factors that couple the two kinds of eigenvalues. In balls, one that is zero could not be told from it.
    mixed_factors: list[Expression]

    def __init__(self, lists: Sequence[Sequence[Expression]], bits: int | None = None) -> None:
        has_variables = any(value.variables() for values in lists for value in values)
        #: The eigenvalues, with fractions for their floating-point numbers.
        self.lists: list[list[Expression]] = []
        precisions = []
        for values in lists:
            exact_values = []
            for value in values:
                exact, found = without_floats(value, simplest=has_variables)
                exact_values.append(exact)
                precisions += found
            self.lists.append(exact_values)
        #: The precision of the result, or ``None`` if it is exact.
        self._bits = None if has_variables else min(precisions, default=bits)
        limit = limits.NUMERICAL_RANK if self._bits else limits.EXACT_RANK
        if max(map(len, lists)) > limit.value:
            raise limit.error(
                f"{'a numerical' if self._bits else 'an exact'} {self.name} integral takes at most {limit} eigenvalues "
                f"of each kind, and this size has {len(lists[0])} bosonic and {len(lists[1])} fermionic ones"
            )

    def evaluate(self, ring: Parent) -> RingElement:
        """Return the value in the symbolic ring or in a field of complex balls."""
        raise NotImplementedError

    def divided_by(self, volume: object, power: int) -> RingElement:
        """Return the value over ``volume`` times pi to the ``power``. A float is right to its precision."""
        bits = self._bits
        if bits is None:
            SR = symbolic_ring()
            return self.evaluate(SR) / (volume * SR.pi() ** power)
        is_real = self._has_real_eigenvalues(bits)
        field = RealField(bits) if is_real else RealField(bits).complex_field()
        if any(map(vanishes, self.mixed_factors)):
            return field.zero()
        ball = self._accurate_ball(volume, power, bits)
        if not abs(ball).log().abs() < _MAX_LOGARITHM:
            raise OverflowError(f"the {self.name} integral is too large or too small for floating point")
        return field(ball.real().mid() if is_real else ball.mid())

    def _has_real_eigenvalues(self, bits: int) -> bool:
        """Return whether the balls of all eigenvalues have the imaginary part zero. Then the integral is real."""
        balls = ComplexBallField(bits)
        try:
            return all(balls(value).imag().is_zero() for values in self.lists for value in values)
        except (TypeError, NotImplementedError) as error:
            raise ValueError(
                "an exact eigenvalue has no value in ball arithmetic: give it as a floating-point number"
            ) from error

    def _accurate_ball(self, volume: object, power: int, bits: int) -> RingElement:
        """Return :meth:`divided_by` as a ball that is right to ``bits``, at the working precision that this takes."""
        extra_bits = _FIRST_EXTRA_BITS
        while extra_bits <= limits.LOST_BITS.value:
            balls = ComplexBallField(bits + extra_bits)
            ball = self.evaluate(balls) / (volume * balls.pi() ** power)
            if ball.accuracy() >= bits + _GUARD_BITS:
                return ball
            extra_bits *= 2
        raise limits.LOST_BITS.error(
            f"the {self.name} integral loses more than {limits.LOST_BITS} bits at these eigenvalues, which are too "
            "large or too close to each other"
        )


def determinant_over_vandermondes(
    ring: Parent, left: Clusters, right: Clusters, power: int, derivatives: Callable[[Any, Any, int], list[Any]]
) -> RingElement:
    r"""
    Return `\det[\phi(x_i y_j)] / \Delta(x) \Delta(y)`, or its limit, with the Vandermonde products `\Delta`.

    Here `x` and `y` are the eigenvalues in ``left`` and in ``right``, to the ``power``. For two such eigenvalues,
    ``derivatives(a, b, n)`` lists the derivatives of `\phi` of the orders below `n`, at their `x y`. The rows of a
    cluster become the successive Taylor coefficients of its first row in `x`, and likewise the columns.
    """
    rows = []
    for a, height in left:
        blocks = [
            _taylor_block(ring(a) ** power, height, ring(b) ** power, width, derivatives(a, b, height + width - 1))
            for b, width in right
        ]
        for r in range(height):
            rows.append([entry for block in blocks for entry in block[r]])
    vandermondes = prod(
        ring(second**power - first**power) ** (m * n)
        for side in (left, right)
        for (first, m), (second, n) in combinations(side, 2)
    )
    size = len(rows)
    if ring is symbolic_ring():
        # Few distinct products give few distinct terms, which are then worth collecting.
        has_few_products = len(left) * len(right) < min(size**2, _FEW_PRODUCTS)
        return _symbolic_determinant(rows, collect=has_few_products) / vandermondes
    return matrix(ring, size, size, rows).determinant() / vandermondes


def _taylor_block(x: RingElement, height: int, y: RingElement, width: int, derivatives: list[Any]) -> list[list[Any]]:
    r"""Return the Taylor coefficients of `\phi(x y)` in `x` and `y`, from the derivatives of `\phi`."""

    def coefficient(r: int, s: int) -> RingElement:
        """Return the coefficient of the orders ``r`` in `x` and ``s`` in `y`, by Leibniz's rule."""
        return sum(
            prod([x] * (s - n) + [y] * (r - n))
            * derivatives[r + s - n]
            / (factorial(n) * factorial(r - n) * factorial(s - n))
            for n in range(min(r, s) + 1)
        )

    return [[coefficient(r, s) for s in range(width)] for r in range(height)]


def _symbolic_determinant(rows: list[list[Any]], collect: bool) -> Expression:
    """Return a determinant by expansion in minors; Sage's own would try to simplify the exponentials."""

    @cache
    def minor(columns: tuple[int, ...]) -> Expression:
        """Return the minor of these columns and of as many last rows."""
        if not columns:
            return symbolic_ring().one()
        row = rows[-len(columns)]
        total: Any = sum((-1) ** n * row[j] * minor(columns[:n] + columns[n + 1 :]) for n, j in enumerate(columns))
        return total.expand() if collect else total

    return minor(tuple(range(len(rows))))
