r"""
The orthosymplectic metric
"""

from __future__ import annotations

from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ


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


def metric(k1: int, k2: int) -> Any:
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
