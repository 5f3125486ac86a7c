import json
from pathlib import Path

import numpy as np
import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, SR, ComplexField, ExteriorAlgebra, I, dumps, latex, loads, matrix

from sage_uosp import GrassmannAlgebra, OSp, RadicalField, SuperMatrixSpace, UnitarySupergroup, UOSp, uosp
from sage_uosp._core.grassmann import tables
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.superlinear.grassmann import coordinate_algebra

CASES = json.loads((Path(__file__).parents[1] / "data" / "charts.json").read_text())["cases"]
GAUSSIAN = sage.QuadraticField(-1, "I")
A = GrassmannAlgebra(GAUSSIAN, "a, b, c, d")
a, b, c, d = A.gens()
SIZES = [(0, 0), (1, 0), (2, 0), (3, 0), (0, 2), (0, 4), (1, 2), (2, 2), (3, 2), (1, 4)]
RINGS = [QQ, sage.ZZ, sage.QuadraticField(2), sage.CyclotomicField(5), sage.QQbar, RadicalField(), RDF, CDF]
RINGS += [sage.RealField(200), ComplexField(200), QQ["x"], QQ["x, y"].fraction_field(), SR]


def sample(group, seed=0):
    with sage.seed(seed):
        return group.random_element()


def plain_equations(u):
    """Return u^st L u - L and u^dagger u - 1, written out with Sage's matrices over a plain exterior algebra."""
    (p, q), algebra = u.parent().superdimension(), u.parent().grassmann_algebra()
    E, size = ExteriorAlgebra(algebra.base_ring(), list(algebra.variable_names())), p + q

    def table(entry):
        # Sage 10.9 cannot multiply dense matrices over its own exterior algebra.
        return matrix(E, size, size, [[E(entry(i, j)) for j in range(size)] for i in range(size)], sparse=True)

    def star(f):
        images = [-E.gen(k - 1) if k % 2 else E.gen(k + 1) for k in range(E.ngens())]
        return sum((x.conjugate() * sage.prod((images[k] for k in key), E.one()) for key, x in f), E.zero())

    L = sage.block_diagonal_matrix([sage.identity_matrix(p)] + [matrix([[0, 1], [-1, 0]])] * (q // 2))
    m, L = table(lambda i, j: u[i, j]), table(lambda i, j: L[i, j])
    st = table(lambda i, j: -m[j, i] if j < p <= i else m[j, i])
    return (st * L * m - L).list(), (table(lambda i, j: star(st[i, j])) * m - table(lambda i, j: int(i == j))).list()


@pytest.mark.parametrize("sizes", SIZES, ids=str)
def test_elements_satisfy_the_written_out_equations(sizes):
    for u in (sample(UOSp(*sizes, A)), UOSp(*sizes, A).an_element()):
        orthosymplectic, unitary = plain_equations(u)
        assert not any(orthosymplectic) and not any(unitary)
    assert not any(plain_equations(sample(OSp(*sizes, A)))[0])


def reference_matrix(case):
    k1, fermionic = case["size"]
    algebra = coordinate_algebra(CDF, k1, fermionic // 2)
    place = algebra.variable_names().index

    def entry(terms):
        return algebra({tuple(map(place, key.split())): CDF(*value) for key, value in terms.items()})

    return SuperMatrixSpace(algebra, case["size"])([[entry(terms) for terms in row] for row in case["matrix"]])


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['size']}{case['t']}")
def test_the_reference_matrices_are_members(case):
    m, is_real = reference_matrix(case), all(isinstance(t, (int, float)) for t in case["t"])
    u, sign = OSp(*case["size"])(m), case["point"].get("sign", 1)
    assert (m in UOSp(*case["size"])) == is_real
    assert (m in OSp(*case["size"]).identity_component()) == (sign == 1)
    assert u.berezinian() == sign and (m.berezinian() - sign).max_abs() < 1e-9
    assert (~u).is_close(~m, 1e-9)


@pytest.mark.parametrize("family", [OSp, UOSp, UnitarySupergroup])
@pytest.mark.parametrize("sizes", [(0, 0), (1, 0), (0, 2), (3, 2)], ids=str)
@pytest.mark.parametrize("algebra", [None, A, A.change_ring(CDF)], ids=["any", "exact", "CDF"])
def test_suite(family, sizes, algebra):
    sage.TestSuite(family(*sizes, algebra)).run(raise_on_failure=True)


@pytest.mark.parametrize("family", [OSp, UOSp, UnitarySupergroup])
@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_each_base_ring(family, ring):
    G = family(2, 2, GrassmannAlgebra(ring, "a, b"))
    u, v = sample(G, 1), sample(G, 2)
    assert u.parent() is (u * v).parent() is (~u).parent() is G
    assert (u * v).matrix() in G and 2 * u.supermatrix() not in G
    assert (u * ~u).is_close(1) and (u / v * v).is_close(u)
    assert loads(dumps(u)) == u and loads(dumps(u)).parent() is G


@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(st.sampled_from([OSp, UOSp, UnitarySupergroup]), st.sampled_from(SIZES[:8]), st.integers(0, 10**6))
def test_group_laws(family, sizes, seed):
    G = family(*sizes, A)
    u, v = sample(G, seed), sample(G, seed + 1)
    assert (u * v).matrix() in G and (~u).supermatrix() == ~u.supermatrix()
    assert u.berezinian() == u.supermatrix().berezinian()
    assert u**-2 * u**3.0 == u and u**0 == G.one() and ~(u * v) == ~v * ~u


def test_random_elements_reach_both_components_and_leave_the_unitary_ones():
    G = OSp(1, 2, A)
    elements = [sample(G, seed) for seed in range(12)]
    assert {u.berezinian() for u in elements} == {1, -1}
    assert not all(u in UOSp(1, 2) for u in elements)
    assert all(sample(G.identity_component(), seed).supermatrix().berezinian() == 1 for seed in range(6))


@pytest.mark.parametrize("ring", [CDF, ComplexField(200)], ids=str)
def test_membership_sees_an_error_in_each_entry_and_degree(ring):
    G = UOSp(2, 2, A.change_ring(ring))
    u, rounding = sample(G), ring(2) ** -ring.precision()
    for position, monomial in [((0, 1), 1), ((3, 3), a * b * c * d), ((0, 2), a), ((3, 1), a * b * d)]:
        error = matrix(G.base_ring(), 4, 4)
        error[position] = monomial
        error = G.supermatrix_space()(error)
        assert u + error * (100 * rounding) in G
        assert u + error * rounding.sqrt() not in G
        assert G(u + error / 1000, tolerance=0.5).parent() is G
        with pytest.raises(ValueError, match="has the residual"):
            G(u + error / 1000)


def test_exact_membership_has_no_tolerance():
    assert [[1 + QQ(10) ** -400]] not in UOSp(1, 0)
    assert [[0.6, 0.8], [-0.8, 0.6]] in UOSp(2, 0)


def test_large_entries_excuse_only_their_rounding():
    t = RDF(12)
    boost = matrix(CDF, [[t.cosh(), CDF(0, t.sinh())], [CDF(0, -t.sinh()), t.cosh()]])
    assert boost in OSp(2, 0) and boost not in UOSp(2, 0)
    assert 2 * boost not in OSp(2, 0)
    assert matrix(RDF, [[1e6, 0], [0, 0]]) not in OSp(0, 2)
    assert matrix(RDF, [[1e6, 0], [0, 2e-6]]) not in OSp(0, 2)
    assert sage.block_diagonal_matrix(boost, matrix(CDF, [[1.001]])) not in OSp(3, 0)


def test_symbolic_membership():
    t = SR.var("t_real", domain="real")
    u = UOSp(2, 0)([[t.cos(), t.sin()], [-t.sin(), t.cos()]])
    assert u.berezinian() == 1 and u in UOSp(2, 0).identity_component()
    assert [[t.cos(), t.sin()], [t.sin(), t.cos()]] not in UOSp(2, 0)


@pytest.mark.parametrize("value", [None, "u", [[1]], [[1, 0], [0, float("nan")]], np.eye(3), QQ, a, 2], ids=str)
def test_what_is_no_member(value):
    assert value not in UOSp(2, 0)


def test_products_lie_in_the_smallest_common_group():
    u, v = sample(UOSp(1, 2, A)), sample(OSp(1, 2, A))
    w = sample(UOSp(1, 2, GrassmannAlgebra(CDF, "x, y")).identity_component())
    assert (u * v).parent() is (v * u).parent() is OSp(1, 2, A)
    assert (u * w).parent() is UOSp(1, 2, GrassmannAlgebra(CDF, "a, b, c, d, x, y"))
    assert (u * w).matrix() in UOSp(1, 2)
    assert (u * sample(UnitarySupergroup(1, 2, A))).parent() is UnitarySupergroup(1, 2, A)
    assert UOSp(1, 2).one() * u == u


@pytest.mark.parametrize("G", [UOSp(3, 4, A), OSp(2, 2, A).identity_component(), UnitarySupergroup(2, 2, A)], ids=str)
def test_the_chain_embeds_by_homomorphisms(G):
    for H in G.chain()[1:]:
        u, v = sample(H, 1), sample(H, 2)
        assert G.embed(u).matrix() in G and G.embed(u) * G.embed(v) == G.embed(u * v)
        assert G.embed(u)[0, 0] == 1 and G.embed(u).berezinian() == u.berezinian()


def test_the_even_subgroup():
    x, y = sample(UOSp(3, 0, GAUSSIAN)), sample(UOSp(0, 2, GAUSSIAN))
    u = UOSp(3, 2).embed_even(x, y)
    assert u.body() == sage.block_diagonal_matrix(x.body(), y.body()) and u.matrix() in UOSp(3, 2)
    assert UOSp(0, 2).embed_even([], y) == y and UOSp(3, 0).embed_even(x, []) == x


def test_the_adjoint_action():
    G, g = UOSp(3, 2, A), uosp(3, 2)
    u, v, H = sample(G, 1), sample(G, 2), g.cartan_subalgebra()([1], [3])
    X = u.adjoint(H)
    assert X * u == u * H.matrix() and v.adjoint(X) == (v * u).adjoint(H)
    assert X.supertranspose() * G.metric() + G.metric() * X == 0
    with pytest.raises(ValueError, match="has an odd part"):
        u.adjoint(next(x for x in g.basis() if x.is_even_odd()))


def test_an_element_that_is_not_unitary_takes_a_point_to_a_supermatrix():
    u, x = sample(OSp(1, 2, A)), uosp(1, 2).points(A)({(0, 1): a, (0, 2): -b})
    assert u.adjoint(x) * u == u * x.supermatrix()


def test_the_adjoint_action_on_points():
    points = uosp(1, 2).points(A)
    with sage.seed(0):
        u, X = UOSp(1, 2, A).random_element(), points.random_element()
    assert u.adjoint(X).parent() is points and u.adjoint(X).supermatrix() * u == u * X.supermatrix()


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: UOSp(2, 3), ValueError, "even"),
        (lambda: OSp(-1, 2), ValueError, "bosonic size"),
        (lambda: UOSp(2.5, 2), ValueError, "bosonic size"),
        (lambda: UOSp(10**9, 2), ValueError, "bosonic size"),
        (lambda: UnitarySupergroup("2"), TypeError, "bosonic size"),
        (lambda: UOSp(1, 2, "QQ"), TypeError, "must be a ring"),
        (lambda: UOSp(1, 2)([[1, 0], [0, 1]]), ValueError, "3 entries"),
        (lambda: UOSp(1, 2)(np.ones((3, 3))), ValueError, r"\(0, 1\) must be odd"),
        (lambda: UOSp(0, 2)([[2, 0], [0, 0.5]]), ValueError, "u.dagger u = 1"),
        (lambda: UOSp(1, 0).identity_component()([[-1]]), ValueError, "Ber u = 1"),
        (lambda: UOSp(1, 0)([[1]], tolerance=-1), ValueError, "tolerance"),
        (lambda: UOSp(1, 2).one() * UOSp(3, 0).one(), ValueError, "different sizes"),
        (lambda: UOSp(1, 2).embed(UOSp(2, 0).one()), ValueError, "does not fit"),
        (lambda: UOSp(1, 2).embed(OSp(0, 2)([[2, 0], [0, 0.5]])), ValueError, "u.dagger u = 1"),
        (lambda: UOSp(2, 0).identity_component().embed(UOSp(1, 0)([[-1]])), ValueError, "Ber u = 1"),
        (lambda: UOSp(1, 2).embed([[1]]), TypeError, "element of a smaller group"),
        (lambda: UOSp(1, 2).embed_even([[I]], 1), ValueError, r"not in UOSp\(1\|0\)"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_sizes_as_users_type_them():
    assert UOSp(np.int8(3), 2.0) is UOSp(QQ(3), 2) is UOSp(3, 2)
    assert UOSp(1, 2, ExteriorAlgebra(GAUSSIAN, ["a", "b", "c", "d"])) is UOSp(1, 2, A)


def test_latex():
    assert latex(UOSp(3, 2).identity_component()) == r"\mathrm{UOSp}\left(3|2\right)_{0}"
    u = UOSp(1, 2, A).an_element()
    assert latex(u) == latex(u.supermatrix())


@pytest.mark.parametrize("order", [[0, 2, 1, 3], [0, 3, 1, 2]], ids=str)
def test_another_symplectic_form_is_named_with_the_order_that_mends_it(order):
    u, back = sample(UOSp(0, 4)).body(), [order.index(k) for k in range(4)]
    with pytest.raises(ValueError, match="keeps the symplectic form") as refusal:
        UOSp(0, 4)(u.matrix_from_rows_and_columns(back, back))
    assert str(refusal.value).endswith(str(order))


def test_python_floats_in_symbolic_entries():
    assert matrix(SR, [[0.6, 0.8], [-0.8, 0.6]]) in UOSp(2, 0)
    assert UOSp(2, 0).gt_coordinates([1])(angles=[[0.25 * sage.pi], []]).parent().base_ring() is CDF


def test_the_berezinian_of_a_symbolic_element_follows_products():
    G = UOSp(3, 0)
    u = G.gt_coordinates([1]).symbolic_point(sign=-1).group_element()
    flip = G(sage.diagonal_matrix([-1, 1, 1]))
    for v, sign in ((u, -1), (~u, -1), (u * u, 1), (u * flip, 1), (OSp(3, 0)(u), -1)):
        assert v.berezinian() == sign
        assert abs(v.body().subs(dict.fromkeys(v.body().variables(), QQ((1, 3)))).change_ring(CDF).det() - sign) < 1e-12


@pytest.mark.parametrize("sign", [1, -1])
def test_the_component_of_an_exact_matrix_with_many_roots(sign):
    G = UOSp(8, 0)
    m = G.gt_coordinates([6, 4, 3, 1]).an_element().group_element() * sage.diagonal_matrix([sign] + [1] * 7)
    assert G(m, check=False).berezinian() == sign


@pytest.mark.sweep(2)
@pytest.mark.parametrize("ring", [CDF, RadicalField()], ids=str)
@pytest.mark.parametrize("G", [UOSp(2, 2), UOSp(1, 4), UOSp(5, 0), UnitarySupergroup(1, 2)], ids=str)
def test_work_through_the_levels_agrees_with_the_direct_way(monkeypatch, G, ring):
    sage.set_random_seed(1)
    monkeypatch.setattr(tables, "_FEW_TERMS", 0)
    u, v = (G.gt_coordinates(base_ring=ring).random_element().group_element() for _ in range(2))
    m, other = u.supermatrix(), u.supermatrix().parent().an_element() + 1000
    monkeypatch.setattr(tables, "_FEW_TERMS", raw_form(other).cost() + 1)

    def results():
        sides = [v, ~u, ~v, m.supertranspose(), m.conjugate(), m.conjugate_transpose(), ~u * v, m * other, other * m]
        assert all(raw_form(m.parent()(x)).factors for x in sides) or (ring is CDF and G is UOSp(5, 0))
        products = [m * x for x in [*sides, ~m, 2 * m + 1, m.truncate(2), m.parent()(u**2)]]
        return [*products, *(m.parent()(x.berezinian()) for x in products[::3])]

    direct = results()
    monkeypatch.setattr(tables, "_MANY_PAIRS", 0)
    assert all(x.is_close(y) for x, y in zip(results(), direct))
    assert m in G and G.residual(u * v) < 1e-12 and m * (1 + sage.prod(m.base_ring().gens()[:2])) not in G


def test_a_long_product_forgets_its_levels(monkeypatch):
    monkeypatch.setattr(tables, "_FEW_TERMS", 0)
    u = w = UOSp(1, 2).random_element()
    for _ in range(600):
        w = ~(~w)
    assert w == u and (u**301 * u**-300).is_close(u)


@pytest.mark.long
def test_a_product_with_sixteen_generators():
    sage.set_random_seed(2)
    u, v = (UOSp(4, 4).random_element().supermatrix() for _ in range(2))
    w = u * v
    assert (raw_form(w) - raw_form(u).times(raw_form(v))).magnitude() < 1e-13
    assert w.truncate(3).is_close((u.truncate(3) * v.truncate(3)).truncate(3))
    assert (w.berezinian() ** 2 - 1).max_abs() < 1e-12 and u in UOSp(4, 4)
