r"""
The Gelfand-Tzetlin chart of `\mathrm{UOSp}(k_1|2k_2)` and `\mathrm{OSp}(k_1|2k_2)`
"""

from __future__ import annotations

from math import prod
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.cartan import CartanElement, cartan_entries
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.subalgebras import Subalgebra
from sage_uosp.coordinates import _eigenvalues
from sage_uosp.coordinates._blocks import check_chart, split
from sage_uosp.coordinates._eigenvalues import check_decreasing, named_terms, real_row
from sage_uosp.coordinates._numbers import NamedNumber, absolute, shown, shown_with_soul
from sage_uosp.coordinates.chart import GelfandTzetlinChart
from sage_uosp.coordinates.point import ChartPoint
from sage_uosp.patterns.generalized import pattern_polytope, plot_pattern_polytope


class OrthosymplecticPoint(ChartPoint):
    """
    A point of an :class:`OrthosymplecticChart`.

    EXAMPLES::

        sage: UOSp(1, 2).gt_coordinates([], [3])(sign=-1, usp_angles=[[(0, pi, 0)]])
        Point of UOSp(1|2) with rows=[[]], angles=[[]], sign=-1, usp_rows=[[]], usp_angles=[[((1, 0), (-1, 0), (1, 0))]]
    """

    def _berezinian(self) -> int:
        sign = self._data.sign
        return prod(sign) if isinstance(sign, tuple) else sign

    def sign(self) -> Any:
        """
        Return the sign of the last bosonic level, which is the Berezinian of the group element.

        With bosonic rows of both signs it is a pair: the signs of the determinants of their two blocks.

        EXAMPLES::

            sage: p = UOSp(3, 2).gt_coordinates().random_element()
            sage: p.sign() == p.group_element().berezinian()
            True
        """
        return self._shown_sign()

    def usp_rows(self) -> list[list[Any]]:
        r"""
        Return the new eigenvalues `\tau` of each level of the symplectic stage.

        EXAMPLES::

            sage: UOSp(0, 4).gt_coordinates([], [2, 1]).an_element().usp_rows()
            [[8/5], []]
        """
        return self._arguments().get("usp_rows", [])

    def usp_angles(self) -> list[list[tuple[Any, ...]]]:
        r"""
        Return the triples `(\psi, \gamma_1, \gamma_2)` of each level of the symplectic stage.

        EXAMPLES::

            sage: UOSp(0, 2).gt_coordinates()(usp_angles=[[(0.4, 0.5, 0.6)]]).usp_angles()
            [[(0.4, 0.5, 0.6)]]
        """
        return self._arguments(angles_as_numbers=True).get("usp_angles", [])

    def pattern(self) -> Element:
        r"""
        Return the generalized Gelfand pattern (3.6): the eigenvalues of all levels around the `|\xi|^2`.

        EXAMPLES::

            sage: p = UOSp(3, 2).gt_coordinates([1], [3]).an_element()
            sage: p.pattern().orthogonal_rows()
            ((1,), (1/5,))

        In a non-compact group the last entries of the bosonic rows rise::

            sage: C = UOSp((2, 2), 0).gt_coordinates([1, 4])
            sage: C(rows=[[6], [9], [], []], angles=[[0, 0], [0], [0], []]).pattern().pp()
               oo     4     1
            oo     6
                9
        """
        chain = self.parent()._chain
        k1 = chain.bosonic

        def triangle(rows: list[list[Terms]]) -> list[list[Any]]:
            return [[shown_with_soul(self._grassmann, x) for x in row] for row in rows if row]

        orthogonal = triangle([chain.s, *self._data.rows[:k1]])
        symplectic = triangle([chain.tau, *self._data.rows[k1:]])
        norms = None if self._has_default_odd() else [[star * xi for xi, star in row] for row in self.odd()]
        patterns = self.parent().group().real_patterns(radial=self.parent()._is_radial)
        return patterns(orthogonal, norms, symplectic)


def _is_wick_rotated(group: Parent, t: list[NamedNumber]) -> bool:
    """Return whether the fermionic eigenvalues are imaginary. Refuse a mixture, and such ones in a unitary group."""
    is_imaginary = [_eigenvalues.is_imaginary(x) for _, x in t if not x.is_zero()]
    if not any(is_imaginary):
        return False
    if not all(is_imaginary):
        raise ValueError("the fermionic eigenvalues must be all real or all imaginary")
    if group.is_unitary():
        bosonic, fermionic = group.superdimension()
        raise ValueError(
            f"with imaginary t the elements are not unitary: use OSp({bosonic}, {fermionic}).gt_coordinates(s, t)"
        )
    return True


def _check_positive_and_decreasing(row: list[NamedNumber], rule: str) -> None:
    """Refuse eigenvalues that do not decrease strictly and stay above zero. ``rule`` says so in the error."""
    if row:
        _, first = row[0]
        check_decreasing([*row, ("0", first * 0)], f"the eigenvalues must satisfy {rule}")


def _magnitudes(s: list[NamedNumber], size: int) -> list[NamedNumber]:
    """Return the eigenvalues of a compact block without the sign that the last may have. Refuse a wrong order."""
    magnitudes = list(s)
    is_even = size % 2 == 0
    if is_even and s:
        name, last = s[-1]
        magnitudes[-1] = (f"|{name}|", absolute(last))
    last_name = "|s_m|" if is_even else "s_m"
    _check_positive_and_decreasing(magnitudes, f"s_1 > s_2 > ... > {last_name} > 0")
    return magnitudes


def _checked(
    group: Parent, s: list[NamedNumber], t: list[NamedNumber]
) -> tuple[list[NamedNumber], list[NamedNumber], bool]:
    """Return the eigenvalues without rounding off their axes, and whether ``t`` is imaginary. Refuse a wrong order."""
    family = raw_form(group).family
    first_size, second_size = family.chart_blocks
    if family.has_boost:
        name, kappa = s[0]
        s = [(name, _eigenvalues.without_i(kappa)), *s[1:]]
    s = real_row(s)
    wick = _is_wick_rotated(group, t)
    first, sigma = split(s, second_size // 2)
    if family.has_boost:
        _check_positive_and_decreasing(first, "s_1 = kappa or s_1 = I*kappa for the boost, with kappa > 0")
        below = []
    elif first_size:
        below = _magnitudes(first, first_size)[:1]
    else:
        # The second block is all there is. It is compact, and its levels have fermionic eigenvalues of their own.
        _check_positive_and_decreasing(sigma, "s_1 > s_2 > ... > 0")
        below, sigma = [], []
    if wick:
        _, largest = t[0]
        i = largest.numbers.imaginary_unit()
        tau = real_row([(f"{name}/I", x.scaled(-i)) for name, x in t])
        _check_positive_and_decreasing(tau, "t_1/I > t_2/I > ... > 0")
        return s, [(name, x.scaled(i)) for name, x in tau], True
    t = real_row(t)
    _check_positive_and_decreasing(t, "t_1 > t_2 > ... > 0")
    check_decreasing(t[-1:] + below, "each real t must exceed each |s|, or the formulas have a pole in the domain")
    if sigma:
        rule = f"{' > '.join(name for name, _ in sigma)} > each t and each |s| of the first block, and > 0"
        _check_positive_and_decreasing(sigma + (t or below)[:1], rule)
    return s, t, False


def _with_defaults(family: Family, s: list[Any] | None, t: list[Any] | None) -> tuple[list[Any], list[Any]]:
    r"""
    Return the eigenvalues, with evenly spaced ones for those that were left out.

    The least `|t|` is four times the largest `|s|`, and the least `\sigma` is twice the largest of them all.
    """
    k1, k2 = family.parameters
    first_size, second_size = family.chart_blocks
    r = second_size // 2 if first_size else 0
    m = k1 // 2 - r
    if s is not None and t is None and r:
        low = abs(s[0]) if m and not family.has_boost else 0
        t = [low + (s[-1] - low) * (k2 - p) / (k2 + 1) for p in range(k2)]
    first = s
    if first is None:
        step = abs(t[-1]) / (4 * m) if t and m and t[-1] else ZZ(1)
        first = [step * (m - q) for q in range(m)]
    if t is None:
        step = abs(first[0]) if first else ZZ(1)
        t = [step * (3 + k2 - p) for p in range(k2)]
    if s is None:
        largest = abs([*t, *first, ZZ(1)][0])
        s = first + [largest * (r + 1 - j) for j in range(r)]
    return s, t


def _check_real_form(group: Parent) -> None:
    """Refuse a group with minus signs that has no chart."""
    family = raw_form(group).family
    check_chart(family)
    if family.signature.has_minus_signs and not group.is_unitary():
        raise ValueError(
            f"a chart covers a real form of {raw_form(group).title}: use UOSp{family.signature.arguments()}"
        )


def _unpacked(group: Parent, s: Any, t: Any) -> tuple[Any, Any]:
    """Return the eigenvalues of ``s`` if that is an element of the Cartan subalgebra, and else ``s`` and ``t``."""
    if isinstance(s, MatrixSuperalgebraElement) and not isinstance(s, CartanElement):
        algebra = s.parent().ambient() if isinstance(s.parent(), Subalgebra) else s.parent()
        s = algebra.cartan_subalgebra()(s)
    if not isinstance(s, CartanElement):
        return s, t
    if raw_form(group).family.signature.has_minus_signs:
        raise TypeError(f"give the eigenvalues for {raw_form(group).title} as lists, in the order of the chart")
    if t is not None or s.parent().ambient().sizes() != group.superdimension():
        raise ValueError(f"a Cartan element must be of the size of {raw_form(group).title}, and given without t")
    return s.s(), s.t()


class OrthosymplecticChart(GelfandTzetlinChart):
    r"""
    The chart that ``G.gt_coordinates(s, t, base_ring)`` returns for ``UOSp`` and ``OSp``.

    INPUT:

    - ``s`` -- the `m = \lfloor k_1/2 \rfloor` bosonic eigenvalues, with `s_1 > \cdots > |s_m| > 0`; the last may be
      negative if `k_1` is even. An element of the Cartan subalgebra stands for both ``s`` and ``t``.
    - ``t`` -- the `k_2` fermionic eigenvalues, with `t_1 > \cdots > t_{k_2} > |s_1|`. For ``OSp`` they may be
      Wick-rotated: `t = i\tau` with `\tau_1 > \cdots > \tau_{k_2} > 0`.
    - ``base_ring`` -- (optional) by default it follows the eigenvalues: exact for exact ones, floating point for
      floats, ``SR`` for symbols, and ``CDF`` if none are given

    With bosonic rows of both signs, ``s`` lists the eigenvalues of the first block and then the `\sigma` of the second,
    with `\sigma_1 > \cdots > \sigma_r > t_1`. See :doc:`/noncompact`.

    EXAMPLES::

        sage: H = uosp(3, 2).cartan_subalgebra()([1], [3])
        sage: UOSp(3, 2).gt_coordinates(H, base_ring=CDF)
        Gelfand-Tzetlin chart of UOSp(3|2) at s = (1.0), t = (3.0) over Complex Double Field
        sage: u = OSp(2, 2).gt_coordinates([1], [I/2]).an_element().group_element()
        sage: OSp(2, 2).residual(u)
        0.0
        sage: UOSp(4, 2).gt_coordinates([1, 2], [3])
        Traceback (most recent call last):
        ...
        ValueError: the eigenvalues must satisfy s_1 > s_2 > ... > |s_m| > 0, but s_1 < |s_2|: s_1 = 1 and |s_2| = 2
    """

    Element = OrthosymplecticPoint

    _fermionic_row_letter = "tau"
    _keywords = ("usp_rows", "usp_angles")

    @staticmethod
    def __classcall_private__(
        cls: Any, group: Parent, s: Any = None, t: Any = None, base_ring: Parent = None
    ) -> Parent:
        limits.CHART_ROWS.check(sum(group.superdimension()), f"the chart of {raw_form(group).title} has {{}} rows")
        _check_real_form(group)
        m, k2 = (size // 2 for size in group.superdimension())
        s, t = _unpacked(group, s, t)
        s = _eigenvalues.read_row(s, "s", m)
        t = _eigenvalues.read_row(t, "t", k2)
        if base_ring is None:
            base_ring = raw_form(group).algebra
        ring = _eigenvalues.chart_ring([s, t], base_ring)
        s, t = _with_defaults(raw_form(group).family, s, t)
        named_s, named_t, wick = _checked(group, named_terms(ring, s, "s"), named_terms(ring, t, "t"))
        s = tuple(shown(x) for _, x in named_s)
        t = tuple(shown(x) for _, x in named_t)
        return super().__classcall__(cls, raw_form(group).plain, ring, s, t, wick, repr((s, t)))

    def _cartan_entries(self, n: int, s: list[Terms], t: list[Terms]) -> dict[tuple[int, int], Terms]:
        one = self._chain.one
        i = one.constant(one.numbers.imaginary_unit())
        size = self._chain.bosonic - n
        entries = cartan_entries(size, s, t, i)
        if not size:
            return entries
        kind, _ = self._kinds_and_sizes[n]
        if kind.rapidities:
            entries[0, 1] = entries[1, 0]
        # The zero row of an odd first block comes before the second block.
        first_block = kind.first_block(size, self._blocks.level_signs[n].second)
        moved = range(first_block - 1, size - 1) if size % 2 else ()
        return {(a + (a in moved), b + (b in moved)): x for (a, b), x in entries.items()}

    def __call__(
        self,
        rows: object = None,
        angles: object = None,
        sign: object = 1,
        usp_rows: object = None,
        usp_angles: object = None,
        odd: object = None,
    ) -> OrthosymplecticPoint:
        r"""
        Return the point with these coordinates. A list whose levels are all empty may be left out.

        INPUT:

        - ``rows``, ``angles`` -- for each size `d = k_1, \ldots, 1`, the `\lfloor (d - 1)/2 \rfloor` new eigenvalues
          and the `\lfloor d/2 \rfloor` angles. An angle is a number or a pair of its cosine and its sine. The first
          angle of a Lorentz group is a rapidity, whose pair is hyperbolic.
        - ``sign`` -- the Berezinian, 1 or -1; with bosonic rows of both signs, a pair with one sign for each block
        - ``usp_rows``, ``usp_angles`` -- for each `k = k_2, \ldots, 1`, the `k - 1` new eigenvalues and `k` triples
          `(\psi, \gamma_1, \gamma_2)` with `0 \le \psi \le \pi/2`
        - ``odd`` -- for each bosonic level, `k_2` odd elements `\xi` or pairs `(\xi, \xi^*)`; or 0 for none at all.
          The default is the generators of :meth:`grassmann_algebra`.

        A floating-point angle in an exact chart gives a point of the floating-point chart, and a symbol or an angle
        with a transcendental sine gives a point of the chart over ``SR``.

        EXAMPLES::

            sage: C = UOSp(3, 0).gt_coordinates([1])
            sage: C(rows=[[3/5], [], []], angles=[[pi/2], [(3/5, 4/5)], []]).column(0)
            (0, -4/5, 3/5)
            sage: C(rows=[[2], [], []], angles=[[0], [0], []])
            Traceback (most recent call last):
            ...
            ValueError: level 1 breaks the betweenness condition s_1 >= s'_1: s_1 = 1 and s'_1 = 2
        """
        return self._read(rows, angles, sign, usp_rows, usp_angles, odd)

    def _top_rows(self) -> tuple[int, list[Any], list[Any]]:
        """Return `k_1` and the top rows of the orthogonal and of the symplectic triangle, which fix the polytope."""
        return self._chain.bosonic, list(map(shown, self._chain.s)), list(map(shown, self._chain.tau))

    def polytope(self) -> SageObject:
        r"""
        Return the polytope that the ``rows`` and the ``usp_rows`` of the points fill.

        That of a non-compact group has rays, unless its only boost is an angle, as in `\mathrm{O}(1, 1)`.

        EXAMPLES::

            sage: UOSp(4, 0).gt_coordinates([2, 1]).polytope().volume()
            3
            sage: sorted(UOSp((2, 2), 0).gt_coordinates([1, 4]).polytope().rays_list())
            [[0, 1], [1, 1]]
        """
        return pattern_polytope(*self._top_rows(), self._blocks.family.signature)

    def plot(self, **options: object) -> Any:
        """
        Return a picture of :meth:`polytope`, or of its projection to three coordinates.

        An unbounded polytope is cut off where an entry has risen by the option ``height``. All other ``options`` go
        to ``show``.

        EXAMPLES::

            sage: UOSp(4, 2).gt_coordinates().plot()
            Graphics object consisting of ... graphics primitives
        """
        return plot_pattern_polytope(*self._top_rows(), self._blocks.family.signature, **options)
