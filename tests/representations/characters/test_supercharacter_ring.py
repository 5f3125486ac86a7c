"""The ring of supercharacters, against Laurent polynomials and Sage's ring of characters."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, TestSuite, dumps, latex, loads, oo, set_random_seed

from sage_uosp import UnitarySupergroup, uosp

half = QQ(1) / 2


def gl(m, n):
    return UnitarySupergroup(m, n).lie_superalgebra()


ALGEBRAS = [uosp(0, 0), uosp(1, 0), uosp(2, 0), uosp(0, 2), uosp(1, 2), uosp(2, 2), uosp(3, 2), uosp(4, 2), gl(2, 1)]


@pytest.mark.parametrize("g", ALGEBRAS, ids=lambda g: g._name())
def test_sages_suite(g):
    R = g.supercharacter_ring()
    TestSuite(R).run(raise_on_failure=True)
    assert R.dimension() == (oo if g.weight_space().dimension() else 1) and R.cardinality() == oo
    assert R is g.change_ring(QQ).supercharacter_ring() and R(g.standard_module()).degree() == np.subtract(*g.sizes())


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.sampled_from(ALGEBRAS), st.integers(0, 10**6))
def test_the_laurent_polynomial_is_a_homomorphism(g, seed):
    set_random_seed(seed)
    x, y = (g.supercharacter_ring().random_element() for _ in range(2))
    f = x.supercharacter()
    assert (x * y - x + 3).supercharacter() == f * y.supercharacter() - f + 3
    assert x.degree() == sum(f.coefficients()) and loads(dumps(x)) == x and hash(x + y - y) == hash(x)
    assert x.symmetric_power(2) + x.exterior_power(2) == x * x and (-x).symmetric_power(2) == x.exterior_power(2)
    assert (x * y).dual() == x.dual() * y.dual()
    if g.sizes()[0]:
        assert (x * y).branch() == x.branch() * y.branch()


def test_sages_ring(weyl_character_ring):
    ours, B3, D3 = uosp(7, 0).supercharacter_ring(), weyl_character_ring("B3"), weyl_character_ring("D3")
    x, y = ours([2, 1, 0]) * ours([half] * 3), B3(2, 1, 0) * B3(half, half, half)
    for mine, theirs in [(x, y), (x.branch(), y.branch(D3, rule="extended"))]:
        assert {tuple(w.to_vector()): n for w, n in mine} == {tuple(w.to_vector()): n for w, n in theirs}


def test_branching_keeps_the_parities():
    x = gl(3, 2).supercharacter_ring()([1, 0, 0])
    V = uosp(3, 2).supercharacter_ring()([0], [1])
    assert x.branch(V.parent()) == V and (x * x.dual()).branch(uosp(3, 2)) == V**2
    assert V.branch(uosp(3, 0)) == uosp(3, 0).supercharacter_ring()([1]) - 2
    R = gl(1, 1).supercharacter_ring()
    assert R([half], [-half]) ** 2 == -R([1], [-1])  # The square of a line is even.


def test_input():
    g = uosp(3, 2)
    R, L = g.supercharacter_ring(), g.simple_module([half], [2])
    x = R(L)
    assert x == R([0.5], np.array([2])) == R(so=[half], sp=[2]) == R(L.highest_weight()) == -R(L.parity_shift())
    assert R(L.tensor(L).composition_factors()) == x**2 and x[[half], [2]] == 1 and R(sp=[0]) == 1 != R() == 0
    assert hash(R(3)) == hash(3) and latex(2 * x) == r"2 L\left(\frac{1}{2} \mid 2\right)"
    for call, error, message in [
        (lambda: R([1], [0]), ValueError, "infinite-dimensional"),
        (lambda: R.basis()[g.weight_space()([1], [0])], ValueError, "infinite-dimensional"),
        (lambda: R.term(([0], [1]), half), ValueError, "integer"),
        (lambda: R(half), ValueError, "integer"),
        (lambda: R(uosp(2, 2).standard_module()), TypeError, "belongs to"),
        (lambda: R.zero().branch(uosp(5, 2)), TypeError, "not a subalgebra"),
        (lambda: x.branch(g.even_part()), TypeError, "a uosp or a gl"),
        (lambda: x.schur_functor([1, 2]), ValueError, "decrease"),
    ]:
        with pytest.raises(error, match=message):
            call()
