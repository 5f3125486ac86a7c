"""
The contravariant form of the closed basis of patterns
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import product
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import nonzero
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.scalars import in_ring
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations._arguments import extended, numbers_in, own_vector
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import Rows
from sage_uosp.representations.gelfand_tsetlin._gram_blocks import block_of, overlaps
from sage_uosp.representations.gelfand_tsetlin._pattern_norms import norm_sign, product_ratio
from sage_uosp.representations.gelfand_tsetlin.pattern_module import _narrowed, _wide


class ContravariantMethods:
    """
    The form under which the grade star of an element of the algebra is its adjoint.

    EXAMPLES::

        sage: W = uosp(2, 2).gelfand_tsetlin_module([3], [1], orthonormal=True, normalization='closed')
        sage: W.contravariant_form().diagonal()
        [1, 1, 1, -1]
    """

    def _product(self: Parent, left: Rows, right: Rows) -> Rational:
        """Return the product of two basis vectors of one block."""
        k1 = self._datum.k1
        if self._is_normalized:
            return QQ(norm_sign(k1, left, self._first()) if left == right else 0)
        return product_ratio(k1, 0, left, self._first()) * overlaps(k1, left, right)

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
        return self._product(rows, rows)

    def _blocks(self: Parent, patterns: Iterable[tuple[Rows, Any]]) -> dict[Hashable, list[Any]]:
        blocks: dict[Hashable, list[Any]] = {}
        for rows, value in patterns:
            blocks.setdefault(rows if self._is_normalized else block_of(self._datum.k1, rows), []).append((rows, value))
        return blocks

    def contravariant_form(self: Parent) -> Matrix:
        r"""
        Return the sparse matrix of :meth:`scalar_product`.

        It is diagonal for `k_2 \le 2`, and in the orthonormal basis. Otherwise two patterns may have a nonzero product
        if they have the same highest weights and the same spins under the `\mathfrak{sp}(2)` of each pair of rows.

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
        blocks = self._blocks((rows, n) for n, rows in enumerate(self._listing().patterns)).values()
        pairs = (
            pair for block in paced(blocks, len(blocks), 1000 * len(blocks), "norms") for pair in product(block, block)
        )
        return nonzero({(i, j): self._product(left, right) for (left, i), (right, j) in pairs})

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
        vectors = [own_vector(self, x) for x in (v, w)]
        ring = extended(self, *(x.base_ring() for x in vectors)).base_ring()
        if numbers_in(ring) is not ring:
            raise TypeError(
                "a scalar product takes vectors of numbers: for Grassmann numbers, use contravariant_form()"
            )
        wide = _wide(ring)
        left, right = (
            self._blocks((raw_form(key), c) for key, c in in_ring(wide, dict(iter(x))).items()) for x in vectors
        )
        blocks = paced(left.items(), len(left), 1000 * len(left), "norms")
        pairs = (pair for label, block in blocks for pair in product(block, right.get(label, ())))
        total = sum((rings.conjugate(a) * b * wide(self._product(p, q)) for (p, a), (q, b) in pairs), wide.zero())
        return _narrowed(ring, {0: total})[0]
