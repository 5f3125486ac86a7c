"""Subalgebras, gl, and the enveloping algebra."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, SR, ZZ, I, TestSuite, dumps, latex, loads, matrix, prod, sqrt

from sage_uosp import SizeLimitError, UnitarySupergroup, uosp


def gl(m, n, ring=None):
    return UnitarySupergroup(m, n).lie_superalgebra(ring)


ALGEBRAS = [uosp(0, 0), uosp(1, 0), uosp(2, 0), uosp(4, 0), uosp(0, 2), uosp(1, 2), uosp(2, 2), uosp(3, 2)]
ALGEBRAS += [gl(0, 0), gl(2, 0), gl(1, 1), gl(2, 1)]


def span(g, elements):
    return matrix(g.base_ring(), len(elements), g.dimension(), [g(x).to_vector() for x in elements]).row_space()


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.sampled_from([g for g in ALGEBRAS if g.dimension()]), st.data())
def test_generated_subalgebras_ideals_and_centralizers(g, data):
    terms = st.dictionaries(st.sampled_from(list(g.indices())), st.sampled_from([1, -2, I]), max_size=2)
    elements = [g(entries) for entries in data.draw(st.lists(terms, max_size=2))]
    parts = [part for x in elements for part in (x.even_component(), x.odd_component())]
    for found, is_ideal in ((g.subalgebra(elements), False), (g.ideal(elements), True)):
        old, new = None, span(g, parts)
        while new != old:
            basis = list(map(g, new.basis()))
            old, new = new, new + span(g, [x.bracket(y) for x in (g.basis() if is_ideal else basis) for y in basis])
        assert span(g, found.basis()) == new and all(x in found for x in elements)
    rows = [row for x in parts for row in x.adjoint_matrix()]
    assert (
        span(g, g.centralizer(elements).basis()) == matrix(g.base_ring(), len(rows), g.dimension(), rows).right_kernel()
    )


@pytest.mark.parametrize("ring", [None, QQ, CDF, SR], ids=str)
def test_a_subalgebra_is_a_lie_superalgebra(ring):
    g = uosp(3, 2, ring)
    X = g.basis()
    h = g.subalgebra([X[0, 3] + 2 * X[1, 3], X[0, 4] + 2 * X[1, 4]])
    TestSuite(h).run(raise_on_failure=True)
    assert h.superdimension() == (3, 2) and loads(dumps(h)) is h and h.ambient() is g
    x = h.an_element()
    assert x == g(x) and hash(x) == hash(g(x)) and x.bracket(X[0, 1]) == g(x).bracket(X[0, 1])
    assert h.ideal([x]) is h and h.centralizer(h).dimension() == 0 and g.centralizer(h).dimension() == 1
    small = h.subalgebra([X[3, 4]])
    assert h.has_coerce_map_from(small) and g.even_part().has_coerce_map_from(small)
    assert not small.has_coerce_map_from(h) and X[0, 3] not in h
    with pytest.raises(ValueError, match="not in Subalgebra"):
        h.subalgebra([X[0, 1]])
    with pytest.raises(TypeError, match=r"uosp\(3\|2\).*uosp\(1\|2\)"):
        g.subalgebra([uosp(1, 2).an_element()])
    with pytest.raises(TypeError, match="not a subalgebra"):
        g.standard_module().restriction(small).restriction(h)


def test_coefficients_outside_the_base_ring():
    g = uosp(3, 0, QQ)
    h = g.subalgebra([g.basis()[0, 1] + sqrt(3) * g.basis()[0, 2]])
    assert h.dimension() == 1 and loads(dumps(h)) is h
    assert g.standard_module().restriction(h).invariants().dimension() == 1


@pytest.mark.parametrize("g", ALGEBRAS, ids=str)
def test_structure_coefficients(g):
    coefficients = g.structure_coefficients()
    found = dict(zip(coefficients.keys(), coefficients))
    for (m, a), (n, b) in product(enumerate(g.indices()), repeat=2):
        x, y = g.monomial(a), g.monomial(b)
        expected = x.matrix() * y.matrix() - (-1) ** (x.is_even_odd() * y.is_even_odd()) * y.matrix() * x.matrix()
        assert found.get((a, b), g.zero()).matrix() == (expected if m <= n else 0)


@pytest.mark.sweep(2)
@pytest.mark.parametrize("g", [*ALGEBRAS, uosp(1, 2, QQ), uosp(1, 2, CDF), uosp(3, 2).even_part()], ids=str)
def test_the_enveloping_algebra_acts_by_products_of_matrices(g):
    U, V = g.universal_enveloping_algebra(), g.standard_module().symmetric_power(2)
    TestSuite(g).run(raise_on_failure=True)
    TestSuite(U).run(raise_on_failure=True)
    factors = [g.an_element(), *g.basis().list()[::-2][:3], g.an_element()]
    u = prod(map(U, factors)) + 3
    assert V.representation_matrix(u) == prod(map(V.representation_matrix, factors)) + 3
    assert (u * V.an_element()).to_vector() == V.representation_matrix(u) * V.an_element().to_vector()
    assert (
        loads(dumps(u)) == u
        and "texttt" not in latex(u)
        and hash(U(3)) == hash(3)
        and hash(U(factors[0])) == hash(factors[0])
    )
    assert all(U(x).bracket(y) == x.bracket(y) for x, y in product(g.basis(), repeat=2))


@pytest.mark.parametrize("g", ALGEBRAS, ids=str)
def test_casimir_elements_are_central(g):
    U, V = g.universal_enveloping_algebra(), g.adjoint_module()
    assert V.representation_matrix(U.casimir()) == V.casimir_matrix()
    orders = [1, 2, 3, 4] if str(g).startswith("Lie superalgebra gl") else [2, 4, 6][: 2 + (g.dimension() < 7)]
    for k in orders:
        C = U.casimir(k)
        assert all(C * U(x) == U(x) * C for x in g.basis())
        assert C.maximal_degree() == k if g.dimension() else C == 0


def test_the_eigenvalues_of_gl_are_those_of_perelomov_and_popov():
    g, row = gl(3, 0), [3, 1, -1]
    V, shifted = g.simple_module(row), [entry + 2 - i for i, entry in enumerate(row)]
    for k in range(1, 5):
        value = sum(a**k * prod(1 - QQ(1) / (a - b) for b in shifted if b != a) for a in shifted)
        assert V.representation_matrix(g.universal_enveloping_algebra().casimir(k)) == value


def test_bad_input_to_the_enveloping_algebra():
    g = uosp(3, 2)
    U = g.universal_enveloping_algebra()
    for job, message in [
        (lambda: U.casimir(3), "even order"),
        (lambda: U.casimir(0), "at least 1"),
        (lambda: U.monomial([(0, 3), (0, 3)]), "each odd one once"),
        (lambda: g.even_part().universal_enveloping_algebra().casimir(), "uosp and gl"),
        (uosp(1, 2, ZZ).universal_enveloping_algebra, "needs 1/2"),
    ]:
        with pytest.raises(ValueError, match=message):
            job()
    with pytest.raises(SizeLimitError):
        U.casimir(40)
    with pytest.raises(TypeError, match=r"uosp\(1\|2\).*uosp\(3\|2\)"):
        uosp(1, 2).standard_module().representation_matrix(U.casimir())


def test_scalars_and_subalgebras_coerce():
    g = uosp(3, 2)
    U, small, x = g.universal_enveloping_algebra(), g.even_part().pbw_basis(), g.basis()[0, 1]
    assert small(x) ** 2 + U(x) == U(x) * (x + U(1)) and x * U(x) == U(x) ** 2
    assert (0.5 * U(x) + 1).base_ring() is CDF and (U(x) + SR.var("t")).base_ring() is SR


@pytest.mark.parametrize(("m", "n"), [(1, 1), (2, 1), (1, 2), (2, 2), (3, 1)])
def test_a_typical_module_of_gl_has_kacs_character(m, n):
    g, rows = gl(m, n), ([2, *[0] * (m - 1)], [QQ(1) / 2] * n)
    L = g.simple_module(*rows)
    top = gl(m, 0).simple_module(rows[0])
    assert L.dimension() == 2 ** (m * n) * top.dimension() and L.superdimension()[0] == L.superdimension()[1]
    x, roots = L.character().parent().gens()[:m], L.character().parent().gens()[m:]
    assert L.character() == top.character()(*x) * prod(roots) * prod(1 + y**2 / a for a in x for y in roots)


def test_atypical_modules_of_gl():
    assert gl(2, 2).simple_module([1, 0], [0, -1]).dimension() == 14  # psl(2|2)
    assert gl(3, 1).simple_module([1, 0, 0], [-1]).dimension() == 15  # sl(3|1)
    assert gl(2, 3).simple_module([1, 1], [0, 0, 0]).is_isomorphic(gl(2, 3).standard_module().exterior_power(2))
    assert gl(2, 1).simple_module([5, 5], [-5]).dimension() == 1  # a power of the Berezinian
    with pytest.raises(ValueError, match="infinite-dimensional"):
        gl(2, 1).simple_module([QQ(1) / 2, 0], [0])
    with pytest.raises(SizeLimitError, match="matrices are asked for at the dimension 33554432"):
        gl(5, 5).simple_module([9] * 5).casimir_matrix()


def test_division_in_the_enveloping_algebra():
    g = uosp(3, 2)
    E = g.universal_enveloping_algebra()
    x = E(g.basis()[0, 1])
    assert E.one() / E.one() == 1 and x / E(2) * 2 == x and E(2) ** -2 * 2 == 1 / E(2)
    with pytest.raises(ValueError, match="only a number is inverted"):
        x / x
    with pytest.raises(ZeroDivisionError):
        x / E.zero()


def test_a_factor_passes_a_long_monomial():
    g = uosp(3, 2)
    E, X, V = g.universal_enveloping_algebra(), g.basis(), g.simple_module([1], [1])
    assert E(X[3, 4]) ** 190 * E(X[0, 1]) == E(X[0, 1]) * E(X[3, 4]) ** 190
    x, y = X[0, 2], X[0, 1]
    expected = V.representation_matrix(x) ** 60 * V.representation_matrix(y)
    assert V.representation_matrix(E(x) ** 60 * E(y)) == expected != 0


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(st.lists(st.tuples(st.integers(0, 7), st.integers(1, 9)), min_size=2, max_size=4))
def test_long_words_act_as_the_products_of_their_matrices(powers):
    g = uosp(2, 2)
    E, V = g.universal_enveloping_algebra(), g.simple_module([1], [3])
    factors = [(g.basis().list()[letter], exponent) for letter, exponent in powers]
    expected = prod(V.representation_matrix(x) ** n for x, n in factors)
    assert V.representation_matrix(prod(E(x) ** n for x, n in factors)) == expected


def test_equal_elements_of_two_enveloping_algebras_have_one_hash():
    g = uosp(3, 2)
    h = g.subalgebra([g.basis()[0, 3] + I * g.basis()[1, 3], g.basis()[3, 4]])
    E = h.universal_enveloping_algebra()
    for x, y in product(h.basis(), repeat=2):
        small = E(x) * E(y) + 1
        large = g.universal_enveloping_algebra()(small)
        assert small == large and hash(small) == hash(large)


def test_a_float_is_printed_once_in_a_product():
    g = uosp(3, 0)
    x, y = (g.universal_enveloping_algebra()(g.basis()[key]) for key in [(0, 1), (0, 2)])
    assert repr(0.5 * x * y) == "0.5*X[0, 1]*X[0, 2]"


def test_a_quotient_without_a_bracket_says_so():
    h = uosp(3, 2).even_part()
    with pytest.warns(UserWarning, match="without a bracket"):
        assert h.quotient([h.basis().first()]).dimension() == 5
