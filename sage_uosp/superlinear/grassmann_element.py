r"""
Elements of Grassmann algebras
"""

from __future__ import annotations

import builtins
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from operator import methodcaller
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import linear_hash
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.numbers.symbolic_normal_form import is_jump, masked, with_constant_jumps
from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.sage_workarounds import keeping_all_terms, refusing
from sage_uosp._core.support import masks
from sage_uosp._core.support.printing import joined, monomial_latex
from sage_uosp.base.saving import saved_call
from sage_uosp.superlinear.grassmann_arithmetic import _GrassmannArithmetic
from sage_uosp.superlinear.radicals import RadicalField
from sage_uosp.superlinear.substitution import _Substitution

#: How many terms of an element are printed.
PRINTED_TERMS = 200


def _elementary(name: str, example: str, value: str) -> Callable[[Any], Any]:
    # This returns the method for the elementary function `name`, whose docstring shows its `value` at `example`.
    # With a docstring here, Sage's doctester would run the template below as an example.
    def method(self: GrassmannElement) -> GrassmannElement:
        return self._evaluate(lambda terms: terms.function(name), name)

    method.__name__ = name
    method.__doc__ = f"""
        Return ``{name}`` of this element, by the Taylor series at its body, over a larger ring if that is needed.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: ({example}).{name}()
            {value}
        """
    return method


def _on_coefficients(name: str, example: str, value: str) -> Callable[..., Any]:
    # This returns the method that applies the method `name` of symbolic expressions to each coefficient.
    def method(self: GrassmannElement, **options: object) -> GrassmannElement:
        return self._rewritten(methodcaller(name, **options))

    method.__name__ = name
    method.__doc__ = f"""
        Return the same element with ``{name}`` applied to each symbolic coefficient. Other rings need no such step.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(SR)
            sage: ({example}).{name}()
            {value}
        """
    return method


@refusing("radical squarefree_part")
@keeping_all_terms
class GrassmannElement(_GrassmannArithmetic, ExteriorAlgebra.Element):
    """
    An element of a :class:`~sage_uosp.superlinear.grassmann.GrassmannAlgebra`.

    EXAMPLES::

        sage: A.<a, b, c, d> = GrassmannAlgebra(QQ)
        sage: f = 2 + a*b + c
        sage: 1 / f
        1/2 - 1/4*c - 1/4*a*b + 1/4*a*b*c
    """

    #: The raw form. An element that Sage's own code made gets it when it is first needed.
    _terms: Terms | None = None

    def _raw_form(self) -> Terms:
        if self._terms is None:
            numbers = self.parent()._numbers
            items = self.monomial_coefficients(copy=False).items()
            data = {masks.ordered_product(map(int, key))[0]: numbers.encode(c) for key, c in items}
            self._terms = Terms(numbers, numbers.pruned(data))
        return self._terms

    def _new(self, terms: Terms) -> GrassmannElement:
        """Return the element of the same algebra with this raw form."""
        return self.parent()._from_raw(terms)

    def _rewritten(self, rewrite: Callable[[Expression], Expression]) -> GrassmannElement:
        """Return this element with another form of each symbolic coefficient. Maxima is shown no delta function."""
        if not rings.is_symbolic(self.base_ring()):
            return self

        def rewritten(c: Expression) -> Expression:
            formal, jumps = masked(with_constant_jumps(c), is_jump)
            return formal if formal.is_numeric() else rewrite(formal).subs(jumps)

        return self.map_coefficients(rewritten)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.parent(), "__call__", self.dict())

    def __hash__(self) -> int:
        terms = self._raw_form()
        if terms.soul().is_zero():
            # Equal numbers have different hashes in QQ and in QQbar. The radical field agrees with QQ.
            with suppress(TypeError, ValueError):
                if rings.is_algebraic(self.base_ring()) or rings.is_symbolic(self.base_ring()):
                    return hash(RadicalField()(terms.numbers.exported(terms.body())))
            return hash(self.body())
        # Equal elements of two algebras may order their generators differently. So these are sorted by name.
        names = self.parent().variable_names()
        items = []
        for key, c in self.dict().items():
            factors = [names[index] for index in key]
            _, sign = masks.ordered_product(sorted(range(len(factors)), key=factors.__getitem__))
            items.append((frozenset(factors), sign * c))
        return linear_hash(items)

    def _text(self, monomial: Callable[[tuple[int, ...]], tuple[int, str]], is_latex: bool) -> str:
        """Return the terms of the lowest degrees as text. ``monomial`` gives the sign and name of some indices."""
        terms = self._raw_form()
        shown = sorted(terms.data, key=lambda mask: (masks.degree(mask), masks.indices(mask)))[:PRINTED_TERMS]
        pieces = []
        for mask in shown:
            sign, name = monomial(masks.indices(mask))
            c = terms.data[mask] if sign > 0 else -terms.data[mask]
            pieces.append(terms.numbers.text(c, name, is_latex))
        text = joined(pieces)
        hidden = len(terms.data) - len(shown)
        if hidden:
            text += rf" + \cdots \text{{ ({hidden} more terms)}}" if is_latex else f" + ... ({hidden} more terms)"
        return text

    def _repr_(self) -> str:
        names = self.parent().variable_names()
        return self._text(lambda key: (1, "*".join(names[index] for index in key)), False)

    def _latex_(self) -> str:
        return self._text(lambda key: monomial_latex(self.parent().variable_names(), key), True)

    def dict(self) -> builtins.dict[tuple[int, ...], Any]:
        """
        Return the coefficients by the increasing indices of their generators, alike in every version of Sage.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (3 + b*a).dict()
            {(): 3, (0, 1): -1}
        """
        return {tuple(map(int, key)): c for key, c in self.monomial_coefficients(copy=False).items()}

    def coefficient(self, monomial: object) -> RingElement:
        """
        Return the coefficient of a product of generators, given as an element or by indices. So does ``f[...]``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (3 + 5*a*b).coefficient(b*a), (3 + 5*a*b)[0, 1]
            (-5, 5)
        """
        algebra = self.parent()
        if isinstance(monomial, Element) and isinstance(monomial.parent(), ExteriorAlgebra):
            items = list(algebra(monomial).dict().items())
            if len(items) != 1 or items[0][1] not in (1, -1):
                raise ValueError(f"{monomial} is not a product of generators")
            key, sign = items[0]
            return self.coefficient(key) * sign
        mask, sign = algebra._signed_mask(monomial)
        if not sign:
            raise ValueError(f"a generator repeats in the monomial {monomial}")
        c = self.monomial_coefficients(copy=False).get(algebra._key(mask), algebra.base_ring().zero())
        return c if sign > 0 else -c

    __getitem__ = coefficient

    def body(self) -> RingElement:
        """
        Return the constant term, in the base ring.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (4 + a*b).body()
            4
        """
        return self.coefficient(())

    def soul(self) -> GrassmannElement:
        """
        Return the nilpotent part.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (4 + a*b).soul()
            a*b
        """
        return self._new(self._raw_form().soul())

    def is_even(self) -> bool:
        """
        Return whether no term is odd; zero is both even and odd.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (1 + a*b).is_even(), (1 + a).is_even()
            (True, False)
        """
        return self._raw_form().has_parity(0)

    def is_odd(self) -> bool:
        """
        Return whether no term is even.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (a - b).is_odd(), (1 + a).is_odd()
            (True, False)
        """
        return self._raw_form().has_parity(1)

    def parity(self) -> int:
        """
        Return 0 for an even element, zero included, and 1 for an odd one.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: a.parity(), (a*b).parity()
            (1, 0)
        """
        if not self.is_even() and not self.is_odd():
            raise ValueError(f"{self!s:.60} is neither even nor odd")
        return 0 if self.is_even() else 1

    is_even_odd = parity

    def conjugate(self) -> GrassmannElement:
        r"""
        Return the conjugate of the second kind: antilinear, with `(ab)^* = a^* b^*` and `\xi^{**} = -\xi`.

        The variables of a polynomial ring count as real. Symbols of ``SR`` are real only if they are declared so.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(CDF)
            sage: (I*a).conjugate(), b.conjugate()
            (-1.0*I*b, -a)
        """
        names = self.parent().variable_names()
        if len(names) % 2:
            masks.check_paired(names, max(self._raw_form().data, default=0))
        return self._new(self._raw_form().conjugate())

    def _with_conjugate(self, name: str) -> GrassmannElement:
        """Return the conjugate, which ``name`` needs. Only on even elements is the conjugation an involution."""
        if not self.is_even():
            raise ValueError(f"only an even element has {name}, but not {self!s:.60}: use x.conjugate() * x for |x|^2")
        return self.conjugate()

    def real(self) -> GrassmannElement:
        """
        Return the part `(x + x^*)/2` of an even element that the conjugation fixes.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(CDF)
            sage: (2 + I + (3 + 4*I)*a*b).real()
            2.0 + 3.0*a*b
        """
        return (self + self._with_conjugate("a real part")) / 2

    def imag(self) -> GrassmannElement:
        """
        Return the imaginary part `(x - x^*)/(2i)` of an even element.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(CDF)
            sage: (2 + I + (3 + 4*I)*a*b).imag()
            1.0 + 4.0*a*b
        """
        difference = self._with_conjugate("an imaginary part") - self
        return difference * gaussian_field().gen() / 2 if difference._raw_form().data else difference

    def abs(self) -> GrassmannElement:
        r"""
        Return the absolute value `\sqrt{x^* x}` of an even element. With a nilpotent part, its body must not be zero.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: abs(-2 + a*b)
            2 - a*b
        """
        self._with_conjugate("an absolute value")
        ring = self.base_ring()
        if not rings.is_symbolic(ring) and rings.variables(ring):
            raise ValueError(f"the absolute value does not lie in {ring}: use x.conjugate() * x for |x|^2")
        body = self.parent()(self.body())
        # Sage's absolute value of an algebraic number can be a float.
        size = (body.conjugate() * body).sqrt() if ring.is_exact() else self.parent().one() * abs(self.body())
        if self._raw_form().soul().is_zero():
            return size
        # With x = b (1 + n) for the body b, the absolute value is |b| r^* r, where r is the root of 1 + n.
        root = self._evaluate(lambda x: x.power(QQ((1, 2)), x.numbers.one), "the absolute value")
        return size * root.conjugate() * root

    __abs__ = abs

    def derivative(self, *variables: object) -> GrassmannElement:
        """
        Return the derivative by each of ``variables`` in turn; so does ``diff``.

        Each is a generator, whose derivative acts from the left, or an even variable of the coefficients. An integer
        after it is the order.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(SR)
            sage: (a*b).derivative(a), (a*b).derivative(b)
            (b, -a)
            sage: (sin(x) + x^3*a*b).diff(x, 2, a)
            6*x*b
        """
        from sage_uosp.superlinear.calculus._derivatives import read_derivative

        differentiate, _ = read_derivative(self.parent(), variables)
        return self._new(differentiate(self._raw_form()))

    diff = derivative

    def _index(self, generator: object) -> int:
        """Return the index of a generator that is given by its name, or as an element of any exterior algebra."""
        algebra = self.parent()
        if isinstance(generator, str) and generator in algebra._places:
            return algebra._places[generator]
        if isinstance(generator, Element) and isinstance(generator.parent(), ExteriorAlgebra):
            items = list(generator.monomial_coefficients().items())
            if len(items) == 1:
                key, c = items[0]
                indices = tuple(key)
                if len(indices) == 1 and c == 1:
                    return self._index(generator.parent().variable_names()[indices[0]])
        raise ValueError(f"{generator!s:.60} is not a generator of {algebra}")

    def berezin_integral(self, *generators: object) -> GrassmannElement:
        r"""
        Return the Berezin integral: the left derivatives by ``generators``, the first one first, with no `2\pi`.

        Without arguments, all the generators are integrated in their order.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (3*a*b).exp().berezin_integral(a, b), (a*b).berezin_integral(b, a)
            (3, -1)

        .. SEEALSO:: :meth:`derivative`

        REFERENCES:

        - [Ber1987]_
        """
        if len(generators) == 1 and isinstance(generators[0], (list, tuple)):
            indices = [self._index(generator) for generator in generators[0]]
        elif generators:
            indices = [self._index(generator) for generator in generators]
        else:
            indices = list(range(self.parent().ngens()))
        terms = self._raw_form()
        for index in indices:
            terms = terms.derivative(index)
        return self._new(terms)

    def integral(self, *variables: object, algorithm: str = "maxima", check: bool = True) -> GrassmannElement:
        r"""
        Return the integral over even and odd variables; so does ``integrate``. See :doc:`/calculus`.

        INPUT:

        - ``variables`` -- generators, as in :meth:`berezin_integral`; ranges ``(x, lower, upper)``, the innermost
          first; and even variables without a range, for an antiderivative. A range may be given without parentheses.
        - ``algorithm`` -- (default: ``'maxima'``) the program that Sage asks for an ordinary integral
        - ``check`` -- (default: ``True``) whether its answer is compared with a numerical quadrature

        The odd variables are integrated first. Step and delta functions are evaluated here, and refused where they
        have no unique value. An integral that stays unevaluated or cannot be checked comes with a warning.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(SR)
            sage: exp(-x^2 + a*b).integral((x, -oo, oo), a, b)
            sqrt(pi)
            sage: (x * heaviside(x - 1 + a*b)).integral(x, 0, 3)
            4 + a*b
        """
        from sage_uosp.superlinear.calculus._integrals import integral

        return integral(self, variables, algorithm, check)

    integrate = integral

    def taylor(self, *arguments: object) -> GrassmannElement:
        """
        Return the Taylor polynomial in even variables, with the arguments of a symbolic expression's ``taylor``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(SR)
            sage: sin(x + a*b).taylor(x, 0, 2)
            x + (-1/2*x^2 + 1)*a*b
        """
        from sage_uosp.superlinear.calculus._coefficientwise import taylor

        return taylor(self, arguments)

    def limit(self, *point: object, dir: str | None = None, **named: object) -> GrassmannElement:
        """
        Return the limit in an even variable, given as ``x=0``, ``x == 0`` or ``x, 0``. It must be finite.

        With ``dir='+'`` or ``dir='-'`` it is taken from one side.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(SR)
            sage: (sin(x * (2 + a*b)) / x).limit(x=0)
            2 + a*b
        """
        from sage_uosp.superlinear.calculus._coefficientwise import limit

        return limit(self, point, named, dir)

    expand = _on_coefficients("expand", "(x + 1)^2*a", "(x^2 + 2*x + 1)*a")
    simplify = _on_coefficients("simplify", "exp(x)^2*exp(-x)*a", "e^x*a")
    simplify_full = _on_coefficients("simplify_full", "(sin(x)^2 + cos(x)^2)*a", "a")

    def factor(self) -> GrassmannElement:
        """
        Return the same element with each coefficient in factors. Polynomials move to ``SR``, which can show them.

        EXAMPLES::

            sage: R.<t> = QQ[]
            sage: A.<a, b> = GrassmannAlgebra(R)
            sage: factor(6 + (t^2 + 2*t + 1)*a)
            6 + (t + 1)^2*a
        """
        ring = self.base_ring()
        is_polynomial = rings.variables(ring) and rings.is_algebraic(rings.constants(ring))
        moves = is_polynomial and not self.parent()._has_own_coercion
        element = self.change_ring(rings.symbolic_ring()) if moves else self
        return element._rewritten(methodcaller("factor"))

    def to_sympy(self) -> Any:
        """
        Return a SymPy expression, in which the generators are symbols that do not commute.

        SymPy keeps their order, but does not know that they anticommute.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(SR)
            sage: (x + 2*b*a).to_sympy()
            x - 2*a*b
        """
        from sage_uosp.superlinear.calculus._export import to_sympy

        return to_sympy(self)

    def to_mathematica(self) -> str:
        """
        Return input for Mathematica, with ``NonCommutativeMultiply`` for a product of generators.

        An underscore in a name, which would be a pattern there, becomes ``$``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(SR)
            sage: (sin(x) + 2*b*a).to_mathematica()
            '(Sin[x]) + (-2)*NonCommutativeMultiply[a, b]'
        """
        from sage_uosp.superlinear.calculus._export import to_mathematica

        return to_mathematica(self)

    def subs(self, values: object = None, **named: object) -> GrassmannElement:
        """
        Substitute odd elements for generators, and even ones for variables of the base ring, all at once.

        EXAMPLES::

            sage: R.<x> = QQ[]
            sage: A.<a, b, c, d> = GrassmannAlgebra(R)
            sage: (x^2 + a*b).subs({a: b, b: c})
            x^2 + b*c
            sage: (x^2 + a*b).subs(x=1 + c*d, a=0)
            1 + 2*c*d
        """
        return _Substitution(self.parent(), values, named)(self._raw_form())

    substitute = subs

    def map_coefficients(self, function: Callable[[Any], Any], new_base_ring: Parent | None = None) -> GrassmannElement:
        """
        Apply ``function`` to each coefficient. Its values must lie in ``new_base_ring``, by default the present one.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (2 - 3*a).map_coefficients(abs)
            2 + 3*a
        """
        algebra = self.parent() if new_base_ring is None else self.parent().change_ring(new_base_ring)
        return algebra({key: function(c) for key, c in self.dict().items()})

    def change_ring(self, base_ring: Parent) -> GrassmannElement:
        """
        Return the element with its coefficients converted into ``base_ring``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (1/2 + a/4).change_ring(RDF)
            0.5 + 0.25*a
        """
        return self.parent().change_ring(base_ring)(self)

    def numerical_approx(self, prec: Any = None, digits: Any = None, algorithm: Any = None) -> Element:
        """
        Return the element over a complex floating-point field; ``n`` is the short name.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (1/3 + a*b/2).n(digits=3)
            0.333 + 0.500*a*b
        """
        return self.change_ring(ComplexField(rings.bits(prec, digits)))

    n = numerical_approx

    def truncate(self, n: object) -> GrassmannElement:
        """
        Return the terms of a degree less than ``n``, as for Sage's other graded modules.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (1 + a + a*b).truncate(2)
            1 + a
        """
        return self._new(self._raw_form().truncated(as_integer(n, "the degree") - 1))

    def max_abs(self) -> RingElement:
        """
        Return the largest absolute value of a coefficient, in floating point.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (1 - 3*a*b).max_abs()
            3.0
        """
        self.parent()._numbers.check_decidable()
        return self._raw_form().magnitude()

    def is_unit(self) -> bool:
        """
        Return whether the body is a unit.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(ZZ)
            sage: (1 + a).is_unit(), (2 + a).is_unit()
            (True, False)
        """
        self.parent()._numbers.check_decidable()
        return self.parent()._numbers.is_unit(self._raw_form().body())

    def is_nilpotent(self) -> bool:
        """
        Return whether a power is zero; over a field this says that the body is.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (a + a*b).is_nilpotent(), (1 + a).is_nilpotent()
            (True, False)
        """
        if self.base_ring().is_field():
            return not self.is_unit()
        body = self.body()
        return not body or body.is_nilpotent()

    def inverse(self) -> GrassmannElement:
        """
        Return the inverse, over the field of fractions if that is needed. So does ``~f``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(ZZ)
            sage: (2 + a*b).inverse()
            1/2 - 1/4*a*b
        """
        return ~self

    def inverse_of_unit(self) -> Any:
        """
        Return the inverse in the same algebra.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(ZZ)
            sage: (1 + a*b).inverse_of_unit()
            1 - a*b
        """
        if not self.is_unit():
            raise ArithmeticError(f"{self!s:.60} is not a unit")
        return ~self

    def sqrt(self) -> GrassmannElement:
        """
        Return the square root with the principal body, over a larger ring if that is needed.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: (2 + a*b).sqrt()
            sqrt(2) + 1/4*sqrt(2)*a*b
        """
        return self._evaluate(Terms.sqrt, "sqrt")

    def apply(self, function: Callable[..., object], *others: object) -> GrassmannElement:
        """
        Return ``function(self, *others)``, by the Taylor series at the bodies of the arguments, which must be even.

        The function is any that takes symbolic expressions. A function of Sage's with one argument comes here by
        itself, as in ``erf(z)``. The result lies over a larger ring if that is needed. A singular point is refused.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: gamma(1 + a*b)
            1 - euler_gamma*a*b
            sage: (2 + a*b).apply(lambda t: bessel_I(0, t))
            bessel_I(0, 2) + bessel_I(1, 2)*a*b
            sage: (1 + a*b).apply(arctan2, 1 - a*b)
            1/4*pi + a*b
        """
        from sage_uosp.superlinear.calculus._functions import function_value

        return function_value(function, [self, *others])

    def jn(self, n: object) -> GrassmannElement:
        """
        Return the Bessel function `J_n` of this element. Sage's ``bessel_J(n, z)`` calls this for an integer `n`.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: bessel_J(0, 2 + a*b)
            bessel_J(0, 2) - bessel_J(1, 2)*a*b
        """
        from sage.functions.bessel import bessel_J

        return self.apply(partial(bessel_J, n))

    def yn(self, n: object) -> GrassmannElement:
        """
        Return the Bessel function `Y_n` of this element. Sage's ``bessel_Y(n, z)`` calls this for an integer `n`.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: bessel_Y(0, 2 + a*b)
            bessel_Y(0, 2) - bessel_Y(1, 2)*a*b
        """
        from sage.functions.bessel import bessel_Y

        return self.apply(partial(bessel_Y, n))

    exp = _elementary("exp", "a*b", "1 + a*b")
    log = _elementary("log", "2 + a*b", "log(2) + 1/2*a*b")
    sin = _elementary("sin", "1 + a*b", "sin(1) + cos(1)*a*b")
    cos = _elementary("cos", "1 + a*b", "cos(1) - sin(1)*a*b")
    tan = _elementary("tan", "a*b", "a*b")
    sinh = _elementary("sinh", "a*b", "a*b")
    cosh = _elementary("cosh", "1 + a*b", "cosh(1) + sinh(1)*a*b")
    tanh = _elementary("tanh", "a*b", "a*b")
    arcsin = _elementary("arcsin", "a*b", "a*b")
    arccos = _elementary("arccos", "a*b", "1/2*pi - a*b")
    arctan = _elementary("arctan", "1 + a*b", "1/4*pi + 1/2*a*b")
    arcsinh = _elementary("arcsinh", "a*b", "a*b")
    arccosh = _elementary("arccosh", "5/3 + a*b", "arccosh(5/3) + 3/4*a*b")
    arctanh = _elementary("arctanh", "a*b", "a*b")
