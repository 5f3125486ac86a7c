r"""
How a chart runs through the rows of a real form

The rows of one parity form two *blocks*, by their sign in the Hermitian form `K`. The levels use up the first block and
then the second. For some orthosymplectic groups the bosonic rows with the sign -1 are the first block. The levels are
then multiplied in their own order of rows and columns, and the result is brought into that of the group.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from operator import methodcaller
from typing import NamedTuple

from sage_uosp._core.chart_protocols import Component
from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.support.progress import Item


class LevelSigns(NamedTuple):
    """What the signature means for one level. The defaults describe a group without minus signs."""

    #: How many eigenvalues belong to the second block, before the level and after it. They come last in both rows.
    second: int = 0
    #: The indices of the fermionic eigenvalues whose rows have the other sign than the column that the level fixes.
    opposite: frozenset[int] = frozenset()
    #: The sign of that column.
    column: int = 1
    #: Whether the fermionic eigenvalues start anew, above the top row.
    restarts: bool = False


def split(row: Sequence[Item], second: int) -> tuple[list[Item], list[Item]]:
    """Return the first block of a row, and its last ``second`` entries."""
    first = len(row) - second
    return list(row[:first]), list(row[first:])


def check_chart(family: Family) -> None:
    """Refuse a member that has no chart, and say why."""
    if not family.has_chart:
        plus, minus = family.signature.bosonic
        raise ValueError(
            f"{family.group_name}({family.signature}) has no Gelfand-Tzetlin chart: with the odd blocks {plus} and "
            f"{minus} there is no compact Cartan subalgebra, and the projected eigenvalues need not be real; "
            "random_element() and stiefel_manifold(n).integrate do not need one"
        )


class Blocks:
    """The blocks of a member of a family that has a chart. An argument ``n`` counts levels from the top."""

    def __init__(self, family: Family) -> None:
        check_chart(family)
        self.family = family
        #: The numbers of bosonic rows in the first and in the second block.
        self.first, self.second = family.chart_blocks
        #: Whether there are bosonic rows of both signs with real entries, so that a component has two signs.
        self.has_two_signs = len(family.component_blocks) == 2
        self.level_signs = self._bosonic_level_signs() + self._fermionic_level_signs()

    def _bosonic_level_signs(self) -> list[LevelSigns]:
        family = self.family
        pair_signs = family.signs[family.sizes[0] :: family.fermionic_step]
        # Where the eigenvalues come in opposite pairs, those of the second block rise past the fermionic ones.
        eigenvalues = self.second // 2 if family.is_self_dual else self.second
        restart = self.first if family.is_self_dual and eigenvalues else None
        first_sign = -1 if family.exchanges_blocks else 1
        result = []
        for n in range(self.first + self.second):
            column = first_sign if n < self.first else -first_sign
            opposite = frozenset(p for p, sign in enumerate(pair_signs) if sign != column)
            result.append(LevelSigns(eigenvalues if n < self.first else 0, opposite, column, n == restart))
        return result

    def _fermionic_level_signs(self) -> list[LevelSigns]:
        plus, minus = (rows // self.family.fermionic_step for rows in self.family.signature.fermionic)
        return [LevelSigns(second=minus)] * plus + [LevelSigns(column=-1)] * minus

    def components(self, is_disconnected: bool) -> tuple[Component, ...]:
        """Return the names of the components, of which the first is that of the identity."""
        signs = (1, -1) if is_disconnected else (1,)
        return tuple(product(signs, signs)) if self.has_two_signs else signs

    def signs_of_levels(self, component: Component) -> dict[int, Component]:
        """Return the sign of the last level of each bosonic block, by the index of that level."""
        last = self.first + self.second - 1
        if not isinstance(component, tuple):
            return {last: component}
        first, second = component[::-1] if self.family.exchanges_blocks else component
        # The sign of a boost multiplies a row of each block.
        return {self.first - 1: first, last: first * second if self.family.has_boost else second}

    def component(self, signs: Sequence[int]) -> Component:
        """Undo :meth:`signs_of_levels`, given the sign of each bosonic level."""
        if not self.has_two_signs:
            return signs[-1] if signs else 1
        first = signs[self.first - 1]
        second = first * signs[-1] if self.family.has_boost else signs[-1]
        return (second, first) if self.family.exchanges_blocks else (first, second)

    def places(self, n: int = 0) -> list[int]:
        """Return for each row that is left after ``n`` levels its place in the order of the levels."""
        family = self.family.after_levels(n)
        plus, minus = family.signature.bosonic
        rows = list(range(sum(family.sizes)))
        if self.family.exchanges_blocks:
            rows[: plus + minus] = rows[minus : plus + minus] + rows[:minus]
        return rows

    def in_order_of_group(self, table: Table, n: int = 0) -> Table:
        """Return a matrix on the rows that are left after ``n`` levels, which is given in the order of the levels."""
        return _permuted(table, self.places(n)) if self.family.exchanges_blocks else table

    def in_order_of_levels(self, table: Table, n: int = 0) -> Table:
        """Undo :meth:`in_order_of_group`."""
        if not self.family.exchanges_blocks:
            return table
        places = self.places(n)
        return _permuted(table, sorted(range(len(places)), key=places.__getitem__))


def _permuted(table: Table, order: Sequence[int]) -> Table:
    """Return the matrix with its rows and its columns in this order. It keeps the factors that it knows."""
    return table.image(methodcaller("block", order, order))
