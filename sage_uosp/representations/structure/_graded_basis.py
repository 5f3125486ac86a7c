"""
A basis that is divided into spaces, and the passage between sparse matrices in it and their dense blocks
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from sage.structure.element import Matrix

from sage_uosp._core.echelon import dense
from sage_uosp._core.numbers.entries import matrix_entries
from sage_uosp.algebras.sparse import Entries


class GradedBasis:
    """
    A basis in which each vector has a label. The vectors with one label, in their order, are the basis of a *space*.

    The spaces come in the order of their first vectors, unless ``sort`` is given, which sorts a dictionary by labels.
    """

    def __init__(self, labels: Iterable[Any], sort: Callable[[dict[Any, Any]], dict[Any, Any]] = dict) -> None:
        #: The label of each vector.
        self.labels = list(labels)
        #: The position of each vector within its space.
        self.places: list[int] = []
        # The first vector of the space of each vector. It stands for the label, which is slower to hash.
        self._leaders: list[int] = []
        members: dict[Any, list[int]] = defaultdict(list)
        for n, label in enumerate(self.labels):
            group = members[label]
            self.places.append(len(group))
            group.append(n)
            self._leaders.append(group[0])
        #: The vectors of each space.
        self.members: dict[Any, list[int]] = sort(members)
        self.dimensions = {label: len(group) for label, group in self.members.items()}

    def blocks_between(self, entries: Entries, codomain: GradedBasis) -> dict[tuple[Any, Any], Matrix]:
        """Return the nonzero blocks of a sparse matrix, by the labels of their source and of their target."""
        parts: dict[tuple[int, int], Entries] = defaultdict(dict)
        for (i, j), value in entries.items():
            parts[self._leaders[j], codomain._leaders[i]][codomain.places[i], self.places[j]] = value
        blocks = {}
        for (j, i), part in parts.items():
            source, target = self.labels[j], codomain.labels[i]
            blocks[source, target] = dense(part, codomain.dimensions[target], self.dimensions[source])
        return blocks

    def joined(self, blocks: Mapping[Any, Matrix], codomain: GradedBasis, target: Callable[[Any], Any]) -> Entries:
        """Return the sparse matrix in which the block of each label leads from its space to ``target(label)``."""
        entries = {}
        for label, block in blocks.items():
            rows = codomain.members[target(label)]
            columns = self.members[label]
            entries.update({(rows[i], columns[j]): value for (i, j), value in matrix_entries(block).items()})
        return entries

    def as_columns(self, label: Any, rows: Matrix) -> Entries:
        """Return some rows of one space as sparse columns in the whole basis."""
        members = self.members[label]
        return {(members[j], i): value for (i, j), value in rows.dict().items()}
