"""
The eigenspaces of a floating-point matrix

LAPACK gives the Schur form in doubles, and mpmath with more digits. The rest is written once, on NumPy's arrays, whose
entries are doubles or Sage's complex numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
from sage.rings.complex_mpfr import ComplexField
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.rounding import NOISE
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.spectra.eigenspaces import Eigenspace, decreasing, not_diagonalizable
from sage_uosp._core.support import limits

#: Beyond doubles, the Schur form is computed with so many more bits.
_GUARD_BITS = 32
#: A projector whose entries are larger than one over this power of the rounding error belongs to a Jordan block, since
#: rounding splits one of size 2 into eigenvalues whose projectors have the power 1/2.
_JORDAN_SHARE = 1 / 3


def _schur_in_doubles(array: Array, is_hermitian: bool) -> tuple[Array, Array]:
    from scipy.linalg import schur

    if not is_hermitian:
        return schur(array, output="complex")
    values, vectors = np.linalg.eigh(array if array.imag.any() else array.real)
    return np.diag(values).astype(complex), vectors.astype(complex)


def _schur_with_more_digits(array: Array, is_hermitian: bool) -> tuple[Array, Array]:
    import mpmath

    limits.EXACT_EIGENVALUES.check(len(array), "the matrix has {} rows")
    field = array[0, 0].parent()

    def as_array(matrix: Any) -> Array:
        rows = [[field(str(c.real), str(c.imag)) for c in row] for row in matrix.tolist()]
        return np.array(rows, dtype=object)

    with mpmath.workprec(field.precision()):
        given = mpmath.matrix([[mpmath.mpc(c.real().str(), c.imag().str()) for c in row] for row in array])
        if is_hermitian:
            values, unitary = mpmath.eighe(given)
            triangular = mpmath.diag(list(values))
        else:
            unitary, triangular = mpmath.schur(given)
        return as_array(triangular), as_array(unitary)


def _schur(body: Table, field: Parent) -> tuple[Array, Array]:
    r"""Return a triangular `T` and a unitary `Q` for which the matrix is `Q T Q^\dagger`."""
    numbers = body.numbers
    if numbers.dtype:
        array = np.array(body.body(), dtype=complex)
    else:
        array = np.array([[field(c) for c in row] for row in body.body()], dtype=object)
    adjoint = array.T.conj()
    is_hermitian = bool(abs(array - adjoint).max() <= NOISE * numbers.epsilon * abs(array).max())
    decompose = _schur_in_doubles if numbers.dtype else _schur_with_more_digits
    return decompose((array + adjoint) / 2 if is_hermitian else array, is_hermitian)


def close_groups(values: Sequence[Any], are_close: Callable[[Any, Any], bool]) -> list[list[int]]:
    """Return the places of the values, in groups that a chain of close values joins."""
    groups: list[list[int]] = []
    for k, value in enumerate(values):
        near = [group for group in groups if any(are_close(value, values[j]) for j in group)]
        joined = sorted([k, *(j for group in near for j in group)])
        groups = [group for group in groups if group not in near] + [joined]
    return sorted(groups)


def _triangular_eigenvectors(triangular: Array, labels: Array) -> Array:
    r"""
    Return the `X` with a unit diagonal and `T X = X \mathrm{diag}(T)`, from the last row upward.

    Between two places with equal ``labels`` the equation reads 0 = 0 unless there is a Jordan block, and `X` gets 0.
    """
    values = triangular.diagonal()
    vectors = np.eye(len(values), dtype=int).astype(triangular.dtype)
    for i in reversed(range(len(values) - 1)):
        later = np.flatnonzero(labels[i + 1 :] != labels[i]) + i + 1
        if len(later):
            vectors[i, later] = triangular[i, i + 1 :] @ vectors[i + 1 :, later] / (values[later] - values[i])
    return vectors


def _unitriangular_inverse(matrix: Array) -> Array:
    inverse = np.eye(len(matrix), dtype=int).astype(matrix.dtype)
    for i in reversed(range(len(matrix) - 1)):
        inverse[i, i + 1 :] = -matrix[i, i + 1 :] @ inverse[i + 1 :, i + 1 :]
    return inverse


def float_eigenspaces(body: Table, tolerance: RingElement) -> list[Eigenspace]:
    """Return the eigenspaces of a constant matrix. Eigenvalues within ``tolerance`` of each other count as one."""
    numbers = body.numbers
    is_real = not rings.is_complex_field(numbers.ring)
    bits = numbers.ring.precision() + (0 if numbers.dtype else _GUARD_BITS)
    field = ComplexField(bits)
    tolerance = RealField(bits)(tolerance)
    triangular, unitary = _schur(body, field)
    diagonal = [field(value) for value in triangular.diagonal().tolist()]
    groups = close_groups(diagonal, lambda first, second: abs(first - second) <= tolerance)

    @cache
    def eigenvectors() -> tuple[Array, Array]:
        """Return the right eigenvectors as columns, and the left ones as rows."""
        if abs(np.triu(triangular, 1)).max() <= NOISE * numbers.epsilon * abs(triangular).max():
            return unitary, unitary.T.conj()  # The matrix is normal.
        labels = np.zeros(len(diagonal), dtype=int)
        for label, group in enumerate(groups):
            labels[group] = label
        vectors = _triangular_eigenvectors(triangular, labels)
        return unitary @ vectors, _unitriangular_inverse(vectors) @ unitary.T.conj()

    def projector(group: list[int], value: Any) -> Table:
        right, left = eigenvectors()
        array = right[:, group] @ left[group]
        if numbers.dtype:
            result = body.constant(list(array.real if is_real else array))
        else:
            result = body.constant([[numbers.ring(field(c).real() if is_real else c) for c in row] for row in array])
        size = result.magnitude()
        residual = body.times(result) - result.scaled(value)
        is_eigenspace = residual.magnitude() <= 4 * len(diagonal) * tolerance * size
        if not (is_eigenspace and size * numbers.allowance(_JORDAN_SHARE) < 1):
            raise not_diagonalizable(numbers, value)
        return result

    def mean(group: list[int]) -> Any:
        """Return the mean of a cluster, without a real or an imaginary part that is only rounding."""
        value = field(sum(diagonal[k] for k in group)) / len(group)
        return field(*(part if 4 * abs(part) > tolerance else 0 for part in (value.real(), value.imag())))

    key = decreasing(tolerance)
    eigenspaces = []
    for group in sorted(groups, key=lambda group: key(mean(group))):
        point = mean(group)
        if is_real and point.imag():
            raise OutsideRing("a complex eigenvalue", rings.complex_field(numbers.ring))
        value = numbers.encode(numbers.ring(point.real() if is_real else point))
        eigenspaces.append(Eigenspace(value, len(group), partial(projector, group, value)))
    return eigenspaces
