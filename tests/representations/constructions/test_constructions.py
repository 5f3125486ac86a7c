"""Duals, tensor products and restrictions: their signs and their composition factors."""

from collections import Counter

import pytest
from sage.all import QQ, diagonal_matrix, identity_matrix

from sage_uosp import uosp

half = QQ(1) / 2


def grading(module):
    return diagonal_matrix([(-1) ** v.is_even_odd() for v in module.basis()])


def rows(factors):
    return {(L.highest_weight().so(), L.highest_weight().sp()): n for L, n in factors.items()}


def test_the_sign_rule_of_a_tensor_product():
    g = uosp(3, 2)
    V, W = g.simple_module([half], [1]), g.standard_module()
    for x in g.basis():
        first = V.representation_matrix(x).tensor_product(identity_matrix(5))
        second = (grading(V) ** x.is_even_odd()).tensor_product(W.representation_matrix(x))
        assert V.tensor(W).representation_matrix(x) == first + second
    v, w, x = V.basis()[0], W.an_element(), g.basis()[0, 3]
    assert v.is_even_odd() == 1 and x * v.tensor(w) == (x * v).tensor(w) - v.tensor(x * w)


def test_the_canonical_element_of_a_module_and_its_dual_is_invariant():
    g = uosp(2, 2)
    V = g.simple_module([2], [2])
    element = sum(v.tensor(f) for v, f in zip(V.basis(), V.dual().basis()))
    assert element and not any(x * element for x in g.basis())


def test_the_adjoint_module_acts_by_the_bracket():
    g = uosp(3, 2)
    V = g.adjoint_module()
    assert all(x * V(y) == V(g.bracket(x, y)) for x in g.basis() for y in g.basis())


@pytest.mark.parametrize("size", [(1, 2), (3, 2), (4, 2), (5, 2), (2, 4), (3, 4)])
def test_the_square_of_the_standard_module(size):
    g = uosp(*size)
    V = g.standard_module()
    factors = V.tensor(V).composition_factors()
    n, adjoint = V.dimension(), g.dimension()
    assert sorted(L.dimension() for L in factors) == sorted([1, adjoint, n * n - adjoint - 1])
    assert set(factors.values()) == {1} and set(g.adjoint_module().composition_factors()) < set(factors)


def test_at_superdimension_zero_the_square_is_no_direct_sum():
    V = uosp(4, 4).standard_module()
    T = V.tensor(V)
    assert sorted((L.dimension(), n) for L, n in T.composition_factors().items()) == [(1, 2), (30, 1), (32, 1)]
    assert not T.casimir_matrix().change_ring(QQ).dense_matrix().minpoly().is_squarefree()


@pytest.mark.parametrize(
    ("size", "so", "sp"), [((3, 2), [1], [2]), ((3, 2), [0], [2]), ((4, 2), [1, 1], [2]), ((2, 4), [2], [1, 1])]
)
def test_the_factors_of_a_restriction_give_the_spectrum_of_its_casimir(size, so, sp):
    W = uosp(*size).simple_module(so, sp).restriction()
    expected = Counter()
    for L, n in W.composition_factors().items():
        expected[L.casimir_eigenvalue()] += n * L.dimension()
    assert dict(W.casimir_matrix().change_ring(QQ).dense_matrix().charpoly().roots()) == expected


def test_a_restriction_need_not_be_a_direct_sum():
    W = uosp(3, 2).simple_module([1], [1]).restriction()
    assert not W.casimir_matrix().change_ring(QQ).dense_matrix().minpoly().is_squarefree()


def test_a_generic_restriction_subtracts_a_row_of_zeros_and_ones():
    factors = uosp(3, 4).simple_module([1], [9, 6]).restriction().composition_factors()
    assert rows(factors) == {((m,), (9 - a, 6 - b)): 1 for m in (1, 0, -1) for a in (0, 1) for b in (0, 1)}


@pytest.mark.parametrize(
    ("size", "first", "second"),
    [
        ((3, 2), ([half], [1]), ([half], [1])),
        ((3, 2), ([half], [1]), ([0], [1])),
        ((3, 0), ([half], []), ([half], [])),
        ((2, 2), ([half / 3], [1]), ([half], [2])),
    ],
    ids=str,
)
def test_characters_with_different_denominators_multiply_and_compare(size, first, second):
    V, W = (uosp(*size).simple_module(*weight) for weight in (first, second))
    T = V.tensor(W)
    assert T.character() == V.character() * W.character() != T.character() + 1
    assert V.supercharacter() * W.supercharacter() == sum(
        n * L.supercharacter() for L, n in T.composition_factors().items()
    )


def test_a_tuple_of_keys_stands_for_their_product():
    V, W = uosp(3, 2).standard_module(), uosp(3, 2).adjoint_module()
    T = V.tensor(W)
    assert T.basis()[4, (0, 3)] == V.basis()[4].tensor(W.basis()[0, 3])
    for key in [(5, (0, 3)), (0,), (0, 0)]:
        with pytest.raises(ValueError, match="not a key"):
            T.monomial(key)
