"""
Singular points on the support of a delta function

They lie at special values of the other variables. An integral over one variable, for generic values of the others,
would not see them, although they may carry all of the integral.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce

from sage.structure.element import Expression

from sage_uosp._core.numbers.symbolic_normal_form import (
    AtomPolynomials,
    is_jump,
    is_zero,
    jump_value,
    masked,
    operator_name,
)
from sage_uosp._core.numbers.taylor import value_at
from sage_uosp._core.numbers.user_input import subexpressions
from sage_uosp.superlinear.calculus._signs import Range, is_real, known_sign, real_and_imaginary, strict_sign
from sage_uosp.superlinear.calculus._zeros import real_zeros
from sage_uosp.superlinear.substitution import _NOT_ANALYTIC


def check_smooth_surface(argument: Expression, variables: Sequence[Expression]) -> None:
    """Refuse an argument that vanishes together with its gradient. Taking one variable at a time would miss that."""
    reading = AtomPolynomials([argument, *(argument.derivative(x) ** 2 for x in variables)])
    ring = reading.polynomials
    ideal = ring.ideal([reading.parts(value)[0] for value in reading.values])
    varying = [ring.gen(n) for n, atom in enumerate(reading.atoms) if any(map(atom.has, variables))]
    conditions = ideal.elimination_ideal(varying).gens()
    if all(is_zero(reading.expression(reading.field(condition))) for condition in conditions):
        raise ValueError(
            f"{argument!s:.60} may vanish together with its gradient, where its delta function has no unique value: "
            "take it for a new variable"
        )


def _is_absent(c: Expression, *points: dict[Expression, Expression]) -> bool:
    """Return whether its step and delta functions make ``c`` vanish near the place that these substitutions give."""
    formal, jumps = masked(c, is_jump)
    values = {}
    for symbol, jump in jumps.items():
        with suppress(ZeroDivisionError):
            sign = strict_sign(reduce(value_at, points, jump.operands()[0]))
            if sign:
                values[symbol] = jump_value(jump, sign)
    return is_zero(formal.subs(values))


def _possible_zeros(expression: Expression, ranges: Sequence[Range]) -> list[dict[Expression, Expression]]:
    """Return the places in the closed ranges where ``expression`` may vanish. An empty one stands for anywhere."""
    if not is_real(expression):
        real, imaginary = (_possible_zeros(part, ranges) for part in real_and_imaginary(expression))
        return real if imaginary else []
    spans = [span for span in ranges if expression.has(span.variable)]
    if not spans:
        return [{}] if is_zero(expression) else []
    if len(spans) > 1:
        return [] if strict_sign(expression) else [{}]
    (span,) = spans
    try:
        roots = [root for zeros in real_zeros(expression, span) for root, m in zeros.roots if m > 0]
    except ValueError:
        return [] if strict_sign(expression) else [{}]
    sides = [{known_sign(root - span.lower), known_sign(root - span.upper)} for root in roots]
    return [{span.variable: root} for root, side in zip(roots, sides) if side not in ({1}, {-1})]


def check_regular(c: Expression, x: Expression, root: Expression, others: Sequence[Range]) -> None:
    """
    Refuse a coefficient that is not smooth at the root.

    A pole there for some values of the other variables raises the ``ZeroDivisionError`` that one for all values does.
    """
    if _is_absent(c, {x: root}):
        return
    for part in subexpressions(c):
        if part.has(x) and operator_name(part) in _NOT_ANALYTIC:
            raise ValueError(f"{part!s:.60} is not smooth, so it cannot stand beside a delta function")
        if not part.has(x) or operator_name(part) != "pow" or known_sign(part.operands()[1]) != -1:
            continue
        denominator = value_at(part.operands()[0], {x: root})
        if is_zero(denominator):
            continue  # This is a pole for all values, unless the numerator cancels it. The integral will show which.
        if not all(_is_absent(c, {x: root}, place) for place in _possible_zeros(denominator, others)):
            raise ZeroDivisionError
