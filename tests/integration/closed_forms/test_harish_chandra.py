from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CC,
    CDF,
    GF,
    QQ,
    RBF,
    RDF,
    RR,
    SR,
    ComplexField,
    I,
    QQbar,
    RealField,
    cosh,
    exp,
    factorial,
    log,
    oo,
    pi,
    polygen,
    sinh,
    sqrt,
    var,
    vector,
)

from sage_uosp import OSp, UOSp, uosp

HIGH = RealField(2000)


def group(k1, n, connected=False):
    return UOSp(k1, n).identity_component() if connected else UOSp(k1, n)


def scaled(pair, factor):
    return tuple([factor * value for value in values] for values in pair)


@pytest.mark.parametrize(
    ("size", "connected", "A", "B", "order"),
    [
        ((4, 2), False, ([2, 1], [3]), ([3, -1], [5]), 4),
        ((4, 2), False, ([1, -1], [3]), ([2, 0], [1]), 4),
        ((5, 2), False, ([2, 1], [3]), ([3, 0], [5]), 4),
        ((2, 4), False, ([1], [3, 2]), ([2], [5, 1]), 4),
        ((1, 4), False, ([], [3, 2]), ([], [1, 1]), 3),
        ((3, 4), False, ([1], [3, 0]), ([2], [5, 1]), 4),
        ((0, 4), False, ([], [3, 2]), ([], [5, 1]), 4),
        ((3, 2), False, ([1], [3]), ([2], [5]), 4),
        ((3, 2), True, ([1], [3]), ([2], [5]), 4),
        ((2, 2), True, ([1], [3]), ([-2], [5]), 5),
        ((4, 0), True, ([2, -1], []), ([3, 1], []), 5),
        ((4, 0), True, ([1, -1], []), ([3, 3], []), 4),
        ((6, 0), True, ([2, 1, 1], []), ([3, 1, -2], []), 3),
        ((5, 0), False, ([2, 1], []), ([3, 1], []), 4),
    ],
)
def test_taylor_coefficients_are_exact_integrals(size, connected, A, B, order):
    G, cartan = group(*size, connected), uosp(*size).cartan_subalgebra()
    X = G.generic_matrix()
    f = (X.conjugate_transpose() * cartan(*A).matrix() * X * cartan(*B).matrix()).supertrace() / 2
    z = HIGH(2) ** -200
    series = [HIGH(G.integral(f**n)) * z**n / factorial(n) for n in range(order + 1)]
    assert any(series)
    assert abs(G.harish_chandra_integral(scaled(A, z), B) - sum(series)) < 2**60 * z ** (order + 1)


def test_against_quadrature_over_the_double_cover_of_so4():
    """SO(4) acts on the two halves of its Lie algebra by independent rotations, which leaves two spheres."""
    (a1, a2), (b1, b2) = (0.9, -0.4), (1.3, 0.7)
    nodes, weights = np.polynomial.legendre.leggauss(20)
    means = [weights @ np.exp(nodes * (a1 + sign * a2) * (b1 + sign * b2) / 2) / 2 for sign in (1, -1)]
    value = group(4, 0, True).harish_chandra_integral(([a1, a2], []), ([b1, b2], []), normalized=True)
    assert abs(value - means[0] * means[1]) < 1e-14


def test_small_groups_in_closed_form():
    a, b = var("a, b")
    A, B = ([a], []), ([b], [])
    assert UOSp(2, 0).harish_chandra_integral(A, B) == 4 * pi * cosh(a * b)
    assert group(2, 0, True).harish_chandra_integral(A, B, normalized=True) == cosh(a * b) + sinh(a * b)
    assert OSp(3, 0).harish_chandra_integral(A, B, normalized=True) == sinh(a * b) / (a * b)
    assert UOSp(0, 2).harish_chandra_integral(([], [a]), ([], [b])) == sinh(a * b) / (a * b)


@pytest.mark.parametrize("k1", range(8))
@pytest.mark.parametrize("k2", range(4))
@pytest.mark.parametrize("connected", [False, True])
def test_at_zero_it_is_the_volume(k1, k2, connected):
    G = group(k1, 2 * k2, connected)
    zero, other = ([0] * (k1 // 2), [0] * k2), (range(1, k1 // 2 + 1), [7] * k2)
    assert (G.harish_chandra_integral(zero, other) - G.volume()).is_trivial_zero()
    assert (G.harish_chandra_integral(other, zero) - G.volume()).is_trivial_zero()


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.integers(0, 7), st.integers(0, 3), st.booleans(), st.data())
def test_coinciding_eigenvalues_give_the_limit(k1, k2, connected, data):
    G = group(k1, 2 * k2, connected)

    def draw(values, length):
        return data.draw(st.lists(st.sampled_from(values), min_size=length, max_size=length))

    A, B = ((draw([-1, 0, 1, 2], k1 // 2), draw(values, k2)) for values in ([-3, 3, 4], [-3, 0, 3]))
    near = [[[x + (n + 1) * HIGH(2) ** -100 for n, x in enumerate(xs)] for xs in pair] for pair in (A, B)]
    limit, value = HIGH(G.harish_chandra_integral(A, B)), G.harish_chandra_integral(*near)
    assert abs(HIGH(value) - limit) <= 1e-20 * max(abs(limit), 1)


@pytest.mark.parametrize("gap", [1e-3, 1e-8, 1e-15, 0.0])
@pytest.mark.parametrize("size", [(6, 4), (7, 4)])
def test_no_digit_is_lost_near_a_coincidence(size, gap):
    G = UOSp(*size)
    A, B = ([1.0, 1.0 + gap, -1.0 - 2 * gap], [3.0, gap]), ([0.5, 0.5 - gap, gap**4], [2.0, 2.0 + 2 * gap])
    exact = G.harish_chandra_integral(*([[Fraction(x) for x in xs] for xs in pair] for pair in (A, B)))
    value = G.harish_chandra_integral(A, B)
    assert value.parent() is RR
    assert abs(value / RR(exact.n(3000)) - 1) < 3e-16


def test_cancellation_between_the_components():
    value = group(2, 0, True).harish_chandra_integral(([-100.0], []), ([7.0], []), normalized=True)
    assert abs(value / RR(-700).exp() - 1) < 3e-16


def test_symbolic_coincidences():
    a, b, c = var("a, b, c")
    G = UOSp(4, 0)
    expected = RR(G.harish_chandra_integral(([2, 2], []), ([3, 1], [])))
    for other in (a, -a, (a**2 - 1) / (a - 1) - 1):
        value = G.harish_chandra_integral(([a, other], []), ([b, c], []))
        assert abs(RR(value.subs(a=2, b=3, c=1)) / expected - 1) < 1e-12
    root = 1 + sqrt(2)
    assert G.harish_chandra_integral(([root, sqrt(3 + 2 * sqrt(2))], []), ([3.0, 1], [])) == G.harish_chandra_integral(
        ([root, root], []), ([3.0, 1], [])
    )
    with pytest.raises(ValueError, match="cannot decide"):
        G.harish_chandra_integral(([log(6), log(2) + log(3)], []), ([3, 1], []))


@pytest.mark.parametrize(
    ("value", "exact", "ring"),
    [
        (0.5, QQ(1) / 2, RR),
        (np.float64(0.5), QQ(1) / 2, RR),
        (np.float32(0.5), QQ(1) / 2, RealField(24)),
        (RDF(0.5), QQ(1) / 2, RR),
        (RealField(300)(0.5), QQ(1) / 2, RealField(300)),
        (RR(0.5) * pi, pi / 2, RR),
        (0.0, 0, RR),
        (0.5j, I / 2, CC),
        (CDF(1, 2), 1 + 2 * I, CC),
        (ComplexField(100)(1, 2), 1 + 2 * I, ComplexField(100)),
        (np.int64(2), 2, SR),
        (Fraction(1, 3), QQ(1) / 3, SR),
        (QQbar(2).sqrt(), sqrt(2), SR),
        (exp(1), exp(1), SR),
    ],
)
def test_numbers_as_users_type_them(value, exact, ring):
    result = UOSp(3, 2).harish_chandra_integral(([value], (3,)), [vector([1]), np.array([2])])
    field = ComplexField(400)
    expected = field(6 * (exact**2 - 9) * cosh(6) * (sinh(SR(exact)) / exact if exact else 1) / pi)
    assert result.parent() is ring
    assert abs(field(result) / expected - 1) <= 2.0 ** -(390 if ring is SR else ring.precision() - 1)


def test_variables_of_polynomial_rings_and_floats_beside_variables():
    G, a = UOSp(3, 2), var("a")
    expected = G.harish_chandra_integral(([a], [QQ(1) / 10]), ([1], [2]))
    assert (G.harish_chandra_integral(([polygen(QQ, "a")], [0.1]), ([1], [2])) - expected).is_trivial_zero()


def test_cartan_elements():
    G, cartan = UOSp(3, 2), uosp(3, 2).cartan_subalgebra()
    assert G.harish_chandra_integral(cartan([1], [3]), cartan([2], [I])) == G.harish_chandra_integral(
        ([1], [3]), ([2], [I])
    )
    with pytest.raises(ValueError, match="but the group has size"):
        UOSp(2, 2).harish_chandra_integral(cartan([1], [3]), ([1], [3]))


def test_an_atypical_element_gives_zero():
    assert UOSp(3, 2).harish_chandra_integral(([0.1], [-0.1]), ([1], [2])) == 0
    assert UOSp(3, 2).harish_chandra_integral(([sqrt(2)], [sqrt(2)]), ([1.0], [2])) == 0


@pytest.mark.parametrize(
    ("A", "error", "message"),
    [
        (([1, 2], [3]), ValueError, "s of A must have 1 entry"),
        ([1, 3], TypeError, "s of A must be a list"),
        (1, TypeError, "Cartan subalgebra or a pair"),
        (([float("nan")], [3]), ValueError, "finite"),
        (([RR("nan")], [3]), ValueError, "finite"),
        (([RDF("inf")], [3]), ValueError, "finite"),
        (([oo], [3]), ValueError, "finite"),
        ((["1"], [3]), TypeError, "complex number"),
        (([GF(5)(1)], [3]), TypeError, "complex number"),
        (([RBF(1)], [3]), TypeError, "floating-point"),
        (([1e300], [3]), OverflowError, "too large"),
    ],
)
def test_bad_eigenvalues(A, error, message):
    with pytest.raises(error, match=message):
        UOSp(3, 2).harish_chandra_integral(A, ([1], [2]))


def test_limits():
    with pytest.raises(ValueError, match="volume is zero"):
        UOSp(3, 2).harish_chandra_integral(([1], [3]), ([1], [2]), normalized=True)
    with pytest.raises(ValueError, match="at most 7 eigenvalues"):
        UOSp(16, 0).harish_chandra_integral((range(8), []), (range(8), []))
    with pytest.raises(ValueError, match="at most 50 eigenvalues"):
        UOSp(102, 0).harish_chandra_integral(([1.0] * 51, []), (range(51), []))
    with pytest.raises(ValueError, match="loses more than"):
        group(2, 0, True).harish_chandra_integral(([-1000.0], []), ([1000.0], []))
