"""
The charts of the groups with a signature: reference values, the equations, the measure and the way back
"""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, SR, ComplexField, I, cosh, dumps, identity_matrix, loads, matrix, prod, set_random_seed
from sage.all import TestSuite as Suite
from scipy.integrate import quad
from scipy.special import kv

from sage_uosp import GrassmannAlgebra, OSp, UnitarySupergroup, UOSp

CASES = json.loads((Path(__file__).parents[1] / "data" / "noncompact.json").read_text())["cases"]


def has_chart(p, q):
    return not (p % 2 and q % 2 and min(p, q) > 1)


ORTHOSYMPLECTIC = [
    UOSp((p, q), (2 * a, 2 * b))
    for p, q, a, b in product(range(7), range(7), range(3), range(3))
    if p + q <= 6 and a + b <= 2 and q + b and has_chart(p, q)
]
UNITARY = [
    UnitarySupergroup((p, q), (a, b))
    for p, q, a, b in product(range(4), range(4), range(3), range(3))
    if p + q <= 4 and a + b <= 2 and q + b
]
#: One group for each kind of level, and for each way in which the blocks follow each other.
KINDS = [
    UOSp((3, 2), 0),
    UOSp((2, 4), 0),
    UOSp((1, 2), (0, 2)),
    UOSp((2, 1), 2),
    UOSp((1, 3), 0),
    UOSp((3, 1), 0),
    UOSp((1, 1), (2, 2)),
    UOSp((2, 3), 0),
    UOSp((0, 2), 2),
    UOSp(0, (2, 4)),
    UnitarySupergroup((2, 2)),
    UnitarySupergroup((1, 1), (1, 1)),
]


def distance(element, expected):
    names = element.parent().variable_names()
    found = {" ".join(names[k] for k in key): complex(c) for key, c in element.monomial_coefficients().items()}
    return max((abs(found.get(key, 0) - complex(*expected.get(key, (0, 0)))) for key in {*found, *expected}), default=0)


def flat(levels):
    return [x for level in levels for x in level]


def with_few_generators(point):
    """The point with odd coordinates in four generators, if it has too many of its own for a quick test."""
    if point.grassmann_algebra().ngens() <= 8:
        return point
    a, b, c, d = GrassmannAlgebra(CDF, "a, b, c, d").gens()
    odd = [
        [(n + 1) * a / 4 + (p + I) * c - n * p * b / 3 + d / 2 for p in range(len(row))]
        for n, row in enumerate(point.odd())
    ]
    return point.parent()(**point.coordinates(), odd=odd)


def check_point(point, tolerance):
    """The equations with K written out, the component, and that each level projects the Cartan element."""
    G = point.parent().group()
    u = point.group_element().supermatrix()
    scale = max(u.max_abs(), 1) ** 2
    K = u.parent()(G.hermitian_form())
    assert (u.conjugate_transpose() * K * u - K).max_abs() <= tolerance * scale
    if hasattr(G, "metric"):
        L = u.parent()(G.metric())
        assert (u.supertranspose() * L * u - L).max_abs() <= tolerance * scale
        (p, q), _ = G.signature()
        body = point.body().change_ring(CDF).numpy()
        signs = tuple(np.sign(np.linalg.det(block).real) for block in (body[:p, :p], body[p : p + q, p : p + q]))
        assert point.sign() == (signs if p and q else prod(signs))
    levels = [G.embed(point.level_matrix(n)).supermatrix() for n in range(1, len(G.chain()))]
    assert (prod(levels, u.parent().one()) - u).max_abs() <= tolerance * scale
    for j in range(u.body().nrows()):
        assert max((x - u[i, j]).max_abs() for i, x in enumerate(point.column(j))) <= tolerance * scale


@pytest.mark.parametrize("case", CASES, ids=lambda case: str(case["signature"]))
def test_reference_values(case):
    point = UOSp(*case["signature"]).gt_coordinates(case["s"], case["t"], base_ring=CDF)(**case["point"])
    u = point.group_element()
    assert max(distance(u[i, j], x) for i, row in enumerate(case["rows_of_u"]) for j, x in enumerate(row)) < 1e-10
    assert distance(point.level_density(1), case["first_density"]) < 1e-10


@pytest.mark.sweep(11)
@pytest.mark.parametrize("G", ORTHOSYMPLECTIC + UNITARY, ids=str)
def test_every_signature_satisfies_the_equations_and_finds_its_way_back(G):
    set_random_seed(1)
    chart = G.gt_coordinates()
    first, second = (with_few_generators(chart.random_element()) for _ in range(2))
    check_point(first, 1e-11)
    assert first.density().body().real() > 0
    assert (prod(first.level_density(n) for n in range(1, len(G.chain()))) / first.density() - 1).max_abs() < 1e-9
    u = first.group_element() * second.group_element()
    error = chart.coordinates(u).group_element().supermatrix() - u.supermatrix()
    assert error.max_abs() < 1e-9 * u.supermatrix().max_abs()


@pytest.mark.sweep(2)
@pytest.mark.parametrize("G", KINDS, ids=str)
def test_exact_points_and_their_way_back(G):
    set_random_seed(3)
    chart = G.gt_coordinates(base_ring=QQ)
    point = chart.random_element()
    check_point(point, 0)
    assert chart.coordinates(point.group_element()) == point
    assert loads(dumps(point)) == point and loads(dumps(chart)) is chart


@pytest.mark.sweep(3)
@pytest.mark.parametrize("G", KINDS, ids=str)
def test_points_at_200_bits_and_the_suite_of_sage(G):
    set_random_seed(4)
    chart = G.gt_coordinates(base_ring=ComplexField(200))
    point = chart.random_element()
    check_point(point, 1e-55)
    assert (chart.coordinates(point.group_element()).body() - point.body()).norm() < 1e-50
    Suite(G.gt_coordinates()).run()


@pytest.mark.parametrize("G", [G for G in KINDS if G.signature()[0][0]], ids=str)
def test_the_first_level_projects_the_cartan_element(G):
    set_random_seed(5)
    chart = G.gt_coordinates()
    point = chart.random_element()
    H = chart.cartan_element()
    K = H.parent()(G.hermitian_form())
    assert (H.conjugate_transpose() * K - K * H).max_abs() == 0
    W = point.level_matrix(1).supermatrix()
    (p, q), _ = G.signature()
    first = p if hasattr(G, "metric") and q % 2 and p != 1 else 0
    rest = [i for i in range(K.body().nrows()) if i != first]
    projected = (~W * H * W).matrix().matrix_from_rows_and_columns(rest, rest)
    expected = point.cartan_element(1)
    assert (expected.parent()(projected) - expected).max_abs() < 1e-10


@pytest.mark.parametrize("G", [UOSp((1, 2), 0), UOSp((1, 1), 2), UOSp((2, 1), 0), UnitarySupergroup((1, 1))], ids=str)
def test_symbolic_points(G):
    point = G.gt_coordinates().symbolic_point()
    u = point.group_element().supermatrix()
    sample = G.gt_coordinates().an_element()
    values = dict(zip(flat(point.rows() + point.angles()), flat(sample.rows() + sample.angles())))
    for column in (0, 1):
        found = [u[i, column].body().subs(values) for i in range(2)]
        assert max(abs(CDF(x) - sample.body()[i, column]) for i, x in enumerate(found)) < 1e-12


@pytest.mark.parametrize("G", [*KINDS, UOSp((1, 3), (2, 2))], ids=str)
def test_symbolic_levels_have_unit_columns_and_the_density_of_the_chart(G):
    point = G.gt_coordinates(base_ring=QQ).an_element()
    k1 = G.superdimension()[0]
    for n in range(1, len(G.chain())):
        level = G.symbolic_level(n)
        assert sum(level.v_squared()) + sum(level.alpha_squared()) == 1
    if k1 and G in KINDS:
        level = G.symbolic_level(k1)
        s, t = point.parent().eigenvalues()
        letters = "st" if hasattr(G, "metric") else "xy"
        values = {
            f"{letters[0]}_{n}_{p + 1}": QQ(x) for n, row in enumerate([s, *point.rows()]) for p, x in enumerate(row)
        }
        values.update({f"{letters[1]}_0_{p + 1}": QQ(x) for p, x in enumerate(t)})
        assert level.density(cumulative=True)(**values) == prod(point.level_density(n + 1) for n in range(k1))


@pytest.mark.parametrize(
    "G", [G for G in KINDS if not G.superdimension()[1]] + [UOSp((1, 5), 0), UOSp((4, 2), 0)], ids=str
)
def test_the_density_is_the_flat_measure_of_the_hyperboloid(G):
    """The Jacobian of the first column, by differences, gives both the line element and the density."""
    set_random_seed(6)
    chart = G.gt_coordinates()
    point = chart.random_element()
    (p, q), _ = G.signature()
    first = p if hasattr(G, "metric") and q % 2 and p != 1 else 0
    signs = np.array(G.hermitian_form().diagonal(), dtype=float)
    rows, angles = point.rows(), point.angles()
    start = np.array(rows[0] + angles[0], dtype=float)

    def column(x):
        changed = {"rows": [x[: len(rows[0])], *rows[1:]], "angles": [x[len(rows[0]) :], *angles[1:]]}
        return np.array([complex(y.body()) for y in chart(**{**point.coordinates(), **changed}).column(first)])

    jacobian = np.array([column(start + h) - column(start - h) for h in 1e-6 * np.eye(len(start))]) / 2e-6
    metric = ((jacobian.conj() * signs * signs[first]) @ jacobian.T).real
    assert np.sqrt(abs(np.linalg.det(metric))) == pytest.approx(complex(point.level_density(1).body()), rel=1e-6)
    level = G.symbolic_level(1)
    line_element = level.line_element()
    values = dict(zip(map(str, level.top_row() + level.row()), [*chart.eigenvalues()[0], *rows[0]]))
    diagonal = [complex(line_element[name, name](**values).body()) for name in line_element.coordinates()]
    assert np.allclose(metric, np.diag(diagonal), atol=1e-6)


@pytest.mark.sweep(4)
@pytest.mark.parametrize(("a", "b"), [(0, 1), (1, 0), (1, 1), (0, 2)])
def test_the_density_gives_the_integral_over_the_superhyperboloid(a, b):
    z = 1.3
    chart = UOSp((1, 2), (2 * a, 2 * b)).gt_coordinates([6.0], [3, 2][: a + b])
    rest = chart.an_element().coordinates()

    def integrand(sigma):
        point = chart(**{**rest, "rows": [[sigma], [], []]})
        value = (-z * point.column(0)[0]).exp() * point.level_density(1)
        pairs = prod(xi * star for xi, star in point.odd()[0])
        return value[pairs.support()[0]].real() * (2 * np.pi) ** (1 - a - b)

    order = (1 - 2 * (a + b)) / 2
    expected = (-1) ** a * 2 * (2 * np.pi / z) ** order * kv(order, z)
    assert quad(integrand, 6, 200)[0] == pytest.approx(expected, rel=1e-9)


@pytest.mark.sweep(2)
@pytest.mark.parametrize("G", KINDS, ids=str)
def test_the_pattern_of_a_point_lies_in_the_unbounded_polytope(G):
    set_random_seed(10)
    chart = G.gt_coordinates(base_ring=QQ)
    point = chart.random_element()
    polytope = chart.polytope()
    rows = {name: value for name, value in point.coordinates().items() if name.endswith("rows")}
    entries = [QQ(x) for part in rows.values() for x in flat(part)]
    assert polytope.ambient_dim() == len(entries) and polytope.interior_contains(entries)
    assert polytope.is_compact() == (G is UOSp((0, 2), 2))
    assert len(chart.plot()) > 1
    if hasattr(G, "metric"):
        pattern = point.pattern()
        assert list(pattern.coordinates()) == entries
        assert pattern in G.real_patterns() and loads(dumps(pattern)) == pattern


def test_a_boost_may_be_given_as_in_the_complex_form():
    G = UOSp((1, 3), 0)
    chart = G.gt_coordinates([1, 4])
    assert G.gt_coordinates([I, 4]) is chart

    def point(rapidity):
        return chart(rows=[[5], [3], [], []], angles=[[rapidity, 0], [0], [0], []])

    pair = (QQ((5, 4)), QQ((3, 4)))
    assert point(pair) == point((pair[0], I * pair[1]))
    assert point(0.5) == point(0.5 * I) and point(0.5).angles()[0][0] == 0.5
    x = SR.var("x", domain="real")
    assert (point(x).column(0)[0].body() / cosh(x)) ** 2 == QQ((26, 17))
    with pytest.raises(ValueError, match="rapidity"):
        point((QQ((3, 5)), QQ((4, 5))))


def rapid(G, rapidity, ring):
    """A generic element times a boost between the two blocks, times another."""
    (p, _), (a, _) = G.signature()
    size = sum(G.superdimension())
    j = p if p else a
    x = ring(rapidity)
    boost = identity_matrix(ring, size)
    for i in range(1 if p else 2):
        boost[i, i] = boost[j + i, j + i] = x.cosh()
        boost[i, j + i] = boost[j + i, i] = x.sinh()
    chart = G.gt_coordinates(base_ring=ring)
    return chart.random_element().group_element() * G(boost) * chart.random_element().group_element()


@pytest.mark.sweep(2)
@pytest.mark.parametrize("G", [G for G in KINDS if not all(G.superdimension())], ids=str)
def test_the_inverse_keeps_its_digits_at_the_rapidity_10(G):
    set_random_seed(7)
    precise = rapid(G, 10, ComplexField(200))
    expected = G.gt_coordinates(base_ring=ComplexField(200)).coordinates(precise)
    found = G.gt_coordinates().coordinates(precise.change_ring(CDF))
    for n in range(1, len(G.chain())):
        level, exact_level = (point.level_matrix(n).supermatrix().change_ring(CDF) for point in (found, expected))
        assert (level - exact_level).max_abs() < 1e-9 * exact_level.max_abs()


@pytest.mark.parametrize("G", [UOSp((1, 2), (0, 2)), UOSp((2, 2), 2), UnitarySupergroup((1, 1), (1, 1))], ids=str)
def test_the_inverse_keeps_the_digits_of_a_far_point_of_a_supergroup(G):
    set_random_seed(7)
    chart = G.gt_coordinates()
    near = chart.random_element()
    stretch = np.cosh(10) if hasattr(G, "metric") else np.cosh(10) ** 2
    rows = [[x * stretch for x in row] for row in near.rows()]
    point = chart(**{**near.coordinates(), "rows": rows})
    assert point.body().norm() > np.cosh(10) / 2
    found = chart.coordinates(point.group_element())
    algebra = point.grassmann_algebra()
    for x, y in zip(*(flat(p.rows() + p.angles()) + [xi for xi, _ in flat(p.odd())] for p in (found, point))):
        assert algebra(x - y).max_abs() < 1e-9 * algebra(y).max_abs()


def test_the_inverse_refuses_a_boost_that_takes_half_of_the_digits():
    set_random_seed(8)
    G = UOSp((1, 3), 0)
    u = rapid(G, 22, ComplexField(200))
    with pytest.raises(ValueError, match="fewer than half"):
        G.gt_coordinates().coordinates(u.change_ring(CDF))
    with pytest.raises(ValueError, match="more digits"):
        UnitarySupergroup((1, 1), 1).gt_coordinates().coordinates(rapid(UnitarySupergroup((1, 1), 1), 12, CDF))
    assert G.gt_coordinates(base_ring=ComplexField(200)).coordinates(u).group_element().is_close(u)


@pytest.mark.parametrize("G", KINDS, ids=str)
def test_the_identity_and_a_plain_boost_lie_on_walls_but_have_coordinates(G):
    size = sum(G.superdimension())
    elements = [identity_matrix(QQ, size)]
    (p, q), _ = G.signature()
    if p and q:
        elements.append(identity_matrix(QQ, size))
        elements[1][0, 0] = elements[1][p, p] = QQ((5, 4))
        elements[1][0, p] = elements[1][p, 0] = QQ((3, 4))
    for m, ring in product(elements, (QQ, CDF)):
        try:
            point = G.gt_coordinates(base_ring=ring).coordinates(m)
        except ValueError as wall:
            assert "wall" in str(wall) and size > 3
        else:
            assert (point.body().change_ring(CDF) - m).norm() < 1e-12


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.sampled_from([G for G in ORTHOSYMPLECTIC + UNITARY if not all(G.superdimension())]), st.integers(0, 10**6))
def test_the_inverse_gives_the_coordinates_back(G, seed):
    set_random_seed(seed)
    point = G.gt_coordinates().random_element()
    found = point.parent().coordinates(point.body().numpy())
    assert np.allclose(flat(found.rows()), flat(point.rows()), rtol=1e-8)
    assert np.allclose(flat(found.angles()), flat(point.angles()), rtol=1e-6)
    assert found.coordinates().get("sign") == point.coordinates().get("sign")


@pytest.mark.parametrize(
    ("job", "text"),
    [
        (lambda: UOSp((3, 3), 0).gt_coordinates(), "no compact Cartan subalgebra"),
        (lambda: UOSp((3, 5), 2).symbolic_level(1), "no compact Cartan subalgebra"),
        (lambda: OSp((1, 2), 2).gt_coordinates(), r"use UOSp\(\(1, 2\), 2\)"),
        (lambda: UOSp((3, 2), 2).gt_coordinates([1, 3], [4]), "s_2 < t_1"),
        (lambda: UOSp((3, 2), 0).gt_coordinates([3, 1]), "s_2 < s_1"),
        (lambda: UOSp((1, 3), 0).gt_coordinates([-1, 3]), "kappa > 0"),
        (lambda: UOSp((1, 2), 0).gt_coordinates([6])(rows=[[5], [], []], angles=[[0], [0], []]), "s'_1 >= s_1"),
        (lambda: UOSp((1, 2), 0).gt_coordinates([6])(rows=[[7], [], []], angles=[[0], [0], []], sign=-1), r"\(1, -1\)"),
        (
            lambda: UnitarySupergroup((1, 1)).gt_coordinates([2, 1])(rows=[[1.5], []], angles=[[0, 0], [0]]),
            "x_2 >= x'_1",
        ),
    ],
)
def test_refusals(job, text):
    with pytest.raises(ValueError, match=text):
        job()


@pytest.mark.parametrize("G", [UOSp((3, 3), 2), UOSp((3, 3), 0).identity_component(), UOSp((2, 1), 2)], ids=str)
def test_random_elements_with_and_without_a_chart(G):
    set_random_seed(9)
    u = G.random_element().supermatrix()
    assert u in G and matrix(u.body()).is_invertible() and not u.body().is_unitary()
