"""
Grassmann elements for SymPy and Mathematica, with their generators in order
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.interfaces.mathematica import mathematica
from sage.structure.element import Element, Expression
from sage.symbolic.expression_conversions import InterfaceInit
from sage.symbolic.function import SymbolicFunction

from sage_uosp._core.numbers.symbolic_normal_form import delta_order, masked
from sage_uosp._core.support.optional import require
from sage_uosp.superlinear.calculus._coefficients import as_symbolic

#: Mathematica would read a symbol with one of these names as a number.
_MATHEMATICA_CONSTANTS = {"Catalan", "Degree", "E", "EulerGamma", "GoldenRatio", "I", "Infinity", "Pi"}


def _terms(element: Element) -> Iterator[tuple[Expression, list[str]]]:
    """Yield the coefficient and the names of the generators of each term, by increasing degree."""
    names = element.parent().variable_names()
    coefficients = element.dict()
    for key in sorted(coefficients, key=lambda key: (len(key), key)):
        yield as_symbolic(coefficients[key]), [names[index] for index in key]


def to_sympy(element: Element) -> Any:
    """Return the element as a SymPy expression in symbols that do not commute."""
    sympy = require("sympy", "the export to SymPy", "SymPy: pip install sympy")
    terms = []
    for c, names in _terms(element):
        formal, deltas = masked(c, lambda part: delta_order(part) is not None)
        images = {x._sympy_(): sympy.DiracDelta(d.operands()[0]._sympy_(), delta_order(d)) for x, d in deltas.items()}
        generators = [sympy.Symbol(name, commutative=False) for name in names]
        terms.append(sympy.Mul(formal._sympy_().subs(images), *generators))
    return sympy.Add(*terms)


def _mathematica_name(name: str) -> str:
    """Return the name of a symbol in Mathematica, where an underscore would make it a pattern."""
    if name in _MATHEMATICA_CONSTANTS:
        raise ValueError(f"{name} is a constant in Mathematica: give this variable another name")
    return name.replace("_", "$")


class _MathematicaInput(InterfaceInit):
    """Sage's converter, which by itself keeps underscores, capitalises undefined functions and has no derivatives."""

    def symbol(self, ex: Expression) -> str:
        return _mathematica_name(str(ex))

    def _head(self, function: Any) -> str:
        if isinstance(function, SymbolicFunction):
            return _mathematica_name(function.name())
        head = function._mathematica_init_()
        if "_" in head:
            raise ValueError(f"Sage does not know the name of {function} in Mathematica")
        return head

    def _written_operands(self, ex: Expression) -> str:
        return ", ".join(map(self, ex.operands()))

    def composition(self, ex: Expression, operator: Any) -> str:
        head = self._head(operator)
        if isinstance(operator, SymbolicFunction):
            return f"{head}[{self._written_operands(ex)}]"
        return super().composition(ex, operator)

    def derivative(self, ex: Expression, operator: Any) -> str:
        orders = ", ".join(str(operator.parameter_set().count(n)) for n in range(ex.number_of_operands()))
        return f"Derivative[{orders}][{self._head(operator.function())}][{self._written_operands(ex)}]"


def to_mathematica(element: Element) -> str:
    """Return the element as input for Mathematica."""
    written = _MathematicaInput(mathematica)
    terms = []
    for c, names in _terms(element):
        generators = ", ".join(map(_mathematica_name, names))
        factors = [f"({written(c)})"]
        if names:
            factors.append(f"NonCommutativeMultiply[{generators}]" if len(names) > 1 else generators)
        terms.append("*".join(factors))
    return " + ".join(terms) or "0"
