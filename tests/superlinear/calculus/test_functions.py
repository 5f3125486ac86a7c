"""Symbolic functions of even elements, and the way into other systems."""

import subprocess
import sys
import warnings
from functools import partial

import mpmath
import numpy as np
import pytest
import sage.all as sage
from sage.all import CDF, QQ, RDF, SR, I, RealField, dirac_delta, heaviside

from sage_uosp import GrassmannAlgebra, UnitarySupergroup

A = GrassmannAlgebra(SR, "a, b, c, d")
a, b, c, d = A.gens()
x, y = SR.var("x, y")


def soul(ring):
    """Return an even element whose square is twice the top monomial."""
    a, b, c, d = GrassmannAlgebra(ring, "a, b, c, d").gens()
    return a * b + c * d


def derivatives(f):
    """Return the value and the first two derivatives that a function of a number plus ``soul`` holds."""
    return f.body(), f[0, 1], f[0, 1, 2, 3]


FUNCTIONS = {
    "erf": (sage.erf, mpmath.erf),
    "gamma": (sage.gamma, mpmath.gamma),
    "bessel_J": (partial(sage.bessel_J, sage.ZZ(0)), partial(mpmath.besselj, 0)),
    "bessel_Y": (lambda z: sage.bessel_Y(2, -z), lambda t: mpmath.bessely(2, -t)),
    "erfc": (sage.erfc, mpmath.erfc),
    "psi": (sage.psi, mpmath.digamma),
    "zeta": (sage.zeta, mpmath.zeta),
    "airy_ai": (sage.airy_ai, mpmath.airyai),
    "sec": (sage.sec, mpmath.sec),
    "coth": (sage.coth, mpmath.coth),
    "arcsec": (sage.arcsec, mpmath.asec),
    "arccsch": (sage.arccsch, mpmath.acsch),
    "factorial": (sage.factorial, mpmath.factorial),
    "polylog": (partial(sage.polylog, 3), partial(mpmath.polylog, 3)),
    "2^z": (lambda z: sage.ZZ(2) ** z, lambda t: 2**t),
    "bessel_I": (lambda z: z.apply(lambda t: sage.bessel_I(QQ((1, 3)), -t)), lambda t: mpmath.besseli(1 / 3, -t)),
    "bessel_K": (lambda z: z.apply(lambda t: sage.bessel_K(1, -t)), lambda t: mpmath.besselk(1, -t)),
    "expint": (lambda z: z.apply(lambda t: sage.exp_integral_e(2, -t)), lambda t: mpmath.expint(2, -t)),
    "hermite": (lambda z: z.apply(partial(sage.hermite, 4)), partial(mpmath.hermite, 4)),
}


@pytest.mark.sweep(4)
@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("ring", [QQ, RDF, SR], ids=["QQ", "RDF", "SR"])
def test_the_coefficients_are_the_derivatives(name, ring):
    ours, theirs = FUNCTIONS[name]
    body = QQ((-7, 5))
    value = ours(x + soul(SR)).subs(x=body) if ring is SR else ours(body + soul(ring))
    for order, coefficient in enumerate(derivatives(value)):
        expected = mpmath.diff(theirs, mpmath.mpf(-1.4), order)
        assert complex(SR(coefficient).n()) == pytest.approx(complex(expected), rel=1e-9)


def test_floats_keep_their_precision():
    field = RealField(200)
    for ours, theirs in [FUNCTIONS["erf"], FUNCTIONS["gamma"], FUNCTIONS["bessel_J"]]:
        value = ours(field(3) / 4 + soul(field))
        assert value.base_ring() is field
        with mpmath.workprec(300):
            for order, coefficient in enumerate(derivatives(value)):
                assert abs(mpmath.mpf(str(coefficient)) / mpmath.diff(theirs, 0.75, order) - 1) < 1e-57
    # The derivative 1 - tanh^2 cancels in doubles.
    assert (30 + soul(RDF)).apply(sage.tanh)[0, 1] == pytest.approx(np.cosh(30) ** -2, rel=1e-14, abs=0)


def test_a_real_argument_outside_the_real_domain():
    value = sage.bessel_Y(2, -1.5 + soul(RDF))
    assert value.base_ring() is CDF
    assert complex(value[0, 1]) == pytest.approx(complex(mpmath.bessely(2, -1.5, derivative=1)), rel=1e-13)


def test_identities():
    z = x + x * a * b + c * d + a * d
    assert sage.erf(z) + sage.erfc(z) == 1 + (sage.erf(x) + sage.erfc(x) - 1)
    assert (sage.gamma(z + 1) - z * sage.gamma(z)).subs(x=QQ((2, 3))).n().max_abs() < 1e-13
    assert sage.sec(z) * z.cos() == sage.sec(x) * sage.cos(x)
    assert z.apply(lambda s, t: s**t, y + a * b) == z ** (y + a * b)
    angle = (1 + a * b).apply(sage.arctan2, -1 + c * d)
    assert angle.tan() == (1 + a * b) / (-1 + c * d) and angle.body() == 3 * sage.pi / 4


def test_undefined_and_callable_functions():
    g = sage.function("g")
    assert derivatives(g(x + soul(SR))) == (g(x), g(x).diff(x), g(x).diff(x, 2))
    assert g(0.5 + soul(RDF))[0, 1].substitute_function(g, sage.sin) == pytest.approx(np.cos(0.5))
    z = y + soul(SR)
    assert z.apply((x**3 + y).function(x)) == z**3 + y


@pytest.mark.long
def test_a_name_of_both_sage_and_the_user_is_refused():
    script = (
        "from sage.all import *; from sage_uosp import GrassmannAlgebra; A = GrassmannAlgebra(QQ, 'a, b'); "
        "function('psi')(1 + A.gen(0) * A.gen(1))"
    )
    assert (
        "names both a function" in subprocess.run([sys.executable, "-c", script], capture_output=True).stderr.decode()
    )


def test_the_ring_grows_only_if_it_must():
    n = soul(QQ)
    assert sage.bessel_J(0, n) == 1 - n**2 / 4 and sage.bessel_J(0, n).parent() is n.parent()
    assert sage.sin_integral(n) == n and sage.erf(1 + n).base_ring() is SR
    t = QQ["t"].gen()
    value = (t + n).apply(partial(sage.hermite, 3))
    assert value == 8 * (t + n) ** 3 - 12 * (t + n) and value.base_ring() is t.parent()


@pytest.mark.parametrize("ring", [QQ, RDF], ids=["QQ", "RDF"])
def test_singular_points_are_refused(ring):
    cases = [(sage.gamma, -2), (sage.zeta, 1), (sage.cot, 0), (sage.Ei, 0), (sage.sqrt, 0), (heaviside, 0)]
    for function, body in [*cases, (partial(sage.bessel_K, 0), 0), (lambda t: (t**2).sqrt(), 0)]:
        with pytest.raises(ValueError, match="no Taylor series"):
            (body + soul(ring)).apply(function)


def test_a_missing_attribute_keeps_its_error():
    for value in (a, A):
        with pytest.raises(AttributeError, match="object has no attribute 'missing'"):
            _ = value.missing


def test_bad_input():
    with pytest.raises(ValueError, match="must be even"):
        sage.erf(1 + a)
    with pytest.raises(ValueError, match="no Taylor series"):
        sage.gamma(sage.sin(x) ** 2 + sage.cos(x) ** 2 - 1 + a * b)
    with pytest.raises(ValueError, match="no Taylor series"):
        heaviside(I + a * b)
    with pytest.raises(ValueError, match="not analytic"):
        (x + a * b).apply(sage.floor)
    with pytest.raises(ValueError, match="not those of Real ball"):
        sage.erf(1 + soul(sage.RBF))
    with pytest.raises(TypeError, match="as an argument of apply"):
        (x + a * b).apply(lambda t: t * c)
    with pytest.raises(TypeError, match="must be callable"):
        (x + a * b).apply(3)


def test_a_wrong_derivative_is_refused():
    wrong = sage.function(
        "doubled", nargs=1, evalf_func=lambda f, t, **_: 2 * t, derivative_func=lambda f, t, diff_param: 3
    )
    with pytest.raises(ValueError, match="difference quotient"):
        wrong(x + a * b)


@pytest.mark.parametrize("z", [2 + soul(QQ), soul(QQ).parent()(2), x + a * b], ids=str)
def test_functions_that_sage_cannot_pass_on_are_refused_and_never_rounded(z):
    with pytest.warns(UserWarning, match=r"z\.apply\(lambda t: bessel_I"), pytest.raises(TypeError):
        sage.bessel_I(sage.ZZ(0), z)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for function in (sage.bessel_K, sage.hermite, sage.arctan2, sage.exp_integral_e, sage.struve_H):
            with pytest.raises(TypeError):
                function(sage.ZZ(1), z)


def test_the_symbolic_ring_gets_a_conversion_and_no_coercion():
    p, q = (B := GrassmannAlgebra(QQ, "fresh, freshs")).gens()
    sage.bessel_J(0, 1 + p * q)
    assert not SR.has_coerce_map_from(B) and not x.function(x).parent().has_coerce_map_from(B)
    assert x * q * p == -x * p * q and (x + p).parent() is B.change_ring(SR)
    assert SR(B(2)).pyobject().parent() is QQ and SR(A(x)).is_symbol()
    for call in (SR, lambda f: sage.taylor(f, x, 0, 1), lambda f: sage.limit(f, x=0)):
        with pytest.raises(TypeError, match="nilpotent part"):
            call(x + a * b)


def test_entries_of_a_group():
    group = UnitarySupergroup(1, 1)
    X = group.generic_matrix()
    assert sage.erf(X[0, 1] * X[1, 0]) == 2 / sage.sqrt(sage.pi) * X[0, 1] * X[1, 0]
    with pytest.raises(ValueError, match="polynomial"):
        sage.erf(X[0, 0])
    with pytest.raises(TypeError, match="polynomial"):
        SR(X[0, 0])


def test_steps_and_deltas():
    n = soul(SR)
    slope = dirac_delta(x).diff(x)
    assert derivatives(heaviside(x + n)) == (heaviside(x), dirac_delta(x), slope)
    assert sage.sgn(x + n).soul() == 2 * sage.unit_step(x + n).soul() == 2 * heaviside(x + n).soul()
    assert heaviside(x + n).diff(x) == dirac_delta(x + n) != 0 != heaviside(x - 100 + n)
    assert [heaviside(2 + n), sage.sgn(-2.0 + soul(RDF)), dirac_delta(sage.pi - 3 + n)] == [1, -1, 0]
    assert A(dirac_delta(x)).subs(x=y + n) == dirac_delta(y + n)
    assert dirac_delta(x + n).subs(x=2) == 0


def test_export_to_sympy():
    sympy = pytest.importorskip("sympy")
    p, q, r = sympy.symbols("a b c", commutative=False)
    t = sympy.Symbol("x")
    assert sympy.sympify(A(x**2)) == t**2 and sympy.sympify(soul(QQ["x"]).parent()(QQ["x"].gen())) == t
    assert (x + 3 * c * b * a + sage.sin(x) * b).to_sympy() == t - 3 * p * q * r + sympy.sin(t) * q
    assert (b * a).to_sympy() == -p * q != -q * p
    assert dirac_delta(2 * x + a * b).to_sympy().coeff(p * q) == sympy.DiracDelta(2 * t, 1)
    with pytest.raises(TypeError, match="to_sympy"):
        sympy.sympify(a * b)


def test_export_to_mathematica():
    assert (x + c * b * a - d).to_mathematica() == "(x) + (-1)*d + (-1)*NonCommutativeMultiply[a, b, c]"
    assert A.zero().to_mathematica() == "0"
    xi = GrassmannAlgebra(SR, "xi_1, xis_1").gen(0)
    assert (SR.var("s_0") * xi).to_mathematica() == "(s$0)*xi$1"
    assert (sage.function("g")(x).diff(x, 2) * a).to_mathematica() == "(Derivative[2][g][x])*a"
    with pytest.raises(ValueError, match="constant in Mathematica"):
        (SR.var("E") * a).to_mathematica()
