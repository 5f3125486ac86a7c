"""Characters from weight diagrams, against constructed modules, the reference values and closed formulas."""

import json
from itertools import combinations, islice, product
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, Partition, binomial, factorial, prod

from sage_uosp import SizeLimitError, UnitarySupergroup, uosp
from sage_uosp.algebras.split import SplitForm
from sage_uosp.representations.characters import _dimensions, _euler_characters
from sage_uosp.representations.characters._diagrams import OrthosymplecticDiagram, diagram_of
from sage_uosp.representations.characters.even_decomposition import decomposed
from sage_uosp.representations.simple.builder import WeightSpaces
from sage_uosp.representations.structure._weight_model import Model

CASES = json.loads((Path(__file__).parents[2] / "data" / "atypical.json").read_text())["atypical"]
half, third = QQ(1) / 2, QQ(1) / 3


def gl(m, n):
    return UnitarySupergroup(m, n).lie_superalgebra()


@pytest.fixture
def no_matrices(monkeypatch):
    monkeypatch.setattr(WeightSpaces, "__init__", None)
    monkeypatch.setattr(Model, "__init__", None)


def total(factors):
    return tuple(sum(n * L.superdimension()[odd] for L, n in factors.items()) for odd in (0, 1))


def summed_components(L):
    sizes = [0, 0]
    for (weight, odd), n in L._decomposition().items():
        assert n > 0
        sizes[odd] += n * L._datum.even_dimension(weight)
    return tuple(sizes)


def assert_is_built(L):
    """The weight spaces from generators and relations have the dimensions that the formulas give."""
    built = WeightSpaces(L._datum, L._top).complete().dimensions
    assert built == L._multiplicities()
    assert L.superdimension() == tuple(sum(n for w, n in built.items() if L._label(w)[1] == odd) for odd in (0, 1))
    m, weights = L._datum.m, sorted(built, key=built.get)
    for weight in (weights[0], weights[len(weights) // 2], weights[-1]):
        assert L.weight_multiplicity(weight[:m], weight[m:]) == built[weight]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['size']} {case['so']} {case['sp']}")
def test_reference_values_and_their_products(case, no_matrices):
    g = uosp(*case["size"])
    L = g.simple_module(case["so"], case["sp"])
    assert L.superdimension() == summed_components(L) == tuple(case["superdimension"])
    for M in (L.tensor(g.standard_module()), L.restriction()):
        factors = M.composition_factors()
        assert min(factors.values()) > 0 and total(factors) == M.superdimension()


@pytest.mark.sweep(2)
@pytest.mark.parametrize(
    ("size", "so", "sp", "degree"),
    [
        ((2, 4), [-4], [3, 1], 1),
        ((2, 6), [1], [2, 1, 1], 1),
        ((3, 2), [5], [6], 1),
        ((3, 6), [0], [2, 1, 0], 1),
        ((4, 2), [3, -2], [5], 1),
        ((7, 2), [1, 1, 0], [2], 1),
        ((4, 4), [1, -1], [2, 2], 2),
        ((4, 4), [2, 0], [3, 1], 2),
        ((4, 6), [1, 0], [1, 1, 1], 2),
        ((5, 4), [1, 0], [3, 1], 2),
        ((6, 4), [2, 0, 0], [1, 1], 2),
        ((6, 6), [0, 0, 0], [2, 1, 1], 3),
        ((7, 8), [0, 0, 0], [3, 0, 0, 0], 3),
        ((7, 6), [0, 0, 0], [2, 1, 0], 3),
        ((7, 6), [0, 0, 0], [2, 2, 0], 3),
        ((8, 6), [1, 0, 0, 0], [1, 1, 1], 3),
        ((9, 8), [0, 0, 0, 0], [2, 1, 0, 0], 4),
    ],
    ids=str,
)
def test_against_constructed_modules(size, so, sp, degree):
    g = uosp(*size)
    L, R = g.simple_module(so, sp), g.root_system()
    assert L.atypicality() == R.atypicality((so, sp)) == degree
    assert_is_built(L)
    for word in (R.borel()[::-1], R.borel()[1:] + R.borel()[0]):
        other = g.simple_module(L.highest_weight(word), borel=word)
        assert other._top == L._top and L.weight_multiplicity(L.highest_weight(word)) == 1
        assert (other.superdimension()[0] - other.superdimension()[1]) * (-1) ** other._shift == L._supertrace()


@st.composite
def linear_modules(draw):
    m, n = draw(st.sampled_from([(1, 1), (2, 1), (1, 3), (2, 2), (2, 2), (3, 2), (2, 3), (2, 0), (0, 2)]))
    reach = 2 if m * n < 6 else 1
    a, b = (sorted(draw(st.lists(st.integers(-reach, reach), min_size=k, max_size=k)))[::-1] for k in (m, n))
    s, t = draw(st.sampled_from([(0, 0), (0, 0), (third, -third), (half, 0)]))
    return gl(m, n).simple_module([x + s for x in a], [x + t for x in b], parity=draw(st.integers(0, 1)))


@settings(derandomize=True, deadline=None, max_examples=40)
@given(linear_modules())
def test_gl_against_constructed_modules(L):
    assert_is_built(L)
    assert L.casimir_eigenvalue() == L.block().casimir_eigenvalue()


@pytest.mark.parametrize("rows", [([1, 0, 0], [0, 0, -1]), ([1, 1, 0], [0, -1, -1]), ([2, 0, 0], [0, 0, -2])], ids=str)
def test_gl_at_atypicality_3(rows):
    L = gl(3, 3).simple_module(*rows)
    assert L.atypicality() == 3
    assert_is_built(L)


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.integers(1, 5), st.integers(1, 5), st.lists(st.integers(1, 40), max_size=5))
def test_covariant_modules_count_hook_tableaux(m, n, rows):
    """Berele and Regev: a Schur functor of the standard module of gl is simple."""
    shape = Partition(sorted(rows, reverse=True)[:m] + sorted((min(x, n, *rows) for x in rows[m:]), reverse=True))
    columns = [max(height - m, 0) for height in shape.conjugate()[:n]]
    L = gl(m, n).simple_module(Partition(shape[:m]), Partition([x for x in columns if x]))
    assert L.superdimension() == gl(m, n).standard_module().schur_functor(shape).superdimension()


@pytest.mark.parametrize(
    ("crosses", "left", "right"), [((0, 1, 3), (2,), ()), ((0, 2, 3, 7), (), (4,)), ((0, 1, 2, 3), (5,), (4,))]
)
def test_brundans_multiplicities_in_kac_modules(crosses, left, right):
    """A simple module is a factor, once, if each cap of its diagram has a cross of the Kac module at one end."""
    m, n = len(crosses + left), len(crosses + right)
    g, line = gl(m, n), [x for x in range(-8, 24) if x not in left + right]

    def rows(places):
        a, b = sorted(places + left, reverse=True), sorted(places + right)
        return [x + q for q, x in enumerate(a)], [p + 1 - m - x for p, x in enumerate(b)]

    def is_factor(places):
        opened, caps = [], []
        for x in line:
            if x in places:
                opened.append(x)
            elif opened:
                caps.append({opened.pop(), x})
        return all(len(cap.intersection(crosses)) == 1 for cap in caps)

    factors = [g.simple_module(*rows(places)) for places in combinations(line[:16], len(crosses)) if is_factor(places)]
    a, b = rows(crosses)
    assert len(factors) > len(crosses) and g.simple_module(a, b).weight_diagram().crosses() == crosses[::-1]
    top = gl(m, 0).typical_dimension(a) * gl(n, 0).typical_dimension(b)
    assert sum(L.dimension() for L in factors) == 2 ** (m * n) * top


@pytest.mark.parametrize(("k1", "k2", "k"), [(7, 3, 10**12), (9, 2, 1001), (12, 4, 40), (41, 30, 70)])
def test_harmonic_polynomials_of_any_degree(k1, k2, k):
    def polynomials(degree, sign):
        return sum(sign**j * binomial(2 * k2, j) * binomial(degree - j + k1 - 1, k1 - 1) for j in range(2 * k2 + 1))

    g = uosp(k1, 2 * k2)
    L = g.simple_module([k] + [0] * (k1 // 2 - 1), borel="e" * (k1 // 2) + "d" * k2)
    even, odd = L.superdimension()
    assert L.atypicality() >= min(k1 // 2 - 1, k2)
    assert (even + odd, even - odd) == tuple(polynomials(k, s) - polynomials(k - 2, s) for s in (1, -1))


@pytest.mark.sweep(4)
@pytest.mark.parametrize(("odd", "zero"), [(1, ()), (0, ()), (0, (0,))])
@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_the_product_over_clusters_is_the_uncut_sum(degree, odd, zero):
    random, origin = Random(degree), -half * odd
    for size in range(degree + 1):
        for numbers in combinations(range(6, -1, -1), size):
            places = [origin + x for x in sorted(random.sample(range(1, 10), 2), reverse=True)]
            core = (places[0], *zero), (places[1],)
            form = SplitForm(2 * (len(core[0]) + degree) + odd, 1 + degree)
            slots = list(islice(OrthosymplecticDiagram(form, core, ()).slots(origin), 7))
            diagram = OrthosymplecticDiagram(form, core, tuple(slots[n] for n in numbers), degree - size)
            assert diagram_of(form, diagram.top()) == diagram
            cut, whole = _euler_characters.euler_sum(diagram), _euler_characters.tail_sum(diagram, slots)
            assert sum(_dimensions._term_dimension(diagram, t) for t in cut) == sum(
                _dimensions._term_dimension(diagram, t) for t in whole
            )


@pytest.mark.parametrize(
    ("g", "so", "sp", "degree"),
    [
        (uosp(9, 8), [2, 2, 2, 2], [6, 6, 6, 6], 4),
        (uosp(9, 8), [2, 1, 0, 0], [6, 5, 3, 2], 4),
        (uosp(8, 8), [2, 2, 1, -1], [5, 5, 4, 4], 4),
        (uosp(5, 4), [10**30, 10**15], [10**30 + 2, 10**15 + 2], 2),
        (uosp(6, 4), [300, 20, 20], [23, 23], 1),
        (uosp(32, 32), None, Partition([2, 1]), 15),
        (uosp(60, 4), None, [4, 0], 2),
        (gl(4, 4), [500, 500, 7, 0], [0, -7, -500, -500], 4),
        (gl(10, 20), [2, 1] + [0] * 8, None, 10),
    ],
    ids=lambda value: str(value)[:30],
)
def test_the_two_formulas_agree_on_large_modules(g, so, sp, degree, no_matrices):
    """The dimension is a sum of determinants, and the components come from a product over the roots."""
    L = g.simple_module(so, sp)
    assert L.atypicality() == degree and L.superdimension() == summed_components(L)


@pytest.mark.parametrize("r", [1, 2, 3, 4])
def test_the_supertrace_of_a_generic_module_of_maximal_atypicality(r):
    """It counts the orders in which the crosses can be removed, and for osp the signs."""
    row = [100 * k for k in range(r, 0, -1)]
    modules = (
        gl(r, r).simple_module(row, [-x for x in row[::-1]]),
        uosp(2 * r + 1, 2 * r).simple_module(row, [x + r for x in row]),
    )
    assert [abs(L._supertrace()) for L in modules] == [factorial(r), 2**r * factorial(r)]


def test_a_dimension_is_not_refused(no_matrices):
    g, rows = uosp(7, 6), ([20, 10, 5], [40, 30, 20])
    assert g.simple_module(*rows).dimension() == g.basis_patterns(*rows).cardinality() == g.typical_dimension(*rows)
    assert gl(6, 6).simple_module([90, 80, 70, 60, 50, 40]).dimension() == 2**36 * 11**15


def test_too_many_terms_are_refused_with_the_call_that_works(monkeypatch):
    monkeypatch.delattr("sage_uosp.representations.characters._simple_characters._expanded")
    L, M = uosp(9, 8).simple_module([20, 15, 10, 5], [60, 50, 40, 30]), uosp(7, 6).simple_module([20, 10, 5], [40] * 3)
    for call, advice in [
        (L.even_decomposition, r"dimension\(\) and superdimension\(\)"),
        (L.tensor(L).composition_factors, "even components"),
        (M.restriction(uosp(7, 6).even_part()).composition_factors, r"even_decomposition\(\) needs none"),
        (M.character, r"weight_multiplicity\(so, sp\)"),
        (M.weight_multiplicities, r"even_decomposition\(\)"),
    ]:
        with pytest.raises(SizeLimitError, match=advice):
            call()


def test_the_limit_of_freudenthals_formula():
    L = uosp(3, 2).simple_module([10**9], [10**9 + 1])
    with pytest.raises(SizeLimitError, match="nearer to the highest"):
        L.weight_multiplicity()
    assert L.weight_multiplicity([10**9 - 5], [10**9 + 1]) == 1


@pytest.mark.long
@pytest.mark.parametrize(("name", "size"), [("B3", (7, 0)), ("C3", (0, 6)), ("D4", (8, 0)), ("A3", None)])
def test_each_multiplicity_is_that_of_sage(name, size, weyl_character_ring):
    row = {"B3": [5 * half, 3 * half, half], "C3": [4, 2, 1], "D4": [2, 2, 1, -1], "A3": [4, 2, 1, -1]}[name]
    known = {tuple(w.to_vector()): n for w, n in weyl_character_ring(name)(*row).weight_multiplicities().items()}
    g, random = gl(4, 0) if size is None else uosp(*size), Random(0)
    L = g.simple_module(sp=row) if name == "C3" else g.simple_module(row)
    for weight in random.sample(sorted(known), 12):
        for other in (weight, tuple(x + random.randint(-1, 1) for x in weight), (weight[0] + third, *weight[1:])):
            found = L.weight_multiplicity(sp=other) if name == "C3" else L.weight_multiplicity(np.array(other, float))
            assert found == known.get(other, 0)


def test_multiplicities_past_64_bits():
    L = gl(0, 8).simple_module(None, [56, 48, 40, 32, 24, 16, 8, 0])
    assert L.dimension() == 9**28
    # The module with the highest weight k*rho has a factor 1 + q + ... + q^k for each positive root.
    assert L.weight_multiplicity(None, [55, 48, 40, 32, 24, 16, 8, 1]) == 2**6
    V = uosp(3, 0).standard_module()
    T = V.tensor(*[V] * 49)
    assert T.weight_multiplicity([0]) == sum(binomial(50, 2 * k) * binomial(2 * k, k) for k in range(26)) > 2**64
    assert T.weight_multiplicities()[T.lie_superalgebra().weight_space().zero()] == T.weight_multiplicity([0])


@pytest.mark.parametrize(
    ("module", "smaller"),
    [
        (lambda: uosp(5, 4).simple_module([0, 0], [2, 0]), [(3, 4), (4, 2), (5, 0), (2, 2), (1, 4), (0, 2), (0, 0)]),
        (lambda: uosp(4, 2).simple_module([half, -half], [2]), [(4, 0), (2, 2), (1, 0)]),
        (lambda: uosp(2, 4).simple_module([third], [1, 1]), [(2, 2), (0, 4)]),
        (lambda: gl(3, 2).simple_module([1, 0, 0], [0, -1]), [gl(2, 2), gl(3, 1), gl(1, 0), (3, 2)]),
        (lambda: gl(2, 2).simple_module([4 * third, third], [1, 0]), [gl(0, 2), gl(2, 1), (2, 2)]),
    ],
)
def test_branching_is_that_of_the_matrices(module, smaller):
    for algebra in smaller:
        M = module().restriction(uosp(*algebra) if isinstance(algebra, tuple) else algebra)
        assert M._decomposition() == decomposed(M._datum, M._model().dimensions.items())


def test_powers_and_restrictions_of_large_modules_need_no_matrices(no_matrices):
    large = uosp(3, 2).simple_module([10**6], [10**7])
    assert large.restriction(uosp(3, 2).even_part()).even_decomposition() == large.even_decomposition()
    L, V = uosp(5, 4).simple_module([1, 1], [3, 3]), uosp(9, 8).standard_module()
    K = gl(4, 4).simple_module([3, 1, 0, 0], [0, 0, -1, -3])
    for M in (L.exterior_power(2), V.schur_functor([3, 2, 1]), L.restriction(uosp(3, 2)), K.restriction(uosp(4, 4))):
        factors = M.composition_factors()
        assert min(factors.values()) > 0 and total(factors) == M.superdimension()


@pytest.mark.parametrize("g", [uosp(2, 2), uosp(3, 2), uosp(4, 4), gl(2, 2), gl(1, 2)], ids=str)
def test_the_factors_of_a_product_add_up_to_its_character(g):
    V = g.standard_module()
    for A, B in product(V.tensor(V.dual()).composition_factors(), [V.parity_shift(), g.adjoint_module()]):
        factors = A.tensor(B).composition_factors()
        assert sum(n * L.supercharacter() for L, n in factors.items()) == prod(M.supercharacter() for M in (A, B))
        assert min(factors.values()) > 0


@pytest.mark.parametrize(
    ("kind", "row"),
    [
        ("B3", [3, 1, 0]),
        ("B3", [5 * half, half, half]),
        ("C3", [3, 2, 1]),
        ("C4", [2, 1, 0, 0]),
        ("D3", [3, 2, -2]),
        ("D4", [2, 1, 1, 1]),
        ("D4", [3 * half, 3 * half, half, half]),
        ("D4", [5 * half, half, half, -half]),
        ("D5", [0] * 5),
    ],
    ids=str,
)
def test_the_weights_of_so_and_sp_are_those_of_sage(weyl_character_ring, kind, row):
    ring, rank = weyl_character_ring(kind, style="coroots"), len(row)
    sizes = {"B": (2 * rank + 1, 0), "C": (0, 2 * rank), "D": (2 * rank, 0)}[kind[0]]
    V = uosp(*sizes).simple_module(*([[], row] if sizes[1] else [row]))
    expected = ring(ring.space()(row)).weight_multiplicities()
    for dominant in (False, True):
        found = {tuple(w.to_vector()): n for w, n in V.weight_multiplicities(dominant).items()}
        assert found == {tuple(w.to_vector()): n for w, n in expected.items() if w.is_dominant() or not dominant}


def test_the_dominant_weights_are_among_all_weights():
    gl = UnitarySupergroup(3, 2).lie_superalgebra()
    modules = [uosp(*size).standard_module() for size in [(0, 0), (1, 0), (2, 0), (2, 4), (4, 2), (5, 4), (1, 2)]]
    modules += [gl.simple_module([third + 2, third, third - 1], [half, -half]), uosp(4, 0).simple_module([half, -half])]
    for V in [*modules, *(V.tensor(V) for V in modules[:-2]), modules[4].restriction(uosp(4, 2).even_part())]:
        roots, weights = V._datum.even_simple_roots, V.weight_multiplicities().items()
        expected = {w: n for w, n in weights if all(np.dot(list(w.to_vector()), root) >= 0 for root in roots)}
        assert list(V.weight_multiplicities(dominant=True).items()) == list(expected.items())


def test_the_dominant_weights_of_a_module_with_too_many_weights():
    V = uosp(0, 16).simple_module(sp=[8, 6, 4, 2, 0, 0, 0, 0])
    rows = [(list(w.sp()), n) for w, n in V.weight_multiplicities(dominant=True).items()]
    orbits = (
        2 ** (8 - row.count(0)) * factorial(8) / prod(factorial(row.count(x)) for x in set(row)) for row, _ in rows
    )
    assert sum(size * n for size, (_, n) in zip(orbits, rows)) == V.dimension()
