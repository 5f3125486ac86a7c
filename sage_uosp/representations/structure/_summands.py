"""
Indecomposable summands

Solving for all endomorphisms is slow where summands repeat. So candidates are taken from small cyclic submodules, and
all copies of each are split off at once: for an indecomposable Y, their number is the rank of the pairing tr(gf) of
Hom(Y, V) with Hom(V, Y). Only a module that this leaves over is split by its own endomorphisms, with Fitting's lemma.
Every answer is exact; the choice of the candidates decides only the time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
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
    independent_columns,
    irreducible_factors,
    kernel,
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

#: How many generic endomorphisms are tried before a summand counts as undecided.
_GENERIC_TRIALS = 8


class UndecidedError(NotImplementedError):
    """The endomorphisms may be those of several copies of a module, or a division algebra."""


class Isotypic(NamedTuple):
    """An indecomposable module, and the inclusions of its copies."""

    action: Action
    inclusions: list[Blocks]


def _pairing(left: Sequence[Blocks], right: Sequence[Blocks], labels: Sequence[Label]) -> Matrix:
    """Return the matrix of the sums of the products of corresponding entries, in the blocks of some labels."""
    total = zero_matrix(len(left), len(right))
    if not left or not right:
        return total
    for label in labels:
        size = left[0][label].nrows() * left[0][label].ncols()
        rows = flattened([f[label] for f in left], size)
        columns = flattened([g[label] for g in right], size).transpose()
        total += rows * columns
    return total


def copies(small: Action, large: Action) -> tuple[list[Blocks], list[Blocks]]:
    """Return maps f from an indecomposable module and maps g back, as many as leave the pairing tr(gf) invertible."""
    if any(size > large.dimensions.get(label, 0) for label, size in small.dimensions.items()):
        return [], []
    into = small.maps_to(large)
    if not into:
        return [], []
    transposed_back = small.transposed.maps_to(large.transposed)
    # An endomorphism is a scalar plus a nilpotent map, so one space shows its trace.
    smallest_space = min(small.dimensions, key=small.dimensions.__getitem__)
    pairing = _pairing(transposed_back, into, [smallest_space])
    rows = independent_columns(pairing.transpose())
    columns = independent_columns(pairing)
    return [into[n] for n in columns], [transposed_blocks(transposed_back[n]) for n in rows]


def _generic(size: int, seed: int = 0) -> list[int]:
    """Return numbers from 1 to 9 without an evident relation, the same on every run: powers modulo a prime."""
    base, prime = 5, 10007
    return [1 + pow(base, 1 + n + seed * size, prime) % 9 for n in range(size)]


def _cyclic(action: Action, label: Label) -> Action:
    """Return the submodule that a generic vector of one space generates."""
    size = action.dimensions[label]
    vector = dense({(0, n): c for n, c in enumerate(_generic(size))}, 1, size)
    return action.restricted(action.spin([(label, vector)]))


def _factors(blocks: Iterable[Matrix], field: Parent) -> list[RingElement]:
    """Return the distinct irreducible factors of some characteristic polynomials, over the rationals if that splits."""
    polynomials = list(dict.fromkeys(block.charpoly() for block in blocks))
    own = field_of(p.base_ring() for p in polynomials)
    if own is QQ:
        rings = [QQ, field]
    elif all(lies_in(c, field) for p in polynomials for c in p):
        # The blocks may lie in a field with i although the module does not need it.
        rings = [field]
    else:
        rings = [field_of([own, field])]
    for ring in rings:
        factors = {factor for p in polynomials for factor, _ in irreducible_factors(p, ring)}
        if len(factors) > 1 or all(factor.degree() == 1 for factor in factors):
            break
    return sorted(factors, key=lambda factor: (factor.degree(), str(factor)))


def _special_vector(action: Action, label: Label, field: Parent) -> Matrix:
    """Return a column in a small subspace that all endomorphisms keep: a meet of kernels and eigenspaces of arrows."""
    columns = identity(action.dimensions[label])
    for target, block in action.arrows(label).values():
        operators: Iterable[Matrix] = [block]
        if target == label:
            operators = (factor(block) for factor in _factors([block], field))
        for operator in operators:
            rows = kernel(operator * columns)
            if rows.nrows():
                columns *= rows.transpose()
                break
    return columns.matrix_from_columns([0])


def _trials(action: Action, basis: list[Blocks], traces: Matrix, field: Parent) -> Iterator[Blocks]:
    """
    Yield endomorphisms that are likely to have two different eigenvalues in the field.

    ``basis`` is a basis of all endomorphisms, and ``traces`` the matrix of the trace form in it.
    """
    yield from basis
    for label, size in action.dimensions.items():
        vector = _special_vector(action, label, field)
        # If a kills the vector and tr(ba) is not zero, ba is neither invertible nor nilpotent.
        killing = kernel(beside((f[label] * vector for f in basis), size))
        positions = (killing * traces).nonzero_positions()
        if positions:
            row, column = positions[0]
            a = combine(zip(basis, killing[row]))
            b = basis[column]
            yield composed(b, a)
    for seed in range(_GENERIC_TRIALS):
        yield combine(zip(basis, _generic(len(basis), seed)))


def _fitting_summands(action: Action, field: Parent) -> list[tuple[Action, int]]:
    """Return indecomposable summands, each with the degree of its field of endomorphisms modulo the radical."""
    basis = action.maps_to(action)
    traces = _pairing(basis, [transposed_blocks(f) for f in basis], list(action.dimensions))
    # The kernel of the trace form is the radical (Dickson).
    degree = echelon(traces).nrows()
    if degree == 1:
        return [(action, 1)]
    for trial in _trials(action, basis, traces, field):
        f = {label: trial.get(label, zero_matrix(size, size)) for label, size in action.dimensions.items()}
        first, *others = _factors(f.values(), field)
        if others:
            # Fitting's lemma: the module is the direct sum of the kernel and the image of a high power.
            power = {label: first(block) ** block.nrows() for label, block in f.items()}
            its_kernel = annihilated(action.dimensions, [power])
            its_image = spanned(transposed_blocks(power).items())
            halves = (action.restricted(half) for half in (its_kernel, its_image))
            return [summand for half in halves for summand in _fitting_summands(half, field)]
        if first.degree() == degree:
            # Modulo the radical f generates all endomorphisms, so these form a field.
            return [(action, degree)]
    raise UndecidedError(f"cannot decide whether a summand splits over {field}: use change_ring(QQbar)")


def _embedded(embedding: Blocks, maps: Sequence[Blocks]) -> list[Blocks]:
    """Return the compositions of one map with many, by a single product for each space."""
    result: list[Blocks] = [{} for _ in maps]
    for label, first in maps[0].items():
        height, width = first.dimensions()
        products = embedding[label] * beside((f[label] for f in maps), height)
        for k, blocks in enumerate(result):
            blocks[label] = products.matrix_from_columns(range(k * width, (k + 1) * width))
    return result


def _invertible_pair(into: list[Blocks], back: list[Blocks]) -> tuple[list[Blocks], list[Blocks]]:
    """Return the first of the :func:`copies`, and a map back whose composition with it is not nilpotent."""
    f = into[0]
    g = next(g for g in back if any(block.trace() for block in composed(g, f).values()))
    return [f], [g]


class _Splitting:
    """A decomposition in progress: the summands that are ``found``, and a complement of them, the ``rest``."""

    def __init__(self, action: Action, field: Parent, report: Callable[[int], object]) -> None:
        self.found: list[Isotypic] = []
        self.rest = action
        self._inclusion_of_rest = action.whole()
        self._field = field
        self._report = report

    def split_off(self, candidate: Action) -> bool:
        """Take all copies of the indecomposable summands of a module from the rest, and return whether it had any."""
        before = len(self.found)
        for summand, degree in _fitting_summands(candidate, self._field):
            inclusions = self._take_copies(summand, degree)
            if inclusions:
                self.found.append(Isotypic(summand, inclusions))
        return len(self.found) > before

    def _take_copies(self, summand: Action, degree: int) -> list[Blocks]:
        """Take all copies of one of the :func:`_fitting_summands` from the rest, and return their inclusions."""
        inclusions: list[Blocks] = []
        while True:
            into, back = copies(summand, self.rest)
            if not into:
                return inclusions
            if degree > 1:
                # Only a single pair of maps is sure to compose to an isomorphism.
                into, back = _invertible_pair(into, back)
            inclusions += _embedded(self._inclusion_of_rest, into)
            complement = annihilated(self.rest.dimensions, back)
            self.rest = self.rest.restricted(complement)
            self._inclusion_of_rest = composed(self._inclusion_of_rest, transposed_blocks(complement))
            self._report(len(into) * summand.dimension())
            if degree == 1:
                return inclusions


def isotypic_components(action: Action, field: Parent) -> list[Isotypic]:
    """Return the indecomposable summands over ``field``, of which no two are isomorphic."""
    with interrupts_between_calls(), progress_bar(action.dimension(), "summands") as bar:
        splitting = _Splitting(action, field, bar.update)
        while splitting.rest.dimensions:
            before = len(splitting.found)
            for label in list(splitting.rest.dimensions):
                while label in splitting.rest.dimensions:
                    if not splitting.split_off(_cyclic(splitting.rest, label)):
                        break
            if len(splitting.found) == before:
                splitting.split_off(splitting.rest)
    return splitting.found


def projections(action: Action, components: Sequence[Isotypic]) -> list[list[Blocks]]:
    """Return the projection that belongs to each inclusion: its rows in the inverse of all inclusions side by side."""
    result: list[list[Blocks]] = [[{} for _ in part.inclusions] for part in components]
    pairs = [pair for part, maps in zip(components, result) for pair in zip(part.inclusions, maps)]
    for label, size in action.dimensions.items():
        inverse = beside((inclusion[label] for inclusion, _ in pairs if label in inclusion), size).inverse()
        start = 0
        for inclusion, projection in pairs:
            if label in inclusion:
                stop = start + inclusion[label].ncols()
                projection[label] = inverse.matrix_from_rows(range(start, stop))
                start = stop
    return result
