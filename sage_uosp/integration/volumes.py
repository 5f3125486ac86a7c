r"""
Areas of superspheres, and volumes of supergroups and of their Stiefel manifolds

Each is a rational number times a power of `\pi`, and is held as the pair of that number and the exponent.
"""

from __future__ import annotations

from functools import lru_cache
from math import factorial
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.rational_field import QQ

from sage_uosp._core.families import Family

#: What to do in place of an exact integral over a space that is not compact.
_DECAYING_FUNCTIONS = (
    "integrate a function that decays, with gt_coordinates().integrate or stiefel_manifold(n).integrate"
)


def leading_area(dimension: int) -> tuple[Any, int, int]:
    r"""
    Return `(c, n, r)` with `A(M + \epsilon) \sim c \pi^n \epsilon^r`, where `A(M) = 2 \pi^{M/2} / \Gamma(M/2)`.

    This is the area of the unit supersphere of dimension `M = k_1 - 2 k_2`. It has simple zeros at `0, -2, -4, \dots`.

    EXAMPLES::

        sage: from sage_uosp.integration.volumes import leading_area
        sage: leading_area(3), leading_area(-1), leading_area(-2)
        ((4, 1, 0), (-1, -1, 0), (-1, -1, 1))
    """
    n, is_odd = divmod(dimension, 2)
    if is_odd and n >= 0:
        return QQ(2 * 4**n * factorial(n)) / factorial(2 * n), n, 0
    if is_odd:
        return QQ(2 * factorial(-2 * n)) / ((-4) ** -n * factorial(-n)), n, 0
    if n > 0:
        return QQ(2) / factorial(n - 1), n, 0
    return QQ((-1) ** -n * factorial(-n)), n, 1


@lru_cache(maxsize=256)
def _leading_product(count: int, top: int, step: int) -> tuple[Any, int, int]:
    r"""
    Return `(c, n, r)` with `\prod_j A(s (M + \epsilon - j)) \sim c \pi^n \epsilon^r`, over ``j < count``.

    Here `M` is ``top``, and `s` is ``step``.
    """
    rational = QQ.one()
    power = 0
    order = 0
    for j in range(count):
        c, n, r = leading_area(step * (top - j))
        rational *= c
        power += n
        order += r
    return rational * step**order, power, order


def measure_sign(family: Family, columns: int | None = None) -> int:
    r"""
    Return the sign that a signature gives to the measure of the group, or of its first ``columns``.

    A bosonic column has a pair `\xi, \xi^*` for each fermionic level. Where the two have different signs in `K`, the
    complex form has `i\xi` and `i\xi^*` for this pair, and its Berezin integral changes its sign.

    EXAMPLES::

        sage: from sage_uosp._core.support.protocols import raw_form
        sage: from sage_uosp.integration.volumes import measure_sign
        sage: family = raw_form(UOSp(3, (0, 2))).family
        sage: measure_sign(family), measure_sign(family, 2)
        (-1, 1)
    """
    bosonic, fermionic = family.signature
    opposite_rows = sum(fermionic.minus if sign > 0 else fermionic.plus for sign in bosonic.signs()[:columns])
    return (-1) ** (opposite_rows // family.fermionic_step)


def leading_stiefel_volume(family: Family, columns: int) -> tuple[Any, int, int]:
    r"""
    Return `(c, n, r)` with `\mathrm{vol}(M + \epsilon) \sim c \pi^n \epsilon^r`, for the first ``columns`` of a group.

    Each bosonic column gives the area of its supersphere, and a fermionic level has mass one. All components count,
    and the columns must form a compact manifold.

    EXAMPLES::

        sage: from sage_uosp._core.support.protocols import raw_form
        sage: from sage_uosp.integration.volumes import leading_stiefel_volume
        sage: [leading_stiefel_volume(raw_form(UOSp(3, 2)).family, n) for n in range(3)]
        [(1, 0, 0), (2, 0, 0), (2, 0, 1)]
    """
    bosonic, fermionic = family.sizes
    real_dimension = family.dyson_indices[0]
    rational, power, order = _leading_product(min(columns, bosonic), bosonic - fermionic, real_dimension)
    return measure_sign(family, columns) * rational, power, order


def leading_volume(k1: int, k2: int) -> tuple[Any, int, int]:
    r"""
    Return `(c, n, r)` with `\prod_{j < k_1} A(M + \epsilon - j) \sim c \pi^n \epsilon^r` at `M = k_1 - 2 k_2`.

    At `\epsilon = 0` this is the volume of both components of `\mathrm{UOSp}(k_1|2k_2)`.

    EXAMPLES::

        sage: from sage_uosp.integration.volumes import leading_volume
        sage: leading_volume(3, 0), leading_volume(3, 1)
        ((16, 2, 0), (-2, -1, 1))
    """
    return _leading_product(k1, k1 - 2 * k2, 1)


def group_volume(k1: int, k2: int, identity_component: bool) -> tuple[Any, int]:
    r"""
    Return `(c, n)` such that `\mathrm{UOSp}(k_1|2k_2)`, or its identity component, has the volume `c \pi^n`.

    EXAMPLES::

        sage: from sage_uosp.integration.volumes import group_volume
        sage: group_volume(3, 0, True), group_volume(0, 2, True), group_volume(3, 1, False)
        ((8, 2), (1, 0), (0, -1))
    """
    rational, power, order = leading_volume(k1, k2)
    if order:
        return QQ.zero(), power
    if identity_component and k1:
        return rational / 2, power
    return rational, power


def normalizing_volume(k1: int, k2: int, identity_component: bool) -> tuple[Any, int]:
    """
    Return :func:`group_volume`, or explain why one cannot divide by it.

    EXAMPLES::

        sage: from sage_uosp.integration.volumes import normalizing_volume
        sage: normalizing_volume(3, 1, False)
        Traceback (most recent call last):
        ...
        ValueError: the measure cannot be normalized: the volume is zero at size (3|2), ...
    """
    rational, power = group_volume(k1, k2, identity_component)
    if not rational:
        raise ValueError(
            f"the measure cannot be normalized: the volume is zero at size ({k1}|{2 * k2}), as it is whenever "
            "k1 >= 2 and k2 >= 1, because one of the superspheres that make up the group has area zero; "
            "use normalized=False"
        )
    return rational, power


def schur_scale(k1: int, k2: int) -> tuple[Any, int]:
    r"""
    Return `(c, n)` with `c \pi^n = (-1)^{k_1 k_2} (2\pi)^{m(m + e) - k_1 k_2} \prod_{j \le k_2} (2j - 1)!`.

    Here `k_1 = 2m + e`. This number stands in Harish-Chandra's integral and in Schur's relations.

    EXAMPLES::

        sage: from sage_uosp.integration.volumes import schur_scale
        sage: schur_scale(3, 0), schur_scale(1, 1)
        ((4, 2), (-1/2, -1))
    """
    m, e = divmod(k1, 2)
    power = m * (m + e) - k1 * k2
    factorials = prod(factorial(2 * j - 1) for j in range(1, k2 + 1))
    return (-1) ** (k1 * k2) * QQ(2) ** power * factorials, power


def leading_unitary_volume(p: int, q: int) -> tuple[Any, int, int]:
    r"""
    Return `(c, n, r)` with `\prod_{j < p} A(2(M + \epsilon - j)) \sim c \pi^n \epsilon^r` at `M = p - q`.

    At `\epsilon = 0` this is the volume of `\mathrm{U}(p|q)`.

    EXAMPLES::

        sage: from sage_uosp.integration.volumes import leading_unitary_volume
        sage: leading_unitary_volume(2, 0), leading_unitary_volume(1, 1)
        ((4, 3, 0), (2, 0, 1))
    """
    return _leading_product(p, p - q, 2)


def unitary_volume(p: int, q: int, normalizing: bool = False) -> tuple[Any, int]:
    r"""
    Return `(c, n)` such that `\mathrm{U}(p|q)` has the volume `c \pi^n`. For ``normalizing`` it must not be zero.

    EXAMPLES::

        sage: from sage_uosp.integration.volumes import unitary_volume
        sage: unitary_volume(2, 0), unitary_volume(1, 1)
        ((4, 3), (0, 0))
    """
    rational, power, order = leading_unitary_volume(p, q)
    if not order:
        return rational, power
    if normalizing:
        raise ValueError(f"the measure cannot be normalized: the volume of U({p}|{q}) is zero; use normalized=False")
    return QQ.zero(), power
