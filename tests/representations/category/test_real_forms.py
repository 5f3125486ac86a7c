"""The modules of the algebras with minus signs, against those of their complex forms."""

import pytest
from sage.all import QQ, TestSuite, diagonal_matrix, dumps, loads

from sage_uosp import UnitarySupergroup, uosp

half = QQ((1, 2))


def gl(bosonic, fermionic):
    return UnitarySupergroup(bosonic, fermionic).lie_superalgebra()


def closed(g, so, sp, **options):
    return g.gelfand_tsetlin_module(so, sp, normalization="closed", **options)


#: An algebra, and a simple module whose basis does not depend on the real form.
SIMPLE = {
    "Weyl": (uosp((1, 3), 0), lambda g: g.simple_module([half, -half])),
    "closed": (uosp((1, 2), (0, 2)), lambda g: closed(g, [half], [1])),
    "orthogonal": (uosp((2, 3), 0), lambda g: g.gelfand_tsetlin_module([1, 0])),
    "orthonormal": (uosp((3, 1), 0), lambda g: g.gelfand_tsetlin_module([1, 0], orthonormal=True)),
    "closed orthonormal": (uosp((1, 1), 2), lambda g: closed(g, [0], [2], orthonormal=True)),
    "closed mirrored": (uosp((1, 3), 0), lambda g: closed(g, [1, 0], [])),
    "chain": (uosp(1, (2, 2)), lambda g: g.gelfand_tsetlin_module([], [1, 0])),
    "over QQ": (uosp(1, (0, 2), QQ), lambda g: g.simple_module([], [2])),
    "symplectic": (uosp(0, (2, 2), QQ), lambda g: closed(g, [], [1, 1])),
    "atypical": (uosp((2, 2), 2), lambda g: g.simple_module([0, 0], [1])),
    "no plus": (uosp((0, 3), 0), lambda g: g.gelfand_tsetlin_module([3 * half], orthonormal=True)),
    "gl": (gl((1, 1), 1), lambda g: g.simple_module([1, 0], [half])),
}
#: The bases of these modules are those of the matrices.
BUILT = {
    "square": (uosp((1, 1), 2), lambda g: g.standard_module().tensor(g.standard_module().dual())),
    "standard": (uosp(1, (0, 2), QQ), lambda g: g.standard_module()),
    "adjoint": (uosp((2, 1), 2), lambda g: g.adjoint_module()),
    "power": (uosp((1, 3), 0), lambda g: g.standard_module().exterior_power(2)),
    "socle": (uosp((1, 1), (0, 2)), lambda g: g.standard_module().symmetric_power(2).socle()),
    "restriction": (uosp((2, 1), 2), lambda g: g.simple_module([half], [1]).restriction()),
    "even part": (uosp((1, 2), 2), lambda g: g.standard_module().restriction(g.even_part())),
    "cohomology": (uosp((1, 3), 2), lambda g: g.adjoint_module().duflo_serganova()),
    "gl": (gl((1, 1), (0, 1)), lambda g: g.adjoint_module()),
}


@pytest.mark.sweep(2)
@pytest.mark.parametrize("name", SIMPLE)
def test_simple_modules_act_through_the_complex_form(name):
    g, make = SIMPLE[name]
    V, W = make(g), make(g.complex_form())
    assert loads(dumps(V)) is V
    for x in g.basis():
        m = V.representation_matrix(x)
        assert m == W.representation_matrix(x.complex_form())
        assert (x * V.an_element()).to_vector() == m * V.an_element().to_vector()
    assert V.casimir_matrix() == V.casimir_eigenvalue()
    H = g.cartan_subalgebra().an_element()
    v = V.highest_weight_vector()
    assert H * v == V.highest_weight()(H) * v != 0


@pytest.mark.sweep(7)
@pytest.mark.parametrize("case", [*BUILT.values(), *SIMPLE.values()], ids=[*BUILT, *SIMPLE])
def test_structure(case):
    g, make = case
    V, W = make(g), make(g.complex_form())
    TestSuite(V).run(raise_on_failure=True)
    assert V.character(2) == W.character(2)
    assert V.intertwiners(V).dimension() == W.intertwiners(W).dimension()
    assert V.socle().superdimension() == W.socle().superdimension()
    for f in V.intertwiners(V).basis():
        x = V.lie_superalgebra().an_element()
        assert f(x * V.an_element()) == x * f(V.an_element())
    socle = V.socle()
    for key in socle.indices():
        weight, v = socle.weight_on_basis(key), V.change_ring(socle.base_ring())(socle.monomial(key))
        H = weight.parent().lie_superalgebra().cartan_subalgebra().an_element()
        assert H * v == weight(H) * v


@pytest.mark.sweep(3)
@pytest.mark.parametrize("name", [name for name in SIMPLE if name != "Weyl"])
def test_the_contravariant_form_is_that_of_the_real_form(name):
    g, make = SIMPLE[name]
    V = make(g)
    for module in (V, V.dual().direct_sum(V)):
        F = module.contravariant_form()
        assert F.conjugate_transpose() == F and F.is_invertible()
        grading = diagonal_matrix([(-1) ** v.is_even_odd() for v in module.basis()])
        for x in g.basis():
            left = module.representation_matrix(x).conjugate_transpose() * F
            assert left == grading ** x.is_even_odd() * F * module.representation_matrix(x.grade_star())
    F = V.contravariant_form()
    if "closed" in name or "ortho" in name:
        assert [V.squared_norm(pattern) for pattern in V.indices()] == F.diagonal()
    if "closed" in name:
        v, w = V.an_element(), V.sum(V.basis())
        assert V.scalar_product(v, w) == v.to_vector() * F * w.to_vector()


def test_forms_of_the_lorentz_algebra():
    g = uosp((1, 3), 0)
    V = g.standard_module()
    assert V.contravariant_form() == V.invariant_form() == g.hermitian_form()
    for chiral in (g.simple_module([half, half]), g.gelfand_tsetlin_module([1, 1], orthonormal=True)):
        with pytest.raises(ValueError, match="no contravariant form"):
            chiral.contravariant_form()


def test_clebsch_gordan_coefficients_are_those_of_the_compact_form():
    def coefficients(g, subalgebra):
        S = g.gelfand_tsetlin_module([half, half], orthonormal=True).restriction(subalgebra or g)
        return [f.matrix() for maps in S.clebsch_gordan(S.dual()).values() for f in maps]

    for subalgebra in (None, uosp(3, 0)):
        assert coefficients(uosp((1, 3), 0), subalgebra) == coefficients(uosp(4, 0), subalgebra)


def test_smaller_algebras_keep_their_signs():
    g = uosp((2, 3), (2, 2))
    V = g.standard_module()
    assert V.restriction().lie_superalgebra() is uosp((1, 3), (2, 2))
    assert V.duflo_serganova().lie_superalgebra() is uosp((0, 3), (0, 2))
    assert V.duflo_serganova(([0, 1], [0, 1])).lie_superalgebra() is uosp((2, 1), 2)
    with pytest.raises(TypeError, match="not a subalgebra"):
        V.restriction(uosp(4, 0))
    W = uosp((2, 2), 0).gelfand_tsetlin_module([1, 0])
    assert [h.signature()[0] for h in W.chain_weights(W.basis().keys()[0])] == [(2, 2), (1, 2), (0, 2)]
    assert gl((1, 2), 2).standard_module().restriction(uosp((1, 2), 2)).is_simple()


def test_pattern_formulas():
    g = uosp((1, 2), 0)
    W = closed(g, [4], [])
    x = g.basis()[0, 1]
    formula = g.pattern_formulas(x)["s_1_1 + 1"]
    assert formula.subs(W.symbol_values([[4], [1]])) == W.matrix_element(x, [[4], [2]], [[4], [1]])
