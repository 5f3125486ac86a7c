"""
Whether the residual of a defining equation is no more than rounding
"""

from __future__ import annotations

from typing import Any

from sage.rings.complex_double import CDF

from sage_uosp.superlinear._kernel import linear, masks

#: A floating-point matrix must satisfy the defining equations to this share of its digits.
DIGITS = 0.6

#: Large numbers that cancel may leave this many rounding errors of their own size.
ROUNDINGS = 1000

#: No size of the entries excuses a larger error in the body.
LARGEST_ERROR = 0.01


def evaluated(matrix: Any) -> Any:
    """Return a symbolic supermatrix that holds floats and no variable over ``CDF``, and any other as it is."""
    return matrix.change_ring(CDF) if linear.holds_only_floats(matrix._table) else matrix


def is_inverse(left: Any, matrix: Any, residual: Any) -> bool:
    """Return whether ``residual``, which is ``left * matrix - 1``, is zero, or in floating point only rounding."""
    epsilon = residual._table.numbers.epsilon
    if epsilon is None:
        return not residual
    tolerance = epsilon**DIGITS
    if residual.max_abs() <= tolerance:
        return True
    rounding, columns = min(ROUNDINGS * epsilon, tolerance), list(zip(*matrix._table.body()))
    for row, errors in zip(left._table.body(), residual._table.body()):
        for column, error in zip(columns, errors):
            excused = min(rounding * sum(abs(x * y) for x, y in zip(row, column)), LARGEST_ERROR)
            if not abs(error) <= tolerance + excused:
                return False
    # Large coefficients excuse an error only in the Grassmann degrees that their products reach.
    degrees = range(masks.degree(matrix._table.support()) + 1)
    sizes = [max(matrix.truncate(k + 1).max_abs(), 1) for k in degrees]
    share = tolerance / sizes[0] ** 2 + rounding
    bounds = [share * max(sizes[i] * sizes[k - i] for i in range(k + 1)) for k in degrees]
    return all(residual.truncate(k + 1).max_abs() <= bounds[k] for k in degrees)
