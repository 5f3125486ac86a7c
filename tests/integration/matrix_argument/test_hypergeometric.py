"""
Hypergeometric functions of matrices, against Sage's Jack polynomials, scalar functions and classical identities
"""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CC,
    QQ,
    RR,
    SR,
    ComplexBallField,
    I,
    Partitions,
    SymmetricFunctions,
    factorial,
    matrix,
    prod,
    rising_factorial,
    var,
)

from sage_uosp import GrassmannAlgebra, SizeLimitError, matrix_bessel, matrix_hypergeometric
from sage_uosp.integration.matrix_argument._jack_series import JackSeries
from tests.integration.matrix_argument.accuracy import HIGH, error

BALLS = ComplexBallField(2000)
HALF = QQ("1/2")


def scalar(upper, lower, z):
    ball = BALLS(z).hypergeometric(list(map(BALLS, upper)), list(map(BALLS, lower)))
    assert ball.accuracy() > 200
    return HIGH(ball.mid())


def by_definition(upper, lower, x, y, beta, order):
    """Return the series from Sage's Jack polynomials, and the norms of the J."""
    alpha = QQ(2) / beta
    functions = SymmetricFunctions(QQ)
    total = 1
    for shape in (shape for size in range(1, order + 1) for shape in Partitions(size, max_length=len(x))):
        J = functions.power()(functions.jack(t=alpha).J()[shape])

        def at(values, J=J):
            return sum(c * prod(sum(v**r for v in values) for r in mu) for mu, c in J)

        def pochhammer(a, shape=shape):
            return prod(a + j - i / alpha for i, j in shape.cells())

        arms_and_legs = [(shape.arm_length(*box), shape.leg_length(*box)) for box in shape.cells()]
        norm = prod((alpha * arm + leg + 1) * (alpha * arm + leg + alpha) for arm, leg in arms_and_legs)
        term = alpha ** shape.size() * at(x) / norm * (1 if y is None else at(y) / at([1] * len(x)))
        total += term * prod(map(pochhammer, upper)) / prod(map(pochhammer, lower))
    return total


def by_determinant(upper, lower, x):
    """Return the function for beta = 2, by the determinant of scalar functions of Gross and Richards."""
    size = len(x)
    entries = [
        [HIGH(z) ** (size - 1 - j) * scalar([a - j for a in upper], [b - j for b in lower], z) for j in range(size)]
        for z in x
    ]
    return matrix(entries).det() / prod(HIGH(x[i] - x[j]) for j in range(size) for i in range(j))


def test_the_value_of_the_dlmf():
    assert error(matrix_hypergeometric([1, 2], [3], [0.2, 0.5], beta=1), "1.794343342057055051") < 1e-13
    assert error(matrix_hypergeometric([1, 2], [3], np.diag([0.2, 0.5]), prec=80), "1.794343342057055051") < 1e-18


@pytest.mark.parametrize("y", [None, [3, -1, HALF]], ids=str)
@pytest.mark.parametrize("beta", [1, 4, QQ("2/3")])
def test_the_definition(beta, y):
    upper, lower, x = [QQ("1/7"), 3 + I], [QQ("9/5")], [2, -5, 1]
    assert matrix_hypergeometric(upper, lower, x, y, beta, order=5) == by_definition(upper, lower, x, y, beta, 5)
    small = [value / QQ(10**4) for value in x]
    assert (
        error(matrix_hypergeometric(upper, lower, small, y, beta), by_definition(upper, lower, small, y, beta, 5))
        < 1e-12
    )


CASES = [
    ([], [QQ("7/2")], [30, -50, 4 * I]),
    ([QQ("1/3")], [QQ("9/2")], [-60, -20, 3]),
    ([QQ("7/3")], [QQ("9/2")], [30, 10, 2, QQ("1/100")]),
    ([2 + I], [QQ("-5/2")], [20 * I, 1]),
    ([QQ("4/3"), QQ("-7/5")], [QQ("11/2")], [QQ("7/10"), QQ("-9/10"), I / 2]),
    ([QQ("1/3"), 20 + HALF], [QQ("7/2")], [QQ("-99/100"), QQ("-1/3")]),
    ([HALF, HALF], [QQ("7/3"), QQ("9/4")], [25, -30]),
    ([QQ("5/2"), QQ("1/3"), QQ("1/4")], [QQ("7/2"), QQ("10/3")], [QQ("4/5"), QQ("-1/2")]),
    ([QQ("1/3")], [], [QQ("9/10"), -HALF, I / 3]),
]


@pytest.mark.parametrize(("upper", "lower", "x"), CASES, ids=str)
def test_determinants_and_scalar_functions(upper, lower, x):
    assert error(matrix_hypergeometric(upper, lower, x, beta=2), by_determinant(upper, lower, x)) < 1e-12
    for z in x:
        assert error(matrix_hypergeometric(upper, lower, [0, z, 0], beta=3), scalar(upper, lower, z)) < 1e-12
    assert error(matrix_hypergeometric(upper, lower, x[:1], prec=150), scalar(upper, lower, x[0])) < 2.0**-148


@pytest.mark.parametrize("beta", [1, QQ("7/2")])
def test_both_recurrences_give_the_same(beta, monkeypatch):
    p, q = GrassmannAlgebra(QQ, "p, q").gens()
    arguments = [QQ("2/7")], [I], [1, 1, -2, 0, HALF + p * q], [I, 0, 0, 1, 1], beta
    variants = JackSeries.variants
    values = []
    for n in (0, 1):
        monkeypatch.setattr(JackSeries, "variants", lambda series, n=n: [variants(series)[n]])
        values.append(matrix_hypergeometric(*arguments))
    assert (values[0] - values[1]).max_abs() < 1e-12 * values[0].soul().max_abs()


def test_terms_that_fall_and_rise_again():
    """Near a pole of the lower parameter, the terms are tiny long before the series is over."""
    lower = -60 + QQ(10) ** -30
    assert error(matrix_hypergeometric([1], [lower], [5]), scalar([1], [lower], 5)) < 1e-12
    upper = -3 + QQ(10) ** -40
    assert error(matrix_hypergeometric([upper], [2], [200]), scalar([upper], [2], 200)) < 1e-12


@settings(derandomize=True, deadline=None, database=None, max_examples=15)
@given(
    st.lists(st.integers(-4, 4), min_size=1, max_size=3),
    st.tuples(st.integers(-9, 9), st.integers(-9, 9), st.integers(1, 9)),
    st.sampled_from([1, 2, 4, HALF]),
)
def test_eulers_transformation(eigenvalues, numerators, beta):
    x = [QQ(value) / 10 for value in eigenvalues]
    a, b, c = (QQ(n) / 3 + QQ(k) / 11 for k, n in enumerate(numerators, 1))
    factor = prod(HIGH(1 - value) ** (c - a - b) for value in x)
    # With the identity for a second argument, the series is summed as it stands.
    transformed = matrix_hypergeometric([c - a, c - b], [c], x, [1] * len(x), beta)
    assert error(matrix_hypergeometric([a, b], [c], x, beta=beta), factor * transformed) < 1e-12


def test_a_projection_gives_kummers_function():
    """The corner of a Haar matrix has a matrix beta distribution."""
    x, beta = [3, -1, QQ("5/2")], QQ("3/2")
    value = matrix_hypergeometric([2 * beta], [9 * beta / 2], x, beta=beta)
    assert error(value, matrix_bessel(x + [0] * 6, [1] * 4 + [0] * 5, beta)) < 1e-12


@pytest.mark.parametrize("size", [2, 7, 150])
def test_large_sizes(size):
    x = [QQ(n - size // 3) / (2 * size**2) for n in range(size)]
    expected = prod(HIGH(1 - value) ** -HALF for value in x)
    assert error(matrix_hypergeometric([HALF], [], x, [1] * size), expected) < 1e-12


def test_series_that_end():
    x = [5, -3, 2]
    assert matrix_hypergeometric([-2], [], x) == prod(1 - value for value in x) ** 2
    assert error(matrix_hypergeometric([-9], [], x, [1, 1, 1]), prod(1 - value for value in x) ** 9) < 1e-12
    assert matrix_hypergeometric([-1], [], [1, 3]) == 0
    assert matrix_hypergeometric([-2, 3, HALF], [], x[:2]) == RR(by_definition([-2, 3, HALF], [], x[:2], None, 1, 4))
    # The series ends before the pole.
    expected = sum(rising_factorial(-2, n) / rising_factorial(-5, n) * 7**n / factorial(n) for n in range(3))
    assert matrix_hypergeometric([-2], [-5], [7]) == RR(expected)


def test_equal_parameters_cancel_where_their_symbols_vanish():
    x = [HALF, QQ("1/5"), QQ("-1/3")]
    assert error(matrix_hypergeometric([0.5], [HALF], x), HIGH(sum(x)).exp()) < 1e-12
    assert error(matrix_hypergeometric([1, 3 + I], [1], x), prod(HIGH(1 - z) ** HIGH(-3 - I) for z in x)) < 1e-12
    assert matrix_hypergeometric([1, -2], [-2, 1], x, x, order=4) == matrix_bessel(x, x, order=4)
    assert matrix_hypergeometric([1], [1], x, x) == matrix_bessel(x, x)


def test_logarithms_and_nilpotent_parts():
    assert error(matrix_hypergeometric([1], [3], [800], log=True), scalar([1], [3], 800).log()) < 1e-14
    assert error(matrix_hypergeometric([], [1], [-4], log=True), scalar([], [1], -4).log()) < 1e-12
    p, q = GrassmannAlgebra(QQ, "p, q").gens()
    value = matrix_hypergeometric([1, 2], [5], [HALF + p * q])
    expected = RR(scalar([1, 2], [5], HALF)) + RR(2 * scalar([2, 3], [6], HALF) / 5) * p * q
    assert (value - expected).max_abs() < 1e-12


def test_symbols():
    a, c, s, t, beta = var("a, c, s, t, beta")
    series = matrix_hypergeometric([a], [c], [s, t], [1, 2], beta, order=3)
    assert series(a=3, c=QQ("7/3"), s=2, t=-1, beta=5) == by_definition([3], [QQ("7/3")], [2, -1], [1, 2], 5, 3)
    rounded = matrix_hypergeometric([1], [2.5], [0.5, 0.25], order=3)
    assert (
        rounded.parent() is RR and error(rounded, by_definition([1], [5 * HALF], [HALF, HALF / 2], None, 1, 3)) < 1e-15
    )
    assert matrix_hypergeometric([1], [2], [1j]).parent() is CC


@pytest.mark.parametrize(
    ("arguments", "kind", "message"),
    [
        (([1, 2], [3], [0.2, 1]), ValueError, "converges only where all eigenvalues"),
        (([1, 2], [3], [0.2, -1.5]), ValueError, "largest is 1.5"),
        (([1], [], [0.2, 0.5], [3, 1]), ValueError, "products of the eigenvalues"),
        (([1, 2], [], [0.001]), ValueError, "converges only at 0"),
        (([1], [-2], [0.5]), ValueError, "not defined"),
        (([1], [HALF], [0.5, 0.2]), ValueError, "row i = 2"),
        (([SR.var("a")], [2], [0.5]), ValueError, "order"),
        ((1, [2], [0.5]), TypeError, "upper parameters"),
        (([1], [2], [0.5], [1, 2]), ValueError, "same length"),
        (([1, 2], [3.3], [0.999] * 3 + [0.9]), SizeLimitError, "smaller"),
    ],
)
def test_bad_input(arguments, kind, message):
    with pytest.raises(kind, match=message):
        matrix_hypergeometric(*arguments)
