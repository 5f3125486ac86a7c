"""The rules that the source keeps, read from its syntax trees."""

import ast
import json
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = ["base", "superlinear", "algebras", "groups", "patterns", "coordinates", "integration", "representations"]
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"), feature_version=(3, 9))
    for path in sorted(ROOT.glob("sage_uosp/**/*.py"))
}


def imports(node, package, in_class=False):
    """Yield the line and the full name of each import that is not inside a method."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Import):
            yield from ((child.lineno, alias.name) for alias in child.names)
        elif isinstance(child, ast.ImportFrom):
            source = resolve_name("." * child.level + (child.module or ""), package)
            yield from ((child.lineno, f"{source}.{alias.name}") for alias in child.names)
        elif not (in_class and isinstance(child, FUNCTIONS)):
            yield from imports(child, package, in_class or isinstance(child, ast.ClassDef))


def imports_out_of_order(module, tree):
    """A folder imports from itself and from earlier ones. Only a method may import from a later one, when called."""
    folder = module.split(".")[1]
    if folder not in FOLDERS:
        return []
    allowed = FOLDERS[: FOLDERS.index(folder) + 1]
    return [
        f"line {line} imports {name}"
        for line, name in imports(tree, module.rpartition(".")[0])
        if name.startswith("sage_uosp.") and name.split(".")[1] not in allowed
    ]


def public_definitions(node, prefix=""):
    for child in node.body:
        if isinstance(child, (*FUNCTIONS, ast.ClassDef)) and not child.name.startswith("_"):
            yield prefix + child.name, child
            if isinstance(child, ast.ClassDef):
                yield from public_definitions(child, f"{prefix}{child.name}.")


def names_without_example(module, tree):
    """Each public function, class and method shows an example. A category's namespaces of methods need none."""
    if "._" in module.removesuffix(".__init__"):
        return []  # a private module or package
    return [
        f"{name} has no example"
        for name, node in public_definitions(tree)
        if "sage: " not in (ast.get_docstring(node) or "")
        and node.name not in ("ParentMethods", "ElementMethods", "SubcategoryMethods")
    ]


def missing_docstring(module, tree):
    return [] if ast.get_docstring(tree) else ["the module has no docstring"]


def assertions(module, tree):
    """Python's option -O removes them, and they name no cause."""
    return [f"line {node.lineno} asserts" for node in ast.walk(tree) if isinstance(node, ast.Assert)]


@pytest.mark.parametrize("rule", [imports_out_of_order, names_without_example, missing_docstring, assertions])
def test_the_source_keeps_the_rule(rule):
    faults = [f"{module}: {fault}" for module, tree in SOURCES.items() for fault in rule(module, tree)]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    ("rule", "source", "count"),
    [
        (imports_out_of_order, "import sage_uosp.patterns.basis", 1),
        (imports_out_of_order, "from sage_uosp import patterns, UOSp, algebras", 2),
        (imports_out_of_order, "from ..coordinates import chart\nfrom . import unitary", 1),
        (imports_out_of_order, "def f():\n from sage_uosp.integration import exact", 1),
        (imports_out_of_order, "class G:\n from sage_uosp.integration import exact", 1),
        (imports_out_of_order, "class G:\n def f(self):\n  from sage_uosp.integration import exact", 0),
        (names_without_example, "def f():\n 'Words.'\ndef _g(): pass", 1),
        (names_without_example, "class G:\n 'sage: G()'\n class ParentMethods:\n  def f(self): pass", 1),
        (missing_docstring, "x = 1", 1),
        (assertions, "def f(x):\n assert x", 1),
    ],
)
def test_the_rule_sees_a_breach(rule, source, count):
    assert len(rule("sage_uosp.groups.sample", ast.parse(source))) == count


def test_only_private_modules_need_no_examples():
    tree = ast.parse("def f(): pass")
    modules = ["groups._kernel", "groups._kernel.tables", "groups.__init__"]
    assert [len(names_without_example(f"sage_uosp.{module}", tree)) for module in modules] == [0, 0, 1]


def test_each_folder_has_a_place_in_the_order_and_is_installed():
    folders = {module.split(".")[1] for module in SOURCES if module.count(".") > 1}
    assert folders == set(FOLDERS)
    assert {module.rpartition(".")[0] + ".__init__" for module in SOURCES} <= set(SOURCES)


def test_each_public_name_imports():
    import sage_uosp

    for name in sage_uosp.__all__:
        assert getattr(sage_uosp, name).__doc__, name


@pytest.mark.parametrize("arguments", [["-c", "from sage_uosp import *"], ["-m", "sage_uosp", "3", "2"]], ids=" ".join)
def test_a_missing_sage_gets_a_message_that_says_what_to_install(arguments):
    # With -S the interpreter sees no installed package.
    result = subprocess.run([sys.executable, "-E", "-S", *arguments], cwd=ROOT, capture_output=True, text=True)
    message = result.stderr.splitlines()[-1]
    assert result.returncode == 1
    assert "sage_uosp needs SageMath" in message and "pip install '.[passagemath]'" in message


def test_notebooks_are_stored_without_output_for_the_sage_kernel():
    notebooks = {path.name: json.loads(path.read_text("utf-8")) for path in ROOT.glob("doc/tutorials/*.ipynb")}
    assert notebooks
    for name, notebook in notebooks.items():
        assert notebook["metadata"]["kernelspec"]["name"] == "sagemath", name
        assert not any(cell.get("outputs") for cell in notebook["cells"]), name
