r"""
A point of a Gelfand-Tzetlin chart
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from sage.misc.latex import latex
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element, Matrix, RingElement, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE

from sage_uosp._core.chart_protocols import RawPoint
from sage_uosp._core.grassmann.rounding import is_finite
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.rotations import Turn
from sage_uosp._core.support.protocols import GrassmannNumber, HasAction, from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.coordinates import _chain, _limits, _numbers
from sage_uosp.coordinates._levels import Level
from sage_uosp.coordinates._numbers import public, shown
from sage_uosp.superlinear.grassmann import as_grassmann_algebra
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace

#: A coordinate with more terms than this prints as its body alone.
_PRINTED_TERMS = 4


class ChartPoint(Element):
    """
    A point of a chart. Levels count from 1, as in the paper; rows and columns of a matrix count from 0.

    EXAMPLES::

        sage: C = UOSp(3, 2).gt_coordinates([1], [3], base_ring=CDF)
        sage: C(rows=[[0.5], [], []], angles=[[0.3], [1.1], []], usp_rows=[[]], usp_angles=[[(0.4, 0.5, 0.6)]])
        Point of UOSp(3|2) with rows=[[0.5], [], []], angles=[[0.3], [1.1], []], sign=1,
        usp_rows=[[]], usp_angles=[[(0.4, 0.5, 0.6)]]
    """

    def __init__(self, parent: Parent, algebra: Parent, data: RawPoint, known: Any = None) -> None:
        Element.__init__(self, parent)
        self._grassmann, self._data = algebra, data
        #: The angles that were given as numbers, and ``None`` for those given by their cosine and sine.
        self._known = known or [[None] * len(row) for row in data.angles]

    def _arguments(self, as_numbers: bool, show: Callable[[Any, Terms], Any] = public) -> dict[str, Any]:
        """Return the keywords that give this point. ``as_numbers`` turns floating-point pairs into angles."""
        chart, data, algebra = self.parent(), self._data, self._grassmann
        count, as_numbers = chart._chain.bosonic, as_numbers and raw_form(algebra).epsilon is not None

        def angle(pair: Sequence[Terms], known: Terms | None) -> Any:
            if known is None and not as_numbers:
                return tuple(show(algebra, x) for x in pair)
            return show(algebra, _numbers.angle_of(*pair) if known is None else known)

        rows = [[show(algebra, x) for x in row] for row in data.rows]
        angles = [
            kind.grouped(list(map(angle, *row))) for (kind, _), *row in zip(chart._stages, data.angles, self._known)
        ]
        result: dict[str, Any] = {"rows": rows[:count], "angles": angles[:count]} if count else {}
        if len(chart._signs) > 1:
            result["sign"] = ZZ(data.sign)
        if rows[count:]:
            result.update(zip(chart._keywords, (rows[count:], angles[count:])))
        if not self._has_default_odd():
            result["odd"] = self.odd()
        return result

    def _has_default_odd(self) -> bool:
        chart = self.parent()
        if not self._grassmann.has_coerce_map_from(chart.grassmann_algebra()):
            return False
        pairs = (pair for rows in zip(self._data.odd, chart._default_odd(self._grassmann)) for pair in zip(*rows))
        return all((x - y).is_zero() for given, default in pairs for x, y in zip(given, default))

    def _raw_form(self) -> tuple[int, Callable[[], list[tuple[list[Turn], list[Turn]]]]]:
        """Return the component, and what gives the element of the universal cover above the body."""
        return self._data.sign, partial(_chain.body_turns, self.parent()._chain, self._data, self._known)

    def __mul__(self, other: object) -> Element:
        if isinstance(parent(other), HasAction):
            return parent(other).wigner_matrix(self) * other
        return Element.__mul__(self, other)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.parent(), "__call__", **self.coordinates())

    def _richcmp_(self, other: ChartPoint, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return NotImplemented

        def values(point: ChartPoint) -> list[Any]:
            odd = [x for row in point._data.odd for pair in row for x in pair]
            return [from_raw(point._grassmann, x) for x in (*point._data.even(), *odd)]

        return (self._data.sign == other._data.sign and values(self) == values(other)) == (op == op_EQ)

    def __hash__(self) -> int:
        is_symbolic = rings.is_symbolic(self.parent().base_ring())
        return hash((self._data.sign, *(() if is_symbolic else map(shown, self._data.even()))))

    def _printed(self, text: Callable[[Any], str], dots: str, brackets: Sequence[str]) -> list[tuple[str, str]]:
        """Return the text of each keyword's value."""

        def written(value: object) -> str:
            if isinstance(value, (list, tuple)):
                return brackets[isinstance(value, tuple)].format(", ".join(map(written, value)))
            if isinstance(value, GrassmannNumber) and len(raw_form(value).data) > _PRINTED_TERMS:
                body = raw_form(value).constant(raw_form(value).body())
                return f"{text(shown(body))} + {dots}" if body.data else dots
            return text(value)

        return [(name, written(value)) for name, value in self._arguments(True).items()]

    def _repr_(self) -> str:
        parts = ", ".join(f"{name}={value}" for name, value in self._printed(str, "...", ("[{}]", "({})")))
        return f"Point of {raw_form(self.parent().group()).title}" + f" with {parts}" * bool(parts)

    def _latex_(self) -> str:
        parts = self._printed(lambda x: str(latex(x)), r"\cdots", (r"\left[{}\right]", r"\left({}\right)"))
        lines = (rf"\mathrm{{{name.replace('_', chr(92) + ' ')}}} & {value}" for name, value in parts)
        return r"\begin{array}{ll}" + r" \\ ".join(lines) + r"\end{array}" if parts else r"\left(\right)"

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
        return self._arguments(False)

    def rows(self) -> list[list[Any]]:
        """
        Return the new bosonic eigenvalues of each bosonic level.

        EXAMPLES::

            sage: UOSp(4, 2).gt_coordinates([2, 1], [5]).an_element().rows()
            [[8/5], [8/25], [], []]
        """
        return self._arguments(False).get("rows", [])

    def angles(self) -> list[list[Any]]:
        """
        Return the angles of each bosonic level. An exact angle is the pair of its cosine and its sine.

        EXAMPLES::

            sage: UOSp(2, 0).gt_coordinates([1])(angles=[[pi/2], []]).angles()
            [[(0, 1)], []]
            sage: UOSp(2, 0).gt_coordinates()(angles=[[(0, 1)], []]).angles()
            [[1.5707963267948966], []]
        """
        return self._arguments(True).get("angles", [])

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
        chain = self.parent()._chain
        if cap is None:
            return chain.levels(self._data, count)
        return chain.truncated(cap).levels(self._data.mapped(lambda x: x.truncated(cap)), count)

    def _level_number(self, n: object, least: int, most: int | None = None) -> int:
        n, most = as_integer(n, "the level"), len(self._data.rows) if most is None else most
        if not least <= n <= most:
            raise ValueError(f"the level must lie between {least} and {most} here, not {n}")
        return n

    def _berezinian(self) -> int | None:
        """Return the Berezinian of the group element if it is a sign that the coordinates hold."""
        return None

    def _count(self, levels: int, cap: int | None) -> Integer:
        """Return a bound for the number of terms of an entry in the product of the first levels."""
        return self._data.monomials(levels, cap) * _limits.radicals(self.parent()._chain, self._data, levels)

    def _product(self, what: str, cap: int | None, algebra: Parent) -> RingElement:
        group = self.parent().group()
        size, space = sum(group.superdimension()), SuperMatrixSpace(algebra, group.superdimension())
        _limits.check_matrix(what, algebra, self._count(size, cap), size, size)
        if not size:
            return space.one()
        return from_raw(space, _numbers.finished(_chain.product(self._levels(cap=cap), algebra.ngens())))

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
        return from_raw(self.parent().group(), self._product("the element", None, self._grassmann), self._berezinian())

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
        chart, j = self.parent(), as_integer(j, "the column")
        size, count = sum(chart.group().superdimension()), chart._chain.bosonic
        if not -size <= j < size:
            raise IndexError(f"the column {j} is out of range for a matrix with {size} columns")
        j %= size
        needed = 1 + (j if j < count else count + (j - count) // chart._stages[-1][0].step)
        _limits.check_matrix("the column", self._grassmann, self._count(needed, None), size, 1)
        table = _numbers.finished(_chain.column(self._levels(needed), j, self._grassmann.ngens()))
        return tuple(from_raw(self._grassmann, row[0]) for row in table.rows())

    def level_matrix(self, n: object) -> Element:
        """
        Return the matrix `W` of the level ``n``, as an element of the group that is left after ``n - 1`` levels.

        EXAMPLES::

            sage: G = UOSp(2, 2); p = G.gt_coordinates([1], [3]).an_element()
            sage: prod(G.embed(p.level_matrix(n)) for n in (1, 2, 3)) == p.group_element()
            True
        """
        n = self._level_number(n, 1)
        group = self.parent().group().chain()[n - 1]
        _limits.check_level("the level matrix", self._grassmann, self._data, n, sum(group.superdimension()))
        table = _chain.level_table(self._levels(n)[-1], self._grassmann.ngens())
        return from_raw(
            group, from_raw(SuperMatrixSpace(self._grassmann, group.superdimension()), _numbers.finished(table))
        )

    def _projected(self, n: int) -> tuple[list[Terms], list[Terms]]:
        chain = self.parent()._chain
        if n > chain.bosonic:
            return [], self._data.rows[n - 1]
        _limits.check_level("an eigenvalue", self._grassmann, self._data, n, 1)
        level = self._levels(n)[-1] if n else None
        return (chain.s, chain.t) if level is None else (level.row, level.shifted)

    def eigenvalues(self, n: object) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
        """
        Return the bosonic and the fermionic eigenvalues after ``n`` levels.

        After the bosonic levels, the fermionic ones are the rows of the last stage.

        OUTPUT: a pair of tuples, whose entries may have nilpotent parts

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates([1], [3]).an_element().eigenvalues(1)
            ((1/5,), (3 - 1/6*xi_1_1*xis_1_1,))
        """
        s, t = (tuple(public(self._grassmann, x) for x in row) for row in self._projected(self._level_number(n, 0)))
        return s, t

    def cartan_element(self, n: object) -> Element:
        r"""
        Return the Cartan element after ``n`` bosonic levels: `u^{-1} H u` projected, in the basis of that level.

        EXAMPLES::

            sage: p = UOSp(3, 2).gt_coordinates([1], [3]).an_element()
            sage: W = p.level_matrix(1).supermatrix()
            sage: (~W * p.cartan_element(0) * W).matrix()[1:, 1:] == p.cartan_element(1).matrix()
            True
        """
        count = self.parent()._chain.bosonic
        n = self._level_number(n, 0, count)
        return self.parent()._cartan_matrix(self._grassmann, count - n, *self._projected(n))

    def _widened(self) -> ChartPoint:
        """Return a point in doubles over the field with the same digits and a far larger range."""
        chart = self.parent().change_ring(ComplexField(53))
        algebra = self._grassmann.change_ring(chart.base_ring())
        return chart.element_class(chart, algebra, self._data.mapped(lambda x: x.converted(raw_form(algebra))))

    def _density(self, count: int | None, compute: Callable[[list[Level]], tuple[Terms, int]]) -> Element:
        """Return what ``compute`` makes of the first ``count`` levels, with the power of pi divided out."""
        value, power = compute(self._levels(count))
        algebra, ring = self._grassmann, self.parent().base_ring()
        if raw_form(algebra).dtype:
            # A long product may leave the range of doubles and come back without its digits.
            wide = self._widened()
            body = compute(wide._levels(count, cap=0))[0].body()
            is_in_range = (not body or 1e-250 < abs(body) < 1e250) and is_finite(value)
            if not (is_in_range and abs(body - value.body()) <= 1e-12 * abs(body)):
                density = wide._density(count, compute)
                return algebra(density) if is_in_range else density
        density = from_raw(algebra, value.mapped(value.numbers.tidy))
        if not power:
            return density
        ring = ring if rings.is_floating_point(ring) else rings.symbolic_ring()
        return algebra.change_ring(ring)(density) * ring(ring.pi()) ** -power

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
