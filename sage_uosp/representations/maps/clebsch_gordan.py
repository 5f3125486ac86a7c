"""
Clebsch-Gordan maps and invariant forms: the intertwiners that have a stated normalization
"""

from __future__ import annotations

from functools import partial
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers import rings
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.limits import SizeLimitError
from sage_uosp._core.support.progress import with_progress
from sage_uosp.algebras.scalars import exact_entries, exact_number, in_ring
from sage_uosp.algebras.sparse import Entries, Span, combine, multiply, transposed
from sage_uosp.base.saving import saved_call
from sage_uosp.representations.maps.intertwiner import Intertwiner
from sage_uosp.representations.simple.highest_weight import BuiltModule
from sage_uosp.representations.structure._actions import Blocks
from sage_uosp.representations.structure._weight_model import Model, matrix_between
from sage_uosp.superlinear.radicals import RadicalField

#: The first column of a map, followed by its coefficients in a basis of the maps.
Row = dict[int, RingElement]


def _inner_product(signs: Entries, left: Row, right: Row) -> RingElement:
    """Return the Hermitian product of the first columns in two rows, for the diagonal form ``signs``."""
    return sum(signs[n, n] * rings.conjugate(c) * right[n] for n, c in left.items() if (n, n) in signs and n in right)


def _made_anisotropic(row: Row, others: list[Row], signs: Entries) -> Row:
    """Return an isotropic row plus a multiple of the first other one that is not orthogonal to it, if there is one."""
    for partner in others:
        overlap = _inner_product(signs, partner, row)
        if overlap:
            # With c = <partner, row>, such a sum has the square n |c|^2 (2 + n <partner, partner>). One is not zero.
            sums = [combine([(row, 1), (partner, n * overlap)]) for n in (1, 2)]
            return next(mixed for mixed in sums if _inner_product(signs, mixed, mixed))
    return row


def _orthonormal(rows: list[Row], signs: Entries) -> list[Row]:
    """
    Return the rows after the process of Gram and Schmidt from the last to the first, for a diagonal form.

    An isotropic row is mixed with an earlier one that it is not orthogonal to. If there is none, it keeps its scale.
    """
    inner = partial(_inner_product, signs)
    rows = list(rows)
    for k in reversed(range(len(rows))):
        if not inner(rows[k], rows[k]):
            rows[k] = _made_anisotropic(rows[k], rows[:k], signs)
        square = inner(rows[k], rows[k])
        if square:
            rows[:k] = [combine([(row, 1), (rows[k], -inner(rows[k], row) / square)]) for row in rows[:k]]
    normalized = []
    for row in rows:
        square = abs(RadicalField()(inner(row, row)))
        normalized.append(combine([(row, ~square.sqrt())]) if square else row)
    return normalized


def _echelon_rows(domain: Model, codomain: Model, basis: list[Blocks]) -> list[Row]:
    """Return the :data:`Row` of each map in the span of ``basis``, for first columns in reduced echelon form."""
    first_vector = domain.from_module({(0, 0): QQ.one()})
    labels = {domain.labels[n] for n, _ in first_vector}
    size = len(codomain.labels)
    span = Span()
    for k, blocks in enumerate(basis):
        entries = domain.joined({label: blocks[label] for label in labels}, codomain, lambda label: label)
        column = codomain.to_module(multiply(entries, exact_entries(first_vector)))
        row = {n: c for (n, _), c in column.items()}
        row[size + k] = QQ.one()
        span.add(row)
    return span.basis()


def _normalized(domain: Model, codomain: Model, signs: Entries | None) -> list[tuple[Blocks, RingElement]]:
    """
    Return the basis of the maps from a simple module whose first columns are in echelon form.

    With the ``signs`` of a diagonal form, the columns are made orthonormal. Each map is a scalar times blocks, so that
    a square root in the scalar does not slow down the blocks.
    """
    with interrupts_between_calls():
        basis = [domain.expanded_map(small, codomain, 0) for small in domain.condensed.maps_to(codomain.condensed)]
    rows = _echelon_rows(domain, codomain, basis)
    if signs is not None:
        rows = _orthonormal(rows, signs)
    size = len(codomain.labels)
    maps = []
    for row in rows:
        scalar = row[max(row)]
        blocks = combine((basis[n - size], exact_number(c / scalar)) for n, c in row.items() if n >= size)
        maps.append((blocks, exact_number(scalar)))
    return maps


def _scaled_matrix(domain: Model, codomain: Model, blocks: Blocks, scalar: RingElement) -> Entries:
    """Return the entries, in the bases of the two modules, of a scalar times the even map with these blocks."""
    return combine([(matrix_between(domain, codomain, blocks), scalar)])


def _maps_from(simple: Parent, product: Parent, is_isometric: bool) -> list[Intertwiner]:
    """Return the maps from a simple module, in echelon form or as isometries."""
    space = simple.intertwiners(product)
    # The patterns are far closer to the weight vectors of the chain, and any Cartan subalgebra finds the same maps.
    aligned = product._aligned_model() if is_isometric else None
    if aligned is None:
        domain, codomain = simple._model(), product._model()
    else:
        domain, codomain = simple._aligned_model(), aligned
    codomain.require_dense()
    # The bases are orthonormal for the forms of the algebra without minus signs.
    signs = product._of_complex_form()._contravariant_entries() if is_isometric else None
    maps = _normalized(domain, codomain, signs)
    if aligned is None:
        return [space._from_blocks(partial(combine, [(blocks, scalar)])) for blocks, scalar in maps]
    # An intertwiner holds blocks between the modules' own models, so these go by way of the matrix.
    return [space._from_matrix(partial(_scaled_matrix, domain, codomain, blocks, scalar)) for blocks, scalar in maps]


def _orthonormal_module(simple: Parent) -> Parent:
    """Return a simple module in the orthonormal basis of its patterns, or as it is if it has no such basis."""
    normalization = "closed" if simple._datum.sizes[1] else "default"
    algebra = simple.lie_superalgebra()
    weight = simple.highest_weight()
    try:
        module = algebra.gelfand_tsetlin_module(weight, orthonormal=True, normalization=normalization)
    except SizeLimitError:
        raise
    except ValueError:  # A step of its chain is atypical.
        return simple
    return module.parity_shift() if simple._shift else module


class ClebschGordanMaps(dict):
    """
    The result of ``A.clebsch_gordan(B)`` for orthonormal modules with fermionic rows.

    Its keys are orthonormal too. It also finds the same simple modules in a weight basis, and gives the maps from that.

    EXAMPLES::

        sage: g = uosp(0, 2); A = g.gelfand_tsetlin_module(sp=[1], orthonormal=True, normalization='closed')
        sage: maps = A.clebsch_gordan(A); L = g.simple_module(sp=[2])
        sage: L in maps, maps[L][0].matrix().column(1).norm()
        (True, sqrt(2))
    """

    def _product_with(self, key: object) -> Parent | None:
        """Return the tensor product, if ``key`` is one of its simple submodules in a weight basis."""
        if isinstance(key, BuiltModule):
            for own, maps in self.items():
                if own._datum is key._datum and own._top_label() == key._top_label():
                    return maps[0].codomain()
        return None

    def __missing__(self, key: Parent) -> list[Intertwiner]:
        product = self._product_with(key)
        if product is None:
            raise KeyError(key)
        return _maps_from(key, product, is_isometric=False)

    def __contains__(self, key: object) -> bool:
        return super().__contains__(key) or self._product_with(key) is not None

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(ClebschGordanMaps, "__call__", dict(self))

    def get(self, key: object, default: object = None) -> object:
        """
        Return the maps from a module, or ``default`` if there are none.

        EXAMPLES::

            sage: g = uosp(0, 2); A = g.gelfand_tsetlin_module(sp=[1], orthonormal=True, normalization='closed')
            sage: [len(A.clebsch_gordan(A).get(g.simple_module(sp=[n]), [])) for n in range(3)]
            [1, 0, 1]
        """
        return self[key] if key in self else default  # noqa: SIM401


def clebsch_gordan(product: Parent) -> dict[Parent, list[Intertwiner]]:
    """
    Return the maps from each simple module into a module, by the rule of ``V.clebsch_gordan(W)``.

    EXAMPLES::

        sage: from sage_uosp.representations.maps.clebsch_gordan import clebsch_gordan
        sage: list(clebsch_gordan(uosp(3, 2).adjoint_module()))
        [Simple module L(so=[0], sp=[2]) of uosp(3|2)]
    """
    product = product._over_splitting_ring()
    product._require_size()
    datum = product._datum
    is_isometric = product._has_unit_norms and datum.is_classical
    factors = product.composition_factors()
    result = {}
    for simple in with_progress(factors, len(factors), "Clebsch-Gordan maps", " modules"):
        domain = _orthonormal_module(simple) if is_isometric else simple
        maps = _maps_from(domain, product, is_isometric)
        if maps:
            result[maps[0].domain()] = maps
    return ClebschGordanMaps(result) if is_isometric and datum.sizes[1] else result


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
    else:
        isomorphism = module._isomorphism(maps.codomain())
        if isomorphism is None:
            raise ValueError(
                f"the invariant forms of {module} span a space of dimension {maps.dimension()}, "
                "and all are degenerate: they are the transposed matrices of V.intertwiners(V.dual())"
            )
        f = maps._extended(module._over_splitting_ring().base_ring())._from_refined(lambda: isomorphism)
    entries = transposed(f._exact_entries())
    ring = f.parent().base_ring()
    if not ring.has_coerce_map_from(QQ):
        ring = field_of([ring])
    first_entry = entries[min(entries)]
    return module._square(ring, in_ring(ring, combine([(entries, ~first_entry)])))
