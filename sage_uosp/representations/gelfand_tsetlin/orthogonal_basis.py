r"""
The default basis of patterns for so(k), which rescales the closed one

In the orthonormal basis, the rotation of two neighbouring rows has the square root of a rational number as its
coefficient, with a minus sign where it raises an entry. Scaling each basis vector by the root of a square-free integer
makes all matrices rational in `i`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import RingElement

from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.root_datum import Key
from sage_uosp.algebras.sparse import Entries, supercommutator
from sage_uosp.patterns.orthogonal import OrthogonalPatterns
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin._pattern_action import OrthosymplecticAction
from sage_uosp.representations.gelfand_tsetlin._windows import Listing


def _closed_rotations(k: int, patterns: OrthogonalPatterns) -> dict[Key, Entries]:
    """Return the matrices of all `X_{a, a + 1} / i` in the closed basis."""
    action = OrthosymplecticAction(k)
    listing = Listing(map(raw_form, patterns))
    keys = [(a, a + 1) for a in range(k - 1)]
    return {key: listing.entries(action.window(key), partial(action.image, key)) for key in keys}


def _norms_and_scales(closed: dict[Key, Entries], dimension: int) -> tuple[list[Integer], list[RingElement]]:
    r"""
    Return the squared length of each vector of the default basis, and the vector as a multiple of the closed one.

    Each pattern `j` but the first can be raised to an earlier pattern `i`. If `c_{ij}` and `c_{ji}` are the closed
    coefficients of that step and of its reverse, the orthonormal one is `-\sqrt{c_{ij} c_{ji}}`. With the squared
    lengths `N`, the default one is that times `\sqrt{N_j / N_i}`, and `N_j` is chosen to make this rational.
    """
    field = gaussian_field()
    steps = {place: c for entries in closed.values() for place, c in entries.items()}
    raised = {j: i for i, j in steps if i < j}
    norms = [ZZ.one()]
    scales = [field.one()]
    for j in with_progress_if_long(range(1, dimension), dimension, 10 * dimension, "Gelfand-Tzetlin basis"):
        i = raised[j]
        square = steps[i, j] * steps[j, i] / norms[i]
        norm = square.squarefree_part()
        root = (square * norm).sqrt(extend=False)
        norms.append(norm)
        scales.append(scales[i] * field.gen() * (root / steps[i, j]))
    return norms, scales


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
        top = patterns[0][0] if k > 1 else ()
        closed = _closed_rotations(k, OrthogonalPatterns(k, top))
        norms, scales = _norms_and_scales(closed, len(patterns))
        #: The squared length of each basis vector, a square-free integer.
        self.squared_norms = norms
        #: Each basis vector as a multiple of the closed one.
        self.scales = scales
        unit = gaussian_field().gen()
        row_factors = [unit / scale for scale in scales]
        self._operators: dict[Key, Entries] = {}
        for key, entries in closed.items():
            self._operators[key] = {(i, j): row_factors[i] * scales[j] * c for (i, j), c in entries.items()}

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
