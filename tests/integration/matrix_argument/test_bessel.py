"""
The Bessel function of ordinary matrices, against reference values, closed formulas, exact moments and quadrature
"""

import json
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CC,
    CDF,
    QQ,
    RDF,
    RR,
    SR,
    ComplexBallField,
    ComplexField,
    I,
    PowerSeriesRing,
    QQbar,
    RealField,
    diagonal_matrix,
    dumps,
    factorial,
    loads,
    matrix,
    pi,
    polygen,
    prod,
    sqrt,
    var,
    vector,
)
from scipy.stats import ortho_group, unitary_group

from sage_uosp import GrassmannAlgebra, SizeLimitError, UnitarySupergroup, UOSp, matrix_bessel, random_corners
from sage_uosp.integration.matrix_argument import _bessel_methods
from sage_uosp.integration.matrix_argument._jack_series import JackSeries
from sage_uosp.integration.matrix_argument._knizhnik_zamolodchikov import TaylorSeries, TaylorSteps
from tests.integration.matrix_argument.accuracy import HIGH, error

REFERENCE = json.loads((Path(__file__).parents[2] / "data" / "radial.json").read_text())["bessel"]
BALLS = ComplexBallField(3000)
QUICK = settings(derandomize=True, deadline=None, database=None, max_examples=20)


def rank_one(size, beta, argument):
    """Return Kummer's function, in ball arithmetic."""
    ball = BALLS(argument).hypergeometric([QQ(beta) / 2], [QQ(beta) * size / 2])
    assert ball.accuracy() > 300
    return ball.mid()


def determinant(a, b):
    """Return the formula of Itzykson and Zuber, for different eigenvalues."""
    size = len(a)
    field = ComplexField(3000)
    a, b = (list(map(field, values)) for values in (a, b))
    rows = [[(x * y).exp() for y in b] for x in a]
    value = field.one()
    for n in range(size):
        value *= rows[n][n] * factorial(n)
        rows = [
            [c - row[n] / rows[n][n] * d for c, d in zip(row, rows[n])] if k > n else row for k, row in enumerate(rows)
        ]
    return value / prod((a[i] - a[j]) * (b[i] - b[j]) for i in range(size) for j in range(i))


@pytest.fixture(params=[JackSeries, TaylorSeries, TaylorSteps], ids=lambda method: method.__name__)
def one_method(request, monkeypatch):
    """Leave one of the methods to choose from."""
    summed, solvers = _bessel_methods.summed, _bessel_methods._solvers

    def only(methods, *arguments):
        return summed([method for method in methods if isinstance(method, request.param)], *arguments)

    def both_solvers(*arguments):
        system = solvers(*arguments)[0]._system
        return [TaylorSeries(system), TaylorSteps(system)]

    monkeypatch.setattr(_bessel_methods, "summed", only)
    monkeypatch.setattr(_bessel_methods, "_solvers", both_solvers)
    monkeypatch.setattr(_bessel_methods, "_QUICK_WORK", 0)
    monkeypatch.setattr(_bessel_methods, "_determinant_work", lambda *_: float("inf"))


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: f"{case['a']}-{case['beta']}")
def test_reference_values(case):
    a = [SR(value) for value in case["a"]]
    mean = HIGH(*case["mean"]) if isinstance(case["mean"], list) else HIGH(case["mean"])
    assert error(matrix_bessel(a, case["b"], case["beta"]), mean) < 1e-12
    assert error(matrix_bessel(a, case["b"], case["beta"], prec=90), mean) < 1e-23


def test_known_values():
    half = BALLS(3) / 2
    value = matrix_bessel([1, 0], [3, 0], beta=1, prec=300)
    assert value.parent() is RealField(300) and error(value, (half.exp() * half.bessel_I(0)).mid()) < 2.0**-298
    tenths = [0.1, 0.2, 0.3, 0.4, 0.5]
    assert error(matrix_bessel(tenths, tenths), "1.568872384926301") < 1e-14


@pytest.mark.parametrize("beta", [1, 4, QQ("1/3"), QQ("1/1000"), 60])
@pytest.mark.parametrize("size", [1, 2, 5, 100])
def test_rank_one(size, beta):
    zeros = [0] * (size - 1)
    for argument in [QQ("1/100"), 7, -40, 900, 25 * I, 3 - 60 * I]:
        value = matrix_bessel([argument, *zeros], [*zeros, 1], beta)
        assert error(value, rank_one(size, beta, argument)) < 1e-12


@pytest.mark.parametrize("beta", [1, QQ("7/2")])
def test_size_100_with_two_values_in_b(beta):
    """The mean of exp(sum a_i |u_i|^2) is a series in the coefficients of prod (1 - a_i z)^(-beta/2)."""
    a = [QQ(n**2 % 211) / 10 for n in range(100)]
    z = PowerSeriesRing(RealField(200), "z", default_prec=90).gen()
    series = (QQ(beta) / 2 * sum(sum(x**r for x in a) * z**r / r for r in range(1, 90))).exp()
    expected = sum(c / prod(QQ(50) * beta + j for j in range(n)) for n, c in enumerate(series.list()))
    assert error(matrix_bessel(a, [1] + [0] * 99, beta), expected) < 1e-12
    assert error(matrix_bessel([3] * 99 + [4], a, beta, log=True), expected.log() + 3 * sum(a)) < 1e-12


@pytest.mark.parametrize("scale", [1, I, 2 - 3 * I], ids=str)
def test_each_method_gives_the_determinant(one_method, scale):
    a, b = [scale * x for x in (2, QQ("1/2"), -1, 0)], [QQ("3/2"), 1, 0, QQ("-1/4")]
    assert error(matrix_bessel(a, b, 2), determinant(a, b)) < 1e-12
    assert error(matrix_bessel(a[:3], b[:3], 2, prec=80), determinant(a[:3], b[:3])) < 2.0**-78


def test_each_method_gives_the_reference_values(one_method):
    for case in REFERENCE[:3]:
        assert error(matrix_bessel(case["a"], case["b"], case["beta"]), case["mean"]) < 1e-12


@pytest.mark.parametrize(("size", "scale"), [(3, 400 * I), (6, 5), (12, 30 * I), (30, 1)], ids=str)
def test_the_unitary_mean(size, scale):
    a, b = [scale * QQ(n) / size for n in range(size)], [QQ(n**2) / size for n in range(size)]
    assert error(matrix_bessel(a, b, 2), determinant(a, b)) < 1e-12


@pytest.mark.parametrize("argument", [10, 300, pytest.param(5000, marks=pytest.mark.long)])
def test_oscillation(argument):
    assert error(matrix_bessel([I, -I], [argument, 0]), BALLS(argument).bessel_J(0).mid()) < 1e-12


def test_next_to_a_zero():
    with mpmath.workdps(30):
        zero = float(mpmath.besseljzero(0, 3))
    assert error(matrix_bessel([1j, -1j], [zero, 0]), BALLS(RR(zero).exact_rational()).bessel_J(0).mid()) < 1e-12


EIGENVALUES = st.lists(st.tuples(st.integers(-4, 4), st.integers(-4, 4)), min_size=2, max_size=5)
BETAS = st.sampled_from([QQ("1/10"), QQ(1), QQ(2), QQ("5/2"), QQ(30)])


@QUICK
@given(EIGENVALUES, BETAS, st.sampled_from([1, I, 1 + I]))
def test_values_are_the_sums_of_the_exact_series(pairs, beta, phase):
    a, b = ([QQ(pair[n]) / 16 for pair in pairs] for n in (0, 1))
    a = [phase * x for x in a]
    assert error(matrix_bessel(a, b, beta), matrix_bessel(a, b, beta, order=11)) < 1e-12


@QUICK
@given(EIGENVALUES, BETAS, st.sampled_from([1, I, 1 + I]))
def test_the_differential_equation_of_the_degree_one(pairs, beta, phase):
    """The sum of the derivatives by the a is tr B times the function, and scaling A is scaling B."""
    first, second = GrassmannAlgebra(QQ, "first, second").gens()
    a, b = ([pair[n] for pair in pairs[:4]] for n in (0, 1))
    b = [phase * x for x in b]
    soul = first * second
    derivatives = [matrix_bessel([x + soul * (i == j) for j, x in enumerate(a)], b, beta) for i in range(len(a))]
    value = matrix_bessel(b, a[::-1], beta)
    assert all(error(derivative.body(), value) < 1e-12 for derivative in derivatives)
    total = sum(derivative.berezin_integral(second, first) for derivative in derivatives)
    unit = soul.berezin_integral(second, first)
    assert abs(CC(total.body()) / unit.body() - CC(sum(b)) * value) < 1e-11 * max(d.max_abs() for d in derivatives)


@pytest.mark.parametrize(("group", "beta"), [(UOSp(3, 0), 1), (UOSp(4, 0), 1), (UnitarySupergroup(3), 2)], ids=str)
def test_the_series_has_the_exact_moments(group, beta):
    size, _ = group.superdimension()
    t = polygen(QQ, "t")
    a, b = [2, -1, 5, 0][:size], [1, 4, -3, 1][:size]
    A, B = diagonal_matrix(a), diagonal_matrix(b)
    series = matrix_bessel([t * x for x in a], b, beta, order=4)
    for n in range(5):
        moment = group.integral(lambda u, n=n: (~u * A * u * B).supertrace() ** n, normalized=True)
        assert series[n] == moment / factorial(n)


def test_the_symplectic_mean():
    """For beta = 4 each eigenvalue stands twice in the matrices, and once in the trace."""
    A, B = diagonal_matrix([2, 2, -1, -1]), diagonal_matrix([1, 1, 4, 4])
    moments = [
        UOSp(0, 4).integral(lambda u, n=n: (-(~u * A * u * B).supertrace() / 2) ** n, normalized=True) for n in range(5)
    ]
    assert matrix_bessel([2, -1], [1, 4], 4, order=4) == sum(moment / factorial(n) for n, moment in enumerate(moments))


@pytest.mark.parametrize("chart", ["gt_coordinates", "radial_coordinates"])
def test_quadrature(chart):
    a, b = [1.5, 0.5, -1], [1, 0.25, 0]
    integrand = lambda u: sum(a[i] * b[j] * u[i, j] ** 2 for i in range(3) for j in range(2)).exp()  # noqa: E731
    result = getattr(UOSp(3, 0), chart)().integrate(integrand, normalized=True, rtol=1e-9)
    assert abs(result.value - matrix_bessel(a, b)) < 1e-8


def test_the_mean_over_random_corners():
    """The diagonal entries of a matrix are the differences of the traces of its corners."""
    a, b, beta, count = [1, 0.5, 0.5, -1], np.array([0.3, -0.7, 1, 0]), 0.6, 100_000
    traces = [
        np.full(count, sum(a)),
        *(row.sum(axis=1) for row in random_corners(a, beta, count, seed=1)),
        np.zeros(count),
    ]
    samples = np.exp(b @ -np.diff(traces[: len(a)] + traces[-1:], axis=0))
    assert abs(samples.mean() - matrix_bessel(a, b, beta)) < 4 * samples.std() / count**0.5 < 0.02


@pytest.mark.parametrize("size", [10, 30, 200])
def test_large_sizes(size):
    """A projection of the rank 2 needs two rows of each partition. Its complement, unshifted, would need all."""
    a = [QQ(n**2 % 23) / 23 for n in range(size)]
    b = [QQ("1/4"), QQ("-1/8")] + [0] * (size - 2)
    assert error(matrix_bessel(a, b), matrix_bessel(a, b, order=13)) < 1e-12


@pytest.mark.parametrize("size", [9, 60])
def test_jacks_series_of_many_different_eigenvalues(size, monkeypatch):
    monkeypatch.setattr(_bessel_methods, "_determinant_work", lambda *_: float("inf"))
    a, b = [QQ(n) / size for n in range(size)], [QQ(n**2) / size**2 for n in range(size)]
    assert error(matrix_bessel(a, b, 2), determinant(a, b)) < 1e-12


@pytest.mark.parametrize(("size", "beta"), [(100, 50), (300, 1)])
def test_odd_degrees_that_are_far_smaller_than_the_even_ones(size, beta):
    a = [QQ(2 * n + 1 - size) / (5 * size) for n in range(size)]
    assert error(matrix_bessel(a, a, beta), matrix_bessel(a, a, beta, order=8)) < 1e-12


def test_logarithms():
    expected = rank_one(3, 1, 2000)
    assert error(matrix_bessel([2e3, 0, 0], [1, 0, 0], log=True), expected.log()) < 1e-14
    assert error(matrix_bessel([2e3, 0, 0], [1, 0, 0]), expected) < 1e-12
    assert matrix_bessel([1e30, 1e30], [1, 2], log=True) == RR(1e30) * 3
    with pytest.raises(OverflowError, match="log=True"):
        matrix_bessel([1e30, 1e30], [1, 2])
    tiny = QQ(10) ** -20
    assert error(matrix_bessel([tiny, -tiny], [1, 0], log=True), tiny**2 / 4) < 1e-12
    assert error(matrix_bessel([7 * I, 0], [1, 0], log=True), rank_one(2, 1, 7 * I).log()) < 1e-12
    assert matrix_bessel([1, -1], [0, 0], log=True) == 0


@pytest.mark.parametrize("size", [2, 4, 20])
def test_matrices(size):
    a = np.array([1.5, -1.0] + [0.25] * (size - 2))
    b = np.linspace(-1, 1, size)
    o, u = ortho_group.rvs(size, random_state=1), unitary_group.rvs(size, random_state=1)
    expected = matrix_bessel(a, b)
    A = o @ np.diag(a) @ o.T
    for argument in (A, A.tolist(), matrix(RDF, A), np.asfortranarray(A), np.diag(a)):
        assert error(matrix_bessel(argument, b), expected) < 1e-12
    assert error(matrix_bessel(1j * A, o.T @ np.diag(b) @ o), matrix_bessel(1j * a, b)) < 1e-12
    hermitian = u @ np.diag(a) @ u.conj().T
    assert error(matrix_bessel(matrix(CDF, hermitian), b, 2), matrix_bessel(a, b, 2)) < 1e-12
    with pytest.raises(ValueError, match="not symmetric"):
        matrix_bessel(hermitian, b)


def test_exact_and_symbolic_matrices():
    A = matrix([[1, 1], [1, 0]])
    roots = [(1 + sqrt(5)) / 2, (1 - sqrt(5)) / 2]
    assert error(matrix_bessel(A, [3, 0], prec=200), matrix_bessel(roots, [3, 0], prec=300)) < 2.0**-198
    assert matrix_bessel(A, [3, 0], order=5) == matrix_bessel(list(map(QQbar, roots)), [3, 0], order=5)
    # A complex symmetric matrix may be nilpotent.
    assert matrix_bessel(matrix([[1, I], [I, -1]]), [3, 0]) == 1
    s, t = var("s, t")
    assert (matrix_bessel([[0, s], [s, 0]], [t, 0], order=4) - (1 + (s * t) ** 2 / 4 + (s * t) ** 4 / 64)).is_zero()


def test_numbers_as_users_type_them():
    expected = matrix_bessel([2, QQ("1/2"), -1], [3, 1, 0], QQ("1/2"), prec=120)
    for a in ([2, 0.5, -1], (2, Fraction(1, 2), -1), np.array([2, 0.5, -1]), vector(RDF, [2, 0.5, -1])):
        for beta in (0.5, Fraction(1, 2), np.float64(0.5), SR(1) / 2):
            value = matrix_bessel(a, np.array([3, 1, 0]), beta)
            assert value.parent() is RR and error(value, expected) < 1e-12
    value = matrix_bessel([RealField(120)(2), QQ("1/2"), -1], [3, 1, 0], 0.5)
    assert value.parent() is RealField(120) and error(value, expected) < 2.0**-118
    assert loads(dumps(value)) == value
    assert error(matrix_bessel([pi, 0], [1, 0], prec=100), rank_one(2, 1, pi)) < 2.0**-98
    assert matrix_bessel([0.2, 0], [1, 0], prec=100) == matrix_bessel([QQ("1/5"), 0], [1, 0], prec=100)


def test_edges():
    assert matrix_bessel([], []) == 1 == matrix_bessel([], [], order=3)
    assert matrix_bessel([2], [3]) == RR(6).exp() == matrix_bessel([2, 2], [1, 2], 7)
    assert error(matrix_bessel([1e-200, 0], [3e200, 0]), rank_one(2, 1, 3)) < 1e-12
    assert error(matrix_bessel([1, 1 + 1e-15, 0], [3, 1e-300, 0], 2), matrix_bessel([1, 1, 0], [3, 0, 0], 2)) < 1e-12


@pytest.mark.parametrize(
    ("arguments", "options", "kind", "message"),
    [
        (([1, 2], [1]), {}, ValueError, "same length"),
        (([[1, 2], [3, 4]], [1, 0]), {}, ValueError, "not symmetric"),
        (([[1, 2], [3, 4]], [1, 0], 2), {}, ValueError, "not symmetric"),
        (([[1, 2, 3], [3, 4, 5]], [1, 0]), {}, ValueError, "square"),
        (([1], [1], 0), {}, ValueError, "beta must be positive"),
        (([1], [1], -1), {"order": 2}, ValueError, "beta must be positive"),
        (([1], [1], I), {}, ValueError, "beta must be positive"),
        (([float("nan"), 1], [1, 0]), {}, ValueError, "finite"),
        (([SR.var("s"), 1], [1, 0]), {}, ValueError, "order"),
        (([1, 0], [1, 0], SR.var("s")), {}, ValueError, "order"),
        (([1], [1]), {"order": 2, "log": True}, ValueError, "order"),
        (([1], [1]), {"order": -1}, ValueError, "order"),
        ((3, [1]), {}, TypeError, "eigenvalues"),
        (([1], None), {}, TypeError, "None"),
        ((range(20), range(20)), {}, SizeLimitError, "random_corners"),
        (([1e12, 0, 1], [1, 0, 2]), {}, SizeLimitError, "smaller"),
    ],
)
def test_bad_input(arguments, options, kind, message):
    with pytest.raises(kind, match=message):
        matrix_bessel(*arguments, **options)
