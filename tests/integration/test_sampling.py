"""
Haar samples: their group, their coordinates and their distribution
"""

import numpy as np
import pytest
from sage.all import CDF, dumps, latex, loads, set_random_seed
from scipy import stats

from sage_uosp import UnitarySupergroup, UOSp

SO = [UOSp(k, 0).identity_component() for k in range(7)]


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


@pytest.mark.parametrize(
    ("G", "moments"),
    [
        (UOSp(5, 0), [0, 1, 0, 3]),
        (SO[3], [0, 1, 1, 3]),
        (SO[4], [0, 1, 0, 4]),
        (UOSp(0, 2), [0, 1, 0, 2]),
        (UOSp(0, 6), [0, 1, 0, 3]),
        (UnitarySupergroup(3), [0, 0, 0, 0]),
    ],
    ids=str,
)
def test_moments_of_the_trace_count_invariants(G, moments):
    traces = np.trace(G.gt_coordinates().haar_samples(40_000, seed=2).matrices, axis1=1, axis2=2)
    for power, expected in [*((traces ** (k + 1), m) for k, m in enumerate(moments)), (abs(traces) ** 2, 1)]:
        assert abs(power.mean() - expected) < 4 * power.std() / 200


def test_each_entry_has_the_distribution_of_a_coordinate_on_the_sphere():
    for G, shapes in [(SO[6], (0.5, 2.5)), (UOSp(0, 4), (1, 3)), (UnitarySupergroup(3), (1, 2))]:
        squares = abs(G.gt_coordinates().haar_samples(5000, seed=3).matrices.reshape(5000, -1)) ** 2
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
