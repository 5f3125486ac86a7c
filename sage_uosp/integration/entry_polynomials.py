"""
The even entries of a generic element: where they stand, and the polynomials in them
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, product
from math import comb
from typing import Any, NamedTuple

from sage.misc.misc_c import prod
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polydict import ETuple
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import RingElement
from sage.structure.parent import Parent

import sage_uosp
from sage_uosp._core import limits, rings
from sage_uosp._core.coefficients import numbers_of
from sage_uosp._core.policy import Coefficient, Data, Numbers, Rows
from sage_uosp._core.reading import as_number
from sage_uosp.algebras.metric import metric_entry

#: The row and the column of an entry. A point of a supersphere is the column 0. On a unitary group, the conjugate of
#: the entry ``(i, j)`` is ``(~i, ~j)``.
Position = tuple[int, int]


class Domain(NamedTuple):
    """
    What is integrated over: ``kind`` is the name of its constructor, ``UOSp``, ``OSp`` or ``Supersphere``.

    EXAMPLES::

        sage: from sage_uosp.integration.entry_polynomials import Domain
        sage: print(Domain('UOSp', 3, 1))
        UOSp(3, 2)
    """

    kind: str
    k1: int
    k2: int

    def __str__(self) -> str:
        return "{}({}, {})".format(self.kind, *self.sizes)

    @property
    def sizes(self) -> tuple[int, int]:
        """
        The numbers of bosonic and of fermionic rows.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import Domain
            sage: Domain('UOSp', 3, 1).sizes
            (3, 2)
        """
        return self.k1, 2 * self.k2

    def owner(self) -> Parent:
        """
        Return the group or the supersphere.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import Domain
            sage: Domain('UOSp', 3, 1).owner()
            UOSp(3|2)
        """
        return getattr(sage_uosp, self.kind)(*self.sizes)

    def _name(self, i: int, j: int) -> str:
        return f"x_{i}" if self.kind == "Supersphere" else f"u_{i}_{j}"

    def _conjugate_entry(self, position: Position) -> tuple[Position, int]:
        """Return the even entry that is the conjugate of another one, and its sign."""
        if position[0] < self.k1:
            return position, 1
        # The bosonic block is real, and the fermionic one has the conjugate -J D J.
        (i, left), (j, right) = (metric_entry(self.k1, index) for index in position)
        return (i, j), left * right

    def shares_entries(self, other: Domain) -> bool:
        """
        Return whether a polynomial on this domain is one on ``other``; ``OSp`` and ``UOSp`` share theirs.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import Domain
            sage: Domain('OSp', 3, 1).shares_entries(Domain('UOSp', 3, 1))
            True
        """
        return self == other or (self[1:] == other[1:] and {self.kind, other.kind} == {"OSp", "UOSp"})

    def parity(self, position: Position) -> int:
        """
        Return the parity of an entry of a group element.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import Domain
            sage: Domain('UOSp', 1, 1).parity((0, 2))
            1
        """
        return sum(max(index, -1 - index) >= self.k1 for index in position) % 2

    def positions(self, parity: int) -> list[Position]:
        """
        Return the positions of the even or the odd entries. Each odd one is followed by its conjugate.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import Domain
            sage: Domain('UOSp', 1, 1).positions(1)
            [(0, 2), (0, 1), (2, 0), (1, 0)]
        """
        bosons, fermions = range(self.k1), range(self.k1, self.k1 + 2 * self.k2)
        swapped = [metric_entry(self.k1, i)[0] for i in fermions]
        if self.kind == "Supersphere":
            return [(i, 0) for i in (swapped if parity else bosons)]
        if parity:
            return [(i, j) for i in bosons for j in swapped] + [(i, j) for j in bosons for i in swapped]
        return [(i, j) for part in (bosons, fermions) for i in part for j in part]

    def names(self, parity: int) -> tuple[str, ...]:
        """
        Return the names of the entries at :meth:`positions`.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import Domain
            sage: Domain('Supersphere', 2, 1).names(0)
            ('x_0', 'x_1')
        """
        return tuple(self._name(i, j) for i, j in self.positions(parity))


class UnitaryDomain(Domain):
    """
    A unitary supergroup, on which the entries and their conjugates are independent. Here ``k2`` counts rows.

    EXAMPLES::

        sage: from sage_uosp.integration.entry_polynomials import UnitaryDomain
        sage: UnitaryDomain('UnitarySupergroup', 1, 1).names(1)
        ('u_0_1', 'us_0_1', 'u_1_0', 'us_1_0')
    """

    @property
    def sizes(self) -> tuple[int, int]:
        """
        The numbers of bosonic and of fermionic rows.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import UnitaryDomain
            sage: UnitaryDomain('UnitarySupergroup', 3, 1).sizes
            (3, 1)
        """
        return self.k1, self.k2

    def _name(self, i: int, j: int) -> str:
        return f"us_{~i}_{~j}" if i < 0 else f"u_{i}_{j}"

    def _conjugate_entry(self, position: Position) -> tuple[Position, int]:
        return (~position[0], ~position[1]), 1

    def positions(self, parity: int) -> list[Position]:
        """
        Return the positions of the even or the odd entries, each followed by its conjugate.

        EXAMPLES::

            sage: from sage_uosp.integration.entry_polynomials import UnitaryDomain
            sage: UnitaryDomain('UnitarySupergroup', 1, 0).positions(0)
            [(0, 0), (-1, -1)]
        """
        size = range(self.k1 + self.k2)
        entries = (x for x in product(size, size) if self.parity(x) == parity)
        return [position for i, j in entries for position in ((i, j), (~i, ~j))]


def variable_names(ring: Parent) -> set[str]:
    """
    Return the names of the variables of a tower of rings.

    EXAMPLES::

        sage: from sage_uosp.integration.entry_polynomials import variable_names
        sage: sorted(variable_names(QQ['a']['b'].fraction_field()))
        ['a', 'b']
    """
    if ring.base_ring() is ring or rings.is_symbolic(ring) or rings.is_floating_point(ring):
        return set()
    try:
        names = set(ring.variable_names())
    except (AttributeError, ValueError):
        names = set()
    return names | variable_names(ring.base_ring())


class _EntryPolynomials(Numbers):
    """
    The polynomials in the even entries over the commutative ring ``scalars``, as coefficients of a Grassmann algebra.

    Sage would coerce such a polynomial into the symbolic ring, or into its field of fractions, where the entries are no
    longer told from the parameters. So every change of the ring goes through the coefficients.
    """

    def __init__(self, domain: Domain, scalars: Parent) -> None:
        self._domain, self._scalars = domain, numbers_of(scalars)
        self.positions, names = domain.positions(0), domain.names(0)
        self.places = {position: n for n, position in enumerate(self.positions)}
        self._names = frozenset(names + domain.names(1))
        super().__init__(PolynomialRing(scalars, len(names), names))

    def check_names(self, names: Any) -> None:
        """Refuse parameters that are named like entries."""
        shared = self._names.intersection(names)
        if shared:
            raise ValueError(
                f"the parameter {min(shared)} has the name of an entry of {self._domain}: rename it; if the entry is "
                "meant, take it from the generic element and use it in polynomials only"
            )

    def holds_entries(self, ring: Parent) -> bool:
        """Return whether ``ring`` consists of the polynomials in these entries, over whichever ring."""
        return isinstance(ring, MPolynomialRing_base) and ring.variable_names() == self.ring.variable_names()

    def read(self, value: RingElement) -> Coefficient:
        """Return a parameter, or a polynomial in the entries over another ring, as one over this ring."""
        if value.parent() is self.ring:
            return value
        if self.holds_entries(value.parent()):
            return self.ring({exponents: self._scalar(c) for exponents, c in value.dict().items()})
        return self.ring(self._scalar(value))

    def _scalar(self, value: RingElement) -> Coefficient:
        scalar = self._scalars.ring(value)
        if rings.is_symbolic(scalar.parent()):
            self.check_names(map(str, scalar.variables()))
        as_number(scalar, "a coefficient")
        return scalar

    def check_terms(self, terms: int, what: str) -> None:
        """Refuse a polynomial with so many terms. Each holds an exponent for every even entry."""
        if terms > (limit := limits.POLYNOMIAL_TERMS).value:
            raise limit.error(
                f"{what} may have more terms than the limit of {limit} for an exact integral over {self._domain}"
            )
        limits.POLYNOMIAL_EXPONENTS.check(terms * len(self.positions), what + " may have {} exponents")

    def check_product(self, left: Iterable[Data], right: Iterable[Data], inner: int) -> None:
        factors = [[c for data in entries for c in data.values()] for entries in (left, right)]
        pairs = prod(sum(c.number_of_terms() for c in factor) for factor in factors) // inner
        if pairs > 10**5:
            # With few variables, most pairs of terms give the same monomials.
            degree, variables, most = sum(max(c.degree() for c in factor) for factor in factors), set(), 0
            for c in chain(*factors):
                variables.update(c.variables())
                most = comb(len(variables) + degree, degree) * prod(map(len, factors)) // inner
                if most >= pairs:
                    break
            self.check_terms(min(pairs, most), "this product")

    def conjugate(self, c: Coefficient) -> Coefficient:
        if self._domain.kind == "OSp":
            raise ValueError(
                f"on {self._domain} the conjugate of an entry is not a polynomial in the entries: "
                f"use the generic matrix of U{self._domain}"
            )
        terms = {}
        for exponents, scalar in c.dict().items():
            image, sign = {}, 1
            for place, power in exponents.sparse_iter():
                position, factor = self._domain._conjugate_entry(self.positions[place])
                image[self.places[position]], sign = power, sign * factor**power
            terms[ETuple(image, len(self.positions))] = sign * rings.conjugate(scalar)
        return self.ring(terms)

    def _constant(self, c: Coefficient, what: str) -> Coefficient:
        if not c.is_constant():
            raise ValueError(f"{what} of {c!s:.60} is not a polynomial in the entries, so it has no exact integral")
        return self._scalars.encode(c.constant_coefficient())

    def inverse(self, c: Coefficient) -> Coefficient:
        return self.ring(self._scalars.decode(self._scalars.inverse(self._constant(c, "the inverse"))))

    def sqrt(self, c: Coefficient) -> Coefficient:
        return self.ring(self._scalars.decode(self._scalars.sqrt(self._constant(c, "the root"))))

    def function(self, name: str, c: Coefficient) -> Coefficient:
        return self.ring(self._scalars.decode(self._scalars.function(name, self._constant(c, name))))

    def inverse_matrix(self, rows: Rows) -> Rows:
        if not all(c.is_constant() for row in rows for c in row):
            raise ValueError(
                "the inverse of this matrix is not a polynomial in the entries: write it with ~X, "
                "where X is the generic matrix itself"
            )
        inverse = self._scalars.inverse_matrix([[self._constant(c, "the inverse") for c in row] for row in rows])
        return [[self.ring(self._scalars.decode(c)) for c in row] for row in inverse]
