"""Each picture, read back from what it draws."""

import re
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    QQ,
    ZZ,
    GelfandTsetlinPatterns,
    LaurentPolynomialRing,
    dumps,
    exp,
    latex,
    loads,
    pi,
    plot,
    sinh,
    vector,
)

from sage_uosp import OrthogonalPatterns, UnitarySupergroup, UOSp, uosp
from sage_uosp.integration.numerical.integral import NumericalIntegral

MINUS, half = "\N{MINUS SIGN}", QQ(1) / 2


def markers(picture):
    """The places of the markers, by their entry in the legend."""
    parts = (part for part in picture if "Point set" in repr(part))
    return {part.options()["legend_label"]: list(zip(part.xdata, part.ydata)) for part in parts}


def ticks(picture):
    return [dict(zip(*axis)) for axis in zip(picture._extra_kwds["ticks"], picture._extra_kwds["tick_formatter"])]


def read_weights(picture):
    """What a reader finds: for each entry of the legend, the coordinates on the two axes and the multiplicity."""
    axes, numbers = ticks(picture), {(part.x, part.y): part.string for part in picture if "Text" in repr(part)}

    def weight(place):
        text = " ".join(axis.get(x, "") for axis, x in zip(axes, place)).replace(MINUS, "-").replace(",", "")
        return tuple(map(QQ, text.split()))

    def number(kind, place):
        return int(numbers.get(place, "1").split("|")[-1 if kind == "odd" else 0])

    return {kind: {weight(z): number(kind, z) for z in places} for kind, places in markers(picture).items()}


def both(found):
    return dict(Counter(found.get("even", {})) + Counter(found.get("odd", {})))


@pytest.mark.parametrize(
    "V",
    [
        uosp(3, 2).simple_module([half], [2]),
        uosp(2, 2).simple_module([QQ(-7) / 3], [2]),
        uosp(1, 2).simple_module([], [2]),
        uosp(3, 2).standard_module().direct_sum(uosp(3, 2).adjoint_module().parity_shift()),
    ],
    ids=str,
)
def test_the_axes_give_the_weights(V):
    found = read_weights(V.plot())
    for parity, kind in enumerate(["even", "odd"]):
        assert sum(found[kind].values()) == V.superdimension()[parity]
    assert both(found) == {tuple(weight.to_vector()): n for weight, n in V.weight_multiplicities().items()}
    top = V.highest_weight().to_vector() if V.is_simple() else (0, 2)
    assert list(found["highest weight"]) == [tuple(top)]


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.sampled_from([(4, 2), (3, 4), (4, 4), (5, 4)]), st.integers(1, 2), st.integers(2, 3))
def test_the_tables_of_higher_rank_lose_nothing(size, so, sp):
    V = uosp(*size).simple_module([so] + [0] * (size[0] // 2 - 1), [sp] * (size[1] // 2))
    found = read_weights(V.plot())
    assert both(found) == {left + right: n for (left, right), n in V.even_decomposition().items()}
    assert list(found["highest weight"]) == [tuple(V.highest_weight().to_vector())]
    assert all(sum(weight[size[0] // 2 :]) % 2 for weight in found["odd"])


def test_an_ordinary_algebra_shows_its_dominant_weights():
    found = read_weights(uosp(7, 0).simple_module([3 * half, 3 * half, half]).plot())
    # Their orbits have 24, 24 and 8 weights, and the dimension is 112.
    assert found["even"] == {(3 * half, 3 * half, half): 1, (3 * half, half, half): 2, (half, half, half): 5}


def test_the_axes_survive_sages_plot_and_saving():
    V = uosp(4, 2).adjoint_module()
    assert read_weights(plot(V)) == read_weights(loads(dumps(V.plot()))) == read_weights(V.plot())
    assert plot(V, title="Mine")._extra_kwds["title"] == "Mine" and b"sage_uosp" not in dumps(V.plot(), compress=False)


def test_huge_weights_stay_apart():
    assert sum(map(len, markers(uosp(2, 2).simple_module([10**20], [1]).plot()).values())) == 4 + 1


def test_a_crowded_picture_shows_areas():
    V = uosp(5, 0).simple_module([24, 16])
    picture, multiplicities = V.plot(), V.weight_multiplicities()
    assert str(max(multiplicities.values())) in picture._extra_kwds["title"]
    parts = [
        part for part in picture if "Point set" in repr(part) and part.options()["legend_label"] != "highest weight"
    ]
    areas = {z: part.options()["size"] for part in parts for z in zip(part.xdata, part.ydata)}
    ordered = [areas[tuple(map(float, w.to_vector()))] for w in sorted(multiplicities, key=multiplicities.get)]
    assert ordered == sorted(ordered) and ordered[0] < ordered[-1]


@pytest.mark.parametrize("size, borel", [((4, 4), None), ((5, 4), "eded"), ((4, 2), "e-ed"), ((0, 6), None)], ids=str)
def test_the_table_of_roots(size, borel):
    R, P = uosp(*size).root_system(borel), uosp(*size).weight_space()
    picture = R.plot()
    columns, rows = ticks(picture)

    def weight(text):
        found = re.fullmatch(r"\$(-?)\\(\w+)_{(\d)}\$", text)
        return getattr(P, found[2])(int(found[3])) * (-1 if found[1] else 1) if found else P.zero()

    def root(x, y):
        return weight(rows[y]) - weight(columns[x])

    drawn = {kind: {root(*z) for z in places} for kind, places in markers(picture).items()}
    assert drawn["even"] == set(R.even_roots()) and drawn.get("odd, isotropic", set()) == set(R.isotropic_roots())
    assert drawn.get("odd, not isotropic", set()) == set(R.odd_roots()) - set(R.isotropic_roots())
    assert {root(x, y) for places in markers(picture).values() for x, y in places if x > -y} == set(R.positive_roots())
    heads = [root(round(part.xhead), int(np.ceil(part.yhead))) for part in picture if "Arrow" in repr(part)]
    assert heads == list(R.simple_roots())


def test_the_unitary_chart():
    C = UnitarySupergroup(3, 2).gt_coordinates([2, 0, -1], [6, 4])
    assert len(C.polytope().integral_points()) == len(list(GelfandTsetlinPatterns(top_row=[3, 1, 0]))) * 3
    p = C.an_element()
    assert vector(QQ, [x for row in p.rows() + p.fermionic_rows() for x in row]) in C.polytope()
    assert C.plot()._extra_kwds["title"] == "Projection to 3 of 4 coordinates"


@pytest.mark.parametrize("method", ["gauss", "qmc"])
def test_the_convergence(method):
    r = UOSp(3, 0).gt_coordinates().integrate(lambda u: exp(2 * u[0, 0]), normalized=True, method=method)
    points, errors, distances = zip(*r.history)
    assert list(points) == sorted(set(points)) and r.history[-1] == (r.points, r.error, 0) and len(points) > 1
    # The first estimate is the further off, and its own error covers its distance from the true mean.
    assert abs(r.value - float(sinh(2) / 2)) < distances[0] < errors[0]
    line, dots = r.plot()
    assert (tuple(line.xdata), tuple(line.ydata), tuple(dots.ydata)) == (points, errors, tuple(filter(None, distances)))
    assert loads(dumps(r)).history == r.history
    earlier = NumericalIntegral(r.value, r.error, r.converged, r.method, r.points, r.levels)
    assert earlier == r and list(earlier.plot()[0].ydata) == [r.error]


@pytest.mark.parametrize("ring", ["exact", "doubles"])
def test_a_wigner_matrix(ring):
    C = UOSp(1, 2).identity_component().gt_coordinates(t=[1 if ring == "exact" else 1.0])
    D = uosp(1, 2).simple_module([], [2]).wigner_matrix(C.an_element())
    sizes = [[max(abs(complex(c)) for c in [0, *D[i, j].coefficients()]) for j in range(5)] for i in range(5)]
    assert np.allclose(D.plot()[0].xy_data_array, sizes)
    assert np.allclose(D.plot(body=True)[0].xy_data_array, [[abs(complex(c)) for c in row] for row in D.body()])


def test_spinor_characters_typeset_with_fractions():
    chi = uosp(3, 0).simple_module([3 * half]).character()
    assert latex(chi) == "x_{1}^{3/2} + x_{1}^{1/2} + x_{1}^{-1/2} + x_{1}^{-3/2}"
    spin = uosp(3, 0).simple_module([half]).character()
    assert latex(1 + spin**2) == "x_{1} + 3 + x_{1}^{-1}" and "sqrt" not in latex(chi.parent())
    assert latex(uosp(4, 0).simple_module([half, half]).character() / 2).startswith(
        r"\frac{1}{2} x_{1}^{1/2} x_{2}^{1/2}"
    )
    assert latex(uosp(2, 2).simple_module([QQ(1) / 3], [1]).character()).startswith("x_{1}^{4/3} + x_{1}^{1/3} y_{1}")
    x = LaurentPolynomialRing(ZZ, 1, ["sqrt_x1"]).gen()
    assert spin == x + ~x == loads(dumps(spin)) and b"sage_uosp" not in dumps(spin, compress=False)


def subalgebra_module():
    g = uosp(4, 2)
    return g.standard_module().restriction(g.subalgebra([g.basis()[0, 1], g.basis()[4, 4]]))


PICTURES = {
    "weights": lambda: uosp(3, 2).simple_module([half], [1]).plot(figsize=3),
    "nothing": lambda: uosp(0, 0).standard_module().plot(),
    "rank 0": lambda: uosp(1, 0).standard_module().plot(view="components"),
    "oblique": lambda: uosp(4, 2).adjoint_module().plot(view="weights"),
    "components": lambda: uosp(4, 4).adjoint_module().plot(),
    "subalgebra": lambda: subalgebra_module().plot(),
    "layers": lambda: uosp(2, 2).standard_module().symmetric_power(2).plot_socle_layers(),
    "diagram": lambda: uosp(4, 2).simple_module([1, -1], [2]).weight_diagram().plot(),
    "pattern": lambda: OrthogonalPatterns(4, [2, -1]).last().plot(mirrored=True),
    "solid": lambda: uosp(3, 2).basis_patterns([1], [3]).plot(),
    "segment": lambda: UnitarySupergroup(2, 1).gt_coordinates([1, -pi], [3]).plot(),
    "point": lambda: UnitarySupergroup(1, 1).gt_coordinates().plot(),
    "convergence": lambda: UOSp(2, 0).gt_coordinates().integrate(lambda u: exp(u[0, 0])).plot(),
    "no error": lambda: UOSp(3, 2).gt_coordinates().integrate(lambda u: 1).plot(),
    "wigner": lambda: uosp(1, 2).adjoint_module().wigner_matrix(UOSp(1, 2).one()).plot(),
}


@pytest.mark.sweep(4)
@pytest.mark.parametrize("name", PICTURES)
def test_each_picture_renders_without_a_hyphen_for_a_minus(name, tmp_path):
    picture = PICTURES[name]()
    picture.save(str(tmp_path / "picture.png"), dpi=30)
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")
    texts = [part.string for part in picture if "Text" in repr(part)]
    texts += [text for axis in picture._extra_kwds.get("tick_formatter", ()) for text in axis]
    assert not [text for text in texts if "-" in re.sub(r"\$.*\$", "", text)]


def test_refusals():
    V = uosp(4, 2).standard_module()
    symbolic = uosp(2, 0).standard_module().wigner_matrix(UOSp(2, 0).gt_coordinates([1]).symbolic_point())
    for call, error, message in [
        (lambda: V.plot(view="3d"), ValueError, "'weights', 'components' or 'dominant'"),
        (lambda: V.plot([(1, 0), (0, 1), (1, 1)], "components"), ValueError, "projection belongs"),
        (lambda: V.plot(colour="red"), TypeError, "'colour' is not an option"),
        (lambda: subalgebra_module().plot(view="components"), ValueError, "whole Cartan subalgebra"),
        (symbolic.plot, ValueError, "give the symbols values"),
    ]:
        with pytest.raises(error, match=message):
            call()
