r"""
Lie superalgebras of orthosymplectic matrices: what uosp shares with its subalgebras
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.coefficients import linear_hash
from sage_uosp._core.reading import as_list
from sage_uosp._core.rings import conjugate
from sage_uosp.algebras.category import LieSuperalgebras, in_common_algebra
from sage_uosp.algebras.free_module import SuperFreeModule, SuperVector
from sage_uosp.algebras.metric import osp_basis_entries
from sage_uosp.algebras.scalars import as_scalar, disagreements
from sage_uosp.algebras.sparse import Entries, combine, supercommutator


class MatrixSuperalgebraElement(SuperVector):
    """
    An element of :class:`~sage_uosp.algebras.uosp.uosp` or of a subalgebra.

    EXAMPLES::

        sage: X = uosp(1, 2).basis()
        sage: x = X[1, 1] + 2*X[0, 1]
        sage: x.even_component(), x.odd_component().is_even_odd()
        (X[1, 1], 1)
    """

    def _kernel_form(self) -> Entries:
        """Return the nonzero entries of the defining matrix."""
        return combine((self.parent()._entries_on_basis(key), value) for key, value in self)

    def __hash__(self) -> int:
        # An element of a subalgebra equals its image in uosp, so the hash must not depend on the basis.
        return linear_hash(self._kernel_form().items())

    def matrix(self) -> Matrix:
        """
        Return the defining matrix, a plain Sage matrix with the bosonic rows first.

        EXAMPLES::

            sage: uosp(1, 2).basis()[0, 1].matrix()
            [0 1 0]
            [0 0 0]
            [1 0 0]
        """
        algebra = self.parent()
        size = algebra._k1 + 2 * algebra._k2
        return matrix(algebra.base_ring(), size, size, self._kernel_form(), sparse=False)

    def _matrix_(self, ring: Parent | None = None) -> Any:
        return self.matrix() if ring is None else self.matrix().change_ring(ring)

    def grade_star(self) -> MatrixSuperalgebraElement:
        r"""
        Return `x^\dagger`, the complex conjugate of the supertranspose.

        The map is antilinear, squares to the parity, and has `[x, y]^\dagger = (-1)^{|x||y|} [y^\dagger, x^\dagger]`.
        The compact form `\mathfrak{so}(k_1) \oplus \mathfrak{usp}(2k_2)` of the even part is `x^\dagger = -x`.

        EXAMPLES::

            sage: q = uosp(1, 2).basis()[0, 1]
            sage: (I*q).grade_star(), q.grade_star().grade_star()
            (-I*X[0, 2], -X[0, 1])
        """
        k1 = self.parent()._k1
        return self.parent()._from_entries(
            {(j, i): conjugate(-value if i < k1 <= j else value) for (i, j), value in self._kernel_form().items()}
        )


class MatrixSuperalgebra(SuperFreeModule):
    r"""
    A Lie superalgebra of matrices with `X^{st} L + L X = 0`.

    Unless a subclass says otherwise, the basis element ``X[i, j]`` is the sparsest solution with `X_{ij} = 1`.

    EXAMPLES::

        sage: uosp(2, 0)([[0, 3], [-3, 0]])
        3*X[0, 1]
    """

    Element: Any = MatrixSuperalgebraElement

    def __init__(self, k1: int, k2: int, ring: Parent, keys: Any) -> None:
        self._k1, self._k2 = k1, k2
        self._positions = {key: position for position, key in enumerate(keys)}
        super().__init__(
            ring, FiniteEnumeratedSet(keys), category=LieSuperalgebras(ring), sorting_key=self._positions.__getitem__
        )

    def _position(self, key: Any) -> int:
        return self._positions[key]

    def _repr_term(self, key: Sequence[int]) -> str:
        return f"X[{key[0]}, {key[1]}]"

    def _latex_term(self, key: Sequence[int]) -> str:
        return f"X_{{{key[0]},{key[1]}}}"

    def _entries_on_basis(self, key: Sequence[int]) -> Entries:
        """Return the nonzero entries of the matrix of a basis element."""
        return osp_basis_entries(self._k1, *key)

    def _from_entries(self, entries: Entries) -> MatrixSuperalgebraElement:
        """Return the element with the given matrix, which is not checked."""
        return self._from_dict({key: value for key, value in entries.items() if key in self._positions}, coerce=True)

    def _from_checked_entries(self, entries: Entries) -> MatrixSuperalgebraElement:
        """Return the element with the given matrix. Over floating-point numbers, rounding errors are forgiven."""
        ring = self.base_ring()
        entries = {position: as_scalar(ring, value, "an entry") for position, value in entries.items()}
        element = self._from_entries(entries)
        errors = disagreements(ring, entries, element._kernel_form())
        if errors:
            position = min(errors)
            raise ValueError(
                f"the matrix is not in {self}: its entry {position} is {entries.get(position, 0)}, but the "
                f"other entries and X^st L + L X = 0 make it {element._kernel_form().get(position, 0)}"
            )
        return element

    def _element_constructor_(self, x: object) -> MatrixSuperalgebraElement:
        size = self._k1 + 2 * self._k2
        if isinstance(x, MatrixSuperalgebraElement) and (x.parent()._k1, x.parent()._k2) == (self._k1, self._k2):
            return self._from_checked_entries(x._kernel_form())
        if isinstance(x, (Matrix, list, tuple, np.ndarray)):
            rows = as_list(x.rows() if isinstance(x, Matrix) else x, "the list of rows of the matrix", size)
            rows = [as_list(row, "a row of the matrix", size) for row in rows]
            return self._from_checked_entries({(i, j): a for i, row in enumerate(rows) for j, a in enumerate(row)})
        return super()._element_constructor_(x)

    def degree_on_basis(self, key: Any) -> int:
        """
        Return the parity of a basis element.

        EXAMPLES::

            sage: uosp(1, 2).degree_on_basis((0, 1))
            1
        """
        return int(key[0] < self._k1 <= key[1])

    def bracket_on_basis(self, a: object, b: object) -> MatrixSuperalgebraElement:
        """
        Return the bracket of two basis elements: the supercommutator of their matrices.

        EXAMPLES::

            sage: uosp(1, 2).bracket_on_basis((0, 1), (0, 2))
            -X[1, 1]
        """
        a, b = self._checked_key(a), self._checked_key(b)
        both_odd = self.degree_on_basis(a) and self.degree_on_basis(b)
        return self._from_entries(supercommutator(self._entries_on_basis(a), self._entries_on_basis(b), both_odd))

    def invariant_form(self, x: SageObject, y: SageObject) -> RingElement:
        r"""
        Return `(x, y) = \mathrm{str}(xy)/2`, which is even, supersymmetric, invariant and nondegenerate.

        On the Cartan subalgebra it is `\sum s s' - \sum t t'`. The Killing form is `2(k_1 - 2k_2 - 2)` times this form.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: H = g.cartan_subalgebra()([1], [3])
            sage: g.invariant_form(H, H)
            -8
        """
        x, y = in_common_algebra(self, x, y)
        right, ring = y._kernel_form(), x.parent().base_ring()
        terms = ((a if i < self._k1 else -a) * right[j, i] for (i, j), a in x._kernel_form().items() if (j, i) in right)
        return sum(terms, ring.zero()) / 2


class Subalgebra(MatrixSuperalgebra):
    """
    A subalgebra of :class:`~sage_uosp.algebras.uosp.uosp`, into which it coerces.

    EXAMPLES::

        sage: g = uosp(3, 2)
        sage: g.has_coerce_map_from(g.cartan_subalgebra())
        True
    """

    def __init__(self, algebra: MatrixSuperalgebra, keys: Any) -> None:
        self._ambient = algebra
        super().__init__(algebra._k1, algebra._k2, algebra.base_ring(), keys)

    def _bracketing(self, other: Parent) -> Parent:
        return self if self.has_coerce_map_from(other) else self._ambient

    def ambient(self) -> MatrixSuperalgebra:
        """
        Return the Lie superalgebra that contains this one.

        EXAMPLES::

            sage: uosp(3, 2).even_part().ambient() is uosp(3, 2)
            True
        """
        return self._ambient
