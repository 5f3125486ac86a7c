"""Wigner matrices of the groups with minus signs, against exponentials of the matrices of the algebra."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CDF,
    QQ,
    SR,
    ComplexField,
    I,
    cosh,
    diagonal_matrix,
    dumps,
    identity_matrix,
    loads,
    matrix,
    set_random_seed,
    sinh,
)
from scipy.linalg import expm

from sage_uosp import GrassmannAlgebra, OSp, UnitarySupergroup, UOSp, uosp

half = QQ((1, 2))


def gl(bosonic, fermionic):
    return UnitarySupergroup(bosonic, fermionic).lie_superalgebra()


#: The modules in which the group itself acts.
TENSORS = {
    "(1,3|0) adjoint": lambda: uosp((1, 3), 0).adjoint_module(),
    "(3,1|0) chiral": lambda: uosp((3, 1), 0).simple_module([3, -2]),
    "(1,2|0) patterns": lambda: uosp((1, 2), 0).gelfand_tsetlin_module([5]),
    "(2,2|2) adjoint": lambda: uosp((2, 2), 2).adjoint_module(),
    "(1|0,2) simple": lambda: uosp(1, (0, 2)).simple_module([], [2]),
    "(0|2,2) simple": lambda: uosp(0, (2, 2)).simple_module([], [1, 1]),
    "(1,1|2) closed": lambda: uosp((1, 1), 2).gelfand_tsetlin_module([3], [1], normalization="closed"),
    "(0,1|2) dual": lambda: uosp((0, 1), 2).standard_module().dual(),
    "(1,2|0,2) restricted": lambda: uosp((2, 2), (0, 2)).standard_module().exterior_power(2).restriction(),
    "U(1,1|1) simple": lambda: gl((1, 1), 1).simple_module([1, -1], [2]),
    "U(1|1,1) adjoint": lambda: gl(1, (1, 1)).adjoint_module(),
}
SPINORS = {
    "(1,3|0) Weyl": lambda: uosp((1, 3), 0).simple_module([half, half]),
    "(3,1|0) Weyl": lambda: uosp((3, 1), 0).simple_module([half, -half]),
    "(3,1|0) orthonormal": lambda: uosp((3, 1), 0).gelfand_tsetlin_module([3 * half, half], orthonormal=True),
    "(3,2|0) Dirac": lambda: uosp((3, 2), 0).simple_module([half, half]),
    "(0,3|0) spinor": lambda: uosp((0, 3), 0).simple_module([half]),
    "(1,2|0,2) spinor": lambda: uosp((1, 2), (0, 2)).simple_module([half], [1]),
    "(2,2|2) spinor": lambda: uosp((2, 2), 2).simple_module([half, half], [2]),
}
#: The modules with other weights.
COVERS = {
    "(1,1|2) third": lambda: uosp((1, 1), 2).simple_module([QQ((1, 3))], [1]),
    "U(1,1|1) third": lambda: gl((1, 1), 1).simple_module([QQ((4, 3)), QQ((1, 3))], [half]),
}
MODULES = {**TENSORS, **SPINORS, **COVERS}
quick = settings(deadline=None, derandomize=True, max_examples=4)


def array(m):
    return np.array(m.change_ring(CDF).list(), dtype=complex).reshape(m.dimensions())


def distance(left, right):
    return np.abs(left - right).max() / np.abs(right).max()


def by_series(V, X):
    """The exponential of the matrix of a point, by scaling and squaring in plain matrices of Grassmann numbers."""
    A = X.parent().grassmann_algebra()
    g = V.lie_superalgebra()
    size = V.dimension()
    total = matrix(A, size, size)
    for key, c in X.coefficients().items():
        m = V.representation_matrix(g.monomial(key))
        total += matrix(A, size, size, [c * A.base_ring()(entry) / 2**6 for entry in m.list()])
    step = V.wigner_matrix(g.zero()).with_entries(total)
    result = term = step**0
    for k in range(1, 16):
        term = term * step * QQ((1, k))
        result = result + term
    return result ** (2**6)


def is_close(D, E, tolerance=1e-10):
    return (D - E).max_abs() <= tolerance * E.max_abs()


def boost(G, rapidity, ring=CDF):
    """The boost in the first and the last bosonic row, written out."""
    last = G.superdimension()[0] - 1
    m = identity_matrix(ring, sum(G.superdimension()))
    m[0, 0] = m[last, last] = cosh(ring(rapidity))
    m[0, last] = m[last, 0] = sinh(ring(rapidity))
    return G(m, check=False)


@pytest.mark.parametrize(
    "G", [UOSp((1, 3), 0), UOSp((2, 2), 2), UOSp(1, (0, 2)), UnitarySupergroup((1, 1), 1)], ids=str
)
def test_the_standard_module(G):
    V = G.lie_superalgebra().standard_module()
    u = G.change_ring(GrassmannAlgebra(QQ, "a, b")).random_element()
    assert V.wigner_matrix(u) == u
    assert (u * V.monomial(0))[1] == u[1, 0]


@pytest.mark.sweep(11)
@pytest.mark.parametrize("name", MODULES)
def test_exponentials(name):
    set_random_seed(1)
    V = MODULES[name]()
    X = V.lie_superalgebra().points(GrassmannAlgebra(CDF, "a, b")).random_element() / 4
    expected = by_series(V, X)
    assert is_close(V.wigner_matrix(X), expected)
    if name != "U(1,1|1) third":
        assert is_close(V.wigner_matrix(X.exp()), expected)


@pytest.mark.sweep(8)
@pytest.mark.parametrize("name", [*TENSORS, *SPINORS])
def test_exact_elements(name):
    set_random_seed(2)
    V = MODULES[name]()
    G = V.lie_superalgebra().points(GrassmannAlgebra(QQ, "a, b")).group()
    if isinstance(G, type(UOSp(1, 0))):
        G = G.identity_component()
    u, v = G.random_element(), G.an_element()
    D = V.wigner_matrix(u)
    assert D.base_ring().is_exact()
    assert is_close(V.wigner_matrix(u.change_ring(CDF)), D)
    product = D * V.wigner_matrix(v)
    assert V.wigner_matrix(u * v) == product or (name in SPINORS and V.wigner_matrix(u * v) == -product)


@quick
@given(st.sampled_from([name for name in SPINORS if "|0)" in name]), st.integers(0, 1000))
def test_the_sign_of_a_spinor_is_that_of_the_logarithm(name, seed):
    set_random_seed(seed)
    V = SPINORS[name]()
    g = V.lie_superalgebra()
    u, v = (g.points(CDF).random_element().exp() for _ in range(2))
    product = array(V.wigner_matrix(u).body()) @ array(V.wigner_matrix(v).body())
    D = array(V.wigner_matrix(u * v).body())
    assert min(distance(D, product), distance(D, -product)) < 1e-10
    assert distance(D, expm(array(V.representation_matrix(g.change_ring(CDF)((u * v).log().body()))))) < 1e-9


@pytest.mark.parametrize("name", ["(1,3|0) Weyl", "(3,1|0) Weyl", "(1,3|0) adjoint", "(3,1|0) chiral"])
@pytest.mark.parametrize("rapidity", [half, -10])
def test_a_boost_between_rotations(name, rapidity):
    V = MODULES[name]()
    g = V.lie_superalgebra()
    X = g.basis()
    G = UOSp(*g.signature())
    turn = X[1, 2] + 2 * X[(1, 3) if g.signature()[0] == (1, 3) else (0, 1)]
    left, right = (g.points(CDF)(c * turn).exp() for c in (half, -QQ((1, 5))))
    rho = [array(V.representation_matrix(x)) for x in (turn / 2, rapidity * X[0, 3], -turn / 5)]
    assert distance(array(V.wigner_matrix(boost(G, rapidity)).body()), expm(rho[1])) < 1e-12
    D = V.wigner_matrix(left * boost(G, rapidity) * right)
    assert distance(array(D.body()), expm(rho[0]) @ expm(rho[1]) @ expm(rho[2])) < 1e-10


@pytest.mark.long
@pytest.mark.parametrize("name", ["(1,2|0,2) spinor", "(2,2|2) adjoint", "U(1,1|1) simple"])
def test_a_large_boost_with_odd_parameters(name):
    set_random_seed(3)
    V = MODULES[name]()
    g = V.lie_superalgebra()
    field = ComplexField(150)
    P = g.points(GrassmannAlgebra(field, "a, b"))
    X = P.random_element()
    X = P(X.supermatrix() - X.body())
    b = boost(P.group(), 8, field)
    for u, factors in ((b * X.exp(), (b, X)), (X.exp() * b, (X, b))):
        expected = V.wigner_matrix(factors[0]) * V.wigner_matrix(factors[1])
        assert is_close(V.wigner_matrix(u), expected, 1e-30)
        assert is_close(V.wigner_matrix(u.change_ring(CDF)), expected, 1e-8)
    Y = 20 * P(b.log()) / 8 + X
    assert is_close(V.wigner_matrix(Y.change_ring(CDF)), V.wigner_matrix(Y), 1e-12)


def test_lost_digits_are_refused():
    G = UOSp((1, 3), 0)
    V = SPINORS["(1,3|0) Weyl"]()
    with pytest.raises(ValueError, match="more digits"):
        V.wigner_matrix(boost(G, 25).parent().identity_component()(boost(G, 25).matrix(), check=False))
    D = V.wigner_matrix(boost(G, 25, ComplexField(100)))
    assert abs(D.trace().body() / (2 * cosh(ComplexField(100)(25) / 2)) - 1) < 1e-18


@pytest.mark.long
def test_a_symbolic_boost():
    eta = SR.var("eta", domain="real")
    V = SPINORS["(1,3|0) Weyl"]()
    D = V.wigner_matrix(boost(UOSp((1, 3), 0), eta, SR)).body().subs({eta: 3})
    assert distance(array(D), expm(3 * array(V.representation_matrix(V.lie_superalgebra().basis()[0, 3])))) < 1e-12


def test_a_null_rotation_over_polynomials():
    V = SPINORS["(1,3|0) Weyl"]()
    X = V.lie_superalgebra().basis()
    x = QQ["t"].gen() * (X[0, 1] + X[1, 2])
    u = UOSp((1, 3), 0)(1 + x.matrix() + x.matrix() ** 2 / 2)
    assert V.wigner_matrix(u).body() == 1 + V.representation_matrix(x)


@pytest.mark.long
def test_a_batch_of_boosts():
    g = uosp((1, 2), 0)
    S, V = g.simple_module([half]), g.gelfand_tsetlin_module([5])
    G = UOSp((1, 2), 0)
    b = boost(G, 1)

    def defect(rotation):
        """The trace in the spinor is the positive root of 1 + tr u, and a rotation keeps the vector of weight 0."""
        u = b * G(UOSp(3, 0).embed(rotation).supermatrix(), check=False)
        trace = S.wigner_matrix(u).trace()
        return trace - (1 + u.trace()).sqrt() + V.wigner_matrix(u)[5, 5] - V.wigner_matrix(b)[5, 5]

    chart = UOSp(2, 0).identity_component().gt_coordinates()
    value = chart.integrate(lambda u: 1 + 10**12 * defect(u) * defect(u).conjugate()).value
    assert abs(value - 2 * np.pi) < 1e-9


def test_the_components_of_the_lorentz_group():
    G = UOSp((1, 3), 0)
    g = G.lie_superalgebra()
    S, T = SPINORS["(1,3|0) Weyl"](), g.standard_module().exterior_power(2)
    for signs in ([-1, 1, 1, 1], [1, 1, 1, -1], [-1, 1, -1, 1]):
        u = G(diagonal_matrix(signs)) * boost(G, 5)
        assert (
            distance(
                array(T.wigner_matrix(u).body()),
                array(T.wigner_matrix(G(diagonal_matrix(signs))).body())
                @ expm(5 * array(T.representation_matrix(g.basis()[0, 3]))),
            )
            < 1e-12
        )
    with pytest.raises(ValueError, match="identity component"):
        S.wigner_matrix(G(diagonal_matrix([-1, 1, 1, 1])))
    # The product of the two reflections is reached through the complex group.
    assert S.wigner_matrix(G(diagonal_matrix([-1] * 4))) in (1, -1)


def test_elements_of_the_complex_group():
    V = SPINORS["(1,3|0) Weyl"]()
    x = V.lie_superalgebra().change_ring(CDF)({(0, 1): I / 2, (0, 2): half, (1, 3): 1 + I})
    u = OSp((1, 3), 0)(x.matrix().exp())
    assert distance(array(V.wigner_matrix(u).body()), expm(array(V.representation_matrix(x)))) < 1e-12


@pytest.mark.parametrize("signature", [(2, 0), ((1, 1), 0)], ids=str)
def test_an_element_of_gl_need_not_be_skew(signature):
    g = gl(*signature).change_ring(CDF)
    V = g.simple_module([3, -2])
    x = g({(0, 1): 1, (0, 0): half})
    assert distance(array(V.wigner_matrix(x).body()), expm(array(V.representation_matrix(x)))) < 1e-12


@pytest.mark.long
def test_fractional_weights():
    set_random_seed(4)
    V = COVERS["U(1,1|1) third"]()
    G = UnitarySupergroup((1, 1), 1, GrassmannAlgebra(QQ[I].fraction_field(), "a, b"))
    with pytest.raises(ValueError, match="only a cover"):
        V.wigner_matrix(G.random_element())

    chart = G.gt_coordinates()
    for _ in range(3):
        X = V.lie_superalgebra().points(GrassmannAlgebra(CDF, "a, b")).random_element() / 2
        assert is_close(V.wigner_matrix(chart.coordinates(X.exp())), V.wigner_matrix(X))
    exact = UnitarySupergroup((1, 1), 1).gt_coordinates(base_ring=QQ).an_element()
    rounded = UnitarySupergroup((1, 1), 1).gt_coordinates().coordinates(exact.group_element().change_ring(CDF))
    assert is_close(V.wigner_matrix(rounded), V.wigner_matrix(exact))


def test_characters():
    G = UOSp((1, 3), 0)
    g = G.lie_superalgebra()
    V = g.simple_module([2, -1])
    for x in (g.basis()[0, 1] + 2 * g.basis()[2, 3], g.basis()[0, 2] + g.basis()[1, 2], g.basis()[1, 3]):
        u = g.points(CDF)(x).exp()
        assert abs(V.character(u).body() - np.trace(expm(array(V.representation_matrix(x))))) < 1e-10


def test_other_real_forms_are_refused():
    V = uosp((1, 3), 0).adjoint_module()
    for u in (UOSp(4, 0).one(), UOSp((3, 1), 0).one(), uosp(4, 0).zero(), uosp(4, 0).points(QQ).zero()):
        with pytest.raises(TypeError, match="does not act"):
            V.wigner_matrix(u)
    with pytest.raises(TypeError, match="does not act"):
        uosp(4, 0).adjoint_module().wigner_matrix(UOSp((1, 3), 0).one())


def test_no_harmonic_analysis():
    with pytest.raises(ValueError, match="not square-integrable"):
        uosp((1, 2), 0).standard_module().schur_constant()
    with pytest.raises(ValueError, match="not compact"):
        UOSp((1, 2), 0).identity_component().wigner_expansion(lambda u: u[0, 0])
    with pytest.raises(ValueError, match="without minus signs"):
        UOSp(1, (0, 2)).identity_component().wigner_expansion(lambda u: u[0, 0])


def test_saving():
    D = SPINORS["(1,3|0) Weyl"]().wigner_matrix(boost(UOSp((1, 3), 0), 1))
    assert loads(dumps(D)) == D
