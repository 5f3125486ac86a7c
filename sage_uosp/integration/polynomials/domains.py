"""
What is integrated over, and where the entries of its generic element stand
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from sage.structure.parent import Parent

import sage_uosp
from sage_uosp._core.families import OrthosymplecticFamily, UnitaryFamily
from sage_uosp._core.signatures import Inertia, Signature
from sage_uosp._core.support import limits
from sage_uosp.base.saving import saved_call

#: The row and the column of an entry. A point of a supersphere is the column 0. On a unitary group, the conjugate of
#: the entry ``(i, j)`` is ``(~i, ~j)``. In a product of domains, the number of the factor follows.
Position = tuple[int, ...]


class _DomainFields(NamedTuple):
    """What tells one domain from another: the name of its constructor, and the ``parameters`` of its family."""

    kind: str
    k1: int
    k2: int
    #: How many bosonic and how many fermionic rows have the sign -1.
    minus: tuple[int, ...]


class Domain(_DomainFields):
    """
    What is integrated over: ``kind`` is the name of its constructor, ``UOSp``, ``OSp`` or ``Supersphere``.

    The name chooses the class, and is printed. This class is the domain of ``UOSp``, and each other one overrides what
    differs there. A signature is given by ``minus``, the numbers of bosonic and of fermionic rows with the sign `-1`.

    EXAMPLES::

        sage: from sage_uosp.integration.polynomials.domains import Domain
        sage: print(Domain('UOSp', 3, 1))
        UOSp(3, 2)
        sage: print(Domain('UOSp', 3, 1, (1, 0)))
        UOSp((2, 1), 2)
    """

    #: What the variables are called, in words and in LaTeX.
    _noun = "entries"
    _latex_variable = "u_{i,j}"
    #: The limit on the degree of an integrand.
    _degree_limit = limits.DEGREE
    #: Whether the variables are the entries of a group element.
    _is_group = True
    #: Whether the conjugate of a variable is a polynomial in the variables.
    _has_conjugates = True
    #: Whether the variables are the entries of a Hermitian matrix.
    _is_hermitian = False
    #: The subclass of ``Exponentials`` that holds exponentials of the variables, if these have exact integrals.
    _exponentials: Any = None

    def __new__(cls, kind: str, k1: int, k2: int, minus: tuple[int, ...] = (0, 0)) -> Domain:
        return super().__new__(_CLASSES.get(kind, cls), kind, k1, k2, minus)

    def __repr__(self) -> str:
        minus = f", minus={self.minus}" if any(self.minus) else ""
        return f"Domain(kind={self.kind!r}, k1={self.k1}, k2={self.k2}{minus})"

    def _signature_of_rows(self, *sizes: int) -> Signature:
        """Return the signature, given the numbers of bosonic and of fermionic rows."""
        return Signature(*(Inertia(int(size - minus), int(minus)) for size, minus in zip(sizes, self.minus)))

    @cached_property
    def family(self) -> Any:
        """
        The family of the group that acts.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('Supersphere', 3, 1).family.group()
            UOSp(3|2)
        """
        return OrthosymplecticFamily.of(self._signature_of_rows(self.k1, 2 * self.k2))

    @property
    def _factor_domains(self) -> tuple[Domain, ...]:
        """The domains of the independent matrices."""
        return (self,)

    def _split(self, monomial: Iterable[Position]) -> list[tuple[Position, ...]]:
        """Return the part of a product of entries that belongs to each factor."""
        return [tuple(monomial)]

    def _place_in_factor(self, variable: Position) -> tuple[int, Position]:
        """Return the number of the factor to which a variable belongs, and its position there."""
        return 0, variable

    def _variable_at(self, position: Position, factor: int = 0) -> tuple[Position, int]:
        """Return the variable that an entry of a factor is, up to a sign, and that sign. It is 0 for a zero entry."""
        return position, 1

    @property
    def _entries_key(self) -> tuple[Any, ...]:
        """What two domains have in common if they share their variables."""
        # OSp and UOSp are different kinds with the same entries.
        return self.family, "group" if self._is_group else self.kind

    def _latex_variables(self) -> tuple[str, str]:
        """Return the variables and the signature, in LaTeX."""
        return self._latex_variable, str(self.family.signature)

    def _has_two_components(self) -> bool:
        """Return whether this is a group that has two components."""
        return self._is_group and self.family.is_disconnected

    def _saved_algebra(self, parameters: Parent) -> tuple[Any, ...]:
        """Return the value of ``__reduce__`` for the algebra of the variables over a ring of parameters."""
        return saved_call(self.owner().generic_matrix(parameters), "base_ring")

    def __str__(self) -> str:
        bosonic, fermionic = self.family.signature.arguments()
        return f"{self.kind}({bosonic}, {fermionic})"

    @property
    def sizes(self) -> tuple[int, int]:
        """
        The numbers of bosonic and of fermionic rows.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 3, 1).sizes
            (3, 2)
        """
        return self.family.sizes

    def owner(self) -> Parent:
        """
        Return the group or the supersphere.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 3, 1).owner()
            UOSp(3|2)
        """
        return getattr(sage_uosp, self.kind)(*self.family.signature.arguments())

    def is_unitary_group(self) -> bool:
        """
        Return whether this is a ``UnitarySupergroup``.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 3, 1).is_unitary_group()
            False
        """
        return not self.family.is_self_dual

    def has_entries(self) -> bool:
        """
        Return whether the entries are few enough to be variables. If not, there are only supertraces.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 100, 0).has_entries(), Domain('Supersphere', 100, 0).has_entries()
            (False, True)
        """
        # There are two odd blocks. Each has 2 k1 k2 entries, or k1 k2 entries and their conjugates.
        odd_variables = 4 * self.k1 * self.k2
        return sum(self.sizes) <= limits.GENERIC_ROWS.value and odd_variables <= limits.GENERATORS.value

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
        limit = self._degree_limit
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
        return degree >= self._berezinian_degree() and degree % 2 == self.k1 % 2

    def _berezinian_degree(self) -> int:
        """Return the degree of the polynomial that is the Berezinian on an orthosymplectic group."""
        return self.k1 * (2 * self.k2 + 1)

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

    def _variable_name(self, i: int, j: int) -> str:
        """Return the name of the variable at a position."""
        return f"u_{i}_{j}"

    def _conjugate_entry(self, position: Position) -> tuple[Position, int]:
        """Return the even entry that is the conjugate of another one, and its sign."""
        if position[0] < self.k1:
            return position, 1
        # The bosonic block is real, and the fermionic one has the conjugate -J D J, at every signature.
        metric = self.family.complex_form().metric
        i, row_sign = metric.entry(position[0])
        j, column_sign = metric.entry(position[1])
        return (i, j), row_sign * column_sign

    def shares_entries(self, other: Domain) -> bool:
        """
        Return whether a polynomial on this domain is one on ``other``; ``OSp`` and ``UOSp`` share theirs.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('OSp', 3, 1).shares_entries(Domain('UOSp', 3, 1))
            True
        """
        return self._entries_key == other._entries_key

    def parity(self, position: Position) -> int:
        """
        Return the parity of an entry of a group element.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UOSp', 1, 1).parity((0, 2))
            1
        """
        # The conjugate index ~i is written as -1 - i, because the tilde inverts one of Sage's integers.
        return sum(max(index, -1 - index) >= self.k1 for index in position) % 2

    def _swapped_fermions(self) -> list[int]:
        """Return the fermionic rows, with the two of each pair exchanged."""
        return [self.family.metric.entry(i)[0] for i in range(self.k1, sum(self.sizes))]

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
        bosons = range(self.k1)
        if parity:
            swapped = self._swapped_fermions()
            upper_right: list[Position] = [(i, j) for i in bosons for j in swapped]
            lower_left = [(i, j) for j in bosons for i in swapped]
            return upper_right + lower_left
        fermions = range(self.k1, sum(self.sizes))
        return [*product(bosons, bosons), *product(fermions, fermions)]

    def names(self, parity: int) -> tuple[str, ...]:
        """
        Return the names of the entries at :meth:`positions`.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('Supersphere', 2, 1).names(0)
            ('x_0', 'x_1')
        """
        return tuple(self._variable_name(i, j) for i, j in self.positions(parity))


class _ComplexDomain(Domain):
    """The group ``OSp``. It has the entries of ``UOSp``, but no equation gives their conjugates."""

    _has_conjugates = False


class _SphereDomain(Domain):
    """A supersphere. Its coordinates are the column 0 of an element of ``UOSp``."""

    _noun = "coordinates"
    _latex_variable = "x_i"
    _degree_limit = limits.SPHERE_DEGREE
    _is_group = False

    def _saved_algebra(self, parameters: Parent) -> tuple[Any, ...]:
        return saved_call(self.owner(), "coordinate_algebra", parameters)

    def _variable_name(self, i: int, j: int) -> str:
        return f"x_{i}"

    def has_entries(self) -> bool:
        return True

    def positions(self, parity: int) -> list[Position]:
        rows = self._swapped_fermions() if parity else range(self.k1)
        return [(i, 0) for i in rows]


class UnitaryDomain(Domain):
    """
    A unitary supergroup, on which the entries and their conjugates are independent. Here ``k2`` counts rows.

    EXAMPLES::

        sage: from sage_uosp.integration.polynomials.domains import UnitaryDomain
        sage: UnitaryDomain('UnitarySupergroup', 1, 1).names(1)
        ('u_0_1', 'us_0_1', 'u_1_0', 'us_1_0')
    """

    def __repr__(self) -> str:
        return "Unitary" + super().__repr__()

    @cached_property
    def family(self) -> Any:
        """
        The unitary family.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: Domain('UnitarySupergroup', 3, 1).family.group()
            U(3|1)
        """
        return UnitaryFamily.of(self._signature_of_rows(self.k1, self.k2))

    def _variable_name(self, i: int, j: int) -> str:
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
        if not self.has_entries():
            return []
        positions: list[Position] = []
        for i, j in product(range(sum(self.sizes)), repeat=2):
            if self.parity((i, j)) == parity:
                positions += [(i, j), (~i, ~j)]
        return positions


#: The class of the domain for each name of a constructor.
_CLASSES: dict[str, type[Domain]] = {
    "OSp": _ComplexDomain,
    "Supersphere": _SphereDomain,
    "UnitarySupergroup": UnitaryDomain,
}
