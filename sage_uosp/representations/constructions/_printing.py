"""
The names of the basis vectors from which those of a construction are made
"""

from __future__ import annotations

from sage.structure.parent import Parent


def vector_text(module: Parent, position: int) -> str:
    """Return the basis vector at a position as it prints."""
    return str(module._repr_term(module.indices().unrank(position)))


def vector_latex(module: Parent, position: int) -> str:
    """Return the basis vector at a position in LaTeX."""
    return str(module._latex_term(module.indices().unrank(position)))
