r"""
The multiplicities of dominant weights, by Freudenthal's formula

It runs over the dominant weights above a given one, for all the highest weights of one row at once. The sum over the
string `\nu + \alpha, \nu + 2\alpha, \ldots` is its first term plus the sum for `\nu + \alpha`, and the Weyl group takes
that to a dominant weight and another positive root.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import runs
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, minus
from sage_uosp.representations.characters._weight_sums import WeightSum, denominator, holding, packed

_BATCH = 2 * 10**7


def _between(low: np.ndarray, tops: np.ndarray, roots: np.ndarray, scale: int) -> np.ndarray:
    """Return the dominant weights of one coset whose partial sums lie between those of ``low`` and of the ``tops``."""
    floors, ceilings, sums = np.cumsum(low), np.cumsum(tops, axis=0).max(axis=1), roots.sum(axis=0) // scale
    weights, has_short = np.zeros((0, 1), dtype=low.dtype), (np.count_nonzero(roots, axis=0) == 1).any()
    for n in range(len(low)):
        total = weights.sum(axis=0)
        most = np.minimum(ceilings[n] - total, weights[-1]) if n else ceilings[n] - total
        is_signed = n == len(low) - 1 and not has_short
        least = tops.min() if not sums.any() else -weights[-1] if is_signed else low[0] % scale
        counts = np.maximum((most - np.maximum(floors[n] - total, least)) // scale + 1, 0)
        size = sum(counts.tolist()) * roots.size
        limits.DOMINANT_WEIGHTS.check(size, "the dominant weights above this one need a table of {} entries")
        owners, steps = runs(counts)
        weights = np.vstack([weights[:, owners], most[owners] - scale * steps.astype(low.dtype)])
    return weights if (sums % 2).any() else weights[:, (weights.sum(axis=0) - floors[-1]) // scale % 2 == 0]


def _places(table: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the place of each weight in a table, and the length of the table for those that are missing."""
    keys = packed(np.concatenate([table, weights], axis=1))
    own, wanted = keys[: table.shape[1]], keys[table.shape[1] :]
    order = own.argsort()
    found = order.take(own[order].searchsorted(wanted), mode="clip")
    return np.where(own[found] == wanted, found, len(own))


def _sorted(form: RootDatum, weights: np.ndarray, others: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the dominant weight in each orbit, and what the same element of the Weyl group makes of another."""
    signs = 1 if _keeps_sum(form) else 1 - 2 * (weights < 0).astype(np.int8)
    order = np.argsort(weights * -signs, axis=0), np.arange(weights.shape[1])
    weights, others = (weights * signs)[order], (others * signs)[order]
    if not _keeps_sum(form) and all(any(root[:-1]) for root in form.even_simple_roots):
        # Here the signs change in pairs only.
        last = np.prod(signs, axis=0, dtype=np.int8)
        weights[-1] *= last
        others[-1] *= last
    return weights, others


@lru_cache(maxsize=64)
def _roots(form: RootDatum) -> np.ndarray:
    """Return the positive roots as columns."""
    return np.array(list(map(form.root, form.positive_keys)), dtype=np.int64).T


def _tables(form: RootDatum, rows: Sequence[RawWeight], weight: RawWeight) -> Iterator[WeightSum]:
    """
    Yield the dominant weights from the top down to the orbit of ``weight``, for an algebra without odd part.

    Their numbers have a column for each of the next few highest weights, which lie in the coset of ``weight``.
    """
    scale = denominator([weight, form.even_rho])
    length = scale * max(sum(map(abs, row)) + 2 * form.rank**2 for row in [*rows, weight])
    kind = holding(2**12 + length**2)
    roots, parts = _roots(form).astype(kind) * scale, (rows, [weight], [form.even_rho])
    tops, low, rho = (np.array([[int(x * scale) for x in row] for row in part], dtype=kind).T for part in parts)
    table, count = _between(_sorted(form, low, low)[0][:, 0], tops, roots, scale), roots.shape[1]
    if not table.size:
        return
    depths = -(table * rho).sum(axis=0)
    order = np.argsort(depths, kind="stable")
    table = table[:, order]
    size, cells = table.shape[1], table.shape[1] * count
    limits.FREUDENTHAL_STEPS.check(work := cells * len(rows), "Freudenthal's formula takes {} steps")
    steps = np.tile(roots.astype(holding(length)), size)
    pairs = _sorted(form, np.repeat(table.astype(steps.dtype), count, axis=1) + steps, steps)
    products = ((table.T @ roots) + (roots**2).sum(axis=0))[:, :, None]
    above, images = (_places(*pair).reshape(size, -1) for pair in zip((table, roots), pairs))
    norms, top_norms = (((part + rho) ** 2).sum(axis=0) for part in (table, tops))
    starts, following = _places(table, tops), above * count + images
    ends = [0, *(np.flatnonzero(np.diff(depths[order])) + 1).tolist(), size]
    width, levels = max(_BATCH // cells, 1), list(map(slice, ends, ends[1:]))
    for first in paced(firsts := range(0, len(rows), width), len(firsts), work / 100, "Freudenthal's formula"):
        own = slice(first, first + width)
        numbers, gaps = (
            np.zeros((size + 1, len(starts[own])), dtype=kind),
            np.maximum(top_norms[own] - norms[:, None], 1),
        )
        numbers[:size] = starts[own] == np.arange(size)[:, None]
        strings = np.zeros((size + 1, count, len(starts[own])), dtype=kind)
        for level in paced(levels, len(levels), 10 * len(levels), "dominant weights"):
            sums = products[level] * numbers.take(above[level], axis=0)
            sums += strings.reshape(cells + count, -1).take(following[level], axis=0)
            strings[level], totals = sums, 2 * sums.sum(axis=1)
            numbers[level] += totals // gaps[level]
            if numbers.dtype != object and holding(int(totals.max()) * length * scale * count) is object:
                numbers, strings = numbers.astype(object), strings.astype(object)
        yield WeightSum(table, numbers[:size], scale)


def _keeps_sum(form: RootDatum) -> bool:
    return not any(map(sum, form.even_simple_roots))


def _in_rows(form: RootDatum, rows: Sequence[RawWeight], weight: RawWeight) -> dict[RawWeight, int]:
    """Return the multiplicity of a weight in simple modules of an algebra without odd part."""
    keeps_sum = _keeps_sum(form)
    rows = [row for row in rows if denominator([gap := minus(row, weight)]) == 1 and not (keeps_sum and sum(gap))]
    if not (rows and form.even_simple_roots):
        return {weight: 1}
    return dict(zip(rows, (n for table in _tables(form, rows, weight) for n in table.numbers[-1].tolist())))


def _lowest(form: RootDatum, top: RawWeight) -> RawWeight:
    """Return the lowest dominant weight that differs from ``top`` by a sum of roots."""
    rest = 0 if type(top[0]) is int else top[0] - top[0].floor()
    total = int(sum(top) - rest * form.rank)
    if _keeps_sum(form):
        entry, longer = divmod(total, form.rank)
        return tuple(rest + entry + (n < longer) for n in range(form.rank))
    step = 0 if any(sum(root) % 2 for root in form.even_simple_roots) else total % 2
    return (*[rest] * (form.rank - 1), rest - step) if rest else (step, *[0] * (form.rank - 1))


def _dominant_rows(form: RootDatum, rows: Sequence[RawWeight]) -> dict[RawWeight, dict[RawWeight, int]]:
    """Return the multiplicities of all dominant weights in each of some simple modules."""
    if not form.even_simple_roots:
        return {row: {row: 1} for row in rows}
    cosets = defaultdict(list)
    found: dict[RawWeight, dict[RawWeight, int]] = {}
    for row in rows:
        cosets[_lowest(form, row)].append(row)
    for low, tops in cosets.items():
        tables = _tables(form, tops, low)
        parts = (
            WeightSum(x.columns, column, x.scale)[np.flatnonzero(column)] for x in tables for column in x.numbers.T
        )
        found.update(zip(tops, map(WeightSum.terms, parts)))
    return found


def dominant_multiplicities(form: RootDatum, decomposition: Mapping[RawWeight, int]) -> dict[RawWeight, int]:
    """Return the dimensions of the dominant weight spaces in a sum of modules of the even part of uosp or gl."""
    m, total = form.m, defaultdict[RawWeight, int](int)
    first, second = (
        _dominant_rows(factor, list({top[side] for top in decomposition}))
        for factor, side in zip(form.even_factors(), (slice(m), slice(m, None)))
    )
    # The second rows that go with one first row are added up before they meet its weights.
    partners: dict[RawWeight, dict[RawWeight, int]] = defaultdict(lambda: defaultdict(int))
    for top, n in decomposition.items():
        for b, y in second[top[m:]].items():
            partners[top[:m]][b] += n * y
    work = sum(len(first[row]) * len(others) for row, others in partners.items())
    limits.FREUDENTHAL_STEPS.check(100 * work, "the dominant weights take {} steps", "ask for one weight_multiplicity")
    for row, others in paced(partners.items(), len(partners), work, "dominant weights"):
        for (a, x), (b, y) in product(first[row].items(), others.items()):
            total[a + b] += x * y
    return {weight: n for weight, n in total.items() if n}


def weight_multiplicity(form: RootDatum, decomposition: Mapping[tuple[RawWeight, int], int], weight: RawWeight) -> int:
    """Return the dimension of a weight space in a sum of modules of the even part of uosp or gl."""
    sides = slice(form.m), slice(form.m, None)
    first, second = (
        _in_rows(factor, list({top[side] for top, _ in decomposition}), weight[side])
        for factor, side in zip(form.even_factors(), sides)
    )
    return sum(n * first.get(top[sides[0]], 0) * second.get(top[sides[1]], 0) for (top, _), n in decomposition.items())
