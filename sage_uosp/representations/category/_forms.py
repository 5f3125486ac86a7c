"""
The contravariant form of a simple module in any basis
"""

from __future__ import annotations

from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import matrix_entries
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries, combine


def adjoint(entries: Entries) -> Entries:
    """Return the conjugate transpose."""
    return {(j, i): rings.conjugate(c) for (i, j), c in entries.items()}


def form_of_simple(module: Parent) -> Entries:
    """
    Return the Hermitian contravariant form whose first nonzero diagonal entry is 1.

    It is a map into the module in which each element acts by the graded adjoint of its grade star. By Schur's lemma it
    is unique up to a factor.
    """
    module._classical_algebra("contravariant forms")
    if not module.is_simple():
        raise ValueError(
            f"{module} has no preferred contravariant form: that needs a simple module, or sums and tensor products "
            "of such"
        )
    module = module._unrounded()._over_splitting_ring()
    algebra, parities = module.lie_superalgebra(), module._parities()

    def twisted(x: Element) -> Matrix:
        entries = adjoint(matrix_entries(module.representation_matrix(x.grade_star())))
        signed = {(i, j): -c if x.is_even_odd() and not parities[i] else c for (i, j), c in entries.items()}
        return module._square(algebra.base_ring(), signed)

    (intertwiner,) = module.intertwiners(algebra.representation(twisted, parities)).basis()
    entries = exact_entries(intertwiner._exact_entries())
    hermitian = combine([(entries, 1), (adjoint(entries), 1)]) or combine([(entries, rings.gaussian_field().gen())])
    diagonal = [place for place in hermitian if place[0] == place[1]]
    return exact_entries(combine([(hermitian, ~hermitian[min(diagonal)])]) if diagonal else hermitian)
