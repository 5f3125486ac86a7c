"""
Finding the square roots in Sage's algebraic numbers and symbolic expressions
"""

from __future__ import annotations

import operator
from functools import reduce
from typing import Any

from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from sage_uosp._core.numbers import radical_sums as sums
from sage_uosp._core.numbers.radical_sums import Sum
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.numbers.symbolic_normal_form import operator_name
from sage_uosp._core.numbers.user_input import as_rational, unwrapped

#: The operations on sums, under the names that they have in Sage's expression of an algebraic number.
_UNARY_OPERATIONS = {
    "-": lambda x: sums.scale(x, -1),
    "~": sums.inverse,
    "conjugate": lambda x: sums.flip(x, sums.I_MASK),
}
_BINARY_OPERATIONS = {
    operator.add: sums.add,
    operator.sub: sums.subtract,
    operator.mul: sums.multiply,
    operator.truediv: lambda x, y: sums.multiply(x, sums.inverse(y)),
}


def from_algebraic(value: RingElement, known: dict[int, Any] | None = None) -> Sum:
    """
    Return an element of ``AA`` or ``QQbar`` as a sum.

    The minimal polynomial of a sum of many roots is out of reach, so this follows the expression that Sage keeps.
    """
    if known is None:
        known = {}
    # The expression shares its parts. They are told apart by identity, since their hash is what is out of reach.
    if id(value) not in known:
        node: Any = value._descr
        kind = type(node).__name__
        if kind == "ANRational":
            result = sums.constant(QQ(value))
        elif kind == "ANBinaryExpr" and node._op in _BINARY_OPERATIONS:
            operation = _BINARY_OPERATIONS[node._op]
            result = operation(from_algebraic(node._left, known), from_algebraic(node._right, known))
        elif kind == "ANUnaryExpr" and node._op in _UNARY_OPERATIONS:
            result = _UNARY_OPERATIONS[node._op](from_algebraic(node._arg, known))
        elif kind == "ANRoot" and node._poly.poly().degree() == 2:
            coefficients = [from_algebraic(QQbar(c), known) for c in node._poly.poly().list()]
            result = _quadratic_root(coefficients, value)
        else:
            real = _from_real(value.real())
            imaginary = _from_real(value.imag())
            result = sums.add(real, sums.multiply(sums.IMAGINARY_UNIT, imaginary))
        known[id(value)] = value, result  # The value is kept so that its id stays its own.
    return known[id(value)][1]


def _quadratic_root(coefficients: list[Sum], value: RingElement) -> Sum:
    r"""Return that root `m \pm \sqrt{m^2 - c/a}` of `c + b x + a x^2` which equals ``value``, where `m = -b/2a`."""
    c, b, a = coefficients
    over_a = sums.inverse(a)
    middle = sums.scale(sums.multiply(b, over_a), QQ((-1, 2)))
    radicand = sums.subtract(sums.multiply(middle, middle), sums.multiply(c, over_a))
    offset = sums.square_root(radicand)
    if offset:
        plus_or_minus_one = (QQbar(value) - sums.algebraic(middle)) / sums.algebraic(offset)
        if plus_or_minus_one.real() < 0:
            return sums.subtract(middle, offset)
    return sums.add(middle, offset)


def _from_real(value: RingElement) -> Sum:
    """
    Return a real algebraic number as a sum, by its minimal polynomial.

    Square roots are found if that has degree 2, or is even of degree 4 or 8. Any other number stays a coefficient.
    """
    value = AA(value)
    coefficients = value.minpoly().list()
    degree = len(coefficients) - 1
    if degree == 1:
        return sums.constant(-coefficients[0])
    if degree == 2:
        return _quadratic_root([sums.constant(c) for c in coefficients], value)
    if degree in (4, 8) and not any(coefficients[1::2]):
        absolute_value = sums.square_root(_from_real(value**2))
        return sums.scale(absolute_value, value.sign())
    return {0: value}


def from_symbolic(expression: Expression) -> Sum:
    """Return an algebraic symbolic expression as a sum; Sage's own error refuses any other."""
    name = operator_name(expression)
    if name == "add_vararg":
        return reduce(sums.add, map(from_symbolic, expression.operands()))
    if name == "mul_vararg":
        return reduce(sums.multiply, map(from_symbolic, expression.operands()))
    if name == "pow" and expression.operands()[1] in (QQ((1, 2)), QQ((-1, 2))):
        base, exponent = expression.operands()
        root = sums.square_root(from_symbolic(base))
        return root if exponent > 0 else sums.inverse(root)
    return from_algebraic(QQbar(expression))


def as_sum(number: RingElement) -> Sum:
    """Return an algebraic number as a sum. A float stands for the simplest fraction that rounds to it."""
    number = unwrapped(number)
    ring = number.parent()
    if isinstance(number, Expression):
        return from_symbolic(number)
    if ring is AA or ring is QQbar:
        return from_algebraic(number)
    if QQ.has_coerce_map_from(ring):
        return sums.constant(QQ(number))
    if ring is gaussian_field() or not ring.is_exact():
        real = as_rational(number.real(), "a number")
        imaginary = as_rational(number.imag(), "a number")
        terms = {0: real, sums.I_MASK: imaginary}
        return {mask: c for mask, c in terms.items() if c}
    return from_algebraic(QQbar(number))
