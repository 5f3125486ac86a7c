"""
Exact integrals of lists and matrices, and the warnings about an integrand that may be misread
"""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, SR, matrix, pi

from sage_uosp import Supersphere, UnitarySupergroup, UOSp, uosp


@settings(max_examples=3, deadline=None, derandomize=True, database=None)
@given(st.lists(st.integers(-5, 5), min_size=9, max_size=9))
def test_the_mean_of_a_matrix_conjugated_by_a_square(entries):
    X = matrix(QQ, 3, entries)
    mean = UnitarySupergroup(3).integral(lambda u: u**2 * X * u**-2, normalized=True)
    assert mean.body() == X / 8 + 7 * X.trace() / 24


@pytest.mark.parametrize(
    ("G", "determinant"),
    [(UnitarySupergroup(2), 0), (UnitarySupergroup(0, 2), 0), (UOSp(3, 0), 0), (UOSp(0, 2), 1)],
    ids=str,
)
def test_ordinary_names_in_exact_and_numerical_integrands(G, determinant):
    def integrand(u):
        modulus = u.det() * u.conjugate().det()
        return [u.trace() * u.H.trace(), modulus, (u.transpose() * u.conjugate())[0, 0], u.det()]

    assert G.integral(integrand, normalized=True) == [1, 1, 1, determinant]
    found = G.gt_coordinates().integrate(integrand, normalized=True).value
    assert np.abs(np.subtract(found, [1, 1, 1, determinant])).max() < 1e-10


def test_the_conjugate_on_a_supergroup():
    G = UOSp(1, 2)
    exact = G.integral(lambda u: u.conjugate()[0, 1] * u[0, 1])
    assert exact == G.integral(lambda u: u[0, 1].conjugate() * u[0, 1]) != 0
    assert abs(G.gt_coordinates().integrate(lambda u: u.conjugate()[0, 1] * u[0, 1]).value - exact) < 1e-10


def test_each_layout_comes_back():
    # The mean of u (x) u over SU(2) projects onto the singlet.
    singlet = matrix([0, 1, -1, 0])
    assert UOSp(0, 2).integral(lambda u: np.kron(u, u), normalized=True) == singlet.T * singlet / 2
    G = UOSp(1, 2)
    square = G.integral(lambda u: u * u)
    assert square.parent().superdimension() == (1, 2)
    assert [square[n, n] for n in range(3)] == [G.integral(lambda u, n=n: (u * u)[n, n]) for n in range(3)]
    assert Supersphere(3, 0).integral(lambda x: [y**2 for y in x]) == [4 * pi / 3] * 3
    assert G.integral(lambda u: []) == []


def test_the_least_size_holds_all_terms_at_once():
    G, M = UOSp(3, 0), SR.var("M")
    assert G.moment(lambda u: sum(u[0, j] ** 2 for j in range(3)), least_size=True) == (3 / M, (3, 0))
    assert G.moment(lambda u: [u[0, 0] ** 2, u[2, 0] ** 2], least_size=True) == ([1 / M, 1 / M], (2, 0))
    assert UOSp(1, 4).moment(lambda u: u[1, 1] * u[2, 2] + u[1, 3] * u[2, 4], least_size=True)[1] == (0, 4)


@pytest.mark.parametrize("M", [SR.var("M"), QQ["M"].gen()], ids=["symbol", "polynomial"])
def test_a_variable_with_the_name_of_the_size(M):
    G, N = UOSp(3, 0), SR.var("N")
    for integrand in (lambda u: M * u[0, 0] ** 2, lambda u: (M * u).supertrace() * u.supertrace()):
        with pytest.warns(UserWarning, match="taken for the size"):
            G.moment(integrand, traces="corner")
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert G.moment(lambda u: M * u[0, 0] ** 2, M=N) == SR.var("M") / N


@pytest.mark.parametrize(("k1", "weight"), [(2, [1]), (4, [1, 1])])
def test_a_module_without_a_reflection_warns_over_both_components(k1, weight):
    G, L = UOSp(k1, 0), uosp(k1, 0).simple_module(weight)

    def norm(module):
        return lambda u: module.character(u) * module.character(~u)

    with pytest.warns(UserWarning, match="no reflection acts"):
        G.integral(norm(L), normalized=True)
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert G.identity_component().integral(norm(L), normalized=True) == 1
        assert G.integral(norm(uosp(k1, 0).standard_module()), normalized=True) == 1
