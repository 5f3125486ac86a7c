"""
The border strips of a partition, and the characters of the symmetric groups, which are sums over them

A *shape* is one of Sage's partitions as a tuple, which is faster as the key of a cache.
"""

from __future__ import annotations

from functools import cache, lru_cache

from sage.combinat.partitions import ZS1_iterator

Shape = tuple[int, ...]


@cache
def shapes_of(size: int) -> tuple[Shape, ...]:
    """Return Sage's ``Partitions(size)`` in their order, which is the decreasing lexicographic one."""
    # This is their iterator. To make the parent would take as long as a whole integral of a low degree.
    return tuple(map(tuple, ZS1_iterator(size)))


@lru_cache(maxsize=512)
def border_strips(shape: Shape) -> tuple[tuple[int, int, Shape], ...]:
    """Return the size and the sign of each border strip, and the shape without it. There is one for each box."""
    strips = []
    for top, length in enumerate(shape):
        bottom = top
        for column in reversed(range(length)):
            while bottom + 1 < len(shape) and shape[bottom + 1] > column:
                bottom += 1
            # The strip runs from the end of the row "top" to this column of the row "bottom".
            shortened = [row - 1 for row in shape[top + 1 : bottom + 1]]
            rest = (*shape[:top], *shortened, column, *shape[bottom + 1 :])
            height = bottom - top
            strips.append((length - column + height, (-1) ** height, tuple(filter(None, rest))))
    return tuple(strips)


@cache
def character(shape: Shape, cycles: Shape) -> int:
    """Return the value of an irreducible character at a cycle type, by the rule of Murnaghan and Nakayama."""
    if len(shape) < 2:
        return 1
    if shape[0] == 1:
        return (-1) ** (len(shape) - len(cycles))
    return sum(sign * character(rest, cycles[1:]) for size, sign, rest in border_strips(shape) if size == cycles[0])
