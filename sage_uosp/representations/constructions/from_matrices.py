"""
Modules that a user gives by matrices
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from sage.sets.family import AbstractFamily
from sage.structure.element import Matrix, parent
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import nonzero
from sage_uosp._core.numbers.rings import is_floating_point
from sage_uosp._core.numbers.user_input import as_integer, as_list
from sage_uosp._core.support.protocols import is_lie_superalgebra, raw_form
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
        given = {x if is_lie_superalgebra(parent(x)) else algebra.monomial(x): value for x, value in matrices.items()}
        basis = algebra.basis().list()
        missing = [x for x in basis if x not in given]
        if missing:
            raise ValueError(f"the basis element {missing[0]} has no matrix")
        if len(given) > len(basis):
            stranger = next(x for x in given if x not in basis)
            raise ValueError(f"{stranger} is not in the basis of {algebra}")
        return [given[x] for x in basis]
    if callable(matrices):
        return [matrices(x) for x in algebra.basis()]
    return as_list(matrices, "the list of matrices", int(algebra.dimension()))


def _read_parities(algebra: MatrixSuperalgebra, matrices: list[object], parities: object) -> tuple[int, ...]:
    """Return the parity of each basis vector. If the algebra has no odd part, all are 0 by default."""
    if parities is None:
        if algebra.superdimension()[1] or not matrices:
            raise TypeError("the parities are needed: give a list with 0 or 1 for each basis vector of the module")
        first = matrices[0]
        size = first.nrows() if isinstance(first, Matrix) else len(as_list(first, "a matrix"))
        parities = [0] * size
    result = tuple(as_integer(parity, "a parity") for parity in as_list(parities, "the parities"))
    others = set(result) - {0, 1}
    if others:
        raise ValueError(f"a parity is 0 or 1, not {min(others)}: give one for each basis vector")
    return result


def _read_entries(matrices: list[object], size: int, ring: Parent) -> tuple[list[Entries], Parent]:
    """Return the entries of square matrices as Sage's numbers, and an extension of ``ring`` that holds them all."""
    result = [read_matrix(value, size, size) for value in matrices]
    for value, entries in zip(matrices, result):
        if not isinstance(value, Matrix):
            entries.update({place: typed_number(c) for place, c in entries.items()})
        for other in dict.fromkeys(c.parent() for c in entries.values()):
            if not rings.coerces(other, ring):
                ring = field_of([ring, check_base_ring(other)])
    return result, ring


def from_matrices(algebra: MatrixSuperalgebra, matrices: object, parities: object) -> MatrixModule:
    """
    Return the module with the given matrices, over a ring that holds their entries.

    EXAMPLES::

        sage: uosp(2, 0).representation([[[0, 1], [0, 0]]]).is_semisimple()
        False
    """
    raw_form(algebra)  # This checks the axioms of a user's class.
    listed = _listed(algebra, matrices)
    odd = _read_parities(algebra, listed, parities)
    entries, ring = _read_entries(listed, len(odd), algebra.base_ring())
    # The arguments of a parent must have a hash.
    frozen = tuple(tuple(sorted(nonzero(in_ring(ring, part)).items())) for part in entries)
    text = "" if ring.is_exact() else repr(frozen)
    module = MatrixModule(algebra.change_ring(ring), odd, frozen, text)
    scale = 1
    if is_floating_point(ring):
        scale = max([1, *(abs(c) for part in frozen for _, c in part)])
    fault = module._broken_axiom(scale)
    if fault:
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
        self._given_parities = parities
        self._given_matrices = {a: dict(items) for a, items in zip(algebra.indices(), entries)}
        super().__init__(algebra, len(parities))

    def _recipe(self) -> tuple[Any, ...]:
        matrices = [self._square(self.base_ring(), entries) for entries in self._given_matrices.values()]
        return self._superalgebra, "representation", matrices, self._given_parities

    def _signature(self) -> Hashable:
        """The recipe has matrices, which have no hash."""
        return (self,)

    def _rebuilt(self, ring: Parent) -> None:
        """The recipe would choose the ring that holds its matrices, and not the one that is asked for."""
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
        return self._given_matrices[a]
