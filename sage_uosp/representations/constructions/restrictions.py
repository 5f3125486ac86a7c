"""
The restriction of a module to a subalgebra
"""

from __future__ import annotations

from functools import partial
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.classical import ClassicalSuperalgebra, next_in_chain
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra, MatrixSuperalgebraElement, over_exact_field
from sage_uosp.algebras.root_datum import Key
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.algebras.subalgebras import Subalgebra
from sage_uosp.representations._arguments import extended, numbers_in
from sage_uosp.representations.category._algebra import datum_element
from sage_uosp.representations.characters._branching import restricted_decomposition
from sage_uosp.representations.characters.even_decomposition import Graded, by_parity, decomposed
from sage_uosp.representations.constructions.same_keys import SameKeys
from sage_uosp.representations.structure._weight_model import Model, diagonalized
from sage_uosp.representations.wigner._entry_formulas import Formula


def _embedded(algebra: Parent, x: MatrixSuperalgebraElement) -> MatrixSuperalgebraElement:
    """Return an element of a subalgebra, or of a smaller algebra of the family, in ``algebra`` over its own ring."""
    algebra = algebra.change_ring(x.base_ring())
    is_smaller = raw_form(x.parent()).sizes != raw_form(algebra).sizes and isinstance(algebra, ClassicalSuperalgebra)
    return algebra.embed(x) if is_smaller else algebra(x)


def _require_subalgebra(module: Parent, subalgebra: MatrixSuperalgebra) -> None:
    """Refuse an algebra whose basis does not embed into that of the module. The test is exact over every ring."""
    algebra = module.lie_superalgebra()
    exact = over_exact_field(subalgebra)
    # For the zero algebra, its zero shows whether the sizes fit.
    elements = exact.basis() if exact.dimension() else [exact.zero()]
    try:
        for x in elements:
            _embedded(algebra, x * over_exact_field(algebra).base_ring().one())
    except (TypeError, ValueError):
        raise TypeError(f"{raw_form(subalgebra)} is not a subalgebra of {module._datum}") from None


def restricted(module: Parent, subalgebra: object) -> Parent:
    """
    Return a module as one of a subalgebra, or say why that is none.

    EXAMPLES::

        sage: uosp(3, 2).standard_module().restriction(uosp(1, 4))
        Traceback (most recent call last):
        ...
        TypeError: uosp(1|4) is not a subalgebra of uosp(3|2)
    """
    algebra = module.lie_superalgebra()
    if subalgebra is None:
        if not isinstance(algebra, ClassicalSuperalgebra):
            raise ValueError(f"{module._datum} has no chain of subalgebras: name the subalgebra")
        subalgebra = next_in_chain(algebra)
    if not isinstance(subalgebra, MatrixSuperalgebra):
        raise TypeError(f"a module of {module._datum} is restricted to a subalgebra, not to {subalgebra!s:.60}")
    if raw_form(subalgebra) is module._datum:
        return module
    _require_subalgebra(module, subalgebra)
    try:
        subalgebra = subalgebra.change_ring(algebra.base_ring())
    except ValueError:
        # The basis of the subalgebra has coefficients that the ring of the module lacks.
        module = extended(module, subalgebra.base_ring())
        subalgebra = subalgebra.change_ring(numbers_in(module.base_ring()))
    return RestrictedModule(module, subalgebra)


class RestrictedModule(SameKeys):
    """
    A module as one of a subalgebra. The basis stays the same.

    EXAMPLES::

        sage: uosp(3, 2).simple_module([1], [3]).restriction()
        Restriction of L(so=[1], sp=[3]) from uosp(3|2) to uosp(2|2)
    """

    def _recipe(self) -> tuple[Any, ...]:
        return self._module, "restriction", self._superalgebra

    def _short_name(self) -> str:
        return f"restriction({self._module._short_name()})"

    def _repr_(self) -> str:
        return f"Restriction of {self._module._short_name()} from {self._module._datum} to {self._datum}"

    def _latex_(self) -> str:
        return rf"\left. {latex(self._module)} \right\vert_{{{latex(self._superalgebra)}}}"

    @cached_method
    def _decomposition(self) -> Graded:
        """Branch the character where that is possible: to a smaller uosp or gl, or to a subalgebra of one."""
        larger = self._module._datum
        datum = self._datum
        if larger.whole is larger and datum.whole is datum:
            return by_parity(partial(restricted_decomposition, larger, datum), self._module._decomposition())
        if isinstance(self._superalgebra, Subalgebra) and raw_form(self._superalgebra.ambient()) is larger:
            if datum.rank == larger.rank and set(datum.even_simple_roots) == set(larger.even_simple_roots):
                return self._module._decomposition()  # The reductive part is the same.
            weights = self._module._graded_weights().items()
            return decomposed(datum, (((datum.restricted(weight), odd), n) for (weight, odd), n in weights))
        return super()._decomposition()

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return self._module._operator(_embedded(self._module.lie_superalgebra(), x))

    def _formula(self) -> Formula:
        return lambda at, i, j: self._module._wigner_entry(at.embedded(self._module._datum.sizes), i, j)

    def _weight_model(self) -> Model:
        model = self._module._model()
        larger = self._module.lie_superalgebra()
        algebra = over_exact_field(self._superalgebra)
        algebra = algebra.change_ring(field_of([algebra.base_ring(), over_exact_field(larger).base_ring()]))

        def operator(key: Key) -> Entries:
            x = _embedded(larger, datum_element(self, key, algebra))
            terms = exact_entries(model.datum.from_standard(raw_form(x), x.base_ring()))
            return exact_entries(combine((model.operator(part), value) for part, value in terms.items()))

        return diagonalized(self._datum, model.parities, operator, model.stages)
