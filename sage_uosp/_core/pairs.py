"""
The pairs of monomials whose product is not zero: how many there are, and NumPy's way to find them
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from fractions import Fraction
from math import comb
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sage_uosp._core import limits
from sage_uosp._core.masks import degree, support
from sage_uosp._core.progress import paced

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

    Each set of disjoint monomials gives one. They are counted along random paths, as in D. E. Knuth, Estimating the
    efficiency of backtrack programs, Math. Comp. 29 (1975).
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


def _count_pairs(left: Array, right: Array) -> float:
    """Return an estimate of the number of disjoint pairs, or refuse them."""
    generator = np.random.default_rng(0)
    samples = generator.choice(left, 10**5) & generator.choice(right, 10**5)
    count = float(len(left) * len(right) * np.mean(samples == 0))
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
        for start in range(0, len(rows), step):
            part = rows[start : start + step]
            i, j = np.divmod(np.flatnonzero(left[part, None] & right[columns] == 0), len(columns))
            if len(i):
                yield part[i], columns[j]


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


def batched(blocks: Iterator[tuple[Array, Array]], size: int) -> Iterator[tuple[Array, Array]]:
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


def _concatenated(blocks: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    return np.concatenate([i for i, _ in blocks]), np.concatenate([j for _, j in blocks])
