"""
Exact integrals of lists and matrices of polynomials, entry by entry
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

from sage.structure.element import Element

from sage_uosp._core.numbers import rings
from sage_uosp._core.support.progress import with_progress
from sage_uosp.integration._layout import Layout, flattened
from sage_uosp.integration.exact.integrands import Integrand, _as_polynomial, _value_of
from sage_uosp.integration.polynomials.domains import Domain
from sage_uosp.integration.polynomials.entry_algebra import _Exponentials


class Entrywise(NamedTuple):
    """The ``integrands`` that are the entries of a value with this ``layout``."""

    layout: Layout
    integrands: Sequence[Integrand]

    @classmethod
    def of(
        cls, domain: Domain, f: object, arguments: Callable[[], Sequence[Any]], variances: Sequence[Any] = ()
    ) -> Entrywise:
        """
        Read ``f``, or the value of the function ``f`` at the ``arguments()``.

        The ``variances`` are those of the factors of the domain. With one, the coefficients become symbolic.
        """

        def without_exponentials(value: Any) -> Any:
            return value.partial_mean(domain, variances) if isinstance(value, _Exponentials) else value

        def integrand(entry: Any) -> Integrand:
            polynomial = _as_polynomial(without_exponentials(_value_of(entry, domain, arguments)), domain)
            if any(variances):
                polynomial = polynomial.change_ring(rings.symbolic_ring())
            return Integrand(domain, polynomial, arguments)

        layout, entries = flattened(without_exponentials(_value_of(f, domain, arguments)))
        return cls(layout, list(map(integrand, entries)))

    def mapped(self, integral: Callable[[Any], Element]) -> Any:
        """Return the ``integral`` of each entry, in a number, a list or a matrix as the entries were."""
        if self.layout.kind == "number":
            return integral(self.integrands[0])
        integrands = with_progress(self.integrands, len(self.integrands), "integrating", " entries")
        values = [integral(integrand) for integrand in integrands]
        parents = dict.fromkeys(value.parent() for value in values)
        ring = reduce(rings.required_common_ring, parents) if parents else rings.symbolic_ring()
        return self.layout.filled(ring, values)
