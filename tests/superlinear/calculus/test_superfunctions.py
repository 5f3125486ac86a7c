"""Derivatives, Taylor polynomials, limits and the forms of coefficients."""

import subprocess
import sys

import numpy as np
import pytest
import sage.all as sage
from sage.all import QQ, RDF, SR, cos, dirac_delta, exp, heaviside, oo, sin

from sage_uosp import GrassmannAlgebra
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.superlinear.calculus._derivatives import read_derivative

A = GrassmannAlgebra(SR, "a, b")
a, b = A.gens()
x, y = SR.var("x, y")
z = x + a * b


def test_derivatives():
    f = exp(y * z) + x**3 * a
    assert f.diff(x, 2) == sage.diff(f, x, x) == f.diff([x, np.int64(2)]) == y**2 * exp(y * z) + 6 * x * a
    assert f.diff(x, 2, a) == f.diff(a, A(x), 2) == y**3 * exp(x * y) * b + 6 * x
    assert f.diff(x, 0) == f and f.diff(a, 2) == 0 and f.diff(a, b) == -f.diff("b", "a") != 0


@pytest.mark.parametrize("ring", [QQ["x"], QQ["x, y"].fraction_field(), RDF["x"], QQ["x"]["y"]], ids=str)
def test_derivatives_of_polynomials(ring):
    w = ring("x") + z.soul().change_ring(ring)
    assert (w**4).diff(x, 2) == (w**4).diff(ring("x"), 2) == 12 * w**2
    assert w.diff(SR.var("other")) == 0 and (w**4).diff(x).parent() is w.parent()


def test_the_parity_of_a_derivative():
    for arguments, parity in [((x, 2), 0), ((a,), 1), ((a, x, 3, b), 0), ((a, 0), 0), ((x, b, 1), 1)]:
        differentiate, found = read_derivative(A, arguments)
        assert found == parity == from_raw(A, differentiate(raw_form(exp(z)))).parity()


def test_taylor_polynomials():
    assert sin(z).taylor(x, 0, 3) == x - x**3 / 6 + (1 - x**2 / 2) * a * b
    assert exp(y * z).taylor((x, 0), (y, 0), 2) == 1 + y * z
    assert (dirac_delta(y + a * b) / (1 - x)).taylor(x, 0, 1) == (1 + x) * dirac_delta(y + a * b)
    t = QQ["t"].gen()
    cubic = (t + z.soul().change_ring(QQ)) ** 3
    assert cubic.taylor(t, 0, 2) == cubic - t**3 and cubic.taylor(t, 0, 2).parent() is cubic.parent()


def test_limits():
    assert (sin(x * (2 + a * b)) / x).limit(x=0) == 2 + a * b == ((2 + a * b) * z / (z + 1)).limit(x, oo)
    assert ((1 + (y + a * b) / x) ** x).limit(x == oo) == exp(y + a * b)
    assert [(a * abs(x) / x).limit(x=0, dir=side) for side in "+-"] == [a, -a]
    for f in (1 / z, a * abs(x) / x, a * sin(1 / x)):
        with pytest.raises(ValueError, match="no finite limit"):
            f.limit(x=0)


def test_forms_of_the_coefficients():
    assert str(sage.expand((x + 1) ** 2 * a)) == "(x^2 + 2*x + 1)*a"
    assert str(sage.factor((x**2 - 1) * a + 6)) == "6 + (x + 1)*(x - 1)*a"
    assert str((sin(z) ** 2 + cos(z) ** 2).simplify_full()) == "1"
    f = (sin(x) ** 2 + cos(x) ** 2) * dirac_delta(x**2 - 1 + a * b)
    assert str(f.simplify_full()) == str(dirac_delta(x**2 - 1 + a * b)) and sage.simplify(f) == f
    assert str(sage.factor((QQ["t"].gen() ** 2 - 1) * a.change_ring(QQ))) == "(t + 1)*(t - 1)*a"
    rational = (2 + a).change_ring(QQ)
    assert rational.factor().parent() is rational.expand().parent() is rational.parent()


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda: z.diff(2), ValueError, "not a generator"),
        (lambda: z.diff(x, 2, 2), ValueError, "not a generator"),
        (lambda: z.diff(x, -1), ValueError, "at least 0"),
        (lambda: z.diff(x, 1.5), ValueError, "must be an integer"),
        (lambda: z.diff(x + y), ValueError, "not a generator"),
        (lambda: z.diff(SR.var("a")), ValueError, "name of a generator"),
        (lambda: z.taylor(a, 0, 1), ValueError, "not an even variable"),
        (lambda: z.taylor(x, 0), TypeError, "must be as in"),
        (lambda: z.limit(x=a * b), ValueError, "nilpotent part"),
        (lambda: z.limit(x=0, y=0), TypeError, "one variable"),
        (lambda: z.limit(x=0, dir="up"), ValueError, "dir must be"),
        (lambda: heaviside(z).limit(x=0), ValueError, "not smooth"),
    ],
)
def test_bad_input(call, error, text):
    with pytest.raises(error, match=text):
        call()


@pytest.mark.long
def test_an_algebra_imports_neither_maxima_nor_sympy():
    script = (
        "import sys; from sage_uosp import GrassmannAlgebra; from sage.all import QQ; before = set(sys.modules); "
        "t = QQ['t'].gen(); (t * GrassmannAlgebra(QQ, 'a, b').gen(0) + 1).inverse().diff(t); "
        "sys.exit(any(name.startswith(('sympy', 'sage.interfaces.maxima')) for name in set(sys.modules) - before))"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
