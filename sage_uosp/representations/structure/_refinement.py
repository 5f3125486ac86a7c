"""
The condensed action of a model, with its spaces cut down by a Cartan subalgebra of the algebra itself

Summands, radicals and maps are found in the refined action, and are carried back to the condensed one. The model stays
as it is, since saved vectors of submodules rely on its basis.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from sage.structure.element import Matrix

from sage_uosp._core.echelon import dense
from sage_uosp._core.support.progress import with_progress
from sage_uosp.algebras.sparse import Entries, combine, multiply
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._actions import Action, Arrows, Blocks, spanned
from sage_uosp.representations.structure._eigenspaces import CommonEigenspaces
from sage_uosp.representations.structure._own_cartan import further_torus, root_vectors
from sage_uosp.representations.structure._weight_model import Model


class Refinement:
    """The condensed action as it is, for an algebra whose Cartan subalgebra lies in the standard one."""

    def __init__(self, model: Model) -> None:
        self.action = model.condensed

    def subspace(self, parts: Iterable[tuple[Label, Matrix]]) -> Blocks:
        """Return the condensed subspace that some rows of ``action`` span."""
        return spanned(parts)

    def map_to(self, codomain: Refinement, blocks: Blocks, parity: int) -> Blocks:
        """Return the condensed blocks of a map from ``action`` to that of another module."""
        return blocks


class _ByOwnCartan(Refinement):
    """
    The weight of a label is a pair here: the weight in the model, and the eigenvalues of the further elements.

    Without the whole standard Cartan subalgebra nothing is condensed, so the condensed spaces are those of the model.
    """

    def __init__(self, model: Model) -> None:
        def operator(element: Entries) -> Entries:
            return combine((model.operator(key), c) for key, c in element.items())

        torus = further_torus(model.datum)
        self._model, self._eigenbasis = model, CommonEigenspaces(map(operator, torus), len(model.labels))
        self._labels = [
            ((weight, values), odd) for (weight, odd), values in zip(model.labels, self._eigenbasis.eigenvalues)
        ]
        self._members: dict[Label, list[int]] = defaultdict(list)
        for n in (n for group in model.members.values() for n in group):
            self._members[self._labels[n]].append(n)
        self._places = {n: place for group in self._members.values() for place, n in enumerate(group)}
        # The torus is among the arrows, since its loops serve Norton's criterion.
        elements = [*torus, *root_vectors(model.datum)]
        arrows: dict[Label, Arrows] = {label: {} for label in self._members}
        for name, element in with_progress(enumerate(elements), len(elements), "weight spaces", " matrices"):
            for (source, target), block in self._cut(self._eigenbasis.moved(operator(element))).items():
                arrows[source][name, source[0], target[0]] = target, block
        self.action = Action({label: len(group) for label, group in self._members.items()}, arrows.__getitem__)

    def _cut(self, entries: Entries) -> dict[tuple[Label, Label], Matrix]:
        """Return the nonzero blocks of a matrix by their sources and their targets."""
        parts: dict[tuple[Label, Label], Entries] = defaultdict(dict)
        for (i, j), value in entries.items():
            parts[self._labels[j], self._labels[i]][self._places[i], self._places[j]] = value
        return {
            (source, target): dense(part, len(self._members[target]), len(self._members[source]))
            for (source, target), part in parts.items()
        }

    def subspace(self, parts: Iterable[tuple[Label, Matrix]]) -> Blocks:
        found = []
        for label, rows in parts:
            columns = self._eigenbasis.in_old_basis(
                {(self._members[label][j], i): c for (i, j), c in rows.dict().items()}
            )
            (weight, _), odd = label
            entries = {(i, self._model.places[n]): c for (n, i), c in columns.items()}
            found.append(((weight, odd), dense(entries, rows.nrows(), self._model.dimensions[weight, odd])))
        return spanned(found)

    def map_to(self, codomain: _ByOwnCartan, blocks: Blocks, parity: int) -> Blocks:  # type: ignore[override]
        entries = {}
        for (weight, odd), block in blocks.items():
            rows, columns = codomain._members[weight, odd ^ parity], self._members[weight, odd]
            entries.update({(rows[i], columns[j]): c for (i, j), c in block.dict().items()})
        for _, inverse in reversed(self._eigenbasis.stages):
            entries = multiply(entries, inverse)
        return self._model.cut(codomain._eigenbasis.in_old_basis(entries), codomain._model, parity)


def refinement(model: Model) -> Refinement:
    """Return the refinement of a model."""
    return _ByOwnCartan(model) if further_torus(model.datum) else Refinement(model)
