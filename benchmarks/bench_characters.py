"""
Characters of atypical modules, from their weight diagrams

The results are cached, so each job is timed once, in its fresh process. No peer computes these.
"""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.harness import Comparison, compare
from sage_uosp import uosp

CASES = json.loads((Path(__file__).parents[1] / "tests" / "data" / "atypical.json").read_text())["atypical"]


def _modules() -> list[Any]:
    return [uosp(*case["size"]).simple_module(case["so"], case["sp"]) for case in CASES]


def _adds_up(module: Any, factors: dict[Any, Any]) -> bool:
    sizes = tuple(sum(n * simple.superdimension()[odd] for simple, n in factors.items()) for odd in (0, 1))
    return sizes == module.superdimension() and min(factors.values()) > 0


def _has_its_components(module: Any) -> bool:
    """The even components come from another formula than the dimension."""
    so, sp = (cache(factor.typical_dimension) for factor in module.lie_superalgebra().even_part().summands())
    terms = module.even_decomposition().items()
    return module.dimension() == sum(n * so(a) * sp(None, b) for (a, b), n in terms)


def reference_values() -> Comparison:
    """Find the superdimensions that a separate program gave. The target holds for each, and here for their sum."""
    return compare(
        f"Superdimensions of {len(CASES)} atypical modules up to osp(7|6), together",
        lambda: [list(module.superdimension()) for module in _modules()],
        agree=lambda found: found == [case["superdimension"] for case in CASES],
        target_seconds=2,
        repeat=1,
    )


def reference_products() -> Comparison:
    """Decompose their products with the standard module."""

    def job() -> list[Any]:
        products = [module.tensor(module.lie_superalgebra().standard_module()) for module in _modules()]
        return [(product, product.composition_factors()) for product in products]

    return compare(
        "Composition factors of their products with the standard module, together",
        job,
        agree=lambda found: all(_adds_up(*pair) for pair in found),
        target_seconds=20,
        repeat=1,
    )


def atypicality_4() -> Comparison:
    """Find the dimension of every simple module of osp(9|8) that has the atypicality 4 and entries up to 6."""
    return compare(
        "Dimensions of all modules of osp(9|8) with the atypicality 4 and entries up to 6",
        lambda: {module: module.dimension() for module in uosp(9, 8).trivial_module().block().simple_modules(6)},
        agree=lambda found: all(map(_has_its_components, found)),
        target_seconds=60,
        repeat=1,
    )


def large_product() -> Comparison:
    """Decompose a product whose weights could not be listed."""
    g = uosp(7, 6)

    def job() -> tuple[Any, Any]:
        product = g.simple_module([20, 10, 5], [40, 30, 20]).tensor(g.standard_module())
        return product, product.composition_factors()

    name = "Composition factors for osp(7|6) of so = [20, 10, 5], sp = [40, 30, 20] times the standard module"
    return compare(name, job, agree=lambda found: _adds_up(*found), repeat=1)


JOBS = [reference_values, reference_products, atypicality_4, large_product]
