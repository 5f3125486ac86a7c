"""
What the methods of a module ask of the algebra that acts: its root vectors, its weights and its trivial module
"""

from __future__ import annotations

from collections.abc import Mapping

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import from_raw
from sage_uosp.algebras.classical import ClassicalSuperalgebra
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.root_datum import Key, RawWeight
from sage_uosp.algebras.scalars import in_ring
from sage_uosp.representations.characters.even_decomposition import Label

#: The estimated number of steps that making a simple module takes, by which a progress bar is shown or not.
_STEPS_PER_MODULE = 100


def classical_algebra(module: Parent, what: str) -> Parent:
    """Return the algebra that acts, or refuse ``what`` if it is a subalgebra."""
    algebra = module.lie_superalgebra()
    if not isinstance(algebra, ClassicalSuperalgebra):
        raise ValueError(f"{what} are defined for uosp and gl, not for {module._datum}")
    return algebra


def datum_element(module: Parent, key: Key, algebra: Parent) -> Element:
    """Return a basis element of the root datum in ``algebra``, with `i` adjoined if the root vectors need it."""
    datum = module._datum
    algebra = algebra.change_ring(datum.splitting_ring(algebra.base_ring()))
    entries = datum.to_standard(key, over_exact_field(algebra).base_ring())
    return from_raw(algebra, in_ring(algebra.base_ring(), entries))


def require_weights(module: Parent) -> None:
    """Refuse a module of a subalgebra whose diagonal elements are no Cartan subalgebra of it."""
    if not module._datum.has_matrices:
        raise ValueError(f"there are no weights, since {module._datum} has no standard Cartan subalgebra")
    if not module._datum.has_weights:
        raise ValueError(f"there are no weights, since {module._datum} has no Cartan subalgebra in the standard one")


def weight_space(module: Parent) -> Parent:
    """Return the parent of the weights. For a subalgebra it is that of the whole algebra."""
    require_weights(module)
    return module.lie_superalgebra().weight_space()


def as_weight(module: Parent, weight: RawWeight) -> Element:
    """Return the element of :func:`weight_space` that has these values on the torus of the root datum."""
    return from_raw(weight_space(module), module._datum.extended(weight))


def simple_modules(algebra: Parent, labels: Mapping[Label, int]) -> dict[Parent, Integer]:
    """Return the simple module for each highest weight and parity, with its multiplicity. Nothing is checked."""
    trivial = algebra.simple_module()
    items = with_progress_if_long(labels.items(), len(labels), _STEPS_PER_MODULE * len(labels), "simple modules")
    return {trivial._sibling(label): ZZ(n) for label, n in items}


def unit_object(module: Parent) -> Parent:
    """Return the trivial module over the base ring of ``module``, which is the unit of the tensor product."""
    return module.lie_superalgebra().trivial_module().change_ring(module.base_ring())
