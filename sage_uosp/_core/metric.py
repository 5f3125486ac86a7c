r"""
The metric `L` of an orthosymplectic family, and the solutions of `X^{st} L + L X = 0`
"""

from __future__ import annotations

from functools import cached_property

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix

from sage_uosp._core.grassmann.tables import Table

#: A row and a column.
Position = tuple[int, int]


class Metric:
    r"""
    The matrix `L = K \, \mathrm{diag}(1, \ldots, 1, J, \ldots, J)`, where `J` has the rows `(0, 1)` and `(-1, 0)`.

    The diagonal matrix `K` has the ``signs``, which are equal within each fermionic pair. The methods need only that
    `L` is a signed permutation matrix, symmetric on the bosonic rows and skew on the others. So a metric in another
    basis overrides :meth:`entry` alone.
    """

    def __init__(self, bosonic: int, signs: tuple[int, ...]) -> None:
        self.bosonic = bosonic
        self.signs = signs
        self.size = len(signs)

    def entry(self, i: int) -> tuple[int, int]:
        """Return the column and the value of the only nonzero entry in the row ``i``."""
        if i < self.bosonic:
            return i, self.signs[i]
        if (i - self.bosonic) % 2:
            return i - 1, -self.signs[i]
        return i + 1, self.signs[i]

    def entries(self) -> dict[Position, int]:
        """Return the nonzero entries."""
        rows = map(self.entry, range(self.size))
        return {(i, j): value for i, (j, value) in enumerate(rows)}

    def matrix(self) -> Matrix:
        """Return the immutable integer matrix."""
        result = matrix(ZZ, self.size, self.size, self.entries(), sparse=False)
        result.set_immutable()
        return result

    @cached_property
    def _mirror_signs(self) -> list[list[int]]:
        """The sign that each entry of `L^{-1} M^{st} L` has."""
        values = [self.entry(i)[1] for i in range(self.size)]
        # The transpose of J is -J, which flips both odd blocks, and the supertranspose flips the lower one back.
        k1 = self.bosonic
        return [[a * b * (-1 if i < k1 <= j else 1) for j, b in enumerate(values)] for i, a in enumerate(values)]

    def mirrored(self, i: int, j: int) -> tuple[Position, int]:
        """Return the entry of `M` that `L^{-1} M^{st} L` has in the row ``i`` and the column ``j``, and its sign."""
        return (self.entry(j)[0], self.entry(i)[0]), self._mirror_signs[i][j]

    def transposed(self, table: Table) -> Table:
        """Return `L^{-1} M^{st} L` for the table of `M`. It is a signed permutation of the entries."""
        partners = tuple(self.entry(i)[0] for i in range(self.size))
        return table.transpose().block(partners, partners).signed(self._mirror_signs)

    def basis_entries(self, i: int, j: int) -> dict[Position, int]:
        """
        Return the nonzero entries of the sparsest solution of `X^{st} L + L X = 0` with `X_{ij} = 1`, if there is one.

        The equation ties each entry to one other, or to itself.
        """
        i_partner = self.entry(i)[0]
        j_partner = self.entry(j)[0]
        sign = 1 if j < self.bosonic <= i else -1
        value = sign * self.entry(i_partner)[1] * self.entry(j_partner)[1]
        if j_partner == i:
            return {(i, j): 1} if value == 1 else {}
        return {(i, j): 1, (j_partner, i_partner): value}

    def basis_keys(self) -> list[Position]:
        """Return the positions of the free entries of such a solution: those of so, then of sp, then the odd ones."""
        bosons = range(self.bosonic)
        fermions = range(self.bosonic, self.size)
        partner = [self.entry(i)[0] for i in range(self.size)]
        orthogonal = [(i, j) for i in bosons for j in bosons if i < partner[j]]
        symplectic = [(i, j) for i in fermions for j in fermions if i <= partner[j]]
        odd = [(i, j) for i in bosons for j in fermions]
        return orthogonal + symplectic + odd
