"""
A function of a matrix of Grassmann numbers, from its Taylor coefficients at the eigenvalues of the body

The function is replaced by its Hermite interpolant; see [Hig2008]_, section 1.2. An exact matrix needs its eigenvalues
in closed form. A floating-point one gets all the digits that will cancel.
"""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations

import numpy as np
from sage.matrix.constructor import matrix as sage_matrix
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from sage_uosp._core.grassmann import arrays
from sage_uosp._core.grassmann.inverse_and_determinant import tidy
from sage_uosp._core.grassmann.rounding import ROUNDINGS, holds_only_floats
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import EQUAL, Coefficient
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.progress import with_progress

#: The Taylor coefficient of a given order at an eigenvalue. Both lie in the ring of the interpolation.
Germ = Callable[[RingElement, int], RingElement]

#: Above this size, the interpolation of a normal matrix of doubles is left to its Schur form.
_SCHUR_SIZE = 12
#: An eigenvalue that is so many times smaller than the largest sets no scale for the rounding of a Schur form.
_NEGLIGIBLE_RATIO = 1e6


def product_pairs(matrix: Table) -> int:
    """Return about how many pairs of terms a product of two functions of the matrix has."""
    monomials = {mask for row in matrix.soul().rows() for x in row for mask in x.data}
    count = min(3 ** masks.degree(matrix.support()) // 4, 3 ** len(monomials))
    return max(count, 1) * matrix.shape[0] ** 3


def _has_cube_root(expression: Expression) -> bool:
    """Return whether a power occurs whose exponent is a fraction with a denominator divisible by 3."""
    operands = expression.operands()
    if expression.operator() is operator.pow and operands[1].is_numeric() and operands[1] in QQ:
        return QQ(operands[1]).denominator() % 3 == 0 or _has_cube_root(operands[0])
    return any(map(_has_cube_root, operands))


def closed_eigenvalues(matrix: Table, name: str, allows_cube_roots: bool) -> list[tuple[Expression, int]]:
    """Return the eigenvalues of a symbolic body with their multiplicities, for the function with this ``name``."""
    numbers = matrix.numbers
    limit = limits.INTERPOLATED_TERMS
    try:
        eigenvalues = numbers.matrix(matrix.body()).eigenvalues()
    except (ArithmeticError, RuntimeError, TypeError):
        eigenvalues = []
    if len(eigenvalues) != matrix.shape[0]:
        raise ValueError(f"the eigenvalues of the body have no closed form: {limit.way_out} before {name}")
    if not allows_cube_roots and any(map(_has_cube_root, eigenvalues)):
        body_has_cube_roots = any(_has_cube_root(c) for row in matrix.body() for c in row)
        if not body_has_cube_roots:
            text = f"the eigenvalues of the body need cube roots, too large for an exact {name} with nilpotent terms"
            raise limit.error(text)
    # Equal eigenvalues are counted together, however they are written.
    multiplicities: Counter[int] = Counter()
    for eigenvalue in eigenvalues:
        first_equal = next(k for k, other in enumerate(eigenvalues) if numbers.is_zero(eigenvalue - other))
        multiplicities[first_equal] += 1
    return [(eigenvalues[k], multiplicity) for k, multiplicity in multiplicities.items()]


def check_symbolic_terms(matrix: Table, name: str) -> None:
    """Refuse a matrix with more nilpotent terms than can be interpolated in symbols."""
    limit = limits.INTERPOLATED_TERMS
    term_count = matrix.soul().count()
    if term_count > limit.value:
        text = f"an exact {name} with this body is limited to {limit} nilpotent terms"
        raise limit.error(f"{text}, but the supermatrix has {term_count}")


def _closed_forms(matrix: Table, name: str) -> list[tuple[Expression, int]]:
    """Return the :func:`closed_eigenvalues` of an exact body, or ask for the ring in which they are found."""
    if holds_only_floats(matrix):
        raise OutsideRing(f"the {name} of floating-point numbers", CDF)
    check_symbolic_terms(matrix, name)
    if not rings.is_symbolic(matrix.numbers.ring):
        raise matrix.numbers.needs_symbols(f"the {name} of this body")
    return closed_eigenvalues(matrix, name, allows_cube_roots=not matrix.support())


def interpolant(matrix: Table, germ: Germ, spectrum: Sequence[tuple[RingElement, int]], name: str) -> Table:
    r"""
    Return Newton's form `\sum_k f[z_0, \ldots, z_k] (M - z_0) \cdots (M - z_{k - 1})` of the interpolant at `M`.

    With `N` generators, the power `N + 1` of the characteristic polynomial of the body vanishes at `M`. So the nodes
    `z_k` are the eigenvalues in ``spectrum``, each `N + 1` times as often as its multiplicity says.
    """
    numbers = matrix.numbers
    repeats = masks.degree(matrix.support()) + 1
    # The distinct eigenvalues come first, since the product vanishes after them if the matrix is diagonalisable.
    copies = sorted((n, k) for k, (_, multiplicity) in enumerate(spectrum) for n in range(multiplicity * repeats))
    nodes = [k for _, k in copies]

    @cache
    def divided_difference(places: tuple[int, ...]) -> Coefficient:
        """Return the divided difference of the function at the eigenvalues with these sorted places."""
        first = spectrum[places[0]][0]
        last = spectrum[places[-1]][0]
        if places[0] == places[-1]:
            return numbers.read(germ(first, len(places) - 1))
        difference = divided_difference(places[1:]) - divided_difference(places[:-1])
        return numbers.tidy(difference * numbers.inverse(last - first))

    one = matrix.identity()
    product = one
    total = one.scaled(numbers.zero)
    for k, node in enumerate(with_progress(nodes, len(nodes), f"interpolating {name}", "node")):
        if not product.count():
            break
        coefficient = divided_difference(tuple(sorted(nodes[: k + 1])))
        total = total + product.scaled(coefficient)
        product = tidy(product @ (matrix - one.scaled(spectrum[node][0])))
    return tidy(total)


def _by_schur(matrix: Table, germ: Germ) -> Table | None:
    """Return the function of a large normal matrix of doubles without a nilpotent part, and ``None`` for any other."""
    from scipy.linalg import schur

    numbers = matrix.numbers
    if not numbers.dtype or matrix.support() or matrix.shape[0] <= _SCHUR_SIZE:
        return None
    triangular, unitary = schur(numbers.array(matrix.body()), output="complex")
    eigenvalues = triangular.diagonal()
    sizes = np.abs(eigenvalues)
    least_size = min(sizes[sizes > sizes.max() / _NEGLIGIBLE_RATIO], default=0)
    # The matrix is normal if its Schur form is diagonal.
    if np.abs(np.triu(triangular, 1)).max() > ROUNDINGS * numbers.epsilon * least_size:
        return None
    values = [complex(germ(ComplexField(53)(z), 0)) for z in eigenvalues.tolist()]
    result = unitary * values @ unitary.conj().T
    return arrays.converted(matrix, numbers_of(CDF)).constant(result.tolist())


def _with_guard_digits(matrix: Table, germ: Germ, name: str) -> Table:
    """Return the interpolant of a floating-point matrix, over a complex field with all the bits that will cancel."""
    numbers = matrix.numbers
    size = matrix.shape[0]
    limits.GUARDED_PAIRS.check(product_pairs(matrix), f"this {name} needs guard digits for {{}} pairs of terms")
    field = ComplexField(numbers.ring.precision())
    # Floating-point numbers are rational, so the multiplicities of the eigenvalues are found exactly.
    entries = [rings.exact_value(numbers.decode(c)) for row in matrix.body() for c in row]
    factors = sage_matrix(size, size, entries).charpoly().squarefree_decomposition()

    def spectrum(bits: int) -> list[tuple[RingElement, int]]:
        """Return the eigenvalues to so many bits, with their multiplicities."""
        return [(z, n) for f, n in factors for z in f.change_ring(ComplexField(bits)).roots(multiplicities=False)]

    # With all the bits of the polynomial, its zeros are told apart.
    rationals = [QQ(x) for f, _ in factors for c in f for x in (c.real(), c.imag())]
    separating_bits = 64 + 2 * max((x.height().nbits() for x in rationals), default=0)
    zeros = [z for z, _ in spectrum(separating_bits)]

    # Each node then costs the ratio of the largest number to the smallest.
    gaps = [a - b for a, b in combinations(zeros, 2)]
    log_sizes = [float(abs(field(z)).log2()) for z in (1, *entries, *zeros, *gaps) if z]
    bits_per_node = math.ceil(max(log_sizes) - min(log_sizes) + 4)
    node_count = size * (masks.degree(matrix.support()) + 1)
    bits = separating_bits + field.precision() + bits_per_node * node_count
    return interpolant(arrays.converted(matrix, numbers_of(ComplexField(bits))), germ, spectrum(bits), name)


def matrix_function(matrix: Table, germ: Germ, name: str) -> Table:
    """Return the function with this germ. ``OutsideRing`` asks for ``SR``, or for complex numbers in place of real."""
    numbers = matrix.numbers
    if numbers.epsilon is None:
        return interpolant(matrix, germ, _closed_forms(matrix, name), name)
    result = _by_schur(matrix, germ)
    if result is None:
        result = _with_guard_digits(matrix, germ, name)
    if rings.complex_field(numbers.ring) is not numbers.ring:
        real = result.real_coefficients()
        imaginary_size = (result - real).truncated(0).magnitude()
        if imaginary_size > numbers.allowance(EQUAL) * result.truncated(0).magnitude():
            raise OutsideRing(f"the {name} of this body", rings.complex_field(numbers.ring))
        result = real
    return matrix.read(result)
