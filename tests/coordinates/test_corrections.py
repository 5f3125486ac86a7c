"""
Each correction of doc/conventions.rst: the printed form fails, and the corrected one holds

The formulas are typed here from the paper. Its s_p1^2 is x, its (i s_p2)^2 is y, and a prime marks the new level.
"""

from itertools import product

import pytest
from sage.all import CDF, QQ, RDF, SR, I, block_diagonal_matrix, cos, matrix, pi, prod, sin

from sage_uosp import OrthogonalPatterns, OSp, SuperMatrixSpace, SymplecticPatterns, UnitarySupergroup, UOSp

TAU_1, TAU_3 = matrix([[0, 1], [-1, 0]]), matrix([[I, 0], [0, -I]])


def supermatrix(*blocks):
    """Return a block diagonal supermatrix of the size (2|2)."""
    return SuperMatrixSpace(SR, (2, 2))(block_diagonal_matrix(*blocks).change_ring(SR).rows())


class Level:
    """The first level of UOSp(d|2k2), with the squares of its eigenvalues."""

    def __init__(self, d, k2):
        level = self.level = UOSp(d, 2 * k2).symbolic_level(1)
        self.one, self.m = level.grassmann_algebra().one(), d // 2
        rows = level.top_row(), level.row(), level.fermionic_eigenvalues(), level.shifted_eigenvalues()
        self.x, self.new_x, self.y, self.new_y = ([self.one * a**2 for a in row] for row in rows)
        self.v, self.alpha = level.v_squared(), level.alpha_squared()

    def differences(self, z, values, without=None):
        return prod((z - a for q, a in enumerate(values) if q != without), self.one)

    def total(self, function, without=None):
        """Return a sum over the pairs of bosonic rows and over the fermionic ones, without the isolated entry."""
        fermionic = [pair for q, pair in enumerate(zip(self.alpha, self.y)) if q != without]
        return sum(weight * function(pole) for weight, pole in [*zip(self.v, self.x), *fermionic])

    def length(self, new):
        """Return the right side of (2.28)."""
        return self.total(lambda pole: (pole + new) / (pole - new) ** 2)

    def printed_w(self, p):
        """Return |w_p|^2 of (2.32) or (2.35)."""
        z = self.new_x[p]
        above = prod(x - z for x in self.x) * self.differences(z, self.new_y)
        value = above / (2 * self.differences(z, self.new_x, p) * self.differences(z, self.y))
        return value if len(self.v) > self.m else -value / z

    def printed_b(self, x, y):
        """Return (2.44)."""
        return self.one * printed_vandermonde(x) * printed_vandermonde(y) / prod(a - b for a in x for b in y)

    def inside(self, f):
        """Return the body of a formula at a point inside the domain."""
        names = self.one.base_ring().gens()[1:]
        return f({name: 30 - k for k, name in enumerate(names)}).body()


def printed_vandermonde(values):
    return prod(a - b for p, a in enumerate(values) for b in values[:p])


def test_the_equation_that_defines_osp():
    u = UOSp(2, 2).gt_coordinates([1], [3]).an_element().group_element().supermatrix()
    metric = u.parent()(block_diagonal_matrix(matrix.identity(2), TAU_1).rows())
    assert u.conjugate_transpose() * metric * u != metric
    assert u.supertranspose() * metric * u == metric and u.conjugate_transpose() * u == 1
    stretch = u.parent()(matrix.diagonal([1, 1, 2, QQ(1) / 2]).rows())
    assert stretch.supertranspose() * metric * stretch == metric and stretch.conjugate_transpose() * stretch != 1


def test_the_cartan_element_2_3_is_not_in_the_real_form():
    printed, metric = supermatrix(I * TAU_1, 3 * TAU_3), supermatrix(matrix.identity(2), TAU_1)
    assert printed.supertranspose() * metric + metric * printed == 0
    assert printed.conjugate_transpose() not in (printed, -printed)
    wick = OSp(2, 2).gt_coordinates([1], [3 * I])
    assert wick.cartan_element() == printed
    u = wick.an_element().group_element().supermatrix()
    assert u in OSp(2, 2) and u.conjugate_transpose() * u != 1
    chart = UOSp(2, 2).gt_coordinates([1], [3])
    u = chart.an_element().group_element().supermatrix()
    assert chart.cartan_element().conjugate_transpose() == chart.cartan_element() and u.conjugate_transpose() * u == 1


def test_the_fermionic_entries_of_a_column_2_6():
    point = UOSp(2, 2).gt_coordinates([1], [3]).an_element()
    ((xi, _),), _ = point.odd()
    alpha, root = xi / point.grassmann_algebra()(8).sqrt(), point.grassmann_algebra()(2).sqrt()
    bosonic = sum(x * x for x in point.column(0)[:2])
    assert bosonic + alpha.conjugate() * alpha == 1

    def lengths(a, b):
        return bosonic + a * b - b * a, bosonic + a.conjugate() * a + b.conjugate() * b

    assert 1 not in lengths(alpha, alpha.conjugate())
    assert lengths(alpha / root, alpha.conjugate() / root)[0] != 1
    assert lengths(alpha.conjugate() / root, alpha / root) == (1, 1)
    assert point.column(0)[2:] == (alpha.conjugate() / root, alpha / root)


@pytest.mark.parametrize(("d", "k2"), [(3, 0), (3, 1), (5, 2)])
def test_the_sign_of_the_isolated_entry_in_2_23(d, k2):
    s = Level(d, k2)
    for new in s.new_x:
        rest = s.total(lambda pole, new=new: new / (pole - new))
        assert rest + s.v[-1] != 0 and rest - s.v[-1] == 0


@pytest.mark.parametrize(("d", "k2"), [(3, 1), (5, 2)])
def test_the_sign_and_the_eigenvalue_in_2_24(d, k2):
    # With its nilpotent denominator cleared, the own term must balance the others.
    s = Level(d, k2)

    def holds(numerator, sign):
        rest = s.total(lambda pole: numerator / (pole - s.new_y[0]), without=0) + sign * s.v[-1]
        return numerator * s.alpha[0] == (s.y[0] - s.new_y[0]) * rest

    assert holds(s.new_y[0], -1)
    assert not (holds(s.new_y[0], 1) or holds(s.new_x[0], -1) or holds(s.new_x[0], 1))


def test_the_eigenvalue_in_2_30():
    s = Level(4, 1)
    (beta,), ((xi, star),), (y,), (new_y,), (new_x,) = s.level.beta_squared(), s.level.odd(), s.y, s.new_y, s.new_x
    bosonic = s.total(lambda pole: (pole + new_y) / (pole - new_y) ** 2, without=0)
    # As printed, no denominator is nilpotent, so the right side is nilpotent and cannot be 1.
    assert (beta * (bosonic + s.alpha[0] * (y + new_x) / (y - new_x) ** 2)).body() == 0
    assert beta * (star * xi * bosonic + s.alpha[0].derivative(star, xi) * (y + new_y)) == star * xi


@pytest.mark.parametrize(("d", "k2"), [(3, 0), (3, 1), (5, 2)])
def test_the_isolated_term_after_2_30_is_added(d, k2):
    s = Level(d, k2)
    for w, new in zip(s.level.w_squared(), s.new_x):
        assert w * (s.length(new) - s.v[-1] / new) != 1 and w * (s.length(new) + s.v[-1] / new) == 1


@pytest.mark.parametrize(("d", "k2"), [(d, k2) for d in range(3, 11) for k2 in (0, 1)])
def test_the_sign_of_w_in_2_32_and_2_35(d, k2):
    s = Level(d, k2)
    for p, new in enumerate(s.new_x):
        length, printed = s.length(new) + (s.v[-1] / new if d % 2 else 0), s.printed_w(p)
        assert (s.inside(printed) < 0) == (printed * length != 1) == (d in (5, 6, 9, 10))
        assert (-1) ** (s.m + d % 2) * printed == s.level.w_squared()[p] == 1 / length


@pytest.mark.parametrize("d", [4, 6])
def test_the_sign_in_a6(d):
    s = Level(d, 2)
    z = s.new_x[0]
    printed = -2 * z * s.differences(z, s.new_x, 0) / prod(x - z for x in s.x)
    printed *= prod(1 + (new - y) / (z - y) for y, new in zip(s.y, s.new_y))
    assert (printed == s.length(z)) == (d == 4) and (-1) ** s.m * printed == s.length(z)


@pytest.mark.parametrize(("d", "k2"), [(2, 1), (4, 2), (6, 1)])
def test_the_level_in_beta_2_32(d, k2):
    s = Level(d, k2)
    for p, (beta, y, z) in enumerate(zip(s.level.beta_squared(), s.y, s.new_y)):
        rest = (z - y) * s.differences(z, s.new_y, p) / (2 * z * s.differences(z, s.new_x) * s.differences(z, s.y, p))
        # The new row is one entry short of the printed product; the missing eigenvalue is zero.
        assert rest * s.differences(z, [*s.new_x, 0]) != beta and rest * s.differences(z, s.x) == beta


@pytest.mark.parametrize(("d", "k2"), [(4, 2), (5, 2), (6, 1)])
def test_the_other_moduli_hold_as_printed(d, k2):
    s, e = Level(d, k2), d % 2
    for p, z in enumerate(s.x):
        above = s.differences(z, s.new_x) * s.differences(z, s.y)
        assert s.v[p] == above / (z**e * s.differences(z, s.x, p) * s.differences(z, s.new_y))
    for p, (z, new) in enumerate(zip(s.y, s.new_y)):
        above = (new - z) * s.differences(z, s.new_x) * s.differences(z, s.y, p)
        assert s.alpha[p] == above / (z**e * s.differences(z, s.x) * s.differences(z, s.new_y, p))
        if e:
            above = (new - z) * s.differences(new, s.new_y, p) * s.differences(new, s.x)
            assert s.level.beta_squared()[p] == above / (2 * s.differences(new, s.new_x) * s.differences(new, s.y, p))
    assert (s.v[-1] if e else 1 / s.level.w_squared()[-1]) == prod(s.new_x + s.y) / prod(s.x + s.new_y)


def test_the_level_of_the_last_entry_in_2_37():
    level, unitary = UOSp(4, 0).symbolic_level(1), UnitarySupergroup(4).symbolic_level(1)
    (first, second), (new,) = level.top_row(), level.row()

    def modulus(last):
        values = [first, second, -second, -first, last, 0, -last]
        return 2 * unitary.v_squared()[0](dict(zip(unitary.top_row() + unitary.row(), values)))

    assert modulus(first) != level.v_squared()[0] == modulus(new)


@pytest.mark.parametrize(("d", "k2"), list(product(range(1, 7), range(3))))
def test_the_sign_of_the_density_2_42(d, k2):
    s = Level(d, k2)
    level, printed = s.level, 2**k2 * s.printed_b(s.new_x, s.new_y) / s.printed_b(s.x, s.y)
    if d % 2:
        printed *= prod(level.shifted_eigenvalues() + level.fermionic_eigenvalues()) / (s.one * prod(level.top_row()))
    else:
        printed *= prod(level.row())
    sign = 1 if d % 2 else (-1) ** (s.m - 1 + k2)
    assert s.inside(printed).sign() == sign and sign * printed == level.density()


@pytest.mark.parametrize(("k1", "k2"), [(2, 1), (4, 0), (4, 1), (2, 2), (3, 1), (5, 0)])
def test_the_flat_measure_2_46(k1, k2):
    point = UOSp(k1, 2 * k2).gt_coordinates(range(k1 // 2 + 1, 1, -1), range(k2 + 4, 4, -1)).an_element()
    one, m = point.grassmann_algebra().one(), k1 // 2
    (s, t), rows = point.eigenvalues(0), [point.eigenvalues(n)[1] for n in range(1, k1 + 1)]
    x, y, last = ([one * a**2 for a in row] for row in (s, t, rows[-1]))
    b = one * printed_vandermonde(x) * printed_vandermonde(y) / prod(a - b for a in x for b in y)
    printed = 2 ** (k1 * k2) * printed_vandermonde(last) / b * prod(a for row in rows for a in row)
    factor = (-1) ** (m * (m - 1) // 2 + m * k2) * (prod(t) / prod(s) if k1 % 2 else 1)
    density = prod(point.level_density(n) for n in range(1, k1 + 1))
    assert factor * printed == density and (printed == density) == ((k1, k2) == (2, 2))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_number_of_differentials_in_2_45_and_2_50(k):
    # The spheres in R^(2k) and R^(4k) have the dimensions 2k - 1 and 4k - 1. As printed there are k of the ds.
    for group, angles, dimension in ((UOSp(2 * k, 0), k, 2 * k - 1), (UOSp(0, 2 * k), 3 * k, 4 * k - 1)):
        level = group.symbolic_level(1)
        assert k + angles != dimension == len(level.row()) + angles == len(level.line_element().dict())


def test_the_line_element_2_48_and_the_trace_2_40():
    angles = psi, first, second = SR.var("psi_1_1, gamma1_1_1, gamma2_1_1", domain="real")
    a, b = cos(psi) * (cos(first) + I * sin(first)), sin(psi) * (cos(second) + I * sin(second))
    unit, g = matrix([[a.conjugate(), -b], [b.conjugate(), a]]), UOSp(0, 2).symbolic_level(1).line_element()
    one = g[psi, psi].parent().one()
    assert UOSp(0, 2).gt_coordinates([], [1])(usp_angles=[[angles]]).group_element().matrix() == unit.apply_map(
        one.parent()
    )
    assert one * (unit.H * unit).trace() == 2 != UOSp(0, 2).symbolic_level(1).v_squared()[0].body()
    for x, y in product(angles, repeat=2):
        assert one * (unit.derivative(x).H * unit.derivative(y)).trace() / 2 == g[x, y]
    printed = [sin(psi) ** 2, 1, 1]
    assert all(g[x, x] != value and 2 * g[x, x] != value for x, value in zip(angles, printed))


def test_the_measure_of_psi_2_49():
    # With c = cos(psi), the first entry has the squared modulus c^2.
    c = QQ["c"].gen()

    def mean(weight):
        return (weight * c**2).integral()(1) / weight.integral()(1)

    group = UOSp(0, 2)
    assert mean(c**0) == QQ(1) / 3 and mean(c) == QQ(1) / 2 == group.integral(lambda u: u[0, 0].conjugate() * u[0, 0])
    psi = SR.var("psi_1_1")
    assert group.symbolic_level(1).density() == cos(psi) * sin(psi) / (2 * pi**2)


def test_the_product_2_51():
    chart = UOSp(0, 6).gt_coordinates([], [9, 5, 1])
    angles = [[((QQ(3) / 5, QQ(4) / 5), 0, 0)] * k for k in (3, 2, 1)]

    def ratio(rows, inside, size):
        """Return the formula over the density, which must be one positive constant."""
        tau = [[9, 5, 1], *rows]
        value = 1 / size(QQ(printed_vandermonde(tau[0]))) ** 3
        for old, new in zip(tau, tau[1:]):
            value *= prod(size(a - b) for a in old for b in new)
            value /= printed_vandermonde(new) ** (2 * len(old) * len(new) if inside else 2)
        return QQ(value / (chart(usp_rows=rows, usp_angles=angles).density().body() * pi**12))

    points = [[7, 2], [3], []], [[8, 4], [6], []]
    assert len({abs(ratio(rows, True, abs)) for rows in points}) == 2
    assert len({ratio(rows, False, abs) for rows in points}) == 1 and ratio(points[0], False, abs) > 0
    # The differences of the first level (2.49) alone have a negative product.
    old, new = [9, 5, 1], points[0][0]
    printed = printed_vandermonde(new) * prod(a - b for a in old for b in new) / QQ(printed_vandermonde(old)) ** 3
    assert printed < 0 < chart(usp_rows=points[0], usp_angles=angles).level_density(1).body()


FAULTS = ["B2 index", "B3 index", "B3 transposed", "B3 sign", "B5 root", "B5 diagonal", "B6 root", "B6 index"]


def appendix_b(point, fault=None):
    """Return the first level matrix of UOSp(4|4) from Appendix B, in which one printed ``fault`` is kept."""
    level, (s, t), (new, new_t) = UOSp(4, 4).symbolic_level(1), point.eigenvalues(0), point.eigenvalues(1)
    values = dict(zip(level.top_row() + level.row() + level.fermionic_eigenvalues(), s + new + t))
    algebra, i, root = point.grassmann_algebra(), CDF(I), RDF(2).sqrt()
    v, w = ([algebra(f(values)).sqrt() for f in part] for part in (level.v_squared(), level.w_squared()))
    # Under the conventions of the package, the paper's alpha and beta* are alpha* and -beta.
    alpha, beta = (
        [
            (star * scale, xi * scale)
            for (xi, star), f in zip(point.odd()[0], part)
            for scale in [f(values).derivative(star, xi).sqrt()]
        ]
        for part in (level.alpha_squared(), level.beta_squared())
    )
    beta = [(-a, -b) for a, b in beta]
    rows = []
    for p, theta in enumerate(point.angles()[0]):
        c, n, other = cos(theta), sin(theta), s[0] if fault == "B2 index" else s[p]
        scale, last = (
            root * v[p] * w[0] / (s[p] ** 2 - new[0] ** 2),
            v[p] * w[1] / s[p] * (root if fault == "B6 root" else 1),
        )
        pair = [
            [v[p] * c, scale * new[0] * c, scale * other * n, last * n],
            [-v[p] * n, -scale * new[0] * n, scale * other * c, last * c],
        ]
        for q, (b, b_star) in enumerate(beta):
            z, other, k = new_t[q], s[q] if fault == "B3 index" else s[p], n if fault == "B3 sign" else -n
            block = [
                [b_star * (z * c + other * i * k), -i * b_star * (s[p] * c + z * i * k)],
                [-b * (z * c - other * i * k), -i * b * (s[p] * c - z * i * k)],
            ]
            for row, entries in zip(pair, block if fault == "B3 transposed" else zip(*block)):
                row += [x * v[p] / (s[p] ** 2 - z**2) for x in entries]
        rows += pair
    for p, (a, a_star) in enumerate(alpha):
        scale, last = w[0] / (t[p] ** 2 - new[0] ** 2), w[1] / root / (s[p] if fault == "B6 index" else t[p])
        pair = [[x / root, scale * x * new[0], scale * k * x * t[p], last * k * x] for x, k in ((a, i), (a_star, -i))]
        for q, (b, b_star) in enumerate(beta):
            if q == p:
                # The printed entries are 0/0. Their value is whatever normalises the two columns.
                block = [[1, 0], [0, 1]] if fault == "B5 diagonal" else [[None, 0], [0, None]]
            else:
                minus, plus = ((t[p] + k * new_t[q]) * (1 / root if fault == "B5 root" else root) for k in (-1, 1))
                block = [[a * b_star / minus, a * b / plus], [-a_star * b_star / plus, -a_star * b / minus]]
            pair = [row + entries for row, entries in zip(pair, block)]
        rows += pair
    for j in (4, 6):
        if rows[j][j] is None:
            length = 1 - sum(rows[k][j] * rows[k][j + 1] for k in range(4))
            k = 10 - j
            length += rows[k][j] * rows[k + 1][j + 1] - rows[k + 1][j] * rows[k][j + 1]
            rows[j][j] = rows[j + 1][j + 1] = 1 / length.sqrt()
    return SuperMatrixSpace(algebra, (4, 4))(rows)


@pytest.fixture(scope="module")
def point():
    chart = UOSp(4, 4).gt_coordinates([2.0, 1.0], [4.0, 3.0])
    return chart([[1.5], [0.5], [], []], [[0.3, 0.8], [0], [0], []], 1, [[3.5], []], [[(0, 0, 0)] * 2, [(0, 0, 0)]])


def test_the_corrected_appendix_b_is_the_level_matrix(point):
    assert appendix_b(point).is_close(point.level_matrix(1).supermatrix(), 1e-13)
    assert UOSp(4, 4).residual(appendix_b(point)) < 1e-13


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_of_appendix_b_leaves_the_group(point, fault):
    assert OSp(4, 4).residual(appendix_b(point, fault)) > 1e-3


@pytest.mark.parametrize(("m", "k2"), [(1, 1), (2, 1), (3, 1)])
def test_the_sizes_of_b4_and_b5(m, k2):
    # Beside the column u and that of (B6), a row of blocks holds the pairs of columns of (B4) and of (B5).
    width = UOSp(2 * m, 2 * k2).gt_coordinates().an_element().level_matrix(1).matrix().ncols()
    assert 2 + 2 * m + 2 * m != width == 2 + 2 * (m - 1) + 2 * k2


def test_the_diagonal_of_b5_divides_by_a_nilpotent_element():
    level = UOSp(4, 2).symbolic_level(1)
    with pytest.raises(ZeroDivisionError):
        1 / (level.fermionic_eigenvalues()[0] - level.shifted_eigenvalues()[0])


def test_the_last_level_of_the_pattern_3_6():
    k1, k2 = 2, 3
    point = UOSp(k1, 2 * k2).gt_coordinates().an_element()
    assert [len(point.eigenvalues(n)[1]) for n in (k1, k1 + k2 - 1, k1 + k2)] == [k2, 1, 0]


def test_the_lower_bound_in_3_7():
    # The representation (2, -1) of SO(4) has the dimension (2 + 1 + 1)(2 - 1 + 1).
    def count(bound):
        return sum(len(range(-new, new + 1)) for new in range(bound, 3))

    assert count(-1) != count(abs(-1)) == OrthogonalPatterns(4, [2, -1]).cardinality() == 8
    modulus = UOSp(4, 0).symbolic_level(1).v_squared()[1]
    assert modulus(s_0_1=2, s_0_2=-1, s_1_1=0) < 0 <= modulus(s_0_1=2, s_0_2=-1, s_1_1=1)


def test_the_symplectic_branching_has_multiplicities():
    # The mean of the character of the standard representation of USp(4) over USp(2) counts the trivial summands.
    assert UOSp(0, 2).integral(lambda u: 2 + u[0, 0] + u[1, 1]) == 2
    assert UOSp(0, 4).gelfand_patterns([], [1, 0]).cardinality() == 2
    assert SymplecticPatterns([1, 0]).cardinality() == 4
