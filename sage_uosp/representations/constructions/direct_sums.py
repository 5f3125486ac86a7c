"""
Direct sums
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate, zip_longest
from typing import Any

from sage.categories.morphism import Morphism
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.root_datum import Key, RawWeight
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations.category.base_class import Representation
from sage_uosp.representations.characters.even_decomposition import Graded, summed
from sage_uosp.representations.constructions._printing import vector_latex, vector_text
from sage_uosp.representations.structure._eigenspaces import Stage
from sage_uosp.representations.structure._weight_model import Model
from sage_uosp.representations.wigner._entry_formulas import EntrySteps, Formula, FormulaArgument


class DirectSum(Representation):
    """
    The direct sum of modules. A basis vector prints with the number of its summand.

    EXAMPLES::

        sage: V = uosp(1, 2).standard_module()
        sage: D = V.direct_sum(V.dual()); D
        Direct sum standard + dual(standard) of modules of uosp(1|2)
        sage: D.basis()[4]
        in1(v[1]^*)
    """

    def __init__(self, summands: tuple[Parent, ...]) -> None:
        self._summands = summands
        # The position of the first vector of each summand, and then the dimension.
        self._starts = [0, *accumulate(int(module.dimension()) for module in summands)]
        self._has_weight_basis = all(module._has_weight_basis for module in summands)
        self._is_orthonormal = all(module._is_orthonormal for module in summands)
        self._has_unit_norms = all(module._has_unit_norms for module in summands)
        super().__init__(summands[0].lie_superalgebra(), self._starts[-1], summands[0].base_ring())

    def _recipe(self) -> tuple[Any, ...]:
        return self._summands[0], "direct_sum", *self._summands[1:]

    def _sum_of_names(self) -> str:
        """Return the short names of the summands, with plus signs between them."""
        return " + ".join(module._short_name() for module in self._summands)

    def _short_name(self) -> str:
        return f"({self._sum_of_names()})"

    def _repr_(self) -> str:
        return f"Direct sum {self._sum_of_names()} of modules of {self._datum}"

    def _latex_(self) -> str:
        return r"\left(" + r" \oplus ".join(map(latex, self._summands)) + r"\right)"

    def _part(self, position: int) -> tuple[int, int]:
        """Return the number of the summand of a basis vector, and its position there."""
        k = bisect_right(self._starts, position) - 1
        return k, int(position) - self._starts[k]

    def _repr_term(self, key: int) -> str:
        k, n = self._part(key)
        return f"in{k}({vector_text(self._summands[k], n)})"

    def _latex_term(self, key: int) -> str:
        k, n = self._part(key)
        return rf"\iota_{{{k}}}\left({vector_latex(self._summands[k], n)}\right)"

    def _parity(self, position: int) -> int:
        k, n = self._part(position)
        return self._summands[k]._parity(n)

    def _weight(self, position: int) -> RawWeight:
        k, n = self._part(position)
        return self._summands[k]._weight(n)

    def _supertrace(self) -> Integer:
        return sum(module._supertrace() for module in self._summands)

    @cached_method
    def _decomposition(self) -> Graded:
        return summed(term for module in self._summands for term in module._decomposition().items())

    def _block_diagonal(self, parts: Iterable[Entries]) -> Entries:
        """Return the direct sum of one matrix for each summand."""
        return {(n + i, n + j): value for n, part in zip(self._starts, parts) for (i, j), value in part.items()}

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return self._block_diagonal(module._operator(x) for module in self._summands)

    def _ingredients(self) -> Sequence[Parent]:
        return self._summands

    def _formula(self) -> Formula:
        def entry(at: FormulaArgument, i: int, j: int) -> EntrySteps:
            k, row = self._part(i)
            other, column = self._part(j)
            if k != other:
                return at.zero
            return (yield self._summands[k]._wigner_entry, at, row, column)

        return entry

    def _reflected(self) -> Entries:
        return self._block_diagonal(module._reflection_matrix() for module in self._summands)

    def _contravariant_entries(self) -> Entries:
        return self._block_diagonal(module._contravariant_entries() for module in self._summands)

    def _weight_model(self) -> Model:
        models = [module._model() for module in self._summands]

        def operator(key: Key) -> Entries:
            return self._block_diagonal(model.operator(key) for model in models)

        def stages() -> list[Stage]:
            identities = [{(n, n): QQ.one() for n in range(len(model.labels))} for model in models]
            result = []
            for own_stages in zip_longest(*(model.stages() for model in models)):
                # A summand that has run out of stages keeps its basis.
                blocks = [(one, one) if stage is None else stage for stage, one in zip(own_stages, identities)]
                frames, inverses = zip(*blocks)
                result.append((self._block_diagonal(frames), self._block_diagonal(inverses)))
            return result

        labels = (label for model in models for label in model.labels)
        return Model(self._datum, labels, operator, stages)

    def summands(self) -> tuple[Parent, ...]:
        """
        Return the modules whose sum this is.

        EXAMPLES::

            sage: g = uosp(1, 2)
            sage: g.standard_module().direct_sum(g.trivial_module()).summands()
            (Standard module of uosp(1|2), Trivial module of uosp(1|2))
        """
        return self._summands

    def injections(self) -> tuple[Morphism, ...]:
        """
        Return the map from each summand.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.direct_sum(V).injections()[1](V.basis()[0])
            in1(v[0])
        """
        return tuple(
            module.intertwiners(self)._from_model(((start + n, n), 1) for n in range(module.dimension()))
            for start, module in zip(self._starts, self._summands)
        )

    def projections(self) -> tuple[Morphism, ...]:
        """
        Return the map to each summand.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module(); D = V.direct_sum(V)
            sage: [p(D.basis()[4]) for p in D.projections()]
            [0, v[1]]
        """
        return tuple(
            self.intertwiners(module)._from_model(((n, start + n), 1) for n in range(module.dimension()))
            for start, module in zip(self._starts, self._summands)
        )
