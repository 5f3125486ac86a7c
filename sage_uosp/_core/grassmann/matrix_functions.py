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

#: The Taylor coefficient of a given order at an eigenvalue, which lies in ``SR`` or in a ``ComplexField``.
Germ = Callable[[RingElement, int], RingElement]

#: Above this size, the interpolation of a normal matrix of doubles is left to its Schur form.
_SCHUR_SIZE = 12


def product_pairs(matrix: Table) -> int:
    """Return about how many pairs of terms a product of two functions of the matrix has."""
    monomials = {mask for row in matrix.soul().rows() for x in row for mask in x.data}
    count = min(3 ** masks.degree(matrix.support()) // 4, 3 ** len(monomials))
    return max(count, 1) * matrix.shape[0] ** 3


def _has_cube_root(expression: Expression) -> bool:
    operands = expression.operands()
    if expression.operator() is operator.pow and operands[1].is_numeric() and operands[1] in QQ:
        return QQ(operands[1]).denominator() % 3 == 0 or _has_cube_root(operands[0])
    return any(map(_has_cube_root, operands))


def _closed_forms(matrix: Table, name: str) -> list[tuple[Expression, int]]:
    """Return the eigenvalues of an exact body with their multiplicities."""
    numbers, way_out = matrix.numbers, limits.INTERPOLATED_TERMS.way_out
    if holds_only_floats(matrix):
        raise OutsideRing(f"the {name} of floating-point numbers", CDF)
    if (terms := matrix.soul().count()) > limits.INTERPOLATED_TERMS.value:
        text = f"an exact {name} with this body is limited to {limits.INTERPOLATED_TERMS} nilpotent terms"
        raise limits.INTERPOLATED_TERMS.error(f"{text}, but the supermatrix has {terms}")
    if not rings.is_symbolic(numbers.ring):
        raise numbers.needs_symbols(f"the {name} of this body")
    try:
        eigenvalues = numbers.matrix(matrix.body()).eigenvalues()
    except (ArithmeticError, RuntimeError, TypeError):
        eigenvalues = []
    if len(eigenvalues) != matrix.shape[0]:
        raise ValueError(f"the eigenvalues of the body have no closed form: {way_out} before {name}")
    is_new = any(map(_has_cube_root, eigenvalues)) and not any(_has_cube_root(c) for row in matrix.body() for c in row)
    if matrix.support() and is_new:
        text = f"the eigenvalues of the body need cube roots, too large for an exact {name} with nilpotent terms"
        raise limits.INTERPOLATED_TERMS.error(text)
    # Equal eigenvalues are counted together, however they are written.
    labels = [next(k for k, other in enumerate(eigenvalues) if numbers.is_zero(e - other)) for e in eigenvalues]
    return [(eigenvalues[k], multiplicity) for k, multiplicity in Counter(labels).items()]


def _interpolant(matrix: Table, germ: Germ, spectrum: Sequence[tuple[RingElement, int]], name: str) -> Table:
    """Return the value of Newton's form of the interpolant."""
    numbers, rounds = matrix.numbers, masks.degree(matrix.support()) + 1
    # The distinct eigenvalues come first, since the product vanishes after them if the matrix is diagonalisable.
    order = sorted((n, k) for k, (_, multiplicity) in enumerate(spectrum) for n in range(multiplicity * rounds))
    nodes = [k for _, k in order]

    @cache
    def difference(chosen: tuple[int, ...]) -> Coefficient:
        first, last = spectrum[chosen[0]][0], spectrum[chosen[-1]][0]
        if chosen[0] == chosen[-1]:
            return numbers.ring(germ(first, len(chosen) - 1))
        return numbers.tidy((difference(chosen[1:]) - difference(chosen[:-1])) / (last - first))

    one = product = matrix.identity()
    total = one.scaled(numbers.zero)
    for k, label in enumerate(with_progress(nodes, len(nodes), f"interpolating {name}", "node")):
        if not product.count():
            break
        total = total + product.scaled(difference(tuple(sorted(nodes[: k + 1]))))
        product = tidy(product @ (matrix - one.scaled(spectrum[label][0])))
    return tidy(total)


def _by_schur(matrix: Table, germ: Germ) -> Table | None:
    """Return the function of a large normal matrix of doubles without a nilpotent part, and ``None`` for any other."""
    from scipy.linalg import schur

    if not matrix.numbers.dtype or matrix.support() or matrix.shape[0] <= _SCHUR_SIZE:
        return None
    form, frame = schur(matrix.numbers.array(matrix.body()), output="complex")
    sizes = np.abs(form.diagonal())
    if np.abs(np.triu(form, 1)).max() > ROUNDINGS * matrix.numbers.epsilon * min(
        sizes[sizes > sizes.max() / 1e6], default=0
    ):
        return None
    values = [complex(germ(ComplexField(53)(z), 0)) for z in form.diagonal().tolist()]
    return arrays.converted(matrix, numbers_of(CDF)).constant((frame * values @ frame.conj().T).tolist())


def _with_guard_digits(matrix: Table, germ: Germ, name: str) -> Table:
    numbers, size = matrix.numbers, matrix.shape[0]
    limits.GUARDED_PAIRS.check(product_pairs(matrix), f"this {name} needs guard digits for {{}} pairs of terms")
    field = ComplexField(numbers.ring.precision())
    entries = [rings.exact_value(numbers.decode(c)) for row in matrix.body() for c in row]
    factors = sage_matrix(size, size, entries).charpoly().squarefree_decomposition()

    def spectrum(bits: int) -> list[tuple[RingElement, int]]:
        return [(z, n) for f, n in factors for z in f.change_ring(ComplexField(bits)).roots(multiplicities=False)]

    def logarithm(z: RingElement) -> float:
        return float(abs(field(z)).log2())

    # With all the bits of the polynomial, its zeros are told apart. Each node then costs the ratio of the largest
    # number to the smallest.
    bits = 64 + 2 * max(
        (QQ(x).height().nbits() for f, _ in factors for c in f for x in (c.real(), c.imag())), default=0
    )
    zeros = [z for z, _ in spectrum(bits)]
    sizes = [logarithm(z) for z in (1, *entries, *zeros, *(a - b for a, b in combinations(zeros, 2))) if z]
    bits += field.precision() + math.ceil(max(sizes) - min(sizes) + 4) * size * (masks.degree(matrix.support()) + 1)
    return _interpolant(arrays.converted(matrix, numbers_of(ComplexField(bits))), germ, spectrum(bits), name)


def matrix_function(matrix: Table, germ: Germ, name: str) -> Table:
    """Return the function with this germ. ``OutsideRing`` asks for ``SR``, or for complex numbers in place of real."""
    numbers = matrix.numbers
    if numbers.epsilon is None:
        return _interpolant(matrix, germ, _closed_forms(matrix, name), name)
    result = _by_schur(matrix, germ) or _with_guard_digits(matrix, germ, name)
    if rings.complex_field(numbers.ring) is not numbers.ring:
        real = result.real_coefficients()
        if (result - real).truncated(0).magnitude() > numbers.allowance(EQUAL) * result.truncated(0).magnitude():
            raise OutsideRing(f"the {name} of this body", rings.complex_field(numbers.ring))
        result = real
    return matrix.read(result)
