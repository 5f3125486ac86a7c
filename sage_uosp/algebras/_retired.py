"""
Functions of earlier releases that nothing here calls. The table in ``sage_uosp._moved`` leads to them.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sage.structure.element import Matrix
from sage.structure.parent import Parent

from sage_uosp._core.families import OrthosymplecticFamily
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.metric import Metric, Position

RowEntry = Callable[[int, int], tuple[int, int]]


def metric_entry(k1: int, i: int) -> tuple[int, int]:
    """Return the column and the value of the only nonzero entry in the row ``i`` of the metric."""
    return Metric(k1, (1,) * (i + 1)).entry(i)


def metric(k1: int, k2: int) -> Matrix:
    """Return the matrix of the metric."""
    return OrthosymplecticFamily.compact(k1, 2 * k2).metric.matrix()


def transposed_by_metric(table: Table, k1: int) -> Table:
    """Return `L^{-1} M^{st} L` for the table of `M`."""
    return OrthosymplecticFamily.compact(k1, table.shape[0] - k1).inverse(table)


def _with_rows(k1: int, k2: int, row_entry: RowEntry) -> Metric:
    """Return the metric whose rows are described in the way of :func:`metric_entry`."""
    result = Metric(k1, (1,) * (k1 + 2 * k2))
    result.entry = partial(row_entry, k1)  # type: ignore[method-assign]
    return result


def osp_basis_entries(k1: int, i: int, j: int, row_entry: RowEntry = metric_entry) -> dict[Position, int]:
    """Return the nonzero entries of the basis element of osp with the key `(i, j)`."""
    return _with_rows(k1, 0, row_entry).basis_entries(i, j)


def osp_basis_keys(k1: int, k2: int, row_entry: RowEntry = metric_entry) -> list[Position]:
    """Return the keys of the basis of osp."""
    return _with_rows(k1, k2, row_entry).basis_keys()


def generated(algebra: Parent, generators: object, is_ideal: bool) -> Parent:
    """Return the subalgebra or the ideal that some elements generate."""
    return algebra.ideal(generators) if is_ideal else algebra.subalgebra(generators)


def centralizer(algebra: Parent, elements: object) -> Parent:
    """Return the part of ``algebra`` that supercommutes with some elements."""
    return algebra.centralizer(elements)
