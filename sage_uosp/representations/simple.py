"""
The finite-dimensional simple modules
"""

from __future__ import annotations

from bisect import bisect_right
from functools import lru_cache
from itertools import accumulate, product
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from sage_uosp._core import limits
from sage_uosp._core.kinds import kernel_of
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.algebras.split import Coordinates, Key, SplitForm, plus
from sage_uosp.algebras.weights import atypical_roots, highest_weight
from sage_uosp.patterns.basis import BasisPatterns
from sage_uosp.representations._interrupts import interrupts_between_calls
from sage_uosp.representations.characters import Multiplicities, compact, even_dimension, kac_decomposition
from sage_uosp.representations.module import MAX_DIMENSION, Representation
from sage_uosp.representations.weight_spaces import WeightSpaces, atypical_decomposition

MAX_TYPICAL_DIMENSION, MAX_RANK = limits.TYPICAL_DIMENSION.value, limits.MODULE_RANK.value


def _is_typical(form: SplitForm, top: Coordinates) -> bool:
    return not atypical_roots(form.k1, form.k2, top[: form.m], top[form.m :])


def _least_dimension(form: SplitForm, top: Coordinates) -> Integer:
    """
    Return a lower bound for the dimension of a simple module, without building it.

    The highest weight for any Borel subalgebra is that of a component under so + sp. These are taken along two chains
    of odd reflections: the deltas pass all epsilons one after the other, or the epsilons pass all deltas.
    """
    epsilons, deltas = range(form.m), range(form.rank - 1, form.m - 1, -1)
    weights = {top}
    for pairs in (((q, p) for p in deltas for q in epsilons), product(epsilons, deltas)):
        weight = list(top)
        for q, p in pairs:
            if weight[q] + weight[p]:
                weight[q], weight[p] = weight[q] + 1, weight[p] - 1
                weights.add(tuple(weight))
    return sum(even_dimension(form, weight) for weight in weights)


def simple_decomposition(form: SplitForm, top: Coordinates) -> Multiplicities:
    """
    Return the decomposition of a simple module under so + sp.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.simple import simple_decomposition
        sage: simple_decomposition(SplitForm(3, 1), (0, 1))
        {(0, 1): 1, (1, 0): 1}
    """
    return dict(_decomposition(form, top))


@lru_cache(maxsize=4096)
def _decomposition(form: SplitForm, top: Coordinates) -> Multiplicities:
    if _is_typical(form, top):
        return kac_decomposition(form, top)
    may_fit = _least_dimension(form, top) <= MAX_DIMENSION
    decomposition = atypical_decomposition(form, top, MAX_DIMENSION) if may_fit else None
    if decomposition is None:
        raise limits.DIMENSION.error(
            f"the simple module with so = {list(top[: form.m])} and sp = {list(top[form.m :])} is atypical, so it must "
            f"be built, and its dimension is past the limit of {MAX_DIMENSION}",
            "the root system still gives its atypicality, its Casimir eigenvalue and its highest weights",
        )
    return decomposition


def checked_top(weight: Element) -> tuple[Coordinates, Any]:
    """
    Return the coordinates of a highest weight and the dimension of its simple module, or refuse the weight.

    EXAMPLES::

        sage: from sage_uosp.representations.simple import checked_top
        sage: checked_top(uosp(3, 2).weight_space()([1], [2]))
        ((1, 2), 30)
    """
    form = kernel_of(weight.parent().lie_superalgebra())
    so, sp = highest_weight(form.k1, form.k2, weight.so(), weight.sp())
    top, is_typical = compact(so + sp), _is_typical(form, so + sp)
    limits.MODULE_RANK.check(form.rank, "a simple module is asked for at the rank {}")
    if not is_typical:
        return top, sum(n * even_dimension(form, highest) for highest, n in simple_decomposition(form, top).items())
    dimension = BasisPatterns(form.k1, 2 * form.k2, so, sp).cardinality()
    limits.TYPICAL_DIMENSION.check(dimension, "the simple module has dimension {}")
    return top, dimension


def simple_module(algebra: Parent, weight: Element, borel: object, parity: object) -> SimpleModule:
    """
    Return the simple module whose highest weight vector for ``borel`` has the given weight and parity.

    EXAMPLES::

        sage: uosp(3, 2).simple_module([0], [1], parity=0)
        Simple module Pi L(so=[0], sp=[1]) of uosp(3|2)
    """
    standard = weight if borel is None else algebra.root_system(borel).convert_highest_weight(weight)
    try:
        top, dimension = checked_top(standard)
    except ValueError as error:
        if standard == weight:
            raise
        raise type(error)(
            f"with the deltas first the highest weight {weight} becomes {standard}, and {error}"
        ) from None
    shift = 0
    if parity is not None:
        if parity not in (0, 1):
            raise ValueError(f"the parity must be 0 or 1, not {parity!r}")
        shift = int(parity) ^ kernel_of(algebra).parity(kernel_of(weight))
    return SimpleModule(algebra.cartan_subalgebra().ambient(), top, dimension, shift)


class HighestWeightModule(Representation):
    """
    A simple module in some basis, with what follows from its highest weight.

    EXAMPLES::

        sage: uosp(3, 2).simple_module([1], [3]).is_typical()
        True
    """

    _top: Coordinates

    def _decomposition(self) -> Multiplicities:
        return simple_decomposition(self._split, self._top)

    def _rows(self) -> tuple[Coordinates, Coordinates]:
        return self._top[: self._split.m], self._top[self._split.m :]

    def _short_name(self) -> str:
        so, sp = map(list, self._rows())
        return f"{'Pi ' * self._shift}L(so={so}, sp={sp})"

    def _latex_(self) -> str:
        so, sp = (", ".join(map(latex, row)) for row in self._rows())
        return r"\Pi " * self._shift + rf"L_{{{latex(self._uosp)}}}\left({so} \mid {sp}\right)"

    def highest_weight(self, borel: object = None) -> Element:
        r"""
        Return the highest weight for a Borel subalgebra, by default the one with the `\delta` first.

        EXAMPLES::

            sage: V = uosp(3, 2).simple_module([1], [3])
            sage: V.highest_weight(), V.highest_weight('ed')
            (3*delta_1 + epsilon_1, 2*delta_1 + 2*epsilon_1)
        """
        return self._uosp.root_system().convert_highest_weight(self._rows(), borel)

    def atypicality(self) -> Any:
        """
        Return the degree of atypicality.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [2]).atypicality()
            1
        """
        return self._uosp.root_system().atypicality(self._rows())

    def is_typical(self) -> bool:
        """
        Return whether the degree of atypicality is zero.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [2]).is_typical()
            False
        """
        return _is_typical(self._split, self._top)

    def casimir_eigenvalue(self) -> Rational:
        r"""
        Return `(\Lambda, \Lambda + 2\rho)`, the scalar by which the quadratic Casimir element acts.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [3]).casimir_eigenvalue()
            -4
        """
        return self._uosp.root_system().casimir_eigenvalue(self._rows())


class SimpleModule(HighestWeightModule):
    r"""
    The simple module `L(\Lambda)` in a weight basis, which is ordered from the highest weight down.

    A vector has the parity of the sum of its `\delta` coordinates. The module with the opposite parities is ``Pi L``.
    Each basis vector is a product of simple lowering operators applied to the first.

    EXAMPLES::

        sage: g = uosp(3, 2)
        sage: V = g.simple_module(so=[1], sp=[2]); V
        Simple module L(so=[1], sp=[2]) of uosp(3|2)
        sage: V.representation_matrix(g.basis()[0, 3])
        30 x 30 sparse matrix over Number Field in I ...
        sage: g.simple_module(so=[1], sp=[0])
        Traceback (most recent call last):
        ...
        ValueError: the simple module is infinite-dimensional: the last sp entry is 0,
        so at most 0 of the so entries may be nonzero, but so = [1]
    """

    _has_weight_basis = True

    def __init__(self, algebra: Parent, top: Coordinates, dimension: RingElement, shift: int) -> None:
        self._top = top
        super().__init__(algebra, dimension, shift)

    def _recipe(self) -> tuple[Any, ...]:
        return self._uosp, "simple_module", *self._rows(), None, self._is_odd(self._top)

    def _repr_(self) -> str:
        return f"Simple module {self._short_name()} of {self._split}"

    @cached_method
    def _layout(self) -> tuple[list[Coordinates], list[int]]:
        """Return the weights in the order of the basis, and the position of the first vector of each."""
        multiplicities = self._multiplicities()
        return list(multiplicities), [0, *accumulate(multiplicities.values())]

    def _weight(self, position: int) -> Coordinates:
        weights, starts = self._layout()
        return weights[bisect_right(starts, position) - 1]

    @cached_method
    def _spaces(self) -> WeightSpaces:
        spaces = WeightSpaces(self._split, self._top).complete(int(self.dimension()))
        if spaces.dimensions != self._multiplicities():
            raise RuntimeError(f"the weight spaces of {self} disagree with its character: please report this")
        return spaces

    @cached_method
    def _split_operator(self, key: Key) -> Entries:
        spaces, root, entries = self._spaces(), self._split.root(key), {}
        starts = dict(zip(*self._layout()))
        for weight, column in starts.items():
            block = spaces.block(key, weight)
            if block is not None:
                row = starts[plus(weight, root)]
                entries.update({(row + i, column + j): value for (i, j), value in block.dict(copy=False).items()})
        return entries

    def _operator(self, x: Element) -> Entries:
        coefficients = self._split.from_standard(kernel_of(x), x.base_ring())
        with interrupts_between_calls():
            return combine((self._split_operator(key), value) for key, value in coefficients.items())

    def highest_weight_vector(self, borel: object = None) -> Element:
        r"""
        Return a vector that the positive root vectors of a Borel subalgebra kill (default: the `\delta` first).

        EXAMPLES::

            sage: V = uosp(3, 2).simple_module([1], [2])
            sage: V.highest_weight_vector(), V.highest_weight_vector('ed')
            (v[0], v[3])
        """
        if borel is None:
            return self.monomial(0)
        return self.weight_space_basis(self.highest_weight(borel))[0]

    def weight_space_basis(self, weight: Element) -> list[Any]:
        """
        Return the basis vectors that have the given weight.

        EXAMPLES::

            sage: V = uosp(3, 2).simple_module([1], [2])
            sage: V.weight_space_basis(([1], [1])), V.weight_space_basis(([9], [0]))
            ([v[4], v[5]], [])
        """
        weight = kernel_of(self._uosp.weight_space()(weight))
        weights, starts = self._layout()
        if weight not in self._multiplicities():
            return []
        n = weights.index(weight)
        return [self.monomial(position) for position in range(starts[n], starts[n + 1])]
