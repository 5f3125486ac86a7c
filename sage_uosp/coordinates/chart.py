r"""
What the Gelfand-Tzetlin charts of all the groups have in common
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from sage.categories.sets_cat import Sets
from sage.misc.latex import latex
from sage.misc.prandom import choice, getrandbits
from sage.rings.integer_ring import ZZ
from sage.structure.element import Expression, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.chart_protocols import RawPoint
from sage_uosp._core.grassmann.rounding import scale_of
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.numbers.symbols import symbol_latex
from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, copying, refusing
from sage_uosp._core.support.protocols import SuperMatrixLike, from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.coordinates import _numbers, _reading
from sage_uosp.coordinates._chain import Chain, rational_point
from sage_uosp.coordinates._factored import angle_names
from sage_uosp.coordinates._numbers import shown
from sage_uosp.coordinates._round_trip import point_of
from sage_uosp.coordinates.point import ChartPoint
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, coordinate_algebra
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS)
class GelfandTzetlinChart(UniqueRepresentation, Parent):
    """
    The Gelfand-Tzetlin coordinates of a group for one Cartan element, as a set of points.

    Each level fixes one column of the group element, or two in the symplectic stage. Its coordinates are the
    eigenvalues of the Cartan element projected onto the remaining columns, some angles, and odd coordinates.

    EXAMPLES::

        sage: C = UOSp(3, 2).gt_coordinates([1], [3])
        sage: u = C.an_element().group_element()
        sage: u.supermatrix().conjugate_transpose() * u.supermatrix() == 1
        True
        sage: TestSuite(C).run()
    """

    Element = ChartPoint

    #: The letters of the bosonic and of the fermionic eigenvalues, and of the rows of the fermionic stage.
    _letters: tuple[str, str, str]
    #: The keywords of the rows and of the angles of the fermionic stage.
    _keywords: tuple[str, str]

    def __init__(self, group: Parent, ring: Parent, s: Sequence[Any], t: Sequence[Any], wick: bool, text: str) -> None:
        # The text only tells apart charts whose eigenvalues compare equal, such as 1 and 1.0 in SR.
        self._group, self._ring = group, ring
        self._stages = raw_form(group).family.levels()
        scalars = as_grassmann_algebra(ring)
        top = ([raw_form(scalars(value)) for value in row] for row in (s, t))
        self._signs = (1, -1) if raw_form(group).has_two_components else (1,)
        self._chain = Chain(raw_form(scalars.one()), self._stages, next(top), next(top), wick, self._signs)
        Parent.__init__(self, category=Sets())

    def _cartan_entries(self, size: int, s: list[Terms], t: list[Terms]) -> dict[tuple[int, int], Terms]:
        """Return the entries of the Cartan element with ``size`` bosonic rows, by their row and column."""
        raise NotImplementedError

    def _is_unitary(self) -> bool:
        return raw_form(self._group).is_unitary

    def _raw_form(self) -> Chain:
        return self._chain

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._group, "gt_coordinates", *self.eigenvalues(), base_ring=self._ring)

    def _repr_(self) -> str:
        rows = [f"{x} = ({', '.join(map(str, row))})" for x, row in zip(self._letters, self.eigenvalues()) if row]
        place = " at " * bool(rows) + ", ".join(rows)
        return f"Gelfand-Tzetlin chart of {raw_form(self._group).title}{place} over {self._ring}"

    def _latex_(self) -> str:
        rows = (rf";\ {x} = {latex(row)}" for x, row in zip(self._letters, self.eigenvalues()) if row)
        return rf"\mathrm{{GT}}\left({latex(self._group)}{''.join(rows)}\right)"

    def group(self) -> Parent:
        """
        Return the group.

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates().group()
            UOSp(3|2)
        """
        return self._group

    def base_ring(self) -> Parent:
        """
        Return the field in which the chart computes. It has square roots and `i`.

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates([0.5], [3], base_ring=RDF).base_ring()
            Complex Double Field
            sage: UOSp(3, 2).gt_coordinates([1/2], [3]).base_ring() is RadicalField()
            True
        """
        return self._ring

    def grassmann_algebra(self) -> Parent:
        """
        Return the algebra that the odd coordinates generate. They are named by their level and then their index.

        EXAMPLES::

            sage: UOSp(2, 2).gt_coordinates().grassmann_algebra().gens()
            (xi_1_1, xis_1_1, xi_2_1, xis_2_1)
        """
        return coordinate_algebra(self._ring, self._chain.bosonic, len(self._chain.t))

    def eigenvalues(self) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
        """
        Return the bosonic and the fermionic eigenvalues of the Cartan element.

        EXAMPLES::

            sage: UOSp(4, 2).gt_coordinates().eigenvalues()
            ((2.0, 1.0), (8.0,))
        """
        return tuple(map(shown, self._chain.s)), tuple(map(shown, self._chain.t))

    def cartan_element(self) -> RingElement:
        """
        Return the Cartan element as a supermatrix.

        EXAMPLES::

            sage: UOSp(2, 2).gt_coordinates([1], [3]).cartan_element().matrix()
            [ 0  I  0  0]
            [-I  0  0  0]
            [ 0  0  3  0]
            [ 0  0  0 -3]
        """
        return self._cartan_matrix(as_grassmann_algebra(self._ring), self._chain.bosonic, self._chain.s, self._chain.t)

    def _cartan_matrix(self, algebra: Parent, size: int, s: list[Terms], t: list[Terms]) -> RingElement:
        space = SuperMatrixSpace(algebra, (size, self._group.superdimension()[1]))
        entries, indices = self._cartan_entries(size, s, t), range(size + self._group.superdimension()[1])
        zero = self._chain.one * 0
        return from_raw(space, [[entries.get((i, j), zero) for j in indices] for i in indices])

    def dimension(self) -> tuple[Any, Any]:
        """
        Return the numbers of even and of odd coordinates.

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates().dimension()
            (6, 6)
        """
        even = sum(sum(kind.counts(size)) for kind, size in self._stages)
        return ZZ(even), ZZ(2 * self._chain.bosonic * len(self._chain.t))

    def is_exact(self) -> bool:
        """
        Return whether the chart computes with exact numbers.

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates().is_exact(), UOSp(3, 2).gt_coordinates([1], [3]).is_exact()
            (False, True)
        """
        return self._ring.is_exact()

    def change_ring(self, base_ring: Parent) -> GelfandTzetlinChart:
        """
        Return the chart with the same eigenvalues over another ring. Calling it on a point converts the point.

        EXAMPLES::

            sage: C = UOSp(3, 0).gt_coordinates([1/3])
            sage: C.change_ring(CDF)(C.an_element()).rows()  # abs tol 1e-15
            [[0.06666666666666667], [], []]
        """
        if base_ring is None:
            raise TypeError("the base ring must be a ring, not None")
        return self._group.gt_coordinates(*self.eigenvalues(), base_ring=base_ring)

    def _default_odd(self, algebra: Parent) -> list[list[tuple[Terms, Terms]]]:
        r"""Return the generators `(\xi, \xi^*)` of each bosonic level, in an algebra that has them."""
        own, count = self.grassmann_algebra(), len(self._chain.t)
        flat: Iterator[Terms] = (self._chain.one.new({1 << k: raw_form(own).one}) for k in range(own.ngens()))
        if algebra is not own:
            flat = (raw_form(algebra(generator)) for generator in own.gens())
        return [[(next(flat), next(flat)) for _ in range(count)] for _ in range(self._chain.bosonic)]

    def _read(
        self, rows: object, angles: object, sign: object, last_rows: object, last_angles: object, odd: object
    ) -> ChartPoint:
        """Return the point with the coordinates that a user gave."""
        if isinstance(rows, ChartPoint):
            if sign != 1 or any(value is not None for value in (angles, last_rows, last_angles, odd)):
                raise TypeError("a point cannot be given together with further coordinates")
            return self._element_constructor_(rows)
        if isinstance(rows, (SuperMatrixLike, Matrix)):
            raise TypeError("a chart is called with coordinates; for those of a matrix u, use C.coordinates(u)")
        sign = as_integer(sign, "the sign")
        if sign not in self._signs:
            raise ValueError(
                f"the sign must be {' or '.join(map(str, self._signs))} in {raw_form(self._group).title}, not {sign}"
            )
        count = self._chain.bosonic
        first = _reading.read_stage(self._stages[:count], ("rows", "angles"), rows, angles)
        last = _reading.read_stage(self._stages[count:], self._keywords, last_rows, last_angles)
        given = _reading.Given(
            first[0] + last[0], first[1] + last[1], _reading.read_odd(odd, count, len(self._chain.t))
        )
        ring = _reading.ring_of(given, self._ring)
        try:
            return (self if ring is self._ring else self.change_ring(ring))._from_given(given, sign)
        except OutsideRing as outside:
            return self.change_ring(outside.ring)._from_given(given, sign)

    def _from_given(self, given: _reading.Given, sign: int) -> ChartPoint:
        algebra = _reading.algebra_of(given, self)
        reader = _reading.Reader(algebra, self._is_unitary())
        chain = self._chain
        scales = [scale_of(*(chain.s if n < chain.bosonic else chain.tau)) for n in range(len(given.rows))]
        rows = [[reader.even(x[0], what, scale) for what, x in row] for row, scale in zip(given.rows, scales)]
        angles = [[reader.angle(entry) for entry in row] for row in given.angles]
        odd = self._default_odd(algebra) if given.odd is None else [list(map(reader.odd, row)) for row in given.odd]
        known = [[reader.known.get(cos) for cos, _ in row] for row in angles]
        return self._point(algebra, RawPoint(rows, angles, odd, sign), known)

    def _point(self, algebra: Parent, data: RawPoint, known: Sequence[list[Terms | None]] | None = None) -> ChartPoint:
        _reading.check_domain(self._chain, data, self._letters[::2])
        return self.element_class(self, algebra, data, known)

    def _element_constructor_(self, point: SageObject) -> ChartPoint:
        if not isinstance(point, ChartPoint):
            raise TypeError(f"{point!s:.60} is not a point of a chart")
        other = point.parent()
        if other is self:
            return point
        if other._group is not self._group or not (self._is_form_of(other) or other._is_form_of(self)):
            raise ValueError(
                f"the point belongs to the {other}; for its coordinates here, use C.coordinates(p.group_element())"
            )
        return self(**point._arguments(as_numbers=rings.is_floating_point(other._ring)))

    def _is_form_of(self, other: GelfandTzetlinChart) -> bool:
        """Return whether this is the chart ``other`` over another ring."""
        try:
            return other.change_ring(self._ring) is self
        except ValueError:
            return False

    def __contains__(self, point: object) -> bool:
        return isinstance(point, ChartPoint) and point.parent()._is_form_of(self)

    def _rational_point(self, is_random: bool) -> ChartPoint:
        algebra, data = self.grassmann_algebra(), rational_point(self._chain, is_random)
        sign = choice(self._signs) if is_random else 1
        return self._point(algebra, data._replace(odd=self._default_odd(algebra), sign=sign))

    def _an_element_(self) -> ChartPoint:
        return self._rational_point(False)

    def _from_raw(self, rows: list[list[Any]], angles: list[list[Any]], sign: int) -> ChartPoint:
        """Return the point with these even coordinates, in flat lists for each of the levels."""
        count = self._chain.bosonic
        last = [kind.grouped(row) for (kind, _), row in zip(self._stages[count:], angles[count:])]
        return self._read(rows[:count], angles[:count], sign, rows[count:], last, None)

    def _drawn_point(self, rows: list[list[float]], angles: list[list[float]], sign: int) -> ChartPoint:
        """Return the point of some doubles that lie in the domain, without the cost of reading them."""
        algebra, numbers = self.grassmann_algebra(), self._chain.one.numbers

        def number(x: float) -> Terms:
            return Terms(numbers, {0: complex(x)} if x else {})

        pairs = [[(number(math.cos(x)), number(math.sin(x))) for x in row] for row in angles]
        data = RawPoint([list(map(number, row)) for row in rows], pairs, self._default_odd(algebra), sign)
        return self.element_class(self, algebra, data, [list(map(number, row)) for row in angles])

    def random_element(self) -> ChartPoint:
        """
        Return a random point whose odd coordinates are the generators. It follows Sage's ``set_random_seed``.

        In floating point, the body of its group element is Haar-distributed, with coordinates drawn as doubles. Over
        other rings the coordinates are small fractions of their intervals, and follow no particular distribution.

        EXAMPLES::

            sage: C = UOSp(3, 2).gt_coordinates()
            sage: UOSp(3, 2).residual(C.random_element().group_element()) < 1e-12
            True

        .. SEEALSO:: :meth:`haar_samples`, :meth:`symbolic_point`
        """
        if not rings.is_floating_point(self._ring):
            return self._rational_point(True)
        tops = [[shown(x) for x in row] for row in (self._chain.s, self._chain.tau)]
        scales = [max(map(abs, top), default=1) or 1 for top in tops]
        s, tau = ([float(x / scale) for x in top] for top, scale in zip(tops, scales))
        chain, generator = self._chain, np.random.default_rng(getrandbits(128))
        drawn = chain.draw(range(chain.bosonic), s, 1, generator)
        drawn += chain.draw(range(chain.bosonic, len(self._stages)), tau, 1, generator)
        if chain.one.numbers.dtype:
            rows = [(row[0] * float(scales[n >= chain.bosonic])).tolist() for n, (row, _) in enumerate(drawn)]
            return self._drawn_point(rows, [row[0].tolist() for _, row in drawn], choice(self._signs))
        real = self._ring(0).real().parent()
        scaled = [
            [real(x) * scales[n >= self._chain.bosonic] for x in row[0].tolist()] for n, (row, _) in enumerate(drawn)
        ]
        return self._from_raw(scaled, [row[0].tolist() for _, row in drawn], choice(self._signs))

    def symbolic_point(self, sign: object = 1) -> ChartPoint:
        """
        Return the point whose even coordinates are real symbols, named by their level and then their index.

        The symplectic stage, or the stage of the last unitary group, counts its levels from 1 again.
        Floating-point eigenvalues that are all integers, as the default ones are, become exact.

        EXAMPLES::

            sage: s = var('s', domain='real')
            sage: p = UOSp(3, 0).gt_coordinates([s]).symbolic_point()
            sage: p.rows(), p.angles()
            ([[s_1_1], [], []], [[theta_1_1], [theta_2_1], []])
            sage: p.column(0)[2]
            s_1_1/s
        """
        ring, count = rings.symbolic_ring(), self._chain.bosonic

        def symbol(name: str) -> Expression:
            return ring.symbol(name, f"{{{symbol_latex(name)}}}", "real")

        rows, angles = [], []
        for n, (kind, size) in enumerate(self._stages, 1):
            letter, level = (self._letters[0], n) if n <= count else (self._letters[2], n - count)
            rows.append([symbol(f"{letter}_{level}_{p + 1}") for p in range(kind.counts(size)[0])])
            angles.append(list(map(symbol, angle_names(self._stages, count, n))))
        eigenvalues: Any = self.eigenvalues()
        if rings.is_floating_point(self._ring) and all(x in ZZ for row in eigenvalues for x in row):
            eigenvalues = tuple(tuple(map(ZZ, row)) for row in eigenvalues)
        return self._group.gt_coordinates(*eigenvalues, base_ring=ring)._from_raw(rows, angles, sign)

    def coordinates(self, element: object) -> ChartPoint:
        """
        Return the point whose group element is ``element``, which may also be a matrix of Sage or NumPy.

        The even coordinates of a product of two elements have nilpotent parts. On a wall of the domain an angle that
        the element does not determine is 0; if the element has no coordinates there, the error names the wall. A
        floating-point result is checked: it gives the element back to half of the digits at least.

        ALGORITHM:

        Level by level. The first column gives the angles, the odd coordinates and the moduli. The new eigenvalues are
        the zeros of the characteristic function: first their bodies, and then two more Grassmann degrees in each step.
        The level is then divided out. This inverse is not in the paper.

        EXAMPLES::

            sage: C = UOSp(3, 2).gt_coordinates([1], [3], base_ring=CDF)
            sage: u = C.an_element().group_element()
            sage: (C.coordinates(u * u).group_element().supermatrix() - (u * u).supermatrix()).max_abs() < 1e-12
            True
            sage: C = UOSp(3, 0).gt_coordinates([1])
            sage: C.coordinates(matrix([[2, 2, 1], [-2, 1, 2], [1, -2, 2]]) / 3).rows()
            [[1/3], [], []]
            sage: C.coordinates(identity_matrix(3)).group_element().is_one()
            True

        .. SEEALSO:: :meth:`~sage_uosp.coordinates.point.ChartPoint.group_element`

        REFERENCES:

        - [GK]_, (2.12) to (2.16), for the equations
        """
        matrix = self._group(element).supermatrix()
        source = matrix.base_ring().base_ring()
        ring = self._ring
        if rings.is_symbolic(source):
            values = (x.numbers.decode(c) for row in raw_form(matrix).rows() for x in row for c in x.data.values())
            source = _numbers.natural_ring(values)
        elif not rings.is_floating_point(source):
            source = None if rings.is_algebraic(source) else _numbers.working_ring(source)
        if rings.is_symbolic(ring) or rings.is_symbolic(source):
            raise ValueError("coordinates are found for numbers only: substitute the symbols, or use change_ring(CDF)")
        if source is not None and (ring.is_exact() or source.precision() < ring.precision()):
            return self.change_ring(_numbers.natural_ring([source.one()])).coordinates(matrix)
        algebra = matrix.base_ring().change_ring(ring)
        if self.grassmann_algebra().has_coerce_map_from(algebra):
            algebra = self.grassmann_algebra()
        try:
            matrix = SuperMatrixSpace(algebra, self._group.superdimension())(matrix)
        except (TypeError, ValueError):
            raise ValueError(f"the entries do not lie in {ring}: use C.change_ring(CDF).coordinates(u)") from None
        return point_of(self, matrix)

    def integrate(self, function: Any, **options: Any) -> Any:
        """
        Return the integral of a function of the group element, with an estimate of its error.

        See :func:`~sage_uosp.integration.numerical.integral.integrate` for the options.

        OUTPUT: a :class:`.NumericalIntegral`, which unpacks as ``value, error``

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates().integrate(lambda u: u[0, 0]^2 * u[1, 1]^2).value  # abs tol 1e-8
            -0.4244131815783876

        .. SEEALSO:: :meth:`~sage_uosp.groups.supergroup.MatrixSupergroup.integral`, :meth:`haar_samples`
        """
        from sage_uosp.integration.numerical.integral import integrate

        return integrate(self, function, **options)

    def haar_samples(self, count: object, seed: object = None) -> Any:
        """
        Return Haar-distributed matrices of an ordinary group, with their coordinates, as NumPy arrays.

        See :func:`~sage_uosp.integration.numerical.sampling.haar_samples`.

        OUTPUT: a :class:`~sage_uosp.integration.numerical.sampling.HaarSamples`

        EXAMPLES::

            sage: UOSp(3, 0).gt_coordinates().haar_samples(10, seed=1).matrices.shape
            (10, 3, 3)

        .. SEEALSO:: :meth:`~sage_uosp.groups.supergroup.MatrixSupergroup.random_matrices`
        """
        from sage_uosp.integration.numerical.sampling import haar_samples

        return haar_samples(self, count, seed)
