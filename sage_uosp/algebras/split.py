r"""
The split form of osp, in which the Cartan subalgebra is diagonal

The eigenvectors of `H(s, t)` replace the standard basis. In it the algebra has a rational basis of Cartan elements and
root vectors, so that modules are built over `\QQ`. A weight is a plain tuple here: the `\epsilon` coordinates, then the
`\delta` coordinates.
"""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core import limits
from sage_uosp.algebras.metric import metric_entry, osp_basis_entries, osp_basis_keys
from sage_uosp.algebras.scalars import imaginary_unit
from sage_uosp.algebras.sparse import Entries, multiply, supercommutator

Coordinates = tuple[Any, ...]
Key = tuple[int, int]

MAX_ROOT_RANK = limits.ROOT_RANK.value


def plus(left: Coordinates, right: Coordinates) -> Coordinates:
    """
    Return the sum of two weights.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import plus
        sage: plus((1, 2), (1, -1))
        (2, 1)
    """
    return tuple(map(operator.add, left, right))


def minus(left: Coordinates, right: Coordinates) -> Coordinates:
    """
    Return the difference of two weights.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import minus
        sage: minus((1, 2), (1, -1))
        (0, 3)
    """
    return tuple(map(operator.sub, left, right))


def _split_metric_entry(k1: int, i: int) -> tuple[int, int]:
    return (i ^ 1, 1) if i < k1 - k1 % 2 else metric_entry(k1, i)


class SplitForm(UniqueRepresentation):
    r"""
    The algebra `\mathfrak{osp}(k_1|2k_2)` on basis vectors of the weights `\epsilon_1, -\epsilon_1, \ldots, [0],
    \delta_1, -\delta_1, \ldots`.

    The key `(i, j)` stands for the sparsest matrix with the entry 1 at that position.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: dict(SplitForm(1, 1).root_keys)
        {(-2,): (2, 1), (-1,): (0, 1), (1,): (0, 2), (2,): (1, 2)}
    """

    def __init__(self, k1: int, k2: int) -> None:
        self.k1, self.k2, self.m, self.rank = k1, k2, k1 // 2, k1 // 2 + k2
        pairs = [self.unit(n, sign) for n in range(self.rank) for sign in (1, -1)]
        #: The weight of each basis vector of the standard module.
        self.weights = (*pairs[: 2 * self.m], *[(0,) * self.rank] * (k1 % 2), *pairs[2 * self.m :])
        #: The letters, as in :meth:`simple_roots`, of the Borel subalgebra with the deltas first.
        self.letters = tuple(self.unit(n) for n in (*range(self.m, self.rank), *range(self.m)))

    def __str__(self) -> str:
        return f"uosp({self.k1}|{2 * self.k2})"

    def unit(self, position: int, value: int = 1) -> Coordinates:
        """
        Return the weight with one nonzero coordinate.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: SplitForm(3, 1).unit(1, 2)
            (0, 2)
        """
        return (0,) * position + (value,) + (0,) * (self.rank - position - 1)

    def _require_rank(self) -> None:
        limits.ROOT_RANK.check(self.rank, "the algebra has the rank {}")

    @lazy_attribute
    def root_keys(self) -> Mapping[Coordinates, Key]:
        """
        The key of the root vector of each root.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: dict(SplitForm(0, 1).root_keys)
            {(-2,): (1, 0), (2,): (0, 1)}
        """
        self._require_rank()
        keys = osp_basis_keys(self.k1, self.k2, _split_metric_entry)
        return MappingProxyType({self.root((i, j)): (i, j) for i, j in keys if i != j})

    def root(self, key: Key) -> Coordinates:
        """
        Return the weight of a basis element, which is zero on the Cartan subalgebra.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: SplitForm(3, 1).root((0, 3))
            (1, -1)
        """
        return minus(self.weights[key[0]], self.weights[key[1]])

    def parity(self, weight: Coordinates) -> int:
        r"""
        Return the sum of the `\delta` coordinates modulo 2.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: SplitForm(3, 1).parity((1, -1))
            1
        """
        return int(sum(weight[self.m :])) % 2

    def height_key(self, weight: Coordinates) -> Coordinates:
        r"""
        Return a sorting key that grows when a positive root is added, for the Borel subalgebra with the `\delta` first.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: max([(5, 0), (-1, 1)], key=SplitForm(3, 1).height_key)
            (-1, 1)
        """
        return weight[self.m :] + weight[: self.m]

    def simple_roots(self, letters: Sequence[Coordinates]) -> list[Coordinates]:
        r"""
        Return the simple roots of the Borel subalgebra in which the weights ``letters`` are positive and decrease.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: form = SplitForm(3, 1)
            sage: form.simple_roots(form.letters)
            [(-1, 1), (1, 0)]
        """
        roots = [minus(a, b) for a, b in zip(letters, letters[1:])]
        if not letters:
            return roots
        if self.k1 % 2:
            return [*roots, letters[-1]]
        if self.parity(letters[-1]):
            return [*roots, plus(letters[-1], letters[-1])]
        return [*roots, plus(*letters[-2:])] if roots else roots

    @lazy_attribute
    def even_simple_roots(self) -> tuple[Coordinates, ...]:
        """
        The simple roots of so, then those of sp.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: SplitForm(3, 1).even_simple_roots
            ((1, 0), (0, 2))
        """
        self._require_rank()
        deltas = self.letters[: self.k2]
        symplectic = [minus(a, b) for a, b in zip(deltas, deltas[1:])] + [plus(a, a) for a in deltas[-1:]]
        return *self.simple_roots(self.letters[self.k2 :]), *symplectic

    def entries(self, key: Key) -> Entries:
        """
        Return the nonzero entries of a basis element.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: SplitForm(2, 0).entries((0, 0))
            {(0, 0): 1, (1, 1): -1}
        """
        return osp_basis_entries(self.k1, *key, _split_metric_entry)

    def _coefficients(self, entries: Entries) -> Entries:
        """Return the coefficients of a matrix in the basis: of two entries that determine each other, the first."""
        return {key: value for key, value in entries.items() if key == min(self.entries(key), default=None)}

    def bracket(self, a: Key, b: Key) -> Entries:
        """
        Return the coefficients of the bracket of two basis elements.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: SplitForm(1, 1).bracket((0, 1), (0, 2))
            {(1, 1): -1}
        """
        both_odd = self.parity(self.root(a)) and self.parity(self.root(b))
        return self._coefficients(supercommutator(self.entries(a), self.entries(b), both_odd))

    def cartan_position(self, key: Key) -> int:
        """
        Return the position of the coordinate of a weight by which the Cartan element ``key`` acts.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: SplitForm(3, 1).cartan_position((3, 3))
            1
        """
        return self.weights[key[0]].index(1)

    @cached_method
    def _frame(self, ring: Parent, chain: bool) -> tuple[Entries, Entries]:
        """Return the matrix whose columns are the eigenvectors, and its inverse."""
        one, i = ring.one(), imaginary_unit(ring)
        first = self.k1 % 2 if chain else 0
        frame = {(n, n): one for n in range(self.k1, self.k1 + 2 * self.k2)}
        if self.k1 % 2:
            frame[0 if chain else self.k1 - 1, self.k1 - 1] = one
        # The second row of a pair is a rational combination of its eigenvectors. So the chain is defined over QQ.
        for n in range(0, 2 * self.m, 2):
            row = first + n
            frame.update({(row, n): i / 2, (row + 1, n): one / 2, (row, n + 1): -i, (row + 1, n + 1): one})
        inverse = {(n ^ 1 if n < 2 * self.m else n, row): value for (row, n), value in frame.items()}
        return frame, inverse

    def from_standard(self, entries: Entries, ring: Parent, chain: bool = False) -> Entries:
        """
        Return the coefficients of the element whose defining matrix has the given entries in ``ring``.

        With ``chain``, the bosonic rows are paired from the last, as in the subalgebras of the chain.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: SplitForm(2, 0).from_standard({(0, 1): I, (1, 0): -I}, I.parent())
            {(0, 0): 1}
        """
        frame, inverse = self._frame(ring, chain)
        return self._coefficients(multiply(multiply(inverse, entries), frame))

    def to_standard(self, key: Key, ring: Parent, chain: bool = False) -> Entries:
        """
        Return the entries in ``ring`` of the defining matrix of a basis element.

        EXAMPLES::

            sage: from sage_uosp.algebras.split import SplitForm
            sage: SplitForm(2, 0).to_standard((0, 0), I.parent())
            {(0, 1): I, (1, 0): -I}
        """
        frame, inverse = self._frame(ring, chain)
        return multiply(multiply(frame, self.entries(key)), inverse)
