"""What the manual says outside its doctests."""

import re
import runpy
from pathlib import Path

import pytest
from sage.repl.preparse import preparse

import sage_uosp

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("family", ["UOSp(3, 2), uosp(3, 2)", "UnitarySupergroup(2, 1), gl(2, 1)"])
def test_each_call_in_the_table_of_tasks_runs(family):
    text, names = (ROOT / "doc/index.rst").read_text("utf-8"), {}
    exec("from sage.all import *", names)
    calls = [call for row in re.findall(r"(?m)^   :doc:.*; (.*)$", text) for call in re.findall("``(.*?)``", row)]
    assert len(calls) > 20 and f"G, g = {family}" in text
    for line in [*re.findall("sage: (.*)", text), *calls]:
        exec(preparse(f"G, g = {family}" if line.startswith("G, g =") else line), names)
    assert names["L"].lie_superalgebra() is eval(family, names)[1]


def test_each_citation_is_in_the_bibliography_and_each_entry_is_cited():
    entries = set(re.findall(r"(?m)^\.\. \[(\w+)\] ", (ROOT / "doc/bibliography.rst").read_text("utf-8")))
    texts = (path.read_text("utf-8") for path in [*ROOT.glob("sage_uosp/**/*.py"), *ROOT.glob("doc/*.rst")])
    assert {key for text in texts for key in re.findall(r"\[([A-Z]\w+)\]_", text)} == entries


def test_the_citation_file_has_this_version():
    assert f"\nversion: {sage_uosp.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_the_reference_shows_each_method_of_the_objects_that_users_get():
    topics = runpy.run_path(str(ROOT / "doc/_ext/topics.py"))
    shown = {(owner, name) for kind in topics["shown_classes"]() for name, owner in topics["members"](kind).items()}
    objects = runpy.run_path(str(ROOT / "tests/base/saved_objects.py"))
    missing = set()
    for text in objects["INPUTS"]:
        kind = type(objects["evaluate"](text))
        if kind.__name__.startswith("_"):
            continue  # the keys of a basis
        for name in filter(lambda name: name.islower() and not name.startswith("_"), dir(kind)):
            owner = next(base for base in kind.__mro__ if name in vars(base))
            # The category of the modules lends the same methods that their base class shows.
            is_ours = topics["is_ours"](owner) and not topics["wraps_sages_method"](vars(owner)[name])
            if is_ours and "." not in owner.__qualname__ and (owner, name) not in shown:
                missing.add(f"{owner.__name__}.{name}")
    assert not missing
    listed = {name for _, names in topics["TOPICS"].values() for name in names.split()}
    assert set(sage_uosp.__all__) - listed == {"SizeLimitError"}
