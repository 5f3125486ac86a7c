r"""
The algebra of polynomials in the entries of a generic element
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NoReturn

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import as_element, as_rational, unwrapped
from sage_uosp._core.operators import Operation
from sage_uosp._core.sage_workarounds import storing_terms_lazily
from sage_uosp._core.support.masks import indices
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.polynomials._entry_numbers import EntryNumbers, variable_names
from sage_uosp.integration.polynomials._lazy_products import TracePolynomial
from sage_uosp.integration.polynomials.domains import Domain
from sage_uosp.integration.weingarten.orthogonal import Monomial
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, as_grassmann_algebra, common_algebra
from sage_uosp.superlinear.grassmann_element import GrassmannElement


class _Modulus:
    """The absolute value of a polynomial. Only its even powers are polynomials."""

    def __init__(self, polynomial: Any, conjugate: Any, no_polynomial: Callable[[str], str]) -> None:
        self._polynomial = polynomial
        self._conjugate = conjugate
        self._no_polynomial = no_polynomial

    def __repr__(self) -> str:
        return f"abs({self._polynomial})"

    def __pow__(self, exponent: object) -> Any:
        half = as_rational(exponent, "the exponent") / 2
        if half not in ZZ:
            self.refuse()
        return (self._conjugate * self._polynomial) ** half

    def refuse(self, *arguments: object) -> NoReturn:
        """Raise the error that every use but an even power gets."""
        raise ValueError(self._no_polynomial("an absolute value without an even exponent"))

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = refuse
    __neg__ = __float__ = __lt__ = __le__ = __gt__ = __ge__ = refuse


class _Exponentials:
    """
    A function of the entries that is no polynomial, but has an exact integral: the base class of such functions.

    A domain names its subclass as ``_exponentials``.
    """

    @classmethod
    def function(cls, name: str, argument: EntryPolynomial) -> Any:
        """Return the elementary function ``name`` of a polynomial, or ``None`` if it is not of this class."""
        raise NotImplementedError

    def partial_mean(self, domain: Domain, variances: Sequence[Any]) -> Any:
        """Return the mean over the factors of ``domain`` whose entries stand in the exponents, as a polynomial."""
        raise NotImplementedError


@storing_terms_lazily("_sage_terms")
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

    #: The raw form of an element that was made from one. It may be unexpanded.
    _stored_raw_form: Terms | None = None

    def _raw_form(self) -> Terms:
        if self._stored_raw_form is None:
            return super()._raw_form()
        return self._stored_raw_form

    def _sage_terms(self) -> dict[object, RingElement]:
        """Return Sage's dictionary of terms, which is filled only when one of Sage's methods needs it."""
        return self.parent()._nonzero_terms(self._raw_form())

    def _has_varying_body(self) -> bool:
        """Return whether the body depends on the entries. A long product of supertraces is taken to."""
        form = raw_form(self)
        if isinstance(form, TracePolynomial) and form.is_long(is_body=True):
            return True
        return not self.body().is_constant()

    def _check_constant(self, what: str, error: type[Exception] = ValueError) -> None:
        """Refuse to take ``what``, such as a root, of an element whose body depends on the entries."""
        if self._has_varying_body():
            text = "this product of supertraces" if isinstance(raw_form(self), TracePolynomial) else f"{self!s:.60}"
            raise error(self.parent()._domain.no_polynomial(f"{what} of {text}"))

    def _evaluate(self, function: Callable[[Terms], Terms], name: str) -> EntryPolynomial:
        exponentials = self.parent()._domain._exponentials
        value = exponentials.function(name, self) if exponentials else None
        if value is not None:
            return value
        if name != "power":
            self._check_constant(name)
        return super()._evaluate(function, name)

    def __pow__(self, exponent: object, modulus: object = None) -> EntryPolynomial:
        number = unwrapped(as_element(exponent))
        form = raw_form(self)
        if number is not None and number not in ZZ:
            self._check_constant(f"the power {number}")
        is_repeated_product = number is not None and number.parent() is ZZ and number >= 2
        # A polynomial in supertraces estimates the length of its powers by itself.
        if not is_repeated_product or isinstance(form, TracePolynomial):
            return super().__pow__(exponent, modulus)
        algebra = self.parent()
        return from_raw(algebra, raw_form(algebra).power(form, int(number)))

    def _mul_(self, other: EntryPolynomial) -> EntryPolynomial:
        algebra = self.parent()
        x, y = self._raw_form(), other._raw_form()
        if isinstance(x, TracePolynomial) or isinstance(y, TracePolynomial):
            return algebra._from_raw(x * y)
        return algebra._from_raw(algebra._polynomials.times(x, y))

    def _number(self) -> RingElement:
        self._check_constant("the numerical value", TypeError)
        return super()._number()

    def _compared(self, relation: Operation, other: object) -> bool:
        (self - other)._check_constant("the sign", TypeError)
        return super()._compared(relation, other)

    def _with_conjugate(self, name: str) -> EntryPolynomial:
        form = raw_form(self)
        # Supertraces are even, so the coefficients show the parity without an expansion.
        if isinstance(form, TracePolynomial) and all(c.has_parity(0) for c in form.products.values()):
            return self.conjugate()
        return super()._with_conjugate(name)

    def abs(self) -> Any:
        """
        Return the absolute value, whose even powers are polynomials.

        EXAMPLES::

            sage: UnitarySupergroup(3).integral(lambda u: abs(u[0, 0])^4, normalized=True)
            1/6
        """
        return _Modulus(self, self._with_conjugate("an absolute value"), self.parent()._domain.no_polynomial)

    __abs__ = abs

    def _latex_(self) -> str:
        # Sage writes the names us_0_1 and u_0_1 with nested subscripts.
        text = re.sub(r"\\mathit\{us\}_\{(\d+)_\{(\d+)\}\}", r"{u_{\1,\2}^{*}}", super()._latex_())
        text = re.sub(r"\\mathit\{vs\}_\{(\d+)\}", r"{v_{\1}^{*}}", text)
        return re.sub(r"\b([us])_\{(\d+)_\{(\d+)\}\}", r"\1_{\2,\3}", text)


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
    def __classcall_private__(  # type: ignore[override]
        cls: type, domain: Domain, parameters: Parent | None, is_on_one_component: bool = False
    ) -> EntryAlgebra:
        if isinstance(parameters, EntryAlgebra):
            raise TypeError(f"the entries of {parameters._domain} cannot be parameters of an integral over {domain}")
        algebra = as_grassmann_algebra(QQ if parameters is None else parameters)
        if algebra.base_ring().characteristic():
            raise ValueError(f"the parameters must have characteristic 0, but they lie in {algebra.base_ring()}")
        return UniqueRepresentation.__classcall__(cls, domain, common_algebra(algebra, [QQ]), is_on_one_component)

    def __init__(self, domain: Domain, parameters: Parent, is_on_one_component: bool = False) -> None:
        self._domain = domain
        self._parameters = parameters
        self._is_on_one_component = is_on_one_component
        polynomials = EntryNumbers(domain, parameters.base_ring())
        polynomials.check_names(variable_names(parameters.base_ring()).union(parameters.variable_names()))
        self._polynomials = polynomials
        super().__init__(polynomials.ring, domain.names(1) + parameters.variable_names(), polynomials)
        self.one()  # Sage now builds the class of the elements, and not in the middle of an integrand.

    def _raw_form(self) -> EntryNumbers:
        return self._polynomials

    def _given_parameters(self) -> Parent:
        """Return the ring of the parameters as a user gives it: a commutative one if it has no odd generators."""
        return self._parameters if self._parameters.ngens() else self._parameters.base_ring()

    def __reduce__(self) -> tuple[Any, ...]:
        if self._is_on_one_component:
            return saved_call(EntryAlgebra(self._domain, self._parameters), "on_identity_component")
        return self._domain._saved_algebra(self._given_parameters())

    def _repr_(self) -> str:
        what = self._domain._noun
        where = f"the identity component of {self._domain}" if self._is_on_one_component else self._domain
        return f"Algebra of the {what} of {where} over {self._given_parameters()}"

    def _latex_(self) -> str:
        entries, signature = self._domain._latex_variables()
        return rf"{latex(self._given_parameters())}\left[{entries}\right]_{{{signature}}}"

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
        if rings.is_commutative(other) or isinstance(other, (type, ExteriorAlgebra)):
            return other
        return None

    def _coerce_map_from_(self, other: object) -> bool:
        if isinstance(other, EntryAlgebra):
            # A coercion leads from OSp to UOSp and from the group to its identity component, but not back.
            if other._domain._has_conjugates and not self._domain._has_conjugates:
                return False
            if other._is_on_one_component and not self._is_on_one_component:
                return False
        parameters = self._parameters_of(other)
        return parameters is not None and self._parameters.has_coerce_map_from(parameters)

    def _pushout_(self, other: Parent) -> EntryAlgebra | None:
        parameters = self._parameters_of(other)
        if parameters is None:
            return None
        domain = self._domain
        is_on_one_component = self._is_on_one_component
        if isinstance(other, EntryAlgebra):
            if not domain._has_conjugates:
                domain = other._domain
            if other._is_on_one_component:
                is_on_one_component = True
        try:
            return EntryAlgebra(domain, common_algebra(self._parameters, [parameters]), is_on_one_component)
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
        return EntryAlgebra(self._domain, self._parameters.change_ring(scalars), self._is_on_one_component)

    def on_identity_component(self) -> EntryAlgebra:
        """
        Return the algebra of the same polynomials, as functions on the identity component only.

        It holds the Wigner functions of a module on which no reflection acts. Their integral over both components
        comes with a warning.

        EXAMPLES::

            sage: X = UOSp(2, 0).generic_matrix()
            sage: D = uosp(2, 0).simple_module([1]).wigner_matrix(X); D.base_ring()
            Algebra of the entries of the identity component of UOSp(2, 0) over Number Field in I ...
            sage: D.base_ring() is D.base_ring().on_identity_component()
            True
        """
        return EntryAlgebra(self._domain, self._parameters, self._domain._has_two_components())

    def _from_raw(self, terms: Terms) -> EntryPolynomial:
        # Most polynomials are only steps towards an integral, which reads the raw form.
        element = self.element_class(self, None)
        is_own = terms.numbers is self._polynomials and terms.cap is None
        element._stored_raw_form = terms if is_own else Terms(self._polynomials, terms.data)
        return element

    def _nonzero_terms(self, terms: Terms) -> dict[object, RingElement]:
        """Return Sage's dictionary of terms for a raw form, without the coefficients that have no terms."""
        polynomials = super()._from_raw(terms).monomial_coefficients(copy=False)
        return {key: c for key, c in polynomials.items() if c.number_of_terms()}

    def _renamed(self, terms: Terms, source: GrassmannAlgebra) -> Terms:
        if isinstance(terms, TracePolynomial) and terms.numbers.domain.shares_entries(self._domain):
            if source is self:
                return terms
            return terms.embedded(self._polynomials, partial(self._renamed, source=source))
        if isinstance(source, EntryAlgebra) and not any(terms.data):
            # No Grassmann generator occurs, so none needs a new number.
            return terms.converted(self._polynomials)
        return super()._renamed(terms, source)

    def _expand(self, f: EntryPolynomial) -> Iterator[tuple[Monomial, tuple[int, ...], Any]]:
        """
        Yield the terms of ``f``: a product of entries, then the indices of Grassmann parameters, and the coefficient.
        """
        for monomial, mask, c in self._polynomials.expanded(raw_form(f)):
            yield monomial, indices(mask), c
