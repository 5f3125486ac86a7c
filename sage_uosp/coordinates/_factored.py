r"""
How rational functions of eigenvalues are written: in factors, and in the notation of the paper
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
from sage_uosp.coordinates._levels import Level


def angle_names(stages: Sequence[tuple[type[Level], int]], bosonic: int, n: int) -> list[str]:
    """Return the names of the angles of the level ``n``. After the ``bosonic`` levels they count from 1 again."""
    (kind, size), is_bosonic = stages[n - 1], n <= bosonic
    letters = kind.angle_letters
    level, count = n if is_bosonic else n - bosonic, kind.counts(size)[1] // len(letters)
    return [f"{letter}_{level}_{p + 1}" for p in range(count) for letter in letters]


class Writer:
    """Writes the elements of a Grassmann algebra with the generators ``names``, as text or as LaTeX."""

    def __init__(self, names: Sequence[str], is_latex: bool) -> None:
        self.names, self.is_latex, self.times = names, is_latex, " " if is_latex else "*"

    def bracketed(self, text: str) -> str:
        return rf"\left({text}\right)" if self.is_latex else f"({text})"

    def power(self, text: str, exponent: int) -> str:
        return text if exponent == 1 else f"{text}^{{{exponent}}}" if self.is_latex else f"{text}^{exponent}"

    def variable(self, name: str, exponent: int) -> str:
        text = symbol_latex(name) if self.is_latex else name
        return self.power(f"({text})" if exponent > 1 and "^" in text else text, exponent)

    def polynomial(self, polynomial: RingElement) -> str:
        if not self.is_latex:
            return str(polynomial)
        names, terms = polynomial.parent().variable_names(), []
        for c, powers in zip(polynomial.coefficients(), polynomial.exponents()):
            parts = [self.variable(name, k) for name, k in zip(names, powers) if k]
            terms.append("-" * (c < 0) + " ".join([str(latex(abs(c)))] * (abs(c) != 1 or not parts) + parts))
        return joined(terms)

    def monomial(self, mask: int) -> tuple[int, list[str]]:
        r"""Return a sign and the factors of a monomial, in which `\xi \xi^*` is turned into `-|\xi|^2`."""
        indices = list(masks.indices(mask))
        if self.is_latex:
            sign, text = monomial_latex(self.names, indices)
            return sign, [text] * bool(text)
        order = [k ^ 1 if k ^ 1 in indices else k for k in indices]
        return masks.ordered_product(order)[1], [self.names[k] for k in order]

    def product(
        self, number: RingElement, found: Sequence[tuple[Any, int]], first: list[str], alone: bool
    ) -> list[str]:
        """Return the factors of a numerator or a denominator. A sum that stands ``alone`` gets no brackets."""
        parts = [str(number)] * (number != 1) + first
        for factor, exponent in found:
            if factor.number_of_terms() == 1:
                parts.append(self.variable(str(factor), exponent))
            elif alone and not parts and len(found) == exponent == 1:
                parts.append(self.polynomial(factor))
            else:
                parts.append(self.power(self.bracketed(self.polynomial(factor)), exponent))
        return parts

    def term(self, c: RingElement, mask: int, more: Sequence[str] = ()) -> str:
        """Return a coefficient times a monomial, times the factors ``more``."""
        (unit, found), (sign, generators) = paired_factors(c), self.monomial(mask)
        upper, lower = ([(f, k * side) for f, k in found if k * side > 0] for side in (1, -1))
        below = self.product(unit.denominator(), lower, [], self.is_latex)
        above = self.product(abs(unit.numerator()), upper, generators, self.is_latex and bool(below))
        top, bottom = self.times.join(above) or "1", self.times.join(below)
        if not below:
            parts = above if above or more else [top]
        elif self.is_latex:
            parts = [rf"\frac{{{top}}}{{{bottom}}}"]
        else:
            parts = [f"{top}/{bottom if len(below) == 1 else self.bracketed(bottom)}"]
        return "-" * (unit * sign < 0) + self.times.join([*parts, *more])

    def as_sum(self, x: Terms) -> str:
        return joined([self.term(x.data[mask], mask) for mask in sorted(x.data, key=_order)])

    def as_product(self, x: Terms) -> str | None:
        r"""Return ``x`` as its first term times factors `1 + c |\xi|^2 \cdots`, or ``None`` if it has no such form."""
        first = min(x.data, key=_order)
        if any(mask & first != first or not _is_paired(mask ^ first) for mask in x.data):
            return None
        rest, more = x.new({mask ^ first: c / x.data[first] for mask, c in x.data.items()}), []
        while len(rest.data) > 1:
            mask = min(filter(None, rest.data), key=_order)
            more.append(self.bracketed(joined(["1", self.term(rest.data[mask], mask)])))
            rest = rest * (1 - x.new({mask: rest.data[mask]}))
        return self.term(x.data[first], first, more)

    def element(self, x: Terms, more: Sequence[str] = ()) -> str:
        """Return ``x`` times the factors ``more``: in factors if it has any, and else as a sum."""
        if len(x.data) == 1:
            ((mask, c),) = x.data.items()
            return self.term(c, mask, more)
        body = x.body()
        is_shift = len(x.data) == 2 and body.denominator().is_constant() and body.numerator().number_of_terms() == 1
        product = self.as_product(x) if x.data and not is_shift else None
        if product is None:
            product = self.bracketed(self.as_sum(x)) if more else self.as_sum(x)
        return self.times.join([product, *more])


def _order(mask: int) -> Any:
    return masks.degree(mask), masks.indices(mask)


def _is_paired(mask: int) -> bool:
    return all(mask >> (k ^ 1) & 1 for k in masks.indices(mask))
