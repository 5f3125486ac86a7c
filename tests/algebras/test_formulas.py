"""Formulas in a symbolic highest weight, against modules and the count of patterns."""

import pytest
from sage.all import GF, QQ, SR, Partition, prod, sqrt, vector

from sage_uosp import UnitarySupergroup, uosp

half = QQ(1) / 2


def gl(m, n):
    return UnitarySupergroup(m, n).lie_superalgebra()


def symbols(kind, a, b):
    names = [f"z{n}" for n in range(len(a) + len(b))]
    variables = [SR.var(name) for name in names] if kind is SR else QQ[tuple(names)].gens()
    return (variables[: len(a)], variables[len(a) :]), dict(zip(names, a + b))


@pytest.mark.parametrize("kind", [SR, QQ])
@pytest.mark.parametrize(
    ("g", "a", "b"),
    [
        (uosp(1, 4), [], [2, 1]),
        (uosp(2, 2), [-half], [2]),
        (uosp(3, 2), [half], [2]),
        (uosp(4, 2), [1, -1], [4]),
        (uosp(5, 0), [2, 1], []),
        (uosp(0, 2), [], [3]),
        (gl(2, 2), [3, 1], [half, -half]),
    ],
    ids=str,
)
def test_formulas_give_the_values_of_a_module(g, a, b, kind):
    (rows, values), L = symbols(kind, a, b), g.simple_module(a, b)
    assert (
        g.typical_dimension(*rows).subs(**values) == g.typical_dimension(a, b) == sum(L._spaces().dimensions.values())
    )
    assert L.casimir_matrix() == QQ(g.casimir_eigenvalue(*rows).subs(**values)) == g.casimir_eigenvalue(a, b)
    assert {root: f.subs(**values) for root, f in g.atypicality_conditions(*rows).items()} == g.atypicality_conditions(
        a, b
    )


def test_the_results_are_factored():
    g, (m, n) = uosp(3, 2), SR.var("m n")
    assert set(g.typical_dimension([m], [n]).operands()) == {2 * m + 1, 2 * n - 1, SR(4)}
    assert len([f for f in g.casimir_eigenvalue([m], [n]).operands() if f.variables()]) == 2
    # In osp(3|2) the Casimir element vanishes exactly on the atypical weights.
    assert (prod(g.atypicality_conditions([m], [n]).values()) + g.casimir_eigenvalue([m], [n])).expand() == 0
    rows, values = symbols(QQ, [20, 15, 10, 5], [60, 50, 40, 30])
    formula = uosp(9, 8).typical_dimension(*rows)
    assert len(formula.operands()) == 33
    assert formula(**values) == uosp(9, 8).basis_patterns([20, 15, 10, 5], [60, 50, 40, 30]).cardinality()


def test_other_borel_subalgebras():
    g, rows = uosp(4, 2), ([2, 1], [4])
    weights, values = symbols(SR, *rows)
    for word in ("dee", "ede", "e-ed"):
        R = g.root_system(word)
        assert R.casimir_eigenvalue(weights).subs(**values) == g.casimir_eigenvalue(R.convert_highest_weight(rows))
        vanishing = [root for root, f in R.atypicality_conditions(weights).items() if not f.subs(**values)]
        assert vanishing == [
            a for a in R.isotropic_roots(True) if not a.inner_product(g.weight_space()(*rows) + R.rho())
        ]


def test_input():
    g, m, t = uosp(5, 2), SR.var("m"), QQ["t"].gen()
    expected = g.typical_dimension([m, half], [t])
    assert g.typical_dimension((m, 0.5), [t]) == g.typical_dimension(vector(SR, [m, half, t])) == expected
    assert g.casimir_eigenvalue(Partition([1]), [t**0]) == g.casimir_eigenvalue([1, 0], [SR(1)]) == 6
    for call, error, message in [
        (lambda: g.typical_dimension([0, 0], [1]), ValueError, "atypical for the root"),
        (lambda: g.typical_dimension([m, 0], [1]), ValueError, "atypical for the root"),
        (lambda: g.typical_dimension([1, 2], [5]), ValueError, "infinite-dimensional"),
        (lambda: gl(2, 1).typical_dimension([0, 1], [half]), ValueError, "infinite-dimensional"),
        (lambda: g.typical_dimension([m, 0, m], [t]), ValueError, "2 entries"),
        (lambda: g.typical_dimension(m, t), TypeError, "must be a list"),
        (lambda: g.casimir_eigenvalue([m, sqrt(2)]), ValueError, "rational"),
        (lambda: g.casimir_eigenvalue([m + 0.5, 0]), ValueError, "exact"),
        (lambda: g.casimir_eigenvalue([GF(5)["x"].gen(), 0]), ValueError, "characteristic"),
    ]:
        with pytest.raises(error, match=message):
            call()
