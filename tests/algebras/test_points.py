"""The points over a Grassmann algebra, against their defining equations and the group."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CDF,
    GF,
    QQ,
    RDF,
    SR,
    ZZ,
    ComplexField,
    ExteriorAlgebra,
    I,
    TestSuite,
    cos,
    dumps,
    latex,
    loads,
    matrix,
    set_random_seed,
    sin,
)

from sage_uosp import GrassmannAlgebra, SuperMatrixSpace, UOSp, uosp

SIZES = [(0, 0), (1, 0), (3, 0), (0, 2), (1, 2), (2, 2), (3, 2), (2, 4)]
GAUSSIAN = uosp(1, 2).base_ring()


def grassmann(ring):
    return GrassmannAlgebra(ring, "a, b, c, d")


def solves_the_equations(X):
    M, L = X.supermatrix(), X.parent().lie_superalgebra().metric()
    return M.supertranspose() * L + M.parent()(L) * M == 0 and M.conjugate_transpose() == -M


@pytest.mark.parametrize("size", SIZES)
def test_sages_suite(size):
    P = uosp(*size).points(grassmann(GAUSSIAN))
    TestSuite(P).run(raise_on_failure=True)
    X = P.random_element()
    assert loads(dumps(P)) is P and loads(dumps(X)) == X and hash(loads(dumps(X))) == hash(X)
    assert "mathfrak" in latex(P) and "array" in latex(X)


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.sampled_from(SIZES), st.integers(0, 10**6))
def test_exact_points_form_a_lie_algebra_that_the_group_keeps(size, seed):
    set_random_seed(seed)
    A = grassmann(GAUSSIAN)
    P, (a, b, c, d) = uosp(*size).points(A), A.gens()
    X, Y = P.random_element(), P.random_element()
    u = (X - P(X.body())).exp()
    assert u.parent() is UOSp(*size, A) and u.parent().residual(u.supermatrix()) == 0
    for Z in (X, X + Y, X - Y, -X, X.bracket(Y), (3 + a * b) * X, X * (a * c + b * d), X / 2, u.adjoint(Y)):
        assert Z.parent() is P and solves_the_equations(Z)
    assert u.adjoint(X.bracket(Y)) == u.adjoint(X).bracket(u.adjoint(Y))
    assert P(X.coefficients()) == X == P.project(X)


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize(("ring", "bound"), [(CDF, 1e-10), (ComplexField(200), 1e-50)], ids=["CDF", "200 bits"])
def test_the_exponential_lies_in_the_group(size, ring, bound):
    set_random_seed(1)
    X = uosp(*size).points(grassmann(ring)).random_element() / 4
    u = X.exp()
    assert u.parent() is UOSp(*size, grassmann(ring))
    assert UOSp(*size).residual(u.supermatrix()) < bound
    assert u.supermatrix().berezinian().parent() is grassmann(ring)
    assert (u.supermatrix().berezinian() - 1).max_abs() < bound
    assert (2 * X).exp().is_close(u * u, bound) and u.adjoint(X).is_close(X, bound)


@pytest.mark.long
def test_an_exact_rotation():
    u = uosp(2, 0).points(QQ)({(0, 1): 1}).exp()
    assert u.parent() is UOSp(2, 0, SR)
    assert (u.body() - matrix([[cos(1), sin(1)], [-sin(1), cos(1)]])).change_ring(CDF).norm() < 1e-14


@pytest.mark.parametrize("size", [(1, 2), (3, 2), (2, 4)])
def test_the_projection_has_the_dimension_of_a_real_form(size):
    # With one pair of generators, the even elements are spanned by 1 and a*b, and the odd ones by a and b.
    A, g = GrassmannAlgebra(GAUSSIAN, "a, b"), uosp(*size)
    P, (a, b), n = g.points(A), A.gens(), sum(size)
    rows = []
    for i, j in np.ndindex(n, n):
        for monomial in (a, b) if (i < size[0]) != (j < size[0]) else (A.one(), a * b):
            for unit in (1, GAUSSIAN.gen()):
                X = P.project([[unit * monomial * int((r, s) == (i, j)) for s in range(n)] for r in range(n)])
                values = [entry.coefficient(m) for entry in X.matrix().list() for m in (A.one(), a, b, a * b)]
                rows.append([part for value in values for part in value.list()])
    assert solves_the_equations(X) and matrix(QQ, rows).rank() == 2 * g.dimension()


def test_the_commutator_is_the_super_bracket_on_coefficients():
    A, g = grassmann(GAUSSIAN), uosp(3, 2)
    P = g.points(A)
    X, Y = P.random_element(), P.random_element()
    expected = dict.fromkeys(g.basis().keys(), A.zero())
    for first, f in X.coefficients().items():
        for second, h in Y.coefficients().items():
            # An even basis element is no obstacle, so no sign appears when the coefficients are collected.
            for key, value in g.bracket_on_basis(first, second):
                expected[key] += f * h * value
    assert X.bracket(Y) == P(expected) != 0


def test_other_arithmetic_gives_supermatrices():
    A = grassmann(GAUSSIAN)
    P, (a, _, c, _) = uosp(1, 2).points(A), A.gens()
    X = P.an_element()
    M, t = X.supermatrix(), SR.var("t")
    cases = [(I * X, I * M), (X * (a * c), M * (a * c)), (X + 1, M + 1), (1 - X, 1 - M), (X * X, M * M), (X**2, M * M)]
    for found, expected in [*cases, (t * X, t * M), (M + X, 2 * M), (X / I, M / I), (X * M, M * M)]:
        assert isinstance(found.parent(), SuperMatrixSpace) and found == expected
    assert sum([X, X]).parent() is P and (ZZ(2) * X).parent() is P and (np.int64(2) * X).parent() is P
    assert (SR.var("r", domain="real") * X).parent() is P.change_ring(SR)
    assert (CDF(0.5) * X + X).parent() is P.change_ring(CDF) is (X * 0.5).parent()


@pytest.mark.parametrize("ring", [ZZ, QQ, RDF, SR, QQ["t"]], ids=str)
def test_other_rings_and_an_unpaired_generator(ring):
    P = uosp(2, 2).points(GrassmannAlgebra(ring, "a, b, c"))
    assert P.an_element() and solves_the_equations(P.an_element()) and solves_the_equations(P.random_element())


def test_points_over_different_algebras_combine():
    g = uosp(1, 2)
    X, Y = (g.points(GrassmannAlgebra(QQ, names)).an_element() for names in ("a, b", "c, d"))
    assert (X + Y).parent() is X.bracket(Y).parent() is X.parent().bracket(X, Y).parent() is g.points(grassmann(QQ))
    assert g.points(ExteriorAlgebra(QQ, ["a", "b"])) is X.parent() is uosp(1, 2, CDF).points(X[0, 0].parent())


def test_bad_input():
    A = grassmann(GAUSSIAN)
    g, a = uosp(3, 2), A.gen(0)
    P = g.points(A)
    for call, error, message in [
        (lambda: P(1), ValueError, r"X\^st L \+ L X = 0"),
        (lambda: P(g.cartan_subalgebra()([1], [3])), ValueError, "dagger"),
        (lambda: P({(0, 3): a}), ValueError, "dagger"),
        (lambda: P({(0, 3): 1}), ValueError, "must be odd"),
        (lambda: P(g.basis()[0, 3]), ValueError, "must be odd"),
        (lambda: P({(1, 0): 1}), ValueError, "not a key"),
        (lambda: P(uosp(1, 4).points(A).zero()), ValueError, "size"),
        (lambda: P.zero() + uosp(1, 4).points(A).zero(), ValueError, "size"),
        (lambda: P.an_element() * a, ValueError, "must be even"),
        (lambda: a * P.an_element(), ValueError, "must be even"),
        (lambda: g.points(CDF)({(0, 1): float("nan")}), ValueError, "finite"),
        (lambda: g.points("A"), TypeError, "ring"),
        (lambda: g.points(GF(3)), ValueError, "characteristic"),
    ]:
        with pytest.raises(error, match=message):
            call()
    assert 1 not in P and "x" not in P and 0 in P


def test_rounding_is_forgiven_up_to_the_tolerance():
    P = uosp(2, 0).points(RDF)
    assert [[0, 0.3], [-0.1 - 0.2, 0]] in P and [[0, 0.3], [-0.3001, 0]] not in P
    assert [[0, 3e-20], [-2e-20, 0]] not in P
    assert P([[0, 0.3], [-0.3001, 0]], tolerance=1e-3)[0, 1] == 0.3
