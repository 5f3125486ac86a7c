r"""
The Laurent polynomial rings in which characters lie

A weight with the denominator `n` needs the variables `e^{\epsilon_q/n}`. The ring for a divisor of `n` coerces into
that for `n`, so that equal characters compare equal: the square of a spinor character has integral weights.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.rings import Rings
from sage.misc.cachefunc import cached_function
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core import limits

MAX_EXPONENT = limits.EXPONENT.value


def _refined(m: int, k2: int, n: int, factor: int, polynomial: RingElement) -> RingElement:
    """Return ``polynomial`` in the ring for the denominator ``n``, which is ``factor`` times its own."""
    terms = {tuple(factor * e if q < m else e for q, e in enumerate(key)): c for key, c in polynomial.dict().items()}
    return laurent_polynomial(m, k2, n, terms)


@cached_function
def _ring(m: int, k2: int, n: int) -> Parent:
    prefix = {1: "", 2: "sqrt_"}.get(n, f"root{n}_")
    names = [f"{prefix}x{q + 1}" for q in range(m)] + [f"y{p + 1}" for p in range(k2)]
    ring = LaurentPolynomialRing(ZZ, len(names), names)
    for divisor in (d for d in range(1, min(n, MAX_EXPONENT)) if n % d == 0):
        maps = Hom(_ring(m, k2, divisor), ring, Rings())
        # Sage refuses a second answer for a pair of rings, such as those of loaded characters that were compared.
        with suppress(AssertionError):
            ring.register_coercion(SetMorphism(maps, partial(_refined, m, k2, n, n // divisor)))
    return ring


def laurent_polynomial(m: int, k2: int, n: int, terms: Mapping[tuple[int, ...], Any]) -> RingElement:
    r"""
    Return the polynomial in `e^{\epsilon_1/n}, \ldots, e^{\epsilon_m/n}, e^{\delta_1}, \ldots, e^{\delta_{k_2}}` that
    has the given coefficient for each tuple of exponents.

    EXAMPLES::

        sage: from sage_uosp.representations.character_rings import laurent_polynomial
        sage: laurent_polynomial(1, 1, 2, {(1, 0): 3}) * laurent_polynomial(1, 1, 1, {(1, -1): 1})
        3*sqrt_x1^3*y1^-1
    """
    largest = max((abs(exponent) for exponents in terms for exponent in exponents), default=0)
    limits.EXPONENT.check(largest, "a Laurent polynomial of Sage would have the exponent {}")
    # Sage has no Laurent polynomials without a variable.
    if not m + k2:
        return LaurentPolynomialRing(ZZ, 1, ["x"])(sum(terms.values()))
    ring = _ring(m, k2, n if m else 1)
    return ring(terms) if terms else ring.zero()
