"""The basis of patterns of gl(m|n): against the brackets, the characters, and the formulas of Gelfand and Tzetlin."""

from collections import Counter
from itertools import combinations_with_replacement, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    CDF,
    QQ,
    ZZ,
    GelfandTsetlinPattern,
    GelfandTsetlinPatterns,
    Partition,
    QQbar,
    SymmetricFunctions,
    TestSuite,
    diagonal_matrix,
    dumps,
    latex,
    loads,
    matrix,
    prod,
    set_random_seed,
)

from sage_uosp import GrassmannAlgebra, RadicalField, SizeLimitError, UnitarySupergroup, gl

THIRD = QQ(1) / 3
TYPICAL = [
    ([], []),
    ([4], []),
    ([], [2, 1, 0]),
    ([2, 1, 1, -1], []),
    ([2], [THIRD]),
    ([2, 0], [5]),
    ([1 + THIRD, THIRD], [QQ(1) / 2]),
    ([0], [4, 3, 3]),
    ([1, 0], [-6, -7]),
    ([0, -1], [-2, -2]),
    ([0, 0, 0], [THIRD, THIRD]),
    ([9], [1, 0, 0, 0]),
]
ATYPICAL = [
    ([0, 0], [0, 0]),
    ([1, 0, 0], [0, 0, 0]),
    ([2, 1, 0], [0, 0, 0]),
    ([1, 1, 1], [1, 0, 0]),
    ([0, 0, 0], [0, -1, -2]),
    ([0, 0], [-1, -2]),
    ([3 + THIRD, THIRD], [-THIRD]),
    ([0], [2, 1, -1]),
    ([1, 0], [0, -1]),
]


def module(rows, ring=QQ, **options):
    return gl(*map(len, rows), ring).gelfand_tsetlin_module(*rows, **options)


def neighbours(g):
    return [g.monomial((i, j)) for i, j in g.indices() if abs(i - j) <= 1]


def assert_brackets(V):
    """Check every bracket against the rule for matrix units."""
    g = V.lie_superalgebra()
    E = {key: V.representation_matrix(g.monomial(key)) for key in g.indices()}
    for (i, j), (k, m) in combinations_with_replacement(E, 2):
        sign = (-1) ** (g.degree_on_basis((i, j)) * g.degree_on_basis((k, m)))
        found = E[i, j] * E[k, m] - sign * E[k, m] * E[i, j]
        assert found == (j == k) * E[i, m] - sign * (m == i) * E[k, j]


def assert_contravariant(V):
    form = V.contravariant_form()
    assert form.is_diagonal() and form[0, 0] == 1 and all(form.diagonal())
    for x in neighbours(V.lie_superalgebra()):
        signs = diagonal_matrix([(-1) ** (x.is_even_odd() * v.is_even_odd()) for v in V.basis()], sparse=True)
        assert V.representation_matrix(x).T * form == signs * form * V.representation_matrix(x.grade_star())


def assert_relations_on(v, elements):
    for x, y in combinations_with_replacement(elements, 2):
        sign = (-1) ** (x.is_even_odd() * y.is_even_odd())
        assert x * (y * v) - sign * (y * (x * v)) == x.bracket(y) * v
    for x in elements:
        image = x * v
        sign = (-1) ** (x.is_even_odd() * v.is_even_odd())
        assert v.parent().scalar_product(image, image) == sign * v.parent().scalar_product(v, x.grade_star() * image)


@pytest.mark.parametrize("rows", TYPICAL + ATYPICAL, ids=str)
def test_the_module_is_the_simple_one(rows):
    V = module(rows)
    L = V.lie_superalgebra().simple_module(*rows)
    assert V.is_typical() == (rows in TYPICAL)
    assert_brackets(V)
    assert_contravariant(V)
    weights = Counter(tuple(v.weight().to_vector()) for v in V.basis())
    assert weights == Counter(P.weight() for P in V.indices())
    assert weights == {tuple(weight.to_vector()): n for weight, n in L.weight_multiplicities().items()}
    assert sum(v.is_even_odd() for v in V.basis()) == L.superdimension()[1]
    assert V.intertwiners(L).dimension() == 1
    top = V.highest_weight_vector()
    assert top.weight() == L.highest_weight() and top == V.monomial(V.indices().last())


@pytest.mark.long
def test_all_brackets_of_a_typical_module_of_three_and_three_rows():
    V = module(([0, 0, 0], [THIRD] * 3))
    assert V.dimension() == 512
    assert_brackets(V)
    assert_contravariant(V)


def stays_semisimple(L):
    while L.lie_superalgebra().sizes()[0] > 1:
        L = L.restriction()
        if not L.is_semisimple():
            return False
    return True


def small_weights(m, n):
    for bosonic in combinations_with_replacement((2, 1, 0), m - 1):
        for fermionic in combinations_with_replacement(range(3, -5, -1), n):
            if gl(m, n).simple_module([*bosonic, 0], fermionic).dimension() <= 70:
                yield [*bosonic, 0], list(fermionic)


@pytest.mark.sweep(12)
@pytest.mark.parametrize(
    "rows", [w for sizes in [(2, 1), (3, 1), (2, 2), (3, 2)] for w in small_weights(*sizes)], ids=str
)
def test_a_module_is_taken_exactly_if_it_stays_semisimple(rows):
    L = gl(*map(len, rows)).simple_module(*rows)
    if not stays_semisimple(L):
        with pytest.raises(ValueError, match=r"step from gl.*atypical|atypical.*step from gl"):
            module(rows)
        return
    V = module(rows)
    assert len(V.indices().list()) == L.dimension()
    assert_brackets(V)
    assert_contravariant(V)


@pytest.mark.parametrize("top", [(3, 0), (2, 1, 0), (1, 0, -2), (2, 1, 1, 0)], ids=str)
def test_the_formulas_of_gelfand_and_tzetlin(top):
    """Their E_{k, k + 1} adds 1 to an entry of the row of the length k. Our chain counts the indices backwards."""
    n = len(top)
    V = module((top, []), orthonormal=True)
    g = V.lie_superalgebra()
    shift = top[-1]
    theirs = GelfandTsetlinPatterns(top_row=[x - shift for x in top])
    assert {tuple(tuple(x + shift for x in row) for row in P) for P in theirs} == {
        P.bosonic_rows() for P in V.indices()
    }
    for P, k in product(V.indices(), range(1, n)):
        rows = [*P.bosonic_rows(), ()]
        above, middle, below = ([x - i for i, x in enumerate(row)] for row in rows[n - k - 1 : n - k + 2])
        image = g.basis()[n - k, n - k - 1] * V.monomial(P)
        for i, x in enumerate(middle):
            new = [list(row) for row in rows[:-1]]
            new[n - k][i] += 1
            if new in V.indices():
                numerator = -prod(y - x for y in above) * prod(y - x - 1 for y in below)
                square = numerator / prod(((y - x) * (y - x - 1) for y in middle if y != x), QQ(1))
                assert image[new] == RadicalField()(square).sqrt()
                image -= V.term(new, image[new])
        assert not image


def test_the_chain_ends_in_the_patterns_of_sage():
    V = module(([7], [2, 1, 0]))
    ends = Counter(tuple(P.fermionic_pattern()[0]) for P in V.indices())
    assert all(isinstance(P.fermionic_pattern(), GelfandTsetlinPattern) for P in V.indices())
    assert all(n == len(GelfandTsetlinPatterns(top_row=list(top)).list()) for top, n in ends.items())
    W = module(([2, 1, 0], []))
    P = GelfandTsetlinPattern([[2, 1, 0], [2, 0], [1]])
    assert W.monomial(P).leading_support().bosonic_pattern() == P
    assert module(([0], [THIRD, THIRD])).indices().first().fermionic_pattern()[0] == [1 + THIRD] * 2


@pytest.mark.parametrize("rows", [([2, 0], [5, 4]), ([2, 1, 0], [0, 0]), ([1, 0], [0, -1])], ids=str)
def test_each_vector_lies_in_the_submodules_that_its_pattern_names(rows):
    V = module(rows)
    g = V.lie_superalgebra()
    for h in list(V.chain_weights(V.indices().first()))[1:]:
        casimir = V.restriction(h).casimir_matrix()
        expected = [h.casimir_eigenvalue(V.chain_weights(P)[h]) for P in V.indices()]
        assert casimir == diagonal_matrix(expected) and h.sizes() < g.sizes()


HUGE = [
    ([90, 70, 50, 30, 10], [60, 40, 20, 0]),
    ([10**12, 10**6, 0], [10**9 + THIRD, 5 + THIRD]),
    ([4000, 300, 20, 10, 2], [500, 30, 0, 0]),
    ([0, 0, -7, -900], [-2, -50, -3000]),
    ([10**9, 0, 0], [0, 0, 0]),
]


@pytest.mark.parametrize("rows", HUGE, ids=str)
def test_random_patterns_of_huge_modules(rows):
    set_random_seed(1)
    V = module(rows)
    g = V.lie_superalgebra()
    patterns = V.indices()
    assert V.dimension() == g.simple_module(*rows).dimension() > 10**15
    rank = ZZ.random_element(V.dimension())
    P = patterns[rank]
    assert patterns.rank(P) == rank and patterns.rank(patterns.last()) == V.dimension() - 1
    assert patterns.next(P) == patterns[rank + 1]
    v = V.monomial(P)
    for x, y in combinations_with_replacement(neighbours(g), 2):
        sign = (-1) ** (x.is_even_odd() * y.is_even_odd())
        assert x * (y * v) - sign * (y * (x * v)) == x.bracket(y) * v
    assert all(Q in patterns and patterns(*Q._parts) == Q for x in neighbours(g) for Q in (x * v).support())
    assert g.universal_enveloping_algebra()(g.basis()[0, 0]) * v == P.weight()[0] * v
    far = g.basis()[0, 3]
    assert all(V.matrix_element(far, Q, P) == c for Q, c in far * v)


@given(st.lists(st.integers(1, 5), max_size=6), st.integers(1, 3), st.integers(1, 3), st.booleans())
def test_a_covariant_module_has_the_dimension_of_its_hook_schur_function(parts, m, n, is_dual):
    shape = Partition(sorted(parts, reverse=True))
    if shape.get_part(m) > n:
        return
    if is_dual:
        columns = [shape.conjugate().get_part(p) for p in range(n)]
        rows = [-max(shape.get_part(q) - n, 0) for q in reversed(range(m))], [-c for c in reversed(columns)]
    else:
        rows = [shape.get_part(q) for q in range(m)], [max(shape.conjugate().get_part(p) - m, 0) for p in range(n)]
    patterns = module(rows).indices()
    expansion = SymmetricFunctions(QQ).p()(SymmetricFunctions(QQ).s()(shape))
    dimension = sum(c * prod(m + n if k % 2 else m - n for k in cycles) for cycles, c in expansion)
    assert patterns.rank(patterns.last()) + 1 == patterns.cardinality() == dimension
    middle = ZZ(dimension) // 3
    listed = patterns[middle : middle + 20]
    assert [patterns.rank(P) for P in listed] == list(range(middle, middle + len(listed))) and listed == sorted(listed)


@pytest.mark.parametrize("rows", [([2, 0], [5, 4]), ([1, 0, 0], [THIRD]), ([], [2, 1, 0]), ([5], [2, 1, 1])], ids=str)
def test_the_printed_formulas_are_the_matrix_elements(rows):
    V = module(rows)
    g = V.lie_superalgebra()
    for x in neighbours(g):
        formulas = g.pattern_formulas(x)
        for P in V.indices()[::5]:
            values = V.symbol_values(P)
            for Q, c in x * V.monomial(P):
                changes = {s: value - values[s] for s, value in V.symbol_values(Q).items() if value != values[s]}
                key = "".join(f"{s} {'+' if step > 0 else '-'} 1" for s, step in changes.items()) or "diagonal"
                assert formulas[key].subs(values) == c
    with pytest.raises(ValueError, match="commutator"):
        g.pattern_formulas(g.basis()[0, 2])


def test_a_step_times_its_reverse_is_a_product_of_two_moduli_of_the_chart():
    V = module(([40, 20, 5], [THIRD + 7, THIRD]))
    g = V.lie_superalgebra()
    P = V.indices()[V.dimension() // 3]
    values = {str(symbol): value for symbol, value in V.symbol_values(P).items()}

    def quotient(row, z, without=None):
        xs, ys = ([value for name, value in values.items() if name.startswith(f"{c}_{row}_")] for c in "xy")
        return prod(z - x for x in xs if x != without) / prod(z - y for y in ys)

    x = values["x_1_1"]
    z = x + QQ(1) / 2
    Q = max((g.basis()[1, 0] * V.monomial(P)).support(), key=lambda Q: Q.bosonic_rows())
    found = V.matrix_element(g.basis()[1, 0], Q, P) * V.matrix_element(g.basis()[0, 1], P, Q)
    assert found == -quotient(0, z) * quotient(2, z) / (quotient(1, x, x) * quotient(1, x + 1, x)) != 0


@pytest.mark.parametrize("rows", [([2, 1, 0], []), ([2, 0], [5]), ([2, 1], [0, 0])], ids=str)
def test_the_orthonormal_basis(rows):
    V, N = module(rows, RadicalField()), module(rows, orthonormal=True)
    assert_brackets(N)
    assert_contravariant(N)
    assert set(N.contravariant_form().diagonal()) == ({1, -1} if rows[1] else {1})
    v = V.sum(V.basis())
    assert V(N(v)) == v and N.scalar_product(N(v), N(v)) == V.scalar_product(v, v)
    assert all(N(x * v) == x * N(v) for x in neighbours(V.lie_superalgebra()))


@pytest.mark.parametrize("signature", [((1, 1), 1), ((2, 1), 0), (1, (1, 1)), ((0, 2), 1)], ids=str)
def test_the_form_is_that_of_the_real_form(signature):
    g = gl(*signature)
    m, n = g.sizes()
    V = g.gelfand_tsetlin_module([2, 1, 0][-m:], [7, 6][:n])
    assert_contravariant(V)
    assert next(iter(V.chain_weights(V.indices().first()))).signature() == g.signature()


def test_the_octet_is_unitary():
    V = module(([2, 1, 0], []), None, orthonormal=True)
    u, v = UnitarySupergroup(3).random_matrices(2, seed=1)
    D, E, F = (V.wigner_matrix(w).body().numpy() for w in (u, v, u @ v))
    assert np.abs(D @ D.conj().T - np.eye(8)).max() < 1e-13 and np.abs(D @ E - F).max() < 1e-13
    assert abs(np.trace(D) - (abs(np.trace(u)) ** 2 - 1) * np.linalg.det(u)) < 1e-13
    exact = matrix(QQ, [[2, -2, 1], [1, 2, 2], [2, 1, -2]]) / 3
    D = V.wigner_matrix(exact).body()
    assert D * D.T == 1


@pytest.mark.parametrize("rows", [([2, 1], [1]), ([2, 0], [0])], ids=str)
def test_wigner_matrices_of_the_supergroup_multiply(rows):
    set_random_seed(2)
    V = module(rows, None)
    G = UnitarySupergroup(2, 1, GrassmannAlgebra(CDF, ["a", "b"]))
    u, v = G.random_element(), G.random_element()
    assert (V.wigner_matrix(u) * V.wigner_matrix(v)).is_close(V.wigner_matrix(u * v), 1e-10)


def test_clebsch_gordan_maps_of_orthonormal_modules_are_isometries():
    V = module(([2, 1, 0], []), orthonormal=True)
    maps = V.clebsch_gordan(module(([1, 0, 0], []), orthonormal=True))
    whole = matrix.block([[f.matrix() for (f,) in maps.values()]])
    assert sorted(L.dimension() for L in maps) == [3, 6, 15] and whole.T * whole == 1
    W = module(([1, 0], [0]), orthonormal=True)
    square = W.tensor(W)
    for L, (f,) in W.clebsch_gordan(W).items():
        pulled_back = f.matrix().T * square.contravariant_form() * f.matrix()
        assert pulled_back == pulled_back[0, 0] * L.contravariant_form() and pulled_back[0, 0] ** 2 == 1


@pytest.mark.parametrize("ring", [CDF, QQbar, QQ["t"], ZZ], ids=str)
@pytest.mark.parametrize("rows", [([2, 0], [THIRD]), ([2, 0], [0])], ids=str)
def test_other_rings_and_saving(ring, rows):
    V = module(rows, ring)
    TestSuite(V).run()
    TestSuite(V.indices()).run()
    v = V.lie_superalgebra().an_element() * V.an_element()
    assert loads(dumps(v)) == v != 0 and latex(v)


def test_refusals():
    g = gl(2, 1)
    with pytest.raises(ValueError, match="does not decrease by integers"):
        g.gelfand_tsetlin_module([0, 1], [3])
    with pytest.raises(ValueError, match=r"step from gl\(2\|1\) to gl\(1\|1\)"):
        g.gelfand_tsetlin_module([2, 0], [-2])
    with pytest.raises(ValueError, match="does not follow"):
        g.gelfand_tsetlin_module([1, 0], [0]).monomial(([[1, 0], [1]], [[1], [0]], [[1]]))
    with pytest.raises(TypeError, match="True or False"):
        g.gelfand_tsetlin_module([1, 0], [0], orthonormal="yes")
    with pytest.raises(SizeLimitError, match="triples of rows"):
        gl(3, 2).gelfand_tsetlin_module([10**5, 10**3, 0], [0, -(10**6)])


SERIES = [
    (((1, 1), 0), [THIRD, -2], []),
    (((2, 1), 0), [2, 0, -THIRD], []),
    (((1, 3), 0), [3, 2, 0, -1], []),
    (((2, 2), 0), [5, 3, 1, -2], []),
    (((3, 2), 0), [4, 2, 1, 0, -3], []),
    (((1, 1), 1), [1, 0], [3]),
    (((2, 1), 2), [2, 0, -1], [THIRD, THIRD - 2]),
    (((1, 2), (1, 1)), [2, 0, -1], [9, 7]),
    (((2, 2), (0, 1)), [5, 3, 1, -2], [QQ(1) / 2]),
]


@pytest.mark.parametrize(("signature", "x", "y"), SERIES, ids=str)
def test_the_discrete_series(signature, x, y):
    set_random_seed(3)
    g = gl(*signature, QQ)
    W = g.discrete_series(x, y)
    patterns = W.indices()
    rho = g.root_system().rho()
    casimir = sum(a**2 for a in x) - sum(b**2 for b in y) - rho.inner_product(rho)
    assert W.casimir_eigenvalue() == casimir and loads(dumps(W)) is W
    for P in (patterns.first(), patterns[57], patterns.graded_component(30).random_element()):
        v = W.monomial(P)
        assert_relations_on(v, neighbours(g))
        assert g.universal_enveloping_algebra().casimir() * v == casimir * v
        assert tuple(v.weight().to_vector()) == P.weight()
        assert y or W.squared_norm(P) > 0


def test_all_brackets_in_a_discrete_series():
    g = gl((1, 2), 1)
    W = g.discrete_series([2, 0, -1], [THIRD], orthonormal=True)
    assert_relations_on(W.monomial(W.indices()[40]), W.lie_superalgebra().basis().list())
    TestSuite(W).run()


def test_the_discrete_series_of_su11_has_its_known_matrix_elements():
    """With Bargmann's index k, the boost leads from the level n to n + 1 with the modulus sqrt((n + 1)(n + 2k))."""
    k = QQ(5) / 4
    g = gl((1, 1))
    W = g.discrete_series([k - QQ(1) / 2, QQ(1) / 2 - k], orthonormal=True)
    for n, (P, Q) in enumerate(zip(W.indices()[:6], W.indices()[1:7])):
        assert P.weight()[0] - P.weight()[1] == 2 * (k + n)
        assert W.matrix_element(g.basis()[0, 1], Q, P) ** 2 == (n + 1) * (n + 2 * k)


def test_refusals_of_the_discrete_series():
    with pytest.raises(ValueError, match="compact"):
        gl(2, 1).discrete_series([1, 0], [3])
    with pytest.raises(NotImplementedError, match="two bosonic blocks"):
        gl(1, (1, 1)).discrete_series([1], [3, 2])
    with pytest.raises(ValueError, match="from one block to the next"):
        gl((1, 1)).discrete_series([0, 1])
    with pytest.raises(ValueError, match="by integers"):
        gl((2, 1)).discrete_series([THIRD, 0, -1])
    with pytest.raises(ValueError, match=r"step from gl\(1,1\|1\) to gl\(0,1\|1\).*atypical"):
        gl((1, 1), 1).discrete_series([1, 0], [-5])
