r"""
Gaussian means with the further weight `e^Q`, where `Q` is even and at most quadratic

Let `C_{ab}` be the mean of `z_a z_b`, and let the left derivatives of `Q` be `\partial_a Q = j_a + \sum_b H_{ab} z_b`.
Write `\langle F \rangle` for the mean of `F e^Q`. Integration by parts gives

.. MATH::

    \sum_b T_{ab} \langle z_b F \rangle = (C j)_a \langle F \rangle + \sum_b C_{ab} \langle \partial_b F \rangle,
    \qquad T = 1 - C H.

Elimination solves these equations. The result is Wick's rule with the means `\mu = T^{-1} C j` and the covariances
`T^{-1} C`, and

.. MATH::

    \langle 1 \rangle = (\operatorname{Ber} T)^{-1/2} \exp\Bigl( Q(0) + \frac12 \sum_a \mu_a j_a \Bigr).

The Berezinian is the product of the pivots of the even variables, over that of the odd ones. The pivots of two odd
partners have equal bodies, so they need no root. The integral over the even variables converges if `|C|^{-1} T` has a
positive definite Hermitian part there. Then it does so for `tQ` with `0 \leq t \leq 1`, and every pivot stays in the
right half plane. So the product of the principal roots of the pivots is the branch that is continuous in `t`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, product
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.sets.disjoint_set import DisjointSet
from sage.structure.element import Expression
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings, symbolic_normal_form
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.integration.exact._scalars import ExactScalars, as_symbolic, has_symbols
from sage_uosp.integration.polynomials.domains import Position

#: A product of variables, the monomial of the Grassmann parameters that stands to its right, and a scalar.
Term = tuple[tuple[Position, ...], int, Any]
#: A system of equations: the non-zero entries of each row. The unknown of a row is its key, and names a column too.
Rows = dict[Position, dict[Any, Terms]]

# The columns on the right side: that of the sources, and one for the derivative by each variable.
_SOURCE = "source"
_DERIVATIVE = "derivative"

# Convergence is decided with so many bits, and a pivot that has lost all but so many of them counts as zero.
_BITS = 300
_LEAST_BITS = 50


class SingularOddForm(Exception):
    """The pivot of an odd variable has no inverse."""


class _ExactField:
    """Scalars of ``ring`` as the ``values`` of an exact field. Floats are read as fractions, and rounded at the end."""

    def __init__(self, ring: Parent, scalars: Sequence[Any], precisions: Iterable[int | None]) -> None:
        if rings.is_interval(ring):
            raise TypeError(f"the mean of an exponential needs exact or floating-point numbers, not those of {ring}")
        self._scalars = ExactScalars(ring, scalars)
        self._bits = min(filter(None, [self._scalars.bits, *precisions]), default=None)
        exact = self._scalars.numbers
        self.numbers = exact if exact.ring.is_field() else numbers_of(exact.ring.fraction_field())
        self.values = [c if self.numbers is exact else self.numbers.ring(c) for c in self._scalars.values]

    def is_zero(self, c: Any) -> bool:
        reading = self._scalars.reading
        return self._scalars.is_zero(reading.field(c.numerator()) if reading else c)

    def expression(self, c: Any, is_rounded: bool = True) -> Expression:
        """Return a value in the symbolic ring."""
        bits = self._bits if is_rounded else None
        reading = self._scalars.reading
        if reading:
            lead = c.denominator().lc()
            numerator, denominator = (reading.field(part / lead) for part in (c.numerator(), c.denominator()))
            return self._scalars.exported(numerator, bits) / self._scalars.exported(denominator, bits)
        number = self._scalars.exported(c)
        if bits:
            number = RealField(bits)(QQ(number)) if number in QQ else ComplexField(bits)(number)
        return rings.symbolic_ring()(number)


def _eliminate(rows: Rows, unknowns: Sequence[Position], check: Callable[[Position, Terms], None]) -> list[Terms]:
    """Solve for some ``unknowns`` in their order, in place. Return the pivots, which must pass the ``check``."""
    pivots = []
    work = sum(len(rows[unknown]) for unknown in unknowns) * len(unknowns)
    for unknown in with_progress_if_long(unknowns, len(unknowns), work, "completing the square"):
        pivot = rows[unknown].pop(unknown)
        check(unknown, pivot)
        pivots.append(pivot)
        inverse = ~pivot
        solved = {column: inverse * x for column, x in rows[unknown].items() if x.data}
        rows[unknown] = solved
        for other in unknowns:
            row = rows[other]
            if unknown in row:
                factor = -row.pop(unknown)
                for column, x in solved.items():
                    row[column] = row[column] + factor * x if column in row else factor * x
    return pivots


def _divergence() -> ValueError:
    return ValueError(
        "the Gaussian integral diverges: with the weight, the real part of the exponent must be a negative definite "
        "form in the even variables"
    )


class TiltedGaussian:
    """
    The means of some ``polynomials`` times the exponential of an ``exponent``, all given as terms over ``ring``.

    The variables belong to the Gaussian factors of ``domain``, which have these ``variances``.
    """

    def __init__(
        self,
        domain: Any,
        variances: Sequence[Any],
        ring: Parent,
        exponent: Sequence[Term],
        polynomials: Iterable[Sequence[Term]],
    ) -> None:
        self._domain = domain
        sums = [exponent, *polynomials]
        given = {n: variance for n, variance in enumerate(variances) if variance}
        scalars = [c for _, _, c in chain(*sums)] + [variance.value for variance in given.values()]
        if given or has_symbols(ring):
            ring, scalars = rings.symbolic_ring(), list(map(as_symbolic, scalars))
        self._field = _ExactField(ring, scalars, (variance.bits for variance in given.values()))
        numbers = self._field.numbers
        self._zero = Terms(numbers, {})
        values = iter(self._field.values)
        self._exponent, *self._polynomials = (
            [(monomial, Terms(numbers, {mask: next(values)})) for monomial, mask, _ in terms] for terms in sums
        )
        self._variances = {n: next(values) for n in given}

        self._rows = self._equations()
        self._coupled = self._coupled_variables()
        self._check_convergence()
        self._pivots = _eliminate(self._rows, self._coupled, self._check_pivot)
        self._monomial_mean = cache(self._find_monomial_mean)

    def _partner(self, variable: Position) -> tuple[Position, Any]:
        """Return the partner of a variable, and their covariance."""
        n, position = self._domain._place_in_factor(variable)
        partner, covariance = self._domain._factor_domains[n].partner(position)
        partner, _ = self._domain._variable_at(partner, n)
        numbers = self._field.numbers
        return partner, numbers.rational(covariance) * self._variances.get(n, numbers.one)

    def _equations(self) -> Rows:
        """Return the equations of the variables that occur, and of their partners."""
        parity = self._domain.parity
        derivatives: Rows = defaultdict(lambda: defaultdict(lambda: self._zero))
        for monomial, c in self._exponent:
            if len(monomial) == 1:
                derivatives[monomial[0]][_SOURCE] += c
            elif monomial:
                # The coefficient has the parity of a and b together, and passes the variable that is left.
                a, b = monomial
                derivatives[a][b] += -c if parity(b) and not parity(a) else c
                derivatives[b][a] += -c if parity(a) else c
        differentiated = {variable for terms in self._polynomials for monomial, _ in terms for variable in monomial}
        variables = {*derivatives, *differentiated}
        rows: Rows = {}
        for variable in variables.union(self._partner(variable)[0] for variable in variables):
            partner, covariance = self._partner(variable)
            row = {column: x.scaled(-covariance) for column, x in derivatives[partner].items()}
            row[variable] = row.get(variable, self._zero) + 1
            if _SOURCE in row:
                row[_SOURCE] = -row[_SOURCE]  # It stands on the right side.
            if partner in differentiated:
                row[_DERIVATIVE, partner] = self._zero.constant(covariance)
            rows[variable] = row
        return rows

    def _coupled_variables(self) -> list[Position]:
        """Return the variables of the quadratic terms and their partners: the even first, and partners side by side."""
        pairs = [monomial for monomial, _ in self._exponent if len(monomial) == 2]
        pairs += [(variable, self._partner(variable)[0]) for variable in set(chain(*pairs))]
        variables = set(chain(*pairs))
        components = DisjointSet(list(variables))
        for a, b in pairs:
            components.union(a, b)
        limits.COUPLED_VARIABLES.check(max(map(len, components), default=0), "the exponent couples {} variables")
        return sorted(variables, key=lambda a: (self._domain.parity(a), min(a, self._partner(a)[0]), a))

    def _scaled_body(self, a: Position, b: Position) -> Any:
        """Return an entry of the body of `|C|^{-1} T` in floating point, or ``None`` if it has symbols."""
        field = ComplexField(_BITS)
        if b not in self._rows[a]:
            return field.zero()
        _, covariance = self._partner(a)
        body, scale = (self._field.expression(c, is_rounded=False) for c in (self._rows[a][b].body(), covariance))
        return None if body.variables() or scale.variables() else field(body) / abs(field(scale))

    def _check_convergence(self) -> None:
        """Refuse if the form diverges on a set of even variables among which its coefficients are numbers."""
        entry = cache(self._scaled_body)

        def are_numbers(a: Position, others: list[Position]) -> bool:
            return all(entry(a, b) is not None and entry(b, a) is not None for b in others)

        def check(a: Position, pivot: Terms) -> None:
            if pivot.body().real() <= abs(entry(a, a)) >> (_BITS - _LEAST_BITS):
                raise _divergence()

        blocks: list[list[Position]] = [[]]
        for a in self._coupled:
            if not self._domain.parity(a) and are_numbers(a, [a]):
                next(block for block in blocks if are_numbers(a, block)).append(a)
                if blocks[-1]:
                    blocks.append([])
        zero = Terms(numbers_of(ComplexField(_BITS)), {})
        for block in blocks:
            hermitian_part: Rows = {a: {} for a in block}
            for a, b in product(block, repeat=2):
                if b in self._rows[a] or a in self._rows[b]:
                    hermitian_part[a][b] = zero.constant(entry(a, b) + entry(b, a).conjugate())
            _eliminate(hermitian_part, block, check)

    def _check_pivot(self, variable: Position, pivot: Terms) -> None:
        if self._field.is_zero(pivot.body()):
            raise SingularOddForm if self._domain.parity(variable) else _divergence()

    def _find_monomial_mean(self, monomial: tuple[Position, ...]) -> Terms:
        r"""Return `\langle F \rangle / \langle 1 \rangle` for a product `F` of variables."""
        if not monomial:
            return self._zero + 1
        row = self._rows[monomial[0]]
        rest = monomial[1:]
        total = row[_SOURCE] * self._monomial_mean(rest) if _SOURCE in row else self._zero
        odd_variables_passed = 0
        for n, variable in enumerate(rest):
            is_odd = self._domain.parity(variable)
            if (_DERIVATIVE, variable) in row:
                term = row[_DERIVATIVE, variable] * self._monomial_mean(rest[:n] + rest[n + 1 :])
                total += -term if is_odd and odd_variables_passed % 2 else term
            odd_variables_passed += is_odd
        return total

    def _completed_square(self) -> Terms:
        r"""Return `Q(0) + \frac12 \sum_a \mu_a j_a`."""
        total = self._zero
        for monomial, c in self._exponent:
            if len(monomial) < 2:
                total += self._monomial_mean(monomial) * c * QQ((1, len(monomial) + 1))
        return total

    def _root(self, bodies: list[Any]) -> tuple[Any, Expression]:
        """Return the product of the principal roots of numbers in the right half plane, as a value times roots."""
        value = self._field.numbers.one
        single: list[Any] = []
        for body in bodies:
            equal = next((n for n, other in enumerate(single) if self._field.is_zero(body - other)), None)
            if equal is None:
                single.append(body)
            else:
                value *= single.pop(equal)
        # The product of two such numbers, or of any positive ones, does not cross the cut of the root.
        exact = [self._field.expression(body, is_rounded=False) for body in single]
        are_real = all(symbolic_normal_form.is_always_zero(x - x.conjugate()) for x in exact)
        step = max(len(single), 1) if are_real else 2
        radicands = (self._field.expression(prod(single[n : n + step])) for n in range(0, len(single), step))
        return value, prod((radicand.sqrt() for radicand in radicands), rings.symbolic_ring().one())

    def _normalization(self) -> tuple[Terms, Expression]:
        r"""Return `\langle 1 \rangle`, as a Grassmann number in the exact field times roots and an exponential."""
        exponent = self._completed_square()
        factor = exponent.soul().function("exp")
        bodies: tuple[list[Any], list[Any]] = [], []
        for variable, pivot in zip(self._coupled, self._pivots):
            parity = self._domain.parity(variable)
            bodies[parity].append(pivot.body())
            factor *= pivot.power(QQ((1 if parity else -1, 2)), self._field.numbers.one)
        even, odd = bodies
        value, roots = self._root(even)
        factor = factor.scaled(prod(odd[::2], self._field.numbers.inverse(value)))
        return factor, symbolic_normal_form.collected(self._field.expression(exponent.body())).exp() / roots

    def means(self) -> Iterator[dict[int, Expression]]:
        """Yield the mean of each polynomial, as the coefficients of the monomials of the Grassmann parameters."""
        factor, irrational = self._normalization()
        for terms in self._polynomials:
            total = self._zero
            for monomial, c in with_progress_if_long(terms, len(terms), 100 * len(terms), "integrating"):
                total += self._monomial_mean(monomial) * c
            yield {mask: self._field.expression(c) * irrational for mask, c in (factor * total).data.items()}
