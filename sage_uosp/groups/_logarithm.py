r"""
A logarithm of a group element that lies in the Lie superalgebra

The principal one does unless the body has negative eigenvalues. Let `P` project onto their generalised eigenspace. Then
`N = \log(u (1 - 2P))` lies in the algebra, and so does `N + \pi J` for each `J` in it with `J^2 = -P` that commutes
with `N`. Each logarithm in the algebra has such a `J`. It is put together from the signs of elements that commute.
In a unitary supergroup it is `iP`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations, product
from typing import Optional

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
#: The adjoint for the Hermitian form of a unitary group, and ``None`` for a complex one.
Adjoint = Optional[Callable[[SuperMatrix], SuperMatrix]]
#: The row, the column and the monomial of one coefficient of a supermatrix.
CoefficientIndex = tuple[int, int, int]

#: An exact eigenvalue is evaluated with so many bits, and counts as negative within this angle of the negative axis.
_EXACT_BITS = 400
_EXACT_ANGLE = 1e-100
#: A body whose entries are about 1 unless they are zero counts as zero if it is so to this share of the digits.
_ROUGHLY = 1 / 4
#: An eigenvalue of a matrix with entries of about 1 gets no sign if it is smaller than this.
_LEAST_EIGENVALUE = 1e-5
#: In a complex algebra the sign of an eigenvalue changes on the line Im z + _TILT Re z = 0, which avoids both axes.
_TILT = 1 / 7
#: The coefficients of a combination that is found in doubles are rounded to multiples of one over this.
_DENOMINATOR = 1000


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


def _imaginary_sign(tilt: float, z: RingElement, order: int) -> RingElement:
    """The germ of the odd function that is `i` above the line ``Im z + tilt * Re z = 0``, `-i` below, and 0 near it."""
    value = CDF(_numerical_value(z))
    height = value.imag() + tilt * value.real()
    vanishes = order > 0 or abs(value if tilt else height) < _LEAST_EIGENVALUE
    return z.parent()(gaussian_field().gen()) * (0 if vanishes else height.sign())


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


def _rotations(elements: Iterable[SuperMatrix], adjoint: Callable[[SuperMatrix], SuperMatrix]) -> Iterator[SuperMatrix]:
    r"""
    Yield elements of the real form in the complex span of ``elements``, with eigenvalues off the real axis.

    A body `y` with `\mathrm{tr}\, y^2 < 0` has some, and a complex structure is such a `y`. In a compact algebra every
    body is. In another one it may take a combination, along a negative direction of this quadratic form.
    """
    found = []
    bodies = []
    for x in elements:
        numbers = raw_form(x).numbers
        i = from_raw(x.base_ring(), Terms(numbers, {0: numbers.imaginary_unit()}))
        for y in (x - adjoint(x), i * (x + adjoint(x))):
            if _has_no_body(y, _ROUGHLY):
                continue
            rows = [[CDF(_numerical_value(numbers.decode(c))) for c in row] for row in raw_form(y).body()]
            body = np.array(rows, dtype=complex)
            size = np.linalg.norm(body)
            if np.trace(body @ body).real < -_LEAST_EIGENVALUE * size**2:
                yield y
                continue
            found.append(y)
            bodies.append(body)
            values, vectors = np.linalg.eigh(np.einsum("aij,bji->ab", bodies, bodies).real)
            if values[0] < -_LEAST_EIGENVALUE * abs(values).max():
                summands = (round(_DENOMINATOR * c) * z for c, z in zip(vectors[:, 0].tolist(), found))
                yield sum(summands, y.parent().zero())


def _complex_structure(
    projector: SuperMatrix, other: SuperMatrix, inverse: LinearInverse | None, adjoint: Adjoint
) -> SuperMatrix | None:
    """
    Return a `J` whose square is minus a part of ``projector``, and that commutes with ``other``, if there is one.

    It is the :func:`_imaginary_sign` of an element that commutes. That function is odd, so it stays in the algebra. If
    it changes on the real axis, it stays in the real form too.
    """
    if inverse is None:
        numbers = raw_form(projector).numbers
        return from_raw(projector.parent(), raw_form(projector).scaled(numbers.imaginary_unit()))
    candidates = _centralizer(projector, other, inverse)
    if adjoint:
        candidates = _rotations(candidates, adjoint)
    sign = partial(_imaginary_sign, 0 if adjoint else _TILT)
    for y in candidates:
        if _has_no_body(y, _ROUGHLY):
            continue
        structure = _function_of(y / scale_of(raw_form(y.truncate(1))), sign)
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


def _across_the_cut(
    u: SuperMatrix, angle: float, inverse: LinearInverse | None, adjoint: Adjoint
) -> SuperMatrix | None:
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
        structure = _complex_structure(remaining, result * remaining, inverse, adjoint)
        if structure is None:
            return None
        result = result + structure * ring(ring.pi())
        remaining = remaining + structure * structure
    return result


def logarithm(matrix: SuperMatrix, inverse: LinearInverse | None, adjoint: Adjoint) -> SuperMatrix:
    """
    Return a logarithm of a group element in the Lie superalgebra if there is one, and else the principal one.

    The group keeps a bilinear form if there is an ``inverse``, and a Hermitian one if there is an ``adjoint``.
    """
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
    result = _across_the_cut(u, angle, inverse, adjoint)
    if result is None:
        return matrix.log()
    if is_exact:
        return from_raw(result.parent(), tidy(raw_form(result)))

    # Near the cut, rounding errors grow in just the directions that leave the algebra.
    if inverse:
        result = (result - inverse(result)) / 2
    if adjoint:
        result = (result - adjoint(result)) / 2
    if not is_negligible(raw_form(result.exp() - u), scale_of(raw_form(u)), KEPT):
        raise ValueError(
            "the body is too near a negative eigenvalue for a logarithm at this precision: use more digits"
        )
    real = from_raw(result.parent(), raw_form(result).real_coefficients())
    is_real = is_negligible(raw_form(real - result), scale_of(raw_form(result)), EQUAL)
    if is_real and ring is not numbers.ring:
        return real.change_ring(numbers.ring)
    return result
