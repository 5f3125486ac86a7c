r"""
Numerical integrals in a chart
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np
from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers.user_input import as_element, as_integer, as_seed, as_tolerance
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import progress_bar
from sage_uosp._core.support.protocols import GrassmannNumber, raw_form
from sage_uosp.base.parallel import ordered_map
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.exact.stiefel import StiefelManifold
from sage_uosp.integration.numerical._batch_chart import BatchChart, well_separated_chart
from sage_uosp.integration.numerical._batch_levels import BatchLevels
from sage_uosp.integration.numerical._class_integrand import ClassIntegrand
from sage_uosp.integration.numerical._convergence_plot import plot_convergence
from sage_uosp.integration.numerical._integrand import DEPTH, BatchIntegrand
from sage_uosp.integration.numerical._polar_chart import PolarChart
from sage_uosp.integration.numerical._product_rule import ProductRule
from sage_uosp.integration.numerical._quadrature import SCRAMBLINGS, Estimate, Quadrature, QuasiMonteCarlo, max_abs
from sage_uosp.integration.numerical._weyl_chart import WeylChart
from sage_uosp.integration.numerical._weyl_rule import WeylRule

#: Up to this number of even coordinates, the default method is the product rule.
MAX_GAUSS_DIMENSION = 6

#: About how many bytes the arrays of one batch take.
BATCH_BYTES = 2**28

_COMPLEX_BYTES = 16
#: The most points of a batch, if the function gets them at once, and if it gets them one at a time.
_MAX_BATCH = 2**13
_MAX_POINTWISE_BATCH = 2**8
#: About how many times more a point costs if the function gets one at a time.
_POINTWISE_COST = 100
#: The range in which a volume may lie as a double, with room for the integrand.
_MIN_VOLUME, _MAX_VOLUME = 1e-280, 1e280


class _Method(NamedTuple):
    """A rule with its defaults."""

    rule: type[Quadrature]
    tolerance: float
    #: The limit of points for a small Grassmann algebra, and the least that it becomes for a large one.
    point_limit: int
    least_point_limit: int


_METHODS = {
    "gauss": _Method(ProductRule, 1e-9, limits.GAUSS_POINTS.value, 10**4),
    "qmc": _Method(QuasiMonteCarlo, 1e-3, 2**20, 2**11),
}
_CLASS_METHODS = {**_METHODS, "gauss": _METHODS["gauss"]._replace(rule=WeylRule)}


@dataclass(frozen=True, repr=False)
class NumericalIntegral:
    """
    The result of :func:`integrate`. It unpacks as ``value, error``.

    - ``value`` -- an element of ``CDF``, or of the algebra of the Grassmann parameters over ``CDF``; or a list, a
      matrix or a supermatrix of those, as the integrand returns
    - ``error`` -- the estimated absolute error; it holds for each coefficient of the value
    - ``converged`` -- whether the tolerance was reached
    - ``method`` -- ``'gauss'`` or ``'qmc'``
    - ``points`` -- the number of points that the rules have taken
    - ``levels`` -- the number of levels that were integrated numerically
    - ``history`` -- for each step of the rule: the points so far, the error as it was estimated then, and the distance
      from the final value

    EXAMPLES::

        sage: r = UOSp(3, 0).gt_coordinates().integrate(lambda u: u[0, 0]^2, normalized=True)
        sage: r.value  # abs tol 1e-12
        0.3333333333333333
        sage: r.error < 1e-12, r.converged, r.method, r.levels
        (True, True, 'gauss', 1)
    """

    value: Any
    error: float
    converged: bool
    method: str
    points: int
    levels: int
    history: tuple[tuple[int, float, float], ...] = field(default=(), compare=False)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.value, self.error))

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(NumericalIntegral, "__call__", *(getattr(self, part.name) for part in fields(self)))

    def _parenthesized(self, text: str, left: str, right: str) -> str:
        """Return the text of the value, between ``left`` and ``right`` if it may be a sum."""
        if isinstance(self.value, GrassmannNumber) or (as_element(self.value) is not None and self.value.imag()):
            return left + text + right
        return text

    def __repr__(self) -> str:
        value = self._parenthesized(repr(self.value), "(", ")")
        text = f"{value} +/- {self.error:.1e}"
        if not self.converged:
            text += " (the tolerance was not reached)"
        return text

    def _latex_(self) -> str:
        digits, exponent = f"{self.error:.1e}".split("e")
        error = rf"{digits} \times 10^{{{int(exponent)}}}" if self.error else "0"
        return self._parenthesized(str(latex(self.value)), r"\left(", r"\right)") + rf" \pm {error}"

    def plot(self, **options: object) -> SageObject:
        """
        Draw the convergence: the estimated error and the distance from the final value, against the number of points.

        The errors are on a logarithmic scale, so a zero is left out. The ``options`` go to Sage's ``show``.

        EXAMPLES::

            sage: r = UOSp(3, 0).gt_coordinates().integrate(lambda u: exp(5 * u[0, 0]))
            sage: r.history[-1] == (r.points, r.error, 0)
            True
            sage: r.plot()
            Graphics object consisting of ... graphics primitives
        """
        history = self.history or [(self.points, self.error, 0.0)]
        return plot_convergence(history, self.method, self.converged, options)


def integrate(
    chart: Parent | StiefelManifold,
    function: Callable[[Any], Any],
    *,
    method: str = "auto",
    rtol: object = None,
    atol: object = None,
    max_points: object = None,
    normalized: bool = False,
    levels: object = None,
    seed: object = 0,
    batch: bool = True,
    batch_size: object = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    class_function: bool = False,
) -> NumericalIntegral:
    r"""
    Return the integral of ``function`` over the group of ``chart``, in double precision, with an estimate of its error.

    The odd coordinates are integrated exactly. If the tolerance is not reached, SciPy's ``IntegrationWarning`` says so.
    On a non-compact group the function must decay, and one that is seen not to is refused.

    INPUT:

    - ``chart`` -- a chart, or a Stiefel manifold for an integral over that
    - ``function`` -- a function of the group element, which returns a number or a Grassmann element, or a list, a
      matrix or a supermatrix of them. Any Grassmann generator that it brings is a parameter.
    - ``method`` -- ``'gauss'`` for an adaptive product of Gauss and trapezoid rules, or ``'qmc'`` for scrambled Sobol
      points; ``'auto'`` takes the first up to six even coordinates, or for a class function up to the rank six
    - ``rtol``, ``atol`` -- the work ends once the error is at most ``atol`` or ``rtol`` times the value. With neither,
      the tolerance is `10^{-9}` for ``'gauss'`` and `10^{-3}` for ``'qmc'``, times the integral of the absolute value.
    - ``max_points`` -- the most points to take; the default is smaller for more Grassmann generators
    - ``normalized`` -- whether to divide by the volume, which must not be zero
    - ``class_function`` -- whether the function is invariant under conjugation. On an ordinary compact group it is then
      integrated over the eigenvalues, by Weyl's formula. The claim is checked at a few points.
    - ``levels`` -- how many of the first levels to integrate numerically; the others give their exact volume. The
      default is those that the function uses. A smaller number is checked at a few points.
    - ``seed`` -- an integer that fixes the scramblings and the shifts, or ``None`` to follow ``set_random_seed``
    - ``batch`` -- whether the function gets many points at once; ``False`` is much slower, but lets it branch
    - ``batch_size`` -- the most points at once, which bounds the memory
    - ``executor`` -- any :class:`concurrent.futures.Executor`, whose workers must be able to unpickle the function.
      The result does not depend on it. If a worker fails, its error is raised.
    - ``progress`` -- whether to show a progress bar (default: once the integral takes seconds)

    OUTPUT: a :class:`NumericalIntegral`

    ALGORITHM:

    The product rule gives each axis in turn more nodes; the changes correct the value and estimate its error. The other
    method averages 16 scramblings of Sobol's points, and doubles their number. Either error is an estimate, not a
    bound.

    EXAMPLES::

        sage: C = UOSp(3, 2).gt_coordinates()
        sage: r = C.integrate(lambda u: u[0, 0]^2 * u[1, 1]^2)
        sage: abs(r.value + 4/(3*pi.n())) < r.error < 1e-8
        True

    A function that is no polynomial, with Grassmann parameters::

        sage: A.<eta, etas> = GrassmannAlgebra(QQ)
        sage: C = UOSp(1, 2).gt_coordinates()
        sage: C.integrate(lambda u: exp(eta * u[1, 0] + etas * u[2, 0]), normalized=True).value  # abs tol 1e-12
        1.0 - 1.0*eta*etas

    A class function on U(4), which needs 4 angles in place of 16 coordinates::

        sage: C = UnitarySupergroup(4).gt_coordinates()
        sage: C.integrate(lambda u: abs((u^8).trace())^2, class_function=True, normalized=True).value  # abs tol 1e-9
        4.0

    .. SEEALSO:: :meth:`~sage_uosp.groups.supergroup.MatrixSupergroup.integral`, :doc:`/numerical_integrals`

    REFERENCES:

    - [Sob1967]_ and [Mat1998]_, for the points and their scrambling
    - [KN2004]_, for the matrices that stand for the conjugacy classes under ``'qmc'``
    """
    if isinstance(function, Element) or not callable(function):
        hint = "; a polynomial in the generic matrix is for G.integral" if isinstance(function, GrassmannNumber) else ""
        raise TypeError(f"the integrand must be a Python function of the group element, not {function!r:.60}{hint}")
    if method not in ("auto", *_METHODS):
        raise ValueError(f"the method must be 'auto', 'gauss' or 'qmc', not {method!r}")
    relative = 0.0 if rtol is None else float(as_tolerance(rtol, "rtol"))
    absolute = 0.0 if atol is None else float(as_tolerance(atol, "atol"))
    has_default_tolerance = rtol is None and atol is None
    seed = as_seed(seed)
    if class_function:
        _require_weyl_formula(chart, levels)
    batch_chart, total = _coordinates(chart, class_function)
    title = f"the {chart}" if isinstance(chart, StiefelManifold) else raw_form(batch_chart.group).title
    count = None if levels is None else as_integer(levels, "the number of levels", minimum=0)
    if count is not None and count > total:
        raise ValueError(f"the chart has {total} levels, not {count}")
    limit = None if max_points is None else as_integer(max_points, "max_points", minimum=16 * SCRAMBLINGS)
    size = None if batch_size is None else as_integer(batch_size, "the batch size", minimum=SCRAMBLINGS)
    list(ordered_map(int, [], executor))  # A wrong executor is refused before any work.
    volume = _nonzero_volume(batch_chart.mass(range(total)), title) if normalized else 1

    is_over_classes = isinstance(batch_chart, WeylChart)
    integrand_kind = ClassIntegrand if is_over_classes else BatchIntegrand
    integrand = integrand_kind(batch_chart, function, bool(batch), count, total)
    count = integrand.count
    if method == "auto":
        method = "gauss" if batch_chart.dimension(count) <= MAX_GAUSS_DIMENSION else "qmc"
    chosen = (_CLASS_METHODS if is_over_classes else _METHODS)[method]
    # The integral is this factor times the result of the rule. The levels that are not used give their volume.
    factor = batch_chart.mass(range(count, total))
    if factor is Infinity:
        raise ValueError(
            f"the integral diverges: the integrand depends on only {count} of the levels of {title}, and the "
            "others have an infinite volume; integrate over stiefel_manifold(n) of the group, for the first n columns"
        )
    factor = factor / volume
    if not factor:
        zero = integrand.value(np.zeros(integrand.length(), complex))
        return NumericalIntegral(zero, 0.0, True, method, 0, count)
    if chosen.rule.is_haar_mean:
        factor = factor * batch_chart.mass(range(count), ordinary=True)
    factor = float(factor)
    if not _MIN_VOLUME < abs(factor) < _MAX_VOLUME:
        raise OverflowError(f"the volume of {title} is past the range of doubles: use normalized=True")

    def target(estimate: Estimate) -> float:
        """Return the error that the rule has to reach, before it is multiplied by the factor."""
        if has_default_tolerance:
            return chosen.tolerance * estimate.size
        return max(relative * max_abs(estimate.value), absolute / abs(factor))

    if size is None:
        size = _default_batch_size(integrand)
    if limit is None:
        limit = _default_point_limit(integrand, chosen)
    with progress_bar(None, "integrating", progress, unit=" points") as bar:
        rule = chosen.rule(integrand, target, seed, size, executor, bar)
        estimate, is_cut_short = rule.integrate(limit)

    error = float(estimate.error * abs(factor))
    # An integrand that is zero up to rounding has no size to compare with.
    is_noise = has_default_tolerance and not is_cut_short and error <= _METHODS["gauss"].tolerance
    is_resolved = not is_cut_short or estimate.error < estimate.size * rule.least_resolution
    converged = bool(is_noise or (is_resolved and estimate.error <= target(estimate)))
    if not converged:
        _warn_of_tolerance(method, error, rule.points, is_cut_short, is_over_classes)
    value = integrand.value(_scaled_coefficients(estimate, factor))
    history = tuple(
        (points, float(step.error * abs(factor)), abs(factor) * max_abs(step.value - estimate.value))
        for points, step in rule.history.items()
    )
    return NumericalIntegral(value, error, converged, method, rule.points, count, history)


def _require_weyl_formula(space: Any, levels: object) -> None:
    """Refuse ``class_function=True`` unless the integral runs over the whole of an ordinary compact group."""
    if isinstance(space, StiefelManifold):
        raise ValueError("a Stiefel manifold has no conjugacy classes: class_function=True is for a chart of the group")
    outline = raw_form(space.group())
    if all(outline.family.sizes):
        raise ValueError(
            f"class_function=True is for ordinary groups, but {outline.title} has odd entries: there an integral over "
            "the eigenvalues has a singular density and misses boundary terms; leave out class_function=True"
        )
    outline.family.require_compact(
        "its elements are not all conjugate to those of one torus, as Weyl's formula needs",
        "leave out class_function=True",
    )
    if levels is not None:
        raise ValueError("the eigenvalues depend on all the levels: leave out either levels or class_function=True")


def _coordinates(space: Any, class_function: bool) -> tuple[BatchLevels, int]:
    """Return the coordinates for an integral over the group of a chart or a Stiefel manifold, and how many levels."""
    group = space.group()
    is_stiefel = isinstance(space, StiefelManifold)
    chart: BatchLevels
    # A finite group is its own set of classes.
    if class_function and space.dimension()[0]:
        chart = WeylChart(group, DEPTH.get())
    elif raw_form(group).family.signature.has_minus_signs:
        chart = PolarChart(group, DEPTH.get())
    else:
        chart = BatchChart(group.gt_coordinates() if is_stiefel else well_separated_chart(space), DEPTH.get())
    columns = space.ncols() if is_stiefel else chart.size
    return chart, chart.levels_of_column(int(columns) - 1)


def _nonzero_volume(volume: Any, title: str) -> Any:
    """Return a volume as a divisor: zero and infinity are refused."""
    if volume is Infinity:
        raise ValueError(f"the measure cannot be normalized: the volume of {title} is infinite; use normalized=False")
    if not volume:
        raise ValueError(
            f"the measure cannot be normalized: the volume of {title} is zero, because "
            "one of the superspheres that make up the group has area zero; use normalized=False"
        )
    return volume


def _scaled_coefficients(estimate: Estimate, factor: float) -> Any:
    """Return ``factor`` times the value, with zero for each real or imaginary part that is well below the rounding."""
    coefficients = np.array(estimate.value * factor, dtype=complex)
    negligible = estimate.rounding * abs(factor) / 4
    for part in (coefficients.real, coefficients.imag):
        part[np.abs(part) <= negligible] = 0
    return coefficients


def _warn_of_tolerance(method: str, error: float, points: int, is_cut_short: bool, is_over_classes: bool) -> None:
    """Warn that the tolerance was not reached, at the line that called the method ``integrate`` of a chart."""
    from scipy.integrate import IntegrationWarning

    advice = "raise max_points or the tolerance" if is_cut_short else "rounding allows no more"
    if is_cut_short and method == "gauss":
        advice += ", or use method='qmc' if the integrand is not smooth"
    elif is_cut_short and is_over_classes:
        advice += ", or use method='gauss' if the integrand is smooth"
    message = f"the tolerance was not reached: the error is about {error:.1e} after {points} points; {advice}"
    warnings.warn(message, IntegrationWarning, stacklevel=4)


def _default_batch_size(integrand: BatchIntegrand) -> int:
    """Return how many points fit into the memory of a batch, with room for a few matrices of the integrand."""
    chart = integrand.chart
    arrays_per_entry = 2 * chart.monomials(integrand.count) * 2 ** len(integrand.parameters)
    if not chart.is_ordinary:
        arrays_per_entry += integrand.count  # Each level keeps its columns.
    arrays = chart.size**2 * arrays_per_entry + 1
    fitting = BATCH_BYTES // (_COMPLEX_BYTES * arrays)
    most = _MAX_BATCH if integrand.batch else _MAX_POINTWISE_BATCH
    return min(max(fitting, SCRAMBLINGS), most)


def _default_point_limit(integrand: BatchIntegrand, method: _Method) -> int:
    """Return the limit of points. Each pair of generators after the first five costs a factor of about eight."""
    generators = integrand.chart.generators(integrand.count) + len(integrand.parameters)
    further_pairs = max((generators - 5) // 2, 0)
    limit = method.point_limit // 8**further_pairs
    if not integrand.batch:
        limit //= _POINTWISE_COST
    return max(limit, method.least_point_limit)
