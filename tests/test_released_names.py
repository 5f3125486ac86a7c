"""
Programs that were written against a release keep working

``data/released_names.json`` lists what the releases defined without an underscore: for each module its names, the
attributes of its classes, and the parameters of its functions, with ``=`` after those that are optional. Add each
release to it with ``record_released_names.py``, and never remove from it.
"""

import dataclasses
import inspect
import json
import re
import subprocess
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
from sage.all import QQ, matrix

from sage_uosp import SizeLimitError, UOSp, uosp
from sage_uosp._moved import MOVED
from sage_uosp.algebras.split import SplitForm

RELEASED = json.loads((Path(__file__).parent / "data" / "released_names.json").read_text("utf-8"))
# A number in the first place is still the denominator, as the test of the old calls shows.
READ_BY_TYPE = {"CharacterMethods.character(self,denominator=)", "CharacterMethods.supercharacter(self,denominator=)"}


def attribute(owner, name):
    if dataclasses.is_dataclass(owner) and name in {field.name for field in dataclasses.fields(owner)}:
        return None
    if inspect.isclass(owner) and any(name in getattr(base, "__annotations__", ()) for base in owner.__mro__):
        return getattr(owner, name, None)
    return getattr(owner, name)


def takes_the_old_calls(function, old):
    """Return whether the old parameters keep their names, places and defaults, and all new ones are optional."""
    marks = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    new = [
        marks.get(p.kind, "") + p.name * (p.kind is not p.VAR_KEYWORD) + "=" * (p.default is not p.empty)
        for p in inspect.signature(function).parameters.values()
    ]
    # No call can name the parameter that collects the positional arguments.
    old, new = ([re.sub(r"^\*\w+", "*", name) for name in names] for names in (old, new))
    if "**" in old and "**" not in new:
        return False
    old = [name for name in old if name != "**"]
    is_kept = len(new) >= len(old) and all(now in (before, before + "=") for before, now in zip(old, new))
    return is_kept and all(name.endswith("=") or name.startswith("*") for name in new[len(old) :])


@pytest.mark.parametrize("path", RELEASED)
def test_each_released_name_is_there_and_takes_its_arguments(path):
    module = import_module(path)
    for entry in RELEASED[path].split():
        name, _, parameters = entry.removesuffix(")").partition("(")
        value = reduce(attribute, name.split("."), module)
        if "(" in entry and inspect.isfunction(value) and entry not in READ_BY_TYPE:
            assert takes_the_old_calls(value, list(filter(None, parameters.split(",")))), entry


def test_a_changed_signature_is_noticed():
    assert takes_the_old_calls(lambda a, b=0, c=0: 0, ["a", "b"])
    for function in (lambda b, a=0: 0, lambda a: 0, lambda a, b: 0, lambda a, b=0, *, c: 0):
        assert not takes_the_old_calls(function, ["a", "b="])


@pytest.mark.parametrize("path", MOVED)
def test_the_table_holds_released_names_that_a_star_import_finds(path):
    names = {}
    exec(f"from sage_uosp.{path} import *", names)
    released = {entry.partition("(")[0] for entry in RELEASED[f"sage_uosp.{path}"].split() if "." not in entry}
    assert set(MOVED[path]) <= released <= set(names)
    assert not set(MOVED[path]) & set(vars(import_module(f"sage_uosp.{path}")))


def test_an_old_path_is_the_first_import_of_a_process():
    script = "from sage_uosp.integration.entry_polynomials import Domain; print(Domain('UOSp', 3, 1))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "UOSp(3, 2)"


@pytest.mark.long
def test_a_package_still_has_its_old_modules_as_attributes():
    script = "import sage_uosp.representations; print(sage_uosp.representations.module.Representation.__name__)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "Representation"


def test_other_names_stay_missing():
    with pytest.raises(ImportError, match="cannot import name 'Nothing'"):
        from sage_uosp.representations.constructions import Nothing  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        import_module("sage_uosp.integration.nothing")


def test_the_old_calls_give_the_values_of_their_release():
    from sage_uosp.integration import entry_polynomials, generic
    from sage_uosp.representations import character_rings, characters, constructions, simple, weight_spaces

    form, V = SplitForm(3, 1), uosp(3, 2).standard_module()
    assert isinstance(V, constructions.StandardModule) and isinstance(V.tensor(V), constructions.TensorProduct)
    assert constructions.tensor_product(V, V) is V.tensor(V)
    assert characters.straighten(SplitForm(0, 1), [((2,), 1), ((0,), 2), ((-2,), 1)]) == {(0,): 1, (2,): 1}
    assert characters.kac_decomposition(form, (0, 2)) == {(0, 2): 1, (1, 0): 1, (1, 1): 1}
    assert characters.even_dimension(form, (1, 1)) == 6
    assert characters.restricted_decomposition(SplitForm(4, 0), {(2, -1): 1}) == {(1,): 1, (2,): 1}
    assert simple.simple_decomposition(form, (0, 1)) == {(0, 1): 1, (1, 0): 1}
    assert simple.checked_top(uosp(3, 2).weight_space()([1], [2])) == ((1, 2), 30)
    assert weight_spaces.atypical_decomposition(form, (0, 1), 5) == {(0, 1): 1, (1, 0): 1}
    assert weight_spaces.atypical_decomposition(form, (0, 1), 4) is None
    assert weight_spaces.stacked([matrix(QQ, [1, 2]), None, matrix(QQ, [3, 4])], 2) == matrix([[1, 2], [3, 4]])
    assert str(character_rings.laurent_polynomial(1, 1, 2, {(1, 0): 3})) == "3*sqrt_x1"
    assert V.character(2) == V.character(denominator=2) and "sqrt_x1" in str(V.character(2))
    assert (generic.MAX_ROWS, generic.check_rows(entry_polynomials.Domain("UOSp", 3, 1))) == (60, 5)
    with pytest.raises(SizeLimitError, match="at most 60 rows"):
        generic.check_rows(generic.group_domain(UOSp(100, 2)))
