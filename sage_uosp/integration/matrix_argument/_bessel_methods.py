r"""
The ways to a Bessel function, for ordinary matrices and for supermatrices

A shift of an argument gives a factor: `\Phi(A + s, B) = e^{s \operatorname{str} B} \Phi(A, B)`. Each method takes the
shifts that suit it.
"""

from __future__ import annotations

from itertools import product
from math import inf, log

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from scipy.special import expit

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.rings import DOUBLE_BITS
from sage_uosp._core.support import limits
from sage_uosp.integration.closed_forms.itzykson_zuber import unitary_mean
from sage_uosp.integration.matrix_argument._arguments import Spectrum
from sage_uosp.integration.matrix_argument._arithmetic import nearby
from sage_uosp.integration.matrix_argument._jack_series import JackSeries, Parameters
from sage_uosp.integration.matrix_argument._knizhnik_zamolodchikov import System, TaylorSeries, TaylorSteps, half_ranges
from sage_uosp.integration.matrix_argument._nilpotents import Monomials, Number, combination
from sage_uosp.integration.matrix_argument._precision import Goal, Method, Value, cheapest, summed
from sage_uosp.integration.matrix_argument._truncation import cauchy_degree

# A method that takes fewer steps is good enough: to look for a better one would take as long.
_QUICK_WORK = 2 * 10**7
# Where the peak of an integrand between 0 and 1 is looked for.
_FRACTIONS = np.concatenate([[0], expit(np.linspace(-9, 9, 48))])


def _shifted(
    a: Spectrum, b: Spectrum, s: RingElement, t: RingElement, alpha: RingElement
) -> tuple[Spectrum, Spectrum, Number]:
    """Return `A - s` and `B - t`, and the logarithm of the factor that their Bessel function lacks."""
    a = a.minus(s)
    return a, b.minus(t), combination([(s, b.supertrace(alpha)), (t, a.supertrace(alpha))])


def _largest_product(a: Array, b: Array) -> float:
    """Return a bound for the scalar products of all rearrangements."""
    return float(np.sort(np.abs(a)) @ np.sort(np.abs(b)))


def _rank_one_growth(points: Array, size: int, alpha: float) -> Array:
    r"""Return `\log {}_1F_1(1/\alpha; N/\alpha; z) - z/N` at some ``points``, from the peak of Euler's integrand."""
    shares = 1 / size + (1 - 1 / size) * _FRACTIONS
    log_density = (np.log(size * shares) + (size - 1) * np.log1p(-_FRACTIONS)) / alpha
    return np.max(np.outer(points, shares - 1 / size) + log_density, axis=1)


class _Growth:
    r"""An estimate for `\log \Phi(tA, B)`, with which the degree of Jack's series is foreseen."""

    def __init__(self, a: Spectrum, b: Spectrum, alpha: RingElement) -> None:
        (x, y), (p, q) = a.bodies, b.bodies
        self._alpha = float(min(max(approximate(alpha, DOUBLE_BITS), 1e-50), 1e50))
        self._slope = _largest_product(x, p) + self._alpha * _largest_product(y, q)
        self._size = size = len(x)
        self._has_mean = size > 1 and not len(y)
        self._turning_share = 0.0
        if self._has_mean:
            # The mean of the exponent tr(u^-1 A u B), without what cancels between the partitions of one degree.
            rows = min(a.hook[0], b.hook[0])
            self._mean = max(abs(s.mean()) * np.sort(np.abs(t))[-rows:].sum() for s, t in ((x, p), (p, x)))
            # The exponent has this variance, and the farthest eigenvalues make its tail.
            x, p = x - x.mean(), p - p.mean()
            squares = [min(float(np.sum(np.abs(values) ** 2)), 1e50) for values in (x, p)]
            self._variance = self._alpha * squares[0] * squares[1] / ((size - 1) * (size + self._alpha))
            self._farthest = min(np.abs(x).max() * np.abs(p).max(), 1e50)
            real, imaginary = half_ranges(x, p)
            self._turning_share = imaginary / (real + imaginary) if imaginary else 0.0

    def __call__(self, radii: Array) -> Array:
        """Return the bound by the largest exponent, or an estimate from the law of the exponent if that is less."""
        bound = self._slope * radii
        if not self._has_mean:
            return bound
        gaussian = self._mean * radii + self._variance * radii**2 / 2
        return np.minimum(bound, gaussian + _rank_one_growth(self._farthest * radii, self._size, self._alpha))

    def degree(self, bits: int) -> float:
        """Return the degree that is needed."""
        return cauchy_degree(self, bits)

    def loss(self) -> float:
        """Return the bits that an oscillation is expected to cost."""
        return self._turning_share * float(self(np.ones(1))[0]) / log(2)


def _centre(argument: Spectrum) -> RingElement:
    """Return the shift that makes Jack's series shortest: the mean eigenvalue, or with fermions the midpoint."""
    x, y = argument.bodies
    if not len(y):
        return nearby(x.mean())
    values = np.concatenate([x, y])
    return nearby(complex(*((part.min() + part.max()) / 2 for part in (values.real, values.imag))))


def _jack_series(a: Spectrum, b: Spectrum, parameters: Parameters, monomials: Monomials) -> list[Method]:
    """Return the series around the centres of the arguments, and around 0, their most frequent eigenvalue."""
    found: list[Method] = []
    for s, t in product((_centre(a), QQ.zero()), (_centre(b), QQ.zero())):
        *arguments, exponent = _shifted(a, b, s, t, parameters.alpha)
        growth = _Growth(arguments[0], arguments[1], parameters.alpha)
        series = JackSeries(parameters, arguments, monomials, growth.degree, exponent)
        series.loss = growth.loss()
        found += series.variants()
    return found


def _solvers(a: Spectrum, b: Spectrum, alpha: RingElement, monomials: Monomials) -> list[Method]:
    """Return the ways to solve the Knizhnik-Zamolodchikov system, if it is finite."""
    has_tables = all(side.has_eigenvalues and len(side.clusters) > 1 and len(side.bodies[1]) <= 1 for side in (a, b))
    if not has_tables:
        return []
    system = System(a, b, alpha, monomials)
    return [TaylorSeries(system), TaylorSteps(system)] if system.spread[1] else [TaylorSeries(system)]


def _determinant_work(a: Spectrum, alpha: RingElement, monomials: Monomials) -> float:
    """Return the steps of the formula of Itzykson and Zuber, if it holds."""
    size = len(a.bodies[0])
    if alpha == 1 and len(monomials) == 1 and size <= limits.NUMERICAL_RANK.value:
        return 10**6 + 10**5 * size**2 + 1000 * size**3
    return inf


def bessel_value(a: Spectrum, b: Spectrum, parameters: Parameters, goal: Goal) -> Value:
    """Return the sum of the Bessel series with these ``parameters``, by the cheapest method."""
    if not a.clusters:
        return Value({}, {0: QQ.one()})
    alpha = parameters.alpha
    a, b, exponent = _shifted(a, b, a.most_frequent(), b.most_frequent(), alpha)
    if (0, 0) in (a.hook, b.hook):
        return Value(exponent, {0: QQ.zero() if any(parameters.core) else QQ.one()})
    a, scale = a.moderated()
    if scale:
        b = b.times(QQ(2) ** scale)
    monomials = Monomials(a.numbers + b.numbers)
    is_complex = not (a.is_real and b.is_real)
    methods = _solvers(a, b, alpha, monomials)
    if not methods or cheapest(methods, goal, is_complex)[0].work > _QUICK_WORK:
        methods += _jack_series(a, b, parameters, monomials)
    if _determinant_work(a, alpha, monomials) < cheapest(methods, goal, is_complex)[0].work:
        return Value(exponent, {0: unitary_mean(a.bosonic_bodies(), b.bosonic_bodies(), goal.bits + 8)})
    value = summed(methods, monomials, goal, is_complex)
    return value._replace(exponent=combination([(1, exponent), (1, value.exponent)]))
