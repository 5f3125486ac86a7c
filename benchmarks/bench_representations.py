"""
Simple modules with their matrices, characters, and bases of patterns

Modules and their parts are cached, so each job is timed once, in its fresh process.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from benchmarks.harness import Comparison, compare
from sage_uosp import uosp
from sage_uosp.algebras.sparse import combine, multiply

#: For each job: its title, the sizes, the method, the highest weight, the dimension, and the target in seconds.
MODULES = {
    "atypical": ("Simple module", (4, 2), "simple_module", ([6, 0], [8]), 3330, 10),
    "rank 4": ("Simple module", (4, 4), "simple_module", ([2, 1], [3, 2]), 4900, None),
    "orthogonal patterns": ("Basis of patterns", (7, 0), "gelfand_tsetlin_module", ([4, 2, 1], []), 4550, None),
    "basis patterns": ("Basis of patterns", (4, 2), "gelfand_tsetlin_module", ([2, 1], [9]), 1024, None),
}
#: The targets in megabytes.
MEMORY = {"rank 4": 500}


def matrices(kind: str) -> Comparison:
    """Build a module and the matrix of every basis element; then check the Casimir element on a vector."""
    title, sizes, method, (so, sp), dimension, target = MODULES[kind]

    def job() -> tuple[Any, list[Any]]:
        g = uosp(*sizes)
        module = getattr(g, method)(so, sp)
        return module, [module.representation_matrix(x) for x in g.basis()]

    def check(result: tuple[Any, list[Any]]) -> bool:
        module, found = result
        g, v = module.lie_superalgebra(), module.an_element()
        entries, column = dict(zip(g.indices(), (matrix.dict() for matrix in found))), v.to_vector().column().dict()
        images = {key: multiply(entries[key], column) for key in entries}
        terms = [(multiply(entries[a], images[b]), c) for a in entries for b, c in g.dual_basis()[a]]
        return module.dimension() == dimension and not combine([*terms, (column, -module.casimir_eigenvalue())])

    name = f"{title} of osp({sizes[0]}|{sizes[1]}), so = {so}, sp = {sp}: dimension {dimension}, with all matrices"
    return compare(name, job, agree=check, target_seconds=target, target_megabytes=MEMORY.get(kind), repeat=1)


def typical_character() -> Comparison:
    """Expand Kac's formula, and compare its value at 1 with the number of patterns."""
    so, sp = [2, 1], [8, 7]
    dimension = uosp(5, 4).basis_patterns(so, sp).cardinality()
    return compare(
        f"Character of a typical module of osp(5|4) of dimension {int(dimension):,}",
        lambda: uosp(5, 4).simple_module(so, sp).character(),
        agree=lambda character: sum(character.coefficients()) == dimension,
        repeat=1,
    )


JOBS = [*(partial(matrices, kind) for kind in MODULES), typical_character]
