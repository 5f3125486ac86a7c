"""Branching to block subalgebras and from osp to gl: against Sage, the matrices, and the rules for tensors."""

from collections import Counter
from itertools import product

import pytest
from sage.all import CDF, QQ, SymmetricFunctions, TestSuite, dumps, latex, loads, matrix

from sage_uosp import UnitarySupergroup, gl, uosp

HALF = QQ(1) / 2


def row(L):
    return tuple(L.highest_weight().to_vector())


@pytest.mark.parametrize(
    ("whole", "parts", "rule", "sizes", "top"),
    [
        ("D5", "B2xB2", "orthogonal_sum", [(10, 0), (5, 0), (5, 0)], [2, 1, 0, 0, 0]),
        ("D5", "D3xD2", "orthogonal_sum", [(10, 0), (6, 0), (4, 0)], [3 * HALF, HALF, HALF, HALF, -HALF]),
        ("B4", "D2xB2", "orthogonal_sum", [(9, 0), (4, 0), (5, 0)], [1, 1, 1, 0]),
        ("C3", "C2xC1", "orthogonal_sum", [(0, 6), (0, 4), (0, 2)], [2, 1, 1]),
    ],
)
def test_against_sage(whole, parts, rule, sizes, top, weyl_character_ring):
    g, first, second = (uosp(*pair) for pair in sizes)
    L = g.simple_module(top) if sizes[0][0] else g.simple_module([], top)
    ring = weyl_character_ring(whole)
    theirs = ring(ring.space()(tuple(top))).branch(weyl_character_ring(parts), rule=rule)
    assert {row(A) + row(B): n for (A, B), n in L.branch(first, second).items()} == {
        tuple(weight.to_vector()): n for weight, n in theirs
    }


def hook_weight(shape, m, n):
    return [shape.get_part(q) for q in range(m)], [max(shape.conjugate().get_part(p) - m, 0) for p in range(n)]


@pytest.mark.parametrize("sizes", [((2, 1), (1, 1)), ((0, 2), (2, 0)), ((1, 1), (1, 2)), ((3, 0), (1, 0))], ids=str)
@pytest.mark.parametrize("shape", [[2, 1], [3, 1, 1], [2, 2, 1]], ids=str)
def test_covariant_modules_follow_littlewood_and_richardson(sizes, shape):
    first, second = (gl(*pair) for pair in sizes)
    V = gl(*map(sum, zip(*sizes))).standard_module().schur_functor(shape)
    expected = Counter()
    for shapes, n in SymmetricFunctions(QQ).s()(shape).coproduct():
        if all(part.get_part(m) <= k for part, (m, k) in zip(shapes, sizes)):
            pair = (h.simple_module(*hook_weight(part, *h.sizes())) for h, part in zip((first, second), shapes))
            expected[tuple(pair)] += n
    assert V.branch(first, second) == expected


def splits(g):
    k1, k2 = g.sizes()
    return [(uosp(a, b), uosp(k1 - a, k2 - b)) for a, b in product(range(k1 + 1), range(0, k2 + 1, 2))]


MODULES = [
    uosp(4, 2).simple_module([1, -1], [2]),
    uosp(3, 4).adjoint_module(),
    uosp(5, 2).simple_module([HALF, HALF], [2]),
]


@pytest.mark.sweep(5)
@pytest.mark.parametrize(("V", "pair"), [(V, pair) for V in MODULES for pair in splits(V.lie_superalgebra())], ids=str)
def test_each_split_agrees_with_the_matrices(V, pair):
    branches = V.branch(*pair)
    W = V.restriction(*pair)
    assert {L.factors(): n for L, n in W.composition_factors().items()} == branches
    # A module from the same matrices finds its weights by linear algebra.
    h = W.lie_superalgebra()
    by_matrices = h.representation(W.representation_matrix, [v.is_even_odd() for v in W.basis()])
    assert by_matrices.composition_factors() == W.composition_factors()
    for side, injection in enumerate(h.injections()):
        expected = Counter()
        for factors, n in branches.items():
            expected[factors[side].casimir_eigenvalue()] += n * factors[0].dimension() * factors[1].dimension()
        casimir = matrix(V.restriction(injection).casimir_matrix(), sparse=False)
        assert dict(casimir.charpoly().roots()) == expected


SIGNED = [
    ((2, 2), (1, 1), (1, 1)),
    ((2, 2), 2, 2),
    ((2, 2), (0, 2), 2),
    ((3, 1), (1, 1), 2),
    ((1, 3), 2, (1, 1)),
    ((1, 3), 3, 1),
    ((3, 3), (1, 1), (2, 2)),
    ((3, 3), (3, 1), 2),
    ((2, 4), (1, 3), (1, 1)),
    ((4, 0), (0, 2), (0, 2)),
]


@pytest.mark.parametrize("signatures", SIGNED, ids=str)
def test_with_minus_signs_the_chirality_is_that_of_the_matrices(signatures):
    g, first, second = (uosp(signature, 0) for signature in signatures)
    V = g.simple_module([HALF] * (g.sizes()[0] // 2))
    W = V.restriction(first, second)
    h = W.lie_superalgebra()
    assert h.representation(W.representation_matrix).composition_factors() == W.composition_factors()
    assert all(x.grade_star() in h for x in h.basis())


@pytest.mark.parametrize("signature", [(4, 2), (5, 2), (2, 4), (0, 4), (6, 0), (1, 2), ((2, 2), (0, 2))], ids=str)
def test_from_osp_to_gl(signature):
    g = uosp(*signature)
    h = gl(*((plus // 2, minus // 2) for plus, minus in g.signature()))
    f = h.morphism(g.embed, g)
    assert f.is_injective() and all(f(x.grade_star()) == f(x).grade_star() for x in h.basis())
    V = h.standard_module()
    expected = V.direct_sum(V.dual(), *[h.trivial_module()] * (g.sizes()[0] % 2))
    assert g.standard_module().restriction(h).is_isomorphic(expected)
    adjoint = g.adjoint_module()
    assert adjoint.branch(h) == expected.exterior_power(2).composition_factors()
    assert adjoint.restriction(h).is_isomorphic(adjoint.restriction(f))


def test_the_spinor_of_so10_under_gl5():
    branches = uosp(10, 0).simple_module([HALF] * 5).branch(gl(5))
    assert {(sum(row(L)), L.dimension()): n for L, n in branches.items()} == {
        (5 * HALF, 1): 1,
        (HALF, 10): 1,
        (-3 * HALF, 5): 1,
    }


def test_the_unitary_group_acts_on_the_restriction():
    g, h = uosp(4, 0), gl(2)
    W = g.gelfand_tsetlin_module([1, 1], orthonormal=True).restriction(h)
    u = UnitarySupergroup(2, 0, CDF).random_element()
    D = W.wigner_matrix(u).body()
    determinant = u.supermatrix().body().det()
    assert (D * D.H - 1).norm() < 1e-12 and abs(D.trace() - (determinant + 1 + 1 / determinant)) < 1e-12


def test_a_huge_module_needs_no_matrices():
    V = uosp(7, 4).simple_module([3, 2, 1], [6, 5])
    branches = V.branch(uosp(4, 2), uosp(3, 2))
    assert sum(A.dimension() * B.dimension() * n for (A, B), n in branches.items()) == V.dimension() > 10**8


def test_block_subalgebras_and_their_modules():
    g = uosp(4, 2, QQ)
    h = g.block_subalgebra(uosp(3, 0), uosp(1, 2))
    L = h.simple_module([HALF], ([], [1]))
    W = g.adjoint_module().restriction(*h.summands())
    for parent in (h, L, L.parity_shift(), W, h.weight_space()):
        TestSuite(parent).run()
        assert latex(parent)
    assert W.lie_superalgebra() is h and loads(dumps(W)) is W
    assert L.superdimension() == (2, 4) and L.tensor(L).is_semisimple()
    _, second = h.injections()
    H = second(uosp(1, 2).cartan_subalgebra()([], [7]))
    assert all(H * v == v.weight()(H) * v for v in L.basis())
    assert [v.weight() for v in W.singular_vectors()] == [L.highest_weight() for L in W.composition_factors()]


def test_one_smaller_algebra():
    V = gl(3, 2).simple_module([2, 1, 0], [0, 0])
    assert V.branch() == V.branch(gl(2, 2)) == V.restriction().composition_factors()
    assert V.branch(uosp(3, 2)) == V.restriction(uosp(3, 2)).composition_factors()
    assert {L.base_ring() for L in V.branch(gl(1, 1, CDF))} == {CDF}


@pytest.mark.parametrize("method", ["branch", "restriction"])
@pytest.mark.parametrize(
    "algebras", [(uosp(3, 2), uosp(2, 0)), (gl(1, 1), gl(1, 1)), (gl(3, 1),), (uosp(4, 2), 5)], ids=str
)
def test_the_error_lists_the_splits(method, algebras):
    V = uosp(4, 2).standard_module()
    for kind in (TypeError, ValueError):
        with pytest.raises(kind, match="not a subalgebra") as caught:
            getattr(V, method)(*algebras)
    listed = str(caught.value).partition("whose splits are ")[2].split(", ")
    assert len(listed) == 9 and {"gl(2|1)", "uosp(3|2) + uosp(1|0)", "uosp(0|2) + uosp(4|0)"} <= set(listed)
