r"""
The root datum of a block subalgebra, which is the sum of two smaller algebras of the family
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp.algebras.root_datum import Key, RawWeight, RootDatum
from sage_uosp.algebras.sparse import Entries, multiply

#: For each of the two summands, the row of the whole algebra that each of its own rows is.
Placement = tuple[tuple[int, ...], ...]


def placed(rows: Sequence[int], entries: Entries) -> Entries:
    """Return a matrix of a summand as one of the whole algebra."""
    return {(rows[i], rows[j]): value for (i, j), value in entries.items()}


class SumDatum(RootDatum):
    r"""
    The datum of two ``summands`` inside ``outer``. Its frame is made of theirs, so it is its own ``whole``.

    A weight has the `\epsilon` of the first summand and of the second, and then their `\delta` in the same order.
    """

    has_highest_weights = True
    has_simple_characters = True

    def __init__(self, outer: Any, summands: tuple[Any, Any], placement: Placement) -> None:
        self.outer = outer
        self.summands = summands
        self.placement = placement
        self.family = outer.family
        self.sizes = outer.sizes
        self.m = sum(summand.m for summand in summands)
        self.rank = sum(summand.rank for summand in summands)

    def __str__(self) -> str:
        return " + ".join(map(str, self.summands))

    def joined(self, first: Sequence[Any], second: Sequence[Any]) -> RawWeight:
        """Return the sum of a weight of each summand."""
        m1, m2 = (summand.m for summand in self.summands)
        return (*first[:m1], *second[:m2], *first[m1:], *second[m2:])

    def split(self, weight: RawWeight) -> tuple[RawWeight, RawWeight]:
        """Undo :meth:`joined`."""
        first = self.summands[0]
        second_deltas = self.m + first.rank - first.m
        return weight[: first.m] + weight[self.m : second_deltas], weight[first.m : self.m] + weight[second_deltas:]

    def split_label(self, label: tuple[RawWeight, int]) -> tuple[tuple[RawWeight, int], ...]:
        """Split a weight with a parity. The second part gets the default parity of its weight."""
        weight, parity = label
        first, second = self.split(weight)
        second_parity = self.summands[1].parity(second)
        return (first, parity ^ second_parity), (second, second_parity)

    def _both(self, first_weights: Sequence[RawWeight], second_weights: Sequence[RawWeight]) -> list[RawWeight]:
        """Return some weights of the first summand, and then some of the second, as weights of the sum."""
        first_zero, second_zero = self.split((0,) * self.rank)
        return [
            *(self.joined(weight, second_zero) for weight in first_weights),
            *(self.joined(first_zero, weight) for weight in second_weights),
        ]

    @lazy_attribute
    def weights(self) -> Sequence[RawWeight]:  # type: ignore[override]
        rows = [row for own_rows in self.placement for row in own_rows]
        return [weight for _, weight in sorted(zip(rows, self._both(*(x.weights for x in self.summands))))]

    @lazy_attribute
    def simple(self) -> Sequence[RawWeight]:  # type: ignore[override]
        return self._both(*(summand.simple for summand in self.summands))

    @lazy_attribute
    def even_simple_roots(self) -> Sequence[RawWeight]:
        return self._both(*(summand.even_simple_roots for summand in self.summands))

    @lazy_attribute
    def even_rho(self) -> RawWeight:
        return self.joined(*(summand.even_rho for summand in self.summands))

    @lazy_attribute
    def _own_entries(self) -> dict[Key, Entries]:
        """The matrix of each key."""
        return {
            (rows[key[0]], rows[key[1]]): placed(rows, summand.entries(key))
            for summand, rows in zip(self.summands, self.placement)
            for key in summand.keys
        }

    @lazy_attribute
    def keys(self) -> Sequence[Key]:  # type: ignore[override]
        return tuple(self._own_entries)

    @lazy_attribute
    def cartan_keys(self) -> Sequence[Key]:
        pairs = zip(self.summands, self.placement)
        return self.joined(*([(rows[i], rows[i]) for i, _ in summand.cartan_keys] for summand, rows in pairs))

    def entries(self, key: Key) -> Entries:
        return self._own_entries[key]

    def _coefficients(self, entries: Entries) -> Entries:
        return {key: value for key, value in entries.items() if key in self._own_entries}

    def parity(self, weight: RawWeight) -> int:
        return sum(summand.parity(part) for summand, part in zip(self.summands, self.split(weight))) % 2

    def height_key(self, weight: RawWeight) -> RawWeight:
        first, second = (summand.height_key(part) for summand, part in zip(self.summands, self.split(weight)))
        return first + second

    @cached_method
    def frame(self, ring: Parent, chain: bool = False) -> tuple[Entries, Entries]:
        frame: Entries = {}
        inverse: Entries = {}
        for summand, rows in zip(self.summands, self.placement):
            own_frame, own_inverse = summand.frame(ring, chain)
            frame.update(placed(rows, own_frame))
            inverse.update(placed(rows, own_inverse))
        return frame, inverse

    def splitting_ring(self, ring: Parent) -> Parent:
        first, second = self.summands
        return first.splitting_ring(second.splitting_ring(ring))

    @lazy_attribute
    def is_reflected(self) -> bool:
        r"""
        Whether the weights of ``outer`` change the sign of their last `\epsilon` when they become those of this torus.

        That can matter only in so(2m), where the vectors of the weights `\epsilon_q` span an isotropic space of the
        dimension `m`. Two such spaces are conjugate under SO(2m) exactly if their intersection has an even codimension.
        """
        if not self.outer.is_of_type_d or self.m < self.outer.m:
            return False
        field = gaussian_field()
        size = sum(self.sizes)
        change = matrix(field, size, size, multiply(self.outer.frame(field)[1], self.frame(field)[0]))
        negative_rows = [n for n, weight in enumerate(self.outer.weights) if sum(weight[: self.m]) < 0]
        positive_columns = [n for n, weight in enumerate(self.weights) if sum(weight[: self.m]) > 0]
        return change.matrix_from_rows_and_columns(negative_rows, positive_columns).rank() % 2 == 1

    def even_factors(self) -> tuple[SumDatum, ...]:
        """Return the bosonic and the fermionic half of the even part. They serve characters, and have no matrices."""
        halves = zip(self.outer.even_factors(), *(summand.even_factors() for summand in self.summands))
        return tuple(SumDatum(outer, (first, second), ()) for outer, first, second in halves)
