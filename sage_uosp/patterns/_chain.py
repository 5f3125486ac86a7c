r"""
A pattern as the rows of a chain of subalgebras

The raw form of an orthogonal or a basis pattern has `k_1 + 2k_2 + 1` rows. Each is a highest weight plus `\rho`,
doubled. The row `n \le k_1` holds the `s` and then the `t` of `\mathfrak{osp}(k_1 - n|2k_2)`. The lower rows of the
symplectic pattern follow, and the last row is empty.

That of a pattern of `\mathfrak{gl}(m|n)` has `m + n + 1` rows of the same kind, one for each algebra of its chain.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from operator import add, sub

from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.rational import Rational
from sage.structure.parent import Parent

from sage_uosp.algebras.weights import linear_rho, shifted_weight
from sage_uosp.patterns.pattern import Pattern, Rows
from sage_uosp.patterns.scheme import DoubledEntries


class _ChainLayout:
    r"""
    The translation between the entries of a scheme and the raw form.

    For each row of the raw form it takes the positions of its entries, and the part of `\rho` that is added to them.
    """

    def __init__(self, rows: Iterable[tuple[Sequence[int], Sequence[Rational]]]) -> None:
        #: For each entry of the flattened raw form, its position in the scheme and its coordinate of twice rho.
        self.positions: list[int] = []
        self.shifts: list[int] = []
        #: Where each row lies in the flattened raw form.
        self.slices: list[slice] = []
        for positions, rho in rows:
            start = len(self.positions)
            self.positions += positions
            self.shifts += [int(2 * x) for x in rho]
            self.slices.append(slice(start, len(self.positions)))
        #: The inverse of the permutation ``positions``.
        self.raw_indices = sorted(range(len(self.positions)), key=self.positions.__getitem__)

    def rows(self, entries: DoubledEntries) -> Rows:
        """Return the raw form of the pattern with these doubled ``entries``."""
        permuted = map(entries.__getitem__, self.positions)
        shifted = tuple(map(add, permuted, self.shifts))
        return tuple(map(shifted.__getitem__, self.slices))

    def entries(self, rows: Rows) -> DoubledEntries:
        """Return the doubled entries of the pattern with the raw form ``rows``."""
        unshifted = list(map(sub, chain.from_iterable(rows), self.shifts))
        return tuple(map(unshifted.__getitem__, self.raw_indices))


def _orthosymplectic_layout(
    k1: int,
    orthogonal: Sequence[Sequence[int]],
    symplectic: Sequence[range] = (),
    remainders: Sequence[range] = (),
    is_shifted: bool = False,
) -> _ChainLayout:
    r"""
    Return the layout for the positions of the rows of an ``orthogonal`` and a ``symplectic`` pattern.

    The ``remainders`` are what remains of the weight ``sp`` below each row of the rectangle, with ``sp`` itself first.
    If the scheme ``is_shifted``, its orthogonal rows hold their part of `\rho` already.
    """
    # Each row is a weight of osp(d|2k): it has d, the positions of its so part, and the k positions of its sp part.
    # A primed row of the symplectic pattern has d = 1.
    padding = [range(0)] * (k1 + 1)
    weights = list(zip(range(k1, -1, -1), [*orthogonal, *padding], [*remainders, *padding]))
    weights += [(n % 2, range(0), row) for n, row in enumerate(symplectic[1:], 1)]
    rows = []
    for d, so, sp in weights:
        rho_so, rho_sp = shifted_weight(d, len(sp), [0] * len(so), [0] * len(sp))
        rows.append(([*so, *sp], [*([0] * len(so) if is_shifted else rho_so), *rho_sp]))
    return _ChainLayout(rows)


def _linear_layout(
    bosonic: Sequence[range], fermionic: Sequence[range], beside_bosonic: Sequence[range], is_shifted: bool = False
) -> _ChainLayout:
    r"""
    Return the layout for the positions of the two triangles of gl, and of the fermionic rows beside the first.

    If the scheme ``is_shifted``, its bosonic rows hold their part of `\rho` already.
    """
    weights = [*zip(bosonic, beside_bosonic), *((range(0), row) for row in fermionic if row), (range(0), range(0))]
    rows = []
    for first, second in weights:
        rho = list(linear_rho(len(first), len(second)))
        if is_shifted:
            rho[: len(first)] = [0] * len(first)
        rows.append(([*first, *second], rho))
    return _ChainLayout(rows)


class _ChainPattern:
    """The mixin that gives a pattern this raw form."""

    def _raw_form(self: Pattern) -> Rows:  # type: ignore[misc]
        return self.parent()._chain_layout.rows(self._entries)


class _ChainSet:
    """The mixin that lets a set of patterns read this raw form."""

    @lazy_attribute
    def _chain_layout(self: Parent) -> _ChainLayout:
        k1 = self._mirror_sizes[0]
        return _orthosymplectic_layout(k1, *self._row_positions)

    def _from_raw(self: Parent, rows: Rows) -> Pattern:
        return self.element_class(self, self._chain_layout.entries(rows))
