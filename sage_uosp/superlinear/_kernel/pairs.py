"""
The pairs of monomials whose product is not zero, found with NumPy
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

#: A monomial must fit into a signed 64-bit integer.
MAX_GENERATORS = 62

#: The most pairs of monomials with a product other than zero that one product of doubles may have.
MAX_PAIRS = 10**8

#: The most pairs of terms that one product over any other ring may have.
MAX_PLAIN_PAIRS = 10**10

#: A series in a nilpotent number may have two to this power of terms.
MAX_SERIES_BITS = 22

_BLOCK = 1 << 18
_DEGREES = np.array([bin(n).count("1") for n in range(256)], dtype=np.int8)

_WAY_OUT = "use fewer generators, or truncate the factors at a Grassmann degree"


def check_plain_product(count: int) -> None:
    """Refuse a product that compares too many pairs of terms."""
    if count > MAX_PLAIN_PAIRS:
        raise ValueError(
            f"this product has {count:.1e} pairs of terms, past the limit of {MAX_PLAIN_PAIRS:.0e}: {_WAY_OUT}"
        )


def check_scalar_product(left: Collection[int], right: Collection[int]) -> None:
    """Refuse a product of two Grassmann numbers with these monomials if it takes too much time or memory."""
    if len(left) * len(right) > MAX_PAIRS:
        check_plain_product(len(left) * len(right))
        _refuse_too_many(np.array(list(left), dtype=object), np.array(list(right), dtype=object))


def check_series(monomials: Collection[int]) -> None:
    """Refuse a series in a number with too many disjoint monomials: each set of them gives a term."""
    used = count = 0
    for mask in monomials if len(monomials) > MAX_SERIES_BITS else ():
        if not mask & used:
            used, count = used | mask, count + 1
    if count > MAX_SERIES_BITS:
        raise ValueError(
            f"this series has about 2^{count} terms, past the limit of 2^{MAX_SERIES_BITS}: use fewer generators"
        )


def degrees(masks: Any) -> Any:
    """Return the number of generators in each monomial."""
    return _DEGREES[np.ascontiguousarray(masks).view(np.uint8)].reshape(len(masks), 8).sum(axis=1)


def is_odd(masks: Any) -> Any:
    """Return 1 for the monomials with an odd number of generators, and 0 for the others."""
    for shift in (32, 16, 8):
        masks = masks ^ masks >> shift
    return _DEGREES[masks & 255] & 1


def crossings(masks: Any) -> Any:
    """Return :func:`.masks.crossings` of each monomial."""
    masks = masks << 1
    for shift in (1, 2, 4, 8, 16, 32):
        masks = masks ^ masks << shift
    return masks & (1 << MAX_GENERATORS) - 1


def disjoint_pairs(left: Any, right: Any, cap: int | None) -> Iterator[tuple[Any, Any]]:
    """Yield, in blocks, the positions of the pairs that share no generator and have a degree of at most ``cap``."""
    everything = np.arange(len(left), dtype=np.int32), np.arange(len(right), dtype=np.int32)
    if cap is None:
        _refuse_too_many(left, right)
        yield from _joined(left, right, *everything, int(np.bitwise_or.reduce(left) & np.bitwise_or.reduce(right)))
        return
    left_degrees, right_degrees = degrees(left), degrees(right)
    for degree in range(min(cap, MAX_GENERATORS) + 1):
        rows, columns = everything[0][left_degrees == degree], everything[1][right_degrees <= cap - degree]
        yield from _joined(left, right, rows, columns, int(np.bitwise_or.reduce(left[rows])))


def _refuse_too_many(left: Any, right: Any) -> None:
    if len(left) * len(right) > MAX_PAIRS:
        generator = np.random.default_rng(0)
        samples = generator.choice(left, 10**6) & generator.choice(right, 10**6)
        estimate = len(left) * len(right) * np.mean(samples == 0)
        if estimate > MAX_PAIRS:
            raise ValueError(
                f"this product has about {estimate:.0e} pairs of monomials, "
                f"past the limit of {MAX_PAIRS:.0e}: {_WAY_OUT}"
            )


def _joined(left: Any, right: Any, rows: Any, columns: Any, shared: int) -> Iterator[tuple[Any, Any]]:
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


def distinct(masks: Any) -> tuple[Any, Any]:
    """Return the distinct monomials in increasing order, and the position of each given one among them."""
    size = int(masks.max(initial=0)) + 1
    if size > 16 * len(masks):
        return np.unique(masks, return_inverse=True)
    present = np.zeros(size, dtype=bool)
    present[masks] = True
    return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1)[masks]


def scalar_product(left: dict[int, Any], right: dict[int, Any], cap: int | None) -> Iterator[tuple[int, Any]]:
    """Yield the terms of the product of two Grassmann numbers with double coefficients; a monomial may repeat."""
    a, b = (np.fromiter(data, dtype=np.int64, count=len(data)) for data in (left, right))
    x, y = np.array(list(left.values())), np.array(list(right.values()))
    passed = crossings(b)
    masks, values = np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.result_type(x, y))
    for i, j in batched(disjoint_pairs(a, b, cap), 4 * _BLOCK):
        products = np.concatenate([values, x[i] * y[j] * (1 - 2 * is_odd(a[i] & passed[j]))])
        masks, places = distinct(np.concatenate([masks, a[i] | b[j]]))
        values = np.bincount(places, products.real)
        if np.iscomplexobj(products):
            values = values + 1j * np.bincount(places, products.imag)
    return zip(masks.tolist(), values.tolist())


def batched(blocks: Iterator[tuple[Any, Any]], size: int) -> Iterator[tuple[Any, Any]]:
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


def _concatenated(blocks: list[tuple[Any, Any]]) -> tuple[Any, Any]:
    return np.concatenate([i for i, _ in blocks]), np.concatenate([j for _, j in blocks])
