r"""
A module as its weight spaces

Whatever its basis and its base ring, a module has a *model*: a basis of exact weight vectors, in which the root vectors
are blocks between weight spaces, most often rational ones. The vector `n` of the model has the parity of the vector `n`
of the module. A weight space is a generalized eigenspace, since a centre need not act diagonally.

The model is *condensed* to the highest weight vectors of the reductive part. An odd root vector acts on them through
the projection along the images of the lowering operators; these are Mickelsson's step operators. They hold all reduced
matrix elements, so the condensed action has the same submodules and the same maps as the module, at a fraction of its
dimension.

The basis of a subrepresentation or a quotient is in echelon form in the model. So saved vectors rely on the order and
the scale of the vectors of each model.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, partial, reduce
from itertools import zip_longest

from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement

from sage_uosp._core.echelon import beside, common_kernel, dense, echelon, lowered, pivots
from sage_uosp._core.numbers.entries import matrix_entries
from sage_uosp._core.support import limits
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import Item, with_progress
from sage_uosp.algebras.root_datum import Key, RootDatum, compact, plus
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries, combine, multiply
from sage_uosp.representations.characters.even_decomposition import Label, from_the_top
from sage_uosp.representations.structure._actions import Action, Arrows, Blocks
from sage_uosp.representations.structure._eigenspaces import CommonEigenspaces, Stage, rational


class Model:
    """The weight and the parity of each vector, the matrix of each key of the datum, and the stages to the module."""

    def __init__(
        self,
        datum: RootDatum,
        labels: Iterable[Label],
        operator: Callable[[Key], Entries],
        stages: Callable[[], list[Stage]] = list,
    ) -> None:
        self.datum, self.labels, self.operator, self.stages = datum, list(labels), cache(operator), cache(stages)
        self.parities = [parity for _, parity in self.labels]
        members: dict[Label, list[int]] = defaultdict(list)
        self.places = []
        for n, label in enumerate(self.labels):
            self.places.append(len(members[label]))
            members[label].append(n)
        self.members = from_the_top(datum, members)
        self.dimensions = {label: len(group) for label, group in self.members.items()}
        self._raising = [datum.root_keys[root] for root in datum.even_simple_roots]
        self._lowering = [datum.opposite(root) for root in datum.even_simple_roots]
        self._grouped, self.block, self._recipe = cache(self._group), cache(self._block), cache(self._solve)

    def to_module(self, entries: Entries) -> Entries:
        """Return columns of the model in the basis of the module."""
        return reduce(lambda columns, stage: multiply(stage[0], columns), self.stages(), entries)

    def from_module(self, entries: Entries) -> Entries:
        return reduce(lambda columns, stage: multiply(stage[1], columns), reversed(self.stages()), entries)

    def after_to_module(self, entries: Entries) -> Entries:
        return reduce(lambda rows, stage: multiply(rows, stage[0]), reversed(self.stages()), entries)

    def require_dense(self) -> None:
        limits.BLOCK_ENTRIES.check(sum(n * n for n in self.dimensions.values()), "an operator may have {} entries")

    def target(self, key: Key, label: Label) -> Label:
        return plus(label[0], self.datum.root(key)), label[1] ^ self.datum.key_parity(key)

    def _by_source(self, entries: Entries, codomain: Model) -> dict[Label, Entries]:
        self.require_dense()
        groups: dict[Label, Entries] = defaultdict(dict)
        for (i, j), value in entries.items():
            groups[self.labels[j]][codomain.places[i], self.places[j]] = value
        return groups

    def _group(self, key: Key) -> dict[Label, Entries]:
        return self._by_source(self.operator(key), self)

    def _block(self, key: Key, label: Label) -> Matrix | None:
        """Return the matrix of a key on one space, or ``None`` for zero. The torus loses its eigenvalue."""
        entries = self._grouped(key).get(label, {})
        if key in self.datum.cartan_keys:
            diagonal = {(n, n): label[0][self.datum.cartan_position(key)] for n in range(self.dimensions[label])}
            entries = combine([(entries, 1), (diagonal, -1)])
        return dense(entries, self.dimensions[self.target(key, label)], self.dimensions[label]) if entries else None

    def action(self, keys: Sequence[Key]) -> Action:
        def arrows(label: Label) -> Arrows:
            blocks = ((key, self.block(key, label)) for key in keys)
            return {key: (self.target(key, label), block) for key, block in blocks if block is not None}

        return Action(self.dimensions, arrows)

    def cut(self, entries: Entries, codomain: Model, parity: int) -> Blocks:
        """Return the blocks of a map. Entries between different weights are rounding errors, and are left out."""
        codomain.require_dense()
        sources = [(weight, odd ^ parity) for weight, odd in self.labels] if parity else self.labels
        kept = {(i, j): value for (i, j), value in entries.items() if codomain.labels[i] == sources[j]}
        return {
            label: dense(part, codomain.dimensions[label[0], label[1] ^ parity], self.dimensions[label])
            for label, part in self._by_source(kept, codomain).items()
        }

    def joined(self, blocks: Blocks, codomain: Model, target: Callable[[Label], Label]) -> Entries:
        """Return the entries of the matrix that has these blocks."""
        entries = {}
        for label, block in blocks.items():
            rows, columns = codomain.members[target(label)], self.members[label]
            entries.update({(rows[i], columns[j]): value for (i, j), value in matrix_entries(block).items()})
        return entries

    def subquotient(self, into: Blocks, back: Blocks) -> Model:
        """Return the model of a subquotient, from maps into this one and back whose composition is the identity."""

        def operator(key: Key) -> Entries:
            values = {}
            if key in self.datum.cartan_keys:
                position = self.datum.cartan_position(key)
                values = {(n, n): QQ(weight[position]) for n, (weight, _) in enumerate(model.labels)}
            with interrupts_between_calls():
                action = self.action([key]).between(into, back)
            blocks = {label: block for label in into for _, block in action.arrows(label).values()}
            return combine([(values, 1), (model.joined(blocks, model, partial(model.target, key)), 1)])

        labels = (label for label in self.dimensions if label in into for _ in range(into[label].ncols()))
        model = Model(self.datum, labels, operator)
        return model

    def columns(self, label: Label, rows: Matrix) -> Entries:
        """Return some rows of one space as columns of the module."""
        return self.to_module({(self.members[label][j], i): value for (i, j), value in rows.dict().items()})

    def parts(self, entries: Entries) -> list[tuple[Label, Matrix]]:
        """Return the components of some columns of the module in each space, as rows."""
        self.require_dense()
        groups: dict[Label, dict[int, dict[int, RingElement]]] = defaultdict(lambda: defaultdict(dict))
        for (i, j), value in exact_entries(self.from_module(exact_entries(entries))).items():
            groups[self.labels[i]][j][self.places[i]] = value
        return [
            (
                label,
                dense(
                    {(i, j): c for i, row in enumerate(rows.values()) for j, c in row.items()},
                    len(rows),
                    self.dimensions[label],
                ),
            )
            for label, rows in groups.items()
        ]

    def singular(self, keys: Sequence[Key], label: Label) -> Matrix:
        """Return the subspace of one space that some root vectors kill."""
        return common_kernel((self.block(key, label) for key in keys), self.dimensions[label])

    def _from_above(self, label: Label) -> list[tuple[Key, Label, Matrix]]:
        """Return the even simple lowering operators that lead to a space, with their sources and their blocks."""
        sources = [(f, self.target(e, label)) for e, f in zip(self._raising, self._lowering)]
        blocks = [(f, source, self.block(f, source)) for f, source in sources if source in self.dimensions]
        return [triple for triple in blocks if triple[2] is not None]

    @cached_property
    def highest(self) -> tuple[Blocks, Blocks]:
        """The inclusion of the highest weight vectors of the reductive part, and the projection onto them."""
        into, back = {}, {}
        with interrupts_between_calls():
            for label, size in with_progress(
                self.dimensions.items(), len(self.dimensions), "highest vectors", " spaces"
            ):
                # A raising operator of sl(2) is injective or surjective.
                if all(self.dimensions.get(self.target(key, label), 0) < size for key in self._raising):
                    columns = self.singular(self._raising, label).transpose()
                    if columns.ncols():
                        rows = common_kernel((block.transpose() for _, _, block in self._from_above(label)), size)
                        into[label], back[label] = columns, lowered((rows * columns).inverse() * rows)
        return into, back

    @cached_property
    def condensed(self) -> Action:
        steps = self.datum.steps if self.highest[0] else ()
        with interrupts_between_calls():
            for key in with_progress(steps, len(steps), "root vectors", " matrices"):
                self._grouped(key)
            return self.action(steps).between(*self.highest)

    def generated(self, parts: Iterable[tuple[Label, Matrix]]) -> Blocks:
        """Return the condensed subspace of the submodule that some rows generate."""
        back = self.highest[1]
        with interrupts_between_calls():
            raised = self.action(self._raising).spin(parts)
            return self.condensed.spin(
                (label, rows * back[label].transpose()) for label, rows in raised.items() if label in back
            )

    def expanded_subspace(self, subspace: Blocks) -> Blocks:
        into = self.highest[0]
        with interrupts_between_calls():
            return self.action(self._lowering).spin(
                (label, rows * into[label].transpose()) for label, rows in subspace.items()
            )

    def _solve(self, label: Label) -> list[tuple[Key | None, Label, list[int], Matrix]]:
        """Write each vector of a space as a highest vector plus lowered vectors: return the maps to their sources."""
        size, into = self.dimensions[label], self.highest[0]
        parts: list[tuple[Key | None, Label, Matrix]] = [(None, label, into[label])] if label in into else []
        parts += self._from_above(label)
        spanning = beside((block for _, _, block in parts), size)
        chosen = pivots(echelon(spanning))
        inverse, result, start = spanning.matrix_from_columns(chosen).inverse(), [], 0
        for key, source, block in parts:
            rows = [n for n, column in enumerate(chosen) if start <= column < start + block.ncols()]
            if rows:
                result.append((key, source, [chosen[n] - start for n in rows], inverse.matrix_from_rows(rows)))
            start += block.ncols()
        return result

    def expanded_map(self, small: Blocks, codomain: Model, parity: int) -> Blocks:
        """Return the blocks of a map, from those between the condensed actions."""
        blocks: Blocks = {}
        with interrupts_between_calls():
            for label in self.dimensions:
                terms = []
                for key, source, columns, rows in (
                    self._recipe(label) if (label[0], label[1] ^ parity) in codomain.dimensions else ()
                ):
                    image, known = (source[0], source[1] ^ parity), (small if key is None else blocks).get(source)
                    if known is not None:
                        step = codomain.highest[0][image] if key is None else codomain.block(key, image)
                        terms += [] if step is None else [step * known.matrix_from_columns(columns) * rows]
                if terms and (block := sum(terms[1:], terms[0])):
                    blocks[label] = block
        return blocks


def ending_together(lists: Iterable[Sequence[Item]]) -> list[Item]:
    """Merge lists of stages that commute with each other. The last stage of a list may bring slow square roots."""
    rounds = zip_longest(*map(reversed, lists))
    return [item for items in rounds for item in items if item is not None][::-1]


def matrix_between(domain: Model, codomain: Model, blocks: Blocks, parity: int = 0) -> Entries:
    """Return the entries of a linear map in the bases of the two modules."""
    entries = domain.joined(blocks, codomain, lambda label: (label[0], label[1] ^ parity))
    left = [partial(multiply, frame) for frame, _ in codomain.stages()]
    right = [partial(multiply, right=inverse) for _, inverse in domain.stages()]
    return reduce(lambda result, step: step(result), ending_together([left, right]), entries)


def diagonalized(
    datum: RootDatum,
    parities: Sequence[int],
    operator: Callable[[Key], Entries],
    stages: Callable[[], list[Stage]] = list,
) -> Model:
    """Return the model for exact matrices in any homogeneous basis, from which ``stages`` lead to the module's."""
    basis = CommonEigenspaces(map(operator, datum.cartan_keys), len(parities))
    labels = ((compact(rational(values)), parity) for values, parity in zip(basis.eigenvalues, parities))
    return Model(datum, labels, lambda key: basis.moved(operator(key)), lambda: [*reversed(basis.stages), *stages()])
