r"""
Means over an orthogonal group of monomials in a few columns

Given `r` other columns, a column `x` is uniform on the unit sphere in the range of `P = 1 - \sum_j u_j u_j^T`. So for a
form `f` of degree `d - 1`, the mean of `x_i f(x)` is that of `\sum_k P_{ik} \partial_k f / (N - r + d - 2)`. This moves
two factors out of the column at a time.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

#: The degree of a column, and then the exponent of each row.
Column = tuple[int, ...]


def as_columns(factors: Sequence[tuple[int, int]]) -> tuple[Column, ...] | None:
    """Return the columns of a monomial or of its transpose, if they are few enough to beat the Weingarten function."""
    lines = list(zip(*factors))
    (few, own), (many, other) = sorted([(list(dict.fromkeys(line)), line) for line in lines], key=lambda x: len(x[0]))
    if len(few) > 3 or len(few) * len(many) > 12:
        return None
    columns = {j: [own.count(j)] + [0] * len(many) for j in few}
    for j, i in zip(own, other):
        columns[j][many.index(i) + 1] += 1
    return tuple(sorted(map(tuple, columns.values())))


def _moved(column: Column, i: int, k: int, step: int) -> Column:
    changed = list(column)
    changed[0] += 2 * step
    changed[i] += step
    changed[k] += step
    return tuple(changed)


def column_mean(size: int, columns: tuple[Column, ...], known: dict[tuple[Column, ...], Rational]) -> Rational:
    r"""Return the mean over `\mathrm{O}(\mathrm{size})` for sorted columns, each row and column of an even degree."""
    if columns not in known:
        first, others, total = columns[0], columns[1:], QQ.zero()
        i, *later = (k for k in range(1, len(first)) if first[k])
        for k in [i] * (first[i] > 1) + later:
            rest = (_moved(first, i, k, -1),) if first[0] > 2 else ()
            part = QQ.zero() if k != i else column_mean(size, rest + others, known) if rest or others else QQ.one()
            for j, column in enumerate(others):
                raised = sorted((*others[:j], _moved(column, i, k, 1), *others[j + 1 :]))
                part -= column_mean(size, (*rest, *raised), known)
            total += part * (first[k] - (k == i))
        known[columns] = total / (QQ.one() * (size - len(others) + first[0] - 2))
    return known[columns]
