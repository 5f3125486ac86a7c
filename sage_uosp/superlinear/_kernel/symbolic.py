r"""
A normal form for the symbolic expressions that charts produce

They are rational functions of symbols, `i`, square roots, sines and cosines. Here each of those is a variable of a
polynomial ring, and the relations `\sqrt{a}^2 = a`, `i^2 = -1` and `\sin^2 = 1 - \cos^2` are divided out. Only
identities that hold on every branch are used.
"""

from __future__ import annotations

from typing import Any

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import GaussianField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ


class _Reading:
    """An expression as a quotient of polynomials in its atoms."""

    def __init__(self, expression: Any) -> None:
        self.ring = expression.parent()
        self.atoms: list[Any] = []
        self.squares: dict[int, Any] = {}
        self.places: dict[str, int] = {}
        tree = self._tree(expression)
        self.polynomials = PolynomialRing(QQ, max(len(self.atoms), 1), "z")
        value = self._value(tree)
        # An atom's square holds earlier atoms only, so one pass from the last to the first is enough.
        for place in sorted(self.squares, reverse=True):
            square = self._value(self.squares[place])
            value = self._reduced(value.numerator(), place, square) / self._reduced(value.denominator(), place, square)
        self.value = value

    def _atom(self, expression: Any, square: Any = None) -> tuple[Any, ...]:
        place = self.places.setdefault(f"{expression!r} {hash(expression)}", len(self.atoms))
        if place == len(self.atoms):
            self.atoms.append(expression)
            if square is not None:
                self.squares[place] = square
        return "atom", place

    def _tree(self, expression: Any) -> tuple[Any, ...]:
        if expression.is_numeric():
            number = expression.pyobject()
            if QQ.has_coerce_map_from(getattr(number, "parent", lambda: ZZ)()) and not isinstance(number, float):
                return "number", QQ(number)
            if getattr(number, "parent", lambda: None)() is GaussianField():
                unit = self._atom(self.ring(GaussianField().gen()), ("number", -1))
                return "add_vararg", ("number", number.real()), ("mul_vararg", ("number", number.imag()), unit)
            return self._atom(expression)
        operator, operands = expression.operator(), expression.operands()
        name = getattr(operator, "__name__", repr(operator))
        if name in ("add_vararg", "mul_vararg"):
            return name, *map(self._tree, operands)
        if name == "pow" and operands[1].is_integer() and operands[1].is_numeric():
            return "pow", self._tree(operands[0]), ZZ(operands[1])
        if name == "pow" and operands[1].is_numeric() and (2 * operands[1]).is_integer():
            root = self._atom(operands[0].power(QQ((1, 2)), hold=True), self._tree(operands[0]))
            return "pow", root, ZZ(2 * operands[1])
        if name in ("sin", "sinh"):
            side, cosine = (1, operands[0].cos()) if name == "sin" else (-1, operands[0].cosh())
            rest = "mul_vararg", ("number", -side), ("pow", self._tree(cosine), 2)
            return self._atom(expression, ("add_vararg", ("number", side), rest))
        return self._atom(expression)

    def _value(self, tree: tuple[Any, ...]) -> Any:
        field = self.polynomials.fraction_field()
        kind, *parts = tree
        if kind in ("number", "atom"):
            return field(parts[0] if kind == "number" else self.polynomials.gen(parts[0]))
        if kind == "pow":
            return self._value(parts[0]) ** parts[1]
        return (sum if kind == "add_vararg" else prod)(map(self._value, parts))

    def _reduced(self, polynomial: Any, place: int, square: Any) -> Any:
        atom = self.polynomials.gen(place)
        field = square.parent()
        if polynomial.degree(atom) < 2:
            return field(polynomial)
        powers = range(polynomial.degree(atom) + 1)
        return sum(field(polynomial.coefficient({atom: k}) * atom ** (k % 2)) * square ** (k // 2) for k in powers)

    def _expression(self, polynomial: Any) -> Any:
        terms = polynomial.dict().items()
        return sum((c * prod(a**k for a, k in zip(self.atoms, powers) if k) for powers, c in terms), self.ring.zero())

    def factored(self) -> Any:
        """Return the expression in lowest terms, factored."""
        if not self.value:
            return self.ring.zero()
        factors = self.value.factor()
        return self.ring(QQ(factors.unit())) * prod(self._expression(self.polynomials(f)) ** k for f, k in factors)


def tidy(expression: Any) -> Any:
    """Return ``expression`` or its factored normal form, whichever prints shorter."""
    if expression.operator() is None:
        return expression
    return min(expression, _Reading(expression).factored(), key=lambda form: len(repr(form)))


def is_zero(expression: Any) -> bool:
    """Return whether ``expression`` can be shown to vanish."""
    if expression.is_trivial_zero() or expression.operator() is None:
        return expression.is_trivial_zero()
    reading = _Reading(expression)
    if not reading.value:
        return True
    # Symbols alone are independent. Other atoms may have relations that only Sage's slower test knows.
    return any(atom.operator() is not None for atom in reading.atoms) and bool(expression == 0)
