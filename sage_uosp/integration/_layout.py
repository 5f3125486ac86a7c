"""
The value of an integrand, which is a number, a list, a matrix, a supermatrix or a supervector, as a list of entries
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np
from sage.matrix.matrix_space import MatrixSpace
from sage.structure.element import Element, Matrix, Vector
from sage.structure.parent import Parent

from sage_uosp._core.numpy_protocols import MatrixArray
from sage_uosp._core.support.protocols import SuperMatrixLike
from sage_uosp.superlinear.rectangular import RectangularSuperMatrix, SupervectorElement
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace

# The kind of a NumPy array with so many axes.
_ARRAY_KINDS = ("number", "list", "matrix")


class Layout(NamedTuple):
    """The kind of a value, and its dimensions. Where these have parities, each is a bosonic and a fermionic number."""

    kind: str
    sizes: Any

    def __str__(self) -> str:
        if not self.sizes:
            return f"a {self.kind}"
        return f"a {self.kind} of the size {self.sizes}"

    def length(self) -> int:
        """Return the number of entries."""
        if self.kind == "supermatrix":
            return sum(self.sizes) ** 2
        if self.kind in ("supervector", "row supervector"):
            return sum(self.sizes)
        if self.kind == "rectangular supermatrix":
            return sum(self.sizes[:2]) * sum(self.sizes[2:])
        return prod(self.sizes)

    def filled(self, ring: Parent, entries: Sequence[Element]) -> Any:
        """Return the value with these entries, which lie in ``ring``."""
        if self.kind == "supermatrix":
            return SuperMatrixSpace(ring, self.sizes)(entries)
        if self.kind == "supervector":
            return SuperMatrixSpace(ring, self.sizes).supervectors()(entries)
        if self.kind == "row supervector":
            return SuperMatrixSpace(ring, self.sizes).supervectors().dual()(entries)
        if self.kind == "rectangular supermatrix":
            return SuperMatrixSpace(ring, self.sizes[:2], self.sizes[2:])(entries)
        if self.kind == "matrix":
            return MatrixSpace(ring, *self.sizes)(list(entries))
        if self.kind == "list":
            return list(entries)
        return entries[0]


def flattened(value: Any) -> tuple[Layout, list[Any]]:
    """Return the layout of a value, and its entries row by row. A NumPy array counts as a list or as a matrix."""
    if isinstance(value, SuperMatrixLike):
        matrix = value if isinstance(value, SuperMatrix) else value.supermatrix()  # type: ignore[attr-defined]
        sizes = matrix.parent().superdimension()
        indices = range(sum(sizes))
        return Layout("supermatrix", sizes), [matrix[i, j] for i in indices for j in indices]
    if isinstance(value, SupervectorElement):
        sizes = value.parent().superdimension()
        is_column = value.parent() is SuperMatrixSpace(value.base_ring(), sizes).supervectors()
        return Layout("supervector" if is_column else "row supervector", sizes), value.list()
    if isinstance(value, RectangularSuperMatrix):
        rows, columns = value.parent().superdimensions()
        return Layout("rectangular supermatrix", (*rows, *columns)), value.matrix().list()
    if isinstance(value, MatrixArray):
        value = np.asarray(value, dtype=object)
    if isinstance(value, np.ndarray) and value.ndim <= 2:
        return Layout(_ARRAY_KINDS[value.ndim], value.shape), list(value.flat)
    if isinstance(value, Matrix):
        return Layout("matrix", value.dimensions()), value.list()
    if isinstance(value, (list, tuple, Vector)):
        return Layout("list", (len(value),)), list(value)
    return Layout("number", ()), [value]
