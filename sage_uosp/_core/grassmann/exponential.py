"""
Exponential and logarithm of square matrices of Grassmann numbers

An exact matrix takes the power series if that ends, and else the interpolation of ``matrix_functions.py``. In floating
point the exponential is found by scaling and squaring, and the logarithm by repeated square roots; see [Hig2008]_.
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
from sage_uosp._core.support.progress import with_progress_if_long

#: A logarithm takes guard digits if two eigenvalues face each other across the cut at less than this angle.
NARROW_CUT = 0.01
#: An exponential or a logarithm takes guard digits if the scales in the body would cost it more bits than this.
_LOST_BITS = 12
#: A series is summed until its terms are so many bits below the precision.
_SERIES_GUARD_BITS = 20
#: A matrix is balanced if the scales of its basis vectors differ by more than this factor.
_UNBALANCED = 16
#: An eigenvalue whose argument has a larger absolute value than this is near the cut of the logarithm.
_NEAR_THE_CUT = 3
#: One whose argument has no larger absolute value than this is far from it.
_FAR_FROM_THE_CUT = 2
#: A smaller angle is a rounding error of doubles.
_ANGLE_NOISE = 1e-14
#: An eigenvalue lies on the cut if it is no more than so many rounding errors below it.
_CUT_ROUNDINGS = 45
#: Square roots are taken until the body is this close to the unit matrix.
_SERIES_RADIUS = 1 / 16
#: The iteration for a square root is given up after so many steps.
_MOST_ITERATIONS = 200


def _body_norm(matrix: Table) -> float:
    """Return the largest sum of the absolute values in a row of the body. A matrix that is not finite is refused."""
    norm = float(largest(sum(map(matrix.numbers.magnitude, row)) for row in matrix.body()))
    if not math.isfinite(norm) or not is_finite(matrix):
        raise ValueError("the supermatrix has an entry that is not finite")
    return norm


def _series(matrix: Table, coefficient: Callable[[int], Rational], terms: int) -> Table:
    """Return the sum of ``coefficient(k) * matrix**k`` over ``0 < k <= terms``."""
    total = matrix.scaled(matrix.numbers.zero)
    power = matrix
    for k in with_progress_if_long(range(1, terms + 1), terms, terms * matrix.count() ** 1.5, "summing the series"):
        # In a positive characteristic a power may vanish only by the number that its coefficient divides by.
        if not power.count() and not matrix.numbers.characteristic:
            break
        total = total + power.scaled(matrix.numbers.rational(coefficient(k)))
        power = power @ matrix
    return total


def _nilpotency_bound(matrix: Table) -> int | None:
    """Return a bound on the powers that are not zero, or ``None`` if the body is not nilpotent."""
    body = matrix.constant(matrix.body())
    power = body
    for order in range(1, matrix.shape[0] + 2):
        if power.is_zero():
            if matrix.numbers.characteristic:
                # Here the bound must be close, since a coefficient past the end of the series may not exist.
                monomials = {mask for row in matrix.rows() for x in row for mask in x.data if mask}
                most_souls = longest_product(monomials, monomials)
            else:
                most_souls = masks.degree(matrix.support())
            # A product that is not zero has at most so many souls, and fewer than `order` bodies in a row.
            return order * (most_souls + 1) - 1
        power = power @ body
    return None


def _terms_needed(matrix: Table, decay: Callable[[int], float]) -> int:
    """Return where a series may stop whose term `k` has the logarithm ``decay(k)``, for the nilpotent parts too."""
    log_accuracy = -(matrix.numbers.ring.precision() + _SERIES_GUARD_BITS) * math.log(2)
    body_terms = next(k for k in count(1) if decay(k) < log_accuracy)
    return body_terms + masks.degree(matrix.support())


def _balanced(function: Callable[[Table], Table], matrix: Table) -> Table:
    """Return ``function(matrix)``, computed in the basis whose scales make the rows and columns of the body alike."""
    from scipy.linalg.lapack import dgebal

    numbers = matrix.numbers
    sizes = np.array([[float(numbers.magnitude(c)) for c in row] for row in matrix.body()])
    if not _body_norm(matrix):
        return function(matrix)
    off_diagonal = sizes * (1 - np.eye(len(sizes)))
    scales = dgebal(off_diagonal, scale=1)[3].tolist()
    if max(scales) <= _UNBALANCED * min(scales):
        return function(matrix)
    exact_scales = [QQ(x.as_integer_ratio()) for x in scales]
    scaling = matrix.diagonal([numbers.rational(x) for x in exact_scales])
    inverse_scaling = matrix.diagonal([numbers.rational(1 / x) for x in exact_scales])
    return scaling @ function(inverse_scaling @ matrix @ scaling) @ inverse_scaling


def _can_guard(matrix: Table) -> bool:
    """Return whether the ring has wider versions, and the matrix is small enough for guard digits."""
    return rings.is_floating_point(matrix.numbers.ring) and product_pairs(matrix) <= limits.GUARDED_PAIRS.value


def _check_loss(matrix: Table, bits: float, name: str) -> None:
    """Refuse the function ``name`` of a matrix without guard digits, if it cannot afford to lose so many bits."""
    if bits > KEPT * matrix.numbers.ring.precision():
        raise limits.GUARDED_PAIRS.error(
            f"the {name} would lose half of its digits to the scales in the body, and the supermatrix is past the "
            "limit for guard digits"
        )


def _exp_coefficient(k: int) -> Rational:
    """Return `1/k!`."""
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
    """Return the exponential by scaling and squaring: the matrix is halved until its body has a norm below 1/2."""
    halvings = max(math.frexp(_body_norm(matrix))[1] + 1, 0)
    # Each squaring doubles the relative error, also that of the small eigenvalues.
    if halvings > _LOST_BITS and _can_guard(matrix):
        return widened(lambda wide: _squared_series(wide, halvings), matrix, halvings + _LOST_BITS)
    _check_loss(matrix, halvings, "exponential")
    return _squared_series(matrix, halvings)


def _squared_series(matrix: Table, halvings: int) -> Table:
    r"""Return `\exp(M / 2^h)^{2^h}` for `h` ``halvings``. The term `k` of the inner series is about `2^{-k} / k!`."""
    terms = _terms_needed(matrix, lambda k: -k * math.log(2) - math.lgamma(k + 1))
    small = matrix.scaled(matrix.numbers.rational(QQ((1, 2**halvings))))
    return repeated(exp_series(small, terms), 2**halvings, operator.matmul)


def log_coefficient(z: RingElement, k: int) -> RingElement:
    """Return the Taylor coefficient of order ``k`` of the principal logarithm at ``z``."""
    return -((-z) ** -k) / k if k else z.log()


def log_series(matrix: Table, terms: int) -> Table:
    """Return the series of the logarithm of one plus a matrix, up to this power."""
    return _series(matrix, partial(log_coefficient, QQ.one()), terms)


def log(matrix: Table) -> Table:
    r"""Return the logarithm whose eigenvalues have imaginary parts in `(-\pi, \pi]`."""
    numbers = matrix.numbers
    if not matrix.shape[0]:
        return matrix
    if numbers.epsilon is not None:
        return _balanced(_floating_point_log, matrix)
    difference = matrix - matrix.identity()
    bound = _nilpotency_bound(difference)
    if bound is not None:
        return log_series(difference, bound)
    numbers.inverse(numbers.determinant(matrix.body()))  # This refuses a singular body.
    return matrix_function(matrix, log_coefficient, "log")


def _spectral_bounds(matrix: Table) -> tuple[float, float]:
    """Return a lower and an upper bound for the binary logarithms of the absolute values of the body's eigenvalues."""
    inverse_body = matrix.constant(matrix.numbers.inverse_matrix(matrix.body()))
    return -math.log2(_body_norm(inverse_body)), math.log2(_body_norm(matrix))


def floating_point_root(matrix: Table) -> Table:
    """Return the principal square root. Where the iteration would lose digits, the logarithm knows how to keep them."""
    numbers = matrix.numbers
    if not matrix.shape[0]:
        return matrix
    low, high = _spectral_bounds(matrix)
    if max(-low, high) <= _LOST_BITS / 2:
        angles = np.angle(np.linalg.eigvals(numbers.array(matrix.body())))
        if np.abs(angles).max() <= _FAR_FROM_THE_CUT:
            return _square_root(matrix)
    return exp(log(matrix).scaled(numbers.rational(QQ((1, 2)))))


def _floating_point_log(matrix: Table) -> Table:
    """Return the logarithm by repeated square roots, or by interpolation where these would lose digits."""
    numbers = matrix.numbers
    low, high = _spectral_bounds(matrix)
    condition_bits = high - low
    eigenvalues = np.linalg.eigvals(numbers.array(matrix.body()))
    angles = np.angle(eigenvalues)
    is_batch = angles.ndim > 1
    if is_batch and (np.abs(angles).max() > _NEAR_THE_CUT or condition_bits > 2 * _LOST_BITS):
        return numbers.at_each_point(log, matrix)

    angles[angles < _ANGLE_NOISE - np.pi] = np.pi
    # Eigenvalues on both sides of the cut magnify each rounding error by 1/gap for each Grassmann degree, and an
    # ill-conditioned body by its condition number.
    gap = 2 * np.pi - np.ptp(angles)
    if (gap < NARROW_CUT or condition_bits > _LOST_BITS) and _can_guard(matrix):
        return matrix_function(matrix, partial(_rounded_log_coefficient, _CUT_ROUNDINGS * numbers.epsilon), "log")
    _check_loss(matrix, condition_bits, "logarithm")

    # A matrix that is far from size 1 is divided by its size, which saves roots.
    log_size = (high + low) / 2 * math.log(2)
    shift = numbers.rational(RDF(log_size)) if abs(log_size) > 4 else numbers.zero
    if np.abs(angles).max() > _NEAR_THE_CUT:
        shift = _shift_from_the_cut(numbers, eigenvalues, angles)
    return _log_by_roots(matrix, shift)


def _rounded_log_coefficient(noise: float, z: RingElement, k: int) -> RingElement:
    """Return :func:`log_coefficient`, where a ``z`` at an angle under ``noise`` below the negative axis lies on it."""
    is_just_below = k == 0 and z.real() < 0 and 0 < -z.imag() < noise * abs(z)
    branch = 1 if is_just_below else 0
    field = z.parent()
    return log_coefficient(z, k) + 2 * field.pi() * field.gen() * branch


def _log_by_roots(matrix: Table, shift: Coefficient) -> Table:
    r"""Return `\log M = s + 2^r \log (e^{-s} M)^{1/2^r}` for the ``shift`` `s`, with enough roots for the series."""
    numbers = matrix.numbers
    one = matrix.identity()
    root = matrix.scaled(numbers.function("exp", -shift))
    root_count = 0
    while _body_norm(root - one) > _SERIES_RADIUS:
        root = _square_root(root)
        root_count += 1
    terms = _terms_needed(root, lambda k: -k * math.log(8))
    series = log_series(root - one, terms)
    return series.scaled(numbers.rational(2**root_count)) + one.scaled(shift)


def _shift_from_the_cut(numbers: Numbers, eigenvalues: Array, angles: Array) -> Coefficient:
    """Return the logarithm of a number by which to divide a matrix with eigenvalues near the negative axis."""
    # There the iteration passes close to zero, and loses digits. From -3 it stays clear.
    nearest = eigenvalues[np.abs(angles).argmax()]
    shift = numbers.encode(numbers.ring(math.log(abs(nearest) / 3)))
    # The spectrum is also turned to lie around the positive axis.
    turn = (angles.max() + angles.min()) / 2
    if abs(turn) > _ANGLE_NOISE:
        if rings.complex_field(numbers.ring) is not numbers.ring:
            raise OutsideRing("the logarithm of a negative eigenvalue", rings.complex_field(numbers.ring))
        shift += numbers.imaginary_unit() * numbers.encode(numbers.ring(float(turn)))
    return shift


def _square_root(matrix: Table) -> Table:
    r"""
    Return the principal root, by the iteration of Denman and Beavers.

    From `(Y, Z) = (M, 1)`, the step `(Y, Z) \mapsto (Y + Z^{-1}, Z + Y^{-1}) / 2` leads to `(M^{1/2}, M^{-1/2})`.
    """
    numbers = matrix.numbers
    one = matrix.identity()
    half = numbers.rational(QQ((1, 2)))
    root, inverse_root = matrix, one
    # Only the body is watched, since the generators may have any scale. Once it has a third of its digits, each
    # further step doubles the digits and the Grassmann degrees that are right.
    further_steps = 2 + masks.degree(matrix.support()).bit_length()
    for _ in range(_MOST_ITERATIONS):
        root, inverse_root = (root + inverse(inverse_root)).scaled(half), (inverse_root + inverse(root)).scaled(half)
        error = _body_norm(root.truncated(0) @ inverse_root.truncated(0) - one)
        if error <= numbers.allowance(1 / 3):
            further_steps -= 1
        if not further_steps:
            return root
    raise ValueError("the logarithm does not converge at this precision: the body is too close to the branch cut")
