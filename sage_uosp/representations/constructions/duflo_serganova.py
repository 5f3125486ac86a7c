"""
The functor of Duflo and Serganova
"""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.structure.parent import Parent

from sage_uosp._core.echelon import echelon, non_pivots, pivots, projection, selection, zero_matrix
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.classical import without_root
from sage_uosp.algebras.root_datum import RawWeight, compact, minus, negative
from sage_uosp.representations.category.base_class import WeightModule
from sage_uosp.representations.structure._actions import Blocks
from sage_uosp.representations.structure._weight_model import Model


def duflo_serganova(module: Parent, root: object) -> CohomologyModule:
    """
    Return the cohomology of an isotropic root vector, or say why there is none.

    EXAMPLES::

        sage: uosp(1, 2).standard_module().duflo_serganova()
        Traceback (most recent call last):
        ...
        ValueError: uosp(1|2) has no isotropic root
    """
    form = module._datum
    if not 0 < form.m < form.rank:
        raise ValueError(f"{form} has no isotropic root")
    first = minus(form.unit(0), form.unit(form.m))
    weight = max(first, negative(first), key=form.height_key)
    if root is not None:
        weight = compact(raw_form(given := module._weight_space()(root)))
        if weight not in form.root_keys or form.inner_product(weight, weight):
            raise ValueError(f"{given} is not an isotropic root of {form}")
    return CohomologyModule(module, weight)


def _cohomology(model: Model, root: RawWeight) -> tuple[Blocks, Blocks]:
    """Return for each space a map from its cohomology into the cycles, and a map back that kills the boundaries."""
    form, into, back = model.datum, {}, {}
    key, opposite = form.root_keys[root], form.opposite(root)
    # The bracket with the opposite root vector is a homotopy, and it is invertible on the other weights.
    spaces = [(label, size) for label, size in model.dimensions.items() if not form.inner_product(label[0], root)]
    for label, size in paced(spaces, len(spaces), sum(size**2 for _, size in spaces), "cohomology"):
        block = model.block(key, model.target(opposite, label))
        boundaries = zero_matrix(0, size) if block is None else echelon(block.transpose())
        classes = echelon(model.singular([key], label) * (quotient := projection(boundaries)).transpose())
        if classes.nrows():
            into[label] = (classes * selection(non_pivots(boundaries), size)).transpose()
            back[label] = selection(pivots(classes), classes.ncols()) * quotient
    return into, back


class CohomologyModule(WeightModule):
    """
    The cohomology of an isotropic root vector, as a module of the algebra on the rows that the root leaves.

    EXAMPLES::

        sage: D = uosp(4, 2).standard_module().duflo_serganova()
        sage: D.weight_multiplicities()
        {-epsilon_1: 1, epsilon_1: 1}
    """

    def __init__(self, module: Parent, root: RawWeight) -> None:
        self._module, self._root = module, root
        with interrupts_between_calls():
            self._into, self._back = _cohomology(module._model(), root)
        dimension = sum(block.ncols() for block in self._into.values())
        super().__init__(without_root(module.lie_superalgebra()), dimension, module.base_ring())

    def _recipe(self) -> tuple[Any, ...]:
        return self._module, "duflo_serganova", self._module._as_weight(self._root)

    def _short_name(self) -> str:
        return f"DS({self._module._short_name()})"

    def _repr_(self) -> str:
        return f"Duflo-Serganova image of {self._module._short_name()}, a module of {self._datum}"

    def _latex_(self) -> str:
        return rf"\mathrm{{DS}}\left({latex(self._module)}\right)"

    def _weight_model(self) -> Model:
        outer, whole = self._module._model(), self._module._datum
        rows = [n for n, weight in enumerate(whole.weights) if not any(a and b for a, b in zip(weight, self._root))]
        inner = outer.subquotient(self._into, self._back)
        labels = ((tuple(a for a, b in zip(weight, self._root) if not b), odd) for weight, odd in inner.labels)
        return Model(self._datum, labels, lambda key: inner.operator((rows[key[0]], rows[key[1]])))
