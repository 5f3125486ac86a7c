r"""
Grassmann elements whose coefficients are rational functions of eigenvalues
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.symbols import as_expression, factors
from sage_uosp._core.numbers.user_input import as_number
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.coordinates._factored import FormulaWriter
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, as_grassmann_algebra, common_algebra
from sage_uosp.superlinear.grassmann_element import GrassmannElement


class Formula(GrassmannElement):
    r"""
    A formula of a symbolic level. It prints in factors, and `|\xi|^2` as ``xis*xi``.

    EXAMPLES::

        sage: f = UOSp(2, 2).symbolic_level(1).alpha_squared()[0]; f
        xis_1_1*xi_1_1/(t_0_1^2 - s_0_1^2)
        sage: latex(f)
        \frac{|\xi_{1}^{(1)}|^{2}}{(is_{12}^{(0)})^{2} - (s_{11}^{(0)})^{2}}
        sage: f(s_0_1=1, t_0_1=3)
        -1/8*xi_1_1*xis_1_1
    """

    def _repr_(self) -> str:
        return FormulaWriter(self.parent().variable_names(), is_latex=False).element(raw_form(self))

    def _latex_(self) -> str:
        return FormulaWriter(self.parent().variable_names(), is_latex=True).element(raw_form(self))

    def variables(self) -> tuple[Any, ...]:
        """
        Return the eigenvalues on which the formula depends.

        EXAMPLES::

            sage: UOSp(3, 2).symbolic_level(1).b_function().variables()
            (t_0_1, s_0_1)
        """
        parts = (part for c in self.dict().values() for part in (c.numerator(), c.denominator()))
        used = {str(x) for part in parts for x in part.variables()}
        return tuple(x for x in self.base_ring().gens() if str(x) in used)

    def subs(self, values: object = None, **named: object) -> GrassmannElement:
        """
        Substitute for eigenvalues and generators, all at once. Calling the formula does the same.

        If each of the :meth:`variables` gets a number or an even Grassmann element, the result lies over the ring of
        those values. It is then computed from the factors, so that close floating-point eigenvalues lose no digits.

        EXAMPLES::

            sage: f = UOSp(3, 2).symbolic_level(1).b_function()
            sage: f.subs(s_0_1=1)
            1/(t_0_1^2 - 1)
            sage: f(s_0_1=1, t_0_1=3.0)
            0.125000000000000
            sage: f(s_0_1=1, t_0_1=-1)
            Traceback (most recent call last):
            ...
            ZeroDivisionError: the formula has a pole where t_0_1 + s_0_1 = 0
        """
        if values is None:
            values = {}
        if not isinstance(values, Mapping):
            return super().subs(values, **named)
        given = {str(key): as_number(x, f"the value of {key}") for key, x in [*values.items(), *named.items()]}
        for name, value in given.items():
            self._check_value(name, value)
        field = self.base_ring()
        parents = [x.parent() for x in given.values()]
        has_symbols = any(isinstance(p, FormulaAlgebra) or p in (field, field.ring()) for p in parents)
        if has_symbols or any(str(x) not in given for x in self.variables()):
            return self._partly_substituted(given)
        target = common_algebra(GrassmannAlgebra(QQ, self.parent().variable_names()), parents)
        return self._evaluated(given, target)

    def _check_value(self, name: str, value: Element) -> None:
        """Refuse a name that is neither a variable nor a generator, and a value of the wrong parity."""
        variables = self.base_ring().variable_names()
        is_odd = name in self.parent().variable_names()
        if not is_odd and name not in variables:
            raise ValueError(f"{name} is not among the variables {', '.join(variables)} or the xi")
        element = as_grassmann_algebra(value.parent())(value)
        has_parity = element.is_odd() if is_odd else element.is_even()
        if not has_parity:
            raise ValueError(f"{name} is {'odd' if is_odd else 'even'}, but its value {value!s:.60} is not")

    def _partly_substituted(self, given: dict[str, Any]) -> GrassmannElement:
        """Return the formula with some variables left in it. They stay in the base ring, or else go into ``SR``."""
        algebra = self.parent()
        parents = [x.parent() for x in given.values()]
        of_same_group = [p for p in parents if isinstance(p, FormulaAlgebra) and algebra._shares_group(p)]
        target = common_algebra(algebra, of_same_group)
        if all(rings.coerces(p, target) for p in parents):
            free = {str(x): x for x in self.variables()}
        else:
            ring = rings.symbolic_ring()
            others = [as_grassmann_algebra(p).change_ring(ring) for p in parents if isinstance(p, ExteriorAlgebra)]
            target = common_algebra(algebra.change_ring(ring), others)
            free = {str(x): as_expression(x) for x in self.variables()}
        return self._evaluated({**free, **given}, target)

    def _evaluated(self, given: dict[str, Any], target: Parent) -> Element:
        """Return the value in ``target``, factor by factor. Each of the :meth:`variables` must be ``given``."""
        point = {name: target(x) for name, x in given.items()}
        names = self.base_ring().variable_names()
        generators = [point[name] if name in point else target(name) for name in self.parent().variable_names()]

        def value(polynomial: Any) -> Element:
            total = target.zero()
            for exponents, c in polynomial.dict().items():
                term = c
                for place, k in exponents.sparse_iter():
                    term = point[names[place]] ** k * term
                total += term
            return total

        result = target.zero()
        for key, c in self.dict().items():
            unit, powers = factors(c)
            term = target(unit)
            for factor, exponent in powers.items():
                base = value(factor)
                if exponent < 0 and not base.is_unit():
                    raise ZeroDivisionError(f"the formula has a pole where {factor!s:.80} = 0")
                term *= base**exponent
            for index in key:
                term *= generators[index]
            result += term
        return result

    substitute = __call__ = subs


class FormulaAlgebra(GrassmannAlgebra):
    """
    The Grassmann algebra of the odd coordinates of a symbolic level, over the rational functions of its eigenvalues.

    Formulas of two levels of one group combine in the cumulative algebra of the later one.

    EXAMPLES::

        sage: A = UOSp(2, 2).symbolic_level(1).grassmann_algebra(); A
        Grassmann algebra in xi_1_1, xis_1_1 over Fraction Field of
        Multivariate Polynomial Ring in s, t_0_1, s_0_1 over Rational Field
        sage: s, t, s1 = A.base_ring().gens()
        sage: A(2*t^2 - 2*s1^2) / s
        2*(t_0_1^2 - s_0_1^2)/s
    """

    Element = Formula

    @staticmethod
    def __classcall_private__(cls: type, level: object, cumulative: bool) -> FormulaAlgebra:  # type: ignore[override]
        return UniqueRepresentation.__classcall__(cls, level, cumulative)

    def __init__(self, level: SageObject, cumulative: bool) -> None:
        self._level = level
        self._cumulative = cumulative
        even, odd = level._names(cumulative)
        super().__init__(PolynomialRing(QQ, len(even), even).fraction_field(), odd)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._level, "grassmann_algebra", self._cumulative)

    def _shares_group(self, other: FormulaAlgebra) -> bool:
        """Return whether the two algebras belong to levels of one chart of one group."""
        return self._level.group() is other._level.group() and self._level._is_radial == other._level._is_radial

    def _pushout_(self, other: Parent) -> Parent:
        if isinstance(other, FormulaAlgebra) and self._shares_group(other):
            later = max(self._level, other._level, key=lambda level: level.level())
            return later.grassmann_algebra(cumulative=True)
        return super()._pushout_(other)

    def change_ring(self, base_ring: Parent) -> GrassmannAlgebra:
        """
        Return the algebra with the same generators over another ring.

        EXAMPLES::

            sage: UOSp(2, 2).symbolic_level(1).grassmann_algebra().change_ring(SR)
            Grassmann algebra in xi_1_1, xis_1_1 over Symbolic Ring
        """
        return self if base_ring is self.base_ring() else super().change_ring(base_ring)
