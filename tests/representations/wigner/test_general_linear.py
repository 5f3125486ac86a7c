"""Any invertible supermatrix acts on a module of gl, and a map has Schur functors."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, SR, RealField, SymmetricFunctions, dumps, loads, matrix, var

from sage_uosp import GrassmannAlgebra, OSp, SuperMatrixSpace, UnitarySupergroup, gl, uosp

A = GrassmannAlgebra(QQ, ["a", "b", "c", "d"])
a, b, c, d = A.gens()
SPACE = SuperMatrixSpace(A, (2, 1))
U = SPACE([[1 + a * b, 2, a], [3, 4, b], [c, d, 5]])
W = SPACE([[0, -1, d], [2, 7 + c * d, 0], [a, b + c, -3]])


@pytest.mark.parametrize(
    "kind", [list, np.array, matrix, lambda rows: matrix(RDF, rows), lambda rows: matrix(SR, rows)]
)
def test_the_symmetric_cube(kind):
    u = kind([[1, 2], [3, 4]])
    for V in (gl(2).standard_module().symmetric_power(3), gl(2).simple_module([3]), gl(2).gelfand_tsetlin_module([3])):
        assert abs(CDF(V.wigner_matrix(u).trace().body()) - 145) < 1e-12
        assert abs(CDF(V.character(u).body()) - 145) < 1e-12


@given(st.lists(st.integers(-4, 4), min_size=9, max_size=9), st.sampled_from([[2], [1, 1], [2, 1], [3, 1, 1]]))
def test_the_trace_is_a_schur_function(entries, shape):
    u = matrix(QQ, 3, entries)
    if not u.is_invertible():
        return
    symmetric = SymmetricFunctions(QQ)
    expected = symmetric.p()._apply_module_morphism(
        symmetric.p()(symmetric.s()(shape)), lambda cycles: QQ.prod((u**k).trace() for k in cycles)
    )
    rational = [entry - 2 for entry in [*shape, 0, 0][:3]]
    assert gl(3).simple_module(rational).wigner_matrix(u).trace() == expected / u.det() ** 2


def modules():
    g = gl(2, 1)
    V = g.standard_module()
    yield from (V, V.dual(), g.adjoint_module(), V.exterior_power(3), g.simple_module([1, -1], [2]))
    yield g.gelfand_tsetlin_module([1, 0], [3])
    yield V.tensor(V.dual(), V).indecomposable_summands()[0]


@pytest.mark.parametrize("V", list(modules()), ids=str)
def test_supermatrices_multiply(V):
    D = V.wigner_matrix(U)
    assert D * V.wigner_matrix(W) == V.wigner_matrix(U * W) and loads(dumps(D)) == D
    rounded = V.wigner_matrix(U.change_ring(CDF))
    assert rounded.is_close(D, 1e-11 * D.max_abs())


def test_the_berezinian_is_a_module():
    assert gl(2, 1).simple_module([1, 1], [-1]).wigner_matrix(U)[0, 0] == U.berezinian()


def test_symbolic_entries():
    ring = QQ["p, q, r, s"]
    p, q, r, s = ring.gens()
    V = gl(2).standard_module()
    assert V.symmetric_power(2).wigner_matrix([[p, q], [r, s]]).trace() == (p + s) ** 2 - (p * s - q * r)
    assert V.dual().wigner_matrix([[p, q], [r, s]]).trace() == (p + s) / (p * s - q * r)
    t = var("t")
    assert V.symmetric_power(5).wigner_matrix([[1, t], [0, 1]])[0, 5] == t**5


@pytest.mark.parametrize(
    "rows",
    [[[1, 2], [3, 4]], [[10**10, 1], [0, 10**10]], [[1, 1], [1, 1 + QQ(2) ** -20]], [[QQ(2) ** -40, 0], [1, -2]]],
)
@pytest.mark.parametrize(("ring", "tolerance"), [(RDF, 1e-13), (RealField(120), 1e-33)], ids=str)
def test_floating_point_keeps_its_digits(rows, ring, tolerance):
    for V in (gl(2).simple_module([9, 0]), gl(2).simple_module([1, -8])):
        exact = V.wigner_matrix(matrix(QQ, rows))
        assert V.wigner_matrix(matrix(ring, rows)).is_close(exact, tolerance * exact.max_abs())


def test_elements_of_other_groups_act_by_their_matrices():
    V = gl(2, 2).standard_module().symmetric_power(2)
    for u in (OSp(2, 2, A).an_element(), UnitarySupergroup((1, 1), 2, A).an_element()):
        assert V.wigner_matrix(u) == V.wigner_matrix(u.supermatrix())


def test_refusals():
    with pytest.raises(ValueError, match="not invertible"):
        gl(2).standard_module().symmetric_power(2).wigner_matrix([[1, 2], [2, 4]])
    with pytest.raises(ValueError, match="only a cover"):
        gl(2).simple_module([QQ(1) / 2, QQ(1) / 2]).wigner_matrix([[1, 2], [3, 4]])
    with pytest.raises(ValueError, match="not in OSp"):
        uosp(2, 0).standard_module().wigner_matrix([[1, 2], [3, 4]])


@pytest.mark.parametrize("shape", [[], [1], [2], [1, 1], [2, 1], [1, 1, 1]], ids=str)
def test_schur_functors_of_maps(shape):
    V = uosp(2, 2).standard_module()
    square = V.symmetric_power(2)
    S = V.direct_sum(square.socle())
    f = V.direct_sum(V).intertwiners(S).an_element()
    g = S.intertwiners(V).an_element()
    image = f.schur_functor(shape)
    assert image.parent()(image.matrix()) == image  # This checks that it is an intertwiner.
    assert (g * f).schur_functor(shape) == g.schur_functor(shape) * image
    if sum(shape) > 1:
        power = g.tensor(*[g] * (sum(shape) - 1))
        assert (
            g.schur_functor(shape) * S.schur_functor(shape).projection() == V.schur_functor(shape).projection() * power
        )


def test_powers_of_maps():
    V = gl(1, 1).standard_module()
    f = 3 * V.intertwiners(V).one()
    assert f.symmetric_power(4).matrix() == 81 and f.exterior_power(2).matrix() == 9
    assert not (0 * f).symmetric_power(2)
    with pytest.raises(ValueError, match="odd map"):
        V.intertwiners(V.parity_shift(), 1).an_element().symmetric_power(2)
