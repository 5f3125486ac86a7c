"""
Grassmann monomials as bitmasks: bit ``k`` stands for generator ``k``, and the factors are in increasing order
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, reduce
from operator import or_

degree: Callable[[int], int] = getattr(int, "bit_count", lambda mask: bin(mask).count("1"))


def indices(mask: int) -> tuple[int, ...]:
    """Return the generators of a monomial."""
    found = []
    while mask:
        lowest = mask & -mask
        found.append(lowest.bit_length() - 1)
        mask ^= lowest
    return tuple(found)


def support(monomials: Iterable[int]) -> int:
    """Return the generators that occur in some monomials."""
    return reduce(or_, monomials, 0)


@lru_cache(maxsize=1 << 16)
def crossings(mask: int) -> int:
    """Return the generators that pass an odd number of the factors of ``mask`` when sorted in from the left."""
    result = 0
    for index in indices(mask):
        result ^= -2 << index
    return result


def ordered_product(generators: Iterable[int]) -> tuple[int, int]:
    """Return the monomial and the sign of a product of generators; the sign is 0 if one repeats."""
    mask, sign = 0, 1
    for index in generators:
        if mask >> index & 1:
            return 0, 0
        if degree(mask >> index) & 1:
            sign = -sign
        mask |= 1 << index
    return mask, sign


def conjugated(mask: int) -> tuple[int, bool]:
    """Return the conjugate monomial, and whether it has a minus sign. Generators ``2k`` and ``2k + 1`` are a pair."""
    firsts = (1 << 2 * (mask.bit_length() // 2 + 1)) // 3
    plain, starred = mask & firsts, mask >> 1 & firsts
    return plain << 1 | starred, bool(degree(starred & ~plain) & 1)


def check_paired(names: Sequence[str], used: int) -> None:
    """Refuse to conjugate the last of an odd number of generators."""
    if len(names) % 2 and used >> len(names) - 1:
        raise ValueError(f"the generator {names[-1]} has no conjugate: generators come in pairs")
