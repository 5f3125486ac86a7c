"""
Wigner matrices in doubles, beside SciPy's exponential of the same generators

The peer gets the logarithm of the element and the dense matrices of the generators for free. It fails in a weight
basis of the dimension 1000, so there the check is that the matrices of an element and of its square fit together.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from sage.all import set_random_seed
from scipy.linalg import expm

from benchmarks.harness import Comparison, compare
from sage_uosp import UOSp, uosp

#: For each job: the sizes, the highest weight, the basis, and the target in seconds.
CASES = {
    "spin 200": ((3, 0), ([200], []), "orthonormal patterns", 0.1),
    "patterns": ((5, 0), ([13, 0], []), "orthonormal patterns", 1),
    "super": ((3, 2), ([1], [3]), "weight vectors", 1),
}


def regular_representation(x: Any) -> Any:
    """Return the matrix of the left multiplication by a Grassmann number."""
    basis = [x.parent().monomial(key) for key in x.parent().basis().keys()]  # noqa: SIM118
    places = {next(iter(b.dict())): n for n, b in enumerate(basis)}
    matrix = np.zeros((len(basis), len(basis)), dtype=complex)
    for j, b in enumerate(basis):
        for key, c in (x * b).dict().items():
            matrix[places[key], j] = c
    return matrix


def wigner_matrix(kind: str) -> Comparison:
    """Find the whole matrix of a random element, after that of another one has set up the module."""
    sizes, weight, basis, target = CASES[kind]
    set_random_seed(0)
    g, G = uosp(*sizes), UOSp(*sizes).identity_component()
    V = g.simple_module(*weight) if basis == "weight vectors" else g.gelfand_tsetlin_module(*weight, orthonormal=True)
    V.wigner_matrix(G.random_element()).max_abs()
    u, n = G.random_element(), int(V.dimension())
    X, size = u.log(), 2 ** u.parent().grassmann_algebra().ngens()
    # Over a Grassmann algebra, the exponential needs its regular representation.
    generator = np.zeros((n * size, n * size), dtype=complex)
    for key, x in zip(g.indices(), g.basis()):
        block = regular_representation(X[key])
        for (i, j), c in V.representation_matrix(x).dict().items():
            generator[i * size : (i + 1) * size, j * size : (j + 1) * size] += complex(c) * block

    def ours() -> Any:
        D = V.wigner_matrix(u)
        D.max_abs()
        return D

    def agree(D: Any, theirs: Any) -> bool:
        places = np.random.default_rng(0).integers(0, n, (100, 2)).tolist()
        blocks = ((D[i, j], theirs[i * size : (i + 1) * size, j * size : (j + 1) * size]) for i, j in places)
        return max(np.abs(regular_representation(x) - y).max() for x, y in blocks) < 1e-9 * D.max_abs()

    name = f"Wigner matrix of UOSp({sizes[0]}|{sizes[1]}), dimension {n}, {basis}"
    return compare(
        name, ours, partial(expm, generator), "SciPy, expm", agree, target_seconds=target, repeat=1 if size > 1 else 3
    )


def in_weight_basis() -> Comparison:
    """Find the whole matrix in a basis that is far from orthonormal."""
    set_random_seed(0)
    V, G = uosp(5, 0).simple_module([13, 0]), UOSp(5, 0).identity_component()
    u = G.random_element()
    square = V.wigner_matrix(u * u).body().numpy()

    def agree(D: Any) -> bool:
        return np.abs(D @ D - square).max() < 1e-9 * (np.abs(D) @ np.abs(D)).max()

    name = f"Wigner matrix of UOSp(5|0), dimension {V.dimension()}, weight vectors"
    return compare(name, lambda: V.wigner_matrix(u).body().numpy(), agree=agree, target_seconds=1)


JOBS = [*(partial(wigner_matrix, kind) for kind in CASES), in_weight_basis]
