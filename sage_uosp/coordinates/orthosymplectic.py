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
from sage_uosp.coordinates._eigenvalues import Named, check_decreasing, named_terms
from sage_uosp.coordinates._numbers import absolute, public, shown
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
        return self._arguments(False).get("usp_rows", [])

    def usp_angles(self) -> list[list[tuple[Any, ...]]]:
        r"""
        Return the triples `(\psi, \gamma_1, \gamma_2)` of each level of the symplectic stage.

        EXAMPLES::

            sage: UOSp(0, 2).gt_coordinates()(usp_angles=[[(0.4, 0.5, 0.6)]]).usp_angles()
            [[(0.4, 0.5, 0.6)]]
        """
        return self._arguments(True).get("usp_angles", [])

    def pattern(self) -> Element:
        r"""
        Return the generalized Gelfand pattern (3.6): the eigenvalues of all levels around the `|\xi|^2`.

        EXAMPLES::

            sage: p = UOSp(3, 2).gt_coordinates([1], [3]).an_element()
            sage: p.pattern().orthogonal_rows()
            ((1,), (1/5,))
        """
        chain, data, algebra = self.parent()._chain, self._data, self._grassmann
        rows = [chain.s, *data.rows[: chain.bosonic]], [chain.tau, *data.rows[chain.bosonic :]]
        so, sp = ([[public(algebra, x) for x in row] for row in part if row] for part in rows)
        norms = None if self._has_default_odd() else [[star * xi for xi, star in row] for row in self.odd()]
        return pattern_of_point(chain.bosonic, 2 * len(chain.t), so, norms, sp)


def _checked(group: Parent, s: list[Named], t: list[Named]) -> tuple[list[Named], list[Named], bool]:
    """Return the eigenvalues without rounding off their axes, and whether ``t`` is imaginary."""
    s, zero = _eigenvalues.real(s), [("0", x * 0) for _, x in (s + t)[:1]]
    imaginary = [_eigenvalues.is_imaginary(x) for _, x in t if not x.is_zero()]
    wick, is_even = any(imaginary), group.superdimension()[0] % 2 == 0
    if wick and not all(imaginary):
        raise ValueError("the fermionic eigenvalues must be all real or all imaginary")
    if wick and group.is_unitary():
        raise ValueError(
            "with imaginary t the elements are not unitary: use OSp({}, {}).gt_coordinates(s, t)".format(
                *group.superdimension()
            )
        )
    sizes = [*s[:-1], (f"|{s[-1][0]}|", absolute(s[-1][1]))] if s and is_even else s
    bound = "|s_m|" if is_even else "s_m"
    check_decreasing(sizes + zero, f"the eigenvalues must satisfy s_1 > s_2 > ... > {bound} > 0")
    if wick:
        i = t[0][1].numbers.imaginary_unit()
        tau = _eigenvalues.real([(f"{name}/I", x.scaled(-i)) for name, x in t])
        check_decreasing(tau + zero, "the eigenvalues must satisfy t_1/I > t_2/I > ... > 0")
        return s, [(name, x.scaled(i)) for name, x in tau], True
    t = _eigenvalues.real(t)
    check_decreasing(t + zero, "the eigenvalues must satisfy t_1 > t_2 > ... > 0")
    check_decreasing(t[-1:] + sizes[:1], "each real t must exceed each |s|, or the formulas have a pole in the domain")
    return s, t, False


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

    _letters, _keywords = ("s", "t", "tau"), ("usp_rows", "usp_angles")

    @staticmethod
    def __classcall_private__(
        cls: Any, group: Parent, s: Any = None, t: Any = None, base_ring: Parent = None
    ) -> Parent:
        limits.CHART_ROWS.check(sum(group.superdimension()), f"the chart of {raw_form(group).title} has {{}} rows")
        m, k2 = (size // 2 for size in group.superdimension())
        if isinstance(s, MatrixSuperalgebraElement) and not isinstance(s, CartanElement):
            algebra = s.parent().ambient() if isinstance(s.parent(), Subalgebra) else s.parent()
            s = algebra.cartan_subalgebra()(s)
        if isinstance(s, CartanElement):
            if t is not None or s.parent().ambient().sizes() != group.superdimension():
                raise ValueError(
                    f"a Cartan element must be of the size of {raw_form(group).title}, and given without t"
                )
            s, t = s.s(), s.t()
        s, t = _eigenvalues.read_row(s, "s", m), _eigenvalues.read_row(t, "t", k2)
        ring = _eigenvalues.chart_ring([s, t], raw_form(group).algebra if base_ring is None else base_ring)
        if s is None:
            step = abs(t[-1]) / (4 * m) if t and m and t[-1] else ZZ(1)
            s = [step * (m - q) for q in range(m)]
        if t is None:
            t = [(abs(s[0]) if s else ZZ(1)) * (3 + k2 - p) for p in range(k2)]
        *rows, wick = _checked(group, named_terms(ring, s, "s"), named_terms(ring, t, "t"))
        s, t = (tuple(shown(x) for _, x in row) for row in rows)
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
