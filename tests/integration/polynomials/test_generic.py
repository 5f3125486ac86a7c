import random
import re

import pytest
from sage.all import CDF, GF, QQ, SR, ExteriorAlgebra, I, diagonal_matrix, dumps, latex, loads, pi, polygen, var
from sage.misc import sage_unittest
from sage_uosp.algebras.metric import metric

from sage_uosp import GrassmannAlgebra, OSp, SuperMatrixSpace, Supersphere, UOSp, uosp

SIZES = [(0, 0), (1, 0), (3, 0), (0, 2), (1, 2), (3, 2), (2, 4)]
RINGS = [None, SR, CDF, QQ["t"], GrassmannAlgebra(QQ, ["eta", "etas"])]


def evaluate(f, u):
    """Return a polynomial with rational coefficients at the group element ``u``."""
    total = 0
    for entries, _, term in f.parent()._expand(f):
        for i, j in entries:
            term = term * u[i, j]
        total += term
    return total


def group_element(k1, n, sign):
    """Return the Cayley transform of a random point of uosp, times a reflection."""
    rng, A = random.Random(k1 + n), GrassmannAlgebra(I.parent(), ["a", "b", "c", "d"])
    space = SuperMatrixSpace(A, (k1, n))

    def entry(odd):
        return sum((rng.randint(-2, 2) + rng.randint(-2, 2) * I) * x for x in (A.gens() if odd else [A.one()]))

    L = space(metric(k1, n // 2))
    Y = space([[entry((i < k1) != (j < k1)) for j in range(k1 + n)] for i in range(k1 + n)])
    Y -= ~L * Y.supertranspose() * L
    Y -= Y.conjugate_transpose()
    u = (1 + Y) * ~(1 - Y) * diagonal_matrix([sign if k1 else 1] + [1] * (k1 + n - 1))
    assert u.supertranspose() * L * u == L
    assert u.conjugate_transpose() * u == 1
    return u


@pytest.mark.parametrize("size", SIZES)
def test_the_entries_are_free_generators(size):
    X, n = UOSp(*size).generic_matrix(), sum(size)
    A = X.base_ring()
    assert isinstance(A, GrassmannAlgebra)
    assert A.base_ring().base_ring() is QQ
    assert A.ngens() == 2 * size[0] * size[1]
    assert A.base_ring().ngens() == size[0] ** 2 + size[1] ** 2
    assert [str(X[i, j]) for i in range(n) for j in range(n)] == [f"u_{i}_{j}" for i in range(n) for j in range(n)]


@pytest.mark.parametrize("size", [(3, 0), (0, 4), (1, 2), (2, 2), (3, 2), (1, 4)])
@pytest.mark.parametrize("sign", [1, -1])
def test_conjugate_inverse_and_berezinian_at_a_point_of_the_group(size, sign):
    X, u, n = UOSp(*size).generic_matrix(), group_element(*size, sign), sum(size)
    inverse = ~u
    for i in range(n):
        for j in range(n):
            assert evaluate(X[i, j].conjugate(), u) == u[i, j].conjugate()
            assert evaluate((~X)[i, j], u) == inverse[i, j]
    assert u.berezinian() == evaluate(X.berezinian(), u) == (sign if size[0] else 1)


@pytest.mark.parametrize("size", SIZES[1:])
@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_the_conjugate_transpose_is_the_inverse_in_osp(size, ring):
    X = UOSp(*size).generic_matrix(ring)
    L = X.parent()(metric(size[0], size[1] // 2))
    assert X.conjugate_transpose() == L.supertranspose() * X.supertranspose() * L == ~X == X**-1


def test_conjugation_is_antilinear_and_of_the_second_kind():
    X = UOSp(1, 2).generic_matrix()
    a, t = var("a"), polygen(QQ, "t")
    eta, etas = GrassmannAlgebra(QQ, ["eta", "etas"]).gens()
    assert (I * X[1, 2] * X[1, 1] ** 2).conjugate() == I * X[2, 1] * X[2, 2] ** 2
    assert (a * X[1, 1]).conjugate() == a.conjugate() * X[2, 2]
    assert (I * t * X[1, 1]).conjugate() == -I * t * X[2, 2]
    assert (eta * X[2, 0]).conjugate() == etas * X[1, 0]
    assert (etas * X[1, 1]).conjugate() == -eta * X[2, 2]
    assert X[0, 1].conjugate().conjugate() == -X[0, 1]


def test_osp_has_no_polynomial_conjugates():
    X = OSp(1, 2).generic_matrix()
    for entry in (X[0, 0], X[1, 0], var("a") * X[1, 1]):
        with pytest.raises(ValueError, match="not a polynomial"):
            entry.conjugate()
    assert UOSp(1, 2).integral((~X)[1, 1] * X[1, 1]) == -1 / pi


@pytest.mark.parametrize("size", [(1, 2), (2, 0)])
def test_parameters_never_swallow_the_entries(size):
    x = UOSp(*size).generic_matrix()[0, 0]
    plain = ExteriorAlgebra(QQ, ["theta"]).gen(0)
    parameters = [var("a"), GrassmannAlgebra(SR, ["eta", "etas"]).gen(0), polygen(SR, "t"), plain]
    for a in parameters:
        for f in (a * x, x * a, a + x, x - a):
            assert max(len(entries) for entries, _, _ in f.parent()._expand(f)) == 1


def test_products_with_other_matrices():
    G = UOSp(3, 2)
    X, H = G.generic_matrix(), uosp(3, 2).cartan_subalgebra()([1], [3]).matrix()
    assert (H * X)[0, 0] == I * X[1, 0]
    assert (X * H)[0, 4] == -3 * X[0, 4]
    assert (var("a") * X)[3, 0] == var("a") * X[3, 0]
    assert X.matrix()[3, 0] == X[3, 0]
    assert (G.one() * X)[3, 0] == (X * G.one())[3, 0] == X[3, 0]


def test_entries_of_different_groups_do_not_mix():
    x = UOSp(3, 2).generic_matrix()[0, 0]
    for other in (UOSp(2, 2).generic_matrix(), UOSp(3, 0).generic_matrix()):
        with pytest.raises((TypeError, ValueError)):
            x * other[0, 0]
        assert x != other[0, 0]
    with pytest.raises((TypeError, ValueError)):
        x * Supersphere(3, 2).generic_point()[0]


@pytest.mark.parametrize("ring", RINGS, ids=str)
@pytest.mark.parametrize("family", [UOSp, OSp])
def test_saving(family, ring):
    X = family(1, 2).generic_matrix(ring)
    f = (X[0, 0] + 2 * X[1, 0] * X[0, 2]) ** 2 * X[1, 1]
    assert loads(dumps(X.base_ring())) is X.base_ring()
    for value in (X, X * X, f):
        assert loads(dumps(value)) == value
        assert loads(dumps(value)).parent() is value.parent()
    assert ~loads(dumps(X)) == ~X


@pytest.mark.parametrize("ring", [None, RINGS[-1]], ids=str)
def test_sage_axioms(ring):
    sage_unittest.TestSuite(UOSp(1, 2).generic_matrix(ring).base_ring()).run(raise_on_failure=True)


def test_latex():
    X = UOSp(1, 2).generic_matrix()
    assert [latex(X[i, j]).replace(" ", "") for i, j in [(0, 0), (1, 0), (2, 0)]] == ["u_{0,0}", "u_{1,0}", "u_{2,0}"]
    eta, etas = GrassmannAlgebra(QQ, ["eta", "etas"]).gens()
    for value in (X, X.base_ring(), X.parent(), eta * etas * X[1, 0] * X[0, 2] * X[0, 0] ** 2):
        text = latex(value)
        assert "texttt" not in text
        assert text.count("{") == text.count("}")
        assert not re.search(r"_\{[^{}]*\}_", text)


@pytest.mark.parametrize(
    ("ring", "error", "message"),
    [
        (GF(5), ValueError, "characteristic 0"),
        (3, TypeError, "must be a ring"),
        (QQ["u_0_0"], ValueError, "name of an entry"),
        (GrassmannAlgebra(QQ, ["u_1_0", "b"]), ValueError, "name of an entry"),
    ],
)
def test_bad_base_rings(ring, error, message):
    with pytest.raises(error, match=message):
        UOSp(1, 2).generic_matrix(ring)


def test_the_limit_of_the_size():
    with pytest.raises(ValueError, match="limit"):
        UOSp(1000, 1000).generic_matrix()
