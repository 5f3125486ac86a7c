"""
The condensed action of a model, with its spaces cut down by a Cartan subalgebra of the algebra itself

Summands, radicals and maps are found in the refined action, and are carried back to the condensed one. The model stays
as it is, since saved vectors of submodules rely on its basis.
"""

from __future__ import annotations

from collections.abc import Iterable

from sage.structure.element import Matrix

from sage_uosp._core.echelon import dense
from sage_uosp._core.support.progress import with_progress
from sage_uosp.algebras.sparse import Entries, combine, multiply
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._actions import Action, Arrows, Blocks, shifted_label, spanned
from sage_uosp.representations.structure._eigenspaces import CommonEigenspaces
from sage_uosp.representations.structure._graded_basis import GradedBasis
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
    The action on the common generalized eigenspaces of the :func:`further_torus` within each space of the model.

    The weight of a label is a pair here: the weight in the model, and the eigenvalues of the further elements. Without
    the whole standard Cartan subalgebra nothing is condensed, so the condensed spaces are those of the model.
    """

    def __init__(self, model: Model) -> None:
        def operator(element: Entries) -> Entries:
            return combine((model.operator(key), c) for key, c in element.items())

        def in_order_of_model(spaces: dict[Label, list[int]]) -> dict[Label, list[int]]:
            depth = {label: n for n, label in enumerate(model.dimensions)}
            return {label: spaces[label] for label in sorted(spaces, key=lambda label: depth[_coarse(label)])}

        torus = further_torus(model.datum)
        self._model = model
        self._eigenspaces = CommonEigenspaces(map(operator, torus), len(model.labels))
        eigenvalues = self._eigenspaces.eigenvalues
        labels = (((weight, values), parity) for (weight, parity), values in zip(model.labels, eigenvalues))
        self._eigenbasis = GradedBasis(labels, in_order_of_model)

        # The torus is among the arrows, since its loops serve Norton's criterion.
        elements = [*torus, *root_vectors(model.datum)]
        arrows: dict[Label, Arrows] = {label: {} for label in self._eigenbasis.dimensions}
        for number, element in with_progress(enumerate(elements), len(elements), "weight spaces", " matrices"):
            entries = self._eigenspaces.moved(operator(element))
            # Conjugate eigenvalues share a space, so one element may lead from a space to several.
            for (source, target), block in self._eigenbasis.blocks_between(entries, self._eigenbasis).items():
                arrows[source][number, source[0], target[0]] = target, block
        self.action = Action(self._eigenbasis.dimensions, arrows.__getitem__)

    def subspace(self, parts: Iterable[tuple[Label, Matrix]]) -> Blocks:
        in_model = []
        for label, rows in parts:
            columns = self._eigenspaces.in_old_basis(self._eigenbasis.as_columns(label, rows))
            entries = {(j, self._model.places[i]): c for (i, j), c in columns.items()}
            coarse = _coarse(label)
            in_model.append((coarse, dense(entries, rows.nrows(), self._model.dimensions[coarse])))
        return spanned(in_model)

    def map_to(self, codomain: _ByOwnCartan, blocks: Blocks, parity: int) -> Blocks:  # type: ignore[override]
        entries = self._eigenbasis.joined(blocks, codomain._eigenbasis, lambda label: shifted_label(label, parity))
        for _, inverse in reversed(self._eigenspaces.stages):
            entries = multiply(entries, inverse)
        entries = codomain._eigenspaces.in_old_basis(entries)
        return self._model.cut(entries, codomain._model, parity)


def _coarse(label: Label) -> Label:
    """Return the label of the space of the model in which a refined space lies."""
    (weight, _), parity = label
    return weight, parity


def refinement(model: Model) -> Refinement:
    """Return the condensed action of a model, cut down further if its algebra has a :func:`further_torus`."""
    return _ByOwnCartan(model) if further_torus(model.datum) else Refinement(model)
