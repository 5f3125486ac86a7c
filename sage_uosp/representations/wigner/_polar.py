r"""
The polar decomposition `u = U \exp X` of a body in floating point, with `U` unitary and `X` Hermitian

Rounding hides the small singular values of `u`, but they are the large ones of its inverse, which the equations of the
group give without a division. Half the sum and half the difference of `u` and `u^{-\dagger}` are `U \cosh X` and
`U \sinh X`. Read from these, `U` and `X` have errors as large as those of the entries of `u`, and no larger.
"""

from __future__ import annotations

import numpy as np
from sage.rings.rational_field import QQ

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import rings

#: The guard bits for the eigenvectors of a matrix with more digits than doubles.
_GUARD = 32


def adjoint(body: Table) -> Table:
    """Return the conjugate transpose of an ordinary matrix."""
    return body.transpose().conjugate()


def halved(table: Table) -> Table:
    """Return half of a matrix."""
    return table.scaled(table.numbers.rational(QQ((1, 2))))


def _in_doubles(hermitian: Table, function: np.ufunc) -> Table:
    """Return a function of a Hermitian matrix of doubles, or of each one in a batch."""
    values, vectors = np.linalg.eigh(hermitian.numbers.array(hermitian.body()))
    result = np.einsum("...ik,...k,...jk->ij...", vectors, function(values), vectors.conj()).astype(complex)
    return hermitian.constant(result.tolist() if result.ndim == 2 else [list(row) for row in result])


def _with_more_digits(hermitian: Table, name: str) -> Table:
    """Return the function of mpmath with this name, of a Hermitian matrix over a ``ComplexField``."""
    import mpmath

    numbers = hermitian.numbers
    with mpmath.workprec(numbers.ring.precision() + _GUARD):
        entries = [[mpmath.mpc(c.real().str(), c.imag().str()) for c in row] for row in hermitian.body_matrix().rows()]
        values, vectors = mpmath.eighe(mpmath.matrix(entries))
        result = vectors * mpmath.diag([getattr(mpmath, name)(x) for x in values]) * vectors.H
        rows = [[numbers.encode(numbers.ring(str(c.real), str(c.imag))) for c in row] for row in result.tolist()]
    return hermitian.constant(rows)


def _function(hermitian: Table, in_numpy: np.ufunc, in_mpmath: str) -> Table:
    """Return a real function of a Hermitian matrix, which the two libraries know in these ways."""
    numbers = hermitian.numbers
    if numbers.dtype is None and rings.is_floating_point(numbers.ring):
        return _with_more_digits(hermitian, in_mpmath)
    return _in_doubles(hermitian, in_numpy)


def polar_decomposition(body: Table, inverse: Table) -> tuple[Table, Table]:
    """Return `U` and `X`, for a body and its inverse."""
    size = body.shape[0]
    cosh_part = halved(body + adjoint(inverse))
    zero = body.scaled(body.numbers.zero)
    # The sign of the Hermitian matrix with the rows (0, C) and (C^dagger, 0) has the unitary factor in the place of C.
    rows = [*zero.beside(cosh_part).body(), *adjoint(cosh_part).beside(zero).body()]
    unitary = _function(body.constant(rows), np.sign, "sign").block(range(size), list(range(size, 2 * size)))
    sinh = adjoint(unitary) @ (body - cosh_part)
    return unitary, _function(halved(sinh + adjoint(sinh)), np.arcsinh, "asinh")
