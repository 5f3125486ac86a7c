import pytest
from sage.all import QQ, RealField, gamma, pi

from sage_uosp.integration.volumes import group_volume, leading_area, normalizing_volume


@pytest.mark.parametrize("dimension", range(-9, 10))
def test_area_against_the_gamma_function(dimension):
    R = RealField(200)
    epsilon = R(2) ** -80
    rational, power, order = leading_area(dimension)
    area = 2 * R(pi) ** ((dimension + epsilon) / 2) / gamma((dimension + epsilon) / 2)
    assert abs(area / (rational * R(pi) ** power * epsilon**order) - 1) < 1e-20


def test_classical_volumes():
    assert [group_volume(k, 0, True) for k in range(5)] == [(1, 0), (1, 0), (2, 1), (8, 2), (16, 4)]
    assert [group_volume(k, 0, False) for k in range(3)] == [(1, 0), (2, 0), (4, 1)]
    assert {group_volume(0, k, connected) for k in range(4) for connected in (False, True)} == {(1, 0)}
    assert group_volume(1, 2, False) == (QQ(3) / 2, -2)


@pytest.mark.parametrize("k1", range(6))
@pytest.mark.parametrize("k2", range(3))
def test_where_the_volume_vanishes(k1, k2):
    if k1 >= 2 and k2 >= 1:
        assert group_volume(k1, k2, False)[0] == 0
        with pytest.raises(ValueError, match="volume is zero"):
            normalizing_volume(k1, k2, False)
    else:
        assert normalizing_volume(k1, k2, False)[0] != 0
