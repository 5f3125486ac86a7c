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

from sage.rings.infinity import Infinity
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.eigenvalues import as_expression
from sage_uosp.integration.exact._entrywise import Entrywise
from sage_uosp.integration.exact.integrands import Integrand
from sage_uosp.integration.polynomials.domains import Domain
from sage_uosp.integration.polynomials.generic_matrix import _generic_matrix, generic_matrix, group_domain
from sage_uosp.integration.volumes import _DECAYING_FUNCTIONS
from sage_uosp.integration.weingarten.orthogonal import Monomial, MonomialIntegrals


def _volume(group: Parent, normalizing: bool = False) -> tuple[Rational, int]:
    r"""Return `(c, n)` for the volume `c \pi^n`. For ``normalizing`` it must not be zero."""
    return raw_form(group).family.volume(_is_one_component(group), normalizing)


def _is_one_component(group: Parent) -> bool:
    """Return whether ``group`` is the identity component of a group with two components."""
    return raw_form(group).is_identity_component


def _read_integrand(group: Parent, f: object) -> Entrywise:
    """Read an integrand, with a warning if it has a meaning on only one of the two components of the group."""
    entries = Entrywise(group_domain(group), f, lambda: _generic_matrix(group))
    if not _is_one_component(group) and any(integrand._is_on_one_component for integrand in entries.integrands):
        warn(
            "the integrand holds Wigner functions of a module on which no reflection acts, so on the other component "
            f"of {raw_form(group).title} it is only a polynomial that continues them: use G.identity_component()",
            stacklevel=4,
        )
    return entries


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
    if not raw_form(group).family.is_compact:
        return Infinity
    rational, power = _volume(group)
    return rational * symbolic_ring().pi() ** power


def integral(group: Parent, f: object, normalized: bool = False) -> Element:
    r"""
    Return the exact integral of the polynomial ``f`` over ``group``.

    INPUT:

    - ``group`` -- any of our compact groups, or an identity component; ``OSp`` is integrated over ``UOSp``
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
    family = raw_form(group).family
    family.require_compact("a polynomial has no integral over it", _DECAYING_FUNCTIONS)
    total = _volume(group, normalized)
    entries = _read_integrand(group, f)
    return entries.mapped(partial(_integral, group, family.weingarten(), _is_one_component(group), total, normalized))


def _integral(
    group: Parent,
    integrals: MonomialIntegrals,
    connected: bool,
    total: tuple[Rational, int],
    normalized: bool,
    integrand: Integrand,
) -> Element:
    r"""
    Return the integral of one polynomial over a space of the volume `c \pi^n`, where ``total`` is `(c, n)`.

    The ``integrals`` are over both components. If ``connected``, the space is the part with the Berezinian 1.
    """
    rational, power = total
    scale = 1
    if normalized:
        scale = ~rational
        power = 0
    integrand.contract(integrals, connected)
    if not connected:
        return integrand.integrate(integrals.plain, scale, power)

    domain = group_domain(group)
    # These monomials may have an integral against the Berezinian. Their integral against 1 is zero.
    sensitive = {
        monomial
        for monomial in integrand.monomials()
        if domain.may_tell_components(len(monomial)) and integrals.has_character(monomial, 1)
    }
    if domain.k2 and sensitive:
        _check_degree_with_berezinian(domain, max(map(len, sensitive)))

    def against_one_plus_berezinian(monomial: Monomial) -> Rational:
        if monomial not in sensitive:
            return integrals.plain(monomial)
        if not domain.k2:
            return integrals.against_determinant(monomial)
        return sum(c * integrals.plain(monomial + term) for term, c in _berezinian_terms(group))

    return integrand.integrate(against_one_plus_berezinian, QQ(scale) / 2, power)


def _check_degree_with_berezinian(domain: Domain, degree: int) -> None:
    """Refuse a term of this degree, if its product with the Berezinian is past the limit."""
    limit = limits.DEGREE_WITH_BEREZINIAN
    berezinian_degree = domain._berezinian_degree()
    if degree + berezinian_degree > limit.value:
        highest = max(limit.value - berezinian_degree, berezinian_degree - 1)
        bosonic, fermionic = domain.sizes
        raise limit.error(
            f"the integrand has a term of degree {degree} that can tell the two components apart, "
            f"and at size ({bosonic}|{fermionic}) the limit for such a term is {highest}"
        )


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
    raw_form(group).family.require_compact("a polynomial has no mean over it", _DECAYING_FUNCTIONS)
    size = symbolic_ring().var("M") if M is None else as_expression(M, "M")
    entries = _read_integrand(group, f)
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
    if least_size:
        return means, least
    if least[0] > group.superdimension()[0]:
        warn(
            f"this moment holds from k1 = {least[0]} on: on {raw_form(group).title} itself the integrand may tell the "
            "two components apart, so use integral there",
            stacklevel=3,
        )
    return means


def _least_size(group: Parent, integrands: Sequence[Integrand]) -> tuple[int, int]:
    """
    Return the least size that holds all terms at once, and at which none tells the components apart.

    The rows and the columns that occur may be renumbered, in the same way in every term.
    """
    domain = group_domain(group)
    connected = _is_one_component(group)
    k1 = domain.k1
    bosonic = 0
    fermionic = 0
    # A supertrace runs over all rows of this group.
    for integrand in integrands:
        for degree in integrand.contracted_degrees:
            may_tell_components = connected and domain.may_tell_components(degree)
            bosonic = max(bosonic, k1 + 1 if may_tell_components else k1)
            fermionic = domain.sizes[1]
    all_rows: set[int] = set()
    all_columns: set[int] = set()
    for monomial in chain(*(integrand.monomials() for integrand in integrands)):
        # An entry and its conjugate have the same row and the same column.
        rows = Counter(max(i, ~i) for i, _ in monomial)
        columns = Counter(max(j, ~j) for _, j in monomial)
        all_rows.update(rows)
        all_columns.update(columns)
        if connected:
            determinant_size = _determinant_size(rows, columns, k1)
            if determinant_size:
                bosonic = max(bosonic, determinant_size + 1)
    # The fermionic rows come in sets of this many, which stay together.
    step = domain.family.fermionic_step
    for used in (all_rows, all_columns):
        fermionic_sets = {(index - k1) // step for index in used if index >= k1}
        bosonic = max(bosonic, sum(index < k1 for index in used))
        fermionic = max(fermionic, step * len(fermionic_sets))
    return bosonic, fermionic


def _determinant_size(rows: Counter[int], columns: Counter[int], k1: int) -> int:
    """
    Return the size `n` of a determinant against which a monomial may have an integral, or 0 if there is none.

    The monomial has these degrees in its rows and columns. It must have `n` bosonic ones of each, all of odd degree.
    """
    row_degrees = [degree for i, degree in rows.items() if i < k1]
    column_degrees = [degree for j, degree in columns.items() if j < k1]
    if len(row_degrees) == len(column_degrees) and all(degree % 2 for degree in row_degrees + column_degrees):
        return len(row_degrees)
    return 0
