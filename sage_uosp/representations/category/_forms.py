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
from sage_uosp.representations.category._algebra import classical_algebra


def _adjoint(entries: Entries) -> Entries:
    """Return the conjugate transpose."""
    return {(j, i): rings.conjugate(c) for (i, j), c in entries.items()}


def _hermitian_multiple(form: Entries) -> Entries:
    """Return a nonzero Hermitian multiple of a matrix `F` that has one: `F + F^\\dagger`, or `iF` if that is zero."""
    hermitian = combine([(form, 1), (_adjoint(form), 1)])
    if hermitian:
        return hermitian
    return combine([(form, rings.gaussian_field().gen())])


def form_of_simple(module: Parent) -> Entries:
    """
    Return the Hermitian contravariant form whose first nonzero diagonal entry is 1.

    It is a map into the module in which each element acts by the graded adjoint of its grade star. By Schur's lemma it
    is unique up to a factor.
    """
    classical_algebra(module, "contravariant forms")
    if not module.is_simple():
        raise ValueError(
            f"{module} has no preferred contravariant form: that needs a simple module, or sums and tensor products "
            "of such"
        )
    module = module._unrounded()._over_splitting_ring()
    algebra = module.lie_superalgebra()
    parities = module._parities()

    def graded_adjoint(x: Element) -> Matrix:
        entries = _adjoint(matrix_entries(module.representation_matrix(x.grade_star())))
        if x.is_even_odd():
            entries = {(i, j): c if parities[i] else -c for (i, j), c in entries.items()}
        return module._square(algebra.base_ring(), entries)

    maps = module.intertwiners(algebra.representation(graded_adjoint, parities))
    if not maps.dimension():
        raise ValueError(
            f"{module} has no contravariant form: for this real form, its conjugate is not isomorphic to its dual"
        )
    (intertwiner,) = maps.basis()
    form = _hermitian_multiple(exact_entries(intertwiner._exact_entries()))
    diagonal = [(i, j) for i, j in form if i == j]
    if diagonal:
        form = combine([(form, ~form[min(diagonal)])])
    return exact_entries(form)
