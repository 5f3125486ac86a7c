"""
A new kind of level needs one subclass of ``Level``, and no change in the code that uses levels
"""

import pytest
from sage.all import CDF, QQ, set_random_seed

from sage_uosp import UnitarySupergroup
from sage_uosp._core.families import UnitaryFamily
from sage_uosp.coordinates._base_level import ColumnCoordinates, Level
from sage_uosp.coordinates._levels import NormalizedUnitaryLevel


class ClockwiseLevel(Level):
    """A level of U(d) whose phases turn the other way. So its element is the conjugate of the usual one."""

    def column(self, j):
        lengths = self.eigenvector(j - 1, len(self.top))[0] if j else self.moduli
        return [length * self.exp_i(angle, -1) for length, angle in zip(lengths, self.angles)]

    def density_factors(self):
        return [self.one * QQ(2) ** -len(self.row)], []

    @classmethod
    def read(cls, reader, size):
        polar = [reader.modulus_and_argument(x.conjugate(), x, "|v|") for x in reader.column(0)]
        return ColumnCoordinates([modulus for modulus, _ in polar], [angle for _, angle in polar], [])


class NarrowLevel(ClockwiseLevel):
    """The same, with one more condition on its domain."""

    @classmethod
    def inequalities(cls, top, row, size):
        return super().inequalities(top, row, size) + [(new, ("0", new[1] * 0)) for new in row]


def chart_of_kind(kind, eigenvalues, monkeypatch):
    """Charts are cached, so the eigenvalues must be those of no other chart in the tests."""
    monkeypatch.setattr(UnitaryFamily, "level_kinds", lambda family: (kind, NormalizedUnitaryLevel))
    return UnitarySupergroup(len(eigenvalues)).gt_coordinates(eigenvalues, base_ring=CDF)


@pytest.mark.parametrize("size", [3, 6])
def test_a_new_kind_has_elements_densities_random_points_and_an_inverse(size, monkeypatch):
    shift = 1234
    chart = chart_of_kind(ClockwiseLevel, [shift - k for k in range(size)], monkeypatch)
    set_random_seed(1)
    point = chart.random_element()
    body = point.body()
    density = point.density().body()
    assert (chart.coordinates(point.group_element()).body() - body).norm() < 1e-9
    monkeypatch.undo()
    usual = UnitarySupergroup(size).gt_coordinates([-k for k in range(size)], base_ring=CDF)
    twin = usual(rows=[[x - shift for x in row] for row in point.rows()], angles=point.angles())
    assert (body - twin.body().conjugate()).norm() < 1e-9
    assert abs(density / twin.density().body() - 1) < 1e-9


def test_a_new_kind_gives_its_own_domain(monkeypatch):
    chart = chart_of_kind(NarrowLevel, [1234, -4321], monkeypatch)
    assert chart(rows=[[1], []], angles=[[0, 0], [0]]).rows() == [[1], []]
    with pytest.raises(ValueError, match="x'_1 >= 0"):
        chart(rows=[[-1], []], angles=[[0, 0], [0]])


def test_a_new_kind_inherits_no_whole_matrices_of_another(monkeypatch):
    chart = chart_of_kind(ClockwiseLevel, [1234, -1234], monkeypatch)
    with pytest.raises(NotImplementedError, match="ClockwiseLevel"):
        chart.haar_samples(2, seed=1)
