"""Eigenvalues, eigenvectors and square roots of supermatrices."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    AA,
    CBF,
    CDF,
    GF,
    QQ,
    RDF,
    SR,
    ZZ,
    ComplexField,
    I,
    QQbar,
    QuadraticField,
    RealField,
    diagonal_matrix,
    dumps,
    loads,
    matrix,
    prod,
    seed,
    sqrt,
)

from sage_uosp import GrassmannAlgebra, OSp, SizeLimitError, SuperMatrixSpace, UnitarySupergroup, UOSp

A = GrassmannAlgebra(QQ, "a, b, c, d")
a, b, c, d = A.gens()
SEEDS = st.integers(0, 10**6)


def space(ring, *sizes):
    return SuperMatrixSpace(A.change_ring(ring), sizes)


def diagonal(values, sizes):
    algebra = sum(values, A.zero()).parent()
    n = len(values)
    return SuperMatrixSpace(algebra, sizes)([[values[i] * int(i == j) for j in range(n)] for i in range(n)])


def checked(M, *groups):
    """Return the eigenvalues, after a test of the equations of the diagonalization."""
    D, u = M.diagonalization()
    bosonic, fermionic = M.eigenvalues()
    assert (len(bosonic), len(fermionic)) == M.parent().superdimension()
    assert D.is_close(diagonal(bosonic + fermionic, M.parent().superdimension()))
    assert (M * u).is_close(u * D) and u.is_unit()
    for G in groups:
        assert u in G
    return bosonic, fermionic


def symmetrized(M, G):
    L = M.parent()(G.metric())
    return (M + ~L * M.supertranspose() * L) / 2


RINGS = [ZZ, QQ, I.parent(), QuadraticField(2), AA, QQbar, RDF, CDF, RealField(90), ComplexField(120), SR]


@pytest.mark.parametrize("ring", [*RINGS, QQ["x"]], ids=str)
def test_both_eigenvalues_move_alike(ring):
    H = space(ring, 1, 1)([[2, a.conjugate()], [a, 5]])
    (x,), (y,) = checked(H, UnitarySupergroup(1, 1))
    shift = a.conjugate() * a / (2 - 5)
    assert (x - 2 - shift).max_abs() < 1e-15 and (y - 5 - shift).max_abs() < 1e-15
    D, u = H.diagonalization()
    assert H.is_hermitian() and H.is_close(u * D * ~u) and loads(dumps(u)) == u


@pytest.mark.sweep(3)
@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_irrational_eigenvalues_over_each_ring(ring):
    H = space(ring, 2, 1)([[1, 1, b], [1, 0, 2 * d], [a, 2 * c, 3 + a * b]])
    bosonic, fermionic = checked(H, UnitarySupergroup(2, 1))
    assert abs(complex(bosonic[0].body()) - (1 + 5**0.5) / 2) < 1e-14
    assert (prod(bosonic) / prod(fermionic) - H.berezinian()).max_abs() < 1e-12
    root = H.sqrt()
    assert (root * root).is_close(H)


def test_symbols_need_not_be_declared_real():
    x, y = SR.var("x, y")
    for ring, (x, y) in ((SR, (x, y)), (QQ["x, y"], QQ["x, y"].gens())):  # noqa: B020
        H = space(ring, 1, 1)([[x, b], [a, y]])
        (first,), (second,) = checked(H)
        assert first == x + b * a / (x - y) and second == y + b * a / (x - y)
        assert H.diagonalization()[1].subs(x=1, y=3) in UnitarySupergroup(1, 1)


def test_general_matrices_in_symbols():
    H = SuperMatrixSpace(QQ, (1, 1)).general_hermitian("p")
    checked(H, UnitarySupergroup(1, 1))
    _, (y, same) = checked(SuperMatrixSpace(QQ, (1, 2)).general_symmetric("p"), UOSp(1, 2))
    assert y == same and y.soul()
    x, z = SR.var("x, z")
    bosonic, _ = checked(space(SR, 2, 1)([[x, z, b], [z, 0, 0], [a, 0, 1]]))
    assert (bosonic[0].body() - bosonic[1].body()) ** 2 == x**2 + 4 * z**2


@pytest.mark.parametrize("sizes", [(0, 0), (1, 0), (0, 2), (3, 0), (2, 2), (1, 4), (0, 6)], ids=str)
def test_general_matrices_have_all_free_entries(sizes):
    p, q = sizes
    S = SuperMatrixSpace(A, sizes)
    for M, even, odd in (
        (S.general_hermitian("p"), p**2 + q**2, 2 * p * q),
        (S.general_symmetric("p"), p * (p + 1) // 2 + q * (q - 1) // 2, p * q),
    ):
        assert M.is_hermitian() and M.base_ring().ngens() == 4 + odd and loads(dumps(M)) == M
        assert len({x for entry in M.body().list() for x in entry.variables()}) == even
    assert M.is_symmetric() and (S.general_hermitian().is_symmetric() == (p + q < 2))


@pytest.mark.parametrize("ring", [RDF, CDF, ComplexField(100)], ids=str)
@pytest.mark.sweep(3)
@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.integers(0, 3), st.integers(0, 3), SEEDS)
def test_random_matrices_in_floating_point(ring, p, q, number):
    with seed(number):
        M = space(ring, p, q).random_element(3)
    for X, groups in ((M, []), (M + M.conjugate_transpose(), [UnitarySupergroup(p, q)])):
        bosonic, fermionic = checked(X, *groups)
        power_sum = sum(x**3 for x in bosonic) - sum(y**3 for y in fermionic)
        sizes = [x.max_abs() ** 3 for x in bosonic + fermionic]
        assert ((X**3).supertrace() - power_sum).max_abs() < 1e-10 * max([1, *sizes])
    positive = M * M.conjugate_transpose() / max(M.max_abs(), 1) ** 2 + 1
    root = positive.sqrt()
    assert root.is_hermitian() and (root * root).is_close(positive)
    assert (M.sqrt() ** 2).is_close(M, 1e-9 * max(1, M.sqrt().max_abs()) ** 2)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 4), st.integers(0, 2), SEEDS)
def test_symmetric_matrices_have_orthosymplectic_eigenvectors(k1, k2, number):
    G = UOSp(k1, 2 * k2)
    with seed(number):
        M = symmetrized(space(CDF, k1, 2 * k2).random_element(3), G)
    checked(M, OSp(k1, 2 * k2))
    _, fermionic = checked(M + M.conjugate_transpose(), G)
    assert fermionic[::2] == fermionic[1::2] and M.is_symmetric()


@pytest.mark.sweep(5)
@pytest.mark.parametrize("G", [UOSp(3, 2), UOSp(2, 4), UnitarySupergroup(3, 2)], ids=str)
@pytest.mark.parametrize(
    "values", [(3, 2, 1, 5, 4), (2, 2, 1, 5, 5), (1, 1, 1, 0, 0), (3, 3, 1, 5 * I, 4 * I)], ids=str
)
@pytest.mark.parametrize("ring", [CDF, QQ], ids=str)
def test_conjugates_of_a_diagonal_matrix(G, values, ring):
    p, q = G.superdimension()
    repeats = 1 if G is UnitarySupergroup(3, 2) else 2
    x, y = list(values[:p]), [value for value in values[3:] for _ in range(repeats)][:q]
    with seed(2):
        u = G.change_ring(A.change_ring(I.parent() if ring is QQ else ring)).random_element()
    bosonic, fermionic = checked(u * diagonal([A(1) * z for z in x + y], (p, q)) * ~u, G)
    assert not any(z.soul() for z in bosonic + fermionic)
    found = sorted((complex(z) for z in bosonic), key=abs) + sorted((complex(z) for z in fermionic), key=abs)
    assert np.allclose(found, sorted(map(complex, x), key=abs) + sorted(map(complex, y), key=abs), atol=1e-13)


@pytest.mark.parametrize("ring", [QQ, CDF, SR], ids=str)
def test_equal_bodies_with_different_souls(ring):
    rotation = matrix([[3, 4, 0], [-4, 3, 0], [0, 0, 5]]) / 5
    values = [1 + a * b + c * d, 1 - a * b + c * d, A(3)]
    M = (rotation * diagonal(values, (2, 1)) * rotation.T).change_ring(ring)
    bosonic, _ = checked(M, UnitarySupergroup(2, 1))
    assert all((x - y).max_abs() < 1e-14 for x, y in zip(bosonic, values))
    checked(space(ring, 2, 1)([[1, 0, b], [0, 1, b], [a, a, 3]]), UnitarySupergroup(2, 1))
    with pytest.raises(ValueError, match=r"eigenvalue 1(.0)? more than once"):
        space(ring, 2, 1)([[1, 0, b], [0, 1, d], [a, c, 3]]).eigenvalues()


def test_a_conjugated_scalar_has_only_rounding_for_its_soul():
    G = UOSp(3, 0, A.change_ring(CDF))
    u = G.lie_superalgebra().points(A.change_ring(CDF)).project([[0, 0.3 + a * b, c * d], [0, 0, 0.7], [0] * 3]).exp()
    M = u * 0.1 * ~u
    assert M.truncate(1) != M and all((x - 0.1).max_abs() < 1e-15 for x in checked(M, G)[0])


def test_the_order():
    assert space(QQ, 3, 2)(diagonal_matrix([1, 3, 1, 7, 9])).diagonalization()[1] == 1
    M = space(QQ, 3, 1)([[1, 0, 0, b], [0, 3, 0, 0], [0, 0, 1, 0], [a, 0, 0, 0]])
    assert [x.body() for x in checked(M)[0]] == [1, 3, 1]
    for ring in (QQ, RDF, SR):
        M = space(ring, 3, 0)([[0, 1, 0], [-1, 0, 0], [1, 0, 2]])
        assert np.allclose([complex(x) for x in checked(M)[0]], [2, 1j, -1j])


@pytest.mark.parametrize("ring", [QQ, SR], ids=str)
def test_cubic_irrationalities(ring):
    H = space(ring, 3, 1)([[1, 1, 0, b], [1, 0, 1, 0], [0, 1, 0, 0], [a, 0, 0, 5]])
    (exact, _), (rounded, _) = H.eigenvalues(), H.change_ring(CDF).eigenvalues()
    assert all((x.n() - y).max_abs() < 1e-13 for x, y in zip(exact, rounded))
    D, u = H.diagonalization()
    assert (u.n() * D.n() * u.n().conjugate_transpose()).is_close(H.n())


@pytest.mark.parametrize("gap", [1e-4, 1e-9, 1e-12, 1e-13, 1e-15])
def test_close_eigenvalues_keep_the_eigenvectors_in_the_group(gap):
    G = UOSp(3, 4)
    with seed(3):
        body = G.random_element().supermatrix().truncate(1)
    for factor in (1, 1 + 2j):
        M = body * np.diag(factor * np.array([1 + gap, 1, 0, 2, 2, 2 + gap, 2 + gap])) * ~body
        D, u = M.diagonalization()
        assert G.residual(u) < 1e-14 and (M * u - u * D).max_abs() < 2e-13


def test_a_large_ordinary_matrix():
    array = np.random.default_rng(1).normal(size=(60, 60))
    for M in (array, array + array.T):
        bosonic, _ = checked(SuperMatrixSpace(RDF, (60, 0))(M))
        assert np.allclose(np.poly([complex(x) / 8 for x in bosonic]), np.poly(M / 8), atol=1e-6)


def test_without_odd_entries_the_blocks_may_share_an_eigenvalue():
    assert space(QQ, 1, 1).one().eigenvalues() == ([1], [1])
    for ring in (QQ, CDF):
        checked(space(ring, 2, 1)([[1, a * b, 0], [a * b, 2, 0], [0, 0, 1 + c * d]]), UnitarySupergroup(2, 1))


def test_other_rings():
    assert SuperMatrixSpace(GF(7), (2, 0))([[0, 1], [2, 0]]).eigenvalues() == ([3, 4], [])
    (x,), _ = space(CBF, 1, 1)([[2, b], [a, 5]]).eigenvalues()
    assert x[0, 1].overlaps(CBF(1) / 3)
    (x,), _ = space(SR, 1, 1)([[2.0, b], [a, 5]]).eigenvalues()
    assert x.base_ring() is CDF
    assert SuperMatrixSpace(QQ, (2, 0))([[1, 1], [0, 1]]).eigenvalues() == ([1, 1], [])


def test_square_roots():
    S = space(QQ, 1, 1)
    for M in (S([[4, b], [a, 9]]), S([[1, b], [a, 1]]), S([[2, b], [a, -3]]), S.zero(), space(QQ, 0, 0).one()):
        assert M.sqrt() ** 2 == M and M.change_ring(RDF).sqrt().is_close(M.sqrt())
    assert S([[4, b], [a, 9]]).sqrt().parent() is S and S([[2, b], [a, -3]]).sqrt()[1, 1].body() == sqrt(-3)
    assert space(ZZ, 2, 0)([[1, 1], [0, 1]]).sqrt() == matrix([[2, 1], [0, 2]]) / 2
    _, u = S([[2, b], [a, 5]]).diagonalization()
    assert (u * S([[0, 0], [0, 4]]) * ~u).sqrt() == u * S([[0, 0], [0, 2]]) * ~u
    assert space(RDF, 2, 0)([[2, 2], [2, 2]]).sqrt().is_close(matrix([[1, 1], [1, 1]]))
    x, y = SR.var("x, y")
    M = space(SR, 1, 1)([[x, b], [a, y]])
    assert M.sqrt() ** 2 == M and M.sqrt()[0, 1] == b / (sqrt(x) + sqrt(y))


@pytest.mark.parametrize("ring", [QQ, CDF, SR, RealField(80)], ids=str)
@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda S: S(1, 1)([[2, b], [a, 2]]).eigenvalues(), "bosonic eigenvalue 2.* fermionic eigenvalue 2.* equal"),
        (lambda S: S(2, 1)([[1, 1, b], [1, 1, 0], [a, 0, 2]]).diagonalization(), "fermionic eigenvalue 2.* equal"),
        (lambda S: S(2, 0)([[1, 1], [0, 1]]).diagonalization(), "Jordan block at the eigenvalue 1"),
        (lambda S: S(2, 0)([[3, 1], [-4, -1]]).diagonalization(), "Jordan block"),
        (lambda S: S(2, 0)([[1, 1], [a * b, 1]]).eigenvalues(), "Jordan block"),
        (lambda S: S(2, 0)([[1, a * b], [0, 1]]).eigenvalues(), "more than once"),
        (lambda S: S(1, 1)([[0, b], [a, 1]]).sqrt(), "no principal square root"),
        (lambda S: S(2, 0)([[0, 1], [0, 0]]).sqrt(), "no principal square root"),
        (lambda S: S(1, 1).one().is_symmetric(), "pairs of fermionic rows"),
        (lambda S: S(1, 1).general_hermitian("a b"), "name of the symbols"),
    ],
)
def test_what_has_no_answer(ring, call, message):
    with pytest.raises(ValueError, match=message):
        call(lambda *sizes: space(ring, *sizes))


def test_what_the_numbers_cannot_give():
    with pytest.raises(ValueError, match="too close for this precision"):
        space(RDF, 3, 1)([[1e12, 1, 0, b], [1, 1, 0, 0], [0, 0, 2, 0], [a, 0, 0, -1e12]]).eigenvalues()
    (x, y), _ = space(RDF, 2, 1)([[1, a * b, 0], [a * b, 1, 0], [0, 0, 1e15]]).eigenvalues()
    assert (x - y - 2 * a * b).max_abs() < 1e-14
    with pytest.raises(ValueError, match="too close for this precision"):
        space(RDF, 2, 1)([[1, 1, b], [1, 1, 0], [a, 0, 2 + 1e-10]]).eigenvalues()
    with pytest.raises(ValueError, match="not found over Complex ball"):
        space(CBF, 2, 0)([[1, 1], [1, 0]]).eigenvalues()
    with pytest.raises(ValueError, match="does not lie in Finite Field"):
        SuperMatrixSpace(GF(7), (2, 0))([[0, 1], [3, 0]]).eigenvalues()
    with pytest.raises(SizeLimitError, match="rows"):
        SuperMatrixSpace(QQ, (61, 0))(matrix(61, lambda i, j: i + j)).eigenvalues()
