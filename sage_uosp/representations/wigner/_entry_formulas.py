r"""
The entries of a Wigner matrix as polynomials in those of the group element and of its inverse

A *formula* gives one entry at one element. It asks for the entries that it needs by ``yield``, so that each is computed
once, only if it is needed, and without a recursion as deep as the spin. Nothing is divided by an entry, so the same
formula serves exact numbers, symbols, polynomials and the walls of a chart.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from functools import cache, cached_property
from typing import Any, Union

from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.exact import Coefficient, Data, Numbers
from sage_uosp._core.support.interrupts import checkpoint
from sage_uosp.algebras.sparse import Entries, by_columns, transposed

#: The entry of a formula at an element, in a row and a column.
Request = tuple["Formula", "FormulaArgument", int, int]
#: A running computation of an entry. It yields requests, is sent their values, and returns its own.
EntrySteps = Generator[Request, Terms, Terms]
#: Gives an entry at once, or the steps that compute it.
Formula = Callable[["FormulaArgument", int, int], Union[Terms, EntrySteps]]
#: The nonzero entries of each row or each column of a matrix of exact numbers.
Lines = Callable[[int], Mapping[int, RingElement]]


class FormulaArgument:
    """A group element at which formulas are evaluated, with the values that are known. ``entry`` gives its own."""

    def __init__(
        self,
        zero: Terms,
        sizes: tuple[int, int],
        entry: Callable[[int, int], Terms],
        inverse: Callable[[], FormulaArgument],
    ) -> None:
        self.zero = zero
        self.one = zero + 1
        self.sizes = sizes
        self.entry = entry
        self._find_inverse = inverse
        self.embedded = cache(self._embedded)
        #: The entries that have been computed, by their formula, row and column.
        self.known: dict[tuple[Formula, int, int], Terms] = {}
        #: What formulas keep for this element besides their entries.
        self.notes: dict[object, Any] = {}

    @cached_property
    def inverse(self) -> FormulaArgument:
        """The inverse element. Its own inverse is this object, so that no value is computed twice."""
        inverse = self._find_inverse()
        inverse._find_inverse = lambda: self
        return inverse

    def _embedded(self, sizes: tuple[int, int]) -> FormulaArgument:
        """Return the element in the last bosonic and the last fermionic rows of a larger group."""
        bosonic, fermionic = self.sizes
        bosonic_rows = range(sizes[0] - bosonic, sizes[0])
        fermionic_rows = range(sum(sizes) - fermionic, sum(sizes))
        own_row = {row: n for n, row in enumerate([*bosonic_rows, *fermionic_rows])}

        def entry(i: int, j: int) -> Terms:
            if i in own_row and j in own_row:
                return self.entry(own_row[i], own_row[j])
            return self.one if i == j else self.zero

        return FormulaArgument(self.zero, sizes, entry, lambda: self.inverse.embedded(sizes))

    def table(self) -> Table:
        """Return the whole matrix of the element."""
        size = sum(self.sizes)
        return Table(self.zero.numbers, [[self.entry(i, j) for j in range(size)] for i in range(size)], size)


def evaluated(request: Request) -> Terms:
    """Return the entry that is requested. A list of the computations that wait takes the place of Python's stack."""
    waiting: list[tuple[Request, EntrySteps]] = []
    while True:
        checkpoint()
        formula, at, i, j = request
        value: Any = at.known.get((formula, i, j))
        if value is None:
            value = formula(at, i, j)
            if not isinstance(value, Terms):
                waiting.append((request, value))
                value = None  # Sending None starts the steps.
        # Hand the value up through the computations that it finishes, until one makes a new request.
        while waiting:
            try:
                request = waiting[-1][1].send(value)
                break
            except StopIteration as done:
                (formula, at, i, j), _ = waiting.pop()
                value = done.value
                at.known[formula, i, j] = value
        if not waiting:
            return value


def as_coefficient(numbers: Numbers, value: RingElement) -> Coefficient:
    """Return an entry of a matrix of a module as one of these numbers."""
    return numbers.read(QQ(value) if isinstance(value, int) else value)


def _linear_combination(at: FormulaArgument, terms: Iterable[tuple[RingElement, Request]]) -> EntrySteps:
    """Compute the sum of the requested entries, each times its number. Only a sum of several is simplified."""
    numbers = at.zero.numbers
    total: Data = {}
    summands = 0
    for number, request in terms:
        entry = yield request
        if not entry.data:
            continue
        summands += 1
        factor = None if number == 1 else as_coefficient(numbers, number)
        for mask, c in entry.data.items():
            term = c if factor is None else c * factor
            total[mask] = total[mask] + term if mask in total else term
    result = at.zero.new(total)
    return result.mapped(numbers.shortened) if summands > 1 else result


def between(rows: Lines, formula: Formula, columns: Lines) -> Formula:
    """Return the formula of `L D R`, from the ``rows`` of `L`, the ``formula`` of `D` and the ``columns`` of `R`."""

    def times_right(at: FormulaArgument, i: int, j: int) -> EntrySteps:
        return _linear_combination(at, ((c, (formula, at, i, k)) for k, c in columns(j).items()))

    def times_both(at: FormulaArgument, i: int, j: int) -> EntrySteps:
        return _linear_combination(at, ((c, (times_right, at, k, j)) for k, c in rows(i).items()))

    return times_both


def sandwiched(left: Entries, formula: Formula, right: Entries) -> Formula:
    """Return :func:`between` for two sparse matrices."""
    rows = by_columns(transposed(left))
    columns = by_columns(right)
    return between(lambda i: rows.get(i, {}), formula, lambda j: columns.get(j, {}))


def subquotient_formula(module: Parent, outer: Parent, formula: Formula, into: Entries, back: Entries) -> Formula:
    """Return the formula of a subquotient of ``outer``, from linear maps into the model of that module and back."""
    for frame, inverse in reversed(outer._model().stages()):
        formula = sandwiched(inverse, formula, frame)
    formula = sandwiched(back, formula, into)
    for frame, inverse in module._model().stages():
        formula = sandwiched(frame, formula, inverse)
    return formula


def kronecker(first: Formula, odd: Callable[[int], int], second: Parent) -> Formula:
    r"""
    Return the formula of the tensor product of a matrix `A`, whose rows have the parities ``odd``, with a module.

    If `B` is the matrix in the module, the entry in the row `(i, k)` and the column `(j, h)` is
    `(-1)^{|j| (|k| + |h|)} A_{ij} B_{kh}`.
    """
    size = int(second.dimension())
    parities = second._parities()

    def entry(at: FormulaArgument, row: int, column: int) -> EntrySteps:
        i, k = divmod(row, size)
        j, h = divmod(column, size)
        b = yield second._wigner_entry, at, k, h
        if not b.data:
            return at.zero
        a = yield first, at, i, j
        if not a.data:
            return at.zero
        a.numbers.check_product([a.data], [b.data], 1)
        # Some kinds of numbers have a faster way for the product of sums.
        products = None
        if len(a.data) * len(b.data) > 1:
            products = a.numbers.products([[a.data]], [[b.data]])
        value = a * b if products is None else a.new(next(products))
        return -value if parities[k] != parities[h] and odd(j) else value

    return entry


def contragredient(formula: Formula, parities: Sequence[int]) -> Formula:
    """Return the formula of the dual module, which is a supertranspose at the inverse element."""

    def entry(at: FormulaArgument, i: int, j: int) -> EntrySteps:
        value = yield formula, at.inverse, j, i
        return -value if parities[j] and not parities[i] else value

    return entry
