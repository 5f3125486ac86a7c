import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, ZZ, matrix

from sage_uosp import GrassmannAlgebra

A = GrassmannAlgebra(QQ, "a, b, c, d")
a, b, c, d = A.gens()
KEYS = [tuple(key) for key in sage.subsets(range(4))]


def span(elements):
    return matrix(QQ, len(elements), 16, [x[key] for x in elements for key in KEYS]).row_space()


def test_known_ideals():
    assert set(A.ideal([a * b + c * d, c]).groebner_basis()) == {a * b, c}
    assert A.ideal([1 + a * b]).reduce(a) == 0
    assert a in A.ideal([a + a * b]) and b not in A.ideal([a + a * b])
    assert A.ideal([]).groebner_basis() == () and A.ideal([]).reduce(a) == a
    assert A.ideal([a]) * A.ideal([b]) == A.ideal([a * b]) < A.ideal([a])
    quotient = A.quotient(A.ideal([a * b + c * d]))
    assert quotient(a) * quotient(b) == -quotient(c * d) != 0
    with pytest.raises(NotImplementedError, match="need a field"):
        A.change_ring(ZZ).ideal([2 * a.change_ring(ZZ)]).groebner_basis()


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(
    st.integers(0, 999),
    st.sampled_from(["left", "right", "twosided"]),
    st.sampled_from(["neglex", "degrevlex", "deglex"]),
)
def test_random_ideals_against_linear_algebra(seed, side, order):
    with sage.seed(seed):
        generators, x = [A.random_element(3).soul() for _ in range(1 + seed % 3)], A.random_element(9)
    monomials = [A({key: 1}) for key in KEYS]
    lefts, rights = ([A.one()] if side == other else monomials for other in ("right", "left"))
    space = span([p * f * q for f in generators for p in lefts for q in rights])
    ideal = A.ideal(generators, side=side)
    assert span(ideal.groebner_basis(order)) <= space and span([x - ideal.reduce(x)]) <= space
    assert span([ideal.reduce(m) for m in monomials]).dimension() == 16 - space.dimension()
    assert all(A(dict(zip(KEYS, v))) in ideal for v in space.basis())


def test_lifted_maps():
    image = A.lift_morphism(matrix(QQ, [[1, 0, 0, 0], [2, 1, 0, 3]]), "x, y")(a)
    x, y = image.parent().gens()
    assert image == x + 2 * y and image.conjugate() == y - 2 * x
    assert A.lifted_bilinear_form(matrix(ZZ, 4, 4, range(16)))(a * b, a * c) == 0 * 6 - 2 * 4
