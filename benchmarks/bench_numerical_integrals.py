"""
Batches of points beside single points, and how a numerical integral grows with its points
"""

from __future__ import annotations

import math
import warnings
from typing import Any

import numpy as np

from benchmarks.harness import Comparison, Growth, compare, growth
from sage_uosp import UnitarySupergroup, UOSp, uosp
from sage_uosp.integration.numerical._batch_chart import BatchChart
from sage_uosp.integration.numerical._batch_field import single_points
from sage_uosp.integration.numerical._batch_levels import BatchPoints, LazyProduct

POINTS, SINGLES, BLOCK = 100_000, 200, 5000


def elements() -> Comparison:
    """Build every entry of 100,000 elements from their coordinates, beside 200 of the same points one at a time."""
    C = UOSp(3, 2).gt_coordinates()
    samples, batches = C.haar_samples(POINTS, seed=1), BatchChart(C)
    points = [samples.point(k) for k in range(SINGLES)]

    def block(start: int, size: int) -> Any:
        rows = [list(np.ldexp(level[start : start + size].T, -batches.exponent)) for level in samples.rows]
        angles = [list(level[start : start + size].T) for level in samples.angles]
        # The batch chart has smaller eigenvalues, whose squares give the scale of the odd coordinates.
        odd = [2.0**-batches.exponent] * 3
        table = LazyProduct(batches, BatchPoints(rows, angles, samples.signs[start : start + size] * 1.0, odd))
        table.rows()
        return table

    def ours() -> Any:
        for start in range(BLOCK, POINTS, BLOCK):
            block(start, BLOCK)
        return block(0, BLOCK)

    def agree(table: Any, singles: list[Any]) -> bool:
        pairs = zip(single_points(table, 6)[1], singles)
        return all((found - single.supermatrix()._table).magnitude() < 1e-12 for found, single in pairs)

    return compare(
        "100,000 elements of UOSp(3|2) as a batch",
        ours,
        lambda: [point.group_element() for point in points],
        peer_name="our single points",
        agree=agree,
        target_ratio=100,
        per=(POINTS, SINGLES),
        repeat=1,
    )


def _integrand(u: Any) -> Any:
    return u[0, 0] * u[3, 3] * u[4, 0] * u[0, 4]


def _fixed_points(C: Any, function: Any, points: int) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return C.integrate(function, method="qmc", rtol=0, max_points=points, progress=False)


def integral() -> Comparison:
    """Integrate on Sobol's points, beside a loop that does the work of one point; the value must be the exact one."""
    C = UOSp(3, 2).gt_coordinates()
    _fixed_points(C, _integrand, 256)  # SciPy is imported, and the parents exist.

    def loop() -> list[Any]:
        points = (C.random_element() for _ in range(SINGLES))
        return [(_integrand(p.group_element()) * p.density()).berezin_integral() for p in points]

    return compare(
        "An integral over UOSp(3|2) on 131,072 points",
        lambda: _fixed_points(C, _integrand, 2**17),
        loop,
        peer_name="our single points",
        agree=lambda r, _: r.points == 2**17 and abs(r.value + 2 / (3 * math.pi)) < r.error < 1e-3,
        target_ratio=100,
        per=(2**17, SINGLES),
    )


def harish_chandra() -> Comparison:
    """Time the product rule on an integrand that is no polynomial, against the closed formula."""
    G, cartan = UOSp(3, 2), uosp(3, 2).cartan_subalgebra()
    A, B = cartan([1], [2]), cartan([2], [1])
    C, exact = G.gt_coordinates(), complex(G.harish_chandra_integral(A, B))
    return compare(
        "The Harish-Chandra integral of UOSp(3|2) by quadrature",
        lambda: C.integrate(lambda u: ((~u * A.matrix() * u * B.matrix()).supertrace() / 2).exp(), progress=False),
        agree=lambda r: abs(r.value - exact) < r.error < 1e-7,
        repeat=1,
    )


def characteristic_polynomials() -> Comparison:
    """Average a ratio of characteristic polynomials over the eigenvalues, against its closed formula."""
    a, b, c, d = 0.3, 0.8, 0.5, 0.5
    exact = ((1 - a * d) * (1 - b * c) - (a * b) ** 4 * (a - c) * (b - d)) / ((1 - a * b) * (1 - c * d))
    C = UnitarySupergroup(4).gt_coordinates()

    def ratio(u: Any) -> Any:
        return (1 - a * u).det() * (1 - b * ~u).det() / ((1 - c * u).det() * (1 - d * ~u).det())

    return compare(
        "A ratio of characteristic polynomials over U(4) to 1e-9",
        lambda: C.integrate(ratio, class_function=True, normalized=True, rtol=1e-9, progress=False),
        agree=lambda r: abs(r.value - exact) < r.error < 1e-9,
        target_seconds=5,
    )


def class_function() -> Comparison:
    """Integrate over the two angles of SO(4), beside its six coordinates."""
    C = UOSp(4, 0).identity_component().gt_coordinates()

    def mean(is_over_classes: bool) -> Any:
        return C.integrate(lambda u: u.trace().exp(), class_function=is_over_classes, normalized=True, progress=False)

    mean(True)  # SciPy is imported, and the parents exist.
    return compare(
        "The mean of exp(tr u) over SO(4), by Weyl's formula",
        lambda: mean(True),
        lambda: mean(False),
        peer_name="our whole chart",
        agree=lambda ours, peer: abs(ours.value - peer.value) < ours.error + peer.error < 1e-8,
        repeat=1,
    )


def growth_of_points() -> Growth:
    """Take eight times as many points at each step: Sobol's points come in powers of two."""
    C = UOSp(3, 2).gt_coordinates()
    _fixed_points(C, _integrand, 256)
    return growth("An integral over UOSp(3|2)", lambda n: _fixed_points(C, _integrand, n), [2**17, 2**20, 2**23])


JOBS = [elements, integral, harish_chandra, characteristic_polynomials, class_function, growth_of_points]
