r"""
The matrix elements that change a row of `\mathfrak{osp}(d|2k_2)`

The formulas take numbers or symbols. The manual states them, on its page about the basis of patterns.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import Item, paced

#: A row of the raw form of a pattern, and some consecutive rows.
Row = tuple[int, ...]
Rows = tuple[Row, ...]
Rotation = Callable[[int, Row, Row, Row], dict[Row, Rational]]
ONE, HALF = QQ.one(), QQ((1, 2))


class Shifted(NamedTuple):
    """The highest weight plus rho, for the bosonic size ``d``."""

    d: int
    s: Sequence[RingElement]
    t: Sequence[RingElement]

    def without(self, p: int) -> Shifted:
        return Shifted(self.d, self.s, [*self.t[:p], *self.t[p + 1 :]])


@lru_cache(maxsize=1 << 14)
def shifted(d: int, row: Row) -> Shifted:
    values = [HALF * entry for entry in row]
    return Shifted(d, values[: d // 2], values[d // 2 :])


def replaced(row: tuple[Item, ...], place: int, entry: Item) -> tuple[Item, ...]:
    return (*row[:place], entry, *row[place + 1 :])


def _quotient(x: RingElement, s: Sequence[RingElement], t: Sequence[RingElement]) -> RingElement:
    square = x * x
    return prod([square - y * y for y in s], start=ONE) / prod([square - y * y for y in t], start=ONE)


def _weight(d: int, x: RingElement, z: RingElement, s: Sequence[RingElement], t: Sequence[RingElement]) -> RingElement:
    return (2 * z * x if d % 2 else 2) * _quotient(x, s, t)


def rotation_step(above: Shifted, middle: Shifted, below: Shifted, place: int, e: int) -> RingElement:
    """Return the coefficient with which ``X[n, n + 1] / i`` adds ``e``, 1 or -1, to one entry of the middle row."""
    d, s, t = middle
    factor = -1 if e > 0 and not ((d + 1) // 2 + len(t)) % 2 else 1
    if place < len(s):
        x, s = s[place], [*s[:place], *s[place + 1 :]]
    else:
        # A hole that moves one way is a particle that moves back.
        p = place - len(s)
        x, e = t[p] + e, -e
        above, t, below, factor = above.without(p), middle.without(p).t, below.without(p), 2 * x * factor
    z = x + e * HALF
    w = e * z
    numerator = prod([w + y for y in above.s], start=factor * (_quotient(z, below.s, below.t) if e > 0 else 1))
    return numerator / prod([w + y for y in above.t], start=_weight(d, x, z, s, t))


def has_diagonal(above: Shifted, middle: Shifted, below: Shifted) -> bool:
    return middle.d % 2 == 1 and all(above.s) and all(below.s)


def rotation_diagonal(above: Shifted, middle: Shifted, below: Shifted) -> RingElement:
    """Return the diagonal entry of ``X[n, n + 1] / i``."""
    upper, lower = ([(x - HALF) * (x + HALF) for x in row] for row in (middle.t, middle.s))
    return -prod([*above.s, *below.s, *upper]) / prod([*above.t, *below.t, *lower], start=ONE)


def _interlace(upper: Row, lower: Row) -> bool:
    return all(x > abs(y) for x, y in zip(upper, lower)) and all(y > abs(x) for y, x in zip(lower, upper[1:]))


def decreases(row: Row) -> bool:
    return all(x > y for x, y in zip(row, (*row[1:], 0)))


def moves(d: int, above: Row, middle: Row, below: Row) -> Iterator[tuple[int, int, Row]]:
    """Yield ``(place, e, new row)`` for each change of one entry of the middle row that keeps the rows in order."""
    m, upper, lower = d // 2, above[: (d + 1) // 2], below[: (d - 1) // 2]
    for place, e in product(range(m), (1, -1)):
        new = replaced(middle, place, middle[place] + 2 * e)
        if _interlace(upper, new[:m]) and _interlace(new[:m], lower):
            yield place, e, new
    for place, (x, y) in enumerate(zip(above[len(upper) :], below[len(lower) :]), m):
        if x == y and 2 * x - middle[place] not in middle[m:]:
            yield place, x - middle[place], replaced(middle, place, 2 * x - middle[place])


@lru_cache(maxsize=1 << 14)
def rotation(d: int, above: Row, middle: Row, below: Row) -> dict[Row, Rational]:
    """Return the coefficient of each new middle row, of the size ``d``, under ``X[n, n + 1] / i``."""
    rows = shifted(d + 1, above), shifted(d, middle), shifted(d - 1, below)
    terms = {new: rotation_step(*rows, place, e) for place, e, new in moves(d, above, middle, below)}
    if has_diagonal(*rows):
        terms[middle] = rotation_diagonal(*rows)
    return {new: c for new, c in terms.items() if c}


def _lowest_eigenvector(steps: Rotation, d: int, rows: Sequence[Row], size: int) -> dict[Row, Rational]:
    r"""
    Return the vector of the middle rows on which ``X[n, n + 1] / i`` has the eigenvalue `-\mu_1`.

    The row below must have the other entries of `\mu`, and no `t` may be free to move. The middle row is the largest.
    In the eigenvalue equation, the neighbour at `x = \pm s_q` then gives `(z - S_1) \prod_{j > 1} (z^2 - S_j^2)` at
    `z = x + 1/2`, over the denominator of the step. That these add up to `-\mu_1` is the residue theorem.
    """
    above, middle, below = rows
    upper, vector, queue = shifted(d + 1, above), {middle: ONE}, [middle]
    for row in paced(queue, size, 100 * size, "highest vector"):
        s = shifted(d, row).s
        for place, e, new in moves(d, above, row, below):
            if e < 0 and new not in vector:
                z, others = s[place] - HALF, [*s[:place], *s[place + 1 :]]
                share = -(z + upper.s[0]) * _quotient(z, upper.s[1:], ()) / _weight(d, s[place], z, others, ())
                vector[new] = vector[row] * share / steps(d, above, new, below)[row]
                queue.append(new)
    return vector


def highest_vector(steps: Rotation, k1: int, first: Rows) -> tuple[Rows, dict[int, dict[Row, Rational]]]:
    """
    Return the first pattern of the highest weight vector, from the first pattern of all, and the factor of the vector
    for each row that varies. Every second row has the entries of the highest weight that are still left.
    """
    s, t, rows, sizes = first[0][: k1 // 2], first[k1], [], {}
    for n, row in enumerate(first[: k1 + 1]):
        d, rest = k1 - n, s[n // 2 :]
        rows.append((*(x - n % 2 for x in rest[: d // 2]), *row[d // 2 :]))
        if n % 2 and d:
            sizes[n] = prod((x - y) // 2 for x, y in zip(rest[: d // 2], [*map(abs, rest[1:]), -rest[-1]]))
    for p in range(len(t)):
        rows += [tuple(x - 1 for x in t[p:]), t[p + 1 :]]
    limits.PATTERN_TERMS.check(
        prod(sizes.values()), "the highest weight vector has {} terms", "the vector of a pattern has one"
    )
    return tuple(rows), {n: _lowest_eigenvector(steps, k1 - n, rows[n - 1 : n + 2], size) for n, size in sizes.items()}
