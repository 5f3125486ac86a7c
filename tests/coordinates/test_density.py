"""
The densities and the line element, derived again from the matrices of the chart

An even coordinate is moved by the nilpotent ``a*b``, which gives derivatives without a step size.
"""

import pytest
from sage.all import CDF, QQ, RDF, SR, I, factorial, latex, pi, prod, sage_eval, set_random_seed

from sage_uosp import GrassmannAlgebra, OSp, SuperMatrixSpace, UnitarySupergroup, UOSp

A, B = GrassmannAlgebra(CDF, "a, b").gens()


def random_point(chart, seed=3):
    set_random_seed(seed)
    return chart.random_element()


def is_close(a, b):
    return (a - b).max_abs() <= 1e-9 * a.max_abs()


def is_orthosymplectic(group):
    return "OSp" in repr(group)


def even_coordinates(point):
    """Return the new eigenvalues and the angles of each level, in one flat list for each."""
    if is_orthosymplectic(point.parent().group()):
        last = point.usp_rows(), [[x for triple in row for x in triple] for row in point.usp_angles()]
    else:
        last = point.fermionic_rows(), point.fermionic_angles()
    return [(row, angles) for row, angles in zip(point.rows() + last[0], point.angles() + last[1])]


def moved(point, n, place):
    """Return the point with ``a*b`` added to one even coordinate of the level ``n``."""
    chart, levels = point.parent(), even_coordinates(point)
    row, angles = levels[n - 1]
    flat = row + angles
    flat[place] += A * B
    levels[n - 1] = flat[: len(row)], flat[len(row) :]
    count, (rows, angles) = chart.group().superdimension()[0], zip(*levels)
    if not is_orthosymplectic(chart.group()):
        return chart(rows[:count], angles[:count], rows[count:], angles[count:])
    triples = [list(zip(row[::3], row[1::3], row[2::3])) for row in angles[count:]]
    return chart(rows[:count], angles[:count], point.sign(), rows[count:], triples)


def differentials(point, n, entries):
    """Return the right derivatives of the list ``entries(point)`` by the even and by the odd coordinates of a level."""
    algebra, count = point.grassmann_algebra(), sum(map(len, even_coordinates(point)[n - 1]))
    even = [[algebra(x.derivative(A, B)) for x in entries(moved(point, n, k))] for k in range(count)]
    generators = [x for pair in point.odd()[n - 1] for x in pair] if n <= len(point.odd()) else []
    return even, [[x.derivative(xi) * (1 if x.is_odd() else -1) for x in entries(point)] for xi in generators]


def first_column(point, n):
    w = point.level_matrix(n)
    return [w[j, 0] for j in range(w.matrix().nrows())]


def cartesian(point, n):
    """Return the real coordinates of the column of a level, and then the odd pairs with 2 eta* eta = |alpha|^2."""
    group, column = point.parent().group(), first_column(point, n)
    size = group.superdimension()[0] - n + 1
    if size > 0 and is_orthosymplectic(group):
        return column[:size] + [column[size + (j ^ 1)] for j in range(len(column) - size)]
    size = size if size > 0 else len(column)
    even = [x for z in column[:size] for x in ((z + z.conjugate()) / 2, (z - z.conjugate()) / CDF(0, 2))]
    return even + [x / RDF(2).sqrt() for z in column[size:] for x in (z, z.conjugate())]


def jacobian_density(point, n):
    """Return the Berezinian of the polar coordinates of flat superspace, at the radius one."""
    even, odd = differentials(point, n, lambda p: cartesian(p, n))
    even.append(cartesian(point, n))
    jacobian = SuperMatrixSpace(point.grassmann_algebra(), (len(even), len(odd)))(list(zip(*even, *odd)))
    return jacobian.berezinian() * jacobian.body()[: len(even), : len(even)].det().real().sign()


CHARTS = [UOSp(*sizes).gt_coordinates() for sizes in [(1, 2), (4, 2), (5, 2), (2, 4), (3, 4), (1, 6), (7, 0), (0, 8)]]
CHARTS += [UnitarySupergroup(*sizes).gt_coordinates() for sizes in [(1, 1), (3, 1), (2, 2), (1, 3), (4, 0)]]
CHARTS += [UOSp(4, 2).gt_coordinates([2.0, -1.0], [2.5]), OSp(3, 2).gt_coordinates([1.0], [0.5 * I])]
CHARTS += [OSp(2, 4).gt_coordinates([1.0], [2.0 * I, 0.5 * I])]


def level_count(chart):
    return len(chart.group().chain()) - 1


def values_at(level, point):
    """Return the coordinates of a point by the names of the symbols of ``level``."""
    n, count = level.level(), level.group().superdimension()[0]
    (top, t), (row, angles) = point.eigenvalues(n - 1), even_coordinates(point)[n - 1]
    if n > count:
        top, t = (tuple(map(abs, point.parent().eigenvalues()[1])) if n == count + 1 else t), ()
    values = dict(zip(map(str, level.top_row() + level.row() + level.fermionic_eigenvalues()), [*top, *row, *t]))
    if n > count and is_orthosymplectic(level.group()):
        values.update((f"psi_{n - count}_{p + 1}", psi) for p, psi in enumerate(angles[::3]))
    return values


def evaluated(formula, values):
    return formula.subs(values).change_ring(CDF)


@pytest.mark.sweep(3)
@pytest.mark.parametrize("chart", CHARTS, ids=str)
def test_the_density_of_a_level_is_the_berezinian_of_its_jacobian(chart):
    point, group = random_point(chart), chart.group()
    for n in range(1, level_count(chart) + 1):
        expected, level = jacobian_density(point, n), group.symbolic_level(n)
        if n > group.superdimension()[0]:
            half = len(first_column(point, n))
            expected /= RDF(2 * pi**half / factorial(half - 1))
        assert is_close(point.level_density(n), expected), n
        assert is_close(evaluated(level.density(), values_at(level, point)), expected), n


def maurer_cartan_density(point):
    """Return the Berezinian of the independent entries of the invariant form u^-1 du."""
    group, u = point.parent().group(), point.group_element().supermatrix()
    k1, size = group.superdimension()[0], sum(group.superdimension())
    bosons, fermions = range(k1), range(k1, size)
    if is_orthosymplectic(group):
        places = [(i, j) for i in bosons for j in bosons if i < j]
        places += [(k1 + ((i - k1) ^ 1), j) for i in fermions for j in fermions if i <= j]
    else:
        places = [(i, j) for part in (bosons, fermions) for i in part for j in part]
    count = len(places)
    places += [(i, j) for i in fermions for j in bosons]
    places += [] if is_orthosymplectic(group) else [(j, i) for i in fermions for j in bosons]
    inverse, columns = ~u, ([], [])
    for n in range(1, level_count(point.parent()) + 1):
        for part, found in zip(columns, differentials(point, n, lambda p: p.group_element().matrix().list())):
            part += ([sum(inverse[i, k] * du[k * size + j] for k in range(size)) for i, j in places] for du in found)
    space = SuperMatrixSpace(point.grassmann_algebra(), (count, len(places) - count))
    return space(list(zip(*columns[0], *columns[1]))).berezinian()


@pytest.mark.sweep(3)
@pytest.mark.parametrize(
    "group",
    [UOSp(2, 2), UOSp(3, 2), UOSp(1, 4), UOSp(5, 0), UOSp(0, 6), UnitarySupergroup(2, 1), UnitarySupergroup(1, 2)],
    ids=str,
)
def test_the_density_of_the_chart_is_that_of_the_invariant_form(group):
    points = [random_point(group.gt_coordinates(), seed) for seed in (1, 2)]
    ratios = [maurer_cartan_density(point) / point.density() for point in points]
    assert all(is_close(ratio**2, ratios[0].body() ** 2) for ratio in ratios)


def vandermonde(values):
    return prod(a - b for p, a in enumerate(values) for b in values[p + 1 :])


def chained(group):
    """Return the product of the symbolic densities of the bosonic levels, and the fermionic eigenvalues of each."""
    count = group.superdimension()[0]
    algebra = group.symbolic_level(count).grassmann_algebra(cumulative=True)
    variables = {**algebra.base_ring().gens_dict(), **algebra.gens_dict()}
    rows, product = [[algebra(variables[str(t)]) for t in group.symbolic_level(1).fermionic_eigenvalues()]], algebra(1)
    for n in range(1, count + 1):
        level = group.symbolic_level(n)
        names = {**variables, **dict(zip(map(str, level.fermionic_eigenvalues()), rows[-1]))}
        product *= sage_eval(repr(level.density()), names)
        rows.append([sage_eval(repr(t), names) for t in level.shifted_eigenvalues()])
    return product, [algebra(variables[str(s)]) for s in group.symbolic_level(1).top_row()], rows


@pytest.mark.parametrize(("k1", "k2"), [(1, 1), (2, 1), (3, 1), (4, 1), (5, 1), (1, 2), (2, 2), (3, 2), (7, 0), (8, 0)])
def test_the_product_of_the_levels_is_the_flat_measure(k1, k2):
    product, s, t = chained(UOSp(k1, 2 * k2))
    x, first, last = ([a**2 for a in row] for row in (s, t[0], t[-1]))
    b = product.parent()(vandermonde(x) * vandermonde(first)) / prod(y - a for y in first for a in x)
    flat = 2 ** (k1 * k2) * vandermonde(last) / b * prod(a for row in t[1:] for a in row)
    assert product == (flat * prod(t[0]) / prod(s) if k1 % 2 else flat)
    assert product == UOSp(k1, 2 * k2).symbolic_level(k1).density(cumulative=True)


@pytest.mark.parametrize(("k1", "k2"), [(1, 1), (3, 1), (2, 2), (3, 2), (4, 0)])
def test_the_unitary_measure_is_flat(k1, k2):
    product, x, y = chained(UnitarySupergroup(k1, k2))
    b = product.parent()(vandermonde(x) * vandermonde(y[0])) / prod(b - a for b in y[0] for a in x)
    assert product == QQ(2) ** (k1 * k2 - k1 * (k1 - 1) // 2) * vandermonde(y[-1]) / b
    assert product == UnitarySupergroup(k1, k2).symbolic_level(k1).density(cumulative=True)


@pytest.mark.parametrize("chart", [CHARTS[k] for k in (1, 3, 6, 7, 10, -1)], ids=str)
def test_the_symbolic_density_of_the_whole_chart(chart):
    point, levels = random_point(chart), [chart.group().symbolic_level(n + 1) for n in range(level_count(chart))]
    values = {name: x for level in levels for name, x in values_at(level, point).items()}
    values = {name: x for name, x in values.items() if not name.startswith(("t_", "y_")) or name[2] == "0"}
    for level in (levels[-1], levels[-1].change_ring(SR)):
        assert is_close(evaluated(level.density(cumulative=True), values), point.density())


@pytest.mark.sweep(3)
@pytest.mark.parametrize("chart", CHARTS[:-2], ids=str)
def test_the_line_element_is_the_square_of_the_differential_of_the_column(chart):
    point = random_point(chart)
    steps = GrassmannAlgebra(CDF, "d", 6).gens()
    for n in range(1, min(level_count(chart), 3) + 1):
        level = chart.group().symbolic_level(n)
        g, values = level.line_element(), values_at(level, point)
        even, odd = differentials(point, n, lambda p, n=n: first_column(p, n))
        tangent = [RDF.random_element() for _ in even] + list(steps[: len(odd)])
        du = [sum(x * step for x, step in zip(row, tangent)) for row in zip(*even, *odd)]
        step = dict(zip(g.coordinates(), tangent))
        assert len(g.coordinates()) == len(tangent)
        found = [evaluated(f, values) * step[a] * step[b] for (a, b), f in g.dict().items()]
        assert is_close(sum(x.conjugate() * x for x in du), sum(found)) if du else not found


ORDINARY = [UOSp(d, 0) for d in range(2, 10)] + [UOSp(0, 2 * k) for k in (1, 2, 3, 4)]
ORDINARY += [UnitarySupergroup(k) for k in (1, 2, 3, 4)]


@pytest.mark.parametrize("group", ORDINARY, ids=str)
def test_the_line_element_of_an_ordinary_group_is_diagonal(group):
    level = group.symbolic_level(1)
    g = level.line_element()
    assert g.is_diagonal() and set(g.dict()) == {(a, a) for a in g.coordinates()}
    # The density is the root of the determinant, over the area of the sphere in the symplectic stage.
    size = group.superdimension()[1]
    density = level.density() * (2 * pi**size / factorial(size - 1) if size else 1)
    assert prod(g[a, a] for a in g.coordinates()) == density**2


@pytest.mark.parametrize(
    "group", [UOSp(d, 2 * k2) for d in range(1, 7) for k2 in (1, 2)] + [UnitarySupergroup(3, 2)], ids=str
)
def test_the_line_element_of_a_supergroup_is_diagonal(group):
    assert group.symbolic_level(1).line_element().is_diagonal()


def test_the_coefficients_of_the_line_element():
    level = UOSp(3, 2).symbolic_level(1)
    g, (xi, star), (new,) = level.line_element(), level.odd()[0], level.row()
    assert g[xi, star] == -g[star, xi] != 0 and g[xi, xi] == g[new, "theta_1_1"] == 0
    assert g["theta_1_1", "theta_1_1"] == level.v_squared()[0]
    assert latex(g).endswith(r"d\xi_{1}^{(1)} d\xi_{1}^{(1)\ast}") and r"(d\vartheta_{1}^{(1)})^{2}" in latex(g)
    symbolic, values = level.change_ring(SR).line_element(), {"s_0_1": 2, "s_1_1": 1, "t_0_1": 3}
    assert all(symbolic[key].subs(values) == f.subs(values) for key, f in g.dict().items())
    assert repr(symbolic).count("dxi_1_1*dxis_1_1") == 1
