r"""
The zero test of symbolic expressions, and a normal form for those that charts produce

They are rational functions of symbols, `i`, square roots, sines, cosines and phases. Here each of those is a variable
of a polynomial ring, and the relations `\sqrt{a}^2 = a`, `i^2 = -1` and `\sin^2 = 1 - \cos^2` are divided out. Only
identities that hold on every branch are used.
"""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement, parent

from sage_uosp._core.reading import has_floats, unwrapped
from sage_uosp._core.rings import gaussian_field

#: An expression that is zero to this many bits is zero if Sage can prove it, and is refused otherwise.
_BITS = 8192


def operator_name(expression: Expression) -> str:
    """Return the name of the outermost operation, such as ``add_vararg``, ``pow`` or ``sin``."""
    operator = expression.operator()
    return operator.__name__ if inspect.isroutine(operator) else repr(operator)


def _half_turns(exponential: Expression) -> dict[Expression, Integer] | None:
    r"""Return the integers `k` with which an exponential is the product of the `e^{ikx/2}`, if there are such."""
    rest, turns = (exponential.operands()[0] * (-2 * gaussian_field().gen())).expand(), {}
    for x in rest.variables():
        if not ((k := rest.coefficient(x)).is_numeric() and unwrapped(k) in ZZ) or has_floats(k):
            return None
        rest, turns[x] = rest - k * x, ZZ(unwrapped(k))
    return turns if rest.is_trivial_zero() else None


class _Reading:
    """An expression as a quotient of polynomials in its atoms."""

    def __init__(self, expression: Expression) -> None:
        self.ring = expression.parent()
        self.atoms: list[Any] = []
        self.squares: dict[int, Any] = {}
        self.places: dict[str, int] = {}
        #: The symbols that stand in a phase. Their sines and cosines are read as phases too.
        self.angles = {x for part in expression.find(self.ring.wild().exp()) for x in _half_turns(part) or ()}
        tree = self._tree(expression)
        self.polynomials = PolynomialRing(QQ, max(len(self.atoms), 1), "z")
        value = self._fraction(tree)
        # An atom's square holds earlier atoms only, so one pass from the last to the first is enough.
        for place in sorted(self.squares, reverse=True):
            square = self._fraction(self.squares[place])
            value = self._reduced(value.numerator(), place, square) / self._reduced(value.denominator(), place, square)
        self.value = value

    def _atom(self, expression: Expression, square: Any = None) -> tuple[Any, ...]:
        place = self.places.setdefault(f"{expression!r} {hash(expression)}", len(self.atoms))
        if place == len(self.atoms):
            self.atoms.append(expression)
            if square is not None:
                self.squares[place] = square
        return "atom", place

    def _phase(self, angle: Expression) -> tuple[Any, ...]:
        return self._atom((gaussian_field().gen() * angle / 2).exp())

    def _tree(self, expression: Expression) -> tuple[Any, ...]:
        if expression.is_numeric():
            number = unwrapped(expression)
            if QQ.has_coerce_map_from(parent(number)):
                return "number", QQ(number)
            if parent(number) is gaussian_field():
                unit = self._atom(self.ring(gaussian_field().gen()), ("number", -1))
                return "add_vararg", ("number", number.real()), ("mul_vararg", ("number", number.imag()), unit)
            return self._atom(expression)
        name, operands = operator_name(expression), expression.operands()
        if name in ("add_vararg", "mul_vararg"):
            return name, *map(self._tree, operands)
        if name == "pow" and operands[1].is_integer() and operands[1].is_numeric():
            return "pow", self._tree(operands[0]), ZZ(operands[1])
        if name == "pow" and operands[1].is_numeric() and (2 * operands[1]).is_integer():
            root = self._atom(operands[0].power(QQ((1, 2)), hold=True), self._tree(operands[0]))
            return "pow", root, ZZ(2 * operands[1])
        if name == "exp" and (turns := _half_turns(expression)):
            return "mul_vararg", *(("pow", self._phase(x), k) for x, k in turns.items())
        if name in ("sin", "cos") and operands[0].is_symbol() and operands[0] in self.angles:
            c = QQ((1, 2)) if name == "cos" else -gaussian_field().gen() / 2
            terms = (
                (self._tree(self.ring(x)), ("pow", self._phase(operands[0]), k))
                for x, k in ((c, 2), (c.conjugate(), -2))
            )
            return "add_vararg", *(("mul_vararg", *term) for term in terms)
        if name in ("sin", "sinh"):
            side, cosine = (1, operands[0].cos()) if name == "sin" else (-1, operands[0].cosh())
            rest = "mul_vararg", ("number", -side), ("pow", self._tree(cosine), 2)
            return self._atom(expression, ("add_vararg", ("number", side), rest))
        return self._atom(expression)

    def _fraction(self, tree: tuple[Any, ...]) -> RingElement:
        field = self.polynomials.fraction_field()
        kind, *parts = tree
        if kind in ("number", "atom"):
            return field(parts[0] if kind == "number" else self.polynomials.gen(parts[0]))
        if kind == "pow":
            return self._fraction(parts[0]) ** parts[1]
        return (sum if kind == "add_vararg" else prod)(map(self._fraction, parts))

    def _reduced(self, polynomial: RingElement, place: int, square: RingElement) -> RingElement:
        atom = self.polynomials.gen(place)
        field = square.parent()
        if polynomial.degree(atom) < 2:
            return field(polynomial)
        powers = range(polynomial.degree(atom) + 1)
        return sum(field(polynomial.coefficient({atom: k}) * atom ** (k % 2)) * square ** (k // 2) for k in powers)

    def _expression(self, polynomial: RingElement) -> Expression:
        terms = polynomial.dict().items()
        return sum((c * prod(a**k for a, k in zip(self.atoms, powers) if k) for powers, c in terms), self.ring.zero())

    def factored(self) -> Expression:
        """Return the expression in lowest terms, factored."""
        if not self.value:
            return self.ring.zero()
        factors = self.value.factor()
        return self.ring(QQ(factors.unit())) * prod(self._expression(self.polynomials(f)) ** k for f, k in factors)


def tidy(expression: Expression) -> Expression:
    """Return ``expression`` or its factored normal form, whichever prints shorter."""
    if expression.operator() is None:
        return expression
    return min(expression, _Reading(expression).factored(), key=lambda form: len(repr(form)))


def _generic_points(expression: Expression) -> Iterator[dict[Expression, RingElement]]:
    """Yield positive, negative, mixed and complex values of the variables, as far as they meet the assumptions."""
    from sage.symbolic.assumptions import assumptions

    variables = expression.variables()
    facts = assumptions(*variables) if variables else []
    relations = [fact for fact in facts if isinstance(fact, Expression)]
    if any(
        str(fact).split()[-1] not in ("real", "complex", "integer")
        for fact in facts
        if not isinstance(fact, Expression)
    ):
        return
    for scale, ratio in ((1, 1), (-3, 1), (QQ((1, 7)), -1), (gaussian_field()([-2, 5]), 1))[: 4 if variables else 1]:
        point = {}
        for n, x in enumerate(variables):
            value = scale * ratio**n * QQ((1009 + 97 * n**3, 1013 + n))
            if x.is_real() or x.is_integer():
                value = abs(value.real()) if x.is_positive() else value.real()
            point[x] = (11 * value).round() if x.is_integer() else value
        if all(relation.subs(point) for relation in relations):
            yield point


def _balls(expression: Expression, bits: int) -> Iterator[RingElement]:
    """Yield the values at generic points, where ball arithmetic has them."""
    for point in _generic_points(expression):
        with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError, AttributeError):
            yield ComplexBallField(bits)(expression.subs(point))


def is_zero(expression: Expression) -> bool:
    """
    Return whether ``expression`` vanishes for all values of its variables.

    A value that differs from zero proves that it does not. If there is none, and no proof that it does, it is refused.
    """
    if expression.is_trivial_zero() or expression.operator() is None:
        return expression.is_trivial_zero()
    if any(not ball.contains_zero() for ball in islice(_balls(expression, 64), 1)):
        return False
    reading = _Reading(expression)
    # Symbols alone are independent. Other atoms may have relations that only Sage's slower test knows.
    if not reading.value or all(atom.is_symbol() for atom in reading.atoms):
        return not reading.value
    is_tiny = False
    for ball in chain(_balls(expression, 64), _balls(expression, _BITS)):
        if not ball.contains_zero():
            return False
        is_tiny = is_tiny or ball.rad() << _BITS // 2 < 1
    is_proved = bool(expression == 0)
    if is_tiny and not is_proved:
        raise ValueError(
            f"cannot decide whether {expression!s:.200} is zero: it is so to {_BITS} bits, but Sage does not prove it; "
            "simplify it, or write equal numbers in the same way"
        )
    return is_proved


def real_sign(expression: Expression) -> int:
    """Return the sign of the real part of an expression without variables."""
    for bits in (200, _BITS):
        for ball in _balls(expression, bits):
            if not ball.real().contains_zero():
                return 1 if ball.real() > 0 else -1
    return 0 if is_zero(expression.real_part()) else int(expression.n(_BITS).real().sign())
