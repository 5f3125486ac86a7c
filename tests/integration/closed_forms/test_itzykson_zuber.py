"""The Itzykson-Zuber integral, against exact integrals of powers, quadrature and its own limits."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CC, CDF, QQ, RR, I, RealField, diagonal_matrix, exp, factorial, pi, sin, var, vector

from sage_uosp import GrassmannAlgebra, SizeLimitError, SuperMatrixSpace, UnitarySupergroup


@pytest.mark.parametrize(
    ("size", "a", "b"),
    [
        ((0, 0), [], []),
        ((1, 0), [2], [3]),
        ((0, 3), [1, 2, 2], [3, 0, -1]),
        ((3, 0), [1, -1, 0], [2, 2, 1]),
        ((1, 1), [1, 3], [2, -1]),
        ((2, 1), [1, 2, -1], [3, 1, 2]),
        ((1, 2), [1, 2, -2], [3, 1, 1]),
        ((2, 2), [1, 1, 3, 3], [2, 2, 0, 0]),
        ((3, 2), [1, 0, 1, 2, 4], [3, -3, 2, 5, 1]),
        ((2, 3), [1, 0, 5, 2, 4], [3, 3, 2, 2, 2]),
    ],
)
def test_the_series_is_that_of_the_exact_integrals(size, a, b):
    K, z, order = UnitarySupergroup(*size), var("z"), size[0] * size[1] + 2
    series = K.itzykson_zuber_integral([z * x for x in a], b).taylor(z, 0, order)
    X = K.generic_matrix()
    t = (~X * diagonal_matrix(QQ, a) * X * diagonal_matrix(QQ, b)).supertrace()
    assert series != 0
    assert (series - sum(K.integral(t**k) * z**k / factorial(k) for k in range(order + 1))).expand().is_trivial_zero()


@pytest.mark.parametrize("size", [(1, 1), (2, 0), (0, 2), (2, 1)])
def test_against_quadrature(size):
    K = UnitarySupergroup(*size)
    A, B = (diagonal_matrix(CDF, x[: sum(size)]) for x in ([0.3, -0.5, 0.9j], [0.7, 0.2, -0.4]))
    found = K.gt_coordinates().integrate(lambda u: exp((~u * A * u * B).supertrace()))
    assert abs(found.value / K.itzykson_zuber_integral(A, B) - 1) < 1e-7


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 3), st.integers(0, 2), st.lists(st.integers(-2, 2), min_size=10, max_size=10))
def test_coinciding_eigenvalues_give_the_limit(p, q, values):
    K, high = UnitarySupergroup(p, q), RealField(400)
    a, b = values[: p + q], values[5 : 5 + p + q]
    near = ([high(x) + (n + 1) * high(2) ** -150 for n, x in enumerate(side)] for side in (a, b))
    exact = K.itzykson_zuber_integral(a, b)
    assert abs(K.itzykson_zuber_integral(*near) - high(exact)) < 1e-30
    assert abs(K.itzykson_zuber_integral(np.array(b, float), a) - high(exact)) <= 1e-15 * abs(high(exact))


def test_closed_forms():
    a, b, c = var("a, b, c")
    assert str(UnitarySupergroup(3).itzykson_zuber_integral([0, 0, 0], [a, b, c], normalized=True)) == "1"
    value = UnitarySupergroup(2).itzykson_zuber_integral([I * a, -I * a], [1, -1], normalized=True)
    assert abs(CDF((value - sin(2 * a) / (2 * a)).subs(a=QQ(3) / 7))) < 1e-15


def test_arguments_as_users_type_them():
    K = UnitarySupergroup(2, 1)
    expected, A = K.itzykson_zuber_integral(([1, 2], [-1]), ([3, 1], [2])), diagonal_matrix([1, 2, -1])
    assert expected == 12 * pi * (exp(7) - exp(9))
    for a in ([1, 2, -1], (vector([1, 2]), (-1,)), np.array([1, 2, -1]), A, K.supermatrix_space()(A)):
        assert K.itzykson_zuber_integral(a, [3, 1, 2]) == expected
    assert [K.itzykson_zuber_integral(A, [3, 1, x]).parent() for x in (2.0, 2j)] == [RR, CC]
    assert K.itzykson_zuber_integral(np.diag([1.0, 2, -1]), [3, 1, 2]) == RR(expected.n(100))


def test_refusals():
    K, good = UnitarySupergroup(1, 1), [1, 2]
    algebra = GrassmannAlgebra(QQ, "a, b")
    for bad, error, message in [
        (([1, 2], [3]), ValueError, "bosonic eigenvalues of A must have 1 entry"),
        ([1, 2, 3], ValueError, "must have 2 entries"),
        (3, TypeError, "must be a list"),
        ([1, "x"], TypeError, "an eigenvalue of A"),
        ([1, float("nan")], ValueError, "finite"),
        (SuperMatrixSpace(algebra, (1, 1))([[1, algebra.gen(0)], [0, 1]]), ValueError, "are equal"),
        ([1, algebra.gen(0)], ValueError, "must be even"),
    ]:
        with pytest.raises(error, match=message):
            K.itzykson_zuber_integral(bad, good)
    with pytest.raises(ValueError, match="cannot be normalized"):
        K.itzykson_zuber_integral(good, good, normalized=True)
    with pytest.raises(SizeLimitError, match="floating-point"):
        UnitarySupergroup(8).itzykson_zuber_integral(range(8), range(8))
