"""
The values of a symbolic expression at generic points, in ball arithmetic

The points are fixed, so no random numbers are drawn, and they meet the user's assumptions. A ball that excludes zero
proves that the expression is not zero.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from sage_uosp._core.numbers.rings import gaussian_field

#: The precision of a first look at a value.
QUICK_BITS = 64


def _generic_value(variable: Expression, n: int, factor: RingElement) -> RingElement:
    """Return a value for the ``n``-th variable: ``factor`` times an arbitrary fraction, moved into its domain."""
    value = factor * QQ((1009 + 97 * n**3, 1013 + n))
    if variable.is_real() or variable.is_integer():
        value = value.real()
        if variable.is_positive():
            value = abs(value)
    if variable.is_integer():
        return (11 * value).round()
    return value


def _generic_points(expression: Expression) -> Iterator[dict[Expression, RingElement]]:
    """Yield positive, negative, mixed and complex values of the variables, as far as they meet the assumptions."""
    from sage.symbolic.assumptions import assumptions

    variables = expression.variables()
    if not variables:
        yield {}
        return
    relations = []
    for fact in assumptions(*variables):
        if isinstance(fact, Expression):
            relations.append(fact)
        elif str(fact).split()[-1] not in ("real", "complex", "integer"):
            return  # No point is sure to meet a declaration such as "x is even".

    # The n-th variable gets the factor scale * ratio^n.
    for scale, ratio in ((1, 1), (-3, 1), (QQ((1, 7)), -1), (gaussian_field()([-2, 5]), 1)):
        point = {x: _generic_value(x, n, scale * ratio**n) for n, x in enumerate(variables)}
        if all(relation.subs(point) for relation in relations):
            yield point


def generic_balls(expression: Expression, bits: int) -> Iterator[RingElement]:
    """Yield the values at generic points, where ball arithmetic has them."""
    for point in _generic_points(expression):
        with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError, AttributeError):
            yield ComplexBallField(bits)(expression.subs(point))


def has_nonzero_value(expression: Expression) -> bool:
    """Return whether a quick look at one point shows that ``expression`` is not zero."""
    ball = next(generic_balls(expression, QUICK_BITS), None)
    return ball is not None and not ball.contains_zero()
