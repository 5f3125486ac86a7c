"""
What NumPy's functions make of matrices, vectors and supercharacters
"""

import numpy as np
import pytest
from sage.all import QQ, ComplexField, set_random_seed

from sage_uosp import GrassmannAlgebra, SuperMatrixSpace, UnitarySupergroup, UOSp, uosp


def ordinary_matrix(kind):
    set_random_seed(1)
    if kind == "Wigner":
        return uosp(3, 0).simple_module([1]).wigner_matrix(UOSp(3, 0).identity_component().random_element())
    if kind == "exact":
        return SuperMatrixSpace(QQ, (0, 2))([[1, 2], [3, QQ(1) / 4]])
    u = UnitarySupergroup(3).random_element()
    return u if kind == "group" else 2 + u


FUNCTIONS = {
    "kron": lambda m: np.kron(m, m),
    "transpose": np.transpose,
    "trace": np.trace,
    "diag": np.diag,
    "dot": lambda m: np.dot(m, m),
    "outer": lambda m: np.outer(m, m),
    "einsum": lambda m: np.einsum("ij,kj", m, m),
    "real": np.real,
    "sum": np.sum,
    "shape": np.shape,
    "stack": lambda m: np.stack([m, m]),
    "det": np.linalg.det,
    "inv": np.linalg.inv,
    "norm": np.linalg.norm,
    "vector on the right": lambda m: m @ np.arange(np.shape(m)[0]),
    "rows on the left": lambda m: np.ones((5, np.shape(m)[0])) @ m,
}


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("kind", ["group", "supermatrix", "exact", "Wigner"])
def test_a_matrix_without_odd_parts_is_its_array(kind, name):
    value = ordinary_matrix(kind)
    found, expected = FUNCTIONS[name](value), FUNCTIONS[name](value.body().numpy(complex))
    assert np.shape(found) == np.shape(expected) and np.asarray(found).dtype != object
    assert np.abs(np.subtract(found, expected)).max() < 1e-13


def test_a_wigner_matrix_times_an_array_is_an_array():
    D, array = ordinary_matrix("Wigner"), np.arange(9.0).reshape(3, 3)
    assert (D @ array).dtype == complex
    assert np.abs(D @ array - D.body().numpy() @ array).max() < 1e-14


def test_digits_are_not_lost():
    u = UOSp(3, 0, ComplexField(200)).random_element()
    assert abs(np.dot(u, np.transpose(u))[0, 0] - 1) < 1e-55
    assert np.array(ordinary_matrix("exact"), dtype=object)[1, 1].parent() is QQ
    with pytest.raises(TypeError, match="complex entries"):
        np.array(ordinary_matrix("group"), dtype=float)


def test_grassmann_entries_are_multiplied_in_order_or_refused():
    u = UOSp(1, 2, GrassmannAlgebra(QQ, "a,b")).an_element()
    assert np.kron(u, u)[0, 5] == u[0, 1] * u[0, 2] != u[0, 2] * u[0, 1]
    assert np.transpose(u)[0, 1] == u[1, 0]
    assert np.dot(u, u)[0, 1] == (u * u)[0, 1]
    for function in (np.linalg.det, np.linalg.norm, np.linalg.eigvals, np.real):
        with pytest.raises(TypeError, match=f"numpy.{function.__name__} needs doubles"):
            function(u)


def test_the_mean_of_a_kronecker_product():
    G = UnitarySupergroup(2)

    def integrand(u):
        return abs(np.kron(u, u)[0, 1]) ** 2

    assert G.integral(integrand, normalized=True) == QQ(1) / 6
    assert abs(G.gt_coordinates().integrate(integrand, normalized=True).value - 1 / 6) < 1e-12


def no_matrices():
    g = uosp(3, 2)
    V = g.standard_module()
    yield from (g.an_element(), V.an_element(), V.braiding(V), g.weight_space()([1], [2]))
    yield from (g.supercharacter_ring()(V), g.universal_enveloping_algebra().casimir())
    yield g.root_system().weyl_group().an_element()


@pytest.mark.parametrize("function", [lambda x: np.kron(x, x), np.transpose, np.trace, np.linalg.norm])
def test_other_elements_are_refused_by_name(function):
    for value in no_matrices():
        with pytest.raises(TypeError, match=r"numpy\.\w+ needs an array"):
            function(value)


def test_numpy_scalars_are_scalars():
    two = np.int64(2)
    for value in list(no_matrices())[:-1]:
        assert two * value == value * two == value + value
        assert type(two * value) is type(value)
