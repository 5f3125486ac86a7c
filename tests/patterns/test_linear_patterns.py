"""The patterns of gl(m|n) and of its discrete series, against lists that follow the definition."""

from itertools import product

import pytest
from sage.all import QQ, PowerSeriesRing, TestSuite, binomial, dumps, latex, loads

from sage_uosp import gl

HALF, THIRD = QQ(1) / 2, QQ(1) / 3


def values_between(high, low):
    return [high - step for step in range(int(high - low) + 1)]


def by_definition(bosonic, fermionic):
    """Yield the coordinates of all patterns, in their order."""
    row = bosonic or fermionic
    if not row:
        yield ()
        return
    for below in product(*map(values_between, row, row[1:])):
        if not bosonic:
            yield from (below + rest for rest in by_definition((), below))
            continue
        for ones in product((1, 0), repeat=len(fermionic)):
            raised = [entry + one for entry, one in zip(fermionic, ones)]
            if raised == sorted(raised, reverse=True):
                yield from (below + ones + rest for rest in by_definition(below, raised))


TOPS = [
    ([], []),
    ([2, 1, -1], []),
    ([], [2 + THIRD, THIRD, THIRD]),
    ([3], [5]),
    ([2, 0], [5, 5]),
    ([1 + HALF, HALF], [1, 0]),
    ([2 + THIRD, THIRD], [HALF]),
    ([1, 1, 0], [THIRD + 1, THIRD]),
    ([9], [2, 1, 1]),
]


@pytest.mark.parametrize("rows", TOPS, ids=str)
def test_the_set_follows_the_definition(rows):
    g = gl(*map(len, rows))
    patterns = g.basis_patterns(*rows)
    expected = list(by_definition(*rows))
    assert [P.coordinates() for P in patterns] == expected == list(map(tuple, patterns.array()))
    assert patterns.cardinality() == g.typical_dimension(*rows)
    for rank in range(0, len(expected), 11):
        P = patterns[rank]
        assert P.coordinates() == expected[rank] and patterns.rank(P) == rank
        assert patterns(P.bosonic_rows(), P.rectangle(), list(P.fermionic_pattern())) == P == loads(dumps(P))
    TestSuite(patterns).run()
    assert latex(patterns) and latex(P) and P.plot()


@pytest.mark.parametrize("rows", [([2, 0], [5, 5]), ([9], [2, 1, 0]), ([2, 1, 0], [])], ids=str)
def test_the_polytope_has_the_patterns_as_its_lattice_points(rows):
    patterns = gl(*map(len, rows)).basis_patterns(*rows)
    assert set(map(tuple, patterns.polytope().integral_points())) == set(by_definition(*rows))
    assert patterns.plot()


def test_what_is_no_pattern():
    patterns = gl(2, 2).basis_patterns([2, 0], [5, 5])
    for parts, message in [
        (([[2, 0], [3]], [[0, 0], [0, 0]], [[5, 5], [5]]), "do not interlace"),
        (([[2, 0], [1]], [[0, 1], [1, 0]], [[6, 6], [6]]), "must decrease weakly"),
        (([[2, 0], [1]], [[2, 0], [0, 0]], [[7, 5], [5]]), "zeros and ones"),
        (([[2, 0], [1]], [[1, 0], [0, 0]], [[5, 5], [5]]), "plus the rows of the rectangle"),
        (([[2, 0], [HALF]], [[0, 0], [0, 0]], [[5, 5], [5]]), "must be an integer"),
    ]:
        with pytest.raises(ValueError, match=message):
            patterns(*parts)
    with pytest.raises(ValueError, match="atypical"):
        gl(2, 1).basis_patterns([1, 0], [0])


def falling_triangles(x, p, spare):
    """Yield the bosonic triangles whose entries fall by ``spare`` in all, beyond the 1/2 of each step."""
    if len(x) == 1 and not spare:
        yield (tuple(x),)
    if len(x) == 1 or (spare and not p):
        return
    interlacing = x[:p] or x
    ranges = [values_between(a - HALF, b + HALF) for a, b in zip(interlacing, interlacing[1:])]
    if p:
        ranges += [values_between(a - HALF, b + HALF) for a, b in zip(x[p:], [*x[p + 1 :], x[-1] - spare - 1])]
    for below in product(*ranges):
        fall = sum(a - b - HALF for a, b in zip(x[p:], below[p - 1 :])) if p else 0
        if fall <= spare:
            yield from ((tuple(x), *rest) for rest in falling_triangles(below, max(p - 1, 0), spare - fall))


@pytest.mark.parametrize(
    ("p", "x", "y"),
    [(1, [THIRD, -1], []), (2, [3, 1, 0], [7]), (1, [1, 0, -2, -3], []), (2, [3, 1, -THIRD, -2 - THIRD], [])],
    ids=str,
)
def test_falling_patterns_follow_the_definition(p, x, y):
    q = len(x) - p
    patterns = gl((p, q), len(y)).discrete_series(x, y).indices()
    lowest = patterns.graded_component(0).cardinality()
    series = PowerSeriesRing(QQ, "z")(patterns.generating_series())
    listed = []
    for grade in range(4):
        component = patterns.graded_component(grade)
        assert {P.bosonic_rows() for P in component} == set(falling_triangles(x, p, grade))
        # As a module of the compact subgroup, the series is its lowest grade times the polynomials in pq variables.
        assert len(component.list()) == series[grade] == lowest * binomial(grade + p * q - 1, grade)
        listed += component
    assert listed == sorted(listed) == patterns[: len(listed)] and len(set(listed)) == len(listed)
    for rank in range(0, len(listed), 7):
        assert patterns[rank] == listed[rank] and patterns.rank(listed[rank]) == rank
    far = patterns[10**9]
    assert patterns.rank(patterns.next(far)) == 10**9 + 1 and loads(dumps(far)) == far
    TestSuite(patterns).run()
    assert latex(far) and far.plot()
