"""
The paper's pattern, with integer and with real entries
"""

from itertools import product

import numpy as np
import pytest
from sage.all import (
    AA,
    CDF,
    GF,
    QQ,
    RDF,
    SR,
    GelfandTsetlinPattern,
    GelfandTsetlinPatterns,
    I,
    RealField,
    TestSuite,
    dumps,
    loads,
    sqrt,
)

import sage_uosp
from sage_uosp import OrthogonalPatterns
from sage_uosp.patterns.generalized import GeneralizedPatterns, pattern_of_point

TestSuite.__test__ = False


def squares(ring, k1, k2):
    from sage_uosp.superlinear.grassmann import coordinate_algebra

    xi = coordinate_algebra(ring, k1, k2).gens_dict()
    return [[xi[f"xi_{n}_{p}"].conjugate() * xi[f"xi_{n}_{p}"] for p in range(1, k2 + 1)] for n in range(1, k1 + 1)]


@pytest.mark.parametrize(("k1", "so", "sp"), [(3, [1], [3]), (4, [1.5, 0.5], [2, 0]), (1, [], [3, 1, 1, 0])])
def test_the_triangles_are_orthogonal_patterns_and_those_of_sage(k1, so, sp):
    P = GeneralizedPatterns(k1, 2 * len(sp), so, sp)
    triangles = sorted(GelfandTsetlinPatterns(top_row=sp), key=list, reverse=True)
    pairs = list(product(OrthogonalPatterns(k1, so), triangles))
    assert P.cardinality() == len(pairs)
    assert [P(*pair) for pair in pairs] == P.list()
    converted = [(p.orthogonal_pattern(), p.gelfand_tsetlin_pattern()) for p in P]
    assert [(left, list(right)) for left, right in converted] == [(left, list(right)) for left, right in pairs]
    assert isinstance(converted[0][1], GelfandTsetlinPattern)
    assert list(map(list, P.last().rectangle())) == squares(QQ, k1, len(sp))


def test_the_group_gives_the_family():
    P = sage_uosp.UOSp(3, 2).gelfand_patterns([1], [3])
    assert P is GeneralizedPatterns(3, 2, [1], [3]) and P.cardinality() == 3


@pytest.mark.parametrize("ring", [QQ, RDF, CDF, RealField(100), AA, SR], ids=str)
def test_a_real_pattern_on_the_lattice_is_the_enumerated_one(ring):
    P = GeneralizedPatterns(3, 4, [1.5], [4, 2])
    so, sp = [[ring(3) / 2], [ring(-1) / 2], [], []], [[ring(4), ring(2)], [ring(3)], []]
    p, q = pattern_of_point(3, 4, so, squares(ring, 3, 2), sp), P([[1.5], [-0.5]], [[4, 2], [3]])
    assert p == q and q == p and hash(p) == hash(q) and p != P.first()
    assert p in P and P.rank(p) == q.rank() and q in p.parent()
    assert p.orthogonal_pattern() == q.orthogonal_pattern()
    assert p.gelfand_tsetlin_pattern() == GelfandTsetlinPattern([[4, 2], [3]])
    assert loads(dumps(p)) == p


def test_real_entries():
    rectangle = squares(CDF, 3, 2)
    soul = rectangle[0][0]
    p = pattern_of_point(3, 4, [[np.float64(1)], [0.25 + soul]], rectangle, [[4, CDF(3)], [sqrt(10)]])
    assert p.coordinates() == (0.25 + soul, sqrt(10))
    assert p.tau_rows()[0][1].parent() is RDF
    assert p not in GeneralizedPatterns(3, 4, [1], [4, 3])
    assert loads(dumps(p)) == p and hash(loads(dumps(p))) == hash(p)
    assert p != p.parent()([[1], [0.25]], rectangle, p.tau_rows())
    assert p != p.parent()(p.orthogonal_rows(), [[0, 0]] * 3, p.tau_rows())
    assert "|xi_3_2|^2" in repr(p) and r"|\xi_{2}^{(3)}|^2" in p.latex(mirrored=True)
    for convert in (p.orthogonal_pattern, p.gelfand_tsetlin_pattern):
        with pytest.raises((TypeError, ValueError), match="must be"):
            convert()


def test_symbolic_entries_and_rounding():
    s, t = SR.var("s"), SR.var("t")
    p = pattern_of_point(3, 2, [[1], [s]], squares(QQ, 3, 1), [[t]])
    assert p.coordinates() == (s,) and len({p, loads(dumps(p))}) == 1
    assert pattern_of_point(3, 0, [[1.0], [1 + 1e-12]], [[]] * 3, []).coordinates() == (1 + 1e-12,)


@pytest.mark.parametrize(("k1", "k2"), [(0, 0), (1, 0), (0, 2), (2, 1), (5, 2)])
def test_the_set_of_real_patterns(k1, k2):
    R = GeneralizedPatterns(k1, 2 * k2).real_patterns()
    TestSuite(R).run(raise_on_failure=True)
    assert loads(dumps(R)) is R and None not in R


@pytest.mark.parametrize(
    ("so", "rectangle", "sp", "error", "message"),
    [
        ([[1], [1.5]], [[0, 0]] * 3, [[4, 3], [3]], ValueError, "1.5 must lie between -1 and 1"),
        ([[1], [1 + QQ(1) / 10**30]], [[0, 0]] * 3, [[4, 3], [3]], ValueError, "do not interlace"),
        ([[1], [0]], [[0, 0]] * 3, [[4, 3], [2.9]], ValueError, "do not interlace"),
        ([[1], [0]], [[0, 0]] * 3, [[4, -3], [2]], ValueError, "not dominant"),
        ([[1], [I / 2]], [[0, 0]] * 3, [[4, 3], [3]], ValueError, "real and finite"),
        ([[1], [float("nan")]], [[0, 0]] * 3, [[4, 3], [3]], ValueError, "real and finite"),
        ([[1], ["0"]], [[0, 0]] * 3, [[4, 3], [3]], TypeError, "must be a number"),
        ([[1], [GF(5)(1)]], [[0, 0]] * 3, [[4, 3], [3]], TypeError, "characteristic 0"),
        ([[1]], [[0, 0]] * 3, [[4, 3], [3]], ValueError, "lengths"),
        ([[1], [0]], [[0, 0]] * 2, [[4, 3], [3]], ValueError, "rows of the rectangle"),
        ([[1], [0]], [[0, 1]] * 3, [[4, 3], [3]], ValueError, "body must be 0"),
    ],
)
def test_bad_real_patterns(so, rectangle, sp, error, message):
    with pytest.raises(error, match=message):
        pattern_of_point(3, 4, so, rectangle, sp)


def test_bad_input():
    odd = squares(QQ, 1, 1)[0][0].parent().gen(0)
    with pytest.raises(ValueError, match="must be even"):
        pattern_of_point(1, 2, [], [[odd]], [[3]])
    with pytest.raises(ValueError, match="may be left out"):
        GeneralizedPatterns(1, 2, [], [3])([], [[0]], [[3]])
    with pytest.raises(ValueError, match="top row of the tau triangle"):
        GeneralizedPatterns(1, 4, [], [3, 1])([], GelfandTsetlinPattern([[3, 2], [2]]))
    for so, sp, message in [
        ([1], [1, 3], "not dominant"),
        ([1, 1], [3, 1], "1 entry"),
        ([1], [3.5, 1], "not integral"),
    ]:
        with pytest.raises(ValueError, match=message):
            GeneralizedPatterns(3, 4, so, sp)
