"""Bases of patterns: each subalgebra of the chain acts as the patterns predict."""

import runpy
from collections import Counter
from pathlib import Path

import pytest
from sage.all import CDF, QQ, ZZ, I, QQbar, diagonal_matrix, matrix

from sage_uosp import OrthogonalPatterns, uosp

half = QQ(1) / 2
ORTHOGONAL = [
    (3, [5 * half]),
    (4, [2, -1]),
    (5, [2, 1]),
    (5, [3 * half, 3 * half]),
    (6, [2, 1, -1]),
    (7, [1, 1, 0]),
    (7, [3 * half, half, half]),
    (8, [1, 1, 1, -1]),
]
TYPICAL = [
    ((0, 4), [], [3, 1]),
    ((0, 6), [], [2, 1, 1]),
    ((1, 2), [], [3]),
    ((1, 4), [], [2, 1]),
    ((2, 2), [QQ(1) / 3], [1]),
    ((2, 4), [half], [3, 2]),
    ((3, 2), [half], [1]),
    ((3, 2), [1], [3]),
    ((3, 4), [half], [2, 1]),
    ((4, 2), [1, -1], [5]),
    ((5, 2), [half, half], [3]),
]


def casimir(V, small):
    """The Casimir element of a subalgebra, from the matrices of the module."""
    g = V.lie_superalgebra()
    pairs = zip(small.basis(), small.dual_basis())
    return sum(V.representation_matrix(g.embed(x)) * V.representation_matrix(g.embed(y)) for x, y in pairs)


def casimir_value(k1, so, sp):
    """The square of the highest weight plus rho, minus that of rho."""
    bosonic = sum(mu * (mu + k1 - 2 * q) for q, mu in enumerate(so, 1))
    return bosonic - sum(lam * (lam + 2 * len(sp) + 2 - 2 * p - k1) for p, lam in enumerate(sp, 1))


@pytest.mark.parametrize(("k", "row"), ORTHOGONAL, ids=str)
def test_the_orthogonal_basis(k, row):
    g = uosp(k, 0)
    V, patterns = g.gelfand_tsetlin_module(row), OrthogonalPatterns(k, row)
    assert V.basis().keys() is patterns
    V._test_action()
    for d in range(2, k + 1):
        values = [casimir_value(d, p.rows()[k - d], []) for p in patterns]
        assert casimir(V, uosp(d, 0)) == diagonal_matrix(values)
    last = V.representation_matrix(g.embed(uosp(2, 0).cartan_subalgebra()([1], [])))
    assert last == diagonal_matrix([p.rows()[-1][0] for p in patterns])
    gram = diagonal_matrix([V.squared_norm(p) for p in patterns], sparse=True)
    for a in range(k - 1):
        product = gram * V.representation_matrix(g.basis()[a, a + 1])
        assert product.conjugate_transpose() == -product


@pytest.mark.parametrize(("k", "row"), ORTHOGONAL, ids=str)
def test_the_default_scale_of_the_orthogonal_basis(k, row):
    """With the Hermitian form these conditions fix each vector, so saved vectors keep their meaning."""
    g = uosp(k, 0)
    V = g.gelfand_tsetlin_module(row)
    norms = [V.squared_norm(p) for p in V.indices()]
    assert norms[0] == 1 and all(n > 0 and ZZ(n).is_squarefree() for n in norms)
    for a in range(k - 2):
        assert all(QQ(c) < 0 for (i, j), c in V.representation_matrix(g.basis()[a, a + 1]).dict().items() if i < j)


@pytest.mark.parametrize(
    ("k", "row"), [(4, [2, -1]), (6, [1, 1, -1]), (6, [half] * 3), (8, [half] * 3 + [-half])], ids=str
)
def test_the_sign_of_the_last_entry_is_that_of_the_weight_basis(k, row):
    g = uosp(k, 0)
    H = g.cartan_subalgebra()([5**q for q in range(k // 2)], [])
    V, W = g.gelfand_tsetlin_module(row), g.simple_module(row)
    assert V.representation_matrix(H).dense_matrix().charpoly() == W.representation_matrix(H).dense_matrix().charpoly()


@pytest.mark.parametrize("ring", [None, QQbar, CDF], ids=str)
def test_the_orthonormal_basis_of_so3_has_the_ladder_of_angular_momentum(ring):
    g, j = uosp(3, 0, ring), 5 * half
    V = g.gelfand_tsetlin_module([j], orthonormal=True)
    found = matrix(CDF, 6, 6, [CDF(entry) for entry in V.representation_matrix(g.basis()[0, 1]).list()])
    upper = matrix(CDF, 6, 6, {(n, n + 1): -CDF(j * (j + 1) - (j - n) * (j - n - 1)).sqrt() / 2 for n in range(5)})
    assert (found - upper + upper.T).dense_matrix().norm() < 1e-14
    assert [CDF(I * entry) for entry in V.representation_matrix(g.basis()[1, 2]).diagonal()] == [
        j - n for n in range(6)
    ]


@pytest.mark.sweep(3)
@pytest.mark.parametrize(("size", "so", "sp"), TYPICAL, ids=str)
def test_each_casimir_acts_by_the_value_that_the_pattern_predicts(size, so, sp):
    (k1, n), g = size, uosp(*size)
    V, patterns = g.gelfand_tsetlin_module(so, sp), g.basis_patterns(so, sp)
    assert V.basis().keys() is patterns
    V._test_action()
    for d in range(k1, 0, -1):
        values = []
        for p in patterns:
            rest = [entry - sum(row[i] for row in p.rectangle()[: k1 - d]) for i, entry in enumerate(sp)]
            values.append(casimir_value(d, p.orthogonal_pattern().rows()[k1 - d] if d > 1 else [], rest))
        assert casimir(V, uosp(d, n)) == diagonal_matrix(values)
        assert values == [uosp(d, n).root_system().casimir_eigenvalue(V.chain_weights(p)[uosp(d, n)]) for p in patterns]
    for k2 in range(n // 2, 0, -1):
        values = [casimir_value(0, [], p.symplectic_pattern().rows()[n - 2 * k2]) for p in patterns]
        assert casimir(V, uosp(0, 2 * k2)) == diagonal_matrix(values)


@pytest.mark.parametrize(("size", "so", "sp"), TYPICAL[3:], ids=str)
def test_a_subalgebra_keeps_the_pattern_above_it(size, so, sp):
    (k1, n), g = size, uosp(*size)
    V = g.gelfand_tsetlin_module(so, sp)
    chains = [list(V.chain_weights(p).values()) for p in V.basis().keys()]  # noqa: SIM118
    for step in range(1, k1 + 1):
        for x in uosp(k1 - step, n).basis():
            entries = V.representation_matrix(g.embed(x)).dict()
            assert all(chains[i][: step + 1] == chains[j][: step + 1] for i, j in entries)
    factors = g.simple_module(so, sp).restriction().composition_factors()
    assert Counter(chain[1] for chain in chains) == {L.highest_weight(): m * L.dimension() for L, m in factors.items()}


@pytest.mark.parametrize(("size", "so", "sp"), [TYPICAL[1], TYPICAL[3], TYPICAL[8]], ids=str)
def test_the_symplectic_pattern_gives_the_weight_along_the_deltas(size, so, sp):
    g = uosp(*size)
    V, k2 = g.gelfand_tsetlin_module(so, sp), size[1] // 2
    for p in range(k2):
        expected = [pattern.symplectic_weight()[p] for pattern in V.basis().keys()]  # noqa: SIM118
        assert V.representation_matrix(g.cartan_subalgebra().basis()["t", p + 1]) == diagonal_matrix(expected)


@pytest.mark.long
def test_the_survey_of_all_small_modules():
    survey = runpy.run_path(str(Path(__file__).with_name("survey_chain_bases.py")))["survey"]
    for size, dimension in [((3, 2), 30), ((4, 2), 64)]:
        counts = survey(size, dimension)
        assert counts["checked"] and counts["refused"]


def test_a_failed_hypothesis_names_its_step():
    with pytest.raises(ValueError, match=r"uosp\(3\|2\) itself.*atypical"):
        uosp(3, 2).gelfand_tsetlin_module([1], [2])
    with pytest.raises(ValueError, match=r"from uosp\(3\|2\) to uosp\(2\|2\).*atypical"):
        uosp(3, 2).gelfand_tsetlin_module([1], [1])
    with pytest.raises(ValueError, match=r"from uosp\(5\|2\) to uosp\(4\|2\).*atypical"):
        uosp(5, 2).gelfand_tsetlin_module([1, 0], [3])


def test_bad_input():
    for call, error, message in [
        (lambda: uosp(5, 0).gelfand_tsetlin_module([1, 2]), ValueError, "not dominant"),
        (lambda: uosp(9, 0).gelfand_tsetlin_module([9, 5, 3, 1]), ValueError, "limit"),
        (lambda: uosp(4, 4).gelfand_tsetlin_module([1, 0], [9, 8]), ValueError, "limit"),
        (lambda: uosp(1, 2).gelfand_tsetlin_module([], [1], orthonormal=True), ValueError, "orthonormal"),
        (lambda: uosp(3, 0).gelfand_tsetlin_module([1], orthonormal="yes"), TypeError, "True or False"),
        (lambda: uosp(3, 0).gelfand_tsetlin_module([1]).monomial([[1], [2]]), ValueError, "not a key"),
    ]:
        with pytest.raises(error, match=message):
            call()
