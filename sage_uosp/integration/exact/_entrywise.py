"""
Exact integrals of lists and matrices of polynomials, entry by entry
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

from sage.structure.element import Element

from sage_uosp._core.numbers import rings
from sage_uosp._core.support.progress import with_progress
from sage_uosp.integration._layout import flattened
from sage_uosp.integration.exact.integrands import Integrand, _value_of
from sage_uosp.integration.polynomials.domains import Domain


class Entrywise:
    """The ``integrands`` that are the entries of ``f``, or of the value of the function ``f`` at ``generic()``."""

    def __init__(self, domain: Domain, f: object, generic: Callable[[], Any]) -> None:
        self._layout, entries = flattened(_value_of(f, domain, generic))
        self.integrands = [Integrand(domain, entry, generic) for entry in entries]

    def mapped(self, integral: Callable[[Integrand], Element]) -> Any:
        """Return the ``integral`` of each entry, in a number, a list or a matrix as the entries were."""
        if self._layout.kind == "number":
            return integral(self.integrands[0])
        integrands = with_progress(self.integrands, len(self.integrands), "integrating", " entries")
        values = [integral(integrand) for integrand in integrands]
        parents = dict.fromkeys(value.parent() for value in values)
        ring = reduce(rings.required_common_ring, parents) if parents else rings.symbolic_ring()
        return self._layout.filled(ring, values)
