r"""
The check that a point lies in the domain of its chart

Each kind of level says what its conditions are. Here they are tested, and a broken one is named.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_uosp._core.chart_protocols import Angle, RawPoint
from sage_uosp.coordinates._base_level import Inequality
from sage_uosp.coordinates._blocks import split
from sage_uosp.coordinates._chain import Chain
from sage_uosp.coordinates._numbers import NamedNumber, body_sign, shown

#: The cosine and the sine of a floating-point polar angle may be negative by this many times the machine epsilon.
_ANGLE_ROUNDING = 4


def check_domain(chain: Chain, data: RawPoint, bosonic_letter: str, fermionic_letter: str) -> None:
    """
    Refuse a point outside the domain, or on a wall where the chart has no limit. Symbols are not compared.

    The letters name the rows of the two parts of the chain in an error.
    """
    for n, ((kind, size), row) in enumerate(zip(chain.kinds_and_sizes, data.rows)):
        letter = bosonic_letter if n < chain.bosonic else fermionic_letter
        old = [(f"{letter}_{p + 1}", x) for p, x in enumerate(chain.top_row(n, data.rows))]
        new = [(f"{letter}'_{p + 1}", x) for p, x in enumerate(row)]
        second = chain.blocks.level_signs[n].second
        old, old_second = split(old, second)
        new, new_second = split(new, second)
        first_block = kind.first_block(size, second)
        _check_inequalities(n + 1, kind.inequalities(old, new, first_block))
        _check_inequalities(n + 1, kind.second_block_inequalities(old_second, new_second))
        _check_neighbours(n + 1, [*kind.neighbours(new, first_block), *zip(new_second, new_second[1:])])
        _check_polar_angles(n + 1, [data.angles[n][k] for k in kind.polar(size)])


def _check_inequalities(level: int, inequalities: Sequence[Inequality]) -> None:
    """Refuse a broken inequality, and one whose sides have equal bodies but different nilpotent parts."""
    for (first, a), (second, b) in inequalities:
        sign = body_sign(a - b)
        if sign == -1:
            raise ValueError(
                f"level {level} breaks the betweenness condition {first} >= {second}: "
                f"{first} = {shown(a)} and {second} = {shown(b)}"
            )
        if sign == 0 and not (a - b).soul().is_zero():
            raise ValueError(
                f"the point is on the wall {first} = {second} of level {level}, "
                "where the two may not differ by a nilpotent part, because that has no square root"
            )


def _check_neighbours(level: int, pairs: Sequence[tuple[NamedNumber, NamedNumber]]) -> None:
    """Refuse two new eigenvalues with equal bodies."""
    for (first, a), (second, b) in pairs:
        if body_sign(a - b) == 0:
            raise ValueError(
                f"the point is on the wall {first} = {second} of level {level}, where two new eigenvalues meet "
                "and the chart has no limit"
            )


def _check_polar_angles(level: int, angles: Sequence[Angle]) -> None:
    """Refuse an angle whose cosine or sine is negative by more than rounding."""
    for p, angle in enumerate(angles):
        for x in angle:
            rounding = 0 if x.numbers.epsilon is None else _ANGLE_ROUNDING * x.numbers.epsilon
            if body_sign(x) == -1 and not x.numbers.magnitude(x.body()) <= rounding:
                raise ValueError(f"the angle psi_{p + 1} of level {level} must lie in [0, pi/2]")
