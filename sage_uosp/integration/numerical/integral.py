r"""
Numerical integrals in a chart
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from sage.misc.latex import latex
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers.user_input import as_element, as_integer, as_seed, as_tolerance
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import progress_bar
from sage_uosp._core.support.protocols import GrassmannNumber, raw_form
from sage_uosp.base.parallel import ordered_map
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.numerical._batch_chart import BatchChart, comfortable
from sage_uosp.integration.numerical._convergence_plot import plot_convergence
from sage_uosp.integration.numerical._integrand import DEPTH, Function
from sage_uosp.integration.numerical._quadrature import SCRAMBLINGS, Estimate, Rules, _largest

#: Up to this number of even coordinates, the default method is the product rule.
MAX_GAUSS_DIMENSION = 6

#: About how many bytes the arrays of one batch take.
BATCH_BYTES = 2**28

# For each method: the default tolerance, and the default limit of points for a small Grassmann algebra.
_DEFAULTS = {"gauss": (1e-9, limits.GAUSS_POINTS.value), "qmc": (1e-3, 2**20)}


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

    def _shown(self, text: str, left: str, right: str) -> str:
        return (
            left + text + right
            if isinstance(self.value, GrassmannNumber) or (as_element(self.value) is not None and self.value.imag())
            else text
        )

    def __repr__(self) -> str:
        text = self._shown(repr(self.value), "(", ")")
        return f"{text} +/- {self.error:.1e}" + " (the tolerance was not reached)" * (not self.converged)

    def _latex_(self) -> str:
        digits, exponent = f"{self.error:.1e}".split("e")
        error = rf"{digits} \times 10^{{{int(exponent)}}}" if self.error else "0"
        return self._shown(str(latex(self.value)), r"\left(", r"\right)") + rf" \pm {error}"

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
        return plot_convergence(self.history or [(self.points, self.error, 0.0)], self.method, self.converged, options)


def integrate(
    chart: Parent,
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
) -> NumericalIntegral:
    r"""
    Return the integral of ``function`` over the group of ``chart``, in double precision, with an estimate of its error.

    The odd coordinates are integrated exactly. If the tolerance is not reached, SciPy's ``IntegrationWarning`` says so.

    INPUT:

    - ``function`` -- a function of the group element, which returns a number or a Grassmann element, or a list, a
      matrix or a supermatrix of them. Any Grassmann generator that it brings is a parameter.
    - ``method`` -- ``'gauss'`` for an adaptive product of Gauss and trapezoid rules, or ``'qmc'`` for scrambled Sobol
      points; ``'auto'`` takes the first up to six even coordinates
    - ``rtol``, ``atol`` -- the work ends once the error is at most ``atol`` or ``rtol`` times the value. With neither,
      the tolerance is `10^{-9}` for ``'gauss'`` and `10^{-3}` for ``'qmc'``, times the integral of the absolute value.
    - ``max_points`` -- the most points to take; the default is smaller for more Grassmann generators
    - ``normalized`` -- whether to divide by the volume, which must not be zero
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

    .. SEEALSO:: :meth:`~sage_uosp.groups.supergroup.MatrixSupergroup.integral`, :doc:`/numerical_integrals`

    REFERENCES:

    - [Sob1967]_ and [Mat1998]_, for the points and their scrambling
    """
    if isinstance(function, Element) or not callable(function):
        hint = "; a polynomial in the generic matrix is for G.integral" * isinstance(function, GrassmannNumber)
        raise TypeError(f"the integrand must be a Python function of the group element, not {function!r:.60}{hint}")
    if method not in ("auto", *_DEFAULTS):
        raise ValueError(f"the method must be 'auto', 'gauss' or 'qmc', not {method!r}")
    tolerances = [None if x is None else float(as_tolerance(x, n)) for x, n in ((rtol, "rtol"), (atol, "atol"))]
    seed, batches = as_seed(seed), BatchChart(comfortable(chart), DEPTH.get())
    total = len(batches.stages)
    count = None if levels is None else as_integer(levels, "the number of levels", minimum=0)
    if count is not None and count > total:
        raise ValueError(f"the chart has {total} levels, not {count}")
    limit = None if max_points is None else as_integer(max_points, "max_points", minimum=16 * SCRAMBLINGS)
    size = None if batch_size is None else as_integer(batch_size, "the batch size", minimum=SCRAMBLINGS)
    list(ordered_map(int, [], executor))  # A wrong executor is refused before any work.
    volume = batches.mass(range(total)) if normalized else 1
    if not volume:
        raise ValueError(
            f"the measure cannot be normalized: the volume of {raw_form(batches.group).title} is zero, because "
            "one of the superspheres that make up the group has area zero; use normalized=False"
        )

    integrand = Function(batches, function, bool(batch), count)
    count = integrand.count
    if method == "auto":
        method = "gauss" if batches.dimension(count) <= MAX_GAUSS_DIMENSION else "qmc"
    factor = batches.mass(range(count, total)) / volume
    if not factor:
        return NumericalIntegral(integrand.value(np.zeros(integrand.length(), complex)), 0.0, True, method, 0, count)
    factor = float(factor * batches.mass(range(count), ordinary=True) if method == "qmc" else factor)
    if not 1e-280 < abs(factor) < 1e280:
        raise OverflowError(
            f"the volume of {raw_form(batches.group).title} is past the range of doubles: use normalized=True"
        )

    def target(estimate: Estimate) -> float:
        if tolerances == [None, None]:
            return _DEFAULTS[method][0] * estimate.size
        return max((tolerances[0] or 0) * _largest(estimate.value), (tolerances[1] or 0) / abs(factor))

    with progress_bar(None, "integrating", progress, unit=" points") as bar:
        rules = Rules(integrand, target, seed, size or _batch_size(integrand), executor, bar)
        rule = rules.gauss if method == "gauss" else rules.quasi_monte_carlo
        estimate, is_cut_short = rule(limit or _point_limit(integrand, method))
    error = float(estimate.error * abs(factor))
    # An integrand that is zero up to rounding has no size to compare with.
    is_noise = tolerances == [None, None] and not is_cut_short and error <= _DEFAULTS["gauss"][0]
    is_resolved = not is_cut_short or estimate.error < estimate.size
    converged = bool(is_noise or (is_resolved and estimate.error <= target(estimate)))
    if not converged:
        from scipy.integrate import IntegrationWarning

        advice = "raise max_points or the tolerance" if is_cut_short else "rounding allows no more"
        if is_cut_short and method == "gauss":
            advice += ", or use method='qmc' if the integrand is not smooth"
        message = f"the tolerance was not reached: the error is about {error:.1e} after {rules.points} points; {advice}"
        warnings.warn(message, IntegrationWarning, stacklevel=3)
    value = np.array(estimate.value * factor, dtype=complex)
    for part in (value.real, value.imag):
        part[np.abs(part) <= estimate.rounding * abs(factor) / 4] = 0
    history = tuple(
        (points, float(step.error * abs(factor)), abs(factor) * _largest(step.value - estimate.value))
        for points, step in rules.history.items()
    )
    return NumericalIntegral(integrand.value(value), error, converged, method, rules.points, count, history)


def _batch_size(integrand: Function) -> int:
    """Return how many points fit into the memory of a batch, with room for a few matrices of the integrand."""
    chart, count = integrand.chart, integrand.count
    held = 0 if chart.is_ordinary else count
    arrays = chart.size**2 * (2 * chart.monomials(count) * 2 ** len(integrand.parameters) + held) + 1
    return min(max(BATCH_BYTES // (16 * arrays), SCRAMBLINGS), 2**13 if integrand.batch else 2**8)


def _point_limit(integrand: Function, method: str) -> int:
    """Return the default limit of points. Each pair of generators makes a product about eight times dearer."""
    generators = integrand.chart.generators(integrand.count) + len(integrand.parameters)
    limit = _DEFAULTS[method][1] // 8 ** max((generators - 5) // 2, 0) // (1 if integrand.batch else 100)
    return max(limit, 10**4 if method == "gauss" else 2**11)
