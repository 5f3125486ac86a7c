"""Wigner matrices: against exponentials of the generators, and their own defining identities."""

import runpy
from fractions import Fraction
from math import comb, factorial
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    AA,
    CBF,
    CDF,
    QQ,
    RDF,
    RR,
    SR,
    CombinatorialFreeModule,
    ComplexField,
    I,
    QQbar,
    RealField,
    block_diagonal_matrix,
    diagonal_matrix,
    dumps,
    exp,
    identity_matrix,
    loads,
    matrix,
    pi,
    set_random_seed,
    var,
)
from scipy.linalg import expm, logm

from sage_uosp import GrassmannAlgebra, OSp, SizeLimitError, UnitarySupergroup, UOSp, uosp

_suite = runpy.run_path(str(Path(__file__).parents[1] / "category" / "test_conformance.py"))
MODULES, SUBALGEBRAS, by_matrices = (
    {**_suite["MODULES"], **_suite["LINEAR"]},
    _suite["SUBALGEBRAS"],
    _suite["by_matrices"],
)
half, GAUSSIAN = QQ(1) / 2, uosp(0, 0).base_ring()
DOUBLES, EXACT = (GrassmannAlgebra(ring, "a, b") for ring in (CDF, GAUSSIAN))


@pytest.fixture(autouse=True)
def seeded():
    set_random_seed(1)


def gl(m, n):
    return UnitarySupergroup(m, n).lie_superalgebra()


def group_of(V):
    g = V.lie_superalgebra()
    return UOSp(*g.sizes()).identity_component() if isinstance(g, uosp) else UnitarySupergroup(*g.sizes())


def regular(x):
    """The matrix of the left multiplication by a Grassmann number in two generators."""
    c, a, b, ab = (complex(x.dict().get(key, 0)) for key in [(), (0,), (1,), (0, 1)])
    return np.array([[c, 0, 0, 0], [a, c, 0, 0], [b, 0, c, 0], [ab, -b, a, c]])


def plain(D):
    size = range(D.module().dimension())
    return np.block([[regular(D[i, j]) for j in size] for i in size]) if size else np.zeros((0, 0))


def exponential(V, coefficients):
    """SciPy's exponential of a sum of Grassmann numbers times generators."""
    n, g = V.dimension(), V.lie_superalgebra()
    total = np.zeros((4 * n, 4 * n), dtype=complex)
    for key, c in coefficients.items():
        for (i, j), value in V.representation_matrix(g.monomial(key)).dict().items():
            total[4 * i : 4 * i + 4, 4 * j : 4 * j + 4] += complex(value) * regular(c)
    return expm(total) if n else total


def assert_close(found, expected, tolerance=1e-11):
    assert found.shape == expected.shape
    assert np.abs(found - expected).max(initial=0) <= tolerance * np.abs(expected).max(initial=1)


def is_integral(V):
    return all(c in (0, 1) or QQ(c).denominator() == 1 for so, sp in V.even_decomposition() for c in so + sp)


@pytest.mark.sweep(4)
@pytest.mark.parametrize("name", MODULES)
def test_every_module_against_the_exponential(name):
    V = MODULES[name]()
    X = V.lie_superalgebra().points(DOUBLES).random_element()
    expected = exponential(V, X.coefficients())
    assert_close(plain(V.wigner_matrix(X)), expected)
    if not is_integral(V):
        with pytest.raises(ValueError, match=r"sign.*cover"):
            V.wigner_matrix(X.exp())
        return
    assert_close(plain(V.wigner_matrix(X.exp())), expected)
    if V.dimension() <= 30:
        u = group_of(V).change_ring(EXACT).random_element()
        assert_close(plain(V.wigner_matrix(u)), plain(V.wigner_matrix(u.change_ring(CDF))))


@pytest.mark.parametrize("name", SUBALGEBRAS)
def test_a_subalgebra_has_the_exponentials_of_its_elements(name):
    V = SUBALGEBRAS[name]()
    h = V.lie_superalgebra()
    x = h.sum(x / (n + 2) for n, x in enumerate(h.basis()) if not x.is_odd()).change_ring(CDF)
    assert_close(plain(V.wigner_matrix(x)), exponential(V, {key: DOUBLES(c) for key, c in x}))
    with pytest.raises(TypeError, match="no group of its own"):
        V.wigner_matrix(identity_matrix(sum(h.ambient().sizes())))


def test_a_point_must_lie_in_the_subalgebra():
    g = uosp(3, 2)
    with pytest.raises(ValueError, match="not in Even part"):
        g.standard_module().restriction(g.even_part()).wigner_matrix(g.points(EXACT).project({(0, 3): EXACT.gen(0)}))


EXACT_CASES = {
    "typical": lambda: uosp(2, 2).simple_module([-2], [1]),
    "atypical": lambda: uosp(3, 2).simple_module([1], [1]),
    "indecomposable": lambda: uosp(2, 2).standard_module().symmetric_power(2),
    "indecomposable by matrices": lambda: by_matrices(uosp(2, 2).standard_module().symmetric_power(2)),
    "square of spinors": lambda: uosp(3, 0).simple_module([half]).tensor(uosp(3, 0).simple_module([3 * half])),
    "twisted": lambda: gl(1, 1).simple_module([-1], [3]),
    "gl by matrices": lambda: by_matrices(gl(1, 1).adjoint_module()),
}


@pytest.mark.sweep(2)
@pytest.mark.parametrize("name", EXACT_CASES)
def test_exact_products_and_polynomials(name):
    V = EXACT_CASES[name]()
    G = group_of(V)
    u, v = (G.change_ring(EXACT).random_element() for _ in range(2))
    D = V.wigner_matrix(u)
    assert D * V.wigner_matrix(v) == V.wigner_matrix(u * v) and V.wigner_matrix(v) != D
    assert V.wigner_matrix(~u) == ~D and V.wigner_matrix(G.one()) == 1
    size, last = range(sum(G.superdimension())), V.dimension() - 1
    values = {f"u_{i}_{j}": u[i, j] for i in size for j in size}
    if isinstance(G, UnitarySupergroup):
        values.update({f"us_{i}_{j}": u[i, j].conjugate() for i in size for j in size})
    X = G.generic_matrix(EXACT)
    for position in [(0, 0), (1, last), (last, 0)]:
        assert V.wigner_matrix(X)[position].subs(values) == D[position]
        assert V.wigner_matrix(~X)[position].subs(values) == (~D)[position]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.integers(0, 5), st.integers(0, 1), st.sampled_from([[2], [1, 1], [2, 1]]), st.booleans(), st.integers(0, 10**6)
)
def test_products_in_both_components(k1, k2, shape, is_compact, seed):
    set_random_seed(seed)
    V, G = uosp(k1, 2 * k2).standard_module().schur_functor(shape), (UOSp if is_compact else OSp)(k1, 2 * k2, DOUBLES)
    u, v = G.random_element(), G.random_element()
    assert (V.wigner_matrix(u) * V.wigner_matrix(v)).is_close(V.wigner_matrix(u * v))


@pytest.mark.parametrize(
    "G", [UOSp(3, 2), UOSp(2, 2), UOSp(0, 4), UOSp(1, 0), UOSp(0, 0), UnitarySupergroup(2, 1)], ids=str
)
def test_the_standard_module_gives_the_element(G):
    V, X = G.lie_superalgebra().standard_module(), G.generic_matrix()
    for C in (G.gt_coordinates(), G.gt_coordinates(base_ring=QQ), G.gt_coordinates(base_ring=ComplexField(90))):
        p = C.random_element()
        assert V.wigner_matrix(p) == p.group_element() == V.wigner_matrix(p.group_element())
    assert V.wigner_matrix(X).matrix() == X.matrix() and V.wigner_matrix(~X) == ~X
    assert all((X * v)[0] == X[0, j] for j, v in enumerate(V.basis()))


@pytest.mark.parametrize("ring", [GAUSSIAN, CDF, ComplexField(120)], ids=["exact", "doubles", "high"])
def test_the_graded_kronecker_product(ring):
    g, A = uosp(1, 2), EXACT.change_ring(ring)
    V, W, u = (
        g.simple_module(sp=[1], parity=0),
        g.adjoint_module(),
        UOSp(1, 2, EXACT).identity_component().random_element(),
    )
    D, E, T = (M.wigner_matrix(u.change_ring(A)) for M in (V, W, V.tensor(W)))
    odd, other = ([v.is_even_odd() for v in M.basis()] for M in (V, W))
    pairs = [(i, k) for i in range(3) for k in range(5)]
    rows = [[(-1) ** (odd[j] * (other[k] + other[h])) * D[i, j] * E[k, h] for j, h in pairs] for i, k in pairs]
    assert T.is_close(matrix(A, rows))
    if ring is GAUSSIAN:
        v, w = V.an_element(), W.an_element()
        assert u * v.tensor(w) == (u * v).tensor(u * w)


def test_vectors_and_maps():
    g, u = uosp(2, 2), UOSp(2, 2, EXACT).identity_component().random_element()
    V = g.standard_module()
    T = V.tensor(V)
    v = T.an_element() + EXACT.gen(0) * T.basis()[3]
    assert (u * T.an_element()).parent() is T.change_ring(EXACT) and u * (u * v) == (u * u) * v != v
    assert tuple((u * T.basis()[2])[n] for n in range(16)) == T.wigner_matrix(u).column(2)
    S, Q = T.socle(), T.quotient_representation(T.invariants())
    maps = [*T.intertwiners(T).basis(), *T.intertwiners(T.parity_shift(), 1).basis(), Q.retract]
    assert all(f(u * v) == u * f(v) for f in maps) and S.lift(u * S.an_element()) == u * S.lift(S.an_element())
    f = V.braiding(V).matrix()
    assert f * T.wigner_matrix(u) == T.wigner_matrix(u) * f
    w = u.change_ring(CDF)
    assert max(c.max_abs() for _, c in w * v - (u * v).change_ring(DOUBLES)) < 1e-12


BODIES = {
    "identity": ([1] * 4, [1] * 4),
    "minus": ([-1] * 4, [-1] * 4),
    "two planes": ([-1, 1, -1, 1], [1, 1, -1, -1]),
    "phases": ([1, -1, -1, 1], [I, -I, -1, -1]),
}


@pytest.mark.parametrize("name", BODIES)
@pytest.mark.parametrize("ring", [CDF, ComplexField(100)], ids=["doubles", "high"])
def test_bodies_with_the_eigenvalue_minus_one(name, ring):
    G, g = UOSp(4, 4, EXACT), uosp(4, 4)
    V, u = g.simple_module([0, 0], [1, 1]), G(diagonal_matrix(GAUSSIAN, BODIES[name][0] + BODIES[name][1]))
    u *= g.points(EXACT).project({(0, 4): EXACT.gen(0), (2, 7): EXACT.gen(1)}).exp()
    assert V.wigner_matrix(u.change_ring(ring)).is_close(V.wigner_matrix(u))


WALLS = [
    ((3, 2), [1], [3], [[1], [], []], [[0], [1.0], []]),
    ((3, 2), [1], [3], [[-1], [], []], [[np.pi], [np.pi], []]),
    ((3, 2), [1], [3], [[0], [], []], [[0], [0], []]),
    ((4, 0), [2, 1], [], [[2], [-2], [], []], [[0, 1.0], [0], [2.0], []]),
    ((5, 0), [2, 1], [], [[2, 1], [1], [1], [], []], [[0.5, 0], [0, 3.0], [0], [1.0], []]),
    ((5, 0), [2, 1], [], [[2, -1], [2], [0], [], []], [[0.5, 0], [0, 3.0], [0], [1.0], []]),
]


@pytest.mark.parametrize(("sizes", "s", "t", "rows", "angles"), WALLS)
def test_walls_of_the_chart(sizes, s, t, rows, angles):
    """On a wall, the square of a spinor matrix is that of the group element, and the sign is that of the limit."""
    C, g = UOSp(*sizes).gt_coordinates(s, t, CDF), uosp(*sizes)
    last = {"usp_angles": [[(0, 1, 2)]], "odd": [[DOUBLES.gen(0)], [DOUBLES.gen(1)], [DOUBLES.gen(0)]]} if t else {}
    p, S = C(rows, angles, **last), g.simple_module([half] * len(s), [1] * len(t))
    D = S.wigner_matrix(p)
    T = S.tensor(S).wigner_matrix(p.group_element())
    assert all((T[i * (S.dimension() + 1), 0] - D[i, 0] * D[i, 0]).max_abs() < 1e-12 for i in range(S.dimension()))
    centre = C.an_element().rows()
    near = [[a + 1e-10 * (b - a) for a, b in zip(*pair)] for pair in zip(rows, centre)]
    assert S.wigner_matrix(C(near, angles, **last)).is_close(D, 1e-3)


@pytest.mark.sweep(2)
@pytest.mark.parametrize("k", range(3, 9))
def test_the_spinor_matrix_is_continuous_across_the_chart(k):
    C, S = UOSp(k, 0).identity_component().gt_coordinates(), uosp(k, 0).gelfand_tsetlin_module([half] * (k // 2))
    ends = [(p.rows(), p.angles()) for p in (C.random_element(), C.random_element())]

    def at(t):
        mixed = [[[a + t * (b - a) for a, b in zip(*rows)] for rows in zip(*parts)] for parts in zip(*ends)]
        return S.wigner_matrix(C(*mixed)).body().numpy()

    path = [at(n / 40) for n in range(41)]
    assert min(np.trace(np.linalg.solve(a, b)).real for a, b in zip(path, path[1:])) > 0.7 * S.dimension()


@pytest.mark.sweep(4)
@pytest.mark.parametrize(
    "make",
    [
        lambda: uosp(4, 0).gelfand_tsetlin_module([3 * half, -half], orthonormal=True),
        lambda: uosp(5, 0).simple_module([half, half]),
        lambda: uosp(2, 2).simple_module([half], [1]),
        lambda: uosp(3, 0).simple_module([half]).direct_sum(uosp(3, 0).standard_module()),
        lambda: gl(2, 0).simple_module([3 * half, half]),
        lambda: uosp(1, 2).simple_module(sp=[2]),
        lambda: gl(1, 1).simple_module([2], [-1]),
    ],
)
def test_exact_symbolic_and_floating_points_agree(make):
    V = make()
    C = group_of(V).gt_coordinates(base_ring=QQ)
    p = C.random_element()
    D, q = V.wigner_matrix(p), C.change_ring(CDF)(p)
    assert D.is_close(V.wigner_matrix(q))
    assert V.wigner_matrix(C.change_ring(ComplexField(150))(p)).is_close(D, 1e-40)

    def flat(value):
        return [x for part in value for x in flat(part)] if isinstance(value, (list, tuple)) else [value]

    symbols, keys = C.symbolic_point().coordinates(), [key for key in q.coordinates() if key != "sign"]
    values = {x: y for key in keys for x, y in zip(flat(symbols[key]), flat(getattr(q, key)()))}
    for found, expected in zip(V.wigner_matrix(C.symbolic_point()).column(1), D.column(1)):
        assert (found.subs(values).change_ring(CDF) - expected).max_abs() < 1e-12


@pytest.mark.parametrize("k", [3, 4, 5, 6])
def test_the_sign_of_a_spinor_matrix_is_the_documented_one(k):
    g, p = uosp(k, 0), UOSp(k, 0).identity_component().gt_coordinates().random_element()
    S = g.simple_module([half] * (k // 2))
    rho = {key: S.representation_matrix(g.monomial(key)).change_ring(CDF).dense_matrix().numpy() for key in g.indices()}

    def turns(pairs):
        X = np.zeros((k, k))
        for a, angle in pairs:
            X[a, a + 1], X[a + 1, a] = angle, -angle
        return X

    expected = np.eye(S.dimension())
    for n, angles in enumerate(p.angles()):
        W = UOSp(k, 0).embed(p.level_matrix(n + 1)).body().numpy()
        left, right = turns(zip(range(n, k, 2), angles)), turns((a, np.pi / 2) for a in range(n + 1, k - 1, 2))
        for X in (left, logm(expm(-left) @ W @ expm(-right)), right):
            expected = expected @ expm(sum(X[key] * M for key, M in rho.items()))
    assert_close(S.wigner_matrix(p).body().numpy(), expected)


def test_points_with_nilpotent_even_coordinates_and_imaginary_t():
    A = GrassmannAlgebra(QQ, "a, b")
    V, theta = uosp(3, 0, CDF).gelfand_tsetlin_module([1], orthonormal=True), var("theta", domain="real")
    p = UOSp(3, 0).gt_coordinates([1], base_ring=SR)([[half], [], []], [[theta + A.gen(0) * A.gen(1)], [1], []])
    u = UOSp(3, 0)(p.group_element().subs(theta=2).change_ring(CDF))
    assert all(
        (x.subs(theta=2).change_ring(CDF) - y).max_abs() < 1e-12
        for x, y in zip(V.wigner_matrix(p).column(0), V.wigner_matrix(u).column(0))
    )
    C, S = OSp(3, 2).identity_component().gt_coordinates([1.0], [2.0 * I]), uosp(3, 2).simple_module([half], [1])
    p = C.random_element()
    assert (S.supercharacter(p) ** 2 - S.tensor(S).supercharacter(p.group_element())).max_abs() < 1e-10


@pytest.mark.parametrize(("sizes", "rows"), [((1, 2), ([], [14])), ((2, 2), ([3], [8]))])
def test_doubles_keep_their_digits_in_a_large_supermodule(sizes, rows):
    V, u = uosp(*sizes).simple_module(*rows), UOSp(*sizes, EXACT).identity_component().random_element()
    assert V.wigner_matrix(u.change_ring(CDF)).is_close(V.wigner_matrix(u.change_ring(ComplexField(120))))


@pytest.mark.long
def test_symbolic_wigner_functions():
    C, V = UOSp(3, 0).gt_coordinates([1]), uosp(3, 0).standard_module().symmetric_power(2)
    for sign in (1, -1):
        p = C.symbolic_point(sign)
        assert V.wigner_matrix(p) == V.wigner_matrix(p.group_element()) != V.wigner_matrix(C.symbolic_point(-sign))
    theta = var("theta")
    S = uosp(3, 0).simple_module([3 * half])
    assert S.character(theta * uosp(3, 0).basis()[0, 2]) == sum(exp(I * theta * k / 2) for k in (-3, -1, 1, 3))


def test_a_full_turn_changes_the_sign_of_a_spinor():
    g, C = uosp(3, 2), UOSp(3, 2).identity_component().gt_coordinates()
    S, p = g.simple_module([half], [2]), C.random_element()
    angles = p.angles()
    angles[1][0] += 2 * np.pi
    q = C(**{**p.coordinates(), "angles": angles})
    assert S.wigner_matrix(q).is_close(-S.wigner_matrix(p)) and q.group_element().is_close(p.group_element())
    assert S.wigner_matrix(2 * pi * g.basis()[1, 2]) == -1 and p * S.an_element() == S.wigner_matrix(p) * S.an_element()
    with pytest.raises(ValueError, match="sign -1, so only the double cover"):
        p.group_element() * S.an_element()


def test_a_centre_with_a_jordan_block_needs_the_cover():
    J, C = gl(1, 0).representation([matrix([[1, 1], [0, 1]])]), UnitarySupergroup(1).gt_coordinates([1])
    p = C(angles=[[pi / 2]])
    assert J.wigner_matrix(p) == matrix(SR, [[I, -pi / 2], [0, I]])
    assert J.wigner_matrix(C.change_ring(CDF)(p)).is_close(matrix(CDF, [[I, -pi / 2], [0, I]]))
    with pytest.raises(ValueError, match="Jordan block"):
        J.wigner_matrix(p.group_element())


def test_the_other_component():
    g, G = uosp(4, 0), UOSp(4, 0, GAUSSIAN)
    r, wedge = G(diagonal_matrix([-1, 1, 1, 1])), g.standard_module().exterior_power(2)
    assert g.standard_module().exterior_power(4).wigner_matrix(r) == -1
    whole = wedge.subrepresentation(wedge)
    assert whole.character(r) == 0 and whole.wigner_matrix(r.change_ring(CDF)).is_close(whole.wigner_matrix(r))
    for V in (g.simple_module([1, 0]), wedge.indecomposable_summands()[0], by_matrices(wedge)):
        for u in (r, r.change_ring(CDF), G.gt_coordinates().symbolic_point(-1), r * G.generic_matrix()):
            with pytest.raises(ValueError, match="choose the matrix R of one reflection"):
                V.wigner_matrix(u)
    W = gl(4, 0).simple_module([1, 1, 1, 0]).restriction(g)
    assert W.character(r) == -2 and abs(W.character(r.change_ring(CDF)).body() + 2) < 1e-13


def test_polynomials_on_the_other_component():
    """They extend the module if a reflection keeps its highest weight, and otherwise they vanish there."""
    G = UOSp(4, 0)
    for weight, factor in ([1, 1], 1), ([2, -1], 1), ([1, 0], 2), ([2, 0], 2):
        V = uosp(4, 0).simple_module(weight)
        with pytest.warns(UserWarning, match="no reflection acts"):
            assert G.integral(lambda u, V=V: V.character(u) * V.character(~u)) == factor * G.volume() / 2


def wigner_d(j, a, b, cos, sin):
    """Wigner's sum for the absolute value of d at the half-angle with this rational cosine and sine."""
    terms = range(max(0, b - a), min(j + b, j - a) + 1)
    total = sum(
        (-1) ** k * comb(j + b, k) * comb(j - b, j - a - k) * cos ** (2 * j + b - a - 2 * k) * sin ** (a - b + 2 * k)
        for k in terms
    )
    return float(total**2 * Fraction(factorial(j + a) * factorial(j - a), factorial(j + b) * factorial(j - b))) ** 0.5


@pytest.mark.long
def test_spin_200():
    g, G = uosp(3, 0), UOSp(3, 0).identity_component()
    V, beta = g.gelfand_tsetlin_module([200], orthonormal=True), 2 * np.arctan2(3, 4)
    turns = [
        g.points(RDF)(RDF(angle) * g.basis()[key]).exp() for angle, key in ((1, (1, 2)), (beta, (0, 1)), (2, (1, 2)))
    ]
    for u in (G.random_element(), turns[0] * turns[1] * turns[2]):
        D = V.wigner_matrix(u).body().numpy()
        assert np.abs(D @ D.conj().T - np.eye(401)).max() < 1e-11
    for i, j in np.random.default_rng(0).integers(0, 401, (60, 2)).tolist():
        assert abs(abs(D[i, j]) - wigner_d(200, 200 - i, 200 - j, Fraction(4, 5), Fraction(3, 5))) < 1e-12
    assert V.wigner_matrix(G.one())[7, 7] == 1
    with pytest.raises(OverflowError, match="orthonormal basis"):
        g.simple_module([200]).wigner_matrix(u)[0, 0]


@pytest.mark.parametrize(("k", "weight"), [(3, [12]), (5, [3, 1])])
def test_a_badly_scaled_basis_keeps_its_digits_near_the_identity(k, weight):
    """There the entries that the basis magnifies most are tiny, and rounding in a unitary basis would swamp them."""
    V, X = uosp(k, 0).simple_module(weight), matrix(QQ, k, k, lambda i, j: QQ(i - j) / (300 + i * j))
    u = UOSp(k, 0)((1 + X) / (1 - X))
    D = V.wigner_matrix(u.change_ring(CDF))
    for j in (0, V.dimension() - 1):
        exact = V.wigner_matrix(u).column(j)
        assert max((x - y).max_abs() for x, y in zip(D.column(j), exact)) < 1e-12 * D.max_abs()


def test_many_generators():
    g, u = uosp(5, 2), UOSp(5, 2).random_element()
    expected = (u.supertrace() ** 2 - (u * u).supertrace()) / 2
    assert (g.adjoint_module().supercharacter(u) - expected).max_abs() < 1e-12
    A, V = GrassmannAlgebra(CDF, "z", 70), uosp(1, 2).simple_module(sp=[5])
    X = uosp(1, 2).points(A).project({(0, 1): A.gen(68), (1, 1): I})
    assert (V.wigner_matrix(X) * V.wigner_matrix(X)).is_close(V.wigner_matrix(2 * X))


def test_a_body_that_is_not_unitary():
    V, G = uosp(0, 2).simple_module(sp=[12]), OSp(0, 2)
    u = G([[2, 3], [1, 2]])
    for ring in (CDF, ComplexField(100)):
        assert V.wigner_matrix(u.change_ring(ring)).is_close(V.wigner_matrix(u))
    with pytest.raises(ValueError, match="far from unitary"):
        V.wigner_matrix((u**10).change_ring(CDF))


@pytest.mark.long
def test_rounded_polynomials_of_a_high_degree_are_avoided():
    V, u = uosp(0, 4).simple_module(sp=[5, 3]), OSp(0, 4, GAUSSIAN).random_element()
    exact, found = (V.wigner_matrix(x).column(51) for x in (u, u.change_ring(CDF)))
    assert max((x - y).max_abs() for x, y in zip(exact, found)) < 1e-11 * max(x.max_abs() for x in exact)


@pytest.mark.parametrize("ring", [QQ, RDF, RR, RealField(100), AA, QQbar, SR, QQ["t"], CBF], ids=str)
def test_the_ring_of_the_entries(ring):
    V = uosp(3, 0, QQ).standard_module().symmetric_power(2)
    u = UOSp(3, 0)([[3 * half * 2 / 5, -QQ(4) / 5, 0], [QQ(4) / 5, QQ(3) / 5, 0], [0, 0, 1]]).change_ring(ring)
    D = V.wigner_matrix(u)
    assert D.base_ring() is u.parent().grassmann_algebra() and (D[1, 0] - QQ(24) / 25).max_abs() < 1e-14
    assert (u * V.an_element()).parent() is V.change_ring(D.base_ring())


def test_modules_of_users():
    g, G = uosp(3, 0), UOSp(3, 0).identity_component()
    V, u = g.gelfand_tsetlin_module([1], orthonormal=True), G.random_element()
    M = matrix(CDF, 3, 3, lambda i, j: (i + 2) ** (j / 3 + I / 5))
    W = g.representation([M * V.representation_matrix(x).change_ring(CDF) / M for x in g.basis()])
    assert W.wigner_matrix(u).is_close(M * V.wigner_matrix(u) * ~M)
    with pytest.raises(ValueError, match="needs exact numbers"):
        W.wigner_matrix(G.generic_matrix())

    class Columns(CombinatorialFreeModule):
        def degree_on_basis(self, key):
            return 0

        def representation_matrix(self, x):
            return x.matrix()

    own, exact = (
        Columns(GAUSSIAN, ("x", "y", "z"), category=g.representations()),
        G.change_ring(GAUSSIAN).random_element(),
    )
    assert own.wigner_matrix(u).is_close(u) and own.wigner_matrix(exact) == exact
    assert (exact * own.monomial("y"))["z"] == exact[2, 1] == own.wigner_matrix(exact)["z", "y"]


@pytest.mark.parametrize(
    ("u", "name"),
    [
        (lambda: UOSp(4, 2).one(), r"UOSp\(4\|2\)"),
        (lambda: UnitarySupergroup(3, 2).one(), r"U\(3\|2\)"),
        (lambda: UOSp(5, 0).gt_coordinates().an_element(), r"UOSp\(5\|0\)"),
        (lambda: UOSp(1, 4).generic_matrix(), r"UOSp\(1\|4\)"),
        (lambda: uosp(3, 0).points(QQ).an_element(), r"uosp\(3\|0\)"),
        (lambda: gl(3, 2).basis()[0, 1], r"gl\(3\|2\)"),
    ],
)
def test_the_wrong_group_is_named(u, name):
    with pytest.raises(TypeError, match=name + r".*uosp\(3\|2\).*UOSp\(3\|2\)"):
        uosp(3, 2).standard_module().wigner_matrix(u())


def test_bad_input():
    g, X = uosp(3, 2), UOSp(3, 2).generic_matrix()
    V = g.adjoint_module()
    for u, error, text in [
        (2, TypeError, "taken at a group element"),
        (g.basis()[0, 3], ValueError, "odd part"),
        (2 * identity_matrix(5), ValueError, "not in OSp"),
        (X + 1, ValueError, "not in OSp"),
        (X * block_diagonal_matrix(identity_matrix(3), 2 * identity_matrix(2)), ValueError, "not in OSp"),
    ]:
        with pytest.raises(error, match=text):
            V.wigner_matrix(u)
    D = V.wigner_matrix(np.eye(5))
    with pytest.raises(IndexError):
        D[0, 12]
    with pytest.raises(TypeError, match="does not combine"):
        D * V.dual().wigner_matrix(np.eye(5))
    with pytest.raises(TypeError, match="not both"):
        V.character(np.eye(5), 2)


def test_an_entry_is_there_where_the_matrix_is_too_large():
    V, u = uosp(3, 2).standard_module(), UOSp(3, 2).gt_coordinates([1], [2]).an_element().group_element()
    D = V.tensor(*[V] * 4).wigner_matrix(u)
    assert D[0, 1] == u[0, 0] ** 4 * u[0, 1]
    with pytest.raises(SizeLimitError, match=r"D\[i, j\]"):
        D.matrix()
    with pytest.raises(SizeLimitError, match="floating-point"):
        uosp(3, 0).simple_module([200]).wigner_matrix(UOSp(3, 0).generic_matrix())[0, 0]


def test_arithmetic_and_saving():
    V, u = uosp(2, 2).simple_module([1], [2]), UOSp(2, 2).identity_component().random_element()
    D = V.wigner_matrix(u)
    assert 2 * D == D + D == D * np.float64(2) and not D - D and (D**-2 * D * D).is_close(1)
    assert D[0, 1] == D.matrix()[0, 1] == D[:1, 1:][0, 0] and D[-1, 0] == D.column(0)[-1]
    assert all(loads(dumps(E)) == E for E in (D, D * D))


def test_points_of_gl():
    P, Q = gl(1, 2).points(DOUBLES), uosp(1, 2).points(DOUBLES)
    X, Y, u = P.random_element(), Q.random_element(), UnitarySupergroup(1, 2, DOUBLES).random_element()
    assert X.exp().supermatrix() in UnitarySupergroup(1, 2) and P.project(X).is_close(X) and X not in Q
    assert all(Z.parent() is P for Z in (X + Y, Y + X, Y.bracket(X), X.bracket(Y), u.adjoint(X)))
    assert u.adjoint(Y).parent() is u.supermatrix().parent()
