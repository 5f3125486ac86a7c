"""
Eigenvalues as exact expressions, and which of them coincide

A floating-point number is an exact fraction too. Reading it as one lets a formula with removable singularities be
evaluated at whatever precision its cancellation needs.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sage.rings.qqbar import AA, QQbar
from sage.structure.element import Expression

from sage_uosp._core.numbers import symbolic_normal_form
from sage_uosp._core.numbers.rings import is_floating_point, symbolic_ring
from sage_uosp._core.numbers.user_input import as_element, as_number, leaves, unwrapped


def as_expression(value: object, what: str) -> Expression:
    """
    Return a finite number or symbolic expression as an element of the symbolic ring, with its precision intact.

    EXAMPLES::

        sage: from sage_uosp.integration.eigenvalues import as_expression
        sage: as_expression(polygen(QQ, 'a') + 1, 'an eigenvalue').parent()
        Symbolic Ring
        sage: as_expression(oo, 'an eigenvalue')
        Traceback (most recent call last):
        ...
        ValueError: an eigenvalue must be finite, not +Infinity
    """
    SR = symbolic_ring()
    number = as_element(value, own_precision=True)
    if number is not None and number.parent() is AA:
        number = QQbar(number)  # In an expression, it could not be multiplied by I.
    with suppress(TypeError):
        if number is not None and SR.has_coerce_map_from(number.parent()) and not SR(number).is_relational():
            return SR(as_number(number, what))
    raise TypeError(f"{what} must be a complex number or a symbolic expression, not {value!r:.60}")


def without_floats(expression: Any, simplest: bool) -> tuple[Any, list[int]]:
    """
    Return ``expression`` with fractions for its floating-point numbers, and the precisions of these in bits.

    A fraction is the exact value of the number, or the ``simplest`` that rounds to it.

    EXAMPLES::

        sage: from sage_uosp.integration.eigenvalues import without_floats
        sage: without_floats(0.1*pi, True)
        (1/10*pi, [53])
        sage: without_floats(SR(0.1), False)
        (3602879701896397/36028797018963968, [53])
    """
    for leaf in leaves(expression):
        number = unwrapped(leaf)
        if not leaf.is_numeric() or number is None or number.parent().is_exact():
            continue
        if not is_floating_point(number.parent()):
            raise TypeError(f"an eigenvalue must be exact or a floating-point number, not in {number.parent()}")
        as_number(number, "an eigenvalue")  # This refuses an infinity and a NaN.
    return symbolic_normal_form.floats_as_fractions(expression, simplest)


def vanishes(expression: object) -> bool:
    """
    Return whether an exact expression is zero for all values of its variables, or refuse if that cannot be decided.

    EXAMPLES::

        sage: from sage_uosp.integration.eigenvalues import vanishes
        sage: vanishes(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)), vanishes(exp(-200)), vanishes(x)
        (True, False, False)
        sage: vanishes(log(6) - log(2) - log(3))
        Traceback (most recent call last):
        ...
        ValueError: cannot decide whether log(6) - log(3) - log(2) is zero: it is so to 8192 bits, ...
    """
    return symbolic_normal_form.is_zero(expression)


def clusters(eigenvalues: Sequence[Any], up_to_sign: bool = True) -> list[tuple[Any, int]]:
    """
    Return one of each class of eigenvalues that are equal, by default up to sign, with the size of its class.

    EXAMPLES::

        sage: from sage_uosp.integration.eigenvalues import clusters
        sage: clusters([x, SR(2), -x, (x + 1)^2 - x^2 - 2*x - 1])
        [(x, 2), (2, 1), (0, 1)]
    """
    found: list[tuple[Any, int]] = []
    for value in eigenvalues:
        for n, (known, size) in enumerate(found):
            if vanishes(value - known) or (up_to_sign and vanishes(value + known)):
                found[n] = known, size + 1
                break
        else:
            # A hidden zero becomes a plain one, which the formulas can recognize.
            representative = value.parent().zero() if vanishes(value) else value
            found.append((representative, 1))
    return found
