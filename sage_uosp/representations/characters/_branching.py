"""
The even components of a restriction to a smaller algebra of the family, or from gl to osp

The two rows of a component branch on their own. Within a family this is the interlacing of Weyl, Murnaghan and
Zhelobenko, taken one entry at a time.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from sage_uosp._core.families import Interlacing
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, compact, minus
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


def _interlaced(terms: Multiplicities, step: Interlacing) -> Multiplicities:
    """Return the weights in which one row is replaced by each row that interlaces with it."""

    def next_entry(n: int, weight: RawWeight) -> object:
        return abs(weight[n + 1]) if step.is_mirrored else weight[n + 1]

    for n in step.row[:-1]:
        terms = _lowered(terms, n, partial(next_entry, n))
    last = step.row[-1]
    if step.end is None:
        return summed((weight[:last] + weight[last + 1 :], number) for weight, number in terms.items())
    return _lowered(terms, last, lambda weight: step.end * weight[last])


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
    """Return the even components for the algebra ``part``, from those for the algebra ``whole`` that contains it."""
    if not whole.family.is_related(part.family):
        return _to_orthosymplectic(whole, part, terms)
    for step in whole.family.interlacings(part.sizes):
        terms = _interlaced(terms, step)
    return terms
