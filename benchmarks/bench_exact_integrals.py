"""
Exact integrals, beside haarpy where it has the same job
"""

from __future__ import annotations

import random
from functools import partial
from importlib import import_module
from typing import Any

from benchmarks.harness import Comparison, compare
from sage_uosp import GrassmannAlgebra, SuperMatrixSpace, UnitarySupergroup, UOSp, uosp
from sage_uosp.base.optional import require, start_sage

sage = start_sage()

#: The rows and the columns of the factors.
MONOMIALS = {
    "three columns": ("00112200", "01012222"),
    "mixed indices": ("0000111122", "0012001112"),
    "one entry": ("0" * 12, "0" * 12),
    "two columns": ("0000000011111111", "0000111100001111"),
    "four columns": ("0102103201021032", "0112023311202330"),
}


def _import_integrals() -> None:
    """Import what an exact integral imports when it is called, as the peer is imported before it is timed."""
    import_module("sage_uosp.integration.exact.group_integrals")
    import_module("sage_uosp.integration.exact._whole_traces")
    import_module("sage_uosp.integration.weingarten.unitary")


def _integrate(G: Any, X: Any, entries: Any, normalized: bool = False) -> Any:
    return G.integral(sage.prod(X[i, j] for i, j in entries), normalized=normalized)


def _beside_haarpy(algorithm: str, peer_name: str, target: float, kind: str = "mixed indices") -> Comparison:
    """Time the first integral of a process. The group and its generic matrix exist, and both sides are imported."""
    haarpy = require("haarpy", "this benchmark", "haarpy: pip install haarpy")
    _import_integrals()
    G = UOSp(6, 0)
    X, (rows, columns) = G.generic_matrix(), (tuple(map(int, line)) for line in MONOMIALS[kind])
    return compare(
        f"Exact O(6) integral of degree {len(rows)} with {kind}, cold",
        lambda: _integrate(G, X, zip(rows, columns), normalized=True),
        lambda: haarpy.haar_integral_orthogonal((rows, columns), 6, algorithm),
        peer_name=peer_name,
        agree=lambda ours, theirs: ours != 0 and sage.QQ(ours) == sage.QQ(str(theirs)),
        target_ratio=target,
        repeat=1,
    )


def orthogonal_beside_weingarten() -> Comparison:
    """Time a mean over O(6) beside haarpy's sum over pairings."""
    return _beside_haarpy("collins", "haarpy, Weingarten", 10)


def orthogonal_beside_gorin(kind: str) -> Comparison:
    """Time a mean over O(6) beside haarpy's recursion over columns."""
    return _beside_haarpy("gorin", "haarpy, Gorin", 2, kind)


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
        "Exact integral of str(u^-1 A u B)^4 over UOSp(4|2)",
        lambda: G.integral(f**4),
        agree=lambda value: value != 0 and value == 24 * closed.taylor(z, 0, 4).coefficient(z, 4),
        repeat=1,
    )


def _moment_beside_haarpy(is_unitary: bool, is_symbolic: bool, degree: int) -> Comparison:
    """
    Time the first moment of a process, as :func:`_beside_haarpy` does.

    Of haarpy's two methods the sum over permutations is the faster one for a number, and Gorin's for a symbol.
    """
    haarpy, sympy = require("haarpy", "this benchmark", "haarpy: pip install haarpy"), import_module("sympy")
    _import_integrals()
    G, M = UnitarySupergroup(6) if is_unitary else UOSp(6, 0), sage.SR.var("M")
    X, size, algorithm = G.generic_matrix(), *((sympy.Symbol("M"), "gorin") if is_symbolic else (6, "collins"))
    rows, columns = (0, 1, 0, 2, 1, 0)[: degree // 2], (0, 1, 1, 2, 0, 2)[: degree // 2]
    turned = columns[1:] + columns[:1]

    def ours() -> Any:
        first, second = (sage.prod(X[position] for position in zip(rows, line)) for line in (columns, turned))
        f = first * second.conjugate()
        return G.moment(f, M) if is_symbolic else G.integral(f, normalized=True)

    def peer() -> Any:
        if is_unitary:
            return haarpy.haar_integral_unitary((rows, columns), (rows, turned), size, algorithm)
        return haarpy.haar_integral_orthogonal((rows + rows, columns + turned), size, algorithm)

    return compare(
        f"Moment of {'U' if is_unitary else 'O'}({size}) of degree {degree}, cold",
        ours,
        peer,
        peer_name="haarpy, " + ("Gorin" if is_symbolic else "Weingarten"),
        agree=lambda x, y: x != 0 and (x - sage.SR(str(y))).normalize().is_trivial_zero(),
        target_ratio=1,
        repeat=1,
    )


def circular_orthogonal_ensemble() -> Comparison:
    """Time the first moment of a process. haarpy has a Weingarten function of this ensemble, of half the degree."""
    haarpy, sympy = require("haarpy", "this benchmark", "haarpy: pip install haarpy"), import_module("sympy")
    _import_integrals()
    U, M, size = UnitarySupergroup(2), sage.SR.var("M"), sympy.Symbol("M")
    return compare(
        "Mean of abs(S_01)^8 over the COE at a symbolic size, cold",
        lambda: U.moment(lambda u: abs((u.T * u)[0, 1]) ** 8, M, traces="full"),
        lambda: haarpy.haar_integral_circular_orthogonal(((0, 1) * 4, (0, 1) * 4), size),
        peer_name="haarpy",
        agree=lambda x, y: x != 0 and (x - sage.SR(str(y))).normalize().is_trivial_zero(),
        target_ratio=5,
        repeat=1,
    )


def unitary_degree_twelve() -> Comparison:
    """Time a monomial with entries from every block. The check is that of invariance under inversion."""
    entries = [(0, 0), (1, 1), (0, 2), (3, 1), (2, 3), (2, 2)]

    def job(invert: bool = False) -> Any:
        K = UnitarySupergroup(2, 2)
        X = ~K.generic_matrix() if invert else K.generic_matrix()
        f = sage.prod(X[position] for position in entries)
        return K.integral(f * f.conjugate())

    name = "Exact non-zero integral of degree 12 over U(2|2), cold"
    return compare(name, job, agree=lambda value: value != 0 and value == job(True), target_seconds=5, repeat=1)


def _sixth_power(k1: int, fermionic: int) -> Comparison:
    """Time dense integer matrices, with odd entries in four generators. The check is that A and B may change places."""
    G, algebra, rng = UOSp(k1, fermionic), GrassmannAlgebra(sage.QQ, "a, b, c, d"), random.Random(0)
    indices, space = range(k1 + fermionic), SuperMatrixSpace(algebra, (k1, fermionic))
    A, B = (
        space(
            [
                [rng.randint(1, 9) * (1 if (i < k1) == (j < k1) else rng.choice(algebra.gens())) for j in indices]
                for i in indices
            ]
        )
        for _ in range(2)
    )

    def job(A: Any, B: Any) -> Any:
        return G.integral(lambda u: (~u * A * u * B).supertrace() ** 6)

    name = f"Exact integral of str(u^-1 A u B)^6 over {G} with dense A and B, cold"
    return compare(name, lambda: job(A, B), agree=lambda x: x != 0 and x == job(B, A), target_seconds=5, repeat=1)


def symbols_beside_variables() -> Comparison:
    """Time an integrand that is expanded into entries, with symbols of SR and with polynomial variables."""
    K = UnitarySupergroup(2, 1)

    def job(a: Any, b: Any, c: Any, d: Any) -> Any:
        X = K.generic_matrix()
        m = ~X * sage.diagonal_matrix([a, b, c]) * X * sage.diagonal_matrix([d, 1, a + d])
        return K.integral((m[0, 0] + m[1, 1] - m[2, 2]) ** 4)

    return compare(
        "Exact integral of degree 8 over U(2|1) with four symbols",
        lambda: job(*sage.SR.var("a, b, c, d")),
        lambda: job(*sage.QQ["a, b, c, d"].gens()),
        peer_name="ours, with polynomial variables",
    )


JOBS = [orthogonal_beside_weingarten, *(partial(orthogonal_beside_gorin, kind) for kind in MONOMIALS)]
JOBS += [degree_twelve, dense_degree_twenty, many_terms]
JOBS += [
    partial(_moment_beside_haarpy, *kind, degree)
    for kind in [(True, False), (True, True), (False, True)]
    for degree in (4, 8, 12)
]
JOBS += [circular_orthogonal_ensemble]
JOBS += [unitary_degree_twelve, partial(_sixth_power, 30, 0), partial(_sixth_power, 1, 20), symbols_beside_variables]
