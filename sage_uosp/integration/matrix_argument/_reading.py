"""
Reading the arguments of the functions, and making their numbers exact

A floating-point number stands for the fraction that it is. If the result has more bits than the number, it stands for
the simplest fraction that rounds to it, so that ``0.2`` is a fifth at every precision.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.user_input import as_integer, as_list, as_number, unwrapped
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.integration.eigenvalues import as_expression, without_floats
from sage_uosp.integration.matrix_argument._nilpotents import Number
from sage_uosp.integration.matrix_argument._precision import Goal
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, common_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix


class Given(NamedTuple):
    """
    An argument as it was given: its eigenvalues, or else a ``matrix``. A large one of doubles stays an ``array``.

    ``sizes`` has the numbers of bosonic and of fermionic eigenvalues.
    """

    sizes: tuple[int, int]
    bosonic: Sequence[RingElement] = ()
    fermionic: Sequence[RingElement] = ()
    matrix: SuperMatrix | None = None
    array: Array | None = None

    @property
    def numbers(self) -> list[RingElement]:
        """The eigenvalues, or numbers that have the precision and the Grassmann algebra of the entries."""
        if self.array is not None:
            return [RDF.one()]
        if self.matrix is None:
            return [*self.bosonic, *self.fermionic]
        algebra = self.matrix.base_ring()
        return self.matrix.matrix().list() if rings.is_symbolic(algebra.base_ring()) else [algebra.one()]


def even_numbers(values: object, what: str, length: int | None = None) -> list[RingElement]:
    """Return a list of numbers, which commute."""
    numbers = [as_number(value, f"each of {what}", own_precision=True) for value in as_list(values, what, length)]
    for number in numbers:
        if isinstance(number, GrassmannNumber):
            if not number.is_even():
                raise ValueError(f"{what} must be even, but {number!s:.60} is not")
        elif not isinstance(number, (Integer, Rational)) and not _is_commutative_number(number):
            raise TypeError(f"each of {what} must be a number, not {number!r:.60}")
    return numbers


def _is_commutative_number(number: RingElement) -> bool:
    if isinstance(number, Expression):
        return not number.is_relational()
    return rings.is_floating_point(number.parent()) or rings.is_commutative(number.parent())


def has_symbols(number: RingElement) -> bool:
    """Return whether a number, which is no Grassmann element, holds a variable."""
    if isinstance(number, Expression):
        return bool(number.variables())
    return bool(rings.variables(number.parent())) and number not in rings.constants(number.parent())


def _precisions(number: RingElement) -> list[int]:
    """Return the precisions of the floating-point numbers in a number."""
    if isinstance(number, (Integer, Rational)):
        return []
    if rings.is_floating_point(number.parent()):
        return [int(number.parent().precision())]
    if isinstance(number, Expression):
        return without_floats(number, False)[1]
    if isinstance(number, GrassmannNumber):
        return [bits for c in (number.base_ring().one(), *number.dict().values()) for bits in _precisions(c)]
    field = rings.constants(number.parent())
    return [int(field.precision())] if rings.is_floating_point(field) else []


def least_precision(numbers: Iterable[RingElement]) -> int | None:
    """Return the lowest precision of a floating-point number in some numbers, or ``None`` if they are exact."""
    return min((bits for number in numbers for bits in _precisions(number)), default=None)


def read_goal(prec: object, arguments: Iterable[Given], parameters: Iterable[RingElement]) -> Goal:
    """Return the precision that is asked for, else the lowest in the arguments, else the lowest in the parameters."""
    if prec is not None:
        return Goal.of(as_integer(prec, "prec, the number of bits,", minimum=2), is_named=True)
    of_arguments = least_precision(number for argument in arguments for number in argument.numbers)
    return Goal.of(of_arguments or least_precision(parameters) or rings.DOUBLE_BITS, is_named=False)


def read_order(order: object, prec: object, log: object = False) -> int:
    """Return the degree at which a series ends."""
    if prec is not None or log:
        raise ValueError("an order asks for the series itself, so it goes with neither prec nor log")
    return as_integer(order, "the order", minimum=0)


def exact_constant(number: RingElement, bits: float) -> RingElement:
    """Return a rational, a Gaussian rational or a symbolic constant, for a result of so many ``bits``."""
    if isinstance(number, (Integer, Rational)):
        return QQ(number)
    if rings.is_floating_point(number.parent()):
        return rings.exact_value(number, simplest=number.parent().precision() < bits)
    if has_symbols(number):
        raise ValueError(f"{number!s:.60} is not a number: with symbols, ask for a series, as with order=4")
    if rings.variables(number.parent()):
        return exact_constant(rings.constants(number.parent())(number), bits)
    expression = as_expression(number, "each eigenvalue and parameter")
    is_coarse = any(own < bits for own in _precisions(expression))
    exact = without_floats(expression, simplest=is_coarse)[0]
    inner = unwrapped(exact)
    if inner.parent() is rings.gaussian_field() and inner.imag():
        return inner
    return QQ(inner) if inner.parent() is rings.gaussian_field() or isinstance(inner, (Integer, Rational)) else exact


def exact_parameter(number: RingElement) -> RingElement:
    """Return a parameter with the simplest fraction for a floating-point number. It may hold symbols."""
    if isinstance(number, GrassmannNumber):
        raise TypeError(f"a parameter must not be a Grassmann element, as {number!s:.60} is")
    return number if has_symbols(number) else exact_constant(number, float("inf"))


def read_beta(beta: object) -> RingElement:
    """Return beta as it is given. It is a positive number, or has symbols."""
    (number,) = even_numbers([as_number(beta, "beta", own_precision=True)], "beta")
    exact = exact_parameter(number)
    if not has_symbols(exact):
        value = approximate(exact, rings.DOUBLE_BITS)
        if value.imag() or not value > 0:
            raise ValueError(f"beta must be positive, not {beta}")
    return number


def generators_of(arguments: Iterable[Given]) -> Parent | None:
    """Return the Grassmann algebra over QQ with the generators of all arguments, if they have any."""
    algebras = {n.parent() for argument in arguments for n in argument.numbers if isinstance(n, GrassmannNumber)}
    over_rationals = sorted((algebra.change_ring(QQ) for algebra in algebras if algebra.ngens()), key=repr)
    return common_algebra(GrassmannAlgebra(QQ, []), over_rationals) if over_rationals else None


def exact_number(number: RingElement, algebra: Parent | None, bits: int) -> Number:
    """Return the exact coefficients of a number, by the monomials of ``algebra``."""
    if not isinstance(number, GrassmannNumber):
        return {0: exact_constant(number, bits)}
    if algebra is not None:
        number = algebra.change_ring(number.base_ring())(number)
    terms = {masks.ordered_product(key)[0]: exact_constant(c, bits) for key, c in number.dict().items()}
    return {0: QQ.zero(), **terms}
