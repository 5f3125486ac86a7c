r"""
Values of characters that are sums over the weights, and need no Wigner matrix
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import SuperMatrixLike, from_raw, raw_form
from sage_uosp.algebras.points import Point
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.representations.characters.even_decomposition import Multiplicities, summed
from sage_uosp.representations.wigner._group_arguments import Argument
from sage_uosp.representations.wigner._tori import Eigenvalue
from sage_uosp.superlinear.grassmann import common_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace, holding

#: Up to this dimension, a character at one element in doubles is faster as a trace than from the eigenvalues.
_MAX_TRACE_IN_DOUBLES = 500
#: The same in a batch, or with more digits.
_MAX_TRACE = 15
#: The eigenvalues of a matrix with more digits than doubles are found with so many further bits.
_GUARD = 32


def _as_supermatrix(module: Parent, u: object) -> SuperMatrix | None:
    """Return a matrix or a group element of the size of the module's group as a supermatrix, and else ``None``."""
    if isinstance(u, Point) or not isinstance(u, (SuperMatrixLike, Matrix, np.ndarray, list, tuple)):
        return None
    with suppress(TypeError, ValueError):
        return holding(SuperMatrixSpace(QQ, module._datum.sizes), u)
    return None


def _signed_weights(module: Parent, odd_sign: int) -> Multiplicities:
    """Return the coefficients of the character, or of the supercharacter if ``odd_sign`` is -1."""
    return summed((weight, n * odd_sign**odd) for (weight, odd), n in module._graded_weights().items())


def _sum_over_weights(module: Parent, eigenvalues: Sequence[Eigenvalue], odd_sign: int, zero: Terms) -> Terms:
    """Return the character with these values of its variables, as a number of the kind of ``zero``."""

    @cache
    def power(position: int, exponent: int) -> Terms:
        return eigenvalues[position][exponent < 0] ** abs(exponent)

    terms = _signed_weights(module, odd_sign)
    total = zero
    for weight, n in paced(terms.items(), len(terms), 30 * len(terms) * len(eigenvalues), "character"):
        term = zero.lifted(n)
        for position, exponent in enumerate(weight):
            term = term * power(position, int(exponent)) if exponent else term
        total += term
    return total.mapped(total.numbers.shortened)


def value_on_torus(module: Parent, u: object, odd_sign: int) -> Element | None:
    """Return the value of the character, or of the supercharacter, if ``u`` lies in the torus; and else ``None``."""
    datum, matrix = module._datum, _as_supermatrix(module, u)
    if matrix is None or datum is not datum.whole or isinstance(matrix.base_ring(), EntryAlgebra):
        return None
    torus = datum.family.torus()
    if not torus.has_shape(raw_form(matrix)):
        return None
    if module._polynomial_degree() is None or any(x not in ZZ for top, _ in module._decomposition() for x in top):
        return None
    algebra = common_algebra(matrix.base_ring(), [module.base_ring(), QQ])
    algebra, eigenvalues = torus.eigenvalues(u, matrix, algebra)
    if eigenvalues is None:
        return None
    return from_raw(algebra, _sum_over_weights(module, eigenvalues, odd_sign, raw_form(algebra.zero())))


def value_from_eigenvalues(module: Parent, argument: Argument, odd_sign: int) -> Element | None:
    """Return the value of the character at an ordinary unitary element in floating point, and else ``None``."""
    algebra, datum = common_algebra(argument.algebra, [module.base_ring(), gaussian_field()]), module._datum
    numbers, zero = raw_form(algebra), raw_form(algebra.zero())
    if numbers.epsilon is None or numbers.epsilon > numbers_of(CDF).epsilon:
        return None
    has_more_digits = numbers.epsilon < numbers_of(CDF).epsilon
    is_double = rings.is_floating_point(numbers.ring) and not has_more_digits
    if module.dimension() <= (_MAX_TRACE_IN_DOUBLES if is_double else _MAX_TRACE):
        return None
    if datum is not datum.whole or not module._is_single_valued() or module._polynomial_degree() is None:
        return None
    table = raw_form(argument.matrix.change_ring(algebra))
    if table.support() or not argument.is_compact() or argument.is_reflected():
        return None
    if has_more_digits:
        field = ComplexField(numbers.ring.precision() + _GUARD)
        wide = Terms(numbers_of(field), {})
        phases = [
            field(0, angle).exp()
            for angle in datum.family.torus().precise_angles(table.body_matrix().change_ring(field))
        ]
        eigenvalues = [(wide.constant(z), wide.constant(z.conjugate())) for z in phases]
        return from_raw(algebra, _sum_over_weights(module, eigenvalues, odd_sign, wide).converted(numbers))
    terms = _signed_weights(module, odd_sign)
    is_chiral = datum.m and any(terms.get((-weight[0], *weight[1:])) != n for weight, n in terms.items())
    angles = datum.family.torus().angles(numbers.array(table.body()), bool(is_chiral))
    value = sum(float(n) * np.exp(1j * (angles @ np.array(weight, dtype=float))) for weight, n in terms.items())
    return from_raw(algebra, zero.constant(value)) if np.ndim(value) else algebra(value)
