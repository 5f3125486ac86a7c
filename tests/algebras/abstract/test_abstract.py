"""Algebras by structure constants, quotients and morphisms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    CDF,
    QQ,
    RDF,
    SR,
    CombinatorialFreeModule,
    I,
    TestSuite,
    dumps,
    identity_matrix,
    latex,
    loads,
    matrix,
    sqrt,
    var,
)

from sage_uosp import GrassmannAlgebra, LieSuperalgebra, LieSuperalgebras, SizeLimitError, UOSp, gl, sl, uosp
from tests.algebras.abstract.exceptional import UsersAlgebra, d21

FIELD = QQ["alpha"].fraction_field()
PARAMETERS = [(FIELD, FIELD.gen()), (SR, var("alpha")), (QQ["alpha"], QQ["alpha"].gen()), (RDF, RDF(0.25))]


@pytest.fixture(params=[(p, kind) for p in PARAMETERS for kind in (None, UsersAlgebra)], ids=lambda x: str(x)[-60:])
def exceptional(request):
    (ring, alpha), kind = request.param
    return d21(ring, alpha) if kind is None else kind(d21(ring, alpha))


def test_the_exceptional_algebra(exceptional):
    g = exceptional
    X = g.basis()
    V = g.adjoint_module()
    U = g.universal_enveloping_algebra()
    assert V.superdimension() == (9, 8) and V.lie_superalgebra() is g and V in g.representations()
    assert not g.center().dimension() and g.ideal([X["ppp"]]).dimension() == 17
    assert not g.killing_form(X["h0"], X["h0"])
    V._test_action()
    x, y = X["ppm"], X["mmp"] + 2 * X["mpm"]
    assert U(x) * U(y) + U(y) * U(x) == U(x.bracket(y)) != 0
    assert x * V(y) == V(x.bracket(y))
    assert V.representation_matrix(U(y) * U(x)) == y.adjoint_matrix() * x.adjoint_matrix()
    W = g.representation(lambda x: x.adjoint_matrix(), [0] * 9 + [1] * 8)
    assert W.tensor(V.dual()).superdimension() == (145, 144)
    with pytest.raises(ValueError, match="wrong bracket"):
        g.representation(lambda x: 2 * x.adjoint_matrix(), [0] * 9 + [1] * 8)


def test_a_class_with_a_wrong_bracket_still_computes_it():
    """Its author looks for the mistake in that way. Only a module is refused."""

    class Doubled(UsersAlgebra):
        def bracket_on_basis(self, a, b):
            return (2 if {a, b} == {"h0", "e0"} else 1) * super().bracket_on_basis(a, b)

    g = Doubled(d21(QQ, 2))
    X = g.basis()
    assert g.bracket(X["h0"], X["e0"]) == 4 * X["e0"]
    with pytest.raises(ValueError, match="Jacobi identity"):
        g.adjoint_module()


def test_the_structure_of_its_adjoint_module():
    V = d21(FIELD, FIELD.gen()).adjoint_module()
    assert V.is_simple() and V.is_isomorphic(V.dual())
    assert d21(SR, var("alpha")).adjoint_module().change_ring(FIELD).is_simple()
    # At alpha = 0 it is the algebra of the derivations of psl(2|2).
    g = d21(QQ, 0)
    assert [sum(L.dimension() for L in layer) for layer in g.adjoint_module().socle_layers()] == [14, 3]
    assert g.quotient(g.ideal([g.basis()["ppp"]])).superdimension() == (3, 0)


def test_at_alpha_one_it_has_the_summands_of_osp42():
    def dimensions(g):
        return sorted(W.superdimension() for W in g.adjoint_module().symmetric_power(2).indecomposable_summands())

    assert dimensions(d21(QQ, 1)) == dimensions(uosp(4, 2))


@pytest.mark.parametrize("ring_and_alpha", PARAMETERS, ids=str)
def test_the_suites_and_saving(ring_and_alpha):
    g = d21(*ring_and_alpha)
    h = g.subalgebra([g.basis()["ppp"], g.basis()["mmm"]])
    objects = [g, g.adjoint_module(), h, h.quotient(h.center()), h.adjoint_module(), g.adjoint_module().restriction(h)]
    for parent in [*objects, g.universal_enveloping_algebra()]:
        TestSuite(parent).run()
        assert latex(parent) and latex(parent.an_element())


def test_other_rings():
    g = d21(QQ, 2)
    x = g.basis()["e0"]
    assert (sqrt(2) * x).parent() is g.change_ring(SR) and (0.5 * x + x).change_ring(QQ) == 3 * x / 2
    V = g.adjoint_module().change_ring(GrassmannAlgebra(QQ, ["a"]))
    assert x * V.basis()["f0"] == V.basis()["h0"]
    users = UsersAlgebra(g)
    assert users.change_ring(CDF).change_ring(QQ) is users
    assert users.basis()["e0"] * (I * users.adjoint_module().basis()["f0"]) == I * users.adjoint_module().basis()["h0"]
    with pytest.raises(ValueError, match="exact numbers"):
        d21(RDF, RDF(2).sqrt()).change_ring(QQ)


def test_wrong_tables_are_refused():
    with pytest.raises(ValueError, match="Jacobi"):
        d21(FIELD, FIELD.gen(), first=-1)
    for brackets, message in [
        ({("a", "q"): {"a": 1}}, "wrong parity"),
        ({("a", "a"): {"a": 1}}, "antisymmetry"),
        ({("a", "q"): {"q": 1}, ("q", "a"): {"q": 1}}, "antisymmetry"),
        ({("a", "b"): {"a": 1}}, "none of the names"),
        ({("q", "q"): {"a": sqrt(2)}}, "must lie in"),
    ]:
        with pytest.raises(ValueError, match=message):
            LieSuperalgebra(QQ, brackets, "a", "q")
    with pytest.raises(ValueError, match="both even and odd"):
        LieSuperalgebra(QQ, {}, "a", "a")
    with pytest.raises(TypeError, match="dictionary"):
        LieSuperalgebra(QQ, [1], "a")
    with pytest.raises(SizeLimitError):
        LieSuperalgebra(QQ, {}, [f"x{n}" for n in range(501)])


def test_a_users_class_with_a_wrong_bracket_gets_no_module():
    class Wrong(CombinatorialFreeModule):
        def degree_on_basis(self, key):
            return 0

        def bracket_on_basis(self, a, b):
            return self.monomial(a)

    g = Wrong(QQ, (0, 1), category=LieSuperalgebras(QQ))
    for call in (g.adjoint_module, g.universal_enveloping_algebra, lambda: g.representation([[[0]], [[0]]])):
        with pytest.raises(ValueError, match="antisymmetry"):
            call()


def test_a_central_element_may_have_any_eigenvalue():
    g = LieSuperalgebra(FIELD, {("a", "b"): {"z": 1}, ("n", "a"): {"a": 1}, ("n", "b"): {"b": -1}}, "z n", "a b")
    alpha = FIELD.gen()
    matrices = [alpha * identity_matrix(2), [[alpha, 0], [0, alpha - 1]], [[0, 1], [0, 0]], [[0, 0], [alpha, 0]]]
    V = g.representation(matrices, [0, 1])
    assert V.is_simple() and len(V.tensor(V.dual()).socle_series()) == 3
    with pytest.raises(ValueError, match="no weights"):
        V.character()
    with pytest.raises(TypeError, match="no group acts"):
        V.wigner_matrix(g.zero())


def test_psl22():
    g = sl(2, 2)
    psl = g.quotient(g.center())
    V = psl.adjoint_module()
    L = psl.simple_module([1, 0], [0, -1])
    for parent in (psl, V, L, psl.universal_enveloping_algebra()):
        TestSuite(parent).run()
    assert psl.superdimension() == (6, 8) and not psl.center().dimension()
    assert all(psl.ideal([x]).dimension() == 14 for x in psl.basis())
    assert V.is_simple() and V.character() == L.character() and V.composition_factors() == {L: 1}
    assert psl.defining_ideal() is g.center() is psl.quotient_map().kernel()
    assert V.restriction(psl.quotient_map()).is_isomorphic(
        g.adjoint_module().quotient_representation(g.adjoint_module().socle())
    )
    assert psl.simple_module([50, 0], [0, -50]).dimension() == gl(2, 2).simple_module([50, 0], [0, -50]).dimension()
    with pytest.raises(ValueError, match="does not act by zero"):
        psl.simple_module([1, 0], [0, 0])
    with pytest.raises(TypeError, match="one algebra"):
        V.tensor(g.adjoint_module())


@pytest.mark.parametrize("g", [gl(2, 1), gl(1, 1, CDF), gl(0, 2, QQ), uosp(2, 2).even_part(), uosp(3, 2)], ids=str)
def test_the_quotient_by_the_center(g):
    center = g.center()
    q = g.quotient(center)
    TestSuite(q).run()
    assert q is g.quotient(center.basis().list()) and q.dimension() == g.dimension() - center.dimension()
    assert all(q(x.bracket(y)) == q(x).bracket(q(y)) for x in g.basis() for y in g.basis())
    V = q.module(g.adjoint_module())
    V._test_action()
    assert loads(dumps(V.an_element())) == V.an_element()
    factors = V.composition_factors()
    assert sum(L.dimension() * n for L, n in factors.items()) == g.dimension()
    assert len(V.socle_layers()) == len(g.adjoint_module().socle_layers())


def test_a_quotient_by_an_ideal_that_is_not_central():
    g = uosp(4, 0)
    X = g.basis()
    q = g.quotient(g.ideal([X[0, 1] + X[2, 3]]))
    spinors = [g.simple_module([QQ(1) / 2, sign * QQ(1) / 2]) for sign in (1, -1)]
    assert q.module(spinors[1]).tensor(q.adjoint_module()).dimension() == 6
    with pytest.raises(ValueError, match="does not act by zero"):
        q.module(spinors[0])
    with pytest.raises(ValueError, match="no ideal"):
        g.quotient(g.cartan_subalgebra())


def test_the_isomorphism_of_osp22_and_sl12():
    g, h = uosp(2, 2), sl(1, 2)
    R = g.root_system()
    X = gl(1, 2).basis()
    # The odd root vectors with the charge 1 and -1 under so(2) are the two odd blocks.
    up, down, other_up, other_down = (R.root_vector(([a], [b])) for a, b in [(1, 1), (-1, -1), (1, -1), (-1, 1)])
    f = None
    for scale in (1, -1, 2, -2, QQ(1) / 2, -QQ(1) / 2):
        for sign in (1, -1):
            images = {up: X[1, 0], other_up: X[2, 0], down: scale * X[0, 1], other_down: sign * scale * X[0, 2]}
            try:
                f = g.morphism(images, h)
            except ValueError as error:
                assert "no morphism" in str(error)
    assert f.is_injective() and f.is_surjective() and ~f * f == g.morphism(lambda x: x)
    assert all(f(x.bracket(y)) == f(x).bracket(f(y)) for x in g.basis() for y in g.basis())
    V = h.standard_module().restriction(f)
    assert V.is_simple() and V.dimension() == 3 and loads(dumps(V)) is V
    assert g.adjoint_module().is_isomorphic(h.adjoint_module().restriction(f))


@given(st.lists(st.integers(-3, 3), min_size=5, max_size=5))
def test_conjugations_are_morphisms(entries):
    a, b, c, d, e = entries
    u = matrix(QQ, [[a, b, 0], [c, d, 0], [0, 0, e]])
    if not u.is_invertible():
        return
    g = gl(2, 1, QQ)
    X = g.basis()
    generators = [X[0, 0], X[0, 1], X[1, 0], X[1, 2], X[2, 1]]
    f = g.morphism({x: u * x.matrix() * ~u for x in generators})
    assert f == g.morphism(lambda x: u * x.matrix() * ~u) == loads(dumps(f)) and hash(f) == hash(loads(dumps(f)))
    V = g.simple_module([2, 0], [1])
    D = V.wigner_matrix(u).body()
    assert V.restriction(f).representation_matrix(X[2, 0]) * D == D * V.representation_matrix(X[2, 0])


def test_a_morphism_meets_the_other_features():
    g = uosp(1, 2)
    X = g.basis()
    f = g.morphism({X[0, 1]: sqrt(2) * X[0, 1], X[0, 2]: X[0, 2] / sqrt(2)})
    TestSuite(f).run()
    V = g.simple_module([], [2])
    W = V.restriction(f)
    assert W.is_isomorphic(V) and W.character() == V.character() and loads(dumps(W)) is W
    # The form is that of the new action, which is not the old one.
    form, x = W.contravariant_form(), X[1, 2]
    assert W.representation_matrix(x).T * form == form * W.representation_matrix(x.grade_star())
    rounded = W.change_ring(CDF)
    assert np.allclose(rounded.representation_matrix(x).numpy(), W.representation_matrix(x).change_ring(CDF).numpy())
    h = uosp(3, 0)
    spin = h.standard_module().restriction(h.morphism(lambda x: x))
    u = UOSp(3, 0, CDF).identity_component().random_element()
    assert spin.wigner_matrix(u).is_close(h.standard_module().wigner_matrix(u).matrix(), 1e-12)


def test_what_is_no_morphism():
    g = gl(1, 1)
    X = g.basis()
    with pytest.raises(ValueError, match="keeps the parity"):
        g.morphism(dict.fromkeys(X, X[0, 1]))
    with pytest.raises(ValueError, match="no morphism"):
        g.morphism(lambda x: 2 * x)
    with pytest.raises(ValueError, match="generate a subalgebra of dimension 3"):
        g.morphism({X[0, 1]: X[0, 1], X[1, 0]: X[1, 0]})
    with pytest.raises(ValueError, match="not a key"):
        g.morphism({(0, 5): X[0, 1]})
    with pytest.raises(TypeError, match="dictionary"):
        g.morphism([X[0, 1]])
    with pytest.raises(TypeError, match="not a subalgebra"):
        gl(1).standard_module().restriction(g.morphism(lambda x: x))
    assert g.morphism(dict.fromkeys(X, 0)).kernel().dimension() == 4
