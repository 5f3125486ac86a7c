r"""
A point of a Gelfand-Tzetlin chart
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Optional

from sage.misc.latex import latex
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element, Matrix, RingElement, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE

from sage_uosp._core.chart_protocols import Angle, Component, RawPoint
from sage_uosp._core.grassmann.rounding import is_finite
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.rotations import LevelTurns
from sage_uosp._core.support.protocols import FiniteModule, GrassmannNumber, from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.coordinates import _limits, _products
from sage_uosp.coordinates._base_level import Level
from sage_uosp.coordinates._chain import EigenvalueRows
from sage_uosp.coordinates._numbers import angle_of, shown, shown_with_soul
from sage_uosp.superlinear.grassmann import as_grassmann_algebra
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace

#: A coordinate with more terms than this prints as its body alone.
_PRINTED_TERMS = 4
#: A density is returned in doubles if its body lies between these, which leaves room for its other coefficients.
_SMALLEST_DENSITY = 1e-250
_LARGEST_DENSITY = 1e250
#: The relative error that the body of a density in doubles may have.
_DENSITY_TOLERANCE = 1e-12

#: For each level, the angles that were given as numbers, and ``None`` for those given by their cosine and sine.
_GivenAngles = Sequence[Sequence[Optional[Terms]]]


def _written(value: object, is_latex: bool) -> str:
    """Return nested lists and tuples of coordinates as text or as LaTeX, without long nilpotent parts."""
    if isinstance(value, (list, tuple)):
        left, right = "()" if isinstance(value, tuple) else "[]"
        items = ", ".join(_written(item, is_latex) for item in value)
        return rf"\left{left}{items}\right{right}" if is_latex else f"{left}{items}{right}"
    if isinstance(value, GrassmannNumber) and len(raw_form(value).data) > _PRINTED_TERMS:
        x = raw_form(value)
        body = x.constant(x.body())
        dots = r"\cdots" if is_latex else "..."
        return f"{_written(shown(body), is_latex)} + {dots}" if body.data else dots
    return str(latex(value) if is_latex else value)


class ChartPoint(Element):
    """
    A point of a chart. Levels count from 1, as in the paper; rows and columns of a matrix count from 0.

    EXAMPLES::

        sage: C = UOSp(3, 2).gt_coordinates([1], [3], base_ring=CDF)
        sage: C(rows=[[0.5], [], []], angles=[[0.3], [1.1], []], usp_rows=[[]], usp_angles=[[(0.4, 0.5, 0.6)]])
        Point of UOSp(3|2) with rows=[[0.5], [], []], angles=[[0.3], [1.1], []], sign=1,
        usp_rows=[[]], usp_angles=[[(0.4, 0.5, 0.6)]]
    """

    def __init__(
        self, parent: Parent, algebra: Parent, data: RawPoint, given_angles: _GivenAngles | None = None
    ) -> None:
        Element.__init__(self, parent)
        self._grassmann = algebra
        self._data = data
        if given_angles is None:
            given_angles = [[None] * len(row) for row in data.angles]
        self._given_angles = given_angles

    def _shown_angle(self, pair: Angle, given: Terms | None, as_number: bool, is_rapidity: bool) -> Any:
        """Return an angle as it was given. With ``as_number``, a floating-point pair is turned into its angle."""
        algebra = self._grassmann
        if given is not None:
            return shown_with_soul(algebra, given)
        if as_number and raw_form(algebra).epsilon is not None:
            return shown_with_soul(algebra, pair[1].function("arcsinh") if is_rapidity else angle_of(*pair))
        return tuple(shown_with_soul(algebra, x) for x in pair)

    def _shown_sign(self) -> Any:
        """Return the name of the component in Sage's integers."""
        sign = self._data.sign
        return tuple(map(ZZ, sign)) if isinstance(sign, tuple) else ZZ(sign)

    def _arguments(self, angles_as_numbers: bool = False) -> dict[str, Any]:
        """Return the keywords that give this point. ``angles_as_numbers`` turns floating-point pairs into angles."""
        chart = self.parent()
        data = self._data
        rows = [[shown_with_soul(self._grassmann, x) for x in row] for row in data.rows]
        angles = []
        for (kind, _), pairs, given_angles in zip(chart._kinds_and_sizes, data.angles, self._given_angles):
            flat = [
                self._shown_angle(pair, given, angles_as_numbers, k < kind.rapidities)
                for k, (pair, given) in enumerate(zip(pairs, given_angles))
            ]
            angles.append(kind.grouped(flat))
        k1 = chart._chain.bosonic
        arguments: dict[str, Any] = {}
        if k1:
            arguments["rows"] = rows[:k1]
            arguments["angles"] = angles[:k1]
        if len(chart._signs) > 1:
            arguments["sign"] = self._shown_sign()
        if len(rows) > k1:
            rows_keyword, angles_keyword = chart._keywords
            arguments[rows_keyword] = rows[k1:]
            arguments[angles_keyword] = angles[k1:]
        if not self._has_default_odd():
            arguments["odd"] = self.odd()
        return arguments

    def _has_default_odd(self) -> bool:
        """Return whether the odd coordinates are the generators of the chart's algebra."""
        chart = self.parent()
        if not self._grassmann.has_coerce_map_from(chart.grassmann_algebra()):
            return False
        default = self._data._replace(odd=chart._default_odd(self._grassmann))
        return all((x - y).is_zero() for x, y in zip(self._data.odd_numbers(), default.odd_numbers()))

    def _raw_form(self) -> tuple[Component, Callable[[], list[LevelTurns]]]:
        """Return the component, and what gives the element of the universal cover above the body."""
        return self._data.sign, partial(_products.body_turns, self.parent()._chain, self._data, self._given_angles)

    def __mul__(self, other: object) -> Element:
        if isinstance(parent(other), FiniteModule):
            return parent(other).wigner_matrix(self) * other
        return Element.__mul__(self, other)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.parent(), "__call__", **self.coordinates())

    def _richcmp_(self, other: ChartPoint, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return NotImplemented

        def values(point: ChartPoint) -> list[Any]:
            numbers = [*point._data.even_numbers(), *point._data.odd_numbers()]
            return [from_raw(point._grassmann, x) for x in numbers]

        is_equal = self._data.sign == other._data.sign and values(self) == values(other)
        return is_equal if op == op_EQ else not is_equal

    def __hash__(self) -> int:
        if rings.is_symbolic(self.parent().base_ring()):
            return hash((self._data.sign,))  # Equal expressions may have different hashes.
        return hash((self._data.sign, *map(shown, self._data.even_numbers())))

    def _repr_(self) -> str:
        title = f"Point of {raw_form(self.parent().group()).title}"
        arguments = self._arguments(angles_as_numbers=True)
        if not arguments:
            return title
        parts = [f"{name}={_written(value, is_latex=False)}" for name, value in arguments.items()]
        return f"{title} with {', '.join(parts)}"

    def _latex_(self) -> str:
        arguments = self._arguments(angles_as_numbers=True)
        if not arguments:
            return r"\left(\right)"
        lines = []
        for name, value in arguments.items():
            words = name.replace("_", r"\ ")
            lines.append(rf"\mathrm{{{words}}} & {_written(value, is_latex=True)}")
        return r"\begin{array}{ll}" + r" \\ ".join(lines) + r"\end{array}"

    def coordinates(self) -> dict[str, Any]:
        """
        Return the keywords with which the chart gives exactly this point.

        OUTPUT: a dictionary ``d`` with ``chart(**d) == self``

        EXAMPLES::

            sage: C = UOSp(3, 0).gt_coordinates([1])
            sage: p = C.an_element(); p.coordinates()
            {'angles': [[(3/5, 4/5)], [(4/5, 3/5)], []],
             'rows': [[1/5], [], []],
             'sign': 1}
            sage: C(**p.coordinates()) == p
            True
        """
        return self._arguments()

    def rows(self) -> list[list[Any]]:
        """
        Return the new bosonic eigenvalues of each bosonic level.

        EXAMPLES::

            sage: UOSp(4, 2).gt_coordinates([2, 1], [5]).an_element().rows()
            [[8/5], [8/25], [], []]
        """
        return self._arguments().get("rows", [])

    def angles(self) -> list[list[Any]]:
        """
        Return the angles of each bosonic level. An exact angle is the pair of its cosine and its sine.

        EXAMPLES::

            sage: UOSp(2, 0).gt_coordinates([1])(angles=[[pi/2], []]).angles()
            [[(0, 1)], []]
            sage: UOSp(2, 0).gt_coordinates()(angles=[[(0, 1)], []]).angles()
            [[1.5707963267948966], []]
        """
        return self._arguments(angles_as_numbers=True).get("angles", [])

    def odd(self) -> list[list[tuple[Any, Any]]]:
        r"""
        Return the pairs `(\xi_p, \xi_p^*)` of each bosonic level.

        EXAMPLES::

            sage: UOSp(2, 2).gt_coordinates([1], [3]).an_element().odd()
            [[(xi_1_1, xis_1_1)], [(xi_2_1, xis_2_1)]]
        """
        element = partial(from_raw, self._grassmann)
        return [[(element(xi), element(star)) for xi, star in row] for row in self._data.odd]

    def grassmann_algebra(self) -> Parent:
        """
        Return the algebra in which the coordinates and the entries of the group element lie.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: p = UOSp(1, 2).gt_coordinates([], [3])(usp_angles=[[(0, 0, 0)]], odd=[[a]])
            sage: p.grassmann_algebra().gens()
            (a, b)
        """
        return self._grassmann

    def _levels(self, count: int | None = None, cap: int | None = None) -> list[Level]:
        """Return the first ``count`` levels in raw form, without the terms of a Grassmann degree above ``cap``."""
        chain = self.parent()._chain
        if cap is None:
            return chain.levels(self._data, count)
        data = self._data.mapped(lambda x: x.truncated(cap))
        return chain.truncated(cap).levels(data, count)

    def _level_number(self, n: object, least: int, most: int | None = None) -> int:
        """Return a user's number of a level, or refuse it outside its range, which by default ends at the last."""
        number = as_integer(n, "the level")
        if most is None:
            most = len(self._data.rows)
        if not least <= number <= most:
            raise ValueError(f"the level must lie between {least} and {most} here, not {number}")
        return number

    def _berezinian(self) -> int | None:
        """Return the Berezinian of the group element if it is a sign that the coordinates hold."""
        return None

    def _product(self, what: str, cap: int | None, algebra: Parent) -> RingElement:
        """Return the product of all the levels up to the Grassmann degree ``cap``. ``what`` names it in an error."""
        chart = self.parent()
        superdimension = chart.group().superdimension()
        size = sum(superdimension)
        space = SuperMatrixSpace(algebra, superdimension)
        terms = _limits.terms_of_entry(chart._chain, self._data, size, cap)
        _limits.check_matrix(what, algebra, terms, size, size)
        if not size:
            return space.one()
        table = _products.product(self._levels(cap=cap), algebra.ngens())
        return from_raw(space, chart._blocks.in_order_of_group(_products.finished(table)))

    def group_element(self) -> Element:
        """
        Return the element of the group with these coordinates, which is the product of the level matrices.

        ALGORITHM:

        The matrix of a level has the column that the level fixes, and the eigenvectors of the projected Cartan element.
        These sparse matrices are multiplied in turn.

        EXAMPLES::

            sage: p = UOSp(1, 2).gt_coordinates([], [2])(usp_angles=[[(0, 0, 0)]])
            sage: u = p.group_element(); u[0, 0], u[1, 0]
            (1 + 1/8*xi_1_1*xis_1_1, 1/4*sqrt(2)*xis_1_1)
            sage: UOSp(6, 6).gt_coordinates().an_element().group_element()
            Traceback (most recent call last):
            ...
            SizeLimitError: the element has too many terms: ... use p.body(), the first columns by p.column(j), or ...

        .. SEEALSO::

            :meth:`body`, :meth:`column`, :meth:`truncate`, :meth:`level_matrix`,
            :meth:`~sage_uosp.coordinates.chart.GelfandTzetlinChart.coordinates`

        REFERENCES:

        - [GK]_, (2.52) and Appendix B, with the corrections in :doc:`/conventions`
        """
        matrix = self._product("the element", None, self._grassmann)
        return from_raw(self.parent().group(), matrix, self._berezinian())

    def truncate(self, n: object) -> RingElement:
        """
        Return the terms of the group element of a Grassmann degree less than ``n``, without computing the others.

        The result is a supermatrix, since it is in the group only modulo the degree ``n``.

        EXAMPLES::

            sage: p = UOSp(3, 2).gt_coordinates([1], [3]).an_element()
            sage: p.truncate(3) == p.group_element().supermatrix().truncate(3)
            True

        .. SEEALSO:: :meth:`group_element`, :meth:`body`, :meth:`column`
        """
        n = as_integer(n, "the degree")
        if n < 0:
            raise ValueError(f"the degree must not be negative, but it is {n}")
        return self._product("the truncated element", max(n - 1, 0), self._grassmann).truncate(n)

    def body(self) -> Matrix:
        """
        Return the group element without its nilpotent part, as a matrix over the base ring.

        EXAMPLES::

            sage: m = UOSp(6, 6).gt_coordinates().an_element().body()
            sage: (m.conjugate_transpose() * m - 1).norm() < 1e-13
            True
        """
        return self._product("the body", 0, as_grassmann_algebra(self.parent().base_ring())).body()

    def column(self, j: object) -> tuple[Any, ...]:
        """
        Return the entries of a column of the group element. A bosonic column needs the first ``j + 1`` levels only.

        EXAMPLES::

            sage: UOSp(3, 0).gt_coordinates([5])(rows=[[3], [], []], angles=[[0], [0], []]).column(0)
            (4/5, 0, 3/5)
        """
        chart = self.parent()
        j = as_integer(j, "the column")
        size = sum(chart.group().superdimension())
        if not -size <= j < size:
            raise IndexError(f"the column {j} is out of range for a matrix with {size} columns")
        places = chart._blocks.places()
        j = places[j]
        level_count = chart._blocks.family.level_of_column(j) + 1
        terms = _limits.terms_of_entry(chart._chain, self._data, level_count, None)
        _limits.check_matrix("the column", self._grassmann, terms, size, 1)
        table = _products.column(self._levels(level_count), j, self._grassmann.ngens())
        rows = _products.finished(table).rows()
        return tuple(from_raw(self._grassmann, rows[i][0]) for i in places)

    def level_matrix(self, n: object) -> Element:
        """
        Return the matrix `W` of the level ``n``, as an element of the group that is left after ``n - 1`` levels.

        EXAMPLES::

            sage: G = UOSp(2, 2); p = G.gt_coordinates([1], [3]).an_element()
            sage: prod(G.embed(p.level_matrix(n)) for n in (1, 2, 3)) == p.group_element()
            True
        """
        n = self._level_number(n, 1)
        blocks = self.parent()._blocks
        group = self.parent()._subgroup(n - 1)
        _limits.check_level("the level matrix", self._grassmann, self._data, n, sum(group.superdimension()))
        table = _products.level_table(self._levels(n)[-1], self._grassmann.ngens())
        space = SuperMatrixSpace(self._grassmann, group.superdimension())
        return from_raw(group, from_raw(space, blocks.in_order_of_group(_products.finished(table), n - 1)))

    def _raw_eigenvalues(self, n: int) -> EigenvalueRows:
        """Return :meth:`eigenvalues` in raw form."""
        chain = self.parent()._chain
        if n > chain.bosonic:
            return [], self._data.rows[n - 1]
        _limits.check_level("an eigenvalue", self._grassmann, self._data, n, 1)
        if n == 0:
            return chain.s, chain.t
        level = self._levels(n)[-1]
        return level.row, level.shifted

    def eigenvalues(self, n: object) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
        """
        Return the bosonic and the fermionic eigenvalues after ``n`` levels.

        After the bosonic levels, the fermionic ones are the rows of the last stage.

        OUTPUT: a pair of tuples, whose entries may have nilpotent parts

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates([1], [3]).an_element().eigenvalues(1)
            ((1/5,), (3 - 1/6*xi_1_1*xis_1_1,))
        """
        s, t = self._raw_eigenvalues(self._level_number(n, 0))
        show = partial(shown_with_soul, self._grassmann)
        return tuple(map(show, s)), tuple(map(show, t))

    def cartan_element(self, n: object) -> Element:
        r"""
        Return the Cartan element after ``n`` bosonic levels: `u^{-1} H u` projected, in the basis of that level.

        In a second bosonic block, `H` has the fermionic eigenvalues from which that block starts anew.

        EXAMPLES::

            sage: p = UOSp(3, 2).gt_coordinates([1], [3]).an_element()
            sage: W = p.level_matrix(1).supermatrix()
            sage: (~W * p.cartan_element(0) * W).matrix()[1:, 1:] == p.cartan_element(1).matrix()
            True
        """
        k1 = self.parent()._chain.bosonic
        n = self._level_number(n, 0, k1)
        s, t = self._raw_eigenvalues(n)
        return self.parent()._cartan_matrix(self._grassmann, n, s, t)

    def _widened(self) -> ChartPoint:
        """Return a point in doubles over the field with the same digits and a far larger range."""
        chart = self.parent().change_ring(ComplexField(53))
        algebra = self._grassmann.change_ring(chart.base_ring())
        data = self._data.mapped(lambda x: x.converted(raw_form(algebra)))
        return chart.element_class(chart, algebra, data)

    def _density(self, count: int | None, compute: Callable[[list[Level]], tuple[Terms, int]]) -> Element:
        r"""Return `c/\pi^n`, where ``compute`` gives `(c, n)` for the first ``count`` levels."""
        value, pi_power = compute(self._levels(count))
        algebra = self._grassmann
        if raw_form(algebra).dtype:
            # A long product may leave the range of doubles and come back without its digits. So its body is compared
            # with one that is computed in a wider range.
            wide = self._widened()
            wide_value, _ = compute(wide._levels(count, cap=0))
            body = wide_value.body()
            is_in_range = (not body or _SMALLEST_DENSITY < abs(body) < _LARGEST_DENSITY) and is_finite(value)
            if not is_in_range:
                return wide._density(count, compute)
            is_accurate = abs(body - value.body()) <= _DENSITY_TOLERANCE * abs(body)
            if not is_accurate:
                return algebra(wide._density(count, compute))
        density = from_raw(algebra, value.mapped(value.numbers.tidy))
        if not pi_power:
            return density
        ring = self.parent().base_ring()
        if not rings.is_floating_point(ring):
            ring = rings.symbolic_ring()
        return algebra.change_ring(ring)(density) * ring(ring.pi()) ** -pi_power

    def density(self) -> Element:
        r"""
        Return the density of the invariant measure in these coordinates.

        It is an even Grassmann element. An exact one lies over ``SR`` if it has a power of `\pi`, and one that is past
        the range of doubles lies over ``ComplexField(53)``. The manual gives the normalisation.

        ALGORITHM:

        The product of the densities of the levels.

        EXAMPLES::

            sage: UOSp(3, 0).gt_coordinates([2]).an_element().density()
            1/2

        .. SEEALSO:: :meth:`level_density`

        REFERENCES:

        - [GK]_, (2.42) to (2.51), with the corrections in :doc:`/conventions`
        """
        _limits.check_even("the density", self._grassmann, self._data, len(self._data.rows))
        return self._density(None, self.parent()._chain.density)

    def level_density(self, n: object) -> Element:
        """
        Return the factor of :meth:`density` that belongs to the level ``n``.

        EXAMPLES::

            sage: p = UOSp(2, 2).gt_coordinates([1], [3]).an_element()
            sage: prod(p.level_density(n) for n in (1, 2, 3)) == p.density()
            True
        """
        n = self._level_number(n, 1)
        if n <= self.parent()._chain.bosonic:
            _limits.check_even("the density", self._grassmann, self._data, n)
        return self._density(n, lambda levels: (levels[-1].density(), levels[-1].pi_power))
