"""
What all four families promise as enumerated sets
"""

import copy
import pickle
from collections import Counter
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, ZZ, FiniteEnumeratedSets, TestSuite, dumps, loads, set_random_seed
from scipy.stats import chisquare

from sage_uosp import OrthogonalPatterns, SymplecticPatterns
from sage_uosp.patterns import _tables, ranking
from sage_uosp.patterns.basis import BasisPatterns
from sage_uosp.patterns.generalized import GeneralizedPatterns

TestSuite.__test__ = False

FAMILIES = [
    OrthogonalPatterns(0, []),
    OrthogonalPatterns(1, []),
    OrthogonalPatterns(2, [QQ(-1) / 3]),
    OrthogonalPatterns(3, [1.5]),
    OrthogonalPatterns(4, [2, -1]),
    OrthogonalPatterns(5, [2, 1]),
    OrthogonalPatterns(6, [1.5, 0.5, -0.5]),
    OrthogonalPatterns(7, [1, 1, 0]),
    SymplecticPatterns([]),
    SymplecticPatterns([0, 0]),
    SymplecticPatterns([2, 1, 0]),
    BasisPatterns(0, 0),
    BasisPatterns(0, 4, [], [2, 1]),
    BasisPatterns(3, 0, [1], []),
    BasisPatterns(1, 4, [], [1, 1]),
    BasisPatterns(2, 4, [QQ(1) / 3], [2, 1]),
    BasisPatterns(3, 2, [0.5], [3]),
    BasisPatterns(4, 2, [0.5, -0.5], [2]),
    GeneralizedPatterns(0, 0),
    GeneralizedPatterns(0, 6, [], [2, 1, 0]),
    GeneralizedPatterns(4, 0, [1, 1], []),
    GeneralizedPatterns(1, 2, [], [3]),
    GeneralizedPatterns(2, 4, [QQ(1) / 3], [3, 1]),
    GeneralizedPatterns(4, 4, [1.5, -0.5], [3, 1]),
]

HUGE = [
    OrthogonalPatterns(10, [100, 80, 60, 40, 20]),
    OrthogonalPatterns(7, [QQ(2 * n + 1) / 2 for n in (10**30, 10**20, 5)]),
    OrthogonalPatterns(5, [2**13, 2**13 - 1]),
    OrthogonalPatterns(4, [2**13 - 1, 1 - 2**13]),
    SymplecticPatterns([2**52, 2**40, 7]),
    SymplecticPatterns([2**51, 9, 9, 0]),
    BasisPatterns(6, 6, [2, 1, 0], [9, 8, 7]),
    GeneralizedPatterns(5, 8, [70, 30], [900, 500, 20, 1]),
]

every_family = pytest.mark.parametrize("P", FAMILIES, ids=str)


def sort_key(pattern):
    """The documented order: larger entries first, but in a rectangle the zeros first."""
    cells = sum(map(len, pattern.rectangle())) if isinstance(pattern.parent(), BasisPatterns) else 0
    return [entry if i < cells else -entry for i, entry in enumerate(pattern.coordinates())]


@every_family
def test_sage_test_suite(P):
    assert P in FiniteEnumeratedSets()
    TestSuite(P).run(raise_on_failure=True)
    TestSuite(P.slice(P.cardinality() // 2)).run(raise_on_failure=True)


@every_family
def test_listing_ranks_and_order_agree(P):
    patterns = P.list()
    assert len(set(patterns)) == len(patterns) == P.cardinality() == len(P)
    assert P.cardinality().parent() is ZZ
    assert patterns == sorted(patterns, key=sort_key) == sorted(set(patterns))
    assert [P.unrank(rank) for rank in range(len(patterns))] == patterns
    assert [P.rank(pattern) for pattern in patterns] == list(range(len(patterns)))
    assert all(pattern in P and pattern.parent() is P for pattern in patterns)
    assert (P.first(), P.last(), P.next(P.last())) == (patterns[0], patterns[-1], None)


@every_family
def test_slices_and_arrays(P):
    patterns = P.list()
    for part in [slice(2, 9), slice(-5, None), slice(None, None, -3), slice(1, 10**30, 2), slice(7, 3)]:
        assert P[part] == patterns[part]
    assert [pattern for part in P.split(5) for pattern in part] == patterns
    assert P.slice(1, -1).slice(2, 6).list() == patterns[1:-1][2:6]
    coordinates = [list(pattern.coordinates()) for pattern in patterns]
    for size in (1, 7, None):
        assert [row for block in P.arrays(size) for row in block.tolist()] == coordinates
    assert {len(block) for block in list(P.arrays(7))[:-1]} <= {7}
    assert P.slice(3, 11).array().tolist() == coordinates[3:11]
    assert P.array().dtype == (np.int64 if all(entry in ZZ for entry in coordinates[0]) else np.float64)


@every_family
def test_saving(P):
    assert loads(dumps(P)) is P
    assert loads(dumps(P.slice(1, 4))) is P.slice(1, 4)
    for pattern in P.some_elements():
        for twin in (loads(dumps(pattern)), copy.copy(pattern), copy.deepcopy(pattern)):
            assert twin == pattern and hash(twin) == hash(pattern) and twin.parent() is P
    # A file names no class of the patterns, so they may be renamed.
    assert b"sage_uosp.patterns" not in pickle.dumps((P.last(), P.slice(1, 4)))


@pytest.mark.parametrize("P", HUGE, ids=lambda P: str(P)[:50])
@settings(derandomize=True, deadline=None, database=None, max_examples=8)
@given(data=st.data())
def test_huge_sets_rank_as_they_iterate(P, data):
    # Iteration between two ends uses only the inequalities, and ranking uses the determinants.
    rank = data.draw(st.integers(0, int(P.cardinality()) - 40))
    run = list(islice(P.iterator_range(rank), 40))
    assert run == sorted(set(run), key=sort_key)
    assert [P.rank(run[i]) for i in (0, 9, 39)] == [rank, rank + 9, rank + 39]
    assert P.unrank(rank + 23) == run[23] == P(run[23])
    assert P.slice(rank, rank + 40).array().tolist() == [list(pattern.coordinates()) for pattern in run]


@pytest.mark.parametrize("P", HUGE, ids=lambda P: str(P)[:50])
def test_huge_sets_sample_and_refuse_to_list(P):
    assert P.random_element() in P
    # Sage's chi-squared test works in double precision, so on sets of this size it measures only its own rounding.
    TestSuite(P).run(raise_on_failure=True, skip="_test_random")
    assert P.rank(P.last()) == P.cardinality() - 1
    if P.cardinality() > 10**8:
        for hold in (P.list, P.tuple, P.array, lambda: P[:], lambda: P.arrays(10**9)):
            with pytest.raises(ValueError, match="too many to hold at once"):
                hold()


@pytest.mark.parametrize("P", [OrthogonalPatterns(5, [1.5, 0.5]), BasisPatterns(1, 4, [], [1, 1])], ids=str)
def test_sampling_is_uniform_and_follows_the_seed(P):
    set_random_seed(1)
    sample = [P.random_element() for _ in range(1200)]
    counts = Counter(sample)
    assert chisquare([counts[pattern] for pattern in P]).pvalue > 0.001
    set_random_seed(1)
    assert [P.random_element() for _ in range(20)] == sample[:20]


def test_sampling_reaches_every_digit_of_a_long_rank():
    P = OrthogonalPatterns(10, [100, 80, 60, 40, 20])
    set_random_seed(2)
    ranks = [P.rank(P.random_element()) for _ in range(60)]
    assert {rank % 4 for rank in ranks} == {4 * rank // P.cardinality() for rank in ranks} == {0, 1, 2, 3}


def test_equality_is_by_kind_and_rows():
    P = OrthogonalPatterns(3, [2])
    assert OrthogonalPatterns(0, [])[0] == OrthogonalPatterns(1, [])[0]
    assert hash(OrthogonalPatterns(0, [])[0]) == hash(OrthogonalPatterns(1, [])[0])
    assert P.slice(1, 3).first() == P[1] == BasisPatterns(3, 2, [2], [5]).unrank(6).orthogonal_pattern()
    assert P[0].rows() == SymplecticPatterns([2])[0].rows()
    assert P[0] != SymplecticPatterns([2])[0] and P[0] not in SymplecticPatterns([2])
    assert P[1] != OrthogonalPatterns(3, [1])[0] and P[1] not in OrthogonalPatterns(3, [1])
    with pytest.raises(TypeError, match="one enumerated set"):
        sorted([P[0], OrthogonalPatterns(3, [1])[0]])


def test_later_changes_do_not_reach_our_objects():
    top, rows = [2, 1], [[2, 1], [1], [0]]
    P = OrthogonalPatterns(4, top)
    pattern = P(rows)
    top[0] = rows[1][0] = 7
    P.list().clear()
    P.array()[:] = 9
    assert (P.top_row(), pattern.rows(), len(P.list()), P.array().max()) == ((2, 1), ((2, 1), (1,), (0,)), 8, 2)
    with pytest.raises(TypeError):
        pattern[1] = (2,)


def test_an_interruption_leaves_nothing_half_built(monkeypatch):
    P = SymplecticPatterns([3, 2, 1])

    def interrupt(*args):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(ranking._RowCounter, "fix", interrupt)
        with pytest.raises(KeyboardInterrupt):
            P.list()
    assert len(set(P.list())) == 512 and P.rank(P[300]) == 300


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda P: P.unrank(35), ValueError, "out of range: there are 35"),
        (lambda P: P.unrank(-1), ValueError, "out of range"),
        (lambda P: P[-36], IndexError, "out of range"),
        (lambda P: P.unrank(1.5), ValueError, "must be an integer"),
        (lambda P: P.unrank("1"), TypeError, "must be an integer"),
        (lambda P: P.rank([[2, 1], [2, 2], [2], [2]]), ValueError, "do not interlace"),
        (lambda P: P.slice(3, 5).rank(P[7]), ValueError, "rank 7 in its family"),
        (lambda P: P.slice(5, 3).random_element(), ValueError, "empty"),
        (lambda P: P.split(0), ValueError, "at least 1"),
        (lambda P: P.split(10**9), ValueError, "past the limit"),
        (lambda P: P.arrays(0), ValueError, "at least 1"),
        (lambda P: P(SymplecticPatterns([2, 1])[0]), TypeError, "another kind"),
        (lambda P: P([[2, 0], [2, 0], [0], [0]]), ValueError, r"top row of the pattern must be \[2, 1\]"),
        (lambda P: P([[2, 1], [2, 1], [1]]), ValueError, r"lengths \[2, 2, 1, 1\]"),
        (lambda P: P([[2, 1], [1.5, 1], [1], [0]]), ValueError, "3/2 must be an integer"),
        (lambda P: P([[2, 1], [2, 1], [1], [0.25]]), ValueError, "1/4 must be an integer"),
        (lambda P: P([2, 1], [2, 1]), TypeError, "one list of rows"),
        (lambda P: OrthogonalPatterns(100, range(50, 0, -1))[1], ValueError, "reach only 40"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call(OrthogonalPatterns(5, [2, 1]))


@every_family
def test_membership_never_raises(P):
    for stranger in (None, 3, "abc", [1, 2], [[None]], {1: 2}, [[float("nan")]], np.zeros((2, 2, 2)), HUGE[0][0]):
        assert stranger not in P and stranger not in P.slice(0, 1)


@pytest.mark.parametrize(
    "family",
    [
        OrthogonalPatterns(7, [3, 2, 1]),
        OrthogonalPatterns(6, [QQ(7) / 2, QQ(3) / 2, -QQ(1) / 2]),
        OrthogonalPatterns(5, [15, 15]),
        OrthogonalPatterns(4, [4096, 4090]),
        SymplecticPatterns([3, 2, 1]),
        BasisPatterns(3, 4, [1], [4, 3]),
        GeneralizedPatterns(4, 6, [3, 1], [4, 2, 0]),
    ],
    ids=repr,
)
def test_shared_endings_give_the_patterns_of_their_ranks(monkeypatch, family):
    monkeypatch.setattr(_tables, "_MANY_PREFIXES", 3)
    part = family.slice(7, min(family.cardinality() - 5, 20_000))
    table, elements = part.array(), part.list()
    assert len(table) == len(set(elements)) == part.cardinality() and elements == sorted(elements)
    for rank in [*range(0, len(table), len(table) // 20), len(table) - 1]:
        assert elements[rank] == part[rank] and tuple(table[rank]) == part[rank].coordinates()
