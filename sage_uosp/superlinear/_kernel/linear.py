"""
Inverse, determinant, exponential and logarithm of square matrices of Grassmann numbers
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import cache
from itertools import count
from typing import Any

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_uosp.base.parallel import progress_bar
from sage_uosp.superlinear._kernel import masks, rings
from sage_uosp.superlinear._kernel.coefficients import Numbers, numbers_of
from sage_uosp.superlinear._kernel.rings import OutsideRing
from sage_uosp.superlinear._kernel.tables import Table
from sage_uosp.superlinear._kernel.terms import Terms, largest

#: Up to this size a determinant is computed without division.
_DIVISION_FREE = 6

#: The most nilpotent terms of an exact matrix whose exponential or logarithm is not a finite series.
_INTERPOLATED_TERMS = 100

#: A logarithm takes guard digits if two eigenvalues face each other across the cut at less than this angle, and the
#: matrix has at most this many terms.
_NARROW_CUT, _GUARDED_TERMS = 0.01, 2000
#: An exponential or a logarithm takes guard digits if the scales in the body would cost it more bits than this, and
#: one product has at most this many pairs of terms.
_LOST_BITS, _GUARDED_PAIRS = 12, 10**5


def _tidy(matrix: Table) -> Table:
    numbers = matrix.numbers
    return matrix.mapped(lambda x: x.mapped(numbers.tidy)) if rings.is_symbolic(numbers.ring) else matrix


def inverse(matrix: Table) -> Table:
    """Return the inverse, by the geometric series around the inverse of the body."""
    result = matrix.constant(matrix.numbers.inverse_matrix(matrix.body()))
    power = (result @ matrix.soul()).scaled(-matrix.numbers.one)
    while power.count():
        result = result + power @ result
        power = power @ power
    return _tidy(result)


def determinant(matrix: Table) -> Terms:
    """Return the determinant of a matrix of even entries."""
    numbers, size = matrix.numbers, matrix.shape[0]
    zero = Terms(numbers, {})
    if not matrix.support():
        return zero.constant(numbers.determinant(matrix.body()))
    if size > _DIVISION_FREE and rings.is_floating_point(numbers.ring):
        body = matrix.body()
        pivot, i, j = max((abs(body[i][j]), i, j) for i in range(size) for j in range(size))
        if 1000 * pivot > matrix.soul().magnitude():
            others, columns = ([k for k in range(size) if k != skipped] for skipped in (i, j))
            over = ~matrix.entry(i, j)
            line = matrix.block([i], columns).mapped(lambda x: x * over)
            rest = matrix.block(others, columns) - matrix.block(others, [j]) @ line
            return matrix.entry(i, j) * determinant(rest) * (-1) ** (i + j)
    # R. S. Bird, A simple division-free algorithm for computing determinants, Inform. Process. Lett. 111 (2011).
    product = matrix
    for _ in range(size - 1):
        rows, trace = product.rows(), zero
        for i in reversed(range(size)):
            rows[i], trace = [*[zero] * i, -trace, *rows[i][i + 1 :]], trace + rows[i][i]
        product = matrix.like(rows, size) @ matrix
    return (product.entry(0, 0) * (-1) ** (size - 1)).mapped(numbers.tidy)


def _body_norm(matrix: Table) -> float:
    norm = float(largest(sum(map(matrix.numbers.magnitude, row)) for row in matrix.body()))
    if not math.isfinite(norm) or not math.isfinite(matrix.magnitude()):
        raise ValueError("the supermatrix has an entry that is not finite")
    return norm


def _series(matrix: Table, coefficient: Callable[[int], Any], terms: int) -> Table:
    """Return the sum of ``coefficient(k) * matrix**k`` over ``0 < k <= terms``."""
    total, power = matrix.scaled(matrix.numbers.zero), matrix
    for k in range(1, terms + 1):
        if not power.count():
            break
        total = total + power.scaled(matrix.numbers.rational(coefficient(k)))
        power = power @ matrix
    return total


def _nilpotency_bound(matrix: Table) -> int | None:
    """Return a bound on the powers that are not zero, or ``None`` if the body is not nilpotent."""
    body = power = matrix.constant(matrix.body())
    for order in range(1, matrix.shape[0] + 2):
        if power.is_zero():
            return order * (masks.degree(matrix.support()) + 1)
        power = power @ body
    return None


def _terms_needed(matrix: Table, decay: Callable[[int], float]) -> int:
    """Return where a series may stop whose term `k` has the logarithm ``decay(k)``, for the nilpotent parts too."""
    accuracy = -(matrix.numbers.ring.precision() + 20) * math.log(2)
    return next(k for k in count(1) if decay(k) < accuracy) + masks.degree(matrix.support())


def _can_guard(matrix: Table) -> bool:
    """Return whether a matrix is small enough for many products outside NumPy."""
    pairs = 3 ** masks.degree(matrix.support()) * matrix.shape[0] ** 3
    return rings.is_floating_point(matrix.numbers.ring) and pairs <= _GUARDED_PAIRS


def _with_guard_digits(function: Callable[[Table], Table], matrix: Table, bits: int) -> Table:
    """Return ``function(matrix)``, computed with so many more bits."""

    def converted(table: Table, numbers: Numbers) -> list[list[Terms]]:
        def entry(x: Terms) -> Terms:
            return Terms(numbers, numbers.pruned({mask: numbers.convert(c, x.numbers) for mask, c in x.data.items()}))

        return [list(map(entry, row)) for row in table.rows()]

    ring, size = matrix.numbers.ring, matrix.shape[0]
    wide = numbers_of((ComplexField if rings.complex_field(ring) is ring else RealField)(ring.precision() + bits))
    return matrix.like(converted(function(Table(wide, converted(matrix, wide), size)), matrix.numbers), size)


def _exp_coefficient(k: int) -> Any:
    return QQ((1, math.factorial(k)))


def exp(matrix: Table) -> Table:
    """Return the exponential."""
    numbers = matrix.numbers
    if numbers.epsilon is None:
        bound = _nilpotency_bound(matrix)
        if bound is None:
            return _interpolated(matrix, "exp")
        return matrix.identity() + _series(matrix, _exp_coefficient, bound)
    halvings = max(math.frexp(_body_norm(matrix))[1] + 1, 0)
    if halvings > _LOST_BITS and _can_guard(matrix):
        # Each squaring doubles the relative error, also that of the small eigenvalues.
        result = _with_guard_digits(lambda wide: _squared_series(wide, halvings), matrix, halvings + _LOST_BITS)
    elif 2.0**halvings * numbers.epsilon**0.5 > 1:
        raise ValueError(
            "the body is so large that the exponential would lose half of its digits: use a ComplexField with more"
        )
    else:
        result = _squared_series(matrix, halvings)
    if numbers.dtype and not math.isfinite(result.magnitude()):
        raise OverflowError(f"the exponential is past the range of {numbers.ring}: use a ComplexField")
    return result


def _squared_series(matrix: Table, halvings: int) -> Table:
    """Return the exponential, as a power of that of a small fraction of the matrix."""
    terms = _terms_needed(matrix, lambda k: -k * math.log(2) - math.lgamma(k + 1))
    small = matrix.scaled(matrix.numbers.rational(QQ((1, 2**halvings))))
    result = matrix.identity() + _series(small, _exp_coefficient, terms)
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(halvings):
            result = result @ result
    return result


def _log_coefficient(k: int) -> Any:
    return QQ(((-1) ** (k - 1), k))


def log(matrix: Table) -> Table:
    """Return the logarithm whose eigenvalues have imaginary parts in `(-\\pi, \\pi]`."""
    numbers, one = matrix.numbers, matrix.identity()
    if not matrix.shape[0]:
        return matrix
    if numbers.epsilon is None:
        bound = _nilpotency_bound(matrix - one)
        if bound is not None:
            return _series(matrix - one, _log_coefficient, bound)
        numbers.inverse(numbers.determinant(matrix.body()))
        return _interpolated(matrix, "log")
    return _floating_point_log(matrix, True)


def _floating_point_log(matrix: Table, guarded: bool) -> Table:
    """Return the logarithm by repeated square roots; if ``guarded``, with more digits where they are needed."""
    numbers, one = matrix.numbers, matrix.identity()
    norm, over = _body_norm(matrix), matrix.constant(numbers.inverse_matrix(matrix.body()))
    spread = math.log2(norm) + math.log2(_body_norm(over))
    eigenvalues = np.linalg.eigvals(numbers.array(matrix.body()))
    angles = np.angle(eigenvalues)
    if angles.ndim > 1 and np.abs(angles).max() > 3:
        return numbers.at_each_point(log, matrix)
    angles[angles < 1e-14 - np.pi] = np.pi
    shift, gap = _logarithmic_shift(numbers, eigenvalues, angles), 2 * np.pi - np.ptp(angles)
    # Eigenvalues on both sides of the cut magnify each rounding error by 1/gap for each Grassmann degree, and an
    # ill-conditioned body by its condition number.
    lost = -math.log2(gap) if gap < _NARROW_CUT and matrix.count() <= _GUARDED_TERMS else 0
    lost += spread if spread > _LOST_BITS and _can_guard(matrix) else 0
    if guarded and lost:
        guard = math.ceil(lost) * (masks.degree(matrix.support()) + 2)
        return _with_guard_digits(lambda wide: _floating_point_log(wide, False), matrix, guard)
    matrix, roots = matrix.scaled(numbers.function("exp", -shift)), 0
    while _body_norm(matrix - one) > 1 / 16:
        matrix, roots = _square_root(matrix), roots + 1
    if guarded and 2.0**roots * numbers.epsilon**0.5 > 1:
        raise ValueError(
            "the body is so large that the logarithm would lose half of its digits: use a ComplexField with more"
        )
    terms = _terms_needed(matrix, lambda k: -k * math.log(8))
    return _series(matrix - one, _log_coefficient, terms).scaled(numbers.rational(2**roots)) + one.scaled(shift)


def _logarithmic_shift(numbers: Numbers, eigenvalues: Any, angles: Any) -> Any:
    """Return the logarithm of a number by which to divide a matrix before its square roots are taken."""
    if np.abs(angles).max() <= 3:
        return numbers.zero
    # Near the negative axis the iteration passes close to zero, and loses digits there. From -3 it stays clear.
    shift = numbers.encode(numbers.ring(math.log(abs(eigenvalues[np.abs(angles).argmax()]) / 3)))
    # The spectrum is also turned to lie around the positive axis.
    if abs(turn := (angles.max() + angles.min()) / 2) > 1e-14:
        if rings.complex_field(numbers.ring) is not numbers.ring:
            raise OutsideRing("the logarithm of a negative eigenvalue", rings.complex_field(numbers.ring))
        shift += numbers.imaginary_unit() * numbers.encode(numbers.ring(float(turn)))
    return shift


def _square_root(matrix: Table) -> Table:
    """Return the principal root, by the iteration of Denman and Beavers."""
    half = matrix.numbers.rational(QQ((1, 2)))
    root, over = matrix, matrix.identity()
    for _ in range(200):
        previous = root
        root, over = (root + inverse(over)).scaled(half), (over + inverse(root)).scaled(half)
        if (root - previous).magnitude() <= matrix.numbers.epsilon**0.75 * root.magnitude():
            return (root + inverse(over)).scaled(half)
    raise ValueError("the logarithm does not converge at this precision: the body is too close to the branch cut")


def holds_only_floats(matrix: Table) -> bool:
    """Return whether a matrix is over ``SR``, but has a floating-point number and no variable."""
    if not rings.is_symbolic(matrix.numbers.ring):
        return False
    coefficients = [c for row in matrix.rows() for x in row for c in x.data.values()]
    return any(map(rings.has_floats, coefficients)) and not any(c.variables() for c in coefficients)


def _has_cube_root(expression: Any) -> bool:
    operands = expression.operands()
    if expression.operator() is operator.pow and operands[1].is_numeric() and operands[1] in QQ:
        return QQ(operands[1]).denominator() % 3 == 0 or _has_cube_root(operands[0])
    return any(map(_has_cube_root, operands))


def _interpolated(matrix: Table, name: str) -> Table:
    """Return ``exp`` or ``log`` of an exact matrix, by Newton's interpolation at the eigenvalues of its body."""
    numbers = matrix.numbers
    if holds_only_floats(matrix):
        raise OutsideRing(f"the {name} of floating-point numbers", CDF)
    if matrix.soul().count() > _INTERPOLATED_TERMS:
        raise ValueError(
            f"an exact {name} with this body is limited to {_INTERPOLATED_TERMS} nilpotent terms, but the supermatrix "
            f"has {matrix.soul().count()}: use change_ring(CDF) or a ComplexField before {name}"
        )
    if not rings.is_symbolic(numbers.ring):
        raise numbers._needs_symbols(f"the {name} of this body")
    body = [c for row in matrix.body() for c in row]
    try:
        eigenvalues = numbers.matrix(matrix.body()).eigenvalues()
    except (ArithmeticError, RuntimeError, TypeError):
        eigenvalues = []
    if len(eigenvalues) != matrix.shape[0]:
        raise ValueError(f"the eigenvalues of the body have no closed form: use change_ring(CDF) before {name}")
    if matrix.support() and any(map(_has_cube_root, eigenvalues)) and not any(map(_has_cube_root, body)):
        raise ValueError(
            f"the eigenvalues of the body need cube roots, too large for an exact {name} with nilpotent terms: "
            f"use change_ring(CDF) or a ComplexField before {name}"
        )
    # Equal eigenvalues get the same label, however they are written.
    labels = [next(k for k, other in enumerate(eigenvalues) if numbers.is_zero(e - other)) for e in eigenvalues]

    @cache
    def difference(nodes: tuple[int, ...]) -> Any:
        first, last, k = eigenvalues[nodes[0]], eigenvalues[nodes[-1]], len(nodes) - 1
        if nodes[0] != nodes[-1]:
            return numbers.tidy((difference(nodes[1:]) - difference(nodes[:-1])) / (last - first))
        if name == "exp":
            return first.exp() / math.factorial(k)
        return -((-first) ** -k) / k if k else first.log()

    one = product = matrix.identity()
    total, nodes = one.scaled(numbers.zero), labels * (masks.degree(matrix.support()) + 1)
    with progress_bar(len(nodes), f"interpolating {name}", unit="node") as bar:
        for k, label in enumerate(nodes):
            if not product.count():
                break
            total = total + product.scaled(difference(tuple(sorted(nodes[: k + 1]))))
            product = _tidy(product @ (matrix - one.scaled(eigenvalues[label])))
            bar.update()
    return _tidy(total)
