"""
What is integrated over, and where the entries of its generic element stand
"""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from sage.structure.parent import Parent

import sage_uosp
from sage_uosp._core.support import limits
from sage_uosp.algebras.metric import metric_entry

#: The row and the column of an entry. A point of a supersphere is the column 0. On a unitary group, the conjugate of
#: the entry ``(i, j)`` is ``(~i, ~j)``.
Position = tuple[int, int]


class Domain(NamedTuple):
    """
    What is integrated over: ``kind`` is the name of its constructor, ``UOSp``, ``OSp`` or ``Supersphere``.

    EXAMPLES::

        sage: from sage_uosp.integration.polynomials.domains import Domain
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

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 3, 1).sizes
            (3, 2)
        """
        return self.k1, 2 * self.k2

    def owner(self) -> Parent:
        """
        Return the group or the supersphere.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 3, 1).owner()
            UOSp(3|2)
        """
        return getattr(sage_uosp, self.kind)(*self.sizes)

    def is_unitary_group(self) -> bool:
        """
        Return whether this is a ``UnitarySupergroup``.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 3, 1).is_unitary_group()
            False
        """
        return self.kind == "UnitarySupergroup"

    def has_entries(self) -> bool:
        """
        Return whether the entries are few enough to be variables. If not, there are only supertraces.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 100, 0).has_entries(), Domain('Supersphere', 100, 0).has_entries()
            (False, True)
        """
        p, q = self.sizes
        is_small = p + q <= limits.GENERIC_ROWS.value and 4 * p * self.k2 <= limits.GENERATORS.value
        return is_small or self.kind == "Supersphere"

    def check_entries(self) -> None:
        """
        Refuse unless the entries are variables.

        EXAMPLES::

            sage: UOSp(100, 2).generic_matrix()  # indirect doctest
            Traceback (most recent call last):
            ...
            SizeLimitError: a generic matrix has at most 60 rows and 2000 odd variables, and UOSp(100, 2) is past...
        """
        if not self.has_entries():
            raise limits.GENERIC_ROWS.error(
                f"a generic matrix has at most {limits.GENERIC_ROWS} rows and {limits.GENERATORS} odd variables, "
                f"and {self} is past that limit"
            )

    def check_degree(self, degree: int, what: str) -> None:
        """
        Refuse a degree that cannot be integrated.

        EXAMPLES::

            sage: UOSp(3, 0).integral(lambda u: u[0, 0]^25)  # indirect doctest
            Traceback (most recent call last):
            ...
            SizeLimitError: the integrand has degree 25, past the limit of 24 for an exact integral over UOSp(3, 0): ...
        """
        limit = limits.SPHERE_DEGREE if self.kind == "Supersphere" else limits.DEGREE
        if degree > limit.value:
            raise limit.error(
                f"{what} has degree {degree}, past the limit of {limit} for an exact integral over {self}"
            )

    def may_tell_components(self, degree: int) -> bool:
        """
        Return whether a term of this degree can have an integral against the Berezinian of an orthosymplectic group.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: [n for n in range(8) if Domain('UOSp', 1, 1).may_tell_components(n)]
            [3, 5, 7]
        """
        return degree >= self.k1 * (2 * self.k2 + 1) and not (degree - self.k1) % 2

    def no_polynomial(self, what: str) -> str:
        """
        Return the message for a function that has no exact integral.

        EXAMPLES::

            sage: UnitarySupergroup(2).integral(lambda u: exp(u[0, 0]))  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: exp of u_0_0 is not a polynomial in the entries, so it has no exact integral: integrate it
            numerically with gt_coordinates().integrate of the group; the exponential of str(u^-1 A u B) has the closed
            formulas UnitarySupergroup.itzykson_zuber_integral and UOSp.harish_chandra_integral
        """
        return (
            f"{what} is not a polynomial in the entries, so it has no exact integral: {limits.DEGREE.way_out}; the "
            "exponential of str(u^-1 A u B) has the closed formulas UnitarySupergroup.itzykson_zuber_integral and "
            "UOSp.harish_chandra_integral"
        )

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

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('OSp', 3, 1).shares_entries(Domain('UOSp', 3, 1))
            True
        """
        return self == other or (self[1:] == other[1:] and {self.kind, other.kind} == {"OSp", "UOSp"})

    def parity(self, position: Position) -> int:
        """
        Return the parity of an entry of a group element.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 1, 1).parity((0, 2))
            1
        """
        return sum(max(index, -1 - index) >= self.k1 for index in position) % 2

    def positions(self, parity: int) -> list[Position]:
        """
        Return the positions of the even or the odd entries. Each odd one is followed by its conjugate.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 1, 1).positions(1)
            [(0, 2), (0, 1), (2, 0), (1, 0)]
        """
        if not self.has_entries():
            return []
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

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('Supersphere', 2, 1).names(0)
            ('x_0', 'x_1')
        """
        return tuple(self._name(i, j) for i, j in self.positions(parity))


class UnitaryDomain(Domain):
    """
    A unitary supergroup, on which the entries and their conjugates are independent. Here ``k2`` counts rows.

    EXAMPLES::

        sage: from sage_uosp.integration.polynomials.domains import UnitaryDomain
        sage: UnitaryDomain('UnitarySupergroup', 1, 1).names(1)
        ('u_0_1', 'us_0_1', 'u_1_0', 'us_1_0')
    """

    @property
    def sizes(self) -> tuple[int, int]:
        """
        The numbers of bosonic and of fermionic rows.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import UnitaryDomain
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

            sage: from sage_uosp.integration.polynomials.domains import UnitaryDomain
            sage: UnitaryDomain('UnitarySupergroup', 1, 0).positions(0)
            [(0, 0), (-1, -1)]
        """
        size = range(self.k1 + self.k2 if self.has_entries() else 0)
        entries = (x for x in product(size, size) if self.parity(x) == parity)
        return [position for i, j in entries for position in ((i, j), (~i, ~j))]
