"""Gaussian means of polynomials, against the weight that defines them and against known moments."""

import random
import warnings
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, RDF, SR, I, TestSuite, dumps, latex, loads, pi, rising_factorial, sqrt, var

from sage_uosp import OSp, SizeLimitError, Supersphere, UnitarySupergroup, UOSp
from sage_uosp.integration.exact import integrands
from tests.integration.exact.random_words import PARAMETERS, dense, expanded, random_function

M = var("M")
GROUPS = [UOSp(*size) for size in [(1, 2), (2, 0), (0, 2), (2, 2), (1, 0), (0, 4), (3, 2), (0, 0)]]
GROUPS += [UnitarySupergroup(*size) for size in [(1, 1), (2, 0), (0, 2), (2, 1), (1, 2), (0, 1), (0, 0)]]
ORTHOSYMPLECTIC = GROUPS[:8]


def size_of(G):
    bosonic, fermionic = G.superdimension()
    return bosonic - fermionic


def source(G, rng):
    """Return a random supermatrix of the class of the ensemble, but for its reality."""
    A = dense(rng, G.superdimension())
    return A + G.metric().T * A.supertranspose() * G.metric() if G in ORTHOSYMPLECTIC else A


@pytest.mark.parametrize("G", GROUPS, ids=str)
def test_the_generic_elements_have_their_symmetries(G):
    s, v = G.gaussian_ensemble().generic_element(), G.gaussian_vector().generic_element()
    plain = s.parent()(s.matrix())
    assert plain.conjugate_transpose() == plain == s.conjugate_transpose() and plain.conjugate() == s.conjugate()
    if G in ORTHOSYMPLECTIC:
        assert plain.supertranspose() * G.metric() == G.metric() * plain
        assert v.conjugate_transpose() == v.supertranspose() * G.metric()


@pytest.mark.sweep(4)
@pytest.mark.parametrize("G", GROUPS, ids=str)
@settings(max_examples=2, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**30))
def test_a_linear_form_is_gaussian_with_the_variance_of_the_weight(G, seed):
    rng, E = random.Random(seed), G.gaussian_ensemble()
    A, B = source(G, rng), source(G, rng)
    x, y = ((E.generic_element() * m).supertrace() for m in (A, B))
    for form in (expanded, lambda f: f):
        assert E.mean(form(x * y)) == (A * B).supertrace()
        assert E.mean(form(x**4 + x**3)) == 3 * (A * A).supertrace() ** 2


@pytest.mark.sweep(6)
@pytest.mark.parametrize("G", [G for G in GROUPS if 0 < sum(G.superdimension()) < 5], ids=str)
@settings(max_examples=4, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**30))
def test_the_contraction_against_the_expansion(G, seed):
    rng, E, V = random.Random(seed), G.gaussian_ensemble(QQ(2) / 3), G.gaussian_vector()
    A, n = dense(rng, G.superdimension()), sum(G.superdimension())
    words = random_function(rng, rng.choice([[4, 0], [2, 2]]), constants=1, rows=range(n))

    def f(s, t, v):
        return words(s, t, A) * (1 + v[0] * v[n - 1].conjugate())

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(integrands, "_QUICK_STEPS", 10**8)
        assert E.mean(f, others=[E, V]) == E.mean(lambda *x: expanded(f(*x)), others=[E, V])


@pytest.mark.sweep(3)
@pytest.mark.parametrize("G", [G for G in GROUPS if 0 < sum(G.superdimension()) < 5], ids=str)
@settings(max_examples=4, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**30))
def test_the_moment_against_the_mean(G, seed):
    rng, E, V = random.Random(seed), G.gaussian_ensemble(), G.gaussian_vector()
    rows = range(sum(G.superdimension()))
    words = random_function(rng, [2, 2], rows=rows, transposes=not all(G.superdimension()))
    i, j = rng.choice(rows), rng.choice(rows)

    def f(s, v, w):
        return [words(s, v * w.H + w * w.H), (s * v)[i] * (v.H * s)[j], v[i] * v.H[j] * (w.H * v) * (v.H * w)]

    assert E.moment(f, size_of(G), others=[V, V]) == E.mean(f, others=[V, V])


@pytest.mark.sweep(3)
@pytest.mark.parametrize("G", [*GROUPS, UOSp(70, 4)], ids=str)
def test_the_means_of_supertraces_depend_only_on_m(G):
    hermitian = [M**2, 2 * M**3 + M, 5 * M**4 + 10 * M**2]
    symmetric = [M * (M + 1) / 2, (2 * M**3 + 5 * M**2 + 5 * M) / 4, (5 * M**4 + 22 * M**3 + 52 * M**2 + 41 * M) / 8]
    table = hermitian if G in GROUPS[8:] else symmetric
    E, V = G.gaussian_ensemble(), G.gaussian_vector()

    def powers(s):
        return [(s**k).supertrace() for k in (2, 4, 6)]

    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert [x.expand() for x in E.moment(powers, M)] == [x.expand() for x in table]
        norms = V.moment(lambda v: (v.H * v) ** 3, M)
    assert E.mean(powers) == [x.subs(M=size_of(G)) for x in table]
    assert norms == rising_factorial(M if table is hermitian else M / 2, 3)
    if G in GROUPS:
        assert V.mean(lambda v: (v.H * v) ** 3) == norms.subs(M=size_of(G))


def test_the_recursion_of_harer_and_zagier():
    means = UnitarySupergroup(1).gaussian_ensemble().moment(lambda s: [(s ** (2 * k)).trace() for k in range(10)], M)
    for k in range(2, 10):
        right = (4 * k - 2) * M * means[k - 1] + (k - 1) * (2 * k - 1) * (2 * k - 3) * means[k - 2]
        assert ((k + 1) * means[k] - right).expand().is_trivial_zero()


def test_a_real_vector_against_the_supersphere():
    """A form of the degree 2k has the integral Gamma(k + M/2)/2 times that over the sphere."""
    V, S = UOSp(3, 2).gaussian_vector(), Supersphere(3, 2)
    for i, j, k in product((0, 3, 4), repeat=3):

        def f(v, i=i, j=j, k=k):
            return v[i] * v[j].conjugate() * v[k] * v[4] * v[1] ** 2

        assert V.integral(f) == S.integral(f) * SR(QQ(7) / 2).gamma() / 2
    assert UnitarySupergroup(3, 1).gaussian_vector().integral(lambda v, w: 1) == pi**4


def test_matrices_beside_groups():
    U, E = UnitarySupergroup(2), UnitarySupergroup(2).gaussian_ensemble()
    assert E.mean(lambda s, u: (s * u * s * ~u).trace(), others=[U]) == 1
    assert U.integral(lambda u, s: (s * u * s * ~u).trace(), others=[E]) == U.volume()
    assert E.moment(lambda s, u: (s * s * u * s * s * ~u).trace(), M, others=[U]) == M**3 + 2 * M
    assert E.moment(lambda s: (s * s).trace(), M, traces="corner") == 4


@pytest.mark.parametrize("variance", [1 / M, QQ(1) / 3, 0.3, np.float64(2), sqrt(2), QQ["t"].gen()], ids=str)
def test_the_variance(variance):
    E, a = UOSp(1, 2).gaussian_ensemble(variance), PARAMETERS.gen(0)
    expected = -(SR(variance) ** 2) / 2 + SR(variance)
    for mean in (E.mean, lambda f: E.moment(f, -1)):
        difference = mean(lambda s: a * ((s**4).supertrace() + s[0, 0] ** 2)).coefficient(a) - expected
        assert abs(difference.subs(M=3, t=5).n()) < 1e-15
        assert mean(lambda s: (s**4).supertrace()).is_exact() != isinstance(variance, float)


def test_parameters_and_shapes():
    E, t = UnitarySupergroup(2, 1).gaussian_ensemble(), QQ["t"].gen()
    assert E.mean(lambda s: (t - I * s) ** 2) == t**2 - 1
    assert E.moment(lambda s: s**4, M) == 2 * M**2 + 1
    assert E.mean(lambda s: np.array([0.5 * s[0, 0] ** 2, s[2, 2] ** 2], dtype=object)) == [RDF(0.5), -1]
    V = UOSp(1, 2).gaussian_vector()
    assert V.mean(lambda v: v * v[0]) == V.moment(lambda v: v * v[0], M) == V.mean(lambda v: v.H * v[0]).H
    assert V.mean(lambda v: v * v[0]).list() == [QQ(1) / 2, 0, 0]


def test_the_ensembles_are_sage_objects():
    G = UOSp(3, 2)
    ensembles = [G.gaussian_ensemble(v) for v in (1, 1.0, 1 / M)] + [G.gaussian_vector()]
    ensembles += [UnitarySupergroup(3, 2).gaussian_ensemble(), UnitarySupergroup(3, 2).gaussian_vector()]
    assert len(set(ensembles)) == len(set(map(repr, ensembles))) == len(set(map(latex, ensembles))) == 6
    assert OSp(3, 2).identity_component().gaussian_ensemble(np.int64(1)) == ensembles[0]
    for E in ensembles:
        TestSuite(E).run(raise_on_failure=True)
        x = E.generic_element()
        assert loads(dumps(E)) == E and loads(dumps(x)) == x


@pytest.mark.parametrize(
    ("job", "error", "text"),
    [
        (lambda: UOSp((2, 1), 0).gaussian_vector(), ValueError, "minus signs"),
        (lambda: UOSp(2, 0).gaussian_ensemble(0), ValueError, "must be positive"),
        (lambda: UOSp(2, 0).gaussian_ensemble(1 + I), ValueError, "must be positive"),
        (lambda: UOSp(2, 0).gaussian_ensemble("1"), TypeError, "the variance"),
        (lambda: UOSp(2, 0).gaussian_ensemble().mean(lambda s: ~s), ValueError, "Wick's rule"),
        (lambda: UOSp(2, 0).gaussian_ensemble().moment(lambda s: ~s), ValueError, "the inverse"),
        (lambda: UOSp(2, 0).gaussian_ensemble().mean(UOSp(2, 0).generic_matrix()), ValueError, "is a polynomial on"),
        (lambda: UOSp(2, 0).gaussian_vector().mean(lambda v: v[0] ** 102), SizeLimitError, "degree 102"),
    ],
)
def test_refusals(job, error, text):
    with pytest.raises(error, match=text):
        job()
