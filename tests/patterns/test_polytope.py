"""
Polytopes: their lattice points are the patterns, and their volumes are those of the flat measure
"""

from itertools import combinations

import pytest
from sage.all import AA, CDF, QQ, SR, ZZ, I, Polyhedron, factorial, gamma, pi, prod, sqrt, vector

from sage_uosp import OrthogonalPatterns, SymplecticPatterns
from sage_uosp.patterns import polytope
from sage_uosp.patterns.basis import BasisPatterns
from sage_uosp.patterns.generalized import GeneralizedPatterns, pattern_polytope

FAMILIES = [
    OrthogonalPatterns(1, []),
    OrthogonalPatterns(2, [3]),
    OrthogonalPatterns(4, [0, 0]),
    OrthogonalPatterns(5, [2, 2]),
    OrthogonalPatterns(5, [2.5, 0.5]),
    OrthogonalPatterns(6, [2, 1, -1]),
    OrthogonalPatterns(7, [1, 0, 0]),
    SymplecticPatterns([3, 1]),
    SymplecticPatterns([1, 1, 0]),
    BasisPatterns(1, 4, [], [2, 0]),
    BasisPatterns(3, 2, [0.5], [1]),
    BasisPatterns(2, 4, [0.5], [2, 1]),
    GeneralizedPatterns(4, 6, [1.5, 0.5], [2, 1, 0]),
]


MORE = [
    BasisPatterns(2, 2, [0.5], [3]),
    BasisPatterns(0, 6, [], [2, 1, 1]),
    BasisPatterns(1, 6, [], [2, 1, 0]),
    BasisPatterns(2, 4, [0.5], [2, 2]),
    BasisPatterns(4, 2, [1, 1], [5]),
    BasisPatterns(5, 2, [0.5, 0.5], [2]),
    OrthogonalPatterns(6, [2, 2, -1]),
    OrthogonalPatterns(6, [2, 1, 1]),
]


@pytest.mark.parametrize("P", FAMILIES, ids=str)
def test_the_lattice_points_are_the_patterns(P):
    origin = vector(QQ, P.first().coordinates())
    moved = P.polytope().translation(-origin) if len(origin) else P.polytope()
    points = {tuple(point + origin) for point in moved.integral_points()}
    assert points == {pattern.coordinates() for pattern in P}
    if len(origin):
        assert Polyhedron(ieqs=P.inequalities()) == P.polytope()


def shown_entries(P, shown, points):
    """Some coordinates of each point, with what remains of sp in place of an entry of the rectangle."""
    above, top = P._scheme.subtracted, P._top_entries()

    def entry(row, at):
        return entry(row, above[at]) - row[at] if at in above else row[at]

    return [tuple(entry([*top, *point], at) for at in shown) for point in points]


@pytest.mark.parametrize("P", [*FAMILIES, *MORE], ids=str)
def test_the_picture_shows_the_projection(P):
    shown, dimension, shadow = polytope._projection(P._scheme, P._top_entries())
    assert dimension == P.polytope().dim()
    assert shadow == Polyhedron(shown_entries(P, shown, P.polytope().vertices()))
    assert shadow.dim() == len(shown)
    if len(shown) == 2:
        dots = {point for part in P.plot() if "Point set" in repr(part) for point in zip(part.xdata, part.ydata)}
        assert dots == {tuple(map(float, point)) for point in shown_entries(P, shown, P.array())}


def test_the_rectangle_is_summed_up():
    # The 3 rows of a rectangle with one column leave 3 - n of the weight in binomial(3, n) ways.
    picture = BasisPatterns(3, 2, [1], [3]).plot()
    assert "1 to 3 patterns" in picture._extra_kwds["title"]
    sizes = {part.options()["size"]: len(part.xdata) for part in picture if "Point set" in repr(part)}
    assert sizes == {40: 3 * (4 + 1), 120: 3 * (3 + 2)}


@pytest.mark.parametrize("top", [(3, [2]), (4, [3, -1]), (5, [3.5, 1.5]), (6, [4, 2, 1])], ids=str)
def test_the_volume_is_that_of_the_flat_measure(top):
    # The flat measure d[s] d[theta] / (Delta(s^2) prod(s)^e), over both signs, gives the volume of O(k).
    k, P = top[0], OrthogonalPatterns(*top)
    s = P.top_row()
    density = 1 / (prod(a**2 - b**2 for a, b in combinations(s, 2)) * prod(s) ** (k % 2))
    angles = (2 * pi) ** sum(d // 2 for d in range(1, k + 1))
    spheres = prod(2 * pi ** (QQ(d) / 2) / gamma(QQ(d) / 2) for d in range(1, k + 1))
    assert QQ(2 * P.polytope().volume() * density * angles / spheres) == 1


def test_the_polytope_of_a_chart():
    assert pattern_polytope(4, [2, -1], [5, 3]) == GeneralizedPatterns(4, 4, [2, -1], [5, 3]).polytope()
    tau = [ZZ(7), QQ(9) / 2, QQ(10) / 3]
    expected = QQ(3) / 5 * prod(a - b for a, b in combinations(tau, 2)) / factorial(2)
    assert pattern_polytope(3, [CDF(0.3)], [7, 4.5, tau[2]]).volume() == expected
    assert pattern_polytope(4, [sqrt(3), -1], [sqrt(5)]).volume() == 2
    assert pattern_polytope(3, [AA(2).sqrt() ** 2], []).base_ring() is QQ
    assert pattern_polytope(2, [-1.5], [3]).dim() == pattern_polytope(0, [], []).dim() == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((4, [1, -2], [3]), "of s is not dominant"),
        ((3, [-1], [3]), "of s is not dominant"),
        ((3, [1], [3, 4]), "of tau is not dominant"),
        ((3, [1, 2], [3]), "must have 1 entry"),
        ((3, [1], [3 * I]), "real"),
        ((3, [SR.var("s")], [3]), "substitute values"),
        ((3, [pi], [4]), "give a float"),
        ((10, [5, 4, 3, 2, 1], []), "dimension 20"),
        ((7, [3, 2, sqrt(2)], []), "with rational top rows"),
        ((100, [0] * 50, []), "2450 coordinates"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        pattern_polytope(*arguments)


def test_inequalities_reach_further():
    P = OrthogonalPatterns(10, [100, 80, 60, 40, 20])
    point = vector([1, *P.unrank(10**28).coordinates()])
    assert min(vector(row) * point for row in P.inequalities()) >= 0
    with pytest.raises(ValueError, match="past the limit"):
        OrthogonalPatterns(100, [0] * 50).inequalities()
