"""
The module paths and the names of earlier releases, and where they lead today

To move or to retire a public name, add a line to ``MOVED``. A module of the table need not have a file any more, and it
may have become a package. Nothing is imported before its old name is asked for.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pkgutil import resolve_name
from types import ModuleType
from typing import Any


def _limit(name: str) -> str:
    """Return the address of the value of a limit."""
    return f"_core.support.limits:{name}.value"


def _now_in(module: str, names: str) -> dict[str, str | int]:
    """Return the addresses of names that went to another module as they are."""
    return {name: f"{module}:{name}" for name in names.split()}


#: For each old module and each old name in it, today's ``module:attribute``. A number stands for itself.
MOVED: dict[str, dict[str, str | int]] = {
    "base.arguments": {
        **_now_in("_core.numbers.user_input", "as_integer as_list as_rational as_size orthosymplectic_sizes"),
        "MAX_SIZE": _limit("SIZE"),
    },
    "superlinear.grassmann": {"MAX_GENERATORS": _limit("GENERATORS")},
    "algebras.matrix_algebra": _now_in("algebras.subalgebras", "Subalgebra"),
    "algebras.metric": _now_in(
        "algebras._retired", "metric metric_entry osp_basis_entries osp_basis_keys transposed_by_metric"
    ),
    "algebras.plots": {"MAX_LABELS": 200},
    "algebras.root_datum": {"Coordinates": "algebras.root_datum:RawWeight"},
    "algebras.split": {"Coordinates": "algebras.root_datum:RawWeight", "MAX_ROOT_RANK": _limit("ROOT_RANK")},
    "algebras.subalgebras": {
        "Rows": "algebras.subalgebras:EchelonRows",
        **_now_in("algebras._retired", "centralizer generated"),
    },
    "algebras.uosp": _now_in("algebras.subalgebras", "EvenPart"),
    "patterns.drawing": {"MAX_PLOTTED_ENTRIES": _limit("PLOTTED_ENTRIES")},
    "patterns.enumerated": {"MAX_HELD_ENTRIES": _limit("HELD_ENTRIES")},
    "patterns.polytope": {
        "Form": "patterns.polytope:AffineFunction",
        "MAX_ALGEBRAIC_DIMENSION": _limit("ALGEBRAIC_POLYTOPE"),
        "MAX_COORDINATES": _limit("POLYTOPE_COORDINATES"),
        "MAX_DIMENSION": _limit("POLYTOPE"),
        "MAX_LISTED_COORDINATES": _limit("INEQUALITIES"),
        "MAX_RECTANGLE_DIMENSION": _limit("RECTANGLE_POLYTOPE"),
    },
    "patterns.ranking": {"MAX_FREE_ENTRIES": _limit("FREE_ENTRIES")},
    "patterns.rising": _now_in("patterns.graded", "GradedComponent"),
    "patterns.scheme": {"Entries": "patterns.scheme:DoubledEntries"},
    "integration.domains": _now_in("integration.polynomials.domains", "Domain Position UnitaryDomain"),
    "integration.entries": {
        **_now_in("integration.polynomials.entry_algebra", "EntryAlgebra EntryPolynomial"),
        "MAX_SPHERE_DEGREE": _limit("SPHERE_DEGREE"),
        "MAX_TERMS": _limit("POLYNOMIAL_TERMS"),
    },
    "integration.entry_polynomials": {
        **_now_in("integration.polynomials.domains", "Domain Position"),
        **_now_in("integration.polynomials._entry_numbers", "variable_names"),
    },
    "integration.exact": {
        **_now_in("integration.exact.group_integrals", "integral moment volume"),
        "MAX_DEGREE_WITH_BEREZINIAN": _limit("DEGREE_WITH_BEREZINIAN"),
    },
    "integration.generic": {
        **_now_in(
            "integration.polynomials.generic_matrix",
            "GenericMatrix GenericUnitaryMatrix at_an_element generic_matrix group_domain",
        ),
        **_now_in("integration.polynomials._retired", "check_rows"),
        "MAX_BEREZINIAN_SIZE": _limit("GENERIC_BEREZINIAN"),
        "MAX_ROWS": _limit("GENERIC_ROWS"),
    },
    "integration.harish_chandra": {
        **_now_in("integration.closed_forms.harish_chandra", "harish_chandra_integral"),
        "MAX_EXACT_RANK": _limit("EXACT_RANK"),
        "MAX_EXTRA_BITS": _limit("LOST_BITS"),
        "MAX_NUMERICAL_RANK": _limit("NUMERICAL_RANK"),
    },
    "integration.integrands": _now_in("integration.exact.integrands", "Integrand"),
    "integration.itzykson_zuber": _now_in("integration.closed_forms.itzykson_zuber", "itzykson_zuber_integral"),
    "integration.numerical": _now_in(
        "integration.numerical.integral", "BATCH_BYTES MAX_GAUSS_DIMENSION NumericalIntegral integrate"
    ),
    "integration.sampling": {
        **_now_in("integration.numerical.sampling", "HaarSamples haar_samples"),
        "MAX_ENTRIES": _limit("SAMPLE_ENTRIES"),
        "MAX_ROWS": _limit("SAMPLE_ROWS"),
    },
    "integration.supersphere": _now_in("integration.exact.supersphere", "Supersphere"),
    "integration.unitary_weingarten": _now_in("integration.weingarten.unitary", "UnitaryIntegrals"),
    "integration.weingarten": {
        **_now_in("integration.weingarten.orthogonal", "Monomial MonomialIntegrals"),
        "MAX_DEGREE": _limit("DEGREE"),
    },
    "integration.zonal": {
        **_now_in("integration.weingarten.zonal", "spherical_sum"),
        "Partition": "_core.support.partitions:Shape",
    },
    "representations.action_methods": {
        **_now_in("representations.category.general_methods", "Columns"),
        **_now_in("representations.category.action_methods", "ActionMethods"),
    },
    "representations.basic_modules": _now_in(
        "representations.constructions.basic_modules", "AdjointModule StandardModule TrivialModule"
    ),
    "representations.block": _now_in("representations.characters.block", "Block"),
    "representations.block_methods": _now_in("representations.category.block_methods", "BlockMethods"),
    "representations.built_module": _now_in("representations.simple.highest_weight", "BuiltModule HighestWeightModule"),
    "representations.category": _now_in("representations.category.category", "Representations"),
    "representations.chain_basis": _now_in("representations.gelfand_tsetlin.chain_basis", "ChainBasis Path"),
    "representations.character_methods": _now_in("representations.category.character_methods", "CharacterMethods"),
    "representations.character_rings": {
        **_now_in("representations.characters.character_rings", "laurent_polynomial"),
        "MAX_EXPONENT": _limit("EXPONENT"),
    },
    "representations.characters": {
        **_now_in(
            "representations.characters.even_decomposition",
            "Graded Label Multiplicities by_parity decomposed dualized from_the_top klimyk require_few_weights summed "
            "weight_multiplicities",
        ),
        **_now_in("algebras.root_datum", "compact"),
        **_now_in(
            "representations.characters._retired",
            "even_dimension kac_decomposition restricted_decomposition straighten",
        ),
        "MAX_WEIGHTS": _limit("WEIGHTS"),
    },
    "representations.clebsch_gordan": _now_in(
        "representations.maps.clebsch_gordan", "ClebschGordanMaps Row clebsch_gordan invariant_form"
    ),
    "representations.closed_form": _now_in("representations.gelfand_tsetlin.closed_form", "ClosedModule"),
    "representations.construction_methods": _now_in(
        "representations.category.construction_methods", "ConstructionMethods"
    ),
    "representations.constructions": {
        **_now_in("representations.constructions.basic_modules", "AdjointModule StandardModule"),
        **_now_in("representations.constructions.duals", "DualModule"),
        **_now_in("representations.constructions.restrictions", "RestrictedModule restricted"),
        **_now_in("representations.constructions.tensor_products", "TensorProduct tensor_product"),
        **_now_in("representations.constructions.same_keys", "SameKeys"),
        **_now_in("representations.constructions.parity_shifts", "ShiftedModule"),
        **_now_in("representations.constructions.ring_changes", "ExtendedModule"),
        "MAX_PRODUCT_TERMS": _limit("KLIMYK_TERMS"),
    },
    "representations.contravariant": _now_in("representations.gelfand_tsetlin.contravariant", "ContravariantMethods"),
    "representations.direct_sums": _now_in("representations.constructions.direct_sums", "DirectSum"),
    "representations.duflo_serganova": _now_in(
        "representations.constructions.duflo_serganova", "CohomologyModule duflo_serganova"
    ),
    "representations.gelfand_tsetlin": {
        **_now_in(
            "representations.gelfand_tsetlin.default_bases", "ChainModule OrthogonalModule gelfand_tsetlin_module"
        ),
        **_now_in("representations.gelfand_tsetlin.pattern_module", "PatternModule"),
        "MAX_CHAIN_DIMENSION": _limit("CHAIN_DIMENSION"),
    },
    "representations.given_modules": _now_in(
        "representations.constructions.from_matrices", "MatrixModule from_matrices"
    ),
    "representations.group_methods": _now_in("representations.category.group_methods", "GroupMethods"),
    "representations.harmonic": _now_in(
        "representations.wigner.peter_weyl", "character_value schur_constant wigner_expansion"
    ),
    "representations.homset": _now_in("representations.maps.homset", "IntertwinerSpace"),
    "representations.intertwiner": _now_in("representations.maps.intertwiner", "Intertwiner"),
    "representations.linear_simple": _now_in("representations.simple.gl", "LinearSimpleModule linear_simple_module"),
    "representations.map_methods": _now_in("representations.category.map_methods", "MapMethods"),
    "representations.module": {
        **_now_in("representations.category.base_class", "ModuleVector Representation WeightModule"),
        "MAX_DIMENSION": _limit("DIMENSION"),
        "MAX_LISTED_DIMENSION": _limit("LISTED_DIMENSION"),
    },
    "representations.orthogonal_basis": {
        **_now_in("patterns.pattern", "Rows"),
        **_now_in("representations.gelfand_tsetlin.orthogonal_basis", "OrthogonalBasis"),
    },
    "representations.pattern_formulas": _now_in("representations.gelfand_tsetlin.pattern_formulas", "pattern_formulas"),
    "representations.pattern_module": _now_in("representations.gelfand_tsetlin.pattern_module", "PatternModule"),
    "representations.schur": _now_in("representations.constructions.schur_functors", "SchurModule"),
    "representations.simple": {
        **_now_in("representations.characters._simple_characters", "simple_decomposition"),
        **_now_in("representations.characters._retired", "checked_top"),
        **_now_in("representations.simple.osp", "OrthosymplecticModule SimpleModule simple_module"),
        **_now_in("representations.simple.highest_weight", "HighestWeightModule"),
        "MAX_RANK": _limit("MODULE_RANK"),
        "MAX_TYPICAL_DIMENSION": 10**9,
    },
    "representations.structure_methods": _now_in("representations.category.structure_methods", "StructureMethods"),
    "representations.subquotients": _now_in(
        "representations.constructions.subquotients",
        "Frozen QuotientRepresentation Subquotient Subrepresentation subspace_of",
    ),
    "representations.supercharacter_ring": _now_in(
        "representations.characters.supercharacter_ring", "Supercharacter SupercharacterRing"
    ),
    "representations.tensor_products": _now_in(
        "representations.constructions.tensor_products", "TensorProduct tensor_product"
    ),
    "representations.vector_methods": _now_in("representations.category.vector_methods", "VectorMethods"),
    "representations.weight_diagram": _now_in(
        "representations.characters.weight_diagram", "OfHighestWeight WeightDiagram"
    ),
    "representations.weight_spaces": {
        **_now_in("_core.echelon", "stacked zero_matrix"),
        **_now_in("representations.simple.builder", "WeightSpaces"),
        **_now_in("representations.characters._retired", "atypical_decomposition"),
    },
    "representations.wigner": _now_in("representations.wigner.matrix", "WignerMatrix wigner_matrix"),
}

_PREFIX = "sage_uosp."
#: The modules of the table, and the packages that had them as attributes once they were imported.
_WITH_OLD_NAMES = {*MOVED, *(path.rpartition(".")[0] for path in MOVED)}


def _add_old_names(module: ModuleType) -> None:
    """Let a module find its old names when they are asked for, also by ``from module import *``."""
    path = module.__name__.removeprefix(_PREFIX)
    moved = MOVED.get(path, {})
    listed = vars(module).pop("__all__", None)

    def find(name: str) -> Any:
        if name == "__all__":
            return [*(listed or [own for own in vars(module) if not own.startswith("_")]), *moved]
        if f"{path}.{name}" in MOVED:
            return import_module(f"{module.__name__}.{name}")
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
        if not name.startswith(_PREFIX) or name.removeprefix(_PREFIX) not in _WITH_OLD_NAMES:
            return None
        spec = PathFinder.find_spec(name, path) or ModuleSpec(name, None)
        spec.loader = _OldNamesLoader(spec.loader)
        return spec


def install() -> None:
    """Make the old paths and names importable."""
    sys.meta_path.insert(0, _OldNamesFinder())
