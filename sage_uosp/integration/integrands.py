"""
Reading a polynomial integrand, and summing the integrals of its terms
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from sage_uosp._core import rings
from sage_uosp._core.kinds import SuperMatrixLike
from sage_uosp._core.progress import with_progress
from sage_uosp._core.reading import as_element, unwrapped
from sage_uosp.integration.entries import EntryAlgebra, _check_degree
from sage_uosp.integration.entry_polynomials import Domain
from sage_uosp.integration.weingarten import Monomial

# The domains of the integrands that are being built around the present code.
_ENCLOSING: ContextVar[tuple[Domain, ...]] = ContextVar("enclosing", default=())


def _built(function: Callable[[Any], Any], domain: Domain, generic: object) -> Element:
    """Return ``function(generic)``, unless an enclosing integrand has these same variables."""
    if any(map(domain.shares_entries, _ENCLOSING.get())):
        raise ValueError(
            f"an exact integral over {domain} inside the integrand of another would confuse their two variables: "
            "compute the inner one first, with parameters in place of the outer entries"
        )
    token = _ENCLOSING.set((*_ENCLOSING.get(), domain))
    try:
        return function(generic)
    finally:
        _ENCLOSING.reset(token)


class Integrand:
    """
    The polynomial ``f`` on ``domain``, or the one that the function ``f`` makes out of ``generic()``.

    EXAMPLES::

        sage: from sage_uosp.integration.entry_polynomials import Domain
        sage: from sage_uosp.integration.integrands import Integrand
        sage: Integrand(Domain('UOSp', 1, 1), lambda u: u[0, 0]^25, UOSp(1, 2).generic_matrix)
        Traceback (most recent call last):
        ...
        SizeLimitError: the integrand has degree 25, past the limit of 24 for an exact integral over UOSp(1, 2): ...
    """

    def __init__(self, domain: Domain, f: Any, generic: Callable[[], Any]) -> None:
        if callable(f) and not isinstance(f, Element):
            f = _built(f, domain, generic())
        if isinstance(f, (list, tuple, Matrix, SuperMatrixLike)):
            raise TypeError("the integrand must be a single polynomial: integrate one entry at a time")
        value = unwrapped(as_element(f))
        if value is None:
            raise TypeError(f"the integrand must be a polynomial in the entries of the generic element, not {f!r:.60}")
        algebra = value.parent()
        if not isinstance(algebra, EntryAlgebra):
            algebra = EntryAlgebra(domain, None)._pushout_(algebra)
            if algebra is None:
                raise TypeError(
                    f"the integrand must be a polynomial with coefficients of characteristic 0, not {f!r:.60}"
                )
            value = algebra(value)
        if not algebra._domain.shares_entries(domain):
            raise ValueError(f"the integrand is a polynomial on {algebra._domain}, but the integral is over {domain}")
        _check_degree(domain, algebra._degree(value), "the integrand")
        self._domain, self._parameters = domain, algebra._parameters
        self._terms: dict[Monomial, list[tuple[tuple[int, ...], Any]]] = defaultdict(list)
        for monomial, key, c in algebra._expand(value):
            self._terms[monomial].append((key, c))

    def monomials(self) -> list[Monomial]:
        """
        Return the products of entries that occur.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import Domain
            sage: from sage_uosp.integration.integrands import Integrand
            sage: Integrand(Domain('UOSp', 1, 1), lambda u: x * u[0, 0]^2, UOSp(1, 2).generic_matrix).monomials()
            [((0, 0), (0, 0))]
        """
        return list(self._terms)

    def coefficients(self) -> tuple[Parent, dict[Monomial, Element]]:
        """
        Return the ring of the parameters, and the coefficient that stands to the left of each product of entries.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import Domain
            sage: from sage_uosp.integration.integrands import Integrand
            sage: Integrand(Domain('UOSp', 2, 0), lambda u: 3 * u[0, 1]^2, UOSp(2, 0).generic_matrix).coefficients()
            (Rational Field, {((0, 1), (0, 1)): 3})
        """
        algebra, found = self._parameters, {}
        for monomial, terms in self._terms.items():
            odd = sum(map(self._domain.parity, monomial))
            value = algebra({key: -c if odd * len(key) % 2 else c for key, c in terms})
            found[monomial] = value if algebra.ngens() else value.body()
        return algebra if algebra.ngens() else algebra.base_ring(), found

    def integrate(self, integral: Callable[[Monomial], Any], scale: object, power: int) -> Element:
        r"""
        Return the linear extension of ``integral``, times ``scale`` and `\pi` to the ``power``.

        Only products with an even number of odd entries have integrals, so Grassmann parameters pass without a sign.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import Domain
            sage: from sage_uosp.integration.integrands import Integrand
            sage: f = Integrand(Domain('UOSp', 1, 1), lambda u: x * u[0, 0]^2, UOSp(1, 2).generic_matrix)
            sage: f.integrate(len, 3, 1)
            6*pi*x
        """
        scalars, SR = self._parameters.base_ring(), rings.symbolic_ring()
        is_symbolic = scalars is QQ or SR.has_coerce_map_from(scalars)
        if power and not is_symbolic:
            raise TypeError(f"the integral contains pi, but the parameters in {scalars} are not symbolic expressions")
        totals: dict[tuple[int, ...], Any] = defaultdict(scalars.zero)
        count = len(self._terms)
        for monomial in with_progress(self._terms, count, "integrating", "term") if count > 1 else self._terms:
            value = integral(monomial)
            for key, c in self._terms[monomial] if value else ():
                totals[key] += c * (scale * value)
        ring = SR if is_symbolic else scalars
        # Sage's first search for a coercion into the symbolic ring takes longer than an integral of degree ten.
        convert = SR._element_constructor_ if scalars is QQ else ring
        values = {key: convert(c) * SR.pi() ** power if power else convert(c) for key, c in totals.items()}
        if self._parameters.ngens():
            return self._parameters.change_ring(ring)(values)
        return values[()] if values else ring.zero()
