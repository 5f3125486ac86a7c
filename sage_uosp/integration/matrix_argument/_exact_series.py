"""
Jack polynomials and their series up to an order, over exact rings and with symbols
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice
from math import comb, prod

import numpy as np
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.symbolic_normal_form import AtomPolynomials
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.integration.matrix_argument._arithmetic import ExactArithmetic, objects
from sage_uosp.integration.matrix_argument._jack_recurrence import (
    AtEigenvalues,
    InPowers,
    JackValues,
    Step,
    powers_of_matrix,
    steps,
)
from sage_uosp.integration.matrix_argument._jack_series import Parameters
from sage_uosp.integration.matrix_argument._matrices import as_supermatrix
from sage_uosp.integration.matrix_argument._nilpotents import Monomials
from sage_uosp.integration.matrix_argument._reading import Given, has_symbols, least_precision
from sage_uosp.integration.matrix_argument._young_lattice import Box, Shapes

# What an operation on exact numbers costs, and each term of a polynomial in it, in steps.
_WORK_OF_A_NUMBER = 300
_WORK_OF_A_TERM = 50


def _without_floats(number: RingElement) -> RingElement:
    """Return a number with fractions for floating-point numbers, and without a Grassmann algebra of no generators."""
    if isinstance(number, GrassmannNumber):
        if not number.parent().ngens():
            return _without_floats(number.body())
        if not rings.is_floating_point(number.base_ring()):
            return number
        field = rings.gaussian_field() if rings.is_complex_field(number.base_ring()) else QQ
        return number.parent().change_ring(field)({key: rings.exact_value(c) for key, c in number.dict().items()})
    return rings.exact_value(number) if rings.is_floating_point(number.parent()) else number


def _ring_of(numbers: Sequence[RingElement]) -> Parent:
    """Return a ring that holds the rationals and some numbers. Polynomials in unrelated variables meet in ``SR``."""
    parents = list(dict.fromkeys(number.parent() for number in numbers))
    for parent in parents:
        if rings.constants(parent).characteristic():
            raise TypeError(f"the coefficients are rational, so they need the characteristic 0, unlike {parent}")

    def common(first: Parent, second: Parent) -> Parent:
        return rings.common_ring(first, second) or rings.required_common_ring(rings.symbolic_ring(), first)

    return reduce(common, parents, QQ)


class ExactValues:
    """The parameters and the arguments of a series in one exact ring, with the way back to the user's numbers."""

    def __init__(self, parameters: Parameters, arguments: Sequence[Given]) -> None:
        self._arguments = arguments
        scalars = [parameters.alpha, *parameters.upper, *parameters.lower]
        groups = [scalars, *map(self._entries, arguments)]
        given = [number for group in groups for number in group]
        self._bits = least_precision(given)
        self._is_complex = any(rings.is_complex_field(rings.constants(number.parent())) for number in given)
        numbers = [_without_floats(number) for number in given]
        self._ring = _ring_of(numbers)
        self._atoms = None
        if rings.is_symbolic(self._ring):
            self._atoms = AtomPolynomials([self._ring(number) for number in numbers], reads_floats=True)
            numbers = self._atoms.values
        else:
            numbers[len(scalars) :] = [converted(number, self._ring) for number in numbers[len(scalars) :]]
        # Rational parameters stay rational, which keeps the coefficients of the recurrence so.
        scalars = [old if isinstance(old, Rational) else new for old, new in zip(scalars, numbers)]
        self.arithmetic = ExactArithmetic(_ring_of(scalars).fraction_field())
        alpha, *others = (converted(scalar, self.arithmetic.scalars) for scalar in scalars)
        count = len(parameters.upper)
        self.parameters = parameters._replace(alpha=alpha, upper=tuple(others[:count]), lower=tuple(others[count:]))
        remaining = iter(numbers[len(scalars) :])
        self._groups = [list(islice(remaining, len(group))) for group in groups[1:]]

    @staticmethod
    def _entries(argument: Given) -> list[RingElement]:
        """Return the eigenvalues of an argument, or the entries of its matrix."""
        supermatrix = as_supermatrix(argument)
        if supermatrix is None:
            return argument.numbers
        indices = range(sum(supermatrix.parent().superdimension()))
        return [supermatrix[i, j] for i in indices for j in indices]

    def _start(self, argument: Given, numbers: list[RingElement]) -> tuple[JackValues, Box]:
        """Return the start of the recurrence for one argument, and a box at which its Jack polynomials vanish."""
        k1, k2 = argument.sizes
        if argument.matrix is not None or argument.array is not None:
            size = k1 + 2 * k2
            signs = self.arithmetic.integers(np.repeat([1, -1], [k1, 2 * k2]))
            powers = powers_of_matrix(objects(numbers).reshape(size, 1, size), signs, Monomials())
            return InPowers(powers, self.arithmetic, Monomials()), (k1, k2)
        x, y = ([number for number in part if not number.is_zero()] for part in (numbers[:k1], numbers[k1:]))
        multiplicities = objects([QQ.one()] * len(x) + [-self.parameters.alpha] * len(y))
        return AtEigenvalues(objects(x + y)[None], multiplicities, self.arithmetic, Monomials()), (len(x), len(y))

    def _check_work(self, shapes: Shapes, order: int) -> None:
        """Refuse a series whose partitions and polynomials are too many."""
        terms = []
        for numbers in self._groups:
            symbols = sum(not isinstance(n, GrassmannNumber) and has_symbols(n) for n in numbers)
            variables = min(symbols, len(rings.variables(numbers[0].parent()))) if symbols else 1
            terms.append(min(comb(order + variables - 1, order), 10**50))
        # The fractions grow with the degree, and those of polynomials need their greatest common divisors.
        length = (1 + order / 50) * (1 if self.arithmetic.scalars is QQ else 30)
        operations = shapes.corners(order) ** 2 * (5 + sum(map(len, self._groups)))
        recurrence = operations * (_WORK_OF_A_NUMBER + _WORK_OF_A_TERM * max(terms))
        work = length * (recurrence + _WORK_OF_A_TERM * prod(terms))
        limits.EXACT_JACK_WORK.check(work * order, f"the degree {order} takes more than {{}} steps")
        partitions = float(shapes.counts(order).sum())
        limits.EXACT_JACK_WORK.check(work * partitions, f"the partitions up to the degree {order} take {{}} steps")

    def layers(self, order: int, forbidden: Sequence[Box] = ()) -> Iterator[tuple[Step, list[JackValues]]]:
        """Yield the steps up to the degree ``order``, each with the values of the Jack polynomials at all arguments."""
        starts = [self._start(argument, numbers) for argument, numbers in zip(self._arguments, self._groups)]
        recurrences = [recurrence for recurrence, _ in starts]
        shapes = Shapes(tuple(sorted({*forbidden, *(hook for _, hook in starts)})))
        last_degree = shapes.last_degree()
        if last_degree is not None:
            order = min(order, last_degree)
        self._check_work(shapes, order)
        all_steps = islice(steps(shapes, self.parameters.alpha, self.arithmetic), order)
        for step in with_progress(all_steps, order, "computing Jack polynomials", " degrees"):
            for recurrence in recurrences:
                recurrence.advance(step)
            yield step, recurrences

    def exported(self, value: RingElement) -> RingElement:
        """Return a result as a symbolic expression, a floating-point number or an exact one, as the arguments were."""
        if self._atoms is not None:
            return self._symbolic(value, self._atoms)
        value = self._ring.zero() + value
        if self._bits is None or not rings.constants(self._ring).is_exact():
            return value
        is_real = not self._is_complex and RealField(self._bits).has_coerce_map_from(rings.constants(self._ring))
        field = RealField(self._bits) if is_real else ComplexField(self._bits)
        if isinstance(value, GrassmannNumber):
            return value.change_ring(rings.with_constants(value.base_ring(), field))
        return converted(value, rings.with_constants(value.parent(), field))

    def _symbolic(self, value: RingElement, atoms: AtomPolynomials) -> RingElement:
        """Return a polynomial in the atoms, or a quotient of two, as an expression."""
        if value.parent() is QQ or value.parent() is atoms.field:
            return atoms.expression(atoms.reduced(atoms.field(value)), self._bits)
        numerator, denominator = (atoms.reduced(part) for part in (value.numerator(), value.denominator()))
        above, below = (atoms.expression(part / denominator.lc(), self._bits) for part in (numerator, denominator))
        return above / below


def _box_factor(parameters: Parameters, row: int, column: int) -> RingElement | None:
    """Return the factor of a box in the coefficient of a partition, or ``None`` at a pole."""
    alpha = parameters.alpha
    content = column - row / alpha
    numerator = prod((a + content for a in parameters.upper), start=alpha.parent().one())
    denominator = prod((b + content for b in parameters.lower), start=alpha.parent().one())
    if parameters.size is not None:
        # A factor that vanishes leaves its derivative by N.
        denominator *= (parameters.size + alpha * content) or 1
    if numerator.is_zero():
        return numerator
    return None if denominator.is_zero() else numerator / denominator


def pole_error(row: int, column: int) -> ValueError:
    """Return the error for a lower parameter whose Pochhammer symbol vanishes in a box, which is counted from 0."""
    return ValueError(
        f"the series is not defined: a lower parameter b has b + j - 1 - (i - 1) beta/2 = 0 in the row i = {row + 1} "
        f"and the column j = {column + 1} of a partition"
    )


def exact_series(
    parameters: Parameters, arguments: Sequence[Given], order: int, forbidden: Sequence[Box] = ()
) -> RingElement:
    """Return the terms of a series up to the degree ``order``, over the partitions without the ``forbidden`` boxes."""
    exact = ExactValues(parameters, arguments)
    core = parameters.core
    total = QQ.zero() if any(core) else QQ.one()
    weights = [QQ.one()]
    for step, recurrences in exact.layers(order, forbidden):
        rows, columns, places = step.different_boxes
        boxes = list(zip(rows.tolist(), columns.tolist()))
        factors = [_box_factor(exact.parameters, *box) for box in boxes]
        weights = [weights[parent] for parent in step.parents]
        for n, place in enumerate(places):
            if not weights[n].is_zero():
                if factors[place] is None:
                    raise pole_error(*boxes[place])
                weights[n] *= step.norm_ratios[n] * factors[place]
        counted = np.flatnonzero(step.layer.holds(core)).tolist() if any(core) else range(len(weights))
        for n in counted:
            total += prod((recurrence.values[n, 0] for recurrence in recurrences), start=weights[n])
    return exact.exported(total)
