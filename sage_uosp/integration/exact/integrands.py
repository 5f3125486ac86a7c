"""
Reading a polynomial integrand, and summing the integrals of its terms
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from functools import cached_property, partial
from typing import Any

from sage.misc.misc_c import balanced_sum
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, Matrix
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import Data
from sage_uosp._core.numbers.symbolic_normal_form import collected
from sage_uosp._core.numbers.user_input import as_element, unwrapped
from sage_uosp._core.support import limits
from sage_uosp._core.support.masks import degree, indices
from sage_uosp._core.support.progress import with_progress
from sage_uosp._core.support.protocols import SuperMatrixLike, raw_form
from sage_uosp.integration.exact._contraction import Contraction, terms_with_supertraces
from sage_uosp.integration.exact._measures import HaarMeasure, ProductMeasure
from sage_uosp.integration.exact._scalars import as_symbolic, has_symbols, rational_function
from sage_uosp.integration.polynomials._lazy_products import NO_TRACES, TracePolynomial, constants_of
from sage_uosp.integration.polynomials.domains import Domain
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra, EntryPolynomial, _Modulus
from sage_uosp.integration.weingarten.orthogonal import Monomial, MonomialIntegrals

# A term of an expansion costs about so many steps of a contraction.
_STEPS_PER_TERM = 300

# A contraction may always take so many steps, however short the expansion is.
_QUICK_STEPS = 10**5

# It matches Sage's errors for an entry, a polynomial or its modulus as the argument of a symbolic function.
_NO_SYMBOLIC_CONVERSION = (
    r"(Algebra of the|_Modulus|Formal|Exponentials).* to Symbolic Ring|\b([uv]s?|[sx])\d*_\d.* to a symbolic"
)

# The domains of the integrands that are being built around the present code.
_ENCLOSING: ContextVar[tuple[Domain, ...]] = ContextVar("enclosing", default=())


def _is_function(f: object) -> bool:
    """Return whether an integrand is given as a function. Sage's polynomials and expressions can be called too."""
    return callable(f) and not isinstance(f, Element)


def _called(f: Any, arguments: Sequence[Any], no_polynomial: Callable[[str], str]) -> Any:
    """Return the value of a function. If it applies one of Sage's symbolic functions, say why that fails."""
    try:
        return f(*arguments)
    except TypeError as error:
        if re.search(_NO_SYMBOLIC_CONVERSION, str(error)):
            raise TypeError(no_polynomial("a symbolic function of the entries")) from error
        raise


def _value_of(f: Any, domain: Domain, arguments: Callable[[], Sequence[Any]]) -> Any:
    """Return the value of a function at the ``arguments()``, unless an enclosing integrand has these same variables."""
    if not _is_function(f):
        return f
    if any(map(domain.shares_entries, _ENCLOSING.get())):
        raise ValueError(
            f"an exact integral over {domain} inside the integrand of another would confuse their two variables: "
            "compute the inner one first, with parameters in place of the outer entries"
        )
    token = _ENCLOSING.set((*_ENCLOSING.get(), domain))
    try:
        return _called(f, arguments(), domain.no_polynomial)
    finally:
        _ENCLOSING.reset(token)


def _as_polynomial(f: Any, domain: Domain) -> EntryPolynomial:
    """Return a polynomial in the entries of ``domain``, or a constant as such a polynomial. Refuse anything else."""
    if isinstance(f, _Modulus):
        f.refuse()
    if isinstance(f, (list, tuple, Matrix, SuperMatrixLike)):
        raise TypeError("this needs a single polynomial, not a list or a matrix: take one entry at a time")
    value = f if isinstance(f, EntryPolynomial) else unwrapped(as_element(f))
    if value is None:
        raise TypeError(f"the integrand must be a polynomial in the entries of the generic element, not {f!r:.60}")
    algebra = value.parent()
    if not isinstance(algebra, EntryAlgebra):
        algebra = EntryAlgebra(domain, None)._pushout_(algebra)
        if algebra is None:
            raise TypeError(f"the integrand must be a polynomial with coefficients of characteristic 0, not {f!r:.60}")
        value = algebra(value)
    if not algebra._domain.shares_entries(domain):
        raise ValueError(f"the integrand is a polynomial on {algebra._domain}, but the integral is over {domain}")
    return value


class Integrand:
    """
    The polynomial ``f`` on ``domain``, or the one that the function ``f`` makes out of ``generic()``.

    EXAMPLES::

        sage: from sage_uosp.integration.polynomials.domains import Domain
        sage: from sage_uosp.integration.exact.integrands import Integrand
        sage: Integrand(Domain('UOSp', 1, 1), lambda u: u[0, 0]^25, UOSp(1, 2).generic_matrix)
        Traceback (most recent call last):
        ...
        SizeLimitError: the integrand has degree 25, past the limit of 24 for an exact integral over UOSp(1, 2): ...
    """

    #: The integral of the supertraces that were contracted, and the precision of the floats in them.
    _contracted: Sequence[tuple[Any, Data]] = ()
    _bits: int | None = None

    def __init__(self, domain: Domain, f: Any, generic: Callable[[], Any]) -> None:
        polynomial = _as_polynomial(_value_of(f, domain, lambda: [generic()]), domain)
        algebra = polynomial.parent()
        self._domain = domain
        self._parameters = algebra._parameters
        self._is_on_one_component = algebra._is_on_one_component
        self._numbers = raw_form(algebra)
        #: The raw form of the terms that are not contracted.
        self._form = raw_form(polynomial)
        #: The degree in the entries. With supertraces it is a bound.
        self.degree = self._degree_bound()
        if isinstance(self._form, TracePolynomial) and self.degree > limits.DEGREE.value:
            # Terms may cancel in the expansion, and leave a degree within the limit.
            self._form = self._form.expanded(self.degree, "the integrand")
            self.degree = self._degree_bound()
        domain.check_degree(self.degree, "the integrand")
        #: The degrees of the terms that were contracted, in each of the independent matrices.
        self.contracted_degrees: set[int] = set()

    def _degree_bound(self) -> int:
        """Return the degree in the entries, or with supertraces a bound for it that needs no expansion."""
        if isinstance(self._form, TracePolynomial):
            return self._form.degree()
        return self._numbers.degree(self._form)

    @cached_property
    def _terms(self) -> dict[Monomial, list[tuple[int, Any]]]:
        """The coefficient of each product of entries, as monomials of the Grassmann parameters with their scalars."""
        terms = defaultdict(list)
        for monomial, mask, c in self._numbers.expanded(self._form):
            terms[monomial].append((mask, c))
        return terms

    def _has_parameter(self, name: str) -> bool:
        """Return whether a variable with this name may stand in a coefficient."""
        scalars = self._parameters.base_ring()
        if not rings.is_symbolic(scalars):
            return name in rings.variables(scalars)
        for x in constants_of(self._form):
            for polynomial in x.data.values():
                if any(str(symbol) == name for c in polynomial.coefficients() for symbol in c.variables()):
                    return True
        return False

    def contract(self, integrals: MonomialIntegrals | ProductMeasure, connected: bool = False) -> None:
        """
        Integrate the terms with supertraces now, unless their expansion is less work.

        Then :meth:`monomials` lists only the other terms. The ``integrals`` are those of one group, or the measure of
        all the arguments. With ``connected``, the measure of that one group is twice that of its identity component.

        EXAMPLES::

            sage: UOSp(100, 0).integral(lambda u: u.supertrace()^8, normalized=True)  # indirect doctest
            105
        """
        measure = integrals
        if not isinstance(measure, ProductMeasure):
            measure = ProductMeasure([HaarMeasure(self._domain, measure, connected)])
        self._contract_supertraces(measure)
        measure.check(self._terms)
        if any(measure.variances):
            self._multiply_by_variances(measure)

    def _contract_supertraces(self, measure: ProductMeasure) -> None:
        form = self._form
        if not isinstance(form, TracePolynomial):
            return
        length = form.expanded_length() if self._domain.has_entries() else math.inf
        can_expand = length <= limits.POLYNOMIAL_TERMS.value
        budget: float = limits.CONTRACTION.value
        if can_expand:
            budget = min(_STEPS_PER_TERM * length + _QUICK_STEPS, budget)
        try:
            measures = dict(enumerate(measure.factors))
            contraction = Contraction(terms_with_supertraces(form), self._parameters.base_ring(), measures, budget)
            contracted = contraction.integral()
        except limits.SizeLimitError:
            if not can_expand:
                raise
            return
        if contracted is not None:
            self._contracted = contracted
            self._bits = contraction.scalars.bits
            self.contracted_degrees = contraction.degrees
            self._form = form.products.get(NO_TRACES, form.new({}))

    def _multiply_by_variances(self, measure: ProductMeasure) -> None:
        """Put the variances into the coefficients of the monomials, which must be symbolic."""
        for monomial, terms in self._terms.items():
            factor = measure.variance_of(monomial)
            terms[:] = [(mask, c * factor) for mask, c in terms]
        precisions = [self._bits, *(variance.bits for variance in measure.variances if variance)]
        self._bits = min(filter(None, precisions), default=None)

    def monomials(self) -> list[Monomial]:
        """
        Return the products of entries that occur.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: from sage_uosp.integration.exact.integrands import Integrand
            sage: Integrand(Domain('UOSp', 1, 1), lambda u: x * u[0, 0]^2, UOSp(1, 2).generic_matrix).monomials()
            [((0, 0), (0, 0))]
        """
        return list(self._terms)

    def coefficients(self) -> tuple[Parent, dict[Monomial, Element]]:
        """
        Return the ring of the parameters, and the coefficient that stands to the left of each product of entries.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: from sage_uosp.integration.exact.integrands import Integrand
            sage: Integrand(Domain('UOSp', 2, 0), lambda u: 3 * u[0, 1]^2, UOSp(2, 0).generic_matrix).coefficients()
            (Rational Field, {((0, 1), (0, 1)): 3})
        """
        algebra = self._parameters
        coefficients = {}
        for monomial, terms in self._terms.items():
            # The Grassmann parameters stand to the right of the odd entries, and must pass them.
            odd_entries = sum(map(self._domain.parity, monomial))
            signed = {indices(mask): -c if odd_entries * degree(mask) % 2 else c for mask, c in terms}
            coefficients[monomial] = algebra(signed)
        if algebra.ngens():
            return algebra, coefficients
        return algebra.base_ring(), {monomial: c.body() for monomial, c in coefficients.items()}

    def integrate(self, integral: Callable[[Monomial], Any], scale: object, power: Any) -> Element:
        r"""
        Return the linear extension of ``integral``, times ``scale`` and `\pi` to the ``power``.

        Only products with an even number of odd entries have integrals, so Grassmann parameters pass without a sign.

        EXAMPLES::

            sage: from sage_uosp.integration.polynomials.domains import Domain
            sage: from sage_uosp.integration.exact.integrands import Integrand
            sage: f = Integrand(Domain('UOSp', 1, 1), lambda u: x * u[0, 0]^2, UOSp(1, 2).generic_matrix)
            sage: f.integrate(len, 3, 1)
            6*pi*x
        """
        SR = rings.symbolic_ring()
        scalars = self._parameters.base_ring()
        is_symbolic = scalars is QQ or SR.has_coerce_map_from(scalars)
        if power and not is_symbolic:
            raise TypeError(f"the integral contains pi, but the parameters in {scalars} are not symbolic expressions")

        def total(terms: list[tuple[Any, Any]]) -> Element:
            if has_symbols(scalars):
                summands = [as_symbolic(c) * (scale * weight) for weight, c in terms]
                value = collected(SR.zero().add(*summands), self._bits)
            else:
                value = scalars(sum((c * (scale * weight) for weight, c in terms), QQ.zero()))
                if scalars is QQ:
                    # Sage's first search for a coercion into SR takes longer than an integral of degree ten.
                    value = SR._element_constructor_(value)
                elif is_symbolic:
                    value = SR(value)
            return value * SR.pi() ** power if power else value

        return self._summed(integral, total, SR if is_symbolic else scalars)

    def mean(self, integrals: MonomialIntegrals | ProductMeasure, M: Expression) -> Element:
        """
        Return the mean as a rational function of ``M``, from ``integrals`` with a symbolic size.

        EXAMPLES::

            sage: UOSp(1, 0).moment(lambda u: u[0, 0]^4)  # indirect doctest
            3/((M + 2)*M)
        """
        SR = rings.symbolic_ring()
        scalars = self._parameters.base_ring()
        if scalars is not QQ and not SR.has_coerce_map_from(scalars):
            raise TypeError(f"a moment is a symbolic expression, but the parameters in {scalars} are none")
        total = partial(rational_function, scalars, poles=integrals.poles(), M=M, bits=self._bits)
        return self._summed(integrals.plain, total, SR)

    def _summed(self, integral: Callable[[Monomial], Any], total: Callable[..., Element], ring: Parent) -> Element:
        """
        Return the linear extension of ``integral``, plus the contracted terms, with coefficients in ``ring``.

        The coefficient of a monomial of the Grassmann parameters is the ``total`` of a list of pairs. Each is a weight,
        which is a value of ``integral``, and the sum of the scalars of all terms with that value.
        """
        monomials: Iterable[Monomial] = self._terms
        if len(self._terms) > 1:
            monomials = with_progress(monomials, len(self._terms), "integrating", "term")
        scalars: dict[int, dict[Any, list[Any]]] = defaultdict(lambda: defaultdict(list))
        for monomial in monomials:
            weight = integral(monomial)
            if weight:
                for mask, c in self._terms[monomial]:
                    scalars[mask][weight].append(c)
        pairs = {}
        for mask, by_weight in scalars.items():
            pairs[mask] = [(weight, balanced_sum(summands)) for weight, summands in by_weight.items()]
        for weight, data in self._contracted:
            for mask, c in data.items():
                pairs.setdefault(mask, []).append((weight, c))
        values = {indices(mask): total(terms) for mask, terms in pairs.items()}
        if self._parameters.variable_names():
            return self._parameters.change_ring(ring)(values)
        return values[()] if values else ring.zero()
