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


def _generator_latex(name: str, star: str) -> str:
    """Return the LaTeX of a generator with ``star`` as a superscript. The name ``xi_n_p`` gets the paper's symbol."""
    match = re.fullmatch(r"xi_(\d+)_(\d+)", name)
    if match:
        level, index = match.groups()
        return rf"\xi_{{{index}}}^{{({level}){star}}}"
    if star:
        return f"{latex_variable_name(name)}^{{{star}}}"
    return latex_variable_name(name)


def monomial_latex(names: Sequence[str], indices: Sequence[int]) -> tuple[int, str]:
    r"""Return a sign and the LaTeX of a monomial, in which `\xi \xi^*` is written as `-|\xi|^2`."""
    sign = 1
    factors = []
    for index in indices:
        first = index - index % 2
        is_named_as_pair = first + 1 < len(names) and names[first + 1] == starred(names[first])
        if not is_named_as_pair or index == first:
            factors.append(_generator_latex(names[index], ""))
        elif first in indices:
            sign = -sign
            factors[-1] = f"|{factors[-1]}|^{{2}}"
        else:
            factors.append(_generator_latex(names[first], r"\ast"))
    return sign, " ".join(factors)


def _is_sum(text: str) -> bool:
    """Return whether ``text`` has a plus or a minus between two terms, outside all brackets."""
    depth = 0
    for place, character in enumerate(text):
        if character in "({":
            depth += 1
        elif character in ")}":
            depth -= 1
        elif character in "+-" and place > 0 and depth == 0:
            is_sign_of_exponent = re.search(r"(\d\.?e|\^)$", text[:place])
            if not is_sign_of_exponent:
                return True
    return False


def term_text(coefficient: RingElement, monomial: str, is_latex: bool) -> str:
    """Return the text or the LaTeX of a coefficient times a monomial."""
    text = str(latex(coefficient)).strip() if is_latex else repr(coefficient)
    return scaled_text(text, monomial, is_latex)


def scaled_text(text: str, monomial: str, is_latex: bool) -> str:
    """Return :func:`term_text` for a coefficient that is written already."""
    if not monomial:
        return text
    if re.fullmatch(r"-?1(\.0*)?", text):
        return f"-{monomial}" if text.startswith("-") else monomial
    if _is_sum(text):
        text = rf"\left({text}\right)" if is_latex else f"({text})"
    times = r" \, " if is_latex else "*"
    return text + times + monomial


def joined(terms: Iterable[str]) -> str:
    """Return the sum of some terms, each of which may start with a minus sign."""
    text = " + ".join(terms)
    if not text:
        return "0"
    return text.replace(" + -", " - ")
