"""
From a matrix back to its coordinates
"""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, SO, ComplexField, I, dumps, loads, matrix, set_random_seed, var
from scipy.stats import ortho_group, special_ortho_group, unitary_group

from sage_uosp import GrassmannAlgebra, OSp, UnitarySupergroup, UOSp, uosp

GROUPS = [
    UOSp(*size) for size in [(0, 0), (1, 0), (2, 0), (7, 0), (0, 2), (0, 6), (1, 2), (2, 2), (3, 2), (4, 2), (2, 4)]
]
GROUPS += [UnitarySupergroup(*size) for size in [(1, 0), (4, 0), (0, 3), (1, 1), (3, 1), (2, 2)]]


def flat(value):
    if isinstance(value, (list, tuple)):
        return [x for part in value for x in flat(part)]
    return [value]


def size_of(x):
    return max(map(abs, x.monomial_coefficients().values()), default=0) if hasattr(x, "soul") else abs(x)


def numbers(p):
    last = (
        (p.usp_rows(), p.usp_angles(), p.sign()) if hasattr(p, "sign") else (p.fermionic_rows(), p.fermionic_angles())
    )
    return flat([p.rows(), p.angles(), p.odd(), last])


def error(chart, u):
    return (chart.coordinates(u).group_element().supermatrix() - chart.group()(u).supermatrix()).max_abs()


@pytest.mark.parametrize("group", GROUPS, ids=str)
def test_both_round_trips(group):
    set_random_seed(1)
    chart = group.gt_coordinates()
    p, q = chart.random_element(), chart.random_element()
    back = chart.coordinates(p.group_element())
    assert max(size_of(x - y) for x, y in zip([*numbers(back), 0], [*numbers(p), 0])) < 1e-9
    assert error(chart, p.group_element() * q.group_element()) < 1e-9


def test_plain_coordinates_come_back_plain():
    set_random_seed(7)
    chart = UOSp(4, 4).gt_coordinates()
    p = chart.random_element()
    back = chart.coordinates(p.group_element())
    assert flat(back.rows() + back.usp_rows()) == pytest.approx(flat(p.rows() + p.usp_rows()), abs=1e-12)
    assert all(len(x.monomial_coefficients()) == 1 for x in flat(back.odd()))


def test_small_nilpotent_parts_are_kept():
    chart = UOSp(3, 2).gt_coordinates([1], [1e9], base_ring=CDF)
    u = chart.an_element().group_element()
    (row,), (shifted,) = chart.coordinates(u * u).eigenvalues(1)
    found, expected = row.soul(), ((u * u)[2, 0] * shifted / 1e9).soul()  # The isolated entry is s' t / (s t').
    assert 0 < size_of(found) < 1e-17
    assert size_of(found - expected) < 1e-10 * size_of(found)


def test_a_product_has_nilpotent_even_coordinates():
    set_random_seed(2)
    chart = UOSp(3, 2).gt_coordinates(base_ring=ComplexField(200))
    u = chart.random_element().group_element() * chart.random_element().group_element()
    p = chart.coordinates(u)
    assert size_of(p.rows()[0][0].soul()) > 1e-4
    assert size_of(p.angles()[0][0].soul()) > 1e-4
    typed = chart(p.rows(), p.angles(), p.sign(), p.usp_rows(), p.usp_angles(), p.odd())
    assert (typed.group_element().supermatrix() - u.supermatrix()).max_abs() < 1e-50
    assert loads(dumps(p)) == p


@pytest.mark.parametrize("size", [(1, 2), (2, 2), (3, 2), (4, 2), (1, 4)], ids=str)
def test_wick_rotated_round_trip(size):
    set_random_seed(3)
    chart = OSp(*size).gt_coordinates([2, 1][: size[0] // 2], [1.5 * I, 0.5 * I][: size[1] // 2])
    assert error(chart, chart.random_element().group_element() * chart.random_element().group_element()) < 1e-8


@pytest.mark.parametrize("size", [(3, 2), (2, 4), (4, 2)], ids=str)
def test_exponentials(size):
    set_random_seed(4)
    u = uosp(*size).points(GrassmannAlgebra(CDF, ["a", "b", "c", "d"])).random_element().exp()
    assert error(UOSp(*size).gt_coordinates(), u) < 1e-8


@pytest.mark.parametrize("group", [UOSp(3, 2), UOSp(4, 0), UOSp(1, 4), UnitarySupergroup(2, 1)], ids=str)
def test_exact_round_trip(group):
    set_random_seed(5)
    chart = group.gt_coordinates(base_ring=QQ)
    p = chart.random_element()
    assert chart.coordinates(p.group_element()) == p


def test_exact_product():
    chart = UOSp(2, 2).gt_coordinates([1], [3])
    u = chart.an_element().group_element()
    assert chart.coordinates(u * u).group_element() == u * u


@pytest.mark.parametrize("ring", [CDF, QQ])
@pytest.mark.parametrize("group", [*GROUPS, UOSp(5, 2), UOSp(6, 0)], ids=str)
def test_the_identity(group, ring):
    assert error(group.gt_coordinates(base_ring=ring), group.one()) <= (1e-15 if ring is CDF else 0)


@pytest.mark.long
@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(2, 9), st.integers(0, 2**31))
def test_matrices_from_scipy(size, seed):
    assert error(UOSp(size, 0).gt_coordinates(), ortho_group.rvs(size, random_state=seed)) < 1e-9
    assert error(UnitarySupergroup(size).gt_coordinates(), unitary_group.rvs(size, random_state=seed)) < 1e-9


def test_rows_are_the_eigenvalues_of_the_corners():
    u = special_ortho_group.rvs(5, random_state=1)
    chart = UOSp(5, 0).gt_coordinates([2, 1])
    rotated = u.T @ chart.cartan_element().body().change_ring(CDF).numpy() @ u
    for n, row in enumerate(chart.coordinates(matrix(RDF, u)).rows()[:3], 1):
        assert np.abs(row) == pytest.approx(np.linalg.eigvalsh(rotated[n:, n:])[::-1][: len(row)], abs=1e-12)


def test_an_element_of_sages_group():
    rotation = SO(3, QQ)(matrix([[2, 2, 1], [-2, 1, 2], [1, -2, 2]]) / 3)
    assert UOSp(3, 0).gt_coordinates([1]).coordinates(rotation).body() == rotation.matrix()


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.integers(2, 6).flatmap(lambda k: st.permutations(range(k))),
    st.integers(0, 63),
    st.sampled_from([0, 1e-12, 1e-7]),
)
def test_on_and_near_walls_the_answer_is_right_or_names_the_wall(permutation, signs, angle):
    size = len(permutation)
    turn = np.linalg.qr(np.eye(size) + angle * np.random.default_rng(signs).normal(size=(size, size)))[0]
    u = np.eye(size)[list(permutation)] * [(-1) ** (signs >> k) for k in range(size)] @ turn
    chart = UOSp(size, 0).gt_coordinates()
    try:
        found = error(chart, u)
    except ValueError as refusal:
        assert "wall" in str(refusal) and "translated chart" in str(refusal)
        found = error(chart, ~chart.an_element().body() * matrix(u))
    assert found < 2e-8


def test_a_nilpotent_part_on_a_wall_needs_the_translated_chart():
    set_random_seed(6)
    chart = UOSp(3, 2).gt_coordinates()
    u = UOSp(3, 2, GrassmannAlgebra(CDF, ["a", "b"])).random_element()
    u = u * ~UOSp(3, 2)(u.body())
    with pytest.raises(ValueError, match=r"wall \|v_1\| = 0 of level 2|wall .* of level 1"):
        chart.coordinates(
            UOSp(3, 2)(matrix.block_diagonal(matrix([[0, 1, 0], [0, 0, 1], [1, 0, 0]]), matrix.identity(2))) * u
        )
    g = chart.an_element().group_element()
    assert (g * chart.coordinates(~g * u).group_element()).is_close(u, 1e-9)


def test_refusals():
    chart = UOSp(2, 0).gt_coordinates()
    with pytest.raises(ValueError, match=r"residual 3"):
        chart.coordinates([[2, 0], [0, 1]])
    with pytest.raises(ValueError, match="Ber"):
        UOSp(2, 0).identity_component().gt_coordinates().coordinates([[-1, 0], [0, 1]])
    with pytest.raises(ValueError, match=r"unitary body.*residual is 3"):
        OSp(0, 2).gt_coordinates().coordinates([[2, 0], [0, QQ(1) / 2]])
    x = var("x", domain="real")
    with pytest.raises(ValueError, match="numbers only"):
        chart.coordinates(matrix([[x.cos(), x.sin()], [-x.sin(), x.cos()]]))
    with pytest.raises(ValueError):
        chart.coordinates(np.full((2, 2), np.nan))
    with pytest.raises((TypeError, ValueError)):
        chart.coordinates(np.eye(3))
