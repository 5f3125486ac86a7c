"""
A non-compact group beside the compact one of its size, and integrals over hyperboloids
"""

from __future__ import annotations

from functools import partial
from math import pi

from sage.misc.randstate import set_random_seed
from scipy.special import kv

from benchmarks.harness import Comparison, compare
from sage_uosp import UOSp

Z = 1.3


def element() -> Comparison:
    """Multiply the levels at a random point of each group."""
    set_random_seed(1)
    G = UOSp((2, 2), 4)
    ours, compact = (group.gt_coordinates().random_element() for group in (G, UOSp(4, 4)))
    return compare(
        "Coordinates to element, UOSp(2,2|4)",
        ours.group_element,
        compact.group_element,
        peer_name="ours, UOSp(4|4)",
        agree=lambda u, _: u.supermatrix() in G,
        target_ratio=0.5,
    )


def hyperboloid(q: int, b: int) -> Comparison:
    """Integrate an exponential over one sheet, against the Bessel function."""
    X = UOSp((1, q), (0, 2 * b)).identity_component().stiefel_manifold(1)
    order = (q - 2 * b - 1) / 2
    exact = 2 * (2 * pi / Z) ** order * kv(order, Z)
    UOSp(2, 0).gt_coordinates().integrate(lambda u: u[0, 0])  # SciPy is imported.
    return compare(
        f"exp(-1.3 u[0, 0]) over the sheet of {UOSp((1, q), (0, 2 * b))}, to 1e-9",
        lambda: X.integrate(lambda u: (-Z * u[0, 0]).exp(), atol=1e-9, progress=False),
        agree=lambda r: abs(r.value - exact) <= r.error <= 1e-9,
        target_seconds=1,
        repeat=1,
    )


JOBS = [element, partial(hyperboloid, 2, 1), partial(hyperboloid, 3, 0)]
