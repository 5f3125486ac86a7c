"""uosp against its defining matrices."""

from copy import copy, deepcopy

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    AA,
    CDF,
    GF,
    QQ,
    RDF,
    SR,
    ZZ,
    ComplexField,
    CyclotomicField,
    ExteriorAlgebra,
    I,
    MatrixSpace,
    NumberField,
    QQbar,
    QuadraticField,
    RealField,
    TestSuite,
    ascii_art,
    block_matrix,
    dumps,
    latex,
    loads,
    matrix,
    polygen,
    unicode_art,
    vector,
)

from sage_uosp import uosp

SIZES = [(0, 0), (1, 0), (2, 0), (4, 0), (0, 2), (0, 4), (1, 2), (2, 2), (3, 2), (4, 2), (3, 4)]
RINGS = [
    ZZ,
    QQ,
    AA,
    QQbar,
    RDF,
    CDF,
    RealField(100),
    ComplexField(100),
    SR,
    QQ["t"],
    QQ["s, t"].fraction_field(),
    QuadraticField(2),
    CyclotomicField(8),
    NumberField(polygen(QQ) ** 2 + 1, "j"),
]


def supertranspose(m, k1):
    return block_matrix(2, 2, [m[:k1, :k1].T, m[k1:, :k1].T, -m[:k1, k1:].T, m[k1:, k1:].T], subdivide=False)


@pytest.mark.parametrize("size", SIZES)
def test_suites(size):
    g = uosp(*size)
    for algebra in (g, g.even_part(), g.cartan_subalgebra()):
        TestSuite(algebra).run(raise_on_failure=True)
        assert loads(dumps(algebra)) is algebra
        assert "mathfrak" in latex(algebra)


@pytest.mark.parametrize("size", SIZES)
def test_the_basis_spans_the_solutions_of_the_defining_equation(size):
    k1, n = size
    g = uosp(k1, n, QQ)
    L = g.metric()
    units = MatrixSpace(QQ, k1 + n).basis()
    equations = matrix(QQ, [(supertranspose(m, k1) * L + L * m).list() for m in units])
    assert matrix(QQ, g.dimension(), (k1 + n) ** 2, [x.matrix().list() for x in g.basis()]).row_space() == (
        equations.left_kernel()
    )
    assert g.superdimension() == (k1 * (k1 - 1) // 2 + n * (n + 1) // 2, k1 * n)


@pytest.mark.parametrize("size", [(3, 2), (2, 4)])
def test_bracket_form_and_star_on_the_basis(size):
    g = uosp(*size)
    for x in g.basis():
        assert g(x.matrix()) == x
        assert x.grade_star().matrix() == supertranspose(x.matrix(), size[0]).conjugate()
        assert x.grade_star().grade_star() == (-1) ** x.is_even_odd() * x
        assert (I * x).grade_star() == -I * x.grade_star()
        for y in g.basis():
            sign = (-1) ** (x.is_even_odd() * y.is_even_odd())
            assert g.bracket(x, y).matrix() == x.matrix() * y.matrix() - sign * y.matrix() * x.matrix()
            assert g.bracket(x, y).grade_star() == sign * g.bracket(y.grade_star(), x.grade_star())
            assert g.invariant_form(x, y) == sign * g.invariant_form(y, x)
    assert matrix([[g.invariant_form(x, y) for y in g.basis()] for x in g.basis()]).is_invertible()


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.sampled_from(SIZES), st.data())
def test_the_form_is_invariant_and_a_multiple_of_the_killing_form(size, data):
    g = uosp(*size, QQ)
    n = int(g.dimension())
    x, y, z = (g(vector(QQ, data.draw(st.lists(st.integers(-3, 3), min_size=n, max_size=n)))) for _ in range(3))
    assert g.invariant_form(g.bracket(x, y), z) == g.invariant_form(x, g.bracket(y, z))
    assert g.killing_form(x, y) == 2 * (size[0] - size[1] - 2) * g.invariant_form(x, y)


@pytest.mark.parametrize("small", [(2, 4), (3, 0), (0, 4), (0, 2), (1, 2)])
def test_embeddings_keep_the_bracket(small):
    g, h = uosp(3, 4), uosp(*small)
    for x in h.basis():
        assert g.embed(x)
        for y in h.basis():
            assert g.embed(h.bracket(x, y)) == g.bracket(g.embed(x), g.embed(y))


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_base_rings(ring):
    g = uosp(3, 2, ring)
    x = g.an_element()
    assert x.grade_star().grade_star() == x.even_component() - x.odd_component()
    assert g.random_element() in g
    H = g.cartan_subalgebra()([2], [3])
    assert (H.matrix() ** 2).diagonal() == [4, 4, 0, 9, 9]
    assert g.bracket(H, g.basis()[3, 4]) == 6 * g.basis()[3, 4]
    assert loads(dumps(x)) == x


def test_scalars_from_larger_rings():
    x = uosp(3, 2).basis()[0, 1]
    t = SR.var("t")
    assert (t * x).parent() is uosp(3, 2, SR)
    assert (x * t + x).matrix()[0, 1] == t + 1
    assert (0.5 * x)[0, 1] == 0.5 == (x / 2)[0, 1] == (x * np.float64(0.5))[0, 1]
    assert (x / 2).parent() is x.parent()
    assert uosp(3, 2).bracket(t * x, uosp(3, 2).basis()[1, 2]) == t * uosp(3, 2).basis()[0, 2]
    assert hash(uosp(3, 2, QQ).basis()[0, 1]) == hash(x)


def test_numpy_scalars_on_the_left():
    g = uosp(3, 2)
    for x in (g.an_element(), g.standard_module().an_element(), g.cartan_subalgebra().an_element()):
        assert np.int64(2) * x == 2 * x == x / np.float64(0.5) and np.float64(0.5) * x == x * 0.5


def test_inherited_methods_keep_their_meaning():
    g, t = uosp(3, 2), SR.var("t")
    x = g.basis()[0, 1]
    assert (t * x).subs(t=2) == 2 * x == (polygen(QQ, "z") * x).subs(z=2)
    assert g.linear_combination([(x, 0.5)])[0, 1].parent() is g.base_ring()
    assert g.from_vector(x.to_vector()) == x == g.sum_of_monomials([(0, 1)])
    assert str(ascii_art(x)) == str(unicode_art(x)) == "X[0, 1]"


def test_copies_are_equal():
    g = uosp(3, 2)
    parents = [g, g.cartan_subalgebra(), g.simple_module([1], [1]), g.weight_space(), g.root_system().weyl_group()]
    for x in (parent.an_element() for parent in parents):
        assert copy(x) == x == deepcopy(x)


def test_halves_over_the_integers():
    g = uosp(1, 2, ZZ)
    assert g.invariant_form(g.basis()[1, 2], g.basis()[2, 1]) == -QQ(1) / 2
    assert g.standard_module().casimir_matrix().diagonal() == [-2] * 3


def test_bad_input():
    g = uosp(3, 2)
    assert uosp(np.int64(3), 2.0) is g
    for call, error, message in [
        (lambda: uosp(2, 3), ValueError, "must be even"),
        (lambda: uosp(-1, 2), ValueError, "at least 0"),
        (lambda: uosp(10**9, 2), ValueError, "limit"),
        (lambda: uosp(3, 2, GF(5)), ValueError, "characteristic"),
        (lambda: uosp(3, 2, "QQ"), TypeError, "must be a ring"),
        (lambda: uosp(3, 2, ExteriorAlgebra(QQ, ["a", "b"])), ValueError, "points"),
        (lambda: g(matrix.identity(5)), ValueError, r"entry \(0, 0\)"),
        (lambda: g(matrix.identity(4)), ValueError, "5 entries"),
        (lambda: g({(1, 0): 1}), ValueError, "not a key"),
        (lambda: g.monomial((1, 0)), ValueError, "not a key"),
        (lambda: g.an_element()[1, 0], ValueError, "not a key"),
        (lambda: g.sum_of_terms([((1, 0), 1)]), ValueError, "not a key"),
        (lambda: g.sum_of_monomials([(1, 0)]), ValueError, "not a key"),
        (lambda: g.from_vector(vector([1, 2])), ValueError, "12 entries"),
        (lambda: g.an_element() * float("nan"), ValueError, "finite"),
        (lambda: CDF(float("inf")) * g.an_element(), ValueError, "finite"),
        (lambda: g(1), TypeError, "cannot make"),
        (lambda: g.bracket(g.an_element(), uosp(1, 4).an_element()), TypeError, r"uosp\(1\|4\)"),
        (lambda: g.even_part()(g.basis()[0, 3]), ValueError, "not in Even part"),
        (lambda: g.embed(uosp(1, 4).an_element()), ValueError, "does not fit"),
    ]:
        with pytest.raises(error, match=message):
            call()
    assert uosp(1, 4).an_element() not in g


def test_rounding_errors_are_forgiven_over_floats_only():
    assert uosp(2, 0, RDF)([[0, 0.3], [-0.1 - 0.2, 0]])[0, 1] == 0.3
    with pytest.raises(ValueError, match="not in"):
        uosp(2, 0, RDF)([[0, 0.3], [-0.3001, 0]])


def test_a_large_element_prints_as_a_summary():
    g = uosp(30, 0)
    x = g.sum(g.basis())
    assert len(repr(x)) < 100 and len(latex(x)) < 100
