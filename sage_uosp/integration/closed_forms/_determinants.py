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


class ClosedFormula:
    """A formula in the bosonic and the fermionic eigenvalues of `A`, and then in those of `B`."""

    name: str
    #: The factors that couple the two kinds of eigenvalues. In balls, one that is zero could not be told from it.
    mixed: list[Expression]

    def __init__(self, lists: Sequence[Sequence[Expression]]) -> None:
        symbolic = any(value.variables() for values in lists for value in values)
        converted = [[without_floats(value, simplest=symbolic) for value in values] for values in lists]
        precisions = [bits for values in converted for _, found in values for bits in found]
        self._bits = None if symbolic else min(precisions, default=None)
        self.lists = [[exact for exact, _ in values] for values in converted]
        limit = limits.NUMERICAL_RANK if self._bits else limits.EXACT_RANK
        if max(map(len, lists)) > limit.value:
            raise limit.error(
                f"{'a numerical' if self._bits else 'an exact'} {self.name} integral takes at most {limit} eigenvalues "
                f"of each kind, and this size has {len(lists[0])} bosonic and {len(lists[1])} fermionic ones"
            )

    def evaluate(self, ring: Parent) -> RingElement:
        """Return the value in the symbolic ring or in a field of complex balls."""
        raise NotImplementedError

    def over(self, volume: object, power: int) -> RingElement:
        """Return the value over ``volume`` times pi to the ``power``. A float is right to its precision."""
        bits = self._bits
        if bits is None:
            SR = symbolic_ring()
            return self.evaluate(SR) / (volume * SR.pi() ** power)
        field = RealField(bits)
        try:
            real = all(ComplexBallField(bits)(value).imag().is_zero() for values in self.lists for value in values)
        except (TypeError, NotImplementedError) as error:
            raise ValueError(
                "an exact eigenvalue has no value in ball arithmetic: give it as a floating-point number"
            ) from error
        result = field if real else field.complex_field()
        if any(map(vanishes, self.mixed)):
            return result.zero()
        extra = 32
        while extra <= limits.LOST_BITS.value:
            balls = ComplexBallField(bits + extra)
            value = self.evaluate(balls) / (volume * balls.pi() ** power)
            if value.accuracy() >= bits + 4:
                if not abs(value).log().abs() < _MAX_LOGARITHM:
                    raise OverflowError(f"the {self.name} integral is too large or too small for floating point")
                return result(value.real().mid()) if real else result(value.mid())
            extra *= 2
        raise limits.LOST_BITS.error(
            f"the {self.name} integral loses more than {limits.LOST_BITS} bits at these eigenvalues, which are too "
            "large or too close to each other"
        )


def kernel(
    ring: Parent, left: Clusters, right: Clusters, power: int, derivatives: Callable[[Any, Any, int], list[Any]]
) -> RingElement:
    r"""
    Return `\det[\phi(x_i y_j)] / \Delta(x) \Delta(y)`, or its limit, for `x` and `y` the powers of eigenvalues.

    The first `n` derivatives of `\phi` at the eigenvalues `a` and `b` are ``derivatives(a, b, n)``. The rows of a
    cluster become the successive Taylor coefficients of its first row in `x`, and likewise the columns.
    """
    rows = []
    for a, height in left:
        blocks = [
            _taylor_block(ring(a) ** power, height, ring(b) ** power, width, derivatives(a, b, height + width - 1))
            for b, width in right
        ]
        rows += [[entry for block in blocks for entry in block[r]] for r in range(height)]
    vandermonde = prod(
        ring(second**power - first**power) ** (m * n)
        for side in (left, right)
        for (first, m), (second, n) in combinations(side, 2)
    )
    if ring is symbolic_ring():
        # Few distinct products give few distinct terms, which are then worth collecting.
        return _symbolic_determinant(rows, collect=len(left) * len(right) < min(len(rows) ** 2, 10)) / vandermonde
    return matrix(ring, len(rows), len(rows), rows).determinant() / vandermonde


def _taylor_block(x: RingElement, height: int, y: RingElement, width: int, derivatives: list[Any]) -> list[list[Any]]:
    r"""Return the Taylor coefficients of `\phi(x y)` in `x` and `y`, from the derivatives of `\phi`."""

    def coefficient(r: int, s: int) -> RingElement:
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
        if not columns:
            return symbolic_ring().one()
        row = rows[-len(columns)]
        total: Any = sum((-1) ** n * row[j] * minor(columns[:n] + columns[n + 1 :]) for n, j in enumerate(columns))
        return total.expand() if collect else total

    return minor(tuple(range(len(rows))))
