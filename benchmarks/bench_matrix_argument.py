"""
Bessel and hypergeometric functions of matrices, in doubles, beside pyhypergeomatrix where it has the function

That program sums the series of one matrix up to a degree that it is given. It gets the lowest that gives 12 digits.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.harness import Comparison, compare
from sage_uosp import UOSp, matrix_bessel, matrix_hypergeometric
from sage_uosp.base.optional import require


def _is_close(value: Any, expected: Any) -> bool:
    return abs(value - expected) <= 1e-12 * abs(expected)


def _alone(name: str, function: Callable[..., Any], a: Any, b: Any, target_seconds: float) -> Comparison:
    """Time a Bessel function that no peer has, and check that it is the same for `B/3` and `3A`."""
    tripled, third = (
        tuple(factor * part for part in values) if isinstance(values, tuple) else factor * values
        for factor, values in ((3, a), (1 / 3, b))
    )
    return compare(
        name,
        lambda: function(a, b),
        agree=lambda value: _is_close(value, function(third, tripled)),
        target_seconds=target_seconds,
    )


def large_arguments(size: int, scale: float, target_seconds: float) -> Comparison:
    """Time different eigenvalues, where Jack's series would need hundreds of degrees."""
    a, b = scale * np.linspace(-1, 1.2, size), np.linspace(-4, 5, size) + np.linspace(0, 1, size) ** 2
    name = f"Bessel function of size {size}, with log Φ = {float(matrix_bessel(a, b, log=True)):.0f}"
    return _alone(name, matrix_bessel, a, b, target_seconds)


def oscillation() -> Comparison:
    """Time imaginary arguments."""
    a, b = 5j * np.linspace(-1, 1.2, 5), np.linspace(-4, 5, 5) + np.linspace(0, 1, 5) ** 2
    return _alone("Bessel function of size 5, with phases that spread over 140", matrix_bessel, a, b, 1)


def degree_thirty(is_traceless: bool) -> Comparison:
    """Time arguments whose series needs the degree 30 for 12 digits. A shift shortens it, unless they are traceless."""
    a, b = np.linspace(0.1, 1.45, 10), np.linspace(0.05, 1.45, 10)
    if is_traceless:
        a, b = np.linspace(-3.3, 3.3, 10), np.linspace(-1, 1, 10)
    kind = "traceless" if is_traceless else "positive"
    matrix_bessel(a, b)
    return _alone(f"Bessel function of size 10, {kind}, degree 30, after a first call", matrix_bessel, a, b, 0.05)


def supergroup(k1: int, k2: int, largest: int, target_seconds: float) -> Comparison:
    """Time eigenvalues that fill the range."""
    a = largest * np.linspace(-1, 1, k1), largest * np.linspace(-0.9, 0.8, k2)
    b = largest * np.linspace(-1, 0.95, k1), largest * np.linspace(1, -0.85, k2)
    G = UOSp(k1, 2 * k2)
    return _alone(f"Bessel function of {G}, eigenvalues up to {largest}", G.matrix_bessel, a, b, target_seconds)


def _beside_peer(
    name: str, ours: Callable[[], Any], degree: int, arguments: tuple[Any, ...], target_seconds: float | None = None
) -> Comparison:
    hint = "pyhypergeomatrix: pip install --no-deps pyhypergeomatrix"
    peer = require("pyhypergeomatrix.hypergeomat", "this benchmark", hint).hypergeomPQ
    ours()
    return compare(
        name,
        ours,
        lambda: peer(degree, *arguments),
        peer_name=f"pyhypergeomatrix, degree {degree}",
        agree=_is_close,
        target_seconds=target_seconds,
        repeat=1,
    )


def rank_one() -> Comparison:
    """Time a projection of the rank 1, for which the Bessel function is Kummer's function of the other matrix."""
    a, b = np.linspace(-5, 5.5, 100), [1] + [0] * 99
    name = "Bessel function of size 100, with two values in b, one of them once"
    return _beside_peer(name, lambda: matrix_bessel(a, b), 15, ([0.5], [50], a), 0.01)


def one_matrix(upper: list[float], lower: list[float], size: int, largest: float, degree: int) -> Comparison:
    """Time a hypergeometric function."""
    x = np.linspace(largest / size, largest, size)
    name = f"{len(upper)}F{len(lower)} of size {size}, eigenvalues up to {largest}"
    return _beside_peer(name, lambda: matrix_hypergeometric(upper, lower, x), degree, (upper, lower, x))


JOBS = [partial(large_arguments, 5, 7, 0.02), partial(large_arguments, 7, 6.3, 3), oscillation, rank_one]
JOBS += [partial(degree_thirty, False), partial(degree_thirty, True)]
JOBS += [partial(supergroup, 3, 1, 5, 1), partial(supergroup, 4, 2, 1, 30)]
JOBS += [partial(one_matrix, [1.3, 2.2], [4.7], 3, 0.5, 33), partial(one_matrix, [2.2], [7.7], 10, 1, 18)]
