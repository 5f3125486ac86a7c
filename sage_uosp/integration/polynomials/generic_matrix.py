r"""
The generic element of a supergroup
"""

from __future__ import annotations

from functools import cache
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.misc.randstate import seed
from sage.structure.element import Element, parent
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import FiniteModule, from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.polynomials import _corners
from sage_uosp.integration.polynomials._lazy_products import GenericFactor, WordTable
from sage_uosp.integration.polynomials.domains import Domain, Position
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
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
        if len(algebra._domain._factor_domains) > 1:
            return super().__reduce__()
        return saved_call(algebra._domain.owner(), "generic_matrix", algebra._given_parameters())

    def _generic_number(self) -> int:
        """Return the number of the factor of the domain whose generic element this is."""
        table: Any = raw_form(self)
        return table.generic_number

    def __mul__(self, other: object) -> Element:
        if isinstance(parent(other), FiniteModule):
            return parent(other).wigner_matrix(self) * other
        return super().__mul__(other)

    def __invert__(self) -> SuperMatrix:
        factor = GenericFactor(is_inverse=True, matrix=self._generic_number())
        return from_raw(self.parent(), WordTable.of(raw_form(self.base_ring()), factor))

    def _determinant(self) -> Element:
        # With fermionic rows the Berezinian is the inverse of the determinant, and both have the modulus 1.
        berezinian = self.berezinian()
        _, fermionic = self.parent().superdimension()
        if berezinian == 1 or not fermionic:
            return berezinian
        return berezinian.conjugate()

    def berezinian(self) -> Element:
        r"""
        Return the polynomial `\det A / \sqrt{\det(1 - N)}` with `N = C^T J C`, which is the Berezinian on the group.

        There `A^T A = 1 - N` for the bosonic block `A`, so the square of this polynomial is one, and its body is that
        of `\det A`. Its degree is `k_1 (2k_2 + 1)`. With a signature, `N = K C^T K J C` and `K A^T K A = 1 - N`, for
        the fitting blocks of `K`.

        EXAMPLES::

            sage: UOSp(1, 2).generic_matrix().berezinian()
            u_0_0 - u_0_0*u_2_0*u_1_0
        """
        _corners.report_sum()
        algebra = self.base_ring()
        domain = algebra._domain._factor_domains[self._generic_number()]
        k1, k2 = domain.k1, domain.k2
        if k1 > limits.GENERIC_BEREZINIAN.value or domain._berezinian_degree() > limits.DEGREE.value:
            raise limits.GENERIC_BEREZINIAN.error(
                f"the Berezinian of a generic matrix is expanded only for k1 <= {limits.GENERIC_BEREZINIAN} and a "
                f"degree k1*(2*k2 + 1) <= {limits.DEGREE}"
            )
        bosons = range(k1)
        pairs = range(k1, k1 + 2 * k2, 2)
        signs = domain.family.signs

        def entry_of_N(a: int, b: int) -> Element:
            brackets = ((p, self[p, a] * self[p + 1, b] - self[p + 1, a] * self[p, b]) for p in pairs)
            return sum(bracket if signs[p] == signs[a] else -bracket for p, bracket in brackets)

        N = SuperMatrixSpace(algebra, (k1, 0))([[entry_of_N(a, b) for b in bosons] for a in bosons])
        # The logarithm of 1 / sqrt(det(1 - N)) is the sum of tr(N^n) / 2n. It ends, as C has 2 k1 k2 odd entries.
        logarithm = algebra.zero()
        power = N
        for n in range(1, k1 * k2 + 1):
            logarithm = logarithm + power.supertrace() / (2 * n)
            power = power * N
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
        _corners.report_sum()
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
    Return the domain of integration that ``group`` is, or is the identity component of.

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
    return _generic_matrix(EntryAlgebra(group_domain(group), base_ring))


def _generic_matrix(algebra: EntryAlgebra, n: int = 0) -> Any:
    """
    Return the generic matrix of the factor ``n`` of the domain of ``algebra``, at any size.

    A large one has no entries, but its words have supertraces.
    """
    domain = algebra._domain._factor_domains[n]
    matrix_class = domain.family.generic_matrix_kind() if domain._is_group else SuperMatrix
    table = WordTable.of(raw_form(algebra), GenericFactor(matrix=n))
    return matrix_class(SuperMatrixSpace(algebra, domain.sizes), table)


def at_an_element(matrix: SuperMatrix) -> tuple[Parent, SuperMatrix]:
    """
    Return the group on which the entries of a supermatrix are polynomials, and its value at one element.

    That element lies in the identity component, in general position and with odd entries. So the value tells whether
    the supermatrix satisfies the equations of a group. Independent matrices must all belong to that group, and get
    different elements.

    EXAMPLES::

        sage: from sage_uosp.integration.polynomials.generic_matrix import at_an_element
        sage: X = UOSp(1, 2).generic_matrix()
        sage: G, value = at_an_element(X * X)
        sage: value in G, at_an_element(X + 1)[1] in G
        (True, False)
    """
    algebra = matrix.base_ring()
    sizes = matrix.parent().superdimension()
    indices = range(sum(sizes))
    terms = {(i, j): list(algebra._expand(matrix[i, j])) for i in indices for j in indices}
    domain = algebra._domain
    parts = (domain._split(monomial) for entry in terms.values() for monomial, _, _ in entry)
    used = sorted({n for split in parts for n, part in enumerate(split) if part}) or [0]
    own = domain._factor_domains[used[0]]
    if not own._is_group:
        raise TypeError(f"the {own._noun} of {own} are no entries of a group element")
    if not all(own.shares_entries(domain._factor_domains[n]) for n in used):
        raise TypeError(f"this matrix holds the entries of different factors of {domain}, so it lies in no one group")
    group = own.owner()
    generic = _generic_matrix(algebra, used[0])
    if matrix == generic or matrix == ~generic:
        return group, group.one()
    entries = {domain._variable_at(at, n)[0]: x for n in used for at, x in _general_entries(own, n).items()}
    common = common_algebra(_sample_algebra(), [algebra._parameters])
    parameters = [common(x) for x in algebra._parameters.gens()]

    def value(i: int, j: int) -> Element:
        total = common.zero()
        for monomial, generators, c in terms[i, j]:
            factors = [entries[position] for position in monomial] + [parameters[k] for k in generators]
            total += prod(factors, common(c))
        return total

    rows = [[value(i, j) for j in indices] for i in indices]
    return group, SuperMatrixSpace(common, sizes)(rows)


def _sample_algebra() -> GrassmannAlgebra:
    return GrassmannAlgebra(gaussian_field(), ("sample_xi", "sample_xis"))


@cache
def _general_entries(domain: Domain, number: int) -> dict[Position, Element]:
    """Return the value of each variable at a random element of the identity component, which its ``number`` fixes."""
    group = domain.owner().change_ring(_sample_algebra())
    with seed(number):
        if raw_form(group).is_disconnected:
            group = group.identity_component()
        u = group.random_element()
    positions = domain.positions(0) + domain.positions(1)
    return {(i, j): u[~i, ~j].conjugate() if i < 0 else u[i, j] for i, j in positions}
