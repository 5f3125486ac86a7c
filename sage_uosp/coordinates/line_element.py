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
from sage_uosp._core.numbers.symbols import as_expression, symbol_latex
from sage_uosp._core.support.printing import joined
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.coordinates._factored import FormulaWriter

#: A differential form: for each coordinate, the factor that stands to the right of its differential.
_Form = dict[str, Any]


class LineElement(UniqueRepresentation, SageObject):
    r"""
    The quadratic form `du^\dagger du` (2.41) of the column `u` that a level fixes, with the levels above it held still.

    In the symplectic stage it is `\frac12 \operatorname{Tr} dU^\dagger dU` (2.48). It is a sum of terms
    ``g[a, b] * da * db``, in which each pair of coordinates occurs once. The differentials of odd coordinates are odd.
    With a signature it is `du^\dagger K \, du / u^\dagger K u`.

    EXAMPLES::

        sage: g = UOSp(3, 0).symbolic_level(1).line_element(); g
        1/(s_0_1^2 - s_1_1^2)*ds_1_1^2 + (s_0_1^2 - s_1_1^2)/s_0_1^2*dtheta_1_1^2
        sage: g['theta_1_1', 'theta_1_1'](s_0_1=1, s_1_1=3/5)
        16/25
    """

    def __init__(self, level: SageObject) -> None:
        self._level = level
        rational = level._rational()
        #: The algebra over the rational functions, in which the coefficients are computed.
        self._rational = rational.grassmann_algebra()
        #: The algebra in which they are returned.
        self._algebra = self._rational
        self._odd = self._rational.variable_names()
        self._new_eigenvalues = {str(x): x for x in rational.row()}
        self._names = (*self._new_eigenvalues, *level._angle_names(), *self._odd)
        self._coefficients = dict.fromkeys(self._pairs(), self._rational.zero())
        squared_moduli = rational.v_squared()
        self._add_moduli(squared_moduli)
        self._add_odd_entries(rational._c(), rational.odd())
        if level._kind.has_polar_angles() or rational is not level:
            ring = rings.symbolic_ring()
            self._algebra = self._rational.change_ring(ring)
            squared_moduli = [f.map_coefficients(as_expression, ring) for f in squared_moduli]
            self._coefficients = {key: f.map_coefficients(as_expression, ring) for key, f in self._coefficients.items()}
        self._add_angles(squared_moduli)

    def _add_moduli(self, squared_moduli: list[Element]) -> None:
        """Add the `(d|v_p|)^2`, each as `f (df/2f)^2` with `f = |v_p|^2`."""
        for square in squared_moduli:
            form = self._half_logarithmic_differential(square)
            self._add(square, form, form)

    def _add_odd_entries(self, factors: list[Element], odd: list[tuple[Element, Element]]) -> None:
        r"""Add the `d\alpha_p^* d\alpha_p`. From `\alpha = \xi \sqrt{c}`, `d\alpha = \sqrt{c} (d\xi + \xi dc/2c)`."""
        for c, (xi, star) in zip(factors, odd):
            form = self._half_logarithmic_differential(c)
            left = {name: value * star for name, value in form.items()}
            right = {name: value * xi for name, value in form.items()}
            left[str(star)] += 1
            right[str(xi)] += 1
            self._add(c, left, right, parity=1)

    def _add_angles(self, squared_moduli: list[Element]) -> None:
        """Add each `|v_p|^2` times the line element of the sphere of its angles. The isolated entry has none."""
        kind = self._level._kind
        for square, names in zip(squared_moduli, kind.grouped(self._level._angle_names())):
            for name, factor in kind.sphere_metric(names).items():
                self._coefficients[name, name] = square * factor

    def _pairs(self) -> Iterator[tuple[str, str]]:
        """Yield each pair of coordinates once, in order. The square of an odd differential is zero, and is left out."""
        for k, a in enumerate(self._names):
            start = k + 1 if a in self._odd else k
            for b in self._names[start:]:
                yield a, b

    def _half_logarithmic_differential(self, f: Element) -> _Form:
        """Return `df/2f`, for an even function of the new eigenvalues and the odd coordinates."""
        variables = {**self._new_eigenvalues, **self._rational.gens_dict()}
        factor = ~f / 2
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
                if key not in self._coefficients:
                    continue
                parity_a = int(a in self._odd)
                parity_b = int(b in self._odd)
                # x moves to the left past da, and y past both differentials.
                exchanges = (parity + parity_a) * parity_a + (parity + parity_b) * (parity_a + parity_b)
                self._coefficients[key] += x * y * factor * sign * (-1) ** exchanges

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._level, "line_element")

    def _text(self, is_latex: bool) -> str:
        """Return the sum of the terms, as text or as LaTeX."""
        writer = FormulaWriter(self._odd, is_latex)
        terms = []
        for (a, b), f in self.dict().items():
            da, db = ("d" + (symbol_latex(name) if is_latex else name) for name in (a, b))
            differentials = [da, db]
            if a == b:
                base = f"({da})" if is_latex else da
                differentials = [writer.power(base, 2)]
            if self._algebra is self._rational:
                terms.append(writer.element(raw_form(f), differentials))
            elif f.soul():
                coefficient = writer.bracketed(str(latex(f) if is_latex else f))
                terms.append(writer.times.join([coefficient, *differentials]))
            else:
                terms.append(raw_form(self._algebra).text(f.body(), writer.times.join(differentials), is_latex))
        return joined(terms)

    def _repr_(self) -> str:
        return self._text(is_latex=False)

    def _latex_(self) -> str:
        return self._text(is_latex=True)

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
