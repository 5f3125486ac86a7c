"""
Choosing a method and a working precision, until the result is right to the precision that is asked for

Each sum is made twice, the second time with all data moved in their last bit. The differences of the terms estimate
the rounding error. If it is too large, the sum is made again with more bits.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, inf, isinf
from typing import NamedTuple

import numpy as np
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers.rings import DOUBLE_BITS
from sage_uosp._core.support import limits, masks
from sage_uosp.integration.matrix_argument._arithmetic import LONG_DOUBLE_BITS, FloatArithmetic, log_size
from sage_uosp.integration.matrix_argument._nilpotents import Monomials, Number

#: A result in doubles may have so many wrong bits, unless a precision is asked for by name.
_SLACK_OF_DOUBLES = 11
#: A method is expected to lose at least so many bits to rounding.
_ROUNDING_BITS = 7
#: NumPy takes a number of MPFR that has few bits for a double.
_LEAST_MPFR_BITS = 72

_NEAR_A_ZERO = "the value may be exactly zero; otherwise use smaller arguments"


class Goal(NamedTuple):
    """The result has so many ``bits``, and its estimated relative error is below 2 to the power of ``-accuracy``."""

    bits: int
    accuracy: int

    @staticmethod
    def of(bits: int, is_named: bool) -> Goal:
        """Return the goal for a precision, which was asked for by name or else is that of the arguments."""
        if bits == DOUBLE_BITS and not is_named:
            return Goal(bits, bits - _SLACK_OF_DOUBLES)
        return Goal(bits, bits + 2)

    def raised(self, extra_bits: int) -> Goal:
        """Return the goal for a number from which the result is found with a loss of so many bits."""
        return Goal(self.bits + extra_bits, self.accuracy + extra_bits)


class Summands(NamedTuple):
    """The terms of a sum, over 2 to the ``exponent``. The axes of ``values`` are the terms and the monomials."""

    values: Array
    exponent: int


class Value(NamedTuple):
    """The exponential of the exact number ``exponent``, times the number with these floating-point ``coefficients``."""

    exponent: Number
    coefficients: dict[int, RingElement]


class Cost(NamedTuple):
    """The estimated steps and bytes of a sum. A step is a product and a sum in an array of doubles."""

    work: float
    memory: float

    @property
    def rank(self) -> tuple[bool, float]:
        """A key that puts the quickest first, among those that fit into the memory."""
        return self.memory > limits.MATRIX_ARGUMENT_MEMORY.value, self.work

    def check(self, description: str) -> None:
        """Refuse a cost past the limits."""
        limits.MATRIX_ARGUMENT_WORK.check(self.work, f"{description}, which takes about {{}} steps")
        limits.MATRIX_ARGUMENT_MEMORY.check(self.memory, f"{description}, which takes about {{}} bytes")


class Method:
    """A way to compute a function as the exponential of the exact number ``exponent``, times a sum."""

    #: What the method needs, for a refusal.
    description: str
    exponent: Number
    #: The bits that the sum is expected to lose to cancellation.
    loss: float = 0

    def cost(self, arithmetic: FloatArithmetic) -> Cost:
        """Return the cost of one run."""
        raise NotImplementedError

    def terms(self, arithmetic: FloatArithmetic, accuracy: int) -> Summands:
        """Return the terms, up to where the rest is below their rounding errors or ``accuracy`` bits below the sum."""
        raise NotImplementedError


def _arithmetic(needed_bits: float, is_complex: bool) -> FloatArithmetic:
    """Return the fastest arithmetic with at least so many bits."""
    for bits in (DOUBLE_BITS, LONG_DOUBLE_BITS):
        if needed_bits <= bits:
            return FloatArithmetic(bits, is_complex)
    return FloatArithmetic(max(ceil(min(needed_bits, 2**30)) + _ROUNDING_BITS, _LEAST_MPFR_BITS), is_complex)


def cheapest(methods: Sequence[Method], goal: Goal, is_complex: bool) -> tuple[Cost, Method, FloatArithmetic]:
    """Return the least cost of the two runs of a method, with that method and its arithmetic."""
    plans = []
    for method in methods:
        arithmetic = _arithmetic(goal.accuracy + _ROUNDING_BITS + method.loss, is_complex)
        work, memory = method.cost(arithmetic)
        plans.append((Cost(2 * work, memory), method, arithmetic))
    return min(plans, key=lambda plan: plan[0].rank)


def _aligned(terms: Summands, exponent: int, length: int, arithmetic: FloatArithmetic) -> Array:
    """Return the terms over 2 to the ``exponent``, with zeros up to the ``length``."""
    values = terms.values * arithmetic.power_of_two(terms.exponent - exponent)
    zero_row = values[:1] - values[:1]
    return np.concatenate([values] + [zero_row] * (length - len(values)))


def _missing_bits(total: Array, log_errors: list[float], monomials: Monomials, goal: Goal) -> float:
    """
    Return by how many bits the errors are too large.

    The error of a Grassmann coefficient counts relative to the largest coefficient of no higher degree.
    """
    sizes = [log_size(total[n : n + 1]) for n in range(len(monomials))]
    degrees = [masks.degree(mask) for mask in monomials.masks]
    missing = -inf
    # The body may vanish where a higher coefficient does not.
    scale = max(sizes) - goal.accuracy
    for degree in sorted(set(degrees)):
        scale = max(scale, *(size for size, own in zip(sizes, degrees) if own == degree))
        error = max(error for error, own in zip(log_errors, degrees) if own == degree)
        if not isinf(error):
            missing = max(missing, error - scale + goal.accuracy)
    return missing


def _attempt(
    method: Method, arithmetic: FloatArithmetic, monomials: Monomials, goal: Goal
) -> tuple[list[RingElement], float]:
    """Return the coefficients of the sum, and the bits that its precision lacks: none or fewer if it is good."""
    with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
        first = method.terms(arithmetic, goal.accuracy)
        second = method.terms(arithmetic.moved(), goal.accuracy)
        length = max(len(first.values), len(second.values))
        values = _aligned(first, first.exponent, length, arithmetic)
        differences = np.abs(values - _aligned(second, first.exponent, length, arithmetic)).sum(axis=0)
        sizes = np.abs(values).sum(axis=0)
        total = values.sum(axis=0)
    log_errors = [
        max(log_size(differences[n : n + 1]) + 1, log_size(sizes[n : n + 1]) + 2 - arithmetic.bits)
        for n in range(len(monomials))
    ]
    missing = _missing_bits(total, log_errors, monomials, goal)
    if missing > goal.accuracy - 2:
        # The sum is all noise, and tells nothing about its size. The next try takes it for about 1.
        guess = max(log_errors) + first.exponent
        missing = goal.accuracy + min(max(guess, arithmetic.bits / 4), arithmetic.bits)
    return [arithmetic.exported(c, first.exponent) for c in total], missing


def summed(methods: Sequence[Method], monomials: Monomials, goal: Goal, is_complex: bool) -> Value:
    """Return the value by one of the methods, which meets the goal."""
    while True:
        cost, method, arithmetic = cheapest(methods, goal, is_complex)
        lost_bits = arithmetic.bits - goal.bits
        precision = "" if arithmetic.is_compiled else f", at {arithmetic.bits} bits"
        cost.check(method.description + precision)
        limits.LOST_BITS.check(lost_bits, "the sum loses about {} bits to cancellation", _NEAR_A_ZERO)
        try:
            coefficients, missing = _attempt(method, arithmetic, monomials, goal)
        except FloatingPointError:
            # The exponents of these numbers are too short. The next kind has longer ones.
            missing = 0.5
        if missing <= 0:
            return Value(method.exponent, dict(zip(monomials.masks, coefficients)))
        method.loss = arithmetic.bits + missing - goal.accuracy - _ROUNDING_BITS
