"""The base classes know no family: gl(n) on Sage's own patterns, with the formulas of Gelfand and Tzetlin."""

import ast
import inspect
from collections import Counter
from itertools import combinations_with_replacement, count, product

import pytest
from sage.all import QQ, InfiniteEnumeratedSets, Parent, SymmetricFunctions, factorial, infinity, prod
from sage.combinat.gelfand_tsetlin_patterns import GelfandTsetlinPattern, GelfandTsetlinPatternsTopRow
from sage.structure.element_wrapper import ElementWrapper

from sage_uosp import RadicalField, UnitarySupergroup
from sage_uosp.representations.category._infinite import InfiniteRepresentation
from sage_uosp.representations.gelfand_tsetlin import (
    _lazy_basis,
    _scalars,
    _windows,
    closed_base,
    contravariant,
    pattern_base,
)
from sage_uosp.representations.simple.highest_weight import HighestWeightModule


def gl(n, ring=None):
    return UnitarySupergroup(n).lie_superalgebra(ring)


class Pattern(GelfandTsetlinPattern):
    def _raw_form(self):
        return (*map(tuple, self), ())


class Patterns(GelfandTsetlinPatternsTopRow):
    Element = Pattern

    def _from_raw(self, rows):
        return self.element_class(self, [list(row) for row in rows[:-1]])


def shifted(row):
    return [QQ(x - i) for i, x in enumerate(row)]


class LinearAction(_windows.WindowAction):
    """The row k belongs to the algebra of the last n - k indices."""

    def interlace(self, upper, lower):
        return all(x >= y >= z for x, y, z in zip(upper, lower, upper[1:]))

    def window(self, key):
        return slice(min(key), max(key) + 2)

    def commutator_keys(self, key):
        i, j = key
        middle = (i + j) // 2
        return ((i, middle), (middle, j)) if abs(i - j) > 1 else None

    def formula(self, key, rows):
        i, j = key
        if i == j:
            weight = sum(rows[0]) - sum(rows[1])
            return {rows: QQ(weight)} if weight else {}
        above, middle, below = rows
        step, neighbour = (1, above) if i > j else (-1, below)
        terms = {}
        for place, x in enumerate(shifted(middle)):
            new = (*middle[:place], middle[place] + step, *middle[place + 1 :])
            if self.interlace(above, new) and self.interlace(new, below):
                denominator = prod(x - y for y in shifted(middle) if y != x)
                terms[above, new, below] = -step * prod((x - y for y in shifted(neighbour)), QQ(1)) / denominator
        return terms


def norm_factors(rows):
    for upper, lower in zip(map(shifted, rows), map(shifted, rows[1:])):
        for i, j in combinations_with_replacement(range(len(lower)), 2):
            yield factorial(upper[i] - lower[j]) / factorial(lower[i] - lower[j])
            yield factorial(upper[i] - upper[j + 1] - 1) / factorial(lower[i] - upper[j + 1] - 1)


class LinearModule(closed_base.ClosedModuleBase, HighestWeightModule):
    def __init__(self, algebra, top, orthonormal):
        self._top = top
        super().__init__(algebra, Patterns(top, False), orthonormal)

    def _recipe(self):
        return self._superalgebra, "gelfand_tsetlin_module", self._top, self._has_unit_norms

    def _key_parity(self, pattern):
        return 0

    def _chain_highest_weights(self, pattern):
        return [(gl(len(row)), tuple(row)) for row in pattern]

    def _window_action(self, target=None):
        return LinearAction(target)

    def _norm_ratio(self, start, new, old):
        return QQ(prod(norm_factors(new)) / prod(norm_factors(old)))


class RisingPatterns(Parent):
    """The patterns of gl(2) whose lower entry lies above the top row (a, b): a discrete series of u(1, 1)."""

    class Element(ElementWrapper):
        def _raw_form(self):
            return self.parent().top, (self.value,), ()

        def _repr_(self):
            return repr([list(self.parent().top), [self.value]])

    def __init__(self, top):
        self.top = top
        super().__init__(category=InfiniteEnumeratedSets())

    def __iter__(self):
        return map(self, count(self.top[0] + 1))

    def _element_constructor_(self, entry):
        if entry <= self.top[0]:
            raise ValueError("the entry does not rise")
        return self.element_class(self, entry)

    def _from_raw(self, rows):
        return self(rows[1][0])


class RisingAction(LinearAction):
    def interlace(self, upper, lower):
        return all(y > x for x, y in zip(upper, lower))


class DiscreteSeries(InfiniteRepresentation):
    def _short_name(self):
        return f"D{self._indices.top}"

    def _top_label(self):
        return self._indices.top, 0


class RisingModule(closed_base.ClosedModuleBase, DiscreteSeries):
    def _recipe(self):
        return self._superalgebra, "discrete_series", self._indices.top, self._has_unit_norms

    def _key_parity(self, pattern):
        return 0

    def _window_action(self, target=None):
        return RisingAction(target)

    def _norm_ratio(self, start, new, old):
        if new == old:
            return QQ(1)
        (a, b), (x,), (y,) = self._indices.top, new[1], old[1]
        return factorial(y - a - 1) * factorial(y - b) / QQ(factorial(x - a - 1) * factorial(x - b))


TOPS = [(3, 0), (2, 1, 0), (1, 0, -2), (0, 0, -9), (2, 1, 1, 0)]


@pytest.mark.parametrize("top", TOPS, ids=str)
def test_the_brackets_and_the_character(top):
    n = len(top)
    g = gl(n)
    V = LinearModule(g, top, False)
    matrices = {key: V.representation_matrix(g.monomial(key)) for key in g.indices()}
    for (i, j), (k, m) in product(matrices, repeat=2):
        assert matrices[i, j].commutator(matrices[k, m]) == (j == k) * matrices[i, m] - (m == i) * matrices[k, j]
    assert all(matrices[i, i].is_diagonal() for i in range(n))
    weights = Counter(zip(*((x - top[-1] for x in matrices[i, i].diagonal()) for i in range(n))))
    schur = SymmetricFunctions(QQ).schur()([x - top[-1] for x in top]).expand(n)
    assert weights == {tuple(exponents): c for exponents, c in schur.dict().items()}
    L = g.simple_module(top)
    assert V.character() == L.character() and V.intertwiners(L).dimension() == 1
    assert V.highest_weight_vector().weight() == L.highest_weight()
    V._test_action()


def test_vectors_and_single_entries_agree_with_the_matrices():
    g = gl(4)
    V = LinearModule(g, (2, 1, 1, 0), False)
    patterns = list(V.indices())
    for x in g.basis():
        matrix = V.representation_matrix(x)
        for j, column in enumerate(patterns):
            assert (x * V.monomial(column)).to_vector() == matrix.column(j)
            assert [V.matrix_element(x, row, column) for row in patterns] == list(matrix.column(j))


def test_the_names_and_the_chain():
    V = LinearModule(gl(3), (2, 1, 0), False)
    pattern = [[2, 1, 0], [2, 0], [1]]
    assert repr(V) == "Simple module L([2, 1, 0], []) of gl(3|0) in a closed Gelfand-Tsetlin basis"
    assert repr(V.basis()[pattern]) == "v[[2, 1, 0], [2, 0], [1]]"
    assert V.chain_weights(pattern) == {gl(len(row)): gl(len(row)).weight_space()(row) for row in pattern}


def test_the_form_and_the_orthonormal_basis():
    g = gl(3, RadicalField())
    V, N = (LinearModule(g, (3, 1, 0), orthonormal) for orthonormal in (False, True))
    form, v = V.contravariant_form(), V.sum(V.basis())
    assert form.is_diagonal() and form[0, 0] == 1 and N.contravariant_form() == 1
    assert V(N(v)) == v and N.scalar_product(N(v), N(v)) == V.scalar_product(v, v) == form.trace()
    for i, j in g.indices():
        x, adjoint = g.basis()[i, j], g.basis()[j, i]
        assert V.representation_matrix(x).T * form == form * V.representation_matrix(adjoint)
        assert N.representation_matrix(adjoint) == N.representation_matrix(x).T
        assert N(x * v) == x * N(v)


def test_nothing_is_listed_for_a_vector():
    g, top = gl(3), (10**9, 10**6, 0)
    V = LinearModule(g, top, False)
    v, X = V.monomial([list(top), [10**7, 1000], [5000]]), g.basis()
    commutator = X[0, 2] * (X[2, 0] * v) - X[2, 0] * (X[0, 2] * v)
    assert commutator == (X[0, 0] - X[2, 2]) * v != 0


def test_infinitely_many_patterns():
    g, patterns = gl(2, RadicalField()), RisingPatterns((3, 1))
    V, N = (RisingModule(g, patterns, orthonormal) for orthonormal in (False, True))
    lowering, raising = g.basis()[0, 1], g.basis()[1, 0]
    assert V.basis().cardinality() == infinity and "D(3, 1) of gl(2|0) in a closed" in repr(V)
    for module in (V, N):
        module._test_action()
        module._test_grading()
        assert not lowering * module.monomial(4)
        v, w = module.monomial(20), module.monomial(21)
        assert module.scalar_product(raising * v, w) == -module.scalar_product(v, lowering * w) != 0
    assert V.action_on_basis((0, 1), 10**9) == V.monomial(10**9 - 1)
    assert V.monomial(7).weight() == g.weight_space()([-3, 7])
    assert V.matrix_element(raising, 8, 7) == -28 and N.matrix_element(raising, 8, 7) ** 2 == 28
    assert N(raising * V.monomial(7)) == raising * N(V.monomial(7))
    with pytest.raises(ValueError, match="not a key"):
        V.monomial(3)
    with pytest.raises(NotImplementedError, match="infinite"):
        V.basis().list()
    with pytest.raises(NotImplementedError, match="infinite"):
        V.contravariant_form()


@pytest.mark.parametrize("module", [pattern_base, closed_base, contravariant, _windows, _scalars, _lazy_basis])
def test_the_base_names_nothing_of_osp(module):
    nodes = list(ast.walk(ast.parse(inspect.getsource(module))))
    names = {getattr(node, field, None) for node in nodes for field in ("id", "attr", "name")}
    assert not names & {"SplitForm", "uosp", "k1", "k2", "so", "sp", "OrthosymplecticModule"}
    prefix = "sage_uosp.representations.gelfand_tsetlin."
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module.startswith(prefix)}
    own = {"pattern_base", "contravariant", "_windows", "_scalars", "_lazy_basis"}
    assert imported <= {prefix + name for name in own}
