"""
The formulas of a symbolic level solve the paper's equations, as identities of rational functions

The equations are typed here from the paper, with its corrections. They share no code with the formulas.
"""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, SR, I, RealField, latex, matrix, prod, sage_eval, set_random_seed
from sage.misc import sage_unittest

from sage_uosp import GrassmannAlgebra, OSp, SuperMatrixSpace, UnitarySupergroup, UOSp
from sage_uosp.coordinates.symbolic import symbolic_level

SIZES = [(d, k2) for d in range(1, 7) for k2 in range(3)]
ORTHOSYMPLECTIC = [UOSp(d, 2 * k2).symbolic_level(1) for d, k2 in [*SIZES, (7, 1), (10, 0), (3, 3)]]
UNITARY = [UnitarySupergroup(d, k2).symbolic_level(1) for d, k2 in SIZES if d <= 4]
LATER = [UOSp(6, 4).symbolic_level(3), OSp(5, 2).symbolic_level(5), UnitarySupergroup(3, 1).symbolic_level(2)]
LAST_STAGE = [UOSp(1, 8).symbolic_level(n) for n in (2, 3, 5)] + [UnitarySupergroup(1, 3).symbolic_level(2)]
LEVELS = ORTHOSYMPLECTIC + UNITARY + LATER + LAST_STAGE
LISTS = ["v_squared", "alpha_squared", "w_squared", "beta_squared", "shifted_eigenvalues"]


class Spectrum:
    """The poles x and y of a level with their weights, and the new x' and y'. The isolated entry has the pole zero."""

    def __init__(self, level):
        self.algebra = level.grassmann_algebra()
        self.is_squared = "OSp" in repr(level) and level.level() <= level.group().superdimension()[0]
        rows = level.top_row(), level.row(), level.fermionic_eigenvalues(), level.shifted_eigenvalues()
        self.x, self.new_x, self.y, self.new_y = ([self.pole(a) for a in row] for row in rows)
        self.v, self.alpha = level.v_squared(), level.alpha_squared()
        self.x += [self.pole(0)] * (len(self.v) - len(self.x))
        self.norms = [star * xi for xi, star in level.odd()]

    def pole(self, eigenvalue):
        return self.algebra(eigenvalue) ** (2 if self.is_squared else 1)

    def total(self, function, without=None):
        """Return the sum of the weights times a function of their poles, without one fermionic term."""
        fermionic = [pair for p, pair in enumerate(zip(self.alpha, self.y)) if p != without]
        return sum((weight * function(pole) for weight, pole in [*zip(self.v, self.x), *fermionic]), self.algebra(0))

    def length(self, new, without=None):
        """Return the sum of (2.28) and (2.30), or that of the unitary group."""
        return self.total(lambda pole: (pole + new if self.is_squared else 1) / (pole - new) ** 2, without)


def formulas(level):
    singles = [level.characteristic_function(), level.b_function(), level.b_function(after=True), level.density()]
    return [f for name in LISTS for f in getattr(level, name)()] + singles


@pytest.mark.parametrize("level", LEVELS, ids=str)
def test_the_column_is_normalised(level):
    assert Spectrum(level).total(lambda pole: 1) == 1


@pytest.mark.parametrize("level", LEVELS, ids=str)
def test_the_gelfand_tzetlin_equations(level):
    s = Spectrum(level)
    assert len(s.new_x) == len(s.x) - 1
    for new in s.new_x:
        assert s.total(lambda pole, new=new: 1 / (pole - new)) == 0
    # At the old y_p the factor 1/(y_p - z) of (2.16) must cancel, so that the only pole is the one at the new y_p.
    for p, (old, new) in enumerate(zip(s.y, s.new_y)):
        assert new - old == s.norms[p]
        assert s.alpha[p] == (old - new) * s.total(lambda pole, new=new: 1 / (pole - new), without=p) != 0


@pytest.mark.parametrize("level", LEVELS, ids=str)
def test_the_defining_sums(level):
    s, w = Spectrum(level), level.w_squared()
    has_kernel = s.is_squared and s.x[-1] != 0
    assert len(w) == len(s.new_x) + has_kernel
    for value, new in zip(w, s.new_x):
        assert value * s.length(new) == 1
    if has_kernel:
        assert w[-1] * s.total(lambda pole: 1 / pole) == 1
    # Times |xi_p|^2, the own term (y + y')|alpha|^2/|xi|^4 of (2.30) is (y + y')|alpha|^2/|xi|^2.
    assert len(level.beta_squared()) == len(s.y)
    for p, (beta, (xi, star)) in enumerate(zip(level.beta_squared(), level.odd())):
        own = s.alpha[p].derivative(star, xi) * (s.y[p] + s.new_y[p] if s.is_squared else 1)
        assert beta * (s.norms[p] * s.length(s.new_y[p], without=p) + own) == s.norms[p]


@pytest.mark.parametrize("level", LEVELS, ids=str)
def test_the_characteristic_function_is_the_product_of_the_paper(level):
    s = Spectrum(level)
    z = s.algebra(s.algebra.base_ring().gens_dict()["s"])
    square = s.pole(z)
    if s.is_squared:
        berezinian = prod(square - x if x else -z for x in s.x) / prod(square - y for y in s.y)
        resolvent = s.total(lambda pole: z / (pole - square))
    else:
        berezinian = prod(x - z for x in s.x) / prod(y - z for y in s.y)
        resolvent = s.total(lambda pole: 1 / (pole - z))
    assert level.characteristic_function() == -z * berezinian * resolvent


def values_at(level, point):
    """Return the eigenvalues of a point of a chart by the symbols of ``level``."""
    n, count = level.level(), level.group().superdimension()[0]
    (top, t), (row, last) = point.eigenvalues(n - 1), point.eigenvalues(n)
    if n > count:
        top, row, t = (point.parent().eigenvalues()[1] if n == count + 1 else t), last, ()
    return dict(zip(level.top_row() + level.row() + level.fermionic_eigenvalues(), top + row + t))


def random_point(group):
    set_random_seed(5)
    return group.gt_coordinates().random_element()


def is_close(a, b):
    return (a - b).max_abs() <= 1e-10 * max(a.max_abs(), 1e-30)


GROUPS = [UOSp(4, 2), UOSp(3, 4), UOSp(7, 0), UnitarySupergroup(3, 2)]


@pytest.mark.parametrize("group", GROUPS, ids=str)
def test_the_characteristic_function_is_the_berezinian_of_the_projected_matrix(group):
    point = random_point(group)
    for n in range(1, group.superdimension()[0] + 1):
        level, w = group.symbolic_level(n), point.level_matrix(n).supermatrix()
        space = SuperMatrixSpace(w.base_ring(), w.parent().superdimension())
        rest = space(matrix.diagonal([0] + [1] * (w.matrix().nrows() - 1)))
        expected = (w * rest * ~w * point.cartan_element(n - 1) - CDF(0.7, 0.4)).berezinian()
        assert is_close(level.characteristic_function()(values_at(level, point), s=CDF(0.7, 0.4)), expected)


@pytest.mark.parametrize("group", GROUPS, ids=str)
def test_the_formulas_specialise_to_the_chart(group):
    point, (count, _) = random_point(group), group.superdimension()
    for n in range(1, count + 1):
        level, w = group.symbolic_level(n), point.level_matrix(n)
        values, size = values_at(level, point), count - n + 1
        squares = [w[j, 0].conjugate() * w[j, 0] for j in range(w.matrix().nrows())]
        step = 2 if "OSp" in repr(group) else 1
        moduli = [
            sum(part[j : j + step]) for part in (squares[:size], squares[size:]) for j in range(0, len(part), step)
        ]
        pairs = [*zip(level.v_squared() + level.alpha_squared(), moduli), (level.density(), point.level_density(n))]
        pairs += zip(level.shifted_eigenvalues(), point.eigenvalues(n)[1])
        assert len(pairs) == len(moduli) + 1 + len(level.odd())
        assert all(is_close(formula(values), value) for formula, value in pairs)


@pytest.mark.parametrize("sizes", [(4, 2), (5, 4), (3, 0)], ids=str)
def test_w_and_beta_are_the_entries_that_the_projection_removes(sizes):
    # The paper's b_p is u^dagger H e_p, which stands in the first row of W^-1 H W.
    group, d = UOSp(*sizes), sizes[0]
    level, point = group.symbolic_level(1), random_point(group)
    w, values = point.level_matrix(1).supermatrix(), values_at(level, point)
    h = ~w * point.cartan_element(0) * w
    squares = [h[0, j] * h[j, 0] for j in range(1, d)]
    expected = [sum(squares[j : j + 2]) / len(squares[j : j + 2]) for j in range(0, d - 1, 2)]
    expected += [h[0, j] * h[j, 0] for j in range(d, sum(sizes), 2)]
    found = level.w_squared() + level.beta_squared()
    assert len(found) == len(expected) and all(is_close(f(values), x) for f, x in zip(found, expected))


@pytest.mark.sweep(3)
@pytest.mark.parametrize(("d", "k2"), SIZES)
def test_the_substitution_rule_turns_the_unitary_moduli_into_the_orthosymplectic_ones(d, k2):
    # Each eigenvalue of U(d|2k2) becomes one of a pair a, -a. So |xi|^2 = y' - y becomes t' - t or t - t'.
    unitary, level = UnitarySupergroup(d, 2 * k2).symbolic_level(1), UOSp(d, 2 * k2).symbolic_level(1)

    def doubled(row, length):
        return row + [0] * (length - 2 * len(row)) + [-a for a in reversed(row)]

    t = level.fermionic_eigenvalues()
    symbols = unitary.top_row() + unitary.row() + unitary.fermionic_eigenvalues()
    values = dict(zip(symbols, doubled(level.top_row(), d) + doubled(level.row(), d - 1) + doubled(t, 2 * k2)))
    for (xi, star), (own, own_star), value in zip(unitary.odd(), level.odd() + level.odd()[::-1], doubled(t, 2 * k2)):
        values.update({xi: own / (2 * value), star: own_star})
    v, alpha, w, beta = ([f(values) for f in getattr(unitary, name)()] for name in LISTS[:4])
    m = d // 2
    # The moduli of a pair are shared equally between its two members.
    assert v == v[::-1] and [2 * f for f in v[:m]] + v[m : d - m] == level.v_squared()
    assert w == w[::-1] and w[:m] == level.w_squared()
    assert alpha == alpha[::-1] and [2 * f for f in alpha[:k2]] == level.alpha_squared()
    assert beta == beta[::-1] and beta[:k2] == level.beta_squared()


@pytest.mark.parametrize(("m", "k2"), [(1, 1), (2, 2), (3, 1)])
def test_an_even_level_is_a_unitary_one_in_the_squares(m, k2):
    unitary, level = UnitarySupergroup(m, k2).symbolic_level(1), UOSp(2 * m, 2 * k2).symbolic_level(1)
    symbols = [x.top_row() + x.row() + x.fermionic_eigenvalues() for x in (unitary, level)]
    values = {x: s**2 for x, s in zip(*symbols)}
    found = [f(values) for f in [*unitary.v_squared(), *unitary.alpha_squared(), unitary.b_function()]]
    assert found == [*level.v_squared(), *level.alpha_squared(), level.b_function()]


@pytest.mark.parametrize(("m", "k2"), [(1, 1), (2, 2), (3, 0)])
def test_b_is_a_cauchy_or_a_vandermonde_determinant(m, k2):
    level = UOSp(2 * m, 2 * k2).symbolic_level(1)
    x, y = ([a**2 for a in row] for row in (level.top_row(), level.fermionic_eigenvalues()))
    rows = [[1 / (b - a) for a in x] for b in y[::-1]] if k2 else [[a**k for a in x] for k in reversed(range(m))]
    assert level.b_function() == matrix(rows).det()


SAMPLES = [ORTHOSYMPLECTIC[k] for k in (0, 2, 7, 11, 12)] + [UNITARY[5], LATER[1], LAST_STAGE[1]]


@pytest.mark.parametrize("level", SAMPLES, ids=str)
def test_the_printed_form_is_the_formula(level):
    algebra = level.grassmann_algebra()
    names = {**algebra.gens_dict(), **algebra.base_ring().gens_dict()}
    for f in formulas(level):
        if f.parent() is algebra:
            assert sage_eval(repr(f), names) == f


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.tuples(*[st.integers(-2, 2)] * 4, st.integers(0, 15)), max_size=4))
def test_any_element_prints_as_itself(terms):
    algebra = UOSp(3, 4).symbolic_level(1).grassmann_algebra()
    _, t, _, s, new = algebra.base_ring().gens()
    f = algebra.zero()
    for a, b, c, k, mask in terms:
        monomial = prod(x for j, x in enumerate(algebra.gens()) if mask >> j & 1)
        f += algebra(monomial) * (a * s - b * new + c) * (s**2 - new**2) ** k * (t + s) ** b / (3 * t)
    assert sage_eval(repr(f), {**algebra.gens_dict(), **algebra.base_ring().gens_dict()}) == f
    assert latex(f).count(r"\left(") == latex(f).count(r"\right)")


def test_formulas_typeset_like_the_paper():
    level = UOSp(5, 2).symbolic_level(2)
    t, s, new = "(is_{12}^{(1)})^{2}", "(s_{11}^{(1)})^{2}", "(s_{11}^{(2)})^{2}"
    assert latex(level.v_squared()[0]) == (
        rf"\frac{{{s} - {new}}}{{{s} - (s_{{21}}^{{(1)}})^{{2}}}} "
        rf"\left(1 - \frac{{|\xi_{{1}}^{{(2)}}|^{{2}}}}{{{t} - {s}}}\right)"
    )
    assert latex(UOSp(1, 20).symbolic_level(1).shifted_eigenvalues()[9]).startswith("is_{10,2}^{(0)} + ")
    assert latex(level) == r"\text{level 2 of } \mathrm{UOSp}\left(5|2\right)"


@pytest.mark.parametrize("half", [QQ(1) / 2, Fraction(1, 2), 0.5, np.float64(0.5), RDF(0.5), CDF(0.5), SR(1) / 2])
def test_formulas_take_numbers_as_users_type_them(half):
    value = UOSp(3, 2).symbolic_level(1).v_squared()[0](s_0_1=np.int64(1), s_1_1=half, t_0_1=3)
    xi, star = value.parent().gens()
    assert value == (1 - star * xi / 8) * 3 / 4
    assert value.parent().is_exact() == ("." not in str(half))


def test_close_eigenvalues_lose_no_digits():
    level = UOSp(10, 0).symbolic_level(1)
    row = [1 + QQ(k) / 2**20 for k in range(5, 0, -1)]
    exact = level.b_function()(dict(zip(level.top_row(), row))).body()
    assert exact == prod(a**2 - b**2 for k, a in enumerate(row) for b in row[k + 1 :])
    for ring, tolerance in ((RDF, 1e-14), (RealField(200), 1e-58)):
        value = level.b_function()(dict(zip(level.top_row(), map(ring, row)))).body()
        assert value.parent() is ring and abs(value / exact - 1) < tolerance


def test_substitution_of_some_variables_and_of_grassmann_elements():
    level = UOSp(2, 2).symbolic_level(1)
    (f,), (s,), (t,), ((xi, star),) = level.v_squared(), level.top_row(), level.fermionic_eigenvalues(), level.odd()
    assert repr(f(t_0_1=2 * s)) == "1 - xis_1_1*xi_1_1/(3*s_0_1^2)"
    assert f({s: t, t: s}) == 1 + star * xi / (t**2 - s**2)
    assert f(xi_1_1=0) == 1 and f({xi: star, star: xi}) == 2 - f
    assert abs(f(s_0_1=0.5).subs(t_0_1=1.5)[0, 1] - 0.5) < 1e-15
    a, b = GrassmannAlgebra(QQ, "a, b").gens()
    assert level.b_function()(s_0_1=1, t_0_1=2 + a * b) == QQ(1) / 3 - 4 * a * b / 9
    assert f(s_0_1=1, t_0_1=2, xi_1_1=a, xis_1_1=b) == 1 + a * b / 3


def test_formulas_take_imaginary_values():
    f = UOSp(2, 2).symbolic_level(1).b_function()
    assert f(t_0_1=I).subs(s_0_1=1) == f(t_0_1=I, s_0_1=1) == -QQ(1) / 2
    assert (I * f).subs(s_0_1=1, t_0_1=2) == (f * I).subs(s_0_1=1, t_0_1=2) == I / 3


def test_the_formulas_of_two_levels_combine():
    first, second = (UOSp(4, 2).symbolic_level(n) for n in (1, 2))
    values = {"s_0_1": 4, "s_0_2": 2, "s_1_1": 3, "s_2_1": 1, "t_0_1": 5}
    product = first.density() * second.density()(t_1_1=first.shifted_eigenvalues()[0])
    assert product == second.density(cumulative=True) and product.parent() is second.grassmann_algebra(True)
    assert (first.b_function() * second.b_function()).subs(values, t_1_1=4) == QQ(12) / (9 * 21 * 7)


@pytest.mark.parametrize("level", SAMPLES, ids=str)
def test_the_formulas_over_the_symbolic_ring_are_the_same(level):
    symbolic, gens = level.change_ring(SR), level.grassmann_algebra().base_ring().gens()
    values = {str(x): QQ(20 - k) / 3 for k, x in enumerate(gens)}
    for f, g in zip(formulas(level), formulas(symbolic)):
        assert g.base_ring() is SR and g.subs(values) == f.subs(values)
    assert symbolic.change_ring(gens[0].parent()) is level


def test_a_large_level_works_over_the_symbolic_ring():
    level = UOSp(1000, 2).symbolic_level(976).change_ring(SR)
    values = dict(zip(level.top_row() + level.row(), [*range(24, 0, -2), *range(23, 0, -2)]), t_975_1=31)
    assert sum(f.subs(values) for f in level.v_squared() + level.alpha_squared()) == 1


@pytest.mark.parametrize("level", [*SAMPLES[1::2], SAMPLES[2].change_ring(SR)], ids=str)
def test_everything_pickles(level):
    sage_unittest.TestSuite(level).run()
    for x in [level, level.line_element(), level.density(cumulative=True), *formulas(level)[::3]]:
        copy = pickle.loads(pickle.dumps(x))
        assert copy == x and type(copy) is type(x) and latex(copy) == latex(x)


def test_the_algebra_of_a_level_passes_the_test_suite():
    sage_unittest.TestSuite(UOSp(3, 2).symbolic_level(1).grassmann_algebra()).run()
    sage_unittest.TestSuite(UOSp(2, 2).symbolic_level(2).grassmann_algebra(cumulative=True)).run()


def test_a_level_does_not_depend_on_the_ring_of_the_group_or_on_its_lists():
    level = UOSp(3, 2, CDF).symbolic_level(np.int64(1))
    level.v_squared().clear()
    assert level is UOSp(3, 2).symbolic_level() and len(level.v_squared()) == 2


SMALL = UOSp(3, 2).symbolic_level(1)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: UOSp(3, 2).symbolic_level(0), ValueError, "between 1 and 4"),
        (lambda: UnitarySupergroup(2, 2).symbolic_level(5), ValueError, "between 1 and 4"),
        (lambda: UOSp(0, 0).symbolic_level(), ValueError, "has no levels"),
        (lambda: UOSp(3, 2).symbolic_level(1.5), ValueError, "must be an integer"),
        (lambda: symbolic_level(QQ), TypeError, "belongs to OSp"),
        (lambda: SMALL.change_ring(CDF), ValueError, "call a formula with values"),
        (lambda: SMALL.density()(s_2_1=1), ValueError, "s_2_1 is not among"),
        (lambda: SMALL.density()(s_0_1="a"), TypeError, "must be a number"),
        (lambda: SMALL.density()(1, 2), TypeError, "argument"),
        (lambda: SMALL.density()(1), TypeError, "dictionary"),
        (lambda: SMALL.density()(xi_1_1=1), ValueError, "is odd"),
        (lambda: SMALL.density()(s_0_1=SMALL.odd()[0][0]), ValueError, "is even"),
        (lambda: SMALL.density()(s_0_1=0), ZeroDivisionError, "pole where s_0_1 = 0"),
        (lambda: SMALL.density()(s_0_1=1.0, s_1_1=2.0, t_0_1=2.0), ZeroDivisionError, "has a pole"),
        (lambda: SMALL.line_element()["s_0_1", "s_1_1"], ValueError, "s_0_1 is not among"),
        (lambda: SMALL.line_element()["s_1_1"], TypeError, "two coordinates"),
        (lambda: UOSp(40, 2).symbolic_level().v_squared(), ValueError, r"past 14: use L.change_ring\(SR\)"),
        (lambda: UOSp(12, 4).symbolic_level().density(), ValueError, "change_ring"),
        (lambda: UOSp(6, 6).symbolic_level(9).density(cumulative=True), ValueError, "odd pairs.*use a chart"),
        (lambda: UOSp(30, 0).symbolic_level().line_element(), ValueError, "past the limit"),
        (lambda: UOSp(2, 60).symbolic_level().change_ring(SR).v_squared(), ValueError, "factors"),
    ],
)
def test_bad_input_is_refused(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_conjugate_keeps_its_rational_functions():
    ((xi, star),) = UOSp(2, 2).symbolic_level(1).odd()
    assert repr((1 + 2 * xi).conjugate()) == repr(1 + 2 * star)
