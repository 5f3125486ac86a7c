r"""
What the Gelfand-Tzetlin charts of all the groups have in common
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.categories.sets_cat import Sets
from sage.misc.latex import latex
from sage.misc.prandom import choice, getrandbits, randint, uniform
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.chart_protocols import Component, OddPair, RawPoint
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.rounding import scale_of
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.numbers.symbols import symbol_latex
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, copying, refusing
from sage_uosp._core.support.protocols import SuperMatrixLike, from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.coordinates import _reading
from sage_uosp.coordinates._base_ring import natural_ring, working_ring
from sage_uosp.coordinates._blocks import Blocks
from sage_uosp.coordinates._chain import Chain
from sage_uosp.coordinates._domain import check_domain
from sage_uosp.coordinates._numbers import shown
from sage_uosp.coordinates._round_trip import point_of
from sage_uosp.coordinates.point import ChartPoint, _GivenAngles
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, coordinate_algebra
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace

#: A uniform fraction of an interval is a multiple of one over this number.
_STEPS = 2**40


def _ring_of_coefficients(matrix: RingElement) -> Parent | None:
    """Return the floating-point or symbolic ring that a supermatrix asks for, or ``None`` if it is exact."""
    ring = matrix.base_ring().base_ring()
    if rings.is_symbolic(ring):
        entries = (x for row in raw_form(matrix).rows() for x in row)
        return natural_ring(x.numbers.decode(c) for x in entries for c in x.data.values())
    if rings.is_floating_point(ring):
        return ring
    if raw_form(matrix).numbers.epsilon is not None:
        raise ValueError(
            "coordinates are found for one element at a time, but an integrand gets a whole batch of points at once: "
            "pass batch=False, and not class_function=True, since a conjugation changes the coordinates"
        )
    return None if rings.is_algebraic(ring) else working_ring(ring)


def _pair_of_sign(angle: float) -> tuple[int, int]:
    r"""Return the exact cosine and sine of an angle that is 0, or `\pi` up to rounding."""
    return (-1 if angle else 1), 0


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

    #: The letter of the rows of the fermionic stage.
    _fermionic_row_letter: str
    #: The keywords of the rows and of the angles of the fermionic stage.
    _keywords: tuple[str, str]
    #: Whether the chart projects a symmetric supermatrix, in place of a Cartan element.
    _is_radial = False

    def __init__(self, group: Parent, ring: Parent, s: Sequence[Any], t: Sequence[Any], wick: bool, text: str) -> None:
        # The text only tells apart charts whose eigenvalues compare equal, such as 1 and 1.0 in SR.
        self._group = group
        self._ring = ring
        family = raw_form(group).family
        self._outline = family.chart_outline(self._is_radial)
        #: The letters of the bosonic and of the fermionic eigenvalues.
        self._letters = self._outline.letters
        self._kinds_and_sizes = self._outline.levels
        self._blocks = Blocks(family)
        self._signs = self._blocks.components(raw_form(group).is_disconnected)
        scalars = as_grassmann_algebra(ring)
        raw_s = [raw_form(scalars(value)) for value in s]
        raw_t = [raw_form(scalars(value)) for value in t]
        self._chain = Chain(raw_form(scalars.one()), self._outline, raw_s, raw_t, wick, self._signs, self._blocks)
        Parent.__init__(self, category=Sets())

    def _cartan_entries(self, n: int, s: list[Terms], t: list[Terms]) -> dict[tuple[int, int], Terms]:
        """Return the entries of the Cartan element after ``n`` levels, by their places in the order of the levels."""
        raise NotImplementedError

    def _is_unitary(self) -> bool:
        """Return whether the group asks its elements, and so their coordinates, to respect the conjugation."""
        return raw_form(self._group).is_unitary

    def _subgroup(self, n: int) -> Parent:
        """Return the group that is left after ``n`` levels."""
        outline = raw_form(self._group)
        group = self._blocks.family.after_levels(n).group(is_unitary=outline.is_unitary)
        return group.identity_component() if outline.is_identity_component else group

    def _like(self, s: Sequence[Any], t: Sequence[Any], ring: Parent) -> GelfandTzetlinChart:
        """Return the chart of the same group and the same kind with these eigenvalues."""
        return getattr(self._group, self._outline.method)(s, t, base_ring=ring)

    def _raw_form(self) -> Chain:
        return self._chain

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._group, self._outline.method, *self.eigenvalues(), base_ring=self._ring)

    def _repr_(self) -> str:
        rows = [f"{x} = ({', '.join(map(str, row))})" for x, row in zip(self._letters, self.eigenvalues()) if row]
        place = f" at {', '.join(rows)}" if rows else ""
        return f"{self._outline.name} chart of {raw_form(self._group).title}{place} over {self._ring}"

    def _latex_(self) -> str:
        rows = (rf";\ {x} = {latex(row)}" for x, row in zip(self._letters, self.eigenvalues()) if row)
        return rf"\mathrm{{{self._outline.latex_name}}}\left({latex(self._group)}{''.join(rows)}\right)"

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
        return self._cartan_matrix(as_grassmann_algebra(self._ring), 0, self._chain.s, self._chain.t)

    def _cartan_matrix(self, algebra: Parent, n: int, s: list[Terms], t: list[Terms]) -> RingElement:
        """Return the Cartan element with these eigenvalues after ``n`` bosonic levels, as a supermatrix."""
        space = SuperMatrixSpace(algebra, self._blocks.family.after_levels(n).sizes)
        entries = self._cartan_entries(n, s, t)
        places = self._blocks.places(n)
        zero = self._chain.one * 0
        return from_raw(space, [[entries.get((i, j), zero) for j in places] for i in places])

    def dimension(self) -> tuple[Any, Any]:
        """
        Return the numbers of even and of odd coordinates.

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates().dimension()
            (6, 6)
        """
        even = sum(kind.dimension(size) for kind, size in self._kinds_and_sizes)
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
        return self._like(*self.eigenvalues(), base_ring)

    def _default_odd(self, algebra: Parent) -> list[list[OddPair]]:
        r"""Return the generators `(\xi, \xi^*)` of each bosonic level, in an algebra that has them."""
        own = self.grassmann_algebra()
        if algebra is own:
            one = raw_form(own).one
            generators = [self._chain.one.new({1 << k: one}) for k in range(own.ngens())]
        else:
            generators = [raw_form(algebra(generator)) for generator in own.gens()]
        pairs = list(zip(generators[::2], generators[1::2]))
        k2 = len(self._chain.t)
        return [pairs[n * k2 : (n + 1) * k2] for n in range(self._chain.bosonic)]

    def _read(
        self, rows: object, angles: object, sign: object, fermionic_rows: object, fermionic_angles: object, odd: object
    ) -> ChartPoint:
        """Return the point with the coordinates that a user gave, in the chart over the ring that they ask for."""
        if isinstance(rows, ChartPoint):
            if sign != 1 or any(value is not None for value in (angles, fermionic_rows, fermionic_angles, odd)):
                raise TypeError("a point cannot be given together with further coordinates")
            return self._element_constructor_(rows)
        if isinstance(rows, (SuperMatrixLike, Matrix)):
            raise TypeError("a chart is called with coordinates; for those of a matrix u, use C.coordinates(u)")
        sign = _reading.read_component(sign, self._signs, raw_form(self._group).title)
        k1 = self._chain.bosonic
        rows_keyword, angles_keyword = self._keywords
        given_rows = _reading.read_rows(self._kinds_and_sizes[:k1], "rows", rows)
        given_angles = _reading.read_angles(self._kinds_and_sizes[:k1], "angles", angles)
        given_rows += _reading.read_rows(self._kinds_and_sizes[k1:], rows_keyword, fermionic_rows)
        given_angles += _reading.read_angles(self._kinds_and_sizes[k1:], angles_keyword, fermionic_angles)
        given_odd = _reading.read_odd(odd, k1, len(self._chain.t))
        given = _reading.GivenPoint(given_rows, given_angles, given_odd)
        ring = _reading.ring_of(given, self._ring)
        try:
            chart = self if ring is self._ring else self.change_ring(ring)
            return chart._from_given(given, sign)
        except OutsideRing as outside:
            return self.change_ring(outside.ring)._from_given(given, sign)

    def _from_given(self, given: _reading.GivenPoint, sign: Component) -> ChartPoint:
        """Return the point of this chart with these coordinates. ``OutsideRing`` says that its ring is too small."""
        algebra = _reading.algebra_of(given, self)
        reader = _reading.CoordinateReader(algebra, self._is_unitary())
        chain = self._chain
        rows = []
        for n, row in enumerate(given.rows):
            top = chain.s if n < chain.bosonic else chain.tau
            scale = scale_of(*top)
            rows.append([reader.even(value, what, scale) for what, (value,) in row])
        angles = []
        for (kind, _), row in zip(self._kinds_and_sizes, given.angles):
            angles.append([reader.angle(coordinate, k < kind.rapidities) for k, coordinate in enumerate(row)])
        if given.odd is None:
            odd = self._default_odd(algebra)
        else:
            odd = [[reader.odd(coordinate) for coordinate in row] for row in given.odd]
        given_angles = [[reader.given_angles.get(cos) for cos, _ in row] for row in angles]
        return self._checked_point(algebra, RawPoint(rows, angles, odd, sign), given_angles)

    def _checked_point(self, algebra: Parent, data: RawPoint, given_angles: _GivenAngles | None = None) -> ChartPoint:
        """Return the point with these raw coordinates, or refuse them if they are outside the domain."""
        check_domain(self._chain, data, self._letters[0], self._fermionic_row_letter)
        return self.element_class(self, algebra, data, given_angles)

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
        return self(**point._arguments(angles_as_numbers=rings.is_floating_point(other._ring)))

    def _is_form_of(self, other: GelfandTzetlinChart) -> bool:
        """Return whether this is the chart ``other`` over another ring."""
        try:
            return other.change_ring(self._ring) is self
        except ValueError:
            return False

    def __contains__(self, point: object) -> bool:
        return isinstance(point, ChartPoint) and point.parent()._is_form_of(self)

    def _rational_point(self, is_random: bool) -> ChartPoint:
        """Return a point that is rational in the eigenvalues, and whose odd coordinates are the generators."""
        algebra = self.grassmann_algebra()
        data = self._chain.rational_point(is_random)
        sign = choice(self._signs) if is_random else self._signs[0]
        return self._checked_point(algebra, data._replace(odd=self._default_odd(algebra), sign=sign))

    def _an_element_(self) -> ChartPoint:
        return self._rational_point(is_random=False)

    def _from_raw(self, rows: list[list[Any]], angles: list[list[Any]], sign: object) -> ChartPoint:
        """Return the point with these even coordinates, in flat lists for each of the levels."""
        k1 = self._chain.bosonic
        grouped = []
        for (kind, _), row in zip(self._kinds_and_sizes, angles):
            grouped.append([_pair_of_sign(x) for x in row] if kind.has_signs else kind.grouped(row))
        return self._read(rows[:k1], grouped[:k1], sign, rows[k1:], grouped[k1:], None)

    def _point_of_doubles(self, rows: list[list[float]], angles: list[list[float]], sign: Component) -> ChartPoint:
        """Return the point of some doubles that lie in the domain, without the cost of reading them."""
        algebra = self.grassmann_algebra()
        numbers = self._chain.one.numbers

        def number(x: float) -> Terms:
            return Terms(numbers, {0: complex(x)} if x else {})

        raw_rows = [list(map(number, row)) for row in rows]
        pairs = []
        for (kind, _), row in zip(self._kinds_and_sizes, angles):
            values = (_pair_of_sign(x) if kind.has_signs else (math.cos(x), math.sin(x)) for x in row)
            pairs.append([(number(cos), number(sin)) for cos, sin in values])
        given_angles = [list(map(number, row)) for row in angles]
        data = RawPoint(raw_rows, pairs, self._default_odd(algebra), sign)
        return self.element_class(self, algebra, data, given_angles)

    def _rescaled(self, row: Array, scale: RingElement) -> list[Any]:
        """Return an array of doubles times a real number, in the precision of the chart."""
        if self._chain.one.numbers.dtype:
            return (row * float(scale)).tolist()
        real_field = self._ring(0).real().parent()
        return [real_field(x) * scale for x in row.tolist()]

    def _haar_point(self) -> ChartPoint:
        """Return a floating-point point whose body is Haar-distributed."""
        chain = self._chain
        generator = np.random.default_rng(getrandbits(128))
        bosonic_levels = range(chain.bosonic)
        fermionic_levels = range(chain.bosonic, len(self._kinds_and_sizes))
        rows = []
        angles = []
        for levels, top in ((bosonic_levels, chain.s), (fermionic_levels, chain.tau)):
            # The rows are drawn below a top row of the size 1, which doubles can hold.
            values = [shown(x) for x in top]
            scale = max(map(abs, values)) if any(values) else 1
            for drawn_row, drawn_angles in chain.draw(levels, [float(x / scale) for x in values], 1, generator):
                rows.append(self._rescaled(drawn_row[0], scale))
                angles.append(drawn_angles[0].tolist())
        sign = choice(self._signs)
        if chain.one.numbers.dtype:
            return self._point_of_doubles(rows, angles, sign)
        return self._from_raw(rows, angles, sign)

    def _moderate_point(self) -> ChartPoint:
        """Return a floating-point point of a non-compact group, uniform in a bounded part of the domain."""
        rows = self._chain.rows_at(lambda: QQ((randint(1, _STEPS - 1), _STEPS)))
        angles = []
        for kind, size in self._kinds_and_sizes:
            level = [uniform(0, 2 * math.pi) for _ in range(kind.counts(size)[1])]
            level[: kind.rapidities] = [uniform(-1, 1) for _ in range(kind.rapidities)]
            for k in kind.polar(size):
                level[k] /= 4
            angles.append(level)
        return self._from_raw([[shown(x) for x in row] for row in rows], angles, choice(self._signs))

    def random_element(self) -> ChartPoint:
        """
        Return a random point whose odd coordinates are the generators. It follows Sage's ``set_random_seed``.

        In floating point, the body of its group element is Haar-distributed, with coordinates drawn as doubles. Over
        other rings the coordinates are small fractions of their intervals, and follow no particular distribution. A
        non-compact group has no Haar distribution, and its points are taken where the entries are of a moderate size.

        EXAMPLES::

            sage: C = UOSp(3, 2).gt_coordinates()
            sage: UOSp(3, 2).residual(C.random_element().group_element()) < 1e-12
            True

        .. SEEALSO:: :meth:`haar_samples`, :meth:`symbolic_point`
        """
        if not rings.is_floating_point(self._ring):
            return self._rational_point(is_random=True)
        return self._haar_point() if self._blocks.family.is_compact else self._moderate_point()

    def symbolic_point(self, sign: object = 1) -> ChartPoint:
        """
        Return the point whose even coordinates are real symbols, named by their level and then their index.

        The symplectic stage, or the stage of the last unitary group, counts its levels from 1 again.
        Floating-point eigenvalues that are all integers, as the default ones are, become exact. In the radial chart all
        signs are 1 but the last, which makes ``sign`` the Berezinian.

        EXAMPLES::

            sage: s = var('s', domain='real')
            sage: p = UOSp(3, 0).gt_coordinates([s]).symbolic_point()
            sage: p.rows(), p.angles()
            ([[s_1_1], [], []], [[theta_1_1], [theta_2_1], []])
            sage: p.column(0)[2]
            s_1_1/s
        """
        ring = rings.symbolic_ring()
        k1 = self._chain.bosonic

        def symbol(name: str) -> Expression:
            return ring.symbol(name, f"{{{symbol_latex(name)}}}", "real")

        rows = []
        angles = []
        for n, (kind, size) in enumerate(self._kinds_and_sizes, 1):
            letter = self._letters[0] if n <= k1 else self._fermionic_row_letter
            number = n if n <= k1 else n - k1
            row_length, angle_count = kind.counts(size)
            rows.append([symbol(f"{letter}_{number}_{p + 1}") for p in range(row_length)])
            names = kind.angle_names(size, number)
            angles.append([0] * angle_count if kind.has_signs else [symbol(name) for name in names])
        s, t = self.eigenvalues()
        if rings.is_floating_point(self._ring) and all(x in ZZ for x in s + t):
            s = tuple(map(ZZ, s))
            t = tuple(map(ZZ, t))
        return self._like(s, t, ring)._from_raw(rows, angles, sign)

    def coordinates(self, element: object) -> ChartPoint:
        """
        Return the point whose group element is ``element``, which may also be a matrix of Sage or NumPy.

        The even coordinates of a product of two elements have nilpotent parts. On a wall of the domain an angle that
        the element does not determine is 0; if the element has no coordinates there, the error names the wall. A
        floating-point result is checked: it gives the element back to half of the digits at least. In a non-compact
        group the coordinates lose about as many digits as the largest entry has before the point, and more than half
        of them is refused.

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
        ring = self._ring
        source = _ring_of_coefficients(matrix)
        if rings.is_symbolic(ring) or rings.is_symbolic(source):
            raise ValueError("coordinates are found for numbers only: substitute the symbols, or use change_ring(CDF)")
        if source is not None and (ring.is_exact() or source.precision() < ring.precision()):
            return self.change_ring(natural_ring([source.one()])).coordinates(matrix)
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

        See :func:`~sage_uosp.integration.numerical.integral.integrate` for the options. On an ordinary compact group,
        ``class_function=True`` integrates a function of the eigenvalues over these alone.

        OUTPUT: a :class:`.NumericalIntegral`, which unpacks as ``value, error``

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates().integrate(lambda u: u[0, 0]^2 * u[1, 1]^2).value  # abs tol 1e-8
            -0.4244131815783876
            sage: C = UOSp(0, 6).gt_coordinates()
            sage: C.integrate(lambda u: u.trace()^6, class_function=True).value  # abs tol 1e-9
            15.0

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
