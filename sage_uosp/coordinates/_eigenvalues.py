r"""
The top eigenvalues of a chart, and the ring that they ask for
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.rings.complex_double import CDF
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.rounding import scale_of
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.numbers.user_input import as_element, as_list, as_number
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.coordinates._base_ring import natural_ring, working_ring
from sage_uosp.coordinates._numbers import NamedNumber, as_terms, body_sign, shown, with_real_body
from sage_uosp.superlinear.grassmann import as_grassmann_algebra
from sage_uosp.superlinear.radicals import RadicalField

#: The formulas multiply four eigenvalues before they divide, and that must stay in the range of doubles.
DOUBLE_RANGE = 1e70
#: The symbol with the index ``k`` is tried at ``1 + 1/(k + _GENERIC_OFFSET)``, which is no special value.
_GENERIC_OFFSET = 2.718


def read_row(values: object, letter: str, length: int) -> list[Any] | None:
    """Return eigenvalues as elements of Sage, or ``None`` if they were left out. A single one needs no list."""
    if values is None:
        return None
    is_single = length == 1 and as_element(values) is not None
    listed = [values] if is_single else as_list(values, letter, length)
    row = [as_number(value, f"{letter}_{p + 1}") for p, value in enumerate(listed)]
    for p, value in enumerate(row):
        if isinstance(value.parent(), ExteriorAlgebra):
            value = as_grassmann_algebra(value.parent())(value)
            if value.soul():
                raise ValueError(f"{letter}_{p + 1} must be a number without a nilpotent part, but it is {value!s:.60}")
            row[p] = value.body()
    return row


def chart_ring(rows: Sequence[list[Any] | None], base_ring: Parent | None) -> Parent:
    """Return the ring of the chart with these eigenvalues. A row or the ring that was left out is ``None``."""
    if base_ring is not None:
        return working_ring(base_ring)
    given_rows = [row for row in rows if row is not None]
    if not given_rows:
        return CDF
    values = [value for row in given_rows for value in row]
    ring = natural_ring(values)
    if ring is None:
        ring = RadicalField()
    try:
        for value in values:
            as_terms(as_grassmann_algebra(ring), value, "each eigenvalue")
    except OutsideRing as outside:
        return outside.ring
    return ring


def named_terms(ring: Parent, values: Sequence[Any], letter: str) -> list[NamedNumber]:
    """Return eigenvalues in raw form, with their names."""
    result = []
    for p, value in enumerate(values):
        name = f"{letter}_{p + 1}"
        try:
            x = as_terms(as_grassmann_algebra(ring), value, name)
        except OutsideRing:
            raise ValueError(f"{name} = {value!s:.60} does not lie in {ring}: use base_ring=SR") from None
        if x.numbers.dtype and value and not 1 / DOUBLE_RANGE < x.magnitude() < DOUBLE_RANGE:
            raise ValueError(
                f"{name} = {value!s:.60} is too large or too small for doubles: scale the eigenvalues into the range "
                f"from {1 / DOUBLE_RANGE:.0e} to {DOUBLE_RANGE:.0e}, or use base_ring=ComplexField(53)"
            )
        result.append((name, x))
    return result


def real_row(row: Sequence[NamedNumber]) -> list[NamedNumber]:
    """Return eigenvalues without the rounding in their imaginary parts, or refuse them if they are not real."""
    scale = scale_of(*(x for _, x in row))
    return [(name, with_real_body(x, name, scale)) for name, x in row]


def is_imaginary(x: Terms) -> bool:
    """Return whether a number is nearer to the imaginary axis than to the real one. Symbols count as real."""
    value = x.numbers.decode(x.body())
    if body_sign(x) is None:
        generic_point = {symbol: 1 + 1 / (k + _GENERIC_OFFSET) for k, symbol in enumerate(value.variables())}
        value = CDF(value.subs(generic_point))
    return bool(abs(value.imag()) > abs(value.real()))


def without_i(x: Terms) -> Terms:
    """Return an imaginary number divided by `i`, and a real one as it is."""
    return x.scaled(-x.numbers.imaginary_unit()) if is_imaginary(x) else x


def check_decreasing(row: Sequence[NamedNumber], rule: str) -> None:
    """Refuse eigenvalues that do not decrease strictly. Symbols are refused only if two of them are equal."""
    for k, (first, a) in enumerate(row):
        for j in range(k + 1, len(row)):
            second, b = row[j]
            sign = body_sign(a - b)
            if sign in (0, -1):
                relation = "=" if sign == 0 else "<"
                values = " and ".join(f"{name} = {shown(x)}" for name, x in (row[k], row[j]) if name != "0")
                raise ValueError(f"{rule}, but {first} {relation} {second}: {values}")
            if sign == 1 and j == k + 1 and body_sign(a) is not None:
                break  # A number that exceeds the next one exceeds all that the next one does.


def read_diagonal(
    group: Parent, x: Any, y: Any, base_ring: Parent | None
) -> tuple[Parent, tuple[Any, ...], tuple[Any, ...]]:
    r"""
    Return the ring and the eigenvalues `y_1 > y_2 > \cdots > x_1 > x_2 > \cdots` of the chart of a diagonal matrix.

    By default the `x` are 1 apart, and the `y` lie above them in steps of more than their range.
    """
    k1, k2 = raw_form(group).family.parameters
    limits.CHART_ROWS.check(sum(group.superdimension()), f"the chart of {raw_form(group).title} has {{}} rows")
    x = read_row(x, "x", k1)
    y = read_row(y, "y", k2)
    if base_ring is None:
        base_ring = raw_form(group).algebra
    ring = chart_ring([x, y], base_ring)
    if x is None:
        largest = y[-1] - 2 * k1 if y else ZZ(k1 - 1)
        x = [largest - q for q in range(k1)]
    if y is None:
        start = x[0] if x else ZZ(0)
        step = x[0] - x[-1] + 1 if x else ZZ(1)
        y = [start + step * (k2 - p) for p in range(k2)]
    named_x = real_row(named_terms(ring, x, "x"))
    named_y = real_row(named_terms(ring, y, "y"))
    check_decreasing(named_y + named_x, "the eigenvalues must satisfy y_1 > y_2 > ... > x_1 > x_2 > ...")
    return ring, tuple(shown(value) for _, value in named_x), tuple(shown(value) for _, value in named_y)
