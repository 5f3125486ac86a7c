from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, SR, ZZ, ExteriorAlgebra, I, MatrixSpace, dumps, latex, loads, prod

from sage_uosp import GrassmannAlgebra
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp.superlinear.grassmann import coordinate_algebra

A = GrassmannAlgebra(QQ, ["a", "b", "c", "d"])
a, b, c, d = A.gens()

WIDE = GrassmannAlgebra(sage.GaussianIntegers().fraction_field(), "e", 6)
quick = settings(max_examples=40, deadline=None, derandomize=True, database=None)


def elements(parity=None):
    keys = [key for size in range(7) for key in combinations(range(6), size) if parity in (None, size % 2)]
    numbers = st.builds(lambda x, y: x + y * WIDE.base_ring().gen(), st.integers(-3, 3), st.integers(-1, 1))
    return st.dictionaries(st.sampled_from(keys), numbers, max_size=8).map(WIDE)


def test_suite(setting):
    sage.TestSuite(setting.algebra).run(raise_on_failure=True, max_runs=30)


def test_arithmetic_is_that_of_the_exterior_algebra(setting):
    f, g = 2 + setting.soul(terms=6), setting.number + setting.soul(terms=6)
    x, y = setting.plain(f), setting.plain(g)
    for ours, plain in [(f * g, x * y), (g * f, y * x), (f - g, x - y), (f**3, x * x * x), (f * y, x * y)]:
        assert ours.parent() is setting.algebra
        setting.assert_close(ours, plain)
    assert setting.exterior(f) == x and setting.algebra(x) == f
    setting.assert_close(f * g, x * g)


def test_body_soul_and_parity(setting):
    even, odd = setting.soul(0), setting.soul(1)
    f = setting.number + even + odd
    assert f.body() == setting.number and f.body().parent() is setting.ring
    assert f.soul() == even + odd
    assert (even.parity(), odd.parity(), f.even_component() - even, f.odd_component()) == (0, 1, setting.number, odd)
    with pytest.raises(ValueError, match="neither even nor odd"):
        f.parity()


def test_conjugation(setting):
    f, g, odd = 1 + setting.soul(terms=5), setting.soul(terms=5), setting.soul(1)
    setting.assert_close((f * g).conjugate(), f.conjugate() * g.conjugate())
    assert odd.conjugate().conjugate() == -odd
    assert [x.conjugate() for x in setting.algebra.gens()] == [b, -a, d, -c]
    if sage.CC.has_coerce_map_from(setting.ring):
        assert abs(CDF((setting.number * a).conjugate()[1,]) - CDF(setting.number).conjugate()) < 1e-15


def test_inverse(setting):
    f = setting.number + setting.soul(terms=5)
    setting.assert_close(f * ~f, 1)
    setting.assert_close(f**-2 * f, 1 / f)
    with pytest.raises(ZeroDivisionError, match="inverse"):
        _ = ~f.soul()


def test_functions_that_stay_in_the_ring(setting):
    x, y = setting.soul(0), setting.soul(0)
    root = (4 + x).sqrt()
    assert root.parent() is setting.algebra and root.body() == 2
    for left, right in [
        (root * root, 4 + x),
        ((x + y).exp(), x.exp() * y.exp()),
        (x.exp().log(), x),
        (x.sin() ** 2 + x.cos() ** 2, 1),
        (x.cosh() + x.sinh(), x.exp()),
        (x.tan().arctan(), x),
        (((8 + x) ** QQ((1, 3))) ** 3, 8 + x),
    ]:
        setting.assert_close(left, right)


NAMES = ["sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan"]
NAMES += ["arcsinh", "arccosh", "arctanh"]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("body", [QQ((1, 3)), RDF(0.4), CDF(-2, 1), CDF(-0.5, -3), sage.RealField(100)(0.6)], ids=str)
def test_functions_follow_the_derivatives_of_sage(name, body):
    function, z = getattr(sage, name), SR.var("z")
    pairs = [WIDE.gen(k) * WIDE.gen(k + 1) for k in (0, 2, 4)]
    value = function(GrassmannAlgebra(body.parent(), "e", 6)(sum(pairs)) + body)
    for order in range(4):
        expected = CDF(function(z).diff(z, order).subs(z=CDF(body) + CDF(0, 1e-30)))
        assert abs(CDF(value[tuple(range(2 * order))]) - expected) < 1e-12 * (1 + abs(expected))


@pytest.mark.parametrize("ring", [QQ, RDF, CDF, sage.RealField(100), sage.QQbar, SR], ids=str)
def test_functions_on_a_branch_cut_invert_their_partners(ring):
    soul = (a * b + c * d).change_ring(ring)
    for name, body, inverse in [
        ("sqrt", -4, lambda f: f * f),
        ("log", -2, sage.exp),
        ("arcsin", 2, sage.sin),
        ("arccos", -2, sage.cos),
        ("arccosh", -2, sage.cosh),
        ("arctanh", 2, sage.tanh),
    ]:
        assert (inverse(getattr(body + soul, name)().n()) - (body + soul).n()).max_abs() < 1e-13, name
    assert (soul - 4).sqrt().n().body() == CDF(0, 2)
    assert (((soul - 8) ** QQ((1, 3))).n() - ((soul.n() - 8).log() / 3).exp()).max_abs() < 1e-14


def test_a_negative_zero_does_not_choose_the_branch():
    assert GrassmannAlgebra(CDF, "a, b")(CDF(-4, -0.0)).sqrt() == CDF(0, 2)


@pytest.mark.parametrize("ring", [QQ, RDF, CDF, sage.RealField(100), sage.QQbar, SR], ids=str)
def test_functions_refuse_their_singular_points(ring):
    soul = (a * b).change_ring(ring)
    for name, body in [("sqrt", 0), ("log", 0), ("arcsin", 1), ("arccos", -1), ("arccosh", 1), ("arctanh", 1)]:
        with pytest.raises(ValueError, match=f"{name} of .* does not exist"):
            getattr(body + soul, name)()
    with pytest.raises(ValueError, match="does not exist"):
        soul ** QQ((1, 3))


def test_powers():
    f, n = 4 + a * b, SR.var("n")
    assert f ** QQ((3, 2)) == 8 + 3 * a * b == f**1.5 == f ** Fraction(3, 2)
    assert f ** np.int8(-1) == ~f and f**0 == 1 == A.zero() ** 0
    assert f**n == 4**n + n * 4 ** (n - 1) * a * b
    assert 2 ** (a * b) == ZZ(2) ** (a * b) == sage.log(2) * a * b + 1
    assert (1 + a * b) ** (10**30) == 1 + 10**30 * a * b


@quick
@given(elements(), elements(), elements())
def test_ring_laws(f, g, h):
    assert (f * g) * h == f * (g * h) and f * (g + h) == f * g + f * h
    assert (f * g).conjugate() == f.conjugate() * g.conjugate()
    assert f.conjugate().conjugate() == f.even_component() - f.odd_component()
    assert (7 + f) * ~(7 + f) == 1


@quick
@given(elements(), elements(), st.sampled_from(WIDE.gens()))
def test_the_derivative_is_sages_interior_product_and_obeys_leibniz(f, g, x):
    E = ExteriorAlgebra(WIDE.base_ring(), list(WIDE.variable_names()))
    assert f.derivative(x) == E(f).antiderivation(E(x))
    assert (f * g).derivative(x) == f.derivative(x) * g + f.reflection() * g.derivative(x)


@quick
@given(elements(), elements(), elements(1), elements(1))
def test_substitution_is_a_homomorphism(f, g, x, y):
    values = {WIDE.gen(0): x, WIDE.gen(3): y}
    assert (f * g).subs(values) == f.subs(values) * g.subs(values)
    assert (WIDE.gen(0) + 2 * WIDE.gen(3) + WIDE.gen(1)).subs(values) == x + 2 * y + WIDE.gen(1)


def test_the_gaussian_integral_is_a_determinant(setting):
    m = sage.matrix(setting.ring, [[setting.number, 2], [-3, 5]])
    x = setting.algebra.gens()
    form = sum(m[i, j] * x[2 * i] * x[2 * j + 1] for i in range(2) for j in range(2))
    setting.assert_close(form.exp().berezin_integral(), m.det())
    setting.assert_close(form.exp().berezin_integral(x[1], x[0], x[2], x[3]), -m.det())


def test_an_empty_list_integrates_over_nothing():
    assert (a * b).berezin_integral([]) == a * b and (a * b).berezin_integral(["a", "b"]) == 1


def test_substitution_over_each_ring(setting):
    f = setting.number * a * b + c
    assert f.subs({a: c, c: a}) == setting.number * c * b + a == f.subs(a=c, c=a)
    with pytest.raises(ValueError, match="is odd, but its value"):
        f.subs({a: 1})


@pytest.mark.parametrize("ring", [QQ["x"], QQ["y, x"], QQ["x"].fraction_field(), QQ["x"]["y"], SR], ids=str)
def test_a_nilpotent_shift_of_a_variable_is_a_derivative(ring):
    x = ring("x")
    f = x**3 * a * b + x**2
    assert f.subs({x: x + c * d}) == f + c * d * f.derivative(x)
    assert f.subs(x=2) == 8 * a * b + 4
    with pytest.raises(ValueError, match="is even, but its value"):
        f.subs({x: a})


def test_change_ring_and_saving(setting):
    f = QQ((1, 4)) + 3 * a * d
    assert f.change_ring(setting.ring).parent() is setting.algebra
    assert f.change_ring(setting.ring).change_ring(QQ).dict() == f.dict()
    g = setting.number + setting.soul()
    assert loads(dumps(g)) == g and loads(dumps(g)).parent() is setting.algebra
    assert hash(loads(dumps(g))) == hash(g)


@pytest.mark.parametrize(
    "number", [2, 2.0, 2 + 0j, Fraction(2), np.int32(2), np.float32(2), np.complex128(2), SR(2), QQ(2)], ids=repr
)
def test_numbers_as_users_type_them(number):
    f = 1 + a * b
    assert number * f == f * number == 2 + 2 * a * b
    assert number + f == f + number == 3 + a * b
    assert number / f == 2 - 2 * a * b and (f / number).body() == 0.5
    assert A(number) == number and hash(A(number)) == hash(2)


def test_membership_and_conversion_to_numbers():
    E = ExteriorAlgebra(QQ, ["a", "b", "c", "d"])
    assert E.gen(0) in A and 2 in A and WIDE.gen(0) not in A and I * a not in A and "a" not in A
    assert (QQ(A(0.5)), ZZ(A(3)), int(A(3)), float(A(3))) == (QQ((1, 2)), 3, 3, 3.0)
    with pytest.raises(TypeError, match="nilpotent part"):
        QQ(1 + a * b)
    with pytest.raises(OverflowError, match="exponent"):
        (2 + a * b) ** 10**30


def test_algebras_meet_by_the_names_of_their_generators():
    other = GrassmannAlgebra(QQ, "c, d, x, y")
    assert (a * other.gen(2)).parent().variable_names() == ("a", "b", "c", "d", "x", "y")
    swapped = GrassmannAlgebra(QQ, "c, d, a, b")
    assert swapped(a * c) == a * c and swapped(a * c).dict() == {(0, 2): -1}
    assert hash(swapped(a * c)) == hash(a * c)
    with pytest.raises(TypeError, match="no common Grassmann algebra"):
        a * GrassmannAlgebra(QQ, "b, a").gen(0)


def test_a_field_of_fractions_is_extended_by_a_number_field():
    ring = QQ["x, y"].fraction_field()
    f = a.change_ring(ring) / ring.gen()
    for unit in (I, sage.QuadraticField(-1).gen()):
        assert (unit * f) * (b * unit) == -f * b and (unit * f).conjugate() == -unit * f.conjugate()


def test_the_last_of_an_odd_number_of_generators_has_no_conjugate():
    x, y, z = GrassmannAlgebra(QQ, "x, y, z").gens()
    assert x.conjugate() == y
    with pytest.raises(ValueError, match="z has no conjugate"):
        (x * z).conjugate()


def test_inherited_methods_keep_their_meaning():
    f, E = 2 + a + 3 * a * b - b * c * d, ExteriorAlgebra(QQ, ["a", "b", "c", "d"])
    for name in ["reflection", "transpose", "clifford_conjugate", "hodge_dual", "constant_coefficient"]:
        assert getattr(f, name)() == getattr(E(f), name)(), name
    assert f.supercommutator(c) == E(f).supercommutator(E(c))
    assert sage.conjugate(a) == b and sage.diff(a * b, b) == -a
    assert sage.matrix(A, [[a, c]]).conjugate()[0, 0] == b
    assert sage.matrix(A, [[a, c]]).subs({a: c})[0, 0] == c
    assert A.monomial((1, 0)) == -a * b == A.sum_of_terms([((1, 0), 1)])
    assert (a * b).is_nilpotent() and not f.is_nilpotent()
    with pytest.raises(TypeError, match="no order"):
        _ = a < b


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((MatrixSpace(QQ, 2), "a"), ValueError, "commutative"),
        ((sage.QuaternionAlgebra(-1, -1), "a"), ValueError, "commutative"),
        ((A, "x"), ValueError, "commutative"),
        ((float, "a"), TypeError, "must be a ring"),
        ((QQ,), TypeError, "names"),
        ((QQ, "a, a"), ValueError, "twice"),
        ((QQ, ["a", "a*"]), ValueError, "cannot name"),
        ((QQ, ["ξ"]), ValueError, "cannot name"),
        ((QQ, "a b"), ValueError, "cannot name"),
        ((QQ, [1, 2]), TypeError, "string"),
        ((QQ, "a", -1), ValueError, "number of generators"),
        ((QQ, "a", 10**12), ValueError, "limit"),
        ((QQ, "a, b", 3), ValueError, "3 names"),
        ((QQ["a"], "a, b"), ValueError, "variable of the base ring"),
    ],
)
def test_bad_algebras(arguments, error, message):
    with pytest.raises(error, match=message):
        GrassmannAlgebra(*arguments)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: A([1, 2]), TypeError, "not a number"),
        (lambda: A({(4,): 1}), ValueError, "no generator with the index 4"),
        (lambda: A(WIDE.gen(0)), ValueError, "e0 is not a generator"),
        (lambda: a.derivative(a + b), ValueError, "not a generator"),
        (lambda: a.berezin_integral(2 * a), ValueError, "not a generator"),
        (lambda: a.subs(q=b), ValueError, "neither a generator nor a variable"),
        (lambda: a.subs([a, b]), TypeError, "dictionary"),
        (lambda: float(1 + a * b), TypeError, "nilpotent part"),
        (lambda: A.change_ring(RDF)(1000).exp(), OverflowError, "range"),
    ],
)
def test_bad_calls(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_later_changes_of_the_input_or_the_output_do_not_matter():
    names, data = ["p", "q"], {(0,): 1}
    algebra = GrassmannAlgebra(QQ, names)
    f = algebra(data)
    names[0], data[0,] = "r", 5
    f.dict().clear()
    f.monomial_coefficients().clear()
    assert repr(f) == "p" and f == algebra.gen(0)


def test_latex_looks_like_the_paper():
    xi, xis, eta, etas = coordinate_algebra(SR, 2, 1).gens()
    assert latex(xis * xi) == r"|\xi_{1}^{(1)}|^{2}"
    assert latex(xi * etas) == r"\xi_{1}^{(1)} \xi_{1}^{(2)\ast}"
    assert latex((1 + I) * eta) == r"\left(i + 1\right) \, \xi_{1}^{(2)}"


def test_the_text_reads_back(setting):
    f = setting.number - setting.soul(terms=6) * (setting.number - 2)
    ring = setting.ring
    if ring is not sage.QQbar:  # Sage prints these as intervals.
        names = (
            {"w": SR.var("w")} if ring is SR else {} if ring.gen() in CDF and not ring.is_exact() else ring.gens_dict()
        )
        names.update({} if ring is SR else ring.base_ring().gens_dict())
        algebra = GrassmannAlgebra(ring, "p, q, r, s")
        text = repr(algebra(f.dict()))
        read = sage.sage_eval(text, {**{k: v for k, v in names.items() if k != "1"}, **algebra.gens_dict()})
        setting.assert_close(setting.algebra(read.dict()), f)
    assert latex(f).count("{") == latex(f).count("}")


def test_a_long_element_prints_in_short():
    f = prod(1 + x for x in GrassmannAlgebra(QQ, "e", 12).gens())
    assert repr(f).endswith("(3896 more terms)") and len(repr(f)) < 3000 and len(latex(f)) < 6000


def test_algebras_meet_after_many_other_rings_were_used():
    other = GrassmannAlgebra(QQ, "f, g")
    numbers_of.cache_clear()
    assert (a * other.gen(0)).parent().ngens() == 6


def test_an_embedding_gives_the_conjugation_of_a_number_field():
    x = QQ["x"].gen()
    for polynomial, place, side in ((x**3 - 2, 1.26, 1), (x**4 - 2, CDF(0, 1.19), -1)):
        field = sage.NumberField(polynomial, "w", embedding=sage.CC(place) if side < 0 else sage.RR(place))
        first, second = GrassmannAlgebra(field, "a, b").gens()
        assert ((1 + field.gen()) * first).conjugate() == (1 + side * field.gen()) * second
    field = sage.NumberField(x**3 - 2, "w", embedding=sage.CC(-0.63, 1.09))
    with pytest.raises(ValueError, match="does not lie in"):
        GrassmannAlgebra(field, "a, b")(field.gen()).conjugate()


def test_a_body_that_vanishes_by_a_hyperbolic_identity_has_no_inverse():
    x = SR.var("x")
    with pytest.raises(ZeroDivisionError):
        ~(x.cosh() ** 2 - x.sinh() ** 2 - 1 + a * b)


def test_substitution_by_equations_and_a_power_of_zero():
    x, y = SR.var("x, y")
    assert (x * a + y * b).subs([x == 2, y == 3]) == 2 * a + 3 * b
    with pytest.raises(TypeError, match="must be a dictionary"):
        (x * a).subs(x > 2)
    assert A(0) ** 0.3 == 0


def test_a_relative_number_field():
    x = QQ["x"].gen()
    field = sage.NumberField([x**2 + 1, x**2 - 2], "w, v")
    (w, v), (first, second) = field.gens(), GrassmannAlgebra(field, "a, b").gens()
    assert ((w + v) * first).conjugate() == (v - w) * second
    assert ~(w + first * second) == -w + first * second


@quick
@given(elements(0))
def test_real_part_imaginary_part_and_absolute_value(x):
    real, imaginary = x.real(), x.imag()
    assert real + I * imaginary == x
    assert (real.conjugate(), imaginary.conjugate()) == (real, imaginary)
    if x.body():
        assert abs(x) ** 2 == x.conjugate() * x
        assert sage.CDF(abs(x).body()) == pytest.approx(abs(complex(x.body())))


def test_an_exact_absolute_value_stays_exact():
    z = sage.CyclotomicField(5).gen()
    x = GrassmannAlgebra(z.parent(), ["a", "b"])({(): 1 + z, (0, 1): z})
    assert abs(x).parent().is_exact()
    assert abs(x) ** 2 == x.conjugate() * x


def test_what_has_no_absolute_value():
    for value, cause in [(a, "even"), (a * b, "body"), (A.one() * sage.polygen(QQ), "does not lie in")]:
        with pytest.raises(ValueError, match=cause):
            abs(value)


@pytest.mark.filterwarnings("ignore:You are constructing a free module")
def test_a_matrix_times_a_vector_is_right_or_refused():
    m = sage.matrix(A, [[1, a], [b, 2]])
    if hasattr(ExteriorAlgebra(QQ, 1), "is_field"):
        assert list(m * sage.vector([1, 3])) == [1 + 3 * a, b + 6]
        assert list(sage.vector(A, [b, a]) * m) == [b + a * b, 2 * a - a * b]
        assert list(sage.vector(A, [b, 1]) * a) == [-a * b, a]
    else:
        with pytest.raises((AttributeError, TypeError)):
            m * sage.vector([1, 3])
