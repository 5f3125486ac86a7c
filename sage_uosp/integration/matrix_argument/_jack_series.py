r"""
Series of Jack polynomials of one or two arguments

With the squared norms `j_\lambda` and with `(a)_\lambda = \prod (a + j - i/\alpha)` over the boxes `(i, j)`, the series
of one argument is

.. MATH::

    \sum_\lambda \frac{(a_1)_\lambda \cdots (a_p)_\lambda}{(b_1)_\lambda \cdots (b_q)_\lambda}
    \frac{\alpha^{|\lambda|} J_\lambda(X)}{j_\lambda}.

A second argument of the size `N` gives the factor `J_\lambda(Y) / J_\lambda(1)`, where
`J_\lambda(1) = \alpha^{|\lambda|} (N/\alpha)_\lambda`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf, isinf
from typing import NamedTuple

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers.rings import DOUBLE_BITS
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import DelayedBar
from sage_uosp.integration.matrix_argument._arguments import Spectrum
from sage_uosp.integration.matrix_argument._arithmetic import FloatArithmetic, approximate, log_size
from sage_uosp.integration.matrix_argument._jack_recurrence import Step, steps
from sage_uosp.integration.matrix_argument._nilpotents import Monomials, Number
from sage_uosp.integration.matrix_argument._precision import Method, Summands
from sage_uosp.integration.matrix_argument._truncation import observed_tail
from sage_uosp.integration.matrix_argument._young_lattice import Box, Shapes

# What a degree costs besides its arrays, and what a coefficient of the recurrence costs to make, in steps.
_WORK_OF_A_DEGREE = 4 * 10**5
_WORK_OF_A_COEFFICIENT = 100
# No series is summed to a higher degree within the limit on the work.
_HOPELESS_DEGREE = limits.MATRIX_ARGUMENT_WORK.value // _WORK_OF_A_DEGREE
# Nor to one higher than this, if the partitions have many rows or columns.
_HOPELESS_WIDE_DEGREE = 400
# Partitions far outside a core are left out only if the core has more boxes than this.
_SMALL_CORE = 8


class Parameters(NamedTuple):
    r"""
    The numbers `\alpha`, `a` and `b` of a series, and the ``size`` `N` if it has two arguments.

    For a supergroup, `(N/\alpha)_\lambda` may have factors that vanish. They cancel against the zeros of the volume,
    so only the partitions count that hold them all. These are the partitions that hold the rectangle ``core``.
    """

    alpha: RingElement
    upper: tuple[RingElement, ...] = ()
    lower: tuple[RingElement, ...] = ()
    size: RingElement | None = None
    core: Box = (0, 0)

    @property
    def denominators(self) -> tuple[RingElement, ...]:
        r"""The `b`, and `N/\alpha` if there are two arguments."""
        return self.lower if self.size is None else (*self.lower, self.size / self.alpha)


class _BoxFactors:
    r"""The factor of each box in the coefficient of a partition, without the squared norm."""

    def __init__(self, parameters: Parameters, arithmetic: FloatArithmetic) -> None:
        self._parameters = parameters
        self._arithmetic = arithmetic
        self._inverse_alpha = arithmetic.array([1 / parameters.alpha])
        self._whole_parts = self._remainders = np.empty((0, 0))

    def _split(self, rows: int) -> None:
        r"""Write each `a - i/\alpha` as an integer and a remainder. Adding a column then cancels no rounded digits."""
        parameters = self._parameters
        values = parameters.upper + parameters.denominators
        starts = [value - row / parameters.alpha for row in range(rows) for value in values]
        whole_parts = [QQ(approximate(start, DOUBLE_BITS).real().round()) for start in starts]
        remainders = [start - whole for start, whole in zip(starts, whole_parts)]
        self._whole_parts = replace(self._arithmetic, is_moved=False).array(whole_parts).reshape(rows, len(values))
        self._remainders = self._arithmetic.array(remainders).reshape(rows, len(values))

    def __call__(self, step: Step) -> Array:
        """Return the factors of the boxes that this step adds."""
        height = int(step.rows.max()) + 1
        if height > len(self._remainders):
            self._split(2 * height)
        boxes, places = np.unique(step.columns * height + step.rows, return_inverse=True)
        columns, rows = np.divmod(boxes, height)
        linear = self._whole_parts[rows] + self._arithmetic.integers(columns)[:, None] + self._remainders[rows]
        factors = self._arithmetic.integers(np.ones(len(boxes)))
        if self._parameters.size is not None:
            # A factor that vanishes leaves its derivative by N.
            linear[np.abs(linear[:, -1]) == 0, -1] = self._inverse_alpha
            factors = factors * self._inverse_alpha
        for n in range(linear.shape[1]):
            factors = factors * linear[:, n] if n < len(self._parameters.upper) else factors / linear[:, n]
        return factors[places]


class JackSeries(Method):
    """
    A series over the partitions without the ``forbidden`` boxes.

    ``degree(bits)`` estimates where it can be cut off. ``tail(degree)``, if it is given, bounds the binary logarithm of
    the rest over the terms of that degree.
    """

    def __init__(
        self,
        parameters: Parameters,
        arguments: Sequence[Spectrum],
        monomials: Monomials,
        degree: Callable[[int], float],
        exponent: Number,
        forbidden: Sequence[Box] = (),
        tail: Callable[[int], float] | None = None,
    ) -> None:
        self.exponent = exponent
        self._parameters = parameters
        moderated = [argument.moderated() for argument in arguments]
        self._arguments = [argument for argument, _ in moderated]
        self._exponent_of_a_box = sum(exponent for _, exponent in moderated)
        self._monomials = monomials
        self._degree = degree
        self._tail = tail
        self._forbidden = tuple(sorted({*forbidden, *(argument.hook for argument in arguments)}))
        self._core_degree = parameters.core[0] * parameters.core[1]

    def _shapes(self, excess: int) -> Shapes:
        """Return the partitions that are needed up to so many degrees past the core."""
        if self._core_degree <= _SMALL_CORE:
            return Shapes(self._forbidden)
        return Shapes(self._forbidden, self._parameters.core, excess)

    def _excess(self, arithmetic: FloatArithmetic) -> int:
        return int(min(self._degree(arithmetic.bits), _HOPELESS_DEGREE)) + 1 + self._monomials.order

    def _work_of_partitions(self, counts: Array | int, shapes: Shapes, degree: int, arithmetic: FloatArithmetic) -> float:
        """Return the steps for so many partitions of about this degree."""
        corners = shapes.corners(degree)
        coordinates = sum(argument.coordinates(degree) for argument in self._arguments)
        products = corners * coordinates * (corners * len(self._monomials) + 4 * self._monomials.pairs)
        coefficients = corners**2 * (_WORK_OF_A_COEFFICIENT + 10 * arithmetic.cost)
        return float(np.sum(counts)) * (products * arithmetic.cost + coefficients)

    def work(self, arithmetic: FloatArithmetic) -> float:
        excess = self._excess(arithmetic)
        shapes = self._shapes(excess)
        degree = self._core_degree + excess
        last_degree = shapes.last_degree()
        if last_degree is not None:
            degree = min(degree, last_degree)
        self.description = f"Jack's series needs the partitions up to about the degree {degree}"
        is_wide = min(map(sum, self._forbidden)) > 20
        counted_degree = min(degree, _HOPELESS_WIDE_DEGREE) if is_wide else degree
        counts = shapes.counts(counted_degree)
        return degree * _WORK_OF_A_DEGREE + self._work_of_partitions(counts, shapes, degree, arithmetic)

    def terms(self, arithmetic: FloatArithmetic) -> Summands:
        excess = self._excess(arithmetic)
        while True:
            shapes = self._shapes(excess)
            found = self._terms_over(shapes, arithmetic)
            if found is not None:
                break
            excess += 2 + excess // 4
        exponent = max(exponent for _, exponent in found)
        values = [term * arithmetic.power_of_two(own - exponent) for term, own in found]
        return Summands(np.array(values), exponent)

    def _terms_over(self, shapes: Shapes, arithmetic: FloatArithmetic) -> list[tuple[Array, int]] | None:
        """Return the term of each degree with its exponent of 2, or ``None`` if the excess of ``shapes`` is too small."""
        alpha = self._parameters.alpha
        monomials = self._monomials
        recurrences = [argument.jack_values(alpha, arithmetic, monomials) for argument in self._arguments]
        box_factors = _BoxFactors(self._parameters, arithmetic)
        weights = arithmetic.integers(np.ones(1))
        one = monomials.one(arithmetic)
        found = [] if self._core_degree else [(one, 0)]
        exponent = 0
        log_sizes: list[float] = []
        log_peak = -inf if self._core_degree else 0.0
        work = 0.0
        with DelayedBar(None, "summing Jack's series", " partitions") as bar:
            for step in steps(shapes, alpha, arithmetic):
                if shapes.excess is not None and step.degree > self._core_degree + shapes.excess:
                    return None
                weights, own = arithmetic.rescaled(weights[step.parents] * step.norm_ratios * box_factors(step))
                arithmetic.check_range(weights)
                exponent += own + self._exponent_of_a_box
                for recurrence in recurrences:
                    exponent += recurrence.advance_rescaled(step, arithmetic)
                bar.update(len(weights))
                work += _WORK_OF_A_DEGREE + self._work_of_partitions(len(weights), shapes, step.degree, arithmetic)
                limits.MATRIX_ARGUMENT_WORK.check(
                    work, f"Jack's series has not converged at the degree {step.degree}, after {{}} steps"
                )
                bounds = [recurrence.bounds for recurrence in recurrences]
                if any(isinf(log_size(bound)) for bound in bounds):
                    break  # An argument is nilpotent.
                if step.degree < self._core_degree:
                    continue
                counted = step.layer.holds(self._parameters.core) if self._core_degree else slice(None)
                values = recurrences[0].values[counted]
                sizes = np.abs(weights[counted]) * bounds[0][counted]
                for recurrence, bound in zip(recurrences[1:], bounds[1:]):
                    values = monomials.product(values, recurrence.values[counted])
                    sizes = sizes * bound[counted]
                if not len(values):
                    break
                found.append((weights[counted] @ values, exponent))
                log_sizes.append(exponent + log_size(sizes.sum(keepdims=True)))
                log_peak = max(log_peak, exponent + log_size(found[-1][0]), log_sizes[-1] - arithmetic.bits)
                if self._is_negligible(log_sizes, step.degree, log_peak - arithmetic.bits):
                    break
        return found or [(one - one, 0)]

    def _is_negligible(self, log_sizes: list[float], degree: int, log_threshold: float) -> bool:
        """Return whether the rest of the series is below a threshold, given bounds for the terms so far."""
        if log_sizes[-1] + observed_tail(log_sizes) > log_threshold:
            return False
        return self._tail is None or log_sizes[-1] + self._tail(degree) <= log_threshold
