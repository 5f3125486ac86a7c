"""
Characters with fractional powers, which are Laurent polynomials in roots such as ``sqrt_x1``

The rings stay Sage's own, so that they equal those that a user makes from the same names. Only their elements get two
methods of ours. A character is saved as Sage saves it, and the file does not name this module.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.numbers.rings import is_algebraic, is_floating_point
from sage_uosp._core.numbers.user_input import as_element, unwrapped


def root_name(variable: str, degree: int) -> str:
    """Return the name of a root of a variable, such as ``sqrt_x1`` or ``root3_y2``."""
    if degree == 1:
        return variable
    if degree == 2:
        return f"sqrt_{variable}"
    return f"root{degree}_{variable}"


def read_root_name(name: str) -> tuple[str, int]:
    """Return the variable and the degree of the root with this name. Any other name has the degree 1."""
    match = re.fullmatch(r"(?:sqrt|root([1-9]\d*))_(.+)", name)
    if match is None:
        return name, 1
    degree, variable = match.groups(default="2")
    return variable, int(degree)


def _positive_root(variable: str, degree: int, value: object) -> RingElement:
    """Return the root that a value of the variable gives. Only a positive number has a root that takes no choice."""
    number = unwrapped(as_element(value))
    is_number = number is not None and (is_algebraic(number.parent()) or is_floating_point(number.parent()))
    if not is_number or number.imag() or not number.real() > 0:
        raise ValueError(
            f"this character has fractional powers of {variable}, which {variable} = {value!s:.40} does not fix: "
            f"give the value of {root_name(variable, degree)}"
        )
    return number.real() ** QQ((1, degree))


#: The LaTeX that Sage writes for a power of a root, such as {x_{1}^{1/2}}^{3}: the variable, the degree, the exponent.
_POWER_OF_ROOT = r"{([xy]_{\d+})\^{1/(\d+)}}(?:\^{(-?\d+)})?"


def _as_fractional_power(match: re.Match[str]) -> str:
    """Return the LaTeX of a power of a root as one power of the variable."""
    variable, degree, exponent = match.groups(default="1")
    fraction = QQ(exponent) / int(degree)
    return variable if fraction == 1 else f"{variable}^{{{fraction}}}"


class _WithRoots:
    """The methods of a Laurent polynomial in roots of variables."""

    def _latex_(self) -> str:
        return re.sub(_POWER_OF_ROOT, _as_fractional_power, super()._latex_())  # type: ignore[misc]

    def subs(self: Any, in_dict: Mapping[Any, Any] | None = None, **named: object) -> RingElement:
        """Substitute as Sage does. A value of ``x1``, which Sage would ignore, gives that of ``sqrt_x1``."""
        degrees = dict(map(read_root_name, self.parent().variable_names()))
        values = dict(in_dict or {})
        for source in (values, named):
            keys_with_roots = [key for key in source if degrees.get(str(key), 1) > 1]
            for key in keys_with_roots:
                variable = str(key)
                degree = degrees[variable]
                named[root_name(variable, degree)] = _positive_root(variable, degree, source.pop(key))
        return super().subs(values or None, **named)  # type: ignore[misc]

    substitute = subs


@cache
def _with_roots(element_class: type) -> type:
    """Return the subclass of a class of Laurent polynomials that has the methods of :class:`_WithRoots`."""
    if issubclass(element_class, _WithRoots):
        return element_class
    return type(element_class.__name__, (_WithRoots, element_class), {})


def teach_roots(names: Sequence[str]) -> None:
    """Let the Laurent polynomials in these variables, over ZZ and QQ, know which of them are roots."""
    latex_names = []
    for variable, degree in map(read_root_name, names):
        symbol = f"{variable[0]}_{{{variable[1:]}}}"
        latex_names.append(f"{{{symbol}^{{1/{degree}}}}}" if degree > 1 else symbol)
    rings = [LaurentPolynomialRing(base, len(names), names) for base in (ZZ, QQ)]
    if len(names) == 1:
        # Multiplying by a fraction moves the polynomial into Sage's univariate kind of ring.
        rings.append(LaurentPolynomialRing(QQ, names[0]))
    for ring in rings:
        ring._latex_names = latex_names
        ring.element_class = _with_roots(ring.element_class)
