r"""
The even components of a simple module, from its sum of Euler characters

An Euler character is Weyl's formula for one weight times `\prod (e^{\alpha/2} + e^{-\alpha/2})`, over the positive odd
roots outside a Levi subalgebra. That has a part gl for each stack and a part osp for the tail. The weight on each part
is its even `\rho`, shifted to the place of the stack. This is the denominator identity, which for gl is Cauchy's
determinant. The coordinates are those of the diagram.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import count, product, takewhile
from math import prod
from typing import NamedTuple

from sage.rings.rational import Rational

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, negative
from sage_uosp.representations.characters._diagrams import HALF, Diagram, diagram_of
from sage_uosp.representations.characters._dimensions import simple_dimension
from sage_uosp.representations.characters._euler_characters import Euler, euler_sum
from sage_uosp.representations.characters._weight_sums import Root, WeightSum, denominator
from sage_uosp.representations.characters.even_decomposition import Multiplicities

#: An odd root: the places of its epsilon, or None, and of its delta, and the sign between them.
OddRoot = tuple[object, int, int]


class _Part(NamedTuple):
    """The places of the coordinates of one part of a Levi subalgebra."""

    epsilons: tuple[int, ...]
    deltas: tuple[int, ...]
    is_tail: bool


def _start(diagram: Diagram, term: Euler) -> tuple[RawWeight, tuple[_Part, ...]]:
    """Return the weight of a term and its Levi subalgebra, which takes in the run of the core beside each stack."""
    m, rows, parts = diagram.form.m, [list(row + term.crosses) for row in diagram.core], []

    def add(height: int, firsts: Sequence[Rational], is_tail: bool) -> tuple[list[int], list[int]]:
        runs = [list(takewhile(row.__contains__, count(first))) for row, first in zip(diagram.core, firsts)]
        places = []
        for row, core, run in zip(rows, diagram.core, (runs[0], [] if runs[0] else runs[1])):
            places.append([*map(core.index, run[::-1]), *range(len(row), len(row) + height)])
            row += [None] * height
        parts.append(_Part(tuple(places[0]), tuple(m + n for n in places[1]), is_tail))
        return places[0], places[1]

    for place, height in term.stacks:
        both = add(height, [place + 1] * 2, False)
        longer = max(map(len, both))
        for row, own in zip(rows, both):
            highest = place + (longer - HALF * height if len(own) == longer else HALF * longer)
            for k, n in enumerate(own):
                row[n] = highest - k
    if diagram.has_end:
        for row, own, rho in zip(rows, add(term.tail, diagram.lowest, True), diagram.rows_of(diagram.form.even_rho)):
            for n, entry in zip(own[::-1], rho[::-1]):
                row[n] = entry
    return (*rows[0], *rows[1]), tuple(parts)


def _odd_roots(diagram: Diagram, parts: Sequence[_Part]) -> list[OddRoot]:
    """Return the odd roots outside a Levi subalgebra. Those of the smallest entries come first, and cancel most."""
    m, rank = diagram.form.m, diagram.form.rank
    inside = {pair: part.is_tail for part in parts for pair in product(part.epsilons, part.deltas)}
    pairs = list(product(range(m - 1, -1, -1), range(rank - 1, m - 1, -1)))
    found: list[OddRoot] = [(*pair, sign) for pair in pairs for sign in diagram.signs[1:] if inside.get(pair) is False]
    found += [(*pair, sign) for pair in pairs if pair not in inside for sign in diagram.signs]
    tail = [p for part in parts if part.is_tail for p in part.deltas]
    return found + [(None, p, 1) for p in range(m, rank) if diagram.powers[0] and p not in tail]


def _symmetries(diagram: Diagram, left: dict[int, set[tuple[object, int]]], moved: Sequence[int]) -> Iterator[Root]:
    """Yield simple roots whose reflections keep the factors that are ``left``, for the coordinates like the moved."""
    for n in moved:
        side = int(n >= diagram.form.m)
        alike = [k for k in left if (k >= diagram.form.m) == side and left[k] == left[n]]
        yield from ([(i, 1), (j, -1)] for i, j in zip(alike, alike[1:]))
        if diagram.has_end and all(other is None or (other, -sign) in left[n] for other, sign in left[n]):
            last = alike[-1:] if diagram.powers[side] else alike[-2:] if len(alike) > 1 else []
            yield from [[(k, 1) for k in last]] if last else []


def _expanded(diagram: Diagram, total: WeightSum, factors: Sequence[OddRoot], work: int) -> WeightSum:
    """Multiply by the factors. RawWeight that the remaining ones treat alike are straightened at once."""
    form = diagram.form
    left: dict[int, set[tuple[object, int]]] = {n: set() for n in range(form.rank)}
    for q, p, sign in factors:
        left[p].add((q, sign))
        left.get(q, set()).add((p, sign))  # type: ignore[call-overload]
    for q, p, sign in paced(factors, len(factors), work, "odd roots"):
        limits.EXPANDED_TERMS.check(2 * len(total), "the even components are a sum of at least {} terms")
        left[p].discard((q, sign))
        left.get(q, set()).discard((p, sign))  # type: ignore[call-overload]
        half = tuple(HALF * sign if n == p else HALF if n == q else 0 for n in range(form.rank))
        total = total.times(WeightSum.of([(half, 1), (negative(half), 1)], form.rank, total.scale))
        total = total.straightened(list(_symmetries(diagram, left, [n for n in left if n in (p, q)])))
    firsts = sorted({0, form.m}.intersection(left))
    return total.straightened(list(_symmetries(diagram, left, firsts)))


def _rows_near(row: RawWeight, reach: Rational, lowest: Rational | None) -> int:
    """Count the strictly decreasing rows whose entries differ from these by at most ``reach``, in steps of 1."""
    counts = {row[0] + reach + 1: 1} if row else {0: 1}
    for entry in row:
        values = (entry + reach - k for k in range(int(2 * reach) + 1))
        counts = {x: sum(n for y, n in counts.items() if y > x) for x in values if lowest is None or x >= lowest}
    return sum(counts.values())


@lru_cache(maxsize=4096)
def _estimate(form: RootDatum, top: RawWeight) -> int:
    """Return about the number of even components: the dominant weights in reach, or fewer in a small module."""
    diagram, deltas = diagram_of(form, top), form.rank - form.m
    reaches = HALF * len(diagram.signs) * deltas, HALF * form.sizes[0]
    box = prod(map(_rows_near, diagram.rows(), reaches, diagram.lowest if diagram.has_end else (None, None)))
    # The odd roots of gl keep the sum of all entries.
    box //= 1 if diagram.has_end else 1 + form.m * deltas
    return min(box, simple_dimension(form, top) // max(map(form.even_dimension, (top, diagram.weight()))))


def sum_of_simples(form: RootDatum, simples: Multiplicities, scale: int, work: int) -> WeightSum:
    """Return the even components of a sum of simple modules. Terms with the same Levi subalgebra go together."""
    groups = defaultdict(list)
    for top, number in paced(simples.items(), len(simples), 100 * len(simples), "weight diagrams"):
        for term in euler_sum(diagram := diagram_of(form, top)):
            weight, parts = _start(diagram, term)
            groups[replace(diagram, core=((), ()), crosses=(), tail=0), parts].append((weight, number * term.number))
    total = WeightSum.of([], form.rank, scale)
    for (family, parts), terms in paced(groups.items(), len(groups), work, "Euler characters"):
        part = _expanded(family, WeightSum.of(terms, form.rank, scale), _odd_roots(family, parts), work)
        total = (total + WeightSum(family.from_rows(part.columns), part.numbers, scale)).straightened()
    return total.shifted(negative(form.even_rho))


def _of_simple(form: RootDatum, top: RawWeight, estimate: int) -> Multiplicities:
    return sum_of_simples(form, {top: 1}, 2 * denominator([top]), estimate).terms()


_of_small, _of_large = (lru_cache(maxsize=size)(_of_simple) for size in (1024, 2))


def simple_decomposition(form: RootDatum, top: RawWeight) -> Multiplicities:
    """Return the decomposition of a simple module under the even part. The caller must not change it."""
    limits.ROOT_RANK.check(form.rank, "a character is asked for at the rank {}", limits.COMPONENTS.way_out)
    if not all(form.sizes):
        return {top: 1}
    estimate = _estimate(form, top)
    limits.COMPONENTS.check(estimate, "the simple module has an estimated {} even components")
    return (_of_small if estimate < 5000 else _of_large)(form, top, estimate)
