"""
Numerical integrals, against the reference values, the exact integrals and closed formulas
"""

import json
import math
import random
from pathlib import Path

import numpy as np
import pytest
import sage.all as sage
from sage.all import (
    CDF,
    QQ,
    SR,
    ComplexField,
    I,
    MatrixSpace,
    bessel_J,
    cot,
    coth,
    csc,
    csch,
    dumps,
    erf,
    erfc,
    gamma,
    latex,
    loads,
    pi,
    prod,
    sec,
    sech,
    set_random_seed,
    var,
)
from scipy.integrate import IntegrationWarning
from scipy.special import i0, j0

from sage_uosp import GrassmannAlgebra, OSp, SuperMatrixSpace, UnitarySupergroup, UOSp, uosp

pytestmark = pytest.mark.filterwarnings("ignore::scipy.integrate.IntegrationWarning")

CASES = json.loads((Path(__file__).parents[2] / "data" / "integrals.json").read_text())["cases"]
ODD = GrassmannAlgebra(QQ, "eta, etas")


def monomial(entries):
    return lambda u: prod(u[i, j] for i, j in entries)


def check(result, exact, bound=1e-8, converged=True):
    """The true error is within the reported one, and that is small."""
    assert result.converged == converged
    difference = result.value - (exact.change_ring(CDF) if hasattr(exact, "soul") else CDF(exact))
    assert (difference.max_abs() if hasattr(difference, "max_abs") else abs(difference)) <= result.error < bound


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['size']}{case['entries']}")
def test_reference_values(case):
    C, exact = UOSp(*case["size"]).gt_coordinates(), QQ(case["rational"]) * pi ** case["pi_power"]
    check(C.integrate(monomial(case["entries"])), exact)
    if C.dimension()[0] <= 6:
        check(C.integrate(monomial(case["entries"]), levels=case["size"][0] + 1), exact)


@pytest.mark.sweep(3)
@pytest.mark.parametrize("connected", [False, True])
@pytest.mark.parametrize("size", [(1, 2), (2, 2), (3, 2), (0, 2), (3, 0), (1, 0)])
def test_random_polynomials_agree_with_the_exact_integrals(size, connected):
    G = UOSp(*size).identity_component() if connected else UOSp(*size)
    generator, (k1, n) = random.Random(str(size)), size
    blocks = [part for part in (range(k1), range(k1, k1 + n)) if part]
    terms = []
    for rows, columns in [(rows, columns) for rows in blocks for columns in blocks] * 2:
        # An entry with its conjugate has an integral, which a random product seldom has.
        entry = generator.choice(rows), generator.choice(columns)
        other = generator.randrange(k1 + n), generator.randrange(k1 + n)
        terms.append((generator.randint(1, 5) + I * generator.randint(-2, 2), entry, other))

    def f(u):
        squares = sum(c * u[a] * u[a].conjugate() * (1 + u[b] * u[b].conjugate()) for c, a, b in terms)
        return squares + sum(u[a] * u[b] * u[0, 0] for _, a, b in terms)

    exact = G.integral(f)
    assert exact != 0
    check(G.gt_coordinates().integrate(f), exact, 1e-5)


def test_the_identity_component_is_not_half():
    check(UOSp(1, 2).identity_component().gt_coordinates().integrate(lambda u: u[0, 0] ** 3), 1 / pi)
    check(UOSp(1, 2).gt_coordinates().integrate(lambda u: u[0, 0] ** 3), 0)


@pytest.mark.parametrize("size", [(1, 2), (2, 2)])
def test_left_and_right_invariance_under_odd_parameters(size):
    G, k1 = UOSp(*size, ODD), size[0]
    g, C = G.an_element(), UOSp(*size).gt_coordinates()
    assert g[0, k1].soul() or g[0, k1 + 1].soul()

    def f(u):
        return (u[0, 0] / 2 + u[k1, k1] * u[k1 + 1, k1 + 1] / 3 + u[k1, 0] * u[0, k1]).exp()

    plain = C.integrate(f)
    assert abs(plain.value) > 0.01
    for moved in (lambda u: f(g * u), lambda u: f(u * g)):
        result = C.integrate(moved)
        assert (result.value - plain.value).max_abs() <= result.error + plain.error < 1e-8
    outside = g * (1 + ODD.gen(0) * ODD.gen(1))
    assert C.integrate(lambda u: f(outside * u)).value.soul().max_abs() > 0.01


def test_the_generators_of_the_chart_are_parameters_too():
    C = UOSp(1, 2).gt_coordinates()
    g = C.an_element().group_element()
    check(C.integrate(lambda u: (g * u)[1, 1] * (g * u)[2, 2]), -1 / pi)
    assert C.integrate(lambda u: g[0, 0]).value.parent() is C.grassmann_algebra()


@pytest.mark.parametrize("names", ["eta, etas", "a", "a, b, c"])
def test_grassmann_parameters_keep_their_order(names):
    G, (first, *others) = UOSp(2, 2), GrassmannAlgebra(QQ, names).gens()
    last = others[-1] if others else 1

    def f(u):
        return last * u[2, 0] * first * u[3, 0] + u[0, 2] * u[0, 3] * first + 5 * u[0, 0] ** 2

    check(G.gt_coordinates().integrate(f), G.integral(f))


@pytest.mark.parametrize(
    ("s", "t", "ring"),
    [(1, 3, None), (2, 2.1, None), (1e-40, 5e-40, None), (1, 2 * I, None), (3, I, CDF), (1, pi, SR)],
)
def test_independence_of_the_cartan_element(s, t, ring):
    C = OSp(3, 2).gt_coordinates([s], [t], base_ring=ring)
    check(C.integrate(monomial([(0, 0), (3, 3), (4, 0), (0, 4)])), -2 / (3 * pi))
    check(C.integrate(lambda u: (u[0, 0] * u[1, 1]) ** 2), -4 / (3 * pi))


def test_a_negative_last_eigenvalue_and_a_precise_chart():
    C = UOSp(4, 2).gt_coordinates([2, -1], [9], base_ring=ComplexField(100))
    check(C.integrate(lambda u: (u[0, 0] * u[1, 1] * u[2, 2]) ** 2), QQ((-2, 3)))


@pytest.mark.sweep(3)
@pytest.mark.parametrize(
    ("size", "a", "b", "options", "share"),
    [
        ((1, 2), ([], [1]), ([], [2]), {}, 1e-8),
        ((2, 2), ([1], [2]), ([2], [1]), {}, 1e-8),
        ((3, 2), ([1], [2]), ([0.5], [1]), {"rtol": 1e-6}, 1e-6),
        ((4, 0), ([2, 1], []), ([1, 0.5], []), {}, 1e-8),
        ((4, 2), ([1, 0.5], [2]), ([1, 0.25], [1.5]), {"max_points": 2**12}, 0.1),
        ((1, 4), ([], [2, 1]), ([], [1, 0.5]), {"max_points": 2**15}, 0.03),
    ],
)
def test_the_harish_chandra_formula(size, a, b, options, share):
    G, cartan = UOSp(*size), uosp(*size).cartan_subalgebra()
    A, B = cartan(*a).matrix(), cartan(*b).matrix()
    exact = CDF(G.harish_chandra_integral(a, b))
    result = G.gt_coordinates().integrate(lambda u: ((~u * A * u * B).supertrace() / 2).exp(), **options)
    check(result, exact, share * abs(exact), converged="max_points" not in options)


@pytest.mark.parametrize("size", [(0, 0), (1, 0), (2, 0), (4, 0), (0, 2), (1, 2), (2, 2), (3, 2), (1, 4), (0, 4)])
def test_the_density_integrates_to_the_volume(size):
    for G in (UOSp(*size), UOSp(*size).identity_component()):
        for count in range(size[0] + size[1] // 2 + 1):
            check(G.gt_coordinates().integrate(lambda u: 1, levels=count, method="gauss"), G.volume(), 1e-6)


@pytest.mark.parametrize("size", [(1, 0), (2, 0), (0, 2), (1, 1), (2, 1), (1, 2)])
def test_the_unitary_family_is_invariant(size):
    set_random_seed(1)
    C, g = UnitarySupergroup(*size).gt_coordinates(), UnitarySupergroup(*size, ODD.change_ring(CDF)).random_element()
    last = sum(size) - 1

    def f(u):
        return (u[0, 0] * u[0, 0].conjugate() + 2 * u[last, last] * u[last, last].conjugate()) ** 3

    plain = C.integrate(f)
    assert abs(plain.value) > 0.1
    for moved in (lambda u: f(g * u), lambda u: f(u * g)):
        result = C.integrate(moved)
        assert (result.value - plain.value).max_abs() <= result.error + plain.error < 1e-4


def test_moments_of_the_unitary_groups():
    def f(u):
        return [u.supertrace() * u.supertrace().conjugate(), (u[0, 0] * u[0, 0].conjugate()) ** 2]

    for k in (2, 4):
        result = UnitarySupergroup(k).gt_coordinates().integrate(f, normalized=True, max_points=2**14)
        assert max(abs(result.value[0] - 1), abs(result.value[1] - 2 / (k * (k + 1)))) <= result.error < 0.05
    check(UnitarySupergroup(2).gt_coordinates().integrate(lambda u: 1), 4 * pi**3)


def test_unused_levels_are_skipped():
    C, g = UOSp(4, 0).gt_coordinates(), UOSp(4, 0)(np.eye(4)[[1, 2, 3, 0]])
    for f, count in [(lambda u: (g * u)[0, 0], 1), (lambda u: (u * g)[0, 0], 4), (lambda u: (~u)[1, 3], 2)]:
        result = C.integrate(lambda u, f=f: f(u) ** 2, normalized=True)
        check(result, QQ((1, 4)))
        assert result.levels == count
    # The whole element of this group is far too large to build.
    result = UOSp(1, 12).gt_coordinates().integrate(lambda u: u[0, 0] ** 2)
    check(result, UOSp(1, 12).integral(lambda u: u[0, 0] ** 2))
    assert tuple(UOSp(9, 4).gt_coordinates().integrate(lambda u: u[0, 0].exp())) == (0, 0)


def test_more_levels_than_an_array_has_axes():
    result = UOSp(26, 0).gt_coordinates().integrate(lambda u: u[3, 24] ** 2, normalized=True, max_points=256)
    check(result, QQ((1, 26)), 0.02, converged=False)
    assert result.levels == 25


def test_a_number_of_levels_is_checked():
    C = UOSp(3, 0).gt_coordinates()
    result = C.integrate(lambda u: u[0, 1] ** 2 + u[0, 2] ** 2, levels=1, normalized=True)
    check(result, QQ((2, 3)))
    with pytest.raises(ValueError, match="levels=1 is too few"):
        C.integrate(lambda u: u[0, 1] ** 2, levels=1)
    with pytest.raises(ValueError, match="levels=2 is too few"):
        C.integrate(lambda u: u.berezinian(), levels=2)


def test_lists_and_matrices():
    C, A = UOSp(1, 2).gt_coordinates(), MatrixSpace(QQ, 3)([5, 0, 0, 0, 1, 7, 0, 0, 2])
    # By Schur's lemma the mean of a conjugate is the supertrace over the superdimension.
    mean = C.integrate(lambda u: u * A * ~u, normalized=True)
    assert mean.value.parent() is SuperMatrixSpace(CDF, (1, 2)) and mean.value.is_close(-2, mean.error)
    squares = UOSp(2, 0).gt_coordinates().integrate(lambda u: u.body()[:1] * u.body(), normalized=True)
    assert (squares.value - MatrixSpace(CDF, 1, 2)([0.5, 0])).norm() <= squares.error < 1e-12
    assert C.integrate(lambda u: (1, 2 * I), normalized=True).value == [1, 2 * I]
    assert C.integrate(lambda u: []).value == []


def test_one_point_at_a_time_may_branch():
    def f(u):
        x = u[0, 0].body().real()
        return math.exp(x) if x > 0 else 1 / math.exp(-x)

    C = UOSp(2, 0).gt_coordinates()
    with pytest.raises(RuntimeError, match="batch=False"):
        C.integrate(f)
    check(C.integrate(f, batch=False, normalized=True), i0(1))
    eta = ODD.gen(0)
    single = UOSp(1, 2).gt_coordinates().integrate(lambda u: eta * u[1, 1] * u[2, 2], batch=False)
    check(single, -eta / pi)


def test_an_integral_inside_an_integrand():
    C = UOSp(1, 2).gt_coordinates()

    def inner(u):
        return C.integrate(lambda v: u[0, 0] ** 2 * v[1, 0] * v[2, 0], progress=False).value

    check(C.integrate(inner, batch=False, levels=1), -1 / pi**2)
    with pytest.raises(RuntimeError, match="an integral inside an integrand"):
        C.integrate(inner)


@pytest.mark.parametrize("batch", [True, False])
def test_a_nan_is_an_error(batch):
    C = UOSp(2, 2).gt_coordinates()
    for f in (lambda u: float("nan"), lambda u: u[0, 0] * float("inf"), lambda u: u[0, 0] + float("nan") * u[0, 2]):
        with pytest.raises(ValueError, match=r"NaN or infinite at the point with the rows \["):
            C.integrate(f, batch=batch)


def test_a_nan_at_few_points_is_an_error():
    for method in ("gauss", "qmc"):
        with pytest.raises(ValueError, match="NaN or infinite"):
            UOSp(3, 0).gt_coordinates().integrate(lambda u: (720 * u[0, 0]).exp(), method=method)


@pytest.mark.parametrize("method", ["gauss", "qmc"])
def test_a_missed_tolerance_warns(method):
    C = UOSp(3, 0).gt_coordinates()
    with pytest.warns(IntegrationWarning, match="raise max_points") as caught:
        result = C.integrate(lambda u: (9 * u[0, 0]).exp(), method=method, max_points=512, normalized=True)
    assert caught[0].filename == __file__
    assert not result.converged and result.points <= 512 and "not reached" in repr(result)
    assert abs(result.value - math.sinh(9) / 9) <= result.error


def test_rounding_is_part_of_the_error():
    C = UOSp(4, 2).gt_coordinates([1 + 1e-9, 1], [20])
    check(C.integrate(lambda u: (u[0, 0] * u[1, 1] * u[2, 2]) ** 2), QQ((-2, 3)))
    C = UOSp(3, 0).gt_coordinates()
    with pytest.warns(IntegrationWarning, match="rounding"):
        result = C.integrate(lambda u: (u[0, 0] ** 2 + 1e5) - 1e5, normalized=True, rtol=1e-13)
    check(result, QQ((1, 3)), 1e-9, converged=False)
    check(C.integrate(lambda u: (~u * u)[0, 1]), 0, 1e-12)
    check(C.integrate(lambda u: 1e-200 * u[0, 0] ** 2, normalized=True), 1e-200 / 3, 1e-210)


def test_features_that_a_coarse_grid_misses():
    circle, sphere = UOSp(2, 0).gt_coordinates(), UOSp(3, 0).gt_coordinates()
    for n in (3, 15, 16, 105):
        check(circle.integrate(lambda u, n=n: (u[0, 0] + I * u[1, 0]) ** n + 1, normalized=True), 1)
    check(sphere.integrate(lambda u: (300 * u[0, 0] - 300).exp(), normalized=True, atol=1e-5), 1 / 600, 1e-5)
    for seed in range(10):
        cap = sphere.integrate(lambda u: np.heaviside(u[0, 0].body() - 0.9, 0), normalized=True, rtol=0.3, seed=seed)
        check(cap, 0.05, 0.02)


#: Integrals with known values: the size, the integrand, and the value over the volume unless that is zero.
KNOWN = {
    "peak": ((3, 0), lambda u: (20 * u[0, 0] - 20).exp(), 1 / 40),
    "wave": ((2, 0), lambda u: (30 * u[0, 0]).cos(), j0(30)),
    "super": ((3, 2), lambda u: (u[0, 0] * u[1, 1]) ** 2, -4 / (3 * math.pi)),
    "step": ((3, 0), lambda u: np.heaviside(u[2, 0].body() - 0.05, 0), 0.475),
    "trace": ((0, 4), lambda u: u.supertrace() ** 2, 1),
}


@pytest.mark.sweep(2)
@pytest.mark.parametrize(
    ("method", "names", "seeds", "options"),
    [("gauss", ["peak", "wave", "super"], 34, {"rtol": 1e-3}), ("qmc", list(KNOWN), 60, {"rtol": 0.05})],
)
def test_the_error_holds_as_often_as_the_manual_says(method, names, seeds, options):
    ratios = []
    for size, f, exact in map(KNOWN.get, names):
        C = UOSp(*size).gt_coordinates()
        for seed in range(seeds):
            r = C.integrate(f, method=method, seed=seed, normalized=not all(size), max_points=2**13, **options)
            ratios.append(abs(r.value - exact) / r.error)
    assert np.mean(np.array(ratios, dtype=float) <= 1) >= 0.98
    # Nor is the error of the random method needlessly large.
    assert method == "gauss" or np.median(np.array(ratios, dtype=float)) > 0.1


def test_seeds():
    def run(seed):
        return UOSp(5, 0).gt_coordinates().integrate(lambda u: u[4, 4] ** 2, max_points=256, seed=seed)

    assert run(1) == run(np.int64(1)) != run(2) and run(1).method == "qmc"
    set_random_seed(5)
    first, second = run(None), run(None)
    set_random_seed(5)
    assert first == run(None) != second


@pytest.mark.parametrize("method", ["gauss", "qmc"])
def test_the_batch_size_changes_rounding_only(method):
    C, f = UOSp(2, 2).gt_coordinates(), monomial([(0, 0), (0, 0), (2, 2), (3, 3)])
    values = [C.integrate(f, method=method, rtol=0.2, batch_size=size).value for size in (16, 100, None)]
    assert max(abs(value - values[0]) for value in values) < 1e-14


def test_the_result_prints_and_is_saved():
    C = UOSp(1, 2).gt_coordinates()
    for result in (C.integrate(lambda u: u[0, 0] ** 2), C.integrate(lambda u: [ODD.gen(0) + I])):
        assert loads(dumps(result)) == result
        assert "+/-" in repr(result) and r"\pm" in latex(result)
    value, error = C.integrate(lambda u: u[1, 1] * u[2, 2])
    assert abs(float(value) + 1 / math.pi) < error


def test_progress(capsys):
    UOSp(3, 0).gt_coordinates().integrate(lambda u: u[0, 0] ** 2, progress=True)
    assert "integrating" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("f", "options", "error", "message"),
    [
        (3, {}, TypeError, "must be a Python function"),
        (UOSp(3, 2).generic_matrix()[0, 0], {}, TypeError, "G.integral"),
        (lambda u: None, {}, TypeError, "must return a number"),
        (lambda u: [[1]], {}, TypeError, "must return a number"),
        (lambda u: var("a") * u[0, 0], {}, ValueError, "the variable a"),
        (lambda u: u[0, 0] * QQ["t"].gen(), {}, ValueError, "the variable t"),
        (lambda u: var("a") * u[0, 0], {"batch": False}, ValueError, "the variable a"),
        (lambda u: GrassmannAlgebra(QQ, "e", 14).gen(0), {}, ValueError, "14 Grassmann parameters"),
        (lambda u: next(iter([])), {"batch": False}, RuntimeError, "StopIteration"),
        (lambda u: 1, {"normalized": True}, ValueError, r"volume of UOSp\(3\|2\) is zero"),
        (lambda u: 1, {"method": "simpson"}, ValueError, "'auto', 'gauss' or 'qmc'"),
        (lambda u: 1, {"rtol": -1}, ValueError, "rtol must not be negative"),
        (lambda u: 1, {"atol": float("nan")}, ValueError, "atol must be"),
        (lambda u: 1, {"levels": 5}, ValueError, "has 4 levels"),
        (lambda u: 1, {"max_points": 10}, ValueError, "at least 256"),
        (lambda u: 1, {"seed": -1}, ValueError, "the seed"),
        (lambda u: 1, {"executor": 2}, TypeError, "Executor"),
        (lambda u: u[3, 3], {"max_points": 256}, ValueError, "smallest product rule in 6 dimensions"),
    ],
)
def test_bad_input(f, options, error, message):
    with pytest.raises(error, match=message):
        UOSp(3, 2).gt_coordinates().integrate(f, **options)


@pytest.mark.parametrize(
    ("size", "column", "error", "message"),
    [
        ((4, 4), 7, ValueError, "16 odd coordinates"),
        ((20, 20), 0, ValueError, "20 odd coordinates"),
        ((100, 2), 10, ValueError, "11 levels"),
        ((300, 0), 0, ValueError, "300 rows"),
        ((70, 0), 0, OverflowError, "normalized=True"),
    ],
)
def test_work_that_is_too_large_is_refused(size, column, error, message):
    with pytest.raises(error, match=message):
        UOSp(*size).gt_coordinates().integrate(lambda u: u[0, column] ** 2)


def test_a_chart_with_symbols_is_refused():
    with pytest.raises(ValueError, match="eigenvalues must be numbers"):
        UOSp(3, 2).gt_coordinates([var("s")], [var("t")]).integrate(lambda u: 1)


def test_a_term_that_vanishes_on_the_first_nodes_of_two_axes():
    def f(u):
        a, b, c, d = (u[i, 0] * u[i, 0].conjugate() for i in range(4))
        return a + (a - b) ** 2 * (c - d) ** 2

    G = UOSp(0, 4)
    assert G.integral(f) == QQ((107, 420))
    check(G.gt_coordinates().integrate(f, method="gauss"), 107 / 420)


@pytest.mark.parametrize("batch", [True, False])
def test_a_wick_rotated_chart_refuses_conjugates(batch):
    C = OSp(1, 2).gt_coordinates([], [3 * I])
    for f in (lambda u: u[1, 1].conjugate() * u[1, 1], lambda u: 1 + 1e-6 * u[1, 0].conjugate() * u[1, 0]):
        with pytest.raises(ValueError, match="conjugate of an entry"):
            C.integrate(f, batch=batch)
    eta = ODD.gen(0)
    check(C.integrate(lambda u: (I * eta).conjugate() * u[0, 0] ** 2, batch=batch), -I / pi * ODD.gen(1))
    # Rounding is not taken for a conjugate.
    check(C.integrate(lambda u: (~u * u)[0, 0] - 1, batch=batch), 0)


def test_special_functions_of_sage():
    C = UOSp(2, 0).gt_coordinates()

    def f(u):
        x = u[0, 0].body() + 2
        return [function(y) for function in (gamma, erf, erfc, sech, csch, coth) for y in (x, x + I)] + [
            function(x / 3) for function in (sec, csc, cot)
        ]

    options = {"method": "qmc", "max_points": 256, "levels": 2}
    together, apart = (C.integrate(f, batch=batch, **options).value for batch in (True, False))
    assert np.array(together, dtype=complex) == pytest.approx(np.array(apart, dtype=complex), rel=1e-12)
    for g in (lambda u: bessel_J(0, u[0, 0].body()), lambda u: gamma(u[0, 0] + 2)):
        with pytest.raises(TypeError, match=r"scipy\.special"):
            C.integrate(g)


@pytest.mark.long
def test_special_functions_of_entries_with_nilpotent_parts():
    # The first entry is 1 or -1 plus a nilpotent term, so an odd function there is a cubic with its value and slope.
    G = UOSp(1, 2)
    value, slope = erf(1), 2 / (pi.sqrt() * SR(1).exp())
    expected = G.integral(lambda u: u[0, 0] ** 2 * ((3 * value - slope) + (slope - value) * u[0, 0] ** 2) / 2)
    found = G.gt_coordinates().integrate(lambda u: u[0, 0] * erf(u[0, 0]), batch=False)
    assert abs(found.value - expected.n()) < 1e-9


def test_absolute_values_and_real_parts_of_entries():
    chart = UnitarySupergroup(2).gt_coordinates()
    r = chart.integrate(lambda u: [abs(u[0, 0]) ** 4, u[0, 1].real() ** 2, u[1, 0].imag() ** 2], normalized=True)
    assert list(map(complex, r.value)) == pytest.approx([1 / 3, 1 / 4, 1 / 4], abs=1e-9)
    group = UOSp(1, 2)
    r = group.gt_coordinates().integrate(lambda u: abs(u[1, 1]) ** 4)
    assert abs(r.value - group.integral(lambda u: (u[1, 1].conjugate() * u[1, 1]) ** 2).n()) < 1e-9


def test_awkward_charts_give_the_same_integral():
    result = UOSp(3, 2).gt_coordinates([1], [1.0001]).integrate(lambda u: u[0, 0] ** 2 * u[1, 1] ** 2, rtol=1e-3)
    check(result, -4 / (3 * np.pi), 1e-3)
    for size, s in ((7, [1e10, 2, 1]), (5, [1, 1e-9]), (4, [1, 1 - 1e-9]), (5, [1e-60, 1e-68])):
        chart, last = UOSp(size, 0).gt_coordinates(s), size - 1
        check(chart.integrate(lambda u, i=last: u[i, 0] ** 2, method="qmc", normalized=True), 1 / size, 1e-3)
        matrices = chart.haar_samples(4000, seed=1).matrices
        assert np.abs(matrices @ matrices.transpose(0, 2, 1) - np.eye(size)).max() < 1e-6
        assert np.abs((matrices**2).mean(axis=0) - 1 / size).max() < 0.02


def test_the_exponential_of_the_group_element():
    result = UOSp(3, 0).gt_coordinates().integrate(lambda u: sage.exp(u)[0, 0], normalized=True)
    check(result, 1 + (np.cosh(1) - 1) / 3)


@pytest.mark.long
@pytest.mark.filterwarnings("ignore:the tolerance was not reached")
@pytest.mark.parametrize(
    ("G", "square", "determinant"),
    [
        (UOSp(46, 0), 1, 0),
        (UOSp(23, 0).identity_component(), 1, 1),
        (UOSp(0, 22), -1, 1),
        (UnitarySupergroup(15), 0, 0),
        (UnitarySupergroup(0, 15), 0, 0),
    ],
    ids=str,
)
def test_large_ordinary_groups(G, square, determinant):
    size = sum(G.superdimension())

    def integrand(u):
        corner, unit = u[size - 1, size - 1], (u * u.H)[0, 0]
        return [abs(u.trace()) ** 2, (u * u).trace(), size * abs(corner) ** 2, u.det(), abs(unit - 1)]

    value, error = G.gt_coordinates().integrate(integrand, max_points=2**15, normalized=True)
    # Each variance is at most 2, so 0.04 is five standard errors of these points.
    assert max(abs(x - y) for x, y in zip(value, [1, square, 1, determinant])) < min(error, 0.04)
    assert abs(value[-1]) < 1e-12


@pytest.mark.filterwarnings("ignore:the tolerance was not reached")
def test_the_first_columns_of_a_large_group():
    C = UOSp(60, 0).gt_coordinates()
    found = C.integrate(lambda u: (60 * u[0, 0] * u[1, 4]) ** 2, max_points=4096, normalized=True)
    assert found.levels == 5 and abs(found.value - 60 * 61 / (59 * 62)) < found.error < 0.25
    with pytest.raises(ValueError, match="NaN or infinite at a matrix"):
        C.integrate(lambda u: ((u[0, 4] + abs(u[0, 4]) - 0.6).body() * 1e6).exp(), normalized=True)
    with pytest.raises(ValueError, match="25760 dimensions"):
        UnitarySupergroup(160).gt_coordinates().integrate(lambda u: u[0, 159], normalized=True)
