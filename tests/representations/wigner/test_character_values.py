"""
Values of characters without a Wigner matrix, substitution in characters, and reading a Laurent polynomial back
"""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    CDF,
    QQ,
    SR,
    ComplexField,
    I,
    LaurentPolynomialRing,
    RootSystem,
    block_diagonal_matrix,
    diagonal_matrix,
    matrix,
    prod,
    set_random_seed,
)

from sage_uosp import OSp, SizeLimitError, UnitarySupergroup, UOSp, uosp

HALF = QQ(1) / 2
TURN = matrix([[3, 4], [-4, 3]]) / 5


def gl(m, n):
    return UnitarySupergroup(m, n).lie_superalgebra()


def test_a_diagonal_matrix_gives_the_bialternant():
    x, weight = [SR.var("x"), 2, QQ(1) / 3], [40, 7, -3]
    alternant = matrix(SR, 3, 3, lambda i, j: x[i] ** (weight[j] + 2 - j)).det()
    differences = prod(x[i] - x[j] for j in range(3) for i in range(j))
    assert (gl(3, 0).simple_module(weight).character(diagonal_matrix(x)) * differences - alternant).body().expand() == 0
    with pytest.raises(ValueError, match="zero on the diagonal"):
        gl(2, 0).simple_module([3]).character(diagonal_matrix([0, 1]))


def simple(*weight):
    return lambda g: g.simple_module(*weight)


@pytest.mark.parametrize(
    ("G", "module", "turns", "diagonal"),
    [
        (UOSp(4, 0), simple([2, -1]), [1, 2], []),
        (UOSp(4, 0), simple([2, 2]), [], [1, -1, 1, -1]),
        (UOSp(2, 2), simple([2], [3]), [1], [I, -I]),
        (OSp(3, 2), simple([1], [1]), [1], [1, 2, HALF]),
        (UnitarySupergroup(2, 1), simple([2, -1], [2]), [], [I, -1, (3 + 4 * I) / 5]),
        # These are reflections, at which the weights do not suffice.
        (UOSp(3, 0), lambda g: g.adjoint_module(), [], [1, -1, 1]),
        (UOSp(3, 0), lambda g: g.standard_module(), [1], [-1]),
    ],
)
def test_values_on_the_torus_are_the_traces(G, module, turns, diagonal):
    L = module(G.lie_superalgebra())
    u = G(block_diagonal_matrix([*(TURN**n for n in turns), diagonal_matrix(I.parent(), diagonal)]))
    D = L.wigner_matrix(u)
    assert (L.character(u), L.supercharacter(u)) == (D.trace(), D.supertrace())


@pytest.mark.parametrize(
    ("G", "weight"),
    [
        (UOSp(4, 0).identity_component(), ([4, -3], [])),
        (UOSp(2, 2).identity_component(), ([3], [5])),
        (UOSp(0, 4), ([], [2, 1])),
        (UnitarySupergroup(2, 1), ([4, -1], [2])),
    ],
    ids=str,
)
def test_values_from_eigenvalues_keep_all_digits(G, weight):
    set_random_seed(2)
    L, u = G.lie_superalgebra().simple_module(*weight), G.change_ring(ComplexField(150)).random_element()
    assert L.dimension() > 15
    assert (L.supercharacter(u) - L.wigner_matrix(u).supertrace()).max_abs() < 1e-40


def test_a_large_character_with_many_digits():
    field, L = ComplexField(200), uosp(2, 2).simple_module([500], [500])
    z, Q = field(0, 1 / field(7)).exp(), block_diagonal_matrix(TURN**0, TURN)
    torus = block_diagonal_matrix(TURN.change_ring(field), diagonal_matrix([z, 1 / z]))
    expected = L.character()(field(3, -4) / 5, z)
    for u in (torus, Q * torus * Q.T):
        assert abs(L.character(u).body() - expected) < 1e-52


def test_substitution_in_a_spinor_character():
    character = uosp(3, 0).simple_module([HALF]).character()
    x1 = uosp(3, 0).standard_module().character().parent().gen()
    assert character.subs(x1=1) == 2 and character.subs({x1: 4}) == character(x1=4) == QQ(5) / 2
    assert (character / 2).subs(x1=4) == QQ(5) / 4 and character.subs(sqrt_x1=I) == 0
    L = uosp(3, 2).simple_module([HALF], [1])
    assert L.character().subs(x1=1, y1=1) == L.dimension()
    for value in (-1, I, CDF(0, 1), SR.var("x")):
        with pytest.raises(ValueError, match="give the value of sqrt_x1"):
            character.subs(x1=value)


RINGS = [g.supercharacter_ring() for g in (uosp(3, 2), uosp(2, 2), uosp(4, 2), uosp(1, 2), uosp(5, 0), uosp(0, 2))]
RINGS += [gl(2, 1).supercharacter_ring(), gl(1, 1).supercharacter_ring()]


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.sampled_from(RINGS), st.integers(0, 100))
def test_a_laurent_polynomial_is_read_back(ring, seed):
    set_random_seed(seed)
    a, b = ring.random_element(), ring.an_element()
    assert ring(a.supercharacter()) == a
    assert ring(a.supercharacter() * b.supercharacter()) == a * b


def test_fractional_powers_are_read_back_and_other_polynomials_refused():
    ring = uosp(3, 2).supercharacter_ring()
    a = ring([1], [2]) - 3 * ring([HALF], [1])
    assert ring(a.supercharacter()) == a
    x1, z = LaurentPolynomialRing(QQ, "x1,z").gens()
    character = uosp(3, 2).standard_module().character()
    for polynomial, reason in [(character, "depends on t"), (x1, "Weyl group"), (z, "but not z")]:
        with pytest.raises(ValueError, match=reason):
            ring(polynomial)


def test_powers_and_quotients_of_supercharacters():
    ring = gl(1, 1).supercharacter_ring()
    x, berezinian = ring(gl(1, 1).standard_module()), ring([1], [-1])
    assert (x**7).supercharacter() == x.supercharacter() ** 7
    assert berezinian**-3 * berezinian**3 == 1 and x * berezinian / berezinian == x
    with pytest.raises(ValueError, match="has no inverse"):
        1 / x
    with pytest.raises(SizeLimitError, match="exponent 100000"):
        x**100000


def test_weights_as_users_type_them():
    so5, so3 = uosp(5, 0), uosp(3, 0)
    assert so5.simple_module([1]) is so5.simple_module([1, 0]) is so5.simple_module([1, 0, 0])
    assert so3.simple_module(HALF) is so3.simple_module(0.5) is so3.simple_module([HALF])
    assert uosp(3, 2).simple_module(1, 2) is uosp(3, 2).simple_module([1], [2])
    a, b = SR.var("x, y")
    assert uosp(3, 2).casimir_eigenvalue(a, b) == uosp(3, 2).casimir_eigenvalue([a], [b])
    type_a = RootSystem("A2")
    assert gl(3, 0).simple_module(type_a.ambient_space().fundamental_weight(2)) is gl(3, 0).simple_module([1, 1, 0])
    assert gl(3, 0).simple_module(sum(type_a.weight_lattice().basis())).dimension() == 8
    with pytest.raises(ValueError, match="must have 2 entries"):
        so5.simple_module([2, 1, 1])
    with pytest.raises(ValueError, match="Cartan type"):
        gl(2, 0).simple_module(type_a.ambient_space().fundamental_weight(2))
