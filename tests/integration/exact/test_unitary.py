"""Exact integrals over the unitary supergroups."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, SR, Partitions, diagonal_matrix, latex, pi, polygen, prod, set_random_seed, var

from sage_uosp import GrassmannAlgebra, UnitarySupergroup, UOSp
from sage_uosp._core.support.partitions import character


def test_volumes():
    assert [UnitarySupergroup(*size).volume() for size in [(2, 0), (1, 1), (0, 3), (0, 0)]] == [4 * pi**3, 0, 1, 1]
    with pytest.raises(ValueError, match="cannot be normalized"):
        UnitarySupergroup(2, 1).integral(1, normalized=True)


@pytest.mark.parametrize(
    ("size", "a", "b", "values"),
    [((1, 1), [1, 3], [2, -1], [0, -12, -120, -900]), ((2, 1), [1, 2, -1], [3, 1, 2], [0, 0, -48 * pi, -1152 * pi])],
)
def test_powers_of_a_supertrace(size, a, b, values):
    K = UnitarySupergroup(*size)
    X = K.generic_matrix()
    assert [
        K.integral((~X * diagonal_matrix(a) * X * diagonal_matrix(b)).supertrace() ** k) for k in range(4)
    ] == values


def test_moments_of_the_trace():
    """They count the permutations without a decreasing sequence longer than the size (Rains)."""
    K = UnitarySupergroup(2)
    t = K.generic_matrix().supertrace()
    assert [K.integral((t * t.conjugate()) ** k, normalized=True) for k in range(6)] == [1, 1, 2, 5, 14, 42]


def test_characters_of_the_symmetric_group_are_orthonormal():
    shapes = Partitions(6).list()
    for a, b in product(map(tuple, shapes), repeat=2):
        total = sum(QQ(character(a, tuple(mu)) * character(b, tuple(mu))) / mu.centralizer_size() for mu in shapes)
        assert total == (a == b)


@pytest.mark.parametrize("size", [(1, 1), (2, 1), (1, 2)])
def test_against_quadrature(size):
    K, n = UnitarySupergroup(*size), sum(size)
    cases = [*product((0, n - 1), repeat=4), (0, 1, n - 1, 0), (1, 0, 1, n - 1)]

    def values(u):
        plain = [u[i, j] * u[k, h] * u[i, h].conjugate() * u[k, j].conjugate() for i, j, k, h in cases]
        return plain + [u[i, j] * u[i, j].conjugate() * u[k, h].conjugate() * u[k, h] for i, j, k, h in cases]

    exact = [K.integral(f) for f in values(K.generic_matrix())]
    found = K.gt_coordinates().integrate(values, atol=1e-7).value
    assert any(exact) and max(abs(x - CDF(y)) for x, y in zip(found, exact)) < 1e-6


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.sampled_from([(1, 1), (2, 1), (1, 2)]), st.lists(st.integers(0, 5), min_size=4, max_size=4))
def test_invariance_under_odd_parameters(size, indices):
    set_random_seed(0)
    K, (i, j, k, h) = UnitarySupergroup(*size), (index % sum(size) for index in indices)
    v, X = K.change_ring(GrassmannAlgebra(QQ, "a, b")).random_element(), K.generic_matrix()

    def f(u):
        return prod([u[i, j], u[k, h], u[i, h].conjugate(), u[k, j].conjugate()])

    assert K.integral(f(v * X)) == K.integral(f(X * v)) == K.integral(f(X)) == K.integral(f(~X))


def test_the_generic_matrix():
    K = UnitarySupergroup(2, 1)
    X = K.generic_matrix()
    assert K.integral(X.berezinian() * X.berezinian().conjugate() * X[0, 0] * X[0, 0].conjugate()) == K.integral(
        X[0, 0] * X[0, 0].conjugate()
    )
    assert "us" not in latex(X[0, 0].conjugate() ** 2 * X[0, 2].conjugate())
    with pytest.raises(ValueError, match="polynomial on"):
        UOSp(2, 0).integral(UnitarySupergroup(2).generic_matrix()[0, 0])


def test_parameters_of_every_kind():
    """The first column has length one, and the volume is zero."""
    K, a, t = UnitarySupergroup(1, 1), var("a"), polygen(QQ, "t")
    X, eta = K.generic_matrix(), GrassmannAlgebra(QQ, "eta, etas").gen(0)
    assert K.integral(abs(a * X[0, 0] + X[1, 1]) ** 2) == 2 * a * a.conjugate() - 2
    assert K.integral(abs(X[0, 0] + t * X[1, 1]) ** 2) == 2 - 2 * SR(t) ** 2
    assert K.integral(abs(eta * X[1, 0]) ** 2).dict() == {(0, 1): -2}
