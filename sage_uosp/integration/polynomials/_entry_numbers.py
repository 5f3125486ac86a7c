"""
The polynomials in the even entries of a generic element, as coefficients of the kernel
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from itertools import chain, product
from math import comb, factorial
from operator import mul
from typing import Any

from sage.misc.latex import latex
from sage.misc.misc_c import prod
from sage.rings.polynomial.multi_polynomial_element import MPolynomial_element, MPolynomial_polydict
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polydict import ETuple, PolyDict
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.entries import nonzero, polynomial_with_terms
from sage_uosp._core.numbers.exact import Coefficient, Data, Numbers, Rows
from sage_uosp._core.numbers.symbolic_normal_form import expanded_terms
from sage_uosp._core.numbers.user_input import as_number
from sage_uosp._core.support import limits
from sage_uosp._core.support.masks import degree, indices
from sage_uosp._core.support.printing import joined, scaled_text, term_text
from sage_uosp._core.support.progress import paced
from sage_uosp.integration.polynomials.domains import Domain, Position

#: From this many terms on, a power that cannot be integrated is not expanded.
LONG_EXPANSION = 10**4

# A symbolic coefficient with more terms is not expanded.
_LONG_COEFFICIENT = 100

# From this degree on, a monomial is held by its exponents.
_LONG_MONOMIAL = 50


def variable_names(ring: Parent) -> set[str]:
    """Return the names of the variables of a tower of rings."""
    if ring.base_ring() is ring or rings.is_symbolic(ring) or rings.is_floating_point(ring):
        return set()
    try:
        names = set(ring.variable_names())
    except (AttributeError, ValueError):
        names = set()
    return names | variable_names(ring.base_ring())


class _SymbolicPolynomial(MPolynomial_polydict):
    """
    A polynomial over ``SR`` that drops only the coefficients that are plainly zero.

    Sage's own tries to prove after each operation that a coefficient is zero. That takes most of its time, and it
    loses some that are not. A product has its coefficients expanded, unless a factor ``is_long``.
    """

    def __init__(self, ring: Parent, terms: Any, is_long: bool = False) -> None:
        items = (terms.dict() if isinstance(terms, PolyDict) else terms).items()
        MPolynomial_element.__init__(self, ring, PolyDict({x: c for x, c in items if not c.is_trivial_zero()}))
        self.is_long = is_long

    def _stays_unexpanded(self, other: RingElement) -> bool:
        """Return whether either operand is long. Sage's own polynomials are not measured, and count as long."""
        return self.is_long or not isinstance(other, _SymbolicPolynomial) or other.is_long

    def _new_with(self, other: RingElement, terms: dict[ETuple, Any]) -> _SymbolicPolynomial:
        """Return the result of an operation with ``other``, which may be one of Sage's polynomials."""
        return _SymbolicPolynomial(self.parent(), terms, self._stays_unexpanded(other))

    def _add_(self, other: RingElement) -> RingElement:
        terms = self.dict()
        for x, c in other.dict().items():
            terms[x] = terms[x] + c if x in terms else c
        return self._new_with(other, terms)

    def _sub_(self, other: RingElement) -> RingElement:
        return self + -other

    def _mul_(self, other: RingElement) -> RingElement:
        products: dict[ETuple, list[Any]] = {}
        for (x, a), (y, b) in product(self.dict().items(), other.dict().items()):
            products.setdefault(x.eadd(y), []).append(a * b)
        sums = {x: first.add(*rest) for x, (first, *rest) in products.items()}
        if self._stays_unexpanded(other):
            return self._new_with(other, sums)
        return self._new_with(other, {x: c.expand() for x, c in sums.items()})

    def __neg__(self) -> RingElement:
        return self._new_with(self, {x: -c for x, c in self.dict().items()})


class _Monomial(Terms):
    """A product of even entries with a sign. It is the most common integrand, and needs no polynomial."""

    numbers: EntryNumbers

    def __init__(self, numbers: EntryNumbers, factors: tuple[Position, ...], sign: int = 1) -> None:
        self.numbers, self.factors, self.sign, self.cap = numbers, factors, sign, None

    @cached_property
    def data(self) -> Data:  # type: ignore[override]
        numbers = self.numbers
        first, *others = (numbers.encode(numbers.ring.gen(numbers.places[x])) for x in self.factors)
        return {0: reduce(mul, others, first if self.sign > 0 else -first)}

    def conjugate(self) -> Terms:
        self.numbers.check_conjugates()
        factors, signs = zip(*map(self.numbers.domain._conjugate_entry, self.factors))
        return _Monomial(self.numbers, factors, -self.sign if signs.count(-1) % 2 else self.sign)


def _most_terms(polynomial: RingElement, exponent: int) -> int:
    """Return a bound for the number of terms in a power, from the terms of ``polynomial`` and from its variables."""
    terms, variables = len(polynomial.dict()), len(polynomial.variables())
    free = variables - polynomial.is_homogeneous()
    return min(comb(exponent + terms - 1, terms - 1), comb(exponent * polynomial.degree() + free, free))


class EntryNumbers(Numbers):
    """
    The polynomials in the even entries over the commutative ring ``scalars``, as coefficients of a Grassmann algebra.

    Sage would coerce such a polynomial into the symbolic ring, or into its field of fractions, where the entries are no
    longer told from the parameters. So every change of the ring goes through the coefficients.
    """

    def __init__(self, domain: Domain, scalars: Parent) -> None:
        self.domain, self.scalars = domain, numbers_of(scalars)
        self.positions, names = domain.positions(0), domain.names(0)
        self.places = {position: n for n, position in enumerate(self.positions)}
        self.odd_positions = domain.positions(1)
        self._odd_places = {position: n for n, position in enumerate(self.odd_positions)}
        self._names, self._is_symbolic = frozenset(names + domain.names(1)), rings.is_symbolic(scalars)
        super().__init__(PolynomialRing(scalars, len(names), names))

    def check_names(self, names: Any) -> None:
        """Refuse parameters that are named like entries."""
        shared = self._names.intersection(names)
        if shared:
            raise ValueError(
                f"the parameter {min(shared)} has the name of an entry of {self.domain}: rename it; if the entry is "
                "meant, take it from the generic element and use it in polynomials only"
            )

    def holds_entries(self, ring: Parent) -> bool:
        """Return whether ``ring`` consists of the polynomials in these entries, over whichever ring."""
        return isinstance(ring, MPolynomialRing_base) and ring.variable_names() == self.ring.variable_names()

    def encode(self, value: RingElement) -> Coefficient:
        if not self._is_symbolic:
            return value
        is_long = any(expanded_terms(c, _LONG_COEFFICIENT) > _LONG_COEFFICIENT for c in value.coefficients())
        return _SymbolicPolynomial(self.ring, value.dict(), is_long)

    def decode(self, c: Coefficient) -> RingElement:
        if not isinstance(c, _SymbolicPolynomial):
            return c
        return polynomial_with_terms(self.ring, c.dict())

    def text(self, c: Coefficient, monomial: str, is_latex: bool) -> str:
        if not self._is_symbolic:
            return super().text(c, monomial, is_latex)
        # Sage would leave out each term whose coefficient it takes for zero.
        terms, show = nonzero(c.dict()), latex if is_latex else repr
        order = sorted(terms, key=self.ring.term_order().sortkey, reverse=True)
        names = [str(show(self.ring.monomial(*x))) if any(x) else "" for x in order]
        body = joined(term_text(terms[x], name, is_latex) for x, name in zip(order, names))
        return scaled_text(body, monomial, is_latex)

    def exported(self, c: Coefficient) -> RingElement:
        return c

    def is_zero(self, c: Coefficient) -> bool:
        return all(map(self.scalars.is_zero, c.coefficients())) if self._is_symbolic else not c

    def _polynomial(self, terms: dict[ETuple, Any]) -> Coefficient:
        return self.encode(_SymbolicPolynomial(self.ring, terms)) if self._is_symbolic else self.ring(terms)

    def read(self, value: RingElement) -> Coefficient:
        """Return a parameter, or a polynomial in the entries over another ring, as one over this ring."""
        if value.parent() is self.ring:
            return self.encode(value)
        if self.holds_entries(value.parent()):
            return self._polynomial({exponents: self._scalar(c) for exponents, c in value.dict().items()})
        return self._polynomial({ETuple({}, len(self.positions)): self._scalar(value)})

    def entry(self, position: Position) -> Terms:
        """Return an entry of the generic element."""
        if not self.places:
            self.domain.check_entries()
        if position in self.places:
            return _Monomial(self, (position,))
        return Terms(self, {1 << self._odd_places[position]: self.one})

    def is_parameter(self, x: Terms) -> bool:
        """Return whether ``x`` is free of the entries."""
        odd = (1 << len(self.odd_positions)) - 1
        return all(not mask & odd and c.is_constant() for mask, c in x.data.items())

    def degree(self, x: Terms) -> int:
        """Return the degree of ``x`` in the entries."""
        if isinstance(x, _Monomial):
            return len(x.factors)
        odd = (1 << len(self.odd_positions)) - 1
        return max((int(c.degree()) + degree(mask & odd) for mask, c in x.data.items()), default=0)

    def expanded(self, x: Terms) -> Iterator[tuple[tuple[Position, ...], int, Any]]:
        """Yield the terms of ``x``: a product of entries, the monomial of the Grassmann parameters, and the scalar."""
        if isinstance(x, _Monomial):
            yield tuple(sorted(x.factors)), 0, self.scalars.ring.one() if x.sign > 0 else -self.scalars.ring.one()
            return
        count, positions = len(self.odd_positions), self.positions
        for mask, polynomial in x.data.items():
            odd = [self.odd_positions[index] for index in indices(mask & (1 << count) - 1)]
            terms = polynomial.dict().items()
            for exponents, c in paced(terms, len(terms), len(terms), "reading the integrand"):
                even = [positions[place] for place, power in exponents.sparse_iter() for _ in range(power)]
                yield (*even, *odd), mask >> count, c

    def times(self, x: Terms, y: Terms) -> Terms:
        """Return a product, or refuse one that is too long."""
        if isinstance(x, _Monomial) and isinstance(y, _Monomial) and len(x.factors + y.factors) < _LONG_MONOMIAL:
            return _Monomial(self, x.factors + y.factors, x.sign * y.sign)
        self.check_product([x.data], [y.data], 1)
        return x * y

    def power(self, x: Terms, exponent: int) -> Terms:
        """Return a positive power, or refuse one that is too long."""
        if isinstance(x, _Monomial) and len(x.factors) * exponent < _LONG_MONOMIAL:
            return _Monomial(self, x.factors * exponent, x.sign**exponent)
        if exponent > 1 and not (body := x.body()).is_constant():
            size, terms = body.degree() * exponent, _most_terms(body, min(exponent, limits.POLYNOMIAL_TERMS.value))
            # The integral would refuse this power too, but only after its expansion.
            if terms > LONG_EXPANSION or size > limits.SPHERE_DEGREE.value:
                self.domain.check_degree(size, "this power")
            self.check_terms(terms, "this power")
        return x**exponent

    def _scalar(self, value: RingElement) -> Coefficient:
        scalar = converted(value, self.scalars.ring)
        if rings.is_symbolic(scalar.parent()):
            self.check_names(map(str, scalar.variables()))
        as_number(scalar, "a coefficient")
        return scalar

    def check_terms(self, terms: int, what: str) -> None:
        """Refuse a polynomial with so many terms. Each holds an exponent for every even entry."""
        if terms > (limit := limits.POLYNOMIAL_TERMS).value:
            raise limit.error(
                f"{what} may have more terms than the limit of {limit} for an exact integral over {self.domain}"
            )
        limits.POLYNOMIAL_EXPONENTS.check(terms * len(self.positions), what + " may have {} exponents")

    def check_product(self, left: Iterable[Data], right: Iterable[Data], inner: int) -> None:
        factors = [[c for data in entries for c in data.values()] for entries in (left, right)]
        pairs = prod(sum(c.number_of_terms() for c in factor) for factor in factors) // inner
        if pairs > 10**5:
            # With few variables, most pairs of terms give the same monomials.
            size, variables, most = sum(max(c.degree() for c in factor) for factor in factors), set(), 0
            for c in chain(*factors):
                variables.update(c.variables())
                most = comb(len(variables) + size, size) * prod(map(len, factors)) // inner
                if most >= pairs:
                    break
            self.check_terms(min(pairs, most), "this product")

    def check_conjugates(self) -> None:
        """Refuse if the conjugates of the entries are no polynomials."""
        if not self.domain._has_conjugates:
            raise ValueError(
                f"on {self.domain} the conjugate of an entry is not a polynomial in the entries: "
                f"use the generic matrix of U{self.domain}"
            )

    def conjugate(self, c: Coefficient) -> Coefficient:
        self.check_conjugates()
        terms = {}
        for exponents, scalar in c.dict().items():
            image, sign = {}, 1
            for place, power in exponents.sparse_iter():
                position, factor = self.domain._conjugate_entry(self.positions[place])
                image[self.places[position]], sign = power, sign * factor**power
            terms[ETuple(image, len(self.positions))] = sign * rings.conjugate(scalar)
        return self._polynomial(terms)

    def _constant(self, c: Coefficient, what: str) -> Coefficient:
        if not (c := self.decode(c)).is_constant():
            raise ValueError(self.domain.no_polynomial(f"{what} of {c!s:.60}"))
        return self.scalars.encode(c.constant_coefficient())

    def inverse(self, c: Coefficient) -> Coefficient:
        return self.read(self.scalars.decode(self.scalars.inverse(self._constant(c, "the inverse"))))

    def sqrt(self, c: Coefficient) -> Coefficient:
        return self.read(self.scalars.decode(self.scalars.sqrt(self._constant(c, "the root"))))

    def function(self, name: str, c: Coefficient) -> Coefficient:
        return self.read(self.scalars.decode(self.scalars.function(name, self._constant(c, name))))

    def needs_symbols(self, what: str) -> Exception:
        return ValueError(self.domain.no_polynomial(what.replace("this body", "this matrix")))

    def determinant(self, rows: Rows) -> Coefficient:
        varying = [sum(not c.is_constant() for c in row) for row in rows]
        self.check_terms(min(prod(filter(None, varying)), factorial(len(rows))), "this determinant")
        return super().determinant(rows)

    def inverse_matrix(self, rows: Rows) -> Rows:
        if not all(self.decode(c).is_constant() for row in rows for c in row):
            text = self.domain.no_polynomial("the inverse of this matrix")
            raise ValueError(f"{text}; for a product, write it with ~X, where X is the generic matrix itself")
        inverse = self.scalars.inverse_matrix([[self._constant(c, "the inverse") for c in row] for row in rows])
        return [[self.read(self.scalars.decode(c)) for c in row] for row in inverse]
