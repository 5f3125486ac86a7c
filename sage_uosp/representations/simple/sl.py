"""
The finite-dimensional simple modules of sl, which are those of gl
"""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.structure.element import Element

from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.sl import sl
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.constructions.restrictions import RestrictedModule
from sage_uosp.representations.simple.gl import LinearSimpleModule


def special_simple_module(module: LinearSimpleModule) -> SpecialSimpleModule:
    """
    Return a simple module of gl as one of sl.

    EXAMPLES::

        sage: sl(2).simple_module([3, 1])
        Simple module L([2, 0], []) of sl(2|0)
    """
    bosonic, fermionic = module.lie_superalgebra().signature()
    algebra = sl(bosonic, fermionic, module.base_ring())
    top, parity = module._top_label()
    datum = raw_form(algebra)
    # The highest weight becomes the one that stands for it. The matrices of sl do not depend on that choice.
    return SpecialSimpleModule(module._sibling((datum.extended(datum.restricted(top)), parity)), algebra)


class SpecialSimpleModule(RestrictedModule):
    r"""
    A simple module of `\mathfrak{sl}(m|n)`. It has the basis of the module of gl whose highest weight ends in 0.

    That module stays simple, since its singular vectors are the same for both algebras.

    EXAMPLES::

        sage: sl(2, 1).simple_module([2, 0]).superdimension()
        (3, 2)
    """

    _is_simple_by_construction = True

    def _recipe(self) -> tuple[Any, ...]:
        _, parity = self._top_label()
        return self._superalgebra, "simple_module", *self._module._highest_rows(), parity

    def _short_name(self) -> str:
        return self._module._short_name()

    def _repr_(self) -> str:
        return f"Simple module {self._short_name()} of {self._datum}"

    def _latex_(self) -> str:
        return latex(self._module).replace(r"\mathfrak{gl}", r"\mathfrak{sl}")

    def _top_label(self) -> Label:
        top, parity = self._module._top_label()
        return self._datum.restricted(top), parity

    def _highest_vector(self, weight: Element) -> Element:
        return self.monomial(0)

    def _sibling(self, label: Label) -> SpecialSimpleModule:
        """Return the simple module with another highest weight, which is not checked, and its parity."""
        weight, parity = label
        return SpecialSimpleModule(self._module._sibling((self._datum.extended(weight), parity)), self._superalgebra)

    def atypicality(self) -> Integer:
        """
        Return the degree of atypicality, which is that for gl.

        EXAMPLES::

            sage: sl(2, 2).simple_module([1, 0]).atypicality()
            1
        """
        return self._module.atypicality()

    def is_typical(self) -> bool:
        """
        Return whether the degree of atypicality is zero.

        EXAMPLES::

            sage: sl(2, 1).simple_module([1, 1]).is_typical()
            True
        """
        return self._module.is_typical()

    def parity_shift(self) -> SpecialSimpleModule:
        """
        Return the simple module with the same matrices and the opposite parities.

        EXAMPLES::

            sage: sl(2, 1).simple_module([1, 0]).parity_shift()
            Simple module Pi L([1, 0], [0]) of sl(2|1)
        """
        return SpecialSimpleModule(self._module.parity_shift(), self._superalgebra)
