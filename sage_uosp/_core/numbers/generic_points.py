"""
The values of a symbolic expression at generic points, in ball arithmetic

The points are fixed, so no random numbers are drawn, and they meet the user's assumptions. A ball that excludes zero
proves that the expression is not zero.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from sage_uosp._core.numbers.rings import gaussian_field

#: The precision of a first look at a value.
QUICK_BITS = 64
#: So many candidates are tried for a real point that meets some inequalities.
_CANDIDATES = 300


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


def real_point(
    variables: Sequence[Expression], facts: Sequence[Expression], sign: int
) -> dict[Expression, RingElement] | None:
    """
    Return real values that meet the assumptions and the inequalities ``facts``, or ``None`` if none are found.

    The first candidate has moderate values of this ``sign``. The later ones have any sign, and more and more sizes.
    """
    from sage.symbolic.assumptions import assumptions

    relations = [fact for fact in [*assumptions(), *facts] if isinstance(fact, Expression)]
    relations = [relation for relation in relations if not set(relation.variables()).isdisjoint(variables)]
    names = sorted({*variables, *(x for relation in relations for x in relation.variables())}, key=str)
    candidates = Random(sign)  # This sequence is fixed, and is not the user's.
    factors = [QQ(sign)] * len(names)
    for attempt in range(_CANDIDATES):
        point = {x: _generic_value(x, n % 3, factors[n] * QQ((n + 7, n + 9))) for n, x in enumerate(names)}
        with suppress(ValueError, ArithmeticError):
            if all(relation.subs(point) for relation in relations):
                return point
        spread = 4 + attempt // 4
        factors = [candidates.choice((1, -1)) * QQ((9, 8)) ** candidates.randint(-spread, spread) for _ in names]
    return None


def generic_balls(expression: Expression, bits: int) -> Iterator[RingElement]:
    """Yield the values at generic points, where ball arithmetic has them."""
    for point in _generic_points(expression):
        with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError, AttributeError):
            yield ComplexBallField(bits)(expression.subs(point))


def has_nonzero_value(expression: Expression) -> bool:
    """Return whether a quick look at one point shows that ``expression`` is not zero."""
    ball = next(generic_balls(expression, QUICK_BITS), None)
    return ball is not None and not ball.contains_zero()
