"""
The domain of several independent matrices or vectors
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NoReturn

from sage.structure.parent import Parent

from sage_uosp._core.support import limits
from sage_uosp.integration.polynomials.domains import Domain, Position


@dataclass(frozen=True)
class ProductDomain:
    """
    A product of domains. It has those methods of ``Domain`` that do not ask for a size or a family.

    The entry ``(i, j)`` of the factor ``n`` has the position ``(i, j, n)``. The odd entries are ordered by their
    factors, so a monomial splits into its factors without a sign.
    """

    _factor_domains: tuple[Domain, ...]

    _noun = "entries"

    def __str__(self) -> str:
        return " x ".join(map(str, self._factor_domains))

    def _latex_variables(self) -> tuple[str, str]:
        variables, signatures = zip(*(factor._latex_variables() for factor in self._factor_domains))
        return ", ".join(variables), ", ".join(signatures)

    @cached_property
    def _entries_key(self) -> tuple[Any, ...]:
        return tuple(factor._entries_key for factor in self._factor_domains)

    @property
    def _has_conjugates(self) -> bool:
        return all(factor._has_conjugates for factor in self._factor_domains)

    @cached_property
    def _degree_limit(self) -> limits.Limit:
        """The limit on the total degree. That on the degree in each factor is checked when it is integrated."""
        parts = [factor._degree_limit for factor in self._factor_domains]
        return parts[0]._replace(value=sum(limit.value for limit in parts))

    @property
    def _exponentials(self) -> Any:
        return next(filter(None, (factor._exponentials for factor in self._factor_domains)), None)

    def _has_two_components(self) -> bool:
        return any(factor._has_two_components() for factor in self._factor_domains)

    def _saved_algebra(self, parameters: Parent) -> NoReturn:
        raise TypeError("a polynomial in several independent matrices cannot be saved: save its integral")

    shares_entries = Domain.shares_entries
    check_degree = Domain.check_degree

    def has_entries(self) -> bool:
        return bool(all(factor.has_entries() for factor in self._factor_domains) and self._has_few_odd_entries)

    @cached_property
    def _has_few_odd_entries(self) -> bool:
        return sum(len(factor.positions(1)) for factor in self._factor_domains) <= limits.GENERATORS.value

    def check_entries(self) -> None:
        for factor in self._factor_domains:
            factor.check_entries()
        if not self._has_few_odd_entries:
            raise limits.GENERIC_ROWS.error(f"{self} has more odd variables than the limit of {limits.GENERATORS}")

    def no_polynomial(self, what: str) -> str:
        return f"{what} is not a polynomial in the entries, so it has no exact integral over {self}"

    def positions(self, parity: int) -> list[Position]:
        if not self._has_few_odd_entries:
            return []
        return [
            (*position, n) for n, factor in enumerate(self._factor_domains) for position in factor.positions(parity)
        ]

    def names(self, parity: int) -> tuple[str, ...]:
        """Return the names of the entries: ``u_0_1`` is ``u1_0_1`` in the first factor and ``u2_0_1`` in the second."""
        names = ((self._factor_domains[n]._variable_name(i, j), n) for i, j, n in self.positions(parity))
        return tuple(name.replace("_", f"{n + 1}_", 1) for name, n in names)

    def parity(self, position: Position) -> int:
        i, j, n = position
        return self._factor_domains[n].parity((i, j))

    def _place_in_factor(self, variable: Position) -> tuple[int, Position]:
        return variable[2], variable[:2]

    def _variable_at(self, position: Position, factor: int = 0) -> tuple[Position, int]:
        variable, sign = self._factor_domains[factor]._variable_at(position)
        return (*variable, factor), sign

    def _conjugate_entry(self, position: Position) -> tuple[Position, int]:
        i, j, n = position
        conjugate, sign = self._factor_domains[n]._conjugate_entry((i, j))
        return (*conjugate, n), sign

    def _split(self, monomial: Iterable[Position]) -> list[tuple[Position, ...]]:
        parts: list[list[Position]] = [[] for _ in self._factor_domains]
        for i, j, n in monomial:
            parts[n].append((i, j))
        return list(map(tuple, parts))


def product_domain(factors: Iterable[Domain]) -> Any:
    """Return the product of some domains. A single one is its own product."""
    domains = tuple(factors)
    return domains[0] if len(domains) == 1 else ProductDomain(domains)
