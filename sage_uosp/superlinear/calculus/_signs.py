"""
The signs of real symbolic expressions, and the ranges of variables

Every symbol counts as real here. A sign may fail on a set of measure zero: that of `y^2` is 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage.functions.generalized import heaviside, sgn
from sage.misc.misc_c import prod
from sage.misc.randstate import seed
from sage.rings.infinity import Infinity
from sage.structure.element import Expression
from sage.symbolic.assumptions import assumptions
from sage.symbolic.constants import I, pi
from sage.symbolic.ring import SR

from sage_uosp._core.numbers.symbolic_normal_form import collected, is_zero, masked, operator_name, real_sign
from sage_uosp._core.numbers.user_input import as_number, leaves, unwrapped
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.superlinear.calculus._coefficients import as_symbolic


def read_end(value: object, what: str) -> Expression:
    """Return a number without a nilpotent part, or plus or minus infinity, as a symbolic expression."""
    if isinstance(value, GrassmannNumber):
        if value.soul():
            raise ValueError(f"{what} has a nilpotent part: use subs, or in an integral a factor heaviside(x - end)")
        value = value.body()
    for infinity in (Infinity, -Infinity):
        if str(value) in (str(infinity), str(float(infinity))):
            return SR(infinity)
    return as_symbolic(as_number(value, what))


def is_real(expression: Expression) -> bool:
    """Return whether no complex number occurs in ``expression``."""
    return all(not leaf.is_numeric() or unwrapped(leaf).imag() == 0 for leaf in leaves(expression))


def without_conjugates(expression: Expression, variables: Sequence[Expression]) -> Expression:
    """Return ``expression`` with these variables taken for real."""
    return expression.subs({x.conjugate(): x for x in variables})


def real_and_imaginary(expression: Expression) -> tuple[Expression, Expression]:
    """Return the real and the imaginary part."""
    conjugate = without_conjugates(expression.conjugate(), expression.variables())
    return collected((expression + conjugate) / 2), collected((expression - conjugate) / (2 * I))


def _known_sign(expression: Expression) -> int | None:
    """Return the sign that the form of an expression or the assumptions show, without any expansion."""
    if not expression.variables():
        return real_sign(expression)
    name = operator_name(expression)
    operands = expression.operands()
    if name in ("exp", "cosh", "abs", "arccosh"):
        return 1
    if name == "pow":
        base, exponent = operands
        is_odd = exponent.is_numeric() and exponent.is_integer() and unwrapped(exponent) % 2
        if is_odd:
            return _known_sign(base)
        if exponent.is_numeric():
            return 1
    if name in ("mul_vararg", "add_vararg"):
        signs = [_known_sign(operand) for operand in operands]
        if name == "mul_vararg" and None not in signs:
            return prod(signs)
        if name == "add_vararg" and set(signs) in ({1}, {-1}):
            return signs[0]
    formal, angles = masked(expression, lambda part: operator_name(part) == "arccos")
    if len(angles) == 1 and set(formal.variables()) == set(angles):
        # A linear function of an arccosine lies between its values at 0 and pi.
        (angle,) = angles
        is_linear = not formal.derivative(angle).has(angle)
        ends = {real_sign(formal.subs({angle: end})) for end in (0, pi) if is_linear} - {0}
        if len(ends) == 1:
            return ends.pop()
    if assumptions(*expression.variables()):
        with seed(0):
            for sign in (1, -1):
                if sign * expression >= 0:
                    return sign
    return None


def known_sign(expression: Expression) -> int | None:
    """Return the sign 1, -1 or 0 that an expression has for all values of its variables, or ``None``."""
    if expression.is_infinity():
        return 1 if expression.is_positive_infinity() else -1
    if is_zero(expression):
        return 0
    return _known_sign(expression) or _known_sign(collected(expression))


def strict_sign(expression: Expression) -> int | None:
    """Return the sign if it is known to hold without any exception, and else ``None``."""
    sign = known_sign(expression)
    if not sign or not expression.variables():
        return sign
    with seed(0):
        return sign if sign * expression > 0 else None


def sign_of(expression: Expression) -> Expression:
    """Return the sign as a number if it is known, and else as ``sgn`` of the factors whose sign is not."""
    sign = known_sign(expression)
    if sign is not None:
        return SR(sign)
    factored = collected(expression)
    factors = factored.operands() if operator_name(factored) == "mul_vararg" else [factored]
    return prod(_known_sign(factor) or sgn(factor) for factor in factors)


def step(expression: Expression) -> Expression:
    """Return ``heaviside(expression)``, as a number if the sign is known."""
    sign = known_sign(expression)
    return SR(int(sign > 0)) if sign else heaviside(expression)


class Range(NamedTuple):
    """The range of a variable. Its ends may be infinite, and may depend on other variables."""

    variable: Expression
    lower: Expression
    upper: Expression

    def indicator(self) -> Expression:
        """Return the function that is 1 in the range and 0 outside; if the ends are in the wrong order, it is -1."""
        return step(self.variable - self.lower) - step(self.variable - self.upper)

    def widened(self) -> Range:
        """Return a range with constant ends that holds this one in its interior, and is finite if this one is."""
        if self.lower.variables() or self.upper.variables():
            return Range(self.variable, SR(-Infinity), SR(Infinity))
        lower, upper = sorted((self.lower, self.upper), key=float)
        return Range(self.variable, lower - 1, upper + 1)

    def facts(self) -> list[Expression]:
        """Return the inequalities that hold in the range, if the order of its ends is known."""
        sign = known_sign(self.upper - self.lower)
        if not sign:
            return []
        lower, upper = (self.lower, self.upper) if sign > 0 else (self.upper, self.lower)
        distances = [self.variable - lower, upper - self.variable]
        return [distance > 0 for distance in distances if not distance.is_infinity()]
