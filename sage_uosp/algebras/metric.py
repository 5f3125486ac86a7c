r"""
The orthosymplectic metric
"""

from __future__ import annotations

from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix

from sage_uosp._core.grassmann.tables import Table


def metric_entry(k1: int, i: int) -> tuple[int, int]:
    r"""
    Return the column and the value of the only nonzero entry in row ``i`` of the metric of bosonic size ``k1``.

    EXAMPLES::

        sage: from sage_uosp.algebras.metric import metric_entry
        sage: [metric_entry(1, i) for i in range(3)]
        [(0, 1), (2, 1), (1, -1)]
    """
    if i < k1:
        return i, 1
    return (i - 1, -1) if (i - k1) % 2 else (i + 1, 1)


def metric(k1: int, k2: int) -> Matrix:
    r"""
    Return the immutable integer matrix `L = \mathrm{diag}(1, J, \ldots, J)` of superdimension `(k_1|2k_2)`.

    EXAMPLES::

        sage: from sage_uosp.algebras.metric import metric
        sage: metric(1, 1)
        [ 1  0  0]
        [ 0  0  1]
        [ 0 -1  0]
    """
    size = k1 + 2 * k2
    result = matrix(ZZ, size, size)
    for i in range(size):
        j, value = metric_entry(k1, i)
        result[i, j] = value
    result.set_immutable()
    return result


def transposed_by_metric(table: Table, k1: int) -> Table:
    """
    Return `L^{-1} M^{st} L` for the table of `M`; it is a signed permutation of the entries.

    EXAMPLES::

        sage: ~UOSp(0, 2)([[0, 1], [-1, 0]])  # indirect doctest
        [ 0 -1]
        [ 1  0]
    """
    partners, values = zip(*(metric_entry(k1, i) for i in range(table.shape[0]))) if table.shape[0] else ((), ())
    # The transpose of J is -J, which flips both odd blocks, and the supertranspose flips the lower one back.
    signs = [[a * b * (-1 if i < k1 <= j else 1) for j, b in enumerate(values)] for i, a in enumerate(values)]
    return table.transpose().block(partners, partners).signed(signs)


def osp_basis_entries(k1: int, i: int, j: int, row_entry: Any = metric_entry) -> dict[tuple[int, int], int]:
    r"""
    Return the nonzero entries of the sparsest solution of `X^{st} L + L X = 0` with `X_{ij} = 1`, or none.

    The equation ties each entry to one other, or to itself. The function ``row_entry`` describes `L` in the way of
    :func:`metric_entry`.

    EXAMPLES::

        sage: from sage_uosp.algebras.metric import osp_basis_entries
        sage: osp_basis_entries(2, 0, 1), osp_basis_entries(2, 0, 0)
        ({(0, 1): 1, (1, 0): -1}, {})
    """
    i_partner, j_partner = row_entry(k1, i)[0], row_entry(k1, j)[0]
    value = row_entry(k1, i_partner)[1] * row_entry(k1, j_partner)[1] * (1 if j < k1 <= i else -1)
    if j_partner == i:
        return {(i, j): 1} if value == 1 else {}
    return {(i, j): 1, (j_partner, i_partner): value}


def osp_basis_keys(k1: int, k2: int, row_entry: Any = metric_entry) -> list[tuple[int, int]]:
    r"""
    Return the positions of the free entries of a matrix in `\mathfrak{osp}(k_1|2k_2)`: so, then sp, then the odd ones.

    EXAMPLES::

        sage: from sage_uosp.algebras.metric import osp_basis_keys
        sage: osp_basis_keys(1, 1)
        [(1, 1), (1, 2), (2, 1), (0, 1), (0, 2)]
    """
    bosons, fermions = range(k1), range(k1, k1 + 2 * k2)
    partner = [row_entry(k1, i)[0] for i in range(k1 + 2 * k2)]
    keys = [(i, j) for i in bosons for j in bosons if i < partner[j]]
    keys += [(i, j) for i in fermions for j in fermions if i <= partner[j]]
    return keys + [(i, j) for i in bosons for j in fermions]
