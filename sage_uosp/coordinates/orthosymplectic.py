r"""
The Gelfand-Tzetlin chart of `\mathrm{UOSp}(k_1|2k_2)` and `\mathrm{OSp}(k_1|2k_2)`
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.cartan import CartanElement, cartan_entries
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.subalgebras import Subalgebra
from sage_uosp.coordinates import _eigenvalues
from sage_uosp.coordinates._eigenvalues import check_decreasing, named_terms, real_row
from sage_uosp.coordinates._numbers import NamedNumber, absolute, shown, shown_with_soul
from sage_uosp.coordinates.chart import GelfandTzetlinChart
from sage_uosp.coordinates.point import ChartPoint
from sage_uosp.patterns.generalized import pattern_of_point, pattern_polytope, plot_pattern_polytope


class OrthosymplecticPoint(ChartPoint):
    """
    A point of an :class:`OrthosymplecticChart`.

    EXAMPLES::

        sage: UOSp(1, 2).gt_coordinates([], [3])(sign=-1, usp_angles=[[(0, pi, 0)]])
        Point of UOSp(1|2) with rows=[[]], angles=[[]], sign=-1, usp_rows=[[]], usp_angles=[[((1, 0), (-1, 0), (1, 0))]]
    """

    def _berezinian(self) -> int:
        return self._data.sign

    def sign(self) -> Integer:
        """
        Return the sign of the last bosonic level, which is the Berezinian of the group element.

        EXAMPLES::

            sage: p = UOSp(3, 2).gt_coordinates().random_element()
            sage: p.sign() == p.group_element().berezinian()
            True
        """
        return ZZ(self._data.sign)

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
        """
        chain = self.parent()._chain
        k1 = chain.bosonic

        def triangle(rows: list[list[Terms]]) -> list[list[Any]]:
            return [[shown_with_soul(self._grassmann, x) for x in row] for row in rows if row]

        orthogonal = triangle([chain.s, *self._data.rows[:k1]])
        symplectic = triangle([chain.tau, *self._data.rows[k1:]])
        norms = None if self._has_default_odd() else [[star * xi for xi, star in row] for row in self.odd()]
        return pattern_of_point(k1, 2 * len(chain.t), orthogonal, norms, symplectic)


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


def _checked(
    group: Parent, s: list[NamedNumber], t: list[NamedNumber]
) -> tuple[list[NamedNumber], list[NamedNumber], bool]:
    """Return the eigenvalues without rounding off their axes, and whether ``t`` is imaginary. Refuse a wrong order."""
    s = real_row(s)
    wick = _is_wick_rotated(group, t)
    positive_s = list(s)
    is_even = group.superdimension()[0] % 2 == 0
    if is_even and s:
        name, last = s[-1]
        positive_s[-1] = (f"|{name}|", absolute(last))
    last_name = "|s_m|" if is_even else "s_m"
    _check_positive_and_decreasing(positive_s, f"s_1 > s_2 > ... > {last_name} > 0")
    if wick:
        _, first = t[0]
        i = first.numbers.imaginary_unit()
        tau = real_row([(f"{name}/I", x.scaled(-i)) for name, x in t])
        _check_positive_and_decreasing(tau, "t_1/I > t_2/I > ... > 0")
        return s, [(name, x.scaled(i)) for name, x in tau], True
    t = real_row(t)
    _check_positive_and_decreasing(t, "t_1 > t_2 > ... > 0")
    rule = "each real t must exceed each |s|, or the formulas have a pole in the domain"
    check_decreasing(t[-1:] + positive_s[:1], rule)
    return s, t, False


def _unpacked(group: Parent, s: Any, t: Any) -> tuple[Any, Any]:
    """Return the eigenvalues of ``s`` if that is an element of the Cartan subalgebra, and else ``s`` and ``t``."""
    if isinstance(s, MatrixSuperalgebraElement) and not isinstance(s, CartanElement):
        algebra = s.parent().ambient() if isinstance(s.parent(), Subalgebra) else s.parent()
        s = algebra.cartan_subalgebra()(s)
    if not isinstance(s, CartanElement):
        return s, t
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
        m, k2 = (size // 2 for size in group.superdimension())
        s, t = _unpacked(group, s, t)
        s = _eigenvalues.read_row(s, "s", m)
        t = _eigenvalues.read_row(t, "t", k2)
        if base_ring is None:
            base_ring = raw_form(group).algebra
        ring = _eigenvalues.chart_ring([s, t], base_ring)
        # The defaults are evenly spaced, and the least |t| is four times the largest |s|.
        if s is None:
            step = abs(t[-1]) / (4 * m) if t and m and t[-1] else ZZ(1)
            s = [step * (m - q) for q in range(m)]
        if t is None:
            step = abs(s[0]) if s else ZZ(1)
            t = [step * (3 + k2 - p) for p in range(k2)]
        named_s, named_t, wick = _checked(group, named_terms(ring, s, "s"), named_terms(ring, t, "t"))
        s = tuple(shown(x) for _, x in named_s)
        t = tuple(shown(x) for _, x in named_t)
        return super().__classcall__(cls, raw_form(group).plain, ring, s, t, wick, repr((s, t)))

    def _cartan_entries(self, size: int, s: list[Terms], t: list[Terms]) -> dict[tuple[int, int], Terms]:
        one = self._chain.one
        return cartan_entries(size, s, t, one.constant(one.numbers.imaginary_unit()))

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
          and the `\lfloor d/2 \rfloor` angles. An angle is a number or a pair of its cosine and its sine.
        - ``sign`` -- the Berezinian, 1 or -1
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
        """
        Return the polytope that the ``rows`` and the ``usp_rows`` of the points fill.

        EXAMPLES::

            sage: UOSp(4, 0).gt_coordinates([2, 1]).polytope().volume()
            3
        """
        return pattern_polytope(*self._top_rows())

    def plot(self, **options: object) -> Any:
        """
        Return a picture of :meth:`polytope`, or of its projection to three coordinates.

        EXAMPLES::

            sage: UOSp(4, 2).gt_coordinates().plot()
            Graphics object consisting of ... graphics primitives
        """
        return plot_pattern_polytope(*self._top_rows(), **options)
