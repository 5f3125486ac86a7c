r"""
The torus of each family, and the values that the variables of a character take at a group element

For gl the torus is made of all invertible diagonal matrices. For osp it is `\exp H(s, t)`: a rotation in each pair of
bosonic rows, and `(y, 1/y)` on the diagonal of each fermionic pair. An ordinary unitary element is conjugate to an
element of the torus, which its eigenvalues give. With minus signs, all this holds for the complex form.
"""

from __future__ import annotations

from itertools import product

import numpy as np
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import KEPT
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.groups.element import SupergroupElement
from sage_uosp.superlinear.supermatrix import SuperMatrix

#: The value of a variable of the character, and its inverse.
ValueAndInverse = tuple[Terms, Terms]


def _is_block_diagonal(table: Table, pairs: int) -> bool:
    """Return whether a matrix is diagonal, apart from so many blocks of two rows at its start."""
    for j, i in product(range(table.shape[0]), repeat=2):
        is_in_block = i == j or (i // 2 == j // 2 and i < 2 * pairs)
        if not is_in_block and table.entry(i, j).data:
            return False
    return True


def _precise_arguments(block: Matrix) -> list[RingElement]:
    """Return the arguments of the eigenvalues of a unitary matrix over a ``ComplexField``, with all its digits."""
    import mpmath

    if not block.nrows():
        return []
    field = block.base_ring().zero().real().parent()
    with mpmath.workprec(field.precision()):
        entries = [[mpmath.mpc(c.real().str(), c.imag().str()) for c in row] for row in block.rows()]
        _, triangle = mpmath.schur(mpmath.matrix(entries))
        digits = mpmath.mp.dps + 5
        return [field(mpmath.nstr(mpmath.arg(triangle[n, n]), digits)) for n in range(block.nrows())]


class Torus:
    """The torus of a member of a family."""

    def __init__(self, family: Family) -> None:
        self.family = family
        self.bosonic = family.sizes[0]

    def has_shape(self, table: Table) -> bool:
        """Return whether a matrix is zero wherever all the elements of the torus are."""
        raise NotImplementedError

    def eigenvalues(
        self, u: object, matrix: SuperMatrix, algebra: Parent
    ) -> tuple[Parent, list[ValueAndInverse] | None]:
        """
        Return an algebra that includes ``algebra``, and in it the values of the variables at an element of that shape.

        The user gave ``u``, and ``matrix`` is its supermatrix. The values are ``None`` if they cannot be read off.
        """
        raise NotImplementedError

    def _of_variables(self, arguments: Array) -> Array:
        """Return the arguments of the variables among those of all eigenvalues of one block, along the last axis."""
        raise NotImplementedError

    def angles(self, body: Array, is_chiral: bool) -> Array:
        """
        Return the argument of each variable, at each of some unitary bodies without a reflection.

        The character ``is_chiral`` if it changes with the sense of one rotation.
        """
        k = self.bosonic
        blocks = body[..., :k, :k], body[..., k:, k:]
        arguments = [np.angle(np.linalg.eigvals(block)) for block in blocks]
        return np.concatenate([self._of_variables(row) for row in arguments], axis=-1)

    def precise_angles(self, body: Matrix) -> list[RingElement]:
        """Return the :meth:`angles` of one body over a ``ComplexField``, with all its digits."""
        k = self.bosonic
        blocks = body[:k, :k], body[k:, k:]
        rows = (np.fromiter(_precise_arguments(block), dtype=object) for block in blocks)
        return [angle for row in rows for angle in self._of_variables(row)]


class LinearTorus(Torus):
    """The invertible diagonal matrices. Each diagonal entry is a variable."""

    def has_shape(self, table: Table) -> bool:
        return _is_block_diagonal(table, 0)

    def eigenvalues(
        self, u: object, matrix: SuperMatrix, algebra: Parent
    ) -> tuple[Parent, list[ValueAndInverse] | None]:
        rows = range(sum(self.family.sizes))
        if not all(0 in raw_form(matrix).entry(n, n).data for n in rows):
            raise ValueError("the matrix is in no group, since its body has a zero on the diagonal")
        inverse = ~matrix.change_ring(algebra)
        algebra = inverse.base_ring()
        table = raw_form(matrix.change_ring(algebra))
        return algebra, [(table.entry(n, n), raw_form(inverse).entry(n, n)) for n in rows]

    def _of_variables(self, arguments: Array) -> Array:
        return arguments


class OrthosymplecticTorus(Torus):
    """The torus of OSp. The eigenvalues come in pairs `(x, 1/x)`, and each pair is a variable."""

    def has_shape(self, table: Table) -> bool:
        return _is_block_diagonal(table, self.bosonic // 2)

    def eigenvalues(
        self, u: object, matrix: SuperMatrix, algebra: Parent
    ) -> tuple[Parent, list[ValueAndInverse] | None]:
        element = u if isinstance(u, SupergroupElement) else self.family.group(is_unitary=False)(u)
        if not self.family.includes(raw_form(element.parent()).family):
            return algebra, None
        table = raw_form(matrix.change_ring(algebra))
        bosonic = self._of_signs(table) if _is_block_diagonal(table, 0) else self._of_rotations(table)
        if bosonic is None:
            return algebra, None
        fermionic = [(table.entry(n, n), table.entry(n + 1, n + 1)) for n in range(self.bosonic, table.shape[0], 2)]
        return algebra, bosonic + fermionic

    def _of_signs(self, table: Table) -> list[ValueAndInverse] | None:
        """Return the bosonic eigenvalues of a diagonal element, unless it has a reflection."""
        # The bosonic entries are 1 and -1. A rotation moves those with -1 into pairs.
        signs = [table.numbers.sign(table.entry(n, n).body()) for n in range(self.bosonic)]
        half_turns, has_reflection = divmod(signs.count(-1), 2)
        if None in signs or has_reflection:
            return None
        one = Terms(table.numbers, {0: table.numbers.one})
        return [(-one, -one)] * half_turns + [(one, one)] * (self.bosonic // 2 - half_turns)

    def _of_rotations(self, table: Table) -> list[ValueAndInverse] | None:
        r"""Return `\cos \varphi \mp i \sin \varphi` for each pair of bosonic rows, unless one has a reflection."""
        ring = table.numbers.ring
        if rings.is_symbolic(ring) or rings.imaginary_unit(ring) is None:
            return None  # The Wigner matrix gives a polynomial in the sines and cosines, without i.
        if table.magnitude() ** 2 * table.numbers.allowance(KEPT) > 1 and not self.family.is_compact:
            return None  # Rounding hides the determinant of a boost, and its small eigenvalue.
        table = self.family.to_complex_form(table)
        found = []
        for row in range(0, self.bosonic - 1, 2):
            cosine = table.entry(row, row)
            sine = table.entry(row, row + 1)
            determinant = cosine * table.entry(row + 1, row + 1) - sine * table.entry(row + 1, row)
            if (determinant - 1).magnitude() > 1:
                return None
            imaginary_part = sine.scaled(table.numbers.imaginary_unit())
            found.append((cosine - imaginary_part, cosine + imaginary_part))
        last = self.bosonic - 1
        if self.bosonic % 2 and (table.entry(last, last) - 1).magnitude() > 1:
            return None
        return found

    def _of_variables(self, arguments: Array) -> Array:
        """Each pair gives its absolute value twice. An odd number of rows leaves a zero at the end, which drops out."""
        falling = -np.sort(-np.abs(arguments))
        return falling[..., 1::2]

    def angles(self, body: Array, is_chiral: bool) -> Array:
        from scipy.linalg import hessenberg

        found = super().angles(body, is_chiral)
        if not is_chiral:
            return found
        # The Pfaffian of the skew part tells the sense of the rotations. For Q T Q^T with a tridiagonal T, it is det(Q)
        # times the product of every second entry above the diagonal of T.
        k = self.bosonic
        for point in np.ndindex(body.shape[:-2]):
            skew = (body[point].T - body[point])[:k, :k].real
            tridiagonal, frame = hessenberg(skew, calc_q=True)
            pfaffian_sign = np.linalg.det(frame) * np.prod(np.sign(tridiagonal.diagonal(1)[::2]))
            if pfaffian_sign < 0:
                found[(*point, 0)] *= -1
        return found

    def precise_angles(self, body: Matrix) -> list[RingElement]:
        found = super().precise_angles(body)
        k = self.bosonic
        if k and k % 2 == 0:
            skew = (body.transpose() - body)[:k, :k]
            if skew.pfaffian("bfl", check=False).real() < 0:
                found[0] = -found[0]
        return found
