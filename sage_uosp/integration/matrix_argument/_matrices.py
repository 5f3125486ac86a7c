"""
A matrix or a supermatrix as an argument: its symmetry, and its eigenvalues

An ordinary matrix is a supermatrix without fermionic rows. The eigenvalues of its body are the roots of its exact
characteristic polynomial, or for a large matrix in doubles they are LAPACK's.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np
from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.element import Expression, Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.rounding import ROUNDINGS, is_finite, is_negligible, scale_of
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.user_input import as_element, as_list
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import SuperMatrixLike, from_raw, raw_form
from sage_uosp.integration.matrix_argument._arguments import Spectrum, WithoutEigenvalues, clustered
from sage_uosp.integration.matrix_argument._nilpotents import Monomials
from sage_uosp.integration.matrix_argument._precision import Goal
from sage_uosp.integration.matrix_argument._reading import (
    Given,
    even_numbers,
    exact_constant,
    exact_number,
    least_precision,
)
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace, holding

# A matrix with more rows goes to LAPACK, if doubles are all that is asked for.
_SMALL_SIZE = 12
# Doubles are symmetric if they are so up to this share of the largest entry.
_ASYMMETRY = 1e-11
# Eigenvalues of the body get nilpotent parts only if their gaps are at least this share of their spread.
_LEAST_GAP = 2.0**-12


def _are_close(first: SuperMatrix, second: SuperMatrix) -> bool:
    return is_negligible(raw_form(first - second), scale_of(raw_form(first)))


def _not_symmetric(name: str, may_be_hermitian: bool) -> ValueError:
    if may_be_hermitian:
        return ValueError(f"the matrix {name} is not symmetric, nor is it Hermitian")
    return ValueError(f"the matrix {name} is not symmetric, as it must be for beta = 1")


def _read_supermatrix(value: object, sizes: tuple[int, int], name: str) -> SuperMatrix:
    given = holding(SuperMatrixSpace(QQ, sizes), value, own_precision=True)
    if not is_finite(raw_form(given)):
        raise ValueError(f"the entries of {name} must be finite")
    return given


def _is_large_in_doubles(value: object) -> bool:
    """Return whether a matrix is a large one of real or complex doubles."""
    if isinstance(value, Matrix):
        return value.nrows() > _SMALL_SIZE and value.base_ring() in (RDF, CDF)
    return isinstance(value, np.ndarray) and len(value) > _SMALL_SIZE and value.dtype in (float, complex)


def read_argument(value: object, name: str, may_be_hermitian: bool) -> Given:
    """Return a list of eigenvalues, or a symmetric matrix, which for some beta may be Hermitian instead."""
    if isinstance(value, SuperMatrixLike):
        size, fermionic = value.parent().superdimension()
        if fermionic:
            raise TypeError(f"{name} has fermionic rows: use the method matrix_bessel of UOSp({size}, {fermionic})")
    else:
        rows = as_list(value, f"{name}, a matrix or its eigenvalues,")
        size = len(rows)
        is_row = [isinstance(row, (list, tuple)) or np.ndim(row) > 0 for row in rows[:1] if as_element(row) is None]
        if not isinstance(value, Matrix) and not any(is_row):
            return Given((size, 0), even_numbers(rows, f"the eigenvalues of {name}"))
        if any(len(row) != size for row in rows):
            raise ValueError(f"the matrix {name} must be square")
        if not isinstance(value, (Matrix, np.ndarray)):
            value = rows
    if _is_large_in_doubles(value):
        array = np.array(value.numpy() if isinstance(value, Matrix) else value)
        if not np.isfinite(array).all():
            raise ValueError(f"the entries of {name} must be finite")
        images = [array.T, array.T.conj()] if may_be_hermitian else [array.T]
        if not any(np.abs(array - image).max() <= _ASYMMETRY * np.abs(array).max() for image in images):
            raise _not_symmetric(name, may_be_hermitian)
        return Given((size, 0), array=array)
    given = _read_supermatrix(value, (size, 0), name)
    if _are_close(given, given.supertranspose()):
        return Given((size, 0), matrix=(given + given.supertranspose()) / 2)
    with suppress(ValueError):  # Not every ring has a conjugation.
        if may_be_hermitian and _are_close(given, given.H):
            return Given((size, 0), matrix=(given + given.H) / 2)
    raise _not_symmetric(name, may_be_hermitian)


def read_super_argument(value: object, name: str, family: Family) -> Given:
    """Return a pair of lists of eigenvalues, or a supermatrix that the metric of ``family`` makes symmetric."""
    k1, k2 = family.parameters
    if not isinstance(value, (Matrix, SuperMatrixLike)):
        parts = as_list(value, f"{name}, a supermatrix or a pair (x, y) of lists of eigenvalues,")
        if any(as_element(part) is not None for part in parts):
            raise TypeError(f"{name} must be a supermatrix or a pair (x, y) of lists, not {value!r:.60}")
        size = k1 + 2 * k2
        parts = [as_list(part, f"each part of {name}") for part in parts]
        is_square = len(parts) == size and all(len(part) == size for part in parts)
        if not is_square:
            x, y = as_list(parts, f"the pair (x, y) of {name}", 2)
            bosonic = even_numbers(x, f"the bosonic eigenvalues of {name}", k1)
            fermionic = even_numbers(y, f"the fermionic eigenvalues of {name}, one for each pair of rows,", k2)
            return Given((k1, k2), bosonic, fermionic)
        value = parts
    given = _read_supermatrix(value, family.sizes, name)
    # The formula for the inverse of a group element is the transpose with respect to the metric.
    transposed = from_raw(given.parent(), family.inverse(raw_form(given)))
    if not _are_close(given, transposed):
        raise ValueError(f"the supermatrix {name} is not symmetric: {name}^st L = L {name} fails for the metric L")
    return Given((k1, k2), matrix=(given + transposed) / 2)


def as_supermatrix(given: Given) -> SuperMatrix | None:
    """Return the matrix of an argument, if it has one."""
    return given.matrix if given.array is None else holding(SuperMatrixSpace(QQ, given.sizes), given.array)


def _merged(values: Sequence[RingElement], tolerance: RingElement) -> list[RingElement]:
    """
    Return eigenvalues with their mean in the place of those that only rounding tells apart.

    A symmetric function changes by the square of the tolerance.
    """
    groups: list[list[RingElement]] = []
    for value in sorted(values, key=lambda value: value.real()):
        nearby = (group for group in reversed(groups) if abs(group[0] - value) <= tolerance)
        group = next(nearby, None) if groups and value.real() - groups[-1][0].real() <= tolerance else None
        if group is None:
            groups.append([value])
        else:
            group.append(value)
    means = [sum(group) / len(group) for group in groups]
    return [mean if abs(mean) > tolerance else 0 * mean for mean, group in zip(means, groups) for _ in group]


def _eigenvalues_in_doubles(array: Array) -> list[RingElement]:
    """Return the eigenvalues of a symmetric or Hermitian array."""
    largest = np.abs(array).max()
    values: Array
    if np.abs(array - array.T.conj()).max() <= _ASYMMETRY * largest:
        values = np.linalg.eigvalsh((array + array.T.conj()) / 2)
    else:
        values = np.linalg.eigvals(array)
    tolerance = 16 * np.finfo(float).eps * np.abs(values).max()
    return [rings.exact_value(value) for value in _merged([CDF(complex(value)) for value in values], tolerance)]


def _block_eigenvalues(block: Matrix, repetitions: int, input_bits: int | None, goal: Goal) -> list[RingElement]:
    """Return the eigenvalues of a block of the body, in which each stands so many times."""
    size = block.nrows()
    bits = 2 * goal.bits + 200
    entries = [exact_constant(entry, goal.bits) for entry in block.list()]
    diagonal = entries[:: size + 1]
    off_diagonal = (entry for n, entry in enumerate(entries) if n % (size + 1))
    if not any(approximate(entry, goal.bits) for entry in off_diagonal):
        return diagonal[::repetitions]
    entries = [rings.exact_value(approximate(c, bits)) if isinstance(c, Expression) else c for c in entries]
    exact = matrix(QQ if all(c in QQ for c in entries) else rings.gaussian_field(), size, size, entries)
    if size > _SMALL_SIZE and repetitions == 1 and goal.accuracy < rings.DOUBLE_BITS:
        return _eigenvalues_in_doubles(exact.change_ring(CDF).numpy())
    limits.EXACT_EIGENVALUES.check(size, "the matrix has {} rows")
    coefficients = [pari(c.real()) + pari("I") * pari(c.imag()) for c in exact.charpoly().list()]
    field = ComplexField(bits)
    roots = [field(root) for root in pari.Polrev(coefficients).polroots(precision=bits)]
    if exact == exact.conjugate_transpose():
        roots = [field(root.real()) for root in roots]
    # Where the entries were rounded, a multiple eigenvalue has split.
    known_bits = input_bits if input_bits is not None and input_bits >= goal.bits else bits - 10
    roots = _merged(roots, max(map(abs, roots)) >> (known_bits - 4))
    return [rings.exact_value(root) for root in roots[::repetitions]]


def _has_constant_eigenvalues(given: SuperMatrix, eigenvalues: list[RingElement], bits: int) -> bool:
    """
    Return whether no power sum of a supermatrix has a nilpotent part, up to rounding at ``bits``.

    It is so if the product of its differences from the different ``eigenvalues`` of its body vanishes, and the partial
    products have constant supertraces: by Newton's interpolation, every power is a combination of these. Each
    Grassmann degree is judged against its own size in the partial products.
    """
    field = CDF if bits == rings.DOUBLE_BITS else ComplexField(bits)
    values = [field(approximate(value, bits)) for value in eigenvalues]
    different = set(_merged(values, max(map(abs, values)) * 2.0 ** (6 - bits)))
    spread = max((abs(first - second) for first, second in combinations(different, 2)), default=1)
    rounded = given.change_ring(field)
    scalars = SuperMatrixSpace(rounded.base_ring(), (1, 0))
    degrees = range(1, given.base_ring().ngens() + 1)

    def sizes(supermatrix: SuperMatrix) -> Array:
        return np.array([float((supermatrix.truncate(n + 1) - supermatrix.truncate(n)).max_abs()) for n in degrees])

    product = rounded.parent().one()
    largest = residues = np.zeros(len(degrees))
    for value in different:
        largest = np.maximum(largest, sizes(product))
        product = product * ((rounded - value) / spread)
        residues = np.maximum(residues, sizes(scalars([[product.supertrace()]])))
    residues = np.maximum(residues, sizes(product))
    return bool(np.all(residues <= ROUNDINGS * 2.0 ** (1 - bits) * largest))


def _are_separated(eigenvalues: list[RingElement]) -> bool:
    gaps = [abs(approximate(first - second, rings.DOUBLE_BITS)) for first, second in combinations(eigenvalues, 2)]
    return not gaps or min(gaps) > _LEAST_GAP * max(gaps)


def spectrum_of(given: Given, algebra: Parent | None, goal: Goal) -> Spectrum:
    """Return an argument with exact numbers, over the monomials of ``algebra``."""

    def spectrum(x: Sequence[RingElement], y: Sequence[RingElement]) -> Spectrum:
        bosonic, fermionic = ([exact_number(value, algebra, goal.bits) for value in values] for values in (x, y))
        return Spectrum(clustered(bosonic, goal.bits), clustered(fermionic, goal.bits))

    if given.array is not None and goal.accuracy < rings.DOUBLE_BITS:
        return spectrum(_eigenvalues_in_doubles(given.array), [])
    supermatrix = as_supermatrix(given)
    if supermatrix is None:
        return spectrum(given.bosonic, given.fermionic)
    k1, k2 = given.sizes
    input_bits = least_precision(given.numbers)
    body = supermatrix.body()
    x = _block_eigenvalues(body[:k1, :k1], 1, input_bits, goal)
    y = _block_eigenvalues(body[k1:, k1:], 2, input_bits, goal)
    has_soul = not raw_form(supermatrix).soul().is_zero()
    if not has_soul or _has_constant_eigenvalues(supermatrix, x + y, input_bits or goal.bits + 64):
        return spectrum(x, y)
    indices = range(k1 + 2 * k2)
    rows = tuple(tuple(exact_number(supermatrix[i, j], algebra, goal.bits) for j in indices) for i in indices)
    of_body = spectrum(x, y)
    whole = WithoutEigenvalues(of_body.bosonic, of_body.fermionic, rows)
    if not _are_separated(x + y):
        return whole
    Monomials(whole.numbers)  # This refuses too many of them, before the long products.
    bosonic, fermionic = supermatrix.change_ring(ComplexField(2 * goal.bits + 200)).eigenvalues()
    return spectrum(bosonic, fermionic[::2])
