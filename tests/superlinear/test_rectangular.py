"""Supervectors, rectangular supermatrices and Kronecker products."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, GF, QQ, RDF, SR, I, RealField, TestSuite, diff, dumps, latex, loads, matrix, seed, vector

from sage_uosp import GrassmannAlgebra, SizeLimitError, SuperMatrixSpace, UnitarySupergroup, UOSp

A = GrassmannAlgebra(QQ, "a, b, c, d")
a, b, c, d = A.gens()
SIZES = st.tuples(st.integers(0, 2), st.integers(0, 2))
RINGS = st.sampled_from([QQ, I.parent(), RDF, CDF, RealField(80)])
SEEDS = st.integers(0, 10**6)


def random_matrix(ring, rows, columns):
    return SuperMatrixSpace(A.change_ring(ring), rows, columns).random_element()


def random_vector(ring, sizes):
    return SuperMatrixSpace(A.change_ring(ring), sizes).supervectors().random_element()


@pytest.mark.parametrize("sizes", [(0, 0), (1, 0), (0, 1), (2, 1)], ids=str)
@pytest.mark.parametrize("ring", [QQ, CDF], ids=str)
def test_the_parents(ring, sizes):
    V = SuperMatrixSpace(A.change_ring(ring), sizes).supervectors()
    for space in (V, V.dual(), SuperMatrixSpace(V.base_ring(), sizes, (1, 2))):
        TestSuite(space).run(raise_on_failure=True)
        x = space.an_element()
        assert loads(dumps(space)) is space and loads(dumps(x)) == x and latex(x) and latex(space) and repr(x)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(RINGS, SIZES, SIZES, SIZES, SEEDS)
def test_products_and_adjoints(ring, first, second, third, number):
    with seed(number):
        M, N = random_matrix(ring, first, second), random_matrix(ring, second, third)
        back, v = random_matrix(ring, second, first), random_vector(ring, third)
    entries = [sum(M[i, k] * N[k, j] for k in range(sum(second))) for i, j in np.ndindex(sum(first), sum(third))]
    assert (M * N).is_close(entries)
    assert (M * N).supertranspose().is_close(N.supertranspose() * M.supertranspose())
    assert (M * N).conjugate_transpose().is_close(N.conjugate_transpose() * M.conjugate_transpose())
    assert M.conjugate_transpose().conjugate_transpose() == M and v == v.H.H
    assert ((M * N) * v).is_close(M * (N * v)) and (N * v).H.is_close(v.H * N.conjugate_transpose())
    assert ((M * back).supertrace() - (back * M).supertrace()).max_abs() < 1e-9
    assert ((v * v.H).supertrace() - v.H * v).max_abs() < 1e-9
    assert M.parent().from_blocks(*M.blocks()) == M


@settings(max_examples=25, deadline=None, derandomize=True)
@given(SIZES, SIZES, SIZES, SIZES, SEEDS)
def test_the_kronecker_product_is_multiplicative_and_associative(first, second, third, fourth, number):
    with seed(number):
        M, N = random_matrix(QQ, first, second), random_matrix(QQ, third, fourth)
        P, Q = random_matrix(QQ, second, second), random_matrix(QQ, fourth, fourth)
        v, w = random_vector(QQ, second), random_vector(QQ, fourth)
    assert M.tensor_product(N) * P.tensor_product(Q) == (M * P).tensor_product(N * Q)
    assert M.tensor_product(N) * v.tensor_product(w) == (M * v).tensor_product(N * w)
    assert P.tensor_product(Q).supertrace() == P.supertrace() * Q.supertrace()
    assert v.tensor_product(w.H) == v * w.H


def test_the_berezinian_of_a_kronecker_product():
    M = SuperMatrixSpace(A, (2, 1))([[2, 1, a], [a * b, 3, c], [b, d, 5]])
    N = SuperMatrixSpace(A, (3, 1))([[1, 0, 2, c], [0, 1, 0, a], [1, 1, 1, 0], [d, 0, b, 2]])
    assert M.tensor_product(N).berezinian() == M.berezinian() ** 2 * N.berezinian()
    plain = matrix(QQ, [[1, 2], [3, 4]])
    ordinary = SuperMatrixSpace(QQ, (2, 0))(plain)
    assert ordinary.tensor_product(ordinary) == plain.tensor_product(plain)


def test_the_kronecker_product_is_the_action_on_a_tensor_product():
    G = UOSp(1, 2, A)
    u = G.an_element()
    V = G.lie_superalgebra().standard_module()
    D = V.tensor(V).wigner_matrix(u)
    order = sorted(range(9), key=lambda n: (n // 3 > 0) != (n % 3 > 0))
    product = u.supermatrix().tensor_product(u)
    assert all(product[i, j] == D[m, n] for i, m in enumerate(order) for j, n in enumerate(order))


@pytest.mark.parametrize("G", [UOSp(2, 2), UOSp((1, 1), 2), UnitarySupergroup(2, 1)], ids=str)
def test_the_groups_keep_their_forms(G):
    with seed(1):
        u = G.random_element()
        v, w = random_vector(CDF, G.superdimension()), random_vector(CDF, G.superdimension())
    K = G.hermitian_form()
    assert ((u * v).H * K * (u * w) - v.H * (K * w)).max_abs() < 1e-9
    assert (v.H * u * ~u).is_close(v.H)
    if G is not UnitarySupergroup(2, 1):
        assert ((u * v).T * G.metric() * (u * w) - v.T * G.metric() * w).max_abs() < 1e-9


def test_the_quadratic_form_of_a_hermitian_matrix():
    x = SR.var("x_real", domain="real")
    S = SuperMatrixSpace(A.change_ring(SR), (1, 1))
    H, psi = S([[2, a.conjugate()], [a, 5]]), S.supervectors()([x, a])
    value = psi.H * H * psi
    assert value == 2 * x**2 + (2 * x + 5) * a.conjugate() * a == value.conjugate()
    assert psi.outer_product(psi)[0, 1] == x * a


def test_numbers_as_users_type_them():
    V = SuperMatrixSpace(A, (2, 1)).supervectors()
    psi = V([1, 2, a])
    doubled = V([2, 4, 2 * a])
    for two in (2, QQ(2), 2.0, np.int64(2), np.float64(2), A(2), SR(2), CDF(2)):
        assert two * psi == psi * two == doubled and doubled / two == psi
    assert (1 + c * d) * psi == V([1 + c * d, 2 + 2 * c * d, a + c * d * a]) == psi * (1 + c * d)
    for plain in ([3, 4, 0], (3, 4, 0), vector([3, 4, 0]), np.array([3, 4, 0]), matrix([[3], [4], [0]])):
        assert V(plain).list() == [3, 4, 0]
    assert psi + np.array([0.5, 0, 0]) == V([QQ((3, 2)), 2, a]) and psi - psi == 0 and sum([psi, psi]) == doubled
    assert -psi == V([-1, -2, -a]) and psi != doubled and psi != psi.H and psi != "psi"
    swap = [[0, 1, 0], [1, 0, 0], [0, 0, 1]]
    assert matrix(swap) * psi == np.array(swap) * psi == V([2, 1, a]) and (psi.T * matrix(swap)).list() == [2, 1, a]
    assert list(psi) == [1, 2, a] and len(psi) == 3 and psi[-1] == a and psi[:2] == [1, 2] and psi.H[2] == b
    assert np.array(V([1, 2, 0])).tolist() == [1.0, 2.0, 0.0] and np.array(psi).tolist() == [1, 2, a]
    assert vector(V([1, 2, 0])) == vector([1, 2, 0]) and psi.subs(a=c) == V([1, 2, c])
    assert (psi @ psi.H) == psi * psi.H and hash(psi) == hash(psi.change_ring(SR))
    W = SuperMatrixSpace(RDF, (2, 0), (3, 0))(np.arange(6.0).reshape(2, 3))
    assert np.array_equal(np.array(W.T), np.arange(6.0).reshape(2, 3).T) and (W @ np.ones(3)).tolist() == [3, 12]
    assert (SuperMatrixSpace(GF(3), (1, 0)).supervectors()([2]) * 2)[0] == 1


def test_derivatives_follow_the_rules_of_products_and_berezinians():
    x = SR.var("x")
    S = SuperMatrixSpace(A.change_ring(SR), (1, 1))
    M, psi = S([[x**2 + c * d, x * a], [b, x.exp()]]), S.supervectors()([x.sin(), x * c])
    assert (M * psi).diff(x, 2) == M.diff(x, 2) * psi + 2 * M.diff(x) * psi.diff(x) + M * psi.diff(x, 2)
    assert M.berezinian().diff(x) == M.berezinian() * (~M * diff(M, x)).supertrace()
    assert M.diff(c, d) == S([[1, 0], [0, 0]]) and M.diff(a, x).list() == [0, 1, 0, 0]
    assert psi.H.apply_map(lambda f: 2 * f) == 2 * psi.H


def test_a_supervector_in_an_integrand():
    v = SuperMatrixSpace(QQ, (3, 0)).supervectors()([1, 2, 2])
    assert UOSp(3, 0).integral(lambda u: (v.T * u * v) ** 2, normalized=True) == 27


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda S, psi: psi * psi, ValueError, "use H or supertranspose"),
        (lambda S, psi: psi * S.one(), ValueError, "cannot be multiplied"),
        (lambda S, psi: psi * matrix.identity(2), ValueError, "takes no matrix from the right"),
        (lambda S, psi: SuperMatrixSpace(A, (2, 0)).one() * psi, ValueError, r"\(2\|0\) supermatrix cannot"),
        (lambda S, psi: matrix([[1, 1], [0, 1]]) * psi, ValueError, "must be odd"),
        (lambda S, psi: psi + psi.H, ValueError, r"row supervector is not a \(1\|1\) supervector"),
        (lambda S, psi: S.one() + psi, ValueError, "is not a"),
        (lambda S, psi: psi + 1, ValueError, "the number 1 is no"),
        (lambda S, psi: b * psi, ValueError, "must be even"),
        (lambda S, psi: psi / psi, TypeError, "divided by an even number"),
        (lambda S, psi: psi / 0, ZeroDivisionError, "inverse"),
        (lambda S, psi: psi.H.T, ValueError, "use supertranspose"),
        (lambda S, psi: psi.parent()([1]), ValueError, "must have 2 entries"),
        (lambda S, psi: psi.parent()([a, a]), ValueError, "entry at 0 must be even"),
        (lambda S, psi: psi.outer_product(psi.H), TypeError, "two supervectors that are columns"),
        (lambda S, psi: psi.tensor_product(matrix.identity(2)), TypeError, "whose rows have parities"),
        (lambda S, psi: vector(psi), TypeError, "no vectors of Grassmann numbers"),
        (lambda S, psi: psi[2], IndexError, "2"),
        (lambda S, psi: (M := SuperMatrixSpace(RDF, (40, 0)).one()).tensor_product(M), SizeLimitError, "entries"),
    ],
)
def test_bad_input(call, error, message):
    S = SuperMatrixSpace(A, (1, 1))
    with pytest.raises(error, match=message):
        call(S, S.supervectors()([2, a]))
