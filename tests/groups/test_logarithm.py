import numpy as np
import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, ComplexField, diagonal_matrix, matrix

from sage_uosp import GrassmannAlgebra, OSp, UOSp, uosp

A = GrassmannAlgebra(QQ, "a, b")
a, b = A.gens()


def assert_is_logarithm_in_the_algebra(u):
    logarithm = u.log()
    assert logarithm in uosp(*u.parent().superdimension()).points(logarithm.base_ring())
    assert logarithm.exp().is_close(u)


@pytest.mark.parametrize("ring", [QQ, sage.RDF, CDF, ComplexField(100)], ids=str)
@pytest.mark.parametrize(
    ("k1", "signs"), [(3, [-1, -1, 1]), (0, [-1, -1]), (4, [-1] * 4), (2, [-1] * 4), (3, [-1, 1, -1, 1, 1, -1, -1])]
)
def test_the_eigenvalue_minus_one(k1, signs, ring):
    assert_is_logarithm_in_the_algebra(UOSp(k1, len(signs) - k1)(diagonal_matrix(ring, signs)))


@pytest.mark.parametrize("row", [0, 2])
@pytest.mark.parametrize("ring", [QQ, CDF], ids=str)
def test_with_nilpotent_parts(row, ring):
    odd = uosp(3, 2).points(A)({(row, 3): a, (row, 4): -b}).exp()
    assert_is_logarithm_in_the_algebra((UOSp(3, 2).embed_even(diagonal_matrix([-1, -1, 1]), 1) * odd).change_ring(ring))


@pytest.mark.long
@settings(derandomize=True, deadline=None, database=None, max_examples=12)
@given(
    st.integers(0, 99),
    st.sampled_from([(3, [-1, -1, 1]), (5, [-1] * 4 + [1]), (2, [-1, -1, 1, 1]), (1, [1, -1, -1, 1, 1])]),
)
def test_conjugates_by_random_elements(seed, case):
    k1, signs = case
    G = UOSp(k1, len(signs) - k1)
    with sage.seed(seed):
        v = G.random_element()
    assert_is_logarithm_in_the_algebra(v * G(diagonal_matrix(signs)) * ~v)


def test_outside_the_compact_group():
    u = OSp(0, 2)(diagonal_matrix([-2, QQ((-1, 2))]))
    assert u.log().supertrace() == 0 and u.log().exp() == u
    # These two have no logarithm in the algebra, so they get the principal one.
    for u in (OSp(0, 2)([[-1, 1], [0, -1]]), UOSp(3, 0)(diagonal_matrix([-1, 1, 1]))):
        assert u.log() == u.supermatrix().log() and u.log().exp() == u


def test_short_floats_are_judged_at_their_own_precision():
    c, s = np.cos(0.3), np.sin(0.3)
    rotation = np.array([[c, s], [-s, c]], dtype=np.float32)
    G = UOSp(2, 0)
    assert rotation in G and G(rotation) * G(rotation) in G and abs(G(rotation).log()[0, 1].body() - 0.3) < 1e-6
    assert rotation * np.float32(1.001) not in G and rotation.astype(float) not in G


def test_a_vector_is_no_matrix():
    G = UOSp(2, 0)
    u, v = G([[0, 1], [-1, 0]]), uosp(2, 0).standard_module().basis()
    vector = 5 * v[0] + 7 * v[1]
    for operation in (lambda: vector * u, lambda: u + vector, lambda: u.supermatrix() * vector):
        with pytest.raises(TypeError):
            operation()
    for parent in (G, G.supermatrix_space(), uosp(2, 0).points(QQ)):
        for value in (vector, uosp(2, 0).simple_module([0]).an_element()):
            assert value not in parent
            with pytest.raises(TypeError):
                parent(value)
    assert u * vector == 7 * v[0] - 5 * v[1]
    assert u * matrix([[5, 0], [7, 0]]) == matrix([[7, 0], [-5, 0]])
