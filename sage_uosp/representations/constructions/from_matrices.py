"""
Modules that a user gives by matrices
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from sage.sets.family import AbstractFamily
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import nonzero
from sage_uosp._core.numbers.rings import is_floating_point
from sage_uosp._core.numbers.user_input import as_integer, as_list
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra
from sage_uosp.algebras.scalars import check_base_ring, in_ring
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations._arguments import read_matrix, typed_number
from sage_uosp.representations.category.base_class import Representation


def _listed(algebra: MatrixSuperalgebra, matrices: Any) -> list[object]:
    """Return the matrices in the order of the basis."""
    if isinstance(matrices, AbstractFamily):
        matrices = dict(zip(matrices.keys(), matrices))
    if isinstance(matrices, Mapping):
        given = {x if isinstance(x, Element) else algebra.monomial(x): value for x, value in matrices.items()}
        basis = algebra.basis().list()
        if missing := [x for x in basis if x not in given]:
            raise ValueError(f"the basis element {missing[0]} has no matrix")
        if len(given) > len(basis):
            raise ValueError(f"{next(x for x in given if x not in basis)} is not in the basis of {algebra}")
        return [given[x] for x in basis]
    if callable(matrices):
        return [matrices(x) for x in algebra.basis()]
    return as_list(matrices, "the list of matrices", int(algebra.dimension()))


def from_matrices(algebra: MatrixSuperalgebra, matrices: object, parities: object) -> MatrixModule:
    """
    Return the module with the given matrices, over a ring that holds their entries.

    EXAMPLES::

        sage: uosp(2, 0).representation([[[0, 1], [0, 0]]]).is_semisimple()
        False
    """
    listed = _listed(algebra, matrices)
    if parities is None:
        if algebra.superdimension()[1] or not listed:
            raise TypeError("the parities are needed: give a list with 0 or 1 for each basis vector of the module")
        first = listed[0]
        parities = [0] * (first.nrows() if isinstance(first, Matrix) else len(as_list(first, "a matrix")))
    odd = tuple(as_integer(parity, "a parity") for parity in as_list(parities, "the parities"))
    if not set(odd) <= {0, 1}:
        raise ValueError(f"a parity is 0 or 1, not {min(set(odd) - {0, 1})}: give one for each basis vector")
    entries, ring = [read_matrix(value, len(odd), len(odd)) for value in listed], algebra.base_ring()
    for value, part in zip(listed, entries):
        if not isinstance(value, Matrix):
            part.update({place: typed_number(c) for place, c in part.items()})
        for other in dict.fromkeys(c.parent() for c in part.values()):
            ring = ring if rings.coerces(other, ring) else field_of([ring, check_base_ring(other)])
    frozen = tuple(tuple(sorted(nonzero(in_ring(ring, part)).items())) for part in entries)
    module = MatrixModule(algebra.change_ring(ring), odd, frozen, "" if ring.is_exact() else repr(frozen))
    sizes = (abs(c) for part in frozen for _, c in part if is_floating_point(ring))
    if fault := module._broken_axiom(max([1, *sizes])):
        raise ValueError(fault)
    return module


class MatrixModule(Representation):
    """
    A module that is given by the matrices of the basis of the algebra.

    EXAMPLES::

        sage: g = uosp(1, 2)
        sage: g.representation([x.matrix() for x in g.basis()], [0, 1, 1])
        Module of dimension (1|2) of uosp(1|2), given by matrices
    """

    def __init__(
        self, algebra: MatrixSuperalgebra, parities: tuple[int, ...], entries: tuple[Any, ...], text: str = ""
    ) -> None:
        # The text only tells apart modules whose entries compare equal, such as 1 and 1.0 in SR.
        self._given_parities, self._given = parities, dict(zip(algebra.indices(), map(dict, entries)))
        super().__init__(algebra, len(parities))

    def _recipe(self) -> tuple[Any, ...]:
        matrices = [self._square(self.base_ring(), entries) for entries in self._given.values()]
        return self._superalgebra, "representation", matrices, self._given_parities

    def _signature(self) -> Hashable:
        return (self,)

    def _rebuilt(self, ring: Parent) -> None:
        return None

    def _short_name(self) -> str:
        return "M({}|{})".format(*self.superdimension())

    def _repr_(self) -> str:
        return "Module of dimension ({}|{}) of {}, given by matrices".format(*self.superdimension(), self._datum)

    def _latex_(self) -> str:
        return "M^{{{}|{}}}".format(*self.superdimension())

    def _parity(self, position: int) -> int:
        return self._given_parities[position]

    def _basis_operator(self, a: Hashable) -> Entries:
        return self._given[a]
