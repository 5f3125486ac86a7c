"""Gaussian means of exponentials, against their series, against Berezinians and against quadrature."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RIF, SR, I, RealField, cos, diagonal_matrix, exp, matrix, pi, sinh, sqrt, var

from sage_uosp import GrassmannAlgebra, SizeLimitError, SuperMatrixSpace, UnitarySupergroup, UOSp
from tests.integration.exact.random_words import PARAMETERS, dense

ORTHOSYMPLECTIC = [UOSp(1, 2), UOSp(0, 2), UOSp(2, 2), UOSp(2, 0)]
GROUPS = [UnitarySupergroup(1, 1), *ORTHOSYMPLECTIC, UnitarySupergroup(0, 2)]
t, x, y = var("t, x, y")


def supervector(rng, size):
    entries = [rng.randint(-2, 2) * (1 if i < size[0] else rng.choice(PARAMETERS.gens())) for i in range(sum(size))]
    return SuperMatrixSpace(PARAMETERS, size).supervectors()(entries)


def assert_has_the_series(space, exponent, prefactor):
    """Compare the Taylor coefficients of the closed form with the means of polynomials."""
    closed = space.mean(lambda z: prefactor(z) * exp(t * exponent(z)))
    for order in range(3):
        assert closed.subs(t=0) == space.mean(lambda z, order=order: prefactor(z) * exponent(z) ** order)
        closed = closed.derivative(t)


@pytest.mark.sweep(6)
@pytest.mark.parametrize("G", GROUPS, ids=str)
@settings(max_examples=2, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**30))
def test_a_vector_against_the_series(G, seed):
    rng, size = random.Random(seed), G.superdimension()
    A, B, J, K = dense(rng, size), dense(rng, size), supervector(rng, size), supervector(rng, size)
    assert_has_the_series(
        G.gaussian_vector(),
        lambda v: v.H * A * v + v.supertranspose() * B * v + J.H * v + v.H * K + 1,
        lambda v: v[-1] * (v.H * B * v) + v[0] * v[-1].conjugate() + PARAMETERS.gen(0),
    )


@pytest.mark.long
@pytest.mark.parametrize("G", GROUPS[:3], ids=str)
def test_a_matrix_against_the_series(G):
    rng = random.Random(1)
    A, B = dense(rng, G.superdimension()), dense(rng, G.superdimension())
    E = G.gaussian_ensemble(QQ(1) / 2)
    assert_has_the_series(E, lambda s: (s * A * s + s * B).supertrace(), lambda s: (s * s)[0, 1] + s[1, 1])


@pytest.mark.sweep(6)
@pytest.mark.parametrize("G", GROUPS, ids=str)
def test_the_hubbard_stratonovich_step(G):
    A = dense(random.Random(2), G.superdimension())
    if G in ORTHOSYMPLECTIC:
        A = A + G.metric().T * A.supertranspose() * G.metric()
    A = x * A + y
    E = G.gaussian_ensemble(t)
    weight = exp(t * (A * A).supertrace() / 2)
    assert E.mean(lambda s: exp((s * A).supertrace())) == weight
    assert E.mean(lambda s: s * exp((s * A).supertrace())) == t * A * weight


@pytest.mark.sweep(2)
@pytest.mark.parametrize("G", [UOSp(2, 2), UOSp(1, 4), UnitarySupergroup(2, 1)], ids=str)
def test_the_integral_of_a_vector_is_a_power_of_the_berezinian(G):
    rng, size = random.Random(3), G.superdimension()
    A, J = dense(rng, size) + 20, supervector(rng, size)
    V, M = G.gaussian_vector(), size[0] - size[1]
    if G is UnitarySupergroup(2, 1):
        value = V.integral(lambda v: exp(-v.H * A * v + J.H * v + v.H * J), weighted=False)
        assert value == pi**M / A.berezinian() * exp(J.H * ~A * J)
        return
    L = G.metric()
    A = (A + L.T * A.supertranspose() * L) / 2
    value = V.integral(lambda v: exp(-v.H * A * v + J.supertranspose() * L * v), weighted=False)
    expected = pi ** (M / 2) * exp(J.supertranspose() * L * ~A * J / 4) / A.berezinian().sqrt()
    assert (value.n() - expected.n()).max_abs() < 1e-12


def test_the_branch_of_the_root():
    """Each coordinate turns the phase by nearly an eighth of a circle, so the principal root would be wrong."""
    V, z = UOSp(3, 0).gaussian_vector(), 1 + 10 * I
    rotation = matrix([[1, 2, 2], [2, 1, -2], [2, -2, 1]]) / 3
    eigenvalues = [z, z + I, z + 2 * I]
    grid = np.linspace(-7, 7, 4001)
    expected = np.prod(
        [np.exp(-complex(a) * grid**2).sum() * (grid[1] - grid[0]) / np.sqrt(np.pi) for a in eigenvalues]
    )
    assert abs(expected + CDF(1 / sqrt(diagonal_matrix(eigenvalues).det()))) < 1e-12
    for A in (diagonal_matrix(eigenvalues), diagonal_matrix(CDF, eigenvalues), diagonal_matrix([x, x + I, x + 2 * I])):
        value = V.mean(lambda v, A=A: exp(-v.H * (rotation * A * rotation.T - 1) * v))
        assert abs(CDF(value.subs(x=z)) - expected) < 1e-12


def test_the_odd_variables_give_a_pfaffian_with_its_sign():
    V = UOSp(1, 4).gaussian_vector()
    assert V.mean(lambda v: exp(-v.H * diagonal_matrix([0, x, x, -3, -3]) * v)) == -2 * (1 + x)
    # Where the form cancels the weight, only a polynomial can fill the Berezin integral.
    assert V.mean(lambda v: [c * exp(2 * v[1] * v[2]) for c in (1, v[1] * v[2])]) == [0, -QQ(1) / 2]
    # Here the first pivot is zero, and the Pfaffian is not.
    w = V.generic_element()
    form = 2 * w[1] * w[2] + w[1] * w[3] + w[2] * w[4]
    assert V.mean(exp(form)) == V.mean(1 + form + form**2 / 2) != 0
    assert V.mean(lambda v: exp(-3 * v[0] ** 2 + 8 * v[1] * v[2] * v[3] * v[4])) == QQ(3) / 2


def test_sums_products_and_other_functions():
    E = UOSp(1, 0).gaussian_ensemble()
    assert E.mean(lambda s: cos(x * s[0, 0]) ** 2 - s[0, 0] * sinh(s[0, 0])) == (1 + exp(-2 * x**2)) / 2 - exp(
        QQ(1) / 2
    )
    assert E.mean(lambda s: abs(2 - exp(I * s[0, 0])) ** 2) == 5 - 4 * exp(-QQ(1) / 2)
    assert E.mean(lambda s: x / exp(s[0, 0] ** 2) / 3) == x / sqrt(27)
    assert E.mean(lambda s, r: exp(x * (s * r).trace())) == 1 / sqrt(1 - x**2)
    assert E.mean(lambda s, u: (s * u).trace() ** 2 * exp(s[0, 0]), others=[UOSp(1, 0)]) == 2 * exp(QQ(1) / 2)


def test_odd_entries_of_a_group_beside_an_exponential():
    G, (a, b) = UOSp(1, 2), GrassmannAlgebra(QQ, "a, b").gens()
    V = G.gaussian_vector()

    def mean(weight):
        return V.mean(lambda v, u: v[1] * u[1, 0] * v[2] * u[2, 0] * weight(a * v[1] + b * v[2]), others=[G])

    assert mean(exp) == mean(lambda z: 1 + z + z**2 / 2) != 0


def test_floats_keep_their_precision():
    V, R = UOSp(2, 0).gaussian_vector(), RealField(200)
    value = V.mean(lambda v: v[0] ** 2 * exp(-R(1) / 3 * v[0] ** 2 + v[1]))
    assert abs(value.pyobject() - R(exp(QQ(1) / 4) * (QQ(3) / 4) ** (QQ(3) / 2) / 2)) < R(2) ** -195
    assert float(V.mean(lambda v: exp(0.5 * x * v[0])).subs(x=4)) == pytest.approx(float(exp(SR(1))), rel=1e-15)


@pytest.mark.parametrize(
    ("space", "f"),
    [
        (UOSp(2, 2).gaussian_vector(), lambda v: exp(v.H * v)),
        (UOSp(2, 0).gaussian_vector(), lambda v: exp(2 * v.H * v)),
        (UOSp(2, 0).gaussian_vector(), lambda v: exp(2.5 * v[0] * v[1])),
        (UOSp(2, 0).gaussian_vector(), lambda v: exp(x * v[0] * v[1] + (1 + I) * v[1] ** 2)),
        (UnitarySupergroup(1).gaussian_vector(), lambda v: exp(v[0] ** 2 + v[0].conjugate() ** 2)),
        (UnitarySupergroup(2).gaussian_ensemble(4), lambda s: exp((s * s).trace() / 7)),
        (UnitarySupergroup(0, 1).gaussian_ensemble(), lambda s: exp(-(s[0, 0] ** 2))),
    ],
)
def test_a_divergent_integral_is_refused(space, f):
    with pytest.raises(ValueError, match="diverges"):
        space.mean(f)


def test_an_integral_that_barely_converges():
    V, small = UOSp(2, 0).gaussian_vector(), QQ(10) ** -30
    assert V.mean(lambda v: exp((1 - small) * v.H * v)) == 1 / small
    assert V.mean(lambda v: exp((2 - small) * v[0] * v[1])) == 1 / sqrt(small - small**2 / 4)


def test_other_exponentials_are_refused():
    E = UOSp(2, 0).gaussian_ensemble()
    for f in (lambda s: exp(-(s**4).trace()), lambda s: exp(s[0, 0] + s[0, 0] ** 3), lambda s: 1 / (1 + exp(s[0, 0]))):
        with pytest.raises(ValueError, match="Wick's rule"):
            E.mean(f)
    with pytest.raises(ValueError, match="not a polynomial"):
        E.mean(lambda s, u: exp((s * u).trace()), others=[UOSp(2, 0)])
    with pytest.raises(TypeError, match="exact or floating-point"):
        E.mean(lambda s: exp(RIF(1) * s[0, 0]))
    with pytest.raises(SizeLimitError, match="couples 201 variables"):
        UOSp(201, 0).gaussian_vector().mean(lambda v: exp(sum(v[i] * v[i + 1] for i in range(200))))
