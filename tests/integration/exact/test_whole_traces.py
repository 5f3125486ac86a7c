"""Moments with whole traces, against integrals at fixed sizes and against the known moments of random matrices."""

import random
import warnings
from math import factorial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, RDF, SR, I, diagonal_matrix, erf, exp, identity_matrix, latex, prod, sqrt, var

from sage_uosp import GrassmannAlgebra, SizeLimitError, UnitarySupergroup, UOSp
from tests.integration.exact.random_words import dense, random_function

M, n, m = var("M, n, m")
U, O2 = UnitarySupergroup(2), UOSp(2, 0)


def full(G, f, size=M, **options):
    return G.moment(f, size, traces="full", **options)


def size_of(G):
    bosonic, fermionic = G.superdimension()
    return bosonic - fermionic


def with_constants(value, constants):
    """Return a moment with explicit supermatrices for the symbolic ones of these names."""
    forms = {"": lambda x: x, "dag": lambda x: x.H, "tr": lambda x: x.T, "bar": lambda x: x.conjugate()}

    def supertrace(symbol):
        factors = [forms[name[1:]](constants[name[0]]) for name in str(symbol).split("_")[1:]]
        return SR(prod(factors).supertrace().body())

    return value.subs({symbol: supertrace(symbol) for symbol in value.variables()})


@pytest.mark.sweep(2)
@pytest.mark.parametrize(
    ("small", "G", "transposes"),
    [
        (UnitarySupergroup(1), UnitarySupergroup(3), True),
        (UOSp(5, 0), UOSp(2, 0), True),
        (UOSp(1, 2), UOSp(1, 2), False),
        (UnitarySupergroup(0, 1), UnitarySupergroup(0, 3), True),
        (UOSp(0, 2), UOSp(0, 4), True),
        (UOSp(2, 0), UOSp(3, 0), True),
    ],
    ids=str,
)
@settings(max_examples=8, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**30))
def test_against_the_integral_at_a_fixed_size(small, G, transposes, seed):
    rng = random.Random(seed)
    degrees = rng.choice([[4], [6], [2, 2]])
    f = random_function(rng, degrees, rows=range(min(sum(G.superdimension()), 3)), transposes=transposes)
    count = len(degrees) - 1
    assert full(small, f, size_of(G), others=[small] * count) == G.integral(f, True, others=[G] * count)


@pytest.mark.sweep(3)
@pytest.mark.parametrize("G", [UnitarySupergroup(3), UnitarySupergroup(0, 2), UOSp(3, 0)], ids=str)
@settings(max_examples=6, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**30))
def test_symbolic_matrices_against_explicit_ones(G, seed):
    rng = random.Random(seed)
    f = random_function(rng, [4], constants=3)
    explicit = {name: dense(rng, G.superdimension(), GrassmannAlgebra(I.parent(), [])) for name in "AB"}
    explicit["P"] = explicit["A"].parent()(diagonal_matrix([1] + [0] * (abs(size_of(G)) - 1)))
    symbolic = (*G.symbolic_matrices("A, B"), G.symbolic_projectors(P=explicit["P"].supertrace().body()))
    value = full(G, lambda u: f(u, *symbolic), size_of(G))
    assert with_constants(value, explicit) == G.integral(lambda u: f(u, *explicit.values()), True)


def test_odd_entries_and_grassmann_parameters():
    G, (a, b) = UOSp(1, 2), GrassmannAlgebra(QQ, "a, b").gens()
    for f in [
        lambda u: (a * (u**3)[1, 0] + b * u[2, 0] + u[0, 1] * a * u[0, 0] ** 2) ** 2,
        lambda u: (u**3)[0, 1] * a * (u**3)[0, 1].conjugate() * (1 + b),
        lambda u: exp(a * b * u.supertrace() ** 2),
        lambda u: (u * (u[0, 1] * a + u.supertrace() ** 2))[2, 0] * u[1, 0] * (1 + u[0, 2] * u[0, 0]),
    ]:
        assert full(G, f, -1) == G.integral(f, True) != 0


@pytest.mark.parametrize("G", [UnitarySupergroup(1), UnitarySupergroup(70), UnitarySupergroup(2, 2)], ids=str)
def test_the_size_of_the_group_does_not_matter(G):
    assert full(G, lambda u: abs(u.supertrace()) ** 2) == 1
    assert full(G, lambda u: abs((u**3).supertrace()) ** 4) == 18
    assert full(G, lambda u: abs((u * u)[0, 0]) ** 2).subs(M=5) == UnitarySupergroup(5).integral(
        lambda u: abs((u * u)[0, 0]) ** 2, normalized=True
    )
    assert full(G, lambda u: [(u**0).supertrace(), ((2 + u) * (2 + u**-1)).supertrace()]) == [M, 5 * M]
    assert full(G, lambda u: (G.one() * u * ~u + np.identity(sum(G.superdimension()), int)).supertrace()) == 2 * M
    assert full(G, lambda u: abs((u - u.supertrace() / M).supertrace()) ** 2) == 0
    assert full(G, lambda u, v: (u * v * ~(v * u)).supertrace()) == 1 / M


def test_powers_of_an_entry_in_the_circular_orthogonal_ensemble():
    for k in range(1, 5):
        expected = factorial(k) / (prod(M + j for j in range(k - 1)) * (M + 2 * k - 1))
        assert full(U, lambda u, k=k: abs((u.T * u)[0, 1]) ** (2 * k)).is_trivially_equal(expected)


@pytest.mark.long
def test_the_circular_orthogonal_ensemble_against_haarpy():
    haarpy, sympy = pytest.importorskip("haarpy"), pytest.importorskip("sympy")
    for plain, conjugate in [((0, 1, 0, 1), (0, 1, 0, 1)), ((0, 0, 1, 2), (1, 0, 0, 2)), ((0, 1, 2, 3), (1, 2, 3, 0))]:

        def monomial(u, indices):
            return prod((u.T * u)[position] for position in zip(indices[::2], indices[1::2]))

        ours = full(U, lambda u, x=plain, y=conjugate: monomial(u, x) * monomial(u, y).conjugate())
        assert ours == SR(str(haarpy.haar_integral_circular_orthogonal((plain, conjugate), sympy.Symbol("M")))) != 0


@pytest.mark.parametrize(("beta", "scattering"), [(1, lambda u: u.T * u), (2, lambda u: u)])
def test_conductances(beta, scattering):
    """The mean and the variance are those of Selberg's integral over the transmission eigenvalues."""
    P, Q = U.symbolic_projectors(P=n, Q=m)

    def conductance(u):
        S = scattering(u)
        return (P * S * Q * S.H).trace()

    mean, square = full(U, lambda u: [conductance(u), conductance(u) ** 2], n + m)
    c, N = QQ(2) / beta, n + m
    assert mean.is_trivially_equal(n * m / (N - 1 + c))
    variance = c * n * m * (n - 1 + c) * (m - 1 + c) / ((N - 2 + c) * (N - 1 + 2 * c) * (N - 1 + c) ** 2)
    assert (square - mean**2 - variance).normalize().is_trivial_zero()
    reflection = full(U, lambda u: (P * scattering(u) * (1 - P) * scattering(u).H).trace())
    assert (reflection.subs(M=N) - mean).normalize().is_trivial_zero()


def test_projectors_of_supergroups():
    G = UOSp(1, 4)
    P, Q = G.symbolic_projectors(P=n, Q=m)
    explicit = diagonal_matrix([1, 1, 1, 0, 0]), diagonal_matrix([0, 0, 0, 1, 1])

    def f(u, P, Q):
        return (P * u * Q * ~u).supertrace() * (P * u * u * Q * u * u).supertrace()

    assert full(G, lambda u: f(u, P, Q)).subs(n=-1, m=-2, M=-3) == G.integral(lambda u: f(u, *explicit), True) != 0


def test_symbols_of_supertraces():
    A, B = U.symbolic_matrices(["A", "B"])
    H, P = U.symbolic_matrices("H", hermitian=True), U.symbolic_projectors(P=2.0)
    assert str((A * B).trace()) == str((A.T * B.T).trace()) == "str_A_B"
    assert str((A.H * B.H).trace()) == "conjugate(str_A_B)" and str((H * H.H).trace()) == "str_H_H"
    assert r"\operatorname{str}(A A^\dagger)" in latex((A * A.H).trace())
    assert P * P == P == P.T != 1 and (P * A * P).trace() == var("str_A_P") and P.trace().is_integer()
    assert full(O2, lambda u: (u * A * u * B).trace()) == var("str_A_Btr") / M


def test_an_integer_size_gives_the_mean_below_the_least_size():
    """The moments of the trace count permutations without a long increasing subsequence."""

    def f(u):
        return abs(u.supertrace()) ** 8

    assert full(U, f, least_size=True) == (factorial(4), (4, 0))
    assert [full(U, f, size) for size in (1, 2.0, np.int64(3), 4, -2)] == [1, 14, 23, 24, 14]
    assert full(UOSp(1, 2), f, -1) == UOSp(1, 2).integral(f, True) != full(UOSp(1, 2), f)
    assert full(UOSp(0, 2), f, least_size=True) == (105, (0, 8))
    SO = O2.identity_component()
    assert full(SO, lambda u: u.trace() ** 2, least_size=True) == (1, (3, 0))
    with pytest.raises(ValueError, match="tell the two components apart"):
        full(SO, lambda u: u.trace() ** 2, 2)
    with pytest.raises(ValueError, match="holds these entries"):
        full(U, lambda u: abs(u[0, 1] * u[2, 2]) ** 2, 2)
    P, Q = U.symbolic_projectors(P=2, Q=2)
    with pytest.raises(ValueError, match="do not fit"):
        full(U, lambda u: (P * u * Q * ~u).trace(), 3)


def test_parameters_and_shapes():
    t = QQ["t"].gen()
    assert full(U, lambda u: abs(t * u.trace() + 1) ** 2) == SR(t) ** 2 + 1
    value = full(U, lambda u: (np.float64(0.5) * u.trace()).real() ** 2 + (sqrt(2) * u.trace()).imag() ** 2)
    assert not value.is_exact() and value == RDF(1.125)
    A = U.symbolic_matrices("A")
    assert full(U, lambda u: u * A * u.H).body() == var("str_A") / M * identity_matrix(2)
    with pytest.warns(UserWarning, match="taken for the size"):
        U.moment(lambda u: M * abs(u.trace()) ** 2, traces="full")


@pytest.mark.parametrize(
    ("G", "f", "error", "text"),
    [
        (U, lambda u: u.det(), ValueError, "a determinant"),
        (U, lambda u: exp(u.trace()), ValueError, "an exponential"),
        (U, lambda u: erf(u.trace()), TypeError, "not a polynomial"),
        (U, lambda u: abs(u.trace()), ValueError, "absolute value"),
        (U, lambda u: (~(1 + u)).trace(), ValueError, "the inverse of"),
        (U, lambda u: (diagonal_matrix([1, 0]) * u).trace(), ValueError, "symbolic_projectors"),
        (U, lambda u: (u * identity_matrix(3)).trace(), ValueError, "explicit matrix"),
        (U, lambda u: u[:1, :1], TypeError, "a block"),
        (U, lambda u: u[-1, 0], ValueError, "an index"),
        (U, lambda u: np.kron(u, u), TypeError, "needs an array"),
        (U, lambda u: (u * U.symbolic_matrices("A"))[0, 0] * u.H[0, 0], ValueError, "entries of A"),
        (U, lambda u: u * UOSp(0, 2).symbolic_matrices("A"), ValueError, "same parities"),
        (U, lambda u: U.symbolic_matrices("A_1"), ValueError, "name of a matrix"),
        (U, lambda u: (U.symbolic_matrices("A") * U.symbolic_projectors(A=1)).trace(), ValueError, "same name"),
        (U, lambda u: full(U, lambda v: (u * v).trace()), ValueError, "another moment"),
        (U, U.generic_matrix()[0, 0], TypeError, "build the integrand in a function"),
        (U, lambda u: u.trace() ** 25, SizeLimitError, "degree 25"),
        (U, lambda u: u ** (10**9), SizeLimitError, "lower power"),
        (UOSp(1, 2), lambda u: (u.supertranspose() * u).supertrace(), ValueError, "bosonic and of fermionic rows"),
        (UOSp(1, 2), lambda u: u.trace(), ValueError, "use supertrace"),
        (UOSp(1, (0, 2)), lambda u: 1, ValueError, "minus signs"),
    ],
)
def test_refusals(G, f, error, text):
    with pytest.raises(error, match=text):
        full(G, f)


@pytest.mark.parametrize(
    "f",
    [
        lambda u: abs(u.supertrace()) ** 2,
        lambda u: abs((u.T * u)[0, 1]) ** 2,
        lambda u: u * u.H,
        lambda u: (2 * u * 3 * u.H)[0, 0],
        lambda u: (u[0, 0] * u).trace() * abs(u[0, 0]) ** 2 * u.H[0, 0] ** 2,
        lambda u: (diagonal_matrix([1, 2]) * u * u.H).trace(),
        lambda u: abs(u.det()) ** 2,
        lambda u, v: (u * v)[0, 0] * (u * v).H[0, 0],
        abs(U.generic_matrix().trace()) ** 2,
    ],
)
def test_a_sum_over_the_corner_warns_at_the_call(f):
    with pytest.warns(UserWarning, match="traces='corner'.*traces='full'") as record:
        value = U.moment(f, M)
    assert [warning.filename for warning in record] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert U.moment(f, M, traces="corner") == value != 0


def test_entries_and_sums_that_constants_cut_off_do_not_warn():
    A = diagonal_matrix([1, 2])
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert U.moment(lambda u: u[0, 1] * (2 * u + 1).H[1, 0], M) == 2 / M
        assert U.moment(lambda u: (u * A * u.H * A).trace(), M) == 9 / M
        assert UOSp(1, 2).moment(lambda u: u.conjugate()[1, 1] * u[1, 1], M) == -1 / M
    with pytest.raises(ValueError, match="'full' or 'corner'"):
        U.moment(1, traces="all")
