"""
Partitions as tuples, and the characters of the symmetric groups. Sage's own take longer to import than to compute.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import product

Partition = tuple[int, ...]


@cache
def partitions(size: int, largest: int) -> tuple[Partition, ...]:
    """Return the partitions of ``size`` into parts up to ``largest``, in decreasing lexicographic order."""
    if not size:
        return ((),)
    firsts = range(min(size, largest), 0, -1)
    return tuple((first, *rest) for first in firsts for rest in partitions(size - first, first))


def border_strips(shape: Partition) -> Iterator[tuple[int, int, Partition]]:
    """Yield the size and the sign of each border strip, and the shape without it."""
    beads = [row + len(shape) - 1 - n for n, row in enumerate(shape)]
    for bead, hole in product(beads, set(range(max(beads, default=0))).difference(beads)):
        if hole < bead:
            moved = sorted([hole, *(other for other in beads if other != bead)], reverse=True)
            rows = (other - (len(shape) - 1 - n) for n, other in enumerate(moved))
            yield bead - hole, (-1) ** sum(hole < other < bead for other in beads), tuple(filter(None, rows))


@cache
def character(shape: Partition, cycles: Partition) -> int:
    """Return the value of an irreducible character at a cycle type, by the rule of Murnaghan and Nakayama."""
    if not cycles:
        return 1
    return sum(sign * character(rest, cycles[1:]) for size, sign, rest in border_strips(shape) if size == cycles[0])
