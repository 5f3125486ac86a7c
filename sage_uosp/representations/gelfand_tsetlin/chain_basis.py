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
from functools import cached_property

from sage.misc.cachefunc import cached_method
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix

from sage_uosp._core.echelon import common_kernel, identity, stacked, zero_matrix
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.root_datum import Key, RawWeight, minus, negative, plus
from sage_uosp.algebras.sparse import Entries
from sage_uosp.algebras.split import SplitForm
from sage_uosp.representations.simple.builder import WeightSpaces
from sage_uosp.representations.structure._extension import Origin, Step, extend

#: The highest weights down the chain. Each symplectic one is preceded by the intermediate row of its pattern.
Path = tuple[RawWeight, ...]


class _GradedModule:
    """A built module whose weight spaces are joined wherever ``grade``, a linear function, has the same value."""

    def __init__(self, spaces: WeightSpaces, grade: Callable[[RawWeight], RawWeight]) -> None:
        self.spaces = spaces
        self.grade = grade
        #: The dimension of the space of each grade.
        self.sizes: dict[RawWeight, int] = {}
        #: The weights of each grade.
        self.members: dict[RawWeight, list[RawWeight]] = defaultdict(list)
        #: The position at which each weight space starts in the space of its grade.
        self.starts: dict[RawWeight, int] = {}
        for weight, size in spaces.dimensions.items():
            its_grade = grade(weight)
            self.starts[weight] = self.sizes.get(its_grade, 0)
            self.sizes[its_grade] = self.starts[weight] + size
            self.members[its_grade].append(weight)

    def block(self, element: Entries, source: RawWeight) -> Matrix | None:
        """Return the matrix of an element of one grade, given by its coefficients, or ``None`` in place of zero."""
        form = self.spaces.form
        any_key = next(iter(element))
        target = plus(source, self.grade(form.root(any_key)))
        if source not in self.sizes or target not in self.sizes:
            return None
        result = zero_matrix(self.sizes[target], self.sizes[source])
        for key, coefficient in element.items():
            for weight in self.members[source]:
                block = self.spaces.block(key, weight)
                if block is not None:
                    row = self.starts[plus(weight, form.root(key))]
                    result.set_block(row, self.starts[weight], coefficient * block)
        return result


class _Restriction(_GradedModule):
    """A module, restricted to the next ``subalgebra``. It is graded by the weights of that, and by all deltas."""

    def __init__(self, spaces: WeightSpaces) -> None:
        form = spaces.form
        self.subalgebra = SplitForm(form.k1 - 1, form.k2) if form.k1 else SplitForm(0, form.k2 - 1)
        dropped = form.m - self.subalgebra.m
        super().__init__(spaces, lambda weight: weight[dropped:])

    @cached_method
    def _embedded(self, root: RawWeight) -> Entries:
        """Return the coefficients of a root vector of the subalgebra, which has the last rows, in the whole algebra."""
        form = self.spaces.form
        field = gaussian_field()
        dropped_rows = 1 if form.k1 else 2
        entries = self.subalgebra.to_standard(self.subalgebra.root_keys[root], field, chain=True)
        moved = {(i + dropped_rows, j + dropped_rows): value for (i, j), value in entries.items()}
        return {key: QQ(value) for key, value in form.from_standard(moved, field, chain=True).items()}

    @cached_method
    def root_block(self, root: RawWeight, source: RawWeight) -> Matrix | None:
        """Return the matrix of the root vector of the subalgebra on the space of the grade ``source``."""
        return self.block(self._embedded(root), source)

    def _highest_vectors(self, grade: RawWeight) -> Matrix:
        """Return the rows that span the highest weight vectors of the subalgebra in the space of one grade."""
        raising = [self.root_block(root, grade) for root in self.subalgebra.simple]
        return common_kernel(raising, self.sizes[grade])

    def bosonic_vector(self, top: RawWeight) -> Matrix:
        """Return the highest weight vector of the subalgebra with the weight ``top``, as a column."""
        vectors = self._highest_vectors(top)
        if vectors.nrows() != 1:
            raise RuntimeError(f"{vectors.nrows()} highest weight vectors have the weight {top}: please report this")
        return vectors.transpose()

    def symplectic_vector(self, between: RawWeight, top: RawWeight) -> tuple[RawWeight, Matrix]:
        r"""
        Return the weight and the column of the highest weight vector for the rows ``between`` and ``top`` of a pattern.

        These are `\lambda'` and `\nu` in the formula at the top of this file.
        """
        form = self.spaces.form
        weight = self.spaces.top
        minus_delta = form.unit(0, -1)
        powers = [(plus(minus_delta, minus_delta), weight[0] - between[0])]
        for i in range(1, form.k2):
            powers.append((plus(minus_delta, form.unit(i)), top[i - 1] - between[i]))
            powers.append((minus(minus_delta, form.unit(i)), weight[i] - between[i]))
        column = identity(1)
        for root, exponent in reversed(powers):
            for _ in range(exponent):
                column = self.spaces.block(form.root_keys[root], weight) * column
                weight = plus(weight, root)
        # The weight space is the sum of the highest weight vectors and of the images of the lowering operators.
        highest = self._highest_vectors(weight)
        images = [self.root_block(negative(root), plus(weight, (0, *root))) for root in self.subalgebra.simple]
        spanning = stacked([highest, *(image.transpose() for image in images if image is not None)], column.nrows())
        coordinates = spanning.transpose().solve_right(column)
        return weight, highest.transpose() * coordinates[: highest.nrows()]

    def embedding(self, submodule: _AdaptedModule, prefix: RawWeight, column: Matrix) -> dict[RawWeight, Matrix]:
        """
        Return the images of the weight bases of ``submodule``, whose highest weight vector goes to ``column``.

        The image of the space of a weight has the grade ``prefix + weight``.
        """
        generators = {submodule.spaces.top: column}
        return extend(submodule.steps, generators, lambda root, weight: self.root_block(root, prefix + weight))


class _AdaptedModule(_GradedModule):
    """
    A simple module, graded by the deltas. ``vectors`` holds its adapted basis as columns, and ``paths`` their labels.

    ``known`` collects the modules further down the chain by their algebra and their highest weight, since they recur.
    """

    def __init__(
        self,
        form: SplitForm,
        top: RawWeight,
        paths: Sequence[Path],
        known: dict[tuple[SplitForm, RawWeight], _AdaptedModule],
    ) -> None:
        super().__init__(WeightSpaces(form, top).complete(len(paths)), lambda weight: weight[form.m :])
        self.paths: dict[RawWeight, list[Path]] = {grade: [] for grade in self.sizes}
        self.vectors = {grade: zero_matrix(size, size) for grade, size in self.sizes.items()}
        if form.k1 == form.k2 == 0:
            self.paths[()] = [()]
            self.vectors[()] = identity(1)
            return
        restriction = _Restriction(self.spaces)
        subalgebra = restriction.subalgebra
        # The head of a path names a simple submodule for the subalgebra, and its tail a vector of that.
        head_length = 1 if form.k1 else 2
        branches = defaultdict(list)
        for path in paths:
            branches[path[:head_length]].append(path[head_length:])
        for head, tails in branches.items():
            if (subalgebra, head[-1]) not in known:
                known[subalgebra, head[-1]] = _AdaptedModule(subalgebra, head[-1], tails, known)
            self._add_branch(restriction, head, known[subalgebra, head[-1]])

    @cached_property
    def steps(self) -> list[Step]:
        """How the basis of each weight space comes from the highest weight vector. An operator is named by its root."""
        spaces = self.spaces
        steps = [Step(spaces.top, [Origin(None, spaces.top)])]
        for weight, vectors in spaces.origins.items():
            columns_by_root = defaultdict(list)
            for i, n in vectors:
                columns_by_root[spaces.form.root(spaces.lowering[i])].append(n)
            origins = [Origin(root, minus(weight, root), columns) for root, columns in columns_by_root.items()]
            steps.append(Step(weight, origins))
        return steps

    def _add_branch(self, restriction: _Restriction, head: Path, submodule: _AdaptedModule) -> None:
        """Add the images of the adapted basis of ``submodule``, in its copy whose paths start with ``head``."""
        if self.spaces.form.k1:
            top_grade = head[0]
            column = restriction.bosonic_vector(top_grade)
        else:
            top_grade, column = restriction.symplectic_vector(*head)
        # The delta that a symplectic step drops has one value on the whole copy.
        prefix = top_grade[: len(top_grade) - restriction.subalgebra.rank]
        images = restriction.embedding(submodule, prefix, column)
        for small_grade, small_weights in submodule.members.items():
            grade = prefix + small_grade
            embedding = zero_matrix(self.sizes[grade], submodule.sizes[small_grade])
            for small_weight in small_weights:
                for weight in restriction.members[prefix + small_weight]:
                    rows = images[small_weight].submatrix(restriction.starts[weight], 0, self.spaces.dimensions[weight])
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
        self._split = form
        self._module = _AdaptedModule(form, top, list(positions), {})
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
        module = self._module
        entries = {}
        for source, columns in self._positions.items():
            block = module.block({key: 1}, source)
            if block is not None:
                target = plus(source, module.grade(self._split.root(key)))
                adapted = self._inverses[target] * (block * module.vectors[source])
                rows = self._positions[target]
                entries.update({(rows[i], columns[j]): value for (i, j), value in adapted.dict(copy=False).items()})
        return entries
