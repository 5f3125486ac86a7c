r"""
The product of two matrices of Grassmann numbers in doubles, as one product of SciPy's sparse matrices

Let `Z = XY`, with the row `i`, the inner index `k` and the column `j`. Write `X_{ik}[m]` for the coefficient of the
monomial `m` in an entry, and `|m|` for the degree of `m`. For two monomials without a common generator, let
`m \cup n` be the monomial with the generators of both, and define a sign by `mn = \epsilon(m, n) \, (m \cup n)`.

**The split.** Divide the generators into *upper* and *lower* ones; any division will do. Up to a sign, each monomial is
its upper part times its lower part. Write those of `X` as `Aa`, those of `Y` as `Bb` and those of `Z` as `Cc`, with
capitals for the upper parts. Since `Aa \, Bb = (-1)^{|a||B|} AB \, ab`,

.. MATH::

    Z_{ij}[Cc] = \sum_{B, a, k} R_{(j, c), (B, a, k)} \, L_{(B, a, k), (i, C)},

where

.. MATH::

    L_{(B, a, k), (i, A \cup B)} = (-1)^{|a||B|} \epsilon(A, B) \, X_{ik}[Aa], \qquad
    R_{(j, a \cup b), (B, a, k)} = \epsilon(a, b) \, Y_{kj}[Bb],

and all other entries are zero. So `Z` is read off the product `RL` of two sparse matrices of plain numbers.

**The cost.** The *left list* `L` has each term of `X` once for each `B` that is disjoint from its `A`. The *right list*
`R` has each term of `Y` once for each `a` that is disjoint from its `b`. Of the four ways in which two monomials can
have or lack a generator, three are disjoint. So each upper generator makes `L` about 1.5 times as long, and each lower
one `R`. With `N` generators, evenly split, the lists are about `1.5^{N/2}` times as long as the factors, and SciPy's
compiled loop meets only pairs of terms whose product is not zero.

**A dense left factor.** Without upper generators, `L` is the array of the coefficients of `X`, with the rows `(a, k)`
and the columns `i`. If `X` is small or nearly full, that array is used as it is.

**Memory.** `L` is held whole. `R` is made in pieces, each with the rows of some of the monomials `c`. A tuple of
indices, such as `(B, a, k)`, is numbered in lexicographic order, in which a monomial counts by its place in an array.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import starmap
from typing import Any, NamedTuple

import numpy as np

from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.support import limits
from sage_uosp._core.support.masks import degree, indices
from sage_uosp._core.support.progress import with_progress

#: About how many entries of the right list are made at once.
_CHUNK = 1 << 21
#: About how many entries the left list may have.
_LONGEST_LEFT_LIST = 1 << 24
#: With fewer pairs of monomials than this, the left factor is not worth listing.
_FEW_PAIRS = 20_000
#: The factor by which a generator that occurs on both sides lengthens one of the lists.
_GROWTH = 1.5
#: That factor holds for a matrix with most of the possible monomials. It is trusted down to one in so many.
_SPARSEST = 256

#: The nanoseconds that it takes to list an entry.
_LISTING_TIME = 35
#: The nanoseconds for a pair of terms in a product of two sparse matrices.
_PAIR_TIME = 7
#: The nanoseconds for an entry of the dense left factor that meets an entry of the right list.
_DENSE_TIME = 1.3


class Operand(NamedTuple):
    """
    A matrix of Grassmann numbers, as :class:`.ArrayTable` holds it.

    ``values[n, j, i]`` is the coefficient of the monomial ``masks[n]`` in row ``i`` and column ``j``.
    """

    masks: Array
    values: Array


def product(left: Operand, right: Operand, term_counts: tuple[int, int], cap: int | None) -> Operand:
    """Return the product of two factors with so many terms, without its terms of a degree above ``cap``."""
    height = left.values.shape[2]
    width = right.values.shape[1]
    zero = Operand(left.masks[:0], np.zeros((0, width, height), dtype=left.values.dtype))
    if not all(term_counts):
        return zero

    upper = _upper_generators(left, right, term_counts, cap)
    work = left.values.size
    if upper is not None and cap is None:
        # A sparse product is held beside the array that it is copied to, so a large one needs more pieces.
        work = max(work, _checked_size(left, right, term_counts) // 4)
    lists = _Lists(left, right, upper)
    a_parts = lists.a_parts
    b_parts = lists.right_terms.parts
    pairs = list(monomial_pairs.disjoint_pairs(a_parts, b_parts, cap))
    if lists.left_list is None or not pairs:
        return zero

    # A pair (a, b) adds the terms with this b to the right list, and looks up one row for each column j.
    work += sum(int(lists.right_terms.counts[b].sum()) + len(b) * width // 4 for _, b in pairs)
    groups = monomial_pairs.grouped_by_product(a_parts, b_parts, pairs, work // _CHUNK + 1)
    if len(groups) == 1:
        return lists.piece(*groups[0])
    c_count = sum(len(monomial_pairs.distinct(a_parts[a] | b_parts[b])[0]) for a, b in groups)
    pieces = starmap(lists.piece, with_progress(groups, len(groups), "multiplying", "block"))
    return _sum_of_pieces(pieces, c_count, zero)


def _upper_generators(left: Operand, right: Operand, term_counts: tuple[int, int], cap: int | None) -> int | None:
    """Return the mask of upper generators that makes both lists short, or ``None`` to keep the left factor dense."""
    left_count, right_count = term_counts
    left_support = int(np.bitwise_or.reduce(left.masks))
    right_support = int(np.bitwise_or.reduce(right.masks))
    shared = indices(left_support & right_support)

    # With u upper generators among the s shared ones, the lists have left_count * 1.5^u and right_count * 1.5^(s - u)
    # entries. These two are made equal, as far as the memory allows.
    upper_count = 0
    if cap is None and 2 ** len(shared) < _SPARSEST * max(len(left.masks), len(right.masks)):
        balanced = (len(shared) + math.log(right_count / left_count, _GROWTH)) / 2
        affordable = math.log(_LONGEST_LEFT_LIST / left_count, _GROWTH)
        upper_count = max(int(min(balanced + 0.5, affordable, len(shared))), 0)

    if _is_dense_faster(left, left_count, upper_count) or len(left.masks) * len(right.masks) < _FEW_PAIRS:
        return None
    if cap is not None:
        return 0  # The cap is tested on the pairs (a, b), so these must be the whole monomials.
    # A generator that only the left factor has is in no B. As an upper one, it lengthens neither list.
    only_left = left_support & ~right_support
    return only_left | sum(1 << index for index in shared[len(shared) - upper_count :])


def _is_dense_faster(left: Operand, term_count: int, upper_count: int) -> bool:
    """Return whether the dense array of the left factor beats its list for so many shared upper generators."""
    density = term_count / left.values.size
    if upper_count < 3:
        return density > 1 / 16
    # These are the times for one term of the right factor and one monomial of the left one.
    height = left.values.shape[2]
    return _PAIR_TIME * density * height > _LISTING_TIME + _DENSE_TIME * height


def _check_size(count: int) -> None:
    """Refuse a product whose array has so many coefficients, if that is past the limit."""
    limits.ARRAY.check(count, "this product has {} coefficients")


def _checked_size(left: Operand, right: Operand, term_counts: tuple[int, int]) -> int:
    """Return a bound for the coefficients of a product, or refuse one that is plainly too long or too large."""
    _, inner, height = left.values.shape
    width = right.values.shape[1]
    generators = degree(int(np.bitwise_or.reduce(left.masks) | np.bitwise_or.reduce(right.masks)))
    mask_pairs = len(left.masks) * len(right.masks)
    term_pairs = term_counts[0] * term_counts[1] / inner
    monomials = min(mask_pairs, 2**generators)
    if monomials * width * height > limits.ARRAY.value or term_pairs > limits.TERM_PAIRS.value:
        share = monomial_pairs.disjoint_share(left.masks, right.masks)
        limits.TERM_PAIRS.check(term_pairs * share, "this product has about {} pairs of terms")
        highest_degree = sum(int(monomial_pairs.degrees(factor.masks).max()) for factor in (left, right))
        reachable = sum(math.comb(generators, k) for k in range(highest_degree + 1))
        monomials = min(int(mask_pairs * share), reachable)
        # An element of a group fills only a part of the monomials that its degrees reach.
        limits.ARRAY.check(monomials * width * height / 16, "this product has {} coefficients or more")
    return monomials * width * height


def _split_signs(masks: Array, upper: int) -> Array:
    """Return the sign by which each monomial differs from its upper part times its lower part."""
    return 1.0 - 2 * monomial_pairs.is_odd(masks & upper & monomial_pairs.crossings(masks & ~upper))


class _GroupedTerms:
    """
    The terms of a factor, grouped so that its list is made by copying rows of a sparse matrix.

    ``values[n, outer, k]`` is a coefficient of ``masks[n]``; the outer index is `i` on the left and `j` on the right.
    The terms are grouped by the outer index and by the *part* of their monomial that lies in the generators
    ``grouped_by``: that is `A` on the left and `b` on the right. The rest of the monomial, `a` or `B`, belongs to the
    summed index `(B, a, k)`, to whose number it adds ``offsets[n]``.
    """

    def __init__(self, masks: Array, values: Array, grouped_by: int, upper: int, offsets: Array) -> None:
        from scipy.sparse import csr_matrix

        #: The distinct parts, in increasing order.
        self.parts, part_of_mask = monomial_pairs.distinct(masks & grouped_by)
        _, self._outer_size, inner = values.shape
        group_count = self._outer_size * len(self.parts)

        # The arrays from here on have one item for each term, which is values[n, outer, k].
        positions = np.flatnonzero(values != 0)
        n, outer, k = _unravelled(positions, self._outer_size, inner)
        #: The number of terms with each part.
        self.counts = np.bincount(part_of_mask[n], minlength=len(self.parts))
        groups = outer * len(self.parts) + part_of_mask[n]
        order = monomial_pairs.stable_order(groups, group_count)
        group_ends = np.cumsum(np.bincount(groups, minlength=group_count))
        coefficients = values.ravel()[positions] if values.flags.c_contiguous else values[n, outer, k]
        coefficients = coefficients * _split_signs(masks, upper)[n]
        coefficients = coefficients[order]
        columns = (k + offsets[n]).astype(np.int32)[order]

        # One row for each group (outer, part). Their negatives follow, for the pairs with a minus sign.
        row_starts = np.concatenate([[0], group_ends, group_ends + len(positions)])
        self._signed_groups = csr_matrix(
            (np.concatenate([coefficients, -coefficients]), np.concatenate([columns, columns]), row_starts),
            shape=(2 * group_count, int(offsets.max()) + inner),
        )

    def listed(self, places: Array, partners: Array, is_minus: Array, offsets: Array, width: int) -> tuple[Array, Any]:
        """
        Return the distinct products of some pairs of parts, and the list for these pairs as a sparse matrix.

        Pair ``p`` consists of ``parts[places[p]]`` and the part ``partners[p]`` of the other factor, which adds
        ``offsets[p]`` to the summed index. Its terms are negated if ``is_minus[p]``. The rows of the list are the
        tuples (outer index, product), and its ``width`` columns are the summed indices `(B, a, k)`.
        """
        products, product_of_pair = monomial_pairs.distinct(self.parts[places] | partners)
        order = monomial_pairs.stable_order(product_of_pair, len(products))
        pair_counts = np.bincount(product_of_pair)

        # Copy one group for each outer index and each pair, with the pairs in the order of their products.
        outer = np.arange(self._outer_size)
        outer_starts = (outer * len(self.parts)).astype(np.int32)
        first_negative = np.int32(self._outer_size * len(self.parts))
        signed_places = (places + is_minus * first_negative)[order]
        copies = self._signed_groups[np.add.outer(outer_starts, signed_places).ravel()]
        copies.indices += np.repeat(np.tile(offsets.astype(np.int32)[order], self._outer_size), np.diff(copies.indptr))

        # The copies with the same outer index and product are neighbours. Without the boundaries they are one row.
        first_pairs = np.cumsum(pair_counts) - pair_counts
        boundaries = np.append(np.add.outer(outer * len(places), first_pairs), self._outer_size * len(places))
        shape = (len(boundaries) - 1, width)
        return products, type(copies)((copies.data, copies.indices, copies.indptr[boundaries]), shape=shape)


def _unravelled(positions: Array, height: int, width: int) -> tuple[Array, Array, Array]:
    """Return the three indices of flat positions in an array of the shape ``(any, height, width)``."""
    rows = positions // width
    layers = rows // height
    return layers, rows - layers * height, positions - rows * width


class _Lists:
    """
    The left list `L` of a product, and the terms from which the pieces of its right list `R` are made.

    ``a_parts`` has the monomials `a`, and ``right_terms.parts`` the `b`. ``left_list`` is the dense array if ``upper``
    is ``None``. It is ``None`` if no `A` is disjoint from a `B`, so that the product is zero.
    """

    def __init__(self, left: Operand, right: Operand, upper: int | None) -> None:
        _, self._inner, self._height = left.values.shape
        self._width = right.values.shape[1]
        self._is_dense = upper is None
        self._upper = 0 if upper is None else upper
        B_parts, B_of_mask = monomial_pairs.distinct(right.masks & self._upper)
        self.left_list: Any
        if self._is_dense:
            self.a_parts = left.masks
            self.left_list = np.ascontiguousarray(left.values).reshape(-1, self._height)
        else:
            self.a_parts, a_of_mask = monomial_pairs.distinct(left.masks & ~self._upper)
            self._C_parts, self.left_list = self._listed_left(left, a_of_mask, B_parts)
        offsets = B_of_mask * (len(self.a_parts) * self._inner)
        self.right_terms = _GroupedTerms(right.masks, right.values, ~self._upper, self._upper, offsets)
        self._b_crossings = monomial_pairs.crossings(self.right_terms.parts)

    def _listed_left(self, left: Operand, a_of_mask: Array, B_parts: Array) -> tuple[Array, Any]:
        """Return the monomials `C` and the sparse matrix `L`. ``a_of_mask`` has the place of each monomial's `a`."""
        inner = self._inner
        terms = _GroupedTerms(left.masks, left.values.transpose(0, 2, 1), self._upper, self._upper, a_of_mask * inner)
        pairs = monomial_pairs.all_disjoint_pairs(terms.parts, B_parts)
        if pairs is None:
            return B_parts[:0], None
        A, B = pairs
        is_minus = monomial_pairs.is_odd(terms.parts[A] & monomial_pairs.crossings(B_parts)[B])
        rows_per_B = len(self.a_parts) * inner
        C_parts, matrix = terms.listed(A, B_parts[B], is_minus, B * rows_per_B, len(B_parts) * rows_per_B)
        matrix = matrix.T.tocsr()

        # The sign (-1)^(|a| |B|) is the same for the consecutive rows that differ only in k.
        both_odd = np.outer(monomial_pairs.is_odd(B_parts), monomial_pairs.is_odd(self.a_parts)).ravel()
        entry_counts = np.diff(matrix.indptr[::inner])
        np.negative(matrix.data, out=matrix.data, where=np.repeat(both_odd > 0, entry_counts))
        return C_parts, matrix

    def piece(self, a: Array, b: Array) -> Operand:
        """Return the terms of the product that come from the disjoint pairs of lower parts at these places."""
        is_minus = monomial_pairs.is_odd(self.a_parts[a] & self._b_crossings[b])
        summed_size = self.left_list.shape[0]
        c_parts, right_list = self.right_terms.listed(b, self.a_parts[a], is_minus, a * self._inner, summed_size)
        _check_size(len(c_parts) * self._width * self._height)
        matrix = right_list @ self.left_list
        del right_list, is_minus  # Their memory is needed for the result.
        if self._is_dense:
            return self._from_dense(matrix, c_parts)
        return self._from_sparse(matrix, c_parts)

    def _from_dense(self, matrix: Any, c_parts: Array) -> Operand:
        """Return the terms of a dense `RL`, with the rows `(j, c)` and the columns `i`."""
        values = matrix.reshape(self._width, len(c_parts), self._height)
        used = np.flatnonzero(values.any(axis=0).any(axis=1))
        return Operand(c_parts[used], values.transpose(1, 0, 2).take(used, axis=0))

    def _from_sparse(self, matrix: Any, c_parts: Array) -> Operand:
        """Return the terms of a sparse `RL`, with the rows `(j, c)` and the columns `(i, C)`. It is overwritten."""
        C_count = len(self._C_parts)
        entry_count = self._width * self._height
        j_of_row, c_of_row = np.divmod(np.arange(matrix.shape[0]), len(c_parts))
        i_of_column, C_of_column = np.divmod(np.arange(matrix.shape[1]), C_count)
        row_lengths = np.diff(matrix.indptr)

        # The tuples (c, C) that occur are the monomials of the result.
        tuples, mask_of_term = monomial_pairs.distinct(
            np.repeat(c_of_row * C_count, row_lengths) + C_of_column.take(matrix.indices)
        )
        masks = c_parts[tuples // C_count] | self._C_parts[tuples % C_count]
        _check_size(len(masks) * entry_count)

        values = np.zeros((len(masks), self._width, self._height), dtype=matrix.dtype)
        positions = np.repeat(j_of_row * self._height, row_lengths)
        positions += i_of_column.take(matrix.indices)
        positions += mask_of_term * entry_count
        matrix.data *= _split_signs(masks, self._upper).take(mask_of_term)
        values.ravel()[positions] = matrix.data
        return Operand(masks, values)


def _sum_of_pieces(pieces: Iterable[Operand], expected: int, zero: Operand) -> Operand:
    """Return the sum of pieces that share no monomial, and have about ``expected`` in all. None is held for long."""
    shape = zero.values.shape[1:]
    _check_size(expected * math.prod(shape))
    values = np.empty((expected, *shape), dtype=zero.values.dtype)
    masks = []
    end = 0
    for piece in pieces:
        start = end
        end += len(piece.masks)
        if end > len(values):
            _check_size(end * math.prod(shape))
            values.resize((end, *shape), refcheck=False)  # A large array grows without a copy.
        values[start:end] = piece.values
        masks.append(piece.masks)
    values.resize((end, *shape), refcheck=False)
    return Operand(np.concatenate(masks), values)
