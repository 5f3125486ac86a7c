"""
The contravariant form of a closed basis of patterns, for any family of algebras
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import product
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import nonzero
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.scalars import in_ring
from sage_uosp.algebras.sparse import Entries
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations._arguments import extended, numbers_in, own_vector
from sage_uosp.representations.gelfand_tsetlin._scalars import narrowed, unbounded_ring

#: About so many steps of the interpreter go into one norm. It decides on a progress bar.
_NORM_WORK = 1000


class ContravariantMethods:
    """
    The form under which the grade star of an element of the algebra is its adjoint.

    These are methods of :class:`~.closed_base.ClosedModuleBase`. A family gives ``_norm_ratio``. If its closed basis is
    not orthogonal, it also gives ``_gram_block``, ``_basis_product`` and ``_gram_schmidt``.

    EXAMPLES::

        sage: W = uosp(2, 2).gelfand_tsetlin_module([3], [1], orthonormal=True, normalization='closed')
        sage: W.contravariant_form().diagonal()
        [1, 1, 1, -1]
    """

    def _norm_ratio(self: Parent, start: int, new: Rows, old: Rows) -> Rational:
        """
        Return the quotient of the squared norms of two orthogonal vectors whose patterns differ within a window.

        The rows of the window are ``new`` and ``old``, and its first row has the number ``start``. The vectors are
        those of :meth:`_gram_schmidt`, before they are divided by their lengths.
        """
        raise NotImplementedError

    def _gram_block(self: Parent, rows: Rows) -> Hashable:
        """Return a label that two patterns share unless their vectors are orthogonal."""
        return rows

    def _basis_product(self: Parent, left: Rows, right: Rows) -> Rational:
        """Return the product of two basis vectors of one :meth:`_gram_block`."""
        norm = self._norm_ratio(0, left, self._first_rows())
        return QQ(norm.sign()) if self._has_unit_norms else norm

    def _gram_schmidt(self: Parent, rows: Rows, is_inverse: bool) -> dict[Rows, Rational]:
        """Return the orthogonal vector of a pattern in the closed basis, or with ``is_inverse`` the other way round."""
        return {rows: QQ.one()}

    def squared_norm(self: Parent, pattern: object) -> Rational:
        r"""
        Return the :meth:`scalar_product` of the vector of a pattern with itself. That of the first pattern is 1.

        In the orthonormal basis it is `\pm 1`.

        EXAMPLES::

            sage: W = uosp(1, 2).gelfand_tsetlin_module(sp=[2], normalization='closed')
            sage: [W.squared_norm(pattern) for pattern in W.basis().keys()]
            [1, 1/2, 1, -1/2, -1/2]

        .. SEEALSO:: :meth:`scalar_product`, :meth:`contravariant_form`
        """
        rows = raw_form(self._checked_key(pattern))
        return self._basis_product(rows, rows)

    def _by_gram_block(self: Parent, terms: Iterable[tuple[Rows, Any]]) -> dict[Hashable, list[tuple[Rows, Any]]]:
        """Group pairs of a pattern and a value by :meth:`_gram_block`. An orthonormal vector is alone in its block."""
        blocks: dict[Hashable, list[tuple[Rows, Any]]] = {}
        for rows, value in terms:
            label = rows if self._has_unit_norms else self._gram_block(rows)
            blocks.setdefault(label, []).append((rows, value))
        return blocks

    def contravariant_form(self: Parent) -> Matrix:
        r"""
        Return the sparse matrix of :meth:`scalar_product`.

        It is diagonal in the orthonormal basis, and for uosp if `k_2 \le 2`. Beyond that, two patterns may have a
        nonzero product if they have the same highest weights and the same spins under the `\mathfrak{sp}(2)` of each
        pair of rows.

        EXAMPLES::

            sage: uosp(3, 0).gelfand_tsetlin_module([1], normalization='closed').contravariant_form()
            [1 0 0]
            [0 2 0]
            [0 0 1]

        .. SEEALSO:: :meth:`scalar_product`, :meth:`squared_norm`
        """
        self._require_matrices()
        return self._square(QQ, self._contravariant_entries())

    def _contravariant_entries(self: Parent) -> Entries:
        blocks = self._by_gram_block((rows, n) for n, rows in enumerate(self._listing().patterns))
        entries = {}
        for block in with_progress_if_long(blocks.values(), len(blocks), _NORM_WORK * len(blocks), "norms"):
            for (left, i), (right, j) in product(block, block):
                entries[i, j] = self._basis_product(left, right)
        return nonzero(entries)

    def scalar_product(self: Parent, v: object, w: object) -> RingElement:
        r"""
        Return the contravariant form of two vectors.

        It is Hermitian, antilinear in ``v``, and has `\langle xv, w \rangle = (-1)^{|x||v|} \langle v, x^\dagger w
        \rangle` for the grade star. The vector of the first pattern has the square 1. With odd generators, the form
        need not be definite.

        EXAMPLES::

            sage: g = uosp(1, 2); x = g.basis()[0, 1]
            sage: W = g.gelfand_tsetlin_module(sp=[2], normalization='closed')
            sage: v = W.basis().first(); w = x * v
            sage: W.scalar_product(x * v, w), W.scalar_product(v, x.grade_star() * w)
            (-2, -2)
        """
        left = own_vector(self, v)
        right = own_vector(self, w)
        ring = extended(self, left.base_ring(), right.base_ring()).base_ring()
        if numbers_in(ring) is not ring:
            raise TypeError(
                "a scalar product takes vectors of numbers: for Grassmann numbers, use contravariant_form()"
            )
        unbounded = unbounded_ring(ring)

        def blocks(vector: Element) -> dict[Hashable, list[tuple[Rows, RingElement]]]:
            coefficients = in_ring(unbounded, dict(iter(vector)))
            return self._by_gram_block((raw_form(pattern), c) for pattern, c in coefficients.items())

        left_blocks = blocks(left)
        right_blocks = blocks(right)
        total = unbounded.zero()
        for label, block in with_progress_if_long(
            left_blocks.items(), len(left_blocks), _NORM_WORK * len(left_blocks), "norms"
        ):
            for (left_rows, a), (right_rows, b) in product(block, right_blocks.get(label, ())):
                total += rings.conjugate(a) * b * unbounded(self._basis_product(left_rows, right_rows))
        return narrowed(ring, {"product": total})["product"]
