"""
The finite-dimensional simple modules of uosp
"""

from __future__ import annotations

from functools import lru_cache
from itertools import product
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core import limits
from sage_uosp._core.kinds import kernel_of
from sage_uosp.algebras.root_datum import Coordinates, compact
from sage_uosp.algebras.split import SplitForm
from sage_uosp.algebras.weights import atypical_roots, highest_weight
from sage_uosp.patterns.basis import BasisPatterns
from sage_uosp.representations._arguments import as_parity
from sage_uosp.representations.built_module import BuiltModule, HighestWeightModule
from sage_uosp.representations.characters import Multiplicities, kac_decomposition
from sage_uosp.representations.module import MAX_DIMENSION
from sage_uosp.representations.weight_spaces import atypical_decomposition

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
    return sum(form.even_dimension(weight) for weight in weights)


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
        return top, sum(n * form.even_dimension(highest) for highest, n in simple_decomposition(form, top).items())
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
    shift = 0 if parity is None else as_parity(parity) ^ kernel_of(algebra).parity(kernel_of(weight))
    return SimpleModule(algebra.cartan_subalgebra().ambient(), top, dimension, shift)


class OrthosymplecticModule(HighestWeightModule):
    """
    A simple module of uosp in some basis, with what follows from its highest weight.

    EXAMPLES::

        sage: uosp(3, 2).simple_module([1], [3]).is_typical()
        True
    """

    def _components(self) -> Multiplicities:
        return simple_decomposition(self._datum, self._top)

    def _short_name(self) -> str:
        so, sp = map(list, self._highest_rows())
        return f"{'Pi ' * self._shift}L(so={so}, sp={sp})"

    def atypicality(self) -> Any:
        """
        Return the degree of atypicality.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [2]).atypicality()
            1
        """
        return self._superalgebra.root_system().atypicality(self._highest_rows())

    def is_typical(self) -> bool:
        """
        Return whether the degree of atypicality is zero.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [2]).is_typical()
            False
        """
        return _is_typical(self._datum, self._top)

    def casimir_eigenvalue(self) -> Rational:
        r"""
        Return `(\Lambda, \Lambda + 2\rho)`, the scalar by which the quadratic Casimir element acts.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [3]).casimir_eigenvalue()
            -4
        """
        return self._superalgebra.root_system().casimir_eigenvalue(self._highest_rows())


class SimpleModule(OrthosymplecticModule, BuiltModule):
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

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "simple_module", *self._highest_rows(), None, self._top_label()[1]
