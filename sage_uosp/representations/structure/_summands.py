"""
Indecomposable summands

Solving for all endomorphisms is slow where summands repeat. So candidates are taken from small cyclic submodules, and
all copies of each are split off at once: for an indecomposable Y, their number is the rank of the pairing tr(gf) of
Hom(Y, V) with Hom(V, Y). Only a module that this leaves over is split by its own endomorphisms, with Fitting's lemma.
Every answer is exact; the choice of the candidates decides only the time.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.echelon import (
    beside,
    dense,
    echelon,
    field_of,
    flattened,
    identity,
    irreducible_factors,
    kernel,
    pivots,
    zero_matrix,
)
from sage_uosp._core.numbers.conversion import lies_in
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.sparse import combine
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._actions import (
    Action,
    Blocks,
    annihilated,
    composed,
    spanned,
    transposed_blocks,
)


class UndecidedError(NotImplementedError):
    """The endomorphisms may be those of several copies of a module, or a division algebra."""


class Isotypic(NamedTuple):
    """An indecomposable module, and the inclusions of its copies."""

    action: Action
    inclusions: list[Blocks]


def _pairing(left: Sequence[Blocks], right: Sequence[Blocks], labels: Sequence[Label]) -> Matrix:
    """Return the matrix of the sums of the products of corresponding entries, in the blocks of some labels."""
    total = zero_matrix(len(left), len(right))
    for label in labels if left and right else ():
        size = left[0][label].nrows() * left[0][label].ncols()
        rows, columns = (flattened([f[label] for f in maps], size) for maps in (left, right))
        total += rows * columns.transpose()
    return total


def copies(small: Action, large: Action) -> tuple[list[Blocks], list[Blocks]]:
    """Return maps from an indecomposable module and maps back, as many as can have an invertible pairing."""
    if any(size > large.dimensions.get(label, 0) for label, size in small.dimensions.items()):
        return [], []
    into = small.maps_to(large)
    back = small.transposed.maps_to(large.transposed) if into else []
    # An endomorphism is a scalar plus a nilpotent map, so one space shows its trace.
    pairing = _pairing(back, into, [min(small.dimensions, key=small.dimensions.__getitem__)])
    rows, columns = pivots(echelon(pairing.transpose())), pivots(echelon(pairing))
    return [into[n] for n in columns], [transposed_blocks(back[n]) for n in rows]


def _generic(size: int, seed: int = 0) -> list[int]:
    """Return small numbers without an evident relation, the same on every run."""
    return [1 + pow(5, 1 + n + seed * size, 10007) % 9 for n in range(size)]


def _cyclic(action: Action, label: Label) -> Action:
    """Return the submodule that a generic vector of one space generates."""
    size = action.dimensions[label]
    return action.restricted(action.spin([(label, dense({(0, n): c for n, c in enumerate(_generic(size))}, 1, size))]))


def _factors(blocks: Iterable[Matrix], field: Parent) -> list[RingElement]:
    """Return the distinct irreducible factors of some characteristic polynomials, over the rationals if that splits."""
    polynomials = list(dict.fromkeys(block.charpoly() for block in blocks))
    own = field_of(p.base_ring() for p in polynomials)
    # The blocks may lie in a field with i although the module does not need it.
    is_over_field = own is QQ or all(lies_in(c, field) for p in polynomials for c in p)
    for ring in [QQ] * (own is QQ) + [field if is_over_field else field_of([own, field])]:
        factors = {factor for p in polynomials for factor, _ in irreducible_factors(p, ring)}
        if len(factors) > 1 or all(factor.degree() == 1 for factor in factors):
            break
    return sorted(factors, key=lambda factor: (factor.degree(), str(factor)))


def _special_vector(action: Action, label: Label, field: Parent) -> Matrix:
    """Return a column in a small subspace that all endomorphisms keep: a meet of kernels and eigenspaces of arrows."""
    columns = identity(action.dimensions[label])
    for target, block in action.arrows(label).values():
        for operator in (factor(block) for factor in _factors([block], field)) if target == label else [block]:
            if (rows := kernel(operator * columns)).nrows():
                columns *= rows.transpose()
                break
    return columns.matrix_from_columns([0])


def _trials(action: Action, basis: list[Blocks], traces: Matrix, field: Parent) -> Iterator[Blocks]:
    """Yield endomorphisms that are likely to have two different eigenvalues in the field."""
    yield from basis
    for label, size in action.dimensions.items():
        vector = _special_vector(action, label, field)
        # If a kills the vector and tr(ba) is not zero, ba is neither invertible nor nilpotent.
        killing = kernel(beside((f[label] * vector for f in basis), size))
        for row, column in (killing * traces).nonzero_positions()[:1]:
            yield composed(basis[column], combine(zip(basis, killing[row])))
    for seed in range(8):
        yield combine(zip(basis, _generic(len(basis), seed)))


def _pieces(action: Action, field: Parent) -> list[tuple[Action, int]]:
    """Return indecomposable summands, each with the degree of its field of endomorphisms modulo the radical."""
    basis = action.maps_to(action)
    traces = _pairing(basis, list(map(transposed_blocks, basis)), list(action.dimensions))
    # The kernel of the trace form is the radical (Dickson).
    degree = echelon(traces).nrows()
    if degree == 1:
        return [(action, 1)]
    for trial in _trials(action, basis, traces, field):
        f = {label: trial.get(label, zero_matrix(size, size)) for label, size in action.dimensions.items()}
        first, *others = _factors(f.values(), field)
        if others:
            powers = {label: first(block) ** block.nrows() for label, block in f.items()}
            halves = annihilated(action.dimensions, [powers]), spanned(transposed_blocks(powers).items())
            return [piece for half in halves for piece in _pieces(action.restricted(half), field)]
        if first.degree() == degree:
            return [(action, degree)]
    raise UndecidedError(f"cannot decide whether a summand splits over {field}: use change_ring(QQbar)")


def _embedded(embedding: Blocks, maps: Sequence[Blocks]) -> list[Blocks]:
    """Return the compositions of one map with many, by a single product for each space."""
    result: list[Blocks] = [{} for _ in maps]
    for label, first in maps[0].items():
        wide, n = embedding[label] * beside((f[label] for f in maps), first.nrows()), first.ncols()
        for k, blocks in enumerate(result):
            blocks[label] = wide.matrix_from_columns(range(k * n, k * n + n))
    return result


def isotypic_components(action: Action, field: Parent) -> list[Isotypic]:
    """Return the indecomposable summands over ``field``, of which no two are isomorphic."""
    found: list[Isotypic] = []
    rest, embedding = action, action.whole()

    def split_off(candidate: Action) -> bool:
        nonlocal rest, embedding
        before = len(found)
        for piece, degree in _pieces(candidate, field):
            inclusions: list[Blocks] = []
            while not inclusions or degree > 1:
                into, back = copies(piece, rest)
                if not into:
                    break
                if degree > 1:
                    # Only a single pair of maps is sure to compose to an isomorphism.
                    into, back = _invertible_pair(into, back)
                inclusions += _embedded(embedding, into)
                complement = annihilated(rest.dimensions, back)
                rest, embedding = rest.restricted(complement), composed(embedding, transposed_blocks(complement))
                bar.update(len(into) * piece.dimension())
            if inclusions:
                found.append(Isotypic(piece, inclusions))
        return len(found) > before

    with interrupts_between_calls(), progress_bar(action.dimension(), "summands") as bar:
        while rest.dimensions:
            before = len(found)
            for label in list(rest.dimensions):
                while label in rest.dimensions and split_off(_cyclic(rest, label)):
                    pass
            if len(found) == before:
                split_off(rest)
    return found


def _invertible_pair(into: list[Blocks], back: list[Blocks]) -> tuple[list[Blocks], list[Blocks]]:
    return into[:1], [next(g for g in back if any(block.trace() for block in composed(g, into[0]).values()))]


def projections(action: Action, components: Sequence[Isotypic]) -> list[list[Blocks]]:
    """Return the projection that belongs to each inclusion."""
    result: list[list[Blocks]] = [[{} for _ in part.inclusions] for part in components]
    pairs = [pair for part, maps in zip(components, result) for pair in zip(part.inclusions, maps)]
    for label, size in action.dimensions.items():
        inverse, start = beside((f[label] for f, _ in pairs if label in f), size).inverse(), 0
        for f, g in pairs:
            if label in f:
                g[label], start = (
                    inverse.matrix_from_rows(range(start, start + f[label].ncols())),
                    start + f[label].ncols(),
                )
    return result
