r"""
The eigenvalues at which the integrand of Itzykson and Zuber decays on a non-compact group

Take bosonic rows `i, k` with the sign `+1` in `K`, and `j, l` with the sign `-1`. Along a boost of the rapidity `t`
that takes the columns `k, l` into the rows `i, j`, the exponent is `(a_i - a_j)(b_k - b_l) \sinh^2 t` plus a constant.
In fermionic rows the supertrace gives it the other sign.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

from sage.misc.randstate import seed
from sage.structure.element import Expression

from sage_uosp._core.numbers.generic_points import QUICK_BITS, generic_balls
from sage_uosp._core.numbers.symbolic_normal_form import real_sign, tidy
from sage_uosp.integration.eigenvalues import vanishes

_ORDER_RELATIONS = (operator.lt, operator.le, operator.gt, operator.ge)


class _Difference(NamedTuple):
    """An eigenvalue in a row with the sign +1, minus one in a row with the sign -1."""

    text: str
    value: Expression
    #: The value in ball arithmetic, if it has one.
    ball: Any


def _differences(eigenvalues: Sequence[Expression], plus: int, letter: str) -> list[_Difference]:
    """Return the differences between the first ``plus`` eigenvalues and the others."""
    differences = []
    for i, j in product(range(plus), range(plus, len(eigenvalues))):
        value = eigenvalues[i] - eigenvalues[j]
        if value.variables() and vanishes(value):
            value = value.parent().zero()
        ball = None if value.variables() else next(generic_balls(value, QUICK_BITS), None)
        differences.append(_Difference(f"({letter}[{i}] - {letter}[{j}])", value, ball))
    return differences


def check_decay(a: Sequence[Expression], b: Sequence[Expression], plus: int, is_fermionic: bool) -> None:
    """Refuse exact eigenvalues of one parity, ``plus`` of them in rows with the sign +1, if a boost has no decay."""
    sign = -1 if is_fermionic else 1
    for left, right in product(_differences(a, plus, "a"), _differences(b, plus, "b")):
        if left.ball is not None and right.ball is not None and sign * (left.ball * right.ball).real() < 0:
            continue
        if _is_known_not_to_decay(sign * left.value, right.value):
            parity, wanted = ("fermionic", "positive") if is_fermionic else ("bosonic", "negative")
            raise ValueError(
                f"the Itzykson-Zuber integrand does not decay, so the integral is not defined: for the {parity} "
                f"eigenvalues a of A and b of B, the real part of {left.text}*{right.text} must be {wanted}, but this "
                f"product is {_shown(left.value * right.value)}"
            )


def _shown(value: Expression) -> str:
    """Return a value for a message. A long number, such as the fraction for a float, is rounded."""
    text = str(value)
    if len(text) > 20 and not value.variables():
        return f"about {value.n(digits=6)}"
    return f"{text:.60}"


def _is_known_not_to_decay(left: Expression, right: Expression) -> bool:
    """Return whether the real part of a product is at least 0 for all values that the assumptions allow."""
    growth = left * right
    if growth.variables():
        growth = tidy(growth)
    if not growth.variables():
        return real_sign(growth) >= 0
    variables = {*left.variables(), *right.variables()}
    # Sage's proofs take every variable for real, so each must be known to be.
    if not all(map(_is_assumed_real, variables)):
        return False
    parts = {x.real_part(): x for x in variables if not x.is_real()}
    parts.update({x.imag_part(): 0 for x in variables if not x.is_real()})
    # The factors stay apart, since the assumptions may give the sign of each.
    real_part = left.real_part() * right.real_part() - left.imag_part() * right.imag_part()
    with seed(0):
        return bool(real_part.subs(parts) >= 0)


def _is_assumed_real(x: Expression) -> bool:
    """Return whether a variable is declared real, or is assumed to meet an inequality between polynomials in it."""
    from sage.symbolic.assumptions import assumptions

    if x.is_real():
        return True
    relations = (fact for fact in assumptions(x) if isinstance(fact, Expression))
    return any(fact.operator() in _ORDER_RELATIONS and (fact.lhs() - fact.rhs()).is_polynomial(x) for fact in relations)
