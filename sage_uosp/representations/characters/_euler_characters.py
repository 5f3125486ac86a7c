r"""
A simple character as a short sum of Euler characters

An *Euler character* is Kac's formula for a diagram, without the odd roots inside its *stacks* of crosses. The tail is
one stack. A stack of one cross at `x` stands for the alternating series of the crosses at `x, x - 1, \ldots`.

The coefficients count paths of moves; see [GS]_. Number the slots to the right of a stack from 1, give the stack the
number 0, and let `l(p, q)` be the number of crosses minus that of empty slots strictly between `p` and `q`. A *move*
takes a cross to an empty slot `q`, from the stack or from a slot `p < q`, under conditions on `l`, and has a *degree*.
The character of the simple module with the diagram `\lambda` is

.. MATH::

    \sum_{\nu \to \cdots \to \lambda} \; \prod_{\text{moves}} (-1)^{\text{degree} + 1} \; E(\nu),

where `E(\nu)` is the Euler character of `\nu`, and the sum is over all paths of moves whose ends `q` increase strictly.
The empty path is one of them.

In [GS]_ each cross walks down to the tail, so the sum grows with the entries. Here a diagram is cut into *clusters*,
where as many empty slots as crosses have been passed, and the sums of the clusters are multiplied. A cluster away from
the tail ends its walks on a stack of its own. The length of the sum then depends on the atypicality alone. This product
is checked and not proved: for osp against the uncut sum, and for gl against Brundan's multiplicities in Kac modules.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate, product
from math import prod
from typing import NamedTuple

from sage.rings.rational import Rational

from sage_uosp._core.support import limits
from sage_uosp.algebras.root_datum import RawWeight
from sage_uosp.representations.characters._diagrams import Diagram

#: A cluster on its path: the height of its stack, and the numbers of the slots that hold a cross.
_State = tuple[int, frozenset[int]]
#: A rule for the moves that end at a slot q, which are followed backwards. It gets the state after the move, without
#: the cross at q, and the *balances* of that state: ``balances[x]`` is l(0, x + 1), for x < q. It yields each state
#: before a move, with the degree of the move.
_Moves = Callable[[_State, list[int]], Iterator[tuple[_State, int]]]


class EulerTerm(NamedTuple):
    """A multiple of an Euler character. Its rows list the core, the crosses, the stacks and the tail, in this order."""

    coefficient: int
    #: The places of the crosses that are in no stack.
    crosses: RawWeight = ()
    #: The place and the height of each stack besides the tail.
    stacks: tuple[tuple[Rational, int], ...] = ()
    #: The height of the tail.
    tail: int = 0


def _moves_from_slots(state: _State, balances: list[int]) -> Iterator[tuple[_State, int]]:
    r"""A cross goes from `p` to `q` if `l(p, x) \geq 0` for all `p < x \leq q`. The degree is `l(p, q)`."""
    height, crosses = state
    for p in range(1, len(balances)):
        if p not in crosses and balances[p] == min(balances[p:]):
            yield (height, crosses | {p}), balances[-1] - balances[p]


def _moves_from_stack(state: _State, balances: list[int]) -> Iterator[tuple[_State, int]]:
    r"""
    A cross leaves a stack other than the tail if `h + l(0, x) \geq 0` for all `0 < x \leq q`.

    Here `h` is the height after the move. The degree is `h + l(0, q)`.
    """
    height, crosses = state
    if height + min(balances) >= 0:
        yield (height + 1, crosses), height + balances[-1]


def _moves_from_tail(beta: int, state: _State, balances: list[int]) -> Iterator[tuple[_State, int]]:
    r"""
    One or two crosses leave the tail. Let `z = 2h + \beta`, with the height `h` after the move.

    - One cross goes to `q` if `c + l(0, x) \geq 0` for all `0 < x \leq q`. The degree is `c + l(0, q)`. Here `c = z`,
      and for `\beta = 0` there is a second move with `c = 0`, unless `z = 0`.
    - Two crosses go to `p < q` if `z + l(0, p)` is odd and positive, `l(x, p) \leq 0` for all `0 \leq x < p`, and
      `l(p, x) \geq 0` for all `p < x \leq q`. The degree is `l(p, q)`.
    """
    height, crosses = state
    q = len(balances)
    z = 2 * height + beta
    constants = {z} if beta else {z, 0}
    for c in constants:
        if c + min(balances) >= 0:
            yield (height + 1, crosses), c + balances[-1]
    for p in crosses:
        if p >= q:
            continue
        is_lowest = balances[p - 1] == min(balances[:p]) and balances[p] == min(balances[p:])
        first_degree = z + balances[p - 1]
        if is_lowest and first_degree > 0 and first_degree % 2:
            yield (height + 2, crosses - {p}), balances[-1] - balances[p]


def _path_counts(end: _State, stack_moves: _Moves) -> Counter[_State]:
    """
    Return for each state the signed number of the paths from it to ``end``.

    The ends of the moves of a path increase. So the moves are undone slot by slot, from the right.
    """
    counts = Counter({end: 1})
    _, final_crosses = end
    for q in range(max(final_crosses, default=0), 0, -1):
        for (height, crosses), count in list(counts.items()):
            if q not in crosses or not count:
                continue
            others = crosses - {q}
            balances = list(accumulate((1 if x in others else -1 for x in range(1, q)), initial=0))
            state = height, others
            for earlier, degree in [*stack_moves(state, balances), *_moves_from_slots(state, balances)]:
                counts[earlier] += count if degree % 2 else -count
        limits.EULER_TERMS.check(len(counts), "the character is a sum of at least {} Euler characters")
    return counts


def _cluster_slots(diagram: Diagram, start: Rational, surplus: int) -> list[Rational]:
    """Return the slots after ``start``, until the empty ones outnumber the crosses by ``surplus``."""
    following = diagram.slots(start)
    slots = []
    while surplus:
        slot = next(following)
        slots.append(slot)
        surplus += 1 if slot in diagram.crosses else -1
    return slots


def _cluster_terms(
    diagram: Diagram, slots: list[Rational], height: int, stack_moves: _Moves
) -> Iterator[tuple[int, RawWeight, int]]:
    """
    Yield the coefficient, the free crosses and the height of the stack for each term of a cluster.

    In the diagram, the cluster has a stack of this ``height``, and then the ``slots``. The rows of a term list its
    crosses after the core. So a cross changes the sign once for each entry of the core that it passes.
    """
    occupied = frozenset(n for n, slot in enumerate(slots, 1) if slot in diagram.crosses)
    for (stack_height, slot_numbers), count in _path_counts((height, occupied), stack_moves).items():
        if count:
            crosses = tuple(slots[n - 1] for n in sorted(slot_numbers))
            sign = (-1) ** sum(map(diagram.core_count_below, crosses))
            yield sign * count, crosses, stack_height


def tail_sum(diagram: Diagram, slots: list[Rational]) -> list[EulerTerm]:
    """Return the sum of Gruson and Serganova for the tail and the crosses in the first ``slots``."""
    terms = _cluster_terms(diagram, slots, diagram.tail, partial(_moves_from_tail, diagram.beta))
    return [EulerTerm(coefficient, crosses, tail=height) for coefficient, crosses, height in terms]


def _stack_sum(diagram: Diagram, slots: list[Rational]) -> list[EulerTerm]:
    """Return the sum for a cluster away from the tail. Its first run of crosses is a stack at the right end of it."""
    run_length = 1
    while slots[run_length] in diagram.crosses:
        run_length += 1
    place = slots[run_length - 1]
    # Each cross of the stack passes the same entries of the core.
    sign = (-1) ** diagram.core_count_below(place)
    terms = _cluster_terms(diagram, slots[run_length:], run_length, _moves_from_stack)
    return [
        EulerTerm(coefficient * sign**height, crosses, stacks=((place, height),))
        for coefficient, crosses, height in terms
    ]


def _joined(terms: Sequence[EulerTerm]) -> EulerTerm:
    """Return the product of one term from each cluster."""
    return EulerTerm(
        coefficient=prod(term.coefficient for term in terms),
        crosses=sum((term.crosses for term in terms), ()),
        stacks=sum((term.stacks for term in terms), ()),
        tail=sum(term.tail for term in terms),
    )


@lru_cache(maxsize=256)
def euler_sum(diagram: Diagram) -> tuple[EulerTerm, ...]:
    """Return the terms of the character of a simple module."""
    cluster_sums = []
    remaining = sorted(diagram.crosses)
    if diagram.has_end and diagram.atypicality:
        slots = _cluster_slots(diagram, diagram.origin, 2 * diagram.tail + diagram.beta + 1)
        cluster_sums.append(tail_sum(diagram, slots))
        remaining = [cross for cross in remaining if cross > slots[-1]]
    while remaining:
        slots = [remaining[0], *_cluster_slots(diagram, remaining[0], 1)]
        cluster_sums.append(_stack_sum(diagram, slots))
        remaining = [cross for cross in remaining if cross > slots[-1]]
    limits.EULER_TERMS.check(prod(map(len, cluster_sums)), "the character is a sum of {} Euler characters")
    return tuple(map(_joined, product(*cluster_sums)))
