"""
Exact integrals, beside haarpy where it has the same job
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from benchmarks.harness import Comparison, compare
from sage_uosp import UOSp, uosp
from sage_uosp.base.optional import require, start_sage

sage = start_sage()

ROWS = (0, 0, 0, 0, 1, 1, 1, 1, 2, 2)
COLUMNS = (0, 0, 1, 2, 0, 0, 1, 1, 1, 2)


def _integrate(G: Any, X: Any, entries: Any, normalized: bool = False) -> Any:
    return G.integral(sage.prod(X[i, j] for i, j in entries), normalized=normalized)


def _beside_haarpy(algorithm: str, peer_name: str, target: float) -> Comparison:
    """Time the first integral of a process. The group and its generic matrix exist, and both sides are imported."""
    haarpy = require("haarpy", "this benchmark", "haarpy: pip install haarpy")
    import_module("sage_uosp.integration.exact")
    G = UOSp(6, 0)
    X = G.generic_matrix()
    return compare(
        "Exact O(6) integral of degree 10 with mixed indices, cold",
        lambda: _integrate(G, X, zip(ROWS, COLUMNS), normalized=True),
        lambda: haarpy.haar_integral_orthogonal((ROWS, COLUMNS), 6, algorithm),
        peer_name=peer_name,
        agree=lambda ours, theirs: ours != 0 and sage.QQ(ours) == sage.QQ(str(theirs)),
        target_ratio=target,
        repeat=1,
    )


def orthogonal_beside_weingarten() -> Comparison:
    """Time a mean over O(6) beside haarpy's sum over pairings."""
    return _beside_haarpy("collins", "haarpy, Weingarten", 10)


def orthogonal_beside_gorin() -> Comparison:
    """Time a mean over O(6) beside haarpy's recursion over columns."""
    return _beside_haarpy("gorin", "haarpy, Gorin", 1)


def degree_twelve() -> Comparison:
    """
    Time the first non-zero degree of UOSp(4|4), with entries from every block, from the construction of the group.

    The check is that row 0 has length one: at this lowest degree, the terms of its scalar square must cancel.
    """
    rest = [(1, 1), (1, 1), (2, 2), (2, 2), (3, 4), (3, 5), (4, 3), (5, 3), (6, 6), (7, 7)]

    def job(*entries: tuple[int, int]) -> Any:
        G = UOSp(4, 4)
        return _integrate(G, G.generic_matrix(), [*entries, *rest])

    def agree(value: Any) -> bool:
        others = [job((0, j), (0, j)) for j in (1, 2, 3)] + [2 * job((0, j), (0, j + 1)) for j in (4, 6)]
        return bool(value != 0 and value + sum(others) == 0)

    name = "Exact non-zero integral of degree 12 over UOSp(4|4), cold"
    return compare(name, lambda: job((0, 0), (0, 0)), agree=agree, target_seconds=60, repeat=1)


def dense_degree_twenty() -> Comparison:
    """Time a monomial without repeated entries, which is the slow case; its transpose must have the same integral."""
    G = UOSp(10, 0)
    X = G.generic_matrix()
    entries = [(i, j) for i in range(5) for j in range(5) if j != (i + 1) % 5]
    return compare(
        "Exact O(10) integral of 20 different entries",
        lambda: _integrate(G, X, entries),
        agree=lambda value: value != 0 and value == _integrate(G, X, [(j, i) for i, j in entries]),
        repeat=1,
    )


def many_terms() -> Comparison:
    """Time a power of str(u^-1 A u B) over UOSp(4|2), against a Taylor coefficient of the Harish-Chandra formula."""
    G, cartan = UOSp(4, 2), uosp(4, 2).cartan_subalgebra()
    A, B = cartan([2, 1], [3]), cartan([3, 1], [5])
    X = G.generic_matrix()
    f = (X.conjugate_transpose() * A.matrix() * X * B.matrix()).supertrace() / 2
    z = sage.SR.var("z")
    closed = G.harish_chandra_integral(([2 * z, z], [3 * z]), B)
    return compare(
        "Exact integral of str(u^-1 A u B)^4 over UOSp(4|2), with its expansion",
        lambda: G.integral(f**4),
        agree=lambda value: value != 0 and value == 24 * closed.taylor(z, 0, 4).coefficient(z, 4),
        repeat=1,
    )


JOBS = [orthogonal_beside_weingarten, orthogonal_beside_gorin, degree_twelve, dense_degree_twenty, many_terms]
