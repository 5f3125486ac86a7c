"""
Eigenvalues as exact expressions, and which of them coincide

A floating-point number is an exact fraction too. Reading it as one lets a formula with removable singularities be
evaluated at whatever precision its cancellation needs.
"""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.rings import abc
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.element import Element

from sage_uosp.base.arguments import as_rational
from sage_uosp.superlinear._kernel.rings import symbolic_ring

# Two expressions that agree to this many bits are equal if Sage can prove it, and are refused otherwise.
_COMPARISON_BITS = 8192


def as_expression(value: Any, what: str) -> Any:
    """
    Return a finite number or symbolic expression as an element of the symbolic ring, with its precision intact.

    EXAMPLES::

        sage: from sage_uosp.integration.eigenvalues import as_expression
        sage: as_expression(polygen(QQ, 'a') + 1, 'an eigenvalue').parent()
        Symbolic Ring
        sage: as_expression(oo, 'an eigenvalue')
        Traceback (most recent call last):
        ...
        ValueError: an eigenvalue must be finite, not +Infinity
    """
    SR = symbolic_ring()
    if isinstance(value, (float, complex, np.inexact)):
        if not np.isfinite(value):
            raise ValueError(f"{what} must be finite, not {value}")
        field = RealField(np.finfo(np.asarray(value).dtype).nmant + 1)
        real, imaginary = (field(QQ(part.as_integer_ratio())) for part in (value.real, value.imag))
        return SR(field.complex_field()(real, imaginary))
    if isinstance(value, numbers.Rational):
        return SR(as_rational(value, what))
    refusal = TypeError(f"{what} must be a complex number or a symbolic expression, not {value!r:.60}")
    if not isinstance(value, Element) or not SR.has_coerce_map_from(value.parent()):
        raise refusal
    try:
        expression = SR(value)
    except TypeError:
        raise refusal from None
    if expression.is_relational():
        raise refusal
    if any(leaf.is_infinity() or str(leaf) == "NaN" for leaf in _leaves(expression)):
        raise ValueError(f"{what} must be finite, not {value}")
    return expression


def _leaves(expression: Any) -> list[Any]:
    operands = expression.operands()
    return [leaf for operand in operands for leaf in _leaves(operand)] if operands else [expression]


def without_floats(expression: Any, simplest: bool) -> tuple[Any, list[int]]:
    """
    Return ``expression`` with fractions for its floating-point numbers, and the precisions of these in bits.

    A fraction is the exact value of the number, or the ``simplest`` that rounds to it.

    EXAMPLES::

        sage: from sage_uosp.integration.eigenvalues import without_floats
        sage: without_floats(0.1*pi, True)
        (1/10*pi, [53])
        sage: without_floats(SR(0.1), False)
        (3602879701896397/36028797018963968, [53])
    """
    SR = symbolic_ring()
    if not expression.is_numeric():
        operands = [without_floats(operand, simplest) for operand in expression.operands()]
        precisions = [bits for _, found in operands for bits in found]
        return expression.operator()(*(exact for exact, _ in operands)) if precisions else expression, precisions
    number = expression.pyobject()
    if isinstance(number, (float, complex)):
        number = as_expression(number, "an eigenvalue").pyobject()
    if not isinstance(number, Element) or number.parent().is_exact():
        return expression, []
    if not isinstance(number.parent(), (abc.RealField, abc.RealDoubleField, abc.ComplexField, abc.ComplexDoubleField)):
        raise TypeError(f"an eigenvalue must be exact or a floating-point number, not in {number.parent()}")
    field = RealField(number.parent().precision())
    parts = [field(number.real()), field(number.imag())]
    if any(part.is_NaN() or part.is_infinity() for part in parts):
        raise ValueError(f"an eigenvalue must be finite, not {number}")
    real, imaginary = (part.simplest_rational() if simplest else part.exact_rational() for part in parts)
    return SR(real) + SR(imaginary) * SR(-1).sqrt(), [field.precision()]


def vanishes(expression: Any) -> bool:
    """
    Return whether an exact expression is zero for all values of its variables, or refuse if that cannot be decided.

    EXAMPLES::

        sage: from sage_uosp.integration.eigenvalues import vanishes
        sage: vanishes(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)), vanishes(exp(-200)), vanishes(x)
        (True, False, False)
        sage: vanishes(log(6) - log(2) - log(3))
        Traceback (most recent call last):
        ...
        ValueError: cannot decide whether eigenvalues coincide: log(6) - log(3) - log(2) is zero to 8192 bits, ...
    """
    if expression.is_numeric() or expression.is_trivial_zero():
        return expression.is_trivial_zero()
    point = {variable: QQ((1009 + 97 * n**3, 1013 + n)) for n, variable in enumerate(expression.variables())}
    try:
        value = expression.subs(point)
        if not all(ComplexBallField(bits)(value).contains_zero() for bits in (64, _COMPARISON_BITS)):
            return False
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        return expression.is_zero()  # It holds a function that has no value in ball arithmetic.
    if expression.is_zero():
        return True
    raise ValueError(
        f"cannot decide whether eigenvalues coincide: {expression!s:.200} is zero to {_COMPARISON_BITS} bits, "
        "but Sage does not prove it zero; write equal eigenvalues in the same way"
    )


def clusters(eigenvalues: Sequence[Any]) -> list[tuple[Any, int]]:
    """
    Return one of each class of eigenvalues that are equal up to sign, with the size of its class.

    EXAMPLES::

        sage: from sage_uosp.integration.eigenvalues import clusters
        sage: clusters([x, SR(2), -x, (x + 1)^2 - x^2 - 2*x - 1])
        [(x, 2), (2, 1), (0, 1)]
    """
    found: list[tuple[Any, int]] = []
    for value in eigenvalues:
        for n, (known, size) in enumerate(found):
            if vanishes(value - known) or vanishes(value + known):
                found[n] = known, size + 1
                break
        else:
            found.append((value.parent().zero() if vanishes(value) else value, 1))
    return found
