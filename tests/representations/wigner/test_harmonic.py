"""Schur's relations, values of characters, and expansions in Wigner functions."""

import json
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, SR, prod, set_random_seed

from sage_uosp import GrassmannAlgebra, UnitarySupergroup, UOSp, uosp

REFERENCE = json.loads((Path(__file__).parents[2] / "data" / "schur.json").read_text())["schur"]
half, EXACT = QQ(1) / 2, GrassmannAlgebra(uosp(0, 0).base_ring(), "a, b")


def SO(k1, n):
    return UOSp(k1, n).identity_component()


def relation(V, i, j, k, h):
    """The integrand of Schur's relations, and what they predict."""
    sign = (-1) ** (V.basis().list()[j].is_even_odd() + V.highest_weight_vector().is_even_odd())
    return lambda u: V.wigner_matrix(u)[i, j] * V.wigner_matrix(~u)[k, h], (
        i == h and j == k
    ) * sign * V.schur_constant()


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: f"{case['size']} {case['so']} {case['sp']}")
def test_reference_constants(case):
    V = uosp(*case["size"]).simple_module(case["so"], case["sp"])
    assert V.schur_constant() == SR(case["constant"]) == SO(*case["size"]).integral(relation(V, 0, 0, 0, 0)[0])


@pytest.mark.parametrize(
    ("G", "rows"),
    [
        (SO(1, 2), ([], [1])),
        (SO(2, 2), ([0], [1])),
        (SO(2, 2), ([-1], [1])),
        (SO(3, 0), ([1], [])),
        (SO(2, 0), ([-2], [])),
        (SO(1, 0), ([], [])),
        (UnitarySupergroup(1, 1), ([2], [-1])),
        (UnitarySupergroup(1, 1), ([-1], [2])),
        (UnitarySupergroup(1, 1), ([1], [-1])),
        (UnitarySupergroup(2, 1), ([1, 1], [0])),
        (UnitarySupergroup(1, 2), ([2], [0, 0])),
        (UnitarySupergroup(2), ([1, -1], [])),
    ],
    ids=str,
)
def test_all_of_schurs_relations_exactly(G, rows):
    V, X = G.lie_superalgebra().simple_module(*rows), G.generic_matrix()
    D, E = V.wigner_matrix(X), V.wigner_matrix(~X)
    for i, j, k, h in product(range(V.dimension()), repeat=4):
        assert G.integral(D[i, j] * E[k, h]) == relation(V, i, j, k, h)[1]


@pytest.mark.sweep(2)
@pytest.mark.parametrize(
    ("G", "rows"),
    [
        (SO(3, 2), ([1], [2])),
        (SO(4, 2), ([1, -1], [2])),
        (SO(1, 4), ([], [1, 1])),
        (UnitarySupergroup(2, 2), ([2, 2], [0, 0])),
        (UnitarySupergroup(1, 3), ([3], [0, 0, 0])),
        (UnitarySupergroup(3, 1), ([1, 1, 1], [0])),
        (UnitarySupergroup(0, 3), ([], [1, 0, -1])),
    ],
    ids=str,
)
def test_schurs_relations_at_larger_sizes(G, rows):
    V = G.lie_superalgebra().simple_module(*rows)
    for indices in [(0, 0, 0, 0), (0, 1, 1, 0), (2, 0, 0, 2)]:
        f, expected = relation(V, *indices)
        assert G.integral(f) == expected


def test_different_modules_are_orthogonal():
    G, g = SO(1, 2), uosp(1, 2)
    V, W = g.simple_module(sp=[1]), g.simple_module(sp=[2])
    D, E = V.wigner_matrix(G.generic_matrix()), W.wigner_matrix(~G.generic_matrix())
    assert all(G.integral(x * y) == 0 for x, y in product(D.matrix().list(), E.matrix().list()))


@pytest.mark.sweep(2)
@pytest.mark.parametrize(
    ("G", "rows", "indices"),
    [
        (SO(1, 2), ([], [2]), (1, 2, 2, 1)),
        (SO(1, 2), ([], [10]), (3, 6, 6, 3)),
        (SO(1, 2), ([], [10]), (3, 6, 5, 3)),
        (SO(2, 2), ([1], [2]), (0, 1, 1, 0)),
        (SO(3, 2), ([0], [2]), (0, 0, 0, 0)),
        (UnitarySupergroup(1, 1), ([10], [1]), (0, 1, 1, 0)),
        (UnitarySupergroup(2, 1), ([1, 1], [0]), (0, 0, 0, 0)),
    ],
    ids=str,
)
def test_schurs_relations_by_quadrature(G, rows, indices):
    f, expected = relation(G.lie_superalgebra().simple_module(*rows), *indices)
    assert abs(G.gt_coordinates().integrate(f, atol=1e-7).value - CDF(expected)) < 1e-6


def test_schurs_relations_for_spinors():
    """A product of two entries is an entry for the product with the dual, on which the group itself acts."""
    for G, rows in (SO(3, 0), ([3 * half], [])), (SO(2, 2), ([half], [1])):
        S = G.lie_superalgebra().simple_module(*rows)
        T = S.tensor(S.dual())
        value = G.gt_coordinates().integrate(lambda u, T=T: T.wigner_matrix(u)[0, 0]).value
        assert abs(value - CDF(S.schur_constant())) < 1e-8


def test_vectors_and_both_components_in_batches():
    G, V = UOSp(1, 2), uosp(1, 2).standard_module()
    P, v = V.symmetric_power(9), V.an_element()
    assert (
        abs(
            G.gt_coordinates().integrate(lambda u: (u * v)[0] * u[0, 0]).value - CDF(G.integral(lambda u: u[0, 0] ** 2))
        )
        < 1e-9
    )
    found = G.gt_coordinates().integrate(lambda u: P.wigner_matrix(u)[0, 0] * u[0, 0]).value
    assert abs(found - CDF(G.integral(lambda u: u[0, 0] ** 10))) < 1e-8
    with pytest.raises(ValueError, match="identity_component"):
        G.gt_coordinates().integrate(uosp(1, 2).simple_module(sp=[1]).supercharacter)


def test_constants_of_ordinary_groups_and_refusals():
    for G, rows in (
        (SO(7, 0), ([3, 1, 1], [])),
        (UOSp(0, 6), ([], [4, 2, 0])),
        (UnitarySupergroup(4), ([3, 1, 0, -2], [])),
    ):
        V = G.lie_superalgebra().simple_module(*rows)
        assert V.schur_constant() == G.volume() / V.dimension()
    g = uosp(4, 2)
    modules = [g.simple_module([a, b], [c]) for a, b, c in product(range(3), range(2), range(2, 4)) if a >= b]
    assert [bool(V.schur_constant()) for V in modules] == [V.is_typical() for V in modules]
    with pytest.raises(ValueError, match="not simple"):
        uosp(4, 0).adjoint_module().schur_constant()


def test_characters_at_elements():
    set_random_seed(2)
    g, G = uosp(2, 2), SO(2, 2).change_ring(EXACT)
    V, (u, v) = g.simple_module([2], [2]), (G.random_element(), G.random_element())
    assert V.supercharacter(v * u * ~v) == V.supercharacter(u) != V.character(u)
    assert V.tensor(V.dual()).supercharacter(u) == V.supercharacter(u) * V.supercharacter(~u)
    H = g.cartan_subalgebra()([CDF(0, 0.3)], [0.7])
    for character in (V.character, V.supercharacter):
        assert abs(character(H).body() - character()(CDF(0, 0.3).exp(), CDF(0.7).exp())) < 1e-12
    assert V.character(2) == V.character(denominator=2) == V.character()
    assert str(V.character(2).parent().gen(0)) == "sqrt_x1"


@pytest.mark.parametrize(
    ("G", "rows"),
    [
        (SO(4, 0), ([3, 2], [])),
        (SO(6, 0), ([2, 1, -1], [])),
        (SO(3, 2), ([1], [3])),
        (UnitarySupergroup(2, 1), ([3, 0], [1])),
    ],
    ids=str,
)
def test_characters_of_large_modules_come_from_eigenvalues(G, rows):
    set_random_seed(3)
    V = G.lie_superalgebra().simple_module(*rows)
    T = V.tensor(*[V] * 4)
    for _ in range(5):
        u = G(G.random_element().body())
        for name in ("character", "supercharacter"):
            value = getattr(V, name)(u).body()
            assert abs(getattr(T, name)(u).body() - value**5) < 1e-13 * T.dimension()


def test_characters_in_batches():
    V = uosp(3, 0).simple_module([9])
    assert abs(SO(3, 0).gt_coordinates().integrate(lambda u: V.character(u) ** 2, normalized=True).value - 1) < 1e-9


@settings(max_examples=20, deadline=None, derandomize=True)
@given(
    st.sampled_from(
        [
            SO(1, 0),
            SO(2, 0),
            SO(3, 0),
            SO(4, 0),
            SO(0, 4),
            SO(1, 2),
            SO(1, 4),
            UnitarySupergroup(2),
            UnitarySupergroup(0, 2),
        ]
    ),
    st.lists(
        st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9), st.booleans()), max_size=3), min_size=1, max_size=3
    ),
)
def test_an_expansion_adds_up_to_the_polynomial(G, monomials):
    set_random_seed(4)
    n, u = sum(G.superdimension()), G.change_ring(EXACT).random_element()
    parameter = GrassmannAlgebra(QQ, "c, d").gen(0)

    def f(u):
        products = (
            prod(u[i % n, j % n].conjugate() if star else u[i % n, j % n] for i, j, star in m) for m in monomials
        )
        return sum(x * (k + parameter) for k, x in enumerate(products, 1))

    terms = G.wigner_expansion(f).items()
    assert sum(c * V.wigner_matrix(u)[position] for V, F in terms for position, c in F.dict().items()) == f(u)


def test_expansions_that_do_not_exist():
    for G, text in (
        (SO(2, 2), "not semisimple"),
        (UnitarySupergroup(1, 1), "not semisimple"),
        (UOSp(3, 0), "identity_component"),
    ):
        with pytest.raises(ValueError, match=text):
            G.wigner_expansion(lambda u: u[0, 0])
