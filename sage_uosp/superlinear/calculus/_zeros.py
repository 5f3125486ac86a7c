r"""
The real zeros of the argument of a step or delta function

A zero that is missed would be a wrong integral. So no solver is asked: the argument is factored, each factor must be a
polynomial in one function `u(x)`, and `u(x) = v` is solved by the real inverse of that function. Each step replaces an
expression by a product with the same sign and the same zeros, until only factors `x - r` are left.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple, NoReturn

from sage.misc.misc_c import prod
from sage.rings.qqbar import AA, QQbar
from sage.structure.element import Expression, RingElement
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_uosp._core.numbers.symbolic_normal_form import collected, is_integer_power, is_zero, masked, operator_name
from sage_uosp._core.numbers.user_input import unwrapped
from sage_uosp._core.support import limits
from sage_uosp.superlinear.calculus._signs import Range, is_real, sign_of, step

#: A case of an equation: its weight, which is 1 where it holds and else 0, and factors of the same sign and zeros.
_Case = tuple[Expression, list[Expression]]


class Zeros(NamedTuple):
    r"""
    One case of an expression. It holds where ``weight``, a product of step functions of the parameters, is 1.

    There the expression is `s \prod (x - r)^m` times a positive function. Here `s` is the ``sign``, and ``roots`` has
    the pairs `(r, m)`, with `m < 0` for a pole.
    """

    weight: Expression
    sign: Expression
    roots: list[tuple[Expression, int]]

    def times(self, other: Zeros) -> Zeros:
        """Return the zeros of a product, with equal roots taken together."""
        roots = list(self.roots)
        for root, multiplicity in other.roots:
            equal = [n for n, (known, _) in enumerate(roots) if is_zero(known - root)]
            if equal:
                multiplicity += roots.pop(equal[0])[1]
            roots.append((root, multiplicity))
        return Zeros(self.weight * other.weight, self.sign * other.sign, roots)

    def power(self, exponent: int) -> Zeros:
        """Return the zeros of a power."""
        return Zeros(self.weight, self.sign ** (exponent % 2), [(root, m * exponent) for root, m in self.roots])


def _refuse(expression: Expression, x: Expression, reason: str = "") -> NoReturn:
    """Raise the error for an argument whose zeros are not found."""
    raise ValueError(
        f"cannot find all real zeros in {x} of {expression!s:.80}, which a step or delta function needs{reason}: "
        "take its argument for a new variable"
    )


def _is_rational_operation(part: Expression) -> bool:
    """Return whether the outermost operation is a sum, a product or a power with an integer exponent."""
    return is_integer_power(part) or operator_name(part) in ("add_vararg", "mul_vararg")


def _kernels(expression: Expression, x: Expression) -> Iterator[Expression]:
    """Yield the parts with ``x`` of which ``expression`` is a rational function."""
    if _is_rational_operation(expression):
        for operand in expression.operands():
            yield from _kernels(operand, x)
    elif expression.has(x):
        yield expression


def _unless(condition: Expression, factors: list[Expression], sign: object) -> list[_Case]:
    """Return the cases of an equation with these factors if ``condition >= 0``, and otherwise with a constant sign."""
    if is_zero(condition):
        return [(SR(1), factors)]
    return [(step(condition), factors), (step(-condition), [SR(sign)])]


def _readable(root: RingElement) -> Expression:
    """Return a real algebraic number in radicals, unless they need complex numbers or do not exist."""
    radicals = SR(root.radical_expression())
    return radicals if is_real(radicals) else SR(QQbar(root))


def _polynomial_cases(polynomial: Expression, u: Expression) -> list[_Case] | None:
    """Return a polynomial of a degree above 1 in real linear factors, or ``None`` if its roots are not found."""
    coefficients = polynomial.expand().coefficients(u, sparse=False)
    lead = coefficients[-1]
    if len(coefficients) == 3:
        centre = -coefficients[1] / (2 * lead)
        square = (centre**2 - coefficients[0] / lead).expand()
        return _unless(square, [lead, u - centre - square.sqrt(), u - centre + square.sqrt()], lead)
    try:
        roots = AA["u"]([AA(c) for c in coefficients]).roots()
    except (TypeError, ValueError, NotImplementedError):
        return None
    return [(SR(1), [lead, *((u - _readable(root)) ** m for root, m in roots)])]


def _cosine_cases(angle: Expression, value: Expression, span: Range) -> list[_Case]:
    r"""Return the cases of `\cos h - v`, from the zeros `2 \pi n \pm \arccos v` of the periods that the range meets."""
    x = span.variable
    is_linear = not angle.derivative(x).has(x)
    ends = [angle.subs({x: end}) for end in (span.lower, span.upper) if is_linear and not end.is_infinity()]
    if len(ends) < 2 or any(end.variables() for end in ends):
        _refuse(angle.cos() - value, x, ", since the angle is not linear between two numbers")
    first, last = sorted((end / (2 * pi)).n().round() for end in ends)
    limits.PERIODS.check(last - first + 1, "the range has {} periods")
    zeros = [2 * pi * n + side * value.arccos() for n in range(first, last + 1) for side in (1, -1)]
    return _unless(1 - value**2, [SR(-1), *(angle - zero for zero in zeros)], -value)


def _inverse_cases(kernel: Expression, value: Expression, span: Range) -> list[_Case]:
    """Return the cases of ``kernel - value``, where the kernel is a function of some `h`, in factors ``h - root``."""
    name = operator_name(kernel)
    h = kernel.operands()[0]
    if name == "log":
        return [(SR(1), [h - value.exp()])]
    if name == "sinh":
        return [(SR(1), [h - value.arcsinh()])]
    if name == "cosh":
        return _unless(value - 1, [h - value.arccosh(), h + value.arccosh()], 1)
    if name in ("cos", "sin"):
        return _cosine_cases(h if name == "cos" else h - pi / 2, value, span)
    if name == "exp":
        return [(SR(1), [])] if is_zero(value) else _unless(value, [h - value.log()], 1)
    if name == "tanh":
        return [(SR(1), [-value])] if is_zero(1 - value**2) else _unless(1 - value**2, [h - value.arctanh()], -value)
    if name == "pow" and not is_zero(value):  # A root is not smooth at its zero.
        exponent = kernel.operands()[1]
        if exponent.is_numeric() and exponent > 0:
            return _unless(value, [h - value ** (1 / exponent)], 1)
    _refuse(kernel - value, span.variable)


def _product_zeros(factors: list[Expression], span: Range, weight: Expression) -> list[Zeros]:
    """Return the cases of a product, on the condition ``weight``."""
    if weight.is_trivial_zero():
        return []
    found = []
    for choice in product(*(_factor_zeros(factor, span) for factor in factors)):
        zeros = Zeros(weight, SR(1), [])
        for factor_zeros in choice:
            zeros = zeros.times(factor_zeros)
        found.append(zeros)
    return found


def _factor_zeros(factor: Expression, span: Range) -> list[Zeros]:
    """Return the cases of any real expression."""
    x = span.variable
    if not factor.has(x):
        return [Zeros(SR(1), sign_of(factor), [])]
    if factor.derivative(x).has(x):
        factor = collected(factor)
    if operator_name(factor) == "mul_vararg":
        return _product_zeros(factor.operands(), span, SR(1))
    if is_integer_power(factor):
        base, exponent = factor.operands()
        return [zeros.power(int(unwrapped(exponent))) for zeros in _factor_zeros(base, span)]

    kernel, *others = _kernels(factor, x)
    if not all(map(kernel.is_trivially_equal, others)):
        _refuse(factor, x)
    polynomial, kernels = masked(factor, kernel.is_trivially_equal)
    (u,) = kernels
    slope = polynomial.derivative(u)
    if not slope.has(u):
        value = collected(-polynomial.subs({u: 0}) / slope)
        if kernel.is_symbol():
            return [Zeros(SR(1), sign_of(slope), [(value, 1)])]
        cases = [(weight, [slope, *factors]) for weight, factors in _inverse_cases(kernel, value, span)]
    else:
        linear = _polynomial_cases(polynomial, u) if polynomial.is_polynomial(u) else None
        if linear is None:
            _refuse(factor, x)
        cases = [(weight, [part.subs(kernels) for part in factors]) for weight, factors in linear]
    return [zeros for weight, factors in cases for zeros in _product_zeros(factors, span, weight)]


def real_zeros(argument: Expression, span: Range) -> list[Zeros]:
    """Return the zeros of ``argument`` in cases that exclude each other. None in the closed range is missing."""
    if not is_real(argument):
        raise ValueError(f"the argument of a step or delta function must be real, but it is {argument!s:.60}")
    return _factor_zeros(argument, span)


def sign_in_steps(argument: Expression, span: Range) -> Expression:
    """Return the sign of ``argument`` in the range, with the variable only in step functions `H(x - r)`."""
    x = span.variable
    total = SR(0)
    for weight, sign, roots in real_zeros(argument, span):
        total += weight * sign * prod(2 * step(x - root) - 1 for root, multiplicity in roots if multiplicity % 2)
    return total
