r"""
The highest weight vector of uosp in the closed basis of patterns

The standard Cartan subalgebra has the rotations `X_{0, 1}, X_{2, 3}, \ldots`, which are not diagonal on patterns. Each
of them changes one row, and these rows are not neighbours. So the vector is a product, with one eigenvector for each of
the rows `1, 3, 5, \ldots`, while the other rows stay fixed. The symbols are those of ``_bosonic_steps.py``.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from sage.rings.rational import Rational

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.weights import Row
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import (
    HALF,
    ONE,
    RotationFormula,
    allowed_steps,
    row_quotient,
    shifted_row,
    step_denominator,
)


def _lowest_eigenvector(rotation: RotationFormula, d: int, rows: Sequence[Row], size: int) -> dict[Row, Rational]:
    r"""
    Return the vector of the middle rows on which `X_{n, n + 1} / i` has the eigenvalue `-\mu_1`. It has ``size`` terms.

    Here `\mu` is the weight of the row above. The row below must have the other entries of `\mu`, and no `t` may be
    free to move. The given middle row is the largest, and gets the coefficient 1.

    In the eigenvalue equation at a row, the neighbour at `x = \pm s_q` gives the row's own coefficient times
    `(z - S_1) \prod_{j > 1} (z^2 - S_j^2)` at `z = x + 1/2`, over the denominator of the step. That these add up to
    `-\mu_1` is the residue theorem. So each coefficient follows from that of one larger row.
    """
    above, middle, below = rows
    s_above = shifted_row(d + 1, above).s
    vector = {middle: ONE}
    queue = [middle]
    for row in with_progress_if_long(queue, size, 100 * size, "highest vector"):
        s = shifted_row(d, row).s
        for place, e, new in allowed_steps(d, above, row, below):
            if e < 0 and new not in vector:
                z = s[place] - HALF
                others = [*s[:place], *s[place + 1 :]]
                numerator = -(z + s_above[0]) * row_quotient(z, s_above[1:], ())
                contribution = numerator / step_denominator(d, s[place], z, others, ())
                step_back = rotation(d, above, new, below)[row]
                vector[new] = vector[row] * contribution / step_back
                queue.append(new)
    return vector


def _leading_pattern(k1: int, first: Rows) -> Rows:
    r"""
    Return the first pattern that occurs in the highest weight vector, from the first pattern of the module.

    The row `n \le k_1` has the largest weight that is left after `\lfloor n/2 \rfloor` entries of `\mu` are dropped
    from the front, and it keeps the whole of `\lambda`. Each symplectic highest weight drops one entry of `\lambda`.
    """
    rows = []
    for n, row in enumerate(first[: k1 + 1]):
        m = (k1 - n) // 2
        s = first[0][n // 2 : n // 2 + m]
        if n % 2:
            s = tuple(x - 1 for x in s)  # One size down, rho is smaller by 1/2.
        rows.append((*s, *row[m:]))
    t = first[k1]
    for p in range(len(t)):
        rows.append(tuple(x - 1 for x in t[p:]))
        rows.append(t[p + 1 :])
    return tuple(rows)


def _number_of_middle_rows(d: int, above: Row) -> int:
    """Return the number of the rows of the size ``d`` between the `S` and the same numbers without `S_1`."""
    s = above[: (d + 1) // 2]
    lower_bounds = [*map(abs, s[1:]), -s[-1]]
    return prod((x - y) // 2 for x, y in zip(s[: d // 2], lower_bounds))


def highest_vector(rotation: RotationFormula, k1: int, first: Rows) -> tuple[Rows, dict[int, dict[Row, Rational]]]:
    """
    Return the first pattern of the highest weight vector, and its factor for the number of each row that varies.

    The pattern ``first`` is the first one of the module.
    """
    rows = _leading_pattern(k1, first)
    sizes = {n: _number_of_middle_rows(k1 - n, rows[n - 1]) for n in range(1, k1, 2)}
    limits.PATTERN_TERMS.check(
        prod(sizes.values()), "the highest weight vector has {} terms", "the vector of a pattern has one"
    )
    factors = {n: _lowest_eigenvector(rotation, k1 - n, rows[n - 1 : n + 2], size) for n, size in sizes.items()}
    return rows, factors
