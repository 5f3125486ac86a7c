"""
A batch of group elements behaves at each of its points as a single element does
"""

import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.special
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RR, I, QQbar, cos, exp, log, pi, sqrt
from sage.misc import sage_unittest

from sage_uosp import GrassmannAlgebra, OSp, RadicalField, UnitarySupergroup, UOSp, uosp
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.integration.numerical._batch_chart import BatchChart
from sage_uosp.integration.numerical._batch_field import BatchField, BranchError, single_points
from sage_uosp.integration.numerical._batch_levels import LazyProduct
from sage_uosp.integration.numerical._integrand import BatchIntegrand

eta, etas = GrassmannAlgebra(QQ, "eta, etas").gens()
g = UOSp(2, 2, eta.parent()).an_element()
H = uosp(2, 2).cartan_subalgebra()([1], [3])

CHARTS = [
    *(UOSp(*size).gt_coordinates() for size in [(1, 0), (2, 0), (5, 0), (0, 6), (1, 4), (4, 2), (2, 4)]),
    *(UnitarySupergroup(*size).gt_coordinates() for size in [(3, 0), (2, 1), (1, 2)]),
    OSp(3, 2).gt_coordinates([2], [CDF(I)]),
]


@pytest.mark.parametrize("C", CHARTS, ids=lambda C: str(C.group()))
@settings(max_examples=2, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_elements_and_densities_are_those_of_the_chart(C, seed):
    chart = BatchChart(C)
    chart.s, chart.tau = (list(np.ldexp(row, chart.exponent)) for row in (chart.s, chart.tau))
    points = chart.drawn_points(len(chart.kinds_and_sizes), 2, np.random.default_rng(seed))
    table = LazyProduct(chart, points)
    density = chart.density(table.levels(len(chart.kinds_and_sizes)))
    for k, matrix in enumerate(single_points(table, C.grassmann_algebra().ngens())[1]):
        rows, angles = ([[x[k] for x in level] for level in part] for part in points[:2])
        p = from_raw(C, rows, angles, int(np.broadcast_to(points.sign, 2)[k]))
        assert (matrix - raw_form(p.group_element().supermatrix())).magnitude() < 1e-11
        for mask, c in raw_form(p.density()).data.items():
            assert np.broadcast_to(density.data[mask], 2)[k] == pytest.approx(c, rel=1e-10)


OPERATIONS = [
    lambda u: [exp(u[0, 0]), cos(u[2, 2]), sqrt(u[0, 0] - 2), log(u[0, 0] - 3), np.tanh(u[0, 0]), 2 ** u[0, 0]],
    lambda u: [(u[0, 0] + k).arcsin() + (u[0, 0] + k).arccos() * 2 + (u[0, 0] + k).arctanh() * 5 for k in (-3, 3)],
    lambda u: [(I * (u[0, 0] + k)).arctan() + 3 * (I * (u[0, 0] + k)).arcsinh() for k in (-3, 3)],
    lambda u: [(u[0, 0] - 3).arccosh(), (u[0, 0] - 2) ** 0.3, (2 + u[0, 0]) ** u[1, 1], (2 + u[0, 0]) ** -2],
    lambda u: [c * u[0, 0] + u[1, 1] / c for c in (pi, I, sqrt(2), QQbar(2).sqrt(), RadicalField()(3).sqrt())],
    lambda u: [c * u[0, 0] + u[1, 1] / c for c in (Fraction(1, 2), np.float64(2), 1j, RR(0.3), 3)],
    lambda u: [u.supertrace(), u.berezinian(), (u + 3).berezinian(), u[2, 2].conjugate(), u[:2, :2].det()],
    lambda u: [exp(eta * u[0, 2] + etas * u[2, 0]), (eta * u[0, 2]).derivative(eta), u[0, 0].soul()],
    lambda u: [(u[0, 0] + k) ** QQ((1, 3)) for k in (-2, 2)] + [bool(repr(u))],
    lambda u: g * u**2 / g * ~u,
    lambda u: u.adjoint(H) + H.matrix() * u * np.eye(4) + pi * u.conjugate_transpose(),
    lambda u: (u + 3).inverse() + u.supermatrix().exp() + (u + 3).log(),
    lambda u: (u - 3).log(),
    lambda u: u.matrix() * u.matrix(),
    lambda u: u.body() * u.body().conjugate_transpose() * u.body().det(),
    lambda u: [abs(u[2, 2].body()), u[0, 0].body() ** 0.3, exp(u[2, 2].body()), 2 ** u[0, 0].body()],
    lambda u: [u[0, 0].body() * u[1, 1], 1 / u[0, 0].body(), u[2, 2].body().arg(), pi * u[2, 2].body().imag()],
    lambda u: [scipy.special.erf(u[0, 0].body().real()), np.maximum(u[0, 0].body().real(), 0.1)],
]


@pytest.mark.sweep(5)
@pytest.mark.parametrize("index", range(len(OPERATIONS)))
def test_operations_agree_with_single_points(index):
    chart = BatchChart(UOSp(2, 2).gt_coordinates())
    points = chart.drawn_points(3, 4, np.random.default_rng(index))
    together, apart = (BatchIntegrand(chart, OPERATIONS[index], batch, 3)._values(points)[0] for batch in (True, False))
    assert len(together) == len(apart) and any(x.data for x in apart)
    for x, y in zip(together, apart):
        assert (x - y).magnitude() <= 1e-11 * max(y.magnitude(), 1)


@pytest.mark.parametrize(
    "f",
    [
        lambda u: 1 if u[0, 0] else 0,
        lambda u: u[0, 0] == 1,
        lambda u: u == 1,
        lambda u: u[0, 0] > 0,
        lambda u: u[0, 0].body() != 0,
        lambda u: max(u[0, 0].body().real(), 0),
        lambda u: np.greater(u[0, 0].body(), 0),
        lambda u: math.exp(u[0, 0].body().real()),
        lambda u: RR(u[0, 0].body().real()),
        lambda u: CDF(u[0, 0].body()),
        lambda u: u[0, 0].max_abs(),
        lambda u: u.is_close(1),
        lambda u: {u[0, 0].body(): 1},
    ],
)
def test_a_branch_is_refused(f):
    with pytest.raises(BranchError, match="pass batch=False"):
        UOSp(2, 2).gt_coordinates().integrate(f)


def test_a_matrix_that_is_singular_at_some_points_has_no_inverse():
    with pytest.raises(ZeroDivisionError, match="singular"):
        UOSp(3, 0).gt_coordinates().integrate(lambda u: (u - 1).inverse()[0, 0])


def test_the_constants_form_a_field():
    # A batch never leaves its integrand, so it is not saved; and it has no factorisation to test.
    skipped = ["_test_pickling", "_test_elements", "_test_gcd_vs_xgcd"]
    sage_unittest.TestSuite(BatchField(0)).run(skip=skipped, raise_on_failure=True)
