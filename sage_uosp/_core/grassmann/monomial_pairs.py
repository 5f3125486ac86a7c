"""
The pairs of monomials whose product is not zero: how many there are, and NumPy's way to find them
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
from sage_uosp._core.support.progress import paced

#: A monomial must fit into a signed 64-bit integer.
MAX_GENERATORS = 62


#: Monomials, their positions, or their coefficients.
Array = NDArray[Any]

_BLOCK = 1 << 18
_DEGREES = np.array([bin(n).count("1") for n in range(256)], dtype=np.int8)


def check_scalar_product(left: Collection[int], right: Collection[int]) -> None:
    """Refuse a product of two Grassmann numbers with these monomials if it takes too much time or memory."""
    if len(left) * len(right) > limits.TERMS.value:
        count = _count_pairs(np.array(list(left), dtype=object), np.array(list(right), dtype=object))
        reached = {a + b for a in set(map(degree, left)) for b in set(map(degree, right))}
        generators = degree(support(left) | support(right))
        limits.TERMS.check(min(count, sum(comb(generators, k) for k in reached)), "this product has about {} terms")


def check_series(monomials: Collection[int]) -> None:
    """
    Refuse a series in a number with these monomials if it has too many terms.

    Each set of disjoint monomials gives one. They are counted along random paths, as in [Knu1975]_.
    """
    generators, paths = degree(support(monomials)), 16
    if 2 ** min(generators, len(monomials)) <= limits.TERMS.value:
        return
    choice = Random(0).choice
    sets: dict[int, Fraction] = defaultdict(Fraction)
    for _ in range(paths):
        rest, used, count, size = list(monomials), 0, Fraction(1, paths), 0
        while rest:
            used, size = used | choice(rest), size + 1
            count, rest = count * len(rest) / size, [mask for mask in rest if not mask & used]
            sets[degree(used)] += count
    terms = int(sum(min(count, Fraction(comb(generators, k))) for k, count in sets.items()))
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
    """Return :func:`.masks.crossings` of each monomial."""
    masks = masks << 1
    for shift in (1, 2, 4, 8, 16, 32):
        masks = masks ^ masks << shift
    return masks & (1 << MAX_GENERATORS) - 1


def disjoint_pairs(left: Array, right: Array, cap: int | None) -> Iterator[tuple[Array, Array]]:
    """Yield, in blocks, the positions of the pairs that share no generator and have a degree of at most ``cap``."""
    everything = np.arange(len(left), dtype=np.int32), np.arange(len(right), dtype=np.int32)
    if cap is None:
        if len(left) * len(right) > limits.PAIRS.value:
            _count_pairs(left, right)
        yield from _joined(left, right, *everything, int(np.bitwise_or.reduce(left) & np.bitwise_or.reduce(right)))
        return
    left_degrees, right_degrees = degrees(left), degrees(right)
    for k in range(min(cap, MAX_GENERATORS) + 1):
        rows, columns = everything[0][left_degrees == k], everything[1][right_degrees <= cap - k]
        yield from _joined(left, right, rows, columns, int(np.bitwise_or.reduce(left[rows])))


def disjoint_share(left: Array, right: Array) -> float:
    """Return an estimate of the share of the pairs of monomials that have no generator in common."""
    generator = np.random.default_rng(0)
    return float(np.mean(generator.choice(left, 10**5) & generator.choice(right, 10**5) == 0))


def _count_pairs(left: Array, right: Array) -> float:
    """Return an estimate of the number of disjoint pairs, or refuse them."""
    count = len(left) * len(right) * disjoint_share(left, right)
    limits.PAIRS.check(count, "this product has about {} pairs of monomials")
    return count


def _joined(left: Array, right: Array, rows: Array, columns: Array, shared: int) -> Iterator[tuple[Array, Array]]:
    if len(rows) * len(columns) > _BLOCK and shared:
        # A monomial with this generator meets only those without it.
        bit = shared & -shared
        has = left[rows] & bit != 0
        yield from _joined(left, right, rows[~has], columns, shared ^ bit)
        yield from _joined(left, right, rows[has], columns[right[columns] & bit == 0], shared ^ bit)
    elif len(columns):
        step = max(_BLOCK // len(columns), 1)
        # The generators past the narrowest type that holds the right side cannot be shared.
        narrow = right[columns].astype(np.min_scalar_type(right[columns].max()))
        for start in range(0, len(rows), step):
            part = rows[start : start + step]
            found = np.flatnonzero(left[part, None].astype(narrow.dtype) & narrow == 0)
            if len(found):
                yield part[(i := found // len(columns))], columns[found - i * len(columns)]


def runs(lengths: Array) -> tuple[Array, Array]:
    """Lay runs of these lengths end to end. Return the number of the run of each item, and its place in that run."""
    lengths = lengths.astype(np.int64)
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) - (np.cumsum(lengths) - lengths)[owners]


def order(keys: Array, bound: int) -> Array:
    """Return the stable order of some keys up to ``bound``. NumPy sorts the short types of integers by their digits."""
    return np.argsort(keys.astype(np.min_scalar_type(bound)), kind="stable")


def distinct(masks: Array) -> tuple[Array, Array]:
    """Return the distinct monomials in increasing order, and the position of each given one among them."""
    size = int(masks.max(initial=0)) + 1
    if size > 16 * len(masks):
        return np.unique(masks, return_inverse=True)
    present = np.zeros(size, dtype=bool)
    present[masks] = True
    return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1)[masks]


def scalar_product(
    left: dict[int, complex], right: dict[int, complex], cap: int | None
) -> Iterator[tuple[int, complex]]:
    """Yield the terms of the product of two Grassmann numbers with double coefficients; a monomial may repeat."""
    a, b = (np.fromiter(data, dtype=np.int64, count=len(data)) for data in (left, right))
    x, y = np.array(list(left.values())), np.array(list(right.values()))
    passed = crossings(b)
    masks, values = np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.result_type(x, y))
    blocks = list(batched(disjoint_pairs(a, b, cap), 4 * _BLOCK))
    for i, j in paced(blocks, len(blocks), (len(blocks) - 1) * _BLOCK, "multiplying"):
        products = np.concatenate([values, x[i] * y[j] * (1 - 2 * is_odd(a[i] & passed[j]))])
        masks, places = distinct(np.concatenate([masks, a[i] | b[j]]))
        values = np.bincount(places, products.real)
        if np.iscomplexobj(products):
            values = values + 1j * np.bincount(places, products.imag)
    return zip(masks.tolist(), values.tolist())


def batched(blocks: Iterable[tuple[Array, Array]], size: float) -> Iterator[tuple[Array, Array]]:
    """Join consecutive blocks of pairs until they hold ``size`` pairs."""
    waiting, count = [], 0
    for block in blocks:
        waiting.append(block)
        count += len(block[0])
        if count >= size:
            yield _concatenated(waiting)
            waiting, count = [], 0
    if waiting:
        yield _concatenated(waiting)


def by_products(left: Array, right: Array, blocks: list[tuple[Array, Array]], count: int) -> list[tuple[Array, Array]]:
    """Move blocks of pairs into about ``count`` groups by their products, the last monomials first."""
    if count == 1 or not blocks:
        return list(batched(blocks, math.inf))
    sample = np.sort(np.concatenate([left[i[::61]] | right[j[::61]] for i, j in blocks]))
    bounds = np.unique(sample[:: len(sample) // min(count, 2**15) + 1])
    groups: list[list[tuple[Array, Array]]] = [[] for _ in range(len(bounds) + 1)]
    for i, j in batched((blocks.pop() for _ in range(len(blocks))), 4 * _BLOCK):
        places = np.searchsorted(bounds, left[i] | right[j], side="right")
        positions, sizes = order(places, len(bounds)), np.bincount(places)
        for place, end in zip(np.flatnonzero(sizes), np.cumsum(sizes[sizes > 0])):
            chosen = positions[end - sizes[place] : end]
            groups[place].append((i[chosen], j[chosen]))
    return [_concatenated(group) for group in (groups.pop() for _ in range(len(groups))) if group]


def _concatenated(blocks: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    return np.concatenate([i for i, _ in blocks]), np.concatenate([j for _, j in blocks])
