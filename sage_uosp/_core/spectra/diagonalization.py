"""
The matrix of all the eigenvectors of a supermatrix
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sage.rings.rational_field import QQ

from sage_uosp._core.grassmann.rounding import ROUNDINGS
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.spectra.eigenspaces import shortened, side_by_side
from sage_uosp._core.spectra.eigenvectors import Eigenproblem
from sage_uosp._core.support.progress import with_progress

#: A transpose or an adjoint, which takes the elements of a group to their inverses.
Involution = Callable[[Table], Table]

#: Eigenvectors that miss a group by more than this are not moved into it.
_NEAR_THE_GROUP = 0.1


def _defect(vectors: Table, involution: Involution) -> Table:
    """Return `u^* u - 1` for the body `u` of the vectors, where `*` is the involution."""
    body = vectors.truncated(0)
    return involution(body).times(body) - body.identity()


def polished(vectors: Table, normal_form: Table, involutions: Sequence[Involution]) -> Table:
    r"""
    Return floating-point eigenvectors `u`, moved into each group that they miss only by mixing close eigenvalues.

    Rounding mixes two eigenvectors by its ratio to their gap. Then `E = u^* u` is near 1 and commutes with the normal
    form, so `u E^{-1/2}` are eigenvectors as good. They are the limit of the steps `u \mapsto u (3 - E)/2`.
    """
    numbers = vectors.numbers
    if numbers.epsilon is None:
        return vectors
    one = vectors.identity()
    form = normal_form.truncated(0)
    noise = vectors.shape[0] * numbers.epsilon
    for involution in involutions:
        defect = _defect(vectors, involution)
        commutator = defect.times(form) - form.times(defect)
        if defect.magnitude() > _NEAR_THE_GROUP or commutator.magnitude() > ROUNDINGS * noise * form.magnitude():
            continue
        # Each step squares the defect.
        expected = defect.magnitude()
        while expected > 4 * noise:
            step = one - defect.scaled(numbers.rational(QQ((1, 2))))
            vectors = vectors.times(step)
            defect = _defect(vectors, involution)
            expected = expected**2
    return vectors


def _diagonal_matrix(like: Table, values: Sequence[Terms]) -> Table:
    """Return the diagonal matrix of some Grassmann numbers, stored as ``like`` is."""
    zero = Terms(like.numbers, {})
    return like.like([[x if i == j else zero for j in range(len(values))] for i, x in enumerate(values)], len(values))


def diagonalization(
    matrix: Table, bosons: int, involutions: Sequence[Involution], signs: Sequence[int] = ()
) -> tuple[Table, Table]:
    """
    Return the diagonal `D` and the `u` with ``matrix`` `= u D u^{-1}`.

    Given the ``signs`` of a Hermitian form, the eigenvectors of each parity on which it is positive come first. Where
    the eigenspaces are orthogonal in that form, an eigenvector has the sign of its pivot.
    """
    if not matrix.shape[0]:
        return matrix, matrix
    eigenvectors = Eigenproblem(matrix, bosons).eigenvectors()
    if signs:
        eigenvectors.sort(key=lambda vector: (vector.pivot >= bosons, -signs[vector.pivot]))
    diagonal = _diagonal_matrix(matrix, [vector.value for vector in eigenvectors])
    counted = with_progress(eigenvectors, len(eigenvectors), "normalizing", " eigenvectors")
    columns = [vector.column_and_row()[0] for vector in counted]
    return diagonal, polished(shortened(side_by_side(columns)), diagonal, involutions)
