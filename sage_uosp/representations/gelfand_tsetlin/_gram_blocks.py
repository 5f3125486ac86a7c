r"""
The contravariant form where the closed basis of patterns is not orthogonal

From `\mathfrak{sp}(6)` on, the step to `\mathfrak{sp}(2n - 2) \oplus \mathfrak{sp}(2)` can have multiplicities. In the
symbols of ``_symplectic_steps.py``, a *block* holds the vectors that share the endpoints, `u` and `v`. They have the
same total `k_1 + \cdots + k_n` of contractions, but distribute them differently, and they are not orthogonal.

Their *overlap* is their product divided by the product formula of ``_pattern_norms.py``. It follows from a recurrence,
because raising the last endpoint is adjoint to lowering it. The orthonormal basis applies the method of Gram and
Schmidt to them in the lexicographic order of their contractions, and saved vectors rely on that.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import lru_cache
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.sparse import by_columns, combine
from sage_uosp.algebras.weights import Row
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import replaced
from sage_uosp.representations.gelfand_tsetlin._pattern_norms import two_site_norm
from sage_uosp.representations.gelfand_tsetlin._symplectic_steps import (
    CoupledVector,
    ReducedElements,
    coupled_vector,
    reduced_spinor,
    row_between,
    sites,
)

#: About so many steps of the interpreter go into one term of the recurrence.
_TERM_WORK = 30


def _site_spins(endpoints: Row) -> list[int]:
    """Return the spins `r_i = a_i - b_i - 1`."""
    return [a - b - 1 for b, a in zip(endpoints[::2], endpoints[1::2])]


def _checked_work(endpoints: Row, total: int, is_whole_block: bool) -> int:
    """
    Return about how many terms the recurrence has for one overlap in the block with this total of contractions.

    Too much work is refused: that for one overlap, or with ``is_whole_block`` that for the Gram matrix.
    """
    spins = _site_spins(endpoints)
    size = prod(min(spin, total) + 1 for spin in sorted(spins)[:-2])  # This bounds the dimension of the block.
    terms = sum(spins[2:]) * size if total else 0
    work_per_term = _TERM_WORK
    if is_whole_block:
        work_per_term += size * size
    subject = (
        f"the contravariant form on up to {size} patterns of sp({len(endpoints)}) that are not orthogonal "
        "needs {} steps"
    )
    limits.OVERLAP.check(terms * work_per_term, subject)
    return int(terms)


def _block_overlap(endpoints: Row, left: Row, right: Row) -> Rational:
    r"""
    Return the overlap of two vectors of one block, which are given by their contractions.

    Each round writes the left vector through the spinor that raises `a_n`, applied to a vector with `a_n - 1`. The
    adjoint spinor then lowers `a_n` on the right, where a linear combination builds up. A last site of the spin 0 is
    dropped. The recurrence ends when the left vector has no contractions, or when two sites are left, where the basis
    is orthogonal.
    """
    terms = _checked_work(endpoints, sum(left), is_whole_block=False)
    combination = {right: QQ.one()}
    rounds = sum(spin + 1 for spin in _site_spins(endpoints)[2:])
    for _ in with_progress_if_long(range(rounds), rounds, _TERM_WORK * terms, "contravariant form"):
        if not any(left):
            return combination.get(left, QQ.zero())
        b, a, p, q, k = sites(endpoints, left)[-1]
        if a == b + 1:
            endpoints = endpoints[:-2]
            left = left[:-1]
            combination = {contractions[:-1]: c for contractions, c in combination.items()}
            continue

        last = len(endpoints) - 1
        lowered_endpoints = replaced(endpoints, last, a - 1)
        if q:
            # The smaller vector has the same contractions, so its total spin is less by 1.
            spin_change = -1
            factor = QQ(-p - q)
        else:
            # The last site is contracted whole. The smaller vector has one contraction less, and a larger total spin.
            spin_change = 1
            smaller = (*left[:-1], k - 1)
            factor = 1 / ((p + 1) * reduced_spinor(lowered_endpoints, smaller, last, 1)[left, -1])
            left = smaller
        factor /= prod(a - 1 + a_i for a_i in endpoints[1:-1:2]) * prod(a - 1 - b_i for b_i in endpoints[::2])

        image = combine(
            (reduced_spinor(endpoints, contractions, last, -1), c * factor) for contractions, c in combination.items()
        )
        combination = {contractions: c for (contractions, change), c in image.items() if change == spin_change}
        endpoints = lowered_endpoints
    return combination.get(left, QQ.zero()) * two_site_norm(endpoints, left[1])


def _block_members(endpoints: Row, total: int) -> list[Row]:
    """Return the tuples of contractions with a given sum, in increasing lexicographic order."""
    spins = _site_spins(endpoints)
    # Each has the contractions so far, the spin J to which they couple, and the number of the contractions to come.
    beginnings: list[tuple[Row, int, int]] = [((), 0, total)]
    for n, r in enumerate(spins):
        room_later = sum(spins[n + 1 :])
        longer = []
        for contractions, spin, rest in beginnings:
            for k in range(max(rest - room_later, 0), min(spin, r, rest) + 1):
                longer.append(((*contractions, k), spin + r - 2 * k, rest - k))
        beginnings = longer
    return [contractions for contractions, _, _ in beginnings]


class _OrthogonalBlock(NamedTuple):
    """The result of the method of Gram and Schmidt in a block. A vector of either basis is known by contractions."""

    #: Each orthogonal vector in the closed basis.
    orthogonal: dict[Row, dict[Row, Rational]]
    #: Each vector of the closed basis in the orthogonal one.
    closed: dict[Row, dict[Row, Rational]]
    #: The overlap of each orthogonal vector with itself.
    pivots: dict[Row, Rational]


@lru_cache(maxsize=1 << 10)
def _orthogonal_block(endpoints: Row, total: int) -> _OrthogonalBlock:
    """Return the orthogonal basis of a block, from the factors `L D L^T` of its matrix of overlaps."""
    terms = _checked_work(endpoints, total, is_whole_block=True)
    members = _block_members(endpoints, total)
    size = len(members)
    gram = matrix(QQ, size)
    for i, left in with_progress_if_long(enumerate(members), size, _TERM_WORK * terms * size, "orthogonal basis"):
        for j in range(i + 1):
            gram[i, j] = gram[j, i] = _block_overlap(endpoints, left, members[j])
    lower, diagonal = gram.indefinite_factorization(check=False)

    def rows_of(triangle: Matrix) -> dict[Row, dict[Row, Rational]]:
        return by_columns({(members[j], members[i]): c for (i, j), c in triangle.dict().items()})

    return _OrthogonalBlock(rows_of(lower.inverse()), rows_of(lower), dict(zip(members, diagonal)))


@lru_cache(maxsize=1 << 14)
def orthogonal_spinor(endpoints: Row, contractions: Row, place: int, e: int) -> ReducedElements:
    """Return what ``reduced_spinor`` does, in the orthogonal vectors of each block."""
    vector = _orthogonal_block(endpoints, sum(contractions)).orthogonal[contractions]
    image = combine((reduced_spinor(endpoints, member, place, e), c) for member, c in vector.items())
    new_endpoints = replaced(endpoints, place, endpoints[place] + e)
    parts = []
    for (member, spin_change), c in image.items():
        expansion = _orthogonal_block(new_endpoints, sum(member)).closed[member]
        parts.append(({(new, spin_change): a for new, a in expansion.items()}, c))
    return combine(parts)


def _vectors_in_blocks(k1: int, start: int, rows: Rows) -> Iterator[tuple[int, CoupledVector]]:
    """Yield the position and the vector of each row between with three sites or more, in a window from ``start``."""
    first_between = max(k1 - start, 0) + 1
    for at in range(first_between, len(rows) - 1, 2):
        if len(rows[at]) > 2:
            yield at, coupled_vector(*rows[at - 1 : at + 2])


def block_label(k1: int, rows: Rows) -> Hashable:
    """Return what two patterns share unless their vectors are orthogonal: the rows, with `(u, v)` for some of them."""
    monomials = {at: (vector.u, vector.v) for at, vector in _vectors_in_blocks(k1, 0, rows)}
    return tuple(monomials.get(at, row) for at, row in enumerate(rows))


def overlap(k1: int, left: Rows, right: Rows) -> Rational:
    """Return the product of the vectors of two patterns with one label, as a multiple of the product formula."""
    pairs = zip(_vectors_in_blocks(k1, 0, left), _vectors_in_blocks(k1, 0, right))
    return prod((_block_overlap(x.endpoints, x.contractions, y.contractions) for (_, x), (_, y) in pairs), QQ.one())


def pivot_ratio(k1: int, start: int, new: Rows, old: Rows) -> Rational:
    """Return the quotient of the squared norms of two orthogonal vectors, as a multiple of the product formula."""
    ratio = QQ.one()
    for (_, x), (_, y) in zip(_vectors_in_blocks(k1, start, new), _vectors_in_blocks(k1, start, old)):
        if x.endpoints != y.endpoints or x.contractions != y.contractions:
            new_pivot = _orthogonal_block(x.endpoints, sum(x.contractions)).pivots[x.contractions]
            old_pivot = _orthogonal_block(y.endpoints, sum(y.contractions)).pivots[y.contractions]
            ratio *= new_pivot / old_pivot
    return ratio


def gram_schmidt(k1: int, rows: Rows, is_inverse: bool) -> dict[Rows, Rational]:
    """Return the orthogonal vector of a pattern in the closed basis, or with ``is_inverse`` the other way round."""
    terms = {rows: QQ.one()}
    for at, (endpoints, contractions, u, _) in _vectors_in_blocks(k1, 0, rows):
        block = _orthogonal_block(endpoints, sum(contractions))
        expansions = block.closed if is_inverse else block.orthogonal
        factor = {row_between(endpoints, new, u): c for new, c in expansions[contractions].items()}
        terms = {replaced(pattern, at, row): a * c for pattern, a in terms.items() for row, c in factor.items()}
    return terms
