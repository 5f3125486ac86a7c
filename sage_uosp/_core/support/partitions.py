"""
Partitions as tuples, and the characters of the symmetric groups. Sage's own take longer to import than to compute.
"""

from __future__ import annotations

from functools import cache, lru_cache

Partition = tuple[int, ...]


@cache
def partitions(size: int, largest: int) -> tuple[Partition, ...]:
    """Return the partitions of ``size`` into parts up to ``largest``, in decreasing lexicographic order."""
    if not size or largest == 1:
        return ((1,) * size,)
    firsts = range(min(size, largest), 0, -1)
    return tuple((first, *rest) for first in firsts for rest in partitions(size - first, first))


@lru_cache(maxsize=512)
def border_strips(shape: Partition) -> tuple[tuple[int, int, Partition], ...]:
    """Return the size and the sign of each border strip, and the shape without it. There is one for each box."""
    strips = []
    for top, length in enumerate(shape):
        bottom = top
        for column in reversed(range(length)):
            while bottom + 1 < len(shape) and shape[bottom + 1] > column:
                bottom += 1
            rows = *shape[:top], *[row - 1 for row in shape[top + 1 : bottom + 1]], column, *shape[bottom + 1 :]
            strips.append((length - column + bottom - top, (-1) ** (bottom - top), tuple(filter(None, rows))))
    return tuple(strips)


@cache
def character(shape: Partition, cycles: Partition) -> int:
    """Return the value of an irreducible character at a cycle type, by the rule of Murnaghan and Nakayama."""
    if len(shape) < 2 or shape[0] == 1:
        return 1 if len(shape) < 2 else (-1) ** (len(shape) - len(cycles))
    return sum(sign * character(rest, cycles[1:]) for size, sign, rest in border_strips(shape) if size == cycles[0])
