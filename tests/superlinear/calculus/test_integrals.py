"""Integrals over even and odd variables, with step and delta functions."""

import mpmath
import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, RDF, SR, I, RealField, cos, cosh, exp, log, oo, pi, sin, sqrt
from sage.all import heaviside as H

from sage_uosp import GrassmannAlgebra, SizeLimitError, SuperMatrixSpace
from sage_uosp.superlinear.calculus import _ordinary

# An answer that could not be checked is a failure here, unless a test expects it.
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

A = GrassmannAlgebra(SR, "a, b, c, d")
a, b, c, d = A.gens()
x, y, s = SR.var("x, y, s")
LINE = (x, -oo, oo)
PLANE = (LINE, (y, -oo, oo))
HALF = QQ((1, 2))
quick = settings(max_examples=10, deadline=None, derandomize=True, database=None)


def delta(argument, order=0):
    return (sage.dirac_delta(s).diff(s, order) if order else sage.dirac_delta(s)).subs({s: argument})


def integral(f, *ranges):
    return A(f).integral(*ranges).body()


def test_the_forms_of_the_arguments():
    f = x * y * a * b + x * c
    assert f.integral((x, 0, 1), a, b) == f.integral(a, x, 0, 1, b) == f.integrate([a, b], [x, 0, 1]) == y / 2
    assert sage.integral(f, x) == sage.integrate(f, x, 0, s).subs(s=x) == x * f / 2
    assert f.integral(b, a) == f.berezin_integral(b, a) == -x * y
    assert f.integral((x, 0, y), (y, 1, 0), a, b) == -QQ((1, 8)) and f.integral(x, 1, 1) == 0


def test_what_the_berezin_integral_kills_cannot_diverge():
    f = 1 / x + exp(-x) * a * b
    assert f.integral((x, 0, oo), a, b) == 1
    with pytest.raises(ValueError, match="divergent"):
        f.integral((x, 0, oo))


def test_other_rings():
    t = QQ["t"].gen()
    f = t**2 * (a * b).change_ring(QQ)
    assert f.integral(t) == t * f / 3 and f.integral(t).parent() is f.integral(t, 0, 1).parent() is f.parent()
    assert (a + 1).change_ring(QQ).integral(x, 0, sqrt(2)) == sqrt(2) * (a + 1)
    assert a.change_ring(RDF).integral(x, 0, 0.25).parent() is A.change_ring(RDF)
    value = integral(exp(-RealField(200)(HALF) * x**2), (x, -float("inf"), float("inf")))
    assert abs(value.pyobject() - sqrt(2 * pi).n(200)) < 1e-58


def test_the_assumptions_are_used_and_left_as_they_were():
    p = SR.var("positive_p")
    with sage.assuming(p > 0):
        before = sage.assumptions()
        assert integral(exp(-x * y * p), (x, 0, oo), (y, 1, 2)) == log(2) / p
        assert integral(delta(x - p, 1) * x**2, (x, 0, oo)) == -2 * p
        with pytest.raises(ValueError, match="meets an end"):
            H(p + a * b).integral((p, 0, oo), a, b)
        with pytest.raises(ValueError, match="contradicts the assumption"):
            H(p + a * b).integral((p, -1, 1), a, b)
        assert sage.assumptions() == before
    with pytest.raises(ValueError, match="additional constraints"):
        integral(exp(-x * y), (x, 0, oo))


def test_a_wrong_answer_is_refused(monkeypatch):
    monkeypatch.setitem(_ordinary.available_integrators, "maxima", lambda f, *_: y * (1 + QQ((1, 10**4))))
    with pytest.raises(ValueError, match="numerical check contradicts"):
        integral(y * exp(-x), (x, 0, oo))
    with pytest.raises(ValueError, match="numerical check contradicts"):
        integral(exp(-x), x)
    assert A(y * exp(-x)).integral(x, 0, oo, check=False) != y
    # This one is right for a positive y only.
    monkeypatch.setitem(_ordinary.available_integrators, "maxima", lambda f, *_: pi / y)
    with pytest.raises(ValueError, match="numerical check contradicts"):
        integral(1 / (x**2 + y**2), LINE)


def test_answers_that_are_not_confirmed_come_with_a_warning():
    with pytest.warns(UserWarning, match="unevaluated"):
        assert integral(x**x, (x, 0, 1)).n() == pytest.approx(0.7834305107)
    with pytest.warns(UserWarning, match="could not be checked"):
        assert integral(sin(x) / x, (x, 0, oo)) == pi / 2
    assert integral(exp(-((x - 100) ** 2)), (x, 0, oo)).n() == pytest.approx(float(sqrt(pi)))


@pytest.mark.parametrize(
    "f",
    [
        x**5 * exp(-2 * x**2 + (1 + I) * x + 1),
        exp(-(x**2) / 2 + I * x) * x**4 / (x - 1 + I) ** 3,
        exp(-(1 + I) * x**2) / ((x - 2 * I) ** 2).expand() + exp(-(x**2)) / (x**2 + x + 1) ** 2,
        exp(-(x**2)) / (1 + 1 / (x + 3 * I)),
    ],
    ids=range(4),
)
def test_gaussians_times_rational_functions(f):
    compiled = sage.fast_callable(f, vars=[x], domain=sage.CDF)
    expected = mpmath.quad(lambda t: complex(compiled(float(t))), mpmath.linspace(-12, 12, 13))
    assert complex(integral(f, LINE).n()) == pytest.approx(complex(expected), rel=1e-11)


def test_the_density_of_the_gue():
    E, J, epsilon = SR.var("energy, source, epsilon")
    space = SuperMatrixSpace(A, (1, 1))
    sigma = space([[x, a], [b, I * y]])
    weight = exp(-(sigma**2).supertrace() / 2) / (-2 * pi)
    with sage.assuming(epsilon > 0):
        ratio = (space([[E + I * epsilon, 0], [0, E + J]]) - sigma).berezinian() ** -3
        generating = (weight * ratio).integral(*PLANE, a, b)
    assert generating.subs({J: I * epsilon}) == 1
    resolvent = generating.diff(J).limit(J, 0).limit(epsilon, 0).body()
    for energy in (0.0, 0.7, -2.5):
        # This is the sum of the squares of the first three wave functions of the oscillator.
        density = (1 + energy**2 + (energy**2 - 1) ** 2 / 2) * float(mpmath.npdf(energy))
        assert -complex(resolvent.subs({E: energy}).n()).imag / float(pi) == pytest.approx(density, rel=1e-12)


@quick
@given(st.integers(0, 4), st.sampled_from([-3, -1, HALF, 2]), st.integers(-2, 2))
def test_a_delta_of_a_linear_argument(order, slope, root):
    f = exp(x) / (1 + x**2)
    expected = (-1 / QQ(slope)) ** order / abs(slope) * (f.diff(x, order) if order else f).subs({x: root})
    assert A(f * delta(slope * (x - root), order)).integral(x, -3, 3) == expected


@pytest.mark.sweep(3)
@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(
    "g",
    [x**2 - 2, cos(2 * x) - HALF / 2, exp(-x) - 2, cosh(x) - 2, log(x + 3) - 1, x**3 - x - HALF / 4, sqrt(x + 3) - 2],
    ids=str,
)
def test_a_delta_of_a_curved_argument_is_the_limit_of_gaussians(g, order):
    f = exp(x / 3) * (2 + x)
    peak = exp(-((s / y) ** 2) / 2) / (y * sqrt(2 * pi))
    smooth = sage.fast_callable(f * peak.diff(s, order).subs({s: g}), vars=[x, y], domain=float)
    points = 2**15
    narrow, wide = (sum(smooth(-2 + 4 * n / points, width) for n in range(points)) for width in (0.004, 0.008))
    expected = (4 * narrow - wide) / 3 * 4 / points  # This removes the error of the order width^2.
    assert complex(integral(f * delta(g, order), (x, -2, 2)).n()) == pytest.approx(expected, rel=1e-4)


@quick
@given(st.lists(st.integers(-4, 4), min_size=3, max_size=3), st.sampled_from([QQ((-7, 3)), QQ((1, 3)), QQ((10, 3))]))
def test_steps_that_depend_on_a_parameter(numbers, value):
    p, q, r = numbers
    f = x * H((x - p) * (x - y)) * sage.sgn(q - x) + abs(x - r)
    compiled = sage.fast_callable(f.subs({y: value}), vars=[x], domain=float)
    cuts = sorted({-5, 5, p, q, r, value})
    expected = sum((end - start) * compiled(float(start + end) / 2) for start, end in zip(cuts, cuts[1:]))
    assert float(integral(f, (x, -5, 5)).subs({y: value})) == pytest.approx(expected, abs=1e-10)


@pytest.mark.sweep(2)
@pytest.mark.parametrize(
    ("f", "ranges", "value"),
    [
        (H(1 - x**2 - y**2), PLANE, pi),
        (delta(1 - x**2 - y**2 - s**2), (*PLANE, (s, -oo, oo)), 2 * pi),
        # The integral of x^4 over a disc of the radius sqrt(t) is pi t^3 / 8, and this is its third derivative.
        (delta(1 - x**2 - y**2, 2) * x**4, PLANE, 3 * pi / 4),
        (delta(1 - x**2 - y**2), PLANE, pi),
        # The part x > 1/2 of that circle has the half angle arccos(1 / (2 sqrt(t))).
        (delta(1 - x**2 - y**2, 1), ((x, HALF, oo), PLANE[1]), sqrt(3) / 6),
        (H(1 - x - y), ((x, 0, 1), (y, 0, 1)), HALF),
        (delta(x) * delta(1 - x**2 - y**2), PLANE, 1),
        (delta(x - y) * delta(x + y - 1, 1) * x**2, PLANE, -HALF / 2),
        (delta(x - y, 1) * x**3, ((x, 0, 1), (y, -1, 2)), 0),
        (delta(x**2 - y) * exp(-y), PLANE, sqrt(pi)),
        (delta(y) * x, ((x, 0, y + 2), (y, -1, 1)), 2),
        (H(sin(x)) * x, ((x, 0, 10),), 3 * pi**2),
        (delta(x - 1), ((x, 2, 0),), -1),
        (H(1 / x - 1), ((x, -3, 3),), 1),
        (delta(x) * sin(x) / x, (LINE,), 1),
        (delta(x) * abs(x), (LINE,), 0),
        (delta(x) + x * delta(x, 1) + x**2 * delta(x, 1), ((x, 0, 1),), 0),
        (delta(x**2) * x**2, ((x, 0, 1),), 0),
        (delta(x) / x + delta(x - 1) / x, ((x, HALF, 2),), 1),
        (delta(x) / (x**2 + y**2), (LINE, (y, 1, 2)), HALF),
        (delta(x) * x * log(x) + H(1 - abs(x)) + delta(abs(x) - 2) * x**2, (LINE,), 10),
        (delta(cos(x) - y) * sin(x), ((x, 0, pi),), H(1 - y**2)),
    ],
    ids=range(22),
)
def test_known_values(f, ranges, value):
    assert A(f).integral(*ranges) == value


def test_zeros_that_depend_on_a_parameter():
    count = integral(delta(x**2 - y), LINE)
    assert [count.subs({y: value}) for value in (4, -4)] == [HALF, 0]
    assert integral(delta(y * x - 1), LINE).subs({y: -2}) == HALF
    area = integral(H(s - x**2 - y**2), *PLANE)
    assert [area.subs({s: value}) for value in (3, -3)] == [3 * pi, 0]


def test_antiderivatives_of_steps_and_deltas():
    f = H(x - 1 + a * b) * x**2 + sage.sgn(x) * c
    F = f.integral(x)
    assert F.subs(x=2) - F.subs(x=-1) == QQ((7, 3)) + a * b + c


def test_a_shift_by_a_nilpotent_changes_no_integral_over_the_line():
    n = a * b + 2 * c * d
    z = x + n
    assert (H(z) * H(2 - z) * exp(z)).integral(LINE) == exp(2) - 1
    assert (sage.dirac_delta(z**2 - 4) * z**2).integral(LINE) == 2
    assert (H(x - n) * exp(-x)).integral(LINE) == exp(-n)


def test_a_triangle_whose_sides_move_by_nilpotents():
    def moment(p, q, r):
        """Return the integral of x y over x > -p, y > x - q and y < 1 + r."""
        return (1 + r) ** 2 * ((1 + r + q) ** 2 - p**2) / 4 - primitive(1 + r + q, q) + primitive(-p, q)

    def primitive(t, q):
        return t**4 / 8 - q * t**3 / 3 + q**2 * t**2 / 4

    p, q, r = a * b + c * d, c * d + a * d, a * b + b * c
    f = H(x + p) * H(y - x + q) * H(1 - y + r) * x * y
    assert f.integral(*PLANE) == f.integral(*PLANE[::-1]) == f.integral(LINE).integral(PLANE[1]) == moment(p, q, r)


def test_the_term_of_efetov_and_wegner():
    def invariant(t):
        return (3 + t) * exp(-t)

    cartesian = invariant(x**2 + y**2 + a * b).integral(*PLANE, a, b)
    polar = (pi * invariant(s) * H(s - a * b)).integral((s, -oo, oo), a, b)
    assert cartesian == polar == -3 * pi


@pytest.mark.parametrize(
    ("f", "ranges", "text"),
    [
        (delta(x), ((x, 0, 1),), "meets an end"),
        (x * delta(x, 1), ((x, -1, 0),), "meets an end"),
        (delta(x) * H(x), (LINE,), "or a step"),
        (delta(x, 1) * abs(x), (LINE,), "or a step"),
        (delta(x, 2) * sqrt(x**2), (LINE,), "is singular"),
        (delta(x) / x, (LINE,), "is singular"),
        (delta(x) / x + delta(x, 1), (LINE,), "is singular"),
        (delta(x**2 - x - 1) / (x**2 - x - 1), (LINE,), "is singular"),
        (delta(x) * x / (x**2 + y**2), PLANE, "is singular"),
        (delta(x) ** 2, (LINE,), "not linear"),
        (delta(x) * delta(2 * x), (LINE,), "two delta functions"),
        (delta(x**2) * x, ((x, 0, 1),), "multiple zero"),
        (delta(x - y**2, 1) * exp(-x), ((x, 0, oo), PLANE[1]), "multiple zero"),
        (delta(x**2 + y**2), PLANE, "gradient"),
        (delta(x * y) * x**2 * exp(-(x**2)), PLANE, "gradient"),
        (delta(x) * sage.floor(x), (LINE,), "not smooth"),
        (delta(x + exp(x)), (LINE,), "cannot find all real zeros"),
        (delta(sin(x)) * exp(-(x**2)), (LINE,), "cannot find all real zeros"),
        (H(x + I), (LINE,), "must be real"),
        (exp(-(x**2)) / (x - y), (LINE,), "diverges at the pole"),
        (x, ((x, 0),), "a range must be"),
        (x, ((a, 0, 1),), "a range must be"),
        (x, ((x, 0, I),), "must be real"),
        (x, ((x, 0, a * b),), "nilpotent part"),
        (x, ((y, 0, 1), (x, 0, y)), "innermost range first"),
        (x, ((x, 0, 1), (x, 0, 1)), "innermost range first"),
        (x, (a + b,), "not a generator"),
    ],
    ids=range(27),
)
def test_refusals(f, ranges, text):
    with pytest.raises(ValueError, match=text):
        integral(f, *ranges)


def test_too_many_periods_and_an_unknown_algorithm():
    with pytest.raises(SizeLimitError, match="periods"):
        integral(H(sin(x)), (x, 0, 10**4))
    with pytest.raises(ValueError, match="algorithm must be"):
        a.integral(x, algorithm="guess")
