r"""
The product of two matrices of Grassmann numbers in doubles, as one product of SciPy's sparse matrices

Split the generators in two sets, and so each monomial of the left factor into `aA` and each of the right one into `bB`.
The coefficient of `cC` is then a sum over `a`, `B` and the inner index, of a left coefficient that is listed once for
each `B` times a right one that is listed once for each `a`. On `N` generators these lists are about `1.5^{N/2}` times
as long as the factors, and the compiled loop meets only pairs of terms whose product is not zero.

A factor is the pair of its monomials and its coefficients, as :class:`.ArrayTable` holds them.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import starmap
from typing import Any

import numpy as np

from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.support import limits
from sage_uosp._core.support.masks import degree, indices
from sage_uosp._core.support.progress import with_progress

Operand = tuple[Array, Array]

#: About how many entries of the right list are made at once, and how many the left list may have.
_CHUNK, _HELD = 1 << 21, 1 << 24
#: With fewer pairs of monomials than this, the left factor is not worth listing.
_FEW_PAIRS = 20_000


def _twists(masks: Array, upper: int) -> Array:
    """Return the sign that moves the generators ``upper`` of each monomial to its front."""
    return 1.0 - 2 * monomial_pairs.is_odd(masks & upper & monomial_pairs.crossings(masks & ~upper))


class _Listing:
    """
    The terms of a factor, grouped by the ``parts`` of their monomials that hold the generators ``own``.

    ``values[n, outer, inner]`` belongs to ``masks[n]``, whose other part moves the inner index by ``shifts[n]``.
    """

    def __init__(self, masks: Array, values: Array, own: int, upper: int, shifts: Array) -> None:
        from scipy.sparse import csr_matrix

        self.parts, groups = monomial_pairs.distinct(masks & own)
        _, self._width, inner = values.shape
        flat = np.flatnonzero(values != 0)
        n = (line := flat // inner) // self._width
        outer, k = line - n * self._width, flat - line * inner
        self.counts = np.bincount(groups[n], minlength=len(self.parts))
        lines, count = outer * len(self.parts) + groups[n], self._width * len(self.parts)
        order, ends = monomial_pairs.order(lines, count), np.cumsum(np.bincount(lines, minlength=count))
        data = (values.ravel()[flat] if values.flags.c_contiguous else values[n, outer, k]) * _twists(masks, upper)[n]
        data, places = data[order], (k + shifts[n]).astype(np.int32)[order]
        # The second half of the lines serves the pairs with a minus sign.
        pointers = np.concatenate([[0], ends, ends + len(flat)])
        arrays = np.concatenate([data, -data]), np.concatenate([places, places]), pointers
        self._lines = csr_matrix(arrays, shape=(2 * count, int(shifts.max()) + inner))

    def listed(self, own: Array, others: Array, is_minus: Array, shifts: Array, size: int) -> tuple[Array, Any]:
        """
        Return the products of the parts at the places ``own`` with some other monomials, and the list for them.

        Its rows are the outer index with a product. Its ``size`` columns are the inner indices, moved by ``shifts``.
        """
        masks, places = monomial_pairs.distinct(self.parts[own] | others)
        order, sizes = monomial_pairs.order(places, len(masks)), np.bincount(places)
        firsts, outer = (own + is_minus * np.int32(self._width * len(self.parts)))[order], np.arange(self._width)
        lines = self._lines[np.add.outer((outer * len(self.parts)).astype(np.int32), firsts).ravel()]
        lines.indices += np.repeat(np.tile(shifts.astype(np.int32)[order], self._width), np.diff(lines.indptr))
        starts = np.append(np.add.outer(outer * len(own), np.cumsum(sizes) - sizes), self._width * len(own))
        return masks, type(lines)((lines.data, lines.indices, lines.indptr[starts]), shape=(len(starts) - 1, size))


def _upper_generators(left: Operand, right: Operand, terms: tuple[int, int], cap: int | None) -> int | None:
    """Return the generators of `A` and `B` that make both lists short, or ``None`` to keep the left factor dense."""
    (masks, values), height = left, left[1].shape[2]
    first, second = (int(np.bitwise_or.reduce(factor[0])) for factor in (left, right))
    shared, count = indices(first & second), 0
    if cap is None and 2 ** len(shared) < 256 * max(len(masks), len(right[0])):
        balanced = (len(shared) + math.log(terms[1] / terms[0], 1.5)) / 2
        count = max(int(min(balanced + 0.5, math.log(_HELD / terms[0], 1.5), len(shared))), 0)
    # In nanoseconds, a listed entry costs about 35, a pair of terms 7, and an entry of a dense column 1.3.
    density = terms[0] / values.size
    is_full = density > 1 / 16 if count < 3 else 7 * density * height > 35 + 1.3 * height
    if is_full or len(masks) * len(right[0]) < _FEW_PAIRS:
        return None
    return first & ~second | sum(1 << k for k in shared[len(shared) - count :]) if cap is None else 0


def _listed_left(left: Operand, upper: int, lows: Array, shifts: Array, highs: Array) -> tuple[Array, Any]:
    """Return the parts `C`, and the left list with the rows `(B, a, k)` and the columns `(i, C)`; or none."""
    inner, listing = left[1].shape[1], _Listing(left[0], left[1].transpose(0, 2, 1), upper, upper, shifts)
    for i, j in monomial_pairs.batched(monomial_pairs.disjoint_pairs(listing.parts, highs, None), math.inf):
        is_minus, step = monomial_pairs.is_odd(listing.parts[i] & monomial_pairs.crossings(highs)[j]), len(lows) * inner
        masks, matrix = listing.listed(i, highs[j], is_minus, j * step, len(highs) * step)
        matrix, both_odd = matrix.T.tocsr(), np.outer(monomial_pairs.is_odd(highs), monomial_pairs.is_odd(lows)).ravel()
        np.negative(matrix.data, out=matrix.data, where=np.repeat(both_odd > 0, np.diff(matrix.indptr[::inner])))
        return masks, matrix
    return highs[:0], None


def _gathered(matrix: Any, lows: Array, highs: Array, upper: int) -> Operand:
    """Return the sparse product, with the rows `(j, c)` and the columns `(i, C)`, by its monomials."""
    (j, low), (i, high) = (np.divmod(np.arange(n), len(parts)) for n, parts in zip(matrix.shape, (lows, highs)))
    width, height, lengths = j[-1] + 1, i[-1] + 1, np.diff(matrix.indptr)
    cells, places = monomial_pairs.distinct(np.repeat(low * len(highs), lengths) + high.take(matrix.indices))
    masks = lows[cells // len(highs)] | highs[cells % len(highs)]
    _check_size(len(masks) * width * height)
    values, flat = np.zeros((len(masks), width, height), dtype=matrix.dtype), np.repeat(j * height, lengths)
    flat += i.take(matrix.indices)
    flat += places * (width * height)
    matrix.data *= _twists(masks, upper).take(places)
    values.ravel()[flat] = matrix.data
    return masks, values


def _check_size(count: int) -> None:
    limits.ARRAY.check(count, "this product has {} coefficients")


def _checked_size(left: Operand, right: Operand, terms: tuple[int, int]) -> int:
    """Return a bound for the coefficients of a product, or refuse one that is plainly too long or too large."""
    (inner, height), width = left[1].shape[1:], right[1].shape[1]
    generators = degree(int(np.bitwise_or.reduce(left[0]) | np.bitwise_or.reduce(right[0])))
    count, work = min(len(left[0]) * len(right[0]), 2**generators), terms[0] * terms[1] / inner
    if count * width * height > limits.ARRAY.value or work > limits.TERM_PAIRS.value:
        share = monomial_pairs.disjoint_share(left[0], right[0])
        highest = sum(int(monomial_pairs.degrees(masks).max()) for masks, _ in (left, right))
        limits.TERM_PAIRS.check(work * share, "this product has about {} pairs of terms")
        reached = sum(math.comb(generators, k) for k in range(highest + 1))
        count = min(int(len(left[0]) * len(right[0]) * share), reached)
        # An element of a group fills only a part of the monomials that its degrees reach.
        limits.ARRAY.check(count * width * height / 16, "this product has {} coefficients or more")
    return count * width * height


def _joined(pieces: Iterable[Operand], room: int, nothing: Operand) -> Operand:
    """Return the sum of pieces that share no monomial, and have about ``room`` in all. None is held for long."""
    shape, found, count = nothing[1].shape[1:], [], 0
    _check_size(room * math.prod(shape))
    values = np.empty((room, *shape), dtype=nothing[1].dtype)
    for masks, part in pieces:
        if (count := count + len(masks)) > len(values):
            _check_size(count * math.prod(shape))
            values.resize((count, *shape), refcheck=False)  # A large array grows without a copy.
        values[count - len(masks) : count] = part
        found.append(masks)
    values.resize((count, *shape), refcheck=False)
    return np.concatenate(found), values


def product(left: Operand, right: Operand, terms: tuple[int, int], cap: int | None) -> Operand:
    """Return the product of two factors with so many ``terms``, without its terms of a degree above ``cap``."""
    (inner, height), width = left[1].shape[1:], right[1].shape[1]
    nothing = left[0][:0], np.zeros((0, width, height), dtype=left[1].dtype)
    if not all(terms):
        return nothing
    chosen = _upper_generators(left, right, terms, cap)
    upper, size = chosen or 0, left[1].size
    highs, high_places = monomial_pairs.distinct(right[0] & upper)
    if chosen is None:
        lows, columns = left[0], np.ascontiguousarray(left[1]).reshape(-1, height)
    else:
        size = max(size, _checked_size(left, right, terms) // 4 if cap is None else 0)
        lows, low_places = monomial_pairs.distinct(left[0] & ~upper)
        found, columns = _listed_left(left, upper, lows, low_places * inner, highs)
    listing = _Listing(*right, ~upper, upper, high_places * (len(lows) * inner))
    passed, blocks = (
        monomial_pairs.crossings(listing.parts),
        list(monomial_pairs.disjoint_pairs(lows, listing.parts, cap)),
    )
    if columns is None or not blocks:
        return nothing

    def piece(i: Array, j: Array) -> Operand:
        masks, matrix = listing.listed(
            j, lows[i], monomial_pairs.is_odd(lows[i] & passed[j]), i * inner, columns.shape[0]
        )
        _check_size(len(masks) * width * height)
        matrix = matrix @ columns
        if chosen is not None:
            return _gathered(matrix, masks, found, upper)
        values = matrix.reshape(width, len(masks), height)
        used = np.flatnonzero(values.any(axis=0).any(axis=1))
        return masks[used], values.transpose(1, 0, 2).take(used, axis=0)

    work = size + sum(int(listing.counts[j].sum()) + len(j) * width // 4 for _, j in blocks)
    groups = monomial_pairs.by_products(lows, listing.parts, blocks, work // _CHUNK + 1)
    if len(groups) == 1:
        return piece(*groups[0])
    room = sum(len(monomial_pairs.distinct(lows[i] | listing.parts[j])[0]) for i, j in groups)
    return _joined(starmap(piece, with_progress(groups, len(groups), "multiplying", "block")), room, nothing)
