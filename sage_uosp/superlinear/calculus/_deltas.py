r"""
Integrals of delta functions and their derivatives

At a simple zero `r` of `g`, the integral of `c(x) \delta^{(k)}(g(x))` is the value of `(-D)^k (c / |g'|)`, where
`D = (1 / g') \, d/dx`. The sum over `k` is a distribution at `r`, which its moments, the integrals against the powers
of `x - r`, determine. If `c` has a step at `r`, each side gives such a distribution, and they must be equal.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from sage.functions.generalized import dirac_delta
from sage.structure.element import Expression
from sage.symbolic.ring import SR

from sage_uosp._core.numbers.symbolic_normal_form import (
    collected,
    delta_order,
    is_jump,
    is_zero,
    jump_value,
    masked,
    operator_name,
    rewritten,
)
from sage_uosp._core.numbers.taylor import value_at
from sage_uosp.superlinear.calculus._signs import Range, known_sign, sign_of, step, strict_sign
from sage_uosp.superlinear.calculus._singularities import check_regular, check_smooth_surface
from sage_uosp.superlinear.calculus._zeros import real_zeros

#: The coefficient of each derivative of a delta function, by its order.
Orders = dict[int, Expression]


def _vanishes(expression: Expression) -> bool:
    """Return whether ``expression`` is zero whatever values its step and delta functions have."""
    formal, _ = masked(expression, is_jump)
    return is_zero(formal)


def _is_linear(argument: Expression, some: Sequence[Expression], variables: Sequence[Expression]) -> bool:
    """Return whether the derivatives of ``argument`` by ``some`` of the variables depend on none of them."""
    return not any(argument.derivative(x).has(y) for x in some for y in variables)


def split(integrand: Expression, variables: Sequence[Expression]) -> tuple[Expression, list[tuple[Expression, Orders]]]:
    """Return the terms without a delta function of the variables, and the others by the argument of their simplest."""
    rest, deltas = masked(integrand, lambda part: delta_order(part) is not None and any(map(part.has, variables)))
    groups = []
    by_curvature = sorted(deltas, key=lambda symbol: not _is_linear(deltas[symbol].operands()[0], variables, variables))
    remaining = {symbol: deltas[symbol] for symbol in by_curvature}
    while remaining:
        (argument,) = next(iter(remaining.values())).operands()
        symbols = [s for s, delta in remaining.items() if argument.is_trivially_equal(delta.operands()[0])]
        orders: Orders = {}
        for symbol in symbols:
            coefficient = rest.derivative(symbol)
            if not all(_vanishes(coefficient.derivative(other)) for other in symbols):
                raise ValueError(f"the integrand is not linear in {dirac_delta(argument)!s:.60}, so it has no value")
            coefficient = coefficient.subs(dict.fromkeys(symbols, 0))
            if not _vanishes(coefficient):
                orders[delta_order(deltas[symbol]) or 0] = coefficient.subs(deltas)
            del remaining[symbol]
        rest = rest.subs(dict.fromkeys(symbols, 0))
        if orders:
            groups.append((argument, orders))
    return rest, groups


def _without_derivatives(argument: Expression, orders: Orders, variables: Sequence[Expression]) -> Expression:
    r"""
    Return the coefficient of `\delta(g)` that has the same integral over all of space.

    With `v = \nabla g / |\nabla g|^2`, partial integration turns `c \delta^{(k)}(g)` into
    `-\operatorname{div}(c v) \delta^{(k-1)}(g)`. Along one variable, it would diverge where the surface is tangent.
    """
    gradient = [argument.derivative(x) for x in variables]
    squared_length = sum(slope**2 for slope in gradient)
    total = SR(0)
    for k in range(max(orders), 0, -1):
        total += orders.get(k, 0)
        total = -sum((total * slope / squared_length).derivative(x) for x, slope in zip(variables, gradient))
    return total + orders.get(0, 0)


def _sign_beside(argument: Expression, x: Expression, root: Expression, side: int) -> Expression:
    """Return the sign of ``argument`` just right (``side = 1``) or left of its zero, from its first Taylor term."""
    sign = 1
    while not argument.is_trivial_zero() and is_zero(value_at(argument, {x: root})):
        argument = argument.derivative(x)
        sign *= side
    return sign * sign_of(value_at(argument, {x: root}))


def _branch(c: Expression, x: Expression, root: Expression, side: int) -> Expression:
    """Return ``c`` on one side of the root, where its steps are constant unless their place depends on a parameter."""

    def value(part: Expression) -> object:
        if not is_jump(part) or not part.has(x):
            return None
        (argument,) = part.operands()
        sign = strict_sign(value_at(argument, {x: root}))
        if sign is None:
            return None
        if sign:
            return jump_value(part, sign)
        if delta_order(part) is not None:
            raise ValueError(f"two delta functions meet at {x} = {root!s:.60}, where their product has no value")
        return (1 + _sign_beside(argument, x, root, side)) / 2

    return rewritten(c, value)


def _value(c: Expression, x: Expression, root: Expression) -> Expression:
    r"""Return the value at the root, or 0 if ``c`` tends to it from both sides, as `x \log x` does."""
    try:
        return value_at(c, {x: root})
    except ZeroDivisionError:
        formal, _ = masked(c, is_jump)
        with suppress(ValueError, RuntimeError):  # Maxima may ask for the sign of a parameter.
            if all(formal.limit(dir=side, **{str(x): root}).is_trivial_zero() for side in "+-"):
                return SR(0)
        raise


def _moment(argument: Expression, orders: Orders, x: Expression, root: Expression, power: int) -> Expression:
    """Return the integral against ``(x - root)^power`` around a simple zero of the argument."""
    slope = argument.derivative(x)
    total = SR(0)
    for k, c in orders.items():
        term = c * (x - root) ** power / slope
        for _ in range(k):
            _value(term, x, root)  # A lower derivative that has no value would be a pole or a kink.
            term = -term.derivative(x) / slope
        total += _value(term, x, root)
    return total * sign_of(value_at(slope, {x: root}))


def _vanishes_to_order(c: Expression, x: Expression, root: Expression, order: int) -> bool:
    """Return whether the Taylor series of ``c`` at the root has no term of a degree below ``order``."""
    return all(_vanishes(_value(c.derivative(x, n) if n else c, x, root)) for n in range(order))


def _at_root(argument: Expression, orders: Orders, x: Expression, root: Expression, multiplicity: int) -> Expression:
    """Return the integral around one zero of the argument, or refuse it if it depends on the shape of the delta."""
    right, left = ({k: _branch(c, x, root, side) for k, c in orders.items()} for side in (1, -1))
    if multiplicity > 1:
        # For a delta function of the width w, the integral of x^n against the k-th derivative at x^m is of the order
        # w^((n + 1)/m - k - 1).
        if all(_vanishes_to_order(c, x, root, multiplicity * (k + 1)) for k, c in [*right.items(), *left.items()]):
            return SR(0)
        raise ValueError(
            f"{argument!s:.60} has a multiple zero at {x} = {root!s:.60}, where its delta function has no value: "
            "take it for a new variable"
        )
    jump = {k: right[k] - left[k] for k in orders}
    if not all(_vanishes(_moment(argument, jump, x, root, power)) for power in range(max(orders) + 1)):
        raise ValueError(
            f"a delta function at {x} = {root!s:.60} meets an end of the range or a step, so the integral has no "
            "unique value: if one step function bounds the domain there, let the range go past it, as (-oo, oo) does"
        )
    return _moment(argument, right, x, root, 0)


def _plain_form(part: Expression) -> Expression | None:
    """Return a number for a step that is constant almost everywhere, and `-f(u)` for a sine `f(-u)`."""
    name = operator_name(part)
    if name == "heaviside":
        return step(*part.operands())
    if name == "sgn":
        return sign_of(*part.operands())
    if name in ("sin", "sinh") and known_sign(*part.operands()) == -1:
        return -part.operator()(-part.operands()[0])
    return None


def _sum_over_zeros(argument: Expression, span: Range, at_root: Callable[[Expression, int], Expression]) -> Expression:
    """Return the sum of ``at_root(root, multiplicity)`` over the zeros of the argument."""
    total = SR(0)
    for weight, _, roots in real_zeros(argument, span):
        for root, multiplicity in roots:
            try:
                total += weight * at_root(root, multiplicity) if multiplicity > 0 else 0
            except ZeroDivisionError:
                raise ValueError(
                    f"the factor of a delta function is singular at {span.variable} = {root!s:.60}, so the integral "
                    "has no unique value: keep the delta function away from there by a small parameter"
                ) from None
    return total


def without_delta(
    argument: Expression, orders: Orders, ranges: Sequence[Range]
) -> Iterator[tuple[Expression, list[Range]]]:
    """Yield simpler integrands with their ranges, whose integrals add up to that of one delta and its derivatives."""
    variables = [span.variable for span in ranges if argument.has(span.variable)]
    linear = [x for x in variables if _is_linear(argument, [x], variables)]
    x = (linear or variables)[0]
    is_curved = len(variables) > 1 and not linear
    if is_curved:
        check_smooth_surface(argument, variables)
    needs_gradient = is_curved and max(orders) > 0

    # The ends of a range become steps in the integrand if they would be differentiated or substituted.
    moving = variables if needs_gradient else [x]
    wide_ranges = []
    for span in ranges:
        if any(part.has(y) for part in span for y in moving):
            orders = {k: c * span.indicator() for k, c in orders.items()}
            span = span.widened()
        wide_ranges.append(span)
    (chosen,) = (span for span in wide_ranges if span.variable.is_trivially_equal(x))
    others = [span for span in wide_ranges if span is not chosen]

    given = list(orders.values())
    if needs_gradient:
        c = _without_derivatives(argument, orders, variables)
        inside, _ = split(c, variables)
        yield (c - inside) * dirac_delta(argument), wide_ranges  # These terms lie on a step.
        orders = {0: inside}

    def at_root(root: Expression, multiplicity: int) -> Expression:
        for c in given:
            check_regular(c, x, root, others)
        return collected(rewritten(_at_root(argument, orders, x, root, multiplicity), _plain_form))

    yield _sum_over_zeros(argument, chosen, at_root), others
