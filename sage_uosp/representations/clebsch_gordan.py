"""
Clebsch-Gordan maps and invariant forms: the intertwiners that have a stated normalization
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core import rings
from sage_uosp._core.blocks import field_of
from sage_uosp._core.progress import with_progress
from sage_uosp.algebras.scalars import exact_entries, exact_number, in_ring
from sage_uosp.algebras.sparse import Entries, Span, combine, multiply, transposed
from sage_uosp.algebras.uosp import uosp
from sage_uosp.representations._actions import Blocks
from sage_uosp.representations._interrupts import interrupts_between_calls
from sage_uosp.representations._model import Model, matrix_between
from sage_uosp.representations.intertwiner import Intertwiner
from sage_uosp.superlinear.radicals import RadicalField


def _inner(left: Mapping[int, RingElement], right: Mapping[int, RingElement], size: int) -> RingElement:
    return sum(rings.conjugate(c) * right[n] for n, c in left.items() if n < size and n in right)


def _normalized(domain: Model, codomain: Model, is_orthonormal: bool) -> list[tuple[Blocks, RingElement]]:
    """
    Return the basis of the maps from a simple module whose first columns are in echelon form.

    Each is a scalar times blocks, so that a square root in the scalar does not slow down the blocks.
    """
    with interrupts_between_calls():
        basis = [domain.expanded_map(small, codomain, 0) for small in domain.condensed.maps_to(codomain.condensed)]
    first, size, span = domain.from_module({(0, 0): QQ.one()}), len(codomain.labels), Span()
    labels = {domain.labels[n] for n, _ in first}
    # After its first column, each row keeps count of the maps that it combines.
    for k, blocks in enumerate(basis):
        entries = domain.joined({label: blocks[label] for label in labels}, codomain, lambda label: label)
        column = codomain.to_module(multiply(entries, exact_entries(first)))
        span.add({**{n: c for (n, _), c in column.items()}, size + k: QQ.one()})
    rows = span.basis()
    if is_orthonormal:
        for k in reversed(range(len(rows))):
            overlaps = ((u, -_inner(u, rows[k], size) / _inner(u, u, size)) for u in rows[k + 1 :])
            rows[k] = combine([(rows[k], 1), *overlaps])
        rows = [combine([(row, ~RadicalField()(_inner(row, row, size)).sqrt())]) for row in rows]
    return [
        (
            combine((basis[n - size], exact_number(c / row[max(row)])) for n, c in row.items() if n >= size),
            exact_number(row[max(row)]),
        )
        for row in rows
    ]


def _scaled_matrix(domain: Model, codomain: Model, blocks: Blocks, scalar: RingElement) -> Entries:
    return combine([(matrix_between(domain, codomain, blocks), scalar)])


def clebsch_gordan(product: Parent) -> dict[Parent, list[Intertwiner]]:
    """
    Return the maps from each simple module into a module, by the rule of ``V.clebsch_gordan(W)``.

    EXAMPLES::

        sage: from sage_uosp.representations.clebsch_gordan import clebsch_gordan
        sage: list(clebsch_gordan(uosp(3, 2).adjoint_module()))
        [Simple module L(so=[0], sp=[2]) of uosp(3|2)]
    """
    product, result = product._over_splitting_ring(), {}
    product._require_size()
    algebra = product.lie_superalgebra()
    is_orthonormal = product._is_orthonormal and isinstance(algebra, uosp)
    # The patterns are far closer to the weight vectors of the chain, and any Cartan subalgebra finds the same maps.
    aligned = product._aligned_model() if is_orthonormal else None
    model = aligned or product._model()
    model.require_dense()
    factors = product.composition_factors()
    for simple in with_progress(factors, len(factors), "Clebsch-Gordan maps", " modules"):
        if is_orthonormal:
            unshifted = algebra.gelfand_tsetlin_module(simple.highest_weight(), orthonormal=True)
            simple = unshifted.parity_shift() if simple._parity(0) else unshifted
        maps = simple.intertwiners(product)
        models = simple._aligned_model() if aligned else simple._model(), model
        if found := _normalized(*models, is_orthonormal):
            result[maps.domain()] = [
                maps._from_matrix(partial(_scaled_matrix, *models, blocks, scalar))
                if aligned
                else maps._from_blocks(partial(combine, [(blocks, scalar)]))
                for blocks, scalar in found
            ]
    return result


def invariant_form(module: Parent) -> Matrix:
    """
    Return the matrix of ``V.invariant_form()``.

    EXAMPLES::

        sage: uosp(2, 2).simple_module([1/2], [1]).invariant_form()
        Traceback (most recent call last):
        ...
        ValueError: Simple module L(so=[1/2], sp=[1]) of uosp(2|2) has no invariant bilinear form
    """
    maps = module.intertwiners(module.dual())
    if not maps.dimension():
        raise ValueError(f"{module} has no invariant bilinear form")
    if maps.dimension() == 1:
        f = maps.basis()[0]
    elif (small := module._isomorphism(maps.codomain())) is not None:
        f = maps._extended(module._over_splitting_ring().base_ring())._from_condensed(lambda: small)
    else:
        raise ValueError(
            f"the invariant forms of {module} span a space of dimension {maps.dimension()}, and all are degenerate: "
            "they are the transposed matrices of V.intertwiners(V.dual())"
        )
    entries = transposed(f._exact_entries())
    ring = f.parent().base_ring()
    ring = ring if ring.has_coerce_map_from(QQ) else field_of([ring])
    return module._square(ring, in_ring(ring, combine([(entries, ~entries[min(entries)])])))
