r"""
The algebra of polynomials in the entries of a generic element
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import comb
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core import limits, rings
from sage_uosp._core.kinds import kernel_of
from sage_uosp._core.progress import paced
from sage_uosp._core.reading import as_element
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.entry_polynomials import Domain, _EntryPolynomials, variable_names
from sage_uosp.integration.weingarten import Monomial
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, as_grassmann_algebra, common_algebra
from sage_uosp.superlinear.grassmann_element import GrassmannElement

# From this many terms on, a power that cannot be integrated is not expanded.
_LONG_EXPANSION = 10**4

MAX_TERMS, MAX_SPHERE_DEGREE = limits.POLYNOMIAL_TERMS.value, limits.SPHERE_DEGREE.value


def _check_degree(domain: Domain, degree: int, what: str) -> None:
    limit = limits.SPHERE_DEGREE if domain.kind == "Supersphere" else limits.DEGREE
    if degree > limit.value:
        raise limit.error(f"{what} has degree {degree}, past the limit of {limit} for an exact integral over {domain}")


def _most_terms(polynomial: RingElement, exponent: int) -> int:
    """Return a bound for the number of terms in a power, from the terms of ``polynomial`` and from its variables."""
    terms, variables = len(polynomial.dict()), len(polynomial.variables())
    free = variables - polynomial.is_homogeneous()
    return min(comb(exponent + terms - 1, terms - 1), comb(exponent * polynomial.degree() + free, free))


class EntryPolynomial(GrassmannElement):
    r"""
    A polynomial in the entries of a generic matrix, or in the coordinates of a generic point of a supersphere.

    EXAMPLES::

        sage: X = UOSp(1, 2).generic_matrix()
        sage: f = x * X[1, 1] * X[2, 0]; f.conjugate()
        conjugate(x)*u_2_2*u_1_0
        sage: latex(X[0, 0] * X[2, 0])
        u_{0,0} \, u_{2,0}
    """

    def __pow__(self, exponent: object, modulus: object = None) -> EntryPolynomial:
        algebra, number = self.parent(), as_element(exponent)
        is_power = number is not None and number.parent() is ZZ and number > 1
        if is_power and not (body := self.body()).is_constant():
            domain, degree = algebra._domain, body.degree() * int(number)
            terms = _most_terms(body, min(int(number), MAX_TERMS))
            # The integral would refuse this power too, but only after its expansion.
            if terms > _LONG_EXPANSION or degree > MAX_SPHERE_DEGREE:
                _check_degree(domain, degree, "this power")
            kernel_of(algebra).check_terms(terms, "this power")
        return super().__pow__(exponent, modulus)

    def _mul_(self, other: EntryPolynomial) -> EntryPolynomial:
        kernel_of(self.parent()).check_product([kernel_of(self).data], [kernel_of(other).data], 1)
        return super()._mul_(other)

    def _latex_(self) -> str:
        text = re.sub(r"\\mathit\{us\}_\{(\d+)_\{(\d+)\}\}", r"{u_{\1,\2}^{*}}", super()._latex_())
        return re.sub(r"\bu_\{(\d+)_\{(\d+)\}\}", r"u_{\1,\2}", text)


class EntryAlgebra(GrassmannAlgebra):
    """
    The Grassmann algebra of the odd entries of a generic element, over the polynomials in its even entries.

    The ``parameters`` are a commutative ring or a Grassmann algebra. Arithmetic with an element of another such ring
    enlarges them. Conjugation takes an entry to its conjugate on the group.

    EXAMPLES::

        sage: X = UOSp(1, 2).generic_matrix()
        sage: X.base_ring()
        Algebra of the entries of UOSp(1, 2) over Rational Field
        sage: (x * X[0, 0]).parent()
        Algebra of the entries of UOSp(1, 2) over Symbolic Ring
    """

    Element = EntryPolynomial
    _has_own_coercion = True

    @staticmethod
    def __classcall_private__(cls: type, domain: Domain, parameters: Parent | None) -> EntryAlgebra:  # type: ignore[override]
        if isinstance(parameters, EntryAlgebra):
            raise TypeError(f"the entries of {parameters._domain} cannot be parameters of an integral over {domain}")
        algebra = as_grassmann_algebra(QQ if parameters is None else parameters)
        if algebra.base_ring().characteristic():
            raise ValueError(f"the parameters must have characteristic 0, but they lie in {algebra.base_ring()}")
        return UniqueRepresentation.__classcall__(cls, domain, common_algebra(algebra, [QQ]))

    def __init__(self, domain: Domain, parameters: Parent) -> None:
        self._domain, self._parameters, self._odd_positions = domain, parameters, domain.positions(1)
        polynomials = _EntryPolynomials(domain, parameters.base_ring())
        polynomials.check_names(variable_names(parameters.base_ring()).union(parameters.variable_names()))
        self._polynomials = polynomials
        super().__init__(polynomials.ring, domain.names(1) + parameters.variable_names(), polynomials)

    def _given_parameters(self) -> Parent:
        return self._parameters if self._parameters.ngens() else self._parameters.base_ring()

    def __reduce__(self) -> tuple[Any, ...]:
        owner = self._domain.owner()
        if self._domain.kind == "Supersphere":
            return saved_call(owner, "coordinate_algebra", self._given_parameters())
        return saved_call(owner.generic_matrix(self._given_parameters()), "base_ring")

    def _repr_(self) -> str:
        what = "coordinates" if self._domain.kind == "Supersphere" else "entries"
        return f"Algebra of the {what} of {self._domain} over {self._given_parameters()}"

    def _latex_(self) -> str:
        k1, fermionic = self._domain.sizes
        entries = "x_i" if self._domain.kind == "Supersphere" else "u_{i,j}"
        return rf"{latex(self._given_parameters())}\left[{entries}\right]_{{{k1}|{fermionic}}}"

    def _element_constructor_(self, value: object) -> EntryPolynomial:
        source = value.parent() if isinstance(value, Element) else None
        if isinstance(source, EntryAlgebra) and not source._domain.shares_entries(self._domain):
            raise ValueError(f"a polynomial on {source._domain} is not one on {self._domain}")
        return super()._element_constructor_(value)

    def _parameters_of(self, other: Any) -> Any:
        """Return the ring of the parameters that the elements of ``other`` bring, or ``None`` if they do not fit."""
        if isinstance(other, EntryAlgebra):
            return other._parameters if other._domain.shares_entries(self._domain) else None
        if self._polynomials.holds_entries(other):
            return other.base_ring()
        return other if rings.is_commutative(other) or isinstance(other, (type, ExteriorAlgebra)) else None

    def _coerce_map_from_(self, other: object) -> bool:
        if isinstance(other, EntryAlgebra) and (other._domain.kind, self._domain.kind) == ("UOSp", "OSp"):
            return False
        parameters = self._parameters_of(other)
        return parameters is not None and self._parameters.has_coerce_map_from(parameters)

    def _pushout_(self, other: Parent) -> EntryAlgebra | None:
        parameters = self._parameters_of(other)
        if parameters is None:
            return None
        domain = other._domain if isinstance(other, EntryAlgebra) and self._domain.kind == "OSp" else self._domain
        try:
            return EntryAlgebra(domain, common_algebra(self._parameters, [parameters]))
        except TypeError:
            return None

    def construction(self) -> None:
        """
        Return ``None``, so that Sage does not take this algebra apart and mistake its entries for parameters.

        EXAMPLES::

            sage: UOSp(1, 2).generic_matrix().base_ring().construction() is None
            True
        """

    def change_ring(self, base_ring: Parent) -> EntryAlgebra:
        """
        Return the algebra of the same entries and Grassmann parameters, with its coefficients in another ring.

        EXAMPLES::

            sage: UOSp(1, 2).generic_matrix().base_ring().change_ring(CDF)
            Algebra of the entries of UOSp(1, 2) over Complex Double Field
        """
        scalars = base_ring.base_ring() if self._polynomials.holds_entries(base_ring) else base_ring
        return EntryAlgebra(self._domain, self._parameters.change_ring(scalars))

    def _generic_entry(self, i: int, j: int) -> EntryPolynomial:
        if (i, j) in self._polynomials.places:
            return self({(): self.base_ring().gen(self._polynomials.places[i, j])})
        return self({(self._odd_positions.index((i, j)),): 1})

    def _expand(self, f: EntryPolynomial) -> Iterator[tuple[Monomial, tuple[int, ...], Any]]:
        """
        Yield the terms of ``f``: a product of entries, then the indices of Grassmann parameters, and the coefficient.
        """
        count, positions = len(self._odd_positions), self._polynomials.positions
        for key, polynomial in f.dict().items():
            odd = tuple(self._odd_positions[index] for index in key if index < count)
            parameters = tuple(index - count for index in key[len(odd) :])
            terms = polynomial.dict().items()
            for exponents, c in paced(terms, len(terms), len(terms), "reading the integrand"):
                even = tuple(positions[place] for place, power in exponents.sparse_iter() for _ in range(power))
                yield even + odd, parameters, c

    def _degree(self, f: EntryPolynomial) -> int:
        """Return the degree of ``f`` in the entries."""
        count = len(self._odd_positions)
        return max((c.degree() + sum(index < count for index in key) for key, c in f.dict().items()), default=0)
