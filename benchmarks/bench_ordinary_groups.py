"""
Haar samples and integrals of the groups without odd coordinates, beside SciPy

SciPy gets NumPy's new generator, which is faster than its default. Two samples cannot be equal, so the check is that
both lie in the group and have its moments.
"""

from __future__ import annotations

import warnings
from functools import partial
from typing import Any

import numpy as np
from scipy.stats import special_ortho_group

from benchmarks.harness import Comparison, compare
from sage_uosp import UOSp

PEER = "SciPy, special_ortho_group"


def _is_haar(matrices: Any) -> bool:
    count, size, _ = matrices.shape
    is_special = np.allclose(matrices @ matrices.transpose(0, 2, 1), np.eye(size)) and np.allclose(
        np.linalg.det(matrices), 1
    )
    traces = np.trace(matrices, axis1=1, axis2=2)
    return is_special and (count == 1 or max(abs(traces.mean()), abs((traces**2).mean() - 1)) < 6 / count**0.5)


def batch(size: int, count: int, with_coordinates: bool) -> Comparison:
    """Draw many matrices of SO(size)."""
    G = UOSp(size, 0).identity_component()
    chart = G.gt_coordinates()
    return compare(
        f"{count:,} Haar matrices of SO({size})" + ", with their coordinates" * with_coordinates,
        lambda: chart.haar_samples(count, seed=1).matrices if with_coordinates else G.random_matrices(count, seed=1),
        lambda: special_ortho_group.rvs(size, size=count, random_state=np.random.default_rng(1)),
        peer_name=PEER,
        agree=lambda ours, theirs: _is_haar(ours) and _is_haar(theirs),
        target_ratio=0.3 if with_coordinates else 1,
        repeat=5,
    )


def one_element(size: int, with_coordinates: bool) -> Comparison:
    """Draw one element of SO(size), as an element of the group."""
    G, generator = UOSp(size, 0).identity_component(), np.random.default_rng(1)
    chart = G.gt_coordinates()
    return compare(
        f"One random element of SO({size})" + ", from a random point of the chart" * with_coordinates,
        (lambda: chart.random_element().group_element()) if with_coordinates else G.random_element,
        lambda: special_ortho_group.rvs(size, random_state=generator),
        peer_name=PEER,
        agree=lambda ours, theirs: _is_haar(ours.body().numpy().real[None]) and _is_haar(theirs[None]),
        target_seconds=None if with_coordinates else 0.005,
        repeat=5,
    )


def integral(size: int) -> Comparison:
    """Average the squared trace, whose mean is 1, over 2,048 points. SciPy's Sobol points are imported already."""
    chart = UOSp(size, 0).gt_coordinates()

    def job() -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return chart.integrate(lambda u: u.supertrace() ** 2, max_points=2048, normalized=True)

    return compare(
        f"An integral over O({size}) on 2,048 points",
        job,
        agree=lambda found: found.points == 2048 and abs(found.value - 1) < found.error < 0.3,
        target_seconds=1,
        repeat=1,
    )


JOBS = [
    *(partial(batch, *job, flag) for flag in (False, True) for job in ((10, 10_000), (50, 1000))),
    *(partial(one_element, *job) for job in ((10, False), (50, False), (50, True))),
    *(partial(integral, size) for size in (16, 46)),
]
