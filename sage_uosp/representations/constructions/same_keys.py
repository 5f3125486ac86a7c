"""
What the constructions share that keep the keys of the basis
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.root_datum import RawWeight
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations.category.base_class import Representation
from sage_uosp.representations.wigner._entry_formulas import Formula


class SameKeys(Representation):
    """
    A module whose basis has the keys of another one, and by default its parities and its matrices.

    EXAMPLES::

        sage: V = uosp(1, 2).adjoint_module()
        sage: V.dual().indices() is V.indices()
        True
    """

    def __init__(self, module: Parent, algebra: Parent | None = None, ring: Parent | None = None) -> None:
        self._module = module
        self._is_orthonormal = module._is_orthonormal
        self._has_unit_norms = module._has_unit_norms
        self._is_linear = module._is_linear
        # Another algebra may have another Cartan subalgebra.
        self._has_weight_basis = algebra is None and module._has_weight_basis
        if algebra is None:
            algebra = module.lie_superalgebra()
        if ring is None:
            ring = module.base_ring()
        super().__init__(algebra, module.indices(), ring)

    def _supertrace(self) -> Integer:
        return self._module._supertrace()

    def _weight(self, position: int) -> RawWeight:
        return self._module._weight(position)

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return self._module._operator(x)

    def _ingredients(self) -> Sequence[Parent]:
        return (self._module,)

    def _formula(self) -> Formula:
        return self._module._wigner_entry

    def _reflected(self) -> Entries:
        return self._module._reflection_matrix()

    def _contravariant_entries(self) -> Entries:
        return self._module._contravariant_entries()

    def _locate(self, key: Hashable) -> int:
        return self._module._locate(key)

    def _parity(self, position: int) -> int:
        return self._module._parity(position)

    def _repr_term(self, key: Any) -> str:
        return self._module._repr_term(key)

    def _latex_term(self, key: Any) -> str:
        return self._module._latex_term(key)
