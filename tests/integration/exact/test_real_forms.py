"""Generic matrices and exact integrals with a signature, against group elements, the complex form and invariance."""

import random
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    QQ,
    I,
    TestSuite,
    diagonal_matrix,
    dumps,
    factorial,
    latex,
    loads,
    oo,
    pi,
    prod,
    set_random_seed,
    var,
)

from sage_uosp import GrassmannAlgebra, OSp, UnitarySupergroup, UOSp
from sage_uosp.integration.polynomials.generic_matrix import at_an_element

ALGEBRA = GrassmannAlgebra(I.parent(), "eta, etas")
COMPACT = [
    UOSp(1, (0, 2)),
    UnitarySupergroup((0, 1), 1),
    UOSp((0, 2), 2),
    UOSp((0, 1), 2).identity_component(),
    UOSp((0, 1), (0, 2)),
    UOSp((0, 3), 0).identity_component(),
    UOSp(0, (0, 4)),
    UOSp(1, (0, 4)),
    UnitarySupergroup(2, (0, 1)),
    UnitarySupergroup((0, 1), (0, 1)),
    UnitarySupergroup((0, 2), 0),
]
NONCOMPACT = [
    UOSp((1, 1), 2),
    UnitarySupergroup((1, 1), 1),
    UOSp(1, (2, 2)),
    UOSp((2, 1), (0, 2)).identity_component(),
    UOSp((1, 3), 0),
    UOSp(0, (2, 2)),
    UnitarySupergroup(1, (1, 1)),
    UnitarySupergroup((1, 1), 0),
]


def same(a, b):
    return (a - b).expand().is_trivial_zero()


def without_minus_signs(G):
    if isinstance(G, UnitarySupergroup):
        return UnitarySupergroup(*G.superdimension())
    H = UOSp(*G.superdimension())
    return H.identity_component() if G.is_identity_component() else H


def sign_of_the_measure(G):
    (p, q), (a, b) = G.signature()
    return (-1) ** ((p * b + q * a) // (1 if isinstance(G, UnitarySupergroup) else 2))


@pytest.mark.sweep(3)
@pytest.mark.parametrize("G", NONCOMPACT + COMPACT, ids=str)
def test_the_generic_matrix_at_an_element(G):
    X = G.generic_matrix()
    size = sum(G.superdimension())
    # The value of the generic matrix itself is not computed.
    u = at_an_element(2 * X)[1] / 2
    assert u in G
    assert not all(G.superdimension()) or not u[0, -1].is_zero()
    assert at_an_element(2 * ~X)[1] * u == 2
    rows = [[X[i, j].conjugate() for j in range(size)] for i in range(size)]
    assert at_an_element(2 * X.parent()(rows))[1] == 2 * u.conjugate()
    # The conjugates of words are found without their entries.
    assert at_an_element(2 * X.conjugate())[1] == 2 * u.conjugate()
    assert at_an_element((2 * ~X * X.supertranspose()).conjugate())[1] == (2 * ~u * u.supertranspose()).conjugate()
    assert at_an_element(X.parent()(X.berezinian()))[1] == u.berezinian()
    assert loads(dumps(X)) == X and loads(dumps(X)).parent() is X.parent()


def test_each_signature_has_its_own_entries():
    X, Y = UOSp((1, 1), 2).generic_matrix(), UOSp(2, 2).generic_matrix()
    assert str(X.base_ring()) == "Algebra of the entries of UOSp((1, 1), 2) over Rational Field"
    assert "1,1|2" in latex(X.base_ring())
    TestSuite(UOSp(1, (0, 2)).generic_matrix().base_ring()).run(raise_on_failure=True)
    with pytest.raises(TypeError):
        X[0, 0] + Y[0, 0]
    with pytest.raises(ValueError, match=r"polynomial on UOSp\(\(1, 1\), 2\)"):
        UOSp(2, 2).integral(X[0, 0])
    Z = OSp(1, (0, 2)).generic_matrix()
    assert UOSp(1, (0, 2)).integral(Z[0, 0] ** 2) == OSp(1, (0, 2)).integral(Z[0, 0] ** 2) == -1 / pi
    with pytest.raises(ValueError, match=r"use the generic matrix of UOSp\(1, \(0, 2\)\)"):
        Z[0, 0].conjugate()


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.sampled_from(COMPACT), st.integers(0, 3), st.integers(0, 10**6))
def test_against_the_complex_form(G, half_degree, seed):
    rng, H = random.Random(seed), without_minus_signs(G)
    D = [1 if sign > 0 else I for sign in G.hermitian_form().diagonal()]
    rows, columns = ([rng.randrange(len(D)) for _ in range(half_degree)] for _ in range(2))
    factors = list(zip(rows, columns, rng.sample(columns, half_degree)))

    def f(u):
        return prod(u[i, j] * (~u)[k, i] for i, j, k in factors)

    scale = QQ(prod(D[j] / D[k] for _, j, k in factors))
    assert same(G.integral(f), sign_of_the_measure(G) * scale * H.integral(f))
    if not isinstance(G, UnitarySupergroup):
        entries = [(i, j) for i, j, _ in factors]
        k1 = G.superdimension()[0]
        entries += [tuple(n if n < k1 else k1 + ((n - k1) ^ 1) for n in entry) for entry in entries]
        scale = QQ(prod(D[j] / D[i] for i, j in entries))

        def g(u):
            return prod(u[entry] for entry in entries)

        assert same(G.integral(g), sign_of_the_measure(G) * scale * H.integral(g))
    assert same(G.volume(), sign_of_the_measure(G) * H.volume())


@pytest.mark.sweep(3)
@pytest.mark.parametrize("G", [G for G in COMPACT if all(G.superdimension())], ids=str)
def test_invariance_under_elements_with_odd_parameters(G):
    set_random_seed(2)
    g = G.change_ring(ALGEBRA).random_element().supermatrix()
    assert not g[0, -1].is_zero()
    k1, last = G.superdimension()[0], sum(G.superdimension()) - 1

    def f(u):
        odd = u[last, 0] * u[last, 0].conjugate() + 3 * u[0, last] * u[0, last].conjugate()
        return (abs(u[0, 0]) ** 2 + odd) * (1 + u[0, 0] + 5 * abs(u[k1 - 1, k1 - 1]) ** 2)

    assert G.integral(lambda u: f(g * u)) == G.integral(lambda u: f(u * g)) == G.integral(f) != 0


@pytest.mark.sweep(2)
@pytest.mark.parametrize("G", COMPACT, ids=str)
def test_contraction_against_expansion(G):
    set_random_seed(3)
    k1, size = G.superdimension()[0], sum(G.superdimension())
    A = G.supermatrix_space().change_ring(GrassmannAlgebra(QQ, "eta, etas")).random_element()

    def by_entries(m):
        return sum(m[i, i] if i < k1 else -m[i, i] for i in range(size))

    words = [
        lambda u: u * A * u.conjugate_transpose(),
        lambda u: u.conjugate() * A * u,
        lambda u: u.supertranspose() * A * ~u,
    ]
    entries = [lambda u: 1, lambda u: u[0, -1] * u[0, -1].conjugate() + u[0, 0]]
    for word, entry in product(words, entries):
        found = G.integral(lambda u, word=word, entry=entry: word(u).supertrace() * entry(u))
        assert found == G.integral(lambda u, word=word, entry=entry: by_entries(word(u)) * entry(u))


def test_the_equations_hold_under_the_integral():
    for G in (UOSp(1, (0, 2)), UnitarySupergroup((0, 1), 1)):
        K, X = G.hermitian_form(), G.generic_matrix()
        weight = abs(X[0, 0]) ** 2
        assert G.integral(X.conjugate_transpose() * K * X * weight) == K * G.integral(weight) != 0
    G = UOSp((0, 1), 2).identity_component()
    assert G.integral(lambda u: u.berezinian(), normalized=True) == 1


def test_moments():
    M = var("M")
    for G, sign in ((UOSp(1, (0, 2)), -1), (UOSp((0, 1), 2), -1), (UOSp((0, 1), (0, 2)), 1)):
        assert G.moment(lambda u: u[1, 0] * u[2, 0], M) == sign * UOSp(1, 2).moment(lambda u: u[1, 0] * u[2, 0], M)
        assert G.moment(lambda u: u[1, 0] * u[2, 0], -1) == G.integral(lambda u: u[1, 0] * u[2, 0], normalized=True)


@pytest.mark.long
def test_the_closed_formulas_have_the_series_of_the_exact_integrals():
    z = var("z")
    G, A, B = UnitarySupergroup((0, 1), 1), diagonal_matrix([1, 3]), diagonal_matrix([2, -1])
    cases = [(G, A, B, G.itzykson_zuber_integral(z * A, B))]
    for G in (UOSp(1, (0, 2)), UOSp((0, 1), 2).identity_component()):
        A, B = (diagonal_matrix([0, I * t, -I * t]) for t in (2, 3))
        cases.append((G, A / 2, B, G.harish_chandra_integral(([], [2 * z]), ([], [3]))))
        assert G.harish_chandra_integral(([], [0]), ([], [3]), normalized=True) == 1
    for G, A, B, formula in cases:
        X = G.generic_matrix()
        t = (~X * A * X * B).supertrace()
        assert same(formula.taylor(z, 0, 2), sum(G.integral(t**k) * z**k / factorial(k) for k in range(3)))


@pytest.mark.parametrize("G", [*NONCOMPACT, OSp((1, 1), 2)], ids=str)
def test_a_noncompact_group_has_no_exact_integrals(G):
    assert G.volume() is oo
    calls = [lambda: G.integral(1), lambda: G.integral(1, normalized=True), lambda: G.moment(lambda u: u[0, 0])]
    if not isinstance(G, UnitarySupergroup):
        k1, fermionic = G.superdimension()
        H = [1] * (k1 // 2), [2] * (fermionic // 2)
        calls.append(lambda: G.harish_chandra_integral(H, H))
    for call in calls:
        with pytest.raises(ValueError, match=r"is not compact.*\.integrate"):
            call()


def test_an_expansion_in_wigner_functions_does_not_ignore_the_signature():
    for G in (UOSp(1, (0, 2)).identity_component(), UnitarySupergroup((1, 1))):
        with pytest.raises(ValueError, match="which has the same complex form"):
            G.wigner_expansion(lambda u: u[0, 1])
