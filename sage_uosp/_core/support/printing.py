"""
How monomials and terms are written
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from sage.misc.latex import latex, latex_variable_name
from sage.structure.element import RingElement


def starred(name: str) -> str:
    """Return the conventional name of the conjugate generator: ``xis_1_2`` for ``xi_1_2``."""
    return re.sub(r"^[A-Za-z]+", r"\g<0>s", name)


def _symbol(name: str, star: str) -> str:
    match = re.fullmatch(r"([A-Za-z]+)_(\d+)_(\d+)", name)
    if match and match[1] == "xi":
        return rf"\xi_{{{match[3]}}}^{{({match[2]}){star}}}"
    return latex_variable_name(name) + (f"^{{{star}}}" if star else "")


def monomial_latex(names: Sequence[str], indices: Sequence[int]) -> tuple[int, str]:
    r"""Return a sign and the LaTeX of a monomial, in which `\xi \xi^*` is written as `-|\xi|^2`."""
    sign, factors = 1, []
    for index in indices:
        first = index - index % 2
        if first + 1 >= len(names) or names[first + 1] != starred(names[first]):
            factors.append(_symbol(names[index], ""))
        elif index > first and first in indices:
            sign, factors[-1] = -sign, f"|{factors[-1]}|^{{2}}"
        else:
            factors.append(_symbol(names[first], r"\ast" if index > first else ""))
    return sign, " ".join(factors)


def _is_sum(text: str) -> bool:
    depth = 0
    for place, character in enumerate(text):
        depth += (character in "({") - (character in ")}")
        if place and not depth and character in "+-" and not re.search(r"(\d\.?e|\^)$", text[:place]):
            return True
    return False


def term_text(coefficient: RingElement, monomial: str, is_latex: bool) -> str:
    """Return the text or the LaTeX of a coefficient times a monomial."""
    return scaled_text(str(latex(coefficient)).strip() if is_latex else repr(coefficient), monomial, is_latex)


def scaled_text(text: str, monomial: str, is_latex: bool) -> str:
    """Return :func:`term_text` for a coefficient that is written already."""
    if not monomial:
        return text
    if re.fullmatch(r"-?1(\.0*)?", text):
        return "-" * text.startswith("-") + monomial
    if _is_sum(text):
        text = rf"\left({text}\right)" if is_latex else f"({text})"
    return text + (r" \, " if is_latex else "*") + monomial


def joined(terms: Iterable[str]) -> str:
    """Return the sum of some terms, each of which may start with a minus sign."""
    return " + ".join(terms).replace(" + -", " - ") or "0"
