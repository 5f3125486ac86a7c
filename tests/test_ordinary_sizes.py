"""
Matrices of the sizes (n|0) and (0|n), where one block is empty, against the ordinary matrices of Sage and NumPy
"""

import numpy as np
import pytest
from sage.all import AA, CBF, CDF, GF, QQ, RDF, RIF, SR, ComplexField, I, QQbar, dumps, loads, matrix

from sage_uosp import GrassmannAlgebra, RadicalField, SuperMatrixSpace, UnitarySupergroup, UOSp

RINGS = [QQ, I.parent(), QQbar, AA, RadicalField(), RDF, CDF, ComplexField(80), RIF, CBF, SR, GF(7)]
RINGS += [QQ["t"].fraction_field()]


def is_same(left, right):
    difference = left - right
    if left.parent().is_exact() or left.parent() is SR:
        return bool(difference == 0)
    return (abs(difference).upper() if left.parent() in (RIF, CBF) else abs(difference)) < 1e-12


@pytest.mark.parametrize("ring", RINGS, ids=str)
@pytest.mark.parametrize("size", [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (9, 0), (0, 9)], ids=str)
def test_supermatrices_are_ordinary_matrices(ring, size):
    n, sign = sum(size), -1 if size[1] else 1
    corner = SR.var("x") if ring is SR else ring.gen() + 2 if ring is RINGS[-1] else ring(3)
    plain = matrix(ring, n, n, lambda i, j: corner if i == j == 0 else int(j in (i, i + 1)))
    M, determinant = SuperMatrixSpace(ring, size)(plain), corner if n else ring.one()
    assert is_same(M.det().body(), determinant) and is_same(M.berezinian().body(), determinant**sign)
    assert is_same(M.trace().body(), plain.trace()) and is_same(M.supertrace().body(), sign * plain.trace())
    pairs = [(M.transpose(), plain.T)]
    if not ring.characteristic():
        pairs += [(M.H, plain.H if ring is SR else plain.T)]
    pairs += [(M * M, plain * plain), (M**-2 * M**3, plain), (loads(dumps(M)), plain)]
    pairs += [(M.parent().from_blocks(*M.blocks()), plain)]
    for found, expected in pairs:
        assert all(is_same(a, b) for a, b in zip(found.body().list(), expected.list()))


def test_a_symbolic_berezinian_with_an_empty_block():
    x, y = SR.var("x, y")
    A = GrassmannAlgebra(SR, "a,b")
    rows = [[x + A.gen(0) * A.gen(1), 1], [1, y]]
    determinant = rows[0][0] * y - 1
    assert SuperMatrixSpace(A, (2, 0))(rows).berezinian() == determinant
    assert SuperMatrixSpace(A, (0, 2))(rows).berezinian() * determinant == 1
    assert SuperMatrixSpace(SR, (2, 0))([[x, 1], [1, y]]).berezinian() == x * y - 1


@pytest.mark.sweep(2)
@pytest.mark.parametrize("batch", [True, False])
def test_the_generating_function_of_the_characters_of_su2(batch):
    # 1/det(1 - z*u) is the sum of z^n times the character of the spin n/2, and det(1 - z*u) is 1 - z*tr(u) + z^2.
    def integrand(u):
        return [(1 - 0.3 * u).berezinian(), (1 - 0.3 * u).det()]

    found = UOSp(0, 2).gt_coordinates().integrate(integrand, normalized=True, batch=batch)
    assert np.abs(np.subtract(found.value, [1, 1.09])).max() < 1e-6


@pytest.mark.sweep(3)
@pytest.mark.filterwarnings("ignore:the tolerance was not reached")
@pytest.mark.parametrize(
    "G", [UOSp(0, 0), UOSp(1, 0), UOSp(2, 0), UOSp(0, 2), UOSp(0, 10), *map(UnitarySupergroup, (0, 1, 9))], ids=str
)
def test_identities_hold_in_a_batch(G):
    size, sign = sum(G.superdimension()), -1 if G.superdimension()[1] else 1

    def defects(u):
        M = 1 - 0.3 * u
        values = [M.berezinian() - M.det() ** sign, M.log().trace().exp() - M.det(), (M * ~M).trace() - size]
        values += [(u * u.H).trace() - size, (u.transpose() * u.conjugate()).trace() - size]
        values += [u.det() * u.conjugate().det() - 1, (0.3 * u).exp().det() - (0.3 * u.trace()).exp()]
        return [abs(value) for value in values]

    found = G.gt_coordinates().integrate(defects, max_points=256, method="qmc", normalized=True)
    assert max(map(abs, found.value)) < 1e-11


@pytest.mark.parametrize(
    ("name", "graded"),
    [("trace", "supertrace"), ("det", "berezinian"), ("transpose", "supertranspose"), ("H", "conjugate_transpose")],
)
def test_a_supergroup_points_to_the_graded_names(name, graded):
    G = UOSp(1, 2)

    def call(u):
        return getattr(u, name)()

    for attempt in (lambda: call(G.one()), lambda: G.integral(call), lambda: G.gt_coordinates().integrate(call)):
        with pytest.raises(ValueError, match=graded):
            attempt()
