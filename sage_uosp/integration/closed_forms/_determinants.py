"""
What the integrals of Harish-Chandra and of Itzykson and Zuber share

Each is a product of determinants over Vandermonde products, with a limit where eigenvalues coincide. An eigenvalue may
have a nilpotent part, and the value is then a Grassmann number.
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
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.integration.closed_forms._even_numbers import (
    Cluster,
    body_of,
    coefficients_of,
    in_one_algebra,
    is_zero,
    mapped,
)
from sage_uosp.integration.eigenvalues import without_floats
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace

#: The eigenvalues of one kind, in groups with equal bodies.
Clusters = Sequence[Cluster]

# The logarithm of a number that MPFR can hold on every platform.
_MAX_LOGARITHM = 2**29

# The first try in ball arithmetic has so many bits more than the result. Each further try doubles them.
_FIRST_EXTRA_BITS = 32

# A ball is rounded only if it is right to so many bits more than the result.
_GUARD_BITS = 4

# A coefficient of a Grassmann number is zero if its ball holds zero while the others have so many times their bits.
_ZERO_MARGIN = 4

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
    mixed_factors: list[RingElement]

    def __init__(self, lists: Sequence[Sequence[RingElement]], bits: int | None = None) -> None:
        #: The Grassmann algebra of the eigenvalues over ``SR``, or ``None`` if none has a nilpotent part.
        self._algebra, lists = in_one_algebra(lists)
        has_variables = any(c.variables() for values in lists for value in values for c in coefficients_of(value))
        precisions = []

        def exact(coefficient: Expression) -> Expression:
            fraction, found = without_floats(coefficient, simplest=has_variables)
            precisions.extend(found)
            return fraction

        #: The eigenvalues, with fractions for their floating-point numbers.
        self.lists = [[mapped(value, exact) for value in values] for values in lists]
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
            return self._as_result(self.evaluate(SR) / (volume * SR.pi() ** power), SR)
        is_real = self._has_real_eigenvalues(bits)
        field = RealField(bits) if is_real else RealField(bits).complex_field()
        if self._has_no_mixed_term():
            return self._as_result(field.zero(), field)

        def rounded(ball: RingElement) -> RingElement:
            if ball.contains_zero():
                return field.zero()
            if not abs(ball).log().abs() < _MAX_LOGARITHM:
                raise OverflowError(f"the {self.name} integral is too large or too small for floating point")
            return field(ball.real().mid() if is_real else ball.mid())

        return self._as_result(mapped(self._accurate_ball(volume, power, bits), rounded, field), field)

    def _as_result(self, value: RingElement, ring: Parent) -> RingElement:
        """Return a value as a Grassmann number if an eigenvalue is one, even where the souls have dropped out."""
        return value if self._algebra is None else self._algebra.change_ring(ring)(value)

    def _has_no_mixed_term(self) -> bool:
        """Return whether the product of the mixed factors is zero. Only those without a body can make it so."""
        nilpotent = [factor for factor in self.mixed_factors if is_zero(body_of(factor))]
        return bool(nilpotent) and is_zero(prod(nilpotent))

    def _has_real_eigenvalues(self, bits: int) -> bool:
        """Return whether the balls of all eigenvalues have the imaginary part zero. Then the integral is real."""
        balls = ComplexBallField(bits)
        try:
            coefficients = (c for values in self.lists for value in values for c in coefficients_of(value))
            return all(balls(c).imag().is_zero() for c in coefficients)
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
            if _is_accurate(coefficients_of(ball), bits + _GUARD_BITS):
                return ball
            extra_bits *= 2
        raise limits.LOST_BITS.error(
            f"the {self.name} integral loses more than {limits.LOST_BITS} bits at these eigenvalues, which are too "
            "large or too close to each other"
        )


def _is_accurate(balls: Sequence[RingElement], bits: int) -> bool:
    """Return whether the coefficients of a value are right to ``bits``, or cancel so far that they count as zero."""
    accuracies = [ball.accuracy() for ball in balls if ball.is_zero() or not ball.contains_zero()]
    if len(accuracies) == len(balls):
        return all(accuracy >= bits for accuracy in accuracies)
    is_finite = all(abs(ball).is_finite() for ball in balls)
    return is_finite and min(accuracies, default=0) >= _ZERO_MARGIN * bits


def determinant_over_vandermondes(
    ring: Parent, left: Clusters, right: Clusters, power: int, derivatives: Callable[[Any, Any, int], list[Any]]
) -> RingElement:
    r"""
    Return `\det[\phi(x_i y_j)] / \Delta(x) \Delta(y)`, or its limit, with the Vandermonde products `\Delta`.

    Here `x` and `y` are the eigenvalues in ``left`` and in ``right``, to the ``power``. For the bodies of two such
    eigenvalues, ``derivatives(a, b, n)`` lists the derivatives of `\phi` of the orders below `n`, at their `x y`. The
    rows of a cluster become the successive divided differences of its first row in `x`, and likewise the columns.
    Without nilpotent parts these are the Taylor coefficients.
    """
    column_series = [cluster.divided_differences(ring, power) for cluster in right]
    rows = []
    for cluster in left:
        row_series = cluster.divided_differences(ring, power)
        height = 1 + max(k for series in row_series for k in series)
        blocks = []
        for other, all_series in zip(right, column_series):
            width = 1 + max(k for series in all_series for k in series)
            a, b = cluster.body, other.body
            taylor = _taylor_block(
                ring(a) ** power, height, ring(b) ** power, width, derivatives(a, b, height + width - 1)
            )
            blocks += [[_applied(series, row) for row in taylor] for series in all_series]
        rows += [[_applied(series, column) for column in blocks] for series in row_series]
    vandermondes = prod(
        first.resultant(second, ring, power) for side in (left, right) for first, second in combinations(side, 2)
    )
    size = len(rows)
    if ring is symbolic_ring():
        # Few distinct products give few distinct terms, which are then worth collecting.
        has_few_products = len(left) * len(right) < min(size**2, _FEW_PRODUCTS)
        return _symbolic_determinant(rows, collect=has_few_products) / vandermondes
    algebras = [entry.parent() for row in rows for entry in row if isinstance(entry, GrassmannNumber)]
    square = SuperMatrixSpace(algebras[0], (size, 0))(rows) if algebras else matrix(ring, size, size, rows)
    return square.determinant() / vandermondes


def _applied(series: dict[int, RingElement], coefficients: Sequence[RingElement]) -> RingElement:
    """Return the combination of Taylor coefficients that has the factor ``series[k]`` for the order ``k``."""
    return sum(factor * coefficients[k] for k, factor in series.items())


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
