r"""
How the nilpotent terms of a supermatrix move one eigenspace of its body

Write the supermatrix as `H = H_0 + N_1 + N_2 + \cdots`, by Grassmann degree. Let the columns of `V_0` span the
eigenspace of `H_0` for `\lambda`, and let `W_0` be the dual rows. The *resolvent* `R` is zero on that eigenspace, and
is `(\lambda - H_0)^{-1}` on the others. Then `H V = V B` holds for the sums `V` and `B` of `V_0`, `B_0 = \lambda`, and

.. MATH::

    B_k = W_0 \sum_{j \geq 1} N_j V_{k - j}, \qquad
    V_k = R \Big(\sum_{j \geq 1} N_j V_{k - j} - \sum_{0 < j < k} V_{k - j} B_j\Big).

This is the perturbation theory of Rayleigh and Schrödinger, and it ends with the number of generators. With all
products reversed, it gives the left eigenvectors.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from operator import add

from sage.arith.misc import binomial
from sage.rings.rational_field import QQ

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers.exact import Coefficient
from sage_uosp._core.spectra.eigenspaces import shortened
from sage_uosp._core.support import masks

Product = Callable[[Table, Table], Table]


def homogeneous_parts(matrix: Table) -> list[Table]:
    """Return the terms of each Grassmann degree, up to the number of generators that occur."""
    truncations = [matrix.truncated(k) for k in range(masks.degree(matrix.support()) + 1)]
    return [truncations[0]] + [upper - lower for lower, upper in zip(truncations, truncations[1:])]


def _sum_of_products(times: Product, pairs: Sequence[tuple[Table, Table]], zero: Table) -> Table:
    return reduce(add, (times(x, y) for x, y in pairs if x.count() and y.count()), zero)


def _inverse_square_root(matrix: Table) -> Table:
    """Return the power -1/2 of a matrix whose body is the unit matrix, by the binomial series."""
    soul = matrix.soul()
    total = matrix.identity()
    power = soul
    order = 1
    while power.count():
        total = total + power.scaled(matrix.numbers.rational(binomial(QQ((-1, 2)), order)))
        power = shortened(power.times(soul))
        order += 1
    return total


class MovedEigenspace:
    """The eigenspace of the supermatrix with these homogeneous ``parts``, whose body has the basis ``right``."""

    def __init__(
        self, parts: Sequence[Table], value: Coefficient, right: Table, left: Table, resolvent: Callable[[], Table]
    ) -> None:
        self._degree_parts = parts
        self._body_left = left
        self._body_right = right
        self._resolvent = resolvent
        self._eigenvalue = left.diagonal([value] * left.shape[0])
        self._vectors, blocks = self._series(right, left, lambda x, y: x.times(y))
        #: The matrix `B`, by which the supermatrix acts on the eigenspace.
        self.block = reduce(add, blocks)

    def _series(self, start: Table, dual: Table, times: Product) -> tuple[list[Table], list[Table]]:
        """Return the terms `V_k` and `B_k`."""
        zero = start.scaled(start.numbers.zero)
        vectors = [start]
        blocks = [self._eigenvalue]
        for k in range(1, len(self._degree_parts)):
            image = _sum_of_products(times, [(self._degree_parts[j], vectors[k - j]) for j in range(1, k + 1)], zero)
            correction = _sum_of_products(times, [(vectors[k - j], blocks[j]) for j in range(1, k)], zero)
            blocks.append(shortened(times(dual, image)))
            vectors.append(shortened(times(self._resolvent(), image - correction)))
        return vectors, blocks

    def term_sizes(self) -> list[float]:
        """Return, for each Grassmann degree, the size of the floating-point terms that were summed for the block."""
        part_sizes = [part.magnitude() for part in self._degree_parts]
        vector_sizes = [vector.magnitude() * self._body_left.magnitude() for vector in self._vectors]
        return [max(part_sizes[j] * vector_sizes[k - j] for j in range(k + 1)) for k in range(len(part_sizes))]

    @cached_property
    def _normalized(self) -> tuple[Table, Table, Table]:
        """The right and the left eigenvectors, which share the factor that makes them dual, and `B` in that basis."""
        right = reduce(add, self._vectors)
        duals, _ = self._series(self._body_left, self._body_right, lambda x, y: y.times(x))
        left = reduce(add, duals)
        gram = shortened(left.times(right).soul()) + self.block.identity()
        factor = _inverse_square_root(gram)
        block = self.block
        if block.shape[0] > 1:
            block = self._eigenvalue + shortened(factor.times(gram).times(block.soul()).times(factor))
        return right.times(factor), factor.times(left), block

    def vectors(self) -> tuple[Table, Table]:
        """Return the right eigenvectors as columns, and the dual left ones as rows."""
        return self._normalized[:2]

    def normalized_block(self) -> Table:
        """Return the matrix by which the supermatrix acts on the :meth:`vectors`."""
        return self._normalized[2]
