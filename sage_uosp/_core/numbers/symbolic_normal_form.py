r"""
The zero test of symbolic expressions, and a normal form for those that charts and integrals produce

They are rational functions of symbols, `i`, square roots, sines, cosines and phases. Here each of those is a variable
of a polynomial ring, and the relations `\sqrt{a}^2 = a`, `i^2 = -1` and `\sin^2 = 1 - \cos^2` are divided out. Only
identities that hold on every branch are used.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from math import comb
from operator import add, mul
from typing import Any

from sage.misc.misc_c import balanced_sum, prod
from sage.misc.randstate import seed
from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.element import Expression, RingElement, parent

from sage_uosp._core.numbers.rings import exact_value, gaussian_field, is_floating_point, symbolic_ring
from sage_uosp._core.numbers.user_input import has_floats, unwrapped

#: An expression that is zero to this many bits is zero if Sage can prove it, and is refused otherwise.
_BITS = 8192

#: An expression with more terms is of more use as it stands than expanded.
LONG_EXPRESSION = 20_000

# A higher power counts as long: Singular would take long to factor it, or could not hold its exponent.
_HIGHEST_POWER = 1000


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


class Reading:
    """Expressions as ``values``: polynomials in their atoms, or quotients of such."""

    def __init__(self, expressions: Sequence[Expression], reads_floats: bool = False) -> None:
        self.ring = symbolic_ring()
        self.atoms: list[Any] = []
        self.squares: dict[int, Any] = {}
        self.places: dict[str, int] = {}
        self._reads_floats, self._divides = reads_floats, False
        #: The precision of each floating-point number that was read as the fraction that it is.
        self.precisions: set[int] = set()
        phases = (part for x in expressions if x.operator() for part in x.find(self.ring.wild().exp()))
        #: The symbols that stand in a phase. Their sines and cosines are read as phases too.
        self.angles = {x for part in phases for x in _half_turns(part) or ()}
        trees = list(map(self._tree, expressions))
        self.polynomials = PolynomialRing(QQ, max(len(self.atoms), 1), "z")
        self.field = self.polynomials.fraction_field() if self._divides else self.polynomials
        self.values = [self.reduced(self._fraction(tree)) for tree in trees]

    def reduced(self, value: RingElement) -> RingElement:
        """Return an element of ``field`` with the relations between the atoms divided out."""
        # An atom's square holds earlier atoms only, so one pass from the last to the first is enough.
        for place in sorted(self.squares, reverse=True):
            square = self._fraction(self.squares[place])
            parts = [self._reduced(part, place, square) for part in self.parts(value)]
            value = parts[0] / parts[1] if self._divides else parts[0]
        return value

    def parts(self, value: RingElement) -> list[RingElement]:
        """Return the numerator of an element of ``field``, and its denominator if there are such."""
        return [value.numerator(), value.denominator()] if self._divides else [value]

    def _atom(self, expression: Expression, square: Any = None) -> tuple[Any, ...]:
        place = self.places.setdefault(f"{expression!r} {hash(expression)}", len(self.atoms))
        if place == len(self.atoms):
            self.atoms.append(expression)
            if square is not None:
                self.squares[place] = square
        return "atom", place

    def _phase(self, angle: Expression) -> tuple[Any, ...]:
        return self._atom((gaussian_field().gen() * angle / 2).exp())

    def _power(self, tree: tuple[Any, ...], exponent: int) -> tuple[Any, ...]:
        self._divides = self._divides or exponent < 0
        return "pow", tree, exponent

    def _tree(self, expression: Expression) -> tuple[Any, ...]:
        if expression.is_numeric():
            number = unwrapped(expression)
            if QQ.has_coerce_map_from(parent(number)):
                return "number", QQ(number)
            if self._reads_floats and is_floating_point(parent(number)):
                self.precisions.add(number.parent().precision())
                return self._tree(self.ring(exact_value(number)))
            if parent(number) is gaussian_field():
                unit = self._atom(self.ring(gaussian_field().gen()), ("number", -1))
                return "add_vararg", ("number", number.real()), ("mul_vararg", ("number", number.imag()), unit)
            return self._atom(expression)
        if expression.operator() is None:
            return self._atom(expression)
        name, operands = operator_name(expression), expression.operands()
        if name in ("add_vararg", "mul_vararg"):
            return name, *map(self._tree, operands)
        if name == "pow" and operands[1].is_integer() and operands[1].is_numeric():
            return self._power(self._tree(operands[0]), ZZ(operands[1]))
        if name == "pow" and operands[1].is_numeric() and (2 * operands[1]).is_integer():
            root = self._atom(operands[0].power(QQ((1, 2)), hold=True), self._tree(operands[0]))
            return self._power(root, ZZ(2 * operands[1]))
        if name == "exp" and (turns := _half_turns(expression)):
            return "mul_vararg", *(self._power(self._phase(x), k) for x, k in turns.items())
        if name in ("sin", "cos") and operands[0].is_symbol() and operands[0] in self.angles:
            c = QQ((1, 2)) if name == "cos" else -gaussian_field().gen() / 2
            terms = (
                (self._tree(self.ring(x)), self._power(self._phase(operands[0]), k))
                for x, k in ((c, 2), (c.conjugate(), -2))
            )
            return "add_vararg", *(("mul_vararg", *term) for term in terms)
        if name in ("sin", "sinh"):
            side, cosine = (1, operands[0].cos()) if name == "sin" else (-1, operands[0].cosh())
            rest = "mul_vararg", ("number", -side), ("pow", self._tree(cosine), 2)
            return self._atom(expression, ("add_vararg", ("number", side), rest))
        return self._atom(expression)

    def _fraction(self, tree: tuple[Any, ...]) -> RingElement:
        kind, *parts = tree
        if kind in ("number", "atom"):
            return self.field(parts[0] if kind == "number" else self.polynomials.gen(parts[0]))
        if kind == "pow":
            return self._fraction(parts[0]) ** parts[1]
        return (balanced_sum if kind == "add_vararg" else prod)(list(map(self._fraction, parts)))

    def _reduced(self, polynomial: RingElement, place: int, square: RingElement) -> RingElement:
        atom = self.polynomials.gen(place)
        field = square.parent()
        if polynomial.degree(atom) < 2:
            return field(polynomial)
        powers = range(polynomial.degree(atom) + 1)
        return sum(field(polynomial.coefficient({atom: k}) * atom ** (k % 2)) * square ** (k // 2) for k in powers)

    def _expression(self, polynomial: RingElement, number: Callable[[Any], Any]) -> Expression:
        terms = polynomial.dict().items()
        summands = (self.ring(number(c)).mul(*(self.atoms[n] ** k for n, k in x.sparse_iter())) for x, c in terms)
        return self.ring.zero().add(*summands)

    def expression(self, value: RingElement, bits: int | None = None) -> Expression:
        """Return an element of ``field`` as it is, or with its coefficients rounded to ``bits``."""
        numerator, *below = self.parts(value)
        number, lead = QQ if bits is None else RealField(bits), below[0].lc() if below else 1
        denominator = self._expression(below[0] / lead, number) if below and below[0] != lead else 1
        return self._expression(numerator / lead, number) / denominator

    def factored(self, value: RingElement) -> Expression:
        """Return an element of ``field`` in factors."""
        if not value:
            return self.ring.zero()
        factors = value.factor()
        powers = (self._expression(self.polynomials(f), QQ) ** k for f, k in factors)
        return self.ring(QQ(factors.unit())).mul(*powers)


def tidy(expression: Expression) -> Expression:
    """Return ``expression`` or its factored normal form, whichever prints shorter."""
    if expression.operator() is None:
        return expression
    reading = Reading([expression])
    return min(expression, reading.factored(reading.values[0]), key=lambda form: len(repr(form)))


def expanded_terms(expression: Expression, most: int) -> int:
    """Return a bound for the number of terms in the expanded ``expression``, or any number above ``most``."""
    name = expression.operator() and operator_name(expression)
    if name == "pow" and (exponent := unwrapped(expression.operands()[1])).parent() in (ZZ, QQ):
        terms = expanded_terms(expression.operands()[0], most)
        is_long = terms > most or abs(exponent) > _HIGHEST_POWER
        return most + 1 if is_long else comb(abs(exponent).ceil() + terms - 1, terms - 1)
    if name not in ("add_vararg", "mul_vararg"):
        return 1
    total, combine = (0, add) if name == "add_vararg" else (1, mul)
    for operand in expression.operands():
        if (total := combine(total, expanded_terms(operand, most))) > most:
            break
    return total


def collected(expression: Expression, bits: int | None = None) -> Expression:
    """
    Return ``expression`` collected and factored, unless it would have more than ``LONG_EXPRESSION`` terms.

    With floating-point numbers in it, or with ``bits``, it is collected exactly and then rounded.
    """
    if expanded_terms(expression, LONG_EXPRESSION) > LONG_EXPRESSION:
        return expression
    reading = Reading([expression], reads_floats=True)
    value, bits = reading.values[0], min(filter(None, [bits, *reading.precisions]), default=None)
    return reading.expression(value, bits) if bits else reading.factored(value)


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


def _has_nonzero_value(expression: Expression) -> bool:
    """Return whether a quick look at one point shows that ``expression`` is not zero."""
    return any(not ball.contains_zero() for ball in islice(_balls(expression, 64), 1))


def _has_assumptions(expression: Expression) -> bool:
    """Return whether the user has assumed anything about a variable of ``expression``."""
    from sage.symbolic.assumptions import assumptions

    variables = expression.variables()
    return bool(variables and assumptions(*variables))


def _sage_proves_zero(expression: Expression) -> bool:
    """
    Return Sage's own answer, without the two faults of its test.

    Once a variable has an assumption, it takes all the others for real, so these get an imaginary part here. And it
    draws random numbers, which must not change the user's sequence.
    """
    from sage.symbolic.assumptions import assumptions

    if _has_assumptions(expression):
        unit, ring = gaussian_field().gen(), expression.parent()
        free = [x for x in expression.variables() if all(str(fact).endswith("complex") for fact in assumptions(x))]
        expression = expression.subs({x: x + unit * ring.symbol() for x in free})
    with seed(0):
        return bool(expression == 0)


def is_zero(expression: Expression) -> bool:
    """
    Return whether ``expression`` vanishes for all values of its variables.

    A value that differs from zero proves that it does not. If there is none, and no proof that it does, it is refused.
    """
    if expression.is_trivial_zero() or expression.operator() is None:
        return expression.is_trivial_zero()
    if _has_nonzero_value(expression):
        return False
    reading = Reading([expression])
    # Symbols alone are independent. Other atoms may have relations that only Sage's slower test knows.
    if not reading.values[0] or all(atom.is_symbol() for atom in reading.atoms):
        return not reading.values[0]
    is_tiny = False
    for ball in chain(_balls(expression, 64), _balls(expression, _BITS)):
        if not ball.contains_zero():
            return False
        is_tiny = is_tiny or ball.rad() << _BITS // 2 < 1
    is_proved = _sage_proves_zero(expression)
    if is_tiny and not is_proved:
        raise ValueError(
            f"cannot decide whether {expression!s:.200} is zero: it is so to {_BITS} bits, but Sage does not prove it; "
            "simplify it, or write equal numbers in the same way"
        )
    return is_proved


def is_always_zero(expression: Expression) -> bool:
    """Return whether ``expression`` is known to vanish without any assumption, so that it may be dropped for good."""
    if expression.operator() is not None and _has_assumptions(expression):
        return not _has_nonzero_value(expression) and not Reading([expression]).values[0]
    with suppress(ValueError):
        return is_zero(expression)
    return False


def real_sign(expression: Expression) -> int:
    """Return the sign of the real part of an expression without variables."""
    for bits in (200, _BITS):
        for ball in _balls(expression, bits):
            if not ball.real().contains_zero():
                return 1 if ball.real() > 0 else -1
    return 0 if is_zero(expression.real_part()) else int(expression.n(_BITS).real().sign())
