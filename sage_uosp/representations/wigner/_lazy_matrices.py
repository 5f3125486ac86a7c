"""
Square matrices of Grassmann numbers whose entries and columns are computed on demand
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from functools import cache, cached_property

from sage.structure.parent import Parent

from sage_uosp._core.grassmann import arrays, monomial_pairs
from sage_uosp._core.grassmann.arrays import ArrayTable
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, dot
from sage_uosp._core.numbers import rings
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.interrupts import interrupts_at_checkpoints
from sage_uosp._core.support.progress import with_progress
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.representations.wigner._group_arguments import Argument
from sage_uosp.representations.wigner._term_columns import (
    Column,
)


def table_of(algebra: Parent, columns: Sequence[Column], height: int) -> Table:
    """Return the matrix with these sparse columns."""
    zero = raw_form(algebra.zero())
    rows = [[column.get(i, zero) for column in columns] for i in range(height)]
    return arrays.table(zero.numbers, algebra.ngens(), rows, len(columns))


class Operator:
    """A square matrix over a Grassmann algebra, whose columns are computed when they are asked for."""

    def __init__(self, algebra: Parent, size: int, argument: Argument | None = None) -> None:
        self.algebra, self.size, self.argument = algebra, size, argument
        self.one = raw_form(algebra.one())
        self._column = cache(lambda j: self.image([{j: self.one}]))

    def image(self, columns: Sequence[Column]) -> Table:
        """Return this matrix times some columns."""
        raise NotImplementedError

    def _coefficients(self) -> int:
        """Return a bound for the number of coefficients of the whole matrix."""
        if self.argument is None or not self.algebra.ngens() or isinstance(self.algebra, EntryAlgebra):
            return self.size**2
        soul = raw_form(self.argument.matrix).soul()
        return self.size**2 << min(masks.degree(soul.support()), soul.count())

    @cached_property
    def whole(self) -> Table:
        kind = "symbols" if isinstance(self.algebra, EntryAlgebra) else self.one.numbers.kind
        limits.WIGNER[kind].check(self._coefficients(), "the whole Wigner matrix may have {} coefficients")
        return self.image([{j: self.one} for j in range(self.size)])

    def entry(self, i: int, j: int) -> Terms:
        return self.whole.entry(i, j) if "whole" in vars(self) else self._column(j).entry(i, 0)

    def diagonal(self) -> Iterable[Terms]:
        return (self.whole.entry(n, n) for n in range(self.size))


class Stored(Operator):
    """A matrix that is known whole."""

    def __init__(self, algebra: Parent, table: Table) -> None:
        super().__init__(algebra, table.shape[0])
        self.whole = table

    def image(self, columns: Sequence[Column]) -> Table:
        return self.whole @ table_of(self.algebra, columns, self.size)


def converted(table: Table, source: Parent, target: Parent) -> Table:
    """Return a matrix over another Grassmann algebra."""
    if source is target:
        return table
    numbers = raw_form(target)
    if source.variable_names() != target.variable_names()[: source.ngens()]:
        rows = [[raw_form(target(from_raw(source, x))) for x in row] for row in table.rows()]
    elif isinstance(table, ArrayTable) and numbers.dtype and target.ngens() <= monomial_pairs.MAX_GENERATORS:
        return ArrayTable(numbers, table.masks, (table.values.real if numbers.is_real else table.values + 0j))
    else:
        rows = [[x.converted(numbers) for x in row] for row in table.rows()]
    return arrays.table(numbers, target.ngens(), rows, table.shape[1])


class Converted(Operator):
    """A matrix that is computed over one ring and known to lie in another."""

    def __init__(self, algebra: Parent, source: Operator) -> None:
        super().__init__(algebra, source.size, source.argument)
        self._source = source

    def _result(self, table: Table) -> Table:
        ring = self.algebra.base_ring()
        if rings.is_floating_point(ring) and rings.complex_field(ring) is not ring:
            table = table.real_coefficients()
        return converted(table, self._source.algebra, self.algebra)

    def image(self, columns: Sequence[Column]) -> Table:
        used = sorted({j for column in columns for j in column})
        if not used:
            return table_of(self.algebra, columns, self.size)
        part = self._result(self._source.image([{j: self._source.one} for j in used]))
        right = [{k: column[j] for k, j in enumerate(used) if j in column} for column in columns]
        return part @ table_of(self.algebra, right, len(used))

    @cached_property
    def whole(self) -> Table:
        return self._result(self._source.whole)

    def entry(self, i: int, j: int) -> Terms:
        value = self._source.entry(i, j)
        return self._result(Table(value.numbers, [[value]], 1)).entry(0, 0)

    def diagonal(self) -> Iterable[Terms]:
        return self._result(Table(self._source.one.numbers, [list(self._source.diagonal())], self.size)).rows()[0]


class ByEntries(Operator):
    """A matrix of which a single entry costs less than a column."""

    def __init__(self, algebra: Parent, module: Parent, argument: Argument, entry: Callable[[int, int], Terms]) -> None:
        super().__init__(algebra, int(module.dimension()), argument)
        self._entry = entry

    def entry(self, i: int, j: int) -> Terms:
        with interrupts_at_checkpoints() if self.one.numbers.kind == "symbols" else nullcontext():
            return self._entry(i, j)

    def _rows(self) -> Iterable[int]:
        return with_progress(range(self.size), self.size, "Wigner matrix", " rows")

    def image(self, columns: Sequence[Column]) -> Table:
        def entry(i: int, column: Column) -> Terms:
            if len(column) == 1 and (term := next(iter(column.items())))[1] is self.one:
                return self.entry(i, term[0])
            return dot([self.entry(i, j) for j in column], list(column.values())) if column else self.one * 0

        rows = [[entry(i, column) for column in columns] for i in self._rows()]
        return arrays.table(self.one.numbers, self.algebra.ngens(), rows, len(columns))

    def diagonal(self) -> Iterable[Terms]:
        return (self.entry(n, n) for n in self._rows())
