"""
The radical of the algebra that the arrows of an action generate, and the two series that it gives

An arrow that lies on no cycle is in the radical. Within a strongly connected set of spaces, the radical is the kernel
of the trace form, since the characteristic is 0 (Dickson).
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from sage.matrix.constructor import matrix
from sage.structure.element import Matrix

from sage_uosp._core.echelon import components, field_of, flattened, identity, irreducible_factors, kernel, zero_matrix
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._actions import Action, Arrows, Blocks, annihilated


def _norton_vectors(action: Action) -> tuple[Label, Matrix, Matrix] | None:
    """
    Return a vector and a dual vector for Norton's criterion, as rows of one space, if some are at hand.

    They span a space of the dimension one. Or an arrow from a space to itself has a simple irreducible factor in its
    characteristic polynomial, and they lie in the kernels of that factor and of its transpose [HR1994]_.
    """
    labels = sorted(action.dimensions, key=action.dimensions.__getitem__)
    if labels and action.dimensions[labels[0]] == 1:
        return labels[0], identity(1), identity(1)
    arrows = [(label, *arrow) for label in labels for arrow in action.arrows(label).values()]
    field = field_of(block.base_ring() for _, _, block in arrows)
    for label, target, block in arrows:
        factors = irreducible_factors(block.charpoly(), field) if label == target else []
        for singular in (factor(block) for factor, exponent in factors if exponent == 1):
            return label, kernel(singular)[:1], kernel(singular.transpose())[:1]
    return None


def _is_evidently_simple(action: Action) -> bool:
    """Norton's criterion: a submodule holds a given vector, or else its annihilator holds the dual vector."""
    if (found := _norton_vectors(action)) is None:
        return False
    label, *vectors = found
    spans = (side.spin([(label, rows)]) for side, rows in zip((action, action.transposed), vectors))
    return all(sum(rows.nrows() for rows in span.values()) == action.dimension() for span in spans)


def _null_paths(action: Action, labels: list[Label]) -> Iterator[tuple[Label, Label, Matrix]]:
    """Yield the source, the target and the matrix of a basis of the radical, within a strongly connected set."""
    sizes = {label: action.dimensions[label] for label in labels}
    inner = {
        label: {name: arrow for name, arrow in action.arrows(label).items() if arrow[0] in sizes} for label in sizes
    }
    if not any(inner.values()):
        return
    limits.RADICAL_SPACE.check(max(sizes.values()), "a summand that may not be simple has a space of dimension {}")
    paths = {}
    for source, n in with_progress(sizes.items(), len(sizes), "radical", " spaces"):
        # A matrix from the source is a vector in n copies of the module, one for each of its columns.
        arrows: dict[Label, Arrows] = {
            label: {
                name: (target, identity(n).tensor_product(block, False)) for name, (target, block) in leaving.items()
            }
            for label, leaving in inner.items()
        }
        several = Action({label: n * size for label, size in sizes.items()}, arrows.__getitem__)
        paths[source] = several.spin([(source, flattened([identity(n)], n * n))])
    for (source, n), (target, m) in product(sizes.items(), repeat=2):
        if target in paths[source]:
            there, back = paths[source][target], paths[target].get(source, zero_matrix(0, m * n))
            traces = back.matrix_from_columns([i * n + j for j in range(n) for i in range(m)]) * there.transpose()
            for row in kernel(traces) * there:
                yield source, target, matrix(n, m, row.list()).transpose()


def radical_generators(action: Action) -> Action:
    """Return arrows that generate the radical as an ideal. There are none if the action is semisimple."""
    labels = list(action.dimensions)
    found: list[tuple[Label, Label, Matrix]] = []
    if not _is_evidently_simple(action):
        place = {label: n for n, label in enumerate(labels)}
        edges = [(label, *arrow) for label in labels for arrow in action.arrows(label).values()]
        groups = components([(place[a], place[b]) for a, b, _ in edges], len(labels), "strong")
        group_of = {labels[n]: k for k, group in enumerate(groups) for n in group}
        found += [edge for edge in edges if group_of[edge[0]] != group_of[edge[1]]]
        found += [path for group in groups for path in _null_paths(action, [labels[n] for n in group])]
    arrows: dict[Label, Arrows] = {label: {} for label in labels}
    for name, (source, target, block) in enumerate(found):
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
    return [annihilated(action.dimensions, [rows]) for rows in radical_series(action.transposed, generators.transposed)]
