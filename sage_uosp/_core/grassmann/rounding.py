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
    return (
        residual.is_zero()
        if numbers.epsilon is None
        else bool(residual.magnitude() <= numbers.allowance(share) * scale)
    )


def is_inverse(left: Table, matrix: Table, residual: Table) -> bool:
    """Return whether ``residual``, which is ``left * matrix - 1``, is zero, or in floating point only rounding."""
    numbers = residual.numbers
    if (is_small := is_negligible(residual)) or numbers.epsilon is None:
        return is_small
    tolerance = numbers.allowance(SATISFIED)
    rounding, columns = min(ROUNDINGS * numbers.epsilon, tolerance), list(zip(*matrix.body()))
    for row, errors in zip(left.body(), residual.body()):
        for column, error in zip(columns, errors):
            excused = min(rounding * sum(abs(x * y) for x, y in zip(row, column)), _LARGEST_ERROR)
            if not abs(error) <= tolerance + excused:
                return False
    # Large coefficients excuse an error only in the Grassmann degrees that their products reach.
    degrees = range(masks.degree(matrix.support()) + 1)
    sizes = [max(matrix.truncated(k).magnitude(), 1) for k in degrees]
    share = tolerance / sizes[0] ** 2 + rounding
    return all(
        residual.truncated(k).magnitude() <= share * max(sizes[i] * sizes[k - i] for i in range(k + 1)) for k in degrees
    )


def agree(first: Table, second: Table) -> bool:
    """Return whether two square matrices are equal, in floating point up to the rounding of each Grassmann degree."""
    epsilon, indices = first.numbers.epsilon, range(first.shape[0])
    if epsilon is None:
        return (first - second).is_zero()
    degrees = range(masks.degree(first.support() | second.support()) + 1)
    sizes, errors = [0.0] * len(degrees), [0.0] * len(degrees)
    for j in indices:  # One column at a time, to save memory.
        column = first.block(indices, [j])
        for largest, table in ((sizes, column), (errors, column - second.block(indices, [j]))):
            for k in reversed(degrees):
                lower = table.truncated(k - 1)
                largest[k], table = max(largest[k], (table - lower).magnitude()), lower
    return all(error <= NOISE**2 * epsilon * size for error, size in zip(errors, sizes))


def holds_only_floats(matrix: Table) -> bool:
    """Return whether a matrix is over ``SR``, but has a floating-point number and no variable."""
    if not rings.is_symbolic(matrix.numbers.ring):
        return False
    coefficients = [c for row in matrix.rows() for x in row for c in x.data.values()]
    return any(map(has_floats, coefficients)) and not any(c.variables() for c in coefficients)
