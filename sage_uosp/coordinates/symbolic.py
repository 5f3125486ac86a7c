r"""
The formulas of one level, with symbols for the eigenvalues

A symbol is named by a letter, a level and an index. ``s_0_2`` is the paper's `s_{21}^{(0)}`, and ``t_1_2`` is its
`is_{22}^{(1)}`. The unitary supergroup has ``x`` and ``y`` in their place. The last stage, `\mathrm{USp}(2k_2)` or
`\mathrm{U}(k_2)`, has ``tau``, and its symbols count its levels from 1 again.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.symbols import as_expression, symbol
from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.coordinates._factored import angle_names
from sage_uosp.coordinates._levels import (
    Level,
    chain_density,
)
from sage_uosp.coordinates._symbolic_limits import check_size
from sage_uosp.coordinates.formulas import FormulaAlgebra
from sage_uosp.coordinates.line_element import LineElement
from sage_uosp.groups.supergroup import MatrixSupergroup
from sage_uosp.superlinear.grassmann import GrassmannAlgebra


def symbolic_level(group: Parent, level: object = 1) -> SymbolicLevel:
    """
    Return a level of ``group``, as ``group.symbolic_level(level)`` does.

    Levels count from 1: first one for each bosonic row, then the `k_2` of the last stage.

    EXAMPLES::

        sage: UOSp(3, 2).symbolic_level(4)
        Symbolic level 4 of UOSp(3|2)
        sage: UOSp(3, 2).symbolic_level(5)
        Traceback (most recent call last):
        ...
        ValueError: the level must lie between 1 and 4 in UOSp(3|2), not 5
    """
    if not isinstance(group, MatrixSupergroup):
        raise TypeError(f"a level belongs to OSp, UOSp or UnitarySupergroup, not to {group!s:.60}")
    number, count = as_integer(level, "the level"), len(raw_form(group).family.levels())
    if not count:
        raise ValueError(f"{raw_form(group).title} has no levels")
    if not 1 <= number <= count:
        raise ValueError(f"the level must lie between 1 and {count} in {raw_form(group).title}, not {number}")
    return SymbolicLevel(raw_form(group).plain, number, False)


class SymbolicLevel(UniqueRepresentation, SageObject):
    r"""
    The moduli, the characteristic function and the measure of one level, as functions of its eigenvalues.

    Each is a :class:`~sage_uosp.coordinates.formulas.Formula`. The fermionic eigenvalues from which the level starts
    are free symbols; in a chart they have a nilpotent part after the first level, which may be substituted.

    EXAMPLES::

        sage: L = UOSp(3, 2).symbolic_level(1)
        sage: L.v_squared()[0]
        (s_0_1^2 - s_1_1^2)/s_0_1^2*(1 - xis_1_1*xi_1_1/(t_0_1^2 - s_0_1^2))
        sage: sum(L.v_squared()) + sum(L.alpha_squared())
        1

    REFERENCES:

    - [GK]_, section II, with the corrections in :doc:`/conventions`
    """

    def __init__(self, group: MatrixSupergroup, number: int, over_expressions: bool) -> None:
        self._group, self._number, self._over_expressions = group, number, over_expressions
        self._stages, self._bosonic = raw_form(group).family.levels(), group.superdimension()[0]
        self._k2, self._kind = len(self._stages) - self._bosonic, self._stages[number - 1][0]
        self._letters = raw_form(group).family.letters

    def __reduce__(self) -> tuple[Any, ...]:
        if self._over_expressions:
            return saved_call(self._rational(), "change_ring", rings.symbolic_ring())
        return saved_call(self._group, "symbolic_level", self._number)

    def _repr_(self) -> str:
        ring = " over Symbolic Ring" * self._over_expressions
        return f"Symbolic level {self._number} of {raw_form(self._group).title}{ring}"

    def _latex_(self) -> str:
        return rf"\text{{level {self._number} of }} {latex(self._group)}"

    def _rational(self) -> SymbolicLevel:
        return SymbolicLevel(self._group, self._number, False)

    def _eigenvalue_names(self, n: int) -> tuple[list[str], list[str], list[str]]:
        """Return the names of the top row, of the new row and of the fermionic eigenvalues of the level ``n``."""
        (kind, size), is_bosonic = self._stages[n - 1], n <= self._bosonic
        letter, level = (self._letters[0], n) if is_bosonic else ("tau", n - self._bosonic)
        parts = [
            (letter, level - 1, kind.counts(size)[1] // len(kind.angle_letters)),
            (letter, level, kind.counts(size)[0]),
            (self._letters[1], level - 1, self._k2 * is_bosonic),
        ]
        top, row, t = ([f"{x}_{k}_{p + 1}" for p in range(count)] for x, k, count in parts)
        return top, row, t

    def _odd_names(self, n: int) -> list[tuple[str, str]]:
        return [(f"xi_{n}_{p + 1}", f"xis_{n}_{p + 1}") for p in range(len(self._eigenvalue_names(n)[2]))]

    def _angle_names(self, n: int | None = None) -> list[str]:
        return angle_names(self._stages, self._bosonic, self._number if n is None else n)

    def _names(self, cumulative: bool) -> tuple[list[str], list[str]]:
        """Return the names of the even and of the odd variables. In the chart's domain the eigenvalues decrease."""
        numbers = range(1 if cumulative else self._number, self._number + 1)
        rows = dict.fromkeys(name for n in numbers for row in self._eigenvalue_names(n)[:2] for name in row)
        interlaced = sorted(rows, key=lambda name: (name.startswith("tau"), int(name.rpartition("_")[2])))
        odd = [name for n in numbers for pair in self._odd_names(n) for name in pair]
        return ["s", *(name for n in numbers for name in self._eigenvalue_names(n)[2]), *interlaced], odd

    def _variables(self, names: Iterable[str], cumulative: bool = False) -> list[Any]:
        if self._over_expressions:
            return list(map(symbol, names))
        variables = self.grassmann_algebra(cumulative).base_ring().gens_dict()
        return [variables[name] for name in names]

    def _levels(self, what: str | None, cumulative: bool = False, start: int = 1) -> list[Level]:
        """Return this level, or those from ``start`` to it, in raw form. ``what`` names the wanted formula."""
        numbers = range(start if cumulative else self._number, self._number + 1)
        if what is not None:
            check_size(what, [tuple(map(len, self._eigenvalue_names(n))) for n in numbers], self._over_expressions)
        algebra = self.grassmann_algebra(cumulative)
        levels: list[Level] = []
        for n in numbers:
            kind, names = self._stages[n - 1][0], self._eigenvalue_names(n)
            top, row = ([raw_form(algebra(x)) for x in self._variables(part, cumulative)] for part in names[:2])
            if levels and n <= self._bosonic:
                t = levels[-1].shifted
            else:
                t = [raw_form(algebra(x)) for x in self._variables(names[2], cumulative)]
            odd = [(raw_form(algebra(xi)), raw_form(algebra(star))) for xi, star in self._odd_names(n)]
            # Only a symplectic density depends on the angles, and it is computed over SR.
            angles = map(symbol, self._angle_names(n) if kind.polar(1) and self._over_expressions else ())
            pairs = [(raw_form(algebra(x.cos())), raw_form(algebra(x.sin()))) for x in angles]
            levels.append(kind(raw_form(algebra.one()), top, row, t, odd, angles=pairs))
        return levels

    def _moduli(self) -> Level:
        return self._levels("moduli")[0]

    def _elements(self, values: Iterable[Terms]) -> list[Any]:
        return [from_raw(self.grassmann_algebra(), x) for x in values]

    def group(self) -> MatrixSupergroup:
        """
        Return the group.

        EXAMPLES::

            sage: UOSp(3, 2).symbolic_level(2).group()
            UOSp(3|2)
        """
        return self._group

    def level(self) -> Any:
        """
        Return the number of the level.

        EXAMPLES::

            sage: UOSp(3, 2).symbolic_level(2).level()
            2
        """
        return ZZ(self._number)

    def grassmann_algebra(self, cumulative: bool = False) -> GrassmannAlgebra:
        """
        Return the parent of the formulas; with ``cumulative``, the one for all the levels up to this one.

        Its base ring has the eigenvalues as variables, and ``s`` for the argument of the characteristic function.

        EXAMPLES::

            sage: A = UOSp(4, 2).symbolic_level(2).grassmann_algebra()
            sage: A.gens(), A.base_ring().gens()
            ((xi_2_1, xis_2_1), (s, t_1_1, s_1_1, s_2_1))
        """
        if self._over_expressions:
            return GrassmannAlgebra(rings.symbolic_ring(), self._names(cumulative)[1])
        return FormulaAlgebra(self, bool(cumulative) and self._number > 1)

    def change_ring(self, base_ring: Parent) -> SymbolicLevel:
        """
        Return the level with its formulas over ``SR``, where products are not multiplied out. Large levels need that.

        EXAMPLES::

            sage: L = UOSp(30, 2).symbolic_level(1).change_ring(SR); L
            Symbolic level 1 of UOSp(30|2) over Symbolic Ring
            sage: len(L.density().body().variables())
            30
        """
        if base_ring is not rings.symbolic_ring() and base_ring is not self._rational().grassmann_algebra().base_ring():
            raise ValueError(
                f"a symbolic level lies over its rational functions or over SR, not over {base_ring!s:.60}: "
                "for numbers, call a formula with values, or use a chart"
            )
        return SymbolicLevel(self._group, self._number, rings.is_symbolic(base_ring))

    def top_row(self) -> list[Any]:
        """
        Return the bosonic eigenvalues before the level, or the ``tau`` in the last stage.

        EXAMPLES::

            sage: UOSp(4, 4).symbolic_level(1).top_row(), UOSp(4, 4).symbolic_level(5).top_row()
            ([s_0_1, s_0_2], [tau_0_1, tau_0_2])
        """
        return self._variables(self._eigenvalue_names(self._number)[0])

    def row(self) -> list[Any]:
        """
        Return the new eigenvalues, which interlace the top row.

        EXAMPLES::

            sage: UOSp(4, 4).symbolic_level(1).row()
            [s_1_1]
        """
        return self._variables(self._eigenvalue_names(self._number)[1])

    def fermionic_eigenvalues(self) -> list[Any]:
        """
        Return the fermionic eigenvalues before the level. The last stage is an ordinary group, and has none.

        EXAMPLES::

            sage: UOSp(4, 4).symbolic_level(2).fermionic_eigenvalues()
            [t_1_1, t_1_2]
        """
        return self._variables(self._eigenvalue_names(self._number)[2])

    def odd(self) -> list[tuple[Any, Any]]:
        r"""
        Return the pairs `(\xi_p, \xi_p^*)`.

        EXAMPLES::

            sage: UOSp(4, 2).symbolic_level(2).odd()
            [(xi_2_1, xis_2_1)]
        """
        algebra = self.grassmann_algebra()
        return [(algebra(xi), algebra(star)) for xi, star in self._odd_names(self._number)]

    def shifted_eigenvalues(self) -> list[Any]:
        r"""
        Return the fermionic eigenvalues after the level: `t_p'^2 = t_p^2 + |\xi_p|^2` (2.33), or `y_p + |\xi_p|^2`.

        EXAMPLES::

            sage: t, = UOSp(3, 2).symbolic_level(1).shifted_eigenvalues()
            sage: t, t^2
            (t_0_1 + xis_1_1*xi_1_1/(2*t_0_1), t_0_1^2 + xis_1_1*xi_1_1)
        """
        return self._elements(self._levels(None)[0].shifted)

    def v_squared(self) -> list[Any]:
        r"""
        Return the `|v_p|^2` of (2.31) and (2.34); for an odd size the last is the square of the isolated entry.

        In the last stage they are the `|U_p|^2` of (2.39).

        EXAMPLES::

            sage: UOSp(3, 0).symbolic_level(1).v_squared()
            [(s_0_1^2 - s_1_1^2)/s_0_1^2, s_1_1^2/s_0_1^2]
            sage: UOSp(0, 4).symbolic_level(1).v_squared()
            [(tau_0_1 - tau_1_1)/(tau_0_1 - tau_0_2), (tau_1_1 - tau_0_2)/(tau_0_1 - tau_0_2)]
        """
        level = self._moduli()
        return self._elements(level.v(p, squared=True) for p in range(len(level.poles)))

    def _c(self) -> list[Any]:
        level = self._moduli()
        return self._elements(map(level.c, range(len(level.t))))

    def alpha_squared(self) -> list[Any]:
        r"""
        Return the `|\alpha_p|^2` of (2.31) and (2.34).

        EXAMPLES::

            sage: UOSp(3, 2).symbolic_level(1).alpha_squared()
            [xis_1_1*xi_1_1*(t_0_1^2 - s_1_1^2)/(t_0_1^2*(t_0_1^2 - s_0_1^2))]
        """
        return [star * xi * c for (xi, star), c in zip(self.odd(), self._c())]

    def w_squared(self) -> list[Any]:
        r"""
        Return the `|w_p|^2` of (2.32) and (2.35), which normalise the new bosonic eigenvectors.

        For an even orthosymplectic size the last belongs to the eigenvalue zero (2.29). The signs are corrected.

        EXAMPLES::

            sage: UOSp(4, 0).symbolic_level(1).w_squared()
            [(s_0_1^2 - s_1_1^2)*(s_1_1^2 - s_0_2^2)/(2*s_1_1^2), s_0_1^2*s_0_2^2/s_1_1^2]
        """
        level = self._moduli()
        values = [level.w(q, squared=True) for q in range(len(level.row))]
        if self._kind.is_mirrored:
            # The kernel normalises (H^2 - x')^(-1) u. The paper's vector is (H - s')^(-1) u.
            values = [w / (new * new * 2) for w, new in zip(values, level.row)]
            if len(level.top) > len(level.row):
                values.append(level.ratio(level.top, level.row) ** 2 * level.shift(level.resolvent(level.zero), -1))
        return self._elements(values)

    def beta_squared(self) -> list[Any]:
        r"""
        Return the `|\beta_p|^2` of (2.32) and (2.35), which normalise the new fermionic eigenvectors.

        EXAMPLES::

            sage: UOSp(2, 2).symbolic_level(1).beta_squared()
            [xis_1_1*xi_1_1*(t_0_1^2 - s_0_1^2)/(2*t_0_1^2)]
        """
        scales = [2 * t**2 if self._kind.is_mirrored else 1 for t in self.fermionic_eigenvalues()]
        return [star * xi / c / scale for (xi, star), c, scale in zip(self.odd(), self._c(), scales)]

    def characteristic_function(self) -> Element:
        r"""
        Return `z(s) = \mathrm{Ber}((1 - uu^\dagger) H - s)` (2.12), in the variable ``s``.

        Its zeros are 0 and the new bosonic eigenvalues, and its poles the shifted ones. In the last stage it is a
        determinant of the size of the top row.

        EXAMPLES::

            sage: UOSp(3, 2).symbolic_level(1).characteristic_function()
            -s*(s^2 - s_1_1^2)/(s^2 - t_0_1^2)*(1 + xis_1_1*xi_1_1/(s^2 - t_0_1^2))
        """
        level = self._moduli()
        s = raw_form(self.grassmann_algebra()(self._variables(["s"])[0]))
        # The eigenvalues a and -a give (a - s)(-a - s), which is the gap with the opposite sign.
        side, zeros = (-1, 1 + len(level.top) - len(level.row)) if self._kind.is_mirrored else (1, 1)
        above, below = ([level.gap(a, s) * side for a in values] for values in (level.row, level.shifted))
        return self._elements([(-s) ** zeros * level.ratio(above, below)])[0]

    def b_function(self, after: bool = False) -> Element:
        r"""
        Return the function `B` (2.44) of the eigenvalues before the level, or ``after`` it.

        With `x = s^2` and `y = t^2` it is `\prod_{p<q} (x_p - x_q) \prod_{p<q} (y_p - y_q) / \prod_{p,q} (y_q - x_p)`.
        The paper takes every difference in the opposite order.

        EXAMPLES::

            sage: L = UOSp(4, 2).symbolic_level(1)
            sage: L.b_function()
            (s_0_1^2 - s_0_2^2)/((t_0_1^2 - s_0_1^2)*(t_0_1^2 - s_0_2^2))
            sage: L.b_function(after=True)
            1/(t_0_1^2 - s_1_1^2)*(1 - xis_1_1*xi_1_1/(t_0_1^2 - s_1_1^2))
        """
        level = self._levels("B")[0]
        rows = (level.row, level.shifted) if after else (level.top, level.t)
        return self._elements([level.ratio(*level.b_factors(*rows))])[0]

    def density(self, cumulative: bool = False) -> Element:
        r"""
        Return the density of the invariant measure in the coordinates of this level: (2.42), (2.43) or (2.49).

        With ``cumulative`` it is the product over the levels up to this one. That is the flat measure (2.46) at the
        level `k_1`, and the density of the whole chart at the last level. A density that involves the last stage lies
        over ``SR``, since it has a power of `\pi`; there ``tau_0_p`` stands for the chart's `|t_p|`, or its `y_p`.

        EXAMPLES::

            sage: UOSp(4, 0).symbolic_level(1).density()
            s_1_1/(s_0_1^2 - s_0_2^2)
            sage: UOSp(4, 0).symbolic_level(4).density(cumulative=True)
            1/(s_0_1^2 - s_0_2^2)
            sage: UOSp(0, 2).symbolic_level(1).density()
            1/2*cos(psi_1_1)*sin(psi_1_1)/pi^2
        """
        if self._number <= self._bosonic:
            return from_raw(self.grassmann_algebra(cumulative), chain_density(self._levels("density", cumulative)))
        ring = rings.symbolic_ring()
        levels = self.change_ring(ring)._levels("density", cumulative, start=self._bosonic + 1)
        result = chain_density(levels).body() / ring.pi() ** sum(level.pi_power for level in levels)
        if not cumulative or not self._bosonic:
            return GrassmannAlgebra(ring, [])(result)
        flat = SymbolicLevel(self._group, self._bosonic, self._over_expressions).density(cumulative)
        return (flat if self._over_expressions else flat.map_coefficients(as_expression, ring)) * result

    def line_element(self) -> LineElement:
        r"""
        Return the line element `du^\dagger du` (2.41) in the coordinates of this level.

        EXAMPLES::

            sage: UOSp(0, 2).symbolic_level(1).line_element()
            dpsi_1_1^2 + cos(psi_1_1)^2*dgamma1_1_1^2 + sin(psi_1_1)^2*dgamma2_1_1^2
        """
        self._rational()._levels("line element")
        return LineElement(self)
