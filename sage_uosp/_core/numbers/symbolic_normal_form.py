r"""
The zero test of symbolic expressions, and a normal form for those that charts and integrals produce

They are rational functions of symbols, `i`, square roots, sines, cosines and phases. Here each of those is a variable
of a polynomial ring, and the relations `\sqrt{a}^2 = a`, `i^2 = -1` and `\sin^2 = 1 - \cos^2` are divided out. Only
identities that hold on every branch are used.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain
from math import comb
from typing import Any

from sage.misc.misc_c import balanced_sum, prod
from sage.misc.randstate import seed
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.element import Expression, RingElement, parent

from sage_uosp._core.numbers.generic_points import QUICK_BITS, generic_balls, has_nonzero_value
from sage_uosp._core.numbers.rings import exact_value, gaussian_field, is_floating_point, symbolic_ring
from sage_uosp._core.numbers.user_input import has_floats, subexpressions, unwrapped

#: An expression that is zero to this many bits is zero if Sage can prove it, and is refused otherwise.
_MOST_BITS = 8192

#: An expression with more terms is of more use as it stands than expanded.
LONG_EXPRESSION = 20_000

# A higher power counts as long: Singular would take long to factor it, or could not hold its exponent.
_HIGHEST_POWER = 1000

#: The functions that jump where their argument vanishes, with their values to the left. To the right they are 1.
STEPS = {"heaviside": 0, "unit_step": 0, "sgn": -1}

#: A rational function of the atoms, before their number is known and their ring can be made. It is one of
#: ``("number", rational)``, ``("atom", place)``, ``("power", tree, integer)``, ``("sum", *trees)`` and
#: ``("product", *trees)``.
_Tree = tuple[Any, ...]


def operator_name(expression: Expression) -> str:
    """Return the name of the outermost operation, such as ``add_vararg``, ``pow`` or ``sin``."""
    operator = expression.operator()
    return operator.__name__ if inspect.isroutine(operator) else repr(operator)


def rewritten(expression: Expression, rule: Callable[[Expression], Any]) -> Expression:
    """Return ``expression`` with ``rule`` applied to each part, after its operands. ``None`` keeps a part."""
    operands = expression.operands()
    new_operands = [rewritten(operand, rule) for operand in operands]
    if any(new is not old for new, old in zip(new_operands, operands)):
        expression = expression.parent()(expression.operator()(*new_operands))
    result = rule(expression)
    return expression if result is None else expression.parent()(result)


def floats_as_fractions(expression: Expression, simplest: bool) -> tuple[Expression, list[int]]:
    """Return ``expression`` with the exact or the ``simplest`` fraction for each float, and the precisions of these."""
    precisions = []

    def fraction(part: Expression) -> RingElement | None:
        number = unwrapped(part)
        if not is_floating_point(number.parent()):
            return None
        precisions.append(number.parent().precision())
        return exact_value(number, simplest)

    return rewritten(expression, fraction), precisions


def is_integer_power(expression: Expression) -> bool:
    """Return whether the outermost operation is a power whose exponent is an explicit integer."""
    if operator_name(expression) != "pow":
        return False
    _, exponent = expression.operands()
    return exponent.is_numeric() and exponent.is_integer()


def delta_order(expression: Expression) -> int | None:
    """Return `k` if the outermost operation is the `k`-th derivative of Dirac's delta function, and else ``None``."""
    match = re.fullmatch(r"dirac_delta|D\[([0, ]+)\]\(dirac_delta\)", operator_name(expression))
    return None if match is None else (match[1] or "").count("0")


def is_jump(expression: Expression) -> bool:
    """Return whether the outermost operation is a step function, a delta function or a derivative of one."""
    return operator_name(expression) in STEPS or delta_order(expression) is not None


def jump_value(jump: Expression, sign: int) -> int:
    """Return the value of a step or delta function where its argument has the ``sign`` 1 or -1."""
    name = operator_name(jump)
    if name not in STEPS:
        return 0
    return 1 if sign > 0 else STEPS[name]


def masked(
    expression: Expression, is_hidden: Callable[[Expression], bool]
) -> tuple[Expression, dict[Expression, Expression]]:
    """Return ``expression`` with a new symbol for each part that ``is_hidden``, and the parts by their symbols."""
    parts: dict[Expression, Expression] = {}
    for part in filter(is_hidden, subexpressions(expression)):
        if not any(map(part.is_trivially_equal, parts.values())):
            parts[symbolic_ring().symbol()] = part
    for symbol, part in parts.items():
        expression = expression.subs({part: symbol})
    return expression, parts


def _phase_exponents(exponential: Expression) -> dict[Expression, Integer] | None:
    r"""Return the integers `k` with which an exponential is the product of the `e^{ikx/2}`, if there are such."""
    argument = exponential.operands()[0]
    rest = (argument * (-2 * gaussian_field().gen())).expand()
    exponents = {}
    for x in rest.variables():
        k = rest.coefficient(x)
        is_integer = k.is_numeric() and unwrapped(k) in ZZ and not has_floats(k)
        if not is_integer:
            return None
        rest = rest - k * x
        exponents[x] = ZZ(unwrapped(k))
    return exponents if rest.is_trivial_zero() else None


def _phase_angles(expressions: Sequence[Expression]) -> set[Expression]:
    """Return the symbols `x` that stand in a phase `e^{ikx/2}` in one of the expressions."""
    angles: set[Expression] = set()
    for expression in expressions:
        if not expression.operator():
            continue
        for exponential in expression.find(symbolic_ring().wild().exp()):
            exponents = _phase_exponents(exponential)
            if exponents:
                angles.update(exponents)
    return angles


class AtomPolynomials:
    r"""
    Expressions as ``values``: polynomials in their atoms, or quotients of such.

    An *atom* is a part that is not taken apart further: a symbol, `i`, a square root, a phase `e^{ix/2}`, or the value
    of any other function. Atom ``n`` is variable ``n`` of the ring ``polynomials``. The values lie in ``field``, which
    is the field of fractions of that ring if an expression divides, and the ring itself otherwise.
    """

    def __init__(self, expressions: Sequence[Expression], reads_floats: bool = False) -> None:
        self.ring = symbolic_ring()
        self.atoms: list[Any] = []
        #: The square of each atom that has a relation, by its place in ``atoms``.
        self.squares: dict[int, _Tree] = {}
        #: The place of each atom, by its text and its hash. Sage's own comparison would attempt a proof.
        self.places: dict[str, int] = {}
        self._reads_floats = reads_floats
        self._divides = False
        #: The precision of each floating-point number that was read as the fraction that it is.
        self.precisions: set[int] = set()
        #: The symbols that stand in a phase. Their sines and cosines are read as phases too.
        self.angles = _phase_angles(expressions)
        trees = [self._tree(expression) for expression in expressions]
        self.polynomials = PolynomialRing(QQ, max(len(self.atoms), 1), "z")
        self.field = self.polynomials.fraction_field() if self._divides else self.polynomials
        self.values = [self.reduced(self._tree_value(tree)) for tree in trees]

    def reduced(self, value: RingElement) -> RingElement:
        """Return an element of ``field`` with the relations between the atoms divided out."""
        # An atom's square holds earlier atoms only, so one pass from the last to the first is enough.
        for place in sorted(self.squares, reverse=True):
            square = self._tree_value(self.squares[place])
            parts = [self._without_square(part, place, square) for part in self.parts(value)]
            value = parts[0] / parts[1] if self._divides else parts[0]
        return value

    def parts(self, value: RingElement) -> list[RingElement]:
        """Return the numerator of an element of ``field``, and its denominator if there are such."""
        return [value.numerator(), value.denominator()] if self._divides else [value]

    def _atom(self, expression: Expression, square: _Tree | None = None) -> _Tree:
        """Return the tree of an atom. A new one is recorded, with its ``square`` if it has a relation."""
        place = self.places.setdefault(f"{expression!r} {hash(expression)}", len(self.atoms))
        if place == len(self.atoms):
            self.atoms.append(expression)
            if square is not None:
                self.squares[place] = square
        return "atom", place

    def _power(self, tree: _Tree, exponent: int) -> _Tree:
        """Return the tree of a power, and note whether it needs fractions."""
        if exponent < 0:
            self._divides = True
        return "power", tree, exponent

    def _phase(self, angle: Expression, k: int) -> _Tree:
        """Return the tree of `e^{ikx/2}` for the symbol `x` = ``angle``."""
        atom = self._atom((gaussian_field().gen() * angle / 2).exp())
        return self._power(atom, k)

    def _tree(self, expression: Expression) -> _Tree:
        """Return the tree of an expression, and record its atoms in the order in which they occur."""
        if expression.is_numeric():
            return self._number_tree(expression)
        if expression.operator() is None:
            return self._atom(expression)
        name = operator_name(expression)
        operands = expression.operands()
        if name == "add_vararg":
            return "sum", *map(self._tree, operands)
        if name == "mul_vararg":
            return "product", *map(self._tree, operands)
        if name == "pow":
            base, exponent = operands
            if exponent.is_numeric() and exponent.is_integer():
                return self._power(self._tree(base), ZZ(exponent))
            if exponent.is_numeric() and (2 * exponent).is_integer():
                root = self._atom(base.power(QQ((1, 2)), hold=True), square=self._tree(base))
                return self._power(root, ZZ(2 * exponent))
        if name == "exp":
            exponents = _phase_exponents(expression)
            if exponents:
                return "product", *(self._phase(x, k) for x, k in exponents.items())
        if name in ("sin", "cos") and operands[0].is_symbol() and operands[0] in self.angles:
            return self._euler_tree(name, operands[0])
        if name in ("sin", "sinh"):
            return self._atom(expression, square=self._squared_sine(name, operands[0]))
        return self._atom(expression)

    def _number_tree(self, expression: Expression) -> _Tree:
        """Return the tree of a number. It is an atom unless it lies in QQ(i), or is a float that is to be read."""
        number = unwrapped(expression)
        if QQ.has_coerce_map_from(parent(number)):
            return "number", QQ(number)
        if self._reads_floats and is_floating_point(parent(number)):
            self.precisions.add(number.parent().precision())
            return self._tree(self.ring(exact_value(number)))
        if parent(number) is gaussian_field():
            unit = self._atom(self.ring(gaussian_field().gen()), square=("number", -1))
            imaginary_part = "product", ("number", number.imag()), unit
            return "sum", ("number", number.real()), imaginary_part
        return self._atom(expression)

    def _euler_tree(self, name: str, angle: Expression) -> _Tree:
        r"""Return the tree of `\cos x` or `\sin x` as `c e^{ix} + \bar c e^{-ix}`, with `c = 1/2` or `c = -i/2`."""
        c = QQ((1, 2)) if name == "cos" else -gaussian_field().gen() / 2
        first = "product", self._tree(self.ring(c)), self._phase(angle, 2)
        second = "product", self._tree(self.ring(c.conjugate())), self._phase(angle, -2)
        return "sum", first, second

    def _squared_sine(self, name: str, argument: Expression) -> _Tree:
        r"""Return the tree of `\sin^2 = 1 - \cos^2` or of `\sinh^2 = -1 + \cosh^2`."""
        if name == "sin":
            constant = 1
            cosine = argument.cos()
        else:
            constant = -1
            cosine = argument.cosh()
        squared_cosine = self._power(self._tree(cosine), 2)
        return "sum", ("number", constant), ("product", ("number", -constant), squared_cosine)

    def _tree_value(self, tree: _Tree) -> RingElement:
        """Return a tree as an element of ``field``, without use of the relations."""
        kind, *parts = tree
        if kind == "number":
            return self.field(parts[0])
        if kind == "atom":
            return self.field(self.polynomials.gen(parts[0]))
        if kind == "power":
            base, exponent = parts
            return self._tree_value(base) ** exponent
        values = [self._tree_value(part) for part in parts]
        return balanced_sum(values) if kind == "sum" else prod(values)

    def _without_square(self, polynomial: RingElement, place: int, square: RingElement) -> RingElement:
        """Return a polynomial with `z^2` replaced by ``square``, where `z` is the atom at ``place``."""
        atom = self.polynomials.gen(place)
        field = square.parent()
        degree = polynomial.degree(atom)
        if degree < 2:
            return field(polynomial)
        total = 0
        for k in range(degree + 1):
            coefficient = polynomial.coefficient({atom: k})
            total = total + field(coefficient * atom ** (k % 2)) * square ** (k // 2)
        return total

    def _expression(self, polynomial: RingElement, number: Callable[[Any], Any]) -> Expression:
        """Return a polynomial in the atoms as an expression, with ``number`` applied to each coefficient."""
        terms = []
        for exponents, c in polynomial.dict().items():
            powers = [self.atoms[place] ** k for place, k in exponents.sparse_iter()]
            terms.append(self.ring(number(c)).mul(*powers))
        return self.ring.zero().add(*terms)

    def expression(self, value: RingElement, bits: int | None = None) -> Expression:
        """Return an element of ``field`` as it is, or with its coefficients rounded to ``bits``."""
        number = QQ if bits is None else RealField(bits)
        numerator = value
        divisor = 1
        if self._divides:
            # The denominator is made monic before anything is rounded.
            lead = value.denominator().lc()
            numerator = value.numerator() / lead
            if value.denominator() != lead:
                divisor = self._expression(value.denominator() / lead, number)
        return self._expression(numerator, number) / divisor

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
    reading = AtomPolynomials([expression])
    return min(expression, reading.factored(reading.values[0]), key=lambda form: len(repr(form)))


def expanded_terms(expression: Expression, most: int) -> int:
    """Return a bound for the number of terms in the expanded ``expression``, or any number above ``most``."""
    if expression.operator() is None:
        return 1
    name = operator_name(expression)
    if name == "pow":
        base, exponent = expression.operands()
        exponent = unwrapped(exponent)
        if exponent.parent() not in (ZZ, QQ):
            return 1
        terms = expanded_terms(base, most)
        if terms > most or abs(exponent) > _HIGHEST_POWER:
            return most + 1
        # This is the number of monomials of that degree in so many variables.
        return comb(abs(exponent).ceil() + terms - 1, terms - 1)
    if name not in ("add_vararg", "mul_vararg"):
        return 1
    is_sum = name == "add_vararg"
    total = 0 if is_sum else 1
    for operand in expression.operands():
        terms = expanded_terms(operand, most)
        total = total + terms if is_sum else total * terms
        if total > most:
            break
    return total


def collected(expression: Expression, bits: int | None = None) -> Expression:
    """
    Return ``expression`` collected and factored, unless it would have more than ``LONG_EXPRESSION`` terms.

    With floating-point numbers in it, or with ``bits``, it is collected exactly and then rounded.
    """
    if expanded_terms(expression, LONG_EXPRESSION) > LONG_EXPRESSION:
        return expression
    reading = AtomPolynomials([expression], reads_floats=True)
    value = reading.values[0]
    precisions = list(reading.precisions)
    if bits:
        precisions.append(bits)
    if precisions:
        return reading.expression(value, min(precisions))
    return reading.factored(value)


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
        unit = gaussian_field().gen()
        ring = expression.parent()
        free = [x for x in expression.variables() if all(str(fact).endswith("complex") for fact in assumptions(x))]
        expression = expression.subs({x: x + unit * ring.symbol() for x in free})
    with seed(0):
        return bool(expression == 0)


def is_zero(expression: Expression) -> bool:
    """
    Return whether ``expression`` vanishes for all values of its variables.

    A value that differs from zero proves that it does not. If there is none, and no proof that it does, it is refused.
    Delta functions vanish at generic points, so they count as unknown functions, and so do the steps beside them.
    """
    if expression.is_trivial_zero() or expression.operator() is None:
        return expression.is_trivial_zero()
    if has_nonzero_value(expression):
        return False
    reading = AtomPolynomials([expression])
    # Symbols alone are independent. Other atoms may have relations that only Sage's slower test knows.
    if not reading.values[0] or all(atom.is_symbol() for atom in reading.atoms):
        return not reading.values[0]
    if any(is_jump(part) for atom in reading.atoms for part in subexpressions(atom)):
        formal, jumps = masked(with_constant_jumps(expression), is_jump)
        # Several steps may have a relation, as H(x) + H(-x) = 1 is one.
        if len(jumps) <= 1 or any(delta_order(jump) is not None for jump in jumps.values()):
            return is_zero(formal)
    is_tiny = False
    for ball in chain(generic_balls(expression, QUICK_BITS), generic_balls(expression, _MOST_BITS)):
        if not ball.contains_zero():
            return False
        if (ball.rad() << (_MOST_BITS // 2)) < 1:
            is_tiny = True
    is_proved = _sage_proves_zero(expression)
    if is_tiny and not is_proved:
        raise ValueError(
            f"cannot decide whether {expression!s:.200} is zero: it is so to {_MOST_BITS} bits, "
            "but Sage does not prove it; simplify it, or write equal numbers in the same way"
        )
    return is_proved


def is_always_zero(expression: Expression) -> bool:
    """Return whether ``expression`` is known to vanish without any assumption, so that it may be dropped for good."""
    if expression.operator() is not None and _has_assumptions(expression):
        return not has_nonzero_value(expression) and not AtomPolynomials([expression]).values[0]
    with suppress(ValueError):
        return is_zero(expression)
    return False


def with_constant_jumps(expression: Expression) -> Expression:
    """Return ``expression`` with the values of its step and delta functions at real numbers other than zero."""

    def value(part: Expression) -> int | None:
        if not is_jump(part) or part.variables():
            return None
        (argument,) = part.operands()
        if is_zero(argument) or not is_zero(argument.imag_part()):
            return None
        return jump_value(part, real_sign(argument))

    return rewritten(expression, value)


def real_sign(expression: Expression) -> int:
    """Return the sign of the real part of an expression without variables."""
    for bits in (200, _MOST_BITS):
        for ball in generic_balls(expression, bits):
            if not ball.real().contains_zero():
                return 1 if ball.real() > 0 else -1
    if is_zero(expression.real_part()):
        return 0
    return int(expression.n(_MOST_BITS).real().sign())
