"""
Orthogonal and symplectic patterns beside Sage's characters and a search through all rows
"""

from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, RDF, Partition, vector

from sage_uosp import OrthogonalPatterns, SymplecticPatterns

HALF = QQ(1) / 2


@pytest.fixture
def character(weyl_character_ring):
    def irreducible(letter, weight):
        ring = weyl_character_ring([letter, len(weight)])
        return ring(ring.space().from_vector(vector(QQ, weight)))

    return irreducible


def search(k, row):
    """All orthogonal patterns below ``row``, straight from the inequalities."""
    if k <= 2:
        return [(row,)]
    values = [row[0] - i for i in range(int(2 * row[0]) + 1)]
    floors = [abs(entry) for entry in row[1:]] + [-row[-1]] * (k % 2)
    below = product(*([x for x in values if floor <= x <= ceiling] for ceiling, floor in zip(row, floors)))
    return [(row, *rest) for new in below for rest in search(k - 1, new)]


@pytest.mark.parametrize("shift", [0, HALF])
@pytest.mark.parametrize(
    ("k", "row"),
    [(4, [3, 1]), (5, [0, 0]), (5, [3, 1]), (6, [2, 1, 1]), (7, [2, 1, 0]), (8, [1, 1, 1, 1]), (9, [1, 1, 0, 0])],
)
def test_orthogonal_count_is_the_degree_of_the_character(character, k, row, shift):
    for sign in [1] if k % 2 else [1, -1]:
        top = [entry + shift for entry in row[:-1]] + [sign * (row[-1] + shift)]
        P = OrthogonalPatterns(k, top)
        chi = character("B" if k % 2 else "D", top)
        assert len(set(P)) == P.cardinality() == chi.degree()
        # The last row is the weight of SO(2).
        weights = Counter()
        for weight, multiplicity in chi.weight_multiplicities().items():
            weights[weight[0]] += multiplicity
        assert Counter(pattern[-1][0] for pattern in P) == weights


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(st.integers(2, 6), st.lists(st.integers(0, 2), min_size=3, max_size=3), st.booleans(), st.booleans())
def test_orthogonal_patterns_are_those_of_a_search(k, entries, spin, negative):
    top = sorted((entry + HALF * spin for entry in entries[: k // 2]), reverse=True)
    top[-1] *= -1 if negative and k % 2 == 0 else 1
    assert [pattern.rows() for pattern in OrthogonalPatterns(k, top)] == search(k, tuple(top))


def test_membership_is_exactly_the_list():
    P = OrthogonalPatterns(5, [2, 1])
    candidates = [((2, 1), (a, b), (c,), (d,)) for a, b, c, d in product(range(-2, 4), repeat=4)]
    assert {rows for rows in candidates if rows in P} == set(search(5, (2, 1)))
    S = SymplecticPatterns([2, 1])
    expected = [rows for rows in candidates if 2 >= rows[1][0] >= 1 >= rows[1][1] >= 0]
    expected = [rows for rows in expected if rows[1][0] >= rows[2][0] >= rows[1][1] and rows[2][0] >= rows[3][0] >= 0]
    assert [rows for rows in candidates if rows in S] == expected


def test_large_counts_are_degrees(character):
    assert OrthogonalPatterns(10, [100, 80, 60, 40, 20]).cardinality() == character("D", [100, 80, 60, 40, 20]).degree()
    assert SymplecticPatterns([50, 20, 20, 3]).cardinality() == character("C", [50, 20, 20, 3]).degree()


def test_large_groups():
    assert OrthogonalPatterns(1000, [1] + [0] * 499).cardinality() == 1000
    assert len(set(OrthogonalPatterns(41, [1, 1] + [0] * 18))) == 41 * 40 // 2


@pytest.mark.parametrize("top", [[3], [1, 0], [2, 2], [4, 1], [1, 1, 1], [3, 1, 0], [2, 1, 1, 0]], ids=str)
def test_symplectic_weights_are_the_character(character, top):
    P = SymplecticPatterns(top)
    chi = character("C", top)
    assert len(set(P)) == P.cardinality() == chi.degree()
    expected = {tuple(weight.to_vector()): n for weight, n in chi.weight_multiplicities().items()}
    assert Counter(pattern.weight() for pattern in P) == expected
    assert P.first().weight() == tuple(top)


def test_the_empty_top_row_has_one_pattern():
    for P in (OrthogonalPatterns(0, []), OrthogonalPatterns(1, []), SymplecticPatterns([])):
        assert [pattern.rows() for pattern in P] == [()] and P.random_element() == P([]) == P([[]])
    assert SymplecticPatterns([]).first().weight() == ()


def test_rows_as_users_type_them():
    P = OrthogonalPatterns(5, [2, 1])
    for row in [(2.0, 1), vector(RDF, [2, 1]), np.array([2, 1]), np.array([2, 1], np.float32), Partition([2, 1])]:
        assert OrthogonalPatterns(np.int64(5), row) is P
        assert SymplecticPatterns(row) is SymplecticPatterns([2, 1])
        assert P([row, row, [1.0], (np.int8(0),)]) == P[6]
    assert OrthogonalPatterns(k=3, top_row=[Fraction(1, 2)]) is OrthogonalPatterns(3.0, [0.5])
    assert OrthogonalPatterns(7, Partition([2])).top_row() == (2, 0, 0)


@pytest.mark.parametrize(
    ("family", "arguments", "error", "message"),
    [
        (OrthogonalPatterns, (5, [1, 2]), ValueError, "not dominant"),
        (OrthogonalPatterns, (5, [1, -1]), ValueError, "not dominant"),
        (OrthogonalPatterns, (3, [-1]), ValueError, "not dominant"),
        (OrthogonalPatterns, (4, [1, -2]), ValueError, "not dominant"),
        (OrthogonalPatterns, (5, [2, 1, 1]), ValueError, "must have 2 entries"),
        (OrthogonalPatterns, (5, [2, 0.5]), ValueError, "all integers or all half-integers"),
        (OrthogonalPatterns, (3, [0.3]), ValueError, "all integers or all half-integers"),
        (OrthogonalPatterns, (3, [float("inf")]), ValueError, "rational"),
        (OrthogonalPatterns, (5, 1), TypeError, "must be a list"),
        (OrthogonalPatterns, (-1, []), ValueError, "at least 0"),
        (OrthogonalPatterns, (10**9, []), ValueError, "past the limit"),
        (OrthogonalPatterns, ([2, 1], 5), TypeError, "size"),
        (SymplecticPatterns, ([1, 2],), ValueError, "not dominant"),
        (SymplecticPatterns, ([1, -1],), ValueError, "not dominant"),
        (SymplecticPatterns, ([1.5, 0.5],), ValueError, "not integral"),
        (SymplecticPatterns, ("21",), TypeError, "must be a list"),
        (SymplecticPatterns, ([0] * 501,), ValueError, "past the limit"),
    ],
)
def test_a_bad_top_row_is_refused_with_the_reason(family, arguments, error, message):
    with pytest.raises(error, match=message):
        family(*arguments)
