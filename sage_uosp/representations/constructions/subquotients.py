"""
Subrepresentations and quotients

Both are known by a *condensed subspace* of the ambient module: for each weight and parity, the echelon form of the
highest weight vectors of the even part that lie in the subrepresentation.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from copy import copy
from typing import Any

from sage.categories.morphism import Morphism
from sage.misc.abstract_method import abstract_method
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.misc.lazy_attribute import lazy_attribute
from sage.modules.with_basis.subquotient import SubmoduleWithBasis
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix, RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of, lowered, non_pivots, projection, selection, zero_matrix
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp.algebras.free_module import AnyModule
from sage_uosp.algebras.scalars import disagreements, exact_entries, in_ring
from sage_uosp.algebras.sparse import Entries, by_columns, multiply
from sage_uosp.representations._arguments import extended, image_of, is_same_module, lifted_into, own_vector
from sage_uosp.representations.category.base_class import WeightModule, _supertrace_of_components
from sage_uosp.representations.characters.even_decomposition import Graded, Label, from_the_top, summed
from sage_uosp.representations.structure._actions import Blocks, inclusion_and_retraction, spanned
from sage_uosp.representations.structure._weight_model import Model, matrix_between
from sage_uosp.representations.wigner._entry_formulas import Formula, subquotient_formula

#: A condensed subspace, in a form that has a hash.
Frozen = tuple[tuple[Label, Matrix], ...]


def _over_ring_of(module: Parent, subspace: Blocks) -> Parent:
    """Return the module over a ring that holds its weight vectors and the entries of a condensed subspace."""
    module = module._over_splitting_ring()
    try:
        for block in subspace.values():
            if block.base_ring() is not QQ:
                in_ring(module.base_ring(), block.dict())  # This only tries whether they fit.
    except ValueError:
        return extended(module, *(block.base_ring() for block in subspace.values()))
    return module


def _highest_columns(model: Model, label: Label, rows: Matrix) -> Entries:
    """Return some rows of one condensed space as columns in the basis of the module."""
    inclusion, _ = model.highest
    return model.columns(label, rows * inclusion[label].transpose())


def _contains(larger: Blocks, smaller: Blocks) -> bool:
    """Return whether one condensed subspace holds another."""
    return spanned([*larger.items(), *smaller.items()]) == larger


class Subquotient(WeightModule):
    """
    A subrepresentation, or the quotient by one. Its basis consists of weight vectors, from the highest weight down.

    EXAMPLES::

        sage: V = uosp(1, 2).standard_module(); S = V.tensor(V).invariants()
        sage: S.ambient()
        Tensor product standard # standard of modules of uosp(1|2)
    """

    #: The method that makes such a module, a short word for it, and its title.
    _method: str
    _word: str
    _title: str

    @staticmethod
    def __classcall__(cls: type, module: Parent, subspace: Blocks | Frozen) -> Subquotient:
        blocks = from_the_top(module._datum, {label: copy(lowered(block)) for label, block in dict(subspace).items()})
        for block in blocks.values():
            block.set_immutable()
        module = _over_ring_of(module, blocks)
        return super().__classcall__(cls, module, tuple(blocks.items()))  # type: ignore[misc]

    def __init__(self, module: Parent, subspace: Blocks | Frozen) -> None:
        self._module = module
        self._subspace: Blocks = dict(subspace)
        terms = self._decomposition().items()
        dimension = sum(n * module._datum.even_dimension(weight) for (weight, _), n in terms)
        super().__init__(module.lie_superalgebra(), dimension, module.base_ring())

    def _generators(self) -> list[Element]:
        """Return the highest weight vectors of the even components of the subspace."""
        model = self._module._model()
        vectors = []
        for label, rows in self._subspace.items():
            columns = by_columns(_highest_columns(model, label, rows))
            vectors += [self._module._from_column(column) for column in columns.values()]
        return vectors

    def _recipe(self) -> tuple[Any, ...]:
        if self.base_ring().is_exact():
            return self._module, self._method, self._generators()
        # Rounded generators would not give the same subspace again.
        field = field_of([gaussian_field(), *(rows.base_ring() for rows in self._subspace.values())])
        return self.change_ring(field), "change_ring", self.base_ring()

    @cached_method
    def _signature(self) -> Hashable:
        return self._method, self._module._signature(), tuple(self._subspace.items())

    def _rebuilt(self, ring: Parent) -> Subquotient:
        kind: Any = type(self).__base__  # The class that the source names, without that of Sage's category.
        return kind(self._module.change_ring(ring), self._subspace)

    def _supertrace(self) -> Integer:
        return _supertrace_of_components(self)

    def _short_name(self) -> str:
        return "{}{}|{}({})".format(self._word, *self.superdimension(), self._module._short_name())

    def _repr_(self) -> str:
        size = "({}|{})".format(*self.superdimension())
        return f"{self._title} of dimension {size} of {self._module._short_name()}, a module of {self._datum}"

    @abstract_method
    def _maps(self) -> tuple[Blocks, Blocks]:
        """Return linear maps into the model of the ambient module and back, whose composition is the identity."""
        raise NotImplementedError

    def _weight_model(self) -> Model:
        return self._module._model().subquotient(*self._maps())

    def _ingredients(self) -> Sequence[Parent]:
        return (self._module,)

    def _formula(self) -> Formula:
        model = self._model()
        outer = self._module._model()
        into, back = self._maps()
        into_entries = model.joined(into, outer, lambda label: label)
        back_entries = outer.joined(back, model, lambda label: label)
        return subquotient_formula(self, self._module, self._module._wigner_entry, into_entries, back_entries)

    def _reflected(self) -> Entries | None:
        """Return what the reflection of the ambient module induces, or ``None`` if it does not keep the subspace."""
        model = self._model()
        outer = self._module._model()
        reflection = exact_entries(self._module._reflection_matrix())
        for label, rows in self._subspace.items():
            image = multiply(reflection, _highest_columns(outer, label, rows))
            if not _contains(self._subspace, outer.generated(outer.parts(image))):
                return None
        into, back = self._maps()
        return multiply(matrix_between(outer, model, back), multiply(reflection, matrix_between(model, outer, into)))

    def ambient(self) -> Parent:
        """
        Return the module of which this is a subrepresentation or a quotient.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().socle().ambient()
            Standard module of uosp(1|2)
        """
        return self._module


class Subrepresentation(Subquotient):
    """
    A subspace that the algebra keeps. ``lift`` is the inclusion, and ``retract`` its partial inverse.

    EXAMPLES::

        sage: V = uosp(1, 2).standard_module(); T = V.tensor(V)
        sage: S = T.subrepresentation([T.singular_vectors()[0]]); S
        Subrepresentation of dimension (3|2) of standard # standard, a module of uosp(1|2)
        sage: S.lift(S.basis()[1])
        v[0] # v[1] - v[1] # v[0]
    """

    _method = "subrepresentation"
    _word = "sub"
    _title = "Subrepresentation"

    def _latex_(self) -> str:
        return r"\left(S^{{{}|{}}} \subset {}\right)".format(*self.superdimension(), latex(self._module))

    def _decomposition(self) -> Graded:
        return {label: rows.nrows() for label, rows in self._subspace.items()}

    @cached_method
    def _maps(self) -> tuple[Blocks, Blocks]:
        return inclusion_and_retraction(self._module._model().expanded_subspace(self._subspace))

    def _one_level_up(self, v: Element) -> Element:
        return self.lift(v)

    def _element_constructor_(self, x: object) -> Element:
        if is_same_module(self._module, parent(x)):
            x = self.retract(x)
        return super()._element_constructor_(x)

    @lazy_attribute
    def lift(self) -> Morphism:
        """
        The inclusion, an intertwiner.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.tensor(V).invariants().lift.matrix().transpose()
            [ 1  0  0  0  0 -1  0  1  0]
        """
        return self.intertwiners(self._module)._from_blocks(lambda: self._maps()[0])

    @cached_method
    def _retraction(self) -> dict[int, dict[int, RingElement]]:
        """Return the columns of a linear map from the ambient module that is a left inverse of ``lift``."""
        return by_columns(matrix_between(self._module._model(), self._model(), self._maps()[1]))

    def retract(self, v: object) -> Element:
        """
        Return a vector of the ambient module as one of this subrepresentation, in which it must lie.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module(); T = V.tensor(V); S = T.invariants()
            sage: S.retract(2 * S.lift(S.basis()[0]))
            2*v[0]
            sage: S.retract(T.basis()[0])
            Traceback (most recent call last):
            ...
            ValueError: v[0] # v[0] does not lie in the subrepresentation
        """
        vector = own_vector(self._module, v)
        result = image_of(self._retraction(), vector, self)
        if disagreements(result.base_ring(), dict(iter(vector)), dict(iter(self.lift(result)))):
            raise ValueError(f"{v!s:.60} does not lie in the subrepresentation")
        return result

    def is_submodule(self, other: object) -> bool:
        """
        Return whether this lies in ``other``, which is the ambient module or another subrepresentation of it.

        EXAMPLES::

            sage: V = uosp(2, 2).standard_module(); T = V.tensor(V)
            sage: T.radical().is_submodule(T.socle()), T.invariants().is_submodule(T.radical())
            (False, True)
        """
        return _contains(subspace_of(self._module, other), self._subspace)


class QuotientRepresentation(Subquotient):
    """
    The quotient by a subrepresentation. ``retract`` is the projection, and ``lift`` picks a vector of each class.

    EXAMPLES::

        sage: V = uosp(2, 2).standard_module(); T = V.tensor(V)
        sage: T.quotient_representation(T.radical())
        Quotient of dimension (5|4) of standard # standard, a module of uosp(2|2)
    """

    _method = "quotient_representation"
    _word = "quotient"
    _title = "Quotient"

    def _latex_(self) -> str:
        return rf"\left({latex(self._module)}\right) / S"

    @cached_method
    def _decomposition(self) -> Graded:
        removed = ((label, -rows.nrows()) for label, rows in self._subspace.items())
        return summed([*self._module._decomposition().items(), *removed])

    @cached_method
    def _maps(self) -> tuple[Blocks, Blocks]:
        """The basis is that of the classes of the unit vectors at which the subspace has no pivot."""
        model = self._module._model()
        subspace = model.expanded_subspace(self._subspace)
        into = {}
        back = {}
        for label, size in model.dimensions.items():
            rows = subspace.get(label, zero_matrix(0, size))
            if rows.nrows() < size:
                into[label] = selection(non_pivots(rows), size).transpose()
                back[label] = projection(rows)
        return into, back

    def _element_constructor_(self, x: object) -> Element:
        if is_same_module(self._module, parent(x)):
            x = self.retract(x)
        return super()._element_constructor_(x)

    def __contains__(self, x: object) -> bool:
        return not is_same_module(self._module, parent(x)) and super().__contains__(x)

    @lazy_attribute
    def retract(self) -> Morphism:
        """
        The projection, an intertwiner.

        EXAMPLES::

            sage: V = uosp(2, 2).standard_module(); T = V.tensor(V)
            sage: T.quotient_representation(T.socle()).retract.kernel() is T.socle()
            True
        """
        return self._module.intertwiners(self)._from_blocks(lambda: self._maps()[1])

    @cached_method
    def _section(self) -> dict[int, dict[int, RingElement]]:
        """Return the columns of a linear map into the ambient module that is a right inverse of ``retract``."""
        return by_columns(matrix_between(self._model(), self._module._model(), self._maps()[0]))

    def lift(self, v: object) -> Element:
        """
        Return a vector of the ambient module in the class ``v``. This is linear, but in general no intertwiner.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module(); T = V.tensor(V)
            sage: Q = T.quotient_representation(T.invariants())
            sage: Q.lift(Q.basis()[0])
            v[1] # v[1]
        """
        return image_of(self._section(), own_vector(self, v), self._module)


def subspace_of(module: Parent, generators: object) -> Blocks:
    """
    Return the condensed subspace of a subrepresentation, or of the one that a list of vectors generates.

    EXAMPLES::

        sage: from sage_uosp.representations.constructions.subquotients import subspace_of
        sage: V = uosp(1, 2).standard_module()
        sage: subspace_of(V, [V.basis()[0]])
        {((0,), 0): [1], ((1,), 1): [1]}
    """
    model = module._model()
    if is_same_module(module, generators):
        return model.condensed.whole()
    if isinstance(generators, Subrepresentation):
        if is_same_module(module, generators.ambient()):
            return generators._subspace
        if is_same_module(module, parent(lifted_into(module, generators.zero()))):
            generators = generators.basis()  # It lies in a subrepresentation of the module, at some depth.
    if isinstance(generators, AnyModule):
        raise TypeError(f"{generators} is not a subrepresentation of {module}")
    if isinstance(generators, SubmoduleWithBasis):
        generators = [generators.lift(v) for v in generators.basis()]
    listed = [generators] if isinstance(parent(generators), AnyModule) else as_list(generators, "the generators")
    columns = (module._column(own_vector(module, v)) for v in listed)
    entries = {(i, j): c for j, column in enumerate(columns) for i, c in column.items()}
    return model.generated(model.parts(entries))
