"""
Weights and tensor products for so and sp, beside GAP and Sage

Both sides cache their results. So each is timed once in its fresh process, with its algebra at hand and after the same
job on the standard module. Our time includes making the modules.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from sage.combinat.root_system.weyl_characters import WeylCharacterRing

from benchmarks.harness import Comparison, compare
from sage_uosp import uosp


class _Algebra:
    """One simple Lie algebra, as we and as GAP have it."""

    def __init__(self, kind: str, rank: int) -> None:
        self.kind, self.rank, self.standard = kind, rank, [1] + [0] * (rank - 1)
        self.ours = uosp(*{"B": (2 * rank + 1, 0), "C": (0, 2 * rank), "D": (2 * rank, 0)}[kind])
        self.name = f"{'sp' if kind == 'C' else 'so'}({sum(self.ours.sizes())})"

    def in_gap(self) -> Any:
        from sage.libs.gap.libgap import libgap

        return libgap.SimpleLieAlgebra(self.kind, self.rank, libgap.Rationals)

    def module(self, row: list[int]) -> Any:
        return self.ours.simple_module(sp=row) if self.kind == "C" else self.ours.simple_module(so=row)

    def labels(self, row: Any) -> tuple[int, ...]:
        last = {"B": 2 * row[-1], "C": row[-1], "D": row[-2] + row[-1]}[self.kind]
        return *(int(a - b) for a, b in zip(row, row[1:])), int(last)

    def agrees_with_gap(self, row_of: Callable[[Any], Any], ours: dict[Any, Any], theirs: Any) -> bool:
        weights, numbers = theirs.sage()
        return {self.labels(row_of(key)): n for key, n in ours.items()} == dict(zip(map(tuple, weights), numbers))


def _timed(name: str, jobs: list[Any], small: list[Any], rows: list[Any], **options: Any) -> Comparison:
    for job in jobs:
        job(*small)
    return compare(name, *(partial(job, *rows) for job in jobs), repeat=1, **options)


def dominant(kind: str, row: list[int]) -> Comparison:
    """Find the multiplicities of the dominant weights."""
    g = _Algebra(kind, len(row))
    L = g.in_gap()
    return _timed(
        f"Dominant weights of {g.name}, {row}",
        [lambda x: g.module(x).weight_multiplicities(dominant=True), lambda x: L.DominantCharacter(g.labels(x))],
        [g.standard],
        [row],
        peer_name="GAP, DominantCharacter",
        agree=partial(g.agrees_with_gap, lambda weight: list(weight.to_vector())),
        target_ratio=2,
    )


def all_weights(kind: str, row: list[int]) -> Comparison:
    """Find all weights, beside Sage's faster ring."""
    g, ring = _Algebra(kind, len(row)), WeylCharacterRing([kind, len(row)], style="coroots")

    def rows(multiplicities: dict[Any, Any]) -> dict[Any, Any]:
        return {tuple(weight.to_vector()): n for weight, n in multiplicities.items()}

    return _timed(
        f"All weights of {g.name}, {row}",
        [lambda x: g.module(x).weight_multiplicities(), lambda x: ring(*g.labels(x)).weight_multiplicities()],
        [g.standard],
        [row],
        peer_name="WeylCharacterRing, coroots",
        agree=lambda ours, theirs: rows(ours) == rows(theirs),
    )


def branching() -> Comparison:
    """Branch from so(12) to so(7) + so(5), beside Sage's faster ring."""
    g, first, second = _Algebra("D", 6), uosp(7, 0), uosp(5, 0)
    large, small = (WeylCharacterRing(kind, style="coroots") for kind in ("D6", "B3xB2"))

    def rows(pairs: dict[Any, Any]) -> dict[Any, Any]:
        return {a.highest_weight().so() + b.highest_weight().so(): n for (a, b), n in pairs.items()}

    return _timed(
        "Branching of [4, 3, 2, 1, 0, 0] from so(12) to so(7) + so(5)",
        [
            lambda x: g.module(x).branch(first, second),
            lambda x: large(*g.labels(x)).branch(small, rule="orthogonal_sum"),
        ],
        [g.standard],
        [[4, 3, 2, 1, 0, 0]],
        peer_name="WeylCharacterRing, coroots",
        agree=lambda ours, theirs: rows(ours) == {tuple(weight.to_vector()): n for weight, n in theirs},
        target_ratio=2,
    )


def tensor_product(kind: str, first: list[int], second: list[int], as_modules: bool) -> Comparison:
    """Decompose a product: into highest weights as GAP does, or into modules."""
    g = _Algebra(kind, len(first))
    L = g.in_gap()

    def ours(*rows: list[int]) -> dict[Any, Any]:
        whole = g.module(rows[0]).tensor(g.module(rows[1]))
        return whole.composition_factors() if as_modules else whole.even_decomposition()

    def row_of(key: Any) -> Any:
        return list(key.highest_weight().to_vector()) if as_modules else key[0] + key[1]

    return _timed(
        f"Product of {first} and {second} for {g.name}, as " + ("modules" if as_modules else "highest weights"),
        [ours, lambda *rows: L.DecomposeTensorProduct(*map(g.labels, rows))],
        [g.standard] * 2,
        [first, second],
        peer_name="GAP, DecomposeTensorProduct",
        agree=partial(g.agrees_with_gap, row_of),
        target_ratio=2,
    )


PRODUCTS = [
    ("B", [4, 2, 1], [3, 2, 0]),
    ("C", [4, 3, 2, 1], [3, 2, 1, 0]),
    ("B", [4, 3, 2, 1, 1, 0], [2, 2, 1, 0, 0, 0]),
]
WEIGHTS = [("B", [4, 2, 1]), ("C", [6, 4, 2]), ("B", [5, 3, 2, 1]), ("D", [3, 2, 1, 1, 0]), ("C", [5, 4, 3, 2, 1, 0])]
JOBS = [
    *(partial(dominant, *job) for job in WEIGHTS),
    *(partial(all_weights, *job) for job in WEIGHTS[:3:2]),
    *(partial(tensor_product, *job, as_modules) for as_modules in (False, True) for job in PRODUCTS),
    branching,
]
