"""
The module paths and the names of earlier releases, and where they lead today

To move or to retire a public name, add a line to ``MOVED``. A module of the table need not have a file any more.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pkgutil import resolve_name
from types import ModuleType
from typing import Any


def _limit(name: str) -> str:
    """Return the address of the value of a limit."""
    return f"_core.limits:{name}.value"


#: For each old module and each old name in it, today's ``module:attribute``. A number stands for itself.
MOVED: dict[str, dict[str, str | int]] = {
    "base.arguments": {"MAX_SIZE": _limit("SIZE")},
    "superlinear.grassmann": {"MAX_GENERATORS": _limit("GENERATORS")},
    "algebras.matrix_algebra": {"Subalgebra": "algebras.subalgebras:Subalgebra"},
    "algebras.plots": {"MAX_LABELS": 200},
    "algebras.split": {"MAX_ROOT_RANK": _limit("ROOT_RANK")},
    "patterns.drawing": {"MAX_PLOTTED_ENTRIES": _limit("PLOTTED_ENTRIES")},
    "patterns.enumerated": {"MAX_HELD_ENTRIES": _limit("HELD_ENTRIES")},
    "patterns.polytope": {
        "MAX_ALGEBRAIC_DIMENSION": _limit("ALGEBRAIC_POLYTOPE"),
        "MAX_COORDINATES": _limit("POLYTOPE_COORDINATES"),
        "MAX_DIMENSION": _limit("POLYTOPE"),
        "MAX_LISTED_COORDINATES": _limit("INEQUALITIES"),
        "MAX_RECTANGLE_DIMENSION": _limit("RECTANGLE_POLYTOPE"),
    },
    "patterns.ranking": {"MAX_FREE_ENTRIES": _limit("FREE_ENTRIES")},
    "integration.entries": {"MAX_SPHERE_DEGREE": _limit("SPHERE_DEGREE"), "MAX_TERMS": _limit("POLYNOMIAL_TERMS")},
    "integration.entry_polynomials": {
        "Domain": "integration.domains:Domain",
        "Position": "integration.domains:Position",
        "variable_names": "integration._entry_numbers:variable_names",
    },
    "integration.exact": {"MAX_DEGREE_WITH_BEREZINIAN": _limit("DEGREE_WITH_BEREZINIAN")},
    "integration.generic": {
        "MAX_BEREZINIAN_SIZE": _limit("GENERIC_BEREZINIAN"),
        "MAX_ROWS": _limit("GENERIC_ROWS"),
        "check_rows": "integration._retired:check_rows",
    },
    "integration.harish_chandra": {
        "MAX_EXACT_RANK": _limit("EXACT_RANK"),
        "MAX_EXTRA_BITS": _limit("LOST_BITS"),
        "MAX_NUMERICAL_RANK": _limit("NUMERICAL_RANK"),
    },
    "integration.sampling": {"MAX_ENTRIES": _limit("SAMPLE_ENTRIES"), "MAX_ROWS": _limit("SAMPLE_ROWS")},
    "integration.weingarten": {"MAX_DEGREE": _limit("DEGREE")},
    "representations.character_rings": {"MAX_EXPONENT": _limit("EXPONENT")},
    "representations.characters": {
        "MAX_WEIGHTS": _limit("WEIGHTS"),
        "compact": "algebras.root_datum:compact",
        "even_dimension": "representations._retired:even_dimension",
        "kac_decomposition": "representations._retired:kac_decomposition",
        "restricted_decomposition": "representations._retired:restricted_decomposition",
        "straighten": "representations._retired:straighten",
    },
    "representations.constructions": {
        "AdjointModule": "representations.basic_modules:AdjointModule",
        "MAX_PRODUCT_TERMS": _limit("KLIMYK_TERMS"),
        "StandardModule": "representations.basic_modules:StandardModule",
        "TensorProduct": "representations.tensor_products:TensorProduct",
        "tensor_product": "representations.tensor_products:tensor_product",
    },
    "representations.gelfand_tsetlin": {"MAX_CHAIN_DIMENSION": _limit("CHAIN_DIMENSION")},
    "representations.module": {
        "MAX_DIMENSION": _limit("DIMENSION"),
        "MAX_LISTED_DIMENSION": _limit("LISTED_DIMENSION"),
    },
    "representations.simple": {
        "MAX_RANK": _limit("MODULE_RANK"),
        "MAX_TYPICAL_DIMENSION": 10**9,
        "checked_top": "representations._retired:checked_top",
        "simple_decomposition": "representations._components:simple_decomposition",
    },
    "representations.weight_spaces": {
        "atypical_decomposition": "representations._retired:atypical_decomposition",
        "stacked": "_core.blocks:stacked",
    },
}

_PREFIX = "sage_uosp."


def _add_old_names(module: ModuleType) -> None:
    """Let a module find its old names when they are asked for, also by ``from module import *``."""
    moved = MOVED[module.__name__.removeprefix(_PREFIX)]
    listed = vars(module).pop("__all__", None)

    def find(name: str) -> Any:
        if name == "__all__":
            return [*(listed or [own for own in vars(module) if not own.startswith("_")]), *moved]
        if name not in moved:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        target = moved[name]
        return resolve_name(_PREFIX + target) if isinstance(target, str) else target

    vars(module)["__getattr__"] = find


class _OldNamesLoader(Loader):
    """Run the file of a module, if it has one, and then add its old names."""

    def __init__(self, file_loader: Loader | None) -> None:
        self._file_loader = file_loader

    def __getattr__(self, name: str) -> Any:
        # Tracebacks and Sage's introspection ask the loader for the source.
        return getattr(self._file_loader, name)

    def exec_module(self, module: ModuleType) -> None:
        if self._file_loader is not None:
            self._file_loader.exec_module(module)
        _add_old_names(module)


class _OldNamesFinder(MetaPathFinder):
    """Find the modules of ``MOVED``, and leave all others to Python."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if not name.startswith(_PREFIX) or name.removeprefix(_PREFIX) not in MOVED:
            return None
        spec = PathFinder.find_spec(name, path) or ModuleSpec(name, None)
        spec.loader = _OldNamesLoader(spec.loader)
        return spec


def install() -> None:
    """Make the old paths and names importable."""
    sys.meta_path.insert(0, _OldNamesFinder())
