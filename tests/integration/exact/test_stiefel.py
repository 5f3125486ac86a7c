"""Stiefel manifolds, against Pizzetti's formula column by column, the whole group, the chart and invariance."""

import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    QQ,
    I,
    TestSuite,
    diagonal_matrix,
    dumps,
    gamma,
    latex,
    loads,
    matrix,
    oo,
    pi,
    prod,
    set_random_seed,
    var,
)

from sage_uosp import GrassmannAlgebra, OSp, Supersphere, UnitarySupergroup, UOSp

ALGEBRA = GrassmannAlgebra(I.parent(), "eta, etas")


def area(M):
    return 0 if M <= 0 and M % 2 == 0 else 2 * pi ** (QQ(M) / 2) / gamma(QQ(M) / 2)


def same(a, b):
    return (a - b).expand().is_trivial_zero()


def is_unitary_family(G):
    return isinstance(G, UnitarySupergroup)


def column_counts(G):
    k1, fermionic = G.superdimension()
    return [*range(k1), *range(k1, k1 + fermionic + 1, 1 if is_unitary_family(G) else 2)]


def balanced_monomial(rng, G, n, half_degree):
    """Return a function that multiplies entries of the first columns by conjugates in the same rows and columns."""
    rows = [rng.randrange(sum(G.superdimension())) for _ in range(half_degree)]
    columns = [rng.randrange(n) for _ in rows]
    shuffled = rng.sample(columns, len(columns))
    return lambda u: prod(u[i, j] * u[i, k].conjugate() for i, j, k in zip(rows, columns, shuffled))


def iterated_pizzetti(G, n, f):
    """
    Integrate a polynomial over the bosonic columns, from the last to the first.

    Given the columns before it, the column j lies on a supersphere in their complement. There a form of the degree 2k
    has the integral A(M - j + 2k) / (2 pi)^k times its mean by Wick's rule, whose covariance is the projector onto that
    complement. A column of a unitary group is one of twice the size, whose entries are paired with their conjugates.
    """
    X = G.generic_matrix()
    algebra = X.base_ring()
    k1, fermionic = G.superdimension()
    size = k1 + fermionic
    step = 2 if is_unitary_family(G) else 1
    signs = G.hermitian_form().diagonal()

    def derivative(g, x):
        if x.is_odd():
            return g.derivative(x)
        return algebra({key: c.derivative(x.body()) for key, c in g.dict().items()})

    def laplacian(g, j):
        # The entry (a, b) of the projector is the mean of u[a, j] times the entry (j, b) of the inverse.
        inverse = ~X
        total = algebra.zero()
        for a, b in product(range(size), repeat=2):
            covariance = int(a == b) - sum(X[a, c] * inverse[c, b] for c in range(j))
            y = inverse[j, b]
            sign = 1 if y.coefficients()[0].coefficients()[0] == 1 else -1
            total += sign * covariance * derivative(derivative(g, X[a, j]), sign * y)
        return total * QQ(step) ** 2 / 2

    def at_zero(g, j):
        variables = [x for i in range(size) for x in (X[i, j], X[i, j].conjugate())]
        even = {x.body().variables()[0]: 0 for x in variables if x.is_even()}
        odd = {index for x in variables if x.is_odd() for key in x.dict() for index in key}
        return algebra({key: c.subs(even) for key, c in g.dict().items() if not odd.intersection(key)})

    g = algebra(f(X))
    powers_of_pi = 1
    for j in reversed(range(n)):
        M = step * (k1 - fermionic - j)
        total = algebra.zero()
        k = 0
        while g:
            total += at_zero(g, j) * QQ(area(M + 2 * k) / (2 * pi) ** k / pi ** (M // 2))
            k += 1
            g = laplacian(g, j) / k
        opposite = sum(sign != signs[j] for sign in signs[k1:]) * step // 2
        g = total * (-1) ** opposite
        powers_of_pi *= pi ** (M // 2)
    return QQ(g.body()) * powers_of_pi


# The areas of the columns vanish in every pattern: at none, at the first, at the last, and at several.
PIZZETTI_CASES = [
    (UOSp(3, 2), 2),
    (UOSp(2, (2, 2)), 2),
    (UnitarySupergroup(2, 1), 2),
    (UOSp(4, 2), 2),
    (UOSp((0, 3), 2), 2),
    (UnitarySupergroup(3, (1, 1)), 2),
    (UOSp(2, 2), 2),
    (UOSp(4, 2), 3),
    (UOSp(3, 4), 2),
    (UOSp(4, 4), 2),
    (UOSp(4, 0), 3),
    (UOSp(3, (0, 2)), 3),
    (UOSp((0, 3), (2, 2)), 1),
    (UnitarySupergroup(3, 1), 2),
    (UnitarySupergroup(3, 0), 2),
    (UnitarySupergroup(2, 2), 1),
    (UnitarySupergroup(2, 2), 2),
    (UnitarySupergroup((0, 2), 1), 1),
    (UnitarySupergroup(2, (0, 1)), 2),
]


@pytest.mark.sweep(7)
@pytest.mark.parametrize(("G", "n"), PIZZETTI_CASES, ids=str)
def test_against_iterated_integrals_over_superspheres(G, n):
    rng = random.Random(n)
    values = []
    # The last one has a degree that is high enough for a pole in two rows of a shape.
    functions = [balanced_monomial(rng, G, n, half_degree) for half_degree in (0, 1, 2, 2, 3, 3, 3, 4, 4)]
    for f in [*functions, lambda u: abs(u[0, 0] * u[n - 1, n - 1]) ** 4]:
        values.append(G.stiefel_manifold(n).integral(f))
        assert same(values[-1], iterated_pizzetti(G, n, f))
    assert any(values)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.integers(1, 5), st.integers(0, 2), st.lists(st.integers(0, 8), max_size=3))
def test_the_first_column_is_the_supersphere(k1, k2, indices):
    S, X = Supersphere(k1, 2 * k2), UOSp(k1, 2 * k2).stiefel_manifold(1)
    rows = [i % (k1 + 2 * k2) for i in indices]
    expected = S.integral(lambda v: prod(v[i] * v[i].conjugate() for i in rows))
    assert same(X.integral(lambda u: prod(u[i, 0] * u[i, 0].conjugate() for i in rows)), expected)
    assert same(X.volume(), S.volume())


COMPACT_GROUPS = [
    UOSp(2, 2).identity_component(),
    UOSp(0, 4),
    UOSp(1, 4),
    UnitarySupergroup(1, 2),
    UOSp(3, 0).identity_component(),
    UOSp(3, 0),
    UOSp(1, (0, 2)).identity_component(),
    UOSp(3, 2),
    UOSp((0, 2), 2),
    OSp(1, 0),
    UOSp(0, 0),
    UnitarySupergroup(3, 0),
    UnitarySupergroup(0, 3),
    UnitarySupergroup((0, 2), 1),
]


@pytest.mark.sweep(3)
@pytest.mark.parametrize("G", COMPACT_GROUPS, ids=str)
def test_the_group_is_a_bundle_with_the_stabilizer_as_its_fibre(G):
    rng = random.Random(1)
    for n, H in zip(column_counts(G), G.chain()):
        X = G.stiefel_manifold(n)
        assert same(G.volume(), X.volume() * H.volume())
        dimensions = G.gt_coordinates().dimension(), H.gt_coordinates().dimension()
        assert X.dimension() == tuple(a - b for a, b in zip(*dimensions))
        for half_degree in range(1, 4) if n and G is not OSp(1, 0) else ():
            f = balanced_monomial(rng, G, n, half_degree)
            assert same(G.integral(f), X.integral(f) * H.volume())


def test_only_the_last_bosonic_column_tells_the_components_apart():
    G = UOSp(3, 0)
    assert [G.identity_component().stiefel_manifold(n).volume() for n in range(4)] == [1, 4 * pi, 8 * pi**2, 8 * pi**2]
    assert G.stiefel_manifold(3).volume() == 16 * pi**2
    assert G.identity_component().stiefel_manifold(3).integral(lambda u: u.det(), normalized=True) == 1
    assert G.stiefel_manifold(3).integral(lambda u: u.det()) == 0
    assert G.identity_component().stiefel_manifold(2).integral(lambda u: u[0, 0] * u[1, 1]) == 0
    assert UOSp(1, 2).identity_component().stiefel_manifold(1).integral(lambda u: u[0, 0] ** 3) == 1 / pi


@pytest.mark.parametrize("fermionic", [(2, 0), (0, 2), (2, 2)])
def test_one_point_with_odd_directions(fermionic):
    # On the sheet x = sqrt(1 - r) with r = <xi, xi>, the measure is dxi / x, and r^k2 has the integral k2! (-+1/pi)^k2.
    X = UOSp(1, fermionic).identity_component().stiefel_manifold(1)
    k2, r = sum(fermionic) // 2, var("r")
    for m in range(6):
        top = ((1 - r) ** (QQ(m - 1) / 2)).derivative(r, k2).subs(r=0)
        assert same(X.integral(lambda u, m=m: u[0, 0] ** m), top * (-1) ** (fermionic[0] // 2) / pi**k2)


@pytest.mark.sweep(3)
@pytest.mark.parametrize(
    ("G", "n"),
    [
        (UOSp(2, (2, 2)), 1),
        (UOSp(3, 2), 2),
        (UOSp((0, 3), 2), 2),
        (UnitarySupergroup(2, (1, 1)), 1),
        (UnitarySupergroup((0, 2), 1), 1),
    ],
    ids=str,
)
def test_invariance_under_an_element_with_odd_parameters(G, n):
    set_random_seed(1)
    g = G.change_ring(ALGEBRA).random_element().supermatrix()
    assert not g[0, -1].is_zero()
    X, last = G.stiefel_manifold(n), sum(G.superdimension()) - 1

    def f(u):
        return abs(u[0, 0]) ** 2 * (1 + 5 * u[last, n - 1] * u[last, n - 1].conjugate())

    assert X.integral(lambda u: f(g * u)) == X.integral(f) != 0


@pytest.mark.parametrize("G", [UOSp(3, 2), UOSp(3, (0, 2)), UnitarySupergroup(3, (1, 1))], ids=str)
def test_supertraces_against_their_entries(G):
    size = sum(G.superdimension())
    A, P = diagonal_matrix(range(1, size + 1)), matrix(size, size, {(0, 0): 2, (0, 1): 1, (1, 1): -1})
    X = G.stiefel_manifold(2)

    def by_entries(m):
        return sum(m[i, i] if i < 3 else -m[i, i] for i in range(size))

    for word in (lambda u: ~u * A * u * P, lambda u: u.conjugate() * P * u.supertranspose() * A):
        found = X.integral(lambda u, word=word: word(u).supertrace() ** 2)
        assert same(found, X.integral(lambda u, word=word: by_entries(word(u)) ** 2)) and found != 0


@pytest.mark.long
def test_a_large_group():
    # The mean of u P u^-1 is str(P) / M times the unit matrix.
    P = diagonal_matrix([1] * 3 + [0] * 61)
    for G in (UOSp(62, 2), UnitarySupergroup(62, 2)):
        X = G.stiefel_manifold(3)
        assert X.integral(lambda u: (~u * P * u * P).supertrace(), normalized=True) == QQ(9) / 60
        with pytest.raises(ValueError, match="supertrace that sums over the column 2"):
            G.stiefel_manifold(2).integral(lambda u: (~u * P * u * P).supertrace())


@pytest.mark.parametrize("G", [UOSp(3, 2), UnitarySupergroup(3, 2)], ids=str)
def test_a_later_column_is_refused_by_name(G):
    X, P = G.stiefel_manifold(2), diagonal_matrix([1, 1, 0, 0, 0])
    E = matrix(5, 5, {(2, 0): 1})
    for f, message in [
        (lambda u: u[0, 2], "u_0_2 of the column 2"),
        (lambda u: u[0, 0] * u[1, 3], "u_1_3 of the column 3"),
        (lambda u: (~u)[2, 0] ** 2, "_0_2 of the column 2"),
        (lambda u: u[0, 2].conjugate(), "_0_2 of the column 2"),
        (lambda u: [1, u[4, 4]], "u_4_4"),
        (lambda u: u, "u_0_2"),
        (lambda u: (u * u)[0, 0], "of the column"),
        (lambda u: u.supertrace(), "of the column"),
        (lambda u: (u * P).supertrace() * u[2, 2], "u_2_2"),
        (lambda u: (u * E).supertrace(), "u_0_2"),
        (lambda u: (~u * E.T).supertrace(), "_0_2"),
        (lambda u: (u.supertranspose() * E.T).supertrace(), "u_0_2"),
        (lambda u: ((~u).supertranspose() * E).supertrace(), "_0_2"),
        (lambda u: (u * u * P).supertrace() ** 8, "column"),
        (lambda u: (~u * P * u).supertrace() ** 8, "supertrace that sums over the column 4"),
    ]:
        with pytest.raises(ValueError, match=message):
            X.integral(f)
    # Later rows are entries of the first columns, and what cancels is not there.
    assert X.integral(lambda u: (u * E.T).supertrace() * (~u * E).supertrace()) == X.integral(
        lambda u: u[2, 0] * (~u)[0, 2]
    )
    assert X.integral(lambda u: u.supertrace() - (u * (1 - P)).supertrace() + u[0, 2] - u[0, 2]) == 0
    assert X.integral(lambda u: P * ~u * u * P) == P * X.volume()


@pytest.mark.parametrize(
    ("G", "compact"),
    [
        (UOSp((1, 2), (0, 2)), [0]),
        (UOSp((1, 1), 0).identity_component(), [0]),
        (UOSp((3, 3), 2), [0]),
        (UOSp((0, 2), (2, 2)), [0, 1, 2]),
        (UOSp(0, (2, 2)), [0]),
        (UnitarySupergroup((1, 1), 1), [0]),
        (UnitarySupergroup(1, (1, 1)), [0, 1]),
        (UOSp((0, 2), 2), [0, 1, 2, 4]),
    ],
    ids=str,
)
def test_which_manifolds_are_compact(G, compact):
    for n in column_counts(G):
        X = G.stiefel_manifold(n)
        assert X.is_compact() == (n in compact) == (X.volume() is not oo)
        if n in compact:
            assert same(X.integral(3), 3 * X.volume())
        else:
            with pytest.raises(ValueError, match=r"not compact.*integrate"):
                X.integral(1)
    assert G.stiefel_manifold(0).volume() == 1


def test_the_complex_group_has_the_integrals_of_its_real_form():
    X = OSp(3, (0, 2)).stiefel_manifold(1)
    assert (X.is_compact(), X.volume(), X.integral(lambda u: u[0, 0] ** 2)) == (False, -2, -2)
    assert OSp((2, 1), 2).stiefel_manifold(1).volume() is oo
    assert OSp(1, 2).stiefel_manifold(1).is_compact()


def test_the_object():
    G = UOSp(3, 2)
    X = G.stiefel_manifold(2)
    assert all(G.stiefel_manifold(n) is X for n in (2.0, QQ(2), np.int64(2)))
    assert (X.group(), X.ncols()) == (G, 2)
    assert latex(X) == r"V_{2}\left(\mathrm{UOSp}\left(3|2\right)\right)"
    assert G.stiefel_manifold(1).integral(G.generic_matrix()[0, 0] ** 2 * var("a")) == 2 * var("a")
    for H in (G, OSp((2, 1), 2).identity_component(), UnitarySupergroup(1, (1, 1), ALGEBRA), UOSp(0, 2)):
        Y = H.stiefel_manifold(2)
        TestSuite(Y).run(raise_on_failure=True)
        assert loads(dumps(Y)) is Y and Y.group() is H


def test_refusals():
    G = UOSp(3, 2)
    for n, error, message in [
        (-1, ValueError, "at least 0"),
        (6, ValueError, "at most 5"),
        (4, ValueError, "pairs: take 3 or 5"),
        (1.5, ValueError, "integer"),
        ("1", TypeError, "integer"),
        (None, TypeError, "integer"),
    ]:
        with pytest.raises(error, match=message):
            G.stiefel_manifold(n)
    with pytest.raises(ValueError, match="cannot be normalized"):
        G.stiefel_manifold(2).integral(1, normalized=True)
    with pytest.raises(ValueError, match=r"polynomial on UOSp\(3, \(0, 2\)\)"):
        G.stiefel_manifold(1).integral(UOSp(3, (0, 2)).generic_matrix()[0, 0])
