"""
Random corners beside the eigenvalues of sampled matrices, and integrals in the radial chart beside the angular one
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from sage.all import CDF, diagonal_matrix

from benchmarks.harness import Comparison, compare
from sage_uosp import UnitarySupergroup, UOSp, random_corners

SIZE, COUNT = 20, 10_000
SPECTRUM = np.linspace(1, -1, SIZE)


def _corners_of_matrices(beta: int) -> list[Any]:
    """Take ``eigvalsh`` of whole stacks. Our Haar matrices are faster than SciPy's, and than NumPy's stacked QR."""
    group = UOSp(SIZE, 0) if beta == 1 else UnitarySupergroup(SIZE)
    u = group.random_matrices(COUNT, seed=2)
    matrices = u.conj().transpose(0, 2, 1) * SPECTRUM @ u
    return [np.linalg.eigvalsh(matrices[:, :k, :k])[:, ::-1] for k in range(SIZE - 1, 0, -1)]


def _have_equal_moments(ours: list[Any], theirs: list[Any]) -> bool:
    """Compare the mean and the mean square of each entry, within five standard errors."""
    pairs = ((np.hstack(ours) ** power, np.hstack(theirs) ** power) for power in (1, 2))
    return all((abs((a - b).mean(axis=0)) < 5 * (a - b).std(axis=0) / COUNT**0.5).all() for a, b in pairs)


def corners(beta: int) -> Comparison:
    """Draw whole patterns for a Dyson index that has matrices."""
    return compare(
        f"{COUNT:,} random patterns of the size {SIZE}, beta = {beta}",
        lambda: random_corners(SPECTRUM, beta, COUNT),
        partial(_corners_of_matrices, beta),
        peer_name="NumPy, eigvalsh of the corners",
        agree=_have_equal_moments,
        target_ratio=1,
    )


def corners_without_matrices(beta: float) -> Comparison:
    """Draw whole patterns for another Dyson index. The last entry is a Dirichlet mean, whose variance is known."""

    def has_its_variance(rows: list[Any]) -> bool:
        squares = rows[-1] ** 2
        return abs(squares.mean() - SPECTRUM.var() / (SIZE * beta / 2 + 1)) < 5 * squares.std() / COUNT**0.5

    return compare(
        f"{COUNT:,} random patterns of the size {SIZE}, beta = {beta}",
        lambda: random_corners(SPECTRUM, beta, COUNT),
        agree=has_its_variance,
    )


def _in_both_charts(name: str, group: Any, function: Any, **options: Any) -> Comparison:
    return compare(
        f"{name}, in the radial chart",
        lambda: group.radial_coordinates().integrate(function, progress=False, **options),
        lambda: group.gt_coordinates().integrate(function, progress=False, **options),
        peer_name="our angular chart",
        agree=lambda a, b: a.converged and b.converged and abs(a.value - b.value) <= a.error + b.error,
        repeat=2,
    )


def bessel_integral() -> Comparison:
    """Integrate exp str(u^-1 A u B) for two symmetric supermatrices."""
    a, b = diagonal_matrix(CDF, [1, 0.5, -0.5, 2, 2]), diagonal_matrix(CDF, [1, 0.25, -0.5, 0.3, 0.3])
    return _in_both_charts(
        "The Bessel integral of UOSp(3|2)", UOSp(3, 2), lambda u: (~u * a * u * b).supertrace().exp(), rtol=1e-7
    )


def moment() -> Comparison:
    """Integrate a monomial in the first three columns."""
    return _in_both_charts("A moment of UOSp(4|2)", UOSp(4, 2), lambda u: (u[0, 0] * u[1, 1] * u[2, 2]) ** 2)


def ordinary_integral() -> Comparison:
    """Integrate a peak at the identity, which lies on the walls of both charts."""
    group = UOSp(3, 0).identity_component()
    return _in_both_charts("The integral of exp(15 tr u) over SO(3)", group, lambda u: (15 * u.supertrace()).exp())


JOBS = [
    partial(corners, 1),
    partial(corners, 2),
    partial(corners_without_matrices, 0.01),
    partial(corners_without_matrices, 100),
    bessel_integral,
    moment,
    ordinary_integral,
]
