r"""
Exact integrals of polynomials over the supergroups

The identity component of an orthosymplectic group is cut out by `(1 + \operatorname{Ber} u) / 2`, and on the group the
Berezinian is a polynomial. Its degree `k_1 (2k_2 + 1)` is that of the super Pfaffian, and no polynomial of lower degree
tells the components apart.
"""

from __future__ import annotations

from typing import Any

from sage.rings.infinity import Infinity
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.exact import _means


def volume(group: Parent) -> Element:
    r"""
    Return the volume of ``group``, a rational number times a power of `\pi`.

    It is zero when `k_1 \geq 2` and `k_2 \geq 1`. The symplectic group has volume one. So has
    `\mathrm{U}(0|q)`, and `\mathrm{U}(p|q)` has volume zero if it has odd entries. A non-compact real form has the
    volume ``+Infinity``.

    EXAMPLES::

        sage: UOSp(1, 2).volume(), UOSp(3, 2).volume(), UOSp(0, 4).volume()
        (-1/pi, 0, 1)
        sage: UOSp(3, 0).identity_component().volume()
        8*pi^2
    """
    outline = raw_form(group)
    if not outline.family.is_compact:
        return Infinity
    rational, power = outline.family.volume(outline.is_identity_component, False)
    return rational * symbolic_ring().pi() ** power


def integral(group: Parent, f: object, normalized: bool = False, *, others: object = None) -> Element:
    r"""
    Return the exact integral of the polynomial ``f`` over ``group``.

    INPUT:

    - ``group`` -- any of our compact groups, or an identity component; ``OSp`` is integrated over ``UOSp``
    - ``f`` -- a polynomial of degree at most 24 in the entries of ``group.generic_matrix()`` and their conjugates, or a
      function that makes one out of that matrix. A list, a matrix or a supermatrix is integrated entry by entry.
    - ``normalized`` -- whether to divide by the volume, which must not be zero
    - ``others`` -- the spaces of the further arguments of a function; see the method of ``group``

    OUTPUT:

    A symbolic expression. If ``f`` has Grassmann parameters, an element of their algebra over the symbolic ring.

    EXAMPLES::

        sage: G = UOSp(3, 2)
        sage: X = G.generic_matrix()
        sage: G.integral(X[0, 0]^2 * X[1, 1]^2)
        -4/3/pi
        sage: G.integral(x * X[0, 0]^2 * X[3, 3] * X[3, 3].conjugate())
        4/3*x/pi

    The identity component need not give half of the whole::

        sage: G = UOSp(1, 2)
        sage: G.integral(lambda u: u[0, 0]^3), G.identity_component().integral(lambda u: u[0, 0]^3)
        (0, 1/pi)
    """
    return _means.integral(group, f, normalized, others)


def moment(
    group: Parent,
    f: object,
    M: object = None,
    least_size: bool = False,
    *,
    traces: str | None = None,
    others: object = None,
) -> Any:
    """
    Return the mean of the polynomial ``f`` as a rational function of ``M``; see the method of ``group``.

    EXAMPLES::

        sage: UnitarySupergroup(1).moment(lambda u: abs(u[0, 0])^4)  # indirect doctest
        2/((M + 1)*M)
    """
    return _means.moment(group, f, M, least_size, traces, others)
