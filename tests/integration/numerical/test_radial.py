"""
Integrals and samples in the radial chart, against exact moments, reference values and the first chart
"""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, diagonal_matrix, dumps, loads, prod
from scipy import special, stats
from scipy.integrate import IntegrationWarning

from sage_uosp import GrassmannAlgebra, OSp, UOSp
from sage_uosp.integration.numerical import integral
from sage_uosp.integration.numerical._radial_map import share_rule

BESSEL = json.loads((Path(__file__).parents[2] / "data" / "radial.json").read_text())["super_bessel"]


def monomial(places):
    return lambda u: prod(u[i, j] for i, j in places)


def connected(*size):
    return UOSp(*size).identity_component()


MOMENTS = [
    (UOSp(1, 0), [(0, 0)] * 2),
    (UOSp(2, 0), [(0, 0), (0, 1), (1, 0), (1, 1)]),
    (connected(2, 0), [(0, 0), (1, 1)]),
    (connected(3, 0), [(0, 0), (1, 1), (2, 2)]),
    (connected(4, 0), [(0, 0), (1, 1), (2, 2), (3, 3)]),
    (UOSp(4, 0), [(0, 0), (1, 1), (2, 2)] * 2),
    (UOSp(6, 0), [(3, 0)] * 4),
    (UOSp(0, 2), [(0, 0), (1, 1)]),
    (connected(1, 2), [(0, 0)] * 3),
    (UOSp(1, 4), [(0, 0)] * 4),
    (OSp(2, 2), [(0, 2), (0, 3), (1, 1), (1, 1)]),
    (UOSp(2, 4), [(0, 0), (1, 1)] * 4),
    (UOSp(3, 2), [(0, 0), (1, 1)] * 2),
    (UOSp(3, 2), [(0, 0), (0, 0), (1, 1), (1, 1), (3, 3), (4, 4)]),
]


@pytest.mark.parametrize(("group", "places"), MOMENTS, ids=str)
def test_both_methods_give_the_exact_moments(group, places):
    exact = CDF(group.integral(monomial(places)))
    chart = group.radial_coordinates()
    assert abs(exact) > 1e-3
    for method, tolerance in [("gauss", 1e-9), ("qmc", 5e-2)]:
        result = chart.integrate(monomial(places), method=method, rtol=tolerance)
        assert abs(result.value - exact) <= result.error <= tolerance * abs(result.value)


@pytest.mark.parametrize(
    ("size", "x", "y", "places"),
    [
        ((2, 2), [1, -1], [2], [(0, 2), (0, 3), (1, 1), (1, 1)]),
        ((3, 2), [3, 2, 0], [9], [(0, 0), (1, 1)] * 2),
        ((2, 4), [0, -1], [3, 1], [(0, 0), (1, 1)] * 4),
        ((1, 6), [0], [3, 2, 1], [(0, 0)] * 6),
    ],
    ids=str,
)
def test_the_density_is_right_for_nearby_fermionic_eigenvalues(size, x, y, places, monkeypatch):
    """An integral moves the y far out, where most terms of the density are too small to be seen."""
    monkeypatch.setattr(integral, "well_separated_chart", lambda chart: chart)
    exact = CDF(UOSp(*size).integral(monomial(places)))
    result = UOSp(*size).radial_coordinates(x, y).integrate(monomial(places))
    assert abs(result.value - exact) <= result.error < 1e-7 * abs(exact)


def test_a_polynomial_on_a_supergroup_needs_few_points():
    result = UOSp(4, 2).radial_coordinates().integrate(monomial([(0, 0), (1, 1), (2, 2)] * 2), max_points=10**5)
    assert abs(result.value + 2 / 3) <= result.error < 1e-9


@pytest.mark.long
def test_the_density_of_the_longest_chain_stays_in_the_range_of_doubles():
    with pytest.warns(IntegrationWarning):
        result = UOSp(8, 2).radial_coordinates().integrate(monomial([(k, k) for k in range(7)] * 2), max_points=256)
    assert 0 < abs(result.value) < 1e6


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.sampled_from([(3, 0), (1, 2), (2, 2)]), st.booleans(), st.integers(0, 999))
def test_both_charts_give_the_same_integrals(size, is_connected, seed):
    group = connected(*size) if is_connected else UOSp(*size)
    c = np.random.default_rng(seed).uniform(-0.6, 0.6, (size[0], size[0])).tolist()

    def f(u):
        return sum(x * u[i, j] for i, row in enumerate(c) for j, x in enumerate(row)).exp()

    first = group.gt_coordinates().integrate(f)
    radial = group.radial_coordinates().integrate(f, seed=seed)
    assert abs(first.value - radial.value) <= first.error + radial.error < 1e-6


@pytest.mark.parametrize("case", BESSEL, ids=lambda case: str(len(case["A"][0])))
def test_the_reference_values_of_the_bessel_integral(case):
    a, b = (diagonal_matrix(CDF, x + 2 * y) for x, y in (case["A"], case["B"]))
    chart = UOSp(len(case["A"][0]), 2).radial_coordinates(*case["A"])
    result = chart.integrate(lambda u: (~u * a * u * b).supertrace().exp(), rtol=1e-7)
    assert abs(result.value - case["integral"]) <= result.error + 1e-10 * abs(case["integral"])
    assert result.converged


@pytest.mark.parametrize("count", [11, 24, 80, 200])
def test_the_rule_of_a_share_is_right_up_to_rounding(count):
    """An entry of a uniform unit vector in three dimensions is uniform."""
    nodes, weights = share_rule(3, count)
    assert abs(weights @ np.cosh(20 * np.sqrt(nodes)) / (np.sinh(20) / 20) - 1) < 64 * np.finfo(float).eps


def test_a_peak_on_a_sphere_and_a_kink():
    chart = UOSp(4, 0).radial_coordinates([9, 8.5, 7, 6])
    peak = chart.integrate(lambda u: (20 * u[1, 0]).exp(), normalized=True)
    assert abs(peak.value - special.iv(1, 20) / 10) <= peak.error < 1e-8 * abs(peak.value)
    kink = chart.integrate(lambda u: abs(u[0, 0].body()), normalized=True, rtol=1e-2)
    assert abs(kink.value - 4 / (3 * np.pi)) <= kink.error < 1e-2


@pytest.mark.parametrize("group", [connected(3, 0), connected(2, 2)], ids=str)
def test_an_element_without_its_later_levels_stays_in_the_identity_component(group):
    def f(u):
        return u.supermatrix().berezinian() * u[0, 0] ** 2

    result = group.radial_coordinates().integrate(f, levels=1)
    expected = group.gt_coordinates().integrate(f, levels=1)
    assert abs(result.value - expected.value) < 1e-8 < abs(expected.value)


def test_the_options_of_an_integral():
    eta, etas = GrassmannAlgebra(QQ, ["eta", "etas"]).gens()
    chart = UOSp(2, 2).radial_coordinates([1e-9, 0], [1e9])

    def f(u):
        return (eta * u[2, 0] + etas * u[3, 0] + u[1, 1]).exp()

    expected = UOSp(2, 2).gt_coordinates().integrate(f)
    plain = chart.integrate(f)
    assert (plain.value - expected.value).max_abs() < 1e-8 < expected.value.soul().max_abs()
    with ThreadPoolExecutor(2) as executor:
        assert chart.integrate(f, executor=executor) == plain
    assert (chart.integrate(f, batch=False, levels=2, rtol=1e-4).value - expected.value).max_abs() < 1e-4


@pytest.mark.parametrize("group", [UOSp(4, 0), connected(5, 0), connected(1, 0), connected(3, 2)], ids=str)
def test_haar_samples(group):
    chart = group.radial_coordinates()
    x, _ = chart.eigenvalues()
    k1 = len(x)
    samples = chart.haar_samples(2000, seed=1)
    u = samples.matrices[:, :k1, :k1].real
    assert np.allclose(np.linalg.det(u), samples.signs)
    assert set(samples.signs) == ({1} if group.is_identity_component() else {1, -1})
    corners = (u.transpose(0, 2, 1) * np.array(x, dtype=float) @ u)[:, 1:, 1:]
    assert np.allclose(np.linalg.eigvalsh(corners)[:, ::-1], samples.rows[0])
    for k in range(8):
        assert np.allclose(samples.point(k).body().numpy(), samples.matrices[k], rtol=0, atol=1e-9)
    assert loads(dumps(samples)).point(0) == samples.point(0)
    if k1 > 1:
        for entry in (u[:, 0, 0], u[:, 1, -1], u[:, -1, 1]):
            assert stats.kstest((entry + 1) / 2, stats.beta((k1 - 1) / 2, (k1 - 1) / 2).cdf).pvalue > 1e-4
