"""
A module that an ideal kills, as a module of the quotient
"""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.support.protocols import FiniteModule, raw_form
from sage_uosp.algebras.category import in_common_algebra
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.representations._arguments import extended, numbers_in
from sage_uosp.representations.characters.even_decomposition import Graded, Label
from sage_uosp.representations.constructions.same_keys import SameKeys
from sage_uosp.representations.structure._weight_model import Model


def _is_killed(module: Parent, ideal: Parent) -> bool:
    """Return whether an ideal acts by zero. It does so in a simple module if it kills the highest weight vector."""
    datum = module._datum
    algebra = over_exact_field(module.lie_superalgebra())
    for x in in_common_algebra(algebra, *over_exact_field(ideal).basis()):
        terms = exact_entries(datum.from_standard(raw_form(x), x.base_ring()))
        if module._is_simple_by_construction and set(terms) <= set(datum.cartan_keys):
            top, _ = module._top_label()
            is_zero = not sum(c * top[datum.cartan_position(key)] for key, c in terms.items())
        else:
            is_zero = not combine((module._model().operator(key), c) for key, c in terms.items())
        if not is_zero:
            return False
    return True


def descended(module: Any, quotient: Parent) -> DescendedModule:
    """
    Return a module as one of a quotient of its algebra, as ``quotient.module`` does.

    EXAMPLES::

        sage: g = gl(2); q = g.quotient(g.center())
        sage: q.module(g.adjoint_module())
        Module adjoint of gl(2|0) modulo an ideal of dimension 1
    """
    if not isinstance(module, FiniteModule):
        raise TypeError(f"a finite-dimensional module of {raw_form(quotient.ambient())} is needed, not {module!s:.60}")
    restricted = extended(module.restriction(quotient.ambient()), quotient.base_ring())  # type: ignore[attr-defined]
    if not _is_killed(restricted, quotient.defining_ideal()):
        raise ValueError(f"the ideal does not act by zero on {module}, so that is no module of the quotient")
    return DescendedModule(restricted, quotient.change_ring(numbers_in(restricted.base_ring())))


class DescendedModule(SameKeys):
    """
    A module that an ideal kills, as one of the quotient. The basis and the weights stay the same.

    EXAMPLES::

        sage: g = sl(2, 2); psl = g.quotient(g.center())
        sage: psl.simple_module([1, 0], [0, -1]).superdimension()
        (6, 8)
    """

    def __init__(self, module: Parent, quotient: Parent) -> None:
        super().__init__(module, quotient)
        self._is_simple_by_construction = module._is_simple_by_construction

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "module", self._module

    def _short_name(self) -> str:
        return self._module._short_name()

    def _latex_(self) -> str:
        return latex(self._module)

    def _operator(self, x: Element) -> Entries:
        return self._module._operator(x.lift())

    def _weight_model(self) -> Model:
        return self._module._model()

    def _decomposition(self) -> Graded:
        return self._module._decomposition()

    def _top_label(self) -> Label:
        return self._module._top_label()

    def _sibling(self, label: Label) -> DescendedModule:
        """Return, for a simple module, the one with another highest weight, which is not checked, and its parity."""
        return DescendedModule(self._module._sibling(label), self._superalgebra)
