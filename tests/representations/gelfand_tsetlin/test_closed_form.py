"""The closed basis of patterns: brackets, the constructed modules, the form, and modules that cannot be listed."""

import json
import runpy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CDF,
    QQ,
    SR,
    ZZ,
    I,
    QQbar,
    TestSuite,
    binomial,
    dumps,
    loads,
    prod,
    set_random_seed,
    sign,
)

from sage_uosp import GrassmannAlgebra, RadicalField, SizeLimitError, UOSp, uosp
from sage_uosp.algebras.sparse import multiply

half = QQ(1) / 2
_survey = runpy.run_path(str(Path(__file__).with_name("survey_atypical_chains.py")))
SMALL = [
    ((0, 0), [], []),
    ((1, 0), [], []),
    ((2, 0), [QQ(-2) / 3], []),
    ((3, 0), [5 * half], []),
    ((4, 0), [3, -1], []),
    ((5, 0), [2, 1], []),
    ((6, 0), [3 * half, half, -half], []),
    ((7, 0), [2, 1, 0], []),
    ((0, 2), [], [3]),
    ((0, 4), [], [4, 2]),
    ((0, 6), [], [3, 2, 1]),
    ((0, 8), [], [1, 1, 1, 0]),
    ((1, 2), [], [3]),
    ((1, 4), [], [3, 1]),
    ((1, 6), [], [2, 1, 0]),
    ((2, 2), [QQ(1) / 3], [2]),
    ((2, 2), [-5], [2]),
    ((2, 4), [0], [3, 1]),
    ((2, 6), [QQ(-7) / 5], [1, 1, 1]),
    ((3, 2), [1], [4]),
    ((3, 2), [7 * half], [2]),
    ((3, 4), [0], [2, 2]),
    ((3, 4), [half], [2, 1]),
    ((3, 6), [half], [1, 1, 1]),
    ((4, 2), [1, -1], [5]),
    ((5, 2), [half, half], [3]),
    ((6, 2), [half, half, half], [3]),
]
ATYPICAL = [
    ((2, 2), [-2], [2]),
    ((2, 4), [1], [2, 1]),
    ((2, 6), [0], [1, 1, 0]),
    ((3, 2), [0], [0]),
    ((3, 2), [2], [3]),
    ((3, 4), [0], [2, 1]),
    ((4, 2), [2, -2], [3]),
    ((4, 2), [1, 0], [3]),
    ((4, 4), [0, 0], [2, 1]),
    ((6, 2), [0, 0, 0], [2]),
    ((7, 4), [0, 0, 0], [1, 0]),
]
LARGE = [
    ((7, 6), [20, 10, 5], [60, 50, 40]),
    ((8, 0), [10**9, 10**6, 1000, -7], []),
    ((0, 8), [], [10**12, 10**9, 10**6, 10**3]),
    ((4, 4), [2001 * half, -11 * half], [300, 3]),
    ((2, 6), [QQ(22) / 7], [900, 40, 1]),
    ((2, 6), [1001], [2000, 1000, 40]),
    ((3, 6), [10**5 + half], [9, 5, 3]),
]


def closed(size, so, sp, ring=None, **options):
    return uosp(*size, ring).gelfand_tsetlin_module(so, sp, normalization="closed", **options)


def generators(g, reach=1):
    return [g.monomial(key) for key in g.indices() if abs(key[0] - key[1]) <= reach]


def columns(V, vectors):
    positions = {pattern: n for n, pattern in enumerate(V.indices())}
    return {(positions[key], j): c for j, v in enumerate(vectors) for key, c in v}


def has_brackets(g, x, y, v):
    return x * (y * v) - (-1) ** (x.is_even_odd() * y.is_even_odd()) * (y * (x * v)) == g.bracket(x, y) * v


@pytest.mark.sweep(3)
@pytest.mark.parametrize(("size", "so", "sp"), SMALL + ATYPICAL, ids=str)
def test_all_brackets_and_the_form(size, so, sp):
    W = closed(size, so, sp)
    _survey["check"](W, uosp(*size).simple_module(so, sp))
    gram = W.contravariant_form().dict()
    assert [gram[n, n] for n in range(W.dimension())] == [W.squared_norm(p) for p in W.indices()] and gram[0, 0] == 1
    assert (len(gram) == W.dimension()) == (sp != [3, 2, 1])


@pytest.mark.sweep(4)
@pytest.mark.parametrize(("size", "so", "sp"), [*SMALL, ((4, 4), [half, -half], [2, 2])], ids=str)
def test_conversion_is_an_isomorphism_with_the_default(size, so, sp):
    g, W = uosp(*size), closed(size, so, sp)
    V = g.gelfand_tsetlin_module(so, sp)
    images = [W(v) for v in V.basis()]
    there = columns(W, images)
    assert there[0, 0] == 1
    if size[1] <= 2 or sp == [4, 2]:
        assert (len(there) == W.dimension()) == (size[1] <= 2)
    assert [V(w) for w in images] == list(V.basis())
    for x in generators(g):
        left, right = (module.representation_matrix(x).dict() for module in (W, V))
        assert multiply(left, there) == multiply(there, right)


@pytest.mark.sweep(4)
@pytest.mark.parametrize(("size", "so", "sp"), [SMALL[n] for n in (4, 5, 10, 13, 15, 20)] + ATYPICAL[4:6], ids=str)
def test_the_orthonormal_basis(size, so, sp):
    N = closed(size, so, sp, orthonormal=True)
    g, W, patterns = N.lie_superalgebra(), closed(size, so, sp, RadicalField()), N.indices()
    norms = {p: N.squared_norm(p) for p in patterns}
    assert N.contravariant_form().dict() == {(n, n): c for n, c in enumerate(norms.values())}
    assert all(norms[p] == sign(W.squared_norm(p)) for p in patterns)
    for p in patterns[:: patterns.cardinality() // 25 + 1]:
        v = N.monomial(p)
        assert N(W(v)) == v and W.scalar_product(W(v), W(v)) == norms[p]
        for x in generators(g):
            assert W(x * v) == x * W(v)
            for q, c in x * v:
                back = (-1) ** (x.is_even_odd() * v.is_even_odd()) * N.matrix_element(x.grade_star(), p, q)
                assert c.conjugate() * norms[q] == back * norms[p]


def test_the_two_orthonormal_bases_differ_by_phases():
    V, N = uosp(5, 0).gelfand_tsetlin_module([2, 1], orthonormal=True), closed((5, 0), [2, 1], [], orthonormal=True)
    assert {N(V.monomial(p))[p] ** 4 for p in V.indices()} == {1}
    v = V.an_element()
    assert uosp(5, 0, RadicalField()).gelfand_tsetlin_module([2, 1])(v) != 0
    assert v not in N and N(v) in N
    with pytest.raises(ValueError, match="larger base_ring"):
        closed((5, 0), [2, 1], [])(V.sum(V.basis()))
    with pytest.raises(TypeError, match="cannot make"):
        closed((5, 0), [2, 2], [])(v)


def shifted_rows(W, pattern):
    """The rows (s, t) for the bosonic sizes k1, ..., 0."""
    (k1, n), weights = W.lie_superalgebra().sizes(), {h.sizes(): w for h, w in W.chain_weights(pattern).items()}
    rows = [(weights[d, n].so(), weights[d, n].sp(), d) for d in range(k1, -1, -1)]
    return [
        ([x + d * half - q for q, x in enumerate(so, 1)], [x + n // 2 - p - d * half for p, x in enumerate(sp)])
        for so, sp, d in rows
    ]


def test_a_rotation_has_the_stated_coefficients():
    """Values for osp(3|2), worked out from the formulas of the manual."""
    W, X = closed((3, 2), [2], [7]), uosp(3, 2).basis()

    def pattern(mu, *rectangle):
        return [[2], [mu]], [[n] for n in rectangle], [[7 - sum(rectangle)], [3]]

    P = pattern(1, 1, 0, 1)
    assert shifted_rows(W, P) == [([5 * half], [13 * half]), ([1], [6]), ([], [13 * half]), ([], [6])]
    terms = [(pattern(2, 1, 0, 1), QQ(-7) / 32), (pattern(0, 1, 0, 1), QQ(-35) / 6), (pattern(1, 0, 1, 1), QQ(7) / 12)]
    assert X[0, 1] * W.monomial(P) == I * W.sum_of_terms(terms)
    assert W.matrix_element(X[1, 2], P, P) == -I * QQ(7) / 6


@pytest.mark.parametrize("sp", [[5], [9, 4], [12, 7, 3], [9, 6, 4, 2]], ids=str)
def test_the_odd_generators_between_highest_vectors(sp):
    n, g = len(sp), uosp(1, 2 * len(sp))
    W = closed((1, 2 * n), [], sp)

    def highest(taken):
        row = [x - y for x, y in zip(sp, taken)]
        return [], [taken], [row[i:] for i in range(n) for _ in range(2)]

    for p in range(n):
        old = highest([1 - (q == n - 1 != p) for q in range(n)])
        new = highest([0 if q == p else x for q, x in enumerate(old[1][0])])
        (_, T), (_, tau) = shifted_rows(W, old)
        eta, others = (-1) ** ZZ(sum(tau[:p])), [q for q in range(n) if q != p]
        up = eta * prod(tau[p] - y for y in tau[p + 1 :]) / prod((T[q] - T[p] for q in others), QQ(1))
        down = tau[p] * prod((tau[p] + tau[q]) / (T[q] + T[p]) for q in others) * prod(tau[p] + 1 - y for y in tau[:p])
        assert W.matrix_element(g.basis()[0, 2 * p + 2], new, old) == up
        assert W.matrix_element(g.basis()[0, 2 * p + 1], old, new) == (-1) ** n * eta * down


@pytest.mark.sweep(3)
@pytest.mark.parametrize(("size", "so", "sp"), LARGE, ids=str)
def test_the_chain_of_casimirs_on_a_large_module(size, so, sp):
    set_random_seed(3)
    g, W = uosp(*size), closed(size, so, sp)
    pattern = W.indices().random_element()
    v = W.monomial(pattern)
    for h, weight in W.chain_weights(pattern).items():
        # A term of the Casimir element returns to the pattern through all the terms of an image, so keep those few.
        if sum(h.sizes()) <= 6:
            image = W.sum(g.embed(x) * (g.embed(y) * v) for x, y in zip(h.basis(), h.dual_basis()))
            assert image == h.root_system().casimir_eigenvalue(weight) * v
    for p, value in enumerate(pattern.symplectic_weight() if size[1] else ()):
        assert g.cartan_subalgebra().basis()["t", p + 1] * v == value * v
    assert loads(dumps(v + 3 * W.an_element())) == v + 3 * W.an_element()
    assert W.basis()[pattern] == v and str(v).startswith("v[")


def test_the_diagonal_of_every_casimir_of_the_chain():
    g, W = uosp(5, 4), closed((5, 4), [30, 20], [90, 60])
    pattern = W.indices()[W.dimension() // 3]
    for h, weight in W.chain_weights(pattern).items():
        pairs = [(g.embed(x), g.embed(y) * W.monomial(pattern)) for x, y in zip(h.basis(), h.dual_basis())]
        found = sum(c * W.matrix_element(x, pattern, q) for x, image in pairs for q, c in image)
        assert found == h.root_system().casimir_eigenvalue(weight)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.sampled_from(LARGE), st.data())
def test_brackets_and_adjoints_on_random_patterns(case, data):
    g, W = uosp(*case[0]), closed(*case)
    # The ends of the order lie on many walls.
    rank = data.draw(st.integers(0, int(W.dimension()) - 1) | st.integers(-2000, 2000))
    x, y = (data.draw(st.sampled_from(generators(g, reach))) for reach in (1, 2))
    pattern = W.indices()[rank]
    v = W.monomial(pattern)
    assert has_brackets(g, x, y, v)
    assert all(q == loads(dumps(q)) for q, _ in x * v)  # Loading checks that it is a pattern.
    if max(case[1] + case[2]) < 400:
        w = x * v
        assert W.scalar_product(w, w) == (-1) ** (x.is_even_odd() * v.is_even_odd()) * W.scalar_product(
            v, x.grade_star() * w
        )


@pytest.mark.parametrize(("size", "so", "sp"), [((3, 6), [4], [30, 20, 10]), ((0, 8), [], [9, 6, 4, 2])], ids=str)
def test_one_entry_is_that_of_the_image(size, so, sp):
    set_random_seed(5)
    g, W = uosp(*size), closed(size, so, sp)
    pattern, stranger = W.indices().random_element(), W.indices().random_element()
    for x in g.basis():
        image = x * W.monomial(pattern)
        for q in [*list(image.monomial_coefficients())[:: len(image) // 3 + 1], pattern, stranger]:
            assert W.matrix_element(x, q, pattern) == image[q]
    x, y = g.basis()[size[0], size[0] + 2], g.basis()[size[0] + 1, size[0] + 3]
    U = g.universal_enveloping_algebra()
    assert W.matrix_element(U(x) * U(y), pattern, pattern) == (x * (y * W.monomial(pattern)))[pattern] != 0


@pytest.mark.long
def test_one_entry_of_an_image_that_is_too_large():
    g, W = uosp(16, 0), closed((16, 0), [100 * n for n in range(8, 0, -1)], [])
    rows = [[100 * (8 - q) - 7 * n for q in range((16 - n) // 2)] for n in range(15)]
    raised = [rows[0], *([row[0] + 1, *row[1:]] for row in rows[1:])]
    with pytest.raises(SizeLimitError, match="matrix_element"):
        g.basis()[0, 14] * W.monomial(rows)
    entry, back = W.matrix_element(g.basis()[0, 14], raised, rows), W.matrix_element(g.basis()[0, 14], rows, raised)
    assert entry and entry.conjugate() * W.squared_norm(raised) == -back * W.squared_norm(rows)


@pytest.mark.parametrize(
    ("size", "so", "sp", "orthonormal"),
    [
        ((5, 4), [7, 3], [40, 20], False),
        ((6, 2), [9 * half, 5 * half, -3 * half], [8], False),
        ((2, 6), [QQ(1) / 7], [10**9, 10**6, 10**3], False),
        ((4, 6), [3, -1], [30, 20, 10], True),
        ((3, 2), [2], [3], True),
    ],
    ids=str,
)
def test_the_highest_weight_vector(size, so, sp, orthonormal):
    g, W = uosp(*size), closed(size, so, sp, orthonormal=orthonormal)
    v = W.highest_weight_vector()
    assert v[min(v.monomial_coefficients())] == 1
    assert v.weight() == W.highest_weight() == g.weight_space()(so, sp)
    roots = g.root_system()
    assert not any(roots.root_vector(root) * v for root in roots.simple_roots())


def test_another_borel_subalgebra():
    W, roots = closed((3, 2), [half], [2]), uosp(3, 2).root_system("ed")
    v = W.highest_weight_vector("ed")
    assert v and not any(roots.root_vector(root) * v for root in roots.simple_roots())
    with pytest.raises(ValueError, match="not a weight vector"):
        closed((3, 2), [10], [10**12]).an_element().weight()


@pytest.mark.sweep(3)
@pytest.mark.parametrize(
    ("size", "so", "sp"), [((5, 4), [9, 4], [40, 20]), ((1, 6), [], [30, 20, 9]), ((0, 8), [], [9, 6, 4, 2])], ids=str
)
def test_the_symbolic_formulas_give_the_action(size, so, sp):
    set_random_seed(1)
    g, W = uosp(*size), closed(size, so, sp)
    for x in generators(g):
        formulas, pattern = g.pattern_formulas(x), W.indices().random_element()
        before = W.symbol_values(pattern)
        for q, c in x * W.monomial(pattern):
            steps = {str(name): value - before[name] for name, value in W.symbol_values(q).items()}
            wanted = {f"{name} {'+' if step > 0 else '-'} {abs(step)}" for name, step in steps.items() if step}
            (formula,) = (f for text, f in formulas.items() if set(text.split(", ")) == (wanted or {"diagonal"}))
            assert g.base_ring()(formula.subs(before)) == c


def test_the_symbols_are_those_of_the_chart():
    level, g = UOSp(3, 2).symbolic_level(1).change_ring(SR), uosp(3, 2)
    (S,), (s,), (T,) = level.top_row(), level.row(), level.fermionic_eigenvalues()
    formula = g.pattern_formulas(g.basis()[0, 1])["s_1_1 - 1"]
    assert formula.subs({S: 5, s: 2, T: 9, SR.var("t_1_1"): 4}) == I * (5 - 3 * half) / (9 - 3 * half) * (4 - 16) / 2


@pytest.mark.parametrize("ring", [QQ, QQbar, CDF, SR, QQ["x"]], ids=str)
def test_other_rings(ring):
    for size, so, sp in [((1, 4), [], [2, 1]), ((3, 2), [half], [2])]:
        W, exact = closed(size, so, sp, ring), closed(size, so, sp)
        x, v = uosp(*size).an_element(), exact.an_element()
        difference = W.act(x, W(v)) - x * v
        assert all(abs(CDF(c)) < 1e-13 for _, c in difference) and x * v
        assert W.highest_weight_vector().weight() == W.highest_weight()
    if ring in (QQbar, CDF, SR):
        N = closed((3, 2), [1], [3], ring, orthonormal=True)
        assert N.highest_weight_vector().weight() == N.highest_weight()


def test_the_wigner_matrices_of_the_compact_group_keep_the_form():
    set_random_seed(2)
    N = closed((3, 2), [1], [2], orthonormal=True)
    u = UOSp(3, 2).identity_component().gt_coordinates([1], [3]).change_ring(CDF).random_element()
    D, signs = N.wigner_matrix(u), N.contravariant_form().diagonal()
    entries, odd = D.matrix(), [N.degree_on_basis(p) for p in N.indices()]
    for i, j in [(0, 0), (10, 10), (0, 10), (29, 3), (12, 20)]:
        terms = (
            (-1) ** (odd[i] * (1 - odd[k])) * entries[k, i].conjugate() * signs[k] * entries[k, j] for k in range(30)
        )
        assert max(map(abs, [0, *(sum(terms) - signs[i] * (i == j)).coefficients()])) < 1e-12


@pytest.mark.long
def test_doubles_neither_overflow_nor_underflow_silently():
    N, W = (closed((3, 0), [900], [], CDF, orthonormal=flag) for flag in (True, False))
    middle = [[900], [0]]
    assert abs(abs(N.highest_weight_vector()[middle]) / ZZ(binomial(1800, 900)).n().sqrt() - 1) < 1e-12
    assert abs(W.scalar_product(*[W(N.monomial(middle))] * 2) - 1) < 1e-12
    with pytest.raises(ValueError, match="out of the range"):
        W.scalar_product(*[W.monomial(middle)] * 2)
    with pytest.raises(ValueError, match="out of the range"):
        closed((3, 0), [2000], [], CDF, orthonormal=True).highest_weight_vector()


def test_grassmann_coefficients_at_any_dimension():
    (a, _), g, W = GrassmannAlgebra(QQ, ["a", "b"]).gens(), uosp(7, 6), closed(*LARGE[0])
    v, x = W.an_element(), g.basis()[6, 7]
    assert x * (a * v) == a * (x * v) != 0


def test_a_large_module_passes_its_suite_and_lists_nothing():
    W = closed(*LARGE[0])
    TestSuite(W).run()
    assert W.superdimension() == (W.dimension() // 2,) * 2 and W.is_simple()
    assert W.basis().cardinality() == W.dimension() and W.basis().first() in W.basis()
    N = closed((3, 4), [10**9], [10**12, 10**11], orthonormal=True)
    v = N.monomial(N.indices()[10**40])
    assert N.scalar_product(v, v) in (1, -1) and has_brackets(N.lie_superalgebra(), *generators(uosp(3, 4))[-2:], v)


def test_matrices_past_the_limit_of_other_modules():
    W, x = closed((3, 2), [10], [700]), uosp(3, 2).basis()[2, 3]
    found = W.representation_matrix(x)
    assert found.nrows() > 50_000
    for j in (0, 31_415, found.nrows() - 1):
        assert {W.indices().rank(q): c for q, c in x * W.monomial(W.indices()[j])} == {
            i: c for (i, k), c in found.dict(copy=False).items() if k == j
        }


def test_the_survey_of_atypical_chains():
    assert min(_survey["survey"]((4, 2), 66).values()) > 0


def test_atypical_dimensions_agree_with_the_reference():
    cases = json.loads((Path(__file__).parents[2] / "data" / "atypical.json").read_text())["atypical"]
    case = next(case for case in cases if case["size"] == [6, 6] and case["sp"] == [3, 3, 3])
    W = closed(case["size"], case["so"], case["sp"])
    assert W.dimension() == sum(case["superdimension"])
    W._test_action()


def test_the_keys_of_an_atypical_module():
    patterns = closed((3, 4), [0], [2, 1]).indices()
    TestSuite(patterns).run()
    listed = patterns.list()
    assert listed == sorted(set(listed)) == [patterns.unrank(n) for n in range(105)]
    assert [patterns.rank(p) for p in listed] == list(range(105))
    assert patterns.slice(7, 90).array().tolist() == [list(p.coordinates()) for p in listed[7:90]]
    assert ([[0], [0]], [[0, 1], [0, 0], [0, 0]], [[2, 0], [2, 0], [2], [2]]) in patterns
    with pytest.raises(ValueError, match="do not occur together"):
        closed((3, 2), [1], [2]).indices()([[1], [0]], [[1], [0], [0]], [[1], [1]])
    with pytest.raises(ValueError, match="polytope"):
        patterns.polytope()


def test_numbers_as_users_type_them():
    assert closed((3, 2), (0.5,), np.array([2])) is closed((3, 2), [half], [2])


def test_bad_input_and_limits():
    g, W = uosp(7, 6), closed(*LARGE[0])
    set_random_seed(0)
    wide = closed((0, 30), [], [10**4 * n for n in range(15, 0, -1)])
    huge = closed((0, 6), [], [3 * 10**6, 2 * 10**6, 10**6], orthonormal=True)
    for call, error, message in [
        (lambda: g.gelfand_tsetlin_module(*LARGE[0][1:]), SizeLimitError, "normalization='closed'"),
        (lambda: uosp(9, 0).gelfand_tsetlin_module([9, 5, 3, 1]), SizeLimitError, "normalization='closed'"),
        (lambda: uosp(3, 0).gelfand_tsetlin_module([1], normalization="open"), ValueError, "'default' or 'closed'"),
        (lambda: closed((5, 2), [1, 0], [3]), ValueError, r"from uosp\(5\|2\) to uosp\(4\|2\).*atypical"),
        (lambda: closed((7, 6), [20, 10, 5], [60, 50, 9]), ValueError, "atypical"),
        (lambda: closed((4, 2), [1, 0], [1]), ValueError, r"atypical.*pole.*uosp\(3\|2\) to uosp\(2\|2\)"),
        (lambda: closed((3, 2), [10**6], [10**6 + 1]), SizeLimitError, "atypical"),
        (lambda: closed((3, 2), [1], [0]), ValueError, "infinite-dimensional"),
        (lambda: closed((3, 0), [2], [], QQ["x"], orthonormal=True).highest_weight_vector(), ValueError, "roots"),
        (lambda: W.representation_matrix(g.basis()[0, 1]), SizeLimitError, "matrix_element"),
        (lambda: W.contravariant_form(), SizeLimitError, "limit"),
        (lambda: W.basis().list(), SizeLimitError, "monomial"),
        (lambda: list(W.basis()), SizeLimitError, "monomial"),
        (lambda: W.character(), SizeLimitError, "limit"),
        (lambda: W.an_element().dense_coefficient_list(), SizeLimitError, "limit"),
        (lambda: W.an_element().to_vector(), SizeLimitError, "limit"),
        (lambda: W.matrix_element(g.basis()[0, 1], [[1]], W.indices()[0]), ValueError, "not a key"),
        (lambda: W.matrix_element(uosp(3, 2).an_element(), *W.indices()[:2]), (TypeError, ValueError), "uosp"),
        (lambda: closed(*LARGE[1]).highest_weight_vector(), SizeLimitError, "highest weight vector"),
        (lambda: closed(*LARGE[1]).squared_norm(closed(*LARGE[1]).indices().last()), SizeLimitError, "orthonormal"),
        (lambda: uosp(0, 6).basis()[0, 2] * huge.an_element(), SizeLimitError, "without orthonormal"),
        (lambda: g.pattern_formulas(g.basis()[0, 2]), ValueError, "commutator"),
        (lambda: uosp(0, 30).basis()[0, 2] * wide.monomial(wide.indices().random_element()), SizeLimitError, "paths"),
        (lambda: g.pattern_formulas(g.zero()), ValueError, "one basis element"),
        (lambda: uosp(1, 12).pattern_formulas(uosp(1, 12).basis()[0, 1]), SizeLimitError, "matrix_element"),
    ]:
        with pytest.raises(error, match=message):
            call()
