"""
Integrals over one variable of expressions with step functions
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage.functions.generalized import heaviside
from sage.structure.element import Expression
from sage.symbolic.ring import SR

from sage_uosp._core.numbers.symbolic_normal_form import STEPS, is_jump, operator_name, rewritten
from sage_uosp._core.numbers.user_input import subexpressions
from sage_uosp.superlinear.calculus._signs import Range, is_real, known_sign, step, without_conjugates
from sage_uosp.superlinear.calculus._zeros import sign_in_steps


class Piece(NamedTuple):
    """An ``integrand`` without steps on a part ``span`` of a range. It counts if each of ``conditions`` is positive."""

    integrand: Expression
    span: Range
    conditions: list[Expression]


def _is_step(part: Expression) -> bool:
    return operator_name(part) == "heaviside"


def _unnested(jump: Expression) -> Expression:
    """Return a step or delta function as a sum over the values of the steps in its argument."""
    inner = next(filter(_is_step, subexpressions(*jump.operands())), None) if is_jump(jump) else None
    if inner is None:
        return jump
    return inner * _unnested(jump.subs({inner: 1})) + (1 - inner) * _unnested(jump.subs({inner: 0}))


def in_heaviside(expression: Expression, variables: list[Expression]) -> Expression:
    """Return ``expression`` with its signs, absolute values and unit steps in these real variables as ``heaviside``."""

    def rule(part: Expression) -> Expression | None:
        name = operator_name(part)
        if not (is_jump(part) or name == "abs") or not any(map(part.has, variables)):
            return None
        (argument,) = part.operands()
        if name == "abs":
            return argument * (2 * _unnested(step(argument)) - 1) if is_real(argument) else None
        if name in STEPS:
            return STEPS[name] + (1 - STEPS[name]) * _unnested(heaviside(argument))
        return _unnested(part)

    return rewritten(without_conjugates(expression, variables), rule)


def _cut(integrand: Expression, span: Range, conditions: list[Expression]) -> Iterator[Piece]:
    """Yield the pieces of an integrand whose steps in `x` are all `H(x - r)`, on a range whose ends are in order."""
    x, lower, upper = span
    if integrand.is_trivial_zero():
        return
    jump = next((part for part in subexpressions(integrand) if _is_step(part) and part.has(x)), None)
    if jump is None:
        yield Piece(integrand, span, conditions)
        return
    root = -jump.operands()[0].subs({x: 0})
    left = integrand.subs({jump: 0})
    right = integrand.subs({jump: 1})
    # Each place of the root has the distances that are then positive, and the parts of the range with their integrands.
    places: list[tuple[list[Expression], list[tuple[Expression, Range]]]]
    if known_sign(root - lower) == 0:
        places = [([], [(right, span)])]
    elif known_sign(upper - root) == 0:
        places = [([], [(left, span)])]
    else:
        places = [
            ([lower - root], [(right, span)]),
            ([root - upper], [(left, span)]),
            ([root - lower, upper - root], [(left, Range(x, lower, root)), (right, Range(x, root, upper))]),
        ]
    for distances, parts in places:
        signs = [_sign_if(conditions, distance) for distance in distances]
        if -1 in signs:
            continue
        new_conditions = [distance for distance, sign in zip(distances, signs) if sign is None]
        for part, part_span in parts:
            yield from _cut(part, part_span, conditions + new_conditions)


def _sign_if(conditions: list[Expression], distance: Expression) -> int | None:
    """Return the sign of ``distance`` if it is known, or follows from one of the positive ``conditions``."""
    sign = known_sign(distance)
    if sign is not None:
        return sign
    for condition in conditions:
        for sign in (1, -1):
            if known_sign(distance - sign * condition) in (0, sign):
                return sign
    return None


def _by_conditions(piece: Piece) -> Iterator[Piece]:
    """Yield a piece for both values of each step in the parameters, where the integrand is not zero."""
    integrand, span, conditions = piece
    if integrand.is_trivial_zero():
        return
    steps = filter(_is_step, subexpressions(integrand))
    jump = next((part for part in steps if known_sign(*part.operands()) != 0), None)
    if jump is None:
        yield piece
        return
    (argument,) = jump.operands()
    known = _sign_if(conditions, argument)
    for sign in (1, -1) if known is None else (known,):
        new_conditions = [sign * argument] if known is None else []
        yield from _by_conditions(Piece(integrand.subs({jump: SR(int(sign > 0))}), span, conditions + new_conditions))


def pieces(integrand: Expression, span: Range) -> list[Piece]:
    """Return pieces without a step, whose integrals add up to that of ``integrand`` over the range."""
    x = span.variable
    has_steps = any(_is_step(part) and part.has(x) for part in subexpressions(integrand))
    if has_steps and known_sign(span.upper - span.lower) != 1:
        integrand *= span.indicator()
        span = span.widened()

    def linear_steps(part: Expression) -> Expression | None:
        return (1 + sign_in_steps(part.operands()[0], span)) / 2 if _is_step(part) and part.has(x) else None

    integrand = rewritten(integrand, linear_steps)
    return [part for piece in _cut(integrand, span, []) for part in _by_conditions(piece)]
