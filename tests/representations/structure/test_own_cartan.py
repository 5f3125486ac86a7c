"""
Subalgebras that lie askew to the standard Cartan subalgebra
"""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, Permutations, block_diagonal_matrix, identity_matrix, matrix

from sage_uosp import uosp


def rotation(entries, size):
    """Return the Cayley transform of an antisymmetric matrix."""
    upper = iter(entries)
    S = matrix(QQ, size, size, {(i, j): next(upper, 0) for j in range(size) for i in range(j)}, sparse=False)
    return (1 - S + S.T) / (1 + S - S.T)


def conjugated(g, elements, Q):
    return g.subalgebra([g(Q * x.matrix() * ~Q) for x in elements])


@cache
def g2(*entries):
    """Return the stabilizer of the 3-form of the octonions with the triples (i, i + 1, i + 3), after a rotation."""
    g = uosp(7, 0)
    form = {tuple((i + (0, 1, 3)[k - 1]) % 7 for k in p): p.sign() for i in range(7) for p in Permutations(3)}
    contraction = matrix(QQ, [[form.get((k, *key), 0) for key in g.indices()] for k in range(7)])
    return conjugated(g, map(g.from_vector, contraction.right_kernel().basis()), rotation(entries, 7))


def dimensions(module):
    return sorted(L.dimension() for L, n in module.composition_factors().items() for _ in range(n))


@pytest.mark.sweep(2)
@pytest.mark.parametrize("entries", [(), (1, 0, 2, -1, 1, 0, 0, 1, 0, 2, 0, 0, 1, 0, -1, 1)], ids=["axes", "rotated"])
def test_so7_restricted_to_g2(entries):
    g, h = uosp(7, 0), g2(*entries)
    V = g.standard_module()
    assert h.dimension() == 14
    assert dimensions(g.adjoint_module().restriction(h)) == [7, 14]
    assert dimensions(g.simple_module([QQ(1) / 2] * 3).restriction(h)) == [1, 7]
    assert dimensions(V.tensor(V).restriction(h)) == [1, 7, 14, 27]


def test_maps_and_summands_come_back_in_the_basis_of_the_module():
    g, h = uosp(7, 0), g2()
    V, W = g.standard_module().restriction(h), g.adjoint_module().restriction(h)
    maps = [*V.intertwiners(W).basis(), *(S.lift for S in W.indecomposable_summands())]
    assert sorted(f.rank() for f in maps) == [7, 7, 14]
    for f in maps:
        for x in h.basis():
            assert f.matrix() * f.domain().representation_matrix(x) == W.representation_matrix(x) * f.matrix()


@settings(max_examples=6, deadline=None, derandomize=True, database=None)
@given(
    st.lists(st.integers(-2, 2), min_size=3, max_size=3),
    st.sampled_from([[(0, 1), (0, 3), (0, 4)], [(0, 1), (2, 3)], [(1, 2), (3, 4), (3, 3)]]),
)
def test_the_structure_does_not_depend_on_the_position(entries, keys):
    g = uosp(3, 2)
    elements, W = [g.basis()[key] for key in keys], g.adjoint_module()

    def structure(h):
        M = W.restriction(h)
        summands = sorted(S.dimension() for S in M.indecomposable_summands())
        return summands, [S.dimension() for S in M.socle_series()], M.intertwiners(M).dimension()

    Q = block_diagonal_matrix(rotation(entries, 3), identity_matrix(2))
    assert structure(conjugated(g, elements, Q)) == structure(g.subalgebra(elements))
