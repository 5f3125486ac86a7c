"""Weight diagrams, blocks and the functor of Duflo and Serganova, against the structure of constructed modules."""

from contextlib import suppress
from itertools import combinations, product

import pytest
from sage.all import CDF, QQ, TestSuite, dumps, latex, loads, vector

from sage_uosp import GrassmannAlgebra, SizeLimitError, UnitarySupergroup, uosp

half, third = QQ(1) / 2, QQ(1) / 3


def gl(m, n):
    return UnitarySupergroup(m, n).lie_superalgebra()


def simples(g, entries):
    """All simple modules with these entries, by trial."""
    for row in product(entries, repeat=g.weight_space().dimension()):
        with suppress(ValueError):
            yield g.simple_module(vector(QQ, row))


def words(diagram):
    return [line.split() for line in repr(diagram).split("\n")]


def test_diagrams_by_hand():
    assert words(uosp(5, 4).trivial_module().weight_diagram()) == [["(-)", "x^2", "o", "..."], ["1/2", "3/2"]]
    assert words(uosp(5, 4).standard_module().weight_diagram())[0] == ["(+)", "x^2", "o", "..."]
    assert words(uosp(6, 2).standard_module().weight_diagram())[0] == ["x>", "o", ">", "o", "..."]
    assert words(uosp(2, 2).simple_module([-1], [1]).weight_diagram())[0] == ["[-]", "o", "x", "o", "..."]
    assert uosp(3, 2).simple_module([half], [2]).weight_diagram().symbols() == {1: ">", 3 * half: "<"}
    assert gl(3, 2).trivial_module().weight_diagram().symbols() == {-2: "x", -1: "x", 0: ">"}
    far = gl(1, 1).simple_module([10**9], [third]).weight_diagram()
    assert far.core() == ((10**9,), (-third,)) and len(repr(far)) < 200 and words(far)[0].count("...") == 3
    assert r"{\times^{2}} & {\circ}" in latex(uosp(5, 4).trivial_module().weight_diagram())


ALGEBRAS = [uosp(2, 2), uosp(3, 2), uosp(4, 2), uosp(2, 4), uosp(4, 4), uosp(5, 4), uosp(1, 2), uosp(4, 0), gl(2, 2)]


@pytest.mark.parametrize("g", [*ALGEBRAS, gl(1, 2), gl(2, 0), uosp(0, 0)], ids=lambda g: g._name())
def test_a_diagram_names_its_module_and_a_block_lists_its_modules(g):
    modules = list(simples(g, range(-2, 3)))
    assert (
        len({repr(L.weight_diagram()) for L in modules}) == len({L.weight_diagram() for L in modules}) == len(modules)
    )
    blocks = {L.block() for L in modules}
    assert len(set(map(repr, blocks))) == len(blocks)
    for block in blocks:
        members = [L for L in modules if L.block() == block]
        assert block.simple_modules(2) == sorted(members, key=lambda L: L.highest_weight())
        assert {(L.casimir_eigenvalue(), len(L.weight_diagram().crosses())) for L in members} == {
            (block.casimir_eigenvalue(), block.atypicality())
        }


@pytest.mark.sweep(2)
@pytest.mark.parametrize("g", [uosp(2, 2), uosp(3, 2), uosp(4, 2), gl(1, 1), gl(2, 1)], ids=lambda g: g._name())
def test_an_indecomposable_module_lies_in_one_block(g):
    V, linked = g.standard_module(), 0
    for L in simples(g, range(3)):
        for summand in L.tensor(V.dual()).indecomposable_summands() if L.dimension() < 70 else ():
            factors = summand.composition_factors()
            assert {M.block() for M in factors} == {summand.block()} and summand in summand.block()
            linked += len(factors) > 1
    assert linked


def test_the_centre_separates_blocks_with_one_casimir_value():
    g = uosp(2, 2)
    quartic = g.universal_enveloping_algebra().casimir(4)
    small = list(simples(g, range(9)))
    pairs = [pair for pair in combinations(small, 2) if pair[0].casimir_eigenvalue() == pair[1].casimir_eigenvalue()]
    value = {L: (quartic * L.highest_weight_vector())[0] for L in {L for pair in pairs for L in pair}}
    assert {(A.block() == B.block(), value[A] == value[B]) for A, B in pairs} == {(True, True), (False, False)}


def test_blocks_with_one_core():
    plus, minus = (uosp(2, 2).simple_module([sign], [1]) for sign in (1, -1))
    assert plus.block() == minus.block() == uosp(2, 2, CDF).trivial_module().parity_shift().block()
    assert len({uosp(2, 2).simple_module([sign], [3]).block() for sign in (1, -1)}) == 2
    powers = [gl(1, 1).simple_module([x], [-x]).block() for x in (0, 5, half, -half)]
    assert powers[0] == powers[1] != powers[2] == powers[3]
    assert [L.highest_weight().to_vector()[0] for L in powers[2].simple_modules(1.5)] == [
        k + half for k in range(-2, 2)
    ]
    assert uosp(3, 2).trivial_module().block() != uosp(5, 4).trivial_module().block() != 0
    assert uosp(5, 4).trivial_module() not in uosp(3, 2).trivial_module().block() and 3 not in powers[0]


def test_blocks_and_diagrams_are_saved_and_drawn():
    for L in (uosp(4, 4).simple_module([1, -1], [2, 2]), gl(1, 2).simple_module([third]), uosp(0, 0).simple_module()):
        for x in (L.block(), L.weight_diagram()):
            TestSuite(x).run(raise_on_failure=True)
            assert hash(loads(dumps(x))) == hash(x) and latex(x).count("{") == latex(x).count("}")
    picture = uosp(6, 4).trivial_module().weight_diagram().plot()
    marks = [(*item[0], item.options()["marker"]) for item in picture if "marker" in item.options()]
    assert sorted(marks) == [(0, 0, ">"), (0, 0.5, "X"), (0, 1, "X"), (1, 0, "o")]


@pytest.mark.parametrize(
    "g", [uosp(2, 2), uosp(3, 2), uosp(5, 2), uosp(2, 4), uosp(4, 4), uosp(5, 4), gl(1, 1), gl(3, 2)], ids=str
)
def test_the_functor_keeps_tensor_constructions(g):
    V = g.standard_module()
    small = V.duflo_serganova().lie_superalgebra()
    for functor in (
        lambda V: V,
        lambda V: V.tensor(V.dual()).parity_shift(),
        lambda V: V.symmetric_power(2).direct_sum(V.lie_superalgebra().adjoint_module()),
    ):
        D = functor(V).duflo_serganova()
        D._test_action()
        assert D.is_isomorphic(functor(small.standard_module()))


@pytest.mark.sweep(3)
@pytest.mark.parametrize("g", [uosp(3, 2), uosp(4, 2), uosp(2, 4), uosp(4, 4), gl(2, 2)], ids=lambda g: g._name())
def test_the_functor_on_simple_modules(g):
    """It keeps the core and the supertrace, and the image is semisimple (Gorelik, Heidersdorf and Weissauer)."""
    for L in simples(g, range(-1, 3)):
        if L.dimension() < 400:
            D = L.duflo_serganova()
            assert D._supertrace() == L._supertrace() and (D.dimension() == 0) == L.is_typical() and D.is_semisimple()
            assert all(M.atypicality() == L.atypicality() - 1 for M in D.composition_factors())
            assert not isinstance(g, uosp) or all(M.block().core() == L.block().core() for M in D.composition_factors())


def test_the_functor_is_the_cohomology_of_the_root_vector():
    g = uosp(2, 2)
    T, R = g.standard_module().symmetric_power(2), g.root_system()
    M = T.subrepresentation(T.singular_vectors()[:1])
    sizes = {}
    for root in R.isotropic_roots():
        sizes[root] = M.duflo_serganova(root).dimension()
        assert sizes[root] == M.dimension() - 2 * M.representation_matrix(R.root_vector(root)).rank()
    assert len(set(sizes.values())) > 1
    V = uosp(5, 4).standard_module()
    assert V.duflo_serganova(([0, 1], [0, 1])).is_isomorphic(uosp(3, 2).standard_module())


def test_the_functor_over_other_rings_and_bases():
    expected = uosp(2, 0).standard_module().character()
    for ring in (QQ, CDF, GrassmannAlgebra(QQ, ["a", "b"])):
        D = uosp(4, 2).standard_module().change_ring(ring).duflo_serganova()
        assert D.character() == expected and loads(dumps(D)) is D and D.base_ring().has_coerce_map_from(ring)
    W = uosp(3, 2).gelfand_tsetlin_module([1], [2], normalization="closed")
    assert W.duflo_serganova().superdimension() == (0, 2)


def test_bad_input():
    g = uosp(3, 2)
    V, even = g.standard_module(), g.standard_module().restriction(g.even_part())
    for call, error, message in [
        (V.tensor(V).weight_diagram, ValueError, "not simple"),
        (V.direct_sum(g.adjoint_module()).block, ValueError, "2 blocks"),
        (V.subrepresentation([]).block, ValueError, "every block"),
        (even.block, ValueError, "uosp and gl"),
        (even.duflo_serganova, ValueError, "uosp and gl"),
        (lambda: V.duflo_serganova(([0], [1])), ValueError, "not an isotropic root"),
        (lambda: V.duflo_serganova(([2], [2])), ValueError, "not an isotropic root"),
        (uosp(4, 0).standard_module().duflo_serganova, ValueError, "no isotropic root"),
        (g.simple_module([1000], [1001]).duflo_serganova, SizeLimitError, "matrices"),
        (lambda: V.block().simple_modules(-1), ValueError, "negative"),
        (lambda: V.block().simple_modules("3"), TypeError, "the bound"),
        (lambda: V.block().simple_modules(10**30), SizeLimitError, "smaller bound"),
    ]:
        with pytest.raises(error, match=message):
            call()
