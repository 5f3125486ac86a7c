"""
Grassmann monomials as bitmasks: bit ``k`` stands for generator ``k``, and the factors are in increasing order
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, reduce
from operator import or_

#: The number of generators in a monomial. Python 3.9 has no ``int.bit_count``.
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
    """
    Return the generators that pass an odd number of the factors of ``mask`` when sorted in from the left.

    So for monomials ``a`` and ``b`` without a common generator, ``a b`` is ``a | b`` with the sign
    ``(-1) ** degree(a & crossings(b))``. The result may have infinitely many bits, and is then a negative integer.
    """
    result = 0
    for index in indices(mask):
        result ^= -2 << index  # all the bits above the index
    return result


def ordered_product(generators: Iterable[int]) -> tuple[int, int]:
    """Return the monomial and the sign of a product of generators; the sign is 0 if one repeats."""
    mask = 0
    sign = 1
    for index in generators:
        if mask >> index & 1:
            return 0, 0
        if degree(mask >> index) & 1:
            sign = -sign
        mask |= 1 << index
    return mask, sign


def conjugated(mask: int) -> tuple[int, bool]:
    r"""
    Return the conjugate monomial, and whether it has a minus sign.

    Generators ``2k`` and ``2k + 1`` are a pair `\xi, \xi^*`, with `\xi^{**} = -\xi`. A whole pair is its own conjugate,
    so the sign is `-1` for each `\xi^*` without its `\xi`.
    """
    pairs = mask.bit_length() // 2 + 1
    even_bits = (1 << 2 * pairs) // 3  # 0101...01 in binary
    plain = mask & even_bits
    starred = (mask >> 1) & even_bits
    has_minus = bool(degree(starred & ~plain) & 1)
    return (plain << 1) | starred, has_minus


def check_paired(names: Sequence[str], used: int) -> None:
    """Refuse to conjugate the generators in the mask ``used`` if they hold the last of an odd number of ``names``."""
    if len(names) % 2 and used >> (len(names) - 1):
        raise ValueError(f"the generator {names[-1]} has no conjugate: generators come in pairs")
