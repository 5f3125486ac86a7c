"""
Counting, listing, sampling and summing over Gelfand patterns

Sage has patterns of type A only. So its listing is timed on a set of a similar size, and compared for each pattern.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from sage.combinat.gelfand_tsetlin_patterns import GelfandTsetlinPatterns
from sage.combinat.root_system.weyl_characters import WeylCharacterRing

from benchmarks.harness import Comparison, Growth, compare, growth
from sage_uosp import OrthogonalPatterns, SymplecticPatterns
from sage_uosp.patterns.basis import BasisPatterns
from sage_uosp.patterns.generalized import GeneralizedPatterns

#: A family of each type, with the Cartan type whose character has its size.
FAMILIES = {
    "orthogonal": (partial(OrthogonalPatterns, 8), "D4", [6, 4, 2, 1]),
    "symplectic": (SymplecticPatterns, "C4", [5, 3, 2, 1]),
    "small": (partial(OrthogonalPatterns, 7), "B3", [6, 4, 2]),
}


def _length(items: Any) -> int:
    return sum(1 for _ in items)


def _rows(patterns: Any) -> int:
    return sum(map(len, patterns.arrays()))


def listing(kind: str, form: str) -> Comparison:
    """Pass through a family as elements or as arrays, beside Sage's iteration over triangles."""
    family, cartan_type, top = FAMILIES[kind]
    size = WeylCharacterRing(cartan_type)(top).degree()
    row, count = ([8, 5, 3, 1, 0], 50_400) if kind == "small" else ([10, 8, 6, 3, 0], 258_720)
    return compare(
        f"Iterate over {int(size):,} {kind.replace('small', 'orthogonal')} patterns as {form}",
        lambda: (_rows if form == "arrays" else _length)(family(top)),
        lambda: _length(GelfandTsetlinPatterns(top_row=row)),
        peer_name="GelfandTsetlinPatterns",
        agree=lambda ours, theirs: (ours, theirs) == (size, count),
        target_ratio=100 if form == "arrays" else 3,
        per=(size, count),
    )


def counting() -> Comparison:
    """Count the same triangles as Sage does. The set is built inside the one timed run, so no cache helps."""
    top = [13, 9, 7, 1, 0]
    return compare(
        "Count 1,606,500 patterns",
        lambda: GeneralizedPatterns(0, 10, [], top).cardinality(),
        lambda: GelfandTsetlinPatterns(top_row=top).cardinality(),
        peer_name="GelfandTsetlinPatterns",
        target_ratio=1000,
        repeat=1,
    )


def sampling(kind: str) -> Comparison:
    """Build a huge set, count it, draw a random pattern and unrank another."""
    name, build = {
        "orthogonal": ("SO(10), [100, 80, 60, 40, 20]", partial(OrthogonalPatterns, 10, [100, 80, 60, 40, 20])),
        "basis": ("osp(6|6), [2, 1, 0], [9, 8, 7]", partial(BasisPatterns, 6, 6, [2, 1, 0], [9, 8, 7])),
    }[kind]

    def job() -> tuple[Any, Any, Any]:
        patterns = build()
        return patterns, patterns.random_element(), patterns.unrank(patterns.cardinality() // 3)

    def check(result: tuple[Any, Any, Any]) -> bool:
        patterns, sample, third = result
        return sample in patterns and patterns.rank(third) == patterns.cardinality() // 3

    return compare(f"Count, sample and unrank: {name}", job, agree=check, target_seconds=1, repeat=1)


def _first(number: int) -> Any:
    return OrthogonalPatterns(8, [20, 14, 8, 3]).slice(0, number)


def growth_of_elements() -> Growth:
    """Iterate over ten times as many elements at each step."""
    return growth("Patterns of SO(8) as elements", lambda n: _length(_first(n)), [10**5, 10**6, 10**7])


def growth_of_sums() -> Growth:
    """Sum an entry over ten times as many patterns at each step."""
    return growth(
        "A sum over patterns of SO(8) as arrays",
        lambda n: _first(n).sum(lambda block: block[:, -1] ** 2, arrays=True, progress=False),
        [10**6, 10**7, 10**8],
    )


JOBS = [
    *(partial(listing, kind, form) for kind in FAMILIES for form in ("elements", "arrays")),
    counting,
    *(partial(sampling, kind) for kind in ("orthogonal", "basis")),
    growth_of_elements,
    growth_of_sums,
]
