r"""
Means over an orthogonal group of monomials in a few columns

In `\mathrm{O}(N)`, given `r` other columns `u_j`, a column `x` is uniform on the unit sphere in the range of
`P = 1 - \sum_j u_j u_j^T`. So for a form `f` of degree `d - 1`, the mean of `x_i f(x)` is that of
`\sum_k P_{ik} \partial_k f / (N - r + d - 2)`. This moves two factors out of the column at a time.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

#: A monomial in one column: its degree, and then the exponent of each row. So the rows are numbered from 1.
ColumnExponents = tuple[int, ...]
#: A monomial in several columns, which are sorted.
ColumnMonomial = tuple[ColumnExponents, ...]

# With more columns than this, or more entries in the columns and rows that occur, the Weingarten function is quicker.
_MAX_COLUMNS = 3
_MAX_ENTRIES = 12


def as_columns(factors: Sequence[tuple[int, ...]]) -> ColumnMonomial | None:
    """Return the columns of a monomial or of its transpose, if they are few enough to beat the Weingarten function."""
    rows, columns = zip(*factors)
    if len(set(rows)) <= len(set(columns)):
        rows, columns = columns, rows
    distinct_rows = list(dict.fromkeys(rows))
    distinct_columns = set(columns)
    if len(distinct_columns) > _MAX_COLUMNS or len(distinct_columns) * len(distinct_rows) > _MAX_ENTRIES:
        return None
    exponents = {j: [columns.count(j)] + [0] * len(distinct_rows) for j in distinct_columns}
    for i, j in zip(rows, columns):
        exponents[j][distinct_rows.index(i) + 1] += 1
    return tuple(sorted(map(tuple, exponents.values())))


def _times_pair(column: ColumnExponents, i: int, k: int, power: int) -> ColumnExponents:
    """Return a monomial in the column `x`, times `x_i x_k` to the ``power``."""
    changed = list(column)
    changed[0] += 2 * power
    changed[i] += power
    changed[k] += power
    return tuple(changed)


def column_mean(size: int, columns: ColumnMonomial, known: dict[ColumnMonomial, Rational]) -> Rational:
    r"""
    Return the mean over `\mathrm{O}(\mathrm{size})` of a monomial whose rows and columns all have even degrees.

    The first column is written as `x_i f(x)`. The means that are found on the way are kept in ``known``.
    """
    if columns in known:
        return known[columns]
    first = columns[0]
    others = columns[1:]
    degree = first[0]
    rows = [k for k in range(1, len(first)) if first[k]]
    i = rows[0]
    total = QQ.zero()
    for k in rows:
        # The derivative of f by x_k is this exponent times the lowered column. A column of degree 0 is dropped.
        exponent = first[k] - 1 if k == i else first[k]
        if not exponent:
            continue
        lowered = (_times_pair(first, i, k, -1),) if degree > 2 else ()
        # The entry P_ik is Kronecker's delta, minus u_ij u_kj for each other column j.
        if k != i:
            mean = QQ.zero()
        elif lowered or others:
            mean = column_mean(size, lowered + others, known)
        else:
            mean = QQ.one()
        for j, column in enumerate(others):
            raised = sorted((*others[:j], _times_pair(column, i, k, 1), *others[j + 1 :]))
            mean -= column_mean(size, (*lowered, *raised), known)
        total += mean * exponent
    known[columns] = total / (QQ.one() * (size - len(others) + degree - 2))
    return known[columns]
