"""Integrals of products of supertraces, against their expansion into entries and against closed formulas."""

import random
from itertools import combinations
from math import factorial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CDF,
    QQ,
    RDF,
    SR,
    ZZ,
    I,
    Partitions,
    PolynomialRing,
    QQbar,
    RealField,
    SymmetricFunctions,
    diagonal_matrix,
    dumps,
    exp,
    loads,
    matrix,
    pi,
    prod,
    sqrt,
    var,
)

from sage_uosp import GrassmannAlgebra, OSp, SizeLimitError, UnitarySupergroup, UOSp, uosp
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.exact import integrands
from sage_uosp.integration.polynomials import _lazy_products
from tests.integration.exact.random_words import PARAMETERS, dense, expanded

GROUPS = [UOSp(*size) for size in [(1, 0), (2, 0), (3, 0), (0, 2), (1, 2), (2, 2), (0, 4)]]
GROUPS += [UOSp(k, 0).identity_component() for k in (1, 2, 3)] + [UOSp(2, 2).identity_component()]
GROUPS += [UnitarySupergroup(*size) for size in [(1, 0), (2, 0), (0, 1), (0, 2), (1, 1), (2, 1), (1, 2)]]


@pytest.fixture
def no_expansion(monkeypatch):
    def refuse(self):
        raise AssertionError("the supertraces were expanded")

    monkeypatch.setattr(_lazy_products.WordTable, "_rows", property(refuse))
    monkeypatch.setattr(integrands, "_QUICK_STEPS", 10**8)


def integers(rng, n):
    return matrix(ZZ, n, n, [rng.randint(-3, 3) for _ in range(n * n)])


def random_integrand(G, rng, degree):
    """Return a product of supertraces and entries, with as many conjugates as a unitary group needs."""
    X, size = G.generic_matrix(), G.superdimension()
    plain = [X, X.supertranspose(), (~X).conjugate(), X.supertranspose().supertranspose()]
    conjugate = [~X, X.conjugate(), X.conjugate_transpose(), (~X).supertranspose()]
    A, B = dense(rng, size), dense(rng, size)
    kinds = [n % 2 for n in range(degree)]
    rng.shuffle(kinds)
    factors = []
    while kinds:
        if factors and rng.random() < 0.3:
            entry = X[rng.randrange(sum(size)), rng.randrange(sum(size))]
            factors.append(entry.conjugate() if kinds.pop() else entry)
            continue
        is_conjugated, word = rng.random() < 0.3, 1
        for _ in range(rng.randint(1, len(kinds))):
            node = rng.choice([plain, conjugate][kinds.pop() ^ is_conjugated])
            word = word * node * rng.choice([1, -1, A, A, B, A.supertranspose(), A * B])
        trace = rng.choice([word, word, word.supertranspose() * A, B - word]).supertrace()
        factors.append(trace.conjugate() if is_conjugated else trace)
    return prod(factors) * rng.choice([1, 1, PARAMETERS.gen(0), 2 + prod(PARAMETERS.gens()[2:])])


def contracted(G, f, M=None):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(integrands, "_QUICK_STEPS", 10**8)
        return G.integral(f) if M is None else G.moment(f, M, least_size=True, traces="corner")[0]


@pytest.mark.sweep(4)
@pytest.mark.parametrize("G", GROUPS, ids=str)
@settings(max_examples=4, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**30))
def test_against_the_expansion(G, seed):
    rng = random.Random(seed)
    f = random_integrand(G, rng, 4 if G.superdimension()[1] or sum(G.superdimension()) < 3 else rng.choice([3, 4]))
    assert contracted(G, f) == G.integral(expanded(f))
    assert contracted(G, f, var("M")) == G.moment(expanded(f), var("M"), least_size=True)[0]


@pytest.mark.parametrize("G", [UOSp(1, 2), UOSp(2, 2), UnitarySupergroup(1, 1), UnitarySupergroup(1, 2)], ids=str)
def test_the_words_have_the_entries_of_the_plain_arithmetic(G):
    X, A = G.generic_matrix(), dense(random.Random(1), G.superdimension())
    Y, inverse = (X.parent()(m.matrix()) for m in (X, ~X))

    def values(u, v):
        m = (A * u - 2 * v * A) * u.supertranspose() + 1
        return [m, m.conjugate(), m.conjugate().conjugate(), m.supertranspose().supertranspose(), -((u + A) ** 2) / 3]

    for lazy, plain in zip(values(X, ~X), values(Y, inverse)):
        assert lazy.matrix() == plain.matrix()
        assert (lazy.supertrace().conjugate() - 1).dict() == (plain.supertrace().conjugate() - 1).dict()


@pytest.mark.parametrize("G", [UOSp(1, 2), UnitarySupergroup(1, 1), UnitarySupergroup(2, 1)], ids=str)
def test_odd_entries_beside_supertraces(G):
    X, n = G.generic_matrix(), sum(G.superdimension()) - 1
    t = (~X * dense(random.Random(2), G.superdimension()) * X * diagonal_matrix(range(1, n + 2))).supertrace()
    odd = [X[0, n], X[n, 0], X[0, n].conjugate(), X[n, 0].conjugate()]
    cases = [prod(factors) * t for k in (1, 2, 4) for factors in combinations(odd, k)]
    values = [contracted(G, f) for f in cases]
    assert any(values) and values == [G.integral(expanded(f)) for f in cases]


@pytest.mark.sweep(2)
@pytest.mark.parametrize(("p", "q", "k"), [(12, 0, 5), (0, 9, 4), (3, 0, 7), (70, 0, 3)])
def test_unitary_powers_are_sums_of_schur_functions(p, q, k, no_expansion):
    rng, s = random.Random(p), SymmetricFunctions(QQ)
    A, B = integers(rng, p + q), integers(rng, p + q)

    def schur(shape, m):
        return sum(c * prod((-1 if q else 1) * (m**r).trace() for r in mu) for mu, c in s.p()(s.s()(shape)))

    shapes = [x for x in Partitions(k) if schur(x, A**0)]
    expected = sum(x.dimension() * schur(x, A) * schur(x, B) / schur(x, A**0) for x in shapes)
    assert UnitarySupergroup(p, q).integral(lambda u: (~u * A * u * B).supertrace() ** k, True) == expected != 0


@pytest.mark.parametrize(("size", "k"), [((4, 2), 6), ((1, 6), 4), ((6, 0), 4), ((3, 4), 6)])
def test_powers_are_the_series_of_the_harish_chandra_integral(size, k, no_expansion):
    G, (m, n), z = UOSp(*size).identity_component(), (size[0] // 2, size[1] // 2), var("z")
    G, k = (G, k + 1) if size == (6, 0) else (UOSp(*size), k)
    a, b = ([1, 2, 4][:m], [3, 5, 6][:n]), ([2, 1, 3][:m], [7, 4, 5][:n])
    A, B = (uosp(*size).cartan_subalgebra()(*x).matrix() for x in (a, b))
    closed = G.harish_chandra_integral([[z * x for x in part] for part in a], b)
    value = G.integral(lambda u: ((~u * A * u * B).supertrace() / 2) ** k)
    assert value != 0 and value == factorial(k) * closed.taylor(z, 0, k).coefficient(z, k)


def test_a_dense_power_is_invariant_and_has_the_moments_of_a_sphere(no_expansion):
    """With B of rank one, the supertrace is a quadratic form on the sphere."""
    rng, G = random.Random(3), UOSp(9, 0)
    A, v = integers(rng, 9), matrix([1, 2, 2, 0, 4, 0, 0, 0, 0]) / 5
    S, z = (A + A.T) / 2, QQ[["z"]].gen()
    series = sum((S**r).trace() * z**r / (2 * r) for r in range(1, 6)).exp(6)
    expected = series[5] * factorial(5) / prod(QQ(9) / 2 + r for r in range(5))
    assert G.integral(lambda u: (~u * A * u * (v.T * v)).supertrace() ** 5, normalized=True) == expected


def test_known_moments_at_sizes_without_entries(no_expansion):
    """Those of traces of powers are Gaussian (Diaconis and Shahshahani)."""
    K, G = UnitarySupergroup(80), UOSp(0, 80)
    assert K.integral(lambda u: abs(u.supertrace()) ** 4 * abs((u**3).supertrace()) ** 6, True) == 2 * 27 * 6
    assert G.integral(lambda u: u.supertrace() ** 24) == prod(range(1, 24, 2))
    assert UnitarySupergroup(40, 40).integral(lambda u: abs(u.supertrace()) ** 4) == 0
    assert OSp(1, 70).integral(lambda u: (u * u).supertrace() ** 2, normalized=True) == 3


def test_entries_of_a_large_group_are_refused():
    with pytest.raises(SizeLimitError, match="function of supertraces"):
        UOSp(70, 0).integral(lambda u: u[0, 0] ** 2)


@pytest.mark.parametrize(
    "c", [var("s"), QQ["s"].gen(), 1 / (1 + var("s")), sqrt(2), QQbar(3).sqrt(), exp(I * var("s"))]
)
@pytest.mark.parametrize("G", [UOSp(1, 2), UnitarySupergroup(2, 1)], ids=str)
def test_symbolic_and_algebraic_matrices(G, c):
    X, A = G.generic_matrix(), matrix([[c, 0, 0], [0, 1, 0], [0, 0, c + 2]])
    f = (c * (~X * A * X * diagonal_matrix([3, 1, 2])).supertrace() + 1) ** 3
    values = [CDF(value.subs(s=QQ(3) / 7)) for value in (contracted(G, f), G.integral(expanded(f)))]
    assert values[0] != 0 and abs(values[0] / values[1] - 1) < 1e-13


def test_many_symbols_stay_in_their_supertraces(no_expansion):
    a, b, G = var("a", n=12), var("b", n=12), UOSp(12, 0)

    def mean(x, y):
        return G.integral(lambda u: (~u * diagonal_matrix(x) * u * diagonal_matrix(y)).supertrace() ** 4, True)

    value, numbers = mean(a, b), [n * n % 7 for n in range(24)]
    assert len(str(value)) < 10**4
    assert value.subs(dict(zip(a + b, numbers))) == mean(numbers[:12], numbers[12:])


@pytest.mark.parametrize("ring", [RDF, CDF, RealField(100)], ids=str)
def test_floats_lose_nothing_to_cancellation(ring, no_expansion):
    """The value has the factor 2^-40, and the terms of the Weingarten sum do not."""
    K, a = UnitarySupergroup(1, 1), [1, 1 + QQ(2) ** -40]

    def value(A):
        return K.integral(lambda u: (~u * A * u * diagonal_matrix([3, 7])).supertrace() ** 6)

    assert value(diagonal_matrix(ring, a)).pyobject() == ring(value(diagonal_matrix(a))) != 0


def test_numpy_matrices_and_floats_beside_symbols():
    G, A, t = UOSp(3, 0), np.array([[1.5, 2, 0], [0, 1, 0], [4, 0, 1]]), var("t")
    mean = float((A**2).sum() / 3)
    assert G.integral(lambda u: (u @ A).supertrace() ** 2, True) == pytest.approx(mean, rel=1e-15)
    value = G.integral(lambda u: (t * A.tolist()[0][0] * (A @ u)).supertrace() ** 2, True)
    assert not value.is_exact() and float(value.subs(t=2)) == pytest.approx(9 * mean, rel=1e-15)


def test_a_small_group_falls_back_on_the_expansion():
    G, A, B = UOSp(2, 0), matrix([[1, 2], [0, 3]]), matrix([[0, 1], [5, 1]])
    f = (~G.generic_matrix() * A * G.generic_matrix() * B).supertrace() ** 9
    angles = np.linspace(0, 2 * np.pi, 50, endpoint=False)
    group = [np.array([[np.cos(x), -s * np.sin(x)], [np.sin(x), s * np.cos(x)]]) for x in angles for s in (1, -1)]
    mean = np.mean([np.trace(u.T @ np.array(A.rows(), float) @ u @ np.array(B.rows(), float)) ** 9 for u in group])
    assert float(G.integral(f, normalized=True)) == pytest.approx(mean, rel=1e-12)
    assert "data" in vars(raw_form(f))


def test_many_supertraces_in_few_entries_are_expanded_early():
    X = UOSp(2, 0).generic_matrix()
    traces = [(X * diagonal_matrix([1, k])).supertrace() for k in range(12)]
    for f, plain in [
        (sum(traces) ** 6, (12 * X[0, 0] + 66 * X[1, 1]) ** 6),
        (prod(t + 1 for t in traces), prod(X[0, 0] + k * X[1, 1] + 1 for k in range(12))),
    ]:
        assert not isinstance(raw_form(f), _lazy_products.TracePolynomial) and f == plain


def test_refusals(monkeypatch):
    G, A = UOSp(20, 0), integers(random.Random(4), 20)
    X = G.generic_matrix()
    t = (~X * A * X * A.T).supertrace()
    with pytest.raises(SizeLimitError, match="degree 26"):
        t**13
    with pytest.raises(SizeLimitError, match="degree 26"):
        G.integral(t**7 * t**6)
    with pytest.raises(ValueError, match=r"not a polynomial.*harish_chandra_integral"):
        exp(t)
    S = matrix(20, 20, PolynomialRing(QQ, 400, "s").gens())
    monkeypatch.setattr(limits, "TRACE_TERMS", limits.TRACE_TERMS._replace(value=10**7))
    with pytest.raises(SizeLimitError, match="fewer symbols"):
        G.integral((X * S).supertrace() ** 8)
    monkeypatch.setattr(limits, "CONTRACTION", limits.CONTRACTION._replace(value=10**5))
    with pytest.raises(SizeLimitError, match="lower power"):
        G.integral(t**6)


def test_a_supertrace_is_a_polynomial_like_any_other():
    X = UOSp(1, 2).generic_matrix()
    plain = (X[0, 0] - X[1, 1] - X[2, 2]) ** 2 + X[0, 1]

    def fresh():
        return X.supertrace() ** 2 + X[0, 1]

    assert fresh().parent() is X.base_ring() and loads(dumps(fresh())) == plain
    for use in (
        repr,
        hash,
        len,
        dict,
        lambda f: f.reflection(),
        lambda f: f.support(),
        lambda f: f.parent().sum([f, f]),
    ):
        assert use(fresh()) == use(plain)
    assert X[0, 1].interior_product(fresh()) == X[0, 1].interior_product(plain)
    assert (X.supertrace() - X.supertrace()) ** 30 == 0
    eta, etas = GrassmannAlgebra(QQ, "eta, etas").gens()
    assert UOSp(1, 2).integral(exp(eta * etas * X.supertrace() ** 2)) == -(1 + eta * etas) * SR(1 / pi)
