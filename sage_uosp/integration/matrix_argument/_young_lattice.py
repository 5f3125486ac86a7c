"""
Sets of partitions, degree by degree, with their corners as arrays

A *box* is a pair of a row and a column, which both count from 0.
"""

from __future__ import annotations

from functools import lru_cache
from math import comb
from typing import NamedTuple

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array

Box = tuple[int, int]

# A set of partitions is wide if the row and the column of each forbidden box add up to more than this.
_WIDE = 20
# At this degree a wide set is past every limit, so it is counted no further.
_HOPELESS_WIDE_DEGREE = 400


class Shapes(NamedTuple):
    """
    The partitions that hold none of the ``forbidden`` boxes. With each partition, the set has all that lie inside it.

    If there is an ``excess``, a partition has at most so many boxes outside the rectangle ``core``, which is given by
    its numbers of rows and of columns.
    """

    forbidden: tuple[Box, ...]
    core: Box = (0, 0)
    excess: int | None = None

    def has_box(self, row: Array, column: Array) -> Array:
        """Return whether boxes lie in no forbidden quadrant."""
        is_allowed = np.ones(np.shape(row), dtype=bool)
        for first_row, first_column in self.forbidden:
            is_allowed &= (row < first_row) | (column < first_column)
        return is_allowed

    def last_degree(self) -> int | None:
        """Return the number of boxes in all, if the forbidden ones leave finitely many."""
        heights = [row for row, column in self.forbidden if not column]
        if not heights:
            return 0 if (0, 0) in self.forbidden else None
        total = 0
        for row in range(min(heights)):
            lengths = [column for first_row, column in self.forbidden if first_row <= row]
            if not lengths:
                return None
            total += min(lengths)
        return total

    def corners(self, degree: int) -> float:
        """Return about how many corners a partition of this degree has."""
        return min(0.75 * degree**0.5, *(row + column for row, column in self.forbidden)) + 0.5

    def counts(self, degree: int) -> Array:
        """Return upper bounds for the numbers of partitions up to ``degree``, or up to where they are far too many."""
        if min(map(sum, self.forbidden)) > _WIDE:
            degree = min(degree, _HOPELESS_WIDE_DEGREE + self.core[0] * self.core[1])
        bounds = [_hook_counts(min(row, degree), min(column, degree), degree) for row, column in self.forbidden]
        rows = min((row for row, column in self.forbidden if not column), default=None)
        columns = min((column for row, column in self.forbidden if not row), default=None)
        if rows is not None and columns is not None:
            bounds.append(_rectangle_counts(min(rows, degree), min(columns, degree), degree))
        if self.excess is not None:
            outside = _hook_counts(self.excess, 0, self.excess)
            inside = _rectangle_counts(*self.core, degree)
            bounds.append(np.convolve(inside, np.convolve(outside, outside)[: self.excess + 1])[: degree + 1])
        return np.min(bounds, axis=0)


def _divided(series: Array, parts: int) -> Array:
    r"""Return a power series in `q` over `(1 - q) \cdots (1 - q^n)`, where `n` is ``parts``."""
    for part in range(1, min(parts, len(series)) + 1):
        padded = np.concatenate([series, np.zeros(-len(series) % part)])
        series = np.minimum(np.cumsum(padded.reshape(-1, part), axis=0).ravel()[: len(series)], 1e100)
    return series


@lru_cache(maxsize=256)
def _hook_counts(rows: int, columns: int, degree: int) -> Array:
    """Return the numbers of partitions without the box ``(rows, columns)``, by the last box on its diagonal."""
    counts = np.zeros(degree + 1)
    for step in range(min(rows, columns) + 1):
        height, width = rows - step, columns - step
        if height * width <= degree:
            rectangle = np.zeros(degree + 1)
            rectangle[height * width] = 1
            counts += _divided(_divided(rectangle, height), width)
    return counts


def _rectangle_counts(rows: int, columns: int, degree: int) -> Array:
    """Return upper bounds for the numbers of partitions inside a rectangle."""
    rows, columns = sorted((rows, columns))
    counts = np.minimum(_hook_counts(rows, 0, degree), float(min(comb(rows + columns, rows), 10**100)))
    area = rows * columns
    counts[area + 1 :] = 0
    # The complement of a partition lies inside the rectangle too.
    for size in range(area // 2 + 1, min(area, degree) + 1):
        counts[size] = counts[area - size]
    return counts


class Layer:
    """
    The partitions of one degree, as the rows of ``parts``, each with a zero at its end.

    The *inner corners* of a partition are the boxes that can be added to it. Between two of them lies an *outer
    corner*, the point after a box that can be removed. The corners of all partitions stand in one list, in the order
    of the partitions and from the top down. An *edge* is a partition with one of its outer corners.
    """

    def __init__(self, parts: Array) -> None:
        self.parts = parts
        is_corner = np.ones(parts.shape, dtype=bool)
        is_corner[:, 1:] = parts[:, :-1] > parts[:, 1:]
        self.inner_owners, self.inner_rows = np.nonzero(is_corner)
        self.inner_columns = parts[self.inner_owners, self.inner_rows].astype(int)
        is_below_top = self.inner_rows > 0
        self.outer_owners = self.inner_owners[is_below_top]
        self.outer_rows = self.inner_rows[is_below_top]
        self.outer_columns = parts[self.outer_owners, self.outer_rows - 1].astype(int)
        #: For each partition, the number of its outer corners, and the place of the first.
        self.outer_counts = is_corner.sum(axis=1) - 1
        self.outer_starts = np.cumsum(self.outer_counts) - self.outer_counts
        self.inner_starts = self.outer_starts + np.arange(len(parts))

    @staticmethod
    def first() -> Layer:
        """Return the layer of the empty partition."""
        return Layer(np.zeros((1, 1), dtype=np.int32))

    def holds(self, rectangle: Box) -> Array:
        """Return whether each partition holds a rectangle, which is not empty."""
        rows, columns = rectangle
        return self.parts[:, min(rows, self.parts.shape[1]) - 1] >= columns

    def grown(self, shapes: Shapes) -> tuple[Layer, Array] | None:
        """Return the next layer, if there is one, and for each of its edges the inner corner here that it fills."""
        is_allowed = shapes.has_box(self.inner_rows, self.inner_columns)
        if shapes.excess is not None:
            rows, columns = shapes.core
            outside = self.parts.sum(axis=1) - np.minimum(self.parts[:, :rows], columns).sum(axis=1)
            is_inside = (self.inner_rows < rows) & (self.inner_columns < columns)
            is_allowed &= is_inside | (outside[self.inner_owners] < shapes.excess)
        filled = np.flatnonzero(is_allowed)
        if not len(filled):
            return None
        filled_rows = self.inner_rows[filled]
        width = max(self.parts.shape[1], filled_rows.max() + 2)
        children: Array = np.zeros((len(filled), width), dtype=np.int8 if self.parts[:, 0].max() < 127 else np.int32)
        children[:, : self.parts.shape[1]] = self.parts[self.inner_owners[filled]]
        children[np.arange(len(filled)), filled_rows] += 1
        as_bytes = children.view(np.dtype((np.void, children.itemsize * width))).ravel()
        _, different, places = np.unique(as_bytes, return_index=True, return_inverse=True)
        return Layer(children[different]), filled[np.lexsort((filled_rows, places.ravel()))]
