r"""
Exact numbers with formal square roots

The entries of a group element hold many square roots, and ``QQbar`` needs minutes to see that a sum of them is zero.
:class:`RadicalField` keeps the roots formal, so that such a test is a look at a dictionary.
"""

from __future__ import annotations

import math
import numbers
import operator
from contextlib import suppress
from functools import cached_property
from typing import Any

from sage.categories.fields import Fields
from sage.categories.morphism import SetMorphism
from sage.misc.latex import latex
from sage.misc.repr import repr_lincomb
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import QQbar
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.ring import Field
from sage.structure.element import Element, Expression, FieldElement, RingElement
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE, rich_to_bool
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.interfaces import Exported
from sage_uosp._core.numbers import radical_sums as sums
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.radical_reading import as_sum
from sage_uosp._core.numbers.rings import common_ring, gaussian_field, symbolic_ring
from sage_uosp._core.numbers.user_input import as_list, as_number, as_rational
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_RING_GENERATORS, copying, refusing
from sage_uosp._core.support.protocols import RadicalRing
from sage_uosp.base.saving import saved_call
from sage_uosp.superlinear._radical_arrays import IntegerForm
from sage_uosp.superlinear._radical_numbers import RadicalNumbers

#: The mask of the root `i` in a sum of roots.
_IMAGINARY = 1
#: A conversion to floating point computes with so many more bits.
_GUARD_BITS = 64


@refusing("squarefree_part")
class RadicalNumber(Exported, FieldElement):
    """
    An element of :class:`RadicalField`.

    EXAMPLES::

        sage: K = RadicalField()
        sage: 1 / (K(2).sqrt() + K(3).sqrt())
        -sqrt(2) + sqrt(3)
    """

    def __init__(self, parent: RadicalField, terms: sums.Sum | IntegerForm) -> None:
        FieldElement.__init__(self, parent)
        # Either form gives the other when it is needed, so a chain of products of matrices stays in integers.
        if isinstance(terms, tuple):
            self._integer_form = terms
        else:
            self._sum = terms

    @cached_property
    def _sum(self) -> sums.Sum:
        """The coefficient of each product of roots, by its mask."""
        numerators, denominator = self._integer_form
        return {roots: ZZ(n) / denominator for roots, n in numerators.items()}

    @cached_property
    def _integer_form(self) -> Any:
        """The :data:`IntegerForm` form, or ``None`` if there are other roots than those of integers."""
        if not sums.is_independent(self._sum):
            return None
        denominator = math.lcm(*(int(q.denominator()) for q in self._sum.values()))
        return {roots: int(q * denominator) for roots, q in self._sum.items()}, denominator

    def _new(self, terms: sums.Sum | IntegerForm) -> RadicalNumber:
        """Return the element with either of the two forms."""
        return type(self)(self.parent(), terms)

    def _raw_form(self) -> sums.Sum:
        return self._sum

    def _add_(self, other: RadicalNumber) -> RadicalNumber:
        return self._new(sums.add(self._sum, other._sum))

    def _sub_(self, other: RadicalNumber) -> RadicalNumber:
        return self._new(sums.subtract(self._sum, other._sum))

    def _neg_(self) -> RadicalNumber:
        return self._new(sums.scale(self._sum, -1))

    def _mul_(self, other: RadicalNumber) -> RadicalNumber:
        return self._new(sums.multiply(self._sum, other._sum))

    def _div_(self, other: RadicalNumber) -> RadicalNumber:
        return self * ~other

    def __invert__(self) -> RadicalNumber:
        return self._new(sums.inverse(self._sum))

    def __pow__(self, exponent: object, modulus: object = None) -> RadicalNumber:
        power = as_rational(exponent, "the exponent")
        if power in ZZ:
            # The power of a Grassmann number refuses a result that is too long.
            constant = Terms(numbers_of(self.parent()), {0: self})
            return (constant ** int(power)).body()
        if power.denominator() == 2:
            return self.sqrt() ** (2 * power)
        return self.parent()(QQbar(self) ** power)

    def __bool__(self) -> bool:
        return not sums.is_zero(self._sum)

    def __abs__(self) -> RadicalNumber:
        if self.imag():
            return (self * self.conjugate()).sqrt()
        return self if self >= 0 else -self

    def _richcmp_(self, other: RadicalNumber, op: int) -> bool:
        difference = sums.subtract(self._sum, other._sum)
        if op in (op_EQ, op_NE):
            return sums.is_zero(difference) == (op == op_EQ)
        # As in QQbar, the order is that of the real parts, and then that of the imaginary parts.
        real, imaginary = sums.split(difference, _IMAGINARY)
        sign = sums.sign(real)
        if not sign:
            sign = sums.sign(imaginary)
        return rich_to_bool(op, sign)

    def __hash__(self) -> int:
        real = self.real()._real_hash()
        imaginary = self.imag()._real_hash()
        # This is how Python hashes a complex number.
        return hash(real + 1000003 * imaginary) if imaginary else real

    def _real_hash(self) -> int:
        """Return the hash of a real number: that of ``QQ`` if it is written as a rational, and else of a double."""
        rational = sums.as_rational(self._sum)
        return hash(float(self) if rational is None else rational)

    def __reduce__(self) -> tuple[Any, ...]:
        terms = []
        for mask, c in self._sum.items():
            integer, nested = sums.radicands(mask)
            terms.append((c, (integer, *map(self._new, nested))))
        return saved_call(self.parent(), "sum_of_roots", tuple(terms))

    def _text(self, show: Any, root: str, unit: str, times: str) -> str:
        """Return the text, from a writer of radicands, the format of a root, and the signs for `i` and a product."""
        keyed_terms = []
        for mask, c in self._sum.items():
            integer, nested = sums.radicands(mask)
            factors = []
            if integer < 0:
                factors.append(unit)
            if abs(integer) > 1:
                factors.append(root % abs(integer))
            factors += [root % radicand for radicand in sorted(show(self._new(x)) for x in nested)]
            name = times.join(factors)
            key = (integer < 0, len(nested), abs(integer), name)
            keyed_terms.append((key, name if factors else "1", c))
        terms = [(name, c) for _, name, c in sorted(keyed_terms, key=operator.itemgetter(0))]
        return repr_lincomb(terms, is_latex=show is latex, strip_one=True, repr_monomial=str)

    def _repr_(self) -> str:
        return self._text(repr, "sqrt(%s)", "I", "*")

    def _latex_(self) -> str:
        return self._text(latex, r"\sqrt{%s}", "i", " ")

    def _is_atomic(self) -> bool:
        return len(self._sum) <= 1

    def _rational_(self) -> Rational:
        value = sums.as_rational(self._sum)
        if value is None and not sums.is_independent(self._sum) and len(self._sum) > 1:
            with suppress(ValueError):
                return QQ(QQbar(self))
        if value is None:
            raise TypeError(f"{self} is not rational")
        return value

    def _integer_(self, ring: Parent | None = None) -> Integer:
        return ZZ(self._rational_())

    def _algebraic_(self, field: Parent) -> RingElement:
        return field(sums.algebraic(self._sum))

    def _symbolic_(self, ring: Parent) -> Expression:
        total = ring.zero()
        for mask, c in self._sum.items():
            integer, nested = sums.radicands(mask)
            unit = ring(gaussian_field().gen()) if integer < 0 else 1
            # In an expression, an element of AA could not be multiplied by I.
            coefficient = c if sums.is_rational_coefficient(c) else QQbar(c)
            term = ring(coefficient) * ring(abs(integer)).sqrt() * unit
            for x in nested:
                term *= self._new(x)._symbolic_(ring).sqrt()
            total += term
        return total

    def _exported_number(self) -> Expression:
        return self._symbolic_(symbolic_ring())

    def _mpfr_(self, field: Parent) -> RingElement:
        if self.imag():
            raise ValueError(f"{self} is not real")
        return field(sums.approximate(self.real()._sum, field.precision() + _GUARD_BITS).center())

    _real_double_ = _mpfr_

    def _complex_mpfr_field_(self, field: Parent) -> RingElement:
        bits = field.precision() + _GUARD_BITS
        real, imaginary = sums.split(self._sum, _IMAGINARY)
        return field(sums.approximate(real, bits).center(), sums.approximate(imaginary, bits).center())

    def _complex_double_(self, field: Parent) -> RingElement:
        return field(self._complex_mpfr_field_(ComplexField(53)))

    def __complex__(self) -> complex:
        return complex(self._complex_double_(CDF))

    def __float__(self) -> float:
        return float(self._mpfr_(CDF.real_double_field()))

    def real(self) -> RadicalNumber:
        """
        Return the real part.

        EXAMPLES::

            sage: RadicalField()(sqrt(2) + I).real()
            sqrt(2)
        """
        return self._new(sums.split(self._sum, _IMAGINARY)[0])

    def imag(self) -> RadicalNumber:
        """
        Return the imaginary part.

        EXAMPLES::

            sage: RadicalField()(-8).sqrt().imag()
            2*sqrt(2)
        """
        return self._new(sums.split(self._sum, _IMAGINARY)[1])

    def conjugate(self) -> RadicalNumber:
        """
        Return the complex conjugate.

        EXAMPLES::

            sage: RadicalField()(1 + I).conjugate()
            1 - I
        """
        return self._new(sums.flip(self._sum, _IMAGINARY))

    def sqrt(self) -> RadicalNumber:
        """
        Return the principal square root.

        EXAMPLES::

            sage: K = RadicalField()
            sage: K(3 + 2*sqrt(2)).sqrt(), K(2 + sqrt(2)).sqrt()
            (1 + sqrt(2), sqrt(2 + sqrt(2)))
        """
        return self._new(sums.square_root(self._sum))


@copying(CACHED_BY_PARENTS)
@refusing(NEED_RING_GENERATORS)
class RadicalField(RadicalRing, UniqueRepresentation, Field):
    r"""
    The algebraic numbers, held as sums of formal square roots.

    It is the default ring of an exact chart. `\QQ` and `\QQ(i)` coerce into it, and it coerces into ``QQbar``, the
    complex floating-point fields and ``SR``. Any algebraic number converts into it; those that are not built from
    square roots are as slow as in ``QQbar``.

    EXAMPLES::

        sage: K = RadicalField(); K
        Field of algebraic numbers with formal square roots
        sage: x = sum(K(p).sqrt() for p in primes(20))
        sage: x^2 / x == x
        True
        sage: K(sin(pi/3)), CC(K(sqrt(-5)))
        (1/2*sqrt(3), 2.23606797749979*I)
    """

    Element = RadicalNumber

    def __init__(self) -> None:
        Field.__init__(self, self, category=Fields().Infinite())
        self.register_embedding(SetMorphism(self.Hom(QQbar), lambda x: x._algebraic_(QQbar)))

    def _repr_(self) -> str:
        return "Field of algebraic numbers with formal square roots"

    def _latex_(self) -> str:
        return r"\overline{\mathbb{Q}}_{\surd}"

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(None, "RadicalField")

    def _raw_form(self) -> RadicalNumbers:
        return RadicalNumbers(self, self)

    def _coerce_map_from_(self, ring: Parent) -> bool:
        return ring is int or ring is gaussian_field() or QQ.has_coerce_map_from(ring)

    def _pushout_(self, ring: Parent) -> Parent | None:
        return common_ring(self, ring)

    def _element_constructor_(self, value: object) -> RadicalNumber:
        try:
            return self.element_class(self, as_sum(as_number(value, "a number", own_precision=True)))
        except (ValueError, TypeError, NotImplementedError, AttributeError):
            kind = ValueError if isinstance(value, (Element, numbers.Number)) else TypeError
            raise kind(f"{value!s:.60} is not an algebraic number") from None

    def _an_element_(self) -> RadicalNumber:
        return self(QQ((1, 2))).sqrt() + self.gen()

    def some_elements(self) -> list[RadicalNumber]:
        """
        Return a few elements, for ``TestSuite``.

        EXAMPLES::

            sage: RadicalField().some_elements()
            [0, 1, -2/3, 1/2*sqrt(2) + I, sqrt(1 + sqrt(3))]
        """
        return [self(0), self(1), self(-2) / 3, self.an_element(), (1 + self(3).sqrt()).sqrt()]

    def characteristic(self) -> Integer:
        """
        Return 0.

        EXAMPLES::

            sage: RadicalField().characteristic()
            0
        """
        return ZZ.zero()

    def gen(self, index: int = 0) -> RadicalNumber:
        """
        Return the imaginary unit.

        EXAMPLES::

            sage: RadicalField().gen()^2
            -1
        """
        if index:
            raise IndexError("the only generator is the imaginary unit")
        return self.element_class(self, sums.IMAGINARY_UNIT)

    def ngens(self) -> int:
        """
        Return 1, as ``QQbar`` does.

        EXAMPLES::

            sage: RadicalField().ngens()
            1
        """
        return 1

    def sum_of_roots(self, terms: object) -> RadicalNumber:
        r"""
        Return `\sum c \sqrt{a_1} \cdots \sqrt{a_n}` for the pairs ``(c, [a_1, ..., a_n])`` in ``terms``.

        EXAMPLES::

            sage: RadicalField().sum_of_roots([(1/2, []), (3, [2, 6])])
            1/2 + 6*sqrt(3)
        """
        total = self.zero()
        for term in as_list(terms, "the terms"):
            coefficient, squares = as_list(term, "a term", 2)
            product = self(coefficient)
            for square in as_list(squares, "the radicands"):
                product *= self(square).sqrt()
            total += product
        return total
