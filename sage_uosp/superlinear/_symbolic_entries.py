"""
General Hermitian and symmetric supermatrices, with a symbol for each free entry
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any

from sage.structure.element import Element, Expression
from sage.structure.parent import Parent

from sage_uosp._core.metric import Metric
from sage_uosp._core.numbers import rings
from sage_uosp._core.support import limits
from sage_uosp.superlinear._shapes import by_parity
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, common_algebra


class _Symbols:
    """The symbols with one ``name`` and some indices, for an element of ``space``."""

    def __init__(self, space: Parent, name: object) -> None:
        if not isinstance(name, str) or not name.isidentifier():
            raise ValueError(f"the name of the symbols must be one such as 'h', not {name!r:.60}")
        limits.GENERIC_ROWS.check(max(space._shape.dimensions), "there are {} rows", "use a smaller size")
        self.space = space
        self.name = name

    def real(self, *indices: int) -> Expression:
        """Return the real symbol with these indices."""
        return rings.symbolic_ring().symbol("_".join([self.name, *map(str, indices)]), domain="real")

    def complex(self, real: tuple[int, ...], imaginary: tuple[int, ...]) -> Expression:
        """Return the complex number of the two real symbols with these indices."""
        return self.real(*real) + rings.gaussian_field().gen() * self.real(*imaginary)

    def odd(self, places: Sequence[tuple[int, ...]]) -> tuple[Parent, dict[tuple[int, ...], Element]]:
        """Return the space with a new pair of generators for each place, and the first generator of each pair."""
        suffixes = ["_".join(map(str, place)) for place in places]
        names = [f"{self.name}{star}_{suffix}" for suffix in suffixes for star in ("", "s")]
        new = GrassmannAlgebra(rings.symbolic_ring(), names)
        algebra = common_algebra(self.space.grassmann_algebra(), [new])
        return self.space._over(algebra), dict(zip(places, map(algebra, new.gens()[::2])))


def general_hermitian(space: Parent, name: object) -> Any:
    """Return the general Hermitian element of a space of square supermatrices."""
    symbols = _Symbols(space, name)
    bosons, fermions = by_parity(space.superdimension())
    space, odd = symbols.odd(list(product(fermions, bosons)))

    def entry(i: int, j: int) -> Element:
        if i < j:
            return entry(j, i).conjugate()
        if (i, j) in odd:
            return odd[i, j]
        return symbols.real(i, i) if i == j else symbols.complex((j, i), (i, j))

    return space._from_function(entry)


def general_symmetric(space: Parent, name: object, metric: Metric) -> Any:
    r"""
    Return the general element of a space of square supermatrices that is Hermitian and symmetric.

    The bosonic block is real and symmetric. Below it each pair of rows has `(\xi^*, \xi)` in each column. The fermionic
    block is made of quaternions with the rows `(z, w)` and `(-w^*, z^*)`, which on the diagonal are real numbers.
    """
    symbols = _Symbols(space, name)
    bosons, fermions = by_parity(space.superdimension())
    space, odd = symbols.odd(list(product(fermions[1::2], bosons)))

    def entry(i: int, j: int) -> Element:
        if i in bosons and j in bosons:
            return symbols.real(min(i, j), max(i, j))
        if i in bosons:
            return entry(j, i).conjugate()
        row_partner, row_sign = metric.entry(i)
        if j in bosons:
            return odd[i, j] if (i, j) in odd else odd[row_partner, j].conjugate()
        column_partner, column_sign = metric.entry(j)
        if j in (i, row_partner):
            first = min(i, row_partner)
            return symbols.real(first, first) * int(i == j)
        if i > j:
            return entry(j, i).conjugate()
        if row_partner < i:
            return row_sign * column_sign * entry(row_partner, column_partner).conjugate()
        return symbols.complex((i, j), (j, i))

    return space._from_function(entry)
