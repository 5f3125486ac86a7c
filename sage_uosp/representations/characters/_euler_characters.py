r"""
A simple character as a short sum of Euler characters

An *Euler character* is Kac's formula for a diagram, without the odd roots inside its *stacks* of crosses. The tail is
one stack. A stack of one cross at `x` stands for the alternating series of the crosses at `x, x - 1, \ldots`.

The coefficients count paths of moves; see [GS]_. There each cross walks down to the tail, so the sum grows with the
entries. Here a diagram is cut into *clusters*, where as many empty slots as crosses have been passed, and the sums of
the clusters are multiplied. A cluster away from the tail ends its walks on a stack of its own. The length of the sum
then depends on the atypicality alone. This product is checked and not proved: for osp against the uncut sum, and for gl
against Brundan's multiplicities in Kac modules.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import accumulate, product
from math import prod
from typing import NamedTuple

from sage.rings.rational import Rational

from sage_uosp._core.support import limits
from sage_uosp.algebras.root_datum import RawWeight
from sage_uosp.representations.characters._diagrams import Diagram

#: The height of a stack, and the numbers of the slots to its right that hold a cross.
State = tuple[int, frozenset[int]]
#: Yields the states before a move from the stack to a slot, with the degrees. It gets the state without that cross.
StackMoves = Callable[[State, list[int]], Iterator[tuple[State, int]]]


class Euler(NamedTuple):
    """A multiple of an Euler character. Its rows list the core, the crosses, the stacks and the tail, in this order."""

    number: int
    crosses: RawWeight = ()
    #: The place and the height of each stack besides the tail.
    stacks: tuple[tuple[Rational, int], ...] = ()
    tail: int = 0


def _from_stack(state: State, levels: list[int]) -> Iterator[tuple[State, int]]:
    height, crosses = state
    if height + min(levels) >= 0:
        yield (height + 1, crosses), height + levels[-1]


def _from_tail(beta: int, state: State, levels: list[int]) -> Iterator[tuple[State, int]]:
    height, crosses = state
    z = 2 * height + beta
    for c in {z, z * beta}:
        if c + min(levels) >= 0:
            yield (height + 1, crosses), c + levels[-1]
    for p in crosses:
        is_lowest = p < len(levels) and levels[p - 1] == min(levels[:p]) and levels[p] == min(levels[p:])
        if is_lowest and z + levels[p - 1] > 0 and (z + levels[p - 1]) % 2:
            yield (height + 2, crosses - {p}), levels[-1] - levels[p]


def paths(end: State, stack_moves: StackMoves) -> Counter[State]:
    """Return for each state the signed number of the paths from it to ``end``, whose moves end further and further."""
    found = Counter({end: 1})
    for q in range(max(end[1], default=0), 0, -1):
        for (height, crosses), number in list(found.items()):
            if q in crosses and number:
                rest = crosses - {q}
                # The crosses minus the empty slots, among the first 0, 1, ..., q - 1 slots.
                levels = list(accumulate((1 if x in rest else -1 for x in range(1, q)), initial=0))
                moves = list(stack_moves((height, rest), levels))
                moves += [
                    ((height, rest | {p}), levels[-1] - levels[p])
                    for p in range(1, q)
                    if p not in rest and levels[p] == min(levels[p:])
                ]
                for state, degree in moves:
                    found[state] += number if degree % 2 else -number
        limits.EULER_TERMS.check(len(found), "the character is a sum of at least {} Euler characters")
    return found


def _cluster(diagram: Diagram, start: Rational, depth: int) -> list[Rational]:
    """Return the slots after ``start``, until the empty ones outnumber the crosses by ``depth``."""
    slots, found = diagram.slots(start), []
    while depth:
        found.append(next(slots))
        depth += 1 if found[-1] in diagram.crosses else -1
    return found


def _sum(diagram: Diagram, slots: list[Rational], height: int, moves: StackMoves) -> Iterator[Euler]:
    """Yield the terms of a cluster, with its stack as the tail. A cross that passes the core changes the sign."""
    end = height, frozenset(n for n, slot in enumerate(slots, 1) if slot in diagram.crosses)
    for (stacked, numbers), number in paths(end, moves).items():
        crosses = tuple(slots[n - 1] for n in sorted(numbers))
        if number:
            yield Euler(number * (-1) ** sum(map(diagram.passed, crosses)), crosses, (), stacked)


def tail_sum(diagram: Diagram, slots: list[Rational]) -> list[Euler]:
    """Return the sum of Gruson and Serganova for the tail and the crosses in the first ``slots``."""
    return list(_sum(diagram, slots, diagram.tail, partial(_from_tail, diagram.beta)))


@lru_cache(maxsize=256)
def euler_sum(diagram: Diagram) -> tuple[Euler, ...]:
    """Return the terms of the character of a simple module."""
    factors, left = [], sorted(diagram.crosses)
    if diagram.has_end and diagram.atypicality:
        slots = _cluster(diagram, diagram.origin, 2 * diagram.tail + diagram.beta + 1)
        factors.append(tail_sum(diagram, slots))
        left = [x for x in left if x > slots[-1]]
    while left:
        slots = [left[0], *_cluster(diagram, left[0], 1)]
        # The first run of crosses is a stack at its right end.
        height = next(n for n, slot in enumerate(slots) if slot not in left)
        place, sign = slots[height - 1], (-1) ** diagram.passed(slots[height - 1])
        terms = _sum(diagram, slots[height:], height, _from_stack)
        factors.append([Euler(t.number * sign**t.tail, t.crosses, ((place, t.tail),)) for t in terms])
        left = [x for x in left if x > slots[-1]]
    limits.EULER_TERMS.check(prod(map(len, factors)), "the character is a sum of {} Euler characters")
    return tuple(
        Euler(
            prod(term.number for term in terms),
            sum((term.crosses for term in terms), ()),
            sum((term.stacks for term in terms), ()),
            sum(term.tail for term in terms),
        )
        for terms in product(*factors)
    )
