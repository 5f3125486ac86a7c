import json
import random
from fractions import Fraction
from itertools import combinations_with_replacement, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CDF,
    GF,
    QQ,
    RR,
    SR,
    I,
    PolynomialRing,
    QQbar,
    RealField,
    binomial,
    catalan_number,
    exp,
    gamma,
    matrix,
    pi,
    polygen,
    prod,
    rising_factorial,
    sqrt,
    var,
)
from sage_uosp.algebras.metric import metric_entry

from sage_uosp import GrassmannAlgebra, OSp, RadicalField, SuperMatrixSpace, Supersphere, UOSp
from sage_uosp.integration.weingarten import orthogonal

CASES = json.loads((Path(__file__).parents[2] / "data" / "integrals.json").read_text())["cases"]


def same(left, right):
    return SR(left - right).expand().is_trivial_zero()


def monomial(X, entries):
    return prod(X[i, j] for i, j in entries)


def odd_element(k1, n):
    """Return the exponential of an odd point of uosp, with two pairs of Grassmann parameters."""
    A = GrassmannAlgebra(QQ, ["a", "b", "c", "d"])
    a, b, c, d = A.gens()
    rows = [[A.zero()] * (k1 + n) for _ in range(k1 + n)]
    for i, p, (xi, xis) in [(0, k1, (a, b)), (k1 - 1, k1 + n - 2, (2 * c + a, 2 * d + b))]:
        rows[p][i] += xis
        rows[p + 1][i] += xi
        rows[i][p] += xi
        rows[i][p + 1] -= xis
    g = SuperMatrixSpace(A, (k1, n))(rows).exp()
    assert g in UOSp(k1, n)
    return g


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['size']}{case['entries']}")
@pytest.mark.parametrize("family", [UOSp, OSp])
def test_reference_values(family, case):
    G = family(*case["size"])
    value = G.integral(monomial(G.generic_matrix(), case["entries"]))
    assert value.parent() is SR
    assert same(value, QQ(case["rational"]) * pi ** case["pi_power"])


def test_volumes():
    assert [UOSp(k, 0).identity_component().volume() for k in range(4)] == [1, 1, 2 * pi, 8 * pi**2]
    assert [UOSp(k1, 2).volume() for k1 in range(4)] == [1, -1 / pi, 0, 0]
    for size, connected in product([(0, 0), (1, 0), (3, 0), (0, 2), (1, 2), (1, 4), (2, 2)], [False, True]):
        G = UOSp(*size).identity_component() if connected else UOSp(*size)
        assert same(G.integral(1), G.volume())
        assert G.generic_matrix().matrix().nrows() == sum(size)
        if size != (2, 2):
            assert G.integral(1, normalized=True) == 1


def test_moments_of_the_trace_where_the_gram_matrix_is_singular():
    for k in range(1, 7):
        moments = [
            G.integral(lambda u, k=k: u.supertrace() ** (2 * k), normalized=True) for G in (UOSp(0, 2), UOSp(2, 0))
        ]
        assert moments == [catalan_number(k), binomial(2 * k, k) / 2]
    # The numbers of invariants in the tensor powers of the standard modules of USp(4) and SO(3).
    assert [UOSp(0, 4).integral(lambda u, n=n: u.supertrace() ** n) for n in (2, 4, 6, 8)] == [1, 3, 14, 84]
    G = UOSp(3, 0).identity_component()
    assert [G.integral(lambda u, n=n: u.supertrace() ** n, normalized=True) for n in range(8)] == [
        1,
        0,
        1,
        1,
        3,
        6,
        15,
        36,
    ]


@pytest.mark.parametrize(
    ("size", "connected", "entries"),
    [
        ((1, 2), False, [(0, 0), (1, 1), (2, 0), (0, 2)]),
        ((1, 2), False, [(0, 0), (0, 0), (1, 0)]),
        ((1, 2), True, [(0, 0), (0, 0), (0, 0)]),
        ((1, 2), True, [(0, 0), (0, 0), (0, 0), (1, 1), (2, 2)]),
        ((1, 2), True, [(0, 0), (0, 0), (1, 0)]),
        ((2, 2), False, [(0, 0), (1, 1), (0, 1), (1, 0)]),
        ((2, 2), False, [(0, 0), (0, 0), (2, 1), (1, 1)]),
        ((2, 2), True, [(0, 0)] * 3 + [(1, 1)] * 3),
        ((3, 2), False, [(0, 0), (3, 3), (4, 0), (0, 4), (2, 2), (2, 2)]),
        ((1, 4), False, [(0, 0), (1, 3), (2, 0), (0, 4)]),
        ((2, 4), False, [(0, 0), (0, 0), (1, 1), (1, 1), (2, 4), (3, 5)]),
        ((4, 2), False, [(0, 0), (0, 0), (1, 1), (1, 1), (3, 3), (3, 3)]),
    ],
)
def test_left_and_right_invariance_under_odd_parameters(size, connected, entries):
    G = UOSp(*size).identity_component() if connected else UOSp(*size)
    X, g = G.generic_matrix(), odd_element(*size)
    value = G.integral(monomial(X, entries))
    for moved in (g * X, X * g):
        assert monomial(moved, entries) != monomial(X, entries)
        assert G.integral(monomial(moved, entries)) == value


def test_a_matrix_outside_the_group_changes_the_integral():
    G = UOSp(2, 2)
    g = odd_element(2, 2)
    rows = [[2 * g[i, j] if i < 2 <= j else g[i, j] for j in range(4)] for i in range(4)]
    moved = g.parent()(rows) * G.generic_matrix()
    assert G.integral(moved[0, 0] ** 2).soul() != 0


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.integers(1, 3), st.integers(0, 1), st.integers(0, 2**30))
def test_unitarity_inversion_and_conjugation_under_the_integral(k1, k2, seed):
    G, rng, n = UOSp(k1, 2 * k2), random.Random(seed), k1 + 2 * k2
    X = G.generic_matrix()
    half = [(rng.randrange(n), rng.randrange(n)) for _ in range(max(k1 - 1, 1))]
    entries = half + [(metric_entry(k1, i)[0], metric_entry(k1, j)[0]) for i, j in half]
    f, i = monomial(X, entries), rng.randrange(n)
    value = G.integral(f)
    assert same(G.integral(f * (X.conjugate_transpose() * X)[i, i]), value)
    assert same(G.integral(f * (X * X.conjugate_transpose())[i, i]), value)
    assert same(G.integral(monomial(~X, entries)), value)
    assert same(G.integral(((2 + I) * f).conjugate()), (2 - I) * value)


def test_degree_twelve_is_the_first_over_uosp_4_4():
    """A corner of an element of O(M) has a matrix beta distribution, whose moments continue to M = 0."""
    G = UOSp(4, 4)
    X = G.generic_matrix()
    minor = matrix([[X[i, j].body() for j in range(3)] for i in range(3)]).determinant()
    R = RealField(200)
    M = R(2) ** -80
    volume = prod(2 * R(pi) ** ((M - j) / 2) / gamma((M - j) / 2) for j in range(4))
    moment = prod(rising_factorial(QQ(3 - j) / 2, 2) / ((M - j) / 2 * ((M - j) / 2 + 1)) for j in range(3))
    assert abs(R(G.integral(minor**4)) / (volume * moment) - 1) < 1e-20
    assert G.integral(minor**2 * X[0, 0] ** 2 * X[1, 1] ** 2) == 0


def test_a_power_past_the_limit_is_refused_before_its_expansion():
    for exponent in (30, 10**9):
        with pytest.raises(ValueError, match=f"degree {exponent}, past the limit of 24"):
            UOSp(4, 4).integral(lambda u, n=exponent: u.supertrace() ** n)


def test_the_identity_component_of_uosp_1_2():
    """The corner entry is sqrt(1 - 2 xi* xi) there, so its powers have the integrals (n - 1) / 2 pi, odd n included."""
    G = UOSp(1, 2).identity_component()
    for n in range(16):
        assert same(G.integral(lambda u, n=n: u[0, 0] ** n), (n - 1) / (2 * pi))


@pytest.mark.parametrize("size", [(1, 2), (1, 4), (2, 2), (2, 0), (3, 0)])
def test_the_berezinian_is_one_on_the_identity_component(size):
    G = UOSp(*size)
    X = G.generic_matrix()
    f = X[0, 0] ** 2 * (3 + X[-1, -1] * X[-1, -1].conjugate())
    value = G.integral(f)
    assert value != 0
    assert same(G.identity_component().integral(f * X.berezinian()), value / 2)


@pytest.mark.parametrize(("k1", "k2"), [(1, 1), (1, 2), (2, 1)])
def test_no_low_degree_tells_the_components_apart(k1, k2):
    G, integrals = UOSp(k1, 2 * k2), orthogonal.MonomialIntegrals(k1, k2)
    X = G.generic_matrix()
    positions = list(product(range(k1 + 2 * k2), repeat=2))
    candidates = combinations_with_replacement(positions, k1 * (2 * k2 + 1) - 2)
    monomials = [entries for entries in candidates if integrals.has_character(entries, 1)]
    assert monomials
    berezinian = X.berezinian()
    assert all(G.integral(monomial(X, entries) * berezinian) == 0 for entries in monomials)


@pytest.mark.parametrize(
    "a",
    [
        var("a"),
        sqrt(2) * exp(var("a")) / pi,
        polygen(QQ, "a"),
        PolynomialRing(QQ, "a, b").gen(1),
        polygen(QQ["a"], "b") + polygen(QQ, "a"),
        1 / (1 + polygen(QQ, "a")),
        I,
        QQbar(2).sqrt(),
        RadicalField()(2).sqrt(),
        QQ(1) / 3,
        Fraction(1, 3),
        np.int64(3),
    ],
    ids=str,
)
@pytest.mark.parametrize("size", [(1, 2), (3, 0)])
def test_parameters_as_users_type_them(size, a):
    G = UOSp(*size)
    x, mean = G.generic_matrix()[0, 0], QQ(1) / (size[0] - size[1])
    b = SR(QQ(a)) if isinstance(a, Fraction) else SR(a)
    for f, expected in [
        (a * x**2, b * mean),
        (x**2 * a, b * mean),
        (x**2 / a, mean / b),
        ((a + x) * (x - a), mean - b**2),
        ((a * x + var("c")) ** 2, b**2 * mean + var("c") ** 2),
        (a, b),
    ]:
        difference = (G.integral(f, normalized=True) - expected).subs(a=QQ(3) / 7, b=5, c=2)
        assert abs(CDF(difference)) < 1e-13


@pytest.mark.parametrize("a", [0.5, RR(0.5), np.float64(0.5), np.float32(0.5), 0.5j, CDF(1, 2)], ids=repr)
def test_floating_point_coefficients(a):
    G = UOSp(1, 2)
    x = G.generic_matrix()[0, 0]
    for f in (a * x**2, x**2 * a, x**2 * a + a - a):
        assert abs(complex(G.integral(f)) - complex(a) / np.pi) < 1e-15


@pytest.mark.parametrize("ring", [QQ, SR, CDF, QQ["t"]], ids=str)
def test_grassmann_parameters(ring):
    A = GrassmannAlgebra(ring, ["eta", "etas"])
    eta, etas = A.gens()
    G = UOSp(1, 2)
    X = G.generic_matrix()
    value = G.integral(eta * X[1, 0] * etas * X[2, 0] + X[1, 0] * etas * X[2, 0] + 3, normalized=True)
    assert value.parent() is A.change_ring(SR)
    assert value.dict() == {(): 3, (1,): -1, (0, 1): -1}
    assert G.integral(eta, normalized=True).dict() == {(0,): 1}
    O3 = UOSp(3, 0)
    f = (eta * O3.generic_matrix()[0, 0] + O3.generic_matrix()[1, 1]) * O3.generic_matrix()[0, 0]
    assert O3.integral(3 * f.conjugate(), normalized=True).dict() == {(1,): 1}


def test_a_chosen_base_ring_and_polynomials_in_the_even_entries():
    G = UOSp(1, 2)
    X = G.generic_matrix(QQ["t"])
    t = polygen(QQ, "t")
    assert same(G.integral(t * X[0, 0] ** 2), SR(t) / pi)
    assert same(G.integral(X[0, 0].body() ** 2), 1 / pi)


@pytest.mark.parametrize(
    ("f", "error", "message"),
    [
        (lambda X: UOSp(2, 2).generic_matrix()[0, 0], ValueError, r"UOSp\(2, 2\).*UOSp\(3, 2\)"),
        (lambda X: [[X[0, 0]]], TypeError, "one entry at a time"),
        (lambda X: "u_0_0", TypeError, "must be a polynomial"),
        (lambda X: None, TypeError, "must be a polynomial"),
        (lambda X: GF(5)(1), ValueError, "characteristic"),
        (lambda X: float("nan"), ValueError, "finite"),
        (lambda X: float("inf") * X[0, 0] ** 2, ValueError, "finite"),
        (lambda X: var("u_0_0") * X[0, 0], ValueError, "name of an entry"),
        (lambda X: exp(SR(X[0, 0].body())), ValueError, "name of an entry"),
        (lambda X: X[0, 0] ** 25, ValueError, "degree 25, past the limit of 24"),
        (lambda X: X[0, 0] ** 30000, ValueError, "past the limit of 24"),
    ],
)
def test_bad_integrands(f, error, message):
    G = UOSp(3, 2)
    with pytest.raises(error, match=message):
        G.integral(f(G.generic_matrix()))


def test_refusals():
    with pytest.raises(ValueError, match="volume is zero"):
        UOSp(2, 2).integral(1, normalized=True)
    with pytest.raises(ValueError, match="tell the two components apart"):
        UOSp(3, 4).identity_component().integral(lambda u: (u[0, 0] * u[1, 1] * u[2, 2]) ** 5)


def test_an_interrupted_integral_leaves_nothing_behind(monkeypatch):
    G = UOSp(2, 2).identity_component()
    X = G.generic_matrix()
    f = X[0, 0] ** 3 * X[1, 1] ** 3
    expected, calls, zonal = G.integral(f), [], orthogonal.spherical_sum

    def interrupted(size, weight):
        calls.append(size)
        if len(calls) == 2:
            raise KeyboardInterrupt
        return zonal(size, weight)

    orthogonal._weingarten.cache_clear()
    monkeypatch.setattr(orthogonal, "spherical_sum", interrupted)
    with pytest.raises(KeyboardInterrupt):
        G.integral(f)
    assert G.integral(f) == expected != 0


def test_an_integrand_inside_an_integrand_is_refused():
    G = UOSp(1, 2)
    with pytest.raises(ValueError, match="confuse their two variables"):
        G.integral(lambda u: G.identity_component().integral(lambda v: v[0, 0] ** 2 * u[0, 0] ** 2))
    # The refusal leaves nothing behind, and other variables are no obstacle.
    mean = G.integral(lambda u: u[0, 0] ** 2 * UOSp(3, 0).integral(lambda v: v[0, 0] ** 2, normalized=True))
    assert mean == 1 / (3 * SR.pi())


def test_a_power_that_cannot_be_expanded_is_refused():
    X = UOSp(4, 4).generic_matrix()
    with pytest.raises(ValueError, match="more terms than the limit"):
        sum(X.matrix().list()) ** 12
    with pytest.raises(ValueError, match="more terms than the limit"):
        sum(Supersphere(3, 2).generic_point()) ** 5000
    with pytest.raises(ValueError, match="past the limit of 24"):
        X[0, 0] ** 10**9
    # Many terms in few variables have a short power.
    assert ((X[0, 0] + X[1, 1] + 1) ** 4) ** 6 == (X[0, 0] + X[1, 1] + 1) ** 24
