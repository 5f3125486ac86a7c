"""
A function of the group element, called on batches and integrated over the odd coordinates
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextvars import ContextVar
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
from sage_uosp.integration.numerical._batch_chart import BatchChart, LazyProduct, OrdinaryProduct, Points
from sage_uosp.integration.numerical._batch_field import BatchField, gathered, refuse_variables, single_points
from sage_uosp.integration.numerical._cube_maps import drawn_points
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, common_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace

#: How many integrands are being evaluated around the present code.
DEPTH = ContextVar("depth", default=0)


# Old versions of NumPy allow 32 axes, and a stack of matrices needs some of them.
_MAX_AXES = 24


def _entry_of(value: object) -> Element:
    number = as_element(value)
    if number is None:
        raise TypeError(
            "the integrand must return a number or a Grassmann element, or a list, a matrix or a supermatrix of "
            f"them, but it gave {value!r:.60}"
        )
    is_grassmann = isinstance(number.parent(), ExteriorAlgebra)
    if not isinstance(number.parent().base_ring(), BatchField):
        for c in number.monomial_coefficients().values() if is_grassmann else [number]:
            refuse_variables(c)
    return number


class Function:
    """
    An integrand on a chart. Its first call finds the form of its values, its parameters and the levels that it uses.

    The odd coordinates have names of their own, so that any generator which the integrand brings is a parameter.
    """

    def __init__(self, chart: BatchChart, function: Callable[[Any], Any], batch: bool, count: int | None) -> None:
        self.chart, self._function, self.batch = chart, function, batch
        places = [f"{chart.depth or ''}_{n + 1}_{p + 1}" for n in range(chart.bosonic) for p in range(chart.pairs)]
        self._own = tuple(name + place for place in places for name in ("bound_xi", "bound_xis"))
        self._layout: Layout | None = None
        self.parameters: tuple[str, ...] = ()
        used = self._probe()
        self.count = used if count is None else count
        chart.monomials(self.count)
        if self.count < used:
            self._check_count()
        if chart.wick and chart.generators(self.count):
            self._check_analytic()

    def _drawn(self, size: int) -> Points:
        return drawn_points(self.chart, len(self.chart.stages), size, np.random.default_rng(0))

    def _probe(self) -> int:
        """
        Return how many levels the integrand depends on.

        Each level gets arrays with one more axis than the level before it, so the axes of the result tell. That holds
        at every point, because the integrand cannot branch on a batch.
        """
        chart, total = self.chart, len(self.chart.stages)
        if not self.batch:
            self._values(self._drawn(8), learn=True)
            return total
        point, units = self._drawn(1), [np.ones((1,) * min(n + 1, _MAX_AXES)) for n in range(total)]
        rows, angles = ([[x * unit for x in level] for level, unit in zip(part, units)] for part in point[:2])
        sign = units[chart.bosonic - 1] if chart.bosonic else 1.0
        values, table = self._values(Points(rows, angles, sign, units[: chart.bosonic]), learn=True)
        found = max((np.ndim(c) for x in values for c in x.data.values()), default=0)
        return found if found < _MAX_AXES else table.levels_used

    def _check_count(self) -> None:
        points = self._drawn(8)
        first = points._replace(rows=points.rows[: self.count], angles=points.angles[: self.count])
        whole, part = self._values(points)[0], self._values(first)[0]
        change = largest((x - y).magnitude() for x, y in zip(whole, part))
        if change > 1e-10 * largest(x.magnitude() for x in whole):
            raise ValueError(f"levels={self.count} is too few: the later levels change the integrand by {change:.1e}")

    def _check_analytic(self) -> None:
        """Refuse an integrand that conjugates entries: it then conjugates a factor on the odd coordinates too."""
        points, own = self._drawn(8), (1 << len(self._own)) - 1
        plain = self._values(points)[0]

        def change(factor: complex) -> float:
            scaled = self._values(points._replace(odd=[factor] * self.chart.bosonic))[0]
            undone = (x.new({m: c / factor ** masks.degree(m & own) for m, c in x.data.items()}) for x in scaled)
            return largest((x - y).magnitude() for x, y in zip(undone, plain))

        # A real factor shows how much of the change is rounding.
        if change(0.96 + 0.28j) > 1000 * change(1.03) + 1e-12 * largest(x.magnitude() for x in plain):
            raise ValueError(
                "the integrand takes the conjugate of an entry, so in a chart with imaginary t its integral would "
                "depend on the chart: use real t, or write the conjugates as entries of the inverse"
            )

    def _space(self, ring: Parent) -> SuperMatrixSpace:
        return SuperMatrixSpace(GrassmannAlgebra(ring, self._own), self.chart.group.superdimension())

    def _call(self, matrix: SuperMatrix) -> list[Any]:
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
                "ufuncs of scipy.special, such as jv, and with batch=False any function of a number"
            ) from error
        finally:
            DEPTH.reset(token)
        layout, entries = flattened(value)
        if self._layout not in (None, layout):
            raise ValueError(f"the values of the integrand must have one form, not {self._layout} and {layout}")
        self._layout = layout
        return list(map(_entry_of, entries))

    def _learn(self, values: Sequence[Any]) -> None:
        parents = dict.fromkeys(x.parent() for x in values if isinstance(x.parent(), ExteriorAlgebra))
        algebras = [GrassmannAlgebra(CDF, parent.variable_names()) for parent in parents]
        names = common_algebra(GrassmannAlgebra(CDF, self._own), algebras).variable_names()
        self.parameters = tuple(name for name in names if name not in self._own)
        limits.PARAMETERS.check(len(self.parameters), "the integrand has {} Grassmann parameters")

    def _values(self, points: Points, learn: bool = False) -> tuple[list[Terms], LazyProduct]:
        """Return the entries of the integrand at these points, and the group element there."""
        field = BatchField(self.chart.depth)
        table = (OrdinaryProduct if self.chart.is_ordinary else LazyProduct)(self.chart, points)
        if self.batch:
            with np.errstate(all="ignore"):
                results = [self._call(from_raw(self._space(field), table))]
        else:
            space, (shape, tables) = self._space(CDF), single_points(table, len(self._own))
            results = [self._call(from_raw(space, single)) for single in tables]
        if learn:
            self._learn([x for result in results for x in result])
        algebra = GrassmannAlgebra(field if self.batch else CDF, self._own + self.parameters)
        found = [[raw_form(algebra(x)) for x in result] for result in results]
        values = found[0] if self.batch else [gathered(table.numbers, column, shape) for column in zip(*found)]
        for c in (c for x in values for c in x.data.values()):
            if not np.isfinite(c).all():
                raise ValueError(f"the integrand is NaN or infinite {self._place(points, ~np.isfinite(c))}")
        return values, table

    def _place(self, points: Points, is_bad: Any) -> str:
        def first(x: Any, exponent: int) -> float:
            x, chosen = np.broadcast_arrays(x, is_bad)
            return float(f"{np.ldexp(x[chosen][0], exponent):.6g}")

        if points.matrices is not None:
            column = [first(x.real, 0) for x in points.matrices[:, 0]]
            return f"at a matrix whose first column has the real part {column!s:.200}"
        parts = ((points.rows, self.chart.exponent), (points.angles, 0))
        rows, angles = ([[first(x, exponent) for x in level] for level in part] for part, exponent in parts)
        return f"at the point with the rows {rows!s:.200} and the angles {angles!s:.200}"

    def sums(self, points: Points, weights: NDArray[Any], is_haar: bool) -> tuple[Any, float]:
        """
        Return the sums, along the last axis, of ``weights`` times the Berezin integral against the density.

        The first axis of the result runs through the coefficients of the integral. The second result is the largest
        sum of absolute values that belongs to one of them.
        """
        values, table = self._values(points)
        if is_haar:
            density = self.chart.relative_density(table, self.count)
        else:
            density = self.chart.density(table.levels(self.count))
        own, used, block = len(self._own), self.chart.generators(self.count), 2 ** len(self.parameters)
        # The density consists of whole pairs, which commute with everything: so no sign arises.
        partners = {mask ^ (1 << used) - 1: c for mask, c in density.data.items()}
        weights = weights * (2 * pi) ** (-used // 2)
        totals: dict[int, Any] = {}
        for index, x in enumerate(values):
            for mask, c in x.data.items():
                parameters, odd = divmod(mask, 1 << own)
                if odd in partners:
                    place = index * block + parameters
                    totals[place] = totals.get(place, 0) + c * partners[odd]
        result, size = np.zeros((len(values) * block, len(weights)), dtype=complex), 0.0
        for place, total in totals.items():
            terms = total * weights
            result[place], size = terms.sum(axis=-1), largest([size, np.abs(terms).sum()])
        if not np.isfinite(size):
            raise OverflowError("the integrand times the density is past the range of doubles")
        return result, size

    def length(self) -> int:
        """Return the number of coefficients of the integral."""
        return cast(Layout, self._layout).length() * 2 ** len(self.parameters)

    def value(self, coefficients: NDArray[Any]) -> Any:
        """Return the coefficients of the integral in the form that the values of the integrand have."""
        algebra, layout = GrassmannAlgebra(CDF, self.parameters), cast(Layout, self._layout)
        blocks = coefficients.reshape(-1, 2 ** len(self.parameters)).tolist()
        entries = [from_raw(algebra, raw_form(algebra.zero()).new(dict(enumerate(block)))) for block in blocks]
        return layout.filled(algebra, entries) if self.parameters else layout.filled(CDF, [x.body() for x in entries])
