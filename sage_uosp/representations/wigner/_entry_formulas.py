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
from sage_uosp._core.numbers.exact import Coefficient, Numbers
from sage_uosp._core.support.interrupts import checkpoint
from sage_uosp.algebras.sparse import Entries, by_columns, transposed

#: An entry of a matrix at an element.
Request = tuple["Formula", "Place", int, int]
Steps = Generator[Request, Terms, Terms]
Formula = Callable[["Place", int, int], Union[Terms, Steps]]
#: The nonzero entries of each row or each column of a matrix of exact numbers.
Lines = Callable[[int], Mapping[int, RingElement]]


class Place:
    """An element at which formulas are evaluated, with the values that are known."""

    def __init__(
        self, zero: Terms, sizes: tuple[int, int], entry: Callable[[int, int], Terms], inverse: Callable[[], Place]
    ) -> None:
        self.zero, self.one, self.sizes, self.entry, self._find_inverse = zero, zero + 1, sizes, entry, inverse
        self.known: dict[tuple[Formula, int, int], Terms] = {}
        self.embedded = cache(self._embedded)
        #: What formulas keep for this element besides their entries.
        self.notes: dict[object, Any] = {}

    @cached_property
    def inverse(self) -> Place:
        inverse = self._find_inverse()
        inverse._find_inverse = lambda: self
        return inverse

    def _embedded(self, sizes: tuple[int, int]) -> Place:
        """Return the element in the last bosonic and the last fermionic rows of a larger group."""
        (p, q), large_p = self.sizes, sizes[0]
        own = {row: n for n, row in enumerate([*range(large_p - p, large_p), *range(sum(sizes) - q, sum(sizes))])}

        def entry(i: int, j: int) -> Terms:
            return self.entry(own[i], own[j]) if i in own and j in own else self.one if i == j else self.zero

        return Place(self.zero, sizes, entry, lambda: self.inverse.embedded(sizes))

    def table(self) -> Table:
        size = range(sum(self.sizes))
        return Table(self.zero.numbers, [[self.entry(i, j) for j in size] for i in size], len(size))


def evaluated(request: Request) -> Terms:
    """Return an entry."""
    waiting: list[tuple[Request, Steps]] = []
    while True:
        checkpoint()
        formula, at, i, j = request
        value: Any = at.known.get((formula, i, j))
        if value is None and not isinstance(value := formula(at, i, j), Terms):
            waiting.append((request, value))
            value = None
        while waiting:
            try:
                request = waiting[-1][1].send(value)
                break
            except StopIteration as done:
                (formula, at, i, j), _ = waiting.pop()
                value = at.known[formula, i, j] = done.value
        else:
            return value


def as_coefficient(numbers: Numbers, value: RingElement) -> Coefficient:
    """Return an entry of a matrix of a module as one of these numbers."""
    return numbers.read(QQ(value) if isinstance(value, int) else value)


def _combination(at: Place, terms: Iterable[tuple[RingElement, Request]]) -> Steps:
    numbers, total, count = at.zero.numbers, {}, 0  # type: ignore[var-annotated]
    for value, request in terms:
        if data := (yield request).data:
            factor, count = None if value == 1 else as_coefficient(numbers, value), count + 1
            for mask, c in data.items():
                term = c if factor is None else c * factor
                total[mask] = total[mask] + term if mask in total else term
    return at.zero.new(total).mapped(numbers.shortened) if count > 1 else at.zero.new(total)


def between(rows: Lines, formula: Formula, columns: Lines) -> Formula:
    """Return the formula of a matrix between two matrices of numbers, the first by rows and the second by columns."""

    def right(at: Place, i: int, j: int) -> Steps:
        return _combination(at, ((c, (formula, at, i, k)) for k, c in columns(j).items()))

    def left(at: Place, i: int, j: int) -> Steps:
        return _combination(at, ((c, (right, at, k, j)) for k, c in rows(i).items()))

    return left


def sandwiched(left: Entries, formula: Formula, right: Entries) -> Formula:
    """Return :func:`between` for two sparse matrices."""
    rows, columns = by_columns(transposed(left)), by_columns(right)
    return between(lambda i: rows.get(i, {}), formula, lambda j: columns.get(j, {}))


def carried(module: Parent, outer: Parent, formula: Formula, into: Entries, back: Entries) -> Formula:
    """Return the formula of a subquotient of ``outer``, from linear maps into the model of that module and back."""
    for frame, inverse in reversed(outer._model().stages()):
        formula = sandwiched(inverse, formula, frame)
    formula = sandwiched(back, formula, into)
    for frame, inverse in module._model().stages():
        formula = sandwiched(frame, formula, inverse)
    return formula


def kronecker(first: Formula, odd: Callable[[int], int], second: Parent) -> Formula:
    """Return the formula of the tensor product of a matrix, whose rows have the parities ``odd``, with a module."""
    size, parities = int(second.dimension()), second._parities()

    def entry(at: Place, row: int, column: int) -> Steps:
        (i, k), (j, h) = divmod(row, size), divmod(column, size)
        if not (b := (yield second._wigner_entry, at, k, h)).data or not (a := (yield first, at, i, j)).data:
            return at.zero
        a.numbers.check_product([a.data], [b.data], 1)
        faster = len(a.data) * len(b.data) > 1 and a.numbers.products([[a.data]], [[b.data]])
        value = a.new(next(faster)) if faster else a * b
        return -value if parities[k] != parities[h] and odd(j) else value

    return entry


def contragredient(formula: Formula, parities: Sequence[int]) -> Formula:
    """Return the formula of the dual module, which is a supertranspose at the inverse element."""

    def entry(at: Place, i: int, j: int) -> Steps:
        value = yield formula, at.inverse, j, i
        return -value if parities[j] and not parities[i] else value

    return entry
