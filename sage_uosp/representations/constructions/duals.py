"""
The dual of a module
"""

from __future__ import annotations

from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex

from sage_uosp._core.numbers.entries import matrix_entries
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.root_datum import Key, RawWeight, negative
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries, transposed
from sage_uosp.representations.characters.even_decomposition import Graded, dualized
from sage_uosp.representations.constructions.same_keys import SameKeys
from sage_uosp.representations.structure._eigenspaces import Stage
from sage_uosp.representations.structure._weight_model import Model
from sage_uosp.representations.wigner._entry_formulas import Formula, contragredient


class DualModule(SameKeys):
    """
    The dual of a module, in the dual basis.

    EXAMPLES::

        sage: W = uosp(1, 2).simple_module(sp=[1]).dual(); W
        Dual of L(so=[], sp=[1]), a module of uosp(1|2)
        sage: W.basis()[0], W.basis()[0].weight()
        (v[0]^*, -delta_1)
    """

    def _recipe(self) -> tuple[Any, ...]:
        return self._module, "dual"

    def _short_name(self) -> str:
        return f"dual({self._module._short_name()})"

    def _repr_(self) -> str:
        return f"Dual of {self._module._short_name()}, a module of {self._datum}"

    def _latex_(self) -> str:
        return rf"\left({latex(self._module)}\right)^*"

    def _repr_term(self, key: Any) -> str:
        term = super()._repr_term(key)
        return f"({term})^*" if "#" in term else f"{term}^*"

    def _latex_term(self, key: Any) -> str:
        return rf"\left({super()._latex_term(key)}\right)^*"

    @cached_method
    def _decomposition(self) -> Graded:
        return dualized(self._datum, self._module._decomposition())

    def _weight(self, position: int) -> RawWeight:
        return negative(self._module._weight(position))

    def _dual_matrix(self, entries: Entries) -> Entries:
        """Return minus the supertranspose, which is the matrix of the same element in the dual basis."""
        odd = self._module._parities()
        return {(j, i): value if odd[i] and not odd[j] else -value for (i, j), value in entries.items()}

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return self._dual_matrix(self._module._operator(x))

    def _formula(self) -> Formula:
        return contragredient(self._module._wigner_entry, self._parities())

    def _reflected(self) -> Entries:
        return transposed(self._module._reflection_matrix())

    def _contravariant_entries(self) -> Entries:
        """Return the inverse of the transposed form."""
        form = self._module._contravariant_entries()
        if all(i == j for i, j in form):
            return {place: ~c for place, c in form.items()}
        return exact_entries(matrix_entries(~self._module.contravariant_form().transpose()))

    def _weight_model(self) -> Model:
        model = self._module._model()
        labels = ((negative(weight), odd) for weight, odd in model.labels)

        def operator(key: Key) -> Entries:
            return self._dual_matrix(model.operator(key))

        def stages() -> list[Stage]:
            return [(transposed(inverse), transposed(frame)) for frame, inverse in model.stages()]

        return Model(self._datum, labels, operator, stages)
