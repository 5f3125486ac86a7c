r"""
The generic element of a supergroup
"""

from __future__ import annotations

from functools import cache
from itertools import starmap
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.misc.randstate import seed
from sage.structure.element import Element, RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import HasAction, from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.polynomials._lazy_products import GENERIC, Node, Words
from sage_uosp.integration.polynomials.domains import Domain, Position
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.integration.weingarten.orthogonal import Monomial
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, common_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


class GenericMatrix(SuperMatrix):
    r"""
    The supermatrix whose entries are the coordinate functions on a group.

    The entries are free variables, but the inverse and the Berezinian are the polynomials that hold on the group.

    EXAMPLES::

        sage: X = UOSp(1, 2).generic_matrix()
        sage: ~X
        [ u_0_0|-u_2_0  u_1_0]
        [------+-------------]
        [ u_0_2| u_2_2 -u_1_2]
        [-u_0_1|-u_2_1  u_1_1]
    """

    def __reduce__(self) -> tuple[Any, ...]:
        algebra = self.base_ring()
        return saved_call(algebra._domain.owner(), "generic_matrix", algebra._given_parameters())

    def __mul__(self, other: object) -> Element:
        if isinstance(parent(other), HasAction):
            return parent(other).wigner_matrix(self) * other
        return super().__mul__(other)

    def __invert__(self) -> SuperMatrix:
        return from_raw(self.parent(), Words(raw_form(self.base_ring()), [(Node(is_inverse=True),)]))

    def _determinant(self) -> Element:
        # With fermionic rows the Berezinian is the inverse of the determinant, and both have the modulus 1.
        berezinian = self.berezinian()
        return berezinian if berezinian == 1 or not self.parent().superdimension()[1] else berezinian.conjugate()

    def berezinian(self) -> Element:
        r"""
        Return the polynomial `\det A / \sqrt{\det(1 - N)}` with `N = C^T J C`, which is the Berezinian on the group.

        There `A^T A = 1 - N` for the bosonic block `A`, so the square of this polynomial is one, and its body is that
        of `\det A`. Its degree is `k_1 (2k_2 + 1)`.

        EXAMPLES::

            sage: UOSp(1, 2).generic_matrix().berezinian()
            u_0_0 - u_0_0*u_2_0*u_1_0
        """
        algebra = self.base_ring()
        _, k1, k2 = algebra._domain
        if k1 > limits.GENERIC_BEREZINIAN.value or k1 * (2 * k2 + 1) > limits.DEGREE.value:
            raise limits.GENERIC_BEREZINIAN.error(
                f"the Berezinian of a generic matrix is expanded only for k1 <= {limits.GENERIC_BEREZINIAN} and a "
                f"degree k1*(2*k2 + 1) <= {limits.DEGREE}"
            )
        bosons, pairs = range(k1), range(k1, k1 + 2 * k2, 2)
        N = SuperMatrixSpace(algebra, (k1, 0))(
            [
                [sum(self[p, a] * self[p + 1, b] - self[p + 1, a] * self[p, b] for p in pairs) for b in bosons]
                for a in bosons
            ]
        )
        logarithm, power = algebra.zero(), N
        for n in range(1, k1 * k2 + 1):
            logarithm, power = logarithm + power.supertrace() / (2 * n), power * N
        block = matrix(algebra.base_ring(), k1, k1, [self[a, b].body() for a in bosons for b in bosons])
        return logarithm.exp() * block.determinant()


class GenericUnitaryMatrix(GenericMatrix):
    """
    The supermatrix of the coordinate functions on a unitary supergroup. Their conjugates are further variables.

    EXAMPLES::

        sage: ~UnitarySupergroup(1, 1).generic_matrix()
        [ us_0_0| us_1_0]
        [-------+-------]
        [-us_0_1| us_1_1]
    """

    def berezinian(self) -> Element:
        """
        Return the determinant of the bosonic block times that of the fermionic block of the inverse.

        EXAMPLES::

            sage: UnitarySupergroup(1, 1).generic_matrix().berezinian()
            u_0_0*us_1_1
        """
        p, q = self.parent().superdimension()
        limits.GENERIC_BEREZINIAN.check(
            max(p, q),
            "a block has {} rows",
            "integrate numerically with gt_coordinates().integrate",
        )
        blocks = self.body()[:p, :p], (~self).body()[p:, p:]
        return self.base_ring()(prod(block.determinant() for block in blocks))


def group_domain(group: Parent) -> Domain:
    """
    Return the family and the size of ``group``.

    EXAMPLES::

        sage: from sage_uosp.integration.polynomials.generic_matrix import group_domain
        sage: group_domain(OSp(3, 2).identity_component())
        Domain(kind='OSp', k1=3, k2=1)
    """
    outline = raw_form(group)
    return outline.family.domain(outline.is_unitary)


def generic_matrix(group: Parent, base_ring: Parent = None) -> GenericMatrix:
    """
    Return the supermatrix whose entries are the coordinate functions on ``group``, to build integrands from.

    Its even entries generate a polynomial ring, and its odd entries a Grassmann algebra over that ring. Except on
    ``OSp``, ``conjugate`` gives the conjugate of an entry on the group.

    INPUT:

    - ``group`` -- ``UOSp(k1, 2*k2)``, ``OSp(k1, 2*k2)``, an identity component or a ``UnitarySupergroup``
    - ``base_ring`` -- (default: ``QQ``) the commutative ring or the Grassmann algebra of the parameters; it grows by
      itself when an entry meets a new parameter

    EXAMPLES::

        sage: X = UOSp(1, 2).generic_matrix(); X
        [u_0_0|u_0_1 u_0_2]
        [-----+-----------]
        [u_1_0|u_1_1 u_1_2]
        [u_2_0|u_2_1 u_2_2]
        sage: X[1, 2].conjugate()
        -u_2_1
    """
    group_domain(group).check_entries()
    return _generic_matrix(group, base_ring)


def _generic_matrix(group: Parent, base_ring: Parent = None) -> GenericMatrix:
    """Return the generic matrix at any size. In a large group it has no entries, but its words have supertraces."""
    domain = group_domain(group)
    algebra = EntryAlgebra(domain, base_ring)
    kind = domain.family.generic_matrix_kind()
    return kind(SuperMatrixSpace(algebra, domain.sizes), Words(raw_form(algebra), GENERIC))


def at_an_element(matrix: SuperMatrix) -> tuple[Parent, SuperMatrix]:
    """
    Return the group on which the entries of a supermatrix are polynomials, and its value at one element.

    That element lies in the identity component, in general position and with odd entries. So the value tells whether
    the supermatrix satisfies the equations of a group.

    EXAMPLES::

        sage: from sage_uosp.integration.polynomials.generic_matrix import at_an_element
        sage: X = UOSp(1, 2).generic_matrix()
        sage: G, value = at_an_element(X * X)
        sage: value in G, at_an_element(X + 1)[1] in G
        (True, False)
    """
    algebra, size = matrix.base_ring(), range(sum(matrix.parent().superdimension()))
    if not algebra._domain._is_group:
        raise TypeError("the coordinates of a supersphere are no entries of a group element")
    group = algebra._domain.owner()
    if matrix == (generic := generic_matrix(group)) or matrix == ~generic:
        return group, group.one()
    entries = _general_entries(algebra._domain)
    common = common_algebra(entries[0, 0].parent(), [algebra._parameters])
    gens = [common(x) for x in algebra._parameters.gens()]

    def term(monomial: Monomial, key: tuple[int, ...], c: RingElement) -> Element:
        return prod([*(entries[position] for position in monomial), *(gens[k] for k in key)], common(c))

    rows = [[sum(starmap(term, algebra._expand(matrix[i, j])), common.zero()) for j in size] for i in size]
    return group, SuperMatrixSpace(common, matrix.parent().superdimension())(rows)


@cache
def _general_entries(domain: Domain) -> dict[Position, Element]:
    group = domain.owner().change_ring(GrassmannAlgebra(gaussian_field(), ("sample_xi", "sample_xis")))
    with seed(0):
        u = (group.identity_component() if raw_form(group).has_two_components else group).random_element()
    return {(i, j): u[~i, ~j].conjugate() if i < 0 else u[i, j] for odd in (0, 1) for i, j in domain.positions(odd)}
