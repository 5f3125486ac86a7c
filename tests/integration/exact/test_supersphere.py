import random

import pytest
from sage.all import QQ, SR, I, dumps, factorial, gamma, latex, loads, pi, polygen, prod, var
from sage.misc import sage_unittest

from sage_uosp import GrassmannAlgebra, Supersphere, UOSp

SIZES = [(k1, n) for k1 in range(6) for n in (0, 2, 4)]


def area(M):
    return 0 if M <= 0 and M % 2 == 0 else 2 * pi ** (M / 2) / gamma(M / 2)


def square(v, k1):
    return sum(x * x for x in v[:k1]) + 2 * sum(a * b for a, b in zip(v[k1::2], v[k1 + 1 :: 2]))


def random_monomial(rng, k1, n, half_degree):
    indices = [rng.randrange(k1 + n) for _ in range(half_degree)]
    indices += [i if i < k1 else k1 + ((i - k1) ^ 1) for i in indices]
    rng.shuffle(indices)
    return indices


def laplacian(f, v, k1):
    A = f.parent()
    even = A({key: sum(c.derivative(x.body(), 2) for x in v[:k1]) for key, c in f.dict().items()})
    return even + 2 * sum(f.derivative(b).derivative(a) for a, b in zip(v[k1::2], v[k1 + 1 :: 2]))


@pytest.mark.parametrize(("k1", "n"), SIZES[1:])
def test_against_powers_of_the_laplacian(k1, n):
    S, rng, M = Supersphere(k1, n), random.Random(k1 + 10 * n), QQ(k1 - n)
    v = S.generic_point()
    assert laplacian(square(v, k1), v, k1) == 2 * M
    for k in (1, 2, 2, 3, 3, 4):
        f = g = prod(v[i] for i in random_monomial(rng, k1, n, k))
        for _ in range(k):
            g = laplacian(g, v, k1)
        expected = area(M + 2 * k) / (4 * pi) ** k / factorial(k) * QQ(g.body())
        assert (S.integral(f) - expected).is_trivial_zero()
        assert S.integral(f * square(v, k1)) == S.integral(f)
        assert S.integral(f * v[-1]) == 0


@pytest.mark.parametrize(("k1", "n"), [size for size in SIZES if size[0]])
def test_the_group_is_a_bundle_over_the_sphere(k1, n):
    S, G, rng = Supersphere(k1, n), UOSp(k1, n), random.Random(k1)
    v, X = S.generic_point(), G.generic_matrix()
    for k in range(4):
        indices = random_monomial(rng, k1, n, k)
        on_sphere = S.integral(prod(v[i].conjugate() if r % 3 else v[i] for r, i in enumerate(indices)))
        on_group = G.integral(prod(X[i, 0].conjugate() if r % 3 else X[i, 0] for r, i in enumerate(indices)))
        assert (on_group - on_sphere * UOSp(k1 - 1, n).volume()).is_trivial_zero()


@pytest.mark.parametrize(("k1", "n"), SIZES)
def test_area_and_normalization(k1, n):
    S, M = Supersphere(k1, n), QQ(k1 - n)
    assert (S.volume() - area(M)).is_trivial_zero()
    assert (S.integral(3) - 3 * S.volume()).is_trivial_zero()
    if M <= 0 and M % 2 == 0:
        with pytest.raises(ValueError, match="area of the supersphere is zero"):
            S.integral(1, normalized=True)
    else:
        assert S.integral(lambda v: v[0] ** 2, normalized=True) == 1 / M


def test_a_high_degree():
    assert Supersphere(3, 0).integral(lambda v: v[2] ** 1000) == 4 * pi / 1001
    with pytest.raises(ValueError, match="past the limit of 10000"):
        Supersphere(3, 0).integral(lambda v: v[2] ** 20000)


def test_parameters():
    S, a = Supersphere(5, 2), var("a")
    v = S.generic_point()
    eta, etas = GrassmannAlgebra(QQ, ["eta", "etas"]).gens()
    assert S.integral(a * v[0] ** 2 + I, normalized=True) == a / 3 + I
    assert S.integral((polygen(QQ, "a") * v[0]) ** 2, normalized=True) == a**2 / 3
    value = S.integral((eta * v[5] + etas * v[6]) ** 2, normalized=True)
    assert value.dict() == {(0, 1): QQ(2) / 3}
    assert value.base_ring() is SR


def test_printing_and_saving():
    S = Supersphere(3.0, QQ(2))
    assert S is Supersphere(3, 2) is Supersphere(fermionic=2, bosonic=3) is loads(dumps(S))
    assert latex(S) == "S^{2|2}"
    sage_unittest.TestSuite(S).run(raise_on_failure=True)
    v = S.generic_point()
    f = var("a") * v[0] ** 2 + v[3] * v[4]
    assert loads(dumps(f)) == f
    assert loads(dumps(f)).parent() is f.parent()


@pytest.mark.parametrize(
    ("size", "error", "message"),
    [
        ((2, 3), ValueError, "did you mean"),
        ((-1, 2), ValueError, "at least 0"),
        ((10**9, 2), ValueError, "limit"),
        ((2.5, 2), ValueError, "integer"),
        (("3", 2), TypeError, "integer"),
    ],
)
def test_bad_sizes(size, error, message):
    with pytest.raises(error, match=message):
        Supersphere(*size)


def test_an_integrand_from_elsewhere():
    with pytest.raises(ValueError, match=r"Supersphere\(3, 2\).*Supersphere\(4, 2\)"):
        Supersphere(4, 2).integral(Supersphere(3, 2).generic_point()[0] ** 2)
    with pytest.raises(ValueError, match=r"UOSp\(3, 2\).*Supersphere\(3, 2\)"):
        Supersphere(3, 2).integral(UOSp(3, 2).generic_matrix()[0, 0] ** 2)
