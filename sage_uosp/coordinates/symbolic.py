r"""
The formulas of one level, with symbols for the eigenvalues

A symbol is named by a letter, a level and an index. ``s_0_2`` is the paper's `s_{21}^{(0)}`, and ``t_1_2`` is its
`is_{22}^{(1)}`. The unitary supergroup and the radial chart have ``x`` and ``y`` in their place. The last stage,
`\mathrm{USp}(2k_2)` or `\mathrm{U}(k_2)`, has ``tau``, and its symbols count its levels from 1 again.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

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
from sage_uosp.coordinates._base_level import Level, chain_density, restarted
from sage_uosp.coordinates._blocks import Blocks
from sage_uosp.coordinates._symbolic_limits import RowLengths, check_size
from sage_uosp.coordinates.formulas import FormulaAlgebra
from sage_uosp.coordinates.line_element import LineElement
from sage_uosp.groups.supergroup import MatrixSupergroup
from sage_uosp.superlinear.grassmann import GrassmannAlgebra


class _EigenvalueNames(NamedTuple):
    """The names of the top row, of the new row and of the fermionic eigenvalues of a level."""

    top: list[str]
    row: list[str]
    t: list[str]

    def lengths(self) -> RowLengths:
        return RowLengths(len(self.top), len(self.row), len(self.t))


def _place_in_domain(name: str) -> tuple[bool, int]:
    """Return whether an eigenvalue belongs to the last stage, and its index. Sorting by these interlaces two rows."""
    letter, _, index = name.split("_")
    return letter == "tau", int(index)


def symbolic_level(group: Parent, level: object = 1, radial: bool = False) -> SymbolicLevel:
    """
    Return a level of ``group``, as ``group.symbolic_level(level)`` does; with ``radial``, of its radial chart.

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
    number = as_integer(level, "the level")
    count = len(raw_form(group).family.chart_outline(radial).levels)
    if not count:
        raise ValueError(f"{raw_form(group).title} has no levels")
    if not 1 <= number <= count:
        raise ValueError(f"the level must lie between 1 and {count} in {raw_form(group).title}, not {number}")
    return SymbolicLevel(raw_form(group).plain, number, False, bool(radial))


class SymbolicLevel(UniqueRepresentation, SageObject):
    r"""
    The moduli, the characteristic function and the measure of one level, as functions of its eigenvalues.

    Each is a :class:`~sage_uosp.coordinates.formulas.Formula`. The fermionic eigenvalues from which the level starts
    are free symbols; in a chart they have a nilpotent part after the first level, which may be substituted.

    With a signature the formulas are those of the complex form. So `|v_p|^2` and `|w_p|^2` are negative in the second
    block, and `|\xi_p|^2` has a minus sign where its rows and the column differ in sign. For a boost, ``s_0_1`` is the
    real `\kappa` and ``phi_1_1`` the rapidity.

    EXAMPLES::

        sage: L = UOSp(3, 2).symbolic_level(1)
        sage: L.v_squared()[0]
        (s_0_1^2 - s_1_1^2)/s_0_1^2*(1 - xis_1_1*xi_1_1/(t_0_1^2 - s_0_1^2))
        sage: sum(L.v_squared()) + sum(L.alpha_squared())
        1

    REFERENCES:

    - [GK]_, section II, with the corrections in :doc:`/conventions`
    """

    def __init__(self, group: MatrixSupergroup, number: int, over_expressions: bool, is_radial: bool) -> None:
        self._group = group
        self._number = number
        self._over_expressions = over_expressions
        family = raw_form(group).family
        self._is_radial = is_radial
        outline = family.chart_outline(is_radial)
        self._kinds_and_sizes = outline.levels
        self._level_signs = Blocks(family).level_signs
        self._letters = outline.letters
        self._k1, self._k2 = family.parameters
        self._kind, _ = self._kinds_and_sizes[number - 1]

    def __reduce__(self) -> tuple[Any, ...]:
        if self._over_expressions:
            return saved_call(self._rational(), "change_ring", rings.symbolic_ring())
        options = {"radial": True} if self._is_radial else {}
        return saved_call(self._group, "symbolic_level", self._number, **options)

    def _name(self) -> str:
        return f"radial level {self._number}" if self._is_radial else f"level {self._number}"

    def _repr_(self) -> str:
        ring = " over Symbolic Ring" if self._over_expressions else ""
        return f"Symbolic {self._name()} of {raw_form(self._group).title}{ring}"

    def _latex_(self) -> str:
        return rf"\text{{{self._name()} of }} {latex(self._group)}"

    def _rational(self) -> SymbolicLevel:
        """Return this level over the rational functions."""
        return SymbolicLevel(self._group, self._number, False, self._is_radial)

    def _number_in_stage(self, n: int) -> int:
        """Return the number in the symbols of the level ``n``. The last stage counts from 1 again."""
        return n if n <= self._k1 else n - self._k1

    def _eigenvalue_names(self, n: int) -> _EigenvalueNames:
        """Return the names of the eigenvalues of the level ``n``."""
        kind, size = self._kinds_and_sizes[n - 1]
        row_length, _ = kind.counts(size)
        number = self._number_in_stage(n)
        is_bosonic = n <= self._k1
        letter = self._letters[0] if is_bosonic else "tau"
        top = [f"{letter}_{number - 1}_{p + 1}" for p in range(kind.top_length(size))]
        row = [f"{letter}_{number}_{p + 1}" for p in range(row_length)]
        t = [f"{self._letters[1]}_{number - 1}_{p + 1}" for p in range(self._k2)] if is_bosonic else []
        return _EigenvalueNames(top, row, t)

    def _odd_names(self, n: int) -> list[tuple[str, str]]:
        r"""Return the names of the pairs `(\xi_p, \xi_p^*)` of the level ``n``."""
        count = self._k2 if n <= self._k1 else 0
        return [(f"xi_{n}_{p + 1}", f"xis_{n}_{p + 1}") for p in range(count)]

    def _angle_names(self, n: int | None = None) -> list[str]:
        """Return the names of the angles of the level ``n``; by default, of this one."""
        if n is None:
            n = self._number
        kind, size = self._kinds_and_sizes[n - 1]
        return kind.angle_names(size, self._number_in_stage(n))

    def _names(self, cumulative: bool) -> tuple[list[str], list[str]]:
        """Return the names of the even and of the odd variables. In the chart's domain the eigenvalues decrease."""
        first = 1 if cumulative else self._number
        rows = []
        fermionic = []
        odd: list[str] = []
        for n in range(first, self._number + 1):
            names = self._eigenvalue_names(n)
            rows += names.top + names.row
            fermionic += names.t
            for pair in self._odd_names(n):
                odd += pair
        interlaced = sorted(dict.fromkeys(rows), key=_place_in_domain)
        return ["s", *fermionic, *interlaced], odd

    def _variables(self, names: Iterable[str], cumulative: bool = False) -> list[Any]:
        """Return the variables with these names, in the base ring of :meth:`grassmann_algebra`."""
        if self._over_expressions:
            return list(map(symbol, names))
        variables = self.grassmann_algebra(cumulative).base_ring().gens_dict()
        return [variables[name] for name in names]

    def _levels(self, what: str | None, cumulative: bool = False, start: int = 1) -> list[Level]:
        """
        Return this level in raw form; with ``cumulative``, all those from ``start`` to it.

        ``what`` names the wanted formula, which is refused if it is too large.
        """
        first = start if cumulative else self._number
        numbers = range(first, self._number + 1)
        if what is not None:
            check_size(what, [self._eigenvalue_names(n).lengths() for n in numbers], self._over_expressions)
        algebra = self.grassmann_algebra(cumulative)

        def raw(value: object) -> Terms:
            return raw_form(algebra(value))

        def raw_variables(names: list[str]) -> list[Terms]:
            return [raw(x) for x in self._variables(names, cumulative)]

        levels: list[Level] = []
        for n in numbers:
            kind, _ = self._kinds_and_sizes[n - 1]
            names = self._eigenvalue_names(n)
            top = raw_variables(names.top)
            row = raw_variables(names.row)
            t = levels[-1].shifted if levels and n <= self._k1 else raw_variables(names.t)
            signs = self._level_signs[n - 1]
            if cumulative and signs.restarts:
                t = restarted(top, len(t))
            odd = [(raw(xi), raw(star)) for xi, star in self._odd_names(n)]
            angles = []
            # Only a density with polar angles depends on the angles, and it is computed over SR.
            if kind.has_polar_angles() and self._over_expressions:
                angles = [(raw(x.cos()), raw(x.sin())) for x in map(symbol, self._angle_names(n))]
            levels.append(kind(raw_form(algebra.one()), top, row, t, odd, signs=signs, angles=angles))
        return levels

    def _level(self, what: str | None) -> Level:
        """Return this level in raw form, or refuse the formula ``what`` if it is too large."""
        return self._levels(what)[0]

    def _formula(self, value: Terms) -> Element:
        """Return a raw number as an element of :meth:`grassmann_algebra`."""
        return from_raw(self.grassmann_algebra(), value)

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
            _, odd = self._names(cumulative)
            return GrassmannAlgebra(rings.symbolic_ring(), odd)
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
        return SymbolicLevel(self._group, self._number, rings.is_symbolic(base_ring), self._is_radial)

    def top_row(self) -> list[Any]:
        """
        Return the bosonic eigenvalues before the level, or the ``tau`` in the last stage.

        EXAMPLES::

            sage: UOSp(4, 4).symbolic_level(1).top_row(), UOSp(4, 4).symbolic_level(5).top_row()
            ([s_0_1, s_0_2], [tau_0_1, tau_0_2])
        """
        return self._variables(self._eigenvalue_names(self._number).top)

    def row(self) -> list[Any]:
        """
        Return the new eigenvalues, which interlace the top row.

        EXAMPLES::

            sage: UOSp(4, 4).symbolic_level(1).row()
            [s_1_1]
        """
        return self._variables(self._eigenvalue_names(self._number).row)

    def fermionic_eigenvalues(self) -> list[Any]:
        """
        Return the fermionic eigenvalues before the level. The last stage is an ordinary group, and has none.

        EXAMPLES::

            sage: UOSp(4, 4).symbolic_level(2).fermionic_eigenvalues()
            [t_1_1, t_1_2]
        """
        return self._variables(self._eigenvalue_names(self._number).t)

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

        In a radial level they are double, and equal to `y_p + |\xi_p|^2/2`.

        EXAMPLES::

            sage: t, = UOSp(3, 2).symbolic_level(1).shifted_eigenvalues()
            sage: t, t^2
            (t_0_1 + xis_1_1*xi_1_1/(2*t_0_1), t_0_1^2 + xis_1_1*xi_1_1)
        """
        return [self._formula(t) for t in self._level(None).shifted]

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
        level = self._level("moduli")
        return [self._formula(level.v(p, squared=True)) for p in range(len(level.poles))]

    def _c(self) -> list[Any]:
        r"""Return the `|\alpha_p|^2/|\xi_p|^2`: the `c_p`, each with the sign of its rows relative to the column."""
        level = self._level("moduli")
        return [self._formula(level.c(p) * level.relative_sign(p)) for p in range(len(level.t))]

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
        return [self._formula(w) for w in self._level("moduli").w_squared()]

    def beta_squared(self) -> list[Any]:
        r"""
        Return the `|\beta_p|^2` of (2.32) and (2.35), which normalise the new fermionic eigenvectors.

        EXAMPLES::

            sage: UOSp(2, 2).symbolic_level(1).beta_squared()
            [xis_1_1*xi_1_1*(t_0_1^2 - s_0_1^2)/(2*t_0_1^2)]
        """
        scales = [self._kind.vector_scale(t) * self._kind.multiplicity for t in self.fermionic_eigenvalues()]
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
        level = self._level("moduli")
        (s,) = self._variables(["s"])
        raw_s = raw_form(self.grassmann_algebra()(s))
        return self._formula(level.characteristic_function(raw_s))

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
        level = self._level("B")
        if after:
            numerator, denominator = level.b_factors(level.row, level.shifted)
        else:
            numerator, denominator = level.b_factors(level.top, level.t)
        return self._formula(level.ratio(numerator, denominator))

    def density(self, cumulative: bool = False) -> Element:
        r"""
        Return the density of the invariant measure in the coordinates of this level: (2.42), (2.43) or (2.49).

        With ``cumulative`` it is the product over the levels up to this one. That is the flat measure (2.46) at the
        level `k_1`, and the density of the whole chart at the last level. A density that involves the last stage lies
        over ``SR``, since it has a power of `\pi`; there ``tau_0_p`` stands for the chart's `|t_p|`, or its `y_p`.
        That of a radial level lies over ``SR`` too, since it has square roots, and is for one choice of the signs.

        EXAMPLES::

            sage: UOSp(4, 0).symbolic_level(1).density()
            s_1_1/(s_0_1^2 - s_0_2^2)
            sage: UOSp(4, 0).symbolic_level(4).density(cumulative=True)
            1/(s_0_1^2 - s_0_2^2)
            sage: UOSp(0, 2).symbolic_level(1).density()
            1/2*cos(psi_1_1)*sin(psi_1_1)/pi^2
        """
        ring = rings.symbolic_ring()
        if self._number <= self._k1:
            level = self.change_ring(ring) if self._kind.has_signs else self
            return from_raw(level.grassmann_algebra(cumulative), chain_density(level._levels("density", cumulative)))
        levels = self.change_ring(ring)._levels("density", cumulative, start=self._k1 + 1)
        pi_power = sum(level.pi_power for level in levels)
        of_last_stage = chain_density(levels).body() / ring.pi() ** pi_power
        if not cumulative or not self._k1:
            return GrassmannAlgebra(ring, [])(of_last_stage)
        flat_measure = SymbolicLevel(self._group, self._k1, self._over_expressions, self._is_radial).density(cumulative)
        if flat_measure.base_ring() is not ring:
            flat_measure = flat_measure.map_coefficients(as_expression, ring)
        return flat_measure * of_last_stage

    def line_element(self) -> LineElement:
        r"""
        Return the line element `du^\dagger du` (2.41) in the coordinates of this level.

        EXAMPLES::

            sage: UOSp(0, 2).symbolic_level(1).line_element()
            dpsi_1_1^2 + cos(psi_1_1)^2*dgamma1_1_1^2 + sin(psi_1_1)^2*dgamma2_1_1^2
        """
        lengths = self._eigenvalue_names(self._number).lengths()
        check_size("line element", [lengths], over_expressions=False)  # It is computed over the rational functions.
        return LineElement(self)
