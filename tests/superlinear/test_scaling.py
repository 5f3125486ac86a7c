"""Floating-point results on badly scaled input, against exact or 200-bit arithmetic on the input without its scales."""

import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, RDF, SR, ComplexField, RealField, diagonal_matrix, prod

from sage_uosp import GrassmannAlgebra, SuperMatrixSpace

NAMES = "a, b, c, d"
WIDE = ComplexField(200)
RINGS = st.sampled_from([RDF, CDF, RealField(53), ComplexField(80)])
POWERS = st.integers(-15, 15).map(lambda k: QQ(10) ** k)
quick = settings(derandomize=True, deadline=None, database=None, max_examples=25)


def assert_relative(found, expected, tolerance=1e-13):
    assert abs(WIDE(found) - expected) <= tolerance * abs(expected), (found, expected)


def test_known_values():
    a, b = (A := GrassmannAlgebra(RDF, "a, b")).gens()
    rows = [[QQ((1, 2 + i + j)) + (i == j) for j in range(6)] for i in range(6)]
    rows[5][5] = QQ(10**6)
    body, minor = sage.matrix(rows).det(), sage.matrix(rows)[1:, 1:].det()
    rows[0][0] += a * b
    berezinian = SuperMatrixSpace(A, (6, 0))(rows).berezinian()
    assert round(float(body), 2) == 2232761.47
    assert_relative(berezinian.body(), body)
    assert_relative(berezinian[0, 1], minor)
    assert_relative(SuperMatrixSpace(A, (2, 0))([[1 + 1e14 * a * b, 0], [0, 100]]).log()[1, 1].body(), WIDE(100).log())
    for x in (10**7, 10**8):
        assert_relative((x + a * b).arcsinh()[0, 1], 1 / WIDE(1 + x * x).sqrt())
    assert_relative((19 + a * b).tanh()[0, 1], WIDE(19).cosh() ** -2)
    assert (800 + a * b).tanh() == 1


FUNCTIONS = {name: getattr(sage, name) for name in ["exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh"]}
FUNCTIONS.update(
    {name: getattr(sage, name) for name in ["arcsin", "arccos", "arctan", "arcsinh", "arccosh", "arctanh"]}
)
FUNCTIONS.update(inverse=lambda x: 1 / x, cube=lambda x: x**3, third=lambda x: x ** QQ((-1, 3)))


@pytest.mark.parametrize("name", FUNCTIONS)
@quick
@given(RINGS, POWERS, st.sampled_from([1, 1.7, 3, -2.5]), POWERS, POWERS)
def test_functions_of_elements(name, ring, size, digits, first, second):
    """The coefficients are the symbolic derivatives of Sage, evaluated with 2000 bits."""
    a, b, c, d = GrassmannAlgebra(ring, NAMES).gens()
    function, body, y = FUNCTIONS[name], RDF(size * digits), SR.var("y")
    if name in ("exp", "sinh", "cosh", "tanh"):
        body = body if abs(body) < 200 else body.sign() * abs(body).log()
    if name.startswith("arc") and name not in ("arctan", "arcsinh"):  # Inside the real domain, away from its ends
        body = 1 + abs(body) if name == "arccosh" else body / (2 + abs(body))
    body = abs(body) if name in ("log", "sqrt", "third") else body
    x = body + ring(first) * a * b + ring(second) * c * d
    found = getattr(x, name)() if hasattr(x, name) else function(x)
    point = RealField(2000)(x.body().real())
    values = [function(y).derivative(y, k).subs({y: point}).pyobject() for k in range(3)]
    for key, value in {(): values[0], (0, 1): values[1] * first, (0, 1, 2, 3): values[2] * first * second}.items():
        assert_relative(found[key], WIDE(value))


class Scaled:
    """A well-conditioned exact supermatrix, and scales for its rows, columns and generators."""

    def __init__(self, draw, similar):
        self.sizes = draw(st.sampled_from([(2, 0), (0, 3), (1, 1), (2, 2), (3, 1), (7, 0), (8, 1)]))
        size, self.ring = sum(self.sizes), draw(RINGS)
        self.rows, self.generators = ([draw(POWERS) for _ in range(n)] for n in (size, 4))
        self.columns = [1 / x for x in self.rows] if similar else [draw(POWERS) for _ in range(size)]
        with sage.seed(draw(st.integers(0, 99))):
            m = SuperMatrixSpace(GrassmannAlgebra(QQ, NAMES), self.sizes).random_element(2)
        self.plain = 1 + m / (1 + size * QQ(m.max_abs()))
        self.matrix = self.scale(self.plain, self.rows, self.columns, 1).change_ring(self.ring)

    def term(self, x, power):
        return x.parent()({key: c * prod(self.generators[k] for k in key) ** power for key, c in x.dict().items()})

    def scale(self, m, rows, columns, power):
        return m.parent()(
            [[self.term(m[i, j], power) * (r * c) for j, c in enumerate(columns)] for i, r in enumerate(rows)]
        )

    def check(self, found, expected, rows, columns):
        plain = self.scale(found.change_ring(WIDE), [1 / x for x in rows], [1 / x for x in columns], -1)
        assert (plain - expected).max_abs() < 1e-12


@quick
@given(st.data())
def test_inverse_and_berezinian(data):
    m = Scaled(data.draw, similar=False)
    m.check(~m.matrix, ~m.plain, [1 / x for x in m.columns], [1 / x for x in m.rows])
    m.check(m.matrix.conjugate_transpose().conjugate_transpose(), m.plain, m.rows, m.columns)
    factor = prod((r * c) ** (1 if i < m.sizes[0] else -1) for i, (r, c) in enumerate(zip(m.rows, m.columns)))
    assert (m.term(m.matrix.berezinian().change_ring(WIDE), -1) / factor - m.plain.berezinian()).max_abs() < 1e-12
    assert m.matrix.is_unit()


@pytest.mark.sweep(2)
@pytest.mark.parametrize("name", ["exp", "log", "cube", "inverse square"])
@settings(quick, max_examples=12)
@given(st.data())
def test_functions_of_supermatrices(name, data):
    function = {"cube": lambda x: x**3, "inverse square": lambda x: x**-2}.get(name, lambda x: getattr(x, name)())
    m = Scaled(data.draw, similar=True)
    m.check(function(m.matrix), function(m.plain.change_ring(WIDE)), m.rows, m.columns)


@quick
@given(RINGS, st.lists(POWERS, min_size=3, max_size=3), POWERS)
def test_logarithm_of_eigenvalues_far_apart(ring, values, soul):
    a, b = (A := GrassmannAlgebra(ring, "a, b")).gens()
    m = SuperMatrixSpace(A, (2, 1))(diagonal_matrix([3 * x for x in values])) + ring(soul) * a * b
    for k, x in enumerate(values):
        assert_relative(m.log()[k, k].body(), WIDE(3 * x).log(), 1e-12)
        assert_relative(m.log()[k, k][0, 1], soul / (3 * x), 1e-12)
