"""
Super Jack polynomials, against Sage's symmetric functions and their defining properties
"""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CC,
    GF,
    QQ,
    RDF,
    SR,
    I,
    Partition,
    Partitions,
    PolynomialRing,
    QQbar,
    RealField,
    SymmetricFunctions,
    dumps,
    loads,
    pi,
    polygen,
    prod,
    sqrt,
    var,
    vector,
)

from sage_uosp import GrassmannAlgebra, SizeLimitError, super_jack_polynomial

R = PolynomialRing(QQ, "x1, x2, x3, y1, y2")
X, Y = R.gens()[:3], R.gens()[3:]
SHAPES = [shape for size in range(6) for shape in Partitions(size)]


def in_power_sums(function, x, y, alpha):
    """Return a symmetric function of Sage at the power sums of two kinds of variables."""
    p = function.parent().realization_of().power()
    terms = (c * prod(sum(v**r for v in x) - alpha * sum(v**r for v in y) for r in mu) for mu, c in p(function))
    return sum(terms)


def jack(shape, x, y, alpha):
    return in_power_sums(SymmetricFunctions(alpha.parent()).jack(t=alpha).P()[shape], x, y, alpha)


@pytest.mark.parametrize("beta", [QQ(1), QQ(4), QQ("2/3")])
def test_without_fermions_it_is_sages_jack_polynomial(beta):
    P = SymmetricFunctions(QQ).jack(t=2 / beta).P()
    for shape in SHAPES[1:]:
        assert super_jack_polynomial(shape, X, beta=beta) == R(P[shape].expand(3, alphabet="x1, x2, x3"))


@pytest.mark.parametrize(("m", "n"), [(0, 0), (0, 2), (1, 1), (2, 1), (1, 2), (3, 2)])
def test_power_sums(m, n):
    for shape in SHAPES:
        assert super_jack_polynomial(shape, X[:m], Y[:n], beta=3) == jack(shape, X[:m], Y[:n], QQ("2/3"))


def test_hook_schur_functions():
    """Berele and Regev's sum over the shapes inside, with a sign for each fermion."""
    s = SymmetricFunctions(QQ).schur()
    negated = [-y for y in Y]
    for shape in [*SHAPES, Partition([4, 3, 3, 1])]:
        expected = sum(
            c * in_power_sums(s[inner], X[:2], [], 1) * in_power_sums(s[outer.conjugate()], negated, [], 1)
            for (inner, outer), c in s[shape].coproduct()
        )
        assert super_jack_polynomial(shape, X[:2], Y, beta=2) == expected


@pytest.mark.parametrize("shape", [[1], [2], [2, 1], [3, 1, 1], [2, 2]], ids=str)
def test_symbolic_beta(shape):
    x1, x2, y1, b = var("x1, x2, y1, b")
    symbolic = super_jack_polynomial(shape, [x1, x2], [y1], beta=b)
    polynomial = super_jack_polynomial(shape, [2, 5], [7], beta=polygen(QQ, "b"))
    for beta in map(QQ, (1, 5, "1/3")):
        expected = jack(shape, [2, 5], [7], 2 / beta)
        assert symbolic(x1=2, x2=5, y1=7, b=beta) == expected == polynomial(beta)


@settings(derandomize=True, deadline=None, database=None, max_examples=25)
@given(st.sampled_from(list(Partitions(9))), st.lists(st.integers(-5, 5), min_size=5, max_size=5), st.integers(1, 3))
def test_bosons_cancel_against_a_fermion(shape, values, alpha):
    *x, y, t = values
    beta = QQ(2) / alpha
    assert super_jack_polynomial(shape, x + [t] * alpha, [y, t], beta) == super_jack_polynomial(shape, x, [y], beta)


def test_a_large_shape_at_the_identity():
    shape, size, alpha = Partition([12, 9, 5, 2]), 7, 2
    hooks = (alpha * shape.arm_length(i, j) + shape.leg_length(i, j) + 1 for i, j in shape.cells())
    assert super_jack_polynomial(shape, [1] * size) == QQ(prod(size - i + alpha * j for i, j in shape.cells())) / prod(
        hooks
    )


def test_numbers_as_users_type_them():
    exact = jack([3, 1], [QQ("1/2"), 2], [3], QQ(4))
    assert super_jack_polynomial((3, 1, 0), [Fraction(1, 2), np.int64(2)], vector([3]), Fraction(1, 2)) == exact
    value = super_jack_polynomial(np.array([3, 1]), np.array([0.5, 2.0]), [3], 0.5)
    assert value.precision() == 53 and value == RDF(exact)
    high = RealField(200)
    assert super_jack_polynomial([3, 1], [high(0.5), 2], [3], QQ("1/2")) == high(exact)
    assert abs(super_jack_polynomial([2, 1], [CC(1, 2), 2], [3]) - CC(jack([2, 1], [1 + 2 * I, 2], [3], QQ(2)))) < 1e-13


@pytest.mark.parametrize(
    "x", [[QQbar(2).sqrt(), 1], [sqrt(2), pi], [I, polygen(QQ, "t")], [SR.var("s").sin(), 2]], ids=str
)
def test_other_rings(x):
    value = super_jack_polynomial([3, 1], x, [3])
    assert (value - jack([3, 1], x, [3], QQ(2))).is_zero()
    assert (loads(dumps(value)) - value).is_zero()


def test_nilpotent_variables():
    a, b, c, d = GrassmannAlgebra(QQ, "a, b, c, d").gens()
    x, y = [1 + a * b, c * d], [2 + a * c + b * d]
    assert super_jack_polynomial([3, 2], x, y) == jack([3, 2], x, y, QQ(2))
    with pytest.raises(ValueError, match="must be even"):
        super_jack_polynomial([1], [a])


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([1, 2], [1]), ValueError, "must not increase"),
        (([-1], [1]), ValueError, "a part of the partition"),
        (([1], [1], [], 0), ValueError, "beta must be positive"),
        (([1], 3), TypeError, "the variables x"),
        (([2], [GF(5)(2)]), TypeError, "characteristic 0"),
        (([60] * 30, range(1, 31)), SizeLimitError, "lower degree"),
    ],
)
def test_bad_input(arguments, error, message):
    with pytest.raises(error, match=message):
        super_jack_polynomial(*arguments)
