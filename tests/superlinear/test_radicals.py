import operator

import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, SR, ZZ, ComplexField, I, QQbar, dumps, loads, sqrt

from sage_uosp import RadicalField

K, HIGH = RadicalField(), ComplexField(300)


def _applied(operation):
    return lambda *pairs: tuple(operation(*values) for values in zip(*pairs))


# Each number comes with its value in floating point. Roots are taken off the branch cut, or exactly on it.
_leaves = st.fractions(-9, 9, max_denominator=4).map(lambda q: (K(q).sqrt(), HIGH(QQ(q)).sqrt()))
numbers = st.recursive(
    _leaves,
    lambda inner: (
        st.builds(_applied(operator.add), inner, inner)
        | st.builds(_applied(operator.mul), inner, inner)
        | st.builds(_applied(lambda x: (x * x.conjugate() + 1).sqrt()), inner)
    ),
    max_leaves=4,
)


def test_suite():
    sage.TestSuite(K).run(raise_on_failure=True, max_runs=100)


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(numbers)
def test_against_floating_point(pair):
    x, value = pair
    for image in (HIGH(x), x._complex_mpfr_field_(HIGH), HIGH(SR(x))):
        assert abs(image - value) < 1e-70
    assert bool(x) == (abs(value) > 1e-70)
    assert not x or x * ~x == 1
    root = x.sqrt()
    assert root * root == x and (root.real() > 0 or (root.real() == 0 and root.imag() >= 0))
    assert loads(dumps(x)) == x and hash(root * root) == hash(x)


def test_hidden_zeros():
    assert K(5 + 2 * sqrt(6)).sqrt() == K(sqrt(2) + sqrt(3))
    x = K(2 + sqrt(2)).sqrt() * K(2 - sqrt(2)).sqrt()
    assert x == K(2).sqrt() and hash(x) == hash(K(2).sqrt()) and QQ(x * x) == 2
    with pytest.raises(ZeroDivisionError):
        _ = ~(x - K(2).sqrt())
    assert K(10**60 + 1).sqrt() > 10**30


@pytest.mark.parametrize(
    "value", [QQbar(2) ** QQ((1, 3)), QQbar.zeta(7), QQbar(-3).sqrt() + 1, QQbar.zeta(16)], ids=str
)
def test_any_algebraic_number_converts(value):
    assert QQbar(K(value)) == value and QQbar(1 / K(value)) == 1 / value
    assert abs(CDF(K(value).sqrt()) - CDF(value).sqrt()) < 1e-14


@pytest.mark.parametrize("ring", [QQ, ZZ], ids=str)
@pytest.mark.parametrize("value", [sqrt(2), I, 1 + sqrt(1 + sqrt(3))], ids=str)
def test_an_irrational_number_is_a_type_error(ring, value):
    with pytest.raises(TypeError, match="not rational"):
        ring(K(value))
    assert K(value) not in ring


def test_conversions():
    assert float(K(2).sqrt()) == RDF(K(2).sqrt()) == 2**0.5 and complex(K(-4).sqrt()) == 2j
    with pytest.raises(ValueError, match="not an algebraic number"):
        K(sage.pi)
    with pytest.raises(TypeError, match="not an algebraic number"):
        K([1])
