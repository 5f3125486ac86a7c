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

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import SuperMatrixLike, from_raw, raw_form
from sage_uosp.algebras.points import Point
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.representations.characters.even_decomposition import Multiplicities, summed
from sage_uosp.representations.wigner._acting_elements import Argument
from sage_uosp.representations.wigner._term_columns import has_group
from sage_uosp.representations.wigner._tori import ValueAndInverse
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


def _sum_over_weights(module: Parent, eigenvalues: Sequence[ValueAndInverse], odd_sign: int, zero: Terms) -> Terms:
    """Return the character with these values of its variables, as a number of the kind of ``zero``."""

    @cache
    def power(position: int, exponent: int) -> Terms:
        value, inverse = eigenvalues[position]
        return inverse**-exponent if exponent < 0 else value**exponent

    terms = _signed_weights(module, odd_sign)
    total = zero
    for weight, n in with_progress_if_long(terms.items(), len(terms), 30 * len(terms) * len(eigenvalues), "character"):
        term = zero.lifted(n)
        for position, exponent in enumerate(weight):
            if exponent:
                term = term * power(position, int(exponent))
        total += term
    return total.mapped(total.numbers.shortened)


def _has_integral_weights(module: Parent) -> bool:
    """Return whether the weights are known to be integers, so that the character is a Laurent polynomial."""
    if module._polynomial_degree() is None:
        return False
    return all(entry in ZZ for weight, _ in module._decomposition() for entry in weight)


def value_on_torus(module: Parent, u: object, odd_sign: int) -> Element | None:
    """Return the value of the character, or of the supercharacter, if ``u`` lies in the torus; and else ``None``."""
    matrix = _as_supermatrix(module, u) if has_group(module) else None
    if matrix is None or isinstance(matrix.base_ring(), EntryAlgebra):
        return None
    torus = module._datum.family.torus()
    if not torus.has_shape(raw_form(matrix)) or not _has_integral_weights(module):
        return None
    algebra = common_algebra(matrix.base_ring(), [module.base_ring(), QQ])
    algebra, eigenvalues = torus.eigenvalues(u, matrix, algebra)
    if eigenvalues is None:
        return None
    return from_raw(algebra, _sum_over_weights(module, eigenvalues, odd_sign, raw_form(algebra.zero())))


def _value_with_more_digits(module: Parent, body: Table, odd_sign: int, algebra: Parent) -> Element:
    """Return the character at a unitary body over a ``ComplexField``, from eigenvalues with guard digits."""
    numbers = raw_form(algebra)
    field = ComplexField(numbers.ring.precision() + _GUARD)
    zero = Terms(numbers_of(field), {})
    angles = module._datum.family.torus().precise_angles(body.body_matrix().change_ring(field))
    phases = [field(0, angle).exp() for angle in angles]
    eigenvalues = [(zero.constant(z), zero.constant(z.conjugate())) for z in phases]
    return from_raw(algebra, _sum_over_weights(module, eigenvalues, odd_sign, zero).converted(numbers))


def _is_chiral(datum: RootDatum, character: Multiplicities) -> bool:
    """Return whether a character changes when the first bosonic entry of each weight is negated."""
    if not datum.m:
        return False
    return any(character.get((-weight[0], *weight[1:])) != n for weight, n in character.items())


def _value_in_doubles(module: Parent, body: Table, odd_sign: int, algebra: Parent) -> Element:
    r"""Return `\sum n_\mu e^{i \langle \mu, \varphi \rangle}`, for the angles `\varphi` of each unitary body."""
    datum = module._datum
    character = _signed_weights(module, odd_sign)
    angles = datum.family.torus().angles(raw_form(algebra).array(body.body()), _is_chiral(datum, character))
    value = sum(float(n) * np.exp(1j * (angles @ np.array(weight, dtype=float))) for weight, n in character.items())
    if np.ndim(value):
        return from_raw(algebra, raw_form(algebra.zero()).constant(value))
    return algebra(value)


def value_from_eigenvalues(module: Parent, argument: Argument, odd_sign: int) -> Element | None:
    """Return the value of the character at an ordinary unitary element in floating point, and else ``None``."""
    algebra = common_algebra(argument.algebra, [module.base_ring(), gaussian_field()])
    numbers = raw_form(algebra)
    if numbers.epsilon is None or numbers.epsilon > numbers_of(CDF).epsilon:
        return None
    has_more_digits = numbers.epsilon < numbers_of(CDF).epsilon
    is_double = rings.is_floating_point(numbers.ring) and not has_more_digits
    if module.dimension() <= (_MAX_TRACE_IN_DOUBLES if is_double else _MAX_TRACE):
        return None
    if not has_group(module) or not module._is_single_valued() or module._polynomial_degree() is None:
        return None
    table = raw_form(argument.matrix.change_ring(algebra))
    has_soul = bool(table.support())
    if has_soul or not argument.has_unitary_body() or argument.may_be_reflected():
        return None
    table = module._datum.family.to_complex_form(table)
    if has_more_digits:
        return _value_with_more_digits(module, table, odd_sign, algebra)
    return _value_in_doubles(module, table, odd_sign, algebra)
