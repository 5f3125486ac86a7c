"""Root data, against the adjoint action, Sage's root systems and the tables of the literature."""

from itertools import combinations, permutations

import numpy as np
import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    QQ,
    RR,
    SR,
    CartanMatrix,
    Partition,
    TestSuite,
    dumps,
    factorial,
    latex,
    loads,
    matrix,
    pi,
    seed,
    vector,
)

from sage_uosp import UnitarySupergroup, uosp

SIZES = [(0, 0), (1, 0), (2, 0), (5, 0), (6, 0), (0, 4), (1, 4), (2, 2), (2, 4), (3, 2), (4, 2), (4, 4), (5, 4)]


def systems(k1, n):
    """Every Borel subalgebra that contains the standard one of the even part."""
    words = {"".join(word) for word in permutations("e" * (k1 // 2) + "d" * (n // 2))}
    if k1 and k1 % 2 == 0:
        words |= {"-e".join(word.rsplit("e", 1)) for word in words if word.endswith("d")}
    return [uosp(k1, n).root_system(word) for word in sorted(words)]


@pytest.mark.parametrize("size", SIZES)
def test_saving_and_typesetting(size):
    g = uosp(*size)
    R = g.root_system()
    for thing in (g.weight_space(), R, R.dynkin_diagram(), R.rho()):
        TestSuite(thing).run(raise_on_failure=True)
        assert loads(dumps(thing)) == thing
        assert latex(thing).count("{") == latex(thing).count("}") and "texttt" not in latex(thing)


@pytest.mark.parametrize("size", SIZES)
def test_root_vectors_and_the_cartan_subalgebra_are_an_eigenbasis(size):
    g = uosp(*size)
    R, cartan = g.root_system(), list(g.cartan_subalgebra().basis())
    vectors = {root: R.root_vector(root) for root in R.roots()}
    for root, x in vectors.items():
        assert all(g.bracket(H, x) == root(H) * x for H in cartan)
        assert x.is_even_odd() == (root in R.odd_roots()) == (root not in R.even_roots())
        assert (root in R.isotropic_roots()) == (x.is_even_odd() and not g.bracket(x, x))
    rows = [g(x).to_vector() for x in [*cartan, *vectors.values()]]
    assert len(rows) == matrix(rows).rank() == g.dimension()


@pytest.mark.parametrize("size", SIZES)
def test_simple_roots_and_rho_for_every_borel_subalgebra(size):
    for R in systems(*size):
        simple = list(R.simple_roots())
        assert set(R.even_roots(True)) == set(uosp(*size).root_system().even_roots(True))
        for root in R.positive_roots():
            coordinates = matrix([a.to_vector() for a in simple]).solve_left(root.to_vector())
            assert all(c >= 0 and c.denominator() == 1 for c in coordinates)
        assert all(2 * R.rho().inner_product(a) == a.inner_product(a) for a in simple)
        assert [tuple(column) for column in R.cartan_matrix().columns()] == [R.kac_dynkin_labels(a) for a in simple]
        assert len(repr(R.dynkin_diagram())) and latex(R.dynkin_diagram())


@pytest.mark.parametrize("size", SIZES)
def test_an_odd_reflection_flips_one_root(size):
    for R in systems(*size):
        for node in R.simple_roots().keys():  # noqa: SIM118
            root = R.simple_roots()[node]
            if root in R.isotropic_roots():
                S = R.odd_reflection(node)
                assert set(S.positive_roots()) ^ set(R.positive_roots()) == {root, -root}
                assert S.rho() == R.rho() + root


@pytest.mark.parametrize(("size", "name"), [((7, 0), "B3"), ((8, 0), "D4"), ((0, 6), "C3"), ((1, 6), "B3")])
def test_cartan_matrices_of_sage(size, name):
    assert uosp(*size).root_system().cartan_matrix() == matrix(CartanMatrix([name[0], int(name[1])]))


def test_the_distinguished_cartan_matrices_of_kac():
    assert uosp(3, 4).root_system().cartan_matrix().rows() == [
        vector(row) for row in [(2, -1, 0), (-1, 0, 1), (0, -2, 2)]
    ]
    assert uosp(4, 2).root_system().cartan_matrix() == matrix([[0, 1, 1], [-1, 2, 0], [-1, 0, 2]])
    assert uosp(2, 4).root_system("edd").cartan_matrix() == matrix([[0, 1, 0], [-1, 2, -2], [0, -1, 2]])


def test_dynkin_diagrams():
    def lines(k1, n, word=None):
        return repr(uosp(k1, n).root_system(word).dynkin_diagram()).splitlines()

    assert lines(2, 4, "edd")[0] == "X---O=<=O"
    assert lines(3, 2, "ed")[0] == "X=>=@"
    assert lines(4, 0)[0] == "O   O"
    assert lines(6, 2) == ["      O 3", "     /", "X---O", "1   2\\", "      O 4"]


@pytest.mark.parametrize("size", SIZES)
def test_the_weyl_group(size):
    (k1, n), R = size, uosp(*size).root_system()
    W, m, weight = R.weyl_group(), k1 // 2, uosp(*size).weight_space().an_element()
    TestSuite(W).run(raise_on_failure=True)
    order = 2 ** (m - (k1 > 0 and k1 % 2 == 0) + n // 2) * factorial(m) * factorial(n // 2)
    assert W.order() == len({w * weight for w in W}) == order
    for root in R.even_roots(True):
        assert (
            W.reflections()[root] * weight == weight - 2 * weight.inner_product(root) / root.inner_product(root) * root
        )
    u, positive = W.an_element(), set(R.even_roots(True))
    for w in W:
        assert {w * root for root in R.odd_roots()} == set(R.odd_roots())
        assert w.length() == sum(w * root not in positive for root in positive)
        assert (w * u).matrix() == w.matrix() * u.matrix() and (w * ~w).is_one()
        assert vector(w * weight) == w.matrix() * vector(weight)
    assert loads(dumps(u)) == u and "texttt" not in latex(u) + latex(W)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.sampled_from([(2, 2), (2, 4), (3, 2), (4, 2), (4, 4), (5, 4)]), st.data())
def test_what_a_change_of_borel_subalgebra_keeps(size, data):
    entries = [st.lists(st.integers(-2, 3), min_size=k // 2, max_size=k // 2) for k in size]
    weight = uosp(*size).weight_space()(*map(data.draw, entries))
    R, S = (data.draw(st.sampled_from(systems(*size))) for _ in range(2))
    other = R.convert_highest_weight(weight, S)
    assert S.convert_highest_weight(other, R) == weight
    assert S.casimir_eigenvalue(other) == R.casimir_eigenvalue(weight)
    assert R.weight_from_labels(R.kac_dynkin_labels(weight)) == weight
    roots = R.atypical_roots(weight)
    orthogonal = [
        number
        for number in range(3)
        for some in combinations(roots, number)
        if not any(a.inner_product(b) for a, b in combinations(some, 2))
    ]
    assert R.atypicality(weight) == max(orthogonal) == S.atypicality(other)
    assert R.is_typical(weight) == (not roots)


@pytest.mark.parametrize(
    ("size", "so", "sp"),
    [
        ((2, 4), [2], [1, 1]),
        ((3, 2), [1], [2]),
        ((3, 4), [0], [2, 1]),
        ((4, 2), [1, -1], [2]),
        ((4, 4), [1, 0], [1, 1]),
    ],
)
def test_odd_reflections_give_the_highest_weight_vectors_of_a_module(size, so, sp):
    V = uosp(*size).simple_module(so, sp)
    for R in systems(*size):
        v = V.highest_weight_vector(R)
        assert v.weight() == V.highest_weight(R)
        assert not any(R.root_vector(root) * v for root in R.simple_roots())
        assert uosp(*size).simple_module(v.weight(), borel=R, parity=v.is_even_odd()) is V
        assert uosp(*size).simple_module(v.weight(), borel=R.borel()) is V


@pytest.mark.parametrize("size", [(0, 0), (1, 2), (3, 2), (4, 2), (4, 4)])
def test_pictures(size, tmp_path):
    R = uosp(*size).root_system()
    picture = R.plot()
    assert sum(len(part.xdata) for part in picture if "Point set" in repr(part)) == len(R.roots())
    assert sum("Arrow" in repr(part) for part in picture) == len(R.simple_roots())
    assert sum("Circle" in repr(part) for part in R.dynkin_diagram().plot()) == len(R.simple_roots())
    if size == (4, 2):
        picture.save(str(tmp_path / "roots.png"))
        assert (tmp_path / "roots.png").stat().st_size


def test_weights_as_users_type_them():
    P = uosp(4, 4).weight_space()
    expected = P([QQ(3) / 2, QQ(1) / 2], [2, 0])
    assert P(np.array([1.5, 0.5]), Partition([2])) == P(((1.5, 0.5), vector([2, 0]))) == expected
    assert P(sp=[2, 0]) == 2 * P.delta(1) and P(expected.to_vector()) == expected
    assert P([SR(3) / 2, SR(1) / 2], [2, 0]) == P([SR(3) / 2, SR(1) / 2]) + 2 * P.delta(1) == expected
    assert 0.5 * expected == expected * RR(0.5) == np.float64(0.5) * expected == expected / 2
    assert np.int64(2) * expected == 2 * expected


def test_bad_input():
    g = uosp(4, 2)
    R, P = g.root_system(), g.weight_space()
    for call, error, message in [
        (lambda: g.root_system("dde"), ValueError, "rearrange"),
        (lambda: g.root_system("-eed"), ValueError, "last e"),
        (lambda: uosp(3, 2).root_system("-ed"), ValueError, "even bosonic"),
        (lambda: g.root_system(1), TypeError, "word"),
        (lambda: g.root_system(uosp(5, 2).root_system()), ValueError, "belongs to"),
        (lambda: R.root_vector(P.epsilon(1)), ValueError, "not a root"),
        (lambda: R.odd_reflection(2), ValueError, "isotropic"),
        (lambda: R.weight_from_labels([1, 2]), ValueError, "3 entries"),
        (lambda: uosp(2, 0).root_system().weight_from_labels([]), ValueError, "no simple root"),
        (lambda: R.is_typical(uosp(5, 2).weight_space().an_element()), TypeError, r"uosp\(5\|2\)"),
        (lambda: R.plot([(1, 0)]), ValueError, "3 entries"),
        (lambda: R.plot([(1, 0), (0, 1), (float("nan"), 0)]), ValueError, "finite"),
        (lambda: uosp(300, 2).root_system(), ValueError, "limit"),
        (lambda: uosp(300, 2).standard_module().character(), ValueError, "limit"),
        (lambda: R.weyl_group()([-1, 2, 3]), ValueError, "even number"),
        (lambda: R.weyl_group()([3, 2, 1]), ValueError, "among themselves"),
        (lambda: R.weyl_group().simple_reflection(0), ValueError, "between 1 and 3"),
        (lambda: R.weyl_group().one() * uosp(5, 2).weight_space().an_element(), TypeError, "unsupported"),
        (lambda: P([1, 0, 1], [1]), ValueError, "2 entries"),
        (lambda: P([pi, 0], [1]), ValueError, "rational"),
        (lambda: P([float("nan"), 0], [1]), ValueError, "rational"),
        (lambda: P.delta(2), ValueError, "at most 1"),
        (lambda: R.rho()(g.basis()[0, 2]), ValueError, "not in the Cartan subalgebra"),
    ]:
        with pytest.raises(error, match=message):
            call()


@pytest.mark.parametrize("size", [(0, 0), (2, 2), (3, 2), (4, 2)], ids=str)
def test_random_elements_fill_the_weyl_group(size):
    W = uosp(*size).root_system().weyl_group()
    with seed(1):
        assert {W.random_element() for _ in range(200)} == set(W)


def test_weights_of_sage_are_read_by_their_cartan_type():
    g, B2, C2 = uosp(5, 0), sage.RootSystem("B2"), sage.RootSystem("C2")
    for space in (B2.weight_lattice(), B2.weight_space(), B2.ambient_space()):
        assert [g.simple_module(space.fundamental_weight(i)).dimension() for i in (1, 2)] == [5, 4]
    assert g.simple_module(B2.root_lattice().highest_root()).dimension() == 10
    assert uosp(0, 4).simple_module(sp=C2.weight_lattice().fundamental_weight(2)).dimension() == 5
    for space in (C2.ambient_space(), C2.weight_lattice(), sage.RootSystem("B3").ambient_space()):
        with pytest.raises(ValueError, match="Cartan type"):
            g.simple_module(space.fundamental_weight(1))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(1, 8), st.integers(1, 3), st.lists(st.integers(-9, 9), min_size=7, max_size=7))
def test_kacs_labels_are_as_the_manual_states_them(k1, n, entries):
    m = k1 // 2
    mu, lam = entries[:m], entries[4 : 4 + n]
    a = list(uosp(k1, 2 * n).root_system("e" + "d" * n if k1 == 2 else None).kac_dynkin_labels((mu, lam)))
    steps = [[x - y for x, y in zip(row, row[1:])] for row in (lam, mu)]
    if k1 == 1:
        assert a == [*steps[0], 2 * lam[-1]]
    elif k1 == 2:
        assert a == [mu[0] + lam[0], *steps[0], lam[-1]]
    else:
        assert a == [*steps[0], lam[-1] + mu[0], *steps[1], 2 * mu[-1] if k1 % 2 else mu[-2] + mu[-1]]
        halved = a[-1:] if k1 % 2 else a[-2:]
        assert a[n - 1] - sum(a[n : -len(halved)]) - sum(halved) / 2 == lam[-1]


@pytest.mark.parametrize("k1, k", [(3, 0), (0, 2), (1, 4), (5, 2), (4, 4)])
def test_the_casimir_element_is_normalised_as_the_manual_states(k1, k):
    g = uosp(k1, k)
    assert g.standard_module().casimir_matrix() == k1 - k - 1
    assert g.adjoint_module().casimir_matrix() == 2 * (k1 - k - 2)
    assert UnitarySupergroup(k1, k).lie_superalgebra().standard_module().casimir_matrix() == k1 - k
