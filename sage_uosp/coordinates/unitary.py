r"""
The Gelfand-Tzetlin chart of `\mathrm{U}(k_1|k_2)`
"""

from __future__ import annotations

from typing import Any

from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.coordinates._eigenvalues import read_diagonal
from sage_uosp.coordinates.chart import GelfandTzetlinChart
from sage_uosp.coordinates.point import ChartPoint
from sage_uosp.patterns.unitary import plot_unitary_polytope, unitary_polytope


class UnitaryPoint(ChartPoint):
    """
    A point of a :class:`UnitaryChart`.

    EXAMPLES::

        sage: UnitarySupergroup(1, 1).gt_coordinates()(angles=[[0.5]], fermionic_angles=[[0.25]])
        Point of U(1|1) with rows=[[]], angles=[[0.5]], fermionic_rows=[[]], fermionic_angles=[[0.25]]
    """

    def fermionic_rows(self) -> list[list[Any]]:
        r"""
        Return the new eigenvalues of each level of the last group `\mathrm{U}(k_2)`.

        EXAMPLES::

            sage: UnitarySupergroup(1, 2).gt_coordinates([0], [2, 1]).an_element().fermionic_rows()
            [[8/5], []]
        """
        return self._arguments().get("fermionic_rows", [])

    def fermionic_angles(self) -> list[list[Any]]:
        r"""
        Return the phases of each level of the last group `\mathrm{U}(k_2)`.

        EXAMPLES::

            sage: UnitarySupergroup(0, 1).gt_coordinates()(fermionic_angles=[[0.25]]).fermionic_angles()
            [[0.25]]
        """
        return self._arguments(angles_as_numbers=True).get("fermionic_angles", [])


class UnitaryChart(GelfandTzetlinChart):
    r"""
    The chart that ``G.gt_coordinates(x, y, base_ring)`` returns for ``UnitarySupergroup``.

    INPUT:

    - ``x``, ``y`` -- the bosonic and the fermionic eigenvalues, with `y_1 > \cdots > y_{k_2} > x_1 > x_2 > \cdots`,
      at every signature
    - ``base_ring`` -- (optional) by default it follows the eigenvalues: exact for exact ones, floating point for
      floats, ``SR`` for symbols, and ``CDF`` if none are given

    EXAMPLES::

        sage: C = UnitarySupergroup(2, 1).gt_coordinates([1, 0], [3])
        sage: u = C.an_element().group_element()
        sage: C.coordinates(u) == C.an_element()
        True

    REFERENCES:

    - [Guh1996]_, as summed up in (2.36) of [GK]_
    """

    Element = UnitaryPoint

    _fermionic_row_letter = "y"
    _keywords = ("fermionic_rows", "fermionic_angles")

    @staticmethod
    def __classcall_private__(
        cls: Any, group: Parent, x: Any = None, y: Any = None, base_ring: Parent = None
    ) -> Parent:
        ring, x, y = read_diagonal(group, x, y, base_ring)
        return super().__classcall__(cls, raw_form(group).plain, ring, x, y, False, repr((x, y)))

    def _cartan_entries(self, n: int, s: list[Terms], t: list[Terms]) -> dict[tuple[int, int], Terms]:
        return {(k, k): value for k, value in enumerate(s + t)}

    def __call__(
        self,
        rows: object = None,
        angles: object = None,
        fermionic_rows: object = None,
        fermionic_angles: object = None,
        odd: object = None,
    ) -> UnitaryPoint:
        r"""
        Return the point with these coordinates. A list whose levels are all empty may be left out.

        INPUT:

        - ``rows``, ``angles`` -- for each size `d = k_1, \ldots, 1`, the `d - 1` new eigenvalues and the `d` phases
          of the first column. A phase is a number or a pair of its cosine and its sine.
        - ``fermionic_rows``, ``fermionic_angles`` -- the same for the last group `\mathrm{U}(k_2)`
        - ``odd`` -- for each bosonic level, `k_2` odd elements `\xi`; or 0 for none at all. The default is the
          generators of :meth:`grassmann_algebra`.

        EXAMPLES::

            sage: C = UnitarySupergroup(2).gt_coordinates([25, 0])
            sage: C(rows=[[16], []], angles=[[0, pi/2], [0]]).column(0)
            (3/5, 4/5*I)
        """
        return self._read(rows, angles, 1, fermionic_rows, fermionic_angles, odd)

    def polytope(self) -> SageObject:
        """
        Return the polytope that the ``rows`` and the ``fermionic_rows`` of the points fill.

        That of a non-compact group has rays.

        EXAMPLES::

            sage: UnitarySupergroup(3, 1).gt_coordinates([2, 1, 0], [3]).polytope().volume()
            1
            sage: UnitarySupergroup((1, 1)).gt_coordinates([2, 1]).polytope().rays_list()
            [[-1]]
        """
        return unitary_polytope(*self.eigenvalues(), self._blocks.family.signature)

    def plot(self, **options: object) -> SageObject:
        """
        Return a picture of :meth:`polytope`, or of its projection to three coordinates.

        An unbounded polytope is cut off where an entry has fallen by the option ``height``. All other ``options`` go
        to ``show``.

        EXAMPLES::

            sage: UnitarySupergroup(3, 1).gt_coordinates().plot()
            Graphics object consisting of ... graphics primitives
        """
        x, y = self.eigenvalues()
        return plot_unitary_polytope(x, y, self._blocks.family.signature, **options)
