import numpy as np
import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, SR, ComplexField, I, dumps, latex, loads, matrix

from sage_uosp import GrassmannAlgebra, SuperMatrixSpace, UOSp

A = GrassmannAlgebra(QQ, "a, b, c, d")
a, b, c, d = A.gens()
S = SuperMatrixSpace(A, (1, 1))
SIZES = [(0, 0), (1, 0), (0, 1), (3, 0), (0, 3), (1, 1), (2, 2), (1, 3)]


def sample(sizes, seed, algebra=A):
    """Return a random supermatrix with an invertible body."""
    with sage.seed(seed):
        m = SuperMatrixSpace(GrassmannAlgebra(QQ, algebra.variable_names()), sizes).random_element(3)
        shift = 1 + sum(map(abs, m.body().list()))
    return ((m + shift) / shift).change_ring(algebra)


def test_suite(setting):
    sage.TestSuite(SuperMatrixSpace(setting.algebra, (1, 1))).run(raise_on_failure=True, max_runs=10)


@pytest.mark.parametrize("sizes", SIZES, ids=str)
def test_suite_of_each_size(sizes):
    sage.TestSuite(SuperMatrixSpace(A, sizes)).run(raise_on_failure=True, max_runs=10)


def test_arithmetic_is_that_of_sages_matrices(setting):
    space, left, right = SuperMatrixSpace(setting.algebra, (2, 1)), setting.rows(2, 1), setting.rows(2, 1)
    m, n, x, y = space(left), space(right), setting.plain(left), setting.plain(right)
    # Sage 10.9 cannot multiply dense matrices over its own exterior algebra.
    s, t = x.sparse_matrix(), y.sparse_matrix()
    for ours, plain in [(m * n, s * t), (n @ m, t * s), (m - n, x - y), (m**2, s * s), (m * y, s * t)]:
        assert ours.parent() is space
        setting.assert_close(ours, space(plain))
    assert space(m.matrix()) == m == space.from_blocks(*m.blocks()) == loads(dumps(m))
    assert m.matrix().list() == [entry for row in left for entry in row]


def test_identities(setting):
    space = SuperMatrixSpace(setting.algebra, (2, 1))
    m, n = space(setting.rows(2, 1)), space(setting.rows(2, 1))
    for left, right in [
        (m * ~m, 1),
        (~m * m, 1),
        ((m * n).supertranspose(), n.supertranspose() * m.supertranspose()),
        ((m * n).conjugate_transpose(), n.conjugate_transpose() * m.conjugate_transpose()),
        (m.conjugate_transpose().conjugate_transpose(), m),
        ((m * n).supertrace(), (n * m).supertrace()),
        ((m * n).berezinian(), m.berezinian() * n.berezinian()),
        (m.supertranspose().berezinian(), m.berezinian()),
    ]:
        setting.assert_close(left, right)


def test_exp_and_log_of_a_nilpotent(setting):
    m = SuperMatrixSpace(setting.algebra, (1, 2))(setting.rows(1, 2))
    x = m - m.body()
    assert x.exp().parent() is m.parent()
    setting.assert_close(x.exp(), 1 + x + x**2 / 2 + x**3 / 6 + x**4 / 24)
    setting.assert_close(x.exp().log(), x)
    setting.assert_close(x.exp().berezinian(), x.supertrace().exp())


def test_the_closed_forms_of_size_one_one(setting):
    x, y, beta, gamma = setting.number + setting.soul(0), 3 + setting.soul(0), setting.soul(1), setting.soul(1)
    m = SuperMatrixSpace(setting.algebra, (1, 1))([[x, beta], [gamma, y]])
    setting.assert_close(m.berezinian(), x / y - beta * gamma / y**2)
    setting.assert_close((~m)[0, 1], -beta / (x * y))
    assert m.supertranspose() == m.parent()([[x, gamma], [-beta, y]])
    assert m.supertrace() == x - y


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.sampled_from(SIZES), st.integers(0, 10**6))
def test_identities_of_each_size(sizes, seed):
    m, n = sample(sizes, seed), sample(sizes, seed + 1)
    assert m * ~m == 1 and m**-2 * m == ~m and m / n * n == m
    assert (m * n).berezinian() == m.berezinian() * n.berezinian()
    assert (m * n).supertranspose() == n.supertranspose() * m.supertranspose()
    p = sizes[0]
    assert m.berezinian().body() == m.body()[:p, :p].det() / m.body()[p:, p:].det()


@pytest.mark.parametrize("ring", [RDF, CDF, ComplexField(120)], ids=str)
@pytest.mark.parametrize("sizes", [*SIZES, (7, 1)], ids=str)
def test_floating_point_agrees_with_exact_arithmetic(ring, sizes):
    m, n = sample(sizes, 1), sample(sizes, 2)
    x, y = m.change_ring(ring), n.change_ring(ring)
    for operation in [
        lambda m, n: m * n - n,
        lambda m, n: ~m,
        lambda m, n: m.berezinian(),
        lambda m, n: m.conjugate_transpose().truncate(3),
        lambda m, n: (m * n).supertrace(),
    ]:
        assert (operation(x, y) - operation(m, n)).max_abs() < 1e3 * 2.0 ** -ring.precision()


@pytest.mark.sweep(4)
@pytest.mark.parametrize("ring", [RDF, CDF, ComplexField(100)], ids=str)
@pytest.mark.parametrize("sizes", [(0, 0), (1, 0), (0, 2), (2, 1)], ids=str)
def test_exp_and_log_in_floating_point(ring, sizes):
    x, tolerance = 2 * sample(sizes, 3).change_ring(ring), 1e4 * 2.0 ** -ring.precision()
    series = power = x.parent().one()
    for k in range(1, 60):
        power = power * x / k
        series += power
    assert x.exp().is_close(series, tolerance)
    assert x.exp().log().is_close(x, tolerance)
    assert (x.exp().berezinian() - x.supertrace().exp()).max_abs() < tolerance
    assert (-x).log().exp().is_close(-x, tolerance)


@pytest.mark.parametrize("ring", [RDF, CDF, ComplexField(100)], ids=str)
@pytest.mark.parametrize("angle", [1, 3, 3.14])
def test_the_logarithm_of_a_rotation_is_the_principal_one(ring, angle):
    x = SuperMatrixSpace(A.change_ring(ring), (2, 1))([[a * b, angle, a], [-angle, 0, c], [b, d, 1]])
    assert x.exp().log().is_close(x, 1e-9)


@pytest.mark.parametrize("ring", [RDF, CDF], ids=str)
def test_the_logarithm_keeps_its_digits_at_the_cut(ring):
    u = SuperMatrixSpace(A.change_ring(ring), (2, 1))([[a * b, 3.14159, a], [-3.14159, 0, c], [b, d, 1]]).exp()
    assert u.log().parent() is u.parent() and u.log().is_close(u.change_ring(ComplexField(300)).log(), 1e-13)


@pytest.mark.parametrize("ring", [QQ, RDF, CDF, ComplexField(100)], ids=str)
def test_negative_eigenvalues_get_the_logarithm_with_plus_pi(ring):
    m = SuperMatrixSpace(A.change_ring(ring), (2, 1))([[-1, 0, a], [0, 2, c], [b, d, -1]])
    logarithm = m.log().change_ring(CDF)
    assert (logarithm.body() - sage.diagonal_matrix(CDF, [sage.pi * I, sage.log(2), sage.pi * I])).norm() < 1e-13
    assert logarithm.exp().is_close(m)


@pytest.mark.parametrize("rows", [[[1, a], [b, 1]], [[2 + c * d, a], [b, 3]]], ids=str)
def test_the_exact_exponential_agrees_with_the_numerical_one(rows):
    m = S(rows)
    assert m.exp().base_ring().base_ring() is SR
    assert m.exp().change_ring(CDF).is_close(m.change_ring(CDF).exp())
    assert m.log().change_ring(CDF).is_close(m.change_ring(CDF).log())


def test_the_exponential_of_a_symbolic_rotation():
    t = SR.var("t")
    m = SuperMatrixSpace(SR, (2, 0))([[0, t], [-t, 0]]).exp()
    assert m == matrix([[t.cos(), t.sin()], [-t.sin(), t.cos()]])


@pytest.mark.parametrize("ring", [QQ, RDF, ComplexField(80), SR, sage.QQbar], ids=str)
def test_singular_bodies(ring):
    space = SuperMatrixSpace(A.change_ring(ring), (1, 1))
    assert space([[0, a], [b, 1]]).berezinian() == -a * b
    with pytest.raises(ZeroDivisionError, match="body is singular"):
        _ = ~space([[c * d, a], [b, 1]])
    with pytest.raises(ZeroDivisionError, match="fermionic block is singular"):
        space([[1, a], [b, c * d]]).berezinian()
    with pytest.raises(ValueError, match="body is singular"):
        space([[0, a], [b, 1]]).log()


def test_a_body_that_is_singular_up_to_rounding_is_refused():
    with pytest.raises(ZeroDivisionError, match="singular"):
        _ = ~SuperMatrixSpace(RDF, (3, 0))([k / 10 for k in range(1, 10)])
    assert (~SuperMatrixSpace(RDF, (2, 0))([[1e-30, 0], [0, 1e30]]))[0, 0].body() == pytest.approx(1e30)


def test_mixed_arithmetic():
    m = S([[2, a], [b, 3]])
    assert np.float64(2) * m == 2 * m == m + m == m * sage.ZZ(2) == m / 0.5
    assert (c * d) * m == m * (c * d) == S([[2 * c * d, a * c * d], [b * c * d, 3 * c * d]])
    assert 1 / m == ~m and (I * m)[0, 1] == I * a
    for diagonal in (matrix([[1, 0], [0, 2]]), np.diag([1, 2])):
        assert diagonal * m == diagonal @ m == S([[2, a], [2 * b, 6]])
        assert m * diagonal == S([[2, 2 * a], [b, 6]])
    assert matrix(m) == m.matrix() and m == m.matrix() and m != m.supertranspose()
    assert sage.exp(m - m.body()) == (m - m.body()).exp()


def test_indexing():
    m = SuperMatrixSpace(A, (1, 2))([[1, a, b], [c, 2, 3], [d, 4, 5]])
    assert (m[0, 2], m[-1, np.int8(0)]) == (b, d)
    assert m[1:, 0].list() == [c, d] and m[0, :].list() == [1, a, b]
    for position in [(3, 0), (0, -4), (3, slice(None))]:
        with pytest.raises(IndexError, match="3 rows"):
            m[position]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: S([[1, a], [2, 1]]), ValueError, r"entry at \(1, 0\) must be odd"),
        (lambda: S([[1, a], [b, 1 + c]]), ValueError, r"entry at \(1, 1\) must be even"),
        (lambda: S(matrix(QQ, [[1, 1], [0, 1]])), ValueError, r"entry at \(0, 1\) must be odd"),
        (lambda: S([[1, "x"], [b, 1]]), TypeError, r"entry at \(0, 1\)"),
        (lambda: S([[1, a], [b]]), ValueError, "row 1 must have 2 entries"),
        (lambda: S(np.eye(3)), ValueError, "shape"),
        (lambda: S(a), ValueError, "must be even"),
        (lambda: a * S.one(), ValueError, "must be even"),
        (lambda: S.one() * SuperMatrixSpace(A, (2, 0)).one(), ValueError, r"\(2\|0\) supermatrix is not of the size"),
        (lambda: S.change_ring(RDF)([[float("nan"), 0], [0, 1]]), ValueError, r"\(0, 0\) is not finite"),
        (lambda: S.change_ring(RDF)(float("inf")), ValueError, "not finite"),
        (lambda: S.change_ring(RDF)(1000).exp(), OverflowError, "range"),
        (lambda: (sample((3, 2), 0, GrassmannAlgebra(QQ, "e", 10)) ** 2).exp(), ValueError, "100 nilpotent terms"),
        (lambda: S.one() ** 0.5, ValueError, "exponent"),
        (lambda: S.one().is_close(1, -1), ValueError, "tolerance"),
        (lambda: S.from_blocks([[1, 2]], 0, 0, 0), ValueError, "block a"),
        (lambda: SuperMatrixSpace(A, (1, -1)), ValueError, "fermionic size"),
        (lambda: SuperMatrixSpace(A, (10**9, 1)), ValueError, "bosonic size"),
        (lambda: SuperMatrixSpace(A, 2), TypeError, "superdimension"),
        (lambda: SuperMatrixSpace(sage.MatrixSpace(QQ, 2), (1, 1)), ValueError, "commutative"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_later_changes_of_the_input_or_the_output_do_not_matter():
    array = np.eye(2)
    m = S.change_ring(RDF)(array)
    array[0, 0] = m.matrix()[0, 0] = m.body()[0, 0] = 7
    assert m == 1


def test_latex():
    assert latex(S([[2, a], [b, 3]])) == r"\left(\begin{array}{c|c} 2 & a \\ \hline b & 3 \end{array}\right)"


@pytest.mark.parametrize("ring", [QQ, CDF], ids=str)
@pytest.mark.parametrize("sizes", [(3, 2), (30, 2)], ids=str)
def test_a_large_supermatrix_prints_as_a_summary(ring, sizes):
    m = sample(sizes, 0, GrassmannAlgebra(ring, "e", 10)) ** (3 if sizes[0] < 10 else 1)
    assert f"{m.number_of_terms()} terms in 10 generators" in repr(m)
    assert len(repr(m)) < 1000 and len(latex(m)) < 2000 and "terms" in latex(m)


def test_a_vector_is_not_read_as_a_flat_matrix():
    for operation in (lambda m, v: m * v, lambda m, v: m + v):
        with pytest.raises(TypeError, match="does not combine with a vector"):
            operation(S([[2, a], [b, 3]]), sage.vector([1, 0, 0, 1]))


@pytest.mark.parametrize("ring", [RDF, CDF, ComplexField(53)], ids=str)
def test_large_entries_cost_the_small_eigenvalues_no_digits(ring):
    space = SuperMatrixSpace(ring, (2, 0))
    assert abs(space([[1, 1e15], [0, 2]]).log().body()[1, 1] - RDF(2).log()) < 1e-15
    assert abs(space([[1, 1e15], [0, 2]]).exp().body()[0, 0] - RDF(1).exp()) < 1e-15
    assert abs(space([[0, 2**70], [-(2**70), 0]]).exp().body()[0, 0] - sage.RealField(200)(2**70).cos()) < 1e-15
    m = S.change_ring(ring)([[2.0**-100, a], [b, 1]]).log()
    assert abs(m[1, 1].coefficient(a * b) - (100 * RDF(2).log() - 1)) < 1e-13
    assert abs(S.change_ring(ring)([[-1e12, a], [b, 1]]).exp().body()[1, 1] - RDF(1).exp()) < 1e-15


def test_a_large_matrix_refuses_to_lose_half_of_its_digits():
    m = SuperMatrixSpace(RDF, (50, 0))(np.eye(50) + 1e15 * np.eye(50, k=49))
    for function in (m.exp, m.log):
        with pytest.raises(ValueError, match="lose half of its digits"):
            function()


def test_floats_in_symbolic_entries_are_not_taken_for_exact():
    m = S.change_ring(SR)([[SR(0.3), a], [b, SR(0.3 + 1e-12)]]).exp()
    assert abs(m[0, 0].coefficient(a * b) - RDF(0.3).exp() / 2) < 1e-11


def test_an_exact_exponential_with_cube_roots_is_refused():
    m = SuperMatrixSpace(A, (3, 1))([[1, 2, 0, a], [3, 1, 1, b], [0, 1, 5, c], [a, d, b, 1]])
    with pytest.raises(ValueError, match="need cube roots"):
        m.exp()
    root = SR(2) ** QQ((1, 3))
    assert S.change_ring(SR)([[root, a], [b, 0]]).exp().body()[0, 0] == root.exp()


def test_a_body_with_many_roots_has_a_determinant_and_an_inverse():
    u = UOSp(6, 0).gt_coordinates([6, 4, -1]).an_element().group_element()
    m = u.supermatrix()
    assert (2 * m).berezinian() == 64 and ~m == ~u


def test_substitution_in_a_large_group_element():
    sage.set_random_seed(0)
    u = UOSp(3, 4).random_element()
    generators = u.supermatrix().base_ring().gens()
    v = u.subs({generators[0]: 0})
    assert v[0, 3].dict() == {key: c for key, c in u[0, 3].dict().items() if 0 not in key} != u[0, 3].dict()
    values = {generators[2]: generators[1] + 2 * generators[5]}
    assert (u.subs(values)[1, 4] - u[1, 4].subs(values)).max_abs() == 0
