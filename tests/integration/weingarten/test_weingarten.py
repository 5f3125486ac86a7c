import random
from itertools import combinations, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, PerfectMatchings, Permutation, factorial, matrix, prod, rising_factorial, vector
from sage_uosp.algebras.metric import metric, metric_entry

from sage_uosp.integration.volumes import group_volume
from sage_uosp.integration.weingarten import orthogonal
from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals


def balanced_indices(rng, k1, k2, degree):
    indices = [rng.randrange(k1 + 2 * k2) for _ in range(degree // 2)]
    indices += [metric_entry(k1, index)[0] for index in indices]
    rng.shuffle(indices)
    return indices


def balanced_monomial(rng, k1, k2, degree):
    return list(zip(balanced_indices(rng, k1, k2, degree), balanced_indices(rng, k1, k2, degree)))


def mean_by_gram_matrix(k1, k2, monomial):
    """List every pairing, and solve with the Gram matrix, which may be singular."""
    L = metric(k1, k2)
    matchings = list(PerfectMatchings(len(monomial)))
    gram = matrix(QQ, [[(k1 - 2 * k2) ** p.number_of_loops(q) for q in matchings] for p in matchings])

    def weights(indices):
        result = []
        for matching in matchings:
            pairs = sorted(sorted(r - 1 for r in pair) for pair in matching)
            fermionic = [pair for pair in pairs if indices[pair[0]] >= k1]
            crossings = sum(c < b < d for (_, b), (c, d) in combinations(fermionic, 2))
            result.append((-1) ** crossings * prod(L[indices[r], indices[s]] for r, s in pairs))
        return vector(QQ, result)

    rows, columns = zip(*monomial)
    exponent = sum(index >= k1 for index in rows + columns) // 2
    exponent += sum(i >= k1 and j >= k1 for s, j in enumerate(columns) for i in rows[: s + 1])
    return (-1) ** exponent * weights(rows) * gram.solve_right(weights(columns))


@pytest.mark.parametrize(("k1", "k2"), [(1, 0), (2, 0), (3, 0), (6, 0), (0, 1), (0, 2), (0, 3), (1, 1), (1, 2)])
def test_against_the_gram_matrix(k1, k2):
    rng = random.Random(k1 + 10 * k2)
    integrals, volume = MonomialIntegrals(k1, k2), group_volume(k1, k2, False)[0]
    monomials = [balanced_monomial(rng, k1, k2, degree) for degree in (2, 4, 4, 6, 6, 6, 6, 6)]
    values = [integrals.plain(monomial) / volume for monomial in monomials]
    assert values == [mean_by_gram_matrix(k1, k2, monomial) for monomial in monomials]
    assert any(values)


@pytest.mark.parametrize("n", [5, 12])
def test_high_moments_of_one_entry(n):
    for k in (1, 2, 3, 7):
        mean = MonomialIntegrals(k, 0).plain([(0, 0)] * (2 * n)) / group_volume(k, 0, False)[0]
        assert mean == rising_factorial(QQ(1) / 2, n) / rising_factorial(QQ(k) / 2, n)
    for k in (1, 2, 3):
        assert MonomialIntegrals(0, k).plain([(0, 0), (1, 1)] * n) == factorial(n) / rising_factorial(2 * k, n)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.integers(0, 4), st.integers(0, 2), st.integers(0, 3), st.integers(0, 2**30))
def test_the_defining_relations_integrate_to_zero(k1, k2, extra, seed):
    n = k1 + 2 * k2
    if not n:
        return
    rng, L, integrals = random.Random(seed), metric(k1, k2), MonomialIntegrals(k1, k2)
    degree = 2 * max(k1 - 1, 0) * k2 + 2 * extra
    rows, (a, b, *columns) = balanced_indices(rng, k1, k2, degree), balanced_indices(rng, k1, k2, degree + 2)
    rest = list(zip(rows, columns))
    total = sum(
        (-1 if i < k1 <= a else 1) * entry * integrals.plain([(i, a), (j, b), *rest])
        for (i, j), entry in L.dict().items()
    )
    assert total == L[a, b] * integrals.plain(rest)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_against_the_expanded_determinant(k):
    rng, integrals = random.Random(k), MonomialIntegrals(k, 0)
    for degree in (0, 2, 4, 6, 8):
        columns = rng.sample(range(k), k) + balanced_indices(rng, k, 0, degree)
        rng.shuffle(columns)
        monomial = list(zip(list(range(k)) + balanced_indices(rng, k, 0, degree), columns))
        expected = sum(
            Permutation([j + 1 for j in p]).sign() * integrals.plain([*monomial, *enumerate(p)])
            for p in permutations(range(k))
        )
        assert integrals.against_determinant(monomial) == expected


def test_forgetting_remainders_changes_no_value(monkeypatch):
    rng = random.Random(1)
    monomials = [balanced_monomial(rng, 2, 1, 8) for _ in range(20)]
    expected = list(map(MonomialIntegrals(2, 1).plain, monomials))
    monkeypatch.setattr(orthogonal, "_MAX_REMAINDERS", 3)
    assert list(map(MonomialIntegrals(2, 1).plain, monomials)) == expected
    assert any(expected)


@pytest.mark.long
def test_against_haarpy():
    haarpy = pytest.importorskip("haarpy")
    rng = random.Random(6)
    for k, degree in [(6, 10), (6, 10), (4, 8), (5, 12)]:
        monomial = balanced_monomial(rng, k, 0, degree)
        expected = haarpy.haar_integral_orthogonal(tuple(zip(*monomial)), k, "gorin")
        assert MonomialIntegrals(k, 0).plain(monomial) / group_volume(k, 0, False)[0] == QQ(str(expected))


@pytest.mark.parametrize("k1", [1, 2, 3, 4, 7])
def test_the_recursion_over_columns_agrees_with_the_weingarten_function(monkeypatch, k1):
    rng = random.Random(k1)
    monomials = [balanced_monomial(rng, min(k1, lines), 0, degree) for lines in (2, 3, 4) for degree in (2, 6, 8, 12)]
    diagonal = [(i, i) for i in range(k1)] if k1 < 4 else []

    def integrals():
        fresh = MonomialIntegrals(k1, 0)
        return [(fresh.plain(m), fresh.against_determinant([*m, *diagonal])) for m in monomials]

    found = integrals()
    monkeypatch.setattr(orthogonal, "as_columns", lambda factors: None)
    assert found == integrals() and sum(bool(x) for x, _ in found) > 6
