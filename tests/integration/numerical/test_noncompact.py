"""Integrals over groups with a signature and over Stiefel manifolds, against closed formulas and invariance."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, cosh, diagonal_matrix, exp, identity_matrix, pi, set_random_seed, sin
from scipy.integrate import IntegrationWarning, quad
from scipy.special import exp1, gamma, kv

from sage_uosp import GrassmannAlgebra, OSp, Supersphere, UnitarySupergroup, UOSp


def sheet(q, a=0, b=0):
    return UOSp((1, q), (2 * a, 2 * b)).identity_component().stiefel_manifold(1)


def bessel_formula(q, a, b, z):
    order = (q - 2 * (a + b) - 1) / 2
    return (-1) ** a * 2 * (2 * np.pi / z) ** order * kv(order, z)


def falling(u):
    return exp(-u[0, 0])


def check(result, expected, tolerance=1e-8):
    assert result.converged and abs(result.value - expected) <= result.error <= tolerance * max(abs(expected), 1)


@pytest.mark.sweep(3)
@pytest.mark.parametrize("q", [2, 1, 3, 4, 5])
@pytest.mark.parametrize(("a", "b"), [(0, 1), (0, 0), (1, 0), (1, 1), (0, 2)])
def test_the_sheet_of_a_superhyperboloid(q, a, b):
    check(sheet(q, a, b).integrate(lambda u: exp(-1.3 * u[0, 0])), bessel_formula(q, a, b, 1.3))


def test_two_known_values():
    check(sheet(2, 0, 1).integrate(falling), np.exp(-1), 1e-9)
    assert sheet(3).integrate(lambda u: exp(-1.3 * u[0, 0])).value.real() == pytest.approx(3.6012076165866, abs=1e-11)


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.floats(-2, 2.5), st.integers(1, 4), st.sampled_from(["gauss", "qmc"]))
def test_the_error_is_honest_for_wide_and_narrow_peaks(exponent, q, method):
    z = 10.0**exponent
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", IntegrationWarning)
        result = sheet(q).integrate(lambda u: exp(-z * u[0, 0]), method=method, max_points=2**16)
    expected = bessel_formula(q, 0, 0, z)
    assert abs(result.value - expected) <= result.error < expected


@pytest.mark.long
def test_two_columns_with_a_rapidity_each():
    # With the lower block B, the flat measure is vol(O(2)) det(1 + B^T B)^(-1/2) dB. The mean of that root is e E_1(1).
    X = UOSp((2, 2), 0).stiefel_manifold(2)
    result = X.integrate(lambda u: exp(-sum(u[i, j] ** 2 for i in (2, 3) for j in (0, 1))), rtol=1e-6)
    check(result, 4 * np.pi**3 * np.e * exp1(1), 1e-6)


def test_a_power_law():
    # The volume of hyperbolic space against cosh^-4.
    check(sheet(3).integrate(lambda u: u[0, 0] ** -4), 4 * np.pi / 3)


@pytest.mark.parametrize("signature", [(3, 1), (3, 3), (2, 2), (2, 3)], ids=str)
def test_the_first_column_where_the_chart_starts_with_another_or_is_missing(signature):
    p, q = signature
    areas = [2 * np.pi ** (n / 2) / gamma(n / 2) for n in signature]
    radial, _ = quad(lambda x: np.exp(-(np.sinh(x) ** 2)) * np.cosh(x) ** (p - 1) * np.sinh(x) ** (q - 1), 0, 6)
    X = UOSp(signature, 0).stiefel_manifold(1)
    check(X.integrate(lambda u: exp(-sum(u[i, 0] ** 2 for i in range(p, p + q)))), areas[0] * areas[1] * radial)


@pytest.mark.sweep(5)
@pytest.mark.parametrize("method", ["gauss", "qmc"])
@pytest.mark.parametrize("G", [UOSp((1, 2), (0, 2)), UOSp((1, 1), 2), UnitarySupergroup((1, 1), 1)], ids=str)
def test_invariance_under_a_boost_and_under_an_element_with_odd_parameters(G, method):
    set_random_seed(1)
    size = sum(G.superdimension())
    X = G.stiefel_manifold(1)
    m = identity_matrix(QQ, size)
    m[0, 0] = m[1, 1] = QQ((5, 4))
    m[0, 1] = m[1, 0] = QQ((3, 4))
    odd = G.change_ring(GrassmannAlgebra(QQ, "a, b")).an_element()
    assert odd.supermatrix().truncate(1) != odd.supermatrix()

    def f(column):
        return exp(-column[0] * column[0].conjugate()) * (
            1 + column[1] * column[1].conjugate() + column[0] * column[-1]
        )

    def translated(g):
        return lambda u: f([sum(g[i, k] * u[k, 0] for k in range(size)) for i in range(size)])

    plain = X.integrate(translated(G.one()))
    assert abs(plain.value) > 0.01
    for g in (G(m), odd):
        result = X.integrate(translated(g), method=method, rtol=1e-8 if method == "gauss" else 1e-2)
        difference = GrassmannAlgebra(CDF, "a, b")(result.value - plain.value)
        assert result.converged and difference.max_abs() <= result.error + plain.error


@pytest.mark.long
def test_invariance_over_a_whole_group_from_both_sides():
    G = UOSp((2, 1), 0)
    set_random_seed(2)
    g, h = (G.change_ring(CDF).random_element().supermatrix() for _ in range(2))

    def f(u):
        return exp(-(u.T * u).trace() / 2) * (1 + u[0, 1]) ** 2 * (2 + u[2, 2])

    chart = G.gt_coordinates()
    plain, moved = chart.integrate(f, rtol=1e-6), chart.integrate(lambda u: f(g * u * h), rtol=1e-6)
    assert abs(plain.value - moved.value) <= plain.error + moved.error < 1e-5 * abs(plain.value)


@pytest.mark.parametrize(
    ("bosonic", "fermionic", "a", "b"),
    [
        ((1, 1), 0, [1, 0], [-1, 0.5]),
        (0, (1, 1), [1, 0], [0.5, -1]),
        ((1, 1), 1, [1, 0, 0.3], [-1, 0.5, 0.2]),
        pytest.param((1, 1), (0, 1), [1, 0, 0.3], [-1, 0.5, 0.2], marks=pytest.mark.long),
        pytest.param(1, (1, 1), [0.3, 1, 0], [0.2, 0.5, -1], marks=pytest.mark.long),
        pytest.param((2, 1), 0, [1.5, 1, 0], [-1, -0.5, 0.5], marks=pytest.mark.long),
        pytest.param((1, 1), (1, 1), [1, 0, 0.7, -0.4], [-1, 0.5, 0.9, -0.3], marks=pytest.mark.long),
    ],
    ids=str,
)
def test_the_formula_of_itzykson_and_zuber(bosonic, fermionic, a, b):
    G = UnitarySupergroup(bosonic, fermionic)
    A, B = diagonal_matrix(a), diagonal_matrix(b)
    result = G.gt_coordinates().integrate(lambda u: exp((~u * A * u * B).supertrace()), method="gauss", rtol=1e-6)
    check(result, complex(G.itzykson_zuber_integral(a, b)), 1e-6)


def test_the_last_stage_has_the_constant_of_the_compact_group():
    # The first column of USp(2,2) is (cosh, sinh) times two unit quaternions, over the area of the sphere S^7.
    radial, _ = quad(lambda x: np.exp(-(np.cosh(x) ** 2)) * (np.cosh(x) * np.sinh(x)) ** 3, 0, 6)
    chart = UOSp(0, (2, 2)).gt_coordinates([], [2.0, 1.0])
    result = chart.integrate(lambda u: exp(-(abs(u[0, 0]) ** 2) - abs(u[1, 0]) ** 2), method="gauss")
    check(result, 12 * radial)

    def density(tau):
        point = chart(usp_rows=[[tau], []], usp_angles=[[(np.pi / 4, 0, 0)] * 2, [(0, 0, 0)]])
        return float(point.level_density(1).body().real()) * (2 * np.pi) ** 4 * np.exp(tau - 2)

    assert quad(density, -40, 1)[0] == pytest.approx(12 * radial, rel=1e-8)


def test_a_stabiliser_of_volume_zero_makes_the_integral_over_the_group_zero():
    assert tuple(UOSp((1, 2), (0, 2)).identity_component().gt_coordinates().integrate(falling)) == (0, 0)
    check(
        UOSp((1, 2), 0).identity_component().gt_coordinates().integrate(falling), 2 * np.pi * bessel_formula(2, 0, 0, 1)
    )


@pytest.mark.parametrize("method", ["gauss", "qmc"])
@pytest.mark.parametrize(
    ("space", "function"),
    [
        (sheet(2), lambda u: 1),
        (sheet(2), lambda u: 1 / u[0, 0]),
        (sheet(2), lambda u: exp(u[0, 0])),
        (sheet(2), lambda u: sin(u[0, 0]) / u[0, 0]),
        (sheet(2), lambda u: exp(-u[0, 0]) + 1e-25),
        (sheet(2), lambda u: u[1, 0] / u[0, 0] ** 2),
        (sheet(1, 1), lambda u: u[0, 0] / u[0, 0]),
        (UOSp((1, 2), 0).stiefel_manifold(1), falling),
        (UOSp((1, 2), (0, 2)).gt_coordinates(), lambda u: u[0, 0] ** 2),
        (UOSp((2, 2), 0).gt_coordinates(), lambda u: exp(-(u[2, 0] ** 2) - u[3, 0] ** 2)),
    ],
)
def test_a_divergent_integral_is_refused(space, function, method):
    with pytest.raises(ValueError, match="diverges"):
        space.integrate(function, method=method)


@pytest.mark.parametrize("method", ["gauss", "qmc"])
@pytest.mark.parametrize("rtol", [None, 0.3])
def test_a_divergence_in_one_direction_gives_no_converged_value(method, rtol):
    with pytest.warns(IntegrationWarning):
        result = sheet(2).integrate(lambda u: exp(u[1, 0] - u[0, 0]), method=method, rtol=rtol, max_points=10**5)
    assert not result.converged


def test_an_overflow_where_nothing_is_left_counts_as_zero():
    expected = 2 * np.pi * np.exp(-(0.75**0.5)) / 0.75**0.5
    check(sheet(2).integrate(lambda u: exp(-u[0, 0]) * cosh(u[1, 0] / 2)), expected)


def test_what_does_not_exist_is_refused():
    with pytest.raises(ValueError, match="infinite"):
        sheet(2).integrate(falling, normalized=True)
    with pytest.raises(ValueError, match="not compact"):
        UOSp((1, 2), 0).gt_coordinates().haar_samples(3)
    with pytest.raises(ValueError, match="no function on the Stiefel manifold"):
        sheet(2).integrate(lambda u: exp(-u[0, 0]) * u[1, 1])
    with pytest.raises(ValueError, match="zero at all"):
        sheet(2).integrate(lambda u: exp(-1000 * u[0, 0]))


@pytest.mark.parametrize("method", ["gauss", "qmc"])
def test_an_executor_and_single_points_give_the_same(process_executor, method):
    X = sheet(2, 0, 1)
    result = X.integrate(falling, method=method)
    assert X.integrate(falling, method=method, executor=process_executor) == result
    single = sheet(1).integrate(falling, method=method, batch=False, rtol=1e-2)
    assert abs(single.value - bessel_formula(1, 0, 0, 1)) <= single.error


@pytest.mark.parametrize(
    "G",
    [UOSp(1, (0, 2)), UOSp((0, 3), 2), UOSp((0, 2), (0, 2)), UOSp(3, (2, 2)), UnitarySupergroup((0, 2), 1), OSp(3, 2)],
    ids=str,
)
def test_compact_manifolds_agree_with_the_exact_integrals(G):
    k1, n = G.superdimension()
    X = G.stiefel_manifold(min(k1, 1 if n > 2 else 2))
    j = X.ncols() - 1

    def f(u):
        return [1, (u[0, 0] * (~u)[0, 0]) ** 2 * u[0, j] * (~u)[j, 0], u[k1, j] * (~u)[j, k1] * u[0, 0] * (~u)[0, 0]]

    result = X.integrate(f)
    exact = [CDF(x) for x in X.integral(f)]
    assert any(exact) and max(abs(x - y) for x, y in zip(result.value, exact)) <= result.error < 1e-6


def test_one_column_is_the_supersphere():
    X = UOSp(3, 2).stiefel_manifold(1)
    x = Supersphere(3, 2).integral(lambda x: x[0] ** 4)
    check(X.integrate(lambda u: u[0, 0] ** 4), complex(x))
    check(UOSp(3, 0).stiefel_manifold(1).integrate(lambda u: 1), float(4 * pi))
    check(UOSp(3, 0).stiefel_manifold(1).integrate(lambda u: u[0, 0] ** 2, normalized=True), 1 / 3)
    assert UOSp(3, 0).stiefel_manifold(0).integrate(lambda u: 2).value == 2


def test_a_compact_group_with_minus_signs_has_haar_samples():
    samples = UOSp((0, 3), (0, 2)).gt_coordinates().haar_samples(3, seed=1)
    assert (samples.point(1).body() - samples.point(1).body().parent()(samples.matrices[1].tolist())).norm() < 1e-12
