"""The Itzykson-Zuber integral of a non-compact group, against quadrature in flat coordinates and its own limits."""

from math import factorial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CC, QQ, RR, SR, I, RealField, assuming, diagonal_matrix, exp, pi, sqrt

from sage_uosp import UnitarySupergroup

U = UnitarySupergroup


def over_rank_one(a, b):
    """
    Return the integral of exp tr(u^-1 A u B) over U(n, 1) for n = 1 or 2, by quadrature.

    The last column is (z, w) with |w|^2 = 1 + |z|^2, in the flat measure 2 pi d^2n z of its hyperboloid. The other
    columns are those of the boost to it, times an element V of U(n). Only the squared moduli of the entries count.
    """
    n = len(a) - 1
    a, b = np.array(a, complex), np.array(b, complex)
    nodes, weights = np.polynomial.legendre.leggauss(24)
    unit, unit_weights = (nodes + 1) / 2, weights / 2
    # The integrand falls at least as exp(-rate |z|^2), and |z| = sinh(t).
    rate = min(-((x - a[-1]) * (y - b[-1])).real for x in a[:-1] for y in b[:-1])
    nodes, weights = np.polynomial.legendre.leggauss(48)
    end = np.arcsinh(np.sqrt(30 / rate))
    t, t_weights = end * (nodes + 1) / 2, end * weights / 2
    if n == 1:
        directions, V, mean_weights = np.ones((1, 1)), np.ones((1, 1, 1)), np.ones(1)
    else:
        s, r, phi = (x.ravel() for x in np.meshgrid(unit, unit, np.pi * (np.arange(12) + 0.5) / 12, indexing="ij"))
        mean_weights = np.einsum("i,j,k", unit_weights, unit_weights, np.full(12, 1 / 12)).ravel()
        directions = np.stack([np.sqrt(s), np.sqrt(1 - s) * np.exp(1j * phi)], axis=1)
        V = np.array([[np.sqrt(r), -np.sqrt(1 - r)], [np.sqrt(1 - r), np.sqrt(r)]]).transpose(2, 0, 1)
    signs = np.array([1] * n + [-1])
    total = 0
    for sinh, cosh, weight in zip(np.sinh(t), np.cosh(t), t_weights):
        u = np.zeros((len(V), n + 1, n + 1), complex)
        row = np.einsum("pi,pik->pk", directions.conj(), V)
        u[:, :n, :n] = V + (cosh - 1) * directions[:, :, None] * row[:, None, :]
        u[:, n, :n], u[:, :n, n], u[:, n, n] = sinh * row, sinh * directions, cosh
        exponent = np.einsum("i,pik,k->p", signs * a, abs(u) ** 2, signs * b)
        total += weight * sinh ** (2 * n - 1) * cosh * (mean_weights @ np.exp(exponent))
    sphere = 2 * np.pi**n / factorial(n - 1)
    return 2 * np.pi * sphere * volume(n) * total


def volume(n):
    return np.prod([2 * np.pi**k / factorial(k - 1) for k in range(1, n + 1)])


CASES = [
    ([0.5, -0.7], [-0.2, 1.1]),
    ([0.5 + 0.3j, -0.7], [-0.2, 1.1 - 0.4j]),
    ([0.9, 0.4, -0.6], [-0.5, -0.1, 1.0]),
    ([-0.3, -0.3, 0.8], [1.2, 0.7, -0.4]),
    ([0.9 + 0.2j, 0.6, -0.6], [-0.5, -0.3 - 0.2j, 1.0]),
]


@pytest.mark.sweep(2)
@pytest.mark.parametrize(("a", "b"), CASES)
def test_against_quadrature(a, b):
    n = len(a) - 1
    expected = over_rank_one(a, b)
    minus_a = [-x for x in a]
    # U(1, n) is U(n, 1) with its rows reversed. A fermionic stage is divided by the volume of the compact group.
    for found in (
        U((n, 1)).itzykson_zuber_integral(a, b),
        U((1, n)).itzykson_zuber_integral(a[::-1], b[::-1]),
        U(0, (n, 1)).itzykson_zuber_integral(minus_a, b) * volume(n + 1),
        U(0, (1, n)).itzykson_zuber_integral(minus_a[::-1], b[::-1]) * volume(n + 1),
    ):
        assert abs(complex(found) / expected - 1) < 1e-9


def test_the_symbolic_value():
    a1, a2, b1, b2 = SR.var("a1, a2, b1, b2")
    expected = -4 * pi**3 * exp(a1 * b1 + a2 * b2) / ((a1 - a2) * (b1 - b2))
    assert (U((1, 1)).itzykson_zuber_integral([a1, a2], [b1, b2]) - expected).is_trivial_zero()
    assert U((1, 1)).itzykson_zuber_integral(diagonal_matrix([1, 0]), [0, 2]) == 2 * pi**3
    assert [U((1, 1)).itzykson_zuber_integral([1, 0], [0, x]).parent() for x in (2.0, 2 + 1j)] == [RR, CC]


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.tuples(*[st.integers(0, 2)] * 4), st.lists(st.integers(1, 2), min_size=16, max_size=16))
def test_coinciding_eigenvalues_give_the_limit(signature, values):
    p, q, r, s = signature
    G, high = U((p, q), (r, s)), RealField(400)
    a = [sign * x for sign, x in zip([1] * p + [-1] * q + [3] * r + [-3] * s, values)]
    b = [sign * x for sign, x in zip([-1] * p + [1] * q + [3] * r + [-3] * s, values[8:])]
    near = ([high(x) + (n + 1) * high(2) ** -150 for n, x in enumerate(side)] for side in (a, b))
    exact = G.itzykson_zuber_integral(a, b)
    assert abs(G.itzykson_zuber_integral(*near) / high(exact) - 1) < 1e-30
    if not r + s or not p + q:
        assert high(exact) > 0
    # The form -K has the same group, with its two blocks exchanged.
    order = [*range(p, p + q), *range(p), *range(p + q + r, len(a)), *range(p + q, p + q + r)]
    exchanged = U((q, p), (s, r)).itzykson_zuber_integral([a[i] for i in order], [b[i] for i in order])
    assert abs(high(exchanged) / high(exact) - 1) < 1e-100


@pytest.mark.parametrize(
    ("G", "a", "b", "message"),
    [
        (U((1, 1)), [1, 0], [1, 0], r"bosonic.*\(a\[0\] - a\[1\]\)\*\(b\[0\] - b\[1\]\) must be negative.* is 1$"),
        (U((1, 1)), [0.3, 0.1], [1, 0], "is about 0.2"),
        (U((1, 1)), [1, 1], [0, 1], "is 0"),
        (U((1, 1)), [sqrt(3 + 2 * sqrt(2)), 1 + sqrt(2)], [0, 1], "must be negative"),
        (U((1, 1)), [I, 0], [0, 1], "is -I"),
        (U((1, 1)), [1 + 2 * I, 0], [0, 1 + 2 * I], "must be negative"),
        (U((2, 1)), [3, 1, 2], [0, 0, 1], r"\(a\[1\] - a\[2\]\)\*\(b\[0\] - b\[2\]\)"),
        (U((1, 2)), [3, 1, 2], [0, 1, -1], r"\(a\[0\] - a\[1\]\)\*\(b\[0\] - b\[2\]\)"),
        (U(1, (1, 1)), [5, 1, 0], [5, 0, 1], "fermionic.*must be positive"),
        (U((1, 1), 1), [1.0, 0, 1], [1, 0, 5], "must be negative"),
    ],
)
def test_eigenvalues_without_decay_are_refused(G, a, b, message):
    with pytest.raises(ValueError, match=message):
        G.itzykson_zuber_integral(a, b)


def test_the_edge_of_convergence():
    G, tiny = U((1, 1)), QQ(2) ** -300
    assert G.itzykson_zuber_integral([1 + tiny, 1], [0, 1]) == 4 * pi**3 * exp(1) / tiny
    assert G.itzykson_zuber_integral([I, 0], [I, 0]) == 4 * pi**3 * exp(-1)
    with pytest.raises(ValueError, match="does not decay"):
        G.itzykson_zuber_integral([1 - tiny, 1], [0, 1])
    with pytest.raises(ValueError, match="cannot be normalized"):
        G.itzykson_zuber_integral([1, 0], [0, 1], normalized=True)


@pytest.mark.long
def test_symbols_are_refused_where_the_assumptions_decide():
    G = U((1, 1))
    v, w, z = SR.var("iz_v, iz_w, iz_z")

    def is_refused(a, b):
        try:
            G.itzykson_zuber_integral(a, b)
        except ValueError as error:
            assert "does not decay" in str(error)
            return True
        return False

    assert is_refused([z + 1, z], [w + 1, w]) and is_refused([z, z], [v, w])
    assert is_refused([(z + 1) ** 2, z**2 + 2 * z + 1], [v, w])
    # The square of a complex number may be negative.
    assert not is_refused([z, 0], [z, 0])
    with assuming(v > w):
        assert is_refused([v, w], [1, 0]) and is_refused([v, w], [v, w]) and is_refused([I * v, I * w], [0, 1])
        assert not is_refused([v, w], [0, 1]) and not is_refused([I * v, I * w], [I, 0])
        assert not is_refused([v, w], [z**2, 0]) and not is_refused([v, 0], [1, 0])
