"""Schur functors, the canonical maps, Clebsch-Gordan coefficients, and Grassmann coefficients."""

from itertools import combinations, product

import pytest
from sage.all import (
    CDF,
    QQ,
    Partitions,
    SemistandardTableaux,
    TestSuite,
    clebsch_gordan,
    diagonal_matrix,
    dumps,
    latex,
    loads,
    matrix,
    srange,
)

from sage_uosp import GrassmannAlgebra, SizeLimitError, UnitarySupergroup, uosp
from sage_uosp.representations.category.base_class import Representation

half = QQ(1) / 2


def commutes(f):
    a, V, W = f.matrix(), f.domain(), f.codomain()
    signs = ((x, (-1) ** (f.parity() * x.is_even_odd())) for x in V.lie_superalgebra().basis())
    return all(a * V.representation_matrix(x) == sign * W.representation_matrix(x) * a for x, sign in signs)


def one(V):
    return V.intertwiners(V).identity()


@pytest.mark.parametrize("shape", [shape for n in range(5) for shape in Partitions(n)] + [[3, 2], [2, 2, 1]], ids=str)
def test_a_schur_functor_is_a_summand_of_the_tensor_power(shape):
    modules = [uosp(2, 2).standard_module(), uosp(1, 2).simple_module(sp=[1])]
    for V in modules[sum(shape) > 4 :]:
        S = V.schur_functor(shape)
        i, p = S.inclusion(), S.projection()
        assert p * i == one(S) and commutes(i) and commutes(p)
        assert S._graded_weights() == S._model().dimensions


@pytest.mark.parametrize("shape", [[3, 3, 1], [4, 2], [2, 2, 2], [1] * 5, [6]], ids=str)
def test_schur_functors_of_gl_are_simple_with_the_hook_highest_weight(shape):
    for m, n in [(3, 0), (2, 1), (1, 2), (0, 3)]:
        g = UnitarySupergroup(m, n).lie_superalgebra()
        S, rest = g.standard_module().schur_functor(shape), shape[m:]
        if rest and rest[0] > n:
            assert S.dimension() == 0 == len(S.basis())
            continue
        L = g.simple_module([*shape, 0, 0, 0][:m], [sum(row > j for row in rest) for j in range(n)])
        S._test_action()
        assert S.is_isomorphic(L) and S.supercharacter() == L.supercharacter()
        assert n or S.dimension() == SemistandardTableaux(shape, max_entry=m).cardinality()


def test_characters_need_no_matrices(monkeypatch):
    monkeypatch.setattr(Representation, "_model", None)
    V = uosp(4, 2).simple_module([0, 0], [2]).parity_shift().direct_sum(uosp(4, 2).standard_module())
    cube = [V.symmetric_power(3), V.exterior_power(3), V.schur_functor([2, 1]), V.schur_functor([2, 1])]
    assert sum(S.character() for S in cube) == V.character() ** 3
    assert sum(S.supercharacter() for S in cube) == V.supercharacter() ** 3
    S = uosp(3, 2).standard_module().symmetric_power(40)
    assert sum(S.character().coefficients()) == S.dimension() == 42 * 41 // 2 + 41 * 40 + 40 * 39 // 2


def test_bad_shapes():
    V = uosp(1, 2).standard_module()
    for shape in ([1, 2], [-1], [half]):
        with pytest.raises((ValueError, TypeError), match="partition"):
            V.schur_functor(shape)
    with pytest.raises(SizeLimitError):
        V.exterior_power(10**12)
    assert V.symmetric_power(2.0) is V.schur_functor((2, 0))


def test_the_axioms_of_a_rigid_symmetric_category():
    g = uosp(2, 2)
    U, V, W = g.standard_module(), g.simple_module([half], [1], parity=0), g.simple_module([1], [1])
    assert commutes(U.braiding(V)) and V.braiding(U) * U.braiding(V) == one(U.tensor(V))
    assert U.braiding(V.tensor(W)) == one(V).tensor(U.braiding(W)) * U.braiding(V).tensor(one(W))
    for X in (U, W):
        assert commutes(X.evaluation()) and commutes(X.coevaluation())
        assert one(X).tensor(X.evaluation()).matrix() * X.coevaluation().tensor(one(X)).matrix() == 1
        assert X.evaluation().tensor(one(X.dual())).matrix() * one(X.dual()).tensor(X.coevaluation()).matrix() == 1
    assert U.tensor(V).tensor(W).tensor_factors() == (U, V, W)
    D = U.direct_sum(V, W)
    assert sum(i * p for i, p in zip(D.injections(), D.projections())) == one(D)


def test_odd_maps_follow_the_sign_rule():
    V = uosp(3, 2).standard_module()
    (f,), (g,) = (A.intertwiners(B, parity=1).basis() for A, B in ((V, V.parity_shift()), (V.parity_shift(), V)))
    assert all(map(commutes, [f, g * f, f.dual(), f.tensor(g), f.tensor(one(V)), one(V).tensor(f), ~f]))
    assert g.tensor(g) * f.tensor(f) == -(g * f).tensor(g * f) and (g * f).dual() == -f.dual() * g.dual()
    assert f.codomain().braiding(f.codomain()) * f.tensor(f) == -f.tensor(f) * V.braiding(V)
    assert (2 * g * f) ** -3 * (2 * g * f) ** 3 == f**-1 * f**1 == one(V) == (g * f) ** 0
    assert f.image().dimension() == 5 and f.kernel().dimension() == 0


@pytest.mark.parametrize("size", [(3, 2), (0, 4), (4, 0), (2, 2), (1, 2)])
def test_invariant_forms(size):
    g = uosp(*size)
    V = g.standard_module()
    assert V.invariant_form() == g.metric()
    for W in (V, g.adjoint_module(), V.tensor(V), V.parity_shift(), V.change_ring(QQ).symmetric_power(2)):
        form, grading = W.invariant_form(), diagonal_matrix([(-1) ** v.is_even_odd() for v in W.basis()])
        assert form.dense_matrix().rank() == W.dimension()
        for x in g.basis():
            a = W.representation_matrix(x)
            assert a.T * form + grading ** x.is_even_odd() * form * a == 0


@pytest.mark.parametrize(("a", "b"), [(half, half), (1, half), (2, 1), (3 * half, 5 * half), (0, 1)])
def test_the_coefficients_of_so3_are_sages(a, b):
    g = uosp(3, 0)
    V, W = (g.gelfand_tsetlin_module([j], orthonormal=True) for j in (a, b))
    found = V.clebsch_gordan(W)
    assert [L.highest_weight().so()[0] for L in found] == srange(abs(a - b), a + b + 1)[::-1]
    for L, (f,) in found.items():
        entries = f.matrix()
        for (row, (p, q)), (column, r) in product(enumerate(product(V.indices(), W.indices())), enumerate(L.indices())):
            (j1, m1), (j2, m2), (j, m) = ([QQ(entry) for (entry,) in pattern.rows()] for pattern in (p, q, r))
            assert abs(abs(CDF(entries[row, column])) - abs(CDF(clebsch_gordan(j1, j2, j, m1, m2, m)))) < 1e-14


@pytest.mark.long
@pytest.mark.parametrize("ring", [None, CDF])
def test_orthonormal_modules_give_isometries_with_multiplicities(ring):
    g = uosp(5, 0, ring)
    V = g.gelfand_tsetlin_module([3 * half, half], orthonormal=True)
    found = V.clebsch_gordan(g.gelfand_tsetlin_module([1, 1], orthonormal=True))
    assert max(map(len, found.values())) == 2
    for L, maps in found.items():
        matrices = [f.matrix().change_ring(CDF).dense_matrix() for f in maps]
        assert all((a.H * a - 1).norm() < 1e-12 for a in matrices) and maps[0].domain() is L
        x = g.an_element()
        left, right = (X.representation_matrix(x).change_ring(CDF) for X in (maps[0].codomain(), L))
        assert all((left * a - a * right).dense_matrix().norm() < 1e-12 for a in matrices)
        assert all((a.H * b).norm() < 1e-12 for a, b in combinations(matrices, 2))
        leading = [next((n, c) for n, c in enumerate(a.column(0)) if c) for a in matrices]
        assert leading == sorted(leading) and all(c.real() > 0 == c.imag() for _, c in leading)
    assert sum(len(maps) * L.dimension() for L, maps in found.items()) == 160


@pytest.mark.parametrize(("k", "row"), [(1, []), (2, [half]), (3, [1]), (4, [1, 1])])
def test_orthonormal_coefficients_are_maps_like_any_other(k, row):
    V = uosp(k, 0).gelfand_tsetlin_module(row, orthonormal=True)
    for W in (V, V.dual(), V.parity_shift()):
        maps = [f for group in V.clebsch_gordan(W).values() for f in group]
        assert all(commutes(f) and f.image().dimension() == f.domain().dimension() for f in maps)
        assert sum(f.matrix() * f.matrix().H for f in maps) == 1


@pytest.mark.long
def test_the_rule_for_scale_and_sign():
    g = uosp(3, 2)
    V, W = g.simple_module([1], [3]), g.adjoint_module()
    found = V.clebsch_gordan(W)
    assert {L: len(maps) for L, maps in found.items()} == V.tensor(W).socle().composition_factors()
    assert max(map(len, found.values())) > 1
    for L, maps in found.items():
        first = matrix([f(L.basis()[0]).to_vector() for f in maps])
        assert first == first.rref() and first.rank() == len(maps) and all(map(commutes, maps))


def test_a_product_that_does_not_split_gives_the_maps_that_exist():
    V = uosp(2, 2).standard_module()
    assert sorted((L.dimension(), len(maps)) for L, maps in V.clebsch_gordan(V).items()) == [(1, 1), (8, 1)]


def test_grassmann_coefficients():
    g, A = uosp(3, 2), GrassmannAlgebra(uosp(3, 2).base_ring(), ["a", "b", "c", "d"])
    a, b, c, d = A.gens()
    V = g.standard_module()
    for W in (V, g.simple_module([1], [1]), V.tensor(V), V.tensor(V).socle(), g.gelfand_tsetlin_module([half], [1])):
        X = W.change_ring(A)
        assert X.base_ring() is A and X in g.representations() and X.change_ring(g.base_ring()) is W
        assert X.superdimension() == W.superdimension() and X.character() == W.character()
        v, x = a * W.an_element() + W.basis().first() * (2 + b * c), g.an_element()
        assert v.parent() is X and loads(dumps(v)) == v and loads(dumps(X)) is X and "texttt" not in latex(v)
        assert x * v == a * (x * W.an_element()) + (2 + b * c) * (x * W.basis().first())
        assert b * (a * W.an_element()) == -(a * W.an_element()) * b != 0 and one(W)(v) == v
        assert (a * W.singular_vectors()[0]).change_ring(A.change_ring(CDF)).weight() == W.singular_vectors()[
            0
        ].weight()
        X._test_action()
    TestSuite(V.change_ring(A)).run(raise_on_failure=True)

    def point(v):
        return a * (g.basis()[0, 3] * v) + a * b * (g.basis()[0, 1] * v)

    vectors = [V.basis()[0], V.basis()[4], c * V.basis()[1], d * V.basis()[3] + c * d * V.basis()[4]]
    for v, w in product(vectors, repeat=2):
        assert point(v.tensor(w)) == point(v).tensor(w) + v.tensor(point(w))
