r"""
A matrix in the place of its eigenvalues
"""

from __future__ import annotations

import numpy as np
from sage.structure.element import Element, Matrix, Vector
from sage.structure.parent import Parent

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.rounding import is_negligible, scale_of
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numpy_protocols import holds_numbers
from sage_uosp._core.support.protocols import HasMatrix, SuperMatrixLike, raw_form
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.normal_form import diagonal_form
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import holding


def as_square_matrix(group: Parent, value: object) -> SuperMatrix | None:
    """Return an argument as a supermatrix of the size of the group, or ``None`` if it may be a list of eigenvalues."""
    size = sum(group.superdimension())
    if isinstance(value, MatrixSuperalgebraElement) and value.odd_component():
        raise ValueError(f"{value!s:.60} has an odd part, which needs an odd Grassmann coefficient: use a point")
    if isinstance(value, np.ndarray):
        is_matrix = value.shape == (size, size)
    elif isinstance(value, (list, tuple)):
        is_row = (isinstance(row, (list, tuple, Vector, np.ndarray)) and len(row) == size for row in value)
        is_matrix = 0 < len(value) == size and all(is_row)
    else:
        is_matrix = isinstance(value, (Matrix, SuperMatrixLike, HasMatrix))
    return holding(group.supermatrix_space(), value, own_precision=True) if is_matrix else None


def _is_positive_on_both_signs(family: Family, gram: Table) -> bool:
    """Return whether a matrix is known to commute with the Hermitian form, and to be positive."""
    if not holds_numbers(gram):
        return (gram - gram.identity()).is_zero()
    commutes = is_negligible(gram - family.conjugated_by_form(gram), scale_of(gram))
    return commutes and bool(np.linalg.eigvalsh(gram.numbers.array(gram.body())).min() > 0)


def unitary_eigenvalues(group: Parent, matrix: SuperMatrix, name: str) -> list[Element]:
    r"""
    Return the eigenvalues of a supermatrix, each in a row whose sign in the Hermitian form `K` its eigenvector has.

    On a compact group the integral is analytic, and so is kept by every conjugation. Otherwise that holds only for
    the group, for the matrices that commute with `K`, and for those with the body 1. The body `u` of the eigenvectors
    is a product of the first two if `K u^\dagger K u` commutes with `K` and is positive.
    """
    family = raw_form(group).family
    if family.is_compact:
        bosonic, fermionic = matrix.eigenvalues()
        return bosonic + fermionic
    D, u = diagonal_form(family, matrix)
    body = raw_form(u).truncated(0)
    gram = family.inverse(body).times(body)
    keeps_signs = is_negligible(body - family.conjugated_by_form(body), scale_of(body))
    if not keeps_signs and not _is_positive_on_both_signs(family, gram):
        raise ValueError(
            f"the group is not known to conjugate the body of {name} to a diagonal matrix, so the Itzykson-Zuber "
            "formula does not apply: its eigenvectors must be orthogonal in the Hermitian form"
        )
    return [D[i, i] for i in range(sum(family.sizes))]
