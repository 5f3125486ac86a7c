"""The closed formulas at supermatrices, and at eigenvalues with nilpotent parts."""

from math import factorial

import numpy as np
import pytest
from sage.all import CDF, QQ, RR, SR, ComplexField, I, RealField, diagonal_matrix, exp, matrix, seed

from sage_uosp import GrassmannAlgebra, SuperMatrixSpace, UnitarySupergroup, UOSp, uosp
from sage_uosp.algebras.cartan import cartan_entries

A = GrassmannAlgebra(QQ, "a, b, c, d")
a, b, c, d = A.gens()
E = GrassmannAlgebra(I.parent(), "e", 6)
N = [E.gen(2 * k) * E.gen(2 * k + 1) for k in range(3)]


def is_close(first, second, tolerance=1e-11):
    first, second = (
        A.change_ring(CDF).one() * (x.n() if x in SR or x.base_ring() is SR else x) for x in (first, second)
    )
    return (first - second).max_abs() <= tolerance * first.max_abs()


def by_moments(G, X, Y, half=1):
    """Return the integral for a nilpotent Y, whose exponential is a polynomial."""
    return sum(G.integral(lambda u, n=n: ((~u * X * u * Y).supertrace() * half) ** n) / factorial(n) for n in range(4))


def cartan(k1, s, t):
    entries = cartan_entries(k1, s, t, I)
    indices = range(k1 + 2 * len(t))
    algebra = sum([*s, *t], E.one()).parent()
    return SuperMatrixSpace(algebra, (k1, 2 * len(t)))([[entries.get((i, j), 0) for j in indices] for i in indices])


@pytest.mark.sweep(2)
@pytest.mark.parametrize("sizes", [(1, 1), (2, 0), (2, 1), (0, 2), (1, 2), (3, 0)], ids=str)
def test_a_hermitian_matrix_against_the_exact_moments(sizes):
    G = UnitarySupergroup(*sizes)
    size = sum(sizes)
    with seed(1):
        M = SuperMatrixSpace(A, sizes).random_element().truncate(3)
    X = M + M.conjugate_transpose()
    X = (
        X
        - X.truncate(1)
        + matrix([[2, 1, 0], [0, 3, 0], [0, 0, 7]] if sizes[0] != 1 else diagonal_matrix([2, 3, 7]))[:size, :size]
    )
    souls = [N[0], N[1] - N[0], 2 * N[2]][:size]
    Y = SuperMatrixSpace(E, sizes)([[souls[i] * int(i == j) for j in range(size)] for i in range(size)])
    expected = by_moments(G, X, Y)
    assert expected and G.itzykson_zuber_integral(X, souls) == expected == G.itzykson_zuber_integral(Y, X)
    assert is_close(G.itzykson_zuber_integral(X.change_ring(CDF), souls), expected)


@pytest.mark.sweep(2)
@pytest.mark.parametrize(
    ("G", "s", "t"),
    [
        (UOSp(1, 2), [], [2]),
        (UOSp(2, 0).identity_component(), [-3], []),
        (UOSp(2, 2), [1 + a * b], [3]),
        (UOSp(4, 0).identity_component(), [2, -1], []),
        (UOSp(4, 0).identity_component(), [2, a * b], []),
        (UOSp(0, 4), [], [3, -3]),
        (UOSp(0, 4), [], [3, -1 + c * d]),
        (UOSp(3, 0), [5], []),
    ],
    ids=str,
)
def test_an_element_of_osp_against_the_exact_moments(G, s, t):
    k1, _ = G.superdimension()
    with seed(2):
        u = G.change_ring(A.change_ring(I.parent())).identity_component().random_element()
    X = u * cartan(k1, s, t) * ~u
    souls = [N[0] + N[2], N[1]]
    B = souls[: len(s)], souls[len(s) : len(s) + len(t)]
    expected = by_moments(G, X, cartan(k1, *B), QQ((1, 2)))
    assert G.harish_chandra_integral(X, B) == expected == G.harish_chandra_integral(B, (s, t))
    assert is_close(G.harish_chandra_integral(X.change_ring(CDF), B), expected)


@pytest.mark.parametrize("bodies", [(1, 2, 4), (1, 1, 4), (1, 1, 1), (2, -2, 0)], ids=str)
def test_nilpotent_parts_are_derivatives(bodies):
    x = SR.var("x1, x2, x3")
    values = [body + soul for body, soul in zip(bodies, N)]
    G, K = UOSp(4, 2), UnitarySupergroup(2, 1)
    for integral in (
        lambda v: K.itzykson_zuber_integral(v, [3, 1, 2]),
        lambda v: G.harish_chandra_integral((v[:2], v[2:]), ([3, 1], [2])),
    ):
        # The formula in symbols has poles at equal eigenvalues, so these are moved apart by a tiny amount.
        moved = [value + k * QQ(10) ** -30 for k, value in enumerate(values, 1)]
        expected = (E.one() * integral(x)).subs(dict(zip(x, moved))).n(900)
        assert (integral(values).n(900) - expected).max_abs() < 1e-20 * expected.max_abs()
        rounded = integral([RealField(100)(1) * value for value in values])
        assert rounded.base_ring() is RealField(100) and (rounded - expected).max_abs() < 1e-20 * expected.max_abs()


def test_coefficients_that_cancel():
    value = UnitarySupergroup(2).itzykson_zuber_integral([1.0 + a * b, 0.3], [0, 0], normalized=True)
    assert value == 1 and value.base_ring() is RR
    assert UnitarySupergroup(1, 1).itzykson_zuber_integral([1.0 + a * b, 1 + a * b], [2, 0]) == 0
    assert is_close(UnitarySupergroup(1, 1).itzykson_zuber_integral([1.0 + a * b, 1], [2, 0]), 4 * exp(2) * a * b)


def test_matrices_as_users_give_them():
    G = UnitarySupergroup(2)
    expected = G.itzykson_zuber_integral([3, -1], [1, 0])
    rows = [[1, 2], [2, 1]]
    for X in (rows, matrix(rows), np.array(rows), SuperMatrixSpace(A, (2, 0))(rows), [[3, 5], [0, -1]]):
        assert bool(G.itzykson_zuber_integral(X, [1, 0]) == expected)
    assert abs(G.itzykson_zuber_integral(np.array(rows, dtype=float), [1, 0]) / expected - 1) < 1e-14
    assert G.itzykson_zuber_integral(matrix(ComplexField(100), rows), [1, 0]).precision() == 100
    cubic = matrix([[1, 1, 0], [1, 0, 1], [0, 1, 0]])
    rounded = UnitarySupergroup(3).itzykson_zuber_integral(cubic.n(), [1, 0, 0])
    for B in ([1, 0, 0], [1.0, 0, 0]):
        assert abs(UnitarySupergroup(3).itzykson_zuber_integral(cubic, B).n() / rounded - 1) < 1e-13
    g = uosp(3, 0)
    X = g.points(QQ)({(0, 1): 1, (0, 2): 2, (1, 2): 2})
    expected = UOSp(3, 0).harish_chandra_integral(([3 * I], []), ([1], []))
    for value in (X, X.body(), g(X.body())):
        assert bool(UOSp(3, 0).harish_chandra_integral(value, ([1], [])) == expected)


def test_a_boosted_matrix_on_a_non_compact_group():
    G = UnitarySupergroup((1, 1), 1)
    with seed(1):
        u = (G.lie_superalgebra().points(A.change_ring(CDF)).random_element() / 2).exp()
    for values, B in (([2, 1, 5], [0, 3, 1]), ([1, 2, 5], [3, 0, 1])):
        assert is_close(
            G.itzykson_zuber_integral(u * diagonal_matrix(values) * ~u, B), G.itzykson_zuber_integral(values, B)
        )
    with pytest.raises(ValueError, match="orthogonal in the Hermitian form"):
        UnitarySupergroup((1, 1)).itzykson_zuber_integral([[2, 1], [1, 2]], [0, 3])


def test_the_bessel_integral_at_the_eigenvalues_of_its_matrix():
    G = UOSp(1, 2)
    X = SuperMatrixSpace(A, (1, 2))([[2, -a, b], [b, 5, 0], [a, 0, 5]])
    bosonic, fermionic = X.eigenvalues()
    x, y = bosonic[0], fermionic[0]
    expected = (x - 2 * y / 3).exp() * (1 - 2 * (x - y) * (1 - QQ((1, 3))))
    for value in (X, (bosonic, fermionic[::2])):
        assert is_close(G.matrix_bessel(value, ([1], [QQ((1, 3))]), normalized=True), expected)


def test_what_is_no_element_of_osp():
    with pytest.raises(ValueError, match="does not lie in the Lie superalgebra"):
        UOSp(2, 0).harish_chandra_integral(diagonal_matrix([1, 2]), ([1], []))
    with pytest.raises(ValueError, match="odd part"):
        UOSp(1, 2).harish_chandra_integral(uosp(1, 2).basis()[0, 1], ([], [1]))
