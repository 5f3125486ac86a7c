"""Integrals over several independent matrices, against one integral after the other."""

import random
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, RDF, RR, SR, diagonal_matrix, dumps, var

from sage_uosp import (
    GrassmannAlgebra,
    OSp,
    SizeLimitError,
    SuperMatrixSpace,
    Supersphere,
    UnitarySupergroup,
    UOSp,
    uosp,
)
from sage_uosp.integration.exact import integrands
from tests.integration.exact.random_words import dense, expanded, random_function

M = var("M")


@pytest.mark.sweep(5)
@pytest.mark.parametrize(
    ("G", "H"),
    [
        (UOSp(1, 2), UnitarySupergroup(1, 2)),
        (UnitarySupergroup(1, 1), UnitarySupergroup(1, 1)),
        (UOSp(1, 2), UOSp(1, 2).identity_component()),
        (UOSp(2, 0).identity_component(), UnitarySupergroup(2)),
        (UnitarySupergroup(0, 2), UOSp(0, 2)),
        (UOSp(1, 2), UOSp(1, (0, 2))),
        (UnitarySupergroup(1, (0, 1)), UnitarySupergroup(1, 1)),
        (UOSp(2, 0).identity_component(), UOSp(2, 0).identity_component()),
        (UnitarySupergroup(2), UOSp(2, 0).gaussian_ensemble()),
        (UOSp(1, 2), UnitarySupergroup(1, 2).gaussian_ensemble()),
    ],
    ids=str,
)
@settings(max_examples=3, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**30))
def test_the_contraction_against_the_expansion(G, H, seed):
    rng = random.Random(seed)
    words = random_function(rng, [2, 2], constants=1, rows=range(sum(G.superdimension())))
    A = dense(rng, G.superdimension())

    def f(u, v):
        return (
            words(u, v, A) * (u * v).supertrace() ** (seed % 2)
            + (u * A * v * (v * u).conjugate_transpose()).supertrace()
        )

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(integrands, "_QUICK_STEPS", 10**8)
        assert G.integral(f, others=[H]) == G.integral(lambda u, v: expanded(f(u, v)), others=[H])


def test_a_product_of_functions_has_the_product_of_the_integrals():
    """The odd entries of the two matrices alternate, and so give a sign."""
    G, H, (a, b) = UOSp(1, 2), UnitarySupergroup(2, 1), GrassmannAlgebra(QQ, "a, b").gens()
    first = G.integral(lambda u: u[1, 0] * u[2, 0] * u.supertrace() ** 2)
    second = H.integral(lambda v: v[2, 0] * v[2, 0].conjugate() * abs(v.supertrace()) ** 2 * abs(v[1, 1]) ** 2)

    def f(u, v):
        even = u.supertrace() ** 2 * abs(v.supertrace() * v[1, 1]) ** 2
        return a * u[1, 0] * v[2, 0] * b * u[2, 0] * v[2, 0].conjugate() * even

    assert first * second != 0
    assert G.integral(f, others=H) == G.integral(lambda u, v: expanded(f(u, v)), others=H) == -a * b * first * second


@pytest.mark.parametrize(
    "G", [UnitarySupergroup(3), UnitarySupergroup(0, 2), UOSp(1, 4), UOSp(0, 2), UOSp(70, 0), OSp(3, 0)], ids=str
)
def test_the_mean_of_a_commutator(G):
    bosonic, fermionic = G.superdimension()
    assert G.integral(lambda u, v: (u * v * ~u * ~v).supertrace(), normalized=True) == QQ(1) / (bosonic - fermionic)


@pytest.mark.long
def test_frobenius_formula_for_characters():
    G = UOSp(3, 0).identity_component()
    V = uosp(3, 0).simple_module([2])
    assert G.integral(lambda u, v: V.character(u * v * ~u * ~v), True) == QQ(1) / 5
    assert G.integral(lambda u, v: V.character(u) * V.character(~u * v) * V.character(~v), True) == QQ(1) / 5
    with pytest.raises(TypeError, match="different factors"):
        G.integral(lambda u, v: V.character(u * v), others=[UnitarySupergroup(3)])


def test_each_matrix_has_its_own_component_and_determinant():
    O3, SO3 = UOSp(3, 0), UOSp(3, 0).identity_component()
    assert O3.integral(lambda u, v: [u.det(), v.det(), (u * v).trace() ** 3], True, others=[SO3]) == [0, 1, 0]
    assert SO3.integral(lambda u, v, w: (u * v * w).trace() ** 3) == SO3.volume() ** 3


def test_only_arguments_without_a_default_are_matrices():
    U = UnitarySupergroup(2)

    def f(u, v, power=2, *, shift=0):
        return abs(u[0, 0] * v[0, 0]) ** power + shift

    assert U.integral(lambda u, k=4: abs(u[0, 0]) ** k, True) == QQ(1) / 3
    assert U.integral(f, True) == QQ(1) / 4 and U.integral(partial(f, power=4, shift=1), True) == QQ(10) / 9
    assert U.integral(lambda *us: f(*us), True, others=[UnitarySupergroup(3)]) == QQ(1) / 6


def test_shapes_and_parameters():
    U, t = UnitarySupergroup(2), var("t")
    A = diagonal_matrix(RDF, [0.5, 1.5])
    assert str(U.integral(lambda u, v: t * u * v * A * ~v * ~u, True).body().list()) == str(
        [RR(1) * t, 0, 0, RR(1) * t]
    )
    psi = SuperMatrixSpace(QQ, (2, 0)).supervectors()([1, 2])
    assert U.integral(lambda u, v: u * v * u.H * v.H * psi, True) == psi / 4
    assert U.integral(lambda u, v: psi.H * u * v * u.H * v.H, True) == psi.H / 4


def test_all_matrices_of_a_moment_have_the_size_m():
    def f(u, v):
        return u[0, 0] ** 2 * u[1, 1] ** 2 * abs(v[0, 0]) ** 4

    mean, least = UOSp(3, 0).moment(f, M, least_size=True, others=[UnitarySupergroup(1)])
    assert least == (2, 0) and mean == 2 / (M**2 * (M - 1) * (M + 2))
    assert mean.subs(M=4) == UOSp(4, 0).integral(f, True, others=[UnitarySupergroup(4)])
    with pytest.warns(UserWarning, match="from k1 = 3 on: on the identity component of UOSp\\(2"):
        UOSp(3, 0).moment(lambda u, v: v[0, 0] * v[1, 1], M, others=[UOSp(2, 0).identity_component()])


def test_a_nested_integral_is_right_or_refused():
    G, H = UOSp(2, 0), UnitarySupergroup(2)
    assert G.integral(lambda u, v: u[0, 0] ** 2 * G.integral(lambda w: w[0, 0] ** 2, True), True) == QQ(1) / 4
    with pytest.raises(TypeError, match="no common Grassmann algebra"):
        G.integral(lambda u, v: G.integral(lambda w: (u * w).trace() ** 2))
    with pytest.raises(TypeError, match="no common Grassmann algebra"):
        G.integral(lambda u: H.integral(lambda v: (u * v).trace()))
    with pytest.raises(ValueError, match="confuse their two variables"):
        G.integral(lambda u, v: G.integral(lambda w, x: (u * w).trace() ** 2))


@pytest.mark.parametrize(
    ("f", "others", "error", "text"),
    [
        (lambda u, v: 1, [Supersphere(3, 0)], TypeError, "others must list"),
        (lambda u, v: 1, [UOSp((1, 1), 0)], ValueError, "not compact"),
        (lambda u, v: 1, [UOSp(2, 2)], ValueError, "cannot be normalized"),
        (lambda u, v, w: 1, [UOSp(2, 0)], TypeError, "3 arguments, but there are 2"),
        (SR(1), [UOSp(2, 0)], TypeError, "function of 2 arguments"),
        (lambda u, v: u * v, [UOSp(3, 0)], ValueError, "size"),
        (lambda u, v: v[0, 0] ** 26, None, SizeLimitError, "degree 26"),
        (lambda u, v: v.trace() ** 26, None, SizeLimitError, "degree 26"),
        (lambda u, v: dumps(v), None, TypeError, "cannot be saved"),
    ],
)
def test_refusals(f, others, error, text):
    with pytest.raises(error, match=text):
        UOSp(2, 0).integral(f, normalized=True, others=others)
