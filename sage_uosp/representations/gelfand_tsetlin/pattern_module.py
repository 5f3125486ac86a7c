r"""
What the simple modules of uosp in bases of patterns share
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.misc.cachefunc import cached_method
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.root_datum import RawWeight, compact, minus
from sage_uosp.algebras.sparse import Entries
from sage_uosp.algebras.uosp import uosp
from sage_uosp.representations.category._forms import form_of_simple
from sage_uosp.representations.gelfand_tsetlin.pattern_base import PatternModuleBase
from sage_uosp.representations.simple.osp import OrthosymplecticModule
from sage_uosp.representations.structure._weight_model import Model


class PatternModule(PatternModuleBase, OrthosymplecticModule):
    """
    A simple module of uosp whose basis is indexed by patterns and adapted to the chain.

    Call it with a vector of the same module in another normalization to convert that vector. The isomorphism keeps the
    vector of the first pattern.

    EXAMPLES::

        sage: V = uosp(3, 0).gelfand_tsetlin_module([1])
        sage: V.basis().keys()
        Orthogonal patterns of SO(3) with top row [1]
        sage: v = V.monomial([[1], [0]]); v
        v[[1], [0]]
        sage: uosp(3, 0).gelfand_tsetlin_module([1], normalization='closed')(v)
        I*v[[1], [0]]
    """

    def __init__(self, algebra: uosp, top: RawWeight, patterns: Parent, orthonormal: bool = False) -> None:
        self._top = top
        self._has_minus_signs = raw_form(algebra).family.signature.has_minus_signs
        super().__init__(algebra, patterns, orthonormal)

    @cached_method
    def _real_form_entries(self) -> Entries:
        """Return the contravariant form of an algebra with minus signs. The norms of patterns are the compact ones."""
        return form_of_simple(self)

    def _key_parity(self, pattern: Element) -> int:
        return int(pattern.parity()) if self._datum.k2 else 0

    @cached_method
    def _aligned_model(self) -> Model | None:
        if self._datum.k2:
            return None
        if self._datum.k1 % 2:
            return self._diagonalized(chain=True)
        # An even number of rows is paired in the same way from either end.
        return self._model()

    def _sizes_and_weights(self, pattern: Element) -> list[tuple[int, int, RawWeight]]:
        """
        Return ``(k1, k2, highest weight)`` for each algebra of the chain, this one first.

        With fermionic rows the zero algebra is last, and without them so(2).
        """
        k1, k2 = self._datum.k1, self._datum.k2
        if not k2:
            return [(d, 0, row) for d, row in zip(range(k1, 1, -1), pattern.rows())]
        weights = []
        _, sp = self._highest_rows()
        so_rows = [*pattern.orthogonal_pattern().rows(), ()]
        for d, so, occupations in zip(range(k1, 0, -1), so_rows, pattern.rectangle()):
            weights.append((d, k2, compact((*so, *sp))))
            sp = minus(sp, occupations)
        sp_rows = [*pattern.symplectic_pattern().rows()[::2], ()]
        return weights + [(0, len(row), compact(row)) for row in sp_rows]

    def _chain_highest_weights(self, pattern: Element) -> Iterator[tuple[Parent, RawWeight]]:
        for k1, k2, weight in self._sizes_and_weights(pattern):
            rank = k1 // 2 + k2
            if rank:
                bosonic, fermionic = self._datum.family.last_rows((k1, 2 * k2)).signature
                yield uosp(bosonic, fermionic, self.base_ring()), weight
