r"""
A logarithm of an orthosymplectic supermatrix that lies in the Lie superalgebra

The principal one does unless the body has negative eigenvalues. Let `P` project onto their generalised eigenspace. Then
`N = \log(u (1 - 2P))` lies in the algebra, and so does `N + \pi J` for each `J` in it with `J^2 = -P` that commutes
with `N`. Each logarithm in the algebra has such a `J`. It is put together from the signs of elements that commute.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.real_double import RDF
from sage.structure.element import Expression, RingElement

from sage_uosp._core.grassmann.exponential import NARROW_CUT, log_coefficient
from sage_uosp._core.grassmann.inverse_and_determinant import tidy
from sage_uosp._core.grassmann.matrix_functions import Germ, matrix_function
from sage_uosp._core.grassmann.rounding import is_negligible, scale_of
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import EQUAL, KEPT, Coefficient
from sage_uosp._core.numbers.floats import FloatNumbers
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.wrapped_matrix import as_judged
from sage_uosp.superlinear.supermatrix import SuperMatrix

#: The linear map that inverts the elements of the group. The Lie superalgebra is its eigenspace for -1.
LinearInverse = Callable[[SuperMatrix], SuperMatrix]
#: The row, the column and the monomial of one coefficient of a supermatrix.
CoefficientIndex = tuple[int, int, int]

#: An exact eigenvalue is evaluated with so many bits, and counts as negative within this angle of the negative axis.
_EXACT_BITS = 400
_EXACT_ANGLE = 1e-100
#: A body whose entries are about 1 unless they are zero counts as zero if it is so to this share of the digits.
_ROUGHLY = 1 / 4
#: An eigenvalue of a matrix with entries of about 1 gets no sign if it is smaller than this.
_LEAST_EIGENVALUE = 1e-5
#: The sign of an eigenvalue changes on the line Re z + _TILT Im z = 0, which avoids the real and the imaginary axis.
_TILT = 7


def _function_of(matrix: SuperMatrix, germ: Germ) -> SuperMatrix:
    """Return `f(M)`, for the function `f` whose Taylor coefficients at the eigenvalues are given by ``germ``."""
    return from_raw(matrix.parent(), matrix_function(raw_form(matrix), germ, "log"))


def _has_no_body(matrix: SuperMatrix, share: float) -> bool:
    """Return whether the body of a matrix is zero, to a share of the digits of 1."""
    return is_negligible(raw_form(matrix.truncate(1)), 1, share)


def _numerical_value(z: RingElement) -> RingElement:
    """Return an eigenvalue as a complex float, with a generic value for each symbol."""
    if not isinstance(z, Expression):
        return z
    if not z.variables():
        return z.n(_EXACT_BITS)
    return z.subs({x: 1 + 1 / (k + RDF.pi()) for k, x in enumerate(z.variables())})


def _imaginary_sign(z: RingElement, order: int) -> RingElement:
    """The germ of the odd function that is `i` on one half-plane, `-i` on the other, and zero near zero."""
    value = CDF(_numerical_value(z))
    vanishes = order > 0 or abs(value) < _LEAST_EIGENVALUE
    side = 0 if vanishes else (value.imag() + value.real() / _TILT).sign()
    return z.parent()(gaussian_field().gen()) * side


def _spanning_elements(
    projector: SuperMatrix, monomials: Sequence[int], inverse: LinearInverse
) -> Iterator[SuperMatrix]:
    """Yield elements of the complex algebra, with these monomials, that span its part on the image of ``projector``."""
    space = projector.parent()
    bosonic = space.superdimension()[0]
    numbers = raw_form(projector).numbers
    body = raw_form(projector).body()
    rows = [i for i, row in enumerate(body) if not numbers.is_rounding(max(row, key=numbers.magnitude), 1, KEPT)]
    rows.sort(key=lambda i: -numbers.magnitude(body[i][i]))
    limits.CENTRALIZER.check((len(monomials) - 1) * len(rows) ** 2 // 4, "this logarithm has {} unknowns")
    for mask, i, j in product(monomials, rows, rows):
        is_odd_entry = (i < bosonic) != (j < bosonic)
        is_odd_monomial = masks.degree(mask) % 2 == 1
        if is_odd_entry == is_odd_monomial:
            entries = raw_form(space.zero()).rows()
            entries[i][j] = Terms(numbers, {mask: numbers.one})
            unit = from_raw(space, entries)
            yield projector * (unit - inverse(unit)) * projector


def _pivot(table: Table) -> tuple[CoefficientIndex, Coefficient]:
    """Return the place and the value of the largest nonzero coefficient of a matrix."""
    numbers = table.numbers
    terms = []
    for i, row in enumerate(table.rows()):
        for j, entry in enumerate(row):
            terms += [((i, j, mask), c) for mask, c in entry.data.items() if not numbers.is_zero(c)]
    return max(terms, key=lambda term: numbers.magnitude(term[1]))


def _commuting_combinations(elements: Iterable[SuperMatrix], other: SuperMatrix) -> Iterator[SuperMatrix]:
    """Yield the combinations of ``elements`` that commute with ``other``, by Gaussian elimination."""
    numbers = raw_form(other).numbers
    scale = max(scale_of(raw_form(other)), 1)
    # Each pivot, with a combination and its commutator, which has the coefficient 1 there.
    echelon_rows: list[tuple[CoefficientIndex, Table, Table]] = []
    for element in elements:
        combination = raw_form(element)
        commutator = raw_form(element * other - other * element)
        for (i, j, mask), earlier_combination, earlier_commutator in echelon_rows:
            c = commutator.entry(i, j).data.get(mask)
            if c is not None:
                combination = combination - earlier_combination.scaled(c)
                commutator = commutator - earlier_commutator.scaled(c)
        commutator = tidy(commutator)
        if is_negligible(commutator, scale, EQUAL):
            yield from_raw(other.parent(), tidy(combination))
        else:
            place, pivot = _pivot(commutator)
            factor = numbers.inverse(pivot)
            echelon_rows.append((place, combination.scaled(factor), commutator.scaled(factor)))


def _centralizer(projector: SuperMatrix, other: SuperMatrix, inverse: LinearInverse) -> Iterator[SuperMatrix]:
    """
    Yield elements of the complex algebra on the image of ``projector`` that commute with ``other``.

    Those with constant coefficients come first, since there are far fewer of them than with all the monomials.
    """
    yield from _commuting_combinations(_spanning_elements(projector, [0], inverse), other)
    support = raw_form(other).support() | raw_form(projector).support()
    generators = [1 << k for k in masks.indices(support)]
    limits.CENTRALIZER.check(2 ** len(generators) // 2, "this logarithm has at least {} unknowns")
    if generators:
        degrees = range(len(generators), -1, -1)
        monomials = [sum(factors) for degree in degrees for factors in combinations(generators, degree)]
        yield from _commuting_combinations(_spanning_elements(projector, monomials, inverse), other)


def _complex_structure(
    projector: SuperMatrix, other: SuperMatrix, inverse: LinearInverse, is_unitary: bool
) -> SuperMatrix | None:
    """
    Return a `J` whose square is minus a part of ``projector``, and that commutes with ``other``, if there is one.

    It is the :func:`_imaginary_sign` of an element that commutes. That function is odd, so it stays in the algebra.
    """
    numbers = raw_form(projector).numbers
    i = from_raw(projector.base_ring(), Terms(numbers, {0: numbers.imaginary_unit()}))
    for x in _centralizer(projector, other, inverse):
        candidates = [x]
        if is_unitary:  # The compact algebra has only the skew-Hermitian parts of x and of ix.
            adjoint = x.conjugate_transpose()
            candidates = [x - adjoint, i * (x + adjoint)]
        for y in candidates:
            if _has_no_body(y, _ROUGHLY):
                continue
            structure = _function_of(y / scale_of(raw_form(y.truncate(1))), _imaginary_sign)
            if not _has_no_body(structure, EQUAL):
                return structure
    return None


def _meets_the_cut(matrix: SuperMatrix) -> bool:
    """Return whether the body has an eigenvalue near the negative axis or, where it cannot be rounded, one at -1."""
    numbers = raw_form(matrix).numbers
    body = matrix.truncate(1)
    if isinstance(numbers, FloatNumbers) or rings.is_algebraic(numbers.ring):
        if not body:
            return False
        eigenvalues = np.linalg.eigvals(numbers.array(raw_form(body).body()))
        return bool(np.pi - np.abs(np.angle(eigenvalues)).max() < NARROW_CUT)
    return numbers.epsilon is None and numbers.is_zero(numbers.determinant(raw_form(body + 1).body()))


def _across_the_cut(u: SuperMatrix, angle: float, inverse: LinearInverse, is_unitary: bool) -> SuperMatrix | None:
    r"""Return `N + \pi J` if there is a `J`. An eigenvalue within ``angle`` of the negative axis counts as negative."""

    def is_negative(z: RingElement) -> bool:
        value = _numerical_value(z)
        return bool(abs(value.imag()) < -angle * value.real())

    def indicator(z: RingElement, order: int) -> RingElement:
        return z.parent()(1 if is_negative(z) and not order else 0)

    def log_without_sign(z: RingElement, order: int) -> RingElement:
        return (-z).log() if is_negative(z) and not order else log_coefficient(z, order)

    ring = raw_form(u).numbers.ring
    remaining = _function_of(u, indicator)  # The part of P on which J is still to be found.
    result = _function_of(u, log_without_sign)
    while not _has_no_body(remaining, _ROUGHLY):
        structure = _complex_structure(remaining, result * remaining, inverse, is_unitary)
        if structure is None:
            return None
        result = result + structure * ring(ring.pi())
        remaining = remaining + structure * structure
    return result


def logarithm(matrix: SuperMatrix, inverse: LinearInverse, is_unitary: bool) -> SuperMatrix:
    """Return a logarithm of a group element in the Lie superalgebra if there is one, and else the principal one."""
    matrix = as_judged(matrix, None)
    if not _meets_the_cut(matrix):
        return matrix.log()
    numbers = raw_form(matrix).numbers
    is_exact = numbers.epsilon is None
    ring = rings.symbolic_ring() if is_exact else rings.complex_field(numbers.ring)
    u = matrix.change_ring(ring)
    angle = numbers.allowance(KEPT)
    if not angle:  # The numbers are exact, or their allowance is below the range of doubles.
        angle = _EXACT_ANGLE
    result = _across_the_cut(u, angle, inverse, is_unitary)
    if result is None:
        return matrix.log()
    if is_exact:
        return from_raw(result.parent(), tidy(raw_form(result)))

    # Near the cut, rounding errors grow in just the directions that leave the algebra.
    result = (result - inverse(result)) / 2
    if is_unitary:
        result = (result - result.conjugate_transpose()) / 2
    if not is_negligible(raw_form(result.exp() - u), scale_of(raw_form(u)), KEPT):
        raise ValueError(
            "the body is too near a negative eigenvalue for a logarithm at this precision: use more digits"
        )
    real = from_raw(result.parent(), raw_form(result).real_coefficients())
    is_real = is_negligible(raw_form(real - result), scale_of(raw_form(result)), EQUAL)
    if is_real and ring is not numbers.ring:
        return real.change_ring(numbers.ring)
    return result
