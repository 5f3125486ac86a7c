"""
Linear algebra of a module that is given by its blocks

An *action* is a representation of a quiver: a space for each label, and arrows between them. A subspace has an echelon
form for each label, and a map has a block for each label of its domain. What is missing is zero.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any

from sage.structure.element import Matrix

from sage_uosp._core.echelon import (
    beside,
    common_kernel,
    echelon,
    identity,
    kernel,
    lowered,
    non_pivots,
    pivots,
    selection,
    stacked,
    zero_matrix,
)
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp.representations.characters.even_decomposition import Label

Blocks = dict[Label, Matrix]
#: The arrows that leave one space. Each has a name, a target, and a nonzero matrix that acts on columns.
Arrows = dict[Hashable, tuple[Label, Matrix]]
#: A vector that spinning found: its label, and the name of the arrow and the earlier vector that it comes from.
Origin = tuple[Label, Hashable, "tuple[Label, int] | None"]


class Action:
    """Spaces, from the highest weight down, and a function that gives the arrows from each."""

    def __init__(self, dimensions: Mapping[Label, int], arrows: Callable[[Label], Arrows]) -> None:
        self.dimensions, self.arrows = dimensions, arrows

    def dimension(self) -> int:
        return sum(self.dimensions.values())

    def whole(self) -> Blocks:
        return {label: identity(size) for label, size in self.dimensions.items()}

    @cached_property
    def transposed(self) -> Action:
        """The dual spaces, with the arrows reversed. Its subspaces are the annihilators of ours."""
        arrows: dict[Label, Arrows] = {label: {} for label in self.dimensions}
        for label in self.dimensions:
            for name, (target, block) in self.arrows(label).items():
                arrows[target][name] = label, block.transpose()
        return Action(self.dimensions, arrows.__getitem__)

    def shifted(self) -> Action:
        """Return the action into which an even map is an odd map into this one."""
        arrows = {
            (weight, 1 - parity): {
                name: ((target, 1 - odd), block if odd == parity else -block)
                for name, ((target, odd), block) in self.arrows((weight, parity)).items()
            }
            for weight, parity in self.dimensions
        }
        return Action(dict(zip(arrows, self.dimensions.values())), arrows.__getitem__)

    def between(self, into: Blocks, back: Blocks) -> Action:
        """Return the action on a subquotient, which ``into`` maps to these spaces and ``back`` maps from them."""
        arrows: dict[Label, Arrows] = {label: {} for label in self.dimensions if label in into}
        for label in arrows:
            for name, (target, block) in self.arrows(label).items():
                if target in back and (small := back[target] * (block * into[label])):
                    arrows[label][name] = target, lowered(small)
        return Action({label: into[label].ncols() for label in arrows}, arrows.__getitem__)

    def restricted(self, subspace: Blocks) -> Action:
        return self.between(*inclusion_and_retraction(subspace))

    def images(self, subspace: Blocks) -> Iterable[tuple[Label, Matrix]]:
        """Yield the image of some rows under each arrow."""
        for label, rows in subspace.items():
            for target, block in self.arrows(label).values():
                yield target, (block * rows.transpose()).transpose()

    def spin(self, seeds: Iterable[tuple[Label, Matrix]]) -> Blocks:
        """Return the smallest invariant subspace that holds some rows."""
        depth, pending = {label: n for n, label in enumerate(self.dimensions)}, defaultdict(list)
        span: Blocks = {}
        while True:
            for label, rows in seeds:
                pending[label].append(rows)
            if not pending:
                return {label: span[label] for label in self.dimensions if label in span}
            label, seeds = min(pending, key=depth.__getitem__), ()
            size, added = self.dimensions[label], pending.pop(label)
            known = set(pivots(span[label])) if label in span else set()
            if len(known) < size and (rows := echelon(stacked([span.get(label), *added], size))).nrows() > len(known):
                span[label] = rows
                seeds = self.images(
                    {label: rows.matrix_from_rows([n for n, j in enumerate(pivots(rows)) if j not in known])}
                )

    @cached_property
    def _spun(self) -> tuple[list[Origin], Action, Blocks]:
        """A basis of generators and their images: how each arose, the action in it, and the coordinates in it."""
        bases, origins = {label: zero_matrix(0, size) for label, size in self.dimensions.items()}, []
        for start, size in self.dimensions.items():
            while bases[start].nrows() < size:
                seed = selection(non_pivots(echelon(bases[start]))[:1], size)
                queue: deque[tuple[Label, Matrix, Hashable, Sequence[Any]]] = deque([(start, seed, None, [None])])
                while queue:
                    label, rows, name, sources = queue.popleft()
                    known = bases[label].nrows()
                    if known == self.dimensions[label]:
                        continue
                    both = stacked([bases[label], rows], rows.ncols())
                    chosen = pivots(echelon(both.transpose()))
                    bases[label], fresh = both.matrix_from_rows(chosen), both.matrix_from_rows(chosen[known:])
                    origins += [(label, name, sources[n - known]) for n in chosen[known:]]
                    places = [(label, n) for n in range(known, len(chosen))]
                    for name, (target, block) in self.arrows(label).items() if places else ():
                        queue.append((target, fresh * block.transpose(), name, places))
        into = transposed_blocks(bases)
        back = {label: columns.inverse() for label, columns in into.items()}
        return origins, self.between(into, back), back

    def maps_to(self, other: Action) -> list[Blocks]:
        """
        Return a basis of the maps that commute with the arrows.

        The unknowns are the images of the generators. The image of each spun vector is a matrix with a column for each
        unknown, and each relation cuts the columns down.
        """
        origins, spun, coordinates = self._spun
        sizes = {label: other.dimensions.get(label, 0) for label in self.dimensions}
        number, start = sum(sizes[label] for label, _, source in origins if source is None), 0
        limits.UNKNOWNS.check(number, "the system for the intertwiners has {} unknowns")
        images: dict[Label, list[Matrix]] = {label: [] for label in self.dimensions}
        for label, name, source in origins if number else ():
            if source is None:
                image, start = selection(range(start, start + sizes[label]), number), start + sizes[label]
            elif sizes[source[0]] and name in (arrows := other.arrows(source[0])):
                image = arrows[name][1] * images[source[0]][source[1]]
            else:
                image = zero_matrix(sizes[label], number)
            images[label].append(image)
        for label, size in paced(self.dimensions.items(), len(sizes), 20 * len(origins) * number, "relations"):
            ours, theirs = spun.arrows(label), other.arrows(label) if sizes[label] else {}
            for name, n in product({**ours, **theirs}, range(size)):
                if not number:
                    return []
                terms = [theirs[name][1] * images[label][n]] if name in theirs else []
                if name in ours and sizes[ours[name][0]]:
                    target, block = ours[name]
                    terms += [-block[k, n] * images[target][k] for k in block.nonzero_positions_in_column(n)]
                if terms and (residual := sum(terms[1:], terms[0])):
                    solutions = kernel(residual).transpose()
                    number = solutions.ncols()
                    images = {key: [image * solutions for image in group] for key, group in images.items()}
        joined = {label: beside(images[label], size) for label, size in sizes.items() if size and number}
        return [
            {
                label: lowered(wide.matrix_from_columns(range(k, wide.ncols(), number)) * coordinates[label])
                for label, wide in joined.items()
            }
            for k in range(number)
        ]


def transposed_blocks(blocks: Blocks) -> Blocks:
    return {label: block.transpose() for label, block in blocks.items()}


def inclusion_and_retraction(subspace: Blocks) -> tuple[Blocks, Blocks]:
    """Return the inclusion of a subspace, and the left inverse that reads the pivots."""
    into = transposed_blocks(subspace)
    return into, {label: selection(pivots(rows), rows.ncols()) for label, rows in subspace.items()}


def spanned(parts: Iterable[tuple[Label, Matrix]]) -> Blocks:
    """Return the subspace that some rows span."""
    groups = defaultdict(list)
    for label, rows in parts:
        groups[label].append(rows)
    return nonempty({label: echelon(stacked(group, group[0].ncols())) for label, group in groups.items()})


def nonempty(subspace: Blocks) -> Blocks:
    return {label: rows for label, rows in subspace.items() if rows.nrows()}


def annihilated(dimensions: Mapping[Label, int], maps: Iterable[Blocks]) -> Blocks:
    """Return the subspace that all the maps kill."""
    maps = list(maps)
    return nonempty({label: common_kernel((f.get(label) for f in maps), size) for label, size in dimensions.items()})


def composed(left: Blocks, right: Blocks, parity: int = 0) -> Blocks:
    """Return the map that applies first ``right``, which has the given parity, and then ``left``."""
    return {
        (weight, odd): left[weight, odd ^ parity] * block
        for (weight, odd), block in right.items()
        if (weight, odd ^ parity) in left
    }
