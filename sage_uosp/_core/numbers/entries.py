"""
The nonzero entries of sparse sums and of Sage's matrices, over any ring

Sage's own tests lose entries: ``Matrix.dict()`` drops an interval around zero, and ``bool`` of a symbolic expression
depends on the assumptions of the moment, and takes all variables for real once one of them has an assumption.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from sage.matrix.matrix_generic_sparse import Matrix_generic_sparse
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer import Integer
from sage.rings.number_field.number_field_element_quadratic import NumberFieldElement_gaussian
from sage.rings.polynomial.multi_polynomial_element import MPolynomial_element, MPolynomial_polydict
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polydict import ETuple, PolyDict
from sage.rings.rational import Rational
from sage.structure.element import Expression, Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings, symbolic_normal_form
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.support.protocols import GrassmannNumber, raw_form

Key = TypeVar("Key")

# The most common numbers, which are tested without a call.
_PLAIN = frozenset({int, Integer, Rational, NumberFieldElement_gaussian})


def sage_loses_entries(ring: Parent) -> bool:
    """Return whether Sage may take a nonzero element of ``ring`` for zero."""
    constants = rings.constants(ring)
    return rings.is_symbolic(constants) or rings.is_interval(constants)


def is_nonzero(value: Any) -> bool:
    """Return whether a number or a matrix must be kept, because it is not zero under every assumption."""
    if isinstance(value, Expression):
        return not symbolic_normal_form.is_always_zero(value)
    if isinstance(value, GrassmannNumber) and rings.is_symbolic(value.base_ring()):  # type: ignore[attr-defined]
        return any(map(is_nonzero, raw_form(value).data.values()))  # type: ignore[arg-type]
    if isinstance(value, Matrix) and sage_loses_entries(value.base_ring()):
        return any(map(is_nonzero, value.list()))
    return bool(value)


def nonzero(terms: Mapping[Key, Any]) -> dict[Key, Any]:
    """Return a dictionary without its zeros."""
    return {key: value for key, value in terms.items() if (value if type(value) in _PLAIN else is_nonzero(value))}


def matrix_entries(matrix: Matrix) -> dict[tuple[int, int], RingElement]:
    """Return the nonzero entries of a matrix by their positions. The caller must not change the dictionary."""
    if not sage_loses_entries(matrix.base_ring()):
        return matrix.dict(copy=False)
    if isinstance(matrix, Matrix_generic_sparse):
        return nonzero(matrix.dict(copy=False))
    return nonzero({divmod(place, matrix.ncols()): value for place, value in enumerate(matrix.list())})


def matrix_with_entries(
    ring: Parent, shape: tuple[int, int], entries: Mapping[tuple[int, int], RingElement], sparse: bool
) -> Matrix:
    """Return a new matrix with these entries, and zeros elsewhere."""
    matrix = MatrixSpace(ring, *shape, sparse=sparse)({})
    kept = ((place, converted(value, ring)) for place, value in entries.items() if is_nonzero(value))
    if isinstance(matrix, Matrix_generic_sparse):
        # Sage's constructor would test each entry anew. It also copies each position, which doubles the memory.
        matrix.dict(copy=False).update(kept)
    elif sparse:
        return matrix.parent()(dict(kept))
    else:
        for place, value in kept:
            matrix[place] = value
    return matrix


def converted_matrix(matrix: Matrix, ring: Parent | None) -> Matrix:
    """Return a matrix over ``ring``, or as it is for ``None``."""
    if ring is None or ring is matrix.base_ring():
        return matrix
    return matrix_with_entries(ring, matrix.dimensions(), matrix_entries(matrix), matrix.is_sparse())


def polynomial_with_terms(ring: Parent, terms: Mapping[Any, RingElement]) -> RingElement:
    """Return the polynomial with a coefficient for each exponent, or for each tuple of exponents."""
    if not isinstance(ring, MPolynomialRing_base) or not rings.is_symbolic(ring.base_ring()):
        return ring(terms) if terms else ring.zero()
    # Sage's constructor would test each coefficient anew.
    polynomial = MPolynomial_polydict.__new__(MPolynomial_polydict)
    kept = {ETuple(exponents): c for exponents, c in nonzero(terms).items()}
    MPolynomial_element.__init__(polynomial, ring, PolyDict(kept))
    return polynomial
