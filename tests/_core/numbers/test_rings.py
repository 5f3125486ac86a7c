"""
Where the package meets Sage's rings: conversions, tests for zero, and caches
"""

import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    AA,
    CBF,
    CIF,
    QQ,
    RBF,
    RIF,
    SR,
    FunctionField,
    I,
    LaurentPolynomialRing,
    NumberField,
    PowerSeriesRing,
    QQbar,
    QuadraticField,
    assume,
    dumps,
    forget,
    identity_matrix,
    loads,
    matrix,
    pi,
    polygen,
    sin,
)

from sage_uosp import GrassmannAlgebra, RadicalField, SuperMatrixSpace, UnitarySupergroup, UOSp, uosp

t = polygen(QQ, "t")
F, TWO_PARAMETERS = t.parent().fraction_field(), QQ["a,b"].fraction_field()
WITH_PARAMETER = [t.parent(), F, TWO_PARAMETERS, FunctionField(QQ, "t"), LaurentPolynomialRing(QQ, "t")]
NUMBER_FIELDS = [NumberField(t**2 + 1, "j"), NumberField(t**4 + 1, "w"), NumberField([t**2 - 2, t**2 + 1], "w,j")]


@pytest.fixture
def no_assumptions():
    yield
    forget()


def test_a_parameter_stays_in_a_subalgebra():
    h = uosp(3, 0, F)
    x = h.basis()[0, 1] + F(t) * h.basis()[0, 2]
    s = h.subalgebra([x])
    assert [h(y) for y in s.basis()] == [x]
    assert h.basis()[0, 1] not in s


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(st.sampled_from(WITH_PARAMETER), st.lists(st.integers(-3, 3), max_size=2))
def test_a_polynomial_that_vanishes_at_i_is_not_zero(ring, coefficients):
    parameter = ring.gen(0)
    c = (parameter**2 + 1) * (parameter**2 + sum(n * parameter**k for k, n in enumerate(coefficients)))
    V = uosp(3, 0, ring).standard_module()
    f = V.intertwiners(V)(c * identity_matrix(ring, 3))
    assert f.rank() == 3 and f.matrix()[0, 0] == c
    assert V.from_vector([c, 0, 0]).coefficient(0) == c
    assert (c * uosp(3, 0).standard_module().basis()[0]).coefficient(0) != 0


READERS = {
    "vector": lambda ring, c: uosp(3, 0, ring).standard_module().from_vector([c, 0, 0]),
    "algebra": lambda ring, c: uosp(3, 0, ring)({(0, 1): c}),
    "Cartan": lambda ring, c: uosp(2, 0, ring).cartan_subalgebra()([c], []),
    "Grassmann": lambda ring, c: GrassmannAlgebra(ring, "p,q")(c),
    "term": lambda ring, c: GrassmannAlgebra(ring, "p,q").term((0,), c),
    "supermatrix": lambda ring, c: SuperMatrixSpace(ring, (1, 0))([[c]]),
    "map": lambda ring, c: (V := uosp(1, 0, ring).standard_module()).intertwiners(V)([[c]]),
}


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("ring", [I.parent(), NUMBER_FIELDS[0], QQbar, RadicalField(), I.parent()["s"]], ids=str)
def test_a_ring_without_the_parameter_refuses_it(reader, ring):
    series = PowerSeriesRing(QQ, "t").gen()
    assert READERS[reader](ring, t**0) == READERS[reader](ring, 1)
    for c in (t, F(t) ** 2 + 1, 1 / t, series, 1 / series, series.O(1) + 1):
        with pytest.raises((TypeError, ValueError)):
            READERS[reader](ring, c)


def test_variables_are_matched_by_their_names():
    A = GrassmannAlgebra(QQ["b,c"], "p,q")
    assert A(QQ["a,b"].gen(1)) == A.base_ring().gen(0) and A(PowerSeriesRing(QQ, "a")(3)) == 3
    with pytest.raises(TypeError, match="does not lie in"):
        A(QQ["a,b"].gen(0))


@pytest.mark.parametrize("ring", [*WITH_PARAMETER, *NUMBER_FIELDS, QuadraticField(2)], ids=str)
def test_a_graph_is_a_submodule_over_any_field(ring):
    V = uosp(3, 0, ring).standard_module()
    D, c = V.direct_sum(V), ring.gen(0)
    v = D.basis()[0] + c * D.basis()[3]
    S = D.subrepresentation([v])
    assert S.dimension() == 3 and S.lift(S.retract(v)) == v
    assert loads(dumps(S)) is S
    for w in S.basis():
        column = S.lift(w).to_vector()
        assert column[3:] == column.base_ring()(c) * column[:3]


def test_real_algebraic_numbers_and_function_fields():
    g = uosp(3, 2)
    x = g.basis()[0, 1]
    assert g.standard_module().change_ring(AA).representation_matrix(x) == x.matrix().change_ring(QQ)
    h = uosp(3, 2, FunctionField(QQ, "t"))
    L = h.simple_module([1], [1])
    y, z = h.basis()[0, 3], h.base_ring().gen() * h.basis()[1, 4]
    Y, Z = L.representation_matrix(y), L.representation_matrix(z)
    assert Y * Z + Z * Y == L.representation_matrix(y.bracket(z)) != 0


def test_summands_over_two_parameters():
    a, b = TWO_PARAMETERS.gens()
    h = UnitarySupergroup(2).lie_superalgebra(TWO_PARAMETERS)
    line = h.subalgebra([h.basis()[0, 1]])
    M = line.representation([matrix([[a, 1, 0], [0, b, 0], [0, 0, a / b]])])
    eigenvalues = [S.representation_matrix(line.basis().first())[0, 0] for S in M.indecomposable_summands()]
    assert sorted(map(str, eigenvalues)) == ["a", "a/b", "b"]
    # The field has no square root of a.
    M = line.representation([matrix([[0, a], [1, 0]])])
    assert M.is_simple() and M.intertwiners(M).dimension() == 2


@pytest.mark.long
def test_an_assumption_does_not_make_other_variables_real(no_assumptions):
    z, r = SR.var("complex_z"), SR.var("positive_r", domain="positive")
    c, g, G = r * z.imag(), uosp(3, 0), UOSp(3, 0)
    x, V = c * g.basis()[0, 1], g.standard_module()
    f = c * GrassmannAlgebra(SR, "p,q").gen(0)
    values = {
        "coefficient": x.coefficient((0, 1)),
        "sum": (x + x - x).coefficient((0, 1)),
        "long sum": x.parent().sum([x, x, -x]).coefficient((0, 1)),
        "matrix": x.matrix()[0, 1],
        "saved": loads(dumps(x)).matrix()[0, 1],
        "action": (x * V.basis()[1]).coefficient(0),
        "module matrix": loads(dumps(V.representation_matrix(x)))[0, 1],
        "map": (c * V.intertwiners(V).one()).matrix()[0, 0],
        "Grassmann": f.coefficients()[0],
        "integral": 3 * G.integral(lambda u: c * u[0, 0] ** 2, normalized=True),
        "moment": G.moment(lambda u: c * u[0, 0] ** 2, M=1),
    }
    assert {name: value.subs({z: 1 + 3 * I, r: 2}) for name, value in values.items()} == dict.fromkeys(values, 6)
    assert x != 0 and f != 0 and x.bracket(g.basis()[0, 2]) and len(x.support()) == 1
    assert f.parent()(r * (z.real() ** 2 + z.imag() ** 2 - z * z.conjugate())) == 0


@pytest.mark.parametrize("ring", [RIF, CIF, RBF, CBF], ids=str)
@pytest.mark.parametrize("form", ["dense", "list"])
def test_an_interval_around_zero_is_kept(ring, form):
    h, entry = uosp(2, 0), ring(RIF(-1, 1))
    x, rows = h.basis()[0, 1], [[0, entry], [0, 0]]
    M = h.representation([rows if form == "list" else matrix(ring, rows)])
    found = [
        M.representation_matrix(x)[0, 1],
        loads(dumps(M)).representation_matrix(x)[0, 1],
        (x * M.basis()[1]).coefficient(0),
        (entry * x).matrix()[0, 1],
    ]
    assert all(CIF(c).real().absolute_diameter() >= 2 for c in found)


def test_an_assumption_leaves_no_trace_in_a_module(no_assumptions):
    h, n = uosp(2, 0), SR.var("sometimes_integer")
    x, M = h.basis()[0, 1], h.representation([matrix(SR, [[sin(pi * n)]])])
    assume(n, "integer")
    assert x * M.basis()[0] == 0
    forget()
    assert (x * M.basis()[0]).coefficient(0).subs({n: QQ(1) / 2}) == 1
    assert M.representation_matrix(x)[0, 0].subs({n: QQ(1) / 2}) == 1


def test_a_module_with_floats_is_not_taken_for_the_exact_one():
    h, J = uosp(2, 0), matrix(SR, [[0, 1], [-1, 0]])
    rounded, exact = h.representation([1.0 * J]), h.representation([J])
    assert exact is not rounded and exact is h.representation([J])
    assert repr(exact.representation_matrix(h.basis()[0, 1])[0, 1]) == "1"


@pytest.mark.long
def test_the_ring_of_a_result_does_not_depend_on_the_hash_seed():
    script = """if True:
        from sage_uosp import uosp
        from sage.all import CC, CDF
        h = uosp(2, 0)
        for a, b in [(CC(2, 1).sqrt(), CDF(3, 1).sqrt()), (CDF(2, 1).sqrt(), CC(3, 1).sqrt())]:
            M = h.representation([[[a, 0], [0, b]]])
            D = h.standard_module().wigner_matrix([[0, 1], [-1, 0]])
            print(M.base_ring(), (D * [a, b]).base_ring())
    """
    runs = [
        subprocess.Popen(
            [sys.executable, "-c", script], env={**os.environ, "PYTHONHASHSEED": seed}, stdout=subprocess.PIPE
        )
        for seed in "0123"
    ]
    outputs = {run.communicate()[0] for run in runs}
    assert len(outputs) == 1 and not any(run.returncode for run in runs)
    first, second = outputs.pop().decode().splitlines()
    assert first.startswith("Complex Field") and second.startswith("Complex Double Field")


@pytest.mark.parametrize("hook", ["_mathematica_init_", "_maxima_init_", "_maple_init_", "_gap_init_", "_sympy_"])
def test_no_other_system_gets_generators_that_commute(hook):
    A, g = GrassmannAlgebra(QQ, "a,b"), uosp(1, 2)
    values = [A.gen(1) * A.gen(0), g.an_element(), g.universal_enveloping_algebra().casimir()]
    values += [UOSp(1, 2, A).an_element(), g.standard_module().an_element(), UOSp(1, 2).generic_matrix()[0, 1]]
    for value in values:
        with pytest.raises(TypeError, match="no form in another system"):
            getattr(value, hook)()


def test_plain_numbers_go_to_other_systems():
    root = RadicalField()(2).sqrt()
    assert root._mathematica_init_() == SR(2).sqrt()._mathematica_init_()
    assert GrassmannAlgebra(QQ, "a,b")(QQ(1) / 2)._mathematica_init_() == "1/2"
