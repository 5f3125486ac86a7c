"""What a family says of itself, against the groups, the algebras and Sage."""

from itertools import product

import numpy as np
import pytest
from sage.all import QQ, ZZ, diagonal_matrix, matrix

from sage_uosp import OSp, SuperMatrixSpace, Supersphere, UnitarySupergroup, UOSp, uosp
from sage_uosp._core.families import OrthosymplecticFamily, UnitaryFamily
from sage_uosp._core.signatures import as_signature
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.gl import LinearForm
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.integration.polynomials.domains import Domain
from sage_uosp.integration.polynomials.generic_matrix import group_domain

GROUPS = [UOSp(k1, 2 * k2) for k1, k2 in product(range(4), range(3))]
GROUPS += [UnitarySupergroup(p, q) for p, q in product(range(3), range(3))]


@pytest.mark.parametrize("G", GROUPS, ids=str)
def test_a_group_its_algebra_and_its_domain_have_one_family(G):
    family = raw_form(G).family
    algebra = G.lie_superalgebra()
    assert family.group() is G and family.root_datum() is raw_form(algebra)
    assert raw_form(algebra).family == raw_form(algebra.even_part()).family == group_domain(G).family == family
    assert len(family.levels()) == len(G.chain()) - 1


@pytest.mark.parametrize("G", [G for G in GROUPS if 0 < sum(G.superdimension()) < 6], ids=str)
def test_the_facts_of_a_family_hold_on_its_group(G):
    family = raw_form(G).family
    bosonic = family.sizes[0]
    V = G.lie_superalgebra().standard_module()
    assert family.is_self_dual == V.is_isomorphic(V.dual())
    # All modules are semisimple exactly when the trivial one is projective, that is, typical.
    assert family.is_semisimple == G.lie_superalgebra().simple_module().is_typical()
    determinants = np.linalg.det(G.random_matrices(40, seed=1)[:, :bosonic, :bosonic])
    assert family.is_disconnected == (set(np.round(determinants, 6)) == {1, -1})
    u = G.random_element().supermatrix()
    assert (from_raw(u.parent(), family.inverse(raw_form(u))) * u - 1).max_abs() < 1e-8


def test_families_of_equal_sizes_differ():
    orthosymplectic, unitary = OrthosymplecticFamily.compact(2, 2), UnitaryFamily.compact(2, 2)
    assert orthosymplectic != unitary and unitary.includes(orthosymplectic) and not orthosymplectic.includes(unitary)
    assert orthosymplectic.group(is_unitary=False) is OSp(2, 2)


@pytest.mark.parametrize("signature", [((3, 0), (2, 0)), ((2, 1), (0, 2)), ((1, 3), (2, 2)), ((0, 2), (0, 0))])
def test_the_metric_follows_the_signature(signature):
    family = OrthosymplecticFamily.of(as_signature(*signature))
    metric, size = family.metric, sum(family.sizes)
    L = metric.matrix()
    assert diagonal_matrix(ZZ, family.signs) * UOSp(*family.sizes).metric() == L
    assert len(metric.basis_keys()) == uosp(*family.sizes).dimension()
    bosonic = family.sizes[0]
    for key in metric.basis_keys():
        X = matrix(ZZ, size, size, metric.basis_entries(*key))
        supertranspose = matrix(ZZ, size, size, lambda i, j, X=X: -X[j, i] if j < bosonic <= i else X[j, i])
        assert X[key] == 1 and supertranspose * L + L * X == 0
        if (key[0] < bosonic) == (key[1] < bosonic):
            even = SuperMatrixSpace(QQ, family.sizes)(X)
            assert from_raw(even.parent(), metric.transposed(raw_form(even))) == -even


def test_the_name_of_a_constructor_chooses_the_domain():
    assert Domain("Supersphere", 3, 1).names(0) == ("x_0", "x_1", "x_2")
    assert Domain("Supersphere", 3, 1).owner() is Supersphere(3, 2)
    assert Domain("UnitarySupergroup", 2, 1) == group_domain(UnitarySupergroup(2, 1))
    kinds = ["UOSp", "OSp", "Supersphere", "UnitarySupergroup"]
    shared = [(a, b) for a, b in product(kinds, kinds) if a < b and Domain(a, 2, 0).shares_entries(Domain(b, 2, 0))]
    assert shared == [("OSp", "UOSp")]


@pytest.mark.parametrize("weight", [(0, 0, 0, 0, 0), (3, 1, 1, 2, -2), (QQ((1, 2)), QQ((1, 2)), QQ((-5, 2)), 7, 0)])
def test_weyls_product_for_gl_is_that_over_all_roots(weight):
    datum = LinearForm(3, 2)
    assert datum.even_dimension(weight) == RootDatum.even_dimension(datum, weight)
