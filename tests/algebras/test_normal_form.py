"""A point of uosp or gl, conjugated into the Cartan subalgebra."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, SR, ComplexField, I, dumps, loads, seed

from sage_uosp import GrassmannAlgebra, UnitarySupergroup, UOSp, uosp
from sage_uosp.algebras.cartan import cartan_entries

A = GrassmannAlgebra(I.parent(), "a, b, c, d")
a, b, c, d = A.gens()


def cartan_point(g, ring, s, t):
    entries = cartan_entries(g.sizes()[0], s, t, I)
    indices = range(sum(g.sizes()))
    return g.points(A.change_ring(ring))([[-I * entries.get((i, j), 0) for j in indices] for i in indices])


def checked(X):
    D, u = X.diagonalization()
    assert u.supermatrix() in u.parent() and D.supermatrix() in D.parent()
    assert (X * u.supermatrix()).is_close(u * D.supermatrix())
    assert loads(dumps(u)) == u
    return D, u


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 5), st.integers(0, 2), st.sampled_from([CDF, ComplexField(90)]), st.integers(0, 10**6))
def test_random_points(k1, k2, ring, number):
    g = uosp(k1, 2 * k2)
    with seed(number):
        X = g.points(A.change_ring(ring)).random_element(3)
    D, u = checked(X)
    s, t = X.cartan_eigenvalues()
    assert D.is_close(cartan_point(g, ring, s, t)) and u.supermatrix() in UOSp(k1, 2 * k2).identity_component()
    for values, has_sign in ((s, k1 % 2 == 0), (t, False)):
        bodies = [x.body().real() for x in values]
        sizes = bodies[:-1] + [abs(x) if has_sign else x for x in bodies[-1:]]
        assert sizes == sorted(sizes, reverse=True) and all(x > 0 for x in sizes)


CASES = [
    (4, [3, -1], [5]),
    (4, [2, -2], [5]),
    (4, [2, 0], [5]),
    (2, [-1 + a * b], [3, 3]),
    (2, [1], [2, 0]),
    (2, [-a * b], [3 + c * d]),
    (3, [0], [2]),
    (5, [2 + a * b, 1], []),
    (1, [], [2]),
    (0, [], [3, 0]),
]


@pytest.mark.sweep(3)
@pytest.mark.parametrize(("k1", "s", "t"), CASES, ids=str)
@pytest.mark.parametrize("ring", [CDF, I.parent()], ids=["doubles", "exact"])
def test_the_eigenvalues_of_a_conjugate_come_back(k1, s, t, ring):
    g = uosp(k1, 2 * len(t))
    with seed(5):
        u = UOSp(k1, 2 * len(t), A.change_ring(ring)).identity_component().random_element()
    X = u.adjoint(cartan_point(g, ring, s, t))
    checked(X)
    found_s, found_t = X.cartan_eigenvalues()
    assert all((x - y).max_abs() < 1e-11 for x, y in zip(found_s + found_t, s + t))


def test_symbols():
    s, t = SR.var("s_real, t_real", domain="real")
    g = uosp(2, 2)
    odd = g.points(A).project([[0, 0, a, 0], [0, 0, c, 0], [0] * 4, [0] * 4])
    X = cartan_point(g, SR, [s], [t]) + odd
    checked(X)
    (found_s,), (found_t,) = X.cartan_eigenvalues()
    assert (found_s.body(), found_t.body()) == (s, t)
    assert 2 * found_t**2 - 2 * found_s**2 == (X * X).supertrace()


def test_real_rings():
    for ring in (QQ, RDF):
        X = uosp(3, 0).points(ring)({(0, 1): 1, (0, 2): 2, (1, 2): 2})
        checked(X)
        assert (X.cartan_eigenvalues()[0][0] - 3).max_abs() < 1e-14


SIGNED = [UOSp((2, 2), 2), UOSp((2, 1), 2), UOSp((1, 3), 0), UOSp(2, (2, 2)), UOSp((3, 0), (0, 2)), UOSp((3, 2), 0)]


@pytest.mark.parametrize("G", SIGNED, ids=str)
def test_real_forms(G):
    g = G.lie_superalgebra()
    k1, fermionic = G.superdimension()
    s, t = [3, 1][: k1 // 2], [5, 4][: fermionic // 2]
    K = G.hermitian_form()
    s = [x if K[2 * q, 2 * q] == K[2 * q + 1, 2 * q + 1] else I * x for q, x in enumerate(s)]
    H = g.points(A.change_ring(CDF))(-I * g.cartan_subalgebra()(s, t))
    with seed(1):
        u = (H.parent().random_element() / 3).exp()
    D, _ = checked(u.adjoint(H))
    assert ((D * D).supertrace() - (H * H).supertrace()).max_abs() < 1e-9


@pytest.mark.parametrize("G", [UnitarySupergroup(2, 1), UnitarySupergroup((1, 2), (1, 1))], ids=str)
def test_points_of_gl(G):
    P = G.lie_superalgebra().points(A.change_ring(CDF))
    size = sum(G.superdimension())
    H = P([[I * (i + 1) * (i == j) for j in range(size)] for i in range(size)])
    with seed(1):
        X = (P.random_element() / 3).exp().adjoint(H)
    D, _ = checked(X)
    assert sorted(D[i, i].body().imag().round() for i in range(size)) == list(range(1, size + 1))
    with pytest.raises(TypeError, match="use eigenvalues"):
        X.cartan_eigenvalues()


def test_what_has_no_cartan_element():
    with pytest.raises(ValueError, match="not conjugate in the group"):
        UnitarySupergroup((1, 1)).lie_superalgebra().points(QQ)([[0, 1], [1, 0]]).diagonalization()
    with pytest.raises(ValueError, match="not conjugate in the group"):
        uosp((2, 1), 0).points(QQ)([[0, 0, 1], [0, 0, 0], [1, 0, 0]]).diagonalization()
    with pytest.raises(ValueError, match="bosonic eigenvalue 0 and the fermionic eigenvalue 0"):
        uosp(1, 2).points(A)({(0, 1): a, (0, 2): -b}).diagonalization()
