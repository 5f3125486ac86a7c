r"""
A basis that is adapted to the chain of subalgebras, over `\QQ`

One step of the chain finds the highest weight vector of each simple submodule for the next subalgebra, and maps the
weight basis of that smaller simple module onto it. The basis of the smaller module is adapted in the same way.

While bosonic rows are left, a submodule is determined by its highest weight. From `\mathfrak{sp}(2n)` to
`\mathfrak{sp}(2n - 2)` it is not. There the rows `\lambda, \lambda', \nu` of a pattern stand for the vector

.. MATH::

    F_{-2\delta_1}^{\lambda_1 - \lambda'_1} \prod_{i > 1} F_{-\delta_1 + \delta_i}^{\nu_{i-1} - \lambda'_i}
    F_{-\delta_1 - \delta_i}^{\lambda_i - \lambda'_i} \, v_\lambda,

projected onto the highest weight vectors of the subalgebra. That these are independent is checked for each module.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix

from sage_uosp._core.echelon import common_kernel, stacked, zero_matrix
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.root_datum import Key, RawWeight, minus, negative, plus
from sage_uosp.algebras.sparse import Entries
from sage_uosp.algebras.split import SplitForm
from sage_uosp.representations.simple.builder import WeightSpaces

#: The highest weights down the chain. Each symplectic one is preceded by the intermediate row of its pattern.
Path = tuple[RawWeight, ...]


class _Graded:
    """A built module whose weight spaces are joined wherever ``grade``, a linear function, has the same value."""

    def __init__(self, spaces: WeightSpaces, grade: Callable[[RawWeight], RawWeight]) -> None:
        self.spaces, self.grade = spaces, grade
        self.sizes: dict[RawWeight, int] = defaultdict(int)
        self.members: dict[RawWeight, list[RawWeight]] = defaultdict(list)
        self.starts = {}
        for weight, size in spaces.dimensions.items():
            self.starts[weight] = self.sizes[grade(weight)]
            self.sizes[grade(weight)] += size
            self.members[grade(weight)].append(weight)
        self.sizes = dict(self.sizes)

    def block(self, element: Entries, source: RawWeight) -> Matrix | None:
        """Return the matrix of an element of one grade, given by its coefficients, or ``None`` in place of zero."""
        form = self.spaces.form
        target = plus(source, self.grade(form.root(next(iter(element)))))
        if source not in self.sizes or target not in self.sizes:
            return None
        result = zero_matrix(self.sizes[target], self.sizes[source])
        for key, coefficient in element.items():
            for weight in self.members[source]:
                block = self.spaces.block(key, weight)
                if block is not None:
                    result.set_block(
                        self.starts[plus(weight, form.root(key))], self.starts[weight], coefficient * block
                    )
        return result


class _Step(_Graded):
    """A module, graded by the Cartan subalgebra of the next subalgebra and by all deltas."""

    def __init__(self, spaces: WeightSpaces) -> None:
        form = spaces.form
        self.small = SplitForm(form.k1 - 1, form.k2) if form.k1 else SplitForm(0, form.k2 - 1)
        dropped = form.m - self.small.m
        super().__init__(spaces, lambda weight: weight[dropped:])

    @cached_method
    def _embedded(self, root: RawWeight) -> Entries:
        form, field = self.spaces.form, gaussian_field()
        shift = 1 if form.k1 else 2
        entries = self.small.to_standard(self.small.root_keys[root], field, chain=True)
        moved = {(i + shift, j + shift): value for (i, j), value in entries.items()}
        return {key: QQ(value) for key, value in form.from_standard(moved, field, chain=True).items()}

    @cached_method
    def small_block(self, root: RawWeight, source: RawWeight) -> Matrix | None:
        """Return the matrix of the root vector of the subalgebra on the space of the grade ``source``."""
        return self.block(self._embedded(root), source)

    def _highest_vectors(self, grade: RawWeight) -> Matrix:
        raising = [self.small_block(root, grade) for root in self.small.simple]
        return common_kernel(raising, self.sizes[grade])

    def bosonic_vector(self, top: RawWeight) -> Matrix:
        """Return the highest weight vector of the subalgebra with the weight ``top``, as a column."""
        vectors = self._highest_vectors(top)
        if vectors.nrows() != 1:
            raise RuntimeError(f"{vectors.nrows()} highest weight vectors have the weight {top}: please report this")
        return vectors.transpose()

    def symplectic_vector(self, between: RawWeight, top: RawWeight) -> tuple[RawWeight, Any]:
        """
        Return the weight and the column of the highest weight vector for the rows ``between`` and ``top`` of a pattern.
        """
        form, weight = self.spaces.form, self.spaces.top
        lowered = form.unit(0, -1)
        powers = [(plus(lowered, lowered), weight[0] - between[0])]
        for i in range(1, form.k2):
            powers += [(plus(lowered, form.unit(i)), top[i - 1] - between[i])]
            powers += [(minus(lowered, form.unit(i)), weight[i] - between[i])]
        column = zero_matrix(1, 1) + 1
        for root, exponent in reversed(powers):
            for _ in range(exponent):
                column, weight = self.spaces.block(form.root_keys[root], weight) * column, plus(weight, root)
        # The weight space is the sum of the highest weight vectors and of the images of the lowering operators.
        highest = self._highest_vectors(weight)
        images = [self.small_block(negative(root), plus(weight, (0, *root))) for root in self.small.simple]
        spanning = stacked([highest, *(image.transpose() for image in images if image is not None)], column.nrows())
        return weight, highest.transpose() * spanning.transpose().solve_right(column)[: highest.nrows()]

    def embedding(self, submodule: WeightSpaces, grade: RawWeight, column: Any) -> dict[RawWeight, Any]:
        """Return the images of the weight bases of ``submodule``, whose highest weight vector goes to ``column``."""
        prefix, images = grade[: len(grade) - self.small.rank], {submodule.top: column}
        for weight, origins in submodule.origins.items():
            parts = []
            for i in sorted({i for i, _ in origins}):
                root = self.small.root(submodule.lowering[i])
                source = minus(weight, root)
                columns = images[source].matrix_from_columns([n for j, n in origins if j == i])
                parts.append((self.small_block(root, prefix + source) * columns).transpose())
            images[weight] = stacked(parts, self.sizes[prefix + weight]).transpose()
        return images


class _AdaptedModule(_Graded):
    """A module graded by the deltas. ``vectors`` holds its adapted basis as columns, and ``paths`` their labels."""

    def __init__(self, form: SplitForm, top: RawWeight, paths: Sequence[Path], known: dict[Any, Any]) -> None:
        super().__init__(WeightSpaces(form, top).complete(len(paths)), lambda weight: weight[form.m :])
        self.paths: dict[RawWeight, list[Path]] = {grade: [] for grade in self.sizes}
        self.vectors = {grade: zero_matrix(size, size) for grade, size in self.sizes.items()}
        if not form.k1 + form.k2:
            self.paths[()], self.vectors[()][0, 0] = [()], 1
            return
        step, length = _Step(self.spaces), 1 if form.k1 else 2
        branches = defaultdict(list)
        for path in paths:
            branches[path[:length]].append(path[length:])
        for head, tails in branches.items():
            if (step.small, head[-1]) not in known:
                known[step.small, head[-1]] = _AdaptedModule(step.small, head[-1], tails, known)
            submodule = known[step.small, head[-1]]
            grade, column = (head[0], step.bosonic_vector(head[0])) if form.k1 else step.symplectic_vector(*head)
            images = step.embedding(submodule.spaces, grade, column)
            self._add_branch(step, head, submodule, grade[: len(grade) - step.small.rank], images)

    def _add_branch(
        self, step: _Step, head: Path, submodule: _AdaptedModule, prefix: RawWeight, images: dict[Any, Any]
    ) -> None:
        for small_grade, weights in submodule.members.items():
            grade = prefix + small_grade
            embedding = zero_matrix(self.sizes[grade], submodule.sizes[small_grade])
            for small_weight in weights:
                for weight in step.members[prefix + small_weight]:
                    rows = images[small_weight].submatrix(step.starts[weight], 0, self.spaces.dimensions[weight])
                    embedding.set_block(self.starts[weight], submodule.starts[small_weight], rows)
            self.vectors[grade].set_block(0, len(self.paths[grade]), embedding * submodule.vectors[small_grade])
            self.paths[grade] += [head + tail for tail in submodule.paths[small_grade]]


class ChainBasis:
    """
    The matrices of the split form in the adapted basis whose vectors have the labels ``paths``, in this order.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.gelfand_tsetlin.chain_basis import ChainBasis
        sage: ChainBasis(SplitForm(0, 1), (1,), [((1,), ()), ((0,), ())]).operator((0, 0))
        {(0, 0): 1, (1, 1): -1}
    """

    def __init__(self, form: SplitForm, top: RawWeight, paths: Iterable[Path]) -> None:
        positions = {path: position for position, path in enumerate(paths)}
        self._split, self._module = form, _AdaptedModule(form, top, list(positions), {})
        self._positions = {grade: [positions[path] for path in group] for grade, group in self._module.paths.items()}
        self._inverses = {}
        with progress_bar(len(positions), "adapted basis", unit=" vectors") as bar:
            for grade, vectors in self._module.vectors.items():
                try:
                    self._inverses[grade] = vectors.inverse()
                except ZeroDivisionError:
                    raise RuntimeError(f"the vectors for the weight {top} are dependent: please report this") from None
                bar.update(vectors.nrows())

    @cached_method
    def operator(self, key: Key) -> Entries:
        """
        Return the entries of the matrix of a basis element of the split form, whose rows are paired as in the chain.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: from sage_uosp.representations.gelfand_tsetlin.chain_basis import ChainBasis
            sage: ChainBasis(SplitForm(0, 1), (1,), [((1,), ()), ((0,), ())]).operator((1, 0))
            {(1, 0): 1}
        """
        module, entries = self._module, {}
        for source, columns in self._positions.items():
            block = module.block({key: 1}, source)
            if block is not None:
                target = plus(source, module.grade(self._split.root(key)))
                adapted, rows = self._inverses[target] * (block * module.vectors[source]), self._positions[target]
                entries.update({(rows[i], columns[j]): value for (i, j), value in adapted.dict(copy=False).items()})
        return entries
