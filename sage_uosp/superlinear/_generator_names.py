"""
The names of the generators of a Grassmann algebra: how they are read, and how those of two algebras are merged
"""

from __future__ import annotations

import keyword
import re
from collections.abc import Sequence

from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import as_element, as_integer, as_list
from sage_uosp._core.support import limits


def read_names(names: object, count: object) -> tuple[str, ...]:
    """
    Return the names of the generators, from what a user typed.

    That is a list, one string with commas, a prefix with a ``count``, or a number of generators with the prefix ``e``.
    """
    if isinstance(names, str):
        names = [name.strip() for name in names.split(",")] if names.strip() else []
    elif as_element(names) is not None:
        count = names
        names = ["e"]
    names = as_list(names, "the names of the generators")
    size = len(names) if count is None else as_integer(count, "the number of generators", minimum=0)
    limits.GENERATORS.check(size, "there are {} generators")
    for name in names:
        if not isinstance(name, str):
            raise TypeError(f"the name of a generator must be a string, not {name!r}")
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or keyword.iskeyword(name):
            raise ValueError(f"{name!r} cannot name a generator: use a letter, then letters, digits and underscores")
    if count is not None and len(names) == 1:
        names = [f"{names[0]}{index}" for index in range(size)]
    if len(names) != size:
        raise ValueError(f"{size} generators need {size} names, not {len(names)}")
    if len(set(names)) != size:
        repeated = next(name for name in names if names.count(name) > 1)
        raise ValueError(f"the name {repeated!r} occurs twice")
    return tuple(map(str, names))


def clashing_names(names: Sequence[str], ring: Parent) -> list[str]:
    """Return those of the names that are also variables of ``ring``."""
    return [name for name in rings.variables(ring) if name in names]


def merged_names(first: Sequence[str], second: Sequence[str]) -> tuple[str, ...] | None:
    """
    Return the generators of both lists with their conjugates kept, or ``None`` if that cannot be done.

    No generator may get two different partners, and only one may be left without a partner, since it must come last.
    """
    pairs = dict.fromkeys(_conjugate_pairs(first) + _conjugate_pairs(second))
    paired = [name for pair in pairs for name in pair]
    unpaired = set(first).union(second).difference(paired)
    if len(unpaired) > 1 or len(set(paired)) != len(paired):
        return None
    return (*paired, *unpaired)


def _conjugate_pairs(names: Sequence[str]) -> list[tuple[str, str]]:
    """Return the first name with the second, the third with the fourth, and so on."""
    return list(zip(names[::2], names[1::2]))
