"""
Linear algebra of a module that is given by its blocks

An *action* is a representation of a quiver: a space for each label, and arrows between them. A subspace has an echelon
form for each label, and a map has a block for each label of its domain. What is missing is zero.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property
from itertools import product

from sage.structure.element import Matrix

from sage_uosp._core.echelon import common_kernel, echelon, identity, kernel, lowered, pivots, selection, stacked
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._extension import SpunBasis

#: A matrix for each label: the blocks of a map, which act on columns, or the rows that span a subspace.
Blocks = dict[Label, Matrix]
#: The arrows that leave one space. Each has a name, a target, and a nonzero matrix that acts on columns.
Arrows = dict[Hashable, tuple[Label, Matrix]]

#: About how many steps of the interpreter the relations take, for each basis vector and each unknown.
_WORK_OF_RELATIONS = 20


class Action:
    """Spaces, from the highest weight down, and a function that gives the arrows from each."""

    def __init__(self, dimensions: Mapping[Label, int], arrows: Callable[[Label], Arrows]) -> None:
        self.dimensions = dimensions
        self.arrows = arrows

    def dimension(self) -> int:
        return sum(self.dimensions.values())

    def whole(self) -> Blocks:
        """Return the subspace of all vectors, which read as a map is the identity."""
        return {label: identity(size) for label, size in self.dimensions.items()}

    def _neighbours(self, label: Label) -> list[tuple[Hashable, Label]]:
        """Return the name and the target of each arrow that leaves a space."""
        return [(name, target) for name, (target, _) in self.arrows(label).items()]

    def _matrix_of(self, name: Hashable, label: Label) -> Matrix | None:
        """Return the matrix of an arrow that leaves a space, or ``None`` for zero."""
        arrow = self.arrows(label).get(name)
        return None if arrow is None else arrow[1]

    @cached_property
    def transposed(self) -> Action:
        """The dual spaces, with the arrows reversed. Its invariant subspaces are the annihilators of ours."""
        arrows: dict[Label, Arrows] = {label: {} for label in self.dimensions}
        for label in self.dimensions:
            for name, (target, block) in self.arrows(label).items():
                arrows[target][name] = label, block.transpose()
        return Action(self.dimensions, arrows.__getitem__)

    def shifted(self) -> Action:
        """Return the parity shift, whose odd arrows are negated. An even map into it is an odd map into this one."""
        dimensions = {}
        arrows: dict[Label, Arrows] = {}
        for label, size in self.dimensions.items():
            shifted = shifted_label(label, 1)
            dimensions[shifted] = size
            arrows[shifted] = {}
            for name, (target, block) in self.arrows(label).items():
                is_even = target[1] == label[1]
                arrows[shifted][name] = shifted_label(target, 1), (block if is_even else -block)
        return Action(dimensions, arrows.__getitem__)

    def between(self, into: Blocks, back: Blocks) -> Action:
        """Return the action on a subquotient, which ``into`` maps to these spaces and ``back`` maps from them."""
        arrows: dict[Label, Arrows] = {label: {} for label in self.dimensions if label in into}
        for label in arrows:
            for name, (target, block) in self.arrows(label).items():
                if target in back:
                    induced = back[target] * (block * into[label])
                    if induced:
                        arrows[label][name] = target, lowered(induced)
        return Action({label: into[label].ncols() for label in arrows}, arrows.__getitem__)

    def restricted(self, subspace: Blocks) -> Action:
        """Return the action on an invariant subspace, in its echelon basis."""
        return self.between(*inclusion_and_retraction(subspace))

    def images(self, subspace: Blocks) -> Iterable[tuple[Label, Matrix]]:
        """Yield the image of some rows under each arrow."""
        for label, rows in subspace.items():
            for target, block in self.arrows(label).values():
                yield target, (block * rows.transpose()).transpose()

    def spin(self, seeds: Iterable[tuple[Label, Matrix]]) -> Blocks:
        """Return the smallest invariant subspace that holds some rows."""
        depth = {label: n for n, label in enumerate(self.dimensions)}
        pending = defaultdict(list)
        for label, rows in seeds:
            pending[label].append(rows)
        span: Blocks = {}
        while pending:
            label = min(pending, key=depth.__getitem__)
            candidates = pending.pop(label)
            size = self.dimensions[label]
            old_pivots = set(pivots(span[label])) if label in span else set()
            if len(old_pivots) == size:
                continue
            rows = echelon(stacked([span.get(label), *candidates], size))
            if rows.nrows() == len(old_pivots):
                continue
            span[label] = rows
            # The rows with new pivots span a complement of the old subspace, whose images are known.
            new_rows = rows.matrix_from_rows([n for n, j in enumerate(pivots(rows)) if j not in old_pivots])
            for target, image in self.images({label: new_rows}):
                pending[target].append(image)
        return {label: span[label] for label in self.dimensions if label in span}

    @cached_property
    def _presentation(self) -> tuple[SpunBasis, Action]:
        """A basis that is spun from generators, and the action in that basis, whose columns are the relations."""
        basis = SpunBasis(self.dimensions, self._neighbours, self._matrix_of)
        return basis, self.between(basis.vectors, basis.coordinates)

    def maps_to(self, other: Action) -> list[Blocks]:
        """
        Return a basis of the maps that commute with the arrows.

        The unknowns are the coordinates of the images of the generators. The image of each spun vector is a matrix with
        a column for each unknown, and each relation cuts the columns down. In the unknowns, the basis of the maps is in
        echelon form.
        """
        basis, spun = self._presentation
        sizes = {label: other.dimensions.get(label, 0) for label in self.dimensions}
        unknowns = sum(sizes[label] for label, _ in basis.generators)
        limits.UNKNOWNS.check(unknowns, "the system for the intertwiners has {} unknowns")
        if not unknowns:
            return []
        images = basis.images(_unknown_images(basis, sizes, unknowns), other._matrix_of, sizes, unknowns)

        work = _WORK_OF_RELATIONS * len(basis.steps) * unknowns
        for label, size in with_progress_if_long(self.dimensions.items(), len(sizes), work, "relations"):
            ours = spun.arrows(label)
            theirs = other.arrows(label) if sizes[label] else {}
            for name, n in product({**ours, **theirs}, range(size)):
                # For the arrow x and the spun vector v, these terms sum to x f(v) - f(xv).
                terms = [theirs[name][1] * images[label][n]] if name in theirs else []
                if name in ours:
                    target, block = ours[name]
                    if sizes[target]:
                        terms += [-block[k, n] * images[target][k] for k in block.nonzero_positions_in_column(n)]
                residual = sum(terms[1:], terms[0]) if terms else None
                if residual:
                    solutions = kernel(residual).transpose()
                    unknowns = solutions.ncols()
                    if not unknowns:
                        return []
                    images = {key: [image * solutions for image in group] for key, group in images.items()}

        maps: list[Blocks] = [{} for _ in range(unknowns)]
        for label, size in sizes.items():
            if size:
                for blocks, block in zip(maps, basis.blocks(label, images[label])):
                    blocks[label] = lowered(block)
        return maps


def _unknown_images(basis: SpunBasis, sizes: Mapping[Label, int], unknowns: int) -> dict[tuple[Label, int], Matrix]:
    """Return the image of each generator in a space of the given size, with its own unknown for each coordinate."""
    images = {}
    start = 0
    for label, n in basis.generators:
        if sizes[label]:
            images[label, n] = selection(range(start, start + sizes[label]), unknowns)
            start += sizes[label]
    return images


def shifted_label(label: Label, parity: int) -> Label:
    """Return the label of the space to which a map of the given parity leads from the space of ``label``."""
    return label[0], label[1] ^ parity


def transposed_blocks(blocks: Blocks) -> Blocks:
    return {label: block.transpose() for label, block in blocks.items()}


def inclusion_and_retraction(subspace: Blocks) -> tuple[Blocks, Blocks]:
    """Return the inclusion of a subspace, and the left inverse that reads the pivots."""
    into = transposed_blocks(subspace)
    back = {label: selection(pivots(rows), rows.ncols()) for label, rows in subspace.items()}
    return into, back


def spanned(parts: Iterable[tuple[Label, Matrix]]) -> Blocks:
    """Return the subspace that some rows span."""
    groups = defaultdict(list)
    for label, rows in parts:
        groups[label].append(rows)
    return nonempty({label: echelon(stacked(group, group[0].ncols())) for label, group in groups.items()})


def nonempty(subspace: Blocks) -> Blocks:
    """Return a subspace without the labels at which it is zero."""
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
