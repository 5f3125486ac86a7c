r"""
The radial chart of `\mathrm{UOSp}(k_1|2k_2)` and `\mathrm{OSp}(k_1|2k_2)`
"""

from __future__ import annotations

from math import prod
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.support.protocols import SuperMatrixLike, raw_form
from sage_uosp.coordinates._eigenvalues import read_diagonal
from sage_uosp.coordinates._numbers import body_sign
from sage_uosp.coordinates._radial_level import RadialLevel
from sage_uosp.coordinates._reading import read_signs
from sage_uosp.coordinates.chart import GelfandTzetlinChart
from sage_uosp.coordinates.orthosymplectic import OrthosymplecticPoint
from sage_uosp.coordinates.point import ChartPoint
from sage_uosp.patterns.radial import plot_radial_polytope, radial_polytope


def _orientation(signs: list[list[int]]) -> int:
    """Return the product of the determinants of the levels with these signs."""
    return prod(RadialLevel.orientation(level) for level in signs)


class RadialPoint(OrthosymplecticPoint):
    """
    A point of a :class:`RadialChart`. Its ``sign()`` is the Berezinian, which follows from its :meth:`signs`.

    EXAMPLES::

        sage: p = UOSp(2, 0).radial_coordinates([25, 0])(rows=[[16], []], signs=[[1, -1], [1]]); p
        Point of UOSp(2|0) with rows=[[16], []], signs=[[1, -1], [1]]
        sage: p.body(), p.sign()
        (
        [ 3/5  4/5]
        [-4/5  3/5], 1
        )
    """

    def _arguments(self, angles_as_numbers: bool = False) -> dict[str, Any]:
        arguments = {}
        for name, value in super()._arguments(angles_as_numbers).items():
            if name == "angles":
                arguments["signs"] = self.signs()
            elif name != "sign":
                arguments[name] = value
        return arguments

    def signs(self) -> list[list[Any]]:
        r"""
        Return the signs `\varepsilon_p` of each bosonic level.

        EXAMPLES::

            sage: UOSp(3, 2).radial_coordinates([3, 2, 1], [5]).an_element().signs()
            [[1, 1, 1], [1, 1], [-1]]
        """
        k1 = self.parent()._chain.bosonic
        if not k1:
            return []
        signs = [[ZZ(body_sign(cos)) for cos, _ in level] for level in self._data.angles[: k1 - 1]]
        return [*signs, [self.sign() * _orientation(signs)]]

    def angles(self) -> list[list[Any]]:
        """
        Return an empty list for each bosonic level, which has :meth:`signs` in place of angles.

        EXAMPLES::

            sage: UOSp(3, 2).radial_coordinates().an_element().angles()
            [[], [], []]
        """
        return [[] for _ in range(self.parent()._chain.bosonic)]


class RadialChart(GelfandTzetlinChart):
    r"""
    The chart that ``G.radial_coordinates(x, y, base_ring)`` returns for ``UOSp`` and ``OSp`` without minus signs.

    It projects the symmetric supermatrix `H = \mathrm{diag}(x_1, \ldots, x_{k_1}; y_1, y_1, \ldots, y_{k_2}, y_{k_2})`,
    which takes the place of the Cartan element in all methods. The group and its measure are those of
    ``gt_coordinates``. See :doc:`/radial`.

    INPUT:

    - ``x``, ``y`` -- the `k_1` bosonic and the `k_2` fermionic eigenvalues, with
      `y_1 > \cdots > y_{k_2} > x_1 > \cdots > x_{k_1}`
    - ``base_ring`` -- (optional) by default it follows the eigenvalues: exact for exact ones, floating point for
      floats, ``SR`` for symbols, and ``CDF`` if none are given

    EXAMPLES::

        sage: R = UOSp(3, 2).radial_coordinates([3, 2, 1], [5])
        sage: R.cartan_element().body().diagonal()
        [3, 2, 1, 5, 5]
        sage: u = R.an_element().group_element()
        sage: u.supermatrix() in UOSp(3, 2), R.coordinates(u) == R.an_element()
        (True, True)
        sage: TestSuite(R).run()
    """

    Element = RadialPoint

    _fermionic_row_letter = "tau"
    _keywords = ("usp_rows", "usp_angles")
    _is_radial = True

    @staticmethod
    def __classcall_private__(
        cls: Any, group: Parent, x: Any = None, y: Any = None, base_ring: Parent = None
    ) -> Parent:
        raw_form(group).family.require_radial_chart()
        ring, x, y = read_diagonal(group, x, y, base_ring)
        return super().__classcall__(cls, raw_form(group).plain, ring, x, y, False, repr((x, y)))

    def _cartan_entries(self, n: int, s: list[Terms], t: list[Terms]) -> dict[tuple[int, int], Terms]:
        doubled = [y for y in t for _ in range(2)]
        return {(k, k): value for k, value in enumerate(s + doubled)}

    def _subgroup(self, n: int) -> Parent:
        """A radial level may have the determinant -1, even at a point of the identity component."""
        if n >= self._chain.bosonic:
            return super()._subgroup(n)
        return self._blocks.family.after_levels(n).group(is_unitary=self._is_unitary())

    def __call__(
        self,
        rows: object = None,
        signs: object = None,
        usp_rows: object = None,
        usp_angles: object = None,
        odd: object = None,
    ) -> RadialPoint:
        r"""
        Return the point with these coordinates. A list whose levels are all empty may be left out.

        INPUT:

        - ``rows``, ``signs`` -- for each size `d = k_1, \ldots, 1`, the `d - 1` new eigenvalues and the `d` signs
          `\varepsilon_p` of the first column, each 1 or -1. The Berezinian is the product of the
          `(-1)^{d - 1} \prod_p \varepsilon_p`, and must be 1 in the identity component.
        - ``usp_rows``, ``usp_angles`` -- for each `k = k_2, \ldots, 1`, the `k - 1` new eigenvalues and `k` triples
          `(\psi, \gamma_1, \gamma_2)` with `0 \le \psi \le \pi/2`. The top row of this stage is `y`.
        - ``odd`` -- for each bosonic level, `k_2` odd elements `\xi` or pairs `(\xi, \xi^*)`; or 0 for none at all.
          The default is the generators of :meth:`grassmann_algebra`.

        EXAMPLES::

            sage: R = UOSp(2, 0).identity_component().radial_coordinates([25, 0])
            sage: R(rows=[[16], []], signs=[[1, -1], [1]]).column(0)
            (3/5, -4/5)
            sage: R(rows=[[16], []], signs=[[1, 1], [1]])
            Traceback (most recent call last):
            ...
            ValueError: these signs give the Berezinian -1, which the identity component lacks: negate one of them
        """
        if isinstance(rows, (ChartPoint, SuperMatrixLike, Matrix)):
            return self._read(rows, signs, 1, usp_rows, usp_angles, odd)
        given = read_signs(signs, self._chain.bosonic)
        berezinian = _orientation(given)
        if berezinian not in self._signs:
            raise ValueError(
                "these signs give the Berezinian -1, which the identity component lacks: negate one of them"
            )
        # The last sign is held as the component, and each other one as the cosine of an angle.
        angles = [[(sign, 0) for sign in level] if len(level) > 1 else [] for level in given]
        return self._read(rows, angles, berezinian, usp_rows, usp_angles, odd)

    def polytope(self) -> SageObject:
        """
        Return the polytope that the ``rows`` and the ``usp_rows`` of the points fill, for each choice of the signs.

        EXAMPLES::

            sage: UOSp(3, 2).radial_coordinates([3, 2, 1], [5]).polytope().volume()
            1
        """
        return radial_polytope(*self.eigenvalues())

    def plot(self, **options: object) -> SageObject:
        """
        Return a picture of :meth:`polytope`, or of its projection to three coordinates. ``options`` go to ``show``.

        EXAMPLES::

            sage: UOSp(3, 2).radial_coordinates().plot()
            Graphics object consisting of ... graphics primitives
        """
        x, y = self.eigenvalues()
        return plot_radial_polytope(x, y, **options)
