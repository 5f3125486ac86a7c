"""
The finite-dimensional simple modules of gl
"""

from __future__ import annotations

from functools import lru_cache
from itertools import product
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core import limits
from sage_uosp._core.kinds import kernel_of
from sage_uosp.algebras.root_datum import Coordinates, RootDatum, compact
from sage_uosp.representations._arguments import as_parity
from sage_uosp.representations.built_module import BuiltModule
from sage_uosp.representations.characters import Multiplicities
from sage_uosp.representations.weight_spaces import atypical_decomposition


@lru_cache(maxsize=4096)
def _decomposition(form: RootDatum, top: Coordinates) -> Multiplicities:
    # A typical module is induced from its top component (Kac), so its dimension is known before it is built.
    m, n = form.sizes
    is_typical = all(top[q] + top[m + p] + m - 1 - q - p for q, p in product(range(m), range(n)))
    subject = (
        f"the simple module of {form} with the rows {list(top[:m])} and {list(top[m:])} is built, and its dimension"
    )
    way_out = "use a smaller highest weight"
    limits.DIMENSION.check(form.even_dimension(top) << (m * n * is_typical), subject + " is at least {}", way_out)
    decomposition = atypical_decomposition(form, top, limits.DIMENSION.value)
    if decomposition is None:
        raise limits.DIMENSION.error(f"{subject} is past the limit of {limits.DIMENSION.value}", way_out)
    return decomposition


def linear_simple_module(algebra: Parent, weight: Element, parity: object) -> LinearSimpleModule:
    """
    Return the simple module of gl with a highest weight, or say why it is infinite-dimensional.

    EXAMPLES::

        sage: UnitarySupergroup(2, 1).lie_superalgebra().simple_module([0, 1], [0])
        Traceback (most recent call last):
        ...
        ValueError: the simple module is infinite-dimensional: the row [0, 1] does not decrease by integers
    """
    form, top = kernel_of(algebra), compact(kernel_of(weight))
    for row in (top[: form.m], top[form.m :]):
        if any(a < b or a - b not in ZZ for a, b in zip(row, row[1:])):
            raise ValueError(
                f"the simple module is infinite-dimensional: the row {list(row)} does not decrease by integers"
            )
    limits.MODULE_RANK.check(form.rank, "a simple module is asked for at the rank {}", "standard_module() has no limit")
    dimension = sum(n * form.even_dimension(highest) for highest, n in _decomposition(form, top).items())
    return LinearSimpleModule(algebra, top, dimension, 0 if parity is None else as_parity(parity) ^ form.parity(top))


class LinearSimpleModule(BuiltModule):
    r"""
    A simple module of `\mathfrak{gl}(m|n)`.

    A vector has the parity of the sum of its `\delta` coordinates, rounded down. The opposite parities give ``Pi L``.

    EXAMPLES::

        sage: L = UnitarySupergroup(2, 1).lie_superalgebra().simple_module([1, 1], [0]); L
        Simple module L([1, 1], [0]) of gl(2|1)
        sage: L.supercharacter()
        x1*x2 - x1*y1 - x2*y1 + y1^2
    """

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "simple_module", *self._highest_rows(), self._top_label()[1]

    def _short_name(self) -> str:
        return "{}L({}, {})".format("Pi " * self._shift, *map(list, self._highest_rows()))

    def _components(self) -> Multiplicities:
        return _decomposition(self._datum, self._top)
