"""
Duals, parity shifts, restrictions and changes of the ring: the constructions that keep the keys of the basis
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import matrix_entries
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.classical import ClassicalSuperalgebra, next_in_chain
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra, MatrixSuperalgebraElement, over_exact_field
from sage_uosp.algebras.root_datum import Key, RawWeight, negative
from sage_uosp.algebras.scalars import exact_entries, in_ring
from sage_uosp.algebras.sparse import Entries, combine, transposed
from sage_uosp.algebras.subalgebras import Subalgebra
from sage_uosp.representations._arguments import extended, numbers_in
from sage_uosp.representations.category.base_class import Representation
from sage_uosp.representations.characters._branching import restricted_decomposition
from sage_uosp.representations.characters.even_decomposition import Graded, by_parity, decomposed, dualized
from sage_uosp.representations.structure._weight_model import Model, diagonalized
from sage_uosp.representations.wigner._entry_formulas import Formula, contragredient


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
        self._is_orthonormal, self._has_unit_norms = module._is_orthonormal, module._has_unit_norms
        self._has_weight_basis, self._is_linear = algebra is None and module._has_weight_basis, module._is_linear
        algebra = module.lie_superalgebra() if algebra is None else algebra
        super().__init__(algebra, module.indices(), module.base_ring() if ring is None else ring)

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

    def _dual(self, entries: Entries) -> Entries:
        odd = self._module._parities()
        return {(j, i): value if odd[i] and not odd[j] else -value for (i, j), value in entries.items()}

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return self._dual(self._module._operator(x))

    def _formula(self) -> Formula:
        return contragredient(self._module._wigner_entry, self._parities())

    def _reflected(self) -> Entries:
        return transposed(self._module._reflection_matrix())

    def _contravariant_entries(self) -> Entries:
        form = self._module._contravariant_entries()
        if all(i == j for i, j in form):
            return {place: ~c for place, c in form.items()}
        return exact_entries(matrix_entries(~self._module.contravariant_form().transpose()))

    def _weight_model(self) -> Model:
        model = self._module._model()
        return Model(
            self._datum,
            ((negative(weight), odd) for weight, odd in model.labels),
            lambda key: self._dual(model.operator(key)),
            lambda: [(transposed(inverse), transposed(frame)) for frame, inverse in model.stages()],
        )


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
        odd = self._parities()
        return {(i, j): c if odd[i] == odd[0] else -c for (i, j), c in self._module._contravariant_entries().items()}

    def _decomposition(self) -> Graded:
        return {(weight, 1 - odd): n for (weight, odd), n in self._module._decomposition().items()}

    def _weight_model(self) -> Model:
        model = self._module._model()
        return Model(self._datum, ((weight, 1 - odd) for weight, odd in model.labels), model.operator, model.stages)

    def parity_shift(self) -> Parent:
        """
        Return the module of which this is the shift.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().parity_shift().parity_shift()
            Standard module of uosp(3|2)
        """
        return self._module


def _image(algebra: Parent, x: MatrixSuperalgebraElement) -> MatrixSuperalgebraElement:
    """Return an element of a subalgebra, or of a smaller algebra of the family, in ``algebra`` over its own ring."""
    algebra = algebra.change_ring(x.base_ring())
    is_smaller = raw_form(x.parent()).sizes != raw_form(algebra).sizes and isinstance(algebra, ClassicalSuperalgebra)
    return algebra.embed(x) if is_smaller else algebra(x)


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
    exact = over_exact_field(subalgebra)
    try:
        for x in exact.basis() or [exact.zero()]:
            _image(algebra, x * over_exact_field(algebra).base_ring().one())
    except (TypeError, ValueError):
        raise TypeError(f"{raw_form(subalgebra)} is not a subalgebra of {module._datum}") from None
    try:
        subalgebra = subalgebra.change_ring(algebra.base_ring())
    except ValueError:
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
        whole, datum = self._module._datum, self._datum
        if whole.whole is whole and datum.whole is datum:
            return by_parity(partial(restricted_decomposition, whole, datum), self._module._decomposition())
        if isinstance(self._superalgebra, Subalgebra) and raw_form(self._superalgebra.ambient()) is whole:
            if datum.rank == whole.rank and set(datum.even_simple_roots) == set(whole.even_simple_roots):
                return self._module._decomposition()
            weights = self._module._graded_weights().items()
            return decomposed(datum, (((datum.restricted(weight), odd), n) for (weight, odd), n in weights))
        return super()._decomposition()

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return self._module._operator(_image(self._module.lie_superalgebra(), x))

    def _formula(self) -> Formula:
        return lambda at, i, j: self._module._wigner_entry(at.embedded(self._module._datum.sizes), i, j)

    def _weight_model(self) -> Model:
        model, whole, algebra = (
            self._module._model(),
            self._module.lie_superalgebra(),
            over_exact_field(self._superalgebra),
        )
        algebra = algebra.change_ring(field_of([algebra.base_ring(), over_exact_field(whole).base_ring()]))

        def operator(key: Key) -> Entries:
            x = _image(whole, self._datum_element(key, algebra))
            terms = exact_entries(model.datum.from_standard(raw_form(x), x.base_ring()))
            return exact_entries(combine((model.operator(part), value) for part, value in terms.items()))

        return diagonalized(self._datum, model.parities, operator, model.stages)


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

    def _image(self, u: Element, v: Element) -> Element:
        return self._module._image(u, v) if self._is_wider else super()._image(u, v)

    def _decomposition(self) -> Graded:
        return self._module._decomposition()

    def _weight_model(self) -> Model:
        return self._module._model()
