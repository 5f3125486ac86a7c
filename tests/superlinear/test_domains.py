"""Zero tests, calculus at the edge of its domain, and hashes: each is right, or refused."""

from itertools import combinations

import numpy as np
import pytest
import sage.all as sage
from sage.all import AA, CDF, GF, QQ, RBF, RDF, RIF, SR, ZZ, I, QQbar, cos, golden_ratio, log, sin, sqrt

from sage_uosp import GrassmannAlgebra, RadicalField, SuperMatrixSpace, uosp

y, z = SR.var("y z")
ZEROS = [sin(2 * y) - 2 * sin(y) * cos(y), golden_ratio**2 - golden_ratio - 1, log(6) - log(2) - log(3)]
ZEROS += [
    sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(6)),
    (y**2 - 1) / (y - 1) - y - 1,
    sage.cosh(y) ** 2 - sage.sinh(y) ** 2 - 1,
]


@pytest.mark.parametrize("zero", ZEROS, ids=str)
def test_a_disguised_zero_has_no_inverse(zero):
    a, b = (A := GrassmannAlgebra(SR, "a, b")).gens()
    x = zero + a * b
    for operation in (lambda: ~x, x.log, x.sqrt, lambda: ~SuperMatrixSpace(A, (1, 1))([[1, a], [b, x]])):
        with pytest.raises((ZeroDivisionError, ValueError)):
            operation()


@pytest.mark.parametrize(
    "small", [sage.exp(-300), sage.exp(sage.pi * sqrt(163)) - 262537412640768744, sin(y) - y], ids=str
)
def test_a_small_number_has_an_inverse(small):
    a, b = GrassmannAlgebra(SR, "a, b").gens()
    assert (~(small + a * b)).body() == 1 / small


@pytest.mark.parametrize("unknown", [RIF(-1, 1), RBF(RIF(-1, 1))], ids=["interval", "ball"])
def test_an_interval_around_zero_is_kept(unknown):
    ring = unknown.parent()
    x = uosp(3, 0, ring).from_vector([unknown, 0, 2])
    for value in (x, x + x, 2 * x):
        assert sorted(value.support()) == [(0, 1), (1, 2)] and value[0, 1].upper() >= 1 and "X[0, 1]" in repr(value)
    a, b = GrassmannAlgebra(ring, "a, b").gens()
    for value in (x, unknown * a * b + 1):
        assert len(value) == len(value.terms()) == len(value.coefficients()) == len(value.monomials()) == 2
    with pytest.raises(ValueError, match="cannot decide"):
        ~(unknown + a * b)


def test_series_in_positive_characteristic():
    a, b, c, d, e, f = (A := GrassmannAlgebra(GF(3), "a, b, c, d, e, f")).gens()
    x, one = a * b + c * d + e * f, SuperMatrixSpace(A, (1, 0)).one()
    for operation in (x.exp, x.sin, (1 + x).log, (one * x).exp, (one + x).log):
        with pytest.raises(ValueError, match="characteristic 3"):
            operation()
    assert (a * b + c * d).exp() == (1 + a * b) * (1 + c * d)
    assert (1 + x).sqrt() ** 2 == 1 + x and ~(1 + x) * (1 + x) == 1
    assert x.change_ring(ZZ).change_ring(GF(5)).exp()[0, 1, 2, 3, 4, 5] == 1


def test_substitution_into_functions_that_are_not_analytic():
    a, b = (A := GrassmannAlgebra(SR, "a, b")).gens()
    value = I + I * a * b
    assert A(z.conjugate()).subs({z: value}) == value.conjugate() == -I - I * a * b
    assert A(z.real() + 2 * z.imag()).subs({z: value}) == 2 + 2 * a * b
    assert A(abs(z)).subs({z: value}) == 1 + a * b
    for function in (sage.floor, sage.arg):
        with pytest.raises(ValueError, match="not analytic"):
            A(function(z)).subs({z: value})


def test_equal_elements_have_equal_hashes():
    def samples(ring):
        a, b = (A := GrassmannAlgebra(ring, "a, b")).gens()
        half = QQ((1, 2))
        x = uosp(3, 2, ring).basis()[0, 3] * half
        return [A(half), half + 3 * a * b, SuperMatrixSpace(A, (1, 1))([[half, a], [b, 2]]), x]

    # A constant has the hash of its body, and Sage's own 1/2 and 0.5 have different ones.
    rings = [QQ, QQbar, AA, RadicalField(), I.parent(), SR, QQ["t"]]
    pairs = [pair for row in zip(*map(samples, rings)) for pair in combinations(row, 2) if pair[0] == pair[1]]
    assert len(pairs) > 50
    assert [pair for pair in pairs if hash(pair[0]) != hash(pair[1])] == []
    assert len({hash(samples(ring)[1]) for ring in (QQ, RDF, CDF)}) == 1


def test_numpy_adds_and_multiplies_elements():
    a, b, c, d = GrassmannAlgebra(QQ, "a, b, c, d").gens()
    assert np.sum([a * b, c * d]) == a * b + c * d and np.prod([a, b + c]) == a * (b + c)
    assert np.dot([a, c], [b, d]) == a * b + c * d and np.array([[a, b], [c, d]]).shape == (2, 2)
