"""The discrete series, against the brackets, the star, the Casimir elements and the known modules of so(p, 2)."""

from collections import Counter
from functools import cache
from itertools import combinations_with_replacement, islice, product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, ZZ, I, QQbar, TestSuite, binomial, dumps, infinity, latex, loads, matrix, set_random_seed

from sage_uosp import RadicalField, uosp

Suite = TestSuite
del TestSuite


def module(bosonic, fermionic, top, t="", **options):
    return uosp(bosonic, fermionic).discrete_series(list(map(QQ, top.split())), list(map(QQ, t.split())), **options)


ORDINARY = [
    ((1, 2), 0, "1/3"),
    ((2, 2), 0, "-2/5 3/4"),
    ((2, 2), 0, "0 1"),
    ((3, 2), 0, "3/2 11/2"),
    ((2, 3), 0, "1 7/5"),
    ((1, 4), 0, "3 1"),
    ((2, 1), 0, "1/2"),
    ((2, 4), 0, "-1/2 7/2 3/2"),
    ((4, 2), 0, "2 -1 3"),
    ((4, 1), 0, "3/2 1/2"),
    ((3, 4), 0, "1 4 2"),
    ((5, 2), 0, "3/2 1/2 2"),
    ((1, 6), 0, "4 2 1"),
    ((4, 4), 0, "2 0 5 3"),
    ((4, 3), 0, "3/2 7/2 5/2"),
    ((3, 6), 0, "1/2 11/2 7/2 3/2"),
]
SUPER = [
    ((1, 2), 2, "5/2", "1/2"),
    ((1, 2), (0, 2), "1/3", "5/2"),
    ((2, 2), 2, "0 4", "3"),
    ((2, 2), (0, 2), "1/4 2/3", "1"),
    ((2, 1), 2, "1", "3/2"),
    ((3, 2), 2, "1/2 9/2", "5/2"),
    ((1, 2), (2, 2), "9/2", "5/2 1/2"),
    ((3, 2), (0, 2), "1 3/2", "1/2"),
    ((2, 3), (0, 2), "2 7/3", "3/2"),
    ((2, 2), 4, "1/2 3/2", "2 1"),
    ((2, 2), (2, 2), "5 6", "3 1"),
    ((1, 4), 2, "2 1", "3/2"),
    ((2, 4), (0, 2), "-1/2 7/2 3/2", "2"),
    ((4, 2), 2, "1 0 6", "5"),
    ((4, 1), (2, 2), "3 1", "5/2 1/2"),
    ((3, 4), 2, "1 4 2", "1/2"),
    ((1, 2), (4, 2), "2", "11/2 7/2 3/2"),
    ((1, 6), 2, "4 2 1", "3/2"),
    ((2, 1), (2, 4), "7/4", "9/2 5/2 1/2"),
]
CASES = [*ORDINARY, *SUPER]


def samples(W, grades):
    set_random_seed(0)
    return [W.monomial(W.indices().graded_component(grade).random_element()) for grade in grades]


def check_brackets(v, reach=infinity):
    """
    Check the brackets on a vector, and that the images hold only patterns, of the right parity.

    The distances of the two basis elements from the diagonal, in the chain's order, add up to at most the ``reach``.
    """
    W = v.parent()
    g = W.lie_superalgebra()
    X = g.basis()
    (p, q), _ = g.signature()

    def distance(key):
        i, j = ((index - p) % (p + q) if q % 2 and index < p + q else index for index in key)
        return abs(i - j)

    image_under = cache(lambda a: X[a] * v)
    images = {a: image_under(a) for a in g.indices() if distance(a) <= reach}
    for a, image in images.items():
        for pattern in image.support()[:8]:
            assert W.indices()(pattern.orthogonal_rows(), pattern.rectangle(), pattern.symplectic_pattern()) == pattern
            assert W.degree_on_basis(pattern) == (v.is_even_odd() + g.degree_on_basis(a)) % 2
    for a, b in combinations_with_replacement(images, 2):
        if distance(a) + distance(b) > reach:
            continue
        sign = (-1) ** (g.degree_on_basis(a) * g.degree_on_basis(b))
        expected = W.linear_combination((image_under(key), c) for key, c in g.bracket(X[a], X[b]))
        assert X[a] * images[b] - sign * (X[b] * images[a]) == expected, (a, b, v)


def generators(g):
    return [(i, j) for i, j in g.indices() if abs(i - j) <= 1 or (j >= g.sizes()[0] and j - i == 2)]


@pytest.mark.sweep(5)
@pytest.mark.parametrize("case", [case for case in CASES if uosp(*case[:2]).dimension() <= 20], ids=str)
def test_all_brackets_on_some_patterns(case):
    for v in samples(module(*case), (0, 2, 10**6)):
        check_brackets(v)


@pytest.mark.long
@pytest.mark.parametrize("case", CASES, ids=str)
def test_all_brackets_on_more_patterns(case):
    W = module(*case)
    g = W.lie_superalgebra()
    is_small = g.dimension() <= 20
    for v in samples(W, (0, 0, 0, 1, 1, 2, 3) if is_small else [0]):
        check_brackets(v)
    for v in samples(W, () if is_small else (0, 1, 2, 10**6)):
        check_brackets(v, reach=4)


@pytest.mark.sweep(4)
@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_form_is_invariant(case):
    W = module(*case)
    g = W.lie_superalgebra()
    assert W.squared_norm(W.indices().first()) == 1
    for v, a in product(samples(W, (0, 3)), generators(g)):
        x = g.basis()[a]
        image = x * v
        w = W.sum_of_terms((pattern, n + I) for n, pattern in enumerate(image.support()[:6]))
        sign = (-1) ** (x.is_even_odd() * v.is_even_odd())
        assert W.scalar_product(image, w) == sign * W.scalar_product(v, x.grade_star() * w)


@pytest.mark.sweep(7)
@pytest.mark.parametrize("case", ORDINARY, ids=str)
def test_the_module_is_unitary_for_the_real_matrices(case):
    W = module(*case)
    N = module(*case, orthonormal=True)
    g = W.lie_superalgebra()
    patterns = [*islice(W.indices(), 20), *(v.leading_support() for v in samples(W, (1, 2, 3, 30)))]
    assert all(W.squared_norm(pattern) > 0 and N.squared_norm(pattern) == 1 for pattern in patterns)
    for pattern, x in product(patterns[-2:], [g.basis()[i, j] for i, j in g.indices() if j - i <= 2]):
        assert x.matrix().conjugate() == x.matrix()
        for other, c in islice(x * N.monomial(pattern), 2):
            assert N.matrix_element(x, pattern, other) == -c.conjugate()


@pytest.mark.sweep(12)
@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_orthonormal_basis_is_the_same_module(case):
    W = module(*case)
    N = module(*case, orthonormal=True)
    g = W.lie_superalgebra()
    v = W.sum(samples(W, (1, 2)))
    assert N.base_ring() is RadicalField() and W(N(v)) == v
    assert N.scalar_product(N(v), N(v)) == W.scalar_product(v, v)
    for a in generators(g):
        assert N(g.basis()[a] * v) == g.basis()[a] * N(v)


@pytest.mark.sweep(5)
@pytest.mark.parametrize("case", [case for case in CASES if uosp(*case[:2]).dimension() <= 17], ids=str)
def test_the_casimir_element(case):
    W = module(*case)
    g = W.lie_superalgebra()
    bosonic, t = W.indices().top_rows()
    k1, k2 = g.sizes()[0], len(t)
    rho_squared = sum((QQ(k1) / 2 - q) ** 2 for q in range(1, k1 // 2 + 1))
    rho_squared -= sum((p - QQ(k1) / 2) ** 2 for p in range(1, k2 + 1))
    value = sum(x**2 for x in bosonic) - sum(x**2 for x in t) - rho_squared
    assert W.casimir_eigenvalue() == value
    for v in samples(W, (1, 10**6)):
        assert g.universal_enveloping_algebra().casimir() * v == value * v


@pytest.mark.sweep(3)
@pytest.mark.parametrize(
    ("case", "so", "sp"),
    [(((2, 2), 0, "1 3"), [2, 1], []), (((3, 2), 0, "3/2 7/2"), [2, 1], []), (((1, 2), 2, "7/2", "3/2"), [3], [2])],
    ids=str,
)
def test_a_higher_casimir_element_has_its_value_on_the_finite_module_of_that_row(case, so, sp):
    W = module(*case)
    g = W.lie_superalgebra()
    casimir = g.universal_enveloping_algebra().casimir(4)
    for v in (g.simple_module(so, sp).highest_weight_vector(), W.an_element()):
        assert casimir * v == W.casimir_eigenvalue(4) * v


@pytest.mark.parametrize("case", [((2, 2), (0, 2), "1/4 2/3", "1"), ((2, 1), (2, 2), "2", "5/2 1/2")], ids=str)
def test_the_rows_give_the_casimir_values_of_the_chain(case):
    W = module(*case)
    g = W.lie_superalgebra()
    (v,) = samples(W, [3])
    for h, weight in W.chain_weights(v.leading_support()).items():
        (plus, minus), _ = h.signature()
        k1 = g.sizes()[0]
        bosonic = [*range(case[0][0] - plus, case[0][0]), *range(k1 - minus, k1)]
        rows = [*bosonic, *range(sum(g.sizes()) - h.sizes()[1], sum(g.sizes()))]
        X = {(i, j): g.basis()[rows[i], rows[j]] for i, j in h.indices()}
        image = W.zero()
        for word, c in h.universal_enveloping_algebra().casimir():
            term = v
            for key in reversed(word):
                term = X[key] * term
            image += c * term
        assert image == h.casimir_eigenvalue(weight.so(), weight.sp()) * v


@pytest.mark.parametrize(("p", "s", "dimension"), [(1, "", 1), (2, "-1", 1), (3, "3/2", 3), (4, "3/2 1/2", 2)])
def test_the_energies_of_the_conformal_algebra(p, s, dimension):
    W = module((p, 2), 0, f"{s} 7/3")
    X = W.lie_superalgebra().basis()
    lowest = QQ(7) / 3 + QQ(p) / 2
    for grade in range(3):
        patterns = W.indices().graded_component(grade).list()
        assert len(patterns) == dimension * binomial(grade + p - 1, grade)
        for v in map(W.monomial, patterns):
            assert I * X[p, p + 1] * v == (lowest + grade) * v
    # One half of the boosts kills the lowest energy, and the other raises it.
    v = W.basis().first()
    for i in range(p):
        images = [(X[i, p] + sign * I * X[i, p + 1]) * v for sign in (1, -1)]
        assert sorted([sorted({pattern.grade() for pattern in w.support()}) for w in images]) == [[], [1]]


def test_the_spins_of_the_scalar_module_are_those_of_the_harmonic_polynomials():
    patterns = module((3, 2), 0, "1/2 4").indices().graded_component(5)
    W = module((3, 2), 0, "1/2 4")
    X = W.lie_superalgebra().basis()
    rotations = [X[0, 1], X[0, 2], X[1, 2]]
    images = [-W.sum(x * (x * W.monomial(pattern)) for x in rotations) for pattern in patterns]
    square = matrix(QQ, [[image[pattern] for pattern in patterns] for image in images])
    assert Counter(square.eigenvalues()) == {n * (n + 1): 2 * n + 1 for n in (1, 3, 5)}


def test_the_orthonormal_ladder_of_su_1_1():
    N = module((1, 2), 0, "5/4", orthonormal=True)
    boost = N.lie_superalgebra().basis()[0, 1]
    bargmann = QQ(7) / 4
    for n in (0, 1, 10**6):
        entry = N.matrix_element(boost, N.indices()[n + 1], N.indices()[n])
        assert 4 * entry**2 == (n + 1) * (n + 2 * bargmann)


@pytest.mark.parametrize("case", [((2, 3), 2, "2 7/3", "3/2"), ((2, 4), 0, "0 3 1")], ids=str)
def test_single_matrix_elements_and_other_rings(case):
    W = module(*case)
    g = W.lie_superalgebra()
    (v,) = samples(W, [2])
    for x in g.basis():
        for pattern, c in islice(x * v, 2):
            assert W.matrix_element(x, pattern, v.leading_support()) == c
    x = g.an_element()
    assert x * W.change_ring(QQbar)(v) == W.change_ring(QQbar)(x * v)
    rounded = x * W.change_ring(CDF)(v)
    assert rounded.base_ring() is CDF and all(abs(rounded[key] / CDF(c) - 1) < 1e-13 for key, c in x * v)
    assert g.change_ring(QQ).discrete_series(*W.indices().top_rows()) is W


def is_atypical_somewhere(p, q, top, t):
    """Search the rows that the interlacing and the walks of the t allow. A sigma past all t needs no further rise."""
    half = QQ(1) / 2
    ceiling = max(*top, *t) + p + q

    def between(low, high):
        return [low + half + n for n in range(ZZ((high - low).floor()))]

    def orthogonal(d, row):
        ends = [*map(abs, row[1:]), *([-row[-1]] if d % 2 == 0 else [])]
        return product(*(between(low, high) for high, low in zip(row, ends)))

    bosonic = {(tuple(top[: p // 2]), tuple(top[p // 2 :]))}
    fermionic = {tuple(t)}
    for d in range(p + q - 1, 0, -1):
        if {abs(x) for s, sigma in bosonic for x in s + sigma} & {x for row in fermionic for x in row}:
            return True
        if d >= q:
            bosonic = {
                (new_s, new_sigma)
                for s, sigma in bosonic
                for new_s in (orthogonal(d - q, s) if s else [()])
                for new_sigma in product(*map(between, sigma, [ceiling + p + q - d, *sigma]))
            }
        else:
            bosonic = {((), new) for _, sigma in bosonic for new in orthogonal(d, sigma)}
        moved = {new for row in fermionic for new in product(*((x - half, x + half) for x in row))}
        fermionic = {row for row in moved if all(x > y for x, y in zip(row, (*row[1:], 0)))}
    return False


@st.composite
def top_rows(draw):
    p = draw(st.integers(1, 4))
    q = draw(st.sampled_from([2, 2, 4] if p < 3 else [2]))
    entries = sorted(draw(st.sets(st.integers(0, 5), min_size=(p + q) // 2, max_size=(p + q) // 2)), reverse=True)
    offset = QQ(draw(st.integers(0, 1))) / 2
    sigma = [x + offset for x in entries[: q // 2]]
    s = [x + offset for x in entries[q // 2 :]]
    assume(sigma[-1] > 0 and (p % 2 == 0 or all(s)))
    if p % 2 == 0 and draw(st.booleans()):
        s[-1] = -s[-1]
    t = sorted(draw(st.sets(st.integers(1, 5), min_size=1, max_size=2)), reverse=True)
    return p, q, s + sigma, [x - QQ(p % 2) / 2 for x in t]


def check_refused_or_a_module(p, q, top, t, grades):
    g = uosp((p, q), 2 * len(t))
    if is_atypical_somewhere(p, q, top, t):
        with pytest.raises(ValueError, match="atypical"):
            g.discrete_series(top, t)
        return
    W = g.discrete_series(top, t)
    for v in samples(W, grades):
        for x, y in combinations_with_replacement([g.basis()[a] for a in generators(g)], 2):
            assert x * (y * v) - (-1) ** (x.is_even_odd() * y.is_even_odd()) * (y * (x * v)) == g.bracket(x, y) * v


@settings(deadline=None, derandomize=True, max_examples=6)
@given(top_rows())
def test_a_top_row_is_refused_exactly_if_a_row_is_atypical(case):
    check_refused_or_a_module(*case, [0])


@pytest.mark.long
@settings(deadline=None, derandomize=True, max_examples=100)
@given(top_rows())
def test_many_top_rows(case):
    check_refused_or_a_module(*case, [0, 0, 1])


@pytest.mark.parametrize(
    ("case", "error", "message"),
    [
        ((3, 0, "1"), ValueError, "is compact"),
        (((0, 4), 2, "2 1", "3"), ValueError, "is compact"),
        ((2, (2, 2), "1", "3 2"), NotImplementedError, "two bosonic blocks"),
        (((1, 3), 0, "2 1"), ValueError, "no compact Cartan"),
        (((3, 3), 0, "1 3 2"), ValueError, "no compact Cartan"),
        (((3, 2), 0, "3/2"), ValueError, "2 entries"),
        (((3, 2), 2, "3/2 4"), ValueError, "row of t"),
        (((3, 2), 0, "11/2 3/2"), ValueError, "larger than each"),
        (((2, 2), 0, "-3 3"), ValueError, "larger than each"),
        (((1, 2), 0, "0"), ValueError, "positive"),
        (((3, 2), 0, "0 3"), ValueError, "plus rho"),
        (((4, 2), 0, "1 -1 3"), ValueError, "plus rho"),
        (((3, 2), 0, "1/3 3"), ValueError, "half-integers"),
        (((1, 4), 0, "3 3"), ValueError, "decrease strictly"),
        (((3, 4), 0, "1/2 3 2"), ValueError, "more than one sigma"),
        (((1, 2), 2, "5", "1"), ValueError, "positive half-integers"),
        (((2, 2), 4, "0 1/2", "1 2"), ValueError, "positive integers"),
        (((2, 2), 2, "-2 7", "2"), ValueError, "top row has t_1 = -s_1 = 2"),
        (((1, 2), 2, "1/2", "5/2"), ValueError, r"from uosp\(1,2\|2\) to uosp\(2\|2\) .* t_1 = sigma_1 = 3"),
        (((1, 4), 2, "21/2 19/2", "1/2"), ValueError, r"from uosp\(3\|2\) to uosp\(2\|2\)"),
    ],
)
def test_refusals(case, error, message):
    with pytest.raises(error, match=message):
        module(*case)


def test_numbers_as_they_are_typed():
    g = uosp((3, 2), 0)
    W = module((3, 2), 0, "3/2 11/2")
    assert g.discrete_series((1.5, 5.5), None) is W
    assert uosp((1, 2), 2).discrete_series(3, 0.5) is module((1, 2), 2, "3", "1/2")
    for top in (["a", 3], None, [1.5, I]):
        with pytest.raises((TypeError, ValueError)):
            g.discrete_series(top)
    with pytest.raises(TypeError, match="orthonormal"):
        g.discrete_series([1.5, 5.5], [], "yes")


def test_nothing_lists_the_basis():
    W = module((1, 2), 2, "5/2", "1/2")
    assert W.dimension() == W.basis().cardinality() == infinity
    jobs = [W.basis().list, W.indices().list, W.contravariant_form, W.an_element().to_vector]
    jobs += [lambda job=job, x=x: job(x) for job in (list, len, sorted) for x in (W.basis(), W.indices())]
    for job in jobs:
        with pytest.raises(NotImplementedError):
            job()
    finite = W.lie_superalgebra().gelfand_tsetlin_module([0], [3], normalization="closed")
    with pytest.raises(TypeError):
        W(finite.an_element())


@pytest.mark.sweep(4)
@pytest.mark.parametrize("orthonormal", [False, True])
@pytest.mark.parametrize("case", [((2, 1), 0, "1/3"), ((1, 2), (0, 2), "5/2", "1/2")], ids=str)
def test_the_suite_and_saving(case, orthonormal):
    W = module(*case, orthonormal=orthonormal)
    Suite(W).run(raise_on_failure=True)
    assert loads(dumps(W)) is W and loads(dumps(W.an_element())) == W.an_element()
    assert latex(W) and latex(W.an_element())


def test_the_order_and_the_scale_of_the_basis_stay():
    W = module((2, 2), 2, "0 4", "3")
    # Saved vectors rely on these values.
    assert str([W.squared_norm(W.indices()[rank]) for rank in (1, 50, 500)]) == "[1/4, 135/121, 23522400/26299]"
