"""
The pairs of monomials whose product is not zero: how many there are, and NumPy's way to find them

Such a pair is *disjoint*: its monomials share no generator. Pairs come in *blocks*. A block is two arrays of equal
length, with the places of the left monomials and of the right ones.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from math import comb
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sage_uosp._core.support import limits
from sage_uosp._core.support.masks import degree, support
from sage_uosp._core.support.progress import with_progress_if_long

#: A monomial must fit into a signed 64-bit integer.
MAX_GENERATORS = 62

#: Monomials, their positions, or their coefficients.
Array = NDArray[Any]
#: The places of the left and of the right monomials of some pairs.
Block = tuple[Array, Array]

#: About how many pairs are tested at once.
_BLOCK = 1 << 18
#: The number of random pairs from which the share of the disjoint ones is estimated.
_SAMPLED_PAIRS = 10**5
#: The number of random paths from which the length of a series is estimated.
_SAMPLED_PATHS = 16
#: One pair in so many is looked at, to find groups of about equal size.
_SAMPLE_STRIDE = 61
#: The number of a group fits into 16 bits, which NumPy sorts fastest.
_MOST_GROUPS = 2**15
#: The number of generators in each monomial of one byte.
_DEGREES = np.array([bin(n).count("1") for n in range(256)], dtype=np.int8)


def check_scalar_product(left: Collection[int], right: Collection[int]) -> None:
    """Refuse a product of two Grassmann numbers with these monomials if it takes too much time or memory."""
    if len(left) * len(right) <= limits.TERMS.value:
        return
    pair_count = _checked_pair_count(np.array(list(left), dtype=object), np.array(list(right), dtype=object))
    left_degrees = set(map(degree, left))
    right_degrees = set(map(degree, right))
    product_degrees = {a + b for a in left_degrees for b in right_degrees}
    generators = degree(support(left) | support(right))
    reachable = sum(comb(generators, k) for k in product_degrees)
    limits.TERMS.check(min(pair_count, reachable), "this product has about {} terms")


def check_series(monomials: Collection[int]) -> None:
    r"""
    Refuse a series in a number with these monomials if it has too many terms.

    Each set of disjoint monomials gives one. They are counted along random paths, as in [Knu1975]_: a path adds one
    monomial after the other, and with `n_1, \ldots, n_s` choices at its steps it stands for `n_1 \cdots n_s / s!` sets.
    """
    generators = degree(support(monomials))
    if 2 ** min(generators, len(monomials)) <= limits.TERMS.value:
        return
    choice = Random(0).choice
    sets_by_degree: dict[int, Fraction] = defaultdict(Fraction)
    for _ in range(_SAMPLED_PATHS):
        candidates = list(monomials)
        product = 0
        steps = 0
        weight = Fraction(1, _SAMPLED_PATHS)
        while candidates:
            product |= choice(candidates)
            steps += 1
            weight = weight * len(candidates) / steps
            sets_by_degree[degree(product)] += weight
            candidates = [mask for mask in candidates if not mask & product]
    terms = int(sum(min(count, Fraction(comb(generators, k))) for k, count in sets_by_degree.items()))
    limits.TERMS.check(terms, f"this series has about 2^{round(math.log2(terms))} terms")


def degrees(masks: Array) -> Array:
    """Return the number of generators in each monomial."""
    return _DEGREES[np.ascontiguousarray(masks).view(np.uint8)].reshape(len(masks), 8).sum(axis=1)


def is_odd(masks: Array) -> Array:
    """Return 1 for the monomials with an odd number of generators, and 0 for the others."""
    for shift in (32, 16, 8):
        masks = masks ^ masks >> shift
    return _DEGREES[masks & 255] & 1


def crossings(masks: Array) -> Array:
    """
    Return :func:`.masks.crossings` of each monomial.

    The product of two disjoint monomials ``a`` and ``b`` has a minus sign if ``is_odd(a & crossings(b))``.
    """
    masks = masks << 1
    for shift in (1, 2, 4, 8, 16, 32):
        masks = masks ^ masks << shift
    return masks & (1 << MAX_GENERATORS) - 1


def disjoint_pairs(left: Array, right: Array, cap: int | None) -> Iterator[Block]:
    """Yield, in blocks, the places of the pairs that share no generator and have a degree of at most ``cap``."""
    left_places = np.arange(len(left), dtype=np.int32)
    right_places = np.arange(len(right), dtype=np.int32)
    if cap is None:
        if len(left) * len(right) > limits.PAIRS.value:
            _checked_pair_count(left, right)
        shared = int(np.bitwise_or.reduce(left) & np.bitwise_or.reduce(right))
        yield from _disjoint_among(left, right, left_places, right_places, shared)
        return
    left_degrees = degrees(left)
    right_degrees = degrees(right)
    for k in range(min(cap, MAX_GENERATORS) + 1):
        rows = left_places[left_degrees == k]
        columns = right_places[right_degrees <= cap - k]
        yield from _disjoint_among(left, right, rows, columns, int(np.bitwise_or.reduce(left[rows])))


def all_disjoint_pairs(left: Array, right: Array) -> Block | None:
    """Return the pairs that share no generator in one block, or ``None`` if there are none."""
    blocks = list(disjoint_pairs(left, right, None))
    return _concatenated(blocks) if blocks else None


def disjoint_share(left: Array, right: Array) -> float:
    """Return an estimate of the share of the pairs of monomials that have no generator in common."""
    random = np.random.default_rng(0)
    left_sample = random.choice(left, _SAMPLED_PAIRS)
    right_sample = random.choice(right, _SAMPLED_PAIRS)
    return float(np.mean(left_sample & right_sample == 0))


def _checked_pair_count(left: Array, right: Array) -> float:
    """Return an estimate of the number of disjoint pairs, or refuse them."""
    count = len(left) * len(right) * disjoint_share(left, right)
    limits.PAIRS.check(count, "this product has about {} pairs of monomials")
    return count


def _disjoint_among(left: Array, right: Array, rows: Array, columns: Array, shared: int) -> Iterator[Block]:
    """
    Yield the disjoint pairs of a monomial in ``left[rows]`` and one in ``right[columns]``.

    A long search is divided by the generators in the mask ``shared``, so that most other pairs are never tested.
    """
    if len(rows) * len(columns) > _BLOCK and shared:
        # A monomial with this generator meets only those without it.
        bit = shared & -shared
        has_bit = left[rows] & bit != 0
        yield from _disjoint_among(left, right, rows[~has_bit], columns, shared ^ bit)
        yield from _disjoint_among(left, right, rows[has_bit], columns[right[columns] & bit == 0], shared ^ bit)
    elif len(columns):
        # The generators past the narrowest type that holds the right side cannot be shared.
        narrow_type = np.min_scalar_type(right[columns].max())
        right_masks = right[columns].astype(narrow_type)
        step = max(_BLOCK // len(columns), 1)
        for start in range(0, len(rows), step):
            some_rows = rows[start : start + step]
            found = np.flatnonzero(left[some_rows, None].astype(narrow_type) & right_masks == 0)
            if len(found):
                i = found // len(columns)
                yield some_rows[i], columns[found - i * len(columns)]


def runs(lengths: Array) -> tuple[Array, Array]:
    """Lay runs of these lengths end to end. Return the number of the run of each item, and its place in that run."""
    lengths = lengths.astype(np.int64)
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) - (np.cumsum(lengths) - lengths)[owners]


def stable_order(keys: Array, bound: int) -> Array:
    """Return the stable order of some keys up to ``bound``. NumPy sorts the short types of integers by their digits."""
    return np.argsort(keys.astype(np.min_scalar_type(bound)), kind="stable")


def distinct(masks: Array) -> tuple[Array, Array]:
    """Return the distinct monomials in increasing order, and the position of each given one among them."""
    size = int(masks.max(initial=0)) + 1
    if size > 16 * len(masks):
        return np.unique(masks, return_inverse=True)
    # A table of all the monomials up to the largest is short, and saves the sorting.
    present = np.zeros(size, dtype=bool)
    present[masks] = True
    return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1)[masks]


def scalar_product(
    left: dict[int, complex], right: dict[int, complex], cap: int | None
) -> Iterator[tuple[int, complex]]:
    """Yield the terms of the product of two Grassmann numbers with double coefficients; a monomial may repeat."""
    left_masks = np.fromiter(left, dtype=np.int64, count=len(left))
    right_masks = np.fromiter(right, dtype=np.int64, count=len(right))
    left_values = np.array(list(left.values()))
    right_values = np.array(list(right.values()))
    right_crossings = crossings(right_masks)

    # The sum so far, to which each block of pairs is added.
    masks = np.zeros(0, dtype=np.int64)
    values = np.zeros(0, dtype=np.result_type(left_values, right_values))
    blocks = list(_batched(disjoint_pairs(left_masks, right_masks, cap), 4 * _BLOCK))
    for i, j in with_progress_if_long(blocks, len(blocks), (len(blocks) - 1) * _BLOCK, "multiplying"):
        signs = 1 - 2 * is_odd(left_masks[i] & right_crossings[j])
        summands = np.concatenate([values, left_values[i] * right_values[j] * signs])
        masks, places = distinct(np.concatenate([masks, left_masks[i] | right_masks[j]]))
        values = np.bincount(places, summands.real)
        if np.iscomplexobj(summands):
            values = values + 1j * np.bincount(places, summands.imag)
    return zip(masks.tolist(), values.tolist())


def _batched(blocks: Iterable[Block], size: int) -> Iterator[Block]:
    """Join consecutive blocks of pairs until they hold ``size`` pairs."""
    waiting = []
    count = 0
    for block in blocks:
        waiting.append(block)
        count += len(block[0])
        if count >= size:
            yield _concatenated(waiting)
            waiting = []
            count = 0
    if waiting:
        yield _concatenated(waiting)


def grouped_by_product(left: Array, right: Array, blocks: list[Block], count: int) -> list[Block]:
    """
    Move blocks of pairs into about ``count`` groups, so that the pairs with the same product are in the same group.

    Each group has a range of products, and that of the largest masks comes first. The list ``blocks`` may be emptied.
    """
    if not blocks:
        return []
    if count == 1:
        return [_concatenated(blocks)]
    sample = np.sort(np.concatenate([left[i[::_SAMPLE_STRIDE]] | right[j[::_SAMPLE_STRIDE]] for i, j in blocks]))
    bounds = np.unique(sample[:: len(sample) // min(count, _MOST_GROUPS) + 1])
    groups: list[list[Block]] = [[] for _ in range(len(bounds) + 1)]
    for i, j in _batched(_popped(blocks), 4 * _BLOCK):
        group_of_pair = np.searchsorted(bounds, left[i] | right[j], side="right")
        order = stable_order(group_of_pair, len(bounds))
        sizes = np.bincount(group_of_pair)
        for number, end in zip(np.flatnonzero(sizes), np.cumsum(sizes[sizes > 0])):
            chosen = order[end - sizes[number] : end]
            groups[number].append((i[chosen], j[chosen]))
    return [_concatenated(group) for group in _popped(groups) if group]


def _popped(items: list[Any]) -> Iterator[Any]:
    """Yield the items of a list from its end, and remove each, so that its memory is free once it has been used."""
    while items:
        yield items.pop()


def _concatenated(blocks: list[Block]) -> Block:
    """Return the pairs of one or more blocks as one block."""
    return np.concatenate([i for i, _ in blocks]), np.concatenate([j for _, j in blocks])
