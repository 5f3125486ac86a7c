"""
The principal square root of a supermatrix
"""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from sage.arith.misc import binomial
from sage.rings.complex_double import CDF
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.grassmann import exponential
from sage_uosp._core.grassmann.matrix_functions import check_symbolic_terms, interpolant, matrix_function
from sage_uosp._core.grassmann.rounding import holds_only_floats
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import Coefficient, Numbers
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.spectra.bodies import eigenspaces_of

_HALF = QQ((1, 2))


def _taylor_coefficient(numbers: Numbers, z: Coefficient, order: int) -> Coefficient:
    """Return a Taylor coefficient of the square root at ``z``. At zero there is only that of the order 0."""
    root = numbers.sqrt(z)
    return root * numbers.inverse(z) ** order * numbers.rational(binomial(_HALF, order)) if order else root


def _float_germ(z: RingElement, order: int) -> RingElement:
    return _taylor_coefficient(numbers_of(z.parent()), z, order)


def square_root(matrix: Table) -> Table:
    """Return the root whose eigenvalues are the principal roots. If there is none, ``ZeroDivisionError`` is raised."""
    numbers = matrix.numbers
    if holds_only_floats(matrix):
        raise OutsideRing("the root of floating-point numbers", CDF)
    if numbers.epsilon is not None:
        with suppress(ZeroDivisionError):
            return exponential.floating_point_root(matrix)
        # A singular body has no logarithm, but may have a root.
        numbers.check_decidable()
        return matrix_function(matrix, _float_germ, "square root")
    if rings.is_symbolic(numbers.ring):
        check_symbolic_terms(matrix, "square root")
    spectrum = [(space.value, space.multiplicity) for space in eigenspaces_of(matrix.truncated(0), matrix)]
    return interpolant(matrix, partial(_taylor_coefficient, numbers), spectrum, "square root")
