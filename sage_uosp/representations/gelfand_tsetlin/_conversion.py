"""
The isomorphism between two bases of one simple module, in which it has known diagonal blocks
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from sage.structure.element import Matrix, RingElement

from sage_uosp._core.echelon import dense, inverse, selection
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import DelayedBar
from sage_uosp.algebras.scalars import exact_number
from sage_uosp.algebras.sparse import Entries, by_columns
from sage_uosp.representations.structure._extension import Operators, SpunBasis
from sage_uosp.representations.structure._graded_basis import GradedBasis

#: The nonzero entries of a matrix, by their column and then by their row.
SparseColumns = dict[int, dict[int, RingElement]]
#: The number of a generator of the algebra, and the space onto which its image is projected.
Operator = tuple[int, int]


def _neighbours(basis: GradedBasis, matrices: Sequence[Entries]) -> dict[int, list[tuple[Operator, int]]]:
    """Return for each space the operators that do not kill it, each with the space that it leads to."""
    labels = basis.labels
    neighbours: dict[int, list[tuple[Operator, int]]] = {space: [] for space in basis.dimensions}
    for number, entries in enumerate(matrices):
        for source, target in {(labels[j], labels[i]) for i, j in entries}:
            neighbours[source].append(((number, target), target))
    return neighbours


def _operators(basis: GradedBasis, matrices: Sequence[Entries], scales: Sequence[RingElement]) -> Operators:
    """Return the function that cuts the block of an operator out of the ``matrices`` times their ``scales``."""

    def block(operator: Operator, source: int) -> Matrix:
        number, target = operator
        entries = matrices[number]
        rows, columns = basis.members[target], basis.members[source]
        part = {
            (row, column): exact_number(entries[i, j] * scales[number])
            for row, i in enumerate(rows)
            for column, j in enumerate(columns)
            if (i, j) in entries
        }
        return dense(part, len(rows), len(columns))

    return block


def isomorphism(generators: Sequence[Sequence[Entries]], labels: Sequence[Hashable]) -> list[SparseColumns]:
    """
    Return the columns of the isomorphism that keeps the first vector, and those of its inverse.

    Each generator of the algebra has an exact matrix in either basis. The isomorphism keeps the span of the vectors
    with equal ``labels``. So it commutes with the projections onto these spaces, and is found in small blocks.
    """
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    basis = GradedBasis(numbers[label] for label in labels)
    in_domain = [first for first, _ in generators]
    in_codomain = [second for _, second in generators]
    # Each matrix is real or imaginary. Divided by one of its entries it is rational, which is far faster.
    scales = [~next(iter(entries.values())) if entries else 1 for entries in in_domain]
    neighbours = _neighbours(basis, in_domain)
    # The bar counts each vector twice: when it is found, and when its column is solved for.
    with interrupts_between_calls(), DelayedBar(2 * len(labels), "conversion", " steps") as bar:
        spun = SpunBasis(basis.dimensions, neighbours.__getitem__, _operators(basis, in_domain, scales), bar.update)
        # The module is simple, so its first vector is the only generator.
        (generator,) = spun.generators
        first_vector = selection([0], basis.dimensions[0]).transpose()
        images = spun.images({generator: first_vector}, _operators(basis, in_codomain, scales), basis.dimensions)
        blocks, inverses = {}, {}
        for space, size in basis.dimensions.items():
            (blocks[space],) = spun.blocks(space, images[space])
            inverses[space] = inverse(blocks[space])
            bar.update(size)
    return [by_columns(basis.joined(part, basis, lambda space: space)) for part in (blocks, inverses)]
