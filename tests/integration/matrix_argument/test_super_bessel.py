"""
The Bessel function of a supergroup, against reference values, exact moments and quadrature in both charts
"""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CC,
    CDF,
    QQ,
    RR,
    SR,
    ComplexField,
    I,
    diagonal_matrix,
    dumps,
    factorial,
    loads,
    polygen,
    set_random_seed,
)

from sage_uosp import GrassmannAlgebra, OSp, SizeLimitError, SuperMatrixSpace, UOSp, matrix_bessel
from sage_uosp.integration.matrix_argument import _bessel_methods
from tests.integration.matrix_argument.accuracy import HIGH, error

REFERENCE = json.loads((Path(__file__).parents[2] / "data" / "radial.json").read_text())["super_bessel"]
SIZES = [(0, 0), (1, 0), (3, 0), (0, 2), (0, 4), (1, 2), (1, 4), (2, 2), (3, 2), (4, 2), (2, 4), (3, 4), (4, 4), (5, 4)]


def diagonal(x, y):
    return diagonal_matrix([*x, *(value for value in y for _ in range(2))])


def pairs(k1, rows, scale=1):
    """Return the eigenvalues of two arguments, all different."""
    k2 = rows // 2
    a = [scale * QQ(x) for x in (2, -1, 5, 0, 3, -4)[:k1]], [scale * QQ(y) for y in (7, -3, 1)[:k2]]
    return a, ([1, 4, -3, 2, 0, 6][:k1], [-2, 5, 3][:k2])


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: str(case["A"]))
def test_reference_values(case):
    G = UOSp(len(case["A"][0]), 2)
    for A in (case["A"], diagonal(*case["A"]), np.diag(diagonal(*case["A"]).diagonal()).astype(float)):
        assert error(G.matrix_bessel(A, case["B"]), case["integral"]) < 1e-11
    assert error(G.matrix_bessel(case["B"], case["A"], prec=100), case["integral"]) < 1e-11


@pytest.mark.parametrize("group", [*(UOSp(*size) for size in SIZES[1:-2]), UOSp(2, 2).identity_component()], ids=str)
def test_the_series_has_the_exact_moments(group):
    t = polygen(QQ, "t")
    a, b = pairs(*group.superdimension())
    A, B = diagonal(*a), diagonal(*b)
    series = group.matrix_bessel([[t * value for value in part] for part in a], b, order=4)
    moments = [group.integral(lambda u, n=n: (~u * A * u * B).supertrace() ** n) for n in range(5)]
    assert moments[4] != 0
    assert (SR(series) - sum(moment * SR(t) ** n / factorial(n) for n, moment in enumerate(moments))).is_zero()


@pytest.mark.long
def test_the_first_moment_of_uosp_4_4_that_is_not_zero():
    G = UOSp(4, 4)
    a, b = pairs(4, 4)
    A, B = diagonal(*a), diagonal(*b)
    moment = G.integral(lambda u: (~u * A * u * B).supertrace() ** 6)
    assert G.matrix_bessel(a, b, order=5) == 0 != moment
    assert (G.matrix_bessel(a, b, order=6) - moment / 720).is_zero()


@pytest.mark.parametrize("size", SIZES, ids=str)
def test_values_are_the_sums_of_the_exact_series(size):
    G = UOSp(*size)
    order = max(size[0] - 1, 0) * size[1] // 2 + 5
    for phase in (1, 1 + I):
        a, b = pairs(*size, scale=phase / QQ(10**5))
        assert error(G.matrix_bessel(a, b), G.matrix_bessel(a, b, order=order)) < 1e-12


@pytest.mark.long
@pytest.mark.parametrize("size", [(6, 6), (20, 2), (2, 16), (1, 12)], ids=str)
def test_large_groups_give_the_same_in_both_orders_and_after_a_shift(size):
    k1, k2 = size[0], size[1] // 2
    generator = np.random.default_rng(1)
    a, b = ([[QQ(int(n)) / 2**14 for n in generator.integers(-2000, 2000, k)] for k in (k1, k2)] for _ in range(2))
    shifted = [[value + 3 for value in part] for part in a]
    factor = HIGH(3 * (sum(b[0]) - 2 * sum(b[1]))).exp()
    G = UOSp(*size)
    assert error(G.matrix_bessel(b, shifted), factor * G.matrix_bessel(a, b)) < 1e-12


@settings(derandomize=True, deadline=None, database=None, max_examples=15)
@given(
    st.sampled_from([(1, 2), (2, 2), (3, 2), (1, 4), (0, 4)]), st.randoms(use_true_random=True), st.sampled_from([1, I])
)
def test_the_system_agrees_with_jacks_series(size, random, phase):
    G = UOSp(*size)
    a, b = (
        [[scale * QQ(n) / 8 for n in random.sample(range(-9, 10), k)] for k in (size[0], size[1] // 2)]
        for scale in (phase, 1)
    )
    values = []
    for name in ("_solvers", "_jack_series"):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(_bessel_methods, name, lambda *_: [])
            values.append(G.matrix_bessel(a, b))
    assert abs(values[0] - values[1]) <= 1e-12 * abs(values[0])


@pytest.mark.parametrize("chart", ["gt_coordinates", "radial_coordinates"])
@pytest.mark.parametrize("size", [(1, 2), (2, 2)], ids=str)
def test_quadrature(size, chart):
    G = UOSp(*size)
    a, b = pairs(*size, scale=QQ("1/20"))
    A, B = diagonal(*a), diagonal(*b)
    result = getattr(G, chart)().integrate(lambda u: (~u * A * u * B).supertrace().exp(), rtol=1e-8)
    assert error(result.value, G.matrix_bessel(a, b)) < 1e-8


def test_ordinary_groups_and_normalization():
    a, b = [2, 0.5, -1], [3, 1, 0]
    G = UOSp(3, 0)
    assert error(G.matrix_bessel((a, []), (b, [])), G.volume() * matrix_bessel(a, b)) < 1e-12
    assert error(G.identity_component().matrix_bessel((a, []), (b, []), normalized=True), matrix_bessel(a, b)) < 1e-12
    minus_twice = [-2 * x for x in a]
    assert error(UOSp(0, 6).matrix_bessel(([], a), ([], b), normalized=True), matrix_bessel(minus_twice, b, 4)) < 1e-12
    assert OSp(3, 2).matrix_bessel(*pairs(3, 2)) == UOSp(3, 2).matrix_bessel(*pairs(3, 2))
    assert UOSp(3, 2, ComplexField(300)).matrix_bessel(*pairs(3, 2, QQ("1/9"))).precision() == 300
    with pytest.raises((ValueError, ZeroDivisionError), match="volume"):
        UOSp(3, 2).matrix_bessel(*pairs(3, 2), normalized=True)


@pytest.mark.parametrize(
    ("size", "a"),
    [((3, 2), ([1, 1, 0], [2])), ((3, 2), ([1, 2, 0], [2])), ((2, 4), ([1, 0], [2, 2])), ((1, 4), ([1], [1, 1]))],
    ids=str,
)
def test_equal_eigenvalues(size, a):
    G = UOSp(*size)
    _, b = pairs(*size)
    a = [[QQ(value) / 1000 for value in part] for part in a]
    assert error(G.matrix_bessel(a, b), G.matrix_bessel(a, b, order=10)) < 1e-12


def test_a_value_that_is_exactly_zero():
    G = UOSp(3, 2)
    _, b = pairs(3, 2)
    for a in (([1, 1, 0], [1]), ([2, 2, 2], [2])):
        assert G.matrix_bessel(a, b) == 0 == G.matrix_bessel(a, b, order=6)


@pytest.mark.parametrize("size", [(1, 2), (3, 2), (2, 4), (2, 0)], ids=str)
def test_nilpotent_parts(size):
    G = UOSp(*size)
    algebra = GrassmannAlgebra(QQ, "p, q, r, s")
    p, q, r, s = algebra.gens()
    a, b = pairs(*size, scale=QQ("1/1000"))
    a[0][0] += (p * q + r * s) / 1000
    b[-1 if size[1] else 0][0] += p * r + 2 * q * s
    value = G.matrix_bessel(a, b)
    series = G.matrix_bessel(a, b, order=11).change_ring(RR)
    assert value.parent() is algebra.change_ring(RR) and loads(dumps(value)) == value
    assert set(value.dict()) == set(series.dict()) and len(series.dict()) == 6
    assert (value - series).max_abs() < 1e-12 * series.max_abs()


@pytest.mark.parametrize("a", [([1, -1], [0.5]), ([1, 1], [0.5]), ([1, 0.5], [0.5])], ids=str)
def test_invariance(a):
    G = UOSp(2, 2)
    set_random_seed(1)
    u = G.random_element().supermatrix()
    _, b = pairs(2, 2)
    expected = G.matrix_bessel(a, b)
    value = G.matrix_bessel(~u * diagonal(*a) * u, b)
    assert (value - expected).max_abs() <= 1e-11 * max(abs(expected), 1)


@pytest.mark.parametrize("entries", [(1, 2), (1, 1)], ids=["different", "without eigenvalues"])
def test_symmetric_supermatrices(entries):
    G = UOSp(1, 2)
    algebra = GrassmannAlgebra(QQ, "p, q")
    p, q = algebra.gens()
    x, y = entries
    space = SuperMatrixSpace(algebra, (1, 2))
    general = space([[x, p, q], [0, y, 0], [0, 0, y]])
    A = (general + ~G.metric() * general.supertranspose() * G.metric()) / 20
    b = [3], [-1]
    B = diagonal(*b)
    moments = sum(G.integral(lambda u, n=n: (~u * A * u * B).supertrace() ** n) / factorial(n) for n in range(4))
    assert moments.soul() and G.matrix_bessel(A, b, order=3) == moments
    assert (G.matrix_bessel(A, b) - G.matrix_bessel(A, b, order=16).change_ring(RR)).max_abs() < 1e-12


@pytest.mark.parametrize("souls", [(1, 0, 0, 0), (1, -1, 0, 0), (1, -3, 3, -1)], ids=str)
def test_close_eigenvalues_of_a_supermatrix_keep_their_nilpotent_parts(souls):
    p, q = GrassmannAlgebra(CDF, "p, q").gens()
    x = [2.0**16 + n / 8 + soul * p * q for n, soul in enumerate(souls)]
    b = [3, 1, -2, -2], []
    expected = UOSp(4, 0).matrix_bessel((x, []), b)
    A = SuperMatrixSpace(p.parent(), (4, 0))([[x[i] * (i == j) for j in range(4)] for i in range(4)])
    assert expected.soul().max_abs() > 1e-4 * abs(expected.body())
    assert (UOSp(4, 0).matrix_bessel(A, b) - expected).max_abs() < 1e-12 * expected.max_abs()


def test_large_and_imaginary_arguments():
    """For UOSp(1|2) the mean is exp(xp - 2yq) (1 - 2 (x - y)(p - q)), from the series."""
    G = UOSp(1, 2)
    for x, y, p, q in [(1, 3, 2, -1), (300, -20, 2, 5), (80 * I, 3 * I, 4, -7)]:
        expected = HIGH(x * p - 2 * y * q).exp() * (1 - 2 * (x - y) * (p - q))
        value = G.matrix_bessel(([x], [y]), ([p], [q]), normalized=True)
        assert value.parent() in (RR, CC) and error(value, expected) < 1e-12


@pytest.mark.parametrize(
    ("group", "A", "kind", "message"),
    [
        (UOSp(2, 2), ([1], [2]), ValueError, "bosonic eigenvalues of A"),
        (UOSp(2, 2), ([1, 0], [2, 2]), ValueError, "one for each pair"),
        (UOSp(2, 2), [1, 0, 2, 2], TypeError, "pair"),
        (UOSp(2, 2), diagonal_matrix([1, 0, 2, 3]), ValueError, "not symmetric"),
        (UOSp(2, 2), diagonal_matrix(CDF, [1, 0, 2]), (TypeError, ValueError), "3"),
        (UOSp((1, 1), 2), ([1, 0], [2]), (ValueError, NotImplementedError), "compact"),
    ],
)
def test_bad_input(group, A, kind, message):
    with pytest.raises(kind, match=message):
        group.matrix_bessel(A, ([1, 2], [3]))


def test_a_job_out_of_reach():
    with pytest.raises(SizeLimitError, match="smaller"):
        UOSp(4, 4).matrix_bessel(*pairs(4, 4, scale=20))
