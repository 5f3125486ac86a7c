"""
The even components of a restriction to a smaller algebra of the family, or from gl to osp

The two rows of a component branch on their own. Within a family this is the interlacing of Weyl, Murnaghan and
Zhelobenko, taken one entry at a time.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, compact, minus
from sage_uosp.algebras.split import SplitForm
from sage_uosp.representations.characters.even_decomposition import (
    Multiplicities,
    decomposed,
    summed,
    weight_multiplicities,
)


def _lowered(terms: Multiplicities, n: int, least: Callable[[RawWeight], object]) -> Multiplicities:
    """Let the entry ``n`` of each weight take all values from itself down to ``least(weight)``."""
    lengths = [int(weight[n] - least(weight)) + 1 for weight in terms]
    limits.BRANCHES.check(sum(lengths), "the restriction is a sum of {} even components")
    return summed(
        ((*weight[:n], weight[n] - k, *weight[n + 1 :]), number)
        for (weight, number), length in paced(zip(terms.items(), lengths), len(terms), sum(lengths), "branching")
        for k in range(length)
    )


def _interlaced(terms: Multiplicities, row: range, size: Callable[..., object], end: int | None) -> Multiplicities:
    """Return the rows between the entries of ``row``. The last goes down to ``end`` times itself, or is dropped."""
    for n in row[:-1]:
        terms = _lowered(terms, n, lambda weight, n=n: size(weight[n + 1]))  # type: ignore[misc]
    if end is None:
        return summed((weight[: row[-1]] + weight[row.stop :], number) for weight, number in terms.items())
    return _lowered(terms, row[-1], lambda weight: end * weight[row[-1]])


def _within_family(whole: RootDatum, part: RootDatum, terms: Multiplicities) -> Multiplicities:
    if not isinstance(whole, SplitForm):
        for start, side in ((whole.m, 1), (0, 0)):
            for size in range(whole.sizes[side], part.sizes[side], -1):
                terms = _interlaced(terms, range(start, start + size), lambda entry: entry, None)
        return terms
    for k2 in range(whole.k2, part.sizes[1] // 2, -1):
        for end in (0, None):
            terms = _interlaced(terms, range(whole.m, whole.m + k2), abs, end)
    for k1 in range(whole.k1, max(part.sizes[0], 1), -1):
        terms = _interlaced(terms, range(k1 // 2), abs, -1 if k1 % 2 else None)
    return terms


def _to_orthosymplectic(whole: RootDatum, part: RootDatum, terms: Multiplicities) -> Multiplicities:
    @cache
    def branches(side: int, row: RawWeight) -> list[tuple[RawWeight, int]]:
        weights = weight_multiplicities(whole.even_factors()[side], {row: 1}).items()
        labels = (((compact(minus(weight[::2], weight[1::2])), 0), n) for weight, n in weights)
        return [(weight, n) for (weight, _), n in decomposed(part.even_factors()[side], labels).items()]

    def replaced(side: int, start: int, stop: int) -> Multiplicities:
        rows = [branches(side, weight[start:stop]) for weight in paced(terms, len(terms), 100 * len(terms), "rows")]
        limits.BRANCHES.check(sum(map(len, rows)), "the restriction is a sum of {} even components")
        return summed(
            (weight[:start] + row + weight[stop:], number * n)
            for (weight, number), found in zip(terms.items(), rows)
            for row, n in found
        )

    terms = replaced(1, whole.m, whole.rank)
    return replaced(0, 0, whole.m)


def restricted_decomposition(whole: RootDatum, part: RootDatum, terms: Multiplicities) -> Multiplicities:
    return (_within_family if type(part) is type(whole) else _to_orthosymplectic)(whole, part, terms)
