"""
A function of the group element, called on batches and integrated over the odd coordinates
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from functools import partial, reduce
from math import pi
from traceback import walk_tb
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray
from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.rings.complex_double import CDF
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.terms import Terms, largest
from sage_uosp._core.numbers.user_input import as_element
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.integration._layout import Layout, flattened
from sage_uosp.integration.numerical._batch_field import BatchField, gathered, refuse_variables, single_points
from sage_uosp.integration.numerical._batch_levels import BatchLevels, BatchPoints, LazyProduct
from sage_uosp.integration.numerical._decay import horizons, moderate_points
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, common_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace

#: How many integrands are being evaluated around the present code.
DEPTH = ContextVar("depth", default=0)

# Old versions of NumPy allow 32 axes, and a stack of matrices needs some of them.
_MAX_AXES = 24
#: At so many points an integrand is tried before it is integrated.
_TRIAL_POINTS = 8
#: The relative change of the integrand up to which later levels count as unused.
_LEVELS_TOLERANCE = 1e-10
#: Two factors for the odd coordinates: one that conjugation changes, and one that it does not.
_COMPLEX_FACTOR = 0.96 + 0.28j
_REAL_FACTOR = 1.03


def _checked_entry(value: object) -> Element:
    """Return an entry of a value of the integrand as an element of Sage. It may hold no symbolic variable."""
    number = as_element(value)
    if number is None:
        raise TypeError(
            "the integrand must return a number or a Grassmann element, or a list, a matrix or a supermatrix of "
            f"them, but it gave {value!r:.60}"
        )
    if isinstance(number.parent().base_ring(), BatchField):
        return number
    if isinstance(number.parent(), ExteriorAlgebra):
        for c in number.monomial_coefficients().values():
            refuse_variables(c)
    else:
        refuse_variables(number)
    return number


def _odd_coordinate_names(chart: BatchLevels) -> tuple[str, ...]:
    """Return names for the odd coordinates. They hold the depth, so those of nested integrals differ."""
    depth = str(chart.depth) if chart.depth else ""
    names = []
    for level in range(1, chart.bosonic + 1):
        for pair in range(1, chart.pairs + 1):
            names += [f"bound_xi{depth}_{level}_{pair}", f"bound_xis{depth}_{level}_{pair}"]
    return tuple(names)


def _first_value(is_chosen: Any, x: Any) -> float:
    """Return the value of a coordinate at the first of the points at which the array ``is_chosen`` is true."""
    x, is_chosen = np.broadcast_arrays(x, is_chosen)
    return float(x[is_chosen][0])


class BatchIntegrand:
    """
    An integrand on a chart. Its first call finds the form of its values, its parameters and the levels that it uses.

    The odd coordinates have names of their own, so that any generator which the integrand brings is a parameter.
    Unless ``batch``, the function gets the points of a batch one at a time. ``count`` is the number of levels to
    integrate over, or ``None`` for those that the function uses. Of these there may be ``most``, by default all.
    """

    def __init__(
        self,
        chart: BatchLevels,
        function: Callable[[Any], Any],
        batch: bool,
        count: int | None,
        most: int | None = None,
    ) -> None:
        self.chart = chart
        self.batch = batch
        self._function = function
        self._odd_names = _odd_coordinate_names(chart)
        self._layout: Layout | None = None
        self.parameters: tuple[str, ...] = ()
        #: For some levels, the last coordinate past which the integrand is negligible.
        self._horizons: dict[int, float] = {}
        used = self._probe()
        self.count = used if count is None else count
        if most is not None:
            self.count = min(self.count, most)
        chart.monomials(self.count)  # This refuses too many.
        if self.count < used:
            self._check_count("the integrand is no function on the Stiefel manifold" if self.count == most else None)
        if chart.wick and chart.generators(self.count):
            self._check_analytic()
        self._horizons = horizons(chart, self.count, self._sizes)

    def _trial_points(self, size: int = _TRIAL_POINTS) -> BatchPoints:
        """Return random points of all the levels, which are the same at each call."""
        return moderate_points(self.chart, len(self.chart.kinds_and_sizes), size)

    def _probe(self) -> int:
        """
        Call the integrand for the first time, and return how many levels it depends on.

        Each level gets arrays with one more axis than the level before it, so the axes of the result tell. That holds
        at every point, because the integrand cannot branch on a batch.
        """
        bosonic = self.chart.bosonic
        total = len(self.chart.kinds_and_sizes)
        if not self.batch:
            self._values(self._trial_points(), is_first_call=True)
            return total
        point = self._trial_points(1)
        ones = [np.ones((1,) * min(n + 1, _MAX_AXES)) for n in range(total)]
        rows = [[x * one for x in level] for level, one in zip(point.rows, ones)]
        angles = [[x * one for x in level] for level, one in zip(point.angles, ones)]
        sign = ones[bosonic - 1] if bosonic else 1.0
        values, table = self._values(BatchPoints(rows, angles, sign, ones[:bosonic]), is_first_call=True)
        axes = max((np.ndim(c) for x in values for c in x.data.values()), default=0)
        return axes if axes < _MAX_AXES else table.levels_used

    def _check_count(self, reason: str | None) -> None:
        """Refuse ``count`` if the later levels change the integrand at the trial points, for a ``reason`` if given."""
        points = self._trial_points()
        first_levels = points._replace(rows=points.rows[: self.count], angles=points.angles[: self.count])
        whole, _ = self._values(points)
        part, _ = self._values(first_levels)
        change = largest((x - y).magnitude() for x, y in zip(whole, part))
        if change > _LEVELS_TOLERANCE * largest(x.magnitude() for x in whole):
            if reason:
                raise ValueError(f"{reason}: the later columns change it by {change:.1e}")
            raise ValueError(f"levels={self.count} is too few: the later levels change the integrand by {change:.1e}")

    def _check_analytic(self) -> None:
        """
        Refuse an integrand that conjugates entries: it then conjugates a factor on the odd coordinates too.

        Otherwise a factor `z` on each odd coordinate multiplies the terms of degree `n` in them by `z^n`.
        """
        points = self._trial_points()
        odd_mask = (1 << len(self._odd_names)) - 1
        unscaled, _ = self._values(points)

        def deviation(z: complex) -> float:
            scaled, _ = self._values(points._replace(odd_scales=[z] * self.chart.bosonic))
            undone = (x.new({m: c / z ** masks.degree(m & odd_mask) for m, c in x.data.items()}) for x in scaled)
            return largest((x - y).magnitude() for x, y in zip(undone, unscaled))

        change = deviation(_COMPLEX_FACTOR)
        # A real factor shows how much of the change is rounding.
        rounding = 1000 * deviation(_REAL_FACTOR) + 1e-12 * largest(x.magnitude() for x in unscaled)
        if change > rounding:
            raise ValueError(
                "the integrand takes the conjugate of an entry, so in a chart with imaginary t its integral would "
                "depend on the chart: use real t, or write the conjugates as entries of the inverse"
            )

    def _matrix_space(self, ring: Parent) -> SuperMatrixSpace:
        """Return the supermatrices over the Grassmann algebra of the odd coordinates, with coefficients in ``ring``."""
        return SuperMatrixSpace(GrassmannAlgebra(ring, self._odd_names), self.chart.group.superdimension())

    def _call(self, matrix: SuperMatrix) -> list[Any]:
        """Return the entries of the value of the function at a group element. All values must have one form."""
        token = DEPTH.set(self.chart.depth + 1)
        try:
            value = self._function(from_raw(self.chart.group, matrix))
        except StopIteration as error:
            raise RuntimeError("the integrand raised StopIteration") from error
        except TypeError as error:
            modules = [frame.f_globals.get("__name__") for frame, _ in walk_tb(error.__traceback__)]
            if not self.batch or "sage.symbolic.function" not in modules:
                raise
            raise TypeError(
                "the integrand gives an entry to a symbolic function or expression of Sage, which cannot take it: use "
                "arithmetic and the elementary functions. On an ordinary group, the body of an entry also takes the "
                "ufuncs of scipy.special, such as jv. With batch=False an even entry takes Sage's analytic functions"
            ) from error
        finally:
            DEPTH.reset(token)
        layout, entries = flattened(value)
        if self._layout not in (None, layout):
            raise ValueError(f"the values of the integrand must have one form, not {self._layout} and {layout}")
        self._layout = layout
        return [_checked_entry(x) for x in entries]

    def _find_parameters(self, values: Sequence[Any]) -> None:
        """Set ``parameters`` to the generators in the parents of ``values`` that are no odd coordinates."""
        parents = dict.fromkeys(x.parent() for x in values if isinstance(x.parent(), ExteriorAlgebra))
        algebras = [GrassmannAlgebra(CDF, parent.variable_names()) for parent in parents]
        names = common_algebra(GrassmannAlgebra(CDF, self._odd_names), algebras).variable_names()
        self.parameters = tuple(name for name in names if name not in self._odd_names)
        limits.PARAMETERS.check(len(self.parameters), "the integrand has {} Grassmann parameters")

    def _raw_values(self, points: BatchPoints, is_first_call: bool = False) -> tuple[list[Terms], LazyProduct]:
        """
        Return the entries of the integrand at these points, and the group element there.

        The generators of the entries are the odd coordinates, followed by the parameters.
        """
        table = self.chart.product(points)
        ring = BatchField(self.chart.depth) if self.batch else CDF
        space = self._matrix_space(ring)
        if self.batch:
            with np.errstate(all="ignore"):
                results = [self._call(from_raw(space, table))]
        else:
            shape, tables = single_points(table, len(self._odd_names))
            results = [self._call(from_raw(space, single)) for single in tables]
        if is_first_call:
            self._find_parameters([x for result in results for x in result])

        algebra = GrassmannAlgebra(ring, self._odd_names + self.parameters)
        raw_results = [[raw_form(algebra(x)) for x in result] for result in results]
        if self.batch:
            (values,) = raw_results
        else:
            values = [gathered(table.numbers, entry, shape) for entry in zip(*raw_results)]
        return values, table

    def _values(self, points: BatchPoints, is_first_call: bool = False) -> tuple[list[Terms], LazyProduct]:
        """Return :meth:`_raw_values`, and refuse them unless they are finite."""
        values, table = self._raw_values(points, is_first_call)
        if self._horizons:
            values = [x.mapped(partial(self._without_overflow, points)) for x in values]
        for x in values:
            for c in x.data.values():
                if not np.isfinite(c).all():
                    place = self.chart.place(points, partial(_first_value, ~np.isfinite(c)))
                    raise ValueError(f"the integrand is NaN or infinite {place}")
        return values, table

    def _without_overflow(self, points: BatchPoints, c: Any) -> Any:
        """Return an array with zero for each NaN or infinity that lies where the integrand is negligible."""
        is_finite = np.isfinite(c)
        if is_finite.all():
            return c
        is_far = reduce(np.logical_or, (points.rows[n][-1] > x for n, x in self._horizons.items()), False)
        return np.where(is_far & ~is_finite, 0, c)

    def _sizes(self, points: BatchPoints) -> NDArray[Any]:
        """Return at each point the largest coefficient of the integrand, times that of the density."""
        values, table = self._raw_values(points)
        density = self.chart.relative_density(table, self.count)
        sizes = [
            reduce(np.maximum, (np.abs(c) for x in part for c in x.data.values()), 0.0) for part in (values, [density])
        ]
        return np.where(sizes[0] == 0, 0, sizes[0] * sizes[1])

    def _top_coefficients(self, values: Sequence[Terms], density: Terms) -> dict[int, Any]:
        """
        Return the coefficients of the product of all the integrated odd coordinates in ``values`` times ``density``.

        With `n` parameters, the key `2^n i + m` belongs to their monomial with the mask `m` in the `i`-th value.
        """
        top_mask = (1 << self.chart.generators(self.count)) - 1
        first_parameter_mask = 1 << len(self._odd_names)
        monomials = 2 ** len(self.parameters)
        # The density consists of whole pairs, which commute with everything: so no sign arises.
        by_complement = {mask ^ top_mask: c for mask, c in density.data.items()}
        totals: dict[int, Any] = {}
        for index, x in enumerate(values):
            for mask, c in x.data.items():
                parameters, odd = divmod(mask, first_parameter_mask)
                if odd in by_complement:
                    place = index * monomials + parameters
                    totals[place] = totals.get(place, 0) + c * by_complement[odd]
        return totals

    def sums(self, points: BatchPoints, weights: NDArray[Any], is_haar: bool) -> tuple[Any, float]:
        """
        Return the sums, along the last axis, of ``weights`` times the Berezin integral against the density.

        If ``is_haar``, the density is the one relative to the Haar distribution of the body. The first axis of the
        result runs through the coefficients of the integral. The second result is the largest sum of absolute values
        that belongs to one of them.
        """
        values, table = self._values(points)
        # An overflow is judged below.
        with np.errstate(over="ignore", invalid="ignore"):
            if is_haar:
                density = self.chart.relative_density(table, self.count)
            else:
                density = self.chart.density(table.levels(self.count))
            coefficients = self._top_coefficients(values, density)
        # The Berezin integral over each pair has the factor 1/(2 pi).
        pairs = self.chart.generators(self.count) // 2
        weights = weights * (2 * pi) ** -pairs
        sums = np.zeros((self.length(), len(weights)), dtype=complex)
        size = 0.0
        for place, coefficient in coefficients.items():
            terms = (self._without_overflow(points, coefficient) if self._horizons else coefficient) * weights
            sums[place] = terms.sum(axis=-1)
            size = largest([size, np.abs(terms).sum()])
        if not np.isfinite(size):
            raise OverflowError("the integrand times the density is past the range of doubles")
        return sums, size

    def length(self) -> int:
        """Return the number of coefficients of the integral."""
        return cast(Layout, self._layout).length() * 2 ** len(self.parameters)

    def value(self, coefficients: NDArray[Any]) -> Any:
        """Return the coefficients of the integral in the form that the values of the integrand have."""
        algebra = GrassmannAlgebra(CDF, self.parameters)
        layout = cast(Layout, self._layout)
        zero = raw_form(algebra.zero())
        # A row has the coefficients of one entry, in the order of the masks of the monomials.
        rows = coefficients.reshape(-1, 2 ** len(self.parameters)).tolist()
        entries = [from_raw(algebra, zero.new(dict(enumerate(row)))) for row in rows]
        if self.parameters:
            return layout.filled(algebra, entries)
        return layout.filled(CDF, [x.body() for x in entries])
