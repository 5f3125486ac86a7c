"""
Wigner matrices at the points of a radial chart, whose levels may each have the determinant -1
"""

from itertools import product

import numpy as np
import pytest
from sage.all import CDF, QQ, ComplexField, set_random_seed

from sage_uosp import UOSp, uosp

HALF = QQ((1, 2))


def with_all_signs(point):
    """Yield the points of the same chart that differ from this one in their signs alone."""
    for signs in product(*(product([1, -1], repeat=len(level)) for level in point.signs())):
        coordinates = {**point.coordinates(), "signs": signs}
        try:
            yield point.parent()(**coordinates)
        except ValueError:
            continue  # These signs leave the identity component.


def in_doubles(wigner, **values):
    return wigner.matrix().apply_map(
        lambda x: x.map_coefficients(lambda c: CDF(c.subs(**values) if values else c), CDF)
    )


def distance(a, b):
    return max(abs(c) for x, y in zip(a.list(), b.list()) for c in [0, *(x - y).monomial_coefficients().values()])


@pytest.mark.parametrize("ring", [CDF, QQ, ComplexField(100)], ids=["doubles", "exact", "100 bits"])
@pytest.mark.parametrize(("size", "so", "sp"), [((2, 2), [1], [1]), ((4, 0), [1, 1], [])], ids=str)
def test_a_point_has_the_matrix_of_its_element(size, so, sp, ring):
    set_random_seed(5)
    module = uosp(*size).simple_module(so, sp)
    chart = UOSp(*size).identity_component().radial_coordinates(base_ring=ring)
    for _ in range(2):
        p = chart.random_element()
        expected = module.wigner_matrix(chart.change_ring(CDF)(p).group_element())
        assert distance(in_doubles(module.wigner_matrix(p)), in_doubles(expected)) < 1e-11


@pytest.mark.parametrize("ring", [CDF, QQ], ids=["doubles", "exact"])
def test_both_components_act_on_tensors(ring):
    module = uosp(2, 2).standard_module().exterior_power(2)
    for p in with_all_signs(UOSp(2, 2).radial_coordinates(base_ring=ring).an_element()):
        expected = module.wigner_matrix(p.group_element())
        assert distance(in_doubles(module.wigner_matrix(p)), in_doubles(expected)) < 1e-12


@pytest.mark.parametrize("k1", [3, 4, 5])
def test_a_spinor_matrix_lies_above_the_element(k1):
    """The matrix D of a lift of u has D X D^-1 = u X u^-1 for each X of the algebra."""
    set_random_seed(k1)
    algebra = uosp(k1, 0)
    spinor = algebra.simple_module([HALF] * (k1 // 2))
    defining = np.array([x.matrix().change_ring(CDF).numpy() for x in algebra.basis()])
    images = (spinor.representation_matrix(x).dense_matrix() for x in algebra.basis())
    acting = np.array([x.change_ring(CDF).numpy() for x in images])
    chart = UOSp(k1, 0).identity_component().radial_coordinates()
    points = with_all_signs(chart.random_element()) if k1 == 3 else (chart.random_element() for _ in range(10))
    for p in points:
        u = p.body().numpy()
        d = spinor.wigner_matrix(p).body().numpy()
        moved = (u @ defining @ u.T).reshape(len(defining), -1)
        coefficients = moved @ np.linalg.pinv(defining.reshape(len(defining), -1))
        assert np.allclose(d @ acting @ np.linalg.inv(d), np.tensordot(coefficients, acting, 1), rtol=0, atol=1e-9)


def test_a_spinor_matrix_is_continuous_in_the_rows():
    spinor = uosp(3, 0).simple_module([HALF])
    chart = UOSp(3, 0).radial_coordinates([2, 1, 0], base_ring=CDF)
    steps = np.linspace(0.05, np.pi / 2 - 0.05, 25)
    path = [[[1 + x, 1 - x], [1 - x + 2 * x * x], []] for x in np.sin(steps) ** 2]
    points = [chart(rows, [[1, -1, 1], [-1, -1], [1]]) for rows in path]
    matrices = np.array([spinor.wigner_matrix(p).body().numpy() for p in points])
    assert np.abs(np.diff(matrices, axis=0)).max() < 0.3


@pytest.mark.parametrize(("size", "so", "sp"), [((2, 2), [QQ((1, 3))], [1]), ((3, 0), [HALF], [])], ids=str)
def test_a_symbolic_point_has_the_matrix_of_each_of_its_values(size, so, sp):
    module = uosp(*size).simple_module(so, sp)
    chart = UOSp(*size).identity_component().radial_coordinates(base_ring=QQ)
    rows = [[0.3], []] if size[0] == 2 else [[1.6, 0.3], [0.8], []]
    values = {f"x_{n}_{p}": x for n, row in enumerate(rows, 1) for p, x in enumerate(row, 1)}
    stage = {"usp_angles": [[(0, 0, 0)]]} if size[1] else {}
    symbolic = chart.symbolic_point()
    for p in list(with_all_signs(symbolic.parent()(symbolic.rows(), symbolic.signs(), **stage)))[:: 1 if sp else 11]:
        expected = module.wigner_matrix(chart.change_ring(CDF)(rows, p.signs(), **stage))
        assert distance(in_doubles(module.wigner_matrix(p), **values), in_doubles(expected)) < 1e-11
