"""
Symmetric and exterior powers, and Schur functors
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import zip_longest
from typing import Any

from sage.categories.morphism import Morphism
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_uosp._core.support import limits
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.root_datum import Key, RawWeight, compact, plus
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations.category._algebra import unit_object
from sage_uosp.representations.category.base_class import Representation
from sage_uosp.representations.characters._schur_characters import (
    schur_decomposition,
    schur_dimension,
    schur_supertrace,
)
from sage_uosp.representations.characters._tableaux import Tableaux
from sage_uosp.representations.characters.even_decomposition import Graded
from sage_uosp.representations.constructions._printing import vector_latex, vector_text
from sage_uosp.representations.structure._eigenspaces import Stage
from sage_uosp.representations.structure._weight_model import Model
from sage_uosp.representations.wigner._entry_formulas import Formula, kronecker, sandwiched


def _kind_of(shape: tuple[int, ...]) -> str:
    """Return the word with which the vectors print: ``sym`` for one row, ``wedge`` for one column, or ``schur``."""
    if len(shape) <= 1:
        return "sym"
    return "wedge" if shape[0] == 1 else "schur"


class SchurModule(Representation):
    """
    The image of a module under a Schur functor.

    It is the quotient of a tensor power in which the columns of a tableau alternate and Garnir's relations hold, with
    Koszul's signs. The basis is that of the semistandard tableaux, in the lexicographic order of the words that are
    read down their columns. An even vector may repeat along a row, and an odd one down a column.

    EXAMPLES::

        sage: S = uosp(1, 2).standard_module().schur_functor([2, 1]); S
        Schur functor [2, 1] of standard, a module of uosp(1|2)
        sage: S.basis()[0]
        schur([v[0], v[0]], [v[1]])

    REFERENCES:

    - [BR1987]_
    """

    def __init__(self, module: Parent, shape: tuple[int, ...]) -> None:
        self._module = module
        self._shape = shape
        self._kind = _kind_of(shape)
        self._has_weight_basis = module._has_weight_basis
        dimension = schur_dimension(shape, *module.superdimension())
        super().__init__(module.lie_superalgebra(), dimension, module.base_ring())

    def _recipe(self) -> tuple[Any, ...]:
        return self._module, "schur_functor", self._shape

    def _index(self) -> str:
        """Return the degree of a symmetric or an exterior power, and otherwise the partition."""
        return str(list(self._shape) if self._kind == "schur" else sum(self._shape))

    def _short_name(self) -> str:
        return f"{self._kind}{self._index()}({self._module._short_name()})"

    def _repr_(self) -> str:
        name = {"sym": "Symmetric power", "wedge": "Exterior power", "schur": "Schur functor"}[self._kind]
        return f"{name} {self._index()} of {self._module._short_name()}, a module of {self._datum}"

    def _latex_(self) -> str:
        symbol = {"sym": "S^", "wedge": r"\Lambda^", "schur": r"\mathbb{S}_"}[self._kind]
        return rf"{symbol}{{{self._index()}}}\left({latex(self._module)}\right)"

    @cached_method
    def _tableaux(self) -> Tableaux:
        """Return the basis. The letters of the tableaux are the positions of the basis vectors of the module."""
        self._require_listable()
        return Tableaux(self._shape, self._module._parities())

    def _rows(self, key: int, name: Callable[[Parent, int], str]) -> list[list[str]]:
        """Return the rows of a tableau, with each letter replaced by the name of its vector."""
        tableaux = self._tableaux()
        columns = tableaux.folded(tableaux.words[key])
        return [[name(self._module, n) for n in row if n is not None] for row in zip_longest(*columns)]

    def _repr_term(self, key: int) -> str:
        if self.dimension() > limits.DIMENSION.value:
            return super()._repr_term(key)  # The tableaux are not listed just for printing.
        rows = [", ".join(row) for row in self._rows(key, vector_text)]
        if self._kind == "schur":
            rows = [f"[{row}]" for row in rows]
        return f"{self._kind}({', '.join(rows)})"

    def _latex_term(self, key: int) -> str:
        if self.dimension() > limits.DIMENSION.value:
            return super()._latex_term(key)
        rows = self._rows(key, vector_latex)
        if not rows:
            return r"\mathbf{1}"
        rows = [[rf"\left({term}\right)" if " " in term else term for term in row] for row in rows]
        if self._kind == "schur":
            body = r" \\ ".join(" & ".join(row) for row in rows)
            return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"
        return r" \wedge ".join(r" \cdot ".join(row) for row in rows)

    def _parity(self, position: int) -> int:
        word = self._tableaux().words[position]
        return sum(map(self._module._parity, word)) % 2

    def _sum_of_weights(self, weights: Iterable[RawWeight]) -> RawWeight:
        """Return the sum of any number of weights. That of none is zero."""
        zero = (0,) * self._datum.rank
        return compact(reduce(plus, weights, zero))

    def _weight(self, position: int) -> RawWeight:
        word = self._tableaux().words[position]
        return self._sum_of_weights(map(self._module._weight, word))

    def _supertrace(self) -> Integer:
        return schur_supertrace(self._shape, self._module._supertrace())

    @cached_method
    def _decomposition(self) -> Graded:
        return schur_decomposition(self._datum, self._shape, self._module._graded_weights())

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return self._tableaux().derivation(self._module._operator(x))

    def _ingredients(self) -> Sequence[Parent]:
        return (self._module,)

    def _formula(self) -> Formula:
        """The module is a quotient of the one without the last box of the last column, times one more letter."""
        if not self._shape:
            return lambda at, i, j: at.one
        shape = list(self._shape)
        last_longest_row = shape.count(shape[0]) - 1
        shape[last_longest_row] -= 1
        smaller = self._module.schur_functor(shape)
        back, into = self._tableaux().branching(smaller._tableaux())
        product = kronecker(smaller._wigner_entry, smaller._parities().__getitem__, self._module)
        return sandwiched(back, product, into)

    def _reflected(self) -> Entries:
        return self._tableaux().power(self._module._reflection_matrix())

    def _weight_model(self) -> Model:
        """Return the same functor of the model of the module."""
        model = self._module._model()
        tableaux = self._tableaux()

        def operator(key: Key) -> Entries:
            return tableaux.derivation(model.operator(key))

        def stages() -> list[Stage]:
            return [(tableaux.power(frame), tableaux.power(inverse)) for frame, inverse in model.stages()]

        weights = (self._sum_of_weights(model.labels[n][0] for n in word) for word in tableaux.words)
        return Model(self._datum, zip(weights, self._parities()), operator, stages)

    def _tensor_power(self) -> Parent:
        """Return the tensor power of which this is a summand, or refuse it if it is too large for maps."""
        factors = [self._module] * sum(self._shape)
        power = self._module.tensor(*factors[1:]) if factors else unit_object(self)
        power._require_size()
        return power

    def projection(self) -> Morphism:
        """
        Return the map from the tensor power, which sends a word to the tableau that has it in its columns.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module(); v = V.basis()
            sage: V.exterior_power(2).projection()(v[1].tensor(v[0] + v[1]))
            -wedge(v[0], v[1]) + wedge(v[1], v[1])
        """
        return self._tensor_power().intertwiners(self)._from_model(self._tableaux().projection().items())

    def inclusion(self) -> Morphism:
        """
        Return the map into the tensor power by Young's idempotent. It is a right inverse of :meth:`projection`.

        EXAMPLES::

            sage: S = uosp(1, 2).standard_module().symmetric_power(2)
            sage: S.inclusion()(S.basis()[3])
            1/2*v[1] # v[2] - 1/2*v[2] # v[1]
        """
        maps = self.intertwiners(self._tensor_power())
        maps.codomain()._model().require_dense()
        return maps._from_model(self._tableaux().inclusion().items())
