"""
Sparse columns of Grassmann numbers over any ring, and the points of the algebra that act on them
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, accumulate
from sage_uosp._core.numbers.exact import Data, Numbers
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.rotations import TurnGenerator
from sage_uosp._core.support.interrupts import checkpoint
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.scalars import in_ring, with_imaginary_unit
from sage_uosp.algebras.sparse import Entries, by_columns
from sage_uosp.representations.wigner._entry_formulas import as_coefficient

#: The nonzero entries of a column.
TermColumn = dict[int, Terms]
#: The nonzero columns of a matrix.
TermMatrix = dict[int, TermColumn]


def has_group(module: Parent) -> bool:
    """Return whether this is a module of a whole algebra. A subalgebra has no group of its own."""
    return module._datum.is_classical


def times(operator: TermMatrix, column: TermColumn) -> TermColumn:
    """Return a matrix times a column."""
    totals: dict[int, Data] = defaultdict(dict)
    for k, y in column.items():
        for i, x in operator.get(k, {}).items():
            accumulate(totals[i], x.data, y.data, None)
    result = {}
    for i, total in totals.items():
        entry = y.new(total)  # Any entry of the column knows the kind of numbers.
        if entry.data:
            result[i] = entry
    return result


def constant_operator(numbers: Numbers, entries: Entries) -> TermMatrix:
    """Return a sparse matrix of a module as one of Grassmann numbers without a soul."""
    return by_columns({place: Terms(numbers, {0: as_coefficient(numbers, c)}) for place, c in entries.items()})


def point_coefficients(module: Parent, point: Table) -> dict[Hashable, Terms]:
    """Return the nonzero coefficients of a point in the basis of the algebra. Each element has an entry of its own."""
    algebra = module.lie_superalgebra()
    numbers = point.numbers
    is_whole = has_group(module)

    def coefficient(key: Any) -> Terms:
        # Mostly the key is the place of that entry, and it is 1. Otherwise it is the element's first entry.
        if is_whole:
            return point.entry(*key)
        entries = raw_form(algebra.monomial(key))
        if key in entries:
            return point.entry(*key)
        first = min(entries)
        return point.entry(*first).scaled(numbers.inverse(as_coefficient(numbers, entries[first])))

    coefficients = {key: coefficient(key) for key in algebra.indices()}
    return {key: x for key, x in coefficients.items() if x.data}


def point_operator(module: Parent, point: Table) -> TermMatrix:
    r"""Return the matrix `\sum a_k \rho(x_k)` by which a point `\sum a_k x_k` of the algebra acts."""
    operator: TermMatrix = defaultdict(dict)
    module = module._unrounded()
    for key, x in point_coefficients(module, point).items():
        for (i, j), c in module._operator(module.lie_superalgebra().monomial(key)).items():
            term = x.scaled(as_coefficient(point.numbers, c))
            column = operator[j]
            column[i] = column[i] + term if i in column else term
    return operator


def exponential_times(operator: TermMatrix, column: TermColumn, terms: int) -> TermColumn:
    """Return the exponential of a matrix times a column, if the series ends after so many terms."""
    total = dict(column)
    term = column
    for k in range(1, terms + 1):
        checkpoint()
        reciprocal = QQ((1, k))
        term = {i: (x * reciprocal).mapped(x.numbers.shortened) for i, x in times(operator, term).items()}
        for i, x in term.items():
            total[i] = total[i] + x if i in total else x
    return total


def own_generator(family: Family, generator: TurnGenerator) -> TurnGenerator:
    """Return the element of the algebra of a family whose complex form is a generator of the compact group."""
    return tuple(family.root_datum().to_complex_form(dict(generator), gaussian_field(), is_inverse=True).items())


def generator_entries(module: Parent, generator: TurnGenerator) -> Entries:
    """Return the matrix of a generator of turns in a module."""
    module = module._unrounded()
    algebra = module.lie_superalgebra()
    algebra = algebra.change_ring(with_imaginary_unit(algebra.base_ring()))
    element = from_raw(algebra, in_ring(algebra.base_ring(), dict(generator)))
    return module._operator(element)
