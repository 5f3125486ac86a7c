"""
Integrals over even and odd variables together
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression
from sage.structure.parent import Parent
from sage.symbolic.assumptions import assumptions
from sage.symbolic.ring import SR

from sage_uosp._core.numbers.symbolic_normal_form import is_jump, tidy, with_constant_jumps
from sage_uosp._core.numbers.user_input import subexpressions
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.superlinear.calculus._coefficients import FloatsAsFractions, as_symbolic, on_coefficients
from sage_uosp.superlinear.calculus._deltas import split, without_delta
from sage_uosp.superlinear.calculus._derivatives import even_variable
from sage_uosp.superlinear.calculus._ordinary import Integrator
from sage_uosp.superlinear.calculus._signs import Range, is_real, read_end, sign_of, step
from sage_uosp.superlinear.calculus._steps import in_heaviside, pieces


def _read_range(given: Sequence[object], algebra: Parent) -> Range:
    """Return a range that is given as ``(x, lower, upper)``."""
    variable = even_variable(given[0], algebra) if len(given) == 3 else None
    if variable is None:
        raise ValueError(f"a range must be (x, lower, upper) with an even variable x, not {tuple(given)!s:.60}")
    lower, upper = (read_end(end, f"an end of the range of {variable}") for end in given[1:])
    if not all(end.is_infinity() or is_real(end) for end in (lower, upper)):
        raise ValueError(f"the ends of the range of {variable} must be real, not {lower} and {upper}")
    return Range(as_symbolic(variable), lower, upper)


def _is_odd_variable(value: object) -> bool:
    """Return whether an argument is meant for a generator: it is a name, or a Grassmann element that is not even."""
    return isinstance(value, str) or (isinstance(value, GrassmannNumber) and not value.is_even())


def _read_variables(algebra: Parent, arguments: Sequence[Any]) -> tuple[list[object], list[Range], list[Expression]]:
    """Return the generators, the ranges, and the even variables without a range."""
    if not arguments:
        raise TypeError("the integral needs a generator, an even variable or a range (x, lower, upper)")
    generators: list[object] = []
    ranges = []
    indefinite = []
    remaining = list(arguments)
    while remaining:
        argument = remaining.pop(0)
        if isinstance(argument, (list, tuple)):
            if all(map(_is_odd_variable, argument)):
                generators += argument
            else:
                ranges.append(_read_range(argument, algebra))
            continue
        variable = even_variable(argument, algebra)
        if variable is None:
            algebra.one()._index(argument)  # This refuses what is no generator.
            generators.append(argument)
        elif remaining and not isinstance(remaining[0], (list, tuple)) and not _is_odd_variable(remaining[0]):
            # As in Sage, what follows an even variable is its range.
            ranges.append(_read_range([variable, *remaining[:2]], algebra))
            del remaining[:2]
        else:
            indefinite.append(as_symbolic(variable))
    return generators, ranges, indefinite


def _inequalities(x: Expression) -> list[Expression]:
    """Return the assumptions on ``x`` that are relations."""
    return [fact for fact in assumptions(x) if isinstance(fact, Expression)]


def _check_ranges(ranges: Sequence[Range]) -> None:
    """Refuse ranges that are not nested, and one that leaves the assumptions under which Sage has simplified."""
    for n, (x, lower, upper) in enumerate(ranges):
        if any(part.has(x) for outer in ranges[n + 1 :] for part in outer):
            raise ValueError(f"{x} is integrated before a range that has it: put the innermost range first")
        if lower.variables() or upper.variables():
            continue
        ends = [end if not end.is_infinity() else sign_of(end) * 10**100 for end in (lower, upper)]
        inner_points = [end + (other - end) * QQ((1, 10**200)) for end, other in (ends, ends[::-1])]
        for fact in _inequalities(x):
            if len(fact.variables()) == 1 and not all(fact.subs({x: point}) for point in inner_points):
                raise ValueError(
                    f"the range of {x} from {lower} to {upper} contradicts the assumption {fact}, with which Sage may "
                    "have simplified the integrand: forget it, and build the integrand again"
                )


def _iterated(integrand: Expression, ranges: Sequence[Range], integrator: Integrator) -> Expression:
    """Return the integral over ``ranges``, of which the first is the innermost."""
    if not ranges or integrand.is_trivial_zero():
        return with_constant_jumps(integrand)
    variables = [span.variable for span in ranges]
    regular, groups = split(in_heaviside(integrand, variables), variables)
    total = SR(0)
    for argument, orders in groups:
        for simpler, its_ranges in without_delta(argument, orders, ranges):
            total += _iterated(simpler, its_ranges, integrator)

    innermost, *others = ranges
    outer_facts = [fact for span in others for fact in span.facts()]
    inner = SR(0)
    for part, span, conditions in pieces(regular, innermost):
        facts = outer_facts + [condition > 0 for condition in conditions]
        inner += prod(map(step, conditions)) * integrator.definite(part, span, facts)
    return total + _iterated(inner, others, integrator)


def _antiderivative(integrand: Expression, x: Expression, integrator: Integrator) -> Expression:
    """Return an antiderivative. With steps it is the integral from 0, and for a delta function from minus infinity."""
    integrand = in_heaviside(integrand, [x])
    if not any(is_jump(part) and part.has(x) for part in subexpressions(integrand)):
        return integrator.antiderivative(integrand, x)
    t = SR.symbol()
    integrand = integrand.subs({x: t})
    regular, _ = split(integrand, [t])
    singular = _iterated(integrand - regular, [Range(t, SR(-Infinity), x)], integrator)
    return singular + _iterated(regular, [Range(t, SR(0), x)], integrator)


def integral(element: Element, arguments: Sequence[object], algorithm: str, check: bool) -> Element:
    """Return the integral of a Grassmann element. The odd variables go first, so that what they kill cannot diverge."""
    integrator = Integrator.read(algorithm, check)
    generators, ranges, indefinite = _read_variables(element.parent(), arguments)
    _check_ranges(ranges)
    element = element.berezin_integral(generators)
    if not ranges and not indefinite:
        return element

    # Under an assumption such as x > 0, Sage would drop the step at the end of a range.
    free = {span.variable: SR.symbol(f"{span.variable}_") for span in ranges if _inequalities(span.variable)}

    def even_integral(c: Expression) -> Expression:
        floats = FloatsAsFractions()
        exact_ranges = [Range(*(floats.exact(part).subs(free) for part in span)) for span in ranges]
        if any(span.lower.is_trivially_equal(span.upper) for span in exact_ranges):
            return SR(0)
        value = _iterated(floats.exact(c).subs(free), exact_ranges, integrator)
        for x in indefinite:
            value = _antiderivative(value, x, integrator)
        return floats.rounded(tidy(value))

    return on_coefficients(element, even_integral)
