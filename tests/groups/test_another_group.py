"""A group with another signature, added as the page on the architecture says."""

import pytest
from sage.all import CDF, QQ, I, TestSuite, diagonal_matrix

from sage_uosp import GrassmannAlgebra, UnitarySupergroup
from sage_uosp._core.families import UnitaryFamily
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.groups.supergroup import MatrixSupergroup


class PseudoUnitaryGroup(MatrixSupergroup):
    """The group U(1,1|1) of the supermatrices with u^dagger K u = K, where K = diag(1, -1, 1)."""

    _unitary = False

    def __init__(self, algebra):
        super().__init__(UnitaryFamily(((1, 1), (1, 0))), algebra)

    def _like(self, sizes, algebra):
        return PseudoUnitaryGroup(algebra)

    def _equations(self, matrix):
        yield "u^dagger K u = K", self._inverse(matrix), matrix

    def _inverse(self, matrix):
        return from_raw(matrix.parent(), self._family.inverse(raw_form(matrix)))

    def _berezinian(self, matrix):
        return matrix.berezinian()


@pytest.mark.parametrize("ring", [I.parent(), CDF], ids=str)
def test_random_elements_keep_the_form(ring):
    G = PseudoUnitaryGroup(GrassmannAlgebra(ring, "a, b"))
    K = G.supermatrix_space()(diagonal_matrix([1, -1, 1]))
    u = (G.random_element() * ~G.random_element()).supermatrix()
    assert (u.conjugate_transpose() * K * u - K).max_abs() < 1e-9


def test_membership_and_coercion():
    G, compact = PseudoUnitaryGroup(GrassmannAlgebra(QQ, "a, b")), UnitarySupergroup(2, 1)
    boost = [[QQ((5, 4)), QQ((3, 4)), 0], [QQ((3, 4)), QQ((5, 4)), 0], [0, 0, 1]]
    turn = compact([[0, 1, 0], [-1, 0, 0], [0, 0, 1]])
    assert boost in G and G(boost) not in compact and turn not in G
    assert not G.has_coerce_map_from(compact) and not compact.has_coerce_map_from(G)
    TestSuite(G).run(skip=["_test_pickling", "_test_elements"])
