"""
The radial chart: the reference values, the defining equations, the projection, the inverse, the patterns and the input
"""

import json
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CDF,
    QQ,
    SR,
    ComplexField,
    QQbar,
    diagonal_matrix,
    dumps,
    identity_matrix,
    latex,
    loads,
    matrix,
    pi,
    prod,
    set_random_seed,
    var,
    vector,
)
from sage.all import TestSuite as Suite

from sage_uosp import GrassmannAlgebra, OSp, RadicalField, UOSp
from tests.coordinates.test_chart import check_point, distance

CASES = json.loads((Path(__file__).parents[1] / "data" / "radial.json").read_text())["elements"]
SIZES = [(0, 0), (1, 0), (2, 0), (3, 0), (7, 0), (0, 2), (0, 4), (1, 2), (2, 2), (3, 2), (1, 4), (2, 4)]
LARGE_SIZES = [(4, 2), (5, 2), (3, 4), (1, 6), (2, 6)]


def all_signs(k1):
    return [list(map(list, signs)) for signs in product(*(product([1, -1], repeat=d) for d in range(k1, 0, -1)))]


@pytest.mark.parametrize("case", CASES, ids=lambda case: str(case["size"]))
def test_reference_values(case):
    p = UOSp(*case["size"]).radial_coordinates(case["x"], case["y"], base_ring=CDF)(**case["point"])
    u = p.group_element()
    assert max(distance(u[i, j], x) for i, row in enumerate(case["rows_of_u"]) for j, x in enumerate(row)) < 1e-10
    assert distance(p.level_density(1), case["first_density"]) < 1e-10
    assert p.signs() == case["point"]["signs"]


@pytest.mark.parametrize("size", SIZES + [pytest.param(x, marks=pytest.mark.long) for x in LARGE_SIZES], ids=str)
def test_equations_projection_and_inverse_in_doubles(size):
    set_random_seed(sum(size))
    chart = UOSp(*size).radial_coordinates()
    p = chart.random_element()
    check_point(p, 1e-10)
    q = chart.coordinates(p.group_element())
    assert q.signs() == p.signs()
    for found, expected in zip(q.rows() + q.usp_rows(), p.rows() + p.usp_rows()):
        assert np.allclose(found, expected, rtol=0, atol=1e-10)
    assert chart.dimension() == UOSp(*size).gt_coordinates().dimension()


@pytest.mark.parametrize(
    ("size", "x", "y", "ring"),
    [
        ((3, 2), [3, 2, 1], [5], None),
        ((2, 2), [-1, -4], [0], None),
        ((1, 4), [-3], [1, -1], None),
        ((4, 0), [2, 0, -1, -2], [], None),
        ((2, 2), [1, 0], [3], QQbar),
        ((2, 2), [1, 0], [3], SR),
    ],
    ids=str,
)
def test_exact_points(size, x, y, ring):
    set_random_seed(2)
    chart = UOSp(*size).radial_coordinates(x, y, base_ring=ring)
    p = chart.random_element()
    assert chart.base_ring() is (ring or RadicalField())
    check_point(p, 0)
    if ring is not SR:
        assert chart.coordinates(p.group_element()) == p
    rounded = chart.change_ring(CDF)(p)
    assert (rounded.group_element().supermatrix() - p.group_element().supermatrix().change_ring(CDF)).max_abs() < 1e-13
    assert abs(rounded.density().body() / CDF(p.density().body()) - 1) < 1e-13


@pytest.mark.parametrize("size", [(2, 2), (4, 0)], ids=str)
def test_200_bits(size):
    set_random_seed(1)
    chart = UOSp(*size).radial_coordinates(base_ring=ComplexField(200))
    p = chart.random_element()
    check_point(p, 1e-55)
    u = p.group_element() * chart.random_element().group_element()
    assert (chart.coordinates(u).group_element().supermatrix() - u.supermatrix()).max_abs() < 1e-50


def test_symbolic_points():
    a, b, y = var("a b y", domain="real")
    p = UOSp(2, 2).radial_coordinates([a, b], [y]).symbolic_point(sign=-1)
    assert (str(p.rows()), p.signs(), p.sign()) == ("[[x_1_1], []]", [[1, 1], [1]], -1)
    numbers = {"a": 2, "b": -1, "y": 4, "x_1_1": QQ((1, 3)), "psi_1_1": 0.4, "gamma1_1_1": 0.5, "gamma2_1_1": 0.6}
    chart = UOSp(2, 2).radial_coordinates([2, -1], [4], CDF)
    q = chart(rows=[[1 / 3], []], signs=p.signs(), usp_angles=[[(0.4, 0.5, 0.6)]])
    for found, expected in [*zip(p.column(1), q.column(1)), *zip(p.column(3), q.column(3)), (p.density(), q.density())]:
        assert (found.map_coefficients(lambda c: CDF(c.subs(**numbers)), CDF) - expected).max_abs() < 1e-13


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.integers(-9, 9), min_size=1, max_size=7, unique=True), st.integers(0, 10**6), st.booleans())
def test_the_rows_are_the_eigenvalues_of_the_corners(values, seed, is_connected):
    set_random_seed(seed)
    x = sorted(values, reverse=True)
    group = UOSp(len(x), 0).identity_component() if is_connected else UOSp(len(x), 0)
    p = group.radial_coordinates(x, base_ring=CDF).random_element()
    u = p.body().numpy().real
    projected = u.T @ np.diag(x) @ u
    for n, row in enumerate(p.rows(), 1):
        assert np.allclose(np.linalg.eigvalsh(projected[n:, n:])[::-1], row, rtol=0, atol=1e-9)
    determinant = prod((-1) ** (len(signs) - 1) * prod(signs) for signs in p.signs())
    assert abs(np.linalg.det(u) - determinant) < 1e-9 and p.sign() == determinant
    assert determinant == 1 or not is_connected


def test_the_signs_give_different_elements_and_half_of_them_lie_in_the_identity_component():
    whole = UOSp(3, 0).radial_coordinates([3, 2, 1])
    connected = UOSp(3, 0).identity_component().radial_coordinates([3, 2, 1])
    rows = whole.an_element().rows()
    bodies = set()
    for signs in all_signs(3):
        body = whole(rows, signs).body().change_ring(CDF)
        bodies.add(tuple(body.list()))
        if body.det().real() > 0:
            assert connected(rows, signs).signs() == signs
        else:
            with pytest.raises(ValueError, match="Berezinian -1"):
                connected(rows, signs)
    assert len(bodies) == 64


def test_a_level_of_the_identity_component_may_lie_outside_it():
    p = UOSp(2, 2).identity_component().radial_coordinates([1, 0], [3]).an_element()
    levels = [p.level_matrix(n) for n in (1, 2, 3)]
    assert [w.supermatrix() in w.parent() for w in levels] == [True] * 3
    assert levels[0].berezinian() == -1
    assert prod(map(UOSp(2, 2).embed, levels)).supermatrix() == p.group_element().supermatrix()


@pytest.mark.parametrize("group", [UOSp(3, 2), UOSp(1, 4), OSp(2, 2), UOSp(2, 2).identity_component()], ids=str)
def test_an_element_of_the_first_chart_has_radial_coordinates(group):
    set_random_seed(3)
    u = group.gt_coordinates().random_element().group_element()
    p = group.radial_coordinates().coordinates(u)
    assert (p.group_element().supermatrix() - u.supermatrix()).max_abs() < 1e-9


@pytest.mark.parametrize("ring", [None, CDF])
def test_signed_permutations_lie_on_walls(ring):
    chart = UOSp(3, 0).radial_coordinates([1, 0, -2], base_ring=ring)
    for u in [identity_matrix(3), diagonal_matrix([1, -1, 1]), matrix([[0, 0, -1], [1, 0, 0], [0, 1, 0]])]:
        p = chart.coordinates(u)
        assert (p.body() - u).change_ring(CDF).norm() < 1e-14
        with pytest.raises(ZeroDivisionError, match="infinite on the wall"):
            p.density()
    assert UOSp(3, 2).radial_coordinates([1, 0, -2], [3], ring).coordinates(UOSp(3, 2).one()).body().is_one()


def test_the_density_of_a_circle():
    """With x' = sin(phi)^2 the first column is (cos(phi), sin(phi))."""
    p = UOSp(2, 0).radial_coordinates([1, 0])(rows=[[QQ((9, 25))], []], signs=[[1, -1], [1]])
    assert p.density() == 1 / (2 * QQ((3, 5)) * QQ((4, 5)))


def test_a_level_has_the_formulas_of_the_manual():
    x, y = [3, 1, -2], [7, 4]
    p = UOSp(3, 4).radial_coordinates(x, y).an_element()
    row = p.rows()[0]
    column = p.column(0)
    twice = [value + star * xi for value, (xi, star) in zip(y, p.odd()[0])]

    def b(x, y):
        differences = [first - second for values in (x, y) for first, second in combinations(values, 2)]
        return prod(differences) / prod(above - below for above in y for below in x)

    def residue(z, others, pairs):
        bosonic = prod(z - new for new in row) / prod(z - old for old in others)
        return bosonic * prod((z - before) / (z - after) for before, after in pairs)

    for z, entry in zip(x, column):
        assert entry**2 == residue(z, [old for old in x if old != z], zip(y, twice))
    for k, (xi, star) in enumerate(p.odd()[0]):
        c = residue(y[k], x, [(y[1 - k], twice[1 - k])])
        assert 2 * column[3 + 2 * k] * column[4 + 2 * k] == c * star * xi
    assert p.level_density(1) * prod(column[:3]) == b(row, twice) / b(list(map(QQ, x)), y)


@pytest.mark.parametrize("size", [(3, 2), (2, 4)], ids=str)
def test_symbolic_levels(size):
    set_random_seed(4)
    group = UOSp(*size)
    level = group.symbolic_level(1, radial=True)
    p = group.radial_coordinates().random_element()
    (x, y), row = p.parent().eigenvalues(), p.rows()[0]
    variables = level.top_row() + level.row() + level.fermionic_eigenvalues()
    values = dict(zip(map(str, variables), [*x, *row, *y]))
    algebra = p.grassmann_algebra()
    w = p.level_matrix(1).supermatrix()
    k1 = size[0]

    def assert_close(formula, expected, **more):
        assert (algebra(formula(**values, **more)) - expected).max_abs() < 1e-9 * expected.max_abs()

    assert sum(level.v_squared()) + sum(level.alpha_squared()) == 1
    for j, formula in enumerate(level.v_squared()):
        assert_close(formula, w[j, 0] ** 2)
    for q, formula in enumerate(level.w_squared()):
        assert_close(formula, (w[0, q + 1] * (x[0] - row[q]) / w[0, 0]) ** 2)
    for formula, shifted in zip(level.shifted_eigenvalues(), p.eigenvalues(1)[1]):
        assert_close(formula, shifted)
    beta = w[0, k1] * (x[0] - y[0]) / w[0, 0]
    assert_close(level.beta_squared()[0], beta.conjugate() * beta)
    projected = w.parent()(diagonal_matrix([0] + [1] * (sum(size) - 1))) * ~w * p.cartan_element(0) * w
    assert_close(level.characteristic_function(), (projected - 7.5).berezinian(), s=7.5)
    density = level.density().map_coefficients(lambda c: CDF(c.subs(**values)), CDF)
    assert (algebra(density) - p.level_density(1)).max_abs() < 1e-9 * p.level_density(1).max_abs()
    assert loads(dumps(level)) is level is not group.symbolic_level(1)
    assert "radial" in repr(level) and "radial" in latex(level.change_ring(SR))


def test_the_cumulative_density_is_that_of_the_symbolic_point():
    group = UOSp(2, 2)
    formula = group.symbolic_level(3, radial=True).density(cumulative=True)
    values = {"x_0_1": 2, "x_0_2": -1, "y_0_1": 4, "x_1_1": 0.5, "psi_1_1": 0.4}
    p = group.radial_coordinates([2, -1], [4], CDF)([[0.5], []], [[1, 1], [1]], usp_angles=[[(0.4, 0, 0)]])
    assert (formula.map_coefficients(lambda c: CDF(c.subs(**values)), CDF) - p.density()).max_abs() < 1e-13


def test_the_line_element_of_a_sphere_gives_the_density():
    level = UOSp(3, 0).symbolic_level(1, radial=True)
    g = level.line_element()
    values = {"x_0_1": 3, "x_0_2": 1, "x_0_3": -2, "x_1_1": 2, "x_1_2": 0}
    assert g.coordinates() == ("x_1_1", "x_1_2") and g.is_diagonal()
    determinant = prod(g[name, name](**values) for name in g.coordinates())
    assert determinant == QQ(level.density().body().subs(**values) ** 2)


def test_patterns():
    chart = UOSp(3, 4).radial_coordinates([1, -1, -4], [3, 2])
    p = chart.an_element()
    pattern = p.pattern()
    assert pattern.parent() is UOSp(3, 4).real_patterns(radial=True)
    assert [list(row) for row in pattern.orthogonal_rows()] == [[1, -1, -4], *p.rows()[:2]]
    assert vector(QQ, pattern.coordinates()) in chart.polytope()
    assert chart.polytope().volume() == 2 * 3 * 5 / 2
    assert loads(dumps(pattern)) == pattern and r"\xi" in latex(pattern)
    assert pattern not in UOSp(3, 4).real_patterns()
    with pytest.raises(ValueError, match="must decrease"):
        pattern.parent()([[1, -1, -4], [0, -2], [-1]], [[2, 3], [2]])


@pytest.mark.parametrize("size", [(0, 0), (1, 0), (0, 4), (3, 2)], ids=str)
def test_suites(size):
    chart = UOSp(*size).radial_coordinates()
    for parent in (chart, chart.change_ring(QQ), UOSp(*size).real_patterns(radial=True)):
        Suite(parent).run(raise_on_failure=True)
    p = chart.random_element()
    assert loads(dumps(p)) == p == chart(**p.coordinates()) == chart(p)
    assert p.pattern().tau_rows()[:1] == tuple(filter(None, chart.eigenvalues()[1:]))


def test_input_of_all_kinds():
    chart = UOSp(2, 2).radial_coordinates(np.array([1, 0]), 3)
    assert chart is UOSp(2, 2).radial_coordinates(vector([1, 0]), (3,))
    angles = [[(0, pi, 0)]]
    p = chart([[0.25], []], [np.array([1.0, -1.0]), (-1,)], usp_angles=angles)
    assert p == chart([[QQ((1, 4))], []], [[1, -1], [-1]], [[]], angles) and p.parent() is chart
    a = GrassmannAlgebra(QQ, ["a", "b"]).gen(0)
    check_point(chart([[0.25], []], [[1, 1], [1]], usp_angles=angles, odd=[[a], [2 * a]]), 0)


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: UOSp((2, 1), 2).radial_coordinates(), ValueError, "use gt_coordinates"),
        (lambda: UOSp(2, (2, 2)).symbolic_level(1, radial=True), ValueError, "use gt_coordinates"),
        (lambda: UOSp((2, 1), 2).real_patterns(radial=True), ValueError, "use gt_coordinates"),
        (lambda: UOSp(2, 2).radial_coordinates([1, 1], [3]), ValueError, "x_1 = x_2"),
        (lambda: UOSp(2, 2).radial_coordinates([3, 1], [2]), ValueError, "y_1 < x_1"),
        (lambda: UOSp(2, 2).radial_coordinates([1], [2]), ValueError, "x must have"),
        (lambda: UOSp(2, 2).radial_coordinates([1, 0], [CDF(0, 2)]), ValueError, "y_1 must be real"),
        (lambda: UOSp(300, 0).radial_coordinates(), ValueError, "300 rows"),
        (lambda: UOSp(2, 0).radial_coordinates()([[0.5], []]), ValueError, "signs is missing"),
        (lambda: UOSp(2, 0).radial_coordinates()([[0.5], []], [[1, 0], [1]]), ValueError, "1 or -1"),
        (lambda: UOSp(2, 0).radial_coordinates()([[0.5], []], [[1, 1], []]), ValueError, r"signs\[1\]"),
        (lambda: UOSp(2, 0).radial_coordinates()([[2], []], [[1, 1], [1]]), ValueError, "x_1 >= x'_1"),
        (lambda: UOSp(3, 0).radial_coordinates()([[1, 1], [1], []], all_signs(3)[0]), ValueError, "meet"),
        (lambda: UOSp(2, 0).radial_coordinates()(identity_matrix(2)), TypeError, "C.coordinates"),
        (lambda: UOSp(2, 0).radial_coordinates()(UOSp(2, 0).gt_coordinates().an_element()), ValueError, "belongs to"),
    ],
)
def test_refusals(make, error, message):
    with pytest.raises(error, match=message):
        make()
