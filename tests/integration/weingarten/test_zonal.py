import pytest
from sage.all import QQ, Partition, Partitions, SymmetricFunctions, factorial

from sage_uosp.integration.weingarten.zonal import spherical_sum


@pytest.mark.parametrize("size", range(1, 7))
def test_against_the_zonal_polynomials_of_sage(size):
    functions = SymmetricFunctions(QQ)
    for shape in Partitions(size):
        zonal = functions.p()(functions.zonal()[shape])
        zonal /= zonal[Partition([1] * size)]
        share = Partition([2 * part for part in shape]).dimension() / factorial(2 * size)
        expected = {tuple(mu): share * c * 2 ** len(mu) * mu.centralizer_size() for mu, c in zonal}
        assert spherical_sum(size, lambda other, shape=shape: int(other == tuple(shape))) == expected


@pytest.mark.parametrize("size", [0, 1, 6, 12])
def test_the_projections_add_up_to_the_identity(size):
    assert spherical_sum(size, lambda shape: 1) == {(1,) * size: 1}
