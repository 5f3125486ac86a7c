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

#: The paper's symbol for a letter, where it is not the letter itself.
_STEMS = {
    "t": "is",
    "gamma": r"\gamma",
    "tau": r"\tau",
    "theta": r"\vartheta",
    "phi": r"\varphi",
    "psi": r"\psi",
    "xi": r"\xi",
    "xis": r"\xi",
}
#: The paper tells bosonic from fermionic entries by a second subscript. The name of a gamma has it after the letter.
_SECOND_SUBSCRIPTS = {"s": "1", "t": "2"}


def symbol_latex(name: str) -> str:
    """Return the paper's symbol for a variable that is named by a letter, a level and an index."""
    match = re.fullmatch(r"([a-z]+)([12]?)_(\d+)_(\d+)", name)
    if not match:
        return latex_variable_name(name)
    letter, digit, level, index = match.groups()
    stem = _STEMS.get(letter, letter)
    second = digit if letter == "gamma" else _SECOND_SUBSCRIPTS.get(letter, "")
    comma = "," if second and len(index) > 1 else ""
    star = r"\ast" if letter == "xis" else ""
    return f"{stem}_{{{index}{comma}{second}}}^{{({level}){star}}}"


def symbol(name: str) -> Expression:
    """Return the variable of ``SR`` with this name."""
    text = symbol_latex(name)
    # The symbol ``is`` reads as the product of i and s, so a power of it needs parentheses.
    grouped = f"({text})" if text.startswith("is") else f"{{{text}}}"
    return rings.symbolic_ring().symbol(name, grouped)


def factors(c: RingElement) -> tuple[Any, dict[Any, int]]:
    """Return a rational number, and the exponents of the irreducible polynomials whose product with it is ``c``."""
    unit = QQ.one()
    found = {}
    for polynomial, side in ((c.numerator(), 1), (c.denominator(), -1)):
        if polynomial.is_constant():
            unit *= QQ(polynomial) ** side
            continue
        factorization = polynomial.factor()
        unit *= QQ(factorization.unit()) ** side
        for factor, exponent in factorization:
            if factor.lc() < 0:
                factor = -factor
                unit *= (-1) ** exponent
            found[factor] = side * int(exponent)
    return unit, found


def paired_factors(c: RingElement) -> tuple[Any, list[tuple[Any, int]]]:
    """Return :func:`factors` in a fixed order, with each `(a - b)(a + b)` as a difference of squares."""
    unit, found = factors(c)
    differences = [factor for factor in found if factor.degree() == 1 and factor.coefficients() == [1, -1]]
    for difference in differences:
        total = sum(difference.monomials())
        if found.get(total) == found[difference]:
            found[difference * total] = found.pop(total)
            del found[difference]

    def place(item: tuple[Any, int]) -> Any:
        """Put short factors first, and among those of one length the ones with high powers of early variables."""
        factor, _ = item
        negated_exponents = [[-k for k in powers] for powers in factor.exponents()]
        return factor.number_of_terms(), negated_exponents

    return unit, sorted(found.items(), key=place)


def as_expression(c: RingElement) -> Expression:
    """Return a rational function as a product in ``SR``."""
    ring = rings.symbolic_ring()
    if not c:
        return ring.zero()
    unit, found = paired_factors(c)
    symbols = [symbol(name) for name in c.parent().variable_names()]
    result = ring(unit)
    for factor, exponent in found:
        result *= factor(*symbols) ** exponent
    return result
