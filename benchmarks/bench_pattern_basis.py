"""
The closed basis of patterns

Local results are cached, so each job is timed once, in its fresh process, and on patterns that it has not seen.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from sage.misc.randstate import set_random_seed

from benchmarks.harness import Comparison, Growth, compare, growth
from sage_uosp import gl, uosp
from sage_uosp.algebras.sparse import combine, multiply

LARGE = "osp(7|6), so = [20, 10, 5], sp = [60, 50, 40]"
#: For each job: the sizes, the highest weight, and the targets in seconds and in megabytes.
MATRICES = {
    "so(7)": ((7, 0), [4, 2, 1], [], 1, 400),
    "a tenth": ((3, 4), [1], [4, 3], None, None),
    "supermodule": ((3, 4), [1], [8, 7], 30, 2000),
    "three pairs": ((1, 6), [], [6, 3, 2], 30, 2000),
}


def _near(g: Any) -> list[Any]:
    return [g.monomial((i, j)) for i, j in g.indices() if abs(i - j) <= 2]


def _large(count: int) -> tuple[Any, Any, list[Any]]:
    set_random_seed(0)
    g = uosp(7, 6)
    W = g.gelfand_tsetlin_module([20, 10, 5], [60, 50, 40], normalization="closed")
    g.basis()[0, 1] * W.basis().first()  # The first action sets up Sage's coercions.
    return g, W, [W.monomial(W.indices().random_element()) for _ in range(count)]


def _is_adjoint(x: Any, v: Any, image: Any) -> bool:
    W, sign = v.parent(), (-1) ** (x.is_even_odd() * v.is_even_odd())
    return W.scalar_product(image, image) == sign * W.scalar_product(v, x.grade_star() * image)


def one_rotation() -> Comparison:
    """Apply X[0, 1] to random patterns."""
    g, _, vectors = _large(200)
    x = g.basis()[0, 1]
    found = compare(
        f"X[0, 1] on one pattern of {LARGE}",
        lambda: [x * v for v in vectors],
        agree=lambda images: _is_adjoint(x, vectors[0], images[0]),
        target_seconds=1e-3,
        repeat=1,
    )
    return replace(found, seconds=found.seconds / len(vectors))


def _slowest(name: str, generators: list[Any], vectors: list[Any], target_seconds: float) -> Comparison:
    """Apply each generator to its own share of the vectors, and report the largest mean for one vector."""
    count = len(vectors) // len(generators)
    results = []
    for n, x in enumerate(generators):
        share = vectors[count * n : count * (n + 1)]
        found = compare(
            name,
            lambda x=x, share=share: [x * v for v in share],
            agree=lambda images, x=x, share=share: _is_adjoint(x, share[0], images[0]),
            target_seconds=target_seconds,
            repeat=1,
        )
        results.append(found)
    slowest = max(results, key=lambda result: result.seconds)
    return replace(slowest, seconds=slowest.seconds / count, agrees=all(result.agrees for result in results))


def slowest_generator() -> Comparison:
    """Apply each generator to ten patterns of its own, and report the largest mean."""
    g, _, vectors = _large(10 * len(_near(uosp(7, 6))))
    return _slowest(f"The slowest X[i, j] with abs(i - j) <= 2 on one pattern of {LARGE}", _near(g), vectors, 0.05)


def far_elements() -> Growth:
    """Apply X[0, j] to one pattern, and report the time beside the number of terms."""
    g, _, vectors = _large(8)
    steps = []
    for j in (3, 4, 6, 7):
        images: list[Any] = []
        found = growth("", lambda j, images=images: images.append(g.basis()[0, j] * vectors[j]), [j])
        steps.append((len(images[0]), *found.steps[0][1:]))
    return Growth(f"X[0, j] for j = 3, 4, 6, 7 on one pattern of {LARGE}, by the terms of the result", tuple(steps))


def matrices(kind: str) -> Comparison:
    """Build a module and the matrices of the X[i, j] with abs(i - j) <= 2; then check a bracket on a column."""
    sizes, so, sp, seconds, megabytes = MATRICES[kind]
    g = uosp(*sizes)

    def job() -> dict[Any, Any]:
        W = g.gelfand_tsetlin_module(so, sp, normalization="closed")
        return {x.leading_support(): W.representation_matrix(x) for x in _near(g)}

    def check(found: dict[Any, Any]) -> bool:
        a, b, c = (found[key].dict(copy=False) for key in ((0, 1), (1, 2), (0, 2)))
        column = {(n, 0): n for n in range(1, found[0, 1].nrows(), 97)}
        terms = [(multiply(a, multiply(b, column)), 1), (multiply(b, multiply(a, column)), -1)]
        return combine(terms) == multiply(c, column) != {}

    dimension = int(g.basis_patterns(so, sp).cardinality())
    name = f"Matrices of those generators for osp({sizes[0]}|{sizes[1]}), so = {so}, sp = {sp}: dimension {dimension:,}"
    return compare(name, job, agree=check, target_seconds=seconds, target_megabytes=megabytes, repeat=1)


def _neighbours(g: Any) -> list[Any]:
    return [g.monomial((i, j)) for i, j in g.indices() if abs(i - j) == 1]


def linear_generator() -> Comparison:
    """Apply each generator to fifty patterns of its own, and report the largest mean."""
    set_random_seed(0)
    g = gl(5, 4)
    W = g.gelfand_tsetlin_module([90, 70, 50, 30, 10], [60, 40, 20, 0])
    g.basis()[0, 1] * W.basis().first()  # The first action sets up Sage's coercions.
    generators = _neighbours(g)
    vectors = [W.monomial(W.indices().random_element()) for _ in range(50 * len(generators))]
    name = f"The slowest X[i, i ± 1] on one pattern of a module of gl(5|4), dimension {float(W.dimension()):.1e}"
    return _slowest(name, generators, vectors, 2e-3)


def linear_matrices(bosonic: list[int], fermionic: list[int]) -> Comparison:
    """Build a module of gl and the matrices of the X[i, i ± 1]; then check their brackets on a column."""
    g = gl(len(bosonic), len(fermionic))

    def job() -> tuple[Any, dict[Any, Any]]:
        W = g.gelfand_tsetlin_module(bosonic, fermionic)
        return W, {x.leading_support(): W.representation_matrix(x) for x in _neighbours(g)}

    def holds(W: Any, found: dict[Any, Any], i: int) -> bool:
        x, y = g.monomial((i, i + 1)), g.monomial((i + 1, i))
        a, b, c = (
            M.dict(copy=False) for M in (found[i, i + 1], found[i + 1, i], W.representation_matrix(x.bracket(y)))
        )
        column = {(n, 0): n for n in range(1, W.dimension(), 97)}
        terms = [(multiply(a, multiply(b, column)), 1), (multiply(b, multiply(a, column)), 2 * x.is_even_odd() - 1)]
        return combine(terms) == multiply(c, column) != {}

    dimension = int(g.simple_module(bosonic, fermionic).dimension())
    return compare(
        f"Matrices of the X[i, i ± 1] for gl({len(bosonic)}|{len(fermionic)}), {bosonic}, {fermionic}: "
        f"dimension {dimension:,}",
        job,
        agree=lambda found: all(holds(*found, i) for i in range(len(bosonic + fermionic) - 1)),
        target_seconds=30,
        target_megabytes=2000,
        repeat=1,
    )


def _discrete_series(orthonormal: bool = False) -> tuple[Any, Any]:
    set_random_seed(0)
    g = uosp((4, 4), 2)
    W = g.discrete_series([2.5, 0.5, 5.5, 3.5], [3], orthonormal)
    g.basis()[0, 1] * W.basis().first()  # The first action sets up Sage's coercions.
    return g, W


def boosts_by_grade(orthonormal: bool) -> Growth:
    """Apply the boost X[3, 4] to twenty random patterns of each grade."""
    g, W = _discrete_series(orthonormal)
    grades = (10**2, 10**6, 10**12)
    vectors = {N: [W.monomial(W.indices().graded_component(N).random_element()) for _ in range(20)] for N in grades}
    basis = "an orthonormal" if orthonormal else "a"
    name = f"A boost on 20 patterns of {basis} discrete series of uosp(4,4|2), by their grade"
    return growth(name, lambda grade: [g.basis()[3, 4] * v for v in vectors[grade]], grades)


def random_rising_pattern() -> Comparison:
    """Count a high grade and draw one of its patterns."""
    _, W = _discrete_series()
    return compare(
        "A random pattern of the grade 10^6 in a discrete series of uosp(4,4|2)",
        lambda: W.indices().graded_component(10**6).random_element(),
        agree=lambda pattern: pattern.grade() == 10**6,
        target_seconds=0.1,
        repeat=1,
    )


JOBS = [
    one_rotation,
    slowest_generator,
    far_elements,
    *(partial(matrices, kind) for kind in MATRICES),
    linear_generator,
    partial(linear_matrices, [6, 3, 0], [22, 10]),
    partial(linear_matrices, [8, 5, 3, 1, 0], []),
    partial(linear_matrices, [8, 4, 2, 0], [0, 0]),
    *(partial(boosts_by_grade, orthonormal) for orthonormal in (False, True)),
    random_rising_pattern,
]
