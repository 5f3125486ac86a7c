"""The graded set of the patterns with rising rows, against a search of the polytope and closed formulas."""

from itertools import islice, product

import pytest
import sage.all as sage
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, ZZ, InfiniteEnumeratedSets, PowerSeriesRing, SetsWithGrading, binomial, dumps, latex, loads

from sage_uosp import OrthogonalPatterns, SizeLimitError, uosp
from sage_uosp._core.signatures import as_signature
from sage_uosp.patterns.generalized import pattern_polytope
from sage_uosp.patterns.rising import RisingPatterns


def patterns(bosonic, fermionic, top, t=""):
    return RisingPatterns(bosonic, fermionic, list(map(QQ, top.split())), list(map(QQ, t.split())))


ORDINARY = [
    ((1, 2), 0, "1/3"),
    ((3, 2), 0, "3/2 11/2"),
    ((2, 4), 0, "-1 4 2"),
    ((1, 6), 0, "4 2 1"),
    ((3, 4), 0, "1/2 5/2 3/2"),
    ((4, 2), 0, "2 -1 7/3"),
]
CASES = [*ORDINARY, ((1, 2), 4, "1/3", "5/2 1/2"), ((2, 4), 2, "1/2 5/2 3/2", "1")]


def searched(p, q, top, grade):
    """List the bosonic rows of a grade from the inequalities, with one loop for each entry."""
    half = QQ(1) / 2

    def between(low, high):
        return [low + half + n for n in range(ZZ(high - low))]

    def orthogonal(d, row):
        if d < 2:
            return [()]
        ends = [*map(abs, row[1:]), *([-row[-1]] if d % 2 == 0 else [])]
        return product(*map(between, ends, row))

    found = [(tuple(top),)]
    r = q // 2
    for d in range(p - 1, -1, -1):
        found = [
            (*rows, s + sigma)
            for rows in found
            for s in orthogonal(d, rows[-1][:-r])
            for sigma in product(*map(between, rows[-1][-r:], [rows[-1][-r] + grade + 1, *rows[-1][-r:]]))
        ]
    found = [rows for rows in found if sum(rows[-1]) - sum(top[-r:]) == grade + p * r * half]
    for d in range(q - 1, 1, -1):
        found = [(*rows, row) for rows in found for row in orthogonal(d, rows[-1])]
    return found


@pytest.mark.parametrize("case", ORDINARY, ids=str)
def test_a_grade_holds_the_lattice_points_of_the_polytope(case):
    P = patterns(*case)
    (p, q), top = case[0], P.top_rows()[0]
    polytope = pattern_polytope(p + q, top, [], as_signature((p, q), 0))
    for grade in range(2 if q > 4 else 3):
        component = P.graded_component(grade)
        expected = searched(p, q, top, grade)
        assert component.cardinality() == len(expected)
        assert sorted(pattern.orthogonal_rows() for pattern in component) == sorted(expected)
        assert polytope.interior_contains(component.last().coordinates())
        assert expected[0] in component and expected[0] not in P.graded_component(grade + 1)


@pytest.mark.parametrize(("p", "mu"), [(1, []), (2, [5]), (3, [2]), (4, [1, -1]), (7, [3, 1, 1]), (40, [0] * 20)])
def test_the_count_for_the_conformal_algebra(p, mu):
    s = [entry + QQ(p) / 2 - i for i, entry in enumerate(mu, 1)]
    P = RisingPatterns((p, 2), 0, [*s, 100])
    for grade in (0, 1, 5, 10**6, 10**30):
        dimension = OrthogonalPatterns(p, mu).cardinality()
        assert P.graded_component(grade).cardinality() == dimension * binomial(grade + p - 1, p - 1)


def test_the_fermionic_rows_count_as_in_a_finite_module():
    finite = uosp(5, 4).basis_patterns([0, 0], [5, 4]).cardinality()
    assert patterns((3, 2), 4, "1 4/3", "9/2 5/2").graded_component(2).cardinality() == 2 * 6 * finite


@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_order(case):
    P = patterns(*case)
    listed = list(islice(P, 600))
    assert len(set(listed)) == 600 and listed == sorted(set(listed)) == P[:600]
    assert [pattern.grade() for pattern in listed] == sorted(P.grading(pattern) for pattern in listed)
    for rank in range(0, 599, 37):
        pattern = listed[rank]
        assert (P.rank(pattern), P[rank], P.next(pattern)) == (rank, pattern, listed[rank + 1])
        assert P(*pattern._parts) == pattern
    series = PowerSeriesRing(QQ, "z", default_prec=5)(P.generating_series())
    assert series.list()[:5] == [P.graded_component(grade).cardinality() for grade in range(5)]


@settings(deadline=None, derandomize=True, max_examples=30)
@given(st.sampled_from(CASES), st.integers(0, 10**30))
def test_large_ranks(case, rank):
    P = patterns(*case)
    pattern = P[rank]
    assert P.rank(pattern) == rank and P.next(pattern) == P[rank + 1] and P(*pattern._parts) == pattern
    assert pattern in P.graded_component(pattern.grade())


def test_a_grade_samples_sums_and_splits():
    component = patterns((2, 2), 0, "0 1/3").graded_component(3)
    sage.set_random_seed(0)
    assert {component.random_element() for _ in range(60)} == set(component)
    assert component.sum(lambda pattern: pattern.coordinates()[0]) == component.array()[:, 0].sum() == QQ(28) / 3
    assert [pattern for part in component.split(3) for pattern in loads(dumps(part))] == component.list()


@pytest.mark.sweep(2)
@pytest.mark.parametrize("case", [CASES[-2], CASES[1], CASES[0], CASES[-1]], ids=str)
def test_the_suite_saving_and_drawing(case):
    P = patterns(*case)
    assert P in InfiniteEnumeratedSets() and P in SetsWithGrading()
    for parent in (P, P.graded_component(1)):
        sage.TestSuite(parent).run(raise_on_failure=True, max_runs=20)
        assert loads(dumps(parent)) is parent and latex(parent)
    assert latex(P.an_element()) and len(P.an_element().plot())


def test_refusals():
    P = patterns((3, 2), 0, "3/2 16/3")
    top = list(P.top_rows()[0])
    for rows, message in [
        ([top, [2, QQ(35) / 6], [QQ(19) / 3], [QQ(41) / 6]], "between -1 and 1"),
        ([top, [0, 7], [8], [9]], "must differ from 35/6 by an integer"),
        ([top, [0, QQ(29) / 6], [8], [9]], "at least 35/6"),
        ([top], "lengths"),
    ]:
        assert rows not in P
        with pytest.raises(ValueError, match=message):
            P(rows)
    for job in (lambda: P.graded_component(-1), lambda: P[-1], lambda: P[3:], lambda: P.graded_component(0.5)):
        with pytest.raises(ValueError):
            job()
    for job in (P.list, P.random_element, lambda: list(P), lambda: tuple(P)):
        with pytest.raises(NotImplementedError):
            job()
    with pytest.raises(SizeLimitError):
        P.graded_component(10**6).list()
    large = RisingPatterns((1, 80), 0, range(40, 0, -1))
    assert large.first().grade() == 0
    with pytest.raises(SizeLimitError, match="steps"):
        large.graded_component(1)
