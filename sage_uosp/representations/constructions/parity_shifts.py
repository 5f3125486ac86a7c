"""
A module with the opposite parities
"""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations.characters.even_decomposition import Graded
from sage_uosp.representations.constructions.same_keys import SameKeys
from sage_uosp.representations.structure._weight_model import Model


class ShiftedModule(SameKeys):
    """
    A module with the parities exchanged. The matrices stay the same.

    EXAMPLES::

        sage: uosp(3, 2).standard_module().parity_shift()
        Parity shift of standard, a module of uosp(3|2)
    """

    def _recipe(self) -> tuple[Any, ...]:
        return self._module, "parity_shift"

    def _short_name(self) -> str:
        return f"Pi({self._module._short_name()})"

    def _repr_(self) -> str:
        return f"Parity shift of {self._module._short_name()}, a module of {self._datum}"

    def _latex_(self) -> str:
        return rf"\Pi \left({latex(self._module)}\right)"

    def _parity(self, position: int) -> int:
        return 1 - self._module._parity(position)

    def _supertrace(self) -> Integer:
        return -self._module._supertrace()

    def _contravariant_entries(self) -> Entries:
        """Return the old form times the parity operator, with the sign that keeps the first row."""
        odd = self._parities()
        return {(i, j): c if odd[i] == odd[0] else -c for (i, j), c in self._module._contravariant_entries().items()}

    def _decomposition(self) -> Graded:
        return {(weight, 1 - odd): n for (weight, odd), n in self._module._decomposition().items()}

    def _weight_model(self) -> Model:
        model = self._module._model()
        labels = ((weight, 1 - odd) for weight, odd in model.labels)
        return Model(self._datum, labels, model.operator, model.stages)

    def parity_shift(self) -> Parent:
        """
        Return the module of which this is the shift.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().parity_shift().parity_shift()
            Standard module of uosp(3|2)
        """
        return self._module
