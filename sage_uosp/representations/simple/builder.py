r"""
A simple module over `\QQ`, built weight by weight

A weight space is spanned by the vectors `f_i v` with `v` in the spaces above it, and `e_j f_i v = \pm f_i e_j v +
\delta_{ij} h_i v`. Below the top a vector is zero exactly when every `e_j` kills it, so the echelon form of the matrix
of the `e_j` picks a basis from the `f_i v` and expresses the others in it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, product
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement

from sage_uosp._core.echelon import identity, zero_matrix
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.root_datum import Key, RawWeight, RootDatum, compact, minus, plus
from sage_uosp.representations.characters._simple_characters import simple_decomposition
from sage_uosp.representations.characters.even_decomposition import Multiplicities


class WeightSpaces:
    r"""
    The weight spaces of the simple module of a root datum with the highest weight ``top``, and the maps between them.

    They are built from the top, one level at a time.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.simple.builder import WeightSpaces
        sage: WeightSpaces(SplitForm(1, 1), (1,)).complete().dimensions
        {(-1,): 1, (0,): 1, (1,): 1}
    """

    def __init__(self, form: RootDatum, top: RawWeight) -> None:
        self.form, self.top = form, top
        self._roots = form.simple
        #: The keys of the e_i and of the f_i.
        self.raising = [form.root_keys[root] for root in self._roots]
        self.lowering = [form.opposite(root) for root in self._roots]
        self._coroots = [
            [(form.cartan_position(key), value) for key, value in form.bracket(e, f).items()]
            for e, f in zip(self.raising, self.lowering)
        ]
        self._odd = [form.parity(root) for root in self._roots]
        #: The dimension of each weight space, from the top down.
        self.dimensions: Multiplicities = {top: 1}
        #: The basis of each weight space: (i, n) stands for f_i times the vector n of the space above.
        self.origins: dict[RawWeight, list[tuple[int, int]]] = {}
        self._level = [top]
        self._blocks: dict[Key, dict[RawWeight, Any]] = {key: {} for key in self.raising + self.lowering}
        self._recipes: dict[Key, tuple[Key, Key, Any, int]] = {}

    def _coroot(self, i: int, weight: RawWeight) -> RingElement:
        return sum(weight[position] * coefficient for position, coefficient in self._coroots[i])

    def _add_space(self, weight: RawWeight, above: dict[int, RawWeight]) -> bool:
        """Build the space of ``weight``, to which f_i leads from ``above[i]``, and return whether it is nonzero."""
        # At a high rank most candidates are f_i v for one i, where e_i and h_i kill v. They need no matrix.
        if len(above) == 1:
            ((i, source),) = above.items()
            if source not in self._blocks[self.raising[i]] and not self._coroot(i, source):
                return False
        sizes = {i: self.dimensions[source] for i, source in above.items()}
        starts = dict(zip(above, [0, *accumulate(sizes.values())]))
        images = zero_matrix(sum(sizes.values()), sum(sizes.values()))
        for j in above:
            raising = self._blocks[self.raising[j]]
            for i, source in above.items():
                if source in raising:
                    block = self._blocks[self.lowering[i]][plus(source, self._roots[j])] * raising[source]
                    images.set_block(starts[j], starts[i], -block if self._odd[i] and self._odd[j] else block)
            value = self._coroot(j, above[j])
            for n in range(starts[j], starts[j] + sizes[j]):
                images[n, n] += value
        echelon = images.echelon_form(algorithm="flint")
        pivots = echelon.pivots()
        if not pivots:
            return False
        for i, source in above.items():
            rows = range(starts[i], starts[i] + sizes[i])
            self._blocks[self.lowering[i]][source] = echelon.matrix_from_rows_and_columns(range(len(pivots)), rows)
            self._blocks[self.raising[i]][weight] = images.matrix_from_rows_and_columns(rows, pivots)
        candidates = [(i, n) for i in above for n in range(sizes[i])]
        self.origins[weight] = [candidates[pivot] for pivot in pivots]
        self.dimensions[weight] = len(pivots)
        return True

    def _add_level(self) -> None:
        """Build the next level. It is recorded only once it is whole, so an interrupted one is redone."""
        above: dict[RawWeight, dict[int, RawWeight]] = defaultdict(dict)
        for (i, root), source in product(enumerate(self._roots), self._level):
            above[minus(source, root)][i] = source
        self._level = [weight for weight in sorted(above) if self._add_space(weight, above[weight])]

    def complete(self, dimension: int | None = None) -> WeightSpaces:
        """
        Build every weight space. The ``dimension`` serves the progress bar.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: from sage_uosp.representations.simple.builder import WeightSpaces
            sage: sum(WeightSpaces(SplitForm(3, 1), (1, 2)).complete().dimensions.values())
            30
        """
        with interrupts_between_calls(), progress_bar(dimension, "weight spaces", unit=" vectors") as bar:
            while self._level:
                bar.update(sum(self.dimensions[weight] for weight in self._level))
                self._add_level()
        return self

    def even_components(self) -> Iterator[tuple[RawWeight, int]]:
        """
        Yield the highest weights for the even part with their multiplicities, from the top down.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: from sage_uosp.representations.simple.builder import WeightSpaces
            sage: list(WeightSpaces(SplitForm(3, 1), (0, 1)).even_components())
            [((0, 1), 1), ((1, 0), 1)]
        """
        components = simple_decomposition(self.form, compact(self.top))
        for weight in sorted(components, key=self.form.height_key, reverse=True):
            yield weight, components[weight]

    def _recipe(self, key: Key) -> tuple[Key, Key, Any, int]:
        """Return ``(a, b, c, sign)`` such that the root vector ``key`` is c (ab + sign ba), with a simple ``a``."""
        if key not in self._recipes:
            form, root = self.form, self.form.root(key)
            is_positive = form.height_key(root) > (0,) * form.rank
            for a in self.raising if is_positive else self.lowering:
                b = form.root_keys.get(minus(root, form.root(a)))
                if b is not None and (bracket := form.bracket(a, b)):
                    both_odd = form.parity(form.root(a)) and form.parity(form.root(b))
                    self._recipes[key] = a, b, 1 / QQ(bracket[key]), 1 if both_odd else -1
                    break
        return self._recipes[key]

    def block(self, key: Key, weight: RawWeight) -> Matrix | None:
        """
        Return the matrix of the basis element ``key`` on the space of ``weight``, or ``None`` in place of zero.

        The spaces between the two weights must be built.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: from sage_uosp.representations.simple.builder import WeightSpaces
            sage: WeightSpaces(SplitForm(1, 1), (1,)).complete().block((1, 1), (-1,))
            [-1]
        """
        blocks = self._blocks.setdefault(key, {})
        if weight in blocks:
            return blocks[weight]
        if weight not in self.dimensions or plus(weight, self.form.root(key)) not in self.dimensions:
            return None
        if key[0] == key[1]:
            size = self.dimensions[weight]
            return weight[self.form.cartan_position(key)] * identity(size)
        a, b, scale, sign = self._recipe(key)
        total = None
        for first, second, factor in ((b, a, scale), (a, b, sign * scale)):
            right = self.block(first, weight)
            left = None if right is None else self.block(second, plus(weight, self.form.root(first)))
            if left is not None:
                term = left * right if factor == 1 else left * right * factor
                total = term if total is None else total + term
        blocks[weight] = total
        return total
