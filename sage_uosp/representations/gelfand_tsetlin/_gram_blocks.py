r"""
The contravariant form where the closed basis of patterns is not orthogonal

From `\mathfrak{sp}(6)` on, the step to `\mathfrak{sp}(2n - 2) \oplus \mathfrak{sp}(2)` can have multiplicities, and the
vectors of one such *block* are not orthogonal. Their products follow from a recurrence, because raising the last end is
adjoint to lowering it. The orthonormal basis takes them in the order of their joined lines, and saved vectors rely on
that.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import lru_cache
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.sparse import by_columns, combine
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import Row, Rows, replaced
from sage_uosp.representations.gelfand_tsetlin._pattern_norms import two_sites
from sage_uosp.representations.gelfand_tsetlin._symplectic_steps import (
    Coupling,
    Reduced,
    coupling,
    row_between,
    shift,
    sites,
)


def _spins(ends: Row) -> list[int]:
    return [a - b - 1 for b, a in zip(ends[::2], ends[1::2])]


def _check_block(ends: Row, joined: int, is_whole: bool) -> int:
    """Return the work for one overlap, after refusing too much of it."""
    spins = _spins(ends)
    size = prod(min(spin, joined) + 1 for spin in sorted(spins)[:-2])
    work = sum(spins[2:]) * size * bool(joined)
    subject = (
        f"the contravariant form on up to {size} patterns of sp({len(ends)}) that are not orthogonal needs {{}} steps"
    )
    limits.OVERLAP.check(work * (30 + size * size * is_whole), subject)
    return int(work)


def _overlap(ends: Row, joins: Row, other: Row) -> Rational:
    """Return the product of two vectors of one block, as a multiple of the product formula."""
    work, vector = _check_block(ends, sum(joins), False), {other: QQ.one()}
    steps = range(sum(spin + 1 for spin in _spins(ends)[2:]))
    for _ in paced(steps, len(steps), 30 * work, "contravariant form"):
        if not any(joins):
            return vector.get(joins, QQ.zero())
        b, a, p, q, k = sites(ends, joins)[-1]
        if a == b + 1:
            ends, joins, vector = ends[:-2], joins[:-1], {key[:-1]: c for key, c in vector.items()}
            continue
        last, smaller = len(ends) - 1, replaced(ends, len(ends) - 1, a - 1)
        if q:
            factor = QQ(-p - q)
        else:
            factor = 1 / ((p + 1) * shift(smaller, (*joins[:-1], k - 1), last, 1)[joins, -1])
            joins = (*joins[:-1], k - 1)
        factor /= prod(a - 1 + x for x in ends[1:-1:2]) * prod(a - 1 - x for x in ends[::2])
        image = combine((shift(ends, key, last, -1), c * factor) for key, c in vector.items())
        ends, vector = smaller, {key: c for (key, change), c in image.items() if (change < 0) == bool(q)}
    return vector.get(joins, QQ.zero()) * two_sites(ends, joins[1])


def _block(ends: Row, joined: int) -> list[Row]:
    """Return the ways of joining a number of lines, in increasing lexicographic order."""
    spins = _spins(ends)
    paths: list[tuple[Row, int, int]] = [((), 0, joined)]
    for n, r in enumerate(spins):
        paths = [
            ((*joins, k), spin + r - 2 * k, rest - k)
            for joins, spin, rest in paths
            for k in range(max(rest - sum(spins[n + 1 :]), 0), min(spin, r, rest) + 1)
        ]
    return [joins for joins, _, _ in paths]


class _Frame(NamedTuple):
    """The orthogonal vectors of Gram and Schmidt in a block, the old ones in terms of them, and their overlaps."""

    vectors: dict[Row, dict[Row, Rational]]
    inverse: dict[Row, dict[Row, Rational]]
    overlaps: dict[Row, Rational]


@lru_cache(maxsize=1 << 10)
def _frame(ends: Row, joined: int) -> _Frame:
    work = _check_block(ends, joined, True)
    paths = _block(ends, joined)
    gram = matrix(QQ, len(paths))
    for i, joins in paced(enumerate(paths), len(paths), 30 * work * len(paths), "orthogonal basis"):
        for j in range(i + 1):
            gram[i, j] = gram[j, i] = _overlap(ends, joins, paths[j])
    lower, diagonal = gram.indefinite_factorization(check=False)
    vectors, inverse = (
        by_columns({(paths[j], paths[i]): c for (i, j), c in m.dict().items()}) for m in (lower.inverse(), lower)
    )
    return _Frame(vectors, inverse, dict(zip(paths, diagonal)))


@lru_cache(maxsize=1 << 14)
def orthogonal_shift(ends: Row, joins: Row, place: int, e: int) -> Reduced:
    """Return what ``shift`` does, in the orthogonal vectors of each block."""
    image = combine((shift(ends, key, place, e), c) for key, c in _frame(ends, sum(joins)).vectors[joins].items())
    moved = replaced(ends, place, ends[place] + e)
    return combine(
        ({(new, change): a for new, a in _frame(moved, sum(key)).inverse[key].items()}, c)
        for (key, change), c in image.items()
    )


def _levels(k1: int, start: int, rows: Rows) -> Iterator[tuple[int, Coupling]]:
    """Yield the place of each row between that has three entries or more, with its vector."""
    for at in range(max(k1 - start, 0) + 1, len(rows) - 1, 2):
        if len(rows[at]) > 2:
            yield at, coupling(*rows[at - 1 : at + 2])


def block_of(k1: int, rows: Rows) -> Hashable:
    """Return what two patterns share unless their vectors are orthogonal."""
    spins = {at: (vector.ups, vector.downs) for at, vector in _levels(k1, 0, rows)}
    return tuple(spins.get(at, row) for at, row in enumerate(rows))


def overlaps(k1: int, left: Rows, right: Rows) -> Rational:
    """Return the product of two vectors of one block, as a multiple of the product formula."""
    pairs = zip(_levels(k1, 0, left), _levels(k1, 0, right))
    return prod((_overlap(x.ends, x.joins, y.joins) for (_, x), (_, y) in pairs), QQ.one())


def pivot_ratio(k1: int, start: int, new: Rows, old: Rows) -> Rational:
    """Return the quotient of the squared norms of two orthogonal vectors, as a multiple of the product formula."""
    ratio = QQ.one()
    for (_, x), (_, y) in zip(_levels(k1, start, new), _levels(k1, start, old)):
        if x[:2] != y[:2]:
            ratio *= _frame(x.ends, sum(x.joins)).overlaps[x.joins] / _frame(y.ends, sum(y.joins)).overlaps[y.joins]
    return ratio


def in_frames(k1: int, rows: Rows, is_inverse: bool) -> dict[Rows, Rational]:
    """Return the orthogonal vector of a pattern in the closed basis, or the other way round."""
    terms = {rows: QQ.one()}
    for at, (ends, joins, ups, _) in _levels(k1, 0, rows):
        frame = _frame(ends, sum(joins))
        column = (frame.inverse if is_inverse else frame.vectors)[joins].items()
        terms = {replaced(key, at, row_between(ends, new, ups)): a * c for key, a in terms.items() for new, c in column}
    return terms
