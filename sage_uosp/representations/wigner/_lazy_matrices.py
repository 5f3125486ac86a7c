"""
Square matrices of Grassmann numbers whose entries and columns are computed on demand
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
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
from sage_uosp.representations.wigner._acting_elements import Argument
from sage_uosp.representations.wigner._term_columns import TermColumn


def table_of(algebra: Parent, columns: Sequence[TermColumn], height: int) -> Table:
    """Return the matrix with these sparse columns."""
    zero = raw_form(algebra.zero())
    rows = [[column.get(i, zero) for column in columns] for i in range(height)]
    return arrays.table(zero.numbers, algebra.ngens(), rows, len(columns))


def converted_table(table: Table, source: Parent, target: Parent) -> Table:
    """Return a matrix over the Grassmann algebra ``source`` as one over ``target``."""
    if source is target:
        return table
    numbers = raw_form(target)
    keeps_monomials = source.variable_names() == target.variable_names()[: source.ngens()]
    if not keeps_monomials:
        rows = [[raw_form(target(from_raw(source, x))) for x in row] for row in table.rows()]
    elif isinstance(table, ArrayTable) and numbers.dtype and target.ngens() <= monomial_pairs.MAX_GENERATORS:
        values = table.values.real if numbers.is_real else table.values + 0j
        return ArrayTable(numbers, table.masks, values)
    else:
        rows = [[x.converted(numbers) for x in row] for row in table.rows()]
    return arrays.table(numbers, target.ngens(), rows, table.shape[1])


class LazyMatrix:
    """
    A square matrix over a Grassmann algebra, whose columns are computed when they are asked for.

    A subclass gives :meth:`image`. ``argument`` is the element whose matrix this is, if there is one.
    """

    def __init__(self, algebra: Parent, size: int, argument: Argument | None = None) -> None:
        self.algebra = algebra
        self.size = size
        self.argument = argument
        self.one = raw_form(algebra.one())
        self._column = cache(lambda j: self.image([{j: self.one}]))

    def image(self, columns: Sequence[TermColumn]) -> Table:
        """Return this matrix times some columns."""
        raise NotImplementedError

    def _coefficient_bound(self) -> int:
        """Return a bound for the number of coefficients of the whole matrix."""
        if self.argument is None or not self.algebra.ngens() or isinstance(self.algebra, EntryAlgebra):
            return self.size**2
        # A monomial is a set of the generators in the soul of the element, and also the product of a set of its terms.
        soul = raw_form(self.argument.matrix).soul()
        monomials = 2 ** min(masks.degree(soul.support()), soul.count())
        return self.size**2 * monomials

    @cached_property
    def whole(self) -> Table:
        """All the entries. A matrix that may be too large is refused before the work starts."""
        kind = "symbols" if isinstance(self.algebra, EntryAlgebra) else self.one.numbers.kind
        limits.WIGNER[kind].check(self._coefficient_bound(), "the whole Wigner matrix may have {} coefficients")
        return self.image([{j: self.one} for j in range(self.size)])

    def entry(self, i: int, j: int) -> Terms:
        """Return an entry: from the whole matrix if that is already known, and else from its column."""
        if "whole" in vars(self):
            return self.whole.entry(i, j)
        return self._column(j).entry(i, 0)

    def diagonal(self) -> Iterable[Terms]:
        """Return the entries on the diagonal, in their order."""
        return (self.whole.entry(n, n) for n in range(self.size))


class StoredMatrix(LazyMatrix):
    """A matrix that is known whole."""

    def __init__(self, algebra: Parent, table: Table) -> None:
        super().__init__(algebra, table.shape[0])
        self.whole = table

    def image(self, columns: Sequence[TermColumn]) -> Table:
        return self.whole @ table_of(self.algebra, columns, self.size)


class ConvertedMatrix(LazyMatrix):
    """A matrix that is computed over one ring and known to lie in another."""

    def __init__(self, algebra: Parent, source: LazyMatrix) -> None:
        super().__init__(algebra, source.size, source.argument)
        self._source = source

    def _in_own_ring(self, table: Table) -> Table:
        """Return a part of the source over this ring. For real floats, its imaginary parts are only rounding."""
        ring = self.algebra.base_ring()
        if rings.is_floating_point(ring) and rings.complex_field(ring) is not ring:
            table = table.real_coefficients()
        return converted_table(table, self._source.algebra, self.algebra)

    def image(self, columns: Sequence[TermColumn]) -> Table:
        """The columns need not lie in the ring of the source. So it gives those of its own that they meet."""
        used = sorted({j for column in columns for j in column})
        if not used:
            return table_of(self.algebra, columns, self.size)
        left = self._in_own_ring(self._source.image([{j: self._source.one} for j in used]))
        right = [{k: column[j] for k, j in enumerate(used) if j in column} for column in columns]
        return left @ table_of(self.algebra, right, len(used))

    @cached_property
    def whole(self) -> Table:
        return self._in_own_ring(self._source.whole)

    def entry(self, i: int, j: int) -> Terms:
        value = self._source.entry(i, j)
        return self._in_own_ring(Table(value.numbers, [[value]], 1)).entry(0, 0)

    def diagonal(self) -> Iterable[Terms]:
        as_row = Table(self._source.one.numbers, [list(self._source.diagonal())], self.size)
        return self._in_own_ring(as_row).rows()[0]


class MatrixByEntries(LazyMatrix):
    """A matrix of which a single entry costs less than a column."""

    def __init__(self, algebra: Parent, module: Parent, argument: Argument, entry: Callable[[int, int], Terms]) -> None:
        super().__init__(algebra, int(module.dimension()), argument)
        self._entry = entry

    def entry(self, i: int, j: int) -> Terms:
        if self.one.numbers.kind != "symbols":
            return self._entry(i, j)
        with interrupts_at_checkpoints():
            return self._entry(i, j)

    def _rows(self) -> Iterable[int]:
        """Return the positions of the rows, under a progress bar."""
        return with_progress(range(self.size), self.size, "Wigner matrix", " rows")

    def _row_times(self, i: int, column: TermColumn) -> Terms:
        """Return the product of a row with a column. A unit column only picks an entry."""
        if not column:
            return self.one * 0
        if len(column) == 1:
            ((j, x),) = column.items()
            if x is self.one:
                return self.entry(i, j)
        return dot([self.entry(i, j) for j in column], list(column.values()))

    def image(self, columns: Sequence[TermColumn]) -> Table:
        rows = [[self._row_times(i, column) for column in columns] for i in self._rows()]
        return arrays.table(self.one.numbers, self.algebra.ngens(), rows, len(columns))

    def diagonal(self) -> Iterable[Terms]:
        return (self.entry(n, n) for n in self._rows())
