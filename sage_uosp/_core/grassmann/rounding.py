"""
Whether a Grassmann number or a matrix is no more than rounding, by the policy of its ring
"""

from __future__ import annotations

import math

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import SATISFIED
from sage_uosp._core.numbers.user_input import has_floats
from sage_uosp._core.support import masks

#: A sum of products may have this many rounding errors of the size of its terms.
ROUNDINGS = 1000
#: So many rounding errors in a nilpotent term of a coordinate count as zero, which keeps plain coordinates plain.
NOISE = 256
#: No size of the entries excuses a larger error in the body of a defining equation.
_LARGEST_ERROR = 0.01


def is_finite(x: Terms | Table) -> bool:
    """Return whether there is neither a NaN nor an infinity."""
    return x.numbers.epsilon is None or bool(x.magnitude() < math.inf)


def scale_of(*values: Terms | Table) -> float:
    """Return the size against which the rounding of some values is judged."""
    return max((1 if x.numbers.epsilon is None else x.magnitude() for x in values), default=1)


def is_negligible(residual: Terms | Table, scale: float = 1, share: float = SATISFIED) -> bool:
    """Return whether ``residual`` is zero, to a share of the digits of terms of the size ``scale``."""
    numbers = residual.numbers
    numbers.check_decidable()
    if numbers.epsilon is None:
        return residual.is_zero()
    return bool(residual.magnitude() <= numbers.allowance(share) * scale)


def is_inverse(left: Table, matrix: Table, residual: Table) -> bool:
    """Return whether ``residual``, which is ``left * matrix - 1``, is zero, or in floating point only rounding."""
    numbers = residual.numbers
    if is_negligible(residual):
        return True
    if numbers.epsilon is None:
        return False
    tolerance = numbers.allowance(SATISFIED)
    rounding = min(ROUNDINGS * numbers.epsilon, tolerance)

    # An entry of the body may have the rounding errors of the products that were summed for it.
    columns = list(zip(*matrix.body()))
    for row, errors in zip(left.body(), residual.body()):
        for column, error in zip(columns, errors):
            size = sum(abs(x * y) for x, y in zip(row, column))
            excused = min(rounding * size, _LARGEST_ERROR)
            if not abs(error) <= tolerance + excused:
                return False

    # Large coefficients excuse an error only in the Grassmann degrees that their products reach.
    degrees = range(masks.degree(matrix.support()) + 1)
    sizes = [max(matrix.truncated(k).magnitude(), 1) for k in degrees]
    relative_error = tolerance / sizes[0] ** 2 + rounding
    for k in degrees:
        largest_product = max(sizes[i] * sizes[k - i] for i in range(k + 1))
        if not residual.truncated(k).magnitude() <= relative_error * largest_product:
            return False
    return True


def agree(first: Table, second: Table) -> bool:
    """Return whether two square matrices are equal, in floating point up to the rounding of each Grassmann degree."""
    epsilon = first.numbers.epsilon
    if epsilon is None:
        return (first - second).is_zero()
    indices = range(first.shape[0])
    degree_count = masks.degree(first.support() | second.support()) + 1
    sizes = [0.0] * degree_count
    errors = [0.0] * degree_count
    for j in indices:  # One column at a time, to save memory.
        column = first.block(indices, [j])
        _update_maxima(sizes, column)
        _update_maxima(errors, column - second.block(indices, [j]))
    return all(error <= NOISE**2 * epsilon * size for error, size in zip(errors, sizes))


def _update_maxima(maxima: list[float], matrix: Table) -> None:
    """Raise each ``maxima[k]`` to the largest absolute value of a coefficient of the degree ``k``, if that is more."""
    for k in reversed(range(len(maxima))):
        lower = matrix.truncated(k - 1)
        maxima[k] = max(maxima[k], (matrix - lower).magnitude())
        matrix = lower


def holds_only_floats(matrix: Table) -> bool:
    """Return whether a matrix is over ``SR``, but has a floating-point number and no variable."""
    if not rings.is_symbolic(matrix.numbers.ring):
        return False
    coefficients = [c for row in matrix.rows() for x in row for c in x.data.values()]
    return any(map(has_floats, coefficients)) and not any(c.variables() for c in coefficients)
