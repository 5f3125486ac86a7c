r"""
The invariant line element of one level
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from typing import Any

from sage.misc.latex import latex
from sage.structure.element import Element
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.symbols import as_expression, symbol, symbol_latex
from sage_uosp._core.support.printing import joined
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.coordinates._factored import Writer

#: A differential form: for each coordinate, the factor that stands to the right of its differential.
_Form = dict[str, Any]


class LineElement(UniqueRepresentation, SageObject):
    r"""
    The quadratic form `du^\dagger du` (2.41) of the column `u` that a level fixes, with the levels above it held still.

    In the symplectic stage it is `\frac12 \operatorname{Tr} dU^\dagger dU` (2.48). It is a sum of terms
    ``g[a, b] * da * db``, in which each pair of coordinates occurs once. The differentials of odd coordinates are odd.

    EXAMPLES::

        sage: g = UOSp(3, 0).symbolic_level(1).line_element(); g
        1/(s_0_1^2 - s_1_1^2)*ds_1_1^2 + (s_0_1^2 - s_1_1^2)/s_0_1^2*dtheta_1_1^2
        sage: g['theta_1_1', 'theta_1_1'](s_0_1=1, s_1_1=3/5)
        16/25
    """

    def __init__(self, level: SageObject) -> None:
        self._level, rational = level, level._rational()
        self._rational, self._odd = rational.grassmann_algebra(), rational.grassmann_algebra().variable_names()
        self._rows = {str(x): x for x in rational.row()}
        self._names = (*self._rows, *level._angle_names(), *self._odd)
        self._coefficients = dict.fromkeys(self._pairs(), self._rational.zero())
        moduli = rational.v_squared()
        for square in moduli:
            slope = self._half_logarithmic_differential(square)
            self._add(square, slope, slope)
        for c, (xi, star) in zip(rational._c(), rational.odd()):
            # With alpha = xi sqrt(c), the differential of alpha is sqrt(c) (dxi + xi dc/2c).
            slope = self._half_logarithmic_differential(c)
            left, right = ({a: value * x for a, value in slope.items()} for x in (star, xi))
            left[str(star)] += 1
            right[str(xi)] += 1
            self._add(c, left, right, parity=1)
        self._algebra, has_polar = self._rational, bool(level._kind.polar(1))
        if has_polar or rational is not level:
            ring = rings.symbolic_ring()
            self._algebra, moduli = (
                self._rational.change_ring(ring),
                [f.map_coefficients(as_expression, ring) for f in moduli],
            )
            self._coefficients = {key: f.map_coefficients(as_expression, ring) for key, f in self._coefficients.items()}
        angles = iter(level._angle_names())
        for square, name in zip(moduli, angles):
            self._coefficients[name, name] = square
            for side, other in zip((symbol(name).cos(), symbol(name).sin()) if has_polar else (), angles):
                self._coefficients[other, other] = square * side**2

    def _pairs(self) -> Iterator[tuple[str, str]]:
        return ((a, b) for k, a in enumerate(self._names) for b in self._names[k + (a in self._odd) :])

    def _half_logarithmic_differential(self, f: Element) -> _Form:
        variables, factor = {**self._rows, **self._rational.gens_dict()}, ~f / 2
        return {name: f.derivative(x) * factor for name, x in variables.items()}

    def _ordered(self, a: str, b: str) -> tuple[tuple[str, str], int]:
        """Return the key of the product of two differentials, and the sign that it takes to bring them in order."""
        if self._names.index(a) <= self._names.index(b):
            return (a, b), 1
        return (b, a), -1 if a in self._odd and b in self._odd else 1

    def _add(self, factor: Element, left: _Form, right: _Form, parity: int = 0) -> None:
        """Add an even ``factor`` times the product of two forms of this parity."""
        for a, x in left.items():
            for b, y in right.items():
                key, sign = self._ordered(a, b)
                i, j = a in self._odd, b in self._odd
                if key in self._coefficients:
                    # x moves to the left past da, and y past both differentials.
                    self._coefficients[key] += (
                        x * y * factor * sign * (-1) ** ((parity + i) * i + (parity + j) * (i + j))
                    )

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._level, "line_element")

    def _text(self, is_latex: bool) -> str:
        writer, terms = Writer(self._odd, is_latex), []
        for (a, b), f in self.dict().items():
            da, db = ("d" + (symbol_latex(name) if is_latex else name) for name in (a, b))
            more = [da, db] if a != b else [writer.power(f"({da})" if is_latex else da, 2)]
            if self._algebra is self._rational:
                terms.append(writer.element(raw_form(f), more))
            elif f.soul():
                terms.append(writer.times.join([writer.bracketed(str(latex(f) if is_latex else f)), *more]))
            else:
                terms.append(raw_form(self._algebra).text(f.body(), writer.times.join(more), is_latex))
        return joined(terms)

    def _repr_(self) -> str:
        return self._text(False)

    def _latex_(self) -> str:
        return self._text(True)

    def coordinates(self) -> tuple[str, ...]:
        """
        Return the names of the coordinates of the level: its new eigenvalues, its angles and its odd coordinates.

        EXAMPLES::

            sage: UOSp(3, 2).symbolic_level(1).line_element().coordinates()
            ('s_1_1', 'theta_1_1', 'xi_1_1', 'xis_1_1')
        """
        return self._names

    def __getitem__(self, pair: object) -> Element:
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise TypeError(f"a coefficient of the line element needs two coordinates, not {pair!s:.60}")
        for name in map(str, pair):
            if name not in self._names:
                raise ValueError(f"{name} is not among the coordinates {', '.join(self._names)}")
        key, sign = self._ordered(*map(str, pair))
        return self._coefficients.get(key, self._algebra.zero()) * sign

    def dict(self) -> builtins.dict[tuple[str, str], Any]:
        """
        Return the coefficients that are not zero, by the names of their two coordinates.

        EXAMPLES::

            sage: UOSp(1, 2).symbolic_level(1).line_element().dict()
            {('xi_1_1', 'xis_1_1'): ...}
        """
        return {key: f for key, f in self._coefficients.items() if raw_form(f).data}

    def is_diagonal(self) -> bool:
        r"""
        Return whether the only terms are squares of even differentials and the `d\xi_p \, d\xi_p^*`.

        EXAMPLES::

            sage: UOSp(6, 0).symbolic_level(1).line_element().is_diagonal()
            True
        """
        partners = set(zip(self._odd[::2], self._odd[1::2]))
        return all(a == b or (a, b) in partners for a, b in self.dict())
