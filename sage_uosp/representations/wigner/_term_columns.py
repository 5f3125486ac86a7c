"""
Sparse columns of Grassmann numbers over any ring, and the points of the algebra that act on them
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, accumulate
from sage_uosp._core.numbers.exact import Data, Numbers
from sage_uosp._core.rotations import Generator
from sage_uosp._core.support.interrupts import checkpoint
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.scalars import in_ring, with_imaginary_unit
from sage_uosp.algebras.sparse import Entries, by_columns
from sage_uosp.representations.wigner._entry_formulas import as_coefficient

#: The nonzero entries of a column, and the nonzero columns of a matrix.
Column = dict[int, Terms]
Sparse = dict[int, Column]


def times(operator: Sparse, column: Column) -> Column:
    """Return a matrix times a column."""
    totals: dict[int, Data] = defaultdict(dict)
    for k, y in column.items():
        for i, x in operator.get(k, {}).items():
            accumulate(totals[i], x.data, y.data, None)
    entries = ((i, y.new(total)) for i, total in totals.items())
    return {i: x for i, x in entries if x.data}


def tidied(column: Column) -> Column:
    return {i: x.mapped(x.numbers.shortened) for i, x in column.items()}


def constant_operator(numbers: Numbers, entries: Entries) -> Sparse:
    return by_columns({place: Terms(numbers, {0: as_coefficient(numbers, c)}) for place, c in entries.items()})


def coefficients(module: Parent, point: Table) -> dict[Hashable, Terms]:
    """Return the nonzero coefficients of a point in the basis of the algebra. Each element has an entry of its own."""
    algebra, numbers = module.lie_superalgebra(), point.numbers

    def coefficient(key: Any) -> Terms:
        if module._datum is module._datum.whole or key in (entries := raw_form(algebra.monomial(key))):
            return point.entry(*key)
        return point.entry(*min(entries)).scaled(numbers.inverse(as_coefficient(numbers, entries[min(entries)])))

    return {key: x for key in algebra.indices() if (x := coefficient(key)).data}


def point_operator(module: Parent, point: Table) -> Sparse:
    """Return the matrix by which a point of the algebra acts."""
    operator: Sparse = defaultdict(dict)
    module = module._unrounded()
    for key, x in coefficients(module, point).items():
        for (i, j), c in module._operator(module.lie_superalgebra().monomial(key)).items():
            term = x.scaled(as_coefficient(point.numbers, c))
            operator[j][i] = operator[j][i] + term if i in operator[j] else term
    return operator


def exponential_times(operator: Sparse, column: Column, terms: int) -> Column:
    """Return the exponential of a matrix times a column, if the series ends after so many terms."""
    total = dict(column)
    for k in range(1, terms + 1):
        checkpoint()
        column = tidied({i: x * QQ((1, k)) for i, x in times(operator, column).items()})
        total.update({i: total[i] + x if i in total else x for i, x in column.items()})
    return total


def generator_entries(module: Parent, generator: Generator) -> Entries:
    """Return the matrix of a generator of turns in a module."""
    algebra = module._unrounded().lie_superalgebra()
    algebra = algebra.change_ring(with_imaginary_unit(algebra.base_ring()))
    return module._unrounded()._operator(from_raw(algebra, in_ring(algebra.base_ring(), dict(generator))))
