"""
Integrals over one variable without step and delta functions
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

import numpy as np
from sage.arith.misc import gcd
from sage.calculus.calculus import maxima
from sage.ext.fast_callable import fast_callable
from sage.rings.complex_double import CDF
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.element import Expression
from sage.symbolic.integration.integral import available_integrators
from sage.symbolic.ring import SR
from scipy.integrate import quad

from sage_uosp._core.numbers.generic_points import real_point
from sage_uosp._core.numbers.symbolic_normal_form import is_jump, is_zero, masked, operator_name, rewritten
from sage_uosp._core.numbers.user_input import subexpressions, unwrapped
from sage_uosp._core.support.caller import warn_at_caller
from sage_uosp.superlinear.calculus._coefficients import is_defined
from sage_uosp.superlinear.calculus._gaussian import gaussian_integral
from sage_uosp.superlinear.calculus._signs import Range

#: An answer must agree with the quadrature to this share of the integral of the absolute value.
_TOLERANCE = 1e-6
#: Beyond this distance from the origin, a value that doubles cannot compute, such as 0 times infinity, counts as zero.
_FAR = 100
#: Maxima is told the place of an algebraic number to this distance.
_NEAR = QQ((1, 10**6))
#: What Sage raises when an expression has no numerical value.
_NO_VALUE = (TypeError, ValueError, ArithmeticError, NotImplementedError, AttributeError, RuntimeError)


@contextmanager
def _maxima_assuming(facts: Sequence[Expression]) -> Iterator[None]:
    """Tell Maxima some inequalities for a while. Sage's ``assuming`` would also forget the user's own afterwards."""
    added = []
    try:
        for fact in facts:
            answer = str(maxima.assume(fact))
            if not any(word in answer for word in ("redundant", "inconsistent", "meaningless")):
                added.append(fact)
        yield
    finally:
        for fact in added:
            maxima.forget(fact)


def _cuts(lower: float, upper: float) -> list[float]:
    """Return the ends and many points between them, at all scales, so that a quadrature misses no narrow peak."""
    sizes = np.geomspace(1e-6, 1e5, 250)
    evenly = np.linspace(lower, upper, 100) if math.isfinite(upper - lower) else sizes
    inner = {t for t in (*sizes, *-sizes, *evenly) if min(lower, upper) < t < max(lower, upper)}
    return [lower, *sorted(inner, reverse=lower > upper), upper]


def _quadrature(function: Callable[[float], complex], cuts: Sequence[float]) -> tuple[complex, float]:
    """Return the integral and its tolerance. Unless it converges absolutely, raise an ``ArithmeticError``."""

    def integral(part: Callable[[float], float], absolute: float, relative: float) -> float:
        total = 0.0
        for start, stop in zip(cuts, cuts[1:]):
            value, _, _, *trouble = quad(part, start, stop, epsabs=absolute, epsrel=relative, limit=200, full_output=1)
            if trouble or not math.isfinite(value):
                raise ArithmeticError("the quadrature does not converge")
            total += value
        return total

    tolerance = _TOLERANCE * abs(integral(lambda t: abs(function(t)), 1e-200, 1e-4))
    goal = tolerance / (10 * len(cuts))
    real = integral(lambda t: function(t).real, goal, 1e-10)
    imaginary = integral(lambda t: function(t).imag, goal, 1e-10)
    return complex(real, imaginary), tolerance


def _agrees_at(integrand: Expression, span: Range, answer: Expression) -> bool:
    """Return whether a quadrature confirms an answer without parameters. A quick one that does not is refined."""
    compiled = fast_callable(integrand, vars=[span.variable], domain=CDF)
    claimed = complex(answer.n(200))

    def function(t: float) -> complex:
        value = complex(compiled(t))
        return 0 if abs(t) > _FAR and not cmath.isfinite(value) else value

    def is_confirmed(cuts: Sequence[float]) -> bool:
        value, tolerance = _quadrature(function, cuts)
        return abs(claimed - value) <= tolerance

    ends = float(span.lower), float(span.upper)
    if is_confirmed(ends):
        return True
    try:
        return is_confirmed(_cuts(*ends))
    except ArithmeticError:
        return False


def _agrees(integrand: Expression, span: Range, answer: Expression, facts: Sequence[Expression]) -> bool | None:
    """Return whether quadratures confirm ``answer`` at two generic points, or ``None`` if none converges."""
    parameters = list({y for part in (integrand, *span, answer) for y in part.variables()} - {span.variable})
    verdicts = []
    for sign in (1, -1) if parameters else (1,):
        point = real_point(parameters, facts, sign)
        if point is None:
            continue
        point.pop(span.variable, None)
        with suppress(*_NO_VALUE):
            its_span = Range(*(end.subs(point) for end in span))
            verdicts.append(_agrees_at(integrand.subs(point), its_span, answer.subs(point)))
    return all(verdicts) if verdicts else None


def _is_unevaluated(answer: Expression) -> bool:
    return any(operator_name(part) in ("integrate", "limit") for part in subexpressions(answer))


def _with_primitive_radicand(part: Expression) -> Expression | None:
    """Take the rational content out of a root. An older Maxima leaves it in, and then fails to cancel equal roots."""
    if operator_name(part) != "pow" or part.operands()[1].is_integer() or not part.variables():
        return None
    base, exponent = part.operands()
    if operator_name(base) != "add_vararg":
        return None
    with suppress(TypeError, ValueError, NotImplementedError):
        content = gcd(base.polynomial(QQ).coefficients())
        return SR(content) ** exponent * (base / content) ** exponent
    return None


class Integrator(NamedTuple):
    """The program that Sage is to ask for an integral, and whether its answers are checked."""

    algorithm: str
    check: bool

    @classmethod
    def read(cls, algorithm: str, check: bool) -> Integrator:
        """Return the integrator that a user asks for."""
        if algorithm not in available_integrators:
            raise ValueError(f"the algorithm must be one of {', '.join(available_integrators)}, not {algorithm!r}")
        return cls(algorithm, bool(check))

    def _answer(self, integrand: Expression, *variable: Expression) -> Expression:
        """Return what the program makes of an integral. It must be finite."""
        try:
            answer = SR(integrand.integral(*variable, algorithm=self.algorithm))
        except (ValueError, RuntimeError) as error:
            raise ValueError(f"the integral of {integrand!s:.80} over {variable[0]} fails: {error}") from None
        if _is_unevaluated(answer):
            return answer
        if not is_defined(answer):
            raise ValueError(f"the integral of {integrand!s:.80} over {variable[0]} is divergent")
        return rewritten(answer, _with_primitive_radicand)

    def _judged(self, subject: str, answer: Expression, agrees: Callable[[], bool | None]) -> Expression:
        """Return the program's answer, with a warning unless it is evaluated and confirmed. A wrong one is refused."""
        if _is_unevaluated(answer):
            warn_at_caller(f"{subject} is left unevaluated, and may diverge")
            return answer
        verdict = agrees() if self.check else True
        if verdict is None:
            warn_at_caller(f"{subject} is {self.algorithm}'s answer, which could not be checked numerically")
        elif not verdict:
            raise ValueError(
                f"{self.algorithm} gives {answer!s:.80} for {subject}, which a numerical check contradicts: "
                "try another algorithm, such as 'sympy', or assumptions on the parameters; check=False accepts it"
            )
        return answer

    def definite(self, integrand: Expression, span: Range, facts: Sequence[Expression]) -> Expression:
        """Return the integral over a range, for values of the parameters that meet the inequalities ``facts``."""
        x, lower, upper = span
        integrand, jumps = masked(integrand, is_jump)
        if is_zero(integrand):
            return SR(0)
        if lower.is_negative_infinity() and upper.is_positive_infinity():
            answer = gaussian_integral(integrand, x)
            if answer is not None:
                return answer.subs(jumps)
        if integrand.is_polynomial(x) and not lower.is_infinity() and not upper.is_infinity():
            terms = integrand.expand().coefficients(x)
            return SR(sum(c * (upper ** (n + 1) - lower ** (n + 1)) / (n + 1) for c, n in terms)).subs(jumps)
        # Maxima has no algebraic numbers. Such an end is a symbol for it, which lies between two close fractions.
        algebraic = {SR.symbol(): end for end in (lower, upper) if unwrapped(end).parent() is QQbar}
        ends = [next((y for y, value in algebraic.items() if value is end), end) for end in (lower, upper)]
        bounds = [sign * (y - QQ(RDF(end))) < _NEAR for y, end in algebraic.items() for sign in (1, -1)]
        with _maxima_assuming([*facts, *bounds]):
            answer = self._answer(integrand, x, *ends).subs(algebraic)
        subject = f"the integral of {integrand!s:.80} over {x} from {lower} to {upper}"
        return self._judged(subject, answer, lambda: _agrees(integrand, span, answer, facts)).subs(jumps)

    def antiderivative(self, integrand: Expression, x: Expression) -> Expression:
        """Return an antiderivative. It is checked by its derivative at a generic point."""
        integrand, jumps = masked(integrand, is_jump)
        answer = self._answer(integrand, x)

        def agrees() -> bool | None:
            error = answer.derivative(x) - integrand
            point = real_point(list({*error.variables(), *integrand.variables()}), [], 1)
            try:
                return bool(abs(error.subs(point).n(200)) <= _TOLERANCE * abs(integrand.subs(point).n(200)))
            except _NO_VALUE:
                return error.is_trivial_zero() or None

        return self._judged(f"the antiderivative of {integrand!s:.80}", answer, agrees).subs(jumps)
