"""
What users pass to a chart, right and wrong
"""

from fractions import Fraction

import numpy as np
import pytest
from sage.all import (
    CDF,
    GF,
    QQ,
    RR,
    ZZ,
    ComplexField,
    I,
    NaN,
    Partition,
    latex,
    matrix,
    oo,
    pi,
    set_random_seed,
    sqrt,
    var,
    vector,
)

from sage_uosp import GrassmannAlgebra, OSp, UnitarySupergroup, UOSp, uosp

POINT = {"rows": [[0.5], [], []], "angles": [[0.3], [1.1], []], "usp_rows": [[]], "usp_angles": [[(0.4, 0.5, 0.6)]]}
a, b, c, d = GrassmannAlgebra(QQ, ["a", "b", "c", "d"]).gens()


@pytest.fixture
def chart():
    return UOSp(3, 2).gt_coordinates([1], [3], base_ring=CDF)


@pytest.mark.parametrize(
    "s",
    [(2, 1), vector([2, 1]), np.array([2, 1]), Partition([2, 1]), range(2, 0, -1), [Fraction(2), sqrt(1)]],
    ids=repr,
)
def test_exact_eigenvalues_as_typed(s):
    assert UOSp(4, 2).gt_coordinates(s, np.int8(3)) is UOSp(4, 2).gt_coordinates([2, 1], [3])


def test_other_ways_to_the_same_chart(chart):
    assert UOSp(3, 2).gt_coordinates(np.array([1.0]), [3]) is chart
    assert UOSp(3, 2).gt_coordinates([RR(1)], [3]) is chart
    assert UOSp(3, 2, CDF).gt_coordinates([1], [3]) is chart
    assert UOSp(3, 2).gt_coordinates(uosp(3, 2).cartan_subalgebra()([1], [3]), base_ring=CDF) is chart
    assert UOSp(3, 2).gt_coordinates([0.1], [3], base_ring=QQ).eigenvalues() == ((QQ(1) / 10,), (3,))


@pytest.mark.parametrize("group", [UOSp(5, 4), OSp(4, 2), UnitarySupergroup(2, 2)], ids=str)
def test_half_of_the_eigenvalues_may_be_left_out(group):
    for scale in (QQ(1) / 1000, 1000.0):
        s, t = ([scale * x for x in row] for row in group.gt_coordinates(base_ring=QQ).eigenvalues())
        assert list(group.gt_coordinates(s).eigenvalues()[0]) == s
        assert list(group.gt_coordinates(None, t).eigenvalues()[1]) == t


@pytest.mark.parametrize(
    ("size", "s", "t", "message"),
    [
        ((4, 2), [1, 1], [3], r"s_1 = \|s_2\|"),
        ((4, 2), [1, -1], [3], r"s_1 = \|s_2\|"),
        ((5, 2), [1, 2], [3], "s_1 < s_2"),
        ((3, 2), [0], [3], "s_1 = 0"),
        ((3, 2), [-1], [3], "s_1 < 0"),
        ((3, 2), [1], [1], "pole"),
        ((2, 2), [-2], [1], "pole"),
        ((5, 4), [2, 1], [3, 1.5], "pole"),
        ((0, 4), [], [3, 3], "t_1 = t_2"),
        ((0, 4), [], [3, 4], "t_1 < t_2"),
        ((1, 2), [], [0], "t_1 = 0"),
        ((1, 2), [], [-1], "t_1 < 0"),
        ((3, 2), [1, 2], [3], "s "),
        ((3, 2), [1], [], "t "),
        ((3, 2), [float("nan")], [3], "finite"),
        ((3, 2), [NaN], [3], "finite"),
        ((3, 2), [1], [oo], "finite"),
        ((3, 2), [1], [float("inf")], "finite"),
        ((3, 2), [I], [3], "s_1 must be real"),
        ((3, 2), [1], [3 + I], "t_1 must be real"),
        ((3, 2), [1], [3 * I], r"OSp\(3, 2\)"),
        ((3, 2), [1], [3 + a * b], "nilpotent"),
        ((3, 2), [1e100], [1e101], "too large or too small for doubles"),
        ((4, 0), [var("x"), var("x")], [], "s_1 = "),
    ],
)
def test_bad_eigenvalues(size, s, t, message):
    with pytest.raises(ValueError, match=message):
        UOSp(*size).gt_coordinates(s, t)


@pytest.mark.parametrize("names", ["x", "x,y"])
@pytest.mark.parametrize("ring", [QQ, ZZ], ids=str)
def test_rational_functions_are_read_as_symbols(ring, names):
    x, y = ring[names].gen(0), ring[names].gens()[-1]
    symbolic = var(str(x)) / (1 + var(str(y)) ** 2)
    chart, expected = (UOSp(3, 2).gt_coordinates([s], [2]) for s in (x / (1 + y**2), symbolic))
    assert chart.base_ring() is expected.base_ring()
    assert chart.eigenvalues() == expected.eigenvalues()


def test_other_bad_charts():
    with pytest.raises(ValueError, match="all real or all imaginary"):
        OSp(0, 4).gt_coordinates([], [3, I])
    with pytest.raises(ValueError, match="size of UOSp"):
        UOSp(3, 2).gt_coordinates(uosp(2, 2).cartan_subalgebra()([1], [3]))
    with pytest.raises(ValueError, match="y_1 < x_1"):
        UnitarySupergroup(1, 1).gt_coordinates([2], [1])
    with pytest.raises(ValueError, match="Finite Field"):
        UOSp(3, 2).gt_coordinates(base_ring=GF(7))
    with pytest.raises(ValueError, match="base_ring=SR"):
        UOSp(3, 2).gt_coordinates([pi], [4], base_ring=QQ)
    for arguments in [(["1"], [3]), ([1], [3], float), ([True], [3]), ([matrix([[1]])], [3])]:
        with pytest.raises(TypeError):
            UOSp(3, 2).gt_coordinates(*arguments)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rows": [[1.5], [], []]}, "level 1 breaks the betweenness condition s_1 >= s'_1"),
        ({"rows": [[-1.5], [], []]}, "level 1 breaks the betweenness condition s_1 >= -s'_1"),
        ({"rows": [[0.5]]}, "rows"),
        ({"rows": [[0.5], [0.1], []]}, r"rows\[1\]"),
        ({"rows": None}, "rows is missing"),
        ({"rows": [[float("nan")], [], []]}, r"rows\[0\]\[0\] must be finite"),
        ({"rows": [[0.5j], [], []]}, "must be real"),
        ({"rows": [[a], [], []]}, "must be even"),
        ({"rows": [[1 + a * b], [], []]}, "wall"),
        ({"rows": [[0.5 + a * c], [], []]}, "must equal its conjugate"),
        ({"angles": [[np.inf], [0], []]}, r"angles\[0\]\[0\] must be finite"),
        ({"angles": [[(0.6, 0.6)], [0], []]}, "do not add to 1"),
        ({"usp_angles": [[(0.4, 0.5)]]}, "triple"),
        ({"usp_angles": [[(2, 0.5, 0.6)]]}, r"psi_1 of level 4 must lie in \[0, pi/2\]"),
        ({"sign": 0}, "sign must be 1 or -1"),
        ({"odd": [[a], [b]]}, "odd"),
        ({"odd": [[a], [b], [a * b]]}, r"odd\[2\]\[0\] must be an odd"),
        ({"odd": [[(a, c)], [b], [c]]}, "its conjugate"),
    ],
    ids=str,
)
def test_bad_coordinates(chart, change, message):
    with pytest.raises(ValueError, match=message):
        chart(**{**POINT, **change})


def test_walls_without_a_limit_are_named():
    chart = UOSp(5, 0).gt_coordinates([2, 1])
    with pytest.raises(ValueError, match="wall s'_1 = s'_2 of level 1"):
        chart(**{**chart.an_element().coordinates(), "rows": [[1, 1], [1], [0], [], []]})
    with pytest.raises(ValueError, match="wall s'_1 = 0 of level 2"):
        chart(**{**chart.an_element().coordinates(), "rows": [[2, 0], [0], [0], [], []]})


def test_wrong_objects(chart):
    p = chart(**POINT)
    with pytest.raises(TypeError, match=r"C\.coordinates\(u\)"):
        chart(p.group_element())
    with pytest.raises(ValueError, match="belongs to"):
        UOSp(3, 2).gt_coordinates()(p)
    with pytest.raises(ValueError, match="sign must be 1 in the identity component"):
        UOSp(3, 2).identity_component().gt_coordinates()(**POINT, sign=-1)
    for method in (p.level_matrix, p.level_density):
        with pytest.raises(ValueError, match="between 1 and 4"):
            method(0)
    with pytest.raises(IndexError):
        p.column(5)
    assert p.column(-1) == p.column(4)


def test_coordinates_as_typed(chart):
    rows = [np.array([0.5]), (), vector([])]
    p = chart(rows, [[Fraction(3, 10)], [RR(1.1)], []], np.int64(1), None, np.array([[[0.4, 0.5, 0.6]]]))
    rows[0][0] = 0.25
    p.rows()[0][0] = 0.25
    p.body()[0, 0] = 7
    assert p == chart(**POINT)
    assert hash(p) == hash(chart(**POINT))
    assert p != chart(**POINT, sign=-1)
    assert p != chart(**POINT, odd=0)


def test_random_points_follow_the_seed(chart):
    set_random_seed(1)
    first, second = chart.random_element(), chart.random_element()
    set_random_seed(1)
    assert chart.random_element() == first != second


def test_a_long_coordinate_prints_short(chart):
    u = chart(**POINT).group_element()
    p = chart.coordinates(u * u)
    assert len(repr(p)) < 1500
    assert latex(p).count("{") == latex(p).count("}") and r"\cdots" in latex(p)


def test_small_complex_numbers_are_not_taken_for_real_ones():
    for s, t in (([1e-12 + 1e-12j], [3e-12]), ([1e-12], [3e-12 + 2e-12j])):
        with pytest.raises(ValueError, match="must be real"):
            UOSp(2, 2).gt_coordinates(s, t)
    small, angles = UOSp(3, 0).gt_coordinates([1e-12]), POINT["angles"]
    with pytest.raises(ValueError, match="must be real"):
        small(rows=[[1e-13 + 1e-12j], [], []], angles=angles)
    with pytest.raises(ValueError, match="must equal its conjugate"):
        small(rows=[[1e-13 + 1e-11 * a * c], [], []], angles=angles)
    assert small(rows=[[1e-28j], [], []], angles=angles).rows()[0] == [0]


def test_a_cartan_element_may_lie_in_the_whole_superalgebra():
    g, G = uosp(3, 2), UOSp(3, 2)
    assert G.gt_coordinates(g(g.cartan_subalgebra()([1], [3]))) is G.gt_coordinates([1], [3])
    with pytest.raises(ValueError, match="Cartan"):
        G.gt_coordinates(sum(g.basis()))


def test_the_default_chart_has_exact_symbolic_points():
    u = UOSp(3, 0).gt_coordinates().symbolic_point().group_element()
    assert all(x.is_exact() for x in u.body().list())


def test_an_element_with_too_few_digits_is_refused_with_its_residual(chart):
    u = chart(**POINT).group_element().change_ring(ComplexField(200))
    with pytest.raises(ValueError, match="has the residual"):
        chart.change_ring(ComplexField(200)).coordinates(u)
