"""
From coordinates to group elements: the reference values, the defining equations and the projection property
"""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, SR, ComplexField, I, QQbar, matrix, pi, prod, set_random_seed, var
from sage.all import TestSuite as Suite

from sage_uosp import GrassmannAlgebra, OSp, RadicalField, UnitarySupergroup, UOSp

CASES = json.loads((Path(__file__).parents[1] / "data" / "charts.json").read_text())["cases"]
SIZES = [(k1, k) for k1 in range(6) for k in (0, 2)] + [(k1, 4) for k1 in range(4)] + [(10, 0), (0, 6)]
UNITARY_SIZES = [(0, 0), (1, 0), (4, 0), (0, 3), (1, 1), (2, 1), (3, 1), (1, 2), (2, 2)]


def distance(element, expected):
    names = element.parent().variable_names()
    found = {" ".join(names[k] for k in key): complex(c) for key, c in element.monomial_coefficients().items()}
    return max((abs(found.get(key, 0) - complex(*expected.get(key, (0, 0)))) for key in {*found, *expected}), default=0)


def size_of(sage_matrix):
    """The largest coefficient, read without the package's supermatrices."""
    return max((abs(c) for x in sage_matrix.list() for c in x.monomial_coefficients().values()), default=0)


def check_point(p, tolerance):
    """The equations, and that the columns after each level project H to that level's Cartan element."""
    group, k1 = p.parent().group(), p.parent().group().superdimension()[0]
    u = p.group_element().supermatrix()
    assert group.residual(u) <= tolerance
    if hasattr(p, "sign"):
        assert (u.parent()(u.berezinian()) - p.sign()).max_abs() <= tolerance
    partial, top = u.parent().one(), p.cartan_element(0)
    scale = max(top.max_abs(), 1)
    for n in range(1, len(group.chain())):
        partial = partial * group.embed(p.level_matrix(n)).supermatrix()
        if n <= k1 and n < u.body().nrows():
            difference = (~partial * top * partial).matrix()[n:, n:] - p.cartan_element(n).matrix()
            assert size_of(difference) <= tolerance * scale
    assert (partial - u).max_abs() <= tolerance
    for j in range(u.body().nrows()):
        assert size_of(matrix([[x - u[i, j] for i, x in enumerate(p.column(j))]])) <= tolerance


@pytest.mark.parametrize("case", CASES, ids=lambda case: str(case["size"]))
def test_reference_values(case):
    p = UOSp(*case["size"]).gt_coordinates(case["s"], case["t"], base_ring=CDF)(**case["point"])
    u = p.group_element()
    assert max(distance(u[i, j], x) for i, row in enumerate(case["matrix"]) for j, x in enumerate(row)) < 1e-10
    assert distance(p.density(), case["density"]) < 1e-10


@pytest.mark.sweep(2)
@pytest.mark.parametrize("size", SIZES, ids=str)
def test_equations_in_doubles(size):
    set_random_seed(sum(size))
    check_point(UOSp(*size).gt_coordinates().random_element(), 1e-11)


@pytest.mark.parametrize("size", [(3, 2), (4, 2), (1, 4), (6, 0), (0, 6)], ids=str)
def test_equations_at_200_bits(size):
    set_random_seed(1)
    check_point(UOSp(*size).gt_coordinates(base_ring=ComplexField(200)).random_element(), 1e-55)


@pytest.mark.parametrize("size", [(1, 2), (2, 2), (3, 2), (4, 2), (2, 4), (5, 0), (0, 4)], ids=str)
def test_exact_elements(size):
    set_random_seed(2)
    chart = UOSp(*size).gt_coordinates(base_ring=QQ)
    p = chart.random_element()
    u = p.group_element().supermatrix()
    assert u.parent().is_exact()
    assert u.conjugate_transpose() * u == 1
    assert u.supertranspose() * chart.group().metric() * u == chart.group().metric()
    assert (u.change_ring(CDF) - chart.change_ring(CDF)(p).group_element().supermatrix()).max_abs() < 1e-13


@pytest.mark.parametrize("size", [(1, 2), (2, 2), (3, 2), (4, 2), (1, 4), (2, 4), (0, 4)], ids=str)
def test_wick_rotated_charts(size):
    set_random_seed(3)
    s, t = [2, 1][: size[0] // 2], [1.5 * I, 0.5 * I][: size[1] // 2]
    check_point(OSp(*size).gt_coordinates(s, t).random_element(), 1e-10)


@pytest.mark.parametrize("size", UNITARY_SIZES, ids=str)
def test_unitary_family(size):
    set_random_seed(4)
    check_point(UnitarySupergroup(*size).gt_coordinates().random_element(), 1e-11)


@pytest.mark.parametrize("size", [(2, 1), (1, 2), (3, 0)], ids=str)
def test_exact_unitary_family(size):
    check_point(UnitarySupergroup(*size).gt_coordinates(base_ring=QQ).an_element(), 0)


def test_symplectic_stage_projects_the_quaternion_matrix():
    set_random_seed(5)
    p = UOSp(0, 6).gt_coordinates([], [5, 3, 2], base_ring=CDF).random_element()
    u, top = p.body(), matrix.diagonal(CDF, [5, 5, 3, 3, 2, 2])
    for n, row in enumerate(p.usp_rows()[:2], 1):
        found = sorted(x.real() for x in (u.conjugate_transpose() * top * u)[2 * n :, 2 * n :].eigenvalues())
        assert found == pytest.approx(sorted(row + row), abs=1e-12)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(1, 5), st.integers(0, 2**32), st.floats(1.2, 50), st.floats(-20, 20), st.booleans())
def test_any_cartan_element(k1, seed, ratio, exponent, negative):
    set_random_seed(seed)
    s = [10**exponent * x for x in [1, 0.3][: k1 // 2]]
    if negative and k1 % 2 == 0:
        s[-1] = -s[-1]
    algebra = GrassmannAlgebra(CDF, ["a", "b", "c", "d"])
    a, b, c, d = algebra.gens()
    chart = UOSp(k1, 2).gt_coordinates(s, [10**exponent * ratio])
    odd = [[(x * 10**exponent)] for x in (a, c + a * c * d, 2 * a - d, I * b, 0 * a)[:k1]]
    p = chart(**chart.random_element().coordinates(), odd=odd)
    assert p.grassmann_algebra() is algebra
    assert UOSp(k1, 2).residual(p.group_element()) < 1e-11


def test_other_odd_coordinates_are_a_substitution():
    algebra = GrassmannAlgebra(QQ, ["a", "b", "c", "d"])
    a, b, c, d = algebra.gens()
    chart = OSp(2, 2).gt_coordinates([1], [3])
    p, values = chart.an_element(), [a + c, d, b * c * d, 2 * a - b]
    expected = p.group_element().subs(dict(zip(chart.grassmann_algebra().gens(), values)))
    assert chart(**p.coordinates(), odd=values).group_element() == expected
    assert chart(**p.coordinates(), odd=0).group_element().supermatrix() == p.body()


@pytest.mark.parametrize(
    ("size", "s", "rows"),
    [
        ((3, 2), [1], [[1], [], []]),
        ((3, 2), [1], [[-1], [], []]),
        ((3, 2), [1], [[0], [], []]),
        ((4, 2), [2, 1], [[2], [0], [], []]),
        ((4, 2), [2, -1], [[1], [-1], [], []]),
        ((5, 0), [2, 1], [[2, 0], [1], [1], [], []]),
        ((5, 2), [2, 1], [[1, 0], [QQ(1) / 2], [0], [], []]),
    ],
)
def test_a_wall_gives_the_limit(size, s, rows):
    chart = UOSp(*size).gt_coordinates(s, [5][: size[1] // 2], base_ring=ComplexField(200))
    inside = chart.an_element().coordinates()
    step = QQ(10) ** -30
    near = [[x + step * (y - x) for x, y in zip(*pair)] for pair in zip(rows, inside["rows"])]
    on_wall, beside = (chart(**{**inside, "rows": value}) for value in (rows, near))
    assert (on_wall.group_element().supermatrix() - beside.group_element().supermatrix()).max_abs() < 1e-13
    assert size_of(matrix([[on_wall.density() - beside.density()]])) < 1e-20


@pytest.mark.sweep(3)
@pytest.mark.parametrize("size", [(1, 2), (2, 2), (3, 2), (4, 0), (0, 4)], ids=str)
def test_symbolic_elements_specialise(size):
    set_random_seed(6)
    group = UOSp(*size)
    numerical = group.gt_coordinates().random_element()
    s, t = ([var(f"{x}{k}", domain="real") for k in range(n // 2)] for x, n in zip(("ss", "tt"), size))
    p = group.gt_coordinates(s, t).symbolic_point(numerical.sign())

    def flat(point):
        usp = [x for row in point.usp_angles() for triple in row for x in triple]
        parts = [*point.parent().eigenvalues(), *point.rows(), *point.angles(), *point.usp_rows(), usp]
        return [x for part in parts for x in part]

    values = dict(zip(flat(p), flat(numerical)))
    u = p.group_element().supermatrix().subs(values).change_ring(CDF)
    assert (u - numerical.group_element().supermatrix()).max_abs() < 1e-12
    assert size_of(matrix([[p.density().subs(values).change_ring(CDF) / numerical.density() - 1]])) < 1e-12


@pytest.mark.parametrize("degree", range(6))
def test_truncation(degree):
    p = UOSp(3, 4).gt_coordinates().an_element()
    assert (p.truncate(degree) - p.group_element().supermatrix().truncate(degree)).max_abs() < 1e-14


def test_past_the_limit_the_ways_out_work():
    set_random_seed(7)
    p = UOSp(8, 6).gt_coordinates().random_element()
    with pytest.raises(ValueError, match=r"past the limit.*p\.body\(\).*p\.column\(j\).*p\.truncate\(n\)"):
        p.group_element()
    assert p.body() in UOSp(8, 6)
    low = p.truncate(2)
    assert size_of(matrix([[x.truncate(2) - low[i, 1] for i, x in enumerate(p.column(1))]])) < 1e-13


def test_the_ring_follows_the_input():
    group = UOSp(3, 0)
    chart = group.gt_coordinates([1])
    assert chart.base_ring() is RadicalField()
    for angle, ring in [(pi / 3, RadicalField()), (0, RadicalField()), (0.3, CDF), (1, SR), (var("x"), SR)]:
        p = chart(rows=[[QQ(1) / 2], [], []], angles=[[angle], [0], []])
        assert p.parent().base_ring() is ring
        assert p in chart
    assert group.gt_coordinates([1], base_ring=QQbar).an_element().body().base_ring() is QQbar
    assert group.gt_coordinates([ComplexField(100)(1)]).base_ring() is ComplexField(100)
    assert group.gt_coordinates([pi]).base_ring() is SR
    assert group.gt_coordinates([2]).an_element() not in chart


def test_a_density_past_the_range_of_doubles():
    chart = UOSp(6, 0).gt_coordinates([3, 2, 1], base_ring=CDF)
    p, scale = chart.an_element(), 2.0**200
    scaled = UOSp(6, 0).gt_coordinates([3 * scale, 2 * scale, scale])
    q = scaled(**{**p.coordinates(), "rows": [[x * scale for x in row] for row in p.rows()]})
    assert abs(q.density().body() * QQ(2) ** 1200 / p.density().body() - 1) < 1e-12


@pytest.mark.parametrize("size", [30, 31])
def test_a_density_among_and_below_the_denormal_numbers(size):
    p = UOSp(size, 0).gt_coordinates([4.0 * q for q in range(15, 0, -1)]).an_element()
    expected = p.parent().change_ring(ComplexField(100))(p).density().body()
    assert abs(expected / ComplexField(100)(p.density().body()) - 1) < 1e-12


def test_level_densities_multiply():
    p = UOSp(3, 4).gt_coordinates().an_element()
    assert size_of(matrix([[prod(p.level_density(n) for n in range(1, 6)) / p.density() - 1]])) < 1e-13


@pytest.mark.parametrize("size", [(0, 0), (1, 0), (2, 0), (0, 2), (1, 2), (4, 4), (5, 2)], ids=str)
def test_patterns_hold_the_rows(size):
    p = UOSp(*size).gt_coordinates(base_ring=QQ).an_element()
    rows = [x for row in p.rows() + p.usp_rows() for x in row]
    assert list(p.pattern().coordinates()) == rows
    assert rows in p.parent().polytope()


@pytest.mark.parametrize(
    "chart",
    [
        lambda: UOSp(3, 2).gt_coordinates(),
        lambda: UOSp(0, 0).gt_coordinates(),
        lambda: UOSp(4, 4).identity_component().gt_coordinates([2, -1], [5, 3]),
        lambda: OSp(2, 2).gt_coordinates([1], [I], base_ring=ComplexField(100)),
        lambda: UOSp(3, 2).gt_coordinates([var("s")], [var("t")]),
        lambda: UnitarySupergroup(2, 2).gt_coordinates(),
    ],
)
def test_sage_suite(chart):
    Suite(chart()).run(raise_on_failure=True)
    Suite(chart().random_element()).run(raise_on_failure=True)
