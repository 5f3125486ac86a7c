"""Means as functions of the size, results with symbols, and functions that are no polynomials."""

import math
import random
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, SR, QQbar, diagonal_matrix, erf, exp, floor, pi, polygen, prod, rising_factorial, sqrt, var

from sage_uosp import GrassmannAlgebra, Supersphere, UnitarySupergroup, UOSp

M = var("M")


def balanced(rng, size, pairs):
    """Return the positions of some entries, and those of as many conjugates in the same rows and columns."""
    rows, columns = ([rng.randrange(sum(size)) for _ in range(pairs)] for _ in range(2))
    return list(zip(rows, columns)), list(zip(rows, rng.sample(columns, pairs)))


def monomial(positions, own, bosons):
    """Return a monomial of a group with ``own`` bosonic rows, as a function on one with ``bosons``."""

    def product(u, entries):
        return prod((u[tuple(i if i < own else i - own + bosons for i in x)] for x in entries), u.base_ring().one())

    return lambda u: product(u, positions[0]) * product(u, positions[1]).conjugate()


@pytest.mark.parametrize(
    ("family", "size", "larger"),
    [
        (UOSp, (3, 0), [(3, 0), (4, 0), (9, 0), (3, 2)]),
        (UOSp, (0, 4), [(0, 4), (0, 8), (1, 4)]),
        (UOSp, (1, 2), [(1, 2), (1, 6), (2, 2)]),
        (UnitarySupergroup, (2, 0), [(2, 0), (5, 0), (2, 1)]),
        (UnitarySupergroup, (0, 2), [(0, 2), (0, 4)]),
        (UnitarySupergroup, (1, 1), [(1, 1), (2, 1), (1, 2)]),
    ],
)
@settings(max_examples=6, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**30))
def test_the_moment_gives_the_integrals_of_larger_groups(family, size, larger, seed):
    """Where the volume is zero, the integral is the limit of the volume times the moment."""
    rng = random.Random(seed)
    positions = balanced(rng, size, rng.randint(1, 4))
    mean = family(*size).moment(monomial(positions, size[0], size[0]), M)
    for p, q in larger:
        integral = family(p, q).integral(monomial(positions, size[0], p))
        near, step = (p - q + QQ(2) ** -100).n(400), 1 if family is UOSp else 2
        halves = [step * (near - j) / 2 for j in range(p)]
        volume = prod(2 * pi.n(400) ** h / h.gamma() for h in halves)
        assert abs((volume * mean.subs(M=near) - integral).n(400)) < 1e-20 * (1 + abs(integral.n()))


@pytest.mark.parametrize("seed", range(6))
def test_against_haarpy(seed):
    haarpy, sympy = pytest.importorskip("haarpy"), pytest.importorskip("sympy")
    positions = balanced(random.Random(seed), (3, 0), 1 + seed % 4)
    f, plain, conjugates = monomial(positions, 3, 3), *(tuple(zip(*entries)) for entries in positions)
    both = tuple(x + y for x, y in zip(plain, conjugates))
    for family, peer in [
        (UnitarySupergroup, lambda n: haarpy.haar_integral_unitary(plain, conjugates, n, "gorin")),
        (UOSp, lambda n: haarpy.haar_integral_orthogonal(both, n, "gorin")),
    ]:
        assert family(3, 0).moment(f, M) == SR(str(peer(sympy.Symbol("M"))))
        assert family(4, 0).integral(f, normalized=True) == QQ(str(peer(4)))


def test_known_moments_come_factored():
    assert str(UOSp(2, 0).moment(lambda u: u[0, 0] ** 2 * u[1, 1] ** 2)) == str((M + 1) / (M * (M - 1) * (M + 2)))
    for k in range(13):
        mean = UnitarySupergroup(1).moment(lambda u, k=k: abs(u[0, 0]) ** (2 * k), M)
        assert str(mean) == str(math.factorial(k) / rising_factorial(M, k))


def test_a_supertrace_sees_a_corner():
    A, B = diagonal_matrix([1, 2]), diagonal_matrix([3, -1])
    mean = UOSp(2, 0).moment(lambda u: (~u * A * u * B).supertrace() ** 3, M)
    A, B = (diagonal_matrix([*x.diagonal(), 0, 0, 0]) for x in (A, B))
    assert mean.subs(M=5) == UOSp(5, 0).integral(lambda u: (~u * A * u * B).supertrace() ** 3, normalized=True)


def test_the_least_size():
    for G, f, least in [
        (UOSp(5, 4), lambda u: u[4, 4] ** 2 + u[1, 0] ** 2 * u[2, 0] ** 2, (3, 0)),
        (UOSp(3, 0), lambda u: sum(u[0, j] ** 2 for j in range(3)), (3, 0)),
        (UOSp(5, 0), lambda u: [u[4, 4] ** 2, u[4, 0] ** 2], (2, 0)),
        (UOSp(1, 6), lambda u: u[1, 0] * u[2, 0] + u[5, 0] * u[6, 0], (1, 4)),
        (UOSp(3, 0).identity_component(), lambda u: u[0, 0] + u[1, 1] ** 2, (2, 0)),
        (UOSp(1, 4), lambda u: u[3, 0] * u[4, 0], (1, 2)),
        (UnitarySupergroup(2, 2), lambda u: abs(u[2, 2] * u[3, 2]) ** 2, (0, 2)),
        (UOSp(9, 2), lambda u: u.supertrace() ** 2, (9, 2)),
        (UOSp(3, 0).identity_component(), lambda u: u.supertrace() ** 4, (3, 0)),
        (UOSp(3, 0).identity_component(), lambda u: u.supertrace() ** 3, (4, 0)),
        (UOSp(0, 0), 1, (0, 0)),
    ]:
        assert G.moment(f, least_size=True, traces="corner")[1] == least


def test_an_identity_component_warns_where_the_moment_fails():
    G = UOSp(2, 0).identity_component()
    with pytest.warns(UserWarning, match="from k1 = 3 on"):
        assert G.moment(lambda u: u[0, 0] * u[1, 1]) == 0 != G.integral(lambda u: u[0, 0] * u[1, 1])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert G.moment(lambda u: u[0, 0] ** 2) == 1 / M


def test_sizes_and_parameters_as_users_type_them():
    G, n = UOSp(2, 0), var("n")
    X = G.generic_matrix()
    f = X[0, 0] ** 2 * X[1, 1] ** 2
    assert [G.moment(f, size) for size in (7, np.int64(7), QQ(7), SR(7))] == [QQ(4) / 189] * 4
    assert G.moment(f, polygen(QQ, "n")) == (n + 1) / (n * (n - 1) * (n + 2))
    assert G.moment(f, 2 * n + 1) == (n + 1) / (n * (2 * n + 1) * (2 * n + 3))
    assert str(G.moment((M * X[0, 0] ** 2 - 1) ** 2, M)) == str((2 * M - 2).factor() / (M + 2))
    # The pole at 1 of the Weingarten function cancels, whatever the coefficient.
    for c in (0.1, QQbar(2).sqrt(), sqrt(2) * n, polygen(QQ, "n")):
        assert abs((G.moment(c * X[0, 0] ** 4, 1) - c).subs(n=3).n()) < 1e-15
    eta, etas = GrassmannAlgebra(QQ, "eta, etas").gens()
    assert UOSp(1, 2).moment(lambda u: (eta * u[1, 0] + etas * u[2, 0]) ** 2) == 2 / M * eta * etas
    with pytest.raises(ValueError, match="pole at M = 1"):
        G.moment(f, 1)
    with pytest.raises(TypeError, match="M must be"):
        G.moment(f, "M")


@pytest.mark.parametrize("symbols", [var("a, b, c, d"), QQ["a, b, c, d"].gens()], ids=["SR", "polynomials"])
def test_results_with_symbols_are_factored(symbols):
    (a, b, c, d), K = symbols, UnitarySupergroup(1, 1)
    X = K.generic_matrix()
    m = ~X * diagonal_matrix([a, b]) * X * diagonal_matrix([c, d])
    a, b, c, d = map(SR, symbols)
    expected = str(SR(6).mul((a * c - b * d) ** 2, a - b, c - d))
    assert str(K.integral(m.supertrace() ** 3)) == str(K.integral((m[0, 0] - m[1, 1]) ** 3)) == expected


def test_symbolic_coefficients_that_vanish_in_disguise():
    a, x = var("a"), UOSp(2, 0).generic_matrix()[0, 0]
    f = x / (a + 1) + a * x / (a + 1) - x
    assert f == 0 and not f and f.dict() == {} and exp(f) == 1
    assert UOSp(2, 0).integral(f * x).is_trivial_zero()


@pytest.mark.parametrize("c", [sum(var("a, b, c, d, e1")) ** 60, var("a") ** 10**9], ids=["terms", "degree"])
def test_a_long_coefficient_is_not_expanded(c):
    G = UOSp(3, 0)
    assert G.integral(lambda u: (c * u[0, 0] + u[1, 1]) ** 2, normalized=True).is_trivially_equal((c**2 + 1) / 3)
    assert G.moment(lambda u: (c * u[0, 0] + u[1, 1]) ** 2).is_trivially_equal((c**2 + 1) / M)


@pytest.mark.parametrize(
    "function",
    [
        *(exp, np.exp, math.exp, erf, floor, sqrt, abs, float),
        lambda x: 1 / (2 + x),
        lambda x: 2**x,
        lambda x: x**M,
        lambda x: (x**3) ** (QQ(1) / 3),
        lambda x: abs(x) ** 3,
        lambda x: 2 * abs(x),
        lambda x: max(x, 0),
        lambda x: x if x > 0 else -x,
    ],
)
def test_a_function_that_is_no_polynomial_gets_advice(function):
    advice = r"not a polynomial.*gt_coordinates\(\).integrate.*itzykson_zuber_integral.*harish_chandra_integral"
    for integral, argument in [
        (UOSp(1, 2).integral, lambda u: u[0, 0]),
        (UnitarySupergroup(2).moment, lambda u: u.supertrace()),
        (Supersphere(3, 0).integral, lambda v: v[0]),
    ]:
        with pytest.raises((TypeError, ValueError), match=advice):
            integral(lambda u, argument=argument: function(argument(u)))
