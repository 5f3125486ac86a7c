"""
Modules that a user gives by matrices, and modules over a ring that their own construction does not take
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.sets.family import AbstractFamily
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from sage_uosp._core import rings
from sage_uosp._core.blocks import field_of
from sage_uosp._core.reading import as_integer, as_list
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra, MatrixSuperalgebraElement
from sage_uosp.algebras.scalars import as_scalar, check_base_ring, exact_entries, in_ring
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations._arguments import numbers_in, read_matrix
from sage_uosp.representations._model import Model
from sage_uosp.representations.characters import Graded
from sage_uosp.representations.constructions import SameKeys
from sage_uosp.representations.module import Representation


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
    Return the module with the given matrices, over a ring that holds those that are Sage's.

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
    ring = algebra.base_ring()
    for other in (value.base_ring() for value in listed if isinstance(value, Matrix)):
        ring = ring if rings.coerces(other, ring) else field_of([ring, check_base_ring(other)])
    entries = (
        {key: as_scalar(ring, c, "an entry") for key, c in read_matrix(value, len(odd), len(odd)).items()}
        for value in listed
    )
    frozen = tuple(tuple(sorted((key, c) for key, c in part.items() if c)) for part in entries)
    module = MatrixModule(algebra.change_ring(ring), odd, frozen)
    if fault := module._broken_axiom():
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

    def __init__(self, algebra: MatrixSuperalgebra, parities: tuple[int, ...], entries: tuple[Any, ...]) -> None:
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


class ExtendedModule(SameKeys):
    """
    A module over another ring, such as a Grassmann algebra. The Lie superalgebra stays over the numbers.

    EXAMPLES::

        sage: uosp(1, 2).standard_module().change_ring(GrassmannAlgebra(QQ, ['a', 'b']))
        Standard module of uosp(1|2), with coefficients in Grassmann algebra in a, b over Rational Field
    """

    def __init__(self, module: Parent, ring: Parent) -> None:
        super().__init__(module, module.lie_superalgebra().change_ring(numbers_in(ring)), ring)
        self._is_wider = rings.coerces(module.base_ring(), numbers_in(ring))
        self._has_weight_basis = self._is_wider and module._has_weight_basis
        for key in () if self._is_wider else self._superalgebra.indices():
            self._basis_operator(key)

    def _recipe(self) -> tuple[Any, ...]:
        return self._module, "change_ring", self.base_ring()

    def _signature(self) -> Hashable:
        return self._module._signature()

    def _rebuilt(self, ring: Parent) -> Representation:
        return self._module.change_ring(ring)

    def _short_name(self) -> str:
        return self._module._short_name()

    def _repr_(self) -> str:
        return f"{self._module}, with coefficients in {self.base_ring()}"

    def _latex_(self) -> str:
        return rf"{latex(self._module)} \otimes {latex(self.base_ring())}"

    @cached_method
    def _basis_operator(self, a: Hashable) -> Entries:
        entries = self._module._operator(self._module.lie_superalgebra().monomial(a))
        return in_ring(numbers_in(self.base_ring()), entries if self._is_wider else exact_entries(entries))

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return Representation._operator(self, x)

    def _decomposition(self) -> Graded:
        return self._module._decomposition()

    def _weight_model(self) -> Model:
        return self._module._model()
