r"""
The basis of patterns of uosp whose matrix elements are formulas

The manual has the formulas and their standing, in :doc:`/pattern_basis`.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression
from sage.structure.parent import Parent

from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.root_datum import RawWeight
from sage_uosp.algebras.sparse import Entries
from sage_uosp.algebras.uosp import uosp
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin._atypical_steps import limit_rotation
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import replaced, rotation
from sage_uosp.representations.gelfand_tsetlin._gram_blocks import block_label, gram_schmidt, overlap, pivot_ratio
from sage_uosp.representations.gelfand_tsetlin._highest_vector import highest_vector
from sage_uosp.representations.gelfand_tsetlin._pattern_action import OrthosymplecticAction
from sage_uosp.representations.gelfand_tsetlin._pattern_norms import norm_sign, product_ratio
from sage_uosp.representations.gelfand_tsetlin._scalars import narrowed, square_root, unbounded_ring
from sage_uosp.representations.gelfand_tsetlin.closed_base import ClosedModuleBase, _vector_from_rows
from sage_uosp.representations.gelfand_tsetlin.contravariant import _NORM_WORK
from sage_uosp.representations.gelfand_tsetlin.pattern_formulas import _symbol_values
from sage_uosp.representations.gelfand_tsetlin.pattern_module import PatternModule


class _OrthosymplecticNorms(ClosedModuleBase):
    """The contravariant form of the closed basis of uosp, for the grade star of the compact form."""

    def _norm_ratio(self, start: int, new: Rows, old: Rows) -> Rational:
        k1 = self._datum.k1
        return product_ratio(k1, start, new, old) * pivot_ratio(k1, start, new, old)

    def _gram_block(self, rows: Rows) -> Hashable:
        return block_label(self._datum.k1, rows)

    def _basis_product(self, left: Rows, right: Rows) -> Rational:
        k1 = self._datum.k1
        if not self._has_unit_norms:
            return product_ratio(k1, 0, left, self._first_rows()) * overlap(k1, left, right)
        if left != right:
            return QQ.zero()
        return QQ(norm_sign(k1, left, self._first_rows()))

    def _gram_schmidt(self, rows: Rows, is_inverse: bool) -> dict[Rows, Rational]:
        return gram_schmidt(self._datum.k1, rows, is_inverse)


class ClosedModule(_OrthosymplecticNorms, PatternModule):
    r"""
    A simple module of uosp in the closed basis of its patterns, at any dimension.

    EXAMPLES::

        sage: g = uosp(7, 6)
        sage: W = g.gelfand_tsetlin_module([20, 10, 5], [60, 50, 40], normalization='closed')
        sage: v = W.monomial(W.basis().keys()[10^25])
        sage: x, y = g.basis()[5, 6], g.basis()[6, 7]
        sage: x * (y * v) - y * (x * v) == g.bracket(x, y) * v != 0
        True
    """

    def __init__(self, algebra: uosp, top: RawWeight, patterns: Parent, orthonormal: bool) -> None:
        super().__init__(algebra, top, patterns, orthonormal)
        self._rotation = rotation if self.is_typical() else limit_rotation

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "gelfand_tsetlin_module", *self._highest_rows(), self._has_unit_norms, "closed"

    def _window_action(self, target: Rows | None = None) -> OrthosymplecticAction:
        return OrthosymplecticAction(self._datum.k1, self._rotation, self._has_unit_norms, target)

    def _by_gram_block(self, terms: Iterable[tuple[Rows, Any]]) -> dict[Hashable, list[tuple[Rows, Any]]]:
        # With minus signs, the form may join a pattern to its mirror image.
        return {None: list(terms)} if self._has_minus_signs else super()._by_gram_block(terms)

    def _contravariant_entries(self) -> Entries:
        return self._real_form_entries() if self._has_minus_signs else super()._contravariant_entries()

    def _basis_product(self, left: Rows, right: Rows) -> Rational:
        if not self._has_minus_signs:
            return super()._basis_product(left, right)
        i, j = (self._locate(from_raw(self._indices, rows)) for rows in (left, right))
        return self._real_form_entries().get((i, j), QQ.zero())

    def _highest_vector(self, weight: Element) -> Element:
        """For the standard Borel subalgebra, multiply out a product with one factor for each row that varies."""
        if raw_form(weight) != self._top:
            return super()._highest_vector(weight)
        ring = unbounded_ring(self.base_ring())
        leading, factors = highest_vector(self._rotation, self._datum.k1, self._first_rows())
        terms = {leading: ring.one()}
        for at, factor in factors.items():
            values = {row: ring(c) for row, c in factor.items()}
            if self._has_unit_norms:
                window = leading[at - 1 : at + 2]
                above, _, below = window
                for row in with_progress_if_long(factor, len(factor), _NORM_WORK * len(factor), "norms"):
                    ratio = self._norm_ratio(at - 1, (above, row, below), window)
                    values[row] *= square_root(ring, abs(ratio))
            terms = {replaced(rows, at, row): a * c for rows, a in terms.items() for row, c in values.items()}
        return _vector_from_rows(self, narrowed(self.base_ring(), terms))

    def symbol_values(self, pattern: object) -> dict[Expression, Rational]:
        """
        Return the values that the symbols of ``g.pattern_formulas(x)`` have in a pattern.

        EXAMPLES::

            sage: g = uosp(3, 0)
            sage: values = g.gelfand_tsetlin_module([4], normalization='closed').symbol_values([[4], [1]]); values
            {s_0_1: 9/2, s_1_1: 1}
            sage: g.pattern_formulas(g.basis()[0, 1])['s_1_1 + 1'].subs(values)
            3*I
        """
        return _symbol_values(self._datum.k1, raw_form(self._checked_key(pattern)))
