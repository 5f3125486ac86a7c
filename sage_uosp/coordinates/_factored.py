r"""
How rational functions of eigenvalues are written: in factors, and in the notation of the paper

The generators come in pairs `\xi, \xi^*`, so the partner of the generator ``k`` is ``k ^ 1``.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.latex import latex
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.symbols import paired_factors, symbol_latex
from sage_uosp._core.support import masks
from sage_uosp._core.support.printing import joined, monomial_latex


def _printing_order(mask: int) -> Any:
    """Return the key that sorts monomials by their degree, and then by their generators."""
    return masks.degree(mask), masks.indices(mask)


def _is_paired(mask: int) -> bool:
    r"""Return whether a monomial is a product of some `|\xi|^2`, up to its sign."""
    return all((mask >> (k ^ 1)) & 1 for k in masks.indices(mask))


def _is_shifted_monomial(x: Terms) -> bool:
    r"""Return whether ``x`` is a monomial in the eigenvalues plus one more term, as `t^2 + |\xi|^2` is."""
    body = x.body()
    return len(x.data) == 2 and body.denominator().is_constant() and body.numerator().number_of_terms() == 1


class FormulaWriter:
    """Writes the elements of a Grassmann algebra with the generators ``names``, as text or as LaTeX."""

    def __init__(self, names: Sequence[str], is_latex: bool) -> None:
        self.names = names
        self.is_latex = is_latex
        self.times = " " if is_latex else "*"

    def bracketed(self, text: str) -> str:
        return rf"\left({text}\right)" if self.is_latex else f"({text})"

    def power(self, text: str, exponent: int) -> str:
        if exponent == 1:
            return text
        return f"{text}^{{{exponent}}}" if self.is_latex else f"{text}^{exponent}"

    def variable(self, name: str, exponent: int) -> str:
        """Return a power of a variable, with brackets if the variable has a superscript of its own."""
        text = symbol_latex(name) if self.is_latex else name
        if exponent > 1 and "^" in text:
            text = f"({text})"
        return self.power(text, exponent)

    def polynomial(self, polynomial: RingElement) -> str:
        """Return a polynomial as a sum, without brackets."""
        if not self.is_latex:
            return str(polynomial)
        names = polynomial.parent().variable_names()
        terms = []
        for c, exponents in zip(polynomial.coefficients(), polynomial.exponents()):
            parts = [self.variable(name, k) for name, k in zip(names, exponents) if k]
            if abs(c) != 1 or not parts:
                parts.insert(0, str(latex(abs(c))))
            text = " ".join(parts)
            terms.append(f"-{text}" if c < 0 else text)
        return joined(terms)

    def monomial(self, mask: int) -> tuple[int, list[str]]:
        r"""Return a sign and the factors of a monomial, in which `\xi \xi^*` is turned into `-|\xi|^2`."""
        indices = list(masks.indices(mask))
        if self.is_latex:
            sign, text = monomial_latex(self.names, indices)
            return sign, [text] if text else []
        swapped = [k ^ 1 if k ^ 1 in indices else k for k in indices]
        _, sign = masks.ordered_product(swapped)
        return sign, [self.names[k] for k in swapped]

    def factors(
        self, number: RingElement, generators: list[str], powers: Sequence[tuple[Any, int]], is_in_fraction: bool
    ) -> list[str]:
        """
        Return the factors of a numerator or a denominator: a number, generators, and ``powers`` of polynomials.

        A sum that stands alone above or below the bar of a fraction gets no brackets.
        """
        parts = [] if number == 1 else [str(number)]
        parts += generators
        for base, exponent in powers:
            is_alone = not parts and len(powers) == 1 and exponent == 1
            if base.number_of_terms() == 1:
                parts.append(self.variable(str(base), exponent))
            elif is_in_fraction and is_alone:
                parts.append(self.polynomial(base))
            else:
                parts.append(self.power(self.bracketed(self.polynomial(base)), exponent))
        return parts

    def fraction(self, numerator: list[str], denominator: list[str]) -> str:
        """Return the quotient of two products, of which the first may be empty."""
        top = self.times.join(numerator) if numerator else "1"
        bottom = self.times.join(denominator)
        if self.is_latex:
            return rf"\frac{{{top}}}{{{bottom}}}"
        if len(denominator) > 1:
            bottom = self.bracketed(bottom)
        return f"{top}/{bottom}"

    def term(self, c: RingElement, mask: int, more: Sequence[str] = ()) -> str:
        """Return a coefficient times a monomial, times the factors ``more``."""
        unit, powers = paired_factors(c)
        sign, generators = self.monomial(mask)
        upper = [(base, k) for base, k in powers if k > 0]
        lower = [(base, -k) for base, k in powers if k < 0]
        denominator = self.factors(unit.denominator(), [], lower, self.is_latex)
        numerator = self.factors(abs(unit.numerator()), generators, upper, self.is_latex and bool(denominator))
        parts = [self.fraction(numerator, denominator)] if denominator else numerator
        parts += more
        text = self.times.join(parts) if parts else "1"
        return f"-{text}" if unit * sign < 0 else text

    def as_sum(self, x: Terms) -> str:
        """Return ``x`` as the sum of its terms, each with its coefficient in factors."""
        return joined([self.term(x.data[mask], mask) for mask in sorted(x.data, key=_printing_order)])

    def as_product(self, x: Terms) -> str | None:
        r"""Return ``x`` as its first term times factors `1 + c |\xi|^2 \cdots`, or ``None`` if it has no such form."""
        first = min(x.data, key=_printing_order)
        if any((mask & first) != first or not _is_paired(mask ^ first) for mask in x.data):
            return None
        quotient = x.new({mask ^ first: c / x.data[first] for mask, c in x.data.items()})
        factors = []
        while len(quotient.data) > 1:
            lowest = min((mask for mask in quotient.data if mask), key=_printing_order)
            c = quotient.data[lowest]
            factors.append(self.bracketed(joined(["1", self.term(c, lowest)])))
            # A monomial m has the square zero, so 1 - c m is the inverse of that factor.
            quotient = quotient * (1 - x.new({lowest: c}))
        return self.term(x.data[first], first, factors)

    def element(self, x: Terms, more: Sequence[str] = ()) -> str:
        """Return ``x`` times the factors ``more``: in factors if it has any, and else as a sum."""
        if len(x.data) == 1:
            ((mask, c),) = x.data.items()
            return self.term(c, mask, more)
        text = None
        if x.data and not _is_shifted_monomial(x):
            text = self.as_product(x)
        if text is None:
            text = self.bracketed(self.as_sum(x)) if more else self.as_sum(x)
        return self.times.join([text, *more])
