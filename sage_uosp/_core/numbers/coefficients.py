"""
The ``Numbers`` of a ring, and a hash of sums that does not depend on their ring
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from sage.rings.complex_double import CDF
from sage.rings.real_double import RDF
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import IntervalNumbers, Numbers, SymbolicNumbers
from sage_uosp._core.numbers.floats import DoubleNumbers, FloatNumbers
from sage_uosp._core.support.protocols import Wrapper, raw_form


@lru_cache(maxsize=256)
def numbers_of(ring: Parent) -> Numbers:
    """Return the raw numbers for a commutative ring. A ring of this package brings its own."""
    if isinstance(ring, Wrapper):
        return raw_form(ring)
    if ring is RDF or ring is CDF:
        return DoubleNumbers(ring)
    if rings.is_floating_point(ring):
        return FloatNumbers(ring)
    if rings.is_interval(ring):
        return IntervalNumbers(ring)
    if rings.is_symbolic(ring):
        return SymbolicNumbers(ring)
    return Numbers(ring)


def linear_hash(terms: Iterable[tuple[object, RingElement]]) -> int:
    """
    Return the hash of a sum of keys with coefficients, alike over all rings.

    Sage's hashes of one number differ between its rings. So this takes the first digits of a generic linear function
    of the complex values, in which a coefficient that has none counts as zero.
    """
    total = 0.0
    for key, c in terms:
        with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError):
            value = complex(CDF(c))
            generic_weight = math.sqrt(math.pi + hash(key) % 1009)
            total += (value.real + math.e * value.imag) * generic_weight
    return hash(f"{total:.6e}") if total else 0
