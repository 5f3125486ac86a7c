"""
Hypergeometric functions of one or two matrices
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.rings import DOUBLE_BITS, symbolic_ring
from sage_uosp.integration.matrix_argument._arguments import Spectrum
from sage_uosp.integration.matrix_argument._bessel_methods import bessel_value
from sage_uosp.integration.matrix_argument._exact_series import exact_series, pole_error
from sage_uosp.integration.matrix_argument._jack_series import JackSeries, Parameters
from sage_uosp.integration.matrix_argument._matrices import read_argument, spectrum_of
from sage_uosp.integration.matrix_argument._nilpotents import Monomials, Number, body
from sage_uosp.integration.matrix_argument._precision import Goal, Value, summed
from sage_uosp.integration.matrix_argument._reading import (
    Given,
    even_numbers,
    exact_constant,
    exact_parameter,
    generators_of,
    has_symbols,
    read_beta,
    read_goal,
    read_order,
)
from sage_uosp.integration.matrix_argument._truncation import HypergeometricMajorant
from sage_uosp.integration.matrix_argument._values import as_logarithm, as_result
from sage_uosp.integration.matrix_argument._young_lattice import Box, Shapes

# A series that ends by this degree is summed exactly, so that a zero of the polynomial is found as such.
_EXACT_DEGREE = 16


def matrix_hypergeometric(
    upper: object,
    lower: object,
    x: object,
    y: object = None,
    beta: object = 1,
    log: bool = False,
    *,
    order: object = None,
    prec: object = None,
) -> RingElement:
    r"""
    Return the hypergeometric function `{}_pF_q(a; b; X)`, or `{}_pF_q(a; b; X, Y)`.

    With Jack's polynomials `C_\lambda`, whose sum over a degree `k` is `(\operatorname{tr} X)^k`, it is

    .. MATH::

        \sum_\lambda \frac{(a_1)_\lambda \cdots (a_p)_\lambda}{(b_1)_\lambda \cdots (b_q)_\lambda}
        \frac{C_\lambda(X)}{|\lambda|!}, \qquad
        (a)_\lambda = \prod_{(i, j) \in \lambda} \Big(a + j - 1 - \frac{\beta}{2} (i - 1)\Big).

    A second matrix gives each term the factor `C_\lambda(Y) / C_\lambda(1)`.

    INPUT:

    - ``upper``, ``lower`` -- the lists of the real or complex parameters `a` and `b`
    - ``x``, ``y`` -- lists of eigenvalues or matrices; ``y`` is optional
    - ``beta``, ``log``, ``order``, ``prec`` -- as for
      :func:`~sage_uosp.integration.matrix_argument.bessel.matrix_bessel`, which also describes the precision

    For `p = q + 1`, the eigenvalues of `X` must have moduli below 1; with `Y`, their products with those of `Y`. For
    `p > q + 1` the series must end, as it does if an `a` is zero or a negative integer. An `a` that equals a `b`
    cancels against it beforehand.

    EXAMPLES::

        sage: matrix_hypergeometric([1, 2], [3], [.2, .5], beta=1, prec=64)
        1.79434334205705505
        sage: matrix_hypergeometric([1/2], [3/2 + I], [2, -1], [1, I], beta=4)  # rel tol 1e-12
        1.48190789319715 - 0.189965324529981*I
        sage: a, c, s, t = var('a, c, s, t')
        sage: matrix_hypergeometric([a], [c], [s, t], order=1)
        (a*s + a*t + c)/c
        sage: matrix_hypergeometric([1, 2], [3], [.2, 1.5])
        Traceback (most recent call last):
        ...
        ValueError: the series of 2F1 converges only where all eigenvalues have moduli below 1, and the largest is 1.5

    .. SEEALSO:: :doc:`/matrix_argument`

    REFERENCES:

    - [KE2006]_, for the definition
    """
    given_beta = read_beta(beta)
    given_upper = even_numbers(upper, "the upper parameters")
    given_lower = even_numbers(lower, "the lower parameters")
    alpha = 2 / exact_parameter(given_beta)
    names = "XY" if given_upper or given_lower or y is None else "AB"
    may_be_hermitian = isinstance(alpha, Expression) or alpha != 2
    matrices = [x] if y is None else [x, y]
    arguments = [read_argument(value, name, may_be_hermitian) for value, name in zip(matrices, names)]
    sizes = [argument.sizes[0] for argument in arguments]
    if len(set(sizes)) > 1:
        raise ValueError(f"the two arguments must have the same length, not {sizes[0]} and {sizes[1]}")
    a, b = _without_common_values(*(list(map(exact_parameter, numbers)) for numbers in (given_upper, given_lower)))
    parameters = Parameters(alpha, a, b, None if y is None else QQ(sizes[0]))
    if order is not None:
        return exact_series(parameters, arguments, read_order(order, prec, log))
    given = [given_beta, *given_upper, *given_lower]
    goal = read_goal(prec, arguments, given)
    constants = [approximate(exact_constant(number, goal.bits), DOUBLE_BITS) for number in given]
    algebra = generators_of(arguments)
    spectra = [spectrum_of(argument, algebra, goal) for argument in arguments]
    is_complex = any(constant.imag() for constant in constants) or not all(spectrum.is_real for spectrum in spectra)
    if y is not None and not a and not b:
        evaluate = partial(bessel_value, spectra[0], spectra[1], parameters)
    else:
        evaluate = partial(_hypergeometric_value, parameters, spectra, is_complex)
    if log:
        return as_logarithm(evaluate, algebra, goal, is_complex)
    return as_result(evaluate(goal), algebra, goal, is_complex)


def _without_common_values(
    upper: list[RingElement], lower: list[RingElement]
) -> tuple[tuple[RingElement, ...], tuple[RingElement, ...]]:
    """Cancel equal upper and lower parameters. Their Pochhammer symbols would vanish together."""
    kept = []
    for a in upper:
        numeric = (n for n, b in enumerate(lower) if not has_symbols(a) and not has_symbols(b))
        equal = next((n for n in numeric if not approximate(a - lower[n], DOUBLE_BITS)), None)
        if equal is None:
            kept.append(a)
        else:
            lower = lower[:equal] + lower[equal + 1 :]
    return tuple(kept), tuple(lower)


def _zero_boxes(values: Sequence[RingElement], alpha: RingElement, rows: int) -> Iterator[Box]:
    """Yield the boxes in the first ``rows`` where the Pochhammer symbol of one of the ``values`` has a factor zero."""
    for value in values:
        for row in range(rows):
            column = row / alpha - value
            nearest = approximate(column, 4 * DOUBLE_BITS).real().round()
            if 0 <= nearest < 2**62 and not approximate(column - nearest, DOUBLE_BITS):
                yield row, int(nearest)


def _radius(spectrum: Spectrum, bits: int) -> RingElement:
    """Return the largest modulus of an eigenvalue."""
    return max(abs(approximate(body(number), bits)) for number, _ in spectrum.clusters)


def _check_convergence(parameters: Parameters, spectra: Sequence[Spectrum], goal: Goal) -> None:
    """Refuse the arguments at which a series that does not end diverges."""
    p, q = len(parameters.upper), len(parameters.lower)
    radius = np.prod([_radius(spectrum, 4 * goal.bits) for spectrum in spectra])
    if p > q + 1 and radius:
        raise ValueError(
            f"the series of {p}F{q} converges only at 0, unless an upper parameter is zero or a negative integer and "
            "ends it; with an order, the terms up to that degree are returned"
        )
    # An irrational modulus that equals 1 may have been rounded to just below it.
    if p == q + 1 and 1 - radius < QQ(2) ** (-2 * goal.bits):
        what = "all eigenvalues" if len(spectra) == 1 else "the products of the eigenvalues of X and of Y"
        raise ValueError(
            f"the series of {p}F{q} converges only where {what} have moduli below 1, "
            f"and the largest is {float(radius):.6g}"
        )


def _transformed(parameters: Parameters, x: Spectrum) -> tuple[Parameters, Spectrum, Number]:
    r"""
    Return a series of one argument that is quicker, and the logarithm of the factor that it lacks.

    The function `{}_0F_0` is `\exp \operatorname{tr} X`, and `{}_1F_0` is `\det(1 - X)^{-a}`. The transformations of
    Kummer and of Pfaff turn negative eigenvalues into positive ones; see DLMF, sections 35.6 and 35.7.
    """
    upper, lower = parameters.upper, parameters.lower
    kind = len(upper), len(lower)
    values = x.bodies[0]
    if kind == (0, 0):
        return parameters, x.times(QQ.zero()), x.supertrace(parameters.alpha)
    if kind == (1, 1) and values.real.sum() < 0:
        return parameters._replace(upper=(lower[0] - upper[0],)), x.times(QQ(-1)), x.supertrace(parameters.alpha)
    if kind not in ((1, 0), (2, 1)) or any(set(number) != {0} for number in x.numbers):
        return parameters, x, {}
    SR = symbolic_ring()
    exponent = {0: -upper[0] * sum(count * SR(1 - number[0]).log() for number, count in x.bosonic)}
    if kind == (1, 0):
        return parameters, x.times(QQ.zero()), exponent
    # Pfaff's argument is X/(X - 1). The tiny term serves an eigenvalue that has been rounded to 1.
    if np.abs(values / (values - 1 - 1e-300j)).max() < np.abs(values).max():
        image = Spectrum(tuple(({0: number[0] / (number[0] - 1)}, count) for number, count in x.bosonic))
        return parameters._replace(upper=(upper[0], lower[0] - upper[1])), image, exponent
    return parameters, x, {}


def _shapes(parameters: Parameters, spectra: Sequence[Spectrum]) -> Shapes:
    """Return the partitions whose terms do not vanish."""
    rank = min(spectrum.hook[0] for spectrum in spectra)
    return Shapes(((rank, 0), *_zero_boxes(parameters.upper, parameters.alpha, rank)))


def _hypergeometric_value(parameters: Parameters, spectra: list[Spectrum], is_complex: bool, goal: Goal) -> Value:
    """Return the sum of a series, after it is known to be defined."""
    shapes = _shapes(parameters, spectra)
    for row, column in _zero_boxes(parameters.lower, parameters.alpha, shapes.forbidden[0][0]):
        if shapes.has_box(np.array(row), np.array(column)):
            raise pole_error(row, column)
    if shapes.last_degree() is None:
        _check_convergence(parameters, spectra, goal)
    exponent: Number = {}
    has_no_zero_factor = len(shapes.forbidden) == 1
    if len(spectra) == 1 and has_no_zero_factor and spectra[0].clusters:
        parameters, transformed, exponent = _transformed(parameters, spectra[0])
        spectra = [transformed]
        shapes = _shapes(parameters, spectra)
    last_degree = shapes.last_degree()
    if last_degree == 0:
        return Value(exponent, {0: QQ.one()})
    monomials = Monomials(number for spectrum in spectra for number in spectrum.numbers)
    if last_degree is not None and last_degree <= _EXACT_DEGREE and len(monomials) == 1:
        lists = [spectrum.bosonic_bodies() for spectrum in spectra]
        arguments = [Given((len(values), 0), values) for values in lists]
        total = exact_constant(exact_series(parameters, arguments, last_degree, shapes.forbidden), goal.bits)
        return Value(exponent, {0: approximate(total, goal.bits + 16) if isinstance(total, Expression) else total})
    upper, lower = (
        np.array([complex(approximate(value, DOUBLE_BITS)) for value in values], dtype=complex)
        for values in (parameters.upper, parameters.lower)
    )
    moduli = np.abs(spectra[0].bodies[0]) * (np.abs(spectra[1].bodies[0]).max() if len(spectra) == 2 else 1)
    majorant = HypergeometricMajorant(upper, lower, float(approximate(parameters.alpha, DOUBLE_BITS)), moduli, shapes)
    series = JackSeries(parameters, spectra, monomials, majorant.degree, exponent, shapes.forbidden, majorant.tail)
    return summed(series.variants(), monomials, goal, is_complex)
