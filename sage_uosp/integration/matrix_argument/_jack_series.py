r"""
Series of Jack polynomials of one or two arguments

Let `j_\lambda` be the squared norm of Jack's polynomial `J_\lambda`, and let `(a)_\lambda = \prod (a + j - i/\alpha)`
over the boxes of `\lambda`, whose row `i` and column `j` count from 0. The series of one argument is

.. MATH::

    \sum_\lambda \frac{(a_1)_\lambda \cdots (a_p)_\lambda}{(b_1)_\lambda \cdots (b_q)_\lambda}
    \frac{\alpha^{|\lambda|} J_\lambda(X)}{j_\lambda}.

A second argument of the size `N` gives the factor `J_\lambda(Y) / J_\lambda(1)`, where
`J_\lambda(1) = \alpha^{|\lambda|} (N/\alpha)_\lambda`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, reduce
from math import inf, isinf, log2, prod
from typing import NamedTuple

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.rings import DOUBLE_BITS
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import DelayedBar
from sage_uosp.integration.matrix_argument._arguments import Spectrum
from sage_uosp.integration.matrix_argument._arithmetic import FloatArithmetic, log_size
from sage_uosp.integration.matrix_argument._jack_recurrence import Step, steps
from sage_uosp.integration.matrix_argument._nilpotents import Monomials, Number
from sage_uosp.integration.matrix_argument._precision import Cost, Method, Summands
from sage_uosp.integration.matrix_argument._truncation import observed_rest
from sage_uosp.integration.matrix_argument._young_lattice import Box, Shapes

# What a degree costs besides its arrays, and what a coefficient of the recurrence costs to make, in steps.
_WORK_OF_A_DEGREE = 4 * 10**5
_WORK_OF_A_COEFFICIENT = 100
# The memory of the indices from which a coefficient is made.
_BYTES_OF_INDICES = 60
# No series is summed to a higher degree within the limit on the work.
_HOPELESS_DEGREE = limits.MATRIX_ARGUMENT_WORK.value // _WORK_OF_A_DEGREE
# A degree with more partitions is summed only if the result needs it.
_MANY_PARTITIONS = 1000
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
        rows, columns, places = step.different_boxes
        if rows.max() >= len(self._remainders):
            self._split(2 * int(rows.max()) + 2)
        linear = self._whole_parts[rows] + self._arithmetic.integers(columns)[:, None] + self._remainders[rows]
        factors = self._arithmetic.integers(np.ones(len(rows)))
        if self._parameters.size is not None:
            # A factor that vanishes leaves its derivative by N.
            linear[np.abs(linear[:, -1]) == 0, -1] = self._inverse_alpha
            factors = factors * self._inverse_alpha
        for n in range(linear.shape[1]):
            factors = factors * linear[:, n] if n < len(self._parameters.upper) else factors / linear[:, n]
        return factors[places]


class _PartialSum:
    """The terms of a series so far, one for each degree. ``tail`` is as for :class:`JackSeries`."""

    def __init__(self, arithmetic: FloatArithmetic, accuracy: int, tail: Callable[[int], float] | None) -> None:
        self._arithmetic = arithmetic
        self._accuracy = accuracy
        self._tail = tail
        self._terms: list[tuple[Array, int]] = []
        self._log_bounds: list[float] = []
        self._log_peak = -inf

    def add(self, term: Array, bounds: Array, exponent: int) -> None:
        """Add ``term`` times 2 to the ``exponent``. On that scale, ``bounds`` bound the shares of its partitions."""
        self._terms.append((term, exponent))
        self._log_bounds.append(exponent + log_size(bounds.sum(keepdims=True)))
        self._log_peak = max(self._log_peak, exponent + log_size(term), self._log_bounds[-1] - self._arithmetic.bits)

    def summands(self) -> Summands:
        """Return the terms over one power of two."""
        # A term that is zero tells nothing about the size of the others.
        terms = [(term, own) for term, own in self._terms if term.any()] or self._terms
        exponent = max(own for _, own in terms)
        values = [term * self._arithmetic.power_of_two(min(own - exponent, 0)) for term, own in self._terms]
        return Summands(np.array(values), exponent)

    def is_complete(self, degree: int, is_costly: bool) -> bool:
        """Return whether the rest is below the rounding errors, or, if terms are costly, below the wanted accuracy."""
        log_rest = observed_rest(self._log_bounds)
        log_threshold = self._log_peak - self._arithmetic.bits
        has_souls = len(self._terms[-1][0]) > 1
        log_largest_sum = self._log_peak + log2(degree + 1)
        if is_costly and not has_souls and log_rest < log_largest_sum - self._accuracy:
            values, exponent = self.summands()
            log_threshold = max(log_threshold, exponent + log_size(values.sum(axis=0)) - self._accuracy)
        if log_rest > log_threshold:
            return False
        return self._tail is None or self._log_bounds[-1] + self._tail(degree) <= log_threshold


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
        self._spectra = [argument for argument, _ in moderated]
        self._exponent_of_a_box = sum(exponent for _, exponent in moderated)
        self._monomials = monomials
        self._degree = cache(degree)
        self._tail = tail
        self._forbidden = tuple(sorted({*forbidden, *(argument.hook for argument in arguments)}))
        self._core_degree = parameters.core[0] * parameters.core[1]

    def variants(self) -> list[Method]:
        """Return this series, and the same with the recurrence that does not cancel, for the arguments that have it."""
        rearranged = [argument.rearranged() for argument in self._spectra]
        if not any(rearranged):
            return [self]
        variant = copy(self)
        variant._spectra = [new or old for new, old in zip(rearranged, self._spectra)]
        return [variant, self]

    def _shapes(self, excess: int) -> Shapes:
        """Return the partitions that are needed up to so many degrees past the core."""
        if self._core_degree <= _SMALL_CORE:
            return Shapes(self._forbidden)
        return Shapes(self._forbidden, self._parameters.core, excess)

    def _excess(self, arithmetic: FloatArithmetic) -> int:
        """Return how many degrees past the core are foreseen."""
        return int(min(self._degree(arithmetic.bits), _HOPELESS_DEGREE)) + 1 + self._monomials.order

    def _plan(self, arithmetic: FloatArithmetic) -> tuple[Shapes, int]:
        """Return the partitions and the last degree that are foreseen."""
        excess = self._excess(arithmetic)
        shapes = self._shapes(excess)
        degree = self._core_degree + excess
        last_degree = shapes.last_degree()
        return shapes, degree if last_degree is None else min(degree, last_degree)

    def _cost_of_partition(self, shapes: Shapes, degree: int, arithmetic: FloatArithmetic) -> Cost:
        """Return the cost of one partition of about this degree."""
        corners = shapes.corners(degree)
        efforts = [argument.effort(degree, corners) for argument in self._spectra]
        entries = sum(effort.numbers for effort in efforts)
        products = sum(n * (terms * len(self._monomials) + 4 * self._monomials.pairs) for n, terms in efforts)
        work = products * arithmetic.cost + corners**2 * (_WORK_OF_A_COEFFICIENT + 10 * arithmetic.cost)
        numbers = 2 * entries * len(self._monomials) + 3 * corners**2
        return Cost(work, numbers * arithmetic.bytes + corners**2 * _BYTES_OF_INDICES)

    def cost(self, arithmetic: FloatArithmetic) -> Cost:
        shapes, degree = self._plan(arithmetic)
        self.description = f"Jack's series needs the partitions up to about the degree {degree}"
        counts = shapes.counts(degree)
        work, memory = self._cost_of_partition(shapes, degree, arithmetic)
        return Cost(degree * _WORK_OF_A_DEGREE + work * float(counts.sum()), memory * float(counts.max()))

    def terms(self, arithmetic: FloatArithmetic, accuracy: int) -> Summands:
        excess = self._excess(arithmetic)
        while True:
            partial_sum = _PartialSum(arithmetic, accuracy, self._tail)
            if self._sum_over(self._shapes(excess), partial_sum, arithmetic):
                return partial_sum.summands()
            excess += 2 + excess // 4

    def _sum_over(self, shapes: Shapes, partial_sum: _PartialSum, arithmetic: FloatArithmetic) -> bool:
        """Add the terms of all degrees that count, and return whether the excess of ``shapes`` was large enough."""
        alpha = self._parameters.alpha
        monomials = self._monomials
        _, last_degree = self._plan(arithmetic)
        recurrences = [argument.jack_values(alpha, last_degree, arithmetic, monomials) for argument in self._spectra]
        box_factors = _BoxFactors(self._parameters, arithmetic)
        weights = arithmetic.integers(np.ones(1))
        constant = arithmetic.integers(np.array([0 if self._core_degree else 1]))
        partial_sum.add(monomials.one(arithmetic) * constant, np.abs(constant), 0)
        exponent = 0
        work = 0.0
        with DelayedBar(None, "summing Jack's series", " partitions") as bar:
            for step in steps(shapes, alpha, arithmetic):
                if shapes.excess is not None and step.degree > self._core_degree + shapes.excess:
                    return False
                each = self._cost_of_partition(shapes, max(step.degree, last_degree), arithmetic)
                work += _WORK_OF_A_DEGREE + len(step.parents) * each.work
                Cost(work, len(step.parents) * each.memory).check(f"Jack's series reaches the degree {step.degree}")

                weights, own = arithmetic.rescaled(weights[step.parents] * step.norm_ratios * box_factors(step))
                arithmetic.check_range(weights)
                exponent += own + self._exponent_of_a_box
                for recurrence in recurrences:
                    exponent += recurrence.advance_rescaled(step, arithmetic)
                bar.update(len(weights))
                if any(isinf(log_size(recurrence.bounds)) for recurrence in recurrences):
                    break  # An argument is nilpotent.
                if step.degree < self._core_degree:
                    continue

                counted = step.layer.holds(self._parameters.core) if self._core_degree else slice(None)
                values = reduce(monomials.product, (recurrence.values[counted] for recurrence in recurrences))
                if not len(values):
                    break
                bounds = prod(recurrence.bounds[counted] for recurrence in recurrences)
                partial_sum.add(weights[counted] @ values, np.abs(weights[counted]) * bounds, exponent)
                if partial_sum.is_complete(step.degree, is_costly=len(values) > _MANY_PARTITIONS):
                    break
        return True
