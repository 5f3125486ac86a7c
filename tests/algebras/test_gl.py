"""What gl shares with uosp, and sl: against Sage's root systems and characters, and against the modules."""

from itertools import permutations

import pytest
from sage.all import CDF, QQ, SR, RootSystem, TestSuite, dumps, factorial, latex, loads, var

from sage_uosp import UnitarySupergroup, gl, sl, uosp

SIZES = [(0, 0), (1, 0), (0, 2), (1, 1), (2, 1), (1, 3), (2, 2), (3, 2)]


def words(m, n):
    return sorted({"".join(letters) for letters in permutations("e" * m + "d" * n)})


def test_the_constructors():
    assert gl(2, 1) is UnitarySupergroup(2, 1).lie_superalgebra() is gl(2.0, QQ(1), None)
    assert gl(3) is gl(3, 0) and sl(2, 1, QQ).ambient() is gl(2, 1, QQ)
    with pytest.raises(ValueError, match="size"):
        sl(-1, 2)
    with pytest.raises(TypeError, match="base ring"):
        gl(1, 1, 5)


@pytest.mark.parametrize("sizes", SIZES, ids=str)
def test_each_borel_subalgebra(sizes):
    g = gl(*sizes)
    m, n = sizes
    H = g.cartan_subalgebra()(list(range(m)), [10**p for p in range(1, n + 1)])
    for word in words(m, n):
        R = g.root_system(word)
        simple = list(R.simple_roots())
        # The positive roots are the sums of consecutive simple ones.
        sums = {sum(simple[i:j]) for j in range(len(simple) + 1) for i in range(j)}
        assert set(R.positive_roots()) == sums and len(R.roots()) == (m + n) * (m + n - 1)
        assert all(2 * R.rho().inner_product(root) == root.inner_product(root) for root in simple)
        assert all(g.bracket(H, R.root_vector(root)) == root(H) * R.root_vector(root) for root in R.roots())
        assert str(R.dynkin_diagram()).count("X") == len(word) - 1 - sum(map(str.__eq__, word, word[1:])) or not word
        for node, root in enumerate(simple, 1):
            if root in R.isotropic_roots():
                assert set(R.positive_roots()) - set(R.odd_reflection(node).positive_roots()) == {root}
        labels = list(range(3, 3 + len(simple)))
        assert list(R.kac_dynkin_labels(R.weight_from_labels(labels))) == labels
        assert loads(dumps(R)) is R and latex(R.dynkin_diagram())


def test_the_pictures():
    for R in (gl(1, 1).root_system(), gl(2, 2).root_system("eded")):
        assert R.plot() and R.dynkin_diagram().plot()


@pytest.mark.parametrize("sizes", SIZES, ids=str)
def test_the_weyl_group(sizes):
    R = gl(*sizes).root_system()
    W = R.weyl_group()
    assert W.order() == len(W.list()) == factorial(sizes[0]) * factorial(sizes[1])
    assert all({w * root for root in R.odd_roots(True)} == set(R.odd_roots(True)) for w in [*W, W.random_element()])
    assert W.long_element().length() == len(R.even_roots(positive=True))


def test_words_and_signs_of_osp_are_refused():
    with pytest.raises(ValueError, match="no word"):
        gl(2, 1).root_system("e-ed")
    with pytest.raises(ValueError, match="changes no sign"):
        gl(2, 1).root_system().weyl_group()([-1, -2, 3])


@pytest.mark.parametrize(
    "rows", [([2, 0], [5, 1]), ([1, 0], [0, 0]), ([1, 0], [0, -1]), ([2, 1], [QQ(1) / 2] * 2)], ids=str
)
def test_highest_weights_for_each_borel_subalgebra(rows):
    g = gl(2, 2)
    L = g.simple_module(*rows)
    for word in words(2, 2):
        (v,) = L.singular_vectors(word)
        R = g.root_system(word)
        assert v.weight() == L.highest_weight(word) and not any(R.root_vector(a) * v for a in R.positive_roots())
        assert g.simple_module(v.weight(), borel=word, parity=v.is_even_odd()) is L
        assert R.atypicality(v.weight()) == L.atypicality()
        assert R.casimir_eigenvalue(v.weight()) == L.casimir_eigenvalue()
    with pytest.raises(ValueError, match=r"with the epsilons first.*infinite-dimensional"):
        g.simple_module([0, 0], [5, 5], borel="edde")


def test_the_weights_of_sage(weyl_character_ring):
    A2 = RootSystem(["A", 2])
    weight = A2.weight_lattice().fundamental_weights()
    assert gl(3, 1).simple_module(weight[1] + weight[2], [7]).highest_weight().rows() == ((2, 1, 0), (7,))
    character = weyl_character_ring("A2", style="coroots")(2, 1)
    assert sl(3).simple_module(character.highest_weight()) is sl(3).simple_module([3, 1])
    space = RootSystem(["A", [2, 1]]).ambient_space()
    g = gl(3, 2)
    assert [g.weight_space()(root) for root in space.simple_roots()] == list(g.root_system().simple_roots())
    with pytest.raises(ValueError, match="Cartan type"):
        gl(2, 3).weight_space()(space.an_element())


@pytest.mark.parametrize("g", [gl(2, 1), gl((1, 1), 2, CDF), gl(1, 1, SR)], ids=str)
def test_the_parents(g):
    for parent in (g, g.even_part(), g.cartan_subalgebra(), g.weight_space(), sl(*g.signature(), g.base_ring())):
        TestSuite(parent).run()
    assert [h.sizes() for h in g.even_part().summands()] == [(g.sizes()[0], 0), (0, g.sizes()[1])]


def test_the_option_for_the_name():
    g = uosp(3, 2)
    V = g.simple_module([1], [1])
    objects = [g, V, V.dual(), g.root_system(), g.weight_space(), g.even_part(), V.block(), g.supercharacter_ring()]
    before = [(repr(x), str(latex(x))) for x in objects]
    try:
        uosp.options.name = "osp"
        assert [(repr(x), str(latex(x))) for x in objects] == [
            tuple(text.replace("uosp", "osp") for text in texts) for texts in before
        ]
        assert repr(g) == "Lie superalgebra osp(3|2) over QQ(i)" and loads(dumps(V)) is V
        with pytest.raises(ValueError, match="valid"):
            uosp.options.name = "so"
    finally:
        uosp.options._reset()
    assert "uosp" in repr(g)


@pytest.mark.parametrize("sizes", SIZES[1:], ids=str)
def test_sl_is_the_derived_algebra(sizes):
    g, h = gl(*sizes), sl(*sizes)
    derived = g.subalgebra([x.bracket(y) for x in g.basis() for y in g.basis()])
    assert h.dimension() == derived.dimension() == g.dimension() - 1 and all(x in h for x in derived.basis())
    assert h.center().dimension() == (sizes[0] == sizes[1])


def test_the_characters_of_sl3_are_those_of_sage(weyl_character_ring):
    ring = weyl_character_ring("A2", style="coroots")
    h = sl(3)
    for a, b in [(1, 0), (1, 1), (3, 1)]:
        L = h.simple_module([a + b, b])
        for weight, n in ring(a, b).weight_multiplicities().items():
            assert L.weight_multiplicity(weight) == n
        product = {h.simple_module(weight): n for weight, n in ring(a, b) * ring(1, 1)}
        assert L.tensor(h.adjoint_module()).composition_factors() == product


@pytest.mark.parametrize(
    "rows", [([2, 0], [3]), ([1, 0], [0]), ([1, 0], [0, -1]), ([1, 1], [2, 0]), ([1], [1])], ids=str
)
def test_a_simple_module_of_sl_is_that_of_gl(rows):
    m, n = map(len, rows)
    g, h = gl(m, n), sl(m, n)
    L, restricted = h.simple_module(*rows), g.simple_module(*rows).restriction(h)
    TestSuite(L).run()
    assert restricted.is_simple() and restricted.is_isomorphic(L) and restricted.composition_factors() == {L: 1}
    assert restricted.highest_weight() == L.highest_weight() == restricted.highest_weight_vector().weight()
    # At the Berezinian 1, the last variable is the quotient of the others.
    whole = SR(g.simple_module(*rows).character())
    xs = [var(f"x{q + 1}") for q in range(m)]
    ys = [var(f"y{p + 1}") for p in range(n)]
    berezinian = SR.prod(xs) / SR.prod(ys)
    assert (whole.subs({ys[-1]: berezinian * ys[-1]}) - SR(L.character())).expand() == 0
    shifted = h.simple_module([x + 2 for x in rows[0]], [y - 2 for y in rows[1]])
    assert shifted is L


@pytest.mark.parametrize("sizes", [(2, 1), (1, 2), (1, 1), (2, 2)], ids=str)
def test_the_factors_for_sl_are_those_for_gl(sizes):
    g, h = gl(*sizes), sl(*sizes)
    V = g.standard_module().tensor(g.standard_module().dual())
    expected = {}
    for L, n in V.composition_factors().items():
        own = h.simple_module(L.highest_weight(), parity=L.highest_weight_vector().is_even_odd())
        expected[own] = expected.get(own, 0) + n
    W = V.restriction(h)
    assert W.composition_factors() == expected
    assert sum(L.dimension() * n for layer in W.socle_layers() for L, n in layer.items()) == W.dimension()
