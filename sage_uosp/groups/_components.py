r"""
The component of an orthosymplectic element: the signs of the determinants of the bosonic blocks of its body

In `\mathrm{O}(p, q)` the singular values of the two diagonal blocks are at least 1, so neither determinant can vanish.
"""

from __future__ import annotations

import numpy as np
from sage.structure.element import Expression

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.exact import Numbers, Rows
from sage_uosp._core.numbers.symbolic_normal_form import real_sign

#: Rounding errors up to this size cannot change the sign of a determinant whose singular values are at least 1.
_HARMLESS_ERROR = 1e-2
#: The functions that are continuous on the whole real line, under their names in Sage.
_CONTINUOUS = ("add_vararg", "mul_vararg", "exp", "cos", "sin", "cosh", "sinh", "tanh")


def _is_continuous(expression: Expression) -> bool:
    """Return whether ``expression`` is plainly continuous at all real values of its variables."""
    if expression.is_symbol() or not expression.variables():
        return True
    operands = expression.operands()
    name = getattr(expression.operator(), "__name__", str(expression.operator()))
    if name == "pow":
        base, exponent = operands
        return bool(exponent.is_integer() and exponent > 0) and _is_continuous(base)
    return name in _CONTINUOUS and all(map(_is_continuous, operands))


def _sign_of_determinant(numbers: Numbers, block: Rows) -> int:
    """Return the sign of the determinant of a real block whose singular values are at least 1."""
    size = len(block)
    if numbers.epsilon is not None or rings.is_algebraic(numbers.ring):
        largest = max(numbers.magnitude(c) for row in block for c in row)
        if numbers.epsilon is None and size * largest * np.finfo(float).eps < _HARMLESS_ERROR:
            # Doubles decide the sign. Sums of roots would take exponential time.
            return 1 if np.linalg.slogdet(numbers.array(block).real)[0] > 0 else -1
        if numbers.epsilon is not None and size > 1 and size * largest * numbers.epsilon > _HARMLESS_ERROR:
            raise ValueError(f"entries of the size {largest:.1e} hide the component at this precision: use more digits")
    determinant = numbers.determinant(block)
    if isinstance(determinant, Expression) or rings.variables(numbers.ring):
        # A continuous determinant has one sign for all real values of the variables.
        determinant = converted(determinant, rings.symbolic_ring())
        if _is_continuous(determinant):
            determinant = determinant.subs(dict.fromkeys(determinant.variables(), 0))
        sign = None if determinant.variables() else real_sign(determinant)
    else:
        sign = numbers.sign(determinant)
    if not sign:
        raise ValueError(f"the component depends on the sign of {determinant!s:.60}: substitute numbers")
    return sign


def component(table: Table, blocks: list[range]) -> tuple[int, ...]:
    """Return the sign of the determinant of each of these diagonal blocks of the body of a unitary element."""
    return tuple(_sign_of_determinant(table.numbers, table.block(rows, rows).body()) for rows in blocks)
