"""
Integrals by Weyl's formula, against exact integrals, the orthogonality of characters and closed formulas
"""

from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from math import comb, gamma

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, dumps, loads, prod, var
from scipy.integrate import IntegrationWarning

from sage_uosp import GrassmannAlgebra, OSp, SizeLimitError, UnitarySupergroup, UOSp
from sage_uosp.integration.numerical._batch_field import BatchField, BatchNumbers
from sage_uosp.integration.numerical._weyl_rule import angle_rule, subsets

U = UnitarySupergroup


def SO(n):
    return UOSp(n, 0).identity_component()


def mean(group, function, **options):
    return group.gt_coordinates().integrate(function, class_function=True, normalized=True, **options)


def check(result, exact, tolerance=1e-8):
    assert result.converged
    assert np.abs(np.array(result.value, complex) - np.array(exact, complex)).max() <= result.error <= tolerance


def power_sums(powers, determinants=0):
    return lambda u: prod((u**p).supertrace() for p in powers) * u.berezinian() ** determinants


def pfaffian(u):
    """The Pfaffian of the skew part of a matrix with four rows."""
    a = u - ~u
    return a[0, 1] * a[2, 3] - a[0, 2] * a[1, 3] + a[0, 3] * a[1, 2]


def pfaffian_exponential(u):
    return (pfaffian(u) / 4).exp()


def squared_trace(p):
    return lambda u: abs((u**p).trace()) ** 2


SMALL = [U(0), U(1), U(2), U(3), U(0, 1), U(0, 2), UOSp(0, 0), UOSp(0, 2), UOSp(0, 4), OSp(0, 2)]
SMALL += [group for n in range(1, 5) for group in (UOSp(n, 0), SO(n))]


@pytest.mark.parametrize("group", SMALL, ids=str)
def test_both_methods_give_the_exact_integrals_with_the_same_mass(group):
    functions = [power_sums(powers) for powers in ([], [2], [1, -1], [2, -1, -1])]
    exact = [CDF(group.integral(function)) for function in functions]
    for method, tolerance in [("gauss", 1e-12), ("qmc", 0.1)]:
        result = group.gt_coordinates().integrate(
            lambda u: [function(u) for function in functions], class_function=True, method=method, rtol=tolerance
        )
        check(result, exact, 1.2 * tolerance * max(map(abs, exact)))


@settings(max_examples=10, deadline=None, derandomize=True, database=None)
@given(
    st.sampled_from([U(2), U(0, 3), UOSp(0, 4), UOSp(2, 0), UOSp(4, 0), SO(2), SO(3), SO(4)]),
    st.lists(st.sampled_from([-2, -1, 1, 2]), max_size=2),
    st.integers(0, 1),
    st.integers(0, 10**6),
)
def test_products_of_traces_have_their_exact_means(group, powers, determinants, seed):
    function = power_sums([*powers, -sum(powers)], determinants)
    check(mean(group, function, seed=seed), CDF(group.integral(function, normalized=True)))


@pytest.mark.sweep(5)
@pytest.mark.parametrize("n", range(2, 12))
def test_the_components_of_an_orthogonal_group_have_their_characteristic_polynomials(n):
    # The exterior powers are simple modules of O(n), of which the first is trivial and the last the determinant.
    def function(u):
        return [(1 + u / 2).det(), (1 + u / 2).det() * u.det()]

    check(mean(UOSp(n, 0), function), [1, 2.0**-n])
    check(mean(UOSp(n, 0), function, method="qmc", atol=0.05), [1, 2.0**-n], 0.05)
    check(mean(UOSp(n, 0), lambda u: (1 + u / 2).det() ** 2), sum(4.0**-k for k in range(n + 1)))


@pytest.mark.parametrize("method", ["gauss", "qmc"])
def test_a_class_function_of_the_rotations_may_be_odd_under_a_reflection(method):
    def function(u):
        return [pfaffian(u), pfaffian(u) ** 2]

    exact = [0, CDF(SO(4).integral(lambda u: pfaffian(u) ** 2, normalized=True))]
    check(mean(SO(4), function, method=method, atol=0.05), exact, 0.05)
    check(mean(SO(2), lambda u: [u[0, 1], u[0, 1] ** 2], method=method, atol=0.05), [0, 0.5], 0.05)
    with pytest.raises(ValueError, match="no class function on UOSp"):
        mean(UOSp(4, 0), function, method=method)


@pytest.mark.sweep(3)
@pytest.mark.parametrize(
    ("group", "first", "second"),
    [
        (SO(4), ([7, -5], []), ([7, 5], [])),
        (SO(3), ([150], []), ([22], [])),
        (SO(5), ([9, 2], []), ([8, 2], [])),
        (U(3), ([19, 4, -3], []), ([18, 5, -3], [])),
        (UOSp(0, 4), ([], [15, 2]), ([], [1, 0])),
        (SO(6), ([4, 2, -1], []), ([4, 2, 1], [])),
    ],
    ids=str,
)
def test_characters_of_high_weights_are_orthonormal(group, first, second):
    V, W = (group.lie_superalgebra().simple_module(*weight) for weight in (first, second))

    def products(u):
        x, y = V.character(u), W.character(u)
        return [x * x.conjugate(), x * y.conjugate(), y * y.conjugate()]

    check(mean(group, products), [1, 0, 1])


def test_the_trace_of_a_wigner_matrix_is_a_class_function():
    V = U(3).lie_superalgebra().simple_module([2, 1, 0], [])
    # The third power of the standard module holds this one twice.
    check(mean(U(3), lambda u: V.wigner_matrix(u).trace() * (~u).trace() ** 3), 2)


def ratio(a, b, c, d):
    return lambda u: (1 - a * u).det() * (1 - b * ~u).det() / ((1 - c * u).det() * (1 - d * ~u).det())


@pytest.mark.parametrize("n", [1, 2, 4, pytest.param(5, marks=pytest.mark.long)])
def test_a_ratio_of_characteristic_polynomials(n):
    a, b, c, d = 0.9, 0.8j, 0.5, 0.3 - 0.2j
    exact = ((1 - a * d) * (1 - b * c) - (a * b) ** n * (a - c) * (b - d)) / ((1 - a * b) * (1 - c * d))
    result = mean(U(n), ratio(a, b, c, d), atol=1e-9)
    check(result, exact, 1e-9)
    assert result.method == "gauss" and result.points < 10 ** (n + 2)


@pytest.mark.parametrize(
    ("n", "powers"),
    [(2, [8, 12, 17, 24, 204, 205]), (6, [8]), pytest.param(3, range(1, 100), marks=pytest.mark.long)],
    ids=str,
)
def test_a_high_frequency_is_not_mistaken_for_a_low_one(n, powers):
    for p in powers:
        check(mean(U(n), squared_trace(p)), min(p, n))


def test_a_small_term_of_a_high_frequency_is_resolved():
    # The first rules on U(2) have 12 and 17 nodes. If these were equally spaced, both would take u^204 for a scalar.
    check(mean(U(2), lambda u: squared_trace(1)(u) + 1e-6 * squared_trace(204)(u)), 1 + 2e-6)


@pytest.mark.long
@pytest.mark.parametrize(("n", "tolerance"), [(1, 1e-5), (3, 1e-2), (8, 5e-2)])
def test_the_error_holds_for_a_function_with_a_kink(n, tolerance):
    exact = prod(gamma(j) * gamma(j + 1) / gamma(j + 0.5) ** 2 for j in range(1, n + 1))
    results = [mean(U(n), lambda u: abs((1 - u).det()), rtol=tolerance, seed=seed) for seed in range(100)]
    assert sum(abs(result.value - exact) <= result.error for result in results) >= 98


@pytest.mark.parametrize("group", [U(7), SO(14), UOSp(0, 14), pytest.param(U(30), marks=pytest.mark.long)], ids=str)
def test_a_large_rank_takes_sobols_points_unless_the_product_rule_is_asked_for(group):
    result = mean(group, squared_trace(1), atol=0.1)
    check(result, 1, 0.1)
    assert result.method == "qmc" and result.points <= 2**13
    check(mean(group, squared_trace(1), method="gauss"), 1)


def test_the_chart_and_the_signs_of_the_form_play_no_role():
    def function(u):
        return u.trace().exp()

    expected = UOSp(3, 0).gt_coordinates().integrate(function, class_function=True)
    check(UOSp(3, 0).gt_coordinates().integrate(function), expected.value, 1e-6)
    charts = [UOSp(3, 0).radial_coordinates(), UOSp(3, 0).gt_coordinates([var("s")]), UOSp((0, 3), 0).gt_coordinates()]
    for chart in charts:
        assert chart.integrate(function, class_function=True) == expected
    assert loads(dumps(expected)) == expected


@pytest.mark.parametrize("batch", [True, False])
def test_the_value_lies_in_the_algebra_of_the_parameters(batch):
    a, b = GrassmannAlgebra(QQ, ["a", "b"]).gens()
    result = mean(U(1), lambda u: (1 + a * u.trace()) * (2 + b * (~u).trace()), batch=batch)
    assert (result.value - 2 - a * b).max_abs() <= result.error < 1e-12


@pytest.mark.parametrize("options", [{}, {"method": "qmc", "atol": 0.1}], ids=str)
def test_a_seed_fixes_the_result_with_any_executor(options, process_executor):
    expected = mean(SO(4), pfaffian_exponential, seed=3, **options)
    with ThreadPoolExecutor(1) as threads:
        for executor in (threads, process_executor):
            assert mean(SO(4), pfaffian_exponential, seed=3, executor=executor, **options) == expected
    assert mean(SO(4), pfaffian_exponential, seed=4, **options) != expected
    assert abs(mean(SO(4), pfaffian_exponential, seed=3, batch_size=50, **options).value - expected.value) < 1e-12


@pytest.mark.parametrize(
    ("group", "function"),
    [
        (U(2), lambda u: u[0, 0]),
        (U(2), lambda u: u),
        (U(6), lambda u: 1 + abs(u[0, 0]) ** 400),
        (U(3), lambda u: 1 + abs(u[0, 2]) ** 2),
        (U(3), lambda u: (u * u.transpose()).trace()),
        (U(3), lambda u: [1e12 * u.trace(), 1e-12 * u[1, 1]]),
        (SO(3), lambda u: u.trace() + 1e-8 * u[0, 0]),
        (UOSp(2, 0), lambda u: u[0, 1]),
        (UOSp(2, 0), lambda u: (1 - u.det()) * u[0, 0]),
        (UOSp(0, 2), lambda u: u[0, 0]),
    ],
)
def test_a_function_that_a_conjugation_changes_is_refused(group, function):
    with pytest.raises(ValueError, match="no class function"):
        mean(group, function)


@pytest.mark.parametrize("batch", [True, pytest.param(False, marks=pytest.mark.long)])
def test_a_function_of_the_coordinates_is_refused(batch):
    chart = SO(3).gt_coordinates()
    with pytest.raises(ValueError, match="conjugation"):
        mean(SO(3), lambda u: chart.coordinates(u).rows()[0][0], batch=batch)


def test_rounding_is_not_taken_for_a_change():
    check(mean(SO(3), lambda u: (1 - u).det()), 0, 1e-12)
    check(mean(U(3), lambda u: (1e6 + u.trace()) - 1e6, atol=1e-7), 0, 1e-7)


def test_what_weyls_formula_does_not_cover_is_refused():
    for group in (UOSp(1, 2), U(1, 1)):
        with pytest.raises(ValueError, match="has odd entries"):
            mean(group, squared_trace(1))
    with pytest.raises(ValueError, match=r"not compact.*one torus"):
        mean(UOSp((1, 2), 0), squared_trace(1))
    with pytest.raises(ValueError, match="Stiefel manifold has no conjugacy classes"):
        SO(3).stiefel_manifold(1).integrate(squared_trace(1), class_function=True)
    with pytest.raises(ValueError, match="all the levels"):
        mean(SO(3), squared_trace(1), levels=1)
    with pytest.raises(SizeLimitError, match=r"in 6 dimensions.*qmc"):
        mean(U(6), squared_trace(1), max_points=300)
    with pytest.raises(ValueError, match=r"infinite at a matrix whose eigenvalues have the angles \[-"):
        mean(SO(3), lambda u: 1 / (1 - u).det())


@pytest.mark.parametrize(("method", "other"), [("gauss", "qmc"), ("qmc", "gauss")])
def test_too_few_points_give_a_warning(method, other):
    with pytest.warns(IntegrationWarning, match=f"method='{other}'"):
        result = mean(U(2), ratio(0, 0, 0.9, 0.9), method=method, max_points=2048)
    assert not result.converged and result.points <= 2048
    assert abs(result.value - 1 / 0.19) <= result.error


@pytest.mark.parametrize("count", [3, 4, 9, 1000])
def test_the_nodes_are_exact_below_their_number(count):
    for seed in range(5):
        for is_mirrored, wave, degree in [(False, lambda x: np.exp(1j * x), count - 2), (True, np.cos, 2 * count - 2)]:
            nodes, weights = angle_rule(count, is_mirrored, seed)
            moments = [weights @ wave(k * nodes) for k in (0, 1, degree, degree + 1)]
            assert np.allclose(moments[:3], [1, 0, 0], rtol=0, atol=1e-12)
            assert abs(moments[3]) > 1e-6


@pytest.mark.parametrize(("count", "size"), [(5, 0), (5, 1), (7, 3), (4, 4), (102, 100)])
def test_each_subset_has_one_number(count, size):
    found = subsets(count, size, range(comb(count, size))).T.tolist()
    assert sorted(map(tuple, found)) == list(combinations(range(count), size))


@pytest.mark.parametrize("scales", [[1, 1, 1, 1], [1e-160, 1e-160, 1e200, 1e120], [1e200, 1e200, 1e-200, 1e-200]])
def test_a_tridiagonal_determinant_keeps_its_digits(scales):
    matrices = np.tril(np.triu(np.random.default_rng(0).normal(size=(5, 4, 4)), -1), 1)
    rows = [[scales[i] * matrices[:, i, j] if abs(i - j) < 2 else 0.0 for j in range(4)] for i in range(4)]
    assert np.allclose(BatchNumbers(BatchField(0)).determinant(rows), np.linalg.det(matrices), rtol=1e-12, atol=0)
