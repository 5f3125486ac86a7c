"""Shapes and characters, against Sage's partitions and symmetric functions."""

import pytest
from sage.all import QQ, Partitions, SymmetricFunctions

from sage_uosp._core.support.partitions import character, shapes_of


@pytest.mark.parametrize("size", range(7))
def test_the_shapes_are_sages_partitions_and_the_characters_expand_its_power_sums(size):
    assert shapes_of(size) == tuple(map(tuple, Partitions(size)))
    symmetric = SymmetricFunctions(QQ)
    for cycles in shapes_of(size):
        expansion = symmetric.s()(symmetric.p()(list(cycles)))
        assert [character(shape, cycles) for shape in shapes_of(size)] == [expansion[mu] for mu in Partitions(size)]
