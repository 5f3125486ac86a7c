"""The base classes of the bases of patterns know no family."""

import ast
import inspect

import pytest

from sage_uosp.representations.gelfand_tsetlin import (
    _lazy_basis,
    _scalars,
    _windows,
    closed_base,
    contravariant,
    pattern_base,
)


@pytest.mark.parametrize("module", [pattern_base, closed_base, contravariant, _windows, _scalars, _lazy_basis])
def test_the_base_names_no_family(module):
    nodes = list(ast.walk(ast.parse(inspect.getsource(module))))
    names = {getattr(node, field, None) for node in nodes for field in ("id", "attr", "name")}
    assert not names & {"SplitForm", "LinearForm", "gl", "uosp", "k1", "k2", "so", "sp", "OrthosymplecticModule"}
    prefix = "sage_uosp.representations.gelfand_tsetlin."
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module.startswith(prefix)}
    own = {"pattern_base", "contravariant", "_windows", "_scalars", "_lazy_basis"}
    assert imported <= {prefix + name for name in own}
