"""The Cartan subalgebra and the numbers that it takes."""

from fractions import Fraction

import numpy as np
import pytest
import sage.all as sage
from sage.all import CC, CDF, QQ, SR, ComplexField, I, QQbar, dumps, latex, loads, matrix, sqrt, vector

from sage_uosp import uosp


def test_the_matrix():
    H = uosp(5, 2).cartan_subalgebra()([2, -1], [3])
    J = matrix([[0, 1], [-1, 0]])
    assert H.matrix() == matrix.block_diagonal(2 * I * J, -I * J, matrix([[0]]), matrix.diagonal([3, -3]))
    assert H.grade_star() == H


def test_it_coerces_into_the_algebra():
    g = uosp(3, 2)
    h = g.cartan_subalgebra()
    H = h([1], [3])
    assert g.has_coerce_map_from(h) and g.even_part().has_coerce_map_from(h) and not h.has_coerce_map_from(g)
    assert H in g and g(H) == H and hash(H) == hash(g(H))
    assert h(g(H)) == h(H.matrix()) == h(s=[1], t=[3]) == H
    assert H.bracket(g.basis()[3, 4]) == 6 * g.basis()[3, 4]
    assert g.basis()[0, 2] not in h
    assert (2 * H).s() == (2,) and (H - H).t() == (0,)
    assert uosp(3, 2, CDF).cartan_subalgebra().has_coerce_map_from(h)
    assert loads(dumps(H)) == H and r"\mid" in latex(H)


@pytest.mark.parametrize(
    "half", [0.5, np.float32(0.5), Fraction(1, 2), QQ(1) / 2, CDF(0.5), CC(0.5), SR(0.5), 0.5 + 0j]
)
@pytest.mark.parametrize("ring", [None, CDF, QQbar, ComplexField(200), SR], ids=str)
def test_numbers_as_users_type_them(half, ring):
    H = uosp(3, 2, ring).cartan_subalgebra()((half,), np.array([3]))
    assert H.s() == (QQ(1) / 2,) and H.t() == (3,)


@pytest.mark.parametrize("t", [2.5j, 5 * I / 2, CDF(0, 2.5), CC(2.5) * I, SR(2.5) * I, SR(I) * 5 / 2, QQbar(I) * 5 / 2])
@pytest.mark.parametrize("ring", [None, CDF, QQbar], ids=str)
def test_wick_rotated_elements(t, ring):
    assert uosp(3, 2, ring).cartan_subalgebra()(vector([1]), [t]).t() == (5 * I / 2,)


def test_a_single_row():
    h = uosp(4, 0).cartan_subalgebra()
    assert h(np.array([2, 1])) == h([SR(2), 1]) == h(vector([2, 1])) == h([2, 1], [])
    assert h(np.array([0.1, 0], dtype=np.float32)).s()[0] == QQ(1) / 10


def test_symbolic_and_algebraic_entries():
    s, t = QQ["s, t"].gens()
    H = uosp(2, 2, s.parent()).cartan_subalgebra()([s], [t])
    assert (H.matrix() ** 2).diagonal() == [s**2, s**2, t**2, t**2]
    assert uosp(2, 0, QQbar).cartan_subalgebra()([sqrt(2)]).s()[0] ** 2 == 2


def test_bad_input():
    h = uosp(3, 2).cartan_subalgebra()
    for s, t, error, message in [
        ([1, 2], [3], ValueError, "bosonic eigenvalues, must have 1 entry"),
        ([1], None, ValueError, "fermionic eigenvalues, must have 1 entry"),
        ([float("nan")], [3], ValueError, "finite"),
        ([1], [CDF(float("inf"))], ValueError, "finite"),
        ([sqrt(2)], [3], ValueError, "larger base_ring"),
        ([SR.var("s")], [3], ValueError, "larger base_ring"),
        (["1"], [3], TypeError, "must be a number"),
        (1, 3, TypeError, "must be a list"),
    ]:
        with pytest.raises(error, match=message):
            h(s, t)
    with pytest.raises(ValueError, match="finite"):
        uosp(3, 2, CDF).cartan_subalgebra()([float("nan")], [3])


def test_elements_over_other_rings_add_and_print():
    g, (s, t) = uosp(3, 2), QQ["s, t"].gens()
    H, x = uosp(3, 2, s.parent()).cartan_subalgebra()([s], [t]), g.basis()[0, 3]
    assert (H + x).matrix() == (x + H).matrix() == H.matrix() + x.matrix()
    assert repr((sage.SR.var("z") * x).grade_star()) in ("conjugate(z)*X[0, 4]", "-conjugate(z)*X[0, 4]")
