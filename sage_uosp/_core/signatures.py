r"""
The signature of a Hermitian form `K`, and how users give it in the place of the sizes
"""

from __future__ import annotations

from collections.abc import Sized
from typing import NamedTuple

import numpy as np
from sage.structure.element import Vector

from sage_uosp._core.numbers.user_input import as_list, as_size, orthosymplectic_sizes


class Inertia(NamedTuple):
    """The rows of one parity: so many have the sign +1, and so many after them have -1."""

    plus: int
    minus: int

    def __str__(self) -> str:
        return f"{self.plus},{self.minus}" if self.minus else str(self.plus)

    @property
    def size(self) -> int:
        """The number of rows."""
        return self.plus + self.minus

    @property
    def is_definite(self) -> bool:
        """Whether all the rows have the same sign."""
        return not (self.plus and self.minus)

    def signs(self) -> list[int]:
        """Return the sign of each row."""
        return [1] * self.plus + [-1] * self.minus

    def last(self, count: int) -> Inertia:
        """Return the inertia of the last ``count`` rows."""
        minus = min(self.minus, count)
        return Inertia(count - minus, minus)

    def argument(self) -> int | tuple[int, int]:
        """Return what a user passes to a constructor: the size if there is no minus sign, and else the pair."""
        return (self.plus, self.minus) if self.minus else self.plus


class Signature(NamedTuple):
    """The inertia of the bosonic and of the fermionic rows."""

    bosonic: Inertia
    fermionic: Inertia

    def __str__(self) -> str:
        return f"{self.bosonic}|{self.fermionic}"

    @property
    def has_minus_signs(self) -> bool:
        """Whether `K` is not the unit matrix."""
        return bool(self.bosonic.minus or self.fermionic.minus)

    def arguments(self) -> tuple[int | tuple[int, int], ...]:
        """Return the first two arguments of a constructor."""
        return self.bosonic.argument(), self.fermionic.argument()

    def pairs(self) -> tuple[tuple[int, int], ...]:
        """Return the two pairs as plain tuples, for users."""
        return (self.bosonic.plus, self.bosonic.minus), (self.fermionic.plus, self.fermionic.minus)


def _is_pair(value: object) -> bool:
    """Return whether ``value`` is meant as a signature, not as a size."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, (Sized, Vector)) and not isinstance(value, (str, bytes))


def _as_inertia(value: object, parity: str) -> Inertia:
    """Read a size, or the pair of the numbers of rows with the signs +1 and -1."""
    if not _is_pair(value):
        return Inertia(as_size(value, f"the {parity} size"), 0)
    counts = as_list(value, f"the {parity} signature", length=2)
    inertia = Inertia(*(as_size(count, f"an entry of the {parity} signature") for count in counts))
    as_size(inertia.size, f"the {parity} size")
    return inertia


def as_signature(bosonic: object, fermionic: object) -> Signature:
    """
    Read the first two arguments of a group or an algebra, each a size or a pair.

    EXAMPLES::

        sage: from sage_uosp._core.signatures import as_signature
        sage: print(as_signature((3, 1), 2))
        3,1|2
    """
    return Signature(_as_inertia(bosonic, "bosonic"), _as_inertia(fermionic, "fermionic"))


def orthosymplectic_signature(bosonic: object, fermionic: object) -> Signature:
    """
    Return :func:`as_signature`, and refuse one that splits a fermionic pair.

    EXAMPLES::

        sage: from sage_uosp._core.signatures import orthosymplectic_signature
        sage: orthosymplectic_signature(2, (1, 1))
        Traceback (most recent call last):
        ...
        ValueError: the fermionic signature must be (2*a, 2*b), not (1, 1): the two rows of a pair have the same sign
    """
    signature = as_signature(bosonic, fermionic)
    plus, minus = signature.fermionic
    if minus and (plus % 2 or minus % 2):
        raise ValueError(
            f"the fermionic signature must be (2*a, 2*b), not ({plus}, {minus}): "
            "the two rows of a pair have the same sign"
        )
    orthosymplectic_sizes(signature.bosonic.size, signature.fermionic.size)
    return signature
