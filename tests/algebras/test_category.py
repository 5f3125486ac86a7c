"""The category's test suite accepts a Lie superalgebra and rejects each kind of wrong bracket."""

import pytest
from sage.all import QQ, CombinatorialFreeModule, TestSuite, dumps, latex, loads

from sage_uosp import LieSuperalgebras, uosp


def altered_copy(change):
    """Return osp(1|2) as a plain free module, with ``change`` applied to its table of brackets."""
    g = uosp(1, 2, QQ)
    keys = tuple(g.basis().keys())
    table = {(a, b): g.bracket_on_basis(a, b).monomial_coefficients() for a in keys for b in keys}
    table.update(change)

    class Copy(CombinatorialFreeModule):
        def degree_on_basis(self, key):
            return g.degree_on_basis(key)

        def bracket_on_basis(self, a, b):
            return self.sum_of_terms((key, QQ(value)) for key, value in table[a, b].items())

    return Copy(QQ, keys, category=LieSuperalgebras(QQ))


def run_suite(algebra):
    TestSuite(algebra).run(skip=["_test_pickling", "_test_elements"], raise_on_failure=True, catch=False)


def test_the_right_bracket_passes():
    run_suite(altered_copy({}))


@pytest.mark.parametrize(
    ("change", "axiom", "message"),
    [
        ({((0, 1), (0, 1)): {(0, 2): 1}}, "_test_grading", "wrong parity"),
        ({((0, 2), (0, 1)): {(1, 1): 1}}, "_test_antisymmetry", "antisymmetry"),
        ({((1, 1), (1, 1)): {(1, 2): 1}}, "_test_antisymmetry", "antisymmetry"),
        ({((0, 1), (0, 1)): {(2, 1): -2}}, "_test_jacobi_identity", "Jacobi"),
        ({((1, 2), (2, 1)): {(1, 1): 2}, ((2, 1), (1, 2)): {(1, 1): -2}}, "_test_jacobi_identity", "Jacobi"),
    ],
)
def test_a_wrong_bracket_fails(change, axiom, message):
    algebra = altered_copy(change)
    with pytest.raises(AssertionError, match=message):
        getattr(algebra, axiom)()
    with pytest.raises(AssertionError):
        run_suite(algebra)


def test_the_category_itself():
    category = LieSuperalgebras(QQ)
    # Sage's super modules are a functorial construction, which the skipped test does not allow above a category.
    TestSuite(category).run(skip=["_test_category_over_bases"], raise_on_failure=True)
    assert loads(dumps(category)) is category
    assert repr(category) == "Category of Lie superalgebras over Rational Field"
    assert "LieSuperalgebras" in latex(category)
    assert uosp(3, 2, QQ) in category
