r"""
The modules of `\mathfrak{gl}(m|n)` in the basis of patterns: the finite-dimensional ones, and the discrete series

The chain is `\mathfrak{gl}(m|n) \supset \mathfrak{gl}(m - 1|n) \supset \cdots \supset \mathfrak{gl}(0|n) \supset \cdots
\supset \mathfrak{gl}(0|1)`, where each subalgebra keeps the last rows. The manual has the formulas and their standing,
in :doc:`/linear_patterns`.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression
from sage.structure.parent import Parent

from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.gl import gl
from sage_uosp.algebras.root_datum import RawWeight, compact, minus
from sage_uosp.patterns.falling import FallingPatterns
from sage_uosp.patterns.linear import typical_chain_patterns
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.category._infinite import InfiniteRepresentation
from sage_uosp.representations.characters._diagrams import diagram_of
from sage_uosp.representations.gelfand_tsetlin._atypical_rows import atypical_linear_patterns
from sage_uosp.representations.gelfand_tsetlin._linear_steps import LinearAction, norm_ratio
from sage_uosp.representations.gelfand_tsetlin.closed_base import ClosedModuleBase
from sage_uosp.representations.gelfand_tsetlin.default_bases import _check_options, _with_enough_numbers
from sage_uosp.representations.gelfand_tsetlin.discrete_series import _DiscreteSeriesMethods
from sage_uosp.representations.gelfand_tsetlin.pattern_formulas import _linear_symbol_values
from sage_uosp.representations.simple.highest_weight import HighestWeightModule


class _LinearFormulas(ClosedModuleBase):
    """The action and the form on the patterns of gl. The form is that of the grade star of the real form."""

    #: Whether every row of every pattern is typical.
    _has_typical_rows = True

    def _window_action(self, target: Rows | None = None) -> LinearAction:
        return LinearAction(self._datum.m, self._has_typical_rows, target)

    def _norm_ratio(self, start: int, new: Rows, old: Rows) -> Rational:
        """A step of the row between two indices with opposite signs in `K` gives a further sign."""
        signs = self._datum.family.signs
        changed_rows = enumerate(zip(new[1:-1], old[1:-1]), start + 1)
        doubled_steps = sum(sum(a) - sum(b) for k, (a, b) in changed_rows if signs[k] != signs[k - 1])
        ratio = norm_ratio(self._datum.m, start, new, old)
        return -ratio if int(doubled_steps) % 4 else ratio

    def _chain_highest_weights(self, pattern: Element) -> Iterator[tuple[Parent, RawWeight]]:
        for family, row in zip(self._datum.family.chain(), raw_form(pattern)[:-1]):
            algebra = gl(family.signature.bosonic, family.signature.fermionic, self.base_ring())
            yield algebra, compact(minus(tuple(QQ(entry) / 2 for entry in row), raw_form(algebra).rho))

    def symbol_values(self, pattern: object) -> dict[Expression, Rational]:
        """
        Return the values that the symbols of ``g.pattern_formulas(x)`` have in a pattern.

        EXAMPLES::

            sage: V = gl(1, 1).gelfand_tsetlin_module([2], [1])
            sage: V.symbol_values(V.indices().first())
            {x_0_1: 3/2, y_0_1: -3/2, y_1_1: -2}
        """
        return _linear_symbol_values(self._datum.m, raw_form(self._checked_key(pattern)))


class LinearPatternModule(_LinearFormulas, HighestWeightModule):
    r"""
    A simple module of `\mathfrak{gl}(m|n)` in the basis of its patterns, at any dimension.

    The basis consists of weight vectors, and is orthogonal for the contravariant form. Call the module with a vector of
    the same one with or without ``orthonormal`` to convert that vector.

    EXAMPLES::

        sage: g = gl(2, 1)
        sage: V = g.gelfand_tsetlin_module([2, 0], [5]); V
        Simple module L([2, 0], [5]) of gl(2|1) in a closed Gelfand-Tsetlin basis
        sage: g.basis()[1, 0] * V.highest_weight_vector()
        5/3*v[[[2, 0], [1]], [[0], [0]], [[5]]]
    """

    def __init__(self, algebra: gl, top: RawWeight, orthonormal: bool) -> None:
        self._top = top
        datum = raw_form(algebra)
        rows = top[: datum.m], top[datum.m :]
        self._has_typical_rows = not diagram_of(datum, top).atypicality
        patterns = typical_chain_patterns(*rows) if self._has_typical_rows else atypical_linear_patterns(*rows)
        super().__init__(algebra, patterns, orthonormal)

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "gelfand_tsetlin_module", *self._highest_rows(), self._has_unit_norms

    def _highest_vector(self, weight: Element) -> Element:
        """For the standard Borel subalgebra it is the pattern in which each row lacks the first entry of the last."""
        if raw_form(weight) != self._top:
            return super()._highest_vector(weight)
        bosonic, fermionic = ([row[k:] for k in range(len(row))] for row in self._highest_rows())
        return self.monomial((bosonic, [[0] * len(fermionic)] * len(bosonic), fermionic))


class LinearDiscreteSeries(_DiscreteSeriesMethods, _LinearFormulas, InfiniteRepresentation):
    r"""
    A module of the discrete series, whose basis is indexed by :class:`~sage_uosp.patterns.falling.FallingPatterns`.

    The ``scalar_product`` is invariant under the grade star of the real form. Without fermionic rows it is positive, so
    that the module is unitary for `\mathfrak{u}(p, q)`.

    EXAMPLES::

        sage: W = gl((2, 1)).discrete_series([2, 0, -1]); W
        Discrete series D([2, 0, -1], []) of gl(2,1|0)
        sage: W.casimir_eigenvalue(), min(W.squared_norm(P) for P in W.indices()[:50]) > 0
        (3, True)
    """


def linear_pattern_module(algebra: gl, weight: Element, orthonormal: bool, normalization: str) -> LinearPatternModule:
    """
    Return the simple module of gl with a highest weight, in the basis of its patterns.

    EXAMPLES::

        sage: gl(2).gelfand_tsetlin_module([1, 0]).basis().list()
        [v[[1, 0], [1]], v[[1, 0], [0]]]
    """
    _check_options(orthonormal, normalization)
    top = compact(raw_form(weight))
    raw_form(algebra).check_highest_weight(top)
    return LinearPatternModule(_with_enough_numbers(algebra, orthonormal), top, bool(orthonormal))


def linear_discrete_series(algebra: gl, x: object, y: object, orthonormal: bool) -> LinearDiscreteSeries:
    """
    Return the module of the discrete series with a top row, as ``g.discrete_series`` does.

    EXAMPLES::

        sage: gl((1, 1), 1).discrete_series([1, 0], [3]).dimension()
        +Infinity
    """
    _check_options(orthonormal, "closed")
    patterns = FallingPatterns(*raw_form(algebra).family.signature, x, y)
    return LinearDiscreteSeries(_with_enough_numbers(algebra, orthonormal), patterns, bool(orthonormal))
