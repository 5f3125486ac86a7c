"""The Lie superalgebras with a signature, and their points."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, ZZ, I, TestSuite, diagonal_matrix, dumps, latex, loads, matrix, set_random_seed

from sage_uosp import GrassmannAlgebra, OSp, SuperMatrixSpace, UnitarySupergroup, UOSp, uosp

ORTHOSYMPLECTIC = [
    ((1, 1), 0),
    ((1, 3), 0),
    ((3, 1), 0),
    ((0, 3), 0),
    (0, (2, 2)),
    (1, (0, 2)),
    ((0, 1), 2),
    ((1, 1), (2, 2)),
    ((1, 2), (0, 2)),
    ((2, 2), 2),
]
UNITARY = [((1, 1), 0), ((1, 1), 1), (1, (0, 1)), (0, (1, 2))]
GROUPS = [UOSp(*signature) for signature in ORTHOSYMPLECTIC] + [UnitarySupergroup(*signature) for signature in UNITARY]
every_group = pytest.mark.parametrize("G", GROUPS, ids=str)
quick = settings(deadline=None, derandomize=True, max_examples=12)


def supertranspose(m, bosonic):
    signs = matrix(ZZ, m.nrows(), m.nrows(), lambda i, j: -1 if j < bosonic <= i else 1)
    return m.transpose().elementwise_product(signs.change_ring(m.base_ring()))


def test_a_signature_without_minus_signs_is_the_compact_algebra():
    assert uosp((3, 0), (2, 0)) is uosp(3, 2)
    assert UnitarySupergroup((2, 0), (1, 0)).lie_superalgebra() is UnitarySupergroup(2, 1).lie_superalgebra()
    assert UOSp((3, 2), 2).lie_superalgebra() is OSp([3, 2], 2).lie_superalgebra() is uosp((3, 2), 2)
    assert uosp((3, 2), 2) is not uosp((2, 3), 2)


def test_names():
    g = uosp((3, 1), (2, 2), QQ)
    assert repr(g) == "Lie superalgebra uosp(3,1|2,2) over Rational Field"
    assert latex(g) == r"\mathfrak{uosp}(3,1|2,2)"
    assert repr(g.even_part()).startswith("Even part so(3,1) + sp(2,2) of")
    assert g.even_part().summands() == (uosp((3, 1), 0, QQ), uosp(0, (2, 2), QQ))
    assert latex(UnitarySupergroup((1, 1), 2).lie_superalgebra().points(QQ)).startswith(r"\mathfrak{u}\left(1,1|2;")


@pytest.mark.parametrize("signature", [(2, (1, 1)), ((1, 2, 3), 0), ((-1, 2), 0), ((1, 1), 3)])
def test_bad_signatures(signature):
    with pytest.raises(ValueError):
        uosp(*signature)


@every_group
def test_parents(G):
    g = G.lie_superalgebra()
    assert (g.signature(), g.hermitian_form()) == (G.signature(), G.hermitian_form())
    assert g.change_ring(QQ) is G.lie_superalgebra(QQ)
    parents = [g, g.even_part(), g.cartan_subalgebra(), g.weight_space(), g.universal_enveloping_algebra()]
    for parent in [*parents, g.points(GrassmannAlgebra(QQ, "a, b"))]:
        assert loads(dumps(parent)) is parent
        assert loads(dumps(parent.an_element())) == parent.an_element()


@pytest.mark.sweep(7)
@every_group
def test_suites(G):
    g = G.lie_superalgebra()
    for parent in (g, g.even_part(), g.cartan_subalgebra(), g.weight_space(), g.points(GrassmannAlgebra(QQ, "a, b"))):
        TestSuite(parent).run(raise_on_failure=True)


@pytest.mark.parametrize("signature", ORTHOSYMPLECTIC, ids=str)
def test_defining_equation_and_roots(signature):
    g = uosp(*signature)
    L = g.hermitian_form() * uosp(*g.sizes()).metric()
    assert g.metric() == L
    assert g.superdimension() == uosp(*g.sizes()).superdimension()
    for x in g.basis():
        assert supertranspose(x.matrix(), g.sizes()[0]) * L + L * x.matrix() == 0
    H = g.cartan_subalgebra().an_element()
    assert g.cartan_subalgebra()(g(H.matrix())) == H
    for root in g.root_system().roots():
        x = g.root_system().root_vector(root)
        assert x and g.bracket(H, x) == root(H) * x


@quick
@given(st.sampled_from(GROUPS), st.integers(0, 1000))
def test_complex_form_and_grade_star(G, seed):
    set_random_seed(seed)
    g = G.lie_superalgebra()
    x, y = g.random_element(), g.random_element()
    K = G.hermitian_form()
    D = diagonal_matrix([1 if sign > 0 or isinstance(G, UnitarySupergroup) else I for sign in K.diagonal()])
    assert x.complex_form().parent() is g.complex_form()
    assert x.complex_form().matrix() == D * x.matrix() * ~D
    assert g.from_complex_form(x.complex_form()) == x
    assert x.bracket(y).complex_form() == x.complex_form().bracket(y.complex_form())
    assert x.grade_star().matrix() == K * supertranspose(x.matrix(), g.sizes()[0]).conjugate() * K


def test_the_complex_form_adjoins_i():
    g = uosp((1, 1), 2, RDF)
    x = g.even_part().basis()[0, 1].complex_form()
    assert x == -CDF(I) * uosp(2, 2, CDF).basis()[0, 1]
    assert g.from_complex_form(x) == g.basis()[0, 1]
    H = uosp((1, 2), 2).cartan_subalgebra()([2], [3])
    assert H.complex_form() == uosp(3, 2).cartan_subalgebra()([2], [3])


@pytest.mark.sweep(3)
@every_group
def test_casimir_elements_are_central(G):
    g = G.lie_superalgebra()
    assert all(g.invariant_form(g.dual_basis()[key], g.monomial(key)) == 1 for key in g.indices())
    casimir = g.universal_enveloping_algebra().casimir()
    assert all(casimir.bracket(x) == 0 for x in g.basis())


@every_group
def test_points_lie_under_the_group(G):
    set_random_seed(1)
    A = GrassmannAlgebra(CDF, "a, b")
    P = G.lie_superalgebra().points(A)
    X, Y = P.random_element() / 8, P.random_element()
    u = X.exp()
    assert u.parent() is G.change_ring(A)
    assert u.supermatrix() in G
    assert P(u.log()).is_close(X)
    assert u.adjoint(Y).parent() is P
    assert X.bracket(Y).supermatrix() in P
    assert P.project(SuperMatrixSpace(A, G.superdimension()).random_element()).supermatrix() in P


def test_the_chain():
    G = UOSp((1, 2), (2, 2))
    g = G.lie_superalgebra()
    for H in G.chain()[1:-1]:
        h = H.lie_superalgebra()
        x, y = h.an_element(), h.sum(h.basis())
        assert g.embed(x).bracket(g.embed(y)) == g.embed(x.bracket(y))
        assert g.embed(x).grade_star() == g.embed(x.grade_star())
    assert uosp((1, 3), 0).embed(uosp(3, 0).basis()[0, 1]) == uosp((1, 3), 0).basis()[1, 2]
    with pytest.raises(ValueError, match=r"signs \(2,1\|0\)"):
        uosp((3, 1), 0).embed(uosp(3, 0).basis()[0, 1])


def test_subalgebras():
    g = uosp((1, 3), 0)
    X = g.basis()
    assert g.subalgebra([X[0, 1], X[0, 2]]).basis().list() == [X[0, 1], X[0, 2], X[1, 2]]
    assert g.centralizer([X[0, 1]]).basis().list() == [X[0, 1], X[2, 3]]
    assert g.ideal([X[0, 1] + I * X[2, 3]]).dimension() == 3
    assert g.killing_form(X[0, 1], X[0, 1]) == -g.killing_form(X[1, 2], X[1, 2]) == 4


@pytest.mark.parametrize("group", [UOSp, UnitarySupergroup])
def test_real_forms_do_not_mix(group):
    g, h = group((2, 1), 0).lie_superalgebra(), group(3, 0).lie_superalgebra()
    x, y = g.basis()[0, 1], h.basis()[0, 1]
    X, Y = g.points(QQ).an_element(), h.points(QQ).an_element()
    assert x != y and y not in g
    U = g.universal_enveloping_algebra()
    mixtures = [
        lambda: x + y,
        lambda: x.bracket(y),
        lambda: g(y),
        lambda: g.invariant_form(x, y),
        lambda: g.subalgebra([y]),
        lambda: U(x) * h.universal_enveloping_algebra()(y),
        lambda: g.from_complex_form(x),
        lambda: X + Y,
        lambda: X.bracket(Y),
        lambda: y * g.standard_module().an_element(),
        lambda: g.standard_module().tensor(h.standard_module()),
    ]
    for mixture in mixtures:
        with pytest.raises(TypeError):
            mixture()
