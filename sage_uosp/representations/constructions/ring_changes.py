"""
A module over a ring that the call which made it does not take
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.scalars import exact_entries, in_ring
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations._arguments import numbers_in
from sage_uosp.representations.category.base_class import Representation
from sage_uosp.representations.characters.even_decomposition import Graded
from sage_uosp.representations.constructions.same_keys import SameKeys
from sage_uosp.representations.structure._weight_model import Model


class ExtendedModule(SameKeys):
    """
    A module over another ring, such as a Grassmann algebra. The Lie superalgebra stays over the numbers.

    EXAMPLES::

        sage: uosp(1, 2).standard_module().change_ring(GrassmannAlgebra(QQ, ['a', 'b']))
        Standard module of uosp(1|2), with coefficients in Grassmann algebra in a, b over Rational Field
    """

    def __init__(self, module: Parent, ring: Parent) -> None:
        super().__init__(module, module.lie_superalgebra().change_ring(numbers_in(ring)), ring)
        # Whether the old ring coerces into the new one. If not, the entries go by way of exact numbers.
        self._is_wider = rings.coerces(module.base_ring(), numbers_in(ring))
        self._has_weight_basis = self._is_wider and module._has_weight_basis
        if not self._is_wider:
            # An entry that the new ring lacks is refused now, and not at some later use.
            for a in self._superalgebra.indices():
                self._basis_operator(a)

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
        if not self._is_wider:
            entries = exact_entries(entries)
        return in_ring(numbers_in(self.base_ring()), entries)

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        """Combine the matrices of :meth:`_basis_operator`, since the old module need not take the ring of ``x``."""
        return Representation._operator(self, x)

    def _image(self, u: Element, v: Element) -> Element:
        if self._is_wider:
            return self._module._image(u, v)
        return super()._image(u, v)

    def _decomposition(self) -> Graded:
        return self._module._decomposition()

    def _weight_model(self) -> Model:
        return self._module._model()
