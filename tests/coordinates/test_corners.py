"""
Random corners: against matrices, against exact moments for every beta, and at the edges of the range of doubles
"""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, RealField, pi, set_random_seed, sqrt, var, vector
from scipy import stats

from sage_uosp import UnitarySupergroup, UOSp, random_corners
from sage_uosp.coordinates._random import projected_eigenvalues
from sage_uosp.coordinates._spectrum import secular_zeros

#: A test of a distribution fails by chance so rarely.
LEVEL = 1e-4


@pytest.mark.parametrize("spectrum", [[5, 2, 1, -3], [4, 4, 1, 0, 0]], ids=str)
@pytest.mark.parametrize("beta", [1, 2, 4])
def test_against_the_corners_of_matrices(beta, spectrum):
    n = len(spectrum)
    group = {1: UOSp(n, 0), 2: UnitarySupergroup(n), 4: UOSp(0, 2 * n)}[beta]
    step = 2 if beta == 4 else 1
    u = group.random_matrices(3000, seed=1)
    matrices = u.conj().transpose(0, 2, 1) * np.repeat(spectrum, step) @ u
    for row in random_corners(spectrum, beta, 3000, seed=2):
        size = step * row.shape[1]
        expected = np.linalg.eigvalsh(matrices[:, :size, :size])[:, ::-step]
        for ours, theirs in zip(row.T, expected.T):
            assert stats.ks_2samp(ours.round(10), theirs.round(10)).pvalue > LEVEL


@pytest.mark.parametrize("beta", [0.3, 1, 2.5, 40])
def test_rank_one_gives_a_beta_distribution(beta):
    rows = random_corners([0, 1, 0, 0, 0], beta, 3000)
    for row in rows:
        k = row.shape[1]
        assert not row[:, 1:].any()
        assert stats.kstest(row[:, 0], stats.beta(k * beta / 2, (5 - k) * beta / 2).cdf).pvalue > LEVEL


@pytest.mark.parametrize("beta", [1e-320, 1e-4, 0.02, 0.5, 7, 1e6])
def test_each_diagonal_entry_has_the_moments_of_a_dirichlet_mean(beta):
    x = np.array([7, 3, 3, 0, -1, -6])
    count = 4000
    traces = [np.full(count, x.sum()), *(row.sum(axis=1) for row in random_corners(x, beta, count)), np.zeros(count)]
    variance = x.var() / (len(x) * beta / 2 + 1)
    for entry in -np.diff(traces, axis=0):
        squares = (entry - x.mean()) ** 2
        assert abs(entry.mean() - x.mean()) < 4.5 * (variance / count) ** 0.5
        assert abs(squares.mean() - variance) < 4.5 * squares.std() / count**0.5


@pytest.mark.parametrize("beta", [1e40, 10**400], ids=["1e40", "1e400"])
def test_a_huge_beta_gives_the_zeros_of_the_derivatives(beta):
    polynomial = np.poly([4, 2, 2, 1, -3])
    for row in random_corners([4, 2, 2, 1, -3], beta, 200):
        polynomial = np.polyder(polynomial)
        assert np.allclose(row, np.sort(np.roots(polynomial))[::-1], rtol=0, atol=1e-12)


def test_a_tiny_beta_removes_one_eigenvalue_at_a_time():
    rows = random_corners([3, 2, 1, 0], QQ(10) ** -400, 2000)
    for row in rows:
        assert np.abs(row - row.round()).max() < 1e-14 and (np.diff(row.round()) < 0).all()
    assert stats.chisquare(np.bincount(rows[-1].round().astype(int).ravel())).pvalue > LEVEL


@pytest.mark.parametrize("power", [1, 8, 60, 2000])
def test_the_zeros_are_those_of_bisection_for_tiny_weights_and_gaps(power):
    generator = np.random.default_rng(power)
    gaps = generator.choice([0, 1e-15, 1e-12, 1e-7, 1e-3, 1, 1], (400, 9)) * generator.random((400, 9))
    poles = 1 - np.cumsum(gaps, axis=1)
    weights = generator.random((400, 9)) ** power
    weights[np.arange(400), generator.integers(9, size=400)] = 1
    weights /= weights.sum(axis=1, keepdims=True)
    errors = np.abs(projected_eigenvalues(poles, weights) - secular_zeros(poles, weights))
    assert (errors <= 1e-12 * gaps[:, 1:] + 1e-15 * np.abs(poles).max(axis=1, keepdims=True)).all()


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False) | st.sampled_from([0, 1, 1 + 2e-16]), max_size=7),
    st.floats(min_value=1e-300, max_value=1e300) | st.floats(min_value=0.001, max_value=5),
    st.sampled_from([0, 1, 150]),
)
@pytest.mark.filterwarnings("error")
def test_the_rows_interlace(spectrum, beta, count):
    rows = random_corners(spectrum, beta, count)
    assert [row.shape for row in rows] == [(count, k) for k in range(len(spectrum) - 1, 0, -1)]
    for above, row in zip([np.sort(spectrum)[None, ::-1], *rows], rows):
        assert (above[:, :-1] >= row).all() and (row >= above[:, 1:]).all()


@pytest.mark.parametrize(("scale", "shift"), [(1e300, 0), (1e-300, 0), (1, 1e9), (1, -1e9)])
def test_the_patterns_move_with_the_spectrum(scale, shift):
    x = np.array([3.0, 1, 0, -2])
    for row, moved in zip(random_corners(x, count=200), random_corners(x * scale + shift, count=200)):
        assert np.allclose((moved - shift) / scale, row, rtol=0, atol=1e-12 + 2e-16 * abs(shift))


def test_seeds_and_kinds_of_input():
    def last(*arguments, **options):
        return random_corners(*arguments, **options)[-1].tolist()

    expected = last([3.0, 2.0, 0.5], 0.5, 5, 7)
    assert last(vector([2, QQ((1, 2)), 3]), QQ((1, 2)), np.int64(5), seed=7) == expected
    assert last((sqrt(9), np.float32(2), RealField(99)(0.5)), np.float64(0.5), 5.0, 7) == expected
    assert last([3, 2, 0.5], 0.5, 5, 8) != expected
    set_random_seed(1)
    first, second = last([pi, 1], seed=None), last([pi, 1], seed=None)
    set_random_seed(1)
    assert last([pi, 1], seed=None) == first != second


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([1, 0], 0), ValueError, "beta must be positive"),
        (([1], -2.5), ValueError, "beta must be positive"),
        (([1, 0], float("inf")), ValueError, "beta must be finite"),
        (([1, 0], var("b")), TypeError, "beta must be a real number"),
        (([1, 1j],), ValueError, "must be real"),
        (([1, float("nan")],), ValueError, "must be finite"),
        (([1, 10**400],), ValueError, "range of doubles"),
        ((3,), TypeError, "the spectrum"),
        (([1, 0], 1, -1), ValueError, "at least 0"),
        (([1, 0], 1, 10**10), ValueError, "limit"),
        ((range(5000), 1, 1), ValueError, "limit"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        random_corners(*arguments)


def test_a_constant_whose_expression_cancels():
    half = (sqrt(10**40 + 1) - 10**20) * 10**20
    assert np.array_equal(random_corners([half, 0], count=5)[0], random_corners([0.5, 0], count=5)[0])
