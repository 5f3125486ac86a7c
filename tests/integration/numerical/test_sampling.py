"""
Haar samples: their group, their coordinates and their distribution
"""

import numpy as np
import pytest
from sage.all import CDF, RDF, ComplexField, dumps, latex, loads, set_random_seed
from scipy import stats

from sage_uosp import OSp, SizeLimitError, UnitarySupergroup, UOSp
from sage_uosp.coordinates import _random
from sage_uosp.coordinates._spectrum import secular_zeros

SO = [UOSp(k, 0).identity_component() for k in range(7)]
SAMPLERS = pytest.mark.parametrize(
    "draw",
    [
        lambda G, n, seed: G.gt_coordinates().haar_samples(n, seed).matrices,
        lambda G, n, seed: G.random_matrices(n, seed),
    ],
    ids=["with coordinates", "without"],
)


@pytest.mark.parametrize(
    "G",
    [*SO, UOSp(1, 0), UOSp(4, 0), UOSp(0, 2), UOSp(0, 6), UOSp(3, 2), UnitarySupergroup(3), UnitarySupergroup(1, 2)],
    ids=str,
)
def test_the_matrices_are_the_elements_at_their_coordinates(G):
    samples = G.gt_coordinates().haar_samples(3, seed=1)
    for k, matrix in enumerate(samples.matrices):
        assert np.abs(samples.point(k).group_element().body().numpy() - matrix).max(initial=0) < 1e-12
        assert not len(matrix) or matrix in G


@pytest.mark.sweep(3)
@pytest.mark.parametrize(
    ("G", "moments"),
    [
        (UOSp(5, 0), [0, 1, 0, 3]),
        (SO[3], [0, 1, 1, 3]),
        (SO[4], [0, 1, 0, 4]),
        (UOSp(0, 2), [0, 1, 0, 2]),
        (UOSp(0, 6), [0, 1, 0, 3]),
        (UnitarySupergroup(3), [0, 0, 0, 0]),
        (UOSp(1, 0), [0, 1, 0, 1]),
        (SO[2], [0, 2, 0, 6]),
        (UOSp(9, 0).identity_component(), [0, 1, 0, 3]),
        (UOSp(0, 8), [0, 1, 0, 3]),
        (UnitarySupergroup(7), [0, 0, 0, 0]),
    ],
    ids=str,
)
@SAMPLERS
def test_moments_of_the_trace_count_invariants(G, moments, draw):
    traces = np.trace(draw(G, 40_000, 2), axis1=1, axis2=2)
    for power, expected in [
        *((traces ** (k + 1), m) for k, m in enumerate(moments)),
        (abs(traces) ** 2, moments[1] or 1),
    ]:
        assert abs(power.mean() - expected) <= 4 * power.std() / 200


@SAMPLERS
def test_each_entry_has_the_distribution_of_a_coordinate_on_the_sphere(draw):
    for G, shapes in [(SO[6], (0.5, 2.5)), (UOSp(0, 4), (1, 3)), (UnitarySupergroup(3), (1, 2))]:
        squares = abs(draw(G, 5000, 3).reshape(5000, -1)) ** 2
        assert min(stats.kstest(column, stats.beta(*shapes).cdf).pvalue for column in squares.T) > 1e-4


def test_the_rows_are_eigenvalues_of_the_projected_cartan_element():
    C = UOSp(5, 0).gt_coordinates([70, 30])
    samples, H = C.haar_samples(20, seed=4), C.cartan_element().body().change_ring(CDF).numpy()
    turned = samples.matrices.transpose(0, 2, 1) @ H @ samples.matrices
    for n, row in enumerate(samples.rows[:3]):
        eigenvalues = np.linalg.eigvalsh(turned[:, n + 1 :, n + 1 :])[:, ::-1]
        assert np.allclose(eigenvalues[:, : row.shape[1]], abs(row))


def test_seeds_printing_and_saving():
    C = UOSp(3, 0).gt_coordinates([1])
    first = C.haar_samples(5, seed=1)
    assert np.array_equal(first.matrices, C.haar_samples(5.0, np.int64(1)).matrices) and first.matrices.dtype == float
    assert not np.array_equal(first.matrices, C.haar_samples(5, np.random.default_rng(1)).matrices)
    assert np.allclose(np.linalg.det(first.matrices), first.signs)
    draws = []
    for _ in range(2):
        set_random_seed(1)
        draws.append(C.haar_samples(2).matrices)
    assert np.array_equal(*draws) and not np.array_equal(draws[0], C.haar_samples(2).matrices)
    copy = loads(dumps(first))
    assert copy.chart is C and np.array_equal(copy.matrices, first.matrices) and copy.point(4) == first.point(-1)
    assert repr(first) == "5 Haar samples of UOSp(3|0)" and "Haar samples" in latex(first)
    assert C.haar_samples(0).matrices.shape == (0, 3, 3)


def test_refusals():
    C = UOSp(3, 0).gt_coordinates()
    for count, message in [(-1, "at least 0"), (2.5, "an integer"), (10**9, "past the limit")]:
        with pytest.raises(ValueError, match=message):
            C.haar_samples(count)
    with pytest.raises(ValueError, match="101 rows are past the limit"):
        UOSp(101, 0).gt_coordinates().haar_samples(1)
    with pytest.raises(IndexError, match="no index 2"):
        C.haar_samples(2).point(2)


@pytest.mark.parametrize("size", [(0, 0), (1, 0), (2, 0), (0, 2), (3, 2), (7, 0), (8, 8), (0, 12), (40, 0)], ids=str)
def test_random_matrices_lie_in_the_group(size):
    for G in (UOSp(*size), UOSp(*size).identity_component(), OSp(*size), UnitarySupergroup(*size)):
        found = G.random_matrices(60, seed=1)
        assert found.shape == (60, sum(size), sum(size))
        assert not sum(size) or G.residual(found[-1]) < 1e-14
    signs = np.linalg.det(UOSp(*size).random_matrices(60, seed=1)).real.round()
    assert set(signs) == ({1, -1} if size[0] else {1})


def test_the_seeds_and_the_input_of_random_matrices():
    G = UOSp(10, 0)
    first = G.random_matrices(1000, seed=1)
    assert first.dtype == float and np.array_equal(first, G.random_matrices(1000.0, np.int64(1)))
    assert np.array_equal(first[:3], G.random_matrices(3, 1)) and not np.allclose(first[:3], G.random_matrices(3, 2))
    draws = []
    for _ in range(2):
        set_random_seed(1)
        draws.append((G.random_matrices(2).tolist(), G.random_element()))
    assert draws[0] == draws[1] and G.random_element() != draws[0][1]
    for arguments, error in [
        ((-1,), ValueError),
        ((2, -1), ValueError),
        (("2",), TypeError),
        ((10**7,), SizeLimitError),
    ]:
        with pytest.raises(error):
            G.random_matrices(*arguments)


@pytest.mark.parametrize("ring", [None, RDF, CDF], ids=str)
def test_a_random_element_in_doubles(ring):
    for G in (
        UOSp(50, 0, ring).identity_component(),
        UOSp(0, 8, ring),
        UnitarySupergroup(0, 5, ring),
        UOSp(0, 0, ring),
    ):
        u = G.random_element()
        assert G.residual(u) < 1e-13 and u.parent() is (G if ring else G.change_ring(CDF))


@pytest.mark.parametrize(
    "G", [UOSp(9, 0), UOSp(10, 0), UOSp(0, 12), UnitarySupergroup(6), UnitarySupergroup(0, 7), UOSp(1, 10)], ids=str
)
def test_whole_levels_agree_with_the_formulas_for_their_entries(G):
    C, (k1, _) = G.gt_coordinates(), G.superdimension()
    samples = G.gt_coordinates([5, 4, 3, 2, -1]).haar_samples(4, 5) if k1 == 10 else C.haar_samples(4, 5)
    for k, matrix in enumerate(samples.matrices[: 1 + 3 * (k1 != 1)]):
        point = samples.point(k)
        expected = samples.chart.change_ring(ComplexField(60))(point).body().change_ring(CDF).numpy()
        assert np.allclose(matrix, expected, 0, 1e-12) and point.group_element().supermatrix().truncate(1).is_close(
            expected
        )


@pytest.mark.parametrize("size", [4, 5])
def test_whole_levels_have_the_limits_on_the_walls(size):
    C = UOSp(size, 0).gt_coordinates([0.75, 0.25])
    rows = [[0.75, 0.0], [0.5], [-0.5], [], []] if size == 5 else [[0.25], [0.0], [], []]
    point = C(rows=rows, angles=[[1, 2][: d // 2] for d in range(size, 0, -1)])
    arrays = (
        [np.array(x, dtype=float).reshape(-1, 1) for x in part] for part in ([[0.75, 0.25], *rows], point.angles())
    )
    assert np.allclose(C._chain.bodies(range(size), *arrays, 1.0)[0].T, point.body().numpy(), 0, 1e-14)


@pytest.mark.parametrize("spread", [1, 4, 30])
def test_the_iteration_finds_the_zeros_of_bisection(spread):
    generator = np.random.default_rng(spread)
    poles = -np.sort(-(generator.random((300, 12)) ** spread), axis=1)
    weights = generator.dirichlet([1 / spread**0.5] * 12, 300)
    assert np.allclose(_random._projected(poles, weights), secular_zeros(poles, weights), 1e-12, 0)
