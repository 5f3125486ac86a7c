r"""
The symbols for the entries of rows, in the notation of the paper, and their rational functions in factors
"""

from __future__ import annotations

import re
from typing import Any

from sage.misc.latex import latex_variable_name
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from sage_uosp._core.numbers import rings

_GREEK = {"tau": r"\tau", "theta": r"\vartheta", "phi": r"\varphi", "psi": r"\psi", "xi": r"\xi"}


def symbol_latex(name: str) -> str:
    """Return the paper's symbol for a variable that is named by a letter, a level and an index."""
    match = re.fullmatch(r"([a-z]+)([12]?)_(\d+)_(\d+)", name)
    if not match:
        return latex_variable_name(name)
    letter, kind, level, index = match.groups()
    stem, kind = {"s": ("s", "1"), "t": ("is", "2"), "gamma": (r"\gamma", kind)}.get(letter, (letter, ""))
    stem, star = (r"\xi", r"\ast") if letter == "xis" else (_GREEK.get(stem, stem), "")
    return rf"{stem}_{{{index}{',' * (len(index) > 1 and bool(kind))}{kind}}}^{{({level}){star}}}"


def symbol(name: str) -> Expression:
    """Return the variable of ``SR`` with this name."""
    text = symbol_latex(name)
    return rings.symbolic_ring().symbol(name, f"({text})" if text.startswith("is") else f"{{{text}}}")


def factors(c: RingElement) -> tuple[Any, dict[Any, int]]:
    """Return a rational number, and the exponents of the irreducible polynomials whose product with it is ``c``."""
    unit, found = QQ.one(), {}
    for polynomial, side in ((c.numerator(), 1), (c.denominator(), -1)):
        if polynomial.is_constant():
            unit *= QQ(polynomial) ** side
            continue
        factorization = polynomial.factor()
        unit *= QQ(factorization.unit()) ** side
        for factor, exponent in factorization:
            if factor.lc() < 0:
                factor, unit = -factor, unit * (-1) ** exponent
            found[factor] = side * int(exponent)
    return unit, found


def paired_factors(c: RingElement) -> tuple[Any, list[tuple[Any, int]]]:
    """Return :func:`factors` in a fixed order, with each `(a - b)(a + b)` as a difference of squares."""
    unit, found = factors(c)
    for difference in [f for f in found if f.degree() == 1 and f.coefficients() == [1, -1]]:
        total = sum(difference.monomials())
        if found.get(total) == found[difference]:
            found[difference * total] = found.pop(total)
            del found[difference]

    def place(item: tuple[Any, int]) -> Any:
        return item[0].number_of_terms(), [[-k for k in powers] for powers in item[0].exponents()]

    return unit, sorted(found.items(), key=place)


def as_expression(c: RingElement) -> Expression:
    """Return a rational function as a product in ``SR``."""
    ring = rings.symbolic_ring()
    if not c:
        return ring.zero()
    unit, found = paired_factors(c)
    symbols, result = list(map(symbol, c.parent().variable_names())), ring(unit)
    for factor, exponent in found:
        result *= factor(*symbols) ** exponent
    return result
