"""
Modules as arguments: whether they belong together, and over which ring
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.map import Map
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element, Matrix, RingElement, Vector, parent
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.entries import matrix_entries
from sage_uosp._core.numbers.user_input import as_element, as_integer, as_list, as_number
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import HasAction
from sage_uosp.algebras.scalars import exact_number, in_ring
from sage_uosp.algebras.sparse import Entries, combine


class DifferentAlgebrasError(TypeError, ValueError):
    """Modules of different algebras meet. Programs may catch it as either of its bases."""


def as_parity(parity: object) -> int:
    if parity not in (0, 1):
        raise ValueError(f"the parity must be 0 or 1, not {parity!r}")
    return int(parity == 1)


def as_shape(shape: object) -> tuple[int, ...]:
    rows = [as_integer(row, "a row of the partition", minimum=0) for row in as_list(shape, "the partition")]
    if rows != sorted(rows, reverse=True):
        raise ValueError(f"the rows of a partition decrease weakly, unlike {rows}")
    limits.SCHUR_DEGREE.check(sum(rows), "the partition has {} boxes")
    return tuple(filter(None, rows))


def one_column(degree: object) -> tuple[int, ...]:
    return (1,) * sum(as_shape([as_integer(degree, "the degree", minimum=0)]))


def numbers_in(ring: Parent) -> Parent:
    """Return the base ring of a Grassmann algebra, and any other ring as it is."""
    return ring.base_ring() if isinstance(ring, ExteriorAlgebra) else ring


def is_same_module(first: Parent, second: object) -> bool:
    """Return whether two modules differ in their base rings at most."""
    return first is second or (isinstance(second, HasAction) and first._signature() == second._signature())  # type: ignore[attr-defined]


def extended(module: Parent, *others: Parent) -> Parent:
    """Return a module over a ring that also holds the elements of other rings."""
    ring = module.base_ring()
    for other in others:
        if other is not ring and not rings.coerces(other, ring):
            is_numbers = numbers_in(ring) is ring and numbers_in(other) is other
            ring = field_of([ring, other]) if is_numbers else rings.required_common_ring(ring, other)
    return module if ring is module.base_ring() else module.change_ring(ring)


def over_common_ring(*modules: Any, what: str) -> list[Parent]:
    """Return modules of one algebra over one base ring."""
    for module in modules:
        if not isinstance(module, HasAction):
            raise TypeError(f"each of {what} must be a module of {modules[0]._datum}, not {module!s:.60}")
        if module._datum is not modules[0]._datum:  # type: ignore[attr-defined]
            names = f"{modules[0]._datum} and {module._datum}"  # type: ignore[attr-defined]
            raise DifferentAlgebrasError(f"{what} must be modules of one algebra, not of {names}")
    ring = extended(modules[0], *(module.base_ring() for module in modules)).base_ring()
    return [module if module.base_ring() is ring else module.change_ring(ring) for module in modules]


def lifted_into(module: Parent, v: object) -> object:
    """Return a vector of a subrepresentation of ``module``, at any depth, as one of it, and all else as it is."""
    outer = v
    while isinstance(parent(outer), HasAction) and not is_same_module(module, parent(outer)):
        outer = parent(outer)._one_level_up(outer)
    return v if outer is None else outer


def typed_number(value: object) -> RingElement:
    """Return an entry of a list or an array. It is exact if it can be, and a rounded float stays one."""
    number = as_number(value, "an entry")
    with suppress(ValueError):
        exact = exact_number(number)
        return number if number.parent().is_exact() and not rings.is_algebraic(exact.parent()) else exact
    return number


def own_vector(module: Parent, v: object) -> Element:
    """Return ``v`` as a vector of ``module``, or of its extension to the ring of the coefficients."""
    if parent(v) is module:
        return v
    if isinstance(v, (list, tuple, np.ndarray, Vector)):
        entries = as_list(v, "a vector of coefficients", int(module.dimension()))
        column = {n: typed_number(entry) for n, entry in enumerate(entries)}
        return extended(module, *dict.fromkeys(c.parent() for c in column.values()))._from_column(column)
    if isinstance(parent(v := lifted_into(module, v)), HasAction):
        if not is_same_module(module, parent(v)):
            raise TypeError(f"cannot make a vector of {module} from one of {parent(v)}")
        module = extended(module, parent(v).base_ring())
    return module(v)


def is_number(value: object) -> bool:
    """Return whether ``value`` lies in a commutative ring. An endomorphism lies in a ring too."""
    number = as_element(value)
    return number is not None and not isinstance(number, Map) and rings.is_commutative(number.parent())


def merged(multiplicities: Iterable[tuple[Parent, int]]) -> dict[Parent, Integer]:
    """Return the total multiplicity of each isomorphism class, by its first module."""
    total: dict[Parent, Integer] = {}
    for module, number in multiplicities:
        first = next((other for other in total if other.is_isomorphic(module)), module)
        total[first] = total.get(first, ZZ.zero()) + number
    return total


def image_of(columns: Mapping[int, Mapping[int, RingElement]], v: Element, codomain: Parent) -> Element:
    """Return a matrix times a vector, in a module over a ring that holds the coefficients of the vector."""
    codomain = extended(codomain, v.base_ring())
    ring, terms = codomain.base_ring(), v.parent()._column(v).items()
    return codomain._from_column(
        combine((in_ring(numbers_in(ring), columns.get(n, {})), converted(c, ring)) for n, c in terms)
    )


def read_matrix(value: object, rows: int, columns: int) -> Entries:
    """Return the entries of a matrix, an array or a list of rows, as they were typed."""
    if isinstance(value, Matrix):
        if value.dimensions() != (rows, columns):
            raise ValueError(
                f"the matrix must have {rows} rows and {columns} columns, not {value.nrows()} and {value.ncols()}"
            )
        return dict(matrix_entries(value))
    lists = [
        as_list(row, "a row of the matrix", columns) for row in as_list(value, "the list of rows of the matrix", rows)
    ]
    return {(i, j): entry for i, row in enumerate(lists) for j, entry in enumerate(row)}
