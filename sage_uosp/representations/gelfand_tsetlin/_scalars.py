"""
The coefficients of a basis of patterns in the base ring of its module

The scale of such a basis holds factorials, which outgrow doubles. So a product is formed in a ring without bounds on
the exponents, and only the result has to fit.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational import Rational
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp.algebras.scalars import in_ring

_DOUBLE_BITS = 53
#: Between these absolute values a double has all its digits.
_SMALLEST_DOUBLE = 1e-307
_LARGEST_DOUBLE = 1e307


def square_root(ring: Parent, square: Rational) -> RingElement:
    """Return a square root that the orthonormal basis needs, or refuse a ring that lacks it."""
    try:
        return ring(ring(square).sqrt())
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        raise ValueError(
            f"the orthonormal basis needs square roots that {ring} lacks: use the default base ring, QQbar or CDF"
        ) from None


def unbounded_ring(ring: Parent) -> Parent:
    """Return a ring with the digits of ``ring`` whose exponents have no bounds."""
    if ring is CDF:
        return ComplexField(_DOUBLE_BITS)
    if ring is RDF:
        return RealField(_DOUBLE_BITS)
    return ring


def narrowed(ring: Parent, terms: Mapping[Any, RingElement]) -> dict[Any, RingElement]:
    """Return a dictionary with its values in ``ring``. A value that would overflow or underflow there is refused."""
    if ring in (CDF, RDF):
        for c in in_ring(unbounded_ring(CDF), terms).values():
            if c and not _SMALLEST_DOUBLE < abs(c) < _LARGEST_DOUBLE:
                raise ValueError(f"the number {c} is out of the range of {ring}: use an exact ring or a ComplexField")
    return in_ring(ring, terms)
