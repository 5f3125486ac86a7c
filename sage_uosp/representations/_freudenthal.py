r"""
The multiplicity of one weight, by Freudenthal's formula

It runs over the dominant weights above the given one, for all the highest weights of one row at once. The sum over the
string `\nu + \alpha, \nu + 2\alpha, \ldots` is its first term plus the sum for `\nu + \alpha`, and the Weyl group takes
that to a dominant weight and another positive root.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sage_uosp._core import limits
from sage_uosp._core.pairs import runs
from sage_uosp._core.progress import paced
from sage_uosp.algebras.root_datum import Coordinates, RootDatum, minus
from sage_uosp.representations._weight_sums import WeightSum, denominator, holding, packed, reflect, sparse_roots
from sage_uosp.representations.characters import Graded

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
    order = np.argsort(own)
    found = order[np.minimum(np.searchsorted(own[order], wanted), len(own) - 1)]
    return np.where(own[found] == wanted, found, len(own))


def _in_rows(form: RootDatum, rows: Sequence[Coordinates], weight: Coordinates) -> dict[Coordinates, int]:
    """Return the multiplicity of a weight in simple modules of an algebra without odd part."""
    keeps_sum = not any(map(sum, form.even_simple_roots))
    rows = [row for row in rows if denominator([gap := minus(row, weight)]) == 1 and not (keeps_sum and sum(gap))]
    if not (rows and form.even_simple_roots):
        return {weight: 1}
    positive, simple = list(map(form.root, form.positive_keys)), sparse_roots(form.even_simple_roots)
    scale = denominator([weight, form.even_rho])
    length = scale * max(sum(map(abs, row)) + 2 * form.rank**2 for row in [*rows, weight])
    tops, low, roots, rho = (
        WeightSum.of(((row, 1) for row in part), form.rank, scale).columns.astype(holding(2**12 + length**2))
        for part in (rows, [weight], positive, [form.even_rho])
    )
    reflect(low, simple)
    table = _between(low[:, 0], tops, roots, scale)
    if not table.size:
        return {}
    depths = -(table * rho).sum(axis=0)
    order = np.argsort(depths, kind="stable")
    table = table[:, order]
    size, cells = table.shape[1], table.shape[1] * len(positive)
    kind, work = table.dtype, cells * len(rows)
    limits.FREUDENTHAL_STEPS.check(work, "Freudenthal's formula takes {} steps")
    steps = np.tile(roots.astype(holding(length)), size)
    pairs = np.concatenate([np.repeat(table.astype(steps.dtype), len(positive), axis=1) + steps, steps])
    products = ((table.T @ roots) + (roots**2).sum(axis=0))[:, :, None]
    reflect(pairs, simple, rank=form.rank)
    above, images = (_places(*pair).reshape(size, -1) for pair in zip((table, roots), np.split(pairs, 2)))
    norms, top_norms = (((part + rho) ** 2).sum(axis=0) for part in (table, tops))
    starts, (end,) = _places(table, tops), _places(table, low)
    levels = np.split(np.arange(size), np.flatnonzero(np.diff(depths[order])) + 1)
    width, found = max(_BATCH // cells, 1), []
    for first in paced(firsts := range(0, len(rows), width), len(firsts), work / 100, "Freudenthal's formula"):
        own = slice(first, first + width)
        numbers = np.zeros((size + 1, len(starts[own])), dtype=kind)
        strings = np.zeros((size + 1, len(positive), len(starts[own])), dtype=kind)
        for level in paced(levels, len(levels), 10 * len(levels), "dominant weights"):
            strings[level] = sums = products[level] * numbers[above[level]] + strings[above[level], images[level]]
            gaps = np.maximum(top_norms[own] - norms[level, None], 1)
            numbers[level] = 2 * sums.sum(axis=1) // gaps + (starts[own] == level[:, None]).astype(np.int64)
            peak = int(max(sums.max(), numbers[level].max()))
            if numbers.dtype != object and holding(peak * length * scale * len(positive)) is object:
                numbers, strings = numbers.astype(object), strings.astype(object)
        found += numbers[end].tolist()
    return dict(zip(rows, found))


def weight_multiplicity(form: RootDatum, decomposition: Graded, weight: Coordinates) -> int:
    """Return the dimension of a weight space in a sum of modules of the even part of uosp or gl."""
    sides = slice(form.m), slice(form.m, None)
    first, second = (
        _in_rows(factor, list({top[side] for top, _ in decomposition}), weight[side])
        for factor, side in zip(form.even_factors(), sides)
    )
    return sum(n * first.get(top[sides[0]], 0) * second.get(top[sides[1]], 0) for (top, _), n in decomposition.items())
