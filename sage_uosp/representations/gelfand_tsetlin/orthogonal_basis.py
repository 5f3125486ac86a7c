r"""
The default basis of patterns for so(k), which rescales the closed one

In the orthonormal basis, the rotation of two neighbouring rows has the square root of a rational number as its
coefficient, with a minus sign where it raises an entry. Scaling each basis vector by the root of a square-free integer
makes all matrices rational in `i`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from sage.rings.integer_ring import ZZ

from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.sparse import Entries, supercommutator
from sage_uosp.patterns.orthogonal import OrthogonalPatterns
from sage_uosp.representations.gelfand_tsetlin._pattern_action import Listing, PatternAction

Rows = tuple[tuple[Any, ...], ...]


class OrthogonalBasis:
    """
    The matrices of so(k) on a list of all patterns, in decreasing lexicographic order.

    EXAMPLES::

        sage: from sage_uosp.representations.gelfand_tsetlin.orthogonal_basis import OrthogonalBasis
        sage: basis = OrthogonalBasis(3, [p.rows() for p in OrthogonalPatterns(3, [1])])
        sage: basis.squared_norms, basis.operator(1, 2)
        ([1, 2, 1], {(0, 0): -I, (2, 2): I})
    """

    def __init__(self, k: int, patterns: Sequence[Rows]) -> None:
        family, field = OrthogonalPatterns(k, patterns[0][0] if k > 1 else ()), gaussian_field()
        action, listing = PatternAction(k), Listing(map(raw_form, family))
        keys = [(a, a + 1) for a in range(k - 1)]
        closed = {key: listing.entries(action.window(key), partial(action.image, key)) for key in keys}
        steps = {place: c for entries in closed.values() for place, c in entries.items()}
        # Only the first pattern cannot be raised.
        raised = {j: i for i, j in steps if i < j}
        #: The squared length of each basis vector, a square-free integer.
        self.squared_norms: list[Any] = [ZZ.one()]
        #: Each basis vector as a multiple of the closed one.
        self.scales: list[Any] = [field.one()]
        for j in paced(range(1, len(patterns)), len(patterns), 10 * len(patterns), "Gelfand-Tzetlin basis"):
            i = raised[j]
            square = steps[i, j] * steps[j, i] / self.squared_norms[i]
            self.squared_norms.append(norm := square.squarefree_part())
            self.scales.append(self.scales[i] * field.gen() * ((square * norm).sqrt(extend=False) / steps[i, j]))
        rows = [field.gen() / scale for scale in self.scales]
        self._operators: dict[tuple[int, int], Entries] = {
            key: {(i, j): rows[i] * self.scales[j] * c for (i, j), c in entries.items()}
            for key, entries in closed.items()
        }

    def operator(self, a: int, b: int) -> Entries:
        """
        Return the entries of the matrix of ``X[a, b]``, for ``a < b``.

        EXAMPLES::

            sage: from sage_uosp.representations.gelfand_tsetlin.orthogonal_basis import OrthogonalBasis
            sage: OrthogonalBasis(3, [p.rows() for p in OrthogonalPatterns(3, [1/2])]).operator(0, 2)
            {(0, 1): -1/2*I, (1, 0): -1/2*I}
        """
        if (a, b) not in self._operators:
            self._operators[a, b] = supercommutator(self.operator(a, a + 1), self.operator(a + 1, b), False)
        return self._operators[a, b]
