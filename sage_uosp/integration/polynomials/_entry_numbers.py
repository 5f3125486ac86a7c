"""
The polynomials in the even entries of a generic element, as coefficients for the arithmetic of the core
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from itertools import chain
from math import comb, factorial
from operator import mul
from typing import Any

from sage.misc.latex import latex
from sage.misc.misc_c import prod
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polydict import ETuple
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
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.integration.polynomials._symbolic_polynomial import SymbolicPolynomial
from sage_uosp.integration.polynomials.domains import Domain, Position

#: From this many terms on, a power that cannot be integrated is not expanded.
LONG_EXPANSION = 10**4

# A symbolic coefficient with more terms is not expanded.
_LONG_COEFFICIENT = 100

# From this degree on, a monomial is held by its exponents.
_LONG_MONOMIAL = 50

# A product with at most so many pairs of terms is computed without an estimate of its length.
_FEW_PAIRS = 10**5


def variable_names(ring: Parent) -> set[str]:
    """Return the names of the variables of a tower of rings."""
    if ring.base_ring() is ring or rings.is_symbolic(ring) or rings.is_floating_point(ring):
        return set()
    try:
        names = set(ring.variable_names())
    except (AttributeError, ValueError):
        names = set()
    return names | variable_names(ring.base_ring())


class _EntryProduct(Terms):
    """A product of even entries with a sign. It is the most common integrand, and needs no polynomial."""

    numbers: EntryNumbers

    def __init__(self, numbers: EntryNumbers, factors: tuple[Position, ...], sign: int = 1) -> None:
        self.numbers = numbers
        self.factors = factors
        self.sign = sign
        self.cap = None

    @cached_property
    def data(self) -> Data:  # type: ignore[override]
        """The product as a polynomial, from which every method of ``Terms`` works that has no override here."""
        numbers = self.numbers
        first, *others = (numbers.encode(numbers.ring.gen(numbers.places[x])) for x in self.factors)
        if self.sign < 0:
            first = -first
        return {0: reduce(mul, others, first)}

    def conjugate(self) -> Terms:
        self.numbers.check_conjugates()
        factors, signs = zip(*map(self.numbers.domain._conjugate_entry, self.factors))
        sign = -self.sign if signs.count(-1) % 2 else self.sign
        return _EntryProduct(self.numbers, factors, sign)


def _most_terms(polynomial: RingElement, exponent: int) -> int:
    """Return a bound for the number of terms in a power, from the terms of ``polynomial`` and from its variables."""
    terms = len(polynomial.dict())
    products_of_terms = comb(exponent + terms - 1, terms - 1)
    free_exponents = len(polynomial.variables())
    if polynomial.is_homogeneous():
        free_exponents -= 1
    monomials = comb(exponent * polynomial.degree() + free_exponents, free_exponents)
    return min(products_of_terms, monomials)


class EntryNumbers(Numbers):
    """
    The polynomials in the even entries over the commutative ring ``scalars``, as coefficients of a Grassmann algebra.

    Sage would coerce such a polynomial into the symbolic ring, or into its field of fractions, where the entries are no
    longer told from the parameters. So every change of the ring goes through the coefficients.
    """

    def __init__(self, domain: Domain, scalars: Parent) -> None:
        self.domain = domain
        self.scalars = numbers_of(scalars)
        #: The even entries in the order of the variables, and the number of the variable for each.
        self.positions = domain.positions(0)
        self.places = {position: n for n, position in enumerate(self.positions)}
        #: The odd entries. They are the first Grassmann generators, and the Grassmann parameters follow.
        self.odd_positions = domain.positions(1)
        self._odd_places = {position: n for n, position in enumerate(self.odd_positions)}
        self._odd_entries_mask = (1 << len(self.odd_positions)) - 1
        even_names = domain.names(0)
        self._names = frozenset(even_names + domain.names(1))
        self._is_symbolic = rings.is_symbolic(scalars)
        super().__init__(PolynomialRing(scalars, len(even_names), even_names))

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
        return SymbolicPolynomial(self.ring, value.dict(), is_long)

    def decode(self, c: Coefficient) -> RingElement:
        if not isinstance(c, SymbolicPolynomial):
            return c
        return polynomial_with_terms(self.ring, c.dict())

    def text(self, c: Coefficient, monomial: str, is_latex: bool) -> str:
        if not self._is_symbolic:
            return super().text(c, monomial, is_latex)
        # Sage would leave out each term whose coefficient it takes for zero.
        terms = nonzero(c.dict())
        show = latex if is_latex else repr
        texts = []
        for exponents in sorted(terms, key=self.ring.term_order().sortkey, reverse=True):
            variables = str(show(self.ring.monomial(*exponents))) if any(exponents) else ""
            texts.append(term_text(terms[exponents], variables, is_latex))
        return scaled_text(joined(texts), monomial, is_latex)

    def exported(self, c: Coefficient) -> RingElement:
        return c

    def is_zero(self, c: Coefficient) -> bool:
        if self._is_symbolic:
            return all(map(self.scalars.is_zero, c.coefficients()))
        return not c

    def _polynomial(self, terms: dict[ETuple, Any]) -> Coefficient:
        """Return the polynomial that has these scalars at these exponents."""
        if self._is_symbolic:
            return self.encode(SymbolicPolynomial(self.ring, terms))
        return self.ring(terms)

    def read(self, value: RingElement) -> Coefficient:
        """Return a parameter, or a polynomial in the entries over another ring, as one over this ring."""
        if value.parent() is self.ring:
            return self.encode(value)
        if self.holds_entries(value.parent()):
            return self._polynomial({exponents: self._scalar(c) for exponents, c in value.dict().items()})
        return self._polynomial({ETuple({}, len(self.positions)): self._scalar(value)})

    def entry(self, position: Position, factor: int = 0) -> Terms:
        """Return an entry of the generic element of a factor of the domain."""
        variable, sign = self.domain._variable_at(position, factor)
        return self.variable(variable, sign) if sign else Terms(self, {})

    def variable(self, position: Position, sign: int = 1) -> Terms:
        """Return a variable, times a sign."""
        if position in self.places:
            return _EntryProduct(self, (position,), sign)
        if position not in self._odd_places:
            self.domain.check_entries()
        return Terms(self, {1 << self._odd_places[position]: self.one if sign > 0 else -self.one})

    def is_parameter(self, x: Terms) -> bool:
        """Return whether ``x`` is free of the entries."""
        odd = self._odd_entries_mask
        return all(not mask & odd and c.is_constant() for mask, c in x.data.items())

    def degree(self, x: Terms) -> int:
        """Return the degree of ``x`` in the entries."""
        if isinstance(x, _EntryProduct):
            return len(x.factors)
        odd = self._odd_entries_mask
        return max((int(c.degree()) + degree(mask & odd) for mask, c in x.data.items()), default=0)

    def expanded(self, x: Terms) -> Iterator[tuple[tuple[Position, ...], int, Any]]:
        """Yield the terms of ``x``: a product of entries, the monomial of the Grassmann parameters, and the scalar."""
        if isinstance(x, _EntryProduct):
            one = self.scalars.ring.one()
            sign = one if x.sign > 0 else -one
            yield tuple(sorted(x.factors)), 0, sign
            return
        positions = self.positions
        for mask, polynomial in x.data.items():
            odd = [self.odd_positions[index] for index in indices(mask & self._odd_entries_mask)]
            parameters = mask >> len(self.odd_positions)
            terms = polynomial.dict().items()
            for exponents, c in with_progress_if_long(terms, len(terms), len(terms), "reading the integrand"):
                even = [positions[place] for place, power in exponents.sparse_iter() for _ in range(power)]
                yield (*even, *odd), parameters, c

    def times(self, x: Terms, y: Terms) -> Terms:
        """Return a product, or refuse one that is too long."""
        if isinstance(x, _EntryProduct) and isinstance(y, _EntryProduct):
            factors = x.factors + y.factors
            if len(factors) < _LONG_MONOMIAL:
                return _EntryProduct(self, factors, x.sign * y.sign)
        self.check_product([x.data], [y.data], 1)
        return x * y

    def power(self, x: Terms, exponent: int) -> Terms:
        """Return a positive power, or refuse one that is too long."""
        if isinstance(x, _EntryProduct) and len(x.factors) * exponent < _LONG_MONOMIAL:
            return _EntryProduct(self, x.factors * exponent, x.sign**exponent)
        if exponent > 1:
            self._check_power(x.body(), exponent)
        return x**exponent

    def _check_power(self, polynomial: Coefficient, exponent: int) -> None:
        """Refuse a power that has too many terms, or that is long and has too high a degree to be integrated."""
        if polynomial.is_constant():
            return
        total_degree = polynomial.degree() * exponent
        terms = _most_terms(polynomial, min(exponent, limits.POLYNOMIAL_TERMS.value))
        # The integral would refuse this power too, but only after its expansion.
        if terms > LONG_EXPANSION or total_degree > limits.SPHERE_DEGREE.value:
            self.domain.check_degree(total_degree, "this power")
        self.check_terms(terms, "this power")

    def _scalar(self, value: RingElement) -> Coefficient:
        """Return a parameter in the ring of scalars. It must be finite, and no symbol in it may name an entry."""
        scalar = converted(value, self.scalars.ring)
        if rings.is_symbolic(scalar.parent()):
            self.check_names(map(str, scalar.variables()))
        as_number(scalar, "a coefficient")
        return scalar

    def check_terms(self, terms: int, what: str) -> None:
        """Refuse a polynomial with so many terms. Each holds an exponent for every even entry."""
        limit = limits.POLYNOMIAL_TERMS
        if terms > limit.value:
            raise limit.error(
                f"{what} may have more terms than the limit of {limit} for an exact integral over {self.domain}"
            )
        limits.POLYNOMIAL_EXPONENTS.check(terms * len(self.positions), what + " may have {} exponents")

    def check_product(self, left: Iterable[Data], right: Iterable[Data], inner: int) -> None:
        first = [c for data in left for c in data.values()]
        second = [c for data in right for c in data.values()]
        pairs = sum(c.number_of_terms() for c in first) * sum(c.number_of_terms() for c in second) // inner
        if pairs <= _FEW_PAIRS:
            return
        # With few variables, most pairs of terms give the same monomials.
        total_degree = max(c.degree() for c in first) + max(c.degree() for c in second)
        variables: set[RingElement] = set()
        monomials = 0
        for c in chain(first, second):
            variables.update(c.variables())
            monomials = comb(len(variables) + total_degree, total_degree) * len(first) * len(second) // inner
            if monomials >= pairs:
                break
        self.check_terms(min(pairs, monomials), "this product")

    def check_conjugates(self) -> None:
        """Refuse if the conjugates of the entries are no polynomials."""
        if not self.domain._has_conjugates:
            group = next(factor for factor in self.domain._factor_domains if not factor._has_conjugates)
            raise ValueError(
                f"on {group} the conjugate of an entry is not a polynomial in the entries: "
                f"use the generic matrix of U{group}"
            )

    def conjugate(self, c: Coefficient) -> Coefficient:
        self.check_conjugates()
        terms = {}
        for exponents, scalar in c.dict().items():
            image = {}
            sign = 1
            for place, power in exponents.sparse_iter():
                position, entry_sign = self.domain._conjugate_entry(self.positions[place])
                image[self.places[position]] = power
                sign *= entry_sign**power
            terms[ETuple(image, len(self.positions))] = sign * rings.conjugate(scalar)
        return self._polynomial(terms)

    def _constant(self, c: Coefficient, what: str) -> Coefficient:
        """Return a constant polynomial as a coefficient of ``scalars``. Refuse any other, whose ``what`` is wanted."""
        polynomial = self.decode(c)
        if not polynomial.is_constant():
            raise ValueError(self.domain.no_polynomial(f"{what} of {polynomial!s:.60}"))
        return self.scalars.encode(polynomial.constant_coefficient())

    def _from_constant(self, scalar: Coefficient) -> Coefficient:
        """Return a coefficient of ``scalars`` as a constant polynomial."""
        return self.read(self.scalars.decode(scalar))

    def inverse(self, c: Coefficient) -> Coefficient:
        return self._from_constant(self.scalars.inverse(self._constant(c, "the inverse")))

    def sqrt(self, c: Coefficient) -> Coefficient:
        return self._from_constant(self.scalars.sqrt(self._constant(c, "the root")))

    def function(self, name: str, c: Coefficient) -> Coefficient:
        return self._from_constant(self.scalars.function(name, self._constant(c, name)))

    def needs_symbols(self, what: str) -> Exception:
        return ValueError(self.domain.no_polynomial(what.replace("this body", "this matrix")))

    def determinant(self, rows: Rows) -> Coefficient:
        # The estimate takes one entry that is not constant from each row that has any.
        varying = [sum(not c.is_constant() for c in row) for row in rows]
        choices = prod(count for count in varying if count)
        self.check_terms(min(choices, factorial(len(rows))), "this determinant")
        return super().determinant(rows)

    def inverse_matrix(self, rows: Rows) -> Rows:
        if not all(self.decode(c).is_constant() for row in rows for c in row):
            text = self.domain.no_polynomial("the inverse of this matrix")
            if any(factor._is_group for factor in self.domain._factor_domains):
                text += "; for a product, write it with ~X, where X is the generic matrix itself"
            raise ValueError(text)
        inverse = self.scalars.inverse_matrix([[self._constant(c, "the inverse") for c in row] for row in rows])
        return [[self._from_constant(c) for c in row] for row in inverse]
