r"""
The integral over the real line of a Gaussian times a rational function

With `G(x) = \exp(-a x^2 + b x + c)` and the centre `m = b / 2a`, the integral of `(x - m)^{2n} G(x)` is
`G(m) \sqrt{\pi / a} \, (2n - 1)!! / (2a)^n`. For a pole `p` whose imaginary part has the sign `\sigma`,

.. MATH:: \int \frac{G(x)}{x - p} \, dx = i \pi \sigma \, G(p) \operatorname{erfc}(-i \sigma \sqrt{a} \, (p - m)),

and the derivatives by `p` give the poles of a higher order.
"""

from __future__ import annotations

import operator
from collections import Counter
from functools import reduce

from sage.functions.error import erfc
from sage.misc.misc_c import prod
from sage.structure.element import Expression
from sage.symbolic.constants import I, pi
from sage.symbolic.ring import SR

from sage_uosp._core.numbers.symbolic_normal_form import collected, is_integer_power, is_zero, masked, operator_name
from sage_uosp._core.numbers.user_input import subexpressions
from sage_uosp.superlinear.calculus._signs import known_sign, real_and_imaginary, sign_of


def _roots(polynomial: Expression, x: Expression) -> list[Expression]:
    """Return all complex roots, or raise ``NotImplementedError``. Sage's ``roots`` drops some if ``x`` is real."""
    coefficients = polynomial.expand().coefficients(x, sparse=False)
    degree = len(coefficients) - 1
    if degree < 1:
        return []
    lead = coefficients[-1]
    mean = collected(-coefficients[-2] / (degree * lead))
    if is_zero(polynomial - lead * (x - mean) ** degree):
        return [mean] * degree
    factored = collected(polynomial)
    if operator_name(factored) == "mul_vararg":
        return [root for factor in factored.operands() for root in _roots(factor, x)]
    if operator_name(factored) == "pow":
        base, exponent = factored.operands()
        return _roots(base, x) * int(exponent)
    if degree > 2:
        raise NotImplementedError("some roots are not found")
    height = collected(coefficients[0] / lead - mean**2).sqrt()
    return [mean + I * height, mean - I * height]


def _square_root(a: Expression) -> Expression:
    """Return the principal root. For a fraction it has no root in the denominator, so that Sage cancels it."""
    denominator = a.denominator() if a.is_numeric() else 1
    return (a * denominator**2).sqrt() / denominator


class _Fractions:
    """
    Reads a rational function of `x` as a polynomial over a product of powers of `x - p`.

    Sage's ``numerator_denominator`` expands the denominator, and with complex coefficients its factors are then lost.
    """

    def __init__(self, x: Expression) -> None:
        self._x = x
        self.poles: list[Expression] = []

    def denominator(self, orders: Counter[int]) -> Expression:
        """Return the product in which each pole has the order that its place in ``poles`` has in ``orders``."""
        return SR(prod((self._x - self.poles[n]) ** order for n, order in orders.items()))

    def _place(self, pole: Expression) -> int:
        for n, known in enumerate(self.poles):
            if is_zero(known - pole):
                return n
        self.poles.append(pole)
        return len(self.poles) - 1

    def _one_over(self, numerator: Expression, orders: Counter[int]) -> tuple[Expression, Counter[int]]:
        zeros = Counter(self._place(root) for root in _roots(numerator, self._x))
        return self.denominator(orders) / numerator.expand().leading_coefficient(self._x), zeros

    def read(self, expression: Expression) -> tuple[Expression, Counter[int]]:
        """Return the numerator and the orders of the poles, or raise ``NotImplementedError``."""
        if expression.is_polynomial(self._x):
            return expression, Counter()
        name = operator_name(expression)
        operands = expression.operands()
        if is_integer_power(expression):
            numerator, orders = self.read(operands[0])
            if operands[1] < 0:
                numerator, orders = self._one_over(numerator, orders)
            exponent = abs(int(operands[1]))
            return numerator**exponent, Counter({n: exponent * order for n, order in orders.items()})
        if name not in ("add_vararg", "mul_vararg"):
            raise NotImplementedError("this is no rational function")
        numerators, all_orders = zip(*map(self.read, operands))
        if name == "mul_vararg":
            return prod(numerators), sum(all_orders, Counter())
        common = reduce(operator.or_, all_orders)
        return sum(c * self.denominator(common - orders) for c, orders in zip(numerators, all_orders)), common


def _pole_integral(exponent: Expression, x: Expression, side: Expression) -> Expression:
    """Return the integral of `G(t) / (t - x)` over `t`, as a function of the pole `x` on this side of the real axis."""
    a = -exponent.derivative(x, 2) / 2
    return I * pi * side * exponent.exp() * erfc(I * side * exponent.derivative(x) / (2 * _square_root(a)))


def _polynomial_integral(exponent: Expression, polynomial: Expression, x: Expression) -> Expression:
    """Return the integral of `G` times a polynomial, from the moments of `G` about its centre."""
    a = -exponent.derivative(x, 2) / 2
    centre = exponent.derivative(x).subs({x: 0}) / (2 * a)
    coefficients = polynomial.subs({x: x + centre}).expand().coefficients(x, sparse=False)
    mean = sum(c * prod(range(1, 2 * n, 2)) / (2 * a) ** n for n, c in enumerate(coefficients[::2]))
    return collected(SR(mean)) * pi.sqrt() / _square_root(a) * exponent.subs({x: centre}).expand().exp()


def _rational_integral(exponent: Expression, rational: Expression, x: Expression) -> Expression:
    """Return the integral of `G` times a rational function, by partial fractions, or raise ``NotImplementedError``."""
    fractions = _Fractions(x)
    numerator, orders = fractions.read(rational)
    total = _polynomial_integral(exponent, _quotient(numerator, fractions.denominator(orders), x), x)
    for n, order in orders.items():
        pole = fractions.poles[n]
        _, height = real_and_imaginary(pole)
        if is_zero(height) and not is_zero(numerator.subs({x: pole})):
            raise ValueError(f"the integral diverges at the pole {x} = {pole!s:.60}: move it off the real axis")
        if is_zero(height) or "conjugate" in map(operator_name, subexpressions(height)):
            raise NotImplementedError("the side of a pole is not known")
        # The share of a pole is the residue of the rational function times the integral for a simple pole at x.
        other_factors = fractions.denominator(orders - Counter({n: order}))
        residue = numerator / other_factors * _pole_integral(exponent, x, sign_of(height))
        for k in range(1, order):
            residue = residue.derivative(x) / k
        total += residue.subs({x: pole})
    return total


def _quotient(numerator: Expression, denominator: Expression, x: Expression) -> Expression:
    """Return the polynomial part of a quotient of polynomials in ``x``."""
    remainder = numerator.expand().coefficients(x, sparse=False)
    divisor = denominator.expand().coefficients(x, sparse=False)
    quotient = SR(0)
    for degree in range(len(remainder) - len(divisor), -1, -1):
        c = SR(remainder.pop()) / divisor[-1]
        quotient += c * x**degree
        for n, d in enumerate(divisor[:-1]):
            remainder[degree + n] -= c * d
    return quotient


def gaussian_integral(integrand: Expression, x: Expression) -> Expression | None:
    """Return the integral over the real line of a sum of Gaussians times rational functions; for others ``None``."""
    formal, exponentials = masked(integrand, lambda part: operator_name(part) == "exp" and part.has(x))
    if not exponentials or not all(formal.is_polynomial(symbol) for symbol in exponentials):
        return None
    terms = [(SR(0), formal)]
    for symbol, exponential in exponentials.items():
        (argument,) = exponential.operands()
        terms = [(e + n * argument, c) for e, term in terms for c, n in term.coefficients(symbol)]
    by_exponent: dict[str, tuple[Expression, Expression]] = {}
    for exponent, c in terms:
        exponent = exponent.expand()
        _, earlier = by_exponent.get(repr(exponent), (exponent, 0))
        by_exponent[repr(exponent)] = exponent, earlier + c

    total = SR(0)
    for exponent, rational in by_exponent.values():
        if is_zero(rational):
            continue
        is_quadratic = exponent.is_polynomial(x) and exponent.degree(x) == 2
        if not is_quadratic or known_sign(real_and_imaginary(exponent.coefficient(x, 2))[0]) != -1:
            return None
        try:
            total += _rational_integral(exponent, rational, x)
        except NotImplementedError:
            return None
    return total
