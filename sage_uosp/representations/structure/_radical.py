"""
The radical of the algebra that the arrows of an action generate, and the two series that it gives

An arrow that lies on no cycle is in the radical. Within a strongly connected set of spaces, the radical is the kernel
of the trace form, since the characteristic is 0 (Dickson).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product

from sage.matrix.constructor import matrix
from sage.structure.element import Matrix

from sage_uosp._core.echelon import components, field_of, flattened, identity, irreducible_factors, kernel, zero_matrix
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._actions import Action, Arrows, Blocks, annihilated

#: The source, the target and the matrix of a linear map between two spaces.
Edge = tuple[Label, Label, Matrix]


def _all_arrows(action: Action, labels: Iterable[Label]) -> list[Edge]:
    """Return the arrows that leave some spaces, without their names."""
    return [(label, target, block) for label in labels for target, block in action.arrows(label).values()]


def _norton_vectors(action: Action) -> tuple[Label, Matrix, Matrix] | None:
    """
    Return a vector and a dual vector for Norton's criterion, as rows of one space, if some are at hand.

    They span a space of the dimension one. Or an arrow from a space to itself has a simple irreducible factor in its
    characteristic polynomial, and they lie in the kernels of that factor and of its transpose [HR1994]_.
    """
    labels = sorted(action.dimensions, key=action.dimensions.__getitem__)
    if labels and action.dimensions[labels[0]] == 1:
        return labels[0], identity(1), identity(1)
    arrows = _all_arrows(action, labels)
    field = field_of(block.base_ring() for _, _, block in arrows)
    for source, target, block in arrows:
        if source != target:
            continue
        for factor, exponent in irreducible_factors(block.charpoly(), field):
            if exponent == 1:
                singular = factor(block)
                return source, kernel(singular)[:1], kernel(singular.transpose())[:1]
    return None


def _generates(action: Action, label: Label, rows: Matrix) -> bool:
    """Return whether some rows of one space generate all the spaces."""
    span = action.spin([(label, rows)])
    return sum(part.nrows() for part in span.values()) == action.dimension()


def _is_evidently_simple(action: Action) -> bool:
    """
    Return whether Norton's criterion shows that an action is simple. ``False`` decides nothing.

    A submodule holds a given vector, or else its annihilator holds the dual vector. So it suffices that both generate.
    """
    found = _norton_vectors(action)
    if found is None:
        return False
    label, vector, dual_vector = found
    return _generates(action, label, vector) and _generates(action.transposed, label, dual_vector)


def _paths_from(action: Action, source: Label) -> Blocks:
    """Return the span of the matrices of all paths from one space, by their targets. A row is a matrix by columns."""
    # A matrix from the source is a vector in n copies of the module, one for each of its columns.
    n = action.dimensions[source]
    arrows: dict[Label, Arrows] = {label: {} for label in action.dimensions}
    for label in arrows:
        for name, (target, block) in action.arrows(label).items():
            arrows[label][name] = target, identity(n).tensor_product(block, subdivide=False)
    copies = Action({label: n * size for label, size in action.dimensions.items()}, arrows.__getitem__)
    return copies.spin([(source, flattened([identity(n)], n * n))])


def _radical_within(action: Action, labels: list[Label]) -> Iterator[Edge]:
    r"""
    Yield a basis of the radical within a strongly connected set of spaces.

    These are the combinations `a` of paths from one space to another with `\operatorname{tr}(ba) = 0` for each path `b`
    that leads back.
    """
    sizes = {label: action.dimensions[label] for label in labels}
    arrows: dict[Label, Arrows] = {}
    for label in labels:
        arrows[label] = {name: (end, block) for name, (end, block) in action.arrows(label).items() if end in sizes}
    if not any(arrows.values()):
        return
    limits.RADICAL_SPACE.check(max(sizes.values()), "a summand that may not be simple has a space of dimension {}")
    within = Action(sizes, arrows.__getitem__)
    paths = {source: _paths_from(within, source) for source in with_progress(labels, len(labels), "radical", " spaces")}
    for (source, n), (target, m) in product(sizes.items(), repeat=2):
        if target in paths[source]:
            there = paths[source][target]
            back = paths[target].get(source, zero_matrix(0, m * n))
            # The trace of ba is the sum of the products of the entries of a with those of the transpose of b.
            back_transposed = back.matrix_from_columns([i * n + j for j in range(n) for i in range(m)])
            traces = back_transposed * there.transpose()
            for row in kernel(traces) * there:
                yield source, target, matrix(n, m, row.list()).transpose()


def _radical_edges(action: Action) -> list[Edge]:
    """Return the arrows between different strongly connected sets of spaces, and then the radical within each set."""
    labels = list(action.dimensions)
    place = {label: n for n, label in enumerate(labels)}
    edges = _all_arrows(action, labels)
    groups = components([(place[source], place[target]) for source, target, _ in edges], len(labels), "strong")
    group_of = {labels[n]: k for k, group in enumerate(groups) for n in group}
    found = [(source, target, block) for source, target, block in edges if group_of[source] != group_of[target]]
    for group in groups:
        found += _radical_within(action, [labels[n] for n in group])
    return found


def radical_generators(action: Action) -> Action:
    """Return arrows that generate the radical as an ideal. There are none if the action is semisimple."""
    arrows: dict[Label, Arrows] = {label: {} for label in action.dimensions}
    if not _is_evidently_simple(action):
        for name, (source, target, block) in enumerate(_radical_edges(action)):
            arrows[source][name] = target, block
    return Action(action.dimensions, arrows.__getitem__)


def radical_series(action: Action, generators: Action) -> list[Blocks]:
    """Return the radical, its radical and so on. The last is zero."""
    series = [action.whole()]
    while series[-1]:
        series.append(action.spin(generators.images(series[-1])))
    return series[1:]


def socle_series(action: Action, generators: Action) -> list[Blocks]:
    """Return the socle, the preimage of the socle of the quotient and so on. The last is the whole."""
    radicals_of_dual = radical_series(action.transposed, generators.transposed)
    return [annihilated(action.dimensions, [rows]) for rows in radicals_of_dual]
