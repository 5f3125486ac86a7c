"""
Summands and intertwiners, and for k2 = 0 the same jobs in GAP

Modules and their parts are cached, so each job is timed once, in its fresh process. GAP starts before the clock does.
"""

from __future__ import annotations

from collections import Counter
from functools import partial
from typing import Any

from sage.all import QQ, Permutations, matrix

from benchmarks.harness import Comparison, compare
from sage_uosp import uosp

#: For each job: the sizes, and the highest weights of the factors; ``None`` is the standard module.
PRODUCTS = {
    "two atypical": ((3, 2), [([2], [3]), ([2], [3])]),
    "adjoint cube": ((4, 2), [([0, 0], [2])] * 3),
    "standard power": ((2, 2), [None] * 6),
}


def product(sizes: tuple[int, int], weights: list[Any]) -> Any:
    """Return a tensor product."""
    g = uosp(*sizes)
    first, *others = (g.standard_module() if weight is None else g.simple_module(*weight) for weight in weights)
    return first.tensor(*others)


def summands(kind: str) -> Comparison:
    """Split a product. Then check the characters, and that some of the inclusions commute with an element."""
    sizes, weights = PRODUCTS[kind]
    whole = product(sizes, weights)

    def check(found: list[Any]) -> bool:
        x, some = uosp(*sizes).an_element(), found[:: 1 + len(found) // 10]
        commute = all(S.lift(x * S.an_element()) == x * S.lift(S.an_element()) for S in some)
        return commute and sum(S.supercharacter() for S in found) == whole.supercharacter()

    name = (
        f"Summands of a product of {len(weights)} modules of osp({sizes[0]}|{sizes[1]}), dimension {whole.dimension()}"
    )
    return compare(name, whole.indecomposable_summands, agree=check, target_seconds=30, target_megabytes=2000, repeat=1)


def endomorphisms() -> Comparison:
    """Find the matrices of the even endomorphisms of the fourth power of the standard module of osp(1|2)."""

    def job() -> list[Any]:
        whole = product((1, 2), [None] * 4)
        return [f.matrix() for f in whole.intertwiners(whole).basis()]

    name = "The 91 endomorphisms of a fourth power for osp(1|2), with their matrices"
    return compare(name, job, agree=lambda found: len(found) == 91, target_seconds=5, repeat=1)


def restriction_to_g2() -> Comparison:
    """Split the adjoint module of so(7) under a g2 that does not meet the standard Cartan subalgebra."""
    g = uosp(7, 0)
    form = {tuple((i + (0, 1, 3)[k - 1]) % 7 for k in p): p.sign() for i in range(7) for p in Permutations(3)}
    contraction = matrix(QQ, [[form.get((k, *key), 0) for key in g.indices()] for k in range(7)])
    module = g.adjoint_module().restriction(g.subalgebra(map(g.from_vector, contraction.right_kernel().basis())))

    def check(factors: Any) -> bool:
        return sorted(L.dimension() for L in factors) == [7, 14]

    name = "Composition factors of the adjoint module of so(7), restricted to g2"
    return compare(name, module.composition_factors, agree=check, target_seconds=5, repeat=1)


def in_gap(body: str) -> Any:
    """Return a function of GAP in which ``L`` is so(7) and ``action(V)`` lists the matrices of its basis."""
    from sage.libs.gap.libgap import libgap

    return libgap.function_factory(
        'function() local L, action; L := SimpleLieAlgebra("B", 3, Rationals); '
        f"action := V -> List(Basis(L), x -> MatrixOfAction(Basis(V), x)); {body} end"
    )


def beside_gap(kind: str) -> Comparison:
    """Build modules of so(7) with all their matrices."""
    title, rows, module = {
        "simple": ("Simple module", [[2, 1, 1]], "HighestWeightModule(L, [1, 0, 2])"),
        "product": (
            "Tensor product",
            [[1, 1, 0], [1, 0, 0]],
            "TensorProductOfAlgebraModules(HighestWeightModule(L, [0, 1, 0]), HighestWeightModule(L, [1, 0, 0]))",
        ),
    }[kind]

    def job() -> list[Any]:
        whole = product((7, 0), [(row, []) for row in rows])
        return [whole.representation_matrix(x) for x in uosp(7, 0).basis()]

    def agree(ours: list[Any], theirs: Any) -> bool:
        # The last element of Chevalley's basis is the short coroot, and X[0, 1] is i times half of one.
        spectrum = Counter(-2 * c * ours[0].base_ring().gen() for c in ours[0].diagonal())
        return len(ours) == len(theirs) and spectrum == Counter(c.sage() for c in theirs[20].DiagonalOfMat())

    size = product((7, 0), [(row, []) for row in rows]).dimension()
    name = f"{title} of so(7), dimension {size}, with all matrices"
    return compare(name, job, in_gap(f"return action({module});"), f"GAP, {module.split('(')[0]}", agree, repeat=1)


JOBS = [
    *(partial(summands, kind) for kind in PRODUCTS),
    endomorphisms,
    restriction_to_g2,
    *(partial(beside_gap, kind) for kind in ("simple", "product")),
]
