"""The Jacobian of a change of even and odd variables."""

from itertools import combinations

import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, SR, I, cos, cosh, exp, heaviside, oo, sin, sinh, tan, tanh

from sage_uosp import GrassmannAlgebra, SuperMatrixSpace
from sage_uosp.superlinear.calculus.jacobian import superjacobian

A = GrassmannAlgebra(SR, "a, b, c, d")
a, b, c, d = A.gens()
x, y = SR.var("x, y")
z = x + a * b

P = GrassmannAlgebra(QQ["s, t"], "p, q, r")
VARIABLES = [*P.base_ring().gens(), *P.gens()]


def functions(parity):
    s, t = P.base_ring().gens()
    keys = [key for size in range(parity, 4, 2) for key in combinations(range(3), size)]
    return st.dictionaries(st.sampled_from(keys), st.sampled_from([1, -2, s, t, s * t, 1 + t**2]), min_size=2).map(P)


maps = st.tuples(*map(functions, (0, 0, 1, 1, 1)))


@settings(max_examples=10, deadline=None, derandomize=True, database=None)
@given(maps, maps)
def test_the_chain_rule(outer, inner):
    point = dict(zip(VARIABLES, inner))
    composed = SuperMatrixSpace(P, (2, 3)).supervectors()([f.subs(point) for f in outer])
    product = superjacobian(outer, VARIABLES).subs(point) * superjacobian(inner, VARIABLES)
    assert superjacobian(composed, VARIABLES) == product


def test_a_linear_map_is_its_own_jacobian():
    space = SuperMatrixSpace(A, (1, 2))
    M = space([[2, c, d], [d, 3, 1], [c + d, c * d, 5]])
    v = space.supervectors()([x, a, b])
    assert superjacobian(M * v, v) == M


def test_the_integral_on_which_sages_jacobian_fails():
    new, old = [z, x * a, b], [x, a, b]
    berezinian = superjacobian(new, old).berezinian()
    assert berezinian == 1 / x - a * b / x**2
    f = z**3 * exp(-z) * heaviside(z)
    assert (f * berezinian).integral((x, 0, oo), a, b) == (f * berezinian).integral((x, -oo, oo), a, b) == 0
    wrong = SuperMatrixSpace(A, (1, 2))([[A(g).diff(v) for v in old] for g in new]).berezinian()
    assert (f * wrong).integral((x, 0, oo), a, b) == 2


def test_the_change_of_variables_with_boundary_terms():
    def integrand(t, p, q):
        return heaviside(t - 1) * heaviside(3 - t) * (t**2 + t * p * q + p * c + t * q * d)

    new = [2 * x + x**2 * a * b + a * c, (1 + x) * a + d, b + x * a]
    changed = integrand(*new) * superjacobian(new, [x, a, b]).berezinian()
    assert changed.integral((x, 0, 5), a, b) == integrand(A(x), a, b).integral((x, -oo, oo), a, b) == 4


def test_efetovs_unitary_parametrisation():
    theta, theta1, phi, phi1 = SR.var("theta, theta1, phi, phi1")
    space = SuperMatrixSpace(A, (1, 1))
    u = space([[0, a], [b, 0]]).exp()
    v = space([[0, c], [d, 0]]).exp()

    def radial(sign):
        return space([[tanh(theta1 / 2) * exp(sign * I * phi1), 0], [0, I * tan(theta / 2) * exp(sign * I * phi)]])

    J = superjacobian([u * radial(1) * ~v, v * radial(-1) * ~u], [theta1, theta, phi1, phi, a, b, c, d])
    ratio = J.berezinian() * (cosh(theta1) - cos(theta)) ** 2 / (sin(theta) * sinh(theta1))
    for point in [(1, 2, 3, 4), (QQ((1, 3)), QQ((1, 5)), -1, 2)]:
        assert (ratio.subs(dict(zip((theta, theta1, phi, phi1), point))).n(100) + 1).max_abs() < 1e-25


def test_the_forms_of_the_arguments():
    J = superjacobian([z, x * a, b], [x, a, b])
    assert superjacobian([x * a, z, b], (a, b, x)) == J
    assert superjacobian([x * cos(y), x * sin(y)], sage.vector([x, y])).berezinian() == x
    assert superjacobian([x, 0], [x, a]) == SuperMatrixSpace(A, (1, 1))([[1, 0], [0, 0]])
    assert superjacobian(z, [x, a, b]) == SuperMatrixSpace(A, (1, 0), (1, 2))([[1, -b, a]])
    sigma = SuperMatrixSpace(A, (1, 1))([[x, a], [b, y]])
    g = SuperMatrixSpace(A, (1, 1))([[2, c], [d, 3]])
    assert superjacobian(g * sigma * ~g, sigma).berezinian() == 1


@pytest.mark.parametrize(
    ("new", "old", "error", "text"),
    [
        ([x + a, b], [x, a], ValueError, "neither even nor odd"),
        ([x, a * b], [x, a], ValueError, "2 even and 0 odd functions"),
        ([x, 0], [x, a, b], ValueError, "parity of the function 0"),
        ([x, y], [x, x], ValueError, "given twice"),
        ([x, a], [x, 2 * a], ValueError, "not a generator"),
        ([x, a], [x**2, a], ValueError, "not a generator"),
        (["x"], [x], TypeError, "must be a number"),
        (None, [x], TypeError, "must be a list"),
    ],
)
def test_bad_input(new, old, error, text):
    with pytest.raises(error, match=text):
        superjacobian(new, old)
