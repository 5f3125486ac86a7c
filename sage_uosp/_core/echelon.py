"""
Exact linear algebra on the small dense matrices between weight spaces

A subspace is the matrix of its basis in reduced row echelon form, so equal subspaces are equal matrices. A matrix is
rational whenever it can be, because FLINT then does the work.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import accumulate

import numpy as np
from sage.arith.functions import lcm
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.entries import converted_matrix
from sage_uosp._core.numbers.rings import constants, is_algebraic, required_common_ring, variables
from sage_uosp._core.support.protocols import RadicalRing


@lru_cache(maxsize=2**14)
def _space(ring: Parent, rows: int, columns: int) -> Parent:
    return MatrixSpace(ring, rows, columns)


def zero_matrix(rows: int, columns: int, ring: Parent = QQ) -> Matrix:
    """Return a new dense matrix of zeros, faster than Sage's constructor does."""
    space = _space(ring, rows, columns)
    # The space would keep a large zero matrix alive.
    return space.zero_matrix().__copy__() if rows * columns < 400 else space(0)


def field_of(rings: Iterable[Parent]) -> Parent:
    """Return a ring that contains the rationals and all the given rings. Of two alike, the earlier one is taken."""
    return reduce(required_common_ring, (ring for ring in dict.fromkeys(rings) if ring not in (QQ, ZZ, int)), QQ)


def dense(entries: Mapping[tuple[int, int], RingElement], rows: int, columns: int) -> Matrix:
    """Return the matrix with these entries, over the ring that they need."""
    result = zero_matrix(rows, columns, field_of(map(parent, entries.values())))
    for position, value in entries.items():
        result[position] = value
    return result


def selection(indices: Sequence[int], size: int) -> Matrix:
    """Return these rows of the identity matrix."""
    return dense(dict.fromkeys(enumerate(indices), 1), len(indices), size)


def identity(size: int) -> Matrix:
    """Return the rational identity matrix."""
    return selection(range(size), size)


def stacked(blocks: Iterable[Matrix | None], columns: int) -> Matrix:
    """Return the matrices one below the other; a block that is ``None`` is left out."""
    present = [block for block in blocks if block is not None]
    starts = [0, *accumulate(block.nrows() for block in present)]
    result = zero_matrix(starts[-1], columns, field_of(block.base_ring() for block in present))
    for start, block in zip(starts, present):
        result.set_block(start, 0, block)
    return result


def beside(blocks: Iterable[Matrix], rows: int) -> Matrix:
    """Return the matrices side by side."""
    return stacked((block.transpose() for block in blocks), rows).transpose()


def lowered(block: Matrix) -> Matrix:
    """Return an exact matrix over the rationals if its entries allow it."""
    if block.base_ring() is not QQ:
        with suppress(TypeError, ValueError):
            return block.change_ring(QQ) if is_algebraic(block.base_ring()) else converted_matrix(block, QQ)
    return block


def echelon(block: Matrix) -> Matrix:
    """Return the subspace that the rows span."""
    if not block:
        return zero_matrix(0, block.ncols())
    form = block.echelon_form(algorithm="flint" if block.base_ring() is QQ else "classical")
    return lowered(form.matrix_from_rows(range(len(form.pivots()))))


def pivots(subspace: Matrix) -> list[int]:
    """Return the column of the first nonzero entry in each row of an echelon form."""
    columns = iter(range(subspace.ncols()))
    return [next(j for j in columns if subspace[i, j]) for i in range(subspace.nrows())]


def non_pivots(subspace: Matrix) -> list[int]:
    """Return the other columns of an echelon form. Their unit vectors span a complement."""
    return sorted(set(range(subspace.ncols())).difference(pivots(subspace)))


def projection(subspace: Matrix) -> Matrix:
    """Return the matrix that kills a subspace and is the identity on the unit vectors of its :func:`non_pivots`."""
    free = non_pivots(subspace)
    rows = stacked([identity(len(free)), -subspace.matrix_from_columns(free)], len(free))
    order = free + pivots(subspace)
    return rows.matrix_from_rows(sorted(range(len(order)), key=order.__getitem__)).transpose()


def kernel(block: Matrix) -> Matrix:
    """Return the subspace of the columns that a matrix kills."""
    # Elimination from the last column leaves the kernel in echelon form.
    backwards = range(block.ncols() - 1, -1, -1)
    rows = projection(echelon(block.matrix_from_columns(backwards)))
    return rows.matrix_from_rows_and_columns(range(rows.nrows() - 1, -1, -1), backwards)


def common_kernel(blocks: Iterable[Matrix | None], size: int) -> Matrix:
    """Return the subspace that all these matrices kill. For raising operators, these are the singular vectors."""
    return kernel(stacked(blocks, size))


def flattened(blocks: Sequence[Matrix], size: int) -> Matrix:
    """Return the matrix that has the ``size`` entries of each block as a row."""
    ring = field_of(block.base_ring() for block in blocks)
    return _space(ring, len(blocks), size)([entry for block in blocks for entry in block.list()])


def components(edges: Iterable[tuple[int, int]], size: int, connection: str = "weak") -> list[list[int]]:
    """Return the connected components of a directed graph on the first ``size`` numbers."""
    from scipy.sparse import coo_matrix, csgraph

    ends = np.array(list(edges), dtype=int).reshape(-1, 2)
    graph = coo_matrix((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(size, size))
    groups: dict[int, list[int]] = {}
    for vertex, group in enumerate(csgraph.connected_components(graph, connection=connection)[1] if size else ()):
        groups.setdefault(group, []).append(vertex)
    return list(groups.values())


def irreducible_factors(polynomial: RingElement, field: Parent) -> list[tuple[RingElement, int]]:
    """Return the monic irreducible factors over ``field`` of a polynomial in one variable, with their exponents."""
    field = QQbar if isinstance(field, RadicalRing) else field
    ring = polynomial.parent().change_ring(field)
    polynomial = ring([converted(c, field) for c in polynomial])
    if not variables(field):
        return [(factor.monic(), exponent) for factor, exponent in polynomial.factor()]
    # Sage cannot factor over several parameters. By Gauss's lemma, they may be taken for further variables.
    names = list(variables(field))
    flat = PolynomialRing(constants(field), [*names, "_".join([*names, "unknown"])])
    unknown, denominator = flat.gens()[-1], lcm([c.denominator() for c in polynomial])
    whole = flat.sum(converted(c * denominator, flat) * unknown**k for k, c in enumerate(polynomial))
    return [
        (ring([converted(c, field) for c in factor.polynomial(unknown)]).monic(), exponent)
        for factor, exponent in whole.factor()
        if factor.degree(unknown)
    ]
