"""
Exponential and logarithm of square matrices of Grassmann numbers
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import partial
from itertools import count

import numpy as np
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.inverse_and_determinant import inverse, widened
from sage_uosp._core.grassmann.matrix_functions import matrix_function, product_pairs
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.rounding import is_finite
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import largest, longest_product, repeated
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import KEPT, Coefficient, Numbers
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.progress import paced

#: A logarithm takes guard digits if two eigenvalues face each other across the cut at less than this angle.
NARROW_CUT = 0.01
#: An exponential or a logarithm takes guard digits if the scales in the body would cost it more bits than this.
_LOST_BITS = 12


def _body_norm(matrix: Table) -> float:
    norm = float(largest(sum(map(matrix.numbers.magnitude, row)) for row in matrix.body()))
    if not math.isfinite(norm) or not is_finite(matrix):
        raise ValueError("the supermatrix has an entry that is not finite")
    return norm


def _series(matrix: Table, coefficient: Callable[[int], Rational], terms: int) -> Table:
    """Return the sum of ``coefficient(k) * matrix**k`` over ``0 < k <= terms``."""
    total, power = matrix.scaled(matrix.numbers.zero), matrix
    for k in paced(range(1, terms + 1), terms, terms * matrix.count() ** 1.5, "summing the series"):
        # In a positive characteristic a power may vanish only by the number that its coefficient divides by.
        if not power.count() and not matrix.numbers.characteristic:
            break
        total = total + power.scaled(matrix.numbers.rational(coefficient(k)))
        power = power @ matrix
    return total


def _nilpotency_bound(matrix: Table) -> int | None:
    """Return a bound on the powers that are not zero, or ``None`` if the body is not nilpotent."""
    body = power = matrix.constant(matrix.body())
    for order in range(1, matrix.shape[0] + 2):
        if power.is_zero():
            souls = {mask for row in matrix.rows() for x in row for mask in x.data if mask}
            factors = longest_product(souls, souls) if matrix.numbers.characteristic else masks.degree(matrix.support())
            return order * (factors + 1) - 1
        power = power @ body
    return None


def _terms_needed(matrix: Table, decay: Callable[[int], float]) -> int:
    """Return where a series may stop whose term `k` has the logarithm ``decay(k)``, for the nilpotent parts too."""
    accuracy = -(matrix.numbers.ring.precision() + 20) * math.log(2)
    return next(k for k in count(1) if decay(k) < accuracy) + masks.degree(matrix.support())


def _balanced(function: Callable[[Table], Table], matrix: Table) -> Table:
    """Return ``function(matrix)``, computed in the basis whose scales make the rows and columns of the body alike."""
    from scipy.linalg.lapack import dgebal

    numbers = matrix.numbers
    sizes = np.array([[float(numbers.magnitude(c)) for c in row] for row in matrix.body()])
    scales = dgebal(sizes * (1 - np.eye(len(sizes))), scale=1)[3].tolist() if _body_norm(matrix) else [1]
    if max(scales) <= 16 * min(scales):
        return function(matrix)
    up, down = (matrix.diagonal([numbers.rational(QQ(x.as_integer_ratio()) ** k) for x in scales]) for k in (1, -1))
    return up @ function(down @ matrix @ up) @ down


def _can_guard(matrix: Table) -> bool:
    return rings.is_floating_point(matrix.numbers.ring) and product_pairs(matrix) <= limits.GUARDED_PAIRS.value


def _check_loss(matrix: Table, bits: float, name: str) -> None:
    if bits > KEPT * matrix.numbers.ring.precision():
        raise limits.GUARDED_PAIRS.error(
            f"the {name} would lose half of its digits to the scales in the body, and the supermatrix is past the "
            "limit for guard digits"
        )


def _exp_coefficient(k: int) -> Rational:
    return QQ((1, math.factorial(k)))


def exp_series(matrix: Table, terms: int) -> Table:
    """Return the series of the exponential, up to this power."""
    return matrix.identity() + _series(matrix, _exp_coefficient, terms)


def exp(matrix: Table) -> Table:
    """Return the exponential."""
    if matrix.numbers.epsilon is not None:
        return _balanced(_floating_point_exp, matrix)
    bound = _nilpotency_bound(matrix)
    if bound is None:
        return matrix_function(matrix, lambda z, k: z.exp() * _exp_coefficient(k), "exp")
    return exp_series(matrix, bound)


def _floating_point_exp(matrix: Table) -> Table:
    halvings = max(math.frexp(_body_norm(matrix))[1] + 1, 0)
    # Each squaring doubles the relative error, also that of the small eigenvalues.
    if halvings > _LOST_BITS and _can_guard(matrix):
        return widened(lambda wide: _squared_series(wide, halvings), matrix, halvings + _LOST_BITS)
    _check_loss(matrix, halvings, "exponential")
    return _squared_series(matrix, halvings)


def _squared_series(matrix: Table, halvings: int) -> Table:
    """Return the exponential, as a power of that of a small fraction of the matrix."""
    terms = _terms_needed(matrix, lambda k: -k * math.log(2) - math.lgamma(k + 1))
    small = matrix.scaled(matrix.numbers.rational(QQ((1, 2**halvings))))
    return repeated(exp_series(small, terms), 2**halvings, operator.matmul)


def log_coefficient(z: RingElement, k: int) -> RingElement:
    """Return a Taylor coefficient of the principal logarithm."""
    return -((-z) ** -k) / k if k else z.log()


def log_series(matrix: Table, terms: int) -> Table:
    """Return the series of the logarithm of one plus a matrix, up to this power."""
    return _series(matrix, partial(log_coefficient, QQ.one()), terms)


def log(matrix: Table) -> Table:
    r"""Return the logarithm whose eigenvalues have imaginary parts in `(-\pi, \pi]`."""
    numbers, one = matrix.numbers, matrix.identity()
    if not matrix.shape[0]:
        return matrix
    if numbers.epsilon is not None:
        return _balanced(_floating_point_log, matrix)
    bound = _nilpotency_bound(matrix - one)
    if bound is not None:
        return log_series(matrix - one, bound)
    numbers.inverse(numbers.determinant(matrix.body()))
    return matrix_function(matrix, log_coefficient, "log")


def _floating_point_log(matrix: Table) -> Table:
    """Return the logarithm by repeated square roots, or by interpolation where these would lose digits."""
    numbers, one = matrix.numbers, matrix.identity()
    over = matrix.constant(numbers.inverse_matrix(matrix.body()))
    high, low = math.log2(_body_norm(matrix)), -math.log2(_body_norm(over))
    eigenvalues = np.linalg.eigvals(numbers.array(matrix.body()))
    angles, noise = np.angle(eigenvalues), 45 * numbers.epsilon
    if angles.ndim > 1 and (np.abs(angles).max() > 3 or high - low > 2 * _LOST_BITS):
        return numbers.at_each_point(log, matrix)

    def germ(z: RingElement, k: int) -> RingElement:
        """An eigenvalue that only rounding puts below the negative axis lies on it."""
        is_below = not k and z.real() < 0 and 0 < -z.imag() < noise * abs(z)
        return log_coefficient(z, k) + 2 * z.parent().pi() * z.parent().gen() * is_below

    angles[angles < 1e-14 - np.pi] = np.pi
    # Eigenvalues on both sides of the cut magnify each rounding error by 1/gap for each Grassmann degree, and an
    # ill-conditioned body by its condition number.
    if (2 * np.pi - np.ptp(angles) < NARROW_CUT or high - low > _LOST_BITS) and _can_guard(matrix):
        return matrix_function(matrix, germ, "log")
    _check_loss(matrix, high - low, "logarithm")
    size = (high + low) / 2 * math.log(2)
    shift = numbers.rational(RDF(size)) if abs(size) > 4 else numbers.zero
    if np.abs(angles).max() > 3:
        shift = _shift_from_the_cut(numbers, eigenvalues, angles)
    matrix, roots = matrix.scaled(numbers.function("exp", -shift)), 0
    while _body_norm(matrix - one) > 1 / 16:
        matrix, roots = _square_root(matrix), roots + 1
    terms = _terms_needed(matrix, lambda k: -k * math.log(8))
    series = log_series(matrix - one, terms)
    return series.scaled(numbers.rational(2**roots)) + one.scaled(shift)


def _shift_from_the_cut(numbers: Numbers, eigenvalues: Array, angles: Array) -> Coefficient:
    """Return the logarithm of a number by which to divide a matrix with eigenvalues near the negative axis."""
    # There the iteration passes close to zero, and loses digits. From -3 it stays clear.
    shift = numbers.encode(numbers.ring(math.log(abs(eigenvalues[np.abs(angles).argmax()]) / 3)))
    # The spectrum is also turned to lie around the positive axis.
    if abs(turn := (angles.max() + angles.min()) / 2) > 1e-14:
        if rings.complex_field(numbers.ring) is not numbers.ring:
            raise OutsideRing("the logarithm of a negative eigenvalue", rings.complex_field(numbers.ring))
        shift += numbers.imaginary_unit() * numbers.encode(numbers.ring(float(turn)))
    return shift


def _square_root(matrix: Table) -> Table:
    """Return the principal root, by the iteration of Denman and Beavers."""
    numbers, one = matrix.numbers, matrix.identity()
    half, root, over = numbers.rational(QQ((1, 2))), matrix, one
    # Only the body is watched, since the generators may have any scale. Each further step doubles the digits and the
    # Grassmann degrees that are right.
    further = 2 + masks.degree(matrix.support()).bit_length()
    for _ in range(200):
        root, over = (root + inverse(over)).scaled(half), (over + inverse(root)).scaled(half)
        further -= _body_norm(root.truncated(0) @ over.truncated(0) - one) <= numbers.allowance(1 / 3)
        if not further:
            return root
    raise ValueError("the logarithm does not converge at this precision: the body is too close to the branch cut")
