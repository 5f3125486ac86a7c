"""The groups of every signature, against their defining equations written out with plain matrices."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CDF,
    QQ,
    RDF,
    SR,
    ComplexField,
    I,
    TestSuite,
    block_diagonal_matrix,
    cosh,
    diagonal_matrix,
    dumps,
    identity_matrix,
    latex,
    loads,
    matrix,
    pi,
    set_random_seed,
    sinh,
    vector,
)

from sage_uosp import GrassmannAlgebra, OSp, UnitarySupergroup, UOSp

GAUSSIAN = I.parent()
ORTHOSYMPLECTIC = [
    UOSp((p, q), (2 * a, 2 * b))
    for p, q, a, b in product(range(7), range(7), range(3), range(3))
    if p + q <= 6 and a + b <= 2 and q + b
]
UNITARY = [
    UnitarySupergroup((p, q), (a, b))
    for p, q, a, b in product(range(3), repeat=4)
    if a + b <= 2 and q + b and p + q < 4
]


def form(G):
    (p, q), (a, b) = G.signature()
    return diagonal_matrix([1] * p + [-1] * q + [1] * a + [-1] * b)


def boost(size, i, j, cosine, sine):
    result = identity_matrix(cosine.parent(), size)
    result[i, i] = result[j, j] = cosine
    result[i, j] = result[j, i] = sine
    return result


@pytest.mark.sweep(7)
@pytest.mark.parametrize("G", ORTHOSYMPLECTIC + UNITARY, ids=str)
def test_exact_random_elements_satisfy_the_equations(G):
    set_random_seed(1)
    over = G.change_ring(GrassmannAlgebra(GAUSSIAN, "a, b"))
    element = over.random_element() * ~over.an_element()
    u = element.supermatrix()
    K = u.parent()(form(G))
    assert G.hermitian_form() == form(G) and u.conjugate_transpose() * K * u == K
    assert u in G and (~element).supermatrix() * u == 1 and loads(dumps(element)) == element
    if G in ORTHOSYMPLECTIC:
        k1, n = G.superdimension()
        L = UOSp(k1, n).metric()
        assert G.metric() == form(G) * L and u.supertranspose() * K * L * u == K * L
        assert all(x.imag() == 0 for x in u.body()[:k1, :k1].list())
        assert element.berezinian() == u.berezinian() == np.prod(element.component())
        v = element.complex_form()
        assert v.supermatrix() in OSp(k1, n) and G.from_complex_form(v) == element
        assert (element * element).complex_form() == v * v


@pytest.mark.parametrize(
    "G",
    [
        UOSp((2, 1), 2),
        UOSp((1, 1), (2, 2)).identity_component(),
        OSp((1, 2), (0, 2)),
        UnitarySupergroup((1, 1), (0, 1)),
    ],
    ids=str,
)
def test_the_suite_of_sage_and_saving(G):
    TestSuite(G.change_ring(GrassmannAlgebra(QQ, "a, b"))).run()
    assert loads(dumps(G)) is G


def test_a_signature_without_minus_signs_is_the_compact_group():
    assert UOSp((3, 0), (2, 0)) is UOSp(3, 2) and UnitarySupergroup([2, 0], np.array([1, 0])) is UnitarySupergroup(2, 1)
    assert UOSp(vector([3, 2]), 2) is UOSp((3, 2), (2, 0)) and UOSp(3, 2).signature() == ((3, 0), (2, 0))
    assert str(UOSp(4, (2, 2))) == "UOSp(4|2,2)" and latex(UOSp((1, 3), 0)) == r"\mathrm{UOSp}\left(1,3|0\right)"
    compact = [G.is_compact() for G in (UOSp((0, 3), 2), UOSp(4, (2, 2)), UnitarySupergroup((1, 1)), OSp(2, 0))]
    assert compact == [True, False, False, False]


@pytest.mark.parametrize(
    ("sizes", "error", "text"),
    [
        (((1, 2, 3), 0), ValueError, "must have 2 entries"),
        (((1, -2), 0), ValueError, "bosonic signature"),
        ((2, (1, 1)), ValueError, "same sign"),
        ((2, (2, 1)), ValueError, "same sign"),
        (((600, 600), 0), ValueError, "past the limit"),
        ((("a", 1), 0), TypeError, "bosonic signature"),
    ],
)
def test_bad_signatures(sizes, error, text):
    with pytest.raises(error, match=text):
        UOSp(*sizes)


def test_real_forms_do_not_mix():
    G, compact = UOSp((2, 1), 0), UOSp(3, 0)
    u = G(boost(3, 1, 2, QQ((5, 4)), QQ((3, 4))))
    turn = compact([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
    assert u not in compact and turn not in G and u in UnitarySupergroup((2, 1)) and u in OSp((2, 1), 0)
    assert not G.has_coerce_map_from(compact) and not compact.has_coerce_map_from(G)
    with pytest.raises(TypeError):
        u * turn
    with pytest.raises(ValueError, match=r"not in UOSp\(2,1\|0\)"):
        G.from_complex_form(turn)


@pytest.mark.parametrize("signs", list(product((1, -1), repeat=2)))
@pytest.mark.parametrize("ring", [QQ, RDF, ComplexField(100)], ids=str)
def test_four_components(signs, ring):
    G = UOSp((2, 2), 0)
    e = QQ(22026)
    m = (diagonal_matrix([signs[0], 1, 1, signs[1]]) * boost(4, 1, 2, (e + 1 / e) / 2, (e - 1 / e) / 2)).change_ring(
        ring
    )
    assert G(m).component() == signs and (m in G.identity_component()) == (signs == (1, 1))
    assert G(m).berezinian() == signs[0] * signs[1]


def test_the_component_of_huge_and_of_symbolic_boosts():
    G = UOSp((2, 1), 0)
    turn = matrix([[3, 4, 0], [-4, 3, 0], [0, 0, -5]]) / 5
    e = QQ(10) ** 30
    assert G(turn * boost(3, 1, 2, (e + 1 / e) / 2, (e - 1 / e) / 2) * turn.T).component() == (1, 1)
    x = SR.var("x", domain="real")
    assert G(turn * boost(3, 1, 2, cosh(x), sinh(x))).component() == (1, -1)
    with pytest.raises(ValueError, match="depends on the sign"):
        G(boost(3, 1, 2, (x + 1 / x) / 2, (x - 1 / x) / 2)).component()


def test_random_elements_reach_every_component_and_keep_to_one():
    set_random_seed(2)
    G = UOSp((2, 2), 0, RDF)
    assert len({G.random_element().component() for _ in range(40)}) == 4
    for ring in (RDF, QQ):
        connected = G.change_ring(ring).identity_component()
        assert {connected.random_element().component() for _ in range(20)} == {(1, 1)}
    with pytest.raises(ValueError, match="not compact"):
        G.random_matrices(3)


def test_the_chain_and_its_embeddings():
    G = UOSp((1, 2), (2, 2), GrassmannAlgebra(QQ, "a, b"))
    signatures = [H.signature() for H in G.chain()]
    assert [bosonic for bosonic, _ in signatures] == [(1, 2), (0, 2), (0, 1), (0, 0), (0, 0), (0, 0)]
    assert [fermionic for _, fermionic in signatures[3:]] == [(2, 2), (0, 2), (0, 0)]
    assert all(G.embed(H.random_element()).supermatrix() in G for H in G.chain())
    u = G.embed_even(boost(3, 0, 1, QQ((5, 4)), QQ((3, 4))), identity_matrix(4))
    assert u.supermatrix() in G


def is_logarithm(G, m):
    X = G(m).log()
    K = X.parent()(form(G))
    errors = [X.exp() - m, X.conjugate_transpose() * K + K * X]
    return all(error.change_ring(CDF).max_abs() < 1e-9 for error in errors)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(
    st.integers(0, 10**6), st.sampled_from([UOSp((2, 1), (0, 2)), UOSp((3, 3), 0), UnitarySupergroup((1, 1), (1, 1))])
)
def test_the_logarithm_lies_in_the_real_form(seed, G):
    set_random_seed(seed)
    u = G.change_ring(GrassmannAlgebra(CDF, "a, b")).random_element()
    assert is_logarithm(G, (u * u).supermatrix())


@pytest.mark.parametrize("seed", range(4))
def test_logarithms_at_negative_eigenvalues(seed):
    set_random_seed(seed)
    small = boost(2, 0, 1, QQ((5, 4)), QQ((3, 4)))
    twice = boost(4, 0, 2, QQ((5, 4)), QQ((3, 4))) * boost(4, 1, 3, QQ((5, 4)), QQ((3, 4)))
    cases = [
        (UnitarySupergroup((1, 1)), -small),
        (UnitarySupergroup((2, 2)), -twice),
        (UOSp((2, 2), 0), -twice),
        (UOSp((2, 2), 0), -identity_matrix(4)),
        (UOSp((1, 3), 0), block_diagonal_matrix(small, -identity_matrix(2))),
        (UOSp(0, (2, 2)), -twice),
    ]
    for G, m in cases:
        g = G.change_ring(CDF).random_element()
        assert is_logarithm(G, (g * G(m) * ~g).supermatrix()), G


def test_an_exact_logarithm_at_a_negative_eigenvalue():
    G = UOSp((2, 2), 0)
    assert G(-identity_matrix(4)).log().body().apply_map(abs).list().count(pi) == 4
    # This one is not in the identity component, so it has the principal logarithm.
    assert UOSp((1, 1), 0)(-identity_matrix(2)).log() == pi * I
