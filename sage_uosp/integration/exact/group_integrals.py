r"""
Exact integrals of polynomials over the supergroups

The identity component of an orthosymplectic group is cut out by `(1 + \operatorname{Ber} u) / 2`, and on the group the
Berezinian is a polynomial. Its degree `k_1 (2k_2 + 1)` is that of the super Pfaffian, and no polynomial of lower degree
tells the components apart.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache, partial
from itertools import chain
from typing import Any
from warnings import warn

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.eigenvalues import as_expression
from sage_uosp.integration.exact._entrywise import Entrywise
from sage_uosp.integration.exact.integrands import Integrand
from sage_uosp.integration.polynomials.generic_matrix import _generic_matrix, generic_matrix, group_domain
from sage_uosp.integration.weingarten.orthogonal import Monomial, MonomialIntegrals


def _volume(group: Parent, normalizing: bool = False) -> tuple[Rational, int]:
    r"""Return `(c, n)` for the volume `c \pi^n`. For ``normalizing`` it must not be zero."""
    return raw_form(group).family.volume(_is_one_component(group), normalizing)


def _is_one_component(group: Parent) -> bool:
    """Return whether ``group`` is the identity component of a group with two components."""
    return raw_form(group).is_identity_component


def _entries(group: Parent, f: object) -> Entrywise:
    """Read an integrand, with a warning if it has a meaning on only one of the two components of the group."""
    entries = Entrywise(group_domain(group), f, lambda: _generic_matrix(group))
    if not _is_one_component(group) and any(integrand._is_on_one_component for integrand in entries.integrands):
        warn(
            "the integrand holds Wigner functions of a module on which no reflection acts, so on the other component "
            f"of {raw_form(group).title} it is only a polynomial that continues them: use G.identity_component()",
            stacklevel=4,
        )
    return entries


def volume(group: Parent) -> Expression:
    r"""
    Return the volume of ``group``, a rational number times a power of `\pi`.

    It is zero when `k_1 \geq 2` and `k_2 \geq 1`. The symplectic group has volume one. So has
    `\mathrm{U}(0|q)`, and `\mathrm{U}(p|q)` has volume zero if it has odd entries.

    EXAMPLES::

        sage: UOSp(1, 2).volume(), UOSp(3, 2).volume(), UOSp(0, 4).volume()
        (-1/pi, 0, 1)
        sage: UOSp(3, 0).identity_component().volume()
        8*pi^2
    """
    rational, power = _volume(group)
    return rational * symbolic_ring().pi() ** power


def integral(group: Parent, f: object, normalized: bool = False) -> Element:
    r"""
    Return the exact integral of the polynomial ``f`` over ``group``.

    INPUT:

    - ``group`` -- any of our groups, or an identity component; ``OSp`` is integrated over ``UOSp``
    - ``f`` -- a polynomial of degree at most 24 in the entries of ``group.generic_matrix()`` and their conjugates, or a
      function that makes one out of that matrix. A list, a matrix or a supermatrix is integrated entry by entry.
    - ``normalized`` -- whether to divide by the volume, which must not be zero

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
    rational, power = _volume(group, normalized)
    scale, power = (~rational, 0) if normalized else (1, power)
    entries = _entries(group, f)
    return entries.mapped(partial(_integral, group, raw_form(group).family.weingarten(), scale, power))


def _integral(group: Parent, integrals: MonomialIntegrals, scale: object, power: int, integrand: Integrand) -> Element:
    r"""Return the integral of one polynomial, times ``scale`` and `\pi` to the ``power``."""
    domain = group_domain(group)
    _, k1, k2 = domain
    integrand.contract(integrals, connected := _is_one_component(group))
    if not connected:
        return integrand.integrate(integrals.plain, scale, power)

    lowest, limit = k1 * (2 * k2 + 1), limits.DEGREE_WITH_BEREZINIAN
    sensitive = {
        m for m in integrand.monomials() if domain.may_tell_components(len(m)) and integrals.has_character(m, 1)
    }
    if k2 and any(len(m) + lowest > limit.value for m in sensitive):
        raise limit.error(
            f"the integrand has a term of degree {max(map(len, sensitive))} that can tell the two components apart, "
            f"and at size ({k1}|{2 * k2}) the limit for such a term is {max(limit.value - lowest, lowest - 1)}"
        )

    def with_both_signs(monomial: Monomial) -> Rational:
        if monomial not in sensitive:
            return integrals.plain(monomial)
        if not k2:
            return integrals.against_determinant(monomial)
        return sum(c * integrals.plain(monomial + term) for term, c in _berezinian_terms(group))

    return integrand.integrate(with_both_signs, QQ(scale) / 2, power)


@cache
def _berezinian_terms(group: Parent) -> tuple[tuple[Monomial, Any], ...]:
    """Return the monomials of the Berezinian, with their coefficients."""
    X = generic_matrix(group)
    return tuple((monomial, c) for monomial, _, c in X.base_ring()._expand(X.berezinian()))


def moment(group: Parent, f: object, M: object = None, least_size: bool = False) -> Any:
    """
    Return the mean of the polynomial ``f`` as a rational function of ``M``; see the method of ``group``.

    EXAMPLES::

        sage: UnitarySupergroup(1).moment(lambda u: abs(u[0, 0])^4)  # indirect doctest
        2/((M + 1)*M)
    """
    size = symbolic_ring().var("M") if M is None else as_expression(M, "M")
    entries = _entries(group, f)
    if M is None and any(integrand._has_parameter("M") for integrand in entries.integrands):
        warn(
            "the integrand holds the variable M, which is taken for the size of the group: pass M=var('M') if that "
            "is meant, and otherwise another symbol for the size",
            stacklevel=3,
        )

    def mean(integrand: Integrand) -> Element:
        integrals = raw_form(group).family.weingarten(integrand.degree)
        integrand.contract(integrals)
        return integrand.mean(integrals, size)

    means = entries.mapped(mean)
    if not least_size and not _is_one_component(group):
        return means
    least = _least_size(group, entries.integrands)
    if least[0] > group.superdimension()[0] and not least_size:
        warn(
            f"this moment holds from k1 = {least[0]} on: on {raw_form(group).title} itself the integrand may tell the "
            "two components apart, so use integral there",
            stacklevel=3,
        )
    return (means, least) if least_size else means


def _least_size(group: Parent, integrands: Sequence[Integrand]) -> tuple[int, int]:
    """
    Return the least size that holds all terms at once, and at which none tells the components apart.

    The rows and the columns that occur may be renumbered, in the same way in every term.
    """
    domain, connected = group_domain(group), _is_one_component(group)
    k1, step = domain.k1, domain.family.fermionic_step
    bosonic, fermionic = 0, 0
    for degree in chain(*(integrand.contracted_degrees for integrand in integrands)):
        bosonic = max(bosonic, k1 + (connected and domain.may_tell_components(degree)))
        fermionic = domain.sizes[1]
    rows: set[int] = set()
    columns: set[int] = set()
    for monomial in chain(*(integrand.monomials() for integrand in integrands)):
        lines = [Counter(max(index, ~index) for index in line) for line in zip(*monomial)]
        for used, line in zip((rows, columns), lines):
            used.update(line)
        # A term with odd counts in n rows and in n columns may have an integral against the determinant of size n.
        counts = [[count for index, count in line.items() if index < k1] for line in lines]
        if connected and any(counts) and len(counts[0]) == len(counts[1]) and all(n % 2 for n in chain(*counts)):
            bosonic = max(bosonic, len(counts[0]) + 1)
    for used in (rows, columns):
        bosonic = max(bosonic, sum(index < k1 for index in used))
        fermionic = max(fermionic, step * len({(index - k1) // step for index in used if index >= k1}))
    return bosonic, fermionic
